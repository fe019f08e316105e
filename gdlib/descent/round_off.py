"""Guards that the line searches need only in floating point. Skip this file on a first reading."""

from math import inf, isfinite

from .lines import Line, Stalled

ROUND_OFF = 16 * 2.0**-52  # changes in f below this share of f are noise
TINY, HUGE = 1e-300, 1e300  # near the two ends of the floats


def can_see_the_fall(line: Line, t: float) -> bool:
    """The fall that the slope predicts for the step t stands out from the noise in f."""
    fall = -t * line.slope
    return fall > ROUND_OFF * abs(line.value) and fall > TINY and t > TINY


def backtrack_in_the_noise(line: Line, t: float, first: float, c: float, shrink: float) -> float:
    """The rest of a search that began at `first`, once the fall is too small to see. Slopes stay accurate for longer.

    On a quadratic, Armijo's test is the same as φ′(t) ≤ (2c − 1)φ′(0).
    """
    while t > TINY and -t * line.slope > TINY:
        change = line(t) - line.value
        if abs(change) > ROUND_OFF * abs(line.value):  # far more than predicted, so its sign decides
            if -inf < change < 0:
                return t
        elif not line.moves(t):
            break
        elif isfinite(change):
            ratio = line.derivative(t) / line.slope
            may_creep_uphill = t != first and ratio >= 1 - 1e-6  # as a wrong gradient would, after a rejection
            if ratio >= 2 * c - 1 and not may_creep_uphill:
                return t
        t *= shrink
    raise Stalled("No step along the direction lowers f enough.")


def is_no_higher(line: Line, value: float) -> bool:
    """value ≤ φ(0), but for noise."""
    return value <= line.value + ROUND_OFF * abs(line.value)


def nothing_between(line: Line, low: float, high: float) -> bool:
    """These two steps are too close to be told apart."""
    return high - low <= 1e-13 * high or not line.moves(high)


def gains_nothing(line: Line, t: float, slope: float) -> bool:
    """The step t, where φ′ has this slope, neither lowers φ nor flattens it."""
    return t == 0 or (line(t) >= line.value and slope <= line.slope * (1 - 1e-6))
