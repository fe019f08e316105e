import re
from pathlib import Path

import nbformat
import pytest

from authoring import build, course, sources

LESSONS = sorted(course.LESSONS.glob("*/*.py"))
EVERYTHING = course.reading_order() + course.masters()
each = pytest.mark.parametrize("source", EVERYTHING, ids=lambda source: source.stem)


@pytest.mark.sampled(4, keep=["start_here", "1_armijo", "hw1"])
@each
def test_it_runs_in_a_fresh_kernel_and_every_control_works(source):
    notebook = sources.as_written(source)
    sweep = f"import runpy; runpy.run_path({str(Path(__file__).with_name('sweep.py'))!r})['sweep'](globals())"
    notebook.cells.append(nbformat.v4.new_code_cell(sweep))
    build.execute(notebook, course.built(source).parent)
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")


@each
def test_the_built_notebook_matches_its_source(source):
    if source in course.masters():
        pytest.importorskip("nbgrader", reason="needs the instructor extra")
    assert build.is_current(source), "run: python run.py build"


@each
def test_it_holds_a_still_for_each_figure_and_no_widget(source):
    text = course.built(source).read_text(encoding="utf-8")
    notebook = nbformat.reads(text, 4)
    nbformat.validate(notebook)
    assert "vnd.jupyter.widget" not in text
    for cell in notebook.cells:
        assert cell.get("execution_count") is None, "a number would say that the cell has run"
        stills = sum("image/png" in output.get("data", {}) for output in cell.get("outputs", []))
        assert stills == (cell.source.count("@gd.live") if cell.cell_type == "code" else 0)


@each
def test_lessons_draw_ahead_and_homework_does_not(source):
    text = source.read_text(encoding="utf-8")
    with_controls = len(re.findall(r"@gd\.live\(\s*fig,", text))
    assert text.count("ahead=True") == (0 if source in course.masters() else with_controls)


@pytest.mark.parametrize("source", LESSONS, ids=lambda source: source.stem)
def test_a_lesson_has_every_part(source):
    cells = sources.as_written(source).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert "*Follows " in cells[0].source
    assert "**Predict first.**" in cells[0].source
    assert any("@gd.live" in cell.source for cell in cells[:3])
    assert "Break it" in prose
    assert prose.count("<summary>Answer</summary>") in (2, 3)
    assert prose.split("## Recap")[1].count("\n- ") == 3
    if source.parent.name == "6_beyond":
        assert "*Follows no lecture." in cells[0].source
    else:
        assert f"Homework {source.parent.name[0]}" in cells[-1].source


def test_every_link_resolves_and_the_map_reaches_every_notebook():
    pages = {
        path: path.read_text(encoding="utf-8") for path in [course.ROOT / "README.md", *course.ROOT.glob("docs/*.md")]
    }
    for path in map(course.built, EVERYTHING):
        pages[path] = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
    reached = {}
    for path, text in pages.items():
        links = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", re.sub(r"(?s)```.*?```", "", text))
        reached[path] = {(path.parent / link).resolve() for link in links}
        assert all(target.exists() for target in reached[path]), path
    assert reached[course.built(EVERYTHING[0])] == set(map(course.built, EVERYTHING[1:]))


@pytest.mark.slow
def test_the_build_is_repeatable_and_spares_an_edited_notebook(tmp_path, monkeypatch):
    monkeypatch.setattr(course, "NOTEBOOKS", tmp_path)
    source = LESSONS[2]
    target = course.built(source)
    assert build.build(source) == ""
    first = target.read_bytes()
    assert (build.build(source), target.read_bytes()) == ("", first)
    edited = first.replace(b"Predict first", b"My own note")
    target.write_bytes(edited)
    assert "has been edited" in build.build(source)
    assert target.read_bytes() == edited
