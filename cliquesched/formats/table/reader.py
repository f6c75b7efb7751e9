"""The two stages: grids to a reading, and a reading to an instance."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from cliquesched.formats.grids.grid import Grid, Row, unguarded
from cliquesched.formats.table.aggregates import rough_number
from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.column_facts import ColumnFacts
from cliquesched.formats.table.job_fields import JobFields, is_long, job_fields
from cliquesched.formats.table.layout import lay_out
from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import CellProblems, Reading, Table
from cliquesched.formats.table.roles import read_roles
from cliquesched.formats.table.rows import RowReader
from cliquesched.formats.table.sheets import EXTRAS_SHEET, choose_sheets, extras_in, side_layout
from cliquesched.formats.table.vocabulary import main_role_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted, listed, quoted


def _rows_read(grid: Grid, options: ReadOptions, reading: Reading) -> ColumnFacts:
    """Its table has no roles yet."""
    reading.warnings += grid.warnings
    if not grid.rows or not (table := lay_out(grid, options, reading)).columns:
        raise InstanceError("The table has no cells.")
    for column in table.columns:
        column.literal = grid.is_literal(column.heading)
    style = NumberStyle((cell for row in grid.rows[:300] for cell in row.cells[:100]), grid.separator, options.decimal)
    RowReader(table, grid, options, reading, partial(rough_number, style)).read()
    return ColumnFacts(table, grid, options, reading, partial(rough_number, style))


class TableFile:
    """Making one reads the file as far as it can be read; `instance` is the second stage."""

    def __init__(self, grids: Sequence[Grid], extras: Mapping[str, Any], options: ReadOptions) -> None:
        self.reading = reading = Reading(grids[0].source)
        self._extras, self._problems, self._fields = dict(extras), CellProblems(), JobFields()
        # Sentences that go with a refusal.
        self.advice: list[str] = []
        grid, sides = choose_sheets(grids, options, reading) if grids[0].sheet else (grids[0], [])
        reading.source, reading.bad_cells, self.grid = grid.source, self._problems.by_cell, grid
        if own_sheet := next((one for one in grids if one.sheet == EXTRAS_SHEET), None):
            self._extras |= extras_in(own_sheet)
        elif grid.sheet:  # It may be our CSV, which a spreadsheet has converted.
            grid = replace(grid, rows=[Row(number, unguarded(cells)) for number, cells in grid.rows])
        grid = grid.with_cells(options.cells) if options.cells else grid
        if options.literal:
            grid = replace(grid, literal_headings=set(grid.rows[0].cells))
        facts = _rows_read(grid, options, reading)
        reading.table = self.table = table = facts.table
        questions = len(reading.problems)
        read_roles(facts)
        if questions:  # Until those are settled, anything else that seems wrong may follow from them.
            del reading.problems[questions:]
        if options.layout is None and is_long(table):
            reading.layout, reading.layout_evidence = "long", "jobs repeat, each time with another machine"
        if not reading.problems:
            try:
                self._read_cells(grid, sides, options)
            except InstanceError as fault:
                reading.problems += fault.problems

    def _read_cells(self, grid: Grid, sides: Sequence[Grid], options: ReadOptions) -> None:
        cells = CellReader(self.table, grid, options, self.reading, self._problems)
        if grid.machine_count and options.machines not in (None, grid.machine_count):
            asked = counted(options.machines or 0, "machine")
            raise InstanceError(f"{asked} asked for, but the file has {grid.machine_count}.")
        self._fields = job_fields(cells, self._extras.get("machines", ()), options.machines or grid.machine_count)
        self.reading.machines = self._fields.machines
        for side in sides:
            self._join(side, options)

    def _join(self, grid: Grid, options: ReadOptions) -> None:
        """Take weights, cliques or allowed machines from a sheet of their own."""
        sheet, own, fields = f"sheet {quoted(grid.sheet)}", Reading(grid.source), self._fields
        settings = ReadOptions(decimal=options.decimal, layout=side_layout(grid), spaces=options.spaces)
        table = _rows_read(grid, settings, own).table
        for column in table.columns:
            column.role = main_role_of(column.heading) or ("job" if column is table.columns[0] else "ignore")
        cells = CellReader(table, grid, replace(settings, layout=None), own, self._problems)
        rows = self._rows_of_jobs(table, sheet)
        readers = {
            "weight": cells.weights,
            "clique": cells.cliques,
            "machines": lambda column: cells.machine_lists(column, fields.machines),
        }
        for column in table.columns:
            if column.role in fields.values:
                raise InstanceError(
                    f"The {sheet} gives each job's {column.role} a second time. Keep one, or give --skip-sheet."
                )
            if column.role in readers:
                values = readers[column.role](column)  # type: ignore[no-untyped-call]
                fields.values[column.role] = [values[row] for row in rows]
                fields.places[column.role] = lambda job, _, column=column: f"{sheet}, {cells.place(rows[job], column)}"  # type: ignore[misc]
                self.reading.notes.append(f"Each job's {column.role} comes from {sheet}, {table.label(column)}.")
        for warning in own.warnings:
            self.reading.warn(f"In {sheet}: {warning}")

    def _rows_of_jobs(self, side: Table, sheet: str) -> list[int]:
        """For each job, its row in the other sheet."""
        names, jobs = side.only("job"), self._fields.values.get("id")
        count, job_count = len(side.kept(side.row_numbers)), len(self._fields.values["p"])
        if count != job_count:
            raise InstanceError(
                f"The {sheet} has {counted(count, 'job')}, and the table of times {job_count:,}. "
                "Make them agree, or give --skip-sheet."
            )
        if names is None or jobs is None:
            self.reading.warn(f"The jobs are not named in both sheets, so {sheet} was joined in the order of its rows.")
            return list(range(count))
        for key in (str, lambda name: re.sub(r"^\D*0*(?=\d)", "", name.casefold())):
            row_of = {key(name): row for row, name in enumerate(side.kept(names.cells))}
            if len(row_of) == count and row_of.keys() == set(map(key, jobs)):
                return [row_of[key(name)] for name in jobs]
        missing = sorted(set(jobs) - set(names.cells)) or ["a name that occurs twice"]
        raise InstanceError(f"The {sheet} has no row for the job {listed(map(quoted, missing), 4)}.")

    def instance(self) -> Instance:
        try:
            if self.reading.problems:
                raise InstanceError(*self.reading.problems)
            return self._fields.instance(self._extras, self._problems)
        except InstanceError as fault:
            raise type(fault)(*fault.problems, *self.advice) from None
