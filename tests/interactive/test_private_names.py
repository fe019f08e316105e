"""The one list of other packages' private names that live figures rely on. When an upgrade breaks them, start here."""

import ast
import importlib.util
import re
from pathlib import Path

import anywidget
from matplotlib.category import UnitData
from matplotlib.figure import Figure

import gdlib.interactive

SOURCE = Path(gdlib.interactive.__file__).parent
OURS = {"_details"}

# For each, something of matplotlib's that must have it, given some axes.
ATTRIBUTES = {
    "_children": lambda ax: ax,
    "_get_lines": lambda ax: ax,
    "_get_patches_for_fill": lambda ax: ax,
    "_stale": lambda ax: ax,
    "_callbacks": lambda ax: ax,
    "_renderer": lambda ax: ax.title,
    "_invalid": lambda ax: ax.viewLim,
    "_parents": lambda ax: ax.viewLim,
    "_points_orig": lambda ax: ax.viewLim,
    "_inverted": lambda ax: ax.transLimits,
    "_counter": lambda ax: UnitData(),
    "_mapping": lambda ax: UnitData(),
}
MODULES = {"matplotlib._pylab_helpers"}
IN_THE_BROWSER = {"widget_manager"}  # only where anywidget has no `host.getModel`, which came with 0.11


def test_the_list_is_complete():
    found = set()
    for file in SOURCE.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
                found.add(node.attr)
            elif isinstance(node, ast.Constant):
                found.add(str(node.value))
            elif isinstance(node, ast.ImportFrom):
                found.add(str(node.module))
    private = {name for name in found if re.fullmatch(r"(\w+\.)*_[a-z][\w.]*", name)}
    assert private - OURS == ATTRIBUTES.keys() | MODULES
    scripts = "".join(file.read_text(encoding="utf-8") for file in SOURCE.glob("browser/*.js"))
    public = {"get", "set", "save_changes", "send", "on", "off"}
    assert set(re.findall(r"\b(?:model|widget)\.(?!js\b)(\w+)", scripts)) - public == IN_THE_BROWSER


def test_matplotlib_still_has_them():
    ax = Figure().add_subplot()
    assert [name for name, owner in ATTRIBUTES.items() if name not in vars(owner(ax))] == []
    assert all(map(importlib.util.find_spec, MODULES))


def test_anywidget_still_has_a_way_to_another_widget():
    script = (Path(anywidget.__file__).parent / "nbextension/index.js").read_text(encoding="utf-8")
    has_the_public_way = "getModel(" in script and '"anywidget:"' in script
    assert has_the_public_way or "widget_manager" in script
