"""The program that chooses a pattern for each machine, so that each job is in one."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, vstack

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.pattern_search import PatternSearch, pattern_costs
from cliquesched.algorithms.tuned.pricing import PRICED_COST, Columns, Prices
from cliquesched.model.arrays import Array, Arrays

WIDEST_BEAM, BEAM_A_PATTERN = 2_000_000, 4


class PatternModel:
    """Rows: the jobs, then the kinds of machine. Sets of patterns are given by kind."""

    def __init__(self, run: Run) -> None:
        self.run, self.kinds = run, run.arrays.machine_groups
        self.arrays, self.factor = run.arrays.coarsened(run.incumbent.whole_cost, PRICED_COST)
        self.searches = [
            PatternSearch(self.arrays, machines[0], run.checkpoint) for machines in self.kinds
        ]
        self.rooms = np.concatenate(
            [np.ones(self.arrays.n), [len(machines) for machines in self.kinds]]
        )

    def rows(self, members: Sequence[csr_array]) -> csr_array:
        kind = np.repeat(np.arange(len(members)), [one.shape[0] for one in members])
        jobs = vstack(members, format="csr")
        entries = np.insert(jobs.indices, jobs.indptr[1:], self.arrays.n + kind)
        starts = jobs.indptr + np.arange(len(jobs.indptr))
        return csr_array(
            (np.ones(len(entries), dtype=np.int8), entries, starts),
            shape=(len(kind), len(self.rooms)),
        )

    def costs(self, arrays: Arrays, members: Sequence[csr_array]) -> Array:
        by_kind = zip(self.kinds, members, strict=True)
        return np.concatenate(
            [pattern_costs(arrays, machines[0], one) for machines, one in by_kind]
        )

    def schedule_of(self, rows: csr_array) -> Array:
        machine_of, free = (
            np.empty(self.arrays.n, dtype=np.int64),
            [list(machines) for machines in self.kinds],
        )
        for line in rows.toarray().astype(bool):
            machine_of[line[: self.arrays.n]] = free[line[self.arrays.n :].argmax()].pop(0)
        return machine_of

    def within(self, prices: Prices, reach: float, most: int) -> Columns:
        job_prices, kind_prices = np.split(prices.values, [self.arrays.n])
        found = []
        for search, price in zip(self.searches, kind_prices, strict=True):
            search.set_prices(job_prices, reach)
            found.append(
                search.search(price + reach, min(WIDEST_BEAM, BEAM_A_PATTERN * most), most)
            )
        reduced = [one.value - price for one, price in zip(found, kind_prices, strict=True)]
        too_many = np.sort(np.concatenate(reduced))[most:].min(initial=np.inf)
        members = [
            one.members[costs <= too_many] for one, costs in zip(found, reduced, strict=True)
        ]
        left_out = min(too_many, (np.array([one.missed for one in found]) - kind_prices).min())
        rows = self.rows(members)
        cost = self.costs(self.run.arrays, members)
        return Columns(rows, cost, left_out, lambda chosen: self.schedule_of(rows[chosen]))
