"""Decide what each sheet of a workbook is for.

The *main sheet* holds the jobs with their processing times. A *joined sheet* has no times, but
gives the jobs' weights or cliques, and perhaps their allowed machines. A workbook that cliquesched
saved also has the `EXTRAS_SHEET`. All other sheets are left out.
"""

from collections.abc import Sequence
from typing import Any

from cliquesched.formats.grids.grid import Grid, looks_like_number
from cliquesched.formats.grids.header import count_known_roles, find_table_start
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.table.extent import find_left_edge
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Reading, SheetRole
from cliquesched.formats.table.vocabulary import main_role_of, meaning_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted

# This sheet holds the parts of an instance that have no column, such as its name.
EXTRAS_SHEET = "cliquesched"
# A sheet is judged by this many of its first rows and columns.
_SAMPLE_SIZE = 50
_MEANINGS_IN_JOINED_SHEET = {"job", "index", "note", "weight", "clique", "machines"}


def find_joined_layout(grid: Grid) -> str | None:
    """Return the layout of a sheet that can be joined to the main sheet, or None for any other."""
    top = find_table_start(grid.rows, main_role_of)
    rows = grid.rows[top : top + _SAMPLE_SIZE]
    left = find_left_edge(rows)
    first_column = [row.cells[left] for row in rows]
    if _are_headings_of_joined_sheet(rows[0].cells):
        return "jobs-as-rows"
    if _are_headings_of_joined_sheet(first_column):
        return "jobs-as-columns"
    return None


def _are_headings_of_joined_sheet(headings: Sequence[str]) -> bool:
    meanings = {meaning_of(heading) for heading in headings if heading}
    adds_to_jobs = "weight" in meanings or "clique" in meanings
    return adds_to_jobs and meanings <= _MEANINGS_IN_JOINED_SHEET


def _has_known_header(grid: Grid) -> bool:
    header = grid.rows[find_table_start(grid.rows, main_role_of)]
    return len(header.cells) > 1 and count_known_roles(header, main_role_of) > 0


def _has_numbers(grid: Grid) -> bool:
    rows = grid.rows[:_SAMPLE_SIZE]
    return any(looks_like_number(cell) for row in rows for cell in row.cells[:_SAMPLE_SIZE])


def read_extras(grid: Grid) -> dict[str, Any]:
    """Return the contents of the `EXTRAS_SHEET`, by the keys of the JSON format.

    Each row under the header has a key, and then its value as JSON, which may span several cells.
    """
    extras = {row.cells[0]: parse_json("".join(row.cells[1:])) for row in grid.rows[1:]}
    names = extras.get("machines", [])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InstanceError(f"sheet {quoted(EXTRAS_SHEET)}, machines: a list of names is needed.")
    return extras


def choose_sheets(
    grids: Sequence[Grid], options: ReadOptions, reading: Reading
) -> tuple[Grid, list[Grid]]:
    """Return the main sheet and the joined sheets, and record each sheet's role in the reading."""
    by_name = {grid.sheet: grid for grid in grids if grid.sheet != EXTRAS_SHEET}
    for name in filter(None, [options.sheet, *options.skip_sheets]):
        if name not in by_name:
            names = listed(map(quoted, by_name))
            raise InstanceError(
                f"The workbook has no sheet {quoted(name)} with cells; it has {names}."
            )
    joinable = []
    others = []
    for grid in by_name.values():
        if grid.hidden or grid.sheet in options.skip_sheets:
            continue
        if find_joined_layout(grid):
            joinable.append(grid)
        else:
            others.append(grid)

    main = by_name[options.sheet] if options.sheet else _guess_main_sheet(others, joinable, reading)
    joined = [grid for grid in joinable if grid is not main]
    for grid in grids:
        reading.sheets.append(_assign_sheet_role(grid, main, joined, options, reading))
    return main, joined


def _guess_main_sheet(others: list[Grid], joinable: list[Grid], reading: Reading) -> Grid:
    """Return the first of the best candidates, and record a problem if there are several."""
    with_header = [grid for grid in others if _has_known_header(grid)]
    with_numbers = [grid for grid in others if _has_numbers(grid)]
    candidates = with_header or with_numbers or others or joinable
    if not candidates:
        raise InstanceError("The workbook has no visible sheet with a table.")
    if len(candidates) > 1:
        names = listed(quoted(grid.sheet) for grid in candidates)
        reading.problems.append(
            f"The sheets {names} could each be the table; say which sheet to read."
        )
    return candidates[0]


def _assign_sheet_role(
    grid: Grid, main: Grid, joined: Sequence[Grid], options: ReadOptions, reading: Reading
) -> SheetRole:
    """Return the sheet's role, and warn if the reader itself leaves out a sheet with numbers."""
    if grid is main:
        return SheetRole(grid.sheet, "the jobs", BY_USER if options.sheet else "it has the times")
    if any(grid is other for other in joined):
        return SheetRole(grid.sheet, "joined", "it has weights or cliques, and no times")
    if grid.sheet == EXTRAS_SHEET:
        return SheetRole(grid.sheet, "extras", "cliquesched wrote it")
    if grid.sheet in options.skip_sheets or options.sheet:
        return SheetRole(grid.sheet, "left out", BY_USER)
    reason = "it is hidden" if grid.hidden else "it is not a table of jobs"
    if _has_numbers(grid) and not reading.problems:
        reading.warn(f"The sheet {quoted(grid.sheet)} has numbers, but was left out: {reason}.")
    return SheetRole(grid.sheet, "left out", reason)
