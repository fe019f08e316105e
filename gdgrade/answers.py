"""Choose which of a student's notebooks counts, and read the answers out of it."""

import base64
import contextlib
import hashlib
import json
import re
from collections import Counter
from dataclasses import dataclass, field
from urllib.parse import unquote

from .blanks import add_candidates
from .cells import Cell, Saved, Ungradable, picture_cell, read_cells
from .claims import Code, Text, code_in, text_in
from .doubts import Doubt
from .enclosures import PICTURE_KINDS, Enclosure, enclosure
from .files import short_digest
from .masters import Master
from .submissions import UNREADABLE, File, Submission

__all__ = ["Answers", "Cell", "Ungradable", "read_answers"]

CLEARLY_LATER = 60  # seconds; files saved closer together than this were probably just copied in that order
# What a fingerprint's first part leaves out: data, code, and Blackboard's receipt. This belongs to the format.
_NO_DOCUMENT = re.compile(r".*(\.(csv|tsv|pyc?|np[yz]|json|ya?ml|log|db|ini)|_attempt_[-\d]+\.txt)|-", re.IGNORECASE)
HANDED_IN_TOO = "Handed in too: "
_POINTS_ELSEWHERE = re.compile(r"\b(pdf|docx?|attach\w*|photo|scan\w*|file|upload\w*|hand-?written)\b", re.IGNORECASE)


class Damaged(Ungradable):
    """It may be this homework, but cannot be read."""


class AnotherSet(Ungradable):
    def __init__(self, found: str, wanted: str) -> None:
        super().__init__(f"is {found}, and not {wanted}")
        self.found = found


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
    enclosures: list[Enclosure] = field(default_factory=list)  # every other file of the student's
    presented: dict[str, set[str]] = field(default_factory=dict)  # the digests of the photos that each answer names

    @property
    def attempted(self) -> set[str]:
        return self.about_code.worked_on | {name for name, cells in self.text.shown.items() if cells}

    @property
    def fingerprint(self) -> str:
        """The same for as long as the work is, however often it is run and saved. Format 2 had only the first part."""
        first = short_digest(json.dumps([self.code, self.text.shown, *sorted(self.beside)], sort_keys=True))
        return with_the_rest(first, self.enclosures, self.beside)


def with_the_rest(fingerprint: str, enclosures: list[Enclosure], covered: list[str]) -> str:
    rest = sorted({each.digest for each in enclosures if each.may_hold_an_answer} - set(covered))
    return f"{fingerprint}.{short_digest(''.join(rest))}" if rest else fingerprint


def sets_among(submissions: list[Submission], master: Master) -> Counter[str]:
    """How many notebooks there are of each other set. Empty as soon as one is of the master's."""
    found: Counter[str] = Counter()
    for file in (file for submission in submissions for file in submission.files if file.is_notebook):
        try:
            _answers(file, master)
        except AnotherSet as other:
            found[other.found] += 1
        except Exception:  # it is reported with its student
            continue
        else:
            return Counter()
    return found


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
    superseded = [answers.source for answers in usable if not (answers.attempted or answers.text.candidates)]
    for other in others:
        if _replaces(chosen, other):
            superseded.append(other.source)
        elif other.source and chosen.source:
            chosen.doubts.append(Doubt(f"{chosen.source.path} was graded, and {other.source.path} differs", advice))
    for path, reason in problems.items():
        chosen.passed_over[str(path)] = str(reason)
        if isinstance(reason, Damaged):
            chosen.doubts.append(Doubt(f"{path.name} was handed in too, and {reason}", "ask for it again"))
    chosen.enclosures = [enclosure(file, file in superseded) for file in submission.files if file is not chosen.source]
    _add_files_beside(chosen, submission.files)
    _doubt_the_blanks(chosen, master)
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
    add_candidates(text, cells, master)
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
    if other and other != master.name:
        return AnotherSet(other, master.name)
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


def _add_files_beside(answers: Answers, files: list[File]) -> None:
    """Put in an answer the photos that it names, or else a list of the documents that it may point to."""
    documents = documents_among(files)
    answers.beside = digests(documents)
    described = list(zip(documents, answers.beside, strict=True))
    for name, cells in answers.text.shown.items():
        if any(cell.attachments for cell in cells):
            continue
        text = "\n".join(cell.source[:10_000] for cell in cells)
        photos = [
            (file, digest)
            for wanted in re.findall(r"[^\s/\\\"'()<>=]+\.\w{3,4}\b", text)
            for file, digest in described
            if file.path.name.endswith(unquote(wanted)) and file.path.suffix.lower() in PICTURE_KINDS
        ]
        if photos:
            answers.text.shown[name] = [*cells, *(_picture(file) for file, _ in photos)]
            answers.presented[name] = {digest for _, digest in photos}
        elif documents and _POINTS_ELSEWHERE.search(text):
            listed = ", ".join(f"{file.path} ({digest})" for file, digest in described)
            answers.text.shown[name] = [*cells, Cell("raw", None, f"{HANDED_IN_TOO}{listed}", {})]


def _picture(file: File) -> Cell:
    return picture_cell(PICTURE_KINDS[file.path.suffix.lower()], base64.b64encode(file.read()).decode())


def _doubt_the_blanks(answers: Answers, master: Master) -> None:
    holders = [enclosed for enclosed in answers.enclosures if enclosed.may_hold_an_answer]
    holders.sort(key=lambda enclosed: enclosed.digest not in answers.beside)  # a settled cause names a document
    for name in answers.text.blank if holders else []:
        cause = f"question {master.number(name)} is blank, but {holders[0].file.path.name} was handed in too"
        copies = ", ".join(f"written/{enclosed.copy}" for enclosed in holders[:3])
        more = " and the rest in files.csv" if len(holders) > 3 else ""
        answers.doubts.append(Doubt(cause, f"open {copies}{more}, and override the mark if the answer is there", name))
