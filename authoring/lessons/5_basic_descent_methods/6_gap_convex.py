# %% [markdown]
r"""
# 5.6 The gap, with tangents

*Follows section 3.1, "Convex Case", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**How do many tangents bound $f^\star$?** Every iterate leaves a tangent behind, and a convex $f$ lies above all of them. So it lies above their average too. The height of that average at the minimiser $x^\star$ is a **floor** under the least value $f^\star$. The run presses down from above, the floor rises from below, and $f^\star$ is trapped between them.

**Predict first.** The average counts all the tangents alike. Press ▶, and watch the floor lag behind the run. Which tangents hold it down? To raise it sooner, would you give more weight to the old ones, or to the new?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("(sqrt(1 + x^2) - 1)^2 / 2", L=1, convex=True, minimizer=0)
run = gd.descend(f, 3, step=0.25, tol=0, max_iter=200)
x = run.points[:-1, 0]
heights = f(x) + f.grad(x) * (0 - x)  # of each tangent, at x* = 0


def floors(weights):
    """For each k, the weighted average of the heights 0 to k."""
    return np.cumsum(weights * heights) / np.cumsum(weights)


i = np.arange(200)
weights = {"equal": np.ones(200), "growing": (i + 1) / 2, "doubling": 2.0**i}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, squeeze) = plots.panels(2)
curve.set(xlim=(-1, 3.3), ylim=(-4.2, 3), xlabel="$x$", ylabel="height", title="The tangents so far")
squeeze.set(xlim=(-0.5, 30.5), ylim=(-4.2, 3), xlabel="step $k$", title="The squeeze")
squeeze.axhline(0, color=plots.GUIDE, zorder=1)
squeeze.set_yticks([-4, -2, 0, 2], ["−4", "−2", r"$f^\star = 0$", "2"])
curve.axvline(0, color=plots.GUIDE, zorder=1)
curve.set_xticks([0, 1, 2, 3], [r"$x^\star = 0$", "1", "2", "3"])
plots.graph(curve, f)
ends = np.array([-1, 3.3, np.nan])  # the NaN ends a line
tangents = heights[:, None] + f.grad(x)[:, None] * ends


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(2, 0, 30, label="step k", play=True),
    a=gd.Choice(weights, label="weights"),
    settings={"count all alike": {"k": 30}, "favour the new": {"k": 30, "a": "growing"}},
)
def averaged_tangents(k, a):
    """A floor made of tangents

    To raise the floor sooner, would you give more weight to old tangents, or to new?

    Two panels. The first shows f against x, with a thin tangent at each iterate so far and a thick line
    for their average. A dot named "floor" marks the height of that average at the minimiser. The second
    plots f and the floor against the step number, one on each side of the least value, with the band
    between them shaded.
    """
    n, lower = k + 1, {"color": plots.LOWER}
    floor, value = floors(a)[:n], run.values[1 : n + 1]
    curve.plot(np.tile(ends, n), tangents[:n].ravel(), color=plots.GUIDE, linewidth=0.5, zorder=1.5)
    curve.plot(ends, a[:n] @ tangents[:n] / a[:n].sum(), linewidth=2.4, label="their average", **lower)
    plots.dots(curve, x[:n], f(x[:n]), markersize=4)
    plots.dots(curve, 0, floor[k], label="floor", **lower)
    plots.between(squeeze, i[:n], floor, value)
    plots.errors(squeeze, value, marker="o", markersize=3, label="f after the step")
    plots.errors(squeeze, floor, marker="o", markersize=3, label="floor", **lower)
    plots.names(curve), plots.names(squeeze)
    return f"The run is {value[k]:.3g} above f*, and the floor is {-floor[k]:.3g} below it."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

The new. If you **count all alike**, the steep early tangents drag the floor down long after the run has left them behind. So **favour the new**, with weights that grow like $1, 2, 3, \dots$, and the floor rises much sooner. Why not keep only the newest? On this run that would be best, but we could not *prove* that it is good. We shall see that weights which grow too fast spoil the guarantee, and choosing them well is the heart of the proof.

</details>

## The plan

We want a rate for *any* descent method, in any norm. Distances are measured in that norm, $\lVert\cdot\rVert$, and gradients in its dual, $\lVert\cdot\rVert_*$. Write $g_k = \nabla f(x_k)$: the index now counts steps, so $g_k$ is a whole gradient, and not one entry.

We assume only that $f$ is convex, with a minimiser $x^\star$, and that every step gains in proportion to the squared gradient, as in [lesson 5.5](5_other_methods.ipynb):

$$f(x_{k+1}) \le f(x_k) - \frac\beta2\lVert g_k\rVert_*^2. \tag{18}$$

The number $\beta > 0$ is the method's **progress**. For gradient descent with $t \le 1/L$ it is $t$, so in the figure it is 0.25.

Give the tangent at $x_i$ a weight $a_i > 0$, and call the total so far $A_k = a_0 + \dots + a_k$. Each tangent says $f^\star \ge f(x_i) + \langle g_i, x^\star - x_i\rangle$, which is the lecture's (19) and (20). So does their average, the floor:

$$f^\star \ge F_k = \frac{1}{A_k}\sum_{i=0}^k a_i\,\big(f(x_i) + \langle g_i, x^\star - x_i\rangle\big). \tag{21}$$

(The lecture calls it $L_k$; we keep $L$ for smoothness.) The **gap estimate** is $G_k = f(x_{k+1}) - F_k$: the height of the shaded band in the panel "The squeeze". It is at least the true gap $f(x_{k+1}) - f^\star$, because $F_k \le f^\star$.

The estimate involves $x^\star$, so it is a tool for proofs, and no use as a stopping rule.

Here is the trick. An average is awkward, since each tangent's *share* $a_i/A_k$ changes at every step. Multiplied by $A_k$ it becomes a sum, which just gains one term. So we follow the product $A_kG_k$.

Suppose that each step raises the product by at most a small **error** $E_k$ (a cost in the proof, and not the error $f - f^\star$ of a run), so that $A_kG_k \le A_{k-1}G_{k-1} + E_k$. Apply that again and again, down to $k = 0$:

$$A_kG_k \le A_0G_0 + \sum_{i=1}^k E_i, \qquad\text{so}\qquad f(x_{k+1}) - f^\star \le G_k \le \frac{A_0G_0 + \sum_{i=1}^k E_i}{A_k}.$$

**If the total weight grows faster than the total error, the gap must shrink.** So we find the errors, and then choose the weights.

## One step

We need one small tool. For all numbers $p$ and $q$,

$$-\frac{p^2}{2} + pq \le \frac{q^2}{2},$$

because the right side minus the left is $\frac12(p - q)^2$. Its use is to get rid of a $p$ about which we know nothing. For us that is the size of the gradient: a large one makes a poor tangent, but it also makes a large gain.

**Lemma (the error of a step).** Let $r_k = \lVert x^\star - x_k\rVert$, and read $A_{-1}$, $A_{-1}F_{-1}$ and $A_{-1}G_{-1}$ as 0. For every $k \ge 0$,

$$A_kG_k - A_{k-1}G_{k-1} \le E_k = \frac{a_k^2}{2\beta A_k}\,r_k^2. \tag{22, 23}$$

*Proof.* The plan: split the change into the gain of the step and the drop of the new tangent, and let the first pay for most of the second.

1. By (21), the floor's sum has one new term: $A_kF_k - A_{k-1}F_{k-1} = a_k\,\big(f(x_k) + \langle g_k, x^\star - x_k\rangle\big)$.
2. Now $A_kG_k = A_kf(x_{k+1}) - A_kF_k$. So its change is $A_kf(x_{k+1}) - A_{k-1}f(x_k) - a_kf(x_k) - a_k\langle g_k, x^\star - x_k\rangle$.
3. Since $A_{k-1} + a_k = A_k$, that is $A_k\big(f(x_{k+1}) - f(x_k)\big) - a_k\langle g_k, x^\star - x_k\rangle$.
4. By (18), the first term is at most $-\frac12\beta A_k\lVert g_k\rVert_*^2$.
5. By Cauchy–Schwarz for any norm ([lesson 3.1](../3_general_norms/1_dual_norms.ipynb)), the second, $a_k\langle g_k, x_k - x^\star\rangle$, is at most $a_k\lVert g_k\rVert_*\,r_k$.
6. These two bounds add up to $-p^2/2 + pq$, with $p = \sqrt{\beta A_k}\,\lVert g_k\rVert_*$ and $q = a_kr_k/\sqrt{\beta A_k}$. So the change is at most $q^2/2 = E_k$. ∎

## Choose the weights

At $k = 0$ the lemma says $A_0G_0 \le E_0$. So the plan gives

$$A_kG_k \le \sum_{i=0}^k\frac{a_i^2}{2\beta A_i}\,r_i^2. \tag{24}$$

The first distance $r_0$ is our usual $R$. Later ones may be larger, since a step can go lower and yet farther from $x^\star$, as the coordinate step did in [lesson 5.4](4_convex_and_strongly_convex.ipynb).

But the values never rise, so every iterate stays in the set $\{x : f(x) \le f(x_0)\}$. Let $\bar R$ be the greatest distance from $x^\star$ to a point of that set. (The lecture calls this one $R$.) Put $r_i \le \bar R$ into (24), and divide by $A_k$. That gives a **guarantee** for any weights:

$$G_k \le \frac{\bar R^2}{2\beta}\cdot\frac{1}{A_k}\sum_{i=0}^k\frac{a_i^2}{A_i}.$$

Large new weights make $A_k$ grow, but they enter the errors *squared*. The next figure shows the bargain, for the run above, where $\bar R = 3$. The first panel has the shares of the first ten tangents. In the second, the true gap lies under the estimate $G_k$, which lies under the guarantee. The thin lines are the guarantees of the other weights.

The three choices are *equal*, $a_i = 1$; *growing*, $a_i = (i+1)/2$; and *doubling*, $a_i = 2^i$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (shares, gaps) = plots.panels(2, height=3.4, widths=[1, 1.2])
shares.set(xlim=(-0.6, 9.6), ylim=(0, 0.55), xlabel="tangent $i$", ylabel="share $a_i/A_9$")
shares.set(title="Who counts in the floor $F_9$", xticks=[0, 3, 6, 9])
gaps.set(xlim=(1, 200), ylim=(3e-5, 1e2), xscale="log", yscale="log", title="What can be proved")
gaps.set(xlabel="steps taken, $k + 1$", ylabel="gap")


def guarantee(a):
    A = np.cumsum(a)
    return 3**2 / (2 * 0.25) * np.cumsum(a**2 / A) / A


for other in weights.values():
    gaps.plot(i + 1, guarantee(other), color=plots.GUIDE, linewidth=0.7)


@gd.live(
    fig,
    ahead=True,
    a=gd.Choice(weights, label="weights"),
    settings={name: {"a": name} for name in weights},
)
def bargain(a):
    """Choosing the weights

    Which weights give the best estimate, and which give the best guarantee?

    Two panels. The first has a bar for the share of each of the first ten tangents. The second plots
    three curves against the steps taken, on logarithmic axes. From the top, they are the dashed
    guarantee, the estimate G and the true gap. Thin lines are the guarantees of the other weights.
    """
    G, promise = run.values[1:] - floors(a), guarantee(a)
    bars = np.outer(a[:10] / a[:10].sum(), [0, 1, np.nan]).ravel()
    shares.plot(np.repeat(i[:10], 3), bars, color=plots.LOWER, linewidth=12, solid_capstyle="butt")
    plots.between(gaps, i + 1, promise, 1e2, color=plots.PROMISE + "22")
    plots.errors(gaps, promise, i + 1, color=plots.PROMISE, linestyle="--", label="guarantee")
    plots.errors(gaps, G, i + 1, color=plots.OTHER_RUNS[1], label="estimate G")
    plots.errors(gaps, run.values[1:], i + 1, label="true gap")
    plots.names(gaps)
    trend = "is still falling" if promise[-1] < 0.99 * promise[99] else "has levelled off"
    return (
        f"After 200 steps the estimate is {G[-1]:.2g}. The guarantee is {promise[-1]:.2g}, and {trend}."
    )


# %% [markdown]
r"""
With **equal** weights the old tangents linger. With **doubling** weights the estimate is excellent on this run, but the errors grow as fast as the weights, and the guarantee stalls. The **growing** weights strike the balance: in the long run, theirs is the best guarantee of the three. Its lead over the equal weights widens only slowly; see question 1. (To try weights of your own, `gd.gap_sequence(run, weights)` computes the floors, `.lower`, and the estimates, `.G`, of any run whose $x^\star$ is known.)

**Theorem (the convex rate).** A method with the progress (18), on a convex $f$ with a minimiser, has

$$f(x_{k+1}) - f^\star \le G_k \le \frac{2\bar R^2}{\beta\,(k+2)}. \tag{25}$$

*Proof.* The plan: with the growing weights, every error is below one constant, while the total weight grows like $k^2$.

1. Summing $a_i = (i+1)/2$ gives $A_i = (i+1)(i+2)/4$.
2. So $a_i^2/A_i = (i+1)/(i+2) < 1$, and the $k + 1$ such terms add up to less than $k + 1$.
3. The guarantee is therefore at most $\frac{\bar R^2}{2\beta}\cdot\frac{4\,(k+1)}{(k+1)(k+2)}$, which is (25). ∎

That is the $1/k$ rate, for any norm and any direction. No better order follows from (18) alone, since gradient descent with a constant step obeys (18), and can be this slow ([lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb)).

For gradient descent with $t \le 1/L$ we know more. By [lesson 5.4](4_convex_and_strongly_convex.ipynb), no iterate is farther from $x^\star$ than the start is. So we may put $R$ for $\bar R$, and $t$ for $\beta$:

$$f(x_{k+1}) - f^\star \le \frac{2R^2}{t\,(k+2)}. \tag{26}$$

For large $k$ that is four times the bound $R^2/(2t(k+1))$ of that lesson, a small price for a proof that covers so much more.

<details><summary>A note on the lecture</summary>

It expects the radius $\bar R$ to be finite in general. For a convex $f$, that is so exactly when the set of minimisers is bounded. For $f(x, y) = x^2/2$ the set $\{f \le f(x_0)\}$ is an endless strip, and (25) says nothing. But (24) needs only the distances of the *iterates*, so any bound on those will do.

</details>

## Break it: no convexity

Then a tangent can pass above the minimum, and the floor is no floor. On $x^2 + 6\sin^2x$, a run from 3 is trapped in a side hollow. Its tangent there is level, and claims that nothing is lower.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
wavy = gd.examples.wavy_bowl(6)
fig, ax = plots.panels(height=2.6)
ax.set(xlim=(-1.5, 4), ylim=(-1, 14), xlabel="$x$", ylabel="$f(x)$", title="A tangent above $f^\\star$")


@gd.live(fig)
def false_floor():
    """A false floor

    Without convexity, does a tangent still give a floor under the least value?

    The graph of a function with a deep hollow, marked by a star, and a shallow one higher up. A run
    ends in the shallow hollow. Its last tangent is level, and passes high above the star, through a dot
    named "false floor".
    """
    trapped = gd.descend(wavy, 3, step=1 / wavy.L)
    end = trapped.x[0]

    def tangent(y):
        return wavy(end) + wavy.grad(end) * (y - end)

    plots.graph(ax, wavy)
    plots.graph(ax, tangent, color=plots.LOWER, label="last tangent")
    plots.path(ax, trapped)
    plots.dots(ax, 0, tangent(0), color=plots.BROKEN, label="false floor")
    plots.optimum(ax, wavy)
    plots.names(ax)
    return f"The last tangent says f* ≥ {tangent(0):.2f}, but f* = 0."


# %% [markdown]
r"""
## Try this

**1.** What guarantee do equal weights give?

<details><summary>Answer</summary>

With $a_i = 1$ we have $A_i = i + 1$, so the sum is $1 + \frac12 + \dots + \frac{1}{k+1} \approx \log k$. The guarantee is about $\bar R^2\log k/(2\beta k)$, which is worse than (25) by a factor that grows like $\log k$.

</details><br>

**2.** In the second figure, the guarantee for doubling weights levels off at 9. Where does that number come from?

<details><summary>Answer</summary>

Each new weight is about half of the total, so $a_i^2/A_i \approx a_i/2$, and these add up to about $A_k/2$. That leaves $\bar R^2/(4\beta) = 9$. The next lesson finds a way to pay for weights that grow geometrically.

</details><br>

**3.** Gauss-Southwell with $t = 1/L$ has $\beta = 1/(nL)$ in $\ell_2$, for $n$ variables. What does (25) promise?

<details><summary>Answer</summary>

A gap of at most $2nL\bar R^2/(k+2)$. So it may need $n$ times as many steps as gradient descent, each of which moves one coordinate in place of $n$. We did not have to prove anything new about the method.

</details>

## Recap

- A weighted average of tangents gives a floor $F_k \le f^\star$, so $G_k = f(x_{k+1}) - F_k$ bounds the gap.
- With the progress (18), a step raises $A_kG_k$ by at most the error $a_k^2r_k^2/(2\beta A_k)$.
- The weights $(i+1)/2$ outgrow their errors, and give the rate $2\bar R^2/(\beta(k+2))$ in any norm.

*Further reading:* Diakonikolas and Orecchia, "The Approximate Duality Gap Technique: A Unified Theory of First-Order Methods" (arXiv:1712.02485), analyses many other methods by this same squeeze.
"""
