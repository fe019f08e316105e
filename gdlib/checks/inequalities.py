"""Each property of f as an inequality on a pair of points, scored by the constant that the pair demands.

A score discounts ordinary round-off. After `measure_noise`, a score above the claimed constant is a true violation.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arguments import Array
from ..norms import Norm
from ..objectives.definition import Objective
from ..objectives.differences import RELATIVE_STEP, quotients_and_spread
from .noise import errors

NOISE = 1e-13


class Pairs:
    """f and ∇f at the columns of x and of y. `typical` holds the sizes of f and ∇f at ordinary points."""

    def __init__(self, f: Objective, norm: Norm, x: Array, y: Array, typical: tuple[float, float]) -> None:
        self.f, self.norm, self.x, self.y, self.h = f, norm, x, y, y - x
        both = np.hstack([x, y])
        values = f.on_columns(f.value_at, both)
        if f.numerical_grad:
            grads, spread = f.on_columns(lambda point: quotients_and_spread(f.value_at, point), both)
        else:
            grads = f.on_columns(f.grad_at, both)
        (self.fx, self.fy), (self.gx, self.gy) = np.split(values, 2), np.split(grads, 2, axis=1)
        self.distance, self.change = norm(self.h), norm.dual(self.gy - self.gx)
        self.usable = np.isfinite(self.fx + self.fy + self.change)
        # A small result may be the difference of large terms, so typical sizes count as well.
        reach = norm(x) + norm(y)
        slopes = norm.dual(self.gx) + norm.dual(self.gy) + typical[1]
        self.f_noise = NOISE * (np.abs(self.fx) + np.abs(self.fy) + typical[0] + slopes * reach)
        self.g_noise = NOISE * (slopes + (typical[1] + self.change / self.distance.clip(1e-300)) * reach)
        if f.L:
            self.f_noise, self.g_noise = (self.f_noise + NOISE * f.L * reach**2, self.g_noise + NOISE * f.L * reach)
        if f.numerical_grad:
            self.g_noise += 1e-7 * slopes + 0.02 * len(x) * self.f_noise / RELATIVE_STEP
            self.g_noise += sum(np.split(norm.dual(spread), 2))
            # Far out the difference step is long, which blurs the gradient.
            self.g_noise += 10 * (slopes + np.abs(self.fx) + np.abs(self.fy)) * (RELATIVE_STEP * reach) ** 2

    def measure_noise(self, order: int) -> None:
        """Also discount the round-off inside f itself, which is slow to find."""
        at_x, at_y = (np.array([errors(self.f, x, order) for x in points.T.copy()]) for points in (self.x, self.y))
        found = at_x + at_y
        spread = self.norm.dual(np.ones(len(self.x)))
        self.f_noise, self.g_noise = self.f_noise + found[:, 0], self.g_noise + spread * found[:, 1]
        if order == 2:
            self.g_noise += spread**2 * RELATIVE_STEP * found[:, 2]

    def measure_chords(self) -> None:
        """Trust the tangent only as far as the values between x and y bear it out. At a corner there may be none.

        Where f has curvature μ, it lies t(1 − t)·(μ/2)‖y − x‖² below the chord, at the share t of the way.
        """
        t = np.geomspace(1e-7, 0.5, 9)[:, None]
        between = np.array([self.f.on_columns(self.f.value_at, self.x + share * self.h) for share in t])
        below_chord = (1 - t) * self.fx + t * self.fy - between + self.f_noise
        self.above_tangent = np.fmax(self.above_tangent, np.fmin.reduce(below_chord / (t * (1 - t))))

    @cached_property
    def above_tangent(self) -> Array:
        return self.fy - self.fx - (self.gx * self.h).sum(axis=0)

    @property
    def tangent_noise(self) -> Array:
        return self.f_noise + self.g_noise * self.distance


@dataclass(frozen=True)
class Inequality:
    """Holds with the constant C at a pair when `score` ≤ sign·C; `sides` gives left ≤ right as written."""

    text: str
    score: Callable[[Pairs], Array]
    sides: Callable[[Pairs, float], tuple[Array, Array]]
    sign: int = 1
    order: int = 1  # of the highest derivative in it
    has_chord_form: bool = False  # it can also be stated with no gradient


def _hessian_stretch(p: Pairs) -> Array:
    return p.norm.dual(np.einsum("ijm,jm->im", p.f.on_columns(p.f.hess_at, p.x), p.h))


def _inner(p: Pairs) -> Array:
    return ((p.gy - p.gx) * p.h).sum(axis=0)


def _cocoercive_score(p: Pairs) -> Array:
    squared, inner = np.maximum(p.change - p.g_noise, 0) ** 2, _inner(p) + p.g_noise * p.distance
    return np.where(inner < 0, np.inf, squared / inner)


def _pl_score(p: Pairs) -> Array:
    drop = p.fx - p.fy - p.f_noise
    return np.where(drop > 0, -((p.norm.dual(p.gx) + p.g_noise) ** 2) / (2 * drop), -np.inf)


SMOOTHNESS = {
    "gradient": Inequality(
        "‖∇f(y) − ∇f(x)‖_* ≤ L‖y − x‖",
        lambda p: (p.change - p.g_noise) / p.distance,
        lambda p, L: (p.change, L * p.distance),
    ),
    "bound": Inequality(
        "|f(y) − f(x) − ⟨∇f(x), y − x⟩| ≤ (L/2)‖y − x‖²",
        lambda p: 2 * (np.abs(p.above_tangent) - p.tangent_noise) / p.distance**2,
        lambda p, L: (np.abs(p.above_tangent), L / 2 * p.distance**2),
    ),
    "hessian": Inequality(
        "‖∇²f(x)(y − x)‖_* ≤ L‖y − x‖",
        lambda p: _hessian_stretch(p) / p.distance * (1 - 1e-7) - p.g_noise / RELATIVE_STEP,
        lambda p, L: (_hessian_stretch(p), L * p.distance),
        order=2,
    ),
    "cocoercive": Inequality(
        "‖∇f(y) − ∇f(x)‖_*² ≤ L⟨∇f(y) − ∇f(x), y − x⟩", _cocoercive_score, lambda p, L: (p.change**2, L * _inner(p))
    ),
}
STRONG_CONVEXITY = Inequality(
    "(μ/2)‖y − x‖² ≤ f(y) − f(x) − ⟨∇f(x), y − x⟩",
    lambda p: -2 * (p.above_tangent + p.tangent_noise) / p.distance**2,
    lambda p, mu: (mu / 2 * p.distance**2, p.above_tangent),
    sign=-1,
    has_chord_form=True,
)
CONVEXITY = replace(
    STRONG_CONVEXITY, text="f(x) + ⟨∇f(x), y − x⟩ ≤ f(y)", sides=lambda p, _: (p.fy - p.above_tangent, p.fy)
)
# f* ≤ f(y) for every y, so a pair can refute PL even when f* is unknown.
PL = Inequality(
    "μ(f(x) − f(y)) ≤ ½‖∇f(x)‖_*²", _pl_score, lambda p, mu: (mu * (p.fx - p.fy), p.norm.dual(p.gx) ** 2 / 2), sign=-1
)
