"""WCAG 2.1 AA: what axe-core can see on every page, and then the keyboard, zoom and motion."""

import pytest
from playwright.sync_api import expect

from authoring import course
from tests.site.reading import lead, page_of, read, ready

ARMIJO = "notebooks/2_backtracking/1_armijo.html"
WCAG = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}
BY_COLOUR = {"type": "rule", "values": ["color-contrast", "link-in-text-block"]}  # all that a theme can change
AXE = """async runOnly => {
    const rules = runOnly.type === 'tag' ? {'label-content-name-mismatch': {enabled: true}} : {};
    const {violations} = await axe.run(document, {runOnly, rules, resultTypes: ['violations']});
    const told = (id, {html, failureSummary}) => `${id}: ${html} ${failureSummary}`;
    return violations.flatMap(({id, nodes}) => nodes.slice(0, 3).map(node => told(id, node)));
}"""
# Most of the nodes that axe would walk are formulas' glyphs, which no screen reader sees, and like tokens of code.
THIN_OUT = """() => {
    for (const drawing of document.querySelectorAll('mjx-container > svg')) drawing.replaceChildren();
    for (const code of document.querySelectorAll('.highlight pre')) {
        const seen = new Set();
        for (const token of code.querySelectorAll('span')) {
            if (seen.has(token.className)) token.replaceWith(token.textContent);
            seen.add(token.className);
        }
        code.normalize();
    }
}"""
SCROLL_BARS = """[...document.querySelectorAll('article *:not(svg *)')]
    .filter(node => /auto|scroll/.test(getComputedStyle(node).overflowX) && node.scrollWidth > node.clientWidth + 1)
    .filter(node => node.closest('.math') || !node.matches('.gd-scrolls')).map(node => node.outerHTML.slice(0, 80))"""
OTHER_PAGES = [
    "index.html", "api.html", "genindex.html", "notebooks/data/README.html",
    *(f"docs/{page.stem}.html" for page in sorted(course.ROOT.glob("docs/*.md"))),
    *(f"present/{lecture}.html" for lecture in course.LECTURES),
    *map(page_of, course.masters()),
]  # fmt: skip


def violations(page):
    """In the light theme and the dark, with every fold open."""
    script = pytest.importorskip("axe_playwright_python.base").AXE_SCRIPT
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))")
    page.evaluate(THIN_OUT)
    page.evaluate(script)
    found = page.evaluate(AXE, WCAG)
    page.emulate_media(color_scheme="dark")
    found += page.evaluate(AXE, BY_COLOUR)
    page.emulate_media(color_scheme="light")
    return found


@pytest.mark.parametrize("source", course.reading_order(), ids=lambda source: source.stem)
def test_a_lesson_opens_on_its_picture_and_axe_finds_nothing(visit, source):
    page = ready(visit(page_of(source), (1366, 768), reduced_motion="reduce"))
    figure = page.locator(".gd-figure").first
    parts = [page.locator("h1"), figure.locator(".gd-controls"), figure.locator("canvas")]
    if source.parent.name in course.LECTURES:
        parts += [page.locator(".gd-asks"), page.locator(".gd-predict"), figure.locator(".gd-sentence")]
    for part in parts:
        box = part.bounding_box()
        assert box["y"] + box["height"] <= 768, part
    assert figure.locator("canvas").bounding_box()["width"] == 860
    assert not page.get_by_text("import numpy").first.is_visible()
    for each in page.locator(".gd-figure").all():
        description = each.locator("canvas").get_attribute("aria-label")
        assert len(description) > 60
        assert description != each.locator(".gd-sentence").text_content()
    assert violations(page) == []
    assert page.evaluate(SCROLL_BARS) == []
    assert page.locator(".math[tabindex]").count() == 0


@pytest.mark.parametrize("name", OTHER_PAGES)
def test_axe_finds_nothing_on_the_other_pages(visit, name):
    assert violations(ready(visit(name, (1366, 768), reduced_motion="reduce"))) == []


def test_these_are_all_the_pages(built):
    lessons = list(map(page_of, course.reading_order()))
    embedded = [name.replace("notebooks/", "embed/") for name in lessons]
    pages = {path.relative_to(built).as_posix() for path in built.rglob("*.html")}
    ours = {name for name in pages if not name.startswith("lite/")}
    assert ours - {"search.html", "py-modindex.html"} == {*lessons, *embedded, *OTHER_PAGES}


def test_nor_on_a_phone_in_the_contents_in_a_search_or_in_an_embedded_figure(visit):
    phone = ready(visit("notebooks/5_basic_descent_methods/8_rate_comparison.html", (390, 700)))
    assert phone.locator(".gd-scrolls").count() > 0
    assert violations(phone) == []
    phone.get_by_role("button", name="Contents").click()
    expect(phone.locator("[aria-current=page]")).to_be_in_viewport(ratio=0.99)
    assert violations(phone) == []
    search = visit("search.html?q=Armijo")
    expect(search.locator("#search-results .context").first).to_be_visible()
    for page in (search, visit("py-modindex.html"), visit("embed/playground.html", (700, 640))):
        assert violations(ready(page)) == []


def test_nor_in_an_editor_its_progress_or_its_error(visit, with_python):
    page = ready(visit("notebooks/start_here.html", reduced_motion="reduce"))
    cell = page.locator(".gd-cell").last
    cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill("print(1)\nwhile True: pass")
    cell.get_by_role("button", name="Run").click()
    expect(cell.locator(".gd-printed")).to_be_visible()
    page.goto(f"{page.url}#figure-headline?start=-3.3,1.7")
    expect(page.locator(".gd-old .gd-progress")).to_be_visible()
    assert violations(page) == []
    cell.get_by_role("button", name="Stop").click()
    expect(cell.locator(".gd-error")).to_be_visible()
    assert violations(page) == []


def test_axe_sees_a_fault_in_either_theme(visit):
    page = ready(visit("docs/corrections.html"))
    page.locator("h1").evaluate('node => node.innerHTML += \'<p style="color: #222">dim</p><img src="data:,">\'')
    assert {fault.partition(":")[0] for fault in violations(page)} == {"image-alt", "color-contrast"}


def test_at_twice_the_zoom_tab_reaches_the_contents_and_only_what_is_in_sight(visit):
    page = ready(visit(ARMIJO, (683, 384), device_scale_factor=2, reduced_motion="reduce"))
    focused = """() => {
        const node = document.activeElement, {x, y, width, height} = node.getClientRects()[0];
        const onTop = document.elementFromPoint(x + width / 2, Math.min(y + height / 2, innerHeight - 20));
        const isOutlined = node.type === 'range' || getComputedStyle(node).outlineStyle !== 'none'; // or its thumb is
        const isSeen = node.contains(onTop) && isOutlined;
        return [node.ariaLabel ?? node.textContent, isSeen];
    }"""
    stops = []
    while not stops or stops[-1][0] != "Furo":
        page.keyboard.press("Tab")
        stops.append(page.evaluate(focused))
        assert len(stops) < 100
    assert [name for name, _ in stops[:2]] == ["Skip to content", "Contents"]
    assert [name for name, is_seen in stops if not is_seen] == []
    assert {"shrink ρ", "Show the code", "timid start", "Full screen"} <= {name for name, _ in stops}
    assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")

    page.get_by_role("button", name="Contents").press("Enter")
    for _ in range(2):
        page.keyboard.press("Tab")
    assert page.evaluate(focused) == ["Start here", True]
    page.keyboard.press("Escape")
    assert page.evaluate(focused) == ["Contents", True]


def test_at_twice_the_zoom_a_focused_slider_shows_it_and_has_its_picture_in_sight(visit):
    page = ready(visit("index.html", (683, 384), reduced_motion="reduce"))
    slider = page.locator("[name=t]")
    page.get_by_role("button", name="blow up").first.focus()
    page.keyboard.press("Tab")
    expect(slider).to_be_focused()
    expect(page.locator("canvas")).to_be_in_viewport(ratio=0.3)
    focused = slider.screenshot()
    slider.blur()
    assert slider.screenshot() != focused


def test_a_slider_tells_a_screen_reader_its_marks(visit):
    slider = lead(visit("index.html")).locator("[name=t]")
    expect(slider).to_have_accessible_description("1/L is near 0.1. 2/L is near 0.2.")


@pytest.mark.parametrize("motion", ["reduce", "no-preference"])
def test_a_setting_is_pressed_in_the_prose_and_the_page_glides_only_if_it_may(visit, motion):
    page = ready(visit(ARMIJO, (1366, 768), reduced_motion=motion))
    link, figure = page.locator(".gd-named", has_text="gentle bowl"), page.locator("#figure-ladders")
    link.evaluate("node => node.scrollIntoView({behavior: 'instant'})")
    before = read(figure)["sentence"]
    has_jumped = link.evaluate("node => { const from = scrollY; node.click(); return scrollY < from - 300 }")
    assert has_jumped == (motion == "reduce")
    expect(figure.locator(".gd-setting", has_text="gentle bowl")).to_have_attribute("aria-pressed", "true")
    expect(figure.locator("canvas")).to_be_in_viewport(ratio=0.99)
    assert read(figure)["sentence"] != before
    page.keyboard.press("Enter")  # on "Back to the text"
    expect(link).to_be_focused()
    expect(link).to_be_in_viewport()
