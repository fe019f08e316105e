"""Build the course as a static site, which runs Python in the reader's browser and asks no other host.

`pages`, `ways`, `front` and `presenting` write what Sphinx reads, and `layout` rearranges what it makes.
`plans` chooses each figure's states, `recording` draws them,
and `reels` keeps them between builds. `runtime` packs Python, for `inpage/` and for `lite/`.
`parts/` has the page's scripts.
"""

import json
import re
import shutil
import sys
import tempfile
from importlib import import_module, resources
from pathlib import Path

import gdlib
from gdlib.interactive import page

from .. import address, course
from . import lite, presenting, runtime
from .front import front_page
from .pages import Figure, write_page
from .reels import drop_others, record_missing
from .ways import Ways, write_wheel

PARTS = Path(__file__).parent / "parts"
SCRIPTS = "python edits reel wishes links controls slides tools panels drawn player prose editor cells scrolling page"
STYLES = "page prose front figures slides cells print"
REPLACED = runtime.FOLDER, "lite", "_package"  # whole by each build
MOST_FRAMES = 1200  # for one figure
WITHOUT_PYTHON = (
    "The site would have recorded figures only: no code to run, and no homework in the browser. "
    "GDLIB_PYODIDE can name a folder or an address that has the distribution."
)


def _api() -> str:
    def entry(module: str, name: str) -> str:
        thing = getattr(import_module(module), name)
        if isinstance(thing, type):
            return f".. autoclass:: {module}.{name}\n   :members:\n"
        return f".. autofunction:: {module}.{name}\n" if callable(thing) else ""

    parts = ["API reference\n=============\n"]
    for module in ("gdlib", "gdlib.examples", "gdlib.plots", "gdlib.homework"):
        parts.append(f"{module}\n{'-' * len(module)}\n\n.. automodule:: {module}\n")
        parts += [entry(module, name) for name in import_module(module).__all__]
    return "\n".join(parts)


def _write_sources(folder: Path, frames: int, ways: Ways) -> dict[Path, list[Figure]]:
    shutil.copytree(course.ROOT / "docs", folder / "docs")
    shutil.copytree(course.NOTEBOOKS / "data", folder / "notebooks" / "data")
    credit = folder / "notebooks" / "data" / "README.md"
    text = re.sub(r"(?m)^`\w+\.csv`", r"{download}\g<0>", credit.read_text(encoding="utf-8"))
    credit.write_text(f"---\norphan: true\n---\n{text}", encoding="utf-8")
    sources = course.reading_order() + course.masters()
    figures = {source: write_page(source, folder, frames, ways) for source in sources}
    (folder / "index.md").write_text(front_page(figures, folder), encoding="utf-8")
    (folder / "api.rst").write_text(_api(), encoding="utf-8")
    presenting.write_pages(figures, folder)
    shutil.copy(PARTS / "conf.py", folder)
    shutil.copytree(PARTS / "templates", folder / "templates")
    return figures


def _write_static(static: Path, worker: str | None) -> None:
    def parts(*names: str) -> str:
        return "\n".join((PARTS / name).read_text(encoding="utf-8") for name in names)

    static.mkdir()
    ours = parts(*(f"{name}.js" for name in SCRIPTS.split()))
    code = f"const WORKER = {json.dumps(worker)};\n{page.joined(*page.SHARED_SCRIPTS)}\n{ours}"
    script = f'(() => {{\n"use strict";\n{code}}})();\n'
    (static / "figures.js").write_text(script, encoding="utf-8")
    styles = page.joined("figure.css") + parts(*(f"{name}.css" for name in STYLES.split()))
    shutil.copy(PARTS / "search.js", static)
    (static / "course.css").write_text(styles, encoding="utf-8")
    mathjax = resources.files("sphinx-mathjax-offline") / "static" / "mathjax" / "tex-svg-full.js"
    (static / "tex-svg-full.js").write_bytes(mathjax.read_bytes())


def _write_python(html: Path, cache: Path) -> str | None:
    """Returns the path of the pages' worker, or None if Pyodide cannot be had."""
    try:
        built = runtime.build(html, cache, lite.wheels())
    except runtime.Unavailable as reason:
        print(f"Pyodide cannot be had: {reason}\n{WITHOUT_PYTHON}", file=sys.stderr, flush=True)
        return None
    lite.build(html, built, cache)
    return runtime.write_worker(html, built)


def build(out: Path, frames: int = MOST_FRAMES, cache: Path | None = None, need_python: bool = False) -> int:
    """Returns 0, or else leaves `out` as it was. Frames and Python are kept in `cache`, by default under build/."""
    from sphinx.cmd.build import build_main  # not at the top, since each worker that records imports this module

    kept = (cache or course.ROOT / "build" / "frames").resolve()
    cache = kept / str(frames)
    with tempfile.TemporaryDirectory() as scratch:
        folder, html = Path(scratch) / "source", Path(scratch) / "html"
        try:
            wheel = write_wheel(html)
        except ValueError as error:
            print(error, file=sys.stderr)
            return 1
        worker = _write_python(html, kept / "python")
        if need_python and not worker:
            return 1
        figures = _write_sources(folder, frames, Ways(wheel, bool(worker), address.published()))
        _write_static(folder / "static", worker)
        reels = [figure.reel for on_a_page in figures.values() for figure in on_a_page if figure.reel]
        if not record_missing(reels, cache):
            return 1
        print("Writing the pages.", flush=True)
        options = ["-W", "--keep-going", "-q", "-d", f"{scratch}/trees", "-D", f"release={gdlib.__version__}"]
        if failed := build_main([*options, str(folder), str(html)]):
            return failed
        for reel in reels:
            shutil.copytree(cache / reel.name, out / "_frames" / reel.name, dirs_exist_ok=True)
        for name in REPLACED:
            shutil.rmtree(out / name, ignore_errors=True)
        shutil.copytree(html, out, dirs_exist_ok=True)
    drop_others(cache, reels)
    drop_others(out / "_frames", reels)
    return 0
