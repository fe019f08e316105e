"""Functions, runs, bounds and regions, each as a few plain matplotlib artists."""

from collections.abc import Callable, Sequence
from typing import Any

import contourpy
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, PathPatch, Polygon
from matplotlib.path import Path
from numpy.typing import ArrayLike

from ..arguments import Array
from ..descent.runs import Run
from ..descent.steps import Armijo
from ..norms import Norm
from ..objectives.definition import Objective
from ..theorems.outcomes import MEASURED, Guarantee
from .palette import ALLOWED, ALLOWED_EDGE, BROKEN, FUNCTION, GUIDE, OTHER_RUNS, PROMISE, RUN, UPPER

_HUGE = 1e200  # off any page, yet safe to transform


def panels(n: int = 1, height: float = 3.6, widths: Sequence[float] | None = None) -> tuple[Figure, Any]:
    """A figure as wide as the page with n axes side by side: (fig, ax), or (fig, axes) when n > 1.

    >>> fig, (left, right) = gd.plots.panels(2)
    """
    style = {"axes.spines.top": False, "axes.spines.right": False, "axes.edgecolor": "#555"}
    with matplotlib.rc_context(style):  # type: ignore[arg-type]
        fig = Figure(figsize=(8.6, height), dpi=100, layout="constrained", facecolor="white")
        axes = fig.subplots(1, n, width_ratios=widths)
    for ax in fig.axes:
        ax.set_prop_cycle(color=[RUN, *OTHER_RUNS])
    return fig, axes


def across(ax: Axes, n: int = 301) -> Array:
    """n values of x that span the axes, evenly on the page.

    >>> gd.plots.across(gd.plots.panels()[1], 3)
    array([0. , 0.5, 1. ])
    """
    return (np.geomspace if ax.get_xscale() == "log" else np.linspace)(*ax.get_xlim(), n)


def graph(ax: Axes, f: Callable[[Array], ArrayLike], **style: Any) -> Line2D:
    """The curve y = f(x) across the axes. f is called once, on an array.

    >>> _ = gd.plots.graph(gd.plots.panels()[1], np.sin, label="sin")
    """
    x = across(ax)
    with np.errstate(all="ignore"):
        y = f(x[None]) if isinstance(f, Objective) else f(x)
    return _line(ax, x, np.broadcast_to(y, x.shape), style, color=FUNCTION, linewidth=1.8)


def contours(
    ax: Axes, f: Callable[[Array], ArrayLike], levels: int | ArrayLike = 11, *, grid: int = 65, **style: Any
) -> Line2D:
    """Level curves of f([X, Y]): at the given values, or that many, evenly spaced on the page.

    f is sampled at `grid` × `grid` points. More make tight curves smoother, and a live figure slower.

    >>> _ = gd.plots.contours(gd.plots.panels()[1], gd.valley(10, 1), levels=[0.5, 1])
    """
    x, y, z, levels = sampled(ax, f, levels, grid)
    tracer = contourpy.contour_generator(x, y, z, line_type="ChunkCombinedNan")
    curves: list[Any] = [tracer.lines(level)[0][0] for level in np.ravel(levels).tolist()]
    pieces = [piece for curve in curves if curve is not None for piece in (curve, np.full((1, 2), np.nan))]
    x, y = np.vstack(pieces).T if pieces else np.empty((2, 0))
    return _line(ax, x, y, style, color=GUIDE, linewidth=0.6, zorder=1.5)


def sampled(ax: Axes, f: Callable[[Array], ArrayLike], levels: int | ArrayLike, grid: int) -> tuple[Array, ...]:
    """The grid's x and y, f on it, and the levels to draw."""
    x, y = np.linspace(*ax.get_xlim(), grid), np.linspace(*ax.get_ylim(), grid)
    with np.errstate(all="ignore"):
        z = np.asarray(f(np.array(np.meshgrid(x, y))), dtype=float)
    return x, y, z, level_values(z, levels)


def level_values(z: Array, levels: int | ArrayLike) -> Array:
    if not isinstance(levels, int):
        return np.ravel(levels).astype(float)
    heights = np.sort(z[np.isfinite(z)])
    # The area inside a level curve grows like the square of its width.
    shares = np.linspace(0, 1, levels + 2)[1:-1] ** 1.8
    return np.unique(heights[(shares * len(heights)).astype(int)]) if len(heights) else heights


def path(ax: Axes, run: Run, **style: Any) -> Line2D:
    """The iterates: in the plane for two variables, and on the graph of f for one.

    >>> _ = gd.plots.path(gd.plots.panels()[1], gd.descend("x^2", 1, step=0.9))
    """
    if run.x.size > 2:
        raise ValueError(f"run must have one or two variables to be drawn as a path; it has {run.x.size}")
    x, y = run.points.T if len(run.x) == 2 else (run.points[:, 0], run.values)
    return _line(ax, x, y, style, color=RUN, linewidth=1.2, marker="o", markersize=4, markeredgewidth=0, zorder=3)


def errors(ax: Axes, values: ArrayLike, k: ArrayLike | None = None, **style: Any) -> Line2D:
    """A sequence against k = 0, 1, ... On a log axis, an error of zero dives off the bottom.

    >>> _ = gd.plots.errors(gd.plots.panels()[1], gd.descend("x^2", 1, step=0.1).gaps)
    """
    y = np.asarray(values, dtype=float)
    x = np.arange(len(y)) if k is None else np.asarray(k)
    if ax.get_xscale() == "log":
        x, y = x[x > 0], y[x > 0]
    if ax.get_yscale() == "log":
        y = np.maximum(y, 1 / _HUGE if not ax.get_autoscaley_on() else y[y > 0].min(initial=1) / 10)
    return _line(ax, x, y, style, color=RUN, linewidth=2, zorder=3, marker="o" if len(y) == 1 else "")


def bound(ax: Axes, guarantee: Guarantee, **style: Any) -> Line2D:
    """What a guarantee promises, against k. One that does not apply keeps its legend entry and draws nothing.

    One whose constant was measured on the run ends with the run, and its label says so.

    >>> run = gd.descend("x^2", 1, step=0.1)
    >>> _ = gd.plots.bound(gd.plots.panels()[1], gd.guarantees(run)["convex"])
    """
    k, values = guarantee.k, guarantee.bound
    if guarantee.formula and not guarantee.measured and not ax.get_autoscalex_on():  # it outlasts the run
        k = np.unique(across(ax).clip(0).round())
        with np.errstate(all="ignore"):
            values = guarantee.formula(k)
        k, values = k[np.isfinite(values)], values[np.isfinite(values)]
    defaults = {"color": PROMISE, "linestyle": "--", "linewidth": 1.8, "zorder": 2.5, "marker": ""}
    style = defaults | {"label": guarantee.name} | normalize_kwargs(style, Line2D)
    if guarantee.measured:
        style["label"] = f"{style['label'] or guarantee.name} ({MEASURED})"
    return errors(ax, values, k, **style)


def ruled_out(ax: Axes, guarantee: Guarantee, missing: str | None = None, **style: Any) -> Line2D:
    """`bound`, with the region above it shaded. If it does not apply, `missing` is its label, for `names` to write.

    >>> run = gd.descend("x^2", 1, step=0.9)
    >>> gd.plots.ruled_out(gd.plots.panels()[1], gd.guarantees(run)["convex"]).get_label()
    'convex: does not apply'
    """
    line = bound(ax, guarantee, **style)
    if not guarantee.applies:
        line.set_label(f"{line.get_label()}: does not apply" if missing is None else missing or "_")
        return line
    k, values = np.asarray(line.get_xydata()).T
    low, high = ax.get_ylim()
    between(ax, k, np.maximum(values, low), high, color=to_hex(line.get_color()) + "22")
    return line


def line_search(ax: Axes, run: Run, k: int = 0, unit: float = 1.0) -> None:
    """Step k of a run as a function of t: f along the ray, each trial, and Armijo's line if that was the rule.

    Heights are in multiples of `unit`, so that one pair of axes can serve every step.

    >>> gd.plots.line_search(gd.plots.panels()[1], gd.descend("10x^2", 1))
    """
    if not 0 <= k < run.k or run.steps[k] == 0:
        raise ValueError(f"k must be one of the {run.k} steps that the run took, counted from 0; got {k}")
    x, value, step = run.points[k], run.values[k] / unit, run.steps[k]
    d = (run.points[k + 1] - x) / step

    def along(t: ArrayLike) -> Array:
        return run.f(x[:, None] + d[:, None] * np.asarray(t, dtype=float)) / unit

    graph(ax, along, label="$f$ along the ray")
    if isinstance(run.step, Armijo):
        t, slope = across(ax), run.step.c * run.f.grad(x) @ d / unit
        _line(ax, t, value + slope * t, {}, color=UPPER, linewidth=1.8, label="Armijo line")
        shade(ax, t, along(t) <= value + slope * t, label="acceptable steps")
    rejected = [t for t in run.trials[k] if t != step]
    heights = along(rejected) if rejected else np.empty(0)
    if not ax.get_autoscaley_on():  # a trial that is off the chart sits on its edge
        heights = np.fmin(heights, ax.get_ylim()[1])
    dots(ax, rejected, heights, color=BROKEN, marker="X", markersize=8, label="rejected")
    dots(ax, step, run.values[k + 1] / unit, markersize=8, label="accepted")


def unit_ball(ax: Axes, norm: Norm, radius: float = 1.0, centre: ArrayLike = (0, 0), **style: Any) -> Line2D:
    """The curve ‖x − centre‖ = radius.

    >>> _ = gd.plots.unit_ball(gd.plots.panels()[1], gd.Lp(1))
    """
    x, y = (radius * norm.unit_ball(200) + np.asarray(centre)).T
    return _line(ax, x, y, style, color=FUNCTION, linewidth=1.8)


def dots(ax: Axes, x: ArrayLike, y: ArrayLike, **style: Any) -> Line2D:
    """Markers, at one point or several.

    >>> _ = gd.plots.dots(gd.plots.panels()[1], 0.5, 0.5)
    """
    return _line(ax, np.ravel(x), np.ravel(y), style, color=RUN, linestyle="", marker="o", markersize=7, zorder=4)


def optimum(ax: Axes, f: Objective, **style: Any) -> Line2D:
    """A star at the minimiser, if it is known.

    >>> _ = gd.plots.optimum(gd.plots.panels()[1], gd.huber())
    """
    at: list[Any] = [[], []] if f.minimizer is None else [*f.minimizer, f.minimum]
    star = {"color": FUNCTION, "marker": "*", "markersize": 10, "markeredgewidth": 0, "zorder": 3.5}
    return dots(ax, at[0], at[1], **star | normalize_kwargs(style, Line2D))


def arrow(ax: Axes, start: ArrayLike, vector: ArrayLike, color: str = RUN, label: str | None = None) -> None:
    """An arrow from `start` to `start + vector`.

    >>> gd.plots.arrow(gd.plots.panels()[1], (0, 0), (0.5, 0.5))
    """
    tail = np.asarray(start, dtype=float)
    head = tail + np.asarray(vector)
    _line(
        ax,
        [tail[0], head[0]],
        [tail[1], head[1]],
        {},
        color=color,
        linewidth=0.1 if label is None else 1.8,
        label=label,
        solid_capstyle="butt",
    )
    if np.isfinite(head).all() and 1e-9 < np.abs(head - tail).max() < 1e9:
        shape = {"arrowstyle": "-|>", "mutation_scale": 13, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.8}
        ax.add_artist(FancyArrowPatch(tuple(tail), tuple(head), color=color, zorder=3.6, **shape))  # type: ignore[arg-type]


def half_plane(ax: Axes, point: ArrayLike, normal: ArrayLike, color: str = ALLOWED, label: str | None = None) -> None:
    """Shade {y : ⟨normal, y − point⟩ < 0}, which is empty when the normal is zero.

    >>> gd.plots.half_plane(gd.plots.panels()[1], (0.5, 0.5), (1, 1))
    """
    x, out = np.asarray(point, dtype=float), np.asarray(normal, dtype=float)
    reach = 4 * (np.abs([*ax.get_xlim(), *ax.get_ylim()]).max() + np.abs(x).max())
    out = out * reach / (np.hypot(*out) or 1)
    edge = out[::-1] * [1, -1]
    ax.add_artist(Polygon([x + edge, x - edge, x - edge - out, x + edge - out], label=label, **_region(color)))


def shade(ax: Axes, x: ArrayLike, where: ArrayLike, color: str = ALLOWED, label: str | None = None) -> None:
    """Shade, from bottom to top, the stretches of x on which `where` is true.

    >>> x = np.linspace(0, 1)
    >>> gd.plots.shade(gd.plots.panels()[1], x, x > 0.5)
    """
    x = np.asarray(x, dtype=float)
    _fill(ax, x, 0 * x, 0 * x + 1, where, color=color, label=label, transform=ax.get_xaxis_transform())


def between(
    ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, color: str = ALLOWED, label: str | None = None
) -> None:
    """Shade from `low` up to `high`, wherever `high` is the greater.

    >>> x = np.linspace(0, 1)
    >>> gd.plots.between(gd.plots.panels()[1], x, x**2, x)
    """
    x, low, high = np.broadcast_arrays(x, np.clip(low, -_HUGE, _HUGE), np.clip(high, -_HUGE, _HUGE))
    _fill(ax, x, low, high, high >= low, color=color, label=label)


def _fill(ax: Axes, x: Array, low: Array, high: Array, where: ArrayLike, color: str, **style: Any) -> None:
    """Like `ax.fill_between`, at a fraction of its cost in a live figure."""
    ends = np.flatnonzero(np.diff(np.concatenate([[0], np.asarray(where, dtype=int), [0]]))).reshape(-1, 2)
    rings = [np.array([np.r_[x[a:b], x[a:b][::-1]], np.r_[low[a:b], high[a:b][::-1]]]).T for a, b in ends]
    closed = [Path(np.vstack([ring, ring[:1]])) for ring in rings or [np.full((1, 2), np.nan)]]
    ax.add_artist(PathPatch(Path.make_compound_path(*closed), **_region(color), **style))


def _region(color: str) -> dict[str, Any]:
    """The pale tint of `ALLOWED` would hardly be seen without an edge."""
    return {"facecolor": color, "edgecolor": ALLOWED_EDGE, "linewidth": 0.8 if color == ALLOWED else 0}


def _line(ax: Axes, x: ArrayLike, y: ArrayLike, style: dict[str, Any], **defaults: Any) -> Line2D:
    line = Line2D(np.clip(x, -_HUGE, _HUGE), np.clip(y, -_HUGE, _HUGE), **defaults | normalize_kwargs(style, Line2D))
    if ax.get_autoscalex_on() or ax.get_autoscaley_on():
        ax.add_line(line)
        ax.autoscale_view()
    else:
        ax.add_artist(line)  # spares the search for data limits
    return line
