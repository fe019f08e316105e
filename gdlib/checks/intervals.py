"""Interval arithmetic on a formula: each result is an interval that surely holds the true value."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import TypeAlias

import sympy
from mpmath.ctx_iv import MPIntervalContext, ivmpf
from sympy import Expr

Interval: TypeAlias = ivmpf
iv = MPIntervalContext()
iv.dps = 60
EVERYTHING = iv.mpf(["-inf", "inf"])


def enclosure(part: Expr, known: dict[Expr, Interval]) -> Interval:
    """Of the values wherever they are defined. `known` starts with the variables, and gains every part.

    Raises NotImplementedError for a function that has no rule here.
    """
    if part not in known:
        try:
            known[part] = _computed(part, [enclosure(inner, known) for inner in part.args])
        except (ArithmeticError, ValueError):
            known[part] = EVERYTHING
    return known[part]


def between(low: Expr, high: Expr) -> Interval:
    return iv.mpf([enclosure(low, {}).a, enclosure(high, {}).b])


def _computed(part: Expr, inner: list[Interval]) -> Interval:
    if part.is_Rational:
        return iv.mpf(part.p) / part.q
    if part.is_Float or part in (sympy.oo, -sympy.oo):
        return iv.mpf(float(part))
    if part.is_Pow and part.exp.is_Integer:
        return inner[0] ** int(part.exp) if abs(inner[0]).a < 1e300 else EVERYTHING
    if type(part).__name__ not in _RULES:
        raise NotImplementedError(part)
    return _RULES[type(part).__name__](*inner)


def _exp(power: Interval) -> Interval:
    """Exponents are capped, since a tower of them would need unlimited digits."""
    capped = iv.exp(iv.mpf([min(max(end, iv.mpf(-1e4)), iv.mpf(1e4)).a for end in (power.a, power.b)]))
    return iv.mpf([capped.a if power.a > -1e4 else 0, capped.b if power.b < 1e4 else "inf"])


def _log(u: Interval) -> Interval:
    if not u.b > 0:
        raise ValueError("outside the domain")
    return iv.log(_larger(u, iv.mpf(0)))


def _power(base: Interval, exponent: Interval) -> Interval:
    return base if base == 0 and exponent.a > 0 else _exp(_log(base) * exponent)


def _larger(*parts: Interval) -> Interval:
    return iv.mpf([max(part.a for part in parts), max(part.b for part in parts)])


def _wave(function: Callable[[Interval], Interval]) -> Callable[[Interval], Interval]:
    return lambda u: function(u) if abs(u).b < 1e15 else iv.mpf([-1, 1])


def _sign(u: Interval) -> Interval:
    """Undecided even at 0 itself, where a slope is only a convention."""
    return iv.mpf([1 if u.a > 0 else -1, -1 if u.b < 0 else 1])


def _atan(u: Interval) -> Interval:
    return iv.atan2(u, 1) if abs(u).b < 1e300 else iv.pi * iv.mpf([-0.5 * (u.a < 0), 0.5 * (u.b > 0)])


_RULES: dict[str, Callable[..., Interval]] = {
    "Pi": lambda: +iv.pi,
    "Exp1": lambda: +iv.e,
    "Add": lambda *terms: reduce(operator.add, terms),
    "Mul": lambda *factors: iv.mpf(0) if 0 in factors else reduce(operator.mul, factors),
    "Pow": _power,
    "exp": _exp,
    "log": _log,
    "sin": _wave(iv.sin),
    "cos": _wave(iv.cos),
    "tan": lambda u: _wave(iv.sin)(u) / _wave(iv.cos)(u),
    "atan": _atan,
    "asin": lambda u: _atan(u / _power(1 - u**2, iv.mpf(0.5))),
    "acos": lambda u: iv.pi / 2 - _RULES["asin"](u),
    "sinh": lambda u: (_exp(u) - _exp(-u)) / 2,
    "cosh": lambda u: _larger((_exp(u) + _exp(-u)) / 2, iv.mpf(1)),
    "tanh": lambda u: 1 - 2 / (1 + _exp(2 * u)),
    "Softplus": lambda u: _larger(u, iv.mpf(0)) + _log(1 + _exp(-abs(u))),
    "Sigmoid": lambda u: 1 / (1 + _exp(-u)),
    "Abs": abs,
    "Magnitude": abs,
    "Larger": _larger,
    "Sign": _sign,
}
