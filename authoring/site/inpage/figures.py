"""What `gd.live` makes behind a page: the notebook's own easel, with the page's controls in place of widgets."""

from functools import cached_property
from typing import Any, Self

import numpy as np
from matplotlib.figure import Figure as Canvas

from gdlib.interactive import Point, Slider, TextBox
from gdlib.interactive.boards import Board
from gdlib.interactive.easels import Drawing, Easel, at_work, without_options
from gdlib.interactive.frames import Frame

from .dials import dials, with_places
from .panels import narrow_width, set_width, size_of


class Unreadable(Exception):
    """The text in a box. Its arguments are the box's name and the reason."""


class Figure:
    """Nothing is drawn until a frame is asked for."""

    def __init__(self, fig: Canvas, drawing: Drawing, controls: dict[str, Any]) -> None:
        controls, ahead, settings = without_options(fig, controls)
        self.fig, self.board = fig, Board(controls, settings)
        self.easel = Easel(fig, drawing, self.board.controls, layered=ahead)
        self.is_pure = ahead  # whether a frame depends on the controls alone, and so may be kept and drawn ahead
        self._wide = round(fig.bbox.width)
        self._printing: Any = np.get_printoptions()
        self._parsed = {(name, c.initial): c.value for name, c in self.board.controls.items() if isinstance(c, TextBox)}
        self._opening_views: dict[str, Any] | None = None
        self._drawn: dict[str, Any] = {}  # what the controls other than the handles were last asked for

    def open(self) -> Self:
        """Draw the opening state, which sets the view that the handles' places were made for."""
        if self._opening_views is None:
            others = {name: c for name, c in self.board.controls.items() if not isinstance(c, Point)}
            self._draw({name: _opening(control) for name, control in others.items()})
            self._opening_views = {
                name: (point.view, (point.ax.transScale + point.ax.transLimits).frozen())
                for name, point in self.easel.points.items()
            }
        return self

    def described(self) -> dict[str, Any]:
        """As a recording's index describes it."""
        chosen = dials(self.open().board, fineness=0.1, parsed=False)
        return {
            "size": size_of(self.fig),
            "count": 0,
            "description": self.easel.description,
            "dials": [dial.described() for dial in chosen],
            "opening": [dial.stop_of[None] for dial in chosen],
            "settings": [[name, [dial.stop_of[name] for dial in chosen]] for name in self.board.settings],
        }

    @cached_property
    def _narrow(self) -> int:
        with at_work():
            return narrow_width(self.open().easel) or self._wide

    def lay_out(self, is_stacked: bool) -> None:
        set_width(self.fig, self._narrow if is_stacked else self._wide)

    def frame(self, asked: dict[str, dict[str, Any]], width: int) -> Frame:
        """For each control, `asked` has its `stop`, or a slider's `number`, a box's `text`, or a handle's place."""
        self.open()
        points = self.easel.points
        others = {name: wish for name, wish in asked.items() if name not in points}
        for name, point in points.items():
            if "value" in asked[name]:
                value = np.array(asked[name]["value"]) if point.free else asked[name]["value"][0]
                point.set(point.project(value) if point.project and asked[name].get("typed") else value)
        view_may_change = others != self._drawn
        if view_may_change:  # a drag is read against the view that these values give
            self._draw(others)
        moved = [name for name in points if self._place(name, asked[name])]
        if moved or not view_may_change:
            self._draw(others)
        with at_work():
            frame = self.easel.frame(width)
        with_places(frame.handles, points)
        return frame

    def _place(self, name: str, wish: dict[str, Any]) -> bool:
        """Move a handle if it was dragged, or if a new view has left it behind. Returns whether it moved."""
        assert self._opening_views is not None
        point, (opening_view, to_shares) = self.easel.points[name], self._opening_views[name]
        is_the_same_view = np.array_equal(point.view, wish.get("view", opening_view))
        keeps_its_value = point.in_view and not wish.get("keepsItsSpot")
        if "to" in wish:
            shares = wish["to"]
        elif is_the_same_view or keeps_its_value:
            return False
        elif "seen" in wish:
            shares = np.clip(wish["seen"], 0.05, 0.95)
        else:
            shares = to_shares.transform(np.resize(wish["value"], 2))
        point.drag_to(point.ax.transAxes.transform(np.resize(shares, 2)))
        return True

    def _draw(self, others: dict[str, dict[str, Any]]) -> None:
        values = {name: self._value(name, wish) for name, wish in others.items()}
        self._drawn = {}
        with at_work(), np.printoptions(**self._printing):
            self.easel.draw(values | {name: point.value for name, point in self.easel.points.items()})
        self._drawn = others

    def _value(self, name: str, wish: dict[str, Any]) -> Any:
        control = self.board.controls[name]
        if isinstance(control, Slider) and "number" in wish:
            return wish["number"]
        if not isinstance(control, TextBox):
            return control.values[wish["stop"]]
        if (name, wish["text"]) not in self._parsed:
            try:
                parsed = control.parse(wish["text"])
            except Exception as error:
                reason = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
                raise Unreadable(name, reason) from None
            self._parsed = {key: value for key, value in self._parsed.items() if key[0] != name}
            self._parsed[name, wish["text"]] = parsed
        return self._parsed[name, wish["text"]]

    def __repr__(self) -> str:
        return self.open().easel.sentence or "a live figure"


def _opening(control: Any) -> dict[str, Any]:
    if isinstance(control, TextBox):
        return {"text": control.initial}
    if not hasattr(control, "index_of"):
        raise ValueError("a plain ipywidget works only in a notebook; here use a gd.Slider or a gd.Choice")
    return {"stop": control.index_of(control.initial)}
