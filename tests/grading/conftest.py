import json
from pathlib import Path

import pytest

from authoring import course
from tests.grading.tables import read

RELEASED = Path(__file__).parents[1] / "released"


class Notebook:
    """The student copy of a set, to be filled in and mistreated."""

    def __init__(self, name="hw1", solved=True, released=False):
        self.data = json.loads(
            ((RELEASED if released else course.NOTEBOOKS) / "homework" / f"{name}.ipynb").read_bytes()
        )
        self.cells = self.data["cells"]
        master = json.loads(course.built_master(course.MASTERS / f"{name}.py").read_bytes())
        for model in master["cells"]:
            marks = model["metadata"].get("nbgrader", {})
            if solved and marks.get("solution"):
                self.cell(marks["grade_id"])["source"] = (
                    model["source"] if model["cell_type"] == "code" else "My proof."
                )

    def cell(self, name):
        return next(cell for cell in self.cells if cell["metadata"].get("nbgrader", {}).get("grade_id") == name)

    def answer(self, question, source):
        self.cell(f"{question}_answer")["source"] = source
        return self

    def at(self, name):
        return self.cells.index(self.cell(name))

    def add(self, source, kind="code", at=2, **more):
        self.cells.insert(at, {"cell_type": kind, "metadata": {}, "source": source, **more})
        return self

    def append_to(self, at, text):
        self.cells[at]["source"] = "".join(self.cells[at]["source"]) + text
        return self

    def write(self, question, text="YOUR ANSWER HERE"):
        self.cell(question)["source"] = text
        return self

    def text(self):
        return json.dumps(self.data, indent=1, ensure_ascii=False)

    def save(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.text(), encoding="utf-8")


@pytest.fixture(scope="session")
def notebook():
    pytest.importorskip("nbgrader", reason="needs the instructor extra")
    return Notebook


@pytest.fixture(scope="session")
def grade(notebook):
    """Runs the command, and returns the rows of marks.csv by student."""
    from gdlib.cli import main

    def run(source, out, *options, homework="hw1"):
        assert main(["grade", homework, str(source), "--out", str(out), *map(str, options)]) == 0
        return {row["student"]: row for row in read(out / "marks.csv")}

    return run


@pytest.fixture
def quick_grade(grade, monkeypatch):
    """For tests of who is who and of the tables: no kernel is started, and every code answer counts as right."""
    from gdgrade.autograding import Marking, Score

    def all_right(answers, master, *_):
        return Marking(
            {question.id: Score(question.points, "Right.") for question in master.questions if not question.written}
        )

    monkeypatch.setattr("gdgrade.results.mark_code", all_right)
    monkeypatch.setattr("gdgrade.batches.check_master", lambda *_: None)
    return grade
