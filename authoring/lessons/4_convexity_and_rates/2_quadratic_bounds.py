# %% [markdown]
r"""
# 4.2 Quadratic bounds

*Follows the slides on quadratic approximation and quadratic bounds, with Examples I to III, of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Can you trap $f$ between two parabolas?** We know everything about parabolas, so a function that is caught between two cannot surprise us. Both touch $f$ at your point $x$. The *ceiling*, with curvature $L$, must stay above $f$. The *floor*, with curvature $\mu$, must stay below.

*Curvature* means the second derivative. For each other point $y$, the second panel shows the curvature of the one parabola that touches $f$ at $x$ and meets it again at $y$. We call this the *average curvature* from $x$ to $y$. The trap holds when it stays between $\mu$ and $L$.

Warm up on Example I: bring $\mu$ and $L$ as near together as you can, without letting $f$ escape.

**Predict first.** Example II is $\lvert x\rvert$ with its corner rounded off, and Example III is $\lvert x\rvert + x^2$. For each of them, is there one $L$ that works at *every* $x$? Is there one $\mu > 0$?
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


def parabola(f, x, curvature, y):
    """The height at y of the parabola with this curvature that touches f at x."""
    return f(x) + f.grad(x) * (y - x) + curvature / 2 * (y - x) ** 2


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, bends) = plots.panels(2)
curve.set(xlim=(-3, 3), ylim=(-1, 6), xlabel="$y$", ylabel="height", title="The trap")
bends.set_yscale("symlog", linthresh=2, linscale=1)
bends.set(xlim=(-3, 3), ylim=(-0.25, 60), xlabel="$y$", title="Average curvature from $x$ to $y$")
bends.set_yticks([0, 1, 2, 5, 10, 20, 50], ["0", "1", "2", "5", "10", "20", "50"])
grid = plots.across(curve, 601)
places = [0.02, 0.05, 0.06, 0.1, 0.2, 0.4, 0.7, 1, 1.5, 1.8]
huber, kinked = list(examples)[1:]


@gd.live(
    fig,
    ahead=True,
    f=gd.Choice(examples),
    mu=gd.Slider(0.5, values=[0, 0.1, 0.25, 0.5, 1, 1.5, 2, 2.5], at_most="L", label="μ"),
    L=gd.Slider(4, values=[0.5, 1, 1.5, 2, 3, 4, 6, 10, 20]),
    x=gd.Slider(0.4, values=sorted([*places, *np.negative(places)]), label="point x"),
    settings={
        "shut tight": {"mu": 1.5, "L": 1.5},
        "a straight side": {"f": huber, "mu": 0.25, "L": 1, "x": 1.5},
        "near the kink": {"f": kinked, "mu": 2, "L": 20, "x": 0.06},
        "nearer still": {"f": kinked, "mu": 2, "L": 20, "x": 0.05},
    },
)
def trap(f, mu, L, x):
    """Trapped between two parabolas

    Is there one L, and one μ > 0, that trap f from every point x?

    Two panels, both against y. The first shows f and two parabolas, named "ceiling" and "floor", which
    touch it at the point x. The second plots the average curvature from x to y, with level lines at μ
    and L. In both, the space between the bounds is shaded, and the curve is thick wherever it escapes.
    """
    y = grid[abs(grid - x) > 1e-6]
    height, ceiling, floor = f(y), parabola(f, x, L, y), parabola(f, x, mu, y)
    bend = (2 * (height - parabola(f, x, 0, y)) / (y - x) ** 2).round(7)
    over, under = bend > L, bend < mu
    for ax, low, middle, high, words in [
        (curve, floor, height, ceiling, ("floor", "f", "ceiling")),
        (bends, mu + 0 * y, bend, L + 0 * y, ("μ", "_", "L")),
    ]:
        if mu == L:  # the two lines are one, so they share a name
            words = ("_", words[1], f"{words[0]} = {words[2]}")
        plots.between(ax, y, low, high)
        ax.plot(y, low, color=plots.LOWER, label=words[0])
        ax.plot(y, high, color=plots.UPPER, label=words[2])
        ax.plot(y, middle, color=plots.FUNCTION, linewidth=1.8, label=words[1])
        if (over | under).any():
            escaped = np.where(over | under, middle, np.nan)
            ax.plot(
                y,
                escaped,
                color=plots.BROKEN,
                linewidth=4,
                solid_capstyle="round",
                label="escapes" if ax is bends else "_",
            )
    plots.dots(curve, x, f(x), color=plots.FUNCTION, markersize=5)
    bends.plot([x, x], [-0.25, 60], color=plots.GUIDE, linewidth=0.8, linestyle=":", label="y = x")
    plots.names(curve), plots.names(bends)
    least, most = f"{bend.min():z.3g}", f"{bend.max():z.3g}"
    span = f"is {least} throughout" if least == most else f"runs from {least} to {most}"
    above = f"L = {L:g} is too small." if over.any() else "The ceiling holds here."
    below = f"μ = {mu:g} is too large." if under.any() else "The floor holds here."
    if not under.any() and f(1e4) < parabola(f, x, mu, 1e4) * (1 - 1e-9):
        below = "The floor holds in the picture, but f slips under it farther out."
    return f"From x = {x:g}, the average curvature in this picture {span}. {above} {below}"


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Example I is itself a parabola, so the trap can be **shut tight**, with $\mu = L = 1.5$.

Example II has a ceiling, $L = 1$, but no curved floor. Stand on **a straight side**: there the curvature is 0, and $f$ slips under every floor with $\mu > 0$. From any other $x$, it slips under too, once $y$ is far enough out.

Example III is the other way round. The floor $\mu = 2$ always holds. But go **near the kink**, and a spike grows in the second panel. Go **nearer still**, and it passes even $L = 20$, although in the first panel $f$ escapes only by a hair. No $L$ is large enough for every $x$.

</details>

## Why parabolas?

Because we can minimise them. Near $x$, a twice differentiable $f$ is close to its second-order Taylor model, which is exact if $f$ is a quadratic:

$$f(y) \approx f(x) + \langle\nabla f(x), y - x\rangle + \tfrac12\langle H(y - x), y - x\rangle, \qquad H = \nabla^2 f(x).$$

The model's gradient is $\nabla f(x) + H(y - x)$. If $H$ is positive definite, the model is convex, and is lowest where that vanishes: at $y = x - H^{-1}\nabla f(x)$.

The Hessian is costly. Replace it by the cheap guess $I/t$, the same curvature $1/t$ in every direction, and the lowest point becomes $x - t\nabla f(x)$. That is the gradient step, as in [lesson 2.3](../2_backtracking/3_taylor_model.ipynb). So gradient descent should do well when $f$ curves by nearly the same amount everywhere and in all directions. The two parabolas measure how nearly.

<details><summary>A note on the lecture</summary>

The formula for $y$ needs two derivatives, and a positive definite $H$. On $-x^2/2$ it jumps from $x = 1$ to 0, which is the *maximum*. And where a later slide writes the step as $x + t\nabla f(x)$, a minus sign is meant.

</details>

## The two bounds

By [lesson 4.1](1_convexity.ipynb), a convex function lies above its tangents. Now we say by how much.

**Definition.** Let $f$ be convex and differentiable. It is **$\mu$-strongly convex** if the left inequality holds for all $x$ and $y$, with $\mu > 0$. It is **$L$-smooth** if the right one does.

$$\frac\mu2\lVert y - x\rVert^2 \ \le\ \underbrace{f(y) - f(x) - \langle\nabla f(x), y - x\rangle}_{\text{height above the tangent}} \ \le\ \frac L2\lVert y - x\rVert^2.$$

A parabola with curvature $a$ is $\frac a2\lVert y - x\rVert^2$ above its tangent, so the two outer terms are the floor and the ceiling. Divide through by $\frac12\lVert y - x\rVert^2$, and the middle becomes the average curvature of the figure. The case $\mu = 0$ is plain convexity. If both bounds hold then $\mu \le L$, and $\kappa = L/\mu$ is called the **condition number**.

For a convex $f$, this meaning of "smooth" agrees with that of [lesson 1.4](../1_descent_method/4_smoothness.ipynb). Indeed each bound can be said with gradients, or with the Hessian if there is one:

| | with gradients, for all $x, y$ | with the Hessian, for all $x$ | proved in |
| --- | --- | --- | --- |
| $L$-smooth | $\nabla f$ is $L$-Lipschitz: $\lVert\nabla f(y) - \nabla f(x)\rVert \le L\lVert y - x\rVert$ | $\nabla^2 f(x) \preceq LI$ | [lesson 4.4](4_smooth_analysis.ipynb) |
| $\mu$-strongly convex | $\nabla f$ is $\mu$-coercive: $\langle\nabla f(y) - \nabla f(x), y - x\rangle \ge \mu\lVert y - x\rVert^2$ | $\nabla^2 f(x) \succeq \mu I$ | [lesson 4.5](5_strongly_convex_analysis.ipynb) |

The Hessian column says that every eigenvalue is at most $L$, or at least $\mu$. *Coercive* is the monotone gradient of lesson 4.1, with $\mu\lVert y - x\rVert^2$ in place of 0. In one variable, the two rows say that the slope rises at a rate of at least $\mu$, and at most $L$.

## Three examples

**I. A quadratic.** Let $f(x) = \frac12\langle Ax, x\rangle$, with $A \succeq 0$ symmetric. The plan: find the height above the tangent exactly.

1. Put $y = x + v$, and multiply out: $f(y) = f(x) + \langle Ax, v\rangle + \frac12\langle Av, v\rangle$.
2. Since $\nabla f(x) = Ax$, the first two terms are the tangent. So the height above it is $\frac12\langle Av, v\rangle$.
3. By the Rayleigh bound of [lesson 1.3](../1_descent_method/3_step_size.ipynb), that lies between $\frac12\lambda_{\min}\lVert v\rVert^2$ and $\frac12\lambda_{\max}\lVert v\rVert^2$, where $\lambda_{\min}$ and $\lambda_{\max}$ are the extreme eigenvalues of $A$. Their eigenvectors reach the two ends.

So the best constants are $L = \lambda_{\max}$, and $\mu = \lambda_{\min}$ if that is positive.

**II. The Huber function** is $x^2/2$ for $\lvert x\rvert \le 1$, and $\lvert x\rvert - 1/2$ beyond. Its derivative is $x$ clipped to $[-1, 1]$, which is 1-Lipschitz, so $L = 1$. On a straight side it *equals* its tangent, so no $\mu > 0$ works. It is smooth, and not strongly convex.

**III. $\lvert x\rvert + x^2$.** Its height above a tangent is that of $x^2$, which is exactly $(y - x)^2$, plus that of $\lvert x\rvert$, which is never negative. So $\mu = 2$. But across the kink the slope jumps by 2 in no distance at all, so no $L$ works. It is strongly convex, and not smooth. (The kink has no derivative, so we stretch the definition: there, any line through the origin with a slope in $[-1, 1]$ serves as a tangent.)

So neither property implies the other. Even the modest claims $\mu = 0.01$ and $L = 100$ each fail once:
"""

# %%
for name, f in examples.items():
    strong, smooth = gd.check_strongly_convex(f, 0.01), gd.check_smooth(f, 100)
    print(f"{name:15} μ = 0.01: {strong.status:8}  L = 100: {smooth.status}")

# %% [markdown]
r"""
## What the trap buys

Attach both parabolas at the minimiser $x^\star$. The gradient is zero there, so the tangent is level, at the height $f^\star$:

$$\frac\mu2\lVert x - x^\star\rVert^2 \le f(x) - f^\star \le \frac L2\lVert x - x^\star\rVert^2.$$

So **a small error means that you are close, and being close means a small error**.

Now look from above, at the contour where the error $f(x) - f^\star$ is 1. By the right inequality, its points are at least $\sqrt{2/L}$ from $x^\star$. By the left, they are at most $\sqrt{2/\mu}$ away. The contour is trapped between two circles, whose radii have the ratio $\sqrt\kappa$. Every other contour lies between two circles with that same ratio.

Here is a quadratic with $\mu = 1$, so that $L = \kappa$, and five gradient steps of size $1/L$ from a point on that contour.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.8)
ax.set(xlim=(-1.85, 1.85), ylim=(-1.6, 1.6), aspect="equal", xlabel="$x$", ylabel="$y$")
turn = np.linspace(0, 2 * np.pi, 121)
circle = np.array([np.cos(turn), np.sin(turn)])


@gd.live(
    fig,
    ahead=True,
    L=gd.Slider(4, values=[1, 1.5, 2, 3, 4, 6, 9, 16, 25, 50, 100]),
    settings={"round bowl": {"L": 1}, "narrow valley": {"L": 25}},
)
def two_circles(L):
    """A contour between two circles

    What does a large κ do to the contours, and to gradient descent?

    A contour map of a quadratic, with a star at the minimiser. The contour where the error is 1 lies
    between an inner circle of radius √(2/L) and an outer one of radius √(2/μ). Up to five gradient
    steps go from that contour towards the star.
    """
    f = gd.valley(L, 1)
    run = gd.descend(f, [1, L**-0.5], step=1 / L, max_iter=5)
    contour = np.sqrt([[2], [2 / L]]) * circle
    plots.landscape(ax, f, levels=[0.1, 0.4, 1, 2, 4])
    outer, inner = ("radius √(2/μ)", "radius √(2/L)") if L > 1 else ("_", "radius √(2/μ) = √(2/L)")
    ax.plot(*np.sqrt(2) * circle, color=plots.LOWER, linewidth=1.8, label=outer)
    ax.plot(*np.sqrt(2 / L) * circle, color=plots.UPPER, linewidth=1.8, label=inner)
    ax.plot(*contour, color=plots.FUNCTION, linewidth=1.8, label="error = 1")
    plots.path(ax, run), plots.optimum(ax, f)
    plots.names(ax)
    if run.k == 1:
        return "κ = 1: the contour and both circles are the same, and one step lands on the minimiser."
    return (
        f"κ = {L:g}: the outer circle is {L**0.5:.3g} times as wide as the inner. "
        f"Five steps take the error from 1 to {run.gaps[-1]:.2g}."
    )


# %% [markdown]
r"""
On a **round bowl**, minus the gradient points straight at the minimiser. In a **narrow valley** it points mostly across, and the step $1/L$ that suits the steep walls makes a crawl along the bottom. So $\kappa$ measures how hard the problem is for gradient descent, and [lesson 4.5](5_strongly_convex_analysis.ipynb) turns that into a count of steps.

## Break it: a ceiling without convexity

Why did the definition ask for a convex $f$? The cap $-x^2$ lies under its tangents, and so under every ceiling, say the one with $L = 1$. Yet its slope changes at the rate 2, so its gradient is not 1-Lipschitz. (Read `‖·‖_*` below as ordinary length.)
"""

# %%
cap, y = gd.objective("-x^2"), np.linspace(-3, 3)
print("under the ceiling with L = 1:", all(cap(y) <= parabola(cap, 0.5, 1, y)))
print(gd.check_smooth(cap, 1))

# %% [markdown]
r"""
A ceiling limits only how fast $f$ bends *up*. Convexity is what stops it from bending down. Without convexity you need the two-sided bound of lesson 1.4: $\lvert\text{height above the tangent}\rvert \le \frac L2\lVert y - x\rVert^2$.

<details><summary>A note on the lecture</summary>

The slide calls the upper bound equivalent to a Lipschitz gradient for any $f$; the cap shows that this needs convexity. It also gives the Lipschitz and coercive properties to $\nabla f/L$ and $\nabla f/\mu$. As its own formulas show, they belong to $\nabla f$: for $x^2$ and $\mu = 2$, the map $\nabla f/\mu$ is only 1-coercive.

Later slides write $\alpha$ for $\mu$, and $\beta$ for $L$. Their constant 1 for the floor of Example III is valid, though not the largest.

</details>

## Try this

**1.** Find $\mu$ and $L$ for $\text{huber}(x) + \frac12x^2$.

<details><summary>Answer</summary>

Its second derivative is 2 in the middle, and 1 on the sides. So $\mu = 1$ and $L = 2$. Adding a small quadratic is the usual way to buy strong convexity.

</details><br>

**2.** Is $x^4$ strongly convex? Is it smooth?

<details><summary>Answer</summary>

Neither. Its curvature $12x^2$ is 0 at the origin, and has no upper limit. Yet it has no straight stretch and no kink, so those are not the only ways to escape.

</details><br>

**3.** In the first figure, the ceiling $L = 20$ holds **near the kink**, at $x = 0.06$. It fails **nearer still**, at $x = 0.05$. Where exactly is the border? (The spike is highest at $y = -x$.)

<details><summary>Answer</summary>

Take $x > 0$. The height above the tangent is $(y - x)^2$, plus $2\lvert y\rvert$ if $y < 0$. So beyond the kink the average curvature is $2 + 4\lvert y\rvert/(\lvert y\rvert + x)^2$. Since $(\lvert y\rvert + x)^2 \ge 4\lvert y\rvert x$, its peak is at $y = -x$, and is $2 + 1/x$. That exceeds 20 exactly when $x < 1/18 \approx 0.056$. A larger $L$ only moves the trouble closer to the kink.

</details>

## Recap

- Smoothness puts a parabola of curvature $L$ above $f$. Strong convexity puts one of curvature $\mu$ below.
- Neither implies the other. For a quadratic, $\mu$ and $L$ are the extreme eigenvalues.
- $\kappa = L/\mu$ limits how far $f$ is from a round bowl, on which one gradient step is perfect.

*Further reading:* Boyd and Vandenberghe, *Convex Optimization*, section 9.1.2, draws more from the two bounds, and relates them to the shape of the contours.
"""
