"""This module defines what all exercises share: their interface, grades and scores.

An exercise is made in two stages. `draw_task` makes every random choice, and returns the task as
plain data, the *given*. `set_up` then derives the texts and a correct answer from that data alone.
A homework's key stores the given, so that its tasks can be graded without being drawn again.

An answer has two forms. The *written* form maps names to strings, and is what addresses and
answers files hold. `read` turns it into the form that the exercise grades, and `write` turns it
back.

Saved links rely on a seed always giving the same task, so the order of the random draws in
`draw_task` must not change.
"""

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

FULL_POINTS = 10
_HINT_PENALTY = 3
_WRONG_ANSWER_PENALTY = 1
LEVELS = {1: "Easy", 2: "Usual", 3: "Hard"}
DEFAULT_LEVEL = 2
# These limits apply to the instance of any task, including one that is read from a key.
MAX_JOBS = 40
MAX_MACHINES = 12

# This is an answer in the form that an address or an answers file holds.
Written = Mapping[str, str]
# This is a task as JSON data. A homework's key holds it, so its keys must not change.
Given = Mapping[str, Any]


class Mistake(NamedTuple):
    """A mistake is one thing that is wrong with an answer, explained in complete sentences.

    `wrong_parts` names the parts of the answer that a picture should mark. These are fields, jobs,
    or the keys of nodes and arcs.
    """

    text: str
    wrong_parts: tuple[str, ...] = ()


class Grade(NamedTuple):
    """A grade is the verdict on an answer, with its reason.

    Attributes:
        correct: Whether the answer solves the task.
        reason: The feedback for the student.
        is_whole: Whether the answer is complete. An incomplete one is neither right nor wrong.
        wrong_parts: The parts of the answer that its mistakes are about.
        is_partly_right: Whether the answer is a valid schedule that costs more than the optimum.
    """

    correct: bool
    reason: str
    is_whole: bool = True
    wrong_parts: tuple[str, ...] = ()
    is_partly_right: bool = False

    @classmethod
    def from_mistakes(cls, mistakes: Sequence[Mistake]) -> "Grade":
        """Return the grade of a wrong answer, which names all the given mistakes."""
        reason = " ".join(mistake.text for mistake in mistakes)
        parts = [part for mistake in mistakes for part in mistake.wrong_parts]
        return cls(False, reason, wrong_parts=tuple(dict.fromkeys(parts)))


def list_all(items: Iterable[object]) -> str:
    """Join the items as "a, b and c". Unlike `listed`, this never shortens a long list."""
    words = list(items)
    return listed(words, len(words))


def instance_as_given(instance: Instance) -> dict[str, Any]:
    """Return the instance as JSON data, without any notes that a teacher has attached to it."""
    data = instance.to_dict()
    return {key: value for key, value in data.items() if key not in ("description", "meta")}


class Exercise(ABC):
    """One task of one kind of exercise, with its texts and the means to grade an answer.

    A subclass defines a kind. It sets the first four attributes on the class, and the remaining
    texts and the answer in `set_up`.

    Attributes:
        title: The kind's name, as students see it.
        seed_prefix: A part of every task's seed. Changing it would give saved links other tasks.
        answer_prefix: How all names in a written answer begin. It keeps the kinds' answers apart.
        on_paper: How to answer on a printed sheet, where nothing can be moved or clicked.
        given: The task as plain data.
        instance: The scheduling instance that the task is about.
        task: The question.
        hint: A partial solution.
        solution: A correct answer, explained in words.
        answer: That answer, in the form that `grade` takes.
    """

    title: str
    seed_prefix: str
    answer_prefix: str
    on_paper: str
    given: Given
    instance: Instance
    task: str
    hint: str
    solution: str
    answer: Any

    def __init__(self, seed: str, level: int = DEFAULT_LEVEL, number: int = 1) -> None:
        """Draw task `number`, counted from 1, of a seed at one of the `LEVELS`."""
        full_seed = f"{self.seed_prefix} {seed}"
        # A link that gives only a seed means the first task at the default level. That task must
        # depend on the seed alone.
        if level != DEFAULT_LEVEL or number != 1:
            full_seed += f"\n{level} {number}"
        self.level = level
        self.rng = SeededRandom(full_seed)
        self._load(self.draw_task())

    @classmethod
    def from_given(cls, given: Given) -> Self:
        """Rebuild a task from its `given`. The result has no `level` and no `rng`."""
        exercise = cls.__new__(cls)
        exercise._load(given)
        return exercise

    def _load(self, given: Given) -> None:
        self.given = given
        if "instance" in given:
            self.instance = Instance.from_dict(given["instance"])
            limits.require_at_most(len(self.instance.jobs), MAX_JOBS, "jobs in a task")
            limits.require_at_most(len(self.instance.machines), MAX_MACHINES, "machines in a task")
        self.set_up(given)

    def draw_seed(self) -> int:
        """Return a new random seed for a generator of instances or formulas."""
        return self.rng.between(0, 10**9)

    def choose_by_level(self, easy: T, usual: T, hard: T) -> T:
        """Return the argument that belongs to this task's level."""
        return (easy, usual, hard)[self.level - 1]

    @abstractmethod
    def draw_task(self) -> Given:
        """Draw a random task, and return it as plain data.

        Whatever depends on random numbers, on a solver or on how ties are broken belongs here, so
        that a stored task always means the same.
        """

    @abstractmethod
    def set_up(self, given: Given) -> None:
        """Set the texts and the answer. If `given` holds an instance, `self.instance` is ready."""

    def difficulty(self) -> int:
        """Return a number such that tasks of one level which share it are about equally hard.

        Only its equality matters: a larger number does not always mean a harder task.
        """
        return 0

    @abstractmethod
    def read(self, written: Written) -> Any:
        """Convert a written answer for `grade`. A part that makes no sense counts as missing."""

    @abstractmethod
    def write(self, answer: Any) -> Written:
        """Convert an answer to its written form, which `read` turns back."""

    @abstractmethod
    def find_mistakes(self, answer: Any) -> list[Mistake]:
        """Return every mistake in the parts of the answer that are given."""

    @abstractmethod
    def grade(self, answer: Any) -> Grade:
        """Judge an answer, and name all its mistakes if it is complete.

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
        """Convert a written answer to the form that the picture's script uses, if that differs."""
        return written

    def from_browser(self, browser_answer: Written) -> Written:
        """Convert an answer from the picture's script to its written form. Drop invalid parts."""
        if not browser_answer:
            return {}
        return self.write(self.read(browser_answer))


class ChoiceExercise(Exercise):
    """An exercise that is answered by choosing at most one option in each of several fields.

    An answer is a tuple with an entry for each field, in order: the chosen option, or None.

    Attributes:
        fields: For each field's name, a mapping from the written form of an option to the option.
    """

    fields: Mapping[str, Mapping[str, Any]]

    def read(self, written: Written) -> tuple[Any, ...]:
        return tuple(options.get(written.get(name, "")) for name, options in self.fields.items())

    def write(self, answer: Sequence[Any]) -> Written:
        written = {}
        for (name, options), chosen in zip(self.fields.items(), answer, strict=True):
            for text, option in options.items():
                if option == chosen:
                    written[name] = text
        return written

    def count_correct_answers(self) -> int:
        """Count the correct answers by grading every possible one."""
        choices = [[None, *options.values()] for options in self.fields.values()]
        return sum(self.grade(answer).correct for answer in product(*choices))


@dataclass(frozen=True)
class Effort:
    """The record of a student's attempts at one task, from which its score follows.

    Attributes:
        wrong: The number of wrong answers that were checked.
        hinted: Whether the student asked for the hint.
        revealed: Whether the student asked for the solution.
        solved: Whether the student gave a correct answer.
    """

    wrong: int = 0
    hinted: bool = False
    revealed: bool = False
    solved: bool = False

    @property
    def points(self) -> int:
        """The score. Solving a task without seeing its solution always earns at least 1 point."""
        if not self.solved or self.revealed:
            return 0
        penalty = _WRONG_ANSWER_PENALTY * self.wrong
        if self.hinted:
            penalty += _HINT_PENALTY
        return max(1, FULL_POINTS - penalty)

    @property
    def help_used(self) -> str:
        """The strongest help that the student took: "solution", "hint" or "none"."""
        if self.revealed:
            return "solution"
        return "hint" if self.hinted else "none"

    def __str__(self) -> str:
        """Return the form for an address. "2hs" means two wrong answers, hinted and solved."""
        flags = {"h": self.hinted, "r": self.revealed, "s": self.solved}
        letters = "".join(letter for letter, is_set in flags.items() if is_set)
        return f"{self.wrong}{letters}"

    @classmethod
    def from_text(cls, text: str) -> "Effort":
        """Parse the result of `str`. Any text is accepted, and an unreadable count is 0."""
        digits = text.rstrip("hrs")[:3]
        wrong = int(digits) if digits.isdecimal() else 0
        return cls(wrong, hinted="h" in text, revealed="r" in text, solved="s" in text)
