"""Take a student's function as it is written: of a vector, a number, several numbers, a column or a matrix."""

import contextlib
import inspect
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arguments import Array
from .definition import Objective
from .differences import RELATIVE_STEP, central_differences, numerical_gradient

_FLOAT = np.dtype(float)
# What the math module says where NumPy gives NaN: up to Python 3.13, and from 3.14 on.
_OUTSIDE_THE_DOMAIN = re.compile(
    r"math domain error|^expected (a (positive|nonnegative|finite) input|a number (in range|between)|argument value)"
)


@dataclass(frozen=True)
class Own:
    """The student's f, gradient or Hessian (`order` 0, 1 or 2), as a function of a flat vector."""

    fn: Callable[..., Any]
    order: int = 0
    shape: tuple[int, ...] | None = None  # in which fn wants its point, if not flat

    @property
    def name(self) -> str:
        return ("f", "grad", "hess")[self.order]

    @cached_property
    def parameters(self) -> list[str] | None:
        """Those that it needs, or None if it does not say."""
        try:
            every = inspect.signature(self.fn).parameters.values()
        except (TypeError, ValueError):
            return None
        needed = [p.name for p in every if p.kind <= p.POSITIONAL_OR_KEYWORD and p.default is p.empty]
        return needed or None

    def __call__(self, x: Array) -> Any:
        returned = self.returned(x)
        if self.order:
            shape = x.shape if self.order == 1 else x.shape * 2
            is_ready = type(returned) is np.ndarray and returned.shape == shape and returned.dtype is _FLOAT
            return returned if is_ready else as_derivative(self.name, returned, shape)
        return returned if isinstance(returned, float) else _as_value(returned[0] if is_pair(returned) else returned)

    def returned(self, x: Array) -> Any:
        point = x.copy() if x.flags.writeable else x  # fn may change its argument
        if self.shape:
            point = point.reshape(self.shape)
        try:
            try:
                return self.fn(point)
            except (TypeError, IndexError) as error:
                return self._of_numbers(point, error)
        except (ArithmeticError, ValueError) as error:
            if "read-only" in str(error) and not x.flags.writeable:
                return self.returned(x.copy())
            if isinstance(error, ValueError) and not _OUTSIDE_THE_DOMAIN.search(str(error)):
                raise
            return np.full(x.shape * self.order, np.inf if isinstance(error, OverflowError) else np.nan)

    def _of_numbers(self, x: Array, error: Exception) -> Any:
        """For a function that would not take the whole point: one argument for each variable."""
        wanted = self.parameters
        if wanted and len(wanted) > 1 and len(wanted) != x.size:
            raise ValueError(
                f"{self.name} takes {', '.join(wanted)}, each read as one variable, but the point has length "
                f"{x.size}. If some are data, fix them first, as in lambda w: loss(w, X, y)"
            )
        if wanted is None or len(wanted) == x.size:
            try:
                return self.fn(*x.ravel())
            except (TypeError, IndexError) as second:
                error = second if wanted and len(wanted) > 1 else error
        if isinstance(error, IndexError):
            raise error
        raise ValueError(f"{self.name} fails at a point of shape {x.shape}: {error}") from error


@dataclass(frozen=True)
class Slope:
    """The gradient that f returns beside its value, or else central differences."""

    value: Own

    def __call__(self, x: Array) -> Array:
        returned = self.value.returned(x)
        if is_pair(returned):
            return as_derivative("f, as its second result,", returned[1], x.shape)
        return numerical_gradient(self.value, x)


def from_callable(fn: Callable[..., Any]) -> Objective:
    value = Own(fn)
    name = getattr(fn, "__name__", "f").replace("<lambda>", "f")
    return Objective(name=name, value_at=value, grad_at=Slope(value), hess_at=differenced(value), numerical_grad=True)


def differenced(source: Callable[[Array], Any]) -> Callable[[Array], Array]:
    """A Hessian from a gradient, or from the student's f itself, which is noisier and so needs a longer step."""
    from_values = isinstance(source, Own) and source.order == 0

    def hess(x: Array) -> Array:
        if from_values:
            rows = central_differences(lambda point: central_differences(source, point), x, RELATIVE_STEP**0.5 / 4)
        else:
            rows = central_differences(lambda point: source(point).copy(), x)
        return (rows + rows.T) / 2

    return hess


def fitted(f: Objective, x: Array) -> Objective:
    """f for points like x: it learns their length, their shape if f needs it, and whether f gives its gradient."""
    f = f if f.dim else replace(f, dim=x.size)
    if not isinstance(f.value_at, Own):
        return f
    value, grad, hess = f.value_at, f.grad_at, f.hess_at
    with np.errstate(all="ignore"):
        if x.ndim > 1 and x.size > 1 and value.shape is None and _wants_its_shape(value, grad, x):
            value = replace(value, shape=x.shape)
            grad = replace(grad, shape=x.shape) if isinstance(grad, Own) else Slope(value)
            hess = replace(hess, shape=x.shape) if isinstance(hess, Own) else differenced(grad)
            f = replace(f, value_at=value, grad_at=grad, hess_at=hess, shape=x.shape)
        with contextlib.suppress(IndexError):  # the caller has a better message for that
            if f.numerical_grad and is_pair(value.returned(x.flatten())):
                f = replace(f, numerical_grad=False, hess_at=hess if isinstance(hess, Own) else differenced(grad))
    return f


def confirm_gradient(f: Objective, x: Array) -> None:
    """A second result is only guessed to be the gradient. It is tested beside x, since a start is often at a kink."""
    if f.numerical_grad or not isinstance(f.grad_at, Slope):
        return
    random, steps = np.random.default_rng(0), np.geomspace(0.1, 1e-7, 8)
    for scale in (np.abs(x) / 100, 0.1):
        d = scale * random.uniform(-1, 1, x.size)
        with np.errstate(all="ignore"):
            is_random = len({f.value_at(x + d) for _ in range(8)}) > 1  # as on a minibatch
            slopes = np.array([(f.value_at(x + d + h * d) - f.value_at(x + d - h * d)) / (2 * h) for h in steps])
            is_measured = not is_random and (abs(np.diff(slopes)) < 1e-4 * abs(slopes[1:])).any()
            try:
                agrees = np.isclose(f.grad_at(x + d) @ d, slopes, rtol=1e-3, atol=0).any()
            except (TypeError, ValueError):  # it is not even a vector like x
                agrees = False
        if is_measured and not agrees:
            raise ValueError(
                "the second result of f is not the gradient of the first. If it is meant to be, "
                "gd.check_gradient shows where it is wrong; if not, pass lambda x: f(x)[0]"
            )


def shaped_if_able(f: Objective, shape: tuple[int, ...] | None) -> Objective:
    """A function that does not say what it takes is given points of this shape, unless it fails on them."""
    if shape and not f.dim and isinstance(f.value_at, Own):
        with np.errstate(all="ignore"), contextlib.suppress(ValueError, IndexError, TypeError):
            shaped = fitted(f, np.ones(shape))
            shaped.grad(np.ones(shape))
            shaped(np.ones(shape))
            return shaped
    return f


def is_pair(returned: Any) -> bool:
    return isinstance(returned, tuple) and len(returned) == 2 and np.size(returned[0]) == 1


def as_derivative(name: str, returned: Any, shape: tuple[int, ...]) -> Array:
    result = np.asarray(returned, dtype=float)
    if result.shape == shape:
        return result
    if returned is None or result.size != np.prod(shape):
        got = "None" if returned is None else f"shape {result.shape}"
        raise ValueError(f"{name} must return an array of shape {shape}; got {got}")
    return result.reshape(shape)


def _as_value(returned: Any) -> float:
    several = isinstance(returned, tuple | list) and len(returned) != 1
    if returned is None or several or np.size(returned) != 1:
        got = "None" if returned is None else f"{len(returned)} results" if several else ""
        raise ValueError(f"f must return one number; got {got or f'an array of shape {np.shape(returned)}'}")
    single = np.asarray(returned).item()
    try:
        return np.nan if isinstance(single, complex) else float(single)
    except (TypeError, ValueError):
        raise ValueError(f"f must return one number; got {single!r}") from None


def _wants_its_shape(value: Own, grad: Callable[[Array], Array], x: Array) -> bool:
    """A column may be meant for a function of a flat vector, and the wrong one of the two often runs all the same."""
    if x.size != max(x.shape):
        return True
    nearby = x + np.linspace(0.013, 0.029, x.size).reshape(x.shape)
    flat, shaped = _tried(value, nearby.ravel()), _tried(value, nearby)
    if flat is None or shaped is None:
        return shaped is not None
    if np.isclose(flat[0], shaped[0], rtol=1e-9, atol=0, equal_nan=True):  # so the gradient decides
        try:
            grad(nearby.ravel())
        except (ValueError, IndexError):
            return True
        return False
    if flat[1] == shaped[1]:
        warnings.warn(
            f"f gives one value for a point of shape {x.shape}, and another for the same point flat. It is given "
            f"the flat one; if it needs the other, reshape the point inside f.",
            stacklevel=4,
        )
    return flat[1] and not shaped[1]


def _tried(value: Own, x: Array) -> tuple[float, bool] | None:
    """The value, and whether a column met a row on the way to it."""
    met = []

    class Watched(np.ndarray):
        def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **options: Any) -> Any:
            plain = [np.asarray(each) for each in inputs]
            options |= {"out": tuple(map(np.asarray, options["out"]))} if "out" in options else {}
            result = getattr(ufunc, method)(*plain, **options)
            if method == "__call__" and ufunc.signature is None:
                met.append(np.size(result) > max(each.size for each in plain))
            return result.view(Watched) if isinstance(result, np.ndarray) else result

    with contextlib.suppress(ValueError, IndexError):  # it may fail only when watched, as beside an np.matrix
        value(x.copy().view(Watched))
    try:
        return value(x), any(met)
    except (ValueError, IndexError):
        return None
