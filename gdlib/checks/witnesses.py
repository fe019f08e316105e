"""Search for the pair of points at which an inequality is hardest to satisfy."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Array
from ..norms import Norm
from ..objectives.definition import Objective
from ..objectives.differences import RELATIVE_STEP
from .inequalities import Inequality, Pairs

SCALES = (3.0, 0.3, 20.0, 200.0, 1e-2, 1e-4, 1e4, 1e6)  # drawable witnesses first
ROUNDS = 30
SURVIVORS = 6
MEASUREMENTS = 30  # of the noise at a pair, in one search
Box = tuple[ArrayLike, ArrayLike]  # low and high


class Region(NamedTuple):
    low: Array  # columns, so that they broadcast over many points
    high: Array

    def sample(self, random: "np.random.Generator", m: int) -> Array:
        return self.low + (self.high - self.low) * random.random((len(self.low), m))


class Found(NamedTuple):
    score: float
    x: Array
    y: Array


def checked_box(box: Box | None, n: int) -> Region | None:
    if box is None:
        return None
    try:
        low, high = (np.broadcast_to(np.array(end, dtype=float), n)[:, None] for end in box)
    except (TypeError, ValueError):
        raise ValueError(f"box must be (low, high): two numbers, or two corners of length {n}; got {box!r}") from None
    if not (low < high).all():
        raise ValueError(f"box must be (low, high) with low < high; got {box!r}")
    return Region(low, high)


def regions(f: Objective, n: int, box: Region | None) -> Iterator[Region]:
    """Cubes of many sizes round the minimiser, or the origin, cut down to the box."""
    centre = np.zeros((n, 1)) if f.minimizer is None else f.minimizer[:, None]
    if box is None:
        yield from (Region(centre - scale, centre + scale) for scale in SCALES)
        return
    centre = centre.clip(*box)
    reaches: list[float | Array] = [*SCALES]
    if np.isfinite(box).all():
        yield box
        reaches = [share * (box.high - box.low) for share in (0.1, 1e-3)]
    for reach in reaches:
        yield Region(np.maximum(box.low, centre - reach), np.minimum(box.high, centre + reach))


def cost(f: Objective, n: int) -> float:
    """Of a gradient, where 1 is the most that a full search can afford."""
    if f.formula is None:
        return n / 2 if f.numerical_grad else 1
    from ..objectives.formulas import effort  # sympy is already loaded: f came from a formula

    return effort(f.formula, f.variables) / 300 + n / 10


def finite_points(f: Objective, n: int, box: Region | None) -> Array:
    """Some points at which f and ∇f are finite, one a column."""
    random = np.random.default_rng(0)
    points = np.hstack([region.sample(random, 300) for region in regions(f, n, box)])
    with np.errstate(all="ignore"):
        return points[:, np.isfinite(f.on_columns(f.value_at, points) + f.on_columns(f.grad_at, points).sum(axis=0))]


class Search:
    def __init__(
        self, f: Objective, n: int, norm: Norm, inequality: Inequality, box: Region | None, rounds: int = ROUNDS
    ) -> None:
        self.f, self.n, self.norm, self.inequality, self.box = f, n, norm, inequality, box
        self.random = np.random.default_rng(0)
        self.rounds = max(1, round(rounds / max(1, cost(f, n))))
        self.samples = 300 if f.broadcasts else 60
        self.typical = typical_sizes(f, n, norm, box)
        self.tested = self.measured = self.dismissed = 0  # pairs; the dismissed fell within the noise of f

    def pairs(self, x: Array, y: Array) -> Pairs:
        return Pairs(self.f, self.norm, x, y, self.typical)

    def worst(self, enough: float = np.inf) -> Found:
        """The highest score found; the search ends early with one above `enough`."""
        best = Found(-np.inf, np.zeros(self.n), np.zeros(self.n))
        if self.n > 2 and enough < np.inf:  # in many variables, chance seldom finds the telling direction
            best = self._clearest(self.pairs(*self._along_eigenvectors()), enough)
        for region in regions(self.f, self.n, self.box):
            if best.score > enough:
                break
            best = max(best, self._climb(region, enough), key=lambda found: found.score)
        if not self.tested and best.score <= enough:
            raise ValueError("f is not finite at any point tried; pass a box inside its domain")
        return best

    def tidied(self, x: Array, y: Array, enough: float) -> tuple[Array, Array]:
        """The pair with the fewest decimals that still scores above `enough`, so that a person can check it."""
        xs, ys = (np.array([*(point.round(digits) for digits in range(9)), point]).T + 0.0 for point in (x, y))
        if self.box is not None:
            xs, ys = xs.clip(*self.box), ys.clip(*self.box)
        for i in np.flatnonzero(self._scores(self.pairs(xs, ys)) > enough)[:3]:
            if self._measured(xs[:, i], ys[:, i]).score > enough:
                return xs[:, i], ys[:, i]
        return x, y

    def _measured(self, x: Array, y: Array) -> Found:
        pair = self.pairs(x[:, None], y[:, None])
        pair.measure_noise(self.inequality.order)
        if self.inequality.has_chord_form:
            pair.measure_chords()
        self.measured += 1
        return Found(float(self._scores(pair)[0]), x, y)

    def _clearest(self, pairs: Pairs, enough: float) -> Found:
        """The best score that survives the noise of f, among the highest and the widest of the likely pairs."""
        scores, best = self._scores(pairs), Found(-np.inf, pairs.x[:, 0], pairs.y[:, 0])
        likely = np.flatnonzero(scores > (enough if enough < np.inf else -np.inf))
        likely = likely[np.argsort(-scores[likely], kind="stable")]
        wide = likely[pairs.distance[likely] >= pairs.distance[likely].max(initial=0) / 10]
        for i in dict.fromkeys([*likely[:1], *wide[:1], *likely[len(likely) // 2 :][:1]]):
            if best.score > enough or best.score >= scores[i] or self.measured > MEASUREMENTS:
                break
            found = self._measured(pairs.x[:, i], pairs.y[:, i])
            self.dismissed += found.score <= enough
            best = max(best, found, key=lambda each: each.score)
        return best

    def _along_eigenvectors(self) -> tuple[Array, Array]:
        """Pairs of several lengths, from the origin and from the minimiser."""
        f, starts, ends = self.f, [], []
        anchors = [np.zeros(self.n)] + ([] if f.minimizer is None or f.matrix is not None else [f.minimizer])
        for anchor in anchors:
            ways = self._eigenvectors(anchor) if self.n <= (200 if f.numerical_grad else 5000) else []
            shifts = np.hstack([length * way for way in ways or [np.eye(self.n, 1)] for length in (1, 0.1, 1e-3)])
            starts.append(anchor[:, None] + shifts)
            ends.append(anchor[:, None] + 0 * shifts)
        x, y = np.hstack(starts), np.hstack(ends)
        return (x, y) if self.box is None else (x.clip(*self.box), y.clip(*self.box))

    def _eigenvectors(self, x: Array) -> list[Array]:
        """The Hessian's most telling ones, and their signs, which matter in other norms."""
        f = self.f
        if f.formula is None or not f.broadcasts:
            hessian = f.hess_at(x)
        else:  # a formula's second derivatives are slow to write out
            steps = RELATIVE_STEP * np.diag(np.maximum(1, np.abs(x)))
            hessian = (f.grad_at(x[:, None] + steps) - f.grad_at(x[:, None] - steps)) / (2 * np.diag(steps))
        if not np.isfinite(hessian).all():
            return []
        eigenvalues, vectors = np.linalg.eigh(hessian)
        flattest_curved = int(np.argmax(eigenvalues > 1e-9 * np.abs(eigenvalues).max()))
        return [vectors[:, [0, -1, flattest_curved]], np.sign(vectors[:, [0, -1]])]

    def _scores(self, pairs: Pairs) -> Array:
        scores = self.inequality.score(pairs)
        return np.where(pairs.usable & ~np.isnan(scores) & (pairs.distance > 0), scores, -np.inf)

    def _climb(self, region: Region, enough: float) -> Found:
        x, y = self._first_pairs(region)
        for _ in range(self.rounds):
            x, y = x.clip(*region), y.clip(*region)
            pairs = self.pairs(x, y)
            scores = self._scores(pairs)
            self.tested += int(pairs.usable.sum())
            if scores.max() > enough:
                break
            order = np.argsort(-scores, kind="stable")
            keep = order[np.unique(-scores[order], return_index=True)[1][:SURVIVORS]]
            x, y = self._variations(x[:, keep], y[:, keep], (pairs.gy - pairs.gx)[:, keep], region)
        return self._clearest(pairs, enough)

    def _first_pairs(self, region: Region) -> tuple[Array, Array]:
        """Random pairs at several separations, and pairs along the axes and the Hessian's eigenvectors."""
        m, width = self.samples, region.high - region.low
        x = region.sample(self.random, m)
        y = x + (region.sample(self.random, m) - x) * self.random.choice([1, 1, 0.1, 0.01], m)
        middle = (region.low + region.high) / 2
        starts, ends = [x, x[:, :20]], [y, np.repeat(self._lowest(x, middle), 20, axis=1)]
        for anchor in np.hstack([middle, x[:, :3]]).T:
            ways: list[Array] = [np.eye(self.n, min(self.n, 50))]
            ways += self._eigenvectors(anchor) if 1 < self.n <= 200 and cost(self.f, self.n) <= 5 else []
            shifts = np.hstack(ways) * width.min() / 4
            starts.append(anchor[:, None] + shifts)
            ends.append(anchor[:, None] + 0 * shifts)
        return np.hstack(starts), np.hstack(ends)

    def _lowest(self, x: Array, middle: Array) -> Array:
        candidates = np.hstack([middle, x])
        values = np.nan_to_num(self.f.on_columns(self.f.value_at, candidates), nan=np.inf)
        return candidates[:, [values.argmin()]]

    def _variations(self, x: Array, y: Array, change: Array, region: Region) -> tuple[Array, Array]:
        """The pairs themselves, reversed, halved (which closes in on a kink), turned, and shaken."""
        middle, apart = (x + y) / 2, self.norm(y - x)
        turned = np.array([self.norm.steepest(c) for c in np.nan_to_num(change).T]).T * apart / 2
        options = [(x, y), (y, x), (x, middle), (middle, y), (middle + turned, middle - turned)]
        options.append(((3 * x + y) / 4, (x + 3 * y) / 4))
        for _ in range(4 if self.f.broadcasts else 1):
            shake = self.random.normal(size=(3, *x.shape)) * 10 ** self.random.uniform(-3, 0, (3, 1, x.shape[1]))
            slide = shake[0] * (region.high - region.low) / 4
            options += [(x + slide, y + slide), (x + shake[1] * apart, y), (x, y + shake[2] * apart)]
        return np.hstack([a for a, _ in options]), np.hstack([b for _, b in options])


def typical_sizes(f: Objective, n: int, norm: Norm, box: Region | None) -> tuple[float, float]:
    """Of f and ∇f, in the box and beyond it: cosh(x) − 1 is tiny near 0, but its round-off is not."""

    def typical(sizes: Array) -> float:
        finite = sizes[np.isfinite(sizes)]
        return float(np.quantile(finite, 0.25)) if finite.size else 0.0

    places = [next(regions(f, n, region)).sample(np.random.default_rng(1), 21) for region in (box, None)]
    return (
        max(typical(np.abs(f.on_columns(f.value_at, points))) for points in places),
        max(typical(norm.dual(f.on_columns(f.grad_at, points))) for points in places),
    )
