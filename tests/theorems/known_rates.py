"""Seeded runs whose rates are known in closed form. Each maker gives a run, and the rate of its gaps."""

from collections import Counter

import numpy as np

import gdlib as gd


def bowl(random, curvatures, turned=True):
    """Half of them have f* ≠ 0, so that their gaps end in round-off."""
    n = len(curvatures)
    axes = np.linalg.qr(random.normal(size=(n, n)))[0] if turned else np.eye(n)
    H, centre = (axes * curvatures) @ axes.T, random.normal(size=n) * random.integers(2)
    start = centre + axes @ (random.uniform(0.5, 3, n) * random.choice([-1, 1], n))
    return gd.quadratic(H, H @ centre), start


def spread(random, most=3):
    return np.geomspace(1, random.uniform(2, 30), random.integers(1, most + 1)) * 10 ** random.uniform(-1, 1)


def ending(random):
    """At the usual tolerance, at round-off, or early."""
    return [{}, {"tol": 0, "max_iter": 600}, {"tol": 1e-5}, {"max_iter": random.integers(30, 120)}][random.integers(4)]


def largest_root(polynomials):
    return max(np.abs(np.roots(each)).max() for each in polynomials)


def constant_step(random):
    curvatures = spread(random)
    t = random.uniform(0.1, 1.95) / curvatures[-1]
    return gd.descend(*bowl(random, curvatures), t, **ending(random)), "linear", max((1 - t * curvatures) ** 2)


def heavy_ball(random):
    curvatures, beta = spread(random), random.uniform(0.05, 0.9)
    t = random.uniform(0.1, 1.9) / curvatures[-1]
    root = largest_root([1, t * h - 1 - beta, beta] for h in curvatures)
    return gd.descend(*bowl(random, curvatures), t, gd.HeavyBall(beta), **ending(random)), "linear", root**2


def nesterov(random):
    curvatures, beta = spread(random), random.uniform(0.05, 0.9)
    t = random.uniform(0.1, 0.9) / curvatures[-1]
    root = largest_root([1, -(1 + beta) * q, beta * q] for q in 1 - t * curvatures)
    return gd.descend(*bowl(random, curvatures), t, gd.Nesterov(beta), **ending(random)), "linear", root**2


def nesterov_schedule(random):
    """The gap is about (1 − t)ᵏ/k³."""
    t = random.uniform(0.2, 0.8)
    return gd.descend(gd.quadratic(1), 1, t, gd.Nesterov(), tol=0, max_iter=400), "linear", 1 - t


def preconditioned(random):
    curvatures = spread(random)
    P = random.uniform(0.1, 0.8, len(curvatures)) / curvatures
    run = gd.descend(*bowl(random, curvatures, turned=False), 1, gd.Preconditioned(np.diag(P)), **ending(random))
    return run, "linear", max((1 - P * curvatures) ** 2)


def exact_search(random):
    """In two variables, every step multiplies the gap by the same number."""
    f, start = bowl(random, [1, random.uniform(3, 50)])
    g, H = f.grad(start), f.matrix
    factor = 1 - (g @ g) ** 2 / (g @ H @ g) / (g @ np.linalg.solve(H, g))
    return gd.descend(f, start, gd.ExactLineSearch(), **ending(random)), "linear", factor


def coordinates(random):
    """Exact steps along two axes in turn."""
    r = random.uniform(0.4, 0.98)
    f, direction = gd.quadratic([[1, r], [r, 1]], random.normal(size=2)), gd.GaussSouthwell()
    return gd.descend(f, random.normal(size=2), 1, direction, **ending(random)), "linear", r**2


def random_coordinate(random):
    """Each of the two coordinates shrinks on half of the steps."""
    t, direction = random.uniform(0.01, 0.03), gd.RandomCoordinate(random.integers(1000))
    return gd.descend(gd.valley(3, 1), [1, 1], t, direction, max_iter=1500), "linear", 1 - t


def other_norm(random):
    """On the diagonal of a round bowl, the steepest direction of ℓp is −2^(1 − 2/p)·∇f."""
    p, t = random.choice([3, 4, np.inf]), random.uniform(0.05, 0.4)
    run = gd.descend(gd.valley(1, 1), [2, 2], t, gd.Steepest(gd.Lp(p)), **ending(random))
    return run, "linear", (1 - t * 2 ** (1 - 2 / p)) ** 2


def backtracking(random):
    """On hx²/2, both rules settle on the longest t = 2⁻ʲ with th ≤ 2(1 − c)."""
    h, (rule, c) = random.uniform(2, 50), [(gd.Armijo(0.1), 0.1), (gd.AdaptiveM(), 0.5)][random.integers(2)]
    t = 2 ** np.floor(np.log2(2 * (1 - c) / h))
    return gd.descend(gd.quadratic(h), 3, rule, **ending(random)), "linear", (1 - t * h) ** 2


HYPERBOLA = gd.objective("sqrt(1 + x^2)", minimizer=[0])


def two_phases(random):
    """A long slope, and then a bowl of curvature 1."""
    f, t = [HYPERBOLA, gd.huber()][random.integers(2)], random.uniform(0.1, 0.8)
    return gd.descend(f, random.uniform(3, 60), t, **ending(random)), "linear", (1 - t) ** 2


def two_phases_with_momentum(random):
    t, beta = random.uniform(0.2, 1), random.uniform(0.3, 0.8)
    run = gd.descend(HYPERBOLA, random.uniform(3, 40), t, gd.HeavyBall(beta), **ending(random))
    return run, "linear", largest_root([[1, t - 1 - beta, beta]]) ** 2


def diminishing(random):
    t = random.uniform(0.1, 0.95)
    return gd.descend(*bowl(random, [1]), gd.Diminishing(t), **ending(random)), "sublinear", 2 * t


POWERS = {p: gd.objective(f"x^{p}/{p}", minimizer=[0]) for p in (4, 6, 8)}


def flat_bottom(random):
    p = random.choice([4, 6, 8])
    return gd.descend(POWERS[p], 1, random.uniform(0.05, 0.5), **ending(random)), "sublinear", p / (p - 2)


def newton_on_a_flat_bottom(random):
    p = random.choice([4, 6, 8])
    return (
        gd.descend(POWERS[p], random.uniform(1, 5), 1, gd.Newton(), **ending(random)),
        "linear",
        (1 - 1 / (p - 1)) ** p,
    )


CURVED = [gd.objective(text, minimizer=[0]) for text in ("e^x - x", "x^2 + x^4", "cosh(x)")]


def newton(random):
    f, step = CURVED[random.integers(3)], [1, gd.Armijo()][random.integers(2)]
    return gd.descend(f, random.uniform(2, 8), step, gd.Newton(), **ending(random)), "superlinear", None


MAKERS = [
    constant_step, heavy_ball, heavy_ball, nesterov, nesterov_schedule, preconditioned, exact_search, coordinates,
    random_coordinate, other_norm, backtracking, two_phases, two_phases_with_momentum, diminishing, flat_bottom,
    newton_on_a_flat_bottom, newton,
]  # fmt: skip


def outcomes(seeds):
    """For the gaps and the gradients of each run: "right", "unclear" or "wrong", and which run it was."""
    for seed in seeds:
        maker = MAKERS[seed % len(MAKERS)]
        run, kind, number = maker(np.random.default_rng(seed))
        yield judged(gd.rate(run.gaps), kind, number), maker.__name__, seed
        # Near x*, ‖∇f‖ is like the gap to this power.
        power = 1 - 1 / run.f.formula.as_poly().degree() if run.f in POWERS.values() else 0.5
        number = number and (number**power if kind == "linear" else number * power)
        yield judged(gd.rate(run.grad_norms), kind, number), maker.__name__, seed


def judged(found, kind, number):
    """Right is the right kind, with the exponent, or the steps needed for each digit, within a tenth."""
    if found.kind != kind:
        return "unclear" if found.kind == "unclear" else "wrong"
    if kind == "superlinear":
        return "right"
    ratio = np.log(found.factor) / np.log(number) if kind == "linear" else found.exponent / number
    return "right" if abs(ratio - 1) < 0.1 else "wrong"


if __name__ == "__main__":
    for first in (0, 100_000):
        print(first, Counter(outcome for outcome, _, _ in outcomes(range(first, first + 1700))))
