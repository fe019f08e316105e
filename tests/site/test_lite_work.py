"""A student's work in JupyterLite: where it is kept, and every way in which it might be lost."""

# ruff: noqa: F811
import json

import pytest

from authoring import course
from gdlib.copying import cells_digest
from tests.site.lite_fixtures import folder, host, new_tab, profile, without_python  # noqa: F401
from tests.site.lite_student import PANEL, Student

pytestmark = [pytest.mark.site, pytest.mark.usefixtures("without_python")]

ANSWER, OTHER = "rejections_answer", "linear_steps_answer"
HW2 = "homework/hw2.ipynb"
FORMAT = """value => new Promise((resolve) => {
    indexedDB.open('gdlib format /my%20course/lite/').onsuccess = ({target: {result: database}}) => {
        const store = database.transaction('about', 'readwrite').objectStore('about');
        if (value) store.put(value, 'format');
        store.get('format').onsuccess = ({target}) => (database.close(), resolve(target.result));
    };
})"""


@pytest.fixture
def student(host, new_tab):
    """One who has saved an answer."""
    student = new_tab().open(host.site)
    student.write(ANSWER, "mine = 1")
    student.wait_until_saved()
    return student


def correct(host):
    notebook = json.loads((course.NOTEBOOKS / HW2).read_bytes())
    notebook["cells"][0]["source"].append("\n\nA correction.")
    notebook["metadata"]["gdlib"]["cells"] = cells_digest(notebook)
    host.replaced[f"lite/files/{HW2}"] = json.dumps(notebook).encode()


def is_corrected(student):
    return "A correction." in student.notebook["cells"][0]["source"]


def test_a_download_has_the_last_keystroke_and_the_course_s_kernel(student, tmp_path):
    student.is_told("in this browser only")
    student.page.keyboard.type("23")
    notebook = json.loads(student.download(tmp_path).read_bytes())
    assert notebook["cells"][student.index(ANSWER)]["source"] == "mine = 123"
    assert notebook["metadata"]["kernelspec"]["name"] == "python3"


def test_two_sites_on_one_host_keep_their_work_apart(student, host):
    assert "YOUR CODE HERE" in student.open(host.other_site).source(ANSWER)
    student.write(ANSWER, "elsewhere = 2")
    student.wait_until_saved()
    assert student.open(host.site).source(ANSWER) == "mine = 1"


def test_carrying_on_from_a_file_keeps_what_was_there(student, tmp_path):
    file = student.download(tmp_path)
    student.write(ANSWER, "later = 2")
    student.carry_on_from(file)
    student.is_told("kept as hw2 (earlier).ipynb")
    student.write(OTHER, "latest = 3")
    student.carry_on_from(file)
    student.is_told("kept as hw2 (earlier 2).ipynb")
    student.wait_until_saved()
    assert student.reload().source(ANSWER) == "mine = 1"
    assert "later = 2" in student.kept("homework/hw2 (earlier).ipynb")
    assert "latest = 3" in student.kept("homework/hw2 (earlier 2).ipynb")


def test_a_file_that_is_not_this_notebook_changes_nothing(student, tmp_path):
    (tmp_path / "hw2.ipynb").write_bytes((course.NOTEBOOKS / "homework/hw3.ipynb").read_bytes())
    (tmp_path / "half.ipynb").write_bytes((course.NOTEBOOKS / HW2).read_bytes()[:5000])
    for file, words in [
        (tmp_path / "hw2.ipynb", "hw2.ipynb is “Homework 3"),
        (tmp_path / "half.ipynb", "half.ipynb is not a notebook"),
        (course.NOTEBOOKS / "start_here.ipynb", "and this is “Homework 2"),
    ]:
        student.carry_on_from(file)
        student.is_told(words)
        assert student.source(ANSWER) == "mine = 1"


def test_a_correction_is_offered_as_a_copy_with_the_answers(student, host, profile, tmp_path):
    student.page.keyboard.press("Escape")
    student.page.wait_for_function(f"{PANEL}.content.mode === 'command'")
    student.page.keyboard.press("b")
    student.page.locator(".jp-Cell.jp-mod-active .cm-content", has_not_text="mine").fill("helper = 2")
    student.wait_until_saved()
    assert "corrected" not in student.reload().bar.inner_text()
    correct(host)
    student.reload().is_told("has been corrected")
    with profile.expect_page() as opened:
        student.press("Open the corrected notebook")
    there = Student(opened.value).arrive()
    assert is_corrected(there) and there.source(ANSWER) == "mine = 1"
    assert there.notebook["cells"][there.index(ANSWER) + 1]["source"] == "helper = 2"
    assert there.download(tmp_path).name == "hw2.ipynb"
    student.reload().is_told("Carry on in hw2 (corrected).ipynb")
    assert not is_corrected(student) and student.source(ANSWER) == "mine = 1"


def test_a_notebook_with_no_edits_is_simply_corrected(host, new_tab):
    student = new_tab().open(host.site)
    student.page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    student.page.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => {})")
    correct(host)
    assert is_corrected(student.reload())


def test_two_tabs_lose_nothing(student, host, new_tab):
    second = new_tab().open(host.site)
    second.write(OTHER, "second = 2")
    second.wait_until_saved()
    student.page.evaluate("dispatchEvent(new Event('focus'))")  # as on coming back to it
    student.is_told("now shows those changes")
    assert student.source(OTHER) == "second = 2"

    second.write(OTHER, "second = 3")
    second.wait_until_saved()
    student.write(ANSWER, "mine = 4")  # side by side, with no warning
    student.is_told("kept as hw2 (other tab).ipynb")
    student.wait_until_saved()
    assert "mine = 4" in student.kept(HW2) and "second = 3" in student.kept("homework/hw2 (other tab).ipynb")


def test_work_in_a_newer_format_is_left_untouched(student, tmp_path):
    page = student.page
    page.on("dialog", lambda dialog: dialog.accept())
    assert page.evaluate(FORMAT, None) == 1
    page.evaluate(FORMAT, 2)
    student.write(ANSWER, "in_an_old_tab = 2")
    student.is_told("a newer version of this site")
    student.reload().is_told("a newer version of this site")
    student.write(ANSWER, "meanwhile = 3")
    assert "meanwhile = 3" in student.download(tmp_path).read_text(encoding="utf-8")
    page.evaluate(f"{PANEL}.context.save()")
    assert page.evaluate(FORMAT, None) == 2
    page.evaluate(FORMAT, 1)
    assert student.reload().source(ANSWER) == "mine = 1"


def test_full_storage_is_said_until_there_is_room(host, profile, new_tab, tmp_path):
    student, origin = new_tab(), host.site.rpartition("/")[0]
    tools = profile.new_cdp_session(student.page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": origin, "quotaSize": 1})
    student.open(host.site).write(ANSWER, "mine = 1")
    student.sees(student.bar.get_by_role("alert"), "NOT SAVED: this browser's storage is full")
    assert "mine = 1" in student.download(tmp_path).read_text(encoding="utf-8")
    tools.send("Storage.overrideQuotaForOrigin", {"origin": origin})
    student.write(ANSWER, "mine = 2")
    student.wait_until_saved()
    assert student.reload().source(ANSWER) == "mine = 2"


def test_refused_storage_is_said_and_leaving_is_questioned(host, profile, new_tab, tmp_path):
    profile.add_init_script(
        """const refuse = () => { throw new DOMException('Access is denied.', 'SecurityError'); };
        IDBFactory.prototype.open = refuse;
        for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, {get: refuse});"""
    )
    student = new_tab().open(host.site)
    student.sees(student.bar.get_by_role("alert"), "NOT SAVED: this browser refuses")
    student.write(ANSWER, "mine = 1")
    file = student.download(tmp_path)
    assert "mine = 1" in file.read_text(encoding="utf-8")

    student.write(ANSWER, "mine = 2")
    with student.page.expect_download() as started:
        student.carry_on_from(file)
    assert "mine = 2" in started.value.path().read_text(encoding="utf-8")
    student.write(ANSWER, "mine = 3")
    with student.page.expect_event("dialog") as asked:
        student.page.close(run_before_unload=True)
    assert asked.value.type == "beforeunload"
    asked.value.accept()
