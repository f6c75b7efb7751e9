"""Answers that all users of a server share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from cliquesched.service.memory import bytes_held

T = TypeVar("T")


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


RESULTS = Cache(80_000_000)
STORYBOARDS = Cache(120_000_000)
