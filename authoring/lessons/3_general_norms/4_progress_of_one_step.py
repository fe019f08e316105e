# %% [markdown]
r"""
# 3.4 The progress of one step

*Follows section 3.2.2, "Progress of One Step", of "Lecture 3: Smoothness; Gradient Method for General Norms".*

**What does one step buy?** The model with constant $M$ predicts a decrease of $\lVert\nabla f(x)\rVert_*^2/(2M)$. A smaller $M$ takes a longer step and predicts more. At some point $f$ stops delivering.

**Predict first.** Slide $M$ down through $L$. Does the real decrease drop below the promise exactly at $L$, before it, or after it? Does that depend on where you stand?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.valley(10, 1, angle=20)
norms = {"ℓ₂": gd.Lp(2), "ℓ₁": gd.Lp(1), "ℓ∞": gd.Lp(np.inf)}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, decrease) = plots.panels(2)
plane.set(
    xlim=(-3.5, 3.5), ylim=(-2.6, 2.6), aspect="equal", xlabel="$x$", ylabel="$y$", title="One step"
)
decrease.set(
    xlim=(0.8, 40),
    ylim=(-0.15, 0.6),
    xscale="log",
    xlabel="$M$",
    title=r"Decrease, divided by $\|\nabla f(x)\|_*^2$",
)
decrease.axhline(0, color=plots.GUIDE, linewidth=0.8)
plots.contours(plane, f)
plots.graph(decrease, lambda M: 1 / (2 * M), color=plots.PROMISE, linestyle="--", label="promised")
Ms = plots.across(decrease)


@gd.live(
    fig,
    ahead=True,
    M=gd.Slider(3, 1, 35, log=True),
    norm=gd.Choice(norms),
    x=gd.Point(plane, (-3.0, -0.95)),
)
def one_step(M, norm, x):
    g, L = f.grad(x), f.smoothness(norm)
    size, u = norm.dual(g), norm.steepest(g)

    def real(M):
        return (f(x) - f(x[:, None] + np.outer(u, size / M))) / size**2

    plots.arrow(plane, x, size / M * u)
    plots.shade(decrease, Ms, real(Ms) >= 1 / (2 * Ms), label="promise kept: (3.11)")
    decrease.plot(Ms, real(Ms), color=plots.RUN, label="real")
    decrease.plot([L, L], [-1, 1], color=plots.UPPER, label="$M = L$")
    plots.dots(decrease, M, real(M))
    if size == 0:
        return "The gradient is zero here, so nothing is promised and nothing is gained."
    kept = real(M)[0] >= (1 - 1e-9) / (2 * M)
    verdict = (
        "kept, as it must be with M ≥ L"
        if M >= L
        else "kept, although M < L"
        if kept
        else "broken, as it may be with M < L"
    )
    return (
        f"Promised {size**2 / (2 * M):.3g}, delivered {real(M)[0] * size**2:.3g}. "
        f"The promise is {verdict} = {L:.3g}."
    )


# %% [markdown]
r"""
## The promise

**Proposition 3.2.3.** Let $f$ be $L$-smooth in some norm, and let $x^+$ be a gradient step in that norm with $M \ge L$. Then

$$f(x) - f(x^+) \ge \frac{1}{2M}\lVert\nabla f(x)\rVert_*^2. \tag{3.10}$$

*Proof.* Three facts in a row. By Theorem 3.1.8 of [lesson 3.2](2_lipschitz_gradient.ipynb), $f$ lies under the model with constant $L$. That lies under the model with $M \ge L$. And by (3.9) of [lesson 3.3](3_gradient_step.ipynb), we know the lowest value of this model:

$$f(x^+) \le \Omega_L(x; x^+) \le \Omega_M(x; x^+) = f(x) - \frac{1}{2M}\lVert\nabla f(x)\rVert_*^2. \qquad ∎$$

It holds for any norm, for any choice among tied steps, and without convexity. In $\ell_2$, with $t = 1/M$, it is the descent lemma of [lesson 1.4](../1_descent_method/4_smoothness.ipynb). It also settles the question that opened this lecture: (3.1) holds for every $t \le 1/L$.

## Where exactly does it fail?

The step goes a length $\tau = \lVert g\rVert_*/M$ along a unit direction $u$. If $f$ is a quadratic with Hessian $A$, its curvature along the step is $\kappa = \langle Au, u\rangle$, and it falls by exactly $\tau\lVert g\rVert_* - \frac\kappa2\tau^2$. Let sympy subtract the promise, writing $G$ for $\lVert g\rVert_*$.
"""

# %%
import sympy as sp

size, M, kappa = sp.symbols("G M kappa", positive=True)  # G is the dual norm of the gradient
tau = size / M
sp.factor(tau * size - kappa / 2 * tau**2 - size**2 / (2 * M))

# %% [markdown]
r"""
So the promise is kept exactly when $M \ge \kappa$. What matters is the curvature *along this one step*. The constant $L$ is the worst curvature over all places and all directions, and it can be far larger. In $\ell_2$, drag the point onto the floor of the valley, and the yellow region reaches down to $M = 1$.

## Test the promise, and forget $L$

That suggests using the *conclusion* of the proposition as the rule. At step $k$, choose any $M_k > 0$ for which

$$f(x_k) - f\big(x_k^+(M_k)\big) \ge \frac{1}{2M_k}\lVert\nabla f(x_k)\rVert_*^2. \tag{3.11}$$

Here $x_k^+(M_k)$ is the gradient step from $x_k$ with the constant $M_k$. We can check this with one evaluation of $f$, without knowing $L$. The proposition says that every $M_k \ge L$ passes.
"""


# %%
def keeps_promise(f, x, M, norm):
    g = f.grad(x)
    new = x + norm.dual(g) / M * norm.steepest(g)
    return f(x) - f(new) >= norm.dual(g) ** 2 / (2 * M)


for x in [(-2.8, -1.0), (-1.0, 2.0)]:
    print(
        x,
        "passes with M in",
        [M for M in (1, 2, 4, 8, 16) if keeps_promise(f, np.array(x), M, gd.Lp(2))],
    )

# %% [markdown]
r"""
## Break it: keep a small $M$ for the whole run

An $M$ below $L$ may pass at first, and fail later. Start near the valley floor with $M = 5$. The first steps keep their promise. But the gentle part of the gradient dies away and the sharp part does not, so the steps turn across the valley, where the curvature is 10.
"""

# %%
fig, ax = plots.panels(height=3)
ax.set(xlim=(-0.5, 29.5), ylim=(-1.5, 2.2), xlabel="step $k$", ylabel="real decrease / promised")
plots.graph(ax, lambda k: 1, color=plots.PROMISE, linestyle="--", label="promised by (3.10)")
ax.axhline(0, color=plots.GUIDE, linewidth=0.8)


@gd.live(fig, ahead=True, M=gd.Slider(5.0, 3, 20, 0.5))
def whole_run(M):
    run = gd.descend(f, (-2.8, -1.0), step=1 / M, tol=0, max_iter=30)
    share = -np.diff(run.values) / (run.grad_norms[:-1] ** 2 / (2 * M))
    short = share < 1 - 1e-9
    plots.dots(ax, np.flatnonzero(~short), share[~short], label="kept")
    plots.dots(ax, np.flatnonzero(short), share[short], color=plots.BROKEN, marker="X", label="broken")
    if short.any():
        return f"M = {M:g} < L = 10. The promise first fails at step {short.argmax()}." + (
            " Below zero, f goes up." if share.min() < 0 else ""
        )
    return f"M = {M:g}. All {run.k} steps keep the promise" + (
        ", as they must." if M >= 10 else ", though nothing guaranteed it."
    )


# %% [markdown]
r"""
So (3.11) has to be tested afresh at every step. The next lesson does that.

## Try this

**1.** On a quadratic, which $M$ gives the largest *real* decrease? What is special about it in the first figure?

<details><summary>Answer</summary>

The real decrease is $\lVert g\rVert_*^2\,(1/M - \kappa/(2M^2))$, which peaks at $M = \kappa$. That is where the two curves cross: the least $M$ that passes the test is also the best one.

</details><br>

**2.** Below which $M$ does a step on a quadratic go uphill?

<details><summary>Answer</summary>

Below $\kappa/2$. In the worst direction that is $L/2$, our old limit $t = 2/L$.

</details><br>

**3.** Show that (3.11) is Armijo's condition from [lesson 2.1](../2_backtracking/1_armijo.ipynb). With which $c$?

<details><summary>Answer</summary>

The step is $td$, with $t = 1/M$ and $d = \lVert g\rVert_*u$. Its slope is $\langle g, d\rangle = -\lVert g\rVert_*^2$. So (3.11) reads $f(x + td) \le f(x) + \frac12 t\langle g, d\rangle$, which is $c = 1/2$.

</details>

## Recap

- With $M \ge L$, one step lowers $f$ by at least $\lVert\nabla f(x)\rVert_*^2/(2M)$, in any norm.
- A smaller $M$ often works too, since only the curvature along the step matters.
- Condition (3.11) tests that directly, at the price of one value of $f$.
"""
