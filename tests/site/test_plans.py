"""Which states are recorded."""

import itertools

import pytest

import gdlib as gd
from authoring.site.plans import plan


def make(settings=None, **controls):
    fig, ax = gd.plots.panels()
    ax.set(xlim=(-4, 4), ylim=(-2.4, 2.4))
    controls = {name: control(ax) if callable(control) else control for name, control in controls.items()}
    return gd.live(fig, settings=settings or {}, **controls)(lambda **values: "")


def recorded(figure, cap):
    dials, states = plan(figure, cap)
    assert len(set(states)) == len(states)
    return [tuple(dial.values[stop] for dial, stop in zip(dials, state, strict=True)) for state in states]


def test_under_the_cap_every_allowed_state_is_recorded_and_the_opening_is_first():
    figure = make(L=gd.Slider(3, 1, 6), mu=gd.Slider(2, 0, 6, at_most="L"), on=gd.Toggle())
    states = recorded(figure, 100)
    assert states[0] == (3, 2, False)
    assert set(states) == {s for s in itertools.product(range(1, 7), range(7), (False, True)) if s[1] <= s[0]}


@pytest.mark.parametrize("cap", [1, 400, 3000, 12000])
def test_over_the_cap_every_stop_is_there_from_the_opening_and_from_each_setting(cap):
    sliders = {name: gd.Slider(7, 0, 39) for name in "abc"}
    states = recorded(make({"far": {"a": 31, "c": 2}}, **sliders), cap)
    lines = {
        (*through[:i], stop, *through[i + 1 :])
        for through in [(7, 7, 7), (31, 7, 2)]
        for i in range(3)
        for stop in range(40)
    }
    assert lines <= set(states)
    assert 0.7 * cap <= len(states) <= max(cap, len(lines))


def test_the_first_two_sliders_moved_are_exact_and_later_ones_nudge_the_others_only_a_little():
    states = set(recorded(make(**{name: gd.Slider(7, 0, 39) for name in "abc"}), 12000))
    assert all({(i, j, 7), (i, 7, j), (7, i, j)} <= states for i in range(40) for j in range(40))
    whole_lines = [(b, c) for b in range(40) for c in range(40) if all((a, b, c) in states for a in range(40))]
    for b, c in itertools.product(range(40), repeat=2):
        assert min(max(abs(b - y), abs(c - z)) for y, z in whole_lines) <= 6


def test_the_front_figure_keeps_every_combination_of_its_sliders_whatever_the_cap():
    figure = make(
        L=gd.Slider(3, 1, 6), mu=gd.Slider(2, 0, 6, at_most="L"), t=gd.Slider(1, 1, 9), p=lambda ax: gd.Point(ax, 1)
    )
    dials, states = plan(figure, 1, every_combination=True)
    kept = {tuple(dial.values[stop] for dial, stop in zip(dials, state, strict=True)) for state in states}
    assert kept >= {(L, mu, t, (1,)) for L in range(1, 7) for mu in range(L + 1) for t in range(1, 10)}


def test_a_limited_slider_reaches_stops_above_its_limits_opening():
    states = recorded(make(L=gd.Slider(3, 1, 30), mu=gd.Slider(2, 0, 30, at_most="L")), 1)
    assert {mu for _, mu in states} == set(range(31))
    assert all(mu <= L for L, mu in states)


def test_a_handles_places_are_round_and_allowed_and_hold_its_opening():
    places = {p for (p,) in recorded(make(p=lambda ax: gd.Point(ax, (0.123, 1))), 600)}
    assert {(0.123, 1), (0, 0), (-4, 0), (2, -1)} <= places
    assert 300 < len(places) <= 600
    projected = recorded(make(p=lambda ax: gd.Point(ax, 0.5, project=lambda x: max(x, 0))), 600)
    assert min(projected) == ((0,),)


def test_a_text_box_offers_its_opening_its_settings_and_its_examples():
    figure = make({"big": {"n": "10"}}, n=gd.TextBox("1", parse=int, examples=["2", "1"]))
    assert recorded(figure, 100) == [(1,), (10,), (2,)]


def test_each_option_of_a_menu_gets_its_plane_of_slider_and_handle():
    controls = {"f": gd.Choice("abc"), "L": gd.Slider(7, 0, 39), "mu": gd.Slider(7, 0, 39)}
    states = set(recorded(make(**controls, x=lambda ax: gd.Point(ax, 0.5)), 15000))
    places = {state[-1] for state in states}
    assert len(places) > 15
    assert all((f, L, 7, x) in states for f in "abc" for L in range(40) for x in places)


def test_a_free_handle_is_nudged_only_a_little_by_the_first_slider_moved():
    sliders = {name: gd.Slider(7, 0, 39) for name in "abc"}
    states = recorded(make(**sliders, p=lambda ax: gd.Point(ax, (-3.4, 1.9))), 15000)
    kept = [p for a, b, c, p in states if (a, b, c) == (23, 7, 7)]
    for x, y in {state[-1] for state in states}:
        assert min(max(abs(x - u) / 8, abs(y - v) / 4.8) for u, v in kept) < 0.2
