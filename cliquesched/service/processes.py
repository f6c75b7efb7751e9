"""This module starts child processes, and carries pickled messages to and from them.

Three kinds of work run in a child: heavy solves (`child_process`), reading a user's file
(`capped`), and a user's own function (`lab.function_process`). They differ in their messages and
limits. In all three, the child runs the function `serve` of some module, reads requests from its
standard input, and writes replies to what was its standard output.
"""

import logging
import os
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any, BinaryIO

from cliquesched.model.errors import InstanceError, NotApplicable, ResourceError

logger = logging.getLogger(__name__)

# At this niceness, the pages of the app get most of a core that they share with a child.
_LOW_PRIORITY = 10
_PACKAGE_ROOT = str(Path(__file__).resolve().parents[2])


class ChildDied(ResourceError):
    """A child process could not start, or ended without giving its result."""


def _program_for(module: str, has_low_priority: bool) -> str:
    lines = ["import os, sys", f"sys.path.append({_PACKAGE_ROOT!a})"]
    if has_low_priority and hasattr(os, "nice"):
        lines.append(f"os.nice({_LOW_PRIORITY})")
    lines += [f"from {module} import serve", "serve()"]
    return "\n".join(lines)


class ChildProcess:
    """A child process runs `serve` of `module`, with one pipe for requests and one for replies.

    Args:
        module: The full name of the module.
        has_low_priority: Whether the child yields the processor to other processes.
        has_own_session: Whether the child leads a new process group, which Ctrl-C does not reach.
        environment: Variables that the child gets in addition to ours.

    Raises:
        ChildDied: The process could not be started.
    """

    def __init__(
        self,
        module: str,
        *,
        has_low_priority: bool = True,
        has_own_session: bool = False,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        # With -P, no file in the current folder can replace a module.
        command = [sys.executable, "-P", "-c", _program_for(module, has_low_priority)]
        # Each thread of OpenBLAS reserves memory, and a child is meant to use one core.
        variables = {**os.environ, "OPENBLAS_NUM_THREADS": "1", **(environment or {})}
        try:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=variables,
                start_new_session=has_own_session,
            )
        except OSError as error:
            raise ChildDied(f"A second Python process could not be started: {error}.") from None
        assert self.process.stdin is not None and self.process.stdout is not None
        self.requests: IO[bytes] = self.process.stdin
        self.replies: IO[bytes] = self.process.stdout
        logger.debug("Started process %d for %s.", self.process.pid, module)

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    def send(self, request: object) -> None:
        """Send a request. This raises `OSError` if the child has ended."""
        send_message(self.requests, request)

    def receive(self) -> Any:
        """Wait for the next reply.

        Raises:
            EOFError: The child ended before it replied.
            pickle.UnpicklingError: The reply is damaged, as when the child ended in its middle.
        """
        return pickle.load(self.replies)


def describe_exit(status: int) -> str:
    """Return how a process ended, as words that continue "The process ...".

    `status` is as `subprocess` gives it: negative if a signal ended the process.
    """
    if status >= 0:
        return f"ended with status {status}"
    names = {number.value: number.name for number in signal.Signals}
    name = names.get(-status, f"signal {-status}")
    if name == "SIGKILL":
        return "was killed (SIGKILL), by somebody or because the computer ran out of memory"
    if name in ("SIGTERM", "SIGINT", "SIGHUP"):
        return f"was stopped from outside ({name})"
    return f"crashed ({name})"


def send_message(pipe: IO[bytes], message: object) -> None:
    """Write one whole message. Pickling comes first, so that its failure leaves the pipe clean."""
    pipe.write(pickle.dumps(message))
    pipe.flush()


def open_reply_pipe() -> BinaryIO:
    """In a child, return the pipe for replies, and send whatever is printed to standard error."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return replies


def attach_traceback(error: Exception) -> None:
    """In a child, add an internal error's traceback to it as a note, since pickling drops it."""
    if not isinstance(error, InstanceError | NotApplicable):
        frames = "".join(traceback.format_tb(error.__traceback__))
        error.add_note(f"It was raised in process {os.getpid()}:\n{frames}")
