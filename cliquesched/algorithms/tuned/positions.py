"""Solve R|cliques|ΣCj with the position IP, without ever giving all of it to a solver.

A column of that program is a *placement*: job j is l-th from the end on machine i, at the cost
l·p_ij. The rows say that each job has exactly one placement, that each position holds at most one
job, and that each machine holds at most one job of each clique. `position_ip` builds it in full.

Here the LP starts with the incumbent's placements and some that the convex relaxation suggests, and
column generation adds others. Its bound is almost always within a few units of the optimum, so few
placements have a reduced cost small enough to matter. Those are searched by HiGHS (`highs_search`)
and, if that gives no proof, by our exact branch and bound (`pricing`).
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array

from cliquesched.algorithms import local_search
from cliquesched.algorithms.convex_relaxation import nearest_assignment
from cliquesched.algorithms.position_ip import positions_by_machine
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound, few_machines, highs_search
from cliquesched.algorithms.tuned.incremental_lp import IncrementalLp
from cliquesched.algorithms.tuned.pricing import (
    MAX_PRICING_COST,
    POOL_SIZES,
    ColumnSet,
    Duals,
    PoolSearch,
    limit_lp_time,
)
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import sequence_jobs

NAME = "priced-position-ip"
# The costs and reduced costs of all placements are held in dense arrays of at most this size.
MAX_PLACEMENTS = 10_000_000
# Up to this many jobs, solving the LP is quicker than any preparation for it.
MAX_SMALL_JOBS = 40
# With more jobs than this, the search for a proof seldom finds good schedules in time.
MAX_MEDIUM_JOBS = 400
# The first columns come from this many rounds of the convex relaxation, and put each job on this
# many machines.
CONVEX_ROUNDS = 15
INITIAL_MACHINES_PER_JOB = 2
# A round of pricing adds at most this many placements for each job.
PLACEMENTS_PER_JOB = 3
# A placement enters the LP if its reduced cost is below minus this.
PRICING_TOLERANCE = 1e-7


def suits(arrays: Arrays) -> bool:
    """Return whether the weights are equal and the array of all placements is small enough."""
    if arrays.weighted:
        return False
    position_count = int(positions_by_machine(arrays).max())
    return arrays.n * arrays.m * position_count <= MAX_PLACEMENTS


class _PositionModel:
    """The position IP in coarse units, for a search among schedules up to `known_cost`.

    A placement is a flat index into an array of shape (jobs, machines, positions), where position 0
    is the last of its machine. The rows are the jobs, then the pairs (machine, position), and then
    the pairs (clique, machine).

    Attributes:
        factor: The number of cost units in a coarse unit.
        costs: The cost of each placement, which is infinite if it is not allowed.
    """

    def __init__(self, run: Run, known_cost: int) -> None:
        self.run = run
        arrays, self.factor = run.arrays.coarsen(known_cost, MAX_PRICING_COST)
        self.arrays = arrays
        positions_per_machine = positions_by_machine(arrays)
        self.position_count = int(positions_per_machine.max())
        self.shape = (arrays.n, arrays.m, self.position_count)

        multipliers = np.arange(1, self.position_count + 1)
        self.costs = arrays.times[:, :, None] * multipliers.astype(float)
        is_beyond_machine = multipliers > positions_per_machine[:, None]
        self.costs[~arrays.allowed[:, :, None] | is_beyond_machine] = np.inf

        self.first_clique_row = arrays.n + arrays.m * self.position_count
        row_count = self.first_clique_row + arrays.b * arrays.m
        self.row_lower = np.where(np.arange(row_count) < arrays.n, 1, -np.inf)
        self.row_upper = np.ones(row_count)

    def build_matrix(self, placements: Array) -> csc_array:
        """Return the columns of these placements, each of which has three entries of 1."""
        arrays = self.arrays
        job, machine, position = np.unravel_index(placements, self.shape)
        position_row = arrays.n + machine * self.position_count + position
        clique_row = self.first_clique_row + arrays.clique[job] * arrays.m + machine
        rows = np.column_stack([job, position_row, clique_row]).ravel()
        starts = np.arange(0, len(rows) + 1, 3)
        shape = (len(self.row_upper), len(placements))
        return csc_array((np.ones(len(rows)), rows, starts), shape=shape)

    def find_incumbent_placements(self) -> Array:
        """Return the placements of the incumbent, which make the first LP feasible."""
        job, machine = sequence_jobs(self.arrays, self.run.incumbent.machine_of)
        machine_ends = np.searchsorted(machine, machine, side="right")
        jobs_after = machine_ends - np.arange(len(job)) - 1
        return np.ravel_multi_index((job, machine, jobs_after), self.shape)

    def guess_placements(self) -> Array:
        """Return placements that are near a good fractional assignment.

        Each job gets three neighbouring positions on the machines where its share is largest.
        """
        arrays = self.arrays
        shares, marginal_costs = convex_bound.approximate_minimum(self.run, CONVEX_ROUNDS)
        # A job's position is about the total share of the longer jobs, plus half of its own.
        expected_position = np.zeros((arrays.n, arrays.m), dtype=np.int64)
        for machine, times in enumerate(arrays.times.T):
            order = np.argsort(-times, kind="stable")
            ordered_shares = shares[order, machine]
            expected_position[order, machine] = np.cumsum(ordered_shares) - ordered_shares / 2

        jobs = np.repeat(np.arange(arrays.n), min(INITIAL_MACHINES_PER_JOB, arrays.m))
        machines = np.lexsort((marginal_costs, -shares))[:, :INITIAL_MACHINES_PER_JOB].ravel()
        positions = expected_position[jobs, machines]
        neighbours = [
            np.ravel_multi_index((jobs, machines, positions + offset), self.shape, mode="clip")
            for offset in (-1, 0, 1)
        ]
        placements = np.concatenate(neighbours)
        return placements[np.isfinite(self.costs.flat[placements])]

    def repair_duals(self, lp_duals: Array) -> tuple[Duals, Array]:
        """Return feasible duals, and the reduced costs of all placements under them.

        The capacities keep their duals, capped at 0. Each job then gets the largest dual that
        leaves none of its placements with a negative reduced cost.
        """
        n, m, _ = self.shape
        duals = np.minimum(lp_duals, 0)
        position_duals = duals[n : self.first_clique_row].reshape(m, -1)
        clique_duals = duals[self.first_clique_row :].reshape(-1, m)
        reduced_costs = self.costs - position_duals
        reduced_costs -= clique_duals[self.arrays.clique, :, None]
        duals[:n] = reduced_costs.min(axis=(1, 2))
        reduced_costs -= duals[:n, None, None]
        return Duals(duals, self.row_upper), reduced_costs

    def find_entering(self, lp_duals: Array, duals: Duals, reduced_costs: Array) -> Array:
        """Return a few placements of each job that would improve the LP, on different machines.

        `duals` and `reduced_costs` are what `repair_duals` made of `lp_duals`.
        """
        n, m, _ = self.shape
        # Undo the repair of the jobs' duals, to get each job's least reduced cost on each machine.
        repair = (duals.values - lp_duals)[:n, None]
        best_on_machine = reduced_costs.min(axis=2) + repair
        job = np.repeat(np.arange(n), min(PLACEMENTS_PER_JOB, m))
        machine = np.argsort(best_on_machine, axis=1)[:, :PLACEMENTS_PER_JOB].ravel()
        position = reduced_costs[job, machine].argmin(axis=1)
        placements = np.ravel_multi_index((job, machine, position), self.shape)
        return placements[best_on_machine[job, machine] < -PRICING_TOLERANCE]

    def round_solution(self, placements: Array, values: Array) -> Array:
        """Return a feasible machine for each job, close to these values of the placements."""
        n, m, _ = self.shape
        job_machine_pairs = placements // self.position_count
        shares = np.bincount(job_machine_pairs, values, n * m).reshape(n, m)
        return nearest_assignment(self.arrays, shares)

    def enumerate_columns(
        self, reduced_costs: Array, threshold: float, limit: int = MAX_PLACEMENTS
    ) -> tuple[ColumnSet, Array]:
        """Return the placements of reduced cost at most `threshold`, and the machine of each.

        If there are more than `limit`, only that many of the cheapest are returned.
        """
        placements = np.flatnonzero(reduced_costs <= threshold)
        min_omitted = reduced_costs[reduced_costs > threshold].min(initial=np.inf)
        if len(placements) > limit:
            partitioned = placements[reduced_costs.flat[placements].argpartition(limit)]
            placements = partitioned[:limit]
            min_omitted = reduced_costs.flat[partitioned[limit]]
        job, machine, position = np.unravel_index(placements, self.shape)

        def decode(chosen: Array) -> Array:
            return machine[chosen[np.argsort(job[chosen])]]

        columns = ColumnSet(
            incidence=csr_array(self.build_matrix(placements).T, dtype=np.int8),
            cost=self.run.arrays.times[job, machine] * (position + 1),
            min_omitted=min_omitted,
            decode=decode,
        )
        return columns, machine


class _Root(NamedTuple):
    """The result of column generation.

    Attributes:
        duals: Feasible duals.
        reduced_costs: The reduced costs under them, of shape (jobs, machines, positions).
        machine_of: The LP's solution, rounded to a feasible machine for each job.
    """

    duals: Duals
    reduced_costs: Array
    machine_of: Array


def _solve_root(run: Run, model: _PositionModel, stop_at_proof: bool = True) -> _Root:
    """Solve the LP relaxation by column generation, and raise the run's bound in every round."""
    incumbent_placements = model.find_incumbent_placements()
    typical_cost = model.costs.flat[incumbent_placements].max()
    lp = IncrementalLp(run, model.row_lower, model.row_upper, typical_cost)
    active = np.zeros(0, dtype=np.int64)
    entering = np.union1d(incumbent_placements, model.guess_placements())
    while True:
        lp.add_columns(model.costs.flat[entering], model.build_matrix(entering))
        active = np.concatenate([active, entering])
        solution = lp.solve()
        duals, reduced_costs = model.repair_duals(solution.duals)
        run.raise_bound(math.ceil(duals.bound) * model.factor)
        entering = np.setdiff1d(model.find_entering(solution.duals, duals, reduced_costs), active)
        if not len(entering) or (stop_at_proof and run.proved):
            machine_of = model.round_solution(active, solution.column_values)
            return _Root(duals, reduced_costs, machine_of)


def _make_pool_search(model: _PositionModel, root: _Root) -> PoolSearch:
    def enumerate_columns(threshold: float, limit: int) -> ColumnSet:
        columns, _ = model.enumerate_columns(root.reduced_costs, threshold, limit)
        return columns

    return PoolSearch(model.run, root.duals, model.factor, enumerate_columns)


def solve(run: Run) -> None:
    """Run the method. It ends without a proof if even the largest pool is too small."""
    if run.arrays.n > MAX_SMALL_JOBS:
        convex_bound.prepare(run)
    with limit_lp_time(run):
        model = _PositionModel(run, run.incumbent.scaled_cost)
        root = _solve_root(run, model)

    run.offer(root.machine_of)
    if not run.proved:
        local_search.improve(run, start=root.machine_of)
    if run.arrays.n > MAX_MEDIUM_JOBS:
        with run.for_at_most(min(run.seconds / 4, run.seconds_left / 2)):
            few_machines.improve(run, solve_part)

    if model.factor == 1:
        # A column's machine is its priority in the dive. Like the paper's Algorithm 1, the dive
        # thus settles one machine after another.
        enumerate_columns = partial(model.enumerate_columns, root.reduced_costs)
        highs_search.close_gap(run, root.duals, enumerate_columns)
    pools = _make_pool_search(model, root)
    for size in POOL_SIZES:
        pools.search(size)


def solve_part(run: Run) -> None:
    """Solve a subproblem of `few_machines`. Only the smallest pool is searched."""
    model = _PositionModel(run, run.incumbent.scaled_cost)
    root = _solve_root(run, model)
    run.offer(root.machine_of)
    _make_pool_search(model, root).search(POOL_SIZES[0])


def compute_lp_value(run: Run) -> float | None:
    """Return the optimum of the position IP's LP relaxation, in cost units.

    The result is None if the incumbent's cost is so large that the numbers would need rounding.
    """
    if run.incumbent.scaled_cost > MAX_PRICING_COST:
        return None
    # The incumbent's cost would exclude expensive placements, and so tighten the relaxation.
    model = _PositionModel(run, known_cost=MAX_PRICING_COST)
    duals = _solve_root(run, model, stop_at_proof=False).duals
    return duals.bound + duals.error
