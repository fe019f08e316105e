"""The other files that came with a student's notebook. The marker is given each, and some may hold an answer."""

import contextlib
import json
import re
import threading
from pathlib import Path
from typing import NamedTuple

from gdlib.copying import cells_digest

from .cells import PICTURES, Cell
from .files import in_code_type, short_digest, write_whole
from .submissions import UNREADABLE, File

PICTURE_KINDS = {".jpeg": "image/jpeg"} | {suffix: kind for kind, suffix in PICTURES.items()}
_DATA = re.compile(r".*\.(csv|tsv|pyc|np[yz]|json|ya?ml|log|db|ini)", re.IGNORECASE)
_RECEIPT = re.compile(r".*_attempt_[-\d]+\.txt")  # Blackboard's, which holds whatever was typed on its page
_RECEIPTS_OWN_WORDS = re.compile(r"Submission Field:|Comments:|There (is|are) no student .* for this assignment\.")
_WRITING = threading.Lock()  # a team's members, graded at once, have the same files


class Enclosure(NamedTuple):
    file: File
    digest: str
    may_hold_an_answer: bool

    @property
    def copy(self) -> str:
        """Its place beside the reading notebooks. Only the ending is the student's choice."""
        ending = ".ipynb" if self.file.is_notebook else re.sub(r"[^a-z0-9.]", "", self.file.path.suffix.lower())[:8]
        return f"files/{self.digest}{ending}"


def enclosure(file: File, is_superseded: bool = False) -> Enclosure:
    try:
        content = file.read()
    except UNREADABLE:
        return Enclosure(file, short_digest(str(file.path)), not _DATA.fullmatch(file.path.name))
    if file.is_notebook:
        return Enclosure(file, short_digest(content), not (is_superseded or _is_as_handed_out(content)))
    if _RECEIPT.fullmatch(file.path.name):
        typed = _typed_into(content.decode(errors="replace"))  # the rest changes once there is a grade
        return Enclosure(file, short_digest(file.path.name + typed), bool(typed))
    return Enclosure(file, short_digest(content), not _DATA.fullmatch(file.path.name))


def _is_as_handed_out(content: bytes) -> bool:
    """Such as a lesson that was only run."""
    with contextlib.suppress(ValueError, KeyError, TypeError, RecursionError):
        notebook = json.loads(content)
        return bool(notebook["metadata"]["gdlib"]["cells"] == cells_digest(notebook))
    return False


def _typed_into(receipt: str) -> str:
    below_the_heading = receipt.replace("\r", "").partition("\n\n")[2]
    return _RECEIPTS_OWN_WORDS.sub("", below_the_heading.rsplit("Files:", 1)[0]).strip()


def store(enclosures: list[Enclosure], folder: Path) -> None:
    for enclosed in enclosures:
        with _WRITING, contextlib.suppress(*UNREADABLE):  # `listing` then says where to find it
            if not (folder / enclosed.copy).exists():
                write_whole(folder / enclosed.copy, enclosed.file.read())


def listing(enclosures: list[Enclosure], already_shown: set[str], folder: Path) -> list[Cell]:
    """For a notebook in `folder`: a link to each file, and each picture that an answer does not show itself."""
    links, pictures = [], []
    for enclosed in enclosures:
        name = in_code_type(str(enclosed.file.path))
        if not (folder / enclosed.copy).exists():
            links.append(f"- {name} could not be copied; open it among the submissions")
            continue
        links.append(f"- [{name}]({enclosed.copy})")
        if enclosed.file.path.suffix.lower() in PICTURE_KINDS and enclosed.digest not in already_shown:
            pictures.append(f"![picture]({enclosed.copy})")
    if not links:
        return []
    return [Cell("markdown", None, "\n\n".join(["*Other files of this student's:*", "\n".join(links), *pictures]), {})]
