"""Choose which states of a figure to record. A state is a stop for each dial.

All of them, if they fit under the cap. Otherwise, in this order:

1. lines: every stop of each control, from the opening state and from each named setting;
2. planes: every pair of stops of two controls from the opening state, and from it with each option of a menu,
   so that the first two moved are both exact;
3. bundles: every stop of each control, for a coarse grid of the others, for a page on which Python cannot start.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from gdlib.interactive import LiveFigure

from .inpage.dials import Dial, dials

State = tuple[int, ...]
TILE = 100  # states that are neighbours go together, about this many, so that a drag needs few files
FOR_PLANES = 0.8  # the most of the cap that lines and planes may take
FEW_PLACES = 30  # of a free handle, in a plane that has no room for them all


def plan(figure: LiveFigure, cap: int, every_combination: bool = False) -> tuple[list[Dial], list[State]]:
    """`every_combination` adds, whatever the cap, all the states that leave the handles where they open."""
    chosen, states = _under(figure, cap)
    if not every_combination:
        return chosen, states
    rows = [[dial.stop_of[None]] if dial.kind == "point" else range(len(dial)) for dial in chosen]
    return chosen, _distinct(_lines(chosen, None), (_capped(chosen, state) for state in _tiled(rows)), states)


def _under(figure: LiveFigure, cap: int) -> tuple[list[Dial], list[State]]:
    for fineness, room in ((2, cap / 4), (1.4, cap / 4), (1, cap), (0.7, cap)):
        chosen = dials(figure.board, fineness)
        if math.prod(map(len, chosen)) <= room:
            everything = _tiled([range(len(dial)) for dial in chosen])
            return chosen, _distinct(_lines(chosen, None), (_capped(chosen, state) for state in everything))
    chosen, states = _lines_that_fit(figure, cap, 1)
    planes = _planes(chosen)
    # A somewhat coarser handle is worth it, if every plane then fits.
    for fineness in (1, 0.7) if any(dial.free for dial in chosen) else (1, 0.7, 0.5):
        coarser, lines = _lines_that_fit(figure, cap, fineness)
        if len(_distinct(lines, *(its := _planes(coarser)))) <= FOR_PLANES * cap:
            chosen, states, planes = coarser, lines, its
            break
    for plane in planes:
        known = set(states)
        if len(known) + len(new := [state for state in plane if state not in known]) <= FOR_PLANES * cap:
            states += new
    # The shortest first, since what one cannot use goes to the rest.
    for left, moving in enumerate(sorted(range(len(chosen)), key=lambda i: len(chosen[i])), -len(chosen)):
        states = _distinct(states, _bundle(chosen, moving, (cap - len(states)) // -left))
    return chosen, states


def _lines_that_fit(figure: LiveFigure, cap: int, finest: float) -> tuple[list[Dial], list[State]]:
    for fineness in (finest, *(coarser for coarser in (0.7, 0.5, 0.35, 0.25) if coarser < finest)):
        chosen = dials(figure.board, fineness)
        states = _distinct(*(_lines(chosen, setting) for setting in chosen[0].stop_of))
        if len(states) <= cap:
            break
    return chosen, states


def named_state(chosen: Sequence[Dial], setting: str | None) -> State:
    return _capped(chosen, tuple(dial.stop_of[setting] for dial in chosen))


def _distinct(*groups: Iterable[State]) -> list[State]:
    return list(dict.fromkeys(itertools.chain(*groups)))


def _capped(chosen: Sequence[Dial], state: Sequence[int], winner: int | None = None) -> State:
    """With each `at_most` obeyed. The winner keeps its stop if its limit can rise to allow that."""
    stops, names = list(state), [dial.name for dial in chosen]
    for i, dial in enumerate(chosen):
        if ceilings := dial.details.get("ceilings"):
            limit, highest = names.index(ceilings["by"]), ceilings["stops"]
            while i == winner and highest[stops[limit]] < stops[i] and stops[limit] + 1 < len(highest):
                stops[limit] += 1
            stops[i] = min(stops[i], highest[stops[limit]])
    return tuple(stops)


def _line(chosen: Sequence[Dial], through: Sequence[int], moving: int) -> Iterator[State]:
    for stop in range(len(chosen[moving])):
        yield _capped(chosen, (*through[:moving], stop, *through[moving + 1 :]), moving)


def _lines(chosen: Sequence[Dial], setting: str | None) -> Iterator[State]:
    through = named_state(chosen, setting)
    yield through
    for moving in sorted(range(len(chosen)), key=lambda i: chosen[i].kind == "point"):
        yield from _line(chosen, through, moving)


def _tiled(rows: Sequence[Sequence[int]]) -> list[State]:
    side = round(TILE ** (1 / max(1, sum(len(row) > 1 for row in rows))))
    return sorted(itertools.product(*rows), key=lambda state: [stop // side for stop in state])


def _planes(chosen: Sequence[Dial]) -> list[list[State]]:
    """Those through the opening state come first, and among them the smallest."""
    opening = named_state(chosen, None)
    menus = [i for i, dial in enumerate(chosen) if not dial.is_scale]
    anchors = _distinct([opening], *(_line(chosen, opening, i) for i in menus))
    found = []
    for anchor, pair in itertools.product(anchors, itertools.combinations(range(len(chosen)), 2)):
        if anchor == opening or not set(pair) & set(menus):
            rows: list[Sequence[int]] = [
                range(len(dial)) if i in pair else [anchor[i]] for i, dial in enumerate(chosen)
            ]
            thin = [_spread(dial) if dial.free and i in pair else rows[i] for i, dial in enumerate(chosen)]
            for grid in [rows] + [thin] * (thin != rows):
                found.append((anchor != opening, _distinct(_capped(chosen, state) for state in _tiled(grid))))
    return [plane for _, plane in sorted(found, key=lambda entry: (entry[0], len(entry[1])))]


def _spread(dial: Dial) -> list[int]:
    """A few of a free handle's places, with each of the others near one."""
    inner = np.abs(dial.shares - 0.5).max(axis=1) < 0.43  # a place on the edge is near too few
    kept = [dial.stop_of[None]]
    for _ in range(FEW_PLACES):
        kept.append(int((np.min([dial.distances(stop) for stop in kept], axis=0) * inner).argmax()))
    return sorted(set(kept))


def _bundle(chosen: Sequence[Dial], moving: int, room: int) -> Iterator[State]:
    """Lines along one control. The grid of the others grows wherever its widest gap is, while it fits."""
    grid = {i: [dial.stop_of[None]] for i, dial in enumerate(chosen) if i != moving}

    def lines_with_one_more(i: int) -> int:
        return math.prod(len(stops) + (j == i) for j, stops in grid.items())

    while True:
        gaps = [
            (*_widest_gap(chosen[i], grid[i]), i) for i in grid if lines_with_one_more(i) * len(chosen[moving]) <= room
        ]
        gap, stop, i = max(gaps, default=(0, 0, 0))
        if gap == 0:
            break
        grid[i].append(stop)
    for others in itertools.product(*map(sorted, grid.values())):
        yield from _line(chosen, (*others[:moving], 0, *others[moving:]), moving)


def _widest_gap(dial: Dial, kept: list[int]) -> tuple[float, int]:
    gaps = np.min([dial.distances(stop) for stop in kept], axis=0)
    if dial.kind == "slider":  # a reader would rather be left at 0.2 than at 0.21
        gaps = gaps * [1 if len(text.strip("-0.")) <= 1 else 0.75 for text in dial.texts]
    elif dial.free:  # a few places in a plane are little better than one
        gaps = gaps / 5
    return float(gaps.max()), int(gaps.argmax())
