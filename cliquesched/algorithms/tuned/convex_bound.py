"""What the exact methods take from the convex relaxation: bounds, fractional points and duals.

The relaxation and its minimisation by the Frank–Wolfe method are in `convex_relaxation`. Each round
takes a tangent, which gives a valid lower bound, so the rounds can stop at any time. They are cheap
enough for instances, weighted or not, that are too large for any LP.

An array of `shares` has shape (jobs, machines), and says what fraction of each job is on each
machine. An array of marginal costs has the same shape, and holds the slopes of a tangent.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csc_array

from cliquesched.algorithms.convex_relaxation import Relaxation, Round, nearest_assignment
from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.incremental_lp import IncrementalLp
from cliquesched.model.arrays import Array, Arrays

NAME = "convex-bound"
MAX_ROUNDS = 5_000
# This many rounds precede the tangent from which the first duals are estimated.
ROUNDS_FOR_DUALS = 40
# These are the relative gaps at which the rounds stop: before an exact method, and when this bound
# is the last one that the run will get.
COARSE_TOLERANCE = 5e-3
FINE_TOLERANCE = 2e-5


def start_relaxation(run: Run, arrays: Arrays | None = None) -> Relaxation:
    """Return the relaxation that equals the cost on schedules, with the incumbent as its point.

    It is built on `arrays`, or on the run's arrays if that is None.
    """
    relaxation = Relaxation(arrays or run.arrays, solo_cost_factor=0.5)
    relaxation.start_at(run.incumbent.machine_of)
    return relaxation


def _run_rounds(run: Run, tolerance: float, max_rounds: int) -> Iterator[Round]:
    """Yield Frank–Wolfe rounds, and raise the run's bound after each.

    The rounds end once the bound is within the relative `tolerance` of the relaxation's minimum.
    """
    relaxation = start_relaxation(run)
    best_bound = 0.0
    for _ in range(max_rounds):
        run.checkpoint()
        integrality_gain = relaxation.compute_integrality_gain()
        latest = relaxation.advance()
        yield latest
        best_bound = max(best_bound, latest.bound)
        run.raise_bound(relaxation.to_scaled_bound(latest.bound + integrality_gain), NAME)
        if latest.value - best_bound <= tolerance * latest.value or run.proved:
            return


def _get_incumbent_shares(run: Run) -> Array:
    return (run.incumbent.machine_of[:, None] == np.arange(run.arrays.m)).astype(float)


def raise_bound(run: Run, tolerance: float, max_rounds: int = MAX_ROUNDS) -> None:
    """Raise the run's bound to within the relative `tolerance` of the relaxation's minimum."""
    for _ in _run_rounds(run, tolerance, max_rounds):
        pass


def raise_bound_and_round(run: Run, seconds: float) -> Array:
    """Raise the run's bound for at most `seconds`, and round the point that was reached.

    The result is a machine for each job, and is feasible.
    """
    shares = _get_incumbent_shares(run)
    with run.for_at_most(seconds):
        for latest in _run_rounds(run, FINE_TOLERANCE, MAX_ROUNDS):
            latest.move(shares)
    return nearest_assignment(run.arrays, shares)


def approximate_minimum(run: Run, rounds: int) -> tuple[Array, Array]:
    """Return the shares after so many rounds, and the marginal costs of the last round."""
    relaxation = start_relaxation(run)
    shares = _get_incumbent_shares(run)
    for _ in range(rounds):
        run.checkpoint()
        latest = relaxation.advance()
        latest.move(shares)
    return shares, latest.costs


def prepare(run: Run) -> None:
    """Give the run a good schedule and a quick bound before an exact method starts.

    They are also the result if that method runs out of time.
    """
    warm_start(run)
    with run.for_at_most(run.seconds_left / 10):
        raise_bound(run, COARSE_TOLERANCE)


def estimate_duals(run: Run, arrays: Arrays) -> tuple[Array, Array]:
    """Estimate duals for column generation from a tangent near the relaxation's minimum.

    Minimising the tangent is an LP that assigns each job once, and allows each machine at most one
    job of a clique. The first result has the duals of the jobs. The second, of shape (cliques,
    machines), has the negated duals of the other rows, which are penalties of at least 0.
    """
    relaxation = start_relaxation(run, arrays)
    for _ in range(ROUNDS_FOR_DUALS):
        run.checkpoint()
        marginal_costs = relaxation.advance().costs

    # There is a column for each allowed pair, with a 1 in the job's row and in its clique's row.
    job, machine = np.nonzero(arrays.allowed)
    cost = marginal_costs[job, machine]
    row_count = arrays.n + arrays.b * arrays.m
    clique_row = arrays.n + arrays.clique[job] * arrays.m + machine
    rows = np.column_stack([job, clique_row]).ravel()
    starts = np.arange(0, len(rows) + 1, 2)
    matrix = csc_array((np.ones(len(rows)), rows, starts), shape=(row_count, len(job)))

    row_lower = np.where(np.arange(row_count) < arrays.n, 1, -np.inf)
    lp = IncrementalLp(run, row_lower, np.ones(row_count), typical_cost=cost.max())
    lp.add_columns(cost, matrix)
    job_duals, clique_duals = np.split(lp.solve().duals, [arrays.n])
    return job_duals, np.maximum(0, -clique_duals).reshape(arrays.b, arrays.m)
