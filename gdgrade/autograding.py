"""Score one student's code against the master's tests."""

import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple

from .answers import Answers, Ungradable
from .doubts import Doubt
from .examiner import TEST_FAILED, VERDICT, Verdict
from .kernels import Limits, run_cells
from .masters import Master, Question

MOST_TIMEOUTS = 10
_MODULE = "__import__('gdgrade.examiner', fromlist=['begin'])"  # binds no name in the student's namespace
_SAID_OF = {  # the grading tests' own messages would give their inputs away
    "not attempted": "Not attempted.",
    "timed out": "Timed out.",
    "uses gdlib": "It calls gdlib, and the question asks for your own code.",
    "wrong type or shape": "It returned the wrong type or shape in a grading test.",
    "error": "It raised an error in a grading test.",
    "wrong": "It gave a wrong result in a grading test.",
    TEST_FAILED: "The grading test itself could not run.",
}
_OVERRIDE = "read the answer, and override the mark if it is right"


class Score(NamedTuple):
    points: float
    remark: str
    self_check: str = ""


@dataclass
class Marking:
    scores: dict[str, Score] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    lasting: bool = True  # False if this machine may be the cause, so that it is run again next time


def autograde(
    answers: Answers, master: Master, limits: Limits, cancelled: threading.Event
) -> tuple[dict[str, Score], list[str]]:
    """The score for each automatic question, and notes for the instructor."""
    marking = mark_code(answers, master, limits, cancelled)
    return marking.scores, marking.notes + [doubt.cause for doubt in marking.doubts]


def check_master(master: Master, limits: Limits | None = None) -> None:
    """Raise ValueError unless the master's own solution earns every automatic point."""
    written = {question.id for question in master.questions}
    code = [
        (name and name.removesuffix("_answer"), master.sources[name]) for name in master.blank if name not in written
    ]
    try:
        marking = mark_code(Answers("", "", code, {}, []), master, limits or Limits(), threading.Event())
    except Ungradable as problem:
        raise ValueError(f"the master {master.path} cannot be run: {problem}") from None
    for name, verdict in marking.verdicts.items():
        if verdict.status != "right":
            cause = verdict.detail or marking.scores[name].remark
            raise ValueError(f"the solution to {name} in {master.path} fails its own tests: {verdict.status}. {cause}")


def mark_code(answers: Answers, master: Master, limits: Limits, cancelled: threading.Event) -> Marking:
    """The student's cells run first, and then the master's tests.

    A cell that times out is dropped and the rest run again in a fresh kernel, since a loop cannot always be
    interrupted.
    """
    questions = [question for question in master.questions if not question.written]
    marking, code, broken = Marking(), list(answers.code), []
    for name, count in sorted(answers.about_code.checked_after.items(), key=lambda item: -item[1]):
        code.insert(count, (None, f"{_MODULE}.examiner.remember({name!r})"))
    dropped = False
    for _ in range(MOST_TIMEOUTS + 1):
        waiting = [question for question in questions if question.id not in marking.verdicts]
        head = [f"{master.setup}\n{_MODULE}.begin({master.setup!r})", *(source for _, source in code)]
        done = run_cells(head + [_test(question, master, answers) for question in waiting], limits, cancelled)
        if not done or _error(done[0]):
            cause = _error(done[0]).evalue if done else "timed out"
            raise Ungradable(f"the homework's own set-up failed here: {cause}")
        broken = [(name, error) for (name, _), cell in zip(code, done[1:], strict=False) if (error := _error(cell))]
        finished = done[len(head) :]
        marking.verdicts |= {question.id: _verdict(cell) for question, cell in zip(waiting, finished, strict=False)}
        if len(done) == len(head) + len(waiting):
            break
        stuck = waiting[len(finished)].id if len(done) >= len(head) else code.pop(len(done) - 1)[0]
        if stuck in {question.id for question in questions}:
            marking.verdicts[str(stuck)] = Verdict("timed out")
        else:
            dropped = True
            marking.notes.append("a cell of the student's own timed out, and was left out")
    else:
        raise Ungradable(f"it kept timing out, at {limits.seconds} s a cell")
    for question in questions:
        verdict = marking.verdicts[question.id]
        marking.scores[question.id] = _score(question, verdict, dict(broken).get(question.id))
        marking.notes += [f"{question.id} is right once another cell's reuse of a name is undone"] * verdict.rescued
        for doubt, lasting in _doubts(question.id, verdict, answers, broken, dropped):
            marking.doubts.append(doubt)
            marking.lasting &= lasting
    return marking


def _test(question: Question, master: Master, answers: Answers) -> str:
    theirs, solution = answers.about_code.checks.get(question.id, ""), master.sources.get(f"{question.id}_answer", "")
    return f"{_MODULE}.examiner.examine{(question.id, question.self_check, question.hidden_tests, solution, theirs)!r}"


def _error(cell: Any) -> Any:
    return next((output for output in cell.outputs if output.output_type == "error"), None)


def _verdict(cell: Any) -> Verdict:
    sent = [output.data[VERDICT] for output in cell.outputs if VERDICT in output.get("data", {})]
    error = _error(cell)
    return Verdict(**sent[-1]) if sent else Verdict(TEST_FAILED, f"{error.ename}: {error.evalue}" if error else "")


def _score(question: Question, verdict: Verdict, answer_error: Any) -> Score:
    if verdict.status == "right":
        return Score(question.points, "Right.")
    remark = _SAID_OF[verdict.status] if verdict.hidden else "It fails the check cell."
    if verdict.kind and verdict.status not in ("not attempted", "uses gdlib"):
        remark += f" The case was: {verdict.kind}."
    if answer_error and answer_error.ename != "NotImplementedError":
        cause = re.sub(r"\(\d+\.py, ", "(", answer_error.evalue[:200])  # the kernel's name for the cell
        kind = answer_error.ename.replace("_IncompleteInputError", "SyntaxError")  # its private subclass, since 3.13
        remark = f"Its cell does not run: {kind}: {cause}"
    return Score(0, remark, verdict.self_check)


def _doubts(
    name: str, verdict: Verdict, answers: Answers, broken: list[tuple[str | None, Any]], dropped: bool
) -> Iterator[tuple[Doubt, bool]]:
    """Why a 0 may not be the student's fault, each with whether another run would find the same."""
    code, status = answers.about_code, verdict.status
    if verdict.other_variant:
        cause = f"it may be from another variant, since its check cell for {name} rejects the master's solution"
        yield Doubt(cause, "grade it with that variant's --masters", name), True
    if status == "right":
        return
    # An answer that ran and was wrong lacked nothing. One that stopped may have lacked what any broken cell held.
    errors = [error for owner, error in broken if owner in (name, None) or "NameError" in verdict.detail]
    stopped = status in ("error", "not attempted")
    said = "\n".join([verdict.detail, *(f"{error.ename}: {error.evalue}" for error in errors)]) if stopped else ""
    sources = "\n".join(source for _, source in answers.code) if name in code.worked_on else ""
    guarded = re.findall(r"\btry:\s+(?:from|import) +(\w+)", sources)  # their failure leaves no error to read
    if needed := [each for each in answers.enclosures if _is_needed(each.file.path, said, guarded)]:
        cause = f"{name} fails, and may need {needed[0].file.path.name}, which was handed in too"
        advice = f"only the notebook is run, so read written/{needed[0].copy}, and override the mark if it is right"
        yield Doubt(cause, advice, name), False
    elif status == "not attempted" and name not in code.worked_on:
        return
    elif missing := sorted(set(re.findall(r"No module named '([^']+)'", said))):
        cause = f"{name} fails, and the grader lacks the package {', '.join(missing)}"
        yield Doubt(cause, "install it beside the grader, and grade again", name), False
    elif status == TEST_FAILED:
        cause = f"the test of {name} itself failed: {verdict.detail[:200]}"
        yield Doubt(cause, "mend the master, or override the mark", name), False
    elif status == "timed out":
        yield Doubt(f"{name} timed out", "read the answer, and override the mark if it is only slow", name), True
    elif lacked := re.search(r"\b(ImportError|FileNotFoundError|MemoryError)\b.{0,120}", said):
        yield Doubt(f"{name} may fail only on this machine: {lacked[0]}", _OVERRIDE, name), False
    elif stopped and (name in code.passed or dropped):
        cause = "passed its check for the student" if name in code.passed else "may need a cell that timed out"
        yield Doubt(f"{name} does not run here, but {cause}", _OVERRIDE, name), True
    elif status == "not attempted" and not any(owner == name and "NotImpl" not in e.ename for owner, e in broken):
        yield Doubt(f"{name} counts as not attempted, but its cells were changed or added to", _OVERRIDE, name), True
    elif name in code.defined_twice:
        yield Doubt(f"{name} is defined more than once, and the last one fails", _OVERRIDE, name), True


def _is_needed(path: PurePath, errors: str, imports: list[str]) -> bool:
    """Whether an error names this file, or the module that it is. An LMS may have put words before its name."""
    modules = imports + [found.split(".")[0] for found in re.findall(r"No module named '([^']+)'", errors)]
    wanted = [f"{module}.py" for module in modules] + re.findall(r"[\w-]+\.\w+", errors)
    own_name = re.sub(r"(-\d+| \(\d+\))(?=\.\w+$)", "", path.name)  # as a second upload is renamed
    is_in_a_package = path.suffix == ".py" and path.parent.name in modules
    return is_in_a_package or any(name == own_name or own_name.endswith((f"_{name}", f" {name}")) for name in wanted)
