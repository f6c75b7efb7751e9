"""This module answers "what if" questions, by solving variants of an instance.

A variant either forces one job onto one machine, or gives one job another processing time.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from threading import Event
from typing import Any, NamedTuple

from cliquesched.algorithms.solve import solve
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, format_number, simplify

# This is the solver's time limit for each variant.
SECONDS_PER_VARIANT = 3
# A job's processing time is varied from 0 up to this multiple of the longest job's, in at most
# this many equal steps.
_RANGE_FACTOR = Fraction(3, 2)
_MAX_STEPS = 12
# A step is 1, 2 or 5 times a power of ten with one of these exponents.
_STEP_EXPONENTS = range(-31, 19)


class Outcome(NamedTuple):
    """What is known about a variant's optimum: it lies between `bound` and `cost`.

    Both are None if the variant is infeasible.
    """

    cost: Number | None
    bound: Number | None

    @property
    def proved(self) -> bool:
        """Whether the optimum is known exactly, or the variant is infeasible."""
        return self.cost == self.bound

    def __str__(self) -> str:
        if self.cost is None or self.bound is None:
            return "infeasible"
        if self.proved:
            return format_number(self.cost)
        return f"{format_number(self.bound)} to {format_number(self.cost)}"

    def above(self, other: "Outcome") -> str:
        """Return this optimum minus the other as text, or "" unless both are known exactly."""
        if self.cost is None or other.cost is None:
            return ""
        if not self.proved or not other.proved:
            return ""
        return format_number(self.cost - other.cost)


def _change_job(instance: Instance, job: int, **changes: Any) -> Instance:
    jobs = list(instance.jobs)
    jobs[job] = jobs[job]._replace(**changes)
    return replace(instance, jobs=tuple(jobs))


def vary_machine(instance: Instance, job: int) -> list[Instance]:
    """Return, for each machine, the variant in which `job` must run there.

    The variant is infeasible if the job may not use that machine.
    """
    variants = []
    for machine, name in enumerate(instance.machines):
        eligible = (name,) if instance.arrays.allowed[job, machine] else ()
        variants.append(_change_job(instance, job, machines=eligible))
    return variants


def get_processing_time(instance: Instance, job: int) -> Number:
    """Return the job's processing time as written, that is, without regard to speeds.

    If the job has a time for each machine, this is the shortest, or 0 if none is finite.
    """
    times = instance.jobs[job].p
    if not isinstance(times, tuple):
        return times
    return min((time for time in times if time is not None), default=0)


def _set_processing_time(instance: Instance, job: int, new_time: Number) -> Instance:
    """Make `new_time` the job's shortest time, by shifting all its times by the same amount."""
    old_times = instance.jobs[job].p
    if not isinstance(old_times, tuple):
        return _change_job(instance, job, p=new_time)
    shift = new_time - get_processing_time(instance, job)
    times = tuple(None if time is None else time + shift for time in old_times)
    return _change_job(instance, job, p=times)


def _choose_step(max_time: Fraction) -> Fraction:
    """Return the smallest round step that reaches `max_time` within `_MAX_STEPS` steps."""
    round_steps = (
        digit * Fraction(10) ** exponent for exponent in _STEP_EXPONENTS for digit in (1, 2, 5)
    )
    return next(step for step in round_steps if step * _MAX_STEPS >= max_time)


def vary_processing_time(instance: Instance, job: int) -> dict[Number, Instance]:
    """Return variants in which `job` has other processing times, by increasing time.

    The times are the job's current one, and round numbers from 0 to beyond the longest job's.
    """
    longest_time = max(get_processing_time(instance, other) for other in range(len(instance.jobs)))
    max_time = _RANGE_FACTOR * (longest_time or 1)
    step = _choose_step(max_time)
    round_times = [simplify(step * count) for count in range(max_time // step + 1)]
    times = sorted({get_processing_time(instance, job), *round_times})
    return {time: _set_processing_time(instance, job, time) for time in times}


def solve_variants(
    variants: Sequence[Instance], cancel: Event, report: Callable[[Outcome], None]
) -> list[Outcome]:
    """Solve the variants in turn, and pass each outcome to `report` as soon as it is known.

    Once `cancel` is set, the remaining variants get only a first schedule and a first bound.
    """
    results = []
    for variant in variants:
        result = solve(variant, time_limit=SECONDS_PER_VARIANT, cancel=cancel)
        outcome = Outcome(result.objective, result.lower_bound)
        results.append(outcome)
        report(outcome)
    return results
