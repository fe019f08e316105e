"""Runs inside a notebook's kernel, after its last cell, and works every control of every figure."""

import itertools
import warnings

import numpy as np

import gdlib as gd
from gdlib.interactive import LiveFigure

TICKS = itertools.count()


def settings(control):
    if isinstance(control, gd.Slider):
        return [control.stops[0], control.stops[-1]]
    if isinstance(control, gd.Choice):
        return list(control.options)
    if isinstance(control, gd.Toggle):
        return [False, True]
    if isinstance(control, gd.TextBox):
        return [control.initial, "-5 5 -4 4" if control.initial == "auto" else "x^4 - x"]
    return [(0, 0), (1, 1), (0, 1), (1, 0)] if control.free else [(0, 0), (1, 1)]


def move(figure, name, setting):
    control, canvas = figure.controls[name], figure.widget.children[1]
    if isinstance(control, gd.Point):
        canvas.drag = {"name": name, "to": control.ax.transAxes.transform(setting).tolist(), "at": next(TICKS)}
    else:
        figure.set(**{name: setting})
    values = {name: control.value for name, control in figure.controls.items()}
    assert not figure.error, f"{figure.error} at {values}"
    assert figure.sentence, f"no sentence at {values}"
    assert not {"nan", "inf"} & set(figure.sentence.replace(",", " ").replace(".", " ").split()), figure.sentence
    return figure.sentence, canvas.frame["operations"], canvas.frame["data"]


def sweep(namespace):
    warnings.simplefilter("error")
    random = np.random.default_rng(0)
    figures = [value for value in namespace.values() if isinstance(value, LiveFigure) and value.controls]
    assert figures
    for figure in figures:
        for name, control in figure.controls.items():
            figure.reset()
            frames = [move(figure, name, setting) for setting in settings(control)]
            assert len(set(frames)) == len(frames), f"two settings of {name} give the same picture and sentence"
        named = [figure.board.opening, *figure.board.settings.values()]
        # Only a handle, which follows the view, can depend on the setting before.
        for before, setting in itertools.permutations(named, 2) if figure.easel.points else itertools.pairwise(named):
            figure.set(**before).set(**setting)
            assert not figure.error
            assert all(figure.controls[name].holds(value) for name, value in setting.items()), setting
        for _ in range(8):
            name, control = list(figure.controls.items())[random.integers(len(figure.controls))]
            options = control.stops if isinstance(control, gd.Slider) else settings(control)
            move(
                figure,
                name,
                random.random(2) if isinstance(control, gd.Point) else options[random.integers(len(options))],
            )
