"""This module keeps the states that undo and redo move between."""

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")

MAX_UNDO_STEPS = 100


class History(Generic[T]):
    """A history is a list of states, oldest first, one of which is the present.

    While `is_too_heavy(states)` holds, the oldest state is dropped. One step of undo always
    remains.
    """

    def __init__(
        self, first: T, is_too_heavy: Callable[[list[T]], bool] = lambda states: False
    ) -> None:
        self._states = [first]
        self._position = 0
        self._is_too_heavy = is_too_heavy

    @property
    def present(self) -> T:
        return self._states[self._position]

    @property
    def can_undo(self) -> bool:
        return self._position > 0

    @property
    def can_redo(self) -> bool:
        return self._position < len(self._states) - 1

    def record(self, state: T) -> None:
        """Make `state` the present, and forget the states that could have been redone."""
        past = self._states[: self._position + 1]
        self._states = [*past[-MAX_UNDO_STEPS:], state]
        while len(self._states) > 2 and self._is_too_heavy(self._states):
            del self._states[0]
        self._position = len(self._states) - 1

    def amend(self, change: Callable[[T], T]) -> None:
        """Apply `change` to every stored state, without adding an undo step."""
        self._states = [change(state) for state in self._states]

    def step(self, direction: int) -> None:
        """Undo if `direction` is -1 and redo if it is 1, where that is possible."""
        last_position = len(self._states) - 1
        self._position = max(0, min(last_position, self._position + direction))
