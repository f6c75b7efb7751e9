"""The command line. Exit status: 0 done; 1 infeasible or invalid; 2 bad input or a limit passed."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version

from cliquesched.commands import app, check, classify, draw, exercises, gadget, generate, publish, search, solve, sweep
from cliquesched.model.errors import InstanceError, NotApplicable

COMMANDS = {
    command.__name__.rpartition(".")[2]: command
    for command in (app, solve, classify, check, draw, publish, generate, gadget, exercises, sweep, search)
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cliquesched", description="Scheduling with incompatibility cliques. With no command, start the app."
    )
    parser.add_argument("--version", action="version", version=f"cliquesched {version('cliquesched')}")
    subparsers = parser.add_subparsers(dest="command", required=True)
    for name, command in COMMANDS.items():
        command.configure(subparsers.add_parser(name, help=command.__doc__, description=command.__doc__))
    return parser


def _is_closed_pipe(fault: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    return isinstance(fault, BrokenPipeError) or (fault.errno == errno.EINVAL and fault.filename is None)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words.insert(0, "app")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows pipe cannot write Σ by default.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser().parse_args(words)
    try:
        status: int = COMMANDS[arguments.command].run(arguments)
        sys.stdout.flush()
        return status
    except (InstanceError, NotApplicable) as fault:
        message = str(fault)
    except KeyboardInterrupt:
        return 130
    except OSError as fault:
        if _is_closed_pipe(fault):
            with suppress(OSError):  # Python flushes once more as it ends, and would complain.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        message = f"{fault.filename or 'Output'}: {fault.strerror}."
    except MemoryError:
        message = "There is not enough memory for this instance."
    except Exception as fault:
        message = f"A fault in cliquesched itself ({type(fault).__name__}): {fault}"
    for line in message.splitlines():
        print(f"error: {line}", file=sys.stderr)
    return 2
