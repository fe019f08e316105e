"""Name each curve beside itself, where the name covers nothing and stays within the axes."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex, to_rgb, to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from ..arguments import Array
from .palette import ALLOWED_EDGE, legible

SIZE = 10  # points, as are all lengths here, so that a name has one place at every resolution
CELL = 2.0
GAP = 4.0  # between a name and its curve
SCENERY = 1.6  # a line with a lower zorder, such as a contour, may be written over
_EDGE = to_rgba(ALLOWED_EDGE)
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1), (1, -1), (-1, 1)])


class Placed(NamedTuple):
    text: str
    colour: tuple[float, ...]
    corner: Array  # its lower left, from that of the axes
    size: Array


def names(ax: Axes) -> "Names":
    """Write the label of each line drawn so far beside it, in its colour, in place of a legend entry.

    A labelled line with no points is a remark, and goes near the top. One that lies wholly outside is not named.

    >>> fig, ax = gd.plots.panels()
    >>> _ = gd.plots.graph(ax, np.sin, label="sine")
    >>> [name.text for name in gd.plots.names(ax).placed()]
    ['sine']
    """
    for line in ax.lines:
        if not str(line.get_label() or "_").startswith("_"):
            line.set_label(f"_named {line.get_label()}")
    return ax.add_artist(Names(ax))  # type: ignore[return-value]


class Names(Artist):
    """It chooses the places only when it is drawn, since by then the axes have their size."""

    avoids_curves = True  # so a live figure draws it with every frame, even if it was made beforehand

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self.set(zorder=4.2, in_layout=False)

    def placed(self) -> list[Placed]:
        ax, found = self._ax, list[Placed]()
        scale = 72 / ax.figure.dpi
        room = (np.array(ax.bbox.size) * scale).round(3)
        lines = [line for line in ax.lines if line.get_visible() and line.get_zorder() > SCENERY]
        lines += [_edge(patch) for patch in ax.patches if patch.get_linewidth() and patch.get_edgecolor() == _EDGE]
        traces = {line: _trace(line, ax.bbox.p0, scale, room) for line in lines}
        ink = {line: _counted(points, room) for line, points in traces.items()}
        everything = sum(ink.values(), _counted(np.empty((0, 2)), room))
        for line in lines:
            text = str(line.get_label()).partition("_named ")[2]
            if text and (len(traces[line]) or not len(line.get_xydata())):  # type: ignore[arg-type]
                size = _outline(text)[1]
                corners, cost = _candidates(traces[line], size, room)
                low, high = corners, corners + size
                covered = _within(everything, low - 1, high + 1)
                own = sum(ink[each] for each in lines if each is line or _marks(each, line))
                beside_another = _within(everything - own, low - 2 * GAP, high + 2 * GAP) > 0
                cost += 30 * (covered > 0) + 0.3 * covered + 2 * beside_another
                for other in found:
                    apart = np.maximum(low - other.corner - other.size, other.corner - high).max(axis=1)
                    cost += 1e4 * (apart < 2) + 0.5 * (apart < 2 * GAP) * bool(len(traces[line]))
                colour = to_rgb(legible(to_hex(line.get_color())))
                found.append(Placed(text, colour, corners[cost.round(6).argmin()], size))
        return found

    def draw(self, renderer: RendererBase) -> None:
        pen = renderer.new_gc()
        pen.set_linewidth(0)
        for name in self.placed() if self.get_visible() else ():
            place = Affine2D().translate(*name.corner).scale(self._ax.figure.dpi / 72).translate(*self._ax.bbox.p0)
            renderer.draw_path(pen, _outline(name.text)[0], place, (*name.colour, 1.0))  # type: ignore[arg-type]
        pen.restore()


@lru_cache(256)
def _outline(text: str) -> tuple[Path, Array]:
    """With its lower left corner at the origin, and its size."""
    rows = [TextPath((0, -1.25 * SIZE * i), row, size=SIZE) for i, row in enumerate(text.splitlines())]
    shape = Path.make_compound_path(*rows)
    points = np.asarray(shape.vertices)
    drawn = points[shape.codes != Path.CLOSEPOLY]
    return Path(points - drawn.min(axis=0), shape.codes), np.ptp(drawn, axis=0)


def _edge(region: Patch) -> Line2D:
    x, y = np.asarray(region.get_path().vertices).T
    return Line2D(x, y, transform=region.get_transform())


def _marks(dots: Line2D, line: Line2D) -> bool:
    return dots.get_linestyle() == "None" and dots.get_color() == line.get_color()


def _trace(line: Line2D, origin: Array, scale: float, room: Array) -> Array:
    """Points on the visible part of the line, no more than about a cell apart."""
    points = ((line.get_transform().transform(line.get_xydata()) - origin) * scale).clip(-1e7, 1e7).round(3)
    if line.get_linestyle() != "None" and len(points) > 1:
        a, b = points[:-1], points[1:]
        with np.errstate(all="ignore"):  # cut each segment down to the axes
            ends = np.array([-a, room - a]) / np.where(b == a, 1e-30, b - a)
        enter, leave = ends.min(axis=0).max(axis=1).clip(0), ends.max(axis=0).min(axis=1).clip(max=1)
        seen = enter < leave
        a, b = (a + (b - a) * enter[:, None])[seen], (a + (b - a) * leave[:, None])[seen]
        counts = (np.hypot(*(b - a).T) / CELL).astype(int) + 1
        shares = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)) / np.repeat(counts, counts)
        points = np.repeat(a, counts, axis=0) + np.repeat(b - a, counts, axis=0) * shares[:, None]
    elif line.get_marker() not in ("", "None"):
        points = (points[:, None] + _SIDES * line.get_markersize() / 2).reshape(-1, 2)
    return points[((points > -0.01) & (points < room + 0.01)).all(axis=1)].round(3)


def _counted(points: Array, room: Array) -> Array:
    """For each corner of a grid, how many inked cells lie below it and to its left."""
    cells = np.zeros((room / CELL).astype(int) + 3)
    cells[tuple((points / CELL).astype(int).T + 1)] = 1
    return cells.cumsum(axis=0).cumsum(axis=1)


def _within(counted: Array, low: Array, high: Array) -> Array:
    last = np.array(counted.shape) - 1
    (i, j), (k, m) = (low / CELL).astype(int).clip(0, last).T, (high / CELL + 1).astype(int).clip(0, last).T
    return counted[k, m] - counted[i, m] - counted[k, j] + counted[i, j]


def _candidates(trace: Array, size: Array, room: Array) -> tuple[Array, Array]:
    """Corners within the axes, each with its cost: beside the curve and well along it is best, anywhere will do."""
    most = np.maximum(room - size - 2, 2)
    anywhere = 2 + (most - 2) * np.mgrid[0:1:13j, 0:1:17j].reshape(2, -1).T
    if not len(trace):
        return anywhere, np.hypot(*((anywhere - most) / room * [0.3, 1]).T)
    walked = np.r_[0, np.hypot(*np.diff(trace, axis=0).T).cumsum()]
    shares = np.linspace(0, 1, 31)
    anchors = trace[np.searchsorted(walked, shares * walked[-1]).clip(max=len(trace) - 1)]
    wanted = (anchors[:, None] - size / 2 + _SIDES * (size / 2 + GAP)).reshape(-1, 2)
    corners = np.vstack([wanted.clip(2, most), anywhere])
    dx, dy = (np.maximum(np.abs(anchors[:, [i]] - corners[:, i] - size[i] / 2) - size[i] / 2, 0) for i in (0, 1))
    nearest = np.sqrt((dx**2 + dy**2).min(axis=0))
    along = np.r_[(np.abs(shares - 0.7)[:, None] + 0.02 * np.arange(len(_SIDES))).ravel(), np.ones(len(anywhere))]
    return corners, along + np.maximum(nearest - 1.5 * GAP, 0) / 2
