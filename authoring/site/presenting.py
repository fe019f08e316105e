"""Pages of figures alone: all those of a lecture, to present, and each lesson's, of which one is embedded."""

from pathlib import Path

from .. import course
from .pages import Figure, notebook_attribute


def write_pages(figures: dict[Path, list[Figure]], folder: Path) -> None:
    def write(page: Path, kind: str, title: str, lessons: list[Path]) -> None:
        parts = [f"---\norphan: true\nnosearch: true\nkind: {kind}\n---", f"# {title}"]
        for source in lessons:
            recorded = [figure for figure in figures[source] if figure.reel]
            code = recorded[-1].reel.cells if recorded and recorded[-1].reel else ()
            prefix = f"{source.stem}-" if kind == "lecture" else ""  # two lessons may use one name
            markup = "".join(figure.markup(page, prefix) for figure in recorded)
            parts.append(f"<div {notebook_attribute(course.built(source), code)}>{markup}</div>")
        (folder / page).parent.mkdir(parents=True, exist_ok=True)
        (folder / page).write_text("\n\n".join(parts), encoding="utf-8")

    for source in course.reading_order():
        page = Path("embed", course.built(source).relative_to(course.NOTEBOOKS)).with_suffix(".md")
        write(page, "embed", course.title(source), [source])
    for name, title in course.LECTURES.items():
        if lessons := [source for source in course.reading_order() if source.parent.name == name]:
            write(Path("present", f"{name}.md"), "lecture", title, lessons)
