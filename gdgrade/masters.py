"""A homework master: its questions, tests and model solutions, and the students' copy made from it."""

import copy
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from nbgrader import preprocessors, utils

HIDDEN = re.compile(r"^.*BEGIN HIDDEN TESTS.*\n((?:.*\n)*?).*END HIDDEN TESTS.*$", re.MULTILINE)
START, END = "the start", "the end"


@dataclass(frozen=True)
class Question:
    id: str
    points: float
    written: bool
    prompt: str
    source: str  # the test cell, or the model solution and rubric

    @property
    def self_check(self) -> str:
        return HIDDEN.sub("", self.source)

    @property
    def hidden_tests(self) -> str:
        return "".join(HIDDEN.findall(self.source))


class Prose(NamedTuple):
    """A text cell that every student is given."""

    id: str | None  # Jupyter's
    source: str
    section: str  # the question that it belongs to, or START or END


def grade_id(cell: Any) -> str | None:
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def student_copy(master: Any) -> Any:
    """What nbgrader's generate_assignment makes of a master, without needing a course database."""
    notebook = copy.deepcopy(master)
    for step in (
        "LockCells",
        "ClearSolutions",
        "ClearOutput",
        "ClearHiddenTests",
        "ComputeChecksums",
        "CheckCellMetadata",
    ):
        notebook, _ = getattr(preprocessors, step)().preprocess(notebook, {})
    return notebook


class Master:
    def __init__(self, name: str, folder: Path) -> None:
        path = folder / name / f"{name}.ipynb"
        if not path.is_file():
            found = ", ".join(sorted(notebook.stem for notebook in folder.glob("*/*.ipynb")))
            where = f"the sets there are {found}" if found else "grade from a checkout of the course, or pass --masters"
            raise ValueError(f"there is no homework {name!r} in {folder}: {where}")
        notebook = nbformat.read(path, 4)
        self.path, self.name, self.digest = path, name, hashlib.sha256(path.read_bytes()).hexdigest()
        self.blank = {
            grade_id(cell): cell.source.strip() for cell in student_copy(notebook).cells if utils.is_solution(cell)
        }
        self.ids = {grade_id(cell) for cell in notebook.cells} - {None}
        self.prose = {cell.source.strip() for cell in notebook.cells if cell.cell_type == "markdown"}
        self.sources = {grade_id(cell): cell.source for cell in notebook.cells if grade_id(cell)}
        self.by_cell_id = {cell.get("id"): grade_id(cell) for cell in notebook.cells if cell.get("id")}
        self.setup = self.sources.get(f"{name}_setup", "")
        self.questions: list[Question] = []
        prompt = ""
        for cell in notebook.cells:
            if utils.is_grade(cell):
                points = cell.metadata.nbgrader.points
                self.questions.append(
                    Question(str(grade_id(cell)), points, utils.is_solution(cell), prompt, cell.source)
                )
            elif cell.cell_type == "markdown":
                prompt = cell.source
        self.given = list(self._prose(notebook))

    def number(self, question: str) -> int:
        return [other.id for other in self.questions].index(question) + 1

    def _prose(self, notebook: Any) -> Iterator[Prose]:
        prompts, section = {question.prompt: question.id for question in self.questions}, START
        for cell in notebook.cells:
            if cell.cell_type == "markdown" and not utils.is_solution(cell):
                section = prompts.get(cell.source, section)
                yield Prose(cell.get("id"), cell.source.strip(), section)
            elif self.questions and grade_id(cell) == self.questions[-1].id:
                section = END
