"""Test each method behind `auto` on its own, against exhaustive search and the full program."""

import math
import os
import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, gadget, generate, solve
from cliquesched.algorithms.run import Run, never_stop
from cliquesched.algorithms.tuned import (
    assignment,
    convex_bound,
    counts,
    pattern_search,
    patterns,
    positions,
    pricing,
)
from cliquesched.gadgets.sources import MAX_3SAT_6
from cliquesched.instances.samples import app_folder
from tests import oracle
from tests.algorithms.exact_methods import (
    SEEDS,
    find_optimum_by_brute_force,
    make_near_ties,
    prove_optimum,
    start_run,
)
from tests.strategies import ANYTHING, instances, solvable


@pytest.mark.parametrize(
    ("method", "strategy"),
    [
        (assignment.solve, instances(cliques=[None, None, None], max_jobs=5)),
        (counts.solve_by_lp, instances() | instances(distinct_times=3)),
        (positions.solve, instances()),
        (patterns.solve, ANYTHING),
    ],
    ids=["assignment", "counts", "positions", "patterns"],
)
@given(draw=st.data())
def test_a_method_alone_proves_the_optimum(method, strategy, no_local_search, draw):
    data = draw.draw(solvable(strategy))
    assert prove_optimum(method, Instance.from_dict(data)) == oracle.optimum(data)


@given(
    st.sampled_from(
        ["unrelated", "uniform", "machine-correlated", "clique-restricted", "job-restricted"]
    ),
    SEEDS,
)
def test_pricing_placements_agrees_with_the_full_ip(
    solver_in_process, no_local_search, family, seed
):
    instance = generate(family, jobs=24, machines=5, max_time=60, seed=seed)
    assert (
        prove_optimum(positions.solve, instance)
        == solve(instance, "position-ip", solver="highs").objective
    )


@given(st.sampled_from(["unrelated", "uniform", "job-restricted"]), SEEDS)
def test_limiting_positions_agrees_with_the_full_ip(solver_in_process, family, seed):
    instance = generate(family, jobs=14, machines=4, cliques=0, seed=seed)
    run = Run(instance, "test", 60, "highs")
    run.offer(instance.arrays.allowed.argmax(axis=1))
    assignment.solve(run)
    assert (
        run.arrays.real_cost(run.bound)
        == run.incumbent.cost
        == solve(instance, "position-ip", solver="highs").objective
    )


@pytest.mark.parametrize("module", [positions, patterns], ids=["positions", "patterns"])
@pytest.mark.parametrize("p1", [10, pricing.MAX_PRICING_COST // 200])
def test_the_pools_grow_where_the_lp_has_a_gap(module, p1, no_local_search, monkeypatch):
    """The gadget of an unsatisfiable formula has its LP bound at the target, below its optimum.

    The larger value of p1 is near the top of the range that needs no coarsening.
    """
    lp_bounds = []
    original_init = pricing.PoolSearch.__init__

    def record_bound(pools, run, duals, *arguments):
        lp_bounds.append(math.ceil(duals.bound))
        original_init(pools, run, duals, *arguments)

    monkeypatch.setattr(pricing.PoolSearch, "__init__", record_bound)
    reduction = gadget("apx", MAX_3SAT_6.no_example, p1, p1 + 9)
    assert prove_optimum(module.solve, reduction.instance) == reduction.target + 9
    assert reduction.target * (1 - 1e-6) < lp_bounds[0] <= reduction.target


@pytest.mark.parametrize("method", [positions.solve, patterns.solve], ids=["positions", "patterns"])
def test_proofs_hold_on_near_ties_at_the_top_of_the_priced_range(method, no_local_search):
    for seed in range(30):
        instance = make_near_ties(pricing.MAX_PRICING_COST // 40, seed)
        assert prove_optimum(method, instance) == find_optimum_by_brute_force(instance)


@given(st.sampled_from(["identical-weighted", "unrelated-weighted", "few-kinds"]), SEEDS)
def test_pricing_patterns_agrees_with_brute_force(no_local_search, family, seed):
    instance = generate(family, jobs=12, machines=3, max_time=100, seed=seed)
    assert prove_optimum(patterns.solve, instance) == find_optimum_by_brute_force(instance)


def compute_all_pattern_values(arrays, machine, duals):
    """Return the value of every pattern, keyed by its 0/1 vector, without using Smith's order."""
    values = {}
    for members in np.ndindex((2,) * arrays.n):
        jobs = np.flatnonzero(members)
        if arrays.allowed[jobs, machine].all() and len(set(arrays.clique[jobs])) == len(jobs):
            delays = np.outer(arrays.times[jobs, machine], arrays.weights[jobs])
            values[members] = np.triu(np.minimum(delays, delays.T)).sum() - duals[jobs].sum()
    return values


@given(
    solvable(instances(weights=True)),
    SEEDS,
    st.sampled_from([1, 2, 1000]),
    st.sampled_from([2, 4000]),
)
def test_the_pattern_search_bounds_every_pattern_that_it_omits(
    monkeypatch, data, seed, beam_width, time_steps
):
    monkeypatch.setattr(pattern_search, "MAX_TIME_STEPS", time_steps)
    arrays = Instance.from_dict(data).arrays
    rng = np.random.default_rng(seed)
    duals = rng.uniform(-0.2, 3, arrays.n) * (arrays.shortest * arrays.weights + 1)
    for machine in range(arrays.m):
        search = pattern_search.PatternSearch(arrays, machine, never_stop)
        search.penalties = rng.uniform(0, 5, arrays.b)
        search.set_duals(duals, threshold=np.inf)
        search.tune_penalties(search.bound / 2, steps=seed % 4)
        result = search.find_patterns(search.bound * rng.uniform(0, 1), beam_width, max_count=5)
        costs = pattern_search.compute_pattern_costs(arrays, machine, result.members)
        assert costs - result.members @ duals == pytest.approx(result.values)

        values = compute_all_pattern_values(arrays, machine, duals)
        assert min(values.values()) >= search.bound - 1e-6
        for members, value in zip(result.members.toarray(), result.values, strict=True):
            assert values.pop(tuple(members)) == pytest.approx(value)
        assert min(values.values(), default=np.inf) >= result.min_omitted - 1e-6


@given(solvable(ANYTHING))
def test_every_round_of_the_convex_bound_is_a_bound(data):
    instance = Instance.from_dict(data)
    run = start_run(instance)
    convex_bound.raise_bound(run, tolerance=0, max_rounds=30)
    assert instance.arrays.real_cost(run.bound) <= oracle.optimum(data)


@given(solvable(ANYTHING), st.sampled_from([1, 5, 50]))
def test_rounded_numbers_give_valid_bounds(data, max_cost):
    instance = Instance.from_dict(data)
    coarse, factor = instance.arrays.coarsen(start_run(instance).incumbent.scaled_cost, max_cost)
    rows = np.where(coarse.allowed, coarse.times, None).tolist()
    jobs = [
        {"p": row, "weight": int(w), "clique": f"V{k}"}
        for row, w, k in zip(rows, coarse.weights, coarse.clique, strict=True)
    ]
    bound = instance.arrays.real_cost(factor * oracle.optimum({"machines": coarse.m, "jobs": jobs}))
    if factor == 1:
        assert bound == oracle.optimum(data)
    else:
        assert bound <= oracle.optimum(data)


@given(st.integers(1, 70), st.integers(1, 60), st.floats(0, 1), SEEDS)
def test_edge_colouring_for_any_machines_and_uneven_cliques(machines, cliques, fullness, seed):
    instance = generate(
        jobs=cliques + int(fullness * cliques * (machines - 1)),
        machines=machines,
        cliques=cliques,
        seed=seed,
    )
    result = solve(instance)
    oracle.assert_valid(instance.to_dict(), result)
    assert (result.algorithm, result.objective) == (
        "edge-colouring",
        solve(instance, "layer-matching").objective,
    )


def test_edge_colouring_with_many_parallel_edges():
    """SciPy's matching overruns its stack on this instance unless parallel edges are merged."""
    assert solve(generate(jobs=120_000, machines=1023, cliques=180)).status == "optimal"


def test_a_large_instance_gets_a_close_bound():
    run = start_run(generate("unrelated", jobs=2000, machines=20, max_time=100))
    convex_bound.prepare(run)
    assert 0.98 * run.incumbent.scaled_cost < run.bound < run.incumbent.scaled_cost


def test_progress_only_tightens_and_ends_in_the_result():
    history = []
    result = solve(
        generate("identical-weighted", jobs=25, machines=4, max_time=100),
        on_progress=history.append,
    )
    costs = [progress.cost for progress in history]
    bounds = [progress.bound for progress in history]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert (result.status, costs[-1], bounds[-1]) == ("optimal", result.objective, result.objective)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress():
    reader, terminal = os.openpty()
    command = [
        sys.executable,
        "-m",
        "cliquesched",
        "solve",
        app_folder() / "sample_instances/urgent-jobs.json",
    ]
    subprocess.run(command, stderr=terminal, stdout=subprocess.DEVNULL, check=True)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(reader, 4096):
            shown += chunk
    os.close(reader)
    assert b"best 90  bound 90" in shown


def test_numbers_too_large_for_floating_point_agree_with_the_papers_algorithm():
    data = generate("copies", jobs=70, machines=6, max_time=10**15).to_dict()
    result = solve(Instance.from_dict(data))
    assert (result.status, result.objective) == (
        "optimal",
        solve(Instance.from_dict(data), "copies-flow").objective,
    )


def test_a_poor_first_schedule_does_not_cost_the_proof(monkeypatch):
    data = generate("unrelated", jobs=30, machines=5, max_time=10**6, seed=2).to_dict()
    data["jobs"][0]["p"][0] = 10**17
    monkeypatch.setattr(
        "cliquesched.algorithms.local_search.list_schedule", lambda run, arrays, fallback: fallback
    )
    result = solve(Instance.from_dict(data))
    assert result.history[0].cost > 10**17
    assert result.status == "optimal"
