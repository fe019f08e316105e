# %% [markdown]
r"""
# 4.6 The Polyak–Łojasiewicz condition

*Follows the opening quiz and the section "Polyak-Lojasiewicz condition" of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Linear without convexity?** The last lesson got a linear rate from strong convexity, but less will do. The function $x^2 + a\sin^2x$ has the curvature $2 + 2a\cos 2x$, so $L = 2 + 2a$, and it stops being convex once $a > 1$. Yet gradient descent, here 60 steps of size $1/L$, goes on working well beyond that.

The second panel shows why: it divides half the squared slope by the error $f(x) - f^\star$, the height that is still to be lost. If that ratio stays above some $\mu > 0$, we say that the *PL condition* holds.

**Predict first.** Raise $a$. What will the graph of $f$ look like at the moment when the ratio touches zero?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def pl_ratio(f, x):
    return f.grad(x) ** 2 / 2 / (f(x) - f.minimum)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, ratio) = plots.panels(2, height=3.4)
curve.set(xlim=(-5, 5), ylim=(-1, 32), xlabel="$x$", title=r"$f(x) = x^2 + a\,\sin^2 x$")
ratio.set(
    xlim=(-5, 5), ylim=(-0.8, 8.5), xlabel="$x$", title=r"$\frac{1}{2}f'(x)^2 \,/\, (f(x) - f^*)$"
)
ratio.axhline(0, color=plots.GUIDE, linewidth=0.8, zorder=1)
x = plots.across(ratio, 400)  # an even count misses x = 0, where the ratio is 0/0
shoulder = np.linspace(1.9, 2.4, 2001)  # the ratio is least in here, and in its mirror image


@gd.live(
    fig,
    ahead=True,
    a=gd.Slider(1.0, 0, 7, 0.1, marks={"convex up to here": 1}),
    start=gd.Point(curve, 4.4, y=lambda x, a: x**2 + a * np.sin(x) ** 2),
    settings={"not convex": {"a": 3}, "on the brink": {"a": 4.6}, "trapped": {"a": 6.5}},
)
def wavy(a, start):
    """The PL condition

    What does the graph of f look like when the ratio touches zero?

    Two panels, both against x. The first shows f and 60 steps of gradient descent, from a start that
    you can drag along the graph. The second plots the ratio of half the squared slope to the error. A
    line marks its least value if that is positive, and otherwise dots mark its zeros.
    """
    f = gd.examples.wavy_bowl(a)
    run = gd.descend(f, start, step=1 / f.L, tol=0, max_iter=60)
    plots.graph(curve, f, label="f")
    plots.path(curve, run, label="gradient descent")
    ratio.plot(x, pl_ratio(f, x), color=plots.DUAL, label="the ratio")
    if f.pl:
        least = pl_ratio(f, shoulder).min()
        plots.graph(ratio, lambda x: least, color=plots.LOWER, label="its least value, μ")
        condition = f"the least ratio is μ ≈ {least:.2g}, so the PL condition holds"
    else:
        level = x[:-1][(np.diff(np.sign(f.grad(x))) != 0) & (abs(x[:-1]) > 1)] + (x[1] - x[0]) / 2
        plots.dots(curve, level, f(level), color=plots.BROKEN, zorder=2.5)
        plots.dots(ratio, level, 0 * level, color=plots.BROKEN, label="level ground")
        condition = "the ratio is 0 at the level spots above f*, so the PL condition fails"
    plots.names(curve), plots.names(ratio)
    shape = "f is convex" if f.convex else "f is not convex"
    return f"With a = {a:g}, {shape}, and {condition}. The run ends at f = {run.values[-1]:.2f}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

It will have a level spot on each side, well above the bottom. The ratio is zero only where the slope is. Losing convexity does no such harm: at $a = 3$ the function is **not convex**, and its sides have grown shoulders, but the shoulders still slope inwards.

At $a = 4.6$ we are **on the brink**. The shoulders are all but level, $\mu$ is tiny, and after its 60 steps the run is still creeping across one. A little further, each shoulder becomes a hollow, and the run is **trapped** for good.

</details>

## The condition

**Definition.** A differentiable $f$ with least value $f^\star$ satisfies the **Polyak–Łojasiewicz (PL) condition** with $\mu > 0$ if

$$\tfrac12\lVert\nabla f(x)\rVert^2 \ge \mu\,\big(f(x) - f^\star\big) \qquad\text{for all } x.$$

In words: wherever you are still high up, the ground is steep. The condition does not say which way the ground curves. The best $\mu$ is the least value of the ratio in the figure, which for our function is positive until $a \approx 4.603$. We reuse the letter $\mu$ because, as we shall see, it does the job of the least curvature.

## The lecture's quiz

True or false? Put `True` or `False` for each `None` below, and run the cell.

1. Every differentiable, strongly convex function satisfies the PL condition.
2. If $f$ is smooth and satisfies PL, then each of its stationary points is a global minimiser.
3. If $f$ is smooth and satisfies PL, then gradient descent converges linearly from any start, *whatever its constant step*.
"""


# %% jupyter={"source_hidden": true}
def mark(*answers):  # The answers are in here, so it is folded away.
    key = [
        (True, "The lower parabola limits how far below you f* can be."),
        (True, "With a zero gradient, PL reads 0 ≥ μ(f(x) − f*)."),
        (False, "The step must be short enough. On x²/2, the step t = 2 bounces for ever."),
    ]
    for number, (answer, (truth, why)) in enumerate(zip(answers, key, strict=True), 1):
        print(
            f"{number}.",
            "Not answered yet."
            if answer is None
            else f"{'Right' if answer == truth else 'Not so'}. {why}",
        )


# %%
mark(None, None, None)

# %% [markdown]
r"""
## Strong convexity gives PL

**Theorem (strong convexity gives PL).** A differentiable, $\mu$-strongly convex function satisfies PL with the same $\mu$.

*Proof.* The plan: $f$ lies above a parabola, so it cannot go lower than that parabola does. Write $g = \nabla f(x)$.

1. By strong convexity, $f(y) \ge f(x) + \langle g, y - x\rangle + \frac\mu2\lVert y - x\rVert^2$ for every $y$.
2. The right side is least where its gradient $g + \mu(y - x)$ is zero, at $y = x - g/\mu$. There it equals $f(x) - \lVert g\rVert^2/(2\mu)$.
3. So every value of $f$ is at least that, and $f^\star \ge f(x) - \lVert g\rVert^2/(2\mu)$. Multiply by $\mu$, and rearrange. ∎

<details><summary>A note on the lecture</summary>

Our copy of the slides ends on a different inequality, $\lVert\nabla f(x)\rVert \ge \frac\mu2\lVert x - x^\star\rVert$. It is true, even without the half: coercivity and Cauchy–Schwarz give $\mu\lVert x - x^\star\rVert^2 \le \lVert\nabla f(x)\rVert\,\lVert x - x^\star\rVert$. But it is not yet PL.

</details>

## PL gives a linear rate

**Theorem (the PL rate).** Let $f$ be $L$-smooth and satisfy PL with $\mu$. For $0 < t \le 1/L$, gradient descent has

$$f(x_k) - f^\star \le (1 - t\mu)^k\,\big(f(x_0) - f^\star\big).$$

*Proof.* The plan: smoothness turns a steep gradient into progress, and PL says that the gradient is steep.

1. By the descent lemma of [lesson 1.4](../1_descent_method/4_smoothness.ipynb), $f(x_{k+1}) \le f(x_k) - \frac t2\lVert\nabla f(x_k)\rVert^2$.
2. By PL, the amount taken away is at least $t\mu\,(f(x_k) - f^\star)$.
3. Subtract $f^\star$ from both sides: $f(x_{k+1}) - f^\star \le (1 - t\mu)\,(f(x_k) - f^\star)$. Now repeat. (The factor is not negative, since $\mu \le L$ unless $f$ is constant. [Homework 4](../homework/hw4.ipynb) asks you why.) ∎

Three lines, and not one mentions convexity. Since $1 - t\mu \le e^{-t\mu}$, each step of size $1/L$ multiplies the error by at most $e^{-\mu/L}$. So a further digit costs at most $(L/\mu)\log 10$ steps, rounded up.

For a longer step, $1/L < t < 2/L$, lesson 1.4 still promises a fall of $t(1 - Lt/2)\lVert\nabla f(x_k)\rVert^2$. The same proof then gives the factor $1 - t(2 - Lt)\mu$, which climbs back to 1 as $t$ nears $2/L$.

## A landscape with terraces

Let us watch the theorem at work in two variables. We take our function with $a = 3$, and let it rise gently in a second direction:

$$f(x, y) = x^2 + 3\sin^2x + y^2/20.$$

It is far from convex, but it has $L = 8$, and it satisfies PL with $\mu = 0.1$. The figure draws $f$ as the height above the $(x, y)$ plane. Pour water anywhere on it, and no puddle forms except at the very bottom.

<details><summary>Why these constants are right</summary>

The plan: treat the two variables separately, and add. Write $p(x) = x^2 + 3\sin^2x$, so that $p'(x) = 2x + 3\sin 2x$.

1. For $\lvert x\rvert \le \pi/2$, the two terms of $p'$ have the same sign, so $\lvert p'\rvert \ge 2\lvert x\rvert$. Also $p \le 4x^2$, so the ratio is at least $\frac12$.
2. Beyond that, use $\sin u/u \ge -0.2173$, which gives $\lvert p'\rvert \ge 2(1 - 3\cdot 0.2173)\lvert x\rvert \ge 0.696\lvert x\rvert$.
3. There $p \le x^2 + 3 \le (1 + 12/\pi^2)\,x^2 \le 2.22x^2$. So the ratio is at least $\frac12\cdot 0.696^2/2.22 > 0.1$. (The first figure measures the best constant at $a = 3$: about 0.18.)
4. For $y^2/20$ the ratio is exactly 0.1.
5. The squared slopes add, and so do the heights. So the sum satisfies PL with $\mu = 0.1$.
6. The Hessian is diagonal. Its first entry lies between $2 - 6$ and $2 + 6$, and its second is 0.1. So $L = 8$. ∎

</details>
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from functools import cache


def height(p):
    return p[0] ** 2 + 3 * np.sin(p[0]) ** 2 + p[1] ** 2 / 20


terraces = gd.objective(
    height,
    lambda p: [2 * p[0] + 3 * np.sin(2 * p[0]), p[1] / 10],
    L=8,
    pl=0.1,
    minimizer=[0, 0],
)


@cache
def run_on_terraces(t):
    run = gd.descend(terraces, [-3.7, 3.7], step=t, tol=0, max_iter=600)
    return run, gd.guarantees(run)["PL"]


fig, (ground, errors) = plots.panels(2, height=3.7, widths=[1.5, 1])
hills = plots.Surface(ground, height, (-3.8, 3.8), (-2.5, 4), turn=10, tilt=28, rise=0.42)
for name, edge, offset in [("$x$", [-1.6, -2.5], (-8, -12)), ("$y$", [-3.8, 0.7], (-12, 4))]:
    ground.annotate(name, hills.project(edge)[0], offset, textcoords="offset points")
hills.path([[0, 0]], color=plots.FUNCTION, marker="*", markersize=11, zorder=4)
ground.set_title("No puddles: every slope leads to the star")
errors.set(xlim=(0, 600), ylim=(1e-7, 1e2), yscale="log", xlabel="step $k$")
errors.set_title("The error $f(x_k) - f^*$")


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.1, 0.025, 0.3, 0.025, label="step t", marks={"1/L": 1 / 8, "2/L": 2 / 8}),
    settings={"best promise": {"t": 0.125}, "weak promise": {"t": 0.225}, "bounce": {"t": 0.3}},
)
def linear_rate(t):
    """A linear rate without convexity

    Is the step with the best promise also the one with the fastest run?

    Two panels. The first shows a valley with a terrace on each wall, a star at its lowest point, and a
    run that starts high on one wall. The second plots the error over 600 steps, on a logarithmic axis.
    Where the PL bound applies, it is a dashed straight line, with the region above it shaded.
    """
    run, promise = run_on_terraces(t)
    hills.path(run.points, markersize=3.5, linewidth=0.7)
    plots.errors(errors, run.gaps, label="gradient descent")
    plots.ruled_out(errors, promise, label="the PL bound", missing="no PL bound: t ≥ 2/L")
    plots.names(errors)
    if not promise.applies:
        return (
            f"t ≥ 2/L, so nothing is promised. After 600 steps the error is still {run.gaps[-1]:.2g}."
        )
    promised, real = (np.log(0.1) / np.log(gaps[-1] / gaps[-2]) for gaps in (promise.bound, run.gaps))
    return (
        f"The bound gains a digit every {promised:.0f} steps. "
        f"On the floor of the valley, the run gains one every {real:.0f}."
    )


# %% [markdown]
r"""
With a short step the run crosses the terrace, the nearly level shelf partway down the wall. It drops to the floor of the valley, and then follows it towards you, along $y$, to the star. In the second panel both lines end up straight, which is what a linear rate looks like.

The **best promise** is at $t = 1/L$, and the run ends up about twice as fast as promised. Along the floor a step multiplies $y$ by $1 - t\mu$, and so it multiplies the error by the *square* of that. Near $2/L$ the theorem makes only a **weak promise**, since for all it knows, each step may land almost as high on the opposite wall. Yet that run is the fastest here: the floor has a curvature of only 0.1, so it gains from every longer step. The best promise need not be the best run.

**Break it:** go past $2/L$, and the run can only **bounce** from wall to wall. PL says that there is always a way down, but a step that is too long still jumps over it.

<details><summary>A note on the lecture</summary>

Its third quiz question names no step size, so we added the words in italics. With a constant step $0 < t < 2/L$ understood, the statement is true.

</details>

For a function of your own, `gdlib` can hunt for a point that breaks PL. It tries pairs of points $x$ and $y$, with $f(y)$ in place of the unknown $f^\star$. Since $f(y) \ge f^\star$, a pair that fails this test breaks PL too. (Its $\lVert\cdot\rVert_*$ is the ordinary length here.) As ever, finding none is not a proof.
"""

# %%
print(gd.check_pl("x^2 + 3sin(x)^2", 0.1))
print(gd.check_pl("x^2 + 6sin(x)^2", 0.1))

# %% [markdown]
r"""
## Try this

**1.** Does $f(x, y) = x^2/2$ satisfy PL? Is it strongly convex?

<details><summary>Answer</summary>

It satisfies PL with $\mu = 1$, since $\frac12\lVert\nabla f\rVert^2 = f$. It is not strongly convex, being flat along $y$. PL allows a whole line of minimisers.

</details><br>

**2.** Does every convex function satisfy PL? Try $x^4$.

<details><summary>Answer</summary>

No. The ratio is $8x^2$, which tends to 0 at the minimiser. That is why gradient descent was sublinear on it in [lesson 2.2](../2_backtracking/2_linear_convergence.ipynb). Neither of convexity and PL implies the other.

</details>

## Recap

- PL says $\frac12\lVert\nabla f\rVert^2 \ge \mu(f - f^\star)$. So every stationary point is a global minimiser.
- Strong convexity implies PL, and PL does not even imply convexity.
- Smoothness and PL give the linear rate $(1 - t\mu)^k$ for $0 < t \le 1/L$.

*Further reading:* Karimi, Nutini and Schmidt, "Linear Convergence of Gradient and Proximal-Gradient Methods Under the Polyak-Łojasiewicz Condition" (2016), compares PL, which goes back to 1963, with later conditions, and applies it to machine learning.
"""
