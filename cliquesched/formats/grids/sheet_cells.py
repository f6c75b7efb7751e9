"""Gather a sheet's cells into a grid, in the same way for XLSX, ODS and XLS."""

import datetime
import re
from fractions import Fraction

from cliquesched.formats.grids.grid import (
    Faulty,
    Grid,
    Numeral,
    Row,
    column_letters,
    looks_like_number,
)
from cliquesched.model import limits
from cliquesched.model.numbers import exact_text
from cliquesched.model.wording import quoted

SPREADSHEET_DIGITS = 15
_DAYS_ZERO = (datetime.datetime(1899, 12, 31), datetime.datetime(1904, 1, 1))
_SUMMING = re.compile(
    r"=?(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|MIN|MAX)\((?:\d+[,;])?([^()]*)\)", re.IGNORECASE
)
_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return Numeral(value)
    if isinstance(value, float):  # Spreadsheets show 15 digits, so 0.1 + 0.2 is 0.3 to their users.
        return Numeral(f"{value:.{SPREADSHEET_DIGITS}g}")
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    for (
        day_zero
    ) in _DAYS_ZERO:  # A time of more than a day, shown as a clock time, is an early date.
        if isinstance(value, datetime.datetime) and 0 <= (value - day_zero).days < 60:
            value -= day_zero
    if isinstance(value, datetime.timedelta) and value >= datetime.timedelta(0):
        minutes, seconds = divmod(Fraction(round(value.total_seconds() * 1000), 1000), 60)
        return (
            f"{minutes // 60}:{minutes % 60:02}:{'0' if seconds < 10 else ''}{exact_text(seconds)}"
        )
    return str(value)


class WorkbookSize:
    """Counts what all sheets together unpack to, before it is made."""

    def __init__(self) -> None:
        self._sheets = self._cells = self._characters = 0

    def count(self, cells: int = 0, characters: int = 0, sheets: int = 0) -> None:
        self._sheets += sheets
        self._cells += cells
        self._characters += characters
        limits.require_at_most(self._sheets, limits.SHEETS, "sheets")
        limits.require_at_most(self._cells, limits.WORKBOOK_CELLS, "cells in the workbook")
        limits.require_at_most(
            self._characters, limits.UNPACKED_BYTES, "characters in the workbook's cells"
        )


class SheetCells:
    """Rows and columns count from 1."""

    def __init__(self, name: str, hidden: bool, size: WorkbookSize) -> None:
        self.grid = Grid([], f"Sheet {quoted(name)}.", sheet=name, hidden=hidden)
        self.cells: dict[int, list[str]] = {}
        self.count = size.count
        self.count(sheets=1)

    def address(self, row: int, column: int) -> str:
        return f"cell {column_letters(column)}{row} of sheet {quoted(self.grid.sheet)}"

    def set(self, row: int, column: int, text: str) -> None:
        cells = self.cells.setdefault(row, [])
        self.count(max(1, column - len(cells)), len(text))
        cells.extend([""] * (column - len(cells)))
        cells[column - 1] = text

    def set_error(self, row: int, column: int, error: str) -> None:
        self.set(
            row, column, Faulty(f"{self.address(row, column)} holds the error {quoted(error)}")
        )

    def set_uncalculated(self, row: int, column: int, formula: str) -> None:
        which = f"the formula {quoted('=' + formula)}" if formula else "the formula"
        advice = "Open the workbook in a spreadsheet, recalculate it and save it"
        self.set(
            row,
            column,
            Faulty(f"{which} in {self.address(row, column)} was never calculated. {advice}"),
        )

    def note_formula(self, row: int, column: int, formula: str) -> None:
        summing = _SUMMING.fullmatch(formula.replace("$", "").replace(" ", ""))
        if summing is None:
            return
        if found := _RANGE.fullmatch(summing[1]):
            left, top, right, bottom = found.groups()
            if left == right == column_letters(column):
                self.grid.summing_rows.add(row)
            elif top == bottom == str(row):
                self.grid.summing_columns.add(column)
        elif (
            formula.upper().startswith("SUBTOTAL") and "[" in formula
        ):  # The totals row of a formatted table.
            self.grid.summing_rows.add(row)

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """A clique's name merged over its jobs' rows belongs to each of them."""
        first_row = self.cells.get(top, [])
        value = first_row[left - 1] if left <= len(first_row) else ""
        if bottom == top and not looks_like_number(value) and not any(first_row[: left - 1]):
            return  # A title across the table, or the label of a sum.
        self.count(max(0, bottom - top + 1))
        for row in filter(self.cells.__contains__, range(top, bottom + 1)):
            for column in range(left, right + 1):
                self.set(row, column, value)

    def finished(self) -> Grid:
        rows = [Row(number, cells) for number, cells in sorted(self.cells.items()) if any(cells)]
        width = max((row.reach for row in rows), default=0)
        self.count(sum(max(0, width - len(row.cells)) for row in rows))
        self.grid.rows = [Row(number, (cells + [""] * width)[:width]) for number, cells in rows]
        return self.grid
