"""Parse what a user hands in, in another process with a cap on memory and time, so that no file can hurt the caller.

A process that has done well serves the next file too, since starting one takes longer than most files do.
"""

import atexit
import gc
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from cliquesched.formats.packed import is_packed
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.service.child_process import answer_pipe, start_python

T = TypeVar("T")

MAX_AT_ONCE = 4
# A packed file is allowed what a plain one of this many times its size is.
_USUAL_PACKING = 8
# After a larger file the process ends, which gives its memory back.
_MAX_BYTES_BEFORE_REUSE = 2_000_000
_HAS_PROCESSOR_TIMER = hasattr(signal, "setitimer")
_places = threading.Semaphore(MAX_AT_ONCE)
_idle: list["subprocess.Popen[bytes]"] = []


class Allowance(NamedTuple):
    """It grows with the file, so that a small one cannot ask for much."""

    size: int

    @classmethod
    def of(cls, raw: bytes) -> "Allowance":
        return cls(min(len(raw) * (_USUAL_PACKING if is_packed(raw) else 1), limits.FILE_BYTES))

    @property
    def _past_small(self) -> int:
        return max(0, self.size - limits.SMALL_FILE_BYTES)

    @property
    def processor_seconds(self) -> float:
        return limits.READING_SECONDS + limits.READING_SECONDS_A_MEGABYTE * self._past_small / 1e6

    @property
    def clock_seconds(self) -> float:
        """On a busy machine a process waits for most of its time. Where it cannot time itself, this alone holds."""
        return (
            60 + 10 * self.processor_seconds
            if _HAS_PROCESSOR_TIMER
            else 5 + 2 * self.processor_seconds
        )

    @property
    def memory(self) -> int:
        return limits.READING_BYTES + limits.READING_BYTES_A_BYTE * self._past_small

    @property
    def answer_bytes(self) -> int:
        return self.memory // 20


def _refusal(needs: str, raw: bytes) -> InstanceError:
    advice = (
        "Try it unpacked, or as CSV."
        if is_packed(raw)
        else "Something in it repeats or nests very often."
    )
    return InstanceError(
        f"Reading this takes {needs}, which is the limit for a file of its size. {advice}"
    )


def warm_up() -> None:
    """For a page that takes files."""
    if not _idle:
        _idle.append(start_python(__name__))


def _end(child: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), child:  # Leaving closes its pipes and waits for it.
        child.kill()


@atexit.register
def _end_idle() -> None:
    while _idle:
        _end(_idle.pop())


def _living_child() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        while (child := _idle.pop()).poll() is not None:
            _end(child)
        return child
    return start_python(__name__)


def capped(read: Callable[..., T], raw: bytes, *arguments: Any) -> T:
    """`read(raw, *arguments)`, or an InstanceError that names the limit which it passed."""
    allowance, has_answered = Allowance.of(raw), False
    with _places:
        child, is_late = _living_child(), threading.Event()
        assert child.stdin is not None and child.stdout is not None

        def give_up() -> None:
            is_late.set()
            child.kill()

        timer = threading.Timer(allowance.clock_seconds, give_up)
        timer.start()
        try:
            pickle.dump((allowance, read, raw, arguments), child.stdin)
            child.stdin.flush()
            outcome, has_answered = pickle.load(child.stdout), True
        except (OSError, EOFError, pickle.UnpicklingError):
            if child.wait() == -getattr(signal, "SIGPROF", 99) or is_late.is_set():
                raise _refusal(f"over {allowance.processor_seconds:.1f} s", raw) from None
            raise _refusal(f"over {allowance.memory / 1e6:,.0f} MB of memory", raw) from None
        finally:
            timer.cancel()
            if has_answered and allowance.size <= _MAX_BYTES_BEFORE_REUSE and not _idle:
                _idle.append(child)
            else:
                _end(child)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def capped_if_packed(read: Callable[..., T], raw: bytes, *arguments: Any) -> T:
    """For the commands. Plain text cannot grow as it is read, and its user waits for nobody else."""
    return capped(read, raw, *arguments) if is_packed(raw) else read(raw, *arguments)


def _set_caps(allowance: Allowance | None) -> None:
    """The system enforces both, also inside a library's compiled code. The timer's signal ends the process."""
    if sys.platform != "win32":
        import resource

        with suppress(
            ValueError, OSError
        ):  # macOS may refuse, and so does a lower cap from outside.
            most = resource.getrlimit(resource.RLIMIT_DATA)[1]
            resource.setrlimit(
                resource.RLIMIT_DATA, (allowance.memory if allowance else most, most)
            )
        signal.setitimer(signal.ITIMER_PROF, allowance.processor_seconds if allowance else 0)


def _answer(
    allowance: Allowance, read: Callable[..., Any], raw: bytes, arguments: tuple[Any, ...]
) -> bytes:
    _set_caps(allowance)
    gc.disable()  # It would walk the growing table again and again.
    try:
        answer = pickle.dumps(read(raw, *arguments))
    except MemoryError:
        raise
    except Exception as error:
        answer = pickle.dumps(error)
    _set_caps(None)
    gc.enable()
    if len(answer) > allowance.answer_bytes:
        return pickle.dumps(
            _refusal(f"over {allowance.answer_bytes / 1e6:,.0f} MB once it is read", raw)
        )
    return answer


def serve() -> None:
    answers = answer_pipe()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the caller's to handle.
    for module in ("cliquesched.service.uploads", "openpyxl"):  # Outside any file's allowance.
        import_module(module)
    with suppress(EOFError, BrokenPipeError, MemoryError):
        while True:
            answers.write(_answer(*pickle.load(sys.stdin.buffer)))
            answers.flush()
