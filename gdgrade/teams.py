"""Give a piece of work to someone other than its name says, or to several: by `belongs_to`, or by Moodle's groups."""

from collections import Counter, defaultdict
from dataclasses import replace

from .names import Label, words
from .rosters import Roster
from .submissions import Submission, newest_first


def members(belongs_to: str) -> list[str]:
    """A comma would not do, since it stands in "Doe, Jane"."""
    return list(dict.fromkeys(name.strip() for name in belongs_to.split(";") if name.strip()))


def given_away(found: list[Submission], new_owners: dict[str, str]) -> list[Submission]:
    exact = {submission.student for submission in found}
    spelled = {name.casefold(): name for name in exact}
    pieces: dict[str, list[Submission]] = defaultdict(list)
    receivers = set()
    for submission in found:
        named = members(new_owners.get(submission.student, ""))
        owners = [name if name in exact else spelled.get(name.casefold(), name) for name in named]
        receivers.update(owners)
        for owner in owners or [submission.student]:
            pieces[owner].append(replace(submission, team=submission.student) if len(owners) > 1 else submission)
    merged = []
    for name, theirs in pieces.items():
        merged += [_joined(name, theirs)] if name in receivers else theirs
    return merged


def _joined(name: str, pieces: list[Submission]) -> Submission:
    own = next((piece for piece in pieces if piece.student == name), None)
    return Submission(
        name,
        own.key if own else f"{name}/",
        newest_first([file for piece in pieces for file in piece.files]),
        own.label if own else Label(name),
        former_keys=tuple(key for piece in pieces for key in (piece.key, *piece.former_keys)),
        former_names=tuple(piece.student for piece in pieces),
        team=next((piece.team for piece in pieces if piece.team), ""),
    )


def shared_by_group(found: list[Submission], roster: Roster) -> list[Submission]:
    """Moodle names a group's folder by the group and its id, which the worksheet lacks. So only the name can tell."""
    groups = defaultdict(list)
    for person in roster.people:
        if roster.group(person) and person.ids:
            groups[_as_in_a_folder(roster.group(person))].append(person)
    folders = Counter(_as_in_a_folder(s.label.name) for s in found if s.label.lms == "Moodle")
    taken = Counter([submission.student for submission in found] + [person.name for person in roster.people])
    shared = []
    for submission in found:
        group = _as_in_a_folder(submission.label.name)
        is_a_groups = submission.label.lms == "Moodle" and group in groups and folders[group] == 1
        is_one_group = len({roster.group(person) for person in groups.get(group, [])}) == 1  # not "A+" and "A-"
        if not (is_a_groups and is_one_group):
            shared.append(submission)
            continue
        for person in groups[group]:
            label = Label(person.name or "Participant", person.ids[0], "Moodle")
            name = person.name if person.name and taken[person.name] == 1 else f"{label.name} ({label.number})"
            work = _joined(name, [replace(submission, team=submission.student)])
            shared.append(replace(work, key=f"{label.name}/{label.number}", label=label))
    return shared


def _as_in_a_folder(name: str) -> str:
    """Moodle takes some signs out, and may leave "amp" of an &."""
    return "".join(word for word in words(name) if word != "amp")
