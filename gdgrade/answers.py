"""Choose which of a student's notebooks counts, and read the answers out of it."""

import base64
import contextlib
import hashlib
import json
import re
from collections import Counter
from dataclasses import dataclass, field
from urllib.parse import unquote

from .cells import PICTURES, Cell, Saved, Ungradable, picture_cell, read_cells
from .claims import Code, Text, code_in, text_in
from .doubts import Doubt
from .files import short_digest
from .masters import Master
from .submissions import UNREADABLE, File, Submission

__all__ = ["Answers", "Cell", "Ungradable", "read_answers"]

CLEARLY_LATER = 60  # seconds; files saved closer together than this were probably just copied in that order
# Data, code, and Blackboard's receipt. Any other file may hold an answer.
_NO_DOCUMENT = re.compile(r".*(\.(csv|tsv|pyc?|np[yz]|json|ya?ml|log|db|ini)|_attempt_[-\d]+\.txt)|-", re.IGNORECASE)
_KINDS = {".jpeg": "image/jpeg"} | {suffix: kind for kind, suffix in PICTURES.items()}
_POINTS_ELSEWHERE = re.compile(r"\b(pdf|docx?|attach\w*|photo|scan\w*|file|upload\w*|hand-?written)\b", re.IGNORECASE)


class Damaged(Ungradable):
    """It may be this homework, but cannot be read."""


@dataclass
class Answers:
    file: str
    digest: str
    code: list[tuple[str | None, str]]  # in order: the question that a cell answers, if any, and its source
    written: dict[str, list[Cell] | None]  # empty if left blank, and None if the answer's cell is gone
    notes: list[str]
    doubts: list[Doubt] = field(default_factory=list)
    about_code: Code = field(default_factory=Code)
    text: Text = field(default_factory=lambda: Text({}))
    source: File | None = None
    passed_over: dict[str, str] = field(default_factory=dict)  # why, for each other notebook that is of no use
    beside: list[str] = field(default_factory=list)  # a digest of each document handed in with it

    @property
    def attempted(self) -> set[str]:
        return self.about_code.worked_on | {name for name, cells in self.text.shown.items() if cells}

    @property
    def fingerprint(self) -> str:
        """The same for as long as the work is, however often it is run and saved."""
        return short_digest(json.dumps([self.code, self.text.shown, *sorted(self.beside)], sort_keys=True))


def read_answers(submission: Submission, master: Master) -> Answers:
    """From the newest of the student's notebooks that is this homework, and is not blank."""
    notebooks = [file for file in submission.files if file.is_notebook]
    if not notebooks:
        found = ", ".join(file.path.name for file in submission.files[:3])
        raise Ungradable(f"no notebook was handed in, only {found}" if found else "nothing was handed in")
    usable, problems = [], {}
    for file in notebooks:
        try:
            usable.append(_answers(file, master))
        except Ungradable as problem:
            problems[file.path] = problem
    if not usable:
        raise Ungradable("; ".join([f"{path.name} {problem}" for path, problem in problems.items()][:3]))
    chosen, *others = [answers for answers in usable if answers.attempted] or usable[:1]
    if len({answers.digest for answers in usable}) > 1:
        chosen.notes.append(f"{len(usable)} notebooks were handed in, and {chosen.file} was graded")
    advice = "if the wrong one was graded, take it out of the folder; if they are two people's, give each a folder"
    for other in others:
        if other.source and chosen.source and not _replaces(chosen, other):
            chosen.doubts.append(Doubt(f"{chosen.source.path} was graded, and {other.source.path} differs", advice))
    for path, reason in problems.items():
        chosen.passed_over[str(path)] = str(reason)
        if isinstance(reason, Damaged):
            chosen.doubts.append(Doubt(f"{path.name} was handed in too, and {reason}", "ask for it again"))
    _add_files_beside(chosen, submission.files, master)
    return chosen


def _replaces(newer: Answers, older: Answers) -> bool:
    """Whether it is plain that the student meant this one to count."""
    new, old = newer.source, older.source
    assert new and old
    if newer.fingerprint == older.fingerprint:
        return True
    numbered_apart = new.numbers and old.numbers and new.numbers != old.numbers
    is_later = new.modified > old.modified + CLEARLY_LATER and new.named == old.named and not numbered_apart
    is_later |= new.serial > old.serial and new.late > old.late
    if new.time != old.time and new.time and old.time:
        is_later = new.time > old.time
    return is_later and newer.attempted >= older.attempted


def _answers(file: File, master: Master) -> Answers:
    try:
        content = file.read()
        cells = read_cells(content, master)
    except Ungradable as problem:
        raise Damaged(str(problem)) from None
    except UNREADABLE as error:
        raise Damaged(f"cannot be read: {error}") from None
    ids = Counter(saved.cell.id for saved in cells if saved.cell.id)
    if not ids.keys() & master.blank.keys():
        raise _not_this_set(cells, master)
    notes = [f"the cell {name} was duplicated" for name, copies in ids.items() if copies > 1 and name in master.ids]
    code, text = code_in(cells, master), text_in(cells, master)
    code.worked_on |= {q.id for q in master.questions if not q.written and not {q.id, f"{q.id}_answer"} & ids.keys()}
    doubts = list(text.doubts)
    if foreign := sorted(ids.keys() - master.ids):
        cause = f"it may be from another variant of {master.name}, since the master has no {foreign[0]}"
        doubts.append(Doubt(cause, "grade it with that variant's --masters"))
    digest = hashlib.sha256(content).hexdigest()
    return Answers(file.path.name, digest, code.cells, text.own, notes, doubts, code, text, file)


def _not_this_set(cells: list[Saved], master: Master) -> Ungradable:
    sources = "\n".join(saved.cell.source for saved in cells)
    named = [
        saved.cell.id.removesuffix("_setup")
        for saved in cells
        if (saved.cell.id or "").endswith("_setup") and saved.cell.id
    ]
    other = next(iter(named + re.findall(r'Homework\(\s*"(\w+)"', sources)), None)
    if other not in (None, master.name):
        return Ungradable(f"is {other}, and not {master.name}")
    has_answers = any(f"def {question.id}(" in sources for question in master.questions)
    kind = Damaged if other or has_answers else Ungradable
    if any(saved.cell.id for saved in cells):
        return kind(f"has none of the answer cells of {master.name}")
    return kind("has lost its nbgrader metadata; the answers must be put in a fresh copy of the homework")


def documents_among(files: list[File]) -> list[File]:
    return [file for file in files if not file.is_notebook and not _NO_DOCUMENT.fullmatch(file.path.name)]


def digests(files: list[File]) -> list[str]:
    def digest(file: File) -> str:
        with contextlib.suppress(*UNREADABLE):
            return short_digest(file.read())
        return short_digest(str(file.path))

    return [digest(file) for file in files]


def _add_files_beside(answers: Answers, files: list[File], master: Master) -> None:
    """Show a photo that an answer names. Any other document may hold an answer that looks blank."""
    documents = documents_among(files)
    answers.beside = digests(documents)
    for name, cells in answers.text.shown.items():
        if any(cell.attachments for cell in cells):
            continue
        for wanted in re.findall(r"[^\s/\\\"'()<>=]+\.\w{3,4}\b", "\n".join(cell.source[:10_000] for cell in cells)):
            for file in (file for file in documents if file.path.name.endswith(unquote(wanted))):
                if kind := _KINDS.get(file.path.suffix.lower()):
                    answers.text.shown[name] = [
                        *answers.text.shown[name],
                        picture_cell(kind, base64.b64encode(file.read()).decode()),
                    ]
        unseen = documents and answers.text.shown[name] is cells
        if unseen and any(_POINTS_ELSEWHERE.search(cell.source[:10_000]) for cell in cells):
            listed = (f"{file.path} ({digest})" for file, digest in zip(documents, answers.beside, strict=True))
            answers.text.shown[name] = [*cells, Cell("raw", None, f"Handed in too: {', '.join(listed)}", {})]
    blank = [name for name in answers.written if not answers.text.shown.get(name)]
    for name in blank if documents else []:
        cause = f"question {master.number(name)} is blank, but {documents[0].path.name} was handed in too"
        answers.doubts.append(Doubt(cause, "open that file, and override the mark if the answer is there", name))
