"""Lay out and render what stays still: axes, ticks, labels, the legend and anything drawn beforehand."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.container import Container
from matplotlib.figure import Figure, SubplotParams
from matplotlib.gridspec import GridSpec
from matplotlib.layout_engine import ConstrainedLayoutEngine, LayoutEngine, TightLayoutEngine
from matplotlib.legend import Legend
from PIL import Image

from .scenes import Scene

MOST_KEPT = 12  # so that returning to an earlier view costs nothing


@dataclass
class View:
    positions: list[Any]
    legend: Legend | None
    width: int | None = None  # of the image, in pixels
    image: bytes = b""
    titles: Sequence[Any] = ()  # the places of the whole figure's texts
    limits: Sequence[Any] = ()


class Backgrounds:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.fig = scene, scene.fig
        self._canvas = FigureCanvasAgg(self.fig)
        self._layout = self.fig.get_layout_engine()
        self.fig.set_layout_engine("none")  # it runs when the view changes, not on each drawing
        self._views: dict[Any, View] = {}
        self.view: View | None = None

    def arrange(self) -> None:
        """Put the axes where they belong for the present limits, labels and legend."""
        with self.scene.passing():
            labelled = {} if self.scene.legends else self.scene.labelled
            entries = tuple((label, _look(handle)) for label, handle in labelled.items())
            key = self.scene.revision, self.scene.difference, tuple(self.scene.raised), entries
            view = self._views.pop(key, None)
            if view is None or self.fig.subfigs:  # a view does not hold the places of subfigures
                view = self._laid_out(labelled)
            for ax, position in zip(self.fig.axes, view.positions, strict=True):
                in_layout = ax.get_in_layout()
                ax.set_position(position)
                ax.set_in_layout(in_layout)
            for text, place in zip(self.fig.texts, view.titles, strict=True):
                text.set_position(place)
            for ax in self.scene.axes:
                locator = ax.get_axes_locator()
                ax.apply_aspect(locator(ax, self._canvas.get_renderer()) if locator else None)
            view.limits = view.limits or [ax.viewLim.frozen() for ax in self.fig.axes]
            for ax, limits in zip(self.fig.axes, view.limits, strict=True):
                ax.viewLim.set_points(limits.get_points().copy())  # with equal scales, the layout changes them
        self.view = self._views[key] = view
        if len(self._views) > MOST_KEPT:
            del self._views[next(iter(self._views))]

    def _laid_out(self, labelled: dict[str, Artist]) -> View:
        legend = self._legend(labelled) if labelled else None
        for artist in self.scene.moving:
            artist.set_in_layout(False)
        if layout := self._layout or _default_layout(self.fig, legend):
            layout.execute(self.fig)
        if legend:
            self.fig.legends.remove(legend)
        positions = [ax.get_position(original=True) for ax in self.fig.axes]
        return View(positions, legend, titles=[text.get_position() for text in self.fig.texts])

    def _legend(self, labelled: dict[str, Artist]) -> Legend:
        """Under the axes, so that it never hides data, in as few rows as fit."""
        for rows in range(1, len(labelled) + 1):
            legend = self.fig.legend(
                labelled.values(), labelled, loc="outside lower center", ncols=-(-len(labelled) // rows),
                frameon=False, columnspacing=1.4, handletextpad=0.6, borderaxespad=0.1,
            )  # fmt: skip
            if rows == len(labelled) or legend.get_window_extent().width < self.fig.bbox.width:
                break
            legend.remove()
        return legend

    def background(self, width: int) -> bytes:
        assert self.view is not None
        if width != self.view.width:
            with self.scene.passing(), self.scene.background_only():
                self.view.width, self.view.image = width, png(self.render(width))
        return self.view.image

    def render(self, width: float) -> Image.Image:
        """Whatever is visible, drawn by matplotlib itself, this many pixels wide."""
        with self.scene.passing():
            return self._render(width)

    def _render(self, width: float) -> Image.Image:
        legends, dpi = [self.view.legend] if self.view and self.view.legend else [], self.fig.dpi
        self.fig.legends += legends
        if width != round(self.fig.bbox.width):  # a new resolution empties matplotlib's text caches
            self.fig.set_dpi((width + 1e-6) / self.fig.get_figwidth())
        try:
            self._canvas.draw()
            size = self._canvas.get_width_height()
            drawn = Image.frombuffer("RGBA", size, self._canvas.buffer_rgba())
            return Image.alpha_composite(Image.new("RGBA", size, "white"), drawn).convert("RGB")
        finally:
            self.fig.set_dpi(dpi)
            del self.fig.legends[len(self.fig.legends) - len(legends) :]


def png(image: Image.Image, compress_level: int = 1) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=compress_level)
    return buffer.getvalue()


def _default_layout(fig: Figure, legend: Legend | None) -> LayoutEngine | None:
    """For a figure that names none, such as that of `plt.subplots()`."""
    is_placed_by_hand = any(not ax.get_subplotspec() and ax.get_axes_locator() is None for ax in fig.axes)
    if is_placed_by_hand or vars(fig.subplotpars) != vars(SubplotParams()):
        return None
    if all(isinstance(ax.get_gridspec(), GridSpec) for ax in fig.axes):
        return ConstrainedLayoutEngine()
    bottom = legend.get_window_extent().y1 / fig.bbox.height if legend else 0
    return TightLayoutEngine(rect=(0, bottom, 1, 1))  # the other fails on the grid that a colour bar makes here


def _look(handle: Any) -> str:
    """What its entry in a legend shows."""
    if isinstance(handle, Container):
        return str([_look(artist) for artist in handle.get_children()[:1]])
    styles = "color", "facecolor", "edgecolor", "alpha", "linestyle", "linewidth", "marker", "markersize", "hatch"
    return str([getattr(handle, f"get_{style}")() for style in styles if hasattr(handle, f"get_{style}")])
