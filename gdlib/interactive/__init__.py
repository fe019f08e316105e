"""Sliders and drag handles around any matplotlib drawing. Nothing here knows about optimisation."""

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any

from .controls import Choice, Slider, TextBox, Toggle
from .points import Point

if TYPE_CHECKING:
    from .figures import LiveFigure, live

__all__ = ["Choice", "LiveFigure", "Point", "Slider", "TextBox", "Toggle", "live"]


def __getattr__(name: str) -> Any:
    """ipywidgets loads with the first live figure. The site draws without it, and it is slow to load there."""
    if name in ("LiveFigure", "live"):
        return getattr(import_module(".figures", __name__), name)
    if name in {module.name for module in iter_modules(__path__)}:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
