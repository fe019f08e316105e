# %% [markdown]
r"""
# 4.3 Choosing a step

*Follows the section "Gradient descent" of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Which step rule wins?** Every run here goes along $-\nabla f$, and they differ only in how far. The *exact line search* looks along that whole ray, and steps to its lowest point. It has three rivals: a *constant* step; the *decreasing* steps $1, \frac12, \frac13, \dots$; and *Armijo's* rule, which halves the step until it is good enough.

They race down the valley $f(x, y) = (0.3x^2 + 4.5y^2)/2$, where $L = 4.5$, until the error $f(x_k) - f^\star$ is at most $10^{-6}$.

**Predict first.** The exact search takes the best possible step every time. Can any rival reach the finish in fewer steps?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.valley(L=4.5, mu=0.3)  # f(x, y) = (0.3x² + 4.5y²)/2
rules = {"decreasing": gd.Diminishing(), "Armijo": gd.Armijo(c=0.01), "exact": gd.ExactLineSearch()}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
FINISH = 1e-6
styles = {
    "exact": {"color": plots.RUN},
    "decreasing": {"color": plots.OTHER_RUNS[0], "linestyle": "-."},
    "Armijo": {"color": plots.OTHER_RUNS[1], "linestyle": "--"},
    "constant": {"color": plots.OTHER_RUNS[2], "linestyle": ":"},
}


def to_the_finish(f, start, step, most):
    """The run, and its errors as far as the finish line. Its tol is small enough to get it there."""
    run = gd.descend(f, start, step=step, tol=5e-4, max_iter=most)
    over = np.flatnonzero(run.gaps <= FINISH)
    return run, run.gaps[: over[0] + 1] if len(over) else run.gaps


def racetrack(ax, **more):
    ax.set(ylim=(1e-7, 1e2), yscale="log", ylabel="error", **more)
    ax.axhline(FINISH, color=plots.GUIDE, zorder=1.7)  # high enough that names keep off it
    ax.text(0.02, 0.03, "finish", color=plots.legible(plots.GUIDE), transform=ax.transAxes)


fig, (plane, history) = plots.panels(2, height=3.5, widths=[1.25, 1])
plane.set(
    xlim=(-0.5, 5.5), ylim=(-1.7, 1.7), aspect="equal", xlabel="$x$", ylabel="$y$", title="The paths"
)
racetrack(history, xlim=(0, 100), xlabel="step $k$", title="The race")
plots.landscape(plane, f)
plots.optimum(plane, f)


@gd.live(
    fig,
    ahead=True,
    rival=gd.Choice(["constant", "decreasing", "Armijo"]),
    t=gd.Slider(
        0.15,
        values=[0.05, 0.1, 0.15, 0.22, 0.3, 0.35, 0.41, 0.43, 0.46],
        label="constant t",
        marks={"1/L": 1 / f.L, "2/L": 2 / f.L},
    ),
    start=gd.Point(plane, (5, 0.5)),
    settings={
        "well tuned": {"t": 0.41},
        "too long": {"t": 0.46},
        "fading": {"rival": "decreasing"},
        "halving": {"rival": "Armijo"},
        "another start": {"rival": "Armijo", "start": (5, 1)},
    },
)
def race(rival, t, start):
    """A race of step rules

    Can any rival finish in fewer steps than the exact line search?

    Two panels. The first is a contour map of a narrow valley, with a star at the minimiser and the
    paths of the exact search and one rival. You can drag their start. The second plots both errors
    against the step number, on a logarithmic axis, with a level finish line at one millionth.
    """
    words = []
    for name, title in [("exact", "The exact search"), (rival, f"The {rival} rule")]:
        run, errors = to_the_finish(f, start, rules.get(name, t), 100)
        steps, style = len(errors) - 1, styles[name] | {"label": name}
        plots.path(plane, run, linewidth=1.6 if name == "exact" else 1.2, markersize=3.5, **style)
        plots.errors(history, errors, **style)
        if name == "exact" and steps > 1:  # a small square in the first corner, if it fits
            sides = run.points[[0, 2]] - run.points[1]
            lengths = np.linalg.norm(sides, axis=1, keepdims=True)
            if lengths.min() > 0.25:
                a, b = 0.18 * sides / lengths
                plane.plot(*(run.points[1] + [a, a + b, b]).T, color=plots.FUNCTION, linewidth=1)
        if errors[-1] <= FINISH:
            words.append(f"{title} finishes in {steps} step{'s' * (steps != 1)}.")
        else:
            words.append(
                f"{title} has not finished after {steps} steps: its error is {errors[-1]:.3g}."
            )
    plots.names(plane), plots.names(history)
    return (
        " ".join(words)
        if steps
        else "The start is already past the finish. Drag it away from the star."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Yes. The exact search needs 50 steps, and Armijo's rough **halving** needs only 40. The best step for now is not the best for the journey: the exact search settles into a zigzag, while Armijo falls into a cycle of three steps. Its step of $\frac14$ lands near the valley's centre line, and from there it can take a full stride of 1.

That is luck, and not a law. From **another start** the exact search wins, by 26 to 40. From the first start, a **well tuned** constant step needs 58 steps, but a slightly longer one is **too long**, and blows up. The decreasing steps are **fading** so fast that they get nowhere near the finish.

</details>

## The setting, and the four rules

We minimise a convex, continuously differentiable $f$ whose least value $f^\star$ is attained, from a known start $x_0$ in its domain. We want points with $f(x_k) \to f^\star$. Gradient descent makes them by $x_{k+1} = x_k - t_k\,g_k$, where $g_k = \nabla f(x_k)$. You can also see it as a way to solve the equation $\nabla f(x) = 0$, whose solutions are exactly the points that a step leaves where they are.

Only the step $t_k$ is left to choose. In this table $f$ is also $L$-smooth.

| rule | the step $t_k$ | the catch |
| --- | --- | --- |
| constant | the same $t$ every time | To be safe it needs $t < 2/L$, so you need to know $L$. |
| decreasing | $1/(k + 1)$ | It becomes safe by itself, and then goes on shrinking. |
| exact line search | the $t$ that minimises $f(x_k - tg_k)$ | Each step is a minimisation of its own. |
| Armijo | the first $t$ of $1, \frac12, \frac14, \dots$ with $f(x_k - tg_k) \le f(x_k) - ct\lVert g_k\rVert^2$ | Each trial costs a value of $f$. |

The slope predicts a fall of $t\lVert g_k\rVert^2$, and Armijo asks for the share $c$ of that, where $0 < c < 1$. We take the lecture's $c = 0.01$. Can the condition always be met? Yes: [lesson 2.1](../2_backtracking/1_armijo.ipynb) proves it.

## Why the exact search zigzags

Look at the corners of its path. Every one is a right angle, like the first, which is marked with a small square.

**Claim (right angles).** With an exact line search, $\langle g_{k+1}, g_k\rangle = 0$.

*Proof.* The plan: at the lowest point of the ray, the slope along the ray is zero.

1. Let $\varphi(t) = f(x_k - tg_k)$. By the chain rule, $\varphi'(t) = -\langle\nabla f(x_k - tg_k), g_k\rangle$.
2. If $g_k = 0$ there is nothing to prove. Otherwise $\varphi'(0) < 0$, so the best step $t_k$ is positive, and $\varphi'(t_k) = 0$.
3. Since $x_k - t_kg_k = x_{k+1}$, that says $\langle g_{k+1}, g_k\rangle = 0$. ∎

In the plane, two right angles leave you parallel to your first heading. So the whole run has just two directions to work with, and it tacks towards the minimiser like a sailing boat.

On a quadratic the exact step has a formula, because $\varphi$ is a parabola: $\varphi(t) = \varphi(0) + \varphi'(0)\,t + \frac a2t^2$. Put $t = 1$ to find its curvature, $a = 2\,(\varphi(1) - \varphi(0) - \varphi'(0))$. Its lowest point is at $t = -\varphi'(0)/a$.

Let us write that as a step rule. In `gdlib` a rule is a function of the `line`, where `line(t)` is $\varphi(t)$, `line.value` is $\varphi(0)$, `line.slope` is $\varphi'(0)$, and `line.k` is the step number. Ours gives the same steps as the general search:
"""


# %%
def exact_on_a_quadratic(line):
    curvature = 2 * (line(1) - line.value - line.slope)
    return -line.slope / curvature


for rule in [exact_on_a_quadratic, gd.ExactLineSearch()]:
    print(gd.descend(f, [5, 0.5], step=rule, max_iter=4).steps.round(4))

# %% [markdown]
r"""
## Count the work, and not the steps

Trials are not free. For $f(x) = \lVert Ax - b\rVert^2$, with a matrix $A$ of size $m \times n$, one value of $f$ takes about $mn$ operations, much as a gradient does. So let us count each value and each gradient as one *oracle call*: one question put to $f$.

A constant or decreasing step makes one call, for the gradient. Armijo adds one for each trial, and one at the very start for $f(x_0)$. But **an exact search has no fixed price**. Our rule for quadratics pays 3 calls a step: the gradient, $\varphi(0)$ and $\varphi(1)$. A general search must close in on the lowest point by trial, and pays more the more exact you want it.

Below is the same race, counted in calls, and you set the price of an exact step. You can also change $L$, the curvature across the valley. (The start is $(5, 2.25/L)$, so that the first gradient stays the same.)
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from functools import cache

fig, ax = plots.panels(height=3.3)
racetrack(ax, xlim=(0, 300), xlabel="oracle calls")


@cache
def in_the_valley(L, rule):
    """`rule` is the name of one, or a constant step."""
    return to_the_finish(gd.valley(L, 0.3), [5, 2.25 / L], rules.get(rule, rule), 300)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(
        0.15,
        values=[0.05, 0.09, 0.15, 0.22, 0.3, 0.35, 0.41, 0.43, 0.46],
        label="constant t",
        marks={"2/L": lambda L: 2 / L},
    ),
    L=gd.Slider(4.5, values=[2.5, 3.5, 4.5, 7, 10, 20]),
    price=gd.Slider(3, values=[1, 2, 3, 4, 6, 10], label="calls per exact step"),
    settings={
        "well tuned": {"t": 0.41},
        "steeper walls": {"t": 0.41, "L": 20},
        "a free search": {"t": 0.41, "price": 1},
    },
)
def work(t, L, price):
    """Count the work

    Which rule is the cheapest, once every value and gradient is paid for?

    The errors of four rules, named constant, decreasing, Armijo and exact, are plotted against the
    number of oracle calls, up to 300. The error axis is logarithmic, with a level finish line at one
    millionth.
    """
    bills = {}
    for name in ["constant", *rules]:
        run, errors = in_the_valley(L, t if name == "constant" else name)
        calls = np.arange(len(errors)) * (price if name == "exact" else 1)
        if name == "Armijo":
            calls[1:] += 1 + np.cumsum([len(trials) for trials in run.trials[: len(errors) - 1]])
        plots.errors(ax, errors, calls, label=name, **styles[name])
        if errors[-1] <= FINISH and calls[-1] <= 300:
            bills[name] = calls[-1]
    plots.names(ax)
    ranking = ", ".join(f"{name} {bills[name]}" for name in sorted(bills, key=bills.get))
    result = (
        f"Calls to the finish: {ranking}. The rest need more than 300, or never arrive."
        if bills
        else "No rule finishes within 300 calls."
    )
    return result + (
        f" The constant step is past 2/L = {2 / L:.3g}, and blows up." if t * L > 2 else ""
    )


# %% [markdown]
r"""
With the cautious constant step $t = 0.15$, Armijo is the cheapest. Press **well tuned**, for $t = 0.41$, and the constant step wins, at 58 calls. It would take **a free search**, which costs nothing beyond the gradient, to beat it. But the tuning used our knowledge of $L$. Give the valley **steeper walls** and the same step blows up, while both searches shorten their steps by themselves, and keep going down. That safety is what their extra calls buy.

## Two kinds of rate

In both races, the errors that reach the finish fall along roughly straight lines, and that of the decreasing rule flattens out. We met these two shapes in [lesson 2.2](../2_backtracking/2_linear_convergence.ipynb) and [lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb).

**Definition.** Convergence is **linear** if $f(x_k) - f^\star \le Cq^k$ for some constants $C$ and $0 < q < 1$. It is **sublinear** if the error tends to 0, but no such bound holds. (The lecture takes $C$ to be the first error.)

The logarithm of $Cq^k$ is $\log C + k\log q$, which is a straight line when the axis is logarithmic. Along that line, every further digit costs the same number of steps. With an error such as $1/k$, each digit costs ten times as many as the last.

With a suitable constant step, gradient descent is linear on smooth, strongly convex functions ([lesson 4.5](5_strongly_convex_analysis.ipynb)). It can be sublinear on those that are only smooth and convex ([lesson 4.4](4_smooth_analysis.ipynb)).

## Break it: steps that fade

Decreasing steps can lose the linear rate. Our valley is smooth and strongly convex. Yet watch the coordinate $x$, along which the slope is $0.3x$.

1. A decreasing step multiplies $x$ by $1 - 0.3/(k + 1)$, which creeps up to 1.
2. Since $\log(1 - u) \approx -u$ for small $u$, the logarithms of the first $k$ factors add up to about $-0.3\,(1 + \frac12 + \dots + \frac1k) \approx -0.3\log k$.
3. So in the long run $x$ shrinks only like $k^{-0.3}$. The error goes with $x^2$, so it shrinks like $k^{-0.6}$.

`gd.rate` reads this off the run:
"""

# %%
print("constant:  ", gd.rate(gd.descend(f, [5, 0.5], step=0.15).gaps))
print("decreasing:", gd.rate(gd.descend(f, [5, 0.5], step=gd.Diminishing()).gaps))

# %% [markdown]
r"""
## Why anyone would use decreasing steps

With a huge data set, we estimate the gradient from a few random samples. That is **stochastic gradient descent**: right on average, but noisy. Take $f(x) = x^2/2$, and add to each gradient an independent noise $\xi_k$, with mean 0 and variance $\sigma^2$ (the average of $\xi_k^2$):

$$x_{k+1} = x_k - t_k\,(x_k + \xi_k).$$

Now a step does two things. It shrinks the old error, and it lets in some new noise. Write $E_k$ for the *mean error*, the average of $x_k^2/2$ over all possible runs.

1. Square the update: $x_{k+1}^2 = (1 - t_k)^2x_k^2 - 2t_k(1 - t_k)\,x_k\xi_k + t_k^2\xi_k^2$.
2. The noise has mean 0 and does not depend on $x_k$, so the middle term averages to 0. And $\xi_k^2$ averages to $\sigma^2$. Hence $E_{k+1} = (1 - t_k)^2E_k + t_k^2\sigma^2/2$.
3. With a constant $0 < t < 2$, the factor $(1 - t)^2$ is below 1, so $E_k$ settles at the level where $E = (1 - t)^2E + t^2\sigma^2/2$. That is the **noise floor**, $E = t\sigma^2/(2(2 - t))$.
4. With $t_k = 1/(k + 1)$, the update reads $(k + 1)\,x_{k+1} = k\,x_k - \xi_k$. Each step subtracts one noise from $k\,x_k$, which starts at 0. So $k\,x_k = -(\xi_0 + \dots + \xi_{k-1})$.
5. The variances of independent noises add up, so $(k\,x_k)^2$ averages to $k\sigma^2$. Hence $E_k = \sigma^2/(2k)$, for $k \ge 1$.

That last rate is sublinear, but it has no floor.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
noise = np.random.default_rng(0).normal(size=(300, 200))  # 300 steps of 200 independent runs


def noisy_runs(steps, sigma):
    x = [np.full(200, 3.0)]
    for t, xi in zip(steps, sigma * noise, strict=True):
        x.append(x[-1] - t * (x[-1] + xi))
    return np.array(x)


fig, (one, many) = plots.panels(2, height=3.2)
one.set(xlim=(0, 300), ylim=(-2, 3.2), xlabel="step $k$", ylabel="$x_k$", title="One run")
many.set(
    xlim=(0, 300),
    ylim=(1e-5, 10),
    yscale="log",
    xlabel="step $k$",
    ylabel="mean error",
    title="The mean of 200 runs",
)
one.axhline(0, color=plots.GUIDE, zorder=1)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.1, values=[0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5], label="constant t"),
    sigma=gd.Slider(1, values=[0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5], label="noise σ"),
    settings={"long step": {"t": 0.5}, "short step": {"t": 0.01}},
)
def noisy(t, sigma):
    """Steps with noisy gradients

    Why would anyone use decreasing steps?

    Two panels, both against the step number, with a thin curve for the constant step and a thick one
    for decreasing steps. The first plots x in one noisy run of each. The second plots the mean error of
    200 runs on a logarithmic axis, with a dashed level line named "noise floor".
    """
    floor, last = t * sigma**2 / (2 * (2 - t)), {}
    for name, steps in {"constant": np.full(300, t), "decreasing": 1 / np.arange(1, 301)}.items():
        x = noisy_runs(steps, sigma)
        errors = np.mean(x**2, axis=1) / 2
        style = {"color": styles[name]["color"], "linewidth": 1 if name == "constant" else 2.4}
        plots.errors(one, x[:, 0], label=name, **style)
        plots.errors(many, errors, label=name, **style)
        last[name] = errors[-1]
    plots.graph(many, lambda k: floor, color=plots.PROMISE, linestyle="--", label="noise floor")
    plots.names(one), plots.names(many)
    state = "is still falling towards" if last["constant"] > 1.5 * floor else "has come down to about"
    return (
        f"After 300 steps the constant step's mean error is {last['constant']:.2g}: it {state} its floor, {floor:.3g}. "
        f"The decreasing step's is {last['decreasing']:.2g}."
    )


# %% [markdown]
r"""
A **long step** gets down quickly, and then rattles about on a high floor. A **short step** has a low floor, and takes an age to reach it. Decreasing steps are long at first and short later, so they have the best of both. (Our example flatters them: its curvature is 1, so their first step wipes out the start. With the valley's curvature of 0.3, the error would again fall only like $k^{-0.6}$.)

## Try this

**1.** In the second figure, press **steeper walls**, which sets $L = 20$. Why does the decreasing run shoot off the top, and when does it turn round?

<details><summary>Answer</summary>

Its steps are too long until they fall below $2/L = 0.1$. So $\lvert y\rvert$ grows for the first nine steps, is unchanged by the tenth, and shrinks after that. The twentieth step is exactly $1/L$, which wipes it out.

</details><br>

**2.** Would steps that fade faster do? Try `gd.descend(f, [5, 0.5], step=gd.Diminishing(0.2, power=2))`, which takes $t_k = 0.2/(k + 1)^2$.

<details><summary>Answer</summary>

No. Each step removes the share $0.3\,t_k$ of $x$, and all these shares add up to less than 0.1. So $x$ never gets below 4.5, and the run stalls like the timid method of [lesson 1.2](../1_descent_method/2_descent.ipynb). The steps $1/(k + 1)$ escape this because their sum is infinite.

</details><br>

**3.** One method has the error $0.99^k$, and another has $1/k$. Which is ahead after 100 steps? How many steps does each need to reach $10^{-6}$?

<details><summary>Answer</summary>

The sublinear one is far ahead, by 0.01 to 0.37. But it needs a million steps, and the linear one needs 1,375. A rate tells you who wins in the end, and not who leads early on.

</details>

## Recap

- A constant step is cheap, but needs $L$. A line search finds its own step, and pays in calls, so compare methods by work.
- The best step for now is not the best for the journey: an exact search turns at right angles, and zigzags.
- Decreasing steps can lose a linear rate. They earn their place when the gradients are noisy.

*Further reading:* Boyd and Vandenberghe, *Convex Optimization*, section 9.3, analyses gradient descent with both searches, and compares them on examples.
"""
