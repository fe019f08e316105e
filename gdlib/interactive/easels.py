"""Turn values of the controls into a frame. Nothing here moves a control or touches the page."""

import contextlib
import inspect
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib._pylab_helpers import Gcf
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.figure import Figure

from .backgrounds import Backgrounds, png
from .controls import Slider
from .frames import Frame
from .namespaces import Namespace
from .points import Point
from .recorder import Recorder
from .scenes import Scene

Drawing = Callable[..., str | None]

# JupyterLab can be set to deliver widget events on a second thread, and matplotlib's text layout is not thread-safe.
_DRAWING = threading.RLock()


@contextlib.contextmanager
def at_work() -> Iterator[None]:
    with _DRAWING, np.errstate(all="ignore"):  # a diverging run is worth drawing
        yield


@contextlib.contextmanager
def _as_current(manager: FigureManagerBase) -> Iterator[None]:
    """Let `plt.plot` and its like draw on the manager's figure, and `plt.show` do nothing."""
    others = Gcf.figs.copy()
    Gcf.figs.clear()
    Gcf.set_active(manager)
    pyplot: Any = sys.modules.get("matplotlib.pyplot")
    if pyplot:
        show, pyplot.show = pyplot.show, lambda *arguments, **options: None
    try:
        yield
        if any(other is not manager for other in Gcf.figs.values()):
            raise ValueError(
                "the function opens a new figure, which is not shown. Call plt.figure() or plt.subplots() once, "
                "before the function, and give that figure to gd.live"
            )
    finally:
        if pyplot:
            pyplot.show = show
        Gcf.figs.clear()
        Gcf.figs.update(others)


def without_options(fig: Figure, keywords: dict[str, Any]) -> tuple[dict[str, Any], bool, Any]:
    """The controls among `gd.live`'s keywords, then `ahead` and `settings`."""
    if not isinstance(fig, Figure):
        raise ValueError(f"fig must be a matplotlib Figure, as in @gd.live(fig, t=gd.Slider(...)); got {fig!r}")
    # Told from controls by their types, since a control may have any name, these two included.
    controls = dict(keywords)
    ahead = controls.pop("ahead") if isinstance(controls.get("ahead"), bool) else False
    settings = controls.pop("settings") if isinstance(controls.get("settings"), Mapping) else {}
    return controls, ahead, settings


class Easel:
    """A matplotlib figure with its drawing function. `draw` puts the artists up, and `frame` records them."""

    def __init__(self, fig: Figure, drawing: Drawing, controls: dict[str, Any], layered: bool = False) -> None:
        try:
            inspect.signature(drawing).bind(**controls)
        except TypeError as error:
            raise ValueError(f"the function must take the controls {list(controls)} by name: {error}") from None
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(fig)  # or the page would show it a second time
        self.points = {name: c for name, c in controls.items() if isinstance(c, Point)}
        self._marked = {name: c for name, c in controls.items() if isinstance(c, Slider) and c.marks}
        self.namespace = Namespace(drawing)
        self._drawing = self.namespace.adopt(drawing)
        for point in self.points.values():
            point.y = self.namespace.adopt(point.y)
        for slider in self._marked.values():
            slider.marks = {text: mark.through(self.namespace.adopt) for text, mark in slider.marks.items()}
        self._scene, self._recorder = Scene(fig, layered), Recorder(fig)
        self.backgrounds = Backgrounds(self._scene)
        self._manager = FigureManagerBase(fig.canvas, getattr(fig, "number", 1))
        self.description = " ".join((drawing.__doc__ or "").split()) if inspect.isroutine(drawing) else ""
        self.sentence = ""
        self._places: dict[str, Any] = {}
        self._marks: dict[str, list[tuple[str, float]]] = {}

    def draw(self, values: dict[str, Any]) -> None:
        def everything() -> tuple[Any, dict[str, Any]]:
            with _as_current(self._manager):
                sentence = self._drawing(**values)
            return sentence, {name: point.draw(values) for name, point in self.points.items()}

        sentence, self._places = self._scene.draw(everything)
        self.sentence = sentence if isinstance(sentence, str) else ""
        self._marks = {name: slider.marked(values) for name, slider in self._marked.items()}

    def frame(self, width: int) -> Frame:
        """What was last drawn, over a background this many pixels wide."""
        with self._scene.passing():
            self.backgrounds.arrange()
            recorded = self._scene.record(self._recorder)
            background = self.backgrounds.background(width) if recorded else png(self.backgrounds.render(width))
        handles = [point.handle(name, self._places[name]) for name, point in self.points.items()]
        vertices, codes = self._recorder.paths()
        return Frame(background, self._recorder.operations, vertices, codes, self.sentence, handles, self._marks)

    def described(self, error: Exception) -> str:
        source = getattr(getattr(self._drawing, "__code__", None), "co_filename", None)
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == source]
        return f"{type(error).__name__}{f' in line {lines[-1]}' if lines else ''}: {error}"
