"""Runs in JupyterLite's kernel as it starts, to make its failures plain."""

import builtins
import time
from collections.abc import Callable
from typing import Any

PROMPT_WRITES, PAUSE, MOST_LETTERS = 100, 0.5, 50_000  # for one cell, with the pause in seconds
TOO_MUCH = "\nThis cell has printed too much, so the rest is not shown. If it never ends, press ■ (Stop).\n"
NOT_LOADED = "This needs one more package. Add the line `import {}` to the cell, and run it again."
ABSENT = "{} is not available in the browser. This course needs only NumPy, Matplotlib, SymPy and gdlib."


class Throttle:
    """Gathers a flood of writes into a few. One message for each would leave the page too busy to hear Stop."""

    def __init__(self, send: Callable[[str], Any]) -> None:
        self.send, self.held, self.writes, self.letters, self.sent_at = send, "", 0, 0, 0.0

    def write(self, text: str) -> int:
        if self.letters <= MOST_LETTERS:
            self.held += text[: MOST_LETTERS - self.letters]
            self.writes, self.letters = self.writes + 1, self.letters + len(text)
            is_last = self.letters > MOST_LETTERS
            self.held += TOO_MUCH * is_last
            if is_last or self.writes <= PROMPT_WRITES or time.monotonic() > self.sent_at + PAUSE:
                self.release()
        return len(text)

    def release(self) -> None:
        if self.held:
            self.send(self.held)
        self.held, self.sent_at = "", time.monotonic()

    def start_afresh(self) -> None:
        self.release()
        self.writes = self.letters = 0


def adapt(send_written_files: Callable[[], None], available: list[str]) -> None:
    """`available` names the modules that the site has. Some load only when a cell itself imports them."""
    import pyodide_kernel

    shell, throttles = pyodide_kernel.ipython_shell, list[Throttle]()
    shell.Completer.use_jedi = False  # IPython's own completer serves, and jedi is slow to load

    def show_error(kind: type, error: BaseException, traceback: list[str]) -> None:
        words = str(error)
        if isinstance(error, ModuleNotFoundError) and error.name and "." not in error.name:
            words = (NOT_LOADED if error.name in available else ABSENT).format(error.name)
            traceback = [f"{kind.__name__}: {words}"]
        # JupyterLite would give the name as "<class 'NameError'>", which the start bar does not know.
        shell._last_traceback = {"ename": kind.__name__, "evalue": words, "traceback": traceback}

    def no_input(prompt: object = "") -> str:
        raise RuntimeError("input() does not work in the browser. Put the value in the cell instead.")

    def before_cell(_: Any) -> None:
        builtins.input = no_input
        for throttle in throttles:
            throttle.start_afresh()

    def after_cell(_: Any) -> None:
        for throttle in throttles:
            throttle.start_afresh()
        send_written_files()

    shell._showtraceback = show_error
    for stream in (pyodide_kernel.stdout_stream, pyodide_kernel.stderr_stream):
        throttles.append(Throttle(stream.write))
        stream.write = throttles[-1].write
    shell.events.register("pre_run_cell", before_cell)
    shell.events.register("post_run_cell", after_cell)
