# %% [markdown]
r"""
# 5.1 Descent directions

*Follows section 1, "Descent Methods", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Is any downhill direction good enough?** Many methods do not step straight against the gradient. So stand at a point $x$, take a direction $d$ of length 1, and turn it away from $-\nabla f$ by an angle $\theta$. Anything under 90° still leads downhill, at least at first.

Smoothness puts a *ceiling* over $f$: a parabola of curvature $L$ that touches it at $x$, as in [lesson 1.4](../1_descent_method/4_smoothness.ipynb). Call a step *safe* if the ceiling is lower there than where we began, so that $f$ is sure to fall. The safe steps are a disc in the first panel, seen from above, and a shaded band in the second, seen along $d$. The diamond is the ceiling's lowest point along $d$, and its depth is the *guaranteed fall*. The star is the minimiser.

**Predict first.** At 60° the slope is half of the steepest. Is the guaranteed fall also a half? What is left at 85°?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.valley(L=2, mu=1)


def turned(v, angle):
    """The vector v, turned anticlockwise by an angle in radians."""
    c, s = np.cos(angle), np.sin(angle)
    return np.array([c * v[0] - s * v[1], s * v[0] + c * v[1]])


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, ray) = plots.panels(2)
plane.set(
    xlim=(-3.4, 1.6), ylim=(-1.9, 2.3), aspect="equal", xlabel="$x$", ylabel="$y$", title="From above"
)
ray.set(
    xlim=(0, 3.5), ylim=(-3.2, 1.5), xlabel="step $t$", ylabel="$f(x + td) - f(x)$", title="Along $d$"
)
x = np.array([-2.0, 1.0])
g = f.grad(x)
steepest = -g / np.linalg.norm(g)
disc = x - g / f.L + np.linalg.norm(g) / f.L * gd.Lp(2).unit_ball(120)
plots.landscape(plane, f)
plane.fill(*disc.T, facecolor=plots.ALLOWED, edgecolor=plots.ALLOWED_EDGE)
plots.optimum(plane, f)
plots.dots(plane, *x, color=plots.FUNCTION)
ray.axhline(0, color=plots.GUIDE, zorder=1)


@gd.live(
    fig,
    ahead=True,
    angle=gd.Slider(20, 0, 120, 5, label="angle θ", marks={"level": 90}),
    settings={"steepest": {"angle": 0}, "half the slope": {"angle": 60}, "nearly level": {"angle": 85}},
)
def turning(angle):
    """What is a direction worth?

    At 60° the slope is half of the steepest. Is the guaranteed fall also a half?

    Two panels. The first is a contour map, with an arrow d at the angle θ to minus the gradient, and a
    disc of safe steps. The second plots the change in f along d against the step, with the ceiling over
    it. If any steps are safe, they are shaded there, and a diamond in each panel marks the lowest point
    of the ceiling.
    """
    d = turned(steepest, np.radians(angle))
    slope, t = round(g @ d, 12), plots.across(ray)
    best = max(-slope / f.L, 0)
    fall = -slope * best / 2
    plane.plot(*disc.T, color=plots.UPPER, linewidth=1, label="edge of the safe steps")
    plane.plot(*np.array([x, x - 2 * g / f.L]).T, "--", color=plots.DUAL, linewidth=1, label="−∇f")
    if angle > 0:
        radius = 1.7 if angle <= 35 else 0.6  # so that the name fits inside a narrow angle
        arc = x + radius * turned(steepest, np.radians(np.linspace(0, angle, 16))).T
        plane.plot(*arc.T, color=plots.FUNCTION, linewidth=1, label="θ")
    plane.plot(*np.array([x, x + 2 * best * d]).T, ":", color=plots.RUN)
    plots.arrow(plane, x, d, label="d")
    plots.shade(ray, [0, 2 * best], [best > 0] * 2)
    ray.plot(t, f(x[:, None] + np.outer(d, t)) - f(x), color=plots.FUNCTION, label="f")
    ray.plot(t, slope * t + f.L / 2 * t**2, color=plots.UPPER, label="ceiling")
    if best > 0:
        plots.dots(plane, *(x + best * d), color=plots.UPPER, marker="D")
        plots.dots(ray, best, -fall, color=plots.UPPER, marker="D")
        ray.plot([2 * best] * 2, [-4, 2], color=plots.ALLOWED_EDGE, linewidth=0.8)  # names keep off it
    plots.names(plane), plots.names(ray)
    if best == 0:
        return f"At {angle}° the slope is {slope:z.2f}, which is not negative. No step is safe."
    return (
        f"At {angle}° the safe steps end at t = {2 * best:.2f}. The best, at the diamond, guarantees "
        f"a fall of {fall:.3g}: that is {fall / (g @ g / (2 * f.L)):.1%} of what the steepest direction guarantees."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Only a quarter. Press **steepest**, and then **half the slope**. The safe steps fill a disc, and our direction now cuts it in a chord half as long. Half the slope, followed half as far, gives a quarter of the fall. When the direction is **nearly level**, at 85°, less than 1% is left.

This ranks the *guarantees*. At 20°, $d$ happens to point almost at the star, and $f$ itself bottoms out lower than it does along $-\nabla f$. The gradient alone could not have told us so.

</details>

## The setting

In this lecture $f$ is $L$-smooth on all of $\mathbb{R}^n$, and never goes below some number $f^\star$. It need not be convex. A **basic descent method** takes the steps

$$x_{k+1} = x_k + t_kd_k, \tag{1}$$

where $d_k$ leads downhill and $t_k > 0$ is short enough that $f$ falls. Here is what "leads downhill" means.

**Definition 1.1.** A vector $d$ is a **descent direction** for $f$ at $x$ if there is a $\bar t > 0$ such that $f(x + td) < f(x)$ for all $0 < t \le \bar t$.

That speaks of infinitely many steps, so we could never check it by trying them. Happily, one inner product is enough.

**Proposition 1.2.** If $f$ is continuously differentiable near $x$, and $\langle\nabla f(x), d\rangle < 0$, then $d$ is a descent direction.

*Proof.* The plan: show that the slope along $d$ stays negative for a while, and that $f$ must fall while it does.

1. Walk along $d$, and watch the height $\varphi(t) = f(x + td)$. Its slope is $\varphi'(t) = \langle\nabla f(x + td), d\rangle$.
2. We are told that $\varphi'(0) < 0$. The gradient is continuous, so $\varphi'$ stays negative on some interval $[0, \bar t\,]$ with $\bar t > 0$.
3. Take $0 < t \le \bar t$. By the mean value theorem, $\varphi(t) - \varphi(0) = t\,\varphi'(s)$ for some $s$ between 0 and $t$.
4. That $s$ lies in the interval of step 2. So the right side is negative, and $f(x + td) < f(x)$. ∎

<details><summary>A note on the lecture</summary>

Its definition has $\le$ where ours has $<$. That would make standing still, $d = 0$, a descent direction at every point. The proposition holds either way. The lecture writes $\alpha_k$ and $z_k$ for our $t_k$ and $d_k$, and $d$ for the dimension.

</details>

## How much is a direction worth?

The proposition promises *some* fall for *some* step, and both may be tiny. Smoothness lets us put numbers on them.

**Claim (the worth of a direction).** Let $f$ be $L$-smooth, with $g = \nabla f(x) \ne 0$, and let $d$ be a unit vector at an angle $\theta < 90°$ to $-g$. Every step $0 < t < 2\lVert g\rVert\cos\theta/L$ lowers $f$. The step in the middle of that range, $t = \lVert g\rVert\cos\theta/L$, gives

$$f(x + td) \le f(x) - \frac{\cos^2\theta}{2L}\lVert g\rVert^2.$$

*Proof.* The plan: write down the ceiling along $d$, and find its lowest point.

1. The slope along $d$ is $\langle g, d\rangle = -\lVert g\rVert\cos\theta$.
2. The ceiling is $f(x + v) \le f(x) + \langle g, v\rangle + \frac L2\lVert v\rVert^2$. For the move $v = td$ it reads $f(x + td) - f(x) \le -t\lVert g\rVert\cos\theta + \frac L2t^2$.
3. The right side is zero at $t = 0$ and at $t = 2\lVert g\rVert\cos\theta/L$, and negative in between.
4. It is lowest halfway, where it equals $-\lVert g\rVert^2\cos^2\theta/(2L)$. ∎

The cosine counts twice: once in the slope, and once in how far we may follow it.

## Many steps

Now take that middle step again and again, at angles $\theta_0, \theta_1, \dots$ under 90°. Write $g_k$ for $\nabla f(x_k)$.

**Claim (after Zoutendijk).** If $\sum_k \cos^2\theta_k = \infty$, then the run meets gradients as small as you like: $\inf_k\lVert g_k\rVert = 0$.

*Proof.* The plan: there is only so much height to lose, and large gradients would lose more.

1. Step $k$ lowers $f$ by at least $\cos^2\theta_k\,\lVert g_k\rVert^2/(2L)$.
2. All the falls together are at most $f(x_0) - f^\star$. So $\sum_k \cos^2\theta_k\,\lVert g_k\rVert^2$ is finite, which is known as **Zoutendijk's condition**.
3. If every $\lVert g_k\rVert$ were at least some $\varepsilon > 0$, that sum would be at least $\varepsilon^2\sum_k \cos^2\theta_k$, which is infinite. ∎

So any fixed angle under 90° will do. The angles may even creep up to 90°, provided that they do so slowly.

## Break it: let the angle close

This run has $\cos\theta_k = 1/(k + 2)^p$, so the power $p$ says how fast the angle closes on 90°. The sum of the squares is infinite exactly when $p \le \frac12$. Every direction is a true descent direction, and every step is $t = \lVert g_k\rVert\cos\theta_k/L$, as above.
"""


# %%
def sidle(x, p, steps):
    points = [x]
    for k in range(steps):
        cosine = 1 / (k + 2) ** p
        angle = np.arccos(cosine) * (-1) ** k  # left and right by turns
        move = turned(-f.grad(x), angle)  # the direction d, times the length of the gradient
        x = x + cosine / f.L * move
        points.append(x)
    return np.array(points)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, values) = plots.panels(2, height=3.3)
plane.set(
    xlim=(-2.4, 0.6), ylim=(-0.6, 1.6), aspect="equal", xlabel="$x$", ylabel="$y$", title="The run"
)
values.set(xlim=(1, 1000), ylim=(1e-4, 5), xscale="log", yscale="log")
values.set(xlabel="step $k$", ylabel="$f(x_k)$", title="Its height")
plots.landscape(plane, f)
plots.optimum(plane, f)
runs = {tenths / 10: sidle(x, tenths / 10, 1000) for tenths in range(2, 11)}


@gd.live(
    fig,
    ahead=True,
    p=gd.Slider(1, 0.2, 1, 0.1, label="power p", marks={"1/2": 0.5}),
    settings={"close slowly": {"p": 0.3}, "the borderline": {"p": 0.5}, "close fast": {"p": 1}},
)
def closing(p):
    """Downhill is not enough

    Every step goes down. How fast may the angle close on 90° before the run stalls?

    Two panels. The first is a contour map, with a star at the minimiser and a run of 1,000 steps that
    turns left and right by turns. The second plots its height against the step number, on logarithmic
    axes, with a dashed curve for the power p = 1/2.
    """
    points = runs[round(p, 1)]
    heights = f(points.T)
    plane.plot(*points[:100].T, ".-", color=plots.RUN, linewidth=1, markersize=4)
    plane.plot(*points[99:].T, color=plots.RUN, linewidth=1)
    plots.errors(values, f(runs[0.5].T), color=plots.OTHER_RUNS[2], linestyle="--", label="p = 1/2")
    plots.errors(values, heights, label="this run")
    plots.names(values)
    end = f"{heights[-1]:.2g}" if heights[-1] >= 1e-4 else "below 0.0001"
    fate = "infinite, so f tends to 0" if p <= 0.5 else "finite, and f will never reach 0"
    return f"After 1,000 steps f is {end}. The sum of cos²θ is {fate}."


# %% [markdown]
r"""
If the angles **close fast**, the run stalls on the hillside, although every step goes down. The short steps are not to blame: at these angles it would stall even with the best step along each line. If the angles **close slowly**, it arrives. On **the borderline** it is still on its way after 1,000 steps, but its height keeps falling like a power of $k$, which is a straight line on these axes.

<details><summary>Why the fates are certain, although we drew only 1,000 steps</summary>

This valley is $f = \frac12(x^2 + 2y^2)$, so it has $f^\star = 0$ and $2f \le \lVert\nabla f\rVert^2 \le 4f$. For $p \le \frac12$ the gradient gets as small as we like, so $f$ does too, and it never rises again.

For $p > \frac12$, we limit what a step of *any* length can gain.

1. The curvature is at least 1, so along $d$ we have $f(x_k + td) - f(x_k) \ge -t\lVert g_k\rVert\cos\theta_k + t^2/2$.
2. The lowest point of that parabola is $-\cos^2\theta_k\,\lVert g_k\rVert^2/2$.
3. Since $\lVert g_k\rVert^2 \le 4f(x_k)$, it follows that $f(x_{k+1}) \ge (1 - 2\cos^2\theta_k)\,f(x_k)$.
4. These factors are positive, and their shortfalls from 1 have a finite sum. Such a product stays above some positive number.

</details>

So downhill is not enough. The simplest cure is to keep the angle away from 90°, so that the step in the middle of the safe range always gains at least a fixed multiple of $\lVert\nabla f\rVert^2$. That asks more than the last claim did. In return, the rest of this lecture can say *how soon* the gradient gets small.

## Try this

**1.** In $n$ variables, move only the coordinate whose slope is largest in size. How small can $\cos\theta$ be?

<details><summary>Answer</summary>

$\cos\theta$ is the size of that slope divided by $\lVert\nabla f\rVert$. The largest of $n$ squares is at least their average, so $\cos\theta \ge 1/\sqrt n$, with equality when all the slopes are equally large. This step guarantees at least $1/n$ of what the steepest one does.

</details><br>

**2.** Can a direction at exactly 90° be a descent direction? Can it for a convex $f$?

<details><summary>Answer</summary>

Yes, if $f$ curves downwards along it: take $f(x, y) = \sin x + \cos y$ at the origin, with $d = (0, 1)$. Not for a convex $f$, which lies above its tangent, and the tangent is level along $d$.

</details><br>

**3.** Why do the safe steps in the first figure fill a disc? Where is its centre?

<details><summary>Answer</summary>

A move $v$ is safe when $\langle g, v\rangle + \frac L2\lVert v\rVert^2 < 0$. Complete the square, and that says $\lVert v + g/L\rVert < \lVert g\rVert/L$. The centre is $x - g/L$, the gradient step of size $1/L$.

</details>

## Recap

- A direction with $\langle\nabla f(x), d\rangle < 0$ is a descent direction.
- At an angle $\theta$ to $-\nabla f$, a step can guarantee a fall of $\cos^2\theta\,\lVert\nabla f\rVert^2/(2L)$.
- Such steps find small gradients if $\sum\cos^2\theta_k = \infty$. If the angles close on 90° faster, the run can stall.

*Further reading:* Nocedal and Wright, *Numerical Optimization*, Theorem 3.2, proves Zoutendijk's condition for steps that are found by a line search.
"""
