"""Written answers: a notebook for reading each question's answers, and a table for the instructor's marks."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from . import files
from .cells import Cell
from .masters import Question

COLUMNS = ["question", "student", "out_of", "mark", "comment", "answer_id", "replaced", "shown_with"]


class Mark(NamedTuple):
    points: float | None
    comment: str = ""


def answer_id(student_key: str, question: str, cells: list[Cell] | None) -> str:
    """A mark belongs to one text, so a changed answer awaits a new mark. The "a" keeps it text in Excel."""
    content = [(cell.source.strip(), cell.attachments) for cell in cells or []]
    return "a" + files.short_digest(json.dumps([student_key, question, content], sort_keys=True))


class MarkTable:
    """written_marks.csv. Rows are only ever added, so no mark is lost by grading again."""

    def __init__(self, path: Path, questions: list[Question]) -> None:
        self.path, self._changed = path, False
        self._order = [question.id for question in questions]
        self._rows: list[dict[str, Any]] = []
        self._marks: dict[str, Mark] = {}
        self._row_of: dict[str, dict[str, Any]] = {}
        self._answers: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
        for line, row in files.read_table(path, ["question", "mark", "answer_id"]) if path.exists() else []:
            most = next((question.points for question in questions if question.id == row["question"].lower()), None)
            key, mark = row["answer_id"].lower(), self._parsed(line, row, most)
            if mark.points is not None and self._marks.get(key, mark).points not in (None, mark.points):
                raise ValueError(f"{path}, line {line}, gives a second, different mark to the same answer")
            if mark.points is not None or key not in self._marks:
                self._marks[key], self._row_of[key] = mark, row
            self._rows.append(row)
            self._answers[row.get("student", ""), row["question"]].append(row)

    def _parsed(self, line: int, row: dict[str, str], most: float | None) -> Mark:
        where = f"{self.path}, line {line}"
        if row["mark"] and not re.fullmatch(r"a[0-9a-f]{12}", row["answer_id"].lower()):
            raise ValueError(f"{where}: this mark has lost its answer_id; restore it, or delete the row")
        return Mark(files.read_mark(row["mark"], most, where) if row["mark"] else None, row.get("comment", ""))

    def mark(self, key: str, student: str, question: Question, formerly: Sequence[str] = ()) -> Mark:
        """`formerly` are ids that this same answer may have had, when its files were read in another way."""
        for row in self._answers[student, question.id]:
            self._set(row, "replaced", "" if row["answer_id"].lower() == key else "yes")
        if key not in self._marks:
            row = {"question": question.id, "student": student, "out_of": question.points, "answer_id": key}
            old = next((old for old in formerly if self._marks.get(old, Mark(None)) != Mark(None)), None)
            if old:
                row = self._row_of[old] | row | {"replaced": ""}
                self._row_of[old]["replaced"] = "yes"
            self._marks[key], self._row_of[key], self._changed = self._marks[old] if old else Mark(None), row, True
            self._rows.append(row)
        return self._marks[key]

    def was_seen(self, key: str, extras: str) -> bool:
        """Whether the mark was given with these pictures and this stray text on show. An answer_id leaves them out."""
        if self._marks[key].points is None:
            self._set(self._row_of[key], "shown_with", extras)
        return self._row_of[key].get("shown_with", "").lower() == extras

    def _set(self, row: dict[str, Any], column: str, value: str) -> None:
        self._changed |= row.get(column, "") != value
        row[column] = value

    def save(self) -> None:
        if self._changed:
            rows = sorted(self._rows, key=lambda row: [*self._order, row["question"]].index(row["question"]))
            files.rewrite_table(self.path, COLUMNS, rows)


def reading_notebook(question: Question, answers: list[tuple[str, str, float | None, list[Cell] | None]]) -> bytes:
    """The question, its model solution and rubric, then every answer. JupyterLab typesets and sanitises them."""
    markdown = nbformat.v4.new_markdown_cell
    cells = [
        markdown(question.prompt),
        markdown(question.source),
        markdown("Enter marks in `written_marks.csv`. This notebook is written afresh by every run."),
    ]
    for student, key, points, parts in answers:
        name = re.sub(r"[`\s]+", " ", student)
        mark = "unmarked" if points is None else f"{points:g} / {question.points:g}"
        heading = f"---\n### ` {name} `" + f" · {key} · {mark}" * bool(key)
        cells.append(markdown(heading + ("" if parts else "\nThe answer's cell is missing.")))
        for part in parts or []:
            cell = markdown(part.source) if part.kind == "markdown" else nbformat.v4.new_raw_cell(part.source)
            cells.append(cell | {"attachments": part.attachments} if part.attachments else cell)
    notebook = {
        "cells": [cell | {"id": f"c{i}"} for i, cell in enumerate(cells)],
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1).encode()
