"""What the rules prove of a formula, as the constants of an objective."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ..arguments import Array
from ..descent.directions import Newton
from ..descent.loop import descend
from ..descent.steps import AdaptiveM
from ..objectives.construction import ObjectiveLike, objective
from ..objectives.definition import Objective
from .noise import enclosures
from .witnesses import Region, finite_points

if TYPE_CHECKING:
    import sympy

    from .rules import Bound

MAX_VARIABLES = 20
MAX_PARTS = 600


def prove(f: ObjectiveLike) -> Objective:
    """f with the L, μ and convexity that can be proved of its formula, and with the minimiser if f is convex.

    Constants that f has already are kept. `gd.guarantees` calls this itself; call it to see or use the constants.

    >>> gd.prove("x^2 + y^2 + log(1 + e^(x + y))")
    x^2 + y^2 + log(1 + e^(x + y)): L = 2.5, μ = 2, convex, f* = 0.593015
    """
    f = objective(f)
    if f.formula is None or (f.matrix is not None and f.convex is not None):
        return f
    return _completed(f, f.L, f.mu, f.convex, f.minimum)


@lru_cache(16)
def _completed(f: Objective, *given: object) -> Objective:
    """`given` is only part of the cache's key, since a caller may assign to f's constants."""
    known, partial = by_rules(f, None, smooth=f.L is None)
    found: dict[str, object] = {}
    if f.L is None and known.L is not None and not partial:  # the theorems let a step land anywhere
        found |= {"L": known.L, "curvature_cap": known.curvature_cap}
    if known.convex and f.convex is not False:
        found |= {"convex": True, "mu": f.mu or known.mu}
        if f.minimizer is None and f.minimum is None:
            found["minimizer"] = _minimizer(known)
    all_proved = f.L is None and f.convex is None and f.pl is None
    return replace(f, **found, proof=known.proof if all_proved else None) if found else f  # type: ignore[arg-type]


def by_rules(f: Objective, box: Region | None, smooth: bool) -> tuple[Objective, bool]:
    """f with no constants but those proved in the box, and whether they hold only on a smaller domain."""
    f = replace(f, L=None, mu=None, pl=None, convex=None, matrix=None, curvature_cap=None, proof=None)
    if f.formula is None:
        return f, False
    from .matrices import least_eigenvalue  # sympy is already loaded: f came from a formula

    ends = ((-math.inf, math.inf),) * len(f.variables) if box is None else tuple(map(tuple, np.hstack(box).tolist()))
    below = _bound(f.formula, f.variables, ends, 1)
    if below is None or (below.partial and not finite_points(f, len(f.variables), box).size):
        return f, False
    above, least = _bound(f.formula, f.variables, ends, -1) if smooth else None, least_eigenvalue(below.matrix)
    steps = dict.fromkeys(below.steps + (above.steps if above else ()))
    known = replace(
        f,
        L=max(-least, -least_eigenvalue(-above.matrix), 0.0) if above else None,
        mu=least if least >= 0 else None,
        convex=True if least >= 0 else None,
        curvature_cap=above.matrix.astype(float) if above and least >= 0 else None,
        proof="\n".join(f"{step}." for step in steps) or "It is affine.",
    )
    return known, below.partial or bool(above and above.partial)


@lru_cache(64)
def _bound(
    formula: "sympy.Expr", variables: "tuple[sympy.Symbol, ...]", ends: tuple[tuple[float, ...], ...], side: int
) -> "Bound | None":
    from ..objectives.formulas import with_plain_kinks
    from .proofs import Unproved, exact, is_within_reach, with_fractions
    from .rules import Prover
    from .signs import size

    if len(variables) > MAX_VARIABLES or size(formula) > MAX_PARTS or not is_within_reach(formula):
        return None
    prover = Prover(variables, [(exact(low), exact(high)) for low, high in ends])
    try:
        return prover.bound(with_fractions(with_plain_kinks(formula)), side)
    except Unproved:
        return None


def _minimizer(f: Objective) -> Array | None:
    """Of a convex f, found by descent, and kept only if it is sure to be one up to round-off."""
    starts = finite_points(f, len(f.variables), None)
    if not starts.size:
        return None
    x = descend(f, starts[:, 0], AdaptiveM(), tol=1e-10, max_iter=200).x
    if np.isfinite(f.grad_at(x)).all():
        x = descend(f, x, direction=Newton(), tol=0, max_iter=40).x
    with np.errstate(all="ignore"):
        x = _bisected(f, x) if len(x) == 1 else x
        as_low = (point + 0.0 for point in (x.round(), x.round(3), x) if f(point) <= f(x) + 1e-15 * abs(f(x)))
        return next((point for point in as_low if _is_minimizer(f, point)), None)


def _bisected(f: Objective, x: Array) -> Array:
    """Where the slope changes sign, if that is near x. Descent stops short of a kink."""
    low, high = (x + side * 1e-3 * max(1.0, abs(x[0])) for side in (-1, 1))
    if not f.grad_at(low)[0] < 0 < f.grad_at(high)[0]:
        return x
    for _ in range(100):
        x = (low + high) / 2
        low, high = (x, high) if f.grad_at(x)[0] < 0 else (low, x)
    return x


def _is_minimizer(f: Objective, x: Array) -> bool:
    """Whether interval arithmetic shows a minimiser within nine digits of x. A float's slope may be all round-off."""
    reach = 1e-9 * max(1.0, np.abs(x).max())
    if not np.isfinite([f(x), *f.grad_at(x)]).all():
        return False
    if len(x) == 1 and enclosures(f, 1, x - reach)[0].b < 0 < enclosures(f, 1, x + reach)[0].a:
        return True
    slopes = enclosures(f, 1, x, split_ties=True)
    if all(slope == 0 for slope in slopes):
        return True
    mu = math.hypot(*(float(abs(slope).b) for slope in slopes)) / reach  # enough, since μ‖x − x*‖ ≤ ‖∇f(x)‖
    return mu < (f.mu or 0) or mu < _least_curvature(f, x, 2 * reach)


def _least_curvature(f: Objective, x: Array, reach: float) -> float:
    hessian = enclosures(f, 2, x, reach)
    middle, width = np.array([[float(entry.mid), float(entry.delta)] for entry in hessian]).T.reshape(2, len(x), -1)
    if not np.isfinite(middle + width).all():
        return 0.0
    return float(np.linalg.eigvalsh(middle)[0] - np.linalg.norm(width + 1e-14 * np.abs(middle)))
