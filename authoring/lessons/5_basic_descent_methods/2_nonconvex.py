# %% [markdown]
r"""
# 5.2 Without convexity

*Follows section 2, "Gradient Descent", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**What is left without convexity?** This landscape is shaped like an egg box, with hollows, hilltops and passes between them. Only the hollow with the star holds the least value, $f^\star = 0$. You see the same run of gradient descent twice: from the side, where the height is $f(x, y)$, and on a map where you can drag its start.

**Predict first.** One run starts high on a hill, and another starts far lower. Must the second end at least as low as the first?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

# The Hessian is diagonal, with entries 0.2 + 4cos 2x and 0.2 + 4cos 2y. So L = 4.2.
f = gd.objective("(x^2 + y^2)/10 + 2 - cos(2x) - cos(2y)", L=4.2, convex=False, minimizer=[0, 0])

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (side, plane) = plots.panels(2, height=3.6, widths=[1.4, 1])
plane.set(
    xlim=(-4.2, 4.2), ylim=(-4.2, 4.2), aspect="equal", xlabel="$x$", ylabel="$y$", title="From above"
)
levels = [0.4, 1.2, 2, 2.8, 3.6, 4.3, 5.2]
hills = plots.Surface(side, f, (-4.2, 4.2), (-4.2, 4.2), turn=12, tilt=48, rise=0.36, levels=levels)
side.set_title("From the side")
hills.path([0, 0], color=plots.FUNCTION, marker="*", markersize=10)
plots.landscape(plane, f, levels, grid=101)
plots.optimum(plane, f)


@gd.live(
    fig,
    ahead=True,
    start=gd.Point(plane, (1.9, 1.3)),
    settings={"start high": {"start": (1.5, 1.5)}, "start low": {"start": (3.4, -2.6)}},
)
def egg_box(start):
    """Descent on an egg box

    Must a run that starts lower also end at least as low?

    Two panels show one landscape of hollows, hilltops and passes: first as a surface seen from the
    side, then as a contour map. A star marks the lowest hollow. Both show the same 50 steps of gradient
    descent, and you can drag the start on the map.
    """
    run = gd.descend(f, start, step=0.1, tol=0, max_iter=50)
    hills.path(run.points)
    plots.path(plane, run)
    if run.grad_norms[-1] > 0.01 or np.linalg.eigvalsh(f.hess(run.x))[0] < 0:
        fate = "has not yet settled in a hollow"
    elif np.linalg.norm(run.x) < 1:
        fate = "rests at the star"
    else:
        fate = "rests in a hollow that is not the lowest"
    return f"The run starts at f = {run.values[0]:z.2f}, ends at f = {run.values[-1]:z.2f}, and {fate}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

No. If you **start high**, at $f = 4.43$, the run reaches the star. If you **start low**, at $f = 2.49$, it is caught at $f = 1.88$. What counts is which hollow the ground drains into. A gradient knows nothing of what lies over the next ridge.

</details>

## A humbler goal

We cannot promise the least value. But look at what all these runs share: they end on level ground. A point where $\nabla f(x) = 0$ is called **stationary**. Anywhere else, $-\nabla f(x)$ has the negative slope $-\lVert\nabla f(x)\rVert^2$, so by [lesson 5.1](1_descent_directions.ipynb) we can still go down. Our goal is therefore a *small gradient*, and our method is gradient descent, which goes back to Cauchy in 1847:

$$x_{k+1} = x_k - t\,\nabla f(x_k). \tag{GD}$$

Let $f$ be $L$-smooth in the Euclidean norm. (Smoothness in any one norm on $\mathbb{R}^n$ gives smoothness in all the others, though perhaps with a much larger constant.) The ceiling of [lesson 1.4](../1_descent_method/4_smoothness.ipynb) needs no convexity:

$$f(x + v) \le f(x) + \langle\nabla f(x), v\rangle + \frac L2\lVert v\rVert^2. \tag{2}$$

Put in $x = x_k$ and our move, $v = -t\,\nabla f(x_k)$:

$$f(x_{k+1}) \le f(x_k) - t\lVert\nabla f(x_k)\rVert^2 + \frac{Lt^2}{2}\lVert\nabla f(x_k)\rVert^2. \tag{3}$$

The last two terms add up to $-t\,(1 - Lt/2)\lVert\nabla f(x_k)\rVert^2$. So away from stationary points, $f$ falls for every $0 < t < 2/L$.

## Height is a budget

Each step on steep ground costs a lot of height, and there is only so much height to spend. So the ground cannot be steep for long. If $f$ never goes below the number $f^\star$, then the budget is $\Delta = f(x_0) - f^\star$.

**Lemma 2.1.** Let $f$ be $L$-smooth, and $0 < t \le 1/L$. Then for every $k \ge 0$,

$$f(x_{k+1}) \le f(x_k) - \frac t2\lVert\nabla f(x_k)\rVert^2. \tag{4}$$

If also $f \ge f^\star$ everywhere, then

$$\min_{0 \le i \le k}\lVert\nabla f(x_i)\rVert^2 \le \frac{2\Delta}{t\,(k+1)}. \tag{5}$$

So for $\varepsilon > 0$ and $k = \lfloor 2\Delta/(t\varepsilon^2)\rfloor$, one of $x_0, \dots, x_k$ has $\lVert\nabla f(x_i)\rVert < \varepsilon$.

*Proof.* The plan: add up what the steps cost, and compare the cheapest with the average.

1. Since $Lt \le 1$, the last term of (3) is at most $\frac t2\lVert\nabla f(x_k)\rVert^2$. That gives (4), the **descent lemma**.
2. Add (4) over the steps $0, \dots, k$. The values in between cancel, leaving $\frac t2\sum_{i=0}^k\lVert\nabla f(x_i)\rVert^2 \le f(x_0) - f(x_{k+1})$.
3. Since $f(x_{k+1}) \ge f^\star$, the right side is at most $\Delta$. So the $k + 1$ squares add up to at most $2\Delta/t$.
4. The least of them is at most their average. That is (5).
5. The stated $k$ has $k + 1 > 2\Delta/(t\varepsilon^2)$, which makes the right side of (5) less than $\varepsilon^2$. ∎

After step 1, we never asked how the points were chosen, so the same proof will serve for other methods. Say that a method has the **progress** $\beta > 0$ if every step lowers $f$ by at least $\beta/2$ times the squared gradient,

$$f(x_{k+1}) \le f(x_k) - \frac\beta2\lVert\nabla f(x_k)\rVert^2.$$

Any such method has (5), with $\beta$ in place of $t$. For gradient descent, (3) has $\beta/2 = t - Lt^2/2$, so $\beta = t(2 - Lt)$ for every $0 < t < 2/L$. Any smaller $\beta$ serves too, and for $t \le 1/L$ the lemma settles for the simpler $\beta = t$. [Lesson 5.5](5_other_methods.ipynb) finds the $\beta$ of other methods.

## Why only the best gradient?

The bound (5) speaks of the *best* gradient, the smallest so far, and not of the latest. Hilltops are the reason. In one variable, a rounded hilltop looks like $-x^2$, and *any* short move downhill is a move to steeper ground. No descent method can promise that its latest gradient is its smallest.

The function `W` is $-x^2/2$ between $-2$ and $2$, and curves up again outside. It is 1-smooth, and its least value is $-4$. In the second panel, the shade is what (5) forbids to the best squared slope.
"""

# %%
W = gd.objective(
    lambda x: np.where(abs(x) <= 2, -(x**2) / 2, (abs(x) - 4) ** 2 / 2 - 4),
    grad=lambda x: np.where(abs(x) <= 2, -x, x - 4 * np.sign(x)),
    L=1,
    minimizer=4,
)

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, sizes) = plots.panels(2, height=3.4)
curve.set(xlim=(-7, 7), ylim=(-4.5, 1), xlabel="$x$", ylabel="$W(x)$", title="The run")
sizes.set(xlim=(0, 20), ylim=(1e-4, 200), yscale="log", xlabel="step $k$", title="Its squared slope")
sizes.set_xticks(range(0, 21, 5))
plots.graph(curve, W)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.5, 0.1, 1, 0.1, label="step t", marks={"1/L": 1}),
    start=gd.Point(curve, 0.1, y=W),
    settings={"from the hilltop": {"start": 0.1}, "inside a hollow": {"start": 6.5}},
)
def best_and_latest(t, start):
    """The best slope and the latest

    Why does the bound speak of the best gradient, and not of the latest?

    Two panels. The first shows a graph shaped like a W, with a run whose start you can drag. The second
    plots squared slopes against the step number, on a logarithmic axis: the latest as dots, and the
    best so far as a thick line. The bound on the best is dashed, with the region above it shaded.
    """
    points = [start]
    for _ in range(20):
        points.append(points[-1] - t * W.grad(points[-1]))
    points, k = np.array(points), np.arange(21)
    squares, bound = W.grad(points) ** 2, 2 * (W(start) + 4) / (t * (k + 1))
    curve.plot(points, W(points), "o-", color=plots.RUN, linewidth=1.2, markersize=4)
    plots.between(sizes, k, np.maximum(bound, 1e-4), 200, color=plots.PROMISE + "22")
    plots.errors(sizes, bound, color=plots.PROMISE, linestyle="--", label="bound (5) on the best")
    best = np.minimum.accumulate(squares)
    plots.errors(sizes, best, color=plots.OTHER_RUNS[2], linewidth=3.5, label="best so far")
    plots.errors(sizes, squares, marker="o", markersize=4, linewidth=1, label="latest")
    plots.names(sizes)
    if squares[0] == 0:
        return "The start is stationary, so the run never moves."
    above = np.flatnonzero(squares > bound + 1e-12)
    if len(above):
        return f"The latest slope enters the shade at step {above[0]}. The best so far stays out of it."
    grew = "grows for a while" if (np.diff(squares) > 1e-12).any() else "never grows"
    return f"The latest slope {grew}, and in these 20 steps both curves stay out of the shade."


# %% [markdown]
r"""
The latest slope is always the best **inside a hollow**, where `W` is convex. But **from the hilltop**, the slope grows until it breaks the bound. The lemma still holds: it bounds only the best slope, and the start already had a small one. So if a small gradient is what you want, keep the best point that you have seen.

<details><summary>A note on the lecture</summary>

Its count looks for the small gradient among $x_1, \dots, x_k$. The start $x_0$ must be included. On `W` from $x_0 = 1$, with $t = 1$ and $\varepsilon = 1.9$, we have $\Delta = 3.5$ and the count is $k = 1$. The slope has size 1 at $x_0$ and size 2 at $x_1$, so only $x_0$ qualifies.

</details>

## Break it: stationary is not minimal

The lemma cannot tell a hollow from a pass, or **saddle**, where the ground curves up one way and down another. The function $\cos x + y^2/2$ has one at the origin. We start on the ridge above it, at $y = 2$, with a small sideways nudge in $x$. The step is $t = 0.3$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
saddle = gd.objective("cos(x) + y^2/2", L=1, convex=False)
fig, (side, heights) = plots.panels(2, widths=[1.3, 1])
ground = plots.Surface(side, saddle, (-4.4, 4.4), (-1.8, 2.2), turn=20, tilt=35, rise=0.45)
side.set_title("The run: $x$ to the right, $y$ into the page, $f$ up")
heights.set(xlim=(0, 100), ylim=(-1.4, 3.2), xlabel="step $k$", ylabel="$f(x_k)$", title="Its height")
nudges = [0, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1]


@gd.live(
    fig,
    ahead=True,
    nudge=gd.Slider(1e-6, values=nudges),
    settings={"on the ridge": {"nudge": 0}, "a hair off": {"nudge": 1e-8}, "well off": {"nudge": 0.1}},
)
def at_the_pass(nudge):
    """Stationary is not minimal

    The run has almost stopped. Has it found a minimum?

    Two panels. The first shows a surface with a pass between two hollows, and a run that comes down the
    ridge towards the pass. The second plots its height over 100 steps, with dotted lines at the height
    of the saddle and at the least value.
    """
    run = gd.descend(saddle, [nudge, 2], step=0.3, tol=0, max_iter=100)
    ground.path(run.points)
    heights.plot([0, 100], [1, 1], ":", color=plots.OTHER_RUNS[2], label="the saddle")
    heights.plot([0, 100], [-1, -1], ":", color=plots.FUNCTION, label="the least value")
    plots.errors(heights, run.values)
    plots.names(heights)
    if run.values[-1] > 0:
        return "The run slides down the ridge and comes to rest at the saddle, 2 above the least value."
    return (
        f"The run rolls off the ridge, and f first drops below 0 at step {np.argmax(run.values < 0)}."
    )


# %% [markdown]
r"""
Exactly **on the ridge**, the gradient has no sideways part, and the run converges to the saddle. Start **a hair off**, and it only *seems* to have converged: after a long wait it falls away. Each step takes $x$ to $x + t\sin x$, which near the ridge is about $1.3x$. Since $1.3^9 \approx 10$, a nudge ten times smaller costs about nine more steps.

Runs seldom end at a saddle like this one, but a test that stops at a small gradient can well stop there.

## Try this

**1.** The first figure has $t = 0.1$, and **start high** has $\Delta \approx 4.43$. How many steps does the lemma allow for $\lVert\nabla f\rVert < 0.1$?

<details><summary>Answer</summary>

About $2 \cdot 4.43/(0.1 \cdot 0.01) = 8{,}860$. The run needs fewer than 20. The lemma has to cover landscapes that slope gently for a very long way.

</details><br>

**2.** Does the *latest* gradient at least tend to zero?

<details><summary>Answer</summary>

Yes. By step 3 of the proof, the sum of all the $\lVert\nabla f(x_k)\rVert^2$ is at most $2\Delta/t$, and the terms of a convergent series tend to zero. What we cannot say is by which step they are small for good.

</details><br>

**3.** What becomes of the lemma if $f$ has no lower bound?

<details><summary>Answer</summary>

(4) survives, and (5) does not. The function $f(x) = x$ is $L$-smooth for every $L$. Each step lowers it by $t$, and its slope is 1 for ever.

</details>

## Recap

- On a smooth function that is bounded below, the best squared gradient so far is at most $2\Delta/(t(k+1))$, for $t \le 1/L$.
- The latest gradient can grow, as it does on the way down from a hilltop.
- The point that you find may be a poor hollow, or even a saddle.

*Further reading:* Lee, Simchowitz, Jordan and Recht, "Gradient Descent Only Converges to Minimizers" (COLT, 2016), shows that short steps from a random start almost never converge to a saddle with a direction of negative curvature.
"""
