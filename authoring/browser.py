"""Drive real JupyterLab in Chromium, for the tests, the benchmarks and screenshots."""

import contextlib
import io
import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote, urlsplit

from PIL import Image
from playwright.sync_api import sync_playwright

from . import serve
from .relay import Relay

FLAGS = [
    "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
    "--no-first-run", "--disable-gpu",
]  # fmt: skip
OTHER_HOSTS = re.compile(r"^\w+://(?!127\.0\.0\.1[:/]|/)")  # a function would be asked about every request
SETTINGS = {"docmanager-extension/plugin": {"autosave": False}}
PANEL = "jupyterapp.shell.currentWidget"
KERNEL = f"{PANEL}?.sessionContext?.session?.kernel"


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def chromium() -> Iterator[Any]:
    with sync_playwright() as playwright:
        hidden_by_default = ["--hide-scrollbars"]  # a reader has them, and they take room
        yield playwright.chromium.launch(
            executable_path=chromium_path(), args=FLAGS, ignore_default_args=hidden_by_default
        )


def watch(page: Any) -> tuple[list[str], list[str]]:
    """Lists that fill with the page's script errors, and its requests to other hosts, which are not sent."""
    errors: list[str] = []
    external: list[str] = []

    def refuse(route: Any) -> None:
        external.append(route.request.url)
        route.abort()

    page.on("pageerror", lambda error: errors.append(str(error)))
    page.route(OTHER_HOSTS, refuse)
    return errors, external


@contextlib.contextmanager
def served(folder: Path) -> Iterator[str]:
    """The address of a folder, served on this machine alone."""

    with serve.server(folder, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Lab(contextlib.ExitStack):
    """A private JupyterLab on a copy of a folder, with throw-away settings, and a browser."""

    def __init__(self, folder: Path, whole_page: bool = False, python: str | Path = sys.executable) -> None:
        super().__init__()
        self.folder, self.python = folder, python
        # Lab normally renders only the cells in sight.
        self.settings: dict[str, Any] = SETTINGS | (
            {"notebook-extension/tracker": {"windowingMode": "none"}} if whole_page else {}
        )

    def __enter__(self) -> Self:
        try:
            self._start()
        except BaseException:
            self.close()
            raise
        return self

    def _start(self) -> None:
        home = Path(self.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        self.root = Path(shutil.copytree(self.folder, home / "course"))
        for plugin, values in self.settings.items():
            file = home / "config/lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values))
        self.token, log = secrets.token_hex(16), home / "server.log"
        private = {"IPYTHONDIR": "ipython", "JUPYTER_CONFIG_DIR": "config", "JUPYTER_DATA_DIR": "data"}
        self.server = subprocess.Popen(
            [self.python, "-m", "gdlib.lab", str(self.root), "--no-browser", "--allow-root", "--ip=127.0.0.1",
             f"--port={20000 + secrets.randbelow(9000)}", "--LabApp.expose_app_in_browser=True",
             "--JupyterNotebookApp.expose_app_in_browser=True"],
            env=os.environ | {name: str(home / part) for name, part in private.items()} | {"JUPYTER_TOKEN": self.token},
            stdout=self.enter_context(log.open("w")), stderr=subprocess.STDOUT,
        )  # fmt: skip
        self.callback(self.server.wait, 30)
        self.callback(self.server.terminate)
        deadline = time.time() + 90
        while not (address := re.search(r"http://127\.0\.0\.1:\d+(?=/)", log.read_text())):
            if self.server.poll() is not None or time.time() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
            time.sleep(0.2)
        self.url, self.browser = address[0], self.enter_context(chromium())

    @contextlib.contextmanager
    def open(
        self, name: str, size: tuple[int, int] = (1400, 1000), scale: float = 1, script: str = "", round_trip: float = 0
    ) -> Iterator["Notebook"]:
        """A notebook in a fresh browser profile, with a fresh kernel that is `round_trip` milliseconds away."""
        context = self.browser.new_context(viewport={"width": size[0], "height": size[1]}, device_scale_factor=scale)
        context.set_default_timeout(90_000)
        link = Relay(urlsplit(self.url).port or 80)
        try:
            page = context.new_page()
            page.add_init_script(script)
            notebook = Notebook(page, round_trip)
            url = link.start() if round_trip else self.url
            page.goto(f"{url}/lab/workspaces/w{secrets.token_hex(4)}/tree/{quote(name)}?token={self.token}")
            notebook.wait_until_ready()
            link.round_trip = round_trip  # only now, since Lab takes hundreds of requests to load
            yield notebook
        finally:
            for page in context.pages:
                page.close()
            authorised = {"Authorization": f"token {self.token}"}
            for session in context.request.get(f"{self.url}/api/sessions", headers=authorised).json():
                context.request.delete(f"{self.url}/api/sessions/{session['id']}", headers=authorised)
            context.close()
            link.close()


class Notebook:
    def __init__(self, page: Any, round_trip: float = 0) -> None:
        self.page, self.round_trip = page, round_trip
        self.errors, self.external = watch(page)

    def wait_until_ready(self) -> None:
        self.page.wait_for_function(f"window.jupyterapp && {KERNEL}?.status === 'idle'")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")
        # Widget events may run on a subshell, so the kernel's own status does not tell when they are done.
        self.page.evaluate(
            f"""() => {{
                window.traffic = {{busy: new Set(), last: 0}};
                {PANEL}.sessionContext.iopubMessage.connect((_, {{content, parent_header}}) => {{
                    traffic.last = performance.now();
                    if (content.execution_state === 'busy') traffic.busy.add(parent_header.msg_id);
                    if (content.execution_state === 'idle') traffic.busy.delete(parent_header.msg_id);
                }});
            }}"""
        )

    def command(self, name: str, **arguments: Any) -> None:
        self.page.evaluate("async ([name, a]) => { await jupyterapp.commands.execute(name, a); }", [name, arguments])

    def evaluate(self, code: str) -> str:
        """Run code in the notebook's kernel, once all before it is done, and return what it prints."""
        return self.page.evaluate(
            f"""async code => {{
                let text = '';
                const request = {KERNEL}.requestExecute({{code, store_history: false}});
                request.onIOPub = message => {{ text += message.content.text ?? message.content.evalue ?? ''; }};
                await request.done;
                return text;
            }}""",
            code,
        )

    def settle(self) -> None:
        """Wait until the kernel has nothing left to say, and the page has painted it."""
        self.page.evaluate("traffic.last = performance.now()")
        quiet = f"!traffic.busy.size && performance.now() - traffic.last > {250 + self.round_trip}"
        self.page.wait_for_function(quiet, polling=40)

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self.settle()
        failed = self.page.evaluate(
            f"""{PANEL}.model.toJSON().cells.flatMap(cell => cell.outputs ?? [])
                .filter(output => output.output_type === 'error').map(output => output.evalue)"""
        )
        if failed:
            raise RuntimeError(f"a cell failed: {failed}")

    @property
    def figures(self) -> Any:
        panel = self.page.evaluate(f"{PANEL}.id")
        return self.page.locator(f'[id="{panel}"] .gd-live')

    def figure(self, index: int = 0) -> Any:
        """A live figure, scrolled into view and painted."""
        figure = self.figures.nth(index)
        figure.evaluate("node => node.scrollIntoView({block: 'center'})")
        self.page.wait_for_function(
            "canvas => canvas.hasAttribute('width')", arg=figure.locator("canvas").element_handle()
        )
        self.settle()
        return figure

    def slide(self, handle: Any, share: float) -> None:
        """Drag a slider's handle to a share of its track."""
        track = handle.locator("xpath=ancestor::*[contains(@class,'noUi-base')]").bounding_box()
        self.drag(handle, track["x"] + track["width"] * share, track["y"] + track["height"] / 2)

    def drag(self, handle: Any, x: float, y: float, steps: int = 3) -> None:
        box = handle.bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(x, y, steps=steps)
        self.page.mouse.up()
        self.settle()


def screenshot(element: Any) -> Image.Image:
    return Image.open(io.BytesIO(element.screenshot())).convert("RGB")
