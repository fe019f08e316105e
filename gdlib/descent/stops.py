"""Why a run ended, as a status and a sentence."""

from dataclasses import dataclass
from math import inf, isfinite, isnan

import numpy as np

from ..arguments import Array
from ..display import plural
from ..objectives.definition import Objective
from ..objectives.differences import RELATIVE_STEP, SINGLE_STEP, in_single_precision, resolution
from .runs import Record

Stop = tuple[str, str]
BOTTOM = -1e300  # a line search rejects −∞ itself, and would creep up to it for ever


@dataclass
class Limits:
    tol: float
    f_tol: float
    max_iter: int
    patience: int  # idle steps in a row

    def reached(self, f: Objective, record: Record) -> Stop | None:
        """The three stopping rules of the lectures, once it is sure that the run has not broken down."""
        value, grad_norm, change = record.value, record.grad_norm, record.change
        is_ordinary = BOTTOM < value < inf and grad_norm < inf and change != 0.0
        if not is_ordinary and (stop := self._breakdown(f, record)):
            return stop

        if grad_norm <= self.tol:  # ‖∇f(x_k)‖_* ≤ tol
            return small_gradient(f, record.points[-1], value, record.grad_norms, self.tol)
        if abs(change) < self.f_tol and not record.idle:  # |f(x_k) − f(x_{k−1})| < f_tol
            return small_change(abs(change), self.f_tol)
        if len(record.points) > self.max_iter:  # k = max_iter
            return out_of_steps(record.values, record.grad_norms)
        return None

    def _breakdown(self, f: Objective, record: Record) -> Stop | None:
        """The ends that the lectures need not think of. Any last steps that were of no use leave the record."""
        x = record.points[-1]
        if len(record.points) > 1 and _overflowed(record):
            return not_finite(record.pop().value)
        if record.idle > self.patience:
            for _ in range(record.idle):
                record.pop()
            record.points[-1] = x  # the same point, which keep_points=False may have let go
            obstacle = record.obstacle or "The step is too short to change x in floating point."
            return no_progress(f, x, record.values, obstacle)
        return no_gradient() if isnan(record.grad_norm) else None


def _overflowed(record: Record) -> bool:
    may_be_a_kink = isnan(record.grad_norm) and record.change < 0
    gradient_is_lost = not (isfinite(record.grad_norm) or may_be_a_kink)
    point_is_lost = record.change == 0 and not np.isfinite(record.points[-1]).all()  # f may be level out there
    return not BOTTOM < record.value < inf or gradient_is_lost or point_is_lost


def small_gradient(f: Objective, x: Array, value: float, grad_norms: list[float], tol: float) -> Stop:
    if f.numerical_grad and (doubt := _slope_may_be_hidden(f, x, value, tol, grad_norms[0])):
        return "stalled", doubt
    if grad_norms[-1] == 0:
        return "converged", "∇f = 0: the point is stationary."
    return "converged", f"‖∇f‖ = {grad_norms[-1]:.3g} ≤ tol = {tol:g}: the point is stationary to that tolerance."


def _slope_may_be_hidden(f: Objective, x: Array, value: float, tol: float, first_grad_norm: float) -> str | None:
    """Why central differences may have lost the gradient in the round-off of f."""
    blur, negligible = resolution(value, x), max(tol, 1e-6 * first_grad_norm)
    if in_single_precision(f.value_at, x):
        blur = float(np.spacing(np.float32(abs(value)))) / SINGLE_STEP
        if blur > negligible:
            return f"f is computed in float32, which hides a slope below {blur:.1g}: use float64."
    if blur > negligible or (tol == 0 and blur > 0):
        return f"f is too large here for central differences to see a slope below {blur:.1g}: pass grad."
    return None


def small_change(change: float, f_tol: float) -> Stop:
    return "converged", f"The last step changed f by {change:.3g} < f_tol = {f_tol:g}; ∇f may still be large."


def not_finite(value: float) -> Stop:
    if value <= BOTTOM:
        return "diverged", "f is falling to −∞: it is unbounded below."
    return "diverged", "The next step overflowed or left the domain of f; the run keeps its finite part."


def out_of_steps(values: list[float], grad_norms: list[float]) -> Stop:
    """At the step limit, a run whose value and gradient are both exploding has diverged all the same."""
    steps = plural(len(values) - 1, "step")
    change = values[-1] - values[0]
    gradient_is_growing = len(values) > 2 and grad_norms[-1] > max(1e3 * grad_norms[0], grad_norms[-3])
    if gradient_is_growing:
        plunged = -change > 1e6 * abs(values[1] - values[0]) and grad_norms[-1] > 1e12 * grad_norms[0]
        if change > 0 or plunged:
            went = "rose" if change > 0 else "fell"
            return "diverged", f"f {went} from {values[0]:.3g} to {values[-1]:.3g} in {steps}, and ∇f is growing."
    rose = " f is higher than at the start." if change > 0 else ""
    return "max_iter", f"Reached the limit of {steps} with ‖∇f‖ = {grad_norms[-1]:.3g}.{rose}"


def no_gradient() -> Stop:
    return "stalled", "f has no gradient at the last point, which may be a kink or a minimiser."


def no_progress(f: Objective, x: Array, values: list[float], reason: str) -> Stop:
    has_soared = len(values) > 2 and values[-1] - values[0] > 1e3 * max(abs(values[0]), abs(values[1] - values[0]))
    if has_soared:
        return "diverged", f"f rose from {values[0]:.3g} to {values[-1]:.3g}, until round-off ended the run."
    if not f.broadcasts and in_single_precision(f.value_at, x):
        reason += " f is computed in float32, which hides smaller changes: use float64."
    elif _gradient_disagrees(f, x):
        reason += " The gradient disagrees with f here: test it with gd.check_gradient(f)."
    return "stalled", reason


def _gradient_disagrees(f: Objective, x: Array) -> bool:
    """Whether a difference quotient along the gradient contradicts it."""
    g = f.grad_at(x).copy()
    along = g / np.abs(g).max()
    h = RELATIVE_STEP * max(1.0, np.abs(x).max())
    ahead, here, behind = (f.value_at(x + shift * along) for shift in (h, 0, -h))
    claimed, measured = g.dot(along), (ahead - behind) / (2 * h)
    doubt = (1e-13 * abs(here) + abs(ahead - 2 * here + behind)) / h  # round-off, and curvature or a kink
    return abs(measured - claimed) > 0.5 * claimed + doubt
