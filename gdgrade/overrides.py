"""overrides.csv: the instructor's own marks, and their word on whatever needs a look."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from . import files
from .doubts import Doubt
from .history import History
from .masking import ABOUT_AN_OVERRIDE, TOTAL, Override, Recheck
from .masters import Master
from .owners import SAY_WHOSE
from .reports import Line, Report
from .teams import members

COLUMNS = ["student", "question", "mark", "comment", "settled", "belongs_to", "cause", "ref"]
EVERYONE = "*"
_FILLED_BY_US = ("student", "question", "cause", "ref")
_YES, _NO = ("yes", "y", "x", "ok", "true", "1", "settled", "done"), ("", "no", "n", "false", "0")

Row = dict[str, str]


class Overrides:
    """The grader adds a row for each doubt, and never drops a row that the instructor has written in.

    It also fills in `ref`, which ties a row to one student's key and to one version of their work.
    """

    def __init__(self, path: Path, master: Master, history: History | None = None) -> None:
        self.path, self.master, self._history = path, master, history or History()
        self._content = _content_of(path)
        read = files.read_table(path, ["student", "question", "mark"]) if path.exists() else []
        self._copy = files.keep_a_copy(path).name if read else ""
        self._before = [dict.fromkeys(COLUMNS, "") | row for _, row in read]
        self._rows = {line: dict(row) for (line, _), row in zip(read, self._before, strict=True)}
        self._added: list[Row] = []
        self._spent: set[int] = set()  # the lines of our own rows whose doubts have gone
        self._for_a_team: set[int] = set()
        self._lapsed: dict[str, str] = {}  # by name, whom its work was given to, and is no longer
        self.unused: list[str] = []  # marks and comments for students of another run
        self._lines_of: dict[str, list[int]] = defaultdict(list)
        for line, row in self._rows.items():
            if row["settled"].lower() not in _YES + _NO:
                raise ValueError(f"{self._at(line)}: settled must be yes, or empty; got {row['settled']!r}")
            if row["student"] == EVERYONE and (row["mark"] or row["belongs_to"] or not row["cause"]):
                raise ValueError(f"{self._at(line)}: {EVERYONE} can only settle a cause for everyone")
            self._mark(line)

    def was_edited(self) -> bool:
        """Since it was read."""
        return _content_of(self.path) != self._content

    def _at(self, line: int) -> str:
        return f"{self.path}, line {line}"

    def _mark(self, line: int) -> tuple[str, float | None]:
        """The question's id, and the mark."""
        row, most = self._rows[line], {question.id: question.points for question in self.master.questions}
        numbered = {str(self.master.number(name)): name for name in most}
        typed, ids = row["question"].lower(), {name.lower(): name for name in most}  # q2 may be the third one's id
        name = ids.get(typed) or numbered.get(re.sub(r"^q(uestion)? ?|[.,]0+$", "", typed), typed)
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
                tag, _, fingerprint = ref.partition("-")
                if _tag_in(row) != tag:
                    row["ref"] = ref
                if not self._is_for(row, fingerprint):
                    self._lapsed[row["student"]] = row["belongs_to"]
                    continue
            if owners.setdefault(row["student"], row["belongs_to"]) != row["belongs_to"]:
                raise ValueError(
                    f"{self._at(line)} gives the work of {row['student']} a second owner; "
                    "to share it, list them all in one cell, with semicolons between them"
                )
        self._history.owners |= owners  # an old copy of the sheet would lack the row
        self._lapsed = {name: to for name, to in (self._lapsed | self._history.owners).items() if name not in owners}
        # One row may correct a name in another.
        return {name: "; ".join(owners.get(one, one) for one in members(named)) for name, named in owners.items()}

    def _is_for(self, row: Row, fingerprint: str) -> bool:
        """Whether a row was written for this work. One from format 2 gets the fingerprint's second part here."""
        if self._history.is_new and _work_in(row) == fingerprint.partition(".")[0] != fingerprint:
            row["ref"] = f"{_tag_in(row)}-{fingerprint}"
        return _work_in(row) == fingerprint

    def assign(self, names: Mapping[str, Sequence[str]], teams: Mapping[str, str] | None = None) -> None:
        """Find each row's students. `names` holds, by key, what each is called now, and then their other names.

        `teams` holds, by key, the name that shared work came under. A row with that name is for all who share it.
        """
        by_own_name, by_any_name, by_team = defaultdict(set), defaultdict(set), defaultdict(set)
        by_tag = {_tag(key): key for key in names}
        for key, (own, *others) in names.items():
            by_own_name[own].add(key)
            for name in (own, *others):
                by_any_name[name.casefold()].add(key)
        for key, team in (teams or {}).items():
            by_team[team.casefold()].add(key)
        for line, row in self._rows.items():
            name, tied = row["student"], by_tag.get(_tag_in(row))
            alike, sharing = by_any_name[name.casefold()], by_team[name.casefold()]
            is_a_members_name = any(names[key][0].casefold() == name.casefold() for key in sharing)
            if sharing and not (by_own_name[name] or is_a_members_name):
                self._for_a_team.add(line)
                keys = sharing
            elif is_a_members_name:
                keys = by_own_name[name] or {key for key in sharing if names[key][0].casefold() == name.casefold()}
            else:
                keys = by_own_name[name] or (alike & {tied}) or alike
            if name == EVERYONE:
                continue
            if len(keys) == 1 or line in self._for_a_team:
                for key in keys:
                    self._lines_of[key].append(line)
                if tied and tied not in keys:  # a copy of another student's row
                    row["ref"] = ""
            elif row["mark"] or row["comment"] or not row["ref"]:
                if keys or tied or not row["ref"]:
                    found = " and ".join(sorted(names[key][0] for key in keys)) or "no student"
                    raise ValueError(f"{self._at(line)}: {name!r} names {found}; write the name as marks.csv has it")
                self.unused.append(f"line {line}, for {name}")

    def apply(self, report: Report, key: str, fingerprint: str, former_keys: Sequence[str] = ()) -> None:
        """Put the instructor's marks in the report, and take out the doubts that they have settled."""
        ref, lines = ref_for(key, fingerprint), self._lines_of[key]
        for line in lines:
            self._rows[line]["ref"] = self._rows[line]["ref"] or ref
        current = [line for line in lines if self._is_for(self._rows[line], fingerprint)]
        marks = self._marks([line for line in current if line in self._for_a_team])
        marks |= self._marks([line for line in current if line not in self._for_a_team])
        old_marks = self._marks([line for line in reversed(lines) if line not in current], first_wins=True)
        settled = self._settled(current)

        doubts = [doubt for doubt in report.doubts if doubt.question not in marks]
        if report.student in self._lapsed and not any(SAY_WHOSE in doubt.advice for doubt in doubts):
            cause = f"work under this name was given to {self._lapsed[report.student]} before"
            doubts.append(Doubt(cause, f"{SAY_WHOSE} again, or settle this to leave it here"))
        for name in old_marks.keys() - marks.keys():
            cause = f"{ABOUT_AN_OVERRIDE} {name} was made for other work than this"
            doubts.append(Doubt(cause, "settle this to keep it, or give a new mark", name))
        instructors = [line for line in lines if self._rows[line]["mark"] or not self._rows[line]["cause"]]
        rows = Counter(self._mark(line)[0] for line in instructors)
        recheck = Recheck(self._history, self.master, report, [key, *former_keys], old_marks | marks, rows)
        doubts += recheck.doubts(self._copy, settled)

        self._put_in(report, old_marks | marks)
        self._add_comments(report, lines, current)
        report.doubts = sorted({doubt for doubt in doubts if doubt.cause not in settled})
        self._list(report, lines, current, ref)

    def _marks(self, lines: list[int], first_wins: bool = False) -> dict[str, Override]:
        marks: dict[str, Override] = {}
        for line in lines:
            name, points = self._mark(line)
            if points is None:
                continue
            given = Override(points, self._rows[line]["comment"], _work_in(self._rows[line]))
            if marks.setdefault(name, given).points != points and not first_wins:
                raise ValueError(
                    f"{self._at(line)} gives a second, different mark to {name} of the same student; empty one of them"
                )
        return marks

    def _settled(self, current: list[int]) -> set[str]:
        """The causes. Giving an override again, in the row that questions it, settles that too."""
        for_all = [row for row in self._rows.values() if row["student"] == EVERYONE]
        rows = for_all + [self._rows[line] for line in current]
        given_again = {row["cause"] for row in rows if row["mark"] and row["cause"].startswith(ABOUT_AN_OVERRIDE)}
        return given_again | {row["cause"] for row in rows if row["settled"].lower() in _YES}

    def _put_in(self, report: Report, marks: dict[str, Override]) -> None:
        for name, mark in marks.items():
            if name == TOTAL:
                report.set_total = Line(mark.points, mark.comment)
            else:
                report.lines[name] = Line(mark.points, mark.comment or "Your instructor set this mark.")
        if report.set_total or len(report.lines) == len(self.master.questions):
            report.problem = ""

    def _add_comments(self, report: Report, lines: list[int], current: list[int]) -> None:
        for line in lines:
            (name, points), comment = self._mark(line), self._rows[line]["comment"]
            if comment and points is None:
                comment = comment if line in current else f"On your earlier work: {comment}"
                if name in report.lines:
                    report.lines[name] = report.lines[name]._replace(remark=f"{report.lines[name].remark}\n{comment}")
                else:
                    report.comments.append(comment)

    def _list(self, report: Report, lines: list[int], current: list[int], ref: str) -> None:
        """A row for each open doubt, and none for one that has gone by itself."""
        causes = {doubt.cause for doubt in report.doubts}
        listed = {self._rows[line]["cause"] for line in current if line not in self._for_a_team}
        for line in lines:
            row = self._rows[line]
            is_open = line in current and line not in self._for_a_team and row["cause"] in causes
            if not is_open and not any(text for name, text in row.items() if name not in _FILLED_BY_US):
                self._spent.add(line)
        self._added += [
            {"student": report.student, "question": doubt.question, "cause": doubt.cause, "ref": ref}
            for doubt in report.doubts
            if doubt.cause not in listed
        ]

    def save(self) -> None:
        rows = [row for line, row in self._rows.items() if line not in self._spent] + self._added
        if rows != self._before or not self.path.exists():
            files.rewrite_table(self.path, COLUMNS, rows)


def ref_for(key: str, fingerprint: str) -> str:
    return f"{_tag(key)}-{fingerprint}"


def _content_of(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _tag_in(row: Row) -> str:
    return row["ref"].lower().partition("-")[0]


def _work_in(row: Row) -> str:
    return row["ref"].lower().partition("-")[2]


def _tag(key: str) -> str:
    """The letter keeps it text in a spreadsheet."""
    return f"s{files.short_digest(key)}"
