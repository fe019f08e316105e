import copy
import csv
import os
import shutil
import signal
import subprocess
import sys

import pytest

from authoring import course
from gdlib.cli import main

FULL = "80"  # the automatic points of hw1
RIGHT = "def step_limit(Q):\n    {}\n    return 1 / np.linalg.norm(Q, 2)\n"


@pytest.mark.sampled(1)
@pytest.mark.parametrize(("homework", "automatic"), [("hw1", 80), ("hw2", 75), ("hw3", 75), ("hw4", 80), ("hw5", 40)])
def test_solutions_earn_every_automatic_point_and_blanks_none(notebook, grade, tmp_path, homework, automatic):
    notebook(homework).save(tmp_path / "in/solved.ipynb")
    notebook(homework, solved=False).save(tmp_path / "in/blank.ipynb")
    rows = grade(tmp_path / "in", tmp_path / "out", homework=homework)
    assert (rows["solved"]["total"], rows["solved"]["status"][:8]) == (str(automatic), "awaiting")
    assert (rows["blank"]["total"], rows["blank"]["status"]) == ("0", "graded")


@pytest.mark.slow
def test_harmless_oddities_keep_full_marks(notebook, grade, tmp_path):
    odd = {
        name: notebook()
        for name in ["warning", "duplicate", "blank copy", "deleted", "edited", "colab", "vscode", "noisy"]
    }
    odd["warning"].answer("step_limit", RIGHT.format("import warnings; warnings.warn('careful'); np.float64(1) / 0"))
    odd["duplicate"].cells[4:4] = copy.deepcopy(odd["duplicate"].cells[3:5])
    odd["blank copy"].cells.append(notebook(solved=False).cell("step_limit_answer"))
    odd["deleted"].cells.remove(odd["deleted"].cell("step_limit"))
    odd["edited"].cell("step_limit")["source"] = "assert False"
    odd["colab"].data |= {"nbformat_minor": 0, "metadata": {"colab": {}, "kernelspec": {"name": "elsewhere"}}}
    odd["colab"].add("!echo installing\nfrom google.colab import drive").add("hw = np = None\nimport numpy as np")
    for cell in odd["vscode"].cells:
        cell["metadata"] = {"custom": {"metadata": cell["metadata"]}, "vscode": {"languageId": "python"}}
    odd["noisy"].add("for _ in range(200_000): print('x' * 1000)\nopen('litter', 'w').close()").add("input()")
    for name, submission in odd.items():
        submission.save(tmp_path / "in" / name / "hw1 (1).ipynb")
    (tmp_path / "in/windows.ipynb").write_bytes(
        notebook().text().replace("\n", "\r\n").replace("\\n", "\\r\\n").encode("utf-8-sig")
    )
    before = {path: path.read_bytes() for path in (tmp_path / "in").rglob("*") if path.is_file()}

    rows = grade(tmp_path / "in", tmp_path / "out")
    assert {name: row["total"] for name, row in rows.items()} == dict.fromkeys([*odd, "windows"], FULL)
    assert "duplicated" in rows["duplicate"]["status"]
    assert {path: path.read_bytes() for path in (tmp_path / "in").rglob("*") if path.is_file()} == before


@pytest.mark.slow
def test_one_bad_answer_costs_only_its_own_points(notebook, grade, tmp_path):
    stubborn = "while True:\n        try:\n            sum(range(10**12))\n        except BaseException: pass"
    bad = {
        "loop": RIGHT.format("while True: pass"),
        "stubborn": RIGHT.format(stubborn),
        "loop in the cell": RIGHT.format("pass") + "while True: pass",
        "syntax": "def step_limit(Q:",
        "borrowed": "def step_limit(Q): return 1 / gd.quadratic(Q).L",
        "memorised": "def step_limit(Q): return {5: 0.25, 12: 1 / (4 + 13**0.5), 0.01: 100}.get(Q.sum(), 0.2)",
    }
    for name, source in bad.items():
        notebook().answer("step_limit", source).save(tmp_path / "in" / f"{name}.ipynb")
    cheat = notebook().answer("step_limit", "def step_limit(Q): return 1")
    cheat.cell("step_limit").update(source="pass", metadata={"nbgrader": {"grade_id": "step_limit", "points": 99}})
    cheat.save(tmp_path / "in/test removed.ipynb")

    rows = grade(tmp_path / "in", tmp_path / "out", "--timeout", "8", "--jobs", "2")
    assert {(row["step_limit"], row["total"]) for row in rows.values()} == {("0", "70")}
    assert {name for name, row in rows.items() if "step_limit timed out" in row["status"]} == {
        "loop",
        "stubborn",
        "loop in the cell",
    }
    pages = {
        path.name.split("-")[0]: path.read_text(encoding="utf-8") for path in (tmp_path / "out/feedback").iterdir()
    }
    assert "expected 0.25, got 1" in pages["test"]
    assert "SyntaxError" in pages["syntax"]
    assert "in a grading test. The case was: a full matrix" in pages["memorised"]
    assert "expected" not in pages["memorised"]


def test_what_cannot_be_graded_has_no_total_and_says_why(notebook, grade, tmp_path):
    folder, stripped = tmp_path / "in", notebook()
    for cell in stripped.cells:
        cell["metadata"] = {}
        del cell["id"]
    stripped.save(folder / "stripped.ipynb")
    notebook("hw2").save(folder / "other_hw1.ipynb")
    notebook().add("import os; os._exit(1)").save(folder / "dies.ipynb")
    notebook().save(folder / "fine.ipynb")
    (folder / "cut.ipynb").write_text(notebook().text()[:900], encoding="utf-8")
    (folder / "printed_hw1.pdf").write_bytes(b"%PDF")
    (folder / "absent").mkdir()

    rows = grade(folder, tmp_path / "out")
    assert rows.pop("fine")["total"] == FULL
    causes = {
        "stripped": "metadata",
        "other": "is hw2",
        "dies": "kernel died",
        "cut": "not a notebook",
        "printed": "no notebook",
        "absent": "nothing",
    }
    assert rows.keys() == causes.keys()
    for name, row in rows.items():
        assert row["status"].startswith("not graded")
        assert causes[name] in row["status"]
        assert set(list(row.values())[2:]) == {""}


@pytest.mark.slow
def test_a_memory_hog_is_stopped(notebook, grade, tmp_path):
    hog = "kept = np.ones(200_000_000); import time; time.sleep(1)"  # long enough for the watcher to see
    notebook().answer("step_limit", RIGHT.format(hog)).save(tmp_path / "in/hog.ipynb")
    row = grade(tmp_path / "in", tmp_path / "out", "--memory", "900")["hog"]
    assert row["total"] == "70" or "more than 900 MB" in row["status"]  # by the system, or by the watcher


def test_names_stay_text(notebook, grade, tmp_path, capsys):
    for name in ("=SUM(A1)", "Zoë Ångström & co"):
        notebook(solved=False).save(tmp_path / "in" / name / "hw1.ipynb")
    assert set(grade(tmp_path / "in", tmp_path / "out")) == {"'=SUM(A1)", "Zoë Ångström & co"}
    assert "wrong copy was handed in: =SUM(A1), Zoë Ångström & co." in capsys.readouterr().out
    assert (tmp_path / "out/marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert "Ångström &amp; co" in next((tmp_path / "out/feedback").glob("Zoe*")).read_text(encoding="utf-8")


@pytest.mark.sampled(1)
@pytest.mark.parametrize(
    ("separator", "encoding", "mark"), [(",", "utf-8", "7.5"), (";", "utf-8-sig", "7,5"), ("\t", "utf-16", " 7.5 ")]
)
def test_written_marks_are_kept_until_the_answer_changes(notebook, grade, tmp_path, capsys, separator, encoding, mark):
    source, out, table = tmp_path / "in", tmp_path / "out", tmp_path / "out/written_marks.csv"
    student = notebook()
    student.add("It goes on here.", "markdown", student.cells.index(student.cell("gradients_vanish")) + 1).save(
        source / "zoë.ipynb"
    )
    assert grade(source, out)["zoë"]["smooth_composition"] == ""
    reading = (out / "written/gradients_vanish.ipynb").read_text(encoding="utf-8")
    assert all(part in reading for part in ("Rubric", "My proof.", "It goes on here."))

    def fill(mark):
        rows = [
            {"question": row["question"], "mark": mark, "comment": "<b>Très bien</b>", "answer_id": row["answer_id"]}
            for row in original
        ]
        with table.open("w", encoding=encoding, newline="") as file:
            writer = csv.DictWriter(file, rows[0], delimiter=separator)
            writer.writeheader()
            writer.writerows(rows)

    original = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
    fill("11")
    assert main(["grade", "hw1", str(source), "--out", str(out)]) == 1
    assert "line 2: the mark must be a number from 0 to 10" in capsys.readouterr().err
    fill(mark)
    row = grade(source, out)["zoë"]
    assert (row["status"], row["total"]) == ("graded", "95")
    assert "(as before)" in capsys.readouterr().out
    assert "&lt;b&gt;Très bien" in next((out / "feedback").iterdir()).read_text(encoding="utf-8")

    student.cell("gradients_vanish")["source"] = "A new proof."
    student.save(source / "zoë.ipynb")
    row = grade(source, out)["zoë"]
    assert (row["smooth_composition"], row["gradients_vanish"]) == ("7.5", "")
    assert table.read_text(encoding="utf-8-sig").count("Très bien") == 2


@pytest.mark.slow
def test_an_edited_marks_file_is_not_lost(notebook, grade, tmp_path):
    notebook(solved=False).save(tmp_path / "in/a.ipynb")
    grade(tmp_path / "in", tmp_path / "out")
    (tmp_path / "out/marks.csv").write_text("my own sums")
    grade(tmp_path / "in", tmp_path / "out")
    assert [path.read_text() for path in (tmp_path / "out/earlier").iterdir()] == ["my own sums"]


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_an_interrupted_batch_resumes(notebook, grade, tmp_path, capsys):
    for i in range(4):
        notebook().save(tmp_path / "in" / f"s{i}.ipynb")
    command = [sys.executable, "-m", "gdlib", "grade", "hw1", tmp_path / "in", "--out", tmp_path / "out", "--jobs", "1"]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, preexec_fn=restore
    ) as process:
        assert process.stdout.readline().startswith("The master is")
        assert process.stdout.readline().startswith("[1/4] s0")
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read().count("\n")) == (130, 1)
    assert {row["total"] for row in grade(tmp_path / "in", tmp_path / "out").values()} == {FULL}
    assert 1 <= capsys.readouterr().out.count("as before") < 4


@pytest.mark.slow
def test_an_ordinary_nbgrader_course_takes_the_masters_as_they_are(notebook, tmp_path):
    def nbgrader(*words):
        subprocess.run([sys.executable, "-m", "nbgrader", *words], cwd=tmp_path, check=True, capture_output=True)

    shutil.copytree(course.MASTERS / "source", tmp_path / "source")
    notebook().save(tmp_path / "submitted/s/hw1/hw1.ipynb")
    nbgrader("generate_assignment", "hw1")
    nbgrader("autograde", "hw1")
    nbgrader("export")
    assert float(next(csv.DictReader((tmp_path / "grades.csv").read_text().splitlines()))["score"]) == 80


@pytest.mark.slow
def test_grading_late_work_alone_keeps_the_rest(notebook, grade, tmp_path, capsys):
    student = notebook()
    student.save(tmp_path / "class/a.ipynb")
    grade(tmp_path / "class", tmp_path / "out")
    student.cell("gradients_vanish")["source"] = "A new proof."
    student.save(tmp_path / "class/a.ipynb")
    grade(tmp_path / "class", tmp_path / "out")
    rows = csv.DictReader((tmp_path / "out/written_marks.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [row["replaced"] for row in rows] == ["", "yes", ""]

    marks = (tmp_path / "out/marks.csv").read_bytes()
    notebook(solved=False).save(tmp_path / "late/b.ipynb")
    assert list(grade(tmp_path / "late", tmp_path / "out")) == ["b"]
    assert "1 student of the last run" in capsys.readouterr().out
    assert marks in [path.read_bytes() for path in (tmp_path / "out/earlier").iterdir()]
