"""This module lists the kinds of exercise, and defines the sheet of answers that is handed in.

A sheet holds a seed, a level, and a task number and an answer for each kind. It holds no score:
the tasks are drawn again from the seed, and the answers are graded anew.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import DEFAULT_LEVEL, LEVELS, Exercise, Grade, Written
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.exercises.improving_step import ImprovingStep
from cliquesched.exercises.name_the_class import NameTheClass
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.exercises.next_states import NextStates
from cliquesched.exercises.read_the_gadget import ReadTheGadget
from cliquesched.formats.json_format import format_json, parse_json
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted, suggest_alternative

# A saved score lists its efforts in this order, so new kinds go last.
KINDS: dict[str, type[Exercise]] = {
    "schedule": BestSchedule,
    "matching": NextMatching,
    "path": NextPath,
    "class": NameTheClass,
    "gadget": ReadTheGadget,
    "states": NextStates,
    "step": ImprovingStep,
    "hall": FindHallSet,
}
# An answers file is recognised by this value under its key "file".
FILE_MARK = "cliquesched answers"
_FILE_VERSION = 1
MAX_FILE_BYTES = 100_000
# This limits the number of characters in a seed.
MAX_SEED_LENGTH = 100
# This is the highest task number for one seed, level and kind.
MAX_TASKS = 999
_TASK_NUMBER_PREFIX = "task-"


def is_sheet_entry(name: str) -> bool:
    """Return whether a parameter of the address is a task number or part of an answer."""
    answer_prefixes = [kind.answer_prefix for kind in KINDS.values()]
    return name.startswith((_TASK_NUMBER_PREFIX, *answer_prefixes))


@dataclass(frozen=True)
class Sheet:
    """A student's answers to one task of each kind. Methods return changed copies.

    Attributes:
        seed: The seed of all the tasks.
        level: Their level.
        entries: The written answers of all kinds together, as the address holds them. An entry
            such as "task-path" gives the task number of a kind, which is 1 by default.
    """

    seed: str
    level: int = DEFAULT_LEVEL
    entries: Mapping[str, str] = field(default_factory=dict)

    def number(self, kind: str) -> int:
        """Return the task number of this kind, or 1 if the entry is missing or invalid."""
        text = self.entries.get(_TASK_NUMBER_PREFIX + kind, "")
        if text.isdecimal() and len(text) <= len(str(MAX_TASKS)):
            return max(1, int(text))
        return 1

    def exercise(self, kind: str) -> Exercise:
        """Draw the sheet's task of this kind."""
        return KINDS[kind](self.seed, self.level, self.number(kind))

    def answer(self, kind: str) -> Written:
        """Return the written answer of this kind, which is empty if there is none."""
        prefix = KINDS[kind].answer_prefix
        return {name: value for name, value in self.entries.items() if name.startswith(prefix)}

    def with_answer(self, kind: str, answer: Written) -> "Sheet":
        """Return the sheet with `answer` in place of this kind's answer, without blank values."""
        old_answer = self.answer(kind)
        kept = {name: value for name, value in self.entries.items() if name not in old_answer}
        added = {name: value for name, value in answer.items() if value}
        return replace(self, entries=kept | added)

    def with_task(self, kind: str, number: int) -> "Sheet":
        """Return the sheet with another task of this kind, which has no answer yet."""
        entries = dict(self.with_answer(kind, {}).entries)
        entries[_TASK_NUMBER_PREFIX + kind] = str(number)
        return replace(self, entries=entries)

    def grades(self) -> dict[str, Grade]:
        """Grade the sheet as it is handed in, and return the grade of each answered kind."""
        grades = {}
        for kind in KINDS:
            if written := self.answer(kind):
                exercise = self.exercise(kind)
                grades[kind] = exercise.grade_submission(exercise.read(written))
        return grades

    def to_bytes(self) -> bytes:
        """Return the answers file, which `read_sheet` reads."""
        answers = {kind: {"task": self.number(kind), "answer": self.answer(kind)} for kind in KINDS}
        data = {
            "file": FILE_MARK,
            "version": _FILE_VERSION,
            "seed": self.seed,
            "level": self.level,
            "answers": answers,
        }
        return format_json(data).encode()


def _read_positive_integer(value: object, subject: str, maximum: int) -> int:
    if type(value) is not int or not 1 <= value <= maximum:
        raise InstanceError(
            f"{subject} must be a whole number from 1 to {maximum}, not {quoted(value)}."
        )
    return value


def _is_written_answer(answer: object, kind: str) -> bool:
    if not isinstance(answer, dict):
        return False
    prefix = KINDS[kind].answer_prefix
    return all(name.startswith(prefix) and type(value) is str for name, value in answer.items())


def _read_task(kind: str, data: Any) -> tuple[int, Written]:
    """Return the task number and the answer from one kind's part of an answers file."""
    if kind not in KINDS:
        raise InstanceError(
            f"There is no exercise {quoted(kind)}.{suggest_alternative(kind, KINDS)}"
        )
    if not isinstance(data, dict) or not _is_written_answer(data.get("answer"), kind):
        raise InstanceError(f'The answer to "{kind}" is not as the Exercises page writes it.')
    number = _read_positive_integer(data.get("task", 1), f'The task of "{kind}"', MAX_TASKS)
    return number, data["answer"]


def _parse_answers_file(raw: bytes) -> dict[str, Any]:
    """Return the file's JSON object, after checking that it is an answers file of our version."""
    limits.require_at_most(len(raw), MAX_FILE_BYTES, "bytes for an answers file")
    text = decode(raw)[0]
    # A file of another kind is not parsed, so that it gets the message below and no syntax error.
    data = parse_json(text) if FILE_MARK in text else None
    if not isinstance(data, dict) or data.get("file") != FILE_MARK:
        raise InstanceError(
            "This is no answers file from the Exercises page. "
            "To check a schedule, give its instance first."
        )
    version = data.get("version")
    if version != _FILE_VERSION:
        raise InstanceError(
            f"The answers file has version {quoted(version)}; this program reads {_FILE_VERSION}."
        )
    return data


def read_sheet(raw: bytes) -> Sheet:
    """Read an answers file, or raise an `InstanceError` that says what is wrong with it."""
    data = _parse_answers_file(raw)
    seed = data.get("seed")
    answers = data.get("answers")
    if not isinstance(seed, str) or len(seed) > MAX_SEED_LENGTH or not isinstance(answers, dict):
        raise InstanceError('The answers file needs a "seed" as text, and its "answers".')
    level = _read_positive_integer(data.get("level"), "The level", len(LEVELS))
    sheet = Sheet(seed, level)
    for kind, task_data in answers.items():
        number, answer = _read_task(kind, task_data)
        sheet = sheet.with_task(kind, number).with_answer(kind, answer)
    return sheet
