"""`gd.live`: run a drawing function whenever a control moves."""

import contextlib
import copy
import inspect
import json
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from . import page
from .backgrounds import Backgrounds, png
from .controls import Control, Plain, Slider
from .namespaces import Namespace
from .points import Point
from .recorder import Recorder
from .scenes import Scene

Drawing = Callable[..., str | None]
STILL_SCALE = 1.5
WIDEST = 4000  # pixels

# JupyterLab delivers widget events on a second thread, and matplotlib's text layout is not thread-safe.
_DRAWING = threading.RLock()


def live(fig: Figure, /, **controls: Any) -> Callable[[Drawing], "LiveFigure"]:
    """Decorate a function that draws on `fig` with ordinary matplotlib, to redraw it as the controls move.

    Each keyword is a `gd.Slider`, `gd.Point`, `gd.Choice`, `gd.Toggle`, `gd.TextBox` or an ipywidget, and
    its value reaches the function under the same name. The function may return a sentence, which is shown
    under the figure. Labelled artists get a legend under the axes, unless you make a legend yourself.
    With no controls the result is just the picture and its sentence.

    The function keeps the notebook's variables as they were when its cell ran, so later cells cannot disturb
    it. After editing something that it uses, run its cell again.

    The decorated name becomes the figure: it has `set(name=value)`, `reset()`, `sentence`, `error` and `image()`.

    >>> fig, ax = gd.plots.panels()
    >>> @gd.live(fig, a=gd.Slider(1, 0.1, 10, log=True))
    ... def parabola(a):
    ...     ax.plot([-1, 0, 1], [a, 0, a])
    ...     return f"The ends are at height {a:g}."
    >>> parabola.set(a=2).sentence
    'The ends are at height 2.'
    """
    if not isinstance(fig, Figure):
        raise ValueError(f"fig must be a matplotlib Figure, as in @gd.live(fig, t=gd.Slider(...)); got {fig!r}")

    def decorate(drawing: Drawing) -> LiveFigure:
        figure = LiveFigure(fig, drawing, controls)
        if page.in_notebook():
            page.close_when_rerun(figure.close)
            figure.show()
        return figure

    return decorate


class LiveFigure:
    def __init__(self, fig: Figure, drawing: Drawing, controls: dict[str, Any]) -> None:
        try:
            inspect.signature(drawing).bind(**controls)
        except TypeError as error:
            raise ValueError(f"the function must take the controls {list(controls)} by name: {error}") from None
        self.controls = {name: _own(name, control) for name, control in controls.items()}
        self._points = {name: c for name, c in self.controls.items() if isinstance(c, Point)}
        self._caps = _caps(self.controls)
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(fig)  # or the notebook would show it a second time
        self.fig, self.sentence, self.error = fig, "", ""
        self._namespace = Namespace(drawing)
        self._drawing, self._held = self._namespace.adopt(drawing), False
        for point in self._points.values():
            point.y = self._namespace.adopt(point.y)
        self._scene, self._recorder = Scene(fig), Recorder(fig)
        self._backgrounds = Backgrounds(self._scene)
        self._picture: dict[str, Any] = {"operations": "[]", "data": b"", "handles": []}
        self._canvas = page.Canvas(size=list(map(float, fig.bbox.size)), pixels=round(fig.bbox.width))
        self.widget = self._assemble()
        self._refresh(first=True)

    def _assemble(self) -> Any:
        boxes = []
        for name, control in self.controls.items():
            if isinstance(control, Control):
                control.build(name)
                control.widget.observe(self._changed, "value")
                boxes.append(control.box)
        reset = widgets.Button(description="Reset", tooltip="Put every control back").add_class("gd-reset")
        reset.on_click(lambda _: self.reset())
        self._canvas.observe(self._dragged, "drag")
        self._canvas.observe(self._changed, "pixels")
        return widgets.VBox([widgets.HBox([*boxes, reset]).add_class("gd-controls"), self._canvas]).add_class("gd-live")

    def set(self, **values: Any) -> "LiveFigure":
        """Move controls from code, and redraw once."""
        if unknown := values.keys() - self.controls.keys():
            raise ValueError(f"there is no control named {unknown.pop()!r}; there are {list(self.controls)}")
        with self._holding():
            for name, value in values.items():
                self.controls[name].set(value)
        self._refresh()
        return self

    def reset(self) -> "LiveFigure":
        return self.set(**{name: control.initial for name, control in self.controls.items()})

    def image(self, scale: float = 1.0) -> Image.Image:
        """The present frame, drawn whole by matplotlib."""
        with _DRAWING, np.errstate(all="ignore"):
            return self._backgrounds.render(round(self.fig.bbox.width * scale))

    def show(self) -> None:
        try:
            picture = self.image(STILL_SCALE)
        except Exception:  # the frame failed in the same way, and its message is in the caption
            picture = Image.new("RGB", (int(self.fig.bbox.width), 1), "white")
        still = png(picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE), compress_level=6)
        page.show(self.widget if self.controls else None, still, int(self.fig.bbox.width), self.sentence, self.error)

    def close(self) -> None:
        """Release the widgets. The author's own stay open, since other cells may use them."""
        borrowed = [control.widget for control in self.controls.values() if isinstance(control, Plain)]
        for widget in borrowed:
            with contextlib.suppress(ValueError):
                widget.unobserve(self._changed, "value")
        for widget in set(page.family(self.widget)) - {part for w in borrowed for part in page.family(w)}:
            widget.close()
        self._namespace.release()

    def __repr__(self) -> str:
        return self.error or self.sentence or "a live figure"

    @contextlib.contextmanager
    def _holding(self) -> Iterator[None]:
        self._held = True
        try:
            yield
        finally:
            self._held = False

    def _changed(self, change: Any) -> None:
        if not self._held:
            self._refresh()

    def _dragged(self, change: Any) -> None:
        self._refresh(move=lambda: self._points[change.new["name"]].drag_to(change.new["to"]))

    def _refresh(self, first: bool = False, move: Callable[[], None] = lambda: None) -> None:
        canvas = self._canvas
        background = canvas.background
        try:
            with _DRAWING, self._holding(), np.errstate(all="ignore"):  # a diverging run is worth drawing
                move()
                for slider, limit in self._caps:
                    slider.cap(limit.value)
                places = self._draw(follow=not first)
                self._backgrounds.arrange()
                background = self._record(places)
            self.error = ""
        except Exception as error:
            self.error = _described(error, self._drawing)
        with canvas.hold_sync():
            canvas.background = background
            canvas.frame = {**self._picture, "sentence": self.sentence, "error": self.error}

    def _draw(self, follow: bool) -> dict[str, Any]:
        values = {name: control.value for name, control in self.controls.items()}
        views = {name: point.view for name, point in self._points.items()}

        def everything() -> tuple[Any, dict[str, Any]]:
            return self._drawing(**values), {name: point.draw(values) for name, point in self._points.items()}

        sentence, places = self._scene.draw(everything)
        if follow and sum(point.follow_view(views[name]) for name, point in self._points.items()):
            return self._draw(follow=False)
        self.sentence = sentence if isinstance(sentence, str) else ""
        return places

    def _record(self, places: dict[str, Any]) -> bytes:
        """Store the new picture, and return its background."""
        width = min(self._canvas.pixels, WIDEST)
        recorded = self._scene.record(self._recorder)
        background = self._backgrounds.background(width) if recorded else png(self._backgrounds.render(width))
        self._picture = {
            "operations": json.dumps(self._recorder.operations),  # as text, which ipywidgets need not search
            "data": self._recorder.data(),
            "handles": [point.handle(name, places[name]) for name, point in self._points.items()],
        }
        return background


def _own(name: str, control: Any) -> Any:
    """A copy, so that two figures made from one description do not move each other."""
    if isinstance(control, Control | Point):
        return copy.copy(control)
    if isinstance(control, widgets.ValueWidget):
        return Plain(control)
    raise ValueError(f"{name} must be a control, such as gd.Slider(1, 0, 5); got {control!r}")


def _caps(controls: dict[str, Any]) -> list[tuple[Slider, Slider]]:
    caps = []
    for name, slider in controls.items():
        if isinstance(slider, Slider) and slider.at_most:
            limit = controls.get(slider.at_most)
            if not isinstance(limit, Slider) or limit.stops[0] < slider.stops[0]:
                raise ValueError(f"at_most of {name} must name a slider that starts no lower; got {slider.at_most!r}")
            caps.append((slider, limit))
    return caps


def _described(error: Exception, drawing: Drawing) -> str:
    source = getattr(getattr(drawing, "__code__", None), "co_filename", None)
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == source]
    return f"{type(error).__name__}{f' in line {lines[-1]}' if lines else ''}: {error}"
