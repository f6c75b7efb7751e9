"""This module turns a teacher's choices into an assignment with all its variants.

An assignment has a list of tasks. Each *variant* has its own exercise for every task, so that
students do not all get the same numbers.
"""

import hashlib
import json
import threading
from collections.abc import Callable
from typing import NamedTuple

from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import DEFAULT_LEVEL, Exercise
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.assignment import Assignment, Task, check_outline
from cliquesched.homework.variants import choose_variants
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance

# These are the defaults of the command and of the page. The points are those of each task.
DEFAULT_TITLE = "Homework"
DEFAULT_POINTS = 10
DEFAULT_VARIANTS = 10
DEFAULT_VALID_PERCENT = 50
# This is the time limit for proving the optimum of a teacher's own instance.
_SECONDS_FOR_OWN_INSTANCE = 20


class Plan(NamedTuple):
    """A teacher's choices for an assignment.

    Attributes:
        seed: The text from which all tasks are drawn.
        tasks: The kind of each task, and its points.
        title: The assignment's title.
        level: The level of all tasks.
        variants: The number of variants.
        valid_percent: The partial credit for a valid schedule that is not optimal, in per cent.
        instance: If given, every variant uses this instance for the task "Find the optimum".
    """

    seed: str
    tasks: tuple[Task, ...]
    title: str = DEFAULT_TITLE
    level: int = DEFAULT_LEVEL
    variants: int = DEFAULT_VARIANTS
    valid_percent: int = DEFAULT_VALID_PERCENT
    instance: Instance | None = None

    def check(self) -> None:
        """Raise an `InstanceError` if a choice is out of range, or no task uses the instance."""
        check_outline(self.title, self.tasks, self.variants, self.valid_percent)
        has_schedule_task = any(KINDS[task.kind] is BestSchedule for task in self.tasks)
        if self.instance and not has_schedule_task:
            raise InstanceError(
                f"Your instance is for the task schedule, “{BestSchedule.title}”, "
                "which is not chosen."
            )

    def _draw_exercises(self, kind: str, seed: str) -> list[Exercise]:
        """Return one task's exercise for each variant."""
        if self.instance and KINDS[kind] is BestSchedule:
            exercise = BestSchedule.on_instance(self.instance, _SECONDS_FOR_OWN_INSTANCE)
            return [exercise] * self.variants
        return choose_variants(KINDS[kind], seed, self.level, self.variants)

    def drawn(self, cancel: threading.Event, report: Callable[[int], None]) -> Assignment:
        """Draw the assignment, and call `report` with the number of each task that is finished.

        Raises:
            InstanceError: The plan is invalid, its instance makes no task, or `cancel` was set.
        """
        self.check()
        salt = hashlib.sha256(self.seed.encode(errors="replace")).hexdigest()
        givens_by_task = []
        for number, task in enumerate(self.tasks, start=1):
            if cancel.is_set():
                raise InstanceError("The assignment was cancelled before all its tasks were drawn.")
            # A seed on the Exercises page cannot contain a line break. So that page, which shows
            # solutions, can never be made to show these tasks.
            exercises = self._draw_exercises(task.kind, seed=f"{salt}\ntask {number}")
            givens_by_task.append([exercise.given for exercise in exercises])
            report(number)
        givens_by_variant = list(zip(*givens_by_task, strict=True))
        # Going through JSON turns tuples into lists, just as saving and reading the key does.
        variants = json.loads(json.dumps(givens_by_variant))
        return Assignment(self.title.strip(), self.tasks, self.valid_percent, variants, salt)
