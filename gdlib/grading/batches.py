"""Grade a whole class: in parallel, and taking up where an earlier run left off."""

import json
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from ..display import plural
from . import files
from .answers import Cell, Ungradable, read_answers
from .autograding import Score, autograde
from .kernels import Limits
from .masters import Master
from .reports import Line, Report
from .submissions import Submission, submissions
from .written import MarkTable, answer_id, reading_notebook

FORMAT = 1  # of the files in the output folder


def grade(homework: str, source: Path, out: Path, masters: Path, limits: Limits, jobs: int) -> list[Report]:
    master = Master(homework, masters)
    if out.resolve().is_relative_to(source.resolve()):
        raise ValueError("--out must lie outside the submissions, which are never changed")
    state = _state(out, homework)
    MarkTable(out / "written_marks.csv", master.questions)  # a mistyped mark is reported before any waiting
    with submissions(source, homework) as found:
        if not found:
            raise ValueError(f"there are no submissions in {source}")
        files.write_whole(out / "saved" / "batch.json", json.dumps(state).encode())
        if len(list(out.iterdir())) == 1:  # a new folder, whose names and marks are private
            files.write_whole(out / ".gitignore", b"*\n")
        results = _results(found, master, out, limits, jobs)

    table = MarkTable(out / "written_marks.csv", master.questions)
    reading: dict[str, list[Any]] = defaultdict(list)
    reports = []
    for submission in found:
        report = _report(submission, results.pop(submission.key), master, table, reading)
        files.write_whole(out / "feedback" / f"{files.file_name(submission.key)}.html", report.page(master))
        reports.append(report)
    table.save()
    for question in master.questions:
        if question.written:
            files.write_whole(
                out / "written" / f"{question.id}.ipynb", reading_notebook(question, reading[question.id])
            )
    _write_marks(out, master, reports, state)
    return reports


def _state(out: Path, homework: str) -> dict[str, Any]:
    path = out / "saved" / "batch.json"
    state: dict[str, Any] = json.loads(path.read_bytes()) if path.exists() else {"format": FORMAT, "homework": homework}
    if state["format"] > FORMAT:
        raise ValueError(f"{out} was written by a newer gdlib; upgrade, or choose another --out")
    if state["homework"] != homework:
        raise ValueError(f"{out} holds the marks of {state['homework']}; choose another --out for {homework}")
    return state


def _results(found: list[Submission], master: Master, out: Path, limits: Limits, jobs: int) -> dict[str, Any]:
    cancelled, results = threading.Event(), {}
    with ThreadPoolExecutor(jobs) as pool:  # threads suffice, since the work is done in the kernels
        pending = {pool.submit(_result, submission, master, out, limits, cancelled): submission for submission in found}
        try:
            for done, future in enumerate(as_completed(pending), 1):
                submission, result = pending[future], future.result()
                results[submission.key] = result
                earned = sum(score[0] for score in result.get("scores", {}).values())
                said = f"not graded: {result['problem']}" if "problem" in result else f"{earned:g} automatic points"
                line = (
                    f"[{done}/{len(found)}] {submission.student}: {said}{' (as before)' * result.get('reused', False)}"
                )
                print("".join(filter(str.isprintable, line)), flush=True)
        except BaseException:
            cancelled.set()
            pool.shutdown(cancel_futures=True)
            raise
    return results


def _result(
    submission: Submission, master: Master, out: Path, limits: Limits, cancelled: threading.Event
) -> dict[str, Any]:
    """Scores are saved, and reused while the notebook, the master and the limits stay the same."""
    saved = out / "saved" / f"{files.file_name(submission.key)}.json"
    try:
        answers = read_answers(submission, master)
        basis = [answers.digest, master.digest, limits.seconds, limits.megabytes]
        result = json.loads(saved.read_bytes()) | {"reused": True} if saved.exists() else {}
        if result.get("basis") != basis:
            scores, notes = autograde(answers, master, limits, cancelled)
            result = {"basis": basis, "scores": scores, "notes": notes}
            files.write_whole(saved, json.dumps(result).encode())
        return result | {"notes": answers.notes + result["notes"], "written": answers.written}
    except Ungradable as problem:
        return {"problem": str(problem)}
    except Exception as error:  # one strange submission must not stop the class
        return {"problem": f"the grader failed on it ({type(error).__name__}: {error})"}


def _report(
    submission: Submission, result: dict[str, Any], master: Master, table: MarkTable, reading: dict[str, list[Any]]
) -> Report:
    if "problem" in result:
        return Report(submission.student, result["problem"])
    report = Report(submission.student, notes=result["notes"])
    for question in master.questions:
        if not question.written:
            score = Score(*result["scores"][question.id])
            check = score.self_check and f"\nThe check cell says: {score.self_check}"
            report.lines[question.id] = Line(score.points, score.remark + check)
            continue
        cells: list[Cell] | None = result["written"][question.id]
        if cells == []:
            report.lines[question.id] = Line(0, "Not attempted.")
            continue
        key = answer_id(submission.key, question.id, cells)
        points, comment = table.mark(key, submission.student, question)
        reading[question.id].append((submission.student, key, points, cells))
        report.lines[question.id] = Line(points, "Awaiting a mark." if points is None else comment)
    return report


def _write_marks(out: Path, master: Master, reports: list[Report], state: dict[str, Any]) -> None:
    path = out / "marks.csv"
    if path.exists() and files.short_digest(path.read_bytes()) != state.get("marks"):
        print(f"{path} had been edited, so it is kept as {files.keep_a_copy(path)}. Marks belong in written_marks.csv.")
    elif path.exists() and (absent := set(state.get("students", [])) - {report.student for report in reports}):
        print(
            f"{plural(len(absent), 'student')} of the last run had no submission this time, so the last marks.csv is "
            f"kept as {files.keep_a_copy(path)}. To mark late work, add it to the rest and grade them all."
        )
    header = ["student", "status", *(question.id for question in master.questions), "total"]
    content = files.table_bytes([header, *(report.row(master) for report in reports)])
    files.write_whole(path, content)
    state |= {"marks": files.short_digest(content), "students": [report.student for report in reports]}
    files.write_whole(out / "saved" / "batch.json", json.dumps(state).encode())
