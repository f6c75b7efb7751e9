"""Many jobs of few kinds give countless equal patterns. The paper's second n-fold program counts them instead."""

import numpy as np

from cliquesched.algorithms.mip.program import TRUSTED_COST
from cliquesched.algorithms.paper import nfold_by_clique
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Arrays

NAME = nfold_by_clique.ALGORITHM.name
MAX_KINDS, FEWEST_JOBS, MAX_PAIRS, MAX_SECONDS = 4, 41, 20_000, 5.0


def suits(arrays: Arrays) -> bool:
    if not arrays.weighted or arrays.n < FEWEST_JOBS or arrays.n * arrays.m > MAX_PAIRS:
        return False
    facts = np.column_stack([np.where(arrays.allowed, arrays.times, -1), arrays.weights])
    return len(set(map(tuple, facts.tolist()))) <= MAX_KINDS


def solve(run: Run) -> None:
    if run.incumbent.whole_cost <= TRUSTED_COST and not nfold_by_clique.ALGORITHM.objection(
        run.instance
    ):
        with run.for_at_most(min(MAX_SECONDS, run.seconds_left / 3)):
            nfold_by_clique.ALGORITHM.solve(run)
