"""Key press to paint, and lag after a drag, in JupyterLab and Chromium.

It covers every control but the lessons' sliders, which are in `ahead`.
"""

import argparse
import json
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import nbformat

from authoring import course, sources
from authoring.browser import Lab

from . import baselines

PROBE = (Path(__file__).parent / "probe.js").read_text(encoding="utf-8")
CONTROLS = ".noUi-handle, .gd-handle, select, input[type=checkbox], input[type=text]"
KIND = "n => n.matches('.noUi-handle') ? 'slider' : n.matches('.gd-handle') ? 'point' : n.type.split('-')[0]"
ENDS = """n => (n.type ? [n.min, n.value, n.max] : [n.ariaValueMin, n.ariaValueNow, n.ariaValueMax]).map(Number)"""
TYPED = {"auto": ["-5 5 -4 4", "-6 6 -5 5"], "": ["x^4", "cos(2x)"]}
FORMULAS = ["x^2 + 9y^2", "x^4 + y^2"]


class Timing(NamedTuple):
    where: str
    kind: str
    presses: list[float]
    lag: float | None


def keys(control: Any, kind: str) -> list[str]:
    """A walk out and back that changes the value at every press."""
    if kind == "select":
        room = control.locator("option").count() - 1
        return ["ArrowDown"] * room + ["ArrowUp"] * room
    if kind in ("checkbox", "text"):
        return ["Space" if kind == "checkbox" else "Enter"]
    there, back, room = "ArrowRight", "ArrowLeft", 4
    if kind == "slider":
        low, at, high = control.evaluate(ENDS)
        there, back = (there, back) if high - at >= at - low else (back, there)
        room = min(4, int(max(high - at, at - low))) or 4
    return [there] * room + [back] * room


def press_times(control: Any, kind: str, count: int, round_trip: float = 0) -> list[float]:
    """From one second after the control took the focus."""
    page, walk, times = control.page, keys(control, kind), []
    texts = TYPED.get(control.input_value(), FORMULAS) if kind == "text" else []
    control.evaluate("node => probe.watch(node)")
    control.focus()
    page.wait_for_timeout(1000)
    for i in range(count):
        if texts:
            control.fill(texts[i % 2])
        page.evaluate("probe.frames = []")
        page.wait_for_timeout(i * 7 % 17)  # so as not to lock onto the 60 Hz frame clock
        page.keyboard.press(walk[i % len(walk)])
        times.append(page.evaluate(f"probe.since('pressed', {90 + round_trip})"))
    return [ms for ms in times if ms is not None]


def sweep(control: Any, kind: str) -> None:
    """Drag for two seconds, at up to 60 moves a second, from the moment that the pointer arrives."""
    page, box = control.page, control.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    area = control.locator(
        f"xpath=ancestor::*[contains(@class,'{'noUi-base' if kind == 'slider' else 'gd-stage'}')]"
    ).bounding_box()
    reach = (
        (area["x"] + area["width"] * (0.95 if x < area["x"] + area["width"] / 2 else 0.05) - x)
        if kind == "slider"
        else 0
    )
    reach = reach or (90 if (x - area["x"]) % (area["width"] / 2) < area["width"] / 4 else -90)
    devtools = page.context.new_cdp_session(page)  # page.mouse is too slow

    def mouse(event: str, at: float) -> None:
        held = {"button": "left", "buttons": int(event != "mouseReleased"), "clickCount": 1}
        devtools.send("Input.dispatchMouseEvent", {"type": event, "x": at, "y": y, **held})

    page.mouse.move(x, y)
    mouse("mousePressed", x)
    start, moves = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < 2:
        mouse("mouseMoved", x + 0.85 * reach * elapsed / 2)
        moves += 1
        time.sleep(max(0, start + moves / 60 - time.perf_counter()))
    mouse("mouseMoved", x + reach)  # a last jump, so that even a coarse slider has a frame still to draw
    mouse("mouseReleased", x + reach)


def drag_lag(control: Any, kind: str) -> float | None:
    sweep(control, kind)
    return control.page.evaluate("probe.since('released', 300)")


def measure(lab: Lab, name: str, presses: int, drags: int) -> Iterator[Timing]:
    with lab.open(name, script=PROBE) as notebook:
        notebook.run_all()
        for index in range(notebook.figures.count() or 1):
            live = bool(notebook.figures.count())
            figure = notebook.figure(index) if live else notebook.page.locator(".jp-OutputArea")
            for number, control in enumerate(figure.locator(CONTROLS).all()[: None if live else 1]):
                kind = control.evaluate(KIND)
                if live and kind == "slider" and not name.startswith("homework"):
                    continue
                times = press_times(control, kind, presses)
                lags = [drag_lag(control, kind) for _ in range(drags if kind in ("slider", "point") else 0)]
                timing = Timing(
                    f"{name} figure {index} control {number}",
                    kind,
                    times,
                    median(x or 0 for x in lags) if lags else None,
                )
                print(
                    f"{timing.where:78} {kind:8} {median(times):5.0f} ms, "
                    f"worst {max(times):4.0f}, lag {timing.lag or 0:4.0f}",
                    flush=True,
                )
                yield timing
                if live:
                    figure.locator(".gd-reset").click()
                    notebook.settle()


def report(floors: list[Timing], interact: Timing, timings: list[Timing]) -> None:
    floor, floor_lag = median(ms for t in floors for ms in t.presses), median(t.lag or 0 for t in floors)
    print(f"\nfloor {floor:.0f} ms, lag {floor_lag:.0f} ms; interact {median(interact.presses):.0f} ms")
    medians = sorted((median(t.presses), t.where, t.kind) for t in timings)
    middle = median(ms for ms, _, _ in medians)
    print(f"median of {len(timings)} controls {middle:.0f} ms = {middle / floor:.2f} × floor")
    for ms, where, kind in medians[-3:]:
        print(f"  slowest: {ms:.0f} ms = {ms / floor:.2f} × floor, {where} ({kind})")
    for kinds in ({"slider", "point", "select", "checkbox"}, {"text"}):
        worst = max(((max(t.presses), t.where) for t in timings if t.kind in kinds), default=None)
        print(f"  worst single press of {sorted(kinds)}: {worst and f'{worst[0]:.0f} ms, {worst[1]}'}")
    lags = sorted((t.lag, t.where) for t in timings if t.lag is not None)
    if lags:
        middle, over = median(lag for lag, _ in lags), sum(lag > 2 * floor_lag for lag, _ in lags)
        print(
            f"lag after a drag: median {middle:.0f} ms = {middle / floor_lag:.2f} × floor; "
            f"{over} of {len(lags)} over 2 ×; worst {lags[-1][0]:.0f} ms, {lags[-1][1]}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.latency", description=__doc__)
    parser.add_argument("names", nargs="*", help="only notebooks whose paths hold one of these words")
    parser.add_argument("--presses", type=int, default=8, help="for each control")
    parser.add_argument("--drags", type=int, default=1, help="for each slider and handle")
    parser.add_argument("--json", type=Path, help="save every timing here")
    options = parser.parse_args()
    with Lab(course.NOTEBOOKS) as lab:
        baselines.write(lab.root)
        for master in course.masters():  # solved, so that their figures draw
            nbformat.write(sources.as_written(master), lab.root / "homework" / f"{master.stem}.ipynb")
        names = [
            course.built(s).relative_to(course.NOTEBOOKS).as_posix() for s in course.reading_order() + course.masters()
        ]
        floors = list(measure(lab, "floor.ipynb", 16, 2))
        timings: list[Timing] = []
        (interact,) = measure(lab, "interact.ipynb", 16, 0)
        for i, name in enumerate(name for name in names if any(word in name for word in options.names or [""])):
            timings += measure(lab, name, options.presses, options.drags)
            if i % 10 == 9:  # the machine's speed drifts
                floors += measure(lab, "floor.ipynb", 16, 2)
        floors += measure(lab, "floor.ipynb", 16, 2)
    report(floors, interact, timings)
    if options.json:
        options.json.write_text(json.dumps([timing._asdict() for timing in [*floors, interact, *timings]]))


if __name__ == "__main__":
    main()
