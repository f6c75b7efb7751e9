"""This module calls a user's function in the current process, within a time limit.

The function runs in a thread rather than in another process, so that a function defined in a
notebook keeps its state.
"""

import contextvars
import copy
import re
import warnings
from concurrent.futures import Future

from cliquesched.algorithms.solve import OwnFunction, get_function_name
from cliquesched.lab.outcomes import (
    Call,
    HarnessError,
    Outcome,
    describe_error,
    late_call,
    run_function,
)
from cliquesched.lab.stoppable_thread import Stop, StoppableThread
from cliquesched.model.instance import Instance

# Python code stops within milliseconds. The rest allows for cleaning up on a busy computer.
SECONDS_TO_STOP = 1.0
# `signal`, `asyncio` and `sqlite3` use these words when they are called from the wrong thread.
_WRONG_THREAD = re.compile("only works in main thread|no current event loop|in that same thread")


def call_within(function: OwnFunction, seconds: float | None, instance: Instance) -> Call:
    """Call `function` on a copy of `instance`, and check its answer.

    A function that is late is stopped. If that fails, a `RuntimeWarning` says that it still runs.
    Without a limit, the function runs in the caller's thread.

    Raises:
        HarnessError: The function cannot run in a thread of its own.
    """
    own_copy = copy.deepcopy(instance)
    if seconds is None:
        return run_function(function, own_copy, _pass_on_interrupt).check(instance)

    outcome: Future[Outcome] = Future()
    context = contextvars.copy_context()  # It holds settings such as the precision of `decimal`.

    def work() -> None:
        try:
            outcome.set_result(context.run(run_function, function, own_copy, _screen_in_thread))
        except Exception as error:
            outcome.set_exception(error)

    thread = StoppableThread(work)
    thread.start()
    try:
        is_on_time = thread.wait(seconds)
    finally:  # Ctrl-C must stop the function too.
        has_stopped = _stop_or_warn(thread, get_function_name(function))
    if is_on_time:
        return outcome.result(timeout=0).check(instance)
    # A warning in one of joblib's workers does not reach the user, but this remark does.
    return late_call(seconds, "" if has_stopped else "It could not be stopped, and may still run.")


def _stop_or_warn(thread: StoppableThread, name: str) -> bool:
    """Stop `thread` unless it has finished, and return whether it is gone."""
    thread.stop()
    if thread.wait(SECONDS_TO_STOP):
        return True
    warnings.warn(
        f"The function {name} could not be stopped, and is still running in the background. "
        "It may slow down later calls. To end it, restart Python or the notebook's kernel. "
        "The command `cliquesched challenge` can end any function.",
        RuntimeWarning,
        stacklevel=2,
    )
    return False


def _pass_on_interrupt(error: BaseException) -> None:
    if isinstance(error, KeyboardInterrupt):
        raise error


def _screen_in_thread(error: BaseException) -> None:
    if isinstance(error, Stop):
        raise error
    description = describe_error(error)
    if _WRONG_THREAD.search(description):
        raise HarnessError(
            "The function was not tested, because it cannot run in the thread that enforces the "
            f"time limit: {description}. Pass time_limit=None, or use `cliquesched challenge`."
        )
