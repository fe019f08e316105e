# %% [markdown]
r"""
# Homework 3: general norms

*For lessons [3.1](../3_general_norms/1_dual_norms.ipynb) to 3.5. There are 8 questions, worth 100 points; allow about two hours.*

Run the cell below first. In each code answer, replace the two placeholder lines, and run the folded cell under it for feedback. Vectors and matrices arrive as NumPy arrays; do not change them in place. Use NumPy, and not `gdlib`, in your answers. For a written answer, double-click the placeholder, click in the box that opens, and replace its text, with formulas between dollar signs. You may add cells, but do not delete ours.
"""

# %% nbgrader={"grade": false, "grade_id": "hw3_setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import numpy as np

import gdlib as gd
from gdlib import plots
from gdlib.homework import Case, Homework

hw = Homework(
    "hw3",
    globals(),
    automatic={
        "dual_norm": 1,
        "lp_step": 3,
        "adaptive_search": 4,
        "constant_in_max_norm": 5,
        "gradient_budget": 6,
        "not_a_norm": 7,
    },
    written=2,
)

# %% [markdown]
r"""
## 1. A dual norm (10 points)

Steps are measured in $\ell_p$, where $1 \le p \le \infty$ and `p` may be `np.inf`. Return the dual norm of the vector `s`, which is $\lVert s\rVert_* = \max_{\lVert x\rVert_p \le 1}\langle s, x\rangle$.
"""


# %% nbgrader={"grade": false, "grade_id": "dual_norm_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def dual_norm(s, p):
    ### BEGIN SOLUTION
    q = np.inf if p == 1 else 1 if p == np.inf else p / (p - 1)
    return np.linalg.norm(s, q)
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "dual_norm", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 1.
hw.check(
    "dual_norm",
    Case([3, -4], 2, expect=5.0),
    Case(
        [3, -4], 1, expect=4.0, slips=[(7, "That is the norm itself, and not its dual."), (3, "Take absolute values.")]
    ),
    Case([3, -4], np.inf, expect=7.0, hint="Treat p = ∞ on its own: ∞/∞ is NaN."),
    Case([1, -1], 3, expect=1.587401052, hint="Find q from 1/p + 1/q = 1."),
    Case([1, -2, 3], 1.5, expect=36 ** (1 / 3), hint="Take absolute values before the powers. s may have any length."),
)
### BEGIN HIDDEN TESTS
_s = np.random.default_rng(31).normal(size=5) * [1, -3, 1, 2, 1]
for _kind, _known in [
    ("p = 1", [(1, abs(_s).max())]),
    ("p = ∞", [(np.inf, abs(_s).sum())]),
    ("p between 1 and ∞", [(p, (abs(_s) ** (p / (p - 1))).sum() ** (1 - 1 / p)) for p in (1.2, 2, 2.5, 9)]),
]:
    _cases = [Case(sign * _s, p, expect=size) for p, size in _known for sign in (1, -1)]
    hw.grade("dual_norm", _cases, kind=f"{_kind}, with five entries of both signs")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 2. Exercise 3.1.1 (15 points)

Let $\lVert\cdot\rVert$ be any norm on $\mathbb{R}^n$, and $\lVert s\rVert_* = \max_{\lVert x\rVert \le 1}\langle s, x\rangle$. Prove that $\lVert\cdot\rVert_*$ has the three properties of a norm. You may take for granted that the maximum exists.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "dual_is_a_norm", "locked": false, "points": 15, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** *Positive.* Clearly $\lVert 0\rVert_* = 0$. If $s \ne 0$, then $x = s/\lVert s\rVert$ lies in the unit ball, so $\lVert s\rVert_* \ge \langle s, s\rangle/\lVert s\rVert > 0$.

*Scaling.* For $c \ge 0$, the factor $c$ comes out of the maximum. The ball holds $-x$ whenever it holds $x$, so $\lVert -s\rVert_* = \lVert s\rVert_*$. Together these give $\lVert cs\rVert_* = \lvert c\rvert\,\lVert s\rVert_*$.

*Triangle.* For each $x$ in the ball, $\langle s + u, x\rangle = \langle s, x\rangle + \langle u, x\rangle \le \lVert s\rVert_* + \lVert u\rVert_*$. Take the maximum over $x$.

**Rubric.** 5 for each property. Take 2 off if negative factors are not handled, and 3 if strict positivity is not shown.
"""

# %% [markdown]
r"""
## 3. The step in ℓp (15 points)

You are at the point $x$, where the gradient is $g$, and $M > 0$. Return the point $y$ that minimises $\langle g, y - x\rangle + \frac M2\lVert y - x\rVert_p^2$, for $1 \le p \le \infty$. The entries of `g` are not zero and differ in size, so there are no ties.
"""


# %% nbgrader={"grade": false, "grade_id": "lp_step_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def lp_step(x, g, p, M):
    ### BEGIN SOLUTION
    if p == 1:
        return x - np.where(abs(g) == abs(g).max(), g, 0) / M
    q = 1 if p == np.inf else p / (p - 1)
    return x - np.linalg.norm(g, q) ** (2 - q) * np.sign(g) * abs(g) ** (q - 1) / M
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "lp_step", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 3.
hw.check(
    "lp_step",
    Case(
        [1, 1],
        [3, -4],
        2,
        2,
        expect=[-0.5, 3],
        slips=[
            ([-1.5, 2], "Return the point, and not the move."),
            ([0.7, 1.4], "The length of the step depends on the gradient."),
        ],
    ),
    Case([1, 1], [3, -4], 1, 2, expect=[1.0, 3], hint="One coordinate moves: the one whose slope is largest in size."),
    Case(
        [1, 1],
        [3, -4],
        np.inf,
        2,
        expect=[-2.5, 4.5],
        slips=[([0.5, 1.5], "The signs are right. How long is the step?")],
    ),
    Case(
        [0, 0],
        [1, -2],
        1.5,
        1,
        expect=[-0.480749857, 1.922999427],
        hint="Find the unit direction, scale it by the dual norm over M, and mind the signs.",
    ),
    Case(
        [0, 0, 0],
        [-1, 4, 9],
        3,
        1,
        expect=36 ** (1 / 3) * np.array([1, -2, -3]),
        hint="The same formula serves every p between 1 and ∞, and vectors of any length.",
    ),
)


### BEGIN HIDDEN TESTS
def _minimises(y, x, g, p, M):
    size = np.linalg.norm(g, np.inf if p == 1 else 1 if p == np.inf else p / (p - 1))
    return (
        None
        if np.isclose(g @ (y - x) + M / 2 * np.linalg.norm(y - x, p) ** 2, -(size**2) / (2 * M), rtol=1e-9, atol=0)
        else "it is not the minimiser."
    )


_x, _g = np.random.default_rng(32).normal(size=(2, 4))
for _kind, _powers in [("p = 1", [1]), ("p = ∞", [np.inf]), ("p between 1 and ∞", [1.3, 2, 5])]:
    _cases = [
        Case(_x, scale * _g, p, M, judge=_minimises, shape=(4,)) for p in _powers for scale, M in [(3, 0.2), (-1, 7)]
    ]
    hw.grade("lp_step", _cases, kind=f"{_kind}, with four slopes of both signs")
### END HIDDEN TESTS

# %% [markdown]
r"""
The sliders below drive your `lp_step`. Watch the staircase of $p = 1$ turn into the diagonals of $p = \infty$.
"""

# %% jupyter={"source_hidden": true} nbgrader={"grade": false, "grade_id": "hw3_figure", "locked": true, "schema_version": 3, "solution": false, "task": false}
# Run this cell to see the figure.
f = gd.valley(5, 1, angle=20)
fig, ax = plots.panels(height=3)
ax.set(xlim=(-5, 5), ylim=(-2, 2), aspect="equal", xlabel="$x$", ylabel="$y$")
plots.contours(ax, f)


@gd.live(
    fig, p=gd.Slider(1.5, values=[1, 1.25, 1.5, 2, 3, 6, np.inf]), M=gd.Slider(8, 2, 20), start=gd.Point(ax, (-4, 1.2))
)
def your_steps(p, M, start):
    """Your steps in the ℓp norm

    How does the path change as p goes from 1 to ∞?

    A contour map of a tilted valley, with a start that you can drag. Once you have written lp_step,
    the map shows up to 25 of its steps as joined dots.
    """
    if waiting := hw.waiting_for("lp_step"):
        return waiting
    run = gd.descend(f, start, step=1, direction=lambda f, x, g: hw.answer("lp_step")(x, g, p, M) - x, max_iter=25)
    plots.path(ax, run)
    return f"After {run.k} of your steps, f = {run.values[-1]:.3g}."


# %% [markdown]
r"""
## 4. The adaptive search (20 points)

Take `steps` Euclidean gradient steps from `x0`. From a point $x$ with the gradient $g$ = `grad(x)`, the step goes to $x - g/M$. Before each step, multiply $M$ by `grow`, a number above 1, until

$$f(x) - f(x - g/M) \ge \frac{\lVert g\rVert_2^2}{2M}. \tag{3.11}$$

Put no limit on the number of trials. Start the first search at `M0`, and each later one at the last accepted $M$ divided by `grow`. Return the list of accepted values of $M$.
"""


# %% nbgrader={"grade": false, "grade_id": "adaptive_search_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def adaptive_search(f, grad, x0, M0, grow, steps):
    ### BEGIN SOLUTION
    x, M, accepted = x0, M0, []
    for _ in range(steps):
        g = grad(x)
        while f(x) - f(x - g / M) < g @ g / (2 * M):
            M *= grow
        accepted.append(M)
        x, M = x - g / M, M / grow
    return accepted
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "adaptive_search", "locked": true, "points": 20, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 4.
hw.check(
    "adaptive_search",
    Case(
        lambda x: 5 * x @ x,
        lambda x: 10 * x,
        [1],
        1.0,
        2,
        3,
        expect=[16, 16, 16],
        shown="f = 5x², x0 = [1], M0 = 1, grow = 2, steps = 3",
        slips=[([8, 8, 8], "Ask for the decrease in (3.11), and record M before you lower it.")],
    ),
    Case(
        lambda x: 5 * x @ x,
        lambda x: 10 * x,
        [1],
        135.0,
        3,
        4,
        expect=[135, 45, 15, 15],
        shown="f = 5x², x0 = [1], M0 = 135, grow = 3, steps = 4",
        slips=[([135] * 4, "Let M come down between the steps.")],
        hint="Try M0 itself first, and use grow in both directions.",
    ),
    Case(
        lambda x: x[0] ** 4,
        lambda x: 4 * x**3,
        [1],
        1.0,
        2,
        4,
        expect=[16, 8, 4, 2],
        shown="f = x⁴, x0 = [1], M0 = 1, grow = 2, steps = 4",
        hint="Does your x move after each search?",
    ),
    Case(
        lambda x: x @ ([1, 7] * x) / 2,
        lambda x: [1, 7] * x,
        [7, 1],
        1e-5,
        1.01,
        1,
        expect=[1e-5 * 1.01**1297],
        shown="f = (x² + 7y²)/2, x0 = [7, 1], M0 = 1e-5, grow = 1.01, steps = 1 (over a thousand trials)",
        hint="Use the Euclidean norm, and put no limit on the number of trials.",
    ),
)
### BEGIN HIDDEN TESTS
_cases = []
for _w, _M0, _grow in [([1, 9, 3], 0.3, 2), ([0.02, 0.5], 40.0, 3), ([70, 11, 200], 1.0, 1.5)]:
    _w, _x, _M, _accepted = np.array(_w), np.ones(len(_w)), _M0 * _grow, []
    for _ in range(8):  # on a quadratic, (3.11) holds once M reaches the curvature along the gradient
        _g = _w * _x
        _M = next(M for M in _M * float(_grow) ** np.arange(-1, 60) if M * (_g @ _g) >= _w @ _g**2)
        _x, _accepted = _x - _g / _M, [*_accepted, _M]
    _cases.append(
        Case(lambda x, w=_w: w @ x**2 / 2, lambda x, w=_w: w * x, np.ones(len(_w)), _M0, _grow, 8, expect=_accepted)
    )
hw.grade("adaptive_search", _cases, kind="eight steps on a quadratic in 2 or 3 variables")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 5. L in the ℓ∞ norm (10 points)

Return the least $L$ for which $f(x) = \frac12\langle Ax, x\rangle$ is $L$-smooth in $\ell_\infty$, in the sense of lesson 3.2. The matrix $A$ is symmetric, with 1 to 8 rows, and need not be positive. You may use that a convex function on a cube is largest at a corner.
"""


# %% nbgrader={"grade": false, "grade_id": "constant_in_max_norm_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def constant_in_max_norm(A):
    ### BEGIN SOLUTION
    from itertools import product

    return max(np.abs(A @ corner).sum() for corner in product([-1, 1], repeat=len(A)))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "constant_in_max_norm", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 5.
hw.check(
    "constant_in_max_norm",
    Case([[2, 1], [1, 2]], expect=6.0, slips=[(3, "The change in the gradient is measured in the dual norm.")]),
    Case([[2, -1], [-1, 2]], expect=6.0, slips=[(2, "The best corner need not be (1, 1).")]),
    Case([[1, 1], [1, -1]], expect=2.0, slips=[(4, "One corner has to serve all the rows at once.")]),
    Case(
        [[1, 1, 0], [1, 1, 0], [0, 0, -1]],
        expect=5.0,
        slips=[(3, "⟨Ah, h⟩ is not enough. Measure Ah in the dual norm.")],
    ),
    Case([[-3]], expect=3.0, hint="A may have any size, and a negative curvature counts too."),
    Case([[0, 1, 1, 1], [1, 0, -2, 3], [1, -2, 0, -4], [1, 3, -4, 0]], expect=20.0, hint="Try every corner."),
)
### BEGIN HIDDEN TESTS
_cases = []
for _n in (1, 3, 4, 6, 7, 8):
    _B, _signs = (np.random.default_rng(_n).normal(size=(_n, _n)), 1 - 2 * np.indices((2,) * _n).reshape(_n, -1))
    _cases.append(Case(_B + _B.T, expect=(_signs.T @ (_B + _B.T) @ _signs).max()))
hw.grade("constant_in_max_norm", _cases, kind="a full matrix with 1 to 8 rows, and entries of both signs")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 6. A budget of gradients (10 points)

You run the adaptive search of lesson 3.5, which doubles and halves its constant $M$, from a first value `M0`. The function is $L$-smooth, and `gap` $= f(x_0) - f^\star > 0$ is the height of the start above the least value. Return the number of gradients within which Corollary 3.2.5 promises $\lVert\nabla f\rVert_* \le \varepsilon$, where $\varepsilon$ is `eps`. Use that lesson's bound on the accepted values of $M$, and mind that `M0` may be large.
"""


# %% nbgrader={"grade": false, "grade_id": "gradient_budget_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def gradient_budget(L, M0, gap, eps):
    ### BEGIN SOLUTION
    return int(np.ceil(2 * max(M0, 2 * L) * gap / eps**2))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "gradient_budget", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 6.
hw.check(
    "gradient_budget",
    Case(
        4,
        1,
        10,
        0.3,
        expect=1778,
        slips=[
            (889, "A factor 2 is missing. The corollary has one, and doubling can overshoot L by another."),
            (1777, "Round up."),
            (534, "The theorem bounds the squared gradient."),
        ],
    ),
    Case(4, 50, 10, 0.3, expect=11112, slips=[(1778, "The first value of M may be accepted, however large it is.")]),
    Case(4, 6, 10, 0.3, expect=1778, hint="Compare M0 with 2L, and not with L."),
)
### BEGIN HIDDEN TESTS
hw.grade(
    "gradient_budget",
    [
        Case(L, M0, gap, eps, expect=next(k for k in range(1, 10**6) if 2 * M * gap / k <= eps**2))
        for L, M0, M, gap, eps in [(0.03, 1, 1, 7, 0.11), (90, 100, 180, 2, 0.7), (5, 0.1, 10, 0.3, 0.013)]
    ],
    kind="M0 below L, between L and 2L, or above 2L",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 7. Below p = 1 (10 points)

For $0 < p < 1$, the formula $(\sum_i\lvert x_i\rvert^p)^{1/p}$ breaks the triangle inequality. The lesson showed that with vectors on the axes. Given such a $p$, return two vectors `u, v` in the plane that break it. Each must have the length 1 by this formula, and all four entries must be *strictly positive*. So that round-off cannot decide, the length of $u + v$ must exceed the sum of their lengths by one part in $10^9$. The tests take $p$ from 0.2 to 0.97.
"""


# %% nbgrader={"grade": false, "grade_id": "not_a_norm_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def not_a_norm(p):
    ### BEGIN SOLUTION
    u = np.array([0.2, 0.8]) ** (1 / p)
    return u, u[::-1]
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "not_a_norm", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 7.
def _breaks_triangle(vectors, p):
    if not (vectors > 0).all():
        return "every entry must be strictly positive."
    u, v, both = ((w**p).sum() ** (1 / p) for w in (*vectors, vectors.sum(axis=0)))
    if not np.allclose([u, v], 1):
        return f"their lengths are {u:.6g} and {v:.6g}."
    return (
        None
        if both > (u + v) * (1 + 1e-9)
        else f"the sum has the length {both:.12g}, and must exceed {(u + v) * (1 + 1e-9):.12g}."
    )


hw.check(
    "not_a_norm",
    *(
        Case(p, judge=_breaks_triangle, shape=(2, 2), hint="Parallel vectors give equality. Sketch the unit ball.")
        for p in (0.5, 0.2, 0.97)
    ),
)
### BEGIN HIDDEN TESTS
hw.grade(
    "not_a_norm",
    [Case(p, judge=_breaks_triangle, shape=(2, 2)) for p in (0.21, 0.7, 0.96)],
    kind="other values of p, from 0.2 to 0.97",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 8. From one norm to another (10 points)

Suppose that a norm $\lVert\cdot\rVert$ and a number $b$ satisfy $\lVert x\rVert_2 \le b\lVert x\rVert$ for all $x$, and that $f$ is $L$-smooth in $\ell_2$. Prove that $f$ is $b^2L$-smooth in the norm $\lVert\cdot\rVert$. What does that give for $\ell_\infty$ on $\mathbb{R}^n$, and can that constant be improved in general?
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "convert_the_constant", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** If $\lVert x\rVert \le 1$, then $\langle s, x\rangle \le \lVert s\rVert_2\lVert x\rVert_2 \le b\lVert s\rVert_2$. So $\lVert s\rVert_* \le b\lVert s\rVert_2$. Hence $\lVert\nabla f(y) - \nabla f(x)\rVert_* \le bL\lVert y - x\rVert_2 \le b^2L\lVert y - x\rVert$. For $\ell_\infty$ we have $b = \sqrt n$, which gives $nL$. It cannot be improved: for $\frac L2\lVert x\rVert_2^2$, the step $(1, \dots, 1)$ has length 1, and changes the gradient by $nL$ in $\ell_1$.

**Rubric.** 4 for the inequality between the dual norms; 3 for the chain; 1 for $nL$; 2 for an example that attains it.
"""

# %% [markdown]
r"""
## Your progress
"""

# %% nbgrader={"grade": false, "grade_id": "hw3_summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
hw.summary()
