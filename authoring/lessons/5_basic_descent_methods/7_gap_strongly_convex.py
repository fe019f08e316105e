# %% [markdown]
r"""
# 5.7 The gap, with parabolas

*Follows section 3.2, "Strongly Convex Case", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Why do parabolas do better?** In [the last lesson](6_gap_convex.ipynb), an average of tangents gave a *floor* under $f^\star$. The height of the run above that floor is an *estimate* of the gap, and the proof put a *guarantee* over the estimate.

The figure opens on the trouble that we had with doubling weights. Each new tangent gets a fixed share of the total weight, here a fifth, so the poor early ones are soon forgotten. The estimate falls fast, but the guarantee stalls.

Now let $f$ be $\mu$-strongly convex. Then we may bend each tangent up into a parabola of curvature $\mu$, and it still lies under $f$. This $f$ allows any $\mu$ up to 0.5.

**Predict first.** Raise $\mu$ from 0 to 0.5. The run and the weights stay as they are, and the floor rises. Will the estimate fall faster? Will the guarantee only stall lower down, or stop stalling altogether?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("(x^2 + (sqrt(1 + x^2) - 1)^2) / 4", L=1, mu=0.5, minimizer=0)
run = gd.descend(f, 3, step=0.5, tol=0, max_iter=41)
x = run.points[:-1, 0]


def floors(mu, share):
    heights = f(x) + f.grad(x) * (0 - x) + mu / 2 * x**2  # of each parabola, at x* = 0
    found = [heights[0]]
    for height in heights[1:]:
        found.append((1 - share) * found[-1] + share * height)
    return np.array(found)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
beta, R, k = 0.5, 3, np.arange(41)
fig, (curve, gaps) = plots.panels(2)
curve.set(xlim=(-2, 3.3), ylim=(-4.5, 4), xlabel="$x$", ylabel="height")
curve.set(title="The first five tangents, bent by μ")
gaps.set(xlim=(0, 40), ylim=(1e-6, 1e2), yscale="log", xlabel="step $k$", ylabel="gap")
gaps.set(title="What can be proved", yticks=[1e-6, 1e-4, 1e-2, 1, 1e2])
gaps.minorticks_off()
curve.axvline(0, color=plots.GUIDE, zorder=1)
curve.set_xticks([-1, 0, 1, 2, 3], ["−1", r"$x^\star = 0$", "1", "2", "3"])
plots.graph(curve, f)
plots.dots(curve, x[:5], f(x[:5]), markersize=4)
y, first = np.r_[plots.across(curve, 61), np.nan], x[:5, None]  # the NaN ends a curve
tangents = f(x[:5])[:, None] + f.grad(x[:5])[:, None] * (y - first)


@gd.live(
    fig,
    ahead=True,
    mu=gd.Slider(0, 0, 1.2, 0.05, label="curvature μ", marks={"most that f allows": 0.5}),
    share=gd.Slider(0.2, 0.05, 0.5, 0.05, label="share of the newest"),
    settings={
        "parabolas": {"mu": 0.5},
        "the best share": {"mu": 0.5, "share": 0.25},
        "too greedy": {"mu": 0.5, "share": 0.4},
        "claim too much": {"mu": 1.2},
    },
)
def averaged_parabolas(mu, share):
    """A floor made of parabolas

    As μ rises, does the estimate fall faster? Does the guarantee stop stalling?

    Two panels. The first shows f against x, with five thin tangents bent by μ and a thick curve for
    their average. A dot named "floor" marks its height at the minimiser. The second plots the true gap
    and the estimate against the step number, on a logarithmic axis, with a dashed guarantee if f allows
    this μ.
    """
    parabolas, floor = tangents + mu / 2 * (y - first) ** 2, floors(mu, share)
    a, G = np.diff((1 - share) ** (4.0 - k[:5]), prepend=0), run.values[1:] - floor
    curve.plot(np.tile(y, 5), parabolas.ravel(), color=plots.GUIDE, linewidth=0.6, zorder=1.5)
    plots.dots(curve, 0, floor[4], color=plots.LOWER, label="floor")
    curve.plot(y, a @ parabolas, color=plots.LOWER, linewidth=2.4, label="their average")
    plots.errors(gaps, run.values[1:], label="true gap")
    plots.errors(gaps, G, color=plots.OTHER_RUNS[1], label="estimate")
    level = max(round(share / beta - mu, 9), 0) * R**2 / 2
    if mu <= f.mu:
        promise = level + ((1 / beta - mu) * R**2 / 2 - level) * (1 - share) ** k
        plots.between(gaps, k, promise, 1e2, color=plots.PROMISE + "22")
        plots.errors(gaps, promise, color=plots.PROMISE, linestyle="--")
        # An unseen line, so that the name stays on the shaded side when the estimate is close.
        plots.errors(gaps, 2 * promise, color=plots.PROMISE, linewidth=0, label="guarantee")
    else:
        gaps.plot([], [], color=plots.BROKEN, label="no guarantee")
    plots.names(curve), plots.names(gaps)
    if mu > f.mu:
        false = np.flatnonzero(floor > 0)
        if false.size:
            did = f"At k = {false[0]} the “floor” is above f*, and the estimate is below the true gap."
        else:
            did = "In these steps the floor happens to stay under f*."
        return f"μ = {mu:g} is more than f allows, so nothing is proved. {did}"
    fate = (
        f"can never fall below {level:.4g}"
        if level
        else f"is multiplied by {1 - share:g} at every step"
    )
    return f"At k = 20 the estimate is {G[20]:.1e}. The guarantee {fate}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Press **parabolas**. The estimate is about halved, but it falls no faster than before. But the level at which the guarantee stalls sinks as $\mu$ rises, and from $\mu = 0.4$ on it is gone. The guarantee is then a straight line, which on this scale means a linear rate.

So the speed comes from the weights. What the parabolas add is that such weights become *provably safe*.

</details>

## A better floor

Here are the symbols of the last lesson again, with $g_k = \nabla f(x_k)$.

| symbol | meaning | in the figure |
| --- | --- | --- |
| $\beta$ | the method's progress: $f(x_{k+1}) \le f(x_k) - \frac\beta2\lVert g_k\rVert_*^2$, which is (18) | the step $t = 0.5$ |
| $a_k$, $A_k$ | the weight given to $x_k$, and the total $a_0 + \dots + a_k$ | the newest share $a_k/A_k$ is 0.2, for $k \ge 1$ |
| $F_k$, $G_k$ | the floor (the lecture's $L_k$), and the estimate $f(x_{k+1}) - F_k$ | the dot named *floor* is $F_4$ |
| $r_k$, $R$ | the distance $\lVert x^\star - x_k\rVert$, and its first value $r_0$ | $R = 3$ |

By strong convexity ([lesson 4.2](../4_convexity_and_rates/2_quadratic_bounds.ipynb)), $f^\star$ is above the tangent at $x_i$ by at least $\frac\mu2r_i^2$. So we may raise each term of the floor by that much:

$$f^\star \ge F_k = \frac{1}{A_k}\sum_{i=0}^k a_i\,\Big(f(x_i) + \langle g_i, x^\star - x_i\rangle + \frac\mu2r_i^2\Big). \tag{27}$$

With tangents, each step cost an error in proportion to $r_k^2$. The new term is in proportion to $r_k^2$ too, and it has the other sign. It is a *credit*, to set against the error.

**Lemma (the error of a step).** Let $f$ be $\mu$-strongly convex, and let the method have the progress (18). Read $A_{-1}G_{-1}$ as 0. For every $k \ge 0$,

$$A_kG_k - A_{k-1}G_{k-1} \le E_k = \frac{a_k}{2\beta}\Big(\frac{a_k}{A_k} - \beta\mu\Big)\,r_k^2.$$

*Proof.* The plan: reuse the lemma of [the last lesson](6_gap_convex.ipynb), and subtract the credit.

1. With tangents, that lemma shows that step $k$ raises $A_kG_k$ by at most $\frac{a_k^2}{2\beta A_k}\,r_k^2$.
2. With parabolas, the new term of the sum $A_kF_k$ is larger by $\frac\mu2a_kr_k^2$, by (27).
3. Since $A_kG_k = A_kf(x_{k+1}) - A_kF_k$, its rise is smaller by just that much.
4. So it rises by at most $\frac{a_k^2}{2\beta A_k}\,r_k^2 - \frac\mu2a_kr_k^2$. Take out the factor $\frac{a_k}{2\beta}\,r_k^2$, and this is $E_k$. ∎

Look at the bracket. **As long as the newest share $a_k/A_k$ is at most $\beta\mu$, the parabola pays for the whole error.**

That explains the figure. Call the fixed share $s = a_k/A_k$, so that $A_{k-1}/A_k = 1 - s$, and divide the lemma by $A_k$:

$$G_k \le (1 - s)\,G_{k-1} + s\cdot\frac{(s - \beta\mu)\,r_k^2}{2\beta}.$$

If $s \le \beta\mu$, we can drop the last term, and the guarantee shrinks by the factor $1 - s$ at every step. If not, all we know for gradient descent is $r_k \le R$. Each step then takes the guarantee a share $s$ of the way to the level $(s - \beta\mu)R^2/(2\beta)$, and there it stalls.

| in the figure | $s$ | $\beta\mu$ | the guarantee |
| --- | --- | --- | --- |
| as it opens | 0.2 | 0 | stalls at 1.8 |
| **parabolas** | 0.2 | 0.25 | shrinks by the factor 0.8 |
| **the best share** | 0.25 | 0.25 | shrinks by the factor 0.75 |
| **too greedy** | 0.4 | 0.25 | stalls at 1.35 |

**Break it:** press **claim too much**, for a $\mu$ that $f$ does not have. The parabolas now lie above $f$, and the "floor" is above $f^\star$. The estimate is negative, so it is gone from the chart. The run itself has not changed at all.

## The linear rate

**Theorem (the strongly convex rate).** A method with the progress (18), on a $\mu$-strongly convex $f$, has

$$f(x_{k+1}) - f^\star \le (1 - \beta\mu)^{k+1}\,\frac{R^2}{2\beta}. \tag{30}$$

*Proof,* for $\beta\mu < 1$. The plan: take the largest share that causes no error.

1. The first share is $a_0/A_0 = 1$. So at $k = 0$ the lemma gives $A_0G_0 \le a_0\,(1 - \beta\mu)\,R^2/(2\beta)$, the lecture's (28).
2. For $k \ge 1$, choose $a_k/A_k = \beta\mu$. Then every later $E_k$ is 0.
3. So $A_kG_k$ never rises above $A_0G_0$. Divide by $A_k$, and use step 1: $G_k \le \frac{a_0}{A_k}\,(1 - \beta\mu)\,R^2/(2\beta)$, the lecture's (29).
4. Our choice means that $A_{k-1}/A_k = 1 - a_k/A_k = 1 - \beta\mu$. Multiplying $k$ such ratios gives $a_0/A_k = (1 - \beta\mu)^k$.
5. Put that into step 3, and recall that the gap is at most $G_k$. ∎

Only the first distance is left in the bound, so here it does not matter if the method wanders away from $x^\star$. And the method never uses $\mu$ or the weights. They belong to the proof alone.

<details><summary>Can βμ be 1 or more?</summary>

A step gains at least $\frac\beta2\lVert g_0\rVert_*^2$. It cannot gain more than the gap, which is at most $\lVert g_0\rVert_*^2/(2\mu)$ by (31) below. So $\beta\mu \le 1$, unless we start at $x^\star$. If $\beta\mu = 1$, the two amounts agree, and the first step gains the whole gap. Both sides of (30) are then 0.

</details><br>

<details><summary>A note on the lecture</summary>

It works in $\ell_2$ here. Nothing above needs that, provided that $\beta$, $\mu$ and $R$ all belong to one norm. Strong convexity in another norm means the inequality of lesson 4.2, with the distance measured in that norm.

It also says that any other norm gives a worse condition number $\kappa = L/\mu$. For $\ell_1$ and $\ell_\infty$ there is much in that: in $n$ variables, no function has $\kappa < n$ in either. But other norms can be far *better*. The valley $\frac12(x^2 + 100y^2)$ has $\kappa = 100$ in $\ell_2$, and $\kappa = 1$ in the norm $\sqrt{x^2 + 100y^2}$. That is the point of preconditioning, in [lesson 5.5](5_other_methods.ipynb).

</details>

## Less than strong convexity will do

Strong convexity implies the Polyak–Łojasiewicz (PL) condition of [lesson 4.6](../4_convexity_and_rates/6_polyak_lojasiewicz.ipynb), which says that the ground is steep wherever it is high:

$$\lVert\nabla f(x)\rVert_*^2 \ge 2\mu\,\big(f(x) - f^\star\big). \tag{31}$$

**Claim.** Let $f$ be $L$-smooth, with a minimiser $x^\star$, and satisfy (31). Then (30) holds for any method with a progress $\beta \le 1/L$.

*Proof.* The plan: show that each step removes a fixed share of the gap, and then bound the first gap.

1. By (18) a step gains at least $\frac\beta2\lVert g_k\rVert_*^2$, which by (31) is at least $\beta\mu\,(f(x_k) - f^\star)$.
2. So it multiplies the gap by at most $1 - \beta\mu$, and $f(x_{k+1}) - f^\star \le (1 - \beta\mu)^{k+1}(f(x_0) - f^\star)$.
3. The gradient at $x^\star$ is zero, so the ceiling there gives $f(x_0) - f^\star \le LR^2/2 \le R^2/(2\beta)$. ∎

<details><summary>The gap has a bound from below too</summary>

Step 3 bounds the gap from above. The lecture pairs that with a lower bound, which holds because a gradient step from $x$ gains $\lVert\nabla f(x)\rVert_*^2/(2L)$ or more, and cannot go below $f^\star$:

$$\frac{1}{2L}\lVert\nabla f(x)\rVert_*^2 \le f(x) - f^\star \le \frac L2\lVert x - x^\star\rVert^2.$$

</details><br>

**Example: a trough.** Let $f(x) = \frac12\langle Qx, x\rangle$, where $Q$ is symmetric and positive semidefinite, and is singular but not zero. It is level along the null space of $Q$, so it is not strongly convex. Yet it satisfies PL.

Let $c_i$ be the coordinates of $x$ in an orthonormal basis of eigenvectors, with the eigenvalues $\lambda_i$. Then $\lVert\nabla f\rVert_2^2 = \sum_i\lambda_i^2c_i^2$ and $2f = \sum_i\lambda_ic_i^2$. Let $\mu$ be the least *nonzero* eigenvalue. Then $\lambda_i^2 \ge \mu\lambda_i$ for every $i$, even where $\lambda_i = 0$. So the first sum is at least $\mu$ times the second, which is (31).

The level direction does no harm, because the run never needs to travel along it. Here are three runs for $Q = \operatorname{diag}(1, 0)$. Each goes straight across the trough, to the nearest minimiser.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
trough = gd.quadratic(np.diag([1, 0]))
fig, ax = plots.panels(height=3.2)
ground = plots.Surface(ax, trough, (-2, 2), (-2.5, 2.5), turn=18, tilt=35, rise=0.35, levels=5)
ax.set_title("The trough: $x$ across, $y$ along, and $f = x^2/2$ up")


@gd.live(fig)
def in_the_trough():
    """A linear rate in a trough

    Can the rate be linear when there is a whole line of minimisers?

    A surface shaped like a trough, with a line of minimisers along its level bottom. Three runs start
    on its walls. Each goes straight across the trough, in ever shorter steps, to the nearest point of
    that line.
    """
    line = np.linspace([0, -2.5], [0, 2.5], 20)
    ground.path(line, color=plots.FUNCTION, marker="", label="minimisers")
    for start in [(-1.9, -1.7), (1.9, 0), (-1.9, 1.7)]:
        slide = gd.descend(trough, start, step=0.3, tol=0, max_iter=15)
        ground.path(slide.points)
    plots.names(ax)
    return (
        "On f(x, y) = x²/2 with t = 0.3, each run heads for a minimiser of its own. "
        f"Every step multiplies the gap by {slide.gaps[1] / slide.gaps[0]:.2f}, where PL promises 0.7 or less."
    )


# %% [markdown]
r"""
## Try this

**1.** In the first figure, which $\mu$ does the share 0.1 need for a linear guarantee? What do you give up, against the share 0.2?

<details><summary>Answer</summary>

The error vanishes when the share is at most $\beta\mu$, and $\beta = 0.5$. So the share 0.1 needs only $\mu \ge 0.2$. But the floor then forgets more slowly, and the guarantee shrinks by the factor 0.9 a step, in place of 0.8.

</details><br>

**2.** With $\beta\mu = 0.1$ and $k \ge 10$, how much of the total weight lies on the last ten iterates?

<details><summary>Answer</summary>

$1 - A_{k-10}/A_k = 1 - 0.9^{10} \approx 65\%$. The floor has a memory of about $1/(\beta\mu)$ steps.

</details><br>

**3.** For $Q = \operatorname{diag}(0, 1, 4)$ and gradient descent with $t = 1/L$, what factor does PL promise? Where does the run from $(5, 1, 1)$ end?

<details><summary>Answer</summary>

Here $L = 4$ and $\mu = 1$, so each step multiplies the gap by at most $3/4$. The first coordinate has no slope and never moves, so the run tends to $(5, 0, 0)$.

</details>

## Recap

- Strong convexity raises each term of the floor by $\frac\mu2r_k^2$, which pays for the error of any share up to $\beta\mu$.
- So geometric weights are safe, and the gap falls at least as fast as $(1 - \beta\mu)^k$.
- PL gives the same rate, even with a whole line of minimisers.

*Further reading:* for the trough, the lecture points to the appendix of Wright and Recht's book, *Optimization for Data Analysis*.
"""
