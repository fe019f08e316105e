# %% [markdown]
r"""
# 2.3 The model behind a step

*Follows section 2.3, "Taylor approximation interpretation", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**What does a step minimise?** We cannot minimise $f$ in one go. But we can build a simple stand-in for it near the current point, and minimise that. One choice of stand-in gives exactly gradient descent: the tangent, plus a charge of $(y - x)^2/(2t)$ for moving from $x$ to $y$. We call that sum the *model*.

In the figure, the handle is the current point $x$, on the curve $f(x) = 2\sqrt{1 + x^2}$. The shade is the charge, which lifts the tangent to the model. We step to where the model is lowest.

**Predict first.** As the step size $t$ grows, does the model's parabola become narrower or wider? What is left of it at $t = \infty$, and where is its lowest point then?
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
ax.set(xlim=(-6, 6), ylim=(-3, 12), xlabel="the point $y$ that we could move to", ylabel="height")
y = plots.across(ax, 241)
height = f(y)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(
        1,
        values=[0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 10, np.inf],
        label="step t",
        marks={"1/L": 0.5},
    ),
    x=gd.Point(ax, 3.0, y=f),
    settings={"high charge": {"t": 0.2}, "low charge": {"t": 3}, "no charge": {"t": np.inf}},
)
def proximity(t, x):
    """The tangent plus a charge

    What happens to the model, and to its lowest point, as the step size t grows?

    A plot of height against the point y. It shows a bowl f and its tangent at a point that you can
    drag. For a finite t, the model is a parabola above the tangent, and the charge between them is
    shaded. A square marks the model's lowest point, and a dot on f at the same y marks the next
    point.
    """
    tangent, parabola = model(y, x, np.inf), model(y, x, t)
    ax.plot(y, height, color=plots.FUNCTION, linewidth=1.8, label="f")
    if t == np.inf:
        ax.plot(y, tangent, color=plots.LOWER, linewidth=1.8, label="model = tangent")
        plots.names(ax)
        fate = "is level here, so every point ties" if x == 0 else "has no lowest point"
        return f"With no charge the model is the tangent, which {fate}."
    new = x - t * f.grad(x)
    predicted, real = model(new, x, t), f(new)
    plots.between(ax, y, tangent, parabola, color=plots.UPPER + "1a")
    ax.plot(y, tangent, color=plots.LOWER, linewidth=1.8, label="tangent")
    ax.plot(y, parabola, color=plots.UPPER, linewidth=1.8, label="model = tangent + charge")
    ax.plot([new, new], [predicted, real], color=plots.GUIDE)
    plots.dots(ax, new, predicted, color=plots.UPPER, marker="s")
    plots.dots(ax, new, real, label="next point")
    plots.names(ax)
    if x == 0:
        return "The tangent is level here, so the model is lowest at x itself, and we stay."
    seen = abs(new) <= 6 and predicted >= -3 and real <= 12
    verdict = f"{abs(real - predicted):.2f} {'better' if real < predicted else 'worse'} than that"
    return (
        f"The model is lowest at x − t·f′(x) = {new:z.2f}, where it predicts {predicted:z.2f}. "
        f"The truth is {'almost the same' if verdict.startswith('0.00') else verdict}."
        + ("" if seen else " This step runs off the picture.")
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Wider. A small $t$ is a **high charge**: the parabola is narrow, and its lowest point is close by. A large $t$ is a **low charge**, which lets us wander to where the tangent says little about $f$. With **no charge** only the tangent is left, and the lowest point has run off to infinity.

</details>

## The tangent alone is no use

Near $x$, the first-order Taylor approximation is the tangent:

$$f(y) \approx f(x) + \langle\nabla f(x), y - x\rangle.$$

If $f$ is convex, the tangent lies below $f$ everywhere, as it does in the figure. But try to minimise it. At $y = x - s\,\nabla f(x)$ its value is $f(x) - s\lVert\nabla f(x)\rVert^2$, which falls to $-\infty$ as $s$ grows, unless the gradient is zero. The approximation is good only near $x$, and minimising it sends us as far from $x$ as possible.

## Charge for distance

So add a **proximity term**, a charge for moving that grows with the square of the distance. The model is then

$$m(y) = f(x) + \langle\nabla f(x), y - x\rangle + \frac{1}{2t}\lVert y - x\rVert^2, \qquad t > 0.$$

The tangent's reward grows in proportion to the distance, and the charge grows with its square. So a short move pays, a long one does not, and somewhere between them is a best one.

**Claim (the model's lowest point).** The only minimiser of $m$ is $x^+ = x - t\,\nabla f(x)$, and $m(x^+) = f(x) - \frac t2\lVert\nabla f(x)\rVert^2$.

*Proof.* The plan: complete the square, so that $y$ appears only once. Write $g = \nabla f(x)$.

1. Multiply out: $\frac1{2t}\lVert (y - x) + tg\rVert^2 = \frac1{2t}\lVert y - x\rVert^2 + \langle g, y - x\rangle + \frac t2\lVert g\rVert^2$.
2. The first two terms on the right are those of the model. So $m(y) = f(x) - \frac t2\lVert g\rVert^2 + \frac1{2t}\lVert y - (x - tg)\rVert^2$.
3. Only the last term depends on $y$. It is zero at $y = x - tg$, and positive everywhere else. ∎

You can also set the gradient of the model to zero, $g + (y - x)/t = 0$, as the lecture does. Or try a million points, and keep the lowest:
"""

# %%
candidates = np.linspace(-5, 5, 1_000_001)
lowest = candidates[np.argmin(model(candidates, x=3, t=1))]
print(f"lowest point of the model: {lowest:.4f}")
print(f"gradient step from 3:      {3 - 1 * f.grad(3):.4f}")

# %% [markdown]
r"""
So a gradient step is the exact answer to an approximate problem, and $t$ says how far we trust the tangent.

<details><summary>A note on the lecture</summary>

It says that a *larger* step size (its $\eta$) keeps the new point closer to the old one. It is the other way round: $t$ divides the charge, so a larger $t$ makes moving cheaper. On its own example $2x^2 + 3x$, from 0, the step $t = 0.1$ moves by 0.3, and $t = 0.2$ moves by 0.6.

</details>

## When can the model be trusted?

The model has curvature $1/t$. If that is at least $L$, it bends upwards at least as fast as $f$ does. It is then a ceiling over $f$, and the truth is never worse than the prediction.

**Claim (the descent lemma, again).** If $f$ is $L$-smooth and $0 < t \le 1/L$, then $f(x^+) \le f(x) - \frac t2\lVert\nabla f(x)\rVert^2$.

*Proof.* The plan: put $f$ under the model, and go to the model's lowest point.

1. By [lesson 1.4](../1_descent_method/4_smoothness.ipynb), $f(y) \le f(x) + \langle\nabla f(x), y - x\rangle + \frac L2\lVert y - x\rVert^2$ for every $y$.
2. Since $L \le 1/t$, the right-hand side is at most $m(y)$.
3. Take $y = x^+$, where we have just found the value of $m$. ∎

A whole run repeats two moves: slide down the model to its lowest point, then move vertically to $f$ and build a new model there. The dotted line shows the height before the latest step.

Our $f$ has $f''(x) = 2/(1+x^2)^{3/2}$, so $L = 2$. Press ▶ to watch a run with $t = 1/L$. **Break it:** push $t$ past $1/L$, and past $2/L$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.6)
ax.set(xlim=(-2.2, 3.6), ylim=(0.7, 7), xlabel="the point $y$", ylabel="height")
y = plots.across(ax, 161)
height = f(y)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.5, 0.1, 2, 0.1, label="step t", marks={"1/L": 0.5, "2/L": 1}),
    k=gd.Slider(2, 0, 5, label="iteration k", play=True),
    settings={
        "lucky": {"t": 1, "k": 0},
        "gains less": {"t": 1, "k": 1},
        "uphill": {"t": 2, "k": 1},
    },
)
def trust(t, k):
    """A run, model by model

    For which steps does f fall at least as far as the model predicts?

    A plot of height against the point y, with a bowl f and one parabola for each model so far. The
    run slides down each model to its lowest point, and then moves vertically to f. A dotted line
    marks the height before the latest step. The latest model is drawn thick wherever it dips under f.
    """
    x, corners = 3.0, []
    ax.plot(y, height, color=plots.FUNCTION, linewidth=1.8, label="f")
    for i in range(k + 1):
        new, parabola = x - t * f.grad(x), model(y, x, t)
        predicted, real = f(x) - model(new, x, t), f(x) - f(new)
        style = {"linewidth": 1.8, "label": "model"} if i == k else {"alpha": 0.35, "zorder": 1.5}
        ax.plot(y, parabola, color=plots.UPPER, **style)
        slide = np.linspace(x, new, 15)
        corners += [*zip(slide, model(slide, x, t), strict=True), (new, f(new))]
        x = new
    under = np.where(parabola < height - 1e-9, parabola, np.nan)
    if np.isfinite(under).any():
        ax.plot(y, under, color=plots.BROKEN, linewidth=3.5, label="model under f")
    ax.plot(*np.transpose(corners), "-o", color=plots.RUN, markevery=(0, 16), markersize=5, zorder=3)
    ax.plot([-3, 4], [corners[-16][1]] * 2, ":", color=plots.GUIDE, label="height before")
    plots.dots(ax, *corners[-2], color=plots.UPPER, marker="s")
    plots.dots(ax, *corners[-1], label="next point")
    plots.names(ax)
    if predicted < 0.001:
        return (
            f"By k = {k} the run is so near the bottom that the model predicts a fall of under 0.001."
        )
    said = f"At k = {k} the model predicts a fall of {predicted:.3g}"
    if real < 0:
        return f"{said}, but f rises by {-real:.3g}."
    side = "more" if real > predicted else "less"
    return f"{said}, and f falls by {real:.3g}, which is {abs(real - predicted):.2g} {side}."


# %% [markdown]
r"""
Up to the first mark, no model dips under $f$. Beyond it there is no promise, though you may be **lucky**: far from 0 our $f$ is almost straight, and a wide parabola still clears it where the step lands. The trouble comes near 0, where the curvature really is $L$. There the model's lowest point sinks under the graph, and the step **gains less** than was predicted. Past $2/L$ it can even go **uphill**.

## Try this

**1.** For $f(x) = 2x^2 + 3x$, which $t$ makes the model *equal* to $f$? What does that step do?

<details><summary>Answer</summary>

The curvatures must match, $1/t = 4$. With $t = 1/4$ the model is $f$ itself, so one step lands on the minimiser, as it did in [lesson 2.2](2_linear_convergence.ipynb).

</details><br>

**2.** Why not always match the curvature where we stand, with $1/t = f''(x)$? Try it on this lesson's $f$, from $x = 1/2$ and from $x = 2$.

<details><summary>Answer</summary>

That is Newton's method ([lesson 5.5](../5_basic_descent_methods/5_other_methods.ipynb)). Here $f'(x)/f''(x) = x(1 + x^2)$, so $x^+ = -x^3$. From $1/2$ it races in, to $-1/8$ and then $1/512$. From 2 it is thrown out to $-8$ and then 512. The curvature at $x$ is no limit on the curvature further on, so this model is no ceiling.

</details><br>

**3.** Show that "the truth is no worse than the prediction" is Armijo's condition. For which $c$?

<details><summary>Answer</summary>

$f(x^+) \le m(x^+)$ reads $f(x - tg) \le f(x) - \frac12\, t\lVert g\rVert^2$, which is Armijo's condition with $c = 1/2$. Backtracking narrows the parabola until its lowest point is on or above the graph.

</details>

## Recap

- A sloping tangent has no minimum, so we add the charge $\lVert y - x\rVert^2/(2t)$ for moving.
- The minimiser of that model is the gradient step $x - t\,\nabla f(x)$.
- For $t \le 1/L$ the model lies above $f$, so the step gains at least $\frac t2\lVert\nabla f(x)\rVert^2$.

*Further reading:* Beck and Teboulle's "A Fast Iterative Shrinkage-Thresholding Algorithm for Linear Inverse Problems" (2009) builds on this same model, to handle functions with a kink.
"""
