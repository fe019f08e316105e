"""How far round-off inside f may have moved a computed value. A witness must stand clear of that."""

import contextlib
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Array
from ..objectives.definition import Objective
from ..objectives.differences import RELATIVE_STEP

if TYPE_CHECKING:
    from .intervals import Interval

REACHES = RELATIVE_STEP * 30.0 ** np.arange(4)  # how far to look for stairs, relative to the point
MARGIN = 4  # the largest jump found is only a sample of the jumps


def errors(f: Objective, x: Array, order: int = 1) -> list[float]:
    """In f, in any entry of ∇f, and so on up to that order."""
    if f.formula is not None:
        with contextlib.suppress(NotImplementedError):
            return [exact_error(f, each, x) for each in range(order + 1)]
    elif f.broadcasts:  # gdlib's own families are written so that nothing cancels
        return [0.0] * (order + 1)
    stairs = _stairs(f.value_at, x)
    if f.numerical_grad:
        return [stairs.max(), _slope_error(stairs, RELATIVE_STEP), 0.0][: order + 1]
    return [stairs.max(), *(_stairs(fn, x).max() for fn in (f.grad_at, f.hess_at)[:order])]


def slope_error(fn: Callable[[Array], ArrayLike], x: Array, step: float) -> float:
    """In a central difference of fn with this relative step."""
    return _slope_error(_stairs(fn, x), step)


def _slope_error(stairs: Array, step: float) -> float:
    """A quotient may span a jump, or miss the slope of a staircase by sitting on one stair."""
    return float((stairs / np.maximum(REACHES / 30, step)).max())


def exact_error(f: Objective, order: int, x: Array) -> float:
    """Of a formula's value or derivatives at x, against interval arithmetic at 60 digits."""
    computed = np.ravel((f.value_at, f.grad_at, f.hess_at)[order](x))
    if not np.isfinite(computed).all():
        return math.inf
    truths = enclosures(f, order, x)
    gaps = [abs(truth - float(value)).b for truth, value in zip(truths, computed, strict=True)]
    return math.inf if not max(gaps) < 1e300 else max(float(max(gaps)), 5e-324 * (max(gaps) > 0))


def enclosures(f: Objective, order: int, x: Array, reach: float = 0.0, *, split_ties: bool = False) -> "list[Interval]":
    """Intervals that hold a formula's value, or each of its derivatives, within that reach of x.

    At a kink they hold the slopes of both sides, or with `split_ties` their average.
    """
    from ..objectives.formulas import Sign, derivatives  # sympy is already loaded: f came from a formula
    from .intervals import enclosure, iv

    known = {variable: float(entry) + iv.mpf([-reach, reach]) for variable, entry in zip(f.variables, x, strict=True)}
    parts = derivatives(f.formula, f.variables, order)
    if split_ties:
        signs = {sign for part in parts for sign in part.atoms(Sign)}
        known |= {sign: iv.mpf(0) for sign in signs if enclosure(sign.args[0], dict(known)) == 0}
    return [enclosure(part, known) for part in parts]


def _stairs(fn: Callable[[Array], ArrayLike], x: Array) -> Array:
    """For each reach, the height of the jumps in fn near x.

    Rounding makes a function a staircase, with jumps on both sides of any point. A true jump lies on one side alone.
    """
    way = np.random.default_rng(0).uniform(0.5, 1, len(x)) * np.maximum(1, np.abs(x))
    heights = []
    for reach in REACHES:
        sides = [_jump(lambda t: fn(x + t * way), end / 50, end) for end in (-reach, reach)]
        heights.append(min((side for side in sides if side < math.inf), default=0.0))
    return MARGIN * np.array(heights)


def _jump(along: Callable[[float], ArrayLike], start: float, end: float) -> float:
    """Closes in on the roughest place. What is smooth there flattens out on the way, and a jump stays."""
    t = np.linspace(start, end, 9)
    values = np.array([np.ravel(along(each)) for each in t])
    while True:
        rough = np.abs(np.diff(values, 3, axis=0)).max(axis=1)
        if not np.isfinite(rough).any():
            return math.inf
        at = int(np.where(np.isfinite(rough), rough, -1).argmax())
        if rough[at] <= 1e-14 * np.abs(values[at : at + 4]).max() or abs(t[-1] - t[0]) < 1e-11:
            return float(rough[at])
        kept = slice(min(at, 4), min(at, 4) + 5)
        t, halves = np.linspace(t[kept][0], t[kept][-1], 9), np.repeat(values[kept], 2, axis=0)[:9]
        halves[1::2] = [np.ravel(along(each)) for each in t[1::2]]
        values = halves
