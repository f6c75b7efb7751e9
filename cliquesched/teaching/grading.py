"""Check a schedule that somebody hands in, and compare it with the optimum."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from cliquesched.formats.submission import Entry, Submission
from cliquesched.model.checker import check_schedule
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_text, nearest_json, shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule, smith_order
from cliquesched.model.wording import quoted


@dataclass(frozen=True)
class Report:
    """`cost` is None unless every job runs once, somewhere it may."""

    violations: tuple[str, ...]
    cost: Number | None
    best: Result
    remarks: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def optimum(self) -> Number | None:
        """Proved by the solver, or by this schedule meeting the solver's bound."""
        proved = self.best.status == "optimal" or (self.valid and self.cost == self.best.lower_bound)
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
        return "rightly infeasible" if self.cost is None else "optimal" if self.gap == 0 else "valid"

    def to_dict(self) -> dict[str, Any]:
        numbers = {"cost": self.cost, "optimum": self.optimum, "lower_bound": self.best.lower_bound, "gap": self.gap}
        return (
            {"valid": self.valid, "verdict": self.verdict}
            | {name: None if value is None else nearest_json(value) for name, value in numbers.items()}
            | {"gap_percent": self.gap_percent, "violations": list(self.violations), "remarks": list(self.remarks)}
        )


def _as_meant(written: Number | None, exact: Number) -> Number:
    """The exact value, if what is written is that value rounded to two or more decimals, or to a float."""
    if written is None or float(written) == float(exact):
        return exact
    places = len(exact_text(written).partition(".")[2])
    return exact if places >= 2 and abs(Fraction(written - exact)) <= Fraction(1, 2 * 10**places) else written


def _schedule(instance: Instance, entries: list[Entry], job: list[int], machine: list[int]) -> Schedule:
    arrays, jobs, machines = instance.arrays, np.array(job, dtype=np.int64), np.array(machine, dtype=np.int64)
    lengths = arrays.times[jobs, machines]
    if all(entry.start is None and entry.end is None for entry in entries):
        order = smith_order(lengths, arrays.weights[jobs])
        order = order[np.argsort(machines[order], kind="stable")]
        return Schedule.from_sequence(instance, jobs[order], machines[order])

    def begins(row: int) -> Number:
        start, end = entries[row].start, entries[row].end
        return (end or 0) - arrays.real_time(lengths[row]) if start is None else start

    rows = sorted(range(len(entries)), key=lambda row: (machine[row], begins(row), lengths[row]))
    starts: list[Number] = []
    ends: list[Number] = []
    for place, row in enumerate(rows):
        free_from = ends[-1] if place and machine[rows[place - 1]] == machine[row] else 0
        entry, length = entries[row], arrays.real_time(lengths[row])
        starts.append(
            _as_meant(entry.end, free_from + length) - length
            if entry.start is None
            else _as_meant(entry.start, free_from)
        )
        ends.append(_as_meant(entry.end, starts[-1] + length))
    start, end = (np.array([time / arrays.time_unit for time in times], dtype=object) for times in (starts, ends))
    return Schedule(instance, jobs[rows], machines[rows], start, end)


def grade(instance: Instance, submission: Submission, best: Result) -> Report:
    """Without times, each machine's jobs run in their best order. `best` is the solver's result."""
    if submission.claims_infeasible:
        return Report(
            () if best.status == "infeasible" else ("It says infeasible, but a schedule exists.",), None, best
        )
    job_number = {job.id: number for number, job in enumerate(instance.jobs)}
    machine_number = {name: number for number, name in enumerate(instance.machines)}
    unknown, known = [], []
    for entry in submission.entries:
        if entry.job not in job_number:
            unknown.append(f"{entry.place}: there is no job {quoted(entry.job)}.")
        elif entry.machine not in machine_number:
            unknown.append(f"{entry.place}: there is no machine {quoted(entry.machine)}.")
        else:
            known.append(entry)
    jobs, machines = [job_number[entry.job] for entry in known], [machine_number[entry.machine] for entry in known]
    verdict = check_schedule(_schedule(instance, known, jobs, machines))
    whole = sorted(jobs) == list(range(len(instance.jobs))) and instance.arrays.allowed[jobs, machines].all()
    remarks = list(submission.warnings)
    if whole and _as_meant(submission.claimed_cost, verdict.cost) != verdict.cost:
        remarks.append(
            f"It states the cost {shown(submission.claimed_cost or 0)}, but the schedule costs {shown(verdict.cost)}."
        )
    return Report((*unknown, *verdict.violations), verdict.cost if whole else None, best, tuple(remarks))
