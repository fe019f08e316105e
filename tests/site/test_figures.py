"""Every figure on the site shows what matplotlib draws for the values on its controls."""

import numpy as np
import pytest

from authoring import course, firefox
from tests.site.reading import IN_ANOTHER_MATPLOTLIB, READ, SETTLED, figures_in, mismatch, page_of, read, ready, settle

TOLERANCE = 2e-4
CONTROLS = "[type=range], select, [type=checkbox], .gd-handle, .gd-setting"


def work(control, figure, random):
    """Move a control somewhere, with the mouse. A menu must end where it was put."""
    mouse, kind = figure.page.mouse, control.evaluate("node => node.type ?? 'handle'")
    if kind == "select-one":
        now, count = control.evaluate("node => [node.selectedIndex, node.querySelectorAll(':enabled').length]")
        index = int(now + random.integers(1, count)) % count
        control.select_option(index=index)
        assert settle(figure) and control.evaluate("node => node.selectedIndex") == index
    elif kind == "range":
        box = control.bounding_box()
        control.click(position={"x": random.uniform(2, box["width"] - 2), "y": box["height"] / 2})
    elif kind == "handle":
        control.hover(force=True)
        box = figure.locator("canvas").bounding_box()
        mouse.down()
        mouse.move(box["x"] + random.random() * box["width"], box["y"] + random.random() * box["height"], steps=2)
        mouse.up()
    else:
        control.click()


def moved(before, after, own):
    """The sliders, menus and boxes that differ, but for a slider that has a limit."""
    pairs = zip(before["sliders"] + before["others"], after["sliders"] + after["others"], strict=True)
    return {old[0] for old, new in pairs if old != new and not getattr(own.controls[old[0]], "at_most", None)}


def sweep(figure, own, random):
    figure.evaluate("node => node.scrollIntoView({block: 'center', behavior: 'instant'})")
    controls, pictures = figure.locator(CONTROLS).filter(visible=True).all(), {read(figure)["picture"]}
    for turn in [*range(len(controls)), random.integers(len(controls))]:
        before = read(figure)
        work(controls[turn], figure, random)
        shown = read(figure)
        if "gd-setting" not in (controls[turn].get_attribute("class") or ""):
            assert moved(before, shown, own) <= {controls[turn].get_attribute("name")}, figure
        tolerance = IN_ANOTHER_MATPLOTLIB if shown["drawn"] else TOLERANCE
        assert mismatch(shown, own) < tolerance, (figure, {**shown, "picture": ""})
        pictures.add(shown["picture"])
    assert len(pictures) > 1, figure


@pytest.mark.parametrize("name", [*course.LECTURES, *(source.stem for source in sorted(course.LESSONS.glob("*.py")))])
def test_picture_and_sentence_agree_with_matplotlib(visit, with_python, name):
    """The site is built with a small cap, so most of these states were not recorded, and Pyodide draws them.

    A lecture's figures are worked on the page that has them all, so that Python starts once.
    """
    is_lecture = name in course.LECTURES
    page, count = ready(visit(f"present/{name}.html" if is_lecture else f"notebooks/{name}.html")), 0
    page.keyboard.press("Escape")
    for source in course.reading_order():
        if name in (source.parent.name, source.stem):
            random, prefix = np.random.default_rng(0), f"{source.stem}-" if is_lecture else ""
            for title, own in figures_in(source):
                sweep(settle(page.locator(f"#figure-{prefix}{title}")), own, random)
                count += 1
    assert count == page.locator(".gd-live").count() > 0


def test_the_comparison_sees_a_single_stop(visit):
    figure = settle(visit("index.html").locator(".gd-live"))
    opening = read(figure)
    figure.locator("[type=range]").first.press("ArrowRight")
    for _, own in figures_in(course.reading_order()[0]):
        assert mismatch(read(figure) | {"picture": opening["picture"]}, own) > 5 * TOLERANCE


def test_and_so_does_the_comparison_of_a_frame_that_pyodide_drew(visit, with_python):
    figure = settle(visit("index.html#figure-headline?start=-3.3,1.7").locator(".gd-live"))
    opening = read(figure)
    figure.locator("[type=range]").first.press("ArrowRight")
    for _, own in figures_in(course.reading_order()[0]):
        assert opening["drawn"]
        assert mismatch(read(figure) | {"picture": opening["picture"]}, own) > 2 * TOLERANCE


@pytest.mark.parametrize("lesson", ["start_here", "3_upper_bound_view"])
def test_firefox_from_a_file_by_key_mouse_and_touch(built, lesson):
    if not firefox.firefox_path():
        pytest.skip("Firefox is not on PATH; install it, or set FIREFOX to its location")
    (source,) = (source for source in course.reading_order() if source.stem == lesson)
    figures = figures_in(source)
    title, own = next(figures)
    figure = f"document.getElementById('figure-{title}')"
    with firefox.firefox() as tab:

        def centre(selector):
            box = tab.evaluate(f"{figure}.querySelector('{selector}').getBoundingClientRect()")
            return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

        def key(selector, key):
            tab.evaluate(f"{figure}.querySelector('{selector}').focus({{preventScroll: true}})")
            tab.press(key)

        def drag(selector, by, pointer):
            x, y = centre(selector)
            tab.drag((x, y), (x + by, y + 20), pointer)

        tab.goto((built / page_of(source)).as_uri(), (1600, 1000))
        tab.wait_for(f"({SETTLED})({figure})")
        tab.evaluate(f"MathJax.startup.promise.then(() => {figure}.scrollIntoView({{behavior: 'instant'}}))")
        last = tab.evaluate(f"({READ})({figure})")
        for number, move in enumerate(
            (
                lambda: drag("[type=range]", 60, "mouse"),
                lambda: drag(".gd-handle", 90 if lesson == "start_here" else -90, "mouse"),
                lambda: drag(".gd-handle", -80, "touch"),
                lambda: key(".gd-handle", firefox.ARROW_RIGHT),
                lambda: key("select, [type=range]", firefox.ARROW_DOWN),
            )
        ):
            move()
            tab.wait_for(f"({SETTLED})({figure})")
            shown = tab.evaluate(f"({READ})({figure})")
            assert shown["picture"] != last["picture"], (number, shown["sliders"], shown["handles"])
            assert mismatch(shown, own) < TOLERANCE
            last = shown
    figures.close()
