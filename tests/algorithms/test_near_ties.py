"""Floating-point solvers on costs that differ by a few parts in a million, with no good schedule to hide a slip."""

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
from cliquesched.model.feasibility import any_assignment
from tests.conftest import CASES

INPUTS = CASES / "inputs"


@pytest.fixture
def no_warm_start(monkeypatch, solver_in_process):
    def offer_any_schedule(run, **_):
        if run.best is None:
            with run.credited_to("any schedule"):
                run.offer(any_assignment(run.arrays))

    monkeypatch.setattr(local_search, "improve", offer_any_schedule)


def small_beside_large(seed, weights=(1, 2, 3), large=(5_000, 50_000, 200_000), identical=False):
    chance = random.Random(seed)
    base, clique_size = chance.choice(large), chance.randint(2, 3)

    def time():
        return chance.randint(1, 6) if chance.random() < 0.45 else base + chance.randint(0, 5)

    jobs = [
        {
            "clique": f"V{job // clique_size}",
            "p": time() if identical else [time() for _ in range(3)],
            "weight": chance.choice(weights),
        }
        for job in range(chance.randint(4, 6))
    ]
    return Instance.from_dict({"machines": 3, "jobs": jobs})


def assert_proves_the_optimum(instance, name, solver):
    result = solve(instance, name, solver=solver)
    assert (result.status, result.objective) == (
        "optimal",
        solve(instance, "brute-force").objective,
    )


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize("name", ["nfold-by-clique", "nfold-by-machine"])
@pytest.mark.parametrize(
    ("file", "optimum"), [("near-ties-cbc.json", 2000039), ("near-ties-highs.json", 10015)]
)
def test_the_known_cases(file, optimum, name, solver, no_warm_start):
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
def test_small_times_beside_large_ones(name, kind, solver, no_warm_start):
    for seed in range(60):
        assert_proves_the_optimum(small_beside_large(seed, **kind), name, solver)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_paths_digit_by_digit(solver, no_warm_start, monkeypatch):
    monkeypatch.setattr(machine_paths, "EXACT_STATES_WORTH", 0)
    for seed in range(40):
        instance = small_beside_large(seed, weights=(1, 2, 500, 501, 733), large=(500, 1_000))
        assert_proves_the_optimum(instance, "nfold-by-machine", solver)


@pytest.mark.parametrize(
    ("method", "weights"),
    [(positions.solve, (1,)), (counts.solve_by_lp, (1,)), (patterns.solve, (1, 3))],
)
def test_the_methods_of_auto(method, weights, no_warm_start):
    for seed in range(60):
        instance = small_beside_large(seed, weights)
        if len({job.weight for job in instance.jobs}) == len(weights):
            run = Run(instance, "auto", 60, "highs")
            local_search.improve(run)
            method(run)
            assert (
                run.bound
                == run.incumbent.whole_cost
                == solve(instance, "brute-force").schedule.whole_cost
            )


@pytest.mark.parametrize(
    ("entry", "cost", "bound"), [(1.0, 3.0, 3), (2.0, 3.0, -np.inf), (1.0, 2.5, -np.inf)]
)
def test_only_a_well_scaled_program_gives_a_bound(entry, cost, bound):
    one = np.ones(1)
    program = Program(
        cost * one, csr_array([[entry]]), entry * one, entry * one, one, one.astype(bool)
    )
    answer = solve_program(Run(small_beside_large(0), "auto", solver="highs"), program, quick=True)
    assert (answer.values.tolist(), answer.bound) == ([1], bound)
