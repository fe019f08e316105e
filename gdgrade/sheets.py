"""Read a roster's cells, and tell which LMS exported it."""

import io
import re
from pathlib import Path

from gdlib.spreadsheets import SEPARATORS, decoded, split_rows

from .names import words

FULL_NAME = ("student", "name", "fullname", "studentname", "studentsname", "sortablename")
FIRST_NAME = ("firstname", "givenname", "givennames", "forename", "first")
LAST_NAME = ("lastname", "surname", "familyname", "last")
ID = re.compile(
    r"(sis|student|user|org|orgdefined|net|login|sisuser|sislogin|lms|s|u|canvas)?id(number)?"
    r"|identifier|username|login|email(address)?|student(number|no)|number"
)


class Sheet:
    """`rows` are by line number, and each is as wide as the `header`, which is blank in a bare list."""

    def __init__(self, path: Path) -> None:
        self.path, self.remarks = path, list[str]()
        lines = self._lines()
        self.separator, header_line = self._layout(lines)
        self.has_header = header_line > 0
        self._split(lines, header_line, keep_spaces=False)
        self.lms = _exported_by(self.header)
        if self.lms:  # its cells must go back exactly as they came
            self._split(lines, header_line, keep_spaces=True)
        self._refuse_another_language()
        self._even_out()

    @property
    def keys(self) -> list[str]:
        return list(map(key_of, self.header))

    def cell(self, line: int, key: str) -> str:
        keys = self.keys
        return self.rows[line][keys.index(key)].strip() if key in keys else ""

    def _lines(self) -> list[str]:
        try:
            text = decoded(self.path)
        except UnicodeError:  # Excel's plain "CSV". A name that this misreads matches nobody, and is reported.
            text = self.path.read_bytes().decode("cp1252", errors="replace")
            self.remarks.append(f"{self.path} is not UTF-8, so it was read as Windows-1252. Check its accents.")
        return list(io.StringIO(re.sub(r"^\"?sep=.\"?", "", text), newline=""))

    def _layout(self, lines: list[str]) -> tuple[str, int]:
        """The separator, and the line of the header, which has the most headings that we know; 0 if none has any."""
        candidates = [
            (sum(map(is_heading, row)), -line, separator)
            for separator in SEPARATORS
            for line, row in list(split_rows(self.path, lines, separator))[:10]
        ]
        count, line, separator = max(candidates, key=lambda found: found[:2], default=(0, 0, ","))
        if count:
            return separator, -line
        text = "".join(lines)  # in a bare list, only a comma can also stand inside a name
        return next((mark for mark in "\t;|" if mark in text), ","), 0

    def _split(self, lines: list[str], header_line: int, keep_spaces: bool) -> None:
        rows = dict(split_rows(self.path, lines, self.separator, keep_spaces))
        self.rows = {line: row for line, row in rows.items() if line > header_line}
        self.header = rows[header_line] if header_line else [""] * max(map(len, rows.values()), default=0)

    def _refuse_another_language(self) -> None:
        """Moodle translates its headings, its word for No, and the "Participant" before each id."""
        rows = [row for row in self.rows.values() if len(row) > 5 and re.fullmatch(r"\D{4,}\d+", row[0])]
        has_a_full_mark = any(
            len(set(cells)) == 1 and re.fullmatch(r"\d+[.,]\d+", cells[0]) for cells in zip(*rows, strict=False)
        )
        has_one_prefix = len({row[0].rstrip("0123456789") for row in rows}) == 1  # unlike smith12 and jones7
        is_english = self.lms or set(self.keys) & {*FULL_NAME, *LAST_NAME}
        if (
            not is_english
            and has_a_full_mark
            and has_one_prefix
            and len(rows) >= len(self.rows) - (not self.has_header)
        ):
            raise ValueError(
                f"{self.path} looks like Moodle's grading worksheet in a language other than English. "
                "Set your language in Moodle to English, download it again, and upload it in English too"
            )
        if not self.has_header and len(self.header) > 4:
            raise ValueError(f"{self.path} needs a header row in English, with a column such as Name, ID or Username")

    def _even_out(self) -> None:
        width = len(self.header)
        for line, row in self.rows.items():
            if any(map(str.strip, row[width:])):
                raise ValueError(
                    f"{self.path}, line {line}, has more cells than the header; put quotes round a name with a comma"
                )
            row[:] = (row + [""] * width)[:width]


def _exported_by(header: list[str]) -> str:
    keys = list(map(key_of, header))
    if "section" in keys and (keys[:2] == ["student", "id"] or keys[:3] == ["lastname", "firstname", "id"]):
        return "Canvas"
    if {"identifier", "grade"} <= set(keys):
        return "Moodle"
    if "endoflineindicator" in keys:
        return "Brightspace"
    if {"username", "lastaccess"} <= set(keys) or any(re.search(r"\] *\|\d+$", heading) for heading in header):
        return "Blackboard"
    return ""


def key_of(heading: str) -> str:
    return "".join(words(heading))


def is_heading(cell: str) -> bool:
    """Of a name or an id."""
    return key_of(cell) in FULL_NAME + FIRST_NAME + LAST_NAME or bool(ID.fullmatch(key_of(cell)))
