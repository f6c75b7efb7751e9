"""Where the ordinary reading departs from a table as we write it, in which every name is meant as it stands.

Saving marks those columns. Earlier versions did not, so a file that they could have saved has two readings.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.formats.grids.grid import MACHINE_PREFIX, Grid, Verbatim, guarded
from cliquesched.formats.table.options import ROLES, ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.reading import BY_USER
from cliquesched.formats.table.sheets import EXTRAS_SHEET
from cliquesched.formats.table.vocabulary import FIRST_WORDS, literal_role_of, meaning_of, misspelt_role
from cliquesched.model.wording import quoted

_WRITTEN_TIME = re.compile(r"inf|(?:0|[1-9]\d*)(?:\.\d*[1-9]|/\d+)?")
_FIRST_ASIDES = re.compile(
    r"|unnamed: ?\d+(\.\d+)?|index|idx|level_0|#|no\.?|nr\.?|row|(note|remark|comment|description)s?", re.IGNORECASE
)
# Times have a column "p" only where a matrix would pass its limit, which takes more jobs than this.
_MOST_JOBS_IN_ANY_MATRIX = 1_000


class Departure(NamedTuple):
    """`heading` is that of the column whose mark prevents it."""

    heading: str
    cell: str
    as_saved: str
    ordinarily: str
    # Whether it is far likelier that somebody typed this than that we saved it.
    seems_typed: bool = False


def departures(opened: TableFile) -> Iterator[Departure]:
    table, (number, headings) = opened.table, opened.grid.rows[0]
    if table.turned or opened.reading.layout_evidence == "unclear" or table.columns[0].heading != "job":
        yield Departure("job", f"row {number}", "the header", "none")
        return
    job_count = len(table.row_numbers) - len(table.left_out)
    for index, number in enumerate(table.row_numbers if table.left_out else ()):
        if table.left_out.get(number, BY_USER) != BY_USER:
            name, clique, *cells = opened.grid.rows[index + 1].cells
            is_last_total = index == job_count > 1 and meaning_of(name) == "total" and not clique
            seems_typed = is_last_total and len(set(cells) - {"0", "inf"}) > 1
            yield Departure(
                "job", f"row {number}, {quoted(name)},", "a job", f"left out ({table.left_out[number]})", seems_typed
            )
    others = [heading.lower() for heading in headings if meaning_of(heading) is None]
    are_numbered = len(others) > 1 and others == [f"m{number + 1}" for number in range(len(others))]
    for column in table.columns:
        role, meaning = literal_role_of(column.heading), meaning_of(column.heading)
        as_saved = "a clique's name" if role == "clique" else "a machine's name"
        if column.role != role and column.evidence != BY_USER:
            is_total = meaning == "total" and job_count > 2 and column.evidence.startswith("it is the sum")
            seems_typed = is_total or (meaning == "attribute" and are_numbered)
            ordinarily = f"{ROLES.get(str(column.role), 'refused')} ({column.evidence})"
            yield Departure(column.heading, f"the heading {quoted(column.heading)}", as_saved, ordinarily, seems_typed)
        elif column.reread:
            yield Departure(column.heading, column.reread[0], as_saved, column.reread[1])


def was_written_bare(heading: str) -> bool:
    """Whether version 1 would write a machine's name so, without `p:` before it."""
    word = re.sub(r"[\W_]+", "", re.sub(r"(?<=\S)\s+[(\[].*[)\]]$", "", heading[:100].casefold()))
    misspelt = word.isascii() and word == heading.casefold() and misspelt_role(heading)
    return word not in FIRST_WORDS and not _FIRST_ASIDES.fullmatch(heading) and not misspelt


def _saved_time_headings(grid: Grid) -> list[str]:
    """None, unless the header is one that we wrote."""
    headings = grid.rows[0].cells
    times = headings[2:] if headings[:2] == ["job", "clique"] and grid.rows[-1].number == len(grid.rows) else []
    for optional in ("weight", "machines"):
        times = times[1:] if times[:1] == [optional] else times
    if times == ["p"] and len(grid.rows) > _MOST_JOBS_IN_ANY_MATRIX:
        return times
    return times if all(one.startswith(MACHINE_PREFIX) or was_written_bare(one) for one in times) else []


def _has_saved_cells(grid: Grid, time_count: int, raw: bytes) -> bool:
    """Of text, but for its line ends: we put an apostrophe before a formula, and a byte-order mark before non-ASCII."""
    width, names = len(grid.rows[0].cells), (cell for row in grid.rows for cell in row.cells[:2])
    if not grid.sheet and not (
        grid.separator == ","
        and (raw.isascii() or raw.startswith(b"\xef\xbb\xbf"))
        and all(isinstance(name, Verbatim) or guarded(name) == name for name in names)
    ):
        return False
    return all(
        len(cells) == width and cells[0] and (grid.sheet or all(map(_WRITTEN_TIME.fullmatch, cells[-time_count:])))
        for _, cells in grid.rows[1:]
    )


def open_table(grids: Sequence[Grid], extras: Mapping[str, Any], options: ReadOptions, raw: bytes) -> TableFile:
    """By the ordinary rules, unless an earlier version could have saved these very bytes. A difference is warned of."""
    opened = TableFile(grids, extras, options)
    grid, is_foreign = opened.grid, opened.grid.sheet and all(one.sheet != EXTRAS_SHEET for one in grids)
    if options.literal is not None or options.layout not in (None, "jobs-as-rows") or is_foreign:
        return opened
    times = _saved_time_headings(grid) if options.header in (None, 1) else []
    found = list(departures(opened)) if times else []
    if not found or not _has_saved_cells(grid, len(times), raw):
        return opened
    is_untouched = not grid.was_edited if grid.sheet else raw == csv_bytes(row.cells for row in grid.rows)
    may_be_typed = not grid.sheet and not any(heading.startswith(MACHINE_PREFIX) for heading in times)
    seems_typed = may_be_typed and all(one.seems_typed for one in found)
    count_fits = times == ["p"] or options.machines in (None, None if opened.table.only("p") else len(times))
    if is_literal := is_untouched and not seems_typed and count_fits:
        opened = TableFile(grids, extras, replace(options, literal=True))
    for _, cell, as_saved, ordinarily, _ in found[:3]:
        way = (
            "first way; for the other, give --no-literal" if is_literal else "second way; for the other, give --literal"
        )
        opened.reading.warn(
            f"{cell} is {as_saved} if an earlier cliquesched saved this table, and otherwise {ordinarily}. "
            f"It was read in the {way}."
        )
    opened.reading.has_two_readings, opened.advice = True, opened.reading.warnings[-len(found[:3]) :]
    return opened
