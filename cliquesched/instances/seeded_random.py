"""Seeded chance. Only `Random.random` is drawn from: Python keeps that sequence the same in every version."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class SeededRandom:
    def __init__(self, seed: int | str) -> None:
        self.uniform = Random(seed).random

    def between(self, low: int, high: int) -> int:
        return low + min(high - low, int(self.uniform() * (high - low + 1)))

    def pick(self, items: Sequence[T]) -> T:
        return items[self.between(0, len(items) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self.uniform())
