"""What each release handed out and wrote.

tests/released/format_1 is the first one's output for the class below, and format_2 the second's for format_2_class.zip.
"""

import shutil
from pathlib import Path

import pytest

from tests.grading.tables import fill, read, write

RELEASED = Path(__file__).parents[1] / "released"
FORMAT_1, FORMAT_2, SECOND_CLASS = RELEASED / "format_1", RELEASED / "format_2", RELEASED / "format_2_class.zip"


def first_class(notebook, folder):
    def copy(proof):
        return notebook(released=True).write("gradients_vanish", proof)

    copy("Flat.").save(folder / "alice_hw1.ipynb")
    (two := copy("In two")).add("cells.", "markdown", two.at("gradients_vanish") + 1).save(folder / "Zoë B/hw1.ipynb")
    copy("Canvas.").add("from numpy import *").save(folder / "doejane_LATE_123_456_hw1.ipynb")
    copy("Moodle.").save(folder / "Al C_13_assignsubmission_file_/hw1.ipynb")
    copy("Blackboard.").save(folder / "HW_1_ab12_attempt_2026-01-02-03-04-05_hw1.ipynb")
    copy("Misread as the student late.").save(folder / "late/roe_7_8_hw1.ipynb")
    (inside := copy("YOUR ANSWER HERE")).append_to(inside.at("gradients_vanish") - 1, "\n\nTyped in the question.")
    inside.save(folder / "inside.ipynb")


@pytest.mark.slow
def test_a_format_1_folder_regrades_with_every_mark_and_comment_kept(notebook, grade, tmp_path, capsys):
    first_class(notebook, tmp_path / "in")
    out = shutil.copytree(FORMAT_1, tmp_path / "out")
    before, marked = {row["student"]: row for row in read(out / "marks.csv")}, read(out / "written_marks.csv")
    rows = grade(tmp_path / "in", out)

    assert list(rows["alice"]) == list(before["alice"])
    assert [rows[name] for name in ("alice", "Zoë B", "Al C", "ab12")] == [
        before[n] for n in ("alice", "Zoë B", "Al C", "ab12")
    ]
    assert rows["roe"] == before["late"] | {"student": "roe"}
    for name in ("doejane", "inside"):
        assert rows[name]["smooth_composition"] == before[name]["smooth_composition"] != ""
    assert rows["inside"]["status"].startswith("needs a look: question 8")
    now = {(row["answer_id"], row["mark"], row["comment"]) for row in read(out / "written_marks.csv")}
    assert {(row["answer_id"], row["mark"], row["comment"]) for row in marked} <= now
    assert "Comment for late" in next((out / "feedback").glob("roe-*")).read_text(encoding="utf-8")
    assert "Regrading changed the automatic marks of:\n  doejane: " in capsys.readouterr().out


@pytest.mark.slow
def test_a_format_2_folder_keeps_all_that_the_instructor_gave_and_corrects_a_wrong_zero(grade, tmp_path, capsys):
    out = shutil.copytree(FORMAT_2, tmp_path / "out")
    before = {row["student"]: row for row in read(out / "marks.csv")}
    marked, overridden = read(out / "written_marks.csv"), read(out / "overrides.csv")
    for _ in range(2):
        rows = grade(SECOND_CLASS, out)
        assert rows.pop("importer") == before["importer"] | {"step_limit": "10", "total": "88"}
        assert all(row | {"status": "graded"} == before[name] for name, row in rows.items())
        looks = {name: row["status"] for name, row in rows.items() if row["status"] != "graded"}
        assert looks.keys() == {"importer given half", "two notebooks"}
        assert "is 5, and the mark beneath it has gone from 0 to 10" in looks["importer given half"]
        assert "was marked without a picture or text that it has now" in looks["two notebooks"]
    assert "importer: step_limit 0 → 10" in capsys.readouterr().out

    def without(column, table):
        return [{name: cell for name, cell in row.items() if name != column} for row in table]

    assert without("student", read(out / "written_marks.csv")) == without("student", marked)
    assert without("ref", read(out / "overrides.csv"))[: len(overridden)] == without("ref", overridden)
    pages = "".join(page.read_text(encoding="utf-8") for page in (out / "feedback").iterdir())
    comments = [row["comment"] for row in marked + overridden if row.get("replaced") != "yes"]
    assert [comment for comment in comments if comment not in pages] == ["Comment for overridden on smooth_composition"]
    fill(out / "overrides.csv", settled="yes")
    assert {row["status"] for row in grade(SECOND_CLASS, out).values()} == {"graded"}


def test_what_changed_since_the_last_run_of_format_2_is_noticed(quick_grade, masters, tmp_path):
    out = shutil.copytree(FORMAT_2, tmp_path / "out")
    fill(out / "written_marks.csv", "set total", mark="10")
    write(out / "written_marks.csv", [row for row in read(out / "written_marks.csv") if row["student"] != "plain"])
    rows = quick_grade(SECOND_CLASS, out, *masters.worth("step_limit", 20).option)
    assert "the mark beneath it has gone from 90 to 110" in rows["set total"]["status"]
    assert "the mark of question 7 was 3, and has gone from the sheet" in rows["plain"]["status"]
    assert "was given as 7.5 of 10, and is now out of 20" in rows["overridden"]["status"]


@pytest.mark.sampled(1)
@pytest.mark.parametrize("release", [1, 2])
@pytest.mark.parametrize(("homework", "automatic"), [("hw1", 80), ("hw2", 75), ("hw3", 75), ("hw4", 80), ("hw5", 40)])
def test_a_releases_copies_grade_with_no_complaint(notebook, grade, tmp_path, homework, automatic, release):
    notebook(homework, released=release).save(tmp_path / "in/solved.ipynb")
    blank = notebook(homework, solved=False, released=release)
    for cell in blank.cells:  # as an older Jupyter saves it
        del cell["id"]
    blank.save(tmp_path / "in/blank.ipynb")
    rows = grade(tmp_path / "in", tmp_path / "out", homework=homework)
    assert rows["solved"]["total"] == str(automatic)
    assert rows["solved"]["status"] == f"awaiting {5 if homework == 'hw5' else 2} written marks"
    assert (rows["blank"]["total"], rows["blank"]["status"]) == ("0", "graded")
