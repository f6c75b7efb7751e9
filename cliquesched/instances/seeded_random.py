"""This module provides random draws that are the same on every platform and version of Python.

Python promises only that `Random.random` keeps its sequence for a given seed; `randint`, `choice`
and `shuffle` may change. Every draw here is therefore derived from `Random.random`.

Saved links and homework rely on a seed always giving the same result. So neither these methods
nor the order in which a generator calls them may change.
"""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class SeededRandom:
    """A reproducible stream of random draws.

    Attributes:
        uniform: A function that returns the next float, which is at least 0 and less than 1.
    """

    def __init__(self, seed: int | str) -> None:
        self.uniform = Random(seed).random

    def between(self, low: int, high: int) -> int:
        """Return a random integer from `low` to `high`, both included."""
        offset = int(self.uniform() * (high - low + 1))
        # The `min` guards against a floating-point product that rounds up.
        return low + min(high - low, offset)

    def pick(self, items: Sequence[T]) -> T:
        """Return one of `items`, each with the same probability."""
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """Return a new list of `items` in random order. This uses one draw for each item."""
        return sorted(items, key=lambda _: self.uniform())
