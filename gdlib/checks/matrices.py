"""Exact linear algebra on the affine and quadratic parts of a formula, in fractions."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
import sympy
from sympy import Expr, Symbol

from ..objectives.formulas import degree
from ..objectives.squares import Exact as Exact
from .intervals import enclosure


def fraction(number: Expr) -> Fraction:
    """An irrational number such as π is taken to the precision of a float."""
    if number.is_Rational:
        return Fraction(number.p, number.q)
    value = enclosure(number, {})
    if not abs(value).b < 1e300:
        raise OverflowError(number)
    return Fraction(float(value.mid))


def coefficients(quadratic: Expr, variables: Sequence[Symbol]) -> Exact:
    """The symmetric Q with quadratic = ⟨Qv, v⟩, where v is the variables followed by 1."""
    n = len(variables)
    Q = np.full((n + 1, n + 1), Fraction(0))
    for powers, coefficient in sympy.Poly(quadratic, *variables).terms():
        i, j = [*np.repeat(np.arange(n), powers), n, n][:2]
        Q[i, j] += fraction(coefficient) / 2
        Q[j, i] += fraction(coefficient) / 2
    return Q


def slopes(affine: Expr, variables: Sequence[Symbol]) -> Exact:
    return np.array([fraction(affine.diff(x)) if affine.has(x) else Fraction(0) for x in variables])


def least_value(Q: Exact) -> Fraction | None:
    """Of ⟨Qv, v⟩ with the last entry of v held at 1, by completing squares. None if there is no least value."""
    while len(Q) > 1:
        pivot, row = Q[0, 0], Q[0, 1:]
        if pivot < 0 or (pivot == 0 and row.any()):
            return None
        Q = Q[1:, 1:] - np.outer(row, row) / pivot if row.any() else Q[1:, 1:]
    return Q[0, 0]


def is_semidefinite(matrix: Exact) -> bool:
    last = least_value(matrix)
    return last is not None and last >= 0


def least_eigenvalue(matrix: Exact) -> float:
    """In floating point, but never on the wrong side of 0, and never above the truth by more than 10⁻¹² of it."""
    eigenvalues = np.linalg.eigvalsh(matrix.astype(float))
    identity = np.eye(len(matrix), dtype=int).astype(object)
    least = eigenvalues[0]
    if not is_semidefinite(matrix - Fraction(least - 1e-12 * abs(least)) * identity):
        least -= 1e-14 * len(matrix) * np.abs(eigenvalues).max()
    return max(float(least), 0.0) if is_semidefinite(matrix) else min(float(least), -5e-324)


def affine_parts(expression: Expr) -> Iterator[Expr]:
    """The affine expressions through which alone it depends on its variables."""
    if degree(expression) == 1:
        yield expression
    elif expression.is_Add:
        if linear := [term for term in expression.args if degree(term) == 1]:
            yield sympy.Add(*linear)
        yield from (part for term in expression.args if degree(term) > 1 for part in affine_parts(term))
    else:
        yield from (part for argument in expression.args for part in affine_parts(argument))


def direction(expression: Expr, variables: Sequence[Symbol]) -> tuple[Fraction, ...] | None:
    """The a, scaled to start with 1, such that the expression depends on ⟨a, x⟩ alone; or None."""
    rows = [slopes(part, variables) for part in set(affine_parts(expression))]
    found = {tuple(row / row[row != 0][0]) for row in rows if row.any()}
    return found.pop() if len(found) == 1 else None
