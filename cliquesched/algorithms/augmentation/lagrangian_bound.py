"""A lower bound on the configuration program, by Lagrangian relaxation of its global rows.

Each global row (k, l), as defined in `bricks`, moves into the objective with a multiplier. The
problem then falls apart: each machine takes its cheapest configuration, and each variable y takes
its best value. Any multipliers give a valid bound. So a floating-point LP may suggest them, while
the bound itself is computed exactly. The app calls the multipliers prices.
"""

import math
from fractions import Fraction

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_diag, csr_array, hstack, vstack

from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.model.arrays import Array

# Multipliers are rounded to fractions with this denominator. It is the least common multiple of 1
# to 16, so that multipliers with small denominators are recovered exactly.
DENOMINATOR = 720_720
# The LP's time limit is capped at this, so that it is finite.
MAX_LP_SECONDS = 1e6


def compute_lagrangian_bound(bricks: Bricks, seconds: float) -> int:
    """Return a lower bound on the cost of every point, or 0 if the LP is not solved in time."""
    # Machines with the same eligible configurations form a group.
    group_eligible, group_sizes = np.unique(bricks.eligible, axis=0, return_counts=True)
    multipliers = _find_multipliers(bricks, group_eligible, group_sizes, max(seconds, 0))
    if multipliers is None:
        return 0

    scaled_bound = 0
    configuration_costs = (bricks.columns * multipliers).sum(axis=(1, 2))
    for is_eligible, size in zip(group_eligible, group_sizes.tolist(), strict=True):
        scaled_bound += size * configuration_costs[is_eligible].min()
    for prefix_sums, clique_multipliers in zip(bricks.prefix_sums, multipliers, strict=True):
        scaled_bound += _minimise_over_y(prefix_sums, clique_multipliers)
    return math.ceil(Fraction(scaled_bound, DENOMINATOR))


def _minimise_over_y(prefix_sums: Array, multipliers: Array) -> int:
    """Return the minimum of Σ (g_k(y) − multiplier · y) for one clique, times `DENOMINATOR`."""
    scaled_costs = [DENOMINATOR * cost for cost in prefix_sums.tolist()]
    # In the last layer, y is fixed at the clique's number of jobs.
    job_count = len(scaled_costs) - 1
    total = scaled_costs[job_count] - multipliers[-1] * job_count
    for multiplier in multipliers[:-1]:
        total += min(cost - multiplier * y for y, cost in enumerate(scaled_costs))
    return total


def _find_multipliers(
    bricks: Bricks, group_eligible: Array, group_sizes: Array, seconds: float
) -> Array | None:
    """Return the LP relaxation's multipliers, or None if it is not solved within `seconds`.

    The result has the shape (cliques, layers), and holds Python integers that are the multipliers
    times `DENOMINATOR`.

    The LP's first variables count the machines of a group that have a configuration. The others
    write each y[k, l] as a sum of variables in [0, 1], one for each job of clique k, which cost the
    jobs' processing times.
    """
    b = len(bricks.prefix_sums)
    row_count = b * b
    group, configuration = np.nonzero(group_eligible)
    x_count = len(group)

    # The LP's costs are divided by the longest processing time, so that they fit in floats.
    times_by_clique = [np.diff(sums) for sums in bricks.prefix_sums]
    longest = max(1, *(int(times.max()) for times in times_by_clique))
    costs_by_row = []
    for times in times_by_clique:
        costs_by_row += [(times / longest).astype(float)] * b
    jobs_by_row = [len(costs) for costs in costs_by_row]

    x_entries = bricks.columns[configuration].reshape(-1, row_count).T
    y_entries = block_diag([[[-1] * job_count] for job_count in jobs_by_row])
    global_rows = hstack([x_entries, y_entries])
    group_rows = csr_array(
        (np.ones(x_count), (group, np.arange(x_count))),
        shape=(len(group_sizes), global_rows.shape[1]),
    )
    # Every job has a slot by the last layer, so the variables of that layer are fixed at 1.
    is_in_last_layer = np.repeat(np.arange(row_count) % b == b - 1, jobs_by_row)
    y_bounds = [(int(is_fixed), 1) for is_fixed in is_in_last_layer]

    result = linprog(
        np.concatenate([np.zeros(x_count), *costs_by_row]),
        A_eq=vstack([global_rows, group_rows]),
        b_eq=np.concatenate([np.zeros(row_count), group_sizes]),
        bounds=[(0, None)] * x_count + y_bounds,
        options={"time_limit": min(seconds, MAX_LP_SECONDS)},
    )
    if not result.success:
        return None
    duals = result.eqlin.marginals[:row_count]
    multipliers = [round(-Fraction(dual) * longest * DENOMINATOR) for dual in duals]
    return np.array(multipliers, dtype=object).reshape(b, b)
