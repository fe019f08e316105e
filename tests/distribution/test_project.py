import ast
import doctest
import re
import runpy
import sys
from importlib import import_module

import pytest

from authoring import address, course

README = (course.ROOT / "README.md").read_text(encoding="utf-8")


def test_an_old_python_gets_a_plain_message(monkeypatch):
    ast.parse((course.ROOT / "run.py").read_text(encoding="utf-8"), feature_version=(3, 6))
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"):
        patch.setattr(sys, "version_info", (3, 9, 0))
        runpy.run_path(str(course.ROOT / "run.py"))


@pytest.mark.parametrize(
    ("given", "provider"),
    [
        ("https://github.com/o/r.git", "gh/o/r"),
        ("git@github.com:o/r.git", "gh/o/r"),
        ("https://gitlab.com/o/g/r/", "gl/o%2Fg%2Fr"),
        ("https://git.example.org/o/r", "git/https%3A%2F%2Fgit.example.org%2Fo%2Fr.git"),
    ],
)
def test_binder_links_are_written_once(given, provider):
    text = address.with_links(address.with_links(README, "https://github.com/old/name", "HEAD"), given, "v1")
    pages = re.findall(rf"mybinder\.org/v2/{re.escape(provider)}/v1\?urlpath=lab/tree/([^)]+)", text)
    assert [course.ROOT / page for page in pages] == list(map(course.built, course.reading_order() + course.masters()))
    assert "old/name" not in text


@pytest.mark.parametrize(
    "given", ["o/r", "https://github.com/o", "https://github.com/o/r/tree/main", "https://u:p@github.com/o/r"]
)
def test_a_bad_address_is_refused(given):
    with pytest.raises(ValueError, match="address must look like"):
        address.with_links(README, given, "HEAD")


@pytest.mark.parametrize("page", ["gdlib", "teaching", "writing"])
def test_the_manuals_examples_run(page):
    blocks = re.findall(
        r"(?s)```(python|pycon)\n(.*?)```", (course.ROOT / f"docs/{page}.md").read_text(encoding="utf-8")
    )
    assert blocks
    for language, code in blocks:
        if language == "python":
            exec(code, {})
    session = "\n".join(code for language, code in blocks if language == "pycon")
    assert doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, page, page, 0)).failed == 0


@pytest.mark.parametrize("module", ["gdlib", "gdlib.plots", "gdlib.examples", "gdlib.homework"])
def test_every_public_name_has_an_example(module):
    things = {name: getattr(import_module(module), name) for name in import_module(module).__all__}
    assert [name for name, thing in things.items() if callable(thing) and ">>>" not in (thing.__doc__ or "")] == []


def test_imports_follow_the_documented_layers():
    table = (course.ROOT / "docs/architecture.md").read_text(encoding="utf-8").split("## Layers")[1].split("##")[0]
    rows = [re.findall(r"`(\w+)/?`", row) for row in table.splitlines() if row.startswith("|")]
    depth = {name: i for i, row in enumerate(rows) for name in row}
    package = course.ROOT / "gdlib"
    for path in package.rglob("*.py"):
        parts = path.relative_to(package).with_suffix("").parts
        if parts[0].startswith("__"):
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for name in {node.module} if node.module else {alias.name for alias in node.names} - {"__version__"}:
                    lowest = depth["arguments"] if parts[0] == "interactive" else depth[parts[0]]
                    assert depth[name.split(".")[0]] >= lowest, f"{path.name} imports {name}"
