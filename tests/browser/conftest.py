import nbformat
import pytest
from PIL import Image

from authoring import browser, course, sources


@pytest.fixture(scope="module")
def lab(chromium_installed):
    with browser.Lab(course.NOTEBOOKS) as lab:
        yield lab


@pytest.fixture
def write_notebook(lab, tmp_path):
    def write(code):
        name = f"{tmp_path.name}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=sources.METADATA)
        nbformat.write(notebook, lab.root / name)
        return name

    return write


@pytest.fixture
def own_rendering(tmp_path):
    """Matplotlib's picture of the figure named `headline`, as the kernel has it."""

    def render(notebook, width):
        notebook.evaluate(f"headline.image({width} / headline.fig.bbox.width).save({str(tmp_path / 'own.png')!r})")
        return Image.open(tmp_path / "own.png").convert("RGB")

    return render
