"""What a reader can do with a figure on the site, and what they see when it cannot move."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from authoring.browser import screenshot
from tests.pictures import sentence
from tests.site.reading import centre, lead, pythons_files, read, readouts, settle, swipe

ARMIJO = "notebooks/2_backtracking/1_armijo.html"
OPENING = {"t": "0.08", "L": "10", "mu": "1"}


def test_from_a_file_the_keyboard_alone_reaches_every_control(visit, built):
    page = visit("index.html", root=built.as_uri())
    figure = lead(page)
    figure.locator("[name=t]").focus()
    seen = []
    for key in ["End", "Tab", "Home", "Tab", "Home", "Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
        seen.append(readouts(figure))
    assert (seen[0]["t"], seen[2]["L"], seen[4]["mu"], seen[-1]) == ("0.5", "1", "0", OPENING | {"t": "0.18"})
    for key in [*["Tab"] * 4, "Enter", "Tab"]:
        page.keyboard.press(key)
    places = []
    for key in ["ArrowRight", "ArrowDown"]:
        page.keyboard.press(key)
        places.append([float(n) for n in re.findall(r"-?\d+\.?\d*", read(figure)["handles"][0])])
    assert places[0][0] > -3.4
    assert (places[1][0], places[1][1] < places[0][1]) == (places[0][0], True)


def test_the_front_figures_sliders_answer_in_any_combination_with_no_python(visit):
    page, random = visit("index.html"), np.random.default_rng(0)
    figure, fetched = lead(page), pythons_files(page)
    for name, key, presses in (("t", "ArrowRight", 4), ("L", "ArrowLeft", 3), ("mu", "ArrowLeft", 3)):
        for _ in range(presses):
            figure.locator(f"[name={name}]").press(key)
    assert readouts(figure) == {"t": "0.15", "L": "5", "mu": "0.5"}
    for name in random.choice(["t", "L", "mu"], 40):
        slider, before = figure.locator(f"[name={name}]"), readouts(figure)
        slider.fill(str(random.integers(int(slider.get_attribute("max")) + 1)))
        after = readouts(figure)
        wanted = before | {name: after[name]}
        assert after == wanted | {"mu": after["mu"] if float(wanted["mu"]) > float(wanted["L"]) else wanted["mu"]}
    assert (fetched, figure.locator(".gd-message").inner_text()) == ([], "")


def test_mu_stops_at_L_and_the_marks_follow_L(visit):
    figure = lead(visit("index.html"))
    figure.locator("[name=mu]").press("End")
    figure.locator("[name=L]").press("Home")
    assert readouts(figure) | {"t": ""} == {"t": "", "L": "1", "mu": "1"}
    assert figure.locator(".gd-mark").count() == 0  # 1/L = 1 is beyond the track

    figure.locator(".gd-reset").click()
    for mark, step in [("2/L", "0.2"), ("1/L", "0.1")]:
        box = settle(figure).locator(".gd-mark", has_text=mark).bounding_box()
        figure.page.mouse.click(box["x"], box["y"] - 4)
        assert readouts(figure) == OPENING | {"t": step}


def test_play_runs_to_the_end_and_stops(visit):
    figure = lead(visit(ARMIJO))
    figure.get_by_role("button", name="Play iteration k").click()
    expect(figure.locator(".gd-sentence")).to_contain_text("At k = 6", timeout=30_000)
    expect(figure.get_by_role("button", name="Play iteration k")).to_be_visible()


def test_a_finger_on_a_phone_in_the_dark(visit):
    page = visit("index.html", (375, 700), has_touch=True, is_mobile=True, device_scale_factor=2, color_scheme="dark")
    figure = lead(page)
    figure.evaluate("node => node.scrollIntoView({behavior: 'instant'})")

    box = figure.locator("[name=t]").bounding_box()
    swipe(page, centre(figure.locator("[name=t]")), (box["width"] / 2, 0))
    expect(figure.locator(".gd-sentence")).to_contain_text("t = 0.5 > 2/L")
    swipe(page, centre(figure.locator(".gd-handle")), (240, 0))
    expect(figure.locator(".gd-handle")).to_have_attribute("aria-label", re.compile(r"at \d"))
    picture = figure.locator("canvas").bounding_box()
    assert 0 <= picture["x"] < picture["x"] + picture["width"] <= 375
    assert np.median(np.array(screenshot(figure.locator("canvas")))) < 40


def test_a_figure_fills_the_screen_and_comes_back(visit):
    page = visit("index.html", (1280, 720))
    figure = lead(page)
    small = figure.locator("canvas").bounding_box()["width"]
    figure.get_by_role("button", name="Full screen").click()
    page.wait_for_function("document.fullscreenElement && document.querySelector('canvas').width > 1000")
    for part in (".gd-controls", "canvas", ".gd-sentence"):
        expect(figure.locator(part)).to_be_in_viewport(ratio=0.99)
    figure.get_by_role("button", name="zigzag").click()
    assert "zigzags" in sentence(settle(figure))
    page.keyboard.press("Escape")
    page.wait_for_function(f"document.querySelector('canvas').width === {round(small)}")


def test_a_link_brings_back_a_setting(visit, address):
    page = visit("notebooks/playground.html", permissions=["clipboard-read", "clipboard-write"])
    figure = lead(page)
    figure.get_by_role("button", name="curved valley").click()
    figure.locator(".gd-handle").press("ArrowRight")
    shared = read(figure)
    figure.get_by_role("button", name="Copy link").click()
    expect(figure.locator(".gd-message")).to_contain_text("Copied")
    again = lead(visit(page.evaluate("navigator.clipboard.readText()").removeprefix(f"{address}/")))
    assert read(again) == shared
    expect(again.locator("canvas")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("query", "step", "exact"),
    [("t=0.20", "0.2", True), ("t=7", "0.5", False), ("t=<img src=x>", "0.08", False), ("q=%", "0.08", False)],
)
def test_a_link_written_by_hand_is_met_or_says_that_it_was_not(visit, query, step, exact):
    figure = lead(visit(f"index.html#figure-headline?{query}"))
    assert readouts(figure) == OPENING | {"t": step}
    assert (figure.locator(".gd-message").inner_text() == "") == exact


@pytest.mark.parametrize("lost", ["index.js", "0.js", "[1-9].js"])
def test_a_file_that_fails_to_load_leaves_the_still_and_a_message(visit, lost):
    files = re.compile(f"_frames/[^/]+/{lost}")
    page = visit(
        "index.html", before=lambda page: page.route(files, lambda route: route.fulfill(body="<html>", status=404))
    )
    figure = page.locator(".gd-live")
    if lost == "[1-9].js":
        lead(page).get_by_role("button", name="flat bottom").click()
    expect(figure.get_by_text("could not be loaded")).to_be_visible()
    assert figure.locator("img").is_visible()
    assert figure.locator("canvas, input").filter(visible=True).count() == 0
    page.unroute(files)
    figure.get_by_role("button", name="Try again").click()
    assert readouts(figure)["mu"] == ("0" if lost == "[1-9].js" else "1")
    assert figure.locator("img").is_hidden()


def test_the_values_wait_for_their_frame(visit):
    held = []
    page = visit(
        "index.html", before=lambda page: page.route(re.compile(r"/[1-9]\.js"), lambda route: held.append(route))
    )
    figure = lead(page)
    opening = sentence(figure)
    figure.get_by_role("button", name="flat bottom").click()
    page.wait_for_timeout(400)
    assert (figure.locator(".gd-readout").all_inner_texts(), sentence(figure)) == (list(OPENING.values()), opening)
    for route in held:
        route.continue_()
    assert readouts(figure)["mu"] == "0"
    assert "Sublinear" in sentence(figure)


def test_without_javascript_and_in_print_the_still_shows(visit):
    plain, printed = visit(ARMIJO, java_script_enabled=False), visit(ARMIJO)
    lead(printed)
    printed.emulate_media(media="print")
    for page in (plain, printed):
        assert page.locator(".gd-live img").filter(visible=True).count() == 2
        assert page.locator(".gd-live :is(canvas, input)").filter(visible=True).count() == 0
    assert plain.get_by_text("This is a still picture").first.is_visible()
