"""This module approximates R|cliques|ΣwjCj within a factor of 3/2.

The result is our own, not the paper's, and docs/open-problems.md has its proof. It compares two
functions of the shares x[j, i] that the jobs have of the machines:

- G is the relaxation of `convex_relaxation` with `solo_cost_factor` = 1. On a schedule, G is at
most 3/2
  of the cost, so its minimum is at most 3/2 of the optimum.
- F is the expected cost if each clique independently draws a placement of its jobs, with the shares
  as probabilities. F consists of some of the terms of G, so F ≤ G.

The algorithm minimises G, and then fixes one clique after another. F is linear in the shares of one
clique, so an assignment problem finds a placement for it that does not increase F. The resulting
schedule costs at most F ≤ G.

The Frank–Wolfe method only approaches the minimum of G. So a run repeats both phases until its own
lower bound certifies the factor.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.algorithm import Algorithm, Showing
from cliquesched.algorithms.convex_relaxation import Relaxation, cheapest_assignment
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned import convex_bound
from cliquesched.model import limits
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import ceil_div
from cliquesched.model.result import Step
from cliquesched.model.wording import OWN_RESULT_NOTICE

# The first minimisation of G ends at this relative gap. Each later one is ten times as precise.
_TOLERANCE = 1e-3
# These limit the Frank–Wolfe rounds of one minimisation of G, and those of the final lower bound.
_MAX_ROUNDS = 200
_MAX_BOUND_ROUNDS = 150

# A placement of a clique gives a machine to each of its jobs.
Placement = tuple[int, ...]


@dataclass(frozen=True)
class Relaxed(Step):
    """The fractional solution from which the rounding starts. Its costs are in real units.

    Attributes:
        shares: Each job's share of each machine, of shape (n, m).
        mixtures: For each clique, placements and probabilities that produce its shares.
        expected: The value of F.
        value: The value of G.
        least_value: A lower bound on the minimum of G.
    """

    shares: Array
    mixtures: tuple[dict[Placement, float], ...]
    expected: float
    value: float
    least_value: float


@dataclass(frozen=True)
class Fixed(Step):
    """The rounding of one clique. Its costs are in real units.

    Attributes:
        clique: The clique.
        costs: What each of its jobs would add to F on each machine, of shape (clique size, m).
            It is infinite where a job may not run.
        machines: The chosen placement.
        expected: The value of F afterwards.
    """

    clique: int
    costs: Array
    machines: Placement
    expected: float


class _Mixture:
    """A probability distribution over assignments, and the shares that it gives.

    The assignments themselves are kept only for a recorded run.
    """

    def __init__(self, arrays: Arrays, first_assignment: Array, recording: bool) -> None:
        self.arrays = arrays
        self.recording = recording
        self.shares = np.zeros((arrays.n, arrays.m))
        self.assignments: list[Array] = []
        self.probabilities = np.zeros(0)
        self.add(first_assignment, 1.0)

    def add(self, machine_of: Array, probability: float) -> None:
        """Add an assignment, and scale the others so that the probabilities still add up to 1."""
        self.shares *= 1 - probability
        self.shares[np.arange(self.arrays.n), machine_of] += probability
        if self.recording:
            self.assignments.append(machine_of)
            self.probabilities = np.append(self.probabilities * (1 - probability), probability)

    def restrict_to(self, jobs: Array) -> dict[Placement, float]:
        """Return the placements of these jobs with their probabilities, the most likely first."""
        placements: dict[Placement, float] = defaultdict(float)
        probabilities = self.probabilities.tolist()
        for machine_of, probability in zip(self.assignments, probabilities, strict=True):
            if probability > 0:
                placements[tuple(machine_of[jobs].tolist())] += probability
        return dict(sorted(placements.items(), key=lambda item: -item[1]))


def solve(run: Run) -> None:
    """Find a schedule and a lower bound whose ratio is at most 3/2."""
    run.note(OWN_RESULT_NOTICE)
    _find_certified_schedule(run)
    # The relaxation that equals the cost on schedules usually gives a much better bound.
    with run.for_at_most(run.seconds_left / 2):
        convex_bound.raise_bound(run, _TOLERANCE, _MAX_BOUND_ROUNDS)
    if not run.proved:
        ratio = ceil_div(1000 * run.incumbent.scaled_cost, run.bound) / 1000
        raise Stopped(
            f"The cost is at most {ratio:g} times the lower bound, which certifies the factor 3/2."
        )


def _find_certified_schedule(run: Run) -> None:
    """Minimise G and round the result, more and more precisely, until the factor is certified."""
    relaxation = Relaxation(run.arrays, solo_cost_factor=1)
    first_assignment = cheapest_assignment(run.arrays, relaxation.solo_costs)
    relaxation.start_at(first_assignment)
    mixture = _Mixture(run.arrays, first_assignment, run.recording)
    bound_on_g = 0.0
    tolerance = _TOLERANCE
    while not _is_certified(run):
        with run.for_at_most(run.seconds_left / 2):
            for _ in range(_MAX_ROUNDS):
                run.checkpoint()
                outcome = relaxation.advance()
                mixture.add(outcome.target, outcome.step)
                bound_on_g = max(bound_on_g, outcome.bound)
                if outcome.value - bound_on_g <= tolerance * outcome.value:
                    break
        run.raise_bound(relaxation.to_scaled_bound(bound_on_g / 1.5))
        _round_mixture(run, relaxation, mixture, bound_on_g)
        tolerance /= 10


def _is_certified(run: Run) -> bool:
    return run.best is not None and 2 * run.best.scaled_cost <= 3 * run.bound


def _round_mixture(run: Run, relaxation: Relaxation, mixture: _Mixture, bound_on_g: float) -> None:
    """Fix all cliques, and offer the schedule. A recorded run keeps only the last rounding."""
    shares = mixture.shares.copy()
    unit = float(run.arrays.real_cost(relaxation.unit))
    if run.recording:
        run.steps.clear()
        mixtures = tuple(mixture.restrict_to(jobs) for jobs in run.arrays.members)
        f, g = _evaluate_f_and_g(relaxation, shares)
        run.record(Relaxed(shares.copy(), mixtures, unit * f, unit * g, unit * bound_on_g))
    for clique, costs, machines in _fix_cliques(run, relaxation, shares):
        if run.recording:
            f, _ = _evaluate_f_and_g(relaxation, shares)
            # The unit is 0 if all weights are, and multiplying it by infinity would give NaN.
            real_costs = np.multiply(unit, costs, out=costs.copy(), where=np.isfinite(costs))
            run.record(Fixed(clique, real_costs, tuple(machines.tolist()), unit * f))
    run.offer(shares.argmax(axis=1))


def _fix_cliques(
    run: Run, relaxation: Relaxation, shares: Array
) -> Iterator[tuple[int, Array, Array]]:
    """Round `shares` in place, and yield each clique with its cost matrix and its placement.

    A clique's costs depend on the shares of all other jobs, and computing them takes O(nm) time.
    To avoid doing that for every clique, it is done once for all jobs outside a batch of cliques.
    Only the few jobs inside the batch are then compared pair by pair.
    """
    arrays = run.arrays
    for batch in _split_into_batches(arrays):
        batch_jobs = np.concatenate([arrays.members[clique] for clique in batch])
        outside_shares = shares.copy()
        outside_shares[batch_jobs] = 0
        outside_costs = relaxation.compute_pair_costs(outside_shares)
        for clique in batch:
            run.checkpoint()
            jobs = arrays.members[clique]
            other_batch_jobs = batch_jobs[arrays.clique[batch_jobs] != clique]
            inside_costs = _sum_pair_costs(relaxation, jobs, other_batch_jobs, shares)
            costs = relaxation.solo_costs[jobs] + outside_costs[jobs] + inside_costs
            _, machines = linear_sum_assignment(costs)
            shares[jobs] = 0
            shares[jobs, machines] = 1
            yield clique, costs, machines


def _split_into_batches(arrays: Arrays) -> Iterator[list[int]]:
    """Yield runs of consecutive cliques that have at most √(2n) jobs, or only one clique."""
    max_job_count = math.isqrt(2 * arrays.n)
    batch: list[int] = []
    job_count = 0
    for clique, size in enumerate(arrays.clique_sizes.tolist()):
        if batch and job_count + size > max_job_count:
            yield batch
            batch = []
            job_count = 0
        batch.append(clique)
        job_count += size
    yield batch


def _sum_pair_costs(relaxation: Relaxation, jobs: Array, others: Array, shares: Array) -> Array:
    """Return the expected pair costs of `jobs` with `others`, of shape (len(jobs), m)."""
    times = relaxation.times
    weights = relaxation.weights[:, None]
    # These arrays have the shape (len(jobs), len(others), m).
    costs_if_job_is_first = times[jobs, None] * weights[others]
    costs_if_other_is_first = times[others] * weights[jobs, None]
    pair_costs = np.minimum(costs_if_job_is_first, costs_if_other_is_first)
    return (pair_costs * shares[others]).sum(axis=1)


def _evaluate_f_and_g(relaxation: Relaxation, shares: Array) -> tuple[float, float]:
    """Return F and G. They differ by the pair costs within cliques, whose jobs never meet."""
    solo_cost = (relaxation.times * relaxation.weights[:, None] * shares).sum()
    pair_cost = (relaxation.compute_pair_costs(shares) * shares).sum() / 2
    pair_cost_within_cliques = sum(
        (_sum_pair_costs(relaxation, jobs, jobs, shares) * shares[jobs]).sum() / 2
        for jobs in relaxation.arrays.members
    )
    g = solo_cost + pair_cost
    return g - pair_cost_within_cliques, g


def _check_size(instance: Instance) -> str | None:
    share_count = instance.arrays.n * instance.arrays.m
    if share_count > limits.MAX_MATRIX_CELLS:
        return f"it would need {share_count:,} shares, and the limit is {limits.MAX_MATRIX_CELLS:,}"
    return None


ALGORITHM = Algorithm(
    name="convex-rounding",
    title="Convex rounding",
    problem="R|cliques|ΣwjCj, within 3/2",
    complexity="O(nm + b·m³) a round",
    summary=(
        "Minimise Skutella's convex relaxation, then fix one clique at a time: "
        "within 3/2 of the optimum."
    ),
    solve=solve,
    too_large=_check_size,
    showing=Showing("approximation", "Convex rounding", "urgent-jobs"),
    is_ours=True,
    proves=False,
)
