"""A model of R|cliques|ΣCj that assigns jobs to machine groups, rather than to machines.

Consider a group of a identical machines that receives at most a jobs of each clique. By the paper's
theorem on P|cliques|ΣCj, the cliques then cost nothing: the r-th longest job can be ⌈r/a⌉-th from
the end of a machine, where its processing time counts ⌈r/a⌉ times. We say that it is in layer
⌈r/a⌉.

Each distinct positive processing time in a group is a *level*. The *count* of a level is the number
of the group's jobs that are at least that long, and its *drop* is the difference between its time
and the next shorter one (or 0). The cost of a schedule is

    Σ over the levels of drop · φ(count),   where φ(y) = Σ_{r ≤ y} ⌈r/a⌉.

The function φ is convex and piecewise linear, with slope l across the a jobs of layer l. So a count
can be written as a sum of bounded *segment* variables, which an LP fills from the cheapest up.

Jobs that the model cannot tell apart form a *kind*. All rows are equations, in this order:

    levels   The level's segments add up to those of the next longer level, plus the jobs of
             exactly this time.
    cliques  A clique's jobs in a group, plus a slack, equal the size of the group.
    kinds    All jobs of the kind are assigned.

The columns are the *choices* (how many jobs of a kind go to a group), the slacks and the segments.
Only segments have a cost. Costs and duals are Python integers in fixed-point units.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import edge_colouring
from cliquesched.algorithms.tuned.precision import SCALE
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import stable_order

# This row index marks an absent entry. It is -1 so that it selects a 0 appended to the duals.
NO_ROW = -1
# In the key that identifies a job's kind, this stands for a group that the job may not use.
FORBIDDEN = -2


class Columns(NamedTuple):
    """Columns of the model, each with up to three entries and with bounds from 0 to `upper`.

    `rows` and `coefficients` have shape (columns, 3). An unused entry has the row `NO_ROW`.
    """

    rows: Array
    coefficients: Array
    cost: Array
    upper: Array

    def compute_reduced_costs(self, duals: Array) -> Array:
        """Return the exact reduced cost of each column."""
        entry_duals = np.append(duals, 0)[self.rows]
        return self.cost - (entry_duals * self.coefficients).sum(axis=1)

    def to_matrix(self, row_count: int) -> csc_array:
        """Return these columns as a sparse matrix of shape (`row_count`, columns)."""
        is_entry = self.rows != NO_ROW
        starts = np.concatenate([[0], np.cumsum(is_entry.sum(axis=1))])
        entries = (self.coefficients[is_entry], self.rows[is_entry], starts)
        return csc_array(entries, shape=(row_count, len(self.rows)))

    def concatenate(self, other: "Columns") -> "Columns":
        """Return these columns followed by those of `other`."""
        return Columns(*(np.concatenate(fields) for fields in zip(self, other, strict=True)))


def _make_columns(
    rows: Sequence[Array | int], coefficients: list[int], cost: Array | int, upper: Array
) -> Columns:
    """Make a column for each entry of `upper`. A single row or cost applies to all of them."""
    count = len(upper)
    row_table = np.column_stack([np.broadcast_to(row, count) for row in rows])
    return Columns(
        rows=row_table,
        coefficients=np.broadcast_to(coefficients, row_table.shape),
        cost=np.full(count, cost, dtype=object),
        upper=upper,
    )


class CountModel:
    """The rows and columns of the model for one instance, and exact bounds from any duals.

    Segments are made on demand by `make_segments`, because there are too many to list.

    Attributes:
        times: The processing times, of shape (jobs, groups).
        level_count: The number of levels. They are numbered group by group, longest time first.
        level_of: The level of each job in each group, or `NO_ROW` if its time is 0 or forbidden.
        drop: The drop of each level.
        layer_size: For each level, the number of machines in its group.
        max_layers: For each level, the number of layers that its count can reach.
        choices: The choice columns, sorted by kind.
        choice_kind: The kind of each choice.
        choice_group: The group of each choice.
        slacks: The slack columns of the clique rows.
        rhs: The right-hand side of all rows.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.groups = arrays.machine_groups
        self._group_sizes = np.array([len(group) for group in self.groups])
        representatives = [group[0] for group in self.groups]
        self.times = arrays.times[:, representatives]
        allowed = arrays.allowed[:, representatives]

        self._build_levels(allowed)
        clique_row, capacities = self._number_clique_rows(allowed)
        self._first_kind_row = self.level_count + len(capacities)
        example_jobs, kind_sizes = self._find_kinds(allowed, clique_row)
        level_rhs = np.zeros(self.level_count, dtype=np.int64)
        self.rhs = np.concatenate([level_rhs, capacities, kind_sizes])

        self.choice_kind, self.choice_group = np.nonzero(allowed[example_jobs])
        job = example_jobs[self.choice_kind]
        choice_rows = [
            self.level_of[job, self.choice_group],
            clique_row[arrays.clique[job], self.choice_group],
            self._first_kind_row + self.choice_kind,
        ]
        choice_upper = kind_sizes[self.choice_kind]
        self.choices = _make_columns(choice_rows, [-1, 1, 1], cost=0, upper=choice_upper)
        slack_rows = [clique_row[clique_row != NO_ROW], NO_ROW, NO_ROW]
        self.slacks = _make_columns(slack_rows, [1, 0, 0], cost=0, upper=capacities)

        # A count is limited by the jobs that may use the group, and by one job per clique and
        # machine.
        max_counts = np.minimum(self.count_shares(allowed), self.layer_size * arrays.b)
        self.max_layers = -(-max_counts.astype(np.int64) // self.layer_size)

    def _build_levels(self, allowed: Array) -> None:
        self.level_of = np.full(allowed.shape, NO_ROW)
        self.level_count = 0
        drops_by_group = []
        for group in range(len(self.groups)):
            # A job of processing time 0 costs nothing, so it needs no level.
            jobs = np.flatnonzero(allowed[:, group] & (self.times[:, group] > 0))
            rising_times, rank = np.unique(self.times[jobs, group], return_inverse=True)
            self.level_count += len(rising_times)
            self.level_of[jobs, group] = self.level_count - 1 - rank
            drops_by_group.append(np.diff(rising_times, prepend=0)[::-1].astype(object))
        self.drop = np.concatenate(drops_by_group)

        levels_per_group = np.array([len(drops) for drops in drops_by_group])
        self.layer_size = np.repeat(self._group_sizes, levels_per_group)
        self._group_ends = np.cumsum(levels_per_group)
        shortest_levels = self._group_ends[levels_per_group > 0] - 1
        self._next_shorter = np.arange(1, self.level_count + 1)
        self._next_shorter[shortest_levels] = NO_ROW

    def _number_clique_rows(self, allowed: Array) -> tuple[Array, Array]:
        """Return the row of each clique in each group, and the right-hand sides of those rows.

        A clique needs a row only where more of its jobs are allowed than the group has machines.
        Elsewhere the first result, of shape (cliques, groups), holds `NO_ROW`.
        """
        allowed_counts = np.zeros((self.arrays.b, len(self.groups)), dtype=np.int64)
        np.add.at(allowed_counts, self.arrays.clique, allowed)
        cliques, groups = np.nonzero(allowed_counts > self._group_sizes)
        clique_row = np.full(allowed_counts.shape, NO_ROW)
        clique_row[cliques, groups] = self.level_count + np.arange(len(cliques))
        return clique_row, self._group_sizes[groups]

    def _find_kinds(self, allowed: Array, clique_row: Array) -> tuple[Array, Array]:
        """Sort the jobs by kind, and return one job of each kind and the sizes of the kinds.

        Jobs are of one kind if they have the same level in every group, and either belong to the
        same clique or belong to cliques without rows.
        """
        clique = self.arrays.clique
        has_rows = (clique_row != NO_ROW).any(axis=1)
        clique_key = np.where(has_rows[clique], clique, -1)
        keys = np.column_stack([clique_key, np.where(allowed, self.level_of, FORBIDDEN)])
        self._jobs_by_kind = np.lexsort(keys.T[::-1])
        differs_from_previous = np.diff(keys[self._jobs_by_kind], axis=0).any(axis=1)
        starts = np.flatnonzero(np.append(True, differs_from_previous))
        return self._jobs_by_kind[starts], np.diff(starts, append=self.arrays.n)

    def _accumulate(self, values: Array, from_shortest: bool = False) -> Array:
        """Return running sums over each group's levels, by default from the longest time down."""
        direction = -1 if from_shortest else 1
        by_group = np.split(values, self._group_ends[:-1])
        return np.concatenate([np.cumsum(part[::direction])[::direction] for part in by_group])

    def _count(self, levels: Array, amounts: Array) -> Array:
        """Return each level's count if these amounts of jobs have exactly these levels."""
        has_level = levels != NO_ROW
        totals = np.bincount(levels[has_level], amounts[has_level], self.level_count)
        return self._accumulate(totals)

    def count_shares(self, shares: Array) -> Array:
        """Return each level's count under a fractional assignment of shape (jobs, groups)."""
        return self._count(self.level_of, shares)

    def count_choices(self, choice_values: Array) -> Array:
        """Return each level's count under these values of the choices."""
        return self._count(self.choices.rows[:, 0], choice_values)

    def make_segments(self, level: Array, low: Array, high: Array) -> Columns:
        """Return, for each given level, one column that covers the layers `low` + 1 to `high`.

        Its cost is the mean slope of those layers. That is exact for a single layer, and for a
        segment that is empty or full. Otherwise it overestimates.
        """
        cost = self.drop[level] * (SCALE // 2) * (low + high + 1)
        upper = (high - low) * self.layer_size[level]
        return _make_columns([level, self._next_shorter[level], NO_ROW], [1, -1, 0], cost, upper)

    def estimate_duals(self, layers: Array) -> Array:
        """Return the duals for counts that end in these layers, if no clique row binds."""
        duals = np.zeros(len(self.rhs), dtype=object)
        slopes = self.drop * SCALE * layers
        duals[: self.level_count] = self._accumulate(slopes, from_shortest=True)
        return self.repair_duals(duals)

    def repair_duals(self, duals: Array) -> Array:
        """Return a copy of the duals under which no choice or slack has a negative reduced cost.

        The cliques' duals are capped at 0, and the kinds' duals are made as large as possible.
        """
        duals = duals.copy()
        clique_rows = slice(self.level_count, self._first_kind_row)
        duals[clique_rows] = np.minimum(duals[clique_rows], 0)
        reduced_costs = self.choices.compute_reduced_costs(duals)
        first_choices = np.flatnonzero(np.diff(self.choice_kind, prepend=-1))
        duals[self._first_kind_row :] += np.minimum.reduceat(reduced_costs, first_choices)
        return duals

    def count_cheap_layers(self, duals: Array, threshold: int = 0) -> Array:
        """Return, for each level, how many layers have a reduced cost of at most `threshold`."""
        # Layer l has the reduced cost l · drop · SCALE − dual_difference.
        dual_difference = duals[: self.level_count] - np.append(duals, 0)[self._next_shorter]
        layers = (dual_difference + threshold) // (self.drop * SCALE)
        return np.clip(layers, 0, self.max_layers).astype(np.int64)

    def make_leading_segments(self, layers: Array) -> Columns:
        """Return one segment for each level, which covers its first `layers` layers."""
        return self.make_segments(np.arange(self.level_count), np.zeros_like(layers), layers)

    def evaluate_lagrangian(self, duals: Array, full_columns: Columns) -> int:
        """Return the Lagrangian's value with `full_columns` at their upper bounds, others at 0."""
        dual_objective = duals @ self.rhs.astype(object)
        reduced_costs = full_columns.compute_reduced_costs(duals)
        return int(dual_objective + reduced_costs @ full_columns.upper.astype(object))

    def compute_bound(self, duals: Array) -> int:
        """Return the Lagrangian lower bound of repaired duals, in fixed-point units.

        The bound fills every layer of negative reduced cost, and leaves all other columns at 0.
        A schedule costs the bound plus |reduced cost| for each unit by which it deviates from that.
        """
        cheap_segments = self.make_leading_segments(self.count_cheap_layers(duals))
        return self.evaluate_lagrangian(duals, cheap_segments)

    def decode(self, run: Run, choice_values: Array) -> Array:
        """Return a machine for each job, from integral values of the choices."""
        group_of = np.empty(self.arrays.n, dtype=np.int64)
        job_counts = choice_values.round().astype(np.int64)
        group_of[self._jobs_by_kind] = np.repeat(self.choice_group, job_counts)
        machine_of = np.empty(self.arrays.n, dtype=np.int64)
        for group, machines in enumerate(self.groups):
            jobs = np.flatnonzero(group_of == group)
            longest_first = jobs[stable_order(self.times[jobs, group])[::-1]]
            sequence, index_in_group = edge_colouring.schedule_jobs(
                run, longest_first, self.arrays.clique[longest_first], len(machines)
            )
            machine_of[sequence] = np.array(machines)[index_in_group]
        return machine_of
