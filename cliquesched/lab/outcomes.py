"""This module records what a call of a user's function did, and tells its failures from ours.

Only what the user's code does becomes a `Call` with a `failure`, and so can become a
counterexample. Whatever goes wrong around the call raises `HarnessError` instead.
"""

import os
import sysconfig
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from cliquesched.algorithms.solve import OwnFunction
from cliquesched.model.errors import ResourceError
from cliquesched.model.instance import Instance
from cliquesched.model.own_answer import Checked, PlainAnswer, check_plain_answer, read_answer
from cliquesched.model.wording import shortened

# An exception's message may quote a whole data structure. This is about three lines of it.
MAX_MESSAGE_LENGTH = 300
_LIBRARY_PREFIXES = (
    f"{Path(__file__).parents[1]}{os.sep}",
    sysconfig.get_path("stdlib"),
    sysconfig.get_path("purelib"),
    "<frozen",
)


class HarnessError(ResourceError):
    """A function could not be tested, for a reason that says nothing about its algorithm."""


class Call(NamedTuple):
    """A checked call. If the function gave no answer, `checked` is None and `failure` says why."""

    checked: Checked | None
    seconds: float
    failure: str = ""


class Outcome(NamedTuple):
    """A call that is yet to be checked. It can be sent to another process."""

    answer: PlainAnswer | None
    seconds: float
    failure: str = ""

    def check(self, instance: Instance) -> Call:
        if self.answer is None:
            return Call(None, self.seconds, self.failure)
        return Call(check_plain_answer(instance, self.answer), self.seconds)


def run_function(
    function: OwnFunction,
    instance: Instance,
    screen_error: Callable[[BaseException], None],
) -> Outcome:
    """Call `function`, and read its answer or describe its exception.

    `screen_error` sees the exception first, and raises if the function is not to blame for it.
    """
    started = time.perf_counter()
    try:
        answer = function(instance)
        seconds = time.perf_counter() - started
        return Outcome(read_answer(answer), seconds)
    except BaseException as error:  # A call of `sys.exit` is the function's failure too.
        seconds = time.perf_counter() - started
        screen_error(error)
        return Outcome(None, seconds, f"It raised {describe_error(error)}.")


def late_call(seconds: float, remark: str = "") -> Call:
    """Describe a call that passed its time limit."""
    return Call(None, seconds, f"It did not return within {seconds:g} s. {remark}".strip())


def describe_error(error: BaseException) -> str:
    """Give an exception's type and message, and the last line of the user's code that it passed."""
    summary = traceback.TracebackException.from_exception(error)
    summary.__notes__ = None
    words = list(summary.format_exception_only())[-1].split()
    message = shortened(" ".join(words), MAX_MESSAGE_LENGTH)
    if isinstance(error, SyntaxError) and error.filename:
        source = (error.text or "").strip()
        return f"{message} ({Path(error.filename).name}, line {error.lineno}: {source})"
    frames = summary.stack
    own_frames = [frame for frame in frames if not frame.filename.startswith(_LIBRARY_PREFIXES)]
    if not own_frames:
        return message
    frame = own_frames[-1]
    place = f"{Path(frame.filename).name}, line {frame.lineno}, in {frame.name}"
    return f"{message} ({place}: {frame.line})" if frame.line else f"{message} ({place})"
