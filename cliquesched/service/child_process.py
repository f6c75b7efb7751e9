"""Run a function in a process of its own, at low priority, so that it holds up no page and keeps no memory."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from cliquesched.model.errors import InstanceError

T = TypeVar("T")
# Takes an event that asks it to stop, and a function to report progress to. It must be picklable.
Work = Callable[[threading.Event, Callable[[Any], None]], T]


class ChildDied(InstanceError):
    """The process ended without an answer."""


def start_python(module: str) -> "subprocess.Popen[bytes]":
    """A process that runs the module's `serve`, with pipes for orders and answers."""
    package_root = str(Path(__file__).resolve().parents[2])
    lower_priority = "os.nice(10); " if hasattr(os, "nice") else ""
    start = f"import os, sys; {lower_priority}sys.path.append({package_root!r}); import {module} as m; m.serve()"
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", start],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
    )


def answer_pipe() -> BinaryIO:
    """In the child. Whatever a library prints must not get among the answers."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return answers


def in_child_process(work: Work[T], cancel: threading.Event, report: Callable[[Any], None]) -> T:
    with start_python(__name__) as child:
        orders, answers = child.stdin, child.stdout
        assert orders is not None and answers is not None

        def send_then_relay_cancel() -> None:
            with suppress(OSError, ValueError):  # The child may be gone already.
                pickle.dump(work, orders)
                orders.flush()
                while child.poll() is None and not cancel.wait(0.1):
                    pass
                orders.close()

        threading.Thread(target=send_then_relay_cancel, daemon=True).start()
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                kind, content = pickle.load(answers)
                if kind == "progress":
                    report(content)
                elif kind == "fault":
                    raise content
                else:
                    return content
    raise ChildDied("The process doing this work was killed or ran out of memory.")


def serve() -> None:
    answers = answer_pipe()
    work, cancel = pickle.load(sys.stdin.buffer), threading.Event()

    def cancel_when_pipe_closes() -> None:
        os.read(0, 1)
        cancel.set()

    def send(kind: str, content: object) -> None:
        with suppress(BrokenPipeError):  # The server is gone, and `cancel` is about to say so.
            answers.write(pickle.dumps((kind, content)))
            answers.flush()

    threading.Thread(target=cancel_when_pipe_closes, daemon=True).start()
    try:
        send("done", work(cancel, lambda progress: send("progress", progress)))
    except Exception as error:
        send("fault", error)
    os._exit(0)
