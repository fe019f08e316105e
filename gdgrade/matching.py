"""Say who each submission is: by the instructor's word, and against a roster."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from .doubts import Doubt
from .names import Label, Names, words
from .owners import SAY_WHOSE
from .rosters import Person, Roster
from .submissions import Submission, newest_first


@dataclass(frozen=True)
class Student:
    submission: Submission
    person: Person | None = None  # on the roster


def students(
    found: list[Submission], homework: str, new_owners: dict[str, str], roster: Roster | None
) -> list[Student]:
    """With a roster, also one with no files for each person who handed in nothing."""
    names, found = Names(homework), _reassigned(found, new_owners)
    if roster is None:
        identities = [_identity(_likely_owner(submission, found, names), names) for submission in found]
        return [Student(_with_twins(s, found, identities, mine)) for s, mine in zip(found, identities, strict=True)]
    matches = [_match(submission, roster, names) for submission in found]
    people = [person for person, _ in matches]
    matched = [
        Student(_with_twins(replace(submission, doubts=doubts), found, people, person), person)
        for submission, (person, doubts) in zip(found, matches, strict=True)
    ]
    absent = [person for person in roster.people if person not in people]
    taken = Counter([submission.student for submission in found] + [person.name for person in absent])
    for person in absent:
        name = (
            person.name
            if person.name and taken[person.name] == 1
            else f"{person}"
            if person.ids
            else f"{person} (line {person.line})"
        )
        matched.append(Student(Submission(name, f"{name}/roster", []), person))
    return matched


def _reassigned(found: list[Submission], new_owners: dict[str, str]) -> list[Submission]:
    groups, spelled = defaultdict(list), {submission.student.casefold(): submission.student for submission in found}
    exact = {submission.student for submission in found}
    new_owners = {old: new if new in exact else spelled.get(new.casefold(), new) for old, new in new_owners.items()}
    for submission in found:
        groups[new_owners.get(submission.student, submission.student)].append(submission)
    merged = []
    for name, group in groups.items():
        main = next((submission for submission in group if submission.student == name), None)
        if name not in new_owners.values():
            merged += group
            continue
        files = newest_first([file for submission in group for file in submission.files])
        former = tuple(key for submission in group for key in (submission.key, *submission.former_keys))
        key, label = (main.key, main.label) if main else (f"{name}/", Label(name))
        merged.append(Submission(name, key, files, label, (), former, tuple(each.student for each in group)))
    return merged


def _likely_owner(submission: Submission, found: list[Submission], names: Names) -> Submission:
    """A file such as alice_theory.pdf, with no notebook, may belong with alice.ipynb."""
    if submission.label.lms or any(file.is_notebook for file in submission.files):
        return submission
    own = set(names.personal(submission.label.name))
    return next((other for other in found if set() < set(names.personal(other.label.name)) < own), submission)


def _identity(submission: Submission, names: Names) -> object:
    """Equal for two rows that may be one person's."""
    return submission.label[1:3] if submission.label.number else tuple(sorted(names.personal(submission.label.name)))


def _with_twins(
    submission: Submission, everyone: list[Submission], identities: Sequence[object], mine: object
) -> Submission:
    twins = [other.student for other, theirs in zip(everyone, identities, strict=True) if mine and theirs == mine]
    if len(twins) < 2:
        return submission
    doubt = Doubt(
        f"{' and '.join(twins[:4])} may be one person",
        "settle this if not; if so, give one the other's name under belongs_to",
    )
    return replace(submission, doubts=(*submission.doubts, doubt))


def _match(submission: Submission, roster: Roster, names: Names) -> tuple[Person | None, tuple[Doubt, ...]]:
    """An id counts only where it is known to be of the roster's kind, or where the name bears it out."""
    label = submission.label
    if len(shown := [person for person in roster.people if person.ids and str(person) == label.name]) == 1:
        return shown[0], ()  # as marks.csv writes a namesake
    said = words(label.name) if label.lms else list(names.personal(label.name)) or words(label.name)
    by_name = [person for person in roster.people if _is_called(person, said) or _is_called(person, words(label.name))]
    by_login = [
        person for person in roster.people if {_id(label.name), _id("".join(said)), _id(label.email)} & _ids(person)
    ]
    by_number = [person for person in roster.people if {_id(label.number), *map(_id, said)} & _ids(person)]
    if label.number and label.lms == roster.lms != "Brightspace":  # whose folders hold an id that its sheets lack
        sure = [person for person in roster.people if person.ids and _id(person.ids[0]) == _id(label.number)]
        guesses = by_name
    else:
        borne_out = [person for person in by_number if _shares_a_name(person, said)]
        sure = [person for person in by_name if person in by_login + by_number] or by_login or by_name or borne_out
        guesses = by_number or [person for person in roster.people if _shares_a_name(person, said)]
        others = [person for person in by_login + by_number * (label.lms in ("", "Gradescope")) if person not in sure]
        if len(sure) == 1 and others and not any(person in by_login + by_number for person in sure):
            sure = [*sure, *others]
    if len(sure) == 1:
        return sure[0], ()
    if len(guesses) == 1 and not sure:
        return guesses[0], (
            Doubt(f"it was taken for {guesses[0]} of the roster", f"settle this if so, or else {SAY_WHOSE}"),
        )
    fits = " and ".join(map(str, (sure or guesses)[:4]))
    cause = f"it fits {fits} of the roster" if fits else "it matches nobody on the roster"
    return None, (Doubt(cause, f"{SAY_WHOSE}, by their id or name"),)


def _id(text: str) -> str:
    """Spreadsheets drop leading zeros."""
    return "".join(words(text)).lstrip("0")


@cache
def _ids(person: Person) -> set[str]:
    return {_id(form) for text in person.ids for form in (text, text.partition("@")[0])} - {""}


def _is_called(person: Person, said: list[str]) -> bool:
    """In any order of first and last name, and with or without spaces, as in Canvas's doejane."""
    name = words(person.name)
    turns = {"".join(name[at:] + name[:at]) for at in range(len(name))}
    return bool(name) and ("".join(said) in turns or sorted(said) == sorted(name))


def _shares_a_name(person: Person, said: list[str]) -> bool:
    return any(len(word) > 1 and word in said for word in words(person.name))
