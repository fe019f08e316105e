import runpy

import numpy as np
import pytest

from authoring import course


@pytest.fixture(scope="module")
def figure():
    return runpy.run_path(str(course.LESSONS / "playground.py"))["playground"]


@pytest.mark.sampled(6)
@pytest.mark.parametrize(
    ("text", "in_view"),
    [
        ("x² + y²", (0, 0)), ("f(x, y) = (x - 100)^2 + (y + 40)^2", (100, -40)), ("x_1^2+x_2^2", (0, 0)),
        ("3xy", (0, 0)),
        ("x^2 - log(x)", (0.7071, 0.8466)), ("|x|", (0, 0)), ("e^x", (0, 1)), ("5", (0, 5)), ("ln(x)", (1, 0)),
        ("Sin(x)", (-np.pi / 2, -1)), ("1e-3x", (0, 0)), ("x^4", (0, 0)), ("(1 - x)^2 + 10(y - x^2)^2", (1, 1)),
        ("x^2 - y^2", (0, 0)), ("(x - 50)^4", (50, 0)), ("sqrt(x) + sqrt(y)", (1, 1)), ("1e8 + x^4", (0, 1e8)),
        ("-log(x)-log(y)-log(1-x-y)", (1 / 3, 1 / 3)), ("log(e^x+e^y)", (0, 0)), ("x^2/y", (0, 1)),
        ("(x^2 + y - 11)^2 + (x + y^2 - 7)^2", (-3.78, -3.28)), ("-log(x - 50) + x", (51, 51)),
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


def test_only_proved_constants_bring_promises(figure):
    assert figure.reset().set(formula="x^2 + y^2 + log(1 + e^(x+y))").sentence.count("✓ Promised") == 3
    assert "μ = 2  ·  ✓ smooth, L = 2.5" in figure.sentence
    assert "✓ Promised" not in figure.set(formula="x^4").sentence
    assert "✓ Promised" not in figure.reset().set(rule="t/(k + 1)").sentence  # its β is known only afterwards
    assert "sublinear" not in figure.reset().set(t=0.03).sentence  # which is linear, though slow
    assert "L = 12 in this norm" in figure.reset().set(p=np.inf).sentence  # the sum of the Hessian's entries
    assert "no L works" in figure.set(formula="x^2/y").sentence


def test_every_function_on_the_menu_opens_on_a_run_that_can_be_seen(figure):
    for text in figure.controls["formula"].examples:
        figure.reset().set(formula=text)
        ax = figure.fig.axes[0]
        [path] = [line for line in ax.lines if line.get_marker() == "o" and len(line.get_xdata()) > 1]
        on_page = (ax.transData + ax.transAxes.inverted()).transform(path.get_xydata())
        assert np.ptp(on_page.clip(0, 1), axis=0).max() > 0.1, text
        assert "overflowed" not in figure.sentence


def test_the_menu_fills_the_box_and_follows_it(figure):
    box, menu, _ = figure.reset().controls["formula"].box.children
    menu.label = "Booth"
    assert (box.value, "ends at (1, 3)" in figure.sentence) == ("(x + 2y - 7)^2 + (2x + y - 5)^2", True)
    figure.set(formula="½x²")
    assert (menu.value, figure.sentence.splitlines()[0]) == (None, "f(x) = x²/2")


def test_momentum_is_promised_only_what_it_earns(figure):
    assert "✓ Promised: the gap falls like 1/k²" in figure.reset().set(direction="Nesterov").sentence
    assert "✓ Promised" not in figure.set(t=1.2).sentence
    assert "✓ Promised" not in figure.reset().set(direction="heavy ball, β = 0.7").sentence
