"""Changes of an instance that are made on its picture. Each gives a new instance, or an InstanceError."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import count
from statistics import median_low
from typing import Any, NamedTuple

from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, simplest, to_number
from cliquesched.model.wording import quoted


class Edit(NamedTuple):
    """By names, so that it still means the same after an earlier edit. `value` is as the user typed it."""

    change: str
    job: str = ""
    machine: str = ""
    value: str = ""


def unused_name(prefix: str, taken: Collection[str]) -> str:
    return next(
        name for number in count(len(taken) + 1) if (name := f"{prefix}{number}") not in taken
    )


def _number(edit: Edit) -> Number:
    try:
        return to_number(NumberStyle([], separator=None, decimal=None).plain(edit.value.strip()))
    except ValueError as error:
        raise InstanceError(
            f"The {edit.change} of {quoted(edit.job or edit.machine)} is unchanged: {error}."
        ) from None


def _rebuilt(instance: Instance, jobs: Iterable[Job], **parts: Any) -> Instance:
    """Through the one validation, so that no edit can make what a file could not hold."""
    data: dict[str, Any] = instance.to_dict() | {"jobs": [job.to_dict() for job in jobs]} | parts
    cliques = {job.get("clique") for job in data["jobs"]}
    data["clique_machines"] = {
        name: own for name, own in data.get("clique_machines", {}).items() if name in cliques
    }
    if all(speed == 1 for speed in data.get("speeds", ())):
        data.pop("speeds", None)
    return Instance.from_dict(data)


def with_job(instance: Instance, index: int, **changes: Any) -> Instance:
    jobs = list(instance.jobs)
    jobs[index] = jobs[index]._replace(**changes)
    return _rebuilt(instance, jobs)


def _speeds(instance: Instance) -> list[Number]:
    return list(instance.speeds or [1] * len(instance.machines))


def _with_length(instance: Instance, job: int, machine: int, length: Number) -> Instance:
    """`length` is the time on this machine. A job with one time for all machines changes on all."""
    p, work = instance.jobs[job].p, simplest(Fraction(length) * _speeds(instance)[machine])
    return with_job(
        instance, job, p=(*p[:machine], work, *p[machine + 1 :]) if isinstance(p, tuple) else work
    )


def _with_new_job(instance: Instance) -> Instance:
    times = [
        time
        for job in instance.jobs
        for time in (job.p if isinstance(job.p, tuple) else [job.p])
        if time
    ]
    p, name = median_low(times or [1]), unused_name("j", {job.id for job in instance.jobs})
    by_machine = any(isinstance(job.p, tuple) for job in instance.jobs)
    return _rebuilt(
        instance, [*instance.jobs, Job(name, (p,) * len(instance.machines) if by_machine else p)]
    )


def _with_new_machine(instance: Instance) -> Instance:
    """It starts as a copy of the last one, with speed 1. Lists of allowed machines stay as they are."""
    jobs = (
        job._replace(p=(*job.p, job.p[-1])) if isinstance(job.p, tuple) else job
        for job in instance.jobs
    )
    machines = [*instance.machines, unused_name("m", instance.machines)]
    return _rebuilt(instance, jobs, machines=machines, speeds=[*_speeds(instance), 1])


def _without_machine(instance: Instance, machine: int) -> Instance:
    if len(instance.machines) == 1:
        raise InstanceError("The last machine cannot be deleted.")

    def others(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(name for name in names if name != instance.machines[machine])

    def freed(job: Job) -> Job:
        p = job.p[:machine] + job.p[machine + 1 :] if isinstance(job.p, tuple) else job.p
        return job._replace(p=p, machines=None if job.machines is None else others(job.machines))

    speeds = _speeds(instance)
    del speeds[machine]
    by_clique = {clique: list(others(names)) for clique, names in instance.clique_machines.items()}
    machines = list(others(instance.machines))
    return _rebuilt(
        instance,
        map(freed, instance.jobs),
        machines=machines,
        speeds=speeds,
        clique_machines=by_clique,
    )


def _new_name(edit: Edit, old: str, taken: Collection[str], kind: str) -> str:
    name = edit.value.strip()
    if not name or (name != old and name in taken):
        why = f"another {kind} is called {quoted(name)}" if name else "a name cannot be blank"
        raise InstanceError(f"{quoted(old)} keeps its name: {why}.")
    return name


def _with_machine_name(instance: Instance, old: str, new: str) -> Instance:
    def renamed(names: Iterable[str]) -> list[str]:
        return [new if name == old else name for name in names]

    jobs = (
        job if job.machines is None else job._replace(machines=tuple(renamed(job.machines)))
        for job in instance.jobs
    )
    by_clique = {clique: renamed(names) for clique, names in instance.clique_machines.items()}
    return _rebuilt(instance, jobs, machines=renamed(instance.machines), clique_machines=by_clique)


def without_clique(instance: Instance, clique: str) -> Instance:
    """Its jobs may share machines, and keep their restrictions."""
    pairs = zip(instance.jobs, instance.without_cliques().jobs, strict=True)
    others = {
        name: machines for name, machines in instance.clique_machines.items() if name != clique
    }
    jobs = tuple(freed if job.clique == clique else job for job, freed in pairs)
    return replace(instance, jobs=jobs, clique_machines=others)


def edited(instance: Instance, edit: Edit) -> Instance:
    def index_of(name: str, names: list[str]) -> int:
        if name not in names:
            raise InstanceError(f"{quoted(name)} is no longer in the instance.")
        return names.index(name)

    job = index_of(edit.job, [job.id for job in instance.jobs]) if edit.job else 0
    machine = index_of(edit.machine, list(instance.machines)) if edit.machine else 0
    match edit.change:
        case "name":
            return with_job(
                instance,
                job,
                id=_new_name(edit, edit.job, {one.id for one in instance.jobs}, "job"),
            )
        case "machine name":
            name = _new_name(edit, edit.machine, instance.machines, "machine")
            return _with_machine_name(instance, edit.machine, name)
        case "length":
            return _with_length(instance, job, machine, _number(edit))
        case "weight":
            return with_job(instance, job, weight=_number(edit))
        case "clique":
            return with_job(instance, job, clique=edit.value.strip() or None)
        case "speed":
            speeds = _speeds(instance)
            speeds[machine] = _number(edit)
            return _rebuilt(instance, instance.jobs, speeds=speeds)
        case "add job":
            return _with_new_job(instance)
        case "add machine":
            return _with_new_machine(instance)
        case "delete job":
            return _rebuilt(instance, instance.jobs[:job] + instance.jobs[job + 1 :])
        case "delete machine":
            return _without_machine(instance, machine)
    raise InstanceError(f"There is no edit {quoted(edit.change)}.")
