import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, optimize
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss

import gdlib as gd

RANDOM = np.random.default_rng(0)
X = RANDOM.normal(size=(60, 3))
LABELS = X @ [1, -2, 0.5] + RANDOM.normal(size=60) > 0


def test_quadratic_constants():
    f = gd.quadratic([[2, 1], [1, 2]], [3, 3])
    assert (f.L, f.mu, f.minimum, *f.minimizer) == pytest.approx((3, 1, -3, 1, 1))


def test_unknown_constants_are_none():
    saddle, slope, flat = gd.objective("x^2 - 3y^2"), gd.objective("x^2 + y"), gd.objective("(x + y)^2")
    assert (saddle.L, saddle.mu, saddle.convex, saddle.minimizer) == (6, None, False, None)
    assert (slope.convex, slope.minimum, slope.pl) == (True, None, None)
    assert (flat.mu, flat.pl, flat.minimum) == (0, pytest.approx(4), 0)
    plain = gd.objective(lambda x: x @ x)
    assert (plain.L, plain.mu, plain.convex, plain.minimizer, plain.minimum) == (None,) * 5


def test_constants_are_converted_between_norms():
    bowl = gd.objective(lambda x: 3 * x @ x / 2, L=3, mu=3, minimizer=np.zeros(4))
    for f in (bowl, gd.quadratic(3 * np.eye(4))):
        assert (f.smoothness(gd.Lp(np.inf)), f.strong_convexity(gd.Lp(np.inf))) == pytest.approx((12, 3))
        assert (f.smoothness(gd.Lp(1)), f.strong_convexity(gd.Lp(1))) == pytest.approx((3, 0.75))
    B = np.diag([1.0, 100])
    assert gd.quadratic(B).smoothness(gd.QuadraticNorm(B)) == pytest.approx(1)
    assert gd.quadratic(B).strong_convexity(gd.QuadraticNorm(B)) == pytest.approx(1)


def test_least_squares_agrees_with_scipy():
    b = RANDOM.normal(size=60)
    f = gd.least_squares(X, b)
    assert gd.descend(f, np.zeros(3)).x == pytest.approx(linalg.lstsq(X, b)[0], abs=1e-8)
    assert (f.L, f.mu) == pytest.approx(linalg.svdvals(X)[[0, -1]] ** 2)
    assert gd.least_squares(X[:2], b[:2]).mu == 0


@pytest.mark.parametrize("direction", [gd.Gradient(), gd.Newton(), gd.GaussSouthwell(), gd.RandomCoordinate()])
def test_logistic_minimiser_agrees_with_scikit_learn(direction):
    f = gd.logistic(X, LABELS, l2=0.1)
    model = LogisticRegression(C=1 / (60 * 0.1), fit_intercept=False, tol=1e-12, solver="newton-cg").fit(X, LABELS)
    run = gd.descend(f, np.zeros(3), direction=direction, max_iter=5000)
    assert run.status == "converged"
    assert run.x == pytest.approx(model.coef_[0], abs=1e-6)
    assert gd.logistic(X, LABELS)(run.x) == pytest.approx(log_loss(LABELS, model.predict_proba(X)), abs=1e-6)


@pytest.mark.parametrize("y", [LABELS * 1, LABELS * 2.0 - 1, np.where(LABELS, "yes", "no"), pd.Series(LABELS)])
@pytest.mark.parametrize("table", [X.tolist(), pd.DataFrame(X)])
def test_labels_and_tables_in_any_form(table, y):
    w = np.array([0.3, -1, 2])
    assert gd.logistic(table, y)(w) == pytest.approx(np.log1p(np.exp(np.where(LABELS, -1, 1) * (X @ w))).mean())


def test_logistic_loss_at_extreme_margins():
    f = gd.logistic([[1.0]], [0])
    assert f([1000, -40, -1000]) == pytest.approx([1000, 4.248354e-18, 0], rel=1e-6, abs=0)
    assert f.grad([1000, -1000]).tolist() == [1, 0]


ALL = [getattr(gd.examples, name)() for name in gd.examples.__all__]
ALL += [gd.huber(7, 0.5), gd.logistic(X, LABELS, 0.1), gd.least_squares(X, X[:, 0]), gd.valley(9, 2, 30)]


@pytest.mark.parametrize("f", ALL, ids=lambda f: f.name)
def test_derivatives_agree_with_scipy(f):
    for at in (np.full(f.dim, 0.3), np.full(f.dim, -1.7)):
        assert f.grad(at) == pytest.approx(optimize.approx_fprime(at, f), rel=1e-4, abs=1e-5)
        assert f.hess(at).ravel() == pytest.approx(optimize.approx_fprime(at, f.grad).ravel(), rel=1e-4, abs=1e-5)


@pytest.mark.sampled(3, keep=["x^2 + 3sin(x)^2", "Huber", "valley"])
@pytest.mark.parametrize("f", ALL, ids=lambda f: f.name)
def test_stated_constants_survive_the_search(f):
    bare = gd.objective(lambda x: f(x), grad=f.grad, dim=f.dim)
    assert gd.check_convex(bare).status == ("not refuted" if f.convex else "refuted")
    assert gd.check_smooth(bare, f.L or 1000).status == ("not refuted" if f.L else "refuted")
    if f.pl:
        assert gd.check_pl(bare, f.pl).status == "not refuted"
    if f.mu:
        assert gd.check_strongly_convex(bare, f.mu).status == "not refuted"


def test_central_differences_on_rosenbrock():
    f, at = gd.objective(optimize.rosen), np.array([-1.2, 1])
    assert f.grad(at) == pytest.approx(optimize.rosen_der(at), rel=1e-8)
    assert f.hess(at) == pytest.approx(optimize.rosen_hess(at), rel=1e-5)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: gd.objective("x^4", L=1, mu=2), "mu must be at most L"),
        (lambda: gd.valley(1, 2), "mu must be at most L"),
        (lambda: gd.least_squares([[1], [np.nan]], [1, 2]), r"A must be finite.*\[1, 0\]"),
        (lambda: gd.logistic([[1], [2]], [1, np.nan]), "y must have no missing"),
        (lambda: gd.logistic([[1], [2], [3]], [1, 2, 3]), "y must hold two kinds"),
        (lambda: gd.logistic([[1], [2]], [1]), "one label for each"),
        (lambda: gd.quadratic(np.eye(2), [1]), "b must have length 2"),
        (lambda: gd.objective(3.5), "f must be text"),
        (lambda: gd.objective(lambda x: x)([1, 2]), "one number"),
    ],
)
def test_bad_input_names_the_argument(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_the_mathematics_imports_nothing_heavy():
    code = "import sys, gdlib as gd; gd.guarantees(gd.descend(gd.huber(), 3)); gd.check_smooth(gd.huber(), 0.5);"
    code += "print([m for m in ('sympy', 'matplotlib', 'ipywidgets', 'scipy') if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
