"""Put a distance between the browser and a server on this machine, as there is to Binder or a hub."""

import contextlib
import queue
import socket
import threading
import time
from collections.abc import Callable
from typing import Any


class Relay:
    """Passes bytes to and from a local port, each way after half of `round_trip` milliseconds."""

    def __init__(self, port: int) -> None:
        self.port, self.round_trip = port, 0.0
        self._sockets: list[socket.socket] = []

    def start(self) -> str:
        """The address to use in place of the server's."""
        door = socket.create_server(("127.0.0.1", 0))
        self._sockets.append(door)
        _in_background(self._accept, door)
        return f"http://127.0.0.1:{door.getsockname()[1]}"

    def close(self) -> None:
        for end in self._sockets:
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def _accept(self, door: socket.socket) -> None:
        while True:
            ends = door.accept()[0], socket.create_connection(("127.0.0.1", self.port))
            self._sockets += ends
            for source, target in (ends, ends[::-1]):
                target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                on_the_way: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()
                _in_background(self._read, source, on_the_way)
                _in_background(_write, target, on_the_way)

    def _read(self, source: socket.socket, on_the_way: Any) -> None:
        try:
            while data := source.recv(1 << 16):
                on_the_way.put((time.monotonic() + self.round_trip / 2000, data))
        finally:
            on_the_way.put((0, b""))


def _write(target: socket.socket, on_the_way: Any) -> None:
    for due, data in iter(on_the_way.get, (0, b"")):
        time.sleep(max(0, due - time.monotonic()))
        target.sendall(data)
    target.shutdown(socket.SHUT_WR)


def _in_background(work: Callable[..., None], *arguments: Any) -> None:
    def until_closed() -> None:
        with contextlib.suppress(OSError):
            work(*arguments)

    threading.Thread(target=until_closed, daemon=True).start()
