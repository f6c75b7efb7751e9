"""The old Excel format, through xlrd, which tells hidden rows and keeps a sparse sheet small."""

import datetime
import io
from typing import Any

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.sheet_cells import SheetCells, WorkbookSize, cell_text
from cliquesched.model.wording import listed

# A date cell with a smaller number of days than this is a duration.
_MAX_DAYS = 366


def xls_grids(raw: bytes) -> list[Grid]:
    import xlrd

    settings = {
        "formatting_info": True,
        "ragged_rows": True,
        "on_demand": True,
        "logfile": io.StringIO(),
    }
    book, grids, size = xlrd.open_workbook(file_contents=raw, **settings), [], WorkbookSize()
    for index in range(book.nsheets):
        grids.append(_grid(book.sheet_by_index(index), book.datemode, size))
        book.unload_sheet(index)
    return grids


def _grid(sheet: Any, date_mode: int, size: WorkbookSize) -> Grid:
    import xlrd

    cells, empty_formulas = SheetCells(sheet.name, bool(sheet.visibility), size), []
    for row in range(1, sheet.nrows + 1):
        for column, cell in enumerate(sheet.row(row - 1), start=1):
            value = cell.value
            if cell.ctype == xlrd.XL_CELL_ERROR:
                cells.set_error(row, column, xlrd.error_text_from_code.get(value, "#"))
                continue
            if cell.ctype == xlrd.XL_CELL_DATE:
                is_duration = value < _MAX_DAYS
                value = (
                    datetime.timedelta(days=value)
                    if is_duration
                    else xlrd.xldate_as_datetime(value, date_mode)
                )
            elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif cell.ctype == xlrd.XL_CELL_TEXT and not value:
                empty_formulas.append(cells.address(row, column))
            if value != "":
                cells.set(row, column, cell_text(value))
    if empty_formulas:  # The format stores an empty result and a missing one alike.
        cells.grid.warnings.append(
            f"There is no value in {listed(empty_formulas, 3)}, which was read as blank. "
            "If it is a formula that was never calculated, recalculate the workbook and save it."
        )
    cells.grid.hidden_rows = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
    cells.grid.hidden_columns = {
        column + 1 for column, about in sheet.colinfo_map.items() if about.hidden
    }
    for top, bottom, left, right in sheet.merged_cells:
        cells.merge(top + 1, left + 1, bottom, right)
    return cells.finished()
