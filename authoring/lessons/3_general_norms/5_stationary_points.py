# %% [markdown]
r"""
# 3.5 Stationary points

*Follows section 3.2.3, "Convergence Rate to a Stationary Point", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**Does dimension matter?** We walk down a landscape of ripples in $n$ variables until the ground is nearly level, $\lVert\nabla f\rVert_* \le \varepsilon$, and count the gradients that we computed. With weights $a_i$ spread from $\frac13$ to 1, the ripples are

$$f(x) = \frac1n\sum_{i=1}^n a_i\,\big(1 - \cos(\sqrt n\,x_i)\big).$$

They are not convex. The factors of $n$ make the comparison fair: whatever $n$ is, the Euclidean $L$ is 1, and we start about 1.1 above the lowest ground.

The first panel shows the Euclidean path for $n = 2$. Each other panel takes gradient steps in one norm, with $M$ equal to that norm's $L$. The count is named "used", and "at most" is a limit on it that we shall prove. At first $\varepsilon = 0.02$.

**Predict first.** The figure opens with 2 variables. With 256, will the Euclidean method need about 100 times as many gradients, 10 times, or about the same? And the other two norms?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def ripples(x, a):
    return np.mean(a * (1 - np.cos(np.sqrt(len(x)) * x)))


def slopes(x, a):
    """The gradient of the ripples."""
    return a * np.sin(np.sqrt(len(x)) * x) / np.sqrt(len(x))


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
def experiment(n, norm):
    """L, the height of the start, and the sizes of the gradients along the run."""
    a = np.linspace(1 / 3, 1, n)
    x = np.linspace(1.7, 2.7, n) / np.sqrt(n)
    L = a.sum() if norm.p == np.inf else a.max()  # the Hessian is largest at 0, where it is diag(a)
    height, sizes = ripples(x, a), []
    while not sizes or sizes[-1] > 0.01:
        g = slopes(x, a)
        sizes.append(norm.dual(g))
        x = x + sizes[-1] / L * norm.steepest(g)
    return L, height, np.array(sizes)


dimensions = [2, 4, 8, 16, 32, 64, 128, 256]
norms = {"ℓ₁": gd.Lp(1), "ℓ₂": gd.Lp(2), "ℓ∞": gd.Lp(np.inf)}
results = {name: [experiment(n, norm) for n in dimensions] for name, norm in norms.items()}

fig, (plane, *axes) = plots.panels(4, height=3.3, widths=[1.5, 1, 1, 1])
plane.set(xlim=(-1.5, 5.5), ylim=(-1.5, 5.5), aspect="equal", xlabel="$x_1$", ylabel="$x_2$")
plane.set_title("The ripples, $n = 2$")
two = gd.objective("((1 - cos(sqrt(2) x))/3 + 1 - cos(sqrt(2) y))/2")
plots.landscape(plane, two, np.linspace(0.08, 1.25, 8))
plots.path(plane, gd.descend(two, np.array([1.7, 2.7]) / np.sqrt(2), step=1, tol=0.01))
for ax, name in zip(axes, norms, strict=True):
    ax.set(xlim=(1.6, 320), ylim=(0.6, 1e7), xscale="log", yscale="log")
    ax.set(xlabel="variables $n$", ylabel="gradients computed", title=f"In {name}")
    ax.set_xticks([2, 16, 256], ["2", "16", "256"])
    ax.minorticks_off()


@gd.live(
    fig,
    ahead=True,
    n=gd.Slider(2, values=dimensions, label="up to n"),
    eps=gd.Slider(0.02, values=[0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3], label="ε"),
    settings={"256 variables": {"n": 256}, "ask for less": {"n": 256, "eps": 0.1}},
)
def against_dimension(n, eps):
    """Does dimension matter?

    With 256 variables in place of 2, how many more gradients does each norm need?

    Four panels. The first is a contour map of the ripples in two variables, with the Euclidean path
    into one dip. The others are for ℓ₁, ℓ₂ and ℓ∞. Each plots the gradients computed against the
    number of variables n, on log-log axes, with the count named "used" below a limit named "at most".
    """
    shown, counts = dimensions[: dimensions.index(n) + 1], []
    for ax, runs in zip(axes, results.values(), strict=True):
        used = [1 + np.argmax(sizes <= eps) for _, _, sizes in runs[: len(shown)]]
        limit = [np.ceil(2 * L * height / eps**2) for L, height, _ in runs[: len(shown)]]
        dotted = {"marker": "o", "markersize": 4.5, "linewidth": 1.4}
        plots.between(ax, shown, limit, 1e8, color=plots.PROMISE + "22")
        plots.errors(ax, limit, shown, color=plots.PROMISE, **dotted, label="at most")
        plots.errors(ax, used, shown, **dotted, label="used")
        plots.names(ax)
        counts.append(used[-1])
    return "With {} variables, the count is {:,} in ℓ₁, {:,} in ℓ₂, and {:,} in ℓ∞.".format(n, *counts)


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

About the same. Press **256 variables**: the Euclidean count is all but level, and so is its limit. In $\ell_1$ the count does grow, because a step moves only one variable, but its limit is level too. In $\ell_\infty$ the count only creeps up, but the limit climbs.

The limits follow $L$. The Hessian is diagonal, with the entries $a_i\cos(\sqrt n\,x_i)$. So in $\ell_1$ and $\ell_2$, $L$ is the largest $a_i$, which is 1. In $\ell_\infty$ it is their sum, $2n/3$, as in [lesson 3.4](4_progress_of_one_step.ipynb).

Do not read this as a race between the panels. Each measures the gradient in its own dual norm, so the same $\varepsilon$ asks for different things. In $\ell_\infty$ the sizes of all the slopes must *add up* to at most $\varepsilon$, while in $\ell_1$ only the largest counts. If you **ask for less**, $\varepsilon = 0.1$, then with many variables $\ell_1$ is content with the start: no single slope is as large as 0.1.

</details>

## The method

Without convexity we cannot promise to find a minimiser. We look for a point that is nearly **stationary**, with $\lVert\nabla f(x)\rVert_* \le \varepsilon$. All we know of $f$ comes from a **first-order oracle**: a routine that is given $x$, and returns $f(x)$ and $\nabla f(x)$. It is usually the costly part, so we measure work by counting calls to it.

**Algorithm 3.1 (the gradient method).** Choose a start $x_0$ and a tolerance $\varepsilon > 0$. For $k = 0, 1, 2, \dots$:

1. If $\lVert\nabla f(x_k)\rVert_* \le \varepsilon$, stop and return $x_k$.
2. Choose a constant $M_k > 0$.
3. Let $x_{k+1}$ be the gradient step of [lesson 3.3](3_gradient_step.ipynb), from $x_k$ with the constant $M_k$.

One choice is $M_k = L$. Here it is on $x^2 + 3\sin^2 x$, whose second derivative is $2 + 6\cos 2x$, so that $L = 8$.
"""


# %%
def gradient_method(f, x, norm, eps, M):
    while True:
        g = f.grad(x)
        if norm.dual(g) <= eps:
            return x
        x = x + norm.dual(g) / M * norm.steepest(g)


f = gd.examples.wavy_bowl(3)  # x² + 3sin²x
gradient_method(f, np.array([3.8]), gd.Lp(2), eps=0.001, M=8)

# %% [markdown]
r"""
If $L$ is unknown, search for an $M_k$ that passes the test (3.11) of [lesson 3.4](4_progress_of_one_step.ipynb), which asks for a fall of $\lVert\nabla f(x_k)\rVert_*^2/(2M_k)$. Double $M$ until it passes. Then halve it before the next step, so that $M$ can also come down where $f$ is gentler. You write this **adaptive search** in [Homework 3](../homework/hw3.ipynb). In `gdlib` it is `gd.AdaptiveM`, and these are the values that it accepts, from a first guess of 1:
"""

# %%
run = gd.descend(f, 3.8, step=gd.AdaptiveM(initial=1), tol=0.001)
print(1 / run.steps)

# %% [markdown]
r"""
How large can $M$ get? Only an $M$ below $L$ can fail, so a doubling always ends below $2L$. Hence no accepted value exceeds $M_* = \max(M_{\text{first}}, 2L)$, where $M_{\text{first}}$ is the first guess. (This star only marks a cap on $M$, and has nothing to do with the dual norm.)

## The rate

The idea is a budget. **A large gradient must be paid for in height, and there is only so much height.** In the second panel below, each bar is the fall of one step. Its filled upper part is the payment that (3.11) demands, $\lVert\nabla f(x_k)\rVert_*^2/(2M_k)$, and its outlined lower part is the extra fall. The bars hang one below another, and must all fit above the floor, which here means the lowest height of $f$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, budget) = plots.panels(2, height=3.4)
curve.set(
    xlim=(-4, 4), ylim=(-1, 18.5), xlabel="$x$", ylabel="height", title=r"$f(x) = x^2 + 3\sin^2 x$"
)
budget.set(xlim=(-0.6, 11.6), ylim=(-1, 18.5), xlabel="step $k$", title="How the height is spent")
budget.set_xticks(range(0, 12, 2))
budget.axhline(0, color=plots.FUNCTION, linewidth=1)
plots.graph(curve, f)


def bars(ax, tops, bottoms, color):
    sides = (np.arange(len(tops))[:, None] + [-0.38, 0.38, np.nan]).ravel()
    plots.between(ax, sides, np.repeat(bottoms, 3) + 0 * sides, np.repeat(tops, 3), color=color)


def outlines(ax, tops, bottoms):
    sides = np.arange(len(tops))[:, None] + [-0.38, -0.38, 0.38, 0.38, np.nan]
    heights = np.transpose([tops, bottoms, bottoms, tops, tops])
    ax.plot(sides.ravel(), heights.ravel(), color=plots.RUN, linewidth=0.8)


@gd.live(
    fig,
    ahead=True,
    rule=gd.Choice({"M = L": 1 / 8, "adaptive M": gd.AdaptiveM()}),
    start=gd.Point(curve, 3.8, y=f),
    settings={"search for M": {"rule": "adaptive M"}},
)
def spending(rule, start):
    """A budget of height

    How many large gradients can a run pay for?

    Two panels. The first shows a run down a bowl with two shoulders, from a start that you can drag.
    The second has a bar for the fall of each step. The bars hang one below another, between the
    starting height and the floor. The filled upper part of each is the payment for its gradient, and
    the outlined lower part is the extra fall.
    """
    run = gd.descend(f, start, step=rule, tol=0.01, max_iter=12)
    plots.path(curve, run)
    if run.k == 0:
        return "The gradient is already no larger than 0.01, so the method stops at once."
    tops, owed = run.values[:-1], run.steps[: run.k] * run.grad_norms[:-1] ** 2 / 2
    outlines(budget, tops - owed, run.values[1:])
    bars(budget, tops, tops - owed, plots.PROMISE)
    budget.plot([-1, 12], [tops[0], tops[0]], color=plots.GUIDE, label="the start, $f(x_0)$")
    budget.plot([10, 12], [0, 0], color=plots.FUNCTION, linewidth=1, label="the floor, $f^*$")
    plots.names(budget)
    grew = np.count_nonzero(np.diff(run.grad_norms) > 0)
    trend = {0: "never grew", 1: "grew once"}.get(grew, f"grew {grew} times")
    return (
        f"The payments take {owed.sum() / tops[0]:.0%} of the height, {tops[0]:.3g}. "
        f"On the way, the gradient {trend}."
    )


# %% [markdown]
r"""
Notice that the bars shrink on the shoulder of the curve, near $x = 2$, and then grow again. So we cannot promise that the *latest* gradient is small, but only that some gradient so far was. If you **search for M**, the steps differ, and the budget is the same.

**Theorem 3.2.4 (the best gradient).** Let $f$ be bounded below, and let $f^\star$ be its greatest lower bound, which it need not reach. Suppose that every step of Algorithm 3.1 passes the test (3.11), with $M_i \le M_*$. Then for every $k \ge 1$,

$$\min_{0 \le i < k}\lVert\nabla f(x_i)\rVert_*^2 \ \le\ \frac1k\sum_{i=0}^{k-1}\lVert\nabla f(x_i)\rVert_*^2 \ \le\ \frac{2M_*\,(f(x_0) - f^\star)}{k}. \tag{3.12}$$

*Proof.* The plan: add up the payments, and compare them with the budget.

1. By (3.11) and $M_i \le M_*$, step $i$ has $\lVert\nabla f(x_i)\rVert_*^2 \le 2M_*\,(f(x_i) - f(x_{i+1}))$.
2. Add these for $i = 0, \dots, k - 1$. Each bar begins where the last one ended, so the falls add up to $f(x_0) - f(x_k)$.
3. Since $f(x_k) \ge f^\star$, the sum of the squared gradients is at most $2M_*\,(f(x_0) - f^\star)$.
4. Divide by $k$, for the second inequality. The first holds because the least of some numbers is at most their average. ∎

**Corollary 3.2.5 (the count).** Under the same hypotheses, and if $f(x_0) > f^\star$, Algorithm 3.1 stops after computing at most $\lceil 2M_*(f(x_0) - f^\star)/\varepsilon^2\rceil$ gradients, where $\lceil\cdot\rceil$ rounds up. With $M_k = L$ we may take $M_* = L$, and the count is

$$K = \left\lceil\frac{2L\,(f(x_0) - f^\star)}{\varepsilon^2}\right\rceil. \tag{3.13}$$

*Proof.* Let $k$ be that count. Then the right side of (3.12) is at most $\varepsilon^2$. So one of the first $k$ gradients passes the stopping test. ∎

This $K$ is the limit "at most" in the first figure. It is a worst case over all $L$-smooth functions, and the ripples are far kinder.

<details><summary>A note on the lecture</summary>

Where it says that the method "needs" $K$ calls, read "at most": the first figure shows far fewer. An adaptive search also spends values of $f$ on its trials, which $K$ does not count. And if $x_0$ is a minimiser then $K = 0$, though it takes one call to find that out.

</details>

## No $n$ in sight

The dimension does not appear in (3.13). Compare that with looking for a *global* minimum by trying a grid of spacing $\varepsilon$ in the unit cube, which takes about $(1/\varepsilon)^n$ points. With $\varepsilon = 0.01$, and $L = f(x_0) - f^\star = 1$:

| variables | points of the grid | gradients, by (3.13) |
| --- | --- | --- |
| 2 | $10^4$ | 20,000 |
| 10 | $10^{20}$ | 20,000 |
| 100 | $10^{200}$ | 20,000 |

The grid answers a harder question, to be fair. But this is why gradient methods can train models with billions of variables.

There are two catches. One gradient costs more in more variables. And $n$ can hide inside $L$, as it did for $\ell_\infty$, or inside the starting height, or in what $\varepsilon$ asks for, as it did for $\ell_1$.

## Break it: no floor

The proof spends the height $f(x_0) - f^\star$. If $f$ is not bounded below, there is no end to it. The function $f(x) = x$ is as smooth as can be, and its gradient never shrinks.
"""

# %%
run = gd.descend("x", 0, step=1)
print(run)
print(gd.guarantees(run)["stationary point"])

# %% [markdown]
r"""
## Try this

**1.** With $L = 4$ and $f(x_0) - f^\star = 10$, how many gradients does (3.13) allow for $\varepsilon = 0.1$? For $\varepsilon = 0.01$?

<details><summary>Answer</summary>

8,000 and 800,000. One more digit in the gradient costs a hundred times the work.

</details><br>

**2.** Show that over $k$ steps, the adaptive search tries at most $2k + \log_2(M_*/M_{\text{first}})$ values of $M$.

<details><summary>Answer</summary>

Each step has one trial that passes. Each failed trial doubles $M$, and $M$ is halved $k - 1$ times between the steps. Since the last value is at most $M_*$, there are at most $k - 1 + \log_2(M_*/M_{\text{first}})$ doublings. Not knowing $L$ costs about two trials a step.

</details><br>

**3.** Counting every length double divides $L$ by 4, as in [lesson 3.2](2_lipschitz_gradient.ipynb). Does (3.13) then promise the same result for a quarter of the work?

<details><summary>Answer</summary>

No. It also halves the size of every gradient, so the same result now means $\varepsilon/2$. The ratio $L/\varepsilon^2$ is unchanged, and so is $K$.

</details>

## Recap

- If each step passes (3.11) with $M_k \le M_*$, the best squared gradient is at most $2M_*(f(x_0) - f^\star)/k$.
- So $O(1/\varepsilon^2)$ gradients reach $\lVert\nabla f\rVert_* \le \varepsilon$, in any norm and without convexity.
- The dimension is not in that bound, though it can hide in $L$, in the starting height, or in what $\varepsilon$ asks for.

*Further reading:* Carmon, Duchi, Hinder and Sidford, "Lower Bounds for Finding Stationary Points I" (*Mathematical Programming* 184, 2020), show that in the Euclidean norm and in high dimension, no method beats this $1/\varepsilon^2$ on all smooth functions.
"""
