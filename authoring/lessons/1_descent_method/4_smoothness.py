# %% [markdown]
r"""
# 1.4 Smoothness

*Follows section 9.4, "L-smooth functions", of "Lecture 9. Descent Method".*

**What does $L$ measure?** A gradient describes $f$ at one point, and we then trust it for the length of a whole step. That is safe only if the gradient cannot change too quickly. The number $L$ is a limit on how quickly it may.

The second panel shows the graph of the derivative $f'$, with a double cone whose edges have the slopes $\pm L$. If $L$ is a true limit, the graph stays inside the shaded cone, wherever you put its tip. In the first panel, the same limit keeps $f$ itself between two parabolas, a *floor* and a *ceiling*.

**Predict first.** Where do you need the widest cone: where $f$ is steepest, where it is highest, or somewhere else? Drag the tip there, and find the least $L$ that works.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("x^2/4 + 3(1 - cos(2x))/8")

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, slopes) = plots.panels(2)
curve.set(xlim=(-4, 4), ylim=(-1, 5), xlabel="$x$", ylabel="height", title="The function $f$")
slopes.set(xlim=(-4, 4), ylim=(-3.5, 3.5), xlabel="$x$", ylabel="slope", title="Its derivative $f'$")
y = plots.across(slopes, 401)
height, slope = f(y), f.grad(y)


@gd.live(
    fig,
    ahead=True,
    L=gd.Slider(1.3, 0.2, 4, 0.1),
    x=gd.Point(slopes, 1.8, y=f.grad, label="tip"),
    settings={"the hardest place": {"x": 0}, "just enough": {"x": 0, "L": 2}},
)
def cone(L, x):
    """A cone round the derivative

    Where do you need the widest cone, and what is the least L that works?

    Two panels, both against x. The first shows a wavy bowl f, and two parabolas that touch it at one
    point, named ceiling and floor. The second shows the derivative f′ and a shaded double cone with
    the slopes ±L, whose tip you can drag along f′. Each curve is drawn thick wherever it leaves its
    shaded region.
    """
    g, reach = f.grad(x), L * abs(y - x)
    tangent, room = f(x) + g * (y - x), L / 2 * (y - x) ** 2
    escapes = abs(slope - g) > reach + 1e-12
    plots.between(curve, y, tangent - room, tangent + room)
    curve.plot(y, height, color=plots.FUNCTION, linewidth=1.8, label="f")
    curve.plot(y, tangent + room, color=plots.UPPER, label="ceiling")
    curve.plot(y, tangent - room, color=plots.LOWER, label="floor")
    plots.dots(curve, x, f(x), color=plots.FUNCTION)
    plots.between(slopes, y, g - reach, g + reach)
    slopes.plot(y, slope, color=plots.DUAL, label="f′")
    broken = {"color": plots.BROKEN, "linewidth": 4}
    curve.plot(y, np.where(abs(height - tangent) > room + 1e-12, height, np.nan), **broken)
    slopes.plot(y, np.where(escapes, slope, np.nan), label="too fast", **broken)
    plots.names(curve), plots.names(slopes)
    if escapes.any() or abs(f.hess(x)) > L + 1e-9:
        where = "along the thick stretch" if escapes.sum() > 1 else "by too little to see"
        return f"f′ leaves the cone {where}, so L = {L:g} is too small."
    return f"In this picture f′ stays inside the cone. For L = {L:g} to do, that must be so from every tip."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Somewhere else: where $f$ *bends* most sharply, which is where the graph of $f'$ is steepest. One such place is $x = 0$, the very bottom, where $f$ is neither steep nor high. Press **the hardest place**, and then **just enough**: the least $L$ is 2. (The places $x = \pm\pi$ are just as hard.)

So $L$ measures curvature, and not slope. Notice too that whenever $f'$ stays in its cone, $f$ stays between the floor and the ceiling. We prove that below, and it is the reason to care about $L$.

</details>

## Lipschitz functions

To stay in the cone with its tip at $x$ is to have $\lvert f'(y) - f'(x)\rvert \le L\lvert y - x\rvert$. We give that property a name.

**Definition.** A map $F : \mathbb{R}^n \to \mathbb{R}^m$ is **$L$-Lipschitz** if $\lVert F(x) - F(y)\rVert \le L\lVert x - y\rVert$ for all $x, y$. The norm is the Euclidean one.

In words: close inputs have close outputs, and distances are stretched by at most $L$. A Lipschitz map is continuous, but it may have corners, as $\lvert x\rvert$ does. Three examples:

| map | constant | why |
| --- | --- | --- |
| $ax$ | $\lvert a\rvert$ | $\lvert ax - ay\rvert = \lvert a\rvert\,\lvert x - y\rvert$ |
| $\langle w, x\rangle$ | $\lVert w\rVert$ | $\lvert\langle w, x - y\rangle\rvert \le \lVert w\rVert\,\lVert x - y\rVert$, by Cauchy–Schwarz |
| $Qx$ | $\sqrt{\lambda_{\max}(Q^\top Q)}$ | $\lVert Qv\rVert^2 = v^\top Q^\top Qv$ for $v = x - y$; now use the Rayleigh bound of [lesson 1.3](3_step_size.ipynb) |

If $Q$ is symmetric, the eigenvalues of $Q^\top Q$ are the squares of those of $Q$. So **a symmetric matrix stretches vectors by at most its largest eigenvalue in size**, and it stretches that eigenvector by exactly so much.

## Smooth functions

**Definition.** A differentiable $f$ is **$L$-smooth** if its *gradient* is $L$-Lipschitz: $\lVert\nabla f(x) - \nabla f(y)\rVert \le L\lVert x - y\rVert$ for all $x, y$.

For example, $x^\top Qx$ with $Q \succeq 0$ has the gradient $2Qx$, so it is $2\lambda_{\max}(Q)$-smooth. For other functions we would rather not test every pair of points. The rate at which the gradient changes is the Hessian $\nabla^2 f$, the symmetric matrix of second derivatives, and it is enough to look at that.

**Lemma (eigenvalue test).** Let $f$ be twice differentiable. It is $L$-smooth if and only if, at every $x$, all eigenvalues of $\nabla^2 f(x)$ lie in $[-L, L]$. We write that as $-LI \preceq \nabla^2 f(x) \preceq LI$.

In one variable, the mean value theorem makes this easy: $f'(y) - f'(x) = f''(z)\,(y - x)$ for some $z$ in between. So a limit on $\lvert f''\rvert$ is a limit on how fast $f'$ changes.

<details><summary>The proof in several variables</summary>

Now the gradient is a vector, and **a map whose values are vectors has no mean value theorem**. The point $(\cos s, \sin s)$ returns to where it began after a full turn, although its velocity is never zero. So we must first turn the vector into a number. For two points $x$ and $y$, we want the length of $w = \nabla f(y) - \nabla f(x)$, so the number to watch is the part of the gradient *along $w$*.

*Proof.* The Hessian is symmetric, so it stretches vectors by at most its largest eigenvalue in size. The eigenvalue condition therefore says that $\lVert\nabla^2 f(x)\,v\rVert \le L\lVert v\rVert$ for all $v$. Suppose first that it holds.

1. Let $v = y - x$, and walk from $x$ to $y$ while watching $\varphi(s) = \langle w, \nabla f(x + sv)\rangle$.
2. Its total change is $\varphi(1) - \varphi(0) = \langle w, w\rangle = \lVert w\rVert^2$.
3. Since $\varphi$ is a number, the mean value theorem applies. The change equals $\varphi'$ at some point $z$ of the walk. By the chain rule, applied to each entry of $\nabla f$, the gradient changes there at the rate $\nabla^2 f(z)\,v$. So $\lVert w\rVert^2 = \langle w, \nabla^2 f(z)\,v\rangle$.
4. By Cauchy–Schwarz and the condition, this is at most $\lVert w\rVert\cdot L\lVert v\rVert$. Divide by $\lVert w\rVert$, unless it is already 0: $\lVert w\rVert \le L\lVert v\rVert$, so $f$ is $L$-smooth.

Conversely, let $f$ be $L$-smooth. Then $\nabla^2 f(x)\,v$ is the limit of $(\nabla f(x + sv) - \nabla f(x))/s$ as $s \to 0$, and each of these has length at most $L\lVert v\rVert$. ∎

</details>

A smooth function need not be convex. If it is, no eigenvalue is negative ([lesson 4.1](../4_convexity_and_rates/1_convexity.ipynb)), and only the upper limit matters. Our $f$ has $f'' = \frac12 + \frac32\cos 2x$, which runs from $-1$ to $2$, so its least $L$ is 2. `gdlib` can test such claims. Read its `‖·‖_*` as ordinary length until lesson 3.1.
"""

# %%
print(gd.check_smooth(f, 2))
print()
print(gd.check_smooth(f, 1.9))

# %% [markdown]
r"""
## The floor and the ceiling

If the slope cannot change quickly, then $f$ cannot leave its tangent quickly. At a distance $r$ from $x$, the slope has changed by at most $Lr$. Added up along the way, that makes at most $\int_0^r Lu\,\mathrm du = Lr^2/2$ of height. So $f(y)$ lies between the two parabolas of the first figure:

$$f(x) + \langle\nabla f(x), y - x\rangle \pm \frac L2\lVert y - x\rVert^2.$$

The one with $+$ is the **ceiling**, and the one with $-$ is the **floor**.

**Lemma (two-sided bound).** A differentiable $f$ is $L$-smooth if and only if

$$\big\lvert f(y) - f(x) - \langle\nabla f(x), y - x\rangle\big\rvert \le \frac L2\lVert y - x\rVert^2 \qquad\text{for all } x, y.$$

*Proof of "only if".* The plan: write the height of $f$ above its tangent as an integral of changes in slope. Let $v = y - x$.

1. The change in $f$ is the integral of its slope along the segment: $f(y) - f(x) = \int_0^1 \langle\nabla f(x + sv), v\rangle\,\mathrm ds$.
2. The tangent keeps its first slope all the way: $\langle\nabla f(x), v\rangle = \int_0^1 \langle\nabla f(x), v\rangle\,\mathrm ds$.
3. Subtract. The height above the tangent is $\int_0^1 \langle\nabla f(x + sv) - \nabla f(x),\, v\rangle\,\mathrm ds$.
4. By Cauchy–Schwarz and smoothness, the integrand is at most $L\lVert sv\rVert\cdot\lVert v\rVert = Ls\lVert v\rVert^2$ in size.
5. Finally, $\int_0^1 s\,\mathrm ds = \frac12$. ∎

For a convex $f$ the tangent itself is a better floor. So a convex, smooth function is squeezed between a plane below and a parabola above.

<details><summary>Proof of "if", which we shall not need again</summary>

The lecture argues with the Hessian, which a once-differentiable $f$ may not have. Here is a way round. The plan is to compare the tangents at $x$ and at $y$, at two test points. Their slopes differ by $w = \nabla f(y) - \nabla f(x)$, so they part fastest along $w$, and that is where we put the test points. If $L = 0$ there is nothing to prove, since $f$ is its own tangent.

1. Write $H(p, x)$ for the height of $f$ at $p$ above its tangent at $x$. Let $m$ be the midpoint of $x$ and $y$, and let $p, q = m \pm w/(2L)$.
2. All values of $f$ cancel in $H(p, x) - H(p, y) - H(q, x) + H(q, y) = \langle w, p - q\rangle = \lVert w\rVert^2/L$.
3. By the bound, each of the four terms is at most $L/2$ times a squared distance. By the parallelogram law, those four add up to $\lVert y - x\rVert^2 + \lVert w\rVert^2/L^2$.
4. So $\lVert w\rVert^2/L \le \frac L2\lVert y - x\rVert^2 + \lVert w\rVert^2/(2L)$, which is $\lVert w\rVert \le L\lVert y - x\rVert$. ∎

</details>

## The descent lemma

We do not know $f$ away from $x$, but we know the ceiling, and $f$ is under it. So **any step that goes down the ceiling goes down $f$ at least as far**. That gives the inequality on which the rest of the course stands.

**Lemma (descent lemma).** Let $f$ be $L$-smooth, convex or not. A gradient step with $0 < t < 2/L$ lowers $f$, unless the gradient is zero. If $0 < t \le 1/L$, then

$$f(x_{k+1}) \le f(x_k) - \frac t2\lVert\nabla f(x_k)\rVert^2.$$

*Proof.* The plan: read off the height of the ceiling where the step lands. Write $g = \nabla f(x_k)$, so that $x_{k+1} - x_k = -tg$.

1. $f$ is under the ceiling built at $x_k$, so $f(x_{k+1}) \le f(x_k) - t\lVert g\rVert^2 + \frac L2\,t^2\lVert g\rVert^2$.
2. So $f$ falls by at least $t\,(1 - Lt/2)\,\lVert g\rVert^2$. This is the fall that the ceiling *promises*.
3. The bracket is positive if $t < 2/L$, and at least $\frac12$ if $t \le 1/L$. ∎

For $ax^2$, where $L = 2a$, the limit $2/L$ is the $1/a$ of the last lesson.

The first panel below shows one step on our $f$, with $L = 2$. From the height of the dotted line, the ceiling drops to the square, and $f$ to the round dot. The second panel shows those two falls, for every $t$. **Break it:** push the step past $1/L$, and then past $2/L$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, gains) = plots.panels(2, height=3.4)
curve.set(xlim=(-1.6, 1.6), ylim=(-0.15, 1.5), xlabel="$x$", ylabel="height", title="One step")
gains.set(
    xlim=(0, 1.5), ylim=(-0.85, 1.3), xlabel="step size $t$", ylabel="fall", title="How far $f$ falls"
)
gains.set_xticks([0, 0.5, 1, 1.5], ["0", "1/L = 0.5", "2/L = 1", "1.5"])
gains.axhline(0, color=plots.GUIDE, zorder=1)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.4, 0.05, 1.5, 0.05, label="step t", marks={"1/L": 0.5, "2/L": 1}),
    x=gd.Point(curve, 0.7, y=f),
    settings={"best promise": {"t": 0.5}, "no promise": {"t": 1}, "uphill": {"t": 1.45}},
)
def descent_lemma(t, x):
    """The descent lemma

    Which step has the best promise, and where does the promise run out?

    Two panels. The first shows f and its ceiling, a parabola that touches it at a point that you can
    drag. Where the step lands, a square marks the ceiling and a dot marks f. The second plots the
    promised fall and the real fall against the step size t, with the region under the promise shaded.
    """
    g = f.grad(x)

    def ceiling(y):
        return f(x) + g * (y - x) + (y - x) ** 2  # since L/2 = 1

    new = x - t * g
    promised, real = f(x) - ceiling(new), f(x) - f(new)
    plots.graph(curve, f, label="f")
    plots.graph(curve, ceiling, color=plots.UPPER, label="ceiling")
    curve.plot([-2, 2], [f(x), f(x)], ":", color=plots.GUIDE, zorder=1.5)
    curve.plot([new, new], [f(new), ceiling(new)], color=plots.GUIDE)
    plots.dots(curve, new, ceiling(new), color=plots.UPPER, marker="s")
    plots.dots(curve, new, f(new))
    steps = plots.across(gains)
    plots.between(gains, steps, -1, f(x) - ceiling(x - steps * g), color=plots.PROMISE + "22")
    plots.graph(gains, lambda t: f(x) - ceiling(x - t * g), color=plots.UPPER, label="promised")
    plots.graph(gains, lambda t: f(x) - f(x - t * g), color=plots.RUN, label="real")
    plots.dots(gains, t, promised, color=plots.UPPER, marker="s")
    plots.dots(gains, t, real)
    plots.names(curve), plots.names(gains)
    if g == 0:
        return "The slope is 0 here, so no step moves at all."
    did = f"f {'falls' if real > 0 else 'rises'} by {abs(real):.3g}"
    if t < 1:
        return f"The ceiling promises a fall of at least {promised:.3g}, and {did}."
    return f"t ≥ 2/L: the ceiling is no lower there than where we began, so no fall is promised. Here {did}."


# %% [markdown]
r"""
The real fall can never enter the shade under the promise. The **best promise** is at $t = 1/L$, which steps to the very bottom of the ceiling. There is **no promise** at $t = 2/L$, which steps across the ceiling to the same height. Beyond that, $f$ may still fall by luck, or it may go **uphill**.

## Try this

**1.** Find the least $L$ for $f(x, y) = x^2 + 4xy + y^2$. Is this $f$ convex?

<details><summary>Answer</summary>

The Hessian has rows $(2, 4)$ and $(4, 2)$, with eigenvalues 6 and $-2$. So $L = 6$, and $f$ is not convex. `gd.objective("x^2 + 4xy + y^2")` says the same.

</details><br>

**2.** Which of $\lvert x\rvert$ and $x^2$ is Lipschitz, and which is smooth?

<details><summary>Answer</summary>

$\lvert x\rvert$ is 1-Lipschitz and not smooth. $x^2$ is 2-smooth and not Lipschitz, since its slope grows without bound. One property bounds the slope, and the other bounds the change in the slope.

</details><br>

**3.** Any number above a valid $L$ is valid too. What do you lose if you play safe, and take the step $1/(10L)$?

<details><summary>Answer</summary>

Speed. The promised fall is $t(1 - Lt/2)\lVert\nabla f\rVert^2$. At $t = 1/L$ that is $0.5\,\lVert\nabla f\rVert^2/L$, and at $t = 1/(10L)$ it is only $0.095\,\lVert\nabla f\rVert^2/L$. [Lesson 2.1](../2_backtracking/1_armijo.ipynb) finds a good step without knowing $L$ at all.

</details>

## Recap

- $f$ is $L$-smooth when its gradient is $L$-Lipschitz: every Hessian eigenvalue lies in $[-L, L]$.
- Then $f$ stays within $\frac L2\lVert y - x\rVert^2$ of its tangent.
- So every step below $2/L$ goes downhill, and a step $t \le 1/L$ gains at least $\frac t2\lVert\nabla f\rVert^2$.

*Further reading:* the two-sided bound is Lemma 1.2.3 of Nesterov's *Lectures on Convex Optimization* (2018), which builds its analysis of the gradient method on it.
"""
