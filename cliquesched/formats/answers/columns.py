"""What each column of a handed-in schedule is. A column that might change the verdict is never left out unasked."""

from collections.abc import Mapping
from functools import lru_cache

from cliquesched.formats.grids.grid import looks_like_number
from cliquesched.formats.table.durations import minutes_in
from cliquesched.formats.table.options import require_known
from cliquesched.formats.table.reading import BY_USER, Column, Table
from cliquesched.formats.table.roles import named_column
from cliquesched.formats.table.vocabulary import WORDS, by_word, meaning_in, meaning_of, words_of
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
_AS_IN_ANSWERS = {"machines": "machine", "resource": "machine", "p": "length"}
_WORDS = {word: _AS_IN_ANSWERS.get(meaning, meaning) for word, meaning in WORDS.items()} | by_word(
    job="j",
    machine="m i assignedto assignment on",
    start="s tstart t0",
    end="c e tend t1 done",
    position="""position pos order sequence seq rank slot place reihenfolge rang platz stelle ordre posicion orden
        pozycja kolejnosc""",
)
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
# Facts of the instance, and figures that follow from the schedule.
_HARMLESS = ("clique", "weight", "attribute", "detail", "note", "speed", "total")


@lru_cache(maxsize=1024)
def _meaning(heading: str) -> str | None:
    words = words_of(heading)
    if _WORDS.get(words[0] if words else "") == "position" and {
        "end",
        "last",
        "back",
        "hinten",
    } & set(words):
        return "position-from-end"
    if "weighted" in words or "".join(words) in ("wjcj", "wc", "contribution"):
        return "detail"
    return meaning_in(heading, _WORDS, _PRECEDENCE)


def answer_role_of(heading: str) -> str | None:
    return meaning if (meaning := _meaning(heading)) in ANSWER_ROLES else None


def _has_numbers(column: Column) -> bool:
    def is_number(cell: str) -> bool:
        return (
            looks_like_number(cell)
            or "/" in cell
            or (cell[0].isdigit() and minutes_in(cell) is not None)
        )

    return any(is_number(cell) for cell in column.cells[:300] if cell and cell[0].isdigit())


def _is_row_label(table: Table, column: Column) -> bool:
    return column is table.columns[0] and (
        not column.heading or meaning_of(column.heading) == "index"
    )


def read_roles(
    table: Table, header_row: int, given: Mapping[str | int, str], warnings: list[str]
) -> None:
    problems = Problems()
    for name, role in given.items():
        require_known("role in an answer", role, ANSWER_ROLES)
        column = named_column(table, name)
        column.role, column.evidence = role, BY_USER
    for column in table.with_role(None):
        if (meaning := answer_role_of(column.heading)) and meaning not in given.values():
            column.role, column.evidence = meaning, "by its heading"
    if not table.only("job"):  # `Order` is a job where nothing else is; so is a row's label.
        for column in table.columns:
            if meaning_of(column.heading) == "job" or (
                column.role is None and _is_row_label(table, column)
            ):
                column.role, column.evidence = "job", "no other column names the jobs"
                break
    for role in ANSWER_ROLES[:-1]:
        count = len(table.with_role(role))
        if count > 1 or (not count and role in ("job", "machine")):
            problems.add(f"row {header_row}", f'there must be one column "{role}", not {count}')
    problems.raise_any()
    timed = bool(table.only("start") and table.only("end"))
    for column in table.with_role(None):
        column.role, label = "ignore", table.label(column)
        if _meaning(column.heading) in _HARMLESS or _is_row_label(table, column):
            column.evidence = "it does not change the schedule"
        elif _has_numbers(column) and not timed:
            option = quoted(f"{column.heading or column.number}=ROLE", 220)
            problems.add(
                label,
                "its numbers may be starts, ends or positions, and its heading does not tell. "
                f"Rename it, or give --answer-role {option} with start, end, position or ignore",
            )
        else:
            column.evidence = "its heading is unknown"
            warnings.append(f"The {label} was left out.")
    problems.raise_any()
