# %% [markdown]
r"""
# 3.2 Lipschitz gradients

*Follows section 3.1.2, "Functions with Lipschitz Gradient", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**Which functions are smooth?** An $L$-smooth function can never escape from between two parabolas of curvature $\pm L$, wherever you attach them to its graph. The second panel shows the reason: its own curvature $f''$ never leaves the band from $-L$ to $L$. The figure opens on $\sin x$ with too small an $L$, and the curves are thick where they break out.

**Predict first.** Here are five functions: $\sin x$, $1 + x + x^2/4$, $\log(1 + e^x)$, $\lvert x\rvert^3$ and $e^x$. For two of them no $L$ is large enough. Which two? And which of the others needs the smallest $L$? Then choose each from the menu. You can also type your own function of $x$, and press Enter.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

gallery = {
    "sin x": "sin(x)",
    "1 + x + x²/4": "1 + x + x^2/4",
    "log(1 + eˣ)": "log(1 + e^x)",
    "|x|³": "|x|^3",
    "eˣ": "e^x",
    "√(1 + x²)": "sqrt(1 + x^2)",
    "|x| + x²": "|x| + x^2",
}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, bends) = plots.panels(2)
curve.set(xlim=(-5, 5), ylim=(-4, 9), xlabel="$x$", title="The function $f$")
bends.set(xlim=(-5, 5), ylim=(-5.5, 5.5), xlabel="$x$", title="Its curvature $f''$")
grid = plots.across(curve, 401)
middles = (grid[1:] + grid[:-1]) / 2
close_by = np.outer([-1, 1], np.geomspace(1e-4, 0.02, 12)).ravel()  # an escape may be very short


def one_variable(text):
    f = gd.objective(text)
    if f.dim > 1:
        raise ValueError("this figure draws functions of one variable")
    return f


def spikes(bend):
    """Where the slope jumps: the curvature there is huge, and far above that just to each side."""
    size = np.pad(abs(bend), 2, mode="edge")
    return size[2:-2] > np.maximum(10, 3 * np.maximum(size[:-4], size[4:]))


@gd.live(
    fig,
    ahead=True,
    f=gd.TextBox("sin(x)", parse=one_variable, label="f(x) =", examples=gallery),
    L=gd.Slider(0.5, 0.1, 4, log=True),
    x=gd.Point(curve, 1.0, y=lambda x, f: f(x)),
    settings={
        "just enough": {"L": 1},
        "never enough": {"f": "e^x", "L": 4, "x": 1.5},
        "a kink": {"f": "|x| + x^2", "L": 3, "x": -0.4},
    },
)
def escape(f, L, x):
    """Between two parabolas

    Which functions stay between the floor and the ceiling, once L is large enough?

    Two panels, both against x. The first shows f and two parabolas, named ceiling and floor, attached
    at a point that you can drag along f. The region between them is shaded. The second shows the
    curvature f″, with a shaded band from −L to L. Each curve is drawn thick wherever it leaves its
    shaded region.
    """
    y = np.sort(np.r_[grid, x + close_by])
    values, tangent, room = f(y), f(x) + f.grad(x) * (y - x), L / 2 * (y - x) ** 2
    outside = abs(values - tangent) > room + 1e-9 * (1 + abs(values))
    bend = np.diff(np.where(np.isfinite(f(grid)), f.grad(grid), np.nan)) / np.diff(grid)
    too_sharp = abs(bend) > L * (1 + 1e-7)
    broken = {"color": plots.BROKEN, "linewidth": 4}
    plots.between(curve, y, tangent - room, tangent + room)
    curve.plot(y, tangent + room, color=plots.UPPER, label="ceiling")
    curve.plot(y, tangent - room, color=plots.LOWER, label="floor")
    curve.plot(y, values, color=plots.FUNCTION, linewidth=1.8, label="f")
    curve.plot(y, np.where(outside, values, np.nan), label="escapes", **broken)
    plots.between(bends, [-5, 5], -L, L)
    bends.plot([-5, 5], [L, L], color=plots.UPPER, label="L")
    bends.plot([-5, 5], [-L, -L], color=plots.LOWER, label="−L")
    bends.plot(middles, bend, color=plots.FUNCTION, linewidth=1.8)
    bends.plot(middles, np.where(too_sharp, bend, np.nan), **broken)
    if (jumps := spikes(bend)).any():
        at, side = middles[jumps], np.sign(bend[jumps])
        heights = np.outer(side, [L, 9, np.nan]).ravel()
        bends.plot(np.repeat(at, 3), heights, label="kink", solid_capstyle="butt", **broken)
        plots.dots(curve, at, f(at), color=plots.BROKEN, marker="X", ms=12, mec="white", label="kink")
    plots.names(curve), plots.names(bends)
    if not np.isfinite(tangent).all():
        return f"f has no tangent at x = {x:z.2f}."
    if outside.any():
        seen = y[outside & (values > -4) & (values < 9)]
        if not len(seen):
            where = "beyond the edge of the picture"
        else:
            where = "where the curve is thick" if np.ptp(seen) > 0.05 else "too briefly to see well"
        return f"f escapes {where}, so it is not {L:g}-smooth."
    if too_sharp.any():
        return f"We find no escape from this point. But f″ leaves the band, so f is not {L:g}-smooth."
    if not np.isfinite(values).all():
        return "f is not finite everywhere in this view, and smoothness on the whole line needs that."
    return f"We find no escape, and no f″ outside the band. To be {L:g}-smooth, f must keep that up on the whole line."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

The two are $\lvert x\rvert^3$ and $e^x$. Their curvature keeps growing, so it leaves every band: press **never enough**. For $\sin x$, the value $L = 1$ is **just enough**, and $1 + x + x^2/4$ needs $\frac12$. The smallest is $\frac14$, for $\log(1 + e^x)$. In spite of the $e^x$ inside it, that one is nearly straight at both ends.

</details>

## The definition, in any norm

We want to say that **close points have close gradients**, at the same rate of exchange everywhere. Fix a norm for the points. By [lesson 3.1](1_dual_norms.ipynb), gradients are then measured in its dual.

**Definition.** A differentiable $f$ has a **Lipschitz gradient** with constant $L$, or is **$L$-smooth**, if

$$\lVert\nabla f(y) - \nabla f(x)\rVert_* \le L\lVert y - x\rVert \qquad\text{for all } x, y \in \mathbb{R}^n. \tag{3.5}$$

For $\ell_2$ this is the definition of [lesson 1.4](../1_descent_method/4_smoothness.ipynb). The two panels of the figure are two theorems, and both hold in any norm. First comes the band. In place of $\lvert f''\rvert$ it uses the operator norm of lesson 3.1: $\lVert A\rVert$ is the largest $\lVert Ah\rVert_*$ with $\lVert h\rVert \le 1$.

**Theorem 3.1.4 (the Hessian test).** Let $f$ be twice continuously differentiable. Then (3.5) holds if and only if the operator norm of the Hessian is at most $L$ everywhere:

$$\lVert\nabla^2 f(x)\rVert \le L. \tag{3.6}$$

*Proof.* The plan: the Hessian is the gradient's rate of change, so we differentiate to go one way, and integrate to come back. First assume (3.5), and take any $h$ with $\lVert h\rVert \le 1$.

1. The vector $\nabla^2 f(x)\,h$ is the limit of $(\nabla f(x + sh) - \nabla f(x))/s$ as the number $s$ falls to 0.
2. By (3.5), each of these has a dual norm of at most $L\lVert sh\rVert/s \le L$.
3. So the limit does too. As $h$ was any point of the unit ball, that is (3.6).

Now assume (3.6), and let $h = y - x$.

4. Add up the changes along the segment: $\nabla f(y) - \nabla f(x) = \int_0^1 \nabla^2 f(x + sh)\,h\,\mathrm ds$.
5. By (3.6), each vector under the integral has a dual norm of at most $L\lVert h\rVert$.
6. The integral is their average. By the triangle inequality, an average is no longer than the longest of its terms. That is (3.5). ∎

In $\ell_2$, (3.6) says that all eigenvalues of the Hessian lie in $[-L, L]$, which is **Remark 3.1.5**. Next come the floor and the ceiling.

**Theorem 3.1.8 (the global model).** If (3.5) holds, then for all $x$ and $y$,

$$\lvert f(y) - f(x) - \langle\nabla f(x), y - x\rangle\rvert \le \frac L2\lVert y - x\rVert^2. \tag{3.7}$$

That is, $f(y)$ lies between the tangent minus $\frac L2\lVert y - x\rVert^2$, the floor, and the tangent plus as much, the ceiling.

*Proof.* The plan is that of lesson 1.4, with the dual norm's inequality in the place of Cauchy–Schwarz. Let $h = y - x$.

1. The height of $f$ above its tangent is the integral of the change in its slope: $\int_0^1\langle\nabla f(x + sh) - \nabla f(x), h\rangle\,\mathrm ds$.
2. By (3.4) of lesson 3.1, the integrand is at most $\lVert\nabla f(x + sh) - \nabla f(x)\rVert_*\,\lVert h\rVert$ in size.
3. By (3.5), that is at most $Ls\lVert h\rVert^2$.
4. Finally, $\int_0^1 s\,\mathrm ds = \frac12$. ∎

## Example 3.1.6: five functions

In one variable, with the usual length, the least $L$ is the least number that $\lvert f''\rvert$ never exceeds.

| $f$ | $f''$ | least $L$ |
| --- | --- | --- |
| $a_0 + a_1x + a_2x^2$ | $2a_2$ | $2\lvert a_2\rvert$ |
| $\sin x$ | $-\sin x$ | $1$ |
| $\log(1 + e^x)$ | $\sigma(1 - \sigma)$, where $\sigma = 1/(1 + e^{-x})$ lies in $(0, 1)$ | $1/4$, at $\sigma = 1/2$ |
| $\lvert x\rvert^3$ | $6\lvert x\rvert$ | none |
| $e^x$ | $e^x$ | none |

$L$ is a *global* constant. But if the problem keeps us inside an interval or a box, we need (3.5) only there, and for $x \le 1$ even $e^x$ is smooth, with $L = e$.

A picture cannot test the whole line. `gd.check_smooth` either proves a claim, or refutes it with two points that you can check, or admits that it did neither. Here we give it a function and a claimed $L$, and in the last line an interval.
"""

# %%
print(gd.check_smooth("log(1 + e^x)", 0.25).status)
print(gd.check_smooth("e^x", 1000).status)
print(gd.check_smooth("e^x", 3, box=(-10, 1)).status)

# %% [markdown]
r"""
## Break it: one bad point

Theorem 3.1.4 needs a second derivative *everywhere*. The function $\lvert x\rvert + x^2$ has $f'' = 2$ at all points but one, and that one point spoils it. Press **a kink** in the first figure. At the cross, the slope jumps by 2 over no distance at all. In the second panel that is a spike, which no band can hold. In the first, $f$ breaks through its ceiling just past the kink. Raise $L$ as far as you like: attached close enough to 0, the ceiling still fails.

## Example 3.1.7: $L$ belongs to a norm

For a symmetric $A$, the quadratic $f(x) = \frac12\langle Ax, x\rangle - \langle b, x\rangle$ has the Hessian $A$ everywhere, so its least $L$ is $\lVert A\rVert$. For $A \succeq 0$ in $\ell_2$, that is $\lambda_{\max}(A)$. In other norms it is another number, and you can see which.

A step $h$ changes the gradient by $Ah$. The first panel shades all the steps of length at most 1, and the second shades the changes that they cause, for the $A$ with rows $(3, 2)$ and $(2, 3)$. **$L$ is how much you must inflate the dual unit ball to hold them all**, from the outline of size 1 to the dashed one.

The slider makes a new norm, $c\lVert h\rVert$, by counting every length $c$ times.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
A = np.array([[3, 2], [2, 3]])
fig, (steps, changes) = plots.panels(2, height=3.8)
steps.set(xlim=(-1.8, 1.8), ylim=(-1.5, 1.5), aspect="equal", xlabel="$h_1$", ylabel="$h_2$")
changes.set(xlim=(-12.6, 12.6), ylim=(-10.5, 10.5), aspect="equal")
changes.set(xlabel="$(Ah)_1$", ylabel="$(Ah)_2$", title="The changes of gradient, $Ah$")
steps.set_title("The steps $h$")


@gd.live(
    fig,
    ahead=True,
    p=gd.Choice({"ℓ₂": 2, "ℓ₁": 1, "ℓ∞": np.inf}, label="norm"),
    c=gd.Slider(1, 1, 2, 0.25, label="times c"),
    settings={"diamond": {"p": "ℓ₁"}, "square": {"p": "ℓ∞"}, "count double": {"c": 2}},
)
def inflate(p, c):
    """L belongs to a norm

    How much must the dual unit ball grow to hold every change of gradient?

    Two panels. The first shades the steps h of length at most 1, with a dot at a worst step. The
    second shades the changes of gradient Ah that they cause, a shape stretched along the diagonal. It
    also shows the dual ball of size 1, and a dashed copy of size L that just holds the shape.
    """
    norm = gd.Lp(p)
    ball = norm.unit_ball(200) / c  # the dual unit ball grows by c, as this one shrinks
    sizes = norm.dual(A @ ball.T) / c
    L, worst = sizes.max(), ball[sizes.round(9).argmax()]
    for ax, shape, dot in [(steps, ball, worst), (changes, ball @ A, worst @ A)]:
        ax.fill(*shape.T, color=plots.RUN + "22", linewidth=0)
        outline = {"label": "length 1"} if ax is steps else {"linewidth": 1}
        ax.plot(*shape.T, color=plots.RUN, **outline)
        plots.dots(ax, *dot, color=plots.FUNCTION, label="a worst step" if ax is steps else None)
    plots.unit_ball(changes, norm.dual, c, color=plots.DUAL, linewidth=1.2, label="size 1")
    plots.unit_ball(changes, norm.dual, c * L, color=plots.DUAL, linestyle="--", label="size L")
    plots.names(steps), plots.names(changes)
    return f"The dual unit ball must be scaled by {L:.3g} to just hold every change, so L = {L:.3g}."


# %% [markdown]
r"""
The same function has $L = 5$ in $\ell_2$, $L = 3$ in $\ell_1$ (steps in a **diamond**), and $L = 10$ in $\ell_\infty$ (steps in a **square**). In the last, the step $(1, 1)$ changes the gradient by $(5, 5)$, whose dual norm is $5 + 5$. So a constant must never be carried from one norm to another.

It is tempting to conclude that $\ell_1$ is best. But press **count double**, which is $\ell_2$ with $c = 2$. The ball of steps halves, the dual ball doubles, and $L$ drops from 5 to 1.25, although we have only changed our unit of length. Here is why.

1. A step of length 1 now goes only $1/c$ as far.
2. So a gradient can do only $1/c$ as much with it, and its size is divided by $c$. More gradients fit in the dual ball.
3. $L$ is the size of a change of gradient, over a distance. The size is divided by $c$ and the distance is multiplied by $c$, so $L$ becomes $L/c^2$.

In this way you can make $L$ as small as you please, and the next lesson shows that the steps do not change by a hair. **$L$ alone cannot rank norms.** Only a quantity in which the unit cancels can do that:

| in the norm $c\lVert\cdot\rVert$ | is multiplied by |
| --- | --- |
| a distance, such as $R = \lVert x_0 - x^\star\rVert$, from the start to a minimiser | $c$ |
| the size of a gradient, $\lVert g\rVert_*$ | $1/c$ |
| a curvature, such as $L$, or the least curvature $\mu$ (lesson 4.2) | $1/c^2$ |
| $\lVert g\rVert_*^2/L$, and $LR^2$, and $L/\mu$ | 1 |

The rates in this course are built from such quantities. [Lesson 3.4](4_progress_of_one_step.ipynb) puts $\lVert g\rVert_*^2/L$ to work.

## Try this

**1.** Choose $\sqrt{1 + x^2}$ in the first figure. Where does it bend most sharply, and what is its least $L$?

<details><summary>Answer</summary>

$f'' = (1 + x^2)^{-3/2}$ is largest at $x = 0$, so $L = 1$.

</details><br>

**2.** Let $f$ be $L_f$-smooth and let $F$ be $L_F$-smooth, in the same norm. Show that $f + F$ is $(L_f + L_F)$-smooth. Is that always its least constant?

<details><summary>Answer</summary>

The change in the gradient of $f + F$ is the sum of the two changes, so use the triangle inequality of the dual norm. It need not be the least: $x^2$ and $-x^2$ each need 2, and their sum needs 0.

</details><br>

**3.** In $\ell_2$, lesson 1.4 showed that the bound (3.7) gives back the definition (3.5), *with the same $L$*. Is that so in $\ell_\infty$? For the saddle $f(x) = (x_1^2 - x_2^2)/2$, find the least $L$ in (3.7), and then the least $L$ in (3.5).

<details><summary>Answer</summary>

No: they are 1 and 2. Let $h = y - x$. The left side of (3.7) is $\lvert h_1^2 - h_2^2\rvert/2$. That is at most $\lVert h\rVert_\infty^2/2$, with equality at $h = (1, 0)$, so there $L = 1$.

The gradient changes by $(h_1, -h_2)$, whose dual norm is $\lvert h_1\rvert + \lvert h_2\rvert$. That is at most $2\lVert h\rVert_\infty$, with equality at $h = (1, 1)$, so (3.5) needs $L = 2$. Along that diagonal $f$ does not curve at all, yet its gradient changes sideways. So in a general norm, $L$ can be more than the worst curvature along a line.

</details>

## Recap

- $L$-smooth means $\lVert\nabla f(y) - \nabla f(x)\rVert_* \le L\lVert y - x\rVert$; with two continuous derivatives, that is $\lVert\nabla^2 f\rVert \le L$.
- It traps $f$ within $\frac L2\lVert y - x\rVert^2$ of its tangent, at any point you choose.
- $L$ belongs to a norm. To compare norms, use a quantity such as $\lVert g\rVert_*^2/L$, in which the unit cancels, and never $L$ alone.

*Further reading:* Section 1.2.2 of Nesterov's *Introductory Lectures on Convex Optimization* proves both theorems in the Euclidean norm, and does the same for a Lipschitz Hessian.
"""
