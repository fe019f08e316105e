"""Draw one figure's frames with the lesson's own code, and write them as files that a page can load."""

import base64
import contextlib
import io
import json
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from PIL import Image

from gdlib.interactive import LiveFigure
from gdlib.interactive.easels import at_work
from gdlib.interactive.frames import Frame, Pack

from .inpage.dials import Dial, put, with_places
from .inpage.panels import narrow_width, panels, set_width, size_of
from .plans import State, named_state, plan

SCALE = 2  # of the backgrounds, so that they are sharp on a dense screen and a projector
MOST_IN_A_PACK, MOST_VERTICES = 120, 25_000  # about 30 kB


class CannotRecord(Exception):
    """The message says which state failed, and why."""


@contextlib.contextmanager
def figures_of(cells: Sequence[str], folder: Path) -> Iterator[list[LiveFigure]]:
    """Run a lesson's cells, and give the figures that the last one made."""
    made: list[LiveFigure] = []
    namespace: dict[str, Any] = {"__name__": "__main__", "display": print}
    with (
        contextlib.chdir(folder),
        matplotlib.rc_context(),
        np.printoptions(),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for number, cell in enumerate(cells, 1):
            earlier = list(made)
            exec(compile(cell, f"<code cell {number}>", "exec"), namespace)
            made += [v for v in namespace.values() if isinstance(v, LiveFigure) and v not in made]
        try:
            yield [figure for figure in made if figure not in earlier]
        finally:
            for figure in made:
                figure.close()


def record(
    figure: LiveFigure, cap: int, folder: Path, name: str, tell: Callable[[int, int], None], is_headline: bool = False
) -> int:
    """Fill the folder, which the page knows by this name, and return the number of frames."""
    chosen, states = plan(figure, cap, every_combination=is_headline)
    camera = _Camera(figure, chosen)
    widths = {"wide": round(figure.fig.bbox.width)}
    if narrow := narrow_width(figure.easel):
        widths["narrow"] = narrow
    backgrounds = set()

    def write(file: str, content: Any) -> int:
        # As a script, which is the one thing that a page opened from a file may load.
        text = f"gdLoaded({json.dumps(f'{name}/{file}')},{json.dumps(content, separators=(',', ':'))})"
        return (folder / f"{file}.js").write_text(text, encoding="ascii")

    def write_packs(prefix: str, before: int) -> list[dict[str, int]]:
        packs: list[dict[str, int]] = []
        pack = Pack()
        for done, state in enumerate(states, 1):
            frame = camera.frame(state)
            if frame.background_name not in backgrounds:
                backgrounds.add(frame.background_name)
                write(frame.background_name, [_text(_smaller(frame.background)), panels(figure.easel)])
            pack.add(frame)
            if len(pack.frames) == MOST_IN_A_PACK or pack.vertex_count > MOST_VERTICES or done == len(states):
                written = write(f"{prefix}{len(packs)}", _text(bytes(pack)))
                packs.append({"from": done - len(pack.frames), "bytes": written})
                pack = Pack()
                tell(before + done, len(widths) * len(states))
        return packs

    layouts: dict[str, Any] = {}
    for layout, width in widths.items():
        set_width(figure.fig, width)
        prefix = "" if layout == "wide" else f"{layout}-"
        packs = write_packs(prefix, len(layouts) * len(states))
        layouts[layout] = {"size": size_of(figure.fig), "prefix": prefix, "packs": packs}
    index = {
        "size": layouts["wide"]["size"],
        "count": len(states),
        "dials": [dial.described() for dial in chosen],
        "settings": [[setting, named_state(chosen, setting)] for setting in figure.board.settings],
        "states": _text(zlib.compress(np.array(states, "<u2").T.tobytes(), 9)),
        "layouts": layouts,
        "oneView": not camera.view_changed,
    }
    write("index", index)
    return len(layouts) * len(states)


class _Camera:
    def __init__(self, figure: LiveFigure, chosen: list[Dial]) -> None:
        self.easel, self.dials, self.fig = figure.easel, chosen, figure.fig
        self.opening_views, self.view_changed = self._views(), False

    def _views(self) -> dict[str, Any]:
        return {name: point.view.tolist() for name, point in self.easel.points.items()}

    def frame(self, state: State) -> Frame:
        try:
            with at_work():
                views = self._views()
                self._draw(state)
                if self._views() != views:  # the handles were placed for the view before
                    self.view_changed = True
                    self.easel.backgrounds.arrange()
                    self._draw(state)
                frame = self.easel.frame(round(SCALE * self.fig.bbox.width))
        except Exception as error:
            where = ", ".join(f"{dial.name} = {dial.texts[stop]}" for dial, stop in zip(self.dials, state, strict=True))
            raise CannotRecord(f"at {where}: {self.easel.described(error)}") from error
        for handle in with_places(frame.handles, self.easel.points):  # a tenth of a pixel is enough, and packs smaller
            handle |= {
                "x": round(handle["x"], 1),
                "y": round(handle["y"], 1),
                "box": np.round(handle["box"], 1).tolist(),
            }
        return frame

    def _draw(self, state: State) -> None:
        values = {}
        for dial, stop in zip(self.dials, state, strict=True):
            if point := self.easel.points.get(dial.name):
                put(point, dial, stop, self.opening_views[dial.name])
            values[dial.name] = point.value if point else dial.values[stop]
        self.easel.draw(values)


def _smaller(png: bytes) -> bytes:
    buffer = io.BytesIO()
    Image.open(io.BytesIO(png)).save(buffer, "webp", lossless=True)
    if buffer.tell() > 100_000:  # a lit surface, which the reader would wait for
        buffer = io.BytesIO()
        Image.open(io.BytesIO(png)).save(buffer, "webp", quality=92)
    return buffer.getvalue()


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()
