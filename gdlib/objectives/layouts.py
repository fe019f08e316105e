"""Work out from its first rows how a table of numbers is laid out: separator, header and decimal mark."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..spreadsheets import SEPARATORS, split_rows

SAMPLE = 200  # lines

_NUMERIC = re.compile(r"[-+−(]?[$€£]?\s*[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?[%)]?")
_MISSING = re.compile(r"|[-?.]|n/?a|nan|null|none|[-+]?inf|#[A-Z/0]+[!?]?", re.IGNORECASE)
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")  # a decimal mark, or a mark of thousands?
_TWO_NUMBERS = re.compile(r"-?[.,\d]+(e[-+]?\d+)? +(?!\d{3},)-?[.\d]")  # but 1 200,5 is one

Row = tuple[int, list[str]]  # with its line number


class Layout(NamedTuple):
    separator: str
    names: list[str]  # empty where the file gives none
    rows: list[Row]  # the first rows of data


def layout_of(path: Path, lines: Iterable[str], label: str | int, header: bool | None) -> Layout:
    sample = [re.sub(r"^# +", "", line) for line in islice(lines, SAMPLE)]  # as NumPy writes a header
    tables = {separator: list(split_rows(path, sample, separator)) for separator in SEPARATORS + " "}
    separator = max(tables, key=lambda each: _plausibility(tables[each]))
    if separator == "\t" and _tabs_are_blanks(tables[separator]):
        separator = " "
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in rows_of(path, sample, separator)]
    width = _usual_width(rows)
    if width < 2:
        raise ValueError(f"{path} must have a row for each sample, with at least one feature and a label")
    at = next(i for i, (_, cells) in enumerate(rows) if _width(cells) >= width)
    may_be_a_sample = label not in rows[at][1] and _is_data(rows[at][1], rows[at + 1 :])
    if at > 0 and may_be_a_sample:  # so a short row above it may be more than a title
        start = next(i for i, (_, cells) in enumerate(rows) if _is_data(cells, rows[at:]))
        line, above = rows[at - 1]
        row_names = {cells[0] for _, cells in rows[at:] if not re.search(r"\d[.,]\d", cells[0])}
        if start == at and header is not False and len(above) == width - 1 > 1 and len(row_names) == len(rows[at:]):
            return Layout(separator, ["row.names", *above], rows[at:])  # as R writes a table
        if (header or isinstance(label, str)) and (_width(above) > 1 or width == 2):
            raise ValueError(f"{path}, line {line}, has {_width(above)} names, where the rows have {width} cells")
        if start < at and not header:
            at, header = start, False  # a sample that lacks a value, and will be refused for that
    if header is None:
        header = _is_header(path, rows[at], rows[at + 1 :], label)
    names = rows[at][1] if header else []
    if not rows[at + header :]:
        raise ValueError(f"{path} has a header, but no rows of data")
    return Layout(separator, (names + [""] * width)[: max(width, _width(names))], rows[at + header :])


def rows_of(path: Path, lines: Iterable[str], separator: str) -> Iterator[Row]:
    """The separator " " stands for any run of spaces and tabs."""
    return split_rows(path, (line.replace("\t", " ") for line in lines) if separator == " " else lines, separator)


def decimal_mark(path: Path, cells: Iterable[tuple[int, str]], separator: str) -> str:
    """The last mark in a number, from the first one that could not be a mark of thousands."""
    doubtful = None
    for line, cell in cells:
        marks = re.findall("[.,]", cell) if _NUMERIC.fullmatch(cell) else []
        if marks and not _EITHER.fullmatch(cell):
            return marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")
        if marks == [","] or (marks and separator == ";"):
            doubtful = doubtful or (line, cell)
    if doubtful:
        line, cell = doubtful
        raise ValueError(f"{path}, line {line}: {cell} can be read in two ways; pass decimal=',' or decimal='.'")
    return "."


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_numeric(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell))


def _width(cells: list[str]) -> int:
    return max((i + 1 for i, cell in enumerate(cells) if cell.strip()), default=0)


def _usual_width(rows: list[Row]) -> int:
    counts = Counter(_width(cells) for _, cells in rows)
    return max(counts, key=lambda width: (counts[width] * (width > 1), width), default=0)


def _plausibility(rows: list[Row]) -> float:
    """The wrong separator leaves cells that hold the right one, or rows of many lengths."""
    width = _usual_width(rows)
    usual = [cells for _, cells in rows if _width(cells) == width > 1]
    clean = [not re.search(r"[;\t|]|\d +(?!\d{3}\b)[-\w]|,.*,", cell) for cells in usual for cell in cells]
    numeric = any(is_numeric(cell.strip()) for cells in usual for cell in cells)
    return len(usual) * sum(clean) / max(len(clean), 1) if numeric else len(usual) / 1e3


def _tabs_are_blanks(rows: list[Row]) -> bool:
    """Whether rows that make a poor table when split at each tab make an even one when split at every blank."""
    words = [re.findall("[^ ]+", " ".join(cells)) for _, cells in rows]
    start = next((i for i, row in enumerate(words) if 2 * sum(map(is_numeric, row)) >= len(row)), 0)
    if start > 0 and _width(rows[start - 1][1]) > 1:
        start -= 1  # the header has a say, but a title has none
    table = [cells[: _width(cells)] for _, cells in rows[start:]]
    is_ragged = len(set(map(len, table))) > 1
    has_empty_column = not all(map(any, zip(*table, strict=False)))
    has_two_in_a_cell = any(_TWO_NUMBERS.match(cell) for cells in table for cell in cells)
    return len(set(map(len, words[start:]))) == 1 and (is_ragged or has_empty_column or has_two_in_a_cell)


def _is_data(cells: list[str], others: list[Row]) -> bool:
    """A row with a number, or with a label that recurs below it, must not pass for a title."""
    recurs = any(cell and cell == below for _, row in others for cell, below in zip(cells, row, strict=False))
    return recurs or any(map(is_numeric, cells))


def _is_header(path: Path, first: Row, others: list[Row], label: str | int) -> bool:
    line, cells = first[0], first[1][: _width(first[1])]
    if isinstance(label, str) or not others:
        return isinstance(label, str) or not any(map(is_numeric, cells))
    columns = [[row[i] for _, row in others if i < len(row)] for i in range(len(cells))]
    of_numbers = [i for i, column in enumerate(columns) if 2 * sum(map(is_numeric, column)) > len(column)]
    worded = [i for i in of_numbers if not is_numeric(cells[i]) and not is_missing(cells[i])]
    counted = [cell for cell in cells if is_numeric(cell)]
    if 2 * len(worded) > len(of_numbers) or not (counted or of_numbers):
        return True
    like_names = counted in ([str(i + start) for i in range(len(counted))] for start in (0, 1))
    like_names &= len(counted) > 2 or (len(counted) == 2 and not any(map(str.isdecimal, columns[0])))
    strange_label = -len(cells) <= label < len(cells) and not is_numeric(cells[label])
    strange_label = strange_label and 2 * len(set(columns[label])) <= len(others)
    if worded or like_names or (strange_label and cells[label] not in columns[label]):
        raise ValueError(f"{path}, line {line}, may be a header or a sample; pass header=True or header=False")
    return False
