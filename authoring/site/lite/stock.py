"""JupyterLite as its makers ship it, with the front ends of the kernel and the widgets."""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

APPS = "notebooks", "tree", "edit"  # one notebook to a tab, the list of files, and the editor for data
EXTENSIONS = "jupyterlite-pyodide-kernel", "jupyterlab_widgets", "anywidget"


def extension(distribution: str) -> Path:
    """The folder of the Lab extension that a distribution installed."""
    files = metadata.files(distribution) or []
    found = [file for file in files if file.name == "package.json" and "labextensions" in file.parts]
    return Path(str(min(found, key=lambda file: len(file.parts)).locate())).resolve().parent


def run_builder(out: Path, apps: Sequence[str], options: dict[str, dict[str, Any]] | None = None) -> None:
    """`jupyter lite build`, blind to whatever other extensions are installed."""
    config = dict(options or {})
    config["LiteBuildConfig"] = config.get("LiteBuildConfig", {}) | {
        "output_dir": str(out.resolve()),
        "apps": list(apps),
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [str(extension(name)) for name in EXTENSIONS],
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "jupyter_lite_config.json").write_text(json.dumps(config), encoding="utf-8")
        words = [sys.executable, "-m", "jupyterlite_core", "build"]
        done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise RuntimeError(f"JupyterLite could not be built:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")


def app(cache: Path) -> Path:
    """The folder of the app, with no notebooks. It is built once for each set of versions."""
    versions = [metadata.version(name) for name in ("jupyterlite-core", *EXTENSIONS)]
    key = hashlib.sha256(json.dumps(versions).encode() + Path(__file__).read_bytes()).hexdigest()[:12]
    kept = cache / f"lite-{key}"
    if not kept.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:  # so that an interrupted build is never taken as whole
            fresh = Path(scratch, "lite")
            run_builder(fresh, APPS)
            for unused in [*fresh.rglob("*.map"), *fresh.glob("build/fa-*.svg"), *fresh.glob("build/fa-*.eot")]:
                unused.unlink()
            if kept.exists():  # another build got there first
                return kept
            for old in cache.glob("lite-" + "?" * len(key)):
                shutil.rmtree(old)
            fresh.rename(kept)
    return kept
