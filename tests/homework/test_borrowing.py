"""Only a call into gdlib's mathematics is borrowing. Nothing that gdlib does unasked is."""

import codecs
import functools
import gc
import subprocess
import sys

import numpy as np
import pytest
from scipy import optimize

import gdlib as gd
from gdlib.homework import Case

NORM = Case([3, 4], expect=5.0)


def test_a_first_import_inside_an_answer_costs_nothing_in_the_self_check():
    program = """if True:
        from gdlib.homework import Case, Homework

        def length(v):
            import scipy.linalg
            import sympy
            import gdlib.steps
            from gdlib import plots
            return sympy.sqrt(scipy.linalg.norm(v) ** 2)

        Homework("hw0", globals(), ["length"], 0).check("length", Case([3, 4], expect=5.0))
    """
    printed = subprocess.run([sys.executable, "-X", "utf8", "-c", program], capture_output=True, check=True).stdout
    assert printed.decode().startswith("✓ length: right.")


def imports_what_is_not_there():
    try:
        import not_installed  # noqa: F401
    except ImportError:
        return


@pytest.mark.parametrize(
    "aside",
    [
        imports_what_is_not_there,
        lambda: [hasattr(module, "__warningregistry__") for module in (gd, np)],
        lambda: "μ".encode("ascii", "spelled"),  # as a print does on Windows
    ],
)
def test_what_gdlib_does_unasked_is_not_borrowing(aside):
    codecs.register_error("spelled", gd.display._spelled_out)

    def answer(v):
        aside()
        return np.linalg.norm(v)

    assert NORM.run(answer).status == "right"


def test_nor_is_the_collection_of_its_garbage():
    from sympy.abc import x

    from gdlib.checks.matrices import affine_parts

    cycle = [affine_parts((x + 1) ** 2 + (x + 2) ** 2)]
    next(cycle[0])
    cycle.append(cycle)
    held = [cycle]
    del cycle

    def answer(v):
        held.clear()
        gc.collect()
        return np.linalg.norm(v)

    assert NORM.run(answer).status == "right"


def after_an_import(v):
    imports_what_is_not_there()
    from gdlib.norms import Lp

    return Lp(2).dual(v)


@pytest.mark.parametrize(
    "answer",
    [
        after_an_import,
        gd.Lp(2).dual,
        functools.partial(gd.Lp(2).dual),
        lambda v: eval("gd.Lp(2).dual(v)"),
        lambda v: np.apply_along_axis(gd.Lp(2).dual, 0, v),
        lambda v, f=gd.quadratic(np.eye(2)): 5 + 0 * optimize.minimize(f, v).fun,  # noqa: B008
    ],
)
def test_asking_gdlib_is_borrowing_by_any_route(answer):
    assert NORM.run(answer).status == "uses gdlib"


def test_the_time_of_an_import_is_not_the_answers(tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text("import time; time.sleep(0.7)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("gdlib.homework.supervision.SECONDS_A_CALL", 0.5)

    def answer(v):
        import slow_to_load  # noqa: F401

        return np.linalg.norm(v)

    def endless(v):
        while True:
            imports_what_is_not_there()

    assert [NORM.run(function).status for function in (answer, endless)] == ["right", "timed out"]
