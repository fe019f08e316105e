"""The ways from a page to its notebook: in JupyterLite, as a download with the package that it needs, and on Binder."""

import html
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import NamedTuple

import gdlib
from gdlib.copying import edited_since_build

from .. import address, course
from . import lite

PROJECT = Path(gdlib.__file__).parent.parent


class Ways(NamedTuple):
    wheel: Path  # from the root of the site
    has_python: bool
    published: address.Published | None

    def markdown(self, built: Path, is_homework: bool, first_figure: str = "") -> str:
        """For that notebook's page."""
        page = built.relative_to(course.ROOT)

        def near(path: Path | str) -> str:
            return Path(os.path.relpath(path, page.parent)).as_posix()

        opener, _, query = lite.address(built).partition("?")
        links = []
        if self.has_python and is_homework:
            links.append(_link(f"{near(opener)}?{query}", "Do this homework in your browser", "gd-open gd-main"))
        elif self.has_python:
            links.append(_link(f"{near(opener)}?{query}", "Open as a notebook", "gd-open"))
        if built.parent.name in course.LECTURES:
            slides = near(Path("present", f"{built.parent.name}.html"))
            links.append(_link(f"{slides}#figure-{built.stem}-{first_figure}", "Present this lecture", "gd-present"))
        if self.published:
            links.append(_link(address.binder_link(*self.published, built), "Open on Binder"))
            links.append(_link(self.published.address, "Repository"))
        download = f"{{download}}`Download this notebook <{near(Path('originals', page))}>`"
        package = f'<a href="{near(self.wheel)}" download>the package</a>'
        links.append(f"<span>{download} and {package}, then `pip install {self.wheel.name}`</span>")
        return "{.gd-ways}\n" + "\n".join(links)


def _link(target: str, words: str, kind: str = "") -> str:
    return f'<a class="{kind}" href="{html.escape(target)}">{words}</a>'


def write_wheel(root: Path) -> Path:
    """Returns its path from `root`. Raises ValueError if it would publish someone's answers."""
    for built in map(course.built, course.masters()):
        if edited_since_build(built):
            raise ValueError(f"{built} has been edited and may hold answers; build the site from a fresh clone")
    folder = root / "_package"
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(folder)]
    subprocess.run(command, cwd=PROJECT, check=True, capture_output=True)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        notebooks = [name.removeprefix("gdlib/course/") for name in archive.namelist() if name.endswith(".ipynb")]
    for name in notebooks:
        source = Path(name).with_suffix(".py")
        if not any((PROJECT / "authoring" / above / source).exists() for above in ("", "lessons")):
            raise ValueError(f"notebooks/{name} is not the course's, and would be published; move it away")
    return wheel.relative_to(root)
