# %% [markdown]
r"""
# Homework 2: backtracking and rates

*For lessons [2.1](../2_backtracking/1_armijo.ipynb) to 2.4. There are 8 questions, worth 100 points; allow about two hours.*

Run the cell below first. In each code answer, replace the two placeholder lines, and run the folded cell under it for feedback. Vectors and matrices arrive as NumPy arrays; do not change them in place. Use NumPy, and not `gdlib`, in your answers. For a written answer, double-click the placeholder, click in the box that opens, and replace its text, with formulas between dollar signs. You may add cells, but do not delete ours.
"""

# %% nbgrader={"grade": false, "grade_id": "hw2_setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import numpy as np

import gdlib as gd
from gdlib import plots
from gdlib.homework import Case, Homework

hw = Homework(
    "hw2",
    globals(),
    automatic={
        "armijo_step": 1,
        "rejections": 2,
        "linear_steps": 3,
        "sublinear_steps": 4,
        "weighted_step": 5,
        "breaks_the_bound": 6,
    },
    written=2,
)

# %% [markdown]
r"""
## 1. Armijo along any direction (20 points)

Return the first of the steps $t$ = `first`, `first * shrink`, ... that satisfies $f(x + td) \le f(x) + c\,t\,\langle\nabla f(x), d\rangle$. Here `grad(x)` gives the gradient, and `c` and `shrink` lie between 0 and 1. The vector `d` is a descent direction, but it need not be $-\nabla f(x)$. Outside its domain `f` returns NaN, and such a trial must be rejected. Put no limit on the number of trials, and no floor under the step: a search may need over a thousand trials.
"""


# %% nbgrader={"grade": false, "grade_id": "armijo_step_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def armijo_step(f, grad, x, d, c, shrink, first):
    ### BEGIN SOLUTION
    t, value, slope = first, f(x), grad(x) @ d
    while not f(x + t * d) <= value + c * t * slope:
        t *= shrink
    return t
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "armijo_step", "locked": true, "points": 20, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 1.
hw.check(
    "armijo_step",
    Case(
        lambda x: 10 * x @ x,
        lambda x: 20 * x,
        [1],
        [-20],
        0.6,
        0.5,
        1.0,
        expect=0.03125,
        shown="f = 10x², x = [1], d = [-20], c = 0.6, shrink = 0.5, first = 1",
        slips=[
            (0.0625, "That step lowers f, but not by enough. Check c, and the sign of the slope."),
            (0.015625, "You shrank once too often."),
            (0.5, "Keep shrinking until the test passes."),
        ],
    ),
    Case(
        lambda x: x @ x,
        lambda x: 2 * x,
        [1, 1],
        [-0.5, 0],
        0.4,
        0.2,
        10.0,
        expect=2.0,
        shown="f = x² + y², x = [1, 1], d = [-0.5, 0], c = 0.4, shrink = 0.2, first = 10",
        hint="The slope is ⟨∇f, d⟩, which is −‖∇f‖² only for d = −∇f. Use the given first step and shrink factor.",
    ),
    Case(
        lambda x: x[0] ** 2 - np.log(x[0]),
        lambda x: 2 * x - 1 / x,
        [2],
        [-3.5],
        0.3,
        0.5,
        1.0,
        expect=0.5,
        shown="f = x² − log x, x = [2], d = [-3.5], c = 0.3, shrink = 0.5, first = 1",
        slips=[(1, "Every comparison with NaN is False, so “too high” is False as well.")],
    ),
    Case(
        lambda x: 10 * x @ x,
        lambda x: 20 * x,
        [1],
        [-20],
        0.6,
        0.99,
        1e4,
        expect=1e4 * 0.99**1237,
        shown="f = 10x², x = [1], d = [-20], c = 0.6, shrink = 0.99, first = 10000 (over a thousand trials)",
        hint="Put no limit on the number of trials.",
    ),
    Case(
        lambda x: 1e20 * x @ x,
        lambda x: 2e20 * x,
        [1],
        [-2e20],
        0.3,
        0.5,
        1.0,
        expect=0.5**67,
        shown="f = 1e20 x², x = [1], d = [-2e20], c = 0.3, shrink = 0.5, first = 1 (a tiny step)",
        hint="Put no floor under the step.",
    ),
)
### BEGIN HIDDEN TESTS
_random, _cases = np.random.default_rng(21), []
for _ in range(25):
    _w, _x = _random.uniform(0.5, 30, 3), _random.uniform(0.5, 3, 3)
    _f, _g = (lambda x, w=_w: w @ x**2 - np.log(x).sum()), (lambda x, w=_w: 2 * w * x - 1 / x)
    _d, _c, _s, _first = (
        -_g(_x) * _random.uniform(0.02, 2, 3),
        _random.uniform(0.05, 0.9),
        _random.uniform(0.2, 0.9),
        10 ** _random.uniform(-3, 1),
    )
    _inside = [t for t in _first * _s ** np.arange(200) if (_x + t * _d > 0).all()]
    _cases.append(
        Case(
            _f,
            _g,
            _x,
            _d,
            _c,
            _s,
            _first,
            expect=max(t for t in _inside[:120] if _f(_x + t * _d) - _f(_x) <= _c * t * _g(_x) @ _d),
        )
    )
hw.grade("armijo_step", _cases, kind="a function with a restricted domain, along a direction that is not −∇f")
for _L, _s, _kind in [
    (3e5, 0.99, "a search of over a thousand trials"),
    (7e18, 0.4, "a search that ends at a tiny step"),
]:
    _t = _s ** np.ceil(np.log(1.2 / _L) / np.log(_s))  # on Lx²/2, the steps up to 2(1 − c)/L pass
    _case = Case(lambda x, L=_L: L * x @ x / 2, lambda x, L=_L: L * x, [2], [-2 * _L], 0.4, _s, 1.0, expect=_t)
    hw.grade("armijo_step", [_case], kind=_kind)
### END HIDDEN TESTS

# %% [markdown]
r"""
The sliders below drive your `armijo_step`, down a curved valley. Which $c$ gets farthest in 40 steps?
"""

# %% jupyter={"source_hidden": true} nbgrader={"grade": false, "grade_id": "hw2_figure", "locked": true, "schema_version": 3, "solution": false, "task": false}
# Run this cell to see the figure.
f = gd.objective(lambda p: (1 - p[0]) ** 2 + 4 * (p[1] - p[0] ** 2) ** 2, minimizer=[1, 1])
fig, ax = plots.panels(height=3)
ax.set(xlim=(-2, 2), ylim=(-1, 2.5), xlabel="$x$", ylabel="$y$")
plots.contours(ax, f, grid=257)
plots.optimum(ax, f)


@gd.live(fig, c=gd.Slider(0.3, 0.05, 0.9, 0.05), shrink=gd.Slider(0.5, 0.1, 0.8, 0.1), start=gd.Point(ax, (-1.4, 2)))
def your_search(c, shrink, start):
    """Your backtracking search

    Which c gets farthest in 40 steps?

    A contour map of a curved valley, with a star at its lowest point and a start that you can drag.
    Once you have written armijo_step, the map shows up to 40 of its steps as joined dots.
    """
    if waiting := hw.waiting_for("armijo_step"):
        return waiting
    run = gd.descend(
        f,
        start,
        step=lambda line: hw.answer("armijo_step")(f, f.grad, line.x, line.d, c, shrink, 1.0),
        tol=1e-5,
        max_iter=40,
    )
    plots.path(ax, run)
    return f"After {run.k} of your searches, f = {run.values[-1]:.3g}."


# %% [markdown]
r"""
## 2. Count the rejections (10 points)

The search of question 1, with its `c`, `shrink` and `first`, runs on $f(x) = \frac L2x^2$ with $L > 0$, from a point $x \ne 0$ and along $d = -f'(x)$. Return the number of trials that it rejects, which may be 0. Work out which steps pass, and notice that $x$ does not matter.
"""


# %% nbgrader={"grade": false, "grade_id": "rejections_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def rejections(L, c, shrink, first):
    ### BEGIN SOLUTION
    return max(0, int(np.ceil(np.log(2 * (1 - c) / (L * first)) / np.log(shrink))))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "rejections", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 2.
hw.check(
    "rejections",
    Case(
        20,
        0.3,
        0.5,
        1.0,
        expect=4,
        slips=[
            (5, "The accepted trial does not count. If you left it out, check which steps pass."),
            (3, "Round up, and mind c."),
        ],
    ),
    Case(0.1, 0.3, 0.5, 1.0, expect=0, hint="The first trial may pass, and a count cannot be negative."),
    Case(10, 0.8, 0.1, 7.0, expect=3, hint="Which t satisfy (1 − tL)² ≤ 1 − 2ctL?"),
)
### BEGIN HIDDEN TESTS
_settings = [(L, c, s, first) for L in (0.07, 3.3, 910) for c in (0.11, 0.77) for s in (0.3, 0.8) for first in (0.9, 6)]
hw.grade(
    "rejections",
    [
        Case(
            L,
            c,
            s,
            first,
            expect=next(j for j in range(99) if (1 - first * s**j * L) ** 2 <= 1 - 2 * c * first * s**j * L),
        )
        for L, c, s, first in _settings
    ],
    kind="other values of L, c, shrink and first, with 0 to 50 rejections",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 3. Steps at a linear rate (10 points)

Gradient descent runs on $f(x) = ax^2 + bx$ with $a > 0$, from `x0`, with a constant step $0 < t < 1/a$, $t \ne 1/(2a)$. Return the least $k \ge 0$ with $f(x_k) - f^\star \le \varepsilon$, where $f^\star$ is the least value of $f$ and $\varepsilon$ is `eps`. Use a formula: $k$ can be in the millions.
"""


# %% nbgrader={"grade": false, "grade_id": "linear_steps_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def linear_steps(a, b, x0, t, eps):
    ### BEGIN SOLUTION
    gap, factor = a * (x0 + b / (2 * a)) ** 2, (1 - 2 * a * t) ** 2
    return 0 if gap <= eps else int(np.ceil(np.log(eps / gap) / np.log(factor)))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "linear_steps", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 3.
hw.check(
    "linear_steps",
    Case(
        2,
        3,
        0.2,
        0.05,
        1e-6,
        expect=33,
        slips=[(32, "Round up."), (65, "That is the factor for the distance. What is it for the error?")],
        hint="Start from the error at x0, and not from f(x0).",
    ),
    Case(1, 0, 1, 0.9, 0.01, expect=11, hint="1 − 2at is negative here."),
    Case(1, 2, -1, 0.1, 0.5, expect=0, hint="The start may already be good enough."),
    Case(1, 2, 0, 0.1, 30, expect=0, hint="A count cannot be negative."),
)
### BEGIN HIDDEN TESTS
_cases = []
for _a, _b, _x, _t, _eps in [
    (3, -1, 4, 0.02, 1e-5),
    (0.2, 5, 1, 4.1, 1e-3),
    (50, 7, -2, 1e-5, 0.3),
    (1, 1, 0, 0.3, 9),
    (4, 0, 3, 0.2, 1e-8),
]:
    _cases.append(
        Case(
            _a,
            _b,
            _x,
            _t,
            _eps,
            expect=next(k for k in range(10**5) if _a * ((1 - 2 * _a * _t) ** k * (_x + _b / 2 / _a)) ** 2 <= _eps),
        )
    )
hw.grade("linear_steps", _cases, kind="a short step, a step that overshoots, or a start that is already good enough")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 4. Steps at a sublinear rate (10 points)

A function is convex and $L$-smooth, and the start is at distance $R > 0$ from a minimiser. To be careful, you use the step $t = 1/(3L)$. Return the least $k$ for which Theorem 8.3, as stated in lesson 2.4, promises $f(x_k) - f^\star \le \varepsilon$. Here $f^\star$ is the least value, $\varepsilon$ is `eps`, and $k \ge 1$.
"""


# %% nbgrader={"grade": false, "grade_id": "sublinear_steps_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def sublinear_steps(L, R, eps):
    ### BEGIN SOLUTION
    return int(np.ceil(3 * L * R**2 / (2 * eps)))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "sublinear_steps", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 4.
hw.check(
    "sublinear_steps",
    Case(
        10,
        3,
        0.07,
        expect=1929,
        slips=[
            (643, "That is for t = 1/L, or else R is not squared."),
            (1928, "Round up."),
            (20, "A larger L should need more steps."),
        ],
    ),
    Case(0.5, 2, 70, expect=1, hint="Round up. The theorem says nothing at k = 0."),
)
### BEGIN HIDDEN TESTS
hw.grade(
    "sublinear_steps",
    [
        Case(L, R, eps, expect=next(k for k in range(1, 10**6) if R * R / (2 * k / (3 * L)) <= eps))
        for L, R, eps in [(0.02, 5, 0.0013), (400, 0.3, 0.011), (7, 2, 97), (3, 11, 0.37)]
    ],
    kind="other values of L, R and ε, one of which needs a single step",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 5. Another proximity term (10 points)

You are at the point $x$, where the gradient is $g$, and $t > 0$ is a step size. Charge each coordinate at its own rate $w_i > 0$. Return the point $y$ that minimises

$$\langle g, y - x\rangle + \frac{1}{2t}\sum_i w_i\,(y_i - x_i)^2.$$
"""


# %% nbgrader={"grade": false, "grade_id": "weighted_step_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def weighted_step(x, g, w, t):
    ### BEGIN SOLUTION
    return x - t * g / w
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "weighted_step", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 5.
hw.check(
    "weighted_step",
    Case(
        [1, 1],
        [4, 4],
        [1, 8],
        0.5,
        expect=[-1, 0.75],
        slips=[
            ([-1, -15], "A higher charge should mean a shorter move."),
            ([-2, -0.25], "Return the point, and not the move."),
            ([-7, 0], "A larger t makes moving cheaper."),
        ],
    ),
    Case(
        [2, 0, 5], [-3, 1, 0], [3, 0.25, 7], 2.0, expect=[4.0, -8, 5], hint="Set each partial derivative in y to zero."
    ),
)
### BEGIN HIDDEN TESTS
_draws = [np.random.default_rng(n).uniform(0.2, 5, (3, n)) for n in (1, 3, 6)]
hw.grade(
    "weighted_step",
    [
        Case(x, g - 2, w, t, expect=np.linalg.solve(np.diag(w / t), w * x / t - g + 2))
        for x, g, w in _draws
        for t in (0.1, 3)
    ],
    kind="1 to 6 coordinates, with slopes of both signs",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 6. Put L in its place (15 points)

Someone claims that on every convex $L$-smooth function, $k$ gradient steps with the step size $1/L$ give $f(x_k) - f^\star \le R^2/(2Lk)$. Here $f^\star$ is the least value, and $R$ is the distance from the start $x_0$ to the minimiser. Refute this for every $k \ge 1$. Given $k$, return `L, tau, x0` such that the claim fails after exactly $k$ steps from `x0`, on the Huber function

$$f(x) = \tfrac L2x^2 \ \text{ for } \lvert x\rvert \le \tau, \qquad f(x) = L\tau\,\big(\lvert x\rvert - \tfrac\tau2\big) \ \text{ beyond}.$$

It needs $L > 0$ and $\tau > 0$, and it has $f^\star = 0$ and $R = \lvert x_0\rvert$. No one answer serves every $k$, so use a formula: the tests try $k = 10^6$, and also a $k$ chosen to defeat an answer that you returned before.
"""


# %% nbgrader={"grade": false, "grade_id": "breaks_the_bound_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def breaks_the_bound(k):
    ### BEGIN SOLUTION
    return 10, 1, 2 * k + 1
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "breaks_the_bound", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 6.
def _refutes(answer, k):
    L, tau, x0 = answer
    if L <= 0 or tau <= 0:
        return "L and tau must be positive."
    x = max(abs(x0) - k * tau, 0)
    error, claimed = L * min(x, tau) * (x - min(x, tau) / 2), x0**2 / (2 * L * k)
    return None if error > claimed else f"the error is {error:.4g}, within the claimed {claimed:.4g}."


def _later_k(answer, k):
    return int(min(abs(answer[2]) / answer[1], 1e100)) + 1


_hint = "Stay on the straight side for k steps. What does a larger L do to each side of the claim?"
hw.check(
    "breaks_the_bound",
    *(Case(k, judge=_refutes, shape=(3,), hint=_hint) for k in (1, 10**6)),
    Case(10, judge=_refutes, shape=(3,), hint=_hint, harder=_later_k),
)
### BEGIN HIDDEN TESTS
hw.grade("breaks_the_bound", [Case(k, judge=_refutes, shape=(3,)) for k in (2, 7, 60)], kind="a small k")
_cases = [Case(k, judge=_refutes, shape=(3,)) for k in (3000, 999_999)]
hw.grade("breaks_the_bound", [*_cases, Case(7, judge=_refutes, shape=(3,), harder=_later_k)], kind="a large k")
### END HIDDEN TESTS

# %% [markdown]
r"""
## 7. Lemma 8.1 for convex functions (10 points)

Let $f$ be convex and differentiable, $x$ a point and $d$ a direction. Prove that if $f(x + td) < f(x)$ for even one $t > 0$, then $\langle\nabla f(x), d\rangle < 0$. Show by an example that without convexity the slope can then be strictly *positive*.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "descent_iff", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Convexity gives $f(x + td) \ge f(x) + t\langle\nabla f(x), d\rangle$. So $t\langle\nabla f(x), d\rangle \le f(x + td) - f(x) < 0$, and we divide by $t > 0$. Without convexity, take $f(x) = x - x^2$ at $x = 0$, with $d = 1$. The slope is 1, and $f(2) = -2 < 0 = f(0)$.

**Rubric.** 4 for the tangent inequality at the right points; 2 for the strict conclusion; 4 for a checked example.
"""

# %% [markdown]
r"""
## 8. The acceptable steps (15 points)

Let $f$ be convex and differentiable, and let $d$ have a negative slope at $x$. Prove that if a step $t > 0$ satisfies Armijo's condition, the inequality of question 1 with a fixed $0 < c < 1$, then so does every $s$ in $(0, t)$. You may use that a convex function lies on or below its chords. Prove also that if $f$ is bounded below, every long enough step fails.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "armijo_interval", "locked": false, "points": 15, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Let $m = \langle\nabla f(x), d\rangle < 0$ and $\theta = s/t$. Then $x + sd = (1 - \theta)x + \theta(x + td)$, so $f(x + sd) \le (1 - \theta)f(x) + \theta f(x + td) \le f(x) + \theta ctm = f(x) + csm$. If $f \ge B$ everywhere, an accepted step has $B \le f(x) + ctm$, so $t \le (f(x) - B)/(c\lvert m\rvert)$.

**Rubric.** 4 for writing the point as a convex combination; 6 for the two inequalities; 5 for the bound on accepted steps.
"""

# %% [markdown]
r"""
## Your progress
"""

# %% nbgrader={"grade": false, "grade_id": "hw2_summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
hw.summary()
