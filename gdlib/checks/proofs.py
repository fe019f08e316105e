"""Prove bounds on f′ and f″ for a formula in one variable, piece by piece across its kinks, on its domain."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np
import sympy
from sympy import Expr, Symbol

from ..objectives.formulas import NUMPY, Larger, Magnitude, with_plain_kinks
from .intervals import enclosure, iv
from .signs import MAX_DEGREE as MAX_DEGREE
from .signs import MAX_PIECES as MAX_PIECES
from .signs import Budget, Span, Z, inside, polynomial, positive, size

MAX_SIZE = 120  # operations in the formula
MAX_NESTING = 5  # of functions and powers; sympy may take minutes to rebuild a deeper formula

_ALWAYS_SMOOTH = (sympy.Add, sympy.Mul, sympy.exp, sympy.sin, sympy.cos, sympy.atan)
_HYPERBOLIC = (sympy.sinh, sympy.cosh, sympy.tanh)
Piece = tuple[Span, Expr]  # on this open interval, f is this smooth formula


class Unproved(Exception):
    pass


class Curve:
    """A formula in z, cut into smooth pieces. Raises `Unproved` unless it is continuous on one interval."""

    def __init__(self, formula: Expr, span: Span, budget: Budget) -> None:
        if sympy.count_ops(formula) > MAX_SIZE or nesting(formula) > MAX_NESTING or not budget.allows(size(formula)):
            raise Unproved
        formula = with_plain_kinks(formula).replace(lambda part: isinstance(part, _HYPERBOLIC), _in_exponentials)
        self.budget, self._cuts = budget, set[Expr]()
        self.pieces = list(self._pieces(formula, span))
        if not self.pieces or any(left[0][1] != right[0][0] for left, right in pairwise(self.pieces)):
            raise Unproved
        self.domain = self.pieces[0][0][0], self.pieces[-1][0][1]
        self.kinks = [piece[0][0] for piece in self.pieces[1:]]
        for cut in self._cuts - set(self.domain):  # no hole within the domain, and no stray point beyond it
            if (_value(formula, cut) is not sympy.nan) != (cut in self.kinks):
                raise Unproved

    def derivatives(self, order: int) -> list[Piece]:
        return self._slopes if order == 1 else self._curvatures

    def at_least(self, least: Expr, order: int = 2, side: int = 1) -> bool:
        """Whether side·f′, or side·f″, is at least that. For f″, a kink must bend the same way."""
        if order == 2 and not all(positive(side * bend, self.domain, self.budget) for bend in self._bends):
            return False
        return all(
            any(positive(side * form - least, span, self.budget) for form in self._forms(derivative))
            for span, derivative in self.derivatives(order)
        )

    def least(self, order: int = 2, side: int = 1) -> Expr:
        """A proved lower bound on side·f′ or side·f″. Samples suggest it, and `at_least` has the last word."""
        guess = min(_sampled_least(side * part, span, self.budget) for span, part in self.derivatives(order))
        if not abs(guess) < 1e100:
            raise Unproved
        simple = [(Fraction(guess).limit_denominator(most), off) for most, off in ((1000, 1e-6), (12, 1e-3))]
        candidates = [sympy.Rational(near) for near, off in simple if abs(near - guess) < off * abs(guess) + 1e-9]
        candidates += [exact(float(f"{guess - 2e-3 * abs(guess):.4g}"))] if abs(guess) > 1e-12 else []
        candidates += [sympy.S.Zero] if guess > 0 else []
        for candidate in dict.fromkeys(candidates):
            if self.at_least(candidate, order, side):
                return candidate
        raise Unproved

    @cached_property
    def _slopes(self) -> list[Piece]:
        return [(span, self._differentiated(formula)) for span, formula in self.pieces]

    @cached_property
    def _curvatures(self) -> list[Piece]:
        return [(span, self._differentiated(slope)) for span, slope in self._slopes]

    @cached_property
    def _bends(self) -> list[Expr]:
        """By how much the slope rises at each kink."""
        bends = [_value(right, at) - _value(left, at) for (_, left), ((at, _), right) in pairwise(self._slopes)]
        if sympy.nan in bends:
            raise Unproved
        return bends

    def _differentiated(self, formula: Expr) -> Expr:
        if not self.budget.allows(size(formula) * (10 + 5 * nesting(formula))):
            raise Unproved
        return formula.diff(Z)

    def _forms(self, derivative: Expr) -> Iterator[Expr]:
        yield derivative
        if size(derivative) < MAX_SIZE and self.budget.allows(8 * size(derivative)):
            yield sympy.together(derivative)

    def _pieces(self, formula: Expr, span: Span) -> Iterator[Piece]:
        """Works outwards, so the inside of each part is already known to be smooth."""
        if formula.has(sympy.zoo, sympy.nan) or not self.budget.allows(2 * size(formula)):
            raise Unproved
        for part in sympy.postorder_traversal(formula):
            critical = _critical(part)
            if critical is None:
                continue
            kinked = isinstance(part, Magnitude | Larger)
            sign = next((s for s in (1, -1) if positive(s * critical, span, self.budget, strictly=not kinked)), 0)
            if not sign:
                for piece in pairwise([span[0], *self._zeros(critical, span), span[1]]):
                    yield from self._pieces(formula, piece)
                return
            if kinked:
                branch = sign * critical if isinstance(part, Magnitude) else part.args[0 if sign > 0 else 1]
                yield from self._pieces(with_plain_kinks(formula.xreplace({part: branch})), span)
                return
            if sign < 0 and not (part.is_Pow and part.exp.is_Integer):
                return  # outside the domain
        yield span, formula

    def _zeros(self, critical: Expr, span: Span) -> list[Expr]:
        product = polynomial(critical, self.budget)
        if product is not None and product.sqf_part().degree() <= 6:
            roots = list(product.sqf_part().ground_roots())
        else:
            roots = [sympy.S(z) for z in (0, 1) if enclosure(critical, {Z: enclosure(sympy.S(z), {})}) == 0]
        cuts = sorted(root for root in roots if span[0] < root < span[1])
        if not cuts:
            raise Unproved
        self._cuts.update(cuts)
        return cuts


def curvature_between(formula: Expr, x: Symbol, least: float, most: float, span: tuple[float, float]) -> bool:
    """True only if the formula is defined inside the span, with least ≤ f″ ≤ most and no kink that breaks this."""
    if not is_within_reach(formula):
        return False
    ends = exact(span[0]), exact(span[1])
    try:
        curve = Curve(with_fractions(with_plain_kinks(formula)).xreplace({x: Z}), ends, Budget(8000))
        below = most == math.inf or curve.at_least(-exact(most), side=-1)
        return curve.domain == ends and below and curve.at_least(exact(least))
    except (Unproved, NotImplementedError):
        return False


def is_within_reach(formula: Expr) -> bool:
    """No rule takes a part that is not a number, such as the condition of a Piecewise."""
    parts = sympy.preorder_traversal(formula)
    return nesting(formula) <= MAX_NESTING and all(isinstance(part, Expr) for part in parts)


def nesting(part: Expr) -> int:
    return (part.is_Function or part.is_Pow) + max(map(nesting, part.args), default=0)


def exact(number: float) -> Expr:
    """The fraction that a person meant by this float: 1/10 for 0.1, and 1/3 for 1 / 3."""
    if math.isinf(number):
        return sympy.oo if number > 0 else -sympy.oo
    simple = Fraction(number).limit_denominator(10**6)
    return sympy.Rational(simple if float(simple) == number else Fraction(repr(float(number))))


def with_fractions(formula: Expr) -> Expr:
    return formula.xreplace({number: exact(float(number)) for number in formula.atoms(sympy.Float)})


def _in_exponentials(call: Expr) -> Expr:
    up, down = sympy.exp(call.args[0]), sympy.exp(-call.args[0])
    return {sympy.sinh: (up - down) / 2, sympy.cosh: (up + down) / 2, sympy.tanh: 1 - 2 / (1 + up**2)}[call.func]


def _critical(part: Expr) -> Expr | None:
    """The expression at whose zeros this part may have a kink, a pole or the end of its domain."""
    if not part.has(Z) or part == Z or isinstance(part, _ALWAYS_SMOOTH):
        return None
    if part.is_Pow:
        return None if part.exp.is_Integer and part.exp > 0 else part.base
    if isinstance(part, Larger):
        return part.args[0] - part.args[1]
    if isinstance(part, Magnitude | sympy.log):
        return part.args[0]
    raise Unproved


def _value(part: Expr, z: Expr) -> Expr:
    """Exactly, or NaN if any part of it is not a real number."""
    inner = [_value(argument, z) for argument in part.args]
    if sympy.nan in inner:
        return sympy.nan
    function = {Magnitude: sympy.Abs, Larger: sympy.Max}.get(part.func, part.func)
    value = function(*inner) if inner else z if part == Z else part
    return value if value.is_real else sympy.nan


def _sampled_least(expression: Expr, span: Span, budget: Budget) -> float:
    """Over many scales, and then closer and closer round the lowest sample."""
    at = sympy.lambdify(Z, expression, [NUMPY, "numpy"], docstring_limit=0)
    low, high = float(span[0]), float(span[1])
    ladder = np.geomspace(1e-3, 1e5, 321)
    near_ends = [end + sign * ladder / 1e6 for end, sign in ((low, 1), (high, -1)) if math.isfinite(end)]
    z = np.concatenate([[0, low, high, float(inside(span))], ladder, -ladder, *near_ends])
    z, found = np.unique(z[np.isfinite(z) & (low <= z) & (z <= high)]), list[float]()
    while len(found) < 3 and len(z) and budget.allows(size(expression)):
        with np.errstate(all="ignore"):
            values = np.nan_to_num(np.asarray(at(z) + 0 * z, dtype=float), nan=np.inf, posinf=np.inf, neginf=np.inf)
        i = int(values.argmin())
        error = abs(enclosure(expression, {Z: iv.mpf(z[i])}) - values[i]).a
        if found or error <= 1e-7 * abs(values[i]) + 1e-12 or values[i] == np.inf:
            found.append(float(values[i]))
            z = np.linspace(z[max(i - 1, 0)], z[min(i + 1, len(z) - 1)], 101)
        else:  # round-off has taken over, far out or close to 0
            z = z[np.abs(z) < abs(z[i]) / 1.5] if abs(z[i]) > 1 else z[np.abs(z) > 3 * abs(z[i])]
    return min(found, default=math.inf)
