# %% [markdown]
r"""
# 3.4 The progress of one step

*Follows section 3.2.2, "Progress of One Step", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**What does one step buy?** The step of [lesson 3.3](3_gradient_step.ipynb) goes to the bottom of a model with the constant $M$. From a point with the gradient $g$, the model promises that $f$ will fall by $\lVert g\rVert_*^2/(2M)$. A smaller $M$ takes a longer step, and promises more. At some point $f$ stops delivering.

The first panel shows one step, at first in $\ell_2$, from a start that you can drag anywhere within the contours. In the second we slice the valley along the dotted line, and see $f$ and the model from the side. The step goes as far as the bottom of the model. The promise is kept if $f$ is then in the shaded region.

**Predict first.** While $M \ge L$ the model lies above $f$, and the promise is safe. If you slide $M$ down, will it break as soon as you pass the mark $L$? Does that depend on where you stand?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.quadratic([[1.6, -1.2], [-1.2, 3.4]])  # its curvature is 1 along the valley, and 4 across


def promise(g, M, norm):
    """The fall that the model promises, from a point with the gradient g."""
    return norm.dual(g) ** 2 / (2 * M)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
norms = {"ℓ₂": gd.Lp(2), "ℓ₁": gd.Lp(1), "ℓ∞": gd.Lp(np.inf)}
constants = {norm: round(f.smoothness(norm), 9) for norm in norms.values()}
fig, (plane, cut) = plots.panels(2)
plane.set(xlim=(-3.6, 3.6), ylim=(-2.8, 2.8), aspect="equal", xlabel="$x_1$", ylabel="$x_2$")
plane.set_title("One step: drag its start")
cut.set(xlim=(0, 5), ylim=(-12.5, 4), title="Along the step")
cut.set(xlabel="distance from the start, in the norm", ylabel="change in height")
cut.axhline(0, color=plots.GUIDE, zorder=1.8)
plots.landscape(plane, f, 12 * np.linspace(0.15, 1, 7) ** 2)


def in_the_valley(x):
    """Within the outermost contour, f = 12, so that every promise that is kept fits in the second panel."""
    return x if f(x) <= 12 else np.trunc(10 * x * np.sqrt(12 / f(x))) / 10 + 0.0


@gd.live(
    fig,
    ahead=True,
    M=gd.Slider(5, 1, 9, log=True, marks={"L": lambda norm: constants[norm]}),
    norm=gd.Choice(norms),
    x=gd.Point(plane, (-3, -0.5), project=in_the_valley),
    settings={
        "too greedy": {"M": 1.6},
        "across the valley": {"x": (-1, 2), "M": 4},
        "along the floor": {"x": (-3, -1.5), "M": 1},
    },
)
def one_step(M, norm, x):
    """The promise of one step

    Does the promise break as soon as M is smaller than L?

    Two panels. The first is a contour map of a valley, with one step as an arrow along a dotted ray,
    from a start that you can drag. Unless the gradient is zero, the second plots f and the model
    along that ray. A dashed level line marks the promised fall, and the region under it is shaded.
    Where the step lands, a square marks the model, and a dot on f is named kept or broken.
    """
    g, L = f.grad(x), constants[norm]
    size, u = norm.dual(g), norm.steepest(g)
    if size == 0:
        return "The gradient is zero here, so nothing is promised and nothing is gained."

    def change(distance):
        return f(x[:, None] + np.outer(u, distance)) - f(x)

    length, promised = size / M, promise(g, M, norm)
    real = -change(length)[0]
    kept = real >= promised * (1 - 1e-9)
    plane.plot(*(x + np.outer([0, 20], u)).T, color=plots.FUNCTION, linestyle=":", linewidth=1)
    plots.arrow(plane, x, length * u)
    plots.between(cut, [0, 5], -13, -promised)
    cut.plot([0, 5], [-promised] * 2, color=plots.PROMISE, linestyle="--", label="promised")
    plots.graph(cut, lambda s: -size * s + M / 2 * s**2, color=plots.UPPER, linewidth=3, label="model")
    plots.graph(cut, change, label="f")
    cut.plot([length, length], [-promised, -real], color=plots.GUIDE)
    plots.dots(cut, length, -promised, color=plots.UPPER, marker="s")
    colour, verdict = (plots.RUN, "kept") if kept else (plots.BROKEN, "broken")
    plots.dots(cut, length, -real, color=colour, label=verdict)
    plots.names(cut)
    said = f"The model promises a fall of {promised:.3g}"
    if abs(real - promised) <= 1e-9 * promised:
        return f"{said}, and f delivers exactly that: along this line, the model is f."
    if real > promised:
        why = "as it must with M ≥" if M >= L else "although M <"
        return f"{said}, and f beats that by {real - promised:.3g}, {why} L = {L:g}."
    rises = " In fact f goes up." if real < -1e-9 * promised else ""
    if length > 5 or promised > 12.5 or real < -4:
        rises += " The step runs off the second panel."
    return f"{said}, and f misses that by {promised - real:.3g}, as it may with M < L = {L:g}.{rises}"


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

In $\ell_2$ there is usually room to spare. From the opening point the promise holds down to about $M = 2.8$, though $L = 4$. Below that the model dips under $f$, and promises more than $f$ can give: press **too greedy**.

It does depend on where you stand. Straight **across the valley**, $M = 4$ is only just enough. But **along the floor**, even $M = 1$ will do.

</details>

## The promise

**Proposition 3.2.3 (the descent lemma in any norm).** Let $f$ be $L$-smooth in some norm, and let $x^+$ be a gradient step in that norm with $M \ge L$. Then

$$f(x) - f(x^+) \ge \frac{1}{2M}\lVert\nabla f(x)\rVert_*^2. \tag{3.10}$$

*Proof.* The plan: $f$ is under the model, and we know how low the model goes. As in lesson 3.3, $\Omega_M(x; y)$ is the model made at $x$.

1. By Theorem 3.1.8 of [lesson 3.2](2_lipschitz_gradient.ipynb), $f(x^+) \le \Omega_L(x; x^+)$.
2. A larger constant only raises the model, so $\Omega_L(x; x^+) \le \Omega_M(x; x^+)$.
3. By (3.9) of lesson 3.3, that is $f(x) - \lVert\nabla f(x)\rVert_*^2/(2M)$. ∎

It holds for any choice among tied steps, and without convexity. In $\ell_2$, with $t = 1/M$, it is the descent lemma of [lesson 1.4](../1_descent_method/4_smoothness.ipynb). That is the inequality (3.1) with which [lesson 3.1](1_dual_norms.ipynb) began, for every $t \le 1/L$.

## Test the promise, and forget $L$

Why did the first figure keep its promise below $L$? Because the step feels only the curvature of its own slice. Let it go a distance $\tau$ in the unit direction $u$. On a quadratic with the Hessian $A$, that curvature is $C = \langle Au, u\rangle$.

1. On a quadratic, Taylor's formula is exact: $f(x + \tau u) = f(x) + \tau\langle g, u\rangle + \frac C2\tau^2$.
2. Our step has $\langle g, u\rangle = -\lVert g\rVert_*$ and $\tau = \lVert g\rVert_*/M$. So $f$ falls by $\lVert g\rVert_*^2\,(1/M - C/(2M^2))$.
3. Subtract the promised fall, $\lVert g\rVert_*^2/(2M)$. What is left is $\lVert g\rVert_*^2\,(M - C)/(2M^2)$.

So the promise is kept exactly when $M \ge C$. From the figure's opening point, $C$ is about 2.8, while $L = 4$ has to cover every direction and every place.

That suggests using the *conclusion* of the proposition as our rule. At step $k$, choose any $M_k > 0$ for which

$$f(x_k) - f\big(x_k^+(M_k)\big) \ge \frac{1}{2M_k}\lVert\nabla f(x_k)\rVert_*^2. \tag{3.11}$$

Here $x_k^+(M_k)$ is the gradient step from $x_k$ with the constant $M_k$. We can check this with one new value of $f$, without knowing $L$, and the proposition says that every $M_k \ge L$ passes.

But we must check afresh at every step. Here $M = 1.8$ passes at first, near the floor of the first figure's valley. Then the steps turn across the valley, and it fails.
"""

# %%
x, M = np.array([-3, -1.49]), 1.8
for k in range(6):
    g = f.grad(x)
    new = x - g / M
    print(f"step {k}:", "kept" if f(x) - f(new) >= g @ g / (2 * M) else "broken")
    x = new

# %% [markdown]
r"""
## The payoff: a badly scaled problem

The lecture's section ends there, and we can use it to compare norms. With $M = L$, a step is sure to gain $\lVert g\rVert_*^2/(2L)$. **So a good norm is one that makes $\lVert g\rVert_*^2/L$ large, for the gradients that the run meets.** A larger $L$ is well worth paying, if the gradient grows by more.

Take $f(x) = \frac12\sum_i a_ix_i^2$ in 100 variables. Five of them are *stiff*, as if measured in the wrong units, with $a_i$ = 1000, 300, 100, 30 and 10. The other 95 are *gentle*, with $a_i = 1$.

A step $h$ changes the gradient by $a_ih_i$ in place $i$. The least $L$ is the largest size of that change, over the steps of length 1:

- In $\ell_2$ the worst step is along the stiffest axis, so $L = 1000$.
- In $\ell_\infty$, whose unit ball is a cube, it is the corner $(1, \dots, 1)$. The dual norm, $\ell_1$, adds up the changes, so $L = \sum_i a_i = 1535$.

Now suppose that the stiff variables have reached 0, and the gentle ones are all at $\pm1$, which is the best case for $\ell_\infty$. Then $g$ has five zeros, and 95 entries of $\pm1$:

| norm | $L$ | $\lVert g\rVert_*^2$ | sure gain $\lVert g\rVert_*^2/(2L)$ |
| --- | --- | --- | --- |
| $\ell_2$ | 1000 | 95 | 0.0475 |
| $\ell_\infty$ | 1535 | $95^2 = 9025$ | 2.94 |

The norm with the *worse* $L$ promises 62 times as much.

Let us race the two from a random start between $-1$ and 1. Each takes $M = L$ in its own norm, and computes one gradient a step. Neither is told which variables are stiff. The first panel marks each variable with a cross for $\ell_2$ and a dot for $\ell_\infty$, and a thin stalk reaches to its start. The five stiff variables are in the stripe, and the gentle ones are sorted by their start. At the minimiser, every mark is at 0.
"""

# %%
a = np.array([1000, 300, 100, 30, 10] + 95 * [1])


def euclidean_step(g, L):
    return -g / L


def max_norm_step(g, L):
    return -abs(g).sum() / L * np.sign(g)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
x0 = np.random.default_rng(2).uniform(-1, 1, 100)
x0[5:].sort()  # the gentle variables are all alike, so we may draw them in order
waves = np.cos(np.pi * np.outer(np.arange(100) + 0.5, np.arange(100)) / 100)
turn = waves / np.linalg.norm(waves, axis=0)  # orthogonal; its first column is (1, ..., 1)/10


def race_run(step, L, axes, exact):
    """3000 steps, taken in the variables axes @ x."""
    points = [x0]
    for _ in range(3000):
        g = a * points[-1]
        h = step(axes @ g, L) @ axes
        points.append(points[-1] + (-(g @ h) / (a @ h**2) * h if exact else h))
    return np.array(points), np.square(points) @ a / 2


races = {}
for exact in (False, True):
    euclidean = race_run(euclidean_step, a.max(), np.eye(100), exact)  # the same, however the axes turn
    for turned, L, axes in [(False, a.sum(), np.eye(100)), (True, 100 * a.max(), turn)]:
        races[turned, exact] = {"ℓ₂": euclidean, "ℓ∞": race_run(max_norm_step, L, axes, exact)}
colours = {"ℓ₂": plots.OTHER_RUNS[2], "ℓ∞": plots.RUN}
marks = {"ℓ₂": {"marker": "x", "markersize": 4}, "ℓ∞": {"markersize": 2.5}}
drawn = np.unique(np.geomspace(1, 3000, 250).round().astype(int))

fig, (variables, errors) = plots.panels(2)
variables.set(xlim=(0, 101), ylim=(-1.3, 1.3), xlabel="variable $i$: 5 stiff, then 95 gentle")
variables.set(ylabel="$x_i$", title="All 100 variables, after $k$ steps")
errors.set(xlim=(1, 3000), ylim=(3e-8, 1e3), xscale="log", yscale="log", xlabel="step $k$")
errors.set_title("The error $f(x_k)$")
variables.axhline(0, color=plots.GUIDE, zorder=1)
variables.axvspan(0, 5.5, color=plots.GUIDE + "44", linewidth=0)


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(30, values=[1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 3000]),
    turned=gd.Toggle(label="axes turned"),
    exact=gd.Toggle(label="exact line search"),
    settings={
        "much later": {"k": 1000},
        "best lengths": {"exact": True, "k": 1000},
        "turn the axes": {"turned": True, "k": 1000},
    },
)
def race(k, turned, exact):
    """Two norms race in 100 variables

    Can the norm with the larger L reach the target first?

    Two panels. The first plots each of the 100 variables after k steps, with a cross for the ℓ₂ run,
    a dot for the ℓ∞ run, and a thin stalk from 0 to its start. A stripe holds the five stiff
    variables. The second plots the error of each run against the step on log-log axes, with a dot at
    step k and a dashed line at the target.
    """
    i, words = np.arange(1, 101), []
    stalks = np.repeat(i, 3), np.outer(x0, [0, 1, np.nan]).ravel()
    variables.plot(*stalks, color=plots.GUIDE, linewidth=0.5)
    errors.plot([1, 3000], [0.1, 0.1], color=plots.GUIDE, linestyle="--", label="target")
    for name, (points, values) in races[turned, exact].items():
        plots.dots(variables, i, points[k], color=colours[name], **marks[name], label=name)
        plots.errors(errors, values[drawn], drawn, color=colours[name], label=name)
        plots.dots(errors, k, values[k], color=colours[name])
        needed = f"{np.argmax(values <= 0.1):,}" if values[-1] <= 0.1 else "more than 3,000"
        words.append((values[k], needed))
    plots.names(variables), plots.names(errors)
    (round_now, round_needs), (square_now, square_needs) = words
    return (
        f"At k = {k:,}, f is {round_now:.3g} in ℓ₂ and {square_now:.3g} in ℓ∞. "
        f"To reach the target 0.1, ℓ₂ takes {round_needs} steps, and ℓ∞ takes {square_needs}."
    )


# %% [markdown]
r"""
After 30 steps, $\ell_\infty$ has brought every variable close to 0, while $\ell_2$ has hardly moved the gentle ones. Even **much later** it is still on its way. The reason is in the two steps:

- The $\ell_2$ step moves each variable in proportion to its slope. So a step that is safe for the stiffest takes only a thousandth off each gentle one.
- The $\ell_\infty$ step moves them all equally far, so the gentle ones travel together at full speed.

Is $\ell_2$ just too cautious? Press **best lengths** to give both an *exact line search*, which goes to the lowest point along each step's direction. Then $\ell_2$ needs about 1,000 steps, and $\ell_\infty$ still 30. So it is the direction that wins, at least while a rough answer will do.

<details><summary>Is the race fair? A finer target, other starts and other methods</summary>

The search does not help $\ell_\infty$, because its step points at a corner of the cube, where $C = \sum_i a_i = L$. So $M = L$ was already its best choice.

The rough target does favour it. Once most variables have arrived, the $\ell_\infty$ step only shakes them to and fro, and its lead shrinks. These are the steps needed, to two digits:

| target for $f$ | $\ell_\infty$, with either length | $\ell_2$, with $M = L$ | $\ell_2$, exact search |
| --- | --- | --- | --- |
| $0.1$ | 30 | 2,500 | 1,000 |
| $10^{-6}$ | 2,100 | 8,300 | 3,300 |
| $10^{-12}$ | 7,400 | 15,000 | 6,000 |

So $\ell_\infty$ wins the early race by far, and an exact Euclidean search overtakes it in the end.

The start is not a lucky one. From 20 random starts, with $M = L$ and the target 0.1, $\ell_2$ takes between 2,400 and 2,700 steps, and $\ell_\infty$ never more than 70.

The race compares two norms, and not all methods. This $f$ is a sum of separate terms, so $\ell_1$ with an exact search sets one variable to 0 at each step, and is done in 100. And if you *know* the $a_i$, you should rescale the variables, which solves the problem at once. The point is that $\ell_\infty$ did well knowing only one number, their sum.

</details>

## Break it: turn the axes

No norm is best for every problem. Press **turn the axes**. That rotates the valley and the start together, so that the stiffest direction is $(1, \dots, 1)$ and involves every variable. (The first panel still shows the parts along the valley's own axes.)

A round ball does not notice a rotation, and the $\ell_2$ run is unchanged. But now a corner of the cube points straight up the steepest wall. The step $(1, \dots, 1)$ changes each of the gradient's 100 entries by 1000, so the $L$ of $\ell_\infty$ rises from 1535 to 100,000, and $\ell_\infty$ loses. It won because the trouble was in a few *coordinates*. In [Homework 3](../homework/hw3.ipynb) you compute this $L$ for any quadratic.

## Try this

**1.** On a quadratic, which $M$ gives the largest *real* fall? Below which $M$ does the step go uphill?

<details><summary>Answer</summary>

The real fall is $\lVert g\rVert_*^2\,(1/M - C/(2M^2))$. It peaks at $M = C$, so the least $M$ that passes the test is also the best one. It is negative below $C/2$. For $C = L$ that is our old limit, $t = 2/L$.

</details><br>

**2.** In the badly scaled problem, suppose that just one gentle variable is at 1, and all the others are at 0. Which norm promises more?

<details><summary>Answer</summary>

Now $\lVert g\rVert_* = 1$ in both, so $\ell_2$ promises $1/2000$, and $\ell_\infty$ only $1/3070$. The cube pays off when the gradient is spread over many coordinates.

</details><br>

**3.** Show that (3.11) is Armijo's condition from [lesson 2.1](../2_backtracking/1_armijo.ipynb). With which $c$?

<details><summary>Answer</summary>

The step is $td$, with $t = 1/M$ and $d = \lVert g\rVert_*u$. Its slope is $\langle g, d\rangle = -\lVert g\rVert_*^2$. So (3.11) reads $f(x + td) \le f(x) + \frac12 t\langle g, d\rangle$, which is $c = 1/2$.

</details>

## Recap

- With $M \ge L$, one step lowers $f$ by at least $\lVert\nabla f(x)\rVert_*^2/(2M)$, in any norm.
- A smaller $M$ often works too, and condition (3.11) tests that at the price of one value of $f$.
- Compare norms by $\lVert\nabla f\rVert_*^2/L$. With a few stiff variables among many gentle ones, $\ell_\infty$ can reach a rough answer far sooner.

*Further reading:* Balles, Pedregosa and Le Roux, "The Geometry of Sign Gradient Descent" (arXiv:2002.08056, 2020), ask for which Hessians $\ell_\infty$ beats $\ell_2$.
"""
