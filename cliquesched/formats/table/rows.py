"""Find the rows of a table that are no jobs: units, sums, repeated headers and notes."""

from collections.abc import Iterator, Sequence
from itertools import islice

from cliquesched.formats.grids.grid import Faulty, Grid
from cliquesched.formats.table.aggregates import ANY_AGGREGATE, SUM, SUM_AND_MEAN, RoughNumbers, aggregate_shown
from cliquesched.formats.table.durations import UNITS
from cliquesched.formats.table.numbers import DASHES
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Reading, Table
from cliquesched.formats.table.vocabulary import AGGREGATES, WORDS, meaning_of, unit_in, without_accents, words_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# A label stands in one of the first columns.
LABEL_COLUMNS = 3
MOST_LABELLED_ROWS = 200
MOST_COLUMNS_COMPARED = 30
_LABEL_WORDS = frozenset(word for word, meaning in WORDS.items() if meaning in (*AGGREGATES, "speed"))


def _plain_words(text: str) -> list[str]:
    return without_accents(text).replace(":", " ").replace(".", " ").split()


def _may_label_no_job(cell: str) -> bool:
    words = _plain_words(cell)
    if len(cell) > 60 or cell[-1:].isdigit() or _LABEL_WORDS.isdisjoint(words):
        return False
    return meaning_of(cell) == "speed" or any(WORDS.get(word) in AGGREGATES for word in words)


class RowReader:
    def __init__(self, table: Table, grid: Grid, options: ReadOptions, reading: Reading, rough: RoughNumbers) -> None:
        self.table, self.grid, self.options, self.reading, self.rough = table, grid, options, reading, rough

    def read(self) -> None:
        table = self.table
        if unknown := {*self.options.skip, *self.options.keep}.difference(table.row_numbers):
            raise InstanceError(f"{table.rows_label(sorted(unknown)).capitalize()} is not among the table's jobs.")
        table.left_out = dict.fromkeys(self.options.skip, BY_USER)
        for column in table.columns:
            column.unit = None if column.literal else unit_in(column.heading)
        if table.row_numbers and not table.columns[0].literal:
            self._find_units()
            self._find_notes()
            self._find_sums()
        hidden = self.grid.hidden_columns if table.turned else self.grid.hidden_rows
        if counted := sorted(hidden.intersection(table.row_numbers) - table.left_out.keys()):
            self.reading.warn(
                f"{table.rows_label(counted)} is hidden in the workbook, and was counted. "
                f"To leave it out, give --skip {counted[0]}."
            )

    def _cells(self, index: int) -> list[str]:
        return [column.cells[index] for column in self.table.columns]

    def _is_open(self, index: int) -> bool:
        number = self.table.row_numbers[index]
        return number not in self.table.left_out and number not in self.options.keep

    def _leave_out(self, index: int, why: str, doubtful: bool = True) -> None:
        if self._is_open(index):
            self.reading.leave_out(self.table, self.table.row_numbers[index], why, doubtful)

    def _find_units(self) -> None:
        cells = self._cells(0)
        units = [unit_in(f"time ({cell.strip('()[]')})") if len(words_of(cell)) <= 2 else None for cell in cells]
        following = self._cells(min(1, len(self.table.row_numbers) - 1))
        over_numbers = any(unit and self.rough(below) is not None for unit, below in zip(units, following, strict=True))
        if all(cell.strip("()[]") in {"", *DASHES} for cell in cells):
            self._leave_out(0, "it has nothing but dashes")
        elif over_numbers and self._is_open(0) and not any(cell[:1].isdigit() and cell != "1" for cell in cells):
            for column, unit, below in zip(self.table.columns, units, following, strict=True):
                column.unit = unit if unit and self.rough(below) is not None else column.unit
            self._leave_out(0, "it gives the units")

    def _find_notes(self) -> None:
        """Comment lines, the header again, and text that stands apart under the table."""
        table, first = self.table, self.table.columns[0]
        if len(table.columns) < 2:
            return
        headings = [column.heading for column in table.columns]
        for index, cell in enumerate(first.cells):
            if cell == first.heading and self._cells(index) == headings:
                self._leave_out(index, "it repeats the header", doubtful=False)
            elif cell[:1] == "#" and not any(self.rough(other) is not None for other in self._cells(index)[1:]):
                self._leave_out(index, f"it is a comment, {quoted(cell)}")
            elif table.turned and cell[-1:].isalpha() and meaning_of(cell) in ("note", "attribute", "detail"):
                self._leave_out(index, f"{quoted(cell)} seems to tell of the machines")
        numbers = table.row_numbers
        for index in range(len(numbers) - 1, max(0, len(numbers) - 20), -1):
            filled = list(filter(None, self._cells(index)))
            if len(filled) > 1 or self.rough("".join(filled)) is not None:
                return
            if numbers[index] > numbers[index - 1] + 1:
                for note in range(index, len(numbers)):
                    self._leave_out(note, f"it is a note under the table, {quoted(''.join(self._cells(note)))}")

    def _labelled_rows(self) -> Iterator[tuple[int, str]]:
        for column in self.table.columns[:LABEL_COLUMNS]:
            distinct = set(column.cells)
            if _LABEL_WORDS.isdisjoint(_plain_words(" ".join(distinct))):  # The usual case, settled in one pass.
                continue
            if labels := set(filter(_may_label_no_job, distinct)):
                yield from ((index, cell) for index, cell in enumerate(column.cells) if cell in labels)

    def _find_sums(self) -> None:
        table, last = self.table, len(self.table.row_numbers) - 1
        by_formula = self.grid.summing_columns if table.turned else self.grid.summing_rows
        labels = dict(islice(self._labelled_rows(), MOST_LABELLED_ROWS + 1))
        if len(labels) > MOST_LABELLED_ROWS:  # Then these words are part of the jobs' names.
            labels = {}
        for index, number in enumerate(table.row_numbers if by_formula else ()):
            if number in by_formula and (index in labels or index == last or not table.columns[0].cells[index]):
                self._leave_out(index, "its formula sums up the other jobs")
        names = table.columns[0].cells
        if last > 1 and names[last] in {"", *DASHES} and all(names[:last]):
            labels.setdefault(last, "")
        if table.has_margins:
            labels[last] = names[last]
        if open_labels := {index: label for index, label in sorted(labels.items()) if self._is_open(index)}:
            self._judge_labelled(open_labels, set(labels))

    def _judge_labelled(self, labels: dict[int, str], no_jobs: set[int]) -> None:
        table, block_start = self.table, 0
        jobs = [index not in no_jobs and number not in table.left_out for index, number in enumerate(table.row_numbers)]
        values = [
            [self.rough(cell) if is_job else None for cell, is_job in zip(column.cells, jobs, strict=True)]
            for column in table.columns[:MOST_COLUMNS_COMPARED]
        ]
        whole = [[value for value in column if value is not None] for column in values]
        for index, label in labels.items():
            block = [[value for value in column[block_start:index] if value is not None] for column in values]
            block_start = index + 1
            shown = self._aggregate_in(index, label, whole) or self._aggregate_in(index, label, block)
            self._judge(index, label, shown)

    def _aggregate_in(self, index: int, label: str, groups: Sequence[Sequence[float]]) -> str | None:
        """With a label, most of the row's numbers must fit; without one, all must be sums."""
        cells = self._cells(index)[: len(groups)]
        if not label:
            return aggregate_shown([self.rough(cell) for cell in cells], groups, SUM, rounded=False)
        if meaning_of(label) == "speed":
            return None
        if any(isinstance(cell, Faulty) for cell in cells) and meaning_of(label) in AGGREGATES:
            return "formula"
        among = {"statistic": ANY_AGGREGATE, "mean": SUM_AND_MEAN}.get(meaning_of(label) or "", SUM)
        among = ANY_AGGREGATE if self.table.has_margins else among
        found = [
            aggregate_shown([value], [group], among, rounded=True)
            for value, group in zip(map(self.rough, cells), groups, strict=True)
            if value and group
        ]
        names = list(filter(None, found))
        return names[0] if 2 * len(names) > len(found) else None

    def _judge(self, index: int, label: str, shown: str | None) -> None:
        number = self.table.row_numbers[index]
        place = f"{self.table.rows_label([number])}, {quoted(label)},"
        if shown:
            self._leave_out(index, f"{quoted(label) if label else 'it has no name, and'} is the {shown} of other jobs")
        elif meaning_of(label) == "speed":
            self._leave_out(index, "it seems to give speeds, and the table's times were taken as they stand")
        elif meaning_of(label) in AGGREGATES and label.lower() not in UNITS.keys() | {"max"}:
            self.reading.warn(
                f"{place} was read as a job, because its numbers do not sum up the others; remove it if it is a sum, "
                f"or give --skip {number}."
            )
