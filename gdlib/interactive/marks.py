"""A named place on a slider's track, which may follow the other controls."""

import inspect
import math
import numbers
from collections.abc import Callable
from typing import Any


class Mark:
    def __init__(self, text: str, where: float | Callable[..., float]) -> None:
        if not (callable(where) or isinstance(where, numbers.Real)):
            raise ValueError(f"the mark {text!r} must be a number, or a function of the controls; got {where!r}")
        self.text, self._where = text, where
        self._parameters = inspect.signature(where).parameters if callable(where) else {}
        self.needs = [name for name, parameter in self._parameters.items() if parameter.default is parameter.empty]

    def through(self, adopt: Callable[[Any], Any]) -> "Mark":
        """The same mark, reading a figure's own copy of the notebook's variables."""
        return Mark(self.text, adopt(self._where))

    def place(self, values: dict[str, Any]) -> float:
        if not callable(self._where):
            return self._where
        try:
            return self._where(**{name: values[name] for name in self._parameters if name in values})
        except ZeroDivisionError:  # as 1/μ at μ = 0, which is off any track
            return math.nan
