# %% [markdown]
r"""
# 5.2 Without convexity

*Follows section 2, "Gradient Descent", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**What is left without convexity?** This landscape has many hollows, hilltops and passes. Only the hollow with the star is the true minimum. The run starts near a hilltop.

**Predict first.** The value of $f$ falls at every step. Does the size of the gradient? Drag the start around: how often do you reach the star?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

# The Hessian is diagonal, with entries 0.2 + 4cos 2x and 0.2 + 4cos 2y.
f = gd.objective("(x^2 + y^2)/10 + 2 - cos(2x) - cos(2y)", L=4.2, convex=False, minimizer=[0, 0])

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, sizes) = plots.panels(2)
plane.set(xlim=(-4.6, 4.6), ylim=(-3.8, 3.8), aspect="equal", xlabel="$x$", ylabel="$y$")
sizes.set(xlim=(0, 60), ylim=(1e-5, 1e3), yscale="log", xlabel="step $k$", title=r"$\|\nabla f\|^2$")
plots.contours(plane, f, levels=[0.4, 1.2, 2, 2.8, 3.6, 4.3, 5.2])
plots.optimum(plane, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.05, 0.02, 0.6, 0.01, label="step t"),
    start=gd.Point(plane, (1.7, 1.5)),
)
def landscape(t, start):
    run = gd.descend(f, start, step=t, max_iter=60)
    squares = run.grad_norms**2
    plots.path(plane, run)
    plots.dots(sizes, range(run.k + 1), squares, markersize=4, label="latest")
    plots.errors(
        sizes,
        np.minimum.accumulate(squares),
        color=plots.OTHER_RUNS[0],
        drawstyle="steps-post",
        label="best so far",
    )
    plots.bound(sizes, gd.guarantees(run)["stationary point"], linestyle=":", label="bound on the best")
    if t * f.L >= 2:
        return (
            f"t ≥ 2/L = {2 / f.L:.3f}, so nothing is promised. "
            "The step is too long to settle in the star's hollow."
        )
    return (
        f"After {run.k} steps f = {run.values[-1]:.3g}, while f* = 0. "
        f"The gradient grew on {(np.diff(squares) > 0).sum()} of those steps, "
        "but the best so far obeys the bound."
    )


# %% [markdown]
r"""
## One step

Wherever $\nabla f(x) \ne 0$, the direction $-\nabla f(x)$ has the negative slope $-\lVert\nabla f(x)\rVert^2$, so it is a descent direction. Wherever $\nabla f(x) = 0$, the point is **stationary**, and a method that sees only gradients has nowhere to go. So the goal here is a *small gradient*. The method, which goes back to Cauchy in 1847, is

$$x_{k+1} = x_k - t\,\nabla f(x_k). \tag{GD}$$

Let $f$ be $L$-smooth in the Euclidean norm. (Smoothness in any one norm on $\mathbb{R}^n$ gives smoothness in all the others, though perhaps with a much larger constant.) The upper bound of [lesson 1.4](../1_descent_method/4_smoothness.ipynb), the lecture's (2), gives

$$f(x_{k+1}) \le f(x_k) - t\lVert\nabla f(x_k)\rVert^2 + \frac{Lt^2}{2}\lVert\nabla f(x_k)\rVert^2. \tag{3}$$

So away from stationary points, $f$ falls for every $0 < t < 2/L$.

## Many steps

**Lemma 2.1.** Let $f$ be $L$-smooth, and $0 < t \le 1/L$. Then for every $k \ge 0$,

$$f(x_{k+1}) \le f(x_k) - \frac t2\lVert\nabla f(x_k)\rVert^2. \tag{4}$$

If also $f \ge f^\star$ everywhere, and $\Delta = f(x_0) - f^\star$, then

$$\min_{0 \le i \le k}\lVert\nabla f(x_i)\rVert^2 \le \frac{2\Delta}{t\,(k+1)}. \tag{5}$$

So for $k = \lfloor 2\Delta/(t\varepsilon^2)\rfloor$, one of $x_0, \dots, x_k$ has $\lVert\nabla f(x_i)\rVert < \varepsilon$.

*Proof.* (4) is (3) with $Lt \le 1$. And (5) is Theorem 3.2.4 of [lesson 3.5](../3_general_norms/5_stationary_points.ipynb), with $M = 1/t$ and $k + 1$ gradients: the decreases in (4) add up to at most $\Delta$. For the count, $k + 1 > 2\Delta/(t\varepsilon^2)$, which makes the right side of (5) less than $\varepsilon^2$. ∎

For $1/L < t < 2/L$ the same holds with $t(2 - Lt)$ in place of $t$, and that is what the figure draws there.

## Why only the best gradient?

Because of hilltops. Near one, $f$ looks like $-x^2$, and *any* move downhill is a move to steeper ground. No descent method can promise that its last gradient is its smallest.

Here is a function that is $-x^2/2$ between $-2$ and $2$, and curves up again outside. It is 1-smooth, and its least value is $-4$.
"""

# %%
W = gd.objective(
    lambda x: np.where(abs(x) <= 2, -(x**2) / 2, (abs(x) - 4) ** 2 / 2 - 4),
    grad=lambda x: np.where(abs(x) <= 2, -x, x - 4 * np.sign(x)),
    L=1,
    minimizer=4,
)
run = gd.descend(W, 0.125, step=1)
print("f:      ", run.values.round(2))
print("|slope|:", run.grad_norms)

# %% [markdown]
r"""
> **A note on the lecture.** Its count looks for the small gradient among $x_1, \dots, x_k$. The start $x_0$ must be included. From $x_0 = 1$ with $\varepsilon = 1.9$, the count is $k = 1$, and only $x_0$ qualifies:
"""

# %%
k = gd.iterations_needed(1.9, L=1, gap=W(1) - W.minimum, target="gradient")
print("k =", k, "  |slope| at x₀ and x₁:", gd.descend(W, 1, step=1, max_iter=k).grad_norms)

# %% [markdown]
r"""
## Break it: stationary is not minimal

The lemma cannot tell a hollow from a pass, or **saddle**. Our landscape has one near $(1.65, 0)$. We find it with Newton's iteration for $\partial f/\partial x = 0$, and start straight above it, where the gradient has no sideways part. The run slides down the ridge and stops at the pass. Move the start by a millionth, and it rolls off.
"""

# %%
ridge = 1.6
for _ in range(6):
    ridge -= f.grad([ridge, 0])[0] / f.hess([ridge, 0])[0, 0]

for nudge in [0, -1e-6]:
    run = gd.descend(f, [ridge + nudge, 1], step=0.2, tol=1e-6)
    curvatures = np.linalg.eigvalsh(f.hess(run.x)).round(1)
    print(
        f"nudge {nudge:6}: stops at {run.x.round(2) + 0}, f = {f(run.x):.2f}, curvatures {curvatures}"
    )

# %% [markdown]
r"""
One negative curvature gives the saddle away. In practice, runs seldom stop at such points, but they can be slow near them.

## Try this

**1.** For the first figure's defaults, $\Delta \approx 4.47$ and $t = 0.05$. How many steps does the lemma allow for $\lVert\nabla f\rVert < 0.1$?

<details><summary>Answer</summary>

About $2 \cdot 4.47/(0.05 \cdot 0.01) \approx 17{,}900$. The run needs a few dozen. The lemma has to cover landscapes that slope gently for a very long way.

</details><br>

**2.** Does the *last* gradient at least tend to zero?

<details><summary>Answer</summary>

Yes. The sum of all the $\lVert\nabla f(x_k)\rVert^2$ is at most $2\Delta/t$, and the terms of a convergent series tend to zero. What we cannot say is how small the gradient is at one particular step.

</details>

## Recap

- On a smooth function that is bounded below, the best squared gradient falls like $1/k$.
- The latest gradient can grow, as it does on the way down from any hilltop.
- The point that you find may be a poor hollow, or even a saddle.
"""
