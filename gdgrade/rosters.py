"""The people on an LMS's gradebook export or a plain list, and that sheet with their marks filled in."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from . import columns, files
from .columns import Column
from .names import words
from .sheets import FIRST_NAME, FULL_NAME, ID, LAST_NAME, Sheet, is_heading, key_of

# Brightspace's help says to import nothing else, such as a name, an email or a weighted grade.
_BRIGHTSPACE_IDS = ("orgdefinedid", "username")
_BRIGHTSPACE_IMPORTS = re.compile(r"orgdefinedid|username|endoflineindicator|.+(pointsgrade|gradesymbol|textgrade).*")


@dataclass(frozen=True)
class Person:
    line: int
    name: str
    ids: tuple[str, ...]  # the LMS's own first

    def __str__(self) -> str:
        return f"{self.name} ({self.ids[0]})" if self.name and self.ids else self.name or self.ids[0]


class Roster:
    """`column` and `full_mark` are the instructor's word on where the marks go, and what they are out of there."""

    def __init__(self, path: Path, homework: str, column: str | None = None, full_mark: float | None = None) -> None:
        self._sheet = sheet = Sheet(path)
        self.path, self.lms, self.remarks = path, sheet.lms, sheet.remarks
        self.left: list[str] = []  # the cells that `filled` would not write in, and why
        self._possible = next((row for row in sheet.rows.values() if "pointspossible" in map(key_of, row)), None)
        self.people = [person for line, row in sheet.rows.items() if (person := self._person(line, row))]
        if not self.people:
            raise ValueError(f"{path} lists no student")
        self._check_ids()
        found = columns.chosen(self._columns(), self.lms, homework, column, path)
        self._column = found.at if found else self._add_column(column or homework)
        self.column = sheet.header[self._column].strip()
        self._full_mark = self._checked_full_mark(found, homework, full_mark) if found else full_mark

    def _person(self, line: int, row: list[str]) -> Person | None:
        cells, keys = [" ".join(cell.split()) for cell in row], self._sheet.keys

        def under(headings: tuple[str, ...]) -> str:
            return next((cell for key, cell in zip(keys, cells, strict=True) if key in headings), "")

        if self._sheet.has_header:
            name = under(FULL_NAME) or f"{under(FIRST_NAME)} {under(LAST_NAME)}".strip()
            ids = [cell for key, cell in zip(keys, cells, strict=True) if ID.fullmatch(key)]
        else:
            ids = [cell for cell in cells if re.search(r"[\d@]", cell)]
            name = ", ".join(cell for cell in cells if cell and cell not in ids)
        if self.lms == "Moodle":
            ids[0] = re.sub(r"\D", "", ids[0])  # "Participant 123"
        ids = [text for cell in ids if (text := re.sub(r"^[#']+|(?<=\d)[.,]0+$", "", cell))]
        if rounded := next((text for text in ids if re.fullmatch(r"\d[.,]\d+E\+?\d+", text, re.IGNORECASE)), None):
            raise ValueError(f"{self.path}, line {line}: a spreadsheet has rounded an id to {rounded}; export it again")
        if self.lms == "Canvas" and (not ids or sorted(words(name)) == ["student", "test"]):
            return None
        return Person(line, name, tuple(ids)) if (name or ids) and row is not self._possible else None

    def _check_ids(self) -> None:
        seen: dict[tuple[str, ...], int] = {}
        for person in self.people:
            if person.ids and seen.setdefault(person.ids, person.line) != person.line:
                raise ValueError(
                    f"{self.path}: lines {seen[person.ids]} and {person.line} have the same id, {person.ids[0]}"
                )
        if self.lms == "Brightspace" and not set(_BRIGHTSPACE_IDS) & set(self._sheet.keys):
            raise ValueError(f"Brightspace cannot import {self.path}; export it again with Username or Org Defined ID")

    def _columns(self) -> list[Column]:
        return [
            Column(at, heading.strip(), [self._sheet.rows[person.line][at] for person in self.people])
            for at, heading in enumerate(self._sheet.header)
            if not is_heading(heading)
        ]

    def _add_column(self, name: str) -> int:
        sheet = self._sheet
        at = sheet.keys.index("endoflineindicator") if self.lms == "Brightspace" else len(sheet.header)
        sheet.header.insert(at, f"{name} Points Grade" if self.lms == "Brightspace" else name)
        for row in sheet.rows.values():
            row.insert(at, "")
        if sheet.has_header:
            self.remarks.append(
                f"{self.path} has no column for {name}, so one is added. To use another, give --column."
            )
        return at

    def _stated_full_mark(self, column: Column) -> float | None:
        if self._possible:
            return columns.as_full_mark(self._possible[column.at])
        if self.lms == "Moodle" and key_of(column.heading) == "grade":
            stated = {columns.as_full_mark(self._sheet.cell(person.line, "maximumgrade")) for person in self.people}
            return stated.pop() if len(stated) == 1 else None
        return columns.as_full_mark(columns.full_mark_in(column.heading, self.lms))

    def _checked_full_mark(self, column: Column, homework: str, given: float | None) -> float | None:
        if self.lms == "Moodle" and "scale" in self._sheet.keys:
            raise ValueError(
                f"{self.path} is marked on a scale of words; set the assignment to points, and export it again"
            )
        stated, where = self._stated_full_mark(column), f"“{column.heading}” in {self.path}"
        if stated and given and stated != given:
            raise ValueError(f"{where} is out of {stated:g}, and --out-of says {given:g}")
        if stated or given:
            return stated or given
        if self.lms or not columns.has_no_scale(column, self._sheet.header, homework):
            raise ValueError(
                f"the full mark of {where} cannot be read; give it with --out-of, which is 100 for percentages"
            )
        self.remarks.append(f"{where} states no full mark, so the marks are not scaled. To scale them, give --out-of.")
        return None

    def is_late(self, person: Person) -> bool:
        return self.lms == "Moodle" and "late" in words(self._sheet.cell(person.line, "status"))

    def group(self, person: Person) -> str:
        """Moodle's worksheet has this column if the work is handed in by groups."""
        return self._sheet.cell(person.line, "group") if self.lms == "Moodle" else ""

    def out_of(self, most: float) -> float:
        """The full mark of the column, or `most` if it has none."""
        return self._full_mark or most

    def filled(self, totals: dict[Person, float], most: float) -> bytes:
        """Every other cell stays as it was."""
        out_of, self.left = self.out_of(most), []
        if out_of != most:
            self.remarks.append(f"{self.column} is out of {out_of:g}, so the marks are scaled from {most:g}.")
        if self._possible and not self._possible[self._column].strip():
            self._possible[self._column] = f"{out_of:g}"
        keeps_its_separator = self.lms == "" or (self.lms, self._sheet.separator) == ("Canvas", ";")
        separator = self._sheet.separator if keeps_its_separator else ","
        for person, total in totals.items():
            row, mark = self._sheet.rows[person.line], round(total * out_of / most, 2)
            before = row[self._column].strip()
            if reason := self._why_left(person, before):
                self.left.append(f"{person}, who earned {mark:g}, {reason}")
                continue
            if _is_number(before) and float(before.replace(",", ".")) != mark:
                self.remarks.append(f"{person} had {before} in the roster, and now has {mark:g}.")
            row[self._column] = f"{mark:g}".replace(".", "," if separator == ";" else ".")
        return self._bytes(separator)

    def _why_left(self, person: Person, cell: str) -> str:
        if self._sheet.cell(person.line, "gradecanbechanged").lower() not in ("", "yes"):
            return "has a grade that cannot be changed"
        if cell.upper() == "EX":
            return "is excused"
        is_a_word = cell.lower() not in columns.UNMARKED and not _is_number(cell)  # such as Canvas's N/A
        return f"has “{cell}” there" if is_a_word else ""

    def _bytes(self, separator: str) -> bytes:
        sheet = self._sheet
        rows = list(sheet.rows.values())
        if not self.lms:  # it is for a spreadsheet, and students choose their own names
            named = [at for at, heading in enumerate(sheet.header) if is_heading(heading) or not heading]
            rows = [[files.as_text(cell) if at in named else cell for at, cell in enumerate(row)] for row in rows]
        if sheet.has_header:
            rows.insert(0, sheet.header)
        if self.lms != "Brightspace":
            return files.exact_table_bytes(rows, separator)
        imported = [
            at for at, key in enumerate(sheet.keys) if _BRIGHTSPACE_IMPORTS.fullmatch(key) or at == self._column
        ]
        content = files.exact_table_bytes([[row[at] for at in imported] for row in rows], separator)
        return content.removeprefix(codecs.BOM_UTF8)


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"-?[0-9]*[.,]?[0-9]+", cell))
