"""This module tells students what a task is worth."""

from cliquesched.homework.assignment import Assignment
from cliquesched.model.numbers import shown


def worth(assignment: Assignment, number: int) -> str:
    """Of a task, in words."""
    task = assignment.tasks[number - 1]
    share = f"; {assignment.valid_percent}% of that for a valid schedule of your own above the optimum"
    return f"{shown(task.points)} point{'s' * (task.points != 1)}{share if task.kind == 'schedule' else ''}"
