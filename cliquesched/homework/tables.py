"""A class's marks as tables."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from cliquesched.formats.grids.grid import Numeral
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.marking import StudentMark
from cliquesched.model.numbers import Number, exact_text

VERDICTS = ("right", "valid", "wrong", "unfinished", "blank")


def _cell(number: Number | None) -> str:
    return "" if number is None else Numeral(exact_text(number))


def mark_rows(assignment: Assignment, marks: Sequence[StudentMark]) -> list[list[str]]:
    """With the headings first."""
    tasks = [f"task {number} {task.kind}" for number, task in enumerate(assignment.tasks, start=1)]
    rows = [
        [
            "student",
            "points",
            "out of",
            *tasks,
            "losses",
            "doubts",
            "typed",
            "platform id",
            "variant",
            "file",
        ]
    ]
    for mark in marks:
        points = [_cell(task.points) for task in mark.tasks] or [""] * len(tasks)
        losses = (
            f"Task {at}: {task.reason}"
            for at, task in enumerate(mark.tasks, 1)
            if task.verdict != "right"
        )
        about = [mark.typed, mark.platform_id, _cell(mark.variant or None), mark.file]
        words = [" ".join(losses), " ".join(mark.doubts)]
        rows.append(
            [mark.student, _cell(mark.points), _cell(assignment.points), *points, *words, *about]
        )
    return rows


def task_rows(assignment: Assignment, marks: Sequence[StudentMark]) -> list[list[str]]:
    """How the marked students did on each task."""
    rows = [["task", "mean", "out of", *VERDICTS]]
    for at, task in enumerate(assignment.tasks):
        own = [mark.tasks[at] for mark in marks if mark.tasks]
        mean = round(Fraction(sum(one.points for one in own), len(own)), 2) if own else None
        counts = Counter(one.verdict for one in own)
        figures = (mean, task.points, *(counts[verdict] for verdict in VERDICTS))
        rows.append([f"{at + 1}. {task.title}", *map(_cell, figures)])
    return rows


def doubt_lines(marks: Sequence[StudentMark]) -> list[str]:
    return [
        doubt if doubt.startswith(mark.student) else f"{mark.student}: {doubt}"
        for mark in marks
        for doubt in mark.doubts
    ]
