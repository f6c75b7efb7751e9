"""ODS: values through python-calamine, and from the XML what it does not tell."""

import io
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.sheet_cells import SheetCells, cell_text
from cliquesched.model import limits

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_ERROR_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_COLUMNS = 16_384


@dataclass
class _Outline:
    """One sheet as the XML describes it. Its cells are only those that have no value."""

    cells: SheetCells
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    height: int = 0
    width: int = 0


def ods_grids(archive: zipfile.ZipFile, raw: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    outlines = _outlines(archive.read("content.xml"))
    # First, because calamine sets memory aside for every cell, and ends the process if it cannot.
    area = sum(outline.height * outline.width for outline in outlines.values())
    limits.require_at_most(area, limits.MATRIX_CELLS, "cells in a sheet")
    book, grids = CalamineWorkbook.from_filelike(io.BytesIO(raw)), []
    for sheet in book.sheets_metadata:
        outline = outlines[sheet.name]
        cells, without_value = outline.cells, outline.cells.cells
        cells.grid.hidden = sheet.visible != SheetVisibleEnum.Visible
        rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        cells.cells = {number: [cell_text(value) for value in row] for number, row in enumerate(rows, start=1)}
        for number, faults in without_value.items():
            for column, fault in enumerate(faults, start=1):
                if fault:
                    cells.set(number, column, fault)
        for merge in outline.merges:
            cells.merge(*merge)
        grids.append(cells.finished())
    return grids


def _number(element: ElementTree.Element, name: str) -> int:
    return max(1, int(element.get(_TABLE + name, 1)))


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


def _outlines(xml: bytes) -> dict[str, _Outline]:
    outlines: dict[str, _Outline] = {}
    outline, row, column = _Outline(SheetCells("", False)), 1, 1
    for event, element in ElementTree.iterparse(io.BytesIO(xml), events=("start", "end")):
        tag = element.tag.removeprefix(_TABLE)
        if (event, tag) == ("start", "table"):
            name = element.get(_TABLE + "name", "")
            outline, row, column = outlines.setdefault(name, _Outline(SheetCells(name, False))), 1, 1
        elif (event, tag) == ("end", "table-column"):
            following = min(column + _number(element, "number-columns-repeated"), _MOST_COLUMNS)
            if _is_hidden(element):
                outline.cells.grid.hidden_columns.update(range(column, following))
            column = following
        elif (event, tag) == ("end", "table-row"):
            repeats = _number(element, "number-rows-repeated")
            if _read_row(element, row, outline):
                outline.height = row + repeats - 1
                limits.require_at_most(outline.height * outline.width, limits.MATRIX_CELLS, "cells in a sheet")
                if _is_hidden(element):
                    outline.cells.grid.hidden_rows.update(range(row, row + repeats))
            row += repeats
            element.clear()
    return outlines


def _read_row(element: ElementTree.Element, row: int, outline: _Outline) -> bool:
    """Whether the row holds anything."""
    column, filled = 1, False
    for cell in element:
        repeats, formula = _number(cell, "number-columns-repeated"), cell.get(_TABLE + "formula")
        if formula or len(cell) or any("value" in name for name in cell.attrib):
            filled, outline.width = True, max(outline.width, column + repeats - 1)
        if formula:
            formula = re.sub(r"^\w*:?=|[\[\]]|(?<![\d])\.(?=\$?[A-Z])", "", formula)
            outline.cells.note_formula(row, column, formula)
            if cell.get(_ERROR_TYPE) == "error":
                outline.cells.set_error(row, column, "".join(cell.itertext()))
            elif cell.get(_VALUE_TYPE) is None and not len(cell):
                outline.cells.set_uncalculated(row, column, formula)
        down, across = _number(cell, "number-rows-spanned"), _number(cell, "number-columns-spanned")
        if down * across > 1:
            outline.merges.append((row, column, row + down - 1, column + across - 1))
        column += repeats
    return filled
