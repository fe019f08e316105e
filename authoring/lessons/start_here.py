# %% [markdown]
r"""
# Gradient descent, live

Gradient descent takes the step $x_{k+1} = x_k - t\,\nabla f(x_k)$ again and again. Three numbers decide how that goes: the step size $t$, the function's sharpest curvature $L$, and its gentlest curvature $\mu$. Curvature here means the second derivative along a line.

<span class="in-jupyter">Press **▶ Make it live** above, or choose Run ▸ Run All Cells, and the picture comes alive.</span> **Predict first:** does doubling $t$ always get you there sooner? And what becomes of the straight blue line when $\mu$ drops to 0?
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
import numpy as np

import gdlib as gd
from gdlib import plots


def bowl(L, mu):
    """The curvature is L along y. Along x it is mu at the bottom, and rises towards L far away."""

    def value(p):
        x, y = p
        return (mu * x**2 + (L - mu) * (np.hypot(x, 5) - 5) ** 2 + L * y**2) / 2

    def gradient(p):
        x, y = p
        return [mu * x + (L - mu) * x * (1 - 5 / np.hypot(x, 5)), L * y]

    return value, gd.objective(value, gradient, L=L, mu=mu, minimizer=[0, 0])


fig, (plane, errors) = plots.panels(2, height=3.4)
plane.set(xlim=(-4, 4), ylim=(-2.4, 2.4), xlabel="$x$", ylabel="$y$", title="The path: drag the start")
errors.set(
    xlim=(0, 100), ylim=(1e-10, 1e4), yscale="log", xlabel="step $k$", title=r"The error $f(x_k) - f^*$"
)
limits = {"1/L": lambda L: 1 / L, "2/L": lambda L: 2 / L}


@gd.live(
    fig,
    ahead=True,
    t=gd.Slider(0.08, 0.01, 0.5, log=True, label="step t", marks=limits),
    L=gd.Slider(10, 1, 40, log=True),
    mu=gd.Slider(1, 0.02, 10, log=True, zero=True, at_most="L", label="μ"),
    start=gd.Point(plane, (-3.4, 1.9)),
    settings={
        "creep": {"t": 0.01},
        "zigzag": {"t": 0.18},
        "blow up": {"t": 0.21},
        "flat bottom": {"mu": 0},
    },
)
def headline(t, L, mu, start):
    value, f = bowl(L, mu)
    run = gd.descend(f, start, step=t, tol=0, max_iter=100)
    promised = gd.guarantees(run)
    plots.contours(plane, value)
    plots.optimum(plane, f)
    plots.path(plane, run)
    plots.errors(errors, run.gaps, label="gradient descent")
    plots.bound(errors, promised["PL"], label="linear bound (needs μ > 0, t < 2/L)")
    plots.bound(errors, promised["convex"], linestyle=":", label="1/k bound (needs t ≤ 1/L)")

    if t * L > 2:
        return (
            f"t = {t:g} > 2/L = {2 / L:.3g}: "
            f"each step overshoots, and any error in y grows by {t * L - 2:.0%}. No bound applies."
        )
    if t * L == 2:
        return f"t = 2/L = {t:g} exactly: y flips its sign at every step and never shrinks. No bound applies."
    step = (
        f"t ≤ 1/L = {1 / L:.3g}, a safe step."
        if t * L <= 1
        else f"1/L < t < 2/L = {2 / L:.3g}, so the path zigzags."
    )
    if mu == 0:
        return (
            f"{step} With μ = 0 the bottom is flat and the linear bound is gone. "
            "Off the y axis the rate is sublinear: the cost of a digit grows without limit."
        )
    factor = max((1 - t * mu) ** 2, (1 - t * L) ** 2)
    if factor == 0:
        return f"{step} With μ = L and t = 1/L, one step lands on the minimiser."
    return (
        f"{step} With μ > 0 the rate is linear: "
        f"near the bottom each step multiplies the error by at most {factor:.4g}, "
        "which is a straight line on this log scale."
    )


# %% [markdown]
r"""
The blue curve on the right is what happened. The dashed and dotted curves are what two theorems promised before the run began. This course is about where such promises come from, and what breaks when you ignore their small print.

The marks under the step's slider are its two speed limits, and they move when $L$ does. Far below $1/L$ the run can only **creep**. Between $1/L$ and $2/L$ it overshoots the floor of the valley, and you get a **zigzag**. Past $2/L$ it will **blow up**. The buttons take you to each, and to the **flat bottom** that $\mu = 0$ leaves.

## How to use the course

- Open a lesson<span class="in-jupyter">, press **▶ Make it live** (or choose Run ▸ Run All Cells)</span>, and make the prediction it asks for before you touch the figure. A lesson takes 15 to 25 minutes.
- Drag any white handle. The keyboard works too: Tab to a slider or a handle, then use the arrow keys. **Reset** puts everything back. <span class="in-jupyter">In a small window, Ctrl+B hides the file list.</span><!-- on the site: **Full screen** fills a projector, and **Copy link** keeps the setting that you have found. -->
- <span class="in-jupyter">Every cell is yours to edit: change it and press Shift+Enter, and then run the figure's cell again. A folded cell opens with a click.</span><!-- on the site: The figures here were drawn beforehand, by the code that each page shows. Where there are too many combinations to keep, moving one control nudges the others to a setting that was kept. To reach any setting, or to change the code, download the lesson's notebook. -->
- You need calculus in several variables, and linear algebra up to eigenvalues. A little Python helps.
- <span class="in-jupyter">On Binder nothing is kept. Download any notebook that you want to keep, with **File ▸ Download**.</span>

The lessons use a small package, `gdlib`. Your own function fits wherever ours does:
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

There is one notebook for each section of five university lectures. The explanations and proofs are our own. Equations and theorems keep the lectures' numbers, which are not lesson numbers: equation (3.4) is in lesson 3.1.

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

**Then, on your own.** In the [playground](playground.ipynb), choose a function and try every method on it. In [real data](real_data.ipynb), fit a classifier and predict how long that will take.
"""
