"""Solve R|cliques|ΣwjCj by column generation over patterns, followed by a search of pools.

A pattern is the set of jobs of one machine (`pattern_model`). Column generation solves the LP over
all patterns (`pattern_lp`), and its duals then select ever larger pools of patterns for an exact
search (`pricing`). Without cliques, this model of parallel machines is due to van den Akker,
Hoogeveen and van de Velde (1999) and to Chen and Powell (1999).
"""

from functools import partial

import numpy as np

from cliquesched.algorithms import local_search
from cliquesched.algorithms.convex_relaxation import nearest_assignment
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound, few_machines
from cliquesched.algorithms.tuned.pattern_lp import PatternLp
from cliquesched.algorithms.tuned.pattern_model import PatternModel
from cliquesched.algorithms.tuned.pricing import POOL_SIZES, PoolSearch, limit_lp_time
from cliquesched.model.arrays import Arrays

NAME = "column-generation"
# The method takes instances up to this many jobs, and this many job–machine pairs.
MAX_JOBS = 400
MAX_PAIRS = 20_000
# Up to this many jobs, solving the LP is quicker than any preparation for it.
MAX_SMALL_JOBS = 50
# This many subgradient steps tune the clique penalties for the final duals, which all pools use.
FINAL_TUNING_STEPS = 40
# The first pools are quick to search. Before each later one, it pays to improve the incumbent.
QUICK_POOL_COUNT = 2


def suits(arrays: Arrays) -> bool:
    """Return whether the instance is weighted and small enough."""
    return arrays.weighted and arrays.n <= MAX_JOBS and arrays.n * arrays.m <= MAX_PAIRS


def solve(run: Run) -> None:
    """Run the method. It ends without a proof if even the largest pool is too small."""
    is_small = run.arrays.n <= MAX_SMALL_JOBS
    if is_small:
        local_search.warm_start(run)
    else:
        convex_bound.prepare(run)
    if run.proved:
        return

    with limit_lp_time(run):
        lp = PatternLp(PatternModel(run))
        lp.solve()
    if not is_small and not run.proved:
        # The LP knows which machine group suits a job, which local search is slow to find out.
        local_search.improve(run, start=nearest_assignment(lp.model.arrays, lp.compute_shares()))
        _tune_final_penalties(lp)

    pools = _make_pool_search(lp)
    for index, size in enumerate(POOL_SIZES):
        if index >= QUICK_POOL_COUNT:
            with run.for_at_most(run.seconds / 10):
                few_machines.improve(run, solve_part)
        pools.search(size)


def solve_part(run: Run) -> None:
    """Solve a subproblem of `few_machines`. Only the smallest pool is searched."""
    lp = PatternLp(PatternModel(run))
    lp.solve()
    _make_pool_search(lp).search(POOL_SIZES[0])


def _tune_final_penalties(lp: PatternLp) -> None:
    """Tighten the completion bounds under the best duals, so that enumeration prunes more."""
    job_duals, group_duals = np.split(lp.best_duals.values, [lp.n])
    for search, group_dual in zip(lp.model.searches, group_duals, strict=True):
        search.set_duals(job_duals)
        search.tune_penalties(group_dual, FINAL_TUNING_STEPS)


def _make_pool_search(lp: PatternLp) -> PoolSearch:
    enumerate_columns = partial(lp.model.enumerate_columns, lp.best_duals)
    return PoolSearch(lp.run, lp.best_duals, lp.model.factor, enumerate_columns)
