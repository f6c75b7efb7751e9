"""Run the stages that lead from the grids of a file to a reading, and on to an instance.

The package's docstring lists the stages. This module also joins the sheets of a workbook that give
the jobs' weights, cliques or allowed machines.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from cliquesched.formats.grids.grid import Grid, Row, unescape_formulas
from cliquesched.formats.table.aggregates import FloatParser, parse_float
from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.column_facts import MAX_SAMPLE_ROWS, ColumnFacts
from cliquesched.formats.table.job_fields import FieldLocator, JobFields
from cliquesched.formats.table.jobs import read_column, read_jobs
from cliquesched.formats.table.layout import build_table
from cliquesched.formats.table.long_layout import has_long_layout
from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.pivot import flatten_pivot
from cliquesched.formats.table.reading import BY_USER, CellProblems, Column, Reading, Table
from cliquesched.formats.table.roles import assign_roles
from cliquesched.formats.table.rows import RowReader
from cliquesched.formats.table.sheets import (
    EXTRAS_SHEET,
    choose_sheets,
    find_joined_layout,
    read_extras,
)
from cliquesched.formats.table.side_lists import DOUBTED, SideLists
from cliquesched.formats.table.structure import Structure
from cliquesched.formats.table.vocabulary import main_role_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted, listed, quoted

# The first cells of each row are enough to show which decimal mark a table uses.
MAX_SAMPLE_COLUMNS = 100
# A joined sheet may give these roles, which are also keys of the JSON format.
_JOINED_ROLES = ("weight", "clique", "machines")


class TableFile:
    """A file of tables, read as far as possible. `instance` validates it and builds the instance.

    Most errors in the table do not stop the constructor, so that the reading can still be shown.

    Args:
        grids: The grid of a text file, or a grid for each sheet of a workbook.
        extras: The parts of the JSON format that have no column, such as the name.
        options: The user's instructions.

    Attributes:
        reading: How the file was understood.
        grid: The grid that holds the jobs, as it was passed in.
        table: The table of the jobs.
        structure: The rows that the table's structure excludes or casts doubt on.
        advice: Warnings that are added to an error, since they may explain it.

    Raises:
        InstanceError: The file has no table, is too large, or lacks what an option refers to.
    """

    def __init__(
        self, grids: Sequence[Grid], extras: Mapping[str, Any], options: ReadOptions
    ) -> None:
        reading = Reading(grids[0].source)
        self.reading = reading
        self._extras = dict(extras)
        self._problems = CellProblems()
        self._fields = JobFields()

        self.grid = grids[0]
        joined_sheets: list[Grid] = []
        if self.grid.sheet:
            self.grid, joined_sheets = choose_sheets(grids, options, reading)
        reading.source = self.grid.source
        reading.bad_cells = self._problems.by_cell
        extras_sheet = next((grid for grid in grids if grid.sheet == EXTRAS_SHEET), None)
        if extras_sheet:
            self._extras |= read_extras(extras_sheet)

        grid = _prepare_grid(self.grid, options, is_saved_workbook=extras_sheet is not None)
        side_lists = SideLists(grid, options, partial(_read_on_trial, options))
        self.table, self.structure = _read_table(
            side_lists.grid, side_lists.options_for_table(), reading, assign_roles
        )
        side_lists.report(self.table, reading)
        self.advice = self.structure.doubt_warnings()
        if options.layout is None and has_long_layout(self.table):
            reading.layout = "long"
            reading.layout_evidence = "jobs repeat, each time with another machine"
        if not reading.problems:
            try:
                self._read_cells(side_lists.grid, joined_sheets, options)
            except InstanceError as error:
                reading.problems += error.problems
        self.table.columns += side_lists.ignored_columns(self.table)
        self.table.columns.sort(key=lambda column: column.number)

    def instance(self) -> Instance:
        """Return the instance, or raise an `InstanceError` that lists the table's problems."""
        try:
            if self.reading.problems:
                raise InstanceError(*self.reading.problems)
            return self._fields.build_instance(self._extras, self._problems)
        except InstanceError as error:
            raise type(error)(*error.problems, *self.advice) from None

    def _read_cells(self, grid: Grid, joined_sheets: Sequence[Grid], options: ReadOptions) -> None:
        reader = CellReader(self.table, grid, options, self.reading, self._problems)
        if grid.machine_count and options.machines not in (None, grid.machine_count):
            requested = counted(options.machines or 0, "machine")
            raise InstanceError(f"{requested} asked for, but the file has {grid.machine_count}.")
        known_machines = self._extras.get("machines", ())
        self._fields = read_jobs(reader, known_machines, options.machines or grid.machine_count)
        self.reading.machines = self._fields.machines
        for sheet in joined_sheets:
            self._join_sheet(sheet, options)

    def _join_sheet(self, grid: Grid, options: ReadOptions) -> None:
        """Add the weights, cliques or allowed machines that a sheet of their own gives."""
        sheet = f"sheet {quoted(grid.sheet)}"
        fields = self._fields
        sheet_reading = Reading(grid.source)
        sheet_options = ReadOptions(
            decimal=options.decimal, layout=find_joined_layout(grid), spaces=options.spaces
        )
        table, _ = _read_table(grid, sheet_options, sheet_reading, _assign_roles_of_joined_sheet)
        reader = CellReader(table, grid, sheet_options, sheet_reading, self._problems)
        row_of_job = self._match_rows_to_jobs(table, sheet)

        def make_locator(column: Column) -> FieldLocator:
            return lambda job, _machine: f"{sheet}, {reader.locate(row_of_job[job], column)}"

        for column in table.columns:
            if column.role in fields.values:
                raise InstanceError(
                    f"The {sheet} gives each job's {column.role} a second time. Keep one, or give "
                    "--skip-sheet."
                )
            if column.role is not None and column.role in _JOINED_ROLES:
                values = read_column(reader, column, fields.machines)
                fields.values[column.role] = [values[row] for row in row_of_job]
                fields.locators[column.role] = make_locator(column)
                self.reading.notes.append(
                    f"Each job's {column.role} comes from {sheet}, {table.label(column)}."
                )
        for warning in sheet_reading.warnings:
            self.reading.warn(f"In {sheet}: {warning}")

    def _match_rows_to_jobs(self, joined: Table, sheet: str) -> list[int]:
        """Return, for each job, the index of its row among the kept rows of the joined sheet."""
        name_column = joined.only("job")
        job_names = self._fields.values.get("id")
        row_count = joined.kept_row_count
        job_count = len(self._fields.values["p"])
        if row_count != job_count:
            raise InstanceError(
                f"The {sheet} has {counted(row_count, 'job')}, and the table of times "
                f"{job_count:,}. Make them agree, or give --skip-sheet."
            )
        if name_column is None or job_names is None:
            self.reading.warn(
                f"The jobs are not named in both sheets, so {sheet} was joined in the order of "
                "its rows."
            )
            return list(range(row_count))
        row_names = joined.select_kept(name_column.cells)
        # The names are compared exactly first, and then by their numbers alone.
        for key in (str, _extract_job_number):
            row_by_key = {key(name): row for row, name in enumerate(row_names)}
            if len(row_by_key) == row_count and row_by_key.keys() == set(map(key, job_names)):
                return [row_by_key[key(name)] for name in job_names]
        missing = sorted(set(job_names) - set(name_column.cells)) or ["a name that occurs twice"]
        raise InstanceError(
            f"The {sheet} has no row for the job {listed(map(quoted, missing), 4)}."
        )


def _prepare_grid(grid: Grid, options: ReadOptions, is_saved_workbook: bool) -> Grid:
    """Return the grid with the user's corrections, and with its headings marked if they ask."""
    if grid.sheet and not is_saved_workbook:
        # It may be a CSV file of ours that a spreadsheet has converted, apostrophes included.
        rows = [Row(number, unescape_formulas(cells)) for number, cells in grid.rows]
        grid = replace(grid, rows=rows)
    if options.cells:
        grid = grid.with_cells(options.cells)
    if options.literal:
        grid = replace(grid, literal_headings=set(grid.rows[0].cells))
    return grid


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
        pivot_options = replace(options, layout="jobs-as-columns", header=pivot.rows[0].number)
        table = build_table(grid, pivot_options, reading)
        reading.layout_evidence = "the columns of the pivot table are named as jobs"
    else:
        table = build_table(grid, options, reading)
    if not table.columns:
        raise InstanceError("The table has no cells.")
    for column in table.columns:
        column.literal = grid.is_literal(column.heading)
    return table


def _make_float_parser(grid: Grid, options: ReadOptions) -> FloatParser:
    rows = grid.rows[:MAX_SAMPLE_ROWS]
    sample = (cell for row in rows for cell in row.cells[:MAX_SAMPLE_COLUMNS])
    return partial(parse_float, NumberStyle(sample, grid.separator, options.decimal))


def _read_table(
    grid: Grid, options: ReadOptions, reading: Reading, assign: Callable[[ColumnFacts], None]
) -> tuple[Table, Structure]:
    """Find the table and the rows that are not jobs, and let `assign` give the columns roles."""
    reading.warnings += grid.warnings
    table = _find_table(grid, options, reading)
    reading.table = table
    to_float = _make_float_parser(grid, options)
    row_reader = RowReader(table, grid, options, reading, to_float)
    row_reader.read()

    # The structural rules need to know the columns of times, but the rows that they find can
    # mislead the choice of roles. So the roles are first assigned on trial, and then for good.
    trial_reading = Reading(reading.source, reading.layout)
    trial_facts = ColumnFacts(table, grid, options, trial_reading, to_float)
    assign(trial_facts)
    structure = Structure(trial_facts)
    for column in table.columns:
        column.role = None
        column.evidence = ""
    for warning in structure.left_out_warnings() + structure.doubt_warnings():
        reading.warn(warning)
    row_reader.warn_of_kept_rows()

    earlier_problem_count = len(reading.problems)
    assign(ColumnFacts(table, grid, options, reading, to_float))
    if earlier_problem_count:
        # Until the sheet and the layout are settled, any other problem may follow from them.
        del reading.problems[earlier_problem_count:]
    return table, structure


def _read_on_trial(options: ReadOptions, grid: Grid) -> Table | None:
    """Return the grid's table, or None if it cannot be read, without telling the user anything."""
    reading = Reading(grid.source)
    trial_options = replace(options, roles={}, skip=(), keep=())
    try:
        table, structure = _read_table(grid, trial_options, reading, assign_roles)
    except InstanceError:
        return None
    if reading.problems:
        return None
    # A column need not have a cell for a row that may not be a job.
    table.left_out |= dict.fromkeys(structure.doubted, DOUBTED)
    table.left_out |= dict.fromkeys(options.skip, BY_USER)
    return table


def _assign_roles_of_joined_sheet(facts: ColumnFacts) -> None:
    """Assign the roles by heading. A first column without a known role names the jobs."""
    for index, column in enumerate(facts.table.columns):
        default_role = "job" if index == 0 else "ignore"
        column.role = main_role_of(column.heading) or default_role


def _extract_job_number(name: str) -> str:
    """Return the number of a name such as `Job 007`, by which it matches `j7`."""
    return re.sub(r"^\D*0*(?=\d)", "", name.casefold())
