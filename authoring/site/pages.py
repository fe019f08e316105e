"""Turn a built notebook into a page of the site: its words for a reader with no Jupyter, and its figures live."""

import base64
import html
import json
import os
import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from .. import course
from .captions import Caption, caption
from .reels import Reel, figure_titles
from .ways import Ways

ONLY_IN_JUPYTER = re.compile(r'<span class="in-jupyter">.*?</span>', re.DOTALL)
ONLY_ON_THE_SITE = re.compile(r"<!-- on the site: (.*?) -->", re.DOTALL)
INVITATION = re.compile(r"\A#.*(Click here|Run this cell).*\n")  # the line that Lab shows of a folded cell
STILL_NOTE = "This is a still picture. It moves in a browser that has JavaScript turned on."
HOMEWORK_NOTE = "This is a still picture. In the notebook, it moves, and draws your own answer."


class Figure(NamedTuple):
    title: str  # the name of its drawing function
    source: Path
    caption: Caption
    still: Path  # from the root of the site
    width: int
    sentence: str
    reel: Reel | None  # None in homework, which is not recorded
    moves: bool

    def markup(self, page: Path, prefix: str = "") -> str:
        """For a page at this path from the root. Until its script has the first frame, the still shows."""

        def address(path: Path) -> str:
            return html.escape(Path(os.path.relpath(path, page.parent)).as_posix())

        title, question, description = map(html.escape, self.caption)
        words = html.escape(self.sentence).replace("\n", "&#10;")
        note = ""
        if self.moves:
            note = STILL_NOTE if self.reel else HOMEWORK_NOTE
        picture = f'<img src="{address(self.still)}" width="{self.width}" alt="{description or words or note}">'
        still = (
            f'<div class="gd-still"><p class="gd-still-note">{note}</p><div class="gd-picture">{picture}</div>'
            f'<p class="gd-caption mathjax_ignore">{words}</p></div>'
        )
        if self.reel is None:
            return f'<div class="gd-figure">{still}</div>'
        heading = (
            f'<div class="gd-heading"><p class="gd-from">{html.escape(course.title(self.source))}'
            f'<span class="gd-count"></span></p><p class="gd-title">{title}</p>'
            f'<p class="gd-prompt">{question}</p></div>'
        )
        data = {
            "frames": address(Path("_frames", self.reel.name)),
            "cell": len(self.reel.cells) - 1,
            "place": self.reel.place,
            "lesson": self.reel.lesson.relative_to(course.NOTEBOOKS).with_suffix(".html").as_posix(),
            "name": self.title,
            "description": description,
        }
        attributes = " ".join(f'data-{key}="{value}"' for key, value in data.items())
        kind = "gd-live" if self.moves else "gd-fixed"
        named = f'id="figure-{prefix}{self.title}" role="group" aria-label="{title}"'
        return f'<div class="gd-figure {kind}" {named} {attributes}>{heading}{still}</div>'


def notebook_attribute(built: Path, cells: Sequence[str]) -> str:
    """A notebook's code, for the page's Python."""
    folder = built.parent.relative_to(course.NOTEBOOKS).as_posix()
    described = json.dumps({"folder": folder, "cells": [INVITATION.sub("", cell) for cell in cells]})
    return f'data-notebook="{html.escape(described)}"'


def code_markup(built: Path, cells: Sequence[str]) -> str:
    return f"<div hidden {notebook_attribute(built, cells)}></div>"


def for_the_site(markdown: str) -> str:
    text = ONLY_ON_THE_SITE.sub(r"\1", ONLY_IN_JUPYTER.sub("", markdown))
    return re.sub(r"(?m)^- *\n", "", text)


def write_page(source: Path, folder: Path, cap: int, ways: Ways) -> list[Figure]:
    """Into Sphinx's source folder, with the notebook to download and the stills beside it."""
    built = course.built(source)
    name = built.relative_to(course.ROOT)
    original, page = folder / "originals" / name, folder / name
    for path in (original, page):
        path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(built, original)
    notebook, homework = nbformat.read(built, 4), source in course.masters()

    figures: list[Figure] = []
    code: list[str] = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            code.append(cell.source)
            figures += _replace_stills(cell, source, tuple(code), None if homework else cap, folder)
            if cell.metadata.get("jupyter", {}).get("source_hidden") or figure_titles(cell):
                cell.metadata.tags = [*cell.metadata.get("tags", []), "hide-input"]
            if ways.has_python and not homework:
                cell.metadata.tags = [*cell.metadata.get("tags", []), f"gd-cell-{len(code) - 1}"]
            cell.source = INVITATION.sub("", cell.source)
        else:
            cell.source = for_the_site(cell.source)
    notebook.cells = [cell for cell in notebook.cells if "in-jupyter" not in cell.metadata.get("tags", [])]
    if homework:
        notebook.cells = _questions_alone(notebook.cells)

    if re.search("[←→]", notebook.cells[-1].source):  # or a search would find a lesson by its neighbours
        notebook.cells[-1].source = "{.no-search}\n" + notebook.cells[-1].source

    title, _, rest = notebook.cells[0].source.partition("\n")
    top = [
        title,
        ways.markdown(built, homework, figures[0].title if figures else ""),
        "" if homework else code_markup(built, code),
    ]
    notebook.cells[0].source = "\n\n".join([*top, rest])
    nbformat.write(notebook, page)
    return figures


def _replace_stills(cell: Any, source: Path, code: tuple[str, ...], cap: int | None, folder: Path) -> list[Figure]:
    """Each still, with the caption after it, becomes one piece of markup."""
    built = course.built(source)
    figures: list[Figure] = []
    titles, outputs, kept = figure_titles(cell), list(cell.outputs), []
    while outputs:
        output = outputs.pop(0)
        if not (outputs and "gdlib" in outputs[0].get("metadata", {})):
            kept.append(output)
            continue
        moves, shown = 'gd-still-note">' in outputs.pop(0).data["text/html"], output.metadata["image/png"]
        if len(figures) == len(titles):
            raise ValueError(f"{built.name} makes a figure without @gd.live at the start of a line")
        title = titles[len(figures)]
        still = Path("_stills", f"{built.parent.name}-{built.stem}-{title}.png")
        (folder / "extra" / "_stills").mkdir(parents=True, exist_ok=True)
        (folder / "extra" / still).write_bytes(base64.b64decode(output.data["image/png"]))
        reel = Reel(built, title, code, len(figures), cap) if cap else None
        sentence = shown["alt"] if reel or not moves else ""  # in homework it speaks of an answer that is not there
        described = caption(cell.source, title)
        figures.append(Figure(title, source, described, still, shown["width"], sentence, reel, moves))
        markup = figures[-1].markup(built.relative_to(course.ROOT))
        kept.append(nbformat.v4.new_output("display_data", {"text/html": markup}))
    cell.outputs = kept
    return figures


def _questions_alone(cells: list[Any]) -> list[Any]:
    """Homework without what serves only to work it in Jupyter: how to answer, the checks, and how to hand in."""

    def is_for_jupyter(cell: Any) -> bool:
        marks = cell.metadata.get("nbgrader", {})
        is_check = cell.cell_type == "code" and marks.get("grade")
        is_placeholder = cell.cell_type == "markdown" and marks.get("solution")
        is_frame = marks.get("grade_id", "").endswith(("_setup", "_summary")) or cell.source == "## Your progress"
        return bool(is_check or is_placeholder or is_frame)

    cells[0].source = re.sub(r"[A-Z][^.\n]*\b(cells?|placeholder)\b[^.\n]*\. ?", "", cells[0].source)
    return [cell for cell in cells if not is_for_jupyter(cell)]
