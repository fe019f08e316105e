"""Give a figure its own copy of the notebook's variables.

Lessons reuse names such as `ax` and `f`. Without a copy, a later cell would redirect an earlier figure.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any


class Namespace:
    def __init__(self, function: Callable[..., Any]) -> None:
        self._shared = getattr(function, "__globals__", {})
        self._own = dict(self._shared)
        self._own.update({name: self.adopt(value) for name, value in self._own.items()})

    def adopt(self, value: Any) -> Any:
        """A function of the notebook, rebound to the copy. Anything else is returned as it is."""
        if not isinstance(value, FunctionType) or value.__globals__ is not self._shared:
            return value
        twin = FunctionType(value.__code__, self._own, value.__name__, value.__defaults__, value.__closure__)
        twin.__kwdefaults__, twin.__dict__ = value.__kwdefaults__, value.__dict__
        return twin

    def release(self) -> None:
        """Or each run of a cell would keep the figure of the run before alive."""
        self._own.clear()
