import ast
import doctest
import os
import re
import runpy
import subprocess
import sys
import sysconfig
import tomllib
import urllib.request
from importlib import import_module
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from authoring import address, course

README = (course.ROOT / "README.md").read_text(encoding="utf-8")
HW1 = course.NOTEBOOKS / "homework" / "hw1.ipynb"


def test_an_old_python_gets_a_plain_message(monkeypatch):
    ast.parse((course.ROOT / "run.py").read_text(encoding="utf-8"), feature_version=(3, 6))
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"):
        patch.setattr(sys, "version_info", (3, 9, 0))
        runpy.run_path(str(course.ROOT / "run.py"))


@pytest.mark.parametrize(
    ("version", "system", "folder", "message"),
    [
        ((3, 16), "linux-x86_64", "course", "64-bit Python from 3.11 to 3.15"),
        ((3, 11), "win-arm64", "course", "64-bit Python from 3.12 to 3.15"),
        ((3, 14), "linux-x86_64", f"a{os.pathsep}b", "Rename the folder"),
        ((3, 11), "win-amd64", "José", "misreads accents"),
        ((3, 13), "win-amd64", "José", "^$"),
        ((3, 14), "win-amd64", "x" * 98, "too long for Windows"),
        ((3, 14), "win-amd64", "x" * 97, "^$"),
        ((3, 15), "macosx-10.15-universal2", "x" * 200, "^$"),
    ],
)
def test_a_python_or_a_path_that_cannot_work_gets_a_plain_message(monkeypatch, version, system, folder, message):
    obstacle = runpy.run_path(str(course.ROOT / "run.py"))["obstacle"]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (*version, 0))
        patch.setattr(sysconfig, "get_platform", lambda: system)
        patch.setitem(obstacle.__globals__, "allows_long_paths", lambda: False)
        said = obstacle(Path(folder, ".venv"))
    assert re.search(message, said)


def test_the_oldest_versions_tested_are_the_floors_that_we_state():
    stated = tomllib.loads((course.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    tested = dict(re.findall(r"(?m)^(\S+)==(\S+)", (course.ROOT / "requirements/floors.txt").read_text()))
    for requirement in map(Requirement, stated):
        (floor,) = requirement.specifier
        assert Version(tested[requirement.name]) == Version(floor.version)


def test_results_print_to_a_windows_code_page():
    code = "import gdlib as gd; print(gd.valley(2, 1)); print(gd.descend(gd.valley(2, 1), [1, 1], 0.3))"
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    printed = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, check=True).stdout
    assert b"L = 2, mu = 1" in printed
    assert re.search(rb"\|\|grad f\|\| = \S+ <= tol", printed)


@pytest.mark.parametrize(
    ("given", "site", "link"),
    [
        ("git@github.com:Owner/Course.git", None, "https://owner.github.io/Course/"),
        ("https://github.com/o/o.github.io", None, "https://o.github.io/"),
        ("https://gitlab.com/o/r", "https://example.org/~o/gd/", "https://example.org/~o/gd/"),
        ("https://gitlab.com/o/r", None, None),
    ],
)
def test_the_site_is_linked_before_any_install(given, site, link):
    opening = address.with_links(README, given, "HEAD", site).split("```")[0]
    assert re.findall(r"live site\]\((https[^)]+)", opening) == [link] * bool(link)


@pytest.mark.parametrize("given", ["https://github.com/o/r", "https://gitlab.com/o/g/r", "https://git.example.org/o/r"])
def test_once_it_has_an_address_the_sites_pages_link_to_binder_and_the_repository(given, tmp_path, monkeypatch):
    from authoring.site.ways import Ways

    (tmp_path / "README.md").write_text(address.with_links(README, given, "term/1"), encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(course, "ROOT", tmp_path)
        published = address.published()
    assert published == (given, "term/1")
    links = re.findall(r'href="(https[^"]+)"', Ways(Path("a.whl"), True, published).markdown(HW1, True))
    assert links == [address.binder_link(given, "term/1", HW1), given]


def test_serve_gives_the_site_to_this_machine_alone(tmp_path):
    command = [sys.executable, "-m", "authoring.serve", "--out", tmp_path, "--port", "0", "--no-browser"]
    unbuilt = subprocess.run(command, cwd=course.ROOT, capture_output=True, text=True)
    assert (unbuilt.returncode, "python run.py site" in unbuilt.stderr) == (1, True)
    for name in ("index.html", "python.mjs"):
        (tmp_path / name).write_text("here")
    with subprocess.Popen(command, cwd=course.ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            root = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            reply = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{root}python.mjs")
            assert (reply.read(), reply.headers["Content-Type"]) == (b"here", "text/javascript")
        finally:
            server.terminate()


def test_a_bad_site_is_refused():
    with pytest.raises(ValueError, match="site must look like"):
        address.with_links(README, "https://github.com/o/r", "HEAD", "https://a.org/) [b](c")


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


def test_only_the_command_and_the_table_of_old_paths_know_of_the_grader():
    knowing = [path.name for path in (course.ROOT / "gdlib").rglob("*.py") if b"gdgrade" in path.read_bytes()]
    assert sorted(knowing) == ["cli.py", "old_paths.py"]


def test_a_mistyped_command_is_named():
    result = subprocess.run([sys.executable, course.ROOT / "run.py", "grde"], capture_output=True, text=True)
    assert (result.returncode, "no command 'grde'" in result.stdout, "run.py grade" in result.stdout) == (2, True, True)
