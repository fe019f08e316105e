"""The one loop: direction, step, record, stop. `descend` checks its arguments, and calls it."""

from math import inf, isfinite
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments, descent
from ..arguments import Array
from ..display import point_text
from ..norms import EUCLIDEAN, Norm, checked_norm
from ..objectives.construction import ObjectiveLike, objective, with_point
from ..objectives.definition import Objective
from .directions import Direction, Gradient
from .lines import Line, Stalled
from .promises import promises_of
from .runs import Record, Run
from .steps import Armijo, Constant, StepRule
from .stops import Limits, Stop

Part = TypeVar("Part", Direction, StepRule)


def iterate(f: Objective, x: Array, direction: Direction, rule: StepRule, record: Record, limits: Limits) -> Stop:
    where_to_go, how_far = direction.__call__, rule.__call__  # a method is quicker to call than its object
    value, g = _evaluate_start(f, x)
    record.add(x, value, g)
    k, t = 0, 0.0
    while True:
        if stop := limits.reached(f, record):
            return stop
        line = None
        try:
            d = _checked_direction(where_to_go(f, x, g), x)
            line = Line(f, x, d, value, float(g.dot(d)), k, t or None)
            t = how_far(line)
            if type(t) is not float or not 0.0 <= t < inf:
                t = arguments.number("the step that the rule returned", t, closed=True)
        except Stalled as obstacle:
            t = 0.0
            record.add(x, value, g, t, line, str(obstacle))
        else:
            x, value = line.point(t), line.at(t)  # x + t·d, and f there
            if isfinite(value):
                g = line.gradient(t)
            record.add(x, value, g, t, line)
        k += 1


def descend(
    f: ObjectiveLike,
    x0: ArrayLike,
    step: float | StepRule | None = None,
    direction: Direction | None = None,
    tol: float = 1e-8,
    max_iter: int = 1000,
    *,
    f_tol: float = 0.0,
    keep_points: bool = True,
) -> Run:
    """Run x_{k+1} = x_k + t_k d_k from x0, and return the `Run`.

    `f` is anything that `gd.objective` takes. `step` is a number or a rule (by default `gd.Armijo()`),
    and `direction` is by default −∇f. The run stops once ‖∇f(x_k)‖_* ≤ tol, once |f(x_k) − f(x_{k−1})| < f_tol,
    or after max_iter steps; and sooner if it overflows or no step can make progress.

    The record is limited to 1 GiB. With `keep_points=False` it holds no point but the last.

    >>> gd.descend("x^2 + 10y^2", [1, 1], step=0.05, tol=1e-3)
    converged after 73 steps at x = (0.000456776, 0), f = 2.08644e-07.
    ‖∇f‖ = 0.000914 ≤ tol = 0.001: the point is stationary to that tolerance.
    """
    f, x = with_point(objective(f), "x0", x0)
    rule, direction = _afresh(_step_rule(step)), _afresh(_direction(direction))
    norm = checked_norm(getattr(direction, "norm", EUCLIDEAN), len(x), f.shape)
    tol, f_tol = arguments.number("tol", tol, closed=True), arguments.number("f_tol", f_tol, closed=True)
    max_iter = arguments.count("max_iter", max_iter)
    room = descent.MAX_RECORD_BYTES // (descent.BYTES_A_STEP + (x.nbytes if keep_points else 0))
    too_long = f"1 GiB holds the record of {room:,} steps: lower max_iter or pass keep_points=False"
    if max_iter > room and tol == f_tol == 0:
        raise ValueError(f"max_iter = {max_iter:,} would not fit in memory. {too_long}")
    # A random direction may draw a useless coordinate, so it stalls only after many draws in a row.
    limits = Limits(tol, f_tol, min(max_iter, room), patience=0 if promises_of(direction).repeatable else 25 * len(x))
    record = Record(norm, keep_points)
    with np.errstate(all="ignore"):  # overflow and NaN are results here, and each has its stop
        status, message = iterate(f, x, direction, rule, record, limits)
    if status == "max_iter" and max_iter > room:
        message += f" {too_long}."
    if f.remark and (remark := f.remark(record.points[-1])):
        message += f" {remark}"
    return record.as_run(f, direction, rule, status, message)


def _afresh(part: Part) -> Part:
    fresh = part.for_new_run() if hasattr(part, "for_new_run") else None
    return part if fresh is None else fresh


def _step_rule(step: float | StepRule | None) -> StepRule:
    if isinstance(step, type):
        raise ValueError(f"step must be a rule, not its class: write {step.__name__}()")
    if step is None:
        return Armijo()
    return step if callable(step) else Constant(step)


def _direction(direction: Direction | None) -> Direction:
    if direction is not None and (isinstance(direction, type | Norm) or not callable(direction)):
        raise ValueError(
            "direction must be one such as gd.Newton() or gd.Steepest(gd.Lp(1)), "
            f"or a function of (f, x, g); got {direction!r}"
        )
    return direction or Gradient()


def _evaluate_start(f: Objective, x: Array) -> tuple[float, Array]:
    x.setflags(write=False)  # a function that edits its argument would corrupt the record
    try:
        value = float(f.value_at(x))
    except IndexError as error:
        raise ValueError(f"x0 must be longer: f reads past its length {len(x)}") from error
    if not isfinite(value):
        raise ValueError(f"f is not finite at the start x0 = {point_text(x)}; x0 must lie in its domain")
    g = f.grad_at(x)
    if not np.isfinite(g).all():
        raise ValueError(f"∇f is not finite at the start x0 = {point_text(x)}; choose another x0")
    return value, g


def _checked_direction(returned: ArrayLike, x: Array) -> Array:
    if type(returned) is type(x) and returned.dtype is x.dtype and returned.shape == x.shape:
        return returned
    d = np.asarray(returned, dtype=float)
    if returned is None or d.size != x.size:
        got = "None" if returned is None else f"shape {d.shape}"
        raise ValueError(f"direction must return a vector of length {x.size}; got {got}")
    return d if d.ndim == 1 else d.ravel()
