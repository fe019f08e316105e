"""A figure never looks alive when it is not, and one action starts a lesson."""

import pytest
from playwright.sync_api import expect

from authoring.browser import KERNEL, PANEL
from tests.pictures import sentence

ARMIJO = "2_backtracking/1_armijo.ipynb"
expect.set_options(timeout=30_000)


def start_button(notebook):
    return notebook.page.get_by_role("button", name="Make it live")


def first_figure_works(notebook):
    """It is in sight with no scrolling, and answers a key."""
    figure = notebook.figures.first
    expect(start_button(notebook)).to_be_hidden()
    notebook.settle()
    notebook.page.wait_for_timeout(1000)
    expect(figure.locator(".gd-controls")).to_be_in_viewport(ratio=0.99)
    expect(figure.locator("canvas")).to_be_in_viewport(ratio=0.99)
    assert notebook.page.locator(".jp-mod-multiSelected").count() == 0
    figure.get_by_role("button", name="easy to please").press("Enter")
    expect(figure.locator(".gd-sentence")).to_contain_text("took t = 0.5")


@pytest.mark.slow
@pytest.mark.parametrize("how", ["the button", "Run All"])
def test_a_still_says_so_and_one_action_leaves_the_reader_at_the_first_figure(lab, how):
    with lab.open(ARMIJO, (1280, 720)) as notebook:
        page = notebook.page
        expect(start_button(notebook)).to_be_visible()
        expect(page.get_by_text("This is a still picture.").first).to_be_visible()
        assert notebook.evaluate("print('gd' in globals())").strip() == "False"
        assert page.locator(".jp-InputPrompt", has_text="[1]").count() == 0
        if how == "the button":
            start_button(notebook).click()
        else:
            page.get_by_role("menuitem", name="Run", exact=True).click()
            page.get_by_text("Run All Cells", exact=True).click()
        first_figure_works(notebook)
        expect(page.get_by_text("This is a still picture.").first).to_be_hidden()
        assert notebook.errors == []


@pytest.mark.slow
def test_running_the_figures_cell_alone_is_explained_and_mended(lab):
    with lab.open(ARMIJO) as notebook:
        notebook.page.evaluate(f"{PANEL}.content.activeCellIndex = 2")
        notebook.command("notebook:run-cell")
        expect(notebook.page.locator(".gd-start")).to_contain_text("needs the cells above")
        start_button(notebook).click()
        first_figure_works(notebook)


@pytest.mark.slow
def test_the_button_stays_until_the_lesson_has_run(lab):
    with lab.open(ARMIJO) as notebook:
        edit = f"text => {PANEL}.model.cells.get(1).sharedModel.setSource(text)"
        good = notebook.page.evaluate(f"{PANEL}.model.cells.get(1).sharedModel.source")
        notebook.page.evaluate(edit, "1 / 0")
        start_button(notebook).click()
        expect(notebook.page.locator(".gd-start")).to_contain_text("A cell failed")
        notebook.page.evaluate(edit, good)
        start_button(notebook).click()
        first_figure_works(notebook)


@pytest.mark.slow
@pytest.mark.parametrize("by", ["the reader", "the server"])
def test_a_figure_whose_kernel_has_gone_says_so_at_the_first_touch_and_can_be_started_again(lab, by):
    with lab.open(ARMIJO) as notebook:
        notebook.run_all()
        figure, page = notebook.figure(), notebook.page
        slider = figure.locator(".noUi-handle").first
        slider.focus()  # so that there are frames in store, which could pass for life
        notebook.settle()
        if by == "the reader":
            page.evaluate(f"async () => {{ await {PANEL}.sessionContext.shutdown(); }}")
        else:
            address = f"{lab.url}/api/kernels/{page.evaluate(f'{KERNEL}.id')}"
            assert page.request.delete(address, headers={"Authorization": f"token {lab.token}"}).ok
        page.keyboard.press("ArrowLeft")
        told = page.locator(".gd-notice, .gd-still-note").filter(visible=True).first
        expect(told).to_contain_text("Make it live")
        start_button(notebook).click()
        first_figure_works(notebook)


@pytest.mark.slow
def test_a_busy_kernel_is_reported_until_it_answers(lab):
    with lab.open(ARMIJO) as notebook:
        notebook.run_all()
        figure = notebook.figure()
        notebook.page.evaluate(f"void {KERNEL}.requestExecute({{code: 'import time; time.sleep(6)'}})")
        figure.get_by_role("button", name="easy to please").click()
        expect(figure.locator(".gd-notice")).to_contain_text("not answering")
        expect(figure.locator(".gd-notice")).to_be_hidden()
        notebook.settle()
        assert "took t = 0.5" in sentence(figure)
        expect(start_button(notebook)).to_be_hidden()

        figure.locator("canvas").click()  # a touch that draws nothing is no cause for alarm
        notebook.page.wait_for_timeout(3000)
        assert figure.locator(".gd-notice").is_hidden()
