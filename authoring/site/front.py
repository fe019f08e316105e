"""The front page: the headline figure, a picture of each lesson, and the table of contents."""

import html
import re
from pathlib import Path

from PIL import Image

from .. import course
from .pages import Figure, code_markup

WELCOME = """\
**How long a step, and how soon are we there?** Gradient descent steps downhill, again and again. \
How fast it gets to the bottom depends on the step size $t$, and on the function's sharpest and gentlest curvatures, \
$L$ and $\\mu$. Drag them, and see. Try a **zigzag**, or make it **blow up**."""
ONWARD = """\
{.gd-onward}
There is one lesson for each section of five university lectures, and three that go beyond them. \
Every theorem is drawn on a real run. You can change and run all the code, and do the homework, in your browser."""


def _name(source: Path) -> str:
    return course.built(source).relative_to(course.ROOT).with_suffix("").as_posix()


def _tree(caption: str, pages: list[str]) -> str:
    return "\n".join(["```{toctree}", f":caption: {caption}", ":maxdepth: 1", ":hidden:", "", *pages, "```"])


def _card(source: Path, figures: list[Figure], folder: Path) -> str:
    picture = ""
    if figures:
        small = Image.open(folder / "extra" / figures[0].still).convert("RGB")
        small.thumbnail((600, 600), Image.Resampling.LANCZOS)
        path = figures[0].still.with_suffix(".webp")
        small.save(folder / "extra" / path, quality=80)
        picture = f'<img src="{path.as_posix()}" alt="" loading="lazy">'
    asked = re.search(r"^\*\*([^*\n]+\?)\*\*", source.read_text(encoding="utf-8"), re.MULTILINE)
    question = re.sub(r"\$(.+?)\$", r'<span class="math">\\(\1\\)</span>', html.escape(asked[1] if asked else ""))
    title = html.escape(course.title(source))
    return f'<a class="gd-card" href="{_name(source)}.html">{picture}<b>{title}</b><span>{question}</span></a>'


def front_page(figures: dict[Path, list[Figure]], folder: Path) -> str:
    start, *order = course.reading_order()
    groups = {title: [s for s in order if s.parent.name == name] for name, title in course.LECTURES.items()}
    groups["On your own"] = [source for source in order if source.parent == course.LESSONS]
    headline = figures[start][0]
    code = code_markup(course.built(start), headline.reel.cells if headline.reel else [])
    begin = f'<p class="gd-onward"><a class="gd-main" href="{_name(start)}.html">Start here</a></p>'
    parts = ["# Gradient descent, live", WELCOME, ONWARD, begin, code, headline.markup(Path("index.html"))]
    parts.append(_tree("Welcome", [f"Start here <{_name(start)}>"]))
    for title, sources in groups.items():
        if sources:
            cards = "".join(_card(source, figures[source], folder) for source in sources)
            parts.append(f"## {title}")
            if (lecture := sources[0].parent.name) in course.LECTURES:
                link = f'<a href="present/{lecture}.html" aria-label="Present the lecture {title}">Present</a>'
                parts.append(f'<p class="gd-beside">{link}</p>')
            parts += [f'<div class="gd-gallery">{cards}</div>', _tree(title, list(map(_name, sources)))]
    if homework := course.masters():
        parts += ["## Homework", "\n".join(f"- [{course.title(source)}]({_name(source)}.ipynb)" for source in homework)]
        parts.append(_tree("Homework", list(map(_name, homework))))
    parts.append(_tree("Manual", [*(f"docs/{page.stem}" for page in sorted(course.ROOT.glob("docs/*.md"))), "api"]))
    return "\n\n".join(parts)
