"""A blank written answer gets 0 unseen only if nothing that was handed in might be it. This finds what might."""

import re
from collections.abc import Iterator

from .cells import Cell, Saved
from .claims import SHOWS_A_PHOTO, Text, blank_doubt
from .masters import Master

LONGEST_COMMENT = 12  # words in one piece that pass for a remark on the code; twice as many in all of a cell
_WORDS_IN_CODE = re.compile(
    r"(?:^[ \t]*#.*\n?)+|#.*"  # comments
    r"|\"\"\"[\s\S]*?\"\"\"|'''[\s\S]*?'''|\"[^\"\n]*\"|'[^'\n]*'"  # strings
    r"|(?:^[ \t]*(?:[A-Za-z]+[ ,;:.]+){5}.*\n?)+",  # sentences, which are not Python at all
    re.MULTILINE,
)
_WORD = re.compile(r"[\u2e80-\u9fff]{1,2}|[^\s#\u2e80-\u9fff]+")  # Chinese and Japanese have no spaces
_TYPESETS = re.compile(
    r"%%(latex|markdown|html)\b|\b(Math|HTML|IFrame|SVG)\(|\\(leq?|geq?|to|implies|[Rr]ightarrow|sum)(?![a-z])"
)
_STARTS_A_REMARK = re.compile(r'\s*#|print\(|r?"')


def add_candidates(text: Text, cells: list[Saved], master: Master) -> None:
    """One proof cannot be told from two, so the student's other written answers count too."""
    answered = [name for name in text.own if name not in text.blank]
    candidates = []
    for name in answered if text.blank else []:
        candidates += [_note(f"Found under question {master.number(name)}:"), *text.shown[name]]
    shown = [cell for found in text.shown.values() for cell in found]
    for saved in cells if text.blank else []:
        if not (saved.prose or saved.cell in shown or saved.cell.id in text.own):
            candidates += _in_code(saved, master)
    for name in text.blank if candidates else []:
        text.candidates[name] = candidates
        if name not in text.shown:
            text.doubts.append(blank_doubt(name, master))


def _in_code(saved: Saved, master: Master) -> Iterator[Cell]:
    cell = saved.cell
    is_ours = cell.id in master.ids
    if cell.kind != "code" and not is_ours:
        return  # `claims` has shown it, unless it is only a name
    given = {line.strip() for source in (master.sources, master.blank) for line in source.get(cell.id, "").split("\n")}
    added = [line for line in cell.source[:100_000].split("\n") if line.strip() not in given]
    if is_ours and cell.id not in master.blank:  # another release's copy has other hints and titles, in quotes
        added = [line for line in added if '"' not in line or _STARTS_A_REMARK.match(line) or _is_for_show(line)]
    source = "\n".join(added)
    if _has_an_essay(source, master) or _is_for_show(source) or cell.attachments:
        yield _note("Found in a code cell:")
        yield Cell("markdown" if cell.attachments else "raw", None, source, cell.attachments)
        yield from saved.pictures


def _is_for_show(source: str) -> bool:
    """Such as a photo, or typeset mathematics."""
    return bool(SHOWS_A_PHOTO.search(source) or _TYPESETS.search(source))


def _has_an_essay(source: str, master: Master) -> bool:
    passages = _WORDS_IN_CODE.findall(source)
    lengths = [len(_WORD.findall(passage)) for passage in passages]
    numbers = "|".join(str(master.number(question.id)) for question in master.questions if question.written)
    names_a_proof = re.search(rf"\b(proofs?|prove|q(uestion)? ?({numbers}))\b", " ".join(passages), re.IGNORECASE)
    return bool(names_a_proof) or max(lengths, default=0) > LONGEST_COMMENT or sum(lengths) > 2 * LONGEST_COMMENT


def _note(words: str) -> Cell:
    return Cell("markdown", None, f"*{words}*", {})
