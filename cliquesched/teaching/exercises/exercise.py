"""What every exercise has, and how it is scored."""

from dataclasses import dataclass
from typing import NamedTuple

from cliquesched.model.instance import Instance
from cliquesched.teaching.seeded_random import SeededRandom

FULL_POINTS, HINT_PRICE, WRONG_PRICE = 10, 3, 1


class Grade(NamedTuple):
    correct: bool
    reason: str


class Exercise:
    """Subclasses add `grade(answer)`, and `answer`: one correct answer."""

    title: str
    # Part of every task's seed, so changing it would give saved links other tasks.
    seed_prefix: str
    instance: Instance
    task: str
    hint: str
    solution: str

    def __init__(self, seed: str) -> None:
        self.chance = SeededRandom(f"{self.seed_prefix} {seed}")

    def next_seed(self) -> int:
        return self.chance.between(0, 10**9)


@dataclass(frozen=True)
class Effort:
    """What a student has done on one exercise. Once it is solved, nothing changes the score."""

    wrong: int = 0
    hinted: bool = False
    revealed: bool = False
    solved: bool = False

    @property
    def points(self) -> int:
        if not self.solved or self.revealed:
            return 0
        return max(1, FULL_POINTS - HINT_PRICE * self.hinted - WRONG_PRICE * self.wrong)

    def __str__(self) -> str:
        flags = {"h": self.hinted, "r": self.revealed, "s": self.solved}
        return str(self.wrong) + "".join(letter for letter, is_set in flags.items() if is_set)

    @property
    def help_used(self) -> str:
        if self.revealed:
            return "solution"
        return "hint" if self.hinted else "none"

    @classmethod
    def from_text(cls, text: str) -> "Effort":
        digits = text.rstrip("hrs")[:3]
        return cls(int(digits) if digits.isdecimal() else 0, "h" in text, "r" in text, "s" in text)
