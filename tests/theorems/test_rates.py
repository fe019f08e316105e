import numpy as np
import pytest

import gdlib as gd
from tests.theorems import known_rates

K = np.arange(1, 1001)
NOISE = np.random.default_rng(0).random(1000)


@pytest.mark.parametrize(
    ("errors", "factor"),
    [
        (0.9**K, 0.9), (np.maximum(0.9**K, 1e-16), 0.9), (0.9**K + 1e-16 * NOISE, 0.9), ((1 + 0.9**K) - 1, 0.9),
        ((1e6 + 0.9**K) - 1e6, 0.9), (0.9**K + 1e-15 * (NOISE - 0.5), 0.9), (0.9 ** K[:370] + 1e-16, 0.9),
        (0.999**K, 0.999), (0.5 ** K[:6], 0.5), (0.8 ** K[:80] * (1.5 + (-1) ** K[:80]), 0.8),
        (0.95 ** K[:200] + 100 * 0.3 ** K[:200], 0.95), (1e-30 * 0.7 ** K[:50], 0.7),
    ],
)  # fmt: skip
def test_linear(errors, factor):
    r = gd.rate(errors)
    assert (r.kind, r.factor, r.exponent) == ("linear", pytest.approx(factor, rel=3e-3), None)


@pytest.mark.parametrize("n", [20, 100, 1000])
@pytest.mark.parametrize(("exponent", "offset"), [(1, 0), (2, 0), (0.5, 0), (2, 15)])
def test_sublinear(n, exponent, offset):
    r = gd.rate(7 / (K[:n] + offset) ** exponent)
    assert (r.kind, r.exponent, r.factor) == ("sublinear", pytest.approx(exponent, rel=0.05), None)


def test_superlinear():
    assert gd.rate(0.5 ** (2.0 ** np.arange(7))).kind == "superlinear"
    assert gd.rate(gd.descend("e^x - x", 2, direction=gd.Newton(), tol=1e-14).grad_norms).kind == "superlinear"


@pytest.mark.parametrize(
    "errors",
    [[], [1, 0.5, 0.25], np.ones(50), 1.1 ** K[:50], NOISE, 1 + 0.5 ** K[:40], [1, np.nan] * 9, np.zeros(9),
     100 - K[:60], np.exp(-np.sqrt(K)), 1 + 1 / K],
)  # fmt: skip
def test_unclear(errors):
    assert gd.rate(errors).kind == "unclear"


def test_real_runs():
    assert gd.rate(gd.descend("2x^2 + 3x", 5, step=0.05, tol=0).gaps).factor == pytest.approx(0.64, rel=1e-3)
    assert gd.rate(gd.descend("x^4", 1, step=1 / 12, tol=0).values).exponent == pytest.approx(2, rel=0.03)


def test_a_transient_does_not_decide_the_rate():
    assert gd.rate(gd.descend("x^4 + y^2", [0.01, 1], step=0.1).values).kind == "unclear"
    assert gd.rate(gd.descend(gd.huber(), 50.01, step=1).gaps).kind == "unclear"
    assert gd.rate(1 + 0.999**K).kind == "unclear"


def test_an_oscillating_error_has_the_rate_of_its_peaks():
    found = gd.rate(gd.descend("x^2", 1, 0.1, gd.HeavyBall(0.4)).gaps)
    assert (found.kind, found.factor) == ("linear", pytest.approx(0.4, rel=2e-3))  # complex roots, of product β


def test_a_run_in_two_phases_has_the_rate_of_the_last():
    found = gd.rate(gd.descend(known_rates.HYPERBOLA, 20, 0.6).gaps)
    assert (found.kind, found.factor) == ("linear", pytest.approx((1 - 0.6) ** 2, rel=2e-3))


def test_a_factorial_is_superlinear():
    assert gd.rate(1 / np.cumprod(K[:16])).kind == "superlinear"


@pytest.mark.parametrize("first_seed", [0, 100_000], ids=["tuned on", "held out"])
def test_known_rates_are_named_nine_times_in_ten_and_never_wrongly(first_seed, size):
    seeds = range(first_seed, first_seed + len(known_rates.MAKERS) * size(whole=10, sample=2))
    outcomes = list(known_rates.outcomes(seeds))
    assert [outcome for outcome in outcomes if outcome[0] == "wrong"] == []
    assert np.mean([outcome[0] == "right" for outcome in outcomes]) >= size(whole=0.9, sample=0.85)
