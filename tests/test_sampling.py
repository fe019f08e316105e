"""What the everyday run leaves out, and that --whole brings it back."""

from pathlib import Path

import pytest

SUITE = """
import pytest

@pytest.mark.sampled(3, keep=["7"])
@pytest.mark.parametrize("case", range(10))
def test_sweep(case): pass

@pytest.mark.slow
def test_scenario(): pass

def test_loop(size):
    print("\\nrounds:", size(whole=50, sample=5))
"""
SWEEP = [f"test_sweep[{case}]" for case in range(10)]


@pytest.fixture
def run(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    pytester.makeconftest((Path(__file__).parents[1] / "conftest.py").read_text(encoding="utf-8"))
    pytester.makeini("[pytest]\nmarkers =\n  sampled\n  slow")

    def run(*words, suite=SUITE):
        pytester.makepyfile(test_suite=suite)
        result = pytester.runpytest_inprocess("-s", *words)
        passed = result.reprec.listoutcomes()[0]
        return [report.head_line for report in passed], result

    return run


def test_the_sample_is_the_same_everywhere_and_says_that_it_is_one(run):
    passed, result = run()
    assert passed == ["test_sweep[2]", "test_sweep[7]", "test_sweep[9]", "test_loop"]
    result.assert_outcomes(passed=4, deselected=8)
    assert "rounds: 5" in result.outlines
    assert "test --whole" in result.outlines[-1]


@pytest.mark.parametrize("words", [["--whole"], ["-k", "test_suite"]], ids=" ".join)
def test_a_whole_run_leaves_nothing_out(run, words):
    passed, result = run(*words)
    assert passed == [*SWEEP, "test_scenario", "test_loop"]
    assert "rounds: 50" in result.outlines
    assert "This was a sample" not in result.stdout.str()


def test_a_test_that_is_named_runs_whole(run):
    passed, _ = run("test_suite.py::test_sweep", "test_suite.py::test_scenario")
    assert passed == [*SWEEP, "test_scenario"]


def test_a_failure_outside_the_sample_can_be_run_again(run):
    run("--whole", suite=SUITE.replace("(case): pass", "(case): assert case != 0"))
    assert run("--lf")[0] == ["test_sweep[0]"]


def test_a_case_to_keep_must_exist(run):
    _, result = run(suite=SUITE.replace('"7"', '"seven"'))
    assert "test_sweep has no case ['seven']" in result.stderr.str()
