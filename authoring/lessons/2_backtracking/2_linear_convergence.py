# %% [markdown]
r"""
# 2.2 Linear convergence

*Follows section 2.2, "Gradient descent method", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**Why is it called linear?** On $f(x) = 2x^2 + 3x$ the error of gradient descent falls exponentially. Yet everyone calls this *linear* convergence.

**Predict first.** The middle and right panels show the same numbers. In which of them could you read off when the error reaches $10^{-6}$? And is there a step size that finishes in a single step?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.quadratic(4, -3)  # ½·4x² − (−3)x = 2x² + 3x

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, plain, log) = plots.panels(3)
curve.set(xlim=(-4.5, 3), ylim=(-3, 25), xlabel="$x$", title="$f(x) = 2x^2 + 3x$")
plain.set(xlim=(0, 40), ylim=(-0.5, 25), xlabel="step $k$", title="Error, plain axis")
log.set(xlim=(0, 40), ylim=(1e-12, 1e3), yscale="log", xlabel="step $k$", title="Error, log axis")
plots.graph(curve, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.05, 0.01, 0.55, 0.01, label="step t"),
    start=gd.Point(curve, 2.0, y=f),
)
def two_axes(t, start):
    run = gd.descend(f, start, step=t, tol=0, max_iter=40)
    factor = (1 - 4 * t) ** 2
    plots.path(curve, run)
    for ax in (plain, log):
        plots.errors(ax, run.gaps, marker="o", markersize=3, linewidth=1)
    if run.k == 0 or factor == 0:
        return (
            "One step lands exactly on x* = −0.75." if run.k else "The start is already the minimiser."
        )
    if factor >= 1:
        return (
            f"Each step multiplies the error by (1 − 4t)² = {factor:.3g}, "
            f"so it {'grows' if factor > 1 else 'never shrinks'}."
        )
    return (
        f"Each step multiplies the error by (1 − 4t)² = {factor:.3g}. "
        f"So every new digit costs the same {-1 / np.log10(factor):.1f} steps."
    )


# %% [markdown]
r"""
## The method

Among all directions of length 1, the slope $\langle\nabla f(x), d\rangle$ is most negative for $d = -\nabla f(x)/\lVert\nabla f(x)\rVert$, as [lesson 1.3](../1_descent_method/3_step_size.ipynb) proves. Going that way at every step is the lecture's **Algorithm 1**, gradient descent:

$$x_{k+1} = x_k - t_k \nabla f(x_k), \qquad t_k > 0.$$

(The lecture counts $x_1, \dots, x_{T+1}$ and calls the step $\eta$. We count $x_0, \dots, x_k$, so its $T$ is our $k$.)

> **A note on the lecture.** It gives the steepest *unit* direction as $-\nabla f(x)$, without dividing by the length. The two point the same way, and the step size absorbs the difference. For our $f$ at $x = 0$:
"""

# %%
g = f.grad([0.0])
print("−∇f =", -g, "  steepest unit direction =", gd.Lp(2).steepest(g))

# %% [markdown]
r"""
## Example 8.2, solved exactly

For $f(x) = 2x^2 + 3x$ the derivative $4x + 3$ vanishes at $x^\star = -3/4$. With a constant step, the update is $x_{k+1} = x_k - t\,(4x_k + 3)$. Subtract $x^\star$ from both sides, and use $4x_k + 3 = 4(x_k - x^\star)$:

$$x_{k+1} - x^\star = (1 - 4t)(x_k - x^\star).$$

Each step multiplies the distance to $x^\star$ by the same number. Sympy solves the recurrence, and finds the error too.
"""

# %%
import sympy as sp

k = sp.symbols("k", integer=True)
t, x0 = sp.symbols("t x_0")
x = sp.Function("x")
x_k = sp.rsolve(x(k + 1) - x(k) + t * (4 * x(k) + 3), x(k), {x(0): x0})
display(sp.Eq(x(k), x_k))
sp.Eq(sp.Symbol("error"), sp.factor(2 * x_k**2 + 3 * x_k + sp.Rational(9, 8)))

# %% [markdown]
r"""
So $x_k = x^\star + (1-4t)^k (x_0 - x^\star)$, and since $f(x) - f^\star = 2(x - x^\star)^2$,

$$f(x_k) - f^\star = q^k \,\big(f(x_0) - f^\star\big), \qquad q = (1 - 4t)^2.$$

The run converges from every start exactly when $\lvert 1 - 4t\rvert < 1$, that is, for $0 < t < 1/2$. The lecture writes the rate as $O((1-4t)^k)$. Read that with an absolute value; the exact factor $q$ is its square, which is better still.

## What is linear about it

**Definition.** Errors $e_k$ **converge linearly** if $e_k \le C q^k$ for some $C > 0$ and $0 < q < 1$.

Take logarithms: $\log e_k \le \log C - k \log(1/q)$. On a log axis the errors stay under a *straight line*. Solving $Cq^k \le \varepsilon$ for $k$ shows that

$$k \ \ge\ \frac{\log(C/\varepsilon)}{\log(1/q)} \quad\text{steps bring the error down to } \varepsilon.$$

That is $O(\log(1/\varepsilon))$ steps. The work is *linear in the number of digits* you ask for.
"""

# %%
fig, ax = plots.panels(height=3)
ax.set(
    xlim=(0, 10.5),
    ylim=(0, 160),
    xlabel=r"digits wanted, $\log_{10}(1/\varepsilon)$",
    ylabel="steps needed",
)


@gd.live(fig, ahead=True, t=gd.Slider(0.05, 0.02, 0.24, 0.01, label="step t"))
def cost_of_digits(t):
    gaps, q = gd.descend(f, 2.0, step=t, tol=0, max_iter=160).gaps, (1 - 4 * t) ** 2
    digits = np.arange(1, 11)
    needed = [np.argmax(gaps <= 10.0**-n) for n in digits]
    plots.graph(
        ax,
        lambda n: np.log(gaps[0] * 10**n) / np.log(1 / q),
        color=plots.PROMISE,
        linestyle="--",
        label="formula, before rounding up",
    )
    plots.dots(ax, digits, needed, label="counted on the run")
    return f"Two digits take {needed[1]} steps, six take {needed[5]}, and ten take {needed[9]}."


# %% [markdown]
r"""
## Break it: take the curvature away

The factor $1 - 4t$ came from $f'' = 4$: the gradient is proportional to the distance left, so every step removes a fixed share of that distance. The function $x^4$ has no curvature at its minimiser. Its gradient $4x^3$ fades much faster than the distance does, and the steps fade with it.
"""

# %%
for formula, minimizer in [("2x^2 + 3x", -0.75), ("x^4", 0)]:
    run = gd.descend(gd.objective(formula, minimizer=minimizer), 1.0, step=0.05)
    print(f"{formula:10} {run.k:4} steps   {gd.rate(run.gaps)}")

# %% [markdown]
r"""
After 1,000 steps the second run is still going. [Lesson 2.4](4_sublinear_convergence.ipynb) is about this slower world.

## Try this

**1.** In the first figure, $t = 0.05$ gives the factor 0.64. Which other step gives exactly the same errors? How does its path differ?

<details><summary>Answer</summary>

$t = 0.45$. The distance is then multiplied by $-0.8$ in place of $0.8$, so the path jumps from side to side, through the same heights.

</details><br>

**2.** From $x_0 = 2$ with $t = 0.05$, how many steps bring the error below $10^{-6}$?

<details><summary>Answer</summary>

The first error is $2 \cdot 2.75^2 = 15.125$, so $k \ge \log(15.125 \cdot 10^6)/\log(1/0.64) \approx 37.04$. That makes 38 steps, as the second figure counts.

</details><br>

**3.** Does "linear" mean "fast"? Find the cost of one digit when $t = 0.0001$.

<details><summary>Answer</summary>

It does not. Now $q = 0.9996^2 \approx 0.9992$, and a digit costs $\log 10/\log(1/q) \approx 2{,}878$ steps. Linear only means that the average cost of a digit stays bounded.

</details>

## Recap

- On a parabola, a constant step multiplies the error by the same factor $q$ every time.
- With $q < 1$ that is linear convergence: a straight line on a log axis.
- Reaching the error $\varepsilon$ then takes $O(\log(1/\varepsilon))$ steps, a fixed price for each digit.
"""
