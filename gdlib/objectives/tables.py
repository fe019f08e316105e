"""`gd.load_csv`: a table of data becomes features and labels."""

import math
import os
import re
import warnings
from array import array
from collections.abc import Iterable
from operator import itemgetter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..arguments import Array
from ..spreadsheets import encoding_of
from .layouts import Layout, decimal_mark, is_missing, layout_of, rows_of

MAX_BYTES = 500_000_000

Column = str | int


def load_csv(
    path: str | os.PathLike[str],
    label: Column = -1,
    *,
    drop: Column | Iterable[Column] = (),
    header: bool | None = None,
    decimal: str | None = None,
) -> tuple[Array, NDArray[np.generic]]:
    """`X, y` from a table with one row a sample: y is the column `label`, and X is the rest, less those in `drop`.

    Give a column by its name, or by its index from 0. y holds numbers if every label is one, and text otherwise.
    The separator, encoding, title, header and decimal mark are found from the file. Where it can be read in two
    ways, the message asks for `header` or `decimal`. No row is ever skipped for a bad cell. The limit is 500 MB.

    >>> import pathlib, tempfile
    >>> file = pathlib.Path(tempfile.mkdtemp(), "pets.csv")
    >>> _ = file.write_text("kind;weight\\ncat;4,5\\ndog;21")
    >>> X, y = gd.load_csv(file, label="kind")
    >>> X.tolist(), y.tolist()
    ([[4.5], [21.0]], ['cat', 'dog'])
    """
    path = Path(path).expanduser()
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ','; got {decimal!r}")
    if (size := path.stat().st_size) > MAX_BYTES:
        raise ValueError(f"{path} has {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:.0f} MB")
    try:
        encoding = encoding_of(path)
    except UnicodeError:  # Excel's plain "CSV"; digits are the same in every code page
        encoding = "cp1252"
    with path.open(encoding=encoding, errors="surrogateescape" if encoding == "cp1252" else None, newline="") as file:
        layout = layout_of(path, file, label, header)
        table = _Table(path, layout, label, [drop] if isinstance(drop, str | int) else drop, decimal)
        file.seek(0)
        for line, cells in rows_of(path, file, layout.separator):
            if line >= layout.rows[0][0]:
                table.add(line, cells)
    X, y = table.features(), table.labels()
    if encoding == "cp1252" and not all(str(kind).isascii() for kind in np.unique(y)):
        warnings.warn(
            f"{path} is not UTF-8, so its labels were read as Windows-1252; check their accents", stacklevel=2
        )
    return X, y


class _Table:
    def __init__(self, path: Path, layout: Layout, label: Column, drop: Iterable[Column], decimal: str | None) -> None:
        self.path, self.names, self.label = path, layout.names, _index(path, layout.names, label)
        left_out = {self.label, *(_index(path, self.names, column) for column in drop)}
        self.kept = [i for i in range(len(self.names)) if i not in left_out]
        if not self.kept:
            raise ValueError(f"{path} has no column left for the features")
        sample = ((line, cells[i]) for line, cells in layout.rows for i in [*self.kept, self.label] if i < len(cells))
        self.decimal = decimal or decimal_mark(path, sample, layout.separator)
        self._pick = itemgetter(*self.kept, self.label)
        self._numbers, self._labels = array("d"), list[str]()

    def add(self, line: int, cells: list[str]) -> None:
        width = len(self.names)
        if len(cells) < width or any(map(str.strip, cells[width:])):
            raise ValueError(f"{self.path}, line {line}, has {len(cells)} cells, where the other rows have {width}")
        *picked, label = self._pick(cells)
        if is_missing(label.strip()) and label.strip().lower() not in ("-", "none"):  # which may name a class
            raise ValueError(f"{self._where(line, self.label)}: the label is missing; fill it in, or delete the row")
        numbers = self._quickly(picked) or [self._number(line, i, cells[i].strip()) for i in self.kept]
        self._numbers.extend(numbers)
        self._labels.append(label.strip())

    def features(self) -> Array:
        X = np.frombuffer(self._numbers).reshape(len(self._labels), -1)
        for i, column in zip(self.kept, X.T, strict=True):
            named = re.fullmatch(r"(.*[ _.])?(id|index)|unnamed: 0|row.names|#|no\.", self.names[i], re.IGNORECASE)
            counts = len(column) > 9 and column[1] - column[0] == 1 and (np.diff(column) == 1).all()
            if counts or (named and not (column % 1).any() and len(np.unique(column)) > 0.9 * len(column)):
                advice = f"to leave it out, pass {self._drop(i)}"
                warnings.warn(f"{self._where(None, i)} looks like an id, not a feature; {advice}", stacklevel=3)
        return X

    def labels(self) -> NDArray[np.generic]:
        kinds = set(self._labels)
        if len(kinds) == 1 < len(self._labels):
            raise ValueError(f"{self._where(None, self.label)} has only one kind of label, {kinds.pop()!r}")
        numbers = {kind: _read(kind, self.decimal) for kind in kinds}
        return np.array(self._labels if None in numbers.values() else [numbers[kind] for kind in self._labels])

    def _quickly(self, cells: list[str]) -> list[float] | None:
        """Most rows are plain, and need no look at each cell."""
        joined = ";".join(cells)
        if "_" in joined or (self.decimal == "," and "." in joined) or joined.count(";") >= len(cells):
            return None
        try:
            numbers = list(map(float, joined.replace(",", ".").split(";") if self.decimal == "," else cells))
        except ValueError:
            return None
        return numbers if math.isfinite(sum(numbers)) else None

    def _number(self, line: int, i: int, cell: str) -> float:
        number = _read(cell, self.decimal)
        if number is not None:
            return number
        if is_missing(cell):
            raise ValueError(
                f"{self._where(line, i)}: the value is missing ({cell!r}); fill it in, delete the row, "
                f"or pass {self._drop(i)}"
            )
        raise ValueError(
            f"{self._where(line, i)}: {cell!r} is not a number with the decimal mark {self.decimal!r}; "
            f"to leave the column out, pass {self._drop(i)}"
        )

    def _where(self, line: int | None, i: int) -> str:
        return f"{self.path}{f', line {line}' if line else ''}, column {self.names[i] or i!r}"

    def _drop(self, i: int) -> str:
        return f"drop=[{self.names[i] or i!r}]"


def _read(cell: str, decimal: str) -> float | None:
    """A finite number, perhaps with its thousands marked."""
    thousands = rf"[{'.,'.replace(decimal, '')}\s'’]"
    whole = rf"(\d*|[1-9]\d{{0,2}}({thousands}\d{{3}})+)"
    if not re.fullmatch(rf"[-+−]?(?=[.,]?\d){whole}([{decimal}]\d*)?([eE][-+]?\d+)?", cell):
        return None
    number = float(re.sub(thousands, "", cell).replace(",", ".").replace("−", "-"))
    return number if math.isfinite(number) else None


def _index(path: Path, names: list[str], column: Column) -> int:
    if not isinstance(column, str):
        if not -len(names) <= column < len(names):
            raise ValueError(f"{path} has {len(names)} columns, counted from 0; got {column}")
        return column % len(names)
    for same in (str.strip, lambda name: re.sub(r"[\s_]+", " ", name).strip().casefold()):
        found = [i for i, name in enumerate(names) if same(name) == same(column)]
        if len(found) == 1:
            return found[0]
    if found:
        raise ValueError(f"{path} has {len(found)} columns named {column!r}; give one of the indexes {found}")
    shown = ", ".join(names if len(names) <= 12 else [*names[:6], "…", *names[-5:]])
    raise ValueError(f"{path} has no column named {column!r}; give an index, or one of: {shown}")
