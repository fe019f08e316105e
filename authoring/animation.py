"""Record the README's animation from the real headline figure, in JupyterLab."""

from PIL import Image

from . import course
from .browser import Lab, screenshot

# Which control to focus, which key to press, and how many times.
SCRIPT = [(0, "ArrowRight", 8), (0, "ArrowLeft", 8), (2, "ArrowLeft", 5), (2, "ArrowRight", 5)]


def main() -> None:
    with Lab(course.NOTEBOOKS) as lab, lab.open("start_here.ipynb") as notebook:
        notebook.run_all()
        figure = notebook.figure()
        frames, durations = [screenshot(figure)], [1200]
        for slider, key, presses in SCRIPT:
            figure.locator(".noUi-handle").nth(slider).focus()
            for left in reversed(range(presses)):
                notebook.page.keyboard.press(key)
                notebook.settle()
                frames.append(screenshot(figure))
                durations.append(320 if left else 1400)
    palette = frames[0].quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1000)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(course.ROOT / "docs" / "headline.gif", save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main()
