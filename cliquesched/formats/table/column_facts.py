"""The queries and actions that are shared by the rules that assign roles to columns.

Those rules are in `roles`, `job_names` and `time_columns`. Most queries look only at a sample, the
first rows of the table that are not left out.
"""

from cliquesched.formats.grids.grid import ErrorCell, Grid
from cliquesched.formats.table.aggregates import FloatParser
from cliquesched.formats.table.numbers import CANNOT_RUN, LONG_INTEGER_DIGITS, MISSING
from cliquesched.formats.table.options import ROLES, ReadOptions
from cliquesched.formats.table.reading import Column, Reading, Table
from cliquesched.formats.table.vocabulary import common_stem
from cliquesched.model.wording import quoted

# The sample comes from this many rows, so that its cost does not grow with the table.
MAX_SAMPLE_ROWS = 300
# An option is meant to be copied, so it is shortened later than other quoted text.
_MAX_OPTION_LENGTH = 220
_NO_TIME = CANNOT_RUN | MISSING
_INDEX_LETTERS = ("j", "i", "n")


def has_letter_as_heading(column: Column) -> bool:
    """Return whether the heading is a single letter."""
    return len(column.heading) == 1 and column.heading.isalpha()


class ColumnFacts:
    """A table whose columns are being assigned their roles, with all that the rules consult.

    Attributes:
        to_float: Returns the approximate value of a cell, or None if it is not a number.
        has_headings: Whether any column has a heading.
        sample_indices: The rows of the sample, as indices into `Column.cells`.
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
        self.has_headings = any(column.heading for column in table.columns)
        self.sample_indices = [
            index
            for index, number in enumerate(table.row_numbers[:MAX_SAMPLE_ROWS])
            if number not in table.left_out
        ]

    def unassigned(self) -> list[Column]:
        """Return the columns that have no role yet."""
        return self.table.with_role(None)

    def sample(self, column: Column) -> list[str]:
        """Return the column's cells in the rows of the sample."""
        return [column.cells[index] for index in self.sample_indices]

    def is_text(self, column: Column) -> bool:
        """Return whether the sample has some text, and nothing that may be meant as a number."""
        if self.sample_indices and column.cells[self.sample_indices[0]].isdigit():
            return False
        cells = [cell for cell in self.sample(column) if cell.lower() not in _NO_TIME]
        if not cells or any(isinstance(cell, ErrorCell) for cell in cells):
            return False
        return all(self.to_float(cell) is None and cell[0] != "-" for cell in cells)

    def is_distinct(self, column: Column) -> bool:
        """Return whether all jobs, not only the sample, have different cells and none is blank."""
        cells = self.table.select_kept(column.cells)
        return all(cells) and len(set(cells)) == len(cells)

    def is_numbering(self, column: Column) -> bool:
        """Return whether the column holds distinct integers, in any order."""
        has_integers = all(cell.rstrip(".").isdecimal() for cell in self.sample(column))
        return has_integers and self.is_distinct(column)

    def counts_up(self, column: Column) -> bool:
        """Return whether the sample consists of two or more consecutive integers."""
        cells = [cell.rstrip(".") for cell in self.sample(column)]
        if len(cells) < 2:
            return False
        if not all(cell.isdecimal() and len(cell) < LONG_INTEGER_DIGITS for cell in cells):
            return False
        return all(int(cell) == number for number, cell in enumerate(cells, start=int(cells[0])))

    def is_index_letter(self, column: Column) -> bool:
        """Return whether this is a first column headed `j`, `i` or `n`, as an index is.

        It does not count if the next headings are letters too, since all may then be machines.
        """
        if column is not self.table.columns[0] or column.heading.lower() not in _INDEX_LETTERS:
            return False
        return not any(map(has_letter_as_heading, self.unassigned()[1:3]))

    def machine_stem(self) -> str | None:
        """Return the stem that unassigned headings share, such as "m" for M1 and M2, or None."""
        return common_stem(
            column.heading for column in self.unassigned() if not self.is_index_letter(column)
        )

    def repeats_jobs(self) -> bool:
        """Return whether the table has a column of job names in which one repeats or is blank."""
        names = self.table.only("job")
        return names is not None and not self.is_distinct(names)

    def leave_out(self, column: Column, reason: str, other_role: str | None = None) -> None:
        """Ignore the column with a warning, which suggests `other_role` if there is one."""
        column.assign("ignore", reason)
        label = self.table.label(column)
        warning = f"The {label} is not part of an instance and was left out: {reason}."
        if other_role:
            option = format_role_option(column, other_role)
            self.reading.warn(f"{warning} For the {ROLES[other_role]}, give {option}.")
        else:
            cannot_be_machine = self.is_text(column) or self.table.only("p") is not None
            self.reading.warn(warning, minor=cannot_be_machine)

    def ask(self, column: Column, question: str) -> None:
        """Mark the column as unclear, and record the question as a problem for the user."""
        column.assign("unclear", question)
        self.reading.problems.append(f"{self.table.label(column)}: {question}.")

    def warn_of_doubtful_machine(self, column: Column, doubt: str) -> None:
        """Warn that a column may not be a machine. `doubt` completes "The column ..."."""
        option = format_role_option(column, "ignore")
        self.reading.warn(f"The {self.table.label(column)} {doubt}. If it is none, give {option}.")


def format_role_option(column: Column, role: str) -> str:
    """Return the command-line option that gives the column this role."""
    assignment = f"{column.heading or column.number}={role}"
    return f"--role {quoted(assignment, _MAX_OPTION_LENGTH)}"
