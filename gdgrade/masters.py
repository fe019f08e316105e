"""A homework master: its questions, tests and model solutions, and the students' copy made from it."""

import ast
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
        preprocessors.LockCells(),
        preprocessors.ClearSolutions(),
        preprocessors.ClearOutput(),
        preprocessors.ClearHiddenTests(),
        preprocessors.ClearMarkScheme(enforce_metadata=False),  # in any kind of cell
        preprocessors.ComputeChecksums(),
        preprocessors.CheckCellMetadata(),
    ):
        try:
            notebook, _ = step.preprocess(notebook, {})
        except (RuntimeError, nbformat.ValidationError) as error:
            raise ValueError(f"nbgrader cannot make the students' copy of the master: {error}") from None
    return notebook


def _unsupported(cell: Any) -> str:
    """What nbgrader would mark in this cell, and this grader would get wrong."""
    is_a_test = utils.is_grade(cell) and not utils.is_solution(cell)
    if utils.is_task(cell) and cell.metadata.nbgrader.get("points"):
        return "is a task with points; put it in a text cell, followed by a “manually graded answer” with those points"
    if is_a_test and re.search(r"^#+ *(HASHED )?AUTOTEST\b", cell.source, re.MULTILINE):
        return "has AUTOTEST lines; write its tests out"
    if is_a_test and _ends_with_a_value(cell.source):
        return "ends with a value, for partial credit; give each part a test cell of its own"
    return ""


def _ends_with_a_value(source: str) -> bool:
    """Which nbgrader takes for the mark. A call is taken for a test, unless it is plain arithmetic."""
    try:
        last = ast.parse(re.sub(r"(?m)^[%!].*", "", source)).body[-1]
    except (SyntaxError, IndexError):  # running the master reports a test that is broken
        return False
    if not isinstance(last, ast.Expr):
        return False
    if isinstance(last.value, ast.Call):
        return ast.unparse(last.value.func) in ("round", "sum", "min", "max", "len", "int", "float")
    return not (isinstance(last.value, ast.Constant) and isinstance(last.value.value, str))


class Master:
    def __init__(self, name: str, folder: Path) -> None:
        path = folder / name / f"{name}.ipynb"
        if not path.is_file():
            found = ", ".join(sorted(notebook.stem for notebook in folder.glob("*/*.ipynb")))
            where = f"the sets there are {found}" if found else "grade from a checkout of the course, or pass --masters"
            raise ValueError(f"there is no homework {name!r} in {folder}: {where}")
        notebook = nbformat.read(path, 4)
        self.path, self.name, self.digest = path, name, hashlib.sha256(path.read_bytes()).hexdigest()
        for cell in notebook.cells:
            if problem := _unsupported(cell):
                raise ValueError(f"the cell {grade_id(cell)} of {path} {problem}")
        handed_out = student_copy(notebook)
        self.blank = {grade_id(cell): cell.source.strip() for cell in handed_out.cells if utils.is_solution(cell)}
        self._cells = notebook.cells
        self.ids = {grade_id(cell) for cell in notebook.cells} - {None}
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
        self.given = list(self._prose(handed_out))

    def number(self, question: str) -> int:
        return [other.id for other in self.questions].index(question) + 1

    def unbuilt_source(self) -> Path | None:
        """The file that this master is built from, if it is there and has been edited since."""
        source = self.path.parent.parent.parent / f"{self.name}.py"
        if not source.is_file():
            return None
        written = source.read_text(encoding="utf-8", errors="replace")
        written = written[max(written.find("# %%"), 0) :]
        points = [float(found) for found in re.findall(r'(?m)^# %%.*"grade": true.*"points": ([\d.]+)', written)]
        built = "\n".join(cell.source for cell in self._cells[:-1])  # the build adds the last, which is a link
        is_built = _lines(written) == _lines(built) and points == [question.points for question in self.questions]
        return None if is_built else source

    def _prose(self, handed_out: Any) -> Iterator[Prose]:
        prompts, section = {question.prompt: question.id for question in self.questions}, START
        for original, cell in zip(self._cells, handed_out.cells, strict=True):
            if cell.cell_type == "markdown" and not utils.is_solution(cell):
                section = prompts.get(original.source, section)
                yield Prose(cell.get("id"), cell.source.strip(), section)
            elif self.questions and grade_id(cell) == self.questions[-1].id:
                section = END


def _lines(text: str) -> list[str]:
    """Without what jupytext adds: the marks between cells, and the quotes or the # round a text cell."""
    lines = (re.sub(r'^# %%.*|^r?"""$|^(# ?)+', "", line.rstrip()) for line in text.split("\n"))
    return [line for line in lines if line]
