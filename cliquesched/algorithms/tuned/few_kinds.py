"""Try the paper's n-fold program with one brick per clique, if there are few kinds of job.

Jobs are of one kind if they have the same weight, processing times and restrictions. Many jobs of
few kinds give `patterns` a huge number of equivalent columns, whereas this program only counts the
jobs of each kind. It gets a short time, so that `patterns` can still follow if it fails.
"""

import numpy as np

from cliquesched.algorithms.mip.program import TRUSTED_COST
from cliquesched.algorithms.paper import nfold_by_clique
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Arrays

NAME = nfold_by_clique.ALGORITHM.name
MAX_KINDS = 4
# Instances with fewer jobs are left to `patterns`.
MIN_JOBS = 41
# This limits the number of job–machine pairs.
MAX_PAIRS = 20_000
# The program gets this much time, or a third of what is left if that is less.
MAX_SECONDS = 5.0


def suits(arrays: Arrays) -> bool:
    """Return whether the instance is weighted, of medium size, and has few kinds of job."""
    if not arrays.weighted or arrays.n < MIN_JOBS or arrays.n * arrays.m > MAX_PAIRS:
        return False
    times = np.where(arrays.allowed, arrays.times, -1)
    descriptions = np.column_stack([times, arrays.weights]).tolist()
    kinds = {tuple(description) for description in descriptions}
    return len(kinds) <= MAX_KINDS


def solve(run: Run) -> None:
    """Solve the program, unless it is too large or its costs are too large for a proof."""
    algorithm = nfold_by_clique.ALGORITHM
    if run.incumbent.scaled_cost > TRUSTED_COST or algorithm.objection(run.instance):
        return
    with run.for_at_most(min(MAX_SECONDS, run.seconds_left / 3)):
        algorithm.solve(run)
