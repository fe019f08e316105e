from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.fft import dct
from scipy.integrate import quad

DUAL_NORMS, LIPSCHITZ, STEP = (
    f"3_general_norms/{name}" for name in ("1_dual_norms", "2_lipschitz_gradient", "3_gradient_step")
)
PROGRESS, STATIONARY = (f"3_general_norms/{name}" for name in ("4_progress_of_one_step", "5_stationary_points"))
DUAL = {1: np.inf, 2: 2, np.inf: 1}


def circle(p, angles):
    points = np.array([np.cos(angles), np.sin(angles)])
    return points / np.linalg.norm(points, p, axis=0)


def farthest(g, p):
    """By search: the point of the ℓp circle that goes farthest along g, and whether another goes as far."""
    angles = np.linspace(0, 2 * np.pi, 721)
    reach = g @ circle(p, angles)
    if p in (1, np.inf):
        corners = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)] if p == 1 else list(product([1, -1], repeat=2)))
        best = corners[np.isclose(corners @ g, reach.max())]
        return (best[0] if p == 1 else best.mean(axis=0)), len(best) > 1
    if not g.all():  # on an axis the circle can be too flat to search, and symmetry decides
        return np.sign(g), False
    for width in (1e-2, 1e-4):
        angles = angles[reach.argmax()] + np.linspace(-width, width, 401)
        reach = g @ circle(p, angles)
    return circle(p, angles[reach.argmax()]), False


def step(g, M, p):
    if p == 1:
        return -g * (np.arange(len(g)) == abs(g).argmax()) / M
    return -g / M if p == 2 else -abs(g).sum() / M * np.sign(g)


def least_L(A, p):
    if p == 2:
        return np.linalg.eigvalsh(A)[-1]
    corners = np.eye(2) if p == 1 else np.array([[1, 1], [1, -1]])
    return max(np.linalg.norm(A @ corner, DUAL[p]) for corner in corners)


def test_the_two_balls(sweep):
    def expected(p, g):
        if not g.any():
            return ["its size is 0"]
        h, tie = farthest(g, p)
        q = np.inf if p == 1 else 1 / (1 - 1 / p)
        assert g @ h == pytest.approx(np.linalg.norm(g, q))
        where = f"({h[0]:z.2f}, {h[1]:z.2f})" + (" and all along that edge." if tie else ". That is")
        return [f"reaches {g @ h:.3g}, at h = {where}", f"its ℓ{q:.3g} length.".replace("inf", "∞")]

    extra = [{"g": (0, 0)}, {"p": np.inf, "g": (0, -1)}]
    sweep(DUAL_NORMS, "two_balls", expected, ["size is 0", "that edge", "). That is"], extra, count=30)


def test_youngs_areas(sweep):
    def expected(p, corner):
        a, b = corner
        spare = quad(lambda u: u ** (p - 1), 0, a)[0] + quad(lambda v: v ** (1 / (p - 1)), 0, b)[0] - a * b
        return [f"ab = {a * b:.3g}", "exactly" if spare < 1e-10 else f"with {spare:.2g} to spare"]

    sweep(DUAL_NORMS, "young", expected, ["exactly", "to spare"], count=30)


FUNCTIONS = {  # f, f′, and the largest |f″| between −5 and 5
    "sin(x)": (np.sin, np.cos, 1),
    "1 + x + x^2/4": (lambda x: 1 + x + x**2 / 4, lambda x: 1 + x / 2, 0.5),
    "log(1 + e^x)": (lambda x: np.logaddexp(0, x), lambda x: 1 / (1 + np.exp(-x)), 0.25),
    "|x|^3": (lambda x: abs(x) ** 3, lambda x: 3 * x * abs(x), 30),
    "e^x": (np.exp, np.exp, np.exp(5)),
    "sqrt(1 + x^2)": (lambda x: np.hypot(1, x), lambda x: x / np.hypot(1, x), 1),
    "|x| + x^2": (lambda x: abs(x) + x**2, lambda x: np.sign(x) + 2 * x, np.inf),
    "|x|^1.5/20": (lambda x: abs(x) ** 1.5 / 20, lambda x: 0.075 * np.sign(x) * abs(x) ** 0.5, np.inf),
    "(x + 4.99)^2.5/99": (lambda x: (x + 4.99) ** 2.5 / 99, lambda x: (x + 4.99) ** 1.5 / 39.6, 0.12),
}


def test_the_escape(sweep):
    @np.errstate(invalid="ignore")
    def expected(f, L, x):
        value, slope, bend = next(each for each in FUNCTIONS.values() if np.isclose(each[0](1.3), f(1.3)))
        if np.isnan(value(np.float64(x))):
            return ["no tangent"]
        y = np.linspace(-5, 5, 20_001)
        out = abs(value(y) - value(x) - slope(x) * (y - x)) > L / 2 * (y - x) ** 2 + 1e-8
        seen = y[out & (value(y) < 9)]
        if out.any():
            where = "beyond the edge" if not len(seen) else "is thick" if np.ptp(seen) > 0.05 else "too briefly"
            return [where, f"not {L:g}-smooth"]
        return ["f″ leaves the band" if bend > L else "not finite" if np.isnan(value(y)).any() else "no f″ outside"]

    extra = [{"f": f, "L": L, "x": x} for f, L, x in product(list(FUNCTIONS)[:7], [0.25, 0.5, 1, 4], [-3, 0, 1])]
    extra += [{"f": "|x|^1.5/20", "L": 2, "x": 0}, *({"f": "(x + 4.99)^2.5/99", "x": x} for x in (-5, 0))]
    branches = ["no tangent", "beyond the edge", "is thick", "too briefly", "leaves the band", "not finite", "no f″"]
    sweep(LIPSCHITZ, "escape", expected, branches, extra, count=0)


def test_inflating_the_dual_ball(sweep):
    def expected(p, c):
        return [f"so L = {least_L(np.array([[3, 2], [2, 3]]), p) / c**2:.3g}."]

    sweep(LIPSCHITZ, "inflate", expected, ["L = 5.", "L = 3.", "L = 10.", "L = 1.25."], count=20)


def test_the_lowest_point(sweep):
    def expected(p, M, g):
        if not g.any():
            return ["the step is zero"]
        u, tie = farthest(-g, p)
        h = -(g @ u) / M * u
        angle = np.degrees(np.arccos(min(1, -g @ u / np.hypot(*g) / np.hypot(*u))))
        turn = "goes straight against g." if angle < 1e-3 else f"is {angle:.2g}° away from −g."
        return [f"({h[0]:z.2f}, {h[1]:z.2f}) {turn}", *["a whole segment"] * tie]

    extra = [{"g": (0, 0)}, {"p": np.inf, "g": (0, -1)}]
    sweep(STEP, "lowest_point", expected, ["is zero", "straight", "away from", "segment"], extra, count=30)


def test_footprints(sweep):
    A = np.array([[2, -2], [-2, 5]])

    def expected(start):
        if not start.any():
            return ["no run moves"]
        ends = []
        for p in DUAL:
            x = np.array([Fraction(str(each)) for each in start])
            for _ in range(12):
                x = x + step(A @ x, round(least_L(A, p)), p)
            ends.append(float(x @ A @ x / 2))
        return ["f is {:.2g} in ℓ₁, {:.2g} in ℓ₂, and {:.2g} in ℓ∞.".format(*ends)]

    sweep(STEP, "footprints", expected, ["no run", "is 0 in ℓ₁", "and 0 in ℓ∞"], [{"start": (0, 0)}], count=30)


def test_one_step(sweep):
    A = np.array([[1.6, -1.2], [-1.2, 3.4]])

    def expected(M, norm, x):
        if not x.any():
            return ["nothing is promised"]
        g, L = A @ x, round(least_L(A, norm.p), 9)
        new = x + step(g, M, norm.p)
        promised, real = np.linalg.norm(g, DUAL[norm.p]) ** 2 / (2 * M), (x @ A @ x - new @ A @ new) / 2
        assert x @ A @ x / 2 <= 12  # so a promise that is kept is in view
        if np.isclose(real, promised):
            return ["exactly that"]
        if real > promised:
            why = "as it must with M ≥" if M >= L else "although M <"
            return [f"fall of {promised:.3g},", f"beats that by {real - promised:.3g}, {why} L = {L:g}."]
        assert M < L
        off = np.linalg.norm(new - x, norm.p) > 5 or promised > 12.5 or real < -4
        ending = " In fact f goes up." * int(real < -1e-9) + " The step runs off the second panel." * int(off)
        return [f"fall of {promised:.3g},", f"misses that by {promised - real:.3g},", f"L = {L:g}.{ending}"]

    branches = ["nothing is", "exactly", "as it must", "although", "misses", "goes up", "runs off"]
    sweep(PROGRESS, "one_step", expected, branches, [{"x": (0, 0)}])


STIFFNESS = np.array([1000, 300, 100, 30, 10] + 95 * [1])


def race_start(seed=2):
    x = np.random.default_rng(seed).uniform(-1, 1, 100)
    return np.r_[x[:5], np.sort(x[5:])]


@cache
def race_errors(p, turned=False, exact=False, seed=2, steps=3000):
    Q = dct(np.eye(100), norm="ortho", axis=0).T if turned else np.eye(100)
    A, x, errors = Q * STIFFNESS @ Q.T, Q @ race_start(seed), []
    L = np.linalg.eigvalsh(A)[-1] if p == 2 else abs(A.sum(axis=1)).sum()  # (1, ..., 1) is the worst corner
    for _ in range(steps + 1):
        g = A @ x
        errors.append(x @ g / 2)
        h = step(g, L, p)
        x = x + (-(g @ h) / (h @ A @ h) if exact else 1) * h
    return np.array(errors)


def test_the_race(sweep):
    def expected(k, turned, exact):
        runs = race_errors(2, turned, exact), race_errors(np.inf, turned, exact)
        needs = [f"{np.argmax(run <= 0.1):,}" if run.min() <= 0.1 else "more than 3,000" for run in runs]
        return [
            f"f is {runs[0][k]:.3g} in ℓ₂ and {runs[1][k]:.3g} in ℓ∞.",
            "ℓ₂ takes {} steps, and ℓ∞ takes {}.".format(*needs),
        ]

    sweep(PROGRESS, "race", expected, ["ℓ∞ takes 30.", "more than"], count=25)


def test_the_race_is_fair():
    for seed in range(20):
        euclidean = STIFFNESS * race_start(seed) ** 2 @ ((1 - STIFFNESS / 1000)[:, None] ** [4800, 5400]) / 2
        assert euclidean[0] > 0.1 > euclidean[1]
        assert race_errors(np.inf, seed=seed, steps=70)[-1] <= 0.1
    assert race_errors(1, exact=True, steps=100)[-1] < 1e-20


@pytest.mark.parametrize(
    ("p", "exact", "needed"),
    [
        (np.inf, False, [30, 2100, 7400]),
        (np.inf, True, [30, 2100, 7400]),
        (2, False, [2500, 8300, 15000]),
        (2, True, [1000, 3300, 6000]),
    ],
)
def test_the_table_of_targets(p, exact, needed):
    errors = race_errors(p, exact=exact, steps=16_000)
    assert [float(f"{np.argmax(errors <= target):.2g}") for target in (0.1, 1e-6, 1e-12)] == needed


@cache
def ripple_slopes(n, p):
    a, angles, sizes = np.linspace(1 / 3, 1, n), np.linspace(1.7, 2.7, n), []
    assert (np.cos(angles) < 0).all()
    assert np.mean(a * (1 - np.cos(angles))) == pytest.approx(1.1, abs=0.05)
    while min(sizes, default=1) > 0.01:
        g = a * np.sin(angles) / n**0.5
        sizes.append(np.linalg.norm(g, DUAL[p]))
        angles = angles + n**0.5 * step(g, 2 * n / 3 if p == np.inf else 1, p)
    return sizes


def test_the_counts_against_dimension(sweep):
    def expected(n, eps):
        counts = [next(k for k, size in enumerate(ripple_slopes(n, p), 1) if size <= eps) for p in DUAL]
        return ["With {} variables, the count is {:,} in ℓ₁, {:,} in ℓ₂, and {:,} in ℓ∞.".format(n, *counts)]

    sweep(STATIONARY, "against_dimension", expected, ["is 1 in ℓ₁"], count=25)


def test_spending_the_height(sweep):
    def f(x):
        return x**2 + 3 * np.sin(x) ** 2

    def slope(x):
        return 2 * x + 3 * np.sin(2 * x)

    def expected(rule, start):
        x, M, paid, grew = start, 1, [], 0
        while abs(g := slope(x)) > 0.01 and len(paid) < 12:
            M = 8 if rule == 1 / 8 else M
            while f(x) - f(x - g / M) < g**2 / (2 * M):
                M *= 2
            paid.append(g**2 / (2 * M))
            x, M = x - g / M, M / 2
            grew += abs(slope(x)) > abs(g)
        if not paid:
            return ["stops at once"]
        trend = ["never grew", "grew once"][grew] if grew < 2 else f"grew {grew} times"
        return [f"take {sum(paid) / f(start):.0%} of the height, {f(start):.3g}.", trend]

    sweep(STATIONARY, "spending", expected, ["at once", "never", "grew once", "times"], [{"start": 0}])
