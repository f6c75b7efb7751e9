"""This module awards the points for one answer to one task."""

from fractions import Fraction
from typing import Any, NamedTuple

from cliquesched.homework.assignment import Assignment
from cliquesched.model.numbers import Number, simplest
from cliquesched.teaching.exercises.exercise import Written


class TaskMark(NamedTuple):
    # right, valid, wrong, unfinished or blank
    verdict: str
    points: Number
    reason: str
    answer: Any = None
    # A sentence for the teacher, who should look at this mark. The student does not see it.
    warning: str = ""


def mark_task(assignment: Assignment, variant: int, number: int, given: Written) -> TaskMark:
    exercise, full = assignment.exercise(variant, number), assignment.tasks[number - 1].points
    answer = exercise.read(exercise.from_browser(given))
    if not any(given.values()):
        return TaskMark("blank", 0, "No answer.", answer)
    grade = exercise.grade(answer)
    if grade.is_partly_right:
        share = simplest(round(Fraction(full) * assignment.valid_percent / 100, 2))
        return TaskMark("valid", share, f"{grade.reason} That earns {assignment.valid_percent}%.", answer)
    if not grade.is_whole:
        return TaskMark("unfinished", 0, f"The answer is not complete. {grade.reason}", answer)
    return TaskMark("right" if grade.correct else "wrong", full * grade.correct, grade.reason, answer)
