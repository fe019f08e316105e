"""A cell on the site runs only what it needs of the cells above, and prints what it would have after them all."""

import contextlib
import subprocess
import sys

import nbformat
import pytest

from authoring import course
from authoring.site.inpage.cells import Run


def printed(*cells, edited=()):
    outputs = []
    Run(cells, edited, outputs.append).start()
    return "".join(output.get("text", "") for output in outputs)


@pytest.mark.parametrize(
    ("above", "cell", "expected"),
    [
        ("x = 1\nx += 1", "x", "2"),
        ("xs = []\nys = xs\nys.append(1)", "xs", "[1]"),
        ("xs = []\ndef add(): xs.append(1)\ndef twice(): add(); add()\ntwice()", "xs", "[1, 1]"),
        ("def bump():\n    global n\n    n = 5\nbump()", "n", "5"),
        ("def f(): return a\na = 1\na = 2", "f()", "2"),
        ("f = lambda: a\na = 3", "f()", "3"),
        ("seen = []\ndef note(f): seen.append(f.__name__)\n@note\ndef g(): pass", "seen", "['g']"),
        ("class A:\n    n = k = 0\nA.n = 4", "A.n", "4"),
        ("import numpy as np\nnp.set_printoptions(precision=2)", "print(np.array([1 / 3]))", "[0.33]"),
        ("import numpy as np\nd = 1\nnp.set_printoptions(precision=d)", "print(np.array([1 / 3]))", "[0.3]"),
        ("from math import *", "floor(2.5)", "2"),
        ("x = 7", "eval('x')", "7"),
        ("for i in range(3): pass", "i", "2"),
        ("print('not this')", "print('this');", "this"),
    ],
)
def test_whatever_can_affect_a_cell_is_run(above, cell, expected):
    assert printed(above, cell) == f"{expected}\n"


def test_the_rest_is_left_out_unless_it_was_edited():
    assert printed("x = 1\ny = 1 / 0", "x") == "1\n"
    with pytest.raises(ZeroDivisionError):
        printed("x = 1\ny = 1 / 0", "x", edited=[0])


@pytest.mark.sampled(4)
@pytest.mark.parametrize("source", course.reading_order(), ids=lambda source: source.stem)
def test_each_cell_prints_what_it_does_in_the_notebook(source):
    cells = [cell for cell in nbformat.read(course.built(source), 4).cells if cell.cell_type == "code"]
    with contextlib.chdir(course.built(source).parent):
        for at, cell in enumerate(cells):
            if "timeit" in cell.source or any("text/latex" in output.get("data", {}) for output in cell.outputs):
                continue  # the one prints a time, and the other is typeset
            streams = [output.text for output in cell.outputs if output.output_type == "stream"]
            results = [f"{o.data['text/plain']}\n" for o in cell.outputs if o.output_type == "execute_result"]
            assert printed(*(each.source for each in cells[: at + 1])).split() == "".join(streams + results).split()


def test_a_line_of_numpy_loads_no_matplotlib_and_a_frame_no_widgets():
    program = f"""if True:
        import json, sys
        sys.path.insert(0, {str(course.ROOT / "authoring" / "site")!r})
        from inpage.cells import Run
        notebook = json.load(open({str(course.NOTEBOOKS / "start_here.ipynb")!r}, encoding="utf-8"))
        first = "".join(notebook["cells"][1]["source"])
        Run([first, "np.arange(3)"], [], print).start()
        assert "matplotlib" not in sys.modules
        (run := Run([first], [], print)).start()
        run.figures[0].open()
        assert not {{"ipywidgets", "IPython", "sympy"}} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", program], check=True)
