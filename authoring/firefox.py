"""Drive an installed Firefox over WebDriver BiDi. Playwright needs a Firefox build of its own."""

import contextlib
import itertools
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import websocket

ARROW_RIGHT, ARROW_DOWN = "\ue014", "\ue015"


def firefox_path() -> str | None:
    return os.environ.get("FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")


class Tab:
    def __init__(self, address: str) -> None:
        self._socket = websocket.create_connection(
            address, timeout=60, suppress_origin=True, http_no_proxy=["127.0.0.1"]
        )
        self._ids = itertools.count()
        self.send("session.new", capabilities={})
        self.context = self.send("browsingContext.create", type="tab")["context"]

    def send(self, method: str, **params: Any) -> Any:
        number = next(self._ids)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (reply := json.loads(self._socket.recv())).get("id") != number:
            pass
        if reply["type"] == "error":
            raise RuntimeError(f"{method}: {reply['message']}")
        return reply["result"]

    def goto(self, url: str, size: tuple[int, int]) -> None:
        self.send("browsingContext.setViewport", context=self.context, viewport={"width": size[0], "height": size[1]})
        self.send("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def evaluate(self, expression: str) -> Any:
        wrapped = f"(async () => JSON.stringify((await ({expression})) ?? null))()"
        reply = self.send("script.evaluate", expression=wrapped, target={"context": self.context}, awaitPromise=True)
        if reply["type"] == "exception":
            raise RuntimeError(reply["exceptionDetails"]["text"])
        return json.loads(reply["result"]["value"])

    def wait_for(self, expression: str, seconds: float = 30) -> None:
        deadline = time.monotonic() + seconds
        while not self.evaluate(f"Boolean({expression})"):
            if time.monotonic() > deadline:
                raise TimeoutError(expression)
            time.sleep(0.05)

    def press(self, key: str) -> None:
        self._act(type="key", id="keys", actions=[{"type": kind, "value": key} for kind in ("keyDown", "keyUp")])

    def drag(self, start: tuple[float, float], end: tuple[float, float], pointer: str = "mouse") -> None:
        there, away = ({"type": "pointerMove", "x": round(x), "y": round(y), "duration": 80} for x, y in (start, end))
        actions = [there, {"type": "pointerDown", "button": 0}, away, {"type": "pointerUp", "button": 0}]
        self._act(type="pointer", id=pointer, parameters={"pointerType": pointer}, actions=actions)

    def _act(self, **source: Any) -> None:
        self.send("input.performActions", context=self.context, actions=[source])


@contextlib.contextmanager
def firefox() -> Iterator[Tab]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        words = [firefox_path() or "firefox", "--headless", "--profile", profile, "--remote-debugging-port=0"]
        # The second is Firefox's own switch for tests: it then connects to no other machine.
        settings = {"HOME": profile, "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"}
        quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(words, env=os.environ | settings, **quiet) as process:
            try:
                notice, deadline = Path(profile, "WebDriverBiDiServer.json"), time.monotonic() + 90
                while not (notice.exists() and notice.stat().st_size):
                    if process.poll() is not None or time.monotonic() > deadline:
                        raise RuntimeError("Firefox did not start")
                    time.sleep(0.2)
                yield Tab(f"ws://127.0.0.1:{json.loads(notice.read_text())['ws_port']}/session")
            finally:
                process.terminate()
