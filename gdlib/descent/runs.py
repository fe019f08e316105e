"""The record of a run."""

from dataclasses import dataclass
from math import nan, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arguments import Array
from ..display import plural, point_text
from ..norms import EUCLIDEAN, Norm
from ..objectives.definition import Objective
from .directions import Direction
from .lines import Line
from .steps import StepRule


@dataclass(eq=False, repr=False, kw_only=True)
class Run:
    """What `gd.descend` did in its k steps x_{i+1} = x_i + t_i d_i.

    - `x`: the last point. It is a matrix if the start was one; every other point is flat.
    - `points`, `values`, `grad_norms`: k + 1 rows, x0 first. Gradients are measured in `norm.dual`.
    - `steps`, `trials`: the k accepted steps, and for each the list of steps that were tried.
    - `calls`: the calls of f and ∇f, added together, spent on reaching and evaluating each point.
      `f_calls` and `grad_calls` are the totals. Calls that a direction makes itself are not counted.
    - `status`: "converged", "max_iter", "diverged" or "stalled". `message` says why.
    - `f`, `direction`, `step`, `norm`: what was run.

    >>> run = gd.descend("x^2", 1, step=0.25, max_iter=2)
    >>> run.k, run.gaps, run.f_calls
    (2, array([1.    , 0.25  , 0.0625]), 3)
    """

    f: Objective
    direction: Direction
    step: StepRule
    norm: Norm
    x: Array
    kept_points: Array | None
    values: Array
    grad_norms: Array
    steps: Array
    trials: list[list[float]]
    calls: NDArray[np.int64]
    f_calls: int
    grad_calls: int
    status: str
    message: str

    @property
    def k(self) -> int:
        """The number of steps taken."""
        return len(self.steps)

    @property
    def points(self) -> Array:
        """x₀, ..., x_k, one a row."""
        if self.kept_points is None:
            raise ValueError("this run has no points to show: it was made with keep_points=False")
        return self.kept_points

    @property
    def gaps(self) -> Array:
        """f(x_i) − f* at every point."""
        if self.f.minimum is None:
            raise ValueError("gaps need f*, which is unknown: pass minimizer or minimum to gd.objective")
        return self.values - self.f.minimum

    @property
    def distances(self) -> Array:
        """‖x_i − x*‖ at every point, in the run's norm."""
        if self.f.minimizer is None:
            raise ValueError("distances need x*, which is unknown: pass minimizer to gd.objective")
        with np.errstate(over="ignore"):
            return np.atleast_1d(self.norm((self.points - self.f.minimizer).T))

    def __repr__(self) -> str:
        where = f"x = {point_text(self.x)}, f = {self.values[-1]:.6g}"
        return f"{self.status} after {plural(self.k, 'step')} at {where}.\n{self.message}"


class Row(NamedTuple):
    """A point, and the step that reached it."""

    x: Array
    value: float
    grad_norm: float
    calls: int
    step: float
    trials: list[float]


class Record:
    """A run in the making: a list for each field of `Row`, with one entry for each point."""

    def __init__(self, norm: Norm, keep_points: bool) -> None:
        self.norm, self.keep_points = norm, keep_points
        self._columns: tuple[list[Any], ...] = [], [], [], [], [], []
        self.points, self.values, self.grad_norms, self.calls, self.steps, self.trials = self._columns
        self.f_calls = self.grad_calls = 1  # at x₀
        self.value = self.grad_norm = self.change = nan  # f(x_k), ‖∇f(x_k)‖_* and f(x_k) − f(x_{k−1})
        self.idle = 0  # how many of the latest steps left x where it was
        self.obstacle = ""  # why the last one did, if a direction or a rule has said
        self._is_euclidean = norm == EUCLIDEAN

    def add(self, x: Array, value: float, g: Array, t: float = 0, line: Line | None = None, obstacle: str = "") -> None:
        self.change = value - self.value
        self.value, self.grad_norm, self.obstacle = value, self._dual_norm(g), obstacle
        stood_still = self.change == 0.0 and np.array_equal(x, self.points[-1])
        self.idle = self.idle + 1 if stood_still else 0
        if line:
            self.f_calls += len(line.trials)
            self.grad_calls += line.grad_calls
        if not self.keep_points and len(self.points) > 1:
            self.points[-2] = None  # a stop may yet return to the point after it
        self.points.append(x)
        self.values.append(value)
        self.grad_norms.append(self.grad_norm)
        self.calls.append(self.f_calls + self.grad_calls)
        self.steps.append(t)
        self.trials.append(line.trials if line else [])

    def _dual_norm(self, g: Array) -> float:
        if self._is_euclidean:
            squared = float(g.dot(g))
            if 1e-290 < squared < 1e290:  # it has neither vanished nor overflowed
                return sqrt(squared)
        return self.norm.dual(g)

    def pop(self) -> Row:
        """Take back the last step."""
        return Row(*(column.pop() for column in self._columns))

    def column(self, name: str) -> list[float]:
        return list(self._columns[Row._fields.index(name)])

    def as_run(self, f: Objective, direction: Direction, step: StepRule, status: str, message: str) -> Run:
        x = self.points[-1].copy()
        if f.shape and len(x) > max(f.shape):
            x = x.reshape(f.shape)
        return Run(
            f=f, direction=direction, step=step, norm=self.norm, status=status, message=message,
            x=x, kept_points=np.array(self.points) if self.keep_points else None,
            values=np.array(self.values), grad_norms=np.array(self.grad_norms),
            steps=np.array(self.steps[1:]), trials=self.trials[1:],
            calls=np.array(self.calls), f_calls=self.f_calls, grad_calls=self.grad_calls,
        )  # fmt: skip
