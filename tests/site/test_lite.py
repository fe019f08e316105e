"""JupyterLite on the site: a homework from a link to its marks, and Python in the browser."""

# ruff: noqa: F811
import base64
import io
import json
import random
from pathlib import Path

import pytest
from PIL import Image

from authoring import browser, course, firefox
from authoring.site import lite, runtime
from gdlib.cli import main
from tests.grading.tables import read
from tests.site.lite_fixtures import folder, host, new_tab, profile  # noqa: F401
from tests.site.lite_student import PANEL, Student

pytestmark = pytest.mark.site

PROOFS = {
    "descent_iff": r"By convexity, $t\langle\nabla f(x), d\rangle \le f(x + td) - f(x) < 0$.",
    "armijo_interval": r"The chord gives $f(x + sd) \le f(x) + \frac st (f(x + td) - f(x))$. The rest is on paper: ",
}
PASTE = """async ([editor, data]) => {
    const clipboardData = new DataTransfer();
    const bytes = Uint8Array.from(atob(data), letter => letter.charCodeAt(0));
    clipboardData.items.add(new File([bytes], 'proof.jpg', {type: 'image/jpeg'}));
    editor.dispatchEvent(new ClipboardEvent('paste', {clipboardData, bubbles: true, cancelable: true}));
}"""


def solutions(name):
    master = json.loads(course.built_master(course.MASTERS / f"{name}.py").read_bytes())
    marks = [(cell, cell["metadata"].get("nbgrader", {})) for cell in master["cells"]]
    return [(cell, mark) for cell, mark in marks if mark]


def photo():
    file = io.BytesIO()
    Image.frombytes("L", (900, 600), random.Random(0).randbytes(900 * 600)).save(file, "JPEG")
    return file.getvalue()


def runtime_files(host):
    return [path for path in host.asked if path.startswith(runtime.FOLDER) and "loader" not in path]


def test_a_student_with_only_a_link_earns_full_automatic_marks(host, new_tab, tmp_path):
    pytest.importorskip("nbgrader", reason="needs the instructor extra")
    student = new_tab()
    page, errors = student.page, []
    page.on("pageerror", lambda error: errors.append(str(error)))
    student.open(host.site)
    for cell, mark in solutions("hw2"):
        if mark["solution"] and cell["cell_type"] == "code":
            lines = [line for line in "".join(cell["source"]).splitlines() if "SOLUTION" not in line]
            student.write(mark["grade_id"], "\n".join(lines))
    for question, proof in PROOFS.items():
        cell = student.write(question, proof)
        if "paper" in proof:
            page.evaluate(PASTE, [cell.locator(".cm-content").element_handle(), base64.b64encode(photo()).decode()])
            student.sees(cell, "attachment:")
        page.keyboard.press("Control+Enter")
        cell.locator("mjx-container").first.wait_for()
    page.wait_for_function(
        "picture => picture.naturalWidth === 900", arg=cell.locator("img[src^=data]").element_handle()
    )

    student.make_it_live()
    canvas = page.locator(".gd-canvas")
    before = canvas.evaluate("canvas => canvas.toDataURL()")
    page.locator(".gd-live .noUi-handle").first.press("ArrowRight")
    page.wait_for_function("([canvas, before]) => canvas.toDataURL() !== before", arg=[canvas.element_handle(), before])
    assert "This figure draws your" not in page.locator(".gd-live").inner_text()
    student.sees(student.cell("hw2_summary"), "6 of 6 checks pass")
    student.wait_until_saved()
    assert runtime_files(host)

    host.asked.clear()
    student.reload().wait_for_python()
    assert not runtime_files(host)
    # As the summary says to.
    page.get_by_role("menuitem", name="Kernel").click()
    page.get_by_role("menuitem", name="Restart Kernel and Run All Cells").click()
    page.get_by_role("button", name="Confirm Kernel Restart").click()
    page.wait_for_selector(".gd-canvas[width]", state="attached")
    student.wait_for_python()
    summary = student.cell("hw2_summary")
    student.sees(summary, "press “Download to hand in” at the top, and submit hw2.ipynb")
    assert "Binder" not in summary.inner_text()
    file = student.download(tmp_path / "in" / "ada")
    assert file.name == "hw2.ipynb" and not errors

    out = tmp_path / "out"
    assert main(["grade", "hw2", str(tmp_path / "in"), "--out", str(out), "--jobs", "1"]) == 0
    (row,) = read(out / "marks.csv")
    assert (row["total"], row["status"]) == ("75", "awaiting 2 written marks")
    (picture,) = (out / "written/pictures").iterdir()
    assert picture.read_bytes() == photo()
    marked = "".join(
        "".join(cell["source"])
        for sheet in (out / "written").glob("*.ipynb")
        for cell in json.loads(sheet.read_bytes())["cells"]
    )
    assert f"](pictures/{picture.name})" in marked and all(proof.strip() in marked for proof in PROOFS.values())


def test_it_holds_the_course_as_it_is_and_nothing_of_the_masters(folder):
    def files(root):
        return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}

    published = files(folder / "lite/files")
    assert published == {
        path: data for path, data in files(course.NOTEBOOKS).items() if ".ipynb_checkpoints" not in path.parts
    }
    everything = files(folder / "lite")
    assert sum(map(len, everything.values())) < 30e6
    assert not [path for path in everything if path.suffix == ".map"]
    assert b"hw.grade(" in course.built_master(course.MASTERS / "hw2.py").read_bytes()
    assert not [path for path, data in everything.items() if b"hw.grade(" in data or b"BEGIN SOLUTION" in data]


def test_stop_ends_an_endless_loop_and_errors_are_plain(host, new_tab):
    student = new_tab().open(host.site)
    student.sees(student.run("while True: print('again')"), "printed too much")
    student.page.locator('[data-command="notebook:interrupt-kernel"]').click()
    student.is_told("Stopped. In a browser that means restarting Python")
    student.sees(student.run("import gdlib; print(gdlib.objective('x^2 + 21y')([0, 2]))"), "42")

    output = student.run("import scipy.linalg")
    student.sees(output, "scipy is not available in the browser")
    assert len(output.inner_text()) < 200
    student.sees(student.run("__import__('fontTools')"), "Add the line `import fontTools`")
    student.sees(student.run("import fontTools; 6 * 7"), "42")
    student.sees(student.run("input()"), "does not work in the browser")

    student.write("rejections_answer", "print('round', 6 * 7)\nwhile True: pass")
    student.press("Make it live")
    student.sees(student.cell("rejections_answer"), "round 42")
    student.page.locator('[data-command="notebook:interrupt-kernel"]').click()
    student.sees(student.page.locator(".gd-start"), "The figures have stopped")
    student.write("rejections_answer", "pass")
    student.make_it_live()


def test_what_a_page_s_worker_has_fetched_is_not_fetched_again(folder, host, new_tab):
    student, (loader,) = new_tab(), (folder / runtime.FOLDER).glob("loader*")
    code = f"""import {{ loadPyodide }} from "{host.site}/{runtime.FOLDER}/{loader.name}";
        loadPyodide({{ packages: ["gdlib"] }}).then(() => postMessage(""));"""
    student.page.goto(f"{host.site}/lite/jupyter-lite.json")  # any page of the site
    student.page.evaluate(
        """code => new Promise((onmessage, onerror) => {
            const script = URL.createObjectURL(new Blob([code], {type: 'text/javascript'}));
            Object.assign(new Worker(script, {type: 'module'}), {onmessage, onerror});
        }).then(() => {})""",
        code,
    )
    by_the_page = len(runtime_files(host))
    student.open(host.site).wait_for_python()
    assert 0 < by_the_page < len(runtime_files(host)) == len(set(runtime_files(host)))


def test_python_reads_the_data_and_uploads_and_its_files_are_kept(host, profile, new_tab, tmp_path):
    student = new_tab().open(host.site)
    student.sees(
        student.run("import gdlib; print(gdlib.load_csv('../data/digits.csv', label='digit')[0].shape)"), "1797"
    )
    with profile.expect_page() as opened:
        student.bar.get_by_role("link", name="Files").click()
    files = opened.value
    (tmp_path / "mine.csv").write_text("größe,b\n", encoding="utf-8")
    with files.expect_file_chooser() as chooser:
        files.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "mine.csv")
    files.locator(".jp-DirListing-item", has_text="mine.csv").wait_for()
    code = "text = open('../mine.csv').read().upper()\nwith open('out.txt', 'w') as file: file.write(text)\ntext"
    student.sees(student.run(code), "GRÖSSE")
    student.sees(student.run("6 * 7"), "42")
    student.wait_until_saved()
    assert "GRÖSSE" in student.reload().kept("homework/out.txt")


def test_a_link_in_a_notebook_opens_the_next_one(host, profile, new_tab):
    student = new_tab().open(host.site)
    with profile.expect_page() as opened:
        student.page.get_by_role("link", name="2.1", exact=True).click()
    student.page.close()
    lesson = Student(opened.value).arrive()
    assert lesson.page.evaluate(f"{PANEL}.context.path") == "2_backtracking/1_armijo.ipynb"
    lesson.make_it_live()
    lesson.is_told("No changes yet.")


@pytest.mark.parametrize("name", ["pyodide.asm.wasm", "sympy", "comlink.worker"])
def test_a_download_of_python_that_breaks_is_said_and_can_be_tried_again(host, new_tab, name):
    host.cuts = lambda path: name in path
    student = new_tab().open(host.site)
    if name == "sympy":
        student.press("Make it live")  # its cells are waiting when the download breaks
    student.is_told("Python could not start")
    student.write("rejections_answer", "still = 'typing'")
    student.wait_until_saved()
    host.cuts = lambda path: False
    student.press("Try again")
    student.make_it_live()
    assert "could not start" not in student.bar.inner_text()


@pytest.mark.parametrize("name", ["jlab_core", "bundle.js", "keeper.js", "entry.js", "config-utils"])
def test_a_download_of_the_app_that_breaks_is_said(host, new_tab, name):
    host.cuts = lambda path: name in path
    student = new_tab()
    student.page.goto(f"{host.site}/{lite.address(Path('start_here.ipynb'))}")
    student.sees(student.page.locator(".gd-cannot-open"), "part of it did not download")


def test_opened_from_a_file_it_says_what_to_do(folder, new_tab):
    student = new_tab()
    student.page.goto(f"{folder.as_uri()}/{lite.address(course.NOTEBOOKS / 'start_here.ipynb')}")
    student.sees(student.page.locator(".gd-cannot-open"), "opened from a file")


@pytest.mark.skipif(not firefox.firefox_path(), reason="Firefox is not on PATH")
def test_in_firefox_a_figure_goes_live_and_work_survives_a_reload(host):
    def wait_long_for(expression):
        for last in (False, False, False, True):
            try:
                return tab.wait_for(expression)
            except TimeoutError:
                if last:
                    raise

    address, first = f"{host.site}/{lite.address(Path('start_here.ipynb'))}", f"{PANEL}.model.cells.get(0).sharedModel"
    with firefox.firefox() as tab:
        tab.goto(address, (1366, 768))
        wait_long_for("document.querySelector('.gd-start button')")
        tab.evaluate("document.querySelector('.gd-start button').click()")
        wait_long_for(
            "document.querySelector('.gd-canvas[width]') && document.querySelector('.gd-start.lm-mod-hidden')"
        )
        assert "linear" in tab.evaluate(f"JSON.stringify({PANEL}.model.toJSON().cells[3].outputs)")
        tab.evaluate(f"{first}.setSource('My notes')")
        tab.wait_for("document.querySelector('.gd-work[data-state=saved]')")
        host.asked.clear()
        tab.goto(address, (1366, 768))
        wait_long_for(f"window.jupyterapp && {browser.KERNEL}?.status === 'idle'")
        assert tab.evaluate(f"{first}.getSource()") == "My notes"
        assert not runtime_files(host)
