# %% [markdown]
r"""
# 4.6 The Polyak–Łojasiewicz condition

*Follows the opening quiz and the section "Polyak-Lojasiewicz condition" of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Linear without convexity?** The function $x^2 + a\sin^2x$ stops being convex once $a > 1$. Yet gradient descent goes on working well beyond that. The right panel shows why: it compares the squared slope with the height that is still to be lost.

**Predict first.** Raise $a$. What will the graph on the left look like at the moment when the curve on the right touches zero?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def pl_ratio(f, x):
    return f.grad(x) ** 2 / 2 / (f(x) - f.minimum)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, ratio) = plots.panels(2)
curve.set(xlim=(-5, 5), ylim=(-1, 32), xlabel="$x$", title=r"$f(x) = x^2 + a\,\sin^2 x$")
ratio.set(
    xlim=(-5, 5), ylim=(-0.3, 8.5), xlabel="$x$", title=r"$\frac{1}{2}f'(x)^2 \,/\, (f(x) - f^*)$"
)
x = plots.across(ratio, 1000)  # an even count misses x = 0, where the ratio is 0/0


@gd.live(
    fig,
    ahead=True,
    a=gd.Slider(3.0, 0, 7, 0.1),
    start=gd.Point(curve, 4.4, y=lambda x, a: x**2 + a * np.sin(x) ** 2),
)
def wavy(a, start):
    f = gd.examples.wavy_bowl(a)
    run = gd.descend(f, start, step=1 / f.L, max_iter=250)
    least = pl_ratio(f, x).min() if f.pl else 0
    plots.graph(curve, f)
    plots.path(curve, run, label="gradient descent")
    ratio.plot(x, pl_ratio(f, x), color=plots.DUAL, label="the ratio")
    plots.graph(ratio, lambda x: least, color=plots.LOWER, label="its least value, μ")
    shape = "f is convex" if f.convex else "f is not convex"
    condition = (
        f"the ratio stays above μ ≈ {least:.2g}, so PL holds"
        if f.pl
        else "the ratio reaches 0 at a stationary point above f*, so PL fails"
    )
    return f"With a = {a:g}, {shape}, and {condition}. By step {run.k}, f = {run.values[-1]:.2f}."


# %% [markdown]
r"""
## The condition

**Definition.** A differentiable $f$ with least value $f^\star$ satisfies the **Polyak–Łojasiewicz (PL) condition** with $\mu > 0$ if

$$\tfrac12\lVert\nabla f(x)\rVert^2 \ge \mu\,\big(f(x) - f^\star\big) \qquad\text{for all } x.$$

In words: wherever you are still high up, the ground is steep. It does not say which way the ground curves. Our function satisfies it until $a \approx 4.6$, when a level spot appears on each side.

## The lecture's quiz

True or false? <span class="in-jupyter">Put `True` or `False` for each `None` below, and run the cell.</span><!-- on the site: Decide, and then open the folded code below, which holds the answers and their reasons. -->

1. Every differentiable, strongly convex function satisfies the PL condition.
2. If $f$ is smooth and satisfies PL, then each of its stationary points is a global minimiser.
3. If $f$ is smooth and satisfies PL, then gradient descent converges linearly from any start, *whatever its constant step*.
"""


# %% jupyter={"source_hidden": true}
def mark(*answers):  # The answers are in here, so it is folded away.
    key = [
        (True, "The lower parabola limits how far below you f* can be."),
        (True, "With a zero gradient, PL reads 0 ≥ μ(f(x) − f*)."),
        (False, "It needs 0 < t < 2/L. On x²/2, the step t = 2 bounces for ever."),
    ]
    for number, (answer, (truth, why)) in enumerate(zip(answers, key, strict=True), 1):
        print(
            f"{number}.",
            "Not answered yet."
            if answer is None
            else f"{'Right' if answer == truth else 'Not so'}. {why}",
        )


# %% tags=["in-jupyter"]
mark(None, None, None)

# %% [markdown]
r"""
## Strong convexity gives PL

**Theorem.** A differentiable, $\mu$-strongly convex function satisfies PL with the same $\mu$.

*Proof.* The function lies above its lower parabola from $x$. So $f^\star$ is at least the lowest value of that parabola, which we found in [lesson 2.3](../2_backtracking/3_taylor_model.ipynb), with $t = 1/\mu$:

$$f^\star \ge \min_y\Big[f(x) + \langle\nabla f(x), y - x\rangle + \frac\mu2\lVert y - x\rVert^2\Big] = f(x) - \frac{1}{2\mu}\lVert\nabla f(x)\rVert^2. \qquad ∎$$

Our copy of the slides ends on a different inequality, $\lVert\nabla f(x)\rVert \ge \frac\mu2\lVert x - x^\star\rVert$. It is true, even without the half: coercivity and Cauchy–Schwarz give $\mu\lVert x - x^\star\rVert^2 \le \lVert\nabla f(x)\rVert\,\lVert x - x^\star\rVert$. But it is not yet PL.

## PL gives a linear rate

**Theorem.** Let $f$ be $L$-smooth and satisfy PL with $\mu$. For $0 < t \le 1/L$, gradient descent has

$$f(x_k) - f^\star \le (1 - t\mu)^k\,\big(f(x_0) - f^\star\big).$$

*Proof.* The descent lemma of [lesson 1.4](../1_descent_method/4_smoothness.ipynb) turns a steep gradient into progress, and PL says that the gradient is steep:

$$f(x_{k+1}) \le f(x_k) - \frac t2\lVert\nabla f(x_k)\rVert^2 \le f(x_k) - t\mu\,\big(f(x_k) - f^\star\big).$$

Subtract $f^\star$ from both sides, and repeat. ∎

That is the shortest convergence proof in the course, and it never mentions convexity. For $1/L < t < 2/L$ the same proof works, with $t(2 - Lt)$ in place of $t$.

To draw the bound for $a = 3$ we need a proven $\mu$. Since $\sin u/u \ge -0.2173$, we have $\lvert f'(x)\rvert = \lvert 2x + 3\sin 2x\rvert \ge 2(1 - 3 \cdot 0.2173)\lvert x\rvert$. Also $f(x) \le 4x^2$. So the ratio is at least $\frac12(0.696x)^2/(4x^2) > 0.06$. The figure measured the best constant, about 0.18, but any smaller $\mu$ works too. Here $L = 8$.

> **A note on the lecture.** Its third quiz question names no step size; we added the words in italics. **Break it:** slide $t$ to $2/L = 0.25$ and beyond.
"""

# %%
f = gd.examples.wavy_bowl(3)
fig, ax = plots.panels(height=3)
ax.set(xlim=(0, 60), ylim=(1e-8, 1e2), yscale="log", xlabel="step $k$", ylabel="$f(x_k) - f^*$")


@gd.live(fig, ahead=True, t=gd.Slider(0.05, 0.02, 0.35, 0.01, label="step t"))
def linear_rate(t):
    run = gd.descend(f, 4.4, step=t, tol=0, max_iter=60)
    promise = gd.guarantees(run)["PL"]
    plots.errors(ax, run.gaps, label="gradient descent")
    plots.bound(ax, promise, label="the PL bound")
    if not promise.applies:
        return f"The theorem {promise.reason}. After 60 steps the error is still {run.gaps[-1]:.2g}."
    return (
        f"The theorem promises a factor of {promise.bound[1] / promise.bound[0]:.4f} a step. "
        "It must allow for the nearly level stretch around x = 2.2; once past that, "
        "the run is much faster."
    )


# %% [markdown]
r"""
`gdlib` can hunt for a point that breaks PL. As ever, finding none is not a proof.
"""

# %%
print(gd.check_pl("x^2 + 3sin(x)^2", 1 / 32))
print(gd.check_pl("x^2 + 6sin(x)^2", 1 / 32))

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
- Smoothness and PL give the linear rate $(1 - t\mu)^k$ for $t \le 1/L$.
"""
