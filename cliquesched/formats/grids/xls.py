"""This module reads XLS, the old Excel format.

It uses xlrd, which reports hidden rows and keeps a sparse sheet small. xlrd counts rows and columns
from 0, whereas grids count from 1.
"""

import datetime
import io
from typing import Any

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.sheet_cells import (
    CellRange,
    GridBuilder,
    WorkbookSize,
    value_to_cell,
)
from cliquesched.model.wording import listed

# A date cell with a smaller number of days than this is a duration.
_MIN_DAYS_OF_DATE = 366


def read_xls(raw: bytes) -> list[Grid]:
    """Return a grid for each sheet of an XLS file."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=raw,
        formatting_info=True,  # Without this, hidden and merged cells are not reported.
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),  # Without this, xlrd prints its warnings.
    )
    size = WorkbookSize()
    grids = []
    for index in range(book.nsheets):
        grids.append(_read_sheet(book.sheet_by_index(index), book.datemode, size))
        book.unload_sheet(index)
    return grids


def _read_sheet(sheet: Any, date_mode: int, size: WorkbookSize) -> Grid:
    builder = GridBuilder(sheet.name, bool(sheet.visibility), size)
    _read_cells(sheet, date_mode, builder)
    for row_index, row_info in sheet.rowinfo_map.items():
        if row_info.hidden:
            builder.grid.hidden_rows.add(row_index + 1)
    for column_index, column_info in sheet.colinfo_map.items():
        if column_info.hidden:
            builder.grid.hidden_columns.add(column_index + 1)
    # xlrd's upper bounds are exclusive, so they need no shift.
    for top, bottom, left, right in sheet.merged_cells:
        builder.fill_merged_range(CellRange(top + 1, left + 1, bottom, right))
    return builder.build()


def _read_cells(sheet: Any, date_mode: int, builder: GridBuilder) -> None:
    """Copy the sheet's values to `builder`. `date_mode` selects the epoch of its dates."""
    import xlrd

    # The format stores a formula whose result is empty just like one that has no result.
    doubtful_cells = []
    for row in range(1, sheet.nrows + 1):
        for column, cell in enumerate(sheet.row(row - 1), start=1):
            value = cell.value
            if cell.ctype == xlrd.XL_CELL_ERROR:
                builder.set_error(row, column, xlrd.error_text_from_code.get(value, "#"))
                continue
            if cell.ctype == xlrd.XL_CELL_DATE and value < _MIN_DAYS_OF_DATE:
                value = datetime.timedelta(days=value)
            elif cell.ctype == xlrd.XL_CELL_DATE:
                value = xlrd.xldate_as_datetime(value, date_mode)
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif cell.ctype == xlrd.XL_CELL_TEXT and not value:
                doubtful_cells.append(builder.describe_cell(row, column))
            if value != "":
                builder.set_cell(row, column, value_to_cell(value))
    if doubtful_cells:
        builder.grid.warnings.append(
            f"There is no value in {listed(doubtful_cells, 3)}, which was read as blank. "
            "If it is a formula that was never calculated, recalculate the workbook and save it."
        )
