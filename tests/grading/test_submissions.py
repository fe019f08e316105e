import zipfile

import pytest

from gdlib.grading.submissions import submissions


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
    monkeypatch.setattr("gdlib.grading.submissions.LARGEST_NOTEBOOK", 1000)
    with submissions(tmp_path / "class.zip", "hw1") as found, pytest.raises(ValueError, match="larger than"):
        found[0].files[0].read()
    assert not (tmp_path.parent / "outside.ipynb").exists()
    monkeypatch.setattr("gdlib.grading.submissions.LARGEST_ZIP", 1000)
    with pytest.raises(ValueError, match="would unpack"), submissions(tmp_path / "class.zip", "hw1"):
        pass


def test_an_lms_zip_is_graded_and_a_blank_copy_beside_the_work_is_passed_over(notebook, grade, tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("doejane_123_456_hw1.ipynb", notebook().text())
        archive.writestr("doejane_123_457_hw1-1.ipynb", notebook(solved=False).text())
    row = grade(tmp_path / "class.zip", tmp_path / "out")["doejane"]
    assert row["total"] == "80"
    assert "2 notebooks were handed in" in row["status"]
