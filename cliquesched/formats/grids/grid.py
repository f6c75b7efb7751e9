"""A sheet or text table as rows of text, with what its file tells about the cells."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

# A heading such as `p:weight` is always a machine, whatever the machine is called.
MACHINE_PREFIX = "p:"
# Under `job (literal)` every row is a job, and under `clique (literal)` every cell is one name.
LITERAL_SUFFIX = " (literal)"
_NUMBER = re.compile(r"[+\-−]?[\d.,]*\d[\d.,]*(?:[eE][+-]?\d+)?")
_FORMULA = re.compile(r"'*[=+\-@]")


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
    # Of a workbook's sheet: whether a spreadsheet has saved it, or any program but ours.
    was_edited: bool = True
    # The headings that count as marked, though the cells do not say so.
    literal_headings: Collection[str] = ()

    def is_literal(self, heading: str) -> bool:
        is_marked = heading.startswith(MACHINE_PREFIX) or heading in (
            "job" + LITERAL_SUFFIX,
            "clique" + LITERAL_SUFFIX,
        )
        return is_marked or heading in self.literal_headings

    def with_cells(self, typed: Mapping[tuple[str, int, int], str]) -> "Grid":
        """`typed` is by sheet, row and column."""
        rows = dict(self.rows)
        for (sheet, row, column), text in typed.items():
            if sheet == self.sheet and row in rows:
                cells = rows[row] + [""] * (column - len(rows[row]))
                rows[row] = [*cells[: column - 1], text.strip(), *cells[column:]]
        return replace(
            self, rows=[Row(number, cells) for number, cells in rows.items() if any(cells)]
        )


def guarded(cell: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula."""
    return "'" + cell if _FORMULA.match(cell) else cell


def unguarded(cells: list[str]) -> list[str]:
    return [
        Verbatim(cell[1:]) if cell[:1] == "'" and _FORMULA.match(cell) else cell for cell in cells
    ]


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
