# %% [markdown]
r"""
# Homework 5: basic descent methods

*For lessons [5.1](../5_basic_descent_methods/1_descent_directions.ipynb) to 5.8. There are 8 questions, worth 100 points; allow about two hours.*

Run the cell below first. In each code answer, replace the two placeholder lines, and run the folded cell under it for feedback. Vectors and matrices arrive as NumPy arrays; do not change them in place. Use NumPy, and not `gdlib`, in your answers. For a written answer, double-click the placeholder, click in the box that opens, and replace its text, with formulas between dollar signs. You may add cells, but do not delete ours.
"""

# %% nbgrader={"grade": false, "grade_id": "hw5_setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import numpy as np

import gdlib as gd
from gdlib import plots
from gdlib.homework import Case, Homework

hw = Homework(
    "hw5", globals(), automatic={"random_coordinates": 1, "greedy_gradient_grows": 5, "restart_steps": 8}, written=5
)

# %% [markdown]
r"""
## 1. Randomised coordinate descent (15 points)

Here each coordinate has its own constant: along axis $i$, the curvature of $f$ is at most `Ls[i]`. Take `steps` steps from `x0`. At each, draw `i = rng.integers(len(x0))` from the given generator, and move coordinate $i$ to the lowest point of its upper model: the parabola with $f$'s slope along that axis, and the curvature `Ls[i]`. Do not stop early, or draw again, at a zero slope. The function `partial(x, i)` gives $\partial f/\partial x_i$. Return all the points, `x0` first, one a row.
"""


# %% nbgrader={"grade": false, "grade_id": "random_coordinates_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def random_coordinates(partial, x0, Ls, steps, rng):
    ### BEGIN SOLUTION
    points = [x0]
    for _ in range(steps):
        x, i = points[-1].copy(), rng.integers(len(x0))
        x[i] -= partial(x, i) / Ls[i]
        points.append(x)
    return np.array(points)
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "random_coordinates", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 1.
hw.check(
    "random_coordinates",
    Case(
        lambda x, i: [x[0] + x[1], x[0] + 4 * x[1]][i],
        [8, 4],
        [1, 4],
        4,
        np.random.default_rng(1),
        expect=[[8, 4], [-4, 4], [-4, 1], [-4, 1], [-4, 1]],
        shown="f = x²/2 + xy + 2y², x0 = [8, 4], Ls = [1, 4], and the four draws 0, 1, 1, 1",
        slips=[([[-4, 1]] * 5, "Every row is the same array. Store copies.")],
        hint="Draw once a step, use that coordinate's own constant, and take the slope at the latest point.",
    ),
    Case(
        lambda x, i: x[i],
        [8, 4, 2],
        [2, 2, 4],
        3,
        np.random.default_rng(0),
        expect=[[8, 4, 2], [8, 4, 1.5], [8, 2, 1.5], [8, 1, 1.5]],
        shown="f = ‖x‖²/2, x0 = [8, 4, 2], Ls = [2, 2, 4], and the three draws 2, 1, 1",
        hint="Ls may overstate the curvature, and x0 may have any length.",
    ),
)
### BEGIN HIDDEN TESTS
_cases = []
for _n in (2, 3, 5):
    _B = np.random.default_rng(_n).normal(size=(_n, _n))
    _A, _path, _draws = _B @ _B.T, [_B[0]], np.random.default_rng(50 + _n)
    for _ in range(12):
        _e = np.eye(_n)[_draws.integers(_n)]
        _path.append(_path[-1] - _e * (_e @ _A @ _path[-1]) / (1.5 * _e @ _A @ _e))
    _cases.append(
        Case(lambda x, i, A=_A: A[i] @ x, _B[0], 1.5 * np.diag(_A), 12, np.random.default_rng(50 + _n), expect=_path)
    )
hw.grade("random_coordinates", _cases, kind="twelve steps on a quadratic in 2 to 5 variables")
### END HIDDEN TESTS

# %% [markdown]
r"""
The sliders below drive your `random_coordinates`. At which angle of the valley does it struggle?
"""

# %% jupyter={"source_hidden": true} nbgrader={"grade": false, "grade_id": "hw5_figure", "locked": true, "schema_version": 3, "solution": false, "task": false}
# Run this cell to see the figure.
fig, ax = plots.panels(height=3)
ax.set(xlim=(-5, 5), ylim=(-2, 2), aspect="equal", xlabel="$x$", ylabel="$y$")


@gd.live(fig, angle=gd.Slider(20, 0, 90, 5), seed=gd.Slider(0, 0, 20), start=gd.Point(ax, (-4, 0.5)))
def your_staircase(angle, seed, start):
    """Your random coordinate descent

    At which angle of the valley does the method struggle?

    A contour map of a narrow valley that a slider turns, with a start that you can drag. Once you
    have written random_coordinates, the map shows its 30 steps as joined dots.
    """
    f = gd.valley(12, 1, angle)
    plots.contours(ax, f)
    if waiting := hw.waiting_for("random_coordinates"):
        return waiting
    points = np.array(
        hw.answer("random_coordinates")(
            lambda x, i: f.grad(x)[i], start, np.diag(f.hess(start)), 30, np.random.default_rng(seed)
        )
    )
    ax.plot(*points.T, ".-", color=plots.RUN)
    return f"After 30 of your steps, f = {f(points[-1]):.3g}."


# %% [markdown]
r"""
## 2. Exercise 1: a stronger descent lemma (10 points)

In questions 2 to 4, $f$ is convex and $L$-smooth, the norm is Euclidean unless stated, $\lVert\cdot\rVert_*$ is its dual, $x_k$ is the point after $k$ gradient steps, and $g_k = \nabla f(x_k)$. You may use that such a function satisfies, in any norm,

$$\frac{1}{2L}\lVert\nabla f(x) - \nabla f(y)\rVert_*^2 \le f(x) - f(y) - \langle\nabla f(y), x - y\rangle. \tag{32}$$

Prove that a gradient step of size $1/L$ gains from the gradients at both of its ends:

$$f(x_k) - f(x_{k+1}) \ge \frac{1}{2L}\big(\lVert g_k\rVert^2 + \lVert g_{k+1}\rVert^2\big). \tag{33}$$
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "two_gradient_descent_lemma", "locked": false, "points": 10, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Put $x = x_k$ and $y = x_{k+1}$ in (32), so that $x - y = g_k/L$. Then $f(x_k) - f(x_{k+1}) \ge \frac1L\langle g_{k+1}, g_k\rangle + \frac{1}{2L}\lVert g_k - g_{k+1}\rVert^2$. On expanding the square, the inner products cancel, and (33) is left.

**Rubric.** 4 for the right choice of $x$ and $y$; 3 for substituting the step; 3 for the expansion.
"""

# %% [markdown]
r"""
## 3. Exercise 2: the gradient never grows (12 points)

From (32), derive co-coercivity in any norm:

$$\langle\nabla f(x) - \nabla f(y), x - y\rangle \ge \frac1L\lVert\nabla f(x) - \nabla f(y)\rVert_*^2. \tag{34}$$

Then show that Euclidean gradient descent with a step size $0 < t \le 1/L$ has $\lVert g_{k+1}\rVert \le \lVert g_k\rVert$, which is the lecture's (35).
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "gradients_never_grow", "locked": false, "points": 12, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** Add (32) to itself with $x$ and $y$ exchanged; the values of $f$ cancel, giving (34). Now let $w = g_{k+1} - g_k$. Since $x_{k+1} - x_k = -tg_k$, (34) says $\langle w, g_k\rangle \le -\lVert w\rVert^2/(tL)$. So $\lVert g_{k+1}\rVert^2 = \lVert g_k\rVert^2 + 2\langle w, g_k\rangle + \lVert w\rVert^2 \le \lVert g_k\rVert^2 + (1 - 2/(tL))\lVert w\rVert^2$, and the bracket is negative.

**Rubric.** 4 for (34); 4 for applying it to consecutive iterates; 4 for the conclusion, with the role of the step size.
"""

# %% [markdown]
r"""
## 4. Exercise 3: a rate for the last gradient (13 points)

With the step $1/L$, use (33) and (35) to show that the potential $C_k = f(x_k) + \frac kL\lVert g_k\rVert^2$ never increases. If $f \ge f^\star$ everywhere, deduce that $\lVert g_k\rVert^2 \le L\,(f(x_0) - f^\star)/k$ for $k \ge 1$.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "last_gradient_rate", "locked": false, "points": 13, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** By (33) and (35), $f(x_k) - f(x_{k+1}) \ge \lVert g_{k+1}\rVert^2/L$. So $C_{k+1} - C_k \le \frac{k+1}{L}\lVert g_{k+1}\rVert^2 - \frac kL\lVert g_k\rVert^2 - \frac1L\lVert g_{k+1}\rVert^2 = \frac kL(\lVert g_{k+1}\rVert^2 - \lVert g_k\rVert^2) \le 0$, by (35) again. Hence $f^\star + \frac kL\lVert g_k\rVert^2 \le C_k \le C_0 = f(x_0)$, which rearranges to the claim.

**Rubric.** 3 for writing the difference; 6 for bounding it with both earlier results; 4 for the rate.
"""

# %% [markdown]
r"""
## 5. Not so in ℓ₁ (15 points)

Question 3 was Euclidean for a reason. Let $f(x) = \frac12\langle Ax, x\rangle$, where $A$ has the rows $(1, r)$ and $(r, 1)$ and $0 < \lvert r\rvert < 1$. It is convex, and 1-smooth in $\ell_1$. A Gauss-Southwell step of size 1 takes the coordinate $i$ whose slope $\partial f/\partial x_i$ is largest in size, and subtracts that slope from $x_i$. Given $r$, return a point from which one such step strictly *increases* the gradient's dual norm $\lVert\nabla f\rVert_\infty$. In a tie, the first coordinate moves. So that round-off cannot decide, the increase must exceed one part in $10^9$. The tests take $\lvert r\rvert$ from 0.01 to 0.99.
"""


# %% nbgrader={"grade": false, "grade_id": "greedy_gradient_grows_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def greedy_gradient_grows(r):
    ### BEGIN SOLUTION
    return np.linalg.solve([[1, r], [r, 1]], [1, -np.sign(r) * (1 - abs(r) / 2)])
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "greedy_gradient_grows", "locked": true, "points": 15, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 5.
def _grows(x, r):
    A = np.array([[1, r], [r, 1]])
    g = A @ x
    before, after = abs(g).max(), abs(g - A[abs(g).argmax()] * g[abs(g).argmax()]).max()
    return (
        None
        if after > before * (1 + 1e-9)
        else f"the step takes the dual norm from {before:.11g} to {after:.11g}, and must raise it by one part in 10⁹."
    )


hw.check(
    "greedy_gradient_grows",
    *(
        Case(
            r, judge=_grows, shape=(2,), hint="Choose the gradient first, and solve for the point. Mind the sign of r."
        )
        for r in (-0.9, 0.2, 0.01, -0.01, 0.99)
    ),
)
### BEGIN HIDDEN TESTS
for _kind, _values in [("a positive r", (0.011, 0.6, 0.98)), ("a negative r", (-0.5, -0.03))]:
    hw.grade("greedy_gradient_grows", [Case(r, judge=_grows, shape=(2,)) for r in _values], kind=_kind)
### END HIDDEN TESTS

# %% [markdown]
r"""
## 6. Exercise 4: PL, by restarts (12 points)

Now $f$ need not be convex. Its least value is $f^\star$, and it satisfies PL with a constant $\mu > 0$: $f(x) - f^\star \le \lVert\nabla f(x)\rVert_*^2/(2\mu)$. A descent method has the points $x_i$, with the gradients $g_i$. For some constant $\beta > 0$ it guarantees, from any start, that $\min_{i \le k}\lVert g_i\rVert_*^2 \le 2(f(x_0) - f^\star)/(\beta(k+1))$. Using only these two facts, show that within $N = \lceil 2/(\beta\mu)\rceil$ steps the squared gradient is at some point at most half of what it was at the start.

Then repeat the argument, to show that for $0 < \varepsilon < \lVert g_0\rVert_*$ some iterate among the first $O\big(\frac{1}{\beta\mu}(1 + \log(\lVert g_0\rVert_*/\varepsilon))\big)$ has $\lVert g_i\rVert_* \le \varepsilon$. Show that from then on, such an iterate recurs at least every $N$ steps.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "pl_by_restarts", "locked": false, "points": 12, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** The two facts give $\min_{i \le k}\lVert g_i\rVert_*^2 \le \lVert g_0\rVert_*^2/(\beta\mu(k+1))$, which is at most $\lVert g_0\rVert_*^2/2$ for $k = N$. Treat the iterate that achieves this as a new start, and repeat. After $j$ rounds, and so at most $jN$ steps, some iterate has $\lVert g\rVert_*^2 \le 2^{-j}\lVert g_0\rVert_*^2$. Take $j = \lceil 2\log_2(\lVert g_0\rVert_*/\varepsilon)\rceil$. (The first inequality with $k = 0$ gives $\beta\mu \le 1$, so $N \le 3/(\beta\mu)$.) The rounds go on after that. Each takes between 1 and $N$ steps, unless the gradient is zero and the method has stopped, and each ends at a gradient below $\varepsilon$. So every later window of $N$ steps holds such an iterate.

**Rubric.** 4 for the halving; 3 for restarting from the good iterate, and not from the last one; 3 for the count; 2 for the windows.
"""

# %% [markdown]
r"""
## 7. Exercise 5: sharpness, by restarts (13 points)

Let $f$ be convex and $L$-smooth, so that the step $1/L$ gives $f(x_k) - f^\star \le L\lVert x_0 - x^\star\rVert^2/(2k)$ for *every* minimiser $x^\star$. Suppose also that $f$ is sharp: $f(x) - f^\star \ge \frac\mu2\operatorname{dist}(x, X^\star)^2$, where $X^\star$ is the set of minimisers, and $0 < \mu \le L$. Prove that $N = \lceil 2L/\mu\rceil$ steps halve the gap $f(x) - f^\star$. Deduce that the gap is at most $\varepsilon$ after $O\big(\frac L\mu(1 + \log((f(x_0) - f^\star)/\varepsilon))\big)$ steps, for $0 < \varepsilon < f(x_0) - f^\star$. Say which minimiser each round uses.
"""

# %% [markdown] nbgrader={"grade": true, "grade_id": "sharp_by_restarts", "locked": false, "points": 13, "schema_version": 3, "solution": true, "task": false}
r"""
**Model solution.** The set $X^\star$ is closed, so some minimiser $x^\star$ is nearest to $x_0$. With that choice, $f(x_N) - f^\star \le \frac{L}{2N}\operatorname{dist}(x_0, X^\star)^2 \le \frac{L}{\mu N}(f(x_0) - f^\star) \le \frac12(f(x_0) - f^\star)$. The method has no memory, so the same holds from $x_N$, with the minimiser nearest to that point, and so on. After $j = \lceil\log_2((f(x_0) - f^\star)/\varepsilon)\rceil$ rounds the gap is at most $\varepsilon$, and it never rises again. That is $jN$ steps, with $N \le 3L/\mu$.

**Rubric.** 4 for choosing the nearest minimiser; 2 for the halving; 2 for the restart; 5 for the count.
"""

# %% [markdown]
r"""
## 8. Count the restarts (10 points)

Turn question 7 into a number. With rounds of $N = \lceil 2L/\mu\rceil$ steps, each of which halves the gap, return the number of steps in the fewest whole rounds that take the starting `gap` down to `eps` or below. That may be no round at all.
"""


# %% nbgrader={"grade": false, "grade_id": "restart_steps_answer", "locked": false, "schema_version": 3, "solution": true, "task": false}
def restart_steps(L, mu, gap, eps):
    ### BEGIN SOLUTION
    return int(np.ceil(2 * L / mu)) * max(0, int(np.ceil(np.log2(gap / eps))))
    ### END SOLUTION


# %% jupyter={"source_hidden": true} nbgrader={"grade": true, "grade_id": "restart_steps", "locked": true, "points": 10, "schema_version": 3, "solution": false, "task": false}
# Run this cell to check question 8.
hw.check(
    "restart_steps",
    Case(
        10,
        3,
        5,
        0.01,
        expect=63,
        slips=[
            (49, "Halving calls for logarithms to base 2."),
            (9, "That is the number of rounds."),
            (60, "Round the length of a round, and the number of rounds, separately."),
        ],
    ),
    Case(10, 3, 1, 5, expect=0, hint="The start may already be good enough."),
)
### BEGIN HIDDEN TESTS
hw.grade(
    "restart_steps",
    [
        Case(L, mu, gap, eps, expect=N * next(j for j in range(99) if gap / 2**j <= eps))
        for L, mu, N in [(0.5, 0.07, 15), (900, 7, 258), (3, 2.9, 3)]
        for gap, eps in [(40, 1e-5), (0.3, 0.2), (1, 9)]
    ],
    kind="other constants, with many rounds, one round and none",
)
### END HIDDEN TESTS

# %% [markdown]
r"""
## Your progress
"""

# %% nbgrader={"grade": false, "grade_id": "hw5_summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
hw.summary()
