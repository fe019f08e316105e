"""How fast did a sequence of errors fall?"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Array

FEWEST_VALUES = 5
CLEAR_FALL = 4  # of log e_k, which is a factor of about 50
MOST_DRIFT = 0.04  # in a linear rate, the share by which the slope of log e_k may change over a whole phase


@dataclass(frozen=True, repr=False)
class Rate:
    """A fitted rate: `kind` is "linear" (error ≈ C·factorᵏ), "sublinear" (error ≈ C·k^−exponent),
    "superlinear" or "unclear". The number that does not belong to the kind is None.

    >>> gd.rate([1, 0.5, 0.3])
    unclear: fewer than 5 errors lie above round-off
    """

    kind: str
    reason: str
    factor: float | None = None
    exponent: float | None = None

    def __repr__(self) -> str:
        return f"{self.kind}: {self.reason}"


def rate(errors: ArrayLike) -> Rate:
    """Tell e_k ≈ C·cᵏ from e_k ≈ C·(k + k₀)⁻ᵖ, by the shape of log e_k over the later part.

    The rate of errors that oscillate is that of their peaks, and errors at the round-off floor are left out.
    This describes the run that was seen, and proves nothing.

    >>> k = np.arange(1, 500)
    >>> gd.rate(0.9**k + 1e-16)
    linear: each step multiplies the error by 0.9
    >>> gd.rate(1 / k**2)
    sublinear: the error falls like 1/k^2
    """
    try:
        sequence = np.array(errors, dtype=float)
    except (TypeError, ValueError):
        raise ValueError("errors must be a list of numbers, such as run.gaps") from None
    if sequence.ndim != 1:
        raise ValueError(f"errors must be a list of numbers, such as run.gaps; got shape {sequence.shape}")
    if not np.isfinite(sequence).all():
        return Rate("unclear", "some errors are not finite")
    reason = f"fewer than {FEWEST_VALUES} errors lie above round-off"
    for floor in _floors(sequence):
        above = np.flatnonzero(sequence > floor)
        if len(above) < FEWEST_VALUES:
            break
        logs = np.log(sequence[: above[-1] + 1].clip(min=floor))
        if logs[-1] >= logs[: len(logs) // 2].max():
            return Rate("unclear", "the errors do not fall steadily")
        blur = max(1e-6, floor / sequence[above[-1]] / 30)  # what round-off may have added to the last logarithm
        if found := _superlinear(logs) or _linear(logs, blur) or _sublinear(logs):
            return found
        reason = "the errors follow neither cᵏ nor a power of k yet"
    return Rate("unclear", reason)


def _floors(errors: Array) -> Iterator[float]:
    """The level below which errors are surely round-off, and then a higher one if they may have met it there."""
    positive = errors[errors > np.finfo(float).tiny]
    if len(positive) < FEWEST_VALUES:
        return
    # f − f* is a multiple of the last bit of f*, and is negative only by round-off.
    fractions, exponents = np.frexp(positive)
    digits = np.ldexp(fractions, 53).astype(np.int64)
    last_bit = np.ldexp(np.gcd(digits, 2**53), exponents - 53).min()
    noise = max(last_bit, -errors.min())
    top, ending = positive.max(), positive[-max(3, len(positive) // 20) :]
    yield 1000 * noise if noise < 1e-9 * top else positive.min() / 2
    has_levelled = (ending[2:] >= ending[:-2] * (1 - 1e-9)).any() or errors[-1] <= 0
    if ending[-1] < 1e-15 * top or (has_levelled and ending.max() < 1e-6 * top):
        yield 1000 * max(noise, float(np.median(ending)))


def _superlinear(logs: Array) -> Rate | None:
    drops = -np.diff(logs)
    first, second, last = drops[-3:]
    # An error that swings through zero also plunges, but for one step only, and as it did on earlier swings.
    is_new = second > 1.25 * drops[len(drops) // 4 : -2].max()
    has_an_order = first > 0 and is_new and second > first + 1 and last > max(1.25 * second, np.log(1000))
    # The drops of 1/k! grow slowly, but by as much each time that k doubles.
    early, late = np.diff(drops[[len(drops) // 4 - 1, len(drops) // 2 - 1, -1]])
    keeps_growing = len(drops) >= 8 and late > 0.8 * early > 0.4 and (np.diff(drops, 2) < 1e-9).all()
    if has_an_order or keeps_growing:
        return Rate("superlinear", "each step cuts the error by a larger factor than the last")
    return None


def _linear(logs: Array, blur: float) -> Rate | None:
    """By the straightest of several tails, since the run may have begun in another phase."""
    if _is_turning(logs, blur):
        return None
    lengths = np.geomspace(FEWEST_VALUES - 1, len(logs), 16).round().astype(int)
    drift, slope = min(_drift(logs, start=len(logs) - length) for length in lengths)
    if drift > MOST_DRIFT:
        return None
    factor, digits = float(np.exp(slope)), 3 + max(0, int(-np.log10(-slope)))
    return Rate("linear", f"each step multiplies the error by {factor:.{digits}g}", factor=factor)


def _is_turning(logs: Array, blur: float) -> bool:
    """Whether the slope changes more and more, as it does when another phase is about to take over."""
    stride = max(1, len(logs) // 20 * 2)  # an even stride cancels a zigzag
    changes = np.diff(logs[::-stride][:6][::-1], 2)
    changes *= np.sign(changes[-1])
    return bool(changes[0] > 0 and changes[-1] > blur and (np.diff(changes) > 0).all())


def _drift(logs: Array, start: int) -> tuple[float, float]:
    """How far from a straight line the tail is, on the scale of MOST_DRIFT, and its slope."""
    k, heights = _envelope(logs, start)
    slope, misfit = _fit(k, heights)
    span, fall = k[-1] - k[0], -slope * (k[-1] - k[0])
    is_long = span >= 0.4 * len(logs)
    if fall <= 0 or heights[-1] >= heights[0] or not (is_long or fall > CLEAR_FALL):
        return np.inf, slope
    parabola = np.polyfit(k - k[0], heights, 2)
    bend, scatter = parabola[0], np.ptp(heights - np.polyval(parabola, k - k[0]))
    age = min(len(logs), (logs.max() - heights[-1]) / -slope)  # of this phase, in steps
    drift = 8 * misfit * age / span  # since the misfit of a parabola is an eighth of the change in its slope
    is_rough = is_long and len(k) >= 5 and len(k) < span and scatter > abs(bend) * span**2 / 8
    if is_rough and fall > CLEAR_FALL:
        drift = max(drift / 16, abs(bend / slope) * age)  # scatter is largely forgiven, and a bend is not
    # A short stretch of any smooth curve looks straight, so a small fall must be all the straighter.
    return drift * max(1, CLEAR_FALL / (-slope * age)), slope


def _sublinear(logs: Array) -> Rate | None:
    k, heights = _envelope(logs, start=len(logs) // 4)
    if len(k) < 6 or heights[0] - heights[-1] < 0.1:
        return None
    marks = np.linspace(0, len(k) - 1, 6).round().astype(int)
    slopes = -np.diff(heights[marks]) / np.diff(k[marks])
    if not (slopes > 0).all() or slopes[0] < 1.3 * slopes[-1]:
        return None
    # For a power law, 1/slope = (k + k₀)/p grows at the steady pace 1/p.
    paces = np.diff(1 / slopes) / np.diff(k[marks][1:] + k[marks][:-1]) * 2
    if not paces.max() < 1.05 * paces.min():
        return None
    leads = np.concatenate([k[0] + np.arange(1.0, 4), np.geomspace(0.05, 20, 200) * (k[-1] - k[0])])  # k + k₀ at first
    exponent, _ = min((_fit(-np.log(k - k[0] + lead), heights) for lead in leads), key=lambda fit: fit[1])
    return Rate("sublinear", f"the error falls like 1/k^{exponent:.3g}", exponent=exponent)


def _envelope(logs: Array, start: int) -> tuple[Array, Array]:
    """k and log e_k at the peaks of the tail if it oscillates to its end, and otherwise all along it."""
    k, heights = np.arange(start, len(logs), dtype=float), logs[start:]
    level = heights - _fit(k, heights)[0] * k
    peaks = 1 + np.flatnonzero((level[1:-1] > level[:-2]) & (level[1:-1] >= level[2:]))
    if len(peaks) >= 3 and len(k) - 1 - peaks[-1] <= 1.5 * np.diff(peaks).max():
        return k[peaks], heights[peaks]
    return k, heights


def _fit(x: Array, y: Array) -> tuple[float, float]:
    """The least-squares slope, and the width of the band that holds the points, as a share of the line's rise."""
    x, y = x - x.mean(), y - y.mean()
    slope = float(x @ y / (x @ x))
    return slope, float(np.ptp(y - slope * x) / (np.ptp(slope * x) or 1))
