"""The sheets follow each LMS's source or help pages. None comes from a real course."""

import pytest

from gdlib.cli import main
from tests.grading.tables import cells, fill, read

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Homework 1 (71),Homework 10 (80),Homework 1 Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,{},10.00,(read only)
"Doe, Zoë",123,0042,zd1,A,{},-1,
"Lee, Kim",7,0043,kl1,A,{},,
"Lee, Kim",8,0044,kl2,B,,9.00,
"Student, Test",99,,x,A,,,
"""
MOODLE = """Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade),Feedback comments
Participant 12,Zoë Doe,zd@example.edu,Submitted for grading - 2 hours late,{},100.00,-,
Participant 13,Kim Lee,kl@example.edu,No submission,,100.00,-,
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,HW 1 Points Grade <Numeric MaxPoints:50>,End-of-Line Indicator
#0042,#zd1,Doe,Zoë,{},#
#101,#kl1,Lee,Kim,,#
"""


def test_canvas(upload, tmp_path, capsys):
    files = ["doezoë_LATE_123_5_hw1.ipynb", "leekim_7_6_hw1.ipynb", "leekim_55_9_hw1.ipynb"]
    rows, sheet = upload(CANVAS.format("20.00", "3.00", "EX"), files)
    assert cells(sheet) == cells(CANVAS.format("20.00", "16", "EX"))
    assert rows["leekim (55)"]["status"].startswith("needs a look: it fits Lee, Kim (7) and Lee, Kim (8)")
    printed = capsys.readouterr().out
    assert "Handed in nothing:\n  Lee, Kim\nLate, with no marks taken off:\n  doezoë\n" in printed
    assert "Unmatched:\n  leekim_55_9_hw1.ipynb" in printed
    assert "had 3.00 in the roster, and now has 16" in printed
    assert [(row["lms_id"], row["late"]) for row in read(tmp_path / "out/files.csv")][0] == ("123", "yes")

    fill(tmp_path / "out/overrides.csv", "leekim (55)", belongs_to="kl2")
    assert cells(upload(CANVAS.format("20.00", "", "EX"), [])[1])[5][5] == "16"


def test_moodle(upload, tmp_path):
    _, sheet = upload(
        MOODLE.format("").replace(",", ";").encode("utf-16"), ["Zoë Doe_12_assignsubmission_file_/hw1.ipynb"]
    )
    assert cells(sheet) == cells(MOODLE.format("80"))  # with the commas that Moodle expects
    assert [(row["lms_id"], row["late"]) for row in read(tmp_path / "out/files.csv")] == [("12", "yes")]


def test_brightspace_is_matched_by_name_since_its_folders_hold_another_id(upload):
    _, sheet = upload(BRIGHTSPACE.format(""), ["101-555 - Zoë Doe - Sep 18, 2026 926 PM/hw1.ipynb"])
    assert cells(sheet) == [row[:2] + row[4:] for row in cells(BRIGHTSPACE.format("40"))]  # it imports no names


@pytest.mark.parametrize(
    ("roster", "separator"),
    [
        ("Name,ID\nZoë Doe,0042\nKim Lee,7\n".encode("utf-8-sig"), ","),
        (
            "sep=;\r\nMy class;\r\n\r\nSurname ;First name;Student ID\r\nDOE;ZOË;42\r\nLee;Kim;7\r\n;;\r\n".encode(
                "cp1252"
            ),
            ";",
        ),
        ('id\tname\r42.0\t"Doe, Zoë"\r7\t"Lee, Kim"\r'.encode("utf-16"), "\t"),
        ("Zoë Doe,42\nKim Lee,7\n".encode(), ","),
    ],
)
@pytest.mark.parametrize(
    "file", ["zoe_doe_hw1.ipynb", "Doe, Zoë/hw1.ipynb", "42.ipynb", "hw1_2026_42_zoe.ipynb", "doezoe_9_9_hw1.ipynb"]
)
def test_a_plain_list_as_spreadsheets_save_it(upload, roster, separator, file):
    rows, sheet = upload(roster, [file])
    assert [row[-1] for row in cells(sheet, separator)[-2:]] == ["80", ""]
    assert [row["status"] for row in rows.values()] == ["graded", "not graded: nothing was handed in"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (["zoe.ipynb"], "it was taken for Zoë Doe"),
        (["roeal_42_1_hw1.ipynb"], "it was taken for Zoë Doe"),  # Canvas's id is not the list's
        (["al_roe.ipynb"], "matches nobody"),
        (["zoe_doe.ipynb", "42.ipynb"], "may be one person"),
    ],
)
def test_a_doubtful_match_is_not_uploaded(upload, files, cause):
    rows, sheet = upload("Name,ID\nZoë Doe,42\nKim Lee,7\n", [*files, "kim_lee.ipynb"])
    assert [row[-1] for row in cells(sheet)] == ["hw1", "", "80"]
    del rows["kim_lee"]
    assert all(cause in row["status"] for row in list(rows.values())[: len(files)])


def test_only_final_marks_are_uploaded_and_names_stay_text(upload, notebook, quick_grade, tmp_path):
    notebook().save(tmp_path / "in/7.ipynb")
    _, sheet = upload("Name,ID\n=1+1,42\nKim Lee,7\n", ["42.ipynb"])
    assert cells(sheet)[1:] == [["'=1+1", "42", "80"], ["Kim Lee", "7", ""]]
    quick_grade(tmp_path / "in", tmp_path / "out")
    assert not (tmp_path / "out/gradebook.csv").exists()


def test_the_column_can_be_chosen_or_added(upload):
    roster = CANVAS.format("100", "", "")
    assert cells(upload(roster, ["doezoë_123_5_hw1.ipynb"], "--column", "homework 10")[1])[3][5:7] == ["", "8"]
    sheet = cells(upload(roster.replace("Homework 1 (", "Quiz ("), [])[1])
    assert [row[-1] for row in sheet[:4]] == ["hw1", "", "100", "80"]


@pytest.mark.parametrize(
    ("roster", "said"),
    [
        (b"PK\x03\x04...", "is a workbook"),
        (b"Name,ID\n", "lists no student"),
        (b"Name,ID\nA B,1.23457E+11\n", "line 2: a spreadsheet has rounded an id"),
        (b"Name,ID\nA B,1\nC D,1\n", "lines 2 and 3 have the same id"),
        (b"Name,ID\nDoe, Jane,1\n", "line 2, has more cells than the header"),
        (b"Name,HW 1,Homework 1 resit\nA B,,\n", "Give --column with one of: HW 1; Homework 1 resit"),
    ],
)
def test_a_roster_that_cannot_be_used_is_refused_before_any_grading(notebook, tmp_path, capsys, roster, said):
    notebook().save(tmp_path / "in/a.ipynb")
    (tmp_path / "roster.csv").write_bytes(roster)
    assert (
        main(["grade", "hw1", f"{tmp_path}/in", "--out", f"{tmp_path}/out", "--roster", f"{tmp_path}/roster.csv"]) == 1
    )
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
