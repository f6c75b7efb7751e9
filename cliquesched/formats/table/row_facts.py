"""What the structural rules know about the rows that may still be jobs.

The rules address such a row by its *position*, which counts from 0 and passes over the rows that
have been left out. Messages and options use the row's *number* in the user's file.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cliquesched.formats.table.aggregates import FloatParser
from cliquesched.formats.table.numbers import DASHES
from cliquesched.formats.table.reading import Column, Table
from cliquesched.formats.table.vocabulary import MAX_EXAMINED_LENGTH, stem_of

Floats = NDArray[np.float64]
BLANKS = DASHES | {""}
# A few columns settle any question about a row, and more would only slow down wide tables.
MAX_COLUMNS_COMPARED = 6
# What is usual in a long table is estimated from this many rows.
SAMPLE_SIZE = 500
# Above this, floats cannot tell whether numbers add up.
MAX_EXACT_FLOAT = 1e15
_PUNCTUATION = re.compile(r"[^\w\s]")


class Finding(NamedTuple):
    """A row that may not be a job. It is left out if `is_strong`, or else kept with a warning."""

    position: int
    # This clause completes "Row 7 was left out: ...".
    evidence: str
    is_strong: bool


def name_style(name: str) -> dict[str, object]:
    """Return the features of how a name is written that do not depend on its language."""
    name = name[:MAX_EXAMINED_LENGTH]
    return {
        "has several words": " " in name,
        "is a sentence": name.count(" ") > 3,
        "is in capitals": name.isupper() and len(name) > 3,
        "starts with a capital": name[:1].isupper(),
        "has a digit": any(map(str.isdigit, name)),
        "signs": frozenset(_PUNCTUATION.findall(name)),
    }


class RowFacts:
    """The rows that are not left out, seen through the roles of the columns.

    Attributes:
        to_float: Returns the approximate value of a cell, or None if it is not a number.
        formula_rows: The numbers of the rows with a formula that sums up its column.
        kept_by_user: The numbers of the rows that the user declared to be jobs.
        numbers: The row number of each position.
        count: The number of positions.
        time_columns: The columns that a total would add up.
        other_columns: The first few other columns, with the ignored ones last.
        name_column: The column of the jobs' names, or else the first other column, or None.
        clique_column: The column of the cliques, or None.
        names: The cell of `name_column` at each position, or blanks if there is no such column.
        cliques: The same for `clique_column`.
    """

    def __init__(
        self,
        table: Table,
        to_float: FloatParser,
        formula_rows: Collection[int],
        kept_by_user: Collection[int],
    ) -> None:
        self.table = table
        self.to_float = to_float
        self.formula_rows = formula_rows
        self.kept_by_user = kept_by_user
        self.numbers: Sequence[int] = table.select_kept(table.row_numbers)
        self.count = len(self.numbers)
        self._cells: dict[Column, Sequence[str]] = {}
        self._values: dict[Column, Floats] = {}

        # A sheet of weights has no times, and its weights are what a total would add up.
        self.time_columns = (
            table.with_role("machine") or table.with_role("p") or table.with_role("weight")
        )
        compared = self.time_columns[:MAX_COLUMNS_COMPARED]
        others = [
            column
            for column in table.columns
            if column.role != "machine" and column not in compared
        ]
        self.name_column = table.only("job") or next(iter(others), None)
        self.clique_column = table.only("clique")
        others.sort(key=lambda column: column.role == "ignore")
        self.other_columns = others[:MAX_COLUMNS_COMPARED]
        self.names = self.cells(self.name_column) if self.name_column else [""] * self.count
        self.cliques = self.cells(self.clique_column) if self.clique_column else [""] * self.count

    def cells(self, column: Column) -> Sequence[str]:
        """Return the column's cell at each position."""
        if column not in self._cells:
            self._cells[column] = self.table.select_kept(column.cells)
        return self._cells[column]

    def values(self, column: Column) -> Floats:
        """Return the column's numbers, with 0 for each cell that a sum would pass over."""
        if column not in self._values:
            values = self._parse(self.cells(column))
            is_usable = (values > 0) & (values < MAX_EXACT_FLOAT)
            values[~is_usable] = 0
            self._values[column] = values
        return self._values[column]

    def _parse(self, cells: Sequence[str]) -> Floats:
        # If the table uses decimal points, Python's own `float` is a faster way to read it.
        if self.to_float("1.234") == 1.234:
            try:
                return np.fromiter(map(float, cells), np.float64, len(cells))
            except ValueError:
                pass  # Some cell is blank, or needs the table's own way of writing numbers.
        value_of = {cell: self.to_float(cell) or 0.0 for cell in set(cells)}
        return np.fromiter(map(value_of.__getitem__, cells), np.float64, len(cells))

    def label(self, position: int) -> str:
        """Return the row's name, or else the first text that stands in it."""
        texts = (self.cells(column)[position] for column in self.other_columns)
        return self.names[position] or next(filter(None, texts), "")

    def blank_columns(self, position: int) -> frozenset[Column]:
        """Return the columns, other than those of times, in which the row has nothing."""
        return frozenset(
            column for column in self.other_columns if self.cells(column)[position] in BLANKS
        )

    def sample(self, end: int | None = None) -> range:
        """Return positions before `end` that are spread evenly over the table."""
        end = self.count if end is None else end
        # An odd step does not fall into the rhythm of a table whose rows come in pairs.
        return range(0, end, (end // SAMPLE_SIZE) | 1)

    @cached_property
    def after_blank_row(self) -> set[int]:
        """The positions that a blank row of the file separates from the position before."""
        numbers = np.asarray(self.table.row_numbers)
        gap_ends = numbers[1:][np.diff(numbers) > 1]
        return set(np.searchsorted(self.numbers, gap_ends).tolist()) - {0, self.count}

    @cached_property
    def section_starts(self) -> set[int]:
        """The first position, and each one that follows a blank row or a row left out."""
        return {0, *(np.flatnonzero(np.diff(self.numbers) > 1) + 1).tolist()}

    @cached_property
    def clique_sizes(self) -> Counter[str]:
        """The number of rows for each cell of `cliques`, blank cells included."""
        return Counter(self.cliques)

    def shares_clique(self, position: int) -> bool:
        """Return whether the row is in a clique together with another row."""
        clique = self.cliques[position]
        return clique not in BLANKS and self.clique_sizes[clique] > 1

    def is_named_in_series(self, position: int) -> bool:
        """Return whether the row's name continues a neighbour's, as `j4` does `j3`."""
        stem = stem_of(self.names[position])
        neighbours = [other for other in (position - 1, position + 1) if 0 <= other < self.count]
        return stem is not None and any(stem_of(self.names[other]) == stem for other in neighbours)


class UsualJob:
    """The features that a set of rows, which are taken to be jobs, have in common."""

    # Fewer rows agree in too many ways by chance.
    MIN_JOBS = 3

    def __init__(self, rows: RowFacts, positions: Sequence[int]) -> None:
        self._rows = rows
        self.count = len(positions)
        self._blank_counts = Counter(
            column for position in positions for column in rows.blank_columns(position)
        )
        styles = [name_style(rows.names[position]).items() for position in positions]
        self._common_style: set[tuple[str, object]] = set()
        if self.count >= self.MIN_JOBS:
            self._common_style = set.intersection(*map(set, styles))

    def missing_columns(self, position: int) -> list[Column]:
        """Return the columns that every job fills and this row does not."""
        blank = self._rows.blank_columns(position)
        return [
            column
            for column in self._rows.other_columns
            if column in blank and not self._blank_counts[column]
        ]

    def mostly_fills(self, column: Column) -> bool:
        """Return whether at least half of the jobs have something in the column."""
        return 2 * self._blank_counts[column] <= self.count

    def is_named_differently(self, position: int) -> bool:
        """Return whether the row's name lacks a feature of style that all the jobs' names share."""
        name = self._rows.names[position]
        return bool(name) and not self._common_style <= set(name_style(name).items())
