"""An override hides the mark beneath it. This notices when that mark, its points or the override itself has changed."""

import copy
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .doubts import Doubt
from .history import Given, History, Trail, given_out_of
from .masters import Master
from .reports import Report

TOTAL = "total"
ABOUT_AN_OVERRIDE = "the override of"


class Override(NamedTuple):
    points: float
    comment: str
    work: str  # the fingerprint of the work that it was given for


@dataclass
class Recheck:
    """Of one student's overrides, before they are put in the report."""

    history: History
    master: Master
    report: Report
    keys: Sequence[str]  # the student's, and then any former ones
    overrides: Mapping[str, Override]  # by question
    rows: Counter[str]  # how many of the instructor's own the sheet has for this student, by question

    def doubts(self, sheet: str, settled: Collection[str]) -> list[Doubt]:
        """`sheet` names the copy of overrides.csv that was read, and `settled` are causes."""
        worth = _with_total({question.id: question.points for question in self.master.questions})
        found = [
            self._standing(name, worth[name], sheet)
            if name in self.overrides
            else self._gone(name, worth[name], settled)
            for name in worth
        ]
        return [doubt for doubt in found if doubt]

    def _standing(self, name: str, worth: float, sheet: str) -> Doubt | None:
        points, comment, work = self.overrides[name]
        now = {question: line.points or 0 for question, line in self.report.lines.items()}
        out_of = given_out_of(points, _with_total(self.history.points).get(name), worth)
        trail = self._trail(name)
        trail.rows = self.rows[name]
        trail.follow(Given(points, out_of, sheet, comment, self._beneath(name, now | self.report.last_run), work))
        troubles, then, beneath = trail.troubles(worth), trail.values[-1].beneath, self._beneath(name, now)
        if beneath not in (then, points):
            troubles.append(f"is {points:g}, and the mark beneath it has gone from {then:g} to {beneath:g}")
        if not troubles:
            return None
        advice = "settle this to keep it, or change or empty the mark in its own row"
        return Doubt(f"{ABOUT_AN_OVERRIDE} {name} {', and '.join(troubles)}", advice, name)

    def _gone(self, name: str, worth: float, settled: Collection[str]) -> Doubt | None:
        trail = self.history.overrides.get(f"{name}/{self.keys[0]}")
        if trail is None or trail.values[-1].points is None:
            return None
        # Emptying its row withdraws it. An older sheet lacks the row, or has it empty from an earlier withdrawal.
        was_ever_withdrawn = any(given.points is None for given in trail.values)
        is_withdrawn = self.rows[name] >= trail.rows and not (trail.is_gone or was_ever_withdrawn)
        trail.is_gone = True
        cause = f"{ABOUT_AN_OVERRIDE} {name} {trail.troubles(worth)[0]}"
        if is_withdrawn or cause in settled:
            trail.follow(Given(None, worth))
            return None
        return Doubt(cause, "give it again, or settle this if you meant to withdraw it", name)

    def _trail(self, name: str) -> Trail:
        trails, own = self.history.overrides, f"{name}/{self.keys[0]}"
        if own not in trails:
            former = (trails[f"{name}/{key}"] for key in self.keys[1:] if f"{name}/{key}" in trails)
            trails[own] = copy.deepcopy(next(former, Trail()))
        trails[own].about = f"{self.report.student}, {ABOUT_AN_OVERRIDE} {name}"
        return trails[own]

    def _beneath(self, name: str, marks: dict[str, float]) -> float:
        if name != TOTAL:
            return round(marks.get(name, 0), 2)
        overridden = {question: override.points for question, override in self.overrides.items() if question != TOTAL}
        return round(sum((marks | overridden).values()), 2)


def _with_total(points: dict[str, float]) -> dict[str, float]:
    return points | {TOTAL: sum(points.values())} if points else {}
