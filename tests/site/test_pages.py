import re
import zipfile

from playwright.sync_api import expect

from authoring import browser, course
from tests.site.reading import page_of, ready, settle

FOR_JUPYTER = re.compile(
    r"Run All|Run ▸|File ▸|Kernel ▸|Make it live|Shift\+Enter|Ctrl\+B|Click here|On Binder|double-click"
    r"|in-jupyter|on the site:"
)
LETTERS = 10 * 100 / 72  # pixels in a figure's smallest lettering, as test_legibility.py holds it
BEYOND_THE_EDGE = """[...document.querySelectorAll('article :is(input, select, button, canvas, mjx-container > svg)')]
    .filter(node => node.checkVisibility() && !node.closest('.gd-scrolls[tabindex]'))
    .filter(node => node.getBoundingClientRect().left < 0 || node.getBoundingClientRect().right > 375.5)
    .map(node => node.parentNode.textContent)"""
# A background is recorded at twice the figure's size, so the width that it is scaled to gives the scale on the screen.
NOTE_THE_SCALE = """{
    const draw = CanvasRenderingContext2D.prototype.drawImage;
    CanvasRenderingContext2D.prototype.drawImage = function (from, ...place) {
        if (from instanceof ImageBitmap) this.canvas.scale = 2 * place[2] / from.width;
        else if (place.length === 8 && place[2] !== place[6]) this.canvas.scale = 0;
        else this.canvas.scale = from.scale;
        draw.call(this, from, ...place);
    };
}"""
SCALES = """[...document.querySelectorAll('.gd-figure :is(canvas, img)')].filter(node => node.checkVisibility())
    .map(node => node.clientWidth / (node.matches('canvas') ? node.width / node.scale : node.getAttribute('width')))"""


def test_every_page_reads_on_a_phone_with_no_other_host_and_no_word_meant_for_jupyter(visit, address):
    page = visit("index.html", (390, 700))
    page.add_init_script(NOTE_THE_SCALE)
    for source in course.reading_order() + course.masters():
        text = source.read_text(encoding="utf-8")
        page.goto(f"{address}/{page_of(source)}")
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = !fold.matches('.gd-code'))")
        ready(page)
        assert page.locator("article mjx-container").count() == page.locator("article .math").count() > 0
        assert page.locator("[data-mjx-error], mjx-merror").count() == 0
        assert page.locator(".cell_output img").count() == text.count("@gd.live")
        assert page.locator("details > summary:text-is('Answer')").count() == text.count(">Answer<")
        assert page.evaluate(BEYOND_THE_EDGE) == [], source
        assert page.evaluate("document.documentElement.scrollWidth") == 375, source
        assert min(page.evaluate(SCALES)) * LETTERS >= 11, source
        assert not FOR_JUPYTER.findall(page.locator("article").text_content()), source
        if source in course.masters():
            assert "still picture" in page.locator(".gd-figure").inner_text()
            assert "Use NumPy" in page.locator("article").inner_text()
        download = page.locator("a.download").first.evaluate("link => link.href")
        assert page.request.get(download).body() == course.built(source).read_bytes()
        wheel = page.locator(".gd-ways a[href$='.whl']").evaluate("link => link.href")
        assert page.request.head(wheel).ok
        assert f"pip install {wheel.rpartition('/')[2]}" in page.locator(".gd-ways").inner_text()


def test_each_page_opens_its_own_notebook_in_jupyterlite(built, with_python):
    for source in course.reading_order() + course.masters():
        page = built / page_of(source)
        opener, path = re.search(
            r'class="gd-open[^"]*" href="([^"?]+)\?path=([^"]+)"', page.read_text("utf-8")
        ).groups()
        assert (page.parent / opener).is_file()
        assert (built / "lite/files" / path).read_bytes() == course.built(source).read_bytes()


def test_the_site_holds_no_master_and_no_grading_test(built):
    handed_out = "".join(course.built(source).read_text(encoding="utf-8") for source in course.masters())
    masters = "".join(source.read_text(encoding="utf-8") for source in course.masters())
    kinds = {kind for kind in re.findall(r'kind="([ -~]{25,}?)"', masters) if kind not in handed_out}
    rubrics = set(re.findall(r"\*\*Rubric\.\*\* ([\w ;,.]{25,})", masters, re.ASCII))
    assert min(len(kinds), len(rubrics)) > 8
    secret = re.compile("|".join(map(re.escape, sorted(kinds | rubrics))).encode())
    for path in built.rglob("*"):
        is_ours = path.name.startswith(("gdlib", "gradient_descent"))
        if path.suffix == ".whl" and is_ours:
            with zipfile.ZipFile(path) as wheel:
                assert not [name for name in wheel.namelist() if secret.search(wheel.read(name))]
        elif path.suffix in (".ipynb", ".html", ".json", ".py", ".txt") or path.name == "searchindex.js":
            assert not secret.search(path.read_bytes()), path


def test_the_front_page_has_the_headline_above_a_picture_of_each_lesson(visit, address):
    page = visit("index.html", (1280, 720))
    canvas = settle(page.locator(".gd-live")).locator("canvas").bounding_box()
    assert canvas["y"] + canvas["height"] < 720
    assert page.locator("img[src$='.gif']").count() == 0
    cards = page.locator(".gd-card").evaluate_all("all => all.map(card => [card.href, card.querySelector('img').src])")
    assert [link for link, _ in cards] == [f"{address}/{page_of(source)}" for source in course.reading_order()[1:]]
    assert len({page.request.get(picture, fail_on_status_code=True).body() for _, picture in cards}) == len(cards)


def test_search_and_the_reference(visit, address):
    page = visit("search.html?q=Armijo", (1280, 800))
    expect(page.locator("#search-results")).to_contain_text("Search finished")
    page.wait_for_load_state("networkidle")
    found = ready(page).locator("#search-results li > a").all_inner_texts()
    assert found[0] == "2.1 Armijo backtracking"
    assert "gdlib.Armijo" in found
    expect(page.locator("#search-results .context mjx-container").first).to_be_visible()
    expect(page.locator("#search-results")).not_to_contain_text("\\")
    page.locator("#search-results a").first.click()
    page.wait_for_url("**/1_armijo.html*")
    page.get_by_role("button", name="Contents").click()
    page.locator(".sidebar-tree .caption", has_text="3. General norms").wait_for()
    page.goto(f"{address}/api.html")
    assert "Backtracking" in page.locator("dl:has(> [id='gdlib.Armijo'])").inner_text()


def test_the_watch_for_other_hosts_can_tell_them_from_this_one():
    others = ["https://fonts.example/a.css", "http://127.0.0.1.example/", "ws://localhost:8888/"]
    ours = ["http://127.0.0.1:8000/a?from=https://example.org", "file:///a.html", "data:,", "blob:http://127.0.0.1:1/a"]
    assert [address for address in others + ours if browser.OTHER_HOSTS.search(address)] == others
