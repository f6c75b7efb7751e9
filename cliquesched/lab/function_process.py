"""This module runs a function from a user's file in a child process, which can always be ended.

`function_server` is the other side, and describes the messages.
"""

import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from cliquesched.lab.choosing import Choice
from cliquesched.lab.function_server import CANNOT_REPLY_STATUS, LoadRequest, Stage
from cliquesched.lab.outcomes import Call, HarnessError, Outcome, late_call
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service.processes import ChildDied, ChildProcess, describe_exit

# This is enough to import large libraries on a slow computer.
SECONDS_TO_LOAD = 30
# Our own steps, of which starting Python is the longest, normally take about a second.
SECONDS_FOR_HARNESS = 60
# A worker of the function can hold the pipe open after the child has died, so we also poll.
POLL_SECONDS = 0.05
# These statuses show that the child was ended by SIGHUP, SIGINT, SIGKILL or SIGTERM.
_KILLED_STATUSES = (-1, -2, -9, -15)

_SERVER_MODULE = "cliquesched.lab.function_server"
_CHILD_ENVIRONMENT = {
    # Cached bytecode can hide an edit that is made within a second and keeps the file's size.
    "PYTHONDONTWRITEBYTECODE": "1",
    # A `print` must neither fail on an unusual character nor be lost when the child is ended.
    "PYTHONIOENCODING": "utf-8:backslashreplace",
    "PYTHONUNBUFFERED": "1",
}


class _ChildEnded(Exception):
    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


class _Child:
    """A running `function_server`, together with any processes that the function starts.

    It has normal priority, unlike the app's workers, because its time limit decides a verdict.
    """

    def __init__(self) -> None:
        try:
            self._child = ChildProcess(
                _SERVER_MODULE,
                has_low_priority=False,
                has_own_session=True,
                environment=_CHILD_ENVIRONMENT,
            )
        except ChildDied as error:
            raise HarnessError(str(error)) from None
        self._process = self._child.process
        self._messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        with self._child.replies:
            try:
                while True:
                    self._messages.put(self._child.receive())
            except EOFError:
                pass
            except Exception as error:
                message = f"A reply of the test process could not be read: {error!r}."
                self._messages.put(HarnessError(message))

    def send(self, request: object) -> None:
        with suppress(OSError):  # If the child has ended, `receive` reports it.
            self._child.send(request)

    def receive(self, seconds: float | None) -> Any:
        """Return the next message. Raise it if it is an error, or `TimeoutError` if it is late."""
        started = time.monotonic()
        while True:
            status = self._process.poll()
            if status is not None:
                self.kill()
                self._listener.join(1)  # It may still be reading the child's last message.
            try:
                message = self._messages.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if status is not None:
                    raise _ChildEnded(status) from None
                if seconds is not None and time.monotonic() - started > seconds:
                    raise TimeoutError from None
                continue
            if isinstance(message, InstanceError):
                raise message
            return message

    def kill(self) -> None:
        if self._child.requests.closed:
            return
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(self._process.pid)]
            subprocess.run(command, capture_output=True, check=False)
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._child.requests.close()


class FunctionProcess:
    """A function in a user's file, which is called like `call_within` inside a `with` block.

    Entering the block imports the file and sets `choice`. After a call that crashes or is late,
    the next call starts a new process.

    Raises:
        InstanceError: The file cannot be loaded, or it is unclear which function is meant.
        HarnessError: A process failed for a reason that is not the function's.
    """

    choice: Choice

    def __init__(self, path: Path, name: str | None, seconds: float | None) -> None:
        self.path = path
        self._name = name
        self.seconds = seconds
        self._child: _Child | None = None

    def __enter__(self) -> Self:
        self._loader_folder = tempfile.TemporaryDirectory(prefix="cliquesched-")
        try:
            self.choice = self._start()
        except BaseException:
            self.__exit__()
            raise
        self._name = self.choice.name
        return self

    def __exit__(self, *exception: object) -> None:
        self._end_child()
        self._loader_folder.cleanup()

    def __call__(self, instance: Instance) -> Call:
        if self._child is None:
            self._start()
        assert self._child is not None
        self._child.send(instance)
        self._expect(Stage)
        try:
            self._child.receive(self.seconds)
        except TimeoutError:
            self._end_child()
            return late_call(self.seconds or 0)
        except _ChildEnded as ended:
            self._end_child()
            _require_own_exit(ended.status)
            return Call(None, 0, "It ended its process, or crashed.")
        outcome: Outcome = self._expect(Outcome)
        if self.seconds is not None and outcome.seconds > self.seconds:
            return late_call(self.seconds)  # It returned between two polls.
        return outcome.check(instance)

    def _start(self) -> Choice:
        self._child = _Child()
        loader_folder = Path(self._loader_folder.name)
        self._child.send(LoadRequest(self.path, self._name, self.seconds, loader_folder))
        self._expect(Stage)
        try:
            self._child.receive(SECONDS_TO_LOAD)
        except TimeoutError:
            raise InstanceError(
                f"{self.path} cannot be loaded: importing it takes more than {SECONDS_TO_LOAD} s. "
                'Put any code that runs experiments under `if __name__ == "__main__":`.'
            ) from None
        except _ChildEnded as ended:
            _require_own_exit(ended.status)
            message = f"{self.path} cannot be loaded: it ended its process, or crashed."
            raise InstanceError(message) from None
        choice: Choice = self._expect(Choice)
        return choice

    def _expect(self, message_type: type) -> Any:
        """Receive a message while none of the user's code runs, so that any failure is ours."""
        assert self._child is not None
        try:
            message = self._child.receive(SECONDS_FOR_HARNESS)
        except TimeoutError:
            raise HarnessError("The test process stopped responding.") from None
        except _ChildEnded as ended:
            raise HarnessError(
                f"The test process {describe_exit(ended.status)} while no call was running."
            ) from None
        if not isinstance(message, message_type):
            raise HarnessError("The test process sent an unexpected reply.")
        return message

    def _end_child(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._child = None


def _require_own_exit(status: int) -> None:
    """Raise `HarnessError` unless the user's code can be blamed for this exit status."""
    if status == CANNOT_REPLY_STATUS:
        raise HarnessError("The test process could not send its result.")
    if status in _KILLED_STATUSES:
        raise HarnessError(f"The test process {describe_exit(status)}.")
