"""Keep each figure's recorded frames between builds, and record again only those whose code has changed."""

import functools
import hashlib
import multiprocessing
import os
import re
import shutil
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import gdlib

from .. import course
from .recording import CannotRecord, figures_of, record

PROGRESS_EVERY = 15  # seconds


class Reel(NamedTuple):
    """The frames of one figure."""

    lesson: Path  # the built notebook
    title: str  # the name of the drawing function, which links use
    cells: tuple[str, ...]  # the code up to the figure's cell
    place: int  # among that cell's figures
    cap: int

    @property
    def is_headline(self) -> bool:
        """The front page's figure, whose sliders must never wait for Python."""
        return self.lesson == course.built(course.reading_order()[0]) and self.title == "headline"

    @property
    def stem(self) -> str:
        return f"{self.lesson.stem}-{self.title}"

    @property
    def name(self) -> str:
        """It changes with the frames, so that no browser can mix the files of two builds."""
        return f"{self.stem}-{_digest(_ingredients(), repr((self.cells, self.place, self.cap)).encode())}"


def figure_titles(cell: Any) -> list[str]:
    return re.findall(r"(?ms)^@gd\.live\b.*?^def (\w+)", cell.source) if cell.cell_type == "code" else []


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[:10]


@functools.cache
def _ingredients() -> bytes:
    """All that can change a frame besides the lesson's code."""
    package, here = Path(gdlib.__file__).parent, Path(__file__).parent
    unused = {"homework", "lab_settings", "cli.py", "copying.py", "lab.py"}
    code = [path for path in package.rglob("*.py") if path.relative_to(package).parts[0] not in unused]
    code += [here / name for name in ("inpage/dials.py", "inpage/panels.py", "plans.py", "recording.py")]
    data = [path for path in (course.NOTEBOOKS / "data").iterdir() if path.is_file() and path.suffix != ".md"]
    libraries = [version(name).encode() for name in ("contourpy", "matplotlib", "numpy", "pillow", "sympy")]
    return _digest(*(path.read_bytes() for path in sorted(code + data)), *libraries).encode()


def _record(reel: Reel, target: Path) -> str:
    """In a worker. Returns a line of progress."""
    part, start = target.with_name(f".{target.name}.{os.getpid()}.part"), time.monotonic()
    last_told, terminal = start, sys.stdout  # what the lesson prints is set aside

    def tell(done: int, total: int) -> None:
        nonlocal last_told
        if time.monotonic() - last_told > PROGRESS_EVERY:
            last_told = time.monotonic()
            print(f"        {reel.stem}: {done:,} of {total:,} frames", file=terminal, flush=True)

    part.mkdir(parents=True, exist_ok=True)
    try:
        with figures_of(reel.cells, reel.lesson.parent) as figures:
            count = record(figures[reel.place], reel.cap, part, target.name, tell, reel.is_headline)
        size = sum(path.stat().st_size for path in part.iterdir())
        if not target.exists():  # another build may have got there first
            part.rename(target)  # last, so that an interrupted recording is never taken for a whole one
    except CannotRecord:
        raise
    except Exception as error:
        raise CannotRecord(f"{type(error).__name__}: {error}") from error
    finally:
        shutil.rmtree(part, ignore_errors=True)
    return f"{reel.stem}: {count:,} frames, {size / 1e6:.1f} MB, {time.monotonic() - start:.0f} s"


def record_missing(reels: Sequence[Reel], cache: Path) -> bool:
    """Whether every reel is now in the cache. What failed is printed."""
    missing = [reel for reel in reels if not (cache / reel.name).is_dir()]
    print(f"Recording {len(missing)} of {len(reels)} figures; the others are unchanged.", flush=True)
    succeeded = True
    pool = ProcessPoolExecutor(min(os.cpu_count() or 1, 8), multiprocessing.get_context("spawn"))
    try:
        jobs = {pool.submit(_record, reel, cache / reel.name): reel for reel in missing}
        for done, job in enumerate(as_completed(jobs), 1):
            try:
                print(f"{f'{done}/{len(jobs)}':>7} {job.result()}", flush=True)
            except CannotRecord as error:
                print(f"FAILED: the figure {jobs[job].title} in {jobs[job].lesson.name}, {error}", file=sys.stderr)
                succeeded = False
    finally:
        pool.shutdown(cancel_futures=True)
    return succeeded


def drop_others(folder: Path, reels: Sequence[Reel]) -> None:
    """Delete the recordings that no page uses, and nothing else."""
    wanted = {reel.name for reel in reels}
    for path in folder.glob("*"):
        if re.fullmatch(r".+-[0-9a-f]{10}", path.name) and path.name not in wanted and (path / "index.js").exists():
            shutil.rmtree(path)
