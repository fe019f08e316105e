import json
import shutil
from pathlib import Path

import pytest

from authoring import course
from tests.grading.tables import read

RELEASED = Path(__file__).parents[1] / "released"


class Notebook:
    """The student copy of a set, to be filled in and mistreated."""

    def __init__(self, name="hw1", solved=True, released=False):
        """`released` is the number of the release that handed the copy out."""
        folder = [course.NOTEBOOKS / "homework", RELEASED / "homework", RELEASED / "homework_2"][released]
        self.data = json.loads((folder / f"{name}.ipynb").read_bytes())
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

    def without_proofs(self):
        return self.write("smooth_composition").write("gradients_vanish")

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


@pytest.fixture
def refusal(notebook, tmp_path, capsys):
    """What the command says when it will not grade tmp_path/in."""
    from gdlib.cli import main

    def run(*options, homework="hw1"):
        words = ["grade", homework, tmp_path / "in", "--out", tmp_path / "out", *options]
        assert main(list(map(str, words))) == 1
        return capsys.readouterr().err

    return run


@pytest.fixture
def hand_in(notebook, tmp_path):
    """Writes a roster, and files that are worth a final 80. Returns the option that names the roster."""

    def write(roster, names):
        for name in names:
            notebook().without_proofs().save(tmp_path / "in" / name)
        (tmp_path / "roster.csv").write_bytes(roster if isinstance(roster, bytes) else roster.encode())
        return "--roster", tmp_path / "roster.csv"

    return write


@pytest.fixture
def upload(hand_in, quick_grade, tmp_path):
    """Grades those files, and returns marks.csv and the text of the sheet to upload."""

    def run(roster, names, *options):
        rows = quick_grade(tmp_path / "in", tmp_path / "out", *hand_in(roster, names), *options)
        return rows, (tmp_path / "out/gradebook.csv").read_text(encoding="utf-8-sig")

    return run


class Masters:
    """A copy of the masters, in which hw1 can be changed."""

    def __init__(self, folder):
        self.folder = shutil.copytree(course.MASTERS / "source", folder)
        self.option, self.path = ("--masters", self.folder), self.folder / "hw1/hw1.ipynb"
        self.data = json.loads(self.path.read_bytes())

    def cell(self, words):
        (cell,) = (cell for cell in self.data["cells"] if words in "".join(cell["source"]))
        return cell

    def replace(self, old, new):
        cell = self.cell(old)
        cell["source"] = "".join(cell["source"]).replace(old, new)
        return self.save()

    def worth(self, question, points):
        for cell in self.data["cells"]:
            if cell["metadata"].get("nbgrader", {}).get("grade_id") == question:
                cell["metadata"]["nbgrader"]["points"] = points
        return self.save()

    def save(self):
        self.path.write_text(json.dumps(self.data), encoding="utf-8")
        return self


@pytest.fixture
def masters(tmp_path):
    return Masters(tmp_path / "masters")
