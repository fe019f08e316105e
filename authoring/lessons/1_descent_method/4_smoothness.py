# %% [markdown]
r"""
# 1.4 Smoothness

*Follows section 9.4, "L-smooth functions", of "Lecture 9. Descent Method".*

**What does $L$ measure?** It is a speed limit for the gradient. On the right is the graph of the derivative $f'$, with a double cone whose edges have slopes $\pm L$. The graph must stay inside the yellow cone, wherever you put its tip.

**Predict first.** Where on the graph of $f'$ is that hardest? Drag the tip there, and find the least $L$ that works.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("x^2/4 + 3(1 - cos(2x))/8")

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, slopes) = plots.panels(2)
curve.set(xlim=(-4, 4), ylim=(-1, 5), xlabel="$x$", title="$f$")
slopes.set(xlim=(-4, 4), ylim=(-3.5, 3.5), xlabel="$x$", title="its derivative $f'$")
plots.graph(curve, f)
y = plots.across(slopes, 801)
slope_at_y = f.grad(y)


@gd.live(fig, ahead=True, L=gd.Slider(1.2, 0.2, 4, 0.1), x=gd.Point(slopes, 0.3, y=f.grad, label="tip"))
def cone(L, x):
    g, reach = f.grad(x), L * abs(y - x)
    outside = abs(slope_at_y - g) > reach + 1e-12
    plots.graph(curve, lambda y: f(x) + g * (y - x), color=plots.LOWER, label="tangent")
    plots.dots(curve, x, f(x), color=plots.LOWER)
    plots.between(slopes, y, g - reach, g + reach, label="allowed by $L$")
    slopes.plot(y, slope_at_y, color=plots.DUAL)
    slopes.plot(
        y,
        np.where(outside, slope_at_y, np.nan),
        color=plots.BROKEN,
        linewidth=4,
        label="changes too fast",
    )
    if outside.any():
        return f"f′ leaves the cone, so f is not {L:g}-smooth."
    return (
        f"From x = {x:z.2f}, f′ stays inside the cone. "
        f"For f to be {L:g}-smooth, that must be so from every x."
    )


# %% [markdown]
r"""
## Lipschitz functions

**Definition.** A map $F : \mathbb{R}^n \to \mathbb{R}^m$ is **$L$-Lipschitz** if $\lVert F(x) - F(y)\rVert \le L\lVert x - y\rVert$ for all $x, y$. The norm is the Euclidean one.

In one variable, that is the cone. A Lipschitz map is continuous, but it may have corners, as $\lvert x\rvert$ does. Three examples:

| map | constant | why |
| --- | --- | --- |
| $kx$ | $\lvert k\rvert$ | $\lvert kx - ky\rvert = \lvert k\rvert\,\lvert x - y\rvert$ |
| $\langle w, x\rangle$ | $\lVert w\rVert$ | Cauchy–Schwarz |
| $Qx$ | $\sqrt{\lambda_{\max}(Q^\top Q)}$ | $\lVert Qv\rVert^2 = v^\top Q^\top Qv$, and the Rayleigh bound of [lesson 1.3](3_step_size.ipynb) |

If $Q$ is symmetric, the eigenvalues of $Q^\top Q$ are the squares of those of $Q$. The constant is then the largest $\lvert\lambda_i(Q)\rvert$.

## Smooth functions

**Definition.** A differentiable $f$ is **$L$-smooth** if its *gradient* is $L$-Lipschitz: $\lVert\nabla f(x) - \nabla f(y)\rVert \le L\lVert x - y\rVert$.

For example, $x^\top Qx$ with $Q \succeq 0$ has the gradient $2Qx$, so it is $2\lambda_{\max}(Q)$-smooth. In general, look at the Hessian $\nabla^2 f$, the matrix of second derivatives.

**Lemma (eigenvalue test).** Let $f$ be twice differentiable. It is $L$-smooth if and only if, at every $x$, all eigenvalues of $\nabla^2 f(x)$ lie in $[-L, L]$. We write that as $-LI \preceq \nabla^2 f(x) \preceq LI$.

*Proof.* By the third example, the eigenvalue condition says that $\lVert\nabla^2 f(x)\,v\rVert \le L\lVert v\rVert$ for all $v$.

Suppose $f$ is $L$-smooth. Then $\nabla^2 f(x)\,v$ is the limit of $(\nabla f(x + sv) - \nabla f(x))/s$ as $s \to 0$, and each of these has length at most $L\lVert v\rVert$.

Conversely, let $v = y - x$ and $w = \nabla f(y) - \nabla f(x)$. Apply the mean value theorem to $s \mapsto \langle w, \nabla f(x + sv)\rangle$ on $[0, 1]$. For some point $z$ between $x$ and $y$, it gives $\lVert w\rVert^2 = \langle w, \nabla^2 f(z)\,v\rangle \le \lVert w\rVert \cdot L\lVert v\rVert$. So $\lVert w\rVert \le L\lVert v\rVert$. ∎

A smooth function need not be convex. If it is, no eigenvalue is negative, and only the upper limit matters. Our $f$ has $f'' = \frac12 + \frac32\cos 2x$, which runs from $-1$ to $2$. So the least $L$ is 2, and the cone is tightest at $x = 0$ and $x = \pm\pi$. `gdlib` can test such claims; read its `‖·‖_*` as ordinary length until lesson 3.1.
"""

# %%
print(gd.check_smooth(f, 2))
print(gd.check_smooth(f, 1.9))

# %% [markdown]
r"""
## What smoothness says about $f$ itself

If the slope cannot change quickly, then $f$ cannot leave its tangent quickly. Write $D(y, x) = f(y) - f(x) - \langle\nabla f(x), y - x\rangle$ for the height of $f$ above its tangent at $x$. Convexity says $D \ge 0$.

**Lemma (two-sided bound).** A differentiable $f$ is $L$-smooth if and only if

$$\lvert D(y, x)\rvert \le \frac L2\lVert y - x\rVert^2 \qquad\text{for all } x, y.$$

*Proof of "only if".* Let $v = y - x$. The change in $f$ is the integral of its slope along the segment, so

$$D(y, x) = \int_0^1 \langle\nabla f(x + sv) - \nabla f(x),\, v\rangle\,ds.$$

By Cauchy–Schwarz and smoothness, the integrand is at most $Ls\lVert v\rVert^2$ in size, and $\int_0^1 s\,ds = \frac12$. ∎

<details><summary>Proof of "if", which we shall not need again</summary>

The lecture argues with the Hessian, which a once-differentiable $f$ may not have. Here is a way round. Let $w = \nabla f(y) - \nabla f(x)$, let $m$ be the midpoint of $x$ and $y$, and take the two points $p, q = m \pm w/(2L)$. All values of $f$ cancel in

$$D(p, x) - D(p, y) - D(q, x) + D(q, y) = \langle w, p - q\rangle = \lVert w\rVert^2/L.$$

The four squared distances involved add up to $\lVert y - x\rVert^2 + \lVert w\rVert^2/L^2$, by the parallelogram law. So the bound gives $\lVert w\rVert^2/L \le \frac L2\lVert y - x\rVert^2 + \lVert w\rVert^2/(2L)$, which is $\lVert w\rVert \le L\lVert y - x\rVert$. ∎

</details>

## The descent lemma

Now put the gradient step $y = x - t\nabla f(x)$ into the upper bound:

$$f(x - t\nabla f(x)) \le f(x) - t\,\Big(1 - \frac{Lt}{2}\Big)\lVert\nabla f(x)\rVert^2.$$

So **every step $0 < t < 2/L$ lowers $f$**, unless the gradient is zero. For $ax^2$, where $L = 2a$, this is the limit $1/a$ of the last lesson. If $t \le 1/L$, the bracket is at least $\frac12$, and we have the inequality on which the rest of the course stands.

**Lemma (descent lemma).** If $f$ is $L$-smooth, convex or not, and $0 < t \le 1/L$, then gradient descent has

$$f(x_{k+1}) \le f(x_k) - \frac t2\lVert\nabla f(x_k)\rVert^2.$$

**Break it:** below, $L = 2$. Push $t$ past $1/L = 0.5$, and then past $2/L = 1$.
"""

# %%
fig, (curve, gains) = plots.panels(2, height=3.2)
curve.set(xlim=(-4, 4), ylim=(-0.3, 5), xlabel="$x$", title="The run")
gains.set(xlim=(-0.5, 14.5), ylim=(-0.3, 1.5), xlabel="step $k$", title="Decrease in $f$")
plots.graph(curve, f)


@gd.live(fig, ahead=True, t=gd.Slider(0.3, 0.05, 1.3, 0.05, label="step t"))
def descent_lemma(t):
    run = gd.descend(f, 3.5, step=t, tol=1e-5, max_iter=15)
    real, promised = -np.diff(run.values), t / 2 * run.grad_norms[:-1] ** 2
    short = real < promised * (1 - 1e-4)  # leaves room for round-off
    plots.path(curve, run)
    plots.errors(
        gains, promised, color=plots.PROMISE, linestyle="--", label=r"$(t/2)\,\|\nabla f(x_k)\|^2$"
    )
    plots.dots(gains, np.flatnonzero(~short), real[~short], label="real decrease")
    plots.dots(
        gains, np.flatnonzero(short), real[short], color=plots.BROKEN, marker="X", label="fell short"
    )
    promise = (
        "The lemma applies."
        if t <= 0.5
        else "f must still fall, but perhaps by less."
        if t < 1
        else "Nothing is promised."
    )
    return (
        f"t = {t:g}. {promise} Of {run.k} steps, {short.sum()} fell short of the dashed line and "
        f"{(real < 0).sum()} went uphill."
    )


# %% [markdown]
r"""
## Try this

**1.** Find the least $L$ for $f(x, y) = x^2 + 4xy + y^2$. Is this $f$ convex?

<details><summary>Answer</summary>

The Hessian has rows $(2, 4)$ and $(4, 2)$, with eigenvalues 6 and $-2$. So $L = 6$, and $f$ is not convex. `gd.objective("x^2 + 4xy + y^2")` says the same.

</details><br>

**2.** Which of $\lvert x\rvert$ and $x^2$ is Lipschitz, and which is smooth?

<details><summary>Answer</summary>

$\lvert x\rvert$ is 1-Lipschitz and not smooth. $x^2$ is 2-smooth and not Lipschitz, since its slope has no limit. One property bounds the slope, and the other bounds the change in the slope.

</details><br>

**3.** Which step makes the promised decrease $t(1 - Lt/2)\lVert\nabla f\rVert^2$ largest?

<details><summary>Answer</summary>

It is a parabola in $t$ with zeros at 0 and $2/L$, so it peaks at $t = 1/L$, where it promises $\lVert\nabla f\rVert^2/(2L)$.

</details>

## Recap

- $f$ is $L$-smooth when its gradient is $L$-Lipschitz: every Hessian eigenvalue lies in $[-L, L]$.
- Then $f$ stays within $\frac L2\lVert y - x\rVert^2$ of its tangent.
- So every step below $2/L$ goes downhill, and a step $t \le 1/L$ gains at least $\frac t2\lVert\nabla f\rVert^2$.
"""
