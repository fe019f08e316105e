# %% [markdown]
r"""
# 6.2 The best possible rate

*Follows no lecture. It answers the question that [lesson 4.4](../4_convexity_and_rates/4_smooth_analysis.ipynb) left open, with a lower bound of Nemirovski and Yudin's, in Nesterov's form, and Nesterov's method of 1983, in a later and simpler form.*

**How fast can any gradient method be?** To find out, we build a problem that is hard for all of them. Join 41 beads in a row by springs, and lay them on the ground. Pin the chain's right end there, and lift its left end to the height 1. The variables are the beads' heights, and $f$ is the energy in the springs. It is least when the chain is straight.

Two methods try to straighten it, and take the same first two steps. One is gradient descent. The other is **Nesterov's method**, which is the [heavy ball](1_momentum.ipynb) with two changes. Its momentum $\beta_k$ grows towards 1. And it coasts first, to a point $y_k$, and takes the gradient there. From $y_0 = x_0$,

$$x_{k+1} = y_k - t\,\nabla f(y_k), \qquad y_{k+1} = x_{k+1} + \beta_k\,(x_{k+1} - x_k), \qquad \beta_k = \frac{k}{k+3}.$$

**Predict first.** After 20 steps, how many beads will each method have lifted off the ground? Could a cleverer choice of steps lift them all? Press ▶.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def nesterov(t):
    k, beta, d = 0, 0, 0  # the last move was t * d

    def direction(f, x, g):
        nonlocal k, beta, d
        y = x + beta * t * d
        d = beta * d - f.grad(y)
        k, beta = k + 1, k / (k + 3)
        return d

    return direction


def chain(n):
    def stretches(heights):
        return np.diff(heights, prepend=1, append=0)

    return gd.objective(
        lambda heights: (stretches(heights) ** 2).sum() / 8,
        lambda heights: -np.diff(stretches(heights)) / 4,
        L=1,
        convex=True,
        minimizer=1 - np.arange(1, n + 1) / (n + 1),
    )


f = chain(41)
plain = gd.descend(f, np.zeros(41), step=1, max_iter=20)
fast = gd.descend(f, np.zeros(41), step=1, direction=nesterov(1), max_iter=20)

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (beads, gaps) = plots.panels(2, height=3.5, widths=[1.15, 1])
beads.set(xlim=(-0.8, 42.8), ylim=(-0.05, 1.05), xlabel="bead", ylabel="height", title="The chain")
gaps.set(xlim=(0, 20), ylim=(1e-3, 0.2), yscale="log", xlabel="step $k$", title="The gap")
gaps.set_xticks([0, 5, 10, 15, 20])
beads.plot([0, 42], [1, 0], ":", color=plots.FUNCTION, label="the minimiser")
plots.dots(beads, [0, 42], [1, 0], color=plots.FUNCTION, marker="s", markersize=6)
steps = np.arange(21)
least = (1 / (steps + 1) - 1 / 42) / 8
plots.between(gaps, steps, 1e-3, least, color=plots.PROMISE + "22")
plots.errors(gaps, least, color=plots.PROMISE, linestyle="--")
gaps.text(1, 1.5e-3, "no gradient method\ngets here", color=plots.legible(plots.PROMISE))


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(1, 0, 20, label="step k", play=True),
    settings={"five steps": {"k": 5}, "twenty": {"k": 20}},
)
def lifting(k):
    """Straightening a chain

    After 20 steps, how many beads can a method have lifted off the ground?

    Two panels, with triangles for gradient descent and round dots for Nesterov's method. The first
    plots the heights of 41 beads, which are hollow until they move. The minimiser is a dotted straight
    line, and the best chain in k steps is dashed. The second plots both gaps against the step number,
    on a logarithmic axis, above a shaded region that no gradient method enters.
    """
    beads.plot([0, k + 1], [1, 0], "--", color=plots.PROMISE, label="the best in k steps")
    for run, name, colour, shape in [
        (plain, "gradient descent", plots.GUIDE, "^"),
        (fast, "Nesterov", plots.RUN, "o"),
    ]:
        heights = np.r_[1, run.points[k], 0]
        lifted = np.flatnonzero(run.points[k]) + 1
        beads.plot(heights, color=colour, linewidth=1.2)
        plots.dots(beads, lifted, heights[lifted], color=colour, marker=shape, markersize=5)
        plots.errors(gaps, run.gaps[: k + 1], color=colour, marker=shape, markersize=4, label=name)
    resting = np.flatnonzero(fast.points[k] == 0) + 1
    plots.dots(beads, resting, 0 * resting, color=plots.GUIDE, markerfacecolor="white", markersize=4.5)
    plots.names(beads), plots.names(gaps)
    return (
        f"At step {k}, the {len(resting)} hollow beads have not moved at all. The gap is "
        f"{plain.gaps[k]:.3g} for gradient descent and {fast.gaps[k]:.3g} for Nesterov's method. "
        f"No gradient method can be below {least[k]:.3g}."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Exactly **twenty**, for both, though many have risen too little to see. A bead feels only its two neighbours. While they lie flat, its entry of the gradient is zero, and no multiple of zero can move it. So the news that the end was lifted travels one bead a step, however clever the method is.

Nesterov's method, drawn with round dots, makes much better use of the beads that it can reach. But the best that anyone could do with them is the dashed line, and that is still far from the minimiser.

</details>

## No method can beat $1/k^2$

First we must say what "any method" means. A **gradient method** asks for one gradient a step, and moves only by combinations of the gradients that it has seen. So after $k$ steps, both its answer $x_k$ and the next point that it asks about lie in

$$x_0 + \operatorname{span}\{\text{the } k \text{ gradients so far}\}.$$

The coefficients may be anything at all. That covers every step size, every line search and every kind of momentum.

**Theorem (the lower bound).** For every $L > 0$ and $k$, there are a convex, $L$-smooth $f$ of $n = 2k + 1$ variables and a start $x_0$, at the distance $R > 0$ from the minimiser, such that every gradient method has

$$f(x_k) - f^\star \ge \frac{3LR^2}{32\,(k+1)^2}.$$

*Proof.* The plan: take a chain so long that $k$ steps reach only half of it, and compare a straight half with the straight whole. Call the heights $h_1, \dots, h_n$, fix the ends at $h_0 = 1$ and $h_{n+1} = 0$, start with every bead at 0, and let

$$f(h) = \frac L8\sum_{i=0}^n (h_{i+1} - h_i)^2.$$

1. This is a convex quadratic. Its curvature along a unit vector $v$ is $\frac L4\sum(v_{i+1} - v_i)^2$, with $v_0 = v_{n+1} = 0$. That is at most $L$, because $(a - b)^2 \le 2a^2 + 2b^2$. So $f$ is $L$-smooth.
2. Entry $i$ of the gradient is $\frac L4(2h_i - h_{i-1} - h_{i+1})$. If the beads beyond $j$ lie flat, the entries beyond $j + 1$ are zero. By induction, the beads beyond $k$ still lie flat in $x_k$.
3. Let $m$ springs share a drop of 1, as $d_1 + \dots + d_m$. By Cauchy–Schwarz, $\sum d_i^2 \ge 1/m$, with equality when they share it equally.
4. In $x_k$, the first $k + 1$ springs carry the whole drop. At the minimiser, all $2k + 2$ share it. So $f(x_k) - f^\star \ge \frac L8\big(\frac1{k+1} - \frac1{2k+2}\big) = \frac{L}{16(k+1)}$.
5. That looks like $1/k$. But a longer chain also starts farther away, and rates are measured against $R^2$. The minimiser's heights are $j/(n+1)$, for $j = n, \dots, 1$. Since $1^2 + \dots + n^2 \le (n+1)^3/3$, we get $R^2 \le (n+1)/3 = 2(k+1)/3$.
6. Divide step 4 by step 5: the gap over $R^2$ is at least $3L/(32(k+1)^2)$. ∎

Mind the order: *first* the number of steps, *then* the function. Our 41 beads are the hard case for $k = 20$. No one chain is hard for every $k$.

## Nesterov's method reaches it

Gradient descent guarantees only $1/k$. Is the lower bound too low, or is gradient descent too slow? It is too slow.

**Theorem (Nesterov's rate).** Let $f$ be convex and $L$-smooth, with a minimiser at the distance $R$ from $x_0$. With a step $t \le 1/L$, Nesterov's method has

$$f(x_k) - f^\star \le \frac{2R^2}{t\,(k+1)^2}.$$

At $t = 1/L$ this is the lower bound times $64/3$, for every $k$. So the question is closed, up to that constant. In the next figure each dot is a run of its own: $k$ steps on the chain of $2k + 1$ beads. Both axes are logarithmic, so the rate $1/k^2$ is a line of slope $-2$. From here on we use `gd.Nesterov()`, which is the direction that we wrote in the first code cell. (The method needs only the gradient at $y_k$. `gd.descend` takes a second at $x_k$, for its stopping test.)
"""


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
def silver(line):
    """The step is longer the more often 2 divides its number."""
    twos = np.log2(np.gcd(line.k + 1, 2**20))
    return 1 + (1 + np.sqrt(2)) ** (twos - 1)


budgets = 2 ** np.arange(1, 10) - 1


def scaled_gaps(step, direction=None):
    runs = [gd.descend(chain(2 * k + 1), np.zeros(2 * k + 1), step, direction, 0, k) for k in budgets]
    return np.array([run.gaps[-1] / run.distances[0] ** 2 for run in runs])


rivals = {
    "gradient descent": scaled_gaps(1),
    "heavy ball, β = 0.8": scaled_gaps(1, gd.HeavyBall(0.8)),
    "silver steps": scaled_gaps(silver),
}
fig, squeeze = plots.panels(height=3.9)
squeeze.set(xlim=(1, 560), ylim=(1e-7, 1), xscale="log", yscale="log")
squeeze.set(xlabel="steps allowed, $k$", ylabel="gap at the end, over $LR^2$")
ks = plots.across(squeeze, 60)
plots.between(squeeze, ks, 1e-7, 3 / (32 * (ks + 1) ** 2), color=plots.PROMISE + "22")
for bound, dashes, name in [
    (3 / (32 * (ks + 1) ** 2), "-", "the lower bound"),
    (2 / (ks + 1) ** 2, "--", "Nesterov's guarantee"),
    (1 / (2 * ks), ":", "gradient descent's guarantee"),
]:
    squeeze.plot(ks, bound, dashes, color=plots.PROMISE, label=name)
accelerated = scaled_gaps(1, gd.Nesterov())
plots.errors(squeeze, accelerated, budgets, marker="o", markersize=5, label="Nesterov's method")
rival_look = {"color": plots.GUIDE, "marker": "^", "markersize": 6}
squeeze.plot([], [], label="the rival", **rival_look)
squeeze.legend(frameon=False, loc="lower left", reverse=True)  # the curves are too close for names


@gd.live(
    fig,
    ahead=True,
    rival=gd.Choice(list(rivals)),
    settings={name: {"rival": name} for name in rivals},
)
def squeezed(rival):
    """Squeezed between two bounds

    Which method keeps pace with the lower bound?

    The final gap against the number of steps allowed, on logarithmic axes. The lower bound is a solid
    line, with the region under it shaded. Nesterov's guarantee is dashed, and that of gradient descent
    is dotted. Round dots for Nesterov's method run alongside the lower bound, and triangles show the
    chosen rival.
    """
    plots.errors(squeeze, rivals[rival], budgets, **rival_look)
    ours, theirs = (
        np.array([accelerated, rivals[rival]])[:, [4, 8]] * 32 * (budgets[[4, 8]] + 1) ** 2 / 3
    )
    return (
        f"From k = 31 to k = 511, Nesterov's method goes from {ours[0]:.1f} to {ours[1]:.1f} times the "
        f"lower bound. Its rival goes from {theirs[0]:.1f} to {theirs[1]:.1f} times."
    )


# %% [markdown]
r"""
Nesterov's dots run parallel to the lower bound. But **gradient descent** drifts away from it, and in the end so does the **heavy ball, β = 0.8**. No one $\beta$ suits every $k$: the longer the run, the nearer to 1 it must be.

The **silver steps** of Altschuler and Parrilo use no memory at all. They are gradient descent with a fixed pattern of steps, a few of them far beyond $2/L$. Their guarantee falls like $1/k^{1.27}$, when $k + 1$ is a power of 2. So long steps alone improve on the $1/k$ guarantee. On these chains, though, all three rivals end up falling roughly like $1/k^{1.5}$. The chain is hard for every method, but it is not the worst case of each.

## Why it works

We reuse the squeeze of [lesson 5.6](../5_basic_descent_methods/6_gap_convex.ipynb), with the very same weights: $a_k = (k+1)/2$, their total $A_k = (k+1)(k+2)/4$, and so the newest one's share $\theta_k = a_k/A_k = 2/(k+2)$. The only change is that the tangents touch at the points $y_i$, where the gradients $g_i = \nabla f(y_i)$ are taken. Their average at $x^\star$ is the floor,

$$F_k = \frac{1}{A_k}\sum_{i=0}^k a_i\,\big(f(y_i) + \langle g_i, x^\star - y_i\rangle\big) \le f^\star,$$

and so the estimate $G_k = f(x_{k+1}) - F_k$ is at least the gap.

In that lesson, each step added an error to $A_kG_k$, and $k$ errors against a weight of $k^2$ left the rate $1/k$. The error came from the term $\langle g_k, x_k - x^\star\rangle$, which we bounded by Cauchy–Schwarz. There is a better way to pay for such a term. If a point $z$ moves by $-s\,g_k$, its squared distance to $x^\star$ falls by $2s\langle g_k, z - x^\star\rangle - s^2\lVert g_k\rVert^2$, which holds the same kind of term. And all such falls together are at most the first squared distance. **So the errors would cancel, if only the right point took the right step.**

Momentum provides that point. We call it the **scout** $z_k$, since it lies out ahead, on the line from $x_k$ through $y_k$. It is defined by

$$y_k = (1 - \theta_k)\,x_k + \theta_kz_k. \tag{1}$$
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, sketch = plots.panels(height=2.2)
sketch.set(xlim=(-0.6, 8.4), ylim=(-2.1, 0.5), aspect="equal")
sketch.set_axis_off()


@gd.live(fig)
def triangles():
    """The scout

    When y takes a short gradient step, what does the scout z do?

    Two lines spread out from the iterate x. On the upper one lie y and, farther out, the scout z.
    Parallel arrows lead from them to the lower line: a short one from y to the next x, and a long one
    from z to the next z. The next y lies between those two.
    """
    y, z, move = np.array([2.2, 0]), np.array([6.6, 0]), np.array([0.2, -0.55])
    onward = y + move + 2 / 7 * (z + 2 * move - y)  # at k = 4, where the share falls from 1/3 to 2/7
    for end in (z, z + 3 * move):
        sketch.plot([0, end[0]], [0, end[1]], color=plots.GUIDE)
    plots.arrow(sketch, y, move, color=plots.DUAL)
    plots.arrow(sketch, z, 3 * move, color=plots.DUAL)
    plots.dots(sketch, *np.transpose([(0, 0), y, z, y + move, z + 3 * move, onward]), markersize=5)
    for text, at in {
        "$x_k$": (-0.1, 0.22),
        "$y_k$": y + (-0.1, 0.22),
        "$z_k$": z + (-0.1, 0.22),
        "$x_{k+1}$": y + move + (-0.4, -0.45),
        "$y_{k+1}$": onward + (-0.4, -0.45),
        "$z_{k+1}$": z + 3 * move + (-0.3, -0.42),
        "$-t\\,g_k$": y + (0.3, -0.38),
        "$-t\\,g_k/\\theta_k$": z + (0.45, -0.8),
    }.items():
        sketch.text(*at, text, fontsize=12)
    return "Two similar triangles: the short step from y is a long step for the scout. Then the method coasts towards the scout."


# %% [markdown]
r"""
**Lemma (the scout).** It starts at $z_0 = x_0$, and takes long gradient steps: $z_{k+1} = z_k - t\,g_k/\theta_k$.

<details><summary>Proof, and where k/(k+3) comes from</summary>

1. At $k = 0$ the share is 1, so $z_0 = y_0 = x_0$.
2. By (1), $z_{k+1} = x_{k+1} + (y_{k+1} - x_{k+1})/\theta_{k+1}$, which is $x_{k+1} + (\beta_k/\theta_{k+1})(x_{k+1} - x_k)$.
3. The momentum $\beta_k = k/(k+3)$ is chosen to make $\beta_k/\theta_{k+1} = k/2 = 1/\theta_k - 1$. So $z_{k+1} = x_k + (x_{k+1} - x_k)/\theta_k$, as in the picture.
4. By (1) again, $z_k = x_k + (y_k - x_k)/\theta_k$. Subtract, and use $x_{k+1} - y_k = -t\,g_k$. ∎

</details>

**Lemma (the error of a step).** Let $r_k = \lVert z_k - x^\star\rVert$ and $c_k = a_k^2/(2tA_k)$, and read $A_{-1}$ and $A_{-1}G_{-1}$ as 0. Then

$$A_kG_k - A_{k-1}G_{k-1} \le c_k\,(r_k^2 - r_{k+1}^2).$$

The error of lesson 5.6 was this $c_k$ times a squared distance, since its progress $\beta$ is our $t$. Now it is $c_k$ times a *difference* of two.

*Proof.* The plan: compare both values of $f$ with $f(y_k)$, and recognise what is left as the scout's progress.

1. The floor's sum gains one tangent, so the left side is $A_kf(x_{k+1}) - A_{k-1}f(x_k) - a_k\big(f(y_k) + \langle g_k, x^\star - y_k\rangle\big)$.
2. By the descent lemma ([lesson 1.4](../1_descent_method/4_smoothness.ipynb)), $f(x_{k+1}) \le f(y_k) - \frac t2\lVert g_k\rVert^2$. By convexity, $f(x_k) \ge f(y_k) + \langle g_k, x_k - y_k\rangle$.
3. Put these in. Since $A_k = A_{k-1} + a_k$, the terms in $f(y_k)$ cancel, and leave at most $\langle g_k,\ A_ky_k - A_{k-1}x_k - a_kx^\star\rangle - \frac12tA_k\lVert g_k\rVert^2$.
4. By (1), $A_ky_k - A_{k-1}x_k = a_kz_k$. So that is $a_k\langle g_k, z_k - x^\star\rangle - \frac12tA_k\lVert g_k\rVert^2$.
5. The scout's step size is $s = t/\theta_k = tA_k/a_k$. Expanding the square gives $r_k^2 - r_{k+1}^2 = 2s\langle g_k, z_k - x^\star\rangle - s^2\lVert g_k\rVert^2$. Multiplied by $c_k$, this is exactly the expression of step 4. ∎

*Proof of Nesterov's rate.* The plan: add up the errors, to show that $A_kG_k \le c_k\,(R^2 - r_{k+1}^2)$ for every $k$.

1. For $k = 0$ that is the lemma, since $r_0 = R$.
2. Suppose that $A_{k-1}G_{k-1} \le c_{k-1}(R^2 - r_k^2)$. The left side is not negative, so neither is the bracket. And $c_k = \frac{1}{2t}\cdot\frac{k+1}{k+2}$ grows with $k$, so we may replace $c_{k-1}$ by $c_k$.
3. Add the lemma. The terms in $r_k^2$ cancel, which gives the claim for $k$.
4. So $f(x_{k+1}) - f^\star \le G_k \le c_kR^2/A_k = \theta_k^2R^2/(2t) = 2R^2/(t(k+2)^2)$. That is the theorem, from $x_1$ on. At $x_0$, smoothness alone gives a gap of at most $LR^2/2$. ∎

## Break it: a longer step

Gradient descent forgives any step below $2/L$. Does Nesterov's method? Here both run on a valley with $L = 1$ and $\mu = 0.01$. The shade is closed to Nesterov's method alone. Look at the ripples first: this is **not a descent method**. The proof never asked $f$ to fall from $x_k$ to $x_{k+1}$, and it often rises.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
valley = gd.valley(1, 0.01)
fig, ripples = plots.panels(height=3.2)
ripples.set(xlim=(0, 150), ylim=(1e-8, 1e3), yscale="log", xlabel="step $k$", ylabel="gap")


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(1.0, 0.2, 1.9, 0.1, label="step t", marks={"1/L": 1, "4/(3L)": 4 / 3}),
    settings={"no promise": {"t": 1.3}, "blow up": {"t": 1.4}},
)
def too_long(t):
    """Nesterov's method with a longer step

    Gradient descent forgives any step below 2/L. Does Nesterov's method?

    The gaps of Nesterov's method and of gradient descent over 150 steps, on a logarithmic axis. For a
    step of at most 1/L, Nesterov's guarantee is a dashed curve, with the region above it shaded.
    """
    run = gd.descend(valley, [10, 1], t, gd.Nesterov(), tol=0, max_iter=150)
    rival = gd.descend(valley, [10, 1], t, tol=0, max_iter=150)
    promise = gd.guarantees(run)["accelerated"]
    plots.ruled_out(ripples, promise, label="Nesterov's guarantee", missing="no guarantee: t > 1/L")
    plots.errors(ripples, rival.gaps, color=plots.GUIDE, label="gradient descent")
    plots.errors(ripples, run.gaps, label="Nesterov")
    plots.names(ripples)
    return (
        f"Nesterov's gap rises at {(np.diff(run.gaps) > 0).sum()} of the 150 steps, and ends at "
        f"{run.gaps[-1]:.2g}. That of gradient descent ends at {rival.gaps[-1]:.2g}."
    )


# %% [markdown]
r"""
Just past $1/L$ there is **no promise**, though this valley lets it pass. Past $4/(3L)$ it will **blow up**, with a step that gradient descent finds harmless. Speed has a price: the method is less forgiving of a wrong $L$.

## Try this

**1.** With $L = R = 1$, how many steps guarantee a gap of $10^{-6}$, for each method? How many does the lower bound demand?

<details><summary>Answer</summary>

Gradient descent's $1/(2k)$ asks for 500,000. Nesterov's $2/(k+1)^2$ asks for 1,414. And no gradient method can guarantee it in fewer than 306, since $3/(32(k+1)^2)$ is larger than $10^{-6}$ until then.

</details><br>

**2.** Newton's method straightens the whole chain in one step. Why does that not contradict the lower bound?

<details><summary>Answer</summary>

It is not a gradient method. It multiplies the gradient by the inverse of the Hessian, and that carries the news to every bead at once. A preconditioner, or a step in another norm, can leave the span too. The bound is a limit on what *combining gradients* can do.

</details><br>

**3.** Where does $4/(3L)$ come from? Follow the steep direction of the valley, late in the run, when $\beta_k$ is nearly 1.

<details><summary>Answer</summary>

With $\beta = 1$, the error there obeys $e_{k+1} = (1 - tL)(2e_k - e_{k-1})$. At the edge it flips its sign and keeps its size, so put in $e_k = (-1)^k$. That gives $-1 = 3(1 - tL)$, or $t = 4/(3L)$.

</details>

## Recap

- On a chain, a gradient method reaches one new variable a step. So none can guarantee a gap below $3LR^2/(32(k+1)^2)$.
- Nesterov's method guarantees $2LR^2/(k+1)^2$, at one gradient a step: the best possible, up to a constant.
- Its momentum makes the errors of the gap estimate cancel. It is not a descent method, and it needs a step that is safely short.

*Further reading:* Nesterov's *Introductory Lectures on Convex Optimization* has both theorems, and their versions for a strongly convex $f$, in which $\sqrt\kappa$ is the best possible. Diakonikolas and Orecchia (arXiv:1712.02485) derive acceleration from the gap estimate. The silver steps are from Altschuler and Parrilo, "Acceleration by Stepsize Hedging II" (arXiv:2309.16530).
"""
