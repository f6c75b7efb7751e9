"""Best-first branch and bound over a fixed pool of columns, with exact bounds.

This module manages the tree, and `branch_lp` solves and splits its nodes. Every schedule of the
pool that costs at most the current upper bound lies in some open node. The least bound of the open
nodes is therefore a lower bound for the pool, and is reported to the run as it rises.
"""

import heapq
import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned.branch_lp import Branch, BranchLp, Pool
from cliquesched.algorithms.tuned.incremental_lp import LP_FAILED
from cliquesched.algorithms.tuned.precision import SCALE
from cliquesched.model.arrays import Array
from cliquesched.model.schedule import Schedule

# A node whose costs were rounded is solved again, with more digits, if its gap has become this
# many times smaller than the range of its costs.
REFINEMENT_RATIO = 2**12
# With at least this many open nodes, two are solved in each round. That holds on one core too, so
# that the result does not depend on the computer.
MIN_NODES_FOR_PAIRS = 6


class _Outcome(NamedTuple):
    """The result of solving a node: perhaps a schedule, and the nodes that replace it."""

    schedule: Schedule | None
    children: list[Branch]


class _OpenNodes:
    """A priority queue of nodes by bound. Ties go to the newest, which makes the search dive."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, Branch]] = []
        self._tie_breakers = itertools.count(0, -1)

    def push(self, branch: Branch) -> None:
        heapq.heappush(self._heap, (branch.bound, next(self._tie_breakers), branch))

    def pop_batch(self) -> list[Branch]:
        """Remove and return the one or two nodes to solve in the next round."""
        count = 2 if len(self._heap) >= MIN_NODES_FOR_PAIRS else 1
        return [heapq.heappop(self._heap)[-1] for _ in range(count)]

    @property
    def min_bound(self) -> int | float:
        """The least bound of an open node, or infinity if there is none."""
        return self._heap[0][0] if self._heap else math.inf


def _solve_node(
    run: Run, pool: Pool, upper_bound: int, next_bound: float, branch: Branch
) -> _Outcome:
    """Solve a node, and prune it, put it back or split it.

    `next_bound` is the least bound of the other open nodes. This function runs in a worker thread,
    so it does not change the run.
    """
    lp = BranchLp(run, pool, branch, upper_bound)
    lp.solve(upper_bound)
    schedule = lp.round_to_schedule()
    if schedule is not None:
        upper_bound = min(upper_bound, schedule.scaled_cost - 1)
    gap = upper_bound * SCALE - lp.bound
    if gap < 0:
        return _Outcome(schedule, [])

    tightened = lp.make_child(gap)
    needs_more_digits = lp.lp_unit > 1 and gap * REFINEMENT_RATIO < lp.cost_range
    is_overtaken = tightened.bound > max(branch.bound, next_bound)
    if needs_more_digits or is_overtaken:
        return _Outcome(schedule, [tightened])

    children = lp.split(gap)
    if children:
        return _Outcome(schedule, children)
    # There is nothing to branch on. Solving the node again helps only if its duals have improved.
    if lp.bound <= lp.dual_objective:
        raise Stopped(LP_FAILED)
    return _Outcome(schedule, [tightened])


def search(
    run: Run, pool: Pool, duals: Array, upper_bound: int, outside_bound: int, max_rounds: float
) -> None:
    """Offer the run the pool's best schedule, and raise the run's lower bound.

    Args:
        run: The run, whose incumbent also limits the search.
        pool: The columns to choose from.
        duals: The duals to start from, as Python integers in fixed-point units.
        upper_bound: Schedules that cost more than this many cost units are not looked for.
        outside_bound: A lower bound on every schedule that uses a column outside the pool.
        max_rounds: The search gives up after this many rounds, each of one or two nodes.
    """
    all_columns = np.packbits(np.ones(len(pool.cost), dtype=bool))
    no_columns = np.zeros(0, dtype=np.int64)
    root = Branch(run.bound, duals, all_columns, start_columns=no_columns, start_basis=no_columns)
    open_nodes = _OpenNodes()
    open_nodes.push(root)
    with ThreadPoolExecutor(run.cores) as threads:
        for finished_rounds in itertools.count():
            upper_bound = min(upper_bound, run.incumbent.scaled_cost - 1)
            pool_bound = int(min(open_nodes.min_bound, upper_bound + 1))
            run.raise_bound(min(pool_bound, outside_bound))
            if pool_bound > upper_bound or finished_rounds >= max_rounds:
                return
            batch = open_nodes.pop_batch()
            solve_node = partial(_solve_node, run, pool, upper_bound, open_nodes.min_bound)
            outcomes = list(threads.map(solve_node, batch))
            # The children of the batch's best node are pushed last, so that they win ties.
            for outcome in reversed(outcomes):
                if outcome.schedule is not None:
                    run.offer(outcome.schedule)
                for child in outcome.children:
                    open_nodes.push(child)
