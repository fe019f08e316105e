"""Read an LMS's gradebook export or a plain list of students, and write it back with the marks filled in."""

import codecs
import io
import re
from dataclasses import dataclass
from pathlib import Path

from gdlib.spreadsheets import SEPARATORS, decoded, split_rows

from . import files
from .names import words

_FULL_NAME = ("student", "name", "fullname", "studentname", "studentsname", "sortablename")
_FIRST_NAME = ("firstname", "givenname", "givennames", "forename", "first")
_LAST_NAME = ("lastname", "surname", "familyname", "last")
_ID = re.compile(
    r"(sis|student|user|org|orgdefined|net|login|sisuser|sislogin|lms|s|u|canvas)?id(number)?"
    r"|identifier|username|login|email(address)?|student(number|no)|number"
)
_HOMEWORK = r"\b(hw|homework|assignment|problem set|pset) ?0*{number}\b(?! \d\b)"
_NO_MARKS = re.compile(r"(current|final|override) (score|points|grade)|feedback|subtotal|weighted grade|percentage")


@dataclass(frozen=True)
class Person:
    line: int
    name: str
    ids: tuple[str, ...]  # the LMS's own first

    def __str__(self) -> str:
        return f"{self.name} ({self.ids[0]})" if self.name and self.ids else self.name or self.ids[0]


class Roster:
    def __init__(self, path: Path, homework: str, column: str | None = None) -> None:
        self.path, self.remarks = path, list[str]()
        self._read()
        self._keys = [_key(name) for name in self._header]
        is_canvas = "section" in self._keys and (
            self._keys[:2] == ["student", "id"] or self._keys[:3] == ["lastname", "firstname", "id"]
        )
        is_moodle = {"identifier", "grade"} <= set(self._keys)
        is_brightspace = "endoflineindicator" in self._keys
        self.lms = "Canvas" if is_canvas else "Moodle" if is_moodle else "Brightspace" if is_brightspace else ""
        self._possible = next((row for row in self._rows.values() if "pointspossible" in map(_key, row)), None)
        self.people = [person for line, row in self._rows.items() if (person := self._person(line, row))]
        if not self.people:
            raise ValueError(f"{path} lists no student")
        self._check_ids()
        self._column = self._find_column(homework, column)
        self.column = self._header[self._column]

    def _read(self) -> None:
        try:
            text = decoded(self.path)
        except UnicodeError:  # Excel's plain "CSV". A name that this misreads matches nobody, and is reported.
            text = self.path.read_bytes().decode("cp1252", errors="replace")
            self.remarks.append(f"{self.path} is not UTF-8, so it was read as Windows-1252. Check its accents.")
        text = re.sub(r"^\"?sep=.\"?", "", text)
        lines = list(io.StringIO(text, newline=""))
        tables = {separator: list(split_rows(self.path, lines, separator)) for separator in SEPARATORS}
        headers = [
            (sum(map(_is_heading, row)), -at, separator)
            for separator, rows in tables.items()
            for at, (_, row) in enumerate(rows[:10])
        ]
        count, at, self._separator = max(headers, key=lambda found: found[:2], default=(0, 0, ","))
        if not count:  # a bare list, where only a comma can also stand inside a name
            self._separator = next((mark for mark in "\t;|" if mark in text), ",")
        rows = tables[self._separator]
        self._has_header, self._rows = bool(count), dict(rows[1 - at :] if count else rows)
        width = max(map(len, self._rows.values()), default=0)
        if not count and width > 4:
            raise ValueError(f"{self.path} needs a header row in English, with a column such as Name, ID or Username")
        self._header = rows[-at][1] if count else [""] * width
        for line, row in self._rows.items():
            if any(map(str.strip, row[len(self._header) :])):
                raise ValueError(
                    f"{self.path}, line {line}, has more cells than the header; put quotes round a name with a comma"
                )
            row[:] = (row + [""] * len(self._header))[: len(self._header)]

    def _person(self, line: int, row: list[str]) -> Person | None:
        cells = [" ".join(cell.split()) for cell in row]

        def under(keys: tuple[str, ...]) -> str:
            return next((cell for key, cell in zip(self._keys, cells, strict=True) if key in keys), "")

        if self._has_header:
            name = under(_FULL_NAME) or f"{under(_FIRST_NAME)} {under(_LAST_NAME)}".strip()
            ids = [cell for key, cell in zip(self._keys, cells, strict=True) if _ID.fullmatch(key)]
        else:
            ids = [cell for cell in cells if re.search(r"[\d@]", cell)]
            name = ", ".join(cell for cell in cells if cell and cell not in ids)
        if self.lms == "Moodle":
            ids[0] = re.sub(r"\D", "", ids[0])  # "Participant 123"
        ids = [text for cell in ids if (text := re.sub(r"^[#']+|(?<=\d)[.,]0+$", "", cell))]
        if rounded := next((text for text in ids if re.fullmatch(r"\d[.,]\d+E\+?\d+", text, re.IGNORECASE)), None):
            raise ValueError(f"{self.path}, line {line}: a spreadsheet has rounded an id to {rounded}; export it again")
        is_test_student = self.lms == "Canvas" and sorted(words(name)) == ["student", "test"]
        is_student = (name or ids) and row is not self._possible and not is_test_student
        return Person(line, name, tuple(ids)) if is_student else None

    def _check_ids(self) -> None:
        seen: dict[tuple[str, ...], int] = {}
        for person in self.people:
            if person.ids and seen.setdefault(person.ids, person.line) != person.line:
                raise ValueError(
                    f"{self.path}: lines {seen[person.ids]} and {person.line} have the same id, {person.ids[0]}"
                )

    def _find_column(self, homework: str, wanted: str | None) -> int:
        titles = {at: " ".join(words(name)) for at, name in enumerate(self._header) if not _is_heading(name)}
        if wanted:
            text = " ".join(words(wanted))
            found = [at for at, title in titles.items() if title == text]
            found = found or [
                at for at, title in titles.items() if f" {text} " in f" {title} " and not _NO_MARKS.search(title)
            ]
        elif self.lms == "Moodle":
            found = [self._keys.index("grade")]
        else:
            number = re.sub(r"\D", "", homework)
            pattern = rf"\b{re.escape(homework.lower())}\b|" + _HOMEWORK.format(number=number or "$^")
            found = [at for at, title in titles.items() if re.search(pattern, title) and not _NO_MARKS.search(title)]
            plain = [at for at, title in titles.items() if title in ("mark", "grade", "score") and not self.lms]
            found = found or plain
        if len(found) > 1 or (wanted and self.lms and not found):
            choices = "; ".join(self._header[at] for at in found or titles)
            raise ValueError(f"which column of {self.path} takes the marks? Give --column with one of: {choices}")
        return found[0] if found else self._add_column(wanted or homework)

    def _add_column(self, name: str) -> int:
        at = self._keys.index("endoflineindicator") if self.lms == "Brightspace" else len(self._header)
        self._header.insert(at, f"{name} Points Grade" if self.lms == "Brightspace" else name)
        self._keys.insert(at, "")
        for row in self._rows.values():
            row.insert(at, "")
        if self.lms:
            self.remarks.append(
                f"{self.path} has no column for {name}, so one is added. To use another, give --column."
            )
        return at

    def _cell(self, person: Person, key: str) -> str:
        return self._rows[person.line][self._keys.index(key)].strip() if key in self._keys else ""

    def is_late(self, person: Person) -> bool:
        return self.lms == "Moodle" and "late" in words(self._cell(person, "status"))

    def out_of(self, most: float) -> float:
        """The LMS's full mark for this column, or `most` if it gives none."""
        declared = re.search(r"MaxPoints:([\d.,]+)", self.column)
        text = declared[1] if declared else self._cell(self.people[0], "maximumgrade")
        text = self._possible[self._column].strip() if self._possible else text
        if self.lms == "Moodle" and "scale" in self._keys:
            raise ValueError(
                f"{self.path} is marked on a scale of words; set the assignment to points, and export it again"
            )
        return (files.read_mark(text, None, f"{self.path}, the full mark of {self.column}") if text else 0) or most

    def filled(self, totals: dict[Person, float], most: float) -> bytes:
        """Every other cell stays as it was, and so does an excused student's."""
        out_of = self.out_of(most)
        if out_of != most:
            self.remarks.append(f"{self.column} is out of {out_of:g}, so the marks are scaled from {most:g}.")
        if self._possible and not self._possible[self._column].strip():
            self._possible[self._column] = f"{most:g}"
        separator = self._separator if self.lms == "" or (self.lms, self._separator) == ("Canvas", ";") else ","
        for person, total in totals.items():
            row, mark = self._rows[person.line], f"{round(total * out_of / most, 2):g}"
            before = row[self._column].strip()
            if before.upper() == "EX":
                self.remarks.append(f"{person} is excused, and stays so.")
                continue
            if before.strip("-") and re.sub(r"([.,]\d*?)0*$", r"\1", before).rstrip(".,").replace(",", ".") != mark:
                self.remarks.append(f"{person} had {before} in the roster, and now has {mark}.")
            row[self._column] = mark.replace(".", ",") if separator == ";" else mark
        content = files.table_bytes([*[self._header] * self._has_header, *self._rows.values()], separator)
        return content.removeprefix(codecs.BOM_UTF8) if self.lms == "Brightspace" else content


def _key(heading: str) -> str:
    return "".join(words(heading))


def _is_heading(cell: str) -> bool:
    return _key(cell) in _FULL_NAME + _FIRST_NAME + _LAST_NAME or bool(_ID.fullmatch(_key(cell)))
