import csv
import json

import pytest

from authoring import course


class Notebook:
    """The student copy of a set, to be filled in and mistreated."""

    def __init__(self, name="hw1", solved=True):
        self.data = json.loads((course.NOTEBOOKS / "homework" / f"{name}.ipynb").read_bytes())
        self.cells = self.data["cells"]
        master = json.loads(course.built_master(course.MASTERS / f"{name}.py").read_bytes())
        for cell, model in zip(self.cells, master["cells"], strict=True):
            if solved and cell["metadata"].get("nbgrader", {}).get("solution"):
                cell["source"] = model["source"] if cell["cell_type"] == "code" else "My proof."

    def cell(self, name):
        return next(cell for cell in self.cells if cell["metadata"].get("nbgrader", {}).get("grade_id") == name)

    def answer(self, question, source):
        self.cell(f"{question}_answer")["source"] = source
        return self

    def add(self, source, kind="code", at=2):
        self.cells.insert(at, {"cell_type": kind, "metadata": {}, "source": source})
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
        assert main(["grade", homework, str(source), "--out", str(out), *options]) == 0
        with (out / "marks.csv").open(encoding="utf-8-sig", newline="") as table:
            return {row["student"]: row for row in csv.DictReader(table)}

    return run
