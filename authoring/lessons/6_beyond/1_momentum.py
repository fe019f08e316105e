# %% [markdown]
r"""
# 6.1 Momentum

*Follows no lecture. It goes on from [lesson 4.5](../4_convexity_and_rates/5_strongly_convex_analysis.ipynb), with a method of Boris Polyak's from 1964.*

**Can memory beat the zigzag?** In a narrow valley, gradient descent bounces from wall to wall and creeps along the floor. It never learns, because it forgets each step as soon as it is taken. The **heavy ball** remembers. To the gradient step it adds a share $\beta$ of its last move, called the **momentum** (this is not the $\beta$ of lecture 5):

$$x_{k+1} = x_k - t\,\nabla f(x_k) + \beta\,(x_k - x_{k-1}), \qquad 0 \le \beta < 1.$$

It starts at rest, with $x_{-1} = x_0$. Write the move as $t\,d_k$, and the rule becomes $d_k = \beta d_{k-1} - \nabla f(x_k)$: a direction of our own, called `heavy_ball` in the code. We race it against gradient descent, which gets its very best step. The valley has the curvature $\mu = 1$ along its floor and $L = 25$ across it.

**Predict first.** The figure opens at $\beta = 0$, where the two methods are one. Raise $\beta$. Will the ball gain along the valley, across it, or both ways? And is more memory always better?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def heavy_ball(beta):
    d = 0  # the memory, so each run needs a new heavy_ball(beta)

    def direction(f, x, g):
        nonlocal d
        d = beta * d - g
        return d

    return direction


L, mu, start = 25, 1, [-9, 1]
f = gd.valley(L, mu)
plain = gd.descend(f, start, step=2 / (L + mu), tol=0, max_iter=400)

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, spare = plots.panels(height=4.7)
spare.remove()
axes = fig.subplot_mosaic("VV;AB", height_ratios=[1.25, 1])
valley, along, across = axes.values()
valley.set(xlim=(-10.5, 6.5), ylim=(-2.1, 2.1), aspect="equal", xlabel="$x$", ylabel="$y$")
along.set(xlim=(0, 40), ylim=(-10, 6), xlabel="step $k$", ylabel="$x$", title="Along the valley")
across.set(xlim=(0, 40), ylim=(-2.1, 2.1), xlabel="step $k$", ylabel="$y$", title="Across it")
thin = {"color": plots.GUIDE, "linewidth": 0.9, "zorder": 2.2}
plots.landscape(valley, f, grid=121)
plots.optimum(valley, f)
valley.plot(*plain.points[:41].T, **thin)
across.plot(plain.points[:41, 1], **thin)
for ax in (along, across):
    ax.axhline(0, color=plots.GUIDE, linestyle=":", linewidth=0.8, zorder=1.7)  # names keep off it
    ax.spines[["top", "right"]].set_visible(False)


def arrival(run):
    """The step from which the run stays within 1% of its first distance."""
    return np.flatnonzero(run.distances > run.distances[0] / 100)[-1] + 1


@gd.live(
    fig,
    ahead=True,
    beta=gd.Slider(0, values=[*np.arange(20) / 20, 4 / 9], label="momentum β"),
    t=gd.Slider(
        1 / 13,
        values=[0.02, 0.04, 0.06, 0.07, 0.09, 0.1, 1 / 9, 0.12, 0.14],
        label="step t",
        marks={"2/L": 2 / L},
    ),
    settings={
        "some": {"beta": 0.5},
        "too much": {"beta": 0.9},
        "tuned": {"beta": 4 / 9, "t": 1 / 9},
    },
)
def race(beta, t):
    """The heavy ball

    Does memory help along the valley or across it, and is more always better?

    Three panels. The first is a contour map of a narrow valley, with 40 steps of the heavy ball as
    joined dots. The other two plot its position along the valley, and across it, against the step
    number. In all three, a thin line shows gradient descent with its best step.
    """
    run = gd.descend(f, start, step=t, direction=heavy_ball(beta), tol=0, max_iter=400)
    (x, y), same = run.points[:41].T, (beta, t) == (0, 1 / 13)
    valley.plot(x, y, "o-", color=plots.RUN, linewidth=1.2, markersize=3.5, zorder=3)
    along.plot(plain.points[:41, 0], label=None if same else "gradient descent", **thin)
    plots.errors(along, x, label="both methods" if same else "heavy ball")
    plots.errors(across, y, linewidth=1.4)
    plots.names(along)
    if t * L >= 2 * (1 + beta) - 1e-9:
        return "The step is too long for this momentum: the zigzag across the valley never dies down."
    return (
        f"To come within 1% of its first distance and stay there, the heavy ball needs {arrival(run)} "
        f"steps. Gradient descent needs {arrival(plain)}."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Both ways. Press **some**. Along the valley the gradients all point the same way, so the remembered moves add up, and the ball gathers speed. Across it they change sign at every step, so they largely cancel, and the zigzag dies.

But memory can be **too much**. At $\beta = 0.9$ the ball rolls far past the minimiser and swings back, like a marble with too little friction. It is then slower than gradient descent.

Momentum also survives steps beyond $2/L$, where gradient descent would blow up. The **tuned** ball takes one. It zigzags more widely at first, and yet it arrives soonest. We now find out where that tuning comes from.

</details>

## One direction at a time

Take any quadratic whose Hessian has its eigenvalues between $\mu > 0$ and $L$. As in lesson 4.5, each eigenvector goes its own way. Let $e_k$ be the part of $x_k - x^\star$ along one with the eigenvalue $\lambda$. The gradient's part is then $\lambda e_k$, so

$$e_{k+1} = (1 + \beta - t\lambda)\,e_k - \beta\,e_{k-1}. \tag{1}$$

The figure's last two panels show this sequence for $\lambda = \mu$ and $\lambda = L$. To see how fast it shrinks, try $e_k = r^k$. That solves (1) when

$$r^2 - (1 + \beta - t\lambda)\,r + \beta = 0.$$

When the two roots differ, every solution is a mixture of their powers. So in the long run each step multiplies the error by the larger $\lvert r\rvert$, which we call the **factor**.

Now notice that the two roots multiply to $\beta$. So the factor is never below $\sqrt\beta$. And if the roots are complex, they are conjugates, and both have exactly that size, *whatever $\lambda$ is*. Then $e_k$ is a shrinking wave, and we say that the direction **swings**. (The zigzag of gradient descent is different: it is one negative root.) This is the secret of momentum: **once a direction swings, it dies at the pace $\sqrt\beta$, be it flat or steep.**

The roots are complex when $(1 + \beta - t\lambda)^2 < 4\beta$, that is, when

$$(1 - \sqrt\beta)^2 < t\lambda < (1 + \sqrt\beta)^2. \tag{2}$$

The map below gives each pair $(t, \beta)$ the factor of its slower direction. The stronger the tint, the faster the run: the thin lines are at 0.95, 0.9, and so on down to 0.7. The bottom edge is gradient descent. Above the dashed curves, (2) holds for both $\mu$ and $L$. Drag the point, and look for the fastest run.
"""


# %%
def factor(t, beta, curvature):
    """The size of the larger root."""
    b = 1 + beta - t * curvature
    return np.abs(np.abs(b) + np.sqrt(b**2 - 4 * beta + 0j)) / 2


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (chart, distances) = plots.panels(2, height=3.6)
chart.set(xlim=(0, 0.17), ylim=(0, 1), xlabel="step $t$", ylabel=r"momentum $\beta$")
chart.set(title="The map of all tunings", xticks=[0, 0.04, 0.08, 0.12, 0.16])
distances.set(xlim=(0, 80), ylim=(1e-10, 1e3), yscale="log", xlabel="step $k$")
distances.set(title="The distance to the minimiser")


def slower_factor(tuning):
    return np.maximum(factor(*tuning, mu), factor(*tuning, L))


plots.landscape(chart, slower_factor, levels=np.arange(0.7, 0.96, 0.05), grid=241)
chart.fill([2 / L, 4 / L, 0.17, 0.17], [0, 1, 1, 0], color="#f9e7d9", zorder=0.6)
chart.text(0.135, 0.15, "diverges", color=plots.legible(plots.BROKEN), ha="center")
chart.text(0.065, 0.8, "both swing", ha="center")
root = np.linspace(2 / 3, 1, 50)  # √β, from where the two curves meet
for edge in ((1 - root) ** 2 / mu, (1 + root) ** 2 / L):
    chart.plot(edge, root**2, "--", color=plots.FUNCTION, linewidth=1, zorder=1.5)
distances.plot(plain.distances[:81], label="best gradient descent", **thin)


@gd.live(
    fig,
    ahead=True,
    tuning=gd.Point(chart, (0.04, 0.3), project=lambda at: at.clip([0.002, 0], [0.17, 0.98])),
    settings={
        "best without memory": {"tuning": (1 / 13, 0)},
        "both swing": {"tuning": (0.06, 0.7)},
        "best of all": {"tuning": (1 / 9, 4 / 9)},
    },
)
def tunings(tuning):
    """The map of all tunings

    Which step and momentum give the fastest run?

    Two panels. The first is a contour map of the factor, over the step t and the momentum β, with a
    point that you can drag. Dashed curves bound a region named "both swing", and the longest steps lie
    in one named "diverges". The second plots the distance to the minimiser against the step number, on
    a logarithmic axis, for this tuning and for the best gradient descent.
    """
    t, beta = tuning
    run = gd.descend(f, start, step=t, direction=heavy_ball(beta), tol=0, max_iter=80)
    plots.errors(distances, run.distances, label="heavy ball")
    plots.names(distances)
    flat, steep = factor(t, beta, mu), factor(t, beta, L)
    said = f"At t = {t:.3g} and β = {beta:.3g}, the factor is {flat:.3f} along the valley"
    said += f" and {steep:.3f} across it."
    if steep > 1 - 1e-9:
        return f"{said} The run does not converge."
    return f"{said} In the long run a digit costs {-1 / np.log10(max(flat, steep)):.1f} steps."


# %% [markdown]
r"""
Where **both swing**, the factor depends on $\beta$ alone, and less momentum is faster. So the **best of all** is the lowest tip of that region. There a digit, or a tenfold drop in the distance, costs 5.7 steps, against 28.8 for the **best without memory**.

## The rate

At the tip, both ends of (2) are used up: $t\mu = (1 - \sqrt\beta)^2$ and $tL = (1 + \sqrt\beta)^2$. Divide one by the other, and $\sqrt{L/\mu} = (1 + \sqrt\beta)/(1 - \sqrt\beta)$. Solving for $\beta$ and $t$ gives the tuning below. Write $\kappa = L/\mu$ and $R = \lVert x_0 - x^\star\rVert$.

**Theorem (the heavy ball on a quadratic).** Let $f$ be a quadratic whose Hessian has its eigenvalues in $[\mu, L]$, with $0 < \mu < L$. Choose

$$t = \frac{4}{(\sqrt L + \sqrt\mu)^2}, \qquad \beta = q^2, \qquad\text{where}\quad q = \frac{\sqrt\kappa - 1}{\sqrt\kappa + 1}.$$

Then the heavy ball has

$$\lVert x_k - x^\star\rVert \le (1 + 2k)\,q^k R.$$

The best gradient descent has the factor $(\kappa - 1)/(\kappa + 1)$. This is the same, with $\sqrt\kappa$ in place of $\kappa$. The $1 + 2k$ allows for the wide first zigzags of the **tuned** ball, and $q^k$ soon overwhelms it.

*Proof.* The plan: show that this tuning makes every direction swing, with $\mu$ and $L$ just on the edge. Then divide out $q^k$, and what is left is a plain wave.

1. From the definitions, $1 - q = 2\sqrt\mu/(\sqrt L + \sqrt\mu)$ and $1 + q = 2\sqrt L/(\sqrt L + \sqrt\mu)$. So $t\mu = (1 - q)^2$ and $tL = (1 + q)^2$.
2. So as $\lambda$ goes from $\mu$ to $L$, the coefficient $1 + q^2 - t\lambda$ in (1) goes from $2q$ down to $-2q$. We may write it as $2q\cos\theta$, for some angle $\theta$.
3. Put $e_k = q^ku_k$. Then (1) becomes $u_{k+1} + u_{k-1} = 2\cos\theta\;u_k$, and starting at rest means $u_0 = e_0$ and $u_{-1} = qe_0$.
4. The wave $\cos k\theta$ obeys that rule, since $\cos(k+1)\theta + \cos(k-1)\theta = 2\cos\theta\cos k\theta$, and so does $\sin k\theta$. The mixture of them that fits the start is $u_k = e_0\big(\cos k\theta + (\cos\theta - q)\,\frac{\sin k\theta}{\sin\theta}\big)$: put in $k = 0$ and $k = -1$ to check.
5. Now $\lvert\cos\theta - q\rvert \le 2$ and $\lvert\sin k\theta\rvert \le k\lvert\sin\theta\rvert$. So $\lvert e_k\rvert \le (1 + 2k)\,q^k\lvert e_0\rvert$.
6. The eigenvectors are at right angles. Square that bound, add it up over them, and take the root. ∎

<details><summary>The two routine points in step 5</summary>

The addition formula gives $\lvert\sin(k+1)\theta\rvert \le \lvert\sin k\theta\rvert + \lvert\sin\theta\rvert$, and induction does the rest. At $\lambda = \mu$ and $\lambda = L$, where $\sin\theta = 0$, step 4 would divide by zero. But $e_k$ is a polynomial in $\lambda$, so a bound that holds between the ends holds at them too.

</details>

From here on we use `gd.HeavyBall`, which is our direction with a memory that is cleared for each run. Here it is on a far narrower valley, with $\kappa = 2500$, so that $q = 49/51$.
"""

# %%
narrow = gd.valley(2500, 1)
ball = gd.descend(narrow, start, 4 / 51**2, gd.HeavyBall((49 / 51) ** 2), tol=1e-3)
descent = gd.descend(narrow, start, 2 / 2501, tol=1e-3, max_iter=100_000)
print(f"To reach ‖∇f‖ ≤ 0.001: the heavy ball takes {ball.k} steps, and gradient descent {descent.k}.")

# %% [markdown]
r"""
## Break it: not a quadratic

All our theorems for gradient descent needed only $L$ and $\mu$. Surely this one extends in the same way? It does not. Lessard, Recht and Packard found this function of one variable, given by its slope:

$$f'(x) = \begin{cases} 25x & \text{for } x < 1, \\ x + 24 & \text{for } 1 \le x < 2, \\ 25x - 24 & \text{for } x \ge 2. \end{cases}$$

Its curvature is 25, then 1, then 25 again. So it has the same $L$ and $\mu$ as our valley, and the theorem's tuning is the same: $t = 1/9$ and $\beta = 4/9$.
"""


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
def height(x):
    return np.select([x < 1, x < 2], [12.5 * x**2, x**2 / 2 + 24 * x - 12], 12.5 * x**2 - 24 * x + 36)


bent = gd.objective(lambda x: height(x[0]), lambda x: 25 * x - 24 * (x.clip(1, 2) - 1), L=L, mu=mu)
fig, (bowl, history) = plots.panels(2, height=3.2)
bowl.set(xlim=(-4.2, 4.2), ylim=(-8, 190), xlabel="$x$", ylabel="$f(x)$")
history.set(xlim=(0, 40), ylim=(-4.8, 4.8), xlabel="step $k$", ylabel="$x$")
bowl.axvspan(1, 2, color=plots.GUIDE, alpha=0.25, linewidth=0)
bowl.text(1.5, 170, "curvature 1", ha="center")
plots.graph(bowl, height)
beaded = {"color": plots.RUN, "linewidth": 1.2, "marker": "o", "markersize": 3}
history.plot([], [], label="heavy ball", **beaded)  # a key, since the two curves are tangled
history.plot([], [], label="gradient descent", **thin)
history.legend(frameon=False, loc="upper right", ncols=2)


@gd.live(
    fig,
    ahead=True,
    x0=gd.Slider(3.3, 0.5, 4, 0.1, label="start"),
    settings={"trapped": {"x0": 3.3}, "lucky": {"x0": 2.5}},
)
def cycle(x0):
    """The heavy ball beyond quadratics

    With the same L and μ, does the tuned heavy ball still converge?

    Two panels. The first shows a bowl whose curvature is 1 in a shaded strip and 25 elsewhere. The
    iterates of the heavy ball are joined by thin lines, and its last few by thick ones. The second
    plots x against the step number, with dots for the heavy ball and a thin line for gradient descent.
    """
    x = gd.descend(bent, x0, 1 / 9, gd.HeavyBall(4 / 9), tol=0, max_iter=200).points[:, 0]
    safe = gd.descend(bent, x0, 1 / 13, tol=0, max_iter=40).points[:, 0]
    bowl.plot(x[:41], height(x[:41]), "o-", color=plots.OTHER_RUNS[0], linewidth=0.8, markersize=3)
    bowl.plot(x[-4:], height(x[-4:]), "o-", color=plots.RUN, linewidth=2, label="in the end")
    history.plot(safe, **thin)
    plots.errors(history, x[:41], **beaded)
    plots.names(bowl)
    if abs(x[-1]) < 1e-6:
        return "From this start the heavy ball reaches the minimiser, 0."
    return "The heavy ball ends up going round {:.4f}, {:.4f} and {:.4f}.".format(*np.sort(x[-3:]))


# %% [markdown]
r"""
From 3.3 the ball is **trapped**. It hops round three points for ever, and never lands on the gentle stretch between 1 and 2. Yet that stretch does the harm: beyond it the slope is 24 less than $25x$. So each step from there lands $24t = 8/3$ farther right than it would on the parabola. That kick, once a lap, keeps the cycle going. Gradient descent converges from every start, as lesson 4.5 promised.

<details><summary>Check the cycle by hand</summary>

Below 1, a step is $x_{k+1} = -\frac43x_k - \frac49x_{k-1}$. Above 2, it is that plus $\frac83$, which is the kick. Put in the points $792/1225$, $-2208/1225$ and $2592/1225$, in that order. Any two in a row give the third.

</details>

Our proof leaned on fixed eigenvectors, each with one curvature, and only a quadratic has those. That is why `gd.guarantees` promises a heavy ball nothing in advance. The [next lesson](2_best_possible.ipynb) makes two small changes, and gets a momentum method with a guarantee for every smooth convex function.

## Try this

**1.** On a long straight slope the gradient is a constant $g$. How long do the ball's moves become?

<details><summary>Answer</summary>

The direction is $-(1 + \beta + \beta^2 + \cdots)\,g$, which tends to $-g/(1 - \beta)$. So the ball moves like gradient descent with the step $t/(1 - \beta)$. With $\beta = 0.9$ that is ten times as far, though only in the directions where the gradients agree.

</details><br>

**2.** The edge of the region "diverges" is a straight line on the map. Find it.

<details><summary>Answer</summary>

There the steep direction flips its sign and keeps its size, so $r = -1$ is a root: $1 + (1 + \beta - tL) + \beta = 0$. That is $t = 2(1 + \beta)/L$. With no memory it is the familiar $2/L$, and no momentum can take it as far as $4/L$.

</details><br>

**3.** Is the heavy ball a descent method? Look at the first step of the **tuned** run.

<details><summary>Answer</summary>

No. It starts at rest, so its first step is a plain gradient step, and one longer than $2/L$. That takes $y$ from 1 to $-16/9$, and $f$ from 53 up to 71.5. Most proofs in the five lectures began from "every step lowers $f$", and so do not apply.

</details>

## Recap

- The heavy ball adds $\beta$ times its last move. Gradients that agree add up, and those that alternate cancel.
- On a quadratic, the right $t$ and $\beta$ give the factor $(\sqrt\kappa - 1)/(\sqrt\kappa + 1)$, so a digit costs of the order of $\sqrt\kappa$ steps, and not $\kappa$.
- On another function with the same $L$ and $\mu$, the same tuning can cycle for ever.

*Further reading:* Polyak, "Some methods of speeding up the convergence of iteration methods" (1964), has the method and its rate. The cycle is from Lessard, Recht and Packard, "Analysis and Design of Optimization Algorithms via Integral Quadratic Constraints" (arXiv:1408.3595). Goh's "Why Momentum Really Works" (Distill, 2017) has many more pictures.
"""
