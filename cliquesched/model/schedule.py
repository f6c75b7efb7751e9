"""A schedule: which job runs where and when."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number


class Placement(NamedTuple):
    job: str
    machine: str
    start: Number
    end: Number


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """One row a job, by machine and then by time, in the units of `instance.arrays`.

    It need not be valid: `check_schedule` decides that. Iterating gives names and real times.
    """

    instance: Instance
    job: Array
    machine: Array
    start: Array
    end: Array

    @classmethod
    def from_assignment(cls, instance: Instance, machine_of: Array) -> "Schedule":
        """Each machine runs its jobs in Smith's order, which is the best order, without idling."""
        return cls.from_sequence(instance, *sequenced(instance.arrays, machine_of))

    @classmethod
    def from_sequence(cls, instance: Instance, job: Array, machine: Array) -> "Schedule":
        """Rows already grouped by machine run in the order given."""
        length = instance.arrays.times[job, machine]
        end = _ends(length, machine)
        return cls(instance, job, machine, end - length, end)

    @classmethod
    def empty(cls, instance: Instance) -> "Schedule":
        return cls(instance, *np.zeros((4, 0), dtype=np.int64))

    @cached_property
    def whole_cost(self) -> int:
        return int((self.instance.arrays.weights[self.job] * self.end).sum())

    @property
    def cost(self) -> Number:
        return self.instance.arrays.real_cost(self.whole_cost)

    @cached_property
    def machine_of(self) -> Array:
        machine_of = np.full(self.instance.arrays.n, -1)
        machine_of[self.job] = self.machine
        return machine_of

    @cached_property
    def waiting_weight(self) -> Array:
        """For each row, the weight of its job and all later ones there: its position from the end if all are 1."""
        weights = self.instance.arrays.weights[self.job]
        return _ends(weights[::-1], self.machine[::-1])[::-1]

    def __len__(self) -> int:
        return len(self.job)

    def __iter__(self) -> Iterator[Placement]:
        jobs, machines, real = (
            self.instance.jobs,
            self.instance.machines,
            self.instance.arrays.real_time,
        )
        columns = (column.tolist() for column in (self.job, self.machine, self.start, self.end))
        for job, machine, start, end in zip(*columns, strict=True):
            yield Placement(jobs[job].id, machines[machine], real(start), real(end))

    def __repr__(self) -> str:
        return f"<Schedule of {len(self)} jobs, cost {self.cost}>"


def smith_order(lengths: Array, weights: Array) -> Array:
    """Indices by rising length/weight, exactly; length 0 comes first and weight 0 last."""
    if (weights == 1).all():
        return stable_order(lengths)
    rank = np.where(lengths == 0, 0, np.where(weights == 0, 2, 1))
    divisors = np.where(weights == 0, 1, weights)
    if (
        int(lengths.max(initial=0)) * int(divisors.max(initial=0)) < 2**50
    ):  # Floats keep such ratios apart.
        return np.lexsort((lengths.astype(float) / divisors.astype(float), rank))
    keys = list(zip(rank.tolist(), map(Fraction, lengths.tolist(), divisors.tolist()), strict=True))
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def stable_order(keys: Array) -> Array:
    """Stable argsort of whole numbers from 0 up; NumPy sorts 16-bit keys by radix, several times faster."""
    small = len(keys) > 1000 and keys.max() < 2**16
    return np.argsort(keys.astype(np.uint16) if small else keys, kind="stable")


def sequenced(arrays: Arrays, machine_of: Array) -> tuple[Array, Array]:
    """The jobs by machine and then in Smith's order, and their machines."""
    machine_of = np.asarray(machine_of, dtype=np.int64)
    order = smith_order(arrays.times[np.arange(arrays.n), machine_of], arrays.weights)
    order = order[stable_order(machine_of[order])]
    return order, machine_of[order]


def assignment_cost(arrays: Arrays, machine_of: Array) -> int:
    job, machine = sequenced(arrays, machine_of)
    return int((arrays.weights[job] * _ends(arrays.times[job, machine], machine)).sum())


def _ends(length: Array, machine: Array) -> Array:
    """Running sums that start again at each new machine."""
    total = np.cumsum(length)
    firsts = np.flatnonzero(np.diff(machine, prepend=-1))
    return total - np.repeat((total - length)[firsts], np.diff(firsts, append=len(machine)))
