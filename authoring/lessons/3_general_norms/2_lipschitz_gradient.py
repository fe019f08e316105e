# %% [markdown]
r"""
# 3.2 Lipschitz gradients

*Follows section 3.1.2, "Functions with Lipschitz Gradient", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**Which functions are smooth?** An $L$-smooth function can never escape from between two parabolas of curvature $\pm L$, wherever you attach them to its graph.

**Predict first.** Two of the five functions in the menu escape for *every* $L$, if you go far enough out. Which two? A large $L$ can hide an escape beyond the edge of the picture, so ask whether $f''$ keeps growing. For the other three, find the least $L$. <span class="in-jupyter">You can also type a function of $x$ and press Enter; empty the box to return to the menu.</span><!-- on the site: A formula under *type f(x)* overrules the menu, so leave that at "(nothing)" for now. -->
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

gallery = {
    "sin x": gd.examples.sine(),
    "1 + x + x²/4": gd.quadratic(0.5, -1, 1),
    "log(1 + eˣ)": gd.examples.softplus(),
    "|x|³": gd.examples.abs_cubed(),
    "eˣ": gd.examples.exponential(),
}


def one_variable(text):
    f = gd.objective(text) if text.strip() else None
    if f and f.dim > 1:
        raise ValueError("this figure draws functions of one variable")
    return f


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-5, 5), ylim=(-4, 9), xlabel="$y$")
y = plots.across(ax, 401)


@gd.live(
    fig,
    ahead=True,
    typed=gd.TextBox("", parse=one_variable, label="type f(x)", examples=["sqrt(1 + x^2)"]),
    picked=gd.Choice(gallery, label="or pick"),
    L=gd.Slider(0.5, 0.1, 20, log=True),
    x=gd.Point(ax, 1.0, y=lambda x, picked, typed: (typed or picked)(x)),
)
def escape(picked, L, typed, x):
    f = typed or picked
    values, tangent, room = f(y), f(x) + f.grad(x) * (y - x), L / 2 * (y - x) ** 2
    outside = abs(values - tangent) > room + 1e-9
    plots.between(ax, y, tangent - room, tangent + room, label="allowed by $L$")
    ax.plot(y, tangent + room, color=plots.UPPER, label="upper parabola")
    ax.plot(y, tangent - room, color=plots.LOWER, label="lower parabola")
    ax.plot(y, values, color=plots.FUNCTION, label="$f$")
    ax.plot(y, np.where(outside, values, np.nan), color=plots.BROKEN, linewidth=4, label="escapes")
    if not np.isfinite(tangent).all():
        return f"f has no tangent at x = {x:z.2f}. Drag the point to where f is defined."
    if outside.any():
        return f"f escapes where the curve is thick, so it is not {L:g}-smooth."
    if not np.isfinite(values).all():
        return "f is not defined everywhere in this view. Smoothness on the whole line needs that."
    return (
        f"From x = {x:z.2f}, f stays between the parabolas for −5 ≤ y ≤ 5. "
        "Smoothness asks that of every x and every y."
    )


# %% [markdown]
r"""
## The definition, in any norm

Fix a norm. A function has a **Lipschitz gradient** with constant $L$, or is **$L$-smooth**, if

$$\lVert\nabla f(y) - \nabla f(x)\rVert_* \le L\lVert y - x\rVert \qquad\text{for all } x, y \in \mathbb{R}^n. \tag{3.5}$$

Gradients are measured in the dual norm of [lesson 3.1](1_dual_norms.ipynb). For $\ell_2$ this is the definition of [lesson 1.4](../1_descent_method/4_smoothness.ipynb). Its Hessian test carries over, with the inequality (3.4), $\lvert\langle s, x\rangle\rvert \le \lVert s\rVert_*\lVert x\rVert$, in the place of Cauchy–Schwarz. So does its two-sided bound, though not the converse; see question 3 below.

**Theorem 3.1.4.** Let $f$ be twice continuously differentiable. Then (3.5) holds if and only if the operator norm of the Hessian is at most $L$ everywhere:

$$\lVert\nabla^2 f(x)\rVert \le L. \tag{3.6}$$

*Proof.* Assume (3.5), and take $\lVert h\rVert = 1$. The vector $\nabla^2 f(x)\,h$ is the limit of $(\nabla f(x + sh) - \nabla f(x))/s$, and each of these has dual norm at most $L$. So the limit does too.

Assume (3.6), and let $h = y - x$. Then $\nabla f(y) - \nabla f(x) = \int_0^1 \nabla^2 f(x + sh)\,h\,ds$. This is an average of vectors whose dual norms are at most $L\lVert h\rVert$. By the triangle inequality, the average is no longer than that. ∎

**Remark 3.1.5.** In $\ell_2$, (3.6) says that all eigenvalues of the Hessian lie in $[-L, L]$.

**Theorem 3.1.8 (the global model).** If (3.5) holds, then for all $x$ and $y$,

$$\lvert f(y) - f(x) - \langle\nabla f(x), y - x\rangle\rvert \le \frac L2\lVert y - x\rVert^2. \tag{3.7}$$

*Proof.* With $h = y - x$, the left side is the size of $\int_0^1\langle\nabla f(x + sh) - \nabla f(x), h\rangle\,ds$. By (3.4) and then (3.5), the integrand is at most $Ls\lVert h\rVert^2$ in size. Integrating gives the half. ∎

Those are the two parabolas in the figure.

## Example 3.1.6: five functions

In one variable, the least $L$ is the least number that $\lvert f''\rvert$ never exceeds.

| $f$ | $f''$ | least $L$ |
| --- | --- | --- |
| $a + bx + cx^2$ | $2c$ | $2\lvert c\rvert$ |
| $\sin x$ | $-\sin x$ | $1$ |
| $\log(1 + e^x)$ | $\sigma(1 - \sigma)$, where $\sigma = 1/(1 + e^{-x})$ lies in $(0, 1)$ | $1/4$, at $\sigma = 1/2$ |
| $\lvert x\rvert^3$ | $6\lvert x\rvert$ | none |
| $e^x$ | $e^x$ | none |

`gd.check_smooth` either proves a claim, or refutes it with two points that you can check, or admits that it did neither.
"""

# %%
for formula, L in [
    ("1 + x + x^2/4", 0.5),
    ("sin(x)", 1),
    ("log(1 + e^x)", 0.25),
    ("|x|^3", 1000),
    ("e^x", 1000),
]:
    print(f"{formula:14} L = {L:<5} {gd.check_smooth(formula, L).status}")

gd.check_smooth("log(1 + e^x)", 0.24)

# %% [markdown]
r"""
$L$ is a *global* constant. If the problem keeps us inside a set, we need (3.5) only there. On a bounded interval even $e^x$ is smooth. **Break it:** Theorem 3.1.4 needs a second derivative *everywhere*. The function $\lvert x\rvert + x^2$ has $f'' = 2$ at all points but one, and that one point spoils it.
"""

# %%
print(gd.check_smooth("e^x", 3, box=(-10, 1)))
print(gd.check_smooth("|x| + x^2", 1000))

# %% [markdown]
r"""
## Example 3.1.7: $L$ depends on the norm

For a symmetric $A$, the quadratic $f(x) = \frac12\langle Ax, x\rangle - \langle b, x\rangle$ has the Hessian $A$ everywhere, so its least $L$ is $\lVert A\rVert$. For $A \succeq 0$ in $\ell_2$, that is $\lambda_{\max}(A)$. In other norms it is another number.

Below, each dot is the ratio $\lVert\nabla f(x_{k+1}) - \nabla f(x_k)\rVert_* / \lVert x_{k+1} - x_k\rVert$ along one fixed run. Only the way of measuring changes.
"""

# %%
A = np.array([[3, 2], [2, 3]])
f = gd.quadratic(A)
run = gd.descend(f, [3, -2.9], step=0.37, max_iter=20)
moves, changes = np.diff(run.points.T), np.diff(f.grad(run.points.T))
norms = {"ℓ∞": gd.Lp(np.inf), "ℓ₂": gd.Lp(2), "ℓ₁": gd.Lp(1), "⟨Ax, x⟩^½": gd.QuadraticNorm(A)}

fig, ax = plots.panels(height=2.8)
ax.set(xlim=(-0.5, 19.5), ylim=(0, 11), xlabel="step $k$", xticks=range(0, 20, 5))
plots.graph(ax, lambda k: f.L, color=plots.GUIDE, label="the Euclidean $L$")


@gd.live(fig, ahead=True, norm=gd.Choice(norms))
def ratios(norm):
    L, seen = f.smoothness(norm), norm.dual(changes) / norm(moves)
    plots.graph(ax, lambda k: L, color=plots.PROMISE, linestyle="--", label="$L$ in this norm")
    plots.dots(ax, range(run.k), seen, label="ratio seen on the run")
    return (
        f"In this norm L = {L:.3g}, and the run sees ratios up to {seen.max():.3g}. "
        f"The Euclidean L is {f.L:.3g}."
    )


# %% [markdown]
r"""
So a constant belongs to its norm. Use the Euclidean 5 in $\ell_\infty$, and you are wrong by a factor of 2.

## Try this

**1.** Find the least $L$ of $\frac12\lVert x\rVert_2^2$ on $\mathbb{R}^n$, in $\ell_1$, $\ell_2$ and $\ell_\infty$.

<details><summary>Answer</summary>

The Hessian is $I$, so $L$ is the largest $\lVert h\rVert_*$ over $\lVert h\rVert \le 1$. That is 1, 1 and $n$; the last is reached at $h = (1, \dots, 1)$.

</details><br>

**2.** Give the first figure `sqrt(1 + x^2)`, under *type f(x)*. Where is the tightest spot, and what is $L$?

<details><summary>Answer</summary>

$f'' = (1 + x^2)^{-3/2}$ is largest at $x = 0$, so $L = 1$.

</details><br>

**3.** In $\ell_2$, (3.7) implies (3.5) again. Does it in $\ell_\infty$? Try $f(x, y) = (x^2 - y^2)/2$.

<details><summary>Answer</summary>

No. The left side of (3.7) is $\lvert h_1^2 - h_2^2\rvert/2 \le \lVert h\rVert_\infty^2/2$, so it holds with $L = 1$. But $h = (1, 1)$ changes the gradient by $(1, -1)$, whose dual norm is 2.

</details>

## Recap

- $L$-smooth means $\lVert\nabla f(y) - \nabla f(x)\rVert_* \le L\lVert y - x\rVert$; with two continuous derivatives, that is $\lVert\nabla^2 f\rVert \le L$.
- It traps $f$ between two parabolas that touch it at any point you choose.
- $L$ is global, and it belongs to a norm.
"""
