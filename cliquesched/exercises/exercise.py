"""This module defines what all exercises share: their interface, grades and scores."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple, Self, TypeVar

from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model import limits
from cliquesched.model.instance import Instance
from cliquesched.model.wording import listed

T = TypeVar("T")

FULL_POINTS, HINT_PRICE, WRONG_PRICE = 10, 3, 1
LEVELS = {1: "Easy", 2: "Usual", 3: "Hard"}
USUAL_LEVEL = 2
# An answer as an address and an answers file hold it.
Written = Mapping[str, str]
# A task as plain data. A homework's key holds it, so it is a saved format.
Given = Mapping[str, Any]
MAX_JOBS, MAX_MACHINES = 40, 12


class Mistake(NamedTuple):
    """A mistake is one thing that is wrong with an answer, explained in complete sentences."""

    text: str
    # The parts of the answer that a picture marks: fields, jobs, or the keys of nodes and arcs.
    at_fault: tuple[str, ...] = ()


class Grade(NamedTuple):
    """A grade is the verdict on an answer, with its reason.

    An answer that is not whole is neither right nor wrong. `at_fault` names the parts of the
    answer that its mistakes are about.
    """

    correct: bool
    reason: str
    is_whole: bool = True
    at_fault: tuple[str, ...] = ()
    # The answer is a valid schedule that costs more than the optimum.
    is_partly_right: bool = False

    @classmethod
    def from_mistakes(cls, mistakes: Sequence[Mistake]) -> "Grade":
        """Return the grade of a wrong answer, which names all the given mistakes."""
        reason = " ".join(mistake.text for mistake in mistakes)
        parts = [part for mistake in mistakes for part in mistake.at_fault]
        return cls(False, reason, at_fault=tuple(dict.fromkeys(parts)))


def list_all(items: Iterable[object]) -> str:
    """Join the items as "a, b and c". Unlike `listed`, this never shortens a long list."""
    words = list(items)
    return listed(words, most=len(words))


def instance_as_given(instance: Instance) -> dict[str, Any]:
    """Without the notes that a teacher's own may have."""
    return {
        name: part
        for name, part in instance.to_dict().items()
        if name not in ("description", "meta")
    }


class Exercise(ABC):
    title: str
    # Part of every task's seed, so changing it would give saved links other tasks.
    seed_prefix: str
    # The names in a written answer start with this.
    answer_prefix: str
    instance: Instance
    task: str
    hint: str
    solution: str
    # A correct answer.
    answer: Any
    # What to do with a pencil, where the task says to move or choose.
    on_paper: str
    given: Given

    def __init__(self, seed: str, level: int = USUAL_LEVEL, number: int = 1) -> None:
        """`number` counts the tasks of one seed and level."""
        variant = "" if (level, number) == (USUAL_LEVEL, 1) else f"\n{level} {number}"
        self.level, self.chance = level, SeededRandom(f"{self.seed_prefix} {seed}{variant}")
        self._take(self.draw())

    @classmethod
    def from_given(cls, given: Given) -> Self:
        exercise = cls.__new__(cls)
        exercise._take(given)
        return exercise

    def _take(self, given: Given) -> None:
        self.given = given
        if "instance" in given:
            self.instance = Instance.from_dict(given["instance"])
            limits.require_at_most(len(self.instance.jobs), MAX_JOBS, "jobs in a task")
            limits.require_at_most(len(self.instance.machines), MAX_MACHINES, "machines in a task")
        self.pose(given)

    def next_seed(self) -> int:
        return self.chance.between(0, 10**9)

    def by_level(self, *choices: T) -> T:
        return choices[self.level - 1]

    @abstractmethod
    def draw(self) -> Given:
        """All that takes chance, a solver or a tie-break."""

    @abstractmethod
    def pose(self, given: Given) -> None:
        """Set the texts and the answer. The instance is set already, if it is given."""

    def difficulty(self) -> int:
        """Tasks of one level are about equally hard if they agree in this."""
        return 0

    @abstractmethod
    def read(self, written: Written) -> Any:
        """What is missing or makes no sense counts as not given."""

    @abstractmethod
    def write(self, answer: Any) -> Written: ...

    @abstractmethod
    def find_mistakes(self, answer: Any) -> list[Mistake]:
        """Return every mistake in the parts of the answer that are given."""

    @abstractmethod
    def grade(self, answer: Any) -> Grade:
        """Judge an answer, and name all its mistakes if it is whole.

        The grade of an unfinished answer says only what is missing. It must not depend on what is
        right: checking such an answer costs no points, and the homework page contains these grades.
        """

    def grade_submission(self, answer: Any) -> Grade:
        """Judge an answer that was handed in, and name its mistakes even if it is unfinished."""
        grade = self.grade(answer)
        if grade.is_whole:
            return grade
        mistakes = [Mistake(grade.reason), *self.find_mistakes(answer)]
        return Grade.from_mistakes(mistakes)._replace(is_whole=False)

    def for_browser(self, written: Written) -> Written:
        """The answer as the picture's script holds it."""
        return written

    def from_browser(self, given: Written) -> Written:
        return self.write(self.read(given)) if given else {}


class ChoiceExercise(Exercise):
    """The answer has one of its options, or None, for each field. `fields` gives them by their written values."""

    fields: Mapping[str, Mapping[str, Any]]

    def read(self, written: Written) -> tuple[Any, ...]:
        return tuple(options.get(written.get(name, "")) for name, options in self.fields.items())

    def write(self, answer: Sequence[Any]) -> Written:
        return {
            name: value
            for (name, options), chosen in zip(self.fields.items(), answer, strict=True)
            for value, option in options.items()
            if option == chosen
        }

    def right_answers(self) -> int:
        answers = product(*([None, *options.values()] for options in self.fields.values()))
        return sum(self.grade(answer).correct for answer in answers)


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
