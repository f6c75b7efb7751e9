"""This module checks a schedule that somebody hands in, and compares it with the optimum.

A submission is a list of entries, each naming a job and its machine. The entries may also give
start or completion times, or positions on the machine. We match the names to the instance, build
the schedule that the entries describe, and pass it to the independent checker.

There are two kinds of failure. A schedule that is understood but wrong gets a report with
violations. A submission whose meaning is unclear raises an `InstanceError`, because any verdict on
it would be a guess.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from cliquesched.formats.answers.names import NameMatcher
from cliquesched.formats.answers.submission import Entry, Submission, WrittenNumber
from cliquesched.formats.table.vocabulary import AGGREGATES, meaning_of
from cliquesched.model.arrays import Array
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, format_number, nearest_json
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule, smith_order
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted

# Numbers that are written with fewer decimal places than this are taken to be exact.
_MIN_ROUNDED_PLACES = 2


def _number_to_json(number: Number | None) -> float | None:
    return None if number is None else nearest_json(number)


@dataclass(frozen=True)
class Report:
    """The assessment of one submission.

    Attributes:
        violations: A sentence for each reason why the submission is invalid.
        cost: The schedule's cost, or None unless every job runs once, on an eligible machine.
        best: The solver's result for the instance.
        remarks: Sentences about what was guessed or ignored. They do not affect the verdict.
        schedule: The schedule as it was understood, or None if the submission claims that the
            instance is infeasible.
    """

    violations: tuple[str, ...]
    cost: Number | None
    best: Result
    remarks: tuple[str, ...] = ()
    schedule: Schedule | None = None

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def optimum(self) -> Number | None:
        """The optimum, if the solver proved it or this schedule meets the solver's lower bound."""
        if self.best.status == "optimal" or self.gap == 0:
            return self.best.lower_bound
        return None

    @property
    def gap(self) -> Number | None:
        """How far the cost lies above the solver's lower bound, or None without a valid schedule.

        The distance to the optimum is at most this, and equals it if the optimum is proved.
        """
        if not self.valid or self.cost is None or self.best.lower_bound is None:
            return None
        return self.cost - self.best.lower_bound

    @property
    def gap_percent(self) -> float | None:
        """The gap in per cent of the lower bound, or None if that is undefined."""
        if self.gap == 0:
            return 0.0
        if self.gap is None or not self.best.lower_bound:
            return None
        return round(100 * float(self.gap / self.best.lower_bound), 4)

    @property
    def verdict(self) -> str:
        """One of "invalid", "rightly infeasible", "optimal" and "valid"."""
        if not self.valid:
            return "invalid"
        if self.cost is None:
            return "rightly infeasible"
        return "optimal" if self.gap == 0 else "valid"

    def to_dict(self) -> dict[str, Any]:
        """Return the report as JSON data, without the schedule."""
        return {
            "valid": self.valid,
            "verdict": self.verdict,
            "cost": _number_to_json(self.cost),
            "optimum": _number_to_json(self.optimum),
            "lower_bound": _number_to_json(self.best.lower_bound),
            "gap": _number_to_json(self.gap),
            "gap_percent": self.gap_percent,
            "violations": list(self.violations),
            "remarks": list(self.remarks),
        }


class _Rounding:
    """This recognises a written number as the rounded form of an exact one, such as 0.33 of 1/3."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        # Spreadsheets and JSON write 0.10 as 0.1. For such a short number, the time with the
        # most decimals in the submission tells how many places it was rounded to.
        self._max_places = 0
        for entry in entries:
            for time in (entry.start, entry.end, entry.length):
                if time is not None:
                    self._max_places = max(self._max_places, time.places)

    def interpret(self, written: WrittenNumber | None, expected: Number) -> Number:
        """Return `expected` if `written` is missing or a rounding of it, and else its value."""
        if written is None or float(written.value) == float(expected):
            return expected
        places = written.places if written.places >= _MIN_ROUNDED_PLACES else self._max_places
        if places < _MIN_ROUNDED_PLACES:
            return written.value
        max_error = Fraction(1, 2 * 10**places)
        error = abs(Fraction(written.value - expected))
        return expected if error <= max_error else written.value


@dataclass(frozen=True)
class _MatchedEntries:
    """The entries whose names are known. Entry k puts job `jobs[k]` on machine `machines[k]`."""

    instance: Instance
    entries: Sequence[Entry]
    jobs: Array
    machines: Array

    def is_eligible(self, row: int) -> bool:
        return self.instance.arrays.allowed[self.jobs[row], self.machines[row]]

    def processing_time(self, row: int) -> Number:
        """Return the real time that the entry's job takes on the entry's machine."""
        arrays = self.instance.arrays
        return arrays.real_time(arrays.times[self.jobs[row], self.machines[row]])

    @property
    def is_complete(self) -> bool:
        """Whether every job occurs exactly once, on an eligible machine."""
        has_each_job_once = sorted(self.jobs) == list(range(len(self.instance.jobs)))
        are_eligible = self.instance.arrays.allowed[self.jobs, self.machines]
        return has_each_job_once and bool(are_eligible.all())


def _select_job_entries(
    instance: Instance, entries: Sequence[Entry], remarks: list[str]
) -> list[Entry]:
    """Drop the rows that only sum up or comment on the others, and add a remark for each."""
    job_names = {job.id for job in instance.jobs}

    def is_summary(entry: Entry) -> bool:
        if entry.machine or entry.job in job_names:
            return False
        return not entry.job or meaning_of(entry.job) in AGGREGATES

    job_entries = []
    for entry in entries:
        if is_summary(entry):
            remarks.append(f"{entry.place.capitalize()} names no job or machine, and was left out.")
        elif not entry.job:
            raise InstanceError(f"{entry.place}: the job is blank.")
        elif not entry.machine:
            raise InstanceError(f"{entry.place}: the machine is blank.")
        else:
            job_entries.append(entry)
    return job_entries


def _match_names(
    instance: Instance, entries: Sequence[Entry], remarks: list[str]
) -> tuple[_MatchedEntries, list[str]]:
    """Return the entries whose names are known, and a violation for each of the others."""
    job_matcher = NameMatcher("job", [job.id for job in instance.jobs], remarks)
    job_of = job_matcher.match(entry.job for entry in entries)
    machine_matcher = NameMatcher("machine", instance.machines, remarks)
    machine_of = machine_matcher.match(entry.machine for entry in entries)
    known = []
    violations = []
    for entry in entries:
        if entry.job not in job_of:
            violations.append(f"{entry.place}: there is no job {quoted(entry.job)}.")
        elif entry.machine not in machine_of:
            violations.append(f"{entry.place}: there is no machine {quoted(entry.machine)}.")
        else:
            known.append(entry)
    jobs = np.array([job_of[entry.job] for entry in known], dtype=np.int64)
    machines = np.array([machine_of[entry.machine] for entry in known], dtype=np.int64)
    return _MatchedEntries(instance, known, jobs, machines), violations


def _require_unambiguous(matched: _MatchedEntries, rounding: _Rounding) -> None:
    """Raise an `InstanceError` if the entries do not clearly describe one schedule."""
    entries = matched.entries
    problems = Problems()
    untimed = [entry for entry in entries if entry.start is None and entry.end is None]
    if 0 < len(untimed) < len(entries):
        problems.add(
            untimed[0].place,
            "this row has no times, but others do; give times in all rows or in none",
        )
    unordered = [entry for entry in untimed if entry.position is None]
    if 0 < len(unordered) < len(untimed):
        problems.add(unordered[0].place, "this row has no position, but others do")

    # A column that was read as the processing time, but does not hold it, may be the start or the
    # end under an unclear heading. That cannot be so if the entry has both of those already.
    for row, entry in enumerate(entries):
        has_start_and_end = entry.start is not None and entry.end is not None
        if entry.length is None or has_start_and_end or not matched.is_eligible(row):
            continue
        processing_time = matched.processing_time(row)
        time_at_unit_speed = matched.instance.jobs[matched.jobs[row]].p
        is_processing_time = rounding.interpret(entry.length, processing_time) == processing_time
        if not is_processing_time and entry.length.value != time_at_unit_speed:
            problems.add(
                entry.place,
                f"the time {format_number(entry.length.value)} is not the job's length there, "
                f"{format_number(processing_time)}. "
                'If it is a start or an end, name its column "start" or "end"',
            )
    problems.raise_if_any()


def _build_untimed_schedule(matched: _MatchedEntries) -> Schedule:
    """Run each machine's jobs by their positions, or by Smith's rule if there are none."""
    entries = matched.entries
    jobs = matched.jobs
    machines = matched.machines
    if any(entry.position is not None for entry in entries):
        rows = sorted(range(len(entries)), key=lambda row: entries[row].position or 0)
        order = np.array(rows, dtype=np.int64)
    else:
        arrays = matched.instance.arrays
        order = smith_order(arrays.times[jobs, machines], arrays.weights[jobs])
    order = order[np.argsort(machines[order], kind="stable")]
    return Schedule.from_sequence(matched.instance, jobs[order], machines[order])


def _build_timed_schedule(matched: _MatchedEntries, rounding: _Rounding) -> Schedule:
    """Build the schedule from the written times, and derive a missing start or end from the other.

    A written time is replaced by an exact one if it is a rounding of that. A job is expected to
    start when the previous one on its machine ends, and to run for its processing time.
    """
    entries = matched.entries
    processing_times = [matched.processing_time(row) for row in range(len(entries))]

    def running_order(row: int) -> tuple[int, Number, Number]:
        entry = entries[row]
        if entry.start is not None:
            start = entry.start.value
        else:
            assert entry.end is not None
            start = entry.end.value - processing_times[row]
        return matched.machines[row], start, processing_times[row]

    rows = sorted(range(len(entries)), key=running_order)
    time_unit = matched.instance.arrays.time_unit
    scaled_starts = []
    scaled_ends = []
    last_end_on: dict[int, Number] = {}
    for row in rows:
        entry = entries[row]
        machine = matched.machines[row]
        processing_time = processing_times[row]
        expected_start = last_end_on.get(machine, 0)
        if entry.start is not None:
            start = rounding.interpret(entry.start, expected_start)
        else:
            expected_end = expected_start + processing_time
            start = rounding.interpret(entry.end, expected_end) - processing_time
        end = rounding.interpret(entry.end, start + processing_time)
        last_end_on[machine] = end
        scaled_starts.append(start / time_unit)
        scaled_ends.append(end / time_unit)
    # The written times need not be multiples of the time unit, so the arrays hold fractions.
    return Schedule(
        matched.instance,
        matched.jobs[rows],
        matched.machines[rows],
        np.array(scaled_starts, dtype=object),
        np.array(scaled_ends, dtype=object),
    )


def _find_position_violations(matched: _MatchedEntries, schedule: Schedule) -> list[str]:
    """Describe neighbours on a machine that share a position, or run against their positions."""
    instance = matched.instance
    position_of = {
        job: entry.position
        for job, entry in zip(matched.jobs.tolist(), matched.entries, strict=True)
    }
    jobs = schedule.job.tolist()
    machines = schedule.machine.tolist()
    ends = schedule.end.tolist()
    violations = []
    for row, next_row in pairwise(range(len(jobs))):
        if machines[row] != machines[next_row] or jobs[row] == jobs[next_row]:
            continue
        position = position_of[jobs[row]]
        next_position = position_of[jobs[next_row]]
        if position is None or next_position is None:
            continue
        subject = (
            f"Jobs {instance.jobs[jobs[row]].id} and {instance.jobs[jobs[next_row]].id} "
            f"on {instance.machines[machines[row]]}"
        )
        if position == next_position:
            violations.append(f"{subject} have the same position.")
        # The times cannot tell the order of two jobs that end together, so either order is right.
        elif position > next_position and ends[row] != ends[next_row]:
            violations.append(f"{subject} run in another order than their positions say.")
    return violations


def grade(instance: Instance, submission: Submission, best: Result) -> Report:
    """Check a submission, and compare it with `best`, the solver's result for `instance`.

    If the entries give neither times nor positions, each machine runs its jobs in the best order.

    Raises:
        InstanceError: The submission cannot be understood.
    """
    if submission.claims_infeasible:
        if best.status == "infeasible":
            return Report((), None, best)
        return Report(("It says infeasible, but a schedule exists.",), None, best)

    remarks = list(submission.warnings)
    entries = _select_job_entries(instance, submission.entries, remarks)
    matched, violations = _match_names(instance, entries, remarks)
    rounding = _Rounding(matched.entries)
    _require_unambiguous(matched, rounding)
    if any(entry.start is not None or entry.end is not None for entry in matched.entries):
        schedule = _build_timed_schedule(matched, rounding)
    else:
        schedule = _build_untimed_schedule(matched)

    verdict = check_schedule(schedule)
    violations += verdict.violations
    violations += _find_position_violations(matched, schedule)
    cost = verdict.cost if matched.is_complete else None
    claimed = submission.claimed_cost
    if cost is not None and claimed is not None and rounding.interpret(claimed, cost) != cost:
        remarks.append(
            f"It states the cost {format_number(claimed.value)}, but the schedule costs "
            f"{format_number(cost)}."
        )
    return Report(tuple(violations), cost, best, tuple(remarks), schedule)
