"""Runs in JupyterLite's kernel as it starts, to make its failures plain."""

import builtins
from collections.abc import Callable
from typing import Any

MOST_WRITES = 10_000  # in one cell; an endless loop that prints would leave the page too busy to hear Stop
TOO_MUCH = "\nThis cell has printed too much, so the rest is not shown. If it never ends, press ■ (Stop).\n"
ABSENT = "{} is not available in the browser. This course needs only NumPy, Matplotlib, SymPy and gdlib."


def adapt(send_written_files: Callable[[], None]) -> None:
    import pyodide_kernel

    shell, writes = pyodide_kernel.ipython_shell, 0
    shell.Completer.use_jedi = False  # IPython's own completer serves, and jedi is slow to load

    def show_error(kind: type, error: BaseException, traceback: list[str]) -> None:
        words = str(error)
        if isinstance(error, ModuleNotFoundError) and error.name and "." not in error.name:
            words = ABSENT.format(error.name)
            traceback = [f"{kind.__name__}: {words}"]
        # JupyterLite would give the name as "<class 'NameError'>", which the start bar does not know.
        shell._last_traceback = {"ename": kind.__name__, "evalue": words, "traceback": traceback}

    def limited(write: Callable[[str], Any]) -> Callable[[str], int]:
        def write_some(text: str) -> int:
            nonlocal writes
            writes += 1
            if writes <= MOST_WRITES:
                write(text if writes < MOST_WRITES else TOO_MUCH)
            return len(text)

        return write_some

    def no_input(prompt: object = "") -> str:
        raise RuntimeError("input() does not work in the browser. Put the value in the cell instead.")

    def before_cell(_: Any) -> None:
        nonlocal writes
        writes, builtins.input = 0, no_input

    def after_cell(_: Any) -> None:
        nonlocal writes
        writes = 0
        send_written_files()

    shell._showtraceback = show_error
    for stream in (pyodide_kernel.stdout_stream, pyodide_kernel.stderr_stream):
        stream.write = limited(stream.write)
    shell.events.register("pre_run_cell", before_cell)
    shell.events.register("post_run_cell", after_cell)
