# %% [markdown]
r"""
# 2.2 Linear convergence

*Follows section 2.2, "Gradient descent method", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**Why is it called linear?** We run gradient descent on $f(x) = 2x^2 + 3x$ with the step size $t = 0.05$, and watch its *error*: the height $f(x_k) - f^\star$ above the least value. The error falls exponentially, and yet everyone calls this *linear* convergence.

The second and third panels show the same errors. On the log axis, each stair goes down by a factor of 10, which is one more correct digit.

**Predict first.** Suppose that you start ten times closer to the minimiser. Does the line on the log axis become steeper? Do you need a tenth of the steps to reach an error of $10^{-6}$?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.objective("2x^2 + 3x")

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, plain, log) = plots.panels(3, widths=[1, 1, 1.4])
curve.set(xlim=(-4.5, 3), ylim=(-3, 25), xlabel="$x$", ylabel="$f(x)$", title="The run")
plain.set(xlim=(0, 40), ylim=(-0.8, 30), xlabel="step $k$", ylabel="error", title="On a plain axis")
log.set(xlim=(0, 40), ylim=(1e-8, 1e2), yscale="log", xlabel="step $k$", title="On a log axis")
log.set(ylabel="error", yticks=10.0 ** np.arange(-8, 3, 2))
log.minorticks_off()
plots.graph(curve, f)


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.05, 0.01, 0.55, 0.01, label="step t", marks={"1/L": 0.25, "2/L": 0.5}),
    start=gd.Point(curve, 2.0, y=f),
    settings={
        "ten times closer": {"start": -0.475},
        "double the step": {"t": 0.1},
        "direct hit": {"t": 0.25},
        "too long": {"t": 0.51},
    },
)
def two_axes(t, start):
    """One error on two axes

    What does each digit cost, and what do you save by starting ten times closer?

    Three panels. The first shows a run on a parabola, from a start that you can drag. The second
    plots its error against the step k on a plain axis. The third plots the same error on a log axis,
    with a level line at the target. If the error shrinks step by step, a staircase under it goes down
    one stair for each digit.
    """
    run = gd.descend(f, start, step=t, tol=0, max_iter=40)
    errors = 2 * (run.points[:, 0] + 0.75) ** 2  # f − f*, without the round-off of subtracting
    plots.path(curve, run)
    for ax in (plain, log):
        plots.errors(ax, errors, marker="o", markersize=3, linewidth=1)
    log.plot([0, 40], [1e-6, 1e-6], color=plots.GUIDE, linewidth=1, label="target")
    q = round(errors[1] / errors[0], 6) if errors[0] > 1e-16 else None
    if q is not None and 0 < q < 1:
        cost, digits = -1 / np.log10(q), np.arange(24) // 2
        stairs = cost * digits[:-1], errors[0] * 0.1 ** digits[1:]
        log.plot(*np.c_[[0, errors[0]], stairs], color=plots.PROMISE, label="one stair,\none digit")
    plots.names(log)
    if q is None:
        return "The start is already the minimiser."
    if q == 0:
        return "One step lands exactly on the minimiser, −0.75."
    said = f"Each step multiplies the error by {q:.4g}, so "
    if q >= 1:
        return said + ("it grows." if q > 1 else "it never shrinks.")
    reached = np.flatnonzero(errors <= 1e-6)
    when = f"is reached at step {reached[0]}" if len(reached) else "is more than 40 steps away"
    return said + f"every digit costs the same {cost:.2f} steps. The target, 10⁻⁶, {when}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

No, and no. Press **ten times closer**: the line slides down, and keeps its slope. The error goes with the square of the distance, so it starts 100 times smaller. That spares you two stairs, and 38 steps become 27. A good start saves a fixed number of steps, however many digits you want.

</details>

On the plain axis the run seems to be over after ten steps. The log axis shows that it goes on at exactly the same pace, with every stair as wide as the last. To change that pace you must change the step size $t$: **double the step**, and the line tilts.

## The method

Among all directions of length 1, the slope $\langle\nabla f(x), d\rangle$ is most negative for $d = -\nabla f(x)/\lVert\nabla f(x)\rVert$, as [lesson 1.3](../1_descent_method/3_step_size.ipynb) proves. Going that way at every step is the lecture's **Algorithm 1**, gradient descent. Choose a start $x_0$, and for $k = 0, 1, 2, \dots$ repeat

$$x_{k+1} = x_k - t_k \nabla f(x_k).$$

The step $t_k > 0$ may come from the search of [lesson 2.1](1_armijo.ipynb). Here we keep it constant, so that we can work out the whole run by hand.

## One run, solved exactly

The derivative of $f$ is $4x + 3$. It vanishes at $x^\star = -3/4$, where $f^\star = -9/8$. The curvature is $L = 4$.

**Example 8.2.** On $f(x) = 2x^2 + 3x$, gradient descent with a constant step $t$ has

$$f(x_k) - f^\star = q^k \,\big(f(x_0) - f^\star\big), \qquad q = (1 - 4t)^2.$$

*Proof.* The plan: measure everything from $x^\star$, and a step becomes a multiplication.

1. The slope is proportional to the way still to go: $f'(x) = 4x + 3 = 4(x - x^\star)$.
2. Subtract $x^\star$ from both sides of the update: $x_{k+1} - x^\star = (x_k - x^\star) - 4t\,(x_k - x^\star) = (1 - 4t)(x_k - x^\star)$.
3. Do that $k$ times: $x_k - x^\star = (1-4t)^k (x_0 - x^\star)$.
4. Complete the square: $f(x) - f^\star = 2(x - x^\star)^2$. So the error's factor is the square of the distance's. ∎

The run converges from every start exactly when $\lvert 1 - 4t\rvert < 1$, that is, for $0 < t < 1/2$. In the middle of that range, $q = 0$ scores a **direct hit**. Past $1/2$ the step is **too long**, and the line points upwards.

Sympy can solve such a step-by-step rule, a *recurrence*, by itself. Its answer is line 3, rearranged, with $x^\star = -3/4$.
"""

# %%
import sympy as sp

k, t, x0 = sp.symbols("k t x_0")
x = sp.Function("x")
update = sp.Eq(x(k + 1), x(k) - t * (4 * x(k) + 3))
sp.rsolve(update, x(k), {x(0): x0})

# %% [markdown]
r"""
<details><summary>A note on the lecture</summary>

It gives the steepest *unit* direction as $-\nabla f(x)$, without dividing by the length. For our $f$ at 0 that would be $-3$, in place of $-1$. The two point the same way, and the step size absorbs the difference.

It writes the rate as $O((1-4t)^k)$. Read that with an absolute value, since $1 - 4t$ is negative for $t > 1/4$. The exact factor $q$ is its square, which is better still. The lecture calls the step $\eta$ and counts $x_1, \dots, x_{T+1}$, so its $T$ is our $k$.

</details>

## What is linear about it

In the example, each error is a *linear function of the one before*: the new error is $q$ times the old. That is where the name comes from. (If each error were about the square of the one before, we would say *quadratic*.)

Few functions have an exact factor, so the definition asks only that the error stay *under* such a sequence.

**Definition.** A run **converges linearly** if there are $C > 0$ and $0 < q < 1$ with $f(x_k) - f^\star \le C q^k$ for all $k$.

**Claim (the price of a digit).** Such a run has an error of at most $\varepsilon > 0$ as soon as

$$k \ \ge\ \frac{\log(C/\varepsilon)}{\log(1/q)}.$$

*Proof.* The plan: take logarithms, to bring $k$ down from the exponent.

1. It is enough that $Cq^k \le \varepsilon$, which is $(1/q)^k \ge C/\varepsilon$.
2. The logarithm keeps order, so this says $k\log(1/q) \ge \log(C/\varepsilon)$.
3. Divide by $\log(1/q)$, which is positive because $q < 1$. ∎

Any base will do, so take 10. To ask for $n$ digits is to ask for $\varepsilon = 10^{-n}$. Then $\log_{10}(C/\varepsilon) = \log_{10} C + n$, and the count is

$$\frac{\log_{10} C}{\log_{10}(1/q)} + n\cdot\frac{1}{\log_{10}(1/q)}.$$

The first term pays for a poor start. The second charges one stair's width for each digit: with the opening figure's $q = 0.64$, that is $1/\log_{10}(1/0.64) \approx 5.16$ steps. So the work too is **linear, in the number of digits**. We write it as $O(\log(1/\varepsilon))$: for small $\varepsilon$, at most a constant times $\log(1/\varepsilon)$.

## Break it: take the curvature away

Line 1 of the example did the work: the slope was proportional to the distance left, so each step removed a fixed share of it. The function $x^4$ has no curvature at its minimiser. Its slope is $4x^3$, so a step multiplies $x$ by $1 - 4tx^2$, and that factor creeps up to 1 as the run closes in.

Below, $x^4$ races against $2x^2$, which is our parabola with its lowest point moved to the origin. Both start at $x = 1$, where both have the slope 4.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (curve, price) = plots.panels(2, height=3.3)
curve.set(xlim=(-0.3, 1.1), ylim=(-0.1, 2.2), xlabel="$x$", ylabel="error", title="The first 20 steps")
price.set(xlim=(0.5, 8.5), ylim=(0, 300), xlabel="digits wanted", ylabel="steps needed")
price.set(title="The price of accuracy", xticks=range(1, 9))
racers = {"2x²": (2, 2, plots.RUN), "x⁴": (1, 4, plots.OTHER_RUNS[2])}
digits, grid = np.arange(1, 9), plots.across(curve, 101)


@gd.live(fig, ahead=True, t=gd.Slider(0.05, 0.05, 0.2, 0.01, label="step t"))
def cost_of_digits(t):
    """The price of a digit

    What does each digit cost when there is no curvature at the minimiser?

    Two panels. The first shows the graphs of 2x² and x⁴, with dots for the first 20 steps on each.
    The second plots the steps needed against the digits wanted. The counts for 2x² stay low and rise
    evenly, and those for x⁴ bend upwards and leave the chart.
    """
    needed = {}
    for name, (height, power, colour) in racers.items():
        points = [1.0]
        for _ in range(1200):  # far enough to follow each curve off the chart
            points.append(points[-1] - t * 4 * points[-1] ** (power - 1))
        errors = height * np.array(points) ** power
        needed[name] = [np.argmax(errors <= 10.0**-n) for n in digits if errors[-1] <= 10.0**-n]
        curve.plot(grid, height * grid**power, color=colour, linewidth=1.2, label=name)
        plots.dots(curve, points[:21], errors[:21], color=colour, markersize=5)
        price.plot(digits[: len(needed[name])], needed[name], "o-", color=colour, label=name)
    plots.names(curve), plots.names(price)
    parabola, quartic = needed.values()
    return (
        f"The parabola has two, three and four digits at steps {parabola[1]}, {parabola[2]} and "
        f"{parabola[3]}. On x⁴ they come at steps {quartic[1]}, {quartic[2]} and {quartic[3]}."
    )


# %% [markdown]
r"""
The run on $x^4$ starts lower, but its steps bunch up on the flat floor, well short of 0. To see how slow it is, follow $1/x^2$. For a small $u$ we have $(1 - u)^{-2} \approx 1 + 2u$, so near 0

$$\frac1{x_{k+1}^2} = \frac{(1 - 4tx_k^2)^{-2}}{x_k^2} \approx \frac{1 + 8tx_k^2}{x_k^2} = \frac1{x_k^2} + 8t.$$

Each step adds about $8t$, so in the long run $1/x_k^2 \approx 8tk$, and the error $x_k^4$ falls like $1/k^2$. Each further digit then multiplies $k$ by $\sqrt{10} \approx 3.2$, and no $C$ and $q$ can describe the run. [Lesson 2.4](4_sublinear_convergence.ipynb) is about this slower, *sublinear* world.

## Try this

**1.** In the first figure, $t = 0.05$ gives the factor 0.64. Which other step gives exactly the same errors? How does its path differ?

<details><summary>Answer</summary>

$t = 0.45$. Then $x_k - x^\star$ is multiplied by $-0.8$ in place of $0.8$, so the path jumps from side to side, through the same heights.

</details><br>

**2.** From $x_0 = 2$ with $t = 0.05$, the first figure reaches $10^{-6}$ at step 38. When does it reach $10^{-9}$?

<details><summary>Answer</summary>

Three more digits, at 5.16 steps each, cost about 15 more steps. To be exact, the first error is $C = 15.125$, and $\log(15.125 \cdot 10^9)/\log(1/0.64) \approx 52.5$. So the answer is step 53: a thousand times the accuracy, for 40% more work.

</details><br>

**3.** Does "linear" mean "fast"? Find the cost of one digit when $t = 0.0001$.

<details><summary>Answer</summary>

It does not. Now $q = 0.9996^2 \approx 0.9992$, and a digit costs $1/\log_{10}(1/q) \approx 2{,}878$ steps. Linear only means that the average cost of a digit stays bounded.

</details>

## Recap

- On a parabola, a constant step multiplies the error by the same factor $q$ every time.
- With $q < 1$ that is linear convergence: a straight line on a log axis.
- Reaching the error $\varepsilon$ then takes $O(\log(1/\varepsilon))$ steps, a fixed price for each digit.

*Further reading:* Section 9.3 of Boyd and Vandenberghe's *Convex Optimization* proves linear convergence for a whole class of functions, with steps found by a line search.
"""
