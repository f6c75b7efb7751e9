"""Branch and bound over a pool of columns, least bound first, in exact arithmetic."""

import heapq
import itertools
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned.branch_lp import PARTS, Branch, BranchLp, Pool
from cliquesched.algorithms.tuned.growing_lp import LP_FAILED
from cliquesched.model.arrays import Array
from cliquesched.model.schedule import Schedule

REFINED_IF_SHRUNK_BY = 2**12
# In a wide tree, branches are taken in pairs on any computer, so that the result does not depend on the cores.
PAIRED_FROM = 6


def _explore(
    run: Run, pool: Pool, ceiling: int, rival: float, branch: Branch
) -> tuple[Schedule | None, list[Branch]]:
    """A schedule if the LP gives one, and what is left of the branch. `rival` is the least bound that waits."""
    lp = BranchLp(run, pool, branch, ceiling)
    lp.solve(ceiling)
    if (schedule := lp.schedule_if_whole()) is not None:
        ceiling = min(ceiling, schedule.whole_cost - 1)
    if (room := ceiling * PARTS - lp.bound) < 0:
        return schedule, []
    again = lp.narrowed(room)
    needs_digits = lp.unit > 1 and room * REFINED_IF_SHRUNK_BY < lp.span
    if needs_digits or again.bound > max(branch.bound, rival):
        return schedule, [again]
    sides = lp.split(room)
    if not sides and lp.bound <= lp.paid:
        raise Stopped(LP_FAILED)
    return schedule, sides or [again]


def search(
    run: Run, pool: Pool, prices: Array, ceiling: int, outside: int, most_rounds: float
) -> None:
    """Offer the pool's best schedule up to a cost of `ceiling`, and raise the bound as the least branch rises.

    `prices` count parts. `outside` is a bound on every schedule that needs a column from outside the pool.
    """
    none, everything = np.zeros(0, dtype=np.int64), np.packbits(np.ones(len(pool.cost), dtype=bool))
    # Among equal bounds the newest branch comes first, which dives towards a schedule.
    waiting, turn = (
        [(run.bound, 0, Branch(run.bound, prices, everything, none, none))],
        itertools.count(-1, -1),
    )
    with ThreadPoolExecutor(run.cores) as threads:
        for finished_rounds in itertools.count():
            ceiling = min(ceiling, run.incumbent.whole_cost - 1)
            least = min(waiting[0][0], ceiling + 1) if waiting else ceiling + 1
            run.raise_bound(min(least, outside))
            if least > ceiling or finished_rounds >= most_rounds:
                return
            taken = [
                heapq.heappop(waiting)[2] for _ in range(2 if len(waiting) >= PAIRED_FROM else 1)
            ]
            explore = partial(_explore, run, pool, ceiling, waiting[0][0] if waiting else np.inf)
            for schedule, left in list(threads.map(explore, taken))[::-1]:
                if schedule is not None:
                    run.offer(schedule)
                for branch in left:
                    heapq.heappush(waiting, (branch.bound, next(turn), branch))
