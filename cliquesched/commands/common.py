"""This module has the options, input and output that several commands share.

Results go to standard output. Warnings, notes and progress go to standard error, so that a result
can be piped on.
"""

import argparse
import logging
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT
from cliquesched.formats.files import read_file
from cliquesched.formats.json_format import format_json
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed

logger = logging.getLogger(__name__)


def add_time_limit(parser: argparse.ArgumentParser, default: float = DEFAULT_TIME_LIMIT) -> None:
    parser.add_argument(
        "--time-limit", type=float, default=default, metavar="SECONDS", help="default: %(default)g"
    )


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="write JSON")


def add_output(parser: argparse.ArgumentParser, *suffixes: str, **settings: Any) -> None:
    """Add `--output FILE`, which is checked before any work is done.

    If `suffixes` are given, the file must have one of them. `settings` go to `add_argument`.
    """

    def parse_path(text: str) -> Path:
        path = Path(text)
        has_known_suffix = not suffixes or path.suffix.lower() in suffixes
        if path.parent.is_dir() and not path.is_dir() and has_known_suffix:
            return path
        kind = f"{listed(suffixes, conjunction='or')} file" if suffixes else "file"
        raise argparse.ArgumentTypeError(f"a {kind} in an existing folder is needed")

    settings.setdefault("metavar", "FILE")
    settings.setdefault("help", "write to this file instead of standard output")
    parser.add_argument("--output", type=parse_path, **settings)


def read_input(file: str) -> bytes:
    """Return the bytes of a file, or of standard input if `file` is "-"."""
    if file == "-":
        # One byte more than the limit lets the reader see that it is exceeded.
        return sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1)
    return read_file(file)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_json(data: dict[str, Any]) -> None:
    """Print JSON in ASCII, because redirection in Windows PowerShell garbles other characters."""
    print(format_json(data, ascii_only=True), end="")


def write_file(path: Path, content: bytes) -> None:
    """Write a file, or raise an `InstanceError` that names it and the cause."""
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InstanceError(f"Cannot write {path}: {error.strerror}.") from None
    logger.debug("Wrote %d bytes to %s.", len(content), path)


def write_output(content: bytes, path: Path | None) -> None:
    """Write to `path`, or to standard output if there is none."""
    if path is None:
        sys.stdout.buffer.write(content)
    else:
        write_file(path, content)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows of equal length with their columns aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        print("  ".join(padded).rstrip())


def show_progress(line: str) -> None:
    """Replace the line of progress, if there is a terminal. An empty line clears it."""
    if sys.stderr.isatty():
        erase_rest_of_line = "\x1b[K"
        print(f"\r{line}{erase_rest_of_line}", end="", file=sys.stderr, flush=True)


@contextmanager
def cancelled_by_interrupt() -> Iterator[threading.Event]:
    """Yield an event that Ctrl-C sets during the block, so that work can end with what it has."""
    cancel = threading.Event()
    previous_handler = signal.signal(signal.SIGINT, lambda *_: cancel.set())
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous_handler)
        show_progress("")
