"""One student's results, as a row of marks.csv and as a feedback page."""

from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

from gdlib.display import plural

from .doubts import Doubt
from .masters import Master

GRADED, AWAITING, NEEDS_A_LOOK, NOT_GRADED = "graded", "awaiting", "needs a look", "not graded"
_STYLE = """body { font: 16px/1.5 system-ui, sans-serif; max-width: 50em; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; width: 100%; }
td, th { border-top: 1px solid #8886; padding: .5em; text-align: left; vertical-align: top; }
td:nth-child(2) { white-space: nowrap; } td:last-child { white-space: pre-wrap; overflow-wrap: anywhere; }"""


class Line(NamedTuple):
    points: float | None  # None while a written answer awaits its mark
    remark: str


@dataclass
class Report:
    student: str
    problem: str = ""  # why there is no mark at all
    lines: dict[str, Line] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)  # not yet settled
    set_total: Line | None = None  # by the instructor
    comments: list[str] = field(default_factory=list)  # the instructor's, on the work as a whole
    last_run: dict[str, float] = field(default_factory=dict)  # each question's mark then, before any override

    @property
    def awaited(self) -> int:
        return 0 if self.set_total else sum(line.points is None for line in self.lines.values())

    @property
    def state(self) -> str:
        """The first words of the status."""
        return NOT_GRADED if self.problem else NEEDS_A_LOOK if self.doubts else AWAITING if self.awaited else GRADED

    @property
    def status(self) -> str:
        return self._status("; ".join(map(str, self.doubts)))

    def _status(self, doubts: str) -> str:
        if self.problem:
            return f"{NOT_GRADED}: {self.problem}"
        parts = [f"{NEEDS_A_LOOK}: {doubts}"] if self.doubts else []
        parts += [f"{AWAITING} {plural(self.awaited, 'written mark')}"] if self.awaited else []
        return "; ".join([*(parts or [GRADED]), *self.notes])

    @property
    def total(self) -> float | None:
        if self.set_total:
            return self.set_total.points
        return None if self.problem else sum(line.points or 0 for line in self.lines.values())

    def row(self, master: Master) -> list[str]:
        points = [self.lines.get(question.id, Line(None, "")).points for question in master.questions]
        return [self.student, self.status, *("" if value is None else f"{value:g}" for value in [*points, self.total])]

    def page(self, master: Master) -> bytes:
        title, rows = escape(f"{master.name}: feedback for {self.student}"), ""
        for question in (question for question in master.questions if question.id in self.lines):
            points, remark = self.lines[question.id]
            heading = question.prompt.partition("\n")[0].lstrip("# ").rpartition(" (")[0] or question.id
            mark = f"{'–' if points is None else f'{points:g}'} / {question.points:g}"
            rows += f"<tr><td>{escape(heading)}</td><td>{mark}</td><td>{escape(remark)}</td></tr>\n"
        most = sum(question.points for question in master.questions)
        total = "" if self.total is None else f"<h2>{self.total:g} / {most:g}{' so far' * (self.state != GRADED)}</h2>"
        if self.set_total:
            total += f"<p>Your instructor set this total. {escape(self.set_total.remark)}</p>"
        total += "".join(f"<p>{escape(comment)}</p>" for comment in self.comments)
        status = self._status("your instructor has yet to check something")  # a doubt may name another student
        table = rows and f"<table><tr><th>Question</th><th>Mark</th><th>Feedback</th></tr>\n{rows}</table>"
        return (
            f'<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
            f"<title>{title}</title><style>{_STYLE}</style>\n"
            f"<h1>{title}</h1>{total}<p>Status: {escape(status)}.</p>\n{table}</html>\n"
        ).encode(errors="replace")
