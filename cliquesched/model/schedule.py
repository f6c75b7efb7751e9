"""This module defines `Schedule`, and turns an assignment of jobs to machines into one.

An assignment, called `machine_of` throughout the project, is an array that holds each job's
machine. It is all that an algorithm has to find, because the best order on each machine is known.
By Smith's rule (1956), the jobs should run without idle time, in increasing order of processing
time divided by weight.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number

# Two different ratios p/w and p'/w' differ by at least 1/(p·w') of the first. While such products
# are below this limit, floats with their 53 bits therefore compare the ratios correctly.
_FLOAT_RATIO_LIMIT = 2**50
# `stable_order` converts its keys to 16 bits only if there are more than this many.
_RADIX_SORT_THRESHOLD = 1000


class Placement(NamedTuple):
    """One row of a schedule, with the names and the real times that a user knows."""

    job: str
    machine: str
    start: Number
    end: Number


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """A table that says where and when each job runs.

    Iterating over a schedule gives its rows as `Placement`s, sorted by machine and then by time.
    A schedule need not be valid; `check_schedule` decides that.

    Attributes:
        instance: The instance that is scheduled.
        job: The index of each row's job.
        machine: The index of each row's machine.
        start: Each row's start time, in the scaled units of `instance.arrays`.
        end: Each row's completion time, in the same units.
    """

    instance: Instance
    job: Array
    machine: Array
    start: Array
    end: Array

    @classmethod
    def from_assignment(cls, instance: Instance, machine_of: Array) -> "Schedule":
        """Build the best schedule in which each job j runs on the machine `machine_of[j]`."""
        job, machine = sequence_jobs(instance.arrays, machine_of)
        return cls.from_sequence(instance, job, machine)

    @classmethod
    def from_sequence(cls, instance: Instance, job: Array, machine: Array) -> "Schedule":
        """Run the rows in the given order, without idle time. They must be sorted by machine."""
        processing_times = instance.arrays.times[job, machine]
        end = _accumulate_by_machine(processing_times, machine)
        return cls(instance, job, machine, end - processing_times, end)

    @classmethod
    def empty(cls, instance: Instance) -> "Schedule":
        """Build a schedule without rows."""
        no_rows = np.zeros(0, dtype=np.int64)
        return cls(instance, job=no_rows, machine=no_rows, start=no_rows, end=no_rows)

    @cached_property
    def scaled_cost(self) -> int:
        """The total weighted completion time, in the scaled units of `instance.arrays`."""
        return int((self.instance.arrays.weights[self.job] * self.end).sum())

    @property
    def cost(self) -> Number:
        """The total weighted completion time, as an `int` or a `Fraction`."""
        return self.instance.arrays.real_cost(self.scaled_cost)

    @cached_property
    def machine_of(self) -> Array:
        """Each job's machine, or -1 for a job that has no row."""
        machine_of = np.full(self.instance.arrays.n, -1)
        machine_of[self.job] = self.machine
        return machine_of

    @cached_property
    def waiting_weight(self) -> Array:
        """For each row, the total scaled weight of its job and the later jobs on its machine.

        This is the factor with which the job's processing time enters the cost. With equal
        weights, it is the job's position from the end, counted from 1.
        """
        weights = self.instance.arrays.weights[self.job]
        return _accumulate_by_machine(weights[::-1], self.machine[::-1])[::-1]

    def __len__(self) -> int:
        return len(self.job)

    def __iter__(self) -> Iterator[Placement]:
        jobs = self.instance.jobs
        machines = self.instance.machines
        real_time = self.instance.arrays.real_time
        columns = [column.tolist() for column in (self.job, self.machine, self.start, self.end)]
        for job, machine, start, end in zip(*columns, strict=True):
            yield Placement(jobs[job].id, machines[machine], real_time(start), real_time(end))

    def __repr__(self) -> str:
        return f"<Schedule of {len(self)} jobs, cost {self.cost}>"


def smith_order(times: Array, weights: Array) -> Array:
    """Return the indices that sort jobs by processing time divided by weight, exactly.

    Jobs of time 0 come first, and the other jobs of weight 0 last. Ties keep their order.
    """
    if (weights == 1).all():
        return stable_order(times)
    group = np.select([times == 0, weights == 0], [0, 2], default=1)
    divisors = np.where(weights == 0, 1, weights)
    largest_product = int(times.max(initial=0)) * int(divisors.max(initial=0))
    if largest_product < _FLOAT_RATIO_LIMIT:
        return np.lexsort((times.astype(float) / divisors.astype(float), group))
    exact_ratios = map(Fraction, times.tolist(), divisors.tolist())
    keys = list(zip(group.tolist(), exact_ratios, strict=True))
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def stable_order(keys: Array) -> Array:
    """Return the indices that sort non-negative integers, with ties in their given order."""
    # NumPy uses radix sort for 16-bit keys, which is several times faster.
    if len(keys) > _RADIX_SORT_THRESHOLD and keys.max() < 2**16:
        keys = keys.astype(np.uint16)
    return np.argsort(keys, kind="stable")


def sequence_jobs(arrays: Arrays, machine_of: Array) -> tuple[Array, Array]:
    """Sort the jobs by machine and then by Smith's rule, and return them and their machines."""
    machine_of = np.asarray(machine_of, dtype=np.int64)
    processing_times = arrays.times[np.arange(arrays.n), machine_of]
    jobs = smith_order(processing_times, arrays.weights)
    jobs = jobs[stable_order(machine_of[jobs])]
    return jobs, machine_of[jobs]


def assignment_cost(arrays: Arrays, machine_of: Array) -> int:
    """Return the scaled cost of the best schedule for an assignment."""
    job, machine = sequence_jobs(arrays, machine_of)
    completion_times = _accumulate_by_machine(arrays.times[job, machine], machine)
    return int((arrays.weights[job] * completion_times).sum())


def _accumulate_by_machine(values: Array, machine: Array) -> Array:
    """Return the running sums of `values`, starting again wherever the machine changes."""
    running_sums = np.cumsum(values)
    first_rows = np.flatnonzero(np.diff(machine, prepend=-1))
    row_counts = np.diff(first_rows, append=len(machine))
    sums_before_machine = (running_sums - values)[first_rows]
    return running_sums - np.repeat(sums_before_machine, row_counts)
