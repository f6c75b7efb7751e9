"""The program that counts jobs in groups of equal machines."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, gadget, generate, solve
from cliquesched.algorithms.tuned import count_lp, counts, positions
from cliquesched.algorithms.tuned.branch_lp import PARTS
from cliquesched.algorithms.tuned.count_model import CountModel
from cliquesched.gadgets.sources import MAX_3SAT_6
from tests import oracle
from tests.algorithms.test_auto import SEEDS, proved_by, started
from tests.strategies import instances, solvable


def with_speeds(speeds, jobs, seed, length=None):
    data = generate(jobs=jobs, machines=len(speeds), max_time=100, seed=seed).to_dict()
    for job in data["jobs"] if length else ():
        job["p"] = length()
    return Instance.from_dict(data | {"speeds": speeds})


@given(solvable(instances()), SEEDS)
def test_any_prices_give_a_true_bound(data, seed):
    arrays, chance = Instance.from_dict(data).arrays, random.Random(seed)
    model = CountModel(arrays)
    usual = model.prices_at(
        np.array([chance.randint(0, 3) for _ in range(model.levels)], dtype=np.int64)
    )
    prices = model.completed(
        usual + np.array([chance.randint(-3 * PARTS, PARTS) for _ in usual], dtype=object)
    )
    assert arrays.real_cost(-(-model.bound(prices) // PARTS)) <= oracle.optimum(data)


@given(solvable(instances()))
def test_the_search_alone_proves_the_optimum_from_poor_prices(data):
    run = started(Instance.from_dict(data))
    model = CountModel(run.arrays)
    counts.search(run, model, model.prices_at(np.ones(model.levels, dtype=np.int64)))
    assert run.arrays.real_cost(run.bound) == run.incumbent.cost == oracle.optimum(data)


@given(st.lists(st.sampled_from([1, 2, 3, 5]), min_size=2, max_size=7), SEEDS, st.booleans())
def test_it_agrees_with_the_position_ip_however_wide_its_steps(monkeypatch, speeds, seed, narrow):
    monkeypatch.setattr(count_lp, "SINGLE_LAYERS", 1 if narrow else 6)
    monkeypatch.setattr(counts, "CONVEX_ROUNDS", 1)
    instance = with_speeds(speeds, 30, seed)
    assert proved_by(counts.solve_by_lp, instance) == proved_by(positions.solve, instance)


@pytest.mark.parametrize("p1", [10, 10**6, 10**15])
def test_a_gap_above_the_lp_is_closed(p1):
    made = gadget("apx", MAX_3SAT_6.no_example, p1, p1 + 9)
    assert proved_by(counts.solve_by_lp, made.instance) == made.target + 9


@pytest.mark.parametrize("base", [10**6, 10**12, 10**17])
def test_near_ties(base):
    for seed in range(15):
        chance = random.Random(seed)

        def length(chance=chance):
            return chance.choice([0, base, base]) + chance.randint(0, 5)

        instance = with_speeds(chance.choices([1, 2, 3], k=4), 9, seed, length)
        assert proved_by(counts.solve_by_lp, instance) == solve(instance, "brute-force").objective


@pytest.mark.parametrize(
    "speeds", [[1.37, 1.37, 2.11], [1, 1.0000000000000002, 1, 1], [0.1, 0.3, 0.3, 0.7]]
)
def test_long_decimals(speeds):
    for seed in range(10):
        instance = with_speeds(speeds, 9, seed, random.Random(seed).random)
        assert proved_by(counts.solve_by_lp, instance) == solve(instance, "brute-force").objective


@pytest.mark.parametrize(("speeds", "jobs"), [([1, 2, 3, 5] * 5, 300), ([2, 3, 3] * 3, 3000)])
def test_auto_takes_it_where_machines_fall_into_few_groups(speeds, jobs):
    instance = with_speeds(speeds, jobs, 0)
    result = solve(instance)
    oracle.assert_valid(instance.to_dict(), result)
    assert (result.status, result.proved_by) == ("optimal", counts.NAME)
