"""This module recognises a workbook as XLSX, ODS or XLS, and passes it to that format's reader."""

import io
import zipfile

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.ods import read_ods
from cliquesched.formats.grids.xls import read_xls
from cliquesched.formats.grids.xlsx import read_xlsx
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# XLSX and ODS files are ZIP archives.
_ZIP_START = b"PK\x03\x04"
# XLS files begin with these bytes, and so do XLSX files that have a password.
_OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"
_ODS_MANIFEST = "META-INF/manifest.xml"


def is_workbook(raw: bytes) -> bool:
    """Return whether the file begins as a workbook does. Any ZIP archive with files does too."""
    return raw.startswith((_ZIP_START, _OLD_OFFICE_START))


def read_workbook(raw: bytes) -> list[Grid]:
    """Return a grid for each sheet that has cells, including hidden sheets.

    Raises:
        InstanceError: The file is no workbook, or is damaged, encrypted, too large or empty.
    """
    try:
        all_grids = _read_sheets(raw)
    except (InstanceError, MemoryError):
        raise
    except Exception as error:
        # The libraries raise all kinds of exception for a damaged file.
        if raw.startswith(_ZIP_START):
            kind = "XLSX or ODS workbook"
        else:
            kind = ".xls workbook, or it has a password"
        raise InstanceError(f"The file is not a readable {kind} ({quoted(error, 100)}).") from None
    grids = [grid for grid in all_grids if grid.rows]
    if not grids:
        raise InstanceError("The workbook is empty.")
    return grids


def _read_sheets(raw: bytes) -> list[Grid]:
    if raw.startswith(_OLD_OFFICE_START):
        limits.require_at_most(len(raw), limits.MAX_UNPACKED_BYTES, "bytes in the workbook")
        return read_xls(raw)
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        byte_count = sum(entry.file_size for entry in archive.infolist())
        limits.require_at_most(
            byte_count, limits.MAX_UNPACKED_BYTES, "bytes in the unpacked workbook"
        )
        names = set(archive.namelist())
        if _ODS_MANIFEST in names and b"encryption-data" in archive.read(_ODS_MANIFEST):
            raise InstanceError("The workbook has a password. Save a copy without one.")
        if "content.xml" in names:
            return read_ods(archive)
        has_excel_parts = any(name.startswith("xl/") and name.endswith(".xml") for name in names)
        is_xlsb = "xl/workbook.bin" in names
        if has_excel_parts and not is_xlsb:
            return read_xlsx(archive, raw)
    raise InstanceError(
        "This is a ZIP archive or another kind of document, not an XLSX, ODS or XLS workbook."
    )
