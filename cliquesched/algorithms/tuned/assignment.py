"""R||ΣCj: with no cliques in effect, jobs and positions form an assignment problem.

Machines start with few positions. A machine that leaves its last one empty would not use a later
one, which costs every job at least as much; so only full machines need more.
"""

import threading

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.convex_bound import prepare
from cliquesched.model.arrays import Array, Arrays, numbered_slots
from cliquesched.model.schedule import assignment_cost

NAME = "assignment"
QUICK_JOBS, MAX_JOBS, MAX_PAIRS = 300, 3_000, 500_000
EXACT_COST = 2**40


def suits(arrays: Arrays) -> bool:
    return (
        not arrays.has_conflicts
        and not arrays.weighted
        and arrays.n <= MAX_JOBS
        and arrays.n * arrays.m <= MAX_PAIRS
    )


def _cheapest_columns(run: Run, costs: Array) -> Array:
    """SciPy's call cannot be interrupted, so a long one runs in a thread that the deadline can leave behind."""
    if len(costs) <= QUICK_JOBS:
        return linear_sum_assignment(costs)[1]
    found: list[Array] = []
    thread = threading.Thread(
        target=lambda: found.append(linear_sum_assignment(costs)[1]), daemon=True
    )
    thread.start()
    while thread.is_alive():
        run.checkpoint()
        thread.join(0.02)
    return found[0]


def solve(run: Run) -> None:
    if run.arrays.n > QUICK_JOBS:
        prepare(run)
    arrays, factor = run.arrays.coarsened(run.incumbent.whole_cost, EXACT_COST)
    times, most = np.where(arrays.allowed, arrays.times, np.inf), arrays.allowed.sum(axis=0)
    positions = np.minimum(most, np.bincount(run.incumbent.machine, minlength=arrays.m) + 2)
    while True:
        run.checkpoint()
        machine, position = numbered_slots(positions)
        machine_of = machine[_cheapest_columns(run, times[:, machine] * position)]
        run.offer(machine_of)
        full = (np.bincount(machine_of, minlength=arrays.m) == positions) & (positions < most)
        if not full.any():
            run.raise_bound(assignment_cost(arrays, machine_of) * factor)
            return
        positions = np.minimum(most, positions + full * (positions // 2 + 2))
