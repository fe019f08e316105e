import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gdlib as gd

FORMS = ["gradient", "bound", "hessian", "cocoercive"]


@pytest.mark.parametrize(
    ("f", "L", "box"),
    [
        ("sin(x)", 1, None), ("log(1+e^x)", 0.25, None), ("x^2 + 3sin(x)^2", 8, None), ("sqrt(1 + x^2)", 1, None),
        ("log(1 + x^2)", 2, None), ("log(cosh(x))", 1, None), ("sin(x)/3", 1 / 3, None), ("x^4", 12, (-1, 1)),
        ("x^2 - log(x)", 3, (1, 9)), ("x^2 + 10y^2", 20, None), ("1000sin(x)", 1000, None), ("cos(x/10)", 0.01, None),
    ],
)  # fmt: skip
def test_the_exact_L_is_proved_and_one_percent_less_is_refuted(f, L, box):
    assert gd.check_smooth(f, L, box=box).status == "proved"
    verdict, f = gd.check_smooth(f, 0.99 * L, box=box), gd.objective(f)
    x, y = verdict.witness
    assert np.linalg.norm(f.grad(x) - f.grad(y)) > 0.99 * L * np.linalg.norm(x - y)
    assert box is None or box[0] <= verdict.witness.min() <= verdict.witness.max() <= box[1]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "f",
    ["abs(x)^3", "e^x", "abs(x) + x^2", "abs(x - 0.7312) + x^2", "|x + 2y - 1| + y^2", "x^4", "|x|^1.5", "|x - 150|"],
)
def test_not_smooth_at_any_scale_or_kink(f, form):
    assert gd.check_smooth(f, 1000, form=form).status == "refuted"


def test_a_kink_is_found_in_a_plain_function():
    assert gd.check_smooth(lambda x: abs(x[0] - 1) + x[0] ** 2, 1000).status == "refuted"


def test_the_wavy_bowl():
    f = gd.objective("x^2 + 3sin(x)^2")
    x, y = gd.check_convex(f).witness[:, 0]
    assert f(y) < f(x) + f.grad(x) * (y - x)
    assert gd.check_pl(f, 1 / 32).status == "not refuted"
    x, y = gd.check_pl(f, 0.2).witness[:, 0]
    assert f.grad(x) ** 2 / 2 < 0.2 * (f(x) - f(y))


@pytest.mark.parametrize(
    ("f", "status"),
    [
        ("e^x + x^4", "proved"), ("x^2 + sin(x) + e^x", "proved"), ("x^2 + sin(x)^2", "proved"), ("x^6", "proved"),
        ("-abs(x)", "refuted"), ("1/x^2", "refuted"), ("x^4 - 0.001x^2", "refuted"), ("x^2 y^2", "refuted"),
        ("abs(x)", "proved"), ("x^4 + y^4", "proved"), ("x^4 + x^2y^2 + y^4", "not refuted"),
        ("log(e^x + e^y)", "proved"), ("sqrt(1 + x^2) - x", "proved"),
    ],
)  # fmt: skip
def test_convexity(f, status):
    assert gd.check_convex(f).status == status


@pytest.mark.sampled(1, keep=["<lambda>-0.25"])
@pytest.mark.parametrize(
    ("fn", "L"),
    [
        (lambda x: np.sqrt(1 + x @ x) - x[0], 1), (lambda x: 1e8 + x @ x, 2), (lambda x: np.logaddexp(0, x[0]), 0.25),
        (lambda x: (x[0] - 1000) ** 2, 2), (lambda x: 3 * x[0] + 1, 0), (lambda x: x[0] ** 2 + np.sin(x[0]) ** 2, 4),
    ],
)  # fmt: skip
def test_numerical_gradients_refute_nothing_true(fn, L):
    assert gd.check_convex(fn).status == "not refuted"
    assert {gd.check_smooth(fn, L, form=form).status for form in FORMS} == {"not refuted"}


@pytest.mark.slow
@settings(settings.get_profile("costly"))
@given(st.integers(0, 999), st.sampled_from([1e-8, 1, 1e8]), st.sampled_from([1, 2, np.inf]))
def test_round_off_never_refutes_a_quadratic_but_one_percent_does(seed, scale, p):
    random, norm = np.random.default_rng(seed), gd.Lp(p)
    root = random.normal(size=(3, 3))
    f = gd.quadratic(scale * (root @ root.T + 0.1 * np.eye(3)), scale * random.normal(size=3))
    bare = gd.objective(lambda x: f(x), grad=f.grad, dim=3)
    L, mu = f.smoothness(norm), f.strong_convexity(norm)
    for g, status in ((f, "proved"), (bare, "not refuted")):
        assert gd.check_smooth(g, L, norm).status == status
        assert gd.check_strongly_convex(g, mu, norm).status == status
        assert gd.check_pl(g, mu, norm).status == status
    assert gd.check_smooth(f, 0.99 * L, norm).status == "refuted"
    assert gd.check_strongly_convex(f, 1.01 * mu, norm).status == "refuted"


def test_the_forms_part_ways_outside_l2_and_without_convexity():
    saddle, cube = "(x^2 - y^2)/2", gd.Lp(np.inf)
    assert gd.check_smooth(saddle, 1, cube, form="bound").status != "refuted"
    assert gd.check_smooth(saddle, 1, cube).status == "refuted"
    assert gd.check_smooth("sin(x)", 1, form="cocoercive").status == "refuted"


def test_declared_constants_are_not_proofs():
    assert gd.check_smooth(gd.objective(lambda x: x @ x, L=2), 2).status == "not refuted"
    assert gd.check_smooth(gd.objective(gd.huber(5), L=1), 1).status == "refuted"


@pytest.mark.parametrize(
    "f",
    ["sin(x^2)e^(sin(e^x))", "(x^9 + 1)^99", "e^(e^(e^(e^x)))", "sin(1000x) + sin(x/997)", "tan(tan(tan(x)))", "x^x^x"],
)
def test_awkward_formulas_end_and_are_not_proved(f):
    assert gd.check_smooth(f, 3).status == "refuted"


def test_gradient_check():
    assert gd.check_gradient("sin(x)e^y + |x|").status == "not refuted"
    wrong = gd.objective(lambda x: x[0] ** 2 + x[1] ** 3, grad=lambda x: [2 * x[0], 3.01 * x[1] ** 2])
    assert gd.check_gradient(wrong).witness.shape == (1, 2)


def test_estimates_come_from_inside_the_truth():
    L, mu = gd.estimate_L("cosh(x) + 2y^2", (-3, 3)), gd.estimate_mu("cosh(x) + 2y^2", (-3, 3))
    assert 0.99 * np.cosh(3) < L <= np.cosh(3)
    assert 1 <= mu < 1.01
    assert (L.kind, mu.kind) == ("estimate", "estimate")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gd.check_smooth("x^2", -1), "L must be"),
        (lambda: gd.check_smooth("x^2", 1, box=(2, 1)), "low < high"),
        (lambda: gd.check_smooth("x^2", 1, form="other"), "form must be"),
        (lambda: gd.check_convex("log(x)", box=(-2, -1)), "not finite"),
        (lambda: gd.estimate_L("x^2", None), "box must be"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_verdict_is_not_a_boolean():
    with pytest.raises(TypeError, match="three outcomes"):
        bool(gd.check_convex("x^3"))


@pytest.mark.parametrize(
    ("f", "box"),
    [
        (lambda x: -np.log(x[0]), None), (lambda x: 1 / float(x[0]), (0, 1)), (lambda x: np.hypot(x[0], x[1]), None),
        (lambda x: max(x[0], x[1]), None), ("log(e^x + e^y + e^z)", None), ("log(e^x + 2e^y)", None),
        ("sqrt(1 + x^2 + y^2) - 1", (-1e-3, 1e-3)), ("max(x, 0) + log(1 + e^(-|x|))", None),
        ("max(x, 0) + min(x, 0)", None),
        (gd.objective(lambda x: math.exp(x[0]), grad=lambda x: [math.exp(x[0])]), None),
    ],
)  # fmt: skip
def test_kinks_poles_and_cancellation_do_not_refute_a_convex_function(f, box):
    assert gd.check_convex(f, box=box).status != "refuted"


def test_a_small_box_does_not_magnify_round_off():
    assert gd.estimate_mu("cosh(x) - 1", box=(-0.01, 0.01)) == pytest.approx(1, abs=1e-3)
    assert gd.check_pl("cosh(x) + cosh(y) - 2", 1, box=(-0.1, 0.1)).status == "proved"
    assert gd.check_gradient("log(1 + x^2 e^(-x^2))").status == "not refuted"


def test_a_badly_scaled_quadratic_is_not_proved_by_rounding():
    assert gd.check_convex("x^2 + 1e-8 x y").status != "proved"
    assert gd.check_strongly_convex("x^2 + 1e13y^2", 2.001).status != "proved"
    assert gd.objective("(x - 1e6)^2 + 1e-6y").minimum is None
    assert gd.objective("1e5(x + y + z)^2 + (x - 2y - 1)^2").minimum == pytest.approx(0, abs=1e-12)


def test_a_function_of_any_length_is_tested_where_it_varies():
    assert gd.check_convex(lambda x: np.sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2)).status == "refuted"


def test_a_function_of_any_length_is_tried_in_several():
    assert gd.check_convex(np.min).status == "refuted"
    assert gd.check_gradient(gd.objective(lambda x: np.mean(x**2), lambda x: 2 * x)).status == "refuted"
    assert "2 or 4 variables" in gd.check_convex(np.max).reason


def test_an_assigned_constant_is_the_callers_word():
    f = gd.objective("x^2 + 10y^2")
    f.L = 1
    assert (f.L, gd.check_smooth(f, 1).status, gd.check_smooth(f, 20).status) == (1, "refuted", "proved")


@pytest.mark.parametrize("n", [201, 600])
def test_an_eigenvector_refutes_a_large_quadratic(n):
    axes = np.linalg.qr(np.random.default_rng(0).normal(size=(n, n)))[0]
    spread = np.linspace(10, 20, n - 1)
    assert gd.check_convex(gd.quadratic((axes * [-0.1, *spread]) @ axes.T)).status == "refuted"
    assert gd.check_strongly_convex(gd.quadratic((axes * [1, *spread]) @ axes.T), 2).status == "refuted"


def test_a_minimiser_far_from_the_sharpest_place_does_not_hide_it():
    random = np.random.default_rng(0)
    X = random.normal(size=(1000, 220))
    f = gd.logistic(X, X @ random.normal(size=220) > 0, l2=1e-4)
    f = gd.objective(f, minimizer=gd.descend(f, np.zeros(220), direction=gd.Newton()).x)
    assert gd.check_smooth(f, f.L / 2).status == "refuted"


def test_a_box_may_be_unbounded_and_two_corners_are_named():
    assert gd.check_convex("1/x", box=(0, np.inf)).status == "proved"
    assert gd.check_convex("x^3 - x^2", box=(0, np.inf)).witness.min() >= 0
    L = gd.estimate_L("x^3 + y^2", box=[(-1, 1), (2, 3)])
    assert pytest.approx(12, rel=0.01) == L
    assert "from (-1, 1) to (2, 3)" in repr(L)
