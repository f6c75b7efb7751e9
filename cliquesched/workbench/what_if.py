"""The optimum of an instance with one thing changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from threading import Event
from typing import NamedTuple

from cliquesched.algorithms.solve import solve
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, shown, simplest

SECONDS_EACH, LENGTHS_TRIED = 3, 12


class Outcome(NamedTuple):
    """The optimum lies between `bound` and `cost`. Both are None if there is no schedule."""

    cost: Number | None
    bound: Number | None

    @property
    def proved(self) -> bool:
        return self.cost == self.bound

    def __str__(self) -> str:
        if self.cost is None or self.bound is None:
            return "infeasible"
        return shown(self.cost) if self.proved else f"{shown(self.bound)} to {shown(self.cost)}"

    def above(self, other: "Outcome") -> str:
        """Blank unless both are proved."""
        if self.cost is None or other.cost is None or not (self.proved and other.proved):
            return ""
        return shown(self.cost - other.cost)


def _changed(instance: Instance, job: int, **changes: object) -> Instance:
    jobs = list(instance.jobs)
    jobs[job] = jobs[job]._replace(**changes)  # type: ignore[arg-type]
    return replace(instance, jobs=tuple(jobs))


def on_each_machine(instance: Instance, job: int) -> list[Instance]:
    allowed = zip(instance.machines, instance.arrays.allowed[job], strict=True)
    return [_changed(instance, job, machines=(name,) if may else ()) for name, may in allowed]


def length_of(instance: Instance, job: int) -> Number:
    """As written, and the least if the job has a time for each machine."""
    p = instance.jobs[job].p
    return min((time for time in p if time is not None), default=0) if isinstance(p, tuple) else p


def at_each_length(instance: Instance, job: int) -> dict[Number, Instance]:
    """From 0 to past the longest job. With a time for each machine, all change by the same amount."""
    own, p = length_of(instance, job), instance.jobs[job].p
    reach = Fraction(3, 2) * (
        max(length_of(instance, other) for other in range(len(instance.jobs))) or 1
    )
    steps = (factor * Fraction(10) ** power for power in range(-31, 19) for factor in (1, 2, 5))
    step = next(step for step in steps if step * LENGTHS_TRIED >= reach)

    def times(length: Number) -> object:
        return (
            tuple(None if time is None else time - own + length for time in p)
            if isinstance(p, tuple)
            else length
        )

    lengths = sorted({own, *(simplest(step * count) for count in range(int(reach / step) + 1))})
    return {length: _changed(instance, job, p=times(length)) for length in lengths}


def outcomes(
    variants: Sequence[Instance], cancel: Event, report: Callable[[Outcome], None]
) -> list[Outcome]:
    """After `cancel`, the rest get only a first schedule and bound."""
    found = []
    for variant in variants:
        result = solve(variant, time_limit=SECONDS_EACH, cancel=cancel)
        found.append(Outcome(result.objective, result.lower_bound))
        report(found[-1])
    return found
