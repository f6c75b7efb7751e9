"""This module reads a user's file in another process, under limits on time and memory.

A small file can be made to expand enormously, or to keep a parser busy for hours. In a process of
its own it cannot hurt the server, and the operating system enforces the limits even inside a
library's compiled code. Windows enforces neither limit, so there only a timer in the parent holds,
and macOS may refuse the one on memory.

A process that has read a small file is kept for the next one, because
starting it takes longer than reading most files.
"""

import atexit
import gc
import logging
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from cliquesched.formats.packed import is_packed
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.service.processes import (
    ChildDied,
    ChildProcess,
    attach_traceback,
    describe_exit,
    open_reply_pipe,
)

logger = logging.getLogger(__name__)
T = TypeVar("T")

MAX_PROCESSES = 4
# A compressed file is allowed as much as a plain file of this many times its size.
_USUAL_COMPRESSION = 8
# After a larger file the process is ended, which gives its memory back.
_MAX_BYTES_BEFORE_REUSE = 2_000_000
# The child exits with this status when it reaches its limit on memory.
_OUT_OF_MEMORY_STATUS = 75
_HAS_PROCESSOR_TIMER = hasattr(signal, "setitimer")

_free_slots = threading.Semaphore(MAX_PROCESSES)
_idle_children: list[ChildProcess] = []


class Allowance(NamedTuple):
    """An allowance is what reading one file may cost. It grows with the file's size in bytes."""

    size: int

    @classmethod
    def for_file(cls, raw: bytes) -> "Allowance":
        expansion = _USUAL_COMPRESSION if is_packed(raw) else 1
        return cls(min(len(raw) * expansion, limits.MAX_FILE_BYTES))

    @property
    def _extra_bytes(self) -> int:
        return max(0, self.size - limits.SMALL_FILE_BYTES)

    @property
    def processor_seconds(self) -> float:
        return (
            limits.READING_SECONDS + limits.READING_SECONDS_PER_MEGABYTE * self._extra_bytes / 1e6
        )

    @property
    def clock_seconds(self) -> float:
        """Return how long the parent waits.

        This is generous, because a process on a busy machine waits for most of its time. Where a
        process cannot measure its processor time, this is the only limit, and so it is tighter.
        """
        if _HAS_PROCESSOR_TIMER:
            return 60 + 10 * self.processor_seconds
        return 5 + 2 * self.processor_seconds

    @property
    def memory_bytes(self) -> int:
        return limits.READING_BYTES + limits.READING_BYTES_PER_BYTE * self._extra_bytes

    @property
    def result_bytes(self) -> int:
        """Return the limit on the pickled result, which grows again when the server
        unpickles it.
        """
        # Python's objects take many times the bytes of their pickle.
        return self.memory_bytes // 20


def _limit_error(cost: str, raw: bytes) -> InstanceError:
    advice = (
        "Try it unpacked, or as CSV."
        if is_packed(raw)
        else "Something in it repeats or nests very often."
    )
    return InstanceError(
        f"Reading this takes {cost}, which is the limit for a file of its size. {advice}"
    )


def _explain_death(status: int, timed_out: bool, allowance: Allowance, raw: bytes) -> InstanceError:
    """Return the error for a child that ended with `status` before it replied."""
    if timed_out or (_HAS_PROCESSOR_TIMER and status == -signal.SIGPROF):
        return _limit_error(f"over {allowance.processor_seconds:.1f} s", raw)
    if status == _OUT_OF_MEMORY_STATUS:
        return _limit_error(f"over {allowance.memory_bytes / 1e6:,.0f} MB of memory", raw)
    return ChildDied(
        f"The process that was reading this file {describe_exit(status)}. Please try again."
    )


def warm_up() -> None:
    """Start a process now, so that a file which is uploaded soon does not wait for it."""
    if not _idle_children:
        _idle_children.append(ChildProcess(__name__))


def _end(child: ChildProcess) -> None:
    # Leaving the block closes the pipes and waits for the process.
    with suppress(OSError), child.process:
        child.process.kill()


@atexit.register
def _end_idle_children() -> None:
    while _idle_children:
        _end(_idle_children.pop())


def _take_child() -> ChildProcess:
    while True:
        try:
            child = _idle_children.pop()
        except IndexError:
            return ChildProcess(__name__)
        if child.is_running:
            return child
        _end(child)


def _ask(
    child: ChildProcess, read: Callable[..., Any], raw: bytes, arguments: tuple[Any, ...]
) -> Any:
    """Return the child's reply, which is the result of `read` or the exception that it raised."""
    allowance = Allowance.for_file(raw)
    timed_out = threading.Event()

    def give_up() -> None:
        timed_out.set()
        child.process.kill()

    logger.debug("Reading %d bytes in process %d.", len(raw), child.process.pid)
    timer = threading.Timer(allowance.clock_seconds, give_up)
    timer.start()
    try:
        child.send((allowance, read, raw, arguments))
        return child.receive()
    except (OSError, EOFError, pickle.UnpicklingError):
        status = child.process.wait()
        raise _explain_death(status, timed_out.is_set(), allowance, raw) from None
    finally:
        timer.cancel()


def run_capped(read: Callable[..., T], raw: bytes, *arguments: Any) -> T:
    """Return `read(raw, *arguments)`, computed under the limits, or raise what it raised.

    The function, its arguments and its result must be picklable.

    Raises:
        InstanceError: Reading passed a limit, which the message names.
        ChildDied: The process ended for another reason.
    """
    with _free_slots:
        child = _take_child()
        try:
            reply = _ask(child, read, raw, arguments)
        except BaseException:
            _end(child)
            raise
        if Allowance.for_file(raw).size <= _MAX_BYTES_BEFORE_REUSE and not _idle_children:
            _idle_children.append(child)
        else:
            _end(child)
    if isinstance(reply, Exception):
        raise reply
    return reply


def run_capped_if_packed(read: Callable[..., T], raw: bytes, *arguments: Any) -> T:
    """Call `read` under the limits only if `raw` is compressed.

    This is for the command line, where plain text cannot expand and a slow file delays nobody else.
    """
    if is_packed(raw):
        return run_capped(read, raw, *arguments)
    return read(raw, *arguments)


def _set_limits(allowance: Allowance | None) -> None:
    """Limit this process, or lift the limits if there is no allowance. SIGPROF ends the process."""
    if sys.platform != "win32":
        import resource

        # macOS may refuse the limit, and any system refuses one above a limit set from outside.
        with suppress(ValueError, OSError):
            _, hard_limit = resource.getrlimit(resource.RLIMIT_DATA)
            soft_limit = allowance.memory_bytes if allowance else hard_limit
            resource.setrlimit(resource.RLIMIT_DATA, (soft_limit, hard_limit))
        signal.setitimer(signal.ITIMER_PROF, allowance.processor_seconds if allowance else 0)


def _read_under_limits(
    allowance: Allowance, read: Callable[..., Any], raw: bytes, arguments: tuple[Any, ...]
) -> bytes:
    """Return the pickled result or exception of `read`."""
    _set_limits(allowance)
    # The garbage collector would walk through a growing table again and again.
    gc.disable()
    try:
        reply = pickle.dumps(read(raw, *arguments))
    except MemoryError:
        raise
    except Exception as error:
        attach_traceback(error)
        reply = pickle.dumps(error)
    _set_limits(None)
    gc.enable()
    if len(reply) > allowance.result_bytes:
        cost = f"over {allowance.result_bytes / 1e6:,.0f} MB once it is read"
        return pickle.dumps(_limit_error(cost, raw))
    return reply


def serve() -> None:
    """Read files for the parent until it closes the pipe. This is the child's main function."""
    replies = open_reply_pipe()
    # Ctrl-C is for the parent to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # These imports are slow, and must not count against the allowance of the first file.
    import_module("cliquesched.service.uploads")
    import_module("openpyxl")
    try:
        while True:
            request = pickle.load(sys.stdin.buffer)
            replies.write(_read_under_limits(*request))
            replies.flush()
    except MemoryError:
        os._exit(_OUT_OF_MEMORY_STATUS)
    except (EOFError, BrokenPipeError):
        return
