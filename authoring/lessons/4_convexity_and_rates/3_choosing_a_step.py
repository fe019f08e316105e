# %% [markdown]
r"""
# 4.3 Choosing a step

*Follows the section "Gradient descent" of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Which step rule wins?** Four rules race down the same valley, whose curvatures are $L$ and 0.3. On the left we count steps. On the right we count the real work: every evaluation of $f$ or of its gradient, each of which is called an *oracle call*.

**Predict first.** The exact line search takes the best possible step every time. Must it win on the right too? Can you tune the constant step to beat it there?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def rules(t):
    return {
        "constant": t,
        "decreasing": gd.Diminishing(),
        "exact": gd.ExactLineSearch(),
        "Armijo": gd.Armijo(c=0.01),
    }


def work(name, run):
    """A rule with no search needs one gradient a step, and no value of f."""
    return run.calls if name in ("exact", "Armijo") else np.arange(run.k + 1)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (by_step, by_call) = plots.panels(2)
by_step.set(xlim=(0, 50), ylim=(1e-8, 1e3), yscale="log", xlabel="steps", ylabel="$f(x_k) - f^*$")
by_call.set(xlim=(0, 100), ylim=(1e-8, 1e3), yscale="log", xlabel=r"calls of $f$ and $\nabla f$")


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.15, 0.05, 0.6, 0.01, label="constant t"),
    L=gd.Slider(4.5, 1, 20, log=True),
)
def race(t, L):
    runs = {
        name: gd.descend(
            gd.valley(L, 0.3),
            [5, 1],
            step=rule,
            tol=1e-7,
            max_iter=50 if name in ("exact", "Armijo") else 100,
        )
        for name, rule in rules(t).items()
    }
    for (name, run), style in zip(runs.items(), plots.RUN_STYLES, strict=True):
        plots.errors(by_step, run.gaps, label=name, **style)
        plots.errors(by_call, run.gaps, work(name, run), **style)
    first = min(runs, key=lambda name: runs[name].gaps[:21][-1])
    cheapest = min(runs, key=lambda name: runs[name].gaps[work(name, runs[name]) <= 100][-1])
    warning = f" The constant step is not below 2/L = {2 / L:.3g}, so it fails." if t * L >= 2 else ""
    return f"After 20 steps the leader is “{first}”. After 100 calls it is “{cheapest}”.{warning}"


# %% [markdown]
r"""
## The setting

We minimise a convex, continuously differentiable $f$ whose least value $f^\star$ is attained, from a known start $x_0$ in its domain. A method makes points with $f(x_k) \to f^\star$. You can also see it as a way to solve the equation $\nabla f(x) = 0$, since the solutions are exactly the points that the step $x \mapsto x - t\nabla f(x)$ leaves fixed.

Only $t$ is left to choose. In this table $f$ is also $L$-smooth. Write $g = \nabla f(x)$.

| rule | the step | the catch |
| --- | --- | --- |
| constant | $t$ | It needs $t < 2/L$, so you need to know $L$. |
| decreasing | $1, \frac12, \frac13, \dots$ | It becomes safe by itself, and then goes on shrinking. |
| exact line search | the $t$ that minimises $f(x - tg)$ | Each step is a minimisation of its own. |
| Armijo | the first of $1, \frac12, \frac14, \dots$ with $f(x - tg) \le f(x) - ct\lVert g\rVert^2$ | A few values of $f$ a step. The slide suggests $c = 0.01$. |

Can Armijo's condition always be met? Yes: [lesson 2.1](../2_backtracking/1_armijo.ipynb) proves it.

Trials are not free. In a model fitted to $m$ samples with $n$ features, one value of $f$ takes about $mn$ operations, much as a gradient does. So with $L = 4.5$, a constant step of 0.3 beats both searches in work. But to choose it, you had to know $L$.

## Your own rule

In `gdlib`, a step rule is a function of the `line`, where `line(t)` is $f(x + td)$. Also `line.k` is the step number, `line.value` is $f(x)$, and `line.slope` is $\langle\nabla f(x), d\rangle$. Here is the decreasing rule, and an exact search for quadratics. Along a ray a quadratic is a parabola, so its value, its slope and one more value determine it.
"""


# %%
def decreasing(line):
    return 1 / (line.k + 1)


def exact_on_a_quadratic(line):
    curvature = 2 * (line(1) - line.value - line.slope)
    return -line.slope / curvature


f = gd.valley(4.5, 0.3)
for rule in [decreasing, exact_on_a_quadratic, gd.ExactLineSearch()]:
    print(gd.descend(f, [5, 1], step=rule, max_iter=4).steps.round(4))

# %% [markdown]
r"""
An exact search stops where the slope along the ray is zero, so the new gradient is at right angles to the old one. The path zigzags. The best step for now is not the best for the journey.

## Two kinds of rate

Convergence is **linear** if $f(x_k) - f^\star \le q^k\,(f(x_0) - f^\star)$ for some $0 < q < 1$; we also allow a constant factor in front. That is a straight line on a semilog plot. It is **sublinear** if it is slower than every such line, so that the plot keeps flattening out. Gradient descent is linear on smooth, strongly convex functions ([lesson 4.5](5_strongly_convex_analysis.ipynb)), and can be sublinear on functions that are only smooth and convex ([lesson 4.4](4_smooth_analysis.ipynb)).

**Break it:** a linear rate also needs steps that do not fade. The decreasing rule is sublinear even on this easy valley.
"""

# %%
for name, rule in rules(0.15).items():
    print(f"{name:9}", gd.rate(gd.descend(f, [5, 1], step=rule).gaps))

# %% [markdown]
r"""
## Why anyone would use $1/k$

With a huge data set, we estimate the gradient from a few random samples. That is **stochastic gradient descent**: right on average, but noisy. Take $f(x) = x^2/2$, and add to each gradient an independent noise $\xi_k$ with mean 0 and variance $\sigma^2$:

$$x_{k+1} = x_k - t_k\,(x_k + \xi_k), \qquad\text{so}\qquad \mathbb{E}\,x_{k+1}^2 = (1 - t_k)^2\,\mathbb{E}\,x_k^2 + t_k^2\sigma^2.$$

Here $\mathbb{E}$ is the average over many runs, so $\mathbb{E}\,\xi_k = 0$ and $\mathbb{E}\,\xi_k^2 = \sigma^2$. The noise does not depend on $x_k$, so the cross term averages to 0 when we square.

With a constant $0 < t < 2$, this settles where the two sides balance. The mean error gets stuck at $t\sigma^2/(2(2 - t))$.

With $t_k = 1/(k+1)$, the update reads $(k+1)\,x_{k+1} = k\,x_k - \xi_k$. So $x_k$ is minus the *average* of the first $k$ noises, and the mean error is exactly $\sigma^2/(2k)$. That is sublinear, but it gets there.
"""

# %%
noise = np.random.default_rng(0).normal(size=(300, 200))  # 300 steps of 200 independent runs


def mean_error(steps, sigma):
    x = [np.full(200, 3.0)]
    for t, xi in zip(steps, noise, strict=True):
        x.append(x[-1] - t * (x[-1] + sigma * xi))
    return np.mean(np.square(x), axis=1) / 2


fig, ax = plots.panels(height=3)
ax.set(xlim=(0, 300), ylim=(1e-5, 10), yscale="log", xlabel="step $k$", ylabel="mean error")


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.1, 0.01, 1, log=True, label="constant t"),
    sigma=gd.Slider(1, 0.1, 3, log=True, label="noise σ"),
)
def noisy(t, sigma):
    floor = t * sigma**2 / (2 * (2 - t))
    plots.errors(ax, mean_error(np.full(300, t), sigma), label="constant")
    plots.errors(
        ax, mean_error(1 / np.arange(1, 301), sigma), color=plots.OTHER_RUNS[0], label="decreasing"
    )
    plots.graph(ax, lambda k: floor, color=plots.PROMISE, linestyle="--", label="noise floor")
    plots.graph(
        ax, lambda k: sigma**2 / (2 * k), color=plots.PROMISE, linestyle=":", label=r"$\sigma^2/(2k)$"
    )
    return (
        f"With the constant step, the mean error levels off at {floor:.2g}. "
        f"The decreasing step passes that level near k = {(2 - t) / t:.0f}, and keeps going."
    )


# %% [markdown]
r"""
## Try this

**1.** In the race, set $L = 20$. Why does the decreasing run shoot upwards at first? When does it turn round?

<details><summary>Answer</summary>

Its steps are too long until $1/k < 2/L = 0.1$. So the sharp direction grows for the first nine steps, is unchanged in size by the tenth, and shrinks after that.

</details><br>

**2.** Would the steps $1/k^2$ do? Try `gd.Diminishing(0.2, power=2)` on `f`.

<details><summary>Answer</summary>

No. These steps have a finite sum, so the run can only travel so far, and it stalls short of the minimiser like the timid method of [lesson 1.2](../1_descent_method/2_descent.ipynb). The steps $1/k$ sum to infinity.

</details><br>

**3.** Find the exact step for $\frac12\langle Ax, x\rangle$, and show that it lies between $1/L$ and $1/\mu$.

<details><summary>Answer</summary>

Along the ray, $f$ changes by $-t\lVert g\rVert^2 + \frac12t^2\langle Ag, g\rangle$, which is least at $t = \lVert g\rVert^2/\langle Ag, g\rangle$. That is one over a Rayleigh quotient.

</details>

## Recap

- A constant step is cheapest, but needs $L$. A line search finds its own step, and pays in calls.
- Compare methods by work, and not by iterations alone.
- Decreasing steps are sublinear. They earn their place when the gradients are noisy.
"""
