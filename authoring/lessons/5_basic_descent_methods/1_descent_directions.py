# %% [markdown]
r"""
# 5.1 Descent directions

*Follows section 1, "Descent Methods", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Is any downhill direction good enough?** Turn a unit direction $d$ away from $-\nabla f$ by an angle $\theta$. Anything under 90° still leads downhill. The right panel shows $f$ along that direction, under the ceiling that smoothness puts on it. There, yellow marks the steps that the ceiling *guarantees* to be downhill.

**Predict first.** At 60° the slope is half of the steepest. Is the guaranteed progress also a half? What is left at 85°?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.valley(L=2, mu=1)


def turned(v, degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([c * v[0] - s * v[1], s * v[0] + c * v[1]])


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, ray) = plots.panels(2)
plane.set(xlim=(-3.6, 2.4), ylim=(-1.8, 2.8), aspect="equal", xlabel="$x$", ylabel="$y$")
ray.set(xlim=(0, 4), ylim=(-3.5, 2), xlabel="step $t$", title="$f(x + td) - f(x)$")
x = np.array([-2.0, 1.0])
g = f.grad(x)
plots.contours(plane, f)
plots.half_plane(plane, x, g, label="downhill")
plots.arrow(plane, x, g / 3, color=plots.DUAL, label="gradient")
ray.axhline(0, color=plots.GUIDE, linewidth=0.8)


@gd.live(fig, ahead=True, angle=gd.Slider(45, 0, 120, 5, label="angle θ"))
def turning(angle):
    d = turned(-g / np.linalg.norm(g), angle)
    slope, t = g @ d, plots.across(ray)
    best = max(-slope / f.L, 0)
    plots.arrow(plane, x, 1.5 * d, label="direction $d$")
    plots.shade(ray, t, t < 2 * best)
    ray.plot(t, f(x[:, None] + np.outer(d, t)) - f(x), color=plots.FUNCTION, label="$f$")
    ray.plot(t, slope * t + f.L / 2 * t**2, color=plots.UPPER, label="ceiling")
    plots.dots(ray, best, slope * best / 2, color=plots.UPPER)
    if angle >= 90:
        return f"At {angle}° the slope is {abs(slope):.2f}, which is not negative. No step is safe."
    return (
        f"At {angle}° every step under {2 * best:.2f} is safe, "
        f"and the best guarantees a decrease of {slope**2 / (2 * f.L):.3g}. "
        f"That is cos²θ = {np.cos(np.radians(angle)) ** 2:.1%} of what −∇f guarantees."
    )


# %% [markdown]
r"""
## The setting

In this lecture $f$ is $L$-smooth on all of $\mathbb{R}^n$ and bounded below by $f^\star$. It need not be convex. A **basic descent method** takes the steps

$$x_{k+1} = x_k + t_kd_k, \tag{1}$$

with $t_k$ short enough that $f$ falls. (The lecture writes $\alpha_k$ and $z_k$ for the step and the direction, and $d$ for the dimension.)

**Definition 1.1.** A vector $d$ is a **descent direction** for $f$ at $x$ if there is a $\bar t > 0$ such that $f(x + td) < f(x)$ for all $0 < t \le \bar t$.

**Proposition 1.2.** If $f$ is continuously differentiable near $x$, and $\langle\nabla f(x), d\rangle < 0$, then $d$ is a descent direction.

This is Lemma 8.1, which [lesson 2.1](../2_backtracking/1_armijo.ipynb) proved from the limit that defines the slope. The present lecture argues from continuity instead: the slope along $d$ stays negative for a while, and a function with a negative slope on an interval falls across it.

> **A note on the lecture.** Its definition has $\le$ where ours has $<$. That would make standing still, $d = 0$, a descent direction at every point. The proposition holds either way.
"""

# %%
print("with d = 0:  f(x + d) ≤ f(x) is", f(x + 0) <= f(x), " and f(x + d) < f(x) is", f(x + 0) < f(x))

# %% [markdown]
r"""
## How much is a direction worth?

The proposition promises *some* decrease for *some* step. The lecture warns that this is too little, and smoothness lets us say how much we get.

**Claim.** Let $d$ be a unit vector at an angle $\theta < 90°$ to $-g$, where $g = \nabla f(x) \ne 0$. Every step $0 < t < 2\lVert g\rVert\cos\theta/L$ lowers $f$. The step in the middle of that range gives

$$f(x + td) \le f(x) - \frac{\cos^2\theta}{2L}\lVert g\rVert^2.$$

*Proof.* The slope is $\langle g, d\rangle = -\lVert g\rVert\cos\theta$. So the upper bound of [lesson 1.4](../1_descent_method/4_smoothness.ipynb) reads

$$f(x + td) - f(x) \le -t\lVert g\rVert\cos\theta + \frac L2t^2.$$

That is the orange parabola. It is negative between its two zeros, and lowest halfway between them. ∎

The cosine counts twice: once in the slope, and once in how far we may follow it.

If every direction has $\cos\theta_k \ge \delta$ for a fixed $\delta > 0$, then the step of the claim always gains at least $\delta^2\lVert\nabla f(x_k)\rVert^2/(2L)$. The total gain is finite, so the gradients must tend to zero. Such a method is like gradient descent with a shorter step.

## Break it: let the angle close

Both runs below use the best step of the claim, along a true descent direction, every time. One keeps a fixed angle. In the other the angle creeps up towards 90°, with $\cos\theta_k = 1/(k+2)$. Each of its steps removes a share of $f$ of the order of $\cos^2\theta_k$. Those shares have a finite sum, so $f$ levels off above 0.
"""


# %%
def skewed(cosine):
    """A run whose k-th direction makes an angle with the given cosine, to the left and right by turns."""
    points = [x]
    for k in range(40):
        g = f.grad(points[-1])
        points.append(
            points[-1] + cosine(k) / f.L * turned(-g, (-1) ** k * np.degrees(np.arccos(cosine(k))))
        )
    return np.array(points).T


fig, (plane, values) = plots.panels(2, height=3.2)
plane.set(xlim=(-2.6, 1), ylim=(-0.7, 1.7), aspect="equal", xlabel="$x$", ylabel="$y$")
values.set(xlim=(0, 40), ylim=(1e-6, 10), yscale="log", xlabel="step $k$", title="$f(x_k)$")
plots.contours(plane, f)
closing = skewed(lambda k: 1 / (k + 2))
plane.plot(*closing, ".-", color=plots.OTHER_RUNS[0], linewidth=1)
plots.errors(values, f(closing), color=plots.OTHER_RUNS[0], label="angle closing on 90°")


@gd.live(fig, ahead=True, angle=gd.Slider(60, 0, 85, 5, label="fixed angle"))
def two_runs(angle):
    cosine = np.cos(np.radians(angle))
    points = skewed(lambda k: cosine)
    ceiling = f(points) - cosine**2 / (2 * f.L) * (f.grad(points) ** 2).sum(axis=0)
    plane.plot(*points, ".-", color=plots.RUN, linewidth=1)
    plots.errors(values, f(points), label="fixed angle")
    plots.errors(
        values,
        ceiling[:-1],
        range(1, 41),
        color=plots.PROMISE,
        linestyle="--",
        zorder=4,
        label="the claim, from the step before",
    )
    return (
        f"After 40 steps the fixed angle has reached f = {f(points)[-1]:.2g}, and it keeps going. "
        f"The closing angle is levelling off, at f = {f(closing)[-1]:.2g}."
    )


# %% [markdown]
r"""
So the answer is no. A method needs directions that stay *well* downhill. The rest of this lecture asks that of every method, in the form "each step gains a fixed multiple of $\lVert\nabla f\rVert^2$".

## Try this

**1.** In $n$ variables, move only the coordinate with the largest $\lvert g_i\rvert$. How small can $\cos\theta$ be?

<details><summary>Answer</summary>

$\cos\theta = \max_i\lvert g_i\rvert/\lVert g\rVert \ge 1/\sqrt n$, with equality when all entries are equally large. So this step guarantees at least $1/n$ of the gradient's progress.

</details><br>

**2.** Can a direction at exactly 90° be a descent direction? Can it for a convex $f$?

<details><summary>Answer</summary>

Yes, if $f$ curves downwards along it: take $f(x, y) = x - y^2$ at the origin, with $d = (0, 1)$. Not for a convex $f$, which lies above its tangent, and the tangent is level along $d$.

</details>

## Recap

- A direction with $\langle\nabla f(x), d\rangle < 0$ is a descent direction.
- At an angle $\theta$ to $-\nabla f$, a step can guarantee $\cos^2\theta\,\lVert\nabla f\rVert^2/(2L)$.
- Downhill is not enough. If the angles close on 90° too fast, the run stalls.
"""
