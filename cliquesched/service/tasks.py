"""This module runs work in a thread, so that a page can show its progress and cancel it."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from cliquesched.service.queues import Queue

logger = logging.getLogger(__name__)
T = TypeVar("T")

# A page waits on its task several times a second. After this long without that, its tab is gone.
ABANDONED_SECONDS = 4.0
_ABANDONMENT_POLL_SECONDS = 0.5
_QUEUE_POLL_SECONDS = 0.02


class CancelledAfter(threading.Event):
    """This event counts as set once `cancel` is set or `seconds` have passed.

    Only `is_set` knows of these two conditions; `wait` does not.
    """

    def __init__(self, seconds: float, cancel: threading.Event) -> None:
        super().__init__()
        self._deadline = time.monotonic() + seconds
        self._cancel = cancel

    def is_set(self) -> bool:
        return self._cancel.is_set() or time.monotonic() > self._deadline


class Task(Generic[T]):
    """A task calls `work(task)` in a new thread, at once.

    Attributes:
        cancel: The event that asks the work to stop. It is set by the user, or when no page waits
            for the task any more.
        progress: Everything that the work has reported.
        started: The `time.monotonic()` at which the work began, or got its turn in a queue.
        abandoned: Whether the work was stopped because nobody was waiting for it.
    """

    def __init__(self, work: Callable[["Task[T]"], T]) -> None:
        self.cancel = threading.Event()
        self.progress: list[Any] = []
        self.started = time.monotonic()
        self.abandoned = False
        self._last_wait_time = self.started
        self._done = threading.Event()
        self._outcome: T | Exception | None = None
        threading.Thread(target=self._run, args=(work,), daemon=True).start()
        threading.Thread(target=self._cancel_when_abandoned, daemon=True).start()

    def _run(self, work: Callable[["Task[T]"], T]) -> None:
        try:
            self._outcome = work(self)
        except Exception as error:
            # `outcome` raises it again, in the thread of the page.
            self._outcome = error
        finally:
            self._done.set()

    def _cancel_when_abandoned(self) -> None:
        while not self._done.wait(_ABANDONMENT_POLL_SECONDS):
            if time.monotonic() - self._last_wait_time > ABANDONED_SECONDS:
                self.abandon()

    def abandon(self) -> None:
        """Stop work that nobody waits for. Unlike a cancelled task, it never counts as finished."""
        if not self._done.is_set() and not self.cancel.is_set():
            logger.debug("Abandoning a task after %.1f s.", time.monotonic() - self.started)
            self.abandoned = True
            self.cancel.set()

    @contextmanager
    def wait_for_turn(self, queue: Queue) -> Iterator[None]:
        """Wait for a slot in the queue, and hold it during the block. Cancelling ends the wait."""
        queue.join(self)
        try:
            while queue.ahead_of(self) and not self.cancel.wait(_QUEUE_POLL_SECONDS):
                pass
            self.started = time.monotonic()
            self.progress = []
            yield
        finally:
            queue.leave(self)

    def report(self, progress: object) -> None:
        self.progress.append(progress)

    def wait(self, seconds: float) -> bool:
        """Wait at most `seconds`, and return whether the work has ended.

        This keeps the task alive.
        """
        self._last_wait_time = time.monotonic()
        return self._done.wait(seconds)

    @property
    def finished(self) -> bool:
        return self._done.is_set() and not self.abandoned

    def outcome(self) -> T:
        """Return the result of work that has ended, or raise what it raised."""
        if isinstance(self._outcome, Exception):
            raise self._outcome
        assert self._outcome is not None
        return self._outcome
