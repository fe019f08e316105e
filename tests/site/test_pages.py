import re

from authoring import course
from tests.site.reading import page_of, settle

FOR_JUPYTER = re.compile(
    r"Run All|Run ▸|File ▸|Kernel ▸|Make it live|Shift\+Enter|Ctrl\+B|press Enter|Click here|On Binder|double-click"
    r"|[Rr]un (the|this|its)[\w' ]* cell|in-jupyter|on the site:"
)


def test_every_page_reads_on_a_phone_with_no_other_host_and_no_word_meant_for_jupyter(visit, address):
    page = visit("index.html", (375, 700))
    for source in course.reading_order() + course.masters():
        text = source.read_text(encoding="utf-8")
        page.goto(f"{address}/{page_of(source)}")
        page.evaluate("MathJax.startup.promise")
        assert page.locator("article mjx-container").count() == page.locator("article .math").count() > 0
        assert page.locator("[data-mjx-error], mjx-merror").count() == 0
        assert page.locator(".cell_output img").count() == text.count("@gd.live")
        assert page.locator("details:not([open]) > summary:text-is('Answer')").count() == text.count(">Answer<")
        for figure in page.locator(".gd-live").all():
            for part in settle(figure).locator("input, select, button, canvas").filter(visible=True).all():
                box = part.bounding_box()
                assert 0 <= box["x"] < box["x"] + box["width"] <= 375, source
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, source
        assert not FOR_JUPYTER.findall(page.locator("article").text_content()), source
        if source in course.masters():
            assert "still picture" in page.locator(".gd-figure").inner_text()
            assert "Use NumPy" in page.locator("article").inner_text()
        download = page.locator("a.download").first.evaluate("link => link.href")
        assert page.request.get(download).body() == course.built(source).read_bytes()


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
    page.locator("#search-results a", has_text="2.1 Armijo backtracking").first.click()
    page.wait_for_url("**/1_armijo.html*")
    page.locator(".sidebar-tree .caption", has_text="3. General norms").wait_for()
    page.goto(f"{address}/api.html")
    assert "Backtracking" in page.locator("dl:has(> [id='gdlib.Armijo'])").inner_text()
