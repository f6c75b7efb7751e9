"""This module caches the results and pictures that all users of a server share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

from cliquesched.service.memory import count_bytes_held

T = TypeVar("T")


class _Entry(NamedTuple):
    value: Any
    size: int


class Cache:
    """A cache that any thread may use, and that drops the least recently used entries first.

    `capacity` bounds the bytes that the keys and values keep alive. None cannot be stored, because
    it means that a key is missing.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._size = 0
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        """Return the value for `key`, or None if there is none."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key].value

    def put(self, key: Hashable, value: object) -> None:
        """Store a value, unless the key has one already or the value is larger than the cache."""
        if self.get(key) is not None:
            return
        # Measuring can be slow, so it is done outside the lock, and the key is checked again.
        size = count_bytes_held((key, value), self._capacity)
        with self._lock:
            if key in self._entries or size > self._capacity:
                return
            self._entries[key] = _Entry(value, size)
            self._size += size
            while self._size > self._capacity:
                _, oldest = self._entries.popitem(last=False)
                self._size -= oldest.size

    def get_or_compute(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return the value for `key`, and compute and store it first if there is none."""
        value: T | None = self.get(key)
        if value is None:
            value = compute()
            self.put(key, value)
        return value


# Pictures have a cache of their own, so that stepping through large ones evicts no slow solve.
RESULTS = Cache(80_000_000)
STORYBOARDS = Cache(120_000_000)
