"""These tests cover our flow algorithm for two speeds, and the captions of its picture."""

import random

import pytest
from hypothesis import given

from cliquesched import Instance, NotApplicable, generate, solve, steps
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.algorithms.two_speeds import MadeFaster, Network
from cliquesched.instances.samples import samples
from cliquesched.model.result import steps_of_kind
from tests import oracle
from tests.strategies import FITTING, solvable


@pytest.mark.parametrize(("fast", "slow"), [(1, 1), (1, 3), (3, 1), (2, 2)])
@pytest.mark.parametrize(
    "times", [[0, 1, 1, 2], [0.1, 0.25, 7, 1 / 3], [10**17, 10**17 + 1, 3], range(1, 40)]
)
def test_against_brute_force_with_ties_zeros_and_full_cliques(fast, slow, times):
    for seed in range(12):
        rng = random.Random(seed)
        m = fast + slow
        speeds = rng.sample([rng.choice([1.37, 2, 5])] * fast + [1] * slow, m)
        clique_size = m if seed % 2 else rng.randint(1, m)
        jobs = [{"p": rng.choice(times), "clique": f"V{job // clique_size}"} for job in range(8)]
        instance = Instance.from_dict({"machines": m, "speeds": speeds, "jobs": jobs})
        optimum = solve(instance, "brute-force").objective
        for result in (solve(instance, "two-speeds"), solve_with_steps(instance, "two-speeds")):
            assert (result.status, result.objective) == ("optimal", optimum)


@given(solvable(FITTING["two-speeds"]))
def test_the_paths_add_up_to_the_optimum(data):
    instance = Instance.from_dict(data)
    paths = steps_of_kind(solve_with_steps(instance, "two-speeds").steps, MadeFaster)
    total = Network(instance.arrays).all_slow_cost + sum(path.cost for path in paths)
    assert instance.arrays.real_cost(total) == oracle.optimum(data)


@pytest.mark.parametrize("seed", range(3))
def test_larger_instances_agree_with_auto(seed):
    instance = generate("two-speeds", jobs=150, machines=7, max_time=50, seed=seed)
    assert solve(instance, "two-speeds").objective == solve(instance).objective


def test_the_cliques_raise_the_samples_optimum_and_the_captions_say_why():
    instance = samples()["two-speeds"]
    assert solve(instance, "brute-force").objective == 68
    assert solve(instance.without_cliques(), "brute-force").objective == 65
    captions = " ".join(steps(instance, "two-speeds").captions)
    phrases = [
        "only on counts",
        "owes a fast one",
        "slow again",
        "forces",
        "Algorithm 1 moves",
        "costs 68",
    ]
    assert [phrase for phrase in phrases if phrase not in captions] == []


def test_a_third_speed_is_refused():
    instance = Instance.from_dict({"machines": 3, "speeds": [1, 2, 3], "jobs": [{"p": 1}]})
    with pytest.raises(NotApplicable, match="at most 2 distinct speeds, but there are 3"):
        solve(instance, "two-speeds")


def test_identical_machines_are_grouped_without_reading_the_matrix(monkeypatch):
    arrays = generate(jobs=50, machines=40).arrays
    monkeypatch.setattr("numpy.where", None)
    assert arrays.machine_groups == [list(range(40))]
