"""The kernel's side of drawing ahead, with a stand-in for the browser."""

import asyncio
import json
import zlib

import numpy as np
import pytest

import gdlib as gd
from gdlib.interactive import page


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(page.Canvas, "send", lambda _, content, buffers=None: messages.append((content, buffers)))
    return messages


def make(more=lambda ax, a: None, ahead=True, point=False):
    fig, ax = gd.plots.panels()
    ax.set(xlim=(0, 1), ylim=(0, 100))
    calls = []

    def drawing(a, p=None):
        calls.append(a)
        ax.plot([0, 1], [0, a], color="red")
        more(ax, a)
        return f"a = {a}"

    handle = {"p": gd.Point(ax, 0.5)} if point else {}
    return gd.live(fig, ahead=ahead, a=gd.Slider(0, 0, 100), **handle)(drawing), calls


def ask(figure, stops, **overrides):
    canvas = figure.widget.children[1]
    message = {"ahead": [[stop] for stop in stops], "epoch": canvas.frame["epoch"], "seen": 0}
    canvas._handle_custom_msg(message | {"backgrounds": [canvas.frame["background"]]} | overrides, [])


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0)


async def idle(figure):
    await until(lambda: not figure._ahead._timer.running)


def sentences(sent):
    packs = [json.loads(zlib.decompress(buffers[0]).split(b"\n")[0]) for _, buffers in sent]
    return [frame["sentence"] for pack in packs for frame in pack["frames"]]


def test_frames_drawn_ahead_never_show_on_the_python_side(sent):
    async def scenario():
        figure, calls = make()
        before = figure.image().tobytes(), dict(figure.widget.children[1].frame)
        ask(figure, [50, 70, 90])
        await until(lambda: 70 in calls)
        assert (figure.sentence, figure.controls["a"].value) == ("a = 0", 0)
        assert (figure.image().tobytes(), figure.widget.children[1].frame) == before
        await idle(figure)
        assert [line.get_ydata()[1] for line in figure.fig.axes[0].lines] == [0]

    asyncio.run(scenario())
    assert sentences(sent) == ["a = 50", "a = 70", "a = 90"]
    assert {len(buffers) for _, buffers in sent} == {1}  # the browser has the background


def test_other_work_gets_a_turn_after_every_frame_and_nothing_is_drawn_unasked(sent):
    async def scenario():
        figure, calls = make()
        await asyncio.sleep(0.1)
        assert calls == [0]
        ask(figure, range(1, 11))
        counts = set()
        await until(lambda: counts.add(len(calls)) or len(calls) == 11)
        assert counts == set(range(1, 12))

    asyncio.run(scenario())


@pytest.mark.parametrize("why", ["it has not opted in", "the request is stale", "a handle moved", "it was closed"])
def test_nothing_is_drawn_ahead_when(why, sent):
    async def scenario():
        figure, calls = make(ahead=why != "it has not opted in", point=True)
        ask(figure, [5, 6], **{"epoch": -1} if why == "the request is stale" else {})
        if why == "a handle moved":
            figure.set(p=0.25)
        if why == "it was closed":
            figure.close()
        await asyncio.sleep(0.15)
        assert (set(calls), sent) == ({0}, [])

    asyncio.run(scenario())


def test_frames_on_their_way_are_not_sent_twice_but_lost_ones_are(sent):
    async def scenario():
        figure, _ = make()
        for stops, seen in (([1, 2], 0), ([1, 2, 3], 1)):
            ask(figure, stops, seen=seen)
            await idle(figure)

    asyncio.run(scenario())
    assert sentences(sent) == ["a = 1", "a = 2", "a = 1", "a = 3"]  # the first frame goes by itself


def test_a_request_sends_at_most_400_kB(sent):
    async def scenario():
        figure, _ = make(lambda ax, a: ax.plot(*np.random.default_rng(a).random((2, 9000)) * [[1], [100]], ","))
        ask(figure, range(1, 101))
        await idle(figure)

    asyncio.run(scenario())
    assert 150_000 < sum(len(part) for _, buffers in sent for part in buffers) < 400_000


def test_a_failure_or_another_view_ahead_leaves_the_readers_frame_alone(sent):
    async def scenario():
        figure, _ = make(lambda ax, a: (ax.set_xlim(a // 10 * 5, 1 + a), 1 / (a - 2)), point=True)
        ax = figure.fig.axes[0]
        pixel = ax.transData.transform((0.75, 0)).tolist()
        ask(figure, [2, 20, 3, 4])  # an error, a view without the handle, and two wider views
        await until(lambda: sent)
        figure.widget.children[1].drag = {"name": "p", "to": pixel}
        assert (figure.error, figure.controls["p"].value) == ("", 0.75)

    asyncio.run(scenario())
    assert (sentences(sent), len(sent[0][1])) == (["a = 3"], 2)


def test_a_move_to_a_frame_already_sent_is_drawn_later_unless_python_asks(sent):
    async def scenario():
        figure, calls = make()
        ask(figure, [1, 2, 3])
        await idle(figure)
        calls.clear()
        slider, canvas = figure.controls["a"].widget, figure.widget.children[1]
        slider.index, slider.index = 1, 2
        assert calls == []
        assert (figure.sentence, calls) == ("a = 2", [2])
        slider.index = 3
        await until(lambda: canvas.frame["sentence"] == "a = 3")
        slider.index = 4
        assert calls == [2, 3, 4]

    asyncio.run(scenario())


@pytest.mark.parametrize("ahead", [True, False])
def test_a_fixed_curve_keeps_its_place_above_what_is_added(ahead):
    fig, ax = gd.plots.panels()
    ax.plot([0, 1], [0, 1], color="#ff0000", zorder=3)
    ax.plot([0, 1], [1, 0], color="#0000ff", zorder=1)
    figure = gd.live(fig, ahead=ahead, a=gd.Toggle())(lambda a: ax.plot([0, 1], [0, 0.9], color="#00ff00"))
    assert [operation["stroke"] for operation in figure.easel.frame(860).operations] == ["#00ff00ff", "#ff0000ff"]
