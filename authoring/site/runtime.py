"""Python for the reader's browser: Pyodide, the packages that the course needs, and `gdlib`, all in one folder."""

import email
import io
import json
import shutil
import zipfile
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import gdlib

from .. import course
from .bytecode import HERE, compiled
from .distribution import CORE, LOCK, STANDARD_LIBRARY, Distribution, Unavailable, canonical, digest

__all__ = ["FOLDER", "Runtime", "Unavailable", "build", "gdlib_wheel", "installed_wheel", "lock_entry", "write_worker"]

FOLDER = "_python"
FROM_PYODIDE = "numpy", "matplotlib", "sympy", "ipython", "jedi", "micropip", "typing-extensions"
# Pyodide lacks these, so they are packed from the installed ones, whose scripts JupyterLite gets too.
INSTALLED = {
    "comm": [],
    "psygnal": [],
    "ipywidgets": ["comm", "ipython", "traitlets"],
    "anywidget": ["ipywidgets", "psygnal", "typing-extensions"],
}
SELDOM_USED = {"matplotlib": {"fonttools", "pytz"}}  # for PDF files and time zones; they load if they are imported


class Runtime(NamedTuple):
    loader: str  # from the root of the site: a module that exports `loadPyodide`
    packages: dict[str, Any]  # as in the lock


def build(out: Path, cache: Path, wheels: Sequence[Path] = ()) -> Runtime:
    """Writes `out / FOLDER`, or raises Unavailable and writes nothing. `wheels` are pure ones, to be added."""
    distribution = Distribution(cache)
    packages = {name: dict(distribution.packages[name]) for name in distribution.needed_by(FROM_PYODIDE)}
    files = {entry["file_name"]: distribution.read(entry["file_name"], entry["sha256"]) for entry in packages.values()}
    files |= {name: distribution.read(name) for name in CORE}
    for name, seldom in SELDOM_USED.items():
        packages[name]["depends"] = [need for need in packages[name]["depends"] if canonical(need) not in seldom]

    added = [(installed_wheel(name), needs) for name, needs in INSTALLED.items()]
    added += [(gdlib_wheel(), ["numpy"]), *((wheel.read_bytes(), []) for wheel in wheels)]
    for content, needs in added:
        entry = lock_entry(content, needs)
        packages[entry["name"]], files[entry["file_name"]] = entry, content

    sources = {name: content for name, content in files.items() if name.endswith(".whl") or name == STANDARD_LIBRARY}
    files |= compiled(sources, distribution, cache)
    for entry in packages.values():
        entry["sha256"] = digest(files[entry["file_name"]])
    files[LOCK] = json.dumps({"info": distribution.lock["info"], "packages": packages}).encode()

    listed = {name: {"size": len(content), "digest": digest(content)} for name, content in files.items()}
    loader = f"const FILES = {json.dumps(listed)};\n".encode() + (HERE / "loader.mjs").read_bytes()
    loader_name = f"loader-{digest(loader)[:10]}.mjs"
    shutil.rmtree(out / FOLDER, ignore_errors=True)
    (out / FOLDER).mkdir(parents=True)
    for name, content in (files | {loader_name: loader}).items():
        (out / FOLDER / name).write_bytes(content)
    return Runtime(f"{FOLDER}/{loader_name}", packages)


def write_worker(out: Path, runtime: Runtime) -> str:
    """The worker behind a lesson's page. Returns its path from the root of the site."""
    packages = {}
    for name, entry in runtime.packages.items():
        depends = list(map(canonical, entry["depends"]))
        packages[name] = {"file": entry["file_name"], "imports": entry["imports"], "depends": depends}
    head = f'import {{ loadPyodide, prefetch, progress }} from "./{Path(runtime.loader).name}";\n'
    script = f"{head}const PACKAGES = {json.dumps(packages)};\n".encode() + (HERE / "worker.mjs").read_bytes()
    name = f"{FOLDER}/worker-{digest(script)[:10]}.mjs"
    (out / name).write_bytes(script)
    return name


def lock_entry(wheel: bytes, needs: list[str]) -> dict[str, Any]:
    """What Pyodide's lock says of a wheel, but for its digest."""
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        members = archive.namelist()
        about = email.message_from_bytes(archive.read(next(m for m in members if m.endswith(".dist-info/METADATA"))))
    name = canonical(about["Name"])
    return {
        "name": name,
        "version": about["Version"],
        "file_name": f"{name.replace('-', '_')}-{about['Version']}-py3-none-any.whl",
        "imports": sorted({member.split("/")[0].removesuffix(".py") for member in members if member.endswith(".py")}),
        "depends": needs,
        "install_dir": "site",
        "package_type": "package",
        "unvendored_tests": False,
    }


def installed_wheel(name: str) -> bytes:
    """Its Python, its data and its licence. What is compiled for this machine has a Python twin."""
    package, members = metadata.distribution(name), {}
    for file in package.files or []:
        is_licence = file.parts[0].endswith(".dist-info") and "licen" in file.as_posix().lower()
        if is_licence or (file.parts[0] == name and file.suffix not in (".pyc", ".so", ".pyd", ".map")):
            members[file.as_posix()] = Path(file.locate()).read_bytes()
    return _wheel(name, package.version, members)


def gdlib_wheel() -> bytes:
    """With the course's data, where the real wheel has it too, and the Python behind a lesson's page."""
    package, members = Path(gdlib.__file__).parent, {}
    for path in package.rglob("*"):
        if path.suffix in (".py", ".js", ".css") and "lab_settings" not in path.parts:
            members[path.relative_to(package.parent).as_posix()] = path.read_bytes()
    for path in (Path(__file__).parent / "inpage").glob("*.py"):
        members[f"inpage/{path.name}"] = path.read_bytes()
    for path in (course.NOTEBOOKS / "data").glob("*.csv"):
        members[f"gdlib/course/data/{path.name}"] = path.read_bytes()
    return _wheel("gdlib", gdlib.__version__, members)


def _wheel(name: str, version: str, members: dict[str, bytes]) -> bytes:
    about = f"{name}-{version}.dist-info"
    members = members | {
        f"{about}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n".encode(),
        f"{about}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{about}/RECORD": b"",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for member, data in sorted(members.items()):
            archive.writestr(zipfile.ZipInfo(member), data)  # with no date, so that its digest stays the same
    return content.getvalue()
