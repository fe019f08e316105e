"""Say who each submission is: by the instructor's word, and against a roster."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from .doubts import Doubt
from .names import Label, Names, words
from .owners import SAY_WHOSE
from .rosters import Person, Roster
from .submissions import Submission
from .teams import given_away, shared_by_group


class Match(NamedTuple):
    sure: list[Person]
    guesses: list[Person]  # who it may be, if nobody is sure
    same_number: Person | None = None  # under another name


@dataclass(frozen=True)
class Student:
    submission: Submission
    person: Person | None = None  # on the roster


def students(
    found: list[Submission], homework: str, new_owners: dict[str, str], roster: Roster | None
) -> list[Student]:
    """With a roster, also one with no files for each person who handed in nothing."""
    names, found = Names(homework), given_away(found, new_owners)
    if roster is None:
        identities = [_identity(_likely_owner(submission, found, names), names) for submission in found]
        return [Student(_with_twins(s, found, identities, mine)) for s, mine in zip(found, identities, strict=True)]
    found = shared_by_group(found, roster)
    matches = [_match(submission.label, roster, names) for submission in found]
    if not any(match.sure or match.guesses or match.same_number for match in matches):
        raise ValueError(
            f"nobody on {roster.path} matches a submission: it lists such as {roster.people[0]}, and the work is from "
            f"such as {found[0].student}. Is it this class's, with names and ids under headings in English? If so, "
            "grade without --roster, and say whose the work is under belongs_to in overrides.csv"
        )
    verdicts = [_person_and_doubts(s.label, match) for s, match in zip(found, matches, strict=True)]
    people = [person for person, _ in verdicts]
    matched = [
        Student(_with_twins(replace(submission, doubts=doubts), found, people, person), person)
        for submission, (person, doubts) in zip(found, verdicts, strict=True)
    ]
    return matched + _absent([person for person in roster.people if person not in people], found)


def _absent(people: list[Person], found: list[Submission]) -> list[Student]:
    taken, absent = Counter([submission.student for submission in found] + [person.name for person in people]), []
    for person in people:
        if person.name and taken[person.name] == 1:
            name = person.name
        else:
            name = str(person) if person.ids else f"{person} (line {person.line})"
        absent.append(Student(Submission(name, f"{name}/roster", []), person))
    return absent


def may_belong_to(stray: Student, other: Student, homework: str, has_roster: bool) -> bool:
    """Whether files that could not be graded, such as IMG_2041.jpg or al_theory.ipynb, may be this other student's."""
    if stray.submission.label.lms or not stray.submission.files:
        return False
    if has_roster and stray.person is None:
        return True
    shares_a_name = bool(_name_of(stray, homework) & _name_of(other, homework))
    return shares_a_name or Names(homework).is_anonymous(stray.submission.label.name)


def is_named_for(stray: Student, other: Student, homework: str) -> bool:
    """As al_theory.ipynb and roe.jpg are for al.ipynb and al_roe.ipynb."""
    if stray.submission.label.lms or not stray.submission.files or stray.person not in (None, other.person):
        return False
    said, theirs = _name_of(stray, homework), _name_of(other, homework)
    return set() < theirs < said or set() < said < theirs


def _name_of(student: Student, homework: str) -> set[str]:
    return set(Names(homework).personal(student.submission.label.name))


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


def _person_and_doubts(label: Label, match: Match) -> tuple[Person | None, tuple[Doubt, ...]]:
    sure, guesses = match.sure, match.guesses
    if len(sure) == 1:
        return sure[0], ()
    advice = f"{SAY_WHOSE}, by their id or name"
    if label.lms:
        advice += "; if it is a group's, list its members there, with semicolons between them"
    if len(guesses) == 1 and not sure:
        doubt = Doubt(f"it was taken for {guesses[0]} of the roster", f"settle this if so, or else {advice}")
        return guesses[0], (doubt,)
    if match.same_number and not guesses:
        return None, (Doubt(f"it has the number of {match.same_number} of the roster, but another name", advice),)
    fits = " and ".join(map(str, (sure or guesses)[:4]))
    return None, (Doubt(f"it fits {fits} of the roster" if fits else "it matches nobody on the roster", advice),)


def _match(label: Label, roster: Roster, names: Names) -> Match:
    """An id alone is never enough: a group's id, or one of another kind, may be someone's too."""
    if len(shown := [person for person in roster.people if person.ids and str(person) == label.name]) == 1:
        return Match(shown, [])  # as marks.csv writes a namesake
    said = words(label.name) if label.lms else list(names.personal(label.name)) or words(label.name)
    by_name = [person for person in roster.people if _is_called(person, said) or _is_called(person, words(label.name))]
    if label.number and label.lms == roster.lms != "Brightspace":  # whose folders hold an id that its sheets lack
        by_id = [person for person in roster.people if person.ids and _id(person.ids[0]) == _id(label.number)]
        return Match([person for person in by_id if _bears_out(label, person)], by_name, next(iter(by_id), None))

    logins = {_id(label.name), _id("".join(said)), _id(label.email)}
    by_login = [person for person in roster.people if logins & _ids(person)]
    by_number = [person for person in roster.people if {_id(label.number), *map(_id, said)} & _ids(person)]
    by_name_and_id = [person for person in by_name if person in by_login + by_number]
    borne_out = [person for person in by_number if _shares_a_name(person, said)]
    sure = by_name_and_id or by_login or by_name or borne_out
    number_is_of_the_rosters_kind = label.lms in ("", "Gradescope")
    if number_is_of_the_rosters_kind and len(sure) == 1 and sure[0] not in by_login + by_number:
        sure = sure + by_number  # the name says one person, and the number may say another
    return Match(sure, by_number or [person for person in roster.people if _shares_a_name(person, said)])


def _bears_out(label: Label, person: Person) -> bool:
    """Whether the name that an LMS put on the work is this person's, and not a group's."""
    said, name = words(label.name), words(person.name)
    if label.lms == "Moodle":  # older versions put the group's name before the member's
        return said[-1:] == ["participant"] or (bool(name) and set(name) <= set(said))
    return _is_called(person, said) or any(len(word) > 2 and word in "".join(said) for word in name)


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
