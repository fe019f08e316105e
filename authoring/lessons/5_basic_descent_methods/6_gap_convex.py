# %% [markdown]
r"""
# 5.6 The gap, with tangents

*Follows section 3.1, "Convex Case", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**How do many tangents bound $f^\star$?** Every iterate leaves a tangent behind, and a convex $f$ lies above all of them. So it lies above any weighted average of them. At $x^\star$, that average is a floor $L_k$ under $f^\star$, while the iterates press down from above.

**Predict first.** Press ▶ and watch the floor rise. Early tangents are poor. Should they count as much as late ones? Try the other weights.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("(sqrt(1 + x^2) - 1)^2 / 2", L=1, convex=True, minimizer=0)
beta, R = 0.25, 3.0
run = gd.descend(f, R, step=beta, max_iter=60)
i, x = np.arange(60), run.points[:-1, 0]
weights = {"growing: (i + 1)/2": (i + 1) / 2, "equal: 1": np.ones(60), "doubling: 2ⁱ": 2.0**i}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, gaps) = plots.panels(2)
curve.set(xlim=(-1.2, 3.3), ylim=(-4, 3), xlabel="$x$")
gaps.set(xlim=(0, 59), ylim=(1e-4, 1e2), yscale="log", xlabel="step $k$")
plots.graph(curve, f)
plots.optimum(curve, f)
plots.errors(gaps, run.gaps[1:], label="true gap")


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(6, 0, 59, label="step k", play=True),
    a=gd.Choice(weights, label="weights"),
)
def averaged_tangents(k, a):
    A, ends = a.cumsum(), np.array([-1.2, 3.3, np.nan])
    tangents = f(x)[:, None] + f.grad(x)[:, None] * (ends - x[:, None])
    floors = (a * (f(x) + f.grad(x) * (0 - x))).cumsum() / A
    G = run.values[1:] - floors
    curve.plot(
        np.tile(ends, k + 1), tangents[: k + 1].ravel(), color=plots.LOWER, alpha=0.3, linewidth=0.8
    )
    curve.plot(
        ends,
        a[: k + 1] @ tangents[: k + 1] / A[k],
        color=plots.LOWER,
        linewidth=2.2,
        label="averaged tangent",
    )
    plots.dots(curve, x[: k + 1], f(x)[: k + 1], markersize=4)
    plots.dots(curve, 0, floors[k], color=plots.LOWER, label="floor $L_k$")
    plots.errors(gaps, G, color=plots.OTHER_RUNS[0], label="estimate $G_k$")
    plots.dots(gaps, k, G[k], color=plots.OTHER_RUNS[0])
    plots.errors(
        gaps,
        R**2 / (2 * beta * A) * (a**2 / A).cumsum(),
        color=plots.PROMISE,
        linestyle=":",
        label="provable bound on $G_k$",
    )
    return (
        f"At k = {k}, f* lies between the floor {floors[k]:.3g} and the latest value "
        f"{run.values[k + 1]:.3g}. So the gap is at most G = {G[k]:.3g}."
    )


# %% [markdown]
r"""
## The plan

We assume only that $f$ is convex, with a minimiser $x^\star$, and that the method makes the progress of [lesson 5.5](5_other_methods.ipynb), in some norm:

$$f(x_{k+1}) \le f(x_k) - \frac\beta2\lVert g_k\rVert_*^2, \qquad g_k = \nabla f(x_k). \tag{18}$$

Choose weights $a_i > 0$, with sums $A_k = a_0 + \dots + a_k$. Each tangent gives $f^\star \ge f(x_i) + \langle g_i, x^\star - x_i\rangle$, the lecture's (19) and (20). So does their average:

$$f^\star \ge L_k = \frac{1}{A_k}\sum_{i=0}^k a_i\,\big(f(x_i) + \langle g_i, x^\star - x_i\rangle\big). \tag{21}$$

(This $L_k$ is a lower bound, and has nothing to do with the smoothness constant.) The **gap estimate** $G_k = f(x_{k+1}) - L_k$ is therefore at least the true gap $f(x_{k+1}) - f^\star$. It involves $x^\star$, so it is a tool for proofs, and no stopping rule.

The plan is to show that $A_kG_k$ grows only slowly, while $A_k$ grows fast. Then $G_k$ must be small.

## One step

**Lemma.** With $A_{-1}G_{-1} = 0$, for every $k \ge 0$,

$$A_kG_k - A_{k-1}G_{k-1} \le \frac{a_k^2}{2\beta A_k}\lVert x^\star - x_k\rVert^2. \tag{22, 23}$$

*Proof.* By (21), $A_kL_k - A_{k-1}L_{k-1} = a_k\,(f(x_k) + \langle g_k, x^\star - x_k\rangle)$: only the newest tangent is left. Since $A_k = A_{k-1} + a_k$, that gives

$$A_kG_k - A_{k-1}G_{k-1} = A_k\,\big(f(x_{k+1}) - f(x_k)\big) - a_k\langle g_k, x^\star - x_k\rangle.$$

Bound the first term by (18), and the second by (3.4) of [lesson 3.1](../3_general_norms/1_dual_norms.ipynb). With $s = \lVert g_k\rVert_*$ and $r = \lVert x^\star - x_k\rVert$, the change is at most

$$-\frac{A_k\beta}{2}s^2 + a_krs.$$

We know nothing of $s$, so take the worst case. This is a downward parabola in $s$, and its top is $a_k^2r^2/(2\beta A_k)$. ∎
"""

# %%
import sympy as sp

a_k, A_k, b, r, s = sp.symbols("a_k A_k beta r s", positive=True)
change = -A_k * b / 2 * s**2 + a_k * r * s
change.subs(s, sp.solve(change.diff(s), s)[0])

# %% [markdown]
r"""
## Add it up

Summing the lemma gives

$$A_kG_k \le \sum_{i=0}^k\frac{a_i^2}{2\beta A_i}\lVert x^\star - x_i\rVert^2. \tag{24}$$

The values never rise, so every iterate lies in the set $\{x : f(x) \le f(x_0)\}$. In this lesson, let $R$ be the greatest distance from $x^\star$ to a point of that set. Then $G_k \le \frac{R^2}{2\beta A_k}\sum_i a_i^2/A_i$, which is the dotted curve in the figure.

Now choose the weights. Take $a_i = (i+1)/2$. Then $A_i = (i+1)(i+2)/4$, so each $a_i^2/A_i$ is less than 1, and their sum is less than $k + 1$.

**Theorem.** A method with the progress (18) on a convex $f$ has

$$f(x_{k+1}) - f^\star \le G_k \le \frac{2R^2}{\beta\,(k+2)}. \tag{25}$$

That is the $1/k$ rate, for any norm and any direction. Its order cannot be improved, since [lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb) shows that gradient descent attains it.

For gradient descent with $t \le 1/L$, we have $\beta = t$, and by Fejér monotonicity no iterate is farther from $x^\star$ than $x_0$ is. So we can put $\lVert x_0 - x^\star\rVert_2$ for $R$:

$$f(x_{k+1}) - f^\star \le \frac{2\lVert x_0 - x^\star\rVert_2^2}{t\,(k+2)}. \tag{26}$$

That is about four times the bound $R^2/(2t(k+1))$ of lesson 2.4, which is the price of a proof that covers so much more. Here it covers Gauss-Southwell. (`gdlib` bounds $f(x_k)$, so it prints $k + 1$ for our $k + 2$.)
"""

# %%
valley = gd.quadratic([[1, 0.5], [0.5, 0.3]])
greedy = gd.descend(valley, [0, 1], step=1, direction=gd.GaussSouthwell(), max_iter=20)
print(gd.gap_sequence(greedy))
print(gd.guarantees(greedy)["progress, convex"])

# %% [markdown]
r"""
> **A note on the lecture.** It says that $R$ is finite in general. For a convex $f$, that is so exactly when the set of minimisers is bounded. For $f(x, y) = x^2/2$ the set $\{f \le f(x_0)\}$ is an endless strip, and (25) says nothing. But the proof only needs the distances of the *iterates*, and `gdlib` uses the largest of those:
"""

# %%
print(gd.guarantees(gd.descend("f(x, y) = x^2/2", [3, 4], step=0.5))["progress, convex"].reason)

# %% [markdown]
r"""
## Break it: no convexity

Then a tangent can pass above the minimum, and the "floor" is no floor. On $x^2 + 6\sin^2x$, a run from 3 is trapped in a side hollow. Its tangent there is level, and claims that nothing is lower.
"""

# %%
wavy = gd.examples.wavy_bowl(6)
end = gd.descend(wavy, 3, step=1 / wavy.L).x[0]
print(
    f"the last tangent says f* ≥ {wavy(end) + wavy.grad(end) * (0 - end):.2f}, but f* = {wavy.minimum}"
)

# %% [markdown]
r"""
## Try this

**1.** What bound do equal weights give?

<details><summary>Answer</summary>

$A_i = i + 1$, so the sum is $1 + \frac12 + \dots + \frac{1}{k+1} \approx \log k$. The bound is about $R^2\log k/(2\beta k)$, which is worse by a logarithm.

</details><br>

**2.** In the figure, doubling weights give the *smallest* $G_k$. Why not use them in the proof?

<details><summary>Answer</summary>

Then $a_k/A_k \approx \frac12$, so $\sum_i a_i^2/A_i$ grows as fast as $A_k$ does, and the provable bound levels off, at $R^2/(4\beta) = 9$. They do well on this run, but (18) alone cannot show it.

</details>

## Recap

- A weighted average of tangents is a floor $L_k \le f^\star$, so $G_k = f(x_{k+1}) - L_k$ bounds the gap.
- With the progress (18), $A_kG_k$ grows by at most $a_k^2R^2/(2\beta A_k)$ a step.
- The weights $(i+1)/2$ then give the rate $2R^2/(\beta(k+2))$, for any such method in any norm.
"""
