"""What the page is sent equals a fresh figure drawn at those values, whatever came before."""

import io
import json
import random

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from mpl_toolkits.axes_grid1 import make_axes_locatable
from PIL import Image

import gdlib as gd
from gdlib.interactive.backgrounds import Backgrounds
from tests.interactive.idioms import IDIOMS, X, Z
from tests.pictures import differing

SIZE = 2.8, 2
SPECK = 2e-4  # of the picture, since recorded letters are not fitted to the pixels


@pytest.fixture(autouse=True)
def quiet_pyplot():
    yield
    plt.close("all")


def on_the_page(figure):
    """The background that was sent, with the paths that were sent painted over it."""
    canvas = figure.widget.children[1]
    assert canvas.frame["error"] == ""
    picture, data = Image.open(io.BytesIO(canvas.background)).convert("RGBA"), canvas.frame["data"]
    count = len(data) // 9
    vertices, codes = np.frombuffer(data, "<f4", 2 * count).reshape(-1, 2), np.frombuffer(data, np.uint8)[8 * count :]
    painter = RendererAgg(*picture.size, dpi=72)
    for operation in json.loads(canvas.frame["operations"]):
        pen, stretch = painter.new_gc(), slice(*operation["path"])
        pen.set_foreground(operation.get("stroke", "none"))
        pen.set_linewidth(operation.get("width", 0))
        pen.set_dashes(operation.get("offset", 0), operation.get("dashes") or None)
        pen.set_capstyle(operation.get("cap", "butt").replace("square", "projecting"))
        if "clip" in operation:
            pen.set_clip_rectangle(Bbox.from_extents(*operation["clip"]))
        fill = plt.matplotlib.colors.to_rgba(operation["fill"]) if "fill" in operation else None
        path = Path(vertices[stretch], codes[stretch])
        if "at" in operation:
            painter.draw_markers(pen, path, Affine2D(), Path(vertices[slice(*operation["at"])]), Affine2D(), fill)
        else:
            painter.draw_path(pen, path, Affine2D(), fill)
    return Image.alpha_composite(picture, Image.fromarray(np.asarray(painter.buffer_rgba()))).convert("RGB")


def by_matplotlib(setup, a):
    fig = plt.figure(figsize=SIZE, layout="constrained")
    canvas = FigureCanvasAgg(fig)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plt, "show", lambda: None)
        patch.setattr(canvas, "draw_idle", lambda: None)  # as in a window, where it waits
        setup(fig)(a)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def live(setup, a=1, layout=None):
    fig = plt.figure(figsize=SIZE, layout=layout)
    return gd.live(fig, a=gd.Slider(a, 1, 3))(setup(fig))


@pytest.mark.sampled(7, keep=["pyplot", "log_scale_sometimes", "set_array"])
@pytest.mark.parametrize("name", IDIOMS)
def test_the_page_shows_what_matplotlib_would(name):
    chance = random.Random(name)
    first, second = chance.sample([2, chance.choice([1, 3])], 2)
    expected = {a: by_matplotlib(IDIOMS[name], a) for a in (first, second)}
    assert differing(expected[first], expected[second]) > SPECK
    figure = live(IDIOMS[name], first, "constrained")
    assert differing(on_the_page(figure), expected[first]) < SPECK
    for a in (second, first):
        assert differing(on_the_page(figure.set(a=a)), expected[a]) < SPECK, a


def colour_bar_beside(fig):
    ax = fig.add_subplot()
    return lambda a: fig.colorbar(ax.imshow(1000 * Z**a), cax=make_axes_locatable(ax).append_axes("right", 0.1, 0.1))


@pytest.mark.sampled(1)
@pytest.mark.parametrize(
    "setup",
    [colour_bar_beside, *(IDIOMS[name] for name in ("colour_bar", "set_clim_under_a_colour_bar", "twinx"))],
)
def test_nothing_is_cut_off_a_figure_that_names_no_layout(setup):
    figure = live(setup)
    for a in (3, 2):
        ink = np.array(on_the_page(figure.set(a=a)).convert("L")) < 200
        assert ink.any()
        assert not (ink[[0, -1]].any() or ink[:, [0, -1]].any())
        assert len(figure.fig.axes) == 2


def test_the_legend_under_the_axes_follows_a_bars_label_and_colour():
    def setup(fig):
        ax = fig.add_subplot(ylim=(0, 1))
        return lambda a: ax.bar([0], [0.5], color=["red", "lime", "blue"][a - 1], label="bar" if a > 1 else None)

    figure = live(setup)
    for a, colours in [(2, [(0, 255, 0)]), (3, [(0, 0, 255)]), (1, [])]:
        foot = np.array(on_the_page(figure.set(a=a)))[-20:]
        assert [c for c in [(255, 0, 0), (0, 255, 0), (0, 0, 255)] if (foot == c).all(axis=2).any()] == colours


def test_an_edit_after_the_function_stays():
    def finish(ax):
        ax.set_xlabel("later", size=20)
        ax.plot(X, 9 - X, "k")

    def finished(fig):
        draw = IDIOMS["log_scale_sometimes"](fig)
        finish(fig.axes[0])
        return draw

    figure = live(IDIOMS["log_scale_sometimes"], layout="constrained")
    finish(figure.fig.axes[0])
    for a in (2, 3):
        assert differing(on_the_page(figure.set(a=a)), by_matplotlib(finished, a)) < SPECK


def test_settings_that_are_repeated_in_each_drawing_need_no_new_background(monkeypatch):
    def draw(a):
        plt.semilogy(X, X**a, label="power")
        plt.gca().set(xlim=(0, 3), ylim=(0.01, 30), title="powers", xticks=[1, 2], xticklabels=["one", "two"])
        plt.grid()
        plt.legend()

    figure = live(lambda fig: fig.add_subplot() and draw)
    monkeypatch.delattr(Backgrounds, "render")
    assert [figure.set(a=a).error for a in (2, 3, 1)] == ["", "", ""]


def test_a_new_figure_in_the_function_is_refused_and_pyplot_is_left_as_it_was():
    other, show = plt.figure(), plt.show
    figure = live(lambda fig: lambda a: (plt.figure(), plt.plot(X, X**a)))
    assert "opens a new figure" in figure.error
    assert (plt.get_fignums(), plt.gcf(), other.axes, plt.show) == ([other.number], other, [], show)
