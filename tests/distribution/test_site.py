import functools
import http.server
import threading

import pytest

from authoring import browser, course


def test_the_site_reads_on_a_laptop_and_a_phone_with_no_other_host(chromium_installed, tmp_path):
    pytest.importorskip("myst_nb", reason="needs the site tools: python run.py install site")
    from authoring import site

    assert site.build(tmp_path) == 0
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.chromium() as chromium:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root, page = f"http://127.0.0.1:{server.server_port}", chromium.new_page(viewport={"width": 375, "height": 700})
        errors, external = browser.watch(page)
        for source in course.reading_order() + course.masters():
            name, text = course.built(source).relative_to(course.ROOT), source.read_text(encoding="utf-8")
            page.goto(f"{root}/{name.with_suffix('.html').as_posix()}")
            page.evaluate("MathJax.startup.promise")
            assert page.locator("article mjx-container").count() == page.locator("article .math").count() > 0
            assert page.locator("[data-mjx-error], mjx-merror").count() == 0
            assert page.locator(".cell_output img").count() == text.count("@gd.live")
            assert page.locator("details:not([open]) > summary:text-is('Answer')").count() == text.count(">Answer<")
            assert page.evaluate("document.documentElement.scrollWidth") <= 375, name
            download = page.locator("a.download").first.evaluate("link => link.href")
            assert page.request.get(download).body() == course.built(source).read_bytes()

        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(f"{root}/search.html?q=Armijo")
        page.locator("#search-results a", has_text="2.1 Armijo backtracking").first.click()
        page.wait_for_url("**/1_armijo.html*")
        page.locator(".sidebar-tree .caption", has_text="3. General norms").wait_for()
        page.goto(f"{root}/api.html")
        assert "Backtracking" in page.locator("dl:has(> [id='gdlib.Armijo'])").inner_text()
        assert (errors, external) == ([], [])
        server.shutdown()
