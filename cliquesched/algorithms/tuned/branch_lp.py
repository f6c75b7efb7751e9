"""The LP of one branch of the exact search. HiGHS only suggests prices, and every bound is exact.

Under any prices, a schedule costs the prices of all rows plus the reduced costs of its columns. We keep both as whole
numbers of any size. The LP gets these reduced costs, cut to the digits that floating point can hold, and its prices
are added to ours. So solving a branch again sees further digits.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, eye_array

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.model.arrays import Array
from cliquesched.model.schedule import Schedule

# Costs and prices count this many parts of a whole unit.
PARTS = 2**24
LP_BITS, LARGEST_PRICE, STAND_IN_FACTOR = 32, 2**40, 16
FIRST_COLUMNS, ADDED_A_ROUND = 300, 200
MAX_TRIALS, TRIALS_A_LEVEL = 16, 2.5
NEARLY_WHOLE = 1e-6


@dataclass(frozen=True, eq=False)
class Pool:
    """`rows` has a line of 0 and 1 for each column. A schedule fills each row's room exactly; jobs' rows come first."""

    rows: csr_array
    cost: Array
    rooms: Array
    most_chosen: int
    decode: Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Branch:
    """`bound` is in whole units, `prices` are Python integers, and `columns` is a packed mask.

    Its LP starts from the columns that its parent's `held`, and from the basis of those that it `used`.
    """

    bound: int
    prices: Array
    columns: Array
    held: Array
    used: Array


def _reduced(cost: Array, rows: csr_array, prices: Array) -> Array:
    if max(abs(prices).max(), int(cost.max(initial=0)) * PARTS) * (len(prices) + 1) < 2**62:
        return cost.astype(np.int64) * PARTS - rows @ prices.astype(np.int64)
    return cost.astype(object) * PARTS - np.add.reduceat(prices[rows.indices], rows.indptr[:-1])


class BranchLp:
    """Its costs and prices count `unit` parts, and it holds only the columns that have looked useful."""

    def __init__(self, run: Run, pool: Pool, branch: Branch, ceiling: int) -> None:
        self.run, self.pool, self.branch = run, pool, branch
        self.columns = np.flatnonzero(np.unpackbits(branch.columns))
        self.rows = pool.rows[self.columns].astype(np.int64)
        reduced = _reduced(pool.cost[self.columns], self.rows, branch.prices)
        self.paid = int(branch.prices @ pool.rooms.astype(object))
        self.span = max(1, ceiling * PARTS - self.paid, int(abs(reduced).max(initial=0)))
        self.unit = max(1, self.span >> LP_BITS)
        self.cost = (reduced // self.unit).astype(np.int64)
        dearest, self.stand_ins = self.span // self.unit, len(pool.rooms)
        self.lp = GrowingLp(run, pool.rooms, pool.rooms, 1000 * dearest)
        # Dear stand-ins keep the LP feasible, so that we need not take HiGHS's word that it is not.
        costs = np.full(self.stand_ins, STAND_IN_FACTOR * dearest)
        cheapest = self._cheapest(
            np.arange(len(self.cost)), self.cost, FIRST_COLUMNS + self.stand_ins
        )
        self.in_lp = np.union1d(
            cheapest, np.flatnonzero(np.isin(self.columns, branch.held, kind="table"))
        )
        self.lp.add(costs, eye_array(self.stand_ins, format="csc"))
        self.lp.add(self.cost[self.in_lp], self.rows[self.in_lp].T)
        if len(branch.used):
            self.lp.start_from(
                np.pad(np.isin(self.columns[self.in_lp], branch.used), (self.stand_ins, 0))
            )

    @staticmethod
    def _cheapest(columns: Array, costs: Array, count: int) -> Array:
        return (
            columns
            if len(columns) <= count
            else columns[costs[columns].argpartition(count)[:count]]
        )

    def solve(self, ceiling: int) -> None:
        while True:
            solution = self.lp.solve()
            self.value, self.values = solution.value, solution.values[self.stand_ins :]
            self.prices = (
                np.clip(solution.prices, -LARGEST_PRICE, LARGEST_PRICE).round().astype(np.int64)
            )
            self.reduced = self.cost - self.rows @ self.prices
            self.least = int(self.reduced.min(initial=0))
            gained = (
                sum((self.prices.astype(object) * self.pool.rooms).tolist())
                + self.least * self.pool.most_chosen
            )
            self.bound = self.paid + gained * self.unit
            wanted = self.reduced < -100  # Rounding the prices explains less.
            wanted[self.in_lp] = False
            if self.bound > ceiling * PARTS or not wanted.any():
                return
            new = self._cheapest(np.flatnonzero(wanted), self.reduced, ADDED_A_ROUND)
            self.lp.add(self.cost[new], self.rows[new].T)
            self.in_lp = np.concatenate([self.in_lp, new])

    def schedule_if_whole(self) -> Schedule | None:
        whole = self.values.round()
        if (whole @ self.rows[self.in_lp] != self.pool.rooms).any():
            return None
        return Schedule.from_assignment(
            self.run.instance, self.pool.decode(self.columns[self.in_lp[whole > 0]])
        )

    def narrowed(self, room: int, chosen: Array | bool = True) -> Branch:
        """With the new prices, and those of the chosen columns that can stay within `room` of the bound."""
        mask = np.zeros(len(self.pool.cost), dtype=bool)
        mask[self.columns] = chosen & (self.reduced - self.least <= min(room // self.unit, 2**62))
        prices = self.branch.prices + self.prices.astype(object) * self.unit
        used = self.in_lp[self.values > NEARLY_WHOLE]
        held = np.union1d(used, self._cheapest(self.in_lp, self.reduced, FIRST_COLUMNS))
        bound = max(self.branch.bound, -(-self.bound // PARTS))
        return Branch(bound, prices, np.packbits(mask), self.columns[held], self.columns[used])

    def _open_pairs(self) -> Iterator[tuple[int, int]]:
        """A job and a later row that share a column in part; large jobs and even splits first."""
        arrays, used = self.run.arrays, self.values > NEARLY_WHOLE
        rows, values = self.rows[self.in_lp[used]], self.values[used]
        shared = (rows[:, : arrays.n].T.multiply(values) @ rows).tocoo()
        balance = np.minimum(shared.data, (values @ rows)[shared.row] - shared.data)
        size, cost_alone = np.full(len(self.pool.rooms), 2.0), arrays.shortest * arrays.weights + 1
        size[: arrays.n] = cost_alone / cost_alone.max()
        pairs = np.flatnonzero((balance > NEARLY_WHOLE) & (shared.row < shared.col))
        score = balance[pairs] * np.sqrt(size[shared.row[pairs]] * size[shared.col[pairs]])
        seen = set()
        for pair in pairs[np.argsort(-score, kind="stable")]:
            # A job that is split between two places gives the same branches for either.
            if (split := (shared.row[pair], round(balance[pair], 6))) not in seen:
                seen.add(split)
                yield shared.row[pair], shared.col[pair]

    def _sides(self, rows: csr_array, job: int, other: int) -> tuple[Array, Array]:
        """Which of these columns stay if the job and the other row are apart, and which if they are together."""
        has_job, has_other = (rows @ (np.arange(rows.shape[1]) == row) > 0 for row in (job, other))
        return ~(has_job & has_other), has_job == has_other if self.pool.rooms[
            other
        ] == 1 else has_other | ~has_job

    def split(self, room: int) -> list[Branch]:
        """On the pair whose trials raise the LP most on both sides. The more promising side comes last.

        Branches on completion times are no stronger, and cuts on triples of jobs close under a third of the gap.
        """
        pairs = list(itertools.islice(self._open_pairs(), MAX_TRIALS))
        if not pairs:
            return []
        rows, enough = self.rows[self.in_lp], room / self.unit + 1
        best_score, best, together_first = 0.0, pairs[0], True
        # Within the last unit it is a search for any schedule, which no trial guides.
        for tried, pair in enumerate(pairs if room >= PARTS else (), start=1):
            without = [self.stand_ins + np.flatnonzero(~side) for side in self._sides(rows, *pair)]
            rises = (
                np.array([self.lp.estimate_without(columns) for columns in without]) - self.value
            )
            shares = np.clip(rises / enough, 0.001, 1)
            if (score := math.sqrt(shares.prod())) > best_score:
                best_score, best, together_first = score, pair, shares[1] <= shares[0]
            if tried * best_score >= TRIALS_A_LEVEL:  # 1 / score is about the depth that is left.
                break
        sides = self._sides(self.rows, *best)
        return [self.narrowed(room, side) for side in (sides if together_first else sides[::-1])]
