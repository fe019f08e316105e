# %% [markdown]
r"""
# 4.4 Smooth and convex

*Follows the analysis for smooth functions in "Classical analysis of GD", from Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Is $1/k$ the truth?** Or is the bound of [lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb) only what our proof could manage? Play the adversary. You know that gradient descent will stop after $N$ steps, and you choose the convex, $L$-smooth function that leaves the largest error. It turns out to be a Huber function: a small bowl with long straight sides.

**Predict first.** As $N$ grows, should the adversary make the sides steeper or flatter? How near the dotted bound can the error get?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def adversary(N, L, t):
    """The worst function for N steps from x = 1."""
    return gd.huber(L, tau=1 / (2 * L * t * N + 1))


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, errors) = plots.panels(2)
curve.set(xlim=(-0.3, 1.05), ylim=(-0.02, 1), xlabel="$x$", title="The first $N$ steps")
errors.set(
    xlim=(0.9, 100),
    ylim=(1e-3, 10),
    xscale="log",
    yscale="log",
    xlabel="step $k$",
    title="$f(x_k) - f^*$",
)


@gd.live(
    fig,
    ahead=True,
    N=gd.Slider(4, 1, 40),
    L=gd.Slider(4, 1, 5, 0.25),
    share=gd.Slider(1.0, 0.2, 1, 0.1, label="step t·L"),
)
def worst_case(N, L, share):
    f = adversary(N, L, share / L)
    run = gd.descend(f, 1, step=share / L, tol=0, max_iter=100)
    promised = gd.guarantees(run)
    plots.graph(curve, f)
    plots.dots(curve, run.points[: N + 1], run.values[: N + 1], markersize=5)
    plots.errors(errors, run.gaps, label="gradient descent")
    plots.dots(errors, N, run.gaps[N], label="step $N$")
    plots.bound(errors, promised["convex"], linestyle=":", label="$R^2/(2tk)$")
    plots.bound(
        errors, promised["convex, tight"], linestyle="-", linewidth=1.2, label="$LR^2/(4Ltk + 2)$"
    )
    return (
        f"At step {N} the error is {run.gaps[N]:.4f}. "
        f"The tight bound is {promised['convex, tight'].bound[N]:.4f}, "
        f"and the lecture's is {L / (2 * share * N):.4f}."
    )


# %% [markdown]
r"""
## Five ways to say smooth

**Theorem.** For a convex, differentiable $f$ on $\mathbb{R}^n$ and $L > 0$ (the slides' $\beta$), these are equivalent. Each is meant for all $x$ and $y$.

1. $\frac L2\lVert x\rVert^2 - f(x)$ is convex.
2. $f(y) \le f(x) + \langle\nabla f(x), y - x\rangle + \frac L2\lVert y - x\rVert^2$.
3. $\nabla^2 f(x) \preceq LI$, if $f$ is twice differentiable.
4. $\lVert\nabla f(y) - \nabla f(x)\rVert \le L\lVert y - x\rVert$.
5. The gradient is **co-coercive**: $\langle\nabla f(y) - \nabla f(x), y - x\rangle \ge \frac1L\lVert\nabla f(y) - \nabla f(x)\rVert^2$.

*Proof.* Apply the tests of [lesson 4.1](1_convexity.ipynb) to the function in 1. The first-order test is 2, since $\lVert y\rVert^2 - \lVert x\rVert^2 - 2\langle x, y - x\rangle = \lVert y - x\rVert^2$. The second-order test is 3.

That 4 gives 2 is in [lesson 1.4](../1_descent_method/4_smoothness.ipynb). That 5 gives 4 is Cauchy–Schwarz: with $w = \nabla f(y) - \nabla f(x)$, we get $\lVert w\rVert^2/L \le \lVert w\rVert\,\lVert y - x\rVert$. Either $w = 0$, or we can divide by $\lVert w\rVert$.

It remains to get from 2 to 5, a step that the slides leave out. At any point $z$, the function lies above its tangent from $x$, and below its parabola from $y$:

$$f(x) + \langle\nabla f(x), z - x\rangle \le f(y) + \langle\nabla f(y), z - y\rangle + \frac L2\lVert z - y\rVert^2.$$

Write $z = y + u$, and move everything to the right: $0 \le f(y) - f(x) - \langle\nabla f(x), y - x\rangle + \langle w, u\rangle + \frac L2\lVert u\rVert^2$. The last two terms are least at $u = -w/L$, where they add up to $-\lVert w\rVert^2/(2L)$. So

$$f(y) - f(x) - \langle\nabla f(x), y - x\rangle \ge \frac{1}{2L}\lVert w\rVert^2.$$

Swap $x$ and $y$, and add the two inequalities. The values of $f$ cancel, and 5 is left. ∎

**Break it:** that last step used convexity. The sine is 1-smooth, but not co-coercive.
"""

# %%
for f in [gd.huber(), gd.examples.sine()]:
    print(
        f"{f.name:7}",
        {form: gd.check_smooth(f, 1, form=form).status for form in ["gradient", "cocoercive"]},
    )

# %% [markdown]
r"""
## A constant step

Let $f$ be convex and $L$-smooth, with a minimiser at distance $R$ from $x_0$. [Lesson 2.4](../2_backtracking/4_sublinear_convergence.ipynb) proved that for $0 < t \le 1/L$,

$$f(x_k) - f^\star \le \frac{R^2}{2tk},$$

so $O(1/\varepsilon)$ steps reach the error $\varepsilon$. Here is how close to it the adversary gets.

**Claim.** For each $N$, some convex $L$-smooth function has $f(x_N) - f^\star = LR^2/(4LtN + 2)$.

*Proof.* Take $f(x) = Lx^2/2$ for $\lvert x\rvert \le \tau$, and $L\tau(\lvert x\rvert - \tau/2)$ beyond, with $x_0 = R$. On the straight side every step has length $tL\tau$. So, as long as we stay there, $x_N = R - NtL\tau$ and

$$f(x_N) = L\tau\,\big(R - (NtL + \tfrac12)\,\tau\big).$$

A steep side lets us slide down quickly, and a flat one has little height. The product is largest at $\tau = R/(2LtN + 1)$, where it has the value claimed. And $x_N = (LtN + 1)\,\tau \ge \tau$, so we did stay on the straight side. ∎

No function does worse, so this is the **tight bound**. That is a harder theorem, which we do not prove; `gdlib`'s tests confirm it against worst cases computed with the PEPit package. So the rate $1/k$ is the truth for this method, and the simple proof loses only a factor of about 2.

## A line search

A constant step needs $L$. Backtracking does not. Take Armijo's rule with $c = \frac12$, halving from a first step of 1. By [lesson 2.1](../2_backtracking/1_armijo.ipynb), every accepted step is at least $t_{\min} = \min(1, 1/(2L))$.

**Theorem.** With this search, $f(x_k) - f^\star \le R^2/(2\,t_{\min}\,k)$. For $L \ge \frac12$, that is $LR^2/k$.

*Proof.* The accepted step $t_i$ satisfies $f(x_{i+1}) \le f(x_i) - \frac{t_i}{2}\lVert\nabla f(x_i)\rVert^2$, by the test itself. That is all that lesson 2.4 took from smoothness. So its line 3 holds here too:

$$f(x_{i+1}) - f^\star \le \frac{\lVert x_i - x^\star\rVert^2 - \lVert x_{i+1} - x^\star\rVert^2}{2t_i}.$$

The left side is not negative, so neither is the numerator, and we may replace $t_i$ by $t_{\min}$. Now sum and divide by $k$, as before. ∎

Not knowing $L$ costs a factor of 2 in the bound.

> **A note on the lecture.** It gives $t \ge 1/(2L)$, and the bound $LR^2/k$, for every $L$. But a search that starts at 1 can never return more than 1, so both fail when $L$ is small. Below is $f(x) = Lx^2/2$ from $x_0 = 1$; slide $L$. (The slide's test is also strict, with $<$. We use $\le$, or else $t = 1/L$ would not always pass.)
"""

# %%
fig, ax = plots.panels(height=3)
ax.set(
    xlim=(1, 300),
    ylim=(1e-6, 10),
    xscale="log",
    yscale="log",
    xlabel="step $k$",
    ylabel="$f(x_k) - f^*$",
)


@gd.live(fig, ahead=True, L=gd.Slider(0.01, 0.005, 3, log=True))
def short_first_step(L):
    run = gd.descend(
        gd.quadratic(L), 1, step=gd.Armijo(c=0.5, shrink=0.5, initial=1), tol=1e-6, max_iter=300
    )
    plots.errors(ax, run.gaps, label="with backtracking")
    plots.graph(ax, lambda k: L / k, color=plots.BROKEN, linewidth=1, label="$LR^2/k$")
    plots.bound(
        ax, gd.guarantees(run)["convex, line search"], linestyle=":", label=r"$R^2/(2t_{\min}k)$"
    )
    wrong = 1 + np.flatnonzero(run.gaps[1:] > L / np.arange(1, run.k + 1))
    if wrong.size:
        return (
            f"With L = {L:g} the error is above LR²/k from k = {wrong[0]} to k = "
            f"{wrong[-1]}{' and beyond' if wrong[-1] == 300 else ''}. The corrected bound holds."
        )
    return f"With L = {L:g} this run stays under both curves." + (
        " For L ≥ 0.5 they are the same." if L >= 0.5 else ""
    )


# %% [markdown]
r"""
## Try this

**1.** After step $N$ the adversary's run soon plunges. So is the convergence on a Huber function really sublinear?

<details><summary>Answer</summary>

No. Once inside the bowl it is linear, or even exact. The adversary needs a different function for each $N$. "Tight" means that no better bound holds for *all* functions at a given $k$.

</details><br>

**2.** Check co-coercivity by hand for $f(x) = \frac12\langle Ax, x\rangle$, with eigenvalues in $[0, L]$.

<details><summary>Answer</summary>

With $h = y - x$ written in eigenvectors, it says $\sum_i\lambda_ih_i^2 \ge \frac1L\sum_i\lambda_i^2h_i^2$. That holds term by term, since $\lambda \ge \lambda^2/L$ exactly for $0 \le \lambda \le L$.

</details>

## Recap

- For convex $f$, smoothness has five equivalent forms. Co-coercivity is the strongest-looking.
- A constant step gives $R^2/(2tk)$, and backtracking gives the same with $t_{\min}$ for $t$.
- The rate $1/k$ cannot be improved for gradient descent: a Huber function attains $LR^2/(4Ltk + 2)$.
"""
