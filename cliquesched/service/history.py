"""Undo and redo."""

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")

MAX_STEPS = 100


class History(Generic[T]):
    """States in the order they came about. `is_too_heavy` may cut the past short, though never to nothing."""

    def __init__(
        self, first: T, is_too_heavy: Callable[[list[T]], bool] = lambda states: False
    ) -> None:
        self._states, self._at, self._is_too_heavy = [first], 0, is_too_heavy

    @property
    def present(self) -> T:
        return self._states[self._at]

    @property
    def can_undo(self) -> bool:
        return self._at > 0

    @property
    def can_redo(self) -> bool:
        return self._at < len(self._states) - 1

    def record(self, state: T) -> None:
        self._states = [*self._states[: self._at + 1][-MAX_STEPS:], state]
        while len(self._states) > 2 and self._is_too_heavy(self._states):
            del self._states[0]
        self._at = len(self._states) - 1

    def amend(self, change: Callable[[T], T]) -> None:
        """Of past and future alike, for a change that is no step of the user's."""
        self._states = list(map(change, self._states))

    def step(self, direction: int) -> None:
        self._at = max(0, min(len(self._states) - 1, self._at + direction))
