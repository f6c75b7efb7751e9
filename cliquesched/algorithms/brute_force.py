"""This module solves any tiny instance by enumerating assignments, in exact integers.

A depth-first search places the jobs one by one. Under Smith's rule, job j costs w_j·p_j by itself,
and two jobs j and k on the same machine cost another min(p_j·w_k, p_k·w_j). No term is negative, so
the cost of the placed jobs, plus the least w·p of each other job, is a lower bound for a branch.
The branch is pruned if that bound is not below the cost of the best known schedule.
"""

import math
from decimal import Decimal

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Arrays
from cliquesched.model.instance import Instance

# Instances above either limit are refused. Assignments are counted before any pruning.
MAX_JOBS = 60
MAX_ASSIGNMENTS = 10**9


class _Search:
    """The depth-first search. It uses lists, because single NumPy entries are slow to read."""

    def __init__(self, run: Run) -> None:
        arrays = run.arrays
        self.run = run
        self.times = arrays.times.tolist()
        self.weights = arrays.weights.tolist()
        self.clique = arrays.clique.tolist()
        self.allowed_machines = [np.flatnonzero(row).tolist() for row in arrays.allowed]
        self.machine_kind = _find_machine_kinds(arrays)

        least_costs = arrays.shortest * arrays.weights
        self.job_order = np.argsort(-least_costs, kind="stable").tolist()
        ordered_costs = least_costs[self.job_order].tolist()
        # Entry d is a lower bound on what the jobs `job_order[d:]` add to the cost.
        self.remaining_bound = [sum(ordered_costs[depth:]) for depth in range(arrays.n + 1)]

        self.jobs_on_machine: list[list[int]] = [[] for _ in range(arrays.m)]
        self.machine_of = np.zeros(arrays.n, dtype=np.int64)
        self.best_cost = math.inf if run.best is None else run.best.scaled_cost

    def extend(self, depth: int, cost: int) -> None:
        """Try to complete the placement of the first `depth` jobs, which costs `cost`."""
        if depth == len(self.job_order):
            self.best_cost = self.run.offer(self.machine_of)
            return
        self.run.checkpoint()
        job = self.job_order[depth]
        for added_cost, machine in self._list_choices(job):
            if cost + added_cost + self.remaining_bound[depth + 1] >= self.best_cost:
                break
            self.machine_of[job] = machine
            self.jobs_on_machine[machine].append(job)
            self.extend(depth + 1, cost + added_cost)
            self.jobs_on_machine[machine].pop()

    def _list_choices(self, job: int) -> list[tuple[int, int]]:
        """Return (added cost, machine) for the machines to try for the job, cheapest first."""
        times = self.times
        weights = self.weights
        clique = self.clique
        choices = []
        empty_kinds_seen = set()
        for machine in self.allowed_machines[job]:
            other_jobs = self.jobs_on_machine[machine]
            if not other_jobs:
                # Of several interchangeable empty machines, only the first needs to be tried.
                if self.machine_kind[machine] in empty_kinds_seen:
                    continue
                empty_kinds_seen.add(self.machine_kind[machine])
            time = times[job][machine]
            added_cost = time * weights[job]
            for other in other_jobs:
                if clique[other] == clique[job]:
                    break
                added_cost += min(time * weights[other], times[other][machine] * weights[job])
            else:  # The machine has no job of the same clique.
                choices.append((added_cost, machine))
        return sorted(choices)


def _find_machine_kinds(arrays: Arrays) -> list[int]:
    """Return, for each machine, the first machine that has the same times and allowed jobs."""
    columns = list(zip(arrays.times.T.tolist(), arrays.allowed.T.tolist(), strict=True))
    return [columns.index(column) for column in columns]


def solve(run: Run) -> None:
    """Search all assignments, which proves that the best schedule found is optimal."""
    _Search(run).extend(depth=0, cost=0)
    run.raise_bound(run.incumbent.scaled_cost)


def _estimate_assignment_count(arrays: Arrays) -> int:
    """Return an upper bound on the number of feasible assignments."""
    count = 1
    for jobs in arrays.members:
        respecting_clique = math.perm(arrays.m, len(jobs))
        respecting_restrictions = math.prod(arrays.allowed[jobs].sum(axis=1).tolist())
        count *= min(respecting_clique, respecting_restrictions)
    return count


def _check_size(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.n > MAX_JOBS:
        return f"it has {arrays.n:,} jobs, and the limit is {MAX_JOBS}"
    count = _estimate_assignment_count(arrays)
    if count > MAX_ASSIGNMENTS:
        return (
            f"it has up to {Decimal(count):.1e} assignments, and the limit is {MAX_ASSIGNMENTS:.0e}"
        )
    return None


ALGORITHM = Algorithm(
    name="brute-force",
    title="Brute force",
    problem="R|cliques|ΣwjCj, if tiny",
    complexity="O(mⁿ)",
    summary="Try every assignment of jobs to machines, in exact arithmetic.",
    solve=solve,
    too_large=_check_size,
)
