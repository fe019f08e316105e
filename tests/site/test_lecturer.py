"""Presenting a lecture, saving a picture, embedding a figure, and printing."""

import re

from PIL import Image
from playwright.sync_api import expect

from authoring import course
from authoring.site.captions import caption
from tests.pictures import differing
from tests.site.reading import figures_in, lead, page_of, read, readouts, ready, settle

LECTURE = [source for source in course.reading_order() if source.parent.name == "2_backtracking"]
ARMIJO = page_of(LECTURE[0])
CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


def captions(source):
    code = source.read_text(encoding="utf-8")
    return [caption(code, name) for name in re.findall(r"(?ms)^@gd\.live\b.*?^def (\w+)", code)]


def test_a_clicker_goes_through_every_figure_of_a_lecture(visit):
    page = visit(ARMIJO, (1366, 768))
    page.get_by_role("link", name="Present this lecture").click()
    slide = page.locator(".gd-full")
    every = [each for source in LECTURE for each in captions(source)]
    for number, (title, question, _) in enumerate(every):
        expect(slide.locator(".gd-title")).to_have_text(title)
        expect(slide.locator(".gd-prompt")).to_have_text(question)
        for part in (".gd-heading", ".gd-controls", "canvas", ".gd-sentence"):
            expect(settle(slide).locator(part)).to_be_in_viewport(ratio=0.99)
        assert slide.locator("canvas").bounding_box()["width"] > 900
        page.keyboard.press(["PageDown", "ArrowRight", "ArrowDown"][number % 3])
    expect(slide.locator(".gd-message")).to_have_text("This is the last figure.")
    assert page.evaluate("Boolean(document.fullscreenElement)")
    page.keyboard.press("PageUp")
    page.keyboard.press("ArrowLeft")
    page.reload()
    expect(slide.locator(".gd-title")).to_have_text(every[-3].title)


def test_arrows_turn_the_slide_after_a_drag_but_work_a_slider_that_tab_reached(visit):
    page = ready(visit("present/2_backtracking.html"))
    first = page.locator(".gd-figure").first
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert readouts(first)["c"] == "0.32"
    first.locator("[name=shrink]").click(position={"x": 3, "y": 14})
    page.wait_for_timeout(50)
    page.keyboard.press("ArrowRight")
    expect(page.locator(".gd-full .gd-count")).to_have_text("2 of 8")
    assert readouts(first)["shrink"] == "0.1"


def test_python_draws_a_slide_with_its_own_lessons_code(visit, with_python):
    page = visit("present/2_backtracking.html#figure-2_linear_convergence-cost_of_digits")
    figures = figures_in(LECTURE[1])
    own = next(figure for title, figure in figures if title == "cost_of_digits")
    ((name, slider),) = own.controls.items()
    between = (slider.values[1] + slider.values[2]) / 2
    page.goto(f"{page.url}?{name}={between}")
    expect(page.locator(".gd-full")).to_have_class(re.compile("gd-drawn"))
    own.easel.draw({name: between})
    assert read(page.locator(".gd-full"))["sentence"] == own.easel.sentence
    figures.close()


def test_the_present_picture_is_saved_sharp_whole_and_light(visit):
    page = ready(visit(ARMIJO, (390, 800), color_scheme="dark"))
    figure = lead(page)
    figure.get_by_role("button", name="hard to please").click()
    with page.expect_download() as saved:
        settle(figure).get_by_role("button", name="Save picture").click()
    picture = Image.open(saved.value.path()).convert("RGB")
    assert (saved.value.suggested_filename, picture.size) == ("backtracking.png", (1720, 720))
    figures = figures_in(LECTURE[0])
    _, own = next(figures)
    assert differing(picture, own.image(2)) > 10 * differing(picture, own.set(c=0.9).image(2))
    figures.close()


def test_one_figure_is_embedded_alone_at_its_setting(visit, address):
    page = ready(visit(ARMIJO, **CLIPBOARD))
    figure = page.locator("#figure-ladders")
    figure.get_by_role("button", name="sharp bowl").click()
    shared = read(figure)
    figure.get_by_role("button", name="Embed").click()
    expect(figure.locator(".gd-message")).to_contain_text("Copied")
    markup = page.evaluate("navigator.clipboard.readText()")
    host = visit("docs/corrections.html", (900, 800))
    host.set_content(markup.replace("<iframe", '<iframe sandbox="allow-scripts"'))  # as strict as an LMS can be
    inside = host.frame_locator("iframe")
    expect(inside.locator(".gd-sentence")).to_have_text(shared["sentence"])
    assert inside.locator("canvas, nav, h1").filter(visible=True).count() == 2  # the h1 is behind the figure
    for part in (".gd-prompt", ".gd-controls", "canvas", ".gd-sentence"):
        expect(inside.locator(part)).to_be_in_viewport(ratio=0.99)
    inside.get_by_role("button", name="gentle bowl").click()
    expect(inside.locator(".gd-sentence")).not_to_have_text(shared["sentence"])
    assert "no figure of that name" in visit("embed/playground.html#figure-gone?t=1").locator("article").inner_text()


def test_a_lesson_prints_with_its_answers_and_nothing_cut_off(visit):
    page = ready(visit(ARMIJO, (680, 900), color_scheme="dark"))
    page.locator(".gd-code summary").last.click()
    page.emulate_media(media="print")
    answers = page.locator("details:not(.gd-code) > p")
    assert answers.filter(visible=True).count() == answers.count() > 3
    assert page.locator("article button, .gd-skip").filter(visible=True).count() == page.locator(".gd-named").count()
    assert page.locator("pre").evaluate_all("all => all.filter(pre => pre.scrollWidth > pre.clientWidth).length") == 0
    assert page.locator(".gd-still img").first.evaluate("node => getComputedStyle(node).filter") == "none"
    assert page.locator("h2").first.evaluate("node => getComputedStyle(node).color.match(/\\d+/)[0]") in ("0", "28")
