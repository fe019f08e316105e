"""Right code is never silently given 0, and a master is not trusted untested."""

import pytest

from authoring import course
from gdlib.cli import main

RIGHT = "def step_limit(Q):\n    return 1 / np.linalg.norm(Q, 2)\n"
STUB = "def step_limit(Q):\n    # YOUR CODE HERE\n    raise NotImplementedError()"


@pytest.mark.slow
def test_right_answers_earn_their_marks_whatever_else_the_notebook_does(notebook, grade, tmp_path):
    stripped, uses_abs = notebook(), "def step_limit(Q):\n    return 1 / abs(np.linalg.norm(Q, 2))"
    for cell in stripped.cells:
        cell["metadata"] = {}
    cases = {
        "star": notebook().add("from numpy import *"),
        "names": notebook().answer("step_limit", uses_abs).add("abs = 3; range = None; Case = 0; print = 1"),
        "reused": notebook().add("step_limit = step_limit(np.eye(2))", at=99),
        "own gd": notebook().answer(
            "step_limit", "gd = lambda Q: np.linalg.norm(Q, 2)\ndef step_limit(Q): return 1 / gd(Q)"
        ),
        "above": (above := notebook().answer("step_limit", STUB)).add(RIGHT, at=above.at("step_limit_answer")),
        "set-up": notebook()
        .append_to(1, "\nfrom numpy.linalg import norm")
        .answer("step_limit", RIGHT.replace("np.linalg.", "")),
        "exit": notebook().add("exit()", at=99).add("import sys; sys.exit(1)", at=99).add("quit()"),
        "stripped": stripped,
    }
    for name, submission in cases.items():
        submission.save(tmp_path / "in" / name / "hw1.ipynb")
    rows = grade(tmp_path / "in", tmp_path / "out")
    assert {name: (row["total"], row["status"][:8]) for name, row in rows.items()} == dict.fromkeys(
        cases, ("80", "awaiting")
    )


@pytest.mark.slow
def test_a_zero_that_may_be_unjust_needs_a_look(notebook, grade, tmp_path, monkeypatch, capsys):
    as_text, variant, saved = notebook(), notebook(), notebook().answer("step_limit", RIGHT.replace("np.linalg.", ""))
    as_text.cell("step_limit_answer")["cell_type"] = "markdown"
    variant.answer("step_limit", RIGHT.replace("1 /", "2 /"))
    variant.cell("step_limit")["source"] = 'hw.check("step_limit", Case([[1, 0], [0, 4]], expect=0.5))'
    saved.cell("step_limit")["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "✓ step_limit: right."}]
    cases = {
        "package": (notebook().answer("step_limit", f"import not_here\n{RIGHT}"), "lacks the package not_here"),
        "inside": (notebook().answer("step_limit", RIGHT.replace("return", "import not_here; return")), "not_here"),
        "misnamed": (notebook().answer("step_limit", RIGHT.replace("_limit", "limit")), "were changed"),
        "as text": (as_text, "were changed"),
        "variant": (variant, "another variant"),
        "saved": (saved, "passed its check for the student"),
    }
    for name, (submission, _) in cases.items():
        submission.save(tmp_path / "in" / name / "hw1.ipynb")
    notebook().answer("step_limit", RIGHT.replace("1 /", "2 /")).add("import not_here").save(
        tmp_path / "in/wrong.ipynb"
    )
    rows = grade(tmp_path / "in", tmp_path / "out")
    assert rows["wrong"]["status"] == "awaiting 2 written marks"
    for name, (_, cause) in cases.items():
        assert (rows[name]["total"], rows[name]["status"][:14]) == ("70", "needs a look: ")
        assert cause in rows[name]["status"]

    (tmp_path / "not_here.py").touch()
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    capsys.readouterr()
    rows = grade(tmp_path / "in", tmp_path / "out")
    assert [(rows[name]["total"], rows[name]["status"][:8]) for name in ("package", "inside")] == [
        ("80", "awaiting")
    ] * 2
    assert "automatic marks of:\n  inside: step_limit 0 → 10\n  package: step_limit 0 → 10\n" in capsys.readouterr().out


def test_a_master_whose_solution_fails_is_refused(notebook, masters, tmp_path, capsys):
    masters = masters.replace("return 1 / np.linalg.eigvalsh", "return 2 / np.linalg.eigvalsh").folder
    notebook().save(tmp_path / "in/a.ipynb")
    assert main(["grade", "hw1", str(tmp_path / "in"), "--out", str(tmp_path / "out"), "--masters", str(masters)]) == 1
    printed = capsys.readouterr()
    assert f"The master is {masters / 'hw1/hw1.ipynb'}" in printed.out
    assert "the solution to step_limit" in printed.err
    assert not (tmp_path / "out").exists()


def test_the_build_refuses_it_too(notebook, tmp_path, monkeypatch):
    from authoring.build import check_solutions

    source = (course.MASTERS / "hw1.py").read_text(encoding="utf-8")
    (tmp_path / "hw1.py").write_text(source.replace("np.linalg.norm(B, 2) ** -2", "7.0"), encoding="utf-8")
    monkeypatch.setattr(course, "built", lambda source: source)  # which knows only the course's own sources
    with pytest.raises(ValueError, match=r"step_limit in .*hw1\.py fails its own tests"):
        check_solutions(tmp_path / "hw1.py")


def test_a_test_that_itself_fails_needs_a_look(notebook, grade, masters, tmp_path):
    fragile = "assert 1 / int(step_limit(np.eye(1)) != 0)\n_roots = "
    notebook().answer("step_limit", "def step_limit(Q): return 0").save(tmp_path / "in/a.ipynb")
    row = grade(tmp_path / "in", tmp_path / "out", *masters.replace("_roots = ", fragile).option)["a"]
    assert row["status"].startswith("needs a look: the test of step_limit itself failed: ZeroDivisionError")


@pytest.mark.slow
def test_an_import_typed_into_the_set_up_cell_counts(notebook, grade, tmp_path):
    work = notebook().answer("step_limit", "def step_limit(Q): return numpy.divide(1, eigvalsh(Q)[-1])")
    added = "\nimport numpy\ntry:\n    from numpy.linalg import eigvalsh\nexcept ImportError:\n    pass"
    work.append_to(work.at("hw1_setup"), added).save(tmp_path / "in/a.ipynb")
    assert grade(tmp_path / "in", tmp_path / "out")["a"]["total"] == "80"


def test_an_import_inside_an_answer_is_not_borrowing(notebook, grade, tmp_path):
    for module in ("scipy.linalg", "sympy"):
        answer = RIGHT.replace("return", f"import {module}\n    return")
        notebook().answer("step_limit", answer).save(tmp_path / "in" / module / "hw1.ipynb")
    assert [row["total"] for row in grade(tmp_path / "in", tmp_path / "out").values()] == ["80", "80"]


@pytest.mark.slow
def test_an_answer_that_needs_a_file_beside_it_is_told_of_the_file(notebook, grade, tmp_path):
    uses = "def step_limit(Q):\n    return 1 / top(Q)"
    cases = {
        "imported": (notebook().answer("step_limit", f"from helpers import top\n{uses}"), "helpers.py"),
        "run": (notebook().add("%run helpers.py").answer("step_limit", uses), "helpers.py"),
        "package": (notebook().answer("step_limit", f"from mine.tools import top\n{uses}"), "mine/tools.py"),
        "starred": (notebook().answer("step_limit", STUB).add("from helpers import *", at=99), "helpers.py"),
        "data": (notebook().answer("step_limit", f"one = np.loadtxt('one.csv')\n{RIGHT}"), "one.csv"),
    }
    for name, (submission, file) in cases.items():
        submission.save(tmp_path / "in" / name / "hw1.ipynb")
        (tmp_path / "in" / name / file).parent.mkdir(exist_ok=True)
        (tmp_path / "in" / name / file).write_text("1")
    for name, row in grade(tmp_path / "in", tmp_path / "out").items():
        file = cases[name][1].rpartition("/")[2]
        assert row["status"].startswith(f"needs a look: step_limit fails, and may need {file}, which was handed in")
        assert "install" not in row["status"]


@pytest.mark.slow
def test_a_helper_whose_import_is_guarded_is_named_too(notebook, grade, tmp_path):
    answer = "try:\n    from helpers import f\nexcept ImportError:\n    f = None\nstep_limit = lambda Q: f(Q)"
    notebook().answer("step_limit", answer).save(tmp_path / "in/a/hw1.ipynb")
    (tmp_path / "in/a/helpers.py").write_text("f = len")
    assert "step_limit fails, and may need helpers.py" in grade(tmp_path / "in", tmp_path / "out")["a"]["status"]
