"""This module defines the grid, which is a sheet or a text table as rows of cells.

Every cell is a string, and a blank cell is the empty string. Where a file tells more about a cell,
the cell is of a subclass of `str`. String methods return a plain `str`, and so lose that knowledge.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

# A heading such as `p:weight` is always a machine, whatever the machine is called.
MACHINE_PREFIX = "p:"
# Under `job (literal)` every row is a job, and under `clique (literal)` every cell is one name.
LITERAL_SUFFIX = " (literal)"
_LITERAL_HEADINGS = ("job" + LITERAL_SUFFIX, "clique" + LITERAL_SUFFIX)
_NUMBER = re.compile(r"[+\-−]?[\d.,]*\d[\d.,]*(?:[eE][+-]?\d+)?")
# The pattern above is slow to reject long text, so it is tried only below this length.
_NUMBER_LENGTH_LIMIT = 100
# Leading apostrophes are included, so that escaping can be undone for a name such as '=1.
_FORMULA_START = re.compile(r"'*[=+\-@]")


class Numeral(str):
    """The file stores this cell as a number, so its point is a decimal point in any country."""

    __slots__ = ()


class Verbatim(str):
    """The file marks this cell as plain text, so a dash or NA in it is a name and not a blank."""

    __slots__ = ()


class ErrorCell(str):
    """This cell of a workbook has an error in place of a value. Its text describes the error."""

    __slots__ = ()


class Row(NamedTuple):
    """A row has its number in the user's file, and its cells without their outer spaces."""

    number: int
    cells: list[str]

    @property
    def filled_count(self) -> int:
        """Return the number of cells that are not blank."""
        return len(self.cells) - self.cells.count("")

    @property
    def width(self) -> int:
        """Return the number of cells up to and including the last one that is not blank."""
        for column in range(len(self.cells), 0, -1):
            if self.cells[column - 1]:
                return column
        return 0


@dataclass
class Grid:
    """A grid holds the cells of one sheet or text table, and what the file tells about them.

    Rows and columns are numbered from 1, as in the file. In JSON and in a DataFrame, the header
    is row 0.

    Attributes:
        rows: The rows that are not blank. They may differ in length.
        source: A sentence for the user that says how the cells were found.
        sheet: The sheet's name, which is empty unless the file is a workbook.
        separator: The character between the cells of a text table, or None for other formats.
        hidden: Whether the whole sheet is hidden.
        hidden_rows: The numbers of the rows that the workbook hides.
        hidden_columns: The numbers of the columns that the workbook hides.
        summing_rows: The rows in which a formula, such as SUM or MAX, aggregates its own column.
        summing_columns: The columns in which such a formula aggregates its own row.
        warnings: What was assumed or left out while the cells were read.
        machine_count: The number of machines, if the format states it outside the table.
        was_edited: False only for an XLSX sheet that seems to be just as this package wrote it.
        literal_headings: The headings that count as marked, although their text has no mark.
    """

    rows: list[Row]
    source: str
    sheet: str = ""
    separator: str | None = None
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    summing_rows: set[int] = field(default_factory=set)
    summing_columns: set[int] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
    machine_count: int | None = None
    was_edited: bool = True
    literal_headings: Collection[str] = ()

    def is_literal(self, heading: str) -> bool:
        """Return whether the heading is marked, so that its column is meant as it stands."""
        return (
            heading.startswith(MACHINE_PREFIX)
            or heading in _LITERAL_HEADINGS
            or heading in self.literal_headings
        )

    def with_cells(self, typed: Mapping[tuple[str, int, int], str]) -> "Grid":
        """Return a copy in which some cells are replaced by what the user typed over them.

        The keys of `typed` are a sheet's name, a row's number and a column's number. Entries for
        other sheets and for blank rows are ignored.
        """
        cells_by_row = dict(self.rows)
        for (sheet, row, column), text in typed.items():
            if sheet != self.sheet or row not in cells_by_row:
                continue
            padding = [""] * (column - len(cells_by_row[row]))
            cells = cells_by_row[row] + padding
            cells_by_row[row] = [*cells[: column - 1], text.strip(), *cells[column:]]
        rows = [Row(number, cells) for number, cells in cells_by_row.items() if any(cells)]
        return replace(self, rows=rows)


def escape_formula(cell: str) -> str:
    """Put an apostrophe before the cell if a spreadsheet would run it as a formula."""
    return "'" + cell if _FORMULA_START.match(cell) else cell


def unescape_formulas(cells: list[str]) -> list[str]:
    """Remove the apostrophes that `escape_formula` added, and mark those cells as `Verbatim`."""
    return [
        Verbatim(cell[1:]) if cell[:1] == "'" and _FORMULA_START.match(cell) else cell
        for cell in cells
    ]


def looks_like_number(cell: str) -> bool:
    """Return whether the cell is digits, perhaps with a sign, points, commas or an exponent."""
    if cell.isdigit():
        return True
    return len(cell) < _NUMBER_LENGTH_LIMIT and _NUMBER.fullmatch(cell) is not None


def column_letters(column: int) -> str:
    """Return a spreadsheet's name for a column: A for 1, Z for 26 and AA for 27."""
    letters = ""
    while column:
        column, letter_index = divmod(column - 1, 26)
        letters = chr(ord("A") + letter_index) + letters
    return letters


def has_only_numbers(row: Row) -> bool:
    """Return whether every cell of the row is blank or looks like a number."""
    return all(looks_like_number(cell) for cell in row.cells if cell)
