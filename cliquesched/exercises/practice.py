"""All that a student has done on the Exercises page, over all seeds, levels and tasks."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cliquesched.exercises.exercise import LEVELS, Effort, Written
from cliquesched.exercises.sheet import KINDS, MAX_TASKS, Sheet
from cliquesched.formats.link import packed_text, unpacked_bytes
from cliquesched.model.errors import InstanceError


class Task(NamedTuple):
    seed: str
    level: int
    kind: str
    number: int = 1


Efforts = Mapping[Task, Effort]


@dataclass(frozen=True)
class Practice:
    """`answers` has every task that was drawn or answered. `shown` leads from a first task to the one in its place."""

    answers: Mapping[Task, Written] = field(default_factory=dict)
    shown: Mapping[Task, Task] = field(default_factory=dict)

    def task(self, seed: str, level: int, kind: str) -> Task:
        return self.shown.get(Task(seed, level, kind), Task(seed, level, kind))

    def tasks(self, seed: str, level: int, kind: str) -> list[Task]:
        """Those that the student has met, in order."""
        first = Task(seed, level, kind)
        return sorted({first, *(task for task in self.answers if task._replace(number=1) == first)})

    def with_answer(self, task: Task, answer: Written) -> "Practice":
        if answer == self.answers.get(task, {}):
            return self
        return replace(self, answers={**self.answers, task: answer})

    def showing(self, task: Task) -> "Practice":
        return Practice({task: {}, **self.answers}, {**self.shown, task._replace(number=1): task})

    def with_sheet(self, sheet: Sheet) -> "Practice":
        practice = self
        for kind in KINDS:
            task = Task(sheet.seed, sheet.level, kind, sheet.number(kind))
            if sheet.answer(kind) or task.number > 1:
                practice = practice.showing(task).with_answer(task, sheet.answer(kind))
        return practice

    def sheet(self, tasks: list[Task]) -> Sheet:
        """Of one task of each kind, all with one seed and level."""
        sheet = Sheet(tasks[0].seed, tasks[0].level)
        for task in tasks:
            sheet = sheet.with_task(task.kind, task.number) if task.number > 1 else sheet
            sheet = sheet.with_answer(task.kind, self.answers.get(task, {}))
        return sheet

    def best_task(self, seed: str, level: int, kind: str, efforts: Efforts) -> Task:
        """The one that is scored and handed in. A new task takes over only once it is worth as much."""

        def worth(task: Task) -> tuple[int, bool, bool, bool]:
            effort, is_shown = efforts.get(task, Effort()), task == self.task(seed, level, kind)
            return effort.points, effort.solved, bool(self.answers.get(task)), is_shown

        return max(self.tasks(seed, level, kind), key=worth)


def other_work_text(practice: Practice, efforts: Efforts, in_view: list[Task]) -> str:
    """For the address, whose other parameters hold the tasks in view. Blank if there is no other work."""
    rows = [
        [
            *task,
            practice.task(*task[:3]) == task,
            practice.answers.get(task, {}),
            str(efforts.get(task, Effort())),
        ]
        for task in sorted({*practice.answers, *efforts} - set(in_view))
        if task.number > 1 or practice.answers.get(task) or efforts.get(task, Effort()) != Effort()
    ]
    return packed_text(json.dumps(rows, separators=(",", ":")).encode()) if rows else ""


def read_other_work(text: str) -> tuple[Practice, Efforts]:
    answers, shown, efforts = {}, {}, {}
    try:
        for seed, level, kind, number, is_shown, answer, effort in json.loads(unpacked_bytes(text)):
            texts_fit = all(type(part) is str for part in (seed, effort, *answer.values()))
            numbers_fit = (
                type(level) is type(number) is int and level in LEVELS and 1 <= number <= MAX_TASKS
            )
            if not (texts_fit and numbers_fit and kind in KINDS):
                raise ValueError(kind)
            task = Task(seed, level, kind, number)
            answers[task], efforts[task] = answer, Effort.from_text(effort)
            if is_shown:
                shown[task._replace(number=1)] = task
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise InstanceError(
            "The address's answers to other seeds, levels and tasks are damaged."
        ) from None
    return Practice(answers, shown), efforts
