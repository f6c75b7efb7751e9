"""Find the rows that say themselves that they are not jobs: units, comments and labelled sums.

These rules run before the columns have roles. `structure` finds the rows that no label gives away.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from cliquesched.formats.grids.grid import ErrorCell, Grid
from cliquesched.formats.table.aggregates import (
    ANY_AGGREGATE,
    SUM,
    SUM_AND_MEAN,
    FloatParser,
    identify_aggregate,
)
from cliquesched.formats.table.durations import UNITS
from cliquesched.formats.table.numbers import DASHES
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Reading, Table
from cliquesched.formats.table.vocabulary import (
    AGGREGATES,
    WORDS,
    fold_text,
    meaning_of,
    unit_in,
    words_of,
)
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# A label stands in one of the first columns, and is short.
MAX_LABEL_COLUMNS = 3
MAX_LABEL_LENGTH = 60
# If more rows have a word such as "total", then it is a part of the jobs' names.
MAX_LABELLED_ROWS = 200
# This bounds the work in a table with very many machines.
MAX_COLUMNS_COMPARED = 30
_LABEL_WORDS = frozenset(
    word for word, meaning in WORDS.items() if meaning in (*AGGREGATES, "speed")
)
_NOTE_MEANINGS = ("note", "attribute", "detail")
_AGGREGATES_BY_MEANING = {"statistic": ANY_AGGREGATE, "mean": SUM_AND_MEAN}


def _split_words(text: str) -> list[str]:
    """Split the text into words, more roughly than `words_of` but without limiting its length."""
    return fold_text(text).replace(":", " ").replace(".", " ").split()


def _is_summary_label(cell: str) -> bool:
    """Return whether the cell has a word for an aggregate, or means the machines' speeds."""
    words = _split_words(cell)
    if len(cell) > MAX_LABEL_LENGTH or cell[-1:].isdigit() or _LABEL_WORDS.isdisjoint(words):
        return False
    return meaning_of(cell) == "speed" or any(WORDS.get(word) in AGGREGATES for word in words)


def _drop_missing(values: Sequence[float | None]) -> list[float]:
    return [value for value in values if value is not None]


class RowReader:
    """The rules that leave out rows by the user's options and by their labels.

    An *index* counts all rows under the header from 0, as in `Column.cells`.
    """

    def __init__(
        self,
        table: Table,
        grid: Grid,
        options: ReadOptions,
        reading: Reading,
        to_float: FloatParser,
    ) -> None:
        self.table = table
        self.grid = grid
        self.options = options
        self.reading = reading
        self.to_float = to_float
        # These labels, by row number, promise a sum that the numbers do not show.
        self._unconfirmed_labels: dict[int, str] = {}

    def read(self) -> None:
        """Fill in the table's `left_out` and the units of its columns."""
        table = self.table
        named_rows = {*self.options.skip, *self.options.keep}
        if unknown := named_rows.difference(table.row_numbers):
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
        hidden = self.grid.hidden_columns if table.is_transposed else self.grid.hidden_rows
        hidden_jobs = sorted(hidden.intersection(table.row_numbers) - table.left_out.keys())
        if hidden_jobs:
            self.reading.warn(
                f"{table.rows_label(hidden_jobs)} is hidden in the workbook, and was counted. "
                f"To leave it out, give --skip {hidden_jobs[0]}."
            )

    def _cells(self, index: int) -> list[str]:
        return [column.cells[index] for column in self.table.columns]

    def _is_undecided(self, index: int) -> bool:
        """Return whether the row is neither left out already nor kept by the user."""
        number = self.table.row_numbers[index]
        return number not in self.table.left_out and number not in self.options.keep

    def _leave_out(self, index: int, reason: str, doubtful: bool = True) -> None:
        if self._is_undecided(index):
            self.reading.leave_out(self.table, self.table.row_numbers[index], reason, doubtful)

    def _find_units(self) -> None:
        """Leave out a first row of units or dashes, and give its units to the columns."""
        cells = self._cells(0)
        if all(cell.strip("()[]") in {"", *DASHES} for cell in cells):
            self._leave_out(0, "it has nothing but dashes")
            return
        second_row = self._cells(min(1, len(self.table.row_numbers) - 1))
        units = {}
        for column, cell, below in zip(self.table.columns, cells, second_row, strict=True):
            if len(words_of(cell)) > 2:
                continue
            # The cell is read as if it stood in brackets after a heading.
            unit = unit_in(f"time ({cell.strip('()[]')})")
            if unit and self.to_float(below) is not None:
                units[column] = unit
        # A 1 is the unit of a quantity without a dimension.
        has_numbers = any(cell[:1].isdigit() and cell != "1" for cell in cells)
        if units and not has_numbers and self._is_undecided(0):
            for column, unit in units.items():
                column.unit = unit
            self._leave_out(0, "it gives the units")

    def _find_comments(self) -> None:
        """Leave out repeated headers, comment lines, and columns of notes about the machines."""
        table = self.table
        if len(table.columns) < 2:
            return
        headings = [column.heading for column in table.columns]
        for index, cell in enumerate(table.columns[0].cells):
            if cell == headings[0] and self._cells(index) == headings:
                self._leave_out(index, "it repeats the header", doubtful=False)
            elif cell[:1] == "#" and not self._has_number_after_label(index):
                self._leave_out(index, f"it is a comment, {quoted(cell)}")
            elif table.is_transposed and cell[-1:].isalpha() and meaning_of(cell) in _NOTE_MEANINGS:
                self._leave_out(index, f"{quoted(cell)} seems to tell of the machines")

    def _has_number_after_label(self, index: int) -> bool:
        return any(self.to_float(cell) is not None for cell in self._cells(index)[1:])

    def _find_labels(self) -> Iterator[tuple[int, str]]:
        """Yield the index and the label of each row that may be a summary rather than a job."""
        for column in self.table.columns[:MAX_LABEL_COLUMNS]:
            distinct = set(column.cells)
            # One pass over all the text settles the usual case, in which there is no label.
            if _LABEL_WORDS.isdisjoint(_split_words(" ".join(distinct))):
                continue
            labels = set(filter(_is_summary_label, distinct))
            if not labels:
                continue
            for index, cell in enumerate(column.cells):
                if cell in labels:
                    yield index, cell

    def _find_labelled_sums(self) -> None:
        """Leave out the summaries that a formula or a label declares."""
        table = self.table
        names = table.columns[0].cells
        last = len(names) - 1
        labels = dict(islice(self._find_labels(), MAX_LABELLED_ROWS + 1))
        if len(labels) > MAX_LABELLED_ROWS:
            labels = {}
        formula_rows = self.grid.summing_columns if table.is_transposed else self.grid.summing_rows
        if formula_rows:
            for index, number in enumerate(table.row_numbers):
                may_be_total = index in labels or index == last or not names[index]
                if number in formula_rows and may_be_total:
                    self._leave_out(index, "its formula sums up the other jobs")
        if table.has_margins:
            labels[last] = names[last]
        if any(map(self._is_undecided, labels)):
            self._check_labels(labels)

    def _check_labels(self, labels: dict[int, str]) -> None:
        """Compare each labelled row with all the jobs, and with those since the previous label."""
        values_by_column = self._read_job_values(labels)
        all_jobs = [_drop_missing(values) for values in values_by_column]
        block_start = 0
        for index, label in sorted(labels.items()):
            if not self._is_undecided(index):
                continue
            block = [_drop_missing(values[block_start:index]) for values in values_by_column]
            block_start = index + 1
            meaning = meaning_of(label)
            if meaning == "speed":
                self._leave_out(
                    index, "it seems to give speeds, and the table's times were taken as they stand"
                )
                continue
            aggregate = self._identify_row_aggregate(index, label, all_jobs)
            if aggregate is None:
                aggregate = self._identify_row_aggregate(index, label, block)
            # "Min" is also a unit, and "Max" is also a name.
            has_other_meaning = label.lower() in UNITS or label.lower() == "max"
            if aggregate:
                self._leave_out(index, f"{quoted(label)} is the {aggregate} of other jobs")
            elif meaning in AGGREGATES and not has_other_meaning:
                self._unconfirmed_labels[self.table.row_numbers[index]] = label

    def _read_job_values(self, labels: dict[int, str]) -> list[list[float | None]]:
        """Return the first columns' numbers, with None in rows that are labelled or left out."""
        table = self.table
        job_flags = [
            index not in labels and number not in table.left_out
            for index, number in enumerate(table.row_numbers)
        ]
        values_by_column = []
        for column in table.columns[:MAX_COLUMNS_COMPARED]:
            pairs = zip(column.cells, job_flags, strict=True)
            values = [self.to_float(cell) if is_job else None for cell, is_job in pairs]
            values_by_column.append(values)
        return values_by_column

    def _identify_row_aggregate(
        self, index: int, label: str, groups: Sequence[Sequence[float]]
    ) -> str | None:
        """Return the name of the aggregate of `groups` that most of the row's numbers show."""
        cells = self._cells(index)[: len(groups)]
        meaning = meaning_of(label)
        if meaning in AGGREGATES and any(isinstance(cell, ErrorCell) for cell in cells):
            return "formula"
        if self.table.has_margins:
            aggregates = ANY_AGGREGATE
        else:
            aggregates = _AGGREGATES_BY_MEANING.get(meaning or "", SUM)
        results = [
            identify_aggregate([value], [group], aggregates, rounded=True)
            for value, group in zip(map(self.to_float, cells), groups, strict=True)
            if value and group
        ]
        matches = list(filter(None, results))
        return matches[0] if 2 * len(matches) > len(results) else None
