"""Score one student's code against the master's tests."""

import re
import threading
from typing import Any, NamedTuple

from nbgrader.utils import determine_grade

from .answers import Answers, Ungradable
from .kernels import Limits, run_cells
from .masters import Master, Question

MOST_TIMEOUTS = 10
_SAID_OF = {  # the grading tests' own messages would give their inputs away
    "not attempted": "Not attempted.",
    "timed out": "Timed out.",
    "uses gdlib": "It calls gdlib, and the question asks for your own code.",
    "wrong type or shape": "It returned the wrong type or shape in a grading test.",
    "error": "It raised an error in a grading test.",
}


class Score(NamedTuple):
    points: float
    remark: str
    self_check: str = ""


def autograde(
    answers: Answers, master: Master, limits: Limits, cancelled: threading.Event
) -> tuple[dict[str, Score], list[str]]:
    """The score for each automatic question, and notes for the instructor.

    The student's cells run first, then the master's tests. A cell that times out is dropped and the rest run
    again in a fresh kernel, since a loop cannot always be interrupted.
    """
    questions = [question for question in master.questions if not question.written]
    scores: dict[str, Score] = {}
    code = list(answers.code)
    notes: list[str] = []
    for _ in range(MOST_TIMEOUTS + 1):
        waiting = [question for question in questions if question.id not in scores]
        # The set-up runs again before the tests, in case the student reused one of its names.
        head = [master.setup, *(source for _, source in code), master.setup]
        tests = [part for question in waiting for part in (question.self_check, question.hidden_tests)]
        done = run_cells(head + tests, limits, cancelled)
        if not done or _error(done[0]):
            raise Ungradable(
                f"the homework's own set-up failed here: {_error(done[0]).evalue if done else 'timed out'}"
            )
        finished = done[len(head) :]
        broken = {question: _error(cell) for (question, _), cell in zip(code, done[1:], strict=False)}
        for question, check, test in zip(waiting, finished[::2], finished[1::2], strict=False):
            scores[question.id] = _score(question, check, test, broken.get(question.id))
        if len(finished) == len(tests) and len(done) >= len(head):
            return scores, notes + [
                f"{name} timed out" for name, score in scores.items() if score.remark == _SAID_OF["timed out"]
            ]
        if len(done) == len(head) - 1:
            break
        stuck = waiting[len(finished) // 2].id if len(done) >= len(head) else code.pop(len(done) - 1)[0]
        if stuck is None:
            notes.append("a cell of the student's own timed out, and was left out")
        else:
            scores[stuck] = Score(0, _SAID_OF["timed out"])
    raise Ungradable(f"it kept timing out, at {limits.seconds} s a cell")


def _error(cell: Any) -> Any:
    return next((output for output in cell.outputs if output.output_type == "error"), None)


def _score(question: Question, check: Any, test: Any, answer_error: Any) -> Score:
    test.metadata["nbgrader"] = {"grade": True, "solution": False, "points": question.points, "grade_id": question.id}
    test.outputs += [error for error in [_error(check)] if error]
    points, error = determine_grade(test)[0], _error(test)
    if not error:
        return Score(points, "Right.")
    printed = "".join(output.get("text", "") for output in check.outputs)
    verdict = re.findall(rf"^✗ {re.escape(question.id)}: .*(?:\n  .*)*", printed, re.MULTILINE)
    remark = _SAID_OF.get(error.evalue.split(":")[0], "It gave a wrong result in a grading test.")
    if answer_error and answer_error.ename != "NotImplementedError":
        cause = re.sub(r"\(\d+\.py, ", "(", answer_error.evalue[:200])  # the kernel's name for the cell
        remark = f"Its cell does not run: {answer_error.ename}: {cause}"
    return Score(0, remark, " ".join(verdict[-1].split())[:600] if verdict else "")
