"""Norms, their duals and their steepest directions."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import arguments
from .arguments import Array
from .display import Labelled

LARGEST_EXACT_CUBE = 16  # the ℓ∞ operator norm visits 2ⁿ⁻¹ corners


class Norm(ABC):
    """What every norm has. Coordinates run along the first axis, so `norm([X, Y])` is a grid.

    The dual norm is ‖s‖_* = max {⟨s, x⟩ : ‖x‖ ≤ 1}.

    >>> isinstance(gd.Lp(3).dual, gd.Norm)
    True
    """

    dim: int | None = None
    shape: tuple[int, ...] | None = None  # of a point, for a norm on matrices

    @abstractmethod
    def __call__(self, x: ArrayLike) -> Any:
        """The length ‖x‖."""

    @property
    @abstractmethod
    def dual(self) -> "Norm":
        """The norm that measures gradients."""

    @abstractmethod
    def steepest(self, g: ArrayLike) -> Array:
        """An h with ‖h‖ = 1 and ⟨g, h⟩ = −‖g‖_*. At g = 0 every h qualifies, and this one is along −e₁."""

    @abstractmethod
    def euclidean_range(self, n: int) -> tuple[float, float]:
        """The best a and b with a‖x‖ ≤ ‖x‖₂ ≤ b‖x‖ on Rⁿ. They convert L and μ between norms."""

    def unit_ball(self, points: int = 360) -> Array:
        """The curve ‖x‖ = 1 in the plane, closed, one point a row."""
        corners_included = 8 * math.ceil(arguments.count("points", points, 1) / 8)
        angles = np.linspace(0, 2 * np.pi, corners_included + 1)
        circle = np.array([np.cos(angles), np.sin(angles)])
        return (circle / self(circle)).T


class Lp(Norm):
    """‖x‖_p = (Σ|xᵢ|ᵖ)^(1/p) for 1 ≤ p < ∞, and max|xᵢ| for p = ∞. Its dual is ℓq, with 1/p + 1/q = 1.

    Where the steepest direction is not unique, ℓ₁ moves the first of the largest coordinates,
    and ℓ∞ leaves alone the coordinates where g is zero.

    >>> norm = gd.Lp(1)
    >>> norm([3, -4]), norm.dual([3, -4]), norm.steepest([3, -4])
    (7.0, 4.0, array([0., 1.]))
    """

    def __init__(self, p: float = 2) -> None:
        try:
            self.p = math.inf if p == math.inf else arguments.number("p", p, 1, closed=True)
        except ValueError:
            raise ValueError(f"p must be a number from 1 to inf, or ‖x‖_p is not a norm; got {p!r}") from None

    def __call__(self, x: ArrayLike) -> Any:
        sizes = np.abs(np.atleast_1d(np.asarray(x, dtype=float)))
        largest = sizes.max(axis=0)
        if self.p == 1:
            length = sizes.sum(axis=0)
        elif self.p == math.inf:
            length = largest
        else:
            # Dividing by the largest entry, kept off 0 and ∞, stops the powers from overflowing or vanishing.
            scale = np.minimum(np.maximum(largest, 5e-324), np.finfo(float).max)
            length = scale * ((sizes / scale) ** self.p).sum(axis=0) ** (1 / self.p)
        return length if length.ndim else float(length)

    @cached_property
    def dual(self) -> "Lp":
        dual = Lp(math.inf if self.p == 1 else 1 if self.p == math.inf else self.p / (self.p - 1))
        dual.dual = self  # exactly, where 1/p + 1/q = 1 would round
        return dual

    def steepest(self, g: ArrayLike) -> Array:
        g = _nonzero(arguments.vector("g", g))
        if self.p == 1:
            sizes = np.eye(1, len(g), int(np.abs(g).argmax()))[0]  # eᵢ, for the largest |gᵢ|
        else:
            sizes = (np.abs(g) / np.abs(g).max()) ** (1 / (self.p - 1))  # where Hölder's inequality is an equality
        h = 0.0 - np.sign(g) * sizes  # a bare minus would leave −0.0 in the answer
        return h / self(h)

    def euclidean_range(self, n: int) -> tuple[float, float]:
        diagonal = n ** (1 / 2 - 1 / self.p)
        return min(1, diagonal), max(1, diagonal)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lp) and other.p == self.p

    def __hash__(self) -> int:
        return hash(self.p)

    def __repr__(self) -> str:
        return f"Lp({self.p:g})"


class QuadraticNorm(Norm):
    """‖x‖_B = ⟨Bx, x⟩^½ for a symmetric positive definite B. Its dual is ⟨B⁻¹s, s⟩^½.

    >>> norm = gd.QuadraticNorm([[4, 0], [0, 1]])
    >>> norm([1, 0]), norm.dual([1, 0])
    (2.0, 0.5)
    """

    def __init__(self, B: ArrayLike) -> None:
        self.B = arguments.positive_definite("B", B)
        self.dim = len(self.B)
        self._root = np.linalg.cholesky(self.B).T  # ‖x‖_B = ‖root x‖₂

    def __call__(self, x: ArrayLike) -> Any:
        x = np.atleast_1d(np.asarray(x, dtype=float))
        if len(x) != self.dim:
            raise ValueError(f"x must have length {self.dim}, like B; got length {len(x)}")
        return EUCLIDEAN(self._root @ x if x.ndim < 3 else np.tensordot(self._root, x, 1))

    @cached_property
    def dual(self) -> "QuadraticNorm":
        dual = object.__new__(QuadraticNorm)  # unchecked, since round-off may leave B⁻¹ not quite positive definite
        dual._root = np.linalg.inv(self._root).T
        dual.B, dual.dim = dual._root.T @ dual._root, self.dim
        dual.dual = self
        return dual

    def steepest(self, g: ArrayLike) -> Array:
        g = arguments.vector("g", g, self.dim)
        h = -self.dual.B @ (g / np.abs(g).max()) if g.any() else -_nonzero(g)  # along −B⁻¹g
        return h / self(h)

    def euclidean_range(self, n: int) -> tuple[float, float]:
        stretches = np.linalg.svd(self._root, compute_uv=False)
        return float(1 / stretches[0]), float(1 / stretches[-1])

    def __repr__(self) -> str:
        return f"QuadraticNorm({self.dim}×{self.dim})"


class Spectral(Norm):
    """The largest singular value of a matrix of this shape. Its dual, the nuclear norm, is their sum.

    It takes the matrix whole, or flattened row by row. For G = U·diag(σ)·Vᵀ the steepest direction is −UVᵀ,
    less the parts whose σ is zero.

    >>> norm = gd.Spectral((2, 2))
    >>> norm([[3, 0], [0, -4]]), norm.dual([3, 0, 0, -4]), norm.steepest([3, 0, 0, -4])
    (4.0, 7.0, array([-1.,  0.,  0.,  1.]))
    """

    shape: tuple[int, int]

    def __init__(self, shape: tuple[int, int]) -> None:
        if not isinstance(shape, tuple | list) or len(shape) != 2:
            raise ValueError(f"shape must be (rows, columns); got {shape!r}")
        self.shape = arguments.count("rows", shape[0], 1), arguments.count("columns", shape[1], 1)
        self.dim = math.prod(self.shape)
        self._of_singular_values = Lp(math.inf)

    def __call__(self, x: ArrayLike) -> Any:
        singular_values = _singular_values(self._matrices(np.asarray(x, dtype=float)))
        return self._of_singular_values(np.moveaxis(singular_values, -1, 0))

    @cached_property
    def dual(self) -> "Spectral":
        dual = Spectral(self.shape)
        dual._of_singular_values, dual.dual = self._of_singular_values.dual, self
        return dual

    def steepest(self, g: ArrayLike) -> Array:
        g = arguments.finite_array("g", g)
        matrix = _nonzero(arguments.vector("g", self._matrices(g).ravel(), self.dim)).reshape(self.shape)
        U, singular_values, Vt = np.linalg.svd(matrix, full_matrices=False)
        singular_values[singular_values < 1e-12 * singular_values[0]] = 0  # round-off, whose direction is chance
        h = U * self._of_singular_values.steepest(singular_values) @ Vt
        return h.reshape(g.shape) + 0.0  # which turns −0.0 into 0.0

    def euclidean_range(self, n: int) -> tuple[float, float]:
        return self._of_singular_values.euclidean_range(min(self.shape))

    def _matrices(self, x: Array) -> Array:
        """With rows and columns as the last two axes."""
        if x.shape == self.shape:
            return x
        if x.shape[:1] != (self.dim,):
            raise ValueError(f"{self} takes a matrix of that shape, or its {self.dim} entries; got shape {x.shape}")
        return np.moveaxis(x, 0, -1).reshape(x.shape[1:] + self.shape)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spectral) and repr(other) == repr(self)

    def __hash__(self) -> int:
        return hash(self.shape)

    def __repr__(self) -> str:
        return f"Spectral({self.shape}){'.dual' if self._of_singular_values.p == 1 else ''}"


EUCLIDEAN = Lp(2)


def _nonzero(g: Array) -> Array:
    return g if g.any() else np.eye(1, len(g))[0]


def _singular_values(matrices: Array) -> Array:
    """They are ∞ or NaN if an entry is. The SVD refuses such a matrix, but a run that overflows must be measured."""
    finite = np.isfinite(matrices)
    overflow = np.where(finite, 0, np.abs(matrices)).max(axis=(-2, -1))
    return np.linalg.svd(np.where(finite, matrices, 0), compute_uv=False) + overflow[..., None]


def checked_norm(norm: object, n: int | None = None, shape: tuple[int, ...] | None = None) -> Norm:
    if not isinstance(norm, Norm):
        raise ValueError(f"norm must be a norm such as gd.Lp(2); got {norm!r}")
    if n is not None and norm.dim not in (None, n):
        raise ValueError(f"norm must be a norm on {n} variables; got {norm}")
    is_matrix = shape and math.prod(shape) > max(shape)  # and not a mere row or column
    if is_matrix and norm.shape not in (None, shape):
        raise ValueError(f"norm must be a norm on matrices of shape {shape}; got {norm}")
    return norm


def operator_norm(A: ArrayLike, norm: Norm = EUCLIDEAN) -> Labelled:
    """‖A‖ = max {‖Ah‖_* : ‖h‖ ≤ 1}, as a float whose `kind` is "exact" or "upper bound".

    It is exact for ℓ₁, ℓ₂, quadratic norms, diagonal matrices, and ℓ∞ up to 16 variables.

    >>> gd.operator_norm([[2, 1], [1, 2]], gd.Lp(np.inf))
    6 (exact)
    >>> gd.operator_norm([[2, 1], [1, 2]], gd.Lp(1.5)).kind
    'upper bound'
    """
    A = arguments.square_matrix("A", A)
    n = len(A)
    checked_norm(norm, n)
    if isinstance(norm, QuadraticNorm):
        inverse_root = np.linalg.inv(norm._root)
        return Labelled(float(np.linalg.norm(inverse_root.T @ A @ inverse_root, 2)))
    spectral = float(np.linalg.norm(A, 2))
    converted = spectral * norm.euclidean_range(n)[1] ** 2
    if not isinstance(norm, Lp):
        return Labelled(converted, "upper bound")
    p, largest = norm.p, float(np.abs(A).max())
    if p in (1, 2):
        return Labelled(largest if p == 1 else spectral)
    if arguments.is_diagonal(A):
        return Labelled(largest if p < 2 else Lp(1 / (1 - 2 / p))(np.diag(A)))
    if p == math.inf and n <= LARGEST_EXACT_CUBE:
        bits = (np.arange(2 ** (n - 1)) >> np.arange(n)[:, None]) & 1
        corners = 1 - 2 * bits  # of the cube, where the maximum lies; h and −h give the same, so half will do
        return Labelled(norm.dual(A @ corners).max())
    bounds = [converted, norm.dual(A.ravel())]  # the second is Hölder's inequality, row by row
    if p < 2:
        bounds.append(largest ** (2 / p - 1) * spectral ** (2 - 2 / p))  # Riesz–Thorin, from ℓ₁ to ℓ₂
    return Labelled(min(bounds), "upper bound")
