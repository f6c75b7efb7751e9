"""A student's answers to one seed's tasks: as they are handed in, and graded again from nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from cliquesched.exercises.best_schedule import BestSchedule
from cliquesched.exercises.exercise import LEVELS, USUAL_LEVEL, Exercise, Grade, Written
from cliquesched.exercises.find_hall_set import FindHallSet
from cliquesched.exercises.improving_step import ImprovingStep
from cliquesched.exercises.name_the_class import NameTheClass
from cliquesched.exercises.next_matching import NextMatching
from cliquesched.exercises.next_path import NextPath
from cliquesched.exercises.next_states import NextStates
from cliquesched.exercises.read_the_gadget import ReadTheGadget
from cliquesched.formats.json_format import json_text, parse_json
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted, suggestion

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
FILE_MARK, VERSION = "cliquesched answers", 1
LONGEST_SEED, MAX_TASKS, MAX_FILE_BYTES = 100, 999, 100_000
_NUMBER_PREFIX = "task-"


def is_sheet_entry(name: str) -> bool:
    return name.startswith((_NUMBER_PREFIX, *(kind.answer_prefix for kind in KINDS.values())))


@dataclass(frozen=True)
class Sheet:
    """`entries` has the written answers of all kinds, and each kind's task number unless it is 1."""

    seed: str
    level: int = USUAL_LEVEL
    entries: Mapping[str, str] = field(default_factory=dict)

    def number(self, kind: str) -> int:
        text = self.entries.get(_NUMBER_PREFIX + kind, "")
        return max(1, int(text)) if text.isdecimal() and len(text) <= len(str(MAX_TASKS)) else 1

    def exercise(self, kind: str) -> Exercise:
        return KINDS[kind](self.seed, self.level, self.number(kind))

    def answer(self, kind: str) -> Written:
        return {
            name: value
            for name, value in self.entries.items()
            if name.startswith(KINDS[kind].answer_prefix)
        }

    def with_answer(self, kind: str, answer: Written) -> "Sheet":
        others = {
            name: value for name, value in self.entries.items() if name not in self.answer(kind)
        }
        return Sheet(
            self.seed, self.level, others | {name: value for name, value in answer.items() if value}
        )

    def with_task(self, kind: str, number: int) -> "Sheet":
        return Sheet(
            self.seed,
            self.level,
            {**self.with_answer(kind, {}).entries, _NUMBER_PREFIX + kind: str(number)},
        )

    def grades(self) -> dict[str, Grade]:
        """Return the grade of each exercise that has an answer, as for a sheet that is handed in."""
        exercises = {kind: self.exercise(kind) for kind in KINDS if self.answer(kind)}
        return {
            kind: one.grade_submission(one.read(self.answer(kind)))
            for kind, one in exercises.items()
        }

    def to_bytes(self) -> bytes:
        answers = {kind: {"task": self.number(kind), "answer": self.answer(kind)} for kind in KINDS}
        data = {
            "file": FILE_MARK,
            "version": VERSION,
            "seed": self.seed,
            "level": self.level,
            "answers": answers,
        }
        return json_text(data).encode()


def _whole_number(value: object, what: str, most: int) -> int:
    if type(value) is not int or not 1 <= value <= most:
        raise InstanceError(f"{what} must be a whole number from 1 to {most}, not {quoted(value)}.")
    return value


def _with_handed_in(sheet: Sheet, kind: str, part: Any) -> Sheet:
    if kind not in KINDS:
        raise InstanceError(f"There is no exercise {quoted(kind)}.{suggestion(kind, KINDS)}")
    answer, prefix = (
        part.get("answer") if isinstance(part, dict) else None,
        KINDS[kind].answer_prefix,
    )
    if not isinstance(answer, dict) or not all(
        name.startswith(prefix) and type(answer[name]) is str for name in answer
    ):
        raise InstanceError(f'The answer to "{kind}" is not as the Exercises page writes it.')
    number = _whole_number(part.get("task", 1), f'The task of "{kind}"', MAX_TASKS)
    return sheet.with_task(kind, number).with_answer(kind, answer)


def read_sheet(raw: bytes) -> Sheet:
    limits.require_at_most(len(raw), MAX_FILE_BYTES, "bytes for an answers file")
    text = decode(raw)[0]
    data = parse_json(text) if FILE_MARK in text else None
    if not isinstance(data, dict) or data.get("file") != FILE_MARK:
        raise InstanceError(
            "This is no answers file from the Exercises page. To check a schedule, give its instance first."
        )
    if data.get("version") != VERSION:
        raise InstanceError(
            f"The answers file has version {quoted(data.get('version'))}; this program reads {VERSION}."
        )
    seed, answers = data.get("seed"), data.get("answers")
    if not isinstance(seed, str) or len(seed) > LONGEST_SEED or not isinstance(answers, dict):
        raise InstanceError('The answers file needs a "seed" as text, and its "answers".')
    sheet = Sheet(seed, _whole_number(data.get("level"), "The level", len(LEVELS)))
    for kind, part in answers.items():
        sheet = _with_handed_in(sheet, kind, part)
    return sheet
