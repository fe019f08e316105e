"""JupyterLite, as part of the site. docs/homework-in-the-browser.md says how it behaves."""

import hashlib
import json
import shutil
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from gdlib.lab import SETTINGS

from ... import course
from . import contents, settings, stock

if TYPE_CHECKING:
    from ..runtime import Runtime

BROWSER = Path(__file__).with_name("browser")
KERNEL_WHEELS = "ipykernel", "piplite", "pyodide_kernel"


def wheels() -> list[Path]:
    """The kernel's own Python, for the runtime to hold."""
    folder = stock.extension("jupyterlite-pyodide-kernel") / "static" / "pypi"
    return [next(folder.glob(f"{name}-*.whl")) for name in KERNEL_WHEELS]


def address(notebook: Path) -> str:
    """The link, from the site's root, that opens a built notebook. A relative path may start with notebooks/."""
    parts = notebook.relative_to(course.NOTEBOOKS).parts if notebook.is_absolute() else notebook.parts
    return "lite/notebooks/index.html?path=" + quote("/".join(parts).removeprefix("notebooks/"))


def build(out: Path, runtime: "Runtime", cache: Path) -> None:
    """Write `out / "lite"`, beside the runtime."""
    lite = out / "lite"
    shutil.rmtree(lite, ignore_errors=True)
    shutil.copytree(stock.app(cache), lite)
    contents.write(course.NOTEBOOKS, lite)
    start = _add(lite, "gdlib-start", SETTINGS / "labextensions" / "gdlib-start" / "static", {})
    link = f"export {{ loadPyodide }} from {json.dumps(f'../../../../{runtime.loader}')};\n"
    work = _add(lite, "gdlib-work", BROWSER, {"runtime.js": link})
    entries = {"gdlib-start": f"{start}/start.js", "gdlib-work": f"{work}/entry.js"}
    settings.write(lite, entries, python=f"./extensions/gdlib-work/{work}/worker.js")
    for page in (lite / "index.html", *(lite / app / "index.html" for app in stock.APPS)):
        _guard(page)


def _add(lite: Path, name: str, source: Path, made: dict[str, str]) -> str:
    """Copy an extension into a folder named by its digest, so that no browser mixes an old file with a new one."""
    files = {file.name: file.read_text(encoding="utf-8") for file in sorted(source.glob("*.*"))} | made
    digest = hashlib.sha256(json.dumps(files).encode()).hexdigest()[:12]
    folder = lite / "extensions" / name / digest
    folder.mkdir(parents=True)
    for file, text in files.items():
        (folder / file).write_text(text, encoding="utf-8")
    return digest


def _guard(page: Path) -> None:
    """The script goes in the page itself, since it must speak when no other file can be had."""
    script = (BROWSER / "opening.js").read_text(encoding="utf-8")
    before, tag, after = page.read_text(encoding="utf-8").partition("<script")
    page.write_text(f"{before}<script>\n{script}</script>\n{tag}{after}", encoding="utf-8")
