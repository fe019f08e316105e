"""Read a table of text as spreadsheets really save it. The grader and `gd.load_csv` share this."""

import codecs
import csv
from collections.abc import Iterable, Iterator
from pathlib import Path

SEPARATORS = ",;\t|"


def encoding_of(path: Path) -> str:
    """UTF-16 or UTF-8. Raises UnicodeError for a code page, which the file itself does not name."""
    with path.open("rb") as file:
        start = file.read(4)
        if start in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
            raise ValueError(f"{path} is a workbook or an archive: save it as “CSV UTF-8”")
        if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            return "utf-16"
        if b"\0" in start[:2]:
            return "utf-16-be" if start[0] == 0 else "utf-16-le"
        file.seek(0)
        for number, line in enumerate(file, 1):
            try:
                line.decode()
            except UnicodeDecodeError:
                raise UnicodeError(f"{path}, line {number}, is not UTF-8: save it again as “CSV UTF-8”") from None
    return "utf-8-sig"


def decoded(path: Path) -> str:
    return path.read_bytes().decode(encoding_of(path))


def split_rows(
    path: Path, lines: Iterable[str], separator: str, keep_spaces: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with its line number."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=not keep_spaces)
    try:
        yield from ((reader.line_num, row) for row in reader if any(map(str.strip, row)))
    except csv.Error as error:
        raise ValueError(f"{path}, line {reader.line_num}: {error}") from None
