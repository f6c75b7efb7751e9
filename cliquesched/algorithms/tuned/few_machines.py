"""A large neighbourhood search that reschedules the jobs of a few machines at a time.

A few machines and the jobs that the incumbent gives them form a small instance. Any schedule of it
fits together with the rest of the incumbent, because conflicts and costs arise only within a
machine. The search draws such subproblems at random, with a fixed seed, and gives them to an exact
method. It only improves the schedule, and raises no bound.
"""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned.pricing import MAX_PRICING_COST
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance

NAME = "few-machines"
# Each subproblem has this time limit.
SUBPROBLEM_SECONDS = 2.0
# After this many subproblems in a row without an improvement, they get one more machine.
MAX_FAILURES = 25
# After this many subproblems in a row that reach their time limit, the search ends.
MAX_TIMEOUTS = 3


def _build_subproblem(arrays: Arrays, jobs: Array, machines: Array) -> Instance:
    """Return the instance that has only these jobs and machines, in the given order."""
    cells = np.ix_(jobs, machines)
    # In an instance's description, a time of None forbids the machine.
    times = np.where(arrays.allowed[cells], arrays.times[cells], np.array(None)).tolist()
    weights = arrays.weights[jobs].tolist()
    cliques = arrays.clique[jobs].tolist()
    descriptions = [
        {"p": job_times, "weight": weight, "clique": f"V{clique}"}
        for job_times, weight, clique in zip(times, weights, cliques, strict=True)
    ]
    return Instance.from_dict({"machines": len(machines), "jobs": descriptions})


def improve(run: Run, solve_part: Callable[[Run], None]) -> None:
    """Improve the incumbent by calling `solve_part` on runs of subproblems.

    The subproblems start with two machines, and grow whenever their size stops helping. The search
    ends when they take too long or would include every machine.
    """
    arrays, _ = run.arrays.coarsen(run.incumbent.scaled_cost, MAX_PRICING_COST)
    rng = np.random.default_rng(0)
    machine_count = 2
    failures = 0
    timeouts = 0
    while machine_count < arrays.m and timeouts < MAX_TIMEOUTS and not run.proved:
        run.checkpoint()
        previous_cost = run.incumbent.scaled_cost
        machine_of = run.incumbent.machine_of.copy()
        machines = np.sort(rng.choice(arrays.m, machine_count, replace=False))
        jobs = np.flatnonzero(np.isin(machine_of, machines))
        if len(jobs):
            subrun = run.start_side_run(
                _build_subproblem(arrays, jobs, machines), SUBPROBLEM_SECONDS
            )
            subrun.offer(np.searchsorted(machines, machine_of[jobs]))
            with suppress(Stopped):
                solve_part(subrun)
            timeouts = timeouts + 1 if subrun.must_stop else 0
            machine_of[jobs] = machines[subrun.incumbent.machine_of]
            with run.credited_to(NAME):
                run.offer_if_better(machine_of)

        failures = 0 if run.incumbent.scaled_cost < previous_cost else failures + 1
        if failures >= min(MAX_FAILURES, math.comb(arrays.m, machine_count)):
            machine_count += 1
            failures = 0
