# %% [markdown]
r"""
# 1.2 Descent

*Follows section 9.2, "Descent method", of "Lecture 9. Descent Method".*

**Is going downhill enough?** The method below runs on $f(x) = x^2$, and lowers $f$ at every single step. It is just timid: at each step it goes half of the way to a fence at $\lvert x\rvert = a$. Once at or inside the fence, it goes half of the way to 0.

**Predict first.** Where do the values end up? Then take the fence away, by sliding $a$ to 0.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.quadratic(2)  # quadratic(A) is ½Ax², so this is x²


def timid(x, a):
    """The next point."""
    return np.where(abs(x) > a, (x + a * np.sign(x)) / 2, x / 2)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, gain, values) = plots.panels(3)
curve.set(xlim=(-2.3, 2.3), ylim=(-0.2, 5), xlabel="$x$", title="$f(x) = x^2$")
gain.set(xlim=(-2.3, 2.3), ylim=(-0.15, 3.75), xlabel="$x$", title="What a step from $x$ gains")
values.set(xlim=(0, 20), ylim=(-0.2, 5), xlabel="step $k$", title="$f(x_k)$")
plots.graph(curve, f)


@gd.live(
    fig, ahead=True, a=gd.Slider(1.0, 0, 1.8, 0.1, label="fence a"), start=gd.Point(curve, 2.0, y=f)
)
def stalling(a, start):
    x = [start]
    for _ in range(20):
        x.append(float(timid(x[-1], a)))
    curve.plot([-a, -a, np.nan, a, a], [-1, 5, 0, -1, 5], color=plots.GUIDE, label="the fence")
    plots.dots(curve, x, f(x), markersize=5, label="iterates")
    plots.graph(gain, lambda u: f(u) - f(timid(u, a)), color=plots.RUN, linewidth=1.2)
    plots.errors(values, f(x), marker="o", markersize=4, linewidth=1)
    if 0 < a < abs(start):
        return (
            f"f falls at every step, yet it tends to a² = {a * a:.3g} and not to f* = 0. "
            "The gain fades to nothing just outside the fence."
        )
    return "Nothing is in the way, and f tends to f* = 0."


# %% [markdown]
r"""
## The descent method

By [lesson 1.1](1_optimality.ipynb), a better point of a convex $f$ can only lie in a direction $d$ with $\langle\nabla f(x), d\rangle < 0$. Conversely, that number is the slope of $f$ along $d$. If it is negative, then any short enough step along $d$ lowers $f$. So we repeat

$$x_{k+1} = x_k + t_k d_k, \qquad\text{with } \langle\nabla f(x_k), d_k\rangle < 0 \text{ and a step size } t_k > 0.$$

(The lecture writes $v_k$ for the direction.) Every method in this course is this loop:
"""


# %%
def descend(f, x, direction, step, tol=1e-8, max_iter=1000):
    for _ in range(max_iter):
        g = f.grad(x)
        if np.linalg.norm(g) <= tol:
            break
        x = x + step(x) * direction(x, g)
    return x


descend(f, 2.0, direction=lambda x, g: -g, step=lambda x: 0.25)

# %% [markdown]
r"""
From now on we use `gd.descend`, which is the same loop with a record of everything that happened.

## When to stop

The gradient is hardly ever exactly zero, so we need a rule. There are three common ones, and each can be fooled. In all three runs below, the minimiser is 0.
"""

# %%
runs = {
    "small gradient,  ‖∇f‖ ≤ 1e-8": gd.descend("1e-12 x^2", 1000, step=1, tol=1e-8),
    "small change,    |Δf| < 1e-8": gd.descend("x^2", 1000, step=1e-15, f_tol=1e-8),
    "fixed budget,    1000 steps": gd.descend("x^2", 1000, step=1e-4, max_iter=1000),
}
for rule, run in runs.items():
    print(f"{rule}:  stopped at k = {run.k}, x = {run.x[0]:.0f}")

# %% [markdown]
r"""
A flat function fools the first rule, and a short step fools the second. The third knows nothing of the function at all. In practice, combine a gradient tolerance that suits the scale of $f$ with a budget.

## When going downhill is enough

The values $f(x_k)$ fall and are bounded below, so they have a limit. The trouble in the figure is that the gains can fade away before we arrive. The middle panel shows why they can: at the fence the gain *jumps*, along the upright strokes, from almost 0 to $3a^2/4$. Continuity forbids that.

**Theorem.** Let $f$ be continuous, and let the method be $x_{k+1} = T(x_k)$. Suppose that

1. $f(T(x)) \le f(x)$ everywhere, strictly unless $x$ is a minimiser;
2. the map $T$ is continuous;
3. the set $\{x : f(x) \le f(x_0)\}$ is bounded, as it is if $f(x) \to \infty$ when $\lVert x\rVert \to \infty$.

Then $f(x_k) \to f^\star$.

*Proof.* Take any $\varepsilon > 0$, and look at the points that are still bad: $S = \{x : f^\star + \varepsilon \le f(x) \le f(x_0)\}$. If $S$ is empty we are done. Otherwise it is closed and bounded. The gain $f(x) - f(T(x))$ is continuous, so by the extreme value theorem it has a least value $\delta$ on $S$. There is no minimiser in $S$, so $\delta > 0$.

Every step from a point of $S$ thus lowers $f$ by at least $\delta$. That can happen at most $(f(x_0) - f^\star)/\delta$ times. After that $f(x_k) < f^\star + \varepsilon$, for good, since $f$ never rises. ∎

Here is the proof's bound for the continuous map $T(x) = 0.8x$ on $x^2$. The gain is $0.36x^2$, so $\delta = 0.36\,\varepsilon$.
"""

# %%
fig, ax = plots.panels(height=2.8)
ax.set(xlim=(0, 60), ylim=(-0.1, 4.2), xlabel="step $k$")
plots.errors(
    ax,
    gd.descend(f, 2, step=0.1, max_iter=60).values,
    marker="o",
    markersize=4,
    linewidth=1,
    label="$f(x_k)$",
)


@gd.live(fig, ahead=True, eps=gd.Slider(0.5, 0.2, 3, 0.1, label="ε"))
def ramp(eps):
    delta = 0.36 * eps
    plots.graph(
        ax,
        lambda k: np.maximum(4 - k * delta, eps),
        color=plots.PROMISE,
        linestyle="--",
        label="down by δ a step, until below ε",
    )
    return (
        f"While f ≥ {eps:g}, each step gains at least δ = {delta:.3g}. "
        f"So f is below {eps:g} by step {int((4 - eps) / delta) + 1}."
    )


# %% [markdown]
r"""
> **A note on the lecture.** It asks only for hypothesis 1, and assumes 3 for convenience. **Break it:** both 2 and 3 are needed. The timid method with $a = 1$ breaks 2. From $x_0 = 2$ it has $x_k = 1 + 2^{-k}$, so $f \to 1$. (We use exact fractions, since floating point would round to 1 and slip through the fence.) A second method breaks 3. On $f(x, y) = x^2$, it multiplies $x$ by $1 - 1/(2 + \lvert y\rvert)^2$ and adds 1 to $y$. It is continuous. But $y$ drifts away, the steps in $x$ fade, and $f$ stalls at $1/4$.
"""

# %%
from fractions import Fraction

x = Fraction(2)
for _ in range(200):
    x = (x + 1) / 2 if x > 1 else x / 2
print("not continuous: f →", float(x**2))

x, y = 1.0, 0.0
for _ in range(100_000):
    x, y = x * (1 - 1 / (2 + abs(y)) ** 2), y + 1
print(f"not bounded:    f → {x**2:.4f}")

# %% [markdown]
r"""
## Any measure of progress will do

The proof never used that $f$ is the objective, only that it is a quantity which keeps falling. Such a quantity is called a **Lyapunov function**, or a potential.

**Theorem (Lyapunov).** Let $e_{k+1} = T(e_k)$, where $T : \mathbb{R}^n \to \mathbb{R}^n$ is continuous and $T(0) = 0$. Suppose that a continuous function $\ell$ has $\ell(0) = 0$ and $\ell(e) > 0$ for $e \ne 0$, that $\ell(e) \to \infty$ as $\lVert e\rVert \to \infty$, and that $\ell(T(e)) < \ell(e)$ for $e \ne 0$. Then $e_k \to 0$ from every start.

*Proof.* The theorem above, with $\ell$ for $f$, gives $\ell(e_k) \to 0$. For any $r > 0$, the function $\ell$ has a positive least value on $\{\lVert e\rVert \ge r\}$, since it is continuous, positive there, and large far away. Once $\ell(e_k)$ is below that value, $\lVert e_k\rVert < r$. ∎

For descent, take $e_k = x_k - x^\star$ and $\ell(e) = f(x^\star + e) - f^\star$. The conclusion is stronger than before: the *points* converge. Later lessons use other potentials, such as the distance to $x^\star$.

> **A note on the lecture.** It applies this with any optimal $x^\star$. But $\ell(e) > 0$ for $e \ne 0$ needs the minimiser to be *unique*; and $\ell$ must still grow, and $T$ be continuous. On $f(x, y) = x^2$, the point $(0, 0)$ is optimal, and the run goes elsewhere:
"""

# %%
gd.descend("f(x, y) = x^2", [1, 1], step=0.25).x.round(6)

# %% [markdown]
r"""
## Try this

**1.** Write the timid step as $x - t\,f'(x)$. What is $t$ outside the fence, and what happens to it along the run?

<details><summary>Answer</summary>

$t = (\lvert x\rvert - a)/(4\lvert x\rvert)$, which tends to 0 as $\lvert x\rvert \to a$. The direction is perfect. The steps are just too short to add up to the distance.

</details><br>

**2.** Can the values converge to $f^\star$ while the points do not converge at all? Try $f(x) = \max(\lvert x\rvert - 1, 0)^2$.

<details><summary>Answer</summary>

Yes. Let $T(x) = -\operatorname{sign}(x)\,(\lvert x\rvert + 1)/2$ for $\lvert x\rvert > 1$, and $T(x) = -x$ otherwise. All three hypotheses hold. From $x_0 = 2$ the points $(-1)^k(1 + 2^{-k})$ hop across the flat bottom for ever.

</details>

## Recap

- A descent method repeats $x \leftarrow x + td$ with $\langle\nabla f(x), d\rangle < 0$, and every stopping rule can be fooled.
- Strict decrease alone does not reach $f^\star$. With a continuous rule and a bounded region, it does.
- The proof works for any quantity that keeps falling: a Lyapunov function.
"""
