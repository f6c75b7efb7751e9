"""This module provides a thread that can be stopped even if its code catches every exception.

CPython can raise an exception in another thread, but a loop with a bare `except:` swallows it and
goes on. The exception that we send therefore installs a trace function when it arrives. The trace
function raises the exception again when a loop jumps back to its start, which happens outside the
`try` statement that swallowed it. Each repetition therefore leaves at least one more loop. Raising
at an arbitrary line instead would skip `finally` blocks and the release of locks by `with`.

Nothing can interrupt a call into C, such as `time.sleep`. The thread stops when that call returns.
"""

import ctypes
import dis
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

# This is ample for cleaning up, yet a handler that starts the work again uses it up at once.
MAX_CLEANUP_LINES = 5_000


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
            _attach_tracer(frame)
            frame = frame.f_back
        if self._interrupted_frames:
            sys.settrace(_trace_new_frame)

    def _must_stop_at(self, frame: FrameType, event: str) -> bool:
        if event == "line":
            self._cleanup_lines += 1
            return self._cleanup_lines > MAX_CLEANUP_LINES
        if event != "opcode" or frame not in self._interrupted_frames:
            return False
        return _is_at_backward_jump(frame) and not _is_handling_stop()


class Stop(BaseException):
    """This exception is raised inside a function whose answer nobody waits for any more."""


class _FirstStop(Stop):
    """Python creates this exception in the thread that receives it, where tracing must start."""

    def __init__(self) -> None:
        _current_thread()._trace_stack(sys._getframe().f_back)


class _Tracer:
    """A frame's trace function, which raises `Stop` again whenever it has been swallowed.

    When a trace function raises, Python turns tracing off and drops the function. The finaliser
    then runs, and turns tracing on again for the next handler. For that to happen at once, nothing
    else may refer to this object, which is why `__call__` takes no `self`.
    """

    def __init__(self, frame: FrameType) -> None:
        self._frame = frame

    @staticmethod
    def __call__(frame: FrameType, event: str, argument: object) -> Any:
        if _current_thread()._must_stop_at(frame, event):
            raise Stop

    def __del__(self) -> None:
        if self._frame is sys._getframe().f_back:
            _attach_tracer(self._frame)
            sys.settrace(_trace_new_frame)


def _attach_tracer(frame: FrameType) -> None:
    frame.f_trace = _Tracer(frame)
    frame.f_trace_opcodes = True


def _is_at_backward_jump(frame: FrameType) -> bool:
    """Return whether the frame's next instruction, after any prefixes, repeats a loop."""
    opcodes = frame.f_code.co_code[frame.f_lasti :: 2]
    name = next(dis.opname[opcode] for opcode in opcodes if opcode != dis.EXTENDED_ARG)
    return "JUMP_BACKWARD" in name


def _trace_new_frame(frame: FrameType, event: str, argument: object) -> Any:
    if frame.f_globals is globals():  # The finaliser above must not be interrupted.
        return None
    return _Tracer(frame)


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
