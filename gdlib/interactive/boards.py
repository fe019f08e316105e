"""A figure's controls taken together: their limits on each other, their named settings and their row on the page."""

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .controls import Control, Plain, Slider, Stepped, Toggle
from .points import Point

Settings = Mapping[str, Mapping[str, Any]]


class Board:
    def __init__(self, controls: dict[str, Any], settings: Settings) -> None:
        self.controls = {name: _own(name, control) for name, control in controls.items()}
        self.stepped = {name: c for name, c in self.controls.items() if isinstance(c, Stepped)}
        self.sliders = {name: c for name, c in self.controls.items() if isinstance(c, Slider)}
        for name, slider in self.sliders.items():
            self._check_slider(name, slider)
        self.opening = {name: control.initial for name, control in self.controls.items()}
        self.settings = {str(name): self._completed(name, values) for name, values in settings.items()}

    def _check_slider(self, name: str, slider: Slider) -> None:
        if slider.at_most:
            limit = self.sliders.get(slider.at_most)
            if limit is None or limit.stops[0] < slider.stops[0]:
                raise ValueError(f"at_most of {name} must name a slider that starts no lower; got {slider.at_most!r}")
        for mark in slider.marks.values():
            if unknown := set(mark.needs) - self.controls.keys():
                raise ValueError(f"the mark {mark.text!r} needs {unknown.pop()!r}, which is not a control")

    def check_names(self, values: Mapping[str, Any]) -> None:
        if unknown := values.keys() - self.controls.keys():
            raise ValueError(f"there is no control named {unknown.pop()!r}; there are {list(self.controls)}")

    def _completed(self, setting: str, values: Mapping[str, Any]) -> dict[str, Any]:
        """A setting is one whole state, and exactly what it says, since the prose relies on it."""
        try:
            if not isinstance(values, Mapping):
                raise ValueError(f"it must be a dict of the controls' values; got {values!r}")
            self.check_names(values)
            for name, value in values.items():
                self.controls[name].check(value)
            whole = self.opening | dict(values)
            for name, slider in self.sliders.items():
                if slider.at_most and whole[name] > whole[slider.at_most]:
                    raise ValueError(f"{name} must be at most {slider.at_most}")
        except ValueError as error:
            raise ValueError(f"in the setting {setting!r}, {error}") from None
        return whole

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    @property
    def stops(self) -> list[int]:
        """Where the sliders, menus and tick boxes stand."""
        return [control.index for control in self.stepped.values()]

    def values_at(self, stops: Sequence[int]) -> dict[str, Any]:
        return self.values | {name: c.values[i] for (name, c), i in zip(self.stepped.items(), stops, strict=True)}

    def settings_in_reach(self) -> list[list[int] | None]:
        """For each setting, the stops that would complete it; None if a handle or a text box stands elsewhere."""
        others = self.controls.keys() - self.stepped.keys()
        return [
            [control.index_of(values[name]) for name, control in self.stepped.items()]
            if all(self.controls[name].holds(values[name]) for name in others)
            else None
            for values in self.settings.values()
        ]

    def cap(self) -> None:
        for slider in self.sliders.values():
            if slider.at_most:
                slider.cap(self.sliders[slider.at_most].value)

    def ceilings(self, name: str) -> dict[str, Any] | None:
        """A slider's `at_most` as a table: its highest stop for each stop of its limit."""
        slider = self.sliders.get(name)
        if slider is None or not slider.at_most:
            return None
        return {"by": slider.at_most, "stops": list(map(slider.highest_within, self.sliders[slider.at_most].stops))}

    def build(self, move: Callable[..., Any]) -> Any:
        """The row of widgets. Its buttons call `move` with the values to set."""
        import ipywidgets as widgets

        boxes = []
        for number, (name, control) in enumerate(self.controls.items()):
            if isinstance(control, Control):
                control.build(name)
                boxes.append(control.box.add_class(f"gd-control-{number}") if name in self.stepped else control.box)

        def button(text: str, values: dict[str, Any], kind: str, tooltip: str) -> Any:
            made = widgets.Button(description=text, tooltip=tooltip).add_class(kind)
            made.on_click(lambda _: move(**values))
            return made

        buttons = [button(name, values, "gd-setting", "") for name, values in self.settings.items()]
        buttons.append(button("Reset", self.opening, "gd-reset", "Put every control back"))
        boxes += [widgets.HBox(buttons).add_class("gd-buttons")] if self.settings else buttons
        return widgets.HBox(boxes).add_class("gd-controls")

    def described(self) -> list[dict[str, Any]]:
        """What the browser needs to follow each widget by itself."""
        found = []
        for number, (name, control) in enumerate(self.controls.items()):
            if isinstance(control, Control):
                stepped = isinstance(control, Stepped)
                found.append({
                    "name": name,
                    "number": number,
                    "model": control.widget.model_id,
                    "trait": "index" if stepped and not isinstance(control, Toggle) else "value",
                    "count": len(control.values) if isinstance(control, Stepped) else 0,
                    "ceilings": self.ceilings(name),
                })  # fmt: skip
        return found


def _own(name: str, control: Any) -> Any:
    """A copy, so that two figures made from one description do not move each other."""
    if isinstance(control, Control | Point):
        return copy.copy(control)
    import ipywidgets as widgets

    if isinstance(control, widgets.ValueWidget):
        return Plain(control)
    raise ValueError(f"{name} must be a control, such as gd.Slider(1, 0, 5); got {control!r}")
