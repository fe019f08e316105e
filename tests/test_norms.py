import itertools

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigh
from scipy.optimize import minimize

import gdlib as gd

POWERS = [1, 1.0001, 1.5, 2, 3, 100, 1000, np.inf]
entries = st.one_of(st.just(0.0), st.floats(1e-150, 1e150), st.floats(-1e150, -1e-150), st.integers(-3, 3))
vectors = st.lists(entries, min_size=1, max_size=6)


@pytest.mark.parametrize(
    ("p", "x", "length"),
    [
        (1000, (1, 2, 3, 4), 4),
        (1000, (0.1, 0.2), 0.2),
        (2, (1e200, 1e200), 2**0.5 * 1e200),
        (2, (1e-200, 1e-200), 2**0.5 * 1e-200),
        (100, (3, -(10**6)), 1e6),
        (np.inf, (3, -4), 4),
    ],
)
def test_extreme_lengths(p, x, length):
    assert gd.Lp(p)(x) == pytest.approx(length, rel=1e-12, abs=0)


@given(vectors, st.sampled_from(POWERS))
def test_lengths_and_duals_agree_with_mpmath(x, p):
    def reference(power):
        sizes = [abs(mpmath.mpf(entry)) for entry in x]
        return float(max(sizes) if power == np.inf else mpmath.fsum(s**power for s in sizes) ** (1 / power))

    with mpmath.workdps(40):
        q = np.inf if p == 1 else mpmath.mpf(1) if p == np.inf else p / (mpmath.mpf(p) - 1)
        assert gd.Lp(p)(x) == pytest.approx(reference(mpmath.mpf(p)), rel=1e-12, abs=0)
        assert gd.Lp(p).dual(x) == pytest.approx(reference(q), rel=1e-12, abs=0)


@given(vectors, st.sampled_from([*POWERS, "B"]))
def test_steepest_is_a_unit_vector_that_attains_the_dual_norm(g, p):
    norm = gd.QuadraticNorm(np.eye(len(g)) + 0.7) if p == "B" else gd.Lp(p)
    h = norm.steepest(g)
    assert norm(h) == pytest.approx(1)
    assert np.dot(np.array(g, float), h) == pytest.approx(-norm.dual(g), rel=1e-9, abs=0)


def test_documented_choices_at_ties_and_zeros():
    assert gd.Lp(1).steepest([2, -2, 1]).tolist() == [-1, 0, 0]
    assert gd.Lp(np.inf).steepest([2, 0, -1]).tolist() == [-1, 0, 1]
    assert gd.Lp(3).steepest([0, 0]).tolist() == [-1, 0]


def test_quadratic_norm_and_its_dual():
    B, s = np.array([[5.0, 2], [2, 1]]), np.array([1.0, -3])
    norm = gd.QuadraticNorm(B)
    assert norm(s) == pytest.approx(np.sqrt(s @ B @ s))
    assert norm.dual(s) == pytest.approx(np.sqrt(s @ np.linalg.solve(B, s)))
    assert norm.dual.dual is norm


@pytest.mark.parametrize("p", POWERS)
def test_unit_ball_supports_the_dual_norm(p):
    ball = gd.Lp(p).unit_ball(4000)
    assert np.linalg.norm(ball / 1.01, p, axis=1).max() < 1
    assert (ball @ [2, -1]).max() == pytest.approx(gd.Lp(p).dual([2, -1]), rel=1e-3)


@pytest.mark.parametrize("p", [0.5, 0, -1, np.nan, "two"])
def test_p_below_one_is_not_a_norm(p):
    with pytest.raises(ValueError, match="not a norm"):
        gd.Lp(p)


@pytest.mark.parametrize(("B", "cause"), [([[1, 2], [2, 1]], "positive definite"), ([[1, 1], [0, 1]], "symmetric")])
def test_bad_B(B, cause):
    with pytest.raises(ValueError, match=f"B must be {cause}"):
        gd.QuadraticNorm(B)


@pytest.mark.parametrize("p", [1, 1.3, 2, 3, np.inf])
@pytest.mark.parametrize("diagonal", [True, False])
def test_operator_norm_against_direct_maximisation(p, diagonal):
    random = np.random.default_rng(3)
    A = np.diag([3.0, -1, 2]) if diagonal else random.normal(size=(3, 3))
    q = gd.Lp(p).dual.p
    starts = [h for h in itertools.product([-1, 0, 1], repeat=3) if any(h)][:13]
    attained = max(
        -minimize(lambda h: -np.linalg.norm(A @ h, q) / np.linalg.norm(h, p), h, method="Nelder-Mead").fun
        for h in starts
    )
    result = gd.operator_norm(A, gd.Lp(p))
    assert result.kind == ("exact" if diagonal or p in (1, 2, np.inf) else "upper bound")
    assert attained * (1 - 1e-9) <= result <= attained * (1.0001 if result.kind == "exact" else 2)


def test_operator_norm_in_a_quadratic_norm_is_a_generalised_eigenvalue():
    A, B = np.array([[1.0, 3], [3, -7]]), np.array([[5.0, 2], [2, 1]])
    assert gd.operator_norm(A, gd.QuadraticNorm(B)) == pytest.approx(np.abs(eigh(A, B)[0]).max())


def test_a_large_cube_gets_a_labelled_bound():
    result = gd.operator_norm(np.ones((40, 40)), gd.Lp(np.inf))
    assert (result, result.kind) == (pytest.approx(1600), "upper bound")


@pytest.mark.parametrize("shape", [(3, 3), (5, 2), (2, 4), (4, 1), (1, 3)])
@pytest.mark.parametrize("scale", [1, 1e-170, 1e170])
def test_the_spectral_norm_and_its_dual_against_known_singular_values(shape, scale):
    random, rank, norm = np.random.default_rng(0), min(shape), gd.Spectral(shape)
    U, V = (np.linalg.qr(random.normal(size=(n, rank)))[0] for n in shape)
    sigma = scale * np.array([3, 0.5, 0])[:rank]
    G = U * sigma @ V.T
    for given_as in (G, G.ravel(), G.tolist()):
        assert (norm(given_as), norm.dual(given_as)) == pytest.approx((sigma[0], sigma.sum()), rel=1e-12, abs=0)
        assert norm.steepest(given_as) == pytest.approx((-U[:, :2] @ V[:, :2].T).reshape(np.shape(given_as)))
    assert norm.dual.steepest(G) == pytest.approx(-np.outer(U[:, 0], V[:, 0]))
    assert norm(np.outer(G, [1, -2, 0])) == pytest.approx(sigma[0] * np.array([1, 2, 0]), rel=1e-12, abs=0)
    assert norm.dual.dual is norm
    assert norm(norm.steepest(0 * G)) == pytest.approx(1)
    assert norm.euclidean_range(G.size) == pytest.approx((1, rank**0.5))


def test_steepest_descent_in_the_spectral_norm_earns_the_theorems():
    A = np.array([[3.0, 0], [0, -1], [0, 0]])
    f = gd.objective(lambda W: ((W - A) ** 2).sum() / 2, lambda W: W - A, L=1, mu=1, minimizer=A)
    run = gd.descend(f, 0 * A, 1 / 2, gd.Steepest(gd.Spectral((3, 2))), max_iter=1)
    assert run.x == pytest.approx(2 * np.sign(A))  # half the nuclear norm, along both patterns
    assert (f.smoothness(run.norm), gd.guarantees(run)["PL"].holds) == (pytest.approx(2), True)
    assert gd.descend(f, 0 * A, 1e30, gd.Steepest(run.norm)).status == "diverged"


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "f",
    [
        lambda W: ((W - np.eye(2)) ** 2).sum() / 2,
        lambda W: np.trace(W.T @ W) / 2,
        lambda x: x @ x / 2,
        lambda x: (x[0] ** 2 + x[1] ** 2 + x[2] ** 2 + x[3] ** 2) / 2,
        lambda a, b, c, d: (a**2 + b**2 + c**2 + d**2) / 2,
    ],
)
def test_a_check_in_the_spectral_norm_takes_a_function_of_a_matrix_or_of_its_entries(f):
    norm = gd.Spectral((2, 2))  # the Hessian is the identity, so L is the greatest rank
    assert [gd.check_smooth(f, L, norm=norm).status for L in (1.5, 2)] == ["refuted", "not refuted"]


def test_the_spectral_norm_names_a_wrong_shape():
    with pytest.raises(ValueError, match=r"or its 6 entries; got shape \(2, 3\)"):
        gd.Spectral((3, 2))(np.ones((2, 3)))
    with pytest.raises(ValueError, match=r"shape must be \(rows, columns\)"):
        gd.Spectral(6)
    with pytest.raises(ValueError, match=r"matrices of shape \(2, 3\)"):
        gd.descend(lambda W: (W**2).sum(), np.ones((2, 3)), direction=gd.Steepest(gd.Spectral((3, 2))))
    with pytest.raises(ValueError, match="a norm on 2 variables"):
        gd.descend("x^2 + y^2", [1, 1], direction=gd.Steepest(gd.Spectral((2, 2))))
