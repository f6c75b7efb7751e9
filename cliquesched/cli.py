"""This module parses the command line, runs a command, and turns its errors into messages.

Each command is a module in `commands`. docs/command-line.md explains the exit statuses.
"""

import argparse
import errno
import io
import logging
import os
import platform
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from importlib.metadata import version
from types import ModuleType

from cliquesched.debugging import describe_internal_error, enable_debugging
from cliquesched.model.errors import InstanceError, NotApplicable

logger = logging.getLogger(__name__)

EXIT_BAD_INPUT = 2
# This is EX_SOFTWARE in the BSD convention of sysexits.h.
EXIT_INTERNAL_ERROR = 70
# Shells report a death by SIGINT with this status.
EXIT_INTERRUPTED = 130

# Importing a command takes most of a second, so the list of commands has summaries of its own.
COMMANDS = {
    "app": "start the app",
    "solve": "solve an instance",
    "classify": "give an instance's class, and how its file was read",
    "check": "check schedules, or mark homework",
    "draw": "save a picture",
    "publish": "write lectures as a static site",
    "generate": "write a seeded instance",
    "gadget": "write a reduction's instance",
    "assign": "write homework, and the key that marks it",
    "exercises": "write instances to solve, and their optima",
    "challenge": "look for a small instance on which your own function fails",
    "sweep": "run an experiment",
    "search": "look for a small instance of the open problem",
}


def _import_command(name: str) -> ModuleType:
    return import_module(f"cliquesched.commands.{name}")


def _build_parser(chosen_command: str) -> argparse.ArgumentParser:
    """Return a parser that lists all commands, but knows the options of the chosen one only."""
    parser = argparse.ArgumentParser(
        prog="cliquesched",
        description="Scheduling with incompatibility cliques. With no command, start the app.",
    )
    parser.add_argument(
        "--version", action="version", version=f"cliquesched {version('cliquesched')}"
    )
    parser.add_argument(
        "--debug",
        action="store_true",
        help="log what the program does, and show the traceback of an internal error",
    )
    subparsers = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary)
        if name == chosen_command:
            command = _import_command(name)
            subparser.description = command.__doc__
            command.configure(subparser)
    return parser


def _take_debug_flag(words: list[str]) -> bool:
    """Remove `--debug` from the words, before or after the command, and return whether it was
    there.
    """
    options = words[: words.index("--")] if "--" in words else words
    if "--debug" not in options:
        return False
    words.remove("--debug")
    return True


def _run_command(words: list[str]) -> int:
    names_no_command = not words or (
        words[0].startswith("--") and words[0] not in ("--help", "--version")
    )
    if names_no_command:
        words = ["app", *words]
    chosen_command = next((word for word in words if word in COMMANDS), "")
    arguments = _build_parser(chosen_command).parse_args(words)
    # The options are not logged, since `assign --seed` is a secret and logs get passed on.
    logger.debug(
        "Running %s with cliquesched %s and Python %s on %s.",
        arguments.command,
        version("cliquesched"),
        platform.python_version(),
        sys.platform,
    )
    status: int = _import_command(arguments.command).run(arguments)
    sys.stdout.flush()
    logger.debug("The command finished with status %d.", status)
    return status


def _is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader of our output has gone. Windows reports that as EINVAL."""
    if isinstance(error, BrokenPipeError):
        return True
    return error.errno == errno.EINVAL and error.filename is None


def _report_error(message: str, status: int) -> int:
    """Print the message of the exception that is being handled, and return `status`."""
    logger.debug("The command failed.", exc_info=True)
    for line in message.splitlines():
        print(f"error: {line}", file=sys.stderr)
    return status


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv`, or else on the real command line, and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        # By default, a pipe on Windows cannot carry characters such as Σ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    words = list(sys.argv[1:] if argv is None else argv)
    if _take_debug_flag(words):
        enable_debugging()
    try:
        return _run_command(words)
    except (InstanceError, NotApplicable) as error:
        return _report_error(str(error), EXIT_BAD_INPUT)
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            # Python flushes the output once more as it exits, and would complain again.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        return _report_error(
            f"{error.filename or 'Output'}: {error.strerror or error}.", EXIT_BAD_INPUT
        )
    except MemoryError:
        return _report_error("There is not enough memory for this instance.", EXIT_BAD_INPUT)
    except Exception as error:
        return _report_error(describe_internal_error(error), EXIT_INTERNAL_ERROR)
