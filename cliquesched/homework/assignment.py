"""This module defines an assignment, and reads and writes the teacher's key that stores it.

The key holds every task as plain data, together with the rule for partial credit, so that it awards
the same points under every release that accepts it. docs/formats.md describes the format.
"""

import hashlib
import json
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from cliquesched.exercises.exercise import Exercise, Given
from cliquesched.exercises.sheet import KINDS
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.text import decode
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, exact_json, to_number
from cliquesched.model.wording import quoted, suggest_alternative

KEY_FILE_TYPE = "cliquesched key"
KEY_VERSIONS = (1, 2)

MAX_TASKS = 16
MAX_KEY_BYTES = 10_000_000
MAX_VARIANTS = 100
MAX_POINTS = 1000
LONGEST_TITLE = 200

# student_identity.js uses the same hash. Other values would give students other variants.
_HASH_BASE = 131
_HASH_MODULUS = 1_000_003


class PartialCredit(Enum):
    """A rule that says which valid schedules above the optimum earn a share of the points."""

    # The schedule must be cheaper than the starting schedule. A starting schedule that is not valid
    # counts as infinitely expensive.
    CHEAPER_THAN_START = "cheaper than start"
    # The schedule need only differ from the starting schedule. Keys of version 1 have this rule.
    ANY_VALID = "any valid"


class Task(NamedTuple):
    """A task is a kind of exercise, together with the points that a right answer earns."""

    kind: str
    points: Number

    @property
    def title(self) -> str:
        return KINDS[self.kind].title


def checked_task(kind: Any, points: Any) -> Task:
    """Build a task from a user's input, or raise an `InstanceError` that says what is wrong."""
    if not isinstance(kind, str) or kind not in KINDS:
        raise InstanceError(
            f"There is no exercise {quoted(kind)}.{suggest_alternative(kind, KINDS)}"
        )
    try:
        number = to_number(points)
    except ValueError as error:
        raise InstanceError(f"The points for {kind}: {error}.") from None
    hundredths = Fraction(number) * 100
    if not 0 < number <= MAX_POINTS or hundredths.denominator != 1:
        raise InstanceError(
            f"The points for {kind} must be from 0.01 to {MAX_POINTS:,}, with two decimals at most."
        )
    return Task(kind, number)


def check_outline(title: Any, tasks: Sequence[Task], variants: int, percent: Any) -> None:
    """Raise an `InstanceError` if one of an assignment's settings is outside its limits."""
    if not isinstance(title, str) or not 0 < len(title.strip()) <= LONGEST_TITLE:
        raise InstanceError(f"The title needs 1 to {LONGEST_TITLE} characters.")
    if not 1 <= len(tasks) <= MAX_TASKS:
        raise InstanceError(f"An assignment has 1 to {MAX_TASKS} tasks, not {len(tasks):,}.")
    if not 1 <= variants <= MAX_VARIANTS:
        raise InstanceError(f"An assignment has 1 to {MAX_VARIANTS} variants, not {variants:,}.")
    if type(percent) is not int or not 0 <= percent <= 100:
        raise InstanceError(
            f"The share for a valid schedule is 0 to 100 percent, not {quoted(percent)}."
        )


def plain_identity(typed: str) -> str:
    """Return a student's number or name in lower case, without spaces and leading zeros.

    The student's page does the same in student_identity.js, and the two must agree.
    """
    normalized = unicodedata.normalize("NFKC", typed)
    compact = re.sub(r"[\s\u200b\ufeff]", "", normalized).lower()
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", compact)


@dataclass(frozen=True)
class Assignment:
    """An assignment is a list of tasks, in several variants, and the rules for marking them."""

    title: str
    tasks: Sequence[Task]
    # Partial credit is this percentage of the task's points.
    valid_percent: int
    # Each variant holds the data of one exercise for each of `tasks`.
    variants: Sequence[Sequence[Given]]
    # `name` is public and depends on the answers. This secret keeps students from using it to test
    # their guesses.
    salt: str
    partial_credit: PartialCredit = PartialCredit.CHEAPER_THAN_START
    _exercises: dict[tuple[int, int], Exercise] = field(
        default_factory=dict, compare=False, repr=False
    )

    @cached_property
    def name(self) -> str:
        """Return the fingerprint that ties the students' files to this assignment.

        It covers the tasks, but not the title, the points or the rule for partial credit. A teacher
        can therefore edit those, and a key with the same tasks accepts the same files whichever
        release wrote it.
        """
        kinds = [task.kind for task in self.tasks]
        content = json.dumps([self.salt, kinds, self.variants], sort_keys=True, default=float)
        return hashlib.sha256(content.encode()).hexdigest()[:12]

    @property
    def points(self) -> Number:
        return sum(task.points for task in self.tasks)

    def variant_of(self, typed: str) -> int:
        """Return the variant, counted from 1, of the student who typed this number or name.

        The last character is added to the hash unscaled, which spreads consecutive student numbers
        evenly over the variants.
        """
        code = 0
        for char in self.name + plain_identity(typed):
            code = (_HASH_BASE * code + ord(char)) % _HASH_MODULUS
        return code % len(self.variants) + 1

    def exercise(self, variant: int, task: int) -> Exercise:
        """Return the exercise that a variant sets for a task. Both are counted from 1."""
        if (variant, task) not in self._exercises:
            try:
                kind = KINDS[self.tasks[task - 1].kind]
                given = self.variants[variant - 1][task - 1]
                self._exercises[variant, task] = kind.from_given(given)
            except (LookupError, TypeError, ValueError, AttributeError) as error:
                raise InstanceError(
                    f"Task {task} of variant {variant} is damaged in the key: {error}"
                ) from None
        return self._exercises[variant, task]

    def key_bytes(self) -> bytes:
        """Return the content of key.json, with one line for each setting and each variant."""
        lines = [
            f"  {json.dumps(name)}: {json.dumps(value)},"
            for name, value in self._key_header().items()
        ]
        variants = ",\n".join(f"    {json.dumps(variant)}" for variant in self.variants)
        return "\n".join(["{", *lines, '  "variants": [', variants, "  ]", "}", ""]).encode()

    def _key_header(self) -> dict[str, Any]:
        header: dict[str, Any] = {
            "file": KEY_FILE_TYPE,
            "version": 1,
            "assignment": self.name,
            "title": self.title,
            "tasks": [
                {"kind": task.kind, "points": exact_json(task.points)} for task in self.tasks
            ],
            "valid_percent": self.valid_percent,
        }
        if self.partial_credit is not PartialCredit.ANY_VALID:
            # A reader of version 1 ignores fields that it does not know. Only the version makes it
            # refuse this key rather than mark by the wrong rule.
            header["version"] = 2
            header["partial_credit"] = self.partial_credit.value
        header["salt"] = self.salt
        return header


def is_key(raw: bytes) -> bool:
    """Return whether a file claims to be a key, even if it is damaged."""
    # Without its zero bytes, ASCII text in UTF-16 or UTF-32 looks like UTF-8.
    narrowed = raw.replace(b"\0", b"")
    return re.search(rb'"file"\s*:\s*"%s"' % KEY_FILE_TYPE.encode(), narrowed) is not None


def read_key(raw: bytes) -> Assignment:
    """Read a key of any supported version.

    Raise an `InstanceError` if the file is no key, is damaged, or has had its tasks edited.
    """
    limits.require_at_most(len(raw), MAX_KEY_BYTES, "bytes for a key")
    data = parse_json(decode(raw)[0]) if is_key(raw) else None
    if not isinstance(data, dict):
        raise InstanceError("This is not the key of an assignment. That is the file key.json.")
    if data.get("version") not in KEY_VERSIONS:
        raise InstanceError(
            f"The key has version {quoted(data.get('version'))}; "
            f"this program reads versions up to {KEY_VERSIONS[-1]}. "
            "Mark with the release of cliquesched that wrote the key, or with a later one."
        )
    try:
        assignment = _read_assignment(data)
        has_original_tasks = assignment.name == data["assignment"]
    except (KeyError, TypeError) as error:
        raise InstanceError(
            f"The key is damaged: a part is missing or of the wrong kind ({error})."
        ) from None
    if not has_original_tasks:
        raise InstanceError(
            "The key's tasks have changed since it was written. "
            "Only its title, points and partial credit may be edited."
        )
    return assignment


def _read_assignment(data: Mapping[str, Any]) -> Assignment:
    tasks = tuple(checked_task(task["kind"], task["points"]) for task in data["tasks"])
    check_outline(data["title"], tasks, len(data["variants"]), data["valid_percent"])
    return Assignment(
        title=data["title"],
        tasks=tasks,
        valid_percent=data["valid_percent"],
        variants=data["variants"],
        salt=data["salt"],
        partial_credit=_read_partial_credit(data),
    )


def _read_partial_credit(data: Mapping[str, Any]) -> PartialCredit:
    if data["version"] == 1:
        return PartialCredit.ANY_VALID
    try:
        return PartialCredit(data["partial_credit"])
    except ValueError:
        choices = " or ".join(quoted(rule.value) for rule in PartialCredit)
        found = quoted(data["partial_credit"])
        raise InstanceError(f"In the key, partial_credit must be {choices}, not {found}.") from None
