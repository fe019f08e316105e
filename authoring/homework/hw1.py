# %% [markdown]
r"""
# Homework 1: the descent method

*For lessons [1.1](../1_descent_method/1_optimality.ipynb) to 1.4. There are 8 questions, worth 100 points; allow about two hours.*

Run the cell below first. In each code answer, replace the two placeholder lines, and run the folded cell under it for feedback. Vectors and matrices arrive as NumPy arrays; do not change them in place. Use NumPy, and not `gdlib`, in your answers. For a written answer, double-click the placeholder, click in the box that opens, and replace its text, with formulas between dollar signs. You may add cells, but do not delete ours.
"""

# %% nbgrader={"grade": false, "grade_id": "hw1_setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import numpy as np

import gdlib as gd
from gdlib import plots
from gdlib.homework import Case, Homework

hw = Homework(
    "hw1",
    globals(),
    automatic={
        "gradient_path": 1,
        "step_limit": 2,
        "smoothness_constant": 3,
        "optimal_on_box": 4,
        "not_smooth_pair": 5,
        "deceptive_start": 6,
    },
    written=2,
)

# %% [markdown]
r"""
## 1. Gradient descent, with its path (15 points)

Run $x_{k+1} = x_k - t\,\nabla f(x_k)$ from `x0`, where `grad(x)` gives the gradient and `t` is the step size. Return *all* the points $x_0, \dots, x_{\text{steps}}$, as an array with one point a row. Do not stop early: take every step, even if the gradient is tiny or zero, or the run diverges.
"""


# %% nbgrader={"grade": false, "grade_id": "gradient_path_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def gradient_path(grad, x0, t, steps):
    ### BEGIN SOLUTION
    points = [np.array(x0, dtype=float)]
    for _ in range(steps):
        points.append(points[-1] - t * grad(points[-1]))
    return np.array(points)
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "gradient_path", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 1.
hw.check(
    "gradient_path",
    Case(
        lambda x: 2 * x,
        [4, -8],
        0.25,
        2,
        expect=[[4, -8], [2, -4], [1, -2]],
        shown="grad(x) = 2x, x0 = [4, -8], t = 0.25, steps = 2",
        slips=[
            ([[4, -8], [6, -12], [9, -18]], "Go against the gradient."),
            ([[4, -8], [2, -4], [0, 0]], "Compute the gradient afresh at each point."),
            ([[1, -2]] * 3, "Every row is the same array. Store copies."),
        ],
    ),
    Case(
        np.cos,
        [0],
        0.5,
        0,
        expect=[[0.0]],
        shown="grad = cos, x0 = [0], t = 0.5, steps = 0",
        hint="With no steps, the path is just the start.",
    ),
    Case(
        lambda x: 2 * x,
        [0],
        0.25,
        2,
        expect=[[0.0]] * 3,
        shown="grad(x) = 2x, x0 = [0], t = 0.25, steps = 2 (no early stop)",
    ),
    Case(
        lambda x: 2 * x,
        [4e-30],
        0.25,
        2,
        expect=[[4e-30], [2e-30], [1e-30]],
        shown="grad(x) = 2x, x0 = [4e-30], t = 0.25, steps = 2 (no early stop)",
        hint="A tiny gradient still moves the point.",
    ),
    Case(
        lambda x: 2 * x,
        [1e30],
        2.0,
        2,
        expect=[[1e30], [-3e30], [9e30]],
        shown="grad(x) = 2x, x0 = [1e30], t = 2, steps = 2 (no early stop)",
        hint="Follow the run even when it diverges.",
    ),
)


### BEGIN HIDDEN TESTS
def _linear_runs(t, scale):
    for n in (1, 2, 3, 5):
        random = np.random.default_rng(10 + n)
        A, x = np.cov(random.normal(size=(n, 9))).reshape(n, n), scale * random.normal(size=n)
        path = [np.linalg.matrix_power(np.eye(n) - t * A, k) @ x for k in range(3 * n + 1)]
        yield Case(lambda x, A=A: A @ x, x, t, 3 * n, expect=path)


hw.grade("gradient_path", [*_linear_runs(0.3, 1)], kind="a quadratic in 1 to 5 variables")
hw.grade(
    "gradient_path",
    [*_linear_runs(0.3, 1e-25), *_linear_runs(0.3, 0)],
    kind="a start where the gradient is tiny or zero",
)
hw.grade("gradient_path", [*_linear_runs(40, 1e6)], kind="a step so long that the run diverges")
### END HIDDEN TESTS

# %% [markdown]
r"""
The sliders below drive your `gradient_path`, on $f(x, y) = (x^2 + Ly^2)/2$. Find the step at which it starts to diverge.
"""

# %% jupyter={"source_hidden": true} nbgrader={"grade": false, "grade_id": "hw1_figure", "locked": true, "schema_version": 3, "solution": false, "task": false}
# Run this cell to see the figure.
fig, ax = plots.panels(height=3)
ax.set(xlim=(-5, 5), ylim=(-2, 2), xlabel="$x$", ylabel="$y$")


@gd.live(fig, t=gd.Slider(0.15, 0.01, 0.5, 0.01, label="step t"), L=gd.Slider(10, 1, 20), start=gd.Point(ax, (-4, 1.2)))
def your_path(t, L, start):
    """Your gradient descent

    At which step size does the run start to diverge?

    A contour map of a valley in x and y, with a start that you can drag. Once you have written
    gradient_path, the map shows its 30 steps as joined dots.
    """
    f = gd.valley(L, 1)
    plots.contours(ax, f)
    if waiting := hw.waiting_for("gradient_path"):
        return waiting
    points = np.array(hw.answer("gradient_path")(f.grad, start, t, 30))
    ax.plot(*points.T, ".-", color=plots.RUN)
    return f"After 30 of your steps, f has gone from {f(start):.3g} to {f(points[-1]):.3g}."


# %% [markdown]
r"""
## 2. The speed limit (10 points)

Let $f(x) = x^\top Qx$, with $Q$ symmetric and positive definite. Return the number $T$ such that gradient descent with the constant step size $t$ converges from every start exactly when $0 < t < T$.
"""


# %% nbgrader={"grade": false, "grade_id": "step_limit_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def step_limit(Q):
    ### BEGIN SOLUTION
    return 1 / np.linalg.eigvalsh(Q)[-1]
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "step_limit", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 2.
hw.check(
    "step_limit",
    Case(
        [[1, 0], [0, 4]],
        expect=0.25,
        slips=[
            (0.5, "There is no ½ in this f. What is its gradient?"),
            (1, "Which direction sets the limit?"),
            (0.125, "That step is safe, but it is not the limit."),
        ],
    ),
    Case([[3, 2], [2, 3]], expect=0.2, slips=[(1 / 3, "The diagonal entries are not the eigenvalues.")]),
    Case([[1, 2], [2, 7]], expect=1 / (4 + 13**0.5), hint="You need the largest eigenvalue, and not a bound on it."),
    Case(
        [[2, 0, 0], [0, 3, -2], [0, -2, 3]],
        expect=0.2,
        hint="Q may have any size, and eigenvalues may come in any order.",
    ),
    Case([[0.01]], expect=100.0, hint="Q may have any size."),
)
### BEGIN HIDDEN TESTS
_roots = [scale * np.random.default_rng(n).normal(size=(n, n)) for n, scale in [(1, 1), (2, 30), (4, 0.1), (6, 1)]]
hw.grade(
    "step_limit",
    [Case(B @ B.T, expect=np.linalg.norm(B, 2) ** -2) for B in _roots],
    kind="a full matrix with 1 to 6 rows",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 3. The least L (15 points)

Now let $f(x) = x^\top Ax$, where the square matrix $A$ may be neither symmetric nor positive. Return the least $L$ for which $f$ is $L$-smooth, which means $\lVert\nabla f(x) - \nabla f(y)\rVert \le L\lVert x - y\rVert$ for all $x$ and $y$. Start by finding the Hessian.
"""


# %% nbgrader={"grade": false, "grade_id": "smoothness_constant_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def smoothness_constant(A):
    ### BEGIN SOLUTION
    return np.abs(np.linalg.eigvalsh(A + A.T)).max()
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "smoothness_constant", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 3.
hw.check(
    "smoothness_constant",
    Case([[1, 0], [0, 4]], expect=8.0, slips=[(4, "Differentiate 4y² twice.")]),
    Case([[1, 0], [0, -3]], expect=6.0, slips=[(2, "Negative curvature changes the gradient too.")]),
    Case([[0, 5], [0, 0]], expect=5.0, hint="Write out f(x, y) for this A. A Hessian is always symmetric."),
    Case(
        [[0, 0, 0], [0, 1, 4], [0, 0, -2]], expect=6.0, hint="You need eigenvalues of the Hessian, and not its entries."
    ),
)
### BEGIN HIDDEN TESTS
for _shift, _kind in [(2, "mostly upward"), (-2, "mostly downward")]:
    _matrices = [np.random.default_rng(n).normal(size=(n, n)) + _shift * np.eye(n) for n in (2, 3, 5)]
    hw.grade(
        "smoothness_constant",
        [Case(A, expect=np.linalg.norm(A + A.T, 2)) for A in _matrices],
        kind=f"a matrix that is not symmetric, where f curves {_kind}",
    )
### END HIDDEN TESTS

# %% [markdown]
r"""
## 4. Optimal on a box (15 points)

A convex $f$ has the gradient `g` at a point `x` of the box $\{y : \text{low} \le y_i \le \text{high} \text{ for all } i\}$, where `low` and `high` are numbers. Use the optimality condition of lesson 1.1 to decide whether `x` minimises $f$ over the box. Return `True` or `False`. Each coordinate of `x` may be at either wall or between them, and entries of `g` may be zero. The numbers are exact, so you need no tolerance.
"""


# %% nbgrader={"grade": false, "grade_id": "optimal_on_box_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def optimal_on_box(g, x, low, high):
    ### BEGIN SOLUTION
    can_improve = ((g > 0) & (x > low)) | ((g < 0) & (x < high))
    return not can_improve.any()
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "optimal_on_box", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 4.
hw.check(
    "optimal_on_box",
    Case(
        [-2, 0],
        [1, 0.5],
        -1,
        1,
        expect=True,
        hint="On the boundary the gradient need not vanish. Which way would you like to move, and can you?",
    ),
    Case([2, 0], [1, 0.5], -1, 1, expect=False, hint="Being on the boundary is not enough. Which way is downhill?"),
    Case([-2, 1], [1, 0.5], -1, 1, expect=False, hint="Every coordinate must be stuck."),
    Case([3, -1], [0, 4], 0, 4, expect=True, hint="Use the bounds that you are given."),
    Case([-3, -1], [0, 4], 0, 4, expect=False, hint="Which way is downhill at the lower wall?"),
    Case([-1, 0], [3, 3], 2, 5, expect=False, hint="Between the walls you may move either way."),
    Case([0, 0, 0], [1, 2, 4], 1, 4, expect=True, hint="A zero slope gains nothing, at a wall or between the walls."),
)
### BEGIN HIDDEN TESTS
_corners = np.array([[2, 2], [2, 5], [5, 2], [5, 5]])
for _kind, _places in [
    ("a point inside the box", [[3, 4]]),
    ("a point on an edge of the box", [[2, 4], [5, 4], [3, 2], [3, 5]]),
    ("a corner of the box", _corners.tolist()),
]:
    _points = [([g, h], x) for g in (-2, 0, 3) for h in (-1, 0, 1) for x in _places]
    hw.grade(
        "optimal_on_box",
        [Case(g, x, 2, 5, expect=bool(((_corners - x) @ g >= 0).all())) for g, x in _points],
        kind=_kind,
    )
### END HIDDEN TESTS

# %% [markdown]
r"""
## 5. Differentiable, and not smooth (15 points)

The function $f(x) = \lvert x\rvert^{3/2}$ has a continuous derivative, with no jump. Show that it is still not $L$-smooth, for any $L$. Given any $L > 0$, however large, return two numbers `x, y` with $\lvert f'(x) - f'(y)\rvert > L\lvert x - y\rvert$. No one pair serves every $L$, so use a formula: the tests try $L = 10^{30}$, and also an $L$ chosen to defeat a pair that you returned before.
"""


# %% nbgrader={"grade": false, "grade_id": "not_smooth_pair_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def not_smooth_pair(L):
    ### BEGIN SOLUTION
    return 0, 1 / L**2
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "not_smooth_pair", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 5.
def _changes_too_fast(pair, L):
    change, allowed = abs(np.diff(1.5 * np.sign(pair) * np.sqrt(abs(pair)))[0]), L * abs(pair[1] - pair[0])
    return None if change > allowed else f"f′ changes by {change:.4g} there, and L allows {allowed:.4g}."


def _larger_l(pair, L):
    return float(4 / np.sqrt(abs(pair[1] - pair[0])))


_hint = "Where is the curvature largest? Your points must depend on L."
hw.check(
    "not_smooth_pair",
    *(Case(L, judge=_changes_too_fast, shape=(2,), hint=_hint) for L in (0.02, 1, 1e30)),
    Case(50, judge=_changes_too_fast, shape=(2,), hint=_hint, harder=_larger_l),
)
### BEGIN HIDDEN TESTS
hw.grade("not_smooth_pair", [Case(L, judge=_changes_too_fast, shape=(2,)) for L in (0.03, 7, 900)], kind="a moderate L")
_cases = [Case(L, judge=_changes_too_fast, shape=(2,)) for L in (3e4, 2e7, 9e29)]
hw.grade(
    "not_smooth_pair", [*_cases, Case(7, judge=_changes_too_fast, shape=(2,), harder=_larger_l)], kind="a very large L"
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 6. A good first step proves nothing (10 points)

Let $f(x, y) = (x^2 + 10y^2)/2$, and let the step size satisfy $0.2 < t < 2$; it may be very near either end. Return a start `x, y` from which the first step of gradient descent strictly *lowers* $f$, although the run diverges.
"""


# %% nbgrader={"grade": false, "grade_id": "deceptive_start_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def deceptive_start(t):
    ### BEGIN SOLUTION
    gain, growth = 1 - (1 - t) ** 2, 10 * ((1 - 10 * t) ** 2 - 1)
    return 1, np.sqrt(gain / growth) / 2
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "deceptive_start", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 6.
def _deceives(start, t):
    before, after = start**2 @ [0.5, 5], (start * [1 - t, 1 - 10 * t]) ** 2 @ [0.5, 5]
    if not after < before:
        return f"the first step takes f from {before:.4g} to {after:.4g}."
    return None if start[1] != 0 else "from there the run converges."


hw.check(
    "deceptive_start",
    *(
        Case(t, judge=_deceives, shape=(2,), hint="Follow x and y separately. One shrinks and the other grows.")
        for t in (0.25, 1, 1.96, 0.201, 1.999999)
    ),
)
### BEGIN HIDDEN TESTS
hw.grade(
    "deceptive_start",
    [Case(t, judge=_deceives, shape=(2,)) for t in (0.6, 1.5, 1.95)],
    kind="a step well inside the range",
)
hw.grade(
    "deceptive_start",
    [Case(t, judge=_deceives, shape=(2,)) for t in (0.202, 1.999998)],
    kind="a step very near an end of the range",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 7. Smoothness after a linear map (10 points)

Let $f : \mathbb{R}^m \to \mathbb{R}$ be $L$-smooth, let $A$ be an $m \times n$ matrix, and let $b \in \mathbb{R}^m$. Prove that $h(x) = f(Ax + b)$ is smooth with the constant $L\,\lambda_{\max}(A^\top A)$, where $\lambda_{\max}$ is the largest eigenvalue. Do not assume that $f$ has second derivatives. You may use that $A^\top A$ and $AA^\top$ have the same largest eigenvalue.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "smooth_composition", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Let $\sigma^2 = \lambda_{\max}(A^\top A)$. By the Rayleigh bound, $\lVert Av\rVert \le \sigma\lVert v\rVert$ and $\lVert A^\top w\rVert \le \sigma\lVert w\rVert$. The chain rule gives $\nabla h(x) = A^\top\nabla f(Ax + b)$. So $\lVert\nabla h(x) - \nabla h(y)\rVert \le \sigma\lVert\nabla f(Ax + b) - \nabla f(Ay + b)\rVert \le \sigma L\lVert A(x - y)\rVert \le \sigma^2L\lVert x - y\rVert$.

**Rubric.** 3 for the gradient; 3 for bounding both $A$ and its transpose; 4 for the chain of inequalities. At most 5 for a proof through the Hessian.
"""

# %% [markdown]
r"""
## 8. The gradients fade (10 points)

Let $f$ be $L$-smooth and bounded below, but not necessarily convex. Prove that gradient descent, $x_{k+1} = x_k - t\,\nabla f(x_k)$, with a constant step $0 < t < 2/L$ has $\nabla f(x_k) \to 0$. Then give an example in which the points $x_k$ do not converge, and say why.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "gradients_vanish", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Let $\gamma = t(1 - Lt/2) > 0$. Each step has $f(x_k) - f(x_{k+1}) \ge \gamma\lVert\nabla f(x_k)\rVert^2$. Summing, $\gamma\sum_{k<K}\lVert\nabla f(x_k)\rVert^2 \le f(x_0) - \inf f$ for every $K$. So the series converges, and its terms tend to 0. For the example, take $f(x) = \log(1 + e^x)$, which is $\frac14$-smooth and positive. A limit of the $x_k$ would have $f' = 0$ by continuity, and there is no such point.

**Rubric.** 3 for the one-step inequality with a positive constant; 3 for the sum; 1 for the limit; 3 for a smooth example that is bounded below, with its reason.
"""

# %% [markdown]
r"""
## Your progress
"""

# %% nbgrader={"grade": false, "grade_id": "hw1_summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
hw.summary()
