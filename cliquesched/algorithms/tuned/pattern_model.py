"""The set-partitioning model of R|cliques|ΣwjCj, whose columns are patterns.

A pattern is a set of jobs that one machine may run, so it has at most one job of each clique. Its
cost is that of running those jobs in Smith's order. The model has a row for each job, which exactly
one chosen pattern must contain. It then has a row for each machine group, which allows at most as
many patterns as the group has machines.

Patterns are passed around as `members`: a list that has, for each machine group, a 0/1 matrix of
shape (patterns, jobs).
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, vstack

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.pattern_search import PatternSearch, compute_pattern_costs
from cliquesched.algorithms.tuned.pricing import MAX_PRICING_COST, ColumnSet, Duals
from cliquesched.model.arrays import Array, Arrays

# No search keeps more partial patterns than this, which limits its memory.
MAX_BEAM_WIDTH = 2_000_000
# An enumeration keeps up to this many partial patterns for each pattern that it may return.
BEAM_WIDTH_PER_PATTERN = 4


class PatternModel:
    """The model's rows, and a solver of the pricing problem for each machine group.

    Attributes:
        arrays: The instance in coarse units, on which the LP and the pricing work.
        factor: The number of cost units in a coarse unit.
        groups: The machines of each group.
        searches: The `PatternSearch` of each group.
        rhs: The right-hand side: 1 for each job, and then the size of each group.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self.arrays, self.factor = run.arrays.coarsen(run.incumbent.scaled_cost, MAX_PRICING_COST)
        self.groups = run.arrays.machine_groups
        self.searches = [
            PatternSearch(self.arrays, machines[0], run.checkpoint) for machines in self.groups
        ]
        group_sizes = [len(machines) for machines in self.groups]
        self.rhs = np.concatenate([np.ones(self.arrays.n), group_sizes])

    def build_incidence(self, members: Sequence[csr_array]) -> csr_array:
        """Return the patterns' columns as a 0/1 matrix of shape (patterns, rows)."""
        pattern_counts = [matrix.shape[0] for matrix in members]
        group = np.repeat(np.arange(len(members)), pattern_counts)
        jobs = vstack(members, format="csr")
        # Each pattern gets one more entry, for its group's row, after those of its jobs.
        rows = np.insert(jobs.indices, jobs.indptr[1:], self.arrays.n + group)
        starts = jobs.indptr + np.arange(len(jobs.indptr))
        ones = np.ones(len(rows), dtype=np.int8)
        return csr_array((ones, rows, starts), shape=(len(group), len(self.rhs)))

    def compute_costs(self, arrays: Arrays, members: Sequence[csr_array]) -> Array:
        """Return each pattern's cost under `arrays`, which may be the coarse or the exact ones."""
        costs = [
            compute_pattern_costs(arrays, machines[0], matrix)
            for machines, matrix in zip(self.groups, members, strict=True)
        ]
        return np.concatenate(costs)

    def decode(self, incidence: csr_array) -> Array:
        """Return a machine for each job, from the incidence matrix of a solution's patterns."""
        job_count = self.arrays.n
        machine_of = np.empty(job_count, dtype=np.int64)
        free_machines = [list(machines) for machines in self.groups]
        for covers_row in incidence.toarray().astype(bool):
            group = covers_row[job_count:].argmax()
            machine_of[covers_row[:job_count]] = free_machines[group].pop(0)
        return machine_of

    def enumerate_columns(self, duals: Duals, threshold: float, limit: int) -> ColumnSet:
        """Return the patterns of reduced cost at most `threshold`, or about `limit` cheap ones."""
        job_duals, group_duals = np.split(duals.values, [self.arrays.n])
        beam_width = min(MAX_BEAM_WIDTH, BEAM_WIDTH_PER_PATTERN * limit)
        results = []
        reduced_costs = []
        min_omitted = np.inf
        for search, group_dual in zip(self.searches, group_duals, strict=True):
            search.set_duals(job_duals, threshold)
            patterns = search.find_patterns(group_dual + threshold, beam_width, limit)
            results.append(patterns)
            reduced_costs.append(patterns.values - group_dual)
            min_omitted = min(min_omitted, patterns.min_omitted - group_dual)

        # Each group kept to the limit, but all of them together may exceed it.
        cutoff = np.sort(np.concatenate(reduced_costs))[limit:].min(initial=np.inf)
        members = [
            patterns.members[group_costs <= cutoff]
            for patterns, group_costs in zip(results, reduced_costs, strict=True)
        ]
        incidence = self.build_incidence(members)
        return ColumnSet(
            incidence=incidence,
            cost=self.compute_costs(self.run.arrays, members),
            min_omitted=min(cutoff, min_omitted),
            decode=lambda chosen: self.decode(incidence[chosen]),
        )
