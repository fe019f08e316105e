"""Runs are what they were in the release of commit fcaf79b, from which tests/released/runs_2.json was recorded.

In one variable, with only + − × ÷ and √, every machine rounds alike, so those runs must match bit for bit.
Sums and powers do vary with the BLAS and the C library, so in several variables short runs must match closely.
"""

import hashlib
import itertools
import json
from pathlib import Path

import numpy as np
import pytest

import gdlib as gd

RELEASED = Path(__file__).parents[1] / "released/runs_2.json"

ON_A_LINE = {
    "quartic": (lambda x: x * x * x * x + x * x - x, lambda x: 4 * x * x * x + 2 * x - 1),
    "high bowl": (lambda x: 1e9 + 3 * x * x - x, lambda x: 6 * x - 1),
    "tiny bowl": (lambda x: 1e-148 * x * x, lambda x: 2e-148 * x),
    "cap": (lambda x: -x * x, lambda x: -2 * x),
    "kink": (lambda x: abs(x), lambda x: x / abs(x)),
    "half line": (lambda x: x - np.sqrt(x), lambda x: 1 - 0.5 / np.sqrt(x)),
    "wrong gradient": (lambda x: 1 + x * x, lambda x: -2 * x),
}
SEARCHES = [gd.Armijo(), gd.Armijo(0.8, 0.3, 7), gd.AdaptiveM(0.3), gd.ExactLineSearch()]
STOPS = [{"tol": 0}, {"tol": 1e-6, "keep_points": False}, {"f_tol": 1e-5}]

B = np.array([[3, 1, 0, 0.5], [1, 2, 0.3, 0], [0, 0.3, 1, 0.2], [0.5, 0, 0.2, 4]])
BOWL = gd.objective(
    lambda x: x @ B @ x / 2 + (x**4).sum() / 4, lambda x: B @ x + x**3, hess=lambda x: B + np.diag(3 * x**2)
)
NORMS = [gd.Lp(1), gd.Lp(1.5), gd.Lp(np.inf), gd.QuadraticNorm(B), gd.Spectral((2, 2)), gd.Spectral((2, 2)).dual]
DIRECTIONS = [
    *map(gd.Steepest, NORMS),
    *(gd.Gradient(), gd.Preconditioned(B / 9), gd.GaussSouthwell(), gd.Newton()),
    *(gd.RandomCoordinate(1), gd.HeavyBall(0.4), gd.Nesterov()),
]


def digests(name, step):
    """Of everything that each run records."""
    value, slope = ON_A_LINE[name]
    f = gd.objective(lambda x: value(x[0]), slope)
    found = hashlib.sha256()
    for x0, direction, stop in itertools.product([1.5, 0.37], [gd.Gradient(), gd.HeavyBall(0.5)], STOPS):
        run = gd.descend(f, x0, step, direction, max_iter=40, **stop)
        arrays = run.x, run.kept_points, run.values, run.grad_norms, run.steps, run.calls
        told = run.status, run.message, run.trials, run.f_calls, run.grad_calls
        found.update(json.dumps([told, [np.asarray(array).tolist() for array in arrays]]).encode())
    return found.hexdigest()[:8]


def by_each_rule(name):
    return [digests(name, step) for step in [0.5, 1.5, 1e-20, 1e200, *SEARCHES]]


def heights(direction, x0=(1.3, -0.7, 0.4, 0.9)):
    """After three steps of each rule."""
    return [
        gd.descend(BOWL, x0, step, direction, max_iter=3).values[-1] for step in [0.05, gd.Diminishing(0.1), *SEARCHES]
    ]


@pytest.mark.parametrize("name", ON_A_LINE)
def test_in_one_variable_every_bit_is_as_released(name):
    assert by_each_rule(name) == json.loads(RELEASED.read_bytes())[name]


@pytest.mark.parametrize("direction", DIRECTIONS, ids=repr)
def test_every_direction_and_norm_goes_where_it_did(direction):
    released = json.loads(RELEASED.read_bytes())[f"{DIRECTIONS.index(direction)} {direction}"]
    assert heights(direction) == pytest.approx(released, rel=1e-6, abs=1e-12)
