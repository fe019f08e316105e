"""Sliders and drag handles around any matplotlib drawing. Nothing here knows about optimisation."""

from .controls import Choice, Slider, TextBox, Toggle
from .figures import LiveFigure, live
from .points import Point

__all__ = ["Choice", "LiveFigure", "Point", "Slider", "TextBox", "Toggle", "live"]
