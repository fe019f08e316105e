# %% [markdown]
r"""
# Homework 4: convexity and rates

*For lessons [4.1](../4_convexity_and_rates/1_convexity.ipynb) to 4.6. There are 8 questions, worth 100 points; allow about two hours.*

Run the cell below first. In each code answer, replace the two placeholder lines, and run the folded cell under it for feedback. Vectors and matrices arrive as NumPy arrays; do not change them in place. Use NumPy, and not `gdlib`, in your answers. For a written answer, double-click the placeholder, click in the box that opens, and replace its text, with formulas between dollar signs. You may add cells, but do not delete ours.
"""

# %% nbgrader={"grade": false, "grade_id": "hw4_setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import numpy as np

import gdlib as gd
from gdlib import plots
from gdlib.homework import Case, Homework

hw = Homework(
    "hw4",
    globals(),
    automatic={
        "exact_descent": 1,
        "ridge_constants": 2,
        "best_step": 3,
        "cheaper_promise": 4,
        "bad_chord": 5,
        "pl_witness": 6,
    },
    written=2,
)

# %% [markdown]
r"""
## 1. Descent with an exact search (15 points)

Let $f(x) = \frac12\langle Ax, x\rangle - \langle b, x\rangle$, with $A$ symmetric and positive definite. Take `steps` gradient steps from `x0`, each with the step size $t$ that minimises $f(x - t\,\nabla f(x))$. Return all the points, `x0` first, one a row. If *every* entry of the gradient is zero, stay where you are, and repeat that row.
"""


# %% nbgrader={"grade": false, "grade_id": "exact_descent_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def exact_descent(A, b, x0, steps):
    ### BEGIN SOLUTION
    points = [x0]
    for _ in range(steps):
        g = A @ points[-1] - b
        points.append(points[-1] - (g @ g / (g @ A @ g) * g if g.any() else 0))
    return np.array(points)
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "exact_descent", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 1.
hw.check(
    "exact_descent",
    Case(
        [[1, 0], [0, 3]],
        [0, 0],
        [3, 1],
        2,
        expect=[[3, 1], [1.5, -0.5], [0.75, 0.25]],
        hint="Along the ray, f is a parabola in t. Where is its lowest point?",
    ),
    Case(
        [[2, 0], [0, 2]],
        [2, 4],
        [0, 0],
        2,
        expect=[[0, 0], [1, 2], [1, 2]],
        hint="The gradient is Ax − b. Once it is zero, do not divide by it.",
    ),
    Case(
        [[2, 1], [1, 2]],
        [0, 0],
        [2, -1],
        2,
        expect=[[2, -1], [0.5, -1], [0.5, -0.25]],
        hint="One entry of the gradient is 0 here, but the gradient is not zero.",
    ),
    Case(
        [[1, 0, 0], [0, 3, 0], [0, 0, 2]],
        [0, 0, 0],
        [3, -1, 0],
        1,
        expect=[[3, -1, 0], [1.5, 0.5, 0]],
        hint="The entries of the gradient add up to 0 here, but the gradient is not zero.",
    ),
)


### BEGIN HIDDEN TESTS
def _searches_exactly(points, A, b, x0, steps):
    g, moves = points @ A - b, np.diff(points, axis=0)
    t = -(moves * g[:-1]).sum(axis=1) / (g[:-1] ** 2).sum(axis=1)
    along, level = (
        np.allclose(moves, -t[:, None] * g[:-1]),
        np.allclose((g[1:] * g[:-1]).sum(axis=1) / (g[:-1] ** 2).sum(axis=1), 0),
    )
    return None if along and level and np.allclose(points[0], x0) else "these are not exact steps."


_draws = [np.random.default_rng(n).normal(size=(n + 2, n)) for n in (3, 4, 6)]
_cases = [
    Case(B[2:] @ B[2:].T + 0.1 * np.eye(len(B) - 2), B[0], B[1], 5, judge=_searches_exactly, shape=(6, len(B) - 2))
    for B in _draws
]
hw.grade("exact_descent", _cases, kind="five steps in 3 to 6 variables")
hw.grade("exact_descent", [Case([[4]], [8], [2], 2, expect=[[2.0]] * 3)], kind="a start at the minimiser")
for _b, _kind in [
    *((b, "a start where one gradient entry is 0") for b in ([0, 5, 1], [5, 0, 1], [5, 1, 0])),
    ([5, -3, -2], "a start where the gradient's entries add up to 0"),
    ([5, 3, 1], "a start where every gradient entry is negative"),
    ([-5, -3, -1], "a start where every gradient entry is positive"),
]:
    _case = Case([[4, 1, 0], [1, 3, 1], [0, 1, 9]], _b, [0, 0, 0], 3, judge=_searches_exactly, shape=(4, 3))
    hw.grade("exact_descent", [_case], kind=_kind)
### END HIDDEN TESTS

# %% [markdown]
r"""
The controls below drive your `exact_descent`. Which start makes it slowest?
"""

# %% jupyter={"source_hidden": true} nbgrader={"grade": false, "grade_id": "hw4_figure", "locked": true, "schema_version": 3, "solution": false, "task": false}
# Run this cell to see the figure.
fig, ax = plots.panels(height=3)
ax.set(xlim=(-5, 5), ylim=(-2, 2), aspect="equal", xlabel="$x$", ylabel="$y$")


@gd.live(fig, kappa=gd.Slider(6, 1, 30, label="κ"), start=gd.Point(ax, (-4.5, 1)))
def your_zigzag(kappa, start):
    """Your exact line search

    Which start makes the run slowest?

    A contour map of a valley that narrows as κ grows, with a start that you can drag. Once you have
    written exact_descent, the map shows its 12 steps as joined dots.
    """
    f = gd.valley(kappa, 1)
    plots.contours(ax, f)
    if waiting := hw.waiting_for("exact_descent"):
        return waiting
    points = np.array(hw.answer("exact_descent")(f.hess(start), np.zeros(2), start, 12))
    ax.plot(*points.T, ".-", color=plots.RUN)
    return (
        f"Your first step multiplies f by {f(points[1]) / (f(start) or 1):.3f}. "
        f"Compare ((κ − 1)/(κ + 1))² = {((kappa - 1) / (kappa + 1)) ** 2:.3f}."
    )


# %% [markdown]
r"""
## 2. The constants of ridge regression (15 points)

Let $f(x) = \frac12\lVert Ax - b\rVert^2 + \frac\lambda2\lVert x\rVert^2$, where the matrix $A$ has any shape, $b$ is a vector, and $\lambda > 0$ is `lam`. Return `mu, L`: the greatest $\mu$ for which $f$ is $\mu$-strongly convex, and the least $L$ for which it is $L$-smooth.
"""


# %% nbgrader={"grade": false, "grade_id": "ridge_constants_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def ridge_constants(A, lam):
    ### BEGIN SOLUTION
    eigenvalues = np.linalg.eigvalsh(A.T @ A)
    return eigenvalues[0] + lam, eigenvalues[-1] + lam
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "ridge_constants", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 2.
hw.check(
    "ridge_constants",
    Case(
        [[2, 0], [0, 3], [0, 0]],
        0.5,
        expect=[4.5, 9.5],
        slips=[
            ([2.5, 3.5], "What is the Hessian?"),
            ([0.5, 9.5], "That μ is valid, but the data add curvature too."),
            ([4, 9], "The penalty curves as well."),
            ([9.5, 4.5], "Return μ first."),
        ],
    ),
    Case(
        [[3, 4]],
        1.0,
        expect=[1, 26],
        slips=[([26, 26], "With fewer rows than columns, some direction leaves Ax unchanged.")],
    ),
    Case(
        [[1, 2], [0, 2]],
        1.0,
        expect=[5.5 - 65**0.5 / 2, 5.5 + 65**0.5 / 2],
        hint="You need the eigenvalues of the Hessian, and not those of A.",
    ),
)
### BEGIN HIDDEN TESTS
for _shape, _kind in [
    ((9, 3), "more rows than columns"),
    ((2, 5), "fewer rows than columns"),
    ((4, 4), "as many rows as columns"),
]:
    _A = np.random.default_rng(_shape[0]).normal(size=_shape)
    _stacks = {lam: np.vstack([_A, lam**0.5 * np.eye(_shape[1])]) for lam in (0.01, 4)}
    _cases = [Case(_A, lam, expect=np.linalg.svd(B, compute_uv=False)[[-1, 0]] ** 2) for lam, B in _stacks.items()]
    hw.grade("ridge_constants", _cases, kind=f"a matrix with {_kind}")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 3. The best constant step (10 points)

A function $f$ is $\mu$-strongly convex and $L$-smooth, with $0 \le \mu \le L$. You minimise $f(x) + \frac\lambda2\lVert x\rVert^2$, where $\lambda > 0$ is `lam`. Return `t, c`: the best constant step $t$ of lesson 4.5 for this new function, and the factor $c$ by which each step is guaranteed to shrink the *squared* distance to the minimiser.
"""


# %% nbgrader={"grade": false, "grade_id": "best_step_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def best_step(mu, L, lam):
    ### BEGIN SOLUTION
    return 2 / (mu + L + 2 * lam), ((L - mu) / (L + mu + 2 * lam)) ** 2
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "best_step", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 3.
hw.check(
    "best_step",
    Case(
        1,
        7,
        1,
        expect=[0.2, 0.36],
        slips=[
            ([0.2, 0.6], "That is the factor for the distance itself."),
            ([0.125, 0.75], "A longer step than 1/L does better."),
        ],
        hint="What does the penalty do to each of the two constants?",
    ),
    Case(0, 6, 2, expect=[0.2, 0.36], hint="μ may be 0; the penalty alone then makes the function strongly convex."),
    Case(1.5, 1.5, 0.5, expect=[0.5, 0], hint="With μ = L, one step lands on the minimiser."),
)
### BEGIN HIDDEN TESTS
hw.grade(
    "best_step",
    [
        Case(mu - 0.01, L - 0.01, 0.01, expect=[2 / (mu + L), (1 - 2 * mu / (mu + L)) ** 2])
        for mu, L in [(0.01, 0.5), (30, 700), (3, 3), (1, 4)]
    ],
    kind="other constants, among them μ = 0 and μ = L",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 4. Use the better theorem (15 points)

A function is $\mu$-strongly convex and $L$-smooth, with $\mu < L$, and you start at distance $R > 0$ from its minimiser. Two theorems bound the error after $k$ steps. The step size $1/L$ has the bound $LR^2/(2k)$, for $k \ge 1$. The step size $2/(\mu + L)$ has the bound $\frac L2c^kR^2$, for $k \ge 0$, where $c = \big(\frac{L - \mu}{L + \mu}\big)^2$. Return the least $k \ge 0$ at which one of the two bounds is at most $\varepsilon$, which is `eps`.
"""


# %% nbgrader={"grade": false, "grade_id": "cheaper_promise_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def cheaper_promise(mu, L, R, eps):
    ### BEGIN SOLUTION
    ratio, c = L * R**2 / (2 * eps), ((L - mu) / (L + mu)) ** 2
    return max(0, int(min(np.ceil(ratio), np.ceil(np.log(ratio) / -np.log(c)))))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "cheaper_promise", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 4.
hw.check(
    "cheaper_promise",
    Case(
        1,
        9,
        3,
        0.007,
        expect=20,
        slips=[
            (5786, "The linear bound gets there sooner."),
            (19, "Round up."),
            (17, "R is squared."),
            (39, "Check c: it is a square."),
        ],
    ),
    Case(0.001, 9, 2, 0.7, expect=26, hint="With a huge condition number and a loose target, which bound is smaller?"),
    Case(1, 9, 0.1, 5, expect=0, hint="The second bound holds at k = 0 too."),
)
### BEGIN HIDDEN TESTS
_settings = [
    (mu, L, R, eps) for mu, L in [(0.002, 0.3), (20, 70), (0.01, 400)] for R in (0.3, 4) for eps in (0.013, 7.7)
]
hw.grade(
    "cheaper_promise",
    [
        Case(
            mu,
            L,
            R,
            eps,
            expect=next(
                k for k in range(10**6) if L * R * R / 2 * min(1 / max(k, 1), ((L - mu) / (L + mu)) ** (2 * k)) <= eps
            ),
        )
        for mu, L, R, eps in _settings
    ],
    kind="cases in which each of the two bounds wins, and one that needs no step",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 5. Only just not convex (15 points)

For every $a > 1$, the function $f(x) = x^2 + a\sin^2x$ is not convex. Given $a \ge 1.01$, return two numbers `x, y` with $f\big(\frac{x+y}{2}\big) > \frac{f(x) + f(y)}{2}$.
"""


# %% nbgrader={"grade": false, "grade_id": "bad_chord_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def bad_chord(a):
    ### BEGIN SOLUTION
    reach = np.arccos(1 / a) / 2  # f″ < 0 within this distance of π/2
    return np.pi / 2 - reach, np.pi / 2 + reach
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "bad_chord", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 5.
def _dips_below(ends, a):
    half = (ends[1] - ends[0]) / 2
    # f at the midpoint less the chord there, in a form that loses no digits when the ends are close.
    height = -a * np.cos(ends.sum()) * np.sin(half) ** 2 - half**2
    return None if height > 0 else f"at the midpoint, f minus the chord is {height + 0:.4g}, which is not positive."


hw.check(
    "bad_chord",
    *(
        Case(a, judge=_dips_below, shape=(2,), hint="Find where f″ is negative, and keep both ends in there.")
        for a in (3, 1.01, 50)
    ),
)
### BEGIN HIDDEN TESTS
hw.grade("bad_chord", [Case(a, judge=_dips_below, shape=(2,)) for a in (1.3, 2, 40)], kind="an a well above 1")
hw.grade("bad_chord", [Case(a, judge=_dips_below, shape=(2,)) for a in (1.011, 1.05)], kind="an a just above 1")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 6. Convex, smooth, and not PL (10 points)

The function $f(x) = \sqrt{1 + x^2}$ is convex and 1-smooth, with the least value $f^\star = 1$. Given any $\mu > 0$, return a number $x$ at which the PL inequality, $\frac12f'(x)^2 \ge \mu\,(f(x) - f^\star)$, fails. No one $x$ serves every $\mu$, so use a formula: the tests take $\mu$ from 30 down to $10^{-8}$, and also a $\mu$ chosen to defeat an $x$ that you returned before.
"""


# %% nbgrader={"grade": false, "grade_id": "pl_witness_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def pl_witness(mu):
    ### BEGIN SOLUTION
    return 1 + 1 / mu
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "pl_witness", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 6.
def _breaks_pl(x, mu):
    slope, gap = x / np.hypot(1, x), x / (np.hypot(1, x) + 1) * x
    return None if slope**2 / 2 < mu * gap else f"½f′² = {slope**2 / 2:.4g} there, and μ(f − f*) = {mu * gap:.4g}."


def _smaller_mu(x, mu):
    return float(0.4 / (1 + abs(x)))


_hint = "How steep can f get, and how high? Your x must depend on μ."
hw.check(
    "pl_witness",
    *(Case(mu, judge=_breaks_pl, hint=_hint) for mu in (0.5, 0.01, 30)),
    Case(1e-8, judge=_breaks_pl, hint=_hint, harder=_smaller_mu),
)
### BEGIN HIDDEN TESTS
hw.grade("pl_witness", [Case(mu, judge=_breaks_pl) for mu in (20, 0.1)], kind="a moderate μ")
hw.grade("pl_witness", [Case(mu, judge=_breaks_pl, harder=_smaller_mu) for mu in (1e-4, 3e-8)], kind="a very small μ")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 7. An exact search is linear (10 points)

Let $f$ be $\mu$-strongly convex and $L$-smooth, with the least value $f^\star$. Prove that the points $x_k$ of gradient descent with an exact line search have $f(x_k) - f^\star \le (1 - \mu/L)^k\,(f(x_0) - f^\star)$. Name each result of the lessons that you use.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "exact_search_rate", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** The exact step does at least as well as the step $1/L$. So by the descent lemma, $f(x_{k+1}) \le f(x_k) - \lVert\nabla f(x_k)\rVert^2/(2L)$. Strong convexity gives PL, $\lVert\nabla f(x_k)\rVert^2 \ge 2\mu(f(x_k) - f^\star)$. Hence $f(x_{k+1}) - f^\star \le (1 - \mu/L)(f(x_k) - f^\star)$. The factor is not negative, since $\mu \le L$, and induction finishes the proof.

**Rubric.** 4 for comparing with the step $1/L$; 3 for PL; 3 for the recursion.
"""

# %% [markdown]
r"""
## 8. μ never exceeds L (10 points)

Let $f$ be $L$-smooth and not constant, with least value $f^\star$, and let it satisfy PL with the constant $\mu$: $\frac12\lVert\nabla f(x)\rVert^2 \ge \mu\,(f(x) - f^\star)$ for all $x$. It need not be convex. Prove that $\mu \le L$.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "pl_at_most_l", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Take an $x$ with $f(x) > f^\star$, and let $g = \nabla f(x)$. By the descent lemma, $f^\star \le f(x - g/L) \le f(x) - \lVert g\rVert^2/(2L)$. So $\frac12\lVert g\rVert^2 \le L(f(x) - f^\star)$. With PL, $\mu(f(x) - f^\star) \le L(f(x) - f^\star)$, and we may divide by the positive gap.

**Rubric.** 5 for bounding the gradient by the gap; 3 for combining that with PL; 2 for choosing a point with a positive gap.
"""

# %% [markdown]
r"""
## Your progress
"""

# %% nbgrader={"grade": false, "grade_id": "hw4_summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
hw.summary()
