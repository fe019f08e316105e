"""Run a cell of the page, always from a clean start, so that its result depends only on the code on the page."""

import ast
import base64
import io
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any

import numpy as np

import gdlib

from . import slices

MOST_PRINTED = 20_000  # characters
Output = dict[str, Any]


class Run:
    """Runs the last of `cells`, after what it needs of the others. The `edited` ones run whole."""

    def __init__(self, cells: Sequence[str], edited: Collection[int], show: Callable[[Output], None]) -> None:
        self.cells, self.edited, self._show = cells, edited, show
        self.figures: list[Any] = []  # that the last cell made
        self._cell, self._room = 0, MOST_PRINTED

    @property
    def _in_the_last(self) -> bool:
        return self._cell == len(self.cells) - 1

    def start(self, on_figure: Callable[[Any], None] = lambda figure: None) -> None:
        namespace: dict[str, Any] = {"__name__": "__main__", "display": self._display}
        everything = []
        for number, source in enumerate(self.cells):
            self._cell = number  # so that a syntax error names its cell
            everything += slices.statements(source, number)
        chosen = slices.needed(everything, {*self.edited, len(self.cells) - 1})
        self._cell = 0
        with self._surroundings(on_figure):
            for statement in chosen:
                if statement.cell != self._cell:
                    self._flush_pyplot()
                self._cell, node, name = statement.cell, statement.node, f"<cell {statement.cell}>"
                if statement is everything[-1] and isinstance(node, ast.Expr) and self._in_the_last:
                    result = eval(compile(ast.Expression(node.value), name, "eval"), namespace)
                    if result is not None and not self.cells[-1].rstrip().endswith(";"):
                        self._display(result)
                else:
                    exec(compile(ast.Module([node], []), name, "exec"), namespace)
            self._flush_pyplot()

    @contextmanager
    def _surroundings(self, on_figure: Callable[[Any], None]) -> Iterator[None]:
        def live(fig: Any, /, **controls: Any) -> Callable[[Any], Any]:
            from .figures import Figure  # which loads matplotlib

            def decorate(drawing: Any) -> Figure:
                figure = Figure(fig, drawing, controls)
                if self._in_the_last:
                    self.figures.append(figure)
                    on_figure(figure)
                return figure

            return decorate

        stream: Any = _Stream(self._print)
        vars(gdlib)["live"] = live
        try:
            with redirect_stdout(stream), redirect_stderr(stream), np.printoptions(), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")  # plt.show()
                yield
        finally:
            del vars(gdlib)["live"]
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.close("all")

    def _print(self, text: str) -> None:
        if self._in_the_last and self._room > 0 and text:
            shown, self._room = text[: self._room], self._room - len(text)
            self._show({"text": shown + ("\n… and more, which is not shown.\n" if self._room <= 0 else "")})

    def _display(self, *things: Any) -> None:
        for thing in things if self._in_the_last else ():
            is_a_formula = type(thing).__module__.startswith("sympy") and hasattr(thing, "_repr_latex_")
            if hasattr(thing, "savefig"):
                self._show(picture(thing))
                if pyplot := sys.modules.get("matplotlib.pyplot"):
                    pyplot.close(thing)
            elif is_a_formula:
                self._show({"formula": thing._repr_latex_().strip("$")})
            else:
                self._print(f"{thing!r}\n")

    def _flush_pyplot(self) -> None:
        """As a notebook does after each cell."""
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            self._display(*map(pyplot.figure, pyplot.get_fignums()))
            pyplot.close("all")

    def described(self, error: BaseException) -> Output:
        """One line, and the cell and line that it came from."""
        name = f"<cell {self._cell}>"
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == name]
        message = str(error)
        if isinstance(error, SyntaxError) and error.filename == name:
            lines, message = [error.lineno], error.msg
            if re.match(r"\s*[%!]", error.text or ""):
                message = "lines that start with % or ! work only in a notebook"
        elif isinstance(error, ModuleNotFoundError):
            message += ". This page has NumPy, matplotlib, sympy and gdlib"
        where = f" in line {lines[-1]}" if lines else ""
        return {"error": f"{type(error).__name__}{where}: {message[:1000]}".removesuffix(": "), "cell": self._cell}


def picture(fig: Any) -> Output:
    png = io.BytesIO()
    fig.savefig(png, format="png", dpi=2 * fig.dpi)
    return {"picture": base64.b64encode(png.getvalue()).decode(), "width": round(fig.bbox.width)}


class _Stream(io.TextIOBase):
    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write

    def write(self, text: str) -> int:
        self._write(text)
        return len(text)
