"""A 0 for a written answer is final only if the student handed in nothing that might be it."""

import json
import re
import shutil

import pytest

from authoring import course
from tests.grading.tables import fill, read

PROOF = "Sum the decreases over k. The series converges, and so its terms, the squared gradients, tend to 0."
FIRST, LAST = "smooth_composition", "gradients_vanish"
NOTEBOOK = json.dumps({"cells": [{"cell_type": "markdown", "metadata": {}, "source": PROOF}], "nbformat": 4})
RECEIPT = """Name: A (a)
Assignment: HW
Current Grade: Needs Grading

Submission Field:
{}

Comments:
There are no student comments for this assignment.

Files:
\tOriginal filename: hw1.ipynb
"""
ATTEMPT = "HW_a_attempt_2026-09-20-10-00-00"


@pytest.fixture
def run(quick_grade, tmp_path):
    return lambda: quick_grade(tmp_path / "in", tmp_path / "out")["a"]


def shown(tmp_path, question=LAST):
    cells = json.loads((tmp_path / "out/written" / f"{question}.ipynb").read_bytes())["cells"]
    return "\n".join(cell["source"] for cell in cells[3:])


@pytest.mark.parametrize(
    ("own", "other", "content"),
    [
        ("a/hw1.ipynb", "a/proofs.ipynb", NOTEBOOK),
        ("a/hw1.ipynb", "a/proofs.py", f"# {PROOF}"),
        ("a/hw1.ipynb", "a/more/q8", PROOF),
        ("a_1_5_hw1.ipynb", "a_1_6_proofs.ipynb", NOTEBOOK),
        (f"{ATTEMPT}_hw1.ipynb", f"{ATTEMPT}.txt", RECEIPT.format(PROOF)),
        ("a.ipynb", "a_theory.ipynb", NOTEBOOK),
        ("a.ipynb", "a_theory.md", PROOF),
        ("a.ipynb", "IMG_2041.jpg", "a photo"),
        ("a.ipynb", "proofs.pdf", "%PDF"),
    ],
)
def test_a_file_that_might_hold_a_blank_answer_needs_a_look(notebook, run, tmp_path, own, other, content):
    notebook().without_proofs().save(tmp_path / "in" / own)
    assert run()["status"] == "graded"
    (tmp_path / "in" / other).parent.mkdir(exist_ok=True)
    (tmp_path / "in" / other).write_text(content, encoding="utf-8")
    status = run()["status"]
    assert status.startswith("needs a look: ")
    assert "question 8 is blank" in status
    assert other.rpartition("/")[2] in status
    fill(tmp_path / "out/overrides.csv", settled="yes")
    assert (run()["status"], run()["total"]) == ("graded", "80")


def test_a_settled_notebook_beside_a_blank_is_asked_about_again_if_it_changes(notebook, run, tmp_path):
    notebook().without_proofs().save(tmp_path / "in/a/hw1.ipynb")
    for text in ("Nothing yet.", PROOF):
        (tmp_path / "in/a/proofs.ipynb").write_text(NOTEBOOK.replace(PROOF, text))
        (copy,) = set(re.findall(r"open (written/\S+),", run()["status"]))
        assert text in (tmp_path / "out" / copy).read_text()
        fill(tmp_path / "out/overrides.csv", settled="yes")
        assert run()["status"] == "graded"


def test_what_cannot_be_an_answer_leaves_the_zero_final(notebook, run, tmp_path):
    commented = 'def step_limit(Q):\n    """The largest safe step."""\n    return 1 / max(np.linalg.eigvalsh(Q))  # 1/L'
    notebook().without_proofs().answer("step_limit", commented).save(tmp_path / f"in/{ATTEMPT}_hw1.ipynb")
    notebook(solved=False).save(tmp_path / f"in/{ATTEMPT}_hw1 (1).ipynb")
    stock = "There is no student submission text data for this assignment."
    (tmp_path / f"in/{ATTEMPT}.txt").write_text(RECEIPT.format(stock))
    (tmp_path / f"in/{ATTEMPT}_data.csv").write_text("1,2\n")
    shutil.copy(course.NOTEBOOKS / "start_here.ipynb", tmp_path / f"in/{ATTEMPT}_start_here.ipynb")
    (tmp_path / "in/bo_hw1.pdf").write_bytes(b"%PDF")
    assert run()["status"].startswith("graded")


@pytest.mark.parametrize(
    "misplace",
    [
        lambda copy: copy.write(FIRST, f"By the chain rule.\n\n{PROOF}"),
        lambda copy: copy.write(FIRST, PROOF),
        lambda copy: copy.add(PROOF, "markdown", copy.at(LAST) - 1),
        lambda copy: copy.append_to(copy.at("deceptive_start_answer"), f"\n# {PROOF}"),
        lambda copy: copy.append_to(copy.at("deceptive_start_answer"), f'\n"""{PROOF}"""'),
        lambda copy: copy.append_to(copy.at("deceptive_start"), f"\n# {PROOF}"),
        lambda copy: copy.append_to(copy.at("hw1_summary"), f"\n{PROOF}"),
        lambda copy: copy.add(f"print({PROOF!r})", "code", 99),
        lambda copy: copy.add(f"import math\n# {PROOF}", "code", 99),
    ],
)
def test_text_that_might_be_a_blank_answer_is_shown_and_can_be_marked(notebook, run, tmp_path, misplace):
    misplace(notebook().without_proofs()).save(tmp_path / "in/a.ipynb")
    row = run()
    assert "question 8 is blank, but there is text elsewhere" in row["status"]
    assert (row[LAST], PROOF in shown(tmp_path)) == ("", True)
    fill(tmp_path / "out/written_marks.csv", mark="6")
    assert (run()["status"], run()["total"]) == ("graded", "92")


@pytest.mark.parametrize(
    ("cell", "typed"),
    [
        (None, "%%latex\n$$f_k - f_{k+1} > c |g_k|^2$$"),
        (None, "%%markdown\n- sum it\n- so g -> 0"),
        (None, "display(Math('g_k = o(1)'))"),
        (None, "display(HTML('<img src=page.png>'))"),
        ("deceptive_start_answer", r"# $\sum_k |g_k|^2 \le 2L(f_0-f^*)$"),
        ("deceptive_start_answer", "# 对所有的下降量求和。级数收敛。因此它的项即梯度的平方趋于零。"),
        ("deceptive_start", f'"""{PROOF}"""'),
        ("hw1_summary", f'print("{PROOF}")'),
    ],
)
def test_so_is_a_proof_that_code_typesets_or_that_has_few_spaces(notebook, run, tmp_path, cell, typed):
    copy = notebook().without_proofs()
    copy = copy.append_to(copy.at(cell), f"\n{typed}") if cell else copy.add(typed, "code", 99)
    copy.save(tmp_path / "in/a.ipynb")
    assert "question 8 is blank, but there is text elsewhere" in run()["status"]
    assert typed in shown(tmp_path)


@pytest.mark.parametrize(
    ("other", "last"),
    [
        ("roe_theory.jpg", ""),
        ("roe_q8.jpg", "Sum the decreases, and"),
        ("al_roe_theory.ipynb", "Sum the decreases, and"),
    ],
)
def test_a_loose_file_with_the_students_name_needs_a_look(notebook, quick_grade, tmp_path, other, last):
    def run():
        return quick_grade(tmp_path / "in", tmp_path / "out")

    notebook().write(LAST, last).save(tmp_path / "in/al_roe.ipynb")
    notebook().without_proofs().save(tmp_path / "in/bo.ipynb")
    (tmp_path / "in" / other).write_text(NOTEBOOK if other.endswith(".ipynb") else "a photo")
    run()
    fill(tmp_path / "out/written_marks.csv", mark="5")
    rows = run()
    assert f"this may be the student's too: {other}" in rows["al_roe"]["status"]
    assert rows["bo"]["status"] == "graded"
    fill(tmp_path / "out/overrides.csv", settled="yes")
    assert [run()["al_roe"][column] for column in ("status", "total")] == ["graded", "90"]


@pytest.mark.parametrize("remark", ["", "I found this set hard."])
def test_a_zero_is_asked_about_again_if_the_other_answer_grows(notebook, run, tmp_path, remark):
    for text in ("By the chain rule.", f"By the chain rule. {PROOF}"):
        notebook().write(LAST).write(FIRST, text).add(remark, "markdown", 99).save(tmp_path / "in/a.ipynb")
        assert re.match("needs a look: .*question 8", run()["status"])
        fill(tmp_path / "out/written_marks.csv", mark="0")
        if PROOF not in text:
            assert run()["status"] == "graded"


def test_every_other_file_is_shown_or_linked_and_a_new_one_needs_a_look(notebook, run, tmp_path):
    notebook().write(LAST, "Sum the decreases, and").save(tmp_path / "in/a/hw1.ipynb")
    run()
    fill(tmp_path / "out/written_marks.csv", mark="5")
    others = {"IMG_2041.jpg": b"a photo", "rest.pdf": b"%PDF", "[x](y) `z`.csv": b"1", "more.ipynb": NOTEBOOK.encode()}
    for name, content in others.items():
        (tmp_path / "in/a" / name).write_bytes(content)
    assert "question 8 was marked without a picture or text that it has now" in run()["status"]

    links = re.findall(r"\[` a/(.+) `\]\((files/\w+\.\w+)\)", shown(tmp_path))
    assert {name: (tmp_path / "out/written" / path).read_bytes() for name, path in links} == {
        re.sub("[` ]+", " ", name): content for name, content in others.items()
    }
    assert f"![picture]({dict(links)['IMG_2041.jpg']})" in shown(tmp_path)
    fill(tmp_path / "out/written_marks.csv", mark="9")  # marking again is the look
    assert (run()["status"], run()["total"], read(tmp_path / "out/overrides.csv")) == ("graded", "98", [])
