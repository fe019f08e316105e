"""The controls of a live figure. Each describes an ipywidget, which the figure builds for itself.

Only `build` imports ipywidgets, since the site draws without it.
"""

import bisect
import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from .. import arguments
from .marks import Mark

# Round numbers, about 10% apart, so that a log slider can land exactly on 1/L or 2/L.
MANTISSAS = (1, 1.1, 1.25, 1.4, 1.5, 1.6, 1.8, 1.9, 2, 2.1, 2.25, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
MOST_STOPS = 5000


class Control:
    """`widget` holds the value, and `box` is what the page shows."""

    label: str | None
    initial: Any
    widget: Any
    box: Any

    def build(self, name: str) -> None:
        raise NotImplementedError

    @property
    def value(self) -> Any:
        return self.widget.value

    def set(self, value: Any) -> None:
        self.widget.value = value

    def check(self, value: Any) -> None:
        """Raise ValueError unless `set(value)` would give exactly that value."""

    def holds(self, value: Any) -> bool:
        """Whether the control stands where `set(value)` would put it."""
        return np.array_equal(self.widget.value, value)


class Stepped(Control):
    """A control with a fixed row of stops, so that its frames can be drawn before it gets there."""

    @property
    def values(self) -> list[Any]:
        """What the drawing gets at each stop."""
        raise NotImplementedError

    @property
    def texts(self) -> list[str]:
        """What the reader sees at each stop."""
        raise NotImplementedError

    @property
    def index(self) -> int:
        return self.widget.index

    @property
    def value(self) -> Any:
        return self.values[self.index]

    def index_of(self, value: Any) -> int:
        """The stop that `set(value)` goes to."""
        raise NotImplementedError


class Slider(Stepped):
    """A number from `low` to `high`, starting at `value`; whole numbers if all three are.

    `log=True` spaces round values by ratio, and `zero=True` adds an exact 0 below them. `values` lists the
    stops instead. `at_most` names another slider that this one never exceeds. `play=True` adds a play button.
    `marks` names places on the track, each a number or a function of the controls that it names, as in
    `marks={"2/L": lambda L: 2 / L}`. A mark beyond the ends is not shown.

    >>> gd.Slider(0.1, 0.09, 0.125, log=True, zero=True, label="μ").stops
    [0.0, 0.09, 0.1, 0.11, 0.125]
    """

    def __init__(
        self,
        value: float,
        low: float | None = None,
        high: float | None = None,
        step: float | None = None,
        *,
        log: bool = False,
        zero: bool = False,
        values: Iterable[float] | None = None,
        label: str | None = None,
        at_most: str | None = None,
        play: bool = False,
        marks: Mapping[str, float | Callable[..., float]] | None = None,
    ) -> None:
        if values is None:
            whole = not log and all(isinstance(number, int) for number in (value, low, high, step or 1))
            low = arguments.number("low", low, 0 if log else -math.inf)
            high = arguments.number("high", high, low)
            values = _by_ratio(low, high) if log else _by_step(low, high, step or (1 if whole else None))
            values = [round(stop) for stop in values] if whole else [*values, *[0.0] * zero]
        stops = set(values)
        if not stops or not min(stops) <= value <= max(stops):
            raise ValueError(f"value must lie between the ends of the slider; got {value!r}")
        self.stops = sorted(stops | {value})
        self.initial = self.stops[self.stops.index(value)]
        self.label, self.at_most, self.play = label, at_most, play
        if not isinstance(marks or {}, Mapping):
            raise ValueError(f'marks must be a dict, such as {{"2/L": lambda L: 2 / L}}; got {marks!r}')
        self.marks = {str(text): Mark(text, place) for text, place in (marks or {}).items()}

    @property
    def values(self) -> list[float]:
        return self.stops

    @property
    def texts(self) -> list[str]:
        return [f"{stop:.{6 if isinstance(stop, int) else 4}g}".replace("inf", "∞") for stop in self.stops]

    def build(self, name: str) -> None:
        import ipywidgets as widgets

        from .page import WholeSlider

        options = list(zip(self.texts, self.stops, strict=True))
        self.widget = WholeSlider(options=options, value=self.initial, description=self.label or name)
        self.box = self.widget.add_class("gd-slider")
        if self.play:
            button = widgets.Play(self.widget.index, max=len(options) - 1, interval=700, show_repeat=False)
            button.tooltip = "Play, pause or rewind"
            widgets.link((self.widget, "index"), (button, "value"))
            self.box = widgets.HBox([self.widget, button])

    def index_of(self, value: float) -> int:
        gaps = [0 if stop == value else abs(stop - value) for stop in self.stops]
        return gaps.index(min(gaps))

    def set(self, value: float) -> None:
        """Move to the nearest stop."""
        self.widget.index = self.index_of(value)

    def check(self, value: float) -> None:
        if not isinstance(value, numbers.Real):
            raise ValueError(f"{value!r} is not a number")
        nearest = self.stops[self.index_of(value)]
        if not math.isclose(nearest, value):
            raise ValueError(f"the slider has no stop at {value:g}; the nearest is {nearest:g}")

    def highest_within(self, limit: float) -> int:
        """The last stop that does not exceed `limit`."""
        return bisect.bisect_right(self.stops, limit) - 1

    def cap(self, limit: float) -> None:
        self.widget.index = min(self.index, self.highest_within(limit))

    def marked(self, values: dict[str, Any]) -> list[tuple[str, float]]:
        """Each mark that is on the track, with its share of the way along."""
        places = {text: mark.place(values) for text, mark in self.marks.items()}
        return [(text, self._share(at)) for text, at in places.items() if self.stops[0] <= at <= self.stops[-1]]

    def _share(self, value: float) -> float:
        below = self.highest_within(value)
        low, high = self.stops[below], self.stops[min(below + 1, len(self.stops) - 1)]
        between = 0 if value == low else (value - low) / (high - low) if math.isfinite(high - low) else 0.5
        return round(float(below + between) / max(len(self.stops) - 1, 1), 4)


def _by_ratio(low: float, high: float) -> list[float]:
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    mantissas = MANTISSAS if len(decades) <= 6 else (1, 2, 5)
    stops = [float(f"{mantissa}e{decade}") for decade in decades for mantissa in mantissas]
    return [low, high, *(stop for stop in stops if low < stop < high)]


def _by_step(low: float, high: float, step: float | None) -> list[float]:
    if step is None:
        decade = 10.0 ** math.floor(math.log10((high - low) / 50))
        step = max(m * decade for m in (1, 2, 5) if m * decade <= (high - low) / 49.99)
    count = math.floor((high - low) / arguments.number("step", step) + 1e-9)
    if count > MOST_STOPS:
        raise ValueError(f"step must give the slider at most {MOST_STOPS} stops; {step:g} gives {count}")
    digits = 9 - math.floor(math.log10(step))
    return [high, *(round(low + i * step, digits) + 0.0 for i in range(count + 1))]


class Choice(Stepped):
    """A menu. From a dict it shows the keys and hands over the values. It starts at `value`, or the first.

    >>> gd.Choice({"ℓ₁": gd.Lp(1), "ℓ₂": gd.Lp(2)}, label="norm").initial
    'ℓ₁'
    """

    def __init__(self, options: Iterable[Any], value: Any = None, *, label: str | None = None) -> None:
        pairs = options.items() if isinstance(options, Mapping) else ((option, option) for option in options)
        self.options = {str(shown): meant for shown, meant in pairs}
        self.initial = next(iter(self.options), None) if value is None else str(value)
        if self.initial not in self.options:
            raise ValueError(f"value must be one of the options {list(self.options)}; got {value!r}")
        self.label = label

    def build(self, name: str) -> None:
        import ipywidgets as widgets

        options, description = list(self.options), self.label or name
        self.box = self.widget = widgets.Dropdown(options=options, value=self.initial, description=description)

    @property
    def values(self) -> list[Any]:
        return list(self.options.values())

    @property
    def texts(self) -> list[str]:
        return list(self.options)

    def index_of(self, value: Any) -> int:
        return self.texts.index(str(value))

    def set(self, value: Any) -> None:
        self.widget.value = str(value)

    def check(self, value: Any) -> None:
        if str(value) not in self.options:
            raise ValueError(f"{value!r} is not one of the options {self.texts}")


class Toggle(Stepped):
    """A tick box.

    >>> gd.Toggle(True, label="show the bound").initial
    True
    """

    def __init__(self, value: bool = False, *, label: str | None = None) -> None:
        self.initial, self.label = bool(value), label

    def build(self, name: str) -> None:
        import ipywidgets as widgets

        self.box = self.widget = widgets.Checkbox(self.initial, description=self.label or name, indent=False)

    @property
    def values(self) -> list[bool]:
        return [False, True]

    @property
    def texts(self) -> list[str]:
        return ["off", "on"]

    @property
    def index(self) -> int:
        return int(self.widget.value)

    def index_of(self, value: bool) -> int:
        return int(value)

    def check(self, value: bool) -> None:
        if not isinstance(value, bool):
            raise ValueError(f"{value!r} is neither True nor False")


class TextBox(Control):
    """A line of text, read on Enter and passed through `parse`.

    If `parse` raises ValueError, its message appears beside the box and the last good value stays.
    `examples` adds a menu that fills the box: texts, or a dict of them by name.

    >>> gd.TextBox("x^2", parse=gd.objective, label="f").value
    x^2: L = 2, μ = 2, convex, f* = 0
    """

    def __init__(
        self, value: str, *, parse: Callable[[str], Any] = str, label: str | None = None, examples: Iterable[str] = ()
    ) -> None:
        self.initial, self.parse, self.label = value, parse, label
        texts = [examples] if isinstance(examples, str) else examples
        named = examples if isinstance(examples, Mapping) else {text: text for text in texts}
        self.examples, self.names = list(named.values()), {text: name for name, text in named.items()}
        self._parsed, self.problem = parse(value), ""

    def build(self, name: str) -> None:
        import ipywidgets as widgets

        self.widget = widgets.Text(self.initial, description=self.label or name, continuous_update=False)
        self._message = widgets.HTML().add_class("gd-problem")
        self.widget.observe(self._read, "value")
        menu = [self._menu()] if self.examples else []
        self.box = widgets.HBox([self.widget, *menu, self._message]).add_class("gd-text")

    def _menu(self) -> Any:
        """It shows the name of the text in the box, if that has one."""
        import ipywidgets as widgets

        options = [("choose…", None), *((name, text) for text, name in self.names.items())]
        menu = widgets.Dropdown(options=options, description="or")

        def follow(change: Any = None) -> None:
            menu.index = 1 + list(self.names).index(self.widget.value) if self.widget.value in self.names else 0

        follow()
        menu.observe(lambda change: self.set(change.new or self.widget.value), "value")
        self.widget.observe(follow, "value")
        return menu

    def _read(self, change: Any) -> None:
        from .page import as_html

        try:
            self._parsed, self.problem = self.parse(change.new), ""
        except Exception as error:  # in a widget callback, nobody would see a traceback
            self.problem = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        self._message.value = as_html(self.problem)

    @property
    def value(self) -> Any:
        return self._parsed

    def check(self, value: str) -> None:
        if not isinstance(value, str):
            raise ValueError(f"{value!r} is not text")


class Plain(Control):
    """An ipywidget of the author's own."""

    def __init__(self, widget: Any) -> None:
        self.box = self.widget = widget
        self.initial, self.label = widget.value, None

    def build(self, name: str) -> None:
        self.widget.description = self.widget.description or name
