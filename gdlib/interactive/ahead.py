"""Draw the frames that the browser expects to need, in the kernel's idle moments."""

import asyncio
import contextlib
from collections import deque
from collections.abc import Callable
from typing import Any

from .frames import Frame, Pack

MOST_BYTES = 380_000  # for one request, so that a slow link is not kept busy
ENVELOPE = 1_000  # bytes that Jupyter wraps round each message
BETWEEN_FRAMES = 0.002  # seconds, in which the kernel takes up any message or cell that waits
AFTER_A_MOVE = 0.025  # seconds, in which the frame that the reader waits for leaves the kernel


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


class Ahead:
    """One frame to each turn of the kernel's event loop, so nothing waits for more than one, and no thread is needed.

    `draw` gives the frame at some stops, or None. `done` is called when the last has been drawn.
    """

    def __init__(
        self,
        draw: Callable[[list[int]], Frame | None],
        send: Callable[[dict[str, Any], list[bytes]], None],
        done: Callable[[], None],
    ) -> None:
        self._draw, self._send, self._done = draw, send, done
        self._waiting: deque[list[int]] = deque()
        self._sent: deque[tuple[int, Any]] = deque(maxlen=500)  # the serial numbers and keys of the last frames
        self._backgrounds: set[str] = set()
        self._serial = self._epoch = self._bytes_left = 0
        self._timer = Timer(self._next)

    def request(self, message: dict[str, Any]) -> None:
        """Replace the work in hand. Frames that were on their way when the browser asked are not drawn again."""
        self._epoch, self._bytes_left = message["epoch"], MOST_BYTES
        on_the_way = [key for serial, key in self._sent if serial > message["seen"]]
        self._waiting = deque(stops for stops in message["ahead"] if (self._epoch, stops) not in on_the_way)
        self._backgrounds = set(message["backgrounds"])
        self._timer.start(AFTER_A_MOVE)

    def give_way(self, epoch: int, drawn: list[int]) -> None:
        """A real frame has just been drawn. If its epoch is new, the frames asked for are of no use."""
        if epoch != self._epoch:
            self.stop()
        elif self._timer.running:
            self._waiting = deque(stops for stops in self._waiting if stops != drawn)
            self._timer.start(AFTER_A_MOVE)

    def stop(self) -> None:
        self._waiting.clear()
        self._timer.stop()

    def has_sent(self, epoch: int, stops: list[int]) -> bool:
        return any(key == (epoch, stops) for _, key in self._sent)

    def _next(self) -> None:
        if not self._waiting:
            return self._done()
        stops = self._waiting.popleft()
        if frame := self._draw(stops):
            self._deliver(stops, frame)
        self._timer.start(BETWEEN_FRAMES)

    def _deliver(self, stops: list[int], frame: Frame) -> None:
        buffers = [bytes(Pack([frame]))] + [frame.background] * (frame.background_name not in self._backgrounds)
        self._bytes_left -= ENVELOPE + sum(map(len, buffers))
        if self._bytes_left < 0:
            return self._waiting.clear()
        self._backgrounds.add(frame.background_name)
        self._serial += 1
        self._sent.append((self._serial, (self._epoch, stops)))
        self._send({"stops": stops, "epoch": self._epoch, "serial": self._serial}, buffers)
