"""Each release's names, signatures, paths and notebooks. Nothing in this folder is ever brought up to date.

What ends in 2 is from commit fcaf79b, and the rest is from dd64ccd. The notebooks are stored without their pictures.
"""

import inspect
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from authoring import course
from authoring.build import execute

HERE = Path(__file__).parent
NOTEBOOKS = [*sorted(HERE.glob("lessons*/*.ipynb")), HERE / "homework/hw4.ipynb", HERE / "homework_2/hw2.ipynb"]


def still_takes(thing, released):
    """Whether the parameters are the released ones, followed only by optional ones."""
    released = re.sub(r"^\(self(, /)?(, )?", "(", released)
    named = re.findall(r"\w+", released)
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(thing).parameters.values() if p.name != "self"]
    kept = [p for p in bare if p.name in named]
    added = [p for p in bare if p not in kept and p.kind != p.KEYWORD_ONLY]
    comes_last = all(
        bare.index(new) > bare.index(p) for new in added for p in kept if p.kind <= p.POSITIONAL_OR_KEYWORD
    )
    optional = all(p.default is not p.empty for p in bare if p not in kept)
    return comes_last and optional and str(inspect.Signature(kept)) == released


@pytest.mark.parametrize("listing", ["names.txt", "names_2.txt"])
def test_every_released_name_imports_from_its_old_path_and_takes_the_same_calls(listing):
    pytest.importorskip("nbgrader", reason="needs the instructor extra")
    broken = []
    for line in (HERE / listing).read_text(encoding="utf-8").splitlines():
        path, bracket, parameters = line.partition("(")
        try:
            thing = pkgutil.resolve_name(path)
        except (ImportError, AttributeError):
            broken.append(line)
            continue
        if bracket and not still_takes(thing, bracket + parameters):
            broken.append(line)
    assert broken == []


def test_an_old_path_is_the_same_module_and_loads_nothing_more():
    program = """if True:
        import sys, gdlib.steps, gdlib as gd
        from gdlib.problems import valley
        from gdlib import rates
        assert (gd.steps.Armijo, valley, rates.rate, gd.runs.Run) == (gd.Armijo, gd.valley, gd.rate, gd.Run)
        assert gd.steps is gd.descent.steps and "sympy" not in sys.modules
        import gdlib.interactive
        assert gdlib.interactive.figures.live is gd.live
    """
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    "first", ["import gdlib.grading.files", "from gdlib.grading import files", "import gdgrade.files", "import gdlib"]
)
def test_the_graders_old_paths_are_the_same_modules_in_any_order(first):
    program = f"""if True:
        {first}
        import gdlib.grading.files, gdlib.grading.doubts, gdgrade.doubts, gdgrade.files
        from gdlib.grading.doubts import Doubt
        assert gdlib.grading.files is gdgrade.files and Doubt is gdgrade.doubts.Doubt
        assert (Doubt.__module__, gdgrade.files.__spec__.name) == ("gdgrade.doubts", "gdgrade.files")
    """
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.sampled(3, keep=["lessons/start_here", "lessons_2/1_armijo", "homework_2/hw2"])
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_notebook_runs_and_prints_what_it_did(path, tmp_path):
    def printed(notebook):
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        text = "".join(output.text for output in outputs if output.output_type == "stream")
        text = re.sub(r"(not refuted|proved)(: the claim.*\n)(.*\.\n)+", r"true\2", text)  # more is proved now
        return text.replace(" (with a constant measured on this run)", "")

    notebook = nbformat.read(path, 4)
    before = printed(notebook)
    shutil.copytree(course.NOTEBOOKS / "data", tmp_path / "data")
    execute(notebook, tmp_path)
    assert printed(notebook) == before
