"""The controls of a live figure. Each describes an ipywidget, which the figure builds for itself."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as widgets
import traitlets

from .. import arguments
from .page import as_html

# Round numbers, about 10% apart, so that a log slider can land exactly on 1/L or 2/L.
MANTISSAS = (1, 1.1, 1.25, 1.4, 1.5, 1.6, 1.8, 1.9, 2, 2.1, 2.25, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
MOST_STOPS = 5000


class _Stops(widgets.SelectionSlider):
    # An echo only keeps a second browser in step, and would travel ahead of every frame.
    index = traitlets.Int(0).tag(sync=True, echo_update=False)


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


class Slider(Control):
    """A number from `low` to `high`, starting at `value`; whole numbers if all three are.

    `log=True` spaces round values by ratio, and `zero=True` adds an exact 0 below them. `values` lists the
    stops instead. `at_most` names another slider that this one never exceeds. `play=True` adds a play button.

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

    def build(self, name: str) -> None:
        options = [(f"{stop:.{6 if isinstance(stop, int) else 4}g}".replace("inf", "∞"), stop) for stop in self.stops]
        self.box = self.widget = _Stops(options=options, value=self.initial, description=self.label or name).add_class(
            "gd-slider"
        )
        if self.play:
            button = widgets.Play(self.widget.index, max=len(options) - 1, interval=700, show_repeat=False)
            button.tooltip = "Play, pause or rewind"
            widgets.link((self.widget, "index"), (button, "value"))
            self.box = widgets.HBox([self.widget, button])

    def set(self, value: float) -> None:
        """Move to the nearest stop."""
        self.widget.value = min(self.stops, key=lambda stop: 0 if stop == value else abs(stop - value))

    def cap(self, limit: float) -> None:
        if self.value > limit:
            self.set(max(stop for stop in self.stops if stop <= limit))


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


class Choice(Control):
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
        options, description = list(self.options), self.label or name
        self.box = self.widget = widgets.Dropdown(options=options, value=self.initial, description=description)

    @property
    def value(self) -> Any:
        return self.options[self.widget.value]


class Toggle(Control):
    """A tick box.

    >>> gd.Toggle(True, label="show the bound").initial
    True
    """

    def __init__(self, value: bool = False, *, label: str | None = None) -> None:
        self.initial, self.label = bool(value), label

    def build(self, name: str) -> None:
        self.box = self.widget = widgets.Checkbox(self.initial, description=self.label or name, indent=False)


class TextBox(Control):
    """A line of text, read on Enter and passed through `parse`.

    If `parse` raises ValueError, its message appears beside the box and the last good value stays.

    >>> gd.TextBox("x^2", parse=gd.objective, label="f").value
    x^2: L = 2, μ = 2, convex, f* = 0
    """

    def __init__(self, value: str, *, parse: Callable[[str], Any] = str, label: str | None = None) -> None:
        self.initial, self.parse, self.label = value, parse, label
        self._parsed, self.problem = parse(value), ""

    def build(self, name: str) -> None:
        self.widget = widgets.Text(self.initial, description=self.label or name, continuous_update=False)
        self._message = widgets.HTML().add_class("gd-problem")
        self.widget.observe(self._read, "value")
        self.box = widgets.HBox([self.widget, self._message]).add_class("gd-text")

    def _read(self, change: Any) -> None:
        try:
            self._parsed, self.problem = self.parse(change.new), ""
        except Exception as error:  # in a widget callback, nobody would see a traceback
            self.problem = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        self._message.value = as_html(self.problem)

    @property
    def value(self) -> Any:
        return self._parsed


class Plain(Control):
    """An ipywidget of the author's own."""

    def __init__(self, widget: Any) -> None:
        self.box = self.widget = widget
        self.initial, self.label = widget.value, None

    def build(self, name: str) -> None:
        self.widget.description = self.widget.description or name
