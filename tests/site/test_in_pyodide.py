import json
import shutil
from pathlib import Path

from authoring import course
from authoring.site.bytecode import run_under_node
from authoring.site.distribution import Distribution


def test_every_notebook_runs_in_pyodide_and_every_master_passes_its_own_tests(built, with_python, tmp_path):
    """A grading test that fails raises an error, which ends the run."""
    shutil.copytree(built / "_python", tmp_path / "wheels", ignore=shutil.ignore_patterns("ipykernel*", "pyodide*"))
    shutil.copytree(course.NOTEBOOKS, tmp_path / "course")
    shutil.copytree(course.MASTERS / "source", tmp_path / "course/masters")
    run_under_node(Path(__file__).with_name("in_pyodide.py"), Distribution(tmp_path / "cache"), tmp_path)
    results = json.loads((tmp_path / "results.json").read_bytes())
    assert len(results) == len(course.reading_order()) + 2 * len(course.masters())
    assert {name: set(result["errors"]) for name, result in results.items()} == {name: {""} for name in results}
    for master in course.masters():
        assert set(results[f"{master.stem}/{master.stem}.ipynb"]["verdicts"]) == {"right"}
        assert set(results[f"homework/{master.stem}.ipynb"]["verdicts"]) == {"not attempted"}
