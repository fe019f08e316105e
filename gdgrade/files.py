"""Write results safely, and read back a table that a spreadsheet has saved."""

import csv
import hashlib
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from gdlib.copying import write_whole
from gdlib.spreadsheets import SEPARATORS, decoded, split_rows

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def keep_a_copy(path: Path, out: Path | None = None) -> Path:
    content = path.read_bytes()
    kept = (out or path.parent) / "earlier" / f"{path.stem}-{short_digest(content)}{path.suffix}"
    write_whole(kept, content)
    return kept


def short_digest(content: str | bytes) -> str:
    return hashlib.sha256(content.encode(errors="replace") if isinstance(content, str) else content).hexdigest()[:12]


def file_name(key: str) -> str:
    """Readable, safe on every system, and different for every student."""
    plain = unicodedata.normalize("NFKD", key.split("/")[0]).encode("ascii", "ignore").decode()
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', plain).strip('-')[:40] or 'student'}-{short_digest(key)[:6]}"


def page_name(key: str) -> str:
    return f"{file_name(key)}.html"


def table_bytes(rows: Iterable[Sequence[Any]], separator: str = ",") -> bytes:
    """With a BOM, so that Excel reads accents, and an apostrophe before text that it would run as a formula."""
    return exact_table_bytes(([as_text(cell) for cell in row] for row in rows), separator)


def exact_table_bytes(rows: Iterable[Sequence[Any]], separator: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def as_text(cell: Any) -> Any:
    would_run = isinstance(cell, str) and _FORMULA.match(cell) and not re.fullmatch(r"-[\d.,]*", cell)
    return f"'{cell}" if would_run else cell


def in_code_type(name: str) -> str:
    """Markdown in which a name stays text."""
    return "` " + re.sub(r"[`\s]+", " ", name) + " `"


def read_table(path: Path, required: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Each row with its line number, whatever the separator, and with any title above the header skipped."""
    text = decoded(path)
    for separator in SEPARATORS:
        rows = list(split_rows(path, io.StringIO(text, newline=""), separator))
        for at, (_, row) in enumerate(rows):
            header = [re.sub(r"\s+", "_", name.strip().lower()) for name in row]
            if set(required) <= set(header):
                return [(line, _row(path, line, header, cells)) for line, cells in rows[at + 1 :]]
    raise ValueError(f"{path} must have a header row with the columns {', '.join(required)}")


def read_mark(text: str, most: float | None, where: str) -> float:
    """With a decimal point or a decimal comma."""
    number = text.replace(",", ".")
    if not re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", number) or (most is not None and float(number) > most):
        limit = "up" if most is None else f"to {most:g}"
        raise ValueError(f"{where}: the mark must be a number from 0 {limit}, or empty; got {text!r}")
    return float(number)


def rewrite_table(path: Path, columns: Sequence[str], rows: Sequence[dict[str, Any]]) -> None:
    """For a table that the instructor edits: their own columns stay, and so does a copy of the old file."""
    if path.exists():
        keep_a_copy(path)
    columns = list(dict.fromkeys([*columns, *(name for row in rows for name in row)]))
    write_whole(path, table_bytes([columns, *([row.get(name, "") for name in columns] for row in rows)]))


def _row(path: Path, line: int, header: list[str], cells: list[str]) -> dict[str, str]:
    if any(map(str.strip, cells[len(header) :])):
        raise ValueError(
            f"{path}, line {line}, has more cells than the header; put quotes round text that holds a comma"
        )
    cells = [cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell.strip() for cell in cells]
    return dict(zip(header, cells + [""] * len(header), strict=False))
