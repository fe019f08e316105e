# %% [markdown]
r"""
# 1.1 Optimality

*Follows section 9.1, "Unconstrained optimization problems", of "Lecture 9. Descent Method".*

**How do you know you have arrived?** To be sure that a point is the lowest, it seems you must compare it with every other point, and there are too many. But if $f$ is shaped like a bowl, one gradient rules out half of them at a stroke.

The first panel shows such a bowl. The second shows it from above, as on a map: each curve joins points of equal height, and the smallest ring surrounds the bottom. The gradient $\nabla f$ is the arrow that points straight uphill.

**Predict first.** Every point better than yours lies in the shaded half of the map, behind the arrow. Can you drag your point to a place where neither half is shaded? What would the arrow have to do?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("x^2 - x y + y^2 - 3x")

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (side, ax) = plots.panels(2, widths=[1, 1.15])
bowl = plots.Surface(side, f, (-1, 5), (-1.5, 3.5), turn=-38, tilt=32, rise=0.85)
side.set_title("The bowl")
ax.set(xlim=(-1, 5), ylim=(-1.5, 3.5), aspect="equal", xlabel="$x$", ylabel="$y$")
ax.set_title("From above: anything better is shaded")
plots.landscape(ax, f)


def as_high_as(point):
    """The ellipse on which f has the same value as at this point."""
    turn = np.linspace(0, 2 * np.pi, 121)
    ways = np.array([np.cos(turn), np.sin(turn)])
    rises = f(f.minimizer[:, None] + ways) - f.minimum
    return f.minimizer + (ways * np.sqrt(max(f(point) - f.minimum, 0) / rises)).T


def settled(point):
    """A point that is dropped very near the bottom rolls into it."""
    return np.array([2.0, 1.0]) if np.abs(point - [2, 1]).max() < 0.09 else point


@gd.live(
    fig,
    ahead=True,
    point=gd.Point(ax, (0.8, 0.9), project=settled),
    settings={"far side": {"point": (3.5, 2.5)}, "show me": {"point": (2, 1)}},
)
def half_plane(point):
    """What one gradient rules out

    Where can a better point be, and is there a place where nothing is left to search?

    Two panels. The first shows a bowl from the side, with your point and the ring of points that are
    as high. The second is its contour map, where you can drag the point. There an arrow shows the
    gradient, and whatever lies behind the arrow is shaded.
    """
    g, level = f.grad(point), as_high_as(point)
    bowl.path(level, color=plots.FUNCTION, marker="", linewidth=1.2)
    bowl.path(point, color=plots.FUNCTION, markersize=8)
    plots.half_plane(ax, point, g)
    ax.plot(
        *level.T, color=plots.FUNCTION, linewidth=1.2, label="as high as your point" * bool(g.any())
    )
    plots.arrow(ax, point, g / 3, color=plots.DUAL, label="∇f" if g.any() else None)
    plots.names(ax)
    if not g.any():
        return (
            f"∇f = 0, so neither half is shaded. Nothing beats f = {f(point):g}: this is the minimiser."
        )
    return (
        f"Here f = {f(point):z.3g} and ∇f = ({g[0]:z.2g}, {g[1]:z.2g}), drawn at a third of its length. "
        "The whole side that the arrow points into is ruled out, without a single look at f there."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Yes, but at only one point, $(2, 1)$. As long as there is an arrow, however short, the half behind it is shaded. The shade goes only when the arrow shrinks to nothing: $\nabla f = 0$. Press **show me**.

Notice too that not every shaded point is better than yours. Only those inside the ellipse are. The gradient cannot tell you where the better points are, but it does tell you where they are not.

</details>

## The problem

We want to solve $\min_{x \in D} f(x)$, where $D$ is the set of points that we may choose from. Mostly $D = \mathbb{R}^n$, which means no constraints. A **minimiser** is a point $x^\star \in D$ with $f(x^\star) \le f(y)$ for every $y \in D$, and $f^\star = f(x^\star)$ is the least value. The **error** at a point $x$ is $f(x) - f^\star$.

In statements like these, $x$ and $y$ are two whole points. (In figures and typed formulas, they are the two coordinates of one point.)

We need one fact from calculus. Stand at $x$ and walk in the direction $d$. By the chain rule, the slope of the ground under your feet is

$$\frac{\mathrm d}{\mathrm ds}\,f(x + sd)\,\Big|_{s = 0} = \langle\nabla f(x), d\rangle, \tag{slope}$$

where $\langle u, v\rangle = u^\top v$ is the dot product. It is positive if $d$ makes an acute angle with the gradient, and negative if the angle is obtuse.

That is only the slope at your feet, and farther on the ground could do anything. "Shaped like a bowl" is what stops it. A differentiable $f$ is **convex** if it never dips below any of its tangent planes:

$$f(y) \ge f(x) + \langle\nabla f(x), y - x\rangle \qquad\text{for all } x, y. \tag{tangent}$$

In one variable, picture a parabola and any one of its tangent lines, which touches it once and lies below it everywhere else. The lesson's last figure shows a curve that fails this test.

The inequality explains the shaded half of the map. If $y$ is on the arrow's side, the dot product is at least 0, so $f(y) \ge f(x)$. A better point must therefore have $\langle\nabla f(x), y - x\rangle < 0$, which is the shaded side.

A set $D$ is **convex** if it holds the whole segment between any two of its points. [Lesson 4.1](../4_convexity_and_rates/1_convexity.ipynb) has much more on both kinds of convexity.

## The optimality condition

You have arrived when no point that you may choose is shaded.

**Theorem (optimality condition).** Let $f$ be convex and differentiable, and let $D$ be a convex set. A point $x^\star \in D$ minimises $f$ over $D$ if and only if

$$\langle\nabla f(x^\star), y - x^\star\rangle \ge 0 \qquad\text{for every } y \in D.$$

For $D = \mathbb{R}^n$ this says $\nabla f(x^\star) = 0$.

*Proof.* The plan: if no point of $D$ is shaded, none is better; and if one is shaded, a short walk towards it finds a better point.

1. Suppose that the condition holds, and take any $y \in D$. By (tangent), $f(y) \ge f(x^\star) + \langle\nabla f(x^\star), y - x^\star\rangle \ge f(x^\star)$. So $x^\star$ is a minimiser.
2. Now suppose that it fails at some $y \in D$, and walk from $x^\star$ towards $y$. The points $x^\star + s(y - x^\star)$ with $0 \le s \le 1$ stay in $D$, because $D$ is convex.
3. By (slope), this walk sets off with the slope $\langle\nabla f(x^\star), y - x^\star\rangle$, which is negative. So $f$ drops at first, and $x^\star$ is not a minimiser.
4. If $D = \mathbb{R}^n$, we may take $y = x^\star - \nabla f(x^\star)$. The condition becomes $-\lVert\nabla f(x^\star)\rVert^2 \ge 0$, which forces $\nabla f(x^\star) = 0$. And a zero gradient meets the condition for every $y$. ∎

On a smaller set, the gradient at the minimiser need not vanish. It is enough that the shaded side *misses the set*. Find that point in the square $D = [-1, 1]^2$. The star is the bottom of the bowl, which is now out of reach. Is the answer the point of the square **nearest to the star**?
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.3)
ax.set(xlim=(-3, 4.5), ylim=(-1.5, 1.7), aspect="equal", xlabel="$x$", ylabel="$y$")
plots.landscape(ax, f)
plots.optimum(ax, f)


@gd.live(
    fig,
    ahead=True,
    point=gd.Point(ax, (0.2, -0.4), project=lambda p: np.clip(p.round(1), -1, 1)),
    settings={"nearest to the star": {"point": (1, 1)}, "show me": {"point": (1, 0.5)}},
)
def on_a_set(point):
    """The lowest point of a square

    Is the best point of the square the one nearest to the bottom of the bowl?

    A contour map of the bowl, with a square D and, outside it, a star at the bottom. You can drag a
    point within the square. An arrow shows its gradient, and the half of the map behind that arrow is
    shaded. If a way downhill stays within D, a second arrow shows it.
    """
    g = f.grad(point)
    plots.half_plane(ax, point, g)
    ax.plot([1, 1, -1, -1, 1], [-1, 1, 1, -1, -1], color=plots.FUNCTION, label="the set D")
    plots.arrow(ax, point, g / 3, color=plots.DUAL, label="∇f")
    corner = np.where(g > 0, -1, 1)  # the point of the square farthest behind the arrow
    if g @ (corner - point) <= -1e-9:
        way = (corner - point) / max(1, 2.5 * np.linalg.norm(corner - point))
        plots.arrow(ax, point, way, label="downhill,\nwithin D")
    plots.names(ax)
    if g @ (corner - point) > -1e-9:
        return (
            f"The shaded side misses D, so f = {f(point):g} is the least value in D, "
            f"although ∇f = ({g[0]:z.2g}, {g[1]:z.2g})."
        )
    return (
        f"Here f = {f(point):z.3g}. The corner ({corner[0]}, {corner[1]}) is on the shaded side, "
        "so the first steps towards it lead downhill."
    )


# %% [markdown]
r"""
## Why not just solve $\nabla f = 0$?

Sometimes we can. For the bowl above the equations are linear. For the equally innocent $h(x) = x^2/2 - \sin x$ they read $x = \cos x$, and sympy, which does algebra for us, finds no formula.
"""

# %%
import sympy as sp

x, y = f.variables
print("the bowl:", sp.solve([f.formula.diff(x), f.formula.diff(y)]))
try:
    sp.solve(sp.diff(x**2 / 2 - sp.sin(x)))
except NotImplementedError:
    print("h: sympy has no way to solve x = cos x")

# %% [markdown]
r"""
So we settle for getting closer and closer. `gd.descend` walks downhill, in a way that the next lessons explain:
"""

# %%
gd.descend("x^2/2 - sin(x)", 4)

# %% [markdown]
r"""
It stopped at a small gradient, not a zero one. Is that good enough? Put $y = x^\star$ in (tangent), rearrange, and use the Cauchy–Schwarz inequality $\langle u, v\rangle \le \lVert u\rVert\,\lVert v\rVert$:

$$f(x) - f^\star \le \langle\nabla f(x), x - x^\star\rangle \le \lVert\nabla f(x)\rVert\,\lVert x - x^\star\rVert.$$

In words: on the way to the minimiser, a convex function never falls more steeply than it does at the start. So a small gradient means a small error, *provided* that the minimiser is not far away.

## Break it: no convexity

Without convexity, a level tangent proves nothing, since $f$ may dip below it farther on. A point with a zero gradient is then only called **stationary**. In the shaded region, this curve is below its tangent. Visit its three stationary points: the **shallow dip**, the **hilltop** and the **deep dip**. Which of them have no shade?
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
two_dips = gd.objective("x^4/4 - x^3/3 - x^2")
fig, ax = plots.panels(height=3)
ax.set(xlim=(-2.2, 3.2), ylim=(-3.4, 3), xlabel="$x$", ylabel="$f(x)$")
y = plots.across(ax)


@gd.live(
    fig,
    ahead=True,
    x=gd.Point(ax, -1.1, y=two_dips, project=lambda x: round(x, 1)),
    settings={"shallow dip": {"x": -1}, "hilltop": {"x": 0}, "deep dip": {"x": 2}},
)
def stationary(x):
    """A level tangent without convexity

    If the slope is zero, must this be the lowest point?

    The graph of f against x has a shallow dip, a hilltop and a deep dip. You can drag a point along
    it, and its tangent line follows. Wherever f lies below the tangent, the region between them is
    shaded.
    """
    slope = round(two_dips.grad(x), 9)
    tangent = two_dips(x) + slope * (y - x)
    plots.between(ax, y, two_dips(y), tangent, color=plots.BROKEN + "44")
    plots.graph(ax, two_dips, label="f")
    ax.plot(y, tangent, color=plots.LOWER, label="tangent")
    plots.names(ax)
    if slope:
        dips = " In the shaded region f lies below this tangent, which no convex function does."
        return f"The slope is {slope:.3g}." + dips * bool((two_dips(y) < tangent - 0.01).any())
    if (two_dips(y) < tangent - 1e-9).any():
        return "The slope is 0, and yet the curve is lower all along the shaded region."
    return "The slope is 0, and this time it is the minimiser. The slope alone could not have told you."


# %% [markdown]
r"""
<details><summary>A note on the lecture</summary>

It assumes differentiability only after stating the theorem, and leaves the convexity of $D$ unsaid. Both are needed. The function $\lvert x\rvert$ has no gradient at its minimiser. And on the two-point set $D = \{-1, 2\}$, the minimiser of $x^2$ is $-1$, yet the condition fails there: $f'(-1)\cdot(2 - (-1)) = -6$.

</details>

## Try this

**1.** Minimise $(x - 3)^2$ over $D = [0, 1]$, and check the condition at your answer.

<details><summary>Answer</summary>

$x^\star = 1$, where the slope is $-4$. For $y \in [0, 1]$ we have $y - 1 \le 0$, so $-4\,(y - 1) \ge 0$.

</details><br>

**2.** At the minimiser in the square, why must the gradient point straight into the square, at a right angle to the edge?

<details><summary>Answer</summary>

If it had any part along the edge, sliding the other way along the edge would lower $f$. That is what goes wrong at $(1, 1)$, the point nearest the star, where $\nabla f = (-2, 1)$. At the minimiser $(1, 0.5)$ it is $(-1.5, 0)$.

</details><br>

**3.** Find a convex function with a point where the slope is below $10^{-6}$ in size, but the error is 1,000.

<details><summary>Answer</summary>

Take $f(x) = 10^{-17}x^2$ at $x = 10^{10}$. The slope is $2 \cdot 10^{-7}$ and the error is 1,000. The bound allows it, because the minimiser is very far away.

</details>

## Recap

- For a convex $f$, anything better than $x$ lies in the half-space $\langle\nabla f(x), y - x\rangle < 0$.
- $x$ is optimal exactly when that half-space misses $D$. With no constraints, that means $\nabla f(x) = 0$.
- This equation seldom has a formula for its solution, so we iterate.

*Further reading:* Boyd and Vandenberghe, *Convex Optimization*, section 4.2.3, applies this condition to linear constraints.
"""
