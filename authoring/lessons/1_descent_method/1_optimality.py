# %% [markdown]
r"""
# 1.1 Optimality

*Follows section 9.1, "Unconstrained optimization problems", of "Lecture 9. Descent Method".*

**How do you know you have arrived?** You cannot compare your point with every other point. But if $f$ is convex, shaped like a bowl, one gradient rules out half of them at a stroke.

**Predict first.** Every point better than yours lies in the yellow half-plane. Can you drag your point to a place where no yellow is left?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("x^2 - x y + y^2 - 3x")

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-4, 7), ylim=(-1.4, 3.2), aspect="equal", xlabel="$x$", ylabel="$y$")
plots.contours(ax, f)


@gd.live(fig, ahead=True, point=gd.Point(ax, (0.5, 0.6)))
def half_plane(point):
    g = f.grad(point)
    plots.half_plane(ax, point, g, label="anything better lies here")
    plots.contours(
        ax, f, levels=[f(point)], color=plots.FUNCTION, linewidth=1.5, label="as good as your point"
    )
    plots.arrow(ax, point, g / 3, color=plots.DUAL, label="gradient (a third of its length)")
    if not g.any():
        return f"∇f = 0, so the half-plane is empty. Nothing beats f = {f(point):g}: this is the minimiser."
    return (
        f"Here f = {f(point):.3g} and ∇f = ({g[0]:.2g}, {g[1]:.2g}). "
        "The whole white side is ruled out, without f being evaluated there."
    )


# %% [markdown]
r"""
## The problem

We want to solve $\min_{x \in D} f(x)$, mostly with $D = \mathbb{R}^n$, where there are no constraints. A **minimiser** is a point $x^\star \in D$ with $f(x^\star) \le f(y)$ for every $y \in D$, and $f^\star = f(x^\star)$ is the least value.

Throughout this lecture $f$ is differentiable, and it is **convex**: it never dips below any of its tangents,

$$f(y) \ge f(x) + \langle\nabla f(x), y - x\rangle \qquad\text{for all } x, y. \tag{tangent}$$

Here $\langle u, v\rangle = u^\top v$ is the dot product, and $x$ and $y$ are two whole points. (In figures and typed formulas, they are the two coordinates of one point.) A set $D$ is convex if it holds the whole segment between any two of its points. [Lesson 4.1](../4_convexity_and_rates/1_convexity.ipynb) has much more on both.

That inequality is the whole picture above. If $\langle\nabla f(x), y - x\rangle \ge 0$, then $f(y) \ge f(x)$. So a better point must have $\langle\nabla f(x), y - x\rangle < 0$, which is the yellow side.

## The optimality condition

**Theorem.** Let $f$ be convex and differentiable, and let $D$ be a convex set. A point $x^\star \in D$ minimises $f$ over $D$ if and only if

$$\langle\nabla f(x^\star), y - x^\star\rangle \ge 0 \qquad\text{for every } y \in D.$$

For $D = \mathbb{R}^n$ this says $\nabla f(x^\star) = 0$.

*Proof.* If the condition holds, (tangent) gives $f(y) \ge f(x^\star)$ for every $y \in D$.

If it fails at some $y$, walk from $x^\star$ towards $y$. The points $x^\star + s(y - x^\star)$ with $0 \le s \le 1$ stay in $D$, because $D$ is convex. By the chain rule, the slope of $f$ along this walk at $s = 0$ is $\langle\nabla f(x^\star), y - x^\star\rangle < 0$. So $f$ drops at first, and $x^\star$ is not a minimiser.

When $D = \mathbb{R}^n$ we may take $y = x^\star - \nabla f(x^\star)$, which turns the condition into $-\lVert\nabla f(x^\star)\rVert^2 \ge 0$. Only the zero gradient does that, and it satisfies the condition for every $y$. ∎

On a set, the gradient at the minimiser need not vanish. It is enough that the yellow side *misses the set*. Find that point in the square $D = [-1, 1]^2$.
"""

# %%
fig, ax = plots.panels(height=3.2)
ax.set(xlim=(-4, 5), ylim=(-1.5, 1.7), aspect="equal", xlabel="$x$", ylabel="$y$")
plots.contours(ax, f)
ax.plot([-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1], color=plots.FUNCTION, label="the set $D$")


@gd.live(fig, ahead=True, point=gd.Point(ax, (0.2, -0.4), project=lambda p: np.clip(p.round(1), -1, 1)))
def on_a_set(point):
    g = f.grad(point)
    least = -np.abs(g).sum() - g @ point  # of ⟨g, y − point⟩ over the square, reached at a corner
    plots.half_plane(ax, point, g, label="anything better lies here")
    plots.arrow(ax, point, g / 3, color=plots.DUAL, label="gradient")
    if least > -1e-9:
        return (
            "The yellow side misses D, so this is the minimiser over D, "
            f"although ∇f = ({g[0]:.2g}, {g[1]:.2g})."
        )
    return f"Part of D is yellow: ⟨∇f, y − x⟩ goes down to {least:z.2f} there. A better point exists."


# %% [markdown]
r"""
## Why not just solve $\nabla f = 0$?

Sometimes we can. For the bowl above the equations are linear. For the equally innocent $h(x) = x^2/2 - \sin x$ they read $x = \cos x$, and sympy finds no formula.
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
So we settle for getting closer and closer. `gd.descend` walks downhill, in a way that the next lessons explain.

How close is close? Put $y = x^\star$ in (tangent), and use the Cauchy–Schwarz inequality $\langle u, v\rangle \le \lVert u\rVert\,\lVert v\rVert$:

$$f(x) - f^\star \le \langle\nabla f(x), x - x^\star\rangle \le \lVert\nabla f(x)\rVert\,\lVert x - x^\star\rVert.$$

A small gradient means a small error, *provided* that the minimiser is not far away. Our $h$ is convex, since $h'' = 1 + \sin x \ge 0$, so the bound holds all along a run.
"""

# %%
h = gd.objective("x^2/2 - sin(x)")
h = gd.objective(h, minimizer=gd.descend(h, 0, tol=1e-14).x)
run = gd.descend(h, 4, step=0.2, max_iter=20)

fig, ax = plots.panels(height=2.8)
ax.set(xlim=(0, 20), ylim=(1e-8, 1e2), yscale="log", xlabel="step $k$", xticks=range(0, 21, 5))


@gd.live(fig)
def certificate():
    plots.errors(ax, run.gaps, marker="o", markersize=4, label="error $h(x_k) - h^*$")
    plots.errors(
        ax,
        run.grad_norms * run.distances,
        color=plots.PROMISE,
        linestyle="--",
        label="gradient × distance",
    )
    return (
        f"The run closes in on x* = {h.minimizer[0]:.6f}, where x = cos x, "
        "and its error stays under the bound."
    )


# %% [markdown]
r"""
## Break it: no convexity

Without convexity, a zero gradient only makes a point **stationary**. It may be a hilltop, or the bottom of a dip that is not the deepest. Below, $x^3 - 3x$ has a hilltop at $-1$ and a dip at $1$. Both have slope 0, yet $x = -3$ is lower than either.
"""

# %%
cubic = gd.objective("x^3 - 3x")
for point in [-1, 1, -3]:
    print(f"x = {point:2}:  slope {cubic.grad(point):2g},  value {cubic(point):3g}")

# %% [markdown]
r"""
> **A note on the lecture.** It assumes differentiability only after stating the theorem, and leaves the convexity of $D$ unsaid. Both are needed. The function $\lvert x\rvert$ has no gradient at its minimiser. And on the two-point set $D = \{-1, 2\}$, the minimiser of $x^2$ is $-1$, yet the condition fails there:
"""

# %%
print("⟨f′(−1), 2 − (−1)⟩ =", gd.objective("x^2").grad(-1) * 3)

# %% [markdown]
r"""
## Try this

**1.** Minimise $(x - 3)^2$ over $D = [0, 1]$, and check the condition at your answer.

<details><summary>Answer</summary>

$x^\star = 1$, where the slope is $-4$. For $y \in [0, 1]$ we have $y - 1 \le 0$, so $-4\,(y - 1) \ge 0$.

</details><br>

**2.** Where is the minimiser in the square? Why does the gradient there point straight into the square?

<details><summary>Answer</summary>

At $(1, 0.5)$, where $\nabla f = (-1.5, 0)$. If the gradient had any part along the edge, sliding the other way along the edge would lower $f$.

</details><br>

**3.** Find a convex function with a point where the slope is below $10^{-6}$ in size, but the error is 1,000.

<details><summary>Answer</summary>

Take $f(x) = 10^{-17}x^2$ at $x = 10^{10}$. The slope is $2 \cdot 10^{-7}$ and the error is 1,000. The bound allows it, because the minimiser is very far away.

</details>

## Recap

- For a convex $f$, anything better than $x$ lies in the half-space $\langle\nabla f(x), y - x\rangle < 0$.
- $x$ is optimal exactly when that half-space misses $D$. With no constraints, that means $\nabla f(x) = 0$.
- This equation seldom has a formula for its solution, so we iterate.
"""
