"""The variants of a task are hard to guess, and about equally so."""

import hashlib
import json
from fractions import Fraction

import pytest

from cliquesched import InstanceError
from cliquesched.exercises.sheet import KINDS
from cliquesched.homework import variants
from cliquesched.homework.guessing import guessing_chance
from cliquesched.homework.variants import CandidatePool, choose_variants, first_choice
from tests.homework.course import answers_file, drawn, marked
from tests.homework.test_guessing import path_chances

# These are digests of the three variants that release 0.1.0 gives the seed "course", by level.
RELEASED_FAIR_CHOICES = {
    "schedule": ("a3b7e8232ff7", "0188d1bf2f04", "fe61a8732a64"),
    "matching": ("4bd5fa0e8abc", "acb08f09b575", "ca6e2a687d3a"),
    "class": ("f786c9baaec9", "d449e87a2805", "194daf314ac4"),
    "gadget": ("fce139d4989e", "e163e3e77a8d", "7412aa649c98"),
    "states": ("add49db82f53", "d4df2df815de", "d93a9b216bdf"),
    "step": ("5f5929020480", "92d3d7ba276a", "6582f2bf8b40"),
    "hall": ("b0b0faec9f7b", "86a0a60a2ae7", "f20998c37b62"),
}


def digest(assignment):
    return hashlib.sha256(json.dumps(assignment.variants).encode()).hexdigest()[:12]


def assert_fair(exercises, count):
    chances = [guessing_chance(exercise) for exercise in exercises]
    assert len({json.dumps(exercise.given) for exercise in exercises}) == len(exercises) == count
    assert max(chances) <= Fraction(1, 2)
    assert max(chances) <= 2 * min(chances) or max(chances) - min(chances) <= Fraction(1, 100)


@pytest.mark.parametrize("count", [2, 10])
@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_variants_have_similar_chances(kind, level, count):
    assert_fair(choose_variants(KINDS[kind], "fair", level, count), count)


def test_the_largest_number_of_variants_is_fair_and_keeps_the_paths_equally_long():
    exercises = choose_variants(KINDS["path"], "fair", 2, 100)
    assert_fair(exercises, 100)
    assert len({len(exercise.answer) for exercise in exercises}) == 1


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize(("seed", "count"), [("faults", 10), ("course", 3), ("x", 1)])
def test_at_least_half_of_all_paths_and_of_the_direct_ones_are_wrong(seed, count, level):
    assignment = drawn(["path"], seed=seed, level=level, variants=count)
    for variant in range(1, count + 1):
        assert max(path_chances(assignment.exercise(variant, 1))) <= Fraction(1, 2)


@pytest.mark.parametrize("seed", "bd")
def test_no_direct_path_solves_a_hard_variant(seed):
    """Each seed has a candidate that some direct paths solve and that is otherwise fair."""
    for exercise in choose_variants(KINDS["path"], seed, 3, 10):
        _, direct_chance = path_chances(exercise)
        assert direct_chance == 0


@pytest.mark.parametrize("seed", "abcde")
def test_fair_chances_do_not_widen_the_range_of_difficulty(seed):
    first = [
        candidate.difficulty for candidate in first_choice(CandidatePool(KINDS["path"], seed, 3), 5)
    ]
    fair = [exercise.difficulty() for exercise in choose_variants(KINDS["path"], seed, 3, 5)]
    assert max(fair) - min(fair) <= max(first) - min(first)


@pytest.mark.parametrize("kind", RELEASED_FAIR_CHOICES)
def test_a_seed_whose_released_variants_are_fair_keeps_them(kind):
    digests = tuple(digest(drawn([kind], level=level, variants=3)) for level in (1, 2, 3))
    assert digests == RELEASED_FAIR_CHOICES[kind]


def test_a_seed_whose_variants_are_replaced_always_gets_the_same_ones():
    digests = [digest(drawn(["path"], level=level, variants=3)) for level in (1, 2, 3)]
    assert digests == ["3555c9629d95", "8ebf61416fcb", "0781dc15faea"]


def test_released_files_are_marked_by_a_regenerated_key_only_if_it_has_their_tasks():
    """The fingerprints are those that release 0.1.0 gives these two assignments."""
    same_tasks = drawn(["hall"], variants=3)
    (mark,) = marked(
        {"a.json": answers_file("a", homework=same_tasks, assignment="7234fcf0336d")}, same_tasks
    )
    assert mark.points == 10

    other_tasks = drawn(["path"], variants=3)
    (mark,) = marked(
        {"a.json": answers_file("a", homework=other_tasks, assignment="f90892234a8f")}, other_tasks
    )
    assert mark.points is None
    assert "another assignment" in mark.doubts[0]


def test_a_variant_is_never_repeated_when_the_candidates_run_out(monkeypatch):
    class TwoTasks(KINDS["hall"]):
        def __init__(self, seed, level, number):
            super().__init__(seed, level, number % 2)

    monkeypatch.setattr(variants, "MAX_CANDIDATES", 30)
    with pytest.raises(InstanceError, match="Choose another seed, or fewer variants"):
        choose_variants(TwoTasks, "few", 1, 3)
