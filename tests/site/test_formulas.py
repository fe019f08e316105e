import re

import pytest

from authoring import course
from authoring.site.formulas import clauses


@pytest.mark.parametrize(
    "tex",
    [r"\frac{a = b}{c}", r"\left( a = b \right)", r"\begin{cases} a = b \quad c \end{cases}", r"a \left< b \right>",
     r"\sum_{i = 0} a \leftarrow b", "x := y"],
)  # fmt: skip
def test_nothing_is_cut_inside_a_group_or_a_symbol(tex):
    assert clauses(tex) == [[tex]]


def test_an_equation_keeps_its_number_and_a_switch_its_reach():
    assert clauses(r"a \tag{3.4}") == [["a "], [r" \text{(3.4)}"]]
    assert clauses(r"\textstyle a = b") is None


def test_the_pieces_of_every_formula_in_the_course_join_up_to_it():
    text = "".join(source.read_text(encoding="utf-8") for source in course.reading_order())
    formulas = re.findall(r"(?s)\$\$(.+?)\$\$", text)
    assert len(formulas) > 100

    def symbols(tex):
        return re.sub(r"\\q?quad|\{\}|\s", "", re.sub(r"\\tag\{(.*?)\}", r"\\text{(\1)}", tex))

    for tex in formulas:
        assert symbols("".join(map("".join, clauses(tex) or [[tex]]))) == symbols(tex)
