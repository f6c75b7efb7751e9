"""XLSX: values through openpyxl, and from the sheets' XML what its fast reader does not tell."""

import io
import posixpath
import re
import warnings
import zipfile
from typing import Any
from xml.etree import ElementTree

from cliquesched.formats.grids.grid import Grid, Numeral
from cliquesched.formats.grids.sheet_cells import SheetCells, WorkbookSize, cell_text

_WORTH_A_LOOK = re.compile(rb"<(?:\w+:)?(?:f[ >/]|mergeCell )|hidden=")
_TRUE = ("1", "true")
_LAST_COLUMN = 16_384


def _local_name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _targets(archive: zipfile.ZipFile, part: str) -> list[tuple[dict[str, str], str]]:
    """The relationships of a part, each with the path that it leads to."""
    folder, name = posixpath.split(part)
    relationships = ElementTree.fromstring(
        archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))
    )
    return [
        (one.attrib, posixpath.normpath(posixpath.join(folder, one.attrib["Target"])).lstrip("/"))
        for one in relationships
    ]


def xlsx_grids(archive: zipfile.ZipFile, raw: bytes) -> list[Grid]:
    from openpyxl import load_workbook  # Slow to import, and most runs need no workbook.

    book_path = next(
        path for about, path in _targets(archive, "") if about["Type"].endswith("/officeDocument")
    )
    book = ElementTree.fromstring(archive.read(book_path))
    path_by_id = {about["Id"]: path for about, path in _targets(archive, book_path)}
    paths = {
        sheet.attrib["name"]: path_by_id.get(value)
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }
    # Programs that write formulas without calculating them ask for this, and store 0.
    awaits_calculation = any(
        one.get("fullCalcOnLoad") in _TRUE for one in book.iterfind("{*}calcPr")
    )
    grids, size = [], WorkbookSize()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl warns of styles that it drops.
        for sheet in load_workbook(io.BytesIO(raw), read_only=True, data_only=True).worksheets:
            cells = _values(sheet, size)
            xml = archive.read(paths[sheet.title] or "")
            cells.grid.was_edited = (
                b"dimension " in xml[:2000]
            )  # Unlike all others, we do not state the size.
            if _WORTH_A_LOOK.search(xml):
                _look_closer(xml, cells, awaits_calculation)
            grids.append(cells.finished())
    return grids


def _values(sheet: Any, size: WorkbookSize) -> SheetCells:
    found = SheetCells(sheet.title, sheet.sheet_state != "visible", size)
    sheet.reset_dimensions()  # The stated size is often wrong.
    for number, row in enumerate(sheet.iter_rows(), start=1):
        found.count(
            len(row) or 1, sum(len(cell.value) for cell in row if isinstance(cell.value, str))
        )
        if row:
            found.cells[number] = ["" if cell.value is None else _text(cell) for cell in row]
        for cell in row:
            if cell.data_type == "e":
                found.set_error(number, cell.column, cell.value)
    return found


def _text(cell: Any) -> str:
    text = cell_text(cell.value)
    if (
        isinstance(text, Numeral)
        and text.isdigit()
        and re.fullmatch("00+", cell.number_format or "")
    ):
        return Numeral(text.zfill(len(cell.number_format)))
    return text


def _look_closer(xml: bytes, cells: SheetCells, awaits_calculation: bool) -> None:
    """Formulas, hidden rows and columns, and merged cells."""
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    row, column = 1, 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = _local_name(element)
        if tag == "c":
            row, column = (
                coordinate_to_tuple(element.attrib["r"])
                if "r" in element.attrib
                else (row, column + 1)
            )
            if (formula := element.find("{*}f")) is not None:
                cells.note_formula(row, column, formula.text or "")
                value = element.findtext("{*}v") or ""
                if (not value and element.get("t") != "str") or (
                    value == "0" and awaits_calculation
                ):
                    cells.set_uncalculated(row, column, formula.text or "")
        elif tag == "row":
            row = int(element.get("r", row))
            if element.get("hidden") in _TRUE:
                cells.grid.hidden_rows.add(row)
            row, column = row + 1, 0
            element.clear()
        elif tag == "col" and element.get("hidden") in _TRUE:
            first, last = int(element.attrib["min"]), min(int(element.attrib["max"]), _LAST_COLUMN)
            cells.count(last - first)
            cells.grid.hidden_columns.update(range(first, last + 1))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.attrib["ref"])
            cells.merge(top, left, bottom, right)
