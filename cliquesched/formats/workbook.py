"""XLSX in and out. A second sheet holds what the job table cannot, so that a workbook loads back equal."""

import io
import json
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from cliquesched.formats.cell_values import Numeral
from cliquesched.formats.header import Row, Vocabulary, find_header, known_roles
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.table_export import job_rows
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import listed, quoted

EXTRAS_SHEET = "cliquesched"
_CELL_LENGTH = 30_000  # Excel holds 32,767 characters a cell.
_SPREADSHEET_DIGITS = 15
_BYTES_A_CELL = 100
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


def read_workbook(raw: bytes, words: Vocabulary, sheet: str | None = None) -> tuple[str, list[Row], dict[str, Any]]:
    """The name and rows of the sheet that holds the table, and the extras if we wrote the file."""
    try:
        sheets = _sheets(raw)
    except InstanceError:
        raise
    except Exception as fault:  # A damaged archive fails in the zip, XML or style code, in any way.
        raise InstanceError(f"The file is not a readable XLSX workbook ({quoted(fault, 100)}).") from None
    extras = {}
    for row in sheets.pop(EXTRAS_SHEET, [])[1:]:
        extras[row.cells[0]] = parse_json("".join(row.cells[1:]))
    names = extras.get("machines", [])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InstanceError(f"sheet {quoted(EXTRAS_SHEET)}, machines: a list of names is needed.")
    sheet = sheet or _only_table(sheets, words)
    if sheet not in sheets:
        raise InstanceError(
            f"The workbook has no sheet {quoted(sheet)} with cells; it has {listed(map(quoted, sheets))}."
        )
    return sheet, sheets[sheet], extras


def _only_table(sheets: dict[str, list[Row]], words: Vocabulary) -> str:
    def is_table(rows: list[Row]) -> bool:
        try:
            return known_roles(rows[find_header(rows, words)], words) > 0 and max(len(row.cells) for row in rows) > 1
        except InstanceError:
            return False

    tables = [name for name, rows in sheets.items() if is_table(rows)] or list(sheets)
    if not tables:
        raise InstanceError("The workbook is empty.")
    if len(tables) > 1:
        raise InstanceError(
            f"The sheets {listed(map(quoted, tables))} could each be the table; say which sheet to read."
        )
    return tables[0]


def _sheets(raw: bytes) -> dict[str, list[Row]]:
    from openpyxl import load_workbook  # Slow to import, and most runs need no workbook.

    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
    limits.require_at_most(unpacked, limits.UNPACKED_BYTES, "bytes in the unpacked workbook")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl warns of styles that it drops.
        values, formulas = (load_workbook(io.BytesIO(raw), read_only=True, data_only=flag) for flag in (True, False))
        found = {
            sheet.title: _sheet_rows(sheet, formulas[sheet.title])
            for sheet in values.worksheets
            if sheet.sheet_state == "visible" or sheet.title == EXTRAS_SHEET
        }
    return {title: rows for title, rows in found.items() if rows}


def _sheet_rows(sheet: Any, formula_sheet: Any) -> list[Row]:
    with sheet._get_source() as source:  # The read-only reader tells neither merges nor formulas.
        xml = source.read()
    grid = _grid(sheet)
    if re.search(rb"<(?:\w+:)?f[ >]", xml):
        # A formula that was never calculated stays as its text, and is not taken for a blank.
        computed_blanks = set(re.findall(rb'<(?:\w+:)?c r="([A-Z]+\d+)"[^>]* t="str"', xml))
        for number, cells in _grid(formula_sheet).items():
            values = grid.get(number, [""] * len(cells))
            grid[number] = [
                value or ("" if _address(number, column) in computed_blanks else formula)
                for column, (value, formula) in enumerate(zip(values, cells, strict=True))
            ]
    _fill_merged(grid, _MERGED.findall(xml))
    width = max((_last_filled(cells) for cells in grid.values()), default=0)
    limits.require_at_most(width * len(grid), limits.MATRIX_CELLS, "cells in a sheet")
    return [Row(number, (cells + [""] * width)[:width]) for number, cells in sorted(grid.items()) if any(cells)]


def _address(row: int, column: int) -> bytes:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column + 1)}{row}".encode()


def _last_filled(cells: list[str]) -> int:
    return next((column for column in range(len(cells), 0, -1) if cells[column - 1]), 0)


def _grid(sheet: Any) -> dict[int, list[str]]:
    sheet.reset_dimensions()  # The stated size is often wrong.
    grid, cells_seen = {}, 0
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        cells_seen += len(cells) or 3
        limits.require_at_most(cells_seen, limits.MATRIX_CELLS, "cells in a sheet")
        if cells:
            grid[number] = [_cell_text(cell) for cell in cells]
    return grid


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return str(value).strip()
    # Spreadsheets show 15 digits, so 0.1 + 0.2 is 0.3 to their users.
    text = str(value) if isinstance(value, int) else f"{value:.{_SPREADSHEET_DIGITS}g}"
    padded = re.fullmatch("00+", cell.number_format or "") and text.isdigit()
    return Numeral(text.zfill(len(cell.number_format)) if padded else text)


def _fill_merged(grid: dict[int, list[str]], ranges: list[bytes]) -> None:
    """A clique's name merged over its jobs' rows belongs to each of them."""
    from openpyxl.utils import range_boundaries

    last_row, area = max(grid, default=0), 0
    for merged in ranges:
        left, top, right, bottom = range_boundaries(merged.decode())
        value = "".join(grid.get(top, [])[left - 1 : left])
        area += max(0, min(bottom, last_row) - top + 1) * right
        limits.require_at_most(area, limits.MATRIX_CELLS, "merged cells")
        if bottom == top and not re.fullmatch(r"[\d.,]+", value):
            continue  # A title across the table.
        for cells in filter(None, map(grid.get, range(top, min(bottom, last_row) + 1))):
            cells.extend([""] * (right - len(cells)))
            cells[left - 1 : right] = [value] * (right - left + 1)


def workbook_bytes(sheets: dict[str, Iterable[Sequence[str]]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def cell(sheet: Any, text: str) -> Any:
        if isinstance(text, Numeral) and "/" not in text and len(text) <= _SPREADSHEET_DIGITS:
            return float(text) if "." in text else int(text)
        written = WriteOnlyCell(sheet, text)
        written.data_type = "s"  # Text stays text, even if it starts with "=".
        return written if text else None

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([cell(sheet, text) for text in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def workbook_objection(instance: Instance) -> str | None:
    """Why the instance would give a workbook that we could not read again."""
    cells, most = len(instance.jobs) * (len(instance.machines) + 4), limits.UNPACKED_BYTES // _BYTES_A_CELL
    return f"Too many cells for a workbook: {cells:,}, and the limit is {most:,}. Use JSON." if cells > most else None


def instance_workbook(instance: Instance) -> bytes:
    if objection := workbook_objection(instance):
        raise InstanceError(objection)
    extras = [["part", "value as JSON"]]
    for key, value in ({"name": ""} | instance.to_dict()).items():
        if key not in ("jobs", "machines"):
            # Escaped spaces survive the trimming of each piece.
            text = json.dumps(value, separators=(",", ":"))
            text = text.replace(" ", "\\u0020") if len(text) > _CELL_LENGTH else text
            extras.append([key, *(text[at : at + _CELL_LENGTH] for at in range(0, len(text), _CELL_LENGTH))])
    return workbook_bytes({"jobs": job_rows(instance, fold=False), EXTRAS_SHEET: extras})
