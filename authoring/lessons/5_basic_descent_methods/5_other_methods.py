# %% [markdown]
r"""
# 5.5 Other descent methods

*Follows section 3, "Other Descent Methods", of Jelena Diakonikolas's "Basic Descent Methods" (CS 726).*

**Can geometry beat conditioning?** Gradient descent is slow in a narrow valley. Three rivals use more knowledge. One rescales each coordinate by its own curvature. One uses the whole Hessian. One moves only the coordinate with the steepest slope.

**Predict first.** Turn the valley, and the start with it, from 0° to 45°. Two of the four methods do not notice. Which two? What happens to the others?
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots


def methods(f):
    """Each direction, with the step 1/L in its own geometry."""
    diagonal = gd.Preconditioned(np.diag(1 / np.diag(f.hess([0, 0]))))
    found = {
        "gradient": gd.Gradient(),
        "preconditioned": diagonal,
        "Gauss-Southwell": gd.GaussSouthwell(),
    }
    return {name: (1 / f.smoothness(d.norm), d) for name, d in found.items()} | {
        "Newton": (1, gd.Newton())
    }


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (plane, errors) = plots.panels(2)
plane.set(xlim=(-3.8, 1.8), ylim=(-2.6, 2), aspect="equal", xlabel="$x$", ylabel="$y$")
errors.set(xlim=(-1, 40), ylim=(1e-6, 1e2), yscale="log", xlabel="step $k$", title="$f(x_k) - f^*$")


@gd.live(
    fig, ahead=True, angle=gd.Slider(20, 0, 45), kappa=gd.Slider(20, 2, 100, log=True, label="κ = L/μ")
)
def rotating_valley(angle, kappa):
    f, turn = gd.valley(kappa, 1, angle), np.radians(angle - 20)
    plots.contours(plane, f, levels=8)
    results = []
    for (name, (t, direction)), style in zip(methods(f).items(), plots.RUN_STYLES, strict=True):
        run = gd.descend(f, [-3 * np.cos(turn), -3 * np.sin(turn)], t, direction, max_iter=40)
        plots.path(plane, run, markersize=3, **style)
        plots.errors(errors, run.gaps, label=name, **style)
        results.append(
            f"{name} is done in {run.k}"
            if run.status == "converged"
            else f"{name} is at {run.gaps[-1]:.1g}"
        )
    return f"After up to 40 steps: {', '.join(results)}."


# %% [markdown]
r"""
## Example 3.1: preconditioning

Choose a symmetric positive definite matrix $P$, the **preconditioner** (the lecture's $A$), and go along $d = -Pg$, where $g = \nabla f(x)$. Let the eigenvalues of $P$ lie between $\lambda_{\min}$ and $\lambda_{\max}$.

**Claim.** If $f$ is $L$-smooth in $\ell_2$, every step $0 < t < 2\lambda_{\min}/(\lambda_{\max}^2L)$ goes downhill, and the step in the middle of that range gains at least $\frac{\lambda_{\min}^2}{2\lambda_{\max}^2L}\lVert g\rVert_2^2$.

*Proof.* The Rayleigh bound of [lesson 1.3](../1_descent_method/3_step_size.ipynb) gives $\langle Pg, g\rangle \ge \lambda_{\min}\lVert g\rVert_2^2$ and $\lVert Pg\rVert_2 \le \lambda_{\max}\lVert g\rVert_2$. So by smoothness,

$$f(x + td) - f(x) \le -t\langle Pg, g\rangle + \frac{Lt^2}{2}\lVert Pg\rVert_2^2 \le -\Big(t\lambda_{\min} - \frac{Lt^2\lambda_{\max}^2}{2}\Big)\lVert g\rVert_2^2.$$

The bracket is a parabola in $t$, positive on that range and largest in its middle. ∎

This promises *less* than gradient descent, because it must allow for a badly chosen $P$. To see the benefit, change the norm. By [lesson 3.3](../3_general_norms/3_gradient_step.ipynb), $-Pg$ is the gradient step in the norm $\langle P^{-1}x, x\rangle^{1/2}$. What counts is the condition number *in that norm*: $L/\mu$, when both parabolas of [lesson 4.2](../4_convexity_and_rates/2_quadratic_bounds.ipynb) measure $y - x$ with it.
"""

# %%
for angle in [0, 20, 45]:
    f = gd.valley(20, 1, angle)
    norm = methods(f)["preconditioned"][1].norm
    kappa = f.smoothness(norm) / f.strong_convexity(norm)
    print(f"at {angle:2}°: κ = {f.L / f.mu:.0f} in ℓ₂, and {kappa:.1f} in the preconditioner's norm")

# %% [markdown]
r"""
Rescaling the coordinates repairs a valley that lies along an axis, and does nothing for one at 45°. Gradient descent and Newton's method do not notice the turn. Gauss-Southwell does well at 45°, where both axes have the same curvature, so that its one step size suits both.

**Newton's method** takes $P = \nabla^2 f(x)^{-1}$, afresh at each point. It solves any strongly convex quadratic in one step. On other functions its global guarantees need more than smoothness, and far from the solution it may be no faster than gradient descent. Near a minimiser with a positive definite Hessian it is very fast: below is the size of the gradient at each step on $e^x - x$, and near the end its exponent doubles. Quasi-Newton methods imitate it with estimates of the Hessian.
"""


# %%
def newton(f, x, g):
    return -np.linalg.solve(f.hess(x), g)


print(*(f"{size:.0e}" for size in gd.descend("e^x - x", 1, step=1, direction=newton).grad_norms))

# %% [markdown]
r"""
> **A note on the lecture.** It gives Newton's preconditioner as the Hessian itself; the *inverse* is meant.

**Break it:** as the lecture says, the Hessian must be positive definite, or the direction may lead uphill.
"""

# %%
print(
    "with the Hessian: f =",
    gd.descend("x^2", 1, step=1, direction=lambda f, x, g: -f.hess(x) @ g, max_iter=1).values,
)
print("with its inverse: f =", gd.descend("x^2", 1, step=1, direction=newton, max_iter=1).values)
print(gd.descend("x^2 - y^2", [1, 2], direction=gd.Newton()).message)

# %% [markdown]
r"""
## Example 3.2: the Gauss-Southwell rule

Also called greedy coordinate descent: find the $i$ with the largest $\lvert g_i\rvert$, and take $d = -g_ie_i$. Then $\langle g, d\rangle = -g_i^2$ and $\lVert d\rVert_2^2 = g_i^2$, so

$$f(x + td) \le f(x) - t\,\Big(1 - \frac{Lt}{2}\Big)\,g_i^2.$$

Every $0 < t < 2/L$ goes downhill. The largest of $n$ squares is at least their average, so $t = 1/L$ gains at least

$$\frac{\lVert g\rVert_\infty^2}{2L} \ge \frac{\lVert g\rVert_2^2}{2Ln}.$$

That looks $n$ times worse than gradient descent, and we needed the whole gradient to find $i$. But in some problems the largest entry can be tracked at about $1/n$ of that cost. And if one entry dominates, the step gains as much as a full gradient step. It is the $\ell_1$ step of lesson 3.3, so it may also use the $\ell_1$ constant, which is never larger.

## What they have in common

Each method in this table guarantees, for some $\beta > 0$ and a suitable norm,

$$f(x_{k+1}) \le f(x_k) - \frac\beta2\lVert\nabla f(x_k)\rVert_*^2. \tag{18}$$

| method | $\beta$ | gradient measured in |
| --- | --- | --- |
| gradient descent, $t \le 1/L$ | $t$ | $\ell_2$ |
| preconditioned, with the step of the claim | $\lambda_{\min}^2/(\lambda_{\max}^2L)$ | $\ell_2$ |
| Gauss-Southwell, $t = 1/L$ | $1/L$, or $1/(nL)$ | $\ell_\infty$, or $\ell_2$ |
| the step in any norm, $M \ge L$ | $1/M$ | its dual |

Newton's method with step 1 is not among them: far from the minimiser it can go uphill.

The proof of Lemma 2.1 in [lesson 5.2](2_nonconvex.ipynb) used nothing but (18). So every method in the table has $\min_{i \le k}\lVert\nabla f(x_i)\rVert_*^2 \le 2(f(x_0) - f^\star)/(\beta(k+1))$. Here is (18) along each run, each in its own norm.
"""

# %%
f = gd.valley(20, 1, 20)
fig, ax = plots.panels(height=2.8)
ax.set(xlim=(-0.5, 19.5), ylim=(1e-5, 1e2), yscale="log", xlabel="step $k$", xticks=range(0, 20, 5))


@gd.live(
    fig,
    ahead=True,
    method=gd.Choice({name: pair for name, pair in methods(f).items() if name != "Newton"}),
)
def progress(method):
    beta, direction = method
    run = gd.descend(f, [-3, 0], beta, direction, max_iter=20)
    real, promised = -np.diff(run.values), beta / 2 * run.grad_norms[:-1] ** 2
    plots.dots(ax, range(run.k), real, label="real decrease")
    plots.errors(ax, promised, color=plots.PROMISE, linestyle="--", label="promised by (18)")
    return (
        f"With β = {beta:.3g}, the steps gain between {(real / promised).min():.2f} and "
        f"{(real / promised).max():.2f} times what (18) promises."
    )


# %% [markdown]
r"""
The proofs of [lesson 5.4](4_convex_and_strongly_convex.ipynb) do not carry over, since they need the step to be along $-\nabla f$. The next two lessons get nearly the same rates from (18) alone.

## Try this

**1.** For $f = \frac12(x^2 + 100y^2)$, which diagonal $P$ finishes in one step with $t = 1$? What does the claim promise for it?

<details><summary>Answer</summary>

$P = \operatorname{diag}(1, 0.01)$, the inverse Hessian. The claim allows only $t < 2 \cdot 0.01/100 = 0.0002$. Measured in the wrong norm, a perfect method looks dreadful.

</details><br>

**2.** Run Newton's method with `step=1` on `"sqrt(1 + x^2)"`, from 0.9 and from 1.1. What happens?

<details><summary>Answer</summary>

The update is $x \mapsto -x^3$. It converges very fast from 0.9, and flies off from 1.1, although $f$ is convex and smooth. Leave out `step`, and Armijo's search makes it safe.

</details>

## Recap

- Preconditioning is gradient descent in another norm. It helps if $f$ is rounder in that norm.
- Newton's method uses the inverse Hessian; Gauss-Southwell moves the steepest coordinate.
- All that the theory needs from a method is the progress (18).
"""
