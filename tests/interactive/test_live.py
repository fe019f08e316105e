import io
import json

import ipywidgets
import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

import gdlib as gd


def canvas(figure):
    return figure.widget.children[1]


def recorded(figure):
    frame = canvas(figure).frame
    count = len(frame["data"]) // 9
    return json.loads(frame["operations"]), np.frombuffer(frame["data"], "<f4", 2 * count).reshape(-1, 2)


@pytest.fixture
def axes():
    fig, ax = gd.plots.panels()
    ax.set(xlim=(0, 1), ylim=(0, 1))
    return fig, ax


def test_only_new_artists_are_recorded_and_at_their_pixels(axes):
    fig, ax = axes
    ax.plot([0, 1], [1, 0])
    figure = gd.live(fig, a=gd.Slider(0.5, 0, 1))(lambda a: ax.plot([0, 1], [0, a], color="red"))
    background = canvas(figure).background
    for a in (0.2, 0.9):
        operations, vertices = recorded(figure.set(a=a))
        assert [operation["stroke"] for operation in operations] == ["#ff0000ff"]
        assert vertices == pytest.approx(ax.transData.transform([(0, 0), (1, a)]), abs=1e-3)
    assert canvas(figure).background is background
    assert len(ax.lines) == 2


def test_wild_vertices_are_tamed(axes):
    fig, ax = axes

    @gd.live(fig, a=gd.Toggle())
    def figure(a):
        ax.plot([0.1, 0.2, np.nan, 0.4, 0.5, np.inf, 0.6, 1e200], [0.1, 0.2, 0.3, 0.4, 0.5, 0.5, 0.6, -1e200], "o--")
        ax.fill([0.5, 1e12, 0.5], [0.2, 0.5, 0.8])

    operations, vertices = recorded(figure)
    assert (figure.error, len(operations)) == ("", 3)
    assert np.abs(vertices).max() < 1000


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: ax.imshow([[0]], cmap="autumn", extent=(0, 1, 0, 1), aspect="auto"),
        lambda ax: ax.fill([0, 1, 1, 0], [0, 0, 1, 1], facecolor="red", hatch="."),
        lambda ax: ax.figure.colorbar(ax.pcolormesh([0, 1], [0, 1], [[0]], cmap="autumn", vmin=0, vmax=1)),
    ],
)
def test_an_artist_that_cannot_be_recorded_gets_a_full_redraw(axes, draw):
    fig, ax = axes
    figure = gd.live(fig, show=gd.Toggle(True))(lambda show: show and draw(ax))
    for show in (True, False, True):
        pixels = np.array(Image.open(io.BytesIO(canvas(figure.set(show=show)).background)))
        assert ((pixels == (255, 0, 0)).all(axis=2).mean() > 0.3) == show
        assert figure.error == ""
    assert len(fig.axes) <= 2


@pytest.mark.parametrize(
    "change",
    [
        lambda ax, line, a: ax.set_xlim(0, a),
        lambda ax, line, a: ax.set_title(f"a = {a}"),
        lambda ax, line, a: ax.set_xticks([0, a / 4]),
        lambda ax, line, a: line.set_ydata([0, a / 4]),
        lambda ax, line, a: ax.plot([], [], label=f"a = {a}"),
        lambda ax, line, a: (ax.clear(), ax.plot([0, 1], [0, a])),
    ],
)
def test_the_background_follows_limits_labels_and_edits(axes, change):
    fig, ax = axes
    (line,) = ax.plot([0, 1], [0, 1])
    figure = gd.live(fig, a=gd.Slider(1, 1, 3))(lambda a: change(ax, line, a))
    assert len({canvas(figure.set(a=a)).background for a in (1, 2, 3)}) == 3
    assert figure.error == ""


def test_a_frame_depends_only_on_the_controls():
    fig, ax = plt.subplots()
    figure = gd.live(fig, a=gd.Slider(1, 1, 100))(lambda a: (ax.plot([0, 1], [0, a]), ax.bar([0], [a / 2])))
    first = figure.image().tobytes()
    assert figure.set(a=100).image().tobytes() != first
    assert ax.get_ylim()[1] > 100
    assert figure.reset().image().tobytes() == first
    assert not plt.fignum_exists(fig.number)


def test_the_authors_legend_is_drawn_above_the_curves(axes):
    fig, ax = axes
    ax.plot([], [], label="fixed")
    ax.legend()
    operations, _ = recorded(gd.live(fig, a=gd.Toggle())(lambda a: ax.plot([0, 1], [0, 1], color="red")))
    assert operations[0]["stroke"] == "#ff0000ff"
    assert operations[-1]["fill"] == "#000000ff"  # the legend's text


def test_an_exception_is_shown_and_the_next_move_recovers(axes):
    fig, ax = axes

    @gd.live(fig, a=gd.Slider(1, 0, 2))
    def figure(a):
        ax.plot([0, 1], [0, a])
        return f"1/a = {1 / a}"

    good = canvas(figure).frame["data"]
    frame = canvas(figure.set(a=0)).frame
    assert frame["error"].startswith("ZeroDivisionError in line")
    assert frame["data"] == good
    assert (figure.set(a=2).error, figure.sentence, len(ax.lines)) == ("", "1/a = 0.5", 1)


def test_a_drag_after_an_exception_is_read_against_the_picture_that_stayed():
    fig, ax = gd.plots.panels()
    figure = gd.live(fig, a=gd.Slider(1, 0, 2), p=gd.Point(ax, 2))(lambda a, p: ax.set_xlim(0, 8 / a))
    left, bottom, right, _ = canvas(figure).frame["handles"][0]["box"]
    assert figure.set(a=0).error
    canvas(figure).drag = {"name": "p", "to": [left + 0.75 * (right - left), bottom]}
    assert figure.controls["p"].value == 6


@pytest.mark.parametrize(("sent", "stop"), [(28.999999999999996, 29), (7.000000000000001, 7)])
def test_an_index_that_is_not_quite_whole_is_rounded(axes, sent, stop):
    figure = gd.live(axes[0], a=gd.Slider(0, 0, 100))(lambda a: str(a))
    figure.controls["a"].widget.set_state({"index": sent})
    assert figure.sentence == str(stop)


def test_a_later_cell_cannot_redirect_an_earlier_figure():
    notebook = {"gd": gd}
    cell = """
fig, ax = gd.plots.panels()
def helper(): return word
word = {word!r}
@gd.live(fig, a=shared)
def {word}(a):
    ax.plot([0, a])
    return helper()
"""
    exec("shared = gd.Slider(1, 0, 5)" + cell.format(word="first") + cell.format(word="second"), notebook)
    first, second = notebook["first"].set(a=4), notebook["second"]
    assert first.sentence == "first"
    assert [figure.fig.axes[0].lines[0].get_ydata()[1] for figure in (first, second)] == [4, 1]
    assert len(second.fig.axes[0].lines) == 1


def test_mu_never_exceeds_L(axes):
    controls = {"L": gd.Slider(10, 1, 100, log=True), "mu": gd.Slider(1, 0.1, 100, log=True, zero=True, at_most="L")}
    figure = gd.live(axes[0], **controls)(lambda L, mu: f"{mu:g} {L:g}")
    figure.controls["mu"].widget.value = 50
    assert figure.sentence == "10 10"
    figure.controls["L"].widget.value = 2
    assert figure.sentence == "2 2"
    assert (figure.set(mu=0).sentence, figure.reset().sentence) == ("0 2", "1 10")


def test_a_drag_arrives_in_data_coordinates_and_stays_in_view(axes):
    fig, ax = axes
    ax.set(xlim=(-4, 4), ylim=(1, 1000), yscale="log")
    figure = gd.live(fig, p=gd.Point(ax, (0, 10)), x=gd.Point(ax, 1, y=lambda x, p: p[1]))(lambda p, x: None)
    canvas(figure).drag = {"name": "p", "to": ax.transData.transform((2.5, 100)).tolist()}
    canvas(figure).drag = {"name": "x", "to": [-500, 0]}
    assert (figure.controls["p"].value.tolist(), figure.controls["x"].value) == ([2.5, 100], -4)
    handle = canvas(figure).frame["handles"][1]
    assert (handle["x"], handle["y"]) == pytest.approx(ax.transData.transform((-4, 100)))


def test_a_point_follows_the_view(axes):
    fig, ax = axes
    figure = gd.live(fig, shift=gd.Slider(0, 0, 10), p=gd.Point(ax, (0.2, 0.5)))(
        lambda shift, p: ax.set_xlim(shift, shift + 1)
    )
    assert figure.set(shift=10).controls["p"].value == pytest.approx([10.2, 0.5])


def test_bad_text_keeps_the_last_good_value_and_stays_text(axes):
    figure = gd.live(axes[0], f=gd.TextBox("x^2", parse=gd.objective))(lambda f: f.name)
    assert figure.set(f="x <b>").sentence == "x^2"
    assert "&lt;" in figure.controls["f"].box.children[1].value
    assert (figure.set(f="x^4").sentence, figure.controls["f"].problem) == ("x^4", "")


def test_closing_releases_every_widget_but_the_authors(axes):
    own = ipywidgets.IntSlider(3)
    alive = ipywidgets.Widget.widgets if ipywidgets.__version__ < "8" else ipywidgets.widgets.widget._instances
    before = set(alive)
    figure = gd.live(axes[0], own=own, k=gd.Slider(0, 0, 5, play=True), s=gd.TextBox(""))(lambda own, k, s: str(own))
    own.value = 4
    assert figure.sentence == "4"
    figure.close()
    assert set(alive) == before


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda fig: gd.Slider(5, 0, 1), "between the ends"),
        (lambda fig: gd.Slider(1, 0, 2, log=True), "low must be"),
        (lambda fig: gd.Choice(["a"], "b"), "one of the options"),
        (lambda fig: gd.live(fig, a=3)(lambda a: None), "a must be a control"),
        (lambda fig: gd.live(fig, a=gd.Toggle())(lambda b: None), "take the controls"),
        (lambda fig: gd.live(fig.axes[0]), "fig must be"),
    ],
)
def test_bad_input(axes, make, cause):
    with pytest.raises(ValueError, match=cause):
        make(axes[0])
