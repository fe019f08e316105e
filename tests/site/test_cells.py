"""A lesson's cells can be edited, run, stopped and reset in the page."""

import json

import pytest
from playwright.sync_api import expect

from authoring import firefox
from tests.site.reading import pythons_files, read, settle

pytestmark = pytest.mark.usefixtures("with_python")
START, LIPSCHITZ = "notebooks/start_here.html", "notebooks/3_general_norms/2_lipschitz_gradient.html"


def write(cell, code):
    if cell.locator("details:not([open])").count():
        cell.locator("summary").click()
    if not cell.locator("textarea").count():
        cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill(code)


def run(cell, code=None):
    if code is not None:
        write(cell, code)
    cell.get_by_role("button", name="Run", exact=True).click()
    expect(cell).to_have_attribute("aria-busy", "false")
    return cell.locator(".gd-output").inner_text().strip()


def test_a_cell_is_edited_run_and_reset(visit):
    page = visit(START)
    cell, fetched = page.locator(".gd-cell").nth(1), pythons_files(page)
    recorded = cell.locator(".cell_output").inner_text().strip()
    assert run(cell, "print(bowl(2, 2)[0](np.array([3, 4])))\n'<b>text</b>'") == "25.0\n'<b>text</b>'"
    assert not [name for name in fetched if "matplotlib" in name or "sympy" in name]
    assert run(cell, "x = 1\nx / 0") == "ZeroDivisionError in line 2: division by zero"
    assert run(cell, "x").startswith("NameError in line 1")
    assert run(cell, "def f(:").startswith("SyntaxError in line 1")
    assert "This page has NumPy" in run(cell, "import scipy")
    assert run(cell, "exit()").startswith("SystemExit")
    assert len(run(cell, "for i in range(10**5): print(i)")) < 21_000
    run(cell, "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()")
    assert cell.locator(".gd-output > *").count() == cell.locator(".gd-output img").count() == 1
    run(cell, "import sympy\nsympy.sqrt(2)")
    assert cell.locator(".gd-output mjx-container").count() == 1

    cell.get_by_role("button", name="Reset").click()
    assert (cell.locator("textarea").count(), cell.locator(".cell_output").inner_text().strip()) == (0, recorded)
    assert run(cell) == recorded


def test_an_edit_above_reaches_the_figure_below_and_an_error_above_is_named(visit):
    page = visit(LIPSCHITZ)
    gallery, drawing = page.locator(".gd-cell").all()[:2]
    page.get_by_text("Set-up code").click()
    gallery.get_by_role("button", name="Edit").click()
    code = gallery.locator("textarea").input_value()
    write(gallery, f"{code}\n1 / 0")
    drawing.get_by_role("button", name="Bring it up to date").click()
    expect(drawing.locator(".gd-error")).to_contain_text("A cell above failed. ZeroDivisionError")

    write(gallery, code.replace('"sin x": "sin(x)",', '"sin x": "sin(x)", "mine": "x^2/8",'))
    drawing.get_by_role("button", name="Bring it up to date").click()
    figure = drawing.locator(".gd-output .gd-live")
    assert "so it is not 0.5-smooth" in read(figure)["sentence"]
    figure.locator("select").select_option("mine")
    assert "We find no escape" in read(figure)["sentence"]  # its curvature is 1/4
    expect(drawing.locator(".cell_output")).to_be_hidden()


@pytest.mark.parametrize("loop", ["while True: pass", "while True: print('again')"])
def test_an_endless_loop_never_freezes_the_page_and_can_be_stopped(visit, loop):
    page = visit(START)
    cell, figure = page.locator(".gd-cell").nth(1), settle(page.locator(".gd-live"))
    write(cell, f"print('begun')\n{loop}")
    cell.locator("textarea").press("Shift+Enter")
    expect(cell.locator(".gd-printed")).to_contain_text("begun")
    figure.get_by_role("button", name="zigzag").click()
    assert "zigzags" in read(figure)["sentence"]
    fetched = pythons_files(page)
    cell.get_by_role("button", name="Stop").click()
    expect(cell.locator(".gd-error")).to_have_text("Stopped.")
    assert run(cell, "1 + 1") == "2"
    assert [name for name in fetched if "/worker-" not in name and "/loader-" not in name] == []


def test_the_editor_indents_and_lets_the_keyboard_out(visit):
    page = visit(START)
    cell = page.locator(".gd-cell").nth(1)
    write(cell, "")
    page.keyboard.type("if a:\nb\n")
    for key in ("Shift+Tab", "c", "Escape", "Tab"):
        page.keyboard.press(key)
    assert cell.locator("textarea").input_value() == "if a:\n    b\nc"
    expect(cell.get_by_role("button", name="Run", exact=True)).to_be_focused()


def test_an_edit_survives_a_reload_a_reset_by_mistake_and_a_corrected_lesson(visit):
    page = visit(START)
    cell = page.locator(".gd-cell").nth(1)
    write(cell, "mine = 1")
    page.reload()
    expect(cell.locator(".gd-stale")).to_be_visible()
    for button in ("Reset", "Undo"):
        cell.get_by_role("button", name=button).click()
    assert cell.locator("textarea").input_value() == "mine = 1"

    key = page.evaluate("Object.keys(localStorage).find(key => key.startsWith('gdlib edits'))")
    assert "my%20course" in key
    store = "([key, text]) => localStorage.setItem(key, text)"
    page.evaluate(store, [key, json.dumps({"format": 1, "cells": [{"original": "old code", "text": "mine = 2"}]})])
    page.reload()
    assert "mine = 2" in page.locator("details.gd-result").text_content()

    page.evaluate(store, [key, '{"format": 2}'])
    write(cell, "mine = 3")
    assert page.evaluate("key => localStorage.getItem(key)", key) == '{"format": 2}'
    expect(cell).to_contain_text("will not keep your edit")


def test_firefox_runs_a_cell_and_draws_an_exact_frame(address):
    if not firefox.firefox_path():
        pytest.skip("Firefox is not on PATH; install it, or set FIREFOX to its location")
    with firefox.firefox() as tab:
        tab.goto(f"{address}/{START}#figure-headline?t=0.14&L=11", (1600, 1000))
        tab.wait_for("document.querySelector('.gd-sentence')?.textContent.includes('t = 0.14 < 2/L = 0.182')", 180)
        tab.evaluate("document.querySelectorAll('.gd-cell-tools')[1].querySelector('button').click()")
        tab.wait_for("document.querySelector('.gd-printed')?.textContent.includes('multiplies the error by 0.81')", 180)


def test_a_figure_that_keeps_state_is_neither_drawn_ahead_nor_shown_from_memory(visit):
    cell = visit(START).locator(".gd-cell").nth(1)
    code = """calls = []
@gd.live(plots.panels()[0], n=gd.Slider(1, 0, 9))
def counting(n):
    calls.append(n)
    return str(calls)"""
    run(cell, code)
    figure = settle(cell.locator(".gd-live"))
    for key in ("ArrowRight", "ArrowLeft", "ArrowRight"):
        figure.locator("[name=n]").press(key)
        calls = json.loads(read(figure)["sentence"])
    assert (set(calls), calls[-3:]) == ({1, 2}, [2, 1, 2])


def test_new_code_that_is_run_while_the_cell_is_busy_runs_next(visit):
    cell = visit(START).locator(".gd-cell").nth(1)
    for code in ("print('first')", "print('second')"):
        write(cell, code)
        cell.locator("textarea").press("Shift+Enter")
    expect(cell.locator(".gd-output")).to_have_text("second")
