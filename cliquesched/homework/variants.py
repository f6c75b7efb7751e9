"""This module chooses the variants of one task, so that they are about equally hard.

Candidates are the exercises that one seed gives with the numbers 1, 2, 3 and so on. The first
choice looks only at each kind's own measure of difficulty, such as the length of a path. It stands
if it is fair, which means that

- the variants differ from each other,
- a random guess solves none of them with a chance above `MAX_CHANCE`,
- in *Next path*, a random path with the fewest arcs keeps to `MAX_DIRECT_PATH_CHANCE`, and
- the highest chance is at most `MAX_CHANCE_RATIO` times the lowest, or exceeds it by at most
  `NEGLIGIBLE_CHANCE`.

Otherwise a fair choice replaces it, whose difficulties lie at least as close together.

Teachers regenerate assignments from their seeds. Any change to the constants, to the order of the
candidates or to a tie-break gives some of those seeds other tasks.
"""

import json
import statistics
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import attrgetter

from cliquesched.exercises.exercise import Exercise
from cliquesched.exercises.next_path import NextPath
from cliquesched.homework.guessing import direct_path_chance, guessing_chance
from cliquesched.model.errors import InstanceError

# The networks of "Next path" at level 1 have few paths. Only a third of them meet this bound, and
# a lower one would leave still fewer.
MAX_CHANCE = Fraction(1, 2)
# This maps a level to its bound. Past level 1, a cheapest path should have to undo earlier flow, so
# a variant that a direct path also solves would be much easier than the others.
MAX_DIRECT_PATH_CHANCE = {1: MAX_CHANCE, 2: Fraction(0), 3: Fraction(0)}
# Many tasks have either one or two right answers, and a smaller ratio could not mix those.
MAX_CHANCE_RATIO = 2
# A difference of one percentage point is not worth giving a seed other tasks.
NEGLIGIBLE_CHANCE = Fraction(1, 100)
# These come on top of two candidates a variant, so that even a few variants leave a choice.
_SPARE_CANDIDATES = 6
# The search draws this many candidates between two attempts at a fair choice.
_BATCH_SIZE = 10
# This only guarantees that the search ends. A hundred variants need some hundreds of candidates.
MAX_CANDIDATES = 3000


class Candidate:
    """An exercise that may become a variant, with the measures by which it is chosen."""

    def __init__(self, exercise: Exercise, number: int) -> None:
        self.exercise = exercise
        self.number = number
        self.difficulty = exercise.difficulty()

    @cached_property
    def chance(self) -> Fraction:
        return guessing_chance(self.exercise)

    @cached_property
    def is_easy_to_guess(self) -> bool:
        exercise = self.exercise
        if (
            isinstance(exercise, NextPath)
            and direct_path_chance(exercise) > MAX_DIRECT_PATH_CHANCE[exercise.level]
        ):
            return True
        return self.chance > MAX_CHANCE


class CandidatePool:
    """The distinct exercises that one seed has given so far, in the order of their numbers."""

    def __init__(self, kind: type[Exercise], seed: str, level: int) -> None:
        self._kind = kind
        self._seed = seed
        self._level = level
        self._seen: set[str] = set()
        self.drawn = 0
        self.candidates: list[Candidate] = []

    def draw(self, count: int) -> None:
        """Generate the next `count` exercises, and keep those that are new."""
        for _ in range(count):
            self.drawn += 1
            exercise = self._kind(self._seed, self._level, self.drawn)
            content = json.dumps(exercise.given)
            if content not in self._seen:
                self._seen.add(content)
                self.candidates.append(Candidate(exercise, self.drawn))


def choose_variants(kind: type[Exercise], seed: str, level: int, count: int) -> list[Exercise]:
    """Return `count` different exercises that are about equally hard to solve and to guess.

    The same arguments always give the same exercises in the same order.
    """
    pool = CandidatePool(kind, seed, level)
    choice = first_choice(pool, count)
    if not _has_fair_chances(choice):
        choice = _search_fair_choice(pool, count, _difficulty_spread(choice))
    return [candidate.exercise for candidate in sorted(choice, key=attrgetter("number"))]


def first_choice(pool: CandidatePool, count: int) -> list[Candidate]:
    """Fill an empty pool, and choose from it by difficulty alone."""
    pool.draw(2 * count + _SPARE_CANDIDATES)
    while len(pool.candidates) < count:
        _draw_batch(pool, count)
    return _closest_in_difficulty(pool.candidates, count)


def _draw_batch(pool: CandidatePool, count: int) -> None:
    if pool.drawn >= MAX_CANDIDATES:
        raise InstanceError(
            f"This seed does not give {count} different variants that are equally hard. "
            "Choose another seed, or fewer variants."
        )
    pool.draw(_BATCH_SIZE)


def _closest_in_difficulty(candidates: Sequence[Candidate], count: int) -> list[Candidate]:
    """Choose the smallest spread of difficulty, and then the difficulty nearest to the median."""
    ranked = sorted(candidates, key=attrgetter("difficulty"))
    median = statistics.median(candidate.difficulty for candidate in ranked)

    def spread_and_distance(run: Sequence[Candidate]) -> tuple[int, float]:
        return run[-1].difficulty - run[0].difficulty, abs(run[count // 2].difficulty - median)

    runs = (ranked[first : first + count] for first in range(len(ranked) - count + 1))
    return min(runs, key=spread_and_distance)


def _difficulty_spread(choice: Iterable[Candidate]) -> int:
    difficulties = [candidate.difficulty for candidate in choice]
    return max(difficulties) - min(difficulties)


def _highest_fair_chance(lowest: Fraction) -> Fraction:
    """Return the highest chance that a variant may have beside one with the chance `lowest`."""
    return max(MAX_CHANCE_RATIO * lowest, lowest + NEGLIGIBLE_CHANCE)


def _has_fair_chances(choice: Sequence[Candidate]) -> bool:
    if any(candidate.is_easy_to_guess for candidate in choice):
        return False
    chances = [candidate.chance for candidate in choice]
    return max(chances) <= _highest_fair_chance(min(chances))


def _chance_ratio(choice: Iterable[Candidate]) -> Fraction:
    chances = [candidate.chance for candidate in choice]
    return max(chances) / min(chances)


def _search_fair_choice(pool: CandidatePool, count: int, max_spread: int) -> list[Candidate]:
    """Draw until a fair choice exists. Prefer the most similar chances, and then the lowest."""
    while not (choices := _fair_choices(pool.candidates, count, max_spread)):
        _draw_batch(pool, count)
    return min(choices, key=_chance_ratio)


def _fair_choices(
    candidates: Iterable[Candidate], count: int, max_spread: int
) -> list[list[Candidate]]:
    """Make one choice from each fair range of chances that allows it, from low chances to high."""
    usable = (candidate for candidate in candidates if not candidate.is_easy_to_guess)
    ranked = sorted(usable, key=attrgetter("chance"))
    chances = [candidate.chance for candidate in ranked]
    choices = []
    for lowest in dict.fromkeys(chances):
        start = bisect_left(chances, lowest)
        end = bisect_right(chances, _highest_fair_chance(lowest))
        if end - start >= count:
            choice = _closest_in_difficulty(ranked[start:end], count)
            if _difficulty_spread(choice) <= max_spread:
                choices.append(choice)
    return choices
