# %% [markdown]
r"""
# 5.4 Distance to the minimiser

*Follows section 2.2, "Analyzing Gradient Descent in Convex and Strongly Convex Cases", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Can the iterates move away from $x^\star$?** Lower does not always mean nearer. Each circle here is centred on the minimiser $x^\star$, and passes through one iterate of gradient descent. The thick one passes through the start. The points lower than the start fill an ellipse, which pokes out of that circle. So its two outlined tips are *lower* than the start and yet *farther* from $x^\star$.

The valley's curvatures run from $\mu = 4$ to $L = 20$. The second panel plots the squared distance to $x^\star$. The shade is what Lemma 2.3 will later rule out for steps $t \le 1/L$.

**Predict first.** Any step $t < 2/L = 0.1$ goes downhill. Can you find such a step, and a start, that land the run in a tip? What happens beyond $2/L$?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.valley(L=20, mu=4, angle=25)

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
circle = gd.Lp(2).unit_ball(160)


def lower_but_farther(ax, f, start):
    """Tint the points that lie outside the start's circle and inside its level curve, for a bowl centred at 0."""
    radius, level = np.linalg.norm(start), np.sqrt(f(start) / f(circle.T))
    outer = np.maximum(level, radius)[:, None] * circle
    ax.fill(*np.vstack([outer, radius * circle[::-1]]).T, color=plots.BROKEN, alpha=0.08, linewidth=0)
    edge = np.where((level > radius)[:, None], outer, np.nan)
    ax.plot(*edge.T, color=plots.BROKEN, linewidth=1.2, label="lower, but farther")


fig, (plane, distance) = plots.panels(2, widths=[1.2, 1])
plane.set(
    xlim=(-4.4, 4.4), ylim=(-3.2, 3.2), aspect="equal", xlabel="$x$", ylabel="$y$", title="The run"
)
distance.set(
    xlim=(0, 20),
    ylim=(1e-4, 1e3),
    yscale="log",
    xlabel="step $k$",
    title="Its squared distance to $x^*$",
)
distance.set_xticks(range(0, 21, 5))
plots.landscape(plane, f, levels=6)
plots.optimum(plane, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.03, 0.005, 0.115, 0.005, label="step t", marks={"1/L": 0.05, "2/L": 0.1}),
    start=gd.Point(plane, (-2.2, 0.6)),
    settings={"nearly too long": {"t": 0.095}, "too long": {"t": 0.11}},
)
def shrinking_balls(t, start):
    """Lower, but farther?

    Can a gradient step go downhill and yet move away from the minimiser?

    Two panels. The first is a contour map with a run, whose start you can drag. Circles round the
    minimiser pass through the first iterates. Points lower than the start but outside its circle are
    outlined, and named "lower, but farther". The second plots the squared distance against the step
    number, on a logarithmic axis, with the dashed bound of Lemma 2.3 where it applies.
    """
    run = gd.descend(f, start, step=t, tol=0, max_iter=20)
    lower_but_farther(plane, f, start)
    rings = [np.vstack([radius * circle, [np.nan, np.nan]]) for radius in run.distances[:6]]
    plane.plot(*(run.distances[0] * circle).T, color=plots.FUNCTION, linewidth=1.6, label="radius R")
    plane.plot(*np.vstack(rings).T, color=plots.RUN, linewidth=0.6, zorder=1.5)
    plots.path(plane, run)
    plots.errors(distance, run.distances**2, marker="o", markersize=4, linewidth=1, label="the run")
    promise = gd.guarantees(run)["strongly convex"]
    plots.ruled_out(distance, promise, label="Lemma 2.3", missing="Lemma 2.3 needs t ≤ 1/L")
    plots.names(plane), plots.names(distance)
    if run.distances[0] == 0:
        return "The start is x* itself, so the run never moves."
    away = np.flatnonzero(np.diff(run.distances) > 1e-12)
    if len(away):
        return (
            f"With t = {t:g} > 2/L, the run begins to move away from x* on the step from k = {away[0]}."
        )
    first, second, last = run.distances[[0, 1, -1]]
    return f"With t = {t:g}, the distance is R = {first:.3g} at the start, {second:.3g} after one step, and {last:.3g} after 20."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

You cannot. Even when the step is **nearly too long**, and the run leaps across the valley, each circle lies inside the one before. Only a step that is **too long**, beyond $2/L$, ever moves away. So gradient descent on a convex function does more than go downhill, and this lesson shows why.

</details>

## What convexity adds

A value such as $f(x) = 5$ means little until you know how low $f$ can go. So what we want to bound is the **optimality gap** $f(x_k) - f^\star$. The ceiling that smoothness gives tells us how far we fall, but not how far is left. For that we need a *floor* under $f^\star$, and convexity supplies one: $f$ lies above its tangent.

From now on a minimiser $x^\star$ exists. Write $g_k = \nabla f(x_k)$, and $r_k = \lVert x_k - x^\star\rVert$ for the radius of the $k$-th circle. The first radius, **the distance from the start to the minimiser, is called $R$**. (Our equations keep the lecture's numbers, so some are skipped or out of order.)

At $x^\star$, where $f$ has the value $f^\star$, the tangent from $x_k$ gives

$$f^\star \ge f(x_k) + \langle g_k, x^\star - x_k\rangle. \tag{9}$$

If $f$ is $\mu$-strongly convex, the floor curves up into a parabola:

$$f^\star \ge f(x_k) + \langle g_k, x^\star - x_k\rangle + \frac\mu2r_k^2. \tag{14}$$

Since (9) is just (14) with $\mu = 0$, one proof will serve for both. It says that **a step which leaves a large gap must have come a good deal nearer**.

**Claim (one step).** Let $f$ be $L$-smooth and $\mu$-strongly convex, where $\mu = 0$ means convex. Gradient descent with $0 < t \le 1/L$ has

$$f(x_{k+1}) - f^\star \le \frac{(1 - t\mu)\,r_k^2 - r_{k+1}^2}{2t}. \tag{15}$$

*Proof.* The floor holds an inner product with the unknown $x^\star$. The plan: find the same inner product in the new distance, and trade one for the other.

1. The new point has $x_{k+1} - x^\star = (x_k - x^\star) - tg_k$. Square it: $r_{k+1}^2 = r_k^2 - 2t\,\langle g_k, x_k - x^\star\rangle + t^2\lVert g_k\rVert^2$.
2. By the floor (14), $\langle g_k, x_k - x^\star\rangle \ge f(x_k) - f^\star + \frac\mu2r_k^2$.
3. By the descent lemma, (4) in [lesson 5.2](2_nonconvex.ipynb), $t^2\lVert g_k\rVert^2 \le 2t\,(f(x_k) - f(x_{k+1}))$.
4. Put both into step 1. The value $f(x_k)$ cancels, leaving $r_{k+1}^2 \le (1 - t\mu)\,r_k^2 - 2t\,(f(x_{k+1}) - f^\star)$.
5. Rearrange, and divide by $2t$. ∎

## The convex case

With $\mu = 0$, the claim reads

$$f(x_{k+1}) - f^\star \le \frac{r_k^2 - r_{k+1}^2}{2t}. \tag{11}$$

Its left side is never negative, so

$$r_{k+1} \le r_k. \tag{13}$$

These are the shrinking circles. The inequality holds for *every* minimiser at once, and is called **Fejér monotonicity**. It even holds up to $t = 2/L$, as you saw; see question 1. It does not say how fast the distance shrinks, and convexity alone gives no rate for that. The gap does have one, which you met in [lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb).

**Lemma 2.2.** If $f$ is convex and $L$-smooth, and $0 < t \le 1/L$, then $f(x_{k+1}) - f^\star \le R^2/(2t(k+1))$. So $\lceil R^2/(2t\varepsilon)\rceil$ steps bring the gap down to $\varepsilon$.

*Proof.* The plan: $R^2$ is a budget, and every gap is paid for out of it.

1. Add (11) over the steps $0, \dots, k$. The radii in between cancel, so the $k + 1$ gaps add up to at most $R^2/(2t)$.
2. Since $f$ never rises, the last gap is the least, and so is at most their average. ∎

## The strongly convex case

**Lemma 2.3.** If $f$ is $\mu$-strongly convex with $\mu > 0$ and $L$-smooth, and $0 < t \le 1/L$, then

$$r_k^2 \le (1 - t\mu)^kR^2. \tag{17}$$

So $r_k \le \varepsilon$ as soon as $k \ge \frac{2}{t\mu}\log(R/\varepsilon)$.

*Proof.* The plan: each circle is now smaller than the last by a fixed factor.

1. The left side of (15) is not negative, so $r_{k+1}^2 \le (1 - t\mu)\,r_k^2$.
2. The factor is not negative either, since $t\mu \le \mu/L \le 1$. So we may apply this $k$ times, which gives (17).
3. Since $1 - t\mu \le e^{-t\mu}$, it is enough that $e^{-t\mu k}R^2 \le \varepsilon^2$. Take logarithms, and solve for $k$. ∎

That is the straight edge of the shade in the first figure. Question 2 sharpens the factor, and [lesson 4.5](../4_convexity_and_rates/5_strongly_convex_analysis.ipynb) covers longer steps too, up to $2/(\mu + L)$.

## One rate, three measures

We could judge a run by its distance, its gap or its gradient. For a smooth, strongly convex $f$, the choice hardly matters, because

$$\frac\mu2r_k^2 \le f(x_k) - f^\star \le \frac L2r_k^2 \qquad\text{and}\qquad \mu r_k \le \lVert g_k\rVert \le Lr_k.$$

All four come from $\nabla f(x^\star) = 0$.

1. The tangent at $x^\star$ is level. So the floor and the ceiling that touch $f$ *there* have the heights $f^\star + \frac\mu2r_k^2$ and $f^\star + \frac L2r_k^2$ at $x_k$. That is the first pair.
2. The gradient changes by at most $L$ times the distance, so $\lVert g_k\rVert \le Lr_k$.
3. By (14) and then step 1, $\langle g_k, x_k - x^\star\rangle \ge f(x_k) - f^\star + \frac\mu2r_k^2 \ge \mu r_k^2$.
4. By Cauchy–Schwarz, that inner product is at most $\lVert g_k\rVert\,r_k$. So $\mu r_k \le \lVert g_k\rVert$.

So the gap stays between $\mu/2$ and $L/2$ times $r_k^2$, and the squared gradient between $\mu^2$ and $L^2$ times it. On a logarithmic axis these are two bands, which run alongside the squared distance. Here they are for the first figure's opening start.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, measures = plots.panels(height=3.4)
measures.set(xlim=(0, 20), ylim=(1e-4, 1e4), yscale="log", xlabel="step $k$", ylabel="size")
measures.set(xticks=range(0, 21, 5), title="The distance pulls the other two down with it")


@gd.live(fig, ahead=True, t=gd.Slider(0.03, 0.005, 0.05, 0.005, label="step t", marks={"1/L": 0.05}))
def three_measures(t):
    """One rate, three measures

    Does it matter whether we watch the distance, the gap or the gradient?

    Three falling curves against the step number, on a logarithmic axis. From the top, they are the
    squared gradient, the gap and the squared distance. Each of the first two stays in a shaded band,
    which runs alongside the squared distance.
    """
    run = gd.descend(f, [-2.2, 0.6], step=t, tol=0, max_iter=20)
    k, squares = np.arange(21), run.distances**2
    plots.between(measures, k, f.mu / 2 * squares, f.L / 2 * squares, color=plots.OTHER_RUNS[2] + "33")
    plots.between(measures, k, f.mu**2 * squares, f.L**2 * squares, color=plots.DUAL + "22")
    plots.errors(measures, squares, label="distance²")
    plots.errors(measures, run.gaps, color=plots.OTHER_RUNS[2], label="gap")
    plots.errors(measures, run.grad_norms**2, color=plots.DUAL, label="gradient²")
    plots.names(measures)
    a, b, c = (sizes[-1] / sizes[-2] for sizes in (squares, run.gaps, run.grad_norms**2))
    return f"The last step multiplies the squared distance by {a:.2f}, the gap by {b:.2f} and the squared gradient by {c:.2f}."


# %% [markdown]
r"""
As the run swings into the valley's gentle direction, where the curvature is $\mu$, both curves sink towards the bottom of their bands. The tops of the bands give the guarantee.

**Corollary 2.4.** Under the hypotheses of Lemma 2.3,

$$f(x_k) - f^\star \le \varepsilon \ \text{ once } k \ge \frac{1}{t\mu}\log\frac{LR^2}{2\varepsilon}, \qquad \lVert g_k\rVert \le \varepsilon \ \text{ once } k \ge \frac{2}{t\mu}\log\frac{LR}{\varepsilon}.$$

*Proof.* The plan: turn each target into a distance, and use the count in Lemma 2.3.

1. The gap is at most $\frac L2r_k^2$, so $r_k \le \sqrt{2\varepsilon/L}$ is enough.
2. The gradient is at most $Lr_k$, so $r_k \le \varepsilon/L$ is enough. ∎

<details><summary>A note on the lecture</summary>

Its count for the gap is $\frac{2}{t\mu}\log(\sqrt L\,R/\varepsilon)$. That makes the gap at most $\varepsilon^2/2$, which is enough for $\varepsilon \le 2$, and may be too little beyond. Take $x^2/2$ from $x_0 = 100$, with $t = 1/2$ and $\varepsilon = 90$. That count is 1 step, which leaves a gap of 1,250. Ours is 9 steps, which leave 0.019.

</details>

## Break it: another direction

Step 1 of the claim's proof needs the move to be exactly $-tg_k$. Here is a narrower valley, still strongly convex. We move only the coordinate with the largest slope, and go to the lowest point along that line.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
narrow = gd.quadratic([[1, 0.5], [0.5, 0.3]])
fig, ax = plots.panels(height=3.4)
ax.set(
    xlim=(-1.8, 1.4),
    ylim=(-0.15, 1.45),
    aspect="equal",
    xlabel="$x$",
    ylabel="$y$",
    title="Downhill, and away",
)
plots.landscape(ax, narrow, levels=[0.002, 0.01, 0.05, 0.15, 0.5, 1.5], grid=121)
plots.optimum(ax, narrow)


@gd.live(fig)
def sideways():
    """Downhill, and away

    Does every descent step bring us nearer to the minimiser?

    A contour map of a narrow valley, with a circle round the minimiser that passes through the start.
    Two arrows leave the start. The gradient step points into the circle. The step along one coordinate
    ends outside it, in a region named "lower, but farther".
    """
    start = np.array([0.0, 1.0])
    run = gd.descend(narrow, start, step=1, direction=gd.GaussSouthwell(), max_iter=1)
    lower_but_farther(ax, narrow, start)
    ax.plot(*circle.T, color=plots.FUNCTION, linewidth=1.6)
    plots.dots(ax, *start, color=plots.FUNCTION)
    plots.arrow(ax, start, run.x - start, label="one coordinate")
    plots.arrow(ax, start, -narrow.grad(start) / narrow.L, color=plots.DUAL, label="gradient step")
    plots.names(ax)
    return (
        f"The coordinate step lowers f from {run.values[0]:.3g} to {run.values[1]:.3g}, "
        f"and raises the distance from 1 to {np.linalg.norm(run.x):.3g}."
    )


# %% [markdown]
r"""
The gradient step goes into the circle, and the coordinate step lands in a tip. It is a perfectly good descent step, yet (13) fails for it. So other methods need another proof. We meet them in [lesson 5.5](5_other_methods.ipynb), and the proof in [lesson 5.6](6_gap_convex.ipynb).

## Try this

**1.** Prove (13) for every $0 < t \le 2/L$, using co-coercivity from [lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb).

<details><summary>Answer</summary>

Co-coercivity between $x_k$ and $x^\star$ gives $\langle g_k, x_k - x^\star\rangle \ge \lVert g_k\rVert^2/L$. Put that into step 1 of the claim's proof: $r_{k+1}^2 \le r_k^2 - t\,(2/L - t)\lVert g_k\rVert^2$.

</details><br>

**2.** As the first figure opens, the squared distance ends up falling twice as steeply as its bound. Why?

<details><summary>Answer</summary>

The part along the gentle direction is multiplied by $1 - t\mu$, so its square is multiplied by $(1 - t\mu)^2$. The proof lost most of the difference when it dropped the left side of (15). Keep that side, which is at least $\frac\mu2r_{k+1}^2$, and the factor improves to $(1 - t\mu)/(1 + t\mu)$.

</details>

## Recap

- On a smooth convex function, a gradient step with $t \le 2/L$ never moves away from any minimiser.
- With strong convexity and $t \le 1/L$, each step multiplies the squared distance by at most $1 - t\mu$.
- Then the gap, the squared distance and the squared gradient all fall at one linear rate.

*Further reading:* Bauschke and Combettes, *Convex Analysis and Monotone Operator Theory in Hilbert Spaces*, builds convergence proofs on (13) in its chapter "Fejér Monotonicity and Fixed Point Iterations".
"""
