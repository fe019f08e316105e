import argparse
import sys
from pathlib import Path

from .. import course
from . import MOST_FRAMES, build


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
    options = parser.parse_args()
    if options.frames < 1:
        parser.error(f"--frames must be at least 1; got {options.frames}")
    failed = build(options.out, options.frames)
    print("The site was not built." if failed else f"Open {options.out / 'index.html'}")
    return failed


if __name__ == "__main__":
    sys.exit(main())
