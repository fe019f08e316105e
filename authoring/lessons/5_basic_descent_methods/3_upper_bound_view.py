# %% [markdown]
r"""
# 5.3 Methods from upper bounds

*Follows section 2.1, "An Alternative Way of Arriving at Gradient Descent", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Can you design a method from a bound?** Here is a recipe. Find a simple function that lies above $f$ and touches it at your point. Jump to its lowest point. Repeat. Each kind of upper model gives a different method.

**Predict first.** Press ▶ to minimise one model after another. Then swap the model. Which needs the fewest steps? What goes wrong with the last one?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("sqrt(1 + (x - 0.5)^2) + sqrt(1 + (x + 0.5)^2)", L=2, convex=True, minimizer=0)

curvatures = {  # of the parabola that touches f at x
    "curvature L": lambda x: f.L,
    "curvature 3L": lambda x: 3 * f.L,
    "made to measure": lambda x: 1 / np.hypot(1, x - 0.5) + 1 / np.hypot(1, x + 0.5),
    "curvature L/5": lambda x: f.L / 5,
}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-6, 6), ylim=(0, 13), xlabel="$x$")
plots.graph(ax, f, label="$f$")


@gd.live(
    fig,
    ahead=True,
    model=gd.Choice(curvatures),
    k=gd.Slider(2, 0, 8, label="step k", play=True),
    start=gd.Point(ax, 5.0, y=f),
)
def one_after_another(model, k, start):
    run = gd.descend(f, start, step=lambda line: 1 / model(line.x[0]), tol=0, max_iter=k + 1)
    y = plots.across(ax, 151)
    for i, x in enumerate(run.points[: k + 1, 0]):
        ceiling = f(x) + f.grad(x) * (y - x) + model(x) / 2 * (y - x) ** 2
        ax.plot(
            y,
            ceiling,
            color=plots.UPPER,
            alpha=1 if i == min(k, run.k) else 0.25,
            label="model" if i == min(k, run.k) else None,
        )
    plots.path(ax, run, label="iterates")
    valid = (
        "lies above f, so f cannot rise"
        if (ceiling >= f(y) - 1e-9).all()
        else "cuts through f, so it guarantees nothing"
    )
    return (
        f"The model at step {k} {valid}. Its lowest point is x = {run.x[0]:.3g}, "
        f"where the error is {abs(run.gaps[-1]):.2g}."
    )


# %% [markdown]
r"""
## The recipe always descends

**Claim.** Suppose that $m_k(y) \ge f(y)$ for all $y$, that $m_k(x_k) = f(x_k)$, and that $x_{k+1}$ minimises $m_k$. Then $f$ falls by at least as much as the model does.

*Proof.* $f(x_k) - f(x_{k+1}) \ge m_k(x_k) - m_k(x_{k+1}) \ge 0$. ∎

Every $L$-smooth function comes with such a model:

$$f(y) \le f(x_k) + \langle\nabla f(x_k), y - x_k\rangle + \frac L2\lVert y - x_k\rVert_2^2. \tag{8}$$

By [lesson 2.3](../2_backtracking/3_taylor_model.ipynb), it is lowest at $x_k - \nabla f(x_k)/L$, having fallen by $\lVert\nabla f(x_k)\rVert_2^2/(2L)$. We have invented gradient descent, its step size and its descent lemma all at once.

A closer-fitting model gives a better method. The square root is concave, so it lies under its tangents: $\sqrt u \le \sqrt{u_0} + (u - u_0)/(2\sqrt{u_0})$. Our $f$ is the sum of $\sqrt{1 + (y - a)^2}$ for $a = \pm\frac12$. Put $u = 1 + (y - a)^2$ and $u_0 = 1 + (x_k - a)^2$, and the right side is a parabola in $y$, with curvature $1/\sqrt{u_0}$. Doing that for both terms gives the "made to measure" model, which is wide where $f$ is straight.

**Break it:** the model with curvature $L/5$ lies above $f$ only far from the bottom. Nearer in it cuts through $f$, and its iterates never settle.

## Swap the norm

If $f$ is $L$-smooth in $\ell_p$, then (8) holds with $\lVert\cdot\rVert_p$. Its minimiser is the step of [lesson 3.3](../3_general_norms/3_gradient_step.ipynb), and it gains $\lVert g\rVert_q^2/(2L)$, where $g = \nabla f(x_k)$ and $1/p + 1/q = 1$. For $1 < p < \infty$, the step in coordinate $i$ is

$$-\frac1L\,\lVert g\rVert_q^{2-q}\,\operatorname{sign}(g_i)\,\lvert g_i\rvert^{q-1}.$$

Which norm promises most depends on the function, and on the gradient. Here are the promised gains on one quadratic, for a gradient that is spread out and one that is not:
"""

# %%
n = 10
bowl = gd.quadratic(0.1 * np.eye(n) + 0.9)  # every entry is near 1
for name, g in [("spread out", np.ones(n)), ("one entry", np.eye(n)[0])]:
    gains = {p: gd.Lp(p).dual(g) ** 2 / (2 * bowl.smoothness(gd.Lp(p))) for p in [1, 2, np.inf]}
    print(f"{name:11}", "  ".join(f"p = {p}: {gain:.3f}" for p, gain in gains.items()))

# %% [markdown]
r"""
## Bound only one coordinate

A model need only hold where we intend to step. Suppose that along each coordinate axis the curvature is at most $L_c$. For a convex $f$, this can be up to $n$ times smaller than $L$: for the bowl above, $L_c = 1$ and $L = 9.1$. Then

$$f(x + se_i) \le f(x) + s\,g_i + \frac{L_c}{2}s^2,$$

which is lowest at $s = -g_i/L_c$, with a gain of $g_i^2/(2L_c)$. Pick $i$ at random, and you have **randomised coordinate descent**:
"""


# %%
def coordinate_descent(f, x, L_c, steps, seed):
    random, x = np.random.default_rng(seed), np.array(x, dtype=float)
    for _ in range(steps):
        i = random.integers(len(x))
        x[i] -= f.grad(x)[i] / L_c  # in earnest, you would compute only this one entry
    return x


x0 = np.arange(n) - 3.0
(
    bowl(coordinate_descent(bowl, x0, 1, 50, seed=0)),
    gd.descend(bowl, x0, 1, gd.RandomCoordinate(seed=0), max_iter=50).values[-1].item(),
)

# %% [markdown]
r"""
A single step may gain nothing. But each $i$ has probability $1/n$, so on average over the draw,

$$\mathbb{E}\,f(x_{k+1}) \le f(x_k) - \frac{1}{2nL_c}\lVert\nabla f(x_k)\rVert_2^2.$$

That is the descent lemma with $nL_c$ for $L$, from a step that may cost only $1/n$ of a gradient. If $f$ is $\mu$-strongly convex, the PL argument of [lesson 4.6](../4_convexity_and_rates/6_polyak_lojasiewicz.ipynb) turns it into a bound on the *mean* error: $(1 - \mu/(nL_c))^k\,(f(x_0) - f^\star)$.
"""

# %%
runs = np.array(
    [gd.descend(bowl, x0, 1, gd.RandomCoordinate(seed), tol=0, max_iter=300).gaps for seed in range(20)]
)

fig, ax = plots.panels(height=3)
ax.set(
    xlim=(0, 300), ylim=(1e-5, 1e3), yscale="log", xlabel="coordinate steps", ylabel="$f(x_k) - f^*$"
)
plots.errors(ax, runs.mean(axis=0), color=plots.OTHER_RUNS[0], label="mean of 20 runs")
plots.graph(
    ax,
    lambda k: bowl(x0) * (1 - bowl.mu / n) ** k,
    color=plots.PROMISE,
    linestyle="--",
    label="bound on the mean",
)
full = gd.descend(bowl, x0, step=1 / bowl.L, max_iter=30)
plots.errors(
    ax,
    full.gaps,
    n * np.arange(31),
    color=plots.OTHER_RUNS[1],
    linestyle="-.",
    label="gradient descent (a step costs 10)",
)


@gd.live(fig, ahead=True, seed=gd.Slider(0, 0, 19))
def luck(seed):
    plots.errors(ax, runs[seed], linewidth=1.2, label="this seed")
    return (
        f"For the price of 30 gradients, seed {seed} reaches {runs[seed, -1]:.2g}. "
        f"Gradient descent reaches {full.gaps[-1]:.2g}."
    )


# %% [markdown]
r"""
## Try this

**1.** The model with curvature $3L$ is a perfectly valid bound. What does it cost?

<details><summary>Answer</summary>

Its steps are a third as long, and its promise is a third as large. A loose bound is safe but slow, while an invalid one promises nothing.

</details><br>

**2.** Give a quadratic on which random coordinates gain nothing over gradient descent, for the same work.

<details><summary>Answer</summary>

$\frac12\lVert x\rVert^2$, where $L_c = L = 1$. One gradient step finishes. Random coordinates must draw every index at least once, which takes about $n\log n$ steps.

</details>

## Recap

- Minimise an upper model that touches $f$, and $f$ falls at least as far as the model did.
- The Euclidean parabola gives gradient descent with $t = 1/L$. Other norms give other steps.
- A bound along one axis gives coordinate descent, with an expected gain of $\lVert\nabla f\rVert^2/(2nL_c)$.
"""
