import math
from fractions import Fraction

import numpy as np
from scipy.optimize import minimize

OPTIMALITY, DESCENT, STEP_SIZE, SMOOTHNESS = (
    f"1_descent_method/{name}" for name in ("1_optimality", "2_descent", "3_step_size", "4_smoothness")
)


def bowl(p):
    return p[0] ** 2 - p[0] * p[1] + p[1] ** 2 - 3 * p[0]


def slope(f, x, d=1):
    return np.imag(f(x + 1e-30j * np.asarray(d))) * 1e30


def test_the_half_plane(sweep):
    def expected(point):
        g = [slope(bowl, point, d) for d in np.eye(2)]
        if np.allclose(point, minimize(bowl, [0, 0]).x, atol=1e-4):
            return ["neither half is shaded", "f = -3"]
        return [f"f = {bowl(point):z.3g} and ∇f = ({g[0]:z.2g}, {g[1]:z.2g})"]

    sweep(OPTIMALITY, "half_plane", expected, ["neither half", "ruled out"])


def test_the_square(sweep):
    best = minimize(bowl, [0, 0], bounds=[(-1, 1)] * 2)

    def expected(point):
        if np.allclose(point, best.x, atol=1e-4):
            return [f"f = {best.fun:.4g} is the least value"]
        corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
        corner = min(corners, key=lambda corner: round(slope(bowl, point, corner - point), 9))
        assert bowl(point + 1e-4 * (corner - point)) < bowl(point)
        return [f"The corner {corner} is on the shaded side"]

    sweep(OPTIMALITY, "on_a_set", expected, ["misses D", "is on the shaded side"])


def test_stationary_points(sweep):
    def f(x):
        return x**4 / 4 - x**3 / 3 - x**2

    def expected(x):
        y, g = np.linspace(-2.2, 3.2, 5001), slope(f, x)
        if abs(g) > 1e-9:
            dips = (f(y) < f(x) + g * (y - x) - 0.01).any()
            return [f"The slope is {g:.3g}.", *["lies below this tangent"] * int(dips)]
        return ["it is the minimiser" if f(x) <= f(y).min() + 1e-9 else "the curve is lower"]

    sweep(OPTIMALITY, "stationary", expected, ["lies below", "it is the minimiser", "is lower"])


def timid(x, a):
    return (x + a) / 2 if x > a else x / 2


def test_the_fence(sweep):
    def expected(a, start):
        x = Fraction(abs(start))
        for _ in range(100):
            x = timid(x, Fraction(a))
        return [f"tends to a² = {float(x * x):.3g}" if x > 1e-9 else "f tends to 0" if start else "is the minimiser"]

    sweep(DESCENT, "stalling", expected, ["tends to a²", "tends to 0", "minimiser"], [{"start": 0}])


def test_the_least_gain(sweep):
    def expected(method, eps):
        def step(x):
            return 0.8 * x if method == "steady" else timid(x, 1)

        delta = min(
            x * x - step(x) ** 2 for x in [*np.linspace(math.sqrt(eps), 2, 500), 1 + 1e-9] if x * x >= eps - 1e-12
        )
        if delta < 1e-6:
            return ["No δ > 0"]
        x, steps = 2, math.floor((4 - eps) / delta + 1e-9) + 1
        for _ in range(steps):
            x = step(x)
        assert x * x < eps
        return [f"δ = {delta:.3g}", f"by step {steps}."]

    sweep(DESCENT, "gains", expected, ["No δ", "at least δ"])


def test_four_fates(sweep):
    def expected(t, a):
        factor = 1 - 2 * Fraction(str(a)) * Fraction(str(t))
        fates = {-1: "bounces", 0: "at once"}
        yield fates.get(factor) or ("blows up" if factor < -1 else "zigzags" if factor < 0 else "from one side")
        yield f"by {float(factor):.4g},"

    sweep(STEP_SIZE, "four_fates", expected, ["bounces", "at once", "blows up", "zigzags", "one side"])


def test_each_eigenvector_has_its_own_factor(sweep):
    def expected(t, start):
        Q = np.array([[2, -(3**0.5)], [-(3**0.5), 4]])
        sharp, gentle = np.linalg.eigvalsh(np.eye(2) - 2 * t * Q)
        yield f"gentle part by {gentle:z.2f}, and the sharp part by {sharp:z.2f}."
        if np.linalg.norm(np.linalg.matrix_power(np.eye(2) - 2 * t * Q, 200) @ start) > 100:
            yield "ruins the run"

    sweep(STEP_SIZE, "speed_limit", expected, ["ruins"])


def test_hopping(sweep):
    def expected(t):
        return [f"between {1.73 % t - t:.2f} and {1.73 % t:.2f}"]

    sweep(STEP_SIZE, "hopping", expected, [], count=20)


def wavy(x):
    return x**2 / 4 + 3 * (1 - np.cos(2 * x)) / 8


def test_the_cone(sweep):
    def expected(L, x):
        y = np.r_[np.linspace(-3.99999, 3.99999, 20_000), x - 1e-5, x + 1e-5]
        steepest = np.abs((slope(wavy, y) - slope(wavy, x)) / (y - x)).max()
        return ["is too small" if steepest > L + 1e-7 else "stays inside"]

    sweep(SMOOTHNESS, "cone", expected, ["too small", "stays inside"])


def test_the_descent_lemma(sweep):
    def expected(t, x):
        g = slope(wavy, x)
        fall = wavy(x) - wavy(x - t * g)
        if g == 0:
            return ["no step moves"]
        assert fall >= t * (1 - t) * g**2
        promise = f"at least {t * (1 - t) * g**2:.3g}," if t < 1 else "no fall is promised"
        return [promise, f"{'falls' if fall > 0 else 'rises'} by {abs(fall):.3g}."]

    sweep(SMOOTHNESS, "descent_lemma", expected, ["no step moves", "at least", "no fall", "rises"])
