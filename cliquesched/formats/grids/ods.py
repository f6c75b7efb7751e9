"""This module reads ODS workbooks directly from their XML.

ODS stores equal rows and cells once, with a number of repeats, so a tiny file can describe an
enormous sheet. Unlike the libraries for the format, this reader checks the size first.
"""

import datetime
import re
import zipfile
from xml.etree import ElementTree

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.sheet_cells import (
    MAX_SHEET_COLUMNS,
    CellRange,
    GridBuilder,
    WorkbookSize,
    value_to_cell,
)

# ElementTree puts these namespaces before the names of tags and attributes.
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"

_ISO_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
# Removing these parts turns "of:=SUM([.B2:.B4])" into Excel's "SUM(B2:B4)".
_FORMULA_MARKUP = re.compile(r"^\w*:?=|[\[\]]|(?<![\d])\.(?=\$?[A-Z])")
# Days are counted from the epoch, so a date shortly after it stands for a duration.
_EPOCH = datetime.datetime(1899, 12, 30)
_FIRST_REAL_DATE = datetime.datetime(1900, 3, 1)
# A run of spaces is stored as a count, and is cut to this length.
_MAX_SPACES = 100


def read_ods(archive: zipfile.ZipFile) -> list[Grid]:
    """Return a grid for each sheet of an ODS file."""
    size = WorkbookSize()
    hidden_styles = set()
    grids = []
    events = ElementTree.iterparse(archive.open("content.xml"), events=("start", "end"))
    for event, element in events:
        tag = element.tag.removeprefix(_TABLE)
        if event == "start":
            if tag == "table":
                is_hidden = element.get(_TABLE + "style-name") in hidden_styles
                sheet = _SheetReader(GridBuilder(element.get(_TABLE + "name", ""), is_hidden, size))
        elif tag == _STYLE + "style":
            if any(properties.get(_TABLE + "display") == "false" for properties in element):
                hidden_styles.add(element.get(_STYLE + "name"))
        elif tag == "table-column":
            sheet.read_column(element)
        elif tag == "table-row":
            sheet.read_row(element)
            element.clear()
        elif tag == "table":
            grids.append(sheet.finish())
    return grids


class _SheetReader:
    """This reads the columns and rows of one sheet, in the order of the file."""

    def __init__(self, builder: GridBuilder) -> None:
        self._builder = builder
        # These are the numbers of the next row and of the next column to be read.
        self._row = 1
        self._column = 1
        self._merged_ranges: list[CellRange] = []

    def read_column(self, element: ElementTree.Element) -> None:
        """Read the description of one or more columns, which tells whether they are hidden."""
        repeats = _read_count(element, "number-columns-repeated")
        next_column = min(self._column + repeats, MAX_SHEET_COLUMNS)
        if _is_hidden(element):
            self._builder.grid.hidden_columns.update(range(self._column, next_column))
        self._column = next_column

    def read_row(self, element: ElementTree.Element) -> None:
        """Read a row's cells, and copy them if the row is repeated."""
        repeats = _read_count(element, "number-rows-repeated")
        column = 1
        for cell in element:
            column += self._read_cell(cell, column)
        next_row = self._row + repeats
        if cells := self._builder.cells_by_row.get(self._row):
            copies = repeats - 1
            character_count = sum(map(len, cells))
            self._builder.size.add(cells=copies * len(cells), characters=copies * character_count)
            for row in range(self._row + 1, next_row):
                self._builder.cells_by_row[row] = list(cells)
            if _is_hidden(element):
                self._builder.grid.hidden_rows.update(range(self._row, next_row))
        self._row = next_row

    def finish(self) -> Grid:
        """Fill the merged ranges, which needs all rows, and return the grid."""
        for merged in self._merged_ranges:
            self._builder.fill_merged_range(merged)
        return self._builder.build()

    def _read_cell(self, cell: ElementTree.Element, column: int) -> int:
        """Read a cell of the current row, and return the number of columns that it repeats over."""
        builder = self._builder
        row = self._row
        repeats = _read_count(cell, "number-columns-repeated")
        if text := value_to_cell(_read_value(cell)):
            builder.size.add(characters=(repeats - 1) * len(text))
            # Setting the last copy first counts all the cells before any of them is made.
            builder.set_cell(row, column + repeats - 1, text)
            builder.cells_by_row[row][column - 1 :] = [text] * repeats

        if formula := _FORMULA_MARKUP.sub("", cell.get(_TABLE + "formula", "")):
            builder.note_formula(row, column, formula)
            if cell.get(_LIBREOFFICE + "value-type") == "error":
                builder.set_error(row, column, "".join(cell.itertext()))
            elif cell.get(_OFFICE + "value-type") is None and len(cell) == 0:
                builder.set_uncalculated(row, column, formula)

        height = _read_count(cell, "number-rows-spanned")
        width = _read_count(cell, "number-columns-spanned")
        if height > 1 or width > 1:
            self._merged_ranges.append(CellRange(row, column, row + height - 1, column + width - 1))
        return repeats


def _read_count(element: ElementTree.Element, attribute: str) -> int:
    """Return a number of repeats or a span, which is 1 if the element does not state it."""
    return max(1, int(element.get(_TABLE + attribute, 1)))


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


def _read_value(cell: ElementTree.Element) -> object:
    """Return a cell's value as a float, a duration, a date, a Boolean or a string."""
    if number := cell.get(_OFFICE + "value"):
        return float(number)
    if duration := _ISO_DURATION.fullmatch(cell.get(_OFFICE + "time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        return datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if date_text := cell.get(_OFFICE + "date-value"):
        date = datetime.datetime.fromisoformat(date_text).replace(tzinfo=None)
        return date - _EPOCH if date < _FIRST_REAL_DATE else date
    if boolean_text := cell.get(_OFFICE + "boolean-value"):
        return boolean_text == "true"
    if text := cell.get(_OFFICE + "string-value"):
        return text
    paragraphs = cell.iterfind(_TEXT + "p")
    return "\n".join(map(_read_text, paragraphs))


def _read_text(element: ElementTree.Element) -> str:
    """Return all text inside an element. Spaces, tabs and line breaks may be elements too."""
    tag = element.tag.removeprefix(_TEXT)
    if tag == "s":
        text = " " * min(int(element.get(_TEXT + "c", 1)), _MAX_SPACES)
    elif tag == "tab":
        text = "\t"
    elif tag == "line-break":
        text = "\n"
    else:
        text = element.text or ""
    return text + "".join(_read_text(child) + (child.tail or "") for child in element)
