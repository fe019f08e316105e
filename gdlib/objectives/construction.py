"""`gd.objective`: text, a sympy expression or a callable becomes an Objective."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..arguments import Array
from .callables import Own, confirm_gradient, differenced, fitted, from_callable
from .definition import Objective
from .families import checked_constants

if TYPE_CHECKING:
    import sympy

ObjectiveLike: TypeAlias = "Objective | str | sympy.Expr | Callable[..., Any]"


def objective(
    fn: ObjectiveLike,
    grad: Callable[..., ArrayLike] | None = None,
    L: float | None = None,
    mu: float | None = None,
    convex: bool | None = None,
    minimizer: ArrayLike | None = None,
    *,
    hess: Callable[..., ArrayLike] | None = None,
    minimum: float | None = None,
    pl: float | None = None,
    dim: int | tuple[int, ...] | None = None,
) -> Objective:
    """Make an `Objective` from text, a sympy expression, a function, or another objective.

    A formula's variables come in natural order (x before y, x2 before x10), or as "f(y, x) = ..." lists
    them. Text is parsed, never run as Python: at most 500 characters, 20 levels of nesting and
    exponents up to 100. A quadratic formula gets its exact constants.

    A function may take a vector, a number, one number for each variable, or an array in the shape of the start
    (or of `dim`, if that is a shape). It may return (value, gradient), which a run tests first. With no gradient it
    gets central differences, (f(x + heᵢ) − f(x − heᵢ))/(2h). Constants that you pass are Euclidean and taken on trust;
    `gd.check_smooth` and its relatives test them.

    >>> gd.objective("x^2 + 10y^2")
    x^2 + 10y^2: L = 20, μ = 2, convex, f* = 0
    >>> f = gd.objective(lambda x: np.cosh(x[0]), mu=1, minimizer=[0])
    >>> f.minimum, f.L, round(f.grad(1.0), 6)
    (1.0, None, 1.175201)
    """
    if isinstance(fn, Objective):
        f = fn
    elif isinstance(fn, str) or hasattr(fn, "free_symbols"):
        from .formulas import from_formula  # sympy loads only once a formula is typed

        f = from_formula(fn)
    elif callable(fn):
        f = from_callable(fn)
    else:
        raise ValueError(f"f must be text, a sympy expression or a function; got {fn!r}")

    if grad is not None:
        own = _own("grad", grad, f)
        f = replace(f, grad_at=own, hess_at=differenced(own), numerical_grad=False, broadcasts=False)
        f.formula = f.proof = None
    if hess is not None:
        f = replace(f, hess_at=_own("hess", hess, f), broadcasts=f.broadcasts and f.formula is None)
    if dim is not None:
        shape = [arguments.count("dim", side, 1) for side in (dim if isinstance(dim, tuple) else [dim])]
        if f.dim not in (None, math.prod(shape)):
            raise ValueError(f"dim must be {f.dim}, the number of variables of f; got {dim}")
        f = fitted(f, np.ones(shape)) if len(shape) > 1 else f if f.dim else replace(f, dim=shape[0])
    given: dict[str, Any] = {}
    if minimizer is not None:
        f, point = with_point(f, "minimizer", minimizer)
        given |= {"minimizer": point, "minimum": None}
    if minimum is not None:
        given["minimum"] = arguments.number("minimum", minimum, -np.inf)
    if any(constant is not None for constant in (L, mu, convex, pl)):
        given |= _declared(f, L, mu, convex, pl)
    f = replace(f, **given) if given else f
    if f.minimum is not None and not np.isfinite(f.minimum):
        raise ValueError("minimizer must be a point where f is finite")
    return f


def _declared(f: Objective, L: float | None, mu: float | None, convex: bool | None, pl: float | None) -> dict[str, Any]:
    if mu and convex is False:
        raise ValueError("convex must not be False when mu > 0: a strongly convex function is convex")
    if convex is None:
        convex = True if mu is not None else f.convex
    L, mu = checked_constants(f.L if L is None else L, f.mu if mu is None and convex else mu)
    pl = f.pl if pl is None else arguments.number("pl", pl)
    return {"L": L, "mu": mu, "convex": convex, "pl": pl, "proof": None}


def _own(name: str, derivative: Callable[..., ArrayLike], f: Objective) -> Own:
    if not callable(derivative):
        raise ValueError(f"{name} must be a function of x; got {derivative!r}")
    return Own(derivative, order=1 if name == "grad" else 2, shape=f.shape)


def with_point(f: Objective, name: str, value: ArrayLike) -> tuple[Objective, Array]:
    """f for points like this one, and the point as a flat vector."""
    point = arguments.finite_array(name, value)
    takes_any_shape = isinstance(f.value_at, Own) and point.ndim > 1
    if takes_any_shape and isinstance(value, np.matrix):
        raise ValueError(
            f"{name} must not be an np.matrix: f is given plain arrays, for which * and ** work entry by entry. "
            f"Write matrix products with @, and pass np.asarray({name})"
        )
    x = arguments.vector(name, point.ravel() if takes_any_shape else point, f.dim)
    f = fitted(f, point if takes_any_shape else x)
    confirm_gradient(f, x)
    return f, x
