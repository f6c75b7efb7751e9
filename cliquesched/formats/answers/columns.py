"""This module decides what each column of a handed-in schedule means.

A column gets its role from the user or from its heading. A column of numbers with an unknown
heading might hold starts, ends or positions, and so change the verdict. Unless the schedule already
has both starts and ends, such a column is an error, and is never just left out.
"""

from collections.abc import Mapping
from functools import lru_cache

from cliquesched.formats.grids.grid import looks_like_number
from cliquesched.formats.table.durations import parse_duration
from cliquesched.formats.table.options import require_known
from cliquesched.formats.table.reading import BY_USER, Column, Table
from cliquesched.formats.table.roles import find_named_column
from cliquesched.formats.table.vocabulary import (
    WORDS,
    index_by_word,
    look_up_meaning,
    meaning_of,
    words_of,
)
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted

ANSWER_ROLES = (
    "job",
    "machine",
    "start",
    "end",
    "length",
    "position",
    "position-from-end",
    "ignore",
)
_REQUIRED_ROLES = ("job", "machine")
# The words for an instance's columns serve here too, but some of their meanings have other names.
_RENAMED_MEANINGS = {"machines": "machine", "resource": "machine", "p": "length"}
_INSTANCE_WORDS = {word: _RENAMED_MEANINGS.get(meaning, meaning) for word, meaning in WORDS.items()}
_SCHEDULE_WORDS = index_by_word(
    job="j",
    machine="m i assignedto assignment on",
    start="s tstart t0",
    end="c e tend t1 done",
    position="""position pos order sequence seq rank slot place
        reihenfolge rang platz stelle ordre posicion orden pozycja kolejnosc""",
)
_MEANING_BY_WORD = _INSTANCE_WORDS | _SCHEDULE_WORDS
# With one of these words, a position counts from the end.
_FROM_END_WORDS = frozenset({"end", "last", "back", "hinten"})
# If a heading has words of several meanings, as "job start time" has, the first in this list wins.
_PRECEDENCE = (
    "weight",
    "detail",
    "attribute",
    "note",
    "position",
    "start",
    "end",
    "length",
    "machine",
    "clique",
    "job",
)
# Such a column repeats a fact of the instance, or has a figure that follows from the schedule.
_HARMLESS_MEANINGS = ("clique", "weight", "attribute", "detail", "note", "speed", "total")
# This many cells at the top of a column are searched for a number.
_MAX_SEARCHED_CELLS = 300


@lru_cache(maxsize=1024)
def _find_meaning(heading: str) -> str | None:
    """Return what a heading means in a schedule, which need not be a role, or None if unknown."""
    words = words_of(heading)
    begins_with_position = bool(words) and _MEANING_BY_WORD.get(words[0]) == "position"
    if begins_with_position and not _FROM_END_WORDS.isdisjoint(words):
        return "position-from-end"
    # A job's weighted completion time must not be taken for its completion time.
    if "weighted" in words or "".join(words) in ("wjcj", "wc", "contribution"):
        return "detail"
    return look_up_meaning(heading, _MEANING_BY_WORD, _PRECEDENCE)


def find_answer_role(heading: str) -> str | None:
    """Return the role in `ANSWER_ROLES` that the heading names, or None."""
    meaning = _find_meaning(heading)
    return meaning if meaning in ANSWER_ROLES else None


def assign_answer_roles(
    table: Table, header_row: int, user_roles: Mapping[str | int, str], warnings: list[str]
) -> None:
    """Set the role of every column of `table`, and the evidence for it.

    Args:
        table: The schedule, whose columns have no roles yet.
        header_row: The header's number in the file, for messages.
        user_roles: The roles that the user gave, by a column's heading or number.
        warnings: A warning is added here for each unknown column that is left out.

    Raises:
        InstanceError: The jobs or machines are missing, two columns have one role, or an unknown
            column might change the verdict.
    """
    for name, user_role in user_roles.items():
        require_known("role in an answer", user_role, ANSWER_ROLES)
        column = find_named_column(table, name)
        column.role = user_role
        column.evidence = BY_USER
    for column in table.with_role(None):
        role = find_answer_role(column.heading)
        if role is not None and role not in user_roles.values():
            column.role = role
            column.evidence = "by its heading"
    if not table.only("job"):
        _guess_job_column(table)
    _check_role_counts(table, header_row)
    _ignore_other_columns(table, warnings)


def _guess_job_column(table: Table) -> None:
    """Take the rows' labels for the jobs, or a column that would name the jobs of an instance.

    For example, "Order" is usually a position in a schedule, but it can also mean a job.
    """
    for column in table.columns:
        is_unused_label = column.role is None and _is_row_label(table, column)
        if is_unused_label or meaning_of(column.heading) == "job":
            column.role = "job"
            column.evidence = "no other column names the jobs"
            return


def _check_role_counts(table: Table, header_row: int) -> None:
    """Raise an `InstanceError` if a required role has no column, or if a role has several."""
    problems = Problems()
    for role in ANSWER_ROLES:
        count = len(table.with_role(role))
        is_repeated = count > 1 and role != "ignore"
        is_missing = count == 0 and role in _REQUIRED_ROLES
        if is_repeated or is_missing:
            problems.add(f"row {header_row}", f'there must be one column "{role}", not {count}')
    problems.raise_if_any()


def _ignore_other_columns(table: Table, warnings: list[str]) -> None:
    """Leave out the columns without a role, or raise an `InstanceError` if one might matter."""
    problems = Problems()
    has_starts_and_ends = bool(table.only("start") and table.only("end"))
    for column in table.with_role(None):
        column.role = "ignore"
        if _find_meaning(column.heading) in _HARMLESS_MEANINGS or _is_row_label(table, column):
            column.evidence = "it does not change the schedule"
        elif _has_numbers(column) and not has_starts_and_ends:
            option = quoted(f"{column.heading or column.number}=ROLE", 220)
            problems.add(
                table.label(column),
                "its numbers may be starts, ends or positions, and its heading does not tell. "
                f"Rename it, or give --answer-role {option} with start, end, position or ignore",
            )
        else:
            column.evidence = "its heading is unknown"
            warnings.append(f"The {table.label(column)} was left out.")
    problems.raise_if_any()


def _has_numbers(column: Column) -> bool:
    """Return whether a cell near the top is an unsigned number, a fraction or a duration."""
    return any(
        looks_like_number(cell) or "/" in cell or parse_duration(cell) is not None
        for cell in column.cells[:_MAX_SEARCHED_CELLS]
        if cell[:1].isdigit()
    )


def _is_row_label(table: Table, column: Column) -> bool:
    """Return whether this is the first column, with a blank heading or one such as "index"."""
    if column is not table.columns[0]:
        return False
    return not column.heading or meaning_of(column.heading) == "index"
