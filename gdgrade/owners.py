"""Decide whose each file is, from its path. Where a folder may hold one person or several, they are kept apart."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from .doubts import Doubt
from .names import Label, Names, is_small_number, words

SAY_WHOSE = "say whose it is under belongs_to"
_NOT_A_STUDENTS = re.compile(
    r"[._].*|~\$.*|thumbs\.db|desktop\.ini|index\.html|.*\.(csv|tsv|xlsx?|ods|ya?ml|md|log)"
    r"|(readme|roster|class.?list|grades|marks|rubric|notes|instructions)(\.\w+)?",
    re.IGNORECASE,
)


class Owner(NamedTuple):
    label: Label
    folder: str = ""  # the part of the class that they were found in, such as "secA"
    doubt: Doubt | None = None


class Entry(NamedTuple):
    path: PurePosixPath
    parts: tuple[str, ...]  # what is left of the path, below the folder in hand
    is_notebook: bool


class Sorter:
    """`is_this_set` reads a notebook, so it is asked only where the names leave a choice."""

    def __init__(self, names: Names, is_this_set: Callable[[PurePosixPath], bool]) -> None:
        self.names, self.is_this_set = names, is_this_set

    def owners(self, entries: list[Entry]) -> list[tuple[Entry, Owner]]:
        """A file that is nobody's, such as a roster, is left out."""
        skip = self._wrapping_folders([entry for entry in entries if entry.is_notebook or not _is_clutter(entry)])
        inside = [entry._replace(parts=entry.parts[skip:]) for entry in entries if len(entry.parts) > skip]
        owned, canvas = [], defaultdict(list)
        for entry, owner in self._sorted(inside, "", None):
            if owner.label.lms == "Canvas":
                canvas[owner.label.name, owner.label.number].append((entry, owner.label))
            else:
                owned.append((entry, owner))
        return owned + [pair for found in canvas.values() for pair in self._canvas(found)]

    def _wrapping_folders(self, entries: list[Entry]) -> int:
        """How many leading folders hold the whole class, as when a folder was zipped."""
        paths, depth = [entry.parts for entry in entries], 0
        while paths and all(len(parts) > depth + 1 and parts[depth] == paths[0][depth] for parts in paths):
            if self.names.from_lms(paths[0][depth]):
                return depth
            depth += 1
        for skip in range(depth, 0, -1):
            inner = {entry.parts[skip] for entry in entries if entry.is_notebook}
            people = {self.names.personal(part) for part in inner} - {()}
            if any(map(self.names.from_lms, inner)) or len(people) > 1 or (people and skip < depth):
                return skip
        return 0

    def _sorted(self, entries: list[Entry], folder: str, doubt: Doubt | None) -> Iterator[tuple[Entry, Owner]]:
        notebooks = {entry.parts[0] for entry in entries if entry.is_notebook and len(entry.parts) == 1}
        for head, inside in _by_head(entries).items():
            if labels := self.names.from_lms(head):
                yield from ((entry, Owner(label)) for entry in inside for label in labels)
            elif len(inside[0].parts) > 1:
                yield from self._folder(head, inside, folder, doubt)
            else:
                name = head if head in notebooks else self._notebook_beside(head, notebooks)
                goes_with_a_notebook = head in notebooks or (name in notebooks and self.names.personal(name))
                may_be_a_proof = head.lower().endswith(".md") and not _NOT_A_STUDENTS.fullmatch(head[:-3])
                if goes_with_a_notebook or may_be_a_proof or not _is_clutter(inside[0]):
                    yield from ((entry, self._plain_owner(name, True, folder, doubt)) for entry in inside)

    def _folder(
        self, head: str, entries: list[Entry], above: str, doubt: Doubt | None
    ) -> Iterator[tuple[Entry, Owner]]:
        inside = [entry._replace(parts=entry.parts[1:]) for entry in entries]
        children = {entry.parts[0] for entry in inside if entry.is_notebook}
        folder, is_zip = f"{above}/{head}".lstrip("/"), head.lower().endswith(".zip")
        if self.names.holds_a_class(head) and not (len(children) == 1 and self.names.is_nameless(*children)):
            return self._sorted(inside, folder, None)
        if self._holds_several(inside, head):
            in_folders = all(len(entry.parts) > 1 for entry in inside if entry.is_notebook)
            return self._sorted(inside, folder, None if in_folders else _split(folder))
        return ((entry, self._plain_owner(head, is_zip, above, doubt)) for entry in inside)

    def _canvas(self, found: list[tuple[Entry, Label]]) -> Iterator[tuple[Entry, Owner]]:
        """Other names take this form too: cs726_2026_1001_alice and cs726_2026_1002_bob are not one student."""
        tails = [entry._replace(parts=(label.rest,)) for entry, label in found]
        several = self._holds_several(tails, found[0][1].name)
        for entry, label in found:
            if several and entry.is_notebook:
                yield entry, self._plain_owner(entry.parts[0], True, "", _split(f"{label.name}_{label.number}"))
            else:
                yield entry, Owner(label)

    def _holds_several(self, entries: list[Entry], holder: str) -> bool:
        def person(entry: Entry) -> tuple[str, ...]:
            if labels := self.names.from_lms(entry.parts[0]):
                return (labels[0].name, labels[0].number, *self.names.personal(labels[0].rest))
            named = [word for word in self.names.personal(entry.parts[0]) if word not in words(holder)]
            return () if len(entry.parts) == 1 and all(map(is_small_number, named)) else tuple(named)

        def count(among: Iterable[Entry]) -> int:
            return len(set(map(person, among)) - {()})

        notebooks = [entry for entry in entries if entry.is_notebook]
        if count(notebooks) < 2:  # but tuesday/secA/alice and tuesday/secA/bob are two as well
            below = [entry for entry in notebooks if len(entry.parts) > 1]
            return any(
                self._holds_several([entry._replace(parts=entry.parts[1:]) for entry in inside], f"{holder} {head}")
                for head, inside in _by_head(below).items()
            )
        return count(entry for entry in notebooks if self.is_this_set(entry.path)) > 1

    def _notebook_beside(self, name: str, notebooks: set[str]) -> str:
        """So that alice_proof.jpg goes with alice_hw1.ipynb."""
        same = [other for other in notebooks if self.names.personal(other) == self.names.personal(name)]
        return same[0] if len(same) == 1 else name

    def _plain_owner(self, part: str, is_file: bool, folder: str, doubt: Doubt | None) -> Owner:
        name = (self.names.plain(part) or PurePosixPath(part).stem) if is_file else part
        if self.names.is_nameless(part) or (not is_file and self.names.holds_a_class(part)):
            doubt = Doubt(f"the name {part} does not say whose work this is", SAY_WHOSE)
        return Owner(Label(name), folder, doubt)


def _split(holder: str) -> Doubt:
    cause = f"{holder} holds notebooks under several names, and each was taken for a student"
    return Doubt(cause, "if they are one person's, give each the same name under belongs_to")


def _is_clutter(entry: Entry) -> bool:
    return bool(_NOT_A_STUDENTS.fullmatch(entry.parts[-1]))


def _by_head(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    heads = defaultdict(list)
    for entry in entries:
        heads[entry.parts[0]].append(entry)
    return heads
