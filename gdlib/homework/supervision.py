"""Call a student's function, stopping it if it runs on or hands the work to gdlib."""

import inspect
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

SECONDS_A_CALL = 5.0
DEEPEST_CALL = 5000  # so that a search written by recursion can make as many trials as a test asks for
# Only these could do a student's work. The rest of gdlib also runs unasked: in an import, a print or a clean-up.
_MATHEMATICS = tuple(
    str(Path(__file__).parent.parent / name)
    for name in ("norms", "objectives", "descent", "checks", "theorems", "examples")
)
_IMPORT_SYSTEM = "<frozen importlib"


class TooSlow(BaseException):
    """Not an Exception, so that the student's own `except Exception` cannot swallow it."""


class Borrowed(BaseException):
    pass


class _Watch:
    """Python reports each call to `on_call`, and then that call's lines to whatever `on_call` returns."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.own_names = getattr(function, "__globals__", None)
        self.deadline = time.monotonic() + SECONDS_A_CALL
        self.borrowed = False
        self.importing = False

    def on_call(self, frame: FrameType, event: str, value: Any) -> Any:
        if self.importing:
            return None
        file = frame.f_code.co_filename
        if file.startswith(_IMPORT_SYSTEM):
            return self._pause()
        is_generator = frame.f_code.co_flags & inspect.CO_GENERATOR  # the garbage collector may be closing an old one
        if file.startswith(_MATHEMATICS) and not is_generator:
            self.borrowed = True
        return self.on_line(frame, event, value)

    def on_line(self, frame: FrameType, event: str, value: Any) -> Any:
        if time.monotonic() > self.deadline:
            raise TooSlow
        return self.on_line if frame.f_globals is self.own_names else None

    def _pause(self) -> Any:
        """Loading a module is not the answer's work, and sympy alone can take longer than an answer may."""
        self.importing = True
        started, loaded = time.monotonic(), len(sys.modules)

        def until_it_returns(frame: FrameType, event: str, value: Any) -> Any:
            if event == "return":
                self.importing = False
                if len(sys.modules) > loaded:
                    self.deadline += time.monotonic() - started
            return until_it_returns

        return until_it_returns


def supervised(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    watch = _Watch(function)
    before, depth = sys.gettrace(), sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, DEEPEST_CALL))
    sys.settrace(watch.on_call)
    try:
        result = function(*arguments)
    finally:
        sys.settrace(before)
        sys.setrecursionlimit(depth)
    if watch.borrowed:
        raise Borrowed
    return result
