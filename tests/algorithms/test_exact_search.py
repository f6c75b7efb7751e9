"""The search among priced columns, on costs whose last digits floating point cannot see."""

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
from tests.algorithms.test_auto import proved_by, started

METHODS = pytest.mark.parametrize("method", [positions, patterns], ids=["positions", "patterns"])


def far_digits(seed, has_weights, jobs=9):
    """Few different numbers, so that many schedules tie until a decimal place from the 9th to the 25th."""
    chance = random.Random(seed)
    place = Decimal(10) ** -chance.choice([9, 13, 17, 25])

    def number(most):
        return chance.randint(1, most) + chance.randint(0, 3) * place

    data = generate(
        jobs=jobs, machines=3, cliques=chance.randint(jobs // 2, jobs), seed=seed
    ).to_dict()
    if has_speeds := seed % 2:
        data["speeds"] = [number(2) for _ in range(3)]
    for job in data["jobs"]:
        job["p"] = number(6) if has_speeds else [number(3) for _ in range(3)]
        job["weight"] = number(3) if has_weights else 1
    return Instance.from_dict(data)


@pytest.fixture
def splits(monkeypatch):
    made, split = [], branch_lp.BranchLp.split
    monkeypatch.setattr(
        branch_lp.BranchLp, "split", lambda lp, room: made.append(room) or split(lp, room)
    )
    return made


@METHODS
@pytest.mark.usefixtures("no_local_search")
def test_ties_until_far_digits(method):
    for seed in range(40):
        instance = far_digits(seed, has_weights=method is patterns)
        assert proved_by(method.solve, instance) == solve(instance, "brute-force").objective


@METHODS
@pytest.mark.usefixtures("no_local_search")
def test_a_gap_in_the_lp_that_lies_in_the_seventeenth_digit(method, splits):
    made = gadget("apx", MAX_3SAT_6.no_example, 10**16, 10**16 + 9)
    assert proved_by(method.solve, made.instance) == made.target + 9
    assert splits


@pytest.mark.usefixtures("no_local_search")
def test_pools_that_are_cut_short_claim_only_what_they_hold(monkeypatch, splits):
    for module in (patterns, pricing):
        monkeypatch.setattr(module, "POOL_SIZES", (2, 4, 8, 16))
    monkeypatch.setattr(pricing, "FEWEST_AT_MOST", 3)
    monkeypatch.setattr(few_machines, "improve", lambda run, solve_part: None)
    proofs = []
    for seed in range(25):
        run = started(generate("identical-weighted", jobs=12, machines=3, max_time=100, seed=seed))
        patterns.solve(run)
        assert run.bound <= solve(run.instance, "brute-force").schedule.whole_cost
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


def test_cancelling_in_the_search_keeps_a_true_bound(monkeypatch):
    instance, cancel, split = (
        weighted("P", 60, 6, seed=0),
        threading.Event(),
        branch_lp.BranchLp.split,
    )
    monkeypatch.setattr(
        branch_lp.BranchLp, "split", lambda lp, room: cancel.set() or split(lp, room)
    )
    result = solve(instance, cancel=cancel)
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
    run = started(instance)
    few_machines.improve(run, method.solve_part)
    assert run.best_author == few_machines.NAME
    assert (
        solve(instance).objective <= run.incumbent.cost <= solve(instance, "local-search").objective
    )


def test_an_lp_that_takes_too_long_leaves_time_for_the_rest():
    run = started(generate(jobs=1000, machines=25))
    deadline = run.deadline
    with pytest.raises(Stopped, match="120 s was too short"), pricing.time_for_lp(run):
        assert deadline - run.deadline == pytest.approx(20, abs=0.1)
        raise run.stop_reason()
    assert run.deadline == deadline


def test_whole_counts_lift_the_convex_bound():
    run = started(with_large_cliques("machine-correlated", 100, 5, seed=0))
    relaxation = convex_bound.relaxation_at_best(run)
    above_the_minimum = min(relaxation.advance().value for _ in range(300))
    convex_bound.raise_bound(run, tolerance=0, most_rounds=300)
    assert above_the_minimum < run.bound <= solve(run.instance).schedule.whole_cost


def test_many_jobs_of_few_kinds_are_counted():
    result = solve(generate("few-kinds", jobs=60, machines=6))
    assert (result.status, result.proved_by) == ("optimal", "nfold-by-clique")
