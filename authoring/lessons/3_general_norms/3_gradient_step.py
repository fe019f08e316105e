# %% [markdown]
r"""
# 3.3 The gradient step in any norm

*Follows section 3.2.1, "Gradient Step", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**Which way is steepest?** "Against the gradient" is only the Euclidean answer. We stand at the origin, where the gradient is $g$. In the first panel, each thin straight line joins steps $h$ with the same $\langle g, h\rangle$: it is a level line of the tangent plane. The ball holds the steps of $\ell_p$ length at most 1. The steepest direction is where the ball touches the lowest line that it can reach.

In the second panel we choose how far to go. The closed curves are the level sets of a *model* of $f$: the tangent plane, plus a charge $\frac M2\lVert h\rVert_p^2$ for a step $h$. The number $M$ is ours to choose. The step goes to its lowest point.

**Predict first.** Where will the ball touch when it is a diamond, $p = 1$? And a square, $p = \infty$? If you then turn the gradient a little, does the step turn with it?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def model(h, g, M, norm):
    """How much the model changes over the step h, in two variables."""
    return g[0] * h[0] + g[1] * h[1] + M / 2 * norm(h) ** 2


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (way, far) = plots.panels(2, height=3.8)
way.set(xlim=(-2.1, 2.1), ylim=(-1.7, 1.7), title="Which way? Drag $g$")
far.set(xlim=(-3.7, 3.7), ylim=(-3, 3), title="How far? The model's lowest point")
for ax in (way, far):
    ax.set(aspect="equal", xlabel="$h_1$", ylabel="$h_2$")


@gd.live(
    fig,
    ahead=True,
    p=gd.Slider(2, values=[1, 1.1, 1.25, 1.5, 2, 3, 4, 6, 10, np.inf]),
    M=gd.Slider(1.25, values=[1.25, 1.5, 2, 2.5, 3, 4]),
    g=gd.Point(way, (1.5, 0.7), label="gradient"),
    settings={"diamond": {"p": 1}, "square": {"p": np.inf}, "a tie": {"p": 1, "g": (1.3, 1.3)}},
)
def lowest_point(p, M, g):
    """Which way, and how far

    Which way is steepest when the unit ball is a diamond, or a square?

    Two panels in the plane of steps h. The first shows the unit ball, a gradient g that you can drag,
    and level lines of the tangent plane. Unless g is zero, an arrow points to where the ball touches
    the lowest line that it reaches. The second shows contours of the model, with an arrow for the
    step to its lowest point. In both, a dotted ray points against g.
    """
    norm = gd.Lp(p)
    u, size = norm.steepest(g), norm.dual(g)
    h = size / M * u
    way.fill(*norm.unit_ball(200).T, color=plots.RUN + "22", linewidth=0)
    plots.unit_ball(way, norm, color=plots.RUN, linewidth=1.2, label="unit ball")
    levels = model(h, g, M, norm) + M * np.array([0.04, 0.25, 0.7, 1.5, 2.8])
    plots.contours(far, lambda h: model(h, g, M, norm), levels, grid=61, color=plots.UPPER)
    if not g.any():
        plots.names(way)
        return "The gradient is zero, so no direction goes down, and the step is zero."
    plots.contours(way, lambda h: np.tensordot(g, h, 1), size * np.arange(-9, 10) / 3, grid=2)
    line = u + np.outer([-9, 9], [-g[1], g[0]]) / np.hypot(*g)
    way.plot(*line.T, color=plots.LOWER, linewidth=1.8, label="lowest line reached")
    plots.arrow(way, (0, 0), g, color=plots.DUAL, label="g")
    plots.arrow(way, (0, 0), u, label="steepest")
    plots.dots(way, *u)
    against = np.outer([0, -9], g / np.hypot(*g)).T
    way.plot(*against, color=plots.DUAL, linestyle=":", linewidth=1.2)
    far.plot(*against, color=plots.DUAL, linestyle=":", linewidth=1.2, label="against g")
    plots.arrow(far, (0, 0), h, label="the step")
    plots.names(way), plots.names(far)
    angle = np.degrees(np.arctan2(abs(g[0] * u[1] - g[1] * u[0]), -g @ u))
    turn = "goes straight against g" if angle < 1e-6 else f"is {angle:.2g}° away from −g"
    tie = (p == 1 and abs(g[0]) == abs(g[1])) or (p == np.inf and not g.all())
    also = " The line lies along an edge, so a whole segment of steps is just as good." if tie else ""
    return f"The step ({h[0]:z.2f}, {h[1]:z.2f}) {turn}.{also}"


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

At a corner, both times. The **diamond** has its corners on the axes, so the step moves just one variable: the one with the largest slope. The **square** has them on the diagonals, so the step moves both variables by the same amount, however unequal their slopes.

Turn $g$ a little, and the direction does not turn at all, since the line just pivots on the corner. It jumps to the next corner only when the line lies flat along an edge, which is **a tie**. Notice also that $M$ never changes the first panel. It sets the length of the step, and not its direction.

</details>

## A step minimises a model

At a point $x$, pick a constant $M > 0$ and form the model

$$\Omega_M(x; y) = f(x) + \langle\nabla f(x), y - x\rangle + \frac M2\lVert y - x\rVert^2.$$

If $f$ is $L$-smooth in this norm and $M \ge L$, Theorem 3.1.8 of [lesson 3.2](2_lipschitz_gradient.ipynb) says that the model lies above $f$ everywhere. The **gradient step** goes to its lowest point (arg min is the set of points where a minimum is reached):

$$x^+ \in \operatorname*{arg\,min}_y\ \Omega_M(x; y). \tag{3.8}$$

**Example 3.2.1.** In $\ell_2$ this is the model of [lesson 2.3](../2_backtracking/3_taylor_model.ipynb), with $t = 1/M$. Its gradient $\nabla f(x) + M(y - x)$ vanishes only at $x^+ = x - \nabla f(x)/M$, where its value is $f(x) - \lVert\nabla f(x)\rVert_2^2/(2M)$. So that is ordinary gradient descent.

The unit balls of $\ell_1$ and $\ell_\infty$ have corners, so we cannot always differentiate. We do as the figure does instead.

**Example 3.2.2 (the step in any norm).** Write $g = \nabla f(x)$, and let $u$ be a **steepest direction**: one with $\lVert u\rVert = 1$ and $\langle g, u\rangle = -\lVert g\rVert_*$. Then

$$x^+ = x + \frac{\lVert g\rVert_*}{M}\,u \qquad\text{minimises the model, and}\qquad \Omega_M(x; x^+) = f(x) - \frac{\lVert g\rVert_*^2}{2M}. \tag{3.9}$$

*Proof.* The plan: choose which way first, and then how far.

1. Write any step as $\tau v$, with a length $\tau \ge 0$ and a direction $\lVert v\rVert = 1$. The model changes by $\tau\langle g, v\rangle + \frac M2\tau^2$.
2. The charge is the same for every direction. So whatever $\tau$ is, we want the least $\langle g, v\rangle$.
3. By the definition of the dual norm, the greatest $\langle g, v\rangle$ is $\lVert g\rVert_*$. Some $v$ reaches it, since the ball is closed and bounded.
4. The ball is symmetric, so the opposite direction gives the least, $-\lVert g\rVert_*$. That is $u$, where the ball touches the line.
5. This leaves $-\tau\lVert g\rVert_* + \frac M2\tau^2$, a parabola in $\tau$.
6. It is lowest at $\tau = \lVert g\rVert_*/M$, where it equals $-\lVert g\rVert_*^2/(2M)$. ∎

<details><summary>A note on the lecture</summary>

It asks for $\tau > 0$. We allow $\tau = 0$, because that is the answer when $g = 0$.

</details>

## What the steps look like

[Lesson 3.1](1_dual_norms.ipynb) found the unit step with the largest $\langle g, h\rangle$, and $u$ is its opposite. In $\ell_\infty$, say, $u = -\operatorname{sign}(g)$, taken entry by entry, and the length is $\lVert g\rVert_*/M = \lVert g\rVert_1/M$. In the table, $e_i$ is the unit vector along axis $i$.

The last row is the $B$-norm, for a symmetric positive definite $B$. There it is quicker to differentiate: the model's gradient in the step $h$ is $g + MBh$, and we set that to 0.

| norm | the step $x^+ - x$ | in words |
| --- | --- | --- |
| $\ell_1$ | $-g_i\,e_i/M$, for an $i$ with the largest $\lvert g_i\rvert$ | move one coordinate |
| $\ell_2$ | $-g/M$ | go against the gradient |
| $\ell_\infty$ | $-\lVert g\rVert_1\operatorname{sign}(g)/M$ | move every coordinate equally, by its sign |
| $\langle Bh, h\rangle^{1/2}$ | $-B^{-1}g/M$ | go against a rescaled gradient |

In code, `norm.dual(g)` is $\lVert g\rVert_*$ and `norm.steepest(g)` is $u$.
"""


# %%
def gradient_step(g, M, norm):
    return norm.dual(g) / M * norm.steepest(g)


for p in [1, 2, np.inf]:
    print(f"p = {p:<4}", gradient_step([3, -1, 2], 1, gd.Lp(p)))

# %% [markdown]
r"""
**Ties.** A minimiser always exists, but it need not be unique. In $\ell_1$, if two entries of $g$ are equally large, any weighted average of the two moves is as good. In $\ell_\infty$, a coordinate with $g_i = 0$ may move by anything up to the length of the step. Every choice reaches the same value (3.9), so the theory does not mind which we take. `gdlib` takes the first of the largest entries, and leaves the zero ones alone.

## Step after step

Repeat the step, and each norm leaves its own footprints: a staircase for $\ell_1$, steps at right angles to the contours for $\ell_2$, and diagonals for $\ell_\infty$. In `gdlib` that is `gd.descend(f, x0, step=1/M, direction=gd.Steepest(norm))`.

The three runs below share a valley and a start. Each takes 12 steps with $M = L$, the least constant of $f$ *in its own norm*. Notice that $\ell_1$ has the smallest $L$, and yet ends farthest from the star. Drag the start in the first panel: can you make $\ell_1$ win?
"""

# %%
f = gd.quadratic([[2, -2], [-2, 5]])  # ⟨Ax, x⟩/2, for the A with these rows

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
norms = {"ℓ₁": gd.Lp(1), "ℓ₂": gd.Lp(2), "ℓ∞": gd.Lp(np.inf)}
constants = {name: float(f.smoothness(norm)) for name, norm in norms.items()}

fig, planes = plots.panels(3, height=2.8)
for plane, name in zip(planes, norms, strict=True):
    plane.set(xlim=(-3.6, 1.9), ylim=(-2, 2.8), aspect="equal", xlabel="$x_1$", ylabel="$x_2$")
    plane.set_title(f"In {name}, with L = {constants[name]:.3g}")
    plots.landscape(plane, f, [0.25, 1, 2.5, 5, 9, 15, 24, 36])
    plots.optimum(plane, f)


@gd.live(
    fig,
    ahead=True,
    start=gd.Point(planes[0], (-3.2, 0.6)),
    settings={"from the top": {"start": (0, 2.4)}, "from the diagonal": {"start": (-2, 2)}},
)
def footprints(start):
    """Three norms in one valley

    Does the norm with the smallest L get nearest to the minimiser?

    Three contour maps of the same tilted valley, with a star at its lowest point. Each shows 12 steps
    from the same start, which you can drag in the first. The ℓ₁ steps go along the axes, the ℓ₂ steps
    leave each contour at a right angle, and the ℓ∞ steps go along diagonals, unless one slope is
    zero.
    """
    ends = {}
    for plane, (name, norm) in zip(planes, norms.items(), strict=True):
        x, points = start, [start]
        for _ in range(12):
            x = x + gradient_step(f.grad(x).round(12), constants[name], norm)  # round-off has no sign
            points.append(x)
        plane.plot(*np.transpose(points), "o-", color=plots.RUN, markersize=2.5, linewidth=1.3)
        ends[name] = round(f(x), 18)
    if not start.any():
        return "This start is the minimiser, so no run moves."
    return "After 12 steps, f is {:.2g} in ℓ₁, {:.2g} in ℓ₂, and {:.2g} in ℓ∞.".format(*ends.values())


# %% [markdown]
r"""
Start **from the top**, and $\ell_1$ lands in one step. Start **from the diagonal**, and it is $\ell_\infty$ that does, with the largest $L$ of the three. Both are lucky starts: a corner of the ball points straight at the minimiser, and the curvature that way is exactly $L$. So the winner depends on the start, and on the *shape* of the ball.

Its *size* does not matter at all. Replace the norm by $c\lVert\cdot\rVert$. By lesson 3.2, $L$ becomes $L/c^2$, so the charge $\frac L2\lVert h\rVert^2$ is just what it was. We have a new $L$, but the same model and the same steps.

In two variables the three balls are much alike: the square's corner $(1, 1)$ is only $\sqrt2$ times as far out as the circle. In 100 variables the corner $(1, \dots, 1)$ is $\sqrt{100} = 10$ times as far, and the [next lesson](4_progress_of_one_step.ipynb) makes that pay.

Steepest descent in $\ell_\infty$, and in the *spectral norm* of a matrix, are the ideas inside Adam and Muon, two methods that train neural networks, and in [lesson 6.3](../6_beyond/3_norms_in_training.ipynb) they train a classifier of digits.

## Break it: the constant of another norm

The valley above has $L = 6$ in $\ell_2$, $L = 5$ in $\ell_1$, and $L = 11$ in $\ell_\infty$. Take $\ell_\infty$ steps with the constant of $\ell_1$. The model is no longer above $f$, and the run climbs.
"""

# %%
for M in [11, 5]:
    run = gd.descend(f, [-1, 2], step=1 / M, direction=gd.Steepest(gd.Lp(np.inf)), max_iter=4)
    print(f"M = {M:2}: f goes {run.values.round(2).tolist()}")

# %% [markdown]
r"""
## Try this

**1.** With $g = (4, -3)$ and $M = 2$, find the step and the change in the model, in $\ell_1$, $\ell_2$ and $\ell_\infty$. Does that make $\ell_\infty$ the best?

<details><summary>Answer</summary>

$(-2, 0)$ and $-4$; $(-2, 1.5)$ and $-6.25$; $(-3.5, 3.5)$ and $-12.25$. It proves nothing, since the same $M$ does not suit all three. The model is sure to lie above $f$ only if $M \ge L$, and each norm has its own $L$.

</details><br>

**2.** Let $f(x) = \frac12\langle Ax, x\rangle$ with $A$ positive definite, and measure steps by $\langle Ah, h\rangle^{1/2}$. Where does the step with $M = 1$ land? What is the catch?

<details><summary>Answer</summary>

On the minimiser: the step is $-A^{-1}Ax = -x$. The balls have the very shape of the level sets, and the model is $f$ itself. This is Newton's step. The catch is that finding $A^{-1}g$ means solving a linear system, which is as hard as minimising this $f$ was.

</details><br>

**3.** Can a gradient step in some norm point uphill, more than 90° away from $-g$?

<details><summary>Answer</summary>

No. Its slope is $\langle g, u\rangle = -\lVert g\rVert_*$, which is negative whenever $g \ne 0$. So it always sets off downhill, though with too small an $M$ it may go too far.

</details>

## Recap

- The gradient step minimises the tangent plus $\frac M2\lVert y - x\rVert^2$, in the norm of your choice.
- It points to where the unit ball touches the lowest level line, has length $\lVert g\rVert_*/M$, and lowers the model by $\lVert g\rVert_*^2/(2M)$.
- $\ell_1$ moves one coordinate, $\ell_2$ goes along $-g$, and $\ell_\infty$ follows the signs.

*Further reading:* Section 9.4 of Boyd and Vandenberghe's *Convex Optimization* treats steepest descent in any norm.
"""
