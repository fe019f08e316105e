# %% [markdown]
r"""
# Real data

**Does the theory predict a real fit?** We have 569 breast tumours, each described by 30 measurements of its cells' nuclei, and each known to be benign or malignant. We train a classifier on 426 of them, and keep the rest back to test it. The data are the Breast Cancer Wisconsin (Diagnostic) set, by William H. Wolberg, W. Nick Street and Olvi L. Mangasarian; see [the data's credit](data/README.md).

We begin with just two of the measurements, so that we can see them. Each dot is a tumour. A classifier is a straight boundary, with "malignant" on one side. Gradient descent moves that boundary so as to lower a *loss*, which is large when tumours lie on the wrong side. We start it badly on purpose.

**Predict first.** The loss falls at every step. Will the number of mistakes fall at every step too? Press play.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

X, y = gd.load_csv("data/breast_cancer.csv", label="malignant")
y = np.where(y == 1, 1, -1)  # +1 for malignant, −1 for benign
train = np.arange(len(y)) % 4 != 0  # every fourth tumour is kept back, as a test


def features(X):
    """Each column shifted and scaled to mean 0 and variance 1 over the training rows; then a 1."""
    standard = (X - X[train].mean(axis=0)) / X[train].std(axis=0)
    return np.column_stack([standard, np.ones(len(X))])


# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
two = features(X[:, :2])[train]
fit = gd.logistic(two, y[train], l2=0.001)
walk = gd.descend(fit, [-0.6, 1.5, 0], step=1 / fit.L, tol=0, max_iter=30)
mistakes = np.array([(y[train] * (two @ w) <= 0).sum() for w in walk.points])

fig, (cloud, progress) = plots.panels(2, height=3.5, widths=[1.25, 1])
cloud.set(xlim=(-2.5, 4.2), ylim=(-2.6, 4.9), title="The training data, standardised")
cloud.set(xlabel="radius of the nuclei", ylabel="their texture")
progress.set(xlim=(0, 30), ylim=(0.1, 1), yscale="log", xlabel="step $k$", title="How the fit improves")
progress.set_yticks([0.1, 0.2, 0.4, 0.8], ["0.1", "0.2", "0.4", "0.8"])
progress.set_ylabel("loss, or share of the tumours")
progress.minorticks_off()
for sign, name, colour, shape in [(-1, "benign", plots.LOWER, "o"), (1, "malignant", plots.DUAL, "^")]:
    look = {"color": colour, "marker": shape, "fillstyle": "full" if sign > 0 else "none", "mew": 0.8}
    plots.dots(cloud, *two[y[train] == sign, :2].T, ms=3.5, label=name, **look)
cloud.legend(loc="lower right", frameon=False, handletextpad=0.1, markerscale=2)


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(0, 0, 30, label="step k", play=True),
    settings={"after one step": {"k": 1}, "settled": {"k": 30}},
)
def boundary(k):
    """Fitting a boundary to real data

    The loss falls at every step. Will the number of mistakes fall at every step too?

    Two panels. The first plots 426 tumours by the radius and texture of their nuclei, with rings for
    benign and triangles for malignant. A straight boundary crosses it, and the side that is called
    malignant is shaded. The second plots the loss and the share of mistakes, up to step k.
    """
    normal, offset = walk.points[k, :2], walk.points[k, 2]
    foot, along = -offset * normal / (normal @ normal), np.array([-normal[1], normal[0]])
    plots.half_plane(cloud, foot, -normal, color=plots.DUAL + "18")
    ends = foot + np.outer([-20, 20], along) / np.linalg.norm(along)
    cloud.plot(*ends.T, color=plots.RUN, linewidth=2)
    plots.errors(progress, walk.values[: k + 1], label="loss")
    plots.errors(progress, mistakes[: k + 1] / len(two), color=plots.BROKEN, label="share of mistakes")
    plots.names(progress)
    return (
        f"At step {k} the loss is {walk.values[k]:.4f}. The shaded side is called malignant, "
        f"and {mistakes[k]} of the {len(two)} tumours are on the wrong side."
    )


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

No. The mistakes fall quickly at first, but then they stall, and now and then they even rise by one or two, while the loss goes on falling. Press **settled**. No straight line separates these two clouds, so some mistakes must stay.

Why not minimise the mistakes themselves? Because a count is a staircase. Its gradient is zero almost everywhere, and gives no hint of which way to go. The loss is a smooth, convex stand-in for it, and everything in this course applies to that.

</details>

## The objective

Give tumour $i$ a row of *features* $a_i$: its measurements, and then a 1. Give it the label $y_i = +1$ if it is malignant and $-1$ if not. We look for weights $w$ that make the sign of $\langle a_i, w\rangle$ match $y_i$. The boundary in the figure is where $\langle a, w\rangle = 0$. The weight of the 1, called the *intercept*, lets it move off the origin.

The number $z_i = y_i\langle a_i, w\rangle$ is the tumour's **margin**. It is positive on the correct side, and grows with the distance from the boundary. We charge $\ell(z) = \log(1 + e^{-z})$ for it: almost nothing for a large margin, and about $\lvert z\rvert$ for a very negative one. **Logistic regression** minimises the average charge over the $m$ training tumours,

$$f(w) = \frac1m\sum_{i=1}^m\ell\big(y_i\langle a_i, w\rangle\big) + \frac\lambda2\lVert w\rVert^2.$$

The last term is a *penalty*, which keeps $w$ modest. We choose its strength $\lambda \ge 0$, which is `l2` in the code. For simplicity it covers the intercept too.

## Its gradient

1. The charge has the slope $\ell'(z) = -1/(1 + e^z)$. Write that as $-p(z)$. The number $p$ is near 0 for a tumour that is safely correct, and near 1 for one that is badly wrong.
2. The margin $z_i$ is linear in $w$, with the gradient $y_ia_i$.
3. By the chain rule, and adding the penalty's gradient,

$$\nabla f(w) = -\frac1m\sum_{i=1}^m p(z_i)\,y_ia_i + \lambda w.$$

So a gradient step lets every tumour pull $w$ its own way, and the worst served pull hardest. Here it is in code, now with all 30 measurements, checked against the one in `gdlib`. The matrix $A$ has the rows $a_i$.
"""


# %%
def gradient(w, A, y, l2):
    p = 1 / (1 + np.exp(y * (A @ w)))
    return -A.T @ (p * y) / len(y) + l2 * w


A = features(X)
f = gd.logistic(A[train], y[train], l2=0.01)
w = np.linspace(-1, 1, 31)
np.allclose(gradient(w, A[train], y[train], 0.01), f.grad(w))

# %% [markdown]
r"""
## Its constants

The charge has the second derivative $\ell'' = p(1 - p)$, which lies between 0 and $\frac14$. So by the chain rule, and since $y_i^2 = 1$, term $i$ has the Hessian $\ell''(z_i)\,a_ia_i^\top$. That lies between 0 and $\frac14a_ia_i^\top$. Now average, using $\sum_i a_ia_i^\top = A^\top A$, and add the penalty's Hessian $\lambda I$:

$$\lambda I \preceq \nabla^2f(w) \preceq \frac{A^\top A}{4m} + \lambda I.$$

Read $\preceq$ as "curves no more than, in every direction". The left side says that $f$ is *strongly convex*: its curvature is at least $\mu = \lambda$ in every direction ([lesson 4.2](4_convexity_and_rates/2_quadratic_bounds.ipynb)). The right side says that it is smooth, and $L$ is the largest eigenvalue of that matrix. We know both before taking a single step.

So we can predict the work. At $w = 0$ the loss is $\log 2$, and it is never negative, so the first gap, $f(0) - f^\star$, is at most $\log 2$. By [lesson 4.6](4_convexity_and_rates/6_polyak_lojasiewicz.ipynb), $k$ steps of size $1/L$ multiply it by at most $(1 - \mu/L)^k \le e^{-k\mu/L}$. So the gap is at most $\varepsilon$ once $k \ge \frac L\mu\log\frac{\log 2}{\varepsilon}$.

To count the real number we need $f^\star$, which Newton's method finds for us.
"""

# %%
start = np.zeros(31)
f = gd.objective(f, minimizer=gd.descend(f, start, direction=gd.Newton(), tol=1e-10).x)
run = gd.descend(f, start, step=1 / f.L, tol=1e-5, max_iter=5000)
print(
    f"predicted: at most {np.ceil(f.L / f.mu * np.log(np.log(2) / 1e-6)):,.0f} steps to a gap of 1e-6"
)
print(f"counted:   {np.argmax(run.gaps <= 1e-6):,} steps")

# %% [markdown]
r"""
The prediction is safe, with about five times as many steps as we needed. But a small loss is not what we wanted in the end. We wanted to classify tumours that we have *not* seen, which is why we kept a quarter of them back.
"""

# %%
right = np.sign(A @ run.x) == y
print(f"training: {right[train].sum()} of {train.sum()} right")
print(f"test:     {right[~train].sum()} of {(~train).sum()} right")

# %% [markdown]
r"""
## Break it: raw measurements

Why did `features` shift and scale the columns? Some measurements are areas in the thousands, and others are ratios near 0.01. Large entries in $A$ make $A^\top A$ large, and $L$ with it. Press **only scaled** to undo the shift, and **raw** to undo both. The figure opens with $\lambda = 0.1$, ten times our penalty so far, so that a whole run fits in it.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from functools import cache

versions = {"shifted and scaled": A[:, :-1], "only scaled": X / X[train].std(axis=0), "raw": X}
fig, ax = plots.panels(height=3.2)
ax.set(xlim=(0, 300), ylim=(1e-9, 1e1), yscale="log", xlabel="step $k$", ylabel="gap $f(w_k) - f^*$")


@cache
def trained(columns, l2):
    loss = gd.logistic(np.column_stack([versions[columns], np.ones(len(X))])[train], y[train], l2)
    best = gd.descend(loss, np.zeros(31), direction=gd.Newton(), tol=1e-10).x
    return gd.descend(gd.objective(loss, minimizer=best), np.zeros(31), 1 / loss.L, tol=0, max_iter=300)


@gd.live(
    fig,
    ahead=True,
    columns=gd.Choice(list(versions)),
    l2=gd.Slider(
        0.1, values=[0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], label="penalty λ"
    ),
    settings={"only scaled": {"columns": "only scaled"}, "raw": {"columns": "raw"}},
)
def training(columns, l2):
    """Why we shift and scale the columns

    What happens to L, and to the run, if we use the raw measurements?

    The gap of gradient descent with the step 1/L, over 300 steps, on a logarithmic axis. The linear
    bound is a dashed straight line, with the region above it shaded.
    """
    descent = trained(columns, l2)
    promised = gd.guarantees(descent)["PL"]
    plots.errors(ax, descent.gaps, label="gradient descent, step 1/L")
    plots.ruled_out(ax, promised, label="linear bound")
    plots.names(ax)
    return (
        f"L = {descent.f.L:,.1f} and μ = {l2:g}. "
        f"The linear bound promises a gap of 1e-6 within {promised.iterations(1e-6):,} steps."
    )


# %% [markdown]
r"""
On the raw columns, the run all but stands still. Scaling the columns divides $L$ by about 4,000. It gives each weight a unit of its own, which is the idea of the diagonal preconditioner in [lesson 5.5](5_basic_descent_methods/5_other_methods.ipynb).

Shifting them divides $L$ by about 30 more: no measurement is negative, so until they are centred, the rows all point nearly the same way, and that one direction is very sharp. (Both also change what the penalty means, so the three problems have different answers.)

## Can another method do better?

We go back to the shifted and scaled columns, with $\lambda = 0.01$. There $L = 3.4$. That is the worst curvature anywhere, and it is reached at $w = 0$, where every margin is 0. Near the minimiser most margins are large, where the charge is nearly straight, and the largest curvature is only 0.23. So there the step $1/L$ is far shorter than it need be, and a rule that adapts can use that.

Here are three rivals:

- **Adaptive $M$**, from [lesson 3.5](3_general_norms/5_stationary_points.ipynb), takes the step $1/M$, and searches for a good $M$ each time.
- **Gauss-Southwell** searches in the same way, but moves only the weight with the largest slope. It is the $\ell_1$ step of [lesson 3.3](3_general_norms/3_gradient_step.ipynb).
- **Newton's method**, from [lesson 5.5](5_basic_descent_methods/5_other_methods.ipynb), solves a linear system with the Hessian at each step.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
methods = {
    "step 1/L": {"step": 1 / f.L},
    "adaptive M": {"step": gd.AdaptiveM()},
    "Gauss-Southwell": {"step": gd.AdaptiveM(), "direction": gd.GaussSouthwell()},
    "Newton": {"direction": gd.Newton()},
}
runs = {
    name: gd.descend(f, start, **method, tol=1e-6, max_iter=1500) for name, method in methods.items()
}

fig, ax = plots.panels(height=3.2)
ax.set(xlim=(1, 3000), ylim=(1e-8, 1), xscale="log", yscale="log")
ax.set(xlabel="cost, in steps or in calls", ylabel="gap $f(w_k) - f^*$")


@gd.live(fig, ahead=True, cost=gd.Choice(["steps", "calls of f and ∇f"]))
def comparison(cost):
    """Four methods on one fit

    Which method is the cheapest, and does that depend on what we count?

    The gap against the cost, in steps or in calls, on logarithmic axes. Four named curves fall towards
    the bottom: the step 1/L is solid, adaptive M is dashed, Gauss-Southwell has dashes and dots, and
    Newton's method is dotted.
    """
    spent = []
    for (name, each), style in zip(runs.items(), plots.RUN_STYLES, strict=True):
        needs_no_values = name == "step 1/L"
        k = np.arange(each.k + 1) if cost == "steps" or needs_no_values else each.calls
        plots.errors(ax, each.gaps, k, label=name, **style)
        spent.append(f"{k[np.argmax(each.gaps <= 1e-6)]:,} for {name}")
    plots.names(ax)
    return f"To reach a gap of 1e-6, in {cost}: {'; '.join(spent)}."


# %% [markdown]
r"""
Counted in steps, all three beat the step $1/L$. But the trials of $M$ cost values of $f$, which the constant step does not need, so switch the cost to calls.

Newton still seems to win, but its count leaves out 6 Hessians, each with the arithmetic of about 15 gradients: $31^2$ products a tumour, against $2\cdot 31$. Add those, and it is about level with adaptive $M$, at a tenth of the cost of the step $1/L$. With a million features it could not even store one Hessian.

## Your own data

Save your table as CSV beside this notebook, with one row for each sample and a column with two kinds of label. Then put its name and that column's heading in the first line below. `gd.load_csv` reads the file as your spreadsheet saved it, and names any cell that it cannot use.
"""

# %%
my_X, my_y = gd.load_csv("data/breast_cancer.csv", label="malignant")  # your own go here

seen = np.random.default_rng(0).random(len(my_y)) < 0.75
spread = my_X[seen].std(axis=0)
standard = (my_X - my_X[seen].mean(axis=0)) / np.where(spread > 0, spread, 1)
my_A = np.column_stack([standard, np.ones(len(my_y))])
positive = my_y == np.unique(my_y)[-1]

gd.logistic(my_A, my_y)  # says what is wrong, if the labels cannot be used
my_f = gd.logistic(my_A[seen], positive[seen], l2=0.01)
my_run = gd.descend(my_f, np.zeros(my_f.dim), step=gd.AdaptiveM(), tol=1e-6)
right = (my_A @ my_run.x > 0) == positive
print(my_f, my_run, f"Of {(~seen).sum()} unseen samples, it gets {right[~seen].sum()} right.", sep="\n")

# %% [markdown]
r"""
## Try this

**1.** What is the gradient at $w = 0$, and what does the first step do, in words?

<details><summary>Answer</summary>

Every margin is 0, so every $p$ is $\frac12$, and $\nabla f(0) = -\frac1{2m}\sum_i y_ia_i$. The step moves $w$ towards the malignant rows and away from the benign ones. The columns are centred, so apart from the intercept, that is along the line from the mean of one class to the mean of the other.

</details><br>

**2.** Suppose that some $w$ gets every tumour right, and that $\lambda = 0$. Where is the minimiser?

<details><summary>Answer</summary>

There is none. Doubling $w$ doubles every margin, and lowers every charge, so $f$ tends to 0 and never reaches it. Any $\lambda > 0$ makes $f$ strongly convex, and then there is exactly one minimiser.

</details><br>

**3.** A larger $\lambda$ makes the run much faster. Why not take $\lambda = 100$?

<details><summary>Answer</summary>

It is faster because it is another problem. The penalty then drowns the data, and the minimiser is close to $-\nabla f(0)/\lambda$, which knows only the size and the mean of each class. Choose the method by its speed, but $\lambda$ by the mistakes on a further set of tumours kept back for that purpose. If the test set helps to choose $\lambda$, it is no longer unseen.

</details>

## Recap

- Logistic regression replaces the count of mistakes by a smooth, convex loss, whose $L$ and $\mu$ can be read off the data.
- So the theory bounds the work before the first step, and it explains why columns should be shifted and scaled.
- A low loss on the training data is not the goal: judge a classifier on data that it has not seen.

*Further reading:* Boyd and Vandenberghe's *Convex Optimization*, Section 7.1, derives the logistic loss from maximum likelihood.
"""
