import argparse
import sys
from pathlib import Path

from .. import course
from . import MOST_FRAMES, build, runtime


def main() -> int:
    parser = argparse.ArgumentParser(prog="python run.py site", description="Build the course as a static site.")
    parser.add_argument("--out", type=Path, default=course.ROOT / "build" / "site", help="default: build/site")
    parser.add_argument(
        "--frames",
        type=int,
        default=MOST_FRAMES,
        metavar="N",
        help="the cap on each figure's frames, though every stop of each control is kept (default: %(default)s)",
    )
    parser.add_argument("--need-python", action="store_true", help="fail if Pyodide cannot be had")
    options = parser.parse_args()
    if options.frames < 1:
        parser.error(f"--frames must be at least 1; got {options.frames}")
    failed = build(options.out, options.frames, need_python=options.need_python)
    if failed:
        print("The site was not built.")
    else:
        lack = "" if (options.out / runtime.FOLDER).exists() else ", WITHOUT PYTHON"
        print(f"The site is in {options.out}{lack}. To open it: python run.py serve")
    return failed


if __name__ == "__main__":
    sys.exit(main())
