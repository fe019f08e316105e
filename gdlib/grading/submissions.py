"""Find each student's files in a folder or an LMS zip. Nothing is unpacked to disk, and nothing is changed."""

import contextlib
import io
import re
import time
import unicodedata
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

LARGEST_NOTEBOOK = 50 * 2**20
LARGEST_ZIP = 4 * 2**30  # unpacked

_LMS_NAMES = [
    re.compile(r"(?P<name>.+)_(?P<id>\d+)_assignsubmission_.*"),  # Moodle
    re.compile(r".+_(?P<name>[^_]+)_attempt_\d{4}(?P<id>).*"),  # Blackboard
    re.compile(r"(?P<name>.+?)(?:_LATE|_late)?_(?P<id>\d+)_\d+_.+"),  # Canvas
]
_CLUTTER = re.compile(r"[._].*|~\$.*|Thumbs\.db|desktop\.ini|index\.html")


@dataclass(frozen=True)
class File:
    path: PurePosixPath
    modified: float
    open: Callable[[], IO[bytes]]

    def read(self) -> bytes:
        with self.open() as stream:
            content = stream.read(LARGEST_NOTEBOOK + 1)
        if len(content) > LARGEST_NOTEBOOK:
            raise ValueError(f"it is larger than {LARGEST_NOTEBOOK // 2**20} MB")
        return content


@dataclass(frozen=True)
class Submission:
    student: str
    key: str  # stays the same when a namesake hands in later
    files: list[File]  # newest first


@contextlib.contextmanager
def submissions(source: Path, homework: str) -> Iterator[list[Submission]]:
    if source.is_dir():
        paths = [path for path in source.rglob("*") if path.is_file()]
        files = [
            File(PurePosixPath(p.relative_to(source).as_posix()), p.stat().st_mtime, partial(io.FileIO, p))
            for p in paths
        ]
        empty = [
            p.name for p in source.iterdir() if p.is_dir() and not any(p.iterdir()) and not _CLUTTER.fullmatch(p.name)
        ]
        yield _by_student(files, homework, empty)
    elif source.is_file() and source.suffix == ".ipynb":
        yield _by_student([File(PurePosixPath(source.name), 0, partial(io.FileIO, source))], homework, [])
    elif zipfile.is_zipfile(source):
        with zipfile.ZipFile(source) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if sum(member.file_size for member in members) > LARGEST_ZIP:
                raise ValueError(f"{source} would unpack to more than {LARGEST_ZIP // 2**30} GB")
            files = [
                File(_member_path(m), time.mktime((*m.date_time, 0, 0, -1)), partial(archive.open, m)) for m in members
            ]
            yield _by_student(files, homework, [])
    else:
        raise ValueError(f"{source} {'is neither a folder nor a zip' if source.exists() else 'does not exist'}")


def _member_path(member: zipfile.ZipInfo) -> PurePosixPath:
    name = member.filename
    if not member.flag_bits & 0x800:  # macOS writes UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return PurePosixPath(*(part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")))


def _by_student(files: list[File], homework: str, empty_folders: list[str]) -> list[Submission]:
    files = [f for f in files if not any(re.fullmatch(r"\..*|__MACOSX|__pycache__", part) for part in f.path.parts)]
    files = [f for f in files if f.path.parts and (".ipynb" in f.path.name or not _CLUTTER.fullmatch(f.path.name))]
    skip = 0 if empty_folders else _wrapping_folders([file.path.parts for file in files], homework)
    owned: dict[tuple[str, str], list[File]] = defaultdict(
        list, {_owner((name, ""), homework): [] for name in empty_folders}
    )
    for file in files:
        owned[_owner(file.path.parts[skip:], homework)].append(file)
    namesakes = Counter(name for name, _ in owned)
    return [
        Submission(
            f"{name} ({number})" if number and namesakes[name] > 1 else name,
            f"{name}/{number}",
            sorted(found, key=lambda file: (file.modified, file.path.stem), reverse=True),
        )
        for (name, number), found in sorted(owned.items(), key=lambda item: (item[0][0].casefold(), item[0]))
    ]


def _wrapping_folders(paths: list[tuple[str, ...]], homework: str) -> int:
    """How many leading folders hold the whole class, as when a folder was zipped."""
    depth = 0
    while paths and all(len(parts) > depth + 1 and parts[depth] == paths[0][depth] for parts in paths):
        depth += 1
    for skip in range(depth, 0, -1):
        inner = [parts[skip:] for parts in paths if ".ipynb" in parts[-1]]
        names = {_without(homework, parts[0]) for parts in inner} - {""}
        from_lms = any(pattern.fullmatch(parts[0]) for parts in inner for pattern in _LMS_NAMES)
        if from_lms or len(names) > 1 or (names and skip < depth):
            return skip
    return 0


def _owner(parts: tuple[str, ...], homework: str) -> tuple[str, str]:
    """The student's name, and the LMS's number for them if it gives one."""
    first = unicodedata.normalize("NFC", parts[0])
    for pattern in _LMS_NAMES:
        if match := pattern.fullmatch(first):
            return match["name"], match["id"]
    return (first if len(parts) > 1 else _without(homework, first) or PurePosixPath(first).stem), ""


def _without(homework: str, name: str) -> str:
    """A file's name less its ending, the homework's name and any "(1)"."""
    stem = re.sub(r"(\.ipynb)?\.(ipynb|json|txt|pdf|html|py|zip|docx?|png|jpe?g)$", "", name, flags=re.IGNORECASE)
    return re.sub(rf"(?<![a-z]){re.escape(homework)}(?!\d)|\(\d+\)", "", stem, flags=re.IGNORECASE).strip(" _-.")
