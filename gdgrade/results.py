"""One submission, read and run. What is kept of it is small, so that memory does not grow with the class."""

import json
import threading
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import NamedTuple

from . import enclosures, files
from .answers import HANDED_IN_TOO, Answers, Cell, Ungradable, digests, documents_among, read_answers, with_the_rest
from .autograding import Marking, Score, mark_code
from .doubts import Doubt
from .kernels import Limits
from .masters import Master
from .pictures import lightened
from .submissions import Submission
from .written import answer_id

RULES = 5  # raise it when the same notebook and master may earn other marks, so that saved scores are not reused
_REWORDED = "<details><summary>This copy words the question differently</summary>\n\n{}\n\n</details>"


class Written(NamedTuple):
    id: str
    formerly: list[str]  # ids that it may have had in an earlier run, first under its present owner
    extras: str  # a digest of what is shown beyond the text that the id covers, if anything is
    cells: list[Cell]
    candidates: str = ""  # a digest of the other text that might be this answer, if it is blank


@dataclass
class Result:
    problem: str = ""
    marking: Marking = field(default_factory=Marking)
    written: dict[str, Written] = field(default_factory=dict)  # without the answers left blank
    fingerprint: str = "none"
    file: str = ""
    passed_over: dict[str, str] = field(default_factory=dict)
    reused: bool = False
    blank: list[str] = field(default_factory=list)  # the written questions with nothing in their own place


def saved_path(out: Path, key: str) -> Path:
    return out / "saved" / f"{files.file_name(key)}.json"


def result_of(submission: Submission, master: Master, out: Path, limits: Limits, cancelled: threading.Event) -> Result:
    """Scores are saved, and reused while the notebook, the master and the limits stay the same."""
    try:
        answers, path = read_answers(submission, master), saved_path(out, submission.key)
        basis = [answers.digest, master.digest, limits.seconds, limits.megabytes, RULES]
        basis += sorted(enclosed.file.path.name for enclosed in answers.enclosures)  # an error may name one
        saved = json.loads(path.read_bytes()) if path.exists() else {}
        if reused := saved.get("basis") == basis:
            scores = {name: Score(*score) for name, score in saved["scores"].items()}
            marking = Marking(scores, saved["notes"], [Doubt(*doubt) for doubt in saved["doubts"]])
        else:
            marking = mark_code(answers, master, limits, cancelled)
            saved = {"scores": marking.scores, "notes": marking.notes, "doubts": marking.doubts}
            files.write_whole(path, json.dumps(saved | {"basis": basis if marking.lasting else None}).encode())
        marking.notes[:0], marking.doubts[:0] = answers.notes, answers.doubts
        enclosures.store(answers.enclosures, out / "written")
        missing = [name for name, own in answers.written.items() if own is None]
        names = dict.fromkeys([*missing, *answers.text.shown, *answers.text.candidates])
        written = {name: _written(name, answers, submission, out) for name in names}
        file = str(answers.source.path) if answers.source else ""
        return Result("", marking, written, answers.fingerprint, file, answers.passed_over, reused, answers.text.blank)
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
    first = files.short_digest("".join(found)) if found else Result.fingerprint
    return with_the_rest(first, list(map(enclosures.enclosure, submission.files)), found)


def _written(name: str, answers: Answers, submission: Submission, out: Path) -> Written:
    own, shown = answers.written.get(name, []), answers.text.shown.get(name, [])
    candidates = answers.text.candidates.get(name, [])
    covered = (shown or candidates) if own == [] else own or []
    readings = [covered, answers.text.run_on.get(name, covered)]
    found_under = answers.source.key if answers.source and answers.source.key else submission.key
    formerly = [answer_id(key, name, cells) for key in (submission.key, *submission.former_keys) for cells in readings]

    extras = _digest(name, shown) if shown and shown != covered else ""
    if unnamed := _files_not_in(name, answers):
        extras = "p" + files.short_digest(extras + "".join(unnamed))

    folder = out / "written"
    cells = [lightened(cell, folder) for cell in [*shown, *candidates]]
    if cells and (wording := answers.text.wordings.get(name)):
        cells.insert(0, Cell("markdown", None, _REWORDED.format(escape(wording, quote=False)), {}))
    cells += enclosures.listing(answers.enclosures, answers.presented.get(name, set()), folder)
    beyond_the_id = _digest(name, candidates) if candidates and candidates != covered else ""
    return Written(answer_id(found_under, name, covered), formerly, extras, cells, beyond_the_id)


def _digest(name: str, cells: list[Cell]) -> str:
    return answer_id("", name, cells).replace("a", "p", 1)


def _files_not_in(name: str, answers: Answers) -> list[str]:
    """The digests of those that may hold more of this answer, and that no answer's own text accounts for."""
    accounted_for = set().union(*answers.presented.values())
    if any(cell.source.startswith(HANDED_IN_TOO) for cell in answers.text.shown.get(name, [])):
        accounted_for.update(answers.beside)
    return sorted({each.digest for each in answers.enclosures if each.may_hold_an_answer} - accounted_for)
