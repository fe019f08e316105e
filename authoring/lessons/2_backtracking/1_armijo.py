# %% [markdown]
r"""
# 2.1 Armijo backtracking

*Follows section 2.1, "Backtracking line search", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**Can the method find its own step?** A safe constant step needs the curvature $L$, which we seldom know. So try a long step, and keep multiplying it by a factor $\rho < 1$ until $f$ falls by *enough*: by at least a share $c$ of the fall that the tangent predicts. This search is called **backtracking**.

Here is one search, along the ray that leads straight downhill in a bowl. It halves the step ($\rho = 0.5$), and asks for 30% of the predicted fall ($c = 0.3$).

The first panel shows the height of $f$ along the ray, scaled to start at 1. A step is acceptable (shaded) where $f$ is on or under the line "enough". The trials $t = 1$ and $0.5$ fail, and $0.25$ passes. (A triangle is a failure too high for the chart.) The second panel shows the same three trials from above.

**Predict first.** The trial $t = 0.5$ lowers $f$ and is still turned down. Which way must $c$ move to let it through? And if you demand much more, $c = 0.9$, will $f$ fall further?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.quadratic(np.diag([1, 5]))  # (x² + 5y²)/2, whose L is 5
x0 = np.array([-4.0, 1.0])

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (ray, plane) = plots.panels(2)
ray.set(xlim=(0, 1.25), ylim=(0, 1.7), xlabel="step $t$", title="Along the ray")
ray.set_ylabel("$f$, as a share of $f(x_k)$")
plane.set(xlim=(-6, 5), ylim=(-4.6, 4.6), aspect="equal", title="From above, closing in on the star")
plane.set(xlabel="$x$, magnified", ylabel="$y$, magnified")
plots.landscape(plane, f, levels=f(x0) * (np.arange(1, 8) / 3) ** 2)
plots.contours(plane, f, levels=[f(x0)], color=plots.FUNCTION)
plots.optimum(plane, f)
steps = plots.across(ray, 126)
cross = {"color": plots.BROKEN, "marker": "X", "markersize": 8}


@gd.live(
    fig,
    ahead=True,
    c=gd.Slider(0.3, 0.02, 0.9, 0.02, marks={"½": 0.5}),
    shrink=gd.Slider(0.5, 0.1, 0.9, 0.05, label="shrink ρ"),
    first=gd.Slider(
        1.0, 0.05, 1.2, 0.05, label="first step", marks={"2(1−c)/L": lambda c: 2 * (1 - c) / f.L}
    ),
    k=gd.Slider(0, 0, 6, label="iteration k", play=True),
    settings={
        "easy to please": {"c": 0.02},
        "hard to please": {"c": 0.9},
        "many small cuts": {"shrink": 0.9},
        "timid start": {"first": 0.05},
    },
)
def backtracking(c, shrink, first, k):
    """One backtracking search

    How long a step passes the test, and what happens if you demand more?

    Two panels. The first plots f along the downhill ray against the step t, with the tangent, a
    flatter line named "enough", and a shaded band of acceptable steps. A dot marks the accepted
    trial, and a cross or a triangle marks each rejected one. The second shows the same trials on a
    contour map, with a star at the lowest point.
    """
    rule = gd.Armijo(c - 1e-12, shrink, first)  # so that round-off rejects no trial exactly on the line
    run = gd.descend(f, x0, step=rule, tol=1e-12, max_iter=k + 1)
    k = run.k - 1  # a lucky run lands on the minimiser early
    trials, before, after = np.array(run.trials[k]), run.values[k], run.values[-1]

    # This bowl looks the same at every scale, so we magnify it until x_k is on the contour of x_0.
    zoom = np.sqrt(run.values[0] / before)
    x = zoom * run.points[k]
    d = -f.grad(x)
    slope, bend = -d @ d / f(x), f(d) / f(x)
    longest = (c - 1) * slope / bend  # where the curve crosses Armijo's line

    def along(t):
        return 1 + slope * t + bend * t**2

    plots.between(ray, [0, longest], 0, 2)
    ray.plot(steps, along(steps), color=plots.FUNCTION, linewidth=1.8, label="f")
    ray.plot([0, 2], [1, 1 + 2 * slope], color=plots.LOWER, label="tangent")
    ray.plot([0, 2], [1, 1 + 2 * c * slope], color=plots.UPPER, label="enough")
    rejected = trials[:-1]
    high = along(rejected) > 1.65
    plots.dots(ray, rejected[~high], along(rejected[~high]), **cross)
    plots.dots(ray, rejected[high], 1.65 + 0 * rejected[high], **cross | {"marker": "^"})
    t = trials[-1]  # its dot may be hemmed in by the three curves, so a stalk carries the name
    ray.plot([t, t], [along(t), 2], "o:", color=plots.RUN, markersize=8, zorder=4, label="accepted")

    tried = x + np.outer(trials, d)
    forward = 0.5 * d / np.linalg.norm(d)
    sideways = forward[::-1] * [1, -1]
    corner = np.array([-2 * sideways, 2 * sideways, sideways, sideways + forward, forward]) + x
    band = x + np.outer([0, longest, longest, 0], d) + np.outer([0.4, 0.4, -0.4, -0.4], sideways)
    plane.fill(*band.T, facecolor=plots.ALLOWED, edgecolor=plots.ALLOWED_EDGE, linewidth=0.8)
    plane.plot(*np.array([x, x + 99 * forward]).T, color=plots.FUNCTION, linewidth=0.8)
    plane.plot(*corner.T, color=plots.FUNCTION, linewidth=1)
    plane.plot(*(zoom * run.points).T, ".-", color=plots.RUN, linewidth=1.2)
    plots.dots(plane, *tried[:-1].T, **cross, label="rejected" if len(rejected) else "_")
    plots.dots(plane, *tried[-1], markersize=8)
    plots.names(ray), plots.names(plane)

    search = f"rejected {len(rejected)} of {len(trials)} trials, and took"
    search = search if len(rejected) else "accepted its first trial,"
    said = f"At k = {k} the search {search} t = {trials[-1]:.3g}. "
    if after < 1e-20 * before:
        said += "That lands on the minimiser, and the run is over."
    else:
        said += f"That takes f from {before:.4g} to {after:.4g}."
    return said + (f" The map is magnified {zoom:.3g} times." if k else "")


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

Lower $c$, which swings the line "enough" upwards: at 0.14 the trial gets through. But that longer step climbs the far side of the valley, and takes $f$ from 10.5 to 7.625 in place of 4.656. On the chart, those are the heights 0.73 and 0.44.

Demanding more does not help either. Only a tiny step delivers 90% of what the tangent predicts, so at $c = 0.9$ the value falls only from 10.5 to 9.288. A large share of very little is still very little.

</details>

On the map, the ray leaves the contour (the curve of equal height) through $x_k$ at a right angle. That is the steepest way down, but it need not point at the star. Press ▶ to watch the later searches. The map is magnified as the run closes in, so that $x_k$ always sits on the same ring. A long trial may land off the map.

Each button has its price.

- A search that is **easy to please** ($c = 0.02$) may take a long step that gains little.
- One that is **hard to please** ($c = 0.9$) rejects trial after trial, and ends with a short step.
- With **many small cuts** ($\rho = 0.9$) it stops just inside the shaded band, but $f$ must be computed at every trial.
- After a **timid start** (a first trial of 0.05) nothing is rejected and little is gained, because backtracking never lengthens a step.

## The slope along a ray

Stand at $x$, choose a direction $d$, and look only along that ray. What you see is a function of one variable, $\varphi(t) = f(x + td)$. It is the curve in the first panel, divided there by $f(x)$ so that it always starts at 1. By the chain rule, its slope at the start is the **directional derivative**

$$\varphi'(0) = \lim_{t \to 0^+} \frac{f(x + td) - f(x)}{t} = \langle \nabla f(x), d\rangle. \tag{8.1}$$

We call $d$ a **descent direction** at $x$ if $f(x + td) < f(x)$ for all small enough $t > 0$. [Lesson 1.2](../1_descent_method/2_descent.ipynb) recognised such directions by their negative slope, and here is why that works.

**Lemma 8.1 (the slope test).** Let $f$ be differentiable. If $\langle \nabla f(x), d\rangle < 0$, then $d$ is a descent direction. Conversely, a descent direction has $\langle \nabla f(x), d\rangle \le 0$.

*Proof.* The plan: compare the sign of the quotient in (8.1) with the sign of its limit.

1. Since $t > 0$, the quotient is negative exactly when $f(x + td) < f(x)$.
2. If the limit is negative, so is the quotient for all small $t$. Then $d$ is a descent direction.
3. If $d$ is a descent direction, the quotient is negative for all small $t$. A limit of negative numbers is at most 0. ∎

So $d = -\nabla f(x)$, whose slope is $-\lVert\nabla f(x)\rVert^2$, leads downhill wherever the gradient is not zero. Along a contour $f$ does not change, so there the slope $\langle\nabla f(x), d\rangle$ is 0. That is the right angle on the map.

<details><summary>A note on the lecture</summary>

It states Lemma 8.1 with "if and only if". That is right for convex $f$, as the homework asks you to prove. In general a descent direction can have slope exactly 0: on the hilltop of $-x^2$, every way is down.

It also calls $-\nabla f(x)$ a descent direction at every $x$, and writes the test below with $<$ for our $\le$. Both take $\nabla f(x) \ne 0$ for granted. At the bottom of $x^2$ no way is down, and a search with $<$ would never end. Its $\eta$, $\alpha$, $\beta$ are our $t$, $c$, $\rho$.

</details>

## Ask for a share of what the slope promises

The tangent predicts that a step $t$ changes $f$ by $t\,\langle\nabla f(x), d\rangle$. A function that curves upwards will not deliver all of that, so we ask for a share $c$ of it. That is **Armijo's condition**, and its right-hand side is the line "enough":

$$f(x + td) \le f(x) + c\,t\,\langle\nabla f(x), d\rangle, \qquad 0 < c < 1.$$

**Algorithm (backtracking line search).** Fix a share $0 < c < 1$, a factor $0 < \rho < 1$ and a first step $t_{\text{first}} > 0$. Given a point $x$ and a direction $d$ with a negative slope:

1. Compute $f(x)$ and the slope $s = \langle\nabla f(x), d\rangle$, once. Set $t = t_{\text{first}}$.
2. If $f(x + td) \le f(x) + c\,t\,s$, stop and return $t$.
3. If not, replace $t$ by $\rho t$ and go back to line 2. A trial at which $f$ is undefined fails too.

The descent method then moves to $x + td$ and chooses a new direction there. Its next search starts again from $t_{\text{first}}$. Gradient descent takes $d = -\nabla f(x)$, so $s = -\lVert\nabla f(x)\rVert^2$, and needs no search once the gradient is zero.

Here are the three trials of the opening picture, where $d = -\nabla f(x_0)$ and $c = 0.3$.
"""

# %%
g = f.grad(x0)
for t in [1, 0.5, 0.25]:
    fall = f(x0) - f(x0 - t * g)
    enough = 0.3 * t * (g @ g)
    print(f"t = {t:<4}  fall = {fall:7.3f}  enough = {enough:6.3f}  accepted: {fall >= enough}")

# %% [markdown]
r"""
You will write the whole search in the homework. In the lessons we ask for it with `gd.descend(f, x0, step=gd.Armijo(c=0.3, shrink=0.5, initial=1))`.

## Why the search ends

The curve leaves its starting point along the tangent, which is steeper than the line "enough". So it begins underneath, and the shaded band is never empty.

**Claim (the search ends).** If $f$ is differentiable and the slope $s = \langle\nabla f(x), d\rangle$ is negative, backtracking stops after finitely many trials.

*Proof.* The plan: show that every short enough step passes.

1. Divided by $t$, the condition reads $\frac{f(x+td) - f(x)}{t} \le cs$.
2. As $t \to 0$, the left side tends to $s$, by (8.1).
3. Since $s < 0$ and $c < 1$, we have $s < cs$. So the condition holds for all small enough $t$.
4. The trials $t_{\text{first}}, \rho\,t_{\text{first}}, \rho^2t_{\text{first}}, \dots$ tend to 0, so one of them is small enough. ∎

## Why the step is not too short

Ending is not enough, since [lesson 1.2](../1_descent_method/2_descent.ipynb) showed that ever smaller gains can stall a run. Smoothness rules out tiny steps. Think of the trials as the rungs of a ladder, which the search climbs down. Every step below a certain threshold passes, so it goes at most one rung below that threshold.

**Claim (the shortest step).** If $f$ is $L$-smooth and $d = -\nabla f(x)$, the accepted step is at least

$$t_{\min} = \min\Big(t_{\text{first}},\ \frac{2\rho(1-c)}{L}\Big).$$

*Proof.* The plan: find that threshold, and then look at the last trial that failed.

1. By [lesson 1.4](../1_descent_method/4_smoothness.ipynb), a step $t$ lowers $f$ by at least $t\,(1 - Lt/2)\lVert\nabla f(x)\rVert^2$.
2. The condition asks for a fall of $c\,t\,\lVert\nabla f(x)\rVert^2$. So it holds whenever $1 - Lt/2 \ge c$, that is, for $t \le 2(1-c)/L$.
3. If the first trial passes, the step is $t_{\text{first}}$.
4. If not, the trial $t/\rho$ before the accepted $t$ failed. So it was above the threshold: $t/\rho > 2(1-c)/L$. Multiply by $\rho$. ∎

Below are fifteen searches in a row, with $c = 0.3$ and $t_{\text{first}} = 1$. Each column is one ladder: read it from the top, down the crosses to the accepted dot. This time the shaded band holds only the steps that are sure to pass, $t \le 2(1-c)/L$, and the dashed line is $t_{\min}$.

The function is `gd.valley(L, mu)`, the bowl $(\mu x^2 + Ly^2)/2$, here with $\mu = L/7$. The search is never told $L$.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, ax = plots.panels(height=3.2)
ax.set(xlim=(-0.5, 19), ylim=(1e-4, 10), yscale="log", xticks=range(0, 15, 2))
ax.set(xlabel="iteration $k$", ylabel="trial step $t$")


@gd.live(
    fig,
    ahead=True,
    L=gd.Slider(20, values=[1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000]),
    shrink=gd.Slider(0.5, 0.2, 0.7, 0.1, label="shrink ρ"),
    settings={"sharp bowl": {"L": 1000}, "gentle bowl": {"L": 1}},
)
def ladders(L, shrink):
    """Fifteen searches in a row

    How short can the accepted step be, if the search is never told L?

    A plot of the trial steps, on a log axis, against the iteration k. Each search is a column, with a
    cross for each rejected trial above a dot for the accepted one. A shaded band holds the steps that
    are sure to pass, and no dot lies below a dashed level line.
    """
    run = gd.descend(gd.valley(L, L / 7), x0, step=gd.Armijo(0.3, shrink, 1.0), tol=0, max_iter=15)
    safe = 2 * (1 - 0.3) / L
    t_min = min(1, shrink * safe)
    rejected = np.reshape([(k, t) for k in range(run.k) for t in run.trials[k][:-1]], (-1, 2))
    plots.between(ax, [-1, 20], 1e-5, safe)
    ax.plot(
        [-1, 20], [safe, safe], color=plots.UPPER, linewidth=1, label="sure to\npass up to\n2(1 − c)/L"
    )
    ax.plot([-1, 20], [t_min, t_min], "--", color=plots.PROMISE, label="no step is shorter")
    plots.dots(ax, *rejected.T, **cross | {"markersize": 6}, label="rejected" if len(rejected) else "_")
    plots.dots(ax, range(run.k), run.steps, label="dots: accepted")
    plots.names(ax)
    if not len(rejected):
        return "Every first trial is accepted, so every step is 1. The search never tries a longer one."
    return (
        f"The steps lie between {run.steps.min():.3g} and {run.steps.max():.3g}, and none could be "
        f"below {t_min:.3g}. A search takes {1 + len(rejected) / run.k:.1f} trials on average."
    )


# %% [markdown]
r"""
No cross is ever in the shaded band, where every step passes. A step above the band may pass too: $L$ describes the sharpest direction, and the search feels only the one that it is taking.

Press **sharp bowl**. The curvature is 50 times as large, yet a search needs only five or six more halvings to find the new scale. In the **gentle bowl** even the first trial is sure to pass. In the first figure, the mark on *first step* shows the same threshold, $2(1-c)/L$.

## Break it: a slope that lies

The proof needs $\langle\nabla f(x), d\rangle$ to be the true slope. Get a sign wrong in the gradient, and the "descent direction" leads uphill. No trial passes, and the search shrinks until floating point gives out. If a search of yours ever does this, check the gradient first.
"""

# %%
wrong = gd.objective(lambda x: x**2, grad=lambda x: -2 * x)
gd.descend(wrong, 1.0)

# %% [markdown]
r"""
## Try this

**1.** For $f(x) = 10x^2$ from $x = 1$, with $c = 0.3$, $\rho = 0.5$ and first step 1, which step is accepted? Compare it with $t_{\min}$.

<details><summary>Answer</summary>

Since $f'(1) = 20$, the direction is $d = -20$ and the slope along it is $-400$. So a trial lands at $1 - 20t$, and must bring $f$ down to $10 - 0.3 \cdot 400t = 10 - 120t$. The trials from 1 to $1/8$ all raise $f$. The trial $1/16 = 0.0625$ lands at $-0.25$, where $f = 0.625 \le 2.5$, and is accepted. With $L = 20$, the promise was $t_{\min} = 0.035$.

</details><br>

**2.** In the first figure, set $c$ above the mark at ½. Is the lowest point of the curve still acceptable?

<details><summary>Answer</summary>

No. From its start to its lowest point a parabola falls by exactly half of what its tangent predicts, so $c > 1/2$ rejects the best step there is. That is why $c \le 1/2$ in practice.

</details><br>

**3.** Why not take $c = 0$, and accept any step that does not raise $f$?

<details><summary>Answer</summary>

On $f(x) = x^2$ the step $t = 1$ sends $x$ to $-x$. It would be accepted for ever, with no progress at all. Armijo's line ties the decrease to the length of the step.

</details>

## Recap

- A negative directional derivative makes $d$ a descent direction.
- Backtracking shrinks $t$ until $f$ falls by a share $c$ of what the slope predicts, and it ends whenever that slope is negative.
- On an $L$-smooth function, the step along $-\nabla f$ is at least $\min(t_{\text{first}},\, 2\rho(1-c)/L)$, without anyone knowing $L$.

*Further reading:* Section 3.1 of Nocedal and Wright's *Numerical Optimization* treats backtracking, and also Wolfe's conditions, which reject steps that are too short.
"""
