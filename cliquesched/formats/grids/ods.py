"""ODS, from its XML. Repeated cells are counted before they are made, which the libraries for it do not do."""

import datetime
import re
import zipfile
from xml.etree import ElementTree

from cliquesched.formats.grids.grid import Grid
from cliquesched.formats.grids.sheet_cells import SheetCells, WorkbookSize, cell_text

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_ERROR_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MAX_COLUMNS = 16_384


def ods_grids(archive: zipfile.ZipFile) -> list[Grid]:
    grids, size, hidden_styles = [], WorkbookSize(), set()
    merges: list[tuple[int, int, int, int]] = []
    for event, element in ElementTree.iterparse(
        archive.open("content.xml"), events=("start", "end")
    ):
        tag = element.tag.removeprefix(_TABLE)
        if (event, tag) == ("start", "table"):
            is_hidden = element.get(_TABLE + "style-name") in hidden_styles
            sheet, row, column, merges = (
                SheetCells(element.get(_TABLE + "name", ""), is_hidden, size),
                1,
                1,
                [],
            )
        elif event == "start":
            continue
        elif tag == _STYLE + "style" and any(
            part.get(_TABLE + "display") == "false" for part in element
        ):
            hidden_styles.add(element.get(_STYLE + "name"))
        elif tag == "table-column":
            following = min(column + _number(element, "number-columns-repeated"), _MAX_COLUMNS)
            sheet.grid.hidden_columns.update(
                range(column, following) if _is_hidden(element) else ()
            )
            column = following
        elif tag == "table-row":
            repeats = _number(element, "number-rows-repeated")
            merges += _read_row(element, row, sheet)
            if cells := sheet.cells.get(row):
                sheet.count((repeats - 1) * len(cells), (repeats - 1) * sum(map(len, cells)))
                sheet.cells.update((copy, list(cells)) for copy in range(row + 1, row + repeats))
                sheet.grid.hidden_rows.update(
                    range(row, row + repeats) if _is_hidden(element) else ()
                )
            row += repeats
            element.clear()
        elif tag == "table":
            for merge in merges:
                sheet.merge(*merge)
            grids.append(sheet.finished())
    return grids


def _number(element: ElementTree.Element, name: str) -> int:
    return max(1, int(element.get(_TABLE + name, 1)))


def _is_hidden(element: ElementTree.Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


def _text(element: ElementTree.Element) -> str:
    spaces = {
        "s": " " * min(int(element.get(_TEXT + "c", 1)), 100),
        "tab": "\t",
        "line-break": "\n",
    }
    own = spaces.get(element.tag.removeprefix(_TEXT), element.text or "")
    return own + "".join(_text(part) + (part.tail or "") for part in element)


def _value(cell: ElementTree.Element) -> object:
    if number := cell.get(_OFFICE + "value"):
        return float(number)
    if duration := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        return datetime.timedelta(days, seconds, hours=hours, minutes=minutes)
    if written := cell.get(_OFFICE + "date-value"):
        date = datetime.datetime.fromisoformat(written).replace(tzinfo=None)
        return (
            date - datetime.datetime(1899, 12, 30) if date < datetime.datetime(1900, 3, 1) else date
        )
    if truth := cell.get(_OFFICE + "boolean-value"):
        return truth == "true"
    return cell.get(_OFFICE + "string-value") or "\n".join(map(_text, cell.iterfind(_TEXT + "p")))


def _read_row(
    element: ElementTree.Element, row: int, sheet: SheetCells
) -> list[tuple[int, int, int, int]]:
    """Returns the merged ranges that start in it."""
    column, merges = 1, []
    for cell in element:
        repeats = _number(cell, "number-columns-repeated")
        if text := cell_text(_value(cell)):
            sheet.count(characters=(repeats - 1) * len(text))
            sheet.set(row, column + repeats - 1, text)
            sheet.cells[row][column - 1 :] = [text] * repeats
        if formula := re.sub(
            r"^\w*:?=|[\[\]]|(?<![\d])\.(?=\$?[A-Z])", "", cell.get(_TABLE + "formula", "")
        ):
            sheet.note_formula(row, column, formula)
            if cell.get(_ERROR_TYPE) == "error":
                sheet.set_error(row, column, "".join(cell.itertext()))
            elif cell.get(_OFFICE + "value-type") is None and not len(cell):
                sheet.set_uncalculated(row, column, formula)
        down, across = _number(cell, "number-rows-spanned"), _number(cell, "number-columns-spanned")
        if down * across > 1:
            merges.append((row, column, row + down - 1, column + across - 1))
        column += repeats
    return merges
