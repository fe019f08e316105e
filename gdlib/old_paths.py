"""Modules that have moved still import from where they were, as in `from gdlib.steps import Armijo`."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_FOLDERS = {
    "objectives": ["construction", "differences", "formulas", "parsing", "tokens"],
    "descent": ["directions", "lines", "runs", "steps", "stops"],
    "checks": ["inequalities", "proofs", "witnesses"],
    "theorems": ["counts", "gap_estimates", "hypotheses", "rates"],
}
MOVED = {f"gdlib.{name}": f"gdlib.{folder}.{name}" for folder, names in _FOLDERS.items() for name in names}
MOVED |= {"gdlib.problems": "gdlib.objectives.families", "gdlib.promises": "gdlib.theorems.outcomes"}

_GRADER = [
    "accounts", "answers", "autograding", "batches", "cells", "claims", "doubts", "examiner", "files", "folders",
    "kernels", "masters", "matching", "names", "overrides", "owners", "pictures", "reports", "results", "rosters",
    "submissions", "written",
]  # fmt: skip
MOVED |= {"gdlib.grading": "gdgrade"} | {f"gdlib.grading.{name}": f"gdgrade.{name}" for name in _GRADER}


class _OldPaths:
    """Both finder and loader. It has no base class, since importlib.abc is slow to import."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


sys.meta_path.insert(0, _OldPaths())  # first, or Python would load a second copy of each module in gdgrade/
