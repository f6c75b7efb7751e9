"""Make sure that a table that cliquesched saved is read back as it was meant.

In a saved table, every name is meant as it stands. The ordinary rules might still leave out a job
named "Total", or take a machine named "Deadline" for other data. Each such difference between the
*literal* and the *ordinary* reading is a `Departure`. Saving avoids them by marking the headings
concerned, as in `job (literal)` and `p:Deadline`.

Earlier releases wrote fewer marks, so a file that they could have saved may have two readings.
`open_table` then chooses the likelier one, and a warning says how to get the other.
"""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.grids.grid import MACHINE_PREFIX, Grid, Verbatim, escape_formula
from cliquesched.formats.table.options import ROLES, ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.reading import BY_USER
from cliquesched.formats.table.sheets import EXTRAS_SHEET
from cliquesched.formats.table.subtotals import ALL_OTHER_JOBS
from cliquesched.formats.table.vocabulary import (
    MAX_EXAMINED_LENGTH,
    VERSION_1_WORDS,
    literal_role_of,
    meaning_of,
    misspelt_role,
)
from cliquesched.model.wording import listed, quoted

# A release writes a time as "inf", an integer, a decimal without trailing zeros, or a fraction.
_SAVED_TIME = re.compile(r"inf|(?:0|[1-9]\d*)(?:\.\d*[1-9]|/\d+)?")
# Version 1 ignored these headings, and therefore marked a machine that had such a name.
_IGNORED_BY_VERSION_1 = re.compile(
    r"|unnamed: ?\d+(\.\d+)?|index|idx|level_0|#|no\.?|nr\.?|row"
    r"|(note|remark|comment|description)s?",
    re.IGNORECASE,
)
# A saved table has a column "p" only if a matrix would be too large, which takes more jobs.
MAX_JOBS_IN_ANY_MATRIX = 1_000
# Further departures share one warning.
MAX_DEPARTURES_EXPLAINED = 3


class Departure(NamedTuple):
    """A part of a table on which the literal and the ordinary reading differ.

    Attributes:
        heading: The heading of the column whose mark would prevent the departure.
        location: The row, heading or cell, in words for the user.
        as_saved: What it is in the literal reading.
        ordinarily: What it is in the ordinary reading.
        seems_typed: Whether it is far likelier that somebody typed it than that it was saved.
    """

    heading: str
    location: str
    as_saved: str
    ordinarily: str
    seems_typed: bool = False


def find_departures(table_file: TableFile) -> Iterator[Departure]:
    """Yield the departures of a table that has the form in which cliquesched saves tables."""
    table = table_file.table
    is_unclear = table_file.reading.layout_evidence == "unclear"
    if table.is_transposed or is_unclear or table.columns[0].heading != "job":
        yield Departure("job", f"row {table_file.grid.rows[0].number}", "the header", "none")
        return
    yield from _find_row_departures(table_file)
    yield from _find_column_departures(table_file)


def _find_row_departures(table_file: TableFile) -> Iterator[Departure]:
    table = table_file.table
    if not table.left_out:
        return
    for index, number in enumerate(table.row_numbers):
        reason = table.left_out.get(number)
        if reason is None or reason == BY_USER:
            continue
        name, clique, *cells = table_file.grid.rows[index + 1].cells
        follows_all_jobs = index == table.kept_row_count and index > 1
        is_labelled_total = meaning_of(name) == "total" and not clique
        has_different_times = len(set(cells) - {"0", "inf"}) > 1
        seems_typed = (
            follows_all_jobs
            and is_labelled_total
            and has_different_times
            and number not in table_file.structure.left_out
        )
        location = f"row {number}, {quoted(name)},"
        yield Departure("job", location, "a job", f"left out ({reason})", seems_typed)


def _find_column_departures(table_file: TableFile) -> Iterator[Departure]:
    table = table_file.table
    has_numbered_machines = _has_numbered_machines(table_file.grid.rows[0].cells)
    for column in table.columns:
        literal_role = literal_role_of(column.heading)
        as_saved = "a clique's name" if literal_role == "clique" else "a machine's name"
        if column.role != literal_role and column.evidence != BY_USER:
            meaning = meaning_of(column.heading)
            is_sum = column.evidence.startswith("it is the sum")
            is_total = meaning == "total" and is_sum and table.kept_row_count > 2
            seems_typed = is_total or (meaning == "attribute" and has_numbered_machines)
            location = f"the heading {quoted(column.heading)}"
            role = ROLES.get(str(column.role), "refused")
            ordinarily = f"{role} ({column.evidence})"
            yield Departure(column.heading, location, as_saved, ordinarily, seems_typed)
        elif column.reinterpretation:
            location, ordinarily = column.reinterpretation
            yield Departure(column.heading, location, as_saved, ordinarily)


def _has_numbered_machines(headings: Sequence[str]) -> bool:
    """Return whether the headings without a known meaning are exactly m1, m2 and so on."""
    names = [heading.lower() for heading in headings if meaning_of(heading) is None]
    return len(names) > 1 and names == [f"m{index + 1}" for index in range(len(names))]


def was_written_bare(heading: str) -> bool:
    """Return whether version 1 would write this machine's name without `p:` before it."""
    folded = heading[:MAX_EXAMINED_LENGTH].casefold()
    without_unit = re.sub(r"(?<=\S)\s+[(\[].*[)\]]$", "", folded)
    word = re.sub(r"[\W_]+", "", without_unit)
    if word in VERSION_1_WORDS or _IGNORED_BY_VERSION_1.fullmatch(heading):
        return False
    is_misspelt = word.isascii() and word == heading.casefold() and misspelt_role(heading)
    return not is_misspelt


def open_table(
    grids: Sequence[Grid], extras: Mapping[str, Any], options: ReadOptions, raw: bytes
) -> TableFile:
    """Read a table by the ordinary rules, unless a release could have saved these very bytes.

    If the two readings differ, a warning names the option that gives the other one. `raw` is the
    content of the file, and the other arguments are those of `TableFile`.
    """
    ordinary = TableFile(grids, extras, options)
    grid = ordinary.grid
    is_foreign_workbook = grid.sheet and all(other.sheet != EXTRAS_SHEET for other in grids)
    is_overruled = options.layout not in (None, "jobs-as-rows") or options.header not in (None, 1)
    if options.literal is not None or is_overruled or is_foreign_workbook:
        return ordinary
    time_headings = _find_saved_time_headings(grid)
    if not time_headings or not _has_complete_rows(grid):
        return ordinary
    differences = list(find_departures(ordinary))
    if not differences and not ordinary.structure.doubted:
        return ordinary
    if not _has_saved_cells(grid, len(time_headings), raw):
        return ordinary

    has_marks = any(heading.startswith(MACHINE_PREFIX) for heading in time_headings)
    may_be_typed = not grid.sheet and not has_marks
    may_be_saved = _is_unedited(grid, raw) and _fits_machine_count(ordinary, time_headings, options)
    if not differences:
        # Both readings give the same instance, but doubts about a saved table's rows are idle.
        has_typed_total = may_be_typed and _may_have_typed_total(ordinary, len(time_headings))
        if may_be_saved and not has_typed_total:
            _withdraw_doubts(ordinary)
        return ordinary

    seems_typed = may_be_typed and all(departure.seems_typed for departure in differences)
    if seems_typed or not may_be_saved:
        _warn_of_two_readings(ordinary, differences, is_literal=False)
        return ordinary
    literal = TableFile(grids, extras, replace(options, literal=True))
    # Nobody types a workbook of ours, so the structure of its jobs means nothing.
    is_only_structure = bool(grid.sheet) and len(differences) == len(ordinary.structure.left_out)
    if not is_only_structure:
        _warn_of_two_readings(literal, differences, is_literal=True)
    return literal


def _find_saved_time_headings(grid: Grid) -> list[str]:
    """Return the headings of the times, or an empty list if no release writes such a header."""
    headings = grid.rows[0].cells
    has_blank_rows = grid.rows[-1].number != len(grid.rows)
    if headings[:2] != ["job", "clique"] or has_blank_rows:
        return []
    time_headings = headings[2:]
    for optional in ("weight", "machines"):
        if time_headings[:1] == [optional]:
            time_headings = time_headings[1:]
    if time_headings == ["p"] and len(grid.rows) > MAX_JOBS_IN_ANY_MATRIX:
        return time_headings
    for heading in time_headings:
        if not heading.startswith(MACHINE_PREFIX) and not was_written_bare(heading):
            return []
    return time_headings


def _has_complete_rows(grid: Grid) -> bool:
    """Return whether every row has a name, and as many cells as the header."""
    width = len(grid.rows[0].cells)
    return all(len(cells) == width and cells[0] for _, cells in grid.rows[1:])


def _has_saved_cells(grid: Grid, time_count: int, raw: bytes) -> bool:
    """Return whether the cells are written as a release writes them, whatever the line ends."""
    if grid.sheet:
        return True
    names = (cell for row in grid.rows for cell in row.cells[:2])
    times = (cell for row in grid.rows[1:] for cell in row.cells[-time_count:])
    return (
        grid.separator == ","
        and (raw.isascii() or raw.startswith(BOM_UTF8))
        and all(isinstance(name, Verbatim) or escape_formula(name) == name for name in names)
        and all(map(_SAVED_TIME.fullmatch, times))
    )


def _is_unedited(grid: Grid, raw: bytes) -> bool:
    """Return whether the file shows no trace of having been saved by another program."""
    if grid.sheet:
        return not grid.was_edited
    return raw == serialize_csv(row.cells for row in grid.rows)


def _fits_machine_count(
    ordinary: TableFile, time_headings: list[str], options: ReadOptions
) -> bool:
    """Return whether the number of machines that the user gave allows the literal reading."""
    if options.machines is None or time_headings == ["p"]:
        return True
    return not ordinary.table.only("p") and options.machines == len(time_headings)


def _may_have_typed_total(table_file: TableFile, time_count: int) -> bool:
    """Return whether a doubted row adds up all others in columns that differ, as jobs hardly do."""
    doubts = table_file.structure.doubted.values()
    if not any(ALL_OTHER_JOBS in evidence for evidence in doubts):
        return False
    job_rows = table_file.grid.rows[1:]
    return any(len(set(row.cells[-time_count:]) - {"inf"}) > 1 for row in job_rows)


def _withdraw_doubts(table_file: TableFile) -> None:
    reading = table_file.reading
    doubts = table_file.structure.doubt_warnings()
    reading.warnings = [warning for warning in reading.warnings if warning not in doubts]
    table_file.advice = []


def _warn_of_two_readings(
    table_file: TableFile, differences: Sequence[Departure], is_literal: bool
) -> None:
    reading = table_file.reading
    way = "first" if is_literal else "second"
    option = "--no-literal" if is_literal else "--literal"
    earlier_count = len(reading.warnings)
    for departure in differences[:MAX_DEPARTURES_EXPLAINED]:
        reading.warn(
            f"{departure.location} is {departure.as_saved} if an earlier cliquesched saved this "
            f"table, and otherwise {departure.ordinarily}. It was read in the {way} way; for the "
            f"other, give {option}."
        )
    if further := differences[MAX_DEPARTURES_EXPLAINED:]:
        locations = [departure.location.rstrip(",") for departure in further]
        reading.warn(f"The same holds for {listed(locations, 20)}.")
    reading.has_two_readings = True
    table_file.advice = reading.warnings[earlier_count:]
