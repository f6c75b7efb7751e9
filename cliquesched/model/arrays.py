"""An instance as whole numbers in NumPy arrays: the form that every algorithm works on."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, simplest

# Whole numbers are int64 where no cost can overflow it, and Python integers otherwise.
Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Arrays:
    """Job j takes `times[j, i] * time_unit` on machine i and weighs `weights[j] * weight_unit`.

    `times` means nothing where `allowed` is false. Cliques are numbered in order of appearance,
    and a job without one has a number to itself. Equal weights are all 1 here, even if they are 0.
    """

    times: Array
    allowed: Array
    weights: Array
    clique: Array
    time_unit: Fraction
    weight_unit: Fraction

    @property
    def n(self) -> int:
        return self.times.shape[0]

    @property
    def m(self) -> int:
        return self.times.shape[1]

    @cached_property
    def clique_sizes(self) -> Array:
        return np.bincount(self.clique)

    @property
    def b(self) -> int:
        return len(self.clique_sizes)

    @cached_property
    def members(self) -> list[Array]:
        """The jobs of each clique."""
        return np.split(np.argsort(self.clique, kind="stable"), np.cumsum(self.clique_sizes))[:-1]

    @cached_property
    def restricted(self) -> bool:
        return not _without_repeats(self.allowed).all()

    @cached_property
    def weighted(self) -> bool:
        return bool((self.weights != 1).any())

    @cached_property
    def paid_weights(self) -> Array:
        """For comparisons that a user sees: weights that are all 0 stay 0 here, and make every choice a tie."""
        return self.weights if self.weight_unit else 0 * self.weights

    @property
    def has_conflicts(self) -> bool:
        return self.b < self.n

    @cached_property
    def shortest(self) -> Array:
        """Each job's least time over the machines it may use."""
        times = _without_repeats(self.times)
        if times.shape[1] == 1:
            return times[:, 0]
        return np.where(self.allowed, times, times.max(initial=0)).min(axis=1)

    @cached_property
    def identical(self) -> bool:
        """Whether each job takes one time on all the machines it may use."""
        if _without_repeats(self.times).shape[1] == 1:
            return True
        return bool(((self.times == self.shortest[:, None]) | ~self.allowed).all())

    @cached_property
    def distinct_times(self) -> Array:
        if self.identical and not self.restricted:
            return np.unique(self.shortest)
        return np.unique(self.times[self.allowed])

    @cached_property
    def clique_allowed(self) -> Array:
        """Cliques × machines: whether some job of the clique may use the machine."""
        usable = np.zeros((self.b, self.m), dtype=bool)
        jobs, machines = np.nonzero(self.allowed)
        usable[self.clique[jobs], machines] = True
        return usable

    @cached_property
    def machine_groups(self) -> list[list[int]]:
        """The machines that no job can tell apart."""
        if (
            self.identical and not self.restricted
        ):  # Only here may jobs × machines be in the billions.
            return [list(range(self.m))]
        groups: dict[bytes | tuple[int, ...], list[int]] = {}
        for machine in range(self.m):
            times = np.where(self.allowed[:, machine], self.times[:, machine], -1)
            groups.setdefault(
                tuple(times) if times.dtype == object else times.tobytes(), []
            ).append(machine)
        return list(groups.values())

    def real_time(self, time: Any) -> Number:
        return _scaled(time, self.time_unit)

    def real_cost(self, cost: Any) -> Number:
        return _scaled(cost, self.time_unit * self.weight_unit)

    def coarsened(self, known_cost: int, most: int) -> tuple["Arrays", int]:
        """Smaller numbers for a floating-point solver, and the factor that takes its bounds back.

        Times and weights only ever round down, so a lower bound there, times the factor, is a lower
        bound here. A schedule of `known_cost` comes to at most `most`. The factor is 1 when that
        needs no rounding, and then both have the same optimum.
        """
        times, weights = _without_repeats(self.times), self.weights
        excess = -(-known_cost // most)
        weight_step = 1
        if excess > 1 and self.weighted:
            # Leave times and weights about equally many digits.
            typical_time = max(1, int(self.shortest.sum()) // self.n)
            typical_weight = max(1, int(weights.sum()) // self.n)
            weight_step = min(excess, max(1, math.isqrt(excess * typical_weight // typical_time)))
        time_step = -(-excess // weight_step) or 1
        allowed = self.allowed
        too_dear = times * weights[:, None] > known_cost
        if (
            too_dear.any()
        ):  # No optimal schedule has a placement that alone costs more than a known one.
            allowed = allowed & ~too_dear
        # What is still huge has weight 0 or time 0, and costs nothing at any size.
        coarse = replace(
            self,
            times=np.broadcast_to(
                np.minimum(times // time_step, most).astype(np.int64), self.times.shape
            ),
            allowed=allowed,
            weights=np.minimum(weights // weight_step, most).astype(np.int64),
            time_unit=self.time_unit * time_step,
            weight_unit=self.weight_unit * weight_step,
        )
        return coarse, time_step * weight_step


def numbered_slots(counts: Array) -> tuple[Array, Array]:
    """`counts[g]` slots for each group g, in order: each slot's group, and its number there from 1."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group] + 1


def _scaled(value: Any, unit: Fraction) -> Number:
    if not isinstance(value, Fraction):
        value = int(value)
    return simplest(value * simplest(unit))


def _without_repeats(matrix: Array) -> Array:
    """One column of a matrix that is a broadcast of it, so that a million rows stay cheap."""
    return matrix[:, :1] if matrix.strides[1] == 0 else matrix


def _whole(values: Sequence[Number], cells: int) -> tuple[Array, Fraction]:
    """Coprime Python integers, and the unit that they count."""
    denominator = 1
    for other in {value.denominator for value in values}:
        denominator = math.lcm(denominator, other)
        if denominator.bit_length() > min(10_000, limits.EXACT_BITS // max(cells, 1)):
            raise InstanceError(
                "The numbers have too many different denominators to be kept exact; round them."
            )
    whole = np.array(
        [value.numerator * (denominator // value.denominator) for value in values], dtype=object
    )
    divisor = math.gcd(*set(whole)) or 1
    return whole // divisor if divisor > 1 else whole, Fraction(divisor, denominator)


def _allowed(
    machines: Sequence[str], jobs: Sequence[Job], by_clique: Mapping[str, Sequence[str]]
) -> Array:
    if not by_clique and all(job.machines is None and not isinstance(job.p, tuple) for job in jobs):
        return np.broadcast_to(True, (len(jobs), len(machines)))
    index = {name: number for number, name in enumerate(machines)}

    def mask(names: Sequence[str]) -> Array:
        row = np.zeros(len(machines), dtype=bool)
        row[[index[name] for name in names]] = True
        return row

    clique_masks = {clique: mask(names) for clique, names in by_clique.items()}
    allowed = np.ones((len(jobs), len(machines)), dtype=bool)
    for row, job in zip(allowed, jobs, strict=True):
        if isinstance(job.p, tuple) and None in job.p:
            row &= [time is not None for time in job.p]
        if job.machines is not None:
            row &= mask(job.machines)
        if job.clique in clique_masks:
            row &= clique_masks[job.clique]
    return allowed


def build_arrays(
    machines: Sequence[str],
    jobs: Sequence[Job],
    speeds: Sequence[Number] | None,
    clique_machines: Mapping[str, Sequence[str]],
) -> Arrays:
    n, m = len(jobs), len(machines)
    width = m if any(isinstance(job.p, tuple) for job in jobs) else 1
    written = [
        time or 0
        for job in jobs
        for time in (job.p if isinstance(job.p, tuple) else (job.p,) * width)
    ]
    times, time_unit = _whole(written, len(written))
    times = times.reshape(n, width)
    if speeds:
        slowness, slowness_unit = _whole([1 / Fraction(speed) for speed in speeds], n * m)
        times, time_unit = times * slowness, time_unit * slowness_unit
    weights, weight_unit = _whole([job.weight for job in jobs], n)
    if not weights.any():
        weights, weight_unit = weights + 1, Fraction(0)
    if max(times.max(initial=0), 1) * n * weights.sum() < 2**61:
        times, weights = times.astype(np.int64), weights.astype(np.int64)
    numbers: dict[str | int, int] = {}
    clique = [
        numbers.setdefault(job.clique or index, len(numbers)) for index, job in enumerate(jobs)
    ]
    return Arrays(
        times=np.broadcast_to(times, (n, m)),
        allowed=_allowed(machines, jobs, clique_machines),
        weights=weights,
        clique=np.array(clique, dtype=np.int64),
        time_unit=time_unit,
        weight_unit=weight_unit,
    )
