"""R|cliques|ΣCj by the position IP, without ever building all of it.

The LP starts from the places that look cheap beside a good schedule, and prices in the others.
Its bound is almost always within a few units of the optimum, and then few places can matter.
"""

import math

import numpy as np
from scipy.sparse import csc_array, csr_array

from cliquesched.algorithms import local_search
from cliquesched.algorithms.convex_relaxation import nearest_assignment
from cliquesched.algorithms.position_ip import positions_by_machine
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound, few_machines
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.algorithms.tuned.highs_search import close_gap
from cliquesched.algorithms.tuned.pricing import (
    POOL_SIZES,
    PRICED_COST,
    Columns,
    PoolSearch,
    Prices,
    time_for_lp,
)
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import sequenced

NAME = "priced-position-ip"
MAX_PLACES = 10_000_000
SMALL = 40  # Up to here the LP is quicker than any preparation.
LARGE = 400  # Past this the search for a proof seldom finds schedules in time.
FIRST_MACHINES, ADDED_A_JOB, CONVEX_ROUNDS = 2, 3, 15


def suits(arrays: Arrays) -> bool:
    return (
        not arrays.weighted
        and arrays.n * arrays.m * int(positions_by_machine(arrays).max()) <= MAX_PLACES
    )


class _Model:
    """Places are flat indices into jobs × machines × positions. Rows: jobs, then positions, then cliques."""

    def __init__(self, run: Run, known_cost: int) -> None:
        self.run = run
        self.arrays, self.factor = run.arrays.coarsened(known_cost, PRICED_COST)
        arrays, counts = self.arrays, positions_by_machine(self.arrays)
        self.shape = (arrays.n, arrays.m, int(counts.max()))
        position = np.arange(1, self.shape[2] + 1)
        self.costs = arrays.times[:, :, None] * position.astype(float)
        self.costs[~arrays.allowed[:, :, None] | (position > counts[:, None])] = np.inf
        self.first_clique_row = arrays.n + arrays.m * self.shape[2]
        self.row_upper = np.ones(self.first_clique_row + arrays.b * arrays.m)
        self.row_lower = np.where(np.arange(len(self.row_upper)) < arrays.n, 1, -np.inf)

    def columns(self, places: Array) -> csc_array:
        job, machine, position = np.unravel_index(places, self.shape)
        clique_row = self.first_clique_row + self.arrays.clique[job] * self.arrays.m + machine
        rows = np.column_stack(
            [job, self.arrays.n + machine * self.shape[2] + position, clique_row]
        ).ravel()
        return csc_array(
            (np.ones(len(rows)), rows, np.arange(0, len(rows) + 1, 3)),
            (len(self.row_upper), len(places)),
        )

    def places_of_best(self) -> Array:
        job, machine = sequenced(self.arrays, self.run.incumbent.machine_of)
        later = np.searchsorted(machine, machine, "right") - np.arange(len(job)) - 1
        return np.ravel_multi_index((job, machine, later), self.shape)

    def promising_places(self) -> Array:
        """On the machines of which a job has the largest shares, the positions near where those shares put it."""
        arrays, (shares, costs) = (
            self.arrays,
            convex_bound.shares_near_minimum(self.run, CONVEX_ROUNDS),
        )
        job = np.repeat(np.arange(arrays.n), min(FIRST_MACHINES, arrays.m))
        machine = np.lexsort((costs, -shares))[:, :FIRST_MACHINES].ravel()
        longer = np.zeros((arrays.n, arrays.m), dtype=np.int64)
        for one, times in enumerate(arrays.times.T):
            order = np.argsort(-times, kind="stable")
            longer[order, one] = np.cumsum(shares[order, one]) - shares[order, one] / 2
        near = [(job, machine, longer[job, machine] + offset) for offset in (-1, 0, 1)]
        places = np.concatenate(
            [np.ravel_multi_index(triple, self.shape, mode="clip") for triple in near]
        )
        return places[np.isfinite(self.costs.flat[places])]

    def priced(self, prices: Array) -> tuple[Prices, Array]:
        """The LP's prices, with the jobs' lowered until no reduced cost is negative; and those reduced costs."""
        n, m, _ = self.shape
        prices = np.minimum(prices, 0)
        reduced = self.costs - prices[n : self.first_clique_row].reshape(m, -1)
        reduced -= prices[self.first_clique_row :].reshape(-1, m)[self.arrays.clique, :, None]
        prices[:n] = reduced.min(axis=(1, 2))
        reduced -= prices[:n, None, None]
        return Prices(prices, self.row_upper), reduced

    def round(self, places: Array, values: Array) -> Array:
        n, m, depth = self.shape
        share = np.bincount(places // depth, values, n * m).reshape(n, m)
        return nearest_assignment(self.arrays, share)

    def within(self, reduced: Array, reach: float, most: int = MAX_PLACES) -> tuple[Columns, Array]:
        """Also each place's machine: like Algorithm 1, a dive does well to settle one machine after another."""
        places = np.flatnonzero(reduced <= reach)
        least_left_out = reduced[reduced > reach].min(initial=np.inf)
        if len(places) > most:
            by_cost = places[reduced.flat[places].argpartition(most)]
            places, least_left_out = by_cost[:most], reduced.flat[by_cost[most]]
        job, machine, position = np.unravel_index(places, self.shape)
        rows, cost = (
            csr_array(self.columns(places).T, dtype=np.int8),
            self.run.arrays.times[job, machine],
        )

        def decode(chosen: Array) -> Array:
            return machine[chosen[np.argsort(job[chosen])]]

        return Columns(rows, cost * (position + 1), least_left_out, decode), machine


def _solve_lp(run: Run, model: _Model, to_the_end: bool = False) -> tuple[Prices, Array, Array]:
    """The prices, the reduced costs, and the LP's solution rounded to a machine for each job."""
    lp = GrowingLp(
        run, model.row_lower, model.row_upper, model.costs.flat[model.places_of_best()].max()
    )
    (n, m, depth), places = model.shape, np.zeros(0, dtype=np.int64)
    new = np.union1d(model.places_of_best(), model.promising_places())
    while True:
        lp.add(model.costs.flat[new], model.columns(new))
        solution, places = lp.solve(), np.concatenate([places, new])
        prices, reduced = model.priced(solution.prices)
        run.raise_bound(math.ceil(prices.bound) * model.factor)
        # Each job's best position on each machine, and of those the few most negative.
        best = reduced.min(axis=2) + (prices.values - solution.prices)[:n, None]
        machine = np.argsort(best, axis=1)[:, :ADDED_A_JOB].ravel()
        job = np.repeat(np.arange(n), min(ADDED_A_JOB, m))
        new = (job * m + machine) * depth + reduced[job, machine].argmin(axis=1)
        new = np.setdiff1d(new[best[job, machine] < -1e-7], places)
        if not len(new) or (run.proved and not to_the_end):
            return prices, reduced, model.round(places, solution.values)


def lp_value(run: Run) -> float | None:
    """The relaxation's optimum in whole units; None if the numbers had to be rounded."""
    if run.incumbent.whole_cost > PRICED_COST:
        return None
    model = _Model(
        run, known_cost=PRICED_COST
    )  # Dropping dear places would tighten the relaxation.
    prices = _solve_lp(run, model, to_the_end=True)[0]
    return prices.bound + prices.error


def _pools(run: Run, model: _Model, prices: Prices, reduced: Array) -> PoolSearch:
    return PoolSearch(
        run, prices, model.factor, lambda reach, most: model.within(reduced, reach, most)[0]
    )


def solve_part(run: Run) -> None:
    """For a few machines of a larger instance: it may end without a proof."""
    model = _Model(run, run.incumbent.whole_cost)
    prices, reduced, rounded = _solve_lp(run, model)
    run.offer(rounded)
    _pools(run, model, prices, reduced).search(POOL_SIZES[0])


def solve(run: Run) -> None:
    if run.arrays.n > SMALL:
        convex_bound.prepare(run)
    with time_for_lp(run):
        model = _Model(run, run.incumbent.whole_cost)
        prices, reduced, rounded = _solve_lp(run, model)
    run.offer(rounded)
    if not run.proved:
        local_search.improve(run, start=rounded)
    if run.arrays.n > LARGE:
        with run.for_at_most(min(run.seconds / 4, run.seconds_left / 2)):
            few_machines.improve(run, solve_part)
    if model.factor == 1:
        close_gap(run, prices, lambda reach: model.within(reduced, reach))
    pools = _pools(run, model, prices, reduced)
    for size in POOL_SIZES:
        pools.search(size)
