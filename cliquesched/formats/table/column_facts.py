"""What can be told of a table's columns, and the ways to settle one. The steps that give roles share these."""

from cliquesched.formats.grids.grid import Faulty, Grid
from cliquesched.formats.table.aggregates import RoughNumbers
from cliquesched.formats.table.numbers import CANNOT_RUN, MISSING
from cliquesched.formats.table.options import ROLES, ReadOptions
from cliquesched.formats.table.reading import Column, Reading, Table
from cliquesched.formats.table.vocabulary import common_stem
from cliquesched.model.wording import quoted

ROWS_LOOKED_AT = 300
_NO_TIME = CANNOT_RUN | MISSING
_INDEX_LETTERS = ("j", "i", "n")


class ColumnFacts:
    def __init__(
        self, table: Table, grid: Grid, options: ReadOptions, reading: Reading, rough: RoughNumbers
    ) -> None:
        self.table, self.grid, self.options, self.reading, self.rough = (
            table,
            grid,
            options,
            reading,
            rough,
        )
        self.has_headings = any(column.heading for column in table.columns)
        self.rows = [
            index
            for index, number in enumerate(table.row_numbers[:ROWS_LOOKED_AT])
            if number not in table.left_out
        ]

    def open(self) -> list[Column]:
        return self.table.with_role(None)

    def sample(self, column: Column) -> list[str]:
        return [column.cells[index] for index in self.rows]

    def option(self, column: Column, role: str) -> str:
        return f"--role {quoted(f'{column.heading or column.number}={role}', 220)}"

    def if_no_machine(self, column: Column) -> str:
        return f"If it is none, give {self.option(column, 'ignore')}."

    def leave_out(self, column: Column, why: str, other_role: str | None = None) -> None:
        column.settle("ignore", why)
        advice = (
            f" For the {ROLES[other_role]}, give {self.option(column, other_role)}."
            if other_role
            else ""
        )
        could_not_matter = other_role is None and (
            self.is_text(column) or self.table.only("p") is not None
        )
        sentence = f"The {self.table.label(column)} is not part of an instance and was left out: {why}.{advice}"
        self.reading.warn(sentence, minor=could_not_matter)

    def ask(self, column: Column, question: str) -> None:
        column.settle("unclear", question)
        self.reading.problems.append(f"{self.table.label(column)}: {question}.")

    def is_text(self, column: Column) -> bool:
        """Whether it has words and nothing that could be a time."""
        if self.rows and column.cells[self.rows[0]].isdigit():
            return False
        cells = [cell for cell in self.sample(column) if cell.lower() not in _NO_TIME]
        has_fault = any(isinstance(cell, Faulty) for cell in cells)
        return (
            bool(cells)
            and not has_fault
            and all(self.rough(cell) is None and cell[0] != "-" for cell in cells)
        )

    def is_distinct(self, column: Column) -> bool:
        cells = self.table.kept(column.cells)
        return all(cells) and len(set(cells)) == len(cells)

    def is_numbering(self, column: Column) -> bool:
        return all(
            cell.rstrip(".").isdecimal() for cell in self.sample(column)
        ) and self.is_distinct(column)

    def counts_up(self, column: Column) -> bool:
        cells = [cell.rstrip(".") for cell in self.sample(column)]
        if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
            return False
        return all(int(cell) == number for number, cell in enumerate(cells, start=int(cells[0])))

    def family(self) -> str | None:
        """The stem that the machines' headings share, as in M1, M2."""
        return common_stem(
            column.heading for column in self.open() if not self.is_index_letter(column)
        )

    def is_index_letter(self, column: Column) -> bool:
        """A `j` that leads the table, unless it is the first of machines named by letters."""
        if column is not self.table.columns[0] or column.heading.lower() not in _INDEX_LETTERS:
            return False
        return not any(
            len(other.heading) == 1 and other.heading.isalpha() for other in self.open()[1:3]
        )

    def repeats_jobs(self) -> bool:
        names = self.table.only("job")
        return names is not None and not self.is_distinct(names)
