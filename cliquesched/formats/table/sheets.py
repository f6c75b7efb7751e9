"""Give each sheet of a workbook its role: the jobs, more about them, or nothing for us."""

from collections.abc import Sequence
from typing import Any

from cliquesched.formats.grids.grid import Grid, looks_like_number
from cliquesched.formats.grids.header import find_top, known_roles
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Reading, SheetRole
from cliquesched.formats.table.vocabulary import main_role_of, meaning_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted

# In a workbook that we saved, it holds what the job table cannot.
EXTRAS_SHEET = "cliquesched"
_SIDE_ROLES = ("weight", "clique", "machines")


def side_layout(grid: Grid) -> str | None:
    """How a sheet lies that gives weights, cliques or allowed machines, and no times; None for any other."""
    rows = grid.rows[find_top(grid.rows, main_role_of) :]
    left = min(next(index for index, cell in enumerate(row.cells) if cell) for row in rows[:50])
    for layout, headings in (
        ("jobs-as-rows", rows[0].cells),
        ("jobs-as-columns", [row.cells[left] for row in rows[:50]]),
    ):
        meanings = [meaning_of(heading) for heading in headings if heading]
        if {"weight", "clique"} & set(meanings) and set(meanings) <= {
            "job",
            "index",
            "note",
            *_SIDE_ROLES,
        }:
            return layout
    return None


def _is_table(grid: Grid) -> bool:
    """Whether it has a known heading, or else mostly numbers."""
    rows = grid.rows[find_top(grid.rows, main_role_of) :]
    return len(rows[0].cells) > 1 and known_roles(rows[0], main_role_of) > 0


def _has_numbers(grid: Grid) -> bool:
    return any(looks_like_number(cell) for row in grid.rows[:50] for cell in row.cells[:50])


def extras_in(grid: Grid) -> dict[str, Any]:
    extras = {row.cells[0]: parse_json("".join(row.cells[1:])) for row in grid.rows[1:]}
    names = extras.get("machines", [])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InstanceError(f"sheet {quoted(EXTRAS_SHEET)}, machines: a list of names is needed.")
    return extras


def choose_sheets(
    grids: Sequence[Grid], options: ReadOptions, reading: Reading
) -> tuple[Grid, list[Grid]]:
    """The sheet of the jobs, and those that add to it."""
    by_name = {grid.sheet: grid for grid in grids if grid.sheet != EXTRAS_SHEET}
    for name in filter(None, [options.sheet, *options.skip_sheets]):
        if name not in by_name:
            names = listed(map(quoted, by_name))
            raise InstanceError(
                f"The workbook has no sheet {quoted(name)} with cells; it has {names}."
            )
    usable = [
        grid
        for grid in by_name.values()
        if not grid.hidden and grid.sheet not in options.skip_sheets
    ]
    sides = [grid for grid in usable if side_layout(grid) and grid.sheet != options.sheet]
    rest = [grid for grid in usable if not any(grid is side for side in sides)]
    mains = list(filter(_is_table, rest)) or list(filter(_has_numbers, rest)) or rest or sides
    if options.sheet:
        mains = [by_name[options.sheet]]
    if not mains:
        raise InstanceError("The workbook has no visible sheet with a table.")
    if len(mains) > 1:
        names = listed(quoted(grid.sheet) for grid in mains)
        reading.problems.append(
            f"The sheets {names} could each be the table; say which sheet to read."
        )
    main, sides = mains[0], [side for side in sides if side is not mains[0]]
    for grid in grids:
        reading.sheets.append(_role_of(grid, main, sides, options, reading))
    return main, sides


def _role_of(
    grid: Grid, main: Grid, sides: Sequence[Grid], options: ReadOptions, reading: Reading
) -> SheetRole:
    if grid is main:
        return SheetRole(grid.sheet, "the jobs", BY_USER if options.sheet else "it has the times")
    if any(grid is side for side in sides):
        return SheetRole(grid.sheet, "joined", "it has weights or cliques, and no times")
    if grid.sheet == EXTRAS_SHEET:
        return SheetRole(grid.sheet, "extras", "cliquesched wrote it")
    if grid.sheet in options.skip_sheets or options.sheet:
        return SheetRole(grid.sheet, "left out", BY_USER)
    why = "it is hidden" if grid.hidden else "it is not a table of jobs"
    if _has_numbers(grid) and not reading.problems:
        reading.warn(f"The sheet {quoted(grid.sheet)} has numbers, but was left out: {why}.")
    return SheetRole(grid.sheet, "left out", why)
