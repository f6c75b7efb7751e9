"""Solves run in threads beside the pages, with one cache and one queue for everybody on the server."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from joblib import cpu_count

from cliquesched.ui.memory import bytes_held

T = TypeVar("T")

# A task that no page has looked at for this long has lost its tab.
ABANDONED_SECONDS = 4.0
CACHED_BYTES = 80_000_000


class Cache:
    """Least recently used, bounded by the bytes that its keys and values keep alive."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._weight = capacity, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: object) -> None:
        if self.get(key) is not None:
            return
        weight = bytes_held((key, value), self._capacity)
        with self._lock:
            if key in self._entries or weight > self._capacity:
                return
            self._entries[key] = value, weight
            self._weight += weight
            while self._weight > self._capacity:
                self._weight -= self._entries.popitem(last=False)[1][1]

    def remembered(self, key: Hashable, make: Callable[[], T]) -> T:
        value: T | None = self.get(key)
        if value is None:
            self.put(key, value := make())
        return value


class Queue:
    """First come, first served, with a few served at once."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._line: list[object] = []

    def ahead_of(self, member: object) -> int:
        """How many must finish before this member's turn."""
        line = list(self._line)
        return max(0, line.index(member) - self._places + 1) if member in line else 0

    def join(self, member: object) -> None:
        self._line.append(member)

    def leave(self, member: object) -> None:
        if member in self._line:
            self._line.remove(member)


RESULTS = Cache(CACHED_BYTES)
# Small work runs in the server's own process, and never waits behind heavy work.
QUICK = Queue(2)
# Heavy work runs in processes of its own. One core stays free for the pages.
# Unlike os.cpu_count, joblib counts only the cores that affinity and a container's limits leave us.
HEAVY = Queue(max(1, cpu_count() - 1))


class Task(Generic[T]):
    """Work in a thread. It is cancelled when asked, or when its page stops watching."""

    def __init__(self, work: Callable[["Task[T]"], T]) -> None:
        self.cancel = threading.Event()
        self.progress: list[Any] = []
        self.started = self._watched = time.monotonic()
        self.abandoned = False
        self._done = threading.Event()
        self._outcome: T | Exception | None = None
        threading.Thread(target=self._run, args=(work,), daemon=True).start()
        threading.Thread(target=self._cancel_when_abandoned, daemon=True).start()

    def _run(self, work: Callable[["Task[T]"], T]) -> None:
        try:
            self._outcome = work(self)
        except Exception as fault:  # The page raises it again, in its own thread.
            self._outcome = fault
        finally:
            self._done.set()

    def _cancel_when_abandoned(self) -> None:
        while not self._done.wait(0.5):
            if time.monotonic() - self._watched > ABANDONED_SECONDS:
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
        self._watched = time.monotonic()
        return self._done.wait(seconds)

    @property
    def finished(self) -> bool:
        return self._done.is_set() and not self.abandoned

    def outcome(self) -> T:
        if isinstance(self._outcome, Exception):
            raise self._outcome
        assert self._outcome is not None
        return self._outcome
