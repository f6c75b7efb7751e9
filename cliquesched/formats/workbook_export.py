"""This module writes XLSX workbooks.

An instance takes two sheets. The first is the table of jobs. The second holds everything else as
JSON, such as the name and the speeds, so that the workbook loads back as an equal instance.
"""

import io
import json
from collections.abc import Iterable, Sequence
from typing import Any

from cliquesched.formats.grids.grid import Numeral
from cliquesched.formats.grids.sheet_cells import SPREADSHEET_DIGITS
from cliquesched.formats.table.sheets import EXTRAS_SHEET
from cliquesched.formats.table_export import make_job_rows
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance

# Excel holds at most 32,767 characters in a cell, so longer JSON is spread over several cells.
_MAX_CELL_LENGTH = 30_000
# This estimates a cell's share of the XML, to tell whether the reader would accept the workbook.
_BYTES_PER_CELL = 100
# Beside the times, a job's row may have its name, clique, weight and allowed machines.
_MAX_OTHER_COLUMNS = 4


def serialize_workbook(sheets: dict[str, Iterable[Sequence[str]]]) -> bytes:
    """Return an XLSX file with the given rows under each sheet's title.

    A `Numeral` is stored as a number if a spreadsheet can hold it exactly. Every other cell is
    stored as text, and never as a formula.
    """
    # openpyxl is slow to import, and most runs need no workbook.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def make_cell(sheet: Any, text: str) -> Any:
        if not text:
            return None
        if isinstance(text, Numeral) and "/" not in text and len(text) <= SPREADSHEET_DIGITS:
            return float(text) if "." in text else int(text)
        cell = WriteOnlyCell(sheet, text)
        # The type "s" keeps it text, even if it starts with "=".
        cell.data_type = "s"
        return cell

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([make_cell(sheet, text) for text in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def explain_oversized_workbook(instance: Instance) -> str | None:
    """Return a message if the instance's workbook would be too large to read again, or None."""
    cell_count = len(instance.jobs) * (len(instance.machines) + _MAX_OTHER_COLUMNS)
    max_cells = limits.MAX_UNPACKED_BYTES // _BYTES_PER_CELL
    if cell_count <= max_cells:
        return None
    return (
        f"Too many cells for a workbook: {cell_count:,}, and the limit is {max_cells:,}. Use JSON."
    )


def make_instance_workbook(instance: Instance) -> bytes:
    """Return the instance as an XLSX file, or raise an `InstanceError` if it is too large."""
    if message := explain_oversized_workbook(instance):
        raise InstanceError(message)
    sheets: dict[str, Iterable[Sequence[str]]] = {
        "jobs": make_job_rows(instance, effective_times=False),
        EXTRAS_SHEET: _make_extra_rows(instance),
    }
    return serialize_workbook(sheets)


def _make_extra_rows(instance: Instance) -> list[list[str]]:
    """Return a header, and a row for each part of the instance that the table of jobs lacks."""
    # Even an empty name is written, or the instance would be named after its file when it is read.
    parts = {"name": ""} | instance.to_dict()
    rows = [["part", "value as JSON"]]
    for key, value in parts.items():
        if key not in ("jobs", "machines"):
            rows.append([key, *_to_json_cells(value)])
    return rows


def _to_json_cells(value: Any) -> list[str]:
    """Return the value's JSON in as many cells as it needs."""
    text = json.dumps(value, separators=(",", ":"))
    if len(text) <= _MAX_CELL_LENGTH:
        return [text]
    # The reader strips each cell, so a space at the edge of one would be lost unless it is escaped.
    text = text.replace(" ", "\\u0020")
    starts = range(0, len(text), _MAX_CELL_LENGTH)
    return [text[start : start + _MAX_CELL_LENGTH] for start in starts]
