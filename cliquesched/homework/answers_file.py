"""This module reads the file of answers that a student saves from an assignment's page."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cliquesched.exercises import sheet
from cliquesched.exercises.exercise import Written
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.text import decode
from cliquesched.homework.assignment import Assignment, is_key, plain_identity
from cliquesched.homework.platforms import Content
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# The file's field "file" has this value.
FILE_MARK = "cliquesched homework"
VERSION = 1
MAX_IDENTITY_LENGTH = 100


class Answers(NamedTuple):
    """The answers of one student, as one file has them."""

    path: str
    # This is the number or name that the student typed.
    student: str
    variant: int
    # This is the time of saving in ISO 8601, so that later times sort last.
    saved: str
    by_task: Mapping[str, Written]


def _describe_other_file(raw: bytes) -> str:
    """Return a sentence on what a student handed in by mistake."""
    if is_key(raw):
        return "It is the key of an assignment."
    if sheet.FILE_MARK.encode() in raw:
        return "It comes from the Exercises page, and not from this assignment."
    if b'id="assignment"' in raw:
        return "It is the assignment's page, and not the answers that are saved from it."
    return "It is not a file of answers from the assignment's page."


def _has_only_texts(answers: Any) -> bool:
    if not isinstance(answers, dict) or not all(
        isinstance(answer, dict) for answer in answers.values()
    ):
        return False
    return all(isinstance(value, str) for answer in answers.values() for value in answer.values())


def read_answers(assignment: Assignment, path: str, raw: Content) -> Answers:
    """Read a student's file, or raise an `InstanceError` that says what it is instead."""
    if isinstance(raw, InstanceError):
        raise raw
    # Without its zero bytes, the mark is found in UTF-16 too. The page itself also has the mark.
    if FILE_MARK.encode() not in raw.replace(b"\0", b"") or b"<script" in raw[200:]:
        raise InstanceError(_describe_other_file(raw))
    limits.require_at_most(len(raw), sheet.MAX_FILE_BYTES, "bytes for a file of answers")
    try:
        data = parse_json(decode(raw)[0])
    except InstanceError as error:
        raise InstanceError(f"It is damaged: {error}") from None
    if not isinstance(data, dict) or data.get("file") != FILE_MARK:
        raise InstanceError(_describe_other_file(raw))
    if data.get("version") != VERSION:
        raise InstanceError(
            f"It has version {quoted(data.get('version'))}; this program reads {VERSION}."
        )

    student = data.get("student")
    variant = data.get("variant")
    if data.get("assignment") != assignment.name:
        raise InstanceError(
            f"It answers another assignment, {quoted(data.get('title'))}, for {quoted(student)}."
        )
    has_variant = type(variant) is int and 1 <= variant <= len(assignment.variants)
    if not (
        isinstance(student, str)
        and plain_identity(student)
        and has_variant
        and _has_only_texts(data.get("answers"))
    ):
        raise InstanceError(
            "It is damaged: its student, variant or answers are not as the page writes them."
        )
    printable = "".join(
        char if char.isprintable() else " " for char in student[:MAX_IDENTITY_LENGTH]
    )
    return Answers(
        path, printable.strip(), data["variant"], str(data.get("saved", "")), data["answers"]
    )
