"""Read a figure on the site as a reader would, and draw the same values with matplotlib."""

import re

import nbformat
import numpy as np
from PIL import Image

from authoring import course
from authoring.site.recording import figures_of
from authoring.site.reels import figure_titles
from tests.pictures import differing, differing_nearby, from_address

IN_ANOTHER_MATPLOTLIB = 2e-2  # Pyodide's may choose other ticks and place names elsewhere
SETTLED = "figure => figure.matches('.gd-ready[aria-busy=false]')"
READ = """figure => ({
    sliders: [...figure.querySelectorAll('.gd-slider')].map(n => [n.querySelector('input').name, n.querySelector('.gd-readout').textContent, n.querySelector('input').valueAsNumber]),
    others: [...figure.querySelectorAll(':not(.gd-text) > select, [type=checkbox], [type=text]')].map(n => [n.name, n.type === 'checkbox' ? n.checked : n.value]),
    handles: [...figure.querySelectorAll('.gd-handle')].map(n => n.ariaLabel),
    sentence: figure.querySelector('.gd-sentence').textContent,
    drawn: figure.matches('.gd-drawn'),
    picture: figure.querySelector('canvas').toDataURL(),
})"""  # noqa: E501


def page_of(source):
    return course.built(source).relative_to(course.ROOT).with_suffix(".html").as_posix()


def figures_in(source):
    """Each figure with controls, under its name, straight from the lesson's code."""
    cells = [cell for cell in nbformat.read(course.built(source), 4).cells if cell.cell_type == "code"]
    for at, cell in enumerate(cells):
        if titles := figure_titles(cell):
            with figures_of([cell.source for cell in cells[: at + 1]], course.built(source).parent) as figures:
                yield from ((title, figure) for title, figure in zip(titles, figures, strict=True) if figure.controls)


def settle(figure):
    figure.page.wait_for_function(SETTLED, arg=figure.element_handle())
    return figure


def read(figure):
    return settle(figure).evaluate(READ)


def ready(page):
    """Once its formulas are typeset and its figures are painted."""
    page.evaluate("window.MathJax?.startup.promise")
    page.wait_for_function("!document.querySelector('.gd-figure[data-frames]:not(.gd-ready[aria-busy=false])')")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))")
    return page


def swipe(page, start, by):
    devtools = page.context.new_cdp_session(page)
    for kind, along in [("touchStart", 0), *(("touchMove", step / 8) for step in range(1, 9))]:
        point = {"x": start[0] + by[0] * along, "y": start[1] + by[1] * along}
        devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    devtools.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def centre(part):
    box = part.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def lead(page):
    return settle(page.locator(".gd-live").first)


def drag(figure, by):
    handle, mouse = figure.locator(".gd-handle").first, figure.page.mouse
    handle.hover(force=True)
    box = handle.bounding_box()
    mouse.down()
    mouse.move(box["x"] + box["width"] / 2 + by[0], box["y"] + box["height"] / 2 + by[1], steps=3)
    mouse.up()


def place(figure):
    return [float(number) for number in re.search(r", at (.+)\. Drag", read(figure)["handles"][0])[1].split(", ")]


def pythons_files(page):
    """A list that fills with the names of those that the page or its worker fetches."""
    fetched = []
    page.context.on("request", lambda request: "/_python/" in request.url and fetched.append(request.url))
    return fetched


def readouts(figure):
    return {name: text for name, text, _ in read(figure)["sliders"]}


def mismatch(shown, own):
    """How far the picture is from matplotlib's for the values shown. The sentence and the thumbs must agree."""
    values = dict(shown["others"])
    for name, text, thumb in shown["sliders"]:
        values[name] = float(text.replace("∞", "inf"))
        assert own.controls[name].index_of(values[name]) == thumb
    for name, label in zip(own.easel.points, shown["handles"], strict=True):
        values[name] = [float(number) for number in re.search(r", at (.+)\. Drag", label)[1].split(", ")]
        for setting in own.board.settings.values():  # whose places may have more digits than the label shows
            if [float(f"{number:.4g}") for number in np.ravel(setting[name])] == values[name]:
                values[name] = setting[name]
                break
    assert values.keys() == own.controls.keys()
    own.set(**values).set(**values)  # twice, since a new view may carry a handle off the first time
    assert (own.error, shown["sentence"]) == ("", own.sentence), values
    picture = from_address(shown["picture"])
    if shown["drawn"] or own.easel.backgrounds.scene.legends:  # a recorded legend measures its text by outlines
        return differing_nearby(picture, own.image(picture.width / own.fig.bbox.width).resize(picture.size))
    # The background is made at twice the size, but a level line is snapped to the pixels of the screen.
    scales = 2, picture.width / own.fig.bbox.width
    return differing(picture, *(own.image(scale).resize(picture.size, Image.Resampling.LANCZOS) for scale in scales))
