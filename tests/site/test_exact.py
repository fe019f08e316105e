"""A state that was not recorded is drawn by Python in the page. No control moves another."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from authoring import course
from tests.site.reading import IN_ANOTHER_MATPLOTLIB, drag, figures_in, lead, mismatch, place, read, readouts, settle

pytestmark = pytest.mark.usefixtures("with_python")
PLAYGROUND, HIMMELBLAU = "notebooks/playground.html", "(x^2 + y - 11)^2 + (x + y^2 - 7)^2"
TOLERANCE = 2e-4


@pytest.fixture
def own():
    """The playground in ordinary Python."""
    figures = figures_in(course.LESSONS / "playground.py")
    yield next(figures)[1]
    figures.close()


def type_in(figure, name, text):
    figure.locator(f"input[name={name}]").fill(text)
    figure.locator(f"input[name={name}]").press("Enter")
    return settle(figure)


def test_the_playground_does_what_its_prose_asks(visit, own, address):
    page = visit(PLAYGROUND, permissions=["clipboard-read", "clipboard-write"])
    figure = lead(page)
    figure.locator("select[name=formula]").select_option("Himmelblau")
    opening = place(figure)
    drag(figure, (150, -60))
    assert place(figure) != opening
    assert dict(read(figure)["others"])["formula"] == HIMMELBLAU

    dragged = place(figure)
    figure.locator("[name=rule]").select_option("Armijo")
    type_in(figure, "formula", r"\frac{1}{2}x^{2} + \sin y")
    type_in(figure, "view", "-7 7 -6 6")
    shown = read(figure)
    assert shown["sentence"].startswith("f(x, y) = x²/2 + sin")
    assert mismatch(shown, own) < TOLERANCE
    assert (place(figure), dict(shown["others"])["rule"]) == (dragged, "Armijo")

    figure.get_by_role("button", name="Copy link").click()
    expect(figure.locator(".gd-message")).to_contain_text("Copied")
    again = lead(visit(page.evaluate("navigator.clipboard.readText()").removeprefix(f"{address}/")))
    assert read(again) | {"picture": ""} == shown | {"picture": ""}

    type_in(figure, "formula", "x^2 +")
    expect(figure.locator(".gd-text .gd-problem").first).to_contain_text("last text that could be read")
    assert (read(figure)["sentence"], figure.locator("input[name=formula]").input_value()) == (
        shown["sentence"],
        "x^2 +",
    )
    figure.get_by_role("button", name="Reset").click()
    assert dict(read(figure)["others"])["formula"] == "x^2 + x y + 4y^2"
    assert figure.locator(".gd-text .gd-problem").all_inner_texts() == ["", ""]


def test_lesson_3_2_takes_any_formula(visit):
    figure = lead(visit("notebooks/3_general_norms/2_lipschitz_gradient.html"))
    for _, own in figures_in(course.LESSONS / "3_general_norms/2_lipschitz_gradient.py"):
        assert mismatch(read(type_in(figure, "f", "x^4/20 - cos(3x)")), own) < TOLERANCE
        break
    type_in(figure, "f", "x + y")
    expect(figure.locator(".gd-text .gd-problem")).to_contain_text("functions of one variable")


def test_until_its_frame_is_there_the_controls_stay_put_and_the_picture_is_marked_as_old(visit):
    held = []
    page = visit("index.html", before=lambda page: page.context.route("**/*.wasm?*", lambda route: held.append(route)))
    figure = lead(page)
    figure.locator(".gd-handle").press("ArrowRight")
    moved, old = place(figure), read(figure)["sentence"]
    figure.locator("[name=t]").press("End")
    expect(figure.locator(".gd-progress")).to_contain_text("Fetching Python")
    assert (figure.get_attribute("aria-busy"), figure.locator(".gd-readout").first.inner_text()) == ("true", "0.5")
    assert figure.locator(".gd-sentence").text_content() == old
    assert figure.locator("canvas").evaluate("node => +getComputedStyle(node).opacity") < 0.5
    while not held:
        page.wait_for_timeout(50)
    held[0].continue_()
    assert read(figure)["sentence"].startswith("t = 0.5 > 2/L")
    assert place(figure) == moved
    expect(figure.locator(".gd-progress")).to_be_hidden()

    places = []
    for _ in range(4):  # the grid's places are over 0.2 apart
        drag(figure, (4, 0))
        places.append(place(figure)[0])
    assert 0 < max(later - earlier for earlier, later in zip(places, places[1:], strict=False)) < 0.2


def test_a_released_link_opens_its_setting_though_the_sliders_have_lost_those_stops(visit):
    figure = lead(visit("index.html#figure-headline?t=0.28&L=5.5&mu=0.35&start=1.2,-0.75"))
    assert (readouts(figure), place(figure)) == ({"t": "0.28", "L": "5.5", "mu": "0.35"}, [1.2, -0.75])
    assert read(figure)["sentence"].startswith("1/L < t = 0.28 < 2/L = 0.364")
    assert figure.locator(".gd-message").inner_text() == ""
    figure.locator("[name=t]").press("Home")
    assert readouts(figure) == {"t": "0.01", "L": "5.5", "mu": "0.35"}


def test_a_released_link_into_another_view_keeps_its_handles_spot_on_the_page(visit, own):
    shares = (own.easel.points["start"].ax.transData + own.easel.points["start"].ax.transAxes.inverted()).transform(
        (1.5, 1)
    )
    point = own.set(formula="(x + 2y - 7)^2 + (2x + y - 5)^2").easel.points["start"]
    point.drag_to(point.ax.transAxes.transform(shares))
    query = f"formula=Booth&view=auto&direction={quote('steepest in ℓp')}&p=2&rule=constant&t=1&start=1.5,1"
    assert place(lead(visit(f"{PLAYGROUND}#figure-playground?{query}"))) == list(point.value) != [1.5, 1]


def test_text_in_a_link_is_parsed_and_never_run(visit):
    text = "__import__('js').postMessage('<img src=x onerror=alert(1)>')"
    figure = lead(visit(f"{PLAYGROUND}#figure-playground?formula={quote(text)}"))
    expect(figure.locator(".gd-text .gd-problem").first).to_contain_text("last text that could be read")
    assert figure.locator("input[name=formula]").input_value() == text
    assert read(figure)["sentence"].startswith("f(x, y) = x² + ")
    assert figure.locator(".gd-body img").count() == 0


def test_the_next_stops_are_drawn_ahead_and_each_shows_its_own_frame(visit):
    page = visit("index.html#figure-headline?start=-3.3,1.7")
    figure, figures = lead(page), figures_in(course.reading_order()[0])
    _, own = next(figures)
    slider = figure.locator("[name=t]")
    slider.press("ArrowRight")
    settle(figure)
    page.wait_for_timeout(4000)
    page.workers[0].evaluate("onmessage = () => {}")  # from here on Python hears nothing
    for key, step in [("ArrowRight", "0.1"), ("ArrowRight", "0.125"), ("ArrowLeft", "0.1"), ("ArrowLeft", "0.09")]:
        slider.press(key)
        assert readouts(figure)["t"] == step
        assert mismatch(read(figure), own) < IN_ANOTHER_MATPLOTLIB  # and the sentences are equal
    figures.close()
