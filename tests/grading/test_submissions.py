import io
import os
import random
import zipfile

import pytest

from gdgrade.submissions import submissions
from tests.grading.tables import read


@pytest.mark.parametrize("packed", [True, False])
@pytest.mark.parametrize(
    ("paths", "students"),
    [
        (["doejane_123_456_hw1.ipynb", "roe_LATE_7_8_hw1 (1).ipynb"], ["doejane", "roe"]),
        (["submissions/doejane_123_456_hw1.ipynb", "__MACOSX/submissions/._x.ipynb"], ["doejane"]),
        (["lee_1_5_hw1.ipynb", "lee_2_6_hw1.ipynb"], ["lee (1)", "lee (2)"]),
        (["Zoë B_12_assignsubmission_file_/hw1.ipynb", "Al C_13_assignsubmission_file_hw1.ipynb"], ["Al C", "Zoë B"]),
        (["HW 1_ab12_attempt_2026-01-02-03-04-05_hw1.ipynb", "HW 1_ab12_attempt_2026-01-02-03-04-05.txt"], ["ab12"]),
        (["a_hw1.ipynb", "HW1-b.ipynb", "c.ipynb", "d_hw1 (2).ipynb.json", ".DS_Store"], ["a", "b", "c", "d"]),
        (["a/hw1.ipynb", "a/.ipynb_checkpoints/hw1-checkpoint.ipynb"], ["a"]),
        (["a/hw1/hw1.ipynb"], ["a"]),
        (["class/a/hw1/hw1.ipynb", "class/b/hw1/hw1.ipynb"], ["a", "b"]),
        (["hw1/a/hw1.ipynb"], ["a"]),
        (["hw1 (1).ipynb"], ["hw1 (1)"]),
        (["doe_1_5_hw1.ipynb", "late/roe_2_6_hw1.ipynb", "late/poe_3_7_hw1.ipynb"], ["doe", "poe", "roe"]),
        (["doe_1_5_hw1.ipynb", "late/doe_LATE_1_9_hw1.ipynb", "doe_1_text.html"], ["doe"]),
        (["submissions/a/hw1.ipynb", "submissions/b/hw1.ipynb", "roster.csv", "README.txt"], ["a", "b"]),
        (["whatever/a_hw1.ipynb", "whatever/b_hw1.ipynb", "Class list.xlsx"], ["a", "b"]),
        (["secA/alice/hw1.ipynb", "secA/bob/hw1.ipynb", "secB/cy/hw1.ipynb"], ["alice", "bob", "cy"]),
        (["Section 1/al/hw1.ipynb", "Section 2/al/hw1.ipynb"], ["al (Section 1)", "al (Section 2)"]),
        (["north/a/hw1.ipynb", "north/b/hw1.ipynb", "south/x/c/hw1.ipynb", "south/x/d/hw1.ipynb"], list("abcd")),
        (["a/hw1.ipynb", "emailed/b_hw1.ipynb", "emailed/c_hw1.ipynb"], ["a", "b", "c"]),
        (["a/hw1.ipynb", "late/hw1.ipynb", "late/hw1 (1).ipynb"], ["a", "hw1", "hw1 (1)"]),
        (
            [f"HW_{name}_attempt_2026-09-20-10-00-00_hw1.ipynb" for name in ("jane_lee", "tom_lee")],
            ["jane_lee", "tom_lee"],
        ),
        ([f"HW_1_{name}_attempt_2026-09-20-10-00-00_hw1.ipynb" for name in ("ab12", "cd34")], ["ab12", "cd34"]),
        (["hw1_2026_1001_alice.ipynb", "hw1_2026_1002_bob.ipynb"], ["2026_1001_alice", "2026_1002_bob"]),
        (["cs7_2026_1001_alice.ipynb", "cs7_2026_1002_bob.ipynb"], ["cs7_2026_1001_alice", "cs7_2026_1002_bob"]),
        ([f"101-555 - Jane Doe - Sep {day}, 2026 926 PM/hw1.ipynb" for day in (18, 19)] + ["index.html"], ["Jane Doe"]),
        ([f"{n}-555 - Jo Ko-Li - Sep 18, 2026 926 PM - hw1.ipynb" for n in (7, 8)], ["Jo Ko-Li (7)", "Jo Ko-Li (8)"]),
        (
            ["anon_Ab3dE_92_hw1.ipynb", "anon_Ab3dE_93_plot.png", "LATE_anon_Zz9Yy_94_hw1.ipynb"],
            ["anon_Ab3dE", "anon_Zz9Yy"],
        ),
        (
            ["al/hw1_draft.ipynb", "al/Al final v2.ipynb", "al/hw1-1.ipynb", "al/hw1-2.ipynb", "b/hw1.ipynb"],
            ["al", "b"],
        ),
        (["al/draft.ipynb", "al/final.ipynb"], ["al"]),
        (["al_hw1.ipynb", "al_proof.jpg", "bo_hw1.pdf"], ["al", "bo"]),
    ],
)
def test_files_go_to_the_right_student(tmp_path, paths, students, packed):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for path in paths:
            archive.writestr(path, "{}")
        archive.extractall(tmp_path / "class")
    with submissions(tmp_path / ("class.zip" if packed else "class"), "hw1") as found:
        assert [submission.student for submission in found] == students


def test_a_zip_is_never_unpacked_and_has_size_limits(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("../outside.ipynb", " " * 5000)
    monkeypatch.setattr("gdgrade.submissions.LARGEST_NOTEBOOK", 1000)
    with submissions(tmp_path / "class.zip", "hw1") as found, pytest.raises(ValueError, match="larger than"):
        found[0].files[0].read()
    assert not (tmp_path.parent / "outside.ipynb").exists()
    monkeypatch.setattr("gdgrade.submissions.LARGEST_ZIP", 1000)
    with pytest.raises(ValueError, match="would unpack"), submissions(tmp_path / "class.zip", "hw1"):
        pass


def test_an_lms_zip_is_graded_and_a_blank_copy_beside_the_work_is_passed_over(notebook, grade, tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("doejane_123_456_hw1.ipynb", notebook().text())
        archive.writestr("doejane_123_457_hw1-1.ipynb", notebook(solved=False).text())
    row = grade(tmp_path / "class.zip", tmp_path / "out")["doejane"]
    assert row["total"] == "80"
    assert "2 notebooks were handed in" in row["status"]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_no_mixture_of_layouts_puts_two_people_in_one_row(tmp_path):
    layouts = [
        "{first}_{last}_hw1.ipynb",
        "{first} {last}/hw1.ipynb",
        "{first}.{last}/hw1/Copy of hw1.ipynb",
        "{last}{first}_{n}_77{n}_hw1.ipynb",
        "{first} {last}_{n}_assignsubmission_file_/hw1.ipynb",
        "HW_{first}_{last}_attempt_2026-09-20-10-00-00_hw1.ipynb",
        "{n}-555 - {first} {last} - Sep 18, 2026 926 PM/hw1.ipynb",
        "hw1_2026_{n}_{first}_{last}.ipynb",
        "math_2026_{n}_{first}_{last}.ipynb",
    ]
    folders = ["", "", "late/", "secA/", "Section B/", "from Pat/", "all/secA/", "all/odd ones/"]
    people = [(first, last) for first in ("ann", "bo", "cy") for last in ("lee", "kim")]
    for seed in range(300):
        choose = random.Random(seed)
        few = choose.sample(layouts, choose.choice([1, 1, 2, 9]))
        paths = [
            choose.choice(folders) + choose.choice(few).format(first=first, last=last, n=100 + n)
            for n, (first, last) in enumerate(choose.sample(people, choose.randint(2, 6)))
        ]
        (tmp_path / "class.zip").write_bytes(zipped(dict.fromkeys(paths, "{}")))
        with submissions(tmp_path / "class.zip", "hw1") as found:
            assert [len(submission.files) for submission in found] == [1] * len(paths), paths
            assert len({s.student for s in found}) == len({s.key for s in found}) == len(paths), paths


def test_gradescope_names_come_from_its_list(notebook, quick_grade, tmp_path):
    listing = """---
submission_1:
  :submitters:
  - :name: Jane Doe
    :sid: '007'
    :email: jd@example.edu
  :created_at: 2026-09-20 10:00:00.000000000 Z
submission_2:
  :submitters:
  - {":name": Al Roe, ":sid": "8"}
  - {":name": Bo Poe, ":sid": "9"}
"""
    members = {f"export/submission_{n}/hw1.ipynb": notebook().text() for n in (1, 2, 3)}
    (tmp_path / "class.zip").write_bytes(zipped(members | {"export/submission_metadata.yml": listing}))
    rows = quick_grade(tmp_path / "class.zip", tmp_path / "out")
    assert {name: row["status"][:8] for name, row in rows.items()} == {
        "Al Roe": "awaiting",
        "Bo Poe": "awaiting",
        "Jane Doe": "awaiting",
        "submission_3": "needs a ",
    }
    assert {row["student"]: row["lms_id"] for row in read(tmp_path / "out/files.csv")}["Jane Doe"] == "007"


def test_every_notebook_is_accounted_for(notebook, quick_grade, tmp_path):
    folder, work = tmp_path / "in", notebook().text()
    later = notebook().write("gradients_vanish", "A later proof.")
    notebook().save(folder / "101-5 - Jane Doe - Sep 18, 2026 1126 AM/hw1.ipynb")
    later.save(folder / "101-5 - Jane Doe - Sep 18, 2026 126 PM/hw1.ipynb")
    os.utime(folder / "101-5 - Jane Doe - Sep 18, 2026 126 PM/hw1.ipynb", (0, 0))
    for name in ("json/hw1.json", "text/hw1.txt", "text/.ipynb_checkpoints/hw1-checkpoint.ipynb", ".hidden/hw1.ipynb"):
        notebook().save(folder / name)
    notebook("hw2").save(folder / "text/hw2.ipynb")
    (folder / "doe_LATE_1_2_hw1.zip").write_bytes(zipped({"work.zip": zipped({"hw1/hw1.ipynb": work})}))
    (folder / "roster.csv").write_text("name\n")

    rows = quick_grade(folder, tmp_path / "out")
    assert {name: (row["status"][:8], row["total"]) for name, row in rows.items()} == dict.fromkeys(
        ["doe", "Jane Doe", "json", "text"], ("awaiting", "80")
    )
    assert "A later proof." in (tmp_path / "out/written/gradients_vanish.ipynb").read_text(encoding="utf-8")
    assert {row["file"]: (row["outcome"], row["late"]) for row in read(tmp_path / "out/files.csv")} == {
        "101-5 - Jane Doe - Sep 18, 2026 1126 AM/hw1.ipynb": ("superseded", ""),
        "101-5 - Jane Doe - Sep 18, 2026 126 PM/hw1.ipynb": ("graded", ""),
        "json/hw1.json": ("graded", ""),
        "text/hw1.txt": ("graded", ""),
        "text/hw2.ipynb": ("unmatched", ""),
        "text/.ipynb_checkpoints/hw1-checkpoint.ipynb": ("superseded", ""),
        ".hidden/hw1.ipynb": ("unmatched", ""),
        "doe_LATE_1_2_hw1.zip/work.zip/hw1/hw1.ipynb": ("graded", "yes"),
        "roster.csv": ("not a notebook", ""),
    }


def test_a_doubtful_owner_needs_a_look(notebook, quick_grade, tmp_path, capsys):
    folder, other = tmp_path / "in", notebook().write("gradients_vanish", "Another proof.")
    for name in ("hw1", "al/hw1", "late/al/hw1", "bo/hw1", "cy/hw1", "di/hw1", "mail/ed", "mail/flo"):
        notebook().save(folder / f"{name}.ipynb")
    other.save(folder / "bo/hw1 (1).ipynb")  # at the same moment
    other.save(folder / "cy/hw1 (1).ipynb")
    os.utime(folder / "cy/hw1.ipynb", (0, 0))
    (folder / "di/hw1 final.ipynb").write_text(other.text()[:5000], encoding="utf-8")

    rows = quick_grade(folder, tmp_path / "out")
    assert (
        rows.pop("cy")["status"] == "awaiting 2 written marks; 2 notebooks were handed in, and hw1 (1).ipynb was graded"
    )
    causes = {"hw1": "whose", "al": "one person", "al (late)": "one person", "bo": "differs", "di": "cut short"}
    causes |= {"ed": "several names", "flo": "several names"}
    assert rows.keys() == causes.keys()
    for name, row in rows.items():
        assert row["status"].startswith("needs a look: ")
        assert causes[name] in row["status"]
    assert "7 need a look" in capsys.readouterr().out
    assert "mail" not in min((tmp_path / "out/feedback").glob("ed-*")).read_text(encoding="utf-8")


def test_a_files_date_does_not_overrule_canvas_or_join_numbered_students(notebook, quick_grade, tmp_path):
    for at, name in enumerate(["doe_LATE_1_9_hw1-1", "doe_1_5_hw1", "tutor/hw1_01", "tutor/hw1_02"]):
        notebook().write("gradients_vanish", name).save(tmp_path / f"in/{name}.ipynb")
        os.utime(tmp_path / f"in/{name}.ipynb", (1e9 + 600 * at,) * 2)
    rows = quick_grade(tmp_path / "in", tmp_path / "out")
    assert "doe_LATE_1_9_hw1-1.ipynb was graded" in rows["doe"]["status"]
    assert (rows["doe"]["status"][:8], rows["tutor"]["status"][:12]) == ("awaiting", "needs a look")
