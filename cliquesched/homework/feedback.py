"""This module writes a page of feedback for each student, and names the pages for uploading.

A page shows no solutions, because classmates who hand in late may have the same variant.
"""

import re
from collections.abc import Sequence

from cliquesched.figures.saving import zip_files
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.marking import StudentMark
from cliquesched.homework.papers import (
    Pictures,
    figure_html,
    paragraph_html,
    printable_page,
    task_html,
)
from cliquesched.homework.platforms import MOODLE, Sender
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import safe_stem

# Without a worksheet, nothing shows whether the IDs in Moodle's folders are those of groups.
GROUP_CAUTION = (
    "If the class handed in by groups, give the grading worksheet as the gradebook before you "
    "upload the feedback. Otherwise Moodle takes each group's ID for a student's."
)


def _feedback_page(pictures: Pictures, mark: StudentMark) -> bytes:
    assignment = pictures.assignment
    if mark.points is None:
        total = "No file of yours could be marked. Please ask your teacher."
    else:
        total = (
            f"You have {format_number(mark.points)} of {format_number(assignment.points)} points, "
            f"in variant {mark.variant}."
        )
    parts = [paragraph_html(total)]
    for number, task in enumerate(mark.tasks, start=1):
        content = [paragraph_html(task.reason)]
        if task.verdict in ("wrong", "valid"):
            content.append(
                figure_html(pictures.draw_answer_picture(mark.variant, number, task.answer))
            )
        points = (
            f"{format_number(task.points)} of {format_number(assignment.tasks[number - 1].points)}"
        )
        parts.append(task_html(assignment, number, points, content))
    page = printable_page(assignment.title, [(f"{assignment.title}: {mark.student}", parts)])
    return page.encode(errors="replace")


def _plain_name(mark: StudentMark, position: int, taken: dict[str, bytes]) -> str:
    stem = "feedback-" + safe_stem(f"{mark.student} {mark.platform_id}")
    return f"{stem}.{position}.html" if f"{stem}.html" in taken else f"{stem}.html"


def _moodle_path(recipient: Sender, handed_in_path: str) -> str:
    """Return the path by which Moodle's bulk upload finds the recipient.

    Moodle splits the folder's name at underscores, and takes the second part for the ID. Before
    version 4.1 it wrote and required an underscore at the end, which later versions also accept.
    """
    name = re.sub(r"[^\w\- ]+|_", " ", recipient.name).strip()[:100] or "Participant"
    ending = "" if "_assignsubmission_file/" in handed_in_path else "_"
    return f"{name}_{recipient.id}_assignsubmission_file{ending}/feedback.html"


def _moodle_recipients(mark: StudentMark) -> Sequence[Sender]:
    if mark.recipients is not None:
        return mark.recipients
    if mark.sender and mark.sender.platform == MOODLE and mark.sender.id:
        return [mark.sender]
    return []


def is_from_moodle(marks: Sequence[StudentMark]) -> bool:
    return any(mark.sender and mark.sender.platform == MOODLE for mark in marks)


def feedback_files(assignment: Assignment, marks: Sequence[StudentMark]) -> dict[str, bytes]:
    """Return one page for each mark, by a name such as `feedback-ada-test-101.html`."""
    pictures = Pictures(assignment)
    files: dict[str, bytes] = {}
    for position, mark in enumerate(marks, start=1):
        files[_plain_name(mark, position, files)] = _feedback_page(pictures, mark)
    return files


def feedback_zip(assignment: Assignment, marks: Sequence[StudentMark]) -> bytes:
    """Return the pages as a ZIP that Moodle's "Upload multiple feedback files in a zip" accepts.

    Each member of a group gets a copy. A page whose recipient Moodle does not know has a plain
    name, which the upload skips.
    """
    pictures = Pictures(assignment)
    files: dict[str, bytes] = {}
    for position, mark in enumerate(marks, start=1):
        paths = [_moodle_path(recipient, mark.file) for recipient in _moodle_recipients(mark)]
        if not paths or any(path in files for path in paths):
            paths = [_plain_name(mark, position, files)]
        files.update(dict.fromkeys(paths, _feedback_page(pictures, mark)))
    return zip_files(files)
