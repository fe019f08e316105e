# %% [markdown]
r"""
# 2.4 Sublinear convergence

*Follows sections 3, "Convergence of gradient descent", and 3.1, "Smooth functions", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**What does $1/k$ feel like?** Here are two bowls in 40 variables, both of the form $\frac12\sum_i \lambda_i x_i^2$, with the same largest curvature $L$. In the *round* one no curvature $\lambda_i$ is below 1. The *flat* one has curvatures all the way down to $10^{-9}$.

**Predict first.** Ask for one more digit, by dividing ε by 10. How many more steps will each bowl need?
"""

# %%
from bisect import bisect_left

import numpy as np

import gdlib as gd
from gdlib import plots


def gap(k, curvatures):
    """The error after k steps with t = 1/L, from a start at distance 1. Each step scales x_i by 1 − λ_i/L."""
    x_k = (1 - curvatures / curvatures.max()) ** np.asarray(k)[..., None] / np.sqrt(len(curvatures))
    return x_k**2 @ curvatures / 2


def steps_to(eps, curvatures):
    """The first k with gap ≤ eps. The gap only falls, so we can search by halving the range of k."""
    return bisect_left(range(10**9), True, key=lambda k: gap(k, curvatures) <= eps)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (semilog, loglog) = plots.panels(2)
semilog.set(
    xlim=(0, 200),
    ylim=(1e-8, 1e2),
    yscale="log",
    xlabel="step $k$",
    ylabel="$f(x_k) - f^*$",
    title="Semilog: linear is straight",
)
loglog.set(
    xlim=(1, 1e7),
    ylim=(1e-8, 1e2),
    xscale="log",
    yscale="log",
    xlabel="step $k$",
    title="Log-log: sublinear is straight",
)


@gd.live(
    fig,
    ahead=True,
    L=gd.Slider(20, 2, 100, log=True),
    eps=gd.Slider(1e-4, 1e-7, 0.01, log=True, label="ε"),
)
def two_rates(L, eps):
    round_bowl, flat_bowl = np.geomspace(1, L, 40), np.geomspace(1e-9, L, 40)
    for ax in (semilog, loglog):
        k = plots.across(ax, 101).round()
        plots.errors(ax, gap(k, round_bowl), k, label="round bowl: linear")
        plots.errors(ax, gap(k, flat_bowl), k, color=plots.OTHER_RUNS[0], label="flat bowl: sublinear")
        plots.graph(
            ax,
            lambda k: L / (2 * k),
            color=plots.PROMISE,
            linestyle=":",
            label="Theorem 8.3: $LR^2/(2k)$",
        )
        plots.graph(ax, lambda k: eps, color=plots.GUIDE, label="target ε")
    return (
        f"To reach ε = {eps:g}, the round bowl takes {steps_to(eps, round_bowl):,} steps and the "
        f"flat bowl {steps_to(eps, flat_bowl):,}. "
        f"The theorem promises either within {gd.iterations_needed(eps, L=L, R=1):,}."
    )


# %% [markdown]
r"""
## Three questions for any method

Which step size is safe? How fast does the error then fall? And how many steps give an **ε-optimal** point, one with $f(x_k) - f^\star \le \varepsilon$? In [lesson 2.2](2_linear_convergence.ipynb) we answered all three for one parabola. Now we answer them for every function with two properties.

- $f$ is **convex**: it lies above its tangents, $f(y) \ge f(x) + \langle\nabla f(x), y - x\rangle$.
- $f$ is **$L$-smooth**: $\lVert\nabla f(x) - \nabla f(y)\rVert \le L\lVert x - y\rVert$. By [lesson 1.4](../1_descent_method/4_smoothness.ipynb) it then lies below a parabola, $f(y) \le f(x) + \langle\nabla f(x), y - x\rangle + \frac L2\lVert y - x\rVert^2$.

(The lecture writes $\beta$ for $L$, and $T$ for the number of steps.)

**Theorem 8.3.** Let $f$ be convex and $L$-smooth, with a minimiser $x^\star$, and let $R = \lVert x_0 - x^\star\rVert$. Gradient descent with a constant step $0 < t \le 1/L$ has, for every $k \ge 1$,

$$f(x_k) - f^\star \le \frac{R^2}{2tk}, \qquad\text{which is } \frac{LR^2}{2k} \text{ for } t = 1/L.$$

*Proof.* The idea is that every error is paid for out of the squared distance to $x^\star$, and there is only $R^2$ to spend. Write $g = \nabla f(x_i)$.

1. Smoothness gives the descent lemma, $f(x_{i+1}) \le f(x_i) - \frac t2\lVert g\rVert^2$.
2. Convexity, with $y = x^\star$, gives $f(x_i) \le f^\star + \langle g, x_i - x^\star\rangle$.
3. Add the two. Then use $\lVert x_{i+1} - x^\star\rVert^2 = \lVert x_i - x^\star\rVert^2 - 2t\langle g, x_i - x^\star\rangle + t^2\lVert g\rVert^2$:

$$f(x_{i+1}) - f^\star \le \langle g, x_i - x^\star\rangle - \frac t2\lVert g\rVert^2 = \frac{\lVert x_i - x^\star\rVert^2 - \lVert x_{i+1} - x^\star\rVert^2}{2t}.$$

4. Sum over $i = 0, \dots, k-1$. On the right everything cancels except the first and last distances, which leaves at most $R^2/(2t)$.
5. By line 1 the errors never rise, so each of the $k$ terms on the left is at least $f(x_k) - f^\star$. Divide by $k$. ∎

The figure used a formula for the iterates, so that it could look ten million steps ahead. A real run agrees with it:
"""

# %%
curvatures = np.geomspace(1e-9, 20, 40)
run = gd.descend(gd.quadratic(np.diag(curvatures)), np.ones(40) / np.sqrt(40), step=1 / 20)
print(f"after {run.k} steps: run {run.gaps[-1]:.6f}, formula {gap(run.k, curvatures):.6f}")
print(gd.rate(run.gaps))
print(gd.guarantees(run)["convex"])

# %% [markdown]
r"""
## The price of one more digit

The bound reaches $\varepsilon$ after $LR^2/(2\varepsilon)$ steps, which is $O(1/\varepsilon)$. A rate like this, slower than every $q^k$, is called **sublinear**. With a linear rate, each digit *adds* about the same number of steps. With $1/k$, each digit *multiplies* the number of steps by ten.
"""

# %%
print("     ε     round       flat")
for eps in [1e-3, 1e-4, 1e-5, 1e-6]:
    print(f"{eps:6.0e} {steps_to(eps, np.geomspace(1, 20, 40)):9,} {steps_to(eps, curvatures):10,}")

# %% [markdown]
r"""
Strictly speaking the flat bowl converges linearly too, since its least curvature is not quite 0. You would wait some $10^{10}$ steps to see it. The value of Theorem 8.3 is that it does not depend on the least curvature at all.

## Two notes on the lecture

> **$L$ belongs in the numerator.** Our copy of the lecture has the bound as $R^2/(2Lk)$. That would make a more sharply curved function easier. Multiply $f$ by 100: the iterates with step $1/L$ stay the same and the error grows 100-fold, so the bound must grow too. At $L = 1$ the slip is invisible. Here is one step with $L = 2$, on a Huber function (a parabola with straight sides), and $R = 1$:
"""

# %%
run = gd.descend(gd.huber(L=2, tau=1 / 3), 1.0, step=1 / 2, max_iter=1)
print(f"error {run.gaps[1]:.3f},  R²/(2Lk) = {1 / (2 * 2):.3f},  LR²/(2k) = {2 / 2:.3f}")

# %% [markdown]
r"""
> **Convexity is needed.** The lecture recalls it just before the theorem, but leaves it out of the statement. **Break it:** $-\cos x$ is 1-smooth, with a minimiser at 0. Start on the hilltop at $\pi$, and you stay there with an error of 2, while the bound falls towards 0.
"""

# %%
hills = gd.objective("-cos(x)", L=1, convex=False, minimizer=0)
run = gd.descend(hills, np.pi, step=1, tol=0, max_iter=3)
print(f"error {run.gaps[-1]:.3f},  LR²/(2k) at k = 3 is {np.pi**2 / 6:.3f}")
print(gd.guarantees(run)["convex"])

# %% [markdown]
r"""
## Try this

**1.** With $L = 10$ and $R = 2$, how many steps does the theorem ask for to reach $\varepsilon = 0.01$? And from a start twice as far away?

<details><summary>Answer</summary>

$LR^2/(2\varepsilon) = 2{,}000$. Twice as far makes $R^2$ four times as large, so 8,000.

</details><br>

**2.** On log-log axes, what is the slope of $C/k$? Of $C/k^2$? What does a larger $L$ do to the dotted line?

<details><summary>Answer</summary>

$\log(C/k^p) = \log C - p\log k$, so the slopes are $-1$ and $-2$. A larger $L$ lifts the line without tilting it: constants move such a line, and only the rate tilts it.

</details><br>

**3.** The round bowl is far below the bound. Does that contradict the theorem, or show that its rate could be improved?

<details><summary>Answer</summary>

Neither. The bound must cover every convex $L$-smooth function, and the flat bowl runs parallel to it. Only the constant can be improved, by a factor of about 2. For a faster *rate* you must assume more, such as a least curvature $\mu > 0$. [Lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb) finds the very worst function.

</details>

## Recap

- On a convex $L$-smooth function, the step $1/L$ gives $f(x_k) - f^\star \le LR^2/(2k)$.
- That takes $O(1/\varepsilon)$ steps: ten times as many for each further digit.
- A linear rate is straight on semilog axes, and a rate $1/k^p$ is straight on log-log axes.
"""
