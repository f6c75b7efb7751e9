"""This module lays out the marks of a class as tables, for the screen and for files.

A table is a list of rows of strings, with the headings first. A cell that holds a number is a
`Numeral`, so that an export can tell it from text.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from cliquesched.formats.grids.grid import Numeral
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.marking import StudentMark
from cliquesched.model.numbers import Number, exact_text

_VERDICTS = ("right", "valid", "wrong", "unfinished", "blank")


def _format_number(number: Number | None) -> str:
    return "" if number is None else Numeral(exact_text(number))


def _describe_losses(mark: StudentMark) -> str:
    """Give the feedback on each task that the student did not get right."""
    return " ".join(
        f"Task {number}: {task.reason}"
        for number, task in enumerate(mark.tasks, start=1)
        if task.verdict != "right"
    )


def _make_student_row(assignment: Assignment, mark: StudentMark) -> list[str]:
    if mark.tasks:
        task_points = [_format_number(task.points) for task in mark.tasks]
    else:
        task_points = [""] * len(assignment.tasks)
    return [
        mark.student,
        _format_number(mark.points),
        _format_number(assignment.points),
        *task_points,
        _describe_losses(mark),
        " ".join(mark.doubts),
        mark.typed,
        mark.platform_id,
        # Variants count from 1, and 0 means that the variant is unknown.
        _format_number(mark.variant or None),
        mark.file,
    ]


def mark_rows(assignment: Assignment, marks: Sequence[StudentMark]) -> list[list[str]]:
    """Return a table with a row for each student. The points are blank if no file was marked."""
    task_headings = [
        f"task {number} {task.kind}" for number, task in enumerate(assignment.tasks, start=1)
    ]
    headings = [
        "student",
        "points",
        "out of",
        *task_headings,
        "losses",
        "doubts",
        "typed",
        "platform id",
        "variant",
        "file",
    ]
    return [headings, *(_make_student_row(assignment, mark) for mark in marks)]


def task_rows(assignment: Assignment, marks: Sequence[StudentMark]) -> list[list[str]]:
    """Return a table with a row for each task: its mean points, and how often each verdict occurs.

    Only students with a marked file count.
    """
    rows = [["task", "mean", "out of", *_VERDICTS]]
    for index, task in enumerate(assignment.tasks):
        task_marks = [mark.tasks[index] for mark in marks if mark.tasks]
        mean = None
        if task_marks:
            total = sum(task_mark.points for task_mark in task_marks)
            mean = round(Fraction(total, len(task_marks)), 2)
        counts = Counter(task_mark.verdict for task_mark in task_marks)
        numbers = [mean, task.points, *(counts[verdict] for verdict in _VERDICTS)]
        rows.append([f"{index + 1}. {task.title}", *map(_format_number, numbers)])
    return rows


def doubt_lines(marks: Sequence[StudentMark]) -> list[str]:
    """Return all warnings for the teacher, each beginning with the name of its student."""
    lines = []
    for mark in marks:
        for doubt in mark.doubts:
            if doubt.startswith(mark.student):
                lines.append(doubt)
            else:
                lines.append(f"{mark.student}: {doubt}")
    return lines
