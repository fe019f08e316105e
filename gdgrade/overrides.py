"""overrides.csv: the instructor's own marks, and their word on whatever needs a look."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from . import files
from .doubts import Doubt
from .masters import Master
from .reports import Line, Report

COLUMNS = ["student", "question", "mark", "comment", "settled", "belongs_to", "cause", "ref"]
TOTAL, EVERYONE = "total", "*"
_FILLED_BY_US = ("student", "question", "cause", "ref")
_YES, _NO = ("yes", "y", "x", "ok", "true", "1", "settled", "done"), ("", "no", "n", "false", "0")

Row = dict[str, str]


class Overrides:
    """The grader adds a row for each doubt, and never drops a row that the instructor has written in.

    It also fills in `ref`, which ties a row to one student's key and to one version of their work.
    """

    def __init__(self, path: Path, master: Master) -> None:
        self.path, self.master = path, master
        read = files.read_table(path, ["student", "question", "mark"]) if path.exists() else []
        self._before = [dict.fromkeys(COLUMNS, "") | row for _, row in read]
        self._rows = {line: dict(row) for (line, _), row in zip(read, self._before, strict=True)}
        self._added: list[Row] = []
        self.unused: list[str] = []  # marks and comments for students of another run
        self._lines_of: dict[str, list[int]] = defaultdict(list)
        for line, row in self._rows.items():
            if row["settled"].lower() not in _YES + _NO:
                raise ValueError(f"{self._at(line)}: settled must be yes, or empty; got {row['settled']!r}")
            if row["student"] == EVERYONE and (row["mark"] or row["belongs_to"] or not row["cause"]):
                raise ValueError(f"{self._at(line)}: {EVERYONE} can only settle a cause for everyone")
            self._mark(line)

    def _at(self, line: int) -> str:
        return f"{self.path}, line {line}"

    def _mark(self, line: int) -> tuple[str, float | None]:
        """The question's id, and the mark."""
        row, most = self._rows[line], {question.id: question.points for question in self.master.questions}
        numbered = {str(self.master.number(name)): name for name in most}
        name = numbered.get(re.sub(r"^q(uestion)? ?|[.,]0+$", "", row["question"].lower()), row["question"].lower())
        most[TOTAL] = sum(most.values())
        if name not in most and (name or row["mark"]):
            raise ValueError(
                f"{self._at(line)}: the question must be a number from 1 to {len(numbered)}, a column of marks.csv, "
                f"or {TOTAL}; got {row['question']!r}"
            )
        return name, files.read_mark(row["mark"], most[name], self._at(line)) if row["mark"] else None

    def new_owners(self, ref_of: Callable[[str], str | None]) -> dict[str, str]:
        """`ref_of` gives the ref of the work now under a name. Other work under an old name may be someone else's."""
        owners: dict[str, str] = {}
        for line, row in self._rows.items():
            if not row["belongs_to"]:
                continue
            if ref := ref_of(row["student"]):
                row["ref"] = row["ref"] if row["ref"].lower().partition("-")[0] == ref.partition("-")[0] else ref
                if row["ref"].lower() != ref:
                    continue
            if owners.setdefault(row["student"], row["belongs_to"]) != row["belongs_to"]:
                raise ValueError(f"{self._at(line)} gives the work of {row['student']} a second owner")
        return {name: owners.get(owner, owner) for name, owner in owners.items()}  # one may correct another

    def assign(self, names: Mapping[str, Sequence[str]]) -> None:
        """Find each row's student. `names` holds, by key, what each is called now, and then their other names."""
        by_name, by_ref = defaultdict(set), {_tag(key): key for key in names}
        for key, (own, *others) in names.items():
            by_name[0, own].add(key)
            for name in (own, *others):
                by_name[1, name.casefold()].add(key)
        for line, row in self._rows.items():
            name, tied = row["student"], by_ref.get(row["ref"].lower().partition("-")[0])
            alike = by_name[1, name.casefold()]
            keys = by_name[0, name] or (alike & {tied}) or alike
            if len(keys) == 1 and name != EVERYONE:
                self._lines_of[next(iter(keys))].append(line)
                if tied and tied not in keys:  # a copy of another student's row
                    row["ref"] = ""
            elif name != EVERYONE and (row["mark"] or row["comment"] or not row["ref"]):
                if keys or tied or not row["ref"]:
                    found = " and ".join(sorted(names[key][0] for key in keys)) or "no student"
                    raise ValueError(f"{self._at(line)}: {name!r} names {found}; write the name as marks.csv has it")
                self.unused.append(f"line {line}, for {name}")

    def apply(self, report: Report, key: str, fingerprint: str) -> None:
        """Put the instructor's marks in the report, and take out the doubts that they have settled."""
        ref, lines = ref_for(key, fingerprint), self._lines_of[key]
        for row in (self._rows[line] for line in lines):
            row["ref"] = row["ref"] or ref
        current = [line for line in lines if self._rows[line]["ref"].lower().partition("-")[2] == fingerprint]
        marks, old_marks = (
            self._marks(current),
            self._marks([line for line in lines if line not in current][::-1], True),
        )
        doubts = [doubt for doubt in report.doubts if doubt.question not in marks]
        for name in old_marks.keys() - marks.keys():
            cause = f"the override of {name} was made for other work than this"
            doubts.append(Doubt(cause, "settle this to keep it, or give a new mark", name))
        for name, mark in (old_marks | marks).items():
            if name == TOTAL:
                report.set_total = mark
            else:
                report.lines[name] = mark._replace(remark=mark.remark or "Your instructor set this mark.")
        for line in lines:
            (name, points), comment = self._mark(line), self._rows[line]["comment"]
            if comment and points is None:
                comment = comment if line in current else f"On your earlier work: {comment}"
                if name in report.lines:
                    report.lines[name] = report.lines[name]._replace(remark=f"{report.lines[name].remark}\n{comment}")
                else:
                    report.comments.append(comment)
        if report.set_total or len(report.lines) == len(self.master.questions):
            report.problem = ""
        for_all = [row for row in self._rows.values() if row["student"] == EVERYONE]
        settled = {row["cause"] for row in [*for_all, *map(self._rows.get, current)] if row and _is_settled(row)}
        report.doubts = sorted({doubt for doubt in doubts if doubt.cause not in settled})
        self._list(report, lines, current, ref)

    def _marks(self, lines: list[int], first_wins: bool = False) -> dict[str, Line]:
        marks: dict[str, Line] = {}
        for line in lines:
            name, points = self._mark(line)
            given = Line(points, self._rows[line]["comment"])
            if points is not None and marks.setdefault(name, given).points != points and not first_wins:
                raise ValueError(f"{self._at(line)} gives a second, different mark to {name} of the same student")
        return marks

    def _list(self, report: Report, lines: list[int], current: list[int], ref: str) -> None:
        """A row for each open doubt, and none for one that has gone by itself."""
        causes = {doubt.cause for doubt in report.doubts}
        listed = {self._rows[line]["cause"] for line in current}
        for line in lines:
            written = any(text for name, text in self._rows[line].items() if name not in _FILLED_BY_US)
            if not written and not (line in current and self._rows[line]["cause"] in causes):
                del self._rows[line]
        self._added += [
            {"student": report.student, "question": doubt.question, "cause": doubt.cause, "ref": ref}
            for doubt in report.doubts
            if doubt.cause not in listed
        ]

    def save(self) -> None:
        rows = [*self._rows.values(), *self._added]
        if rows != self._before or not self.path.exists():
            files.rewrite_table(self.path, COLUMNS, rows)


def ref_for(key: str, fingerprint: str) -> str:
    return f"{_tag(key)}-{fingerprint}"


def _is_settled(row: Row) -> bool:
    return row["settled"].lower() in _YES


def _tag(key: str) -> str:
    """The letter keeps it text in a spreadsheet."""
    return f"s{files.short_digest(key)}"
