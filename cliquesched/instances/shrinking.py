"""Makes an instance of whole numbers smaller, for as long as it keeps a property.

What comes out is one that no single step makes smaller. A still smaller one may exist.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import TypeVar

from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number

T = TypeVar("T")
Smaller = Callable[[Instance], Iterator[Instance]]
Lowering = Callable[[int], Iterable[int]]


def _without(items: tuple[T, ...], at: int) -> tuple[T, ...]:
    return items[:at] + items[at + 1 :]


def _with(items: tuple[T, ...], at: int, item: T) -> tuple[T, ...]:
    return (*items[:at], item, *items[at + 1 :])


def _in_leaps(number: int) -> Iterable[int]:
    return dict.fromkeys(lower for lower in (1, number // 2, number - 1) if 1 <= lower < number)


def _all_below(number: int) -> Iterable[int]:
    return range(1, number)


def _times(job: Job) -> list[int]:
    return [int(time or 0) for time in (job.p if isinstance(job.p, tuple) else [job.p])]


def _with_times(job: Job, times: Sequence[Number]) -> Job:
    return job._replace(p=tuple(times) if isinstance(job.p, tuple) else times[0])


def fewer_jobs(instance: Instance) -> Iterator[Instance]:
    for at in range(len(instance.jobs) if len(instance.jobs) > 1 else 0):
        jobs = _without(instance.jobs, at)
        lists = {
            clique: own
            for clique, own in instance.clique_machines.items()
            if clique in {job.clique for job in jobs}
        }
        yield replace(instance, jobs=jobs, clique_machines=lists)


def _without_machine(instance: Instance, at: int) -> Instance:
    """Later machines move up, and take the names of those before them."""
    new_name = dict(zip(_without(instance.machines, at), instance.machines, strict=False))

    def renamed(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(new_name[name] for name in names if name in new_name)

    jobs = tuple(
        job._replace(
            p=_without(job.p, at) if isinstance(job.p, tuple) else job.p,
            machines=job.machines and renamed(job.machines),
        )
        for job in instance.jobs
    )
    lists = {clique: renamed(names) for clique, names in instance.clique_machines.items()}
    speeds = instance.speeds and _without(instance.speeds, at)
    return replace(
        instance, machines=instance.machines[:-1], jobs=jobs, speeds=speeds, clique_machines=lists
    )


def fewer_machines(instance: Instance) -> Iterator[Instance]:
    count = len(instance.machines)
    return (_without_machine(instance, at) for at in range(count if count > 1 else 0))


def lower_time(instance: Instance, lowering: Lowering = _in_leaps) -> Iterator[Instance]:
    for at, job in enumerate(instance.jobs):
        times = tuple(_times(job))
        for machine, time in enumerate(times):
            for lower in lowering(time):
                yield replace(
                    instance,
                    jobs=_with(instance.jobs, at, _with_times(job, _with(times, machine, lower))),
                )


def lower_speed(instance: Instance) -> Iterator[Instance]:
    speeds = instance.speeds or ()
    for at, speed in enumerate(speeds):
        yield from (
            replace(instance, speeds=_with(speeds, at, lower)) for lower in _all_below(int(speed))
        )


def _lower_weight(instance: Instance) -> Iterator[Instance]:
    for at, job in enumerate(instance.jobs):
        for lower in _all_below(int(job.weight)):
            yield replace(instance, jobs=_with(instance.jobs, at, job._replace(weight=lower)))


def _lower_equal_numbers(instance: Instance) -> Iterator[Instance]:
    """All at once, for classes that allow few distinct ones, and for faults that need a tie."""
    jobs, speeds = instance.jobs, instance.speeds or ()
    for time in sorted({time for job in jobs for time in _times(job)}):
        for lower in _all_below(time):
            lowered = (
                _with_times(job, [lower if one == time else one for one in _times(job)])
                for job in jobs
            )
            yield replace(instance, jobs=tuple(lowered))
    for speed in sorted(set(speeds)):
        for lower in _all_below(int(speed)):
            yield replace(instance, speeds=tuple(lower if one == speed else one for one in speeds))
    for model in {job.p: job for job in jobs}.values():
        for one in chain(
            lower_time(alone := replace(instance, jobs=(model,))), _lower_weight(alone)
        ):
            (new,), is_alike = (
                one.jobs,
                [(job.p, job.weight) == (model.p, model.weight) for job in jobs],
            )
            pairs = zip(jobs, is_alike, strict=True)
            yield replace(
                instance,
                jobs=tuple(
                    job._replace(p=new.p, weight=new.weight) if alike else job
                    for job, alike in pairs
                ),
            )


def _renumbered(instance: Instance) -> Iterator[Instance]:
    clique_name = {old: f"V{number}" for number, old in enumerate(instance.named_cliques, start=1)}
    jobs = tuple(
        job._replace(id=f"j{number}", clique=clique_name.get(job.clique or ""))
        for number, job in enumerate(instance.jobs, start=1)
    )
    if jobs != instance.jobs:
        lists = {clique_name[clique]: own for clique, own in instance.clique_machines.items()}
        yield replace(instance, jobs=jobs, clique_machines=lists)


EVERY_STEP: tuple[Smaller, ...] = (
    fewer_jobs,
    fewer_machines,
    lower_time,
    lower_speed,
    _lower_weight,
    _lower_equal_numbers,
    lambda instance: lower_time(instance, _all_below),
    _renumbered,
)


def shrunk(
    instance: Instance,
    evidence: T,
    evidence_for: Callable[[Instance], T | None],
    steps: Sequence[Smaller] = EVERY_STEP,
) -> tuple[Instance, T]:
    """`evidence_for` gives None where the property does not hold. It is asked of feasible instances only."""
    tried = {instance.fingerprint}
    while True:
        for smaller in (
            one for step in steps for one in step(instance) if one.fingerprint not in tried
        ):
            tried.add(smaller.fingerprint)
            if not find_hall_set(smaller) and (found := evidence_for(smaller)):
                instance, evidence = smaller, found
                break
        else:
            return instance, evidence
