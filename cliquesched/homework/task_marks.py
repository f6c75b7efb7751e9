"""This module awards the points for one answer to one task.

An answer earns all of the task's points or none. The exception is a valid schedule above the
optimum, which earns a share of them if the assignment's rule for partial credit allows it.
"""

from fractions import Fraction
from typing import Any, NamedTuple

from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import Written
from cliquesched.homework.assignment import Assignment, PartialCredit
from cliquesched.model.checker import check_schedule
from cliquesched.model.numbers import Number, format_number, simplify


class TaskMark(NamedTuple):
    """A task's mark holds the points that an answer earned, and the reason for the student."""

    # One of "right", "valid", "wrong", "unfinished" and "blank". A valid schedule above the optimum
    # is "valid" whether or not it earns partial credit.
    verdict: str
    points: Number
    reason: str
    answer: Any = None
    # A sentence for the teacher, who should look at this mark. The student does not see it.
    warning: str = ""


def mark_task(assignment: Assignment, variant: int, number: int, given: Written) -> TaskMark:
    """Mark the answer to task `number`, which is `given` as the student's page saved it."""
    exercise = assignment.exercise(variant, number)
    answer = exercise.read(exercise.from_browser(given))
    if not any(given.values()):
        return TaskMark("blank", 0, "No answer.", answer)
    grade = exercise.grade_submission(answer)
    if not grade.is_whole:
        return TaskMark("unfinished", 0, f"The answer is not complete. {grade.reason}", answer)
    if grade.correct:
        return TaskMark("right", assignment.tasks[number - 1].points, grade.reason, answer)
    if grade.is_partly_right and isinstance(exercise, BestSchedule):
        return _mark_valid_schedule(assignment, number, exercise, answer, grade.reason)
    return TaskMark("wrong", 0, grade.reason, answer)


def starting_cost(exercise: BestSchedule) -> Number | None:
    """Return the cost of the starting schedule, or None if that schedule is not valid.

    A task on a teacher's own instance can start with a clash. Such a schedule may cost less than
    the optimum, so its cost is no standard to beat, and every valid schedule improves on it.
    """
    verdict = check_schedule(exercise.schedule(exercise.start))
    return verdict.cost if verdict.valid else None


def _mark_valid_schedule(
    assignment: Assignment,
    number: int,
    exercise: BestSchedule,
    answer: tuple[int, ...],
    reason: str,
) -> TaskMark:
    """Mark a valid schedule above the optimum, and add the rule that decided to `reason`."""
    percent = assignment.valid_percent
    full_points = assignment.tasks[number - 1].points
    share = simplify(round(Fraction(full_points) * percent / 100, 2))
    credited = TaskMark("valid", share, f"{reason} That earns {percent}%.", answer)

    start_cost = starting_cost(exercise)
    if start_cost is None or share == 0:
        return credited
    cost = exercise.schedule(answer).cost
    comparison = f"cheaper than the starting schedule, which costs {format_number(start_cost)}"

    if assignment.partial_credit is PartialCredit.ANY_VALID:
        if cost < start_cost:
            return credited
        warning = (
            f"Task {number} earns {format_number(share)} of {format_number(full_points)} "
            f"for a schedule that costs {format_number(cost)} and is not {comparison}. "
            "This key gives partial credit for any valid schedule."
        )
        return credited._replace(warning=warning)

    if cost < start_cost:
        return credited._replace(reason=f"{reason} Yours is {comparison}. That earns {percent}%.")
    return TaskMark(
        "valid", 0, f"{reason} Yours is not {comparison}, so it earns no points.", answer
    )
