"""Where Python cannot be had, at the build or in the browser, the cause is named and the rest still works."""

import contextlib
import hashlib
import json
import threading

import pytest
from playwright.sync_api import expect

from authoring import serve
from authoring.site.distribution import VERSION, Distribution, Unavailable
from tests.site.reading import drag, lead, place, pythons_files, read, readouts

OFF_THE_RECORD = "index.html#figure-headline?t=0.14"


@contextlib.contextmanager
def flaky(folder, breaks):
    """A server that sends only half of each file for which `breaks(path)` holds. Gives its address and its log."""
    asked = []

    class Handler(serve.Handler):
        def __init__(self, *arguments):
            super().__init__(*arguments, directory=str(folder))

        def copyfile(self, source, target):
            asked.append(self.path)
            content = source.read()
            target.write(content[: len(content) // 2] if breaks(self.path) else content)

    with serve.server(folder, 0) as server:
        server.RequestHandlerClass = Handler
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_the_build_keeps_only_whole_files_with_the_locks_digests(tmp_path, monkeypatch):
    wheel, broken = b"a wheel" * 100, ["/a.whl"]
    digest = hashlib.sha256(wheel).hexdigest()
    for name, content in {
        "a.whl": wheel,
        "pyodide.mjs": f'"{VERSION}"'.encode(),
        "pyodide-lock.json": json.dumps({"packages": {}}).encode(),
    }.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with flaky(tmp_path, broken.__contains__) as (root, asked):
        monkeypatch.setenv("GDLIB_PYODIDE", root)
        distribution = Distribution(tmp_path / "cache")
        with pytest.raises(Unavailable, match=r"a\.whl could not be had"):
            distribution.read("a.whl", digest)
        broken.clear()
        with pytest.raises(Unavailable, match="does not have the digest"):
            distribution.read("a.whl", "0" * 64)
        assert distribution.read("a.whl", digest) == distribution.read("a.whl", digest) == wheel
        assert asked.count("/a.whl") == 3
        with pytest.raises(Unavailable, match="has no package numpy"):
            distribution.needed_by(["numpy"])
    (tmp_path / "pyodide.mjs").write_text('"0.27.0"')
    monkeypatch.setenv("GDLIB_PYODIDE", str(tmp_path))
    with pytest.raises(Unavailable, match=f"is not Pyodide {VERSION}"):
        Distribution(tmp_path / "cache")


def test_from_a_file_the_figure_snaps_and_says_why_and_no_menu_moves(visit, built, with_python):
    page = visit("notebooks/playground.html", root=built.as_uri())
    figure = lead(page)
    figure.locator("select[name=formula]").select_option("Himmelblau")
    menus = read(figure)["others"]
    drag(figure, (150, -60))
    figure.locator("[name=t]").press("End")
    assert read(figure)["others"] == menus
    assert "opened from a file" in figure.locator(".gd-message").inner_text()
    cell = page.locator(".gd-cell").last
    cell.get_by_role("button", name="Run", exact=True).click()
    expect(cell.locator(".gd-error")).to_contain_text("opened from a file")
    expect(cell.locator(".cell_output")).to_be_visible()


@pytest.mark.parametrize("file", [".wasm", "/matplotlib-3"])
def test_a_download_that_breaks_halfway_is_named_and_can_be_tried_again(visit, built, with_python, file):
    broken = [file]
    with flaky(built, lambda path: any(part in path for part in broken)) as (root, asked):
        page = visit(OFF_THE_RECORD, root=root)
        figure = lead(page)
        assert readouts(figure)["t"] == "0.15"
        assert "broke off" in figure.locator(".gd-message").inner_text()
        broken.clear()
        figure.get_by_role("button", name="Try again").click()
        assert readouts(figure)["t"] == "0.14"

        asked.clear()  # and another page fetches none of it again
        page.goto(f"{root}/notebooks/start_here.html#figure-headline?t=0.13")
        assert readouts(lead(page))["t"] == "0.13"
        assert [
            path for path in asked if "/_python/" in path and "/worker-" not in path and "/loader-" not in path
        ] == []


def test_with_storage_full_python_still_runs_and_an_edit_says_that_it_is_not_kept(visit, address, with_python):
    def fill_storage(page):
        origin = "/".join(address.split("/")[:3])
        page.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", {"origin": origin, "quotaSize": 1})
        page.add_init_script("Storage.prototype.setItem = (key) => { if (key !== 'theme') throw new Error('full'); }")

    page = visit("notebooks/start_here.html", before=fill_storage)
    cell = page.locator(".gd-cell").nth(1)
    cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill("6 * 7")
    expect(cell).to_contain_text("will not keep your edit")
    cell.locator("textarea").press("Shift+Enter")
    expect(cell.locator(".gd-printed")).to_have_text("42")


def test_with_the_data_saver_on_python_is_fetched_only_if_the_reader_agrees(visit, with_python):
    saver = "Object.defineProperty(navigator, 'connection', {value: {saveData: true}})"
    page = visit("index.html", before=lambda page: page.add_init_script(saver))
    figure, fetched = lead(page), pythons_files(page)
    figure.locator(".gd-handle").press("ArrowRight")
    moved = place(figure)
    figure.locator("[name=t]").press("End")
    figure.get_by_role("button", name="Not now").click()
    assert (readouts(figure)["t"], fetched) == ("0.5", [])
    assert "to save your data" in figure.locator(".gd-message").inner_text()
    for button in ("Try again", "Load Python"):
        figure.get_by_role("button", name=button).click()
    assert (readouts(figure)["t"], place(figure)) == ("0.5", moved)
