import runpy

import numpy as np
import pytest

from authoring import course


@pytest.fixture(scope="module")
def figure():
    return runpy.run_path(str(course.LESSONS / "playground.py"))["playground"]


@pytest.mark.parametrize(
    ("text", "in_view"),
    [
        ("x² + y²", (0, 0)), ("f(x, y) = (x - 100)^2 + (y + 40)^2", (100, -40)), ("x_1^2+x_2^2", (0, 0)),
        ("3xy", (0, 0)),
        ("x^2 - log(x)", (0.7071, 0.8466)), ("|x|", (0, 0)), ("e^x", (0, 1)), ("5", (0, 5)), ("ln(x)", (1, 0)),
        ("Sin(x)", (-np.pi / 2, -1)), ("1e-3x", (0, 0)), ("x^4", (0, 0)), ("(1 - x)^2 + 10(y - x^2)^2", (1, 1)),
        ("x^2 - y^2", (0, 0)), ("(x - 50)^4", (50, 0)), ("sqrt(x) + sqrt(y)", (1, 1)), ("1e8 + x^4", (0, 1e8)),
    ],
)  # fmt: skip
def test_what_people_type_is_drawn_in_a_sensible_view(figure, text, in_view):
    for rule in ("constant", "Armijo"):
        figure.set(formula=text, rule=rule)
        assert (figure.error, figure.controls["formula"].problem) == ("", "")
    ax = figure.fig.axes[0]
    assert ax.get_xlim()[0] < in_view[0] < ax.get_xlim()[1]
    assert ax.get_ylim()[0] <= in_view[1] < ax.get_ylim()[1]


@pytest.mark.parametrize("text", ["0,5x^2", "x^2 +", "foo(x)", "", "x + y + z", "9^9^9^9", "__import__('os')"])
def test_a_bad_formula_leaves_the_last_good_picture(figure, text):
    good = figure.set(formula="x^2 + 3y^2").image().tobytes()
    assert figure.set(formula=text).image().tobytes() == good
    assert figure.controls["formula"].problem


def test_only_proved_constants_bring_guarantees(figure):
    assert (
        "apply: “descent lemma”, “stationary point”, “convex”" in figure.reset().set(formula="sqrt(1 + x^2)").sentence
    )
    assert "needs the smoothness constant L" in figure.set(formula="x^4").sentence
