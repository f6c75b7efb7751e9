from collections import Counter
from itertools import combinations_with_replacement

import pytest
from hypothesis import given

from cliquesched import Instance, NotApplicable, generate, solve
from cliquesched.algorithms.paper import configurations, size_dp
from cliquesched.algorithms.solve import recorded
from cliquesched.figures.stories.enumeration.size_dp_story import draw_size_dp_story
from cliquesched.instances.samples import samples
from tests.strategies import FITTING, solvable


def test_the_tally_is_that_of_the_unpruned_loop():
    instance = samples()["cliques-with-own-machines"]
    every = list(combinations_with_replacement(configurations.all_configurations(3), 3))
    right = [
        one for one in every if Counter(k for order in one for k in order) == {0: 2, 1: 2, 2: 2}
    ]
    steps = recorded(instance, "configurations").steps
    tally = steps[-1].tally
    assert (tally.total(), tally["wrong counts"]) == (len(every), len(every) - len(right))
    assert configurations.count_candidates(instance.arrays) == len(right)
    assert {step.outcome for step in steps[:-1]} == {
        "wrong counts",
        "no matching",
        "no better",
        "better",
    }


@given(solvable(FITTING["size-dp"]))
def test_the_recorded_path_of_algorithm_4_is_the_answer(data):
    result = recorded(Instance.from_dict(data), "size-dp")
    path = [next(state for state in level.states if state.on_path) for level in result.steps]
    assert path[-1].cost == result.schedule.whole_cost
    assert all(state.parents for state in path)
    assert {pair for level in result.steps for pair in level.placements} == set(
        enumerate(result.schedule.machine_of)
    )
    assert len(draw_size_dp_story(result.schedule, result.steps).frames) == 3 * len(path)


def test_trimming_counts():
    """Two cliques of one equal job on two machines: 4 ways give 3 states, and the 2 lopsided ones are cut."""
    level = recorded(
        Instance.from_dict({"machines": 2, "jobs": [{"p": 1}, {"p": 1}]}), "size-dp"
    ).steps[-1]
    assert (level.made, level.trimmed, level.cut, level.kept, level.states[0].copies) == (
        4,
        1,
        2,
        1,
        2,
    )


def test_states_wider_than_64_bits():
    instance = generate("unrelated", jobs=16, machines=8, cliques=2, max_time=10**6)
    data = instance.to_dict()
    for index, job in enumerate(
        data["jobs"]
    ):  # 64 (machine, size) digits, and few ways to place a clique.
        job["machines"] = [f"m{index % 8 // 4 * 4 + offset}" for offset in (1, 2, 3, 4)]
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
