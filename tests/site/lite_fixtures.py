"""Fixtures for the tests of JupyterLite, which build only it and the runtime."""

import functools
import http.server
import threading
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import pytest

from authoring import browser
from authoring.site import lite, runtime
from tests.site.conftest import CACHE
from tests.site.lite_student import PATIENCE, Student


@functools.cache
def _built(out):
    cache = CACHE / "python"
    lite.build(out, runtime.build(out, cache, lite.wheels()), cache)
    return out


@pytest.fixture
def folder(tmp_path_factory):
    """The built site."""
    pytest.importorskip("jupyterlite_core", reason="needs the site tools: python run.py install site")
    try:
        return _built(tmp_path_factory.getbasetemp() / "lite-site")
    except runtime.Unavailable as error:
        pytest.skip(f"Python for the browser cannot be had: {error}")


@pytest.fixture
def host(folder):
    """A plain static host, with the same site under two paths. A test may replace files, or cut them short."""
    host = SimpleNamespace(asked=[], replaced={}, cuts=lambda path: False)

    class Handler(http.server.SimpleHTTPRequestHandler):
        def do_GET(self):
            site, _, path = unquote(urlsplit(self.path).path).lstrip("/").partition("/")
            host.asked.append(path)
            if (folder / path).is_dir() and not path.endswith("/"):
                self.send_response(301)
                self.send_header("Location", self.path.replace("?", "/?", 1) if "?" in self.path else f"{self.path}/")
                return self.end_headers()
            path += "index.html" * path.endswith("/")
            if site not in ("my course", "another course") or not (folder / path).is_file():
                return self.send_error(404)
            content = host.replaced.get(path) or (folder / path).read_bytes()
            self.send_response(200)
            self.send_header("Content-Type", self.guess_type(path))
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content[: len(content) // 2] if host.cuts(path) else content)

        def log_message(self, *parts):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None  # a page that closes hangs up
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root = f"http://127.0.0.1:{server.server_port}"
        host.site, host.other_site = f"{root}/my%20course", f"{root}/another%20course"
        yield host
        server.shutdown()


@pytest.fixture
def profile(chromium):
    """An empty browser profile, which may ask no other host."""
    with chromium.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(PATIENCE)
        external = []

        def refuse(route):
            external.append(route.request.url)
            route.abort()

        context.route(browser.OTHER_HOSTS, refuse)
        yield context
    assert not external


@pytest.fixture
def new_tab(profile):
    return lambda: Student(profile.new_page())


@pytest.fixture
def without_python(host, folder):
    """For tests of saving, which are quicker so: the kernel waits for ever for its Python."""
    (loader,) = (folder / runtime.FOLDER).glob("loader*")
    host.replaced[f"{runtime.FOLDER}/{loader.name}"] = b"export const loadPyodide = () => new Promise(() => {});"
