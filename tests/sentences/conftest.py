"""A sentence under a figure is a claim. These tests hold each of its branches to a computation made without gdlib."""

import runpy
from functools import cache

import numpy as np
import pytest

import gdlib as gd
from authoring import course


@cache
def lesson(name):
    return runpy.run_path(str(course.LESSONS / f"{name}.py"))


def chance(control, random):
    if isinstance(control, gd.Point):  # round values, so that axes and minimisers come up
        at = np.array([random.uniform(*ends) for ends in control.view]).round(random.integers(2)).clip(*control.view.T)
        at = at if control.free else at[0]
        return control.project(at) if control.project else at
    options = list(control.options) if isinstance(control, gd.Choice) else control.values
    return options[random.integers(len(options))]


@pytest.fixture
def sweep(size):
    """Holds a figure to `expected(**values)`, which returns the phrases that its sentence must hold.

    It tries each named setting, the `extra` ones and a seeded sample, and each of the `branches` must come up.
    The everyday run stops early in that sample, but not before they all have.
    """

    def run(name, title, expected, branches, extra=(), count=50):
        figure, random = lesson(name)[title], np.random.default_rng(0)
        sample = [{name: chance(control, random) for name, control in figure.controls.items()} for _ in range(count)]
        named, unseen = [{}, *figure.board.settings.values(), *extra], list(branches)
        enough = len(named) + size(whole=count, sample=8)
        for tried, setting in enumerate(named + sample):
            if tried >= enough and not unseen:
                break
            figure.set(**figure.board.opening | setting)
            assert not figure.error
            for phrase in expected(**figure.board.values):
                assert phrase in figure.sentence, figure.board.values
            unseen = [branch for branch in unseen if branch not in figure.sentence]
        assert unseen == []

    return run
