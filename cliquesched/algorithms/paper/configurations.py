"""This module implements the paper's Algorithm 3, which solves P|b cliques, M(k)|ΣCj.

A *configuration* lists the cliques of a machine's jobs, from the last job to the first. The
algorithm tries every multiset of m configurations. A multiset is usable if it passes two tests:

1. Each clique has exactly as many places in it as the clique has jobs.
2. A perfect matching, the paper's M′, gives each configuration a machine that its cliques may use.

The cheapest matching M″ of jobs to places then gives each clique's longest job the place that is
nearest to the end of a machine, and so on. The cheapest usable multiset is optimal.

Neither test depends on the order within a configuration. So this implementation first chooses a
*set* of cliques for each machine, abandons a choice as soon as it cannot pass the first test, and
enumerates the orders only for the choices that pass both.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, combinations_with_replacement, permutations
from operator import mul
from typing import Literal

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from cliquesched.algorithms.algorithm import (
    Algorithm,
    Showing,
    clique_restrictions_only,
    equal_weights,
    identical_machines,
)
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step

Configuration = tuple[int, ...]
Multiset = tuple[Configuration, ...]
# A multiset fails the first test, fails the second, or is compared with the best one so far.
Outcome = Literal["wrong counts", "no matching", "no better", "better"]

# Instances above any of these limits are refused.
MAX_CLIQUES = 8
MAX_MACHINES = 500
# This limits the leaves of the search over sets of cliques, including its dead ends.
MAX_LEAVES = 50_000
# This limits the number of multisets that pass the first test, multiplied by the number of jobs.
MAX_WORK = 12_000_000

# A recorded run keeps every improvement, and this many examples of each other outcome.
_EXAMPLES_PER_OUTCOME = 3
# If at most this many multisets pass the first test, it also keeps all that it tries of those.
_MAX_MULTISETS_RECORDED = 60
# With more cliques, the program `nfold-configurations` is not recommended either.
_MAX_CLIQUES_FOR_NFOLD = 6


@dataclass(frozen=True)
class Tried(Step):
    """One multiset that the search has examined.

    Attributes:
        multiset: The configurations.
        outcome: What the search found.
        tally: How many multisets have had each outcome so far, whether recorded or not. Those with
            wrong counts are not included, because most of them are never visited.
        machines: The matching M′, which has a machine or -1 for each configuration. It is empty if
            the counts are wrong.
        jobs: The matching M″, which has a job for each place of each configuration. It is empty
            unless the multiset is usable.
        cost: The scaled cost, or None unless the multiset is usable.
    """

    multiset: Multiset
    outcome: Outcome
    tally: Counter[Outcome]
    machines: tuple[int, ...] = ()
    jobs: tuple[tuple[int, ...], ...] = ()
    cost: int | None = None


@dataclass(frozen=True)
class Exhausted(Step):
    """The end of the search. `tally` counts the outcomes of all multisets, visited or not."""

    tally: Counter[Outcome]


def all_configurations(clique_count: int) -> list[Configuration]:
    """Return every ordered selection of distinct cliques, the shortest first."""
    cliques = range(clique_count)
    return [order for size in range(clique_count + 1) for order in permutations(cliques, size)]


def configuration_count(clique_count: int) -> int:
    """Return the length of `all_configurations` without listing them."""
    return sum(math.perm(clique_count, size) for size in range(clique_count + 1))


def multiset_count(arrays: Arrays) -> int:
    """Return the number of multisets of m configurations, usable or not."""
    return _count_multisets(configuration_count(arrays.b), arrays.m)


def build_eligibility_matrix(arrays: Arrays, multiset: Multiset) -> Array:
    """Return a matrix whose entry [c, i] says whether machine i allows the c-th configuration."""
    rows = [arrays.clique_allowed[list(configuration)].all(axis=0) for configuration in multiset]
    return np.array(rows)


def _count_multisets(element_count: int, size: int) -> int:
    return math.comb(element_count + size - 1, size)


def _enumerate_clique_sets(
    arrays: Arrays, on_dead_end: Callable[[Multiset], None]
) -> Iterator[Multiset]:
    """Yield every multiset of m sets of cliques in which each clique occurs once for each job.

    A set is identified with its bit mask. The search decides how many copies of each set to take,
    in decreasing order of masks. `on_dead_end` receives each choice that cannot be completed,
    padded with empty sets.
    """
    cliques = range(arrays.b)
    set_of_mask = [tuple(k for k in cliques if (mask >> k) & 1) for mask in range(2**arrays.b)]

    def extend(mask: int, chosen: Multiset, jobs_left: list[int]) -> Iterator[Multiset]:
        free_machines = arrays.m - len(chosen)
        empty_sets = ((),) * free_machines
        if not any(jobs_left):
            yield chosen + empty_sets
            return
        # None of the remaining masks contains a clique beyond this mask's highest bit.
        has_unreachable_clique = any(jobs_left[mask.bit_length() :])
        if has_unreachable_clique or max(jobs_left) > free_machines:
            on_dead_end(chosen + empty_sets)
            return
        clique_set = set_of_mask[mask]
        max_copies = min(jobs_left[clique] for clique in clique_set)
        for copies in range(max_copies, -1, -1):
            jobs_left_after = jobs_left.copy()
            for clique in clique_set:
                jobs_left_after[clique] -= copies
            yield from extend(mask - 1, chosen + (clique_set,) * copies, jobs_left_after)

    return extend(len(set_of_mask) - 1, (), arrays.clique_sizes.tolist())


def _count_orderings(clique_sets: Multiset) -> int:
    """Return how many multisets of configurations arise from ordering each of these sets."""
    return math.prod(
        _count_multisets(math.factorial(len(clique_set)), copies)
        for clique_set, copies in Counter(clique_sets).items()
    )


def _enumerate_orderings(
    sets_with_copies: Sequence[tuple[Configuration, int]],
) -> Iterator[Multiset]:
    """Yield every multiset that arises from ordering each copy of each set of cliques."""
    if not sets_with_copies:
        yield ()
        return
    clique_set, copies = sets_with_copies[0]
    for first_orders in combinations_with_replacement(permutations(clique_set), copies):
        for other_orders in _enumerate_orderings(sets_with_copies[1:]):
            yield first_orders + other_orders


class _Search:
    """The evaluation of multisets, with the best cost so far and the counts for the recording."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.arrays = run.arrays
        times = self.arrays.shortest
        # These list each clique's jobs, longest first, and then all their times in that order.
        self.sorted_jobs = [
            jobs[np.argsort(-times[jobs], kind="stable")] for jobs in self.arrays.members
        ]
        self.sorted_times = times[np.concatenate(self.sorted_jobs)].tolist()
        self.best_cost = math.inf
        self.tally: Counter[Outcome] = Counter()
        self.recorded_counts: Counter[Outcome] = Counter()
        self.records_all_candidates = False
        if run.recording:
            count = count_candidates(self.arrays)
            self.records_all_candidates = count is not None and count <= _MAX_MULTISETS_RECORDED

    def try_clique_sets(self, clique_sets: Multiset) -> None:
        """Match the sets to machines, and if that succeeds, evaluate all their orderings."""
        self.run.checkpoint()
        graph = csr_array(build_eligibility_matrix(self.arrays, clique_sets))
        machines = tuple(maximum_bipartite_matching(graph, perm_type="column").tolist())
        if -1 in machines:
            self.tally["no matching"] += _count_orderings(clique_sets)
            self._record(clique_sets, "no matching", machines)
            return
        # Equal sets are adjacent, so every ordering lists its configurations as `machines` does.
        for multiset in _enumerate_orderings(list(Counter(clique_sets).items())):
            self.run.checkpoint()
            cost = self._compute_cost(multiset)
            outcome: Outcome = "better" if cost < self.best_cost else "no better"
            self.tally[outcome] += 1
            self._record(multiset, outcome, machines, cost)
            if outcome == "better":
                self.best_cost = cost
                self._offer(multiset, machines)

    def record_dead_end(self, clique_sets: Multiset) -> None:
        """Record a choice of sets as an example of wrong counts, if more examples are wanted."""
        self._record(clique_sets, "wrong counts")

    def _compute_cost(self, multiset: Multiset) -> int:
        """Return the cost of M″, in which a clique's longer jobs take its smaller positions."""
        positions_by_clique: list[list[int]] = [[] for _ in self.sorted_jobs]
        for configuration in multiset:
            for position, clique in enumerate(configuration, start=1):
                positions_by_clique[clique].append(position)
        positions = chain.from_iterable(map(sorted, positions_by_clique))
        return sum(map(mul, positions, self.sorted_times))

    def _match_jobs_to_places(self, multiset: Multiset) -> tuple[tuple[int, ...], ...]:
        """Return M″, as the jobs of each configuration from the last to the first."""
        unplaced_jobs = [iter(jobs.tolist()) for jobs in self.sorted_jobs]
        jobs_by_configuration: list[list[int]] = [[] for _ in multiset]
        for position in range(self.arrays.b):
            for jobs, configuration in zip(jobs_by_configuration, multiset, strict=True):
                if position < len(configuration):
                    jobs.append(next(unplaced_jobs[configuration[position]]))
        return tuple(map(tuple, jobs_by_configuration))

    def _offer(self, multiset: Multiset, machines: tuple[int, ...]) -> None:
        machine_of = np.empty(self.arrays.n, dtype=np.int64)
        for machine, jobs in zip(machines, self._match_jobs_to_places(multiset), strict=True):
            machine_of[list(jobs)] = machine
        self.run.offer(machine_of)

    def _record(
        self,
        multiset: Multiset,
        outcome: Outcome,
        machines: tuple[int, ...] = (),
        cost: int | None = None,
    ) -> None:
        if self.run.recording and self._should_record(outcome):
            self.recorded_counts[outcome] += 1
            jobs = () if cost is None else self._match_jobs_to_places(multiset)
            self.run.record(Tried(multiset, outcome, self.tally.copy(), machines, jobs, cost))

    def _should_record(self, outcome: Outcome) -> bool:
        if outcome == "better":
            return True
        if self.records_all_candidates and outcome != "wrong counts":
            return True
        return self.recorded_counts[outcome] < _EXAMPLES_PER_OUTCOME


def solve(run: Run) -> None:
    """Try every multiset, which proves that the cheapest usable one is optimal."""
    search = _Search(run)
    for clique_sets in _enumerate_clique_sets(run.arrays, search.record_dead_end):
        search.try_clique_sets(clique_sets)
    search.tally["wrong counts"] = multiset_count(run.arrays) - search.tally.total()
    run.record(Exhausted(search.tally))
    run.raise_bound(int(search.best_cost))


class _TooMuchWorkError(Exception):
    """The count of multisets is abandoned, because it has passed a limit."""


def count_candidates(arrays: Arrays) -> int | None:
    """Return how many multisets pass the first test, or None if there are too many to try."""
    candidate_count = 0
    leaf_count = 0

    def visit_leaf(clique_sets: Multiset) -> None:
        nonlocal leaf_count
        leaf_count += 1
        if leaf_count > MAX_LEAVES or candidate_count * arrays.n > MAX_WORK:
            raise _TooMuchWorkError

    try:
        for clique_sets in _enumerate_clique_sets(arrays, on_dead_end=visit_leaf):
            candidate_count += _count_orderings(clique_sets)
            visit_leaf(clique_sets)
    except _TooMuchWorkError:
        return None
    return candidate_count


def _recommend_alternative(instance: Instance) -> str:
    if not instance.arrays.restricted:
        return "layer-matching"
    if instance.arrays.b <= _MAX_CLIQUES_FOR_NFOLD:
        return "nfold-configurations"
    return "auto"


def _check_size(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.b > MAX_CLIQUES or arrays.m > MAX_MACHINES:
        return (
            f"it takes up to {MAX_CLIQUES} cliques on {MAX_MACHINES} machines, "
            f"not {arrays.b:,} on {arrays.m:,}"
        )
    if count_candidates(arrays) is None:
        count = Decimal(multiset_count(arrays))  # It may be too large for a float.
        return f"too many of its {count:.1e} multisets would have to be tried"
    return None


ALGORITHM = Algorithm(
    name="configurations",
    title="Algorithm 3: configurations",
    problem="P|b cliques, M(k)|ΣCj",
    source="Algorithm 3",
    complexity="O(mᶠ⁽ᵇ⁾ · mn³ log mn)",
    summary="Try every multiset of clique orders, and match it to machines and to jobs.",
    solve=solve,
    conditions=(identical_machines, clique_restrictions_only, equal_weights),
    too_large=_check_size,
    instead=_recommend_alternative,
    showing=Showing("enumeration", "Algorithm 3: few cliques", "cliques-with-own-machines"),
)
