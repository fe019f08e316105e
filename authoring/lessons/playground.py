# %% [markdown]
r"""
# The playground

Choose a function and a method, and drag the start. You can also type any function of one or two variables, and press Enter. The first panel shows the run, and the second its errors, with any promised bounds. The lines under the figure say what is proved of $f$, how the run went, and which theorems apply.

- **Direction.** Steepest in $\ell_p$ is gradient descent when $p = 2$. Newton and Gauss-Southwell are in [lesson 5.5](5_basic_descent_methods/5_other_methods.ipynb). Random coordinate moves one variable, chosen by chance. The [heavy ball](6_beyond/1_momentum.ipynb) and [Nesterov's method](6_beyond/2_best_possible.ipynb) add momentum, and are meant for a constant step.
- **Step.** The playground picks a base step $t_0$: 1 for Newton, $1/L$ if it can prove an $L$, or else one from a trial run with backtracking. The slider $t/t_0$ multiplies it, to give the constant step or a rule's first step. The exact search ignores it.

Write formulas as you would on paper, or paste LaTeX: `x^2 + 10y^2`, `½x² − log(x)`, `|x| + e^(-x)`, `\frac{1}{2}x^{2} + \sin y`. To change the view, replace `auto` by four numbers: left, right, bottom, top.
"""

# %% jupyter={"source_hidden": true}
# How the playground chooses a view and a step. Click here to read it.
from functools import lru_cache

import numpy as np

import gdlib as gd
from gdlib import plots


def read_view(text):
    if text.strip().lower() in ("", "auto"):
        return None
    try:
        left, right, bottom, top = map(float, text.replace("−", "-").replace(",", " ").split())
    except ValueError:
        raise ValueError("type auto, or four numbers such as -3 3 -2 2") from None
    if not (-1e12 < left < right - 1e-9 < 1e12 and -1e12 < bottom < top - 1e-9 < 1e12):
        raise ValueError("left must be less than right, and bottom less than top")
    return left, right, bottom, top


def defined(f, points):
    """Those of the points, one a row, at which f has a value and a gradient."""
    return points[np.isfinite(f(points.T)) & np.isfinite(f.grad(points.T)).all(axis=0)]


def landmarks(f):
    """The lowest minima that a few runs find; or else a point near the origin where f is defined."""
    if f.minimizer is not None:
        return f.minimizer[None]
    scatter = np.random.default_rng(0).uniform(-1, 1, (400, f.dim))
    inside = defined(f, np.vstack([scale * scatter for scale in (3, 0.3, 30, 3000)]))
    if not len(inside):
        raise ValueError("f is not defined at any of the points tried; shift it nearer the origin")
    ends = []
    for start in inside[:8]:
        run = gd.descend(f, start, gd.AdaptiveM(), tol=1e-5, max_iter=60)
        if np.abs(run.x).max() < 1e6:
            x = gd.descend(f, run.x, direction=gd.Newton(), tol=1e-9, max_iter=30).x
            around = f((x + scatter * max(0.01, np.abs(x).max() / 1e3)).T)
            finite = np.abs([*x, *f.grad(x)]).max() < 1e6  # so not a pole
            if finite and f(x) < np.nanmin(
                around, initial=np.inf
            ):  # so not a slope that only flattens out
                ends.append(x)
    if not ends:
        return min([*defined(f, np.zeros((1, f.dim))), *inside], key=np.linalg.norm)[None]
    lowest = sorted((x for x in ends if f(x) <= min(map(f, ends)) + 1e-3), key=np.linalg.norm)
    return np.array([x for x in lowest if np.abs(x - lowest[0]).max() < 8])


def sensible_view(f):
    """Round the landmarks, and cut down to the domain of f."""
    marks = landmarks(f)
    centre = ((marks.min(axis=0) + marks.max(axis=0)) / 2).round()
    reach = max(3, np.abs(centre).max() / 5, 1.8 * np.abs(marks - centre).max()) * np.array([1, 0.75])
    lines = [np.linspace(middle - r, middle + r, 201) for middle, r in zip(centre, reach, strict=False)]
    grid = np.reshape(np.meshgrid(*lines), (f.dim, -1)).T
    inside = np.vstack([grid[np.isfinite(f(grid.T))], marks])
    low, high = inside.min(axis=0), inside.max(axis=0)
    margin = np.maximum(0.06 * (high - low), 1e-3) * (len(inside) < 0.9 * len(grid))
    sides = np.ravel([low - margin, high + margin], order="F")
    if f.dim == 2:
        return tuple(sides)
    bottom, top = np.quantile(f(inside.T), [0.02, 0.9]).clip(-1e12, 1e12)
    margin = 0.12 * (top - bottom) or 1 + abs(bottom)
    return *sides, bottom - margin, top + margin


def usable_start(f, start, view):
    """The start itself, or the nearest point well inside the domain."""
    if len(defined(f, start[None])):
        return start
    low, high = np.reshape(view, (2, 2)).T[:, : f.dim]
    inside = defined(f, low + (high - low) * np.random.default_rng(0).random((500, f.dim)))
    if not len(inside):
        return None
    nearest = inside[np.linalg.norm(inside - start, axis=1).argmin()]
    return defined(f, np.array([0.8 * nearest + 0.2 * inside.mean(axis=0), nearest]))[0]


def base_step(f, x0, direction):
    """t₀, and where it comes from."""
    if isinstance(direction, gd.Newton):
        return 1.0, "Newton's full step"
    if L := f.smoothness(getattr(direction, "norm", gd.Lp(2))):
        return 1 / L, "1/L" if L == f.L else f"1/L, with L = {L:.4g} in this norm"
    steady = None if isinstance(direction, gd.HeavyBall | gd.Nesterov) else direction
    trial = gd.descend(f, x0, gd.Armijo(shrink=0.7), steady, tol=1e-4, max_iter=20)
    steps = trial.steps[trial.steps > 0]
    # At a kink backtracking shrinks without end, and such steps would show nothing.
    return float(f"{max(steps.min(), steps[0] / 30) if len(steps) else 1:.2g}"), "from a trial run"


# %% jupyter={"source_hidden": true}
# What the playground finds out about a formula and a run. Click here to read it.
@lru_cache(32)
def read_formula(text):
    f = gd.objective(text)
    if f.dim > 2:
        names = ", ".join(map(str, f.variables))
        raise ValueError(f"the playground draws one or two variables, and this has {f.dim}: {names}")
    f = gd.prove(f)
    return f, f"{f.reading}\n{convexity(f)}  ·  {smoothness(f)}", sensible_view(f)


def convexity(f):
    if f.convex:
        return f"✓ strongly convex, μ = {f.mu:.4g}" if f.mu else "✓ convex"
    refuted = gd.check_convex(f).status == "refuted"
    return "✗ not convex" if refuted else "? convexity neither proved nor refuted"


def smoothness(f):
    if f.L is not None:
        return f"✓ smooth, L = {f.L:.4g}"
    refuted = gd.check_smooth(f, 1e6).status == "refuted"
    return "✗ no L works, up to a million" if refuted else "? no L proved"


PROMISES = {
    "stationary point": "the best gradient falls like 1/√k (lesson 3.5)",
    "progress, convex": "the gap falls like 1/k (5.6)",
    "PL": "the gap falls linearly (4.6)",
}
FOR_NESTEROV = {"accelerated": "the gap falls like 1/k² (lesson 6.2)"}


def earned(run):
    """The promises that were known before the run began, and a line for each."""
    promised, kept, lines = gd.guarantees(run), {}, []
    if run.f.L is None:
        return kept, ["○ No rate is promised without an L."]
    wanted = FOR_NESTEROV if isinstance(run.direction, gd.Nesterov) else PROMISES
    for name, words in wanted.items():
        if promised[name].applies and not promised[name].measured:
            kept[name] = promised[name]
            lines.append(f"✓ Promised: {words}")
        else:
            late = "needs a constant that this method reveals only after the run"
            if isinstance(run.step, gd.Diminishing):
                late = "needs steps that stay above some size, and these shrink to 0"
            lines.append(
                f"○ Not promised that {words}: it {late if promised[name].applies else promised[name].reason}"
            )
    return kept, lines


# %% jupyter={"source_hidden": true}
# The figure. Click here to add a function, a direction or a step rule of your own.
functions = {
    "tilted bowl": "x^2 + x y + 4y^2",
    "narrow valley": "x^2 + 50y^2",
    "bowl with a logistic term": "x^2 + y^2 + log(1 + e^(x + y))",
    "log-sum-exp": "log(e^(x + 3y) + e^(x - 3y) + e^(-x))",
    "Rosenbrock": "(1 - x)^2 + 100(y - x^2)^2",
    "Beale": "(1.5 - x + x y)^2 + (2.25 - x + x y^2)^2 + (2.625 - x + x y^3)^2",
    "Himmelblau": "(x^2 + y - 11)^2 + (x + y^2 - 7)^2",
    "Booth": "(x + 2y - 7)^2 + (2x + y - 5)^2",
    "saddle": "x^2 - y^2",
    "flat bottom": "x^4",
    "barrier": "x^2 - log(x)",
    "barrier of a triangle": "-log(x) - log(y) - log(1 - x - y)",
}
directions = {
    "steepest in ℓp": lambda p: gd.Steepest(gd.Lp(p)),
    "Newton": lambda p: gd.Newton(),
    "Gauss-Southwell": lambda p: gd.GaussSouthwell(),
    "random coordinate": lambda p: gd.RandomCoordinate(seed=0),
    "heavy ball, β = 0.7": lambda p: gd.HeavyBall(0.7),
    "Nesterov": lambda p: gd.Nesterov(),
}
rules = {
    "constant": gd.Constant,
    "Armijo": lambda t: gd.Armijo(initial=t),
    "adaptive M": lambda t: gd.AdaptiveM(initial=1 / t),
    "exact": lambda t: gd.ExactLineSearch(),
    "t/(k + 1)": gd.Diminishing,
}
multiples = [0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.2, 1.5, 1.8, 1.9, 2, 2.1, 2.5, 3, 5, 10, 30, 100]
fig, (scene, errors) = plots.panels(2, height=3.3)
errors.set(xlim=(0, 100), ylim=(1e-10, 1e4), yscale="log", xlabel="step $k$", ylabel="size")


@gd.live(
    fig,
    ahead=True,
    formula=gd.TextBox(functions["tilted bowl"], parse=read_formula, label="f =", examples=functions),
    view=gd.TextBox("auto", parse=read_view),
    direction=gd.Choice(directions),
    p=gd.Slider(2, values=[1, 1.25, 1.5, 2, 3, 4, 8, np.inf]),
    rule=gd.Choice(rules, label="step rule"),
    t=gd.Slider(1, values=multiples, label="t/t₀"),
    start=gd.Point(scene, (-2.4, -1.6)),
    settings={
        "the edge": {"formula": functions["narrow valley"], "t": 2},
        "curved valley": {
            "formula": functions["Rosenbrock"],
            "rule": "adaptive M",
            "start": (-1.2, -0.5),
        },
        "out of bounds": {"formula": functions["barrier"], "t": 10, "start": (2, 1.6)},
        "on the ridge": {"formula": functions["saddle"], "t": 0.1, "start": (-1.4, 0)},
    },
)
def playground(formula, view, direction, p, rule, t, start):
    """Any function, any method

    Which direction and which step rule suit this function, and what is promised?

    Two panels. The first shows the function, as a contour map for two variables or a graph for one,
    with the path of a run from a start that you can drag. The second plots the size of the gradient
    against the step k on a log axis. It adds the gap if the least value is known, and any bounds that
    are promised.
    """
    f, about_f, automatic = formula
    view, direction = view or automatic, direction(p)
    across, up = [*map(str, f.variables), "f"][:2]
    scene.set(xlim=view[:2], ylim=view[2:], xlabel=across, ylabel=up)
    (plots.landscape if f.dim == 2 else plots.graph)(scene, f)
    plots.optimum(scene, f)
    x0 = usable_start(f, start[: f.dim], view)
    if x0 is None:
        return f"{about_f}\nf is not defined anywhere in this view."
    scene.plot(*np.transpose([start, [*x0, f(x0)][:2]]), color=plots.GUIDE, linestyle=":")
    t0, source = base_step(f, x0, direction)
    run = gd.descend(f, x0, step=rule(t * t0), direction=direction, max_iter=100)
    kept, verdicts = earned(run)
    known = f.minimum is not None
    plots.path(scene, run)
    foreseeable = rule is gd.Constant and isinstance(direction, gd.Steepest | gd.Newton)
    if foreseeable and "left the domain" in run.message and np.abs(run.x).max() < 1e6:
        lost = run.x + t * t0 * direction(f, run.x, f.grad_at(run.x))
        ends = [[*x, run.values[-1]][:2] for x in (run.x, lost)]
        scene.plot(*np.transpose(ends), "--", color=plots.BROKEN, label="the next step")
        plots.names(scene)
    if known:
        plots.errors(errors, run.gaps, label="gap f − f*")
    plots.errors(errors, run.grad_norms, color=plots.DUAL, linewidth=1.2, ls="-.", label="gradient")
    for name, label in {"PL": "linear", "progress, convex": "1/k", "accelerated": "1/k²"}.items():
        if name in kept:
            dashes = "--" if name == "PL" else ":"
            plots.bound(errors, kept[name], label=f"{label} bound on the gap", linestyle=dashes)
    plots.names(errors)
    where = ", ".join(f"{coordinate:z.4g}" for coordinate in run.x.round(6))
    moved = "" if np.array_equal(x0, start[: f.dim]) else " The start is moved into the domain."
    speed = str(gd.rate(run.gaps if known else run.grad_norms))
    if "PL" in kept and speed.startswith("sublinear"):  # a slow start can look like that
        speed = "too early to tell"
    step = f"t₀ = {t0:.3g} ({source}), so t = {t * t0:.3g}"
    lines = [
        about_f,
        f"Step: {'found by exact search' if isinstance(run.step, gd.ExactLineSearch) else step}.{moved}",
        f"Run: it ends at ({where}), where f = {run.values[-1]:.4g}. {run.message}",
        f"Rate of the {'gap' if known else 'gradient'}: {speed}.",
    ]
    return "\n".join([*lines, *verdicts])


# %% [markdown]
r"""
## Things to try

| button | what you see | then |
| --- | --- | --- |
| **the edge** | The step $2/L$ bounces across a narrow valley for ever. | Try $t/t_0$ = 1.9 and 2.1. Does $p = 1$ move the edge? Does momentum? |
| **curved valley** | A step that adapts creeps along Rosenbrock's valley. | Choose Newton and Armijo, and count the steps. |
| **out of bounds** | The first step would leave the domain of $x^2 - \log x$, so the run stops. | Choose Armijo, which starts from the same step and backs off. |
| **on the ridge** | From the $x$ axis, the run slides into the saddle point. | Move the start just off the axis. What does Newton say? |

From the menu, compare *flat bottom* with *tilted bowl*. Both are convex, but only one has curvature at its minimiser, and the rates show it. On *Himmelblau*, find a start for each of the four minima.

## Read the proof

A ✓ above means proved, and only proved constants go into a promise. Ask for the proof, and `gdlib` gives it in the rules of [lesson 4.1](4_convexity_and_rates/1_convexity.ipynb):
"""

# %%
gd.check_strongly_convex("x^2 + y^2 + log(1 + e^(x + y))", 2)

# %% [markdown]
r"""
Those rules do not reach every true claim. If you can prove a constant that `gdlib` cannot, state it, as in `gd.objective(formula, L=3, convex=True)`, and the theorems follow.

The figure reports only a few theorems; here are all thirteen. Each row of the output compares one quantity with its bound.

| quantity | theorem (lesson) |
| --- | --- |
| $f$ itself | descent lemma (1.4) |
| the best squared gradient | stationary point (3.5) |
| the squared distance to a minimiser | contraction (4.5); Fejér and strongly convex (5.4) |
| the gap $f - f^\star$ | convex (2.4); tight and line search (4.4); contraction, gap (4.5); PL (4.6); progress (5.6, 5.7); accelerated (6.2) |
"""

# %%
f = gd.prove("sqrt(1 + x^2) + sqrt(1 + y^2) + (x - y)^2/2")
print(f)
gd.guarantees(gd.descend(f, [4, -1], step=1 / f.L, max_iter=20))
