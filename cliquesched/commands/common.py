"""Options and output that several commands share."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT
from cliquesched.formats.files import file_bytes
from cliquesched.formats.json_format import json_text
from cliquesched.formats.table.options import LAYOUTS, ROLES, SPACES, ReadOptions
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import listed
from cliquesched.service.capped import capped_if_packed
from cliquesched.service.uploads import Attempt, attempt_reading


def add_instance_arguments(
    parser: argparse.ArgumentParser, metavar: str = "FILE", flag: str | None = None
) -> None:
    """With a `flag`, the file is optional."""
    naming: dict[str, Any] = {"dest": "file"} if flag else {}
    about = "JSON, a text table or a workbook; - for standard input"
    parser.add_argument(flag or "file", metavar=metavar, help=about, **naming)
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
        help="whether every name is meant as it stands, as in a table that an earlier version saved",
    )


def add_role_option(parser: argparse._ActionsContainer, flag: str, roles: Iterable[str]) -> None:
    def column_and_role(text: str) -> tuple[str, str]:
        column, equals, role = text.rpartition("=")
        if not equals:
            raise argparse.ArgumentTypeError("write COLUMN=ROLE")
        return column, role.strip()

    meaning = f"a column, by heading or number, and one of: {', '.join(roles)}"
    parser.add_argument(
        flag, type=column_and_role, action="append", default=[], metavar="COLUMN=ROLE", help=meaning
    )


def add_time_limit(parser: argparse.ArgumentParser, default: float = DEFAULT_TIME_LIMIT) -> None:
    parser.add_argument(
        "--time-limit", type=float, default=default, metavar="SECONDS", help="default: %(default)g"
    )


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="write JSON")


def input_bytes(file: str) -> bytes:
    return sys.stdin.buffer.read(limits.FILE_BYTES + 1) if file == "-" else file_bytes(file)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def read_file(arguments: argparse.Namespace, file: str) -> Attempt:
    """Its doubts are printed, since they may explain a refusal too."""
    given = {
        name: value
        for name, value in vars(arguments).items()
        if name in ReadOptions.__dataclass_fields__
    }
    options = ReadOptions(**given, roles=dict(arguments.role), skip_sheets=arguments.skip_sheet)
    attempt = capped_if_packed(
        attempt_reading, input_bytes(file), "" if file == "-" else file, options
    )
    if reading := attempt.reading:
        told = attempt.fault.problems if attempt.fault else ()
        warn(
            sorted(
                (one for one in reading.warnings if one not in told), key=reading.minor.__contains__
            )
        )
        if reading.guess:
            print(f"note: {reading.guess}", file=sys.stderr)
    return attempt


def instance_from(arguments: argparse.Namespace, file: str) -> Instance:
    _, instance, fault = read_file(arguments, file)
    if fault:
        raise fault
    assert instance is not None
    return instance


def print_json(data: dict[str, Any]) -> None:
    """In ASCII, because Windows PowerShell's > garbles anything else."""
    print(json_text(data, ascii_only=True), end="")


def add_output(parser: argparse.ArgumentParser, *suffixes: str, **settings: Any) -> None:
    def checked(text: str) -> Path:
        path, kinds = Path(text), listed(suffixes, last="or")
        if (
            not path.parent.is_dir()
            or path.is_dir()
            or (suffixes and path.suffix.lower() not in suffixes)
        ):
            raise argparse.ArgumentTypeError(
                f"a {kinds + ' ' if kinds else ''}file in an existing folder is needed"
            )
        return path

    usual: dict[str, Any] = {
        "metavar": "FILE",
        "help": "write to this file instead of standard output",
    }
    parser.add_argument("--output", type=checked, **usual | settings)


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InstanceError(f"Cannot write {path}: {error.strerror}.") from None


def write_output(content: bytes, path: Path | None) -> None:
    if path is None:
        sys.stdout.buffer.write(content)
    else:
        write_file(path, content)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(
            "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        )


def show_progress(line: str) -> None:
    """Rewrite one line on a terminal; an empty one clears it."""
    if sys.stderr.isatty():
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)


@contextmanager
def cancelled_by_interrupt() -> Iterator[threading.Event]:
    """Inside, Ctrl-C sets the event, so that the work can end with what it has."""
    cancel = threading.Event()
    usual_handler = signal.signal(signal.SIGINT, lambda *_: cancel.set())
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, usual_handler)
        show_progress("")
