"""Is this f smooth, convex, strongly convex, PL? Proved by an exact argument, or refuted by a witness."""

import math
from collections.abc import Callable

import numpy as np

from .. import arguments
from ..arguments import Array
from ..display import Labelled, point_text
from ..norms import EUCLIDEAN, Norm
from ..objectives.construction import ObjectiveLike
from ..objectives.definition import Objective
from ..objectives.differences import RELATIVE_STEP, SINGLE_STEP, central_differences, in_single_precision
from .inequalities import CONVEXITY, PL, SMOOTHNESS, STRONG_CONVEXITY
from .noise import errors, slope_error
from .questions import SLACK, Question, Verdict, in_each_dimension
from .witnesses import Box, cost, regions, typical_sizes


def check_smooth(
    f: ObjectiveLike, L: float, norm: Norm = EUCLIDEAN, box: Box | None = None, form: str = "gradient"
) -> Verdict:
    """Is ‖∇f(y) − ∇f(x)‖_* ≤ L‖y − x‖, on all of Rⁿ or on the cube box=(low, high)?

    Other forms: "bound" is |f(y) − f(x) − ⟨∇f(x), y − x⟩| ≤ (L/2)‖y − x‖², which can be weaker outside ℓ₂;
    "hessian" is ‖∇²f(x)‖ ≤ L, where a kink counts as a failure; and "cocoercive" is
    ‖∇f(y) − ∇f(x)‖_*² ≤ L⟨∇f(y) − ∇f(x), y − x⟩, which also needs f convex.

    >>> gd.check_smooth("sin(x)", 1).status, gd.check_smooth("sin(x)", 0.99).status
    ('proved', 'refuted')
    """
    L = arguments.number("L", L, closed=True)
    if form not in SMOOTHNESS:
        raise ValueError(f"form must be one of {', '.join(SMOOTHNESS)}; got {form!r}")
    needs_convexity = form == "cocoercive"

    def covers(f: Objective) -> object:
        known = f.smoothness(norm)
        return known is not None and known <= L * (1 + SLACK) and (f.convex or not needs_convexity)

    def ask(question: Question) -> Verdict:
        # Each form implies the later ones. The Hessian cannot see a kink, and the gradient cannot see a jump.
        forms = [form] + ["gradient"] * (form == "hessian") + ["bound"] * (form != "bound" and question.may_jump)
        if form == "hessian" and question.f.formula is not None and cost(question.f, question.n) > 1:
            forms.remove(form)  # its second derivatives would take too long to write out
        proof = question.proof(covers, 0 if needs_convexity else -L, L)
        what = f"is {'co-coercive' if needs_convexity else 'smooth'} with L = {L:g}"
        return question.verdict(what, proof, [SMOOTHNESS[each] for each in forms], L)

    return in_each_dimension(f, norm, box, ask)


def check_convex(f: ObjectiveLike, box: Box | None = None) -> Verdict:
    """Is f(y) ≥ f(x) + ⟨∇f(x), y − x⟩, on all of Rⁿ or on the cube box=(low, high)?

    >>> gd.check_convex("x^3").status, gd.check_convex("x^3", box=(0, 5)).status
    ('refuted', 'proved')
    """

    def ask(question: Question) -> Verdict:
        return question.verdict("is convex", question.proof(lambda f: f.convex, 0, math.inf), [CONVEXITY], 0)

    return in_each_dimension(f, EUCLIDEAN, box, ask)


def check_strongly_convex(f: ObjectiveLike, mu: float, norm: Norm = EUCLIDEAN, box: Box | None = None) -> Verdict:
    """Is f(y) ≥ f(x) + ⟨∇f(x), y − x⟩ + (μ/2)‖y − x‖², on all of Rⁿ or on the cube box=(low, high)?

    >>> gd.check_strongly_convex("x^2 + 10y^2", 2).status, gd.check_strongly_convex("x^4", 0.1).status
    ('proved', 'refuted')
    """
    mu = arguments.number("mu", mu, closed=True)

    def ask(question: Question) -> Verdict:
        proof = question.proof(_reaches(Objective.strong_convexity, mu, norm), mu, math.inf)
        return question.verdict(f"is strongly convex with μ = {mu:g}", proof, [STRONG_CONVEXITY], mu)

    return in_each_dimension(f, norm, box, ask)


def check_pl(f: ObjectiveLike, mu: float, norm: Norm = EUCLIDEAN, box: Box | None = None) -> Verdict:
    """Is ½‖∇f(x)‖_*² ≥ μ(f(x) − f*)? On a cube box=(low, high), f* is the least value in the cube.

    A witness is a point x, with a point y whose value stands in for f*.

    >>> gd.check_pl("(x + y)^2", 4).status, gd.check_pl("x^2 + 6sin(x)^2", 0.01).status
    ('proved', 'refuted')
    """
    mu = arguments.number("mu", mu)

    def ask(question: Question) -> Verdict:
        proof = question.proof(_reaches(Objective.pl_constant, mu, norm), mu, math.inf)
        return question.verdict(f"satisfies the PL condition with μ = {mu:g}", proof, [PL], mu)

    return in_each_dimension(f, norm, box, ask)


def _reaches(
    constant: Callable[[Objective, Norm], float | None], claimed: float, norm: Norm
) -> Callable[[Objective], bool]:
    def covers(f: Objective) -> bool:
        known = constant(f, norm)
        if not known:
            return known == claimed
        if norm != EUCLIDEAN and f.matrix is not None and f.mu and f.L and not arguments.is_diagonal(f.matrix):
            known *= 1 - min(1e-15 * f.L / f.mu, 1e-5)  # it came from the inverse of the Hessian
        return claimed <= known * (1 + SLACK)

    return covers


def check_gradient(f: ObjectiveLike, box: Box | None = None) -> Verdict:
    """Does `f.grad` agree with (f(x + heᵢ) − f(x − heᵢ))/(2h) at seeded random points? It is never proved.

    >>> gd.check_gradient(gd.objective(lambda x: x @ x, grad=lambda x: x, dim=2)).status
    'refuted'
    """
    return in_each_dimension(f, EUCLIDEAN, box, _gradient_verdict)


def _gradient_verdict(question: Question) -> Verdict:
    f, random, tested = question.f, np.random.default_rng(0), 0
    claim = f"the gradient of {f.name} is right{question.where}"
    with np.errstate(all="ignore"):
        typical = typical_sizes(f, question.n, EUCLIDEAN, question.box)[0]
        for region in list(regions(f, question.n, question.box))[:3]:
            for x in region.sample(random, 12).T.copy():
                step = SINGLE_STEP if in_single_precision(f.value_at, x) else RELATIVE_STEP
                fine, *others = (central_differences(f.value_at, x, h * step) for h in (1, 4, 1 / 7.3))
                value, g = f.value_at(x), f.grad_at(x)
                if not np.isfinite([value, *fine, *np.ravel(others)]).all():
                    continue
                tested += 1
                spread = max(EUCLIDEAN(fine - other) for other in others)
                round_off = 1e-13 * (abs(value) + typical) / step
                if spread > 0.05 * EUCLIDEAN(fine) + round_off:  # f varies too quickly here for these steps
                    continue
                doubt = 10 * spread + 1e-5 * EUCLIDEAN(fine) + round_off
                if not EUCLIDEAN(g - fine) <= doubt and not EUCLIDEAN(g - fine) <= doubt + _blur(f, x, step):
                    found = f"At x = {point_text(x)} it is {point_text(g)}, but f changes at the rate"
                    return Verdict("refuted", claim, f"{found} {point_text(fine)}.", x[None])
    if not tested:
        raise ValueError("f is not finite at any point tried; pass a box inside its domain")
    return Verdict("not refuted", claim, f"It agrees with central differences at {tested} points.")


def _blur(f: Objective, x: Array, step: float) -> float:
    """What round-off inside f and its gradient can put between that gradient and a difference quotient."""
    return math.sqrt(len(x)) * (errors(f, x)[1] + slope_error(f.value_at, x, step))


def estimate_L(f: ObjectiveLike, box: Box, norm: Norm = EUCLIDEAN) -> Labelled:
    """The largest ‖∇f(y) − ∇f(x)‖_*/‖y − x‖ found in box=(low, high). The true L there is at least this.

    >>> round(gd.estimate_L("x^4", box=(-1, 1)), 2), gd.estimate_L("x^4", box=(-1, 1)).kind
    (12.0, 'estimate')
    """
    return Question(f, norm, box).estimate(SMOOTHNESS["gradient"], floor=0.0)


def estimate_mu(f: ObjectiveLike, box: Box, norm: Norm = EUCLIDEAN) -> Labelled:
    """The least 2(f(y) − f(x) − ⟨∇f(x), y − x⟩)/‖y − x‖² found in box=(low, high).

    The true μ there is at most this, and a negative result shows that f is not convex.

    >>> round(gd.estimate_mu("x^2 + x^4", box=(-1, 1)), 2)
    2.0
    """
    return Question(f, norm, box).estimate(STRONG_CONVEXITY)
