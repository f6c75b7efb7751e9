"""Test the count model, which assigns jobs to groups of identical machines."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, gadget, generate, solve
from cliquesched.algorithms.tuned import count_lp, counts, positions
from cliquesched.algorithms.tuned.count_model import CountModel
from cliquesched.algorithms.tuned.precision import SCALE, round_up_to_cost
from cliquesched.gadgets.sources import MAX_3SAT_6
from tests import oracle
from tests.algorithms.exact_methods import (
    SEEDS,
    find_optimum_by_brute_force,
    prove_optimum,
    start_run,
)
from tests.strategies import instances, solvable


def make_uniform_instance(speeds, jobs, seed, draw_time=None):
    """Return a random instance with these speeds. `draw_time` replaces its processing times."""
    data = generate(jobs=jobs, machines=len(speeds), max_time=100, seed=seed).to_dict()
    if draw_time:
        for job in data["jobs"]:
            job["p"] = draw_time()
    return Instance.from_dict(data | {"speeds": speeds})


@given(solvable(instances()), SEEDS)
def test_any_duals_give_a_valid_bound(data, seed):
    arrays = Instance.from_dict(data).arrays
    rng = random.Random(seed)
    model = CountModel(arrays)
    layers = np.array([rng.randint(0, 3) for _ in range(model.level_count)], dtype=np.int64)
    noise = np.array([rng.randint(-3 * SCALE, SCALE) for _ in model.rhs], dtype=object)
    duals = model.repair_duals(model.estimate_duals(layers) + noise)
    assert arrays.real_cost(round_up_to_cost(model.compute_bound(duals))) <= oracle.optimum(data)


@given(solvable(instances()))
def test_the_search_alone_proves_the_optimum_from_poor_duals(data):
    run = start_run(Instance.from_dict(data))
    model = CountModel(run.arrays)
    counts.close_gap(run, model, model.estimate_duals(np.ones(model.level_count, dtype=np.int64)))
    assert run.arrays.real_cost(run.bound) == run.incumbent.cost == oracle.optimum(data)


@given(st.lists(st.sampled_from([1, 2, 3, 5]), min_size=2, max_size=7), SEEDS, st.booleans())
def test_any_segment_widths_agree_with_the_position_ip(monkeypatch, speeds, seed, narrow):
    monkeypatch.setattr(count_lp, "MIN_SINGLE_LAYERS", 1 if narrow else 6)
    monkeypatch.setattr(counts, "CONVEX_ROUNDS", 1)
    instance = make_uniform_instance(speeds, 30, seed)
    assert prove_optimum(counts.solve_by_lp, instance) == prove_optimum(positions.solve, instance)


@pytest.mark.parametrize("p1", [10, 10**6, 10**15])
def test_a_gap_above_the_lp_is_closed(p1):
    reduction = gadget("apx", MAX_3SAT_6.no_example, p1, p1 + 9)
    assert prove_optimum(counts.solve_by_lp, reduction.instance) == reduction.target + 9


@pytest.mark.parametrize("base", [10**6, 10**12, 10**17])
def test_proofs_hold_on_near_ties(base):
    for seed in range(15):
        rng = random.Random(seed)

        def draw_time(rng=rng):
            return rng.choice([0, base, base]) + rng.randint(0, 5)

        instance = make_uniform_instance(rng.choices([1, 2, 3], k=4), 9, seed, draw_time)
        assert prove_optimum(counts.solve_by_lp, instance) == find_optimum_by_brute_force(instance)


@pytest.mark.parametrize(
    "speeds", [[1.37, 1.37, 2.11], [1, 1.0000000000000002, 1, 1], [0.1, 0.3, 0.3, 0.7]]
)
def test_proofs_hold_on_long_decimals(speeds):
    for seed in range(10):
        instance = make_uniform_instance(speeds, 9, seed, random.Random(seed).random)
        assert prove_optimum(counts.solve_by_lp, instance) == find_optimum_by_brute_force(instance)


@pytest.mark.parametrize(("speeds", "jobs"), [([1, 2, 3, 5] * 5, 300), ([2, 3, 3] * 3, 3000)])
def test_auto_uses_the_count_model_where_machines_fall_into_few_groups(speeds, jobs):
    instance = make_uniform_instance(speeds, jobs, 0)
    result = solve(instance)
    oracle.assert_valid(instance.to_dict(), result)
    assert (result.status, result.proved_by) == ("optimal", counts.NAME)
