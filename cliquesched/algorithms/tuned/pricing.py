"""Turn the duals of a root LP into a proof of optimality, for `positions` and `patterns`.

The first n rows of both models are equations, one for each job, and the others are capacities.
Suppose that the capacities have duals of at most 0, and that no column has a negative reduced cost.
Then every schedule costs exactly

    the dual objective + the reduced costs of its columns + Σ |dual| · unused capacity,

and no term after the first is negative. We compute these terms ourselves, so this holds however
accurately the LP was solved. A schedule within θ of the dual objective therefore uses only columns
of reduced cost at most θ. For a small threshold θ there are few such columns. `PoolSearch` gives
them to `exact_search`, and raises θ until the pool holds an optimal schedule. Exact methods for
vehicle routing enumerate columns in the same way (Baldacci, Christofides and Mingozzi, 2008).
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned import exact_search
from cliquesched.algorithms.tuned.branch_lp import Pool
from cliquesched.algorithms.tuned.precision import SCALE
from cliquesched.model.arrays import Array

# Up to this cost, our own sums in floats can tell apart costs that differ by 1. Instances with
# larger costs are coarsened for the root LP.
MAX_PRICING_COST = 10**12
# These are the numbers of columns that successive pools aim for.
POOL_SIZES = (1_000, 12_000, 60_000, 250_000, 1_000_000)
# An enumeration is cut off at 1.5 times the size that it aims for, but never below this size.
MIN_COLUMN_LIMIT = 60_000
# The first threshold is this share of the gap between the root bound and the incumbent.
FIRST_GAP_SHARE = 0.002
# The number of columns grows roughly as this power of the threshold, and more slowly at first.
GROWTH_EXPONENT = 3.5
FIRST_GROWTH_EXPONENT = 2
# A pool that is too small to raise the lower bound is searched for only this many rounds.
HEURISTIC_ROUNDS = 40
# This much time for each job–machine pair is reserved for the heuristics that follow a failed LP.
RESERVED_SECONDS_PER_PAIR = 8e-4


@dataclass(frozen=True)
class Duals:
    """A feasible dual solution of a root LP, in coarse units.

    Coarse costs are the run's costs divided by a factor and rounded down, so a lower bound on them,
    multiplied by that factor, also bounds the run's costs.

    `values` has any sign for the jobs' rows, and is at most 0 for the capacities. `rhs` is the
    right-hand side of the same rows.
    """

    values: Array
    rhs: Array

    @property
    def error(self) -> float:
        """An upper bound on the rounding error in a sum of duals and costs."""
        # The relative margin is about 100 times the machine epsilon of a float.
        return 1e-6 + 2e-14 * float(abs(self.values) @ self.rhs)

    @property
    def bound(self) -> float:
        """The dual objective less the rounding error, which is a lower bound on every schedule."""
        return float(self.values @ self.rhs) - self.error


@dataclass(frozen=True)
class ColumnSet:
    """The columns of least reduced cost under some duals.

    Attributes:
        incidence: The transposed constraint matrix, of shape (columns, rows).
        cost: The exact cost of each column, in cost units even if the duals are in coarse units.
        min_omitted: A lower bound on the reduced cost of every other column, in coarse units.
        decode: Turns the indices of a solution's columns into a machine for each job.
    """

    incidence: csr_array
    cost: Array
    min_omitted: float
    decode: Callable[[Array], Array]


# Given a threshold and a limit, such a function returns the columns whose reduced cost is at most
# the threshold. If there are more than the limit, it may omit some.
Enumerator = Callable[[float, int], ColumnSet]


class PoolSearch:
    """A sequence of searches over ever larger pools of columns, all under the same duals.

    Attributes:
        factor: The number of cost units in a coarse unit.
        target: The last pool was meant to hold all schedules up to this cost, in coarse units.
        last_count: The size of that pool. It is 0 if there was none, or if it was truncated.
    """

    def __init__(self, run: Run, duals: Duals, factor: int, enumerate_columns: Enumerator) -> None:
        self.run = run
        self.duals = duals
        self.factor = factor
        self.enumerate_columns = enumerate_columns
        self.target = math.ceil(duals.bound)
        self.last_count = 0

    def search(self, size: int) -> None:
        """Search a pool of roughly `size` columns, unless the run already has a proof."""
        run = self.run
        if run.proved:
            return
        columns = self._collect_columns(size)
        # The cap keeps the bound finite if no column was omitted.
        coarse_outside_bound = min(self.duals.bound + columns.min_omitted, 2 * MAX_PRICING_COST)
        outside_bound = math.ceil(coarse_outside_bound) * self.factor
        exact_duals = [int(dual * SCALE) * self.factor for dual in self.duals.values.tolist()]
        # A pool that is too small to raise the bound may still hold a schedule that meets it.
        is_exhaustive = outside_bound > run.bound or size == POOL_SIZES[-1]
        exact_search.search(
            run,
            self._build_pool(columns),
            np.array(exact_duals, dtype=object),
            upper_bound=max(outside_bound - 1, run.bound),
            outside_bound=outside_bound,
            max_rounds=math.inf if is_exhaustive else HEURISTIC_ROUNDS,
        )

    def _collect_columns(self, size: int) -> ColumnSet:
        """Raise the target until the pool has more than half of `size` columns.

        This ends earlier if the pool holds every column that a better schedule could use, or if
        the enumeration was truncated.
        """
        bound = self.duals.bound
        max_target = (self.run.incumbent.scaled_cost - 1) // self.factor
        column_limit = max(MIN_COLUMN_LIMIT, size * 3 // 2)
        target = max(self.target, int(bound + (max_target - bound) * FIRST_GAP_SHARE))
        while True:
            if self.last_count:
                target = self._extrapolate_target(size)
            self.target = min(max_target, max(target, self.run.bound // self.factor))
            # The margin puts every omitted column clearly beyond the target, so that the bound on
            # schedules outside the pool rounds up past it.
            threshold = self.target - bound + 2 * self.duals.error + 0.001
            columns = self.enumerate_columns(threshold, column_limit)
            is_truncated = bound + columns.min_omitted <= self.target
            self.last_count = 0 if is_truncated else max(1, len(columns.cost))
            if is_truncated or 2 * self.last_count > size or self.target >= max_target:
                return columns

    def _extrapolate_target(self, size: int) -> int:
        """Estimate, from the last pool, the target that gives `size` columns."""
        bound = self.duals.bound
        exponent = GROWTH_EXPONENT if size > POOL_SIZES[0] else FIRST_GROWTH_EXPONENT
        growth = (size / self.last_count) ** (1 / exponent)
        return max(self.target + 1, int(bound + (self.target - bound) * growth))

    def _build_pool(self, columns: ColumnSet) -> Pool:
        """Add a slack column of cost 0 for each capacity, which makes every row an equation."""
        job_count = self.run.arrays.n
        rhs = self.duals.rhs.astype(np.int64)
        slack_columns = eye_array(len(rhs), dtype=np.int8, format="csr")[job_count:]
        slack_costs = np.zeros(slack_columns.shape[0], dtype=np.int64)

        def decode(chosen: Array) -> Array:
            return columns.decode(chosen[chosen < len(columns.cost)])

        return Pool(
            incidence=vstack([columns.incidence, slack_columns], format="csr"),
            cost=np.concatenate([columns.cost, slack_costs]),
            rhs=rhs,
            # Every column uses at least one unit of some capacity.
            max_chosen=int(rhs[job_count:].sum()),
            decode=decode,
        )


@contextmanager
def limit_lp_time(run: Run) -> Iterator[None]:
    """Give the block an earlier deadline than the run's, and raise `Stopped` if it does not finish.

    An unfinished LP is of little use. So some time, at most half of what is left, is reserved for
    improving the schedule and the bound by other means.
    """
    seconds_left = run.seconds_left
    min_reserve = min(seconds_left / 10, 5)
    reserve_for_size = RESERVED_SECONDS_PER_PAIR * run.arrays.n * run.arrays.m
    reserve = min(seconds_left / 2, max(min_reserve, reserve_for_size))
    is_finished = False
    with run.for_at_most(seconds_left - reserve):
        yield
        is_finished = True
    if not is_finished:
        raise Stopped(f"The time limit of {run.time_limit or 0:g} s was too short for a proof.")
