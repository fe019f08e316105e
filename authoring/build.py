"""Build notebooks/ from authoring/: run each changed source, and keep a still of every figure."""

import argparse
import hashlib
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient import NotebookClient

from gdlib.interactive.page import WIDGET_VIEW

from . import course

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def unexecuted(source: Path) -> Any:
    """The notebook that a source describes, with ids that depend only on each cell's text."""
    notebook = jupytext.read(source, fmt="py:percent")
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.cells.append(nbformat.v4.new_markdown_cell(_navigation(source)))
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        for layout_hint in ("cell_marker", "lines_to_next_cell"):
            cell.metadata.pop(layout_hint, None)
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]}{cell.source}".encode()).hexdigest()[:12]
    return notebook


def _navigation(source: Path) -> str:
    def link(text: str, target: Path) -> str:
        return f"[{text}]({Path(os.path.relpath(course.built(target), course.built(source).parent)).as_posix()})"

    order = course.reading_order()
    at = order.index(source)
    links = [link(f"← {course.title(before)}", before) for before in order[max(at - 1, 0) : at]]
    links += [link("Course map", order[0])] if at > 1 else []
    number = source.parent.name[0]
    links += [link(f"Homework {number}", hw) for hw in course.masters() if hw.stem == f"hw{number}"]
    links += [link(f"{course.title(after)} →", after) for after in order[at + 1 : at + 2]]
    return " · ".join(links)


def execute(notebook: Any, folder: Path) -> None:
    """Run it in a fresh kernel. An error, a warning or a figure that fails is an exception."""
    resources = {"metadata": {"path": str(folder)}}
    NotebookClient(notebook, timeout=120, record_timing=False, store_widget_state=False, resources=resources).execute(
        stderr=subprocess.DEVNULL  # the kernel's own start-up chatter; a cell's warnings arrive as outputs
    )
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            problem = output.text if output.get("name") == "stderr" else output.get("metadata", {}).get("gdlib", {}).get("error")
            if problem:
                raise RuntimeError(f"{problem}\nin the cell:\n{cell.source}")


def is_current(source: Path) -> bool:
    def content(notebook: Any) -> list[Any]:
        return [(cell.id, cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]

    target = course.built(source)
    return target.exists() and content(nbformat.read(target, 4)) == content(unexecuted(source))


def build(source: Path) -> str:
    """Returns what went wrong, if anything did."""
    notebook, target = unexecuted(source), course.built(source)
    metadata = notebook.metadata.copy()
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        execute(notebook, target.parent)
    except Exception as error:
        return str(error)
    notebook.metadata = metadata
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = _tidied(cell.outputs)
    target.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return ""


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
    sources = course.reading_order()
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
            print(f"{'FAILED' if problem else 'built'} {course.built(source).relative_to(course.ROOT)}\n{problem}".strip())
            failed |= bool(problem)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
