# %% [markdown]
r"""
# 1.3 The step size

*Follows section 9.3, "Gradient descent", of "Lecture 9. Descent Method".*

**How long may a step be?** The slope tells you which way is down, but not how far to go. We try the simplest bowl there is, $f(x) = ax^2$, and step against its slope: $x_{k+1} = x_k - t\,f'(x_k)$. The number $t$ is the step size.

**Predict first.** With a short step the run creeps in. Is there a step size that arrives in one step, and if so, which? And if you make the bowl steeper by raising $a$, should the step be longer or shorter?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, history) = plots.panels(2)
curve.set(xlim=(-3, 3), ylim=(-0.4, 9), xlabel="$x$", ylabel="$f(x) = ax^2$", title="The run")
history.set(xlim=(0, 15), ylim=(-3, 3), xlabel="step $k$", ylabel="$x_k$", title="Where it is")
history.set_xticks(range(0, 16, 5))
history.axhline(0, color=plots.GUIDE)
limits = {"1/(2a)": lambda a: 1 / (2 * a), "1/a": lambda a: 1 / a}


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.1, 0.05, 1.2, 0.05, label="step t", marks=limits),
    a=gd.Slider(1, 0.25, 2, 0.25),
    settings={"hit": {"t": 0.5}, "zigzag": {"t": 0.85}, "bounce": {"t": 1}, "blow up": {"t": 1.05}},
)
def four_fates(t, a):
    """A constant step on a parabola

    What happens to the run as the step grows, and as the bowl gets steeper?

    Two panels. The first shows the parabola ax², with the points of a run from x = 1.8 joined in
    order. The second plots the position x against the step k, for up to 15 steps, with a level line
    at the minimiser, 0.
    """
    f = gd.quadratic(2 * a)
    run = gd.descend(f, 1.8, step=t, tol=0, max_iter=15)
    plots.graph(curve, f)
    plots.path(curve, run)
    plots.errors(history, run.points[:, 0], marker="o", markersize=4, linewidth=1)
    factor = round(run.points[1, 0] / run.points[0, 0], 9)
    if abs(factor) >= 1:
        fate = "bounces for ever" if factor == -1 else "blows up"
    elif factor < 0:
        fate = "overshoots, and zigzags in"
    else:
        fate = "closes in from one side" if factor > 0 else "hits the minimiser at once"
    return f"Each step multiplies x by {factor:z.4g}, so the run {fate}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Yes: $t = 1/(2a)$, the first mark on the slider, scores a direct **hit**. Beyond that it overshoots, and you get a **zigzag**, which slows down again as $t$ grows. At the second mark it can only **bounce**, and past it the run will **blow up**.

Raise $a$, and both marks slide to the left. A steeper bowl needs a *shorter* step, since its large slope already makes the move $t\,f'(x)$ long.

</details>

## Which way?

In one variable there are only two ways to go. In several there are many, and we pick the steepest.

**Claim (steepest descent).** If $\nabla f(x) \ne 0$, the unit direction in which $f$ falls fastest is $-\nabla f(x)/\lVert\nabla f(x)\rVert$.

*Proof.* By [lesson 1.1](1_optimality.ipynb), the slope along a unit vector $d$ is $\langle\nabla f(x), d\rangle$. That equals $\lVert\nabla f(x)\rVert\cos\theta$, where $\theta$ is the angle between $d$ and the gradient. (This is the Cauchy–Schwarz inequality in its geometric form.) It is least when $\cos\theta = -1$, that is, when $d$ points against the gradient. ∎

So we take $d_k = -\nabla f(x_k)$ in the loop of [lesson 1.2](2_descent.ipynb). That is **gradient descent**:
"""


# %%
def gradient_descent(f, x, t, steps):
    for _ in range(steps):
        x = x - t * f.grad(x)
    return x


gradient_descent(gd.objective("x^2"), 1.8, t=0.85, steps=15)

# %% [markdown]
r"""
## How far? One variable

For $f(x) = ax^2$ with $a > 0$ the slope is $2ax$, so a step is a multiplication:

$$x_{k+1} = x_k - t\cdot 2ax_k = (1 - 2at)\,x_k.$$

The code above has $a = 1$ and $t = 0.85$, so its run has the factor $1 - 2\cdot 0.85 = -0.7$, and it ends at $1.8\cdot(-0.7)^{15}$. Everything in the figure follows from this one factor.

| the step | the factor $1 - 2at$ | the run |
| --- | --- | --- |
| $0 < t < 1/(2a)$ | between 0 and 1 | closes in from one side |
| $t = 1/(2a)$ | 0 | hits the minimiser |
| $1/(2a) < t < 1/a$ | between $-1$ and 0 | zigzags in |
| $t = 1/a$ | $-1$ | bounces for ever |
| $t > 1/a$ | below $-1$ | blows up |

So from any $x_k \ne 0$, a step lowers $f$ exactly when $0 < t < 1/a$. The curvature (the second derivative) of $ax^2$ is $L = 2a$, so the slider's marks at $1/(2a)$ and $1/a$ are the $1/L$ and $2/L$ of [the opening page](../start_here.ipynb).

## Many variables

A bowl in $n$ variables is $f(x) = x^\top Qx$, where $Q$ is a symmetric matrix with no negative eigenvalue (written $Q \succeq 0$). Its gradient is $2Qx$. It may be steep one way and gentle another, so which $a$ counts?

The answer comes from the eigenvectors of $Q$. A symmetric matrix has $n$ of them, $u_1, \dots, u_n$, of length 1 and at right angles to each other, with $Qu_i = \lambda_iu_i$. Use them as axes, and write $x = \sum_i c_iu_i$, where $c_i$ is the *part* of $x$ along $u_i$. Then $Qx = \sum_i \lambda_ic_iu_i$, and so

$$f(x) = \sum_i \lambda_ic_i^2 \qquad\text{and}\qquad x - t\,\nabla f(x) = \sum_i (1 - 2t\lambda_i)\,c_i\,u_i.$$

So this is just $n$ copies of the problem above, side by side, with $a = \lambda_i$. **Each part $c_i$ has its own factor $1 - 2t\lambda_i$, but they must all share one $t$.** Below, $Q$ has a *gentle* direction with $\lambda = 1$, and a *sharp* one with $\lambda = 5$. Try to make both parts shrink quickly.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
Q = np.array([[2, -np.sqrt(3)], [-np.sqrt(3), 4]])
f = gd.quadratic(2 * Q)  # ½⟨2Qx, x⟩ = xᵀQx
eigenvectors = {"gentle": np.array([np.sqrt(3), 1]) / 2, "sharp": np.array([-1, np.sqrt(3)]) / 2}
colours = {"gentle": plots.OTHER_RUNS[2], "sharp": plots.OTHER_RUNS[1]}
markers = {"gentle": "o", "sharp": "s"}

fig, (plane, parts) = plots.panels(2, height=3.4)
plane.set(
    xlim=(-3.5, 3.5), ylim=(-2.6, 2.6), aspect="equal", xlabel="$x$", ylabel="$y$", title="The run"
)
parts.set(xlim=(0, 15), ylim=(-4.5, 4.5), xlabel="step $k$", title="Its part along each eigenvector")
parts.set(xticks=range(0, 16, 5), ylabel="part $c_i$")
parts.axhline(0, color=plots.GUIDE, zorder=1)
plots.landscape(plane, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.18, 0.02, 0.24, 0.01, label="step t", marks={"1/(2·5)": 0.1, "1/5": 0.2}),
    start=gd.Point(plane, (3, 0)),
    settings={"suit the sharp part": {"t": 0.1}, "past the limit": {"t": 0.21}},
)
def speed_limit(t, start):
    """Two directions share one step

    Can one step size make both the gentle and the sharp part shrink quickly?

    Two panels. The first is a contour map of a tilted valley, crossed by two lines along its
    eigenvectors, named gentle and sharp. It shows a run from a start that you can drag. The second
    plots the run's part along each eigenvector against the step k.
    """
    run, words = gd.descend(f, start, step=t, tol=0, max_iter=15), []
    for name, u in eigenvectors.items():
        eigenvalue, c = u @ Q @ u, run.points @ u
        axis = np.outer(u, [-5, 5])
        plane.plot(*axis, color=colours[name], linewidth=1.2, label=f"{name}: λ = {eigenvalue:.0f}")
        plots.errors(parts, c, color=colours[name], marker=markers[name], ms=4, linewidth=1, label=name)
        words.append(f"the {name} part by {1 - 2 * t * eigenvalue:z.2f}")
    plots.path(plane, run)
    plots.names(plane), plots.names(parts)
    sharp = np.abs(run.points @ eigenvectors["sharp"])
    ruined = (
        " The sharp part grows, and in the end it ruins the run." if sharp[-1] > 1.01 * sharp[0] else ""
    )
    return f"A step multiplies {words[0]}, and {words[1]}.{ruined}"


# %% [markdown]
r"""
Press **suit the sharp part**: that part is gone in one step, but the gentle one keeps 80% of itself each time. The gentle part would like $t = 1/2$, but at $t = 1/5$ the sharp factor reaches $-1$, and beyond that we are **past the limit**. So the sharpest direction sets the speed limit, and the gentlest decides how long the journey takes. (The sharpest curvature is $L = 2 \cdot 5 = 10$, so the limit is $2/L$ again.)

## The same limit, without changing axes

Most functions have no fixed eigenvectors to split along. So here is the lecture's proof of the limit, which looks only at values of $f$, and which [the next lesson](4_smoothness.ipynb) carries beyond quadratics. It rests on a lemma, which says that a quadratic curves, in any direction, somewhere between its gentlest and its sharpest.

**Lemma (Rayleigh quotient).** If $Q$ is symmetric, with least and greatest eigenvalues $\lambda_{\min}$ and $\lambda_{\max}$, then for every $v$,

$$\lambda_{\min}\lVert v\rVert^2 \le v^\top Qv \le \lambda_{\max}\lVert v\rVert^2.$$

*Proof.* Write $v = \sum_i c_i u_i$, as above. Then $\lVert v\rVert^2 = \sum_i c_i^2$ and $v^\top Qv = \sum_i \lambda_i c_i^2$. Replacing every $\lambda_i$ by the least, or by the greatest, gives the two bounds. ∎

**Claim (the speed limit).** On $f(x) = x^\top Qx$ with $Q \succeq 0$, every step $0 < t < 1/\lambda_{\max}$ lowers $f$, unless the gradient is already zero.

*Proof.* The plan: multiply out the new value, and bound its one awkward term by the lemma.

1. Put $v = Qx_k$, so that the gradient is $2v$ and $x_{k+1} = x_k - 2tv$.
2. Multiply out $(x_k - 2tv)^\top Q\,(x_k - 2tv)$. As $Q$ is symmetric, both cross terms are $-2t\,v^\top Qx_k = -2t\lVert v\rVert^2$. So $f(x_{k+1}) = f(x_k) - 4t\lVert v\rVert^2 + 4t^2\,v^\top Qv$.
3. By the lemma, $v^\top Qv \le \lambda_{\max}\lVert v\rVert^2$. So $f(x_{k+1}) \le f(x_k) - 4t\,(1 - t\lambda_{\max})\,\lVert v\rVert^2$.
4. For $0 < t < 1/\lambda_{\max}$ and $v \ne 0$, the amount taken away is positive. ∎

<details><summary>A note on the lecture</summary>

Its conditions $t < 1/a$ and $t < 1/\lambda_{\max}$ take $t > 0$ for granted, and its strict decreases take a nonzero gradient for granted. A negative step walks uphill: on $x^2$, the step $t = -0.1$ goes from 1 to 1.2.

</details>

## Break it: a kink

Is some constant step always short enough? No. On a parabola the slope fades near the bottom, so the moves shorten by themselves. On $f(x) = \lvert x\rvert$ the slope is $\pm 1$ however close to 0 we come, so every move has length $t$. Once $0 < \lvert x_k\rvert < t$, the run hops between the same two points for ever. Only a start that is an exact multiple of $t$ ever lands on 0.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
kink = gd.examples.absolute()
fig, (curve, history) = plots.panels(2, height=2.8)
curve.set(xlim=(-1.5, 2), ylim=(-0.1, 2), xlabel="$x$", ylabel="$f(x) = |x|$", title="The run")
history.set(xlim=(0, 30), ylim=(-1.2, 2), xlabel="step $k$", ylabel="$x_k$", title="Where it is")
history.axhline(0, color=plots.GUIDE)
plots.graph(curve, kink)


@gd.live(fig, ahead=True, t=gd.Slider(0.5, 0.1, 1.2, 0.1, label="step t"))
def hopping(t):
    """A constant step at a kink

    Is some constant step short enough to settle at the bottom of |x|?

    Two panels. The first shows the V-shaped graph of |x|, with a run that walks down one arm and then
    hops between the two. The second plots the position x against the step k: it falls steadily, and
    then zigzags across 0.
    """
    run = gd.descend(kink, 1.73, step=t, max_iter=30)
    plots.path(curve, run)
    plots.errors(history, run.points[:, 0], marker="o", markersize=4, linewidth=1)
    low, high = sorted(run.points[-2:, 0])
    return (
        f"The run ends up hopping between {low:.2f} and {high:.2f}, for ever. "
        "The hop is as wide as the step."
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

Solve $1 - 2t = -(1 - 10t)$, which gives $t = 1/6$ and the factors $\pm 2/3$. Any other step makes one of them larger in size. [Lesson 4.5](../4_convexity_and_rates/5_strongly_convex_analysis.ipynb) makes this a theorem. The slider's nearest stop is 0.17.

</details><br>

**3.** Can a step above $1/\lambda_{\max}$ ever converge?

<details><summary>Answer</summary>

In exact arithmetic, yes: if the start has no part along the sharp eigenvector, that part stays zero, and the run converges if $t$ suits the parts that it does have. But the slightest disturbance, even round-off, then grows at every step.

</details>

## Recap

- Steepest descent goes along $-\nabla f$.
- On $x^\top Qx$, the steps that always make progress are $0 < t < 1/\lambda_{\max}(Q)$.
- At a kink no constant step is safe, so we need to limit how fast the gradient changes.

*Further reading:* Gabriel Goh's "Why Momentum Really Works" (Distill, 2017) opens with this same splitting along eigenvectors, and goes on to ease the speed limit.
"""
