"""A lower bound for large instances, weighted or not, by Frank–Wolfe on a convex relaxation.

With a machine's jobs in Smith's order, its cost is ½ Σ w·p + ½ Σ_t (ρ_t − ρ_{t+1})·z_t², where
z_t is the load of the first t. Each square lies above its tangent at any point, and under tangents
the cost is linear in the assignment: one assignment problem a clique. So every round gives a true
bound, whatever point it starts from. Equal weights use the mirror image, in which z counts jobs.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays

NAME = "convex-bound"
FLOAT_SAFE = 2**45
RELATIVE_ERROR = 1e-9
MOST_ROUNDS = 2_000


def cheapest_assignment(arrays: Arrays, costs: Array) -> Array:
    """The machines of least total cost that keep cliques apart; a forbidden pair costs infinity."""
    machine_of = costs.argmin(axis=1)
    crowded = np.bincount(arrays.clique * arrays.m + machine_of) > 1
    for clique in np.unique(np.flatnonzero(crowded) // arrays.m).tolist():
        jobs = arrays.members[clique]
        machine_of[jobs] = linear_sum_assignment(costs[jobs])[1]
    return machine_of


def rounds(run: Run, arrays: Arrays) -> Iterator[tuple[float, float, Array]]:
    """(a lower bound, the relaxation's value so far, the jobs' costs under the tangents), without end."""
    times, jobs = np.where(arrays.allowed, arrays.times, 0).astype(float), np.arange(arrays.n)
    weights = np.broadcast_to(arrays.weights[:, None].astype(float), times.shape)
    load, urgency = (times, weights) if arrays.weighted else (weights, times)
    ratio = np.divide(urgency, load, out=np.zeros_like(times), where=load > 0)
    order = np.argsort(-ratio.T, axis=1)
    place = np.argsort(order, axis=1)
    drop = -np.diff(np.take_along_axis(ratio.T, order, axis=1), axis=1, append=0)
    own = np.where(arrays.allowed, times * weights / 2, np.inf)

    def point(machine_of: Array) -> tuple[Array, float]:
        placed = np.zeros((arrays.m, arrays.n))
        placed[machine_of, place[machine_of, jobs]] = load[jobs, machine_of]
        return placed.cumsum(axis=1), own[jobs, machine_of].sum()

    z, linear = point(run.incumbent.machine_of)
    while True:
        run.checkpoint()
        slopes = drop * z
        square = (slopes * z).sum() / 2
        costs = own + load * np.take_along_axis(slopes[:, ::-1].cumsum(axis=1)[:, ::-1], place, axis=1).T
        machine_of = cheapest_assignment(arrays, costs)
        total = costs[jobs, machine_of].sum()
        yield total - square - RELATIVE_ERROR * total, linear + square, costs
        target, target_linear = point(machine_of)
        curvature = (drop * (target - z) ** 2).sum()
        step = min(1.0, max(0.0, (linear + 2 * square - total) / curvature)) if curvature > 0 else 1.0
        z, linear = z + step * (target - z), linear + step * (target_linear - linear)


def raise_bound(run: Run, tolerance: float = 2e-4) -> None:
    """Until the bound is within `tolerance` of the best that this relaxation can give."""
    arrays, factor = run.arrays.coarsened(run.incumbent.whole_cost, FLOAT_SAFE)
    best = 0.0
    for bound, value, _ in islice(rounds(run, arrays), MOST_ROUNDS):
        best = max(best, bound)
        run.raise_bound(int(np.ceil(best)) * factor, NAME)
        if value - best <= tolerance * value or run.proved:
            return


def prepare(run: Run) -> None:
    """A good schedule and a fair bound, to start an exact method from and to show should it run out of time."""
    warm_start(run)
    with run.for_at_most(run.seconds_left / 10):
        raise_bound(run, tolerance=5e-3)
