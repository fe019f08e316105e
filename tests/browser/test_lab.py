"""Live figures in real JupyterLab."""

import shutil

import numpy as np
import pytest

from authoring.browser import PANEL, screenshot
from tests.pictures import canvas_pixels, differing, sentence

SAMPLER = """
import numpy as np, matplotlib.pyplot as plt, gdlib as gd
from matplotlib.patches import PathPatch
from matplotlib.path import Path
fig, ax = plt.subplots(figsize=(8, 4))
ax.set(xlim=(0, 1), ylim=(0, 1))
ax.plot([], [], label="a legend above the curves")
ax.legend(loc="center", framealpha=1)
@gd.live(fig, a=gd.Slider(1, 0, 2), word=gd.TextBox("x", parse=gd.objective))
def headline(a, word):
    ax.plot([0, 0.3, np.nan, 0.4, 1e30], [0, 0.9, 0, 0.2, 1e30 / a], "s--", linewidth=3)
    ax.axhline(0.5, color="red")
    ax.fill([0.7, 1e9, 0.7], [0.1, 0.1, 0.3], alpha=0.5)
    ax.add_patch(PathPatch(Path([(0, 1), (0.5, 0), (1, 1)], [1, 3, 3]), fill=False, linewidth=2))
    ax.annotate(r"$\\sqrt{x_k}$ here", (0.2, 0.2), (0.4, 0.8), arrowprops={"arrowstyle": "->"}, size=16, rotation=20)
    ax.scatter([0.1, 0.2], [0.7, 0.8], s=[100, 400], c=["green", "purple"])
    ax.contourf(np.linspace(0.8, 1, 9), np.linspace(0.5, 0.7, 9), np.eye(9))
    return "<b>text</b> stays $text$"
"""


@pytest.mark.sampled(1, keep=["size0-1"])
@pytest.mark.parametrize(("size", "scale"), [((1400, 1000), 1), ((1280, 720), 2), ((700, 900), 1.5)])
def test_controls_move_the_picture_and_it_agrees_with_matplotlib(lab, own_rendering, size, scale):
    with lab.open("start_here.ipynb", size, scale) as notebook:
        notebook.run_all()
        figure = notebook.figure()
        box, frames = figure.locator("canvas").bounding_box(), [canvas_pixels(figure)]
        assert figure.locator(".widget-label").first.inner_text() == "step t"
        assert frames[0].width == pytest.approx(box["width"] * scale, abs=1)
        assert figure.evaluate("node => node.scrollWidth <= node.clientWidth + 1")
        assert figure.bounding_box()["height"] < size[1] - 150

        notebook.slide(figure.locator(".noUi-handle").first, 0.73)
        frames.append(canvas_pixels(figure))
        assert "zigzags" in sentence(figure)
        notebook.drag(figure.locator(".gd-handle"), box["x"] + box["width"] * 0.45, box["y"] + box["height"] * 0.65)
        frames.append(canvas_pixels(figure))
        assert notebook.evaluate("print(np.sign(headline.controls['start'].value))").strip() == "[ 1. -1.]"

        own = own_rendering(notebook, frames[0].width)
        assert differing(frames[2], own) < 1e-4
        assert min(differing(frames[0], frames[1]), differing(frames[1], frames[2])) > 1e-3
        assert figure.locator("canvas").bounding_box() == box

        figure.get_by_text("Reset").click()
        notebook.settle()
        assert differing(canvas_pixels(figure), frames[0]) == 0
        assert (notebook.errors, notebook.external, notebook.page.get_by_text("Jupyter news").count()) == ([], [], 0)


@pytest.mark.slow
def test_many_kinds_of_artist_and_both_kinds_of_error(lab, write_notebook, own_rendering):
    with lab.open(write_notebook(SAMPLER)) as notebook:
        notebook.run_all()
        figure = notebook.figure()
        good = canvas_pixels(figure)
        assert differing(good, own_rendering(notebook, good.width)) < 1e-3
        assert sentence(figure) == "<b>text</b> stays $text$"

        figure.locator("input[type=text]").fill("0,5x")
        notebook.page.keyboard.press("Enter")
        notebook.settle()
        assert "decimals with a point" in figure.locator(".gd-text").inner_text()
        notebook.slide(figure.locator(".noUi-handle"), 0)
        assert "ZeroDivisionError" in sentence(figure)
        assert differing(canvas_pixels(figure), good) == 0
        notebook.slide(figure.locator(".noUi-handle"), 1)
        assert sentence(figure).startswith("<b>")


@pytest.mark.slow
def test_the_keyboard_alone_reaches_every_control(lab):
    with lab.open("start_here.ipynb") as notebook:
        notebook.run_all()
        figure, keyboard = notebook.figure(), notebook.page.keyboard
        figure.locator(".noUi-handle").first.focus()
        for key in ["ArrowRight", "Tab", "ArrowLeft", "Tab", "ArrowLeft", *["Tab"] * 7, "ArrowRight", "ArrowDown"]:
            keyboard.press(key)
            notebook.settle()
        shown = notebook.evaluate(
            "t, L, mu, x = (c.value for c in headline.controls.values()); print(t, L, mu, np.sign(x - (-3.4, 1.9)))"
        )
        assert shown.strip() == "0.09 9.0 0.9 [ 1. -1.]"
        assert "Two panels. The first is a contour map" in figure.locator("canvas").get_attribute("aria-label")


@pytest.mark.slow
def test_a_menu_takes_the_arrow_keys_and_play_runs_through_the_steps(lab):
    with lab.open("5_basic_descent_methods/3_upper_bound_view.ipynb") as notebook:
        notebook.run_all()
        figure = notebook.figure()
        figure.locator("select").focus()
        notebook.page.keyboard.press("ArrowDown")
        notebook.settle()
        assert notebook.evaluate("print(one_after_another.controls['model'].value(0))").strip() == "6.0"
        figure.locator(".widget-play button").first.click()
        figure.get_by_text("The model at step 5").wait_for()


@pytest.mark.slow
def test_a_slow_drag_through_divergence_ends_on_the_newest_value(lab):
    with lab.open("start_here.ipynb") as notebook:
        notebook.run_all()
        figure = notebook.figure()
        handle, below = figure.locator(".noUi-handle").first, notebook.page.locator(".jp-Notebook h2").first
        top, box = below.bounding_box()["y"], handle.bounding_box()
        notebook.drag(handle, box["x"] + 200, box["y"] + 5, steps=100)
        assert sentence(figure).startswith("t = 0.5 > 2/L")
        assert below.bounding_box()["y"] == top
        assert notebook.errors == []


def shows(notebook):
    """How many live figures, stills and error messages the reader sees."""
    notebook.page.wait_for_timeout(1000)
    notebook.page.get_by_text("Loading widget").wait_for(state="hidden")
    notebook.page.locator(".jp-Notebook h1").scroll_into_view_if_needed()
    outputs = notebook.page.locator(".jp-OutputArea")
    parts = (
        outputs.locator(".gd-canvas"),
        outputs.locator(".jp-RenderedImage img"),
        outputs.get_by_text("rror displaying"),
    )
    return tuple(part.filter(visible=True).count() for part in parts)


@pytest.mark.slow
def test_the_still_shows_exactly_when_the_figure_is_not_live(lab):
    shutil.copy(lab.root / "start_here.ipynb", lab.root / "saved.ipynb")
    with lab.open("saved.ipynb") as notebook:
        assert shows(notebook) == (0, 1, 0)
        notebook.run_all()
        assert shows(notebook) == (1, 0, 0)
        notebook.command("docmanager:save")

        notebook.page.reload()
        notebook.wait_until_ready()
        notebook.slide(notebook.figure().locator(".noUi-handle").first, 1)
        assert (shows(notebook), sentence(notebook.figure())[:7]) == ((1, 0, 0), "t = 0.5")

        notebook.page.evaluate(f"async () => {{ await {PANEL}.sessionContext.restartKernel(); }}")
        notebook.wait_until_ready()
        assert shows(notebook) == (0, 1, 0)
        notebook.run_all()
        assert (sentence(notebook.figure())[:8], shows(notebook)) == ("t = 0.08", (1, 0, 0))
    with lab.open("saved.ipynb") as notebook:
        assert shows(notebook) == (0, 1, 0)


@pytest.mark.slow
def test_two_lessons_at_once_in_the_dark_theme(lab):
    with lab.open("start_here.ipynb") as notebook:
        notebook.run_all()
        notebook.command("docmanager:open", path="2_backtracking/1_armijo.ipynb")
        notebook.wait_until_ready()
        notebook.run_all()
        notebook.command("apputils:change-theme", theme="JupyterLab Dark")
        notebook.page.wait_for_selector("body[data-jp-theme-light=false]", state="attached")
        notebook.wait_until_ready()
        notebook.slide(notebook.figure().locator(".noUi-handle").first, 0)
        assert "took t = 0.5" in sentence(notebook.figure())
        assert np.median(np.array(screenshot(notebook.figure().locator("canvas")))) < 40

        notebook.command("docmanager:open", path="start_here.ipynb")
        notebook.slide(notebook.figure().locator(".noUi-handle").nth(2), 0)
        assert "Sublinear" in sentence(notebook.figure())


@pytest.mark.slow
def test_marks_follow_L_and_a_setting_shows_as_chosen_while_it_holds(lab):
    def centre(node):
        box = node.bounding_box()
        return box["x"] + box["width"] / 2

    with lab.open("start_here.ipynb") as notebook:
        notebook.run_all()
        figure = notebook.figure()
        step, chosen = figure.locator(".noUi-handle").first, figure.locator("[aria-pressed=true]")
        for L, mark, t in [(10, "2/L", 0.2), (4, "1/L", 0.25), (40, "2/L", 0.05)]:
            notebook.evaluate(f"headline.set(L={L}, t={t})")
            notebook.settle()
            assert centre(figure.locator(".gd-mark", has_text=mark)) == pytest.approx(centre(step), abs=1.5)
        figure.get_by_role("button", name="blow up").click()
        notebook.settle()
        assert (chosen.all_inner_texts(), sentence(figure)[:20]) == (["blow up"], "t = 0.21 > 2/L = 0.2")
        step.press("ArrowLeft")
        notebook.settle()
        assert chosen.count() == 0
