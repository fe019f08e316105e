"""Answer the page: run a cell, or draw a frame. Requests and replies are JSON."""

import base64
import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gdlib

from .cells import Output, Run

MOST_FIGURES = 6  # kept ready to draw

Request = dict[str, Any]


class Missing(BaseException):
    """Not an Exception, so that no library takes it for an optional import that failed."""


class Worker:
    """`packages` maps modules to their packages. If one is imported, it is fetched and the request is repeated."""

    def __init__(self, packages: dict[str, str], home: Path) -> None:
        self._packages, self._home = packages, home
        self._missing: set[str] = set()
        self._figures: dict[str, Any] = {}
        home.mkdir(exist_ok=True)
        (home / "data").symlink_to(Path(gdlib.__file__).parent / "course" / "data")
        os.environ["MPLBACKEND"] = "agg"

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in self._packages:
            self._missing.add(self._packages[name])
            raise Missing

    def answer(self, text: str, show: Callable[[str], None]) -> tuple[str, bytes, bytes]:
        """The reply, and for a frame its paths and its background."""
        request = json.loads(text)
        (self._home / request["folder"]).mkdir(exist_ok=True)
        os.chdir(self._home / request["folder"])
        run = Run(request["cells"], request["edited"], lambda output: show(json.dumps(output)))
        reply: Output = {}
        data = background = b""
        self._missing.clear()
        sys.meta_path.append(self)
        try:
            if "place" in request:
                reply, data, background = self._draw(request, run)
            else:
                run.start(lambda figure: show(json.dumps(self._shown(request, run, figure))))
        except BaseException as error:  # exit() too
            reply = run.described(error)
        finally:
            sys.meta_path.remove(self)
        if self._missing:  # even if the reader's own `except:` hid it
            reply = {"missing": sorted(self._missing)}
        return json.dumps(reply), data, background

    def _shown(self, request: Request, run: Run, figure: Any) -> Output:
        place = len(run.figures) - 1
        if figure.board.controls:
            self._keep(_key(request, place), figure)
            return {"figure": figure.described(), "place": place}
        from gdlib.interactive.backgrounds import png

        backgrounds, width = figure.open().easel.backgrounds, round(figure.fig.bbox.width)
        backgrounds.arrange()
        picture = base64.b64encode(png(backgrounds.render(2 * width))).decode()
        return {"picture": picture, "width": width, "sentence": figure.easel.sentence}

    def _keep(self, key: str, figure: Any) -> None:
        self._figures.pop(key, None)
        self._figures[key] = figure
        if len(self._figures) > MOST_FIGURES:
            del self._figures[next(iter(self._figures))]

    def _draw(self, request: Request, run: Run) -> tuple[Output, bytes, bytes]:
        from .figures import Unreadable
        from .panels import panels, size_of

        key = _key(request, request["place"])
        if key not in self._figures:
            run.start()
        figure = self._figures.get(key) or run.figures[request["place"]]
        self._keep(key, figure)
        try:
            if "controls" not in request:  # only to be ready
                figure.open()
                return {}, b"", b""
            figure.lay_out(request["stacked"])
            frame = figure.frame(request["controls"], request["width"])
        except Unreadable as problem:
            return {"unreadable": problem.args}, b"", b""
        except Exception as error:
            return {"error": figure.easel.described(error)}, b"", b""
        reply = frame.unpacked() | {"size": size_of(figure.fig), "isPure": figure.is_pure}
        is_new = frame.background_name != request.get("background")
        if is_new and request["stacked"]:
            reply["panels"] = panels(figure.easel)
        return reply, reply.pop("data"), frame.background if is_new else b""


def _key(request: Request, place: int) -> str:
    return json.dumps([request["cells"], place])
