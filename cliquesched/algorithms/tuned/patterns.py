"""R|cliques|ΣwjCj: prices from the LP over all patterns, and then a search among the patterns that they leave."""

from functools import partial

import numpy as np

from cliquesched.algorithms import local_search
from cliquesched.algorithms.convex_relaxation import nearest_assignment
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound, few_machines
from cliquesched.algorithms.tuned.pattern_lp import PatternLp
from cliquesched.algorithms.tuned.pattern_model import PatternModel
from cliquesched.algorithms.tuned.pricing import POOL_SIZES, PoolSearch, time_for_lp
from cliquesched.model.arrays import Arrays

NAME = "column-generation"
MAX_JOBS, MAX_PAIRS = 400, 20_000
SMALL = 50  # Up to here the LP is quicker than any preparation.
LAST_TUNING, QUICK_POOLS = 40, 2


def suits(arrays: Arrays) -> bool:
    return arrays.weighted and arrays.n <= MAX_JOBS and arrays.n * arrays.m <= MAX_PAIRS


def _pools(lp: PatternLp) -> PoolSearch:
    return PoolSearch(lp.run, lp.best, lp.model.factor, partial(lp.model.within, lp.best))


def solve_part(run: Run) -> None:
    """For a few machines of a larger instance: it may end without a proof."""
    lp = PatternLp(PatternModel(run))
    lp.solve()
    _pools(lp).search(POOL_SIZES[0])


def _prepare_search(run: Run, lp: PatternLp) -> None:
    """The LP knows which kind of machine suits a job, which local search is slow to find."""
    job_prices, kind_prices = np.split(lp.best.values, [run.arrays.n])
    local_search.improve(run, start=nearest_assignment(lp.model.arrays, lp.shares()))
    for search, price in zip(lp.model.searches, kind_prices, strict=True):
        search.set_prices(job_prices)
        search.tune_penalties(price, LAST_TUNING)


def solve(run: Run) -> None:
    if run.arrays.n > SMALL:
        convex_bound.prepare(run)
    else:
        local_search.warm_start(run)
    if run.proved:
        return
    with time_for_lp(run):
        lp = PatternLp(PatternModel(run))
        lp.solve()
    if run.arrays.n > SMALL and not run.proved:
        _prepare_search(run, lp)
    pools = _pools(lp)
    for number, size in enumerate(POOL_SIZES):
        if number >= QUICK_POOLS:
            with run.for_at_most(run.seconds / 10):
                few_machines.improve(run, solve_part)
        pools.search(size)
