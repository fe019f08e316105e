"""Prove a bound on the Hessian of a formula from its parts, by the rules that the course teaches.

With side = 1, a `Bound` says that f − ½⟨Mx, x⟩ is convex, which is ∇²f ⪰ M with kinks allowed. With side = −1 it
says that this is concave. It also says that the domain of f is convex. Each rule gives one, or raises `Unproved`.
"""

import contextlib
import math
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import sympy
from sympy import Expr, Symbol

from ..objectives.formulas import Larger, Magnitude, degree
from ..objectives.printing import formula_text as text
from . import matrices
from .intervals import Interval, between, enclosure
from .matrices import Exact, fraction, is_semidefinite
from .proofs import Curve, Unproved, exact
from .signs import Budget, Span, Z, size


class Bound(NamedTuple):
    matrix: Exact
    steps: tuple[str, ...]
    partial: bool = False  # f may be undefined somewhere in the box


class Prover:
    def __init__(self, variables: Sequence[Symbol], spans: Sequence[Span]) -> None:
        self.variables, self.budget = variables, Budget()
        self.box = {x: between(*span) for x, span in zip(variables, spans, strict=True)}
        self.zero = np.full((len(variables), len(variables)), Fraction(0))
        self.name = next(Symbol(name) for name in [*"zuts", "ζ"] if name not in map(str, variables))
        self._found: dict[tuple[Expr, int], Bound | None] = {}

    def bound(self, f: Expr, side: int) -> Bound:
        rules = (
            self.quadratic, self.of_affine, self.multiple, self.sum, self.maximum, self.rewritten,
            self.log_sum_exp, self.of_length, self.norm, self.composition,
        )  # fmt: skip
        if (f, side) not in self._found:
            self._found[f, side] = None
            for rule in rules if self.budget.allows(size(f) + len(self.variables) ** 2 / 8) else ():
                with contextlib.suppress(Unproved, NotImplementedError, OverflowError):
                    self._found[f, side] = rule(f, side)
                    break
        found = self._found[f, side]
        if found is None:
            raise Unproved
        return found

    def convex(self, f: Expr, side: int = 1) -> Bound:
        found = self.bound(f, side)
        _require(is_semidefinite(side * found.matrix))
        return found

    def quadratic(self, f: Expr, side: int) -> Bound:
        _require(degree(f) <= 2)
        hessian = 2 * matrices.coefficients(f, self.variables)[:-1, :-1]
        if not hessian.any():
            return Bound(hessian, ())
        terms = sympy.Poly(f, *self.variables).terms()
        if not all(number.is_Rational for powers, number in terms if sum(powers) == 2):  # then it was rounded, like π
            doubt = np.diag(np.abs(hessian).sum(axis=1)) / 10**15
            _require(is_semidefinite(side * hessian - doubt) == is_semidefinite(side * hessian + doubt))
            hessian = hessian - side * doubt
        return self._concluded(f, side, hessian, "by the eigenvalues of its constant Hessian")

    def multiple(self, f: Expr, side: int) -> Bound:
        factor, rest = f.as_independent(*self.variables, as_Add=False)
        _require(factor != 1)
        scale = fraction(factor)
        inner = self.bound(rest, side if scale > 0 else -side)
        return self._concluded(f, side, scale * inner.matrix, f"multiplying by {text(factor)}", inner)

    def of_affine(self, f: Expr, side: int) -> Bound:
        """φ(⟨a, x⟩ + b) has the Hessian φ″·aaᵀ."""
        _require(matrices.direction(f, self.variables) is not None)
        parts, used = set(matrices.affine_parts(f)), f.free_symbols
        z = next(iter(used)) if len(parts) > 1 and len(used) == 1 else min(parts, key=sympy.default_sort_key)
        a, origin = matrices.slopes(z, self.variables), dict.fromkeys(used, sympy.S.Zero)
        _require(a.any())
        x = self.variables[int(np.flatnonzero(a)[0])]
        outer = f.xreplace(origin | {x: (Z - z.xreplace(origin)) / z.diff(x)})
        least, why, partial = self._curvature(outer, self.range(z), side, z if z.is_Symbol else self.name)
        why = f"it {why}" if z.is_Symbol else f"{self.name} = {text(z)} is affine, and {_shown(outer, self.name)} {why}"
        return self._concluded(f, side, least * np.outer(a, a), why, partial=partial)

    def sum(self, f: Expr, side: int) -> Bound:
        """Terms in one direction stay together if they can, since one may make up for another."""
        _require(f.is_Add)
        groups: dict[object, list[Expr]] = {}
        for term in f.args:
            groups.setdefault(matrices.direction(term, self.variables) or term, []).append(term)
        parts = [sympy.Add(*terms) for terms in groups.values()]
        parts = list(f.args) if len(parts) == 1 else parts
        quadratic = sympy.Add(*(part for part in parts if degree(part) <= 2))
        found = [self.bound(part, side) for part in [quadratic, *(part for part in parts if degree(part) > 2)]]
        plain = side > 0 and all(is_semidefinite(each.matrix) for each in found)
        why = "as a sum of convex functions" if plain else "adding the bounds on the Hessians"
        return self._concluded(f, side, sum((each.matrix for each in found), self.zero), why, *found)

    def maximum(self, f: Expr, side: int) -> Bound:
        _require(side > 0 and isinstance(f, Larger | Magnitude))
        found = [self.bound(part, 1) for part in (f.args if isinstance(f, Larger) else (f.args[0], -f.args[0]))]
        least = min(matrices.least_eigenvalue(each.matrix) for each in found)
        shared = self.zero + np.diag([fraction(exact(least))] * len(self.zero))
        why = "as a maximum of convex functions" if least >= 0 else "as a maximum of functions that do"
        return self._concluded(f, side, shared, why, *found)

    def rewritten(self, f: Expr, side: int) -> Bound:
        """The logarithm of a product is a sum, and a product of positive powers is the exponential of one."""
        is_log = isinstance(f, sympy.log)
        product = f.args[0] if is_log else f
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(product)]
        _require((is_log or product.is_Mul) and all(self.range(base)[0] >= 0 for base, _ in powers))
        logarithm = sympy.Add(*(power * sympy.log(base) for base, power in powers))
        same = logarithm if is_log else sympy.exp(logarithm, evaluate=False)
        found = self.bound(same, side)
        return found._replace(steps=(f"{text(f)} = {text(same)}", *found.steps))

    def log_sum_exp(self, f: Expr, side: int) -> Bound:
        """With affine exponents, the Hessian is a covariance of their slopes: at most half their scatter."""
        _require(isinstance(f, sympy.log) and f.args[0].is_Add)
        exponents = []
        for term in f.args[0].args:
            powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(term)]
            _require(all(base.is_number and base.is_positive for base, _ in powers))
            exponents.append(sympy.Add(*(power * sympy.log(base) for base, power in powers)))
        if side > 0:
            found = [self.convex(exponent) for exponent in exponents]
            return self._concluded(f, side, self.zero, "as the log-sum-exp of convex functions", *found)
        _require(all(degree(exponent) <= 1 for exponent in exponents))
        rows = np.array([matrices.slopes(exponent, self.variables) for exponent in exponents])
        rows = rows - rows.sum(axis=0) / len(rows)
        why = "as a log-sum-exp, whose Hessian diag(p) − ppᵀ is at most (I − 11ᵀ/m)/2 for m terms"
        return self._concluded(f, side, rows.T @ rows / 2, why)

    def of_length(self, f: Expr, side: int) -> Bound:
        """For an even φ, the curvatures of φ(‖Ax + b‖) lie between those of φ, times AᵀA."""
        for inner, outer in self._splits(f):
            for sign in (1, -1) if degree(inner) == 2 else ():
                Q = sign * matrices.coefficients(inner, self.variables)
                if (lowest := matrices.least_value(Q)) is not None:
                    floor, name = sympy.Rational(lowest), self.name
                    reach = math.sqrt(self.range(sign * inner)[1] - floor) * (1 + 1e-15)
                    radial = outer.xreplace({Z: sign * (Z**2 + floor)})
                    least, why, partial = self._curvature(radial, (-exact(reach), exact(reach)), side, name)
                    length = f"{name} = {text(sympy.sqrt(sign * inner - floor, evaluate=False))}"
                    why = f"{length} is the norm of an affine map, and the even function {_shown(radial, name)} {why}"
                    return self._concluded(f, side, least * Q[:-1, :-1], why, partial=partial)
        raise Unproved

    def norm(self, f: Expr, side: int) -> Bound:
        _require(side > 0 and f.is_Pow and f.base.is_Add and f.exp.is_Rational and 0 < f.exp < 1)
        p, found = 1 / f.exp, []
        for term in f.base.args:
            weight, power = term.as_independent(*self.variables, as_Add=False)
            _require(weight.is_positive)
            if power != 1:
                powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(power)]  # sympy has |x|³ as x²·|x|
                bases = {Magnitude(b) if e.is_even and not isinstance(b, Magnitude) else b for b, e in powers}
                base, exponent = bases.pop(), sympy.Add(*(e for _, e in powers))
                _require(not bases and exponent.is_number and exponent >= p and self.range(base)[0] >= 0)
                found.append(self.convex(base ** (exponent / p)))
        why = f"as the {text(p)}-norm of convex functions that are never negative"
        return self._concluded(f, side, self.zero, why, *found)

    def composition(self, f: Expr, side: int) -> Bound:
        """h(g) is convex if h is, and either h rises and g is convex, or h falls and g is concave."""
        for inner, outer in self._splits(f):
            for bend in (1, -1) if degree(inner) > 1 else ():
                with contextlib.suppress(Unproved):
                    found, span = self.convex(inner, bend), self.range(inner)
                    curve = Curve(outer, span, self.budget)
                    end = 0 if bend > 0 else 1  # cutting off this end of g's range would leave a hole in the domain
                    _require(curve.domain[end] == span[end] and curve.at_least(sympy.S.Zero, side=side))
                    slope = curve.least(order=1, side=side * bend)
                    _require(slope >= 0)
                    h = f"{_shown(outer, self.name)} is {'convex' if side > 0 else 'concave'}"
                    why = f"{self.name} = {text(inner)} is {'convex' if bend > 0 else 'concave'}, and {h} and "
                    why += f"{'rises' if side == bend else 'falls'} over the values that {self.name} can take"
                    matrix = side * bend * fraction(slope) * found.matrix
                    return self._concluded(f, side, matrix, why, found, partial=curve.domain != span)
        raise Unproved

    def range(self, f: Expr) -> Span:
        """Ends that surely hold every value of f in the box."""
        values = enclosure(f, dict(self.box))
        low, high = (_outwards(end, way) for end, way in ((values.a, -1), (values.b, 1)))
        if degree(f) == 2:
            Q = matrices.coefficients(f, self.variables)
            lowest, highest = matrices.least_value(Q), matrices.least_value(-Q)
            low = low if lowest is None else max(low, sympy.Rational(lowest))
            high = high if highest is None else min(high, -sympy.Rational(highest))
        return low, high

    def _splits(self, f: Expr) -> Iterator[tuple[Expr, Expr]]:
        """Each g and h with f = h(g), the largest g first."""
        for inner in dict.fromkeys(sympy.preorder_traversal(f)):
            whole = inner != f and inner.free_symbols == f.free_symbols and degree(inner) > 1
            if whole and self.budget.allows(3 * size(f)):
                outer = f.xreplace({inner: _PLACE})
                if outer.free_symbols == {_PLACE}:
                    yield inner, outer.xreplace({_PLACE: Z})

    def _curvature(self, outer: Expr, span: Span, side: int, name: Symbol) -> tuple[Fraction, str, bool]:
        curve = Curve(outer, span, self.budget)
        bound = side * curve.least(side=side)
        second = [_shown(sympy.together(part), name) for _, part in curve.derivatives(2) if size(part) < 40]
        written = f"{second[0]} " if len(curve.pieces) == len(second) == 1 and len(second[0]) < 30 else ""
        value = text(bound) if bound.q < 100 else _rounded(float(bound), side)
        why = f"has a second derivative {written}{'≥' if side > 0 else '≤'} {value}"
        why += _where(curve.domain, name)
        if curve.kinks:
            kinks = ", ".join(map(text, curve.kinks))
            why += f" on each side of {name} = {kinks}, where its slope does not {'fall' if side > 0 else 'rise'}"
        return fraction(bound), why, curve.domain != span

    def _concluded(self, f: Expr, side: int, matrix: Exact, why: str, *used: Bound, partial: bool = False) -> Bound:
        least = matrices.least_eigenvalue(side * matrix)
        if least < 0:
            shape = f"has curvature {'≥' if side > 0 else '≤'} {_rounded(side * least, side)}"
        else:
            shape = "is concave" if side < 0 else f"is convex, with μ = {_rounded(least, 1)}" if least else "is convex"
        earlier = (step for each in used for step in each.steps)
        step = f"{text(f)} {shape}{', ' if why.startswith(('as ', 'by ', 'adding', 'multiplying')) else ': '}{why}"
        return Bound(matrix, (*dict.fromkeys(earlier), step), partial or any(each.partial for each in used))


_PLACE = sympy.Dummy(real=True)


def _require(condition: object) -> None:
    if not condition:
        raise Unproved


def _outwards(end: Interval, way: int) -> Expr:
    """A simple fraction at an end of an interval, or else a number just beyond it."""
    number = float(end)
    if not abs(number) < 1e100:
        return way * sympy.oo
    simple = sympy.Rational(Fraction(number).limit_denominator(10**6))
    if abs(enclosure(simple, {}) - end).b < 1e-50 * abs(number) or end == 0:
        return simple
    return exact(float(f"{number + way * (1e-9 * abs(number) + 1e-300):.11g}"))


def _rounded(bound: float, side: int) -> str:
    """To six digits, and so that it is still a bound."""
    context = Context(prec=6, rounding=ROUND_FLOOR if side > 0 else ROUND_CEILING)
    return f"{float(context.create_decimal(f'{bound:.11g}')):.6g}".replace("-", "−")


def _shown(outer: Expr, name: Symbol) -> str:
    return text(outer.xreplace({Z: Symbol(name.name, real=True)}))


def _where(span: Span, name: Symbol) -> str:
    low, high = (f"{float(end):.6g}".replace("-", "−") if end.is_finite else "" for end in span)
    if low and high:
        return f" for {low} < {name} < {high}"
    return f" for {name} > {low}" if low else f" for {name} < {high}" if high else ""
