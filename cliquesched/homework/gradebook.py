"""This module enters a class's points in one column of a gradebook, and reports what it did.

`gradebook_file.py` reads and changes the file, `roster.py` finds the students in it, and
`placement.py` decides whose points go where.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.marking import StudentMark
from cliquesched.homework.placement import Basis, Placement, Submission, place_submissions
from cliquesched.homework.platforms import MOODLE, Sender, possible_canvas_sender
from cliquesched.homework.roster import Roster
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.wording import counted, listed, quoted

# Canvas exports this for a student who was not given the assignment, and for all students of an
# anonymous assignment until its grades are posted. It imports no grade into such a cell.
_NOT_APPLICABLE = "N/A"
_EXCUSED = "EX"


class Outcome(NamedTuple):
    """An outcome is what the gradebook adds to the mark of one submission."""

    doubts: list[str]
    # These are the people who get the feedback, where the gradebook shows that they are not the
    # sender.
    recipients: list[Sender] | None


class FilledGradebook(NamedTuple):
    """A filled gradebook is the new file, with a report that has one outcome for each
    submission.
    """

    content: bytes
    summary: str
    class_notes: list[str]
    outcomes: list[Outcome]

    def add_to(self, marks: Sequence[StudentMark]) -> list[StudentMark]:
        """Return copies of the marks that include what the gradebook showed."""
        return [
            replace(mark, doubts=[*mark.doubts, *outcome.doubts], recipients=outcome.recipients)
            for mark, outcome in zip(marks, self.outcomes, strict=True)
        ]


def submissions_of(marks: Sequence[StudentMark]) -> list[Submission]:
    """Return the part of each mark that a gradebook needs, which is cheap to send to a process."""
    return [Submission(mark.sender, mark.typed, mark.file, mark.points) for mark in marks]


def _parse_number(text: str) -> float | None:
    return (
        float(text.replace(",", "."))
        if re.fullmatch(r"[0-9]{1,15}([.,][0-9]{1,15})?", text)
        else None
    )


def _find_stated_maximum(book: Gradebook, column: int, is_worksheet: bool) -> str | None:
    """Return the points that the column is out of, as the gradebook writes them, if it says so."""
    headings = [heading.casefold() for heading in book.headings]
    candidates = re.findall(r"\[Total Pts: ([\d.,]+)", book.headings[column])
    for row in range(min(3, book.row_count)):
        if book.cell(row, 0) == "Points Possible":
            candidates.append(book.cell(row, column))
    if "maximum grade" in headings:
        candidates.append(book.cell(0, headings.index("maximum grade")))
    elif is_worksheet:
        # In every language, a worksheet has the maximum next to the grade.
        candidates.append(book.cell(0, column + 1))
    return next((text for text in candidates if _parse_number(text) is not None), None)


def _find_recipients(roster: Roster, placement: Placement) -> list[Sender] | None:
    """Return who gets the feedback on a group's work.

    Moodle would take a group's ID for a student's.
    """
    if not placement.may_be_group:
        return None
    members = placement.students if placement.basis is Basis.GROUP else []
    recipients = [
        Sender(MOODLE, roster.platform_id(MOODLE, member), member.name) for member in members
    ]
    return [recipient for recipient in recipients if recipient.id]


class _Entries:
    """This class collects the points that go into the column, by row."""

    def __init__(self, book: Gradebook, column: int) -> None:
        self.book = book
        self.column = column
        self.points_by_row: dict[int, Number] = {}
        self.skipped_not_applicable = False

    def enter(self, submission: Submission, placement: Placement) -> list[str]:
        """Enter the submission's points for its students, and return the doubts about it."""
        points = submission.points
        if points is None:
            return []
        doubts = list(placement.warnings)
        not_entered = (
            f"The points of {quoted(submission.file, 120)} ({format_number(points)}) were not "
            "entered"
        )
        if not placement.students:
            doubts.append(f"{not_entered}. {placement.refusal}")
        for student in placement.students:
            previous = self.book.cell(student.row, self.column)
            if previous.upper() == _NOT_APPLICABLE:
                self.skipped_not_applicable = True
                doubts.append(
                    f"{not_entered}, because the gradebook has {_NOT_APPLICABLE} for {student}."
                )
                continue
            self.points_by_row[student.row] = points
            is_grade = previous == _EXCUSED or any(char.isdigit() for char in previous)
            if is_grade and _parse_number(previous) != float(points):
                doubts.append(
                    f"The gradebook had {quoted(previous)} for {student}, which was replaced."
                )
        return doubts


def _summarise(heading: str, roster: Roster, entries: _Entries) -> str:
    entered = counted(len(entries.points_by_row), "student")
    summary = f"Entered the points of {entered} under {quoted(heading, 80)}."
    unchanged = [
        student for row, student in roster.students.items() if row not in entries.points_by_row
    ]
    if unchanged:
        summary += (
            f" Left as they were: {listed((student.name or student for student in unchanged), 30)}."
        )
    return summary


def _confirm_sender(roster: Roster, submission: Submission, possible: Sender | None) -> Submission:
    """Accept a name in Canvas's form that may have arisen by chance, if it is a student's name."""
    if submission.sender is None and possible is not None and roster.with_name(possible.name):
        return submission._replace(sender=possible)
    return submission


def fill_gradebook(
    book: Gradebook, column: int, submissions: Sequence[Submission], maximum: Number
) -> FilledGradebook:
    """Enter the points of `submissions`, which are out of `maximum`, in a column of `book`.

    Every marked submission either has its points entered, or gets a doubt that says why not.
    A column that identifies the students is refused with an `InstanceError`.
    """
    possible_senders = [
        submission.sender or possible_canvas_sender(submission.file) for submission in submissions
    ]
    senders = [sender for sender in possible_senders if sender]
    typed = [submission.typed for submission in submissions if submission.typed]
    roster = Roster(book, column, senders, typed)
    submissions = [
        _confirm_sender(roster, submission, sender)
        for submission, sender in zip(submissions, possible_senders, strict=True)
    ]
    placements, class_notes = place_submissions(roster, submissions)

    entries = _Entries(book, column)
    outcomes = [
        Outcome(entries.enter(submission, placement), _find_recipients(roster, placement))
        for submission, placement in zip(submissions, placements, strict=True)
    ]
    if entries.skipped_not_applicable:
        class_notes.append(
            f"Canvas will not import a grade where it exported {_NOT_APPLICABLE}. It does so for "
            "a student who was not given the assignment, and for an anonymous assignment until "
            "its grades are posted."
        )
    stated = _find_stated_maximum(book, column, is_worksheet=bool(roster.participant_word))
    if stated and _parse_number(stated) != float(maximum):
        class_notes.append(
            f"The column is out of {stated} points, but the assignment is out of "
            f"{format_number(maximum)}. The points were not scaled."
        )
    content = book.with_numbers(column, entries.points_by_row)
    return FilledGradebook(
        content, _summarise(book.headings[column], roster, entries), class_notes, outcomes
    )


def read_headings(raw: bytes) -> list[str]:
    """Return the headings of the gradebook in `raw`, among which a teacher chooses the column."""
    return Gradebook(raw).headings


def fill_gradebook_file(
    raw: bytes, column: int, submissions: Sequence[Submission], maximum: Number
) -> FilledGradebook:
    """Read and fill a gradebook in one call, which can run under `capped`."""
    return fill_gradebook(Gradebook(raw), column, submissions, maximum)
