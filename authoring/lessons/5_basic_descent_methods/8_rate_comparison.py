# %% [markdown]
r"""
# 5.8 The rates side by side

*Follows section 3.3, "Rate Comparison", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**What is each assumption worth?** We have three theorems: for a smooth $f$, for one that is also convex, and for one that is strongly convex. Each promises that so many gradient steps of size $1/L$ will bring an error down to $\varepsilon$. For the smooth one, in the first panel, the error is the size of the gradient. For the other two, in the second panel, it is the gap.

The dashed lines are those promises, and the diamonds read them off at one $\varepsilon$. The dots count the steps really taken on an awkward function of each kind, chosen to be slow. Note that $\varepsilon$ *shrinks* to the right: each tick asks for one more digit.

**Predict first.** Strong convexity is the strongest of the three assumptions. Move $L$ and $\mu$: can you make the convex theorem promise fewer steps than the strongly convex one, or is that impossible?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def promised_steps(eps, L, mu, first_gap=1, R=1):
    """R is the distance from the start to the minimiser."""
    smooth = 2 * L * first_gap / eps**2 - 1
    convex = 2 * L * R**2 / eps - 1
    strongly_convex = L / mu * np.log(L * R**2 / (2 * eps))
    return smooth, convex, strongly_convex


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (level, low) = plots.panels(2, height=3.8)
for ax in (level, low):
    ax.set(xlim=(0.8, 6.2), ylim=(0.5, 1e10), yscale="log", xlabel=r"accuracy $\varepsilon$")
    ax.set_xticks(range(1, 7), [f"$10^{{-{digits}}}$" for digits in range(1, 7)])
level.set(title=r"A level spot: $\|\nabla f\| \leq \varepsilon$", ylabel="steps")
low.set(title=r"A low spot: $f - f^\star \leq \varepsilon$", ylabel="steps")
places = np.linspace(1, 6, 21)
eps = 10**-places


def whole(steps):
    return np.ceil(np.multiply(steps, 1 - 1e-15))  # round-off must not add a step


def real_steps(eps, L, mu):
    """The exact counts on the three awkward functions."""
    long_ramp = L / (1.01 * eps) ** 2 + 1 / 2 - 1 / 1.01
    short_ramp = L / (4 * eps) - 1 / 2
    parabola = np.log(2 * eps / mu) / (2 * np.log(1 - mu / L))
    return whole([long_ramp, short_ramp, parabola]).clip(0)


@gd.live(
    fig,
    ahead=True,
    L=gd.Slider(2, values=[2, 3, 5, 10, 20]),
    mu=gd.Slider(0.5, values=[0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], label="μ"),
    digits=gd.Slider(2, 1, 4, label="digits wanted"),
    settings={"a flat valley": {"mu": 0.001}, "more digits": {"mu": 0.001, "digits": 4}},
)
def three_classes(L, mu, digits):
    """Three promises side by side

    Can the convex theorem promise fewer steps than the strongly convex one?

    Two panels plot steps against the accuracy ε, on logarithmic axes. The first is for a small gradient
    of a smooth function. The second is for a small gap of a convex or a strongly convex one. Each
    promise is a dashed line, with a diamond at the chosen ε. Dots count the steps of real runs, and are
    hollow for the convex function.
    """
    kinds = [(level, "smooth", plots.OTHER_RUNS[2]), (low, "convex", plots.OTHER_RUNS[1])]
    kinds.append((low, "strongly convex", plots.RUN))
    counts = whole(promised_steps(10.0**-digits, L, mu))
    for (ax, name, colour), promise, real, count in zip(
        kinds, promised_steps(eps, L, mu), real_steps(eps, L, mu), counts, strict=True
    ):
        ax.plot(places, promise, color=colour, linestyle="--", linewidth=1.8, label=name)
        dot = {"color": colour, "markersize": 4, "fillstyle": "none" if name == "convex" else "full"}
        plots.dots(ax, places, np.where(real > 0, real, np.nan), **dot)
        plots.dots(ax, digits, count, color=plots.PROMISE, marker="D", markersize=6)
    for ax in (level, low):
        ax.plot([digits, digits], [0.5, 1e10], color=plots.GUIDE, linewidth=1, zorder=1)
        plots.names(ax)
    better = "strongly convex" if counts[2] < counts[1] else "convex"
    return (
        f"For ε = {10.0**-digits:g} the promises are {counts[0]:,.0f} steps (smooth), {counts[1]:,.0f} (convex) "
        f"and {counts[2]:,.0f} (strongly convex). For a low spot, the {better} theorem promises fewer."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

You can. In **a flat valley** the two promises in the second panel cross. For two digits the convex theorem asks for 399 steps, and the strongly convex one for 9,211. Ask for **more digits**, and the order is reversed: a linear rate always wins in the end, but with a large $L/\mu$ the end may be far off. A strongly convex function is also convex, so both promises hold, and you may take the better.

</details>

## The table

Take any method that gains at least $\frac{1}{2L}\lVert\nabla f\rVert_2^2$ a step. In the words of [lesson 5.5](5_other_methods.ipynb), it has the progress $\beta = 1/L$ in the Euclidean norm. Gradient descent with $t = 1/L$ is one. Let $\Delta = f(x_0) - f^\star$ be the first gap, and $R = \lVert x_0 - x^\star\rVert$ the first distance. The figure takes $\Delta = 1$ in the first panel, and $R = 1$ in the second.

| $f$ is $L$-smooth and | guarantee after $k$ steps | steps to reach $\varepsilon$ | one more digit costs about | lesson |
| --- | --- | --- | --- | --- |
| bounded below | $\min_{i \le k}\lVert\nabla f(x_i)\rVert \le \sqrt{2L\Delta/(k+1)}$ | $\lceil 2L\Delta/\varepsilon^2\rceil - 1$ | 100 times the steps | [5.2](2_nonconvex.ipynb) |
| convex | $f(x_k) - f^\star \le 2LR^2/(k+1)$ | $\lceil 2LR^2/\varepsilon\rceil - 1$ | 10 times the steps | [5.6](6_gap_convex.ipynb) |
| $\mu$-strongly convex, or PL | $f(x_k) - f^\star \le (1 - \mu/L)^k\,LR^2/2$ | $\lceil\frac L\mu\log\frac{LR^2}{2\varepsilon}\rceil$ | $2.3\,L/\mu$ more steps | [5.7](7_gap_strongly_convex.ipynb) |

The last two rows need a minimiser $x^\star$. Lessons 5.6 and 5.7 bound the gap at $x_{k+1}$, so their $k$ is one less than the table's.

The middle row is written for gradient descent. For another method, replace its $R$ by $\bar R$, the greatest distance from $x^\star$ to a point that is no higher than the start. We quote this bound because it covers all such methods. Gradient descent also has $LR^2/(2k)$, from [lesson 5.4](4_convex_and_strongly_convex.ipynb), which is about four times better.

Each count comes from setting the guarantee to $\varepsilon$ and solving for $k$, and is meant for an $\varepsilon$ small enough to make it positive. For the last row:

1. Since $1 - \mu/L \le e^{-\mu/L}$, the gap is at most $e^{-k\mu/L}\,LR^2/2$.
2. That is at most $\varepsilon$ when $e^{k\mu/L} \ge LR^2/(2\varepsilon)$.
3. Take logarithms: $k \ge \frac L\mu\log\frac{LR^2}{2\varepsilon}$. Dividing $\varepsilon$ by 10 adds $\frac L\mu\log 10 \approx 2.3\,L/\mu$.

So convexity changes *what* you get: a low spot, where smoothness alone gives only a level one, which may be a saddle. Strong convexity changes *the price*: each digit adds to the bill, where before it multiplied it.

## Are the promises too gloomy?

On many functions they are. But a promise must cover every function of its kind, and the dots show that some really are this slow, up to a constant factor once $\varepsilon$ is small. Two of them are *ramps*: Huber functions, as in [lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb), with straight sides and a rounded bottom of curvature $L$. Each $\varepsilon$ gets a ramp of its own.

| kind | the awkward function | why it is slow | steps, about |
| --- | --- | --- | --- |
| smooth | a ramp of slope $1.01\,\varepsilon$, from the height $\Delta$ | it is never quite level enough, and a step gains only about $\varepsilon^2/L$ | $L\Delta/\varepsilon^2$ |
| convex | a ramp of slope $2\varepsilon/R$, from the distance $R$ | the gap starts near $2\varepsilon$, so the run must go half way down, in moves of $2\varepsilon/(LR)$ | $LR^2/(4\varepsilon)$ |
| strongly convex | $\mu x^2/2$, from the distance $R$ | a step multiplies $x$ by $1 - \mu/L$ | $\frac{L}{2\mu}\log\frac{\mu R^2}{2\varepsilon}$, for a large $L/\mu$ |

Each dot is an exact count, from a formula for that run. It is missing where the start is already good enough.

All of this is about the constant step $1/L$, and a method that remembers its last move can do better. On a quadratic, the heavy ball of [lesson 6.1](../6_beyond/1_momentum.ipynb) turns the $\kappa = L/\mu$ of the last row into $\sqrt\kappa$. [Lesson 6.2](../6_beyond/2_best_possible.ipynb) uses the weights of lesson 5.6 to prove that Nesterov's method turns the $1/k$ of the middle row into $1/k^2$, and gives a lower bound to match.

<details><summary>A note on the lecture</summary>

Our copy has $x_k$ in the first row, where the best iterate $x_i$ is meant. For the last iterate the bound is false. Take $f(x) = -x^2/2$ for $\lvert x\rvert \le 2$, and $(\lvert x\rvert - 4)^2/2 - 4$ beyond. It is 1-smooth, with $f^\star = -4$. From $x_0 = 1$, where $\Delta = 3.5$, one step reaches $x_1 = 2$. The slope there has size 2, but the bound is $\sqrt{3.5} \approx 1.87$.

</details>

## Between the rows: sharpness

The trough of [lesson 5.7](7_gap_strongly_convex.ipynb) had a linear rate without being strongly convex, thanks to PL. Here is a condition that does the same job, and speaks of heights in place of slopes. Write $X^\star$ for the set of minimisers of $f$, and $\operatorname{dist}(x, X^\star)$ for the distance from $x$ to that set. Call $f$ **sharp**, with the constant $\mu > 0$, if it rises at least like a parabola as you leave the set:

$$f(x) - f^\star \ge \frac\mu2\operatorname{dist}(x, X^\star)^2 \qquad\text{for all } x. \tag{40}$$

(This is a new use of the word, and has nothing to do with the sharp direction of a valley.) Both basins below are convex and 1-smooth, and both have the level bottom $X^\star = [-1, 1]$. So neither is strongly convex, and the middle row promises the same for both.

**Break it:** one of them is not sharp. Can you find a $\mu$ so small that the dashed curve, $\frac\mu2\operatorname{dist}(x, X^\star)^2$, fits under it?
"""


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
def dist(x):
    return np.maximum(abs(x) - 1, 0)


sharp = gd.objective(lambda x: dist(x) ** 2 / 4, grad=lambda x: np.sign(x) * dist(x) / 2)
blunt = gd.objective(
    lambda x: (np.hypot(1, dist(x)) - 1) ** 2 / 2,
    grad=lambda x: np.sign(x) * dist(x) * (1 - 1 / np.hypot(1, dist(x))),
)
basins = [(sharp, "sharp", plots.RUN), (blunt, "blunt", plots.OTHER_RUNS[2])]
fig, (curve, gaps) = plots.panels(2, height=3.4)
curve.set(xlim=(-2.6, 2.6), ylim=(-0.02, 0.26), xlabel="$x$", ylabel="$f(x)$", title="Two basins")
gaps.set(xlim=(0, 20), ylim=(1e-10, 10), yscale="log", xlabel="step $k$", ylabel="gap")
gaps.set(title="Gradient descent from $x = 3$", xticks=range(0, 21, 5))
for basin, name, colour in basins:
    values = gd.descend(basin, 3, step=1, tol=0, max_iter=20).values
    plots.errors(gaps, values, color=colour, marker="o", markersize=3, label=name)
plots.names(gaps)
y = plots.across(curve, 641)
heights = {name: np.array([basin(point) for point in y]) for basin, name, _ in basins}


@gd.live(
    fig, ahead=True, mu=gd.Slider(0.15, values=[0.02, 0.03, 0.05, 0.1, 0.15, 0.2, 0.25], label="μ")
)
def sharpness(mu):
    """A sharp basin and a blunt one

    Is there a μ so small that the dashed curve fits under both basins?

    Two panels. The first shows two basins with the same level bottom, named "sharp" and "blunt", and a
    dashed curve: μ/2 times the squared distance to that bottom. Thick bars mark where a basin dips
    under it. The second plots the gap of gradient descent in each, on a logarithmic axis: a straight
    line for the sharp basin, and a curve that flattens for the blunt one.
    """
    parabola, height = mu / 2 * dist(y) ** 2, heights["blunt"]
    under = height < parabola
    for _, name, colour in basins:
        curve.plot(y, heights[name], color=colour, linewidth=1.8, label=name)
    curve.plot(y, parabola, color=plots.LOWER, linestyle="--", label="μ dist²/2")
    plots.between(curve, y, height, parabola, color=plots.BROKEN + "88")
    curve.plot(
        y, np.where(under, -0.01, np.nan), color=plots.BROKEN, linewidth=4, solid_capstyle="butt"
    )
    plots.names(curve)
    return (
        "The sharp basin never goes under the dashed curve. The blunt one does, above the thick bars, "
        f"which reach about {dist(y[under]).max():.1f} beyond each end of the bottom."
    )


# %% [markdown]
r"""
No $\mu$ will do. At a small distance $s$ from its bottom, the blunt basin has a height of about $s^4/8$. Whatever $\mu$ you pick, that is less than $\frac\mu2s^2$ once $s$ is small enough. The thick bars mark where, even if the dip is too shallow to see.

The blunt basin's run slows to a crawl. The sharp basin's run is a straight line on the log scale: a linear rate.

That is no accident. On every smooth, convex, sharp function, gradient descent with the step $1/L$ converges linearly. The tool that shows it is a **restart**. A theorem holds from any start, so you may treat a later iterate as a new $x_0$, and use the theorem afresh. The run does not change; only the analysis begins again. How to make that pay is yours to find.

## On to the exercises

The lecture ends with five exercises, and they are in [Homework 5](../homework/hw5.ipynb). The first three show that on a convex function the square of the *last* gradient does obey a $1/k$ bound. The last two use restarts, under PL and under sharpness.

## Try this

**1.** With $L = 100$, $R = 1$ and $\mu = 0.001$, which promise is better for $\varepsilon = 0.01$? For $\varepsilon = 10^{-8}$?

<details><summary>Answer</summary>

For $0.01$, the convex row gives about 20,000 steps, and the strongly convex row about 850,000. For $10^{-8}$ they give $2 \cdot 10^{10}$ and about 2.2 million.

</details><br>

**2.** Each theorem has just promised you an accuracy $\varepsilon$ in about 1,000 steps, and $L/\mu = 100$. What does each ask for $\varepsilon/100$?

<details><summary>Answer</summary>

The smooth row asks for about 10 million steps, and the convex row for about 100,000. The strongly convex row adds $100\log 100 \approx 460$, which makes about 1,460.

</details><br>

**3.** The first awkward function is a ramp, and so it is convex. Why does the middle row not rescue it?

<details><summary>Answer</summary>

It starts at the height $\Delta$ on a slope of about $\varepsilon$, so its minimiser is about $R = \Delta/\varepsilon$ away. The middle row holds, but its $R^2$ is huge. A rate means little until you know its constants.

</details>

## Recap

- Smoothness alone finds a small gradient in $O(1/\varepsilon^2)$ steps.
- Convexity gives a small gap in $O(1/\varepsilon)$ steps, and strong convexity or PL in $O(\frac L\mu\log\frac1\varepsilon)$. Where both hold, use the smaller count.
- A smooth convex function that is sharp has a linear rate too, even with many minimisers.

*Further reading:* after the homework, Roulet and d'Aspremont's "Sharpness, Restart and Acceleration" (NeurIPS, 2017) shows how much more restarts can do.
"""
