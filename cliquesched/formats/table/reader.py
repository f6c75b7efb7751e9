"""Read a table in two stages: from grids to a reading, and from the reading to an instance."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from cliquesched.formats.grids.grid import Grid, Row, unguarded
from cliquesched.formats.table.aggregates import rough_number
from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.column_facts import ROWS_LOOKED_AT, ColumnFacts
from cliquesched.formats.table.job_fields import JobFields, Locate, is_long, job_fields
from cliquesched.formats.table.layout import lay_out
from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.pivot import flatten_pivot
from cliquesched.formats.table.reading import BY_USER, CellProblems, Column, Reading, Table
from cliquesched.formats.table.roles import read_roles
from cliquesched.formats.table.rows import RowReader
from cliquesched.formats.table.sheets import EXTRAS_SHEET, choose_sheets, extras_in, side_layout
from cliquesched.formats.table.side_lists import DOUBTED, SideLists
from cliquesched.formats.table.structure import Structure
from cliquesched.formats.table.vocabulary import main_role_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted, listed, quoted

# The first cells of each row are enough to show which decimal mark a table uses.
CELLS_LOOKED_AT = 100


def _find_table(grid: Grid, options: ReadOptions, reading: Reading) -> Table:
    """Return the grid's table with a job in each row. Its columns have no roles yet."""
    if not grid.rows:
        raise InstanceError("The table has no cells.")
    may_be_pivot = options.header is None and not grid.is_literal(grid.rows[0].cells[0])
    pivot = flatten_pivot(grid.rows) if may_be_pivot else None
    if pivot:
        reading.notes.append(
            f"The rows up to {pivot.last_header_row} are the header of a pivot table."
        )
        grid = replace(grid, rows=pivot.rows)
    if pivot and pivot.has_jobs_as_columns and options.layout is None:
        table = lay_out(
            grid, replace(options, layout="jobs-as-columns", header=pivot.rows[0].number), reading
        )
        reading.layout_evidence = "the columns of the pivot table are named as jobs"
    else:
        table = lay_out(grid, options, reading)
    if not table.columns:
        raise InstanceError("The table has no cells.")
    for column in table.columns:
        column.literal = grid.is_literal(column.heading)
    return table


def _read_table(
    grid: Grid, options: ReadOptions, reading: Reading, assign_roles: Callable[[ColumnFacts], None]
) -> tuple[Table, Structure]:
    """Find the table, the role of each column and the rows that are no jobs."""
    reading.warnings += grid.warnings
    table = reading.table = _find_table(grid, options, reading)
    first_cells = (
        cell for row in grid.rows[:ROWS_LOOKED_AT] for cell in row.cells[:CELLS_LOOKED_AT]
    )
    rough = partial(rough_number, NumberStyle(first_cells, grid.separator, options.decimal))
    row_reader = RowReader(table, grid, options, reading, rough)
    row_reader.read()

    # The structural rules need to know the columns of times, but the rows that they find can
    # mislead the choice of roles. So the roles are first assigned on trial, and then for good.
    trial_reading = Reading(reading.source, reading.layout)
    trial = ColumnFacts(table, grid, options, trial_reading, rough)
    assign_roles(trial)
    structure = Structure(trial)
    for column in table.columns:
        column.role = None
        column.evidence = ""
    for warning in structure.left_out_warnings() + structure.doubt_warnings():
        reading.warn(warning)
    row_reader.warn_of_kept_rows()

    layout_questions = len(reading.problems)
    assign_roles(ColumnFacts(table, grid, options, reading, rough))
    if layout_questions:
        # Until the layout is settled, anything else that seems wrong may follow from it.
        del reading.problems[layout_questions:]
    return table, structure


def _read_on_trial(options: ReadOptions, grid: Grid) -> Table | None:
    """Return the table that the grid holds if it can be read, without telling the user anything."""
    reading = Reading(grid.source)
    try:
        table, structure = _read_table(
            grid, replace(options, roles={}, skip=(), keep=()), reading, read_roles
        )
    except InstanceError:
        return None
    if reading.problems:
        return None
    # A column need not have a cell for a row that may be no job.
    table.left_out |= dict.fromkeys(structure.doubted, DOUBTED)
    table.left_out |= dict.fromkeys(options.skip, BY_USER)
    return table


def _assign_roles_of_joined_sheet(facts: ColumnFacts) -> None:
    first = facts.table.columns[0]
    for column in facts.table.columns:
        column.role = main_role_of(column.heading) or ("job" if column is first else "ignore")


def _job_number(name: str) -> str:
    """Return the number of a name such as `Job 007`, by which it matches `j7`."""
    return re.sub(r"^\D*0*(?=\d)", "", name.casefold())


class TableFile:
    """A file of tables. Creating it reads as much as can be read, and `instance` does the rest.

    `extras` holds the parts of the JSON format that have no column, such as the name.
    """

    def __init__(
        self, grids: Sequence[Grid], extras: Mapping[str, Any], options: ReadOptions
    ) -> None:
        self.reading = reading = Reading(grids[0].source)
        self._extras = dict(extras)
        self._problems = CellProblems()
        self._fields = JobFields()

        self.grid, joined_sheets = (
            choose_sheets(grids, options, reading) if grids[0].sheet else (grids[0], [])
        )
        reading.source = self.grid.source
        reading.bad_cells = self._problems.by_cell
        extras_sheet = next((grid for grid in grids if grid.sheet == EXTRAS_SHEET), None)
        if extras_sheet:
            self._extras |= extras_in(extras_sheet)

        grid = self._prepare_grid(options, is_own_workbook=extras_sheet is not None)
        side_lists = SideLists(grid, options, partial(_read_on_trial, options))
        self.table, self.structure = _read_table(
            side_lists.grid, side_lists.options_for_table(), reading, read_roles
        )
        side_lists.report(self.table, reading)
        # These sentences are added to a refusal, since they may explain it.
        self.advice = self.structure.doubt_warnings()
        if options.layout is None and is_long(self.table):
            reading.layout = "long"
            reading.layout_evidence = "jobs repeat, each time with another machine"
        if not reading.problems:
            try:
                self._read_cells(side_lists.grid, joined_sheets, options)
            except InstanceError as error:
                reading.problems += error.problems
        self.table.columns += side_lists.ignored_columns(self.table)
        self.table.columns.sort(key=lambda column: column.number)

    def _prepare_grid(self, options: ReadOptions, is_own_workbook: bool) -> Grid:
        grid = self.grid
        if grid.sheet and not is_own_workbook:
            # It may be a CSV file of ours that a spreadsheet has converted, apostrophes included.
            grid = replace(
                grid, rows=[Row(number, unguarded(cells)) for number, cells in grid.rows]
            )
        if options.cells:
            grid = grid.with_cells(options.cells)
        if options.literal:
            grid = replace(grid, literal_headings=set(grid.rows[0].cells))
        return grid

    def _read_cells(self, grid: Grid, joined_sheets: Sequence[Grid], options: ReadOptions) -> None:
        cells = CellReader(self.table, grid, options, self.reading, self._problems)
        if grid.machine_count and options.machines not in (None, grid.machine_count):
            asked = counted(options.machines or 0, "machine")
            raise InstanceError(f"{asked} asked for, but the file has {grid.machine_count}.")
        self._fields = job_fields(
            cells, self._extras.get("machines", ()), options.machines or grid.machine_count
        )
        self.reading.machines = self._fields.machines
        for sheet in joined_sheets:
            self._join(sheet, options)

    def _join(self, grid: Grid, options: ReadOptions) -> None:
        """Take weights, cliques or allowed machines from a sheet of their own."""
        sheet = f"sheet {quoted(grid.sheet)}"
        fields = self._fields
        sheet_reading = Reading(grid.source)
        sheet_options = ReadOptions(
            decimal=options.decimal, layout=side_layout(grid), spaces=options.spaces
        )
        table, _ = _read_table(grid, sheet_options, sheet_reading, _assign_roles_of_joined_sheet)
        cells = CellReader(
            table, grid, replace(sheet_options, layout=None), sheet_reading, self._problems
        )
        rows = self._rows_of_jobs(table, sheet)
        readers: dict[str, Callable[[Column], Sequence[Any]]] = {
            "weight": cells.weights,
            "clique": cells.cliques,
            "machines": lambda column: cells.machine_lists(column, fields.machines),
        }

        def locate_in(column: Column) -> Locate:
            return lambda job, _: f"{sheet}, {cells.place(rows[job], column)}"

        for column in table.columns:
            if column.role in fields.values:
                raise InstanceError(
                    f"The {sheet} gives each job's {column.role} a second time. Keep one, or give "
                    "--skip-sheet."
                )
            if column.role in readers:
                values = readers[column.role](column)
                fields.values[column.role] = [values[row] for row in rows]
                fields.places[column.role] = locate_in(column)
                self.reading.notes.append(
                    f"Each job's {column.role} comes from {sheet}, {table.label(column)}."
                )
        for warning in sheet_reading.warnings:
            self.reading.warn(f"In {sheet}: {warning}")

    def _rows_of_jobs(self, joined: Table, sheet: str) -> list[int]:
        """Return, for each job, the index of its row in the joined sheet."""
        names = joined.only("job")
        jobs = self._fields.values.get("id")
        row_count = len(joined.kept(joined.row_numbers))
        job_count = len(self._fields.values["p"])
        if row_count != job_count:
            raise InstanceError(
                f"The {sheet} has {counted(row_count, 'job')}, and the table of times "
                f"{job_count:,}. Make them agree, or give --skip-sheet."
            )
        if names is None or jobs is None:
            self.reading.warn(
                f"The jobs are not named in both sheets, so {sheet} was joined in the order of "
                "its rows."
            )
            return list(range(row_count))
        for key in (str, _job_number):
            row_of = {key(name): row for row, name in enumerate(joined.kept(names.cells))}
            if len(row_of) == row_count and row_of.keys() == set(map(key, jobs)):
                return [row_of[key(name)] for name in jobs]
        missing = sorted(set(jobs) - set(names.cells)) or ["a name that occurs twice"]
        raise InstanceError(
            f"The {sheet} has no row for the job {listed(map(quoted, missing), 4)}."
        )

    def instance(self) -> Instance:
        try:
            if self.reading.problems:
                raise InstanceError(*self.reading.problems)
            return self._fields.instance(self._extras, self._problems)
        except InstanceError as error:
            raise type(error)(*error.problems, *self.advice) from None
