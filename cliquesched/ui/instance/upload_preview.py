"""The table as it was understood, in which roles, rows and bad cells are corrected. The browser gets it in parts."""

from functools import partial
from typing import Any

from cliquesched.drawing.html_writer import asset
from cliquesched.formats.table.options import ROLES
from cliquesched.formats.table.reading import Reading, Table
from cliquesched.model.wording import shortened
from cliquesched.ui.instance.upload_state import Upload
from cliquesched.ui.messages import Message, show_component
from cliquesched.ui.page_link import PageLink

ROLE_LABELS = {role: role for role in ROLES} | {
    "p": "time",
    "machines": "may use",
    "machine": "a machine",
    "ignore": "left out",
}
ROWS_AT_ONCE, COLUMNS_AT_ONCE = 200, 30


def _cell_in_file(reading: Reading, table: Table, row: int, column: int) -> tuple[str, int, int]:
    sheet = next((sheet.name for sheet in reading.sheets if sheet.role == "the jobs"), "")
    return (sheet, column, row) if table.turned else (sheet, row, column)


def _take(upload: Upload, message: Message) -> None:
    reading, options = upload.attempt.reading, upload.options
    if not reading or not reading.table or message["serial"] != upload.serial:
        return
    match message["kind"]:
        case "rows":
            upload.first_row = int(message["first"])
        case (
            "role"
        ):  # A role that only one column can have moves here from wherever the user had put it.
            is_unique = message["role"] not in ("machine", "ignore")
            roles = {
                name: old
                for name, old in options.roles.items()
                if not (is_unique and old == message["role"])
            }
            upload.read(roles=roles | {message["column"]: message["role"]})
        case "row":
            row, is_job = {message["row"]}, message["isJob"]
            keep = {*options.keep, *row} if is_job else set(options.keep) - row
            upload.read(keep=sorted(keep), skip=sorted({*options.skip, *row} - keep))
        case "cell":
            cell = _cell_in_file(reading, reading.table, message["row"], message["column"])
            # A row of sums stays left out, though its numbers no longer add up.
            upload.read(
                cells={**options.cells, cell: str(message["text"])},
                skip=sorted(reading.table.left_out),
            )


def show_preview(upload: Upload, reading: Reading, table: Table) -> None:
    labels = [f"{table.column_word} {column.number}" for column in table.columns]
    columns = [
        table.columns[index]
        for index in PageLink().group("upload-columns", "Part shown", labels, COLUMNS_AT_ONCE)
    ]
    first_fault = table.row_numbers.index(min(reading.bad_cells)[0]) if reading.bad_cells else 0
    first = first_fault - ROWS_AT_ONCE // 2 if upload.first_row is None else upload.first_row
    first = max(0, min(first, len(table.row_numbers) - ROWS_AT_ONCE))

    def cell(row: int, column: int, text: str) -> dict[str, Any]:
        is_typed = _cell_in_file(reading, table, row, column) in upload.options.cells
        return {
            "text": shortened(text, 200),
            "fault": reading.bad_cells.get((row, column), ""),
            "isTyped": is_typed,
        }

    data = {
        "serial": upload.serial,
        "words": [table.row_word, table.column_word],
        "roles": list(ROLE_LABELS.items()),
        "columns": [
            {
                "number": one.number,
                "heading": shortened(one.heading, 200),
                "role": one.role,
                "why": one.evidence,
            }
            for one in columns
        ],
        "count": len(table.row_numbers),
        "first": first,
        "firstFault": first_fault,
        "rows": [
            {
                "number": number,
                "leftOut": table.left_out.get(number, ""),
                "cells": [cell(number, column.number, column.cells[index]) for column in columns],
            }
            for index, number in enumerate(
                table.row_numbers[first : first + ROWS_AT_ONCE], start=first
            )
        ],
    }
    css = asset("drawing/controls.css") + asset("ui/instance/table_preview.css")
    show_component(
        "ui/instance/table_preview.js", "table_preview", data, partial(_take, upload), css
    )
