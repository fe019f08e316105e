# %% [markdown]
r"""
# 5.7 The gap, with parabolas

*Follows section 3.2, "Strongly Convex Case", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Why do parabolas do better?** If $f$ is strongly convex, each iterate leaves behind a *parabola* under $f$, and not just a tangent. We average those, as in the last lesson. The slider sets the curvature $\mu$ that we claim; the true one is 0.5.

**Predict first.** What happens to the slope of the estimate $G_k$ when you halve $\mu$? And what if you claim more than is true?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("0.25x^2 + 0.75(sqrt(1 + x^2) - 1)^2", L=2, mu=0.5, minimizer=0)
beta, R = 0.5, 3.0
run = gd.descend(f, R, step=beta, tol=0, max_iter=60)
x = run.points[:-1]


def geometric_weights(share):
    """Each new weight is this share of the total so far: a_k / A_k = share."""
    return np.diff((1 - share) ** -np.arange(60.0), prepend=0)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, gaps) = plots.panels(2)
curve.set(xlim=(-3.3, 3.3), ylim=(-6, 6.5), xlabel="$x$")
gaps.set(xlim=(0, 59), ylim=(1e-8, 1e2), yscale="log", xlabel="step $k$")
plots.graph(curve, f)
plots.optimum(curve, f)
plots.errors(gaps, run.gaps[1:], label="true gap")
plots.errors(
    gaps, gd.gap_sequence(run).G, color=plots.OTHER_RUNS[2], linestyle="-.", label="$G_k$ with tangents"
)
y = np.r_[0, plots.across(curve, 61), np.nan]  # x* first; the NaN ends a curve
values, slopes = f(x), f.grad(x)


@gd.live(
    fig,
    ahead=True,
    mu=gd.Slider(0.5, 0.05, 1.5, 0.05, label="claimed μ"),
    k=gd.Slider(5, 0, 59, label="step k", play=True),
)
def averaged_parabolas(mu, k):
    a, parabolas = geometric_weights(beta * mu), values + slopes * (y - x) + mu / 2 * (y - x) ** 2
    averages = (a[:, None] * parabolas).cumsum(axis=0) / a.cumsum()[:, None]
    G = run.values[1:] - averages[:, 0]
    shown = parabolas[: min(k, 20) + 1, 1:]
    curve.plot(np.tile(y[1:], len(shown)), shown.ravel(), color=plots.LOWER, alpha=0.3, linewidth=0.8)
    curve.plot(y[1:], averages[k, 1:], color=plots.LOWER, linewidth=2.2, label="averaged parabola")
    plots.dots(curve, 0, averages[k, 0], color=plots.LOWER)
    plots.errors(gaps, G, color=plots.OTHER_RUNS[0], label="$G_k$ with parabolas")
    plots.dots(gaps, k, G[k], color=plots.OTHER_RUNS[0])
    plots.graph(
        gaps,
        lambda k: (1 - beta * mu) ** (k + 1) * R**2 / (2 * beta),
        color=plots.PROMISE,
        linestyle="--",
        label="bound (30)",
    )
    if mu > f.mu:
        false = np.flatnonzero(averages[:, 0] > 0)
        return (
            f"μ = {mu:g} is more than f has. Once the iterates near x*, their parabolas poke through f."
            + (f" From k = {false[0]} the “floor” is above f*." if false.size else "")
        )
    return (
        f"At k = {k} the floor is {averages[k, 0]:.3g}, and G = {G[k]:.3g}. "
        f"The bound shrinks by 1 − βμ = {1 - beta * mu:.4g} a step."
    )


# %% [markdown]
r"""
The tangents lead at first. The parabolas pass them near $k = 17$, and then keep falling along a straight line.

## A better floor

We keep the notation of [lesson 5.6](6_gap_convex.ipynb): the progress (18) with its constant $\beta$, the weights $a_i$ with sums $A_k$, and $G_k = f(x_{k+1}) - L_k$. Write $r_i = \lVert x^\star - x_i\rVert$. If $f$ is $\mu$-strongly convex, each term of the floor gains $\frac\mu2r_i^2$:

$$f^\star \ge L_k = \frac{1}{A_k}\sum_{i=0}^k a_i\,\Big(f(x_i) + \langle g_i, x^\star - x_i\rangle + \frac\mu2r_i^2\Big). \tag{27}$$

The lemma of the last lesson goes through word for word, with that term subtracted:

$$A_kG_k - A_{k-1}G_{k-1} \le \frac{a_k}{2}\Big(\frac{a_k}{\beta A_k} - \mu\Big)\,r_k^2.$$

That is the answer to our question. Before, each step added a small error, and we had to keep the weights modest. Now the parabola *pays for that error*, as long as $a_k/A_k \le \beta\mu$. So the weights can grow geometrically.

**Theorem.** A method with the progress (18) on a $\mu$-strongly convex $f$ has, with $R = r_0$,

$$f(x_{k+1}) - f^\star \le (1 - \beta\mu)^{k+1}\,\frac{R^2}{2\beta}. \tag{30}$$

*Proof.* Suppose first that $\beta\mu < 1$. At $k = 0$ we have $A_0 = a_0$, so the inequality above reads

$$A_0G_0 \le \frac{a_0}{2}\Big(\frac1\beta - \mu\Big)R^2. \tag{28}$$

For $k \ge 1$, choose $a_k/A_k = \beta\mu$, the largest weight that the parabola pays for. Then $A_kG_k$ never rises, so

$$f(x_{k+1}) - f^\star \le G_k \le \frac{a_0}{A_k}\cdot\frac{(1 - \beta\mu)R^2}{2\beta}. \tag{29}$$

Our choice means $A_{k-1}/A_k = 1 - \beta\mu$, so $a_0/A_k = (1 - \beta\mu)^k$, which gives (30).

Can $\beta\mu$ be 1 or more? A step cannot gain more than the gap, and the gap is at most $\lVert g\rVert_*^2/(2\mu)$ by PL. So $\beta\mu \le 1$, unless we start at $x^\star$. If it equals 1, then (30) holds for every smaller $\mu$, and its right side tends to 0 as that $\mu$ rises. So the gap is 0. ∎

## Which norm?

The lecture works in $\ell_2$ here, but nothing above needs that, provided that $\beta$, $\mu$ and $R$ all belong to one norm.

> **A note on the lecture.** It says that any other norm gives a worse condition number. For $\ell_1$ and $\ell_\infty$ there is much in that: in $n$ variables, no function has $\kappa < n$ in either. But a norm $\langle Bx, x\rangle^{1/2}$ can be far *better*, which is the point of preconditioning.
"""

# %%
B = np.diag([1, 100])
for name, norm in [
    ("ℓ₂", gd.Lp(2)),
    ("ℓ₁", gd.Lp(1)),
    ("ℓ∞", gd.Lp(np.inf)),
    ("B", gd.QuadraticNorm(B)),
]:
    print(
        f"{name:2}  κ = {gd.quadratic(B).smoothness(norm) / gd.quadratic(B).strong_convexity(norm):.0f}"
    )

# %% [markdown]
r"""
## Less than strong convexity will do

The PL condition of [lesson 4.6](../4_convexity_and_rates/6_polyak_lojasiewicz.ipynb) is

$$\lVert\nabla f(x)\rVert_*^2 \ge 2\mu\,\big(f(x) - f^\star\big). \tag{31}$$

Put it into (18), and each step multiplies the gap by at most $1 - \beta\mu$. To turn that into (30) we need to bound the first gap. For any $L$-smooth $f$ with a minimiser,

$$\frac{1}{2L}\lVert\nabla f(x)\rVert_*^2 \le f(x) - f^\star \le \frac L2\lVert x - x^\star\rVert^2.$$

The left inequality holds because a gradient step from $x$ gains that much, and cannot go below $f^\star$. The right one is the upper parabola at $x^\star$. So the first gap is at most $LR^2/2$. That gives (30) whenever $\beta \le 1/L$, as it is for every constant step in this lecture.

**Example.** Let $f(x) = \frac12\langle Ax, x\rangle$, where $A \succeq 0$ is singular but not zero. It is flat along the null space, so it is not strongly convex. In a basis of eigenvectors, $\lVert\nabla f\rVert_2^2 = \sum_i\lambda_i^2x_i^2$ and $2f = \sum_i\lambda_ix_i^2$. The zero eigenvalues drop out of both sums. So PL holds, with $\mu$ the least *nonzero* eigenvalue.
"""

# %%
singular = gd.quadratic(np.diag([0, 1, 4]))
flat_run = gd.descend(singular, [5, 1, 1], step=1 / 4)
print("μ =", singular.mu, "  PL constant =", singular.pl, "  ends at", flat_run.x.round(6))
print(gd.rate(flat_run.gaps))
for name in ["progress, strongly convex", "PL"]:
    print(gd.guarantees(flat_run)[name])

# %% [markdown]
r"""
## Try this

**1.** **Break it.** In the figure, claim $\mu = 1.5$. The run has not changed. What has?

<details><summary>Answer</summary>

The parabolas now cross $f$ near its bottom, where its curvature is only 0.5. So $L_k$ rises above $f^\star$, and $G_k$ drops below the true gap and turns negative. The method does not use $\mu$; only the proof does.

</details><br>

**2.** With $\beta\mu = 0.1$, what share of the total weight lies on the last ten iterates?

<details><summary>Answer</summary>

$1 - A_{k-10}/A_k = 1 - 0.9^{10} \approx 65\%$. The floor forgets old iterates, and has a memory of about $1/(\beta\mu)$ steps.

</details>

## Recap

- Strong convexity adds $\frac\mu2r_k^2$ to each lower bound, which cancels the error of each step.
- The weights can then grow geometrically, and the gap falls like $(1 - \beta\mu)^k$.
- PL gives the same rate, even with a whole subspace of minimisers.
"""
