"""Write results safely, and read back a table that a spreadsheet has saved."""

import codecs
import csv
import hashlib
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def write_whole(path: Path, content: bytes) -> None:
    """An interruption leaves the old file or the new one, and never half of either."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.part")
    partial.write_bytes(content)
    try:
        os.replace(partial, path)
    except PermissionError:
        partial.unlink()
        raise ValueError(f"{path} cannot be replaced; if it is open in a spreadsheet, close it and run again") from None


def keep_a_copy(path: Path) -> Path:
    kept = path.parent / "earlier" / f"{path.stem}-{short_digest(path.read_bytes())}{path.suffix}"
    write_whole(kept, path.read_bytes())
    return kept


def short_digest(content: str | bytes) -> str:
    return hashlib.sha256(content.encode(errors="replace") if isinstance(content, str) else content).hexdigest()[:12]


def file_name(key: str) -> str:
    """Readable, safe on every system, and different for every student."""
    plain = unicodedata.normalize("NFKD", key.split("/")[0]).encode("ascii", "ignore").decode()
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', plain).strip('-')[:40] or 'student'}-{short_digest(key)[:6]}"


def table_bytes(rows: Iterable[Sequence[Any]]) -> bytes:
    """With a BOM, so that Excel reads accents, and an apostrophe before text that it would run as a formula."""
    text = io.StringIO()
    for row in rows:
        csv.writer(text).writerow(
            f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row
        )
    return text.getvalue().encode("utf-8-sig", errors="replace")


def read_table(path: Path, required: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Each row with its line number, whatever the separator, and with any title above the header skipped."""
    content = path.read_bytes()
    try:
        text = content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise ValueError(f"{path}, line {line}, is not UTF-8: save it again as “CSV UTF-8”") from None
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        try:
            for row in reader:
                header = [re.sub(r"\s+", "_", name.strip().lower()) for name in row]
                if set(required) <= set(header):
                    return [
                        (reader.line_num, _row(path, reader.line_num, header, row))
                        for row in reader
                        if any(map(str.strip, row))
                    ]
        except csv.Error as error:
            raise ValueError(f"{path}, line {reader.line_num}: {error}") from None
    raise ValueError(f"{path} must have a header row with the columns {', '.join(required)}")


def _row(path: Path, line: int, header: list[str], cells: list[str]) -> dict[str, str]:
    if any(map(str.strip, cells[len(header) :])):
        raise ValueError(
            f"{path}, line {line}, has more cells than the header; put quotes round text that holds a comma"
        )
    cells = [cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell.strip() for cell in cells]
    return dict(zip(header, cells + [""] * len(header), strict=False))
