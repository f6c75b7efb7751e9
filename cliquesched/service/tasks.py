"""Work that runs in a thread beside the pages."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from cliquesched.service.queues import Queue

T = TypeVar("T")

# A task that no page has looked at for this long has lost its tab.
ABANDONED_SECONDS = 4.0


class CancelledAfter(threading.Event):
    """Set once `cancel` is, or the seconds have passed."""

    def __init__(self, seconds: float, cancel: threading.Event) -> None:
        super().__init__()
        self._end, self._cancel = time.monotonic() + seconds, cancel

    def is_set(self) -> bool:
        return self._cancel.is_set() or time.monotonic() > self._end


class Task(Generic[T]):
    """Work in a thread. It is cancelled when asked, or when its page stops watching."""

    def __init__(self, work: Callable[["Task[T]"], T]) -> None:
        self.cancel = threading.Event()
        self.progress: list[Any] = []
        self.started = self._looked_at = time.monotonic()
        self.abandoned = False
        self._done = threading.Event()
        self._outcome: T | Exception | None = None
        threading.Thread(target=self._run, args=(work,), daemon=True).start()
        threading.Thread(target=self._cancel_when_abandoned, daemon=True).start()

    def _run(self, work: Callable[["Task[T]"], T]) -> None:
        try:
            self._outcome = work(self)
        except Exception as error:  # The page raises it again, in its own thread.
            self._outcome = error
        finally:
            self._done.set()

    def _cancel_when_abandoned(self) -> None:
        while not self._done.wait(0.5):
            if time.monotonic() - self._looked_at > ABANDONED_SECONDS:
                self.abandon()

    def abandon(self) -> None:
        """Stop work that nobody waits for. Unlike a cancelled task, it starts afresh if asked for again."""
        if not self._done.is_set() and not self.cancel.is_set():
            self.abandoned = True
            self.cancel.set()

    @contextmanager
    def turn_in(self, queue: Queue) -> Iterator[None]:
        """Wait for a place in the queue, and hold it. Cancelling ends the wait."""
        queue.join(self)
        try:
            while queue.ahead_of(self) and not self.cancel.wait(0.02):
                pass
            self.started, self.progress = time.monotonic(), []
            yield
        finally:
            queue.leave(self)

    def report(self, progress: object) -> None:
        self.progress.append(progress)

    def wait(self, seconds: float) -> bool:
        self._looked_at = time.monotonic()
        return self._done.wait(seconds)

    @property
    def finished(self) -> bool:
        return self._done.is_set() and not self.abandoned

    def outcome(self) -> T:
        if isinstance(self._outcome, Exception):
            raise self._outcome
        assert self._outcome is not None
        return self._outcome
