# %% [markdown]
r"""
# Gradient descent, live

Gradient descent looks for the lowest point of a function by stepping downhill, again and again: $x_{k+1} = x_k - t\,\nabla f(x_k)$. Three numbers decide how that goes: the step size $t$, the function's sharpest curvature $L$, and its gentlest curvature $\mu$. Curvature here means the second derivative along a line.

The first panel shows one *run* of steps, seen from above. The second shows its *error*: how far $f$ still is above its least value $f^\star$. Each dot there marks one more *digit* of accuracy: an error ten times smaller.

<span class="in-jupyter">Press **▶ Make it live** above, or choose Run ▸ Run All Cells, and the picture comes alive.</span> **Predict first:** your run has $\mu = 1$, and the other has $\mu = 0$. If you make $\mu$ small, but not 0, will your error curve end up straight, or flatten like the other? And as you lengthen the step, where does it first go wrong?
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from functools import lru_cache

import numpy as np

import gdlib as gd
from gdlib import plots


def bowl(L, mu):
    """The curvature is L along y. Along x it is mu at the bottom, and rises towards L far away."""

    def value(p):
        x, y = p
        return (mu * x**2 + (L - mu) * (x**2 / (np.hypot(x, 5) + 5)) ** 2 + L * y**2) / 2

    def gradient(p):
        x, y = p
        return [mu * x + (L - mu) * x * (1 - 5 / np.hypot(x, 5)), L * y]

    return value, gd.objective(value, gradient, L=L, mu=mu, minimizer=[0, 0])


@lru_cache(64)
def run_on_bowl(t, L, mu, start):
    return gd.descend(bowl(L, mu)[1], start, step=t, tol=1e-7, max_iter=300)


def new_digits(gaps):
    """The steps at which the error first falls below each power of ten, down to 1e-10."""
    return [
        int(np.argmax(gaps <= p)) for p in 10.0 ** np.arange(3, -11, -1) if gaps.min() <= p < gaps[0]
    ]


def about_the_step(t, L, run):
    y = run.points[:, 1]
    if t * L <= 1:
        return f"t = {t:g} ≤ 1/L = {1 / L:.3g}, a safe step."
    where = f"t = {t:g} {'<' if t * L < 2 else '=' if t * L == 2 else '>'} 2/L = {2 / L:.3g}"
    where = f"1/L < {where}" if t * L < 2 else where
    if y[0] == 0:
        return f"{where}, but this start is on the floor of the valley, so it cannot zigzag across it."
    if t * L < 2:
        return f"{where}, so the path zigzags across the valley, and settles."
    if t * L == 2:
        return f"{where}: y flips its sign at every step, and never shrinks."
    return (
        f"{where}: each step overshoots the valley, and lands {t * L - 2:.1%} farther from its floor."
    )


def about_the_rate(t, L, mu, run):
    """What the last digits cost in this run, and what the theory says of those to come."""
    x, y = run.points[0]
    costs = np.diff(new_digits(run.gaps))[-3:]
    seen = (
        "The last three digits took {}, {} and {} steps.".format(*costs)
        if (costs > 0).sum() == 3
        else ""
    )
    if t * L >= 2:
        return f"No theorem applies. The error goes from {run.gaps[0]:.3g} to {run.gaps[-1]:.3g}."
    if mu == 0 and x != 0:
        return (
            f"{seen} Sublinear: in the end each digit costs about three times the one before.".strip()
        )
    factor = max(abs(1 - t * mu) if x else 0, abs(1 - t * L) if y else 0) ** 2
    luck = " This start never meets the flat direction." if mu == 0 else ""
    if factor < 0.1:
        return f"{seen}{luck} In the end every step gains more than a digit.".strip()
    price = np.log(0.1) / np.log(factor)
    return f"{seen}{luck} Linear: in the end every digit costs the same, {price:,.1f} steps.".strip()


fig, (plane, errors) = plots.panels(2, height=3.4)
plane.set(xlim=(-4, 4), ylim=(-2.8, 2.8), aspect="equal", xlabel="$x$", ylabel="$y$")
plane.set_title("The valley from above: drag the start")
errors.set(xlim=(0, 300), ylim=(1e-10, 1e4), yscale="log", xlabel="step $k$")
errors.set_title(r"The error $f(x_k) - f^*$")
limits = {"1/L": lambda L: 1 / L, "2/L": lambda L: 2 / L}
steps = [0.01, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1]
steps += [0.125, 0.15, 0.18, 0.19, 0.2, 0.21, 0.25, 0.3, 0.4, 0.5]


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.08, values=steps, label="step t", marks=limits),
    L=gd.Slider(10, values=[1.0, 2.0, 3.0, 4.0, 5.0, 8.0, 9.0, 10.0, 12.0, 20.0, 40.0]),
    mu=gd.Slider(
        1, values=[0.0, 0.25, 0.5, 0.75, 0.9, 1.0, 2.0, 3.0, 5.0, 10.0], at_most="L", label="μ"
    ),
    start=gd.Point(plane, (-3.4, 1.9)),
    settings={
        "creep": {"t": 0.01},
        "zigzag": {"t": 0.18},
        "blow up": {"t": 0.21},
        "nearly flat": {"mu": 0.25},
        "flat bottom": {"mu": 0},
    },
)
def headline(t, L, mu, start):
    """Gradient descent in a valley

    How do the step and the two curvatures decide how fast the error falls?

    Two panels. The first is a contour map of a valley, with a star at its lowest point and the path
    of a run from a start that you can drag. The second plots the run's error against the step k on a
    log axis, with a dot for each new digit. Where they apply, it also shows a run with another μ, and
    two bounds with the region above them shaded.
    """
    run = run_on_bowl(t, L, mu, tuple(start))
    promised = gd.guarantees(run)
    plots.landscape(plane, bowl(L, mu)[0])
    plots.optimum(plane, run.f)
    plots.path(plane, run)
    runs = [(run, mu, "your run", plots.RUN)]
    if t * L < 2 and start[0] != 0:  # beside it, a run of the other kind
        other = 0 if mu else 1
        runs.append((run_on_bowl(t, L, other, tuple(start)), other, f"with μ = {other}", plots.GUIDE))
    for each, its_mu, name, colour in runs:
        kind = (": linear" if its_mu else ": sublinear") if len(runs) == 2 else ""
        zorder, marker = (3, "o") if each is run else (2.8, "s")
        plots.errors(errors, each.gaps, color=colour, label=name + kind, zorder=zorder)
        k = new_digits(each.gaps)
        plots.dots(errors, k, each.gaps[k], color=colour, marker=marker, markersize=4.5, zorder=zorder)
    lacks = "no linear bound: " + ("μ = 0" if mu == 0 else "t ≥ 2/L")
    plots.ruled_out(errors, promised["PL"], label="linear bound", missing=lacks)
    plots.ruled_out(
        errors, promised["convex"], ls=":", label="1/k bound", missing="this 1/k bound needs t ≤ 1/L"
    )
    plots.names(errors)
    if run.gaps[0] == 0:
        return "This start is the minimiser, so there is nothing to do."
    return f"{about_the_step(t, L, run)}\n{about_the_rate(t, L, mu, run)}"


# %% [markdown]
r"""
In the first panel, each ring joins points of equal height. The star is the lowest point of a valley. Across the valley the curvature is $L$. Along its floor, the line $y = 0$, the curvature drops to $\mu$ at the star. The second panel shows the two speeds that this course is about.

- **Linear** convergence is a straight line there, because the error is on a log axis. The dots are evenly spaced: every digit costs the same number of steps.
- **Sublinear** convergence flattens out. The dots spread apart: every digit costs several times the one before.

The two *bounds*, dashed and dotted, are what two theorems promised before the run began, and your run may not enter the shade above them. (The other run, with square dots, may, since it is in a different valley.) This course is about where such promises come from, and what breaks when you ignore their small print.

<details><summary>Your prediction</summary>

Press **nearly flat**. At first your run keeps close to the one with $\mu = 0$, but then it straightens and leaves it behind. Any $\mu > 0$ is linear in the end, though the smaller $t\mu$ is, the longer you wait to see it. Only the **flat bottom**, $\mu = 0$, never straightens: there the slope fades so fast that the steps all but stop.

The marks under the step's slider are two speed limits, and they move when $L$ does. Far below $1/L$ the run can only **creep**. Between $1/L$ and $2/L$ it overshoots the floor of the valley, and you get a **zigzag**, which still converges. Past $2/L$ it will **blow up**.

</details>

## How to use the course

- Open a lesson<span class="in-jupyter">, press **▶ Make it live** (or choose Run ▸ Run All Cells)</span>, and make the prediction it asks for before you touch the figure. A lesson takes 20 to 30 minutes.
- Drag any handle, the small ring in a figure. The keyboard works too: Tab to a slider or a handle, then use the arrow keys. **Reset** puts everything back. <span class="in-jupyter">In a small window, Ctrl+B hides the file list.</span><!-- on the site: **Full screen** fills a projector, and **Copy link** keeps the setting that you have found. -->
- <span class="in-jupyter">Every cell is yours to edit: change it and press Shift+Enter, and then run the figure's cell again. A folded cell opens with a click.</span><!-- on the site: All the code on a page is yours to change: press **Edit** under it, and then **Run**. Python runs in your own browser. It takes some seconds to start, the first time that you run code or choose a setting that was not drawn beforehand. -->
- You need calculus in several variables, and linear algebra up to eigenvalues. A little Python helps.
- <span class="in-jupyter">On Binder nothing is kept. Download any notebook that you want to keep, with **File ▸ Download**.</span><!-- on the site: Homework is done in your browser too, with nothing to install. Open a set from the map below. -->

The lessons use a small package, `gdlib`, imported as `gd`. Here it reads a formula, descends from $(3, 1)$ with $t = 0.05$, and measures how fast the error fell. Your own function fits wherever ours does.
"""

# %%
f = gd.objective("x^2 + 10y^2")
run = gd.descend(f, [3, 1], step=0.05)
print(f, run, gd.rate(run.gaps), sep="\n")

# %% [markdown]
r"""
## Notation

| symbol | meaning |
| --- | --- |
| $x_k$, $t$, $d$ | the point after $k$ steps (we start at $x_0$), the step size, the direction |
| $x^\star$, $f^\star$ | a minimiser, and the least value; $f(x_k) - f^\star$ is the *gap*, or error |
| $L$, $\mu$ | the largest and the smallest curvature, made precise in lessons 1.4 and 4.2 |
| $R$ | the distance $\lVert x_0 - x^\star\rVert$ from the start to the minimiser |
| $\langle u, v\rangle$, $\lVert u\rVert$ | the dot product $u^\top v$, and the Euclidean length unless another norm is named |
| $A \preceq B$ | $B - A$ is symmetric and has no negative eigenvalue |
| positive definite | symmetric, with every eigenvalue above 0 |
| $e_i$ | the vector with 1 in place $i$ and 0 elsewhere |
| $O(1/\varepsilon)$ | at most a constant times $1/\varepsilon$ |
| $\lceil a\rceil$, $\lfloor a\rfloor$ | $a$ rounded up, and rounded down |

## The map

There is one notebook for each section of five university lectures, and three that go beyond them. The explanations and proofs are our own. Equations and theorems keep the lectures' numbers, which are not lesson numbers: equation (3.4) is in lesson 3.1.

**1. "Lecture 9. Descent Method"** · [Homework 1](homework/hw1.ipynb)

| lesson | section | question |
| --- | --- | --- |
| [1.1 Optimality](1_descent_method/1_optimality.ipynb) | 9.1 | How do you know you have arrived? |
| [1.2 Descent](1_descent_method/2_descent.ipynb) | 9.2 | Is going downhill enough? |
| [1.3 The step size](1_descent_method/3_step_size.ipynb) | 9.3 | How long may a step be? |
| [1.4 Smoothness](1_descent_method/4_smoothness.ipynb) | 9.4 | What does $L$ measure? |

**2. Dabeen Lee, "Lecture 8: Intro to gradient descent II, GD for smooth functions"** · [Homework 2](homework/hw2.ipynb)

| lesson | section | question |
| --- | --- | --- |
| [2.1 Armijo backtracking](2_backtracking/1_armijo.ipynb) | 2.1 | Can the method find its own step? |
| [2.2 Linear convergence](2_backtracking/2_linear_convergence.ipynb) | 2.2 | Why is it called linear? |
| [2.3 The model behind a step](2_backtracking/3_taylor_model.ipynb) | 2.3 | What does a step minimise? |
| [2.4 Sublinear convergence](2_backtracking/4_sublinear_convergence.ipynb) | 3, 3.1 | What does $1/k$ feel like? |

**3. "Lecture 3: Smoothness; Gradient Method for General Norms"** · [Homework 3](homework/hw3.ipynb)

| lesson | section | question |
| --- | --- | --- |
| [3.1 Dual norms](3_general_norms/1_dual_norms.ipynb) | 3.1, 3.1.1 | How big is a gradient? |
| [3.2 Lipschitz gradients](3_general_norms/2_lipschitz_gradient.ipynb) | 3.1.2 | Which functions are smooth? |
| [3.3 The gradient step in any norm](3_general_norms/3_gradient_step.ipynb) | 3.2.1 | Which way is steepest? |
| [3.4 The progress of one step](3_general_norms/4_progress_of_one_step.ipynb) | 3.2.2 | What does one step buy? |
| [3.5 Stationary points](3_general_norms/5_stationary_points.ipynb) | 3.2.3 | Does dimension matter? |

**4. Professor Udell, Cornell ORIE 7391, "Convex Optimization"** · [Homework 4](homework/hw4.ipynb)

| lesson | section | question |
| --- | --- | --- |
| [4.1 Convexity](4_convexity_and_rates/1_convexity.ipynb) | Convexity | Which of these are convex? |
| [4.2 Quadratic bounds](4_convexity_and_rates/2_quadratic_bounds.ipynb) | Quadratic approximation and bounds | Can you trap $f$ between two parabolas? |
| [4.3 Choosing a step](4_convexity_and_rates/3_choosing_a_step.ipynb) | Gradient descent | Which step rule wins? |
| [4.4 Smooth and convex](4_convexity_and_rates/4_smooth_analysis.ipynb) | Classical analysis: smooth | Is $1/k$ the truth? |
| [4.5 Strongly convex](4_convexity_and_rates/5_strongly_convex_analysis.ipynb) | Classical analysis: strongly convex | What is the best step? |
| [4.6 The Polyak–Łojasiewicz condition](4_convexity_and_rates/6_polyak_lojasiewicz.ipynb) | Polyak-Łojasiewicz | Linear without convexity? |

**5. Jelena Diakonikolas, CS 726, "Basic Descent Methods"** · [Homework 5](homework/hw5.ipynb)

| lesson | section | question |
| --- | --- | --- |
| [5.1 Descent directions](5_basic_descent_methods/1_descent_directions.ipynb) | 1 | Is any downhill direction good enough? |
| [5.2 Without convexity](5_basic_descent_methods/2_nonconvex.ipynb) | 2 | What is left without convexity? |
| [5.3 Methods from upper bounds](5_basic_descent_methods/3_upper_bound_view.ipynb) | 2.1 | Can you design a method from a bound? |
| [5.4 Distance to the minimiser](5_basic_descent_methods/4_convex_and_strongly_convex.ipynb) | 2.2 | Can the iterates move away from $x^\star$? |
| [5.5 Other descent methods](5_basic_descent_methods/5_other_methods.ipynb) | 3 | Can geometry beat conditioning? |
| [5.6 The gap, with tangents](5_basic_descent_methods/6_gap_convex.ipynb) | 3.1 | How do many tangents bound $f^\star$? |
| [5.7 The gap, with parabolas](5_basic_descent_methods/7_gap_strongly_convex.ipynb) | 3.2 | Why do parabolas do better? |
| [5.8 The rates side by side](5_basic_descent_methods/8_rate_comparison.ipynb) | 3.3 | What is each assumption worth? |

**6. Beyond the lectures.** These follow no lecture, and credit their own sources.

| lesson | goes on from | question |
| --- | --- | --- |
| [6.1 Momentum](6_beyond/1_momentum.ipynb) | 4.5 | Can memory beat the zigzag? |
| [6.2 The best possible rate](6_beyond/2_best_possible.ipynb) | 4.4, 5.6 | How fast can any gradient method be? |
| [6.3 Norms in training](6_beyond/3_norms_in_training.ipynb) | 3.3 | Why do today's optimisers change the norm? |

**Then, on your own.** In the [playground](playground.ipynb), choose a function and try every method on it. In [real data](real_data.ipynb), fit a classifier and predict how long that will take.
"""
