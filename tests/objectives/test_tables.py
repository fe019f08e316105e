import numpy as np
import pytest
import scipy.sparse
from sklearn.datasets import load_breast_cancer

import gdlib as gd
from authoring import course
from gdlib.objectives import tables

X = [[1.5, -20, 1200.25], [0.25, 3, 7], [4, 0.001, 9.5]]
Y = ["bénin", "malin", "bénin"]
CLEAN = "a,b,c,kind\n1.5,-20,1200.25,bénin\n0.25,3,7,malin\n4,1e-3,9.5,bénin\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "data.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "data.csv"

    return save


SAVED_AS = {
    "clean": CLEAN,
    "semicolons and decimal commas": EUROPEAN,
    "thousands in Europe": EUROPEAN.replace("1200,25", "1.200,25"),
    "thousands in America": CLEAN.replace("1200.25", '"1,200.25"'),
    "quoted decimal commas": "\n".join('"' + line.replace(";", '","') + '"' for line in EUROPEAN.splitlines()),
    "tabs": CLEAN.replace(",", "\t"),
    "a doubled tab": CLEAN.replace(",", "\t").replace("\t3", "\t\t3"),
    "a doubled tab in the header": CLEAN.replace(",", "\t").replace("a\tb", "a\t\tb"),
    "spaces and tabs": CLEAN.replace(",", "\t").replace("\t", "  ", 5),
    "a title of as many words as there are tabbed columns": "Tumours of the breast\n" + CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": EUROPEAN.replace(";", " "),
    "a header from NumPy": "# " + CLEAN.replace(",", " "),
    "padded": CLEAN.replace(",", " , ").replace("-20", "−20"),
    "a BOM and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR alone": CLEAN.replace("\n", "\r"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "a title": "Tumours, 2026\n\n" + CLEAN,
    "a title from a spreadsheet": "sep=;\nTumours;;;\n;;;\n" + EUROPEAN,
    "empty rows and columns": CLEAN.replace("\n", ",,\n,,,,,\n\n"),
}


@pytest.mark.parametrize("label", ["kind", "Kind ", -1, 3])
@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_a_table_as_it_is_really_saved(saved, content, label):
    assert [part.tolist() for part in gd.load_csv(saved(content), label=label)] == [X, Y]


@pytest.mark.parametrize("content", [CLEAN, EUROPEAN, CLEAN.replace(",", "\t")])
def test_with_no_header_the_first_row_is_data(saved, content):
    assert [part.tolist() for part in gd.load_csv(saved(content.split("\n", 1)[1]))] == [X, Y]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CLEAN.replace("0.25,3", "#N/A,3"), {}, "line 3, column 'a': the value is missing"),
        (CLEAN.replace("1.5", "#N/A").split("\n", 1)[1], {}, "line 1, column 0: the value is missing"),
        (CLEAN.replace(",3,", ",,"), {}, "line 3, column 'b'"),
        (CLEAN.replace(",3,", ",nan,"), {}, "line 3, column 'b'"),
        (CLEAN.replace(",3,", ",1_0,"), {}, "'1_0' is not a number"),
        (CLEAN.replace("malin", ""), {}, "line 3, column 'kind': the label is missing"),
        (CLEAN, {"label": "a"}, r"column 'kind': 'bénin' is not a number.*drop=\['kind'\]"),
        (CLEAN, {"label": "class"}, "no column named 'class'.*a, b, c, kind"),
        (CLEAN, {"label": 4}, "has 4 columns"),
        (CLEAN.replace("malin", "bénin"), {}, "only one kind of label"),
        (CLEAN + "5,6\n", {}, "line 5, has 2 cells"),
        ("5,6\n" + CLEAN.split("\n", 1)[1], {}, "line 1, has 2 cells"),
        (CLEAN + "1,5,2,3,malin\n", {}, "line 5, has 5 cells"),
        ("a;y\n1,234;0\n2,500;1\n", {}, "line 2: 1,234 can be read in two ways"),
        ("1.5x,2,3,0\n1,2,3,1\n4,5,6,0\n", {}, "line 1, may be a header or a sample"),
        ("0,1,2,3\n1.5,2,3,1\n4,5,6,0\n", {}, "may be a header"),
        ("1.5,\n" + "2.5,0\n3.5,1\n" * 3, {}, "line 1, column 1: the label is missing"),
        ("?,cat\n" + "2.5,cat\n3.5,dog\n" * 3, {}, "line 1, column 0: the value is missing"),
        ("0,1\n" + "2.5,0\n3.5,1\n" * 3, {}, "may be a header"),
        ("400,450,class\n" + "2.5,1,cat\n3.5,1,dog\n" * 2, {}, "may be a header"),
        ("M,1.5,2.5,\nB,1,2,3\nM,4,5,6\n", {"label": 0}, "line 1, column 3: the value is missing"),
        ("Tumours\nM,,,\nB,1,2,3\nM,4,5,6\n", {"label": 0}, "line 2, column 1: the value is missing"),
        ("Ann 1.5\nBob 1 2\nCy 4 5\n", {"drop": 0}, "line 1, has 2 cells"),
        ("a,b\n1.5,2,0\n2.5,3,1\n", {"header": True}, "line 1, has 2 names"),
        ('x\n"1" 1.5\n"2" 2.5\n', {"header": True}, "line 1, has 1 names"),
        ("a,b,\n1,2,0\n2,3,1\n", {"header": True}, "line 1, has 2 names"),
        ("1\t2\t0\n3\t\t1\n5\t6\t1\n", {}, "line 2, column 1: the value is missing"),
        ("1\t\t5\t0\n\t1\t6\t1\n", {}, "line 1, column 1: the value is missing"),
        ("", {}, "a row for each sample"),
        ("a,b,y\n", {}, "no rows of data"),
        (b"PK\x03\x04", {}, "workbook"),
    ],
)
def test_a_bad_table_names_its_row_column_or_cause(saved, content, options, cause):
    with pytest.raises(ValueError, match=cause):
        gd.load_csv(saved(content), **options)


@pytest.mark.parametrize("content", ["7 4,56\n8 6,74\n", "x;y\n7;4,56\n8;6,74\n"])
def test_a_decimal_comma_in_the_labels_alone(saved, content):
    assert [part.tolist() for part in gd.load_csv(saved(content))] == [[[7], [8]], [4.56, 6.74]]


@pytest.mark.parametrize(
    "content",
    ["1\t2\t0\n3\t\t4\t1\n", "1\t\t2\t0\n3\t\t4\t1\n", "1.5  2.5\t0\n-3.5  -4\t1\n", "12 130\t0\n14 150\t1\n",
     "\t1 \t2\t0\t\n3 4 1\n5\t6 0\n"],
)  # fmt: skip
def test_mixed_blanks_are_read_as_numpy_reads_them(saved, content):
    assert np.column_stack(gd.load_csv(saved(content))).tolist() == np.loadtxt(saved(content)).tolist()


@pytest.mark.parametrize(
    ("content", "features", "labels"),
    [
        ("price\tsold\n12 130\t0\n14 150\t1\n", [[12130], [14150]], [0, 1]),
        ("1 200,5\t0\n2 300,5\t1\n", [[1200.5], [2300.5]], [0, 1]),
        ("12 130\t0\n950\t1\n", [[12130], [950]], [0, 1]),
        ("1\t2\t1 star\n3\t4\t2 stars\n", [[1, 2], [3, 4]], ["1 star", "2 stars"]),
    ],
)
def test_a_space_stays_in_its_cell_where_the_table_shows_that_it_belongs(saved, content, features, labels):
    assert [part.tolist() for part in gd.load_csv(saved(content))] == [features, labels]


@pytest.mark.parametrize("options", [{}, {"header": True}, {"label": "z"}])
@pytest.mark.parametrize("separator", " \t,")
def test_a_header_from_r_leaves_the_row_names_unnamed(saved, separator, options):
    path = saved('x z\n"1" 1.5 2\n"2" 2.5 4\n"7" 3.5 2\n'.replace(" ", separator))
    with pytest.warns(UserWarning, match=r"drop=\['row.names'\]"):
        gd.load_csv(path, **options)
    features, labels = gd.load_csv(path, drop="row.names", **options)
    assert (features.tolist(), labels.tolist()) == ([[1.5], [2.5], [3.5]], [2, 4, 2])


def test_a_code_page_is_guessed_aloud(saved):
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert [part.tolist() for part in gd.load_csv(saved(EUROPEAN.encode("cp1252")))] == [X, Y]


def test_the_options_settle_what_is_ambiguous(saved):
    path = saved("a;y\n1,234;0\n2,500;1\n")
    assert [gd.load_csv(path, decimal=mark)[0].ravel().tolist() for mark in ",."] == [[1.234, 2.5], [1234, 2500]]
    path = saved("0,1,2,3\n1.5,2,3,1\n4,5,6,0\n")
    assert [len(gd.load_csv(path, header=header)[1]) for header in (True, False)] == [2, 3]


@pytest.mark.parametrize(("name", "step"), [("id", 7), ("Patient ID", 7), ("", 1), ("row", 1)])
def test_an_id_column_gets_a_warning(saved, name, step):
    path = saved(f"{name},a,y\n" + "".join(f"{100 + step * i},{i % 3},{i % 2}\n" for i in range(12)))
    with pytest.warns(UserWarning, match="looks like an id"):
        assert gd.load_csv(path)[0].shape == (12, 2)
    assert gd.load_csv(path, drop=name or 0)[0].ravel().tolist() == [i % 3 for i in range(12)]


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(tables.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit is 500 MB"):
        gd.load_csv(tmp_path / "huge.csv")


def test_the_courses_data_matches_scikit_learns():
    features, labels = gd.load_csv(course.NOTEBOOKS / "data/breast_cancer.csv")
    theirs = load_breast_cancer()
    assert np.array_equal(features, theirs.data)
    assert np.array_equal(labels > 0, theirs.target == 0)


def test_arrays_as_they_come():
    labels = [0, 1, 0]
    assert pytest.approx(np.linalg.norm(X, 2) ** 2 / 12) == gd.logistic(scipy.sparse.csr_matrix(X), labels).L
    with pytest.raises(ValueError, match=r"masked entry.* index \[1, 1\]"):
        gd.logistic(np.ma.masked_equal(X, 3), labels)
    with pytest.raises(ValueError, match="missing label.*index 1"):
        gd.logistic(X, np.ma.masked_equal(labels, 1))
    with pytest.raises(ValueError, match=r"'red'.*index \[1, 0\]"):
        gd.logistic([[1, 2], ["red", 3]], [0, 1])


def test_separable_data_with_no_penalty_has_no_minimiser():
    def message(labels, l2):
        return gd.descend(gd.logistic([[-2], [-1], [1]], labels, l2), 0, gd.AdaptiveM()).message

    assert "no minimiser" in message([0, 0, 1], 0)
    assert "no minimiser" not in message([0, 0, 1], 0.1) + message([0, 1, 1], 0)
