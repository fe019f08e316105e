"""Serve the built site on this machine, and open it. Python cannot start in a page that is opened as a file."""

import argparse
import contextlib
import functools
import http.server
import webbrowser
from pathlib import Path
from typing import Any

from . import course


class Handler(http.server.SimpleHTTPRequestHandler):
    # Windows may have these wrong in its registry, and a browser would then refuse them.
    extensions_map = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}

    def log_message(self, *parts: Any) -> None:
        pass

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # the reader went to another page
            super().handle()


def server(folder: Path, port: int) -> http.server.ThreadingHTTPServer:
    return http.server.ThreadingHTTPServer(("127.0.0.1", port), functools.partial(Handler, directory=str(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py serve", description=__doc__)
    parser.add_argument("--out", type=Path, default=course.ROOT / "build" / "site", help="default: build/site")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    options = parser.parse_args()
    if not (options.out / "index.html").is_file():
        parser.exit(1, f"There is no site in {options.out}. Build it first, with: python run.py site\n")
    try:
        running = server(options.out, options.port)
    except (OSError, OverflowError) as error:  # another port is not tried, since a browser keeps work by port
        parser.exit(1, f"Port {options.port} cannot be used: {error}. Give another with --port.\n")
    address = f"http://127.0.0.1:{running.server_port}/"
    print(f"The site is at {address} on this machine only. Ctrl+C stops it.", flush=True)
    if not options.no_browser:
        webbrowser.open(address)
    with running, contextlib.suppress(KeyboardInterrupt):
        running.serve_forever()


if __name__ == "__main__":
    main()
