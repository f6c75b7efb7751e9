"""The independent check that every schedule passes before anyone sees it. It shares no code with a solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from cliquesched.model.arrays import Array
from cliquesched.model.numbers import Number, shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed

MAX_VIOLATIONS = 200


@dataclass(frozen=True)
class Verdict:
    violations: tuple[str, ...]
    cost: Number

    @property
    def valid(self) -> bool:
        return not self.violations


def check_schedule(schedule: Schedule) -> Verdict:
    """Each job runs once, where it may, for its full time, alone, and apart from its clique."""
    arrays = schedule.instance.arrays
    cost = arrays.real_cost(np.dot(arrays.weights[schedule.job], schedule.end))
    return Verdict(tuple(islice(_violations(schedule), MAX_VIOLATIONS)), cost)


def clashing_jobs(schedule: Schedule) -> set[int]:
    """The jobs that share a machine with another of their clique."""
    return {job for rows in _clashes(schedule) for job in schedule.job[rows].tolist()}


def mistimed_jobs(schedule: Schedule) -> set[int]:
    """The jobs that run twice, for the wrong time, before time 0 or while another does."""
    job, machine, start, end = schedule.job, schedule.machine, schedule.start, schedule.end
    wrong = (
        (np.bincount(job)[job] > 1)
        | (end - start != schedule.instance.arrays.times[job, machine])
        | (start < 0)
    )
    overlaps = (machine[1:] == machine[:-1]) & (start[1:] < end[:-1])
    return {*job[wrong].tolist(), *job[1:][overlaps].tolist(), *job[:-1][overlaps].tolist()}


def _clashes(schedule: Schedule) -> Iterator[Array]:
    arrays = schedule.instance.arrays
    place = arrays.clique[schedule.job] * arrays.m + schedule.machine
    ordered = np.sort(place)
    crowded = np.unique(ordered[1:][ordered[1:] == ordered[:-1]])
    if len(crowded):
        rows = np.argsort(place, kind="stable")
        for first, last in zip(
            ordered.searchsorted(crowded), ordered.searchsorted(crowded, "right"), strict=True
        ):
            if len(set(schedule.job[rows[first:last]].tolist())) > 1:
                yield rows[first:last]


def _violations(schedule: Schedule) -> Iterator[str]:
    instance, arrays = schedule.instance, schedule.instance.arrays
    job, machine, start, end = schedule.job, schedule.machine, schedule.start, schedule.end

    def name(row: int) -> str:
        return instance.jobs[job[row]].id

    def where(row: int) -> str:
        return instance.machines[machine[row]]

    runs = np.bincount(job, minlength=arrays.n)
    for index in np.flatnonzero(runs != 1):
        fault = f"is scheduled {runs[index]} times" if runs[index] else "is not scheduled"
        yield f"Job {instance.jobs[index].id} {fault}."
    allowed = arrays.allowed[job, machine]
    for row in np.flatnonzero(~allowed).tolist():
        yield f"Job {name(row)} may not run on {where(row)}."
    for rows in _clashes(schedule):
        clique = instance.jobs[job[rows[0]]].clique
        yield f"Jobs {listed(map(name, rows))} of clique {clique} share machine {where(rows[0])}."
    needed = arrays.times[job, machine]
    for row in np.flatnonzero(allowed & (end - start != needed)).tolist():
        given, due = (
            shown(arrays.real_time(end[row] - start[row])),
            shown(arrays.real_time(needed[row])),
        )
        yield f"Job {name(row)} runs for {given} on {where(row)}, where it takes {due}."
    for row in np.flatnonzero(start < 0).tolist():
        yield f"Job {name(row)} starts before time 0."
    if (machine[1:] < machine[:-1]).any():
        yield "The rows are not grouped by machine."
    for row in np.flatnonzero((machine[1:] == machine[:-1]) & (start[1:] < end[:-1])).tolist():
        yield f"Jobs {name(row)} and {name(row + 1)} overlap on {where(row)}."
