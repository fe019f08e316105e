# %% [markdown]
r"""
# 2.3 The model behind a step

*Follows section 2.3, "Taylor approximation interpretation", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**What does a step minimise?** We cannot minimise $f$ in one go. But we can build a simple stand-in for it near the current point, and minimise that. One choice of stand-in gives exactly gradient descent. The white handle is the current point $x$, and the axis shows the points $y$ that we could move to.

**Predict first.** As $t$ grows, does the orange parabola become narrower or wider? Where does its lowest point go? Slide $t$ all the way to ∞, and drag the point.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("2sqrt(1 + x^2)", L=2, convex=True, minimizer=0)


def model(y, x, t):
    """The tangent at x, plus a charge for straying from x."""
    return f(x) + f.grad(x) * (y - x) + (y - x) ** 2 / (2 * t)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-6, 6), ylim=(-3, 12), xlabel="$y$")
plots.graph(ax, f, label="$f$")


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(
        1,
        values=[0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 10, np.inf],
        label="step t",
    ),
    x=gd.Point(ax, 3.0, y=f),
)
def proximity(t, x):
    new = x - t * f.grad(x) if t < np.inf else np.nan
    plots.graph(ax, lambda y: model(y, x, np.inf), color=plots.LOWER, label="tangent")
    plots.graph(
        ax, lambda y: model(y, x, t), color=plots.UPPER, label="model: tangent + proximity term"
    )
    ax.plot([new, new], [model(new, x, t), f(new)], color=plots.GUIDE)
    plots.dots(ax, new, model(new, x, t), color=plots.UPPER, label="the model's lowest point")
    plots.dots(ax, new, f(new), label="next iterate")
    if x == 0:
        return "The tangent is level here, so no point of the model is lower than x itself."
    if t == np.inf:
        return "With no proximity term the model is the tangent, which has no lowest point."
    verdict = "better than" if f(new) <= model(new, x, t) else "worse than"
    return (
        f"The model is lowest at x − t·f′(x) = {new:z.2f}, "
        f"where it predicts {model(new, x, t):.2f}. The truth is {f(new):.2f}, {verdict} predicted."
    )


# %% [markdown]
r"""
## The tangent alone is no use

Near $x$, the first-order Taylor approximation is the tangent:

$$f(y) \approx f(x) + \langle\nabla f(x), y - x\rangle.$$

If $f$ is convex, the tangent lies below $f$ everywhere, as the green line does. But try to minimise it. At $y = x - s\,\nabla f(x)$ its value is $f(x) - s\lVert\nabla f(x)\rVert^2$, which falls to $-\infty$ as $s$ grows, unless the gradient is zero. The approximation is good only near $x$, and minimising it sends us as far from $x$ as possible.

## Charge for distance

So add a **proximity term**, a charge for moving that grows with the square of the distance:

$$m(y) = f(x) + \langle\nabla f(x), y - x\rangle + \frac{1}{2t}\lVert y - x\rVert^2, \qquad t > 0.$$

**Claim.** The only minimiser of $m$ is $x^+ = x - t\,\nabla f(x)$, and $m(x^+) = f(x) - \frac t2\lVert\nabla f(x)\rVert^2$.

*Proof.* Write $g = \nabla f(x)$ and complete the square:

$$m(y) = f(x) - \frac t2\lVert g\rVert^2 + \frac1{2t}\lVert y - (x - tg)\rVert^2.$$

Only the last term depends on $y$. It is zero at $y = x - tg$ and positive everywhere else. ∎

You can also set the gradient of the model to zero, $g + (y - x)/t = 0$, as the lecture does (it writes $\eta$ for $t$). Sympy agrees:
"""

# %%
import sympy as sp

x, y, g, f_x = sp.symbols("x y g f_x")
t = sp.symbols("t", positive=True)
m = f_x + g * (y - x) + (y - x) ** 2 / (2 * t)
[lowest] = sp.solve(m.diff(y), y)
sp.Tuple(lowest, m.subs(y, lowest))

# %% [markdown]
r"""
So a gradient step is the exact answer to an approximate problem, and $t$ says how far we trust the tangent.

> **A note on the lecture.** It says that a *larger* step size keeps the new point closer to the old one. It is the other way round: $t$ divides the charge, so a larger $t$ makes moving cheaper. On the lecture's own example, from 0:
"""

# %%
for step in [0.1, 0.2]:
    print(f"t = {step}: moves {abs(gd.descend('2x^2 + 3x', 0, step=step, max_iter=1).x[0]):.1f}")

# %% [markdown]
r"""
## When can the model be trusted?

The model has curvature $1/t$. If $f$ is $L$-smooth and $1/t \ge L$, the model bends upwards at least as fast as $f$ does, so it lies **above** $f$ everywhere ([lesson 1.4](../1_descent_method/4_smoothness.ipynb)). Then the truth can only be better than the prediction:

$$f(x^+) \le m(x^+) = f(x) - \frac t2\lVert\nabla f(x)\rVert^2 \qquad\text{for } 0 < t \le 1/L.$$

This is the descent lemma, seen as a picture. Our $f$ has $f''(x) = 2/(1+x^2)^{3/2}$, so $L = 2$. The next figure compares prediction and truth at every step of a run. **Break it:** push $t$ past $1/L = 0.5$, and then past $2/L = 1$.
"""

# %%
fig, ax = plots.panels(height=3)
ax.set(xlim=(-0.5, 14.5), ylim=(-0.7, 2.2), xlabel="step $k$", ylabel="real decrease / predicted")
plots.graph(ax, lambda k: 1, color=plots.PROMISE, linestyle="--", label="the model's prediction")
plots.graph(ax, lambda k: 0, color=plots.GUIDE, linewidth=1)


@gd.live(fig, ahead=True, t=gd.Slider(0.35, 0.1, 1.2, 0.05, label="step t"))
def trust(t):
    run = gd.descend(f, 3.0, step=t, tol=1e-5, max_iter=15)
    share = -np.diff(run.values) / (t / 2 * run.grad_norms[:-1] ** 2)
    short = share < 1 - 1e-4  # leaves room for round-off
    plots.dots(ax, np.flatnonzero(~short), share[~short], label="kept")
    plots.dots(
        ax, np.flatnonzero(short), share[short], color=plots.BROKEN, marker="X", label="fell short"
    )
    if not short.any():
        return (
            f"t = {t:g} ≤ 1/L: the model lies above f, so every step gains at least what it predicted."
        )
    return (
        f"t = {t:g} > 1/L: near the bottom f curves more than the model does, "
        f"and {short.sum()} of {run.k} steps fall short."
    )


# %% [markdown]
r"""
The first step keeps its promise even when $t$ is too long, because $f$ is almost straight out there. The trouble comes near $x = 0$, where the curvature really is $L$.

## Try this

**1.** For $f(x) = 2x^2 + 3x$, which $t$ makes the model *equal* to $f$? What does that step do?

<details><summary>Answer</summary>

The curvatures must match, $1/t = 4$. With $t = 1/4$ the model is $f$ itself, so one step lands on the minimiser, as it did in [lesson 2.2](2_linear_convergence.ipynb).

</details><br>

**2.** Replace the charge by $\frac12\langle H(y-x), y-x\rangle$, for a symmetric positive definite matrix $H$. What is the new step?

<details><summary>Answer</summary>

Setting the model's gradient $g + H(y - x)$ to zero gives $x^+ = x - H^{-1}g$. Gradient descent is the case $H = I/t$, and $H = \nabla^2 f(x)$ is Newton's method ([lesson 5.5](../5_basic_descent_methods/5_other_methods.ipynb)).

</details><br>

**3.** Show that "the truth is no worse than the prediction" is Armijo's condition. For which $c$?

<details><summary>Answer</summary>

$f(x^+) \le m(x^+)$ reads $f(x - tg) \le f(x) - \frac12\, t\lVert g\rVert^2$, which is Armijo's condition with $c = 1/2$. Backtracking narrows the parabola until its lowest point is on or above the graph.

</details>

## Recap

- The tangent alone has no minimum, so we add the charge $\lVert y - x\rVert^2/(2t)$ for moving.
- The minimiser of that model is the gradient step $x - t\,\nabla f(x)$.
- For $t \le 1/L$ the model lies above $f$, so the step gains at least $\frac t2\lVert\nabla f(x)\rVert^2$.
"""
