"""Write XLSX. A second sheet holds what the job table cannot, so that a workbook loads back equal."""

import io
import json
from collections.abc import Iterable, Sequence
from typing import Any

from cliquesched.formats.grids.grid import Numeral
from cliquesched.formats.grids.sheet_cells import SPREADSHEET_DIGITS
from cliquesched.formats.table.sheets import EXTRAS_SHEET
from cliquesched.formats.table_export import job_rows
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance

_CELL_LENGTH = 30_000  # Excel holds 32,767 characters a cell.
_BYTES_A_CELL = 100


def workbook_bytes(sheets: dict[str, Iterable[Sequence[str]]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def cell(sheet: Any, text: str) -> Any:
        if isinstance(text, Numeral) and "/" not in text and len(text) <= SPREADSHEET_DIGITS:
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
    cells, most = (
        len(instance.jobs) * (len(instance.machines) + 4),
        limits.UNPACKED_BYTES // _BYTES_A_CELL,
    )
    return (
        f"Too many cells for a workbook: {cells:,}, and the limit is {most:,}. Use JSON."
        if cells > most
        else None
    )


def instance_workbook(instance: Instance) -> bytes:
    if objection := workbook_objection(instance):
        raise InstanceError(objection)
    extras = [["part", "value as JSON"]]
    for key, value in ({"name": ""} | instance.to_dict()).items():
        if key not in ("jobs", "machines"):
            # Escaped spaces survive the trimming of each piece.
            text = json.dumps(value, separators=(",", ":"))
            text = text.replace(" ", "\\u0020") if len(text) > _CELL_LENGTH else text
            extras.append(
                [key, *(text[at : at + _CELL_LENGTH] for at in range(0, len(text), _CELL_LENGTH))]
            )
    return workbook_bytes({"jobs": job_rows(instance, fold=False), EXTRAS_SHEET: extras})
