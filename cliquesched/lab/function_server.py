"""This module is the child process in which `challenge` imports and calls a user's function.

The parent sends a `LoadRequest` and then instances, all pickled. The child sends `Stage.STARTED`
just before any of the user's code runs, and `Stage.FINISHED` just after. A delay or a crash is the
user's only between these two. Then follows the reply: a `Choice` for the request, an `Outcome` for
an instance, or an `InstanceError` for either.
"""

import importlib
import math
import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress
from enum import Enum
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from cliquesched.algorithms.solve import OwnFunction
from cliquesched.lab.choosing import Choice, choose_function
from cliquesched.lab.importing import import_libraries, prepare_import, refuse_hidden_sibling
from cliquesched.lab.outcomes import HarnessError, describe_error, run_function
from cliquesched.lab.source_outline import SourceOutline
from cliquesched.model.errors import InstanceError
from cliquesched.service.processes import open_reply_pipe, send_message

# The child exits with this status if it cannot reply. A user's code is unlikely to choose it.
CANNOT_REPLY_STATUS = 117
# A child whose parent was killed ends itself this long after the limit. A live parent acts sooner.
ORPHAN_SECONDS = 30
# `signal.alarm` takes a C integer. This is more than a year.
MAX_ALARM_SECONDS = 2**25


class Stage(Enum):
    """These messages mark the start and the end of the time in which the user's code runs."""

    STARTED = "started"
    FINISHED = "finished"


class LoadRequest(NamedTuple):
    """The file to import, the function's name if it is known, and the limit for each call."""

    path: Path
    name: str | None
    seconds: float | None
    loader_folder: Path


class _Connection:
    """The pipes to the parent, moved out of the reach of `print` and `input`."""

    def __init__(self) -> None:
        self._replies = open_reply_pipe()
        self._requests = os.fdopen(os.dup(0), "rb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        self._received: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        """Read requests in the background, and so notice at once when the parent is gone."""
        try:
            while True:
                self._received.put(pickle.load(self._requests))
        except EOFError:
            if hasattr(os, "killpg"):
                os.killpg(os.getpid(), signal.SIGKILL)  # This ends the function's workers too.
        finally:
            os._exit(CANNOT_REPLY_STATUS)

    def receive(self) -> Any:
        return self._received.get()

    def send(self, message: object) -> None:
        send_message(self._replies, message)


def serve() -> NoReturn:
    """Answer the parent's requests until it ends this process."""
    connection = _Connection()
    try:
        _answer_requests(connection)
    except InstanceError as error:
        connection.send(error)
    except BaseException as error:
        connection.send(HarnessError(f"The test process failed with {describe_error(error)}."))
    finally:
        os._exit(CANNOT_REPLY_STATUS)


def _answer_requests(connection: _Connection) -> NoReturn:
    request: LoadRequest = connection.receive()
    screen_error = partial(refuse_hidden_sibling, request.path.resolve())
    function, choice = _load(request, connection)
    connection.send(choice)
    while True:
        instance = connection.receive()
        _set_orphan_alarm(request.seconds)
        connection.send(Stage.STARTED)
        outcome = run_function(function, instance, screen_error)
        connection.send(Stage.FINISHED)
        _set_orphan_alarm(None)
        connection.send(outcome)


def _load(request: LoadRequest, connection: _Connection) -> tuple[OwnFunction, Choice]:
    path = request.path.resolve()
    try:
        outline = SourceOutline(path.read_bytes(), str(path))
    except (OSError, SyntaxError, ValueError) as error:
        raise InstanceError(f"{request.path} cannot be loaded: {describe_error(error)}.") from None
    module_name = prepare_import(path, outline, request.loader_folder)
    sys.argv = [str(request.path)]
    connection.send(Stage.STARTED)
    try:
        module = importlib.import_module(module_name)
    except BaseException as error:
        refuse_hidden_sibling(path, error)
        raise InstanceError(f"{request.path} cannot be loaded: {describe_error(error)}.") from None
    choice = choose_function(request.path, vars(module), outline, request.name)
    import_libraries(outline.modules_imported_by(choice.name), path.parent)
    connection.send(Stage.FINISHED)
    return getattr(module, choice.name), choice


def _set_orphan_alarm(seconds: float | None) -> None:
    """Have the system end a call that outlives the parent, even if it is stuck in C code."""
    with suppress(AttributeError):  # Windows has no alarms.
        if seconds is None:
            signal.alarm(0)
        else:
            signal.alarm(math.ceil(min(seconds + ORPHAN_SECONDS, MAX_ALARM_SECONDS)))
