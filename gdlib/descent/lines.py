"""The function along one ray, which is all that a step rule sees."""

import numpy as np

from ..arguments import Array
from ..objectives.definition import Objective


class Stalled(Exception):
    """Raised by a direction or a step rule that can make no progress; the run ends with its message.

    >>> def never(line):
    ...     raise gd.Stalled("No step suits me.")
    >>> gd.descend("x^2", 1, step=never).status
    'stalled'
    """


class Line:
    """φ(t) = f(x + td). A step rule is any function that takes a `Line` and returns a step t.

    `line(t)`, or `line.at(t)`, is φ(t), and the run records t as a trial; `line.derivative(t)` is φ′(t). Free of charge
    are `value` = φ(0), `slope` = φ′(0) = ⟨∇f(x), d⟩, `x`, `d`, the iteration `k`, and the `previous` step.

    >>> def halve_until_lower(line):
    ...     t = 1.0
    ...     while line(t) >= line.value:
    ...         t /= 2
    ...     return t
    >>> gd.descend("10x^2", 1, step=halve_until_lower).trials[0]
    [1.0, 0.5, 0.25, 0.125, 0.0625]
    """

    def __init__(
        self, f: Objective, x: Array, d: Array, value: float, slope: float, k: int, previous: float | None
    ) -> None:
        self.x, self.d, self.k = x, d, k
        self.value, self.slope, self.previous = value, slope, previous
        self.trials: list[float] = []  # one for each call of f
        self.grad_calls = 0
        self._f, self._t, self._point = f, 0.0, x
        self._value: float | None = value
        self._grad: Array | None = None

    def point(self, t: float) -> Array:
        """x + td."""
        if t != self._t:  # only the latest trial is remembered: it is nearly always the accepted one
            self._t, self._point = t, self.x + t * self.d
            self._point.setflags(False)  # type: ignore[call-arg]  # read-only, or f could corrupt the record
            self._value = self._grad = None
        return self._point

    def at(self, t: float) -> float:
        """φ(t) = f(x + td)."""
        point = self._point if t == self._t else self.point(t)
        if self._value is None:
            self._value = float(self._f.value_at.__call__(point))  # type: ignore[operator]  # quicker, as in iterate
            self.trials.append(float(t))
        return self._value

    __call__ = at

    def gradient(self, t: float) -> Array:
        """∇f(x + td)."""
        point = self._point if t == self._t else self.point(t)
        if self._grad is None:
            self._grad = self._f.grad_at.__call__(point)  # type: ignore[operator]
            self.grad_calls += 1
        return self._grad

    def derivative(self, t: float) -> float:
        """φ′(t) = ⟨∇f(x + td), d⟩."""
        return float(self.gradient(t).dot(self.d))

    def moves(self, t: float) -> bool:
        """Whether x + td differs from x in floating point."""
        return not np.array_equal(self.point(t), self.x)
