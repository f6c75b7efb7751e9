"""Solve R||ΣCj, the case without conflicts or weights, as a linear assignment problem.

A job of processing time p that is l-th from the end on its machine contributes l·p to the cost.
So an optimal schedule is a cheapest assignment of jobs to pairs of a machine and a position (Horn,
1973; Bruno, Coffman and Sethi, 1974).

To keep the matrix small, each machine starts with few positions. A machine that leaves one of them
empty would not use a further one, which costs every job at least as much. So only full machines get
more positions, and the assignment is optimal once no machine is full.
"""

import threading

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound
from cliquesched.model.arrays import Array, Arrays, number_slots
from cliquesched.model.schedule import assignment_cost

NAME = "assignment"
# The method takes instances up to this many jobs, and this many job–machine pairs.
MAX_JOBS = 3_000
MAX_PAIRS = 500_000
# Up to this many jobs, SciPy is quick enough that no fallback for the time limit is needed.
MAX_QUICK_JOBS = 300
# SciPy computes in floats, which are exact below 2**53. This limit leaves room for its sums.
MAX_EXACT_COST = 2**40
# A machine gets this many positions more than it is expected to need.
SPARE_POSITIONS = 2
# The deadline is checked at this interval while SciPy works.
POLL_SECONDS = 0.02


def suits(arrays: Arrays) -> bool:
    """Return whether the instance has no conflicts, has equal weights, and is small enough."""
    return (
        not arrays.has_conflicts
        and not arrays.weighted
        and arrays.n <= MAX_JOBS
        and arrays.n * arrays.m <= MAX_PAIRS
    )


def _solve_assignment(run: Run, costs: Array) -> Array:
    """Return the column of each row in a cheapest assignment.

    SciPy cannot be interrupted. So a large problem is solved in a daemon thread, which is left to
    finish by itself if the run stops.
    """
    if len(costs) <= MAX_QUICK_JOBS:
        return linear_sum_assignment(costs)[1]
    results: list[Array] = []

    def solve_in_thread() -> None:
        results.append(linear_sum_assignment(costs)[1])

    thread = threading.Thread(target=solve_in_thread, daemon=True)
    thread.start()
    while thread.is_alive():
        run.checkpoint()
        thread.join(POLL_SECONDS)
    return results[0]


def solve(run: Run) -> None:
    """Find an optimal schedule. The bound may fall short if the numbers had to be rounded."""
    if run.arrays.n > MAX_QUICK_JOBS:
        convex_bound.prepare(run)
    arrays, factor = run.arrays.coarsen(run.incumbent.scaled_cost, MAX_EXACT_COST)
    times = np.where(arrays.allowed, arrays.times, np.inf)
    max_positions = arrays.allowed.sum(axis=0)
    incumbent_job_counts = np.bincount(run.incumbent.machine, minlength=arrays.m)
    position_counts = np.minimum(max_positions, incumbent_job_counts + SPARE_POSITIONS)
    while True:
        run.checkpoint()
        machine, position = number_slots(position_counts)
        slot_of_job = _solve_assignment(run, times[:, machine] * position)
        machine_of = machine[slot_of_job]
        run.offer(machine_of)

        is_full = np.bincount(machine_of, minlength=arrays.m) == position_counts
        needs_more = is_full & (position_counts < max_positions)
        if not needs_more.any():
            run.raise_bound(assignment_cost(arrays, machine_of) * factor)
            return
        enlarged = position_counts + position_counts // 2 + SPARE_POSITIONS
        position_counts = np.where(needs_more, np.minimum(max_positions, enlarged), position_counts)
