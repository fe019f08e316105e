import pytest

from gdlib.cli import main
from tests.grading.tables import append, fill, read


@pytest.fixture
def run(notebook, quick_grade, tmp_path):
    """Grades tmp_path/in, where a has every code answer right and no proofs."""
    notebook().write("smooth_composition").write("gradients_vanish").save(tmp_path / "in/a.ipynb")
    return lambda: quick_grade(tmp_path / "in", tmp_path / "out")


def test_an_override_holds_until_the_work_changes_and_is_never_lost(notebook, run, tmp_path):
    table = tmp_path / "out/overrides.csv"
    run()
    append(table, "a", "2", "7,5", comment="<i>Nearly</i>", mine="a note of my own")
    append(table, "A", "gradients_vanish", "4")
    for _ in range(2):
        row = run()["a"]
        assert (row["status"], row["step_limit"], row["gradients_vanish"], row["total"]) == (
            "graded",
            "7.5",
            "4",
            "81.5",
        )
    assert "&lt;i&gt;Nearly" in next((tmp_path / "out/feedback").iterdir()).read_text(encoding="utf-8")

    notebook(solved=False).save(tmp_path / "in/a.ipynb")
    row = run()["a"]
    assert (row["step_limit"], row["status"][:29]) == ("7.5", "needs a look: the override of")
    fill(table, settled="yes")
    assert (run()["a"]["status"], run()["a"]["total"]) == ("graded", "81.5")

    (tmp_path / "in/a.ipynb").rename(tmp_path / "in/b.ipynb")
    assert run()["b"]["total"] == "80"
    assert (read(table)[0]["mark"], read(table)[0]["mine"]) == ("7,5", "a note of my own")


def test_an_override_follows_its_student_when_a_namesake_hands_in(notebook, run, tmp_path):
    notebook().save(tmp_path / "in/lee_1_5_hw1.ipynb")
    run()
    append(tmp_path / "out/overrides.csv", "lee", "step_limit", "3")
    run()
    notebook().save(tmp_path / "in/lee_2_6_hw1.ipynb")
    rows = run()
    assert (rows["lee (1)"]["step_limit"], rows["lee (2)"]["step_limit"]) == ("3", "10")


def test_a_total_can_be_set_even_where_nothing_could_be_graded(run, tmp_path):
    (tmp_path / "in/paper_hw1.pdf").write_bytes(b"%PDF")
    assert run()["paper"]["total"] == ""
    append(tmp_path / "out/overrides.csv", "paper", "total", "64")
    row = run()["paper"]
    assert (row["status"], row["total"]) == ("graded", "64")


def test_a_look_is_settled_for_one_student_or_for_all(notebook, run, tmp_path):
    table = tmp_path / "out/overrides.csv"
    for name in "bcd":
        notebook().add("A word at the end.", "markdown", 99).save(tmp_path / f"in/{name}.ipynb")
    run()
    fill(table, "b", settled="Yes")
    assert [row["status"][:5] for row in run().values()] == ["grade", "await", "needs", "needs"]
    notebook().add("Other words.", "markdown", 99).save(tmp_path / "in/b.ipynb")
    assert run()["b"]["status"].startswith("needs a look")
    append(table, "*", "", "", settled="yes", cause=read(table)[0]["cause"])
    assert [row["status"][:5] for row in run().values()] == ["grade", "await", "await", "await"]


def test_belongs_to_names_or_joins_rows_and_keeps_their_marks(notebook, run, tmp_path):
    for name in ("hw1", "bo/hw1", "late/bo/hw1"):
        notebook().save(tmp_path / f"in/{name}.ipynb")
    run()
    fill(tmp_path / "out/written_marks.csv", mark="5")
    fill(tmp_path / "out/overrides.csv", "hw1", belongs_to="cy")
    fill(tmp_path / "out/overrides.csv", "bo (late)", belongs_to="bo")
    for _ in range(2):
        assert {name: (row["status"], row["total"]) for name, row in run().items()} == {
            "a": ("graded", "80"),
            "bo": ("graded", "90"),
            "cy": ("graded", "90"),
        }


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([("nobody", "2", "5")], "line 2: 'nobody' names no student"),
        ([("a", "9", "5")], "line 2: the question must be a number from 1 to 8"),
        ([("a", "", "5")], "line 2: the question must be"),
        ([("a", "2", "11")], "line 2: the mark must be a number from 0 to 10"),
        ([("a", "2", "5"), ("a", "step_limit", "6")], "line 3 gives a second, different mark"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(run, tmp_path, capsys, rows, said):
    run()
    for row in rows:
        append(tmp_path / "out/overrides.csv", *row)
    before = [(tmp_path / "out" / name).read_bytes() for name in ("overrides.csv", "marks.csv")]
    assert main(["grade", "hw1", str(tmp_path / "in"), "--out", str(tmp_path / "out")]) == 1
    assert said in capsys.readouterr().err
    assert [(tmp_path / "out" / name).read_bytes() for name in ("overrides.csv", "marks.csv")] == before


def test_an_override_is_not_dropped_or_moved_in_silence(notebook, run, tmp_path, capsys):
    def stops_with(words):
        assert main(["grade", "hw1", str(tmp_path / "in"), "--out", str(tmp_path / "out")]) == 1
        return words in capsys.readouterr().err

    table = tmp_path / "out/overrides.csv"
    for name in ("secA/al", "secA/bob"):
        notebook().save(tmp_path / f"in/{name}/hw1.ipynb")
    run()
    append(table, "al", "2", "7")
    run()
    append(table, "bobb", "3", "0", ref=read(table)[0]["ref"])  # a copied row
    assert stops_with("'bobb' names no student")
    fill(table, "bobb", **{"student": "Bob"})
    assert [run()[name]["smoothness_constant"] for name in ("al", "bob")] == ["15", "0"]

    notebook().save(tmp_path / "in/secB/al/hw1.ipynb")
    assert stops_with("'al' names al (secA) and al (secB)")
    fill(table, "al", **{"student": "al (secA)"})
    assert run()["al (secA)"]["step_limit"] == "7"
    assert len(list((tmp_path / "out/feedback").iterdir())) == 4

    (tmp_path / "in/secA/bob/hw1.ipynb").unlink()
    (tmp_path / "in/secA/bob").rmdir()
    run()
    assert "for Bob" in capsys.readouterr().out


def test_belongs_to_does_not_capture_other_work_under_the_same_name(notebook, run, tmp_path):
    notebook().save(tmp_path / "in/hw1.ipynb")
    run()
    fill(tmp_path / "out/overrides.csv", "hw1", belongs_to="dee")
    assert "dee" in run()
    (tmp_path / "in/hw1.ipynb").rename(tmp_path / "in/dee_hw1.ipynb")
    notebook().write("gradients_vanish", "A stranger's proof.").save(tmp_path / "in/hw1.ipynb")
    rows = run()
    assert (rows["dee"]["status"][:8], rows["hw1"]["status"][:12]) == ("awaiting", "needs a look")


@pytest.mark.parametrize("name", ["a_hw1_written.pdf", "a_hw1_theory.pdf", "a_proofs.md", "a_hw1.odt"])
def test_any_document_beside_a_blank_answer_needs_a_look(run, tmp_path, name):
    (tmp_path / "in" / name).write_bytes(b"my proofs")
    assert run()["a"]["status"].startswith("needs a look")


def test_a_changed_document_reopens_its_marks(notebook, run, tmp_path):
    notebook().write("gradients_vanish", "See the PDF.").save(tmp_path / "in/b.ipynb")
    for name in "abc":
        (tmp_path / f"in/{name}.pdf").write_bytes(b"first try")
    run()
    assert "b.pdf" in (tmp_path / "out/written/gradients_vanish.ipynb").read_text(encoding="utf-8")
    fill(tmp_path / "out/written_marks.csv", mark="5")
    fill(tmp_path / "out/overrides.csv", "a", mark="5")
    append(tmp_path / "out/overrides.csv", "c", "total", "50")
    assert [row["status"] for row in run().values()] == ["graded"] * 3
    for name in "abc":
        (tmp_path / f"in/{name}.pdf").write_bytes(b"second try")
    assert [row["status"][:12] for row in run().values()] == ["needs a look"] * 3


def test_a_comment_with_no_mark_reaches_the_student(run, tmp_path):
    run()
    append(tmp_path / "out/overrides.csv", "a", "", "", comment="Well done.")
    run()
    assert "Well done." in next((tmp_path / "out/feedback").iterdir()).read_text(encoding="utf-8")


def test_the_sheet_is_parsed_once_unless_it_is_edited_while_the_code_runs(run, tmp_path, monkeypatch):
    from gdgrade import files

    table, parsed, read_table = tmp_path / "out/overrides.csv", [], files.read_table
    run()
    append(table, "a", "step_limit", "3")
    monkeypatch.setattr(files, "read_table", lambda path, columns: parsed.append(path) or read_table(path, columns))
    assert (run()["a"]["step_limit"], parsed.count(table)) == ("3", 1)

    monkeypatch.setattr("gdgrade.batches.check_master", lambda *_: fill(table, mark="4"))
    assert (run()["a"]["step_limit"], read(table)[0]["mark"]) == ("4", "4")
