"""Build notebooks/ from authoring/: run each changed source, and keep a still of every figure."""

import argparse
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from gdlib.copying import edited_since_build
from gdlib.interactive.page import WIDGET_VIEW

from . import course
from .sources import as_written, for_students


def execute(notebook: Any, folder: Path) -> None:
    """Run it in a fresh kernel. An error, a warning or a figure that fails is an exception."""
    resources = {"metadata": {"path": str(folder)}}
    NotebookClient(notebook, timeout=120, record_timing=False, store_widget_state=False, resources=resources).execute(
        stderr=subprocess.DEVNULL  # the kernel's own start-up chatter; a cell's warnings arrive as outputs
    )
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            problem = (
                output.text
                if output.get("name") == "stderr"
                else output.get("metadata", {}).get("gdlib", {}).get("error")
            )
            if problem:
                raise RuntimeError(f"{problem}\nin the cell:\n{cell.source}")


def is_current(source: Path) -> bool:
    def same(path: Path, notebook: Any) -> bool:
        def content(cells: list[Any]) -> list[Any]:
            return [(cell.id, cell.cell_type, cell.source, cell.metadata) for cell in cells]

        return path.exists() and content(nbformat.read(path, 4).cells) == content(notebook.cells)

    if source in course.masters() and not same(course.built_master(source), as_written(source)):
        return False
    return same(course.built(source), for_students(source))


def build(source: Path) -> str:
    """Returns what went wrong, if anything did."""
    notebook, target = for_students(source), course.built(source)
    if target.exists() and edited_since_build(target):
        return "It has been edited since it was built. Move it away, so that those edits are not lost."
    metadata = notebook.metadata.copy()
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        if source in course.masters():
            check_solutions(source)
        execute(notebook, target.parent)
    except Exception as error:
        return str(error)
    notebook.metadata = metadata
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = _tidied(cell.outputs)
            for numbered in (cell, *cell.outputs):  # a [1] would say that the cell has run in the reader's kernel
                if "execution_count" in numbered:
                    numbered.execution_count = None
    _write(target, notebook)
    if source in course.masters():
        _write(course.built_master(source), as_written(source))
    return ""


def check_solutions(source: Path) -> None:
    from gdgrade.autograding import check_master  # lessons build without nbgrader
    from gdgrade.masters import Master

    with tempfile.TemporaryDirectory() as scratch:
        _write(Path(scratch, source.stem, f"{source.stem}.ipynb"), as_written(source))
        master = Master(source.stem, Path(scratch))
    master.path = source  # which is where a fault is to be mended
    check_master(master)


def _write(path: Path, notebook: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def _tidied(outputs: list[Any]) -> list[Any]:
    """Without widget views, and with printed text in one piece however the kernel happened to flush it."""
    kept: list[Any] = []
    for output in outputs:
        if output.output_type == "stream" and kept and kept[-1].output_type == "stream":
            kept[-1].text += output.text
        elif WIDGET_VIEW not in output.get("data", {}):
            kept.append(output)
    return kept


def main() -> int:
    parser = argparse.ArgumentParser(prog="python run.py build", description=__doc__)
    parser.add_argument("names", nargs="*", help="rebuild the sources whose paths hold these words, changed or not")
    parser.add_argument("--all", action="store_true", help="rebuild everything, as after a change to gdlib")
    parser.add_argument("--check", action="store_true", help="build nothing; fail if a notebook is out of date")
    options = parser.parse_args()
    sources = course.reading_order() + course.masters()
    if options.names:
        sources = [s for s in sources if any(name in s.relative_to(course.ROOT).as_posix() for name in options.names)]
        if not sources:
            parser.error(f"no source matches {options.names}")
    if options.check or not (options.all or options.names):
        sources = [source for source in sources if not is_current(source)]
    if options.check:
        for source in sources:
            print(f"out of date: {course.built(source).relative_to(course.ROOT)}")
        return int(bool(sources))
    failed = False
    with ProcessPoolExecutor(2) as pool:
        for source, problem in zip(sources, pool.map(build, sources), strict=True):
            print(
                f"{'FAILED' if problem else 'built'} {course.built(source).relative_to(course.ROOT)}\n{problem}".strip()
            )
            failed |= bool(problem)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
