"""The bottom of a quadratic: its least curvature, and its minimiser. Whatever round-off hides is left unknown.

Floating point is tried first, with a `doubt` that bounds its relative error. If that is too large, the squares are
completed in fractions.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arguments import Array, is_diagonal

Exact = NDArray[np.object_]

EPS = float(np.finfo(float).eps)
SURE = 1e-12  # a constant that is this accurate counts as exact
USABLE = 1e-4  # one that is this accurate is lowered by its error, and kept
MAX_WORK = 2e7  # bits of exact arithmetic, which take about a second


class Bottom(NamedTuple):
    """`curvature` is the least nonzero eigenvalue of the Hessian, and `rank` the number of those."""

    convex: bool | None = None
    rank: int = 0
    curvature: float | None = None
    minimizer: Array | None = None
    minimum: float | None = None


def quadratic_bottom(H: Array, pull: Array, c: float, Q: Exact | None = None) -> Bottom:
    """Of ½⟨Hx, x⟩ − ⟨pull, x⟩ + c, whose numbers may have been rounded. Q is the same f, if more digits are known."""
    used = H.any(axis=0) | (pull != 0)
    if Q is None and used.any() and not used.all():
        return _widened(quadratic_bottom(H[np.ix_(used, used)], pull[used], c), used)
    scale = np.ldexp(1.0, np.frexp(H.diagonal())[1] // 2)  # so that one huge entry cannot hide a small curvature
    scaled = H / np.outer(scale, scale)
    eigenvalues, axes = np.linalg.eigh(scaled)
    round_off = 0.0 if is_diagonal(H) else 4 * len(H) * EPS * np.abs(eigenvalues).max()
    if eigenvalues[0] < -round_off:
        return Bottom(convex=False)
    doubt = round_off / eigenvalues[0] if eigenvalues[0] > 0 else np.inf
    if Q is None and doubt >= SURE and 100 * H.size < MAX_WORK:
        integers, unit = _whole_numbers(np.block([[H, -pull[:, None]], [-pull, 2 * c]]))
        Q = integers * unit
    exact = Bottom() if Q is None else exact_bottom(Q)
    if exact.convex and exact.rank == (eigenvalues > round_off).sum():  # or else the rounding of H decided it
        return exact
    if doubt > USABLE:
        return Bottom(convex=True if doubt < 1 else None)
    root = axes / np.sqrt(eigenvalues) / scale[:, None]
    return _from_root(root, np.linalg.solve(scaled, pull / scale) / scale, doubt)


def least_squares_bottom(A: Array, b: Array) -> Bottom:
    """Of ½‖Ax − b‖²."""
    m, n = A.shape
    used = np.count_nonzero(A, axis=0) > 0
    if used.any() and not used.all():
        return _widened(least_squares_bottom(A[:, used], b), used)
    # Columns of one size hide nothing from each other. For a wide A, scaling them would pick another minimiser.
    scale = np.ldexp(1.0, np.frexp(np.abs(A).max(axis=0))[1]) if m >= n else np.ones(n)
    left, singular, right = np.linalg.svd(A / scale, full_matrices=False)
    round_off = 4 * np.sqrt(m + n) * EPS * singular[0]
    doubt = round_off / singular[-1] if singular[-1] else np.inf
    if doubt >= SURE and 2 * (m + 100) * n**2 < MAX_WORK:
        integers, unit = _whole_numbers(np.column_stack([A, -b]))
        exact = exact_bottom(integers.T @ integers * unit**2)
        if exact.convex and exact.rank == (singular > round_off).sum():  # or else the rounding of A decided it
            return exact
    if doubt > USABLE:
        return Bottom(convex=True)
    root = right.T / singular / scale[:, None]
    return _from_root(root, root @ (left.T @ b), doubt)


def exact_bottom(Q: Exact) -> Bottom:
    """Of f(x) = ½⟨Qv, v⟩ with v = (x, 1), by writing it as Σ ½dᵢ⟨cᵢ, v⟩² plus what is left."""
    Q, n, work = Q.copy(), len(Q) - 1, 0
    weights, rows = [], []
    while (pivot := Q.diagonal()[:n].max()) > 0:  # the largest, so that no cᵢ magnifies round-off
        row = Q[Q.diagonal()[:n].argmax()] / pivot
        used = np.flatnonzero(row)
        work += len(used) ** 2 * (100 + pivot.numerator.bit_length())
        if work > MAX_WORK:
            return Bottom()
        Q[np.ix_(used, used)] -= np.outer(pivot * row[used], row[used])
        weights.append(float(pivot))
        rows.append(row.astype(float))
    if np.count_nonzero(Q[:n, :n]):
        return Bottom(convex=False)
    slopes, offsets = np.hsplit(np.reshape(rows, (-1, n + 1)), [n])
    inverse, x = np.linalg.pinv(slopes), np.zeros(n)
    for _ in range(3):  # again, so that small entries are as accurate as large ones
        x -= inverse @ (slopes @ x + offsets[:, 0])
    bottom = _from_root(inverse / np.sqrt(weights), x, 0) if rows else Bottom(convex=True, minimizer=x)
    is_bounded = not np.count_nonzero(Q[n, :n])
    return bottom._replace(minimum=float(Q[n, n] / 2)) if is_bounded else bottom._replace(minimizer=None)


def _from_root(root: Array, minimizer: Array, doubt: float) -> Bottom:
    """For a Hessian with the pseudo-inverse root·rootᵀ. A largest singular value is accurate, where a least is not."""
    curvature = float(np.linalg.norm(root, 2) ** -2)
    if doubt >= SURE:
        curvature *= 1 - float(doubt)
    return Bottom(convex=True, rank=root.shape[1], curvature=curvature, minimizer=minimizer + 0.0)


def _widened(bottom: Bottom, used: NDArray[np.bool_]) -> Bottom:
    """With the variables put back on which f does not depend."""
    if bottom.minimizer is None:
        return bottom
    minimizer = np.zeros(len(used))
    minimizer[used] = bottom.minimizer
    return bottom._replace(minimizer=minimizer)


def _whole_numbers(matrix: Array) -> tuple[Exact, Fraction]:
    """The matrix exactly, as integers and their unit."""
    fractions, exponents = np.frexp(matrix)
    digits, lowest = np.ldexp(fractions, 53).astype(np.int64), int(exponents.min())
    return digits.astype(object) << (exponents - lowest).astype(object), Fraction(2) ** (lowest - 53)
