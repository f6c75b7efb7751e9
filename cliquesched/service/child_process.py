"""This module runs heavy work in a process of its own, so that it holds up no page of the app.

The process has low priority, and gives all its memory back when it ends. The parent sends the
work, and closes the pipe to ask it to stop; that also happens if the parent dies. The child
replies with any number of progress reports, and then with a result or an error.
"""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from typing import Any, TypeVar

from cliquesched.service.processes import (
    ChildDied,
    ChildProcess,
    attach_traceback,
    describe_exit,
    open_reply_pipe,
    send_message,
)

__all__ = ["ChildDied", "Work", "run_in_child_process", "serve"]

T = TypeVar("T")
# Work is a picklable function of an event that asks it to stop, and a function that takes progress.
Work = Callable[[threading.Event, Callable[[Any], None]], T]

_POLL_SECONDS = 0.1


class _Reply(Enum):
    PROGRESS = auto()
    RESULT = auto()
    ERROR = auto()


def _send_work_and_relay_cancel(
    child: ChildProcess, work: Work[T], cancel: threading.Event
) -> None:
    # The child may end, and its pipes may be closed, at any moment.
    with suppress(OSError, ValueError):
        child.send(work)
        while child.is_running and not cancel.wait(_POLL_SECONDS):
            pass
        child.requests.close()


def run_in_child_process(
    work: Work[T], cancel: threading.Event, report: Callable[[Any], None]
) -> T:
    """Return `work(cancel, report)`, computed in a child process, or raise what it raised.

    Raises:
        ChildDied: The process ended without a result.
    """
    child = ChildProcess(__name__)
    with child.process:
        threading.Thread(
            target=_send_work_and_relay_cancel, args=(child, work, cancel), daemon=True
        ).start()
        with suppress(EOFError, pickle.UnpicklingError):
            kind, content = child.receive()
            while kind is _Reply.PROGRESS:
                report(content)
                kind, content = child.receive()
            if kind is _Reply.ERROR:
                raise content
            return content
    raise ChildDied(f"The process that did this work {describe_exit(child.process.returncode)}.")


def serve() -> None:
    """Do one piece of work for the parent, and exit. This is the child's main function."""
    replies = open_reply_pipe()
    work = pickle.load(sys.stdin.buffer)
    cancel = threading.Event()

    def cancel_when_pipe_closes() -> None:
        os.read(0, 1)
        cancel.set()

    def reply(kind: _Reply, content: object) -> None:
        # If the parent is gone, `cancel` is about to be set.
        with suppress(BrokenPipeError):
            send_message(replies, (kind, content))

    threading.Thread(target=cancel_when_pipe_closes, daemon=True).start()
    try:
        result = work(cancel, lambda progress: reply(_Reply.PROGRESS, progress))
        reply(_Reply.RESULT, result)
    except Exception as error:
        attach_traceback(error)
        reply(_Reply.ERROR, error)
    # An ordinary exit would wait for the threads of a solver.
    os._exit(0)
