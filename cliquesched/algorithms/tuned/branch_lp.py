"""One node of the exact branch and bound: its LP, its bound, and the choice of how to branch.

The problem is to choose columns of a `Pool` that meet every row's right-hand side exactly. For any
duals y, such a solution costs y·rhs plus the reduced costs of its columns. We keep the duals and
the reduced costs as integers of any size, in fixed-point units, so this identity holds exactly.

HiGHS only suggests better duals. It is given the reduced costs, rounded down to their leading bits,
and the duals that it returns are added to ours. The reduced costs that matter are then smaller, so
solving the node again resolves further digits. This is iterative refinement, as in exact LP solvers
(Gleixner, Steffy and Wolter, 2016).

Branching follows Ryan and Foster (1981). For a job's row and a second row, one child keeps the two
in different columns, and the other keeps them in the same column. Both children only delete
columns, so a node is described by the set of its remaining columns. In our trials, branching on
completion times was no stronger, and cuts on triples of jobs closed less than a third of the gap.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.incremental_lp import IncrementalLp
from cliquesched.algorithms.tuned.precision import INTEGRALITY_TOLERANCE, SCALE, round_up_to_cost
from cliquesched.model.arrays import Array
from cliquesched.model.schedule import Schedule

# Integers below this are safe in NumPy's int64.
INT64_LIMIT = 2**62
# The LP's costs keep about this many leading bits of the reduced costs.
LP_COST_BITS = 32
# The LP's duals are clipped to this size, so that sums of them fit in int64.
MAX_LP_DUAL = 2**40
# An artificial column costs this many times as much as any real column can.
ARTIFICIAL_COST_FACTOR = 16
# A node's LP starts with about this many cheap columns, besides those of a basis.
INITIAL_COLUMNS = 300
# At most this many columns enter the LP in one round of pricing.
COLUMNS_PER_ROUND = 200
# A column enters if its reduced cost is below minus this many LP units. Smaller violations can come
# from rounding the duals to integers.
PRICING_TOLERANCE = 100
# Strong branching tries at most this many pairs, and this many for each level that it expects the
# subtree to have.
MAX_CANDIDATES = 16
CANDIDATES_PER_LEVEL = 2.5
# A child is credited with closing at least this share of the gap, so that its sibling still counts
# in the product of the two shares.
MIN_GAP_SHARE = 0.001
# In ranking pairs, a job has an importance of at most 1, and any other row has this importance.
CAPACITY_ROW_IMPORTANCE = 2.0


@dataclass(frozen=True, eq=False)
class Pool:
    """A set-partitioning problem over a fixed set of columns. The jobs' rows come first.

    Attributes:
        incidence: The transposed constraint matrix, of shape (columns, rows), with entries 0 and 1.
        cost: The exact cost of each column, in cost units.
        rhs: The number of chosen columns that must cover each row.
        max_chosen: An upper bound on the number of columns in any solution.
        decode: Turns the indices of a solution's columns into a machine for each job.
    """

    incidence: csr_array
    cost: Array
    rhs: Array
    max_chosen: int
    decode: Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Branch:
    """A node that waits to be solved.

    Attributes:
        bound: A lower bound on its schedules, in cost units.
        duals: The duals inherited from its parent, as Python integers in fixed-point units.
        packed_columns: The mask of the pool's columns that remain, packed by `np.packbits`.
        start_columns: The pool indices of columns with which its LP starts, if they remain.
        start_basis: The pool indices of the columns that were positive in its parent's solution.
    """

    bound: int
    duals: Array
    packed_columns: Array
    start_columns: Array
    start_basis: Array


class _RowPair(NamedTuple):
    """A candidate for branching: the row of a job, and a later row."""

    job: int
    other: int


def _compute_reduced_costs(cost: Array, incidence: csr_array, duals: Array) -> Array:
    """Return exact reduced costs in fixed-point units, using int64 if nothing can overflow."""
    largest_term = max(abs(duals).max(), int(cost.max(initial=0)) * SCALE)
    if largest_term * (len(duals) + 1) < INT64_LIMIT:
        return cost.astype(np.int64) * SCALE - incidence @ duals.astype(np.int64)
    # SciPy's sparse product does not support Python integers.
    dual_sums = np.add.reduceat(duals[incidence.indices], incidence.indptr[:-1])
    return cost.astype(object) * SCALE - dual_sums


def _select_cheapest(columns: Array, costs: Array, count: int) -> Array:
    """Return at most `count` of the indices `columns`: those with the least entries in `costs`."""
    if len(columns) <= count:
        return columns
    return columns[costs[columns].argpartition(count)[:count]]


class BranchLp:
    """The LP relaxation of one node, solved by column generation over the node's columns.

    `upper_bound` is always the highest cost, in cost units, of a schedule that is still wanted. A
    `gap` is the distance from this node's `bound` up to that cost, in fixed-point units. Call
    `solve` before any other method.

    Attributes:
        pool_indices: The pool index of each of the node's columns. The other arrays here number
            the columns within the node.
        dual_objective: The objective value of the inherited duals, in fixed-point units.
        cost_range: The largest magnitude that the LP must represent, in fixed-point units.
        lp_unit: The number of fixed-point units in one unit of the LP's costs and duals.
        lp_cost: The reduced costs under the inherited duals, rounded down to LP units.
        active: The columns that HiGHS has, in its order. The artificial columns precede them.
        bound: The exact lower bound that `solve` found, in fixed-point units.
    """

    def __init__(self, run: Run, pool: Pool, branch: Branch, upper_bound: int) -> None:
        self.run = run
        self.pool = pool
        self.branch = branch
        self.pool_indices = np.flatnonzero(np.unpackbits(branch.packed_columns))
        self.incidence = pool.incidence[self.pool_indices].astype(np.int64)

        cost = pool.cost[self.pool_indices]
        reduced_costs = _compute_reduced_costs(cost, self.incidence, branch.duals)
        self.dual_objective = int(branch.duals @ pool.rhs.astype(object))
        inherited_gap = upper_bound * SCALE - self.dual_objective
        self.cost_range = max(1, inherited_gap, int(abs(reduced_costs).max(initial=0)))
        self.lp_unit = max(1, self.cost_range >> LP_COST_BITS)
        self.lp_cost = (reduced_costs // self.lp_unit).astype(np.int64)

        self.artificial_columns = len(pool.rhs)
        self.active = self._choose_initial_columns()
        self.lp = self._build_lp()

    def _choose_initial_columns(self) -> Array:
        all_columns = np.arange(len(self.lp_cost))
        count = INITIAL_COLUMNS + len(self.pool.rhs)
        cheapest = _select_cheapest(all_columns, self.lp_cost, count)
        is_inherited = np.isin(self.pool_indices, self.branch.start_columns, kind="table")
        return np.union1d(cheapest, np.flatnonzero(is_inherited))

    def _build_lp(self) -> IncrementalLp:
        max_cost = self.cost_range // self.lp_unit
        # `IncrementalLp` rescales costs by the typical cost. Overstating it makes HiGHS see real
        # columns at costs of at most about 1000.
        lp = IncrementalLp(self.run, self.pool.rhs, self.pool.rhs, typical_cost=1000 * max_cost)
        # Artificial columns with a large cost keep the LP feasible, so we never rely on HiGHS's
        # claim of infeasibility.
        artificial_costs = np.full(self.artificial_columns, ARTIFICIAL_COST_FACTOR * max_cost)
        lp.add_columns(artificial_costs, eye_array(self.artificial_columns, format="csc"))
        lp.add_columns(self.lp_cost[self.active], self.incidence[self.active].T)
        if len(self.branch.start_basis):
            is_basic = np.isin(self.pool_indices[self.active], self.branch.start_basis)
            lp.set_basis(np.pad(is_basic, (self.artificial_columns, 0)))
        return lp

    def solve(self, upper_bound: int) -> None:
        """Add columns until the LP is optimal, or until `bound` exceeds `upper_bound`."""
        while True:
            solution = self.lp.solve()
            self.objective_value = solution.objective_value
            self.column_values = solution.column_values[self.artificial_columns :]
            self._evaluate_duals(solution.duals)
            can_enter = self.reduced_costs < -PRICING_TOLERANCE
            can_enter[self.active] = False
            if self.bound > upper_bound * SCALE or not can_enter.any():
                return
            candidates = np.flatnonzero(can_enter)
            entering = _select_cheapest(candidates, self.reduced_costs, COLUMNS_PER_ROUND)
            self.lp.add_columns(self.lp_cost[entering], self.incidence[entering].T)
            self.active = np.concatenate([self.active, entering])

    def _evaluate_duals(self, duals: Array) -> None:
        """Round HiGHS's duals to integers, and compute their reduced costs and exact bound."""
        self.lp_duals = np.clip(duals, -MAX_LP_DUAL, MAX_LP_DUAL).round().astype(np.int64)
        self.reduced_costs = self.lp_cost - self.incidence @ self.lp_duals
        self.min_reduced_cost = int(self.reduced_costs.min(initial=0))
        lp_dual_objective = sum((self.lp_duals.astype(object) * self.pool.rhs).tolist())
        # The duals need not be feasible. At worst, every chosen column has the least reduced cost.
        lp_bound = lp_dual_objective + self.min_reduced_cost * self.pool.max_chosen
        self.bound = self.dual_objective + lp_bound * self.lp_unit

    def round_to_schedule(self) -> Schedule | None:
        """Round the LP's solution, and return its schedule, or None if it violates a row."""
        integral = self.column_values.round()
        if (integral @ self.incidence[self.active] != self.pool.rhs).any():
            return None
        chosen = self.pool_indices[self.active[integral > 0]]
        return Schedule.from_assignment(self.run.instance, self.pool.decode(chosen))

    def make_child(self, gap: int, is_allowed: Array | bool = True) -> Branch:
        """Return a node with the improved duals and the columns in the mask `is_allowed`.

        Reduced-cost fixing also removes each column that would raise the bound by more than `gap`.
        """
        max_increase = min(gap // self.lp_unit, INT64_LIMIT)
        is_affordable = self.reduced_costs - self.min_reduced_cost <= max_increase
        remains = np.zeros(len(self.pool.cost), dtype=bool)
        remains[self.pool_indices] = is_allowed & is_affordable
        positive = self.active[self.column_values > INTEGRALITY_TOLERANCE]
        cheapest = _select_cheapest(self.active, self.reduced_costs, INITIAL_COLUMNS)
        return Branch(
            bound=max(self.branch.bound, round_up_to_cost(self.bound)),
            duals=self.branch.duals + self.lp_duals.astype(object) * self.lp_unit,
            packed_columns=np.packbits(remains),
            start_columns=self.pool_indices[np.union1d(positive, cheapest)],
            start_basis=self.pool_indices[positive],
        )

    def split(self, gap: int) -> list[Branch]:
        """Return two children, the more promising one last, or none if no pair is fractional."""
        candidates = list(itertools.islice(self._rank_fractional_pairs(), MAX_CANDIDATES))
        if not candidates:
            return []
        if gap < SCALE:
            # Costs are integers, so all schedules within a gap under one cost unit cost the same.
            # Any of them will do, and strong branching does not help to find one.
            pair = candidates[0]
            prefer_together = True
        else:
            pair, prefer_together = self._choose_by_strong_branching(candidates, gap)
        apart, together = self._mask_children(self.incidence, pair)
        masks = [apart, together] if prefer_together else [together, apart]
        return [self.make_child(gap, mask) for mask in masks]

    def _rank_fractional_pairs(self) -> Iterator[_RowPair]:
        """Yield the pairs that the LP keeps partly together, large jobs and even splits first."""
        arrays = self.run.arrays
        is_positive = self.column_values > INTEGRALITY_TOLERANCE
        incidence = self.incidence[self.active[is_positive]]
        values = self.column_values[is_positive]
        # Entry (j, r) is the total value of the columns that cover both job j and row r.
        together = (incidence[:, : arrays.n].T.multiply(values) @ incidence).tocoo()
        jobs = together.row
        others = together.col
        apart = (values @ incidence)[jobs] - together.data
        fractionality = np.minimum(together.data, apart)

        cost_alone = arrays.shortest * arrays.weights + 1
        importance = np.full(len(self.pool.rhs), CAPACITY_ROW_IMPORTANCE)
        importance[: arrays.n] = cost_alone / cost_alone.max()
        entries = np.flatnonzero((fractionality > INTEGRALITY_TOLERANCE) & (jobs < others))
        pair_importance = np.sqrt(importance[jobs[entries]] * importance[others[entries]])
        scores = fractionality[entries] * pair_importance

        # A job that is split between two columns gives the same children with a row of either.
        # Such pairs have the same fractionality, so only the first of them is kept.
        seen = set()
        for entry in entries[np.argsort(-scores, kind="stable")]:
            signature = (jobs[entry], round(fractionality[entry], 6))
            if signature not in seen:
                seen.add(signature)
                yield _RowPair(jobs[entry], others[entry])

    def _choose_by_strong_branching(
        self, candidates: list[_RowPair], gap: int
    ) -> tuple[_RowPair, bool]:
        """Return the best pair, and whether its "together" child is the more promising one.

        A pair's score is the geometric mean of the shares of the gap that its children close.
        """
        incidence = self.incidence[self.active]
        rise_to_prune = gap / self.lp_unit + 1
        best_pair = candidates[0]
        best_score = 0.0
        prefer_together = True
        for tried, pair in enumerate(candidates, start=1):
            apart, together = self._mask_children(incidence, pair)
            apart_share = self._estimate_gap_share(apart, rise_to_prune)
            together_share = self._estimate_gap_share(together, rise_to_prune)
            score = math.sqrt(apart_share * together_share)
            if score > best_score:
                best_pair = pair
                best_score = score
                prefer_together = together_share <= apart_share
            # A branching closes about the share `best_score` of the gap, so the subtree is expected
            # to have about 1 / best_score levels. A deeper one is worth more candidates.
            if tried * best_score >= CANDIDATES_PER_LEVEL:
                break
        return best_pair, prefer_together

    def _estimate_gap_share(self, remains: Array, rise_to_prune: float) -> float:
        """Estimate the share of the gap that closes if only these active columns remain."""
        removed = self.artificial_columns + np.flatnonzero(~remains)
        rise = self.lp.estimate_without(removed) - self.objective_value
        return min(max(rise / rise_to_prune, MIN_GAP_SHARE), 1.0)

    def _mask_children(self, incidence: csr_array, pair: _RowPair) -> tuple[Array, Array]:
        """Return masks of the columns that remain if the pair is apart, and if it is together."""
        rows = np.arange(incidence.shape[1])
        has_job = incidence @ (rows == pair.job) > 0
        has_other = incidence @ (rows == pair.other) > 0
        apart = ~(has_job & has_other)
        if self.pool.rhs[pair.other] == 1:
            return apart, has_job == has_other
        # Several chosen columns cover the other row, and only one of them holds the job.
        return apart, has_other | ~has_job
