# %% [markdown]
r"""
# 1.2 Descent

*Follows section 9.2, "Descent method", of "Lecture 9. Descent Method".*

**Is going downhill enough?** It is tempting to think that a method which improves at every step must reach the bottom of a bowl. Let us test that on $f(x) = x^2$.

Our method is timid. We put up a fence at $\lvert x\rvert = a$. From outside the fence, each step goes half of the way to the fence. From on or inside it, each step goes half of the way to 0. Either way, $f$ falls.

**Predict first.** For now there is no fence, and the run reaches the bottom. Suppose you put the fence at $a = 1$. What value will $f$ approach then?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("x^2")


def timid(x, a):
    """The next point."""
    target = a * np.sign(x) if abs(x) > a else 0
    return (x + target) / 2


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, values) = plots.panels(2)
curve.set(xlim=(-2.3, 2.3), ylim=(-0.3, 5.4), xlabel="$x$", ylabel="$f(x) = x^2$", title="The run")
values.set(xlim=(0, 12), ylim=(-0.3, 5.4), xlabel="step $k$", ylabel="$f(x_k)$", title="Its values")
plots.graph(curve, f)


@gd.live(
    fig,
    ahead=True,
    a=gd.Slider(0.0, 0, 1.8, 0.1, label="fence a"),
    start=gd.Point(curve, 2.0, y=f),
    settings={"fence at 1": {"a": 1}, "start inside it": {"a": 1, "start": 0.9}},
)
def stalling(a, start):
    """A timid method

    If f falls at every step, must it reach the bottom?

    Two panels. The first shows the parabola x² and twelve steps on it, from a start that you can
    drag. A fence, if there is one, is a pair of upright lines at −a and a. The second plots the value
    of f against the step k, with a level line at the least value, 0.
    """
    x = [start]
    for _ in range(12):
        x.append(timid(x[-1], a))
    stalls = 0 < a < abs(start)
    if a:
        curve.plot([-a, -a, np.nan, a, a], [-1, 6, 0, 6, -1], color=plots.GUIDE, label="the fence")
    plots.errors(curve, f(x), x, marker="o", markersize=5, linewidth=1)
    plots.errors(values, f(x), marker="o", markersize=5, linewidth=1, label="the run")
    plots.graph(values, lambda k: 0, linewidth=1, label="the least value, 0")
    if stalls:
        plots.graph(values, lambda k: a * a, color=plots.BROKEN, ls="--", label="where it is heading")
    plots.names(curve), plots.names(values)
    if stalls:
        return f"f falls at every step, yet it tends to a² = {a * a:.3g}, and not to 0."
    return "This start is the minimiser." if start == 0 else "Nothing is in the way, and f tends to 0."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

It approaches 1, and never gets near 0. Press **fence at 1**. From $x_0 = 2$ the points are $x_k = 1 + 2^{-k}$, always outside the fence, so $f(x_k) \to 1$. Every step is an improvement, but the improvements add up to 3, and we needed 4.

Yet the method is not stuck *at* any point. Press **start inside it**, and all is well. This lesson finds out exactly what went wrong.

</details>

## The descent method

The idea is to move to a better neighbour, again and again. (If you know the simplex method of linear programming, it does the same among the corners of a region.) For that we must choose a direction and a distance.

By [lesson 1.1](1_optimality.ipynb), the slope of $f$ along a direction $d$ is $\langle\nabla f(x), d\rangle$. If that is negative, any short enough step along $d$ lowers $f$, and we call $d$ a **descent direction**. For a convex $f$, no other direction leads to a better point. So we repeat

$$x_{k+1} = x_k + t_k d_k, \qquad\text{with } \langle\nabla f(x_k), d_k\rangle < 0 \text{ and a step size } t_k > 0.$$

(The lecture writes $v_k$ for the direction.) Almost every method in this course is this loop, with its own choice of `direction` and `step`:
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
The result is all but 0, the minimiser. From now on we use `gd.descend`, which is the same loop with a record of everything that happened.

## When to stop

The gradient is hardly ever exactly zero, so we need a rule. The three common ones are a small gradient, a small change in $f$, and a fixed budget of steps. Each can be fooled. All three runs below start at 1000, and their minimiser is 0.
"""

# %%
flat = gd.descend("1e-12 x^2", 1000, step=1, tol=1e-8)
slow = gd.descend("x^2", 1000, step=1e-15, f_tol=1e-8)
short = gd.descend("x^2", 1000, step=1e-4, max_iter=1000)

print(f"small gradient: stopped at k = {flat.k}, x = {flat.x[0]:.0f}")
print(f"small change:   stopped at k = {slow.k}, x = {slow.x[0]:.0f}")
print(f"fixed budget:   stopped at k = {short.k}, x = {short.x[0]:.0f}")

# %% [markdown]
r"""
A flat function fools the first rule, and a short step fools the second. The third knows nothing of the function at all. In practice, combine a gradient tolerance that suits the scale of $f$ with a budget.

## When going downhill is enough

Write one step of a method as $x_{k+1} = T(x_k)$, and call $f(x) - f(T(x))$ its **gain** at $x$. Call a point **bad** if $f$ there is still at least $\varepsilon$ above $f^\star$, for some tolerance $\varepsilon > 0$ of your choice, and **good** otherwise.

Here is the idea. If every step from a bad point gains at least some fixed $\delta > 0$, then we cannot stay bad for ever, because we have only a finite height to lose.

The figure shows the gain on $f(x) = x^2$, with the bad points shaded. It opens on a steady method, $T(x) = 0.8x$, which has such a $\delta$. Press **the timid method**, with its fence at 1, and look for one there.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.1)
ax.set(xlim=(0, 2), ylim=(-0.25, 2), xlabel="the point $x$", ylabel="the gain of a step from $x$")
ax.set(title="Shaded: the bad points, where $f(x)$ ≥ ε", yticks=[0, 0.5, 1, 1.5, 2])
ax.set_xticks([0, 0.5, 1, 1.5, 2])
ax.axhline(0, color=plots.GUIDE, linewidth=0.8, zorder=1)


@gd.live(
    fig,
    ahead=True,
    method=gd.Choice({"steady: multiply x by 0.8": "steady", "timid, with the fence at 1": "timid"}),
    eps=gd.Slider(0.6, 0.1, 3, 0.1, label="tolerance ε", marks={"a²": 1}),
    settings={"the timid method": {"method": "timid, with the fence at 1"}},
)
def gains(method, eps):
    """The gain of one step

    Does every step from a bad point gain at least some fixed δ?

    A plot of the gain of one step against the point x, from 0 to 2. A shaded band holds the bad
    points, where f is at least ε. If their gains stay above some positive δ, a dashed level line
    marks the least of them.
    """

    def gain(x):
        return f(x) - f(0.8 * x if method == "steady" else timid(x, 1))

    edge = np.sqrt(eps)  # the bad points run from here to the start, 2
    plots.shade(ax, [edge, 2], [True, True])
    pieces = [np.linspace(0, 1, 40), np.linspace(1 + 1e-12, 2, 40)]
    for x, name in zip(pieces, [None, "gain"], strict=True):
        ax.plot(x, [gain(each) for each in x], color=plots.RUN, linewidth=2, label=name)
    if method == "timid":
        plots.dots(ax, 1, gain(1))
        plots.dots(ax, 1, 0, mfc="white")
    delta = 0 if method == "timid" and eps <= 1 else gain(edge)
    if delta:
        ax.plot([edge, 2], [delta, delta], "--", color=plots.PROMISE, label="δ, the least gain")
    plots.names(ax)
    if not delta:
        return "Just outside the fence the gain is as near to 0 as you like. No δ > 0 will do."
    return (
        f"Every bad point gains at least δ = {delta:.3g}. From x = 2 there is only 4 − {eps:g} of height "
        f"to lose at that rate, so at the latest the run is good by step {int((4 - eps) / delta + 1e-9) + 1}."
    )


# %% [markdown]
r"""
The timid gain is positive at every bad point, but it sinks towards 0 just outside the fence, and then *jumps* to $3/4$ on the fence itself. So for $\varepsilon \le 1$, when the fence is among the bad points, no $\delta > 0$ will do.

The jump is to blame. Call a set *closed* if it holds its own boundary, as $[1, 2]$ does and $(1, 2]$ does not. The extreme value theorem says that a *continuous* function on a closed, bounded set takes a least value at some point of it. For a positive gain, that least value is our $\delta$. This tells us what to assume.

**Theorem (convergence of descent).** Let $f$ be continuous and have a minimiser, and let $x_{k+1} = T(x_k)$. Suppose that

- **descent:** $f(T(x)) \le f(x)$ everywhere, and strictly unless $x$ is a minimiser;
- **continuity:** the map $T$ is continuous;
- **no escape:** the set $\{x : f(x) \le f(x_0)\}$ is bounded, as it is if $f(x) \to \infty$ when $\lVert x\rVert \to \infty$.

Then $f(x_k) \to f^\star$.

*Proof.* The plan: fix any $\varepsilon > 0$, find the $\delta$ of the figure, and count the steps.

1. Let $S = \{x : f^\star + \varepsilon \le f(x) \le f(x_0)\}$, the bad points that the run could visit, since $f$ never rises. (If there are none, the run is good from the start.)
2. $S$ is closed because $f$ is continuous, and bounded because there is no escape.
3. The gain is continuous, because $f$ and $T$ are. So it attains a least value $\delta$ at some point of $S$. That point is not a minimiser, so $\delta > 0$, by descent.
4. Each step from $S$ lowers $f$ by at least $\delta$, and $f$ cannot go below $f^\star$. So there are at most $(f(x_0) - f^\star)/\delta$ such steps.
5. After them the run is good for ever: $f(x_k) < f^\star + \varepsilon$. As $\varepsilon$ was arbitrary, $f(x_k) \to f^\star$. ∎

## Break it: a way to escape

The timid method lacks continuity. Here is one that is continuous, but escapes. On $f(x, y) = x^2$ the variable $y$ costs nothing, so we let it drift away, and make the steps in $x$ fade as it does:

$$T(x, y) = \Big(x - \frac{x}{(2 + \lvert y\rvert)^2},\; y + 1\Big).$$
"""

# %%
x, y = 1.0, 0.0
for _ in range(100_000):
    x, y = x * (1 - 1 / (2 + abs(y)) ** 2), y + 1
print(f"y = {y:,.0f} and f = {x**2:.4f}")

# %% [markdown]
r"""
Every step lowers $f$. But from $(1, 0)$ the steps multiply $x$ by $\frac34, \frac89, \frac{15}{16}, \dots$, whose product tends to $\frac12$, so $f$ stalls at $1/4$. The set $S$ of the proof is now two endless strips, $\sqrt\varepsilon \le \lvert x\rvert \le 1$, and the run climbs one of them, to where the gain is as small as you like.

<details><summary>A note on the lecture</summary>

It asks only for descent, and assumes "no escape" for convenience. Our two examples show that neither continuity nor "no escape" can be dropped. If you try the timid method yourself, use exact fractions: after some 50 steps, floating point rounds $x_k$ to 1, and slips through the fence.

</details>

## Any measure of progress will do

Some good methods let $f$ rise now and then, so our theorem seems to miss them. But we may apply it to *another* quantity, if that one falls at every step and is least at the same point.

Here is a method that halves the point and turns it by a right angle. On $x^2 + 10y^2$ the values go down and up, yet the distance to the minimiser falls every time.
"""

# %%
x, y = 4.0, 0.0
for k in range(5):
    print(f"k = {k}:  f = {x**2 + 10 * y**2:7.4g},  distance = {np.hypot(x, y):g}")
    x, y = -y / 2, x / 2

# %% [markdown]
r"""
Such a measure of progress is called a **Lyapunov function**, or a *potential*. (Computer scientists use the same trick in amortised analysis.) We call it $\ell$, and put the goal at the origin by writing $z_k = x_k - x^\star$.

**Theorem (Lyapunov).** Let $z_{k+1} = T(z_k)$, where $T : \mathbb{R}^n \to \mathbb{R}^n$ is continuous and $T(0) = 0$. Suppose that a continuous function $\ell$

- has $\ell(0) = 0$, and is positive everywhere else;
- tends to $\infty$ as $\lVert z\rVert \to \infty$;
- falls at each step: $\ell(T(z)) < \ell(z)$ for $z \ne 0$.

Then $z_k \to 0$ from every start.

*Proof.* The plan: $\ell$ tends to 0, and it is small only near 0.

1. The theorem above, with $\ell$ in place of $f$, gives $\ell(z_k) \to 0$.
2. Take any radius $r > 0$. On $\{z : \lVert z\rVert \ge r\}$, the function $\ell$ is continuous and positive, and it is large far away. So only a closed, bounded part of that set matters, and $\ell$ has a positive least value there.
3. Once $\ell(z_k)$ is below that value, $\lVert z_k\rVert < r$. ∎

In the example, $\ell$ is the distance. For a descent method, take the error, $\ell(z) = f(x^\star + z) - f^\star$. If the minimiser is unique, this $\ell$ is positive away from 0. If also $T$ is continuous and $f$ tends to $\infty$ far away, we learn more than before: the *points* converge, and not only their values.

<details><summary>A note on the lecture</summary>

It applies this with any optimal $x^\star$. But the minimiser must be unique, $\ell$ must still grow, and $T$ must be continuous. On $f(x, y) = x^2$ the point $(0, 0)$ is optimal, yet `gd.descend("f(x, y) = x^2", [1, 1], step=0.25)` goes to $(0, 1)$.

</details>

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

*Further reading:* our theorem is the simplest case of Zangwill's global convergence theorem, which Luenberger's *Linear and Nonlinear Programming* proves for rules that may choose among several next points.
"""
