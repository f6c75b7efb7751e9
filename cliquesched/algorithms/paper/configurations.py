"""Algorithm 3: P|b cliques, M(k)|ΣCj by trying every multiset of configurations.

A configuration lists the cliques on a machine from the last job to the first. A multiset of m of
them is usable if it has as many places for each clique as the clique has jobs, and if a perfect
matching M′ gives each a machine that its cliques may use. The cheapest matching M″ of jobs to
places then gives each clique's longest job the place nearest to an end, and so on.

Neither test depends on the order within configurations. So the search picks the sets of cliques
first, never completes a choice whose counts cannot come out right, and orders only what passes.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, combinations_with_replacement, groupby, permutations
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
Outcome = Literal["wrong counts", "no matching", "no better", "better"]

MAX_CLIQUES, MAX_MACHINES = 8, 500
MAX_BRANCHES = 50_000
MAX_WORK = 12_000_000  # Multisets times jobs.
ALL_RECORDED_UP_TO, EXAMPLES_RECORDED = 60, 3


@dataclass(frozen=True)
class Tried(Step):
    """A multiset and what became of it. `tally` counts the multisets so far, recorded or not."""

    multiset: Multiset
    outcome: Outcome
    tally: Counter[Outcome]
    machines: tuple[int, ...] = ()  # M′: a machine, or -1, for each configuration
    jobs: tuple[tuple[int, ...], ...] = ()  # M″: a job for each place
    cost: int | None = None


@dataclass(frozen=True)
class Exhausted(Step):
    tally: Counter[Outcome]


def all_configurations(cliques: int) -> list[Configuration]:
    return [order for size in range(cliques + 1) for order in permutations(range(cliques), size)]


def multiset_count(arrays: Arrays) -> int:
    configurations = sum(math.perm(arrays.b, size) for size in range(arrays.b + 1))
    return math.comb(configurations + arrays.m - 1, arrays.m)


def eligible(arrays: Arrays, multiset: Multiset) -> Array:
    """Configurations × machines."""
    return np.array(
        [arrays.clique_allowed[list(configuration)].all(axis=0) for configuration in multiset]
    )


def _clique_sets(arrays: Arrays, dead_end: Callable[[Multiset], None]) -> Iterator[Multiset]:
    """Every multiset of m sets of cliques with the right counts. Sets come by falling bit mask."""
    sets = [tuple(k for k in range(arrays.b) if mask >> k & 1) for mask in range(2**arrays.b)]

    def extend(mask: int, chosen: Multiset, left: list[int]) -> Iterator[Multiset]:
        free = arrays.m - len(chosen)
        if not any(left):
            yield chosen + ((),) * free
        elif max(left) > free or any(left[mask.bit_length() :]):
            dead_end(chosen + ((),) * free)
        else:
            for copies in range(min(left[k] for k in sets[mask]), -1, -1):
                after = [count - copies * (mask >> k & 1) for k, count in enumerate(left)]
                yield from extend(mask - 1, chosen + (sets[mask],) * copies, after)

    return extend(len(sets) - 1, (), arrays.clique_sizes.tolist())


def _ordering_count(sets: Multiset) -> int:
    return math.prod(
        math.comb(math.factorial(len(one)) + copies - 1, copies)
        for one, copies in Counter(sets).items()
    )


def _orderings(groups: Sequence[tuple[Configuration, int]]) -> Iterator[Multiset]:
    """Every way to order the sets, each of which occurs some number of times."""
    if not groups:
        yield ()
        return
    for first in combinations_with_replacement(permutations(groups[0][0]), groups[0][1]):
        for rest in _orderings(groups[1:]):
            yield first + rest


class _Search:
    def __init__(self, run: Run) -> None:
        self.run, self.arrays = run, run.arrays
        self.longest_first = [
            jobs[np.argsort(-self.arrays.shortest[jobs], kind="stable")]
            for jobs in self.arrays.members
        ]
        self.lengths = [self.arrays.shortest[jobs].tolist() for jobs in self.longest_first]
        self.tally: Counter[Outcome] = Counter()
        self.recorded: Counter[Outcome] = Counter()
        self.record_all = (
            run.recording and (usable_counts(self.arrays) or math.inf) <= ALL_RECORDED_UP_TO
        )
        self.best = math.inf

    def cost(self, multiset: Multiset) -> int:
        positions: list[list[int]] = [[] for _ in self.lengths]
        for configuration in multiset:
            for position, clique in enumerate(configuration, start=1):
                positions[clique].append(position)
        return sum(
            map(mul, chain.from_iterable(map(sorted, positions)), chain.from_iterable(self.lengths))
        )

    def jobs_in_places(self, multiset: Multiset) -> tuple[tuple[int, ...], ...]:
        waiting = [iter(jobs.tolist()) for jobs in self.longest_first]
        jobs: list[list[int]] = [[] for _ in multiset]
        for position in range(self.arrays.b):
            for row, configuration in zip(jobs, multiset, strict=True):
                row.extend(
                    next(waiting[clique]) for clique in configuration[position : position + 1]
                )
        return tuple(map(tuple, jobs))

    def note(
        self,
        multiset: Multiset,
        outcome: Outcome,
        machines: tuple[int, ...] = (),
        cost: int | None = None,
    ) -> None:
        in_full = outcome == "better" or (self.record_all and outcome != "wrong counts")
        if self.run.recording and (in_full or self.recorded[outcome] < EXAMPLES_RECORDED):
            self.recorded[outcome] += 1
            jobs = () if cost is None else self.jobs_in_places(multiset)
            self.run.record(Tried(multiset, outcome, self.tally.copy(), machines, jobs, cost))

    def try_sets(self, sets: Multiset) -> None:
        self.run.checkpoint()
        machines = tuple(
            maximum_bipartite_matching(csr_array(eligible(self.arrays, sets)), "column").tolist()
        )
        if -1 in machines:
            self.tally["no matching"] += _ordering_count(sets)
            self.note(sets, "no matching", machines)
            return
        for multiset in _orderings([(one, len(list(copies))) for one, copies in groupby(sets)]):
            self.run.checkpoint()
            cost = self.cost(multiset)
            outcome: Outcome = "better" if cost < self.best else "no better"
            self.tally[outcome] += 1
            self.note(multiset, outcome, machines, cost)
            if cost < self.best:
                self.best, machine_of = cost, np.empty(self.arrays.n, dtype=np.int64)
                for machine, jobs in zip(machines, self.jobs_in_places(multiset), strict=True):
                    machine_of[list(jobs)] = machine
                self.run.offer(machine_of)


def solve(run: Run) -> None:
    search = _Search(run)
    for sets in _clique_sets(run.arrays, lambda multiset: search.note(multiset, "wrong counts")):
        search.try_sets(sets)
    search.tally["wrong counts"] = multiset_count(run.arrays) - search.tally.total()
    run.record(Exhausted(search.tally))
    run.raise_bound(int(search.best))


def usable_counts(arrays: Arrays) -> int | None:
    """How many multisets have the right counts; None if that is clearly too many to try."""
    total = branches = 0

    def branch(_: Multiset) -> None:
        nonlocal branches
        branches += 1
        if branches > MAX_BRANCHES or total * arrays.n > MAX_WORK:
            raise OverflowError

    try:
        for sets in _clique_sets(arrays, branch):
            total += _ordering_count(sets)
            branch(sets)
    except OverflowError:
        return None
    return total


def _instead(instance: Instance) -> str:
    if instance.arrays.restricted:
        return "nfold-configurations" if instance.arrays.b <= 6 else "auto"
    return "layer-matching"


def _too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.b > MAX_CLIQUES or arrays.m > MAX_MACHINES:
        return f"it takes up to {MAX_CLIQUES} cliques on {MAX_MACHINES} machines, not {arrays.b:,} on {arrays.m:,}"
    if usable_counts(arrays) is None:
        return f"too many of its {Decimal(multiset_count(arrays)):.1e} multisets would have to be tried"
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
    too_large=_too_large,
    instead=_instead,
    showing=Showing("enumeration", "Algorithm 3: few cliques", "cliques-with-own-machines"),
)
