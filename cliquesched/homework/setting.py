"""This module turns a teacher's choices into an assignment with all its variants."""

import hashlib
import json
import threading
from collections.abc import Callable
from typing import NamedTuple

from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import USUAL_LEVEL, Exercise
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework.assignment import Assignment, Task, check_outline
from cliquesched.homework.variants import choose_variants
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance

USUAL_TITLE, USUAL_POINTS, USUAL_VARIANTS, USUAL_PERCENT = "Homework", 10, 10, 50
SECONDS_FOR_OWN_INSTANCE = 20


class Plan(NamedTuple):
    """What the teacher chooses. With an `instance`, *Find the optimum* is on that one in every variant."""

    seed: str
    tasks: tuple[Task, ...]
    title: str = USUAL_TITLE
    level: int = USUAL_LEVEL
    variants: int = USUAL_VARIANTS
    valid_percent: int = USUAL_PERCENT
    instance: Instance | None = None

    def check(self) -> None:
        check_outline(self.title, self.tasks, self.variants, self.valid_percent)
        if self.instance and all(KINDS[task.kind] is not BestSchedule for task in self.tasks):
            raise InstanceError(
                f"Your instance is for the task schedule, “{BestSchedule.title}”, which is not chosen."
            )

    def _exercises(self, kind: str, seed: str) -> list[Exercise]:
        if self.instance and KINDS[kind] is BestSchedule:
            return [
                BestSchedule.on_instance(self.instance, SECONDS_FOR_OWN_INSTANCE)
            ] * self.variants
        return choose_variants(KINDS[kind], seed, self.level, self.variants)

    def drawn(self, cancel: threading.Event, report: Callable[[int], None]) -> Assignment:
        """It reports each task that is ready."""
        self.check()
        salt, by_task = hashlib.sha256(self.seed.encode(errors="replace")).hexdigest(), []
        for number, task in enumerate(self.tasks, start=1):
            if cancel.is_set():
                raise InstanceError("The assignment was cancelled before all its tasks were drawn.")
            # No seed on the Exercises page can hold a line break, so that page never shows these tasks.
            by_task.append(
                [
                    exercise.given
                    for exercise in self._exercises(task.kind, f"{salt}\ntask {number}")
                ]
            )
            report(number)
        variants = json.loads(
            json.dumps(list(zip(*by_task, strict=True)))
        )  # As the key gives them back.
        return Assignment(self.title.strip(), self.tasks, self.valid_percent, variants, salt)
