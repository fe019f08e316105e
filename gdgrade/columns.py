"""Which column of a roster takes the marks, and what it is out of. Where either is not certain, a flag settles it."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .names import words

UNMARKED = ("", "-", "needs grading", "in progress")  # the last two are Blackboard's

_DECORATION = {  # what each LMS adds to the title that the instructor gave
    "Canvas": r" \(\d+\)$",
    "Blackboard": r" \[[^\[\]]*\] *\|\d+$",
    "Brightspace": r" (Points Grade|Grade Symbol|Text Grade)( <.*>)?$",
}
_FULL_MARK = {  # only of a column that holds points, and not percentages or letters
    "Blackboard": r"\[Total Pts: ([\d.,]+) Score\] *\|\d+$",
    "Brightspace": r" Points Grade <Numeric MaxPoints:([\d.,]+)",
}
_NO_MARKS = re.compile(r"(current|final|override) (score|points|grade)|feedback|subtotal|weighted grade|percentage")
_TELLS_OF_A_SCALE = re.compile(r"\b(max\w*|out of|possible|full marks?|total pts)\b", re.IGNORECASE)


class Column(NamedTuple):
    at: int
    heading: str
    cells: list[str]  # the students'

    @property
    def holds_marks(self) -> bool:
        return any(cell.strip().lower() not in (*UNMARKED, "n/a") for cell in self.cells)

    def title(self, lms: str) -> str:
        return _plain(re.sub(_DECORATION.get(lms, "$"), "", self.heading.strip()))


def chosen(columns: Sequence[Column], lms: str, homework: str, wanted: str | None, path: Path) -> Column | None:
    """None if a column is to be added."""
    if wanted:
        certain, likely, possible = _as_named(columns, lms, wanted)
    elif lms == "Moodle":
        return next(column for column in columns if column.title(lms) == "grade")
    else:
        certain, likely, possible = _as_guessed(columns, lms, homework)
    found = sorted(certain + likely + possible)
    if not found and not (wanted and lms):
        return None
    if len(found) == 1 and (certain or (likely and not found[0].holds_marks)):
        return found[0]
    question = f"which column of {path} takes the marks?"
    if len(found) == 1:
        why = "already holds marks" if found[0].holds_marks else "may be for other work"
        raise ValueError(f"{question} “{found[0].heading}” fits, but {why}. Give --column with its title, or another")
    raise ValueError(f"{question} Give --column with one of: {'; '.join(c.heading for c in found or columns)}")


Fits = tuple[list[Column], list[Column], list[Column]]  # certain, likely and possible


def _as_named(columns: Sequence[Column], lms: str, wanted: str) -> Fits:
    text = _plain(wanted)
    by_heading = [column for column in columns if _plain(column.heading) == text]
    by_title = [column for column in columns if column.title(lms) == text]
    if by_heading or by_title:
        return by_heading or by_title, [], []
    return [], [c for c in columns if f" {text} " in f" {_plain(c.heading)} " and _takes_marks(c, lms)], []


def _as_guessed(columns: Sequence[Column], lms: str, homework: str) -> Fits:
    """For hw1, "Homework 1" is certain. "Assignment 1" and "HW 1: descent" are likely; "Lab HW 1" is only possible."""
    own_name, any_name = _called(homework, "hw|homework"), _called(homework)
    certain, likely, possible = [], [], []
    for column in (column for column in columns if _takes_marks(column, lms)):
        title = column.title(lms)
        if own_name.fullmatch(title):
            certain.append(column)
        elif any_name.match(title):
            likely.append(column)
        elif any_name.search(title):
            possible.append(column)
    if not (certain or likely or possible or lms):
        likely = [column for column in columns if re.match(r"(mark|grade|score)s?\b", column.title(lms))]
    return certain, likely, possible


def _called(homework: str, kinds: str = "hw|homework|assignment|problem set|pset") -> re.Pattern[str]:
    number = re.sub(r"\D", "", homework) or "$^"
    return re.compile(rf"\b({re.escape(_plain(homework))}|({kinds}) ?0*{number})\b(?! \d\b)")


def _takes_marks(column: Column, lms: str) -> bool:
    return not _NO_MARKS.search(column.title(lms))


def _plain(text: str) -> str:
    return " ".join(words(text))


def full_mark_in(heading: str, lms: str) -> str:
    stated = re.search(_FULL_MARK.get(lms, "$^"), heading.strip())
    return stated[1] if stated else ""


def as_full_mark(text: str) -> float | None:
    """None unless it is plainly one number above 0. Is "1,000" one, or a thousand?"""
    if re.fullmatch(r"[0-9]+([.,]([0-9]{1,2}|[0-9]{4,}))?", text.strip()):
        return float(text.replace(",", ".")) or None
    return None


def has_no_scale(column: Column, header: Sequence[str], homework: str) -> bool:
    """Whether nothing in a plain list hints that this column is out of anything."""
    rest = _called(homework).sub("", column.heading.lower().replace("_", " "))
    has_a_hint = re.search(r"[\d\[(%/<]|percent", rest) or any(map(_TELLS_OF_A_SCALE.search, header))
    return not (has_a_hint or column.holds_marks)
