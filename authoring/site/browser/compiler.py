"""Runs in Pyodide at build time: rewrites each archive in the working directory with bytecode, and without tests."""

import importlib.util
import io
import marshal
import re
import site
import sys
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

UNUSED = re.compile(
    r"(.*/)?(tests|benchmarks|sample_data|include|typeshed)/.*|.*\.(pyi|pxd|a|h|c|cpp|f90)"
    r"|matplotlib/(mpl-data/(images|fonts/afm|fonts/pdfcorefonts)|backends/web_backend)/.*"  # it would parse each font
)
UNCHECKED = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)  # never compared with its source


def rewritten(name: str, content: bytes, folder: str) -> Iterator[tuple[str, bytes]]:
    if UNUSED.fullmatch(name) and not name.startswith("jedi/"):  # which completes code from its stubs
        return
    if not name.endswith(".py"):
        yield name, content
        return
    try:
        bytecode = UNCHECKED + marshal.dumps(compile(content, f"{folder}/{name}", "exec", dont_inherit=True))
    except SyntaxError:  # a template
        yield name, content
        return
    if name.startswith("gdlib/"):  # students read it
        yield name, content
        yield importlib.util.cache_from_source(name), bytecode
    else:
        yield f"{name}c", bytecode


def rewrite(path: Path) -> None:
    standard_library = f"/lib/python{sys.version_info.major}{sys.version_info.minor}.zip"
    folder = site.getsitepackages()[0] if path.suffix == ".whl" else standard_library
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for member in old.namelist():
            for name, content in rewritten(member, old.read(member), folder):
                new.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


warnings.simplefilter("ignore")
for archive in Path().iterdir():
    rewrite(archive)
