import math

import numpy as np
import pytest

import gdlib as gd

A, TARGET = np.eye(2), np.array([1.0, 3.0])
COLUMN = TARGET[:, None]


@pytest.mark.parametrize(
    ("fn", "x0", "least"),
    [
        (math.sin, 0, [-math.pi / 2]),
        (lambda x: math.cosh(x - 1), 0, [1]),
        (lambda x, y: (x - 1) ** 2 + (y - 3) ** 2, [0, 0], TARGET),
        (lambda x, y, c=3: (x - 1) ** 2 + (y - c) ** 2, [0, 0], TARGET),
        (lambda *x: (x[0] - 1) ** 2 + math.fabs(x[1] - 3) ** 2, [0, 0], TARGET),
        (lambda x: (((x - TARGET) ** 2).sum(), 2 * (x - TARGET)), [0, 0], TARGET),
        (lambda w: ((A @ w - COLUMN) ** 2).sum(), np.zeros((2, 1)), TARGET),
        (lambda w: ((A @ w - TARGET) ** 2).sum(), np.zeros((2, 1)), TARGET),
        (lambda w: (w - TARGET) @ (w - TARGET), np.zeros((2, 1)), TARGET),
        (lambda w: (w - COLUMN).T @ (w - COLUMN), np.zeros((2, 1)), TARGET),
        (lambda w: (w[0, 0] - 1) ** 2 + (w[0, 1] - 3) ** 2, np.zeros((1, 2)), TARGET),
        (lambda W: ((W @ [[1, 1], [0, 1]] - [[1, 3], [3, 7]]) ** 2).sum(), np.zeros((2, 2)), [[1, 2], [3, 4]]),
    ],
)
def test_a_function_is_taken_as_written(fn, x0, least):
    run = gd.descend(fn, x0, tol=1e-7)
    assert run.status == "converged"
    assert run.x == pytest.approx(np.array(least), abs=1e-5)


def test_a_gradient_takes_the_same_arguments_as_its_function():
    f = gd.objective(lambda x, y: x**2 + x * y, lambda x, y: (2 * x + y, x))
    assert (f([1, 2]), f.grad([1, 2]).tolist()) == (3, [4, 1])
    f = gd.objective(lambda W: np.trace(W @ W), lambda W: 2 * W.T, dim=(2, 2))
    assert f.grad([[1, 2], [3, 4]]).tolist() == [[2, 6], [4, 8]]
    assert (gd.check_gradient(f).status, gd.check_convex(f).status) == ("not refuted", "refuted")


@pytest.mark.parametrize(
    ("fn", "x0"),
    [
        (lambda w: (((2 * w - TARGET) ** 2).sum(), 2 * w), [0, 0]),  # a prediction
        (lambda w: (((w - TARGET) ** 2).sum(), w - TARGET), [1, 3]),  # a residual, from where both are 0
        (lambda w: ((w[0] - 3) ** 2, 0.9), 1e-12),  # an accuracy
        (lambda w: (w @ w, {"steps": 1}), [1, 2]),
        (lambda w: (-np.log(w).sum(), w), [1e-6, 1e-5]),  # near the edge of the domain
        (lambda w: (((w - COLUMN) ** 2).sum(), w), np.ones((2, 1))),
    ],
)
def test_a_second_result_that_is_not_the_gradient_is_refused(fn, x0):
    with pytest.raises(ValueError, match=r"second result of f is not the gradient.*f\(x\)\[0\]"):
        gd.descend(fn, x0)


@pytest.mark.parametrize(
    ("value", "gradient"),
    [
        (lambda x: np.abs(x).sum(), np.sign),
        (lambda x: 1e14 + x @ x, lambda x: 2 * x),
        (lambda x: np.float32(x @ x) + np.float32(50), lambda x: 2 * x),
        (lambda x: x @ x + np.sin(1e5 * x).sum(), lambda x: 2 * x + 1e5 * np.cos(1e5 * x)),
        (lambda x: (x**1.5).sum(), lambda x: 1.5 * x**0.5),
    ],
)
def test_a_true_gradient_passes_the_test_and_is_the_one_used(value, gradient, size):
    random = np.random.default_rng(0)
    for _ in range(size(whole=100, sample=10)):
        x = random.uniform(size=3).round(1) * 10.0 ** random.integers(-6, 4)
        run = gd.descend(lambda x: (value(x), gradient(x)), x, max_iter=0)
        assert run.grad_norms[0] == pytest.approx(np.linalg.norm(gradient(x)), rel=1e-12)


def test_a_gradient_on_a_random_minibatch_is_not_refused():
    random = np.random.default_rng(0)

    def on_one_sample(w):
        residual = w[0] - random.choice([1, 2, 3])
        return residual**2, 2 * residual

    assert all(0 < gd.descend(on_one_sample, 0, 0.1, max_iter=1).x[0] < 0.61 for _ in range(100))


def test_no_check_takes_a_prediction_for_the_gradient():
    for check in (gd.check_convex, gd.estimate_L):
        with pytest.raises(ValueError, match="not the gradient"):
            check(lambda w: (((w - 1) ** 2).sum(), w), box=(-2, 2))
    assert gd.check_convex(lambda w: (w @ w, 2 * w), box=([0, 0], [1, 1])).status == "not refuted"


def test_a_wrong_returned_gradient_can_still_be_checked():
    assert gd.check_gradient(lambda x: (x @ x, 3 * x)).status == "refuted"


@pytest.mark.filterwarnings("ignore:the matrix subclass")
def test_a_star_that_meant_a_matrix_product_is_not_taken_entry_by_entry():
    start = np.matrix([[1.0, 2.0], [3.0, 4.0]])
    with pytest.raises(ValueError, match="np.matrix.*with @"):
        gd.descend(lambda W: np.trace(W.T * W), start)
    assert gd.descend(lambda W: np.trace(W.T @ W), np.asarray(start), 0.5).x == pytest.approx(0, abs=1e-6)
    B, b = np.matrix([[2, 1], [1, 3]]), np.matrix([[1], [2]])
    assert gd.descend(lambda x: x.T * B * x / 2 - b.T * x, np.zeros((2, 1)), tol=1e-6).x == pytest.approx(
        [0.2, 0.6], 1e-5
    )
    assert gd.descend("x^2 + y^2", start[0]).x == pytest.approx([0, 0])


def test_a_run_on_a_matrix_has_its_guarantees():
    f = gd.objective(lambda W: (W**2).sum(), lambda W: 2 * W, L=2, mu=2, minimizer=np.zeros((2, 3)))
    assert gd.guarantees(gd.descend(f, np.ones((2, 3)), step=0.25))["strongly convex"].holds


def test_a_column_that_could_be_read_either_way_is_not_guessed_in_silence():
    with pytest.warns(UserWarning, match="reshape the point"):
        gd.descend(lambda w: ((np.asarray(w) - COLUMN) ** 2).sum(), np.zeros((2, 1)))


@pytest.mark.parametrize("returned", [lambda value: value, float])
def test_single_precision_is_not_mistaken_for_a_flat_function(returned):
    run = gd.descend(lambda x: returned(np.float32(x[0] - 3) ** 2 / 100 + np.float32(50)), 0)
    assert run.x == pytest.approx([3], abs=0.2)
    assert (run.status, "float32" in run.message) == ("stalled", True)


@pytest.mark.parametrize("shift", [0, 1])
def test_the_difference_step_suits_a_function_that_varies_quickly(shift):
    f = gd.objective(lambda x: np.exp(1e6 * (x[0] - shift)) - 3e6 * (x[0] - shift))
    assert f.grad(shift + 1e-6) == pytest.approx(1e6 * (math.e - 3), rel=1e-4)


@pytest.mark.parametrize(
    "words", ["math domain error", "expected a positive input, got -1.0", "expected a nonnegative input"]
)
def test_a_trial_outside_the_domain_is_rejected_on_every_python(words):
    def barrier(x):
        if x[0] <= 0:
            raise ValueError(words)
        return x[0] ** 2 - math.log(x[0])

    assert gd.descend(barrier, 2).x == pytest.approx([math.sqrt(0.5)])


@pytest.mark.parametrize(
    ("fn", "x0", "cause"),
    [
        (lambda w, X, y: 0, np.zeros(5), r"takes w, X, y.*lambda w: loss"),
        (lambda x, a=2: math.sin(a * x), [1, 2], r"fails at a point of shape \(2,\)"),
        (lambda x: (1, 2, 3), 1, "3 results"),
        (lambda x: "text", 1, "one number"),
        (lambda x: (x @ x, [1, 2, 3]), [1, 2], "second result"),
    ],
)
def test_what_cannot_be_used_gets_its_cause(fn, x0, cause):
    with pytest.raises(ValueError, match=cause):
        gd.descend(fn, x0)


def test_a_function_may_change_its_argument():
    def loss(z):
        z -= z.max()
        return np.log(np.exp(z).sum()) - z[0]

    p = 1 / (1 + math.exp(-1))
    assert gd.objective(loss).grad([1, 2]) == pytest.approx([-p, p])
    assert gd.descend(loss, [1, 2], step=1, max_iter=1).points == pytest.approx(np.array([[1, 2], [1 + p, 2 - p]]))
    assert gd.check_convex(gd.objective(loss, dim=2)).status == "not refuted"


def test_the_gradient_alone_may_need_the_column():
    f = gd.objective(lambda x: x.T @ x / 2 - COLUMN.T @ x, lambda x: x - COLUMN)
    assert gd.descend(f, np.zeros((2, 1))).x == pytest.approx(TARGET)
