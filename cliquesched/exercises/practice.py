"""This module keeps a student's work on the Exercises page, over all seeds, levels and tasks.

For a seed and a level, the page shows one task of each kind. The student can ask for a new task of
a kind, and return to an earlier one, without losing any answer. All of this work is stored in the
page's address.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from cliquesched.exercises.exercise import LEVELS, Effort, Written
from cliquesched.exercises.sheet import KINDS, MAX_TASKS, Sheet
from cliquesched.formats.link import compress_to_text, decompress_from_text
from cliquesched.model.errors import InstanceError


class Task(NamedTuple):
    """The identity of a task. `number` counts the tasks of one seed, level and kind from 1."""

    seed: str
    level: int
    kind: str
    number: int = 1

    @property
    def first(self) -> "Task":
        """The first task with the same seed, level and kind."""
        return self._replace(number=1)


Efforts = Mapping[Task, Effort]


@dataclass(frozen=True)
class Practice:
    """A student's answers, and which tasks are on show. Methods return changed copies.

    Attributes:
        answers: The written answer to each task that was asked for or answered. It may be empty.
        shown: For a first task, the task that is shown in its place. By default that is itself.
    """

    answers: Mapping[Task, Written] = field(default_factory=dict)
    shown: Mapping[Task, Task] = field(default_factory=dict)

    def task(self, seed: str, level: int, kind: str) -> Task:
        """Return the task of this kind that is on show."""
        first = Task(seed, level, kind)
        return self.shown.get(first, first)

    def tasks(self, seed: str, level: int, kind: str) -> list[Task]:
        """Return the tasks of this kind that the student has seen, sorted by number."""
        first = Task(seed, level, kind)
        seen = {task for task in self.answers if task.first == first}
        return sorted({first, *seen})

    def with_answer(self, task: Task, answer: Written) -> "Practice":
        """Return the practice with a new answer to `task`, or itself if nothing changes."""
        if answer == self.answers.get(task, {}):
            return self
        return replace(self, answers={**self.answers, task: answer})

    def showing(self, task: Task) -> "Practice":
        """Return the practice with `task` on show. Any earlier answer to it is kept."""
        return Practice(
            answers={task: {}, **self.answers},
            shown={**self.shown, task.first: task},
        )

    def with_sheet(self, sheet: Sheet) -> "Practice":
        """Return the practice with the sheet's tasks and answers, except its blank first tasks."""
        practice = self
        for kind in KINDS:
            task = Task(sheet.seed, sheet.level, kind, sheet.number(kind))
            answer = sheet.answer(kind)
            if answer or task.number > 1:
                practice = practice.showing(task).with_answer(task, answer)
        return practice

    def sheet(self, tasks: list[Task]) -> Sheet:
        """Return a sheet of the answers to `tasks`, which share a seed and level but no kind."""
        sheet = Sheet(tasks[0].seed, tasks[0].level)
        for task in tasks:
            if task.number > 1:
                sheet = sheet.with_task(task.kind, task.number)
            sheet = sheet.with_answer(task.kind, self.answers.get(task, {}))
        return sheet

    def best_task(self, seed: str, level: int, kind: str, efforts: Efforts) -> Task:
        """Return the task of this kind that is scored and handed in.

        This is the one with most points, so trying a new task never lowers the score. Ties go to a
        solved task, then to an answered one, and then to the one on show.
        """
        shown_task = self.task(seed, level, kind)

        def rank(task: Task) -> tuple[int, bool, bool, bool]:
            effort = efforts.get(task, Effort())
            is_answered = bool(self.answers.get(task))
            return effort.points, effort.solved, is_answered, task == shown_task

        return max(self.tasks(seed, level, kind), key=rank)


class _SavedTask(NamedTuple):
    """The work on one task, which the address stores as a JSON list in this order."""

    seed: str
    level: int
    kind: str
    number: int
    is_shown: bool
    answer: Written
    effort: str


def pack_other_work(practice: Practice, efforts: Efforts, in_view: list[Task]) -> str:
    """Pack the work on all tasks that are not `in_view` into one parameter for the address.

    The tasks in view have parameters of their own. The result is empty if there is no other work.
    """
    other_tasks = {*practice.answers, *efforts} - set(in_view)
    saved_tasks = []
    for task in sorted(other_tasks):
        answer = practice.answers.get(task, {})
        effort = efforts.get(task, Effort())
        if task.number > 1 or answer or effort != Effort():
            is_shown = practice.task(task.seed, task.level, task.kind) == task
            saved_tasks.append(_SavedTask(*task, is_shown, answer, str(effort)))
    if not saved_tasks:
        return ""
    return compress_to_text(json.dumps(saved_tasks, separators=(",", ":")).encode())


def _read_saved_task(row: Any) -> _SavedTask:
    """Check one row of the JSON data. A bad one raises ValueError, TypeError or AttributeError."""
    saved = _SavedTask(*row)
    texts = (saved.seed, saved.effort, *saved.answer.values())
    is_valid = (
        all(type(text) is str for text in texts)
        and type(saved.level) is int
        and saved.level in LEVELS
        and type(saved.number) is int
        and 1 <= saved.number <= MAX_TASKS
        and saved.kind in KINDS
    )
    if not is_valid:
        raise ValueError(row)
    return saved


def unpack_other_work(text: str) -> tuple[Practice, Efforts]:
    """Unpack the result of `pack_other_work`, or raise an `InstanceError` if it is damaged."""
    try:
        saved_tasks = [_read_saved_task(row) for row in json.loads(decompress_from_text(text))]
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise InstanceError(
            "The address's answers to other seeds, levels and tasks are damaged."
        ) from None
    answers = {}
    shown = {}
    efforts = {}
    for saved in saved_tasks:
        task = Task(saved.seed, saved.level, saved.kind, saved.number)
        answers[task] = saved.answer
        efforts[task] = Effort.from_text(saved.effort)
        if saved.is_shown:
            shown[task.first] = task
    return Practice(answers, shown), efforts
