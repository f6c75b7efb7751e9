"""The flow for two speeds, and its story."""

import random

import pytest
from hypothesis import given

from cliquesched import Instance, NotApplicable, generate, solve, steps
from cliquesched.algorithms.solve import recorded
from cliquesched.algorithms.two_speeds import MadeFaster, Network
from cliquesched.instances.samples import samples
from cliquesched.model.result import steps_of_kind
from tests import oracle
from tests.strategies import FITTING, solvable


@pytest.mark.parametrize(("fast", "slow"), [(1, 1), (1, 3), (3, 1), (2, 2)])
@pytest.mark.parametrize(
    "lengths", [[0, 1, 1, 2], [0.1, 0.25, 7, 1 / 3], [10**17, 10**17 + 1, 3], range(1, 40)]
)
def test_against_brute_force_with_ties_zeros_and_full_cliques(fast, slow, lengths):
    for seed in range(12):
        chance, m = random.Random(seed), fast + slow
        speeds = chance.sample([chance.choice([1.37, 2, 5])] * fast + [1] * slow, m)
        size = m if seed % 2 else chance.randint(1, m)
        jobs = [{"p": chance.choice(lengths), "clique": f"V{job // size}"} for job in range(8)]
        instance = Instance.from_dict({"machines": m, "speeds": speeds, "jobs": jobs})
        best = solve(instance, "brute-force").objective
        for result in (solve(instance, "two-speeds"), recorded(instance, "two-speeds")):
            assert (result.status, result.objective) == ("optimal", best)


@given(solvable(FITTING["two-speeds"]))
def test_the_paths_add_up_to_the_optimum(data):
    instance = Instance.from_dict(data)
    paths = steps_of_kind(recorded(instance, "two-speeds").steps, MadeFaster)
    total = Network(instance.arrays).all_slow_cost + sum(path.cost for path in paths)
    assert instance.arrays.real_cost(total) == oracle.optimum(data)


@pytest.mark.parametrize("seed", range(3))
def test_larger_instances_agree_with_auto(seed):
    instance = generate("two-speeds", jobs=150, machines=7, max_time=50, seed=seed)
    assert solve(instance, "two-speeds").objective == solve(instance).objective


def test_the_cliques_raise_the_samples_optimum_and_the_story_says_why():
    instance = samples()["two-speeds"]
    assert [
        solve(one, "brute-force").objective for one in (instance, instance.without_cliques())
    ] == [68, 65]
    story = " ".join(steps(instance, "two-speeds").captions)
    for words in (
        "only on counts",
        "owes a fast one",
        "slow again",
        "forces",
        "Algorithm 1 moves",
        "costs 68",
    ):
        assert words in story


def test_a_third_speed_is_refused():
    with pytest.raises(NotApplicable, match="at most 2 distinct speeds, but there are 3"):
        solve(
            Instance.from_dict({"machines": 3, "speeds": [1, 2, 3], "jobs": [{"p": 1}]}),
            "two-speeds",
        )


def test_identical_machines_are_one_group_without_a_look_at_each(monkeypatch):
    arrays = generate(jobs=50, machines=40).arrays
    monkeypatch.setattr("numpy.where", None)
    assert arrays.machine_groups == [list(range(40))]
