# %% [markdown]
r"""
# 4.5 Strongly convex

*Follows the analysis for smooth and strongly convex functions in "Classical analysis of GD", from Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**What is the best step?** When the curvature lies between $\mu$ and $L$, each step multiplies the squared distance to $x^\star$ by at most some factor. The left panel shows that factor for every $t$. Lower is better.

**Predict first.** The step $1/L$ gave the best promise for one decrease in $f$. Is it also the lowest point here? Where does the lowest point move as $\mu$ rises towards $L$?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def worst_factor(t, L, mu):
    """On a quadratic, a direction with curvature λ is multiplied by 1 − tλ."""
    return np.maximum((1 - t * mu) ** 2, (1 - t * L) ** 2)


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (factors, distances) = plots.panels(2)
factors.set(xlim=(0, 0.52), ylim=(-0.03, 1.25), xlabel="step $t$", title="Factor for one step")
distances.set(
    xlim=(0, 40), ylim=(1e-10, 1e2), yscale="log", xlabel="step $k$", title=r"$\|x_k - x^*\|^2$"
)
factors.axhline(1, color=plots.GUIDE, linewidth=0.8)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.2, 0.01, 0.5, 0.01, label="step t"),
    L=gd.Slider(5.0, 4, 20, 0.5),
    mu=gd.Slider(1, 0.1, 10, log=True, at_most="L", label="μ"),
)
def contraction(t, L, mu):
    best, factor = 2 / (mu + L), worst_factor(t, L, mu)
    run = gd.descend(gd.valley(L, mu), [1, 1], step=t, tol=0, max_iter=40)
    plots.graph(
        factors,
        lambda t: worst_factor(t, L, mu),
        color=plots.RUN,
        label="on the valley with curvatures μ and L",
    )
    factors.plot(
        [0, best],
        [1, 1 - 2 * best * mu * L / (mu + L)],
        color=plots.PROMISE,
        linestyle="--",
        linewidth=1.8,
    )
    plots.dots(factors, t, min(factor, 1.25))
    plots.errors(distances, run.distances**2)
    plots.bound(distances, gd.guarantees(run)["contraction"], label="the theorem, for t ≤ 2/(μ + L)")
    fate = f"the factor is {factor:.3f}" + (", so the run does not converge" if factor >= 1 else "")
    return (
        f"At t = {t:g} {fate}. The best step is 2/(μ + L) = {best:.3g}, "
        f"with the factor {worst_factor(best, L, mu):.3f}. "
        f"The step 1/L = {1 / L:.3g} gives {worst_factor(1 / L, L, mu):.3f}."
    )


# %% [markdown]
r"""
The blue curve has two arms. On the left arm, the gentle direction is too slow. On the right arm, the sharp direction overshoots. They cross where $1 - t\mu = -(1 - tL)$, at $t = 2/(\mu + L)$. We now prove that this step does just as well on *every* function with these two constants.

## Four ways to say strongly convex

**Theorem.** For a differentiable $f$ on $\mathbb{R}^n$ and $\mu > 0$ (the slides' $\alpha$), these are equivalent. Each is meant for all $x$ and $y$.

1. $h(x) = f(x) - \frac\mu2\lVert x\rVert^2$ is convex.
2. $f(y) \ge f(x) + \langle\nabla f(x), y - x\rangle + \frac\mu2\lVert y - x\rVert^2$.
3. $\nabla^2 f(x) \succeq \mu I$, if $f$ is twice differentiable.
4. The gradient is **coercive**: $\langle\nabla f(y) - \nabla f(x), y - x\rangle \ge \mu\lVert y - x\rVert^2$.

*Proof.* We have $\nabla h(x) = \nabla f(x) - \mu x$ and $\nabla^2 h = \nabla^2 f - \mu I$. So 2, 3 and 4 are the first-order test, the second-order test and the monotone gradient test of [lesson 4.1](1_convexity.ipynb), applied to $h$. ∎

## Both constants in one inequality

**Lemma.** If $f$ is $\mu$-strongly convex and $L$-smooth, then with $v = y - x$ and $w = \nabla f(y) - \nabla f(x)$,

$$\langle w, v\rangle \ge \frac{\mu L}{\mu + L}\lVert v\rVert^2 + \frac{1}{\mu + L}\lVert w\rVert^2.$$

*Proof.* The function $h$ is convex. It is also $(L - \mu)$-smooth, by form 1 of [lesson 4.4](4_smooth_analysis.ipynb), since $\frac{L - \mu}{2}\lVert x\rVert^2 - h = \frac L2\lVert x\rVert^2 - f$. Its gradient changes by $w - \mu v$, so co-coercivity says

$$(L - \mu)\,\langle w - \mu v, v\rangle \ge \lVert w - \mu v\rVert^2.$$

(If $L = \mu$, then $h$ is linear plus a constant, and both sides are zero.) Multiply out, collect the terms in $\langle w, v\rangle$, and divide by $\mu + L$. ∎

Sympy can do the collecting. It finds $(\mu + L)\langle w, v\rangle - \mu L\lVert v\rVert^2 - \lVert w\rVert^2$, which we have just shown is not negative.
"""

# %%
import sympy as sp

L, mu, wv, vv, ww = sp.symbols(r"L mu {\langle}w{\cdot}v{\rangle} \|v\|^2 \|w\|^2")
sp.collect(sp.expand((L - mu) * (wv - mu * vv) - (ww - 2 * mu * wv + mu**2 * vv)), wv)

# %% [markdown]
r"""
## The linear rate

**Theorem.** Let $f$ be $\mu$-strongly convex and $L$-smooth, and let $0 < t \le 2/(\mu + L)$. Then, with $R = \lVert x_0 - x^\star\rVert$,

$$\lVert x_k - x^\star\rVert^2 \le c^kR^2 \quad\text{and}\quad f(x_k) - f^\star \le \frac L2c^kR^2, \qquad\text{where } c = 1 - \frac{2t\mu L}{\mu + L}.$$

*Proof.* Let $v = x_k - x^\star$ and $w = \nabla f(x_k)$, which is the change of gradient from $x^\star$. Expand the square, and use the lemma on the middle term:

$$\lVert x_{k+1} - x^\star\rVert^2 = \lVert v\rVert^2 - 2t\langle w, v\rangle + t^2\lVert w\rVert^2 \le c\,\lVert v\rVert^2 + t\Big(t - \frac{2}{\mu + L}\Big)\lVert w\rVert^2.$$

The last term is not positive, so drop it, and repeat $k$ times. The bound on $f$ then follows from the upper parabola at $x^\star$, as in [lesson 4.2](2_quadratic_bounds.ipynb). ∎

The longest step allowed gives the least $c$. In terms of the condition number $\kappa = L/\mu$,

$$t = \frac{2}{\mu + L} \qquad\text{gives}\qquad c = \Big(\frac{\kappa - 1}{\kappa + 1}\Big)^2.$$

There the dashed line meets the blue curve, so no better constant is possible. The series $\log\frac{1+u}{1-u} = 2(u + u^3/3 + \dots)$, at $u = 1/\kappa$, shows that $c \le e^{-4/\kappa}$. So the error $\varepsilon$ is reached within about $\frac\kappa4\log(LR^2/(2\varepsilon))$ steps. That is $O(\log(1/\varepsilon))$, against the $O(1/\varepsilon)$ of the last lesson.
"""

# %%
for kappa in [2, 10, 100, 1000]:
    run = gd.descend(gd.valley(kappa, 1), [1, 1], step=2 / (1 + kappa), max_iter=0)
    steps = gd.guarantees(run)["contraction, gap"].iterations(1e-6)
    print(f"κ = {kappa:4}: {steps:5} steps promise an error of 1e-6")

# %% [markdown]
r"""
> **A note on the lecture.** The slide says that the distance shrinks by $c$ at each step. As its formula shows, it is the *squared* distance. With $\mu = 1$, $L = 3$ and $t = 1/2$, we have $c = 1/4$, and the distance only halves:
"""

# %%
gd.descend(gd.valley(3, 1), [1, 0], step=0.5, max_iter=3).distances

# %% [markdown]
r"""
## Break it: underestimate $L$

When $\kappa$ is large, the best step is just under the cliff at $2/L$. Guess $L$ a mere 5% too low, and you are over the edge. The step $1/L$ is about half as fast, but forgives such a mistake.
"""

# %%
f, guess = gd.valley(L=100, mu=1), 95
for name, t in [("2/(μ + guess)", 2 / (1 + guess)), ("1/guess", 1 / guess)]:
    print(f"t = {name:14}", gd.descend(f, [1, 1], step=t, tol=1e-4).status)

# %% [markdown]
r"""
## Try this

**1.** With $\mu = 1$ and $L = 9$, find the best step and its factor. How many steps shrink the *distance* a thousandfold?

<details><summary>Answer</summary>

$t = 0.2$ and $c = 0.64$. The distance shrinks by 0.8 a step, and $\log 1000/\log(1/0.8) \approx 30.96$, so 31 steps.

</details><br>

**2.** What does the lemma say in one variable, about the average curvature $\lambda = w/v$?

<details><summary>Answer</summary>

It becomes $(\mu + L)\lambda \ge \mu L + \lambda^2$, that is, $(\lambda - \mu)(L - \lambda) \ge 0$. It just says that $\lambda$ lies between $\mu$ and $L$.

</details><br>

**3.** The theorem stops at $2/(\mu + L)$. Do longer steps diverge?

<details><summary>Answer</summary>

Not until $2/L$. On the right arm the factor is $(1 - tL)^2$, which is still below 1. Such steps converge; they are just slower than the best.

</details>

## Recap

- Strong convexity says that $f - \frac\mu2\lVert x\rVert^2$ is still convex.
- With smoothness too, gradient descent contracts the squared distance to $x^\star$ by a fixed factor at every step.
- The best constant step is $2/(\mu + L)$, with the factor $((\kappa - 1)/(\kappa + 1))^2$.
"""
