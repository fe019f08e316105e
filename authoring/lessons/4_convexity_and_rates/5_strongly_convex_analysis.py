# %% [markdown]
r"""
# 4.5 Strongly convex

*Follows the analysis for smooth and strongly convex functions in "Classical analysis of GD", from Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**What is the best step?** Suppose that the curvature always lies between $\mu > 0$ and $L$. The plainest such function is a quadratic valley, with the curvature $\mu$ along its *gentle* eigen-direction and $L$ along its *sharp* one. As in [lesson 1.3](../1_descent_method/3_step_size.ipynb), a step treats each direction separately: where the curvature is $\lambda$, it multiplies that part of $x$ by $1 - t\lambda$. The run is only as quick as its slowest part.

**Predict first.** In [lesson 1.4](../1_descent_method/4_smoothness.ipynb), the step $1/L$ promised the largest fall in $f$ in one step, and it wipes out the sharp part at once. Is it also the quickest way to the minimiser, or is that step shorter, or longer? Here $L = 4$, and $\mu$ starts at 1. The dots on each eigen-direction are the run's parts along it.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def factor(t, curvature):
    """What one step does to the part of x along a direction with this curvature."""
    return 1 - t * curvature


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
L = 4
directions = {"gentle": np.array([np.sqrt(3), 1]) / 2, "sharp": np.array([-1, np.sqrt(3)]) / 2}
colours = {"gentle": plots.OTHER_RUNS[2], "sharp": plots.OTHER_RUNS[1]}
start = 3 * directions["gentle"] - 2 * directions["sharp"]

fig, (plane, factors) = plots.panels(2, height=3.5, widths=[1.2, 1])
plane.set(xlim=(-3.4, 4.4), ylim=(-2.7, 3.1), aspect="equal")
plane.set(xlabel="first coordinate", ylabel="second coordinate")
plane.set_title("Eight steps, and their two parts")
factors.set(xlim=(0, 4.6), ylim=(-1.35, 1.2), xlabel="curvature $λ$", title="The factor $1 - tλ$")
factors.set_xticks(range(5), labels=[0, 1, 2, 3, "$L$ = 4"])
factors.axhline(0, color=plots.GUIDE, zorder=1)
for side in (-1, 1):
    factors.axhspan(side, 2 * side, color=plots.BROKEN, alpha=0.12, linewidth=0)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.15, 0.05, 0.55, 0.01, label="step t", marks={"1/L": 1 / L, "2/L": 2 / L}),
    mu=gd.Slider(1, 0.25, 3, 0.25, label="μ"),
    settings={"step 1/L": {"t": 0.25}, "balanced": {"t": 0.4}, "too long": {"t": 0.47}},
)
def two_factors(t, mu):
    """Two directions, two factors

    Is 1/L the quickest step to the minimiser, or is that step shorter, or longer?

    Two panels. The first is a contour map of a tilted valley, with eight gradient steps. Dots on two
    lines, named "gentle" and "sharp", mark the parts of each iterate. The second plots the factor 1 −
    tλ against the curvature λ: a falling line, with bars at μ and L. Factors larger than 1 in size are
    shaded.
    """
    f = gd.valley(L, mu, angle=30)
    run = gd.descend(f, start, step=t, tol=0, max_iter=8)
    plots.landscape(plane, f, 6, grid=41)
    plots.graph(factors, lambda curvature: factor(t, curvature), color=plots.GUIDE, linewidth=1)
    factors.plot([mu, L], [factor(t, mu), factor(t, L)], color=plots.RUN, linewidth=2)
    sizes = []
    for (name, u), curvature in zip(directions.items(), (mu, L), strict=True):
        parts, colour = run.points @ u, colours[name]
        ratio = round(parts[1] / parts[0], 9)
        plane.plot(*np.outer(u, [-6, 6]), color=colour, linewidth=1.2, label=f"{name}: × {ratio:z.4g}")
        plots.dots(plane, *np.outer(u, parts), color=colour, markersize=5, zorder=2.5)
        factors.plot([curvature] * 2, [0, ratio], color=colour, linewidth=4, label=name)
        plots.dots(factors, curvature, ratio, color=colour)
        sizes.append(abs(ratio))
    plots.path(plane, run)
    plots.names(plane), plots.names(factors)
    gentle, sharp = sizes
    if sharp >= 1:
        return (
            f"The sharp part {'grows' if sharp > 1 else 'never shrinks'}, so the run cannot converge."
        )
    if gentle == sharp:
        verdict = f"Both parts keep {gentle:.4g} of their size. Any other step slows one of them."
    else:
        slow = "gentle" if gentle > sharp else "sharp"
        verdict = f"The {slow} part is slower: it keeps {max(sizes):.4g} of its size."
    return f"{verdict} Eight steps leave {100 * run.distances[-1] / run.distances[0]:.3g}% of the distance."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Longer. With the **step 1/L** the sharp part is gone, but the gentle part keeps 0.75 of itself each time, and we wait for that. So it pays to overshoot in the sharp direction, until the two are **balanced** at $+0.6$ and $-0.6$. Eight steps then leave 1.7% of the distance, against 8.3%. Beyond that the step is **too long**, and it is the zigzag that we wait for.

</details>

The second panel plots the factor $1 - t\lambda$ against the curvature $\lambda$. A longer step tilts this line down, and we want both its ends, at $\mu$ and at $L$, near zero. In the shaded bands a factor exceeds 1 in size, so that part grows. The best we can do is to put one end as far below zero as the other is above:

$$1 - t\mu = -(1 - tL), \qquad\text{so}\qquad t = \frac{2}{\mu + L}, \qquad\text{with the factors } \pm\frac{L - \mu}{L + \mu}.$$

Any curvature between $\mu$ and $L$ has a factor between theirs, so that settles quadratics in any number of variables. (Lesson 1.3 had the factor $1 - 2t\lambda$, because its $x^\top Qx$ has the Hessian $2Q$.)

But on other functions the eigen-directions turn from place to place, and the parts get mixed. We now prove that this step does just as well on *every* function with these two constants.

## Four ways to say strongly convex

As in [lesson 4.4](4_smooth_analysis.ipynb), $v = y - x$ is a move, and $w = \nabla f(y) - \nabla f(x)$ is the change of gradient.

**Theorem (four ways to say strongly convex).** For a differentiable $f$ on $\mathbb{R}^n$ and $\mu > 0$ (the slides' $\alpha$), these are equivalent. Each is meant for all $x$ and $y$.

1. $h(x) = f(x) - \frac\mu2\lVert x\rVert^2$ is convex.
2. $f$ lies above its floor, as in [lesson 4.2](2_quadratic_bounds.ipynb): $f(y) \ge f(x) + \langle\nabla f(x), v\rangle + \frac\mu2\lVert v\rVert^2$.
3. $\nabla^2 f(x) \succeq \mu I$, if $f$ is twice differentiable.
4. The gradient is **coercive**: $\langle w, v\rangle \ge \mu\lVert v\rVert^2$.

*Proof.* The plan: apply each test of convexity in [lesson 4.1](1_convexity.ipynb) to $h$, whose gradient is $\nabla f(x) - \mu x$.

1. The height of $h$ above its tangent is $f(y) - f(x) - \langle\nabla f(x), v\rangle - \frac\mu2\lVert v\rVert^2$. So the first-order test is form 2.
2. Its Hessian is $\nabla^2 f - \mu I$. So the second-order test is form 3.
3. Its gradient changes by $w - \mu v$. So the monotone gradient test, $\langle w - \mu v, v\rangle \ge 0$, is form 4. ∎

## Both constants in one inequality

With curvatures from 0 to $L$, the last lesson confined $w$ to the disc whose diameter runs from $0$ to $Lv$. With curvatures from $\mu$ to $L$, you might guess that the diameter runs from $\mu v$ to $Lv$. That is just what the next lemma says.

**Lemma (both constants).** If $f$ is $\mu$-strongly convex and $L$-smooth, then

$$\langle w, v\rangle \ge \frac{\mu L}{\mu + L}\lVert v\rVert^2 + \frac{1}{\mu + L}\lVert w\rVert^2.$$

*Proof.* The plan: take away the curvature $\mu$, and use co-coercivity on what is left.

1. The function $h = f - \frac\mu2\lVert x\rVert^2$ is convex. Also $\frac{L - \mu}{2}\lVert x\rVert^2 - h$ equals $\frac L2\lVert x\rVert^2 - f$, which is convex by form 1 of lesson 4.4. By that same form, $h$ is $(L - \mu)$-smooth.
2. Its gradient changes by $w - \mu v$, so co-coercivity (form 5 there) says $(L - \mu)\,\langle w - \mu v, v\rangle \ge \lVert w - \mu v\rVert^2$. (If $L = \mu$, then $h$ is a plane, and both sides are zero.)
3. Multiply out: $(L - \mu)\langle w, v\rangle - (\mu L - \mu^2)\lVert v\rVert^2 \ge \lVert w\rVert^2 - 2\mu\langle w, v\rangle + \mu^2\lVert v\rVert^2$.
4. Add $2\mu\langle w, v\rangle$ to both sides, and cancel $\mu^2\lVert v\rVert^2$: $(L + \mu)\langle w, v\rangle - \mu L\lVert v\rVert^2 \ge \lVert w\rVert^2$.
5. Move $\mu L\lVert v\rVert^2$ to the right, and divide by $\mu + L$. ∎

Where is the disc? Bring all of line 4 to one side, and it factorises:

$$\langle w - \mu v,\ w - Lv\rangle \le 0.$$

So the lines from $w$ to $\mu v$ and to $Lv$ meet at $90^\circ$ or more. Draw the circle whose diameter joins those two points. By Thales' theorem, the angle is $90^\circ$ on that circle, more inside it, and less outside. So $w$ lies in the disc (a ball, in more variables).

## Where the next point can be

Take the move from $x^\star$ to $x_k$. Then $v = x_k - x^\star$ and $w = \nabla f(x_k)$, since the gradient at $x^\star$ is zero. A gradient step gives $x_{k+1} - x^\star = v - tw$. This scales the disc of $w$ by $-t$, and shifts it by $v$. So, with $x^\star$ as the origin, **whatever $f$ is, the next point lies in a disc, whose diameter runs from $(1 - t\mu)\,v$ to $(1 - tL)\,v$.** Its two ends are the two factors of the first figure.

Below, lengths are in units of $\lVert v\rVert$. The thin circle goes through $x_k$, marked *now*. The dashed circle goes through the point of the disc that is farthest from $x^\star$. Move $t$, and watch where the disc is when the dashed circle is smallest.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, worst) = plots.panels(2, height=3.5, widths=[1.2, 1])
plane.set(xlim=(-1.75, 1.75), ylim=(-1.3, 1.3), aspect="equal", title="Where the next point can be")
plane.set(xlabel="part along $v$", ylabel="part across $v$")
worst.set(xlim=(0, 0.56), ylim=(0, 1.3), xlabel="step $t$", title="The worst factor for the distance")
worst.axhline(1, color=plots.GUIDE, zorder=1)
turn = np.linspace(0, 2 * np.pi, 91)
circle = np.array([np.cos(turn), np.sin(turn)])
plane.plot(*circle, color=plots.GUIDE, linewidth=0.8, zorder=1)
plane.text(-1.7, 1.27, "next point:\nin the disc", color=plots.RUN, va="top")
plane.text(
    1.72, 1.27, "dashed:\nthe farthest", color=plots.legible(plots.PROMISE), ha="right", va="top"
)
limits = {"1/L": 1 / L, "2/(μ + L)": lambda mu: 2 / (mu + L), "2/L": 2 / L}


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.2, 0.05, 0.55, 0.01, label="step t", marks=limits),
    mu=gd.Slider(1, 0.25, 3, 0.25, label="μ"),
    settings={"centred": {"t": 0.4}, "over the edge": {"t": 0.53}},
)
def landing(t, mu):
    """Where the next point can be

    Which step makes the worst next point as near to the minimiser as it can be?

    Two panels. In the first, a star marks the minimiser, and a thin circle round it goes through the
    present point. A shaded disc holds every possible next point, and a dashed circle goes through the
    farthest. The second plots the sizes of the gentle and sharp factors against the step t. A wide band
    follows the larger, with a dot at the chosen step.
    """
    ends = factor(t, mu), factor(t, L)
    centre, radius = round(sum(ends) / 2, 9), (ends[0] - ends[1]) / 2
    farthest = round(abs(centre) + radius, 9)
    rim = radius * circle + [[centre], [0]]
    plots.between(plane, rim[0, :46], -rim[1, :46], rim[1, :46])
    plane.plot(*rim, color=plots.RUN, linewidth=1.2)
    plane.plot(*farthest * circle, color=plots.PROMISE, linestyle="--")
    plots.dots(plane, 0, 0, color=plots.FUNCTION, marker="*", markersize=10, label="x*")
    plots.dots(plane, 1, 0, color=plots.FUNCTION, label="now")
    steps = np.sort([*plots.across(worst, 2), 1 / L, 2 / (mu + L), min(1 / mu, 0.56)])
    arms = abs(factor(steps, mu)), abs(factor(steps, L))
    worst.plot(steps, np.maximum(*arms), color=plots.PROMISE + "77", linewidth=6, zorder=1.5)
    for (name, colour), end, arm in zip(colours.items(), ends, arms, strict=True):
        plots.dots(plane, end, 0, color=colour, label=name)
        worst.plot(steps, arm, color=colour, linewidth=1.2, label=name)
    plots.dots(worst, t, farthest, color=plots.PROMISE, markersize=9)
    plots.names(plane), plots.names(worst)
    if centre == 0:
        where = "The disc is centred on x*, which gives the best worst case."
    else:
        where = f"The {'gentle' if centre > 0 else 'sharp'} end of the disc is the farthest from x*."
    warning = " So no progress is promised." if farthest >= 1 else ""
    return f"{where} At worst, the distance is multiplied by {farthest:.4g}.{warning}"


# %% [markdown]
r"""
The diameter lies on a line through $x^\star$, so the point of the disc that is farthest from $x^\star$ is always one of its two ends. Hence no function is worse than the quadratic valley. In the second panel, the wide band follows the worse of the two, $\max(\lvert 1 - t\mu\rvert, \lvert 1 - tL\rvert)$. The best step is the one that leaves the disc **centred** on $x^\star$. Go **over the edge** at $2/L$, and the disc pokes out of the thin circle: the next point may be farther away than this one.

## The linear rate

Here is the lecture's form of that picture, in algebra.

**Theorem (the linear rate).** Let $f$ be $\mu$-strongly convex and $L$-smooth, and let $0 < t \le 2/(\mu + L)$. Then, with $R = \lVert x_0 - x^\star\rVert$,

$$\lVert x_k - x^\star\rVert^2 \le c^kR^2 \quad\text{and}\quad f(x_k) - f^\star \le \frac L2c^kR^2, \qquad\text{where } c = 1 - \frac{2t\mu L}{\mu + L}.$$

*Proof.* The plan: expand the new squared distance. The lemma then supplies two negative terms: one makes progress, and the other pays for the length of the step. Keep $v = x_k - x^\star$ and $w = \nabla f(x_k)$.

1. $\lVert x_{k+1} - x^\star\rVert^2 = \lVert v - tw\rVert^2 = \lVert v\rVert^2 - 2t\langle w, v\rangle + t^2\lVert w\rVert^2$.
2. By the lemma, $-2t\langle w, v\rangle \le -\frac{2t\mu L}{\mu + L}\lVert v\rVert^2 - \frac{2t}{\mu + L}\lVert w\rVert^2$.
3. Together, $\lVert x_{k+1} - x^\star\rVert^2 \le c\,\lVert v\rVert^2 + t\,\big(t - \frac{2}{\mu + L}\big)\lVert w\rVert^2$.
4. For $t \le 2/(\mu + L)$ the last term is not positive. Drop it, and repeat $k$ times.
5. The ceiling at $x^\star$, where the gradient is zero, gives $f(x_k) - f^\star \le \frac L2\lVert x_k - x^\star\rVert^2$. ∎

**Strong convexity allows longer steps.** The theorem of the last lesson stopped at $1/L$. This one goes on to $2/(\mu + L)$, which is longer whenever $\mu < L$, and nearly twice as long when $\mu$ is small. The edge at $2/L$ has not moved: any shorter step was already sure to go downhill. What is new is a promised rate that keeps improving beyond $1/L$.

The longest step allowed gives the least $c$. In terms of the **condition number** $\kappa = L/\mu$,

$$t = \frac{2}{\mu + L} \qquad\text{gives}\qquad c = 1 - \frac{4\mu L}{(\mu + L)^2} = \Big(\frac{L - \mu}{L + \mu}\Big)^2 = \Big(\frac{\kappa - 1}{\kappa + 1}\Big)^2.$$

That is the square of the valley's factor, so no proof can give a smaller $c$. (For shorter steps the theorem gives a little away: the disc shows that $(1 - t\mu)^2$ would do.)

How many steps is that?

1. With $u = 1/\kappa$, the series for the logarithm gives $\log c = -2\log\frac{1+u}{1-u} = -4(u + u^3/3 + \dots) \le -4u$.
2. So $c \le e^{-4/\kappa}$, and the error is at most $\frac L2R^2e^{-4k/\kappa}$.
3. That is at most $\varepsilon$ once $k \ge \frac\kappa4\log(LR^2/(2\varepsilon))$.

This is $O(\log(1/\varepsilon))$, against the $O(1/\varepsilon)$ of the last lesson. Here are the steps that runs on a valley take to shrink the distance a thousandfold:
"""

# %%
for kappa in [2, 10, 100]:
    f = gd.valley(L=kappa, mu=1)
    for name, t in [("1/L", 1 / kappa), ("2/(μ + L)", 2 / (1 + kappa))]:
        distances = gd.descend(f, [1, 1], step=t, tol=1e-4).distances
        steps = np.sum(distances > distances[0] / 1000)
        print(f"κ = {kappa:3}, t = {name:9}: {steps:3} steps")

# %% [markdown]
r"""
The work grows in proportion to $\kappa$, and the best step saves up to about half of it. Is that the best possible? With a constant step, yes. But a method with momentum, which reuses part of its previous move, can do better: on a quadratic, the *heavy ball* of [lesson 6.1](../6_beyond/1_momentum.ipynb) turns $\kappa$ into $\sqrt\kappa$. A version of Nesterov's method, with its momentum tuned to $\kappa$, does so on every function with these two constants, and in high dimension no method built from gradients does better.

<details><summary>A note on the lecture</summary>

The slide says that the distance shrinks by $c$ at each step. As its formula shows, it is the *squared* distance. In the first figure, the balanced step has $c = 0.36$, and the distance is multiplied by 0.6.

</details>

## Break it: underestimate $L$

When $\kappa$ is large, the best step is just short of the edge at $2/L$. Guess $L$ a mere 5% too low, and you are over it. The step $1/L$ is about half as fast, but forgives such a mistake.
"""

# %%
f, guess = gd.valley(L=100, mu=1), 95
for name, t in [("2/(μ + guess)", 2 / (1 + guess)), ("1/guess", 1 / guess)]:
    print(f"t = {name:14}", gd.descend(f, [1, 1], step=t, tol=1e-4).status)

# %% [markdown]
r"""
## Try this

**1.** With $\mu = 1$ and $L = 19$, find the best step and its $c$. How many steps shrink the *distance* a thousandfold?

<details><summary>Answer</summary>

$t = 0.1$ and $c = 0.81$. The distance is multiplied by 0.9 a step, and $\log 1000/\log(1/0.9) \approx 65.6$, so 66 steps.

</details><br>

**2.** What does the lemma say in one variable, about the average curvature $\lambda = w/v$?

<details><summary>Answer</summary>

It becomes $(\mu + L)\lambda \ge \mu L + \lambda^2$, that is, $(\lambda - \mu)(L - \lambda) \ge 0$. It just says that $\lambda$ lies between $\mu$ and $L$: the disc has become its diameter.

</details><br>

**3.** The theorem stops at $2/(\mu + L)$. Do longer steps diverge?

<details><summary>Answer</summary>

Not until $2/L$. Past the best step the sharp end of the disc is the farthest, so the distance is multiplied by at most $tL - 1$, which is still below 1. Such steps converge, but their worst case is slower than that of the best step.

</details>

## Recap

- Strong convexity says that $f - \frac\mu2\lVert x\rVert^2$ is still convex.
- With smoothness too, each step $0 < t < 2/L$ multiplies the distance to $x^\star$ by at most $\max(\lvert 1 - t\mu\rvert, \lvert 1 - tL\rvert) < 1$, and a quadratic is the worst case.
- The best constant step is $2/(\mu + L)$, longer than $1/L$. It multiplies the *squared* distance by at most $c = ((\kappa - 1)/(\kappa + 1))^2$.

*Further reading:* the lecture's own references are Vandenberghe's notes on gradient methods (UCLA EE236C) and Bubeck's *Convex Optimization: Algorithms and Complexity*, whose Theorem 3.15 is the lower bound with $\sqrt\kappa$.
"""
