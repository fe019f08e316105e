"""`gd.live`: run a drawing function whenever a control moves."""

import contextlib
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure
from PIL import Image

from . import page
from .ahead import Ahead
from .backgrounds import png
from .boards import Board, Settings
from .controls import Control, Plain, Stepped
from .easels import Drawing, Easel, at_work, without_options
from .frames import Frame
from .timers import Timer

STILL_SCALE = 1.5
WIDEST = 4000  # pixels
AFTER_THE_PAINT = 0.06  # seconds


def live(fig: Figure, /, **controls: Any) -> Callable[[Drawing], "LiveFigure"]:
    """Decorate a function that draws on `fig` with ordinary matplotlib, to redraw it as the controls move.

    Each keyword is a `gd.Slider`, `gd.Point`, `gd.Choice`, `gd.Toggle`, `gd.TextBox` or an ipywidget, and
    its value reaches the function under the same name. The function may return a sentence, which is shown
    under the figure. Labelled artists get a legend under the axes, unless you make a legend yourself.
    With no controls the result is just the picture and its sentence. The function's docstring, if it has one,
    describes the picture to a screen reader.

    `settings={"blow up": {"t": 0.25}}` adds a button for each name. It sets those controls and resets the others.

    `ahead=True` lets the kernel draw a control's stops before the reader gets there, so that the figure answers at
    once over a slow link. It is for a function whose picture and sentence depend on its arguments alone.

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
    controls, ahead, settings = without_options(fig, controls)

    def decorate(drawing: Drawing) -> LiveFigure:
        figure = LiveFigure(fig, drawing, controls, ahead=ahead, settings=settings)
        if page.in_notebook():
            page.close_when_rerun(figure.close)
            figure.show()
        return figure

    return decorate


class LiveFigure:
    """What `gd.live` makes. The browser keeps frames under the stops of the sliders, menus and tick boxes.

    Whatever else changes the picture (a handle, text, the width) starts a new epoch, in which those frames are void.

    >>> gd.live(gd.plots.panels()[0], n=gd.Slider(1, 0, 5))(lambda n: f"n is {n}.").set(n=3)
    n is 3.
    """

    def __init__(
        self,
        fig: Figure,
        drawing: Drawing,
        controls: dict[str, Any],
        *,
        ahead: bool = False,
        settings: Settings | None = None,
    ) -> None:
        self.board = Board(controls, settings or {})
        self.controls = self.board.controls
        self.fig, self._sentence, self._error = fig, "", ""
        self.easel = Easel(fig, drawing, self.controls, layered=ahead)
        self._frame, self._epoch = Frame(), 0
        self._held = self._astray = False  # astray: the easel holds a frame drawn ahead
        self._ahead = Ahead(self._draw_ahead, lambda *message: self._canvas.send(*message), self._come_back)
        self._catching_up, self._draws_ahead, self._is_built = Timer(self._refresh), ahead, False
        if controls:
            _ = self.widget
        else:  # a still needs no widgets and no background
            self._refresh(first=True)

    @cached_property
    def widget(self) -> widgets.VBox:
        row, size = self.board.build(self.set), list(map(float, self.fig.bbox.size))
        described, self._is_built = self.board.described(), True
        self._canvas = page.Canvas(size=size, pixels=round(size[0]), controls=described, ahead=self._draws_ahead)
        self._canvas.description = self.easel.description
        for control in self.controls.values():
            if isinstance(control, Control):
                control.widget.observe(self._stepped if isinstance(control, Stepped) else self._changed, "value")
        self._canvas.observe(self._dragged, "drag")
        self._canvas.observe(self._changed, "pixels")
        self._canvas.on_msg(self._received)
        self._refresh(first=True)
        self._canvas.size = list(map(float, self.fig.bbox.size))  # the function may have set it
        return widgets.VBox([row, self._canvas]).add_class("gd-live")

    @property
    def sentence(self) -> str:
        self._catching_up.finish()
        return self._sentence

    @sentence.setter
    def sentence(self, text: str) -> None:
        self._sentence = text

    @property
    def error(self) -> str:
        self._catching_up.finish()
        return self._error

    @error.setter
    def error(self, text: str) -> None:
        self._error = text

    def set(self, /, **values: Any) -> "LiveFigure":
        """Move controls from code, and redraw once."""
        self.board.check_names(values)
        with self._holding():
            for name, value in values.items():
                if name in self.easel.points and not self.controls[name].holds(value):
                    self._epoch += 1
                self.controls[name].set(value)
        self._refresh()
        return self

    def reset(self) -> "LiveFigure":
        return self.set(**self.board.opening)

    def image(self, scale: float = 1.0) -> Image.Image:
        """The present frame, drawn whole by matplotlib."""
        with at_work():
            self._catching_up.finish()
            self._come_back()
            return self.easel.backgrounds.render(round(self.fig.bbox.width * scale))

    def show(self) -> None:
        try:
            picture = self.image(STILL_SCALE)
        except Exception as error:
            self._error = self._error or self.easel.described(error)
            picture = Image.new("RGB", (int(self.fig.bbox.width), 1), "white")
        # kmeans pulls the palette on to the large flat tints, which would otherwise change their hue.
        few_colours = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=10_000, dither=Image.Dither.NONE)
        still = png(few_colours, compress_level=6)
        page.show(self.widget if self.controls else None, still, int(self.fig.bbox.width), self.sentence, self.error)

    def close(self) -> None:
        """Release the widgets. The author's own stay open, since other cells may use them."""
        self._catching_up.finish()
        self._ahead.stop()
        self._come_back()
        borrowed = [control.widget for control in self.controls.values() if isinstance(control, Plain)]
        for widget in borrowed:
            with contextlib.suppress(ValueError):
                widget.unobserve(self._changed, "value")
        ours = set(page.family(self.widget)) if self._is_built else set()
        for widget in ours - {part for w in borrowed for part in page.family(w)}:
            widget.close()
        self.easel.namespace.release()

    def __repr__(self) -> str:
        return self.error or self.sentence or "a live figure"

    @contextlib.contextmanager
    def _holding(self) -> Iterator[None]:
        self._held = True
        try:
            yield
        finally:
            self._held = False

    def _stepped(self, change: Any) -> None:
        if self._held:
            return
        # If the browser has this frame, drawing it now would only take the processor from the browser's painting.
        if not (self._ahead.has_sent(self.board.stops) and self._catching_up.start(AFTER_THE_PAINT)):
            self._refresh()

    def _changed(self, change: Any) -> None:
        self._epoch += 1
        self._stepped(change)

    def _dragged(self, change: Any) -> None:
        self._catching_up.finish()  # a drag is read against the view that the reader has
        self._epoch += 1
        self._refresh(move=lambda: self.easel.points[change.new["name"]].drag_to(change.new["to"]))

    def _received(self, canvas: Any, message: dict[str, Any], buffers: Any) -> None:
        if "ping" in message:
            canvas.send(message)
        elif canvas.ahead and message["epoch"] == self._epoch:
            self._ahead.request(message)

    def _refresh(self, first: bool = False, move: Callable[[], None] = lambda: None) -> None:
        points = self.easel.points
        self._catching_up.stop()
        try:
            with at_work(), self._holding():
                move()
                self.board.cap()
                views, self._astray = {name: point.view for name, point in points.items()}, False
                self.easel.draw(self.board.values)
                if not first and sum(point.follow_view(views[name]) for name, point in points.items()):
                    self._epoch += 1
                    self.easel.draw(self.board.values)
                self._sentence = self.easel.sentence
                if self._is_built:
                    self._frame = self.easel.frame(min(self._canvas.pixels, WIDEST))
                else:
                    self.easel.backgrounds.arrange()
            self._error = ""
        except Exception as error:
            self._error = self.easel.described(error)
        if self._is_built:
            self._send(self._canvas)

    def _send(self, canvas: page.Canvas) -> None:
        with canvas.hold_sync():
            canvas.background = self._frame.background
            canvas.frame = self._frame.unpacked() | {
                "error": self._error,
                "stops": self.board.stops,
                "epoch": self._epoch,
                "drag": canvas.drag.get("at"),
                "settings": self.board.settings_in_reach(),
            }
        self._ahead.give_way(self._epoch, self.board.stops)

    def _draw_ahead(self, stops: list[int]) -> Frame | None:
        """None where only a real move will do: it shows the error, or brings a handle back into view."""
        frame, view = None, self.easel.backgrounds.view
        with at_work():
            self._astray = True
            with contextlib.suppress(Exception):
                self.easel.draw(self.board.values_at(stops))
                if all(point.in_view for point in self.easel.points.values()):
                    frame = self.easel.frame(min(self._canvas.pixels, WIDEST))
            if frame is None or self.easel.backgrounds.view is not view:  # a drag is read against the reader's view
                self._come_back()
        return frame

    def _come_back(self) -> None:
        """Put the reader's own frame back on the easel."""
        if self._astray:
            self._astray = False
            with at_work(), contextlib.suppress(Exception):  # `error` has told of it already
                self.easel.draw(self.board.values)
                self.easel.backgrounds.arrange()
