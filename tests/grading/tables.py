"""Read and edit the grader's tables as an instructor's spreadsheet would."""

import csv
import io


def cells(text, separator=","):
    return [[cell.strip() for cell in row] for row in csv.reader(io.StringIO(text), delimiter=separator)]


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as table:
        return list(csv.DictReader(table))


def write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as table:
        writer = csv.DictWriter(table, dict.fromkeys(name for row in rows for name in row))
        writer.writeheader()
        writer.writerows(rows)


def fill(path, student=None, /, **cells):
    """In every row, or in one student's."""
    write(path, [row | cells if student in (None, row["student"]) else row for row in read(path)])


def append(path, student, question, mark, **more):
    write(path, [*read(path), {"student": student, "question": question, "mark": mark, **more}])
