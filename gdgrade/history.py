"""Every mark that the instructor has given, and how things stood then, so that a later change is noticed."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from . import files


@dataclass
class Given:
    points: float | None  # None if an override was withdrawn
    out_of: float
    sheet: str = ""  # the last copy in earlier/ that holds it
    comment: str = ""
    beneath: float = 0  # the mark that an override took the place of
    work: str = ""  # the fingerprint of the work that an override was given for
    went_back: bool = False  # to an earlier value, as when an old copy of the sheet is saved over a newer one


@dataclass
class Trail:
    """The values that one mark has had, oldest first."""

    about: str = ""  # the student and the question, in words
    values: list[Given] = field(default_factory=list)
    is_gone: bool = False  # from its sheet
    rows: int = 0  # that overrides.csv had for this student and question, when it last held the mark

    @property
    def points(self) -> float | None:
        return self.values[-1].points if self.values and not self.is_gone else None

    def follow(self, now: Given) -> None:
        """While a mark stays the same, so does the record of how things stood when it was given."""
        self.is_gone = False
        if len(self.values) > 1 and self.values[-1].went_back and _same(self.values[-2], now):
            self.values.pop()  # the newer value has been put back
        if self.values and _same(self.values[-1], now):
            self.values[-1].sheet, self.values[-1].comment = now.sheet, now.comment
            return
        now.went_back = now.points is not None and any(_same(earlier, now) for earlier in self.values)
        self.values.append(now)

    def troubles(self, worth: float) -> list[str]:
        """Why the mark may no longer be what the instructor means. Each follows "the mark" in a sentence."""
        last, found = self.values[-1], []
        if last.points is None:
            return []
        if self.is_gone:
            return [f"was {last.points:g}, and has gone from the sheet{_kept_in(last)}"]
        if last.went_back:
            newer = self.values[-2]
            found.append(f"has gone back from {said(newer.points)} to {last.points:g}{_kept_in(newer)}")
        if last.out_of != worth and last.points > 0:
            found.append(f"was given as {last.points:g} of {last.out_of:g}, and is now out of {worth:g}")
        return found


class History:
    """saved/history.json. With no folder, it remembers nothing between runs."""

    def __init__(self, out: Path | None = None) -> None:
        self._path = out / "saved" / "history.json" if out else None
        stored = json.loads(self._path.read_bytes()) if self._path and self._path.exists() else {}
        self.is_new = not stored
        self.written = _trails(stored.get("written", {}))  # by answer_id
        self.overrides = _trails(stored.get("overrides", {}))  # by question and the student's key
        self.points: dict[str, float] = stored.get("points", {})  # of each question, in the last run
        self.on_show: dict[str, str] = stored.get("on_show", {})  # beside each answer, in the last run
        self.owners: dict[str, str] = stored.get("owners", {})  # by name, whom its work was last given to
        self.last_read = {key: trail.points for key, trail in (self.written | self.overrides).items()}

    def changes(self) -> list[str]:
        """Of the marks that the last run read."""
        return [
            f"{trail.about}: {said(before)} → {said(trail.points)}"
            for key, trail in (self.written | self.overrides).items()
            if (before := self.last_read.get(key)) is not None and before != trail.points
        ]

    def save(self, points: dict[str, float], on_show: dict[str, str]) -> None:
        stored = {
            "written": {key: asdict(trail) for key, trail in self.written.items()},
            "overrides": {key: asdict(trail) for key, trail in self.overrides.items()},
            "owners": self.owners,
            "points": points,
            "on_show": self.on_show | on_show,
        }
        if self._path:
            files.write_whole(self._path, json.dumps(stored).encode())


def given_out_of(points: float, shown: float | None, worth: float) -> float:
    """What the instructor took a new mark to be out of: what they were last shown, unless it cannot be."""
    return shown if shown is not None and points <= shown else worth


def said(points: float | None) -> str:
    return "no mark" if points is None else f"{points:g}"


def _same(first: Given, second: Given) -> bool:
    return (first.points, first.work) == (second.points, second.work)


def _kept_in(given: Given) -> str:
    return f", as earlier/{given.sheet} shows" if given.sheet else ""


def _trails(stored: dict[str, dict]) -> dict[str, Trail]:
    return {
        key: Trail(trail["about"], [Given(**given) for given in trail["values"]], trail["is_gone"], trail["rows"])
        for key, trail in stored.items()
    }
