# %% [markdown]
r"""
# 2.1 Armijo backtracking

*Follows section 2.1, "Backtracking line search", of Dabeen Lee's "Lecture 8: Intro to gradient descent II, GD for smooth functions".*

**Can the method find its own step?** A safe constant step needs the curvature $L$, which we seldom know. So let the method try a long step, and shrink it until $f$ falls by enough.

**Predict first.** Below, the trial $t = 0.5$ lowers $f$ and is still turned down. What must you do to $c$ to have it accepted? Then press ▶, beside *iteration k*, to watch the later searches.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

f = gd.quadratic(np.diag([1, 5]))  # (x² + 5y²)/2
x0 = np.array([-4.0, 1.0])

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (ray, plane) = plots.panels(2)
ray.set(
    xlim=(0, 1.25),
    ylim=(-0.3, 4),
    xlabel="step $t$",
    ylabel="$f(x_k + t d)$ / $f(x_k)$",
    title="Along the ray",
)
plane.set(
    xlim=(-5, 3), ylim=(-5.2, 2.2), xlabel="$x$", ylabel="$y$", title="The same trials, from above"
)
plots.contours(plane, f)
plots.optimum(plane, f)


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
    run = gd.descend(f, x0, step=gd.Armijo(c, shrink, first), tol=0, max_iter=k + 1)
    k = run.k - 1  # a lucky run lands on the minimiser early
    x, trials = run.points[k], run.trials[k]
    tried = x - np.outer(trials, f.grad(x))
    plots.line_search(ray, run, k, unit=f(x))
    plots.path(plane, run)
    plane.plot(*np.array([x, tried[0]]).T, color=plots.FUNCTION, linewidth=1)
    plots.dots(plane, *tried[:-1].T, color=plots.BROKEN, marker="X", markersize=8)
    plots.dots(plane, *tried[-1], markersize=8)
    search = (
        f"rejected {len(trials) - 1} of {len(trials)} trials, and took"
        if trials[1:]
        else "accepted its first trial,"
    )
    return (
        f"At k = {k} the search {search} t = {trials[-1]:.3g}. "
        f"That takes f from {f(x):.3g} to {run.values[-1]:.3g}."
    )


# %% [markdown]
r"""
The buttons show what each setting costs. A search that is **easy to please** takes a long step that gains little, and one that is **hard to please** rejects trial after trial and ends with a short one. With **many small cuts** it stops just inside the acceptable steps, but pays for every trial. After a **timid start** nothing is rejected and little is gained, because backtracking never lengthens a step.

## The slope along a ray

Stand at $x$, choose a direction $d$, and look only along that ray. What you see is a function of one variable, $\varphi(t) = f(x + td)$, the curve on the left (where it is divided by $f(x)$, so that it always starts at 1). By the chain rule its slope at the start is the **directional derivative**

$$\varphi'(0) = \lim_{t \to 0^+} \frac{f(x + td) - f(x)}{t} = \langle \nabla f(x), d\rangle. \tag{8.1}$$

We call $d$ a **descent direction** at $x$ if $f(x + td) < f(x)$ for all small enough $t > 0$.

**Lemma 8.1.** Let $f$ be differentiable. If $\langle \nabla f(x), d\rangle < 0$, then $d$ is a descent direction. Conversely, a descent direction has $\langle \nabla f(x), d\rangle \le 0$.

*Proof.* If the limit in (8.1) is negative, the quotient is negative for all small $t$, and so is its numerator. If the numerator is negative for all small $t$, the limit cannot be positive. ∎

So $d = -\nabla f(x)$, whose slope is $-\lVert\nabla f(x)\rVert^2$, leads downhill wherever the gradient is not zero. Here is the quotient closing in on that slope:
"""

# %%
d = -f.grad(x0)
for t in [0.1, 0.001, 0.00001]:
    print(f"t = {t:<7g} quotient = {(f(x0 + t * d) - f(x0)) / t:.4f}")
print("⟨∇f, d⟩ =", f.grad(x0) @ d)

# %% [markdown]
r"""
> **A note on the lecture.** It states Lemma 8.1 with "if and only if". That is right for convex $f$, but in general a descent direction can have slope exactly 0. On a hilltop every way is down:
"""

# %%
hilltop = gd.objective("-x^2")
print("slope at 0:", hilltop.grad(0) + 0, "  change in f:", hilltop([0.1, 0.01, 0.001]) - hilltop(0))

# %% [markdown]
r"""
## Ask for a share of what the slope promises

The tangent predicts that a step $t$ changes $f$ by $t\,\langle\nabla f(x), d\rangle$. A function that curves upwards will not deliver all of that, so we ask for a share $c$ of it. That is **Armijo's condition**:

$$f(x + td) \le f(x) + c\,t\,\langle\nabla f(x), d\rangle, \qquad 0 < c < 1.$$

The right-hand side is the orange line. **Backtracking** starts from a first step $t_{\text{first}}$, and multiplies it by a factor $0 < \rho < 1$ until the condition holds. (The lecture writes $\eta$, $\alpha$, $\beta$ for our $t$, $c$, $\rho$.)
"""


# %%
def backtrack(f, x, d, c=0.3, shrink=0.5, t=1.0):
    value, slope = f(x), f.grad(x) @ d
    while not f(x + t * d) <= value + c * t * slope:  # "not ≤" also rejects a NaN
        t *= shrink
    return t


backtrack(f, x0, d), gd.descend(f, x0, step=gd.Armijo(c=0.3, shrink=0.5, initial=1.0)).trials[0]

# %% [markdown]
r"""
Both settle on $t = 0.25$, and from now on we use `gd.Armijo`. The lecture's test has $<$ where ours has $\le$. With $<$, a search that starts where $\nabla f = 0$ would never end.

## Why the search ends

**Claim.** If $f$ is differentiable and the slope $s = \langle\nabla f(x), d\rangle$ is negative, backtracking stops after finitely many trials.

*Proof.* Divided by $t$, the condition reads $\frac{f(x+td) - f(x)}{t} \le cs$. The left side tends to $s$, and $s < cs$ because $s < 0$ and $c < 1$. So every small enough $t$ passes, and the trials $t_{\text{first}}\,\rho^j$ become that small. ∎

In the picture: the curve leaves its starting point more steeply than the orange line does, so it begins underneath.

Ending is not enough, since the step might be uselessly short. Smoothness rules that out.

**Claim.** If $f$ is $L$-smooth and $d = -\nabla f(x)$, the accepted step is at least

$$t_{\min} = \min\Big(t_{\text{first}},\ \frac{2\rho(1-c)}{L}\Big).$$

*Proof.* [Lesson 1.4](../1_descent_method/4_smoothness.ipynb) shows that an $L$-smooth function, one whose curvature stays between $-L$ and $L$, has $f(x + td) \le f(x) - t\,(1 - Lt/2)\lVert\nabla f(x)\rVert^2$. So the test passes whenever $1 - Lt/2 \ge c$, that is, for $t \le 2(1-c)/L$. Either the first trial is accepted, or the trial $t/\rho$ before the accepted $t$ failed, and then $t/\rho > 2(1-c)/L$. ∎

In the first figure, where $L = 5$, that threshold is the mark under *first step*. A first step to its left is accepted at every iteration. It moves with $c$, and at $c = 0.9$ it has just left the slider.

The method never uses $L$. Slide $L$ and watch the steps find the right scale anyway. (`gd.valley(L, mu)` is the bowl $(\mu x^2 + Ly^2)/2$. We shall use it often, sometimes turned by an angle.)
"""

# %%
fig, ax = plots.panels(height=2.9)
ax.set(xlim=(-0.5, 29.5), ylim=(1e-4, 2), yscale="log", xlabel="iteration $k$", ylabel="accepted step")


@gd.live(fig, ahead=True, L=gd.Slider(20, 0.5, 1000, log=True), c=gd.Slider(0.3, 0.1, 0.9, 0.1))
def accepted_steps(L, c):
    run = gd.descend(gd.valley(L, L / 7), x0, step=gd.Armijo(c, 0.5, 1.0), tol=0, max_iter=30)
    t_min = min(1, 2 * 0.5 * (1 - c) / L)
    plots.dots(ax, range(run.k), run.steps, label="accepted step")
    plots.graph(ax, lambda k: t_min, color=plots.PROMISE, linestyle="--", label=r"promised: $t_{\min}$")
    return (
        f"The shortest step is {run.steps.min():.3g}, and the promise is {t_min:.3g}. "
        f"A search took {(run.f_calls - 1) / run.k:.1f} trials on average."
    )


# %% [markdown]
r"""
## Break it: a slope that lies

The proof needs $\langle\nabla f(x), d\rangle$ to be the true slope. Get a sign wrong in the gradient, and the "descent direction" leads uphill. No trial passes, and the search shrinks until floating point gives out.
"""

# %%
wrong = gd.objective(lambda x: x**2, grad=lambda x: -2 * x)
gd.descend(wrong, 1.0)

# %% [markdown]
r"""
## Try this

**1.** For $f(x) = 10x^2$ from $x = 1$, with $c = 0.3$, $\rho = 0.5$ and first step 1, which step is accepted? Work it out, then check with `gd.descend("10x^2", 1).trials[0]`.

<details><summary>Answer</summary>

Here $L = 20$, and on this parabola the test holds exactly for $t \le 2(1 - c)/L = 0.07$. The first trial in that range is $1/16 = 0.0625$, which lands on $x_1 = -0.25$.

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
- On an $L$-smooth function the step is at least $\min(t_{\text{first}},\, 2\rho(1-c)/L)$, without anyone knowing $L$.
"""
