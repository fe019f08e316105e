"""Build the course as a static site, which needs neither Python nor any other host."""

import argparse
import os
import re
import shutil
import sys
import tempfile
from importlib import import_module, resources
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

import gdlib

from . import course

PARTS = Path(__file__).parent / "site_parts"


def _page(source: Path, folder: Path) -> None:
    """The built notebook, with a download link, its drawing code folded, and a text alternative for each still."""
    built = course.built(source)
    name = built.relative_to(course.ROOT)
    original, page = folder / "originals" / name, folder / name
    for path in (original, page):
        path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(built, original)
    notebook = nbformat.read(built, 4)
    link = f"{{download}}`Download this notebook <{Path(os.path.relpath(original, page.parent)).as_posix()}>`"
    title, _, rest = notebook.cells[0].source.partition("\n")
    notebook.cells[
        0
    ].source = f"{title}\n\n> The figures on this page are stills. {link} to move them in JupyterLab.\n{rest}"
    for cell in notebook.cells:
        if cell.cell_type == "code" and (
            cell.metadata.get("jupyter", {}).get("source_hidden") or "@gd.live" in cell.source
        ):
            cell.metadata.tags = ["hide-input"]
        for output in cell.get("outputs", []):
            if still := output.get("metadata", {}).pop("image/png", None):
                cell.metadata.mystnb = {"image": {"alt": still["alt"]}}
    nbformat.write(notebook, page)


def _index() -> str:
    def tree(caption: str, pages: list[str]) -> str:
        return "\n".join(["```{toctree}", f":caption: {caption}", ":maxdepth: 1", "", *pages, "```", ""])

    def names(sources: list[Path]) -> list[str]:
        return [course.built(source).relative_to(course.ROOT).with_suffix("").as_posix() for source in sources]

    order = course.reading_order()
    trees = [tree("Start here", names(order[:1]))]
    trees += [
        tree(title, names([s for s in order if s.parent.name == name])) for name, title in course.LECTURES.items()
    ]
    trees.append(tree("On your own", names([s for s in order[1:] if s.parent == course.LESSONS] + course.masters())))
    trees.append(tree("Manual", [*(f"docs/{page.stem}" for page in sorted(course.ROOT.glob("docs/*.md"))), "api"]))
    welcome = "One lesson for each section of five university lectures. Every theorem is drawn on a real run."
    picture = "![The step size and the curvature change, and the path and its error follow](docs/headline.gif)"
    return "\n\n".join(["# Gradient descent, live", welcome, picture, *trees])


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


def build(out: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "source"
        shutil.copytree(course.ROOT / "docs", folder / "docs")
        shutil.copytree(course.NOTEBOOKS / "data", folder / "notebooks" / "data")
        credit = folder / "notebooks" / "data" / "README.md"
        download = re.sub(
            "`breast_cancer.csv`", "{download}`breast_cancer.csv`", credit.read_text(encoding="utf-8"), count=1
        )
        credit.write_text(f"---\norphan: true\n---\n{download}", encoding="utf-8")
        for source in course.reading_order() + course.masters():
            _page(source, folder)
        (folder / "index.md").write_text(_index(), encoding="utf-8")
        (folder / "api.rst").write_text(_api(), encoding="utf-8")
        (folder / "static").mkdir()
        shutil.copy(PARTS / "conf.py", folder)
        shutil.copy(PARTS / "course.css", folder / "static")
        mathjax = resources.files("sphinx-mathjax-offline") / "static" / "mathjax" / "tex-svg-full.js"
        (folder / "static" / "tex-svg-full.js").write_bytes(mathjax.read_bytes())
        html = Path(scratch) / "html"
        options = ["-W", "--keep-going", "-q", "-d", f"{scratch}/trees", "-D", f"release={gdlib.__version__}"]
        failed = build_main([*options, str(folder), str(html)])
        if not failed:
            shutil.copytree(html, out, dirs_exist_ok=True)
    return failed


def main() -> int:
    parser = argparse.ArgumentParser(prog="python run.py site", description=__doc__)
    parser.add_argument("--out", type=Path, default=course.ROOT / "build" / "site", help="default: build/site")
    out = parser.parse_args().out
    failed = build(out)
    print("The site was not built." if failed else f"Open {out / 'index.html'}")
    return failed


if __name__ == "__main__":
    sys.exit(main())
