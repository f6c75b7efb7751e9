"""This module grades the answers files that a class saved on the Exercises page.

The result is one table with a row for each file. Homework that was set with `assign` is marked by
the package `homework` instead.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from cliquesched.exercises.exercise import Grade
from cliquesched.exercises.sheet import KINDS, Sheet, read_sheet
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed

COLUMNS = ("submission", "seed", "level", *KINDS, "right", "details")
# The note about a shared seed names at most this many other files.
_MAX_FILES_NAMED = 3

Row = dict[str, Any]


def _describe_verdict(grade: Grade | None) -> str:
    if grade is None:
        return "blank"
    if not grade.is_whole:
        return "unfinished"
    return "right" if grade.correct else "wrong"


def _mark_sheet(name: str, sheet: Sheet) -> Row:
    grades = sheet.grades()
    verdicts = {kind: _describe_verdict(grades.get(kind)) for kind in KINDS}
    details = [f"{kind}: {grade.reason}" for kind, grade in grades.items() if not grade.correct]
    for kind in grades:
        if sheet.number(kind) > 1:
            details.append(f"{kind}: this is task {sheet.number(kind)}.")
    return {
        "submission": name,
        "seed": sheet.seed,
        "level": sheet.level,
        **verdicts,
        "right": sum(grade.correct for grade in grades.values()),
        "details": details,
    }


def _report_unreadable(name: str, error: InstanceError) -> Row:
    return {"submission": name, "details": list(error.problems)}


def _mark_file(name: str, content: bytes | InstanceError) -> Row:
    if isinstance(content, InstanceError):
        return _report_unreadable(name, content)
    try:
        sheet = read_sheet(content)
    except InstanceError as error:
        return _report_unreadable(name, error)
    return _mark_sheet(name, sheet)


def _describe_shared_seed(name: str, names_with_seed: Sequence[str]) -> str:
    """Name the other files with the seed of the file `name`, which is among `names_with_seed`."""
    other_count = len(names_with_seed) - 1
    others = [other for other in names_with_seed[: _MAX_FILES_NAMED + 1] if other != name]
    if other_count > _MAX_FILES_NAMED:
        named_count = _MAX_FILES_NAMED - 1
        others = [*others[:named_count], f"{other_count - named_count:,} more"]
    return f"The same seed as {listed(others)}."


def mark_files(files: Iterable[tuple[str, bytes | InstanceError]]) -> list[Row]:
    """Return a row for each file, with the keys `COLUMNS`, and point out files that share a seed.

    Each file is given by its name, with its content or the error from opening it. "right" counts
    the correct answers, and "details" is a list of sentences. The row of an unreadable file has
    only "submission" and "details".
    """
    rows = [_mark_file(name, content) for name, content in files]
    marked_rows = [row for row in rows if "seed" in row]
    names_by_seed = defaultdict(list)
    for row in marked_rows:
        names_by_seed[row["seed"]].append(row["submission"])
    for row in marked_rows:
        names_with_seed = names_by_seed[row["seed"]]
        if len(names_with_seed) > 1:
            row["details"].insert(0, _describe_shared_seed(row["submission"], names_with_seed))
    return rows
