"""Turn a sympy expression into an Objective that NumPy evaluates."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache, reduce

import numpy as np
import sympy
from sympy import Expr, Symbol
from sympy.matrices.expressions.matexpr import MatrixElement

from ..arguments import Array
from .definition import Objective
from .families import quadratic_with_bottom, sigmoid
from .parsing import natural_order, parse
from .squares import Bottom, exact_bottom, quadratic_bottom


class Sigmoid(sympy.Function):
    def fdiff(self, argindex: int = 1) -> Expr:
        return Sigmoid(self.args[0]) * Sigmoid(-self.args[0])


class Softplus(sympy.Function):
    """log(1 + eᶻ), kept whole so that neither it nor its derivatives overflow."""

    def fdiff(self, argindex: int = 1) -> Expr:
        return Sigmoid(self.args[0])


class Sign(sympy.Function):
    def fdiff(self, argindex: int = 1) -> Expr:
        return sympy.S.Zero


class Magnitude(sympy.Function):
    """|z| for a real z. Sympy's Abs allows for complex z, and differentiates twice to a Dirac delta."""

    @classmethod
    def eval(cls, *args: Expr) -> Expr | None:
        return abs(args[0]) if args[0].is_Number else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return Sign(self.args[0])


class Larger(sympy.Function):
    """max(a, b). At a tie it averages the two slopes, as Magnitude does, so that kinks which cancel do cancel."""

    @classmethod
    def eval(cls, *args: Expr) -> Expr | None:
        return max(args) if all(part.is_Number for part in args) else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return (1 + Sign(self.args[argindex - 1] - self.args[2 - argindex])) / 2


class Gated(sympy.Function):
    """a·b, but 0 wherever a is. The slope of a branch that a maximum did not take is 0, even under a root."""


NUMPY = {
    "Gated": lambda gate, rest: np.where(gate == 0, 0.0, gate * rest),
    "Larger": np.maximum,
    "Sigmoid": sigmoid,
    "Softplus": lambda z: np.logaddexp(0, z),
    "Sign": np.sign,
    "Magnitude": np.abs,
}


def from_formula(source: str | Expr) -> Objective:
    if isinstance(source, str):
        (expression, variables), name = parse(source), source.strip()
    elif isinstance(source, sympy.Expr) and not source.is_Matrix:
        (expression, variables), name = _in_real_variables(source), str(source)
    else:
        raise ValueError(f"f must be one real-valued expression; got {source}")
    if unknown := expression.atoms(sympy.core.function.AppliedUndef):
        raise ValueError(f"f must not use an undefined function; got {unknown.pop()}")
    variables = variables or (sympy.Symbol("x", real=True),)
    if any(part.has(sympy.I) for part in [expression, *derivatives(expression, variables, 1)]):
        raise ValueError(f"f must be real-valued; got {expression}")
    n = len(variables)

    @cache
    def second_derivatives() -> Callable[[Array], Array]:
        return _compiled(derivatives(expression, variables, 2), variables)

    try:
        value, grad = (_compiled(derivatives(expression, variables, order), variables) for order in (0, 1))
        with np.errstate(all="ignore"):
            value(np.ones((n, 2))), grad(np.ones((n, 2)))
    except (NameError, TypeError, NotImplementedError):
        used = ", ".join(sorted({type(call).__name__ for call in expression.atoms(sympy.Function)}))
        raise ValueError(f"f must use functions that NumPy can evaluate and differentiate; it uses {used}") from None
    f = Objective(
        name=name,
        value_at=lambda x: value(x)[0],
        grad_at=grad,
        hess_at=lambda x: second_derivatives()(x).reshape(n, n, *x.shape[1:]),
        dim=n,
        formula=expression,
        variables=variables,
        broadcasts=True,
    )
    if degree(expression) > 2:
        return f
    known = _exact_quadratic(expression, variables)
    # The formula as typed is more accurate than its expansion: (x − 1000)² loses nothing near 1000.
    return replace(known, name=name, value_at=f.value_at, grad_at=f.grad_at, formula=expression, variables=variables)


def _exact_quadratic(expression: Expr, variables: tuple[Symbol, ...]) -> Objective:
    """A number such as π becomes a fraction before anything is multiplied out, so that a square stays a square."""
    numbers = [part for part in sympy.preorder_traversal(expression) if part.is_number and not part.is_Rational]
    if not all(number.is_finite for number in numbers):
        raise ValueError(f"f must be finite; got {expression}")
    fractions = {n: sympy.Rational(repr(float(n)) if n.is_Float else n.evalf(50)) for n in numbers}
    Q = np.full((len(variables) + 1,) * 2, Fraction(0))
    for powers, coefficient in sympy.Poly(expression.xreplace(fractions), *variables).terms():
        i, j = [*np.repeat(np.arange(len(variables)), powers), -1, -1][:2]
        Q[i, j] += Fraction(coefficient.p, coefficient.q)
        Q[j, i] += Fraction(coefficient.p, coefficient.q)
    if np.abs(Q).max() > 1e308:
        raise ValueError("f must have coefficients that fit in a float")
    H, pull, c = Q[:-1, :-1].astype(float), -Q[-1, :-1].astype(float), float(Q[-1, -1] / 2)
    bottom = Bottom() if numbers else exact_bottom(Q)
    return quadratic_with_bottom(H, pull, c, quadratic_bottom(H, pull, c, Q) if bottom.convex is None else bottom)


def _in_real_variables(source: Expr) -> tuple[Expr, tuple[Symbol, ...]]:
    """The expression and its variables in order. An entry such as x[0] or W[0, 1] is one variable."""
    if source.has(sympy.IndexedBase, sympy.MatrixSymbol):
        source = source.doit()  # writes out a sum over an index
        entries = [e for e in source.atoms(sympy.Indexed, MatrixElement) if re.fullmatch(r"\w+\[[\d, ]+\]", str(e))]
        source = source.xreplace({entry: Symbol(str(entry), **entry.assumptions0) for entry in entries})
    if source.has(sympy.IndexedBase, sympy.MatrixSymbol):
        raise ValueError(f"f must name each entry by whole numbers from 0 up, as in x[0] or W[0, 1]; got {source}")
    symbols = sorted(source.free_symbols, key=lambda symbol: natural_order(symbol.name))
    variables = tuple(Symbol(symbol.name, real=True) for symbol in symbols)
    if len(set(variables)) < len(variables):
        raise ValueError("f must not hold two different symbols with the same name")
    for symbol, variable in zip(symbols, variables, strict=True):
        if not symbol.assumptions0.items() <= variable.assumptions0.items():
            raise ValueError(
                f"f must let {symbol} be any real number, but more is assumed of it. Declare it with real=True "
                "alone, and give a check its region as a box, such as box=(0, np.inf)"
            )
    return source.xreplace(dict(zip(symbols, variables, strict=True))).doit(), variables


@lru_cache(32)
def derivatives(expression: Expr, variables: tuple[Symbol, ...], order: int) -> list[Expr]:
    """The value, the gradient or the Hessian row by row, in terms that evaluate safely."""
    if order == 0:
        return [_stable(with_plain_kinks(expression))]
    return [entry.diff(variable) for entry in derivatives(expression, variables, order - 1) for variable in variables]


@lru_cache(32)
def effort(expression: Expr, variables: tuple[Symbol, ...]) -> int:
    """Roughly the number of operations in one gradient."""
    return sum(1 for entry in derivatives(expression, variables, 1) for _ in sympy.preorder_traversal(entry))


def degree(expression: Expr) -> float:
    """A polynomial's degree as written, without expanding it; infinity for anything else."""
    if not expression.free_symbols:
        return 0
    if expression.is_Symbol:
        return 1
    if expression.is_Add or expression.is_Mul:
        degrees = [degree(part) for part in expression.args]
        return max(degrees) if expression.is_Add else sum(degrees)
    if expression.is_Pow and expression.exp.is_Number and expression.exp > 0 and expression.exp % 1 == 0:
        return degree(expression.base) * int(expression.exp)
    return np.inf


def with_plain_kinks(expression: Expr) -> Expr:
    """The same function, with kinks that sympy differentiates but makes no attempt to simplify."""
    parts = [with_plain_kinks(part) for part in expression.args]
    if isinstance(expression, sympy.Abs):
        return Magnitude(*parts)
    if isinstance(expression, sympy.sign):
        return Sign(*parts)
    if isinstance(expression, sympy.Max):
        return _largest(parts)
    if isinstance(expression, sympy.Min):
        return -_largest([-part for part in parts])
    return expression if parts == list(expression.args) else expression.func(*parts)


def _largest(parts: list[Expr]) -> Expr:
    """In pairs, since a long chain has a huge derivative."""
    half = (len(parts) + 1) // 2
    return parts[0] if len(parts) == 1 else Larger(_largest(parts[:half]), _largest(parts[half:]))


def _stable(expression: Expr) -> Expr:
    """The same function, with the logarithm of a sum of exponentials kept from overflowing."""
    parts = [_stable(part) for part in expression.args]
    if isinstance(expression, sympy.log) and parts[0].is_Add and len(parts[0].args) <= 6:
        exponents = [_exponent(term) for term in parts[0].args]
        if None not in exponents:
            exponents.sort(key=lambda exponent: not exponent.is_number)
            return reduce(lambda first, second: first + Softplus(second - first), exponents)
    return expression if parts == list(expression.args) else expression.func(*parts)


def _exponent(term: Expr) -> Expr:
    """The z with term = eᶻ, for a positive number times an exponential."""
    factor, rest = term.as_coeff_Mul()
    if factor > 0 and (rest == 1 or isinstance(rest, sympy.exp)):
        return sympy.log(factor) + (rest.args[0] if rest.args else 0)
    return None


def _gated(product: Expr) -> Expr:
    gates = [factor for factor in product.args if factor.is_Add and factor.has(Sign)]
    rest = sympy.Mul(*(factor for factor in product.args if factor not in gates))
    return Gated(sympy.Mul(*gates), rest) if gates and rest.has(sympy.Pow, sympy.log) else product


def _compiled(expressions: list[Expr], variables: tuple[Symbol, ...]) -> Callable[[Array], Array]:
    """A function from a point, or one point a column, to one row for each expression."""
    # NumPy holds no integer past 64 bits.
    huge = {n: sympy.Float(n, 17) for e in expressions for n in e.atoms(sympy.Integer) if abs(n) > 2**53}
    expressions = [expression.xreplace(huge).replace(lambda part: part.is_Mul, _gated) for expression in expressions]
    compiled = sympy.lambdify(variables, expressions, [NUMPY, "numpy"], docstring_limit=0)

    def at(x: Array) -> Array:
        rows = compiled(*x)
        if x.ndim > 1:  # a constant entry comes back as one number
            rows = [np.broadcast_to(row, x.shape[1:]) for row in rows]
        return np.array(rows, dtype=float)

    return at
