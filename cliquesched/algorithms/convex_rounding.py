"""R|cliques|ΣwjCj within 3/2 of the optimum. The result is ours, and docs/open-problems.md has its proof.

G is the convex relaxation with each job's own cost in full. F is the expected cost if each clique draws a placement
from its mixture. F ≤ G everywhere, and G ≤ 3/2 × cost on a schedule. F is linear in each clique's shares, so fixing
one clique after another by an assignment problem never raises it.

Frank–Wolfe only comes near the minimum of G, so a run goes on until its own lower bound certifies the factor.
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
from cliquesched.model.result import Step
from cliquesched.model.wording import OWN_RESULT

TOLERANCE, MAX_ROUNDS, BOUND_ROUNDS = 1e-3, 200, 150
# A machine for each job of a clique.
Placement = tuple[int, ...]


@dataclass(frozen=True)
class Relaxed(Step):
    """The shares, and each clique's mixture. Values here and in `Fixed` are in the instance's own units."""

    shares: Array
    mixtures: tuple[dict[Placement, float], ...]
    expected: float  # F
    value: float  # G
    least_value: float  # A lower bound on G


@dataclass(frozen=True)
class Fixed(Step):
    """`costs` is what each of the clique's jobs adds to F on each machine; `expected` is F afterwards."""

    clique: int
    costs: Array
    machines: Placement
    expected: float


class _Mixture:
    """Schedules with chances that add up to 1."""

    def __init__(self, arrays: Arrays, first: Array, recording: bool) -> None:
        self.arrays, self.recording = arrays, recording
        self.shares = np.zeros((arrays.n, arrays.m))
        self.schedules: list[Array] = []
        self.chances = np.zeros(0)
        self.mix_in(first, 1.0)

    def mix_in(self, machine_of: Array, chance: float) -> None:
        self.shares *= 1 - chance
        self.shares[np.arange(self.arrays.n), machine_of] += chance
        if self.recording:
            self.schedules.append(machine_of)
            self.chances = np.append(self.chances * (1 - chance), chance)

    def of_clique(self, jobs: Array) -> dict[Placement, float]:
        """The likeliest first."""
        placements: dict[Placement, float] = defaultdict(float)
        for machine_of, chance in zip(self.schedules, self.chances.tolist(), strict=True):
            if chance > 0:
                placements[tuple(machine_of[jobs].tolist())] += chance
        return dict(sorted(placements.items(), key=lambda entry: -entry[1]))


def _among(relaxation: Relaxation, jobs: Array, others: Array, shares: Array) -> Array:
    """What each of the jobs would cost on each machine beside the others' shares, pair by pair."""
    times, weights = relaxation.times, relaxation.weights[:, None]
    pairs = np.minimum(times[jobs, None] * weights[others], times[others] * weights[jobs, None])
    return (pairs * shares[others]).sum(axis=1)


def _batches(arrays: Arrays) -> Iterator[list[int]]:
    """Cliques in turn. One pass over all shares serves a whole batch, which is a single clique or has few jobs."""
    batch: list[int] = []
    room = most = math.isqrt(2 * arrays.n)
    for clique, size in enumerate(arrays.clique_sizes.tolist()):
        if batch and size > room:
            yield batch
            batch, room = [], most
        batch.append(clique)
        room -= size
    yield batch


def _fix_cliques(
    run: Run, relaxation: Relaxation, shares: Array
) -> Iterator[tuple[int, Array, Array]]:
    """(a clique, its costs, its machines). `shares` changes as they are fixed."""
    arrays = run.arrays
    for batch in _batches(arrays):
        inside = np.concatenate([arrays.members[clique] for clique in batch])
        outside = shares.copy()
        outside[inside] = 0
        beside_outside = relaxation.beside(outside)
        for clique in batch:
            run.checkpoint()
            jobs, others = arrays.members[clique], inside[arrays.clique[inside] != clique]
            costs = (
                relaxation.own[jobs]
                + beside_outside[jobs]
                + _among(relaxation, jobs, others, shares)
            )
            machines = linear_sum_assignment(costs)[1]
            shares[jobs] = np.arange(arrays.m) == machines[:, None]
            yield clique, costs, machines


def _values(relaxation: Relaxation, shares: Array) -> tuple[float, float]:
    """F and G."""
    arrays = relaxation.arrays
    own = (relaxation.times * relaxation.weights[:, None] * shares).sum()
    pairs = (relaxation.beside(shares) * shares).sum() / 2
    within = sum(
        (_among(relaxation, jobs, jobs, shares) * shares[jobs]).sum() / 2 for jobs in arrays.members
    )
    return own + pairs - within, own + pairs


def _round(run: Run, relaxation: Relaxation, mixture: _Mixture, least_value: float) -> None:
    arrays, shares = run.arrays, mixture.shares.copy()
    unit = float(arrays.real_cost(relaxation.unit))
    if run.recording:
        run.steps.clear()
        mixtures = tuple(map(mixture.of_clique, arrays.members))
        expected, value = _values(relaxation, shares)
        run.record(
            Relaxed(shares.copy(), mixtures, unit * expected, unit * value, unit * least_value)
        )
    for clique, costs, machines in _fix_cliques(run, relaxation, shares):
        if run.recording:
            run.record(
                Fixed(
                    clique,
                    unit * costs,
                    tuple(machines.tolist()),
                    unit * _values(relaxation, shares)[0],
                )
            )
    run.offer(shares.argmax(axis=1))


def _is_certified(run: Run) -> bool:
    return run.best is not None and 2 * run.best.whole_cost <= 3 * run.bound


def solve(run: Run) -> None:
    run.note(OWN_RESULT)
    relaxation = Relaxation(run.arrays, own_share=1)
    first = cheapest_assignment(run.arrays, relaxation.own)
    relaxation.start_at(first)
    mixture, least_value, tolerance = _Mixture(run.arrays, first, run.recording), 0.0, TOLERANCE
    while not _is_certified(run):
        with run.for_at_most(run.seconds_left / 2):
            for _ in range(MAX_ROUNDS):
                run.checkpoint()
                done = relaxation.advance()
                mixture.mix_in(done.towards, done.step)
                least_value = max(least_value, done.bound)
                if done.value - least_value <= tolerance * done.value:
                    break
        run.raise_bound(relaxation.whole_bound(least_value / 1.5))
        _round(run, relaxation, mixture, least_value)
        tolerance /= 10
    with run.for_at_most(run.seconds_left / 2):
        convex_bound.raise_bound(run, TOLERANCE, BOUND_ROUNDS)
    if not run.proved:
        ratio = -(-1000 * run.incumbent.whole_cost // run.bound) / 1000
        raise Stopped(
            f"The cost is at most {ratio:g} times the lower bound, which certifies the factor 3/2."
        )


def _too_large(instance: Instance) -> str | None:
    cells = instance.arrays.n * instance.arrays.m
    if cells <= limits.MATRIX_CELLS:
        return None
    return f"it would need {cells:,} shares, and the limit is {limits.MATRIX_CELLS:,}"


ALGORITHM = Algorithm(
    name="convex-rounding",
    title="Convex rounding",
    problem="R|cliques|ΣwjCj, within 3/2",
    complexity="O(nm + b·m³) a round",
    summary="Minimise Skutella's convex relaxation, then fix one clique at a time: within 3/2 of the optimum.",
    solve=solve,
    too_large=_too_large,
    showing=Showing("approximation", "Convex rounding", "urgent-jobs"),
    is_ours=True,
    proves=False,
)
