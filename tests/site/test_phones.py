"""Stacked panels, fingers and a phone on its side. test_pages.py reads every page at a phone's width."""

import numpy as np
import pytest
from playwright.sync_api import expect

from authoring import course
from authoring.site.inpage import panels
from tests.pictures import from_address
from tests.site.reading import centre, figures_in, lead, page_of, place, read, readouts, ready, settle, swipe

PHONE = {"has_touch": True, "is_mobile": True, "device_scale_factor": 2}
ARMIJO = next(source for source in course.reading_order() if source.stem == "1_armijo")


def ink(picture):
    return float((255 - np.array(picture.convert("L"), float)).sum())


def test_stacking_loses_no_ink_and_a_wide_panel_is_drawn_narrower(visit):
    page = ready(visit(page_of(ARMIJO), (390, 800), **PHONE))
    for title, own in figures_in(ARMIJO):
        figure = page.locator(f"#figure-{title}")
        figure.locator(".gd-setting").first.click()
        shown = from_address(read(figure)["picture"])
        narrow = panels.narrow_width(own.easel)
        assert bool(narrow) == (title == "ladders")
        panels.set_width(own.fig, narrow or 860)
        own.set(**next(iter(own.board.settings.values()))).easel.backgrounds.arrange()
        widest = max(right - left for left, _, right, _ in panels.panels(own.easel))
        assert ink(shown) == pytest.approx(ink(own.image(shown.width / widest)), rel=0.03)
        assert (shown.height > 1.5 * shown.width) == (title == "backtracking")


def test_a_handle_in_the_second_panel_sits_on_its_mark_and_follows_a_finger(visit):
    page = ready(visit("notebooks/1_descent_method/1_optimality.html", (390, 800), **PHONE))
    figure = lead(page)
    handle = figure.locator(".gd-handle")
    handle.evaluate("node => node.scrollIntoView({block: 'center', behavior: 'instant'})")
    before, (x, y) = place(figure), centre(handle)
    swipe(page, (x, y), (80, -60))
    page.wait_for_function("!document.querySelector('.gd-led')")
    assert all(np.greater(place(figure), before))
    assert centre(handle) == pytest.approx((x + 80, y - 60), abs=30)  # the grid is coarse under the tests' cap
    box, picture = figure.locator("canvas").bounding_box(), from_address(read(figure)["picture"]).convert("L")
    x, y = (2 * (np.array(centre(handle)) - [box["x"], box["y"]])).round().astype(int).tolist()
    assert y > picture.height / 2
    assert picture.getpixel((x, y)) > 240
    assert picture.getpixel((x + 11, y)) < 90  # the marker's ring


def test_python_draws_for_a_phone_too_and_again_when_it_is_turned(visit, with_python):
    page = visit(f"{page_of(ARMIJO)}#figure-ladders?shrink=0.47", (390, 800), **PHONE)
    figure = settle(page.locator("#figure-ladders"))
    upright = read(figure)
    assert upright["drawn"]
    assert np.divide(*from_address(upright["picture"]).size) == pytest.approx(470 / 320, abs=0.03)
    page.set_viewport_size({"width": 844, "height": 390})
    page.wait_for_function(
        "canvas => canvas.width > 2.5 * canvas.height", arg=figure.locator("canvas").element_handle()
    )
    assert read(figure)["sentence"] == upright["sentence"]


def test_a_scroll_that_starts_on_a_slider_leaves_it_and_a_tap_moves_it(visit):
    page = ready(visit("index.html", (390, 800), **PHONE))
    figure = lead(page)
    opening, box = read(figure), figure.locator("[name=t]").bounding_box()
    swipe(page, (box["x"] + 0.85 * box["width"], box["y"] + box["height"] / 2), (12, -150))
    page.wait_for_function("scrollY > 50")
    assert read(figure) == opening
    figure.locator("[name=t]").tap(position={"x": box["width"] - 4, "y": box["height"] / 2})
    expect(figure.locator(".gd-sentence")).to_contain_text("t = 0.5")
    assert readouts(figure)["t"] == "0.5"


def test_on_its_side_the_full_screen_is_no_smaller_and_the_sliders_are_in_reach(visit):
    page = ready(visit("index.html", (844, 390), **PHONE))
    figure = lead(page)
    small = figure.locator("canvas").bounding_box()["width"]
    figure.get_by_role("button", name="Full screen").click()
    page.wait_for_function(f"document.querySelector('canvas').clientWidth > {small}")
    for part in ("canvas", "[name=t]", "[name=mu]"):
        expect(figure.locator(part)).to_be_in_viewport(ratio=0.99)
