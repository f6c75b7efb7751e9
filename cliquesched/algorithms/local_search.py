"""Local search for any instance: good schedules quickly, and no proof.

The jobs of one clique never meet, so with all other jobs fixed one assignment problem re-places
them optimally: job j on machine i adds w_j·p_j + Σ min(p_j·w_o, p_o·w_j) over the jobs o there.
That alternates with swaps of two jobs until neither helps; then seeded kicks try again.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.list_scheduling import list_schedule
from cliquesched.algorithms.run import Run
from cliquesched.model import limits
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.feasibility import HallSet, any_assignment

NAME = "local-search"
MAX_JOBS = 50_000  # A pass takes n² work; larger instances keep their list schedule.
FLOAT_EXACT = 2**40


class Search:
    """A schedule, with `added[j, i]`: what job j costs on machine i beside the other jobs there."""

    def __init__(self, run: Run, arrays: Arrays, machine_of: Array) -> None:
        self.run, self.arrays = run, arrays
        self.times = np.asfortranarray(arrays.times, dtype=float)
        self.weights = arrays.weights.astype(float)
        self.machine_of = machine_of.copy()
        self.added = np.asfortranarray(
            np.where(arrays.allowed, self.times * self.weights[:, None], np.inf)
        )
        self.holder = np.full((arrays.b, arrays.m), -1)
        self.cost = 0.0
        for job, machine in enumerate(machine_of.tolist()):
            run.checkpoint()
            self._put(job, machine)

    def _shared(self, job: int, machine: int) -> Array:
        """What every other job would cost together with this one on the machine."""
        times = self.times[:, machine]
        shared = np.minimum(times * self.weights[job], times[job] * self.weights)
        shared[job] = 0
        return shared

    def _put(self, job: int, machine: int) -> None:
        self.cost += self.added[job, machine]
        self.added[:, machine] += self._shared(job, machine)
        self.holder[self.arrays.clique[job], machine] = job
        self.machine_of[job] = machine

    def move(self, jobs: Array, machines: Array) -> None:
        changing = self.machine_of[jobs] != machines
        for job in jobs[changing].tolist():
            machine = self.machine_of[job]
            self.cost -= self.added[job, machine]
            self.added[:, machine] -= self._shared(job, machine)
            self.holder[self.arrays.clique[job], machine] = -1
        for job, machine in zip(jobs[changing].tolist(), machines[changing].tolist(), strict=True):
            self._put(job, machine)

    def replace_clique(self, jobs: Array, noise: Array | None = None) -> None:
        now = self.machine_of[jobs]
        costs = self.added[jobs]
        times, weights = self.times[jobs][:, now], self.weights[jobs]
        with_mates = np.minimum(times * weights, times.diagonal() * weights[:, None])
        np.fill_diagonal(with_mates, 0)
        costs[:, now] -= with_mates
        rows, best = linear_sum_assignment(costs if noise is None else costs * noise)
        if noise is not None or costs[rows, best].sum() < costs[rows, now].sum():
            self.move(jobs, best)

    def swap(self, job: int) -> None:
        """Make the best swap of this job with one of another clique, if one helps."""
        clique, there, everyone = self.arrays.clique, self.machine_of, np.arange(self.arrays.n)
        here = there[job]
        shared_there = np.minimum(
            self.times[job, there] * self.weights, self.times[everyone, there] * self.weights[job]
        )
        change = (
            self.added[job, there] - shared_there + self.added[:, here] - self._shared(job, here)
        )
        change -= self.added[job, here] + self.added[everyone, there]
        change[(self.holder[clique[job], there] >= 0) | (self.holder[clique, here] >= 0)] = np.inf
        other = int(change.argmin())
        if change[other] < 0:
            self.move(np.array([job, other]), np.array([there[other], here]))

    def descend(self) -> None:
        before = np.inf
        while self.cost < before:
            before = self.cost
            for jobs in self.arrays.members:
                self.run.checkpoint()
                self.replace_clique(jobs)
            for job in range(self.arrays.n):
                self.run.checkpoint()
                self.swap(job)


def first_schedule(run: Run) -> None:
    """Offer some valid schedule, if there is none yet, and then the list schedule."""
    with run.credited_to(NAME):
        if run.best is None:
            assignment = any_assignment(run.arrays)
            assert not isinstance(assignment, HallSet)
            run.offer(assignment)
        run.offer(list_schedule(run, _in_floats(run), run.incumbent.machine_of))


def _in_floats(run: Run) -> Arrays:
    return run.arrays.coarsened(run.incumbent.whole_cost, FLOAT_EXACT)[0]


def improve(run: Run, kicks: int = 0, start: Array | None = None) -> None:
    """Search from `start`, or else from the best schedule so far."""
    if run.best is None:
        first_schedule(run)
    if run.arrays.n > MAX_JOBS or run.arrays.n * run.arrays.m > limits.MATRIX_CELLS:
        return
    arrays, random = _in_floats(run), np.random.default_rng(0)
    search = Search(run, arrays, run.incumbent.machine_of if start is None else start)
    best_cost, best = search.cost, search.machine_of.copy()
    with run.credited_to(NAME):
        for _ in range(kicks + 1):
            try:
                search.descend()
            finally:
                if search.cost < best_cost:
                    run.offer(search.machine_of)
            if run.proved:
                return
            if search.cost <= best_cost:
                best_cost, best = search.cost, search.machine_of.copy()
            search.move(np.arange(arrays.n), best)
            for clique in random.integers(arrays.b, size=3):
                jobs = arrays.members[clique]
                search.replace_clique(jobs, noise=random.uniform(1, 2, (len(jobs), arrays.m)))


def warm_start(run: Run) -> None:
    """The schedule that an exact method starts from, and falls back on."""
    with run.for_at_most(max(0.2, run.seconds_left / 5)):
        improve(run)


ALGORITHM = Algorithm(
    name=NAME,
    title="Local search",
    problem="R|cliques|ΣwjCj, without proof",
    complexity="O(n² + b·m³) a pass",
    summary="Re-place one clique at a time optimally, and swap pairs of jobs, until nothing helps.",
    solve=lambda run: improve(run, kicks=min(40, 4000 // run.arrays.n)),
    proves=False,
)
