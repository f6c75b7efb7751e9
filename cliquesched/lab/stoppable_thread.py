"""This module provides a thread that can be stopped even if its code catches every exception.

CPython can raise an exception in another thread, but a loop with a bare `except:` swallows it and
goes on. The exception that we send therefore installs a trace function when it arrives. The trace
function lets `except` and `finally` blocks run, and raises the exception again at the first line
after a block that swallowed it. Each repetition leaves at least one more `try` statement.

Nothing can interrupt a call into C, such as `time.sleep`. The thread stops when that call returns.
"""

import ctypes
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

# This is ample for cleaning up, yet a handler that starts the work again uses it up at once.
MAX_CLEANUP_LINES = 20_000


class StoppableThread(threading.Thread):
    """A daemon thread that runs `work` until it returns or `stop` is called."""

    def __init__(self, work: Callable[[], None]) -> None:
        super().__init__(name="cliquesched-own-function", daemon=True)
        self._work = work
        self._can_be_stopped = True
        self._stop_lock = threading.Lock()
        self._has_started_work = threading.Event()
        # After Ctrl-C in `join`, `is_alive` can be wrong, so the thread reports its own end.
        self._has_finished = threading.Event()
        self._interrupted_frames: set[FrameType] = set()
        self._cleanup_lines = 0

    def run(self) -> None:
        try:
            try:
                self._has_started_work.set()
                self._work()
            finally:
                with self._stop_lock:
                    self._can_be_stopped = False
        except Stop:
            pass
        finally:
            sys.settrace(None)
            self._interrupted_frames.clear()
            self._has_finished.set()

    def wait(self, seconds: float | None) -> bool:
        """Wait for at most `seconds`, and return whether the thread has finished."""
        if seconds is not None:
            seconds = min(seconds, threading.TIMEOUT_MAX)
        if not self._has_finished.wait(seconds):
            return False
        self.join()
        return True

    def stop(self) -> None:
        """Raise `Stop` in the thread, without waiting for it to finish."""
        self._has_started_work.wait()
        with self._stop_lock:
            if self._can_be_stopped:
                self._can_be_stopped = False
                thread_id = ctypes.c_ulong(self.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread_id, ctypes.py_object(_FirstStop))

    def _trace_stack(self, frame: FrameType | None) -> None:
        """Trace `frame` and its callers, up to but excluding `run`."""
        while frame is not None and frame.f_code is not StoppableThread.run.__code__:
            self._interrupted_frames.add(frame)
            frame.f_trace = _LineTracer(frame)
            frame = frame.f_back
        if self._interrupted_frames:
            sys.settrace(_trace_new_frame)

    def _must_stop_at(self, frame: FrameType) -> bool:
        self._cleanup_lines += 1
        if self._cleanup_lines > MAX_CLEANUP_LINES:
            return True
        return frame in self._interrupted_frames and not _is_handling_stop()


class Stop(BaseException):
    """This exception is raised inside a function whose answer nobody waits for any more."""


class _FirstStop(Stop):
    """Python creates this exception in the thread that receives it, where tracing must start."""

    def __init__(self) -> None:
        _current_thread()._trace_stack(sys._getframe().f_back)


class _LineTracer:
    """A frame's trace function, which raises `Stop` again whenever it has been swallowed.

    When a trace function raises, Python turns tracing off and drops the function. The finaliser
    then runs, and turns tracing on again for the next handler. For that to happen at once, nothing
    else may refer to this object, which is why `__call__` takes no `self`.
    """

    def __init__(self, frame: FrameType) -> None:
        self._frame = frame

    @staticmethod
    def __call__(frame: FrameType, event: str, argument: object) -> Any:
        if event == "line" and _current_thread()._must_stop_at(frame):
            raise Stop

    def __del__(self) -> None:
        if self._frame is sys._getframe().f_back:
            self._frame.f_trace = _LineTracer(self._frame)
            sys.settrace(_trace_new_frame)


def _trace_new_frame(frame: FrameType, event: str, argument: object) -> Any:
    if frame.f_globals is globals():  # The finaliser above must not be interrupted.
        return None
    return _LineTracer(frame)


def _current_thread() -> StoppableThread:
    thread = threading.current_thread()
    assert isinstance(thread, StoppableThread)
    return thread


def _is_handling_stop() -> bool:
    """Return whether `Stop`, or an error that arose while handling it, is being handled."""
    error = sys.exception()
    while error is not None and not isinstance(error, Stop):
        error = error.__context__
    return error is not None
