"""One question about one f: first try to prove it, and then to refute it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arguments import Array
from ..display import Labelled, plural, point_text
from ..norms import EUCLIDEAN, Norm, checked_norm
from ..objectives.callables import confirm_gradient, fitted, shaped_if_able
from ..objectives.construction import ObjectiveLike, objective
from ..objectives.definition import Objective
from .constants import by_rules
from .inequalities import SMOOTHNESS, Inequality
from .witnesses import ROUNDS, Box, Search, checked_box

SLACK = 1e-12  # a computed eigenvalue is this accurate, relative to the largest
SECOND_LOOK = 6  # rounds of search, for a jump or in a further length


@dataclass(frozen=True, repr=False, eq=False)
class Verdict:
    """`status` is "proved", "refuted" or "not refuted", and `reason` gives the argument or the numbers.

    When refuted, the rows of `witness` are the points x and y at which the inequality in `reason` fails
    (one point, for `check_gradient`). Otherwise `witness` is None.

    >>> x, y = gd.check_convex("x^3").witness[:, 0]
    >>> bool(y**3 < x**3 + 3 * x**2 * (y - x))
    True
    """

    status: str
    claim: str
    reason: str
    witness: Array | None = None

    def __bool__(self) -> bool:
        raise TypeError('a verdict has three outcomes: compare its status with "proved" or "refuted"')

    def __repr__(self) -> str:
        return f"{self.status}: the claim that {self.claim}.\n{self.reason}"


class Proof(NamedTuple):
    reason: str
    scope: str = ""  # what it adds to the claim


class Question:
    """An f, a norm and a region. `n` is for a function that does not say how many variables it has."""

    def __init__(
        self, f: ObjectiveLike, norm: Norm, box: Box | None, n: int | None = None, rounds: int = ROUNDS
    ) -> None:
        f, self.rounds = shaped_if_able(objective(f), checked_norm(norm).shape), rounds
        self.n = n or _dimensions(f, norm, box)[0]
        self.norm, self.box = checked_norm(norm, self.n, f.shape), checked_box(box, self.n)
        self.inside = np.ones(self.n) if self.box is None else np.ones((self.n, 1)).clip(*self.box).ravel()
        self.f = fitted(f, self.inside)
        self.region = "" if box is None else f" from {point_text(box[0])} to {point_text(box[1])}"
        self.has_corners = _corner_size(box) > 1
        self.where = ("" if norm == EUCLIDEAN else f" in {norm}") + self.region
        self.where += "" if f.dim else f", as a function of {plural(self.n, 'variable')}"

    @property
    def may_jump(self) -> bool:
        return self.f.formula is not None or not self.f.broadcasts  # gdlib's own families do not

    def proof(self, covers: Callable[[Objective], object], least: float, most: float) -> Proof | None:
        """`covers` says whether an objective's constants imply the claim, as least ≤ f″ ≤ most does in one variable."""
        f = self.f
        if f.proof and covers(f):
            return Proof(f.proof if f.proof.endswith(".") else f"It follows from {f.proof}.")
        if f.formula is None:
            return None
        known, partial = by_rules(f, self.box, smooth=most < math.inf)
        if known.proof and covers(known):
            return Proof(known.proof + "\nThe domain of f is convex." * partial, ", wherever it is defined" * partial)
        if self.n > 1:
            return None
        from .proofs import curvature_between  # sympy is already loaded: f came from a formula

        unit = self.norm(np.ones(1)) ** 2
        span = (-math.inf, math.inf) if self.box is None else (self.box.low.item(), self.box.high.item())
        if not curvature_between(f.formula, f.variables[0], least * unit, most * unit, span):
            return None
        upper = f" ≤ {most * unit:g}" if most < math.inf else ""
        return Proof(f"Exact arithmetic on the formula shows that {least * unit + 0.0:g} ≤ f″{upper} throughout.")

    def verdict(self, what: str, proof: Proof | None, inequalities: list[Inequality], constant: float) -> Verdict:
        claim, tested, dismissed = f"{self.f.name} {what}{self.where}", 0, 0
        if proof:
            return Verdict("proved", claim + proof.scope, proof.reason)
        confirm_gradient(self.f, self.inside)
        with np.errstate(all="ignore"):
            for inequality in inequalities:
                for_jumps = inequality is SMOOTHNESS["bound"] and len(inequalities) > 1  # which soon show
                search = Search(
                    self.f, self.n, self.norm, inequality, self.box, SECOND_LOOK if for_jumps else self.rounds
                )
                limit = inequality.sign * constant + 1e-9 * constant
                score, x, y = search.worst(enough=limit)
                if score > limit:
                    x, y = search.tidied(x, y, limit)
                    sides = inequality.sides(search.pairs(x[:, None], y[:, None]), constant)
                    return Verdict("refuted", claim, _violation(inequality, x, y, sides), np.array([x, y]))
                tested, dismissed = tested + search.tested, dismissed + search.dismissed
        found = "no violation that round-off inside f could not explain" if dismissed else "no violation"
        return Verdict("not refuted", claim, f"A search of {tested:,} pairs found {found}. That is no proof.")

    def estimate(self, inequality: Inequality, floor: float = -math.inf) -> Labelled:
        if self.box is None:
            raise ValueError("box must be (low, high): an estimate needs a region to search")
        confirm_gradient(self.f, self.inside)
        with np.errstate(all="ignore"):
            score = Search(self.f, self.n, self.norm, inequality, self.box).worst().score
        where = f", in the box{self.region}" if self.has_corners else ""
        return Labelled(max(floor, inequality.sign * score), "estimate", where)


def in_each_dimension(f: ObjectiveLike, norm: Norm, box: Box | None, ask: Callable[[Question], Verdict]) -> Verdict:
    """A function of any length may be right in one variable and wrong in two, so it is tried in several."""
    f, verdicts = objective(f), list[Verdict]()
    lengths = _dimensions(f, norm, box)
    for n in lengths:
        verdicts.append(ask(Question(f, norm, box, n, SECOND_LOOK if verdicts else ROUNDS)))
        if verdicts[-1].status == "refuted":
            return verdicts[-1]
    others = f" Nor was it refuted in {' or '.join(map(str, lengths[1:]))} variables." * (len(lengths) > 1)
    return Verdict(verdicts[0].status, verdicts[0].claim, verdicts[0].reason + others)


def _violation(inequality: Inequality, x: Array, y: Array, sides: tuple[Array, Array]) -> str:
    left, right = (side.item() for side in sides)
    digits = next((d for d in range(4, 17) if f"{left:.{d}g}" != f"{right:.{d}g}"), 17)
    where = f"x = {point_text(x, digits + 2)}, y = {point_text(y, digits + 2)}"
    return f"{inequality.text} fails at {where}: {left:.{digits}g} > {right:.{digits}g}."


def _corner_size(box: Box | None) -> int:
    return max(map(np.size, box), default=1) if isinstance(box, tuple | list | np.ndarray) else 1


def _dimensions(f: Objective, norm: Norm, box: Box | None) -> list[int]:
    """The fewest variables on which a plain function varies, and then two more lengths if it makes use of them."""
    corner = _corner_size(box)
    if known := f.dim or checked_norm(norm).dim or (corner if corner > 1 else None):
        return [known]
    failures = []

    def values(n: int, last: float | None = None) -> list[float]:
        points = [np.linspace(start, end, n) for start, end in ((0.3, 2), (1.1, 2), (-0.7, 0.2))]
        try:
            f.grad(np.ones(n))
            found = [f(point if last is None else np.append(point[:-1], last)) for point in points]
        except (IndexError, ValueError, TypeError) as error:
            failures.append(error)
            return []
        return np.nan_to_num(found, nan=-1e308).tolist()

    least = next((n for n in range(1, 101) if len(set(values(n))) > 1), None)
    least = least or next((n for n in range(1, 101) if values(n)), None)
    if least is None:
        raise ValueError(
            f"f must take one vector, and say how long it is: pass dim to gd.objective. It failed with: {failures[0]}"
        )
    return [least, *(n for n in (least + 1, least + 3) if values(n, last=-9.0) != values(n, last=0.1))]
