"""A lower bound for large instances, weighted or not, from the convex relaxation."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csc_array

from cliquesched.algorithms.convex_relaxation import Relaxation, Round, nearest_assignment
from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.model.arrays import Array, Arrays

NAME = "convex-bound"
MAX_ROUNDS, ROUNDS_FOR_PRICES = 5_000, 40
FINE_TOLERANCE = 2e-5


def relaxation_at_best(run: Run, arrays: Arrays | None = None) -> Relaxation:
    """The relaxation that equals the cost on schedules, at the best one so far; by default of the run's arrays."""
    relaxation = Relaxation(arrays or run.arrays, own_share=0.5)
    relaxation.start_at(run.incumbent.machine_of)
    return relaxation


def _rounds(run: Run, tolerance: float, most_rounds: int) -> Iterator[Round]:
    """Until the bound is within `tolerance` of the best that this relaxation can give."""
    relaxation, best = relaxation_at_best(run), 0.0
    for _ in range(most_rounds):
        run.checkpoint()
        extra = relaxation.gain_of_whole_counts()
        yield (done := relaxation.advance())
        best = max(best, done.bound)
        run.raise_bound(relaxation.whole_bound(done.bound + extra), NAME)
        if done.value - best <= tolerance * done.value or run.proved:
            return


def raise_bound(run: Run, tolerance: float, most_rounds: int = MAX_ROUNDS) -> None:
    for _ in _rounds(run, tolerance, most_rounds):
        pass


def _shares_of_best(run: Run) -> Array:
    return (run.incumbent.machine_of[:, None] == np.arange(run.arrays.m)).astype(float)


def bound_and_rounding(run: Run, seconds: float) -> Array:
    """Raise the bound as far as the time allows, and give the schedule that is nearest to the relaxation's point."""
    shares = _shares_of_best(run)
    with run.for_at_most(seconds):
        for done in _rounds(run, FINE_TOLERANCE, MAX_ROUNDS):
            done.move(shares)
    return nearest_assignment(run.arrays, shares)


def shares_near_minimum(run: Run, rounds: int) -> tuple[Array, Array]:
    """Each job's share of each machine after so many rounds, and what it would add there."""
    relaxation = relaxation_at_best(run)
    shares = _shares_of_best(run)
    for _ in range(rounds):
        run.checkpoint()
        (done := relaxation.advance()).move(shares)
    return shares, done.costs


def prepare(run: Run) -> None:
    """A good schedule and a fair bound, to start an exact method from and to show should it run out of time."""
    warm_start(run)
    with run.for_at_most(run.seconds_left / 10):
        raise_bound(run, tolerance=5e-3)


def prices_of_tangent(run: Run, arrays: Arrays) -> tuple[Array, Array]:
    """Near the relaxation's minimum: what each job adds, and what each clique's place on each machine is worth."""
    relaxation = relaxation_at_best(run, arrays)
    for _ in range(ROUNDS_FOR_PRICES):
        run.checkpoint()
        costs = relaxation.advance().costs
    job, machine = np.nonzero(arrays.allowed)
    entries = np.column_stack([job, arrays.n + arrays.clique[job] * arrays.m + machine]).ravel()
    rooms = np.ones(arrays.n + arrays.b * arrays.m)
    lp = GrowingLp(
        run,
        np.where(np.arange(len(rooms)) < arrays.n, 1, -np.inf),
        rooms,
        costs[job, machine].max(),
    )
    starts = np.arange(0, len(entries) + 1, 2)
    lp.add(
        costs[job, machine],
        csc_array((np.ones(len(entries)), entries, starts), (len(rooms), len(job))),
    )
    job_prices, place_prices = np.split(lp.solve().prices, [arrays.n])
    return job_prices, np.maximum(0, -place_prices).reshape(arrays.b, arrays.m)
