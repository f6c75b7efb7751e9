"""From an LP bound to a proof, for both column-generating methods.

Under prices for the rows that leave no reduced cost negative, a schedule costs exactly
`bound` + the reduced costs of its columns + the prices of the rows that it leaves unfilled. We
compute these ourselves, so they hold however well the LP was solved. A schedule within `reach` of
the bound therefore uses only columns within reach. They are few, and the reach widens until they
hold the optimum.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned import exact_search
from cliquesched.algorithms.tuned.branch_lp import PARTS, Pool
from cliquesched.model.arrays import Array

# Our own sums in doubles keep costs one apart up to here.
PRICED_COST = 10**12
POOL_SIZES, FEWEST_AT_MOST = (1_000, 12_000, 60_000, 250_000, 1_000_000), 60_000
# The number of columns within a reach grows about as this power of it, and at first more slowly.
GROWTH_POWER, FIRST_SHARE_OF_GAP = 3.5, 0.002
HOPEFUL_BRANCHES = 40
SECONDS_KEPT_A_PAIR = 8e-4


@dataclass(frozen=True)
class Prices:
    """Free for the jobs' rows, and at most 0 for the others. `rooms` is the rows' right-hand side."""

    values: Array
    rooms: Array

    @property
    def error(self) -> float:
        """More than all the rounding in a sum of prices and costs."""
        return 1e-6 + 2e-14 * float(abs(self.values) @ self.rooms)

    @property
    def bound(self) -> float:
        return float(self.values @ self.rooms) - self.error


@dataclass(frozen=True)
class Columns:
    """`rows` has a line for each column, and `least_left_out` is the least reduced cost among all others.

    `cost` is exact, in the instance's own units. `decode` makes a schedule of chosen columns.
    """

    rows: csr_array
    cost: Array
    least_left_out: float
    decode: Callable[[Array], Array]


# The columns up to a reduced cost, but no more than so many.
Within = Callable[[float, int], Columns]


class PoolSearch:
    """Searches ever larger pools of the cheapest columns. The prices are in units of `factor`."""

    def __init__(self, run: Run, prices: Prices, factor: int, within: Within) -> None:
        self.run, self.prices, self.factor, self.within = run, prices, factor, within
        self.target, self.last_count = math.ceil(prices.bound), 0

    def _columns(self, size: int) -> Columns:
        """About `size` of them, or all that a better schedule could use, or those that the least target needs."""
        bound, beaten = self.prices.bound, (self.run.incumbent.whole_cost - 1) // self.factor
        target = max(self.target, int(bound + (beaten - bound) * FIRST_SHARE_OF_GAP))
        while True:
            if self.last_count:
                growth = (size / self.last_count) ** (
                    1 / (GROWTH_POWER if size > POOL_SIZES[0] else 2)
                )
                target = max(self.target + 1, int(bound + (self.target - bound) * growth))
            self.target = min(beaten, max(target, self.run.bound // self.factor))
            # What is left out then lies clearly beyond the target, which lets the bound round up past it.
            reach = self.target - bound + 2 * self.prices.error + 0.001
            columns = self.within(reach, max(FEWEST_AT_MOST, size * 3 // 2))
            is_cut_short = bound + columns.least_left_out <= self.target
            self.last_count = 0 if is_cut_short else max(1, len(columns.cost))
            if is_cut_short or 2 * self.last_count > size or self.target >= beaten:
                return columns

    def search(self, size: int) -> None:
        run, rooms, factor = self.run, self.prices.rooms.astype(np.int64), self.factor
        if run.proved:
            return
        columns, unfilled = (
            self._columns(size),
            eye_array(len(rooms), dtype=np.int8, format="csr")[run.arrays.n :],
        )
        outside = (
            math.ceil(min(self.prices.bound + columns.least_left_out, 2 * PRICED_COST)) * factor
        )
        rows = vstack([columns.rows, unfilled], format="csr")
        cost = np.concatenate([columns.cost, np.zeros(unfilled.shape[0], dtype=np.int64)])
        # Each column fills at least one row that is no job's.
        most_chosen = int(rooms[run.arrays.n :].sum())
        pool = Pool(
            rows=rows,
            cost=cost,
            rooms=rooms,
            most_chosen=most_chosen,
            decode=partial(_decoded, columns),
        )
        prices = np.array(
            [int(price * PARTS) * factor for price in self.prices.values.tolist()], object
        )
        # A pool that is too small to raise the bound may still hold a schedule that meets it.
        branches = math.inf if outside > run.bound or size == POOL_SIZES[-1] else HOPEFUL_BRANCHES
        exact_search.search(run, pool, prices, max(outside - 1, run.bound), outside, branches)


def _decoded(columns: Columns, chosen: Array) -> Array:
    return columns.decode(chosen[chosen < len(columns.cost)])


@contextmanager
def time_for_lp(run: Run) -> Iterator[None]:
    """An LP that does not finish gives little, so some time is kept for a better schedule and bound without it."""
    left, is_finished = run.seconds_left, False
    kept = min(left / 2, max(min(left / 10, 5), SECONDS_KEPT_A_PAIR * run.arrays.n * run.arrays.m))
    with run.for_at_most(left - kept):
        yield
        is_finished = True
    if not is_finished:
        raise Stopped(f"The time limit of {run.time_limit or 0:g} s was too short for a proof.")
