"""Find the rows that say themselves that they are no jobs: units, comments and labelled sums.

These rules run before the columns have roles. `structure` finds the rows that no label gives away.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from cliquesched.formats.grids.grid import Faulty, Grid
from cliquesched.formats.table.aggregates import (
    ANY_AGGREGATE,
    SUM,
    SUM_AND_MEAN,
    RoughNumbers,
    aggregate_shown,
)
from cliquesched.formats.table.durations import UNITS
from cliquesched.formats.table.numbers import DASHES
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Reading, Table
from cliquesched.formats.table.vocabulary import (
    AGGREGATES,
    WORDS,
    meaning_of,
    unit_in,
    without_accents,
    words_of,
)
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# A label stands in one of the first columns, and is short.
LABEL_COLUMNS = 3
MAX_LABEL_LENGTH = 60
# If more rows have a word such as "total", then it is a part of the jobs' names.
MAX_LABELLED_ROWS = 200
# This bounds the work in a table with very many machines.
MAX_COLUMNS_COMPARED = 30
_LABEL_WORDS = frozenset(
    word for word, meaning in WORDS.items() if meaning in (*AGGREGATES, "speed")
)
_AGGREGATES_BY_MEANING = {"statistic": ANY_AGGREGATE, "mean": SUM_AND_MEAN}


def _plain_words(text: str) -> list[str]:
    return without_accents(text).replace(":", " ").replace(".", " ").split()


def _may_label_no_job(cell: str) -> bool:
    """Return whether the cell has a word for an aggregate, or means the machines' speeds."""
    words = _plain_words(cell)
    if len(cell) > MAX_LABEL_LENGTH or cell[-1:].isdigit() or _LABEL_WORDS.isdisjoint(words):
        return False
    return meaning_of(cell) == "speed" or any(WORDS.get(word) in AGGREGATES for word in words)


class RowReader:
    """Leave out the rows that the user or their own labels exclude. Indices count from 0."""

    def __init__(
        self, table: Table, grid: Grid, options: ReadOptions, reading: Reading, rough: RoughNumbers
    ) -> None:
        self.table = table
        self.grid = grid
        self.options = options
        self.reading = reading
        self.rough = rough
        # By row number: the labels that promise a sum which the numbers do not show.
        self._unconfirmed_labels: dict[int, str] = {}

    def read(self) -> None:
        table = self.table
        if unknown := {*self.options.skip, *self.options.keep}.difference(table.row_numbers):
            raise InstanceError(
                f"{table.rows_label(sorted(unknown)).capitalize()} is not among the table's jobs."
            )
        table.left_out = dict.fromkeys(self.options.skip, BY_USER)
        for column in table.columns:
            column.unit = None if column.literal else unit_in(column.heading)
        if table.row_numbers and not table.columns[0].literal:
            self._find_units()
            self._find_comments()
            self._find_labelled_sums()

    def warn_of_kept_rows(self) -> None:
        """Warn of hidden rows and of rows labelled as sums, once it is known that they stay."""
        table = self.table
        for number, label in self._unconfirmed_labels.items():
            if number not in table.left_out:
                self.reading.warn(
                    f"{table.rows_label([number])}, {quoted(label)}, was read as a job, because "
                    "its numbers do not sum up the others; remove it if it is a sum, or give "
                    f"--skip {number}."
                )
        hidden = self.grid.hidden_columns if table.turned else self.grid.hidden_rows
        if counted := sorted(hidden.intersection(table.row_numbers) - table.left_out.keys()):
            self.reading.warn(
                f"{table.rows_label(counted)} is hidden in the workbook, and was counted. "
                f"To leave it out, give --skip {counted[0]}."
            )

    def _cells(self, index: int) -> list[str]:
        return [column.cells[index] for column in self.table.columns]

    def _is_undecided(self, index: int) -> bool:
        number = self.table.row_numbers[index]
        return number not in self.table.left_out and number not in self.options.keep

    def _leave_out(self, index: int, why: str, doubtful: bool = True) -> None:
        if self._is_undecided(index):
            self.reading.leave_out(self.table, self.table.row_numbers[index], why, doubtful)

    def _find_units(self) -> None:
        """Leave out a first row of units or dashes, and give its units to the columns."""
        cells = self._cells(0)
        if all(cell.strip("()[]") in {"", *DASHES} for cell in cells):
            self._leave_out(0, "it has nothing but dashes")
            return
        second_row = self._cells(min(1, len(self.table.row_numbers) - 1))
        units = {}
        for column, cell, below in zip(self.table.columns, cells, second_row, strict=True):
            unit = unit_in(f"time ({cell.strip('()[]')})") if len(words_of(cell)) <= 2 else None
            if unit and self.rough(below) is not None:
                units[column] = unit
        # A 1 is the unit of a quantity without a dimension.
        has_numbers = any(cell[:1].isdigit() and cell != "1" for cell in cells)
        if units and not has_numbers and self._is_undecided(0):
            for column, unit in units.items():
                column.unit = unit
            self._leave_out(0, "it gives the units")

    def _find_comments(self) -> None:
        """Leave out comment lines, repeated headers, and notes on machines that are rows."""
        table = self.table
        if len(table.columns) < 2:
            return
        headings = [column.heading for column in table.columns]
        for index, cell in enumerate(table.columns[0].cells):
            if cell == headings[0] and self._cells(index) == headings:
                self._leave_out(index, "it repeats the header", doubtful=False)
            elif cell[:1] == "#" and all(
                self.rough(other) is None for other in self._cells(index)[1:]
            ):
                self._leave_out(index, f"it is a comment, {quoted(cell)}")
            elif (
                table.turned
                and cell[-1:].isalpha()
                and meaning_of(cell) in ("note", "attribute", "detail")
            ):
                self._leave_out(index, f"{quoted(cell)} seems to tell of the machines")

    def _labelled_rows(self) -> Iterator[tuple[int, str]]:
        for column in self.table.columns[:LABEL_COLUMNS]:
            distinct = set(column.cells)
            # One pass over all the text settles the usual case, in which there is no label.
            if _LABEL_WORDS.isdisjoint(_plain_words(" ".join(distinct))):
                continue
            if labels := set(filter(_may_label_no_job, distinct)):
                yield from (
                    (index, cell) for index, cell in enumerate(column.cells) if cell in labels
                )

    def _find_labelled_sums(self) -> None:
        table = self.table
        names = table.columns[0].cells
        last = len(names) - 1
        labels = dict(islice(self._labelled_rows(), MAX_LABELLED_ROWS + 1))
        if len(labels) > MAX_LABELLED_ROWS:
            labels = {}
        if formula_rows := self.grid.summing_columns if table.turned else self.grid.summing_rows:
            for index, number in enumerate(table.row_numbers):
                if number in formula_rows and (
                    index in labels or index == last or not names[index]
                ):
                    self._leave_out(index, "its formula sums up the other jobs")
        if table.has_margins:
            labels[last] = names[last]
        if any(map(self._is_undecided, labels)):
            self._check_labels(labels)

    def _check_labels(self, labels: dict[int, str]) -> None:
        """Compare each labelled row with all the jobs, and with those since the previous label."""
        table = self.table
        is_job = [
            index not in labels and number not in table.left_out
            for index, number in enumerate(table.row_numbers)
        ]
        values = [
            [
                self.rough(cell) if counts else None
                for cell, counts in zip(column.cells, is_job, strict=True)
            ]
            for column in table.columns[:MAX_COLUMNS_COMPARED]
        ]
        all_jobs = [[value for value in column if value is not None] for column in values]
        block_start = 0
        for index, label in sorted(labels.items()):
            if not self._is_undecided(index):
                continue
            block = [
                [value for value in column[block_start:index] if value is not None]
                for column in values
            ]
            block_start = index + 1
            if meaning_of(label) == "speed":
                self._leave_out(
                    index, "it seems to give speeds, and the table's times were taken as they stand"
                )
            elif aggregate := self._aggregate_in(index, label, all_jobs) or self._aggregate_in(
                index, label, block
            ):
                self._leave_out(index, f"{quoted(label)} is the {aggregate} of other jobs")
            elif meaning_of(label) in AGGREGATES and label.lower() not in UNITS.keys() | {"max"}:
                self._unconfirmed_labels[table.row_numbers[index]] = label

    def _aggregate_in(
        self, index: int, label: str, groups: Sequence[Sequence[float]]
    ) -> str | None:
        """Return the name of the aggregate of `groups` that most of the row's numbers show."""
        cells = self._cells(index)[: len(groups)]
        meaning = meaning_of(label)
        if meaning in AGGREGATES and any(isinstance(cell, Faulty) for cell in cells):
            return "formula"
        aggregates = (
            ANY_AGGREGATE
            if self.table.has_margins
            else _AGGREGATES_BY_MEANING.get(meaning or "", SUM)
        )
        results = [
            aggregate_shown([value], [group], aggregates, rounded=True)
            for value, group in zip(map(self.rough, cells), groups, strict=True)
            if value and group
        ]
        matches = list(filter(None, results))
        return matches[0] if 2 * len(matches) > len(results) else None
