"""Test floating-point solvers on costs that differ by a few parts in a million.

Local search is switched off, so that a good first schedule cannot hide a solver's error.
"""

import random

import numpy as np
import pytest
from scipy.sparse import csr_array

from cliquesched import Instance, load, solve
from cliquesched.algorithms import local_search
from cliquesched.algorithms.mip import machine_paths
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.mip.runner import solve_program
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import counts, patterns, positions
from cliquesched.model.feasibility import find_feasible_assignment
from tests.algorithms.exact_methods import find_optimum_by_brute_force
from tests.conftest import CASES

INPUTS = CASES / "inputs"


@pytest.fixture
def no_warm_start(monkeypatch, solver_in_process):
    def offer_any_schedule(run, **_):
        if run.best is None:
            with run.credited_to("any schedule"):
                run.offer(find_feasible_assignment(run.arrays))

    monkeypatch.setattr(local_search, "improve", offer_any_schedule)


def make_mixed_sizes(seed, weights=(1, 2, 3), large=(5_000, 50_000, 200_000), identical=False):
    """Return an instance that mixes times up to 6 with nearly equal large ones."""
    rng = random.Random(seed)
    base = rng.choice(large)
    clique_size = rng.randint(2, 3)

    def draw_time():
        return rng.randint(1, 6) if rng.random() < 0.45 else base + rng.randint(0, 5)

    jobs = [
        {
            "clique": f"V{job // clique_size}",
            "p": draw_time() if identical else [draw_time() for _ in range(3)],
            "weight": rng.choice(weights),
        }
        for job in range(rng.randint(4, 6))
    ]
    return Instance.from_dict({"machines": 3, "jobs": jobs})


def assert_proves_the_optimum(instance, name, solver):
    result = solve(instance, name, solver=solver)
    assert (result.status, result.objective) == (
        "optimal",
        find_optimum_by_brute_force(instance),
    )


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize("name", ["nfold-by-clique", "nfold-by-machine"])
@pytest.mark.parametrize(
    ("file", "optimum"), [("near-ties-cbc.json", 2000039), ("near-ties-highs.json", 10015)]
)
def test_saved_near_ties_are_solved(file, optimum, name, solver, no_warm_start):
    result = solve(load(INPUTS / file), name, solver=solver)
    assert (result.status, result.objective, result.algorithm) == ("optimal", optimum, name)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("nfold-by-clique", {}),
        ("nfold-by-machine", {"weights": (1,), "large": (5_000, 500_000)}),
        ("nfold-by-machine", {"weights": (1, 2, 500, 501), "large": (500, 1_000)}),
        ("nfold-configurations", {"weights": (1,), "large": (5_000, 500_000), "identical": True}),
        ("position-ip", {"weights": (1,), "large": (5_000, 500_000)}),
    ],
)
def test_proofs_hold_for_small_times_beside_large_ones(name, kind, solver, no_warm_start):
    for seed in range(60):
        assert_proves_the_optimum(make_mixed_sizes(seed, **kind), name, solver)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_proofs_hold_with_digit_paths(solver, no_warm_start, monkeypatch):
    monkeypatch.setattr(machine_paths, "MAX_EXACT_STATE_RATIO", 0)
    for seed in range(40):
        instance = make_mixed_sizes(seed, weights=(1, 2, 500, 501, 733), large=(500, 1_000))
        assert_proves_the_optimum(instance, "nfold-by-machine", solver)


@pytest.mark.parametrize(
    ("method", "weights"),
    [(positions.solve, (1,)), (counts.solve_by_lp, (1,)), (patterns.solve, (1, 3))],
)
def test_proofs_hold_for_the_methods_of_auto(method, weights, no_warm_start):
    for seed in range(60):
        instance = make_mixed_sizes(seed, weights)
        if len({job.weight for job in instance.jobs}) == len(weights):
            run = Run(instance, "auto", 60, "highs")
            local_search.improve(run)
            method(run)
            assert (
                run.bound
                == run.incumbent.scaled_cost
                == solve(instance, "brute-force").schedule.scaled_cost
            )


@pytest.mark.parametrize(
    ("entry", "cost", "bound"), [(1.0, 3.0, 3), (2.0, 3.0, -np.inf), (1.0, 2.5, -np.inf)]
)
def test_only_a_well_scaled_program_gives_a_bound(entry, cost, bound):
    one = np.ones(1)
    program = Program(
        cost * one, csr_array([[entry]]), entry * one, entry * one, one, one.astype(bool)
    )
    answer = solve_program(Run(make_mixed_sizes(0), "auto", solver="highs"), program, quick=True)
    assert (answer.values.tolist(), answer.bound) == ([1], bound)
