"""The constants of quadratics and least squares, against mpmath, where the numbers have very different sizes."""

import mpmath
import numpy as np
import pytest
import sympy

import gdlib as gd

mp = mpmath.mp.clone()
mp.dps = 120


def test_a_cubic_through_years():
    t = np.arange(2000, 2021.0)
    A, b = np.vander(t, 4), np.sin(t / 3)
    f = gd.least_squares(A, b)
    mu, _, minimum = least_squares_truth(A, b)
    assert (f.minimum, f(f.minimizer), f.mu) == pytest.approx((minimum, minimum, mu), rel=1e-6, abs=0)
    assert gd.check_pl(f, 1e-3).status != "proved"


def least_squares_truth(A, b):
    A, b = mp.matrix(A.tolist()), mp.matrix(b.tolist())
    x = mp.lu_solve(A.T * A, A.T * b)
    return float(min(mp.eigsy(A.T * A)[0])), np.array(x.tolist(), float).ravel(), float(mp.norm(A * x - b) ** 2 / 2)


@pytest.mark.parametrize("most_work", [gd.objectives.squares.MAX_WORK, 0], ids=["small", "too large for fractions"])
def test_least_squares_is_right_or_unknown(most_work, monkeypatch, size):
    monkeypatch.setattr(gd.objectives.squares, "MAX_WORK", most_work)
    known = []
    for seed in range(size(whole=80, sample=20)):
        random = np.random.default_rng(seed)
        n = random.integers(2, 6)
        alike = random.normal(size=(12, 1)) + 10 ** random.uniform(-17, 1) * random.normal(size=(12, n))
        A, b = alike * 10 ** random.uniform(-12, 12, n), random.normal(size=12)
        A[0] = np.nextafter(A[0], random.choice([-np.inf, np.inf], n))
        f, (mu, x, minimum) = gd.least_squares(A, b), least_squares_truth(A, b)
        known.append(f.minimum is not None)
        if known[-1]:
            assert mu * 0.999 < f.mu == f.pl < mu * (1 + 1e-12)
            assert (f.minimum, *f.minimizer) == pytest.approx((minimum, *x), rel=1e-4, abs=0)
        else:
            assert (f.mu, f.pl, f.minimizer) == (0, None, None)
    assert np.mean(known) > 0.5


def test_a_matrix_is_judged_rightly_or_not_at_all(size):
    verdicts = set()
    for seed in range(size(whole=150, sample=40)):
        random = np.random.default_rng(seed)
        n = random.integers(2, 6)
        axes, scale = np.linalg.qr(random.normal(size=(n, n)))[0], 10 ** random.uniform(-8, 8, n)
        least = random.choice([-1, 1, 1]) * 10 ** random.uniform(-19, 0)
        f = gd.quadratic((axes * [least, *range(1, n)]) @ axes.T * np.outer(scale, scale), scale)
        H = mp.matrix(f.matrix.tolist())
        mu = float(min(mp.eigsy(H)[0]))
        verdicts.add(f.convex)
        assert f.convex in (None, mu > 0)
        if f.convex:
            x = mp.lu_solve(H, scale.tolist())
            truth = mu, -mp.fdot(x, scale) / 2, *x
            assert (f.mu, f.minimum, *f.minimizer) == pytest.approx(np.array(truth, float), rel=1e-11, abs=0)
        else:
            assert (f.mu, f.pl, f.minimum) == (None, None, None)
    assert verdicts == {True, False, None}


def test_a_formula_is_always_judged_rightly(size):
    for seed in range(size(whole=15, sample=4)):
        random = np.random.default_rng(seed)
        rows = mp.matrix((random.integers(1, 9, (3, 3)) + 20 * np.eye(3)).tolist())  # independent
        signs, powers = [1, 1, random.choice([-1, 1])], random.integers(-25, 25, 3)
        squares = (
            f"{sign}e{power}({int(a)}x + {int(b)}y + {int(c)}z - 1)^2"
            for sign, power, (a, b, c) in zip(signs, powers, rows.tolist(), strict=True)
        )
        f = gd.objective("7 + " + " + ".join(f"({square})" for square in squares))
        assert f.convex is bool(signs[2] > 0)
        if f.convex:
            H = 2 * rows.T * mp.diag([mp.mpf(10) ** int(power) for power in powers]) * rows
            truth = min(mp.eigsy(H)[0]), 7, *mp.lu_solve(rows, [1, 1, 1])
            assert (f.mu, f.minimum, *f.minimizer) == pytest.approx(np.array(truth, float), rel=1e-12, abs=0)


x, y = sympy.symbols("x y")


@pytest.mark.sampled(2, keep=["0"])
@pytest.mark.parametrize(
    "f",
    ["1e15(x+y)^2 - y^2", "1e30 pi (x+y)^2 - y^2", "(pi x + y)^2 - 1e-20y^2", 1e17 * (x + y) ** 2 - y**2],
    ids="0123",
)
def test_a_hidden_saddle_is_not_proved_convex(f):
    assert gd.check_convex(f).status != "proved"


def test_a_hidden_curvature_is_proved_and_no_more():
    f = gd.objective("1e12(x-y)^2 + x^2 + y^2")
    assert [gd.check_strongly_convex(f, mu).status == "proved" for mu in (2, 2.001)] == [True, False]


def test_what_is_exactly_flat_keeps_its_constants():
    groups = np.repeat(np.eye(2), 2, axis=0)
    f = gd.least_squares(np.column_stack([np.ones(4), groups, np.zeros(4)]), [1, 3, 5, 9])
    assert (f.mu, f.pl, f.minimum, *f.minimizer) == pytest.approx((0, 2, 5, 3, -1, 4, 0))
    f = gd.objective("(sqrt(2) x + y - 1000pi)^2")
    assert (f.convex, f.mu, f.pl, f.minimum) == (True, 0, pytest.approx(6), 0)
    assert gd.quadratic(np.diag(np.arange(500.0))).pl == 1
    assert gd.valley(3, 0, angle=25).convex
