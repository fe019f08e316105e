"""The `gdlib` command."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from . import __version__
from .copying import PACKAGE, copy_course
from .display import RAISING, plural
from .lab import open_lab


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number above 0; got {text!r}")
    return int(text)


def _full_mark(text: str) -> float:
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) or float(text) == 0:
        raise argparse.ArgumentTypeError(f"must be a number above 0, such as 50 or 7.5; got {text!r}")
    return float(text)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="gdlib", description="A course on gradient descent, in live Jupyter notebooks.")
    parser.add_argument("--version", action="version", version=f"gdlib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="{lab,copy,grade}")

    def command(name: str, purpose: str, epilog: str = "") -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, epilog=epilog, allow_abbrev=False)

    lab = command(
        "lab",
        "copy the course to DIR and open it in JupyterLab",
        "Other options, such as --port=9000, go to JupyterLab.",
    )
    lab.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", default=Path("gradient-descent"), help="default: %(default)s"
    )
    copy = command("copy", "copy the course to DIR, adding what is missing and overwriting nothing")
    copy.add_argument("folder", metavar="DIR", type=Path)
    grade = command("grade", "mark a class's homework", "This runs the students' code with your rights.")
    grade.add_argument("homework", help="such as hw1")
    grade.add_argument("submissions", type=Path, help="a folder or a zip: flat, or with a folder for each student")
    grade.add_argument("--out", metavar="DIR", type=Path, required=True, help="for marks.csv and the feedback pages")
    grade.add_argument(
        "--jobs",
        metavar="N",
        type=_positive,
        default=min(os.cpu_count() or 1, 4),
        help="graded at once (default: %(default)s)",
    )
    grade.add_argument(
        "--timeout", metavar="SECONDS", type=_positive, default=30, help="for one cell (default: %(default)s)"
    )
    grade.add_argument(
        "--memory", metavar="MB", type=_positive, default=2000, help="for one submission (default: %(default)s)"
    )
    grade.add_argument(
        "--masters", metavar="DIR", type=Path, help="holds hw1/hw1.ipynb and so on (default: the checkout's)"
    )
    grade.add_argument(
        "--roster", metavar="FILE", type=Path, help="your LMS's gradebook export, or a list of names and ids"
    )
    grade.add_argument("--column", metavar="NAME", help="of the roster, for the marks (default: the homework's)")
    grade.add_argument(
        "--out-of", metavar="N", type=_full_mark, help="that column's full mark, if the roster does not state it"
    )
    return parser


def _copy(folder: Path) -> None:
    added, kept = copy_course(folder)
    print(f"Added {plural(len(added), 'file')} to {folder}.")
    for name in kept:
        print(f"Kept your {name.as_posix()}, which differs from the course's.")


def _grade(options: argparse.Namespace) -> None:
    if find_spec("nbgrader") is None:
        raise ValueError(
            'grading needs nbgrader: in a checkout, use python run.py grade, or pip install -e ".[instructor]"'
        )
    from gdgrade.accounts import summary
    from gdgrade.batches import grade
    from gdgrade.kernels import Limits

    places = [root / "authoring" / "homework" / "source" for root in (PACKAGE.parent, Path.cwd())]
    masters = options.masters or next(filter(Path.is_dir, places), places[1])
    reports = grade(
        options.homework,
        options.submissions,
        options.out,
        masters,
        Limits(options.timeout, options.memory),
        options.jobs,
        options.roster,
        options.column,
        options.out_of,
    )
    print(summary(reports, options.out))


def main(words: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors in RAISING:
        sys.stdout.reconfigure(errors="replace")  # a file's name may not be valid text in any encoding
    parser = _parser()
    options, rest = parser.parse_known_args(words)
    if rest and (options.command != "lab" or not rest[0].startswith("-")):
        parser.exit(2, f"gdlib: unrecognized arguments: {' '.join(rest)} (see gdlib {options.command} --help)\n")
    try:
        if options.command == "grade":
            _grade(options)
        else:
            _copy(options.folder.expanduser())
        if options.command == "lab":
            open_lab(options.folder.expanduser(), rest)
    except (ValueError, OSError) as error:
        missing = isinstance(error, FileNotFoundError) and error.filename
        print(f"gdlib: {f'{missing} does not exist' if missing else error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("gdlib: interrupted; run the same command again to go on", file=sys.stderr)
        return 130
    return 0
