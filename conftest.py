"""Settings shared by the tests and the doctests."""

import hashlib
import os
from collections import defaultdict

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before NumPy loads: idle threads spin, and slow the other worker

import numpy as np
import pytest
from hypothesis import settings

import gdlib as gd

os.environ.setdefault("MPLBACKEND", "agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--whole", action="store_true", help="run every case of the long sweeps, and the slow tests")


def _is_whole(config):
    """Whoever picks tests, by -k, --lf or a node id, means all that they picked."""
    by_node_id = any("::" in word for word in config.args)
    return by_node_id or any(config.getoption(name, False) for name in ("whole", "keyword", "lf"))


def pytest_configure(config):
    """Properties that take seconds for each example use this profile."""
    settings.register_profile("costly", settings.get_profile("seeded"), max_examples=8 if _is_whole(config) else 2)


@pytest.fixture(scope="session")
def size(pytestconfig):
    """For a loop inside a test: `range(size(whole=50, sample=5))`."""
    return lambda *, whole, sample: whole if _is_whole(pytestconfig) else sample


def _sample(cases, n, keep=()):
    """The cases whose ids are in `keep`, and others up to `n`, by a hash that every worker and platform agrees on."""
    if unknown := set(keep) - {case.callspec.id for case in cases}:
        raise pytest.UsageError(f"{cases[0].originalname} has no case {sorted(unknown)} to keep")
    ranked = sorted(cases, key=lambda case: (case.callspec.id not in keep, hashlib.sha256(case.name.encode()).digest()))
    return ranked[: max(n, len(keep))]


def pytest_collection_modifyitems(config, items):
    if _is_whole(config):
        return
    left_out, sweeps = {item for item in items if item.get_closest_marker("slow")}, defaultdict(list)
    for item in items:
        if item.get_closest_marker("sampled") and item not in left_out:
            sweeps[item.parent, item.originalname].append(item)
    for cases in sweeps.values():
        marker = cases[0].get_closest_marker("sampled")
        left_out |= set(cases) - set(_sample(cases, *marker.args, **marker.kwargs))
    config.hook.pytest_deselected(items=[item for item in items if item in left_out])
    items[:] = [item for item in items if item not in left_out]


@pytest.hookimpl(wrapper=True, tryfirst=True)  # outermost, so that this line comes after pytest's own last one
def pytest_sessionfinish(session):
    yield
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not _is_whole(session.config):
        reporter.write_line("This was a sample. For every case and the slow tests: python run.py test --whole")


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace.update(gd=gd, np=np)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    return _fail_if_skipped((yield))


def _fail_if_skipped(report):
    """CI installs everything, so a skip there means that something went missing."""
    if report.skipped and os.environ.get("GDLIB_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, and GDLIB_NO_SKIPS is set: {report.longrepr}"
    return report
