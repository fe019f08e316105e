# %% [markdown]
r"""
# 3.5 Stationary points

*Follows section 3.2.3, "Convergence Rate to a Stationary Point", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**Does dimension matter?** We run the gradient method on $f(x) = \sum_i \lambda_i(1 - \cos x_i)$, with weights $\lambda_i$ from 0.2 to 1, in up to 256 variables. It is not convex. Every run starts exactly 1 above the minimum, and stops when $\lVert\nabla f\rVert_* \le \varepsilon$.

**Predict first.** With 100 times as many variables, will it need 100 times as many gradients? Look at the middle panel first. Then slide ε.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def ripples(n, norm):
    """L in this norm, and the sizes of the gradients along a run with M = L."""
    weights = np.linspace(0.2, 1, n)
    f = gd.objective(lambda x: weights @ (1 - np.cos(x)), grad=lambda x: weights * np.sin(x))
    L = gd.operator_norm(np.diag(weights), norm)  # the Hessian is largest at x = 0
    x0 = np.arccos(1 - np.linspace(1, 2, n) / (1.5 * n * weights))  # so that f(x0) = 1
    return L, gd.descend(f, x0, step=1 / L, direction=gd.Steepest(norm), tol=0.01).grad_norms


dimensions = 2 ** np.arange(1, 9)
norms = {"1": gd.Lp(1), "2": gd.Lp(2), r"\infty": gd.Lp(np.inf)}
results = [[ripples(n, norm) for n in dimensions] for norm in norms.values()]

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, axes = plots.panels(3)
for ax, p in zip(axes, norms, strict=True):
    ax.set(
        xlim=(1.5, 340),
        ylim=(0.6, 1e7),
        xscale="log",
        yscale="log",
        xlabel="variables $n$",
        title=rf"Steps in $\ell_{p}$",
    )
axes[0].set(ylabel="gradients computed")


@gd.live(fig, ahead=True, eps=gd.Slider(0.02, 0.01, 0.5, log=True, label="ε"))
def against_dimension(eps):
    last = []
    for ax, runs in zip(axes, results, strict=True):
        used = [1 + np.argmax(sizes <= eps) for _, sizes in runs]
        plots.errors(ax, used, dimensions, marker="o", markersize=5, linewidth=1, label="measured")
        plots.errors(
            ax,
            [np.ceil(2 * L / eps**2) for L, _ in runs],
            dimensions,
            color=plots.PROMISE,
            linestyle="--",
            label="promised by (3.13)",
        )
        last.append(f"{used[0]} to {used[-1]}")
    return (
        f"From n = 2 to n = 256, the count goes from {last[1]} in ℓ₂, from {last[0]} in ℓ₁, "
        f"and from {last[2]} in ℓ∞. The promise depends on n only through L."
    )


# %% [markdown]
r"""
## The method

Without convexity we cannot hope to find a minimiser. We look for a point that is nearly **stationary**, with $\lVert\nabla f(x)\rVert_* \le \varepsilon$.

**Algorithm 3.1.** While the gradient is larger than $\varepsilon$, choose $M_k > 0$ and take the gradient step of [lesson 3.3](3_gradient_step.ipynb).

One choice is $M_k = L$. If $L$ is unknown, search for an $M_k$ that passes the test (3.11) of [lesson 3.4](4_progress_of_one_step.ipynb): double $M$ until it does. Then halve it before the next step, so that $M$ can also come down where $f$ is gentler.
"""


# %%
def gradient_method(f, x, norm, eps, M=1.0):
    while norm.dual(f.grad(x)) > eps:
        size, u = norm.dual(f.grad(x)), norm.steepest(f.grad(x))
        while f(x) - f(x + size / M * u) < size**2 / (2 * M):
            M *= 2
        x, M = x + size / M * u, M / 2
    return x


f = gd.examples.wavy_bowl(3)  # x² + 3sin²x, with L = 8
gradient_method(f, np.array([9.0]), gd.Lp(2), 1e-3), gd.descend(f, 9, step=gd.AdaptiveM(), tol=1e-3).x

# %% [markdown]
r"""
From now on this search is `gd.AdaptiveM`. It only doubles an $M$ that failed, and every $M \ge L$ passes. So no accepted value exceeds the ceiling $M_* = \max(M_{\text{first}}, 2L)$, where $M_{\text{first}}$ is the first guess.

## The rate

**Theorem 3.2.4.** Let $f$ be bounded below, and let $f^\star$ be its greatest lower bound, which it need not reach. Suppose that every $M_i$ satisfies (3.11), and that $M_i \le M_*$. Then for every $k \ge 1$,

$$\min_{0 \le i < k}\lVert\nabla f(x_i)\rVert_*^2 \ \le\ \frac1k\sum_{i=0}^{k-1}\lVert\nabla f(x_i)\rVert_*^2 \ \le\ \frac{2M_*\,(f(x_0) - f^\star)}{k}. \tag{3.12}$$

*Proof.* Large gradients are paid for in height, and there is only so much height. By (3.11), step $i$ lowers $f$ by at least $\lVert\nabla f(x_i)\rVert_*^2/(2M_*)$. The $k$ decreases add up to $f(x_0) - f(x_k)$, which is at most $f(x_0) - f^\star$. Multiplying by $2M_*/k$ gives the second inequality. The first holds because the least of some numbers is at most their average. ∎

So the *best* gradient so far tends to zero. The latest one may well go up, as you can see here.
"""

# %%
fig, (curve, sizes) = plots.panels(2, height=3.2)
curve.set(xlim=(-10, 10), ylim=(-4, 105), xlabel="$x$", title=r"$x^2 + 3\sin^2 x$")
sizes.set(
    xlim=(1, 20),
    ylim=(1e-4, 1e4),
    yscale="log",
    xlabel="gradients computed, $k$",
    title=r"$\|\nabla f\|^2$",
    xticks=[1, 5, 10, 15, 20],
)
plots.graph(curve, f)


@gd.live(
    fig,
    ahead=True,
    rule=gd.Choice({"M = L": 1 / 8, "adaptive M": gd.AdaptiveM()}),
    start=gd.Point(curve, 9.0, y=f),
)
def averages(rule, start):
    run = gd.descend(f, start, step=rule, tol=1e-6, max_iter=19)
    k, squares, M = np.arange(1, run.k + 2), run.grad_norms**2, 8 if rule == 1 / 8 else 16
    plots.path(curve, run)
    plots.dots(sizes, k, squares, markersize=5, label="latest")
    plots.errors(sizes, squares.cumsum() / k, k, color=plots.OTHER_RUNS[0], label="average")
    plots.graph(
        sizes,
        lambda k: 2 * M * run.gaps[0] / k,
        color=plots.PROMISE,
        linestyle="--",
        label="bound (3.12)",
    )
    return (
        f"With M* = {M} and f(x₀) − f* = {run.gaps[0]:.3g}, the average stays under the bound. "
        f"The gradient grew on {(np.diff(squares) > 0).sum()} of {run.k} steps."
    )


# %% [markdown]
r"""
**Corollary 3.2.5.** Unless $x_0$ is already optimal, Algorithm 3.1 finds a point with $\lVert\nabla f\rVert_* \le \varepsilon$ after computing at most $\lceil 2M_*(f(x_0) - f^\star)/\varepsilon^2\rceil$ gradients. With $M_k = L$ that is

$$K = \left\lceil\frac{2L\,(f(x_0) - f^\star)}{\varepsilon^2}\right\rceil. \tag{3.13}$$

*Proof.* For this $k$, the right side of (3.12) is at most $\varepsilon^2$. ∎

Where the lecture says that the method "needs" $K$ calls, read "at most": the figure shows far fewer. An adaptive search also spends values of $f$, which $K$ does not count.

## No $n$ in sight

The dimension does not appear in (3.13). Compare that with looking for a *global* minimum by trying a grid of spacing $\varepsilon$ in the unit cube, which takes about $(1/\varepsilon)^n$ points. With $\varepsilon = 0.01$, and $L = f(x_0) - f^\star = 1$:
"""

# %%
promised = gd.iterations_needed(0.01, L=1, gap=1, target="gradient")
for n in [2, 10, 100]:
    print(f"n = {n:3}:  grid {100.0**n:7.0e} points,  gradient method {promised:,} gradients")

# %% [markdown]
r"""
The grid answers a harder question, to be fair. But this is why gradient methods can train models with billions of variables.

There are two catches. One gradient costs more in more variables. And $n$ can hide inside $L$: in the right-hand panel of the first figure $L = \sum_i\lambda_i = 0.6n$, so the promise grows with $n$. On the left, $\ell_1$ moves one coordinate a step, so the count grows for a while, though it can never pass the flat dashed line. Note too that each panel measures its gradients in its own dual norm, so the same $\varepsilon$ asks most in $\ell_\infty$.

## Break it: no floor

The proof spends the height $f(x_0) - f^\star$. If $f$ is not bounded below there is no end to it. The function $f(x) = x$ is as smooth as can be, and its gradient never shrinks.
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

</details>

## Recap

- If each step passes (3.11) with $M_k \le M_*$, the best squared gradient is at most $2M_*(f(x_0) - f^\star)/k$.
- So $O(1/\varepsilon^2)$ gradients reach $\lVert\nabla f\rVert_* \le \varepsilon$, in any norm and without convexity.
- The dimension enters only through $L$ and the starting height.
"""
