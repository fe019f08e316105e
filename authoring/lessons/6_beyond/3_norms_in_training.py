# %% [markdown]
r"""
# 6.3 Norms in training

*Follows no lecture. It puts [lesson 3.3](../3_general_norms/3_gradient_step.ipynb) to work, from the point of view of Bernstein and Newhouse's "Old Optimizer, New Norm" (2024).*

**Why do today's optimisers change the norm?** Large models are seldom trained by plain gradient descent. Two well-known optimisers, Adam and Muon, each hide a method that you already know: steepest descent, in a norm that is not Euclidean. We try those norms on a model small enough to look at.

It reads 1,797 handwritten digits of $8 \times 8$ pixels, [collected by E. Alpaydin and C. Kaynak](../data/README.md). Its weights are a $64 \times 10$ matrix $W$, with a column for each digit. So each column is itself a picture, a template: ink on its full squares counts for that digit, and ink on its small ones against. Training lowers a *loss*, which is small when each image's own template scores highest.

We train it three times from $W = 0$, with one step rule. Only the norm differs: $\ell_2$, $\ell_\infty$, and a new one for matrices, the *spectral* norm.

**Predict first.** The figure shows the first step, which $\ell_2$ happens to win, narrowly. Will it still lead after 30? Press ▶.
"""

# %%
import numpy as np

import gdlib as gd
from gdlib import plots

pixels, digit = gd.load_csv("../data/digits.csv", label="digit")
X, Y = pixels / 16, np.eye(10)[digit.astype(int)]  # a row of Y has a 1 at the true digit


def euclidean(f, w, g):
    return -g


def sign(f, w, g):
    return -np.abs(g).sum() * np.sign(g)


def spectral(f, w, g):
    U, sigma, Vt = np.linalg.svd(g.reshape(64, 10), full_matrices=False)
    keep = sigma > 1e-12 * sigma[0]  # the rest are zero, but for round-off
    return -sigma.sum() * U[:, keep] @ Vt[keep]


def train(X, direction):
    def chances(W):
        scores = X @ W
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True)

    f = gd.objective(
        lambda W: -np.log(chances(W)[Y == 1]).mean(), lambda W: X.T @ (chances(W) - Y) / len(X)
    )
    return gd.descend(f, np.zeros((64, 10)), gd.AdaptiveM(1 / 64), direction, max_iter=30)


directions = {"ℓ₂": euclidean, "ℓ∞": sign, "spectral": spectral}
runs = {name: train(X, direction) for name, direction in directions.items()}

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
from matplotlib.colors import to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path

colours = dict(zip(runs, [plots.GUIDE, plots.OTHER_RUNS[2], plots.OTHER_RUNS[1]], strict=True))
dashes = dict(zip(runs, ["-", ":", "--"], strict=True))
fig, (wall, losses) = plots.panels(2, height=3.1, widths=[2.3, 1])
wall.set(xlim=(-0.5, 89.5), ylim=(39, -1), xticks=[], title="The templates, each row to its own scale")
wall.set_yticks([4, 14, 24, 34], ["an image", *runs])
wall.set_xlabel("full squares: for the digit; small squares: against")
wall.tick_params(length=0)
wall.spines[:].set_visible(False)
losses.set(xlim=(0, 30), ylim=(0.1, 2.5), yscale="log", xlabel="step $k$", title="The loss")
losses.set_yticks([0.1, 0.2, 0.5, 1, 2], ["0.1", "0.2", "0.5", "1", "2"])
losses.minorticks_off()
for name, colour in colours.items():
    losses.plot([], [], color=colour, linestyle=dashes[name], linewidth=2, label=name)
losses.legend(frameon=False, loc="upper right")
pixel, column = np.indices((64, 10))
corners = np.dstack([9 * column + pixel % 8, pixel // 8])


def paint(ax, W, row, ink):
    """The columns of W as pictures, in five strengths of ink for each sign. Negatives are small."""
    strengths = np.round(5 * W / np.quantile(np.abs(W), 0.97)).clip(-5, 5)
    for strength in set(strengths.flat) - {0}:
        square = 0.5 + (0.5 if strength > 0 else 0.3) * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        squares = corners[:, : W.shape[1]][strengths == strength][:, None] + square
        outline = Path.make_compound_path_from_polys(squares + (0, 10 * row))
        tint = 1 - abs(strength) / 5 * (1 - np.array(to_rgb(ink if strength > 0 else plots.DUAL)))
        ax.add_artist(PathPatch(outline, facecolor=tint, linewidth=0, snap=bool(strength > 0)))


paint(wall, X[:10].T, 0, plots.FUNCTION)


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(1, values=[1, 2, 3, 4, 6, 8, 10, 15, 20, 25, 30], label="step k", play=True),
    settings={"first step": {"k": 1}, "trained": {"k": 30}},
)
def templates(k):
    """Training in three norms

    ℓ₂ wins the first step. Will it still lead after 30?

    Two panels. The first has four rows of small pictures, with a column for each digit: a handwritten
    image, and then the templates learnt in ℓ₂, ℓ∞ and the spectral norm. Full squares are positive
    weights, and small squares are negative ones. The second plots the three losses up to step k, on a
    logarithmic axis.
    """
    said = []
    for row, (name, run) in enumerate(runs.items(), start=1):
        W = run.points[k].reshape(64, 10)
        paint(wall, W, row, plots.RUN)
        plots.errors(losses, run.values[: k + 1], color=colours[name], linestyle=dashes[name])
        plots.dots(losses, k, run.values[k], color=colours[name], markersize=5)
        right = ((X @ W).round(9).argmax(axis=1) == digit).mean()  # round-off must not break a tie
        said.append(f"{name} has the loss {run.values[k]:.3f}, and reads {right:.1%} correctly")
    return f"At step {k}: {'; '.join(said)}."


# %% [markdown]
r"""
<details><summary>Your prediction</summary>

No, the spectral norm overtakes it. Once **trained**, its loss is little more than half that of the other two, which end close together.

Go back to the **first step**, where each row is a picture of its norm's steepest direction. The $\ell_2$ row is the negative gradient itself: very nearly each digit's average image, less that of all digits. The $\ell_\infty$ row has just two kinds of square, since every weight that moves at all moves by the same amount. The spectral row is made of the same patterns as the $\ell_2$ row, but with the faint ones turned up. The next sections make that precise.

</details>

## The model

An image is a row $x$ of 64 pixels, and $xW$ is its ten scores. The *softmax* turns scores $s_j$ into chances, $p_j = e^{s_j}/\sum_i e^{s_i}$. The loss is the average of $-\log p_j$, taken at each image's true digit $j$. It is smooth and convex, and is the logistic loss of [real data](../real_data.ipynb) with ten classes. Its gradient is a matrix of the same shape as $W$,

$$G = X^\top(P - Y)/1797,$$

where the rows of $X$ are the images, and those of $P$ are their chances. A row of $Y$ is 1 at the true digit, and 0 elsewhere. Every figure here is about these same images. We ask how fast the loss falls, and not how well the model would read new handwriting.

Recall the gradient step in a norm. Among all $H$ with $\lVert H\rVert \le 1$, find the one that makes $\langle G, H\rangle = \sum_{ij}G_{ij}H_{ij}$ most negative. That value is $-\lVert G\rVert_*$, which defines the dual norm. Then move by $\lVert G\rVert_*H/M$, with the $M$ found by the adaptive search of [lesson 3.4](../3_general_norms/4_progress_of_one_step.ipynb), from a first guess of 1/64. In $\ell_\infty$ the answer is $H = -\operatorname{sign}(G)$, with $\lVert G\rVert_* = \sum\lvert G_{ij}\rvert$. That is the function `sign` in the first code cell.

## A norm for matrices

Both $\ell_2$ and $\ell_\infty$ treat $W$ as a list of 640 numbers. But a matrix *acts*: a change $H$ in the weights changes an image's scores by $xH$. So measure $H$ by the most that it can stretch a vector. That is its **spectral norm**,

$$\lVert H\rVert = \max\{\lVert Hv\rVert_2 : \lVert v\rVert_2 = 1\},$$

which is the same for $H^\top$, so it does not matter on which side the vector stands.

To work with it we need one fact of linear algebra, the **singular value decomposition** (SVD). Every matrix can be written as

$$G = \sigma_1u_1v_1^\top + \dots + \sigma_ru_rv_r^\top, \qquad \sigma_1 \ge \dots \ge \sigma_r > 0,$$

where the $u_i$ are unit vectors at right angles, and so are the $v_i$. (The $v_i$ are eigenvectors of $G^\top G$, with the eigenvalues $\sigma_i^2$, and $r$ is the rank.) We call each $u_iv_i^\top$ a **pattern**. Its **singular value** $\sigma_i$ says how loud it is.

Since $(uv^\top)w = \langle v, w\rangle\,u$, the matrix $G$ sends $v_i$ to $\sigma_iu_i$. So it turns a sphere into an ellipsoid, and its spectral norm is the longest half-axis, $\sigma_1$. Now set every $\sigma_i$ to 1. That keeps the patterns and forgets their loudness. The result is $\sum u_iv_i^\top = UV^\top$, where $U$ and $V$ hold the vectors as columns. Here is a toy $2 \times 2$ case.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, views = plots.panels(3, height=3)
for ax, title in zip(views, ["The unit circle", "After $G$", r"After $UV^\top$"], strict=True):
    ax.set(xlim=(-2.2, 2.2), ylim=(-2.2, 2.2), aspect="equal", title=title)
    ax.set(xticks=[-2, -1, 0, 1, 2], yticks=[-2, -1, 0, 1, 2])
circle = gd.Lp(2).unit_ball(120).T
U, V = np.array([[0.8, -0.6], [0.6, 0.8]]), np.array([[0.96, 0.28], [-0.28, 0.96]])


@gd.live(
    fig,
    ahead=True,
    weak=gd.Slider(0.6, 0.1, 2, 0.1, label="σ₂"),
    settings={"one loud pattern": {"weak": 0.1}, "two equal ones": {"weak": 2}},
)
def stretching(weak):
    """Keep the patterns, forget their loudness

    What does a matrix do to a circle, once every singular value is set to 1?

    Three panels. The first shows the unit circle, with two arrows v₁ and v₂ at right angles. The second
    shows them after G: an ellipse, whose half-axes are the arrows σ₁u₁ and σ₂u₂. The third shows them
    after UVᵀ: a unit circle again, with the arrows u₁ and u₂.
    """
    G = U @ np.diag([2, weak]) @ V.T
    labels = [("$v_1$", "$v_2$"), (r"$\sigma_1u_1$", r"$\sigma_2u_2$"), ("$u_1$", "$u_2$")]
    for ax, matrix, pair in zip(views, [np.eye(2), G, U @ V.T], labels, strict=True):
        ax.plot(*matrix @ circle, color=plots.FUNCTION, linewidth=1.2)
        for v, colour, label in zip(V.T, (plots.DUAL, plots.RUN), pair, strict=True):
            plots.arrow(ax, (0, 0), matrix @ v, color=colour, label=label)
        plots.names(ax)
    shares = "G treats both alike" if weak == 2 else f"G gives the second {weak / 2:.0%} as much"
    return f"The singular values are 2 and {weak:g}: {shares}. UVᵀ gives each pattern the size 1."


# %% [markdown]
r"""
**Theorem (the spectral step).** In the spectral norm, $H = -UV^\top$ is a steepest direction for the gradient $G \ne 0$. The dual norm is $\lVert G\rVert_* = \sigma_1 + \dots + \sigma_r$, which is called the **nuclear norm**.

*Proof.* The plan: split $\langle G, H\rangle$ into one term for each singular value, bound each, and reach all the bounds at once.

1. Writing out the entries shows that $\langle uv^\top, H\rangle = u^\top Hv$. So $\langle G, H\rangle = \sum_i\sigma_i\,u_i^\top Hv_i$.
2. If $\lVert H\rVert \le 1$, then $Hv_i$ is no longer than 1. By Cauchy–Schwarz, $u_i^\top Hv_i \ge -1$.
3. So $\langle G, H\rangle \ge -\sum_i\sigma_i$, for every such $H$.
4. The matrix $H = -UV^\top$ has every singular value 1, so its norm is 1. It sends $v_i$ to $-u_i$, so every term of step 2 is exactly $-1$. ∎

That is the function `spectral` in the first code cell. It does for patterns what `sign` does for entries.

## Why it helps here

In our gradient, $u_i$ is a picture of 64 pixels, and $v_i$ says how much of it goes into each of the ten templates. Below are the patterns that gradient descent meets along its run, each under the bar of its singular value.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
fig, (bars, faces) = plots.panels(2, height=3)
grid = fig.add_gridspec(2, height_ratios=[1.7, 1])
bars.set_subplotspec(grid[0]), faces.set_subplotspec(grid[1])
bars.set(
    xlim=(-0.5, 80.5), ylim=(0, 1.25), xticks=[], yticks=[0, 0.5, 1], ylabel=r"$\sigma_i/\sigma_1$"
)
bars.axhline(1, color=colours["spectral"], linestyle="--", linewidth=1.2)
bars.text(80, 1.05, "the spectral step gives each the same size", color=colours["spectral"], ha="right")
faces.set(xlim=(-0.5, 80.5), ylim=(8.2, -0.2), yticks=[], ylabel="pattern", aspect="equal", anchor="N")
fig.align_ylabels()  # so that each bar stays over its pattern when a phone stacks the two
faces.set_xticks(9 * np.arange(9) + 4, [f"$u_{i}$" for i in range(1, 10)])
faces.spines[:].set_visible(False)
faces.tick_params(length=0, labelsize=11)


@gd.live(
    fig,
    ahead=True,
    k=gd.Slider(0, 0, 10, label="step k"),
    settings={"at the start": {"k": 0}, "after a long step": {"k": 1}},
)
def patterns(k):
    """The patterns in a gradient

    Which pattern holds gradient descent to short steps?

    Nine bars show the singular values of the gradient at step k, each as a share of the largest. A
    dashed line at 1 is the size that the spectral step gives them all. Under each bar is its pattern, a
    picture of 8 by 8 pixels, with full squares for positive entries and small ones for negative.
    """
    run = runs["ℓ₂"]
    U, sigma, _ = np.linalg.svd(run.f.grad(run.points[k]).reshape(64, 10), full_matrices=False)
    paint(faces, (U * np.sign(U.sum(axis=0)))[:, :9], 0, plots.RUN)  # the SVD leaves the signs open
    heights = np.outer(sigma[:9] / sigma[0], [0, 1, np.nan]).ravel()
    bars.plot(
        np.repeat(9 * np.arange(9) + 4, 3), heights, color=plots.GUIDE, lw=22, solid_capstyle="butt"
    )
    return f"At step {k} of the ℓ₂ run, the loudest pattern is {sigma[0] / sigma[8]:.1f} times the faintest."


# %% [markdown]
r"""
The patterns **at the start** are strokes that tell digits apart. But **after a long step**, one pattern drowns the rest. It is a blob: the inky middle that all the images share. A change along it moves the scores of every image at once, so the loss curves sharply that way. It is the steep wall of our valley, and the step has overshot it.

The blob flares up again whenever the steps grow long, as at step 5. So it holds $\ell_2$ to short steps, in which the strokes barely move. No pattern can take over a spectral step, since each gets the same size. If this account is right, then removing the blob should narrow the spectral norm's lead. We test that below.

`gdlib` has the spectral norm as `gd.Spectral`, so the theorems of lecture 3 apply to it as to any other. Its steepest descent is our run:
"""

# %%
built_in = train(X, gd.Steepest(gd.Spectral((64, 10))))
print("The same points:", np.allclose(built_in.points, runs["spectral"].points))

# %% [markdown]
r"""
## What Adam and Muon add

Neither of them is steepest descent, and we have run neither. Each has it at its core.

| | the core | what it adds |
| --- | --- | --- |
| **Adam** (Kingma and Ba, 2014) | $\operatorname{sign}(G)$, the step of $\ell_\infty$ | It keeps a fading average of each entry $g$, much as momentum does, and divides it by the root of a fading average of $g^2$, plus a tiny constant. With no averaging and no constant, that is $g/\lvert g\rvert$. |
| **Muon** (Jordan and others, 2024) | $UV^\top$, the step of the spectral norm | It takes the $UV^\top$ of a [momentum](1_momentum.ipynb) of the gradients. It finds that only roughly, by a few matrix products in place of an SVD. It is meant for the inner matrices of a network of many layers. |

Both usually estimate the gradient from a *batch*, a random handful of the data. And both drop the factor $\lVert G\rVert_*/M$, for a step size that the user sets.

## Break it: count the cost, and change the data

A race by steps can flatter a method whose steps are dear. So we count the products with the data $X$, each of $1797 \cdot 64 \cdot 10$ multiplications. Call one such product a **pass**. A value of the loss takes one, rejected trials included, and a gradient takes two: $XW$, and then $X^\top(P - Y)$. The spectral step pays for an SVD as well. This times one:
"""

# %%
import timeit

W = built_in.x
one_pass = min(timeit.repeat(lambda: X @ W, number=10))
one_svd = min(timeit.repeat(lambda: spectral(None, W, W), number=10))
print(f"In this run, the spectral direction cost {one_svd / one_pass:.1f} passes.")

# %% [markdown]
r"""
That is cheap, because $W$ is small and the images are many. For a large square matrix and a small batch, it would be the other way round. So the price is a slider.

The menu changes the data. *Centred* pixels have the average image taken away. *Whitened* ones are then mixed and rescaled, so that they are uncorrelated and vary equally. Each run has 120 passes to spend.
"""

# %% jupyter={"source_hidden": true}
# The figure's code. Click here to read or change it.
centred = X - X.mean(axis=0)
left, _, right = np.linalg.svd(centred, full_matrices=False)
whitened = np.sqrt(len(X)) * left[:, :61] @ right[:61]  # three pixels are always blank
races = {"as they are": runs}
for kind, data in [("centred", centred), ("whitened", whitened)]:
    races[kind] = {name: train(data, direction) for name, direction in directions.items()}
fig, track = plots.panels(height=3.3)
track.set(xlim=(0, 120), ylim=(0.01, 3), yscale="log", xlabel="passes over the data", ylabel="loss")


@gd.live(
    fig,
    ahead=True,
    race=gd.Choice(races, label="pixels"),
    price=gd.Slider(0.5, values=[0, 0.25, 0.5, 1, 2, 4, 8, 16], label="passes for an SVD"),
    settings={
        "a dear SVD": {"price": 16},
        "centred": {"race": "centred"},
        "whitened": {"race": "whitened"},
    },
)
def fair_race(race, price):
    """A fair race between norms

    Does the spectral norm still lead if we count the work, or change the data?

    The loss, on a logarithmic axis, against the number of passes over the data, up to 120. There is a
    falling curve for each norm, with a dot at each step: solid for ℓ₂, dotted for ℓ∞ and dashed for the
    spectral norm.
    """
    reached = {}
    for name, run in race.items():
        k = np.arange(run.k + 1)
        spent = (
            run.calls + (k + 1) + (price * k if name == "spectral" else 0)
        )  # a gradient counts twice
        plots.errors(
            track, run.values, spent, color=colours[name], ls=dashes[name], marker=".", label=name
        )
        reached[name] = run.values[spent <= 120][-1]
    plots.names(track)
    first, second, _ = sorted(reached, key=reached.get)
    lead = 1 - reached[first] / reached[second]
    results = ", ".join(f"{value:.3f} for {name}" for name, value in reached.items())
    return f"Within 120 passes the loss falls to {results}. So {first} leads, by {lead:.0%}."


# %% [markdown]
r"""
With **a dear SVD**, the spectral norm loses all its lead, and more. That is why Muon makes do with a rough one.

The data matter more still. The **centred** pixels have lost their shared blob. That helps all three, and does narrow the lead. The spectral norm is still ahead, but even $\ell_2$, near 0.05, now beats the best run on the raw pixels, near 0.15. Once they are **whitened**, $\ell_2$ is the best of the three: far ahead of $\ell_\infty$, and less far ahead of the spectral norm.

Take small leads lightly. Another first guess for $M$ moves these losses by as much as a fifth. The moral is that of lecture 3: **no norm is best; a good one fits the shape of the problem.**

## Try this

**1.** Find the three steepest directions for $G = \begin{pmatrix}3 & 0\\ 0 & -0.1\end{pmatrix}$, and the three dual norms.

<details><summary>Answer</summary>

In $\ell_2$ it is $-G/3.002$, which all but ignores the second entry, and the dual norm is 3.002. The singular values of a diagonal matrix are the sizes of its entries. So $\ell_\infty$ and the spectral norm agree here: the direction has $-1$ and $+1$ on its diagonal, and the dual norm is 3.1.

</details><br>

**2.** Find a loss on which $\ell_2$ wins outright.

<details><summary>Answer</summary>

A round bowl, $f(W) = \frac12\sum(W_{ij} - A_{ij})^2$. Its gradient is $W - A$, so one gradient step with $M = 1$ lands on the minimiser $A$. From $W = 0$, a sign step can do that only if all the non-zero entries of $A$ have one size, and a spectral step only if all its singular values do.

</details><br>

**3.** Our $G$ has ten columns, but at most nine singular values that are not zero. Why? What would the step do without the line `keep`?

<details><summary>Answer</summary>

Each row of $P$ adds up to 1, and so does each row of $Y$. So the ten columns of $G$ add up to zero, and its rank is at most 9. The computer still returns a tenth pattern, made of round-off, and $UV^\top$ would raise it to full size. Here that only adds the same noise to all ten templates, which leaves the chances alone. But it shows the risk: a method that makes faint patterns loud does the same for noise.

</details>

## Recap

- Steepest descent in $\ell_\infty$ keeps only the signs of the gradient. In the spectral norm it keeps only $UV^\top$, and the dual norm is the sum of the singular values.
- Those two steps are the cores of Adam and Muon, which add averaging and much else.
- Which norm wins depends on the data and on the price of a step. Compare with one step rule, and count the work.

*Further reading:* Bernstein and Newhouse, "Old Optimizer, New Norm: An Anthology" (arXiv:2409.20325), finds the sign step in Adam, and the spectral step in Shampoo, a forerunner of Muon. The optimisers are from Kingma and Ba, "Adam: A Method for Stochastic Optimization" (arXiv:1412.6980), and from Jordan and others, "Muon: An optimizer for hidden layers in neural networks" (2024).
"""
