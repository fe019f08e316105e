"""A lesson that the site has never seen, built with the real command's function."""

import shutil

import pytest

from authoring import build, course

LESSON = '''# %% [markdown]
"""
# A new lesson

{prose} $x$
"""

# %%
import gdlib as gd

fig, ax = gd.plots.panels()
ax.set(xlim=(0, 1), ylim=(0, 1))


@gd.live(fig, a=gd.Slider(1, 1, 4))
def first(a):
    ax.plot([0, 1], [0, 1 / a])
    return f"<b>{{a}}</b> costs $1 or $2"


# %%
fig, ax = gd.plots.panels()


@gd.live(fig, b=gd.Slider(1, 1, 4))
def second(b):
    ax.set_title(f"b = {{b}}")
    return f"{{{formula}}}"
'''


@pytest.fixture
def publish(tmp_path, monkeypatch, capfd):
    pytest.importorskip("myst_nb", reason="needs the site tools: python run.py install site")
    from authoring import site

    root = tmp_path / "project"
    shutil.copytree(course.NOTEBOOKS / "data", root / "notebooks/data")
    for folder in ("docs", "authoring/lessons"):
        (root / folder).mkdir(parents=True)
    places = {"ROOT": "", "NOTEBOOKS": "notebooks", "LESSONS": "authoring/lessons", "MASTERS": "authoring/homework"}
    monkeypatch.setenv("GDLIB_PYODIDE", str(tmp_path / "nowhere"))
    for name, place in places.items():
        monkeypatch.setattr(course, name, root / place)

    def published(prose="Words.", formula="b"):
        source = course.LESSONS / "start_here.py"
        source.write_text(LESSON.format(prose=prose, formula=formula), encoding="utf-8")
        assert build.build(source) == ""
        capfd.readouterr()
        return site.build(tmp_path / "out", 100), "".join(capfd.readouterr())

    return published


@pytest.mark.slow
def test_only_what_changed_is_recorded_again_and_a_frame_that_fails_fails_the_build(publish, tmp_path, chromium):
    def files():
        return {path: path.read_bytes() for path in (tmp_path / "out").rglob("*") if path.is_file()}

    code, said = publish()
    assert (code, "Recording 2 of 2" in said, "start_here-second: 8 frames" in said) == (0, True, True), said
    assert "Pyodide cannot be had: pyodide-lock.json could not be had from" in said
    assert "Recording 0 of 2" in publish(prose="Other words.")[1]
    assert "Recording 1 of 2" in publish(formula="2 * b")[1]
    assert len(list((tmp_path / "out/_frames").iterdir())) == 2

    good = files()
    code, said = publish(formula="1 / (b - 3)")
    assert code == 1
    assert "the figure second in start_here.ipynb, at b = 3: ZeroDivisionError" in said
    assert files() == good

    page = chromium.new_page()
    page.goto((tmp_path / "out/notebooks/start_here.html").as_uri())
    page.wait_for_function("!document.querySelector('.gd-live:not(.gd-ready)')")
    for name, words in [("a", "<b>4</b> costs $1 or $2"), ("b", "8")]:
        page.locator(f"[name={name}]").press("End")
        page.locator(".gd-sentence").get_by_text(words, exact=True).wait_for()
    assert page.locator(".gd-open, .gd-cell-tools").count() == 0
    assert page.locator(".gd-caption").first.text_content() == "<b>1</b> costs $1 or $2"


def test_with_need_python_a_missing_distribution_fails_the_build(publish, tmp_path):
    from authoring import site

    assert (site.build(tmp_path / "out", need_python=True), (tmp_path / "out").exists()) == (1, False)
