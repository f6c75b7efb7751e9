"""Test the exact branch and bound, also on costs whose last digits floats cannot represent."""

import random
import threading
from decimal import Decimal

import pytest

from benchmarks.families import DECIMAL_KINDS, weighted, with_decimals, with_large_cliques
from cliquesched import Instance, gadget, generate, solve
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.solve import execute
from cliquesched.algorithms.tuned import (
    branch_lp,
    convex_bound,
    counts,
    few_machines,
    patterns,
    positions,
    pricing,
)
from cliquesched.gadgets.sources import MAX_3SAT_6
from tests.algorithms.exact_methods import find_optimum_by_brute_force, prove_optimum, start_run

METHODS = pytest.mark.parametrize("method", [positions, patterns], ids=["positions", "patterns"])


def make_distant_ties(seed, has_weights, jobs=9):
    """Return an instance whose schedules often tie up to a decimal place from 9 to 25."""
    rng = random.Random(seed)
    place = Decimal(10) ** -rng.choice([9, 13, 17, 25])

    def number(maximum):
        return rng.randint(1, maximum) + rng.randint(0, 3) * place

    data = generate(
        jobs=jobs, machines=3, cliques=rng.randint(jobs // 2, jobs), seed=seed
    ).to_dict()
    has_speeds = seed % 2 == 1
    if has_speeds:
        data["speeds"] = [number(2) for _ in range(3)]
    for job in data["jobs"]:
        job["p"] = number(6) if has_speeds else [number(3) for _ in range(3)]
        job["weight"] = number(3) if has_weights else 1
    return Instance.from_dict(data)


@pytest.fixture
def splits(monkeypatch):
    """Collect the gap of every node that the search splits."""
    gaps = []
    original_split = branch_lp.BranchLp.split

    def record_and_split(lp, gap):
        gaps.append(gap)
        return original_split(lp, gap)

    monkeypatch.setattr(branch_lp.BranchLp, "split", record_and_split)
    return gaps


@METHODS
@pytest.mark.usefixtures("no_local_search")
def test_ties_are_broken_by_distant_digits(method):
    for seed in range(40):
        instance = make_distant_ties(seed, has_weights=method is patterns)
        assert prove_optimum(method.solve, instance) == find_optimum_by_brute_force(instance)


@METHODS
@pytest.mark.usefixtures("no_local_search")
def test_an_lp_gap_in_the_seventeenth_digit_is_closed(method, splits):
    reduction = gadget("apx", MAX_3SAT_6.no_example, 10**16, 10**16 + 9)
    assert prove_optimum(method.solve, reduction.instance) == reduction.target + 9
    assert splits


@pytest.mark.usefixtures("no_local_search")
def test_truncated_pools_give_valid_bounds(monkeypatch, splits):
    for module in (patterns, pricing):
        monkeypatch.setattr(module, "POOL_SIZES", (2, 4, 8, 16))
    monkeypatch.setattr(pricing, "MIN_COLUMN_LIMIT", 3)
    monkeypatch.setattr(few_machines, "improve", lambda run, solve_part: None)
    proofs = []
    for seed in range(25):
        run = start_run(
            generate("identical-weighted", jobs=12, machines=3, max_time=100, seed=seed)
        )
        patterns.solve(run)
        assert run.bound <= solve(run.instance, "brute-force").schedule.scaled_cost
        proofs.append(run.proved)
    assert splits
    assert set(proofs) == {True, False}


@pytest.mark.parametrize("kind", DECIMAL_KINDS)
def test_spreadsheet_numbers_are_proved(kind):
    result = solve(with_decimals(kind, seed=1))
    assert result.status == "optimal"
    assert result.proved_by == (patterns if "weights" in kind else counts).NAME


def test_one_core_finds_what_two_find(splits):
    instance = with_decimals("decimal speeds, weights", seed=0)
    alone, paired = (execute(Run(instance, "auto", cores=cores)) for cores in (1, 2))
    assert (alone.status, list(alone.schedule)) == ("optimal", list(paired.schedule))
    assert len(splits) > 40


def test_cancelling_in_the_search_keeps_a_valid_bound(monkeypatch):
    cancel = threading.Event()
    original_split = branch_lp.BranchLp.split

    def cancel_and_split(lp, gap):
        cancel.set()
        return original_split(lp, gap)

    monkeypatch.setattr(branch_lp.BranchLp, "split", cancel_and_split)
    result = solve(weighted("P", 60, 6, seed=0), cancel=cancel)
    assert (result.status, result.reason) == ("feasible", "The run was cancelled before a proof.")
    assert 76537 <= result.lower_bound <= 76542 <= result.objective


@METHODS
def test_a_few_machines_at_a_time_beat_local_search(method):
    instance = generate(
        "uniform",
        jobs=24,
        machines=4,
        max_time=100,
        max_weight=9 if method is patterns else 1,
        seed=3,
    )
    run = start_run(instance)
    few_machines.improve(run, method.solve_part)
    assert run.best_author == few_machines.NAME
    assert (
        solve(instance).objective <= run.incumbent.cost <= solve(instance, "local-search").objective
    )


def test_an_lp_that_takes_too_long_leaves_time_for_the_rest():
    run = start_run(generate(jobs=1000, machines=25))
    deadline = run.deadline
    with pytest.raises(Stopped, match="120 s was too short"), pricing.limit_lp_time(run):
        assert deadline - run.deadline == pytest.approx(20, abs=0.1)
        raise run.stop_reason()
    assert run.deadline == deadline


def test_integral_counts_raise_the_convex_bound():
    run = start_run(with_large_cliques("machine-correlated", 100, 5, seed=0))
    relaxation = convex_bound.start_relaxation(run)
    above_the_minimum = min(relaxation.advance().value for _ in range(300))
    convex_bound.raise_bound(run, tolerance=0, max_rounds=300)
    assert above_the_minimum < run.bound <= solve(run.instance).schedule.scaled_cost


def test_many_jobs_of_few_kinds_are_counted():
    result = solve(generate("few-kinds", jobs=60, machines=6))
    assert (result.status, result.proved_by) == ("optimal", "nfold-by-clique")
