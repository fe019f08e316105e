# %% [markdown]
r"""
# 5.5 Other descent methods

*Follows section 3, "Other Descent Methods", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Can geometry beat conditioning?** Gradient descent zigzags in a narrow valley. Here it meets three rivals.

- The *preconditioned* method divides each slope by the curvature along that coordinate.
- *Gauss-Southwell* moves only the coordinate with the steepest slope.
- *Newton's* method multiplies the gradient by the inverse of the whole Hessian.

To make the race fair, every step goes to the lowest point along its direction. The star is the minimiser.

**Predict first.** Turn the valley, and the start with it, from 0° to 45°. It is the same valley as before, and only the axes lie differently. Which of the four methods will notice? Will they do better, or worse?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

# Each method makes a direction out of the gradient g and the Hessian H.
directions = {
    "gradient": lambda g, H: -g,
    "preconditioned": lambda g, H: -g / np.diag(H),
    "Gauss-Southwell": lambda g, H: -g * ([1, 0] if abs(g[0]) >= abs(g[1]) else [0, 1]),
    "Newton": lambda g, H: -np.linalg.solve(H, g),
}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from matplotlib.patches import Polygon

from gdlib.plots.palette import GROUND

star = {"marker": "*", "color": plots.FUNCTION, "markersize": 7, "zorder": 5}
fig, axes = plots.panels(2, height=3.5)
for ax, title in zip(axes, ["Two methods", "Two more, in the same valley"], strict=True):
    ax.set(xlim=(-4.4, 1.4), ylim=(-3.3, 0.9), aspect="equal", xlabel="$x$", ylabel="$y$", title=title)
    ax.set(xticks=[-2, 0], yticks=[-2, 0])
    ax.plot(0, 0, **star)
looks = [  # the first is wide, so that it shows when the second lies on it
    {"color": plots.OTHER_RUNS[0], "linewidth": 3, "markersize": 5},
    {"color": plots.OTHER_RUNS[1]},
    {"color": plots.RUN},
    {"color": plots.OTHER_RUNS[2], "linestyle": "--"},
]
for i, name in enumerate(directions):  # a key that is drawn once, which is quicker than a legend
    height = -2.8 - 0.3 * (i % 2)
    axes[i // 2].plot([-4.25, -3.8], [height, height], **looks[i])
    axes[i // 2].text(-3.68, height, name, va="center")
turns = np.linspace(0, 2 * np.pi, 61)
circle = np.array([np.cos(turns), np.sin(turns)])


def valley(angle):
    """The turn, and the Hessian of a valley with the curvatures 1 and 10."""
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    turn = np.array([[c, -s], [s, c]])
    return turn, turn @ np.diag([1, 10]) @ turn.T


def race(direction, turn, H):
    """The points of a run, one a column, until the gap is divided by 10,000."""
    start = x = turn @ [-3, -0.6]
    points = [x]
    while x @ H @ x > 1e-4 * (start @ H @ start):
        d = direction(H @ x, H)
        x = x - (x @ H @ d) / (d @ H @ d) * d
        points.append(x)
    return np.transpose(points)


def ground(ax, shape):
    """Shade the level curves, which are this shape at four sizes."""
    for size in (0.9, 1.8, 2.7, 3.55):
        ax.add_artist(Polygon(size * shape.T, fc=GROUND + "18", ec=GROUND + "66", linewidth=0.5))


def walk(ax, points, **look):
    ax.plot(*points, marker="o", **{"color": plots.RUN, "linewidth": 1.3, "markersize": 3} | look)


@gd.live(
    fig,
    ahead=True,
    angle=gd.Slider(0, 0, 90, 5, label="angle in degrees", marks={"diagonal": 45}),
    settings={"along an axis": {"angle": 0}, "diagonal": {"angle": 45}, "upright": {"angle": 90}},
)
def rotating_valley(angle):
    """Four methods in a turning valley

    Turn the valley by 45°. Which of the four methods will notice?

    Two panels show the same contour map of a narrow valley, turned by the chosen angle, with a star at
    the minimiser. The first has the paths of gradient descent, thick, and the preconditioned method,
    thin. The second has those of Gauss-Southwell, solid, and Newton's method, dashed. All four share
    one start.
    """
    (turn, H), counts = valley(angle), []
    for i, (name, direction) in enumerate(directions.items()):
        points = race(direction, turn, H)
        walk(axes[i // 2], points, **looks[i])
        counts.append(f"{name} {points.shape[1] - 1}")
    for ax in axes:
        ground(ax, turn @ np.diag([1, 10**-0.5]) @ circle)
    return f"Steps to divide the gap by 10,000: {', '.join(counts)}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

The preconditioned method and Gauss-Southwell notice, and they do worse. Both treat the coordinates one at a time, and **coordinate methods like a valley that is aligned with the axes**. When it lies **along an axis**, or stands **upright**, the best $x$ does not depend on $y$. So each coordinate can be put right once and for all, and they finish in one step and in two. In a **diagonal** valley, every change of $y$ spoils $x$, and Gauss-Southwell must climb down a long staircase. The preconditioned run then lies exactly on top of gradient descent's.

The gradient and the Hessian turn with the valley, so gradient descent and Newton's method never notice.

</details>

## Example 3.1: preconditioning

Choose a symmetric positive definite matrix $P$, the **preconditioner** (the lecture's $A$), and go along $d = -Pg$, where $g = \nabla f(x)$. In the figure, $P$ is diagonal, and holds the reciprocals of the Hessian's diagonal entries. Any such $P$ is safe, if the step is short enough. Write $\lambda_{\min}$ and $\lambda_{\max}$ for its least and greatest eigenvalues.

**Claim.** Let $f$ be $L$-smooth in $\ell_2$, and $g \ne 0$. Every step $0 < t < 2\lambda_{\min}/(\lambda_{\max}^2L)$ goes downhill, and the step in the middle of that range gains at least $\frac{\lambda_{\min}^2}{2\lambda_{\max}^2L}\lVert g\rVert_2^2$.

*Proof.* The plan: put the step into the ceiling of [lesson 1.4](../1_descent_method/4_smoothness.ipynb), and assume the worst of $P$ in each term.

1. The ceiling gives $f(x - tPg) \le f(x) - t\langle Pg, g\rangle + \frac{Lt^2}{2}\lVert Pg\rVert_2^2$.
2. By the Rayleigh bound of [lesson 1.3](../1_descent_method/3_step_size.ipynb), $\langle Pg, g\rangle \ge \lambda_{\min}\lVert g\rVert_2^2$. By the same bound for $P^2$, $\lVert Pg\rVert_2^2 = \langle P^2g, g\rangle \le \lambda_{\max}^2\lVert g\rVert_2^2$.
3. So $f$ falls by at least $\big(t\lambda_{\min} - \frac L2t^2\lambda_{\max}^2\big)\lVert g\rVert_2^2$.
4. The bracket is a parabola in $t$. It is positive on the stated range, and at the middle it is $\lambda_{\min}^2/(2\lambda_{\max}^2L)$. ∎

This promises no more than gradient descent does, because it must allow for a badly chosen $P$. To see the benefit, think of $P$ as a change of units.

1. Put $x = P^{1/2}u$, where $P^{1/2}$ is the symmetric matrix whose square is $P$.
2. By the chain rule, the gradient with respect to $u$ is $P^{1/2}g$. So a plain gradient step moves $u$ by $-tP^{1/2}g$.
3. That moves $x$ by $P^{1/2}$ times as much, which is $-tPg$.

**Preconditioning is gradient descent on a stretched map.** It improves the worst case if the valley is rounder on that map, that is, if its condition number $\kappa = L/\mu$ is smaller there.

Here is the preconditioned run of the first figure on both maps. In the second panel, each step leaves its level curve at a right angle, as a gradient step does.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (before, after) = plots.panels(2, height=3.6)
view = {"xlim": (-5.4, 5.4), "ylim": (-3.9, 3.9), "aspect": "equal"}
before.set(xlabel="$x$", ylabel="$y$", title="The valley", **view)
after.set(xlabel="$u_1$", ylabel="$u_2$", title="After each axis is rescaled", **view)
after.set(xticks=[0], yticks=[0])  # drawn smaller, to fit: only the shape matters
before.plot(0, 0, **star), after.plot(0, 0, **star)


@gd.live(
    fig,
    ahead=True,
    angle=gd.Slider(15, 0, 90, 5, label="angle in degrees", marks={"diagonal": 45}),
    settings={"along an axis": {"angle": 0}, "diagonal": {"angle": 45}},
)
def stretched_map(angle):
    """Preconditioning stretches the map

    When does rescaling each axis make the valley round?

    Two contour maps, each with a star at the minimiser. The first shows the valley, turned by the
    chosen angle, and the preconditioned run. The second shows the same valley and run after each axis
    is rescaled.
    """
    turn, H = valley(angle)
    shape, stretch = turn @ np.diag([1, 10**-0.5]) @ circle, np.sqrt(np.diag(H))
    points, scale = race(directions["preconditioned"], turn, H), 0.55 * stretch[:, None]
    ground(before, shape), ground(after, scale * shape)
    walk(before, points), walk(after, scale * points)
    kappa = round(np.linalg.cond(H / np.outer(stretch, stretch)), 2)
    verdict = {1: "the valley has become a round bowl", 10: "it is just as narrow as before"}
    return f"Rescaling takes κ from 10 to {kappa:.3g}: {verdict.get(kappa, 'it is rounder, but not round')}."


# %% [markdown]
r"""
A diagonal $P$ can stretch the map only along the axes. That cures a valley **along an axis**. In a **diagonal** one, both coordinates have the same curvature, so both are stretched alike and the shape stays as it was. (Between the two, a small gain in $\kappa$ need not show from every start: at 30°, the first figure's preconditioned run takes one step *more* than gradient descent.)

In the words of [lesson 3.3](../3_general_norms/3_gradient_step.ipynb), $-Pg$ is the gradient step in the norm $\langle P^{-1}x, x\rangle^{1/2}$, and what counts is $\kappa$ in that norm.

**Newton's method** stretches along the valley's own directions. It takes $P = \nabla^2 f(x)^{-1}$, afresh at each point, and so with $t = 1$ it solves any strongly convex quadratic in one step: if the Hessian is $H$, then $g = H(x - x^\star)$, and so $x - H^{-1}g = x^\star$.

On other functions, smoothness alone guarantees it nothing, and far from the solution it may be no faster than gradient descent. But near a minimiser with a positive definite Hessian it is very fast. Below, on $e^x - x$, whose minimiser is 0, the number of zeros after the decimal point roughly doubles at each step. *Quasi-Newton* methods imitate it with cheaper estimates of the Hessian.
"""

# %%
x = 1.0
for k in range(1, 6):
    slope, curvature = np.exp(x) - 1, np.exp(x)
    x = x - slope / curvature
    print(f"x_{k} = {x:.14f}")

# %% [markdown]
r"""
**Break it:** the Hessian must be positive definite. On the saddle $x^2 - y^2$, Newton's step from $(1, 2)$ goes straight to the stationary point $(0, 0)$, and $f$ *rises* from $-3$ to 0.

<details><summary>A note on the lecture</summary>

It gives Newton's preconditioner as the Hessian itself, where the *inverse* is meant. On $x^2$, a step of size 1 from $x = 1$ would land on $1 - 2\cdot 2 = -3$. With the inverse it lands on 0.

</details>

## Example 3.2: the Gauss-Southwell rule

This is also called *greedy coordinate descent*. Among the $n$ entries of the gradient, find the one that is largest in size, $g_i$, and take $d = -g_ie_i$, where $e_i$ is the unit vector along axis $i$.

**Claim.** Let $f$ be $L$-smooth in $\ell_2$, and $g \ne 0$. Every step $0 < t < 2/L$ goes downhill, and $t = 1/L$ gains at least

$$\frac{g_i^2}{2L} = \frac{\lVert g\rVert_\infty^2}{2L} \ge \frac{\lVert g\rVert_2^2}{2Ln}.$$

*Proof.* The plan is the same: put the step into the ceiling.

1. Only one coordinate moves, so $\langle g, d\rangle = -g_i^2$ and $\lVert d\rVert_2^2 = g_i^2$.
2. The ceiling gives $f(x + td) \le f(x) - t\,(1 - Lt/2)\,g_i^2$. At $t = 1/L$ the gain is $g_i^2/(2L)$.
3. The largest of $n$ squares is at least their average, so $g_i^2 \ge \lVert g\rVert_2^2/n$. ∎

That looks like a bad bargain: we computed the whole gradient to find $i$, and are promised $n$ times less than gradient descent's $\lVert g\rVert_2^2/(2L)$. But in some problems, such as those in which each variable touches only a few others, the largest entry can be kept up to date at about $1/n$ of the cost of a gradient. In that case a coordinate step promises at least as much for the same work:

| the gradient | $g_i^2$ | promised gain, against a gradient step | promised gain per unit of work |
| --- | --- | --- | --- |
| worst case: all entries equal in size | $\lVert g\rVert_2^2/n$ | $n$ times less | the same |
| best case: only one entry is not zero | $\lVert g\rVert_2^2$ | the same | $n$ times more |

The claim uses one step size for every coordinate. To profit from an aligned valley, as in the first figure, each coordinate needs a step that suits its own curvature. Question 3 shows why.

## What they have in common

Apart from Newton's, each method guarantees a gain in proportion to the squared gradient. For some number $\beta > 0$, which we call its **progress**,

$$f(x_{k+1}) \le f(x_k) - \frac\beta2\lVert\nabla f(x_k)\rVert_*^2. \tag{18}$$

The gradient is measured in a dual norm, as in [lesson 3.1](../3_general_norms/1_dual_norms.ipynb).

| method | progress $\beta$ | gradient measured in |
| --- | --- | --- |
| gradient descent, $t \le 1/L$ | $t$ | $\ell_2$ |
| preconditioned, with the middle step of the claim | $\lambda_{\min}^2/(\lambda_{\max}^2L)$ | $\ell_2$ |
| Gauss-Southwell, $t = 1/L$ | $1/L$, or $1/(nL)$ | $\ell_\infty$, or $\ell_2$ |
| the step of lesson 3.3 in any norm, with any $M \ge L$ as the model's curvature | $1/M$ | the dual of that norm |

Going to the lowest point along the same direction can only gain more, so it keeps the same $\beta$. Newton's method with $t = 1$ is not in the table, since it can go uphill even on a convex function, as it does on $\sqrt{1 + x^2}$ from $x = 2$.

The proof of Lemma 2.1 in [lesson 5.2](2_nonconvex.ipynb) only added up the gains, so it needs nothing but (18). If $f \ge f^\star$ everywhere, every method in the table has

$$\min_{0 \le i \le k}\lVert\nabla f(x_i)\rVert_*^2 \le \frac{2\,(f(x_0) - f^\star)}{\beta\,(k+1)}.$$

The proofs of [lesson 5.4](4_convex_and_strongly_convex.ipynb) do not carry over, since they need the step to be along $-\nabla f$. The next two lessons get nearly the same rates from (18) alone.

## Try this

**1.** For $f = \frac12(x^2 + 100y^2)$, which diagonal $P$ finishes in one step with $t = 1$? Which steps does the first claim allow it?

<details><summary>Answer</summary>

$P = \operatorname{diag}(1, 0.01)$, the inverse Hessian. The claim allows only $t < 2 \cdot 0.01/100 = 0.0002$. Measured in the wrong norm, a perfect method looks dreadful.

</details><br>

**2.** Work out Newton's step, with $t = 1$, on $x^4$. Does the number of zeros still double?

<details><summary>Answer</summary>

No. The step takes $x$ to $x - 4x^3/(12x^2) = \frac23x$, which is only a linear rate. The curvature at the minimiser is 0, so the Hessian there is not positive definite.

</details><br>

**3.** The valley $\frac12(x^2 + 10y^2)$ is aligned. Does Gauss-Southwell still finish in two steps if it must use $t = 1/L$ for both coordinates?

<details><summary>Answer</summary>

No. The step $t = 0.1$ puts $y$ right at once, but it only multiplies $x$ by 0.9, just as gradient descent does. Alignment lets each coordinate have a step of its own, here 1 for $x$ and 0.1 for $y$. With one step for all, that chance is wasted.

</details>

## Recap

- Preconditioning is gradient descent on a stretched map, and Newton's method takes the inverse Hessian as its preconditioner.
- Methods that treat each coordinate by its own curvature are quick in a valley along the axes, and lose that edge in a diagonal one.
- All that the coming proofs need from a method is the progress (18).

*Further reading:* Nutini, Schmidt, Laradji, Friedlander and Koepke, "Coordinate Descent Converges Faster with the Gauss-Southwell Rule Than Random Selection" (ICML, 2015), sharpens the bound of Example 3.2.
"""
