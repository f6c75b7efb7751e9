"""The command line. Exit status: 0 done; 1 infeasible or invalid; 2 bad input or a limit passed."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from importlib.metadata import version
from types import ModuleType

from cliquesched.model.errors import InstanceError, NotApplicable

# Each is a module in `commands`. Importing one takes most of a second, so the list has its own summaries.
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


def _command(name: str) -> ModuleType:
    return import_module(f"cliquesched.commands.{name}")


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cliquesched",
        description="Scheduling with incompatibility cliques. With no command, start the app.",
    )
    parser.add_argument(
        "--version", action="version", version=f"cliquesched {version('cliquesched')}"
    )
    subparsers = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary)
        if name == chosen:
            subparser.description = _command(name).__doc__
            _command(name).configure(subparser)
    return parser


def _is_closed_pipe(fault: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    return isinstance(fault, BrokenPipeError) or (
        fault.errno == errno.EINVAL and fault.filename is None
    )


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words.insert(0, "app")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows pipe cannot write Σ by default.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser(next((word for word in words if word in COMMANDS), "")).parse_args(words)
    try:
        status: int = _command(arguments.command).run(arguments)
        sys.stdout.flush()
        return status
    except (InstanceError, NotApplicable) as error:
        message = str(error)
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if _is_closed_pipe(error):
            with suppress(OSError):  # Python flushes once more as it ends, and would complain.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        message = f"{error.filename or 'Output'}: {error.strerror}."
    except MemoryError:
        message = "There is not enough memory for this instance."
    except Exception as error:
        message = f"A fault in cliquesched itself ({type(error).__name__}): {error}"
    for line in message.splitlines():
        print(f"error: {line}", file=sys.stderr)
    return 2
