# %% [markdown]
r"""
# 1.3 The step size

*Follows section 9.3, "Gradient descent", of "Lecture 9. Descent Method".*

**How long may a step be?** We try the simplest function there is, $f(x) = ax^2$, and step against its slope: $x_{k+1} = x_k - t\,f'(x_k)$.

**Predict first.** As $t$ grows, the run changes its behaviour. At which $t$ does it first overshoot? At which does it blow up? What if you double $a$?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, history) = plots.panels(2)
curve.set(xlim=(-3, 3), ylim=(-0.4, 9), xlabel="$x$", title="$f(x) = ax^2$")
history.set(xlim=(0, 15), ylim=(-3, 3), xlabel="step $k$", title="$x_k$", xticks=range(0, 16, 5))
history.axhline(0, color=plots.GUIDE)


@gd.live(
    fig, ahead=True, t=gd.Slider(0.85, 0.05, 1.2, 0.05, label="step t"), a=gd.Slider(1, 0.25, 2, 0.25)
)
def four_fates(t, a):
    f = gd.quadratic(2 * a)
    run = gd.descend(f, 1.8, step=t, tol=0, max_iter=15)
    plots.graph(curve, f)
    plots.path(curve, run)
    plots.errors(history, run.points[:, 0], marker="o", markersize=4, linewidth=1)
    factor = round(1 - 2 * a * t, 9) + 0
    if abs(factor) >= 1:
        fate = "bounces for ever" if factor == -1 else "blows up"
    elif factor < 0:
        fate = "zigzags in"
    else:
        fate = "creeps in from one side" if factor > 0 else "hits the minimiser at once"
    return (
        f"Each step multiplies x by 1 − 2at = {factor:.3g}, so the run {fate}. "
        f"It converges for t < 1/a = {1 / a:.3g}."
    )


# %% [markdown]
r"""
## Which way?

**Claim.** If $\nabla f(x) \ne 0$, the unit direction in which $f$ falls fastest is $-\nabla f(x)/\lVert\nabla f(x)\rVert$.

*Proof.* The slope along a unit vector $d$ is $\langle\nabla f(x), d\rangle$. By the Cauchy–Schwarz inequality it lies between $-\lVert\nabla f(x)\rVert$ and $\lVert\nabla f(x)\rVert$, and it reaches an end only when $d$ is parallel to the gradient. The lower end is the one that points against it. ∎

So we take $d_k = -\nabla f(x_k)$, the direction of **steepest descent**, in the loop of [lesson 1.2](2_descent.ipynb). That is **gradient descent**:
"""


# %%
def gradient_descent(f, x, t, steps):
    for _ in range(steps):
        x = x - t * f.grad(x)
    return x


gradient_descent(gd.objective("x^2"), 1.8, t=0.85, steps=15), 1.8 * (-0.7) ** 15

# %% [markdown]
r"""
## How far? One variable

For $f(x) = ax^2$ with $a > 0$, the step is $x_{k+1} = (1 - 2at)\,x_k$. From any $x_k \ne 0$ it lowers $f$ exactly when $\lvert 1 - 2at\rvert < 1$, that is, when

$$0 < t < 1/a.$$

The more sharply $f$ curves, the shorter the step must be.

## Many variables

Now let $f(x) = x^\top Qx$, where $Q$ is symmetric with no negative eigenvalue (written $Q \succeq 0$). Its gradient is $2Qx$. Put $v = Qx_k$, so that $x_{k+1} = x_k - 2tv$, and multiply out:

$$f(x_{k+1}) = f(x_k) - 4t\,\big(v^\top v - t\,v^\top Qv\big).$$

So $f$ falls if $t\,v^\top Qv < v^\top v$. We need to know how large $v^\top Qv$ can be.

**Lemma (Rayleigh quotient).** If $Q$ is symmetric, with least and greatest eigenvalues $\lambda_{\min}$ and $\lambda_{\max}$, then for every $v$,

$$\lambda_{\min}\lVert v\rVert^2 \le v^\top Qv \le \lambda_{\max}\lVert v\rVert^2.$$

*Proof.* A symmetric matrix has an orthonormal basis of eigenvectors $u_1, \dots, u_n$. Write $v = \sum_i c_i u_i$. Then $\lVert v\rVert^2 = \sum_i c_i^2$ and $v^\top Qv = \sum_i \lambda_i c_i^2$. Replacing every $\lambda_i$ by the least, or by the greatest, gives the two bounds. ∎

Put the upper bound into the line above:

$$f(x_{k+1}) \le f(x_k) - 4t\,(1 - t\lambda_{\max})\,\lVert Qx_k\rVert^2.$$

So **every step $0 < t < 1/\lambda_{\max}$ lowers $f$**, unless the gradient is already zero.

To see why, split $x_k$ along the eigenvectors of $Q$. A step multiplies the part with the eigenvalue $\lambda$ by $1 - 2t\lambda$. We call the direction with the least eigenvalue *gentle*, and the one with the greatest *sharp*. The sharp direction sets the speed limit for all the others. Below, $Q$ has the eigenvalues 1 and 5.
"""

# %%
Q = np.array([[2, -np.sqrt(3)], [-np.sqrt(3), 4]])
f = gd.quadratic(2 * Q)  # ½⟨2Qx, x⟩ = xᵀQx

fig, (plane, values) = plots.panels(2, height=3.3)
plane.set(xlim=(-3.5, 3.5), ylim=(-2.4, 2.4), aspect="equal", xlabel="$x$", ylabel="$y$")
values.set(xlim=(0, 15), ylim=(1e-4, 1e3), yscale="log", xlabel="step $k$", xticks=range(0, 16, 5))
plots.contours(plane, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.17, 0.02, 0.24, 0.01, label="step t"),
    start=gd.Point(plane, (-2.8, -0.2)),
)
def speed_limit(t, start):
    run = gd.descend(f, start, step=t, tol=0, max_iter=15)
    ceiling = run.values - t * (1 - 5 * t) * run.grad_norms**2  # the gradient is 2Qx
    plots.path(plane, run)
    plots.errors(values, run.values, marker="o", markersize=4, linewidth=1, label="$f(x_k)$")
    plots.errors(
        values,
        ceiling[:-1],
        range(1, run.k + 1),
        color=plots.PROMISE,
        linestyle="--",
        label="bound, from the step before",
    )
    return (
        f"A step multiplies the gentle direction by {1 - 2 * t:.2f} and the sharp one by "
        f"{1 - 10 * t:.2f}. The limit is 1/λ_max = 0.2."
    )


# %% [markdown]
r"""
> **A note on the lecture.** Its conditions $t < 1/a$ and $t < 1/\lambda_{\max}$ take $t > 0$ for granted, and its strict decreases take a nonzero gradient for granted. A negative step walks uphill:
"""

# %%
gradient_descent(gd.objective("x^2"), 1.0, t=-0.1, steps=1)

# %% [markdown]
r"""
## Break it: a kink

Is some constant step always short enough? No. On $f(x) = \lvert x\rvert$ the slope is $\pm 1$ however close to 0 we come, so every step has length $t$. Once $0 < \lvert x_k\rvert < t$, the run hops between the same two points for ever. Only a start that is an exact multiple of $t$ ever lands on 0.
"""

# %%
kink = gd.examples.absolute()
fig, (curve, history) = plots.panels(2, height=2.8)
curve.set(xlim=(-1.5, 2), ylim=(-0.1, 2), xlabel="$x$", title="$f(x) = |x|$")
history.set(xlim=(0, 30), ylim=(-1.2, 2), xlabel="step $k$", title="$x_k$")
plots.graph(curve, kink)


@gd.live(fig, ahead=True, t=gd.Slider(0.5, 0.1, 1.2, 0.1, label="step t"))
def hopping(t):
    run = gd.descend(kink, 1.73, step=t, max_iter=30)
    plots.path(curve, run)
    plots.errors(history, run.points[:, 0], marker="o", markersize=4, linewidth=1)
    low, high = sorted(run.points[-2:, 0])
    return (
        f"The run ends up hopping between {low:.2f} and {high:.2f}. "
        "A shorter step only makes a smaller cycle."
    )


# %% [markdown]
r"""
The slope of $\lvert x\rvert$ changes by 2 over no distance at all. To make a constant step work, we need a limit on how fast the gradient can change. That is the next lesson.

## Try this

**1.** Which constant steps converge from every start on $f(x, y) = x^2 + 50y^2$? How fast does $x$ shrink at best?

<details><summary>Answer</summary>

$Q = \operatorname{diag}(1, 50)$, so $0 < t < 0.02$. Then $x$ is multiplied by $1 - 2t > 0.96$: it loses less than 4% a step.

</details><br>

**2.** In the second figure, which $t$ shrinks both directions equally fast?

<details><summary>Answer</summary>

Solve $1 - 2t = -(1 - 10t)$, which gives $t = 1/6$ and the factors $\pm 2/3$. Any other step makes one of them larger in size. [Lesson 4.5](../4_convexity_and_rates/5_strongly_convex_analysis.ipynb) makes this a theorem.

</details><br>

**3.** Can a step above $1/\lambda_{\max}$ ever converge?

<details><summary>Answer</summary>

In exact arithmetic, yes: if the start has no part along the sharp eigenvector, that part stays zero. But the slightest disturbance, even round-off, then grows at every step.

</details>

## Recap

- Steepest descent goes along $-\nabla f$.
- On $x^\top Qx$, the steps that always make progress are $0 < t < 1/\lambda_{\max}(Q)$.
- At a kink no constant step is safe, so we need to limit how fast the gradient changes.
"""
