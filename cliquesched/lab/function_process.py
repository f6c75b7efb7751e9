"""A function from a user's file, in a process of its own. That can be ended whatever it is doing."""

import inspect
import os
import pickle
import runpy
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from cliquesched.algorithms.solve import OwnFunction
from cliquesched.lab.calling import Call, call_now, too_slow, what_was_raised
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import listed, quoted, suggestion
from cliquesched.service.child_process import answer_pipe, start_python

SECONDS_TO_LOAD = 30
_MODULE = "own_algorithm"


def _takes_an_instance(function: Any) -> bool:
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        return False
    return True


def _function_in(path: Path, name: str | None) -> OwnFunction:
    """Without a name, the one that takes an instance and that no other calls."""
    sys.path.insert(0, str(path.resolve().parent))
    try:
        names = runpy.run_path(str(path), run_name=_MODULE)
    except BaseException as fault:
        raise InstanceError(f"{path} cannot be loaded: {what_was_raised(fault)}.") from None
    own = {key: one for key, one in names.items() if inspect.isfunction(one) and one.__module__ == _MODULE}
    if name:
        if not callable(names.get(name)):
            raise InstanceError(f"{path} has no function {quoted(name)}.{suggestion(name, own) if own else ''}")
        return names[name]
    fitting = [key for key, one in own.items() if not key.startswith("_") and _takes_an_instance(one)]
    helpers = {key for key in fitting for other in own if other != key and key in _names_used(own[other].__code__)}
    if len(chosen := [key for key in fitting if key not in helpers]) != 1:
        advice = f"{listed(chosen)}; name one, as in {path}:{chosen[0]}" if chosen else "none"
        raise InstanceError(f"One function that takes an instance is needed, and {path} has {advice}.")
    return own[chosen[0]]


def _names_used(code: Any) -> set[str]:
    return set(code.co_names).union(*(_names_used(inner) for inner in code.co_consts if inspect.iscode(inner)))


def serve() -> None:
    answers, orders = answer_pipe(), os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # A stray input() must not eat an order.

    def send(answer: object) -> None:
        sys.stdout.flush()
        answers.write(pickle.dumps(answer))
        answers.flush()

    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        try:
            function = _function_in(*pickle.load(orders))
        except InstanceError as fault:
            send(fault)
            return
        send(None)
        while True:
            send(call_now(function, pickle.load(orders)))


class FunctionProcess:
    def __init__(self, path: Path, name: str | None, seconds: float | None) -> None:
        self.path, self.name, self.seconds = path, name, seconds
        self._child: subprocess.Popen[bytes] | None = None

    def close(self) -> None:
        if child := self._child:
            self._child = None
            with suppress(OSError), child:  # Leaving closes its pipes and waits for it.
                child.kill()

    def _answer_to(self, order: object, seconds: float | None) -> Any:
        """A process that gives none is ended, and a Call says why."""
        child, is_late = self._child, threading.Event()
        assert child and child.stdin and child.stdout

        def give_up() -> None:
            is_late.set()
            child.kill()

        timer = threading.Timer(seconds or threading.TIMEOUT_MAX, give_up)
        timer.start()
        try:
            pickle.dump(order, child.stdin)
            child.stdin.flush()
            return pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            return too_slow(seconds or 0) if is_late.is_set() else Call(None, 0, "It ended its process, or crashed.")
        finally:
            timer.cancel()

    def __call__(self, instance: Instance) -> Call:
        if self._child is None:
            self._child = start_python(__name__)
            if fault := self._answer_to((self.path, self.name), SECONDS_TO_LOAD):
                raise (
                    fault
                    if isinstance(fault, InstanceError)
                    else InstanceError(f"{self.path} cannot be loaded. {fault.failure}")
                )
        call: Call = self._answer_to(instance, self.seconds)
        return call
