"""Read a student's answers out of a notebook, however it was saved or rearranged."""

import hashlib
import json
import re
import zipfile
import zlib
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from .masters import Master
from .submissions import File, Submission

# Installing a package or mounting a drive belongs to the student's machine.
_SHELL_LINE = re.compile(r"^([ \t]*)(?:![^=]|%pip\b|%conda\b).*$", re.MULTILINE)


class Ungradable(Exception):
    """No mark can be given; the message says why."""


class Cell(NamedTuple):
    kind: str
    id: str | None  # nbgrader's
    source: str
    attachments: dict[str, Any]


@dataclass
class Answers:
    file: str
    digest: str
    code: list[tuple[str | None, str]]  # in order: the question that a cell answers, if any, and its source
    written: dict[str, list[Cell] | None]  # empty if left blank, and None if the answer's cell is gone
    notes: list[str]


def read_answers(submission: Submission, master: Master) -> Answers:
    """From the newest of the student's notebooks that is this homework."""
    notebooks = [file for file in submission.files if ".ipynb" in file.path.name.lower()]
    if not notebooks:
        found = ", ".join(file.path.name for file in submission.files[:3])
        raise Ungradable(f"no notebook was handed in, only {found}" if found else "nothing was handed in")
    usable, problems = [], []
    for file in notebooks:
        try:
            usable.append(_answers(file, master))
        except Ungradable as problem:
            problems.append(f"{file.path.name} {problem}")
    if not usable:
        raise Ungradable("; ".join(problems[:3]))
    blank = set(master.blank.values())
    worked = [a for a in usable if any(a.written.values()) or any(q and s.strip() not in blank for q, s in a.code)]
    chosen = (worked or usable)[0]
    if len({answers.digest for answers in usable}) > 1:
        chosen.notes.append(f"{len(usable)} notebooks were handed in, and {chosen.file} was graded")
    return chosen


def _answers(file: File, master: Master) -> Answers:
    try:
        content = file.read()
    except (OSError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise Ungradable(f"cannot be read: {error}") from None
    cells = _cells(content)
    ids = Counter(cell.id for cell in cells if cell.id)
    if not ids:
        raise Ungradable("has lost its nbgrader metadata; the answers must be put in a fresh copy of the homework")
    if not ids.keys() & master.blank.keys():
        other = next((name.removesuffix("_setup") for name in ids if name.endswith("_setup")), master.name)
        raise Ungradable(
            f"is {other}, and not {master.name}"
            if other != master.name
            else f"has none of the answer cells of {master.name}"
        )

    notes = [f"the cell {name} was duplicated" for name, copies in ids.items() if copies > 1 and name in master.ids]
    attempted = {cell.id for cell in cells if cell.source.strip() != master.blank.get(cell.id)}
    written: dict[str, list[Cell] | None] = {question.id: None for question in master.questions if question.written}
    code: list[tuple[str | None, str]] = []
    current: list[Cell] | None = None  # the written answer that the student's extra cells belong to
    for cell in cells:
        blank = cell.source.strip() in ("", master.blank.get(cell.id)) and not cell.attachments
        if cell.id in written:
            current = written[cell.id] = written[cell.id] or []
        elif cell.id in master.ids or cell.source.strip() in master.prose:
            current = None
        if current is not None and not blank and cell not in current:
            current.append(cell)
        own = cell.id not in master.ids or (cell.id in master.blank and cell.id not in written)
        if cell.kind == "code" and own and not (blank and cell.id in attempted):
            question = cell.id.removesuffix("_answer") if cell.id and cell.id in master.ids else None
            code.append((question, _SHELL_LINE.sub(r"\1pass", cell.source)))
    notes += [
        f"the answer cell of {name} is missing, so look in the notebook"
        for name, answer in written.items()
        if answer is None
    ]
    return Answers(file.path.name, hashlib.sha256(content).hexdigest(), code, written, notes)


def _cells(content: bytes) -> list[Cell]:
    """Without schema checks, which Colab's and VS Code's notebooks do not always pass."""
    try:
        cells = []
        for cell in json.loads(content)["cells"]:  # bytes, so that json sees a BOM or UTF-16
            metadata = cell.get("metadata") or {}
            metadata = metadata.get("custom", {}).get("metadata", metadata)  # older VS Code
            name = (metadata.get("nbgrader") or {}).get("grade_id")
            source = "".join(cell.get("source", "")).replace("\r\n", "\n").encode(errors="replace").decode()
            cells.append(Cell(cell["cell_type"], name and str(name), source, dict(cell.get("attachments") or {})))
        return cells
    except UnicodeDecodeError:
        raise Ungradable("is not a notebook: it is not UTF-8 text") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise Ungradable("is not a notebook, or is cut short") from None
