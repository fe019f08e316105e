"""Do something in a moment, without a thread."""

import asyncio
import contextlib
from collections.abc import Callable


class Timer:
    """Calls a function from the kernel's event loop. Starting it again puts the call off."""

    def __init__(self, call: Callable[[], None]) -> None:
        self._call = call
        self._handle: asyncio.TimerHandle | None = None

    @property
    def running(self) -> bool:
        return self._handle is not None

    def start(self, delay: float) -> bool:
        """False where there is no event loop."""
        self.stop()
        with contextlib.suppress(RuntimeError):
            self._handle = asyncio.get_running_loop().call_later(delay, self.finish)
        return self.running

    def stop(self) -> None:
        if self._handle:
            self._handle.cancel()
        self._handle = None

    def finish(self) -> None:
        """Make the call now, if one is due."""
        if self.running:
            self.stop()
            self._call()
