"""Formats 1 and 2 kept no history. What their last run read is recovered from the pages that it wrote."""

import re
from pathlib import Path

from .history import Given, History, Trail
from .masters import Master

_HEADING = re.compile(r"### ` (.*?) ` \\u00b7 (a[0-9a-f]{12}) \\u00b7 ([\d.]+) / ([\d.]+)")  # as it stands in JSON
_OUT_OF = re.compile(r"</td><td>\S+ / ([\d.]+)</td>")


def recover(history: History, out: Path, master: Master) -> None:
    for question in master.questions:
        reading = out / "written" / f"{question.id}.ipynb"
        text = reading.read_text(encoding="utf-8", errors="replace") if reading.exists() else ""
        for name, key, points, out_of in _HEADING.findall(text):
            about = f"{name.encode().decode('unicode_escape')}, {question.id}"
            history.written[key] = Trail(about, [Given(float(points), float(out_of))])
            history.last_read[key] = float(points)
    for page in (out / "feedback").glob("*.html"):
        worth = _OUT_OF.findall(page.read_text(encoding="utf-8", errors="replace"))
        if len(worth) == len(master.questions):
            history.points = {q.id: float(points) for q, points in zip(master.questions, worth, strict=True)}
            break
