"""Remember all that a matplotlib figure holds, to tell what has changed in it and to put it back.

Matplotlib has no undo, and a copy would not do, since the author's variables name the original axes and lines.
"""

import contextlib
import io
import itertools
import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.category import UnitData
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox, TransformNode, TransformWrapper

# Attributes that matplotlib keeps right by itself. They are left alone.
BOOKKEEPING = {"_stale", "_invalid", "_inverted", "_parents", "_callbacks", "_renderer", "_points_orig"}
# These change with every new curve, but show only through later curves or the limits. They are just put back.
UNSEEN = {"dataLim", "ignore_existing_data_limits", "containers", "_get_lines", "_get_patches_for_fill"}
NEVER_EDITED = MarkerStyle | TransformedBbox  # only ever replaced, so there is no need to look inside
MISSING = object()


class Part:
    """A dict, list, set or array in the figure, with copies of it from the start and from when it was last noted."""

    def __init__(self, live: Any, owner: Any, is_seen: bool) -> None:
        self.live, self.owner, self.is_seen = live, owner, is_seen
        self.copy: Callable[[], Any] = np.asarray(live).tobytes if isinstance(live, np.ndarray) else live.copy
        self.start: Any = self.copy()
        self.noted: Any = self.start

    def put(self, contents: Any) -> None:
        live = self.live
        if isinstance(live, dict):
            left_alone = {name: live[name] for name in BOOKKEEPING if name in live}
            live.clear()
            live.update(contents | left_alone)
        elif isinstance(live, set):
            live.clear()
            live.update(contents)
        elif isinstance(live, list):
            live[:] = contents
        else:
            np.asarray(live)[...] = np.frombuffer(contents, live.dtype).reshape(live.shape)
        self.noted = contents
        if isinstance(self.owner, TransformNode):
            vars(self.owner)["_invalid"] = 0  # or it would think that those which depend on it know already
            self.owner.invalidate()
        if isinstance(self.owner, UnitData):  # it numbers the names on an axis with a counter, which has no copy
            vars(self.owner)["_counter"] = itertools.count(len(vars(self.owner)["_mapping"]))

    def keep_edit(self) -> None:
        """Make what has changed since it was noted a part of the start."""
        if isinstance(self.live, dict):
            edited = self.start | _edits(self.noted, self.live)
            self.start = {name: value for name, value in edited.items() if value is not MISSING}
        elif isinstance(self.live, list):
            passing = set(map(id, self.noted)) - set(map(id, self.start))
            self.start = [item for item in self.live if id(item) not in passing]
        else:
            self.start = self.copy()


class Snapshot:
    """The figure as its author set it up."""

    def __init__(self, fig: Figure) -> None:
        self._known: dict[int, Any] = {}
        self._parts: list[Part] = []
        waiting: list[tuple[Any, Any, bool]] = [(fig, None, True)]
        for thing, owner, is_seen in waiting:  # grows as it goes
            if isinstance(thing, str | float | int | FigureCanvasBase) or id(thing) in self._known:
                continue
            self._known[id(thing)] = thing
            if isinstance(thing, dict):
                waiting += [(v, owner, is_seen and k not in UNSEEN) for k, v in thing.items() if k not in BOOKKEEPING]
            elif isinstance(thing, list | tuple):
                # A surface has thousands of paths, which are too many to look into on every move.
                waiting += [(item, owner, is_seen) for item in thing if not isinstance(item, Path)]
            elif _is_matplotlibs(thing) and not isinstance(thing, NEVER_EDITED):
                waiting.append((vars(thing), thing, is_seen))
            if _can_change(thing) and not _is_derived(owner):
                self._parts.append(Part(thing, owner, is_seen))
        self.changed: dict[Part, Any] = {}  # each with its last noted contents

    def unnoted(self) -> list[Part]:
        """The parts that have changed since they were last noted."""
        found = []
        for part in self._parts:
            try:  # this runs often, and most parts pass here at once
                if (part.copy() if type(part.noted) is bytes else part.live) == part.noted:
                    continue
            except Exception:  # it holds something new that has no plain answer to ==, such as an array
                pass
            if not isinstance(part.live, dict) or _edits(part.noted, part.live):
                found.append(part)
            else:
                part.noted = part.copy()
        return found

    def note(self) -> None:
        for part in self.unnoted():
            self.changed[part] = part.noted = part.copy()

    def go_back(self, changed: dict[Part, Any]) -> None:
        """To an earlier value of `changed`. An empty one is the start."""
        for part in self.changed | changed:
            part.put(changed.get(part, part.start))
        self.changed = changed

    def difference(self, ignored: list[Artist]) -> object:
        """All that differs from the start, but for some new artists. Equal differences mean equal pictures."""
        left_out, edits = set(map(id, ignored)), list[Any]()
        for part in sorted((part for part in self.changed if part.is_seen), key=id):
            start, now = part.start, self.changed[part]
            if isinstance(now, dict):
                for name, value in _edits(start, now).items():
                    if name not in UNSEEN and id(value) not in left_out and not _same(value, start.get(name, MISSING)):
                        edits.append((id(part), name, value))
                continue
            if isinstance(now, list):
                now = [item for item in now if id(item) not in left_out]
            if not _same(now, start):
                edits.append((id(part), now))
        with io.BytesIO() as text, contextlib.suppress(Exception):
            Describer(text, self._known).dump(edits)
            return text.getvalue()
        return object()  # something has no description, such as a lambda, so this equals no other


class Describer(pickle.Pickler):
    """Writes out what is new in full, and only names what was in the figure at the start."""

    def __init__(self, text: io.BytesIO, known: dict[int, Any]) -> None:
        super().__init__(text)
        self._known = known

    def persistent_id(self, thing: Any) -> str | None:
        return str(id(thing)) if id(thing) in self._known else None

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, TransformNode):
            return type(thing), (), {name: value for name, value in vars(thing).items() if name not in BOOKKEEPING}
        return NotImplemented


def _edits(old: dict[Any, Any], new: dict[Any, Any]) -> dict[Any, Any]:
    edits = {name: value for name, value in new.items() if value is not old.get(name, MISSING)}
    edits |= dict.fromkeys(old.keys() - new.keys(), MISSING)
    return {name: value for name, value in edits.items() if name not in BOOKKEEPING}


def _same(one: Any, other: Any) -> bool:
    try:
        return bool(one == other)
    except Exception:  # such as arrays
        return False


def _is_matplotlibs(thing: Any) -> bool:
    packages = {kind.__module__.partition(".")[0] for kind in type(thing).__mro__}
    return hasattr(thing, "__dict__") and bool(packages & {"matplotlib", "mpl_toolkits"})


def _can_change(thing: Any) -> bool:
    if isinstance(thing, np.ndarray):
        return thing.flags.writeable and not thing.dtype.hasobject
    return isinstance(thing, dict | list | set)


def _is_derived(owner: Any) -> bool:
    """Most transforms only cache what they compute from the others."""
    return isinstance(owner, TransformNode) and not isinstance(owner, Bbox | Affine2D | TransformWrapper)
