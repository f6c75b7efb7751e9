"""The LP over all patterns, by column generation.

Its prices would swing widely, so they are held in a box round the best so far. The first come from the convex
relaxation.
"""

import math

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, vstack

from cliquesched.algorithms.tuned import convex_bound
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.algorithms.tuned.pattern_model import WIDEST_BEAM, PatternModel
from cliquesched.algorithms.tuned.pricing import Prices
from cliquesched.model.arrays import Array

FIRST_BEAM, ADDED_A_MACHINE, BOX_SHARE = 300, 8, 0.003
FULL_TUNING, USUAL_TUNING = 6, 1


class PatternLp:
    """Its first columns buy and sell jobs at the two sides of the box. `best` are the prices with the best bound."""

    def __init__(self, model: PatternModel) -> None:
        self.model, self.run, self.n = model, model.run, model.arrays.n
        self.counts, known_cost = (
            model.rooms[self.n :],
            self.run.incumbent.whole_cost // model.factor,
        )
        self.centre, penalties = convex_bound.prices_of_tangent(self.run, model.arrays)
        for search, machines in zip(model.searches, model.kinds, strict=True):
            search.penalties = penalties[:, machines].mean(axis=1)
        self.radius, self.beam = 1 + BOX_SHARE * abs(self.centre).mean(), FIRST_BEAM
        row_lower = np.where(np.arange(len(model.rooms)) < self.n, 1, -np.inf)
        self.lp = GrowingLp(self.run, row_lower, model.rooms, 10 * known_cost)
        one_job = eye_array(len(model.rooms), self.n, format="csc")
        self.lp.add(self._sides(), hstack([one_job, -one_job], format="csc"))
        # Reduced costs nearer to 0 than the noise are HiGHS's rounding. The small gap costs the later search little.
        self.noise, self.small_gap = 1e-5 * self.lp.scale, max(0.01, 1e-7 * known_cost)
        self.best = Prices(np.zeros(len(model.rooms)), model.rooms)
        self.added: list[csr_array] = []
        self.known: set[bytes] = set()
        members = [
            csr_array(self.run.incumbent.machine_of == np.array(kind)[:, None])
            for kind in model.kinds
        ]
        self._add(model.costs(model.arrays, members), model.rows(members))
        self.centre_value = self._price(self.centre, None, FULL_TUNING)[0]
        self.solution = self.lp.solve()

    def _sides(self) -> Array:
        return np.concatenate([self.centre + self.radius, self.radius - self.centre])

    def _add(self, cost: Array, rows: csr_array) -> bool:
        """Whether any pattern is new."""
        keys = [
            line.astype(np.int32).tobytes() for line in np.split(rows.indices, rows.indptr[1:-1])
        ][: len(cost)]
        if self.known.issuperset(keys):
            return False
        self.known.update(keys)
        self.added.append(rows)
        self.lp.add(cost, rows.T)
        return True

    def _price(
        self, job_prices: Array, kind_prices: Array | None, tuning: int
    ) -> tuple[float, bool, bool]:
        """Add the patterns that beat their kind's price, or without one the best.

        Returns the bound if the search missed nothing, whether that is sure, and whether any pattern is new.
        """
        found, limits = [], []
        for kind, search in enumerate(self.model.searches):
            search.set_prices(job_prices)
            limit = 0 if kind_prices is None else min(0, kind_prices[kind])
            search.tune_penalties(0.97 * search.bound if kind_prices is None else limit, tuning)
            wanted = ADDED_A_MACHINE * int(self.counts[kind]) * (3 if kind_prices is None else 1)
            found.append(search.search(limit - self.noise, self.beam, wanted))
            limits.append(limit)
        least = np.array(
            [one.value.min(initial=limit) for one, limit in zip(found, limits, strict=True)]
        )
        sure = np.minimum(least, [one.missed for one in found])
        prices = Prices(np.concatenate([job_prices, sure]), self.model.rooms)
        self.best = max(self.best, prices, key=lambda one: one.bound)
        self.run.raise_bound(math.ceil(self.best.bound) * self.model.factor)
        rows = self.model.rows([one.members for one in found])
        cost = np.concatenate([one.value for one in found]) + rows @ np.pad(
            job_prices, (0, len(found))
        )
        is_sure = bool((sure >= least - 2 * self.noise).all())
        return job_prices.sum() + least @ self.counts, is_sure, self._add(cost.round(), rows)

    def _move_box(self, centre: Array, value: float) -> None:
        self.centre, self.centre_value = centre, value
        self.lp.set_first_costs(self._sides())

    def solve(self) -> None:
        tuning = USUAL_TUNING
        while not self.run.proved:
            traded, values = np.split(self.solution.values, [2 * self.n])
            is_inside = traded.sum() < 1e-6
            if is_inside and abs(values - values.round()).max() < 1e-6:
                self.run.offer(
                    self.model.schedule_of(vstack(self.added, format="csr")[values > 0.5])
                )
            job_prices, kind_prices = np.split(self.solution.prices, [self.n])
            value, is_sure, has_news = self._price(job_prices, kind_prices, tuning)
            tuning = USUAL_TUNING
            if is_inside and self.solution.value - self.best.bound < self.small_gap:
                return
            if has_news:
                if value > self.centre_value:
                    self._move_box(job_prices, value)
            elif not is_sure and self.beam < WIDEST_BEAM:
                self.beam, tuning = 4 * self.beam, FULL_TUNING
            elif is_inside:
                return
            else:
                self.radius *= 2
                self._move_box(job_prices, value)
            self.solution = self.lp.solve()

    def shares(self) -> Array:
        """Jobs × machines, in the LP's last solution."""
        values = self.solution.values[2 * self.n :]
        rows = vstack(self.added, format="csr")[: len(values)]
        by_kind = (rows[:, : self.n].T.multiply(values) @ rows[:, self.n :]).toarray()
        shares = np.zeros((self.n, self.model.arrays.m))
        for kind, machines in enumerate(self.model.kinds):
            shares[:, machines] = by_kind[:, [kind]]
        return shares
