"""A sheet or text table as rows of text, with what its file tells about the cells."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

_NUMBER = re.compile(r"[+\-−]?[\d.,]*\d[\d.,]*(?:[eE][+-]?\d+)?")


class Numeral(str):
    """A cell that its file stores as a number, so that its point is a decimal point in any country."""

    __slots__ = ()


class Verbatim(str):
    """A cell that its file marks as plain text, so that a dash or NA in it is a name."""

    __slots__ = ()


class Faulty(str):
    """A workbook's cell that has no value; its text is the sentence that says why."""

    __slots__ = ()


class Row(NamedTuple):
    """Cells without their outer spaces; `number` is the row's number in the user's file."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def reach(self) -> int:
        """The number of cells up to the last that is not blank."""
        return next((count for count in range(len(self.cells), 0, -1) if self.cells[count - 1]), 0)


@dataclass
class Grid:
    """Blank rows are left out. Rows and columns are numbered from 1, as in the file."""

    rows: list[Row]
    # How the cells were found, as a sentence.
    source: str
    sheet: str = ""
    separator: str | None = None
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # Rows with a formula that sums up its column, and columns with one that sums up its row.
    summing_rows: set[int] = field(default_factory=set)
    summing_columns: set[int] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
    # For the formats that state it outside the table.
    machine_count: int | None = None
    # Whether the file is, to the letter, in the form that we write.
    in_saved_form: bool = False


def looks_like_number(cell: str) -> bool:
    return cell.isdigit() or (len(cell) < 100 and bool(_NUMBER.fullmatch(cell)))


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, place = divmod(column - 1, 26)
        letters = chr(ord("A") + place) + letters
    return letters


def has_only_numbers(row: Row) -> bool:
    return all(looks_like_number(cell) for cell in row.cells if cell)
