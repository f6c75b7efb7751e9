"""Convert the cells of a table whose columns have their roles, and report what that assumes.

This module reads names, numbers, weights and lists of machines. `time_cells` and `clique_cells`
build on it. All of them return one value for each job, and a *job index* counts from 0 over the
rows that are not left out. Only the notation is converted here: whether a value is allowed is
checked later, by the validation of the instance.
"""

import re
from collections.abc import Sequence
from typing import Any

from cliquesched.formats.grids.grid import ErrorCell, Grid
from cliquesched.formats.table.machine_lists import infer_space_rule, parse_machine_list
from cliquesched.formats.table.numbers import DASHES, LONG_INTEGER_DIGITS, MISSING, NumberStyle
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import Column, Reading, Table
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted

# This matches a range such as `m1-m3`, which is not expanded.
_RANGE = re.compile(r"([a-zA-Z]*)\d+ ?(-|–|\.\.) ?\1\d+")


class CellReader:
    """The reader of one table's cells.

    An invalid cell is recorded in `problems` and then counts as 1, so that one pass finds all
    invalid cells and reports each only once.

    Attributes:
        row_numbers: The number of each job's row in the file.
    """

    def __init__(
        self, table: Table, grid: Grid, options: ReadOptions, reading: Reading, problems: Problems
    ) -> None:
        self.table = table
        self.grid = grid
        self.options = options
        self.reading = reading
        self.problems = problems
        self.row_numbers = table.select_kept(table.row_numbers)
        non_integers = {
            cell
            for column in table.columns
            if column.role in ("p", "machine", "weight")
            for cell in table.select_kept(column.cells)
            if not cell.isdigit()
        }
        self._style = NumberStyle(non_integers, grid.separator, options.decimal)
        if self._style.decimal == ",":
            reading.notes.append("Commas in numbers are decimal commas.")

    def locate(self, job_index: int, column: Column) -> str:
        """Return the location of a job's cell, for a message."""
        return self.table.place(self.row_numbers[job_index], column)

    def locate_first(self, column: Column, text: str) -> str:
        """Return the location of the column's first cell that holds this text."""
        return self.locate(self.table.select_kept(column.cells).index(text), column)

    def quote_first(self, column: Column, text: str) -> str:
        """Return the location of the column's first cell with this text, and then the text."""
        return f"{self.locate_first(column, text)}: {quoted(text)}"

    def read_texts(self, column: Column) -> Sequence[str]:
        """Return the jobs' cells. A workbook's cell that has no value is a problem."""
        cells = self.table.select_kept(column.cells)
        if not self.grid.sheet or ErrorCell not in set(map(type, cells)):
            return cells
        for index, cell in enumerate(cells):
            if isinstance(cell, ErrorCell):
                self.problems.add(self.locate(index, column), cell)
        return ["1" if isinstance(cell, ErrorCell) else cell for cell in cells]

    def read_numbers(self, column: Column, absent: frozenset[str]) -> list[Any]:
        """Return an integer for each plain integer, and None for each cell that is in `absent`.

        Any other cell stays a string, which has a decimal point and no grouping if it is a number.
        """
        values: list[Any] = []
        for index, cell in enumerate(self.read_texts(column)):
            if cell.isascii() and cell.isdigit() and len(cell) < LONG_INTEGER_DIGITS:
                values.append(int(cell))
            elif cell.lower() in absent:
                values.append(None)
            else:
                try:
                    values.append(self._style.plain(cell))
                except ValueError as error:
                    self.problems.add(self.locate(index, column), error)
                    values.append(1)
        return values

    def read_weights(self, column: Column) -> list[Any]:
        """Return each job's weight, or None for the default weight."""
        weights = self.read_numbers(column, absent=DASHES | {""})
        if 0 < weights.count(None) < len(weights):
            label = self.table.label(column)
            self.reading.notes.append(f"An empty cell in {label} is the weight 1.")
        return weights

    def read_machine_lists(
        self, column: Column, known_machines: Sequence[str]
    ) -> list[list[str] | None]:
        """Return the machines on which each job may run, or None if it may run on all.

        `known_machines` is empty if this column is the only source of the machines' names.
        """
        cells = self.read_texts(column)
        spaces_separate = None
        if self.options.spaces is not None:
            spaces_separate = self.options.spaces == "separate"
        elif not known_machines:
            spaces_separate = self._infer_space_rule(column, cells)
        known = set(known_machines)
        lists = {cell: parse_machine_list(cell, known, spaces_separate) for cell in set(cells)}

        words_for_all = [cell for cell, machines in lists.items() if cell and machines is None]
        if words_for_all:
            label = self.table.label(column)
            example = quoted(min(words_for_all))
            self.reading.notes.append(f"In {label}, {example} means every machine.")
        if not known_machines:
            self._warn_of_unlikely_machine(column, list(lists))
        return [lists[cell] for cell in cells]

    def _infer_space_rule(self, column: Column, cells: Sequence[str]) -> bool | None:
        label = self.table.label(column)
        try:
            rule = infer_space_rule(cells, self.options.machines)
        except ValueError as error:
            self.problems.add(label, error)
            return None
        if rule.doubt:
            self.reading.warn(f"A cell of {label} {rule.doubt}.")
        return rule.spaces_separate

    def _warn_of_unlikely_machine(self, column: Column, cells: Sequence[str]) -> None:
        unlikely = [cell for cell in cells if cell.casefold() in MISSING or _RANGE.fullmatch(cell)]
        if unlikely:
            example = self.quote_first(column, min(unlikely))
            self.reading.warn(f"{example} was read as a machine's name.")
