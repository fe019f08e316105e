"""Marks on sliders, and named settings."""

import ipywidgets
import numpy as np
import pytest

import gdlib as gd


def frame(figure):
    return figure.widget.children[1].frame


def buttons(widget):
    found = {widget.description: widget} if isinstance(widget, ipywidgets.Button) else {}
    return found | {
        name: button for child in getattr(widget, "children", ()) for name, button in buttons(child).items()
    }


def live(drawing=lambda **values: str(values), **controls):
    return gd.live(gd.plots.panels()[0], **controls)(drawing)


def test_a_mark_follows_another_control_and_leaves_at_the_ends():
    marks = {"1/L": lambda L: 1 / L, "half": 0.5}
    figure = live(t=gd.Slider(0.5, 0, 1, 0.1, marks=marks), L=gd.Slider(4, values=[0, 0.5, 1, 4, 8]))
    assert frame(figure)["marks"] == {"t": [("1/L", 0.25), ("half", 0.5)]}
    assert [frame(figure.set(L=L))["marks"]["t"][0] for L in (8, 1)] == [("1/L", 0.125), ("1/L", 1)]
    for off_the_track in (0.5, 0):
        assert (frame(figure.set(L=off_the_track))["marks"], figure.error) == ({"t": [("half", 0.5)]}, "")


@pytest.mark.parametrize("stops", [{"low": 0.01, "high": 5, "log": True, "zero": True}, {"values": [0, 1, 2, np.inf]}])
def test_a_mark_parts_the_stops_below_it_from_those_above(stops):
    for place in np.random.default_rng(0).uniform(0, 5, 30):
        slider = gd.Slider(1, **stops, marks={"m": place})
        ((_, share),) = slider.marked({})
        left_of_it = np.linspace(0, 1, len(slider.stops)) < share
        assert left_of_it.tolist() == [stop < place for stop in slider.stops]


def test_a_later_cell_cannot_move_a_mark():
    notebook = {"gd": gd}
    cells = """
L = 4
figure = gd.live(gd.plots.panels()[0], t=gd.Slider(0.5, 0, 1, marks={"1/L": lambda: 1 / L}))(lambda t: "")
L = 2
"""
    exec(cells, notebook)
    assert frame(notebook["figure"].set(t=0.1))["marks"]["t"] == [("1/L", 0.25)]


def test_a_setting_is_one_whole_state():
    fig, ax = gd.plots.panels()
    ax.set(xlim=(0, 1), ylim=(0, 1))
    figure = gd.live(
        fig,
        a=gd.Slider(1, 0, 5),
        word=gd.Choice(["x", "y"]),
        p=gd.Point(ax, 0.5),
        settings={"high": {"a": 5}, "aside": {"word": "y", "p": 0.25}},
    )(lambda a, word, p: f"{a} {word} {p}")
    said = []
    for name in ("aside", "high", "aside", "Reset"):
        buttons(figure.widget)[name].click()
        said.append(figure.sentence)
    assert said == ["1 y 0.25", "5 x 0.5", "1 y 0.25", "1 x 0.5"]
    assert frame(figure)["settings"] == [[5, 0], None]


def test_controls_may_still_be_named_ahead_and_settings():
    figure = live(lambda ahead, settings: f"{ahead} {settings}", ahead=gd.Toggle(True), settings=gd.Slider(2, 0, 5))
    assert (figure.set(settings=3).sentence, figure.widget.children[1].ahead) == ("True 3", False)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"b": 1}, "no control named 'b'"),
        ({"L": 2.5}, "no stop at 2.5; the nearest is 2"),
        ({"L": "2"}, "not a number"),
        ({"L": 1}, "mu must be at most L"),
        ({"menu": "z"}, "not one of the options"),
        ({"tick": "yes"}, "neither True nor False"),
        (3, "must be a dict"),
    ],
)
def test_a_setting_that_cannot_be_met_exactly_is_refused(setting, cause):
    controls = {"L": gd.Slider(4, 1, 5), "mu": gd.Slider(2, 1, 5, at_most="L")}
    with pytest.raises(ValueError, match=f"in the setting 'bad'.*{cause}"):
        live(**controls, menu=gd.Choice(["x"]), tick=gd.Toggle(), settings={"bad": setting})


@pytest.mark.parametrize(
    ("marks", "cause"), [({"m": lambda M: M}, "needs 'M'"), ({"m": "1/L"}, "must be a number"), ([1], "must be a dict")]
)
def test_a_bad_mark_is_refused(marks, cause):
    with pytest.raises(ValueError, match=cause):
        live(t=gd.Slider(1, 0, 2, marks=marks))
