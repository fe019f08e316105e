"""Figures whose kernel is 150 ms away."""

import numpy as np
import pytest

from authoring.browser import PANEL
from tests.pictures import canvas_pixels, differing, sentence

# Slow to draw, so that the hand outruns it. Its sentence names its values, and so does its picture.
TWO_SLIDERS = """
import time, gdlib as gd
fig, ax = gd.plots.panels()
ax.set(xlim=(0, 30), ylim=(0, 30))
calls = []
@gd.live(fig, ahead={ahead}, a=gd.Slider(15, 0, 30), b=gd.Slider(12, 0, 30, at_most="a"), p=gd.Point(ax, (25, 5)))
def headline(a, b, p):
    time.sleep(0.015)
    calls.append((a, b))
    ax.plot([0, a, p[0]], [0, b, p[1]], linewidth=4)
    return f"{{a}} {{b}}"
"""
# Notes what the sliders show after each event and each change, and what is said at each paint.
WITNESS = """figure => {
    window.log = [];
    const readouts = [...figure.querySelectorAll('.widget-readout')];
    const had = () => log.push(['had', readouts.map(node => node.textContent).join(' ')]);
    new MutationObserver(had).observe(figure.querySelector('.gd-controls'), {subtree: true, childList: true});
    const context = figure.querySelector('canvas').getContext('2d'), draw = context.drawImage;
    context.drawImage = (...parts) => {
        had();
        log.push(['shown', figure.querySelector('.gd-sentence').textContent]);
        draw.apply(context, parts);
    };
    had();
}"""


@pytest.fixture
def distant(lab, write_notebook):
    def opened(ahead=True):
        return lab.open(write_notebook(TWO_SLIDERS.format(ahead=ahead)), round_trip=150)

    return opened


def readouts(figure):
    return " ".join(figure.locator(".widget-readout").all_inner_texts())


@pytest.mark.slow
def test_fast_alternation_settles_rightly_and_never_shows_a_state_that_the_controls_lacked(distant, own_rendering):
    random = np.random.default_rng(0)
    with distant() as notebook:
        notebook.run_all()
        figure, page = notebook.figure(), notebook.page
        figure.evaluate(WITNESS)
        for burst in range(5):
            if burst == 3:
                figure.get_by_text("Reset").click()  # its answer crosses the presses that follow
            for turn in range(14):
                figure.locator(".noUi-handle").nth(turn % 2).focus()
                for _ in range(random.integers(1, 4)):
                    page.keyboard.press("ArrowLeft" if random.random() < 0.5 else "ArrowRight")
                page.wait_for_timeout(int(random.choice([0, 0, 30, 120])))
            notebook.settle()
            kernels = notebook.evaluate("print(headline.sentence)").strip()
            assert sentence(figure) == readouts(figure) == kernels
            shown = canvas_pixels(figure)
            assert differing(shown, own_rendering(notebook, shown.width)) < 1e-4

        log = page.evaluate("log")
        paints = [(i, text) for i, (kind, text) in enumerate(log) if kind == "shown"]
        assert len(paints) > 20
        since = 0  # nor does the picture ever go back to an earlier moment
        for i, text in paints:
            assert ["had", text] in log[since:i], (text, log[since:i])
            since = log.index(["had", text], since)
        assert notebook.errors == []


@pytest.mark.slow
def test_frames_drawn_ahead_show_while_the_kernel_is_busy_and_go_when_the_cell_runs_again(distant, own_rendering):
    with distant() as notebook:
        notebook.run_all()
        figure, page = notebook.figure(), notebook.page
        assert set(notebook.evaluate("print(*{a for a, b in calls})").split()) == {"15"}
        figure.locator(".noUi-handle").first.focus()
        notebook.settle()
        assert notebook.evaluate("print(len(set(calls)), headline.sentence)").strip() == "31 15 12"

        page.evaluate(f"void {PANEL}.sessionContext.session.kernel.requestExecute({{code: 'time.sleep(2)'}})")
        for a in range(14, 9, -1):
            page.keyboard.press("ArrowLeft")
            assert sentence(figure) == readouts(figure) == f"{a} {min(a, 12)}"
        ahead = canvas_pixels(figure)
        notebook.settle()
        assert differing(ahead, own_rendering(notebook, ahead.width)) < 1e-4

        edited = TWO_SLIDERS.format(ahead=True).rstrip() + ' + "!"'
        page.evaluate(f"text => {PANEL}.model.cells.get(0).sharedModel.setSource(text)", edited)
        notebook.run_all()
        notebook.figure().locator(".noUi-handle").first.press("ArrowLeft")
        notebook.settle()
        assert sentence(notebook.figure()) == "14 12!"


@pytest.mark.slow
def test_a_handle_follows_the_pointer_at_once_and_voids_the_frames_drawn_ahead(distant, own_rendering):
    with distant() as notebook:
        notebook.run_all()
        figure, page = notebook.figure(), notebook.page
        slider, handle = figure.locator(".noUi-handle").first, figure.locator(".gd-handle")
        slider.focus()
        notebook.settle()
        box = handle.bounding_box()
        page.evaluate(f"void {PANEL}.sessionContext.session.kernel.requestExecute({{code: 'time.sleep(1.5)'}})")
        handle.hover()
        page.mouse.down()
        page.mouse.move(box["x"] + 14 - 200, box["y"] + 14 - 100)
        page.mouse.up()
        moved = handle.bounding_box()
        assert (moved["x"], moved["y"]) == pytest.approx((box["x"] - 200, box["y"] - 100), abs=1.5)
        slider.press("ArrowRight")
        assert sentence(figure) == "15 12"  # the frame in store has the handle where it no longer is
        notebook.settle()
        shown = canvas_pixels(figure)
        assert sentence(figure) == "16 12"
        assert differing(shown, own_rendering(notebook, shown.width)) < 1e-4


@pytest.mark.slow
def test_a_limited_slider_can_be_set_before_its_limit(distant):
    with distant() as notebook:
        notebook.run_all()
        figure = notebook.figure()
        notebook.evaluate("headline.set(b=20, a=25)")
        notebook.settle()
        assert sentence(figure) == readouts(figure) == notebook.evaluate("print(headline)").strip() == "25 20"


@pytest.mark.slow
def test_a_figure_that_has_not_opted_in_is_drawn_once_for_each_move(distant):
    with distant(ahead=False) as notebook:
        notebook.run_all()
        slider = notebook.figure().locator(".noUi-handle").first
        notebook.evaluate("calls.clear()")
        slider.hover()
        for key in ("ArrowRight", "ArrowLeft", "ArrowRight"):
            slider.press(key)
            notebook.settle()
        assert notebook.evaluate("print(calls)").strip() == "[(16, 12), (15, 12), (16, 12)]"
