# %% [markdown]
r"""
# 3.1 Dual norms

*Follows sections 3.1 and 3.1.1, "Dual Space and Dual Norm", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**How big is a gradient?** A gradient $s$ is a rate: it says that a step $x$ changes $f$ by about $\langle s, x\rangle$. So its natural size is the most that it can do with a step of length 1. And that depends on how we measure length.

The $\ell_p$ length of $x$ is $(\lvert x_1\rvert^p + \lvert x_2\rvert^p)^{1/p}$, so $p = 2$ is ordinary length. On the left is its *unit ball*, the steps of length at most 1. On the right are the gradients of size at most 1.

**Predict first.** Slide $p$ to 1, where the left ball becomes a diamond. What shape will the right one take? Then drag $s$.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

POWERS = [1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 10, np.inf]

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (steps, gradients) = plots.panels(2)
steps.set(xlim=(-2.4, 2.4), ylim=(-1.7, 1.7), aspect="equal", title="Steps $x$")
gradients.set(xlim=(-2.4, 2.4), ylim=(-1.7, 1.7), aspect="equal", title="Gradients $s$")


@gd.live(fig, ahead=True, p=gd.Slider(1.5, values=POWERS), s=gd.Point(gradients, (1.3, 0.8)))
def two_balls(p, s):
    norm = gd.Lp(p)
    best = -norm.steepest(s)  # the point of the unit ball that goes farthest along s
    line = best + np.outer([-9, 9], [-s[1], s[0]]) / (np.hypot(*s) or 1)
    plots.unit_ball(steps, norm, label=r"$\|x\|_p = 1$")
    steps.plot(
        *line.T,
        color=plots.DUAL,
        linestyle="--",
        linewidth=1.2,
        label=r"$\langle s, x\rangle = \|s\|_*$",
    )
    plots.dots(steps, *best, label="best $x$")
    plots.unit_ball(gradients, norm.dual, color=plots.DUAL, label=r"$\|s\|_* = 1$")
    for ax in (steps, gradients):
        plots.arrow(ax, (0, 0), s, color=plots.DUAL)
    q = "∞" if p == 1 else f"{norm.dual.p:.3g}"
    return (
        f"Over the ℓp ball, ⟨s, x⟩ reaches {s @ best:.3f}, at x = ({best[0]:z.2f}, {best[1]:z.2f}). "
        f"That is the length of s in ℓq, with q = {q}."
    )


# %% [markdown]
r"""
## Why we care

Differentiability says that $f(x - t\nabla f(x)) = f(x) - t\lVert\nabla f(x)\rVert_2^2 + o(t)$, where $o(t)$ is an error that is negligible beside $t$ as $t \to 0$. So if the gradient is not zero, then for all small enough $t > 0$ the gradient step $x^+ = x - t\nabla f(x)$, the lecture's (3.2), has

$$f(x^+) \le f(x) - \frac t2\lVert\nabla f(x)\rVert_2^2. \tag{3.1}$$

(The lecture writes $\alpha$ for $t$.) [Lesson 1.4](../1_descent_method/4_smoothness.ipynb) said how small: $t \le 1/L$. But all of that used Euclidean length, which is only one choice. In the right norm a problem can have a far smaller $L$, so this lecture redoes the theory for any norm.

A **norm** is any way to measure length with three properties: $\lVert x\rVert > 0$ unless $x = 0$; $\lVert cx\rVert = \lvert c\rvert\,\lVert x\rVert$; and $\lVert x + y\rVert \le \lVert x\rVert + \lVert y\rVert$.

## The dual norm

**Definition.** The **dual norm** of $\lVert\cdot\rVert$ is

$$\lVert s\rVert_* = \max_{\lVert x\rVert \le 1}\langle s, x\rangle. \tag{3.3}$$

Here, as in the figure, $x$ is a step and $s$ is a gradient. Push the dashed line out along $s$ until it only just touches the ball. It touches on the boundary, so we may as well take the maximum over $\lVert x\rVert = 1$. The definition is short enough to run:
"""


# %%
def dual_norm(s, norm):
    return (norm.unit_ball(points=10_000) @ s).max()


s = np.array([3.0, -4.0])
for p in [1, 1.5, 2, np.inf]:
    print(f"p = {p:<4} by search {dual_norm(s, gd.Lp(p)):.4f}   by formula {gd.Lp(p).dual(s):.4f}")

# %% [markdown]
r"""
**Exercise 3.1.1** says that $\lVert\cdot\rVert_*$ is itself a norm. You prove it in [Homework 3](../homework/hw3.ipynb). The tools are that the unit ball is symmetric and holds a multiple of every vector, and that the maximum of a sum is at most the sum of the maxima.

The dual norm is made for one inequality, a Cauchy–Schwarz for every norm:

$$\lvert\langle s, x\rangle\rvert \le \lVert s\rVert_*\,\lVert x\rVert. \tag{3.4}$$

*Proof.* For $x \ne 0$, both $\pm x/\lVert x\rVert$ lie in the unit ball, so $\pm\langle s, x\rangle/\lVert x\rVert \le \lVert s\rVert_*$. For $x = 0$ both sides vanish. ∎

A vector $s$ defines a **linear form**, the map $h \mapsto \langle s, h\rangle$. These maps make up the **dual space**, and our main example is the derivative, $h \mapsto \langle\nabla f(x), h\rangle$. So steps are measured in the norm, and gradients in its dual. Then $\langle\nabla f(x), h\rangle \le \lVert\nabla f(x)\rVert_*\lVert h\rVert$ for every step $h$.

## Three examples

**Example 3.1.1.** The Euclidean norm is its own dual. Cauchy–Schwarz gives $\langle s, x\rangle \le \lVert s\rVert_2$ on the unit ball, with equality at $x = s/\lVert s\rVert_2$.

**Example 3.1.2.** For a symmetric positive definite $B$, the dual of $\lVert x\rVert = \langle Bx, x\rangle^{1/2}$ is $\langle s, B^{-1}s\rangle^{1/2}$. To see it, put $z = B^{1/2}x$, where $B^{1/2}$ is the matrix with the eigenvectors of $B$ and the square roots of its eigenvalues. Then $\lVert x\rVert = \lVert z\rVert_2$ and $\langle s, x\rangle = \langle B^{-1/2}s, z\rangle$, and we are back in the first example.

**Example 3.1.3.** For $1 \le p < \infty$ let $\lVert x\rVert_p = (\sum_i \lvert x_i\rvert^p)^{1/p}$, and let $\lVert x\rVert_\infty = \max_i\lvert x_i\rvert$. The dual of $\ell_p$ is $\ell_q$, where $1/p + 1/q = 1$.

*Proof.* With $p = 1$ you have a budget of 1 to share among the coordinates, and do best to spend it all on the largest $\lvert s_i\rvert$. With $p = \infty$ every coordinate may be $\pm 1$, which earns $\sum_i\lvert s_i\rvert$.

In between, scale $s$ so that $\lVert s\rVert_q = 1$. Young's inequality $ab \le a^q/q + b^p/p$, for $a, b \ge 0$, follows by maximising $ab - b^p/p$ over $b$. Summed over the coordinates it gives $\langle s, x\rangle \le 1/q + 1/p = 1$ on the unit ball. The point $x_i = \operatorname{sign}(s_i)\lvert s_i\rvert^{q-1}$ reaches it: since $(q - 1)p = q$, both $\sum_i\lvert x_i\rvert^p$ and $\langle s, x\rangle$ equal $\sum_i\lvert s_i\rvert^q = 1$. ∎

> **A note on the lecture.** Our copy writes $p \in [0, \infty]$, though its formula rightly asks for $p \ge 1$. Below $p = 1$ the triangle inequality fails, so there is no norm. With $p = 1/2$:
"""


# %%
def half(x):
    return np.sqrt(np.abs(x)).sum() ** 2


print(half([1, 1]), ">", half([1, 0]) + half([0, 1]))

# %% [markdown]
r"""
## Break it: measure the gradient in the wrong norm

Here is (3.4) along a run of a descent method, with $s$ the gradient and $x$ the step taken. The dots are $\lvert\langle s, x\rangle\rvert$ divided by the product of the two lengths, so they must not pass 1. Tick the box to measure the gradient in $\ell_p$ too.
"""

# %%
f = gd.valley(6, 1, angle=25)
run = gd.descend(f, [-3, 2], step=0.3, direction=gd.Preconditioned(np.diag([1, 0.5])), max_iter=20)
g, moves = f.grad(run.points[:-1].T), np.diff(run.points.T)

fig, ax = plots.panels(height=2.8)
ax.set(xlim=(-0.5, 19.5), ylim=(0.4, 2.1), xlabel="step $k$", ylabel="ratio", xticks=range(0, 20, 5))
plots.graph(ax, lambda k: 1, color=plots.PROMISE, linestyle="--", label="the limit set by (3.4)")


@gd.live(
    fig,
    ahead=True,
    p=gd.Slider(4, values=POWERS),
    wrong=gd.Toggle(label="gradient in ℓp, not in its dual"),
)
def holder(p, wrong):
    norm = gd.Lp(p)
    ratio = abs((g * moves).sum(axis=0)) / ((norm if wrong else norm.dual)(g) * norm(moves))
    over = ratio > 1 + 1e-9
    plots.dots(ax, np.flatnonzero(~over), ratio[~over], label="within it")
    plots.dots(ax, np.flatnonzero(over), ratio[over], color=plots.BROKEN, marker="X", label="over it")
    return f"The largest ratio is {ratio.max():.3f}." + (" The inequality fails." if over.any() else "")


# %% [markdown]
r"""
## The size of a matrix

A Hessian turns a step into a change of gradient. So we measure what goes in with the norm, and what comes out with the dual. The **operator norm** is

$$\lVert A\rVert = \max_{\lVert h\rVert \le 1}\lVert Ah\rVert_* = \max_{\lVert h\rVert \le 1,\ \lVert u\rVert \le 1}\langle Ah, u\rangle,$$

where the second form is (3.3) written out. Scaling $h$, as in the proof of (3.4), gives $\lVert Ah\rVert_* \le \lVert A\rVert\,\lVert h\rVert$. For most $p$ there is no quick formula, and `gdlib` says when it gives only a bound.
"""

# %%
for p in [1, 1.5, 2, np.inf]:
    print(f"p = {p:<4}", gd.operator_norm([[2, 1], [1, 2]], gd.Lp(p)))

# %% [markdown]
r"""
## Try this

**1.** Find the dual norm of $s = (1, -2, 2)$ when steps are measured in $\ell_1$, in $\ell_2$ and in $\ell_\infty$.

<details><summary>Answer</summary>

They are $\lVert s\rVert_\infty = 2$, $\lVert s\rVert_2 = 3$ and $\lVert s\rVert_1 = 5$. A larger ball of steps makes the same gradient larger.

</details><br>

**2.** With $p = 1$, for which $s$ does the dashed line touch the ball in more than one point?

<details><summary>Answer</summary>

When $\lvert s_1\rvert = \lvert s_2\rvert$, it lies along a whole edge. Those are the corners of the dual square: edges of one ball match corners of the other.

</details><br>

**3.** Show that in $\ell_1$ the operator norm is the largest $\lvert A_{ij}\rvert$.

<details><summary>Answer</summary>

$\langle Ah, u\rangle = \sum_{ij}A_{ij}u_ih_j \le \max\lvert A_{ij}\rvert\,\lVert u\rVert_1\lVert h\rVert_1$, with equality at $u = \pm e_i$ and $h = e_j$ for the largest entry.

</details>

## Recap

- The dual norm $\lVert s\rVert_*$ is the largest $\langle s, x\rangle$ over the unit ball. It is how gradients are measured.
- $\ell_p$ pairs with $\ell_q$ when $1/p + 1/q = 1$, and the $B$-norm pairs with the $B^{-1}$-norm.
- Always $\lvert\langle s, x\rangle\rvert \le \lVert s\rVert_*\lVert x\rVert$ and $\lVert Ah\rVert_* \le \lVert A\rVert\,\lVert h\rVert$.
"""
