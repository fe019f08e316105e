"""Read a notebook's cells, however it was saved, and tell the homework's own text from the student's."""

import json
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from .files import short_digest
from .masters import Master, Prose

LONGEST_PROSE = 5000  # characters
PICTURES = {"image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif", "image/webp": ".webp"}


class Ungradable(Exception):
    """No mark can be given; the message says why."""


class Cell(NamedTuple):
    kind: str
    id: str | None  # nbgrader's
    source: str
    attachments: dict[str, Any]


@dataclass
class Saved:
    """A cell as it was handed in."""

    cell: Cell
    jupyter_ids: tuple[str, ...]
    pictures: list[Cell]  # among its outputs
    printed: str
    prose: Prose | None = None  # if it is one of the homework's text cells
    added: str = ""  # what the student typed into that


def picture_cell(kind: str, base64: str) -> Cell:
    return Cell("markdown", None, "![picture](attachment:picture)", {"picture": {kind: base64}})


def read_cells(content: bytes, master: Master) -> list[Saved]:
    """Without schema checks, which Colab's and VS Code's notebooks do not always pass."""
    try:
        cells = [_saved(cell, master) for cell in json.loads(content)["cells"]]  # json sees a BOM or UTF-16 in bytes
    except UnicodeDecodeError:
        raise Ungradable("is not a notebook: it is not UTF-8 text") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise Ungradable("is not a notebook, or is cut short") from None
    _find_prose([saved for saved in cells if saved.cell.id not in master.ids], master)
    return cells


def _saved(cell: dict[str, Any], master: Master) -> Saved:
    metadata = cell.get("metadata") or {}
    metadata = metadata.get("custom", {}).get("metadata", metadata)  # older VS Code
    ids = tuple(str(found) for found in (cell.get("id"), metadata.get("id")) if found)  # the second is Colab's
    name = (metadata.get("nbgrader") or {}).get("grade_id") or next(filter(None, map(master.by_cell_id.get, ids)), None)
    source = "".join(cell.get("source", "")).replace("\r\n", "\n").encode(errors="replace").decode()
    outputs = cell.get("outputs") or []
    shown = [data for output in outputs if (data := output.get("data"))]
    pictures = [picture_cell(kind, "".join(data[kind])) for data in shown for kind in PICTURES if kind in data]
    printed = "".join("".join(output.get("text", "")) for output in outputs)
    own = Cell(cell["cell_type"], name and str(name), source, dict(cell.get("attachments") or {}))
    return Saved(own, ids, pictures, printed)


def _find_prose(cells: list[Saved], master: Master) -> None:
    """The build names a text cell by a digest of its text, so an untouched one is known in any wording."""
    exact = {prose.source: prose for prose in master.given}
    for saved in cells:
        saved.prose = exact.get(saved.cell.source.strip())
        if not saved.prose and master.given and short_digest(f"1{saved.cell.source}") in saved.jupyter_ids:
            saved.prose = max(master.given, key=lambda prose: _likeness(prose, saved))
    for prose in master.given:
        others = [saved for saved in cells if not saved.prose]
        if others and not any(saved.prose == prose for saved in cells):
            best = max(others, key=lambda saved: _likeness(prose, saved))
            if _likeness(prose, best) >= 0.6:
                best.prose, best.added = prose, _added(prose.source, best)


def _likeness(prose: Prose, saved: Saved) -> float:
    """The share of the text's words that the cell holds, and more for having its id or its heading."""
    heading, found = prose.source.partition("\n")[0], saved.cell.source.strip()
    same = (prose.id in saved.jupyter_ids) + (heading.startswith("#") and heading in found.split("\n"))
    return same + _shared_words(prose.source, found) / max(len(prose.source.split()), 1)


def _shared_words(first: str, second: str) -> int:
    matcher = SequenceMatcher(None, first.split(), second.split()[:3000], autojunk=False)
    return sum(block.size for block in matcher.get_matching_blocks())


def _added(given: str, saved: Saved) -> str:
    """What the student typed into a text cell. A rewording is not that: it takes out about as much as it puts in."""
    found = saved.cell.source
    starts = (found[:end] for end in range(min(len(found), LONGEST_PROSE), 0, -1))
    handed_out = next((start for start in starts if short_digest(f"1{start}") in saved.jupyter_ids), given)
    if handed_out in found:
        return found.replace(handed_out, "", 1).strip()
    shared = _shared_words(given, found)
    new, gone = len(found.split()) - shared, len(given.split()) - shared
    changed = [line for line in found.split("\n") if line not in given.split("\n") or not line]
    has_new_line = any(_shared_words(given, line) < len(line.split()) / 2 for line in changed)
    ending = " ".join(given.split()[-3:])
    runs_on = ending in found and not found.rstrip().endswith(ending)
    is_added = has_new_line or runs_on or new > gone + 5 or (new and not gone)
    return "\n".join(changed).strip() if is_added else ""
