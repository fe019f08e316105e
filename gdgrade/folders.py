"""The output folder's own record: its format, and what the last run wrote."""

import json
from pathlib import Path
from typing import Any

from gdlib.display import plural

from . import files
from .accounts import say, say_list
from .masters import Master
from .reports import Report
from .results import saved_path

FORMAT = 3  # of the output folder. Format 1 had no overrides and 2 no history, so their graders must not open it.


class Folder:
    def __init__(self, path: Path, homework: str) -> None:
        self.path, self._record = path, path / "saved" / "batch.json"
        self._state: dict[str, Any] = json.loads(self._record.read_bytes()) if self._record.exists() else {}
        if self._state.get("format", FORMAT) > FORMAT:
            raise ValueError(f"{path} was written by a newer gdlib; upgrade, or choose another --out")
        if self._state.setdefault("homework", homework) != homework:
            raise ValueError(
                f"{path} holds the marks of {self._state['homework']}; choose another --out for {homework}"
            )

    def begin(self, keys: list[str]) -> None:
        """Note the automatic marks that stand, before any is replaced. Format 1 has them only beside each result."""
        automatic = self._state.setdefault("automatic", {})
        for key in keys:
            if key not in automatic and saved_path(self.path, key).exists():
                scores = json.loads(saved_path(self.path, key).read_bytes())["scores"]
                automatic[key] = {name: score[0] for name, score in scores.items()}
        self._save(format=FORMAT)
        if len(list(self.path.iterdir())) == 1:  # a new folder, whose names and marks are private
            files.write_whole(self.path / ".gitignore", b"*\n")

    def automatic(self, key: str) -> dict[str, float]:
        """One student's marks from the last run, until `changes` replaces them."""
        return dict(self._state["automatic"].get(key, {}))

    def changes(self, key: str, points: dict[str, float]) -> list[str]:
        """How one student's automatic marks differ from the last run's."""
        before, self._state["automatic"][key] = self._state["automatic"].get(key, {}), points
        return [
            f"{name} {before[name]:g} → " + (f"{points[name]:g}" if name in points else "no mark")
            for name in before
            if before[name] != points.get(name)
        ]

    def write_marks(self, master: Master, reports: list[Report], changes: list[str], names: set[str]) -> None:
        """`names` are all that the students of this run may have been called."""
        path, students = self.path / "marks.csv", [report.student for report in reports]
        say_list("Regrading changed the automatic marks of", changes)
        if self._was_edited("marks"):
            say(f"{path} had been edited, so it is kept as {files.keep_a_copy(path)}. Marks belong in overrides.csv.")
        elif path.exists() and (absent := set(self._state.get("students", [])) - names):
            say(
                f"{plural(len(absent), 'student')} of the last run had no submission this time, so the last marks.csv "
                f"is kept as {files.keep_a_copy(path)}. To mark late work, add it to the rest and grade them all."
            )
        elif path.exists() and changes:
            files.keep_a_copy(path)
        header = ["student", "status", *(question.id for question in master.questions), "total"]
        self._write(
            "marks", files.table_bytes([header, *(report.row(master) for report in reports)]), students=students
        )

    def write_feedback(self, pages: dict[str, bytes]) -> None:
        """By key. Any other page is put away, so that it is not returned by mistake."""
        folder = self.path / "feedback"
        written = {folder / files.page_name(key): page for key, page in pages.items()}
        for path, page in written.items():
            files.write_whole(path, page)
        for old in set(folder.glob("*-??????.html")) - written.keys():
            files.keep_a_copy(old, self.path)
            old.unlink()

    def write_gradebook(self, content: bytes | None) -> None:
        """None if there is no roster. An old sheet is then put away, so that it is not uploaded for the new marks."""
        path = self.path / "gradebook.csv"
        if content is None and path.exists() and "gradebook" in self._state:
            say(f"Without --roster, {path} would be out of date. It is moved to {files.keep_a_copy(path)}.")
            path.unlink()
        elif content is not None:
            if self._was_edited("gradebook"):
                say(f"{path} had been edited, so it is kept as {files.keep_a_copy(path)}.")
            self._write("gradebook", content)

    def _was_edited(self, name: str) -> bool:
        path = self.path / f"{name}.csv"
        return path.exists() and files.short_digest(path.read_bytes()) != self._state.get(name)

    def _write(self, name: str, content: bytes, **more: Any) -> None:
        files.write_whole(self.path / f"{name}.csv", content)
        self._save(**{name: files.short_digest(content)}, **more)

    def _save(self, **more: Any) -> None:
        self._state |= more
        files.write_whole(self._record, json.dumps(self._state).encode())
