"""This module represents an instance as integers in NumPy arrays, the form that algorithms use.

The jobs of a clique need distinct machines, and a cost is a total weighted completion time.
Processing times and weights are scaled to integers, so that costs can be compared exactly. We call
these *scaled* units, and the numbers that the user wrote *real* units. Jobs, machines and cliques
are numbered from 0.

On identical machines, the jobs × machines matrices are read-only broadcasts of a single column. An
instance with a million jobs therefore stays small, provided that nobody copies those matrices.
"""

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
from cliquesched.model.numbers import Number, ceil_div, simplify

Array = NDArray[Any]

# Times and weights are stored as int64 if every cost is below this, which leaves room to add a few
# costs together. Otherwise they are stored as Python integers, with `dtype=object`.
_INT64_COST_LIMIT = 2**61
# This limits the size of the common denominator even when there are only a few numbers.
_MAX_DENOMINATOR_BITS = 10_000


@dataclass(frozen=True, eq=False)
class Arrays:
    """The numbers of an instance, scaled to integers.

    Attributes:
        times: The processing times, of shape (n, m). Job j really takes
            `times[j, i] * time_unit` on machine i. An entry is meaningless where `allowed` is
            false.
        allowed: Whether job j may run on machine i, of shape (n, m).
        weights: The weights, of shape (n,). Job j really weighs `weights[j] * weight_unit`. If all
            jobs have the same weight, every entry is 1, even if that weight is 0.
        clique: Each job's clique, of shape (n,). Cliques are numbered in order of appearance, and
            a job without a clique forms one by itself.
        time_unit: The real time that one scaled unit stands for.
        weight_unit: The real weight that one scaled unit stands for. It is 0 if all weights are 0.
    """

    times: Array
    allowed: Array
    weights: Array
    clique: Array
    time_unit: Fraction
    weight_unit: Fraction

    @property
    def n(self) -> int:
        """The number of jobs."""
        return self.times.shape[0]

    @property
    def m(self) -> int:
        """The number of machines."""
        return self.times.shape[1]

    @property
    def b(self) -> int:
        """The number of cliques."""
        return len(self.clique_sizes)

    @cached_property
    def clique_sizes(self) -> Array:
        """The number of jobs in each clique, of shape (b,)."""
        return np.bincount(self.clique)

    @cached_property
    def members(self) -> list[Array]:
        """The jobs of each clique, in increasing order."""
        jobs_by_clique = np.argsort(self.clique, kind="stable")
        clique_ends = np.cumsum(self.clique_sizes)
        return np.split(jobs_by_clique, clique_ends)[:-1]

    @cached_property
    def restricted(self) -> bool:
        """Whether some job may not run on some machine."""
        return not _stored_columns(self.allowed).all()

    @cached_property
    def weighted(self) -> bool:
        """Whether the jobs' weights differ."""
        return bool((self.weights != 1).any())

    @cached_property
    def displayed_weights(self) -> Array:
        """The same as `weights`, except that they are all 0 if the real weights are all 0.

        Use these for comparisons that a user sees, where all schedules must then be tied.
        """
        if self.weight_unit == 0:
            return 0 * self.weights
        return self.weights

    @property
    def has_conflicts(self) -> bool:
        """Whether some clique has two or more jobs."""
        return self.b < self.n

    @cached_property
    def shortest(self) -> Array:
        """Each job's shortest processing time on the machines that it may use, of shape (n,)."""
        times = _stored_columns(self.times)
        if times.shape[1] == 1:
            return times[:, 0]
        longest_time = times.max(initial=0)
        return np.where(self.allowed, times, longest_time).min(axis=1)

    @cached_property
    def identical(self) -> bool:
        """Whether each job has the same processing time on all the machines that it may use."""
        if _stored_columns(self.times).shape[1] == 1:
            return True
        is_shortest = self.times == self.shortest[:, None]
        return bool((is_shortest | ~self.allowed).all())

    @cached_property
    def distinct_times(self) -> Array:
        """The distinct processing times of the allowed job–machine pairs, in increasing order."""
        if self.identical and not self.restricted:
            return np.unique(self.shortest)
        return np.unique(self.times[self.allowed])

    @cached_property
    def clique_allowed(self) -> Array:
        """Whether some job of clique k may run on machine i, of shape (b, m)."""
        clique_allowed = np.zeros((self.b, self.m), dtype=bool)
        jobs, machines = np.nonzero(self.allowed)
        clique_allowed[self.clique[jobs], machines] = True
        return clique_allowed

    @cached_property
    def machine_groups(self) -> list[list[int]]:
        """The groups of interchangeable machines, which allow the same jobs at the same times."""
        # Only in this case can jobs × machines be in the billions, so the loop must be avoided.
        if self.identical and not self.restricted:
            return [list(range(self.m))]
        groups: dict[bytes | tuple[int, ...], list[int]] = {}
        for machine in range(self.m):
            times = np.where(self.allowed[:, machine], self.times[:, machine], -1)
            key = tuple(times) if times.dtype == object else times.tobytes()
            groups.setdefault(key, []).append(machine)
        return list(groups.values())

    def real_time(self, time: Any) -> Number:
        """Convert a scaled time, which is an integer or a Fraction, to real units."""
        return _to_real_units(time, self.time_unit)

    def real_cost(self, cost: Any) -> Number:
        """Convert a scaled cost, which is an integer or a Fraction, to real units."""
        return _to_real_units(cost, self.time_unit * self.weight_unit)

    def coarsen(self, known_cost: int, max_cost: int) -> tuple["Arrays", int]:
        """Round the times and weights down until they suit a floating-point solver.

        Args:
            known_cost: An upper bound on the optimum, in scaled units.
            max_cost: The most that a schedule of cost `known_cost` may cost after the rounding.

        Returns:
            The rounded arrays, and a factor. A lower bound for the rounded arrays, multiplied by
            the factor, is a lower bound for these. If no rounding is needed, the factor is 1 and
            both have the same optimum.
        """
        time_divisor, weight_divisor = self._choose_divisors(ceil_div(known_cost, max_cost))
        times = _stored_columns(self.times)

        # No optimal schedule has a placement that alone costs more than a known schedule.
        too_expensive = times * self.weights[:, None] > known_cost
        allowed = self.allowed
        if too_expensive.any():
            allowed = allowed & ~too_expensive

        # A number that is still above `max_cost` is forbidden or is multiplied by a weight or time
        # of 0, so it can be capped.
        coarse_times = np.minimum(times // time_divisor, max_cost).astype(np.int64)
        coarse_weights = np.minimum(self.weights // weight_divisor, max_cost).astype(np.int64)
        coarse = replace(
            self,
            times=np.broadcast_to(coarse_times, self.times.shape),
            allowed=allowed,
            weights=coarse_weights,
            time_unit=self.time_unit * time_divisor,
            weight_unit=self.weight_unit * weight_divisor,
        )
        return coarse, time_divisor * weight_divisor

    def _choose_divisors(self, min_product: int) -> tuple[int, int]:
        """Return divisors for the times and the weights that leave both about equally precise."""
        weight_divisor = 1
        if min_product > 1 and self.weighted:
            mean_time = max(1, int(self.shortest.sum()) // self.n)
            mean_weight = max(1, int(self.weights.sum()) // self.n)
            balanced_divisor = math.isqrt(min_product * mean_weight // mean_time)
            weight_divisor = min(min_product, max(1, balanced_divisor))
        time_divisor = max(1, ceil_div(min_product, weight_divisor))
        return time_divisor, weight_divisor


def number_slots(counts: Array) -> tuple[Array, Array]:
    """List `counts[g]` slots for each group g, and return each slot's group and its number.

    Slots are numbered from 1 within their group. For example, the counts [2, 0, 1] give the groups
    [0, 0, 2] and the numbers [1, 2, 1].
    """
    group = np.repeat(np.arange(len(counts)), counts)
    group_starts = np.cumsum(counts) - counts
    return group, np.arange(len(group)) - group_starts[group] + 1


def build_arrays(
    machines: Sequence[str],
    jobs: Sequence[Job],
    speeds: Sequence[Number] | None,
    clique_machines: Mapping[str, Sequence[str]],
) -> Arrays:
    """Build the arrays from the validated fields of an `Instance`.

    Raises:
        InstanceError: The common denominator of the numbers is too large.
    """
    n = len(jobs)
    m = len(machines)
    times, time_unit = _scale_times(jobs, m, speeds)
    weights, weight_unit = _scale_to_integers([job.weight for job in jobs], n)
    if not weights.any():
        weights = weights + 1
        weight_unit = Fraction(0)

    cost_bound = max(times.max(initial=0), 1) * n * weights.sum()
    if cost_bound < _INT64_COST_LIMIT:
        times = times.astype(np.int64)
        weights = weights.astype(np.int64)
    return Arrays(
        times=np.broadcast_to(times, (n, m)),
        allowed=_build_allowed(machines, jobs, clique_machines),
        weights=weights,
        clique=_number_cliques(jobs),
        time_unit=time_unit,
        weight_unit=weight_unit,
    )


def _to_real_units(value: Any, unit: Fraction) -> Number:
    if not isinstance(value, Fraction):
        value = int(value)  # A NumPy integer could overflow.
    return simplify(value * simplify(unit))


def _stored_columns(matrix: Array) -> Array:
    """Return the matrix, or only its first column if it is a broadcast of that column."""
    is_broadcast = matrix.strides[1] == 0
    return matrix[:, :1] if is_broadcast else matrix


def _scale_times(
    jobs: Sequence[Job], machine_count: int, speeds: Sequence[Number] | None
) -> tuple[Array, Fraction]:
    """Return the scaled times and their unit, with one column if no time depends on the machine."""
    has_time_per_machine = any(isinstance(job.p, tuple) for job in jobs)
    column_count = machine_count if has_time_per_machine else 1
    given_times: list[Number] = []
    for job in jobs:
        if isinstance(job.p, tuple):
            given_times += [time or 0 for time in job.p]
        else:
            given_times += [job.p] * column_count
    times, time_unit = _scale_to_integers(given_times, len(given_times))
    times = times.reshape(len(jobs), column_count)
    if not speeds:
        return times, time_unit
    inverse_speeds = [1 / Fraction(speed) for speed in speeds]
    factors, factor_unit = _scale_to_integers(inverse_speeds, len(jobs) * machine_count)
    return times * factors, time_unit * factor_unit


def _scale_to_integers(values: Sequence[Number], cell_count: int) -> tuple[Array, Fraction]:
    """Write the values as Python integers without a common divisor, times a common unit.

    `cell_count` is the number of array entries that will hold such integers. The more there are,
    the smaller the common denominator must be for them to fit into memory.
    """
    max_bits = min(_MAX_DENOMINATOR_BITS, limits.MAX_EXACT_BITS // max(cell_count, 1))
    common_denominator = 1
    for denominator in {value.denominator for value in values}:
        common_denominator = math.lcm(common_denominator, denominator)
        if common_denominator.bit_length() > max_bits:
            raise InstanceError(
                "The numbers have too many different denominators to be kept exact; round them."
            )
    numerators = [value.numerator * (common_denominator // value.denominator) for value in values]
    integers = np.array(numerators, dtype=object)
    common_divisor = math.gcd(*set(numerators)) or 1
    if common_divisor > 1:
        integers = integers // common_divisor
    return integers, Fraction(common_divisor, common_denominator)


def _build_allowed(
    machines: Sequence[str], jobs: Sequence[Job], clique_machines: Mapping[str, Sequence[str]]
) -> Array:
    """Combine missing times, the jobs' machine lists and the cliques' lists into one matrix."""
    shape = (len(jobs), len(machines))
    may_restrict_jobs = any(job.machines is not None or isinstance(job.p, tuple) for job in jobs)
    if not clique_machines and not may_restrict_jobs:
        return np.broadcast_to(True, shape)
    machine_index = {name: index for index, name in enumerate(machines)}

    def build_mask(names: Sequence[str]) -> Array:
        mask = np.zeros(len(machines), dtype=bool)
        mask[[machine_index[name] for name in names]] = True
        return mask

    clique_masks = {clique: build_mask(names) for clique, names in clique_machines.items()}
    allowed = np.ones(shape, dtype=bool)
    for row, job in zip(allowed, jobs, strict=True):
        if isinstance(job.p, tuple) and None in job.p:
            row &= [time is not None for time in job.p]
        if job.machines is not None:
            row &= build_mask(job.machines)
        if job.clique in clique_masks:
            row &= clique_masks[job.clique]
    return allowed


def _number_cliques(jobs: Sequence[Job]) -> Array:
    # A job without a clique is keyed by its index, which no clique's name can equal.
    numbers: dict[str | int, int] = {}
    cliques = [
        numbers.setdefault(job.clique or index, len(numbers)) for index, job in enumerate(jobs)
    ]
    return np.array(cliques, dtype=np.int64)
