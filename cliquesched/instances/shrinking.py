"""This module makes an instance smaller while it keeps a property, such as being a counterexample.

The method is the greedy shrinking of property-based testing. A *step* proposes instances that are
slightly smaller than the current one. The first proposal that is feasible and has the property
becomes the current instance, and the search starts again from the first step. The result is a
local minimum: no single step shrinks it, but a smaller instance with the property may exist.

All processing times, speeds and weights must be integers. A job that may not use a machine must say
so by its list of eligible machines, and not by an infinite processing time.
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
ShrinkStep = Callable[[Instance], Iterator[Instance]]


def _remove_item(items: tuple[T, ...], index: int) -> tuple[T, ...]:
    return items[:index] + items[index + 1 :]


def _replace_item(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    return (*items[:index], item, *items[index + 1 :])


def _replace_value(items: Iterable[T], old: T, new: T) -> tuple[T, ...]:
    return tuple(new if item == old else item for item in items)


def _few_values_below(number: int) -> Iterable[int]:
    """Return up to three positive values below `number`, which shrink a large one in few steps."""
    values = dict.fromkeys([1, number // 2, number - 1])
    return [value for value in values if 1 <= value < number]


def _all_values_below(number: int) -> Iterable[int]:
    return range(1, number)


def _get_times(job: Job) -> tuple[int, ...]:
    """Return the job's one processing time, or its time on each machine. Infinity becomes 0."""
    times = job.p if isinstance(job.p, tuple) else (job.p,)
    return tuple(int(time or 0) for time in times)


def _replace_times(job: Job, times: Sequence[Number]) -> Job:
    """Return the job with other processing times, which have the shape that `_get_times` gives."""
    if isinstance(job.p, tuple):
        return job._replace(p=tuple(times))
    return job._replace(p=times[0])


def _replace_job(instance: Instance, index: int, job: Job) -> Instance:
    return replace(instance, jobs=_replace_item(instance.jobs, index, job))


def remove_one_job(instance: Instance) -> Iterator[Instance]:
    """Yield the instance without each job in turn, unless it has only one."""
    if len(instance.jobs) <= 1:
        return
    for index in range(len(instance.jobs)):
        jobs = _remove_item(instance.jobs, index)
        remaining_cliques = {job.clique for job in jobs}
        clique_machines = {
            clique: machines
            for clique, machines in instance.clique_machines.items()
            if clique in remaining_cliques
        }
        yield replace(instance, jobs=jobs, clique_machines=clique_machines)


def _remove_machine(instance: Instance, index: int) -> Instance:
    """Remove a machine. Each later one takes its predecessor's name, so the names have no gap."""
    remaining = _remove_item(instance.machines, index)
    machines = instance.machines[:-1]
    new_names = dict(zip(remaining, machines, strict=True))

    def rename(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(new_names[name] for name in names if name in new_names)

    jobs = []
    for job in instance.jobs:
        times = _remove_item(job.p, index) if isinstance(job.p, tuple) else job.p
        eligible = None if job.machines is None else rename(job.machines)
        jobs.append(job._replace(p=times, machines=eligible))
    return replace(
        instance,
        machines=machines,
        jobs=tuple(jobs),
        speeds=None if instance.speeds is None else _remove_item(instance.speeds, index),
        clique_machines={
            clique: rename(names) for clique, names in instance.clique_machines.items()
        },
    )


def remove_one_machine(instance: Instance) -> Iterator[Instance]:
    """Yield the instance without each machine in turn, unless it has only one."""
    if len(instance.machines) <= 1:
        return
    for index in range(len(instance.machines)):
        yield _remove_machine(instance, index)


def lower_one_time(
    instance: Instance, values_below: Callable[[int], Iterable[int]] = _few_values_below
) -> Iterator[Instance]:
    """Yield the instances in which one processing time is replaced by one of its `values_below`."""
    for index, job in enumerate(instance.jobs):
        times = _get_times(job)
        for machine, time in enumerate(times):
            for lower in values_below(time):
                new_times = _replace_item(times, machine, lower)
                yield _replace_job(instance, index, _replace_times(job, new_times))


def _lower_one_time_exhaustively(instance: Instance) -> Iterator[Instance]:
    return lower_one_time(instance, _all_values_below)


def lower_one_speed(instance: Instance) -> Iterator[Instance]:
    """Yield the instances in which one machine has a lower speed."""
    speeds = instance.speeds or ()
    for machine, speed in enumerate(speeds):
        for lower in _all_values_below(int(speed)):
            yield replace(instance, speeds=_replace_item(speeds, machine, lower))


def _lower_one_weight(instance: Instance) -> Iterator[Instance]:
    for index, job in enumerate(instance.jobs):
        for lower in _all_values_below(int(job.weight)):
            yield _replace_job(instance, index, job._replace(weight=lower))


def _lower_equal_times(instance: Instance) -> Iterator[Instance]:
    """Yield the instances in which all occurrences of one processing time are lowered together."""
    distinct_times = {time for job in instance.jobs for time in _get_times(job)}
    for time in sorted(distinct_times):
        for lower in _all_values_below(time):
            jobs = tuple(
                _replace_times(job, _replace_value(_get_times(job), time, lower))
                for job in instance.jobs
            )
            yield replace(instance, jobs=jobs)


def _lower_equal_speeds(instance: Instance) -> Iterator[Instance]:
    """Yield the instances in which all machines of one speed are slowed down together."""
    speeds = instance.speeds or ()
    for speed in sorted(set(speeds)):
        for lower in _all_values_below(int(speed)):
            yield replace(instance, speeds=_replace_value(speeds, speed, lower))


def _replace_job_kind(instance: Instance, old: Job, new: Job) -> Instance:
    """Give the processing times and weight of `new` to every job that has those of `old`."""
    jobs = []
    for job in instance.jobs:
        if job.p == old.p and job.weight == old.weight:
            jobs.append(job._replace(p=new.p, weight=new.weight))
        else:
            jobs.append(job)
    return replace(instance, jobs=tuple(jobs))


def _lower_equal_jobs(instance: Instance) -> Iterator[Instance]:
    """Yield instances in which all jobs of one kind have one time, or their weight, lowered."""
    representatives = {job.p: job for job in instance.jobs}
    for job in representatives.values():
        single_job = replace(instance, jobs=(job,))
        for lowered in chain(lower_one_time(single_job), _lower_one_weight(single_job)):
            yield _replace_job_kind(instance, job, lowered.jobs[0])


def _renumber(instance: Instance) -> Iterator[Instance]:
    """Yield the instance with jobs j1, j2, … and cliques V1, V2, …, unless it has those names."""
    new_names = {name: f"V{number}" for number, name in enumerate(instance.named_cliques, start=1)}
    jobs = tuple(
        job._replace(id=f"j{number}", clique=new_names.get(job.clique or ""))
        for number, job in enumerate(instance.jobs, start=1)
    )
    if jobs != instance.jobs:
        clique_machines = {
            new_names[clique]: machines for clique, machines in instance.clique_machines.items()
        }
        yield replace(instance, jobs=jobs, clique_machines=clique_machines)


# The steps that gain most, or propose fewest instances, come first.
ALL_STEPS: tuple[ShrinkStep, ...] = (
    remove_one_job,
    remove_one_machine,
    lower_one_time,
    lower_one_speed,
    _lower_one_weight,
    # Lowering equal numbers together keeps an instance in a class that allows few distinct
    # numbers, and keeps the ties that a counterexample may depend on.
    _lower_equal_times,
    _lower_equal_speeds,
    _lower_equal_jobs,
    _lower_one_time_exhaustively,
    _renumber,
)


def shrink(
    instance: Instance,
    evidence: T,
    evidence_for: Callable[[Instance], T | None],
    steps: Sequence[ShrinkStep] = ALL_STEPS,
) -> tuple[Instance, T]:
    """Shrink `instance` as far as `steps` allow, and return the result with its evidence.

    Args:
        instance: An instance that has the property.
        evidence: What shows that `instance` has the property.
        evidence_for: A function that returns such evidence for another instance, or None if it
            lacks the property. It is called only for feasible instances, and once for each.
        steps: The ways of shrinking, in the order in which they are tried.
    """
    tried = {instance.fingerprint}

    def find_smaller(current: Instance) -> tuple[Instance, T] | None:
        for step in steps:
            for candidate in step(current):
                if candidate.fingerprint in tried:
                    continue
                tried.add(candidate.fingerprint)
                if find_hall_set(candidate):
                    continue
                if candidate_evidence := evidence_for(candidate):
                    return candidate, candidate_evidence
        return None

    while smaller := find_smaller(instance):
        instance, evidence = smaller
    return instance, evidence
