"""This module is the part of the `check` command that marks an assignment against its key."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

from cliquesched.commands import common
from cliquesched.commands.handed_in import read_handed_in
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.formats.json_format import format_json
from cliquesched.formats.workbook_export import serialize_workbook
from cliquesched.homework.assignment import Assignment, read_key
from cliquesched.homework.gradebook import fill_gradebook, submissions_of
from cliquesched.homework.gradebook_file import Gradebook
from cliquesched.homework.marking import StudentMark, compare_with_senders, mark_class
from cliquesched.homework.tables import doubt_lines, mark_rows, task_rows
from cliquesched.model.errors import InstanceError


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("with an assignment's key.json as INSTANCE")
    group.add_argument(
        "--gradebook",
        metavar="EXPORT",
        help="write a copy of this gradebook with the points in --column",
    )
    group.add_argument(
        "--column", metavar="NAME", help="the heading of the gradebook's column for the points"
    )
    add_force_flag(group)
    group.add_argument(
        "--feedback",
        type=Path,
        metavar="FOLDER_OR_ZIP",
        help=(
            "write a page for each student into this folder, or into a ZIP for Moodle if the "
            "name ends in .zip"
        ),
    )


def _table_bytes(rows: list[list[str]], arguments: argparse.Namespace) -> bytes:
    if arguments.json:
        headings, *students = rows
        marks = [dict(zip(headings, student, strict=True)) for student in students]
        return format_json({"marks": marks}, True).encode()
    if arguments.output and arguments.output.suffix.lower() == ".xlsx":
        return serialize_workbook({"marks": rows})
    return serialize_csv(rows)


def _mark_files(assignment: Assignment, arguments: argparse.Namespace) -> list[StudentMark]:
    def report(done: int, count: int) -> None:
        common.show_progress(f"{done:,} of {count:,} students" if done < count else "")

    files = read_handed_in(arguments.schedule, arguments.encoding)
    if isinstance(files, bytes):
        files = [(Path(arguments.schedule).name, files)]
    return mark_class(assignment, files, report)


def _write_feedback(
    assignment: Assignment, marks: Sequence[StudentMark], arguments: argparse.Namespace
) -> str:
    """Write the feedback, and return a sentence on how to hand it out, if one is needed."""
    # The drawing code is slow to import, and most runs do not need it.
    from cliquesched.homework import feedback

    target: Path = arguments.feedback
    is_zip = target.suffix.lower() == ".zip" and not target.is_dir()
    if is_zip:
        folder = target.parent
        files = {target.name: feedback.feedback_zip(assignment, marks)}
    else:
        folder = target
        files = feedback.feedback_files(assignment, marks)
    write_folder(folder, files, may_replace=lambda name, content: arguments.force)

    if not feedback.is_from_moodle(marks):
        return ""
    if not is_zip:
        return (
            "To get a ZIP for Moodle's bulk upload of feedback, give --feedback a name that ends "
            "in .zip."
        )
    return "" if arguments.gradebook else feedback.GROUP_CAUTION


def run(arguments: argparse.Namespace, key: bytes) -> int:
    """Mark the files, write the table or the filled gradebook, and return the exit status."""
    if arguments.schedule is None:
        raise InstanceError("After the key, give what was handed in: a ZIP, a folder or one file.")
    if (arguments.gradebook is None) != (arguments.column is None):
        raise InstanceError("Give both --gradebook and --column, or neither.")
    assignment = read_key(key)

    if arguments.gradebook:
        # The gradebook is read first, so that a mistyped column does not cost a run of marking.
        book = Gradebook(common.read_input(arguments.gradebook), arguments.encoding)
        column = book.find_column(arguments.column)
        marks = _mark_files(assignment, arguments)
        filled = fill_gradebook(book, column, submissions_of(marks), assignment.points)
        marks = filled.add_to(marks)
        class_notes = filled.class_notes
        output = filled.content
        closing_lines = [filled.summary]
    else:
        marks, class_notes = compare_with_senders(_mark_files(assignment, arguments))
        output = _table_bytes(mark_rows(assignment, marks), arguments)
        closing_lines = []

    if arguments.feedback:
        closing_lines.append(_write_feedback(assignment, marks, arguments))
    common.write_output(output, arguments.output)
    common.warn([*doubt_lines(marks), *class_notes])
    with redirect_stdout(sys.stdout if arguments.output else sys.stderr):
        common.print_table(task_rows(assignment, marks))
        for line in filter(None, closing_lines):
            print(line)
    return 0 if all(mark.tasks for mark in marks) else 1
