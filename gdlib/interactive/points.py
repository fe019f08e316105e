"""A point that the reader drags, with the mouse, a finger or the arrow keys."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .. import arguments
from ..arguments import Array


class Point:
    """A handle on `ax`. The drawing gets an array (x, y) if `value` is a pair, and a float if it is a number.

    A number slides sideways at the height `y`: a constant, or a function of x and of any controls it names,
    as in `y=lambda x, f: f(x)`. `project` maps a dragged value to an allowed one. A handle stays in view.

    >>> fig, ax = gd.plots.panels()
    >>> gd.Point(ax, (1, 2), label="start").value
    array([1., 2.])
    """

    def __init__(
        self,
        ax: Axes,
        value: ArrayLike,
        *,
        y: float | Callable[..., float] = 0.0,
        label: str | None = None,
        project: Callable[[Any], Any] | None = None,
    ) -> None:
        if not isinstance(ax, Axes):
            raise ValueError(f"ax must be the matplotlib Axes that the point lives on; got {ax!r}")
        self.ax, self.label, self.project, self.free = ax, label, project, np.ndim(value) > 0
        self.y = y
        self._y_needs = list(inspect.signature(y).parameters)[1:] if inspect.isfunction(y) else []
        self.set(value)
        self.initial = self.value

    @property
    def value(self) -> Any:
        return self._at.copy() if self.free else float(self._at[0])

    def set(self, value: ArrayLike) -> None:
        self._at = arguments.vector("the point", value, 2 if self.free else 1)

    def check(self, value: ArrayLike) -> None:
        arguments.vector("the point", value, len(self._at))

    def holds(self, value: ArrayLike) -> bool:
        return np.array_equal(self._at, np.ravel(value))

    def drag_to(self, pixel: ArrayLike) -> None:
        box = self.ax.bbox
        self._place((np.asarray(pixel) - box.p0) / box.size)

    def follow_view(self, old_view: Array) -> bool:
        """If a change of limits left the point out of sight, put it where it was on the screen."""
        if np.array_equal(self.view, old_view) or self.in_view:
            return False
        n = len(self._at)
        shares = (self._at - old_view[:n, 0]) / (old_view[:n, 1] - old_view[:n, 0])
        self._place(np.resize(shares.clip(0.05, 0.95), 2))
        return True

    @property
    def in_view(self) -> bool:
        low, high = np.sort(self.view[: len(self._at)]).T
        return bool(((low <= self._at) & (self._at <= high)).all())

    @property
    def view(self) -> Array:
        return np.array([self.ax.get_xlim(), self.ax.get_ylim()])

    def _place(self, shares: Array) -> None:
        to_data = self.ax.transAxes + self.ax.transData.inverted()
        exact, nearby = to_data.transform([shares.clip(0, 1), shares.clip(0, 1) + 1 / 75])
        # Round values, so that a drag can land exactly on an axis or a minimiser.
        grid = np.array([10.0 ** math.floor(math.log10(gap)) for gap in np.abs(nearby - exact)])
        low, high = np.sort(self.view).T
        rounded = np.array([float(f"{v:.12g}") for v in np.round(exact / grid) * grid]).clip(low, high) + 0.0
        value = rounded if self.free else float(rounded[0])
        self.set(self.project(value) if self.project else value)

    def draw(self, values: dict[str, Any]) -> Array:
        """Add the marker to the axes, and return where it is, in data coordinates."""
        if self.ax.get_adjustable() == "datalim":  # equal scales widen the limits
            self.ax.apply_aspect()
        at = self._at
        if not self.free:
            named = {name: values[name] for name in self._y_needs if name in values}
            at = np.array([at[0], self.y(at[0], **named) if callable(self.y) else self.y], dtype=float)
        low, high = np.sort(self.view).T
        at = np.where(np.isnan(at), low, at).clip(low, high)
        marker = Line2D(at[:1], at[1:], marker="o", ms=9, mfc="white", mec="#222222", mew=2, zorder=4.5)
        self.ax.add_artist(marker).set_clip_on(False)
        return at

    def handle(self, name: str, at: Array) -> dict[str, Any]:
        x, y = self.ax.transData.transform(at).tolist()
        where = ", ".join(f"{coordinate:.4g}" for coordinate in self._at)
        label = f"{self.label or name}, at {where}. Drag it, or use the arrow keys."
        return {
            "name": name,
            "label": label,
            "x": x,
            "y": y,
            "free": self.free,
            "box": list(map(float, self.ax.bbox.extents)),
        }
