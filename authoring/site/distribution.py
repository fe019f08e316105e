"""The files of one pinned Pyodide distribution, from its official address or from GDLIB_PYODIDE."""

import hashlib
import http.client
import json
import os
import re
import urllib.request
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from gdlib.copying import write_whole

VERSION = "314.0.8"
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
LOCK, STANDARD_LIBRARY = "pyodide-lock.json", "python_stdlib.zip"
CORE = "pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", STANDARD_LIBRARY
PATIENCE = 60  # seconds without a byte


class Unavailable(Exception):
    """The message says which file could not be had, and why."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


class Distribution:
    def __init__(self, cache: Path) -> None:
        self.source = os.environ.get("GDLIB_PYODIDE") or OFFICIAL
        self._cache = cache / f"pyodide-{VERSION}-{digest(self.source.encode())[:10]}"
        try:
            self.lock: dict[str, Any] = json.loads(self.read(LOCK))
            self.packages: dict[str, Any] = {canonical(name): entry for name, entry in self.lock["packages"].items()}
        except (ValueError, KeyError, TypeError):
            (self._cache / LOCK).unlink(missing_ok=True)
            raise Unavailable(f"{LOCK} at {self.source} is not Pyodide's lock file") from None
        if f'"{VERSION}"'.encode() not in self.read("pyodide.mjs"):
            raise Unavailable(f"{self.source} is not Pyodide {VERSION}")

    def read(self, name: str, expected: str | None = None) -> bytes:
        """`expected` is the file's digest in the lock. Only a file that has passed is kept."""
        is_remote, kept = bool(re.match("https?://", self.source)), self._cache / name
        if is_remote and kept.exists() and expected in (None, digest(kept.read_bytes())):
            return kept.read_bytes()
        try:
            content = self._download(name) if is_remote else Path(self.source, name).read_bytes()
        except (OSError, http.client.HTTPException) as error:
            raise Unavailable(f"{name} could not be had from {self.source}: {error}") from None
        if expected not in (None, digest(content)):
            raise Unavailable(f"{name} at {self.source} does not have the digest that the lock gives")
        if is_remote:
            write_whole(kept, content)
        return content

    def _download(self, name: str) -> bytes:
        with urllib.request.urlopen(f"{self.source.rstrip('/')}/{name}", timeout=PATIENCE) as response:
            return bytes(response.read())

    def needed_by(self, names: Iterable[str]) -> list[str]:
        """These packages, and all that they depend on."""
        found = list(dict.fromkeys(map(canonical, names)))
        for name in found:  # grows as it goes
            if name not in self.packages:
                raise Unavailable(f"{self.source} has no package {name}")
            found += [need for need in map(canonical, self.packages[name]["depends"]) if need not in found]
        return found
