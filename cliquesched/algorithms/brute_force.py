"""Try every assignment that respects the cliques, in exact integers.

Jobs are placed one by one. Under Smith's rule two jobs j and o on one machine cost
min(p_j·w_o, p_o·w_j) between them, so placing a job never makes anything cheaper. A branch is
cut when its cost, with each job left at its least w·p, is no better than the best schedule.
"""

import math
from decimal import Decimal

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.run import Run
from cliquesched.model.instance import Instance

MAX_JOBS = 60
MAX_ASSIGNMENTS = 10**9


def solve(run: Run) -> None:
    arrays = run.arrays
    order = np.argsort(-arrays.shortest * arrays.weights, kind="stable").tolist()
    times, weights, clique = arrays.times.tolist(), arrays.weights.tolist(), arrays.clique.tolist()
    least = [int(arrays.shortest[job]) * weights[job] for job in order]
    still_to_pay = [sum(least[depth:]) for depth in range(arrays.n + 1)]
    usable = [np.flatnonzero(row).tolist() for row in arrays.allowed]
    # Empty machines that no job can tell apart are tried once.
    kind = list(zip(map(tuple, arrays.times.T.tolist()), map(bytes, arrays.allowed.T), strict=True))
    kind_number = [kind.index(key) for key in kind]
    on_machine: list[list[int]] = [[] for _ in range(arrays.m)]
    machine_of = np.zeros(arrays.n, dtype=np.int64)
    best = math.inf if run.best is None else run.best.whole_cost

    def choices(job: int) -> list[tuple[int, int]]:
        found, empty_kinds = [], set()
        for machine in usable[job]:
            others, time = on_machine[machine], times[job][machine]
            if not others:
                if kind_number[machine] in empty_kinds:
                    continue
                empty_kinds.add(kind_number[machine])
            added = time * weights[job]
            for other in others:
                if clique[other] == clique[job]:
                    break
                added += min(time * weights[other], times[other][machine] * weights[job])
            else:
                found.append((added, machine))
        return sorted(found)

    def extend(depth: int, cost: int) -> None:
        nonlocal best
        if depth == arrays.n:
            best = run.offer(machine_of)
            return
        run.checkpoint()
        job = order[depth]
        for added, machine in choices(job):
            if cost + added + still_to_pay[depth + 1] >= best:
                break
            machine_of[job] = machine
            on_machine[machine].append(job)
            extend(depth + 1, cost + added)
            on_machine[machine].pop()

    extend(0, 0)
    run.raise_bound(run.incumbent.whole_cost)


def too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.n > MAX_JOBS:
        return f"it has {arrays.n:,} jobs, and the limit is {MAX_JOBS}"
    count = math.prod(
        min(math.perm(arrays.m, len(jobs)), math.prod(arrays.allowed[jobs].sum(axis=1).tolist()))
        for jobs in arrays.members
    )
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
    too_large=too_large,
)
