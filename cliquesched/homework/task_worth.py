"""This module tells students what a task is worth, by the rule that `task_marks` applies."""

from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.homework.assignment import Assignment, PartialCredit
from cliquesched.homework.task_marks import starting_cost
from cliquesched.model.numbers import format_number


def worth(assignment: Assignment, number: int) -> str:
    """Describe the points and the partial credit of task `number`, without a final full stop."""
    points = assignment.tasks[number - 1].points
    full_credit = "1 point" if points == 1 else f"{format_number(points)} points"
    # One variant speaks for all: generated tasks always start from a valid schedule, and a task on
    # a teacher's own instance is the same in every variant.
    exercise = assignment.exercise(1, number)
    if not isinstance(exercise, BestSchedule) or assignment.valid_percent == 0:
        return full_credit
    return (
        f"{full_credit}; {assignment.valid_percent}% of that for "
        f"{_describe_credited_schedule(assignment, exercise)}"
    )


def _describe_credited_schedule(assignment: Assignment, exercise: BestSchedule) -> str:
    if assignment.partial_credit is PartialCredit.ANY_VALID or starting_cost(exercise) is None:
        return "a valid schedule of your own above the optimum"
    return "a valid schedule that is not optimal but is cheaper than the starting schedule"
