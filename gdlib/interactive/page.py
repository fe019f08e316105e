"""Put a live figure on the notebook's page, with its still, and take it off when its cell runs again."""

import base64
import gc
import hashlib
import html
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets
from IPython import get_ipython
from IPython.display import display

HERE = Path(__file__).parent
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
SHARED_SCRIPTS = "painter.js", "packing.js", "stage.js", "sliders.js"  # the site uses these too
STILL_NOTE = (
    "<b>This is a still picture.</b> To make it move, run the whole notebook: "
    "press <b>▶ Make it live</b> at the top, or choose Run ▸ Run All Cells."
)

_shown_by_cell: dict[str, tuple[str, list[Callable[[], None]]]] = {}


def joined(*names: str) -> str:
    """Files of `browser/` as one text. They share a scope, since a page opened from a file cannot import modules."""
    return "\n".join((HERE / "browser" / name).read_text(encoding="utf-8") for name in names)


class Canvas(anywidget.AnyWidget):
    _esm = joined(*SHARED_SCRIPTS, "store.js", "watchdog.js", "still.js", "controls.js", "widget.js")
    _css = joined("figure.css", "widget.css")

    size: Any = traitlets.List().tag(sync=True)
    controls: Any = traitlets.List().tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)  # of the picture, for a screen reader
    ahead = traitlets.Bool().tag(sync=True)
    still = traitlets.Unicode().tag(sync=True)  # the class of the words under its still
    background = traitlets.Bytes().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)
    pixels = traitlets.Int().tag(sync=True, echo_update=False)  # the width on the reader's screen
    drag = traitlets.Dict().tag(sync=True, echo_update=False)


class WholeSlider(widgets.SelectionSlider):
    def set_state(self, sync_data: dict[str, Any]) -> None:
        if isinstance(sync_data.get("index"), float):  # Colab's older slider sends such as 28.999999999999996
            sync_data = sync_data | {"index": round(sync_data["index"])}
        super().set_state(sync_data)


def in_notebook() -> bool:
    return hasattr(get_ipython(), "kernel")


def as_html(text: str) -> str:
    """Text that stays text. The page would typeset whatever lies between two bare dollar signs."""
    return html.escape(text).replace("$", "<code>$</code>")


def show(widget: Any, still: bytes, width: int, sentence: str, error: str) -> None:
    """Three outputs, since in one bundle a widget that has died would hide the still."""
    name = f"gd-still-{hashlib.sha256(still).hexdigest()[:8]}"
    if widget is not None:
        next(part for part in widget.children if isinstance(part, Canvas)).still = name
        view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        display({WIDGET_VIEW: view, "text/plain": "Run this cell to make the figure live."}, raw=True)
    text = error or sentence
    picture = {"image/png": base64.b64encode(still).decode(), "text/plain": f"Figure: {text}"}
    display(picture, raw=True, metadata={"image/png": {"width": width, "alt": text}})
    words = as_html(text).replace("\n", "<br>")
    note = f'<p class="gd-still-note">{STILL_NOTE}</p>' * (widget is not None)
    block = f'<div class="gd-words {name}">{note}<p class="gd-caption">{words}</p></div>'
    caption = {"text/html": f"<style>{joined('still.css')}</style>{block}", "text/plain": text}
    display(caption, raw=True, metadata={"gdlib": {"error": error}})


def _request() -> dict[str, Any]:
    """The message that the kernel is answering. In JupyterLite only the kernel has it, perhaps as JavaScript's."""
    shell = get_ipython()
    request = (shell if hasattr(shell, "get_parent") else shell.kernel).get_parent()
    return request.to_py() if hasattr(request, "to_py") else request


def close_when_rerun(close: Callable[[], None]) -> None:
    """Widgets live until they are closed, so each run of a cell closes those of its last run."""
    request = _request()
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code", "")
    run = request.get("header", {}).get("msg_id", "")
    last_run, closers = _shown_by_cell.get(cell, (run, []))
    if last_run != run:
        while closers:
            closers.pop()()
        gc.collect()  # a figure is a web of cycles that holds megabytes of pixels
    _shown_by_cell[cell] = run, [*closers, close]


def family(widget: Any) -> Iterator[Any]:
    """A widget with its children, layouts and styles, each of which is a widget to close."""
    yield widget
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if isinstance(part, widgets.Widget):
            yield from family(part)
