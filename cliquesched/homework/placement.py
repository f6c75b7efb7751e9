"""This module decides which rows of a gradebook get the points of each file.

There is one rule. When both the file and the gradebook carry the platform's ID, the ID decides,
and a name never overrides it. Only without an ID do the sender's name and the typed number count.
When in doubt, the file gets no row, and a sentence says why.

Moodle needs one more step, because the folder of a group carries the group's ID, which may equal
the ID of an unrelated participant. An assignment is handed in either by groups or by individuals,
so the names of all folders together show which kind of ID they carry. If they do not, a folder's
ID is trusted only where its name, or what the student typed, agrees with the row of that ID.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from cliquesched.homework.identities import (
    is_name,
    is_same_name,
    is_same_person,
    is_whole_class,
    name_words,
)
from cliquesched.homework.platforms import MOODLE, Sender
from cliquesched.homework.roster import Roster, Student
from cliquesched.model.numbers import Number
from cliquesched.model.wording import counted, listed, quoted


class Submission(NamedTuple):
    """A submission is what one student or group handed in.

    It has no points if it was unreadable.
    """

    sender: Sender | None
    # This is the student number or name that the student typed on the assignment's page.
    typed: str
    file: str
    points: Number | None


class Basis(Enum):
    """The basis of a placement is the evidence that found its students."""

    PLATFORM_ID = auto()
    GROUP = auto()
    TYPED_NUMBER = auto()
    NAME = auto()


@dataclass
class Placement:
    """A placement holds the students who get a submission's points, or the reason why none does."""

    students: list[Student] = field(default_factory=list)
    basis: Basis | None = None
    refusal: str = ""
    warnings: list[str] = field(default_factory=list)
    # This is set if the ID in the file's name may be a group's, and so identifies no participant.
    may_be_group: bool = False

    def refuse(self, reason: str) -> None:
        self.students = []
        self.refusal = reason


def _describe(students: Sequence[Student]) -> str:
    return listed(students, 4)


class _Placer:
    """A placer finds the students of each submission, with the whole class as evidence."""

    def __init__(self, roster: Roster, submissions: Sequence[Submission]) -> None:
        self.roster = roster
        senders = [submission.sender for submission in submissions if submission.sender]
        self.sender_count_by_name = Counter(
            frozenset(name_words(sender.name)) for sender in senders
        )
        self.moodle_folders = [sender for sender in senders if sender.platform == MOODLE]
        self.has_one_folder_name = len({sender.name for sender in self.moodle_folders}) == 1

        named_as_group = sum(bool(roster.members_of(sender.name)) for sender in self.moodle_folders)
        named_as_student = sum(self._is_named_as_its_row(sender) for sender in self.moodle_folders)
        self.is_by_groups = named_as_group > 0 and named_as_group >= named_as_student

        with_known_id = sum(bool(roster.with_id(sender)) for sender in self.moodle_folders)
        resembling = sum(self._resembles_its_row(sender) for sender in self.moodle_folders)
        self.is_by_individuals = (
            not self.is_by_groups and resembling > 0 and 2 * resembling >= with_known_id
        )

    def _is_blind(self, sender: Sender) -> bool:
        """Return whether Moodle wrote its word for "participant" in place of the sender's name."""
        if sender.platform != MOODLE or not self.roster.participant_word:
            return False
        # No two groups share a name, so one name on all folders is that word, in whatever form.
        if self.has_one_folder_name and len(self.moodle_folders) > 1:
            return True
        return is_same_name(sender.name, self.roster.participant_word)

    def _has_name_of(self, sender: Sender, student: Student) -> bool:
        """Return whether a sender has a student's name.

        Some sites add a user name or a group to it.
        """
        student_words = set(name_words(student.name))
        contains_name = bool(student_words) and student_words <= set(name_words(sender.name))
        return contains_name or is_same_name(sender.name, student.name) or self._is_blind(sender)

    def _is_named_as_its_row(self, sender: Sender) -> bool:
        return any(self._has_name_of(sender, student) for student in self.roster.with_id(sender))

    def _resembles_its_row(self, sender: Sender) -> bool:
        """Return whether the row with the sender's ID shows any sign of being the sender's.

        One word of the name is enough, as after a marriage, and it may be in an email address.
        """
        words = {word for word in name_words(sender.name) if len(word) > 2}
        for student in self.roster.with_id(sender):
            addresses = [text.partition("@")[0] for text in student.identifiers if "@" in text]
            if any(words.intersection(name_words(text)) for text in [student.name, *addresses]):
                return True
        return self._is_named_as_its_row(sender)

    def place(self, submission: Submission) -> Placement:
        sender = submission.sender
        if sender is None or sender.is_anonymous:
            return self._place_by_typed(submission.typed)
        if sender.platform == MOODLE and self.is_by_groups:
            return self._place_group(sender)
        if self.roster.has_ids_of(sender.platform):
            return self._place_by_id(sender, submission.typed)
        return self._place_by_name(sender, submission.typed)

    def _place_group(self, sender: Sender) -> Placement:
        if members := self.roster.members_of(sender.name):
            return Placement(members, Basis.GROUP, may_be_group=True)
        refusal = (
            "The class handed in by groups, but no single group of the gradebook is called "
            f"{quoted(sender.name)}."
        )
        return Placement(refusal=refusal, may_be_group=True)

    def _place_by_id(self, sender: Sender, typed: str) -> Placement:
        students = self.roster.with_id(sender)
        may_be_group = sender.platform == MOODLE and not self.is_by_individuals
        if not students:
            refusal = f"Nobody in the gradebook has the ID {quoted(sender.id)} of this file."
            if namesakes := self.roster.with_name(sender.name):
                refusal += f" The same name does not make {_describe(namesakes)} the same person."
            return Placement(refusal=refusal, may_be_group=may_be_group)
        if len(students) > 1:
            return Placement(
                refusal=f"{len(students)} rows of the gradebook have the ID {quoted(sender.id)}."
            )

        student = students[0]
        if self._has_name_of(sender, student) or not sender.name:
            return Placement(students, Basis.PLATFORM_ID)
        if may_be_group and not is_same_person(typed, [student.name, *student.identifiers]):
            refusal = (
                f"The folder may be a group's: its ID is that of {student}, but its name is not."
            )
            return Placement(refusal=refusal, may_be_group=True)
        placement = Placement(students, Basis.PLATFORM_ID)
        if student.name:
            placement.warnings.append(
                f"The file's ID belongs to {student}, who has another name. The ID decided who "
                "gets the points."
            )
        return placement

    def _place_by_name(self, sender: Sender, typed: str) -> Placement:
        """Place a sender whose ID the gradebook lacks. The typed number tells namesakes apart."""
        named = (
            self.roster.with_name(sender.name)
            if sender.name
            else self.roster.with_identifier(sender.id)
        )
        if not named:
            refusal = f"Nobody in the gradebook is called {quoted(sender.name or sender.id)}."
            return Placement(refusal=refusal, may_be_group=sender.platform == MOODLE)
        confirmed = [student for student in self.roster.with_identifier(typed) if student in named]
        if len(confirmed) == 1:
            return Placement(confirmed, Basis.TYPED_NUMBER)
        if len(named) > 1:
            refusal = (
                f"{len(named)} students of the gradebook have this name, and what was typed fits "
                "none alone."
            )
            return Placement(refusal=refusal)
        if sender.name and self.sender_count_by_name[frozenset(name_words(sender.name))] > 1:
            return Placement(
                refusal=(
                    "Several students of this name handed in, and the gradebook has only one of "
                    "them."
                )
            )
        return Placement(named, Basis.NAME)

    def _place_by_typed(self, typed: str) -> Placement:
        with_number = self.roster.with_identifier(typed)
        students = with_number or self.roster.with_name(typed)
        if not students:
            return Placement(
                refusal=f"Nobody in the gradebook has the typed number or name, {quoted(typed)}."
            )
        if len(students) > 1:
            return Placement(refusal=f"The typed {quoted(typed)} fits {_describe(students)}.")
        return Placement(students, Basis.TYPED_NUMBER if with_number else Basis.NAME)


def _compare_typed(roster: Roster, placed: Sequence[tuple[Submission, Placement]]) -> list[str]:
    """Warn where a student typed somebody else's number or name. Return the notes on the class."""
    unchecked = 0
    differing = []
    for submission, placement in placed:
        typed = submission.typed
        identities = [
            text for student in placement.students for text in (student.name, *student.identifiers)
        ]
        if submission.sender:
            identities += [*submission.sender.possible_ids, submission.sender.name]
        if is_same_person(typed, identities):
            continue
        if others := roster.with_identifier(typed) or roster.with_name(typed):
            _report_other_identity(typed, placement, f"which belongs to {_describe(others)}")
        elif any(
            student.name if is_name(typed) else roster.has_number(student)
            for student in placement.students
        ):
            differing.append((typed, placement))
        else:
            unchecked += 1

    # If most of a class differ, they were told to type something that the gradebook does not have.
    if is_whole_class(len(differing), len(placed)):
        unchecked += len(differing)
    else:
        for typed, placement in differing:
            students = placement.students
            known = [text for student in students for text in (student.name, *student.identifiers)]
            details = listed(quoted(text) for text in known if text)
            _report_other_identity(typed, placement, f"but the platform has {details}")
    if not unchecked:
        return []
    return [
        f"The gradebook does not have the numbers or names that {counted(unchecked, 'student')} "
        "typed, so these could not be checked. The platform's file names decided who gets the "
        "points."
    ]


def _report_other_identity(typed: str, placement: Placement, comparison: str) -> None:
    sentence = f"Typed {quoted(typed)}, {comparison}."
    if placement.basis is Basis.NAME and not is_name(typed):
        placement.refuse(f"{sentence} The file may be a namesake's.")
    else:
        placement.warnings.append(sentence)


def _refuse_shared_rows(placed: Sequence[tuple[Submission, Placement]]) -> None:
    """Withdraw every placement that has a row in common with another."""
    claims = defaultdict(list)
    for submission, placement in placed:
        for student in placement.students:
            claims[student].append((submission, placement))
    for student, rivals in claims.items():
        if len(rivals) == 1:
            continue
        files = listed((quoted(submission.file, 80) for submission, _ in rivals), 4)
        for _, placement in rivals:
            placement.refuse(f"The files {files} all lead to {student}.")


def _notes_on_guesses(pairs: Sequence[tuple[Submission, Placement]]) -> list[str]:
    notes = []
    if any(
        placement.may_be_group and not placement.students and not placement.basis
        for _, placement in pairs
    ):
        notes.append(
            "Some of Moodle's folders do not belong to a student of the gradebook. The folder of "
            "a group has the group's ID, so its points can be entered only in a grading "
            "worksheet that lists the group. Check also that the gradebook is this assignment's, "
            "and that it covers the whole class."
        )
    by_name = [
        placement.students[0]
        for _, placement in pairs
        if placement.students and placement.basis is Basis.NAME
    ]
    if by_name:
        notes.append(
            "No ID or number links the gradebook to the files of "
            f"{counted(len(by_name), 'student')}, so the name alone decided: "
            f"{listed((student.name or student for student in by_name), 6)}. This is wrong if a "
            "namesake is missing from the gradebook."
        )
    if any(submission.sender and submission.sender.is_anonymous for submission, _ in pairs):
        notes.append(
            "Canvas's anonymous file names do not say who handed in, so what the students typed "
            "decided."
        )
    return notes


def place_submissions(
    roster: Roster, submissions: Sequence[Submission]
) -> tuple[list[Placement], list[str]]:
    """Return a placement for each submission, and the notes that concern the whole class."""
    placer = _Placer(roster, submissions)
    placements = [placer.place(submission) for submission in submissions]
    marked = [
        pair for pair in zip(submissions, placements, strict=True) if pair[0].points is not None
    ]
    placed = [(submission, placement) for submission, placement in marked if placement.students]
    notes = _compare_typed(roster, placed)
    _refuse_shared_rows(placed)
    return placements, notes + _notes_on_guesses(marked)
