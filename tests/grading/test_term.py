"""The term goes on after the first run: points change, marks are raised, and one sheet is saved over another."""

import random

import pytest

from tests.grading.tables import append, fill, read, write

FIRST, LAST, CODE = "smooth_composition", "gradients_vanish", "step_limit"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(notebook, quick_grade, masters, tmp_path, out):
    """Grades a, who has every code answer right, and whose two proofs have been marked 5 of 10."""

    def run():
        return quick_grade(tmp_path / "in", out, *masters.option)["a"]

    notebook().save(tmp_path / "in/a.ipynb")
    run()
    fill(out / "written_marks.csv", mark="5", comment="Half.")
    assert run()["status"] == "graded"
    return run


def mark(out, question, points):
    table = out / "written_marks.csv"
    write(table, [row | {"mark": points} if row["question"] == question else row for row in read(table)])


@pytest.mark.parametrize("answer", ["settle", "mark again", "undo"])
def test_a_mark_needs_a_look_once_its_question_is_worth_more(run, masters, out, answer):
    masters.worth(FIRST, 20)
    for _ in range(2):
        assert run()["status"].startswith(
            "needs a look: the mark of question 7 was given as 5 of 10, and is now out of 20"
        )
        assert [row["out_of"] for row in read(out / "written_marks.csv")] == ["20", "10"]
    if answer == "settle":
        fill(out / "overrides.csv", settled="yes")
    elif answer == "mark again":
        mark(out, FIRST, "10")
    else:
        masters.worth(FIRST, 10)
    assert (run()["status"], run()["total"]) == ("graded", "95" if answer == "mark again" else "90")


def test_a_mark_above_the_new_points_cannot_be_settled(run, masters, out, refusal):
    masters.worth(FIRST, 4)
    assert "was given as 5 of 10, and is now out of 4" in run()["status"]
    fill(out / "overrides.csv", settled="yes")
    assert run()["status"] == "awaiting 1 written mark"
    mark(out, FIRST, "4.5")
    assert "must be a number from 0 to 4," in refusal(*masters.option)


@pytest.mark.parametrize(("question", "points", "beneath"), [("total", "70", "90 to 93"), ("7", "6", "5 to 8")])
@pytest.mark.parametrize("run_between", [True, False])
def test_a_mark_raised_beneath_an_override_needs_a_look(run, out, question, points, beneath, run_between):
    append(out / "overrides.csv", "a", question, points)
    if run_between:
        assert run()["status"] == "graded"
    mark(out, FIRST, "8")
    assert f"is {points}, and the mark beneath it has gone from {beneath}" in run()["status"]
    fill(out / "overrides.csv", settled="yes")
    assert run()["status"] == "graded"
    mark(out, FIRST, "9")
    assert run()["status"].startswith("needs a look")
    fill(out / "overrides.csv", mark="")
    assert (run()["status"], run()["total"]) == ("graded", "94")


def test_so_does_a_question_overridden_beneath_a_total_and_an_override_whose_points_change(run, masters, out):
    append(out / "overrides.csv", "a", "total", "70")
    run()
    append(out / "overrides.csv", "a", "7", "9")
    assert "the override of total is 70, and the mark beneath it has gone from 90 to 94" in run()["status"]
    masters.worth(FIRST, 20)
    assert f"the override of {FIRST} was given as 9 of 10, and is now out of 20" in run()["status"]


@pytest.mark.parametrize("loss", ["emptied", "rows deleted", "file deleted"])
def test_a_vanished_mark_is_reported_and_can_be_put_back(run, out, capsys, loss):
    table = out / "written_marks.csv"
    before = table.read_bytes()
    if loss == "emptied":
        fill(table, mark="", comment="")
    elif loss == "rows deleted":
        table.write_bytes(before.splitlines()[0])
    else:
        table.unlink()
    for _ in range(2):
        status = run()["status"]
        assert status.startswith("needs a look: the mark of question 7 was 5, and has gone from the sheet, as ")
        assert (out / status.split()[17]).read_bytes() == before
    assert f"a, {FIRST}: 5 → no mark" in capsys.readouterr().out
    write(table, [row | {"mark": row["vanished"]} for row in read(table)])
    assert (run()["status"], run()["total"]) == ("graded", "90")
    assert [(row["comment"], row["vanished"]) for row in read(table)] == [("Half.", "")] * 2


def test_a_mark_that_goes_back_to_an_old_value_needs_a_look(run, out):
    old = (out / "written_marks.csv").read_bytes()
    mark(out, FIRST, "8")
    assert run()["status"] == "graded"
    (out / "written_marks.csv").write_bytes(old)
    assert "the mark of question 7 has gone back from 8 to 5" in run()["status"]
    mark(out, FIRST, "8")
    assert (run()["status"], run()["total"]) == ("graded", "93")


@pytest.mark.parametrize(("answer", "total"), [({"settled": "yes"}, "90"), ({"mark": "3"}, "83")])
def test_a_vanished_override_needs_a_look(run, out, answer, total):
    old = (out / "overrides.csv").read_bytes()
    append(out / "overrides.csv", "a", CODE, "3")
    run()
    (out / "overrides.csv").write_bytes(old)
    for _ in range(2):
        assert f"the override of {CODE} was 3, and has gone from the sheet" in run()["status"]
    fill(out / "overrides.csv", **answer)
    assert (run()["status"], run()["total"]) == ("graded", total)


def test_a_row_copied_for_another_student_is_refused(run, masters, out, refusal):
    rows = read(out / "written_marks.csv")
    write(out / "written_marks.csv", [*rows, rows[0] | {"student": "b"}])
    assert "line 4, has the answer_id of a's row" in refusal(*masters.option)


def test_an_id_may_have_capitals_and_look_like_another_questions_number(notebook, quick_grade, masters, tmp_path, out):
    def run():
        return quick_grade(tmp_path / "in", out, *masters.option)["a"]

    copy = notebook()
    for cell in [*copy.cells, *masters.data["cells"]]:
        if cell["metadata"].get("nbgrader", {}).get("grade_id") == FIRST:
            cell["metadata"]["nbgrader"]["grade_id"] = "Q2"
    copy.save(tmp_path / "in/a.ipynb")
    masters.save()
    run()
    fill(out / "written_marks.csv", mark="5")
    assert run()["total"] == "90"
    masters.worth("Q2", 20)
    assert "was given as 5 of 10, and is now out of 20" in run()["status"]
    fill(out / "overrides.csv", mark="9")
    assert [run()[column] for column in ("status", "Q2", "total")] == ["graded", "9", "94"]


class Term:
    """An instructor's acts, and a record of what they mean that is kept without the grader.

    A mark is meant for one answer and one full mark. An override is also meant for the mark that was beneath it.
    """

    STUDENTS = "abc"

    def __init__(self, seed, notebook, grade, masters, folder):
        self.random, self.notebook, self.grade, self.masters = random.Random(seed), notebook, grade, masters
        self.source, self.out = folder / "in", folder / "out"
        self.written, self.overrides = self.out / "written_marks.csv", self.out / "overrides.csv"
        self.worth = {CODE: 10, FIRST: 10, LAST: 10}
        self.marks, self.overridden = {}, {}  # by student and question
        self.copies, self.ever_read, self.version = [], set(), 0
        for student in self.STUDENTS:
            notebook().save(self.source / f"{student}.ipynb")
        self.run()

    def beneath(self, student, question):
        if question == "total":
            return 70 + sum(self.counted(student, name) or 0 for name in self.worth)
        return self.worth[CODE] if question == CODE else self.marks.get((student, question), [None])[0]

    def counted(self, student, question):
        override = self.overridden.get((student, question))
        return override[0] if override else self.beneath(student, question)

    def out_of(self, question):
        return self.worth.get(question) or 70 + sum(self.worth.values())

    def is_stale(self, student):
        """Whether a mark that counts, or an override, was given in other circumstances than these."""
        for question in [*self.worth, "total"]:
            override, written = self.overridden.get((student, question)), self.marks.get((student, question))
            points, out_of = (override or written or [0, 0])[:2]
            if points and out_of != self.out_of(question):
                return True
            if override and (self.beneath(student, question) or 0) not in (points, override[2]):
                return True
        return False

    def run(self):
        for table in (self.written, self.overrides):
            self.ever_read |= {(table.stem, *entry) for entry in entries(table)}
        self.rows = self.grade(self.source, self.out, *self.masters.option)
        for student, row in self.rows.items():
            if row["status"] == "graded":
                assert not self.is_stale(student)
                assert float(row["total"]) == self.counted(student, "total")
        tables = [self.written, self.overrides, *self.out.glob("earlier/*.csv")]
        assert self.ever_read <= {(table.stem.split("-")[0], *entry) for table in tables for entry in entries(table)}
        self.copies += [(table, table.read_bytes()) for table in (self.written, self.overrides)]

    def new_value(self):
        """Each differs from all before, and is within any question's points."""
        self.version += 1
        return self.version / 16

    def set_mark(self, student, question, points):
        def is_it(row):
            return (row["student"], row["question"], row["replaced"]) == (student, question, "")

        write(self.written, [row | {"mark": points} if is_it(row) else row for row in read(self.written)])
        self.marks[student, question] = points, self.worth[question]

    def set_override(self, student, question, points):
        rows = [
            row | {"mark": ""} if (row["student"], row["question"]) == (student, question) else row
            for row in read(self.overrides)
        ]
        write(self.overrides, [*rows, {"student": student, "question": question, "mark": points}])
        self.overridden[student, question] = points, self.out_of(question), self.beneath(student, question) or 0

    def mark(self):
        self.set_mark(self.random.choice(self.STUDENTS), self.random.choice([FIRST, LAST]), self.new_value())

    def override(self):
        question = self.random.choice([*self.worth, "total"])
        self.set_override(self.random.choice(self.STUDENTS), question, self.new_value())

    def withdraw(self):
        """One that has just vanished from the sheet has no row to empty."""
        standing = {entry[:2] for entry in entries(self.overrides)} & self.overridden.keys()
        for student, question in sorted(standing)[:1]:
            self.set_override(student, question, "")
            del self.overridden[student, question]

    def change_points(self):
        question = self.random.choice(list(self.worth))
        self.worth[question] = self.random.choice([10, 15, 20])
        self.masters.worth(question, self.worth[question])

    def resubmit(self):
        student = self.random.choice(self.STUDENTS)
        self.notebook().write(LAST, f"Proof {self.new_value()}").save(self.source / f"{student}.ipynb")
        self.marks.pop((student, LAST), None)

    def save_an_old_copy_over(self):
        table, content = self.random.choice(self.copies)
        table.write_bytes(content)

    def put_everything_right(self):
        """Withdraw again what an old copy brought back, and give every mark again, from the bottom up."""
        for answer in ({"mark": ""}, {"settled": "yes"}):
            rows = read(self.overrides)
            overrides = [row for row in rows if row["mark"] or row.get("cause", "").startswith("the override")]
            if withdrawn := [row for row in overrides if (row["student"], row["question"]) not in self.overridden]:
                write(self.overrides, [row | answer if row in withdrawn else row for row in rows])
                self.run()
        for student in self.STUDENTS:
            for question in (FIRST, LAST):
                self.set_mark(student, question, self.new_value())
        self.run()
        for questions in (self.worth, ["total"]):
            for student, question in [key for key in self.overridden if key[1] in questions]:
                self.set_override(student, question, self.new_value())
            self.run()
        assert {row["status"] for row in self.rows.values()} == {"graded"}


def entries(table):
    rows = read(table) if table.exists() else []
    return {(row["student"], row["question"], row["mark"]) for row in rows if row.get("mark")}


@pytest.mark.sampled(1)
@pytest.mark.parametrize("seed", [*range(15), 19, 43])
def test_no_mark_is_lost_and_no_final_total_is_stale(notebook, quick_grade, masters, tmp_path, seed):
    term = Term(seed, notebook, quick_grade, masters, tmp_path)
    events = [term.mark, term.override, term.withdraw, term.change_points, term.resubmit, term.save_an_old_copy_over]
    for _ in range(3):
        term.put_everything_right()
        for event in term.random.choices(events, k=7):
            event()
            term.run()
    term.put_everything_right()
