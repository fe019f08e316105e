"""Find each student's files in a folder or an LMS zip. Nothing in it is changed."""

import contextlib
import io
import re
import shutil
import tempfile
import time
import unicodedata
import zipfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from .doubts import Doubt
from .names import Label, Names, words
from .owners import Entry, Owner, Sorter

LARGEST_NOTEBOOK = 50 * 2**20
LARGEST_ZIP = 4 * 2**30  # unpacked
DEEPEST_ZIP = 3
UNREADABLE = (OSError, ValueError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error)
_HIDDEN = re.compile(r"\..*|__MACOSX|__pycache__")


@dataclass(frozen=True)
class File:
    path: PurePosixPath
    modified: float
    open: Callable[[], IO[bytes]]
    time: str = ""  # of handing in, if the LMS gave it
    late: bool = False
    named: tuple[str, ...] = ()  # words in its path that may name a person other than its owner
    numbers: tuple[str, ...] = ()  # in its path, which may do the same
    serial: int = 0  # Canvas numbers its files as they arrive
    key: str = ""  # of the submission that it was found in, which stays when the work is given to someone else

    def read(self) -> bytes:
        with self.open() as stream:
            content = stream.read(LARGEST_NOTEBOOK + 1)
        if len(content) > LARGEST_NOTEBOOK:
            raise ValueError(f"it is larger than {LARGEST_NOTEBOOK // 2**20} MB")
        return content

    @cached_property
    def is_notebook(self) -> bool:
        """By its content too, since browsers save notebooks as .json and .txt."""
        if ".ipynb" in self.path.name.lower():
            return not self.path.name.startswith("._") and self.path.suffix.lower() not in (".pdf", ".html")
        with contextlib.suppress(*UNREADABLE), self.open() as stream:
            start = stream.read(4096).replace(b"\0", b"")
            return bool(re.match(rb'\W{0,3}\s*\{.*"(cells|nbformat)"\s*:', start, re.DOTALL))
        return False


@dataclass(frozen=True)
class Submission:
    student: str
    key: str  # stays the same when a namesake hands in later
    files: list[File]  # newest first
    label: Label = Label("")
    doubts: tuple[Doubt, ...] = ()
    former_keys: tuple[str, ...] = ()  # that these files may have had in an earlier run
    former_names: tuple[str, ...] = ()  # of the rows that the instructor gave to this student
    team: str = ""  # the name that the work came under, if it is shared with others

    @property
    def marked_as(self) -> str:
        """A team's written answers are marked once."""
        return self.team or self.student


class Hand(NamedTuple):
    """All that was handed in."""

    submissions: list[Submission]
    nobodys: list[File]


@contextlib.contextmanager
def submissions(source: Path, homework: str) -> Iterator[list[Submission]]:
    with handed_in(source, homework) as hand:
        yield hand.submissions


@contextlib.contextmanager
def handed_in(source: Path, homework: str) -> Iterator[Hand]:
    with contextlib.ExitStack() as stack:
        zips, empty = _Zips(source, Path(stack.enter_context(tempfile.TemporaryDirectory()))), []
        if source.is_dir():
            files = [_on_disk(path, source) for path in sorted(source.rglob("*")) if path.is_file()]
            empty = [path.name for path in source.iterdir() if path.is_dir() and not any(path.iterdir())]
        elif zipfile.is_zipfile(source):
            archive = stack.enter_context(zipfile.ZipFile(source))
            files = zips.members(archive, archive.open, PurePosixPath())
        elif source.is_file() and _on_disk(source, source.parent).is_notebook:
            files = [_on_disk(source, source.parent)]
        else:
            raise ValueError(f"{source} {'is neither a folder nor a zip' if source.exists() else 'does not exist'}")
        hand = _by_student(list(zips.opened(files)), homework, empty)
        if source.is_file() and not zipfile.is_zipfile(source):  # whoever names one notebook knows whose it is
            hand.submissions[:] = [replace(submission, doubts=()) for submission in hand.submissions]
        yield hand


def newest_first(files: list[File]) -> list[File]:
    timed = all(file.time for file in files)
    return sorted(files, key=lambda file: (file.time * timed, file.serial, file.modified, file.path.stem), reverse=True)


def _on_disk(path: Path, root: Path) -> File:
    return File(PurePosixPath(path.relative_to(root).as_posix()), path.stat().st_mtime, partial(io.FileIO, path))


class _Zips:
    """Treats a zip as a folder. One inside another is copied whole to `scratch`; no member is written by its name."""

    def __init__(self, source: Path, scratch: Path) -> None:
        self.source, self.scratch, self.size, self.copies = source, scratch, 0, 0

    def members(
        self, archive: zipfile.ZipFile, opener: Callable[[zipfile.ZipInfo], IO[bytes]], folder: PurePosixPath
    ) -> list[File]:
        members = [member for member in archive.infolist() if not member.is_dir() and _member_path(member).parts]
        size = self.size + sum(member.file_size for member in members)
        if size > LARGEST_ZIP:
            raise ValueError(f"{self.source} would unpack to more than {LARGEST_ZIP // 2**30} GB")
        self.size = size
        return [
            File(folder / _member_path(m), time.mktime((*m.date_time, 0, 0, -1)), partial(opener, m)) for m in members
        ]

    def opened(self, files: list[File], depth: int = 0) -> Iterator[File]:
        for file in files:
            inside = []
            if file.path.suffix.lower() == ".zip" and depth < DEEPEST_ZIP:
                with contextlib.suppress(*UNREADABLE):  # it then stays one file, which is no notebook
                    inside = self._inside(file)
            yield from self.opened(inside, depth + 1) if inside else [file]

    def _inside(self, file: File) -> list[File]:
        def opener(member: zipfile.ZipInfo) -> IO[bytes]:
            with zipfile.ZipFile(copy) as archive:  # the member keeps the file open for as long as it needs it
                return archive.open(member)

        self.copies += 1
        copy = self.scratch / str(self.copies)
        with file.open() as stream, copy.open("wb") as target:
            shutil.copyfileobj(stream, target)
        with zipfile.ZipFile(copy) as archive:
            return self.members(archive, opener, file.path)


def _member_path(member: zipfile.ZipInfo) -> PurePosixPath:
    name = member.filename
    if not member.flag_bits & 0x800:  # macOS writes UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return PurePosixPath(*(part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")))


def _by_student(everything: list[File], homework: str, empty_folders: list[str]) -> Hand:
    shown = [file for file in everything if not any(map(_HIDDEN.fullmatch, file.path.parts))]
    at: dict[PurePosixPath, list[File]] = defaultdict(list)  # a zip can hold two files of one name
    for file in shown:
        at[file.path].append(file)
    entries = [Entry(path, _normal(path).parts, files[0].is_notebook) for path, files in at.items()]
    lists = [file.read() for file in shown if file.path.name == "submission_metadata.yml"]
    names = Names(homework, {part for entry in entries for part in entry.parts}, lists)
    absent = [PurePosixPath(name, "-") for name in empty_folders if name[0] not in "._"]
    entries += [Entry(path, _normal(path).parts, False) for path in absent]

    owned: dict[tuple[str, str, str], list[tuple[Owner, File | None]]] = defaultdict(list)
    for entry, owner in Sorter(names, lambda path: _may_be(homework, at[path][0])).owners(entries):
        described: list[File | None] = [_described(file, entry, owner.label, names) for file in at.get(entry.path, [])]
        owned[owner.label.name, owner.label.number, owner.folder] += [(owner, file) for file in described or [None]]

    namesakes, found = Counter(name for name, _, _ in owned), []
    for (name, number, folder), pairs in sorted(owned.items(), key=lambda item: (item[0][0].casefold(), item[0])):
        tag = (number or folder) if namesakes[name] > 1 else ""
        student, key = f"{name} ({tag})" if tag else name, f"{name}/{number or tag}"
        files = [replace(file, key=key) for _, file in pairs if file]
        doubts = tuple({owner.doubt: None for owner, _ in pairs if owner.doubt})
        former = tuple(sorted({key for file in files for key in _keys_by_part(_normal(file.path), names)}))
        found.append(Submission(student, key, newest_first(files), pairs[0][0].label, doubts, former))
    claimed = {file.path for submission in found for file in submission.files}
    return Hand(found, [file for file in everything if file.path not in claimed])


def _normal(path: PurePosixPath) -> PurePosixPath:
    return PurePosixPath(unicodedata.normalize("NFC", str(path)))


def _described(file: File, entry: Entry, label: Label, names: Names) -> File:
    late = label.late or any("late" in words(folder) for folder in file.path.parts[:-1] if names.holds_a_class(folder))
    own = [word for part in (label.rest, *entry.parts[bool(label.lms) :]) for word in names.personal(part)]
    named = tuple(word for word in own if word not in words(label.name) and not word.isdecimal())
    numbers = () if label.lms else tuple(word for word in own if word.isdecimal())
    return replace(file, time=label.time, late=late, named=named, numbers=numbers, serial=label.serial)


def _may_be(homework: str, file: File) -> bool:
    """False only for what is plainly another notebook, such as a lesson."""
    with contextlib.suppress(*UNREADABLE):
        content = file.read()
        mark = re.escape(homework).encode() + rb'(_setup|_summary|\\")'
        return b'"cell_type"' not in content or bool(re.search(mark, content))
    return True


def _keys_by_part(path: PurePosixPath, names: Names) -> Iterator[str]:
    """Every key that a part of this path has ever been read as. A mark given under one is found again."""
    for part in path.parts:
        yield from (f"{name}/" for name in (part, names.plain(part), PurePosixPath(part).stem))
        yield from (f"{label.name}/{label.number}" for label in names.from_lms(part))
        if match := re.match(r"(.+?)(?:_LATE|_late)?_(\d+)_\d+_.", part):
            yield f"{match[1]}/{match[2]}"
        if match := re.match(r".+?_(.+)_attempt_\d{4}", part):
            pieces = match[1].split("_")
            yield from (f"{'_'.join(pieces[i:])}/" for i in range(len(pieces)))
