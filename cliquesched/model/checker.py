"""This module checks every schedule before a user sees it.

The checker is independent of the algorithms: it reads only the instance and the schedule's rows,
and computes the cost anew.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from cliquesched.model.arrays import Array
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed

# A wrong schedule can have millions of violations, so the checker stops after this many.
MAX_VIOLATIONS = 200


@dataclass(frozen=True)
class Verdict:
    """The checker's report on a schedule.

    Attributes:
        violations: One sentence for each broken rule, up to `MAX_VIOLATIONS`.
        cost: The total weighted completion time of the schedule's rows, in real units.
    """

    violations: tuple[str, ...]
    cost: Number

    @property
    def valid(self) -> bool:
        """Whether the schedule breaks no rule."""
        return not self.violations


def check_schedule(schedule: Schedule) -> Verdict:
    """Check a schedule against all rules, and compute its cost.

    Each job must run exactly once, on a machine that it may use, for its processing time there,
    and not before time 0. Two jobs on one machine must not overlap or belong to the same clique.
    """
    arrays = schedule.instance.arrays
    scaled_cost = np.dot(arrays.weights[schedule.job], schedule.end)
    violations = chain(
        _describe_missing_and_repeated_jobs(schedule),
        _describe_wrong_machines(schedule),
        _describe_wrong_times(schedule),
    )
    return Verdict(tuple(islice(violations, MAX_VIOLATIONS)), arrays.real_cost(scaled_cost))


def find_clashing_jobs(schedule: Schedule) -> set[int]:
    """Return the jobs that share a machine with another job of their clique."""
    jobs: set[int] = set()
    for rows in _find_clashes(schedule):
        jobs.update(schedule.job[rows].tolist())
    return jobs


def find_mistimed_jobs(schedule: Schedule) -> set[int]:
    """Return the jobs that run twice, for the wrong time, before time 0, or overlap another."""
    job = schedule.job
    processing_times = schedule.instance.arrays.times[job, schedule.machine]
    is_repeated = np.bincount(job)[job] > 1
    has_wrong_duration = schedule.end - schedule.start != processing_times
    is_wrong = is_repeated | has_wrong_duration | (schedule.start < 0)
    overlap_rows = _find_overlaps(schedule)
    return {*job[is_wrong].tolist(), *job[overlap_rows + 1].tolist(), *job[overlap_rows].tolist()}


def _find_clashes(schedule: Schedule) -> Iterator[Array]:
    """Yield each group of rows that puts different jobs of one clique on one machine."""
    arrays = schedule.instance.arrays
    # Two rows have the same key exactly when they have the same clique and the same machine.
    keys = arrays.clique[schedule.job] * arrays.m + schedule.machine
    sorted_keys = np.sort(keys)
    repeats_previous = sorted_keys[1:] == sorted_keys[:-1]
    repeated_keys = np.unique(sorted_keys[1:][repeats_previous])
    if len(repeated_keys) == 0:
        return
    rows_by_key = np.argsort(keys, kind="stable")
    group_starts = sorted_keys.searchsorted(repeated_keys, "left")
    group_ends = sorted_keys.searchsorted(repeated_keys, "right")
    for start, end in zip(group_starts, group_ends, strict=True):
        rows = rows_by_key[start:end]
        # A job that runs twice on one machine does not clash with itself.
        if len(set(schedule.job[rows].tolist())) > 1:
            yield rows


def _find_overlaps(schedule: Schedule) -> Array:
    """Return the rows that end after the next row on the same machine starts."""
    same_machine = schedule.machine[1:] == schedule.machine[:-1]
    return np.flatnonzero(same_machine & (schedule.start[1:] < schedule.end[:-1]))


def _describe_missing_and_repeated_jobs(schedule: Schedule) -> Iterator[str]:
    jobs = schedule.instance.jobs
    row_counts = np.bincount(schedule.job, minlength=len(jobs))
    for job in np.flatnonzero(row_counts != 1):
        if row_counts[job] == 0:
            yield f"Job {jobs[job].id} is not scheduled."
        else:
            yield f"Job {jobs[job].id} is scheduled {row_counts[job]} times."


def _describe_wrong_machines(schedule: Schedule) -> Iterator[str]:
    instance = schedule.instance
    is_allowed = instance.arrays.allowed[schedule.job, schedule.machine]
    for row in np.flatnonzero(~is_allowed).tolist():
        yield f"Job {_job_name(schedule, row)} may not run on {_machine_name(schedule, row)}."
    for rows in _find_clashes(schedule):
        jobs = listed(_job_name(schedule, row) for row in rows)
        clique = instance.jobs[schedule.job[rows[0]]].clique
        yield f"Jobs {jobs} of clique {clique} share machine {_machine_name(schedule, rows[0])}."


def _describe_wrong_times(schedule: Schedule) -> Iterator[str]:
    arrays = schedule.instance.arrays
    is_allowed = arrays.allowed[schedule.job, schedule.machine]
    processing_times = arrays.times[schedule.job, schedule.machine]
    durations = schedule.end - schedule.start
    for row in np.flatnonzero(is_allowed & (durations != processing_times)).tolist():
        duration = format_number(arrays.real_time(durations[row]))
        processing_time = format_number(arrays.real_time(processing_times[row]))
        yield (
            f"Job {_job_name(schedule, row)} runs for {duration} "
            f"on {_machine_name(schedule, row)}, where it takes {processing_time}."
        )
    for row in np.flatnonzero(schedule.start < 0).tolist():
        yield f"Job {_job_name(schedule, row)} starts before time 0."
    # The test for overlaps compares only neighbouring rows, so it relies on their order.
    if (schedule.machine[1:] < schedule.machine[:-1]).any():
        yield "The rows are not grouped by machine."
    for row in _find_overlaps(schedule).tolist():
        yield (
            f"Jobs {_job_name(schedule, row)} and {_job_name(schedule, row + 1)} "
            f"overlap on {_machine_name(schedule, row)}."
        )


def _job_name(schedule: Schedule, row: int) -> str:
    return schedule.instance.jobs[schedule.job[row]].id


def _machine_name(schedule: Schedule, row: int) -> str:
    return schedule.instance.machines[schedule.machine[row]]
