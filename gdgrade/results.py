"""One submission, read and run. What is kept of it is small, so that memory does not grow with the class."""

import json
import threading
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import NamedTuple

from . import files
from .answers import Answers, Cell, Ungradable, digests, documents_among, read_answers
from .autograding import Marking, Score, mark_code
from .doubts import Doubt
from .kernels import Limits
from .masters import Master
from .pictures import lightened
from .submissions import Submission
from .written import answer_id

RULES = 4  # raise it when the same notebook and master may earn other marks, so that saved scores are not reused
_REWORDED = "<details><summary>This copy words the question differently</summary>\n\n{}\n\n</details>"


class Written(NamedTuple):
    id: str
    formerly: list[str]  # ids that it may have had in an earlier run
    extras: str  # a digest of what is shown beyond the text that the id covers, if anything is
    cells: list[Cell]


@dataclass
class Result:
    problem: str = ""
    marking: Marking = field(default_factory=Marking)
    written: dict[str, Written] = field(default_factory=dict)  # without the answers left blank
    fingerprint: str = "none"
    file: str = ""
    passed_over: dict[str, str] = field(default_factory=dict)
    reused: bool = False


def saved_path(out: Path, key: str) -> Path:
    return out / "saved" / f"{files.file_name(key)}.json"


def result_of(submission: Submission, master: Master, out: Path, limits: Limits, cancelled: threading.Event) -> Result:
    """Scores are saved, and reused while the notebook, the master and the limits stay the same."""
    try:
        answers, path = read_answers(submission, master), saved_path(out, submission.key)
        basis = [answers.digest, master.digest, limits.seconds, limits.megabytes, RULES]
        saved = json.loads(path.read_bytes()) if path.exists() else {}
        if reused := saved.get("basis") == basis:
            scores = {name: Score(*score) for name, score in saved["scores"].items()}
            marking = Marking(scores, saved["notes"], [Doubt(*doubt) for doubt in saved["doubts"]])
        else:
            marking = mark_code(answers, master, limits, cancelled)
            saved = {"scores": marking.scores, "notes": marking.notes, "doubts": marking.doubts}
            files.write_whole(path, json.dumps(saved | {"basis": basis if marking.lasting else None}).encode())
        marking.notes[:0], marking.doubts[:0] = answers.notes, answers.doubts
        names = [name for name, own in answers.written.items() if own is None] + list(answers.text.shown)
        written = {name: _written(name, answers, submission, out) for name in names}
        file = str(answers.source.path) if answers.source else ""
        return Result("", marking, written, answers.fingerprint, file, answers.passed_over, reused)
    except Ungradable as problem:
        return Result(str(problem), fingerprint=_without_a_notebook(submission))
    except Exception as error:  # one strange submission must not stop the class
        return Result(f"the grader failed on it ({type(error).__name__}: {error})")


def fingerprint_of(submission: Submission, master: Master) -> str:
    """As in its `Result`, without running it."""
    try:
        return read_answers(submission, master).fingerprint
    except Ungradable:
        return _without_a_notebook(submission)
    except Exception:  # `result_of` will report it
        return Result.fingerprint


def _without_a_notebook(submission: Submission) -> str:
    found = sorted(digests(documents_among(submission.files)))
    return files.short_digest("".join(found)) if found else Result.fingerprint


def _written(name: str, answers: Answers, submission: Submission, out: Path) -> Written:
    own, shown = answers.written.get(name, []), answers.text.shown.get(name, [])
    covered = shown if own == [] else own or []
    extras = "" if shown == covered else answer_id("", name, shown).replace("a", "p", 1)
    run_on = answers.text.run_on.get(name, covered)
    readings = [covered] if run_on == covered else [covered, run_on]
    formerly = [answer_id(key, name, cells) for key in (submission.key, *submission.former_keys) for cells in readings]
    cells = [lightened(cell, out / "written") for cell in shown]
    if cells and (wording := answers.text.wordings.get(name)):
        cells.insert(0, Cell("markdown", None, _REWORDED.format(escape(wording, quote=False)), {}))
    return Written(answer_id(submission.key, name, covered), formerly, extras, cells)
