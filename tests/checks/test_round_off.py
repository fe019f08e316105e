"""True claims in disguise are never refuted, and the same claims made false still are."""

import math

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gdlib as gd

FORMS = ["gradient", "bound", "hessian", "cocoercive"]


@pytest.mark.parametrize(
    "text",
    ["-log(1-1/(1+e^(-x)))", "-log(e^x/(e^x+e^y))", "sqrt(x^2-2x+1)", "x^4 - 4x^3y + 6x^2y^2 - 4x y^3 + y^4",
     "-log(1 - 1/(1 + e^(-x - 2y))) + y^2 sin(x)^2 + y^2 cos(x)^2", "(x^4 - 1)/(x^2 + 1)", "(x^3 - y^3)/(x - y)",
     "sign(x)|x|", "max(max(x, 0), 0) - max(-x, 0) + sign(x)^2 x - x"],
)  # fmt: skip
def test_round_off_inside_a_formula_is_no_witness(text):
    assert gd.check_convex(text).status != "refuted"


@pytest.mark.parametrize("form", FORMS[:3])
def test_a_removable_pole_is_no_witness(form):
    assert gd.check_smooth("sin(x)/x", 0.34, form=form).status != "refuted"  # its f″ is least at 0, where it is −1/3
    assert gd.check_smooth("sin(x)/x", 0.3, form=form).status == "refuted"


x, y = sympy.symbols("x y")
DISGUISES = {
    "multiplied out": lambda f: sympy.expand(f),
    "log of exp": lambda f: (
        sympy.log(sympy.exp(f / 50, evaluate=False) + 1, evaluate=False) * 50 - 50 * sympy.log(1 + sympy.exp(-f / 50))
    ),
    "removable pole": lambda f: sympy.expand(f * (x - 1)) / (x - 1),
}


@settings(settings.get_profile("costly"))
@given(st.sampled_from(sorted(DISGUISES)), st.integers(1, 9), st.integers(-9, 9), st.integers(-30, 30), st.booleans())
def test_disguised_claims(disguise, a, b, c, as_function):
    """f = z⁴ with z = ax + by + c is convex, and f − z² is not."""
    z = a * x + b * y + c
    true, false = (gd.objective(DISGUISES[disguise](f)) for f in (z**4, z**4 - z**2))
    assert gd.check_convex(gd.objective(lambda p: true(p), dim=true.dim) if as_function else true).status != "refuted"
    assert gd.check_convex(false).status != "proved"
    assert gd.check_convex(DISGUISES[disguise](z**2 - (a * x) ** 2 * 2)).status == "refuted"


def cross_entropy(seed, scale):
    random = np.random.default_rng(seed)
    X, labels = scale * random.normal(size=(20, 2)), random.integers(2, size=20)

    def loss(w):
        p = 1 / (1 + np.exp(-X @ w))
        return -np.mean(labels * np.log(p) + (1 - labels) * np.log(1 - p))

    return loss, lambda w: X.T @ (1 / (1 + np.exp(-X @ w)) - labels) / 20, np.linalg.norm(X, 2) ** 2 / 80


@pytest.mark.sampled(1, keep=["2-1-True"])
@pytest.mark.parametrize(("seed", "scale", "with_gradient"), [(0, 1, False), (1, 30, False), (2, 1, True)])
def test_cross_entropy_as_students_write_it(seed, scale, with_gradient):
    loss, gradient, L = cross_entropy(seed, scale)
    f = gd.objective(loss, gradient if with_gradient else None, dim=2)
    assert (gd.check_convex(f).status, gd.check_smooth(f, L).status) == ("not refuted", "not refuted")
    assert gd.check_smooth(f, L / 2).status == "refuted"
    assert gd.check_gradient(gd.objective(loss, gradient, dim=2)).status == "not refuted"
    assert gd.check_gradient(gd.objective(loss, lambda w: 2 * gradient(w), dim=2)).status == "refuted"


@pytest.mark.sampled(1)
@pytest.mark.parametrize("square", [lambda x: np.float32(x[0]) ** 2, lambda x: 0.1 + float(np.float32(x[0]) ** 2)])
def test_single_precision(square):
    right = gd.objective(square, lambda x: 2 * x)
    verdicts = [gd.check_convex(square), gd.check_smooth(square, 100), gd.check_strongly_convex(square, 2)]
    verdicts += [gd.check_convex(right), gd.check_smooth(right, 2), gd.check_gradient(right)]
    assert {verdict.status for verdict in verdicts} == {"not refuted"}
    assert gd.check_smooth(square, 1).status == gd.check_convex(lambda x: -square(x)).status == "refuted"
    assert gd.check_gradient(gd.objective(square, lambda x: 3 * x)).status == "refuted"


@pytest.mark.parametrize("f", ["x^2 + sign(x)", "x^2 + |x|/x", lambda x: x[0] ** 2 + np.sign(x[0] - 0.3)])
def test_a_true_jump_is_not_taken_for_noise(f):
    assert gd.check_smooth(f, 2).status == "refuted"


def test_an_estimate_is_not_inflated_by_round_off():
    assert 0.249 < gd.estimate_L("-log(1 - 1/(1 + e^(-x)))", box=(-36, 36)) <= 0.25


@pytest.mark.parametrize("text", ["sin(x^4)", "sin(e^x)", "cos(e^x) + y"])
def test_fast_oscillation_does_not_refute_a_right_gradient(text):
    assert gd.check_gradient(text).status == "not refuted"


@pytest.mark.parametrize(
    "text", ["sqrt(x^2+1) + x", "sqrt(x^2+1) + x + y^2", "log(1 + e^x) - x", "sqrt(x^2+y^2+1) - x"]
)
def test_a_slope_lost_in_round_off_is_no_minimiser(text):
    f = gd.prove(text)
    assert (f.convex, f.minimizer, f.minimum) == (True, None, None)


def test_a_minimiser_is_right_or_unknown(size):
    """The slope of √(x² + a²) + (1 − ε)x is 0 at x = −a(1 − ε)/√(2ε − ε²)."""
    random, found = np.random.default_rng(0), 0
    for _ in range(size(whole=10, sample=4)):
        a, e = 10 ** int(random.integers(4)), sympy.Rational(1, 10 ** int(random.integers(1, 20)))
        point = gd.prove(sympy.sqrt(x**2 + a**2) + (1 - e) * x).minimizer
        if point is not None:
            found += 1
            assert point[0] == pytest.approx(float(-a * (1 - e) / sympy.sqrt(2 * e - e**2)), rel=2e-9)
    assert found


def test_a_point_on_a_kink_need_not_be_the_minimiser():
    point = gd.prove("max(x, y) + x^2 + y^2").minimizer
    assert point is None or point == pytest.approx([-0.25, -0.25])
    assert gd.prove("|x| + x^2 + y^2").minimizer.tolist() == [0, 0]


@pytest.mark.sampled(1, keep=["mean"])
@pytest.mark.parametrize("f", [lambda x, y: -math.sqrt(x * y), lambda x, y: 5 - min(x, y)], ids=["mean", "least"])
def test_a_corner_with_no_gradient_is_no_witness(f):
    assert gd.check_convex(f, box=(0, 1)).status == "not refuted"
    assert gd.check_convex(lambda x, y: -f(x, y), box=(0, 1)).status == "refuted"


def test_the_flat_side_of_a_maximum_has_a_slope_under_a_root():
    assert gd.objective("-sqrt(max(1 - x^2, 0)) + x^2").grad(3) == 6
    assert gd.check_convex("-sqrt(max(1 - x^2, 0))").status == "refuted"


def test_a_piecewise_formula_gets_a_verdict():
    huber = sympy.Piecewise((x**2 / 2, abs(x) <= 1), (abs(x) - 0.5, True))
    assert [gd.check_smooth(huber, L).status for L in (1, 0.9)] == ["not refuted", "refuted"]
    assert gd.check_convex(huber).status == "not refuted"
    assert gd.check_convex(sympy.Piecewise((x, x < 0), (x - 1, True))).status == "refuted"
    assert gd.guarantees(gd.descend(gd.objective(huber, L=1, convex=True, minimizer=[0]), 3, 0.5))["convex"].holds
    assert "does not apply" in str(gd.guarantees(gd.descend(huber, 3, 0.5))["convex"])


@pytest.mark.parametrize("text", ["x^2/max(1 - x, 0)", "log(max(1 - x, 0))"])
def test_a_box_outside_the_domain_is_refused(text):
    with pytest.raises(ValueError, match="pass a box inside its domain"):
        gd.check_convex(text, box=(2, 5))
