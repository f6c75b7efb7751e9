"""Helpers for testing one of the exact methods behind `auto` on its own."""

import random

from hypothesis import strategies as st

from cliquesched import Instance, solve
from cliquesched.algorithms.local_search import offer_first_schedule
from cliquesched.algorithms.run import Run
from cliquesched.model.checker import check_schedule

SEEDS = st.integers(0, 10**6)


def start_run(instance):
    """Return a run that has a first schedule, as every method expects."""
    run = Run(instance, "test", 120, "highs")
    offer_first_schedule(run)
    return run


def prove_optimum(method, instance):
    """Check that `method` ends with a valid schedule and a proof, and return the cost."""
    run = start_run(instance)
    method(run)
    assert check_schedule(run.incumbent).valid
    assert run.bound == run.incumbent.scaled_cost
    return run.incumbent.cost


def find_optimum_by_brute_force(instance):
    return solve(instance, "brute-force").objective


def make_near_ties(size, seed):
    """Return an instance whose processing times are all within 3 of `size` or of twice `size`."""
    rng = random.Random(seed)
    jobs = []
    for job in range(8):
        times = [size * rng.randint(1, 2) + rng.randint(0, 3) for _ in range(3)]
        jobs.append({"clique": f"V{job % 3}", "p": times})
    return Instance.from_dict({"machines": 3, "jobs": jobs})
