"""This module is the part of `check` that marks files saved from the Exercises page."""

import argparse
from pathlib import Path
from typing import Any

from cliquesched.commands import common
from cliquesched.commands.handed_in import read_handed_in
from cliquesched.exercises import marks
from cliquesched.exercises.sheet import read_sheet
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.json_format import format_json
from cliquesched.homework.platforms import Content, explained_notes, hand_ins
from cliquesched.model.errors import InstanceError


def _table_cells(row: dict[str, Any]) -> list[str]:
    flat_row = row | {"details": " ".join(row["details"])}
    return [str(flat_row.get(column, "")) for column in marks.COLUMNS]


def run(arguments: argparse.Namespace) -> int:
    """Write one row for each file. The status is 1 if a student's file is unreadable or missing."""
    named_files = read_handed_in(arguments.file, arguments.encoding)
    if isinstance(named_files, bytes):
        # A single file of another kind is a mistake in the command, and so raises an error here.
        read_sheet(named_files)
        named_files = [(Path(arguments.file).name, named_files)]
    files = hand_ins(named_files)
    notes = explained_notes(files)

    contents: list[tuple[str, Content]] = []
    harmless_paths = set()
    for file in files:
        if not file.note:
            contents.append((file.path, file.content))
            continue
        verdict, explanation = notes[file.path]
        contents.append((file.path, InstanceError(explanation)))
        if verdict != "no file":
            harmless_paths.add(file.path)
    rows = marks.mark_files(contents)

    if arguments.json:
        table = format_json({"marks": rows}, ascii_only=True).encode()
    else:
        table = serialize_csv([marks.COLUMNS, *map(_table_cells, rows)])
    common.write_output(table, arguments.output)
    # Only the row of a file that could be marked counts its right answers.
    is_complete = all("right" in row or row["submission"] in harmless_paths for row in rows)
    return 0 if is_complete else 1
