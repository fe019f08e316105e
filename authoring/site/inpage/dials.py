"""Each control as a finite row of stops, for the page to show and for frames to be recorded at."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gdlib.interactive import Choice, Point, Slider, TextBox, Toggle
from gdlib.interactive.boards import Board

# What it costs to move a control from end to end unasked. A menu that changed by itself would surprise the most.
WEIGHTS = {"slider": 1.0, "point": 0.6, "menu": 4.0, "text": 8.0, "toggle": 4.0}
ROUND_STEPS = (1, 2, 2.5, 4, 5)


@dataclass
class Dial:
    name: str
    label: str
    kind: str
    values: list[Any]
    texts: list[str]
    stop_of: dict[str | None, int]  # for each named setting, and for None, the opening
    shares: np.ndarray  # where each stop lies, from 0 to 1: one column, or two for a free handle
    details: dict[str, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def is_scale(self) -> bool:
        """Whether some stops are nearer than others, as they are not in a menu."""
        return self.kind in ("slider", "point")

    @property
    def free(self) -> bool:
        return self.shares.shape[1] == 2

    def distances(self, stop: int) -> np.ndarray:
        apart = np.linalg.norm(self.shares - self.shares[stop], axis=1)
        return WEIGHTS[self.kind] * (apart if self.is_scale else apart > 0)

    def described(self) -> dict[str, Any]:
        shown = {"name": self.name, "label": self.label, "kind": self.kind, "texts": self.texts}
        return shown | {"weight": WEIGHTS[self.kind], "shares": self.shares.round(4).tolist(), **self.details}


def dials(board: Board, fineness: float, parsed: bool = True) -> list[Dial]:
    """`fineness` scales the handles' places: at 1 there are about 20 × 20, or 50 along a line.

    Without `parsed`, a text box's values are its texts, since reading each may take seconds in a browser.
    """
    settings: dict[str | None, dict[str, Any]] = {None: board.opening}
    settings.update(board.settings.items())
    found = []
    for name, control in board.controls.items():
        named = {setting: values[name] for setting, values in settings.items()}
        if isinstance(control, Point):
            found.append(_handle(name, control, named, fineness))
            continue
        details: dict[str, Any] = {}
        if isinstance(control, TextBox):
            kind, texts = "text", list(dict.fromkeys([*named.values(), *control.examples]))
            values, index_of = list(map(control.parse, texts) if parsed else texts), list(texts).index
            details = {"typed": texts}
            texts = [control.names.get(text, text) for text in texts]
        elif isinstance(control, Slider | Choice | Toggle):
            kind = "slider" if isinstance(control, Slider) else "menu" if isinstance(control, Choice) else "toggle"
            values, texts, index_of = control.values, control.texts, control.index_of  # type: ignore[assignment]
            details = {"play": getattr(control, "play", False), "ceilings": board.ceilings(name)}
            details["whole"] = all(isinstance(value, int) for value in values)
        else:
            raise ValueError(f"{name} is a plain ipywidget, whose stops are unknown; use a gd.Slider or a gd.Choice")
        stop_of = {setting: index_of(value) for setting, value in named.items()}
        shares = np.linspace(0, 1, len(values))[:, None]
        found.append(Dial(name, control.label or name, kind, values, texts, stop_of, shares, details))
    return found


def _handle(name: str, point: Point, named: dict[str | None, Any], fineness: float) -> Dial:
    """The places that the settings name come first, and then a grid of round values."""
    exact = list(dict.fromkeys(map(_key, named.values())))
    lines = [_round_values(point, axis, (20 if point.free else 50) * fineness) for axis in range(1 + point.free)]
    grid = (_key(_allowed(point, at)) for at in itertools.product(*lines))
    places = list(dict.fromkeys([*exact, *grid]))
    stop_of = {setting: places.index(_key(value)) for setting, value in named.items()}
    texts = [",".join(f"{coordinate:g}" for coordinate in place) for place in places]
    on_page = (point.ax.transData + point.ax.transAxes.inverted()).transform([np.resize(at, 2) for at in places])
    shares = on_page[:, : 1 + point.free].clip(0, 1)
    details = {"named": len(exact), "places": exact}
    return Dial(name, point.label or name, "point", places, texts, stop_of, shares, details)


def with_places(handles: list[dict[str, Any]], points: dict[str, Point]) -> list[dict[str, Any]]:
    """With each one's exact value and its axes' limits, by which the page tells whether it has moved."""
    for handle in handles:
        point = points[handle["name"]]
        handle |= {"value": list(_key(point.value)), "view": point.view.tolist()}
    return handles


def put(point: Point, dial: Dial, stop: int, opening_view: np.ndarray) -> None:
    """Move a handle to one of its places. In another view, a place is the same spot on the page."""
    point.set(dial.values[stop])
    keeps_its_value = stop < dial.details["named"] and point.in_view
    if not (keeps_its_value or np.array_equal(point.view, opening_view)):
        point.drag_to(point.ax.transAxes.transform(np.resize(dial.shares[stop], 2)))


def _key(value: Any) -> tuple[float, ...]:
    return tuple(float(f"{coordinate:.12g}") + 0.0 for coordinate in np.ravel(value))


def _allowed(point: Point, at: tuple[float, ...]) -> Any:
    value = np.array(_key(at)) if point.free else _key(at)[0]
    return point.project(value) if point.project else value


def _round_values(point: Point, axis: int, count: float) -> np.ndarray:
    """Multiples of a round step, so that 0 and other telling values are among them."""
    low, high = sorted(point.view[axis])
    if (point.ax.get_xscale(), point.ax.get_yscale())[axis] == "log":
        return np.array([float(f"{value:.2g}") for value in np.geomspace(low, high, round(count))]).clip(low, high)
    wanted = (high - low) / count
    decade = 10.0 ** math.floor(math.log10(wanted))
    step = min((m * decade for m in (*ROUND_STEPS, 10)), key=lambda step: abs(math.log(step / wanted)))
    return np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step
