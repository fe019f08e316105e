# %% [markdown]
r"""
# 4.2 Quadratic bounds

*Follows the slides on quadratic approximation and quadratic bounds, with Examples I to III, of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Can you trap $f$ between two parabolas?** Both open upwards, and both touch $f$ at your point. The orange one, with curvature $L$, must stay above $f$. The green one, with curvature $\mu$, must stay below.

**Predict first.** For each function in the menu, find the least $L$ and the greatest $\mu$ that work at *every* point. One function has no such $L$, and another has no such $\mu > 0$.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

examples = {
    "I: 0.75x²": gd.quadratic(1.5),
    "II: Huber": gd.huber(),
    "III: |x| + x²": gd.examples.abs_plus_square(),
}


def parabola(f, x, curvature):
    return lambda y: f(x) + f.grad(x) * (y - x) + curvature / 2 * (y - x) ** 2


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-4, 4), ylim=(-1, 6), xlabel="$y$")
y = plots.across(ax, 801)


@gd.live(
    fig,
    ahead=True,
    f=gd.Choice(examples),
    mu=gd.Slider(0.6, 0.05, 4, log=True, zero=True, at_most="L", label="μ"),
    L=gd.Slider(4, 0.3, 20, log=True),
    x=gd.Point(ax, 0.4, y=lambda x, f: f(x)),
)
def trap(f, mu, L, x):
    values, upper, lower = f(y), parabola(f, x, L)(y), parabola(f, x, mu)(y)
    over, under = values > upper + 1e-9, values < lower - 1e-9
    ax.plot(y, upper, color=plots.UPPER, label="curvature $L$")
    ax.plot(y, lower, color=plots.LOWER, label=r"curvature $\mu$")
    ax.plot(y, values, color=plots.FUNCTION, label="$f$")
    ax.plot(y, np.where(over | under, values, np.nan), color=plots.BROKEN, linewidth=4, label="escapes")
    above = (
        f"f breaks through the upper parabola, so L = {L:g} is too small."
        if over.any()
        else "The upper parabola holds."
    )
    below = (
        f"f drops through the lower one, so μ = {mu:g} is too large."
        if under.any()
        else "The lower one holds."
    )
    return f"At x = {x:z.2f}, judging only this view. {above} {below}"


# %% [markdown]
r"""
## Why parabolas?

Because we can minimise them. Near $x$, a twice differentiable $f$ is close to its second-order Taylor model, which is exact if $f$ is a quadratic:

$$f(y) \approx f(x) + \langle\nabla f(x), y - x\rangle + \tfrac12\langle H(y - x), y - x\rangle, \qquad H = \nabla^2 f(x).$$

The model's gradient is $\nabla f(x) + H(y - x)$. If $H$ is positive definite, the model is convex and is lowest where that vanishes, at $y = x - H^{-1}\nabla f(x)$.

Replace $H$ by the cheap guess $I/t$, and this becomes the gradient step $x - t\nabla f(x)$, as in [lesson 2.3](../2_backtracking/3_taylor_model.ipynb). So gradient descent should do well when the Hessian is nearly a multiple of the identity. The two parabolas measure how nearly.

> **A note on the lecture.** The formula for $y$ needs $H$ positive definite. On $-x^2/2$ it jumps to the *maximum*. And where a later slide writes the step as $x + t\nabla f(x)$, a minus sign is meant.
"""

# %%
hill, x = gd.objective("-x^2/2"), 1.0
jump = x - hill.grad(x) / hill.hess(x)
print(f"from x = {x} to {jump}: f goes from {hill(x)} up to {hill(jump) + 0}")

# %% [markdown]
r"""
## The two bounds

**Definition.** Let $f$ be convex and differentiable. It is **$\mu$-strongly convex** if the left inequality holds for all $x$ and $y$, with $\mu > 0$. It is **$L$-smooth** if the right one does.

$$\frac\mu2\lVert y - x\rVert^2 \ \le\ f(y) - f(x) - \langle\nabla f(x), y - x\rangle \ \le\ \frac L2\lVert y - x\rVert^2.$$

The case $\mu = 0$ is plain convexity. If both hold then $\mu \le L$, and $\kappa = L/\mu$ is the **condition number**. (Later slides write $\alpha$ for $\mu$ and $\beta$ for $L$.) Each bound can also be said with gradients or with Hessians:

| | with gradients | with the Hessian | proved in |
| --- | --- | --- | --- |
| $L$-smooth | $\nabla f$ is $L$-Lipschitz | $\nabla^2 f \preceq LI$ | [lesson 4.4](4_smooth_analysis.ipynb) |
| $\mu$-strongly convex | $\nabla f$ is $\mu$-coercive: $\langle\nabla f(y) - \nabla f(x), y - x\rangle \ge \mu\lVert y - x\rVert^2$ | $\nabla^2 f \succeq \mu I$ | [lesson 4.5](5_strongly_convex_analysis.ipynb) |

> **A note on the lecture.** The slide gives these properties to $\nabla f/L$ and $\nabla f/\mu$; as its own formulas show, they belong to $\nabla f$. It also calls the upper bound equivalent to a Lipschitz gradient, for any $f$. **Break it:** that needs convexity. The function $-x^2$ lies under every upward parabola that touches it, yet its gradient is not 1-Lipschitz. Without convexity you need the two-sided bound of [lesson 1.4](../1_descent_method/4_smoothness.ipynb).
"""

# %%
cap = gd.objective("-x^2")
print("under the parabola with L = 1:", (cap(y) <= parabola(cap, 0.5, 1)(y)).all())
print(gd.check_smooth(cap, 1))

# %% [markdown]
r"""
## Three examples

**I. A quadratic.** For $f(x) = \frac12\langle Ax, x\rangle$ with $A \succeq 0$ symmetric, put $y = x + h$ and multiply out:

$$f(x + h) = f(x) + \langle Ax, h\rangle + \tfrac12\langle Ah, h\rangle.$$

The height above the tangent is exactly $\frac12\langle Ah, h\rangle$. By the Rayleigh bound of [lesson 1.3](../1_descent_method/3_step_size.ipynb), $L = \lambda_{\max}(A)$, and $\mu = \lambda_{\min}(A)$ if that is positive.

**II. The Huber function** is $x^2/2$ for $\lvert x\rvert \le 1$, and $\lvert x\rvert - 1/2$ beyond. Its derivative is $x$ clipped to $[-1, 1]$, which is 1-Lipschitz, so $L = 1$. On its straight sides it *equals* its tangent, so no $\mu > 0$ works. It is smooth, and not strongly convex.

**III. $\lvert x\rvert + x^2$** is the other way round. At the kink the slope jumps by 2, so no $L$ works. Its height above a tangent is that of $x^2$, exactly $(y - x)^2$, plus that of $\lvert x\rvert$, which is never negative. So $\mu = 2$. (At the kink, use any slope in $[-1, 1]$. The slide's $\mu = 1$ is valid too, just not the largest.)
"""

# %%
for name, f in examples.items():
    strong, smooth = gd.check_strongly_convex(f, 0.01), gd.check_smooth(f, 100)
    print(f"{name:15} μ = 0.01: {strong.status:8}  L = 100: {smooth.status}")

# %% [markdown]
r"""
## What the trap buys

Attach both parabolas at the minimiser, where the gradient is zero:

$$\frac\mu2\lVert x - x^\star\rVert^2 \le f(x) - f^\star \le \frac L2\lVert x - x^\star\rVert^2.$$

Up to the factor $\kappa$, the error and the squared distance are the same thing. Here are both bounds along a run, on a valley with $L = 10$.
"""

# %%
fig, ax = plots.panels(height=3)
ax.set(xlim=(0, 30), ylim=(1e-5, 1e2), yscale="log", xlabel="step $k$")


@gd.live(fig, ahead=True, mu=gd.Slider(1, 0.1, 10, log=True, label="μ"))
def corridor(mu):
    run = gd.descend(gd.valley(10, mu), [0.5, 3], step=0.03, tol=0, max_iter=30)
    plots.errors(ax, 10 / 2 * run.distances**2, color=plots.UPPER, label="$(L/2)$ × distance²")
    plots.errors(ax, mu / 2 * run.distances**2, color=plots.LOWER, label=r"$(\mu/2)$ × distance²")
    plots.dots(ax, range(run.k + 1), run.gaps, markersize=5, label="$f(x_k) - f^*$")
    if mu == 10:
        return "With κ = 1 the two bounds coincide, and the error is exactly (L/2) × distance²."
    return (
        f"The bounds are a factor κ = {10 / mu:.3g} apart. "
        "The error starts near the top one, and sinks towards the bottom one as the sharp "
        "direction dies out."
    )


# %% [markdown]
r"""
## Try this

**1.** Find $\mu$ and $L$ for $\text{huber}(x) + \frac12x^2$.

<details><summary>Answer</summary>

Heights above tangents add, so the constants add: $\mu = 0 + 1 = 1$ and $L = 1 + 1 = 2$. Adding a small quadratic is the usual way to buy strong convexity.

</details><br>

**2.** Is $x^4$ strongly convex? Is it smooth?

<details><summary>Answer</summary>

Neither. Its curvature $12x^2$ is 0 at the origin, and has no upper limit.

</details><br>

**3.** In the first figure, choose Example III and $L = 20$. How near the kink must the point be for $f$ to escape?

<details><summary>Answer</summary>

For $x > 0 > y$, the height above the tangent is $(y - x)^2 + 2\lvert y\rvert$. With $u = \lvert y\rvert$, that exceeds $10(y - x)^2$ when $2 > 9(u + x)^2/u$. The right side is least at $u = x$, where it is $36x$. So $f$ escapes exactly when $x < 1/18$. A larger $L$ only moves the trouble closer to the kink.

</details>

## Recap

- Smoothness puts a parabola of curvature $L$ above $f$. Strong convexity puts one of curvature $\mu$ below.
- Neither implies the other. For a quadratic they are the extreme eigenvalues.
- $\kappa = L/\mu$ says how far $f$ is from a round bowl, on which one gradient step is perfect.
"""
