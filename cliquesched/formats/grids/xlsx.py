"""This module reads XLSX workbooks.

The values come from the fast, read-only mode of openpyxl. That mode does not report formulas beside
their values, hidden rows and columns, or merged cells, so these are read from each sheet's XML.
"""

import io
import posixpath
import re
import warnings
import zipfile
from typing import Any, NamedTuple
from xml.etree import ElementTree

from cliquesched.formats.grids.grid import Grid, Numeral
from cliquesched.formats.grids.sheet_cells import (
    MAX_SHEET_COLUMNS,
    CellRange,
    GridBuilder,
    WorkbookSize,
    value_to_cell,
)

# A sheet's XML is parsed a second time only if it has a formula, a merged range or a hidden part.
_STRUCTURE_MARKUP = re.compile(rb"<(?:\w+:)?(?:f[ >/]|mergeCell )|hidden=")
_XML_TRUE = ("1", "true")
# A sheet that states its size does so within this many bytes.
_SHEET_HEAD_BYTES = 2000


class _Relationship(NamedTuple):
    """This is a link from one file in the archive to the file at `path`."""

    attributes: dict[str, str]
    path: str


def read_xlsx(archive: zipfile.ZipFile, raw: bytes) -> list[Grid]:
    """Return a grid for each worksheet of the file `raw`, which is also open as `archive`."""
    # openpyxl is slow to import, and most runs need no workbook.
    from openpyxl import load_workbook

    book_path = _find_book_path(archive)
    book_xml = ElementTree.fromstring(archive.read(book_path))
    sheet_paths = _find_sheet_paths(book_xml, _read_relationships(archive, book_path))
    # Programs that write formulas without calculating them ask for this, and store 0 as the result.
    awaits_calculation = any(
        settings.get("fullCalcOnLoad") in _XML_TRUE for settings in book_xml.iterfind("{*}calcPr")
    )
    size = WorkbookSize()
    grids = []
    with warnings.catch_warnings():
        # openpyxl warns of the styles that it drops.
        warnings.simplefilter("ignore")
        book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        for sheet in book.worksheets:
            builder = _read_values(sheet, size)
            sheet_xml = archive.read(sheet_paths[sheet.title])
            # Spreadsheets state a sheet's size when they save it, and our own writer does not.
            builder.grid.was_edited = b"dimension " in sheet_xml[:_SHEET_HEAD_BYTES]
            if _STRUCTURE_MARKUP.search(sheet_xml):
                _read_structure(sheet_xml, builder, awaits_calculation)
            grids.append(builder.build())
    return grids


def _read_relationships(archive: zipfile.ZipFile, path: str) -> list[_Relationship]:
    """Return the links from the file at `path`, or from the archive itself if `path` is empty."""
    folder, name = posixpath.split(path)
    xml = archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))
    relationships = []
    for element in ElementTree.fromstring(xml):
        target = posixpath.normpath(posixpath.join(folder, element.attrib["Target"]))
        relationships.append(_Relationship(element.attrib, target.lstrip("/")))
    return relationships


def _find_book_path(archive: zipfile.ZipFile) -> str:
    """Return the path of the file that lists the sheets, which is usually xl/workbook.xml."""
    return next(
        path
        for attributes, path in _read_relationships(archive, "")
        if attributes["Type"].endswith("/officeDocument")
    )


def _find_sheet_paths(
    book_xml: ElementTree.Element, relationships: list[_Relationship]
) -> dict[str, str]:
    """Return the path of each sheet's XML by name. A broken link gives an empty path."""
    path_by_id = {attributes["Id"]: path for attributes, path in relationships}
    sheet_paths = {}
    for sheet in book_xml.iterfind(".//{*}sheet"):
        for attribute, value in sheet.attrib.items():
            if attribute.endswith("}id"):
                sheet_paths[sheet.attrib["name"]] = path_by_id.get(value, "")
    return sheet_paths


def _read_values(sheet: Any, size: WorkbookSize) -> GridBuilder:
    """Return a builder that holds the values of an openpyxl sheet."""
    builder = GridBuilder(sheet.title, sheet.sheet_state != "visible", size)
    # The size that the sheet states is often wrong.
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.iter_rows(), start=1):
        character_count = sum(len(cell.value) for cell in row if isinstance(cell.value, str))
        size.add(cells=max(1, len(row)), characters=character_count)
        if row:
            texts = ["" if cell.value is None else _format_cell(cell) for cell in row]
            builder.cells_by_row[number] = texts
        for cell in row:
            if cell.data_type == "e":
                builder.set_error(number, cell.column, cell.value)
    return builder


def _format_cell(cell: Any) -> str:
    """Return the text of an openpyxl cell, with the leading zeros of a format such as 000."""
    text = value_to_cell(cell.value)
    is_integer = isinstance(text, Numeral) and text.isdigit()
    if is_integer and re.fullmatch("00+", cell.number_format or ""):
        return Numeral(text.zfill(len(cell.number_format)))
    return text


def _read_structure(sheet_xml: bytes, builder: GridBuilder, awaits_calculation: bool) -> None:
    """Add the sheet's formulas, hidden rows and columns, and merged ranges to `builder`."""
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    # A row or cell that does not state its position, in the attribute r, follows the previous one.
    # Each element arrives when it ends, so a row arrives after its cells.
    row = 1
    column = 0
    for _, element in ElementTree.iterparse(io.BytesIO(sheet_xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "c":
            if "r" in element.attrib:
                row, column = coordinate_to_tuple(element.attrib["r"])
            else:
                column += 1
            formula = element.findtext("{*}f")
            if formula is not None:
                builder.note_formula(row, column, formula)
                if _is_uncalculated(element, awaits_calculation):
                    builder.set_uncalculated(row, column, formula)
        elif tag == "row":
            row = int(element.get("r", row))
            if element.get("hidden") in _XML_TRUE:
                builder.grid.hidden_rows.add(row)
            row += 1
            column = 0
            element.clear()
        elif tag == "col" and element.get("hidden") in _XML_TRUE:
            first_column = int(element.attrib["min"])
            last_column = min(int(element.attrib["max"]), MAX_SHEET_COLUMNS)
            builder.size.add(cells=last_column - first_column)
            builder.grid.hidden_columns.update(range(first_column, last_column + 1))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.attrib["ref"])
            builder.fill_merged_range(CellRange(top, left, bottom, right))


def _is_uncalculated(cell: ElementTree.Element, awaits_calculation: bool) -> bool:
    """Return whether a cell with a formula lacks a result that can be trusted."""
    result = cell.findtext("{*}v")
    if not result:
        # A formula whose result is text may rightly give the empty string.
        return cell.get("t") != "str"
    return result == "0" and awaits_calculation
