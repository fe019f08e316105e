"""Lay out and render what stays still: axes, ticks, labels, the legend and anything drawn beforehand."""

import io
from dataclasses import dataclass
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from PIL import Image

from .scenes import Scene

MOST_KEPT = 12  # so that returning to an earlier view costs nothing


@dataclass
class View:
    positions: list[Any]
    legend: Legend | None
    width: int | None = None  # of the image, in pixels
    image: bytes = b""


class Backgrounds:
    def __init__(self, scene: Scene) -> None:
        self.scene, self.fig = scene, scene.fig
        self._canvas = FigureCanvasAgg(self.fig)
        self._layout = self.fig.get_layout_engine() or ConstrainedLayoutEngine()
        self.fig.set_layout_engine("none")  # it runs when the view changes, not on each drawing
        self._views: dict[Any, View] = {}
        self.view: View | None = None

    def arrange(self) -> None:
        """Put the axes where they belong for the present limits, labels and legend."""
        labelled = {} if self.scene.legends else self.scene.labelled
        entries = tuple((label, _look(handle)) for label, handle in labelled.items())
        key = self.scene.revision, self.fig.get_figwidth(), entries, tuple(map(_appearance, self.fig.axes))
        view = self._views.pop(key, None)
        if view is None:
            view = self._laid_out(labelled)
        elif view is not self.view:
            for ax, position in zip(self.fig.axes, view.positions, strict=True):
                in_layout = ax.get_in_layout()
                ax.set_position(position)
                ax.set_in_layout(in_layout)
        if view is not self.view:
            for ax in self.fig.axes:
                ax.apply_aspect()
        self.view = self._views[key] = view
        if len(self._views) > MOST_KEPT:
            del self._views[next(iter(self._views))]

    def _laid_out(self, labelled: dict[str, Artist]) -> View:
        legend = self._legend(labelled) if labelled else None
        in_layout = [
            artist for artist in self.scene.added if artist.get_in_layout() and not isinstance(artist, Axes | Legend)
        ]
        for artist in in_layout:  # or the axes would shift as a label moves
            artist.set_in_layout(False)
        self._layout.execute(self.fig)
        if legend:
            self.fig.legends.remove(legend)
        return View([ax.get_position(original=True) for ax in self.fig.axes], legend)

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
            with self.scene.background_only():
                self.view.width, self.view.image = width, png(self.render(width))
        return self.view.image

    def render(self, width: float) -> Image.Image:
        """Whatever is visible, drawn by matplotlib itself, this many pixels wide."""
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


def _look(handle: Artist) -> Any:
    if isinstance(handle, Line2D):
        return str((handle.get_color(), handle.get_linestyle(), handle.get_marker()))
    return type(handle)


def _appearance(ax: Axes) -> tuple[Any, ...]:
    look: list[Any] = [ax.get_xlim(), ax.get_ylim(), ax.get_title(), ax.get_aspect(), ax.get_visible(), ax.axison]
    for axis in (ax.xaxis, ax.yaxis):
        locator, formatter = axis.get_major_locator(), axis.get_major_formatter()
        look += [axis.get_scale(), axis.get_label_text(), axis.get_tick_params().get("gridOn"), type(locator)]
        if hasattr(locator, "locs"):  # ticks that the author chose
            look += [tuple(locator.locs), tuple(formatter.format_ticks(locator.locs))]
    return tuple(look)
