"""Run cells in a kernel of their own, in a scratch folder, under limits. This is not a security boundary."""

import contextlib
import os
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbgrader.preprocessors import Execute

from .cells import Ungradable
from .examiner import VERDICT

MOST_OUTPUT = 20_000  # characters kept from one cell
LARGEST_FILE = 100 * 2**20

_PREAMBLE = """
def _limit():
    import sys
    try:
        import resource
        resource.setrlimit(resource.RLIMIT_FSIZE, ({file},) * 2)
        resource.setrlimit(resource.RLIMIT_DATA, ({memory},) * 2)
    except (ImportError, ValueError):
        pass  # the grader watches memory from outside as well
    room = [{output}]
    get_ipython().events.register("pre_run_cell", lambda info: room.__setitem__(0, {output}))
    for stream in (sys.stdout, sys.stderr):
        def write(text, write=stream.write):
            if room[0] > 0:
                write(text[: room[0]])
                room[0] -= len(text)
            return len(text)
        stream.write = write
_limit()
"""


@dataclass(frozen=True)
class Limits:
    seconds: int = 30  # for one cell
    megabytes: int = 2000


class _Client(Execute):
    """Keeps verdicts, errors and a little printed text."""

    def output(self, outs: list[Any], msg: dict[str, Any], display_id: str | None, cell_index: int) -> Any:
        printed = msg["msg_type"] == "stream" and msg["content"]["name"] == "stdout" and len(outs) < 100
        is_kept = printed or msg["msg_type"] == "error" or VERDICT in msg["content"].get("data", {})
        return super().output(outs, msg, None, cell_index) if is_kept else None

    def handle_comm_msg(self, outs: list[Any], msg: dict[str, Any], cell_index: int) -> None:
        pass


def run_cells(sources: list[str], limits: Limits, cancelled: threading.Event) -> list[Any]:
    """The cells that finished, with their outputs. If there are fewer than `sources`, the next one timed out."""
    preamble = _PREAMBLE.format(file=LARGEST_FILE, memory=limits.megabytes * 2**20, output=MOST_OUTPUT)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in [preamble, *sources]])
    with tempfile.TemporaryDirectory(prefix="gd", ignore_cleanup_errors=True) as scratch:
        (Path(scratch) / "work").mkdir()
        # No installed kernel is looked up, so it is this Python's. Socket files cannot clash as ports can.
        sockets = {} if os.name == "nt" else {"transport": "ipc", "ip": f"{scratch}/k"}
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **sockets)
        client = _Client(timeout=limits.seconds, interrupt_on_timeout=False, raise_on_iopub_timeout=False)
        client.nb, client.km, client.shutdown_kernel = notebook, manager, "immediate"
        client.extra_arguments = ["--HistoryManager.enabled=False"]
        environment = os.environ | {
            "IPYTHONDIR": f"{scratch}/ipython",
            "OPENBLAS_NUM_THREADS": "1",
            "OMP_NUM_THREADS": "1",
        }
        watcher, at = _Watcher(manager, limits, cancelled), 0
        try:
            client.reset_execution_trackers()
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            with client.setup_kernel(cwd=f"{scratch}/work", env=environment, cleanup_kc=True, **quiet):
                watcher.start()
                for at, cell in enumerate(notebook.cells):
                    client.execute_cell(cell, at)
        except CellTimeoutError:
            if at == 0:
                raise Ungradable("the kernel did not start in time") from None
            return notebook.cells[1:at]
        except DeadKernelError:
            raise Ungradable(f"the kernel died{watcher.cause}") from None
        finally:
            watcher.done.set()
    return notebook.cells[1:]


class _Watcher(threading.Thread):
    """Kills the kernel if it and its children outgrow the memory limit, or if grading is cancelled."""

    def __init__(self, manager: Any, limits: Limits, cancelled: threading.Event) -> None:
        super().__init__(daemon=True)
        self.manager, self.limits, self.cancelled = manager, limits, cancelled
        self.done, self.cause = threading.Event(), ""

    def run(self) -> None:
        while not self.done.wait(0.25):
            with contextlib.suppress(psutil.Error):
                kernel = psutil.Process(self.manager.provisioner.pid)
                family = [kernel, *kernel.children(recursive=True)]
                if sum(process.memory_info().rss for process in family) > self.limits.megabytes * 2**20:
                    self.cause = f", having used more than {self.limits.megabytes} MB"
                if self.cause or self.cancelled.is_set():
                    for process in family:
                        process.kill()
                    return
