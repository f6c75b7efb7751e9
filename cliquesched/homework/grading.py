"""Check a schedule that somebody hands in, and compare it with the optimum."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from cliquesched.formats.answers.names import NameMatcher
from cliquesched.formats.answers.submission import Entry, Submission, Written
from cliquesched.formats.table.vocabulary import AGGREGATES, meaning_of
from cliquesched.model.arrays import Array
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, nearest_json, shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule, smith_order
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted


@dataclass(frozen=True)
class Report:
    """`cost` is None unless every job runs once, somewhere it may."""

    violations: tuple[str, ...]
    cost: Number | None
    best: Result
    remarks: tuple[str, ...] = ()
    # As it was understood; None if it claims that there is none.
    schedule: Schedule | None = None

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def optimum(self) -> Number | None:
        """Proved by the solver, or by this schedule meeting the solver's bound."""
        proved = self.best.status == "optimal" or (
            self.valid and self.cost == self.best.lower_bound
        )
        return self.best.lower_bound if proved else None

    @property
    def gap(self) -> Number | None:
        """To the optimum; if that is not proved, to the lower bound, so that the true gap is at most this."""
        return (
            self.cost - self.best.lower_bound
            if self.valid and self.cost is not None and self.best.lower_bound is not None
            else None
        )

    @property
    def gap_percent(self) -> float | None:
        if self.gap and self.best.lower_bound:
            return round(100 * float(self.gap / self.best.lower_bound), 4)
        return 0.0 if self.gap == 0 else None

    @property
    def verdict(self) -> str:
        if not self.valid:
            return "invalid"
        if self.cost is None:
            return "rightly infeasible"
        return "optimal" if self.gap == 0 else "valid"

    def to_dict(self) -> dict[str, Any]:
        numbers = {
            "cost": self.cost,
            "optimum": self.optimum,
            "lower_bound": self.best.lower_bound,
            "gap": self.gap,
        }
        return (
            {"valid": self.valid, "verdict": self.verdict}
            | {
                name: None if value is None else nearest_json(value)
                for name, value in numbers.items()
            }
            | {
                "gap_percent": self.gap_percent,
                "violations": list(self.violations),
                "remarks": list(self.remarks),
            }
        )


class _Rounding:
    """Takes a number for the exact one if it is that, rounded to two or more decimals or to a float."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        # Spreadsheets and JSON write 0.10 as 0.1, so the other numbers tell how it was rounded.
        places = (
            time.places
            for entry in entries
            for time in (entry.start, entry.end, entry.length)
            if time
        )
        self._most_places = max(places, default=0)

    def as_meant(self, written: Written | None, exact: Number) -> Number:
        if written is None or float(written.value) == float(exact):
            return exact
        places = written.places if written.places >= 2 else self._most_places
        is_rounded = places >= 2 and abs(Fraction(written.value - exact)) <= Fraction(
            1, 2 * 10**places
        )
        return exact if is_rounded else written.value


def _untimed_schedule(
    instance: Instance, entries: Sequence[Entry], jobs: Array, machines: Array
) -> Schedule:
    if any(entry.position is not None for entry in entries):
        order = np.array(
            sorted(range(len(entries)), key=lambda row: entries[row].position or 0), dtype=np.int64
        )
    else:
        order = smith_order(instance.arrays.times[jobs, machines], instance.arrays.weights[jobs])
    order = order[np.argsort(machines[order], kind="stable")]
    return Schedule.from_sequence(instance, jobs[order], machines[order])


def _timed_schedule(
    instance: Instance, entries: Sequence[Entry], jobs: Array, machines: Array
) -> Schedule:
    arrays, rounding = instance.arrays, _Rounding(entries)
    lengths = [arrays.real_time(time) for time in arrays.times[jobs, machines]]

    def begins(row: int) -> Number:
        start, end = entries[row].start, entries[row].end
        return start.value if start else (end or Written(0)).value - lengths[row]

    rows = sorted(range(len(entries)), key=lambda row: (machines[row], begins(row), lengths[row]))
    starts: list[Number] = []
    ends: list[Number] = []
    for place, row in enumerate(rows):
        free_from = ends[-1] if place and machines[rows[place - 1]] == machines[row] else 0
        entry, length = entries[row], lengths[row]
        if entry.start is None:
            starts.append(rounding.as_meant(entry.end, free_from + length) - length)
        else:
            starts.append(rounding.as_meant(entry.start, free_from))
        ends.append(rounding.as_meant(entry.end, starts[-1] + length))
    start, end = (
        np.array([time / arrays.time_unit for time in times], dtype=object)
        for times in (starts, ends)
    )
    return Schedule(instance, jobs[rows], machines[rows], start, end)


def _require_understood(
    instance: Instance, entries: Sequence[Entry], jobs: Array, machines: Array
) -> None:
    """Refuse what could make a verdict an accident."""
    problems, rounding = Problems(), _Rounding(entries)
    untimed = [entry for entry in entries if entry.start is None and entry.end is None]
    if 0 < len(untimed) < len(entries):
        problems.add(
            untimed[0].place,
            "this row has no times, but others do; give times in all rows or in none",
        )
    unplaced = [entry for entry in untimed if entry.position is None]
    if 0 < len(unplaced) < len(untimed):
        problems.add(unplaced[0].place, "this row has no position, but others do")
    for entry, job, machine in zip(entries, jobs, machines, strict=True):
        if (
            entry.length
            and not (entry.start and entry.end)
            and instance.arrays.allowed[job, machine]
        ):
            length = instance.arrays.real_time(instance.arrays.times[job, machine])
            if (
                rounding.as_meant(entry.length, length) != length
                and entry.length.value != instance.jobs[job].p
            ):
                problems.add(
                    entry.place,
                    f"the time {shown(entry.length.value)} is not the job's length there, {shown(length)}. "
                    'If it is a start or an end, name its column "start" or "end"',
                )
    problems.raise_any()


def _position_faults(entries: Sequence[Entry], schedule: Schedule, jobs: Array) -> list[str]:
    """Jobs of one machine that share a position, or run against their positions."""
    position_of = {job: entry.position for job, entry in zip(jobs.tolist(), entries, strict=True)}
    faults, names = [], [job.id for job in schedule.instance.jobs]
    rows = list(
        zip(schedule.job.tolist(), schedule.machine.tolist(), schedule.end.tolist(), strict=True)
    )
    for (job, machine, end), (following, its_machine, its_end) in pairwise(rows):
        earlier, later = position_of[job], position_of[following]
        if (
            machine == its_machine
            and job != following
            and earlier is not None
            and later is not None
        ):
            pair = (
                f"Jobs {names[job]} and {names[following]} on {schedule.instance.machines[machine]}"
            )
            if earlier == later:
                faults.append(f"{pair} have the same position.")
            elif earlier > later and end != its_end:
                faults.append(f"{pair} run in another order than their positions say.")
    return faults


def _job_entries(instance: Instance, submission: Submission, remarks: list[str]) -> list[Entry]:
    """The entries without rows that only sum up or comment on the others."""
    names, entries = {job.id for job in instance.jobs}, []
    for entry in submission.entries:
        if (
            entry.job not in names
            and not entry.machine
            and (not entry.job or meaning_of(entry.job) in AGGREGATES)
        ):
            remarks.append(f"{entry.place.capitalize()} names no job or machine, and was left out.")
        elif not entry.job or not entry.machine:
            raise InstanceError(f"{entry.place}: the {'machine' if entry.job else 'job'} is blank.")
        else:
            entries.append(entry)
    return entries


def grade(instance: Instance, submission: Submission, best: Result) -> Report:
    """Without times or positions, each machine's jobs run in their best order. `best` is the solver's result.

    An InstanceError says why the submission cannot be understood.
    """
    if submission.claims_infeasible:
        violations = (
            () if best.status == "infeasible" else ("It says infeasible, but a schedule exists.",)
        )
        return Report(violations, None, best)
    remarks = list(submission.warnings)
    entries = _job_entries(instance, submission, remarks)
    job_of = NameMatcher("job", [job.id for job in instance.jobs], remarks).matched(
        one.job for one in entries
    )
    machine_of = NameMatcher("machine", instance.machines, remarks).matched(
        one.machine for one in entries
    )
    unknown, known = [], []
    for entry in entries:
        if entry.job not in job_of:
            unknown.append(f"{entry.place}: there is no job {quoted(entry.job)}.")
        elif entry.machine not in machine_of:
            unknown.append(f"{entry.place}: there is no machine {quoted(entry.machine)}.")
        else:
            known.append(entry)
    jobs = np.array([job_of[entry.job] for entry in known], dtype=np.int64)
    machines = np.array([machine_of[entry.machine] for entry in known], dtype=np.int64)
    _require_understood(instance, known, jobs, machines)
    timed = any(entry.start or entry.end for entry in known)
    schedule = (_timed_schedule if timed else _untimed_schedule)(instance, known, jobs, machines)
    verdict = check_schedule(schedule)
    whole = (
        sorted(jobs) == list(range(len(instance.jobs)))
        and instance.arrays.allowed[jobs, machines].all()
    )
    claimed = submission.claimed_cost
    if whole and claimed and _Rounding(known).as_meant(claimed, verdict.cost) != verdict.cost:
        remarks.append(
            f"It states the cost {shown(claimed.value)}, but the schedule costs {shown(verdict.cost)}."
        )
    faults = (*unknown, *verdict.violations, *_position_faults(known, schedule, jobs))
    return Report(faults, verdict.cost if whole else None, best, tuple(remarks), schedule)
