"""Turn a jupytext source into a notebook that has not been run."""

import hashlib
import os
from collections import Counter
from pathlib import Path
from typing import Any

import jupytext
import nbformat

from gdlib.copying import cells_digest

from . import course

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def as_written(source: Path) -> Any:
    """The source's cells and its links onward. For homework, this is the master."""
    notebook = jupytext.read(source, fmt="py:percent")
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.cells.append(nbformat.v4.new_markdown_cell(_navigation(source)))
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        for layout_hint in ("cell_marker", "lines_to_next_cell"):
            cell.metadata.pop(layout_hint, None)
        name = cell.metadata.get("nbgrader", {}).get("grade_id") or cell.source
        seen[name] += 1
        cell.id = hashlib.sha256(f"{seen[name]}{name}".encode()).hexdigest()[:12]
    return notebook


def for_students(source: Path) -> Any:
    notebook = as_written(source)
    if source in course.masters():
        from gdgrade.masters import student_copy  # lessons build without nbgrader

        notebook = student_copy(notebook)
    notebook.metadata["gdlib"] = {"cells": cells_digest(notebook)}
    return notebook


def _navigation(source: Path) -> str:
    def link(text: str, target: Path) -> str:
        return f"[{text}]({Path(os.path.relpath(course.built(target), course.built(source).parent)).as_posix()})"

    order = course.reading_order()
    if source not in order:
        return link("Course map", order[0])
    at = order.index(source)
    links = [link(f"← {course.title(before)}", before) for before in order[max(at - 1, 0) : at]]
    links += [link("Course map", order[0])] if at > 1 else []
    number = source.parent.name[0]
    links += [link(f"Homework {number}", hw) for hw in course.masters() if hw.stem == f"hw{number}"]
    links += [link(f"{course.title(after)} →", after) for after in order[at + 1 : at + 2]]
    return " · ".join(links)
