"""One piece of work for several students. A group's id is never taken for a person's."""

import pytest

from tests.grading.tables import append, cells, fill, read

MOODLE = """\
Identifier,Full name,Status,Group,Grade,Maximum Grade,Last modified (grade)
Participant 10,Ann Lee,Submitted,{0},,100.00,-
Participant 11,Bo Kim,Submitted,{0},,100.00,-
Participant 12,Cy Roe,No submission,Team B,,100.00,-
"""
CANVAS = """\
Student,ID,SIS Login ID,Section,Homework 1 (71)
    Points Possible,,,,100.00
"Kim, Bo",11,bk,A,
"Lee, Ann",10,al,A,
"Roe, Cy",12,cr,A,
"""


@pytest.mark.parametrize(
    ("group", "folders"),
    [
        ("Team A", ["Team A_12_assignsubmission_file"]),
        ("A_B: the <best>", ["A B the best_12_assignsubmission_file"]),
        ("Team A", ["Team A-Ann Lee_10_assignsubmission_file_", "Team A-Bo Kim_11_assignsubmission_file_"]),
        ("Team A", ["Team A-Participant_10_assignsubmission_file_", "Team A-Participant_11_assignsubmission_file_"]),
    ],
)
def test_moodles_group_gives_its_mark_to_each_member(upload, group, folders):
    _, sheet = upload(MOODLE.format(group), [f"{folder}/hw1.ipynb" for folder in folders])
    assert [row[4] for row in cells(sheet)[1:]] == ["80", "80", ""]


@pytest.mark.parametrize(
    ("group", "folders"),
    [("Renamed", ["Team A_12"]), ("Team A", ["Team A_12", "Team A_13"]), ("Renamed", ["Team Roe_12"])],
)
def test_a_group_that_cannot_be_told_needs_a_look_and_settling_gives_nobody_its_mark(upload, tmp_path, group, folders):
    rows, sheet = upload(MOODLE.format(group), [f"{folder}_assignsubmission_file/hw1.ipynb" for folder in folders])
    assert "it has the number of Cy Roe (12) of the roster, but another name" in next(iter(rows.values()))["status"]
    fill(tmp_path / "out/overrides.csv", settled="yes")
    for text in (sheet, upload(MOODLE.format(group), [])[1]):
        assert [row[4] for row in cells(text)[1:]] == ["", "", ""]


def test_canvass_file_for_a_group_is_shared_and_its_proofs_are_marked_once(notebook, upload, tmp_path):
    def totals():
        return [row[-1] for row in cells(upload(CANVAS, [])[1])[2:]]

    out = tmp_path / "out"
    notebook().save(tmp_path / "in/teama_11_500_hw1.ipynb")
    assert "if it is a group's, list its members" in upload(CANVAS, [])[0]["teama"]["status"]
    fill(out / "written_marks.csv", mark="5", comment="For you both.")
    fill(out / "overrides.csv", "teama", belongs_to="Kim, Bo; al")
    assert totals() == ["90", "90", ""]
    assert [row["student"] for row in read(out / "written_marks.csv")] == ["teama"] * 2
    assert (out / "written/gradients_vanish.ipynb").read_text(encoding="utf-8").count("My proof.") == 1
    assert sum("For you both." in page.read_text(encoding="utf-8") for page in (out / "feedback").iterdir()) == 2

    fill(out / "written_marks.csv", mark="7")
    assert totals() == ["94", "94", ""]
    append(out / "overrides.csv", "teama", "1", "5")
    assert totals() == ["84", "84", ""]
    append(out / "overrides.csv", "al", "1", "0")
    assert totals() == ["84", "79", ""]


def test_a_member_may_share_their_own_file(notebook, quick_grade, tmp_path):
    notebook().save(tmp_path / "in/ann.ipynb")
    quick_grade(tmp_path / "in", tmp_path / "out")
    fill(tmp_path / "out/written_marks.csv", mark="5")
    append(tmp_path / "out/overrides.csv", "ann", "", "", belongs_to="ann; bo")
    append(tmp_path / "out/overrides.csv", "ann", "total", "70")
    rows = quick_grade(tmp_path / "in", tmp_path / "out")
    assert {name: (row["status"], row["total"]) for name, row in rows.items()} == {
        "ann": ("graded", "70"),
        "bo": ("graded", "90"),
    }


def test_a_mark_follows_its_work_when_the_owner_is_corrected(notebook, quick_grade, tmp_path):
    notebook().save(tmp_path / "in/hw1.ipynb")
    quick_grade(tmp_path / "in", tmp_path / "out")
    for owner, mark in (("cy", "5"), ("dee", "8")):
        fill(tmp_path / "out/overrides.csv", "hw1", belongs_to=owner)
        quick_grade(tmp_path / "in", tmp_path / "out")
        fill(tmp_path / "out/written_marks.csv", owner, mark=mark)
    fill(tmp_path / "out/overrides.csv", "hw1", belongs_to="cy")
    assert quick_grade(tmp_path / "in", tmp_path / "out")["cy"]["total"] == "96"


@pytest.mark.parametrize(
    ("answer", "owners"), [({"belongs_to": "ann; bo"}, ["ann", "bo"]), ({"settled": "yes"}, ["ann"])]
)
@pytest.mark.parametrize("is_new_work", [True, False])
def test_work_that_is_no_longer_shared_needs_a_look(notebook, quick_grade, tmp_path, answer, owners, is_new_work):
    def run():
        return {name: row["status"] for name, row in quick_grade(tmp_path / "in", tmp_path / "out").items()}

    notebook().without_proofs().save(tmp_path / "in/ann.ipynb")
    run()
    append(tmp_path / "out/overrides.csv", "ann", "", "", belongs_to="ann; bo")
    assert run() == {"ann": "graded", "bo": "graded"}
    if is_new_work:
        notebook().without_proofs().add("x = 1").save(tmp_path / "in/ann.ipynb")
    else:
        (tmp_path / "out/overrides.csv").unlink()
    for _ in range(2):
        assert run()["ann"].startswith("needs a look: work under this name was given to ann; bo before")
    fill(tmp_path / "out/overrides.csv", **answer)
    assert run() == dict.fromkeys(owners, "graded")


def test_a_members_own_file_is_shown_with_the_teams_answer(notebook, quick_grade, tmp_path):
    notebook().save(tmp_path / "in/team.ipynb")
    (tmp_path / "in/bo.pdf").write_bytes(b"%PDF")
    quick_grade(tmp_path / "in", tmp_path / "out")
    append(tmp_path / "out/overrides.csv", "team", "", "", belongs_to="ann; bo")
    quick_grade(tmp_path / "in", tmp_path / "out")
    assert "bo.pdf" in (tmp_path / "out/written/gradients_vanish.ipynb").read_text(encoding="utf-8")
