import subprocess
import sys

import pytest

import gdlib
from authoring import course
from gdlib.cli import main


def test_copying_again_adds_what_is_missing_and_keeps_changes(tmp_path, capsys):
    target = tmp_path / "a folder"
    assert main(["copy", str(target)]) == 0
    assert len(list(target.rglob("*.ipynb"))) == len(course.reading_order() + course.masters())
    (target / "homework/hw1.ipynb").write_text("my work")
    (target / "data/breast_cancer.csv").unlink()
    capsys.readouterr()

    assert main(["copy", str(target)]) == 0
    assert capsys.readouterr().out.splitlines() == [
        f"Added 1 file to {target}.",
        "Kept your homework/hw1.ipynb, which differs from the course's.",
    ]
    assert (target / "homework/hw1.ipynb").read_text() == "my work"
    assert (target / "data/breast_cancer.csv").exists()


def gdlib_command(*words, cwd=None):
    return subprocess.run([sys.executable, "-m", "gdlib", *words], capture_output=True, text=True, cwd=cwd)


def test_help_and_version():
    assert gdlib_command("--version").stdout == f"gdlib {gdlib.__version__}\n"
    assert all(name in gdlib_command("--help").stdout for name in ("lab", "copy", "grade"))


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "words",
    [[], ["fly"], ["copy"], ["copy", "file"], ["copy", "file/below"], ["copy", "a", "b"],
     ["grade", "hw9", ".", "--out", "../o"],
     ["grade", "hw1", "absent", "--out", "o"], ["grade", "hw1", ".", "--out", "o"],
     ["grade", "hw1", ".", "--jobs", "0"]],
)  # fmt: skip
def test_an_error_is_one_line(tmp_path, words):
    (tmp_path / "file").touch()
    result = gdlib_command(*words, cwd=tmp_path)
    assert result.returncode != 0
    assert (result.stderr[:5], result.stderr.count("\n")) == ("gdlib", 1)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


def test_an_answered_homework_is_not_handed_out(tmp_path, monkeypatch, capsys):
    assert main(["copy", str(tmp_path / "mine")]) == 0
    homework = tmp_path / "mine/homework/hw2.ipynb"
    homework.write_bytes(homework.read_bytes().replace(b"YOUR ANSWER HERE", b"My proof."))
    monkeypatch.setattr("gdlib.copying.course_folder", lambda: tmp_path / "mine")
    assert main(["copy", str(tmp_path / "handout")]) == 1
    assert "hw2.ipynb has been edited" in capsys.readouterr().err
    assert not (tmp_path / "handout").exists()
