import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from scipy.linalg import polar
from scipy.special import logsumexp, softmax
from sklearn.datasets import load_digits
from threadpoolctl import threadpool_limits

import gdlib as gd
from authoring import course

from .conftest import lesson

MOMENTUM, BEST, TRAINING = "6_beyond/1_momentum", "6_beyond/2_best_possible", "6_beyond/3_norms_in_training"
CURVATURES, START = np.array([1, 25]), np.array([-9.0, 1])
DIGITS = load_digits()
X, Y = DIGITS.data / 16, np.eye(10)[DIGITS.target]
NORMS = ["ℓ₂", "ℓ∞", "spectral"]


@pytest.fixture(autouse=True)
def beside_the_data(monkeypatch):
    monkeypatch.chdir(course.NOTEBOOKS / "6_beyond")


@pytest.fixture(autouse=True, scope="module")
def one_thread():
    with threadpool_limits(1):  # on products this small, threads only wait for each other
        yield


def ball(grad, start, t, beta, steps):
    points = [start, start]
    for _ in range(steps):
        before, x = points[-2:]
        points.append(x - t * grad(x) + beta * (x - before))
    return np.array(points[1:])


def nesterov(grad, start, t, steps):
    points, y = [start], start
    for k in range(steps):
        points.append(y - t * grad(y))
        y = points[-1] + k / (k + 3) * (points[-1] - points[-2])
    return np.array(points)


def in_the_valley(t, beta, steps):
    return ball(lambda x: CURVATURES * x, START, t, beta, steps)


def factors(t, beta):
    return [np.abs(np.roots([1, t * curvature - 1 - beta, beta])).max() for curvature in CURVATURES]


def arrival(t, beta):
    distances = np.linalg.norm(in_the_valley(t, beta, 1000), axis=1)  # longer than the figure looks
    return np.flatnonzero(distances > distances[0] / 100)[-1] + 1


def test_the_lessons_write_the_directions_of_the_library():
    f = gd.objective(lambda x: logsumexp(x) + x @ x / 20, lambda x: softmax(x) + x / 10)
    for own, built_in, points in [
        (lesson(MOMENTUM)["heavy_ball"](0.6), gd.HeavyBall(0.6), ball(f.grad, START, 0.3, 0.6, 30)),
        (lesson(BEST)["nesterov"](0.3), gd.Nesterov(), nesterov(f.grad, START, 0.3, 30)),
    ]:
        for direction in (own, built_in, built_in):  # the library's forgets its last run
            assert gd.descend(f, START, 0.3, direction, tol=0, max_iter=30).points == pytest.approx(points)


def test_the_race(sweep):
    plain = arrival(1 / 13, 0)

    def expected(beta, t):
        if max(factors(t, beta)) > 1 - 1e-9:
            return ["never dies down"]
        return [f"the heavy ball needs {arrival(t, beta)} steps", f"Gradient descent needs {plain}."]

    edges = [{"t": 0.1, "beta": 0.25}, {"t": 0.12, "beta": 0.5}, {"t": 1 / 9, "beta": 0.4}, {"t": 0.02, "beta": 0}]
    sweep(MOMENTUM, "race", expected, ["never dies down", "stay there"], edges, count=15)
    assert arrival(1 / 9, 4 / 9) < arrival(1 / 13, 0.5) < plain < arrival(1 / 13, 0.9)
    first = in_the_valley(1 / 9, 4 / 9, 1)
    assert first[1, 1] == pytest.approx(-16 / 9)
    assert (first**2 @ CURVATURES / 2).round(1).tolist() == [53, 71.5]


def test_the_map_of_tunings(sweep):
    def expected(tuning):
        flat, steep = factors(*tuning)
        yield f"the factor is {flat:.3f} along the valley and {steep:.3f} across it"
        slower = max(flat, steep)
        yield "does not converge" if slower > 1 - 1e-9 else f"a digit costs {-1 / math.log10(slower):.1f} steps"

    spread = np.random.default_rng(0).uniform([0.002, 0], [0.17, 0.98], (12, 2))
    extra = [{"tuning": tuning} for tuning in [(0.12, 0.5), *spread]]
    sweep(MOMENTUM, "tunings", expected, ["does not converge", "costs 5.7 steps", "costs 28.8 steps"], extra, count=4)
    assert min(max(factors(*tuning)) for tuning in spread) > 2 / 3


@pytest.mark.parametrize("kappa", [1.5, 25, 2500])
def test_the_rate_of_the_heavy_ball(kappa):
    root, curvatures, k = math.sqrt(kappa), np.linspace(1, kappa, 50), np.arange(101)[:, None]
    q = (root - 1) / (root + 1)
    errors = ball(lambda x: curvatures * x, np.ones(50), 4 / (root + 1) ** 2, q**2, 100)
    assert (np.abs(errors) <= (1 + 2 * k) * q**k).all()


def test_the_cycle(sweep):
    def slope(x):
        return 25 * x if x < 1 else x + 24 if x < 2 else 25 * x - 24

    a, b, c = (Fraction(n, 1225) for n in (792, -2208, 2592))
    for before, x, after in [(a, b, c), (b, c, a), (c, a, b)]:
        assert x - slope(x) / 9 + (x - before) * 4 / 9 == after

    def expected(x0):
        if abs(ball(slope, x0, 1 / 9, 4 / 9, 1000)[-1]) < 1e-9:
            return ["reaches the minimiser"]
        return [f"round {float(b):.4f}, {float(a):.4f} and {float(c):.4f}."]

    sweep(MOMENTUM, "cycle", expected, ["reaches", "going round"], [{"x0": 1.0}, {"x0": 3.0}], count=6)
    trapped = ball(slope, 3.3, 1 / 9, 4 / 9, 200)
    assert not ((trapped >= 1) & (trapped <= 2)).any()


def pull(heights):
    return np.convolve(np.r_[1, heights, 0], [-1, 2, -1], "valid") / 4


def chain_gap(heights):
    return ((np.diff(np.r_[1, heights, 0]) ** 2).sum() - 1 / (len(heights) + 1)) / 8


def test_the_chain(sweep):
    plain, fast = ball(pull, np.zeros(41), 1, 0, 20), nesterov(pull, np.zeros(41), 1, 20)
    hessian = (2 * np.eye(41) - np.eye(41, k=1) - np.eye(41, k=-1)) / 4

    def expected(k):
        best = np.zeros(41)
        best[:k] = np.linalg.solve(hessian[:k, :k], -pull(best)[:k])
        assert np.count_nonzero(plain[k]) == np.count_nonzero(fast[k]) == k
        yield f"the {41 - k} hollow beads"
        yield f"{chain_gap(plain[k]):.3g} for gradient descent and {chain_gap(fast[k]):.3g} for Nesterov's"
        yield f"below {chain_gap(best):.3g}."

    sweep(BEST, "lifting", expected, [], [{"k": 0}], count=5)
    assert np.linalg.eigvalsh(hessian).max() < 1


@cache
def times_the_lower_bound(method, k):
    heights = np.zeros(2 * k + 1)
    if method == "Nesterov":
        heights = nesterov(pull, heights, 1, k)[-1]
    elif method == "silver steps":
        steps = [math.sqrt(2)]
        while len(steps) < k:  # the paper's recursion
            steps = [*steps, 1 + (1 + math.sqrt(2)) ** (len(steps).bit_length() - 1), *steps]
        for t in steps:
            heights = heights - t * pull(heights)
    else:
        heights = ball(pull, heights, 1, {"gradient descent": 0, "heavy ball, β = 0.8": 0.8}[method], k)[-1]
    squared_distance = ((np.arange(2 * k + 2) / (2 * k + 2)) ** 2).sum()
    return chain_gap(heights) / (3 * squared_distance / (32 * (k + 1) ** 2))


def test_the_rivals(sweep):
    def expected(rival):
        ours, theirs = ([times_the_lower_bound(method, k) for k in (31, 511)] for method in ("Nesterov", rival))
        assert 1 < ours[0] < ours[1] < 1.1 * ours[0] < 64 / 3  # parallel to the lower bound
        assert theirs[1] > 3 * theirs[0] > 3  # drifting away from it
        return ["method goes from {:.1f} to {:.1f}".format(*ours), "rival goes from {:.1f} to {:.1f}".format(*theirs)]

    sweep(BEST, "squeezed", expected, [], count=0)


def test_the_steps_for_six_digits():
    k = np.arange(1, 600_000)
    bounds = 1 / (2 * k), 2 / (k + 1) ** 2, 3 / (32 * (k + 1) ** 2)
    assert [k[bound <= 1e-6][0] for bound in bounds] == [500_000, 1414, 306]


def test_the_scout(sweep):
    x = nesterov(pull, np.zeros(41), 1, 20)
    scout = x[0]
    for k in range(20):
        y = x[k] + 2 / (k + 2) * (scout - x[k])
        assert y - pull(y) == pytest.approx(x[k + 1])
        scout = scout - pull(y) * (k + 2) / 2
    sweep(BEST, "triangles", lambda: ["a long step for the scout"], [], count=0)


def test_a_longer_step(sweep):
    curvatures, start = np.array([0.01, 1]), np.array([10.0, 1])

    def expected(t):
        fast = nesterov(lambda x: curvatures * x, start, t, 150) ** 2 @ curvatures / 2
        plain = ball(lambda x: curvatures * x, start, t, 0, 150) ** 2 @ curvatures / 2
        assert (fast[-1] > fast[0]) == (t > 4 / 3)
        assert (np.diff(plain) < 0).all()
        assert t > 1 or (fast <= 2 * 101 / (t * np.arange(1, 152) ** 2)).all()
        yield f"rises at {(np.diff(fast) > 0).sum()} of the 150 steps, and ends at {fast[-1]:.2g}."
        yield f"gradient descent ends at {plain[-1]:.2g}."

    sweep(BEST, "too_long", expected, [], [{"t": 0.2}, {"t": 1.9}], count=5)


def test_the_digits_are_those_of_scikit_learn():
    table = np.loadtxt("../data/digits.csv", delimiter=",", skiprows=1)
    assert np.array_equal(table, np.column_stack([DIGITS.data, DIGITS.target]))


def images(pixels):
    if pixels == "as they are":
        return X
    centred = X - X.mean(axis=0)
    if pixels == "centred":
        return centred
    variances, axes = np.linalg.eigh(centred.T @ centred / len(X))
    varies = variances > 1e-12
    assert varies.sum() == 61
    return centred @ (axes[:, varies] / np.sqrt(variances[varies])) @ axes[:, varies].T


def steepest(norm, G):
    if norm == "ℓ₂":
        return -G / np.linalg.norm(G)
    if norm == "ℓ∞":
        return -np.sign(G)
    nine = np.linalg.eigh(np.ones((10, 10)))[1][:, :9]  # the columns of G add up to zero
    return -polar(G @ nine)[0] @ nine.T


@cache
def trained(pixels, norm):
    """The loss, the share read correctly and the passes spent, at each of the points of 30 steps."""
    data, W, M, passes, rows = images(pixels), np.zeros((64, 10)), 1 / 64, 1, []

    def loss(W):
        scores = data @ W
        return (logsumexp(scores, axis=1) - (scores * Y).sum(axis=1)).mean()

    value = loss(W)
    for _ in range(31):
        G, passes = data.T @ (softmax(data @ W, axis=1) - Y) / len(Y), passes + 2
        rows.append((value, ((data @ W).round(9).argmax(axis=1) == DIGITS.target).mean(), passes))
        H = steepest(norm, G)
        size, passes = -(G * H).sum(), passes + 1
        while (lower := loss(W + size * H / M)) > value - size**2 / (2 * M):
            M, passes = 2 * M, passes + 1
        W, value, M = W + size * H / M, lower, M / 2
    return np.array(rows).T


def test_the_templates(sweep):
    def expected(k):
        for norm in NORMS:
            loss, right, _ = trained("as they are", norm)[:, k]
            yield f"{norm} has the loss {loss:.3f}, and reads {right:.1%} correctly"

    sweep(TRAINING, "templates", expected, [], count=4)
    euclidean, sign, spectral = (trained("as they are", norm)[0] for norm in NORMS)
    assert euclidean[1] < min(sign[1], spectral[1])
    assert all(0.5 < spectral[30] / other[30] < 0.6 for other in (euclidean, sign))
    assert lesson(TRAINING)["built_in"].values == pytest.approx(spectral)


def test_the_stretching(sweep):
    def expected(weak):
        U, V = lesson(TRAINING)["U"], lesson(TRAINING)["V"]
        G = U @ np.diag([2, weak]) @ V.T
        loud, faint = np.linalg.svd(G, compute_uv=False)
        assert polar(G)[0] == pytest.approx(U @ V.T)
        yield f"are {loud:g} and {faint:g}:"
        yield "both alike" if math.isclose(loud, faint) else f"the second {faint / loud:.0%} as much"

    sweep(TRAINING, "stretching", expected, ["both alike", "as much"], count=4)


def test_the_patterns(sweep):
    def patterns(k):
        W = lesson(TRAINING)["runs"]["ℓ₂"].points[k].reshape(64, 10)  # whose losses test_the_templates checks
        return np.linalg.svd(X.T @ (softmax(X @ W, axis=1) - Y), full_matrices=False)

    sweep(TRAINING, "patterns", lambda k: [f"is {patterns(k).S[0] / patterns(k).S[8]:.1f} times"], [], count=3)
    blob = X.mean(axis=0) / np.linalg.norm(X.mean(axis=0))
    assert [abs(patterns(k).U[:, 0] @ blob) > 0.8 for k in (0, 1, 5)] == [False, True, True]


def within_budget(pixels, price):
    reached = {}
    for norm in NORMS:
        losses, _, passes = trained(pixels, norm)
        spent = passes + price * np.arange(31) * (norm == "spectral")
        assert spent[-1] >= 120  # or the run would have stopped with passes to spare
        reached[norm] = losses[spent <= 120].min()
    return reached


def test_the_fair_race(sweep):
    def expected(race, price):
        (pixels,) = (name for name, runs in lesson(TRAINING)["races"].items() if runs is race)
        reached = within_budget(pixels, price)
        first, second, _ = sorted(reached, key=reached.get)
        yield from (f"{loss:.3f} for {norm}" for norm, loss in reached.items())
        yield f"So {first} leads, by {1 - reached[first] / reached[second]:.0%}."

    extra = [{"race": "centred", "price": 16}, {"race": "whitened", "price": 0}]
    sweep(TRAINING, "fair_race", expected, ["So ℓ₂ leads", "So spectral leads", "So ℓ∞ leads"], extra, count=10)
    raw, centred, whitened = (within_budget(pixels, 0.5) for pixels in ("as they are", "centred", "whitened"))
    dear = within_budget("as they are", 16)
    assert min(raw, key=raw.get) == max(dear, key=dear.get) == "spectral"
    assert centred["ℓ₂"] < min(raw.values())
    assert whitened["ℓ₂"] < whitened["spectral"] < 0.7 * whitened["ℓ∞"]
    assert raw["spectral"] / raw["ℓ₂"] < centred["spectral"] / centred["ℓ₂"] < 1
