"""This module improves a schedule of any instance by local search. It gives no lower bound.

Under Smith's rule, job j adds w_j·p_j + Σ_k min(p_j·w_k, p_k·w_j) to the cost of a machine that
holds the jobs k. We call each term of that sum a *pair cost*. The search alternates two moves until
neither helps:

- It reassigns all jobs of one clique. They never share a machine, so their costs are independent,
  and one assignment problem places them optimally while all other jobs stay.
- It swaps the machines of two jobs from different cliques.

To leave a local optimum, a *kick* reassigns a few cliques under randomly distorted costs. The
random numbers have a fixed seed, so the result is reproducible unless the time runs out.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.list_scheduling import list_schedule
from cliquesched.algorithms.run import Run
from cliquesched.model import limits
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.feasibility import HallSet, find_feasible_assignment

NAME = "local-search"
# One pass takes time proportional to n², so larger instances keep their list schedule.
MAX_JOBS = 50_000

# The search rounds the numbers until the best cost is at most this. That is far enough below 2**53
# for its running sums to stay exact in floats.
_MAX_FLOAT_COST = 2**40
_CLIQUES_PER_KICK = 3
# These limit the kicks of the algorithm `local-search`. Larger instances get fewer of them.
_MAX_KICKS = 40
_MAX_KICKS_TIMES_JOBS = 4000
# A warm start may take a fifth of the remaining time, or this long if that is more.
_MIN_WARM_START_SECONDS = 0.2


class _Search:
    """A feasible assignment, with tables that give the effect of any move.

    Attributes:
        machine_of: Each job's machine.
        cost: The cost of the assignment.
        marginal_costs: Entry [j, i] is what job j adds to the cost of machine i, given the other
            jobs that are there. It is infinite if j may not run on i.
        job_on_machine: Entry [k, i] is the job of clique k on machine i, or -1 if there is none.
    """

    def __init__(self, run: Run, arrays: Arrays, machine_of: Array) -> None:
        self.run = run
        self.arrays = arrays
        # Every update reads or changes one machine's column, so columns are stored contiguously.
        self.times = np.asfortranarray(arrays.times, dtype=float)
        self.weights = arrays.weights.astype(float)
        solo_costs = np.where(arrays.allowed, self.times * self.weights[:, None], np.inf)
        self.marginal_costs = np.asfortranarray(solo_costs)
        self.job_on_machine = np.full((arrays.b, arrays.m), -1)
        self.machine_of = machine_of.copy()
        self.cost = 0.0
        for job, machine in enumerate(machine_of.tolist()):
            run.checkpoint()
            self._insert(job, machine)

    def descend(self) -> None:
        """Apply improving moves until a whole pass over all cliques and jobs finds none."""
        previous_cost = np.inf
        while self.cost < previous_cost:
            previous_cost = self.cost
            for jobs in self.arrays.members:
                self.run.checkpoint()
                self._reassign_clique(jobs)
            for job in range(self.arrays.n):
                self.run.checkpoint()
                self._swap_with_best_partner(job)

    def kick(self, random: np.random.Generator) -> None:
        """Reassign a few random cliques, with each cost multiplied by a factor from 1 to 2."""
        for clique in random.integers(self.arrays.b, size=_CLIQUES_PER_KICK):
            jobs = self.arrays.members[clique]
            noise = random.uniform(1, 2, (len(jobs), self.arrays.m))
            _, machines = linear_sum_assignment(self._compute_clique_costs(jobs) * noise)
            self.move(jobs, machines)

    def move(self, jobs: Array, machines: Array) -> None:
        """Move the jobs to these machines, all at once. The result must be feasible."""
        is_moving = self.machine_of[jobs] != machines
        moving_jobs = jobs[is_moving].tolist()
        for job in moving_jobs:
            self._remove(job)
        for job, machine in zip(moving_jobs, machines[is_moving].tolist(), strict=True):
            self._insert(job, machine)

    def _insert(self, job: int, machine: int) -> None:
        self.cost += self.marginal_costs[job, machine]
        self.marginal_costs[:, machine] += self._compute_pair_costs(job, machine)
        self.job_on_machine[self.arrays.clique[job], machine] = job
        self.machine_of[job] = machine

    def _remove(self, job: int) -> None:
        machine = self.machine_of[job]
        self.cost -= self.marginal_costs[job, machine]
        self.marginal_costs[:, machine] -= self._compute_pair_costs(job, machine)
        self.job_on_machine[self.arrays.clique[job], machine] = -1

    def _compute_pair_costs(self, job: int, machine: int) -> Array:
        """Return the pair cost of every job with this job on the machine, and 0 for itself."""
        times = self.times[:, machine]
        pair_costs = np.minimum(times * self.weights[job], times[job] * self.weights)
        pair_costs[job] = 0
        return pair_costs

    def _compute_clique_costs(self, jobs: Array) -> Array:
        """Return the marginal costs of a clique's jobs as if none of them were scheduled."""
        machines = self.machine_of[jobs]
        weights = self.weights[jobs]
        # Entry [a, c] of these matrices is about the a-th job on the machine of the c-th job.
        times = self.times[jobs][:, machines]
        pair_costs = np.minimum(times * weights, times.diagonal() * weights[:, None])
        np.fill_diagonal(pair_costs, 0)
        costs = self.marginal_costs[jobs]
        costs[:, machines] -= pair_costs
        return costs

    def _reassign_clique(self, jobs: Array) -> None:
        costs = self._compute_clique_costs(jobs)
        rows, best_machines = linear_sum_assignment(costs)
        if costs[rows, best_machines].sum() < costs[rows, self.machine_of[jobs]].sum():
            self.move(jobs, best_machines)

    def _swap_with_best_partner(self, job: int) -> None:
        """Swap the job with the job for which the cost falls most, if it falls at all."""
        # Each array below has one entry for every possible partner.
        partners = np.arange(self.arrays.n)
        partner_machines = self.machine_of
        machine = self.machine_of[job]
        pair_costs_there = np.minimum(
            self.times[job, partner_machines] * self.weights,
            self.times[partners, partner_machines] * self.weights[job],
        )
        # Each job leaves as the other arrives, so their pair cost is not paid on either machine.
        changes = self.marginal_costs[job, partner_machines] - pair_costs_there
        changes += self.marginal_costs[:, machine]
        changes -= self._compute_pair_costs(job, machine)
        current_partner_costs = self.marginal_costs[partners, partner_machines]
        changes -= self.marginal_costs[job, machine] + current_partner_costs

        clique = self.arrays.clique
        job_would_clash = self.job_on_machine[clique[job], partner_machines] >= 0
        partner_would_clash = self.job_on_machine[clique, machine] >= 0
        changes[job_would_clash | partner_would_clash] = np.inf
        partner = int(changes.argmin())
        if changes[partner] < 0:
            self.move(np.array([job, partner]), np.array([partner_machines[partner], machine]))


def offer_first_schedule(run: Run) -> None:
    """Make sure that the run has a schedule, and offer the list schedule.

    The instance must be feasible. This works even after the time limit.
    """
    with run.credited_to(NAME):
        if run.best is None:
            assignment = find_feasible_assignment(run.arrays)
            assert not isinstance(assignment, HallSet)
            run.offer(assignment)
        run.offer(list_schedule(run, _round_for_floats(run), run.incumbent.machine_of))


def improve(run: Run, kicks: int = 0, start: Array | None = None) -> None:
    """Run the local search, and offer the better schedules that it finds.

    Args:
        run: The run. If its instance is too large for the search, it only gets a first schedule.
        kicks: How often to perturb the best local optimum and to search again.
        start: The assignment to start from. By default, this is the run's best one.
    """
    if run.best is None:
        offer_first_schedule(run)
    if run.arrays.n > MAX_JOBS or run.arrays.n * run.arrays.m > limits.MAX_MATRIX_CELLS:
        return
    if start is None:
        start = run.incumbent.machine_of
    search = _Search(run, _round_for_floats(run), start)
    random = np.random.default_rng(0)
    best_cost = search.cost
    best_assignment = search.machine_of.copy()
    with run.credited_to(NAME):
        for _ in range(kicks + 1):
            try:
                search.descend()
            finally:  # The progress of a descent is kept even if the time runs out during it.
                if search.cost < best_cost:
                    run.offer(search.machine_of)
            if run.proved:
                return
            if search.cost <= best_cost:
                best_cost = search.cost
                best_assignment = search.machine_of.copy()
            search.move(np.arange(run.arrays.n), best_assignment)
            search.kick(random)


def warm_start(run: Run) -> None:
    """Spend a part of the time on a schedule that an exact method can start from or return."""
    with run.for_at_most(max(_MIN_WARM_START_SECONDS, run.seconds_left / 5)):
        improve(run)


def _round_for_floats(run: Run) -> Arrays:
    arrays, _ = run.arrays.coarsen(run.incumbent.scaled_cost, _MAX_FLOAT_COST)
    return arrays


def _solve(run: Run) -> None:
    improve(run, kicks=min(_MAX_KICKS, _MAX_KICKS_TIMES_JOBS // run.arrays.n))


ALGORITHM = Algorithm(
    name=NAME,
    title="Local search",
    problem="R|cliques|ΣwjCj, without proof",
    complexity="O(n² + b·m³) a pass",
    summary="Re-place one clique at a time optimally, and swap pairs of jobs, until nothing helps.",
    solve=_solve,
    proves=False,
)
