"""This module gathers a sheet's cells into a grid, in the same way for XLSX, ODS and XLS."""

import datetime
import re
from fractions import Fraction
from typing import NamedTuple

from cliquesched.formats.grids.grid import (
    ErrorCell,
    Grid,
    Numeral,
    Row,
    column_letters,
    looks_like_number,
)
from cliquesched.model import limits
from cliquesched.model.numbers import exact_text
from cliquesched.model.wording import quoted

# Spreadsheets show this many significant digits, so to their users 0.1 + 0.2 is 0.3.
SPREADSHEET_DIGITS = 15
# An Excel sheet has this many columns.
MAX_SHEET_COLUMNS = 16_384
# Excel counts days from one of these dates. A time of more than a day that is formatted as a
# clock time therefore arrives as a date shortly after one of them.
_EPOCHS = (datetime.datetime(1899, 12, 31), datetime.datetime(1904, 1, 1))
_MAX_DAYS_AFTER_EPOCH = 59
# The optional number is the first argument of SUBTOTAL, which selects its function.
_AGGREGATE_FORMULA = re.compile(
    r"=?(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|MIN|MAX)\((?:\d+[,;])?(?P<argument>[^()]*)\)", re.IGNORECASE
)
_RANGE_REFERENCE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")


def value_to_cell(value: object) -> str:
    """Return a spreadsheet's value as a cell.

    None is blank, a number becomes a `Numeral`, and a time or a duration is written as h:mm:ss.
    """
    if value is None:
        return ""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return Numeral(value)
    if isinstance(value, float):
        return Numeral(f"{value:.{SPREADSHEET_DIGITS}g}")
    duration = _to_duration(value)
    return str(value) if duration is None else _format_duration(duration)


def _to_duration(value: object) -> datetime.timedelta | None:
    """Return the nonnegative duration that the value stands for, or None if it is not one."""
    if isinstance(value, datetime.time):
        return datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.datetime):
        for epoch in _EPOCHS:
            if 0 <= (value - epoch).days <= _MAX_DAYS_AFTER_EPOCH:
                return value - epoch
    if isinstance(value, datetime.timedelta) and value >= datetime.timedelta(0):
        return value
    return None


def _format_duration(duration: datetime.timedelta) -> str:
    """Return the duration as h:mm:ss, rounded to milliseconds."""
    milliseconds = round(duration.total_seconds() * 1000)
    total_minutes, seconds = divmod(Fraction(milliseconds, 1000), 60)
    hours, minutes = divmod(total_minutes, 60)
    leading_zero = "0" if seconds < 10 else ""
    return f"{hours}:{minutes:02}:{leading_zero}{exact_text(seconds)}"


class CellRange(NamedTuple):
    """This is a rectangle of cells. Its bounds count from 1, and all four are inclusive."""

    top: int
    left: int
    bottom: int
    right: int


class WorkbookSize:
    """This is a running total of what all sheets of one workbook take.

    A small file can describe billions of repeated or merged cells. The readers therefore count
    such cells here before they make them.
    """

    def __init__(self) -> None:
        self._sheets = 0
        self._cells = 0
        self._characters = 0

    def add(self, cells: int = 0, characters: int = 0, sheets: int = 0) -> None:
        """Add to the totals, and raise an `InstanceError` if one of them passes its limit."""
        self._sheets += sheets
        self._cells += cells
        self._characters += characters
        limits.require_at_most(self._sheets, limits.MAX_SHEETS, "sheets")
        limits.require_at_most(self._cells, limits.MAX_WORKBOOK_CELLS, "cells in the workbook")
        limits.require_at_most(
            self._characters, limits.MAX_UNPACKED_BYTES, "characters in the workbook's cells"
        )


class GridBuilder:
    """This collects the cells of one sheet, in any order. Rows and columns count from 1.

    Attributes:
        grid: The grid in the making. It has no rows until `build` is called.
        cells_by_row: The cells of each row so far, by the row's number.
        size: The workbook's totals. A reader that fills `cells_by_row` itself must add to them.
    """

    def __init__(self, name: str, hidden: bool, size: WorkbookSize) -> None:
        self.grid = Grid([], f"Sheet {quoted(name)}.", sheet=name, hidden=hidden)
        self.cells_by_row: dict[int, list[str]] = {}
        self.size = size
        size.add(sheets=1)

    def describe_cell(self, row: int, column: int) -> str:
        """Return a cell's address for a message, such as `cell B2 of sheet "jobs"`."""
        return f"cell {column_letters(column)}{row} of sheet {quoted(self.grid.sheet)}"

    def set_cell(self, row: int, column: int, text: str) -> None:
        """Set a cell, and extend its row with blank cells if it is too short."""
        cells = self.cells_by_row.setdefault(row, [])
        missing_count = column - len(cells)
        self.size.add(cells=max(1, missing_count), characters=len(text))
        cells.extend([""] * missing_count)
        cells[column - 1] = text

    def set_error(self, row: int, column: int, error: str) -> None:
        """Record that a cell holds an error value, such as #DIV/0!."""
        message = f"{self.describe_cell(row, column)} holds the error {quoted(error)}"
        self.set_cell(row, column, ErrorCell(message))

    def set_uncalculated(self, row: int, column: int, formula: str) -> None:
        """Record that a cell has a formula but no result. `formula` is empty if it is unknown."""
        subject = f"the formula {quoted('=' + formula)}" if formula else "the formula"
        message = (
            f"{subject} in {self.describe_cell(row, column)} was never calculated. "
            "Open the workbook in a spreadsheet, recalculate it and save it"
        )
        self.set_cell(row, column, ErrorCell(message))

    def note_formula(self, row: int, column: int, formula: str) -> None:
        """Record it in the grid if a cell's formula aggregates the cell's own column or row."""
        aggregate = _AGGREGATE_FORMULA.fullmatch(formula.replace("$", "").replace(" ", ""))
        if aggregate is None:
            return
        if reference := _RANGE_REFERENCE.fullmatch(aggregate["argument"]):
            left, top, right, bottom = reference.groups()
            if left == right == column_letters(column):
                self.grid.summing_rows.add(row)
            elif top == bottom == str(row):
                self.grid.summing_columns.add(column)
        elif formula.upper().startswith("SUBTOTAL") and "[" in formula:
            # The totals row of a formatted table has formulas such as SUBTOTAL(109,[Time]).
            self.grid.summing_rows.add(row)

    def fill_merged_range(self, merged: CellRange) -> None:
        """Copy the value of a merged range to each of its cells.

        For example, a clique's name that is merged over its jobs' rows belongs to each of them.
        """
        top, left, bottom, right = merged
        top_cells = self.cells_by_row.get(top, [])
        value = top_cells[left - 1] if left <= len(top_cells) else ""
        begins_its_row = not any(top_cells[: left - 1])
        if top == bottom and begins_its_row and not looks_like_number(value):
            # This is a title across the table, or the label of a sum.
            return
        self.size.add(cells=max(0, bottom - top + 1))
        for row in range(top, bottom + 1):
            if row in self.cells_by_row:
                for column in range(left, right + 1):
                    self.set_cell(row, column, value)

    def build(self) -> Grid:
        """Return the finished grid, in which all rows have the same length."""
        numbered_cells = sorted(self.cells_by_row.items())
        rows = [Row(number, cells) for number, cells in numbered_cells if any(cells)]
        width = max((row.width for row in rows), default=0)
        padding_count = sum(max(0, width - len(row.cells)) for row in rows)
        self.size.add(cells=padding_count)
        blanks = [""] * width
        self.grid.rows = [Row(number, (cells + blanks)[:width]) for number, cells in rows]
        return self.grid
