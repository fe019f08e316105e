# %% [markdown]
r"""
# 5.4 Distance to the minimiser

*Follows section 2.2, "Analyzing Gradient Descent in Convex and Strongly Convex Cases", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Can the iterates move away from $x^\star$?** Lower does not always mean nearer: in a long valley, you can go downhill and away. Each circle here is centred on $x^\star$ and passes through one iterate.

**Predict first.** Can you find a start from which a later circle is larger than an earlier one? Try that first with the step as it is, and then with any step you like. Here $L = 20$ and $\mu = 4$.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.valley(L=20, mu=4, angle=25)
circle = np.vstack([gd.Lp(2).unit_ball(96), [np.nan, np.nan]])

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, measures) = plots.panels(2)
plane.set(xlim=(-4, 4), ylim=(-3.3, 3.3), aspect="equal", xlabel="$x$", ylabel="$y$")
measures.set(xlim=(0, 25), ylim=(1e-4, 1e4), yscale="log", xlabel="step $k$")
plots.contours(plane, f, levels=7)
plots.optimum(plane, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.04, 0.005, 0.115, 0.005, label="step t"),
    start=gd.Point(plane, (-2.8, 1.0)),
)
def shrinking_balls(t, start):
    run = gd.descend(f, start, step=t, tol=0, max_iter=25)
    plane.plot(
        *np.vstack([radius * circle for radius in run.distances[:8]]).T,
        color=plots.RUN,
        linewidth=0.7,
        alpha=0.6,
    )
    plots.path(plane, run)
    plots.errors(measures, run.distances**2, label="distance²")
    plots.errors(measures, run.gaps, color=plots.OTHER_RUNS[0], label="gap")
    plots.errors(
        measures, run.grad_norms**2, color=plots.DUAL, linestyle="-.", linewidth=1.2, label="gradient²"
    )
    plots.bound(measures, gd.guarantees(run)["strongly convex"], label="bound (17) on distance²")
    away = (np.diff(run.distances) > 1e-12).sum()
    if away:
        return f"With t = {t:g} > 2/L, {away} of {run.k} steps move away from x*."
    return (
        f"With t = {t:g}, no step moves away from x*. "
        f"The distance goes from {run.distances[0]:.3g} to {run.distances[-1]:.2g}."
    )


# %% [markdown]
r"""
## What convexity adds

A value such as $f(x) = 5$ means nothing until you know whether $f^\star$ is 4.99 or 1. So what we want to bound is the **optimality gap** $f(x_k) - f^\star$. Smoothness cannot do that alone, since it only puts ceilings on $f$. Convexity puts a floor under it. From now on a minimiser $x^\star$ exists, and the tangent at $x_k$ gives

$$f^\star \ge f(x_k) + \langle\nabla f(x_k), x^\star - x_k\rangle. \tag{9}$$

Add the descent lemma for $0 < t \le 1/L$, and complete the square, as in [lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb). With $r_k = \lVert x_k - x^\star\rVert$ and $R = r_0$,

$$f(x_{k+1}) - f^\star \le \frac{r_k^2 - r_{k+1}^2}{2t}. \tag{11}$$

Summing this gave us the first result.

**Lemma 2.2.** If $f$ is convex and $L$-smooth, and $0 < t \le 1/L$, then $f(x_{k+1}) - f^\star \le R^2/(2t(k+1))$. So $\lceil R^2/(2t\varepsilon)\rceil$ steps bring the gap down to $\varepsilon$.

But (11) says something else as well. Its left side is never negative, so

$$r_{k+1} \le r_k. \tag{13}$$

This holds for *every* minimiser at once, and is called **Fejér monotonicity**. It even holds up to $t = 2/L$, as you saw; see question 1 below. It does not say how fast the distance shrinks. Under convexity alone, that can be as slow as you like.

## What strong convexity adds

If $f$ is $\mu$-strongly convex, the floor is a parabola, and the right side of (9) gains the term $\frac\mu2r_k^2$. Carry it through the same steps:

$$f(x_{k+1}) - f^\star \le \Big(\frac{1}{2t} - \frac\mu2\Big)r_k^2 - \frac{1}{2t}r_{k+1}^2. \tag{15}$$

**Lemma 2.3.** If $f$ is $\mu$-strongly convex and $L$-smooth, and $0 < t \le 1/L$, then

$$r_k^2 \le (1 - t\mu)^kR^2. \tag{17}$$

So $r_k \le \varepsilon$ as soon as $k \ge \frac{2}{t\mu}\log(R/\varepsilon)$.

*Proof.* The left side of (15) is not negative, so $r_{k+1}^2 \le (1 - t\mu)\,r_k^2$. The factor is not negative either, since $t\mu \le \mu/L \le 1$. Repeat $k$ times. For the count, use $1 - t\mu \le e^{-t\mu}$, and solve $e^{-t\mu k}R^2 \le \varepsilon^2$ for $k$. ∎

[Lesson 4.5](../4_convexity_and_rates/5_strongly_convex_analysis.ipynb) gets a better factor, with more work.

## One rate, three measures

In the figure, the three curves end up parallel. That is no accident. Since $\nabla f(x^\star) = 0$, smoothness gives $f(x_k) - f^\star \le \frac L2r_k^2$ and $\lVert\nabla f(x_k)\rVert \le Lr_k$. Strong convexity gives the reverse inequalities, with $\mu$ for $L$.

**Corollary 2.4.** Under the hypotheses of Lemma 2.3,

$$f(x_k) - f^\star \le \varepsilon \ \text{ once } k \ge \frac{1}{t\mu}\log\frac{LR^2}{2\varepsilon}, \qquad \lVert\nabla f(x_k)\rVert \le \varepsilon \ \text{ once } k \ge \frac{2}{t\mu}\log\frac{LR}{\varepsilon}.$$

*Proof.* Use Lemma 2.3 to make $r_k$ at most $\sqrt{2\varepsilon/L}$ for the first, and at most $\varepsilon/L$ for the second. ∎
"""

# %%
run = gd.descend(f, [-2.8, 1.0], step=0.04, tol=0, max_iter=200)
for target, errors in [("distance", run.distances), ("gap", run.gaps), ("gradient", run.grad_norms)]:
    promised = gd.iterations_needed(1e-6, L=f.L, mu=f.mu, R=run.distances[0], step=0.04, target=target)
    print(
        f"{target:8} ≤ 1e-6:  promised within {promised} steps, reached in {np.argmax(errors <= 1e-6)}"
    )

# %% [markdown]
r"""
> **A note on the lecture.** Its count for the gap is $\frac{2}{t\mu}\log(\sqrt L\,R/\varepsilon)$. That makes the gap at most $\varepsilon^2/2$, which is more than enough for $\varepsilon \le 2$, and too little beyond. On $x^2/2$ from $x_0 = 100$, with $t = 1/2$ and $\varepsilon = 90$:
"""

# %%
printed = int(np.ceil(2 / 0.5 * np.log(100 / 90)))
for name, k in [
    ("as printed", printed),
    ("corrected", gd.iterations_needed(90, L=1, mu=1, R=100, step=0.5)),
]:
    print(f"{name:10}  k = {k}, gap {gd.descend('x^2/2', 100, step=0.5, max_iter=k).gaps[-1]:.4g}")

# %% [markdown]
r"""
## Break it: another direction

The step from (9) to (11) needs the move to be exactly $-t\nabla f$. Move only the coordinate with the largest slope, with a perfectly safe step, and $f$ falls while the distance grows.
"""

# %%
run = gd.descend(
    gd.quadratic([[1, 0.5], [0.5, 0.3]]), [0, 1], step=1, direction=gd.GaussSouthwell(), max_iter=1
)
print("f:       ", run.values.round(3))
print("distance:", np.linalg.norm(run.points, axis=1).round(3))

# %% [markdown]
r"""
So other methods need another proof. That is the job of [lesson 5.6](6_gap_convex.ipynb).

## Try this

**1.** Prove (13) for every $0 < t \le 2/L$, using co-coercivity from [lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb).

<details><summary>Answer</summary>

With $g = \nabla f(x_k)$, co-coercivity between $x_k$ and $x^\star$ gives $\langle g, x_k - x^\star\rangle \ge \lVert g\rVert^2/L$. So $r_{k+1}^2 = r_k^2 - 2t\langle g, x_k - x^\star\rangle + t^2\lVert g\rVert^2 \le r_k^2 - t\,(2/L - t)\lVert g\rVert^2$.

</details><br>

**2.** In the figure, the distance falls about twice as steeply as its bound. Why?

<details><summary>Answer</summary>

The gentle direction is multiplied by $1 - t\mu$, so its square is multiplied by $(1 - t\mu)^2$. The proof gave that away when it dropped the left side of (15).

</details>

## Recap

- On a smooth convex function, a gradient step with $t \le 2/L$ never moves away from any minimiser.
- With strong convexity and $t \le 1/L$, each step multiplies the squared distance by at most $1 - t\mu$.
- Then the gap, the squared distance and the squared gradient all fall at one linear rate.
"""
