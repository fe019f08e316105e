import os
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from authoring import browser, course

FRAMES = 150
CACHE = course.ROOT / "build" / "tests"  # compiling the runtime takes longer than most tests
expect.set_options(timeout=90_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "built" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.site)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The whole site with a small cap, in a folder of a folder. Parallel workers share one build."""
    pytest.importorskip("myst_nb", reason="needs the site tools: python run.py install site")
    from authoring import site

    if ready := os.environ.get("GDLIB_SITE"):  # built already, to spare the wait while working on a test
        return Path(ready)
    base = tmp_path_factory.getbasetemp()
    shared = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "site"
    out, verdict = shared / "my course", shared / "verdict"
    try:
        shared.mkdir()
    except FileExistsError:
        deadline = time.monotonic() + 1200
        while not (verdict.exists() and verdict.read_text()) and time.monotonic() < deadline:
            time.sleep(0.5)
    else:
        code = 1
        try:
            code = site.build(out, FRAMES, CACHE)
        finally:
            verdict.write_text(str(code))
    assert verdict.read_text() == "0"
    return out


@pytest.fixture
def with_python(built):
    if not (built / "_python").exists():
        pytest.skip("Pyodide cannot be had; GDLIB_PYODIDE can name a folder that has it")


@pytest.fixture(scope="session")
def address(built):
    """Under a sub-path, as on GitHub Pages."""
    with browser.served(built.parent) as root:
        yield f"{root}/my%20course"


@pytest.fixture(scope="module")
def chromium(chromium_installed):
    with browser.chromium() as chromium:
        yield chromium


@pytest.fixture
def visit(chromium, address):
    """Opens a page of the site, and at the end checks that no script failed and no other host was asked."""
    contexts, complaints = [], []

    def opened(name, size=(1600, 1000), root=address, before=lambda page: None, **options):
        contexts.append(chromium.new_context(viewport={"width": size[0], "height": size[1]}, **options))
        contexts[-1].set_default_timeout(120_000)  # Python may have to start, on a busy machine
        page = contexts[-1].new_page()
        complaints.extend(browser.watch(page))
        before(page)
        page.goto(f"{root}/{name}")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not any(complaints), complaints
