"""A student at the site's JupyterLite, who uses the mouse and the keyboard."""

import json
from pathlib import Path

from playwright.sync_api import expect

from authoring import browser
from authoring.site import lite

PANEL = browser.PANEL
PATIENCE = 120_000  # milliseconds


class Student:
    def __init__(self, page):
        self.page, self.bar = page, page.locator(".gd-work")

    def open(self, site, name="homework/hw2.ipynb"):
        self.page.goto(f"{site}/{lite.address(Path(name))}")
        return self.arrive()

    def arrive(self):
        self.page.wait_for_selector(".gd-work[data-state]")
        return self

    def reload(self):
        self.page.reload()
        return self.arrive()

    def is_told(self, words):
        expect(self.bar).to_contain_text(words, timeout=PATIENCE)

    def wait_until_saved(self):
        self.page.wait_for_selector(".gd-work[data-state=saved]")

    def wait_for_python(self):
        self.page.wait_for_function(f"{browser.KERNEL}?.status === 'idle'")

    @property
    def notebook(self):
        return self.page.evaluate(f"{PANEL}.model.toJSON()")

    def index(self, grade_id):
        ids = [cell["metadata"].get("nbgrader", {}).get("grade_id") for cell in self.notebook["cells"]]
        return ids.index(grade_id)

    def source(self, grade_id):
        return self.notebook["cells"][self.index(grade_id)]["source"]

    def cell(self, grade_id):
        index = self.index(grade_id)
        self.page.evaluate(f"{PANEL}.content.scrollToItem({index}, 'center')")
        return self.page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')

    def write(self, grade_id, text):
        """Replace a cell's text. All but its last letter arrive at once, or the editor would indent them again."""
        cell = self.cell(grade_id)
        if "jp-MarkdownCell" in cell.get_attribute("class"):
            cell.locator(".jp-RenderedMarkdown").dblclick()
        cell.locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text[:-1])
        self.page.keyboard.type(text[-1])
        return cell

    def run(self, code, grade_id="rejections_answer"):
        """The output of some code, typed into an answer's cell."""
        cell = self.write(grade_id, code)
        self.page.keyboard.press("Control+Enter")
        return cell.locator(".jp-OutputArea")

    def sees(self, where, words):
        expect(where).to_contain_text(words, timeout=PATIENCE)

    def press(self, label):
        self.page.get_by_role("button", name=label).click()

    def make_it_live(self):
        self.press("Make it live")
        self.page.wait_for_selector(".gd-start", state="hidden")
        self.page.wait_for_selector(".gd-canvas[width]")

    def download(self, folder):
        with self.page.expect_download() as started:
            self.bar.get_by_role("button", name="Download").click()
        file = folder / started.value.suggested_filename
        started.value.save_as(file)
        return file

    def carry_on_from(self, file):
        with self.page.expect_file_chooser() as chooser:
            self.press("Carry on from a file")
        chooser.value.set_files(file)

    def kept(self, path):
        """A file's text, as the browser's storage has it."""
        script = "path => jupyterapp.serviceManager.contents.get(path, {content: true})"
        return json.dumps(self.page.evaluate(script, path)["content"], ensure_ascii=False)
