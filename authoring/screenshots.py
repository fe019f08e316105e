"""Photograph every live figure of some notebooks in JupyterLab: as it opens, and with its sliders at each end."""

import argparse
from pathlib import Path

from PIL import Image

from . import course
from .browser import Lab, Notebook, screenshot


def photograph(notebook: Notebook, index: int) -> Image.Image:
    figure = notebook.figure(index)
    shots = [screenshot(figure)]
    for end in (-0.02, 1.02) if figure.locator(".noUi-handle").count() else ():
        for handle in figure.locator(".noUi-handle").all():
            notebook.slide(handle, end)
        shots.append(screenshot(figure).reduce(2))
    width, height = shots[0].size
    sheet = Image.new("RGB", (width, height + max((shot.height for shot in shots[1:]), default=0)), "white")
    for shot, corner in zip(shots, [(0, 0), (0, height), (width // 2, height)], strict=False):
        sheet.paste(shot, corner)
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m authoring.screenshots", description=__doc__)
    parser.add_argument("out", type=Path, help="the folder for the pictures")
    parser.add_argument("names", nargs="*", help="only notebooks whose paths hold one of these words")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    with Lab(course.NOTEBOOKS, whole_page=True) as lab:
        for path in sorted(course.NOTEBOOKS.rglob("*.ipynb")):
            name = path.relative_to(course.NOTEBOOKS).as_posix()
            if any(word in name for word in options.names or [""]):
                with lab.open(name) as notebook:
                    notebook.run_all()
                    for index in range(notebook.figures.count()):
                        target = options.out / f"{name.removesuffix('.ipynb').replace('/', '-')}-{index}.png"
                        photograph(notebook, index).save(target)
                        print(target)


if __name__ == "__main__":
    main()
