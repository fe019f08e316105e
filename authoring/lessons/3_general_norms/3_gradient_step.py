# %% [markdown]
r"""
# 3.3 The gradient step in any norm

*Follows section 3.2.1, "Gradient Step", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**Which way is steepest?** "Against the gradient" is the Euclidean answer. We stand at the origin, and the orange curves are the level sets of a model of $f$: the tangent plane, plus a charge $\frac M2\lVert h\rVert_p^2$ for a step $h$. The blue step goes to the model's lowest point.

**Predict first.** Where will the step point for $p = 1$? For $p = \infty$? Does $M$ change its direction? Then drag the gradient.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def model(h, g, M, norm):
    """How much the model changes over the step h."""
    return np.tensordot(g, h, 1) + M / 2 * norm(h) ** 2


def model_step(g, M, norm):
    return norm.dual(g) / M * norm.steepest(g)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-5.5, 4.5), ylim=(-2.6, 1.6), aspect="equal", xlabel="$h_1$", ylabel="$h_2$")
ax.plot([-6, 6, np.nan, 0, 0], [0, 0, 0, -3, 3], color=plots.GUIDE, linewidth=0.8)


@gd.live(
    fig,
    ahead=True,
    p=gd.Slider(4, values=[1, 1.1, 1.25, 1.5, 2, 3, 4, 6, 10, 30, np.inf]),
    M=gd.Slider(1.25, 0.8, 5, log=True),
    g=gd.Point(ax, (1.4, 0.5), label="gradient"),
)
def lowest_point(p, M, g):
    norm = gd.Lp(p)
    h = model_step(g, M, norm)
    levels = model(h, g, M, norm) + M * np.array([0.03, 0.15, 0.4, 0.8, 1.5, 2.5, 4])
    plots.contours(
        ax,
        lambda h: model(h, g, M, norm),
        levels,
        color=plots.UPPER,
        linewidth=1,
        label="the model's level sets",
    )
    plots.arrow(ax, (0, 0), g, color=plots.DUAL, label="gradient")
    ax.plot(
        [0, -9 * g[0]],
        [0, -9 * g[1]],
        color=plots.DUAL,
        linestyle=":",
        linewidth=1,
        label="against the gradient",
    )
    plots.arrow(ax, (0, 0), h, label="the step")
    tie = g.any() and ((p == 1 and abs(g[0]) == abs(g[1])) or (p == np.inf and not g.all()))
    return f"The step is ({h[0]:z.2f}, {h[1]:z.2f}), and its length in ℓp is {norm(h):.2f}." + (
        " A whole segment of steps is just as good." if tie else ""
    )


# %% [markdown]
r"""
## A step minimises a model

At a point $x$, pick a constant $M > 0$ and form the model

$$\Omega_M(x; y) = f(x) + \langle\nabla f(x), y - x\rangle + \frac M2\lVert y - x\rVert^2.$$

If $f$ is $L$-smooth in this norm and $M \ge L$, Theorem 3.1.8 of [lesson 3.2](2_lipschitz_gradient.ipynb) says that the model lies above $f$ everywhere. The **gradient step** goes to its lowest point (arg min is the set of points where a minimum is reached):

$$x^+ \in \operatorname*{arg\,min}_y\ \Omega_M(x; y). \tag{3.8}$$

**Example 3.2.1.** In $\ell_2$ this is the model of [lesson 2.3](../2_backtracking/3_taylor_model.ipynb), with $t = 1/M$. Its gradient $\nabla f(x) + M(y - x)$ vanishes only at $x^+ = x - \nabla f(x)/M$, where its value is $f(x) - \lVert\nabla f(x)\rVert_2^2/(2M)$.

The unit balls of $\ell_1$ and $\ell_\infty$ have corners, so we cannot always differentiate. We split the choice in two instead: which way, and how far.

**Example 3.2.2.** In any norm, write $g = \nabla f(x)$, and let $u$ be a **steepest direction**: $\lVert u\rVert = 1$ and $\langle g, u\rangle = -\lVert g\rVert_*$. Then

$$x^+ = x + \frac{\lVert g\rVert_*}{M}\,u \qquad\text{minimises the model, and}\qquad \Omega_M(x; x^+) = f(x) - \frac{\lVert g\rVert_*^2}{2M}. \tag{3.9}$$

*Proof.* Write any step as $\tau u$, with a length $\tau \ge 0$ and $\lVert u\rVert = 1$. The model changes by $\tau\langle g, u\rangle + \frac M2\tau^2$.

Only the first term depends on $u$. By the definition of the dual norm, the least that $\langle g, u\rangle$ can be is $-\lVert g\rVert_*$, and some $u$ reaches it, because the unit sphere is closed and bounded.

That leaves $-\tau\lVert g\rVert_* + \frac M2\tau^2$, a parabola in $\tau$. It is lowest at $\tau = \lVert g\rVert_*/M$, where it equals $-\lVert g\rVert_*^2/(2M)$. ∎

So the norm chooses the direction, and $M$ only the length. We allow $\tau = 0$, which is the answer when $g = 0$.

## What the steps look like

The maximisers from [lesson 3.1](1_dual_norms.ipynb), with their signs turned, give:

| norm | the step $x^+ - x$ | in words |
| --- | --- | --- |
| $\ell_1$ | $-g_i\,e_i/M$, for an $i$ with the largest $\lvert g_i\rvert$ | move one coordinate |
| $\ell_2$ | $-g/M$ | go against the gradient |
| $\ell_\infty$ | $-\lVert g\rVert_1\operatorname{sign}(g)/M$ | move every coordinate equally, by its sign |
| $\langle Bx, x\rangle^{1/2}$ | $-B^{-1}g/M$ | go against a rescaled gradient |
"""

# %%
g = np.array([3.0, -1.0, 2.0])
for p in [1, 2, np.inf]:
    h = model_step(g, 1, gd.Lp(p))
    print(f"p = {p:<4} step {h}   model change {model(h, g, 1, gd.Lp(p)):.1f}")

# %% [markdown]
r"""
**Ties.** A minimiser always exists, but it need not be unique. In $\ell_1$, if two entries of $g$ are equally large, any mix of the two moves is as good. In $\ell_\infty$, a coordinate with $g_i = 0$ may move by anything up to the length of the step. Every choice reaches the same value (3.9), so the theory does not mind which we take. `gdlib` takes the first of the largest entries, and leaves the zero ones alone. With $g = (2, 2)$ and $M = 1$, these three $\ell_1$ steps all change the model by $-2$:
"""

# %%
for h in [(-2, 0), (-1, -1), (0, -2)]:
    print(h, model(np.array(h), np.array([2, 2]), 1, gd.Lp(1)))

# %% [markdown]
r"""
## Step after step

From now on this step is `gd.descend(f, x0, step=1/M, direction=gd.Steepest(norm))`. Here it runs with $M = L$, the constant of $f$ *in the chosen norm*. On the right, each value lies under the lowest point of the model that produced it. The last choice in the menu measures a step $h$ by $\langle Bh, h\rangle^{1/2}$, where $B$ is the Hessian of $f$.
"""

# %%
f = gd.valley(5, 1, angle=20)
norms = {
    "ℓ₁": gd.Lp(1),
    "ℓ₂": gd.Lp(2),
    "ℓ∞": gd.Lp(np.inf),
    "B = Hessian": gd.QuadraticNorm(f.hess([0, 0])),
}

fig, (plane, values) = plots.panels(2, height=3.3)
plane.set(xlim=(-3.5, 3.5), ylim=(-2.4, 2.4), aspect="equal", xlabel="$x$", ylabel="$y$")
values.set(xlim=(0, 15), ylim=(1e-4, 1e2), yscale="log", xlabel="step $k$", xticks=range(0, 16, 5))
plots.contours(plane, f)


@gd.live(fig, ahead=True, norm=gd.Choice(norms), start=gd.Point(plane, (-3, 1.2)))
def paths(norm, start):
    M = f.smoothness(norm)
    run = gd.descend(f, start, step=1 / M, direction=gd.Steepest(norm), max_iter=15)
    lowest = run.values[:-1] - run.grad_norms[:-1] ** 2 / (2 * M)
    plots.path(plane, run)
    plots.errors(values, run.values, marker="o", markersize=4, linewidth=1, label="$f(x_k)$")
    plots.errors(
        values,
        lowest,
        range(1, run.k + 1),
        color=plots.UPPER,
        linestyle="--",
        label="the model's lowest value (3.9)",
    )
    return f"In this norm M = L = {M:.3g}. At k = {run.k}, f is down to {run.values[-1]:.2g}."


# %% [markdown]
r"""
## Break it: the constant of another norm

The bowl $\frac12\lVert x\rVert_2^2$ in five variables has $L = 1$ in $\ell_2$, but $L = 5$ in $\ell_\infty$. Take $\ell_\infty$ steps with the Euclidean constant, and the model is no longer above $f$.
"""

# %%
for M in [1, 5]:
    run = gd.descend(
        gd.quadratic(np.eye(5)), [1, 2, 3, 4, 5], step=1 / M, direction=gd.Steepest(gd.Lp(np.inf))
    )
    print(f"M = {M}: {run.status}; f starts {run.values[:4].round(1).tolist()}")

# %% [markdown]
r"""
## Try this

**1.** With $g = (4, -3)$ and $M = 2$, find the step and the change in the model, in $\ell_1$, $\ell_2$ and $\ell_\infty$.

<details><summary>Answer</summary>

$(-2, 0)$ and $-4$; $(-2, 1.5)$ and $-6.25$; $(-3.5, 3.5)$ and $-12.25$. The last need not be the best. A step is only guaranteed for $M \ge L$, and $L$ can be up to $n$ times larger in $\ell_\infty$ than in $\ell_2$.

</details><br>

**2.** Why does "B = Hessian" finish in one step in the second figure?

<details><summary>Answer</summary>

In that norm $L = 1$, and the model with $M = 1$ is the quadratic $f$ itself. The step $-B^{-1}g$ is Newton's.

</details>

## Recap

- The gradient step minimises the tangent plus $\frac M2\lVert y - x\rVert^2$, in the norm of your choice.
- It has length $\lVert g\rVert_*/M$ along a steepest direction, and lowers the model by $\lVert g\rVert_*^2/(2M)$.
- $\ell_1$ moves one coordinate, $\ell_\infty$ follows the signs, and only $\ell_2$ always goes along $-g$.
"""
