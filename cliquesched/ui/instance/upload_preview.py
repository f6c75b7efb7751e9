"""This module shows an uploaded table as it was understood, and takes the user's corrections.

The user can change the role of a column, leave a row out, and type over a cell. A table can be
large, so the browser gets only a window of it and asks for other rows as the user scrolls.
table_preview.js is the other side.

The preview always shows one job in each row. Rows and columns are identified by their numbers in
the file, so the two are exchanged if the file has one job in each column.
"""

from functools import partial
from typing import Any

from cliquesched.drawing.html_writer import read_asset
from cliquesched.formats.table.options import ROLES
from cliquesched.formats.table.reading import Column, Reading, Table
from cliquesched.model.wording import shortened
from cliquesched.ui.instance.upload_state import Upload
from cliquesched.ui.messages import Message, show_component
from cliquesched.ui.page_link import PageLink

# A role is labelled with its own name, except for these four.
ROLE_LABELS = {role: role for role in ROLES} | {
    "p": "time",
    "machines": "may use",
    "machine": "a machine",
    "ignore": "left out",
}
# Any number of columns may have one of these roles. Every other role belongs to one column at most.
REPEATABLE_ROLES = ("machine", "ignore")
# These limit how much of the table the browser gets at a time.
WINDOW_ROWS = 200
WINDOW_COLUMNS = 30
MAX_CELL_CHARACTERS = 200


def _cell_in_file(reading: Reading, table: Table, row: int, column: int) -> tuple[str, int, int]:
    """Return the sheet, row and column that a cell of the preview has in the file."""
    job_sheets = (sheet.name for sheet in reading.sheets if sheet.role == "the jobs")
    sheet_name = next(job_sheets, "")
    return (sheet_name, column, row) if table.is_transposed else (sheet_name, row, column)


def _set_column_role(upload: Upload, column: int, role: str) -> None:
    roles = dict(upload.options.roles)
    if role not in REPEATABLE_ROLES:
        # The role moves here from any other column to which the user had given it.
        roles = {other: other_role for other, other_role in roles.items() if other_role != role}
    roles[column] = role
    upload.read(roles=roles)


def _set_row_is_job(upload: Upload, row: int, is_job: bool) -> None:
    kept_rows = set(upload.options.keep)
    if is_job:
        kept_rows.add(row)
    else:
        kept_rows.discard(row)
    skipped_rows = {*upload.options.skip, row} - kept_rows
    upload.read(keep=sorted(kept_rows), skip=sorted(skipped_rows))


def _handle_message(upload: Upload, message: Message) -> None:
    reading = upload.attempt.reading
    if not reading or not reading.table or message["serial"] != upload.serial:
        return
    match message["kind"]:
        case "rows":
            upload.first_row = int(message["first"])
        case "role":
            _set_column_role(upload, message["column"], message["role"])
        case "row":
            _set_row_is_job(upload, message["row"], message["isJob"])
        case "cell":
            cell = _cell_in_file(reading, reading.table, message["row"], message["column"])
            typed_cells = {**upload.options.cells, cell: str(message["text"])}
            # A row of totals must stay left out, although it may not add up after this edit.
            upload.read(cells=typed_cells, skip=sorted(reading.table.left_out))


def _ask_for_columns(table: Table) -> list[Column]:
    """Return the columns to show. If there are too many, the user chooses a group of them."""
    labels = [f"{table.column_word} {column.number}" for column in table.columns]
    indices = PageLink().choose_group("upload-columns", "Part shown", labels, WINDOW_COLUMNS)
    return [table.columns[index] for index in indices]


def _first_error_index(reading: Reading, table: Table) -> int:
    """Return the index of the first row that has an invalid cell, or 0 if there is none."""
    if not reading.bad_cells:
        return 0
    row_number, _ = min(reading.bad_cells)
    return table.row_numbers.index(row_number)


def _choose_window(upload: Upload, row_count: int, first_error: int) -> range:
    """Return the indices of the rows that the browser gets."""
    start = upload.first_row
    if start is None:
        start = first_error - WINDOW_ROWS // 2
    start = max(0, min(start, row_count - WINDOW_ROWS))
    return range(start, min(start + WINDOW_ROWS, row_count))


def _describe_column(column: Column) -> dict[str, Any]:
    return {
        "number": column.number,
        "heading": shortened(column.heading, MAX_CELL_CHARACTERS),
        "role": column.role,
        "why": column.evidence,
    }


def _describe_row(
    upload: Upload, reading: Reading, table: Table, columns: list[Column], index: int
) -> dict[str, Any]:
    number = table.row_numbers[index]
    cells = [
        {
            "text": shortened(column.cells[index], MAX_CELL_CHARACTERS),
            "error": reading.bad_cells.get((number, column.number), ""),
            "isTyped": _cell_in_file(reading, table, number, column.number) in upload.options.cells,
        }
        for column in columns
    ]
    return {"number": number, "leftOut": table.left_out.get(number, ""), "cells": cells}


def show_preview(upload: Upload, reading: Reading, table: Table) -> None:
    """Draw the preview of `table`, which is the table of the upload's `reading`."""
    columns = _ask_for_columns(table)
    row_count = len(table.row_numbers)
    first_error = _first_error_index(reading, table)
    window = _choose_window(upload, row_count, first_error)
    data = {
        "serial": upload.serial,
        "words": [table.row_word, table.column_word],
        "roles": list(ROLE_LABELS.items()),
        "columns": [_describe_column(column) for column in columns],
        "count": row_count,
        "first": window.start,
        "firstError": first_error,
        "rows": [_describe_row(upload, reading, table, columns, index) for index in window],
    }
    css = read_asset("drawing/controls.css") + read_asset("ui/instance/table_preview.css")
    handler = partial(_handle_message, upload)
    show_component("ui/instance/table_preview.js", "table_preview", data, handler, css)
