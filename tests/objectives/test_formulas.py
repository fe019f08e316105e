import contextlib
import math
import re

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gdlib as gd


@pytest.mark.parametrize(
    "text",
    ["x^2+y^2", "x**2 + y**2", "x² + y²", "f(x, y) = x^2 + y^2", "x1^2+x2^2", "x_1^2+x_2^2", "x₁² + x₂²",
     "x_{1}^{2} + x_{2}^{2}", "x[0]**2 + x[1]**2", "z = x x + y·y", "\u00a0x^2 +\ty^2\n",
     "f(x) = x_1^2 + x_2^2", r"f(\mathbf{x}) = x_1^2 + x_2^2", "E(u, v) = u^2 + v^2", "x^2 + y^2,", "$x^2 + y y$.",
     "loss(w) = w[0]**2 + w[1]**2", r"\[ \mathcal{L}(\boldsymbol{\theta}) = \theta_1^2 + \theta_2^2 \,. \]"],
)  # fmt: skip
def test_spellings_of_one_bowl(text):
    f = gd.objective(text)
    assert (f([1, 2]), f.grad([1, 2]).tolist(), f.L, f.mu) == (5, [2, 4], 2, 2)


@pytest.mark.parametrize(
    ("text", "at", "value"),
    [
        ("2x", 3, 6), ("3xy", (2, 5), 30), ("x(1+x)", 3, 12), ("e^x", 2, math.e**2), ("ln(x)", 2, math.log(2)),
        ("Sin(x)", 2, math.sin(2)), ("np.exp(x)", 2, math.exp(2)), ("1e-3x", 2, 0.002), ("|x|", -2, 2),
        ("3 − x", 1, 2), ("3×x", 2, 6), ("-x^2", 3, -9), ("2^-x", 1, 0.5), ("2^x^2", 3, 512), ("1/2x", 4, 2),
        ("sin^2(x)", 1, math.sin(1) ** 2), ("sin 2x", 1, math.sin(2)), ("xsinx", 2, 2 * math.sin(2)),
        ("||x| - 3|", -1, 2), ("|x||y|", (-2, 3), 6), ("2|x|", -4, 8), ("max(x, 0)^2", -1, 0), ("√x", 9, 3),
        ("x⁻¹", 4, 0.25), ("2pi x", 1, 2 * math.pi), ("x10 - x2", (1, 5), 4), ("f(y, x) = y - x", (5, 1), 4),
        ("2e^x", 0, 2), ("x1x2", (2, 3), 6), ("log10(x)", 1000, 3), ("1e30x^3", 1, 1e30), ("x^0.123456", 1, 1),
        ("½x²", 3, 4.5), (r"\frac{1}{2}x^{2}", 3, 4.5), (r"\tfrac12 x^2", 3, 4.5), (r"\sin x", 1, math.sin(1)),
        (r"\left|x\right|", -2, 2), (r"\|x\|^2", -2, 4), (r"\sqrt{1+x^2}", 2, 5**0.5), (r"\sqrt{2}x", 2, 8**0.5),
        (r"$f(x) = \frac{x}{1 + \frac{1}{x}}$", 2, 4 / 3), (r"\ln\left(1+\mathrm{e}^{-x}\right)", 0, math.log(2)),
        (r"\max\{0, 1-x\}", -1, 2), (r"\log_2 x + \log_{10}(y)", (8, 100), 5), (r"\sin^{2} x", 1, math.sin(1) ** 2),
        (r"2\pi\,x_{1} \cdot x_2", (1, 2), 4 * math.pi), (r"\frac xy", (1, 4), 0.25), (r"\theta^2", 3, 9),
        ("np.expm1(x)", 1, math.e - 1), ("log1p(x)", 1, math.log(2)), ("𝑥² + ¾", 1, 1.75), ("2²x", 3, 12),
        ("x_2 + y_2", (1, 2), 3), ("f(a, x) = a(x + 1)", (2, 3), 8), ("x^3/2", 2, 4), ("x^2y", (2, 3), 12),
        ("x^2_1 + x^3_2", (1, 2), 9), (r"\ell(\sigma) := {\rm e}^\sigma~+~1", 0, 2), ("x1 + x3", (1, 2), 3),
        (r"3\frac{1}{x}", 2, 1.5), (r"3\frac{1}{2x}", 3, 0.5), ("eˣ", 2, math.e**2), ("e⁻ˣ²", 2, math.exp(-4)),
        ("eˣ⁺ʸ", (1, 2), math.e**3), ("x²⁺¹", 2, 8), ("tan^{-1}(x)", 1, math.pi / 4), ("sin⁻¹x", 1, math.pi / 2),
        ("sin x/x", 2, math.sin(2) / 2), ("ln x / ln 2", 8, 3), (r"\sin 2\pi x", 0.25, 1), ("√2*x", 2, 8**0.5),
        ("x log x + y log y", (2, 3), math.log(108)), ("sin x cos x", 1, math.sin(2) / 2), ("1/2(x-1)^2", 5, 8),
        ("e^-x/(1+e^-x)", 0, 0.5), ("|x_1|^2+|x_2|", (-3, -1), 10), ("x11 x22 - x12 x21", (1, 2, 3, 4), -2),
        (r"f(b, \vec{w}) = w_1 + 2w_2 + 4b", (1, 10, 100), 214),
    ],
)  # fmt: skip
def test_what_a_person_means(text, at, value):
    assert gd.objective(text)(at) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,5x^2", "decimals with a point"), ("x^2 +", r"ends after '\+'"), ("foo(x)", "unknown function 'foo'"),
        ("", "empty"), ("  ", "empty"), ("(x", "closing"), ("x)", r"found '\)'"), ("x/0", "divides by zero"),
        ("f(x) = x + y", "y is not among"), ("x + y = 3", "heading"), (r"\int x", "LaTeX"), ("sinc(x)", "sinc"),
        ("sqrt(-1)x", "not a real number"), ("erf(x)", "erf"), ("x 2", "operator"), ("sec(x)", "sec"),
        ("|2|x|-1|", "two ways"), ("e^2x", "two ways"), ("log3(x)", "brackets"), ("sin 2(x+1)", "two ways"),
        ("x[i]^2", "index"), ("x(1)^2", "numbered"), ("lg x", "unknown function"), ("(-2)^x", "positive number"),
        ("(x+2y−7)2+(2x+y−5)2", r"write \^2"), ("x2 + 10y2", r"write x\^2"), ("σ(x)", "unknown function 'σ'"),
        ("x^T x", "not a vector"), (r"x^\top x", "not a vector"), ("2^2x", "two ways"), ("e^xy", "two ways"),
        ("√2 x", "two ways"), ("√xy", "two ways"), ("ln 2 x", "two ways"), ("x^1/2", "two ways"), ("2½x", "mixed"),
        (r"\sqrt[3]{x}", "as a power"), ("np.square(x)", "np.square"), ("expit(x)", "expit"), ("cos2(x)", "brackets"),
        ("exp2(x)", "brackets"), ("logm1(x)", "logm1"), (r"\frac{x}", "fraction"), ("sum(x)", "sum"),
        ("2x3-3x2-12x+1", "two ways"), ("x4-2x2+1", "two ways"), ("1/xy", "two ways"), (r"\ln x(1-x)", "two ways"),
        (r"\frac{d}{dx}x^2", "f itself"), (r"\|x\|_2^2", r"as x1\^2 \+ x2\^2"), ("(1-x)_+", r"max\(u, 0\)"),
        ("(2-x)^+ + x^2", r"max\(u, 0\)"), ("x^{-} + y", r"max\(-u, 0\)"), ("(1-x)⁺x", r"max\(u, 0\)"),
        ("x12 + x22", r"x1\^2, or else x_12"), ("x1^2 + x22", r"x2\^2"), ("x2 + x4", r"x\^2"), ("f(x) = x2", r"x\^2"),
        ("log(1+ex)", "two ways"), ("1/(1+e−x)", "two ways"), ("sin2x", "brackets"), ("tanh^{-1}(x)", "inverse"),
        (r"f(\mathbf{x}) = \|\mathbf{x}\|^2", "not a vector"), ("f(x) = x + x_1", "not among"), ("sin(x) = 0", "head"),
        (r"3\frac{1}{2}x", "mixed"),
        ("9^9^9^9", "too large"), ("x^1e9", "too large"), ("((x^99)^99)^99", "too large"), ("1e999999999", "large"),
        ("exp(exp(exp(exp(9))))", "too large"), ("x+" * 300 + "x", "limit is 500"),
        ("(" * 30 + "x" + ")" * 30, "20 levels"), ("x^" * 40 + "x", "20 levels"),
    ],
)  # fmt: skip
def test_a_bad_formula_gets_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        gd.objective(text)


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("p log 1/p", "log(1/p)", "log(1)/p"), ("x log x/y", "log(x/y)", "log(x)/y"),
        (r"\sin x \, e^{-x}", "sin(x*e^(−x))", "sin(x)*e^(−x)"), ("sin pi*x", "sin(pi*x)", "sin(pi)*x"),
        ("log 1+e^x", "log(1+e^x)", "log(1)+e^x"), ("√x²+y²", "√(x²+y²)", "√(x²)+y²"),
        (r"\sin \pi \frac{x}{2}", "sin(pi*(x/2))", "sin(pi)*(x/2)"), ("e^-x^2/2", "e^(−x²/2)", "e^(−x²)/2"),
        (r"x^2/2\sigma^2", ".../(2*σ²)", ".../2*σ²"), ("1/(x+1)y", ".../((x + 1)*y)", ".../(x + 1)*y"),
    ],
)  # fmt: skip
def test_a_part_with_no_clear_end_is_refused_with_both_readings(text, inside, outside):
    with pytest.raises(ValueError, match=re.escape(f"write {inside}, or else {outside} (at")):
        gd.objective(text)


def test_python_is_never_run(tmp_path):
    target = tmp_path / "made"
    for text in (
        f"__import__('os').mkdir({str(target)!r})",
        f"open({str(target)!r}, 'w')",
        "x.__class__",
        "lambda x: x",
    ):
        with pytest.raises(ValueError):
            gd.objective(text)
    assert not target.exists()


@pytest.mark.parametrize("x", [7, -7])
def test_abs_has_real_derivatives(x):
    f = gd.objective("abs(x)")
    assert (f.grad(x), f.hess(x)) == (np.sign(x), 0)


def test_constants_fill_the_grid():
    grid = np.meshgrid(np.arange(4), np.arange(3))
    assert gd.objective("5")(grid[0]).tolist() == np.full((3, 4), 5).tolist()
    assert gd.objective("f(x, y) = 5")(grid).shape == (3, 4)
    assert gd.objective("x^2 + y").grad(grid).tolist() == [(2 * grid[0]).tolist(), np.ones((3, 4)).tolist()]


def test_a_branch_not_taken_is_silent():
    x = sympy.Symbol("x")
    f = gd.objective(sympy.Piecewise((1 / x, x > 1), (2 - x, True)))
    assert (f(0), f.grad(0), f([0, 2]).tolist()) == (2, -1, [2, 0.5])


@pytest.mark.parametrize("f", ["log(1 + e^z)", "ln(exp(z) + 1)", gd.examples.softplus()])
def test_softplus_does_not_overflow(f):
    f = gd.objective(f)
    assert f([1000, -40, -1000]) == pytest.approx([1000, math.exp(-40), 0], rel=1e-12, abs=0)
    assert (f.grad(1000), f.hess(1000), f.hess(0)) == (1, 0, pytest.approx(0.25))


def test_an_objective_shows_how_it_was_read():
    f = gd.objective("1/2x^2 + e^(-x)y")
    assert f.reading == "f(x, y) = x²/2 + y·e^(−x)"
    assert r"\frac{x^{2}}{2} + y e^{- x}" in f._repr_markdown_()
    assert gd.objective(math.sin)._repr_markdown_() is None


def _combined(parts):
    def binary(sign, operation):
        return st.tuples(parts, parts).map(
            lambda p: (f"({p[0][0]}){sign}({p[1][0]})", lambda z: operation(p[0][1](z), p[1][1](z)))
        )

    def unary(pattern, operation):
        return parts.map(lambda p: (pattern.format(p[0]), lambda z: operation(p[1](z))))

    return st.one_of(
        binary(" + ", np.add), binary("−", np.subtract), binary("", np.multiply), binary("*", np.multiply),
        unary("sin({})", np.sin), unary("({})²", np.square), unary("-({})", np.negative), unary("atan({})", np.arctan),
        unary(r"\frac{{{}}}{{2}}", lambda u: u / 2), unary(r"\cos\left({}\right)", np.cos),
        binary(r" \cdot ", np.multiply),
    )  # fmt: skip


_leaves = st.sampled_from(
    [("x", lambda z: z[0]), ("y", lambda z: z[1]), ("2", lambda z: 2), ("0.5x", lambda z: z[0] / 2)]
)


@given(st.recursive(_leaves, _combined, max_leaves=6))
def test_random_formulas_match_numpy_and_complex_step_derivatives(formula):
    text, reference = formula
    f, at = gd.objective(f"f(x, y) = {text}"), np.array([0.7, -0.4])
    assert f(at) == pytest.approx(reference(at), abs=1e-12)
    assert f.grad(at) == pytest.approx([np.imag(reference(at + 1e-30j * e)) * 1e30 for e in np.eye(2)], abs=1e-10)
    assert gd.objective(f.reading)(at) == pytest.approx(reference(at), abs=1e-12)
    assert gd.objective(f"f(x, y) = {sympy.latex(f.formula)}")(at) == pytest.approx(reference(at), abs=1e-12)


WORDS = ["sin", "log", "exp", "max", "tan", "pi", "sign", "np.", r"\frac", r"\left", r"\sqrt", r"\log_", r"\mathrm"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"xye0129+-*/^()|,.= ²_√½{}$\\\0", *WORDS]), max_size=14))
def test_any_text_gives_a_usable_objective_or_a_value_error(pieces):
    f = None
    with contextlib.suppress(ValueError):
        f = gd.objective("".join(pieces))
    if f is not None:
        at = np.full(f.dim, 0.3)
        assert isinstance(f(at), float)
        assert f.hess(at).shape == (f.dim, f.dim)


@pytest.mark.parametrize("assumed", ["positive", "nonnegative", "negative", "nonzero", "integer", "imaginary"])
def test_an_assumption_on_a_symbol_is_never_dropped(assumed):
    for x in (sympy.Symbol("x", **{assumed: True}), sympy.IndexedBase("x", **{assumed: True})[0]):
        with pytest.raises(ValueError, match="any real number.*box"):
            gd.check_convex(1 / x)


def test_each_entry_of_a_sympy_array_is_one_variable():
    x, i = sympy.IndexedBase("x", real=True), sympy.Idx("i")
    f = gd.objective(sympy.Sum((x[i] - i) ** 2, (i, 0, 10)))
    assert (f.dim, f.L, f.mu, f.minimizer) == (11, 2, 2, pytest.approx(range(11)))
    v = sympy.MatrixSymbol("v", 2, 1)
    f = gd.objective((v.T * sympy.Matrix([[2, 1], [1, 3]]) * v)[0, 0] + v[0, 0] ** 4)
    assert (f([1, 2]), f.grad([1, 2]).tolist(), gd.check_convex(f).status) == (19, [12, 14], "proved")
    for unclear in (x[i] ** 2, x[-1] + x[0], sympy.Determinant(sympy.MatrixSymbol("W", 2, 2))):
        with pytest.raises(ValueError, match="each entry"):
            gd.objective(unclear)


def test_a_sympy_function_that_numpy_lacks_is_named():
    with pytest.raises(ValueError, match="gamma"):
        gd.objective(sympy.gamma(sympy.Symbol("x")))
