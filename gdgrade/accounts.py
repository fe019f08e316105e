"""Tell the instructor what became of every file and every student."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from gdlib.display import plural

from .files import page_name
from .matching import Student
from .reports import AWAITING, GRADED, NEEDS_A_LOOK, NOT_GRADED, Report
from .results import Result
from .rosters import Roster
from .submissions import File

COLUMNS = ["file", "outcome", "why", "student", "lms_id", "late", "handed_in", "feedback"]


def printable(line: str) -> str:
    """A file's name must not steer the terminal."""
    return "".join(filter(str.isprintable, line))


def say(line: str) -> None:
    print(printable(line), flush=True)


def say_list(heading: str, items: list[str]) -> None:
    if items:
        say(f"{heading}:")
        for item in items:
            say(f"  {item}")


def is_late(student: Student, result: Result, roster: Roster | None) -> bool:
    counted = [file for file in student.submission.files if str(file.path) == result.file] or student.submission.files
    return any(file.late for file in counted) or bool(roster and student.person and roster.is_late(student.person))


def file_rows(student: Student, result: Result, roster: Roster | None) -> Iterator[list[str]]:
    submission, person = student.submission, student.person
    lms_id = person.ids[0] if person and person.ids else submission.label.number
    for file in submission.files:
        path, late = str(file.path), file.late or bool(roster and person and roster.is_late(person))
        if not file.is_notebook:
            outcome, why = "not a notebook", ""
        elif result.problem or path in result.passed_over:
            outcome, why = "unmatched", result.problem or f"it {result.passed_over[path]}"
        elif path != result.file:
            outcome, why = "superseded", f"by {result.file}"
        else:
            outcome, why = ("unmatched", "to the roster, but graded") if roster and not person else ("graded", "")
        yield [path, outcome, why, submission.student, lms_id, "yes" * late, file.time, page_name(submission.key)]


def stray_rows(files: list[File]) -> Iterator[list[str]]:
    for file in files:
        if ".ipynb_checkpoints" in file.path.parts:
            yield [str(file.path), "superseded", "it is Jupyter's automatic copy"]
        elif file.is_notebook:
            yield [str(file.path), "unmatched", "it is a hidden file, or in a hidden folder"]
        elif not any(part.startswith((".", "__")) for part in file.path.parts):
            yield [str(file.path), "not a notebook", "it is no student's"]


def summary(reports: list[Report], out: Path) -> str:
    states, awaited = Counter(report.state for report in reports), sum(report.awaited for report in reports)
    lines = [
        f"Wrote {out / 'marks.csv'}: {states[GRADED]} graded, {states[AWAITING]} awaiting written marks, "
        f"{states[NEEDS_A_LOOK]} need{'s' * (states[NEEDS_A_LOOK] == 1)} a look, {states[NOT_GRADED]} not graded."
    ]
    if noughts := [report.student for report in reports if report.state == GRADED and report.total == 0]:
        names = printable(", ".join(noughts))
        lines.append(f"A total of 0, which may mean that the wrong copy was handed in: {names}.")
    if states[NEEDS_A_LOOK]:
        lines.append(
            f"Each that needs a look has a row in {out / 'overrides.csv'}. Give a mark there, or put yes under settled."
        )
    if awaited:
        lines.append(
            f"To read the {plural(awaited, 'unmarked answer')}:\n"
            f'  "{sys.executable}" -m jupyterlab "{out / "written"}"\n'
            f"Then fill in {out / 'written_marks.csv'}, and run this command again."
        )
    elif states[GRADED]:
        lines.append(f"The pages to return to the students are in {out / 'feedback'}.")
    return "\n".join(lines)
