"""The part of `check` that marks an assignment."""

import argparse
import sys
from contextlib import redirect_stdout
from pathlib import Path

from cliquesched.commands import common
from cliquesched.commands.handed_in import handed_in
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.formats.json_format import json_text
from cliquesched.formats.workbook_export import workbook_bytes
from cliquesched.homework.assignment import read_key
from cliquesched.homework.gradebook import fill_gradebook
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.marking import mark_class, note_other_identities
from cliquesched.homework.tables import doubt_lines, mark_rows, task_rows
from cliquesched.model.errors import InstanceError


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("with an assignment's key.json as INSTANCE")
    group.add_argument("--gradebook", metavar="EXPORT", help="then the output is this file, with --column filled")
    group.add_argument("--column", metavar="NAME", help="the gradebook's column for these points")
    add_force_flag(group)
    group.add_argument("--feedback", type=Path, metavar="FOLDER", help="gets a page for each student")


def _table_bytes(rows: list[list[str]], arguments: argparse.Namespace) -> bytes:
    if arguments.json:
        return json_text({"marks": [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]}, True).encode()
    is_workbook = arguments.output and arguments.output.suffix.lower() == ".xlsx"
    return workbook_bytes({"marks": rows}) if is_workbook else csv_bytes(rows)


def run(arguments: argparse.Namespace, key: bytes) -> int:
    if arguments.schedule is None:
        raise InstanceError("After the key, give what was handed in: a ZIP, a folder or one file.")
    if (arguments.gradebook is None) != (arguments.column is None):
        raise InstanceError("--gradebook and --column go together.")
    assignment, files = read_key(key), handed_in(arguments.schedule, arguments.encoding)
    book = Gradebook(common.input_bytes(arguments.gradebook), arguments.encoding) if arguments.gradebook else None
    column = book.column_named(arguments.column) if book else 0
    marks = mark_class(
        assignment,
        [(Path(arguments.schedule).name, files)] if isinstance(files, bytes) else files,
        lambda done, count: common.show_progress(f"{done:,} of {count:,} students" * (done < count)),
    )
    filled = book and fill_gradebook(book, column, assignment, marks)
    doubts = filled.doubts if filled else note_other_identities(marks)
    if arguments.feedback:
        from cliquesched.homework.papers import feedback_files  # Slow to import.

        write_folder(arguments.feedback, feedback_files(assignment, marks), lambda name, content: arguments.force)
    table = filled.content if filled else _table_bytes(mark_rows(assignment, marks), arguments)
    common.write_output(table, arguments.output)
    common.warn([*doubt_lines(marks), *doubts])
    with redirect_stdout(sys.stdout if arguments.output else sys.stderr):
        common.print_table(task_rows(assignment, marks))
        if filled:
            print(filled.summary)
    return 0 if all(mark.tasks for mark in marks) else 1
