# %% [markdown]
r"""
# 2.4 Sublinear convergence

*Follows sections 3, "Convergence of gradient descent", and 3.1, "Smooth functions", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**What does $1/k$ feel like?** In lesson 2.2 every digit of accuracy had the same price. Here is a race that shows how much worse it can be.

We take two bowls in 40 variables, $\frac12\sum_i \lambda_i z_i^2$, where $\lambda_i$ is the curvature along the coordinate $z_i$. Both have the largest curvature $L = 20$. In the *round* one no curvature is below 1, while the *flat* one has curvatures all the way down to $10^{-9}$.

Each run starts at distance 1 from the bottom, and takes steps of size $t = 1/L$ until its error is down to a target ε. As in [lesson 1.3](../1_descent_method/3_step_size.ipynb), a step multiplies each $z_i$ by its own factor, here $1 - t\lambda_i$. The dashed line is the guarantee that this lesson proves.

**Predict first.** Read off how many steps each bowl needs now. Then ask for one more digit, by dividing ε by 10. How many will each need?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def error(k, curvatures, t):
    """The error after k steps of size t, when all 40 coordinates start equal, at distance 1 from 0."""
    start = 1 / np.sqrt(40)
    z = start * (1 - t * curvatures) ** k  # each coordinate has its own factor, as in lesson 1.3
    return np.sum(curvatures * z**2) / 2


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from bisect import bisect_left
from functools import cache

fig, (semilog, loglog) = plots.panels(2)
semilog.set(xlim=(0, 300), title="The first 300 steps")
loglog.set(xlim=(1, 1e8), xscale="log", title="The whole run, on log-log axes")
for ax in (semilog, loglog):
    ax.set(ylim=(1e-7, 1e2), yscale="log", xlabel="step $k$", ylabel=r"error $f(x_k) - f^\star$")
    ax.minorticks_off()
counts = {ax: np.unique(plots.across(ax, 101).round()) for ax in (semilog, loglog)}
bowls = {"round": (1, plots.RUN, 1.5), "flat": (1e-9, plots.OTHER_RUNS[2], 3)}


def steps_to(eps, error_at):
    """The first k with an error of at most eps. The error only falls, so we halve the range of k."""
    return bisect_left(range(10**9), True, key=lambda k: error_at(k) <= eps)


@cache
def history(least, L):
    curvatures = np.geomspace(least, L, 40)
    return curvatures, {
        ax: np.array([error(k, curvatures, 1 / L) for k in counts[ax]]) for ax in counts
    }


@gd.live(
    fig,
    ahead=True,
    L=gd.Slider(20, values=[2, 3, 5, 10, 20, 30, 50, 100]),
    eps=gd.Slider(
        1e-4, values=[1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01], label="target ε"
    ),
    settings={"one more digit": {"eps": 1e-5}, "two more digits": {"eps": 1e-6}},
)
def two_rates(L, eps):
    """A round bowl and a flat bowl

    How many more steps does each bowl need for one more digit?

    Two panels plot the error, on a log axis, against the step k. The first shows 300 steps, and the
    second the whole run, with k on a log axis too. Each has a thin curve for the round bowl and a
    thick one for the flat bowl, which end at a level line, the target ε. The theorem's bound is a
    dashed curve, and the region above it is shaded.
    """
    needed = {}
    for name, (least, colour, width) in bowls.items():
        curvatures, errors = history(least, L)
        last = steps_to(eps, lambda k, curvatures=curvatures: error(k, curvatures, 1 / L))
        needed[name], left = last, error(last, curvatures, 1 / L)
        for ax in counts:
            early = counts[ax] < last
            k, run = np.r_[counts[ax][early], last], np.r_[errors[ax][early], left]
            plots.errors(ax, run, k, color=colour, linewidth=width, label=name)
            ax.plot([last, last], [left, 1e-8], "o:", color=colour, zorder=4)
    for ax in counts:
        k = counts[ax].clip(1)
        plots.between(ax, k, L / (2 * k), 1e2, color=plots.PROMISE + "22")
        ax.plot(k, L / (2 * k), "--", color=plots.PROMISE, label="the theorem's bound")
        ax.plot(ax.get_xlim(), [eps, eps], color=plots.GUIDE, linewidth=1, label="ε")
        plots.names(ax)
    return (
        f"The round bowl reaches ε = {eps:g} at step {needed['round']:,}, "
        f"and the flat bowl at step {needed['flat']:,}. "
        f"This lesson's theorem promises both by step {gd.iterations_needed(eps, L=L, R=1):,}."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Press **one more digit**, and then **two more digits**. The round bowl goes from 57 steps to 77 and 98: each digit *adds* about twenty steps. The flat bowl goes from 2,055 to 20,553 and 205,529: each digit *multiplies* the work by ten.

</details>

The two panels tell the two kinds of run apart. In the first, the round bowl settles into a straight line, which is the linear convergence of [lesson 2.2](2_linear_convergence.ipynb), while the flat bowl seems to stall. In the second, the steps are on a log axis too, and now it is the flat bowl that is straight. It loses one power of ten in error for each power of ten in steps, so its error goes like $1/k$.

It can be no worse than that. We shall prove that, from this distance and with the step $1/L$, no run on a convex $L$-smooth function can enter the shade.

## Three questions for any method

Which step size is safe? How fast does the error then fall? And how many steps give an **ε-optimal** point, one with $f(x_k) - f^\star \le \varepsilon$? In lesson 2.2 we answered all three for one parabola. Now we answer them for every function with two properties.

- $f$ is **convex**: it lies above its tangents, $f(y) \ge f(x) + \langle\nabla f(x), y - x\rangle$.
- $f$ is **$L$-smooth**: $\lVert\nabla f(x) - \nabla f(y)\rVert \le L\lVert x - y\rVert$. By [lesson 1.4](../1_descent_method/4_smoothness.ipynb) it then lies below a parabola, $f(y) \le f(x) + \langle\nabla f(x), y - x\rangle + \frac L2\lVert y - x\rVert^2$.

Each has a job. Smoothness says that a large gradient buys a large fall. Convexity says, by [lesson 1.1](../1_descent_method/1_optimality.ipynb), that the gradient cannot be small while the error is large, unless the minimiser is far away: $f(x) - f^\star \le \lVert\nabla f(x)\rVert\,\lVert x - x^\star\rVert$.

**Theorem 8.3 (the $1/k$ rate).** Let $f$ be convex and $L$-smooth, with a minimiser $x^\star$, and let $R = \lVert x_0 - x^\star\rVert$. Gradient descent with a constant step $0 < t \le 1/L$ has, for every $k \ge 1$,

$$f(x_k) - f^\star \le \frac{R^2}{2tk}, \qquad\text{which is } \frac{LR^2}{2k} \text{ for } t = 1/L.$$

*Proof.* The plan: show that every error is paid for out of the squared distance to $x^\star$, of which there is only $R^2$ to spend. Take the step from $x_i$ to $x_{i+1}$, and write $g = \nabla f(x_i)$.

1. Smoothness gives the descent lemma, $f(x_{i+1}) \le f(x_i) - \frac t2\lVert g\rVert^2$.
2. Convexity, with $y = x^\star$, gives $f(x_i) \le f^\star + \langle g, x_i - x^\star\rangle$.
3. Add the two: $f(x_{i+1}) - f^\star \le \langle g, x_i - x^\star\rangle - \frac t2\lVert g\rVert^2$.
4. Square the update $x_{i+1} - x^\star = (x_i - x^\star) - tg$, to get $\lVert x_{i+1} - x^\star\rVert^2 = \lVert x_i - x^\star\rVert^2 - 2t\langle g, x_i - x^\star\rangle + t^2\lVert g\rVert^2$.
5. Its last two terms are $-2t$ times the right side of line 3. So

$$f(x_{i+1}) - f^\star \le \frac{\lVert x_i - x^\star\rVert^2 - \lVert x_{i+1} - x^\star\rVert^2}{2t}.$$

6. Sum over $i = 0, \dots, k-1$. On the right, each squared distance is taken away in one term and added in the next. Only the first and the last survive, so

$$\sum_{i=0}^{k-1} \big(f(x_{i+1}) - f^\star\big) \le \frac{R^2 - \lVert x_k - x^\star\rVert^2}{2t} \le \frac{R^2}{2t}.$$

7. By line 1 the errors never rise, so each of the $k$ terms on the left is at least $f(x_k) - f^\star$. Divide by $k$. ∎

That answers the three questions. The step $1/L$ is safe, the error is at most $LR^2/(2k)$, and so any $k \ge LR^2/(2\varepsilon)$ gives an ε-optimal point. This is $O(1/\varepsilon)$ steps. A rate like $1/k$, which in the end is slower than every $q^k$ with $q < 1$, is called **sublinear**.

Another method can be faster: [lesson 6.2](../6_beyond/2_best_possible.ipynb) shows that Nesterov's momentum reaches $1/k^2$ on these same functions, and that in the worst case no gradient method has a better rate.

<details><summary>A note on the lecture</summary>

It writes $\beta$ for $L$, and $T$ for the number of steps. Our copy has the bound as $R^2/(2Lk)$, but **$L$ belongs in the numerator**. Multiply $f$ by 100: the iterates with step $1/L$ stay the same and the error grows 100-fold, so the bound must grow too. For a counterexample, $2x^2$ is 8-smooth (any number from 4 up will do). One step of size $1/8$ from $x_0 = 1$ leaves the error $1/2$, where that bound would allow only $1/16$.

The lecture also recalls convexity just before the theorem, but leaves it out of the statement. We shall see below that it is needed.

</details>

The figure used a formula for the iterates, so that it could look so far ahead. A real run on the flat bowl agrees with it:
"""

# %%
curvatures = np.geomspace(1e-9, 20, 40)  # 40 numbers, each the same multiple of the one before
flat_bowl = gd.quadratic(np.diag(curvatures))
start = np.ones(40) / np.sqrt(40)
run = gd.descend(flat_bowl, start, step=1 / 20, max_iter=1000)
print(f"run:     {run.gaps[1000]:.6f}")
print(f"formula: {error(1000, curvatures, 1 / 20):.6f}")
print(f"bound:   {20 / (2 * 1000):.6f}")

# %% [markdown]
r"""
## Where does $1/k$ come from?

There is a puzzle here. Each coordinate of the flat bowl is a parabola, and so converges linearly. How can their sum be sublinear?

Build such a bowl one direction at a time. The curvatures are $0.1, 0.01, 0.001, \dots$, every coordinate starts at 1, and $t = 1$. After $k$ steps the coordinate of curvature $\lambda$ is $(1 - \lambda)^k$, so it holds the error $\frac\lambda2(1 - \lambda)^{2k}$. Since $(1 - \lambda)^{2k} \approx e^{-2\lambda k}$, that stays near $\lambda/2$ for a while, and collapses once $k$ passes about $1/\lambda$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.3)
ax.set(xlim=(1, 1e7), ylim=(1e-8, 1), xscale="log", yscale="log", xlabel="step $k$", ylabel="error")
ax.minorticks_off()
steps = plots.across(ax, 141)


@gd.live(
    fig,
    ahead=True,
    n=gd.Slider(3, 1, 6, label="directions", play=True),
    settings={"one parabola": {"n": 1}, "a relay": {"n": 6}},
)
def relay(n):
    """A relay of directions

    If every direction converges linearly, how can their sum fall like 1/k?

    A log-log plot of the error against the step k. Each direction has a thin curve, which stays level
    and then drops steeply. A flatter direction starts lower and drops later. A thick curve is their
    sum, and a dashed straight line shows the slope of 1/k.
    """
    curvatures = 0.1 ** np.arange(1, n + 1)

    def parts(k):
        return np.array([curvature / 2 * (1 - curvature) ** (2 * k) for curvature in curvatures])

    label = f"λ = {curvatures[-1]:.{n}f}"
    for i, part in enumerate(parts(steps), 1):
        name = label if i == n else "_"
        plots.errors(ax, part, steps, color=plots.OTHER_RUNS[0], linewidth=1.2, label=name)
    plots.errors(
        ax, parts(steps).sum(axis=0), steps, linewidth=2.4, label="their sum" if n > 1 else "_"
    )
    ax.plot(steps, 0.5 / steps, "--", color=plots.GUIDE, label="the slope of 1/k")
    plots.names(ax)
    last = steps_to(1e-8, lambda k: parts(k).sum())
    return f"The flattest direction has {label}. The error is down to 10⁻⁸ at step {last:,}."


# %% [markdown]
r"""
Each thin curve is the error of one direction, and the thick curve is their sum. Press **one parabola**: it just falls off a cliff, which is how a linear rate looks on log-log axes. Six of them run **a relay**. Whenever one collapses, another takes over that is ten times lower and lasts ten times as long.

At step $k$, the directions with $\lambda$ far above $1/k$ have collapsed, and those far below it never held much. That leaves a direction with $\lambda$ near $1/k$, whose error is still a fair part of $\lambda/2$. So the sum too goes like $1/k$.

The relay ends when the flattest direction collapses. Strictly speaking, then, our flat bowl converges linearly too, but you would wait some $L/10^{-9} = 2 \cdot 10^{10}$ steps to see it. The value of Theorem 8.3 is that it does not depend on the least curvature at all.

## Break it: a hill in the way

Line 2 of the proof needs convexity. Without it, a point can be high up and yet have no slope. The function $-\cos x$ is 1-smooth, with a minimiser at 0. Start on the hilltop at $\pi$, and you stay there with an error of 2, while the bound falls towards 0.
"""

# %%
x = np.pi
for k in [1, 2, 3, 4]:
    x = x - np.sin(x)  # a step of size 1/L = 1
    print(f"k = {k}   error {1 - np.cos(x):.2f}   LR²/(2k) = {np.pi**2 / (2 * k):.2f}")

# %% [markdown]
r"""
## Try this

**1.** With $L = 10$, $R = 2$ and $t = 1/L$, how many steps does the theorem ask for to reach $\varepsilon = 0.01$? And from a start twice as far away?

<details><summary>Answer</summary>

$LR^2/(2\varepsilon) = 2{,}000$. Twice as far makes $R^2$ four times as large, so 8,000.

</details><br>

**2.** On log-log axes, what is the slope of $C/k$, for a constant $C$? Of $C/k^2$? What does a larger $L$ do to the dashed line in the first figure?

<details><summary>Answer</summary>

$\log(C/k^p) = \log C - p\log k$, so the slopes are $-1$ and $-2$. A larger $L$ lifts the line without tilting it: constants move such a line, and only the rate tilts it.

</details><br>

**3.** The round bowl is far below the bound. Does that contradict the theorem, or show that its rate could be improved?

<details><summary>Answer</summary>

Neither. The bound must cover every convex $L$-smooth function, and the flat bowl runs parallel to it. For the step $1/L$ only the constant can be improved, by a factor of about 2: [lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb) finds the very worst function.

For a faster *rate* you must change the method, or assume more. The round bowl has more: a least curvature $\mu > 0$ that is not tiny. [Lesson 4.5](../4_convexity_and_rates/5_strongly_convex_analysis.ipynb) turns that into a linear rate.

</details>

## Recap

- On a convex $L$-smooth function, the step $1/L$ gives $f(x_k) - f^\star \le LR^2/(2k)$.
- That asks for $O(1/\varepsilon)$ steps: ten times as many for each further digit.
- A linear rate is straight when only the error has a log axis, and a rate $1/k^p$ is straight on log-log axes.

*Further reading:* Section 3.2 of Bubeck's *Convex Optimization: Algorithms and Complexity* reaches the $1/k$ rate by another proof, and the same chapter goes on to Nesterov's method.
"""
