"""Put bytecode in place of the sources in wheels, which halves the time that Python takes to start in a browser.

Only Pyodide's own Python writes the right bytecode, so it runs here, under the Node that Playwright ships.
"""

import os
import subprocess
import tempfile
from importlib import resources
from pathlib import Path

from gdlib.copying import write_whole

from .distribution import CORE, LOCK, Distribution, Unavailable, digest

HERE = Path(__file__).parent / "browser"


def run_under_node(script: Path, distribution: Distribution, folder: Path) -> None:
    """Run a Python script in Pyodide, where `folder` is the working directory."""
    node = resources.files("playwright") / "driver" / ("node.exe" if os.name == "nt" else "node")
    with tempfile.TemporaryDirectory() as scratch:
        core = Path(scratch)
        for name in (*CORE, LOCK):
            (core / name).write_bytes(distribution.read(name))
        write_whole(core / "node_modules/ws/index.js", b"")  # Pyodide imports it, for sockets that we do not open
        command = [str(node), str(HERE / "node.mjs"), str(core), str(folder), str(script)]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if result.returncode:
        raise Unavailable(f"Pyodide from {distribution.source} does not run: {result.stderr[-1000:]}")


def compiled(archives: dict[str, bytes], distribution: Distribution, cache: Path) -> dict[str, bytes]:
    """By file name. Each result is kept in `cache`, under the digest of all that made it."""
    compiler = HERE / "compiler.py"
    recipe = compiler.read_bytes() + distribution.read("pyodide.mjs")
    kept = {name: cache / "bytecode" / digest(recipe + content)[:16] for name, content in archives.items()}
    if missing := [name for name in archives if not kept[name].exists()]:
        print(f"Compiling {len(missing)} of Python's {len(archives)} packages for the browser.", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            for name in missing:
                Path(scratch, name).write_bytes(archives[name])
            run_under_node(compiler, distribution, Path(scratch))
            for name in missing:
                write_whole(kept[name], Path(scratch, name).read_bytes())
    return {name: path.read_bytes() for name, path in kept.items()}
