# %% [markdown]
r"""
# 4.1 Convexity

*Follows the section "Convexity" of Professor Udell's "Convex Optimization" (Cornell ORIE 7391).*

**Which of these are convex?** A descent method sees only the ground at its feet. On a convex function that is enough, since there is no deeper valley hidden behind a hill. The test is simple. Join two points of the graph by a straight line, called a *chord*. The function is convex if no chord ever passes below the graph.

**Predict first.** Four of the seven formulas in the menu are convex. Choose your four before you draw them. Does a corner rule a function out? Must a convex function have a lowest point? For each of the other three, drag the ends until you have a bad chord.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

formulas = ["x^3/8 + 1", "x^2/2", "sqrt(|x|)", "|x|", "e^x/4", "x^4/4 - x^2 + 1", "max(x, 0) - 1"]
gallery = {formula: gd.objective(formula) for formula in formulas}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels()
ax.set(xlim=(-2.4, 2.4), ylim=(-1.5, 4), xlabel="$x$", ylabel="height")
x = np.linspace(-2.5, 2.5, 401)  # past the axes, so that the epigraph shows no end
near_an_end = np.geomspace(1e-5, 2e-3, 8)  # where a chord that only just fails does so
share = np.sort(np.r_[np.linspace(0, 1, 401), near_an_end, 1 - near_an_end])


@gd.live(
    fig,
    ahead=True,
    f=gd.Choice(gallery),
    a=gd.Point(ax, -0.6, y=lambda a, f: f(a)),
    b=gd.Point(ax, 2.1, y=lambda b, f: f(b)),
    settings={
        "first catch": {"a": -2.2, "b": 0.4},
        "second catch": {"f": "sqrt(|x|)", "a": 0, "b": 2},
        "third catch": {"f": "x^4/4 - x^2 + 1", "a": -1.5, "b": 1.9},
    },
)
def chord(f, a, b):
    """The chord test

    Can you find a chord that passes below the graph?

    The graph of the chosen function against x, with the region above it shaded. A straight chord joins
    two points of the graph, and you can drag each end. Any stretch of the chord that lies below the
    graph is drawn thick.
    """
    along, heights = a + share * (b - a), f(a) + share * (f(b) - f(a))
    excess = f(along) - heights
    bad = excess > 1e-12
    plots.between(ax, x, f(x), 9)
    plots.between(ax, along, heights, f(along) - 1e-12, color=plots.BROKEN + "33")
    ax.plot(x, f(x), color=plots.FUNCTION, linewidth=1.8, label="f")
    ax.plot(along, heights, color=plots.UPPER, linewidth=2, label="_" if bad.any() else "chord")
    if bad.any():
        below = np.where(bad, heights, np.nan)
        ax.plot(along, below, color=plots.BROKEN, linewidth=4, label="chord below the graph")
    plots.names(ax)
    if bad.any():
        where = "along the thick stretch" if excess.max() > 0.01 else "by a hair"
        return f"The chord passes below the graph {where}. So {f.name} is not convex."
    if a == b:
        return "The two ends are at the same place. Pull them apart to make a chord."
    return "This chord never passes below the graph. Convexity asks that of every chord."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

The convex ones are $x^2/2$, $\lvert x\rvert$, $e^x/4$ and $\max(x, 0) - 1$. So corners are allowed, and so are straight stretches, where the chord lies *on* the graph. There need be no lowest point: as you go left, $e^x/4$ sinks towards 0 and never gets there.

The **first catch** is the cubic, which bends the wrong way left of 0. The **second catch** is $\sqrt{\lvert x\rvert}$: having just one valley is not enough. The **third catch** has a hill between two valleys. One bad chord settles the matter, while no number of good chords could prove a function convex.

</details>

## Sets, and then functions

As the number $\theta$ runs from 0 to 1, the point $\theta x + (1 - \theta)y$ runs along the segment from $y$ to $x$.

**Definition.** A set $S$ is **convex** if it holds every such segment: $\theta x + (1 - \theta)y \in S$ whenever $x, y \in S$ and $0 \le \theta \le 1$.

Think of $S$ as a room. It is convex if any two people in it can see each other.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, rooms = plots.panels(3, height=2.5)
for room, title in zip(rooms, ["A disc", "The overlap of two discs", "Their union"], strict=True):
    room.set(xlim=(-1.8, 1.8), ylim=(-1.15, 1.15), aspect="equal", title=title)
    room.set_axis_off()


@gd.live(fig)
def sets():
    """Convex sets

    In which of these rooms can any two people see each other?

    Three panels, each with a shaded set and a segment between two of its points: a disc, the overlap of
    two discs, and their union. In the union, the segment crosses the dent between the discs, and that
    part is drawn thick.
    """
    x = np.linspace(-1.7, 1.7, 341)
    middle, left, right = (np.sqrt(np.maximum(1 - (x - c) ** 2, 0)) for c in (0, -0.65, 0.65))
    tops = [middle, np.minimum(left, right), np.maximum(left, right)]
    segments = [([-0.7, 0.6], [-0.4, 0.6]), ([-0.1, 0.15], [-0.55, 0.4]), ([-0.8, 0.8], [0.9, 0.9])]
    for room, top, segment in zip(rooms, tops, segments, strict=True):
        inside = np.convolve(top, [1, 1, 1], "same") > 0
        room.fill(
            np.r_[x[inside], x[inside][::-1]],
            np.r_[top[inside], -top[inside][::-1]],
            fc=plots.ALLOWED,
            ec=plots.FUNCTION,
        )
        room.plot(*segment, "o-", color=plots.UPPER, linewidth=2)
    turn = np.linspace(0, 2 * np.pi, 91)
    for centre in (-0.65, 0.65):
        rooms[1].plot(centre + np.cos(turn), np.sin(turn), color=plots.GUIDE, linewidth=1, zorder=0.5)
    outside = x[(abs(x) < 0.8) & (tops[2] < 0.9)]
    rooms[2].plot(outside, np.full_like(outside, 0.9), color=plots.BROKEN, linewidth=4)
    return "A disc is convex, and so is the overlap of two. Their union is not: the thick part of the segment lies outside it."


# %% [markdown]
r"""
The second panel shows a general fact: **an intersection of convex sets is convex**. If both ends of a segment lie in every one of the sets, so does the whole segment.

**Definition.** A function $f : \mathbb{R}^n \to \mathbb{R}$ is **convex** if its **epigraph** $\{(x, u) : u \ge f(x)\}$ is a convex set. The epigraph is the region on and above the graph, shaded in the first figure. It is convex exactly when

$$f\big(\theta x + (1 - \theta)y\big) \le \theta f(x) + (1 - \theta)f(y) \qquad\text{for all } x, y \text{ and } 0 \le \theta \le 1. \tag{chord}$$

The left side is the height of the graph, and the right side is the height of the chord. So (chord) says that a segment with both ends *on* the graph stays in the epigraph, and lifting either end only lifts the segment. We call $f$ **concave** if $-f$ is convex.

<details><summary>A note on the lecture</summary>

The slide shows this set, but calls it the superlevel set. That name usually means the points where $f$ is at least some given number, and those need not form a convex set. The set where $x^2 \ge 1$ holds $-1$ and $1$, but not their midpoint.

</details>

## Many variables: one line at a time

Walk along a straight line of inputs, and record the height of $f$. That function of one variable is a *slice*. Each chord involves only one slice, so **$f$ is convex exactly when every slice is convex**. In the first panel, the height of the surface is $f(x, y) = x^2 + 3xy + y^2$, over a disc in the $(x, y)$ plane. (In examples, $x$ and $y$ are the two coordinates.) Its slice along either axis is a plain upward parabola. Turn the line, and see whether that is enough.
"""


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
def saddle(p):
    return p[0] ** 2 + 3 * p[0] * p[1] + p[1] ** 2


fig, (ground, cut) = plots.panels(2, height=3.4, widths=[1.25, 1])
view = {"turn": 24, "tilt": 46, "rise": 0.55, "levels": []}
hills = plots.Surface(
    ground, lambda p: np.where(np.hypot(*p) < 1.015, saddle(p), np.nan), (-1, 1), (-1, 1), **view
)
around = np.linspace(0, 2 * np.pi, 181)
rim = np.c_[np.cos(around), np.sin(around)]
hills.path(rim, color=plots.GUIDE, linewidth=1.6, marker="", zorder=2)
for end, name, shift in zip(np.eye(2), ["along $x$", "along $y$"], [6, -42], strict=True):
    hills.path(np.linspace(-end, end), color=plots.GUIDE, linewidth=0.8, marker="", zorder=2)
    ground.annotate(name, hills.project(end)[0], (shift, 5), textcoords="offset points")
ground.set_title("The height $f$ over the $(x, y)$ plane")
cut.set_xticks([-1, 0, 1])
cut.set(
    xlim=(-1.1, 1.1),
    ylim=(-0.9, 2.9),
    xlabel="distance along the line",
    ylabel="$f$",
    title="The slice",
)
s = np.linspace(-1, 1, 61)


@gd.live(
    fig,
    ahead=True,
    angle=gd.Slider(0, 0, 175, 5, label="angle (°)", marks={"x axis": 0, "y axis": 90}),
    settings={
        "the other axis": {"angle": 90},
        "up the walls": {"angle": 45},
        "over the pass": {"angle": 135},
    },
)
def slices(angle):
    """One slice at a time

    The slices along both axes are convex. Is f convex?

    Two panels. The first shows f as a saddle-shaped surface over a disc, with one slice through its
    centre and the chord between the ends of that slice. The second plots the same slice and chord
    against the distance along the line.
    """
    line = np.outer(s, [np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    heights = saddle(line.T)
    curvature = heights[0] - 2 * heights[30] + heights[-1]  # exact for a parabola
    style = {"color": plots.UPPER if curvature > 0 else plots.BROKEN, "linewidth": 2, "marker": "o"}
    hills.path(line, color=plots.FUNCTION, linewidth=2, marker="")
    ground.plot(*hills.project(line[[0, -1]]).T, linestyle="-" if curvature > 0 else ":", **style)
    cut.plot(s, heights, color=plots.FUNCTION, linewidth=2, label="f along the line")
    cut.plot(s[[0, -1]], heights[[0, -1]], label="chord", **style)
    plots.names(cut)
    verdict = (
        "This slice is convex."
        if curvature > 0
        else "The chord runs under the ground, so f is not convex."
    )
    return (
        f"At {angle}° from the x axis, the slice has the second derivative {curvature:.2f}. {verdict}"
    )


# %% [markdown]
r"""
Along **the other axis** all is well, and going **up the walls** it is better still. But **over the pass**, on the line $y = -x$, we have $f = -x^2$. The surface is a saddle. Being convex in each variable separately is not enough.

## Three tests that use derivatives

We cannot try every chord. Derivatives give us tests that are easier to check, and easier to use.

**Theorem (tests for convexity).** For a differentiable $f$ on $\mathbb{R}^n$, these are equivalent:

- **(a)** $f$ is convex.
- **(b) First-order test.** $f$ lies above its tangents: $f(y) \ge f(x) + \langle\nabla f(x), y - x\rangle$ for all $x, y$.
- **(c) Monotone gradient.** $\langle\nabla f(y) - \nabla f(x), y - x\rangle \ge 0$ for all $x, y$.
- **(d) Second-order test**, if $f$ is twice differentiable. $\nabla^2 f(x) \succeq 0$ for all $x$: no eigenvalue is negative.

In one variable, (c) says that the slope never falls, and (d) says that $f'' \ge 0$. If (c) is strict whenever $x \ne y$, the gradient is called **strictly monotone**. The saddle fails (d): its Hessian has the eigenvalues 5 and $-1$, the greatest and least second derivatives that you met as you turned the line.

*Proof.* The plan: take the slice through $x$ and $y$, where each statement is one about slopes in one variable. Write $v = y - x$ and $\varphi(s) = f(x + sv)$, so that $\varphi'(s) = \langle\nabla f(x + sv), v\rangle$. Then $\varphi(0) = f(x)$ and $\varphi(1) = f(y)$, so (b) reads $\varphi(1) - \varphi(0) \ge \varphi'(0)$.

*(a) gives (b),* because a tangent is a limit of chords.

1. For $0 < s \le 1$, (chord) says that $\varphi(s) \le (1 - s)\,\varphi(0) + s\,\varphi(1)$.
2. Subtract $\varphi(0)$ and divide by $s$: $\ (\varphi(s) - \varphi(0))/s \le \varphi(1) - \varphi(0)$.
3. As $s \to 0$, the left side tends to $\varphi'(0)$. That gives (b).

*(b) gives (a),* because both ends of a chord lie above the tangent at a point $z = \theta x + (1 - \theta)y$ between them.

1. By (b), $f(x) \ge f(z) + \langle\nabla f(z), x - z\rangle$ and $f(y) \ge f(z) + \langle\nabla f(z), y - z\rangle$.
2. Multiply the first by $\theta$ and the second by $1 - \theta$, and add.
3. The gradient terms cancel, since $\theta(x - z) + (1 - \theta)(y - z) = 0$. What is left is (chord).

<details><summary>Tests (c) and (d), by the same slice</summary>

*(b) gives (c).*

1. By (b), $f(y) - f(x) \ge \langle\nabla f(x), v\rangle$. With the two points swapped, $f(x) - f(y) \ge -\langle\nabla f(y), v\rangle$.
2. Add them: $0 \ge \langle\nabla f(x) - \nabla f(y), v\rangle$.

*(c) gives (b).*

1. For $r < s$, apply (c) to $x + rv$ and $x + sv$. It says that $(s - r)\,(\varphi'(s) - \varphi'(r)) \ge 0$, so $\varphi'$ never falls.
2. By the mean value theorem, $\varphi(1) - \varphi(0) = \varphi'(s)$ for some $s$ in $(0, 1)$, and that is at least $\varphi'(0)$.

*(c) and (d) say the same.*

1. As we just saw, (c) makes $\varphi'$ never fall, on any line. Conversely, $\varphi'(1) \ge \varphi'(0)$ is (c) itself. So (c) says exactly that $\varphi'' \ge 0$ on every line.
2. By the chain rule, $\varphi''(s) = \langle\nabla^2 f(x + sv)\,v, v\rangle$. This is never negative, for any point and any $v$, exactly when (d) holds. ∎

</details>

Test (b) is the one that we have used since [lesson 1.1](../1_descent_method/1_optimality.ipynb). It turns one local fact, a gradient, into a statement about all of $f$. In particular, where the gradient is zero it says that $f(y) \ge f(x)$ for every $y$.

## Rules that build convex functions

In practice we seldom work out a Hessian. We recognise $f$ as made from simple convex pieces, such as $x^2$, $e^x$ and $-\log x$, in ways that keep convexity. Which ways are those?

Here are two parabolas, $g = \frac12(x - c)^2$ and $h = \frac12(x + c)^2$, lowest at $c$ and at $-c$. You can join them in five ways: $\max(g, h)$, $g + h$, the *log-sum-exp* $\log(e^g + e^h)$, $\min(g, h)$ and $gh$. Watch the slope in the second panel: for a convex function it never falls.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
joins = {
    "maximum": np.maximum,
    "sum": np.add,
    "log-sum-exp": np.logaddexp,
    "minimum": np.minimum,
    "product": np.multiply,
}
fig, (curve, slopes) = plots.panels(2, height=3.2)
curve.set(xlim=(-2.5, 2.5), ylim=(-0.3, 5), xlabel="$x$", title="The function")
slopes.set(xlim=(-2.5, 2.5), ylim=(-5.2, 5.2), xlabel="$x$", title="Its slope")
slopes.axhline(0, color=plots.GUIDE, zorder=1)
x = plots.across(curve, 251)
written = dict(
    zip(joins.values(), ["max(g, h)", "g + h", "log-sum-exp", "min(g, h)", "g · h"], strict=True)
)


@gd.live(
    fig,
    ahead=True,
    join=gd.Choice(joins),
    c=gd.Slider(1.25, 0, 1.75, 0.25),
    settings={
        "round the corner": {"join": "log-sum-exp"},
        "take the lower": {"join": "minimum"},
        "multiply": {"join": "product"},
    },
)
def building(join, c):
    """Joining two convex functions

    Which ways of joining two parabolas keep convexity?

    Two panels, both against x. The first shows two thin parabolas, g and h, and the function made by
    joining them, with the region above it shaded. The second plots the slope of that function, drawn
    thick wherever it falls.
    """
    g, h = (x - c) ** 2 / 2, (x + c) ** 2 / 2
    f = join(g, h)
    middles, slope = (x[1:] + x[:-1]) / 2, np.diff(f) / np.diff(x)
    falls = np.diff(slope) < -1e-9
    plots.between(curve, x, f, 9)
    curve.plot(x, g, color=plots.OTHER_RUNS[0], linewidth=1.2, label="g")
    curve.plot(x, h, color=plots.OTHER_RUNS[2], linewidth=1.2, label="h")
    curve.plot(x, f, color=plots.FUNCTION, linewidth=2.2, label=written[join])
    slopes.plot(middles, slope, color=plots.DUAL, linewidth=1.8)
    if falls.any():
        falling = np.where(np.r_[falls, False] | np.r_[False, falls], slope, np.nan)
        slopes.plot(middles, falling, color=plots.BROKEN, linewidth=4, label="the slope falls")
    plots.names(curve), plots.names(slopes)
    if falls.any():
        return "The slope falls along the thick stretch. So this function is not convex, although g and h are."
    return f"{'Here g and h are the same. ' * (c == 0)}The slope never falls: this function is convex."


# %% [markdown]
r"""
The shaded epigraph of the maximum is the *overlap* of those of $g$ and $h$. Press **round the corner** for the log-sum-exp, a smooth stand-in for the maximum. Both are convex. But **take the lower** of $g$ and $h$, and you get the *union* of their epigraphs, with a dent like that of the two discs. Nor is it safe to **multiply**. The next theorem lists ways that always work.

**Theorem (rules).** Let $g$ and $h$ be convex. Then each of these is convex.

| rule | the function | example |
| --- | --- | --- |
| sum | $g + h$ | $x^2 + e^x$ |
| non-negative multiple | $wg$, for a number $w \ge 0$ | $3x^4$ |
| affine map inside | $g(Ax + b)$, for a matrix $A$ and a vector $b$ | $e^{2x - y + 1}$ |
| maximum | $\max(g, h)$ | $\lvert x\rvert = \max(x, -x)$ |
| monotone composition | $h(g(x))$, if $h$ has one variable and is non-decreasing | $e^{x^2 + y^2}$ |
| norm | any norm $\lVert x\rVert$ | $\sqrt{x^2 + y^2}$ |
| log-sum-exp | $\log(e^{x_1} + \dots + e^{x_n})$ | $\log(e^x + e^y)$ |

*Proof.* The plan: check (chord) at $z = \theta x + (1 - \theta)y$, or else use a test that we already have.

1. *Sum and multiple.* Add (chord) for $g$ to (chord) for $h$, or multiply it by $w$. A negative $w$ would turn it round.
2. *Affine map.* It takes segments to segments: $Az + b = \theta(Ax + b) + (1 - \theta)(Ay + b)$. Now use (chord) for $g$.
3. *Maximum.* Its epigraph is the intersection of two convex sets.
4. *Composition.* Since $g$ is convex and $h$ never falls, $h(g(z)) \le h\big(\theta g(x) + (1 - \theta)g(y)\big)$. Since $h$ is convex, that is at most $\theta\,h(g(x)) + (1 - \theta)\,h(g(y))$.
5. *Norm.* By the triangle inequality, $\lVert z\rVert \le \lVert\theta x\rVert + \lVert(1 - \theta)y\rVert = \theta\lVert x\rVert + (1 - \theta)\lVert y\rVert$.

<details><summary>The log-sum-exp takes a little longer</summary>

We use test (d), and show that every slice has $\varphi'' \ge 0$.

1. The slice is $\varphi(s) = \log S$, where $S = \sum_i e^{x_i + sv_i}$. Each term's share of the sum is $p_i = e^{x_i + sv_i}/S$. These shares are positive, and add up to 1.
2. Differentiate in $s$: $\varphi' = S'/S = \sum_i p_iv_i$. Call this weighted mean $m$.
3. By the quotient rule, $p_i' = p_iv_i - p_iS'/S = p_i(v_i - m)$.
4. So $\varphi'' = \sum_i p_i'v_i = \sum_i p_iv_i^2 - m^2$.
5. That equals $\sum_i p_i(v_i - m)^2$, as you can check by multiplying out. So it is never negative. ∎

</details>

The proof for a composition $h(g(x))$ also works in three more cases:

- $h$ is convex and non-decreasing just on an interval that holds the values of $g$. So $\lVert x\rVert^2$ is convex: take $h(u) = u^2$ on $[0, \infty)$.
- $h$ is convex and *non-increasing*, and $g$ is *concave*. So $-\log(1 - x^2)$ is convex on $(-1, 1)$: take $h(u) = -\log u$.
- $h$ is convex in several variables and non-decreasing in each, and we put a convex function into each. So the log-sum-exp of our two parabolas is convex.

`gd.check_convex` proves by these same rules, and shows its working:
"""

# %%
print(gd.check_convex("log(1 + e^(2x - y)) + 3max(|x|, y^2)"))

# %% [markdown]
r"""
The rules go one way only. If none of them fits, $f$ may still be convex. So `gd.check_convex` then hunts for a pair of points that fails test (b). If it finds none, it says "not refuted", which is weaker than "proved".

## Break it: a hole in the domain

Our proofs walked along the whole segment from $x$ to $y$. So the tests and the rules hold for a function on a smaller domain too, provided that the domain is a convex set (and an open one, for the tests). The function $1/x^2$ has $f'' = 6/x^4 > 0$ wherever it is defined. Yet the chord from $-1$ to $1$ has height 1, and $f(\frac12) = 4$. The domain has a hole at 0, so it is not convex. On one side of the hole, all is well.
"""

# %%
print(gd.check_convex("1/x^2"))
print()
print(gd.check_convex("1/x^2", box=(0, np.inf)))

# %% [markdown]
r"""
## Try this

**1.** For which $a$ is $x^2 + axy + y^2$ convex?

<details><summary>Answer</summary>

The Hessian has the eigenvalues $2 \pm a$, so for $\lvert a\rvert \le 2$. Our saddle had $a = 3$. At $a = 2$ the function is $(x + y)^2$, a trough with a level floor.

</details><br>

**2.** Use the rules to show that $\lVert Ax - b\rVert^2 + 5\sum_i\lvert x_i\rvert$ is convex. Why does the same reasoning fail for $(x^2 - 1)^2$?

<details><summary>Answer</summary>

$\lVert Ax - b\rVert$ is a norm with an affine map inside. It is never negative, and squaring is convex and non-decreasing on $[0, \infty)$. The other term is a positive multiple of a norm. Now add the two.

But $x^2 - 1$ takes negative values, and there squaring is *decreasing*. Indeed $(x^2 - 1)^2$ is 0 at $\pm 1$, and 1 midway between them.

</details><br>

**3.** Show that a function with a strictly monotone gradient has at most one minimiser.

<details><summary>Answer</summary>

At two different minimisers $x$ and $y$, both gradients would be zero. That makes $\langle\nabla f(y) - \nabla f(x), y - x\rangle = 0$, when it should be positive.

</details>

## Recap

- $f$ is convex when its chords lie on or above its graph, along every line; that is, when its epigraph is a convex set.
- With derivatives: it lies above its tangents, its gradient is monotone, and its Hessian has no negative eigenvalue.
- To refute convexity, find one bad chord. To prove it, build $f$ from convex pieces by the rules.

*Further reading:* Boyd and Vandenberghe, *Convex Optimization*, section 3.2, has these rules and several more.
"""
