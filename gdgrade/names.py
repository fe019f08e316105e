"""What the name of a file or folder says about whose it is."""

import contextlib
import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

import yaml

_ENDING = re.compile(r"(\.ipynb)?\.(ipynb|json|txt|pdf|html|py|zip|docx?|odt|md|tex|png|jpe?g|heic)$", re.IGNORECASE)
_DATE = re.compile(r"(?<!\d)20\d\d([-_.])\d\d\1\d\d(?!\d)")
_NO_NAME = re.compile(r"(hw|homework|assignment|notebook|untitled|submissions?|submitted|late|copy|of)\d*")
_VERSION = re.compile(
    r"(v|ver|version|attempt|try|part|draft|final|old|older|new|newer|latest|first|second|last|backup|checkpoint"
    r"|fixed|revised|updated|resubmission|done|completed?|blank|template|original|scratch|my|work|solutions?"
    r"|answers?|q|question|proofs?|photo|scan|page|(hand)?written|writeup|report)\d{0,2}"
)
_CLASS_FOLDER = re.compile(
    r"(late|on.?time|(re)?submissions?|submitted|extensions?|uploads|downloads|students|class|(mon|tues|wednes|thurs"
    r"|fri)day|(section|sec|lab|tutorial|discussion)(?=[\W_\d]|(?-i:[A-Z]\b)|$))([\W_].*|\d+\w?|(?-i:[A-Z]))?",
    re.IGNORECASE,
)

_DEVICES_NAME = re.compile(
    r"(img|image|dsc|pxl|photo|picture|scan\w*|screen ?shot|whatsapp|camscanner|document)(?![a-z])"
)

_MOODLE = re.compile(r"(?P<name>.+)_(?P<id>\d+)_assignsubmission_.*")
_BLACKBOARD = re.compile(r"(?P<front>.+_[^_]+)_attempt_(?P<time>\d{4}[-\d]*).*")
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>[^-]*20\d\d[^-]*?|20\d\d-\d\d-\d\d[^-]*?)( - .*)?"
)
_GRADESCOPE = re.compile(r"submission_\d+")
_CANVAS_ANONYMOUS = re.compile(
    r"(?P<late>LATE_)?(?P<name>anon_[A-Za-z0-9]{5})_((?P<n>\d+)_(?P<rest>.+)|(text|link)\.html)"
)
_CANVAS = re.compile(r"(?P<name>.+?)(?P<late>_LATE|_late)?_(?P<id>\d+)_((?P<n>\d+)_(?P<rest>.+)|(text|link)\.html)")
_DAYS = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%Y-%m-%d")
_BRIGHTSPACE_TIMES = [f"{day} {hour}" for day in _DAYS for hour in ("%I%M %p", "%H%M")]


class Label(NamedTuple):
    """A student, as an LMS or a plain name gives them."""

    name: str
    number: str = ""
    lms: str = ""
    late: bool = False
    time: str = ""  # of handing in, in a form that sorts
    rest: str = ""  # the student's own name for the file
    email: str = ""
    serial: int = 0


@lru_cache(maxsize=10_000)  # every submission is compared with every name on the roster
def words(text: str) -> list[str]:
    """In lower case, and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c) and c not in "'’"))


class Names:
    """Reads the names of one class's files. Blackboard's and Gradescope's cannot be read one at a time."""

    def __init__(self, homework: str, parts: Iterable[str] = (), gradescope: Iterable[bytes] = ()) -> None:
        self.homework = homework
        self._fronts = {tuple(match["front"].split("_")) for part in parts if (match := _BLACKBOARD.fullmatch(part))}
        self._submitters = {folder: labels for text in gradescope for folder, labels in _gradescope(text).items()}

    def from_lms(self, part: str) -> list[Label]:
        """Nobody if no LMS made this name, and several for a team's hand-in."""
        if part in self._submitters:
            return self._submitters[part]
        if match := _MOODLE.fullmatch(part):
            return [Label(match["name"], match["id"], "Moodle")]
        if match := _BLACKBOARD.fullmatch(part):
            return [Label(self._username(match["front"].split("_")), "", "Blackboard", time=match["time"])]
        if match := _BRIGHTSPACE.fullmatch(part):
            return [Label(match["name"], match["id"], "Brightspace", time=_brightspace_time(match["time"]))]
        match = _CANVAS_ANONYMOUS.fullmatch(part) or _CANVAS.fullmatch(part)
        if match and not self.is_nameless(match["name"]):
            number = match.groupdict().get("id", "")
            return [
                Label(
                    match["name"],
                    number,
                    "Canvas",
                    bool(match["late"]),
                    rest=match["rest"] or "",
                    serial=int(match["n"] or 0),
                )
            ]
        return []

    def _username(self, front: list[str]) -> str:
        """What follows the assignment's title. Both may hold underscores, so the title is what the class shares."""
        columns = zip(*(other[:-1] for other in self._fronts if other[0] == front[0]), strict=False)
        title = list(takewhile(lambda column: len(set(column)) == 1, columns))
        return "_".join(front[len(title) :])

    def plain(self, part: str) -> str:
        """A file's name less its ending, the homework's name and any "(1)"."""
        homework = rf"(?<![a-z]){re.escape(self.homework)}(?!\d)|\(\d+\)"
        return re.sub(homework, "", _ENDING.sub("", part), flags=re.IGNORECASE).strip(" _-.")

    def personal(self, part: str) -> tuple[str, ...]:
        """The words that may name a person, so not "final", "copy 2" or a date."""
        kept, counts_versions = [], False
        for word in words(_DATE.sub(" ", self.plain(part))):
            is_filler = bool(_NO_NAME.fullmatch(word) or _VERSION.fullmatch(word))
            if not (is_filler or (counts_versions and is_small_number(word))):
                kept.append(word)
            counts_versions = is_filler
        return tuple(kept)

    def is_nameless(self, part: str) -> bool:
        """Such as "hw1 (2).ipynb", "Homework 1" or "submission_7"."""
        left = re.sub(rf"\b{_NO_NAME.pattern}\b( \d\d?\b)?", "", " ".join(words(self.plain(part))))
        return not left.strip() or bool(_GRADESCOPE.fullmatch(part))

    def is_anonymous(self, part: str) -> bool:
        """Such as "proofs", or a name that a camera or a scanner gave."""
        return not self.personal(part) or self.is_nameless(part) or bool(_DEVICES_NAME.match(" ".join(words(part))))

    def holds_a_class(self, folder: str) -> bool:
        """Such as "late", "secA" or "hw1"."""
        is_general = self.is_nameless(folder) or bool(_CLASS_FOLDER.fullmatch(self.plain(folder)))
        return is_general and not _GRADESCOPE.fullmatch(folder)


def is_small_number(word: str) -> bool:
    return word.isdecimal() and len(word) < 3


def _brightspace_time(text: str) -> str:
    """Empty if it is in another language."""
    clean = " ".join(re.sub(r"[.:_]", "", text).replace(",", " ").split())
    clean = re.sub(r" (\d{3})( [AP]M)?$", r" 0\1\2", clean, flags=re.IGNORECASE)  # or 126 would be 12:06
    for form in _BRIGHTSPACE_TIMES:
        with contextlib.suppress(ValueError):
            return str(datetime.strptime(clean, form))
    return ""


def _gradescope(text: bytes) -> dict[str, list[Label]]:
    try:
        entries = yaml.load(text, yaml.BaseLoader)  # which makes only text, lists and dictionaries
        return {
            folder: [_submitter(person, entry.get(":created_at", "")) for person in entry[":submitters"]]
            for folder, entry in entries.items()
        }
    except (yaml.YAMLError, AttributeError, KeyError, TypeError):
        raise ValueError("submission_metadata.yml is not as Gradescope writes it; export it again") from None


def _submitter(person: dict[str, str], time: str) -> Label:
    email = person.get(":email", "")
    return Label(person[":name"], person.get(":sid") or email, "Gradescope", time=time, email=email)
