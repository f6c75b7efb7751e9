"""An assignment, and the teacher's key that holds it. docs/formats.md describes the key."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from cliquesched.formats.json_format import parse_json
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, exact_json, to_number
from cliquesched.model.wording import quoted, suggestion
from cliquesched.teaching.exercises.exercise import Exercise, Given
from cliquesched.teaching.exercises.sheet import KINDS

KEY_MARK, VERSION = "cliquesched key", 1
MOST_TASKS, MOST_VARIANTS, MOST_POINTS, LONGEST_TITLE, MOST_KEY_BYTES = 16, 100, 1000, 200, 10_000_000


class Task(NamedTuple):
    kind: str
    points: Number

    @property
    def title(self) -> str:
        return KINDS[self.kind].title


def checked_task(kind: Any, points: Any) -> Task:
    if not isinstance(kind, str) or kind not in KINDS:
        raise InstanceError(f"There is no exercise {quoted(kind)}.{suggestion(kind, KINDS)}")
    try:
        number = to_number(points)
    except ValueError as fault:
        raise InstanceError(f"The points for {kind}: {fault}.") from None
    if not 0 < number <= MOST_POINTS or (Fraction(number) * 100).denominator > 1:
        raise InstanceError(f"The points for {kind} must be from 0.01 to {MOST_POINTS:,}, with two decimals at most.")
    return Task(kind, number)


def check_outline(title: Any, tasks: Sequence[Task], variants: int, percent: Any) -> None:
    if not isinstance(title, str) or not 0 < len(title.strip()) <= LONGEST_TITLE:
        raise InstanceError(f"The title needs 1 to {LONGEST_TITLE} characters.")
    for what, count, most in (("tasks", len(tasks), MOST_TASKS), ("variants", variants, MOST_VARIANTS)):
        if not 1 <= count <= most:
            raise InstanceError(f"An assignment has 1 to {most} {what}, not {count:,}.")
    if type(percent) is not int or not 0 <= percent <= 100:
        raise InstanceError(f"The share for a valid schedule is 0 to 100 percent, not {quoted(percent)}.")


def plain_identity(typed: str) -> str:
    """Without spaces, case and leading zeros. student_identity.js does the same."""
    text = re.sub(r"[\s\u200b\ufeff]", "", unicodedata.normalize("NFKC", typed)).lower()
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", text)


@dataclass(frozen=True)
class Assignment:
    title: str
    tasks: Sequence[Task]
    # What a valid schedule above the optimum earns of its task's points.
    valid_percent: int
    # Each has a task for each of `tasks`.
    variants: Sequence[Sequence[Given]]
    # Secret, so that nobody can try answers against the name.
    salt: str
    _posed: dict[tuple[int, int], Exercise] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def name(self) -> str:
        """It stands in the students' files, and changes with any task. Title and points may change without it."""
        content = json.dumps(
            [self.salt, [task.kind for task in self.tasks], self.variants], sort_keys=True, default=float
        )
        return hashlib.sha256(content.encode()).hexdigest()[:12]

    @property
    def points(self) -> Number:
        return sum(task.points for task in self.tasks)

    def variant_of(self, typed: str) -> int:
        """From 1. Numbers that follow each other get different variants. student_identity.js does the same."""
        code = 0
        for char in self.name + plain_identity(typed):
            code = (131 * code + ord(char)) % 1_000_003
        return code % len(self.variants) + 1

    def exercise(self, variant: int, task: int) -> Exercise:
        """Both count from 1."""
        if (variant, task) not in self._posed:
            try:
                posed = KINDS[self.tasks[task - 1].kind].from_given(self.variants[variant - 1][task - 1])
            except (LookupError, TypeError, ValueError, AttributeError) as fault:
                raise InstanceError(f"Task {task} of variant {variant} is damaged in the key: {fault}") from None
            self._posed[variant, task] = posed
        return self._posed[variant, task]

    def key_bytes(self) -> bytes:
        tasks = [{"kind": kind, "points": exact_json(points)} for kind, points in self.tasks]
        head = {"file": KEY_MARK, "version": VERSION, "assignment": self.name, "title": self.title, "tasks": tasks}
        head |= {"valid_percent": self.valid_percent, "salt": self.salt}
        lines = [f"  {json.dumps(name)}: {json.dumps(value)}," for name, value in head.items()]
        variants = ",\n".join(f"    {json.dumps(variant)}" for variant in self.variants)
        return "\n".join(["{", *lines, '  "variants": [', variants, "  ]", "}", ""]).encode()


def is_key(raw: bytes) -> bool:
    return re.search(rb'"file"\s*:\s*"%s"' % KEY_MARK.encode(), raw.replace(b"\0", b"")) is not None


def read_key(raw: bytes) -> Assignment:
    limits.require_at_most(len(raw), MOST_KEY_BYTES, "bytes for a key")
    if not is_key(raw):
        raise InstanceError("This is not the key of an assignment. That is the file key.json.")
    data = parse_json(decode(raw)[0])
    if not isinstance(data, dict) or data.get("version") != VERSION:
        version = quoted(data.get("version") if isinstance(data, dict) else None)
        raise InstanceError(f"The key has version {version}; this program reads {VERSION}.")
    try:
        tasks = tuple(checked_task(task["kind"], task["points"]) for task in data["tasks"])
        check_outline(data["title"], tasks, len(data["variants"]), data["valid_percent"])
        assignment = Assignment(data["title"], tasks, data["valid_percent"], data["variants"], data["salt"])
        is_whole = assignment.name == data["assignment"]
    except (KeyError, TypeError) as fault:
        raise InstanceError(f"The key is damaged: a part is missing or of the wrong kind ({fault}).") from None
    if not is_whole:
        raise InstanceError(
            "The key's tasks have changed since it was written. Only its title and points may be edited."
        )
    return assignment
