"""The site: how long it takes to build from nothing, its size, and how its sliders answer."""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from authoring import browser, course, site

from .latency import PROBE, press_times

FETCHED = """figure => performance.getEntriesByType('resource')
    .filter(file => file.name.includes(figure.dataset.frames.split('/').at(-1)))
    .reduce((sum, file) => sum + file.decodedBodySize, 0)"""


def ready(page: Any, url: str) -> list[Any]:
    page.goto(url)
    page.evaluate("MathJax.startup.promise")
    page.wait_for_function("!document.querySelector('.gd-live:not(.gd-ready)')")
    return page.locator(".gd-live").all()


def bytes_until_it_moves(figure: Any) -> int:
    """The worst case: the pointer has rested on every control, and then one is moved."""
    controls = figure.locator("input:not([type=text]), select, .gd-handle").filter(visible=True).all()
    for control in controls:
        control.hover(force=True)
        figure.page.wait_for_timeout(100)
    figure.evaluate(f"figure => {{ probe.watch(figure); window.fetched = () => ({FETCHED})(figure); }}")
    figure.page.evaluate(
        "probe.frames = []; probe.frames.push = () => (window.atFirstMove ??= fetched()); atFirstMove = null"
    )
    controls[0].press("Space" if controls[0].get_attribute("type") == "checkbox" else "ArrowDown")
    if not figure.page.evaluate("new Promise(done => setTimeout(() => done(atFirstMove), 300))"):
        controls[0].press("ArrowRight")  # it stood at its lower end
    figure.page.wait_for_function("atFirstMove")
    return figure.page.evaluate("probe.frames = [], atFirstMove")


def measure(folder: Path) -> None:
    times, sizes = [], []
    with browser.served(folder) as root, browser.chromium() as chromium:
        for source in course.reading_order():
            name = course.built(source).relative_to(course.ROOT).with_suffix(".html").as_posix()
            page = chromium.new_page(viewport={"width": 1400, "height": 1000})
            page.add_init_script(PROBE)
            for figure in ready(page, f"{root}/{name}"):
                sizes.append((bytes_until_it_moves(figure), figure.get_attribute("id")))
                for slider in figure.locator("[type=range]").all():
                    figure.locator(".gd-reset").click()
                    times.append((median(press_times(slider, "slider", 6)), figure.get_attribute("id")))
            page.close()
    print(f"median of {len(times)} sliders {median(ms for ms, _ in times):.1f} ms; slowest {max(times)[0]:.0f} ms")
    print(f"before a figure first moves: median {median(size for size, _ in sizes) / 1e3:.0f} kB", end=", ")
    print(f"most {max(sizes)[0] / 1e3:.0f} kB, {max(sizes)[1]}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.site", description=__doc__)
    parser.add_argument("built", nargs="?", type=Path, help="measure this site, and build none")
    with tempfile.TemporaryDirectory() as scratch:
        folder = parser.parse_args().built
        if folder is None:
            folder, start = Path(scratch, "site"), time.perf_counter()
            if site.build(folder, cache=Path(scratch, "frames")):
                raise SystemExit("The site was not built.")
            print(f"built from nothing in {(time.perf_counter() - start) / 60:.1f} minutes")
        print(f"{sum(path.stat().st_size for path in folder.rglob('*') if path.is_file()) / 1e6:.0f} MB")
        measure(folder)


if __name__ == "__main__":
    main()
