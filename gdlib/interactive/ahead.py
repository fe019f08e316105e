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
        self._timer: asyncio.TimerHandle | None = None

    def request(self, message: dict[str, Any]) -> None:
        """Replace the work in hand. Frames that were on their way when the browser asked are not drawn again."""
        self._epoch, self._bytes_left = message["epoch"], MOST_BYTES
        on_the_way = [key for serial, key in self._sent if serial > message["seen"]]
        self._waiting = deque(stops for stops in message["ahead"] if (self._epoch, stops) not in on_the_way)
        self._backgrounds = set(message["backgrounds"])
        self._schedule(AFTER_A_MOVE)

    def give_way(self, epoch: int, drawn: list[int]) -> None:
        """A real frame has just been drawn. If its epoch is new, the frames asked for are of no use."""
        if epoch != self._epoch:
            self.stop()
        elif self._timer:
            self._waiting = deque(stops for stops in self._waiting if stops != drawn)
            self._schedule(AFTER_A_MOVE)

    def stop(self) -> None:
        self._waiting.clear()
        if self._timer:
            self._timer.cancel()
        self._timer = None

    def _schedule(self, delay: float) -> None:
        if self._timer:
            self._timer.cancel()
        with contextlib.suppress(RuntimeError):  # a kernel with no event loop draws on request alone
            self._timer = asyncio.get_running_loop().call_later(delay, self._next)

    def _next(self) -> None:
        if not self._waiting:
            self._timer = None
            return self._done()
        stops = self._waiting.popleft()
        if frame := self._draw(stops):
            self._deliver(stops, frame)
        self._schedule(BETWEEN_FRAMES)

    def _deliver(self, stops: list[int], frame: Frame) -> None:
        buffers = [bytes(Pack([frame]))] + [frame.background] * (frame.background_name not in self._backgrounds)
        self._bytes_left -= ENVELOPE + sum(map(len, buffers))
        if self._bytes_left < 0:
            return self._waiting.clear()
        self._backgrounds.add(frame.background_name)
        self._serial += 1
        self._sent.append((self._serial, (self._epoch, stops)))
        self._send({"stops": stops, "epoch": self._epoch, "serial": self._serial}, buffers)
