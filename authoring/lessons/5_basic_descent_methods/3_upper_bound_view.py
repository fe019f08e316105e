# %% [markdown]
r"""
# 5.3 Methods from upper bounds

*Follows section 2.1, "An Alternative Way of Arriving at Gradient Descent", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Can you design a method from a bound?** Here is a recipe. Find a simple function, a *model*, that lies above $f$ and touches it at your point. Jump to the model's lowest point. Repeat. Each kind of model gives a different method.

Here $f(x) = 2\sqrt{1 + x^2} + x$. Our models are parabolas, and differ only in their curvature: the less curvature, the wider the parabola. The first has the curvature $L = 2$, which is how sharply this $f$ bends at $x = 0$.

The ring is the start, and you can drag it. The diamond is the model's lowest point, and the next iterate is on $f$ straight below it. Earlier models are dotted. Press ▶ to minimise one model after another.

**Predict first.** No smaller constant than $L = 2$ works everywhere. Can a parabola with less curvature still lie above $f$? Will a wider model always get you down sooner?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("2 sqrt(1 + x^2) + x", L=2, convex=True, minimizer=-1 / np.sqrt(3))

curvatures = {  # of the parabola that touches f at x
    "curvature L": lambda x: f.L,
    "curvature 3L": lambda x: 3 * f.L,
    "made to measure": lambda x: 2 / np.sqrt(1 + x**2),
    "curvature L/5": lambda x: f.L / 5,
}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (ax, errors) = plots.panels(2, height=3.8, widths=[1.2, 1])
ax.set(xlim=(-6, 5.2), ylim=(-1, 16.5), xlabel="$x$", ylabel="height", title="One model after another")
errors.set(
    xlim=(0, 12.3), ylim=(1e-8, 30), yscale="log", xlabel="step $k$", title="The gap $f(x_k) - f^*$"
)
errors.set_xticks(range(0, 13, 3))
y = plots.across(ax, 201)
height = f(y)
plots.optimum(ax, f)


@gd.live(
    fig,
    ahead=True,
    model=gd.Choice(curvatures),
    k=gd.Slider(1, 0, 11, label="step k", play=True),
    start=gd.Point(ax, 4.0, y=f),
    settings={
        "the first step": {"k": 0},
        "a close fit": {"model": "made to measure", "k": 1, "start": -4.0},
        "too wide": {"model": "curvature L/5", "k": 2, "start": -4.0},
    },
)
def one_after_another(model, k, start):
    """Minimise one model after another

    Will a wider model always get you down sooner?

    Two panels. The first shows f against x, with a start that you can drag and a dot for each iterate.
    A parabola named "model" touches f at one iterate, and a diamond marks its lowest point, in line
    with the next iterate. Earlier models are dotted. The second plots the gap against the step number,
    on a logarithmic axis.
    """
    points, earlier = [start], []
    for i in range(k + 1):
        x = points[-1]
        slope, curvature = f.grad(x), model(x)
        ceiling = f(x) + slope * (y - x) + curvature / 2 * (y - x) ** 2
        points.append(x - slope / curvature)
        if k - 3 <= i < k:
            earlier += [*ceiling[::2], np.nan]  # the NaN ends a curve
    ax.plot(np.resize([*y[::2], np.nan], len(earlier)), earlier, ":", color=plots.UPPER, linewidth=1)
    points, lowest = np.array(points), f(x) - slope**2 / (2 * curvature)
    heights = f(points)
    ax.plot(y, height, color=plots.FUNCTION, linewidth=1.8, label="f")
    ax.plot(y, ceiling, color=plots.UPPER, linewidth=2, label="model")
    if curvature < curvatures["made to measure"](x):
        plots.between(ax, y, np.minimum(ceiling, height), height, color=plots.BROKEN + "44")
        ax.plot(y, np.where(ceiling < height - 1e-9, ceiling, np.nan), color=plots.BROKEN, linewidth=2)
    ax.plot([points[-1]] * 2, [lowest, heights[-1]], color=plots.GUIDE)
    plots.dots(ax, points[-1], lowest, color=plots.UPPER, marker="D")
    plots.dots(ax, points, heights, markersize=5)
    plots.errors(errors, heights - f.minimum, marker="o", markersize=4, linewidth=1)
    plots.names(ax)
    sent = f"It sends the run from x = {x:z.2f} to {points[-1]:z.2f}"
    if curvature >= curvatures["made to measure"](x):  # the widest parabola that stays above f
        return f"The model at step {k} lies above f, so f cannot rise. {sent}."
    luck = "rises" if heights[-1] > heights[-2] else "does not rise"
    return f"The model at step {k} cuts through f, so it guarantees nothing. {sent}, and f {luck}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Yes, it can. $L$ has to serve every point, but a model has to serve only one. Press **a close fit** for the *made to measure* model, the widest that stays above $f$. Where $f$ is nearly straight, it is much wider than the first. The button also moves the start to the gentle side, $x = -4$. From there, five such steps bring the gap under 0.001, and the curvature $L$ needs eleven.

But a model can be **too wide**. The one with curvature $L/5$ dips under $f$ wherever you see shading, and from $x = -4$ its run leaps to and fro without settling.

</details>

## The recipe always descends

Write $m_k$ for the model at step $k$.

**Claim (minimising a model).** Suppose that $m_k(y) \ge f(y)$ for all $y$, that $m_k(x_k) = f(x_k)$, and that $x_{k+1}$ minimises $m_k$. Then $f$ falls by at least as much as the model does.

*Proof.* Press **the first step** to follow it in the figure. The plan: go from the old point at the ring, down the model to the diamond, and then straight down to the new point on $f$.

1. The model touches at the old point: $f(x_k) = m_k(x_k)$.
2. The new point is the model's lowest: $m_k(x_k) \ge m_k(x_{k+1})$.
3. The model lies above $f$ there: $m_k(x_{k+1}) \ge f(x_{k+1})$. ∎

**Break it:** with a model that is **too wide**, steps 1 and 2 still hold. It is step 3 that can fail, and then the diamond lies *under* $f$.

## Gradient descent, invented again

Every $L$-smooth function comes with a model, the ceiling of [lesson 1.4](../1_descent_method/4_smoothness.ipynb). With $g = \nabla f(x_k)$, it is

$$f(y) \le m_k(y) = f(x_k) + \langle g, y - x_k\rangle + \frac L2\lVert y - x_k\rVert_2^2. \tag{8}$$

Everything here is known except $y$, so we can follow the recipe.

1. The model is a bowl, with the gradient $g + L(y - x_k)$.
2. That is zero at $x_{k+1} = x_k - g/L$.
3. There the model has changed by $-\lVert g\rVert_2^2/L + \lVert g\rVert_2^2/(2L)$. So by the claim, $f(x_{k+1}) \le f(x_k) - \lVert g\rVert_2^2/(2L)$.

We have invented gradient descent, its step size and its descent lemma all at once. In [lesson 5.2](2_nonconvex.ipynb) we called $\beta$ a method's progress if each step lowers $f$ by at least $\beta/2$ times the squared gradient. Here $\beta = 1/L$.

<details><summary>Where the made-to-measure model comes from</summary>

The square root is concave, so it lies under its tangents: $2\sqrt u \le 2\sqrt{u_0} + (u - u_0)/\sqrt{u_0}$. Put $u = 1 + y^2$ and $u_0 = 1 + x_k^2$, and add $y$ to both sides. The left side is now $f(y)$, and the right side is a parabola in $y$ with the curvature $2/\sqrt{1 + x_k^2}$.

It touches $f$ twice, at $y = x_k$ and at $y = -x_k$, so any wider parabola would cut through. Its advantage is greatest far from the bottom, where $f$ bends much less than $L$ allows.

</details>

## Swap the norm

A different bound gives a different method. If $f$ is $L$-smooth in the norm $\ell_p$, then (8) holds with $\lVert\cdot\rVert_p$. Its minimiser is the step of [lesson 3.3](../3_general_norms/3_gradient_step.ipynb), and it gains $\lVert g\rVert_q^2/(2L)$, where $1/p + 1/q = 1$. Each norm has its own $L$ and its own size of $g$, so compare the whole gain, and never $L$ alone.

The next cell compares the gains on a bowl in ten variables. It tries a gradient that is spread out, $g = (1, \dots, 1)$, and one with a single entry, $g = (1, 0, \dots, 0)$.
"""

# %%
n = 10
bowl = gd.quadratic(0.1 * np.eye(n) + 0.9)  # its Hessian has 1 on the diagonal, and 0.9 elsewhere
spread_out, one_entry = np.ones(n), np.eye(n)[0]

for p in [1, 2, np.inf]:
    norm = gd.Lp(p)
    L = bowl.smoothness(norm)
    first = norm.dual(spread_out) ** 2 / (2 * L)
    second = norm.dual(one_entry) ** 2 / (2 * L)
    print(
        f"p = {p:3}:  L = {L:4.1f},  gain {first:.3f} if g is spread out, {second:.3f} if it has one entry"
    )

# %% [markdown]
r"""
For the first gradient the three norms promise about the same. For the second, $\ell_1$ promises nine times as much as $\ell_2$.

<details><summary>Where the three constants come from, and the step in each norm</summary>

With the bowl's Hessian $A$, the constant $L$ is the largest $\langle Av, v\rangle$ over the norm's unit ball. In $\ell_1$ it is reached along an axis, and is the diagonal entry 1. In $\ell_2$ it is the largest eigenvalue, $0.1 + 0.9n = 9.1$. In $\ell_\infty$ it is reached at $v = (1, \dots, 1)$, and is the sum of all the entries, 91.

Write $g_i$ for entry $i$ of $g$. The $\ell_1$ step moves only a coordinate with the largest $\lvert g_i\rvert$, by $-g_i/L$. The $\ell_\infty$ step moves each coordinate by $-\operatorname{sign}(g_i)\,\lVert g\rVert_1/L$. In between, coordinate $i$ moves by

$$-\frac1L\,\lVert g\rVert_q^{2-q}\,\operatorname{sign}(g_i)\,\lvert g_i\rvert^{q-1},$$

which for $p = q = 2$ is $-g_i/L$ again.

</details>

## Bound only one coordinate

A model need only hold where we intend to step. Suppose that along every coordinate axis the curvature is at most $L_c$. For a convex $f$, this can be up to $n$ times smaller than the Euclidean $L$: our bowl has $L_c = 1$ and $L = 9.1$. Pick one of the $n$ axes at random, each equally likely, and minimise the model along it. That is **randomised coordinate descent**. A single step may gain nothing, if $f$ happens to be level along that axis. So we ask for the average over the draw, written $\mathbb{E}$.

**Claim (the average gain).** From any $x_k$, this method has $\mathbb{E}\,f(x_{k+1}) \le f(x_k) - \lVert g\rVert_2^2/(2nL_c)$.

*Proof.* The plan: find the gain along each axis, and average.

1. Let $e_i$ be the unit vector along axis $i$, and $g_i$ entry $i$ of $g$. A move of $s$ along that axis has the model $f(x_k + se_i) \le f(x_k) + s\,g_i + \frac{L_c}{2}s^2$.
2. That is lowest at $s = -g_i/L_c$, where it has fallen by $g_i^2/(2L_c)$.
3. Each $i$ has the probability $1/n$, and the $g_i^2$ add up to $\lVert g\rVert_2^2$. ∎

So on average $\beta = 1/(nL_c)$, from a step that may cost only $1/n$ of a gradient. If $f$ is $\mu$-strongly convex, then $\lVert g\rVert_2^2 \ge 2\mu\,(f(x_k) - f^\star)$, by [lesson 4.6](../4_convexity_and_rates/6_polyak_lojasiewicz.ipynb). Put that into the claim, and subtract $f^\star$ from both sides: each step multiplies the *mean* gap by at most $1 - \mu/(nL_c)$. For our bowl $\mu = 0.1$, and that factor is 0.99, which gives the dashed line below.

The figure charges each method for the partial derivatives that it uses: one for a coordinate step, and ten for a gradient step. The faint curves are twenty runs with different random draws, and the *seed* picks out one of them.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
x0 = np.arange(n) - 3.0
runs = np.array(
    [gd.descend(bowl, x0, 1, gd.RandomCoordinate(seed), tol=0, max_iter=300).gaps for seed in range(20)]
)
full = gd.descend(bowl, x0, step=1 / bowl.L, max_iter=30)

fig, ax = plots.panels(height=3.3)
ax.set(xlim=(0, 300), ylim=(1e-3, 300), yscale="log", xlabel="partial derivatives used")
ax.set(ylabel="$f(x_k) - f^*$", title="The same work, spent in two ways")
for gaps in runs:
    plots.errors(ax, gaps, color=plots.OTHER_RUNS[0], alpha=0.3, linewidth=0.7, zorder=1.5)
bound = bowl(x0) * (1 - bowl.mu / n) ** np.arange(301)
plots.errors(ax, bound, color=plots.PROMISE, linestyle="--")
descent = {"color": plots.OTHER_RUNS[2], "marker": "o", "markersize": 4, "linewidth": 1}
plots.errors(ax, full.gaps, n * np.arange(31), **descent)
# The names have fixed places, clear of the faint runs.
ax.text(298, 25, "bound on the mean\nover all draws", color=plots.legible(plots.PROMISE), ha="right")
ax.text(70, 6, "gradient descent, t = 1/L", color=plots.legible(plots.OTHER_RUNS[2]))
ax.text(165, 0.04, "random coordinates", color=plots.RUN, ha="right")


@gd.live(fig, ahead=True, seed=gd.Slider(0, 0, 19))
def luck(seed):
    """Random coordinates

    For the same work, do random coordinate steps beat gradient descent?

    The gap, on a logarithmic axis, against the number of partial derivatives used. Gradient descent is
    a line with dots. Twenty runs of random coordinates are faint curves, and the chosen one is thick. A
    dashed line above them bounds their mean.
    """
    plots.errors(ax, runs[seed])
    return (
        f"For the price of 30 gradients, seed {seed} reaches a gap of {runs[seed, -1]:.2g}. "
        f"Gradient descent reaches {full.gaps[-1]:.2g}."
    )


# %% [markdown]
r"""
All twenty runs end well below gradient descent. The bowl has the curvature 9.1 in just one direction, $(1, \dots, 1)$, and only 0.1 at right angles to it. The Euclidean model uses 9.1 in every direction, so its steps are short. A model along one axis needs only the curvature 1.

## Try this

**1.** The model with curvature $3L$ is a perfectly valid bound. What does it cost?

<details><summary>Answer</summary>

From the same point, its step is a third as long, and its promise is a third as large. A loose bound is safe but slow, while an invalid one promises nothing.

</details><br>

**2.** Give a quadratic on which random coordinates gain nothing over gradient descent, for the same work.

<details><summary>Answer</summary>

$\frac12\lVert x\rVert^2$, where $L_c = L = 1$. One gradient step finishes. From a start with no zero entry, random coordinates must draw every index at least once, which takes about $n\log n$ steps on average.

</details><br>

**3.** The recipe asks the model to lie above $f$ everywhere. Where did the proof need that?

<details><summary>Answer</summary>

Only at the new point $x_{k+1}$. So you can guess a curvature, take the step, and check that one inequality, doubling the guess until it holds. That is the backtracking of [lesson 2.1](../2_backtracking/1_armijo.ipynb), with $c = \rho = \frac12$.

</details>

## Recap

- Minimise an upper model that touches $f$, and $f$ falls at least as far as the model did.
- The Euclidean parabola gives gradient descent with $t = 1/L$. Other norms give other steps.
- A bound along one axis gives coordinate descent, with a mean gain of at least $\lVert\nabla f\rVert^2/(2nL_c)$.

*Further reading:* the recipe is known as majorisation–minimisation. Hunter and Lange, "A Tutorial on MM Algorithms" (*The American Statistician*, 2004), builds many more models.
"""
