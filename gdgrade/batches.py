"""Grade a whole class: in parallel, and taking up where an earlier run left off."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from functools import cache
from pathlib import Path

from gdlib.display import plural

from . import accounts, files, upgrades
from .accounts import say, say_list
from .answers import sets_among
from .autograding import check_master
from .cells import Cell
from .claims import UNCLAIMED
from .folders import FORMAT, Folder
from .history import History
from .kernels import Limits
from .masters import Master, Question
from .matching import Student, is_named_for, may_belong_to, students
from .overrides import Overrides, ref_for
from .reports import GRADED, NEEDS_A_LOOK, Report
from .results import Result, fingerprint_of, result_of
from .rosters import Roster
from .submissions import File, Submission, handed_in
from .tallies import keep_rows_in_use, last_written_marks, report_of, unseen_files
from .written import MarkTable, reading_notebook

__all__ = ["FORMAT", "grade"]

_BUILD = "To count them, run python run.py build, and grade again."


def grade(
    homework: str,
    source: Path,
    out: Path,
    masters: Path,
    limits: Limits,
    jobs: int,
    roster: Path | None = None,
    column: str | None = None,
    out_of: float | None = None,
) -> list[Report]:
    master, folder = Master(homework, masters), Folder(out, homework)
    if out.resolve().is_relative_to(source.resolve()):
        raise ValueError("--out must lie outside the submissions, which are never changed")
    sheet, history = _roster(roster, column, out_of, master, out), History(out)
    if history.is_new:
        upgrades.recover(history, out, master)
    with handed_in(source, homework) as hand:
        if not hand.submissions:
            raise ValueError(f"there are no submissions in {source}")
        if others := sets_among(hand.submissions, master):
            found = " and ".join(f"{plural(count, 'notebook')} of {name}" for name, count in others.most_common())
            raise ValueError(f"{source} holds {found}, and none of {homework}")
        by_name = {submission.student: submission for submission in hand.submissions}

        @cache
        def ref_of(name: str) -> str | None:
            return ref_for(by_name[name].key, fingerprint_of(by_name[name], master)) if name in by_name else None

        overrides = Overrides(out / "overrides.csv", master, history)
        everyone = students(hand.submissions, homework, overrides.new_owners(ref_of), sheet)
        _assign(overrides, everyone)
        written_marks = out / "written_marks.csv"
        MarkTable(written_marks, master.questions, history)  # a mistyped mark is reported before any waiting
        say(f"The master is {master.path} ({master.digest[:12]}).")
        if unbuilt := master.unbuilt_source():
            say(f"Warning: {unbuilt} has been edited and not built, so those edits do not count. {_BUILD}")
        check_master(master, Limits(max(limits.seconds, Limits.seconds), max(limits.megabytes, Limits.megabytes)))
        folder.begin([student.submission.key for student in everyone])
        results = _results([student.submission for student in everyone], master, out, limits, jobs)
        _account(everyone, results, hand.nobodys, sheet, out)

        # The instructor may have been marking meanwhile.
        if overrides.was_edited():
            overrides = Overrides(overrides.path, master, history)
            overrides.new_owners(ref_of)  # which ties each new row to the work that it gives away
            _assign(overrides, everyone)
        table = MarkTable(written_marks, master.questions, history)

    for result in results:
        keep_rows_in_use(result, table)
    ungraded = [student for student, result in zip(everyone, results, strict=True) if result.problem]
    reports, changes = [], []
    for student, result in zip(everyone, results, strict=True):
        key = student.submission.key
        strays = [s.submission for s in ungraded if may_belong_to(s, student, homework, has_roster=sheet is not None)]
        report = report_of(student.submission, result, master, table, strays)
        named = [stray.submission for stray in ungraded if is_named_for(stray, student, homework)]
        report.doubts += unseen_files(student.submission, result, named)
        report.last_run = folder.automatic(key) | last_written_marks(result, history)
        overrides.apply(report, key, result.fingerprint, student.submission.former_keys)
        reports.append(report)
        if changed := folder.changes(key, {name: score.points for name, score in result.marking.scores.items()}):
            changes.append(f"{student.submission.student}: {', '.join(changed)}")
    keys = [student.submission.key for student in everyone]
    folder.write_feedback({key: report.page(master) for key, report in zip(keys, reports, strict=True)})
    _write_reading(out, master, everyone, results, table)
    # Before the sheets, which forget what a mark was out of.
    history.save({question.id: question.points for question in master.questions}, table.on_show)
    say_list("Marks of yours that have changed since the last run", history.changes())
    table.save()
    overrides.save()
    folder.write_marks(master, reports, changes, {name for student in everyone for name in _names(student)})
    say_list("Rows of overrides.csv that apply to nobody in this run", overrides.unused)
    say_list(
        "Needs a look", [f"{r.student}: {doubt}" for r in reports if r.state == NEEDS_A_LOOK for doubt in r.doubts]
    )
    _write_gradebook(folder, master, sheet, everyone, reports)
    return reports


def _roster(path: Path | None, column: str | None, out_of: float | None, master: Master, out: Path) -> Roster | None:
    if path is None:
        if column or out_of:
            raise ValueError("--column and --out-of describe a column of the roster, so they need --roster")
        return None
    ours = ("gradebook", "marks", "files", "overrides", "written_marks")
    if path.resolve() in [(out / f"{name}.csv").resolve() for name in ours]:
        raise ValueError(f"the grader writes {path} itself; give --roster the sheet that your LMS exported")
    return Roster(path, master.name, column, out_of)


def _assign(overrides: Overrides, everyone: list[Student]) -> None:
    teams = {student.submission.key: student.submission.team for student in everyone if student.submission.team}
    overrides.assign({student.submission.key: _names(student) for student in everyone}, teams)


def _names(student: Student) -> list[str]:
    """What they are called now, and then whatever else they may have been called."""
    submission, label, person = student.submission, student.submission.label, student.person
    numbered = [label.number, f"{label.name} ({label.number})"] if label.number else []
    on_roster = [person.name, str(person), *person.ids] if person else []
    return [submission.student, label.name, *submission.former_names, *numbered, *filter(None, on_roster)]


def _results(found: list[Submission], master: Master, out: Path, limits: Limits, jobs: int) -> list[Result]:
    cancelled, keys = threading.Event(), {submission.key for submission in found}
    found = [replace(s, former_keys=tuple(key for key in s.former_keys if key not in keys)) for s in found]
    with ThreadPoolExecutor(jobs) as pool:  # threads suffice, since the work is done in the kernels
        pending = {
            pool.submit(result_of, submission, master, out, limits, cancelled): submission for submission in found
        }
        try:
            for done, future in enumerate(as_completed(pending), 1):
                result = future.result()
                earned = sum(score.points for score in result.marking.scores.values())
                said = f"not graded: {result.problem}" if result.problem else f"{earned:g} automatic points"
                say(f"[{done}/{len(found)}] {pending[future].student}: {said}{' (as before)' * result.reused}")
        except BaseException:
            cancelled.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in pending]


def _account(
    everyone: list[Student], results: list[Result], nobodys: list[File], roster: Roster | None, out: Path
) -> None:
    pairs = list(zip(everyone, results, strict=True))
    rows = [row for pair in pairs for row in accounts.file_rows(*pair, roster)] + list(accounts.stray_rows(nobodys))
    padded = [row + [""] * (len(accounts.COLUMNS) - len(row)) for row in rows]
    files.write_whole(out / "files.csv", files.table_bytes([accounts.COLUMNS, *padded]))
    counts = Counter(row[1] for row in rows)
    outcomes = ", ".join(f"{counts[outcome]} {outcome}" for outcome in ("graded", "superseded", "unmatched"))
    say(f"Wrote {out / 'files.csv'}. Of the notebooks, {outcomes}.")
    say_list("Unmatched", [f"{row[0]}: {row[2]}" for row in rows if row[1] == "unmatched"])
    say_list("Handed in nothing", [s.submission.student for s in everyone if not s.submission.files])
    say_list(
        "Late, with no marks taken off",
        [pair[0].submission.student for pair in pairs if accounts.is_late(*pair, roster)],
    )


def _write_reading(out: Path, master: Master, everyone: list[Student], results: list[Result], table: MarkTable) -> None:
    unclaimed = Question(UNCLAIMED, 0, True, "## Text that no question claims", "Settle each in `overrides.csv`.")
    for question in [*(question for question in master.questions if question.written), unclaimed]:
        answers: list[tuple[str, str, float | None, list[Cell] | None]] = []
        seen = set()
        for student, result in zip(everyone, results, strict=True):
            name, answer = student.submission.marked_as, result.written.get(question.id)
            if not answer or (name, answer.id, answer.extras) in seen:  # a team's is read once
                continue
            seen.add((name, answer.id, answer.extras))
            if question is unclaimed:
                answers.append((name, "", None, answer.cells))
            else:
                answers.append((name, answer.id, table.mark(answer.id, name, question).points, answer.cells))
        path = out / "written" / f"{question.id}.ipynb"
        if answers or question is not unclaimed:
            files.write_whole(path, reading_notebook(question, answers))
        else:
            path.unlink(missing_ok=True)


def _write_gradebook(
    folder: Folder, master: Master, roster: Roster | None, everyone: list[Student], reports: list[Report]
) -> None:
    if roster is None:
        return folder.write_gradebook(None)
    final = [
        (student.person, report) for student, report in zip(everyone, reports, strict=True) if report.state == GRADED
    ]
    rows_of = Counter(student.person for student in everyone)
    totals = {person: report.total or 0 for person, report in final if person and rows_of[person] == 1}
    folder.write_gradebook(roster.filled(totals, sum(question.points for question in master.questions)))
    for remark in roster.remarks:
        say(remark)
    say_list("Left as they were in the roster", roster.left)
    say_list(
        "Graded, but with no row of their own in the roster", [r.student for person, r in final if person not in totals]
    )
    say(
        f"Wrote {folder.path / 'gradebook.csv'}, with {plural(len(totals) - len(roster.left), 'final mark')} "
        f"under “{roster.column}”. That is the sheet to upload; no other cell was changed."
    )
