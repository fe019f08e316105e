"""Put one student's automatic scores and written marks together, before any override."""

from collections.abc import Sequence

from .doubts import Doubt
from .history import History
from .masters import Master, Question
from .owners import SAY_WHOSE
from .reports import Line, Report
from .results import Result, Written
from .submissions import Submission
from .written import MarkTable


def keep_rows_in_use(result: Result, table: MarkTable) -> None:
    """Format 2 gave work a new row when it got a new owner. Where there is such a row, it holds the mark."""
    for name, answer in result.written.items():
        under_the_owner = answer.formerly[0]
        if table.has(under_the_owner):
            result.written[name] = answer._replace(id=under_the_owner)


def last_written_marks(result: Result, history: History) -> dict[str, float]:
    marks = {name: history.last_read.get(answer.id) for name, answer in result.written.items()}
    return {name: points for name, points in marks.items() if points is not None}


def report_of(
    submission: Submission, result: Result, master: Master, table: MarkTable, strays: Sequence[Submission]
) -> Report:
    """`strays` could not be graded, and may be this student's."""
    doubts = [*submission.doubts, *result.marking.doubts]
    report = Report(submission.student, result.problem, notes=result.marking.notes, doubts=doubts)
    for question in [] if result.problem else master.questions:
        number = master.number(question.id)
        if not question.written:
            score = result.marking.scores[question.id]
            check = score.self_check and f"\nThe check cell says: {score.self_check}"
            report.lines[question.id] = Line(score.points, score.remark + check)
            continue
        if answer := result.written.get(question.id):
            _add_written_mark(report, submission.marked_as, answer, question, number, table)
        else:
            report.lines[question.id] = Line(0, "Not attempted.")
        if strays and question.id in result.blank:
            whose = ", ".join(str(stray.files[0].path) for stray in strays)
            cause = f"question {number} is blank, and this may be the student's too: {whose}"
            report.doubts.append(Doubt(cause, f"settle this if not, or else {SAY_WHOSE}", question.id))
    return report


def unseen_files(submission: Submission, result: Result, strays: Sequence[Submission]) -> list[Doubt]:
    """`strays` bear this student's name, so they may hold the rest of an answer, and the marker is not shown them."""
    unasked = [stray for stray in strays if not set(stray.doubts) & set(submission.doubts)]
    if not (unasked and result.written.keys() - set(result.blank)):
        return []
    whose = ", ".join(str(stray.files[0].path) for stray in unasked)
    return [Doubt(f"this may be the student's too: {whose}", f"settle this if not, or else {SAY_WHOSE}")]


def _add_written_mark(
    report: Report, name: str, answer: Written, question: Question, number: int, table: MarkTable
) -> None:
    points, comment = table.mark(answer.id, name, question, answer.formerly)
    report.lines[question.id] = Line(points, "Awaiting a mark." if points is None else comment)
    if points is not None:  # marking an answer is the look that it needed
        report.doubts = [doubt for doubt in report.doubts if doubt.question != question.id]
    if not table.was_seen(answer.id, answer.extras, answer.candidates):
        cause = f"question {number} was marked without a picture or text that it has now"
        advice = f"read written/{question.id}.ipynb again, and change the mark or settle this"
        report.doubts.append(Doubt(cause, advice, question.id))
    if troubles := table.troubles(answer.id, question):
        cause = f"the mark of question {number} {', and '.join(troubles)}"
        advice = "mark it in written_marks.csv" + ("" if points is None else ", or settle this to keep it")
        report.doubts.append(Doubt(cause, advice, question.id))
