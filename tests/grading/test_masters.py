"""A master is the one that the instructor means, and holds nothing that the grader would get wrong."""

import copy
import shutil

import nbformat
import pytest

from authoring import course

SCHEME = "\n=== BEGIN MARK SCHEME ===\nFour points for the secret step.\n=== END MARK SCHEME ===\n"


def test_a_mark_scheme_reaches_the_marker_and_not_the_student(notebook, quick_grade, masters, tmp_path):
    from gdgrade.masters import student_copy

    masters.replace("and say why.", f"and say why.{SCHEME}")
    handed_out = nbformat.writes(student_copy(nbformat.read(masters.path, 4)))
    assert "secret" not in handed_out
    assert "MARK SCHEME" not in handed_out
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.ipynb").write_text(handed_out, encoding="utf-8")
    assert quick_grade(tmp_path / "in", tmp_path / "out", *masters.option)["a"]["status"] == "graded"
    assert "secret" in (tmp_path / "out/written/gradients_vanish.ipynb").read_text(encoding="utf-8")


def add_a_task(masters):
    task = copy.deepcopy(masters.cell("Let $\\gamma"))
    task["metadata"]["nbgrader"] |= {"grade_id": "extra", "task": True, "grade": False, "solution": False}
    masters.data["cells"].append(task | {"id": "extra"})
    masters.save()


def end_a_test_with(value):
    return lambda masters: masters.replace('the range",\n)\n### END', f'the range",\n)\n{value}\n### END')


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (add_a_task, "is a task with points"),
        (lambda masters: masters.replace("_roots = ", "### AUTOTEST step_limit\n_roots = "), "has AUTOTEST lines"),
        *[(end_a_test_with(value), "partial credit") for value in ("score", "10 * right / 3", "round(score, 1)")],
        (lambda masters: masters.replace("and say why.", "and say why.\nBEGIN MARK SCHEME"), "No end mark scheme"),
    ],
)
def test_what_the_grader_would_get_wrong_is_refused(notebook, refusal, masters, tmp_path, change, said):
    notebook().save(tmp_path / "in/a.ipynb")
    change(masters)
    assert said in refusal(*masters.option)


@pytest.mark.parametrize("source", course.masters(), ids=lambda source: source.stem)
def test_a_built_master_gets_no_warning(notebook, source):
    from gdgrade.masters import Master

    assert Master(source.stem, course.MASTERS / "source").unbuilt_source() is None


@pytest.mark.parametrize(
    ("old", "new"),
    [('"points": 15', '"points": 20'), ("Prove that", "Show that"), ("    return np.a", "        return np.a")],
)
def test_a_source_that_was_edited_and_not_built_gets_a_warning(notebook, quick_grade, tmp_path, capsys, old, new):
    folder = shutil.copytree(course.MASTERS, tmp_path / "homework")
    (folder / "hw1.py").write_text(
        (folder / "hw1.py").read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8"
    )
    notebook().save(tmp_path / "in/a.ipynb")
    quick_grade(tmp_path / "in", tmp_path / "out", "--masters", folder / "source")
    assert f"Warning: {folder / 'hw1.py'} has been edited and not built" in capsys.readouterr().out


def test_another_sets_files_are_refused_by_name(notebook, refusal, tmp_path):
    for name in "ab":
        notebook().save(tmp_path / f"in/{name}.ipynb")
    assert "holds 2 notebooks of hw1, and none of hw2" in refusal(homework="hw2")
    assert not (tmp_path / "out").exists()
