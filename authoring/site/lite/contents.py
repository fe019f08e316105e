"""The course's files, and the lists through which JupyterLite finds them."""

import json
import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

LISTING = "all.json"
KINDS = {".ipynb": None, ".csv": "text/csv", ".md": "text/markdown"}  # nothing else is published


def write(notebooks: Path, lite: Path) -> None:
    _publish(notebooks, "", lite)


def _publish(source: Path, path: str, lite: Path) -> dict[str, Any]:
    """Copy a file or a folder, and describe it as Jupyter's contents API would."""
    when = datetime.fromtimestamp(source.stat().st_mtime, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    entry = {"name": path.rpartition("/")[2], "path": path, "created": when, "last_modified": when, "writable": True}
    entry |= {"content": None, "format": None, "mimetype": KINDS.get(source.suffix)}
    if source.is_file():
        shutil.copyfile(source, lite / "files" / path)
        return entry | {"type": "notebook" if source.suffix == ".ipynb" else "file", "size": source.stat().st_size}
    for folder in ("files", "api/contents"):
        (lite / folder / path).mkdir(parents=True, exist_ok=True)
    children = [
        _publish(child, f"{path}/{child.name}".lstrip("/"), lite)
        for child in sorted(source.iterdir())
        if not child.name.startswith((".", "_")) and (child.is_dir() or child.suffix in KINDS)
    ]
    entry |= {"type": "directory", "size": None}
    listing = entry | {"content": children, "format": "json"}
    (lite / "api/contents" / path / LISTING).write_text(json.dumps(listing), encoding="utf-8")
    return entry
