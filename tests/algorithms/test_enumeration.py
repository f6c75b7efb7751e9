"""These tests cover the paper's two enumerating algorithms, Algorithms 3 and 4."""

from collections import Counter
from itertools import chain, combinations_with_replacement

import pytest
from hypothesis import given

from cliquesched import Instance, NotApplicable, generate, solve
from cliquesched.algorithms.paper import configurations, size_dp
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.figures.stories.enumeration.size_dp_story import draw_size_dp_story
from cliquesched.instances.samples import samples
from tests.strategies import FITTING, solvable


def test_the_tally_of_algorithm_3_is_that_of_the_unpruned_loop():
    instance = samples()["cliques-with-own-machines"]
    multisets = list(combinations_with_replacement(configurations.all_configurations(3), 3))
    candidates = [
        multiset for multiset in multisets if Counter(chain(*multiset)) == {0: 2, 1: 2, 2: 2}
    ]
    *tried, exhausted = solve_with_steps(instance, "configurations").steps
    assert exhausted.tally.total() == len(multisets)
    assert exhausted.tally["wrong counts"] == len(multisets) - len(candidates)
    assert configurations.count_candidates(instance.arrays) == len(candidates)
    outcomes = {step.outcome for step in tried}
    assert outcomes == {"wrong counts", "no matching", "no better", "better"}


@given(solvable(FITTING["size-dp"]))
def test_the_recorded_path_of_algorithm_4_is_the_answer(data):
    result = solve_with_steps(Instance.from_dict(data), "size-dp")
    path = [next(state for state in level.states if state.on_path) for level in result.steps]
    assert path[-1].cost == result.schedule.scaled_cost
    assert all(state.parents for state in path)
    placements = {pair for level in result.steps for pair in level.placements}
    assert placements == set(enumerate(result.schedule.machine_of))
    assert len(draw_size_dp_story(result.schedule, result.steps).frames) == 3 * len(path)


def test_duplicate_and_expensive_states_are_counted():
    """Two equal jobs have four assignments but three states, of which two leave a machine empty."""
    instance = Instance.from_dict({"machines": 2, "jobs": [{"p": 1}, {"p": 1}]})
    level = solve_with_steps(instance, "size-dp").steps[-1]
    assert (level.made, level.trimmed, level.cut, level.kept) == (4, 1, 2, 1)
    assert level.states[0].copies == 2


def test_states_wider_than_64_bits():
    instance = generate("unrelated", jobs=16, machines=8, cliques=2, max_time=10**6)
    data = instance.to_dict()
    # A state then has 64 digits, but there are only a few ways to place a clique.
    for index, job in enumerate(data["jobs"]):
        job["machines"] = ["m1", "m2", "m3", "m4"] if index % 8 < 4 else ["m5", "m6", "m7", "m8"]
    instance = Instance.from_dict(data)
    assert size_dp.StateEncoding(instance.arrays).dtype is object
    assert solve(instance, "size-dp").objective == solve(instance, "position-ip").objective


@pytest.mark.parametrize(
    ("name", "instance", "instead"),
    [
        ("configurations", generate(jobs=60, machines=20, cliques=5), "layer-matching"),
        (
            "configurations",
            generate("clique-restricted", jobs=90, machines=50, cliques=4),
            "nfold-configurations",
        ),
        ("size-dp", generate("unrelated", jobs=40, machines=5), "auto"),
        ("copies-flow", generate("copies", jobs=1000, machines=20, cliques=0), "auto"),
    ],
)
def test_too_much_work_is_refused_with_an_alternative(name, instance, instead):
    with pytest.raises(NotApplicable, match=f"too large for {name}.*Use {instead}"):
        solve(instance, name)
