"""Families of objectives whose constants follow from a formula."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..arguments import Array
from .definition import Objective
from .squares import EPS as EPS
from .squares import Bottom, least_squares_bottom, quadratic_bottom


def quadratic(A: ArrayLike, b: ArrayLike | None = None, c: float = 0.0) -> Objective:
    """f(x) = ½⟨Ax, x⟩ − ⟨b, x⟩ + c, for a symmetric A.

    L is the largest |eigenvalue|. When A ⪰ 0, μ is the least eigenvalue and the PL constant is the least
    nonzero one. Of several minimisers, `minimizer` is the shortest. What round-off hides is None.

    >>> f = gd.quadratic([[2, 0], [0, 8]], [2, 8])
    >>> f, f.minimizer
    (quadratic: L = 8, μ = 2, convex, f* = -5, array([1., 1.]))
    """
    H = arguments.symmetric_matrix("A", A)
    pull = np.zeros(len(H)) if b is None else arguments.vector("b", b, len(H))
    c = arguments.number("c", c, -np.inf)
    return quadratic_with_bottom(H, pull, c, quadratic_bottom(H, pull, c))


def quadratic_with_bottom(H: Array, pull: Array, c: float, bottom: Bottom) -> Objective:
    """`quadratic`, for a caller that already knows the least curvature and the minimiser."""
    eigenvalues, curvature = np.linalg.eigvalsh(H), bottom.curvature
    if curvature and abs(eigenvalues[-bottom.rank] / curvature - 1) < 1e-14:
        curvature = float(eigenvalues[-bottom.rank])  # as good, and it keeps 2 from becoming 1.9999999999999996

    def value(x: Array) -> Any:
        if x.ndim == 1:
            return x.dot(H.dot(x) / 2 - pull) + c
        return (x * (H @ x / 2 - pull[:, None])).sum(axis=0) + c

    return Objective(
        name="quadratic",
        value_at=value,
        grad_at=lambda x: H.dot(x) - (pull if x.ndim == 1 else pull[:, None]),
        hess_at=lambda x: H,
        dim=len(H),
        L=float(np.abs(eigenvalues).max()),
        mu=curvature if bottom.rank == len(H) else None,
        pl=None if bottom.minimizer is None else curvature,
        convex=bottom.convex,
        minimizer=bottom.minimizer,
        minimum=bottom.minimum,
        proof="the eigenvalues of its constant Hessian",
        matrix=H,
        broadcasts=True,
    )


def huber(L: float = 1.0, tau: float = 1.0) -> Objective:
    """f(x) = Lx²/2 for |x| ≤ τ, and Lτ(|x| − τ/2) beyond: convex and L-smooth, but not strongly convex.

    >>> f = gd.huber(L=2, tau=1)
    >>> f(0.5), f(3), f.grad(3)
    (0.25, 5.0, 2.0)
    """
    L, tau = arguments.number("L", L), arguments.number("tau", tau)

    def value(x: Array) -> Any:
        inner = np.minimum(np.abs(x[0]), tau)
        return L * inner * (np.abs(x[0]) - inner / 2)

    return Objective(
        name="Huber",
        value_at=value,
        grad_at=lambda x: L * np.minimum(np.maximum(x, -tau), tau),
        hess_at=lambda x: np.array([[L if abs(x[0]) <= tau else 0.0]]),
        dim=1,
        L=L,
        convex=True,
        minimizer=np.zeros(1),
        proof="its derivative, which is continuous with slope L or 0",
        broadcasts=True,
    )


def least_squares(A: ArrayLike, b: ArrayLike) -> Objective:
    """f(x) = ½‖Ax − b‖₂². L and μ are the extreme eigenvalues of AᵀA. What round-off hides is None.

    >>> f = gd.least_squares([[1], [1]], [1, 3])
    >>> f.minimizer.round(9), round(f.minimum, 9)
    (array([2.]), 1.0)
    """
    rows = _data_matrix("A", A)
    target = arguments.vector("b", b, len(rows))
    gram, bottom = rows.T @ rows, least_squares_bottom(rows, target)

    def residual(x: Array) -> Array:
        return ((rows @ x).T - target).T

    return Objective(
        name="least squares",
        value_at=lambda x: (residual(x) ** 2).sum(axis=0) / 2,
        grad_at=lambda x: rows.T @ residual(x),
        hess_at=lambda x: gram,
        dim=len(gram),
        L=float(np.linalg.norm(rows, 2) ** 2),
        mu=bottom.curvature if bottom.rank == len(gram) else 0.0,
        pl=bottom.curvature,
        convex=True,
        minimizer=bottom.minimizer,
        minimum=bottom.minimum,
        proof="the eigenvalues of AᵀA",
        matrix=gram,
        broadcasts=True,
    )


def logistic(X: ArrayLike, y: ArrayLike, l2: float = 0.0) -> Objective:
    """f(w) = (1/m) Σ log(1 + exp(−yᵢ⟨xᵢ, w⟩)) + (l2/2)‖w‖₂², with L = λ_max(XᵀX)/(4m) + l2 and μ = l2.

    Each of the m rows of X is a sample; add a column of ones for an intercept. `y` holds two kinds of
    label, and the one that sorts last (1, True, "yes") counts as +1. The minimiser has no closed form,
    so it is None: find it with `gd.Newton` and pass it to `gd.objective(f, minimizer=...)`.

    >>> f = gd.logistic([[2], [-2]], ["yes", "no"], l2=0.5)
    >>> round(f(0), 4), round(f.L, 9), f.mu
    (0.6931, 1.5, 0.5)
    """
    rows = _data_matrix("X", X)
    m, n = rows.shape
    signed = rows * _signs(y, m)[:, None]
    l2 = arguments.number("l2", l2, closed=True)
    cap = rows.T @ rows / (4 * m) + l2 * np.eye(n)

    def hess(w: Array) -> Array:
        margins = signed @ w
        return (signed.T * (sigmoid(margins) * sigmoid(-margins))) @ signed / m + l2 * np.eye(n)

    def remark(w: Array) -> str:
        margins = signed @ w
        if l2 or (margins < 0).any() or not margins.any():
            return ""
        return "This w separates the data, so with l2 = 0 there is no minimiser: a longer w always does better."

    return Objective(
        name="logistic loss",
        value_at=lambda w: np.logaddexp(0, -(signed @ w)).mean(axis=0) + l2 / 2 * (w * w).sum(axis=0),
        grad_at=lambda w: l2 * w - signed.T @ sigmoid(-(signed @ w)) / m,
        hess_at=hess,
        dim=n,
        L=float(np.linalg.eigvalsh(cap)[-1]),
        mu=l2,
        convex=True,
        proof="l2·I ⪯ ∇²f ⪯ XᵀX/(4m) + l2·I",
        curvature_cap=cap,
        remark=remark,
        broadcasts=True,
    )


def valley(L: float, mu: float, angle: float = 0.0) -> Objective:
    """f(x, y) = (μx² + Ly²)/2, turned anticlockwise by `angle` degrees: the plainest f with given L and μ.

    >>> gd.valley(L=10, mu=1, angle=30)
    valley: L = 10, μ = 1, convex, f* = 0
    """
    L, mu = checked_constants(arguments.number("L", L), mu)
    turn = np.radians(arguments.number("angle", angle, -np.inf))
    axes = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    H, origin = (axes * [mu, L]) @ axes.T, np.zeros(2)
    f = quadratic_with_bottom((H + H.T) / 2, origin, 0.0, Bottom(convex=True, minimizer=origin.copy()))
    return replace(f, name="valley", L=L, mu=mu, pl=mu or L)


def checked_constants(L: Any, mu: Any) -> tuple[Any, Any]:
    """L and μ as floats with 0 ≤ μ ≤ L. Either may be None."""
    L = L if L is None else arguments.number("L", L, closed=True)
    mu = mu if mu is None else arguments.number("mu", mu, closed=True)
    if L is not None and mu is not None and mu > L * (1 + 1e-12):
        raise ValueError(f"mu must be at most L; got mu = {mu:g} and L = {L:g}")
    return L, mu


def sigmoid(z: Array) -> Array:
    """1/(1 + e⁻ᶻ), without overflow."""
    return np.exp(-np.logaddexp(0, -z))


def _data_matrix(name: str, value: ArrayLike) -> Array:
    matrix = arguments.finite_array(name, value.toarray() if hasattr(value, "toarray") else value)
    if matrix.ndim not in (1, 2):
        raise ValueError(f"{name} must be a table with one row a sample; got shape {matrix.shape}")
    return matrix.reshape(len(matrix), -1)


def _signs(y: ArrayLike, m: int) -> Array:
    labels = np.asarray(y)
    if labels.size != m or labels.size != max(labels.shape, default=1):
        raise ValueError(f"y must hold one label for each of the {m} rows of X; got shape {labels.shape}")
    entries = np.ma.ravel(y if np.ma.is_masked(y) else labels).tolist()  # a masked entry becomes None
    for row, label in enumerate(entries):
        if str(label).strip() in ("", "nan", "None", "<NA>"):
            raise ValueError(f"y must have no missing label or NaN, but has one at index {row}")
    kinds = set(entries)
    if kinds <= {0, 1} or kinds <= {-1, 1}:
        positive = 1
    elif len(kinds) == 2 and len({isinstance(kind, str) for kind in kinds}) == 1:
        positive = max(kinds)
    else:
        raise ValueError(f"y must hold two kinds of label; got {len(kinds)}: {sorted(kinds, key=str)[:5]}")
    return np.array([1.0 if label == positive else -1.0 for label in entries])
