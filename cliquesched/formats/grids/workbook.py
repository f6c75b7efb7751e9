"""Any workbook to its sheets' grids."""

import io
import zipfile

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.ods import ods_grids
from cliquesched.formats.grids.xls import xls_grids
from cliquesched.formats.grids.xlsx import xlsx_grids
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

ZIP_START, OLD_OFFICE_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((ZIP_START, OLD_OFFICE_START))


def workbook_grids(raw: bytes) -> list[Grid]:
    """The sheets that have cells."""
    try:
        grids = [grid for grid in _all_grids(raw) if grid.rows]
    except (InstanceError, MemoryError):
        raise
    except Exception as error:  # A damaged file fails in any way.
        kind = (
            "XLSX or ODS workbook"
            if raw.startswith(ZIP_START)
            else ".xls workbook, or it has a password"
        )
        raise InstanceError(f"The file is not a readable {kind} ({quoted(error, 100)}).") from None
    if not grids:
        raise InstanceError("The workbook is empty.")
    return grids


def _all_grids(raw: bytes) -> list[Grid]:
    if raw.startswith(OLD_OFFICE_START):
        limits.require_at_most(len(raw), limits.UNPACKED_BYTES, "bytes in the workbook")
        return xls_grids(raw)
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
        limits.require_at_most(unpacked, limits.UNPACKED_BYTES, "bytes in the unpacked workbook")
        names = set(archive.namelist())
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read(
            "META-INF/manifest.xml"
        ):
            raise InstanceError("The workbook has a password. Save a copy without one.")
        if "content.xml" in names:
            return ods_grids(archive)
        if (
            any(name.startswith("xl/") and name.endswith(".xml") for name in names)
            and "xl/workbook.bin" not in names
        ):
            return xlsx_grids(archive, raw)
    raise InstanceError(
        "This is a ZIP archive or another kind of document, not an XLSX, ODS or XLS workbook."
    )
