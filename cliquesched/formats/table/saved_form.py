"""Find where the ordinary rules would misread a table that cliquesched saved.

In a saved table, every name is meant as it stands. Saving marks the columns for which that matters.
Earlier releases wrote fewer marks, so a file that they could have saved may have two readings.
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
from cliquesched.formats.table.subtotals import ALL_OTHER_JOBS
from cliquesched.formats.table.vocabulary import (
    FIRST_WORDS,
    literal_role_of,
    meaning_of,
    misspelt_role,
)
from cliquesched.model.wording import listed, quoted

_WRITTEN_TIME = re.compile(r"inf|(?:0|[1-9]\d*)(?:\.\d*[1-9]|/\d+)?")
# The headings that version 1 ignored, and therefore marked when a machine had such a name.
_IGNORED_BY_VERSION_1 = re.compile(
    r"|unnamed: ?\d+(\.\d+)?|index|idx|level_0|#|no\.?|nr\.?|row"
    r"|(note|remark|comment|description)s?",
    re.IGNORECASE,
)
# A saved table has a column "p" only if a matrix would be too large, which takes more jobs.
MAX_JOBS_IN_ANY_MATRIX = 1_000
MAX_DEPARTURES_EXPLAINED = 3


class Departure(NamedTuple):
    """A cell that the ordinary rules read otherwise than it was meant if cliquesched saved it."""

    # The heading of the column whose mark prevents this.
    heading: str
    cell: str
    as_saved: str
    ordinarily: str
    # Whether it is far likelier that somebody typed this than that cliquesched saved it.
    seems_typed: bool = False


def departures(opened: TableFile) -> Iterator[Departure]:
    table = opened.table
    if (
        table.turned
        or opened.reading.layout_evidence == "unclear"
        or table.columns[0].heading != "job"
    ):
        yield Departure("job", f"row {opened.grid.rows[0].number}", "the header", "none")
        return
    yield from _row_departures(opened)
    yield from _column_departures(opened)


def _row_departures(opened: TableFile) -> Iterator[Departure]:
    table = opened.table
    job_count = len(table.row_numbers) - len(table.left_out)
    for index, number in enumerate(table.row_numbers if table.left_out else ()):
        why = table.left_out.get(number, BY_USER)
        if why == BY_USER:
            continue
        name, clique, *cells = opened.grid.rows[index + 1].cells
        is_last_total = index == job_count > 1 and meaning_of(name) == "total" and not clique
        has_unlike_times = len(set(cells) - {"0", "inf"}) > 1
        seems_typed = is_last_total and has_unlike_times and number not in opened.structure.left_out
        yield Departure(
            "job", f"row {number}, {quoted(name)},", "a job", f"left out ({why})", seems_typed
        )


def _column_departures(opened: TableFile) -> Iterator[Departure]:
    table = opened.table
    job_count = len(table.row_numbers) - len(table.left_out)
    unknown = [
        heading.lower() for heading in opened.grid.rows[0].cells if meaning_of(heading) is None
    ]
    has_numbered_machines = len(unknown) > 1 and unknown == [
        f"m{index + 1}" for index in range(len(unknown))
    ]
    for column in table.columns:
        role = literal_role_of(column.heading)
        as_saved = "a clique's name" if role == "clique" else "a machine's name"
        if column.role != role and column.evidence != BY_USER:
            meaning = meaning_of(column.heading)
            is_total = (
                meaning == "total" and job_count > 2 and column.evidence.startswith("it is the sum")
            )
            seems_typed = is_total or (meaning == "attribute" and has_numbered_machines)
            ordinarily = f"{ROLES.get(str(column.role), 'refused')} ({column.evidence})"
            yield Departure(
                column.heading,
                f"the heading {quoted(column.heading)}",
                as_saved,
                ordinarily,
                seems_typed,
            )
        elif column.reread:
            cell, ordinarily = column.reread
            yield Departure(column.heading, cell, as_saved, ordinarily)


def was_written_bare(heading: str) -> bool:
    """Return whether version 1 would write this machine's name without `p:` before it."""
    without_unit = re.sub(r"(?<=\S)\s+[(\[].*[)\]]$", "", heading[:100].casefold())
    word = re.sub(r"[\W_]+", "", without_unit)
    is_misspelt = word.isascii() and word == heading.casefold() and misspelt_role(heading)
    return (
        word not in FIRST_WORDS and not _IGNORED_BY_VERSION_1.fullmatch(heading) and not is_misspelt
    )


def _saved_time_headings(grid: Grid) -> list[str]:
    """Return the headings of the times, or an empty list if no release writes such a header."""
    headings = grid.rows[0].cells
    has_blank_rows = grid.rows[-1].number != len(grid.rows)
    if headings[:2] != ["job", "clique"] or has_blank_rows:
        return []
    times = headings[2:]
    for optional in ("weight", "machines"):
        if times[:1] == [optional]:
            times = times[1:]
    if times == ["p"] and len(grid.rows) > MAX_JOBS_IN_ANY_MATRIX:
        return times
    return (
        times
        if all(one.startswith(MACHINE_PREFIX) or was_written_bare(one) for one in times)
        else []
    )


def _has_saved_cells(grid: Grid, time_count: int, raw: bytes) -> bool:
    """Return whether the cells are written as a release writes them, whatever the line ends."""
    width = len(grid.rows[0].cells)
    if not all(len(cells) == width and cells[0] for _, cells in grid.rows[1:]):
        return False
    if grid.sheet:
        return True
    names = (cell for row in grid.rows for cell in row.cells[:2])
    times = (cell for row in grid.rows[1:] for cell in row.cells[-time_count:])
    return (
        grid.separator == ","
        and (raw.isascii() or raw.startswith(b"\xef\xbb\xbf"))
        and all(isinstance(name, Verbatim) or guarded(name) == name for name in names)
        and all(map(_WRITTEN_TIME.fullmatch, times))
    )


def open_table(
    grids: Sequence[Grid], extras: Mapping[str, Any], options: ReadOptions, raw: bytes
) -> TableFile:
    """Read a table by the ordinary rules, unless a release could have saved these very bytes.

    If the two readings differ, a warning names the option that gives the other one.
    """
    opened = TableFile(grids, extras, options)
    grid = opened.grid
    is_foreign_workbook = grid.sheet and all(one.sheet != EXTRAS_SHEET for one in grids)
    is_overruled = options.layout not in (None, "jobs-as-rows") or options.header not in (None, 1)
    if options.literal is not None or is_overruled or is_foreign_workbook:
        return opened
    times = _saved_time_headings(grid)
    found = list(departures(opened)) if times else []
    if (
        not times
        or not (found or opened.structure.doubted)
        or not _has_saved_cells(grid, len(times), raw)
    ):
        return opened

    is_untouched = (
        not grid.was_edited if grid.sheet else raw == csv_bytes(row.cells for row in grid.rows)
    )
    may_be_typed = not grid.sheet and not any(
        heading.startswith(MACHINE_PREFIX) for heading in times
    )
    seems_typed = may_be_typed and bool(found) and all(one.seems_typed for one in found)
    machine_count = None if opened.table.only("p") else len(times)
    count_fits = times == ["p"] or options.machines in (None, machine_count)
    is_literal = is_untouched and not seems_typed and count_fits
    # Nobody types a workbook of ours, so the structure of its jobs means nothing.
    is_only_structure = bool(grid.sheet) and len(found) == len(opened.structure.left_out)
    if is_literal and not found:
        if not may_be_typed or not _may_have_typed_total(opened, len(times)):
            _withdraw_doubts(opened)
        return opened
    if is_literal:
        opened = TableFile(grids, extras, replace(options, literal=True))
    if found and not (is_literal and is_only_structure):
        _warn_of_two_readings(opened, found, is_literal)
    return opened


def _may_have_typed_total(opened: TableFile, time_count: int) -> bool:
    """Return whether a doubted row adds up all others in columns that differ, as jobs hardly do."""
    is_total = any(ALL_OTHER_JOBS in evidence for evidence in opened.structure.doubted.values())
    return is_total and any(
        len(set(cells[-time_count:]) - {"inf"}) > 1 for _, cells in opened.grid.rows[1:]
    )


def _withdraw_doubts(opened: TableFile) -> None:
    doubts = opened.structure.doubt_warnings()
    opened.reading.warnings = [
        warning for warning in opened.reading.warnings if warning not in doubts
    ]
    opened.advice = []


def _warn_of_two_readings(opened: TableFile, found: Sequence[Departure], is_literal: bool) -> None:
    way, option = ("first", "--no-literal") if is_literal else ("second", "--literal")
    warnings = opened.reading.warnings
    earlier_count = len(warnings)
    for departure in found[:MAX_DEPARTURES_EXPLAINED]:
        opened.reading.warn(
            f"{departure.cell} is {departure.as_saved} if an earlier cliquesched saved this "
            f"table, and otherwise {departure.ordinarily}. It was read in the {way} way; for the "
            f"other, give {option}."
        )
    if further := found[MAX_DEPARTURES_EXPLAINED:]:
        opened.reading.warn(
            f"The same holds for {listed((one.cell.rstrip(',') for one in further), 20)}."
        )
    opened.reading.has_two_readings = True
    opened.advice = warnings[earlier_count:]
