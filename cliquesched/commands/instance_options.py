"""This module adds the options that say how to read an instance's file, and reads the file."""

import argparse
import logging
import sys
from collections.abc import Iterable
from dataclasses import fields

from cliquesched.commands import common
from cliquesched.formats.table.options import LAYOUTS, ROLES, SPACES, ReadOptions
from cliquesched.model.instance import Instance
from cliquesched.service.capped import run_capped_if_packed
from cliquesched.service.uploads import Attempt, attempt_reading

logger = logging.getLogger(__name__)


def add_instance_arguments(
    parser: argparse.ArgumentParser, metavar: str = "FILE", flag: str | None = None
) -> None:
    """Add the file, as `arguments.file`, and its options. With a `flag`, the file is optional."""
    description = "JSON, a text table or a workbook; - for standard input"
    if flag:
        parser.add_argument(flag, dest="file", metavar=metavar, help=description)
    else:
        parser.add_argument("file", metavar=metavar, help=description)
    parser.add_argument(
        "--machines",
        type=int,
        metavar="M",
        help='the number of machines, for a table with a "p" column',
    )
    parser.add_argument(
        "--encoding", help="the code page of a file that is not Unicode, such as cp1250"
    )
    parser.add_argument(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="the decimal mark (. or ,), to settle 1,234",
    )
    _add_table_options(parser)


def _add_table_options(parser: argparse.ArgumentParser) -> None:
    table = parser.add_argument_group(
        "how to read a table",
        "Where jobs are columns, rows and columns change places here. classify shows the reading.",
    )
    table.add_argument("--sheet", help="the sheet of a workbook that has several tables")
    table.add_argument(
        "--skip-sheet", action="append", default=[], metavar="SHEET", help="leave this sheet out"
    )
    table.add_argument("--layout", choices=LAYOUTS)
    table.add_argument(
        "--header", type=int, metavar="ROW", help="the table's first row; 0 if it has no headings"
    )
    add_role_option(table, "--role", ROLES)
    table.add_argument(
        "--skip", type=int, action="append", default=[], metavar="ROW", help="this row is no job"
    )
    table.add_argument(
        "--keep", type=int, action="append", default=[], metavar="ROW", help="this row is a job"
    )
    table.add_argument(
        "--spaces",
        choices=SPACES,
        help="whether spaces separate machines' names, or are within them",
    )
    table.add_argument(
        "--literal",
        action=argparse.BooleanOptionalAction,
        help=(
            "whether every name is meant as it stands, as in a table that an earlier version saved"
        ),
    )


def _parse_column_and_role(text: str) -> tuple[str, str]:
    # A heading may contain "=", but a role does not.
    column, separator, role = text.rpartition("=")
    if not separator:
        raise argparse.ArgumentTypeError("write COLUMN=ROLE")
    return column, role.strip()


def add_role_option(parser: argparse._ActionsContainer, flag: str, roles: Iterable[str]) -> None:
    """Add a repeatable option `COLUMN=ROLE`, whose values are collected as a list of pairs."""
    parser.add_argument(
        flag,
        type=_parse_column_and_role,
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"a column, by heading or number, and one of: {', '.join(roles)}",
    )


def _read_options(arguments: argparse.Namespace) -> ReadOptions:
    # Most flags have the name of their field, and the two repeatable ones are in the singular.
    same_named = {
        field.name: getattr(arguments, field.name)
        for field in fields(ReadOptions)
        if field.name in arguments
    }
    return ReadOptions(**same_named, roles=dict(arguments.role), skip_sheets=arguments.skip_sheet)


def attempt_file(arguments: argparse.Namespace, file: str) -> Attempt:
    """Read a file as far as possible. Its warnings are printed, since they may explain an error."""
    raw = common.read_input(file)
    logger.debug("Read %d bytes from %s.", len(raw), file)
    attempt = run_capped_if_packed(
        attempt_reading, raw, "" if file == "-" else file, _read_options(arguments)
    )
    reading, _, error = attempt
    if reading:
        problems = error.problems if error else ()
        warnings = [warning for warning in reading.warnings if warning not in problems]
        warnings.sort(key=lambda warning: warning in reading.minor)
        common.warn(warnings)
        if reading.guess:
            print(f"note: {reading.guess}", file=sys.stderr)
    return attempt


def read_instance(arguments: argparse.Namespace, file: str) -> Instance:
    """Return the instance in `file`, and print its warnings. Raise `InstanceError` if there is
    none.
    """
    _, instance, error = attempt_file(arguments, file)
    if error:
        raise error
    assert instance is not None
    return instance
