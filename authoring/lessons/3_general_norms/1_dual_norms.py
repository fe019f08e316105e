# %% [markdown]
r"""
# 3.1 Dual norms

*Follows sections 3.1 and 3.1.1, "Dual Space and Dual Norm", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**How big is a gradient?** A gradient $g$ is a rate: it says that a step $h$ changes $f$ by about $\langle g, h\rangle$, which in two variables is $g_1h_1 + g_2h_2$. So its natural size is the most that it can do with a step of length 1. And that depends on how we measure length.

The $\ell_p$ length of $h$ is $(\lvert h_1\rvert^p + \lvert h_2\rvert^p)^{1/p}$, so $p = 2$ is ordinary length. For $p = \infty$ it is the larger of $\lvert h_1\rvert$ and $\lvert h_2\rvert$.

The first panel shows the *unit ball*: the steps of length at most 1. The thin parallel lines are where $\langle g, h\rangle$ is $0, \pm\frac12, \pm1$ and so on. The largest $\langle g, h\rangle$ on the ball, reached at the dot, is the **size** of $g$. The shaded ball in the second panel holds all the gradients of size at most 1. Enlarge it by the size of $g$, and you get the dashed outline.

**Predict first.** At $p = 1$ the ball of steps is a diamond. What shape will the ball of gradients take? And will the gradient $g$, which has not moved, count as larger or smaller?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (steps, gradients) = plots.panels(2, height=3.8)
view = {"xlim": (-2.4, 2.4), "ylim": (-2, 2), "aspect": "equal"}
steps.set(**view, xlabel="$h_1$", ylabel="$h_2$", title="Steps $h$")
gradients.set(**view, xlabel="$g_1$", ylabel="$g_2$", title="Gradients: drag $g$")


@gd.live(
    fig,
    ahead=True,
    p=gd.Slider(2, values=[1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 10, np.inf]),
    g=gd.Point(gradients, (1.2, 0.5)),
    settings={"diamond": {"p": 1}, "square": {"p": np.inf}, "a tie": {"p": 1, "g": (1.5, 1.5)}},
)
def two_balls(p, g):
    """A norm and its dual

    As the ball of steps changes shape, what happens to the ball of gradients?

    Two panels. The first shows the unit ball of steps h, crossed by parallel lines on which ⟨g, h⟩ is
    constant. Unless g is zero, the highest line that the ball reaches is dashed, and a dot marks the
    best h. The second shows the ball of gradients of size at most 1, an arrow g that you can drag,
    and a dashed copy of that ball through its tip.
    """
    norm = gd.Lp(p)
    steps.fill(*norm.unit_ball(200).T, color=plots.RUN + "22", linewidth=0)
    gradients.fill(*norm.dual.unit_ball(200).T, color=plots.DUAL + "22", linewidth=0)
    plots.unit_ball(steps, norm, color=plots.RUN, label="length 1")
    plots.unit_ball(gradients, norm.dual, color=plots.DUAL, label="size 1")
    if g.any():
        best = -norm.steepest(g)  # the point of the unit ball that goes farthest along g
        size, dashed = g @ best, {"color": plots.DUAL, "linestyle": "--", "linewidth": 1.3}
        plots.contours(steps, lambda h: np.tensordot(g, h, 1), np.arange(-10, 10.5, 0.5), grid=2)
        line = best + np.outer([-9, 9], [-g[1], g[0]]) / np.hypot(*g)
        steps.plot(*line.T, **dashed, label="highest line reached")
        plots.dots(steps, *best, color=plots.FUNCTION, label="best h")
        plots.unit_ball(gradients, norm.dual, size, **dashed, label="same size as g")
        for ax in (steps, gradients):
            plots.arrow(ax, (0, 0), g, color=plots.DUAL, label="g" if ax is steps else None)
    plots.names(steps), plots.names(gradients)
    if not g.any():
        return "With g = 0 no step changes anything, so its size is 0."
    tie = (p == 1 and abs(g[0]) == abs(g[1])) or (p == np.inf and not g.all())
    q = "∞" if p == 1 else f"{norm.dual.p:.3g}"
    return (
        f"On the ball, ⟨g, h⟩ reaches {size:.3g}, at h = ({best[0]:z.2f}, {best[1]:z.2f})"
        f"{' and all along that edge' if tie else ''}. That is the size of g, and also its ℓ{q} length."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Press **diamond**: the ball of gradients becomes a square, and the size of $g = (1.2, 0.5)$ drops from 1.3 to 1.2. The diamond lies inside the circle, so there are fewer steps to choose from, and $g$ can do less. Its best is to spend the whole step on its largest entry.

Press **square**, and the two shapes trade places. Now both entries count in full, and the size is $1.2 + 0.5 = 1.7$. As one ball grows, the other shrinks.

</details>

## Why change the ruler?

So far we have measured every step in Euclidean length. Here is where that came in. Differentiability says that $f(x - t\nabla f(x)) = f(x) - t\lVert\nabla f(x)\rVert_2^2 + o(t)$, where $o(t)$ is an error that is negligible beside $t$ as $t \to 0$. If the gradient is not zero, then for all small enough $t > 0$ that error eats less than half of the fall. So the gradient step $x^+ = x - t\nabla f(x)$, the lecture's (3.2), has

$$f(x^+) \le f(x) - \frac t2\lVert\nabla f(x)\rVert_2^2. \tag{3.1}$$

[Lesson 1.4](../1_descent_method/4_smoothness.ipynb) said how small: $t \le 1/L$.

Another ruler makes another direction the steepest, and so gives another method. In [lesson 3.4](4_progress_of_one_step.ipynb) we meet a badly scaled problem where a rough answer takes thousands of Euclidean steps, and only dozens in $\ell_\infty$. To get there, we redo the theory for any norm.

A **norm** is any way to measure length with three properties: $\lVert h\rVert > 0$ unless $h = 0$; $\lVert ch\rVert = \lvert c\rvert\,\lVert h\rVert$ for every number $c$; and the triangle inequality, $\lVert h + w\rVert \le \lVert h\rVert + \lVert w\rVert$.

## The dual norm

**Definition.** The **dual norm** of $\lVert\cdot\rVert$ is

$$\lVert g\rVert_* = \max_{\lVert h\rVert \le 1}\langle g, h\rangle. \tag{3.3}$$

This is the "size" of the figure: push a line out along $g$ until it only just touches the ball. It touches on the boundary, so we may as well take the maximum over $\lVert h\rVert = 1$. The definition is short enough to run:
"""

# %%
g = np.array([3, -4])
for p in [1, 1.5, 2, np.inf]:
    boundary = gd.Lp(p).unit_ball(points=10_000)  # steps of length 1, one a row
    print(f"p = {p:<4} the dual norm of g is {max(boundary @ g):.3f}")

# %% [markdown]
r"""
The dual norm is itself a norm. That is **Exercise 3.1.1**, which you prove in [Homework 3](../homework/hw3.ipynb). (The lecture and the homework write $s$ and $x$ for our $g$ and $h$.) It is made for one inequality.

**Lemma (Cauchy–Schwarz for any norm).** For all $g$ and $h$,

$$\lvert\langle g, h\rangle\rvert \le \lVert g\rVert_*\,\lVert h\rVert. \tag{3.4}$$

*Proof.* The plan: shrink $h$ into the unit ball, where the definition applies. If $h = 0$, both sides are 0.

1. Otherwise, both $h/\lVert h\rVert$ and $-h/\lVert h\rVert$ have length 1.
2. So by (3.3), $\pm\langle g, h\rangle/\lVert h\rVert \le \lVert g\rVert_*$. Multiply by $\lVert h\rVert$. ∎

In the lecture's words, a map $h \mapsto \langle g, h\rangle$ is a **linear form**, and the linear forms make up the **dual space**. Our main example is the derivative, $h \mapsto \langle\nabla f(x), h\rangle$. So **steps are measured in the norm, and gradients in its dual**.

## Three examples

**Example 3.1.1.** The Euclidean norm is its own dual. The usual Cauchy–Schwarz inequality gives $\langle g, h\rangle \le \lVert g\rVert_2$ on the unit ball, with equality at $h = g/\lVert g\rVert_2$.

**Example 3.1.2.** For a symmetric positive definite $B$, the **$B$-norm** $\lVert h\rVert = \langle Bh, h\rangle^{1/2}$ has an ellipse for its ball. Its dual is $\langle g, B^{-1}g\rangle^{1/2}$.

*Proof.* The plan: change variables so that the ellipse becomes a circle. Let $B^{1/2}$ have the eigenvectors of $B$, and the square roots of its eigenvalues. It is symmetric, its square is $B$, and we write $B^{-1/2}$ for its inverse.

1. Put $z = B^{1/2}h$. Then $\lVert h\rVert^2 = \langle B^{1/2}h, B^{1/2}h\rangle = \lVert z\rVert_2^2$, so the ball becomes $\lVert z\rVert_2 \le 1$.
2. Also $\langle g, h\rangle = \langle g, B^{-1/2}z\rangle = \langle B^{-1/2}g, z\rangle$.
3. By the first example, the most that this can be is $\lVert B^{-1/2}g\rVert_2 = \langle g, B^{-1}g\rangle^{1/2}$. ∎

**Example 3.1.3.** For $1 \le p < \infty$ let $\lVert h\rVert_p = (\sum_i \lvert h_i\rvert^p)^{1/p}$, and let $\lVert h\rVert_\infty = \max_i\lvert h_i\rvert$. The dual of $\ell_p$ is $\ell_q$, where $1/p + 1/q = 1$ and $1/\infty$ counts as 0.

You have seen the two ends. With $p = 1$ you have a budget of 1 to share among the coordinates, and do best to spend it all on the largest $\lvert g_i\rvert$, which earns $\lVert g\rVert_\infty$. With $p = \infty$ every $h_i$ may be $\pm 1$, and copying the signs of $g$ earns $\lVert g\rVert_1$. For the $p$ in between we need two classical inequalities, and the first is a picture.

## Young's inequality

The sum $\langle g, h\rangle$ is made of products, while the norms are made of powers. So we want to bound one product $ab$ by $a^p$ and $b^q$, where again $1/p + 1/q = 1$. Draw $ab$ as a rectangle of width $a$ and height $b$, and cut across it with the curve $v = u^{p-1}$.

Shade the area under the curve as far as $u = a$, and the area to its left as high as $v = b$. They may stick out of the rectangle at the top, or **stick out sideways**. Drag the corner: can you ever make them miss a part of the rectangle?
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.4)
ax.set(xlim=(0, 3), ylim=(0, 2), aspect="equal", xlabel="$u$", ylabel="$v$")


@gd.live(
    fig,
    ahead=True,
    p=gd.Slider(3, values=[1.5, 1.75, 2, 2.5, 3, 4]),
    corner=gd.Point(ax, (1.35, 0.8), label="corner (a, b)"),
    settings={"stick out sideways": {"corner": (0.7, 1.6)}, "perfect fit": {"corner": (1.2, 1.44)}},
)
def young(p, corner):
    """Young's inequality

    Can the two shaded areas ever miss a part of the rectangle?

    A plot of v against u, with a rising curve, u to the power p − 1. A dashed rectangle reaches from
    the origin to a corner (a, b) that you can drag. Two areas are shaded: the one under the curve as
    far as u = a, and the one to its left as high as v = b.
    """
    (a, b), q = corner, p / (p - 1)
    under, beside = np.linspace(0, a, 80), np.linspace(0, b ** (q - 1), 80)
    plots.between(ax, under, 0, under ** (p - 1), color=plots.RUN + "44")
    plots.between(ax, beside, np.minimum(beside ** (p - 1), b), b, color=plots.DUAL + "33")
    ax.plot([a, a], [0, a ** (p - 1)], color=plots.RUN, linewidth=1, label="area $a^p/p$")
    ax.plot([0, b ** (q - 1)], [b, b], color=plots.DUAL, linewidth=1, label="area $b^q/q$")
    ax.plot([0, a, a, 0, 0], [0, 0, b, b, 0], color=plots.FUNCTION, linestyle="--", linewidth=1.8)
    plots.graph(ax, lambda u: u ** (p - 1), linewidth=1.2, label="$v = u^{p-1}$")
    plots.dots(ax, a, b, color=plots.FUNCTION, label="$(a, b)$")
    plots.names(ax)
    if abs(b - a ** (p - 1)) < 1e-9:
        return f"The corner is on the curve, so the two areas add up to exactly ab = {a * b:.3g}."
    spare = a**p / p + b**q / q - a * b
    return f"The two areas cover the dashed rectangle, ab = {a * b:.3g}, with {spare:.2g} to spare."


# %% [markdown]
r"""
**Lemma (Young's inequality).** Let $1 < p < \infty$ and $1/p + 1/q = 1$. For all $a, b \ge 0$,

$$ab \le \frac{a^p}{p} + \frac{b^q}{q}, \qquad\text{with equality when } b = a^{p-1}.$$

*Proof.* The plan: measure the two shaded areas.

1. The area under the curve, as far as $u = a$, is $\int_0^a u^{p-1}\,\mathrm du = a^p/p$.
2. Multiplied out, $1/p + 1/q = 1$ says that $(p - 1)(q - 1) = 1$. So the same curve, seen from the side, is $u = v^{q-1}$.
3. The area to its left, as high as $v = b$, is therefore $\int_0^b v^{q-1}\,\mathrm dv = b^q/q$.
4. Each point of the rectangle is under the curve or to its left, so the two areas cover it.
5. If the corner is on the curve, nothing sticks out. That is the **perfect fit**. ∎

## Hölder's inequality

**Lemma (Hölder's inequality).** With $p$ and $q$ as above, $\langle g, h\rangle \le \lVert g\rVert_q\lVert h\rVert_p$. For each $g$, some $h$ with $\lVert h\rVert_p = 1$ gives equality.

*Proof.* The plan: use Young's inequality in each coordinate, and add up. Then make every coordinate a perfect fit. If $g$ or $h$ is 0, both sides are 0.

1. Scaling $g$ or $h$ by a positive number scales both sides alike. So we may suppose that $\lVert g\rVert_q = \lVert h\rVert_p = 1$.
2. Take $a = \lvert h_i\rvert$ and $b = \lvert g_i\rvert$ in Young's inequality: $g_ih_i \le \lvert h_i\rvert^p/p + \lvert g_i\rvert^q/q$.
3. Add over $i$. By step 1 each sum of powers is 1, so $\langle g, h\rangle \le 1/p + 1/q = 1$. That is the inequality.
4. For equality we need matching signs, and a corner on the curve, which seen from the side is $a = b^{q-1}$. So choose $h_i = \operatorname{sign}(g_i)\,\lvert g_i\rvert^{q-1}$.
5. This $h$ has length 1: since $(q - 1)p = q$, we have $\sum_i\lvert h_i\rvert^p = \sum_i\lvert g_i\rvert^q = 1$.
6. And it earns $\langle g, h\rangle = \sum_i\lvert g_i\rvert^q = 1$. ∎

So on the $\ell_p$ ball, $\langle g, h\rangle$ never passes $\lVert g\rVert_q$, and does reach it. That proves Example 3.1.3. The $h$ of step 4, made from $g/\lVert g\rVert_q$, is the dot in the first figure.

<details><summary>A note on the lecture</summary>

Our copy writes $p \in [0, \infty]$, though its formula rightly asks for $p \ge 1$. Below $p = 1$ the triangle inequality fails, so there is no norm. With $p = 1/2$, the vectors $(1, 0)$ and $(0, 1)$ each have length 1, but their sum has length $(1 + 1)^2 = 4$.

</details>

## Break it: measure the gradient in the wrong norm

Why not measure both $g$ and $h$ in $\ell_p$? Take 100 variables, and $g = (1, \dots, 1)$. Here is the most that a step of length 1 can do, beside the $\ell_p$ length of $g$.
"""

# %%
g = np.ones(100)
for p in [1, 2, np.inf]:
    norm = gd.Lp(p)
    print(
        f"p = {p:<4} a unit step can do {norm.dual(g):3.0f}, but the ℓp length of g is {norm(g):3.0f}"
    )

# %% [markdown]
r"""
With $p = \infty$, the wrong norm says that no unit step changes $f$ by more than about 1, and $h = g$ changes it by 100. So (3.4) would be false. With $p = 1$ it would be true, but 100 times too cautious. Only at $p = 2$ can you forget the difference, which is why we never met it before.

## The size of a matrix

A Hessian $A$ turns a step $h$ into a change of gradient, $Ah$. So we measure what goes in with the norm, and what comes out with the dual. The **operator norm** is

$$\lVert A\rVert = \max_{\lVert h\rVert \le 1}\lVert Ah\rVert_* = \max_{\lVert h\rVert \le 1,\ \lVert w\rVert \le 1}\langle Ah, w\rangle.$$

The second form is (3.3) written out. It treats $A$ as what the lecture calls a **bilinear form**: a map that takes two steps, $h$ and $w$, and returns a number that is linear in each. For a Hessian, that number is how fast the slope along $w$ changes as you move along $h$. Scaling $h$, as in the proof of (3.4), gives $\lVert Ah\rVert_* \le \lVert A\rVert\,\lVert h\rVert$. The next lesson draws it.

## Try this

**1.** Find the dual norm of $g = (1, -2, 2)$ when steps are measured in $\ell_1$, in $\ell_2$ and in $\ell_\infty$.

<details><summary>Answer</summary>

They are $\lVert g\rVert_\infty = 2$, $\lVert g\rVert_2 = 3$ and $\lVert g\rVert_1 = 5$. A larger ball of steps makes the same gradient larger.

</details><br>

**2.** In the first figure with $p = 1$, for which $g$ does the dashed line touch the ball in more than one point?

<details><summary>Answer</summary>

When $\lvert g_1\rvert = \lvert g_2\rvert \ne 0$, it lies along a whole edge: press **a tie**. Such a $g$ points at a corner of the dual square. Edges of one ball match corners of the other.

</details><br>

**3.** Show that in $\ell_1$ the operator norm is the largest $\lvert A_{ij}\rvert$.

<details><summary>Answer</summary>

$\langle Ah, w\rangle = \sum_{ij}A_{ij}w_ih_j \le \max\lvert A_{ij}\rvert\,\lVert w\rVert_1\lVert h\rVert_1$, with equality at $w = \pm e_i$ and $h = e_j$ for the largest entry. Here $e_i$ has a 1 in place $i$, and 0 elsewhere.

</details>

## Recap

- The dual norm $\lVert g\rVert_*$ is the largest $\langle g, h\rangle$ over the unit ball. It is how gradients are measured.
- $\ell_p$ pairs with $\ell_q$ when $1/p + 1/q = 1$, and the $B$-norm pairs with the $B^{-1}$-norm.
- Always $\lvert\langle g, h\rangle\rvert \le \lVert g\rVert_*\lVert h\rVert$ and $\lVert Ah\rVert_* \le \lVert A\rVert\,\lVert h\rVert$.

*Further reading:* Appendix A.1.6 of Boyd and Vandenberghe's *Convex Optimization* covers dual norms.
"""
