# %% [markdown]
r"""
# 4.4 Smooth and convex

*Follows the analysis for smooth functions in "Classical analysis of GD", from Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Is $1/k$ the truth?** [Lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb) promised that on a convex, $L$-smooth function, $k$ steps of size $1/L$ leave an error of at most $LR^2/(2k)$, where $R$ is the distance from the start to the minimiser. Can things really be that slow, or is that only what our proof could manage?

To find out, play the adversary. Gradient descent will start at $x = 1$ and stop after $N$ steps, and you want to leave it with the largest error that you can. You choose a *Huber function*: the bowl $x^2/2$ for $\lvert x\rvert \le \tau$, continued by straight sides of slope $\pm\tau$.

Whatever $\tau$ you choose, $L = R = 1$. So the step is $t = 1$, which on a straight side moves $x$ by $\tau$, and the promise is $1/(2k)$. In the second panel, where both axes are logarithmic, push the big dot as near to that promise as you can.

**Predict first.** Do steep sides or flat sides leave more error? And how much of the promised bound can you use up: a tenth, a half, or all of it?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def run_on_huber(tau):
    return gd.descend(gd.huber(L=1, tau=tau), 1, step=1, max_iter=60)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
slopes = [1 / m for m in (60, 45, 35, 29, *range(25, 8, -2), 8, 7, 6, 5, 4, 3)]
runs = {tau: run_on_huber(tau) for tau in slopes}
promise = gd.guarantees(runs[1 / 3])["convex"]

fig, (curve, errors) = plots.panels(2, height=3.4)
curve.set(xlim=(-0.4, 1.05), ylim=(-0.015, 0.29), xlabel="$x$", ylabel="$f(x)$")
curve.set_title("Your function, and the first $N$ steps")
errors.set(xlim=(1, 30), ylim=(3e-3, 0.7), xscale="log", yscale="log", xlabel="step $k$")
errors.set_title("The error $f(x_k) - f^*$")
errors.set_xticks([1, 2, 4, 8, 12, 20, 30], labels=[1, 2, 4, 8, 12, 20, 30])
errors.set_xticks([], minor=True)


@gd.live(
    fig,
    ahead=True,
    tau=gd.Slider(1 / 5, values=slopes, label="slope τ"),
    N=gd.Slider(4, 2, 12, label="steps N"),
    every=gd.Toggle(label="show every slope"),
    settings={
        "too steep": {"tau": 1 / 3},
        "too flat": {"tau": 1 / 60},
        "worst for 4 steps": {"tau": 1 / 9},
        "worst for 12 steps": {"tau": 1 / 25, "N": 12},
        "every slope": {"tau": 1 / 9, "every": True},
    },
)
def adversary(tau, N, every):
    """Play the adversary

    Which slope leaves the most error after N steps, and how much of the promise is that?

    Two panels. The first shows a Huber function, a rounded bottom with straight sides, and the iterates
    as dots on it. The second plots the error against the step number, on logarithmic axes, under the
    dashed promise 1/(2k). A big dot marks step N, unless its error is below the chart. A switch adds
    the runs of every slope.
    """
    run = runs[tau]
    last = min(N, run.k)
    left = round(run.gaps[last], 12)
    plots.graph(curve, run.f, label="f")
    plots.dots(curve, run.points[: last + 1], run.values[: last + 1], markersize=4.5)
    if left:
        curve.plot(
            [run.points[last, 0]] * 2,
            [0, left],
            color=plots.RUN,
            linewidth=3,
            solid_capstyle="butt",
            label="error left",
        )
    plots.ruled_out(errors, promise, label="the promise, 1/(2k)")
    if every:
        k = np.concatenate([[*range(1, each.k + 1), np.nan] for each in runs.values()])
        gaps = np.concatenate([[*each.gaps[1:] + 1e-30, np.nan] for each in runs.values()])
        errors.plot(k, gaps, color=plots.GUIDE, linewidth=0.7)
        plots.graph(errors, lambda k: 1 / (4 * k + 2), color=plots.PROMISE, label="worst")
    plots.errors(errors, run.gaps, label=None if every else "your run")
    errors.plot([N, N], [1e-9, 1 / (2 * N)], color=plots.GUIDE, linestyle=":")
    plots.dots(errors, N, max(left, 1e-9))
    plots.names(curve), plots.names(errors)
    if left == 0:
        return f"The run is at the minimiser by step {N}, so no error is left. Try flatter sides."
    worst = max(slopes, key=lambda each: runs[each].gaps[min(N, runs[each].k)])
    advice = "No other slope leaves more." if tau == worst else "Another slope leaves more."
    return f"After {N} steps the error is {left:.3g}, or {2 * N * left:.1%} of the promise. {advice}"


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Neither extreme. If the sides are **too steep**, the moves are long and the run is soon at the bottom. If they are **too flat**, it hardly moves, but it was never high up. The **worst for 4 steps** is in between, at $\tau = 1/9$: the run gets almost halfway, and keeps 44% of the promised error. The **worst for 12 steps** is flatter, and keeps 48%. You can come close to a half, but you never reach it.

Now press **every slope**. Each run plunges in the end (the flattest ones beyond the right edge), so none of them is slow for ever. But each $k$ has its own worst slope, and together these runs trace the curve marked *worst*. It is $1/(4k + 2)$, and it runs alongside the promise.

</details>

## A constant step

Let $f$ be convex and $L$-smooth, with a minimiser $x^\star$ at distance $R$ from $x_0$. Lesson 2.4 proved that for $0 < t \le 1/L$ and $k \ge 1$,

$$f(x_k) - f^\star \le \frac{R^2}{2tk},$$

so $O(1/\varepsilon)$ steps reach the error $\varepsilon$. Here is the adversary's best reply, found by hand.

**Claim (the worst Huber function).** For each $N$ and each step $t > 0$, some convex $L$-smooth function has $f(x_N) - f^\star = LR^2/(4LtN + 2)$.

*Proof.* The plan: find the error for any $\tau$, and then choose the worst.

1. Take $f(x) = Lx^2/2$ for $\lvert x\rvert \le \tau$, and $L\tau(\lvert x\rvert - \tau/2)$ beyond. Start at $x_0 = R$.
2. On the straight side the slope is $L\tau$, so each step moves by $tL\tau$. As long as we stay there, $x_N = R - NtL\tau$.
3. The error is then $L\tau\,(x_N - \tau/2) = L\tau\,\big(R - (LtN + \frac12)\,\tau\big)$. Its first factor wants steep sides, and its second wants flat ones.
4. This parabola in $\tau$ is highest midway between its two zeros, at $\tau = R/(2LtN + 1)$. There the second factor is $R/2$, so the error is $L\tau R/2$, as claimed.
5. With that choice $x_N = (LtN + 1)\,\tau \ge \tau$, so we did stay on the straight side. ∎

In the figure $L = R = t = 1$, so for $N = 4$ this gives $\tau = 1/9$ and the error $1/18$, against the promised $1/8$.

Could some cleverer function, in many variables, be worse still? For $t \le 1/L$, no. Drori and Teboulle proved in 2014 that every convex $L$-smooth function obeys the **tight bound**

$$f(x_k) - f^\star \le \frac{LR^2}{4Ltk + 2}.$$

We do not prove it. It shows that for large $k$ our short proof lost only a factor of about 2.

## A line search

A constant step needs $L$, and backtracking does not. Start each search at $t = 1$, and halve $t$ until the step lowers $f$ by at least $\frac t2\lVert\nabla f\rVert^2$. This is Armijo's rule of [lesson 2.1](../2_backtracking/1_armijo.ipynb), with the constant $\frac12$.

**Theorem (the rate with backtracking).** Let $f$ be as above, and let $t_{\min} = \min(1, 1/(2L))$. With this search, $f(x_k) - f^\star \le R^2/(2\,t_{\min}\,k)$. For $L \ge \frac12$, that is $LR^2/k$.

*Proof.* The plan: reuse the proof of [lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb). It needed smoothness only to get a fall of $\frac t2\lVert\nabla f\rVert^2$, which the search now checks for itself. What is new is that no step is tiny. Write $t_i$ for the step accepted at $x_i$, and $R_i = \lVert x_i - x^\star\rVert$.

1. By the descent lemma, every $t \le 1/L$ passes the test.
2. So either $t_i = 1$, or the trial $2t_i$ failed, which means that $2t_i > 1/L$. In both cases $t_i \ge t_{\min}$.
3. Lines 2 to 5 of that proof turn the fall into $f(x_{i+1}) - f^\star \le (R_i^2 - R_{i+1}^2)/(2t_i)$: each error is paid for out of the squared distance.
4. The left side is not negative, so neither is the right. Replacing $t_i$ by $t_{\min}$ can then only raise it.
5. Sum over $i = 0, \dots, k - 1$. The distances cancel in pairs, which leaves at most $R^2/(2t_{\min})$.
6. The errors never rise, so each of the $k$ terms on the left is at least $f(x_k) - f^\star$. Divide by $k$. ∎

Compare this with $LR^2/(2k)$ for the step $1/L$. For $L \ge \frac12$, not knowing $L$ costs just a factor of 2. For a smaller $L$ it costs more: the first trial is then too timid, and the search can only shorten it.

<details><summary>A note on the lecture</summary>

It gives $t \ge 1/(2L)$, and the bound $LR^2/k$, for every $L$. But a search that starts at 1 never returns more than 1, so both can fail when $L$ is small. Take $f(x) = Lx^2/2$ with $L = 0.01$, from $x_0 = 1$. Every search accepts $t = 1$, so the error after 10 steps is $0.005\cdot 0.99^{20} \approx 0.0041$, while $LR^2/k = 0.001$.

The slide's test is also strict, with $<$. We use $\le$, or else $t = 1/L$ would not always pass.

</details>

## Are these rates the best possible?

A proof gives a bound from above, an adversary gives one from below, and we know the best rate when the two meet. Where they meet depends on what we may change.

**Only the constant step? Then $1/k$ is the truth.** For $t < 2/L$ we have $4LtN < 8N$, so our Huber function leaves more than $LR^2/(8N + 2)$. For $t \ge 2/L$, the run on $Lx^2/2$ gets no closer at all.

**The method itself? Then the truth is $1/k^2$.** In [lesson 6.2](../6_beyond/2_best_possible.ipynb), Nesterov's momentum reaches $1/k^2$ by reusing part of its previous move, and a lower bound shows that no gradient method does better. That adversary uses a quadratic in $2k + 1$ variables, on which any $k$ steps built from the gradients seen leave an error of at least $\frac3{32}LR^2/(k + 1)^2$.

<details><summary>In between: a step that varies</summary>

The Huber function punishes short steps and the parabola punishes long ones, but the adversary must choose one function for the whole run. Altschuler and Parrilo's *silver steps* (2023) mix the two: they begin $\sqrt2,\ 2,\ \sqrt2,\ 2 + \sqrt2, \dots$, in units of $1/L$, and achieve $O(1/k^{1.27})$ at $k = 1, 3, 7, 15, \dots$ A step above $2/L$ may raise $f$, but the schedule as a whole gains by it.

Here are the worst errors over all convex functions with $L = R = 1$, as computed by PEPit, a package that finds such worst cases numerically:

| steps taken | 3 | 7 | 15 |
| --- | --- | --- | --- |
| constant step $1/L$ | 0.0714 | 0.0333 | 0.0161 |
| silver steps | 0.0469 | 0.0184 | 0.0075 |

</details>

## What convexity adds to smoothness

That settles the rate. The lecture also takes a closer look at smoothness itself, and finds the inequality on which [the next lesson](5_strongly_convex_analysis.ipynb) rests. Move from $x$ to $y$, and watch the gradient change. We write

$$v = y - x \quad\text{for the move,}\qquad w = \nabla f(y) - \nabla f(x) \quad\text{for the change of gradient.}$$

We know two things about $w$. Smoothness limits its length: $\lVert w\rVert \le L\lVert v\rVert$. Convexity keeps it from pointing backwards: $\langle w, v\rangle \ge 0$, the monotone gradient of [lesson 4.1](1_convexity.ipynb). That seems to leave half a disc for $w$ to lie in, the shaded half in the figure. Can it get everywhere in that half?

Below, $f$ is a quadratic with the curvature $L = 1$ one way, and $\lambda$ at right angles to that. It is convex as long as $\lambda \ge 0$. The move starts at its centre, where the gradient is zero, so $w$ is just the gradient at $y$. As you turn $f$, the tip of $w$ runs round the dotted circle in the second panel. Change $\lambda$, and see how much of the shaded half a convex $f$ can reach. Then press **most sideways**, which outlines that region.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, changes) = plots.panels(2, height=3.5)
plane.set(xlim=(-1.6, 2.2), ylim=(-1.45, 1.45), aspect="equal", title="A move $v$ from $x$ to $y$")
plane.set(xlabel="first coordinate", ylabel="second coordinate")
changes.set(xlim=(-1.35, 1.65), ylim=(-1.15, 1.15), aspect="equal", title="The change of gradient $w$")
changes.set(xlabel="part along $v$", ylabel="part across $v$")
changes.set_xticks([-1, 0, 1], labels=["$-Lv$", "0", "$Lv$"])
turn = np.linspace(-np.pi / 2, 3 * np.pi / 2, 121)
circle, levels = np.array([np.cos(turn), np.sin(turn)]), [-1.2, -0.6, -0.2, 0.04, 0.2, 0.6, 1.2]
changes.fill(*circle[:, :61], color=plots.GUIDE, alpha=0.2, linewidth=0)
changes.plot(*np.c_[circle, [0, 1]], color=plots.GUIDE, linewidth=1)  # and the line that halves it
changes.text(-0.5, 0, "backwards:\nnot convex", color="0.4", ha="center", va="center")
changes.text(1.6, 1.1, "too long:\nnot $L$-smooth", color="0.4", ha="right", va="top")
plane.text(-0.06, 0, "$x$", ha="right", va="center")
plane.text(1, 0.1, "$y$", ha="right", va="bottom")


@gd.live(
    fig,
    ahead=True,
    angle=gd.Slider(30, 0, 175, 5, label="turn, in degrees"),
    lam=gd.Slider(0.3, -1, 1, 0.1, label="curvature λ", marks={"flat": 0}),
    disc=gd.Toggle(label="show where a convex f can put w"),
    settings={
        "most sideways": {"angle": 45, "lam": 0, "disc": True},
        "a saddle": {"angle": 45, "lam": -0.8, "disc": True},
    },
)
def cocoercive(angle, lam, disc):
    """Where the gradient can change

    How much of the shaded half disc can a convex, smooth function reach?

    Two panels. The first is a contour map of a quadratic, with arrows for a move v and the change of
    gradient w. The second draws w from the centre of a large disc, whose forward half is shaded. The
    tip of w lies on a dotted circle. A switch adds a small disc, whose diameter runs from 0 to Lv.
    """
    u = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    A, v = np.eye(2) - (1 - lam) * np.outer(u, u), np.array([1, 0])
    w = A @ v
    plots.landscape(plane, lambda p: np.einsum("i...,ij,j...", p, A, p) / 2, levels, grid=41)
    plots.arrow(plane, (0, 0), v, label="v")
    plots.arrow(plane, v, w, color=plots.DUAL, label="w")
    if disc:
        rim = circle / 2 + [[0.5], [0]]
        plots.between(changes, rim[0, 30:91], -rim[1, 30:91], rim[1, 30:91], color=plots.ALLOWED)
        changes.plot(*rim, color=plots.LOWER)
        changes.text(0.1, 0.56, "small disc", color=plots.legible(plots.LOWER))
    track = (1 - lam) / 2 * circle + [[(1 + lam) / 2], [0]]  # of w, as f turns
    changes.plot(*track, color=plots.DUAL, linewidth=1, linestyle=":")
    plots.arrow(changes, (0, 0), w, color=plots.DUAL)
    plots.names(plane)
    kind = "convex" if lam >= 0 else "smooth, but not convex"
    if not disc:
        return f"This f is {kind}. The part of w along v is {w[0]:z.4f}, and the part across is {w[1]:z.4f}."
    spare = round(w @ v - w @ w, 9)
    where = "inside" if spare > 0 else "outside" if spare < 0 else "on the rim of"
    return (
        f"This f is {kind}. ⟨w, v⟩ = {w @ v:z.4f} and ‖w‖²/L = {w @ w:.4f}, "
        f"so w is {where} the small disc."
    )


# %% [markdown]
r"""
The dotted circle has its diameter from $\lambda v$ to $Lv$, so a convex $f$ makes it largest at $\lambda = 0$. Then it is the rim of the small disc, and the rest of the shaded half is out of reach. In words: **the gradient can change a lot only by changing along the move.**

The small disc has its centre at $\frac L2v$, so $w$ is in it when $\lVert w - \frac L2v\rVert^2 \le \lVert\frac L2v\rVert^2$. Multiplied out, that is $\lVert w\rVert^2 \le L\langle w, v\rangle$. Form 5 below says that this holds for every convex $L$-smooth function, and not just for quadratics.

**Theorem (five ways to say smooth).** For a convex, differentiable $f$ on $\mathbb{R}^n$ and $L > 0$ (the slides' $\beta$), these are equivalent. Each is meant for all $x$ and $y$.

1. $\frac L2\lVert x\rVert^2 - f(x)$ is convex.
2. $f$ lies under its ceiling, as in [lesson 4.2](2_quadratic_bounds.ipynb): $f(y) \le f(x) + \langle\nabla f(x), v\rangle + \frac L2\lVert v\rVert^2$.
3. $\nabla^2 f(x) \preceq LI$, if $f$ is twice differentiable: no eigenvalue exceeds $L$.
4. The gradient is Lipschitz: $\lVert w\rVert \le L\lVert v\rVert$.
5. The gradient is **co-coercive**: $\langle w, v\rangle \ge \frac1L\lVert w\rVert^2$.

*Proof.* The plan: forms 1, 2 and 3 are one statement in three languages, and then we go round the circle from 5 to 4 to 2 to 5.

- **Forms 1, 2 and 3.** Apply the tests of lesson 4.1 to the function in 1. Its height above a tangent is that of $\frac L2\lVert x\rVert^2$, which is $\frac L2\lVert v\rVert^2$, minus that of $f$. So the first-order test is form 2. Its Hessian is $LI - \nabla^2 f$, so the second-order test is form 3.
- **From 5 to 4.** The small disc lies in the large one. By form 5 and Cauchy–Schwarz, $\lVert w\rVert^2/L \le \langle w, v\rangle \le \lVert w\rVert\,\lVert v\rVert$, and unless $w = 0$ we can divide by $\lVert w\rVert$.
- **From 4 to 2.** This is the two-sided bound of [lesson 1.4](../1_descent_method/4_smoothness.ipynb).

That leaves the central step, **from 2 to 5**. The idea is to tilt $f$ until $x$ is its lowest point. A gradient step from $y$ is sure to fall some way, and it cannot fall below the lowest point. So $y$ must have been at least that high.

1. Subtract the tangent at $x$: let $h(z) = f(z) - f(x) - \langle\nabla f(x), z - x\rangle$. By convexity, $h \ge 0$ everywhere.
2. Subtracting a plane changes no curvature, so $h$ satisfies form 2 as well. Its gradient at $y$ is $\nabla f(y) - \nabla f(x) = w$.
3. Use form 2 for $h$, starting at $y$, with the move $-w/L$: $h(y - w/L) \le h(y) - \frac1L\lVert w\rVert^2 + \frac1{2L}\lVert w\rVert^2$.
4. The left side is not negative, so $h(y) \ge \frac1{2L}\lVert w\rVert^2$. That is, $f(y) - f(x) - \langle\nabla f(x), v\rangle \ge \frac1{2L}\lVert w\rVert^2$.
5. Swap $x$ and $y$: $f(x) - f(y) + \langle\nabla f(y), v\rangle \ge \frac1{2L}\lVert w\rVert^2$.
6. Add the last two lines. The values of $f$ cancel, and $\langle w, v\rangle \ge \frac1L\lVert w\rVert^2$ is left. ∎

**Break it:** line 1 used convexity. Press **a saddle** in the figure. That function is just as smooth, so $w$ stays in the large disc, but it escapes from the small one.

## Try this

**1.** In the first figure every run lands exactly on the minimiser, sooner or later. How does that fit with "$1/k$ is the truth"?

<details><summary>Answer</summary>

The adversary needs a different function for each $N$. "Tight" means that no better bound holds for *all* functions at a given $k$. It does not say that any one function is that slow at every $k$.

</details><br>

**2.** Check co-coercivity by hand for $f(x) = \frac12\langle Ax, x\rangle$, where $A$ is symmetric with eigenvalues $\lambda_i$ in $[0, L]$. When is $w$ on the rim of the disc for every $v$?

<details><summary>Answer</summary>

Here $w = Av$. If $v$ has the parts $v_i$ along the eigenvectors, we need $\sum_i\lambda_iv_i^2 \ge \frac1L\sum_i\lambda_i^2v_i^2$. That holds term by term, since $\lambda \ge \lambda^2/L$ exactly for $0 \le \lambda \le L$. There is equality for every $v$ when each eigenvalue is 0 or $L$. Try both in the second figure.

</details><br>

**3.** With $L = R = 1$ and $t = 1$, how many steps guarantee an error of at most 0.001, by the simple bound and by the tight one?

<details><summary>Answer</summary>

$1/(2k) \le 0.001$ needs $k = 500$, and $1/(4k + 2) \le 0.001$ needs $k = 250$. No proof can promise it in 249, since the Huber function with $\tau = 1/499$ then still has the error $1/998$.

</details>

## Recap

- A constant step $t \le 1/L$ gives $R^2/(2tk)$, and backtracking gives the same with $t_{\min}$ for $t$.
- With a constant step the rate $1/k$ cannot be improved: a Huber function attains $LR^2/(4Ltk + 2)$. Other methods reach $1/k^2$.
- For convex $f$, smoothness has five equivalent forms. Co-coercivity says that the change of gradient lies in the disc from $0$ to $Lv$.

*Further reading:* the tight bound is Theorem 3.1 of Drori and Teboulle, "Performance of first-order methods for smooth convex minimization: a novel approach" (2014). The lecture's own references are Vandenberghe's notes on gradient methods (UCLA EE236C) and Bubeck's *Convex Optimization: Algorithms and Complexity*, whose Theorem 3.14 is the $1/k^2$ lower bound.
"""
