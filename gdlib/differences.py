"""Derivatives by central differences, for functions that come without them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .arguments import Array

RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)  # balances truncation against round-off


def central_differences(fn: Callable[[Array], Any], x: Array, relative_step: float = RELATIVE_STEP) -> Array:
    """Row i is the derivative of fn along coordinate i."""
    return np.array([_partial(fn, x, i, relative_step * max(1.0, abs(x[i]))) for i in range(len(x))])


def _partial(fn: Callable[[Array], Any], x: Array, i: int, h: float) -> Any:
    for _ in range(4):
        ahead, behind = x.copy(), x.copy()
        ahead[i] += h
        behind[i] -= h
        slope = (fn(ahead) - fn(behind)) / (ahead[i] - behind[i])
        if np.isfinite(slope).all():
            break
        h /= 1000  # a probe left the domain of fn
    return slope
