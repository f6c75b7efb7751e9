"""R|cliques|ΣwjCj by column generation: choose a pattern for each machine, so that each job is in one.

The LP's prices swing widely, so patterns are sought at a blend of them and the best prices so far.
"""

import math

import numpy as np
from scipy.sparse import csc_array, csr_array

from cliquesched.algorithms import local_search
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.algorithms.tuned.pattern_search import Patterns, PatternSearch, ranks_within
from cliquesched.algorithms.tuned.pricing import PRICED_COST, Columns, Prices, binary_program, close_gap
from cliquesched.model.arrays import Array, Arrays

NAME = "column-generation"
MOST_JOBS, MOST_PAIRS = 400, 20_000
FIRST_BEAM, WIDEST_BEAM, MOST_PATTERNS = 16, 200_000, 60_000
ADDED_A_ROUND = 60
# (share of the best prices in the blend, whether to search in full), tried in turn until a pattern is new.
ATTEMPTS = ((0.85, False), (0.6, False), (0.0, False), (0.0, True))


def suits(arrays: Arrays) -> bool:
    return arrays.weighted and arrays.n <= MOST_JOBS and arrays.n * arrays.m <= MOST_PAIRS


class _Model:
    """Rows: the jobs, then the kinds of machine."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.arrays, self.factor = run.arrays.coarsened(run.incumbent.whole_cost, PRICED_COST)
        self.search = PatternSearch(run, self.arrays)
        self.rooms = np.concatenate([np.ones(self.arrays.n), self.search.counts])
        self.row_lower = np.where(np.arange(len(self.rooms)) < self.arrays.n, 1, -np.inf)

    def columns(self, kind: Array, members: Array) -> tuple[Array, csc_array]:
        dense = np.hstack([members, kind[:, None] == np.arange(len(self.search.counts))])
        return self.search.costs(kind, members), csr_array(dense).T.astype(float)

    def cheapest(self, job_prices: Array, exactly: bool) -> tuple[Patterns, Prices]:
        """Good patterns at these prices, and machine prices that are sure to leave no reduced cost negative."""
        search, beam = self.search, FIRST_BEAM
        search.set_prices(job_prices)
        found = search.search(np.zeros(len(search.counts)), beam)
        while exactly and (found.missed < found.least() - 1e-7).any() and beam * len(search.counts) < WIDEST_BEAM:
            beam *= 10
            wider = search.search(found.least() + 1e-6, beam)
            kind, value, bits = (np.concatenate(pair) for pair in zip(found[:3], wider[:3], strict=True))
            found = Patterns(kind, value, bits, wider.missed)
        return found, Prices(np.concatenate([job_prices, np.minimum(found.least(), found.missed)]), self.rooms)

    def within(self, prices: Prices, reach: float) -> Columns:
        search, kind_prices = self.search, prices.values[self.arrays.n :]
        search.set_prices(prices.values[: self.arrays.n])
        # All that is missed then lies clearly beyond the reach, which lets the bound round up past it.
        found = search.search(kind_prices + reach + 0.1, WIDEST_BEAM // len(search.counts))
        found = found.take(np.flatnonzero(found.bits.any(axis=1)))
        reduced, least_left_out = found.value - kind_prices[found.kind], float((found.missed - kind_prices).min())
        order = np.argsort(reduced, kind="stable")
        least_left_out = min(least_left_out, reduced[order[MOST_PATTERNS:]].min(initial=np.inf))
        found = found.take(order[:MOST_PATTERNS])
        members = search.members(found.bits)
        cost, matrix = self.columns(found.kind, members)

        def decode(values: Array) -> Array:
            machine_of = np.empty(self.arrays.n, dtype=np.int64)
            free = [np.flatnonzero(search.kind_of == kind).tolist() for kind in range(len(search.counts))]
            for column in np.flatnonzero(values > 0.5):
                machine_of[members[column]] = free[found.kind[column]].pop(0)
            return machine_of

        return Columns(
            binary_program(cost, csr_array(matrix), self.row_lower, self.rooms),
            least_left_out,
            decode,
            np.zeros(len(cost)),
        )


def _solve_lp(run: Run, model: _Model) -> Prices:
    arrays, search, machine_of = model.arrays, model.search, run.incumbent.machine_of
    lp = GrowingLp(run, model.row_lower, model.rooms, run.incumbent.whole_cost / model.factor / arrays.m)
    kind, members = search.kind_of, machine_of == np.arange(arrays.m)[:, None]
    lp.add(*model.columns(kind, members))
    centre = local_search.Search(run, arrays, machine_of).added[np.arange(arrays.n), machine_of]
    best, centre_value = model.cheapest(centre, False)[1], -math.inf
    known: set[tuple[int, bytes]] = set()
    per_kind = -(-ADDED_A_ROUND // len(search.counts))
    while not run.proved:
        solution = lp.solve()
        for blend, exactly in ATTEMPTS:
            job_prices = blend * centre + (1 - blend) * solution.prices[: arrays.n]
            found, prices = model.cheapest(job_prices, exactly)
            best = max(best, prices, key=lambda one: one.bound)
            run.raise_bound(math.ceil(best.bound) * model.factor)
            if (estimate := job_prices.sum() + found.least() @ search.counts) > centre_value:
                centre, centre_value = job_prices, estimate
            members = search.members(found.bits)
            cost, matrix = model.columns(found.kind, members)
            reduced = cost - solution.prices @ matrix
            keys = [(kind, bits.tobytes()) for kind, bits in zip(found.kind.tolist(), found.bits, strict=True)]
            reduced[[key in known for key in keys]] = 0
            new = np.flatnonzero((reduced < -1e-6 * lp.scale) & (ranks_within(found.kind, reduced) < per_kind))
            if len(new):
                break
        if not len(new) or solution.value - best.bound < 0.01:
            break
        known.update(keys[column] for column in new)
        lp.add(cost[new], matrix[:, new])
    return best


def solve(run: Run) -> None:
    convex_bound.prepare(run)
    with run.for_at_most(run.seconds_left / 10):
        local_search.improve(run, kicks=min(20, run.arrays.n // 2))
    model = _Model(run)
    prices = _solve_lp(run, model)
    close_gap(run, prices, model.factor, lambda reach: model.within(prices, reach))
