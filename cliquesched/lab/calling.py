"""Calls a user's function so that nothing it does can spoil the instance or hold the caller."""

import copy
import ctypes
import sysconfig
import threading
import time
import traceback
from pathlib import Path
from typing import NamedTuple

from cliquesched.algorithms.solve import OwnFunction
from cliquesched.model.instance import Instance
from cliquesched.model.own_answer import Checked, check
from cliquesched.model.wording import shortened

_NOT_THE_USERS = (
    str(Path(__file__).parents[1]),
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib")),
    "<frozen",
)


class Call(NamedTuple):
    """Without an answer, `failure` says why."""

    checked: Checked | None
    seconds: float
    failure: str = ""


class _Abandoned(BaseException):
    """Raised inside a function that nobody waits for any more."""


def too_slow(seconds: float) -> Call:
    return Call(None, seconds, f"It did not return within {seconds:g} s.")


def what_was_raised(fault: BaseException) -> str:
    """With the last line of the user's own code that it came through."""
    frames = [one for one in traceback.extract_tb(fault.__traceback__) if not one.filename.startswith(_NOT_THE_USERS)]
    words = shortened(traceback.format_exception_only(fault)[-1].strip(), 300)
    if isinstance(fault, SyntaxError):
        return f"{words} ({Path(fault.filename or '').name}, line {fault.lineno}: {(fault.text or '').strip()})"
    if not frames:
        return words
    source = f": {frames[-1].line}" if frames[-1].line else ""
    return f"{words} ({Path(frames[-1].filename).name}, line {frames[-1].lineno}, in {frames[-1].name}{source})"


def call_now(function: OwnFunction, instance: Instance) -> Call:
    own_copy, started = copy.deepcopy(instance), time.perf_counter()
    try:
        answer = function(own_copy)
        seconds = time.perf_counter() - started
        return Call(check(instance, answer), seconds)
    except BaseException as fault:  # Also sys.exit().
        return Call(None, time.perf_counter() - started, f"It raised {what_was_raised(fault)}.")


def call_within(function: OwnFunction, seconds: float | None, instance: Instance) -> Call:
    """In a thread, so that it may be a notebook's and keep its state. One that is late is ended at its next line."""
    calls: list[Call] = []
    thread = threading.Thread(target=lambda: calls.append(call_now(function, instance)), daemon=True)
    thread.start()
    try:
        thread.join(seconds)
        return calls[0] if calls else too_slow(seconds or 0)
    finally:
        if not calls:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_Abandoned))
