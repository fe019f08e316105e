"""Written answers: a notebook for reading each question's answers, and a table for the instructor's marks."""

import copy
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from . import files
from .cells import Cell
from .history import Given, History, Trail, given_out_of, said
from .masters import Question

COLUMNS = ["question", "student", "out_of", "mark", "comment", "answer_id", "replaced", "shown_with"]


class Mark(NamedTuple):
    points: float | None
    comment: str = ""


UNMARKED = Mark(None)
Row = dict[str, Any]


def answer_id(student_key: str, question: str, cells: list[Cell] | None) -> str:
    """A mark belongs to one text, so a changed answer awaits a new mark. The "a" keeps it text in Excel."""
    content = [(cell.source.strip(), cell.attachments) for cell in cells or []]
    return "a" + files.short_digest(json.dumps([student_key, question, content], sort_keys=True))


class MarkTable:
    """written_marks.csv. Rows are only ever added, so no mark is lost by grading again."""

    def __init__(self, path: Path, questions: list[Question], history: History | None = None) -> None:
        self.path, self._history, self._changed = path, history or History(), False
        self._worth = {question.id: question.points for question in questions}
        self._rows: list[Row] = []
        self._marks: dict[str, Mark] = {}
        self._row_of: dict[str, Row] = {}
        self._in_use: set[str] = set()
        self._asked_for: set[tuple[str, str]] = set()  # students, with questions
        self.on_show: dict[str, str] = {}
        read = files.read_table(path, ["question", "mark", "answer_id"]) if path.exists() else []
        self._copy = files.keep_a_copy(path).name if read else ""
        for line, row in read:
            key, mark = row["answer_id"].lower(), self._parsed(line, row)
            twin = self._row_of.get(key, row)
            if twin.get("student") != row.get("student") and (twin["mark"] or row["mark"]):
                raise ValueError(
                    f"{path}, line {line}, has the answer_id of {twin['student']}'s row; delete the copy. "
                    "To mark an answer that has no row, use overrides.csv"
                )
            if mark.points is not None and self._marks.get(key, mark).points not in (None, mark.points):
                raise ValueError(f"{path}, line {line}, gives a second, different mark to the same answer")
            if mark.points is not None or key not in self._marks:
                self._marks[key], self._row_of[key] = mark, row
            self._rows.append(row)
        for key, trail in self._history.written.items():
            trail.is_gone = self._marks.get(key, UNMARKED).points is None
        for key in self._marks:
            self._record(key)

    def _question(self, row: Row) -> str:
        """As the master spells it."""
        return next((name for name in self._worth if name.lower() == row["question"].lower()), "")

    def _parsed(self, line: int, row: Row) -> Mark:
        where, key = f"{self.path}, line {line}", row["answer_id"].lower()
        if not row["mark"]:
            return Mark(None, row.get("comment", ""))
        if not re.fullmatch(r"a[0-9a-f]{12}", key):
            raise ValueError(f"{where}: this mark has lost its answer_id; restore it, or delete the row")
        most = self._worth.get(self._question(row))
        earlier = [given.points for given in self._history.written.get(key, Trail()).values]
        if most is not None:  # a mark from before the question's points were lowered is no slip of the hand
            most = None if _number(row["mark"]) in earlier else max(most, _out_of(row) or 0)
        return Mark(files.read_mark(row["mark"], most, where), row.get("comment", ""))

    def _record(self, key: str) -> None:
        row, (points, comment) = self._row_of[key], self._marks[key]
        question = self._question(row)
        if points is not None and question in self._worth:
            shown = _out_of(row) or self._history.points.get(question)
            trail = self._history.written.setdefault(key, Trail())
            trail.about = f"{row.get('student') or key}, {question}"
            trail.follow(Given(points, given_out_of(points, shown, self._worth[question]), self._copy, comment))

    def has(self, key: str) -> bool:
        return key in self._marks or key in self._history.written

    def mark(self, key: str, student: str, question: Question, formerly: Sequence[str] = ()) -> Mark:
        """`formerly` are ids that this same answer may have had, when its files were read in another way."""
        if key not in self._marks:
            self._add(key, student, question, formerly)
        self._in_use.add(key)
        self._asked_for.add((student, question.id))
        if "student" in self._row_of[key]:
            self._set(self._row_of[key], "student", student)
        points, comment = self._marks[key]
        return Mark(None, comment) if points is not None and points > question.points else self._marks[key]

    def _add(self, key: str, student: str, question: Question, formerly: Sequence[str]) -> None:
        row: Row = {"question": question.id, "student": student, "out_of": question.points, "answer_id": key}
        old = next((old for old in formerly if self._marks.get(old, UNMARKED) != UNMARKED), None)
        if old:
            row = self._row_of[old] | {"student": student, "answer_id": key}
            self._row_of[old]["replaced"] = "yes"
        if old in self._history.written and key not in self._history.written:
            self._history.written[key] = copy.deepcopy(self._history.written[old])
        self._marks[key], self._row_of[key], self._changed = self._marks[old] if old else UNMARKED, row, True
        self._rows.append(row)
        self._record(key)

    def troubles(self, key: str, question: Question) -> list[str]:
        trail = self._history.written.get(key)
        return trail.troubles(question.points) if trail else []

    def was_seen(self, key: str, extras: str, candidates: str = "") -> bool:
        """Whether the mark was given with these files and this stray text on show. An answer_id leaves them out.

        `candidates` are the student's other answers, which matter only to a 0.
        """
        points, row = self._marks[key].points, self._row_of[key]
        on_show = self.on_show[key] = f"{extras}_{candidates}".rstrip("_")
        is_marked_afresh = points != self._history.last_read.get(key) and self._history.on_show.get(key) == on_show
        if points is None or is_marked_afresh:
            self._set(row, "shown_with", on_show)
        seen_extras, _, seen_candidates = row.get("shown_with", "").lower().partition("_")
        return seen_extras == extras and (points != 0 or seen_candidates == candidates)

    def _set(self, row: Row, column: str, value: str) -> None:
        if row.get(column, "") != value:
            row[column], self._changed = value, True

    def _bring_up_to_date(self, row: Row) -> None:
        key, question = row["answer_id"].lower(), self._question(row)
        if key in self._in_use:
            if "student" in row:  # a second row for the same answer follows a change of name
                self._set(row, "student", self._row_of[key]["student"])
            self._set(row, "replaced", "")
        elif (row.get("student"), question) in self._asked_for:
            self._set(row, "replaced", "yes")
        if question in self._worth and _out_of(row) not in (None, self._worth[question]):
            self._set(row, "out_of", f"{self._worth[question]:g}")
        trail = self._history.written.get(key)
        if trail and trail.is_gone:
            self._set(row, "vanished", said(trail.values[-1].points))
            self._set(row, "comment", row.get("comment") or trail.values[-1].comment)
        else:
            self._set(row, "vanished", "")

    def save(self) -> None:
        for row in self._rows:
            self._bring_up_to_date(row)
        if self._changed:
            rows = sorted(self._rows, key=lambda row: [*self._worth, row["question"]].index(row["question"]))
            files.rewrite_table(self.path, COLUMNS, rows)


def _out_of(row: Row) -> float | None:
    return _number(str(row.get("out_of", "")))


def _number(text: str) -> float | None:
    try:
        return files.read_mark(text, None, "")
    except ValueError:
        return None


def reading_notebook(question: Question, answers: list[tuple[str, str, float | None, list[Cell] | None]]) -> bytes:
    """The question, its model solution and rubric, then every answer. JupyterLab typesets and sanitises them."""
    markdown = nbformat.v4.new_markdown_cell
    cells = [
        markdown(question.prompt),
        markdown(question.source),
        markdown("Enter marks in `written_marks.csv`. This notebook is written afresh by every run."),
    ]
    for student, key, points, parts in answers:
        mark = "unmarked" if points is None else f"{points:g} / {question.points:g}"
        heading = f"---\n### {files.in_code_type(student)}" + f" · {key} · {mark}" * bool(key)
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
