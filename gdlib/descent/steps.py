"""How far to go."""

from dataclasses import dataclass
from math import inf, isfinite, nan
from typing import Protocol

from .. import arguments
from . import round_off
from .lines import Line, Stalled
from .promises import Promises
from .round_off import ROUND_OFF as ROUND_OFF


class StepRule(Protocol):
    """Any function or object that takes a `Line` and returns t. It may have `promises` and `for_new_run()`.

    >>> gd.descend("x^2", 1, step=lambda line: min([1, 0.5, 0.25], key=line)).steps
    array([0.5])
    """

    def __call__(self, line: Line, /) -> float: ...


@dataclass
class Constant:
    """t_k = t. Passing a number as `step` means this rule.

    >>> gd.descend("x^2", 1, step=gd.Constant(0.25), max_iter=2).steps
    array([0.25, 0.25])
    """

    t: float

    def __post_init__(self) -> None:
        self.t = arguments.number("step", self.t)

    def __call__(self, line: Line) -> float:
        return self.t

    @property
    def promises(self) -> Promises:
        return Promises(constant=self.t)


@dataclass
class Diminishing:
    """t_k = initial / (k + 1)^power, for k = 0, 1, ...

    >>> gd.descend("x^2", 1, step=gd.Diminishing(0.3), max_iter=3).steps
    array([0.3 , 0.15, 0.1 ])
    """

    initial: float = 1.0
    power: float = 1.0

    def __post_init__(self) -> None:
        self.initial = arguments.number("initial", self.initial)
        self.power = arguments.number("power", self.power)

    def __call__(self, line: Line) -> float:
        return self.initial * (line.k + 1.0) ** -self.power


@dataclass
class Armijo:
    """Backtracking: the first of initial, initial·shrink, ... with f(x + td) ≤ f(x) + c·t·⟨∇f(x), d⟩.

    A trial where f is not finite is rejected. Once the two sides differ only by round-off,
    the same test is made on the slope φ′(t), which stays accurate for longer.

    >>> gd.descend("10x^2", 1, step=gd.Armijo(c=0.3, shrink=0.5, initial=1.0)).trials[0]
    [1.0, 0.5, 0.25, 0.125, 0.0625]
    """

    c: float = 0.3
    shrink: float = 0.5
    initial: float = 1.0

    def __post_init__(self) -> None:
        self.c = arguments.number("c", self.c, 0, 1)
        self.shrink = arguments.number("shrink", self.shrink, 0, 1)
        self.initial = arguments.number("initial", self.initial)

    def __call__(self, line: Line) -> float:
        return _backtrack(line, self.initial, self.c, self.shrink)

    @property
    def promises(self) -> Promises:
        """Every t ≤ 2(1 − c)/L passes the test, and shrinking can overshoot that once."""
        return Promises(decrease=self.c, shortest=lambda L: min(self.initial, 2 * self.shrink * (1 - self.c) / L))


def _backtrack(line: Line, first: float, c: float, shrink: float) -> float:
    if not line.slope < 0.0:
        raise _no_descent(line)
    t = first
    while round_off.can_see_the_fall(line, t):
        change = line.at(t) - line.value  # f(x + td) − f(x)
        satisfies_armijo = change <= c * t * line.slope
        if satisfies_armijo and isfinite(change):
            return t
        if change == 0 and not line.moves(t):
            break  # x + td rounds to x
        t *= shrink
    return round_off.backtrack_in_the_noise(line, t, first, c, shrink)


@dataclass
class AdaptiveM:
    """t = 1/M, doubling M until f(x) − f(x⁺) ≥ ‖∇f(x)‖_*²/(2M): condition (3.11), with no need to know L.

    The first search starts at M = initial, and each later one at half the M last accepted,
    so M ≤ max(initial, 2L) throughout. The accepted values of M are `1 / run.steps`.

    >>> 1 / gd.descend("5x^2", 1, step=gd.AdaptiveM(initial=1), max_iter=2).steps
    array([16., 16.])
    """

    initial: float = 1.0

    def __post_init__(self) -> None:
        self.initial = arguments.number("initial", self.initial)

    def __call__(self, line: Line) -> float:
        # With t = 1/M along a steepest direction, (3.11) is Armijo's test with c = ½. Doubling M halves t.
        first = min(2 * line.previous, round_off.HUGE) if line.previous else 1 / self.initial
        return _backtrack(line, first, c=0.5, shrink=0.5)

    @property
    def promises(self) -> Promises:
        return Promises(decrease=0.5, shortest=lambda L: 1 / max(self.initial, 2 * L))


@dataclass
class ExactLineSearch:
    """The t > 0 that minimises f(x + td), found as a zero of the slope. If f is not convex, a local minimum.

    >>> gd.descend("5x^2", 1, step=gd.ExactLineSearch()).steps.round(9)
    array([0.1])
    """

    promises = Promises(exact=True)

    def __call__(self, line: Line) -> float:
        if not line.slope < 0.0:
            raise _no_descent(line)
        low, low_slope = 0.0, line.slope  # φ is still falling at low,
        high, high_slope = inf, nan  # and has turned up by high: so a minimum lies between them
        t, last_width = line.previous or 1.0, inf
        for _ in range(2000):
            value = line.at(t)
            if value == -inf or t > round_off.HUGE:
                return t  # f is unbounded along the ray, and the run will say so
            slope = line.derivative(t) if isfinite(value) else nan
            is_no_higher = round_off.is_no_higher(line, value)
            if is_no_higher and abs(slope) <= 1e-10 * abs(line.slope):
                return t  # φ′(t) = 0, to ten digits

            if is_no_higher and slope < 0:
                low, low_slope = t, slope
            else:
                high, high_slope = t, slope

            if high == inf:
                t *= 4
            elif round_off.nothing_between(line, low, high):
                break
            else:
                t = _next_trial(low, low_slope, high, high_slope, last_width)
                last_width = high - low
        if round_off.gains_nothing(line, low, low_slope):
            raise Stalled("No step along the direction lowers f.")
        return low


def _next_trial(low: float, low_slope: float, high: float, high_slope: float, last_width: float) -> float:
    """The zero of the secant of φ′, which is exact on a quadratic. Bisection takes over whenever that is slow."""
    width = high - low
    if high_slope > 0 and width <= last_width / 2:
        secant = low - low_slope * width / (high_slope - low_slope)
        if low < secant < high:
            return secant
    return (low + high) / 2


def _no_descent(line: Line) -> Stalled:
    if line.slope > 0:
        return Stalled(f"The direction leads uphill: ⟨∇f, d⟩ = {line.slope:.3g} > 0.")
    return Stalled("f is flat along the direction, as far as floating point can tell.")
