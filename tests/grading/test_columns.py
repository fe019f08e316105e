"""The column, its full mark and the sheet's language are certain, or the run stops. The forms are the LMSs' own."""

import csv
import io

import pytest

from tests.grading.tables import cells

BLACKBOARD = """\
"Last Name","First Name","Username","Student ID","Last Access","Availability","Total [Total Pts: up to 1,499 Score] |9","{}"
"Doe","Zoë","zd1","42","2026-09-20 10:00:00","Yes","12.00","{}"
"""  # noqa: E501
CANVAS = """\
Student,ID,SIS Login ID,Section,Notes,{}
    Points Possible,,,,,{}
"Doe, Zoë",42,zd1,A,+2 days,{}
"""
MOODLE = """\
Identifier,Full name,Status,Grade,Maximum Grade,Grade can be changed,Last modified (grade),Feedback comments
Participant 12,Zoë Doe,Submitted for grading,{},50.00,{},-,- see me
Participant 13,=Kim Lee,No submission,,50.00,Yes,-," two
lines"
"""
BRIGHTSPACE = (
    "Username,Last Name,First Name,Email,{},Quiz Weighted Grade,End-of-Line Indicator\n#zd1,Doe,Zoë,z@x,,3,#\n"
)
ZOE, IN_MOODLE = ["zd1.ipynb"], ["Zoë Doe_12_assignsubmission_file/hw1.ipynb"]


def exactly(text):
    return list(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize("cell", ["", "Needs Grading"])
@pytest.mark.parametrize("as_xls", [False, True])
def test_blackboards_marks_are_scaled_to_its_total(upload, cell, as_xls):
    roster = BLACKBOARD.format("Homework 1 [Total Pts: 50 Score] |926205", cell)
    saved = roster.replace('","', '"\t"').encode("utf-16") if as_xls else roster
    _, sheet = upload(saved, ["Homework 1_zd1_attempt_2026-09-20-10-00-00_hw1.ipynb"])
    assert exactly(sheet) == exactly(BLACKBOARD.format("Homework 1 [Total Pts: 50 Score] |926205", "40"))


@pytest.mark.parametrize(
    "roster",
    [
        BLACKBOARD.format("Homework 1 [Total Pts: 50 Percentage] |926205", ""),
        BLACKBOARD.format("Homework 1 [Total Pts: up to 50 Score] |926205", ""),
        BLACKBOARD.format("Homework 1 [Total Pts: 1,000 Score] |926205", ""),
        BLACKBOARD.format("Homework 1 [Puntos totales: 50 Puntuación] |926205", ""),
        CANVAS.format("Homework 1 (71)", "", ""),
        CANVAS.format("Homework 1 (71)", "0.00", ""),
        CANVAS.replace("    Points Possible,,,,,{}\n", "").format("Homework 1 (71)", ""),
        BRIGHTSPACE.format("Homework 1 Points Grade"),
        BRIGHTSPACE.format("Homework 1 Grade Symbol <Selectbox MaxPoints:1>"),
        "Student ID,Name,Homework 1 [50]\nzd1,Zoë Doe,\n",  # Sakai
        "Name,Login,HW1 /20\nZoë Doe,zd1,\n",
        "Name,Login,Mark out of 20\nZoë Doe,zd1,\n",
        "Name,Login,hw1,Max points\nZoë Doe,zd1,,20\n",
        "Name,Login,hw1\nZoë Doe,zd1,17\n",
    ],
)
def test_a_full_mark_that_cannot_be_read_is_asked_for(hand_in, refusal, upload, tmp_path, roster):
    assert "cannot be read; give it with --out-of" in refusal(*hand_in(roster, ZOE))
    assert not (tmp_path / "out").exists()
    assert "16" in cells(upload(roster, ZOE, "--out-of", "20")[1])[-1]


def test_a_plain_column_says_that_it_is_not_scaled_and_a_stated_full_mark_is_not_overruled(
    upload, hand_in, refusal, capsys
):
    assert cells(upload("Name,Login,Mark\nZoë Doe,zd1,\n", ZOE)[1])[1][-1] == "80"
    assert "states no full mark" in capsys.readouterr().out
    roster = CANVAS.format("Homework 1 (71)", "50.00", "")
    assert "is out of 50, and --out-of says 20" in refusal(*hand_in(roster, ZOE), "--out-of", "20")


@pytest.mark.parametrize(
    ("title", "cell", "why"),
    [
        ("Reading Assignment 1", "9.00", "already holds marks"),
        ("Reading Assignment 1", "", "may be for other work"),
        ("Assignment 1", "9.00", "already holds marks"),
        ("Homework 1 reflection", "0", "already holds marks"),
    ],
)
def test_a_column_that_may_be_another_is_asked_for(hand_in, refusal, upload, title, cell, why):
    roster = CANVAS.format(f"{title} (71)", "10.00", cell)
    assert f"“{title} (71)” fits, but {why}. Give --column" in refusal(*hand_in(roster, ZOE))
    assert cells(upload(roster, ZOE, "--column", title)[1])[-1][-1] == "8"


def test_a_part_of_a_title_does_not_pick_a_column_that_holds_marks(hand_in, refusal):
    roster = CANVAS.format("Reading Assignment 1 (71)", "10.00", "9.00")
    assert "already holds marks" in refusal(*hand_in(roster, ZOE), "--column", "Assignment 1")
    assert "already holds marks" in refusal(*hand_in("Name,Login,Grade\nZoë Doe,zd1,B\n", ZOE))


@pytest.mark.parametrize("title", ["HW 01", "Assignment 1", "Homework 1: the descent method"])
def test_canvas_gets_its_own_cells_back_as_they_came(upload, title):
    _, sheet = upload(CANVAS.format(f"{title} (7)", "10.00", ""), ZOE)
    assert exactly(sheet) == exactly(CANVAS.format(f"{title} (7)", "10.00", "8"))


def test_so_does_moodle(upload):
    assert exactly(upload(MOODLE.format("", "Yes"), IN_MOODLE)[1]) == exactly(MOODLE.format("40", "Yes"))


@pytest.mark.parametrize(
    ("roster", "files", "why"),
    [
        (MOODLE.format("7.00", "No"), IN_MOODLE, "who earned 40, has a grade that cannot be changed"),
        (CANVAS.format("Homework 1 (71)", "10.00", "N/A"), ZOE, "who earned 8, has “N/A” there"),
        (CANVAS.format("Homework 1 (71)", "10.00", "EX"), ZOE, "who earned 8, is excused"),
    ],
)
def test_a_cell_that_the_lms_would_skip_is_left_and_listed(upload, capsys, roster, files, why):
    assert exactly(upload(roster, files)[1]) == exactly(roster)
    printed = capsys.readouterr().out
    assert why in printed.partition("Left as they were in the roster:")[2]
    assert "with 0 final marks" in printed


def test_brightspace_gets_only_what_it_imports(upload):
    heading = "HW 1 Points Grade <Numeric MaxPoints:50 Weight:10 Category:Sets CategoryWeight:15>"
    _, sheet = upload(BRIGHTSPACE.format(heading), ZOE)
    assert exactly(sheet) == [["Username", heading, "End-of-Line Indicator"], ["#zd1", "40", "#"]]


@pytest.mark.parametrize(
    ("header", "identifier"),
    [
        ("ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Feedback als Kommentar", "Teilnehmer/in12"),
        ("Identifiant,Nom complet,Adresse de courriel,Statut,Note,Note maximale,Feedback", "Participant12"),
        ("Identificativo,Nome,Email,Stato,Valutazione,Valutazione massima,Commenti", "Partecipante12"),
    ],
)
def test_moodles_worksheet_in_another_language_is_refused(hand_in, refusal, header, identifier):
    roster = f'{header}\n{identifier},Zoë Doe,zd1@example.edu,-,,"50,00",\n'
    assert "a language other than English" in refusal(*hand_in(roster, IN_MOODLE + ZOE))


@pytest.mark.parametrize("roster", ["Name,ID\nAl Roe,1\n", "Vorname,Nachname,ID\nZoë,Doe,5\n"])
def test_a_roster_that_matches_nobody_is_refused(hand_in, refusal, tmp_path, roster):
    assert "matches a submission" in refusal(*hand_in(roster, IN_MOODLE))
    assert not (tmp_path / "out").exists()


def test_a_registrars_list_is_not_taken_for_moodles_in_another_language(upload):
    roster = "Username,Name,Email,Section,Credits,hw1\nsmith12,Al Smith,a@x,A,3.0,\njones7,Bo Jones,b@x,A,3.0,\n"
    assert [row[-1] for row in cells(upload(roster, ["smith12.ipynb"])[1])] == ["hw1", "80", ""]
