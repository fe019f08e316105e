import nbformat
import pytest

from authoring import browser, course, sources


@pytest.mark.slow
def test_every_formula_typesets(chromium_installed, tmp_path):
    texts = []
    for source in course.reading_order() + course.masters():
        cells = sources.as_written(source).cells + nbformat.read(course.built(source), 4).cells
        latex = [
            out.data["text/latex"]
            for cell in cells
            for out in cell.get("outputs", [])
            if "text/latex" in out.get("data", {})
        ]
        texts.append(
            "\n\n".join([*dict.fromkeys(cell.source for cell in cells if cell.cell_type == "markdown"), *latex])
        )
    texts.append(r"Planted, to show that faults are seen: $\frac{1}$ and $\nosuchmacro$.")
    metadata = sources.METADATA
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_markdown_cell, texts)), metadata=metadata),
        tmp_path / "all.ipynb",
    )

    with browser.Lab(tmp_path, whole_page=True) as lab, lab.open("all.ipynb") as notebook:
        page = notebook.page
        page.wait_for_function(
            "n => [...document.querySelectorAll('.jp-RenderedMarkdown:has(mjx-container)')].length == n",
            arg=len(texts), polling=500, timeout=240_000,
        )  # fmt: skip
        faults = page.locator("mjx-merror, mjx-mtext[style*='red']").evaluate_all(
            "all => all.map(e => e.closest('p, td, li').textContent)"
        )
        assert [fault[:7] for fault in faults] == ["Planted"] * 2, faults
        assert [
            text[max(0, text.find("$") - 60) :][:120]
            for text in page.locator(".jp-RenderedMarkdown").all_text_contents()
            if "$" in text
        ] == []
        assert page.locator("details").count() == sum(text.count("<details>") for text in texts)
        assert notebook.external == []
