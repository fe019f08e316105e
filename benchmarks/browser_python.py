"""Python in the reader's browser, from an empty profile, against baselines that are measured in the same run."""

import argparse
import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import psutil

from authoring import browser, course
from authoring.site.distribution import CORE, LOCK, Distribution
from authoring.site.inpage.cells import Run

from . import lite

START = "notebooks/start_here.html"
UNRECORDED = "#figure-headline?start=-3.3,1.7"
SETTLED = ".gd-live.gd-ready[aria-busy=false]"
PLAIN_WORKER = """
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: ["numpy"] });
postMessage(pyodide.runPython("import numpy; int(numpy.arange(4).sum())"));
"""
UNTIL_IT_ANSWERS = "new Promise(done => new Worker('worker.mjs', {type: 'module'}).onmessage = () => done())"
# The milliseconds from each move of the step's slider until its frame is painted.
MOVES = """async ([stops, rest]) => {
    const figure = document.querySelector('.gd-live'), slider = figure.querySelector('[name=t]'), times = [];
    for (const stop of stops) {
        const start = performance.now();
        slider.value = stop;
        slider.dispatchEvent(new Event('input'));
        if (figure.ariaBusy === 'true') await new Promise(done => new MutationObserver((_, watcher) => {
            if (figure.ariaBusy === 'false') done(watcher.disconnect());
        }).observe(figure, {attributeFilter: ['aria-busy']}));
        times.push(performance.now() - start);
        await new Promise(done => setTimeout(done, rest));
    }
    return times;
}"""
STOPS = [*range(10, 22), *range(9)]  # each once, so that no run is in the lesson's cache
RESTS = {"with no rest between moves": 0, "with a rest of 100 ms": 100}


def new_page(context: Any) -> Any:
    page = context.new_page()
    page.set_default_timeout(300_000)
    return page


def timed(action: Callable[[], Any]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def run_cell(page: Any, code: str) -> str:
    cell = page.locator(".gd-cell").last
    if not cell.locator("textarea").count():
        cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill(code)
    cell.locator("textarea").press("Shift+Enter")
    page.wait_for_selector(".gd-cell[aria-busy=false] .gd-printed")
    return str(cell.locator(".gd-printed").inner_text())


def plain_pyodide(chromium: Any, scratch: Path) -> float:
    folder, distribution = scratch / "plain", Distribution(scratch / "cache")
    folder.mkdir(exist_ok=True)
    for name in (*CORE, LOCK, distribution.packages["numpy"]["file_name"]):
        (folder / name).write_bytes(distribution.read(name))
    (folder / "worker.mjs").write_text(PLAIN_WORKER)
    (folder / "index.html").write_text("<title>plain</title>")
    with browser.served(folder) as root, chromium.new_context() as context:
        page = new_page(context)
        page.goto(root)
        return timed(lambda: page.evaluate(UNTIL_IT_ANSWERS))


def first_result(chromium: Any, site: str, folder: Path) -> tuple[float, float, int]:
    """Its seconds, from the press of Edit, and its megabytes. Then how many files a second page fetches again."""
    with chromium.new_context() as context:
        page, fetched = new_page(context), []
        context.on("request", lambda request: fetched.append(request.url.partition("?")[0].partition("/_python/")[2]))
        page.goto(f"{site}/{START}")
        page.wait_for_selector(SETTLED)
        page.evaluate("MathJax.startup.promise")
        assert not any(fetched), "reading fetched Python"
        seconds = timed(lambda: run_cell(page, "print(np.arange(4).sum())"))
        megabytes = sum((folder / "_python" / name).stat().st_size for name in fetched if name) / 1e6
        files = {name for name in fetched if name and not name.startswith(("worker-", "loader-"))}
        fetched.clear()
        page.goto(f"{site}/notebooks/real_data.html")
        run_cell(page, "print(np.arange(4).sum())")
        return seconds, megabytes, len(files.intersection(fetched))


def first_frame(chromium: Any, site: str) -> float:
    """From the opening of a link to a state that was not recorded."""
    with chromium.new_context() as context:
        page = new_page(context)
        return timed(lambda: (page.goto(f"{site}/index.html{UNRECORDED}"), page.wait_for_selector(SETTLED)))


def ordinary_frames(width: int) -> list[float]:
    cell = "".join(json.loads(course.built(course.reading_order()[0]).read_bytes())["cells"][1]["source"])
    run = Run([cell], [], print)
    run.start()
    (figure,) = run.figures
    asked = {name: {"stop": slider.index_of(slider.initial)} for name, slider in figure.board.sliders.items()}
    asked["start"] = {"value": [-3.3, 1.7]}
    figure.frame(asked, width)

    def milliseconds(stop: int) -> float:
        return 1000 * timed(lambda: figure.frame(asked | {"t": {"stop": stop}}, width).unpacked())

    return list(map(milliseconds, STOPS))


def later_frames_and_memory(chromium: Any, site: str, moves: int) -> None:
    def renderers() -> float:
        found = [p for p in psutil.Process().children(recursive=True) if "--type=renderer" in " ".join(p.cmdline())]
        return max(process.memory_info().rss for process in found) / 1e6

    with chromium.new_context(viewport={"width": 1400, "height": 1000}) as context:
        page = new_page(context)
        page.goto(f"{site}/{START}")
        page.wait_for_selector(SETTLED)
        reading = renderers()
        page.goto(f"{site}/{START}{UNRECORDED}")
        page.wait_for_selector(".gd-handle[aria-label*='-3.3']")
        ordinary = median(ordinary_frames(page.locator("canvas").evaluate("canvas => canvas.width")))
        print(f"a later exact frame in ordinary Python: {ordinary:.0f} ms")
        for i, (pace, rest) in enumerate(RESTS.items()):
            page.goto(f"{site}/{START}{UNRECORDED}{i + 1}")  # another start, so that nothing is kept
            page.wait_for_selector(f".gd-handle[aria-label*='1.7{i + 1}']")
            ours = median(page.evaluate(MOVES, [STOPS, rest]))
            print(f"    {pace}: {ours:.0f} ms: {ours / ordinary:.2f} ×")
        page.evaluate(MOVES, [[STOPS[i % len(STOPS)] for i in range(moves)], 0])
        heap = int(run_cell(page, "import pyodide_js; print(pyodide_js._module.HEAP8.length)")) / 1e6
        print(f"after {moves:,} moves: the heap is {heap:.0f} MB; the tab grew by {renderers() - reading:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.browser_python", description=__doc__)
    parser.add_argument("site", type=Path, help="the folder of a built site")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--moves", type=int, default=2000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, browser.served(options.site) as site, browser.chromium() as chromium:
        scratch, runs = Path(name), []
        for _ in range(options.runs):
            baselines = plain_pyodide(chromium, scratch), lite.unmodified_seconds(chromium, scratch)
            ours = first_frame(chromium, site), lite.our_seconds(chromium, site)
            runs.append((*baselines, *ours, *first_result(chromium, site, options.site)))
        plain, unmodified, frame, our_lite, result, megabytes, again = map(median, zip(*runs, strict=True))
        print(f"a cell of NumPy: {result:.1f} s, {megabytes:.1f} MB; plain {plain:.1f} s: {result / plain:.2f} ×")
        print(f"unmodified JupyterLite, until a figure is live: {unmodified:.1f} s")
        print(f"the first exact frame: {frame:.1f} s: {frame / unmodified:.2f} ×")
        print(f"our JupyterLite: {our_lite:.1f} s: {our_lite / unmodified:.2f} ×")
        print(f"files of the runtime that a second page fetched again: {again}")
        later_frames_and_memory(chromium, site, options.moves)


if __name__ == "__main__":
    main()
