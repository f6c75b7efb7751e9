"""This module applies the changes to an instance that a user makes on the workbench's picture.

Instances are immutable, so each edit returns a new one. That one passes the same validation as a
file, and so an edit can never produce an instance that could not be saved and read again.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from statistics import median_low
from typing import Any, NamedTuple

from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, simplify, to_number
from cliquesched.model.wording import quoted


class Edit(NamedTuple):
    """One change to an instance.

    It refers to jobs and machines by name, so that an earlier edit cannot alter its meaning.

    Attributes:
        change: What to do. "name", "weight", "clique" and "delete job" need a job. "machine name",
            "speed" and "delete machine" need a machine. "length" sets a processing time, and needs
            both. "add job" and "add machine" need neither.
        job: The name of the job, or "".
        machine: The name of the machine, or "".
        value: The new name or number, as the user typed it.
    """

    change: str
    job: str = ""
    machine: str = ""
    value: str = ""


def unused_name(prefix: str, taken: Collection[str]) -> str:
    """Return `prefix` with the first number above `len(taken)` that gives a name not in `taken`."""
    number = len(taken) + 1
    while f"{prefix}{number}" in taken:
        number += 1
    return f"{prefix}{number}"


def _parse_number(edit: Edit) -> Number:
    style = NumberStyle([], separator=None, decimal=None)
    try:
        return to_number(style.plain(edit.value.strip()))
    except ValueError as error:
        subject = quoted(edit.job or edit.machine)
        raise InstanceError(f"The {edit.change} of {subject} is unchanged: {error}.") from None


def _parse_name(edit: Edit, old_name: str, taken: Collection[str], noun: str) -> str:
    """Return the new name of a job or machine, unless it is blank or belongs to another."""
    name = edit.value.strip()
    if not name:
        reason = "a name cannot be blank"
    elif name != old_name and name in taken:
        reason = f"another {noun} is called {quoted(name)}"
    else:
        return name
    raise InstanceError(f"{quoted(old_name)} keeps its name: {reason}.")


def _find_index(name: str, names: Sequence[str]) -> int:
    """Return the index of the job or machine that an edit names, or 0 if it names none."""
    if not name:
        return 0
    if name not in names:
        raise InstanceError(f"{quoted(name)} is no longer in the instance.")
    return names.index(name)


def _rebuild(instance: Instance, jobs: Iterable[Job], **fields: Any) -> Instance:
    """Validate and return the instance with other jobs, and other `fields` of its JSON format.

    This drops the restrictions of cliques that have no job left, and speeds that are all 1.
    """
    data: dict[str, Any] = instance.to_dict() | fields
    data["jobs"] = [job.to_dict() for job in jobs]
    cliques = {job.get("clique") for job in data["jobs"]}
    data["clique_machines"] = {
        clique: machines
        for clique, machines in data.get("clique_machines", {}).items()
        if clique in cliques
    }
    if all(speed == 1 for speed in data.get("speeds", ())):
        data.pop("speeds", None)
    return Instance.from_dict(data)


def _change_job(instance: Instance, job: int, **changes: Any) -> Instance:
    jobs = list(instance.jobs)
    jobs[job] = jobs[job]._replace(**changes)
    return _rebuild(instance, jobs)


def _list_speeds(instance: Instance) -> list[Number]:
    return list(instance.speeds or [1] * len(instance.machines))


def _set_processing_time(instance: Instance, job: int, machine: int, time: Number) -> Instance:
    """Make the job take `time` on this machine. A job with one time for all changes on all."""
    # The instance stores the time that the job would take at speed 1.
    time_at_unit_speed = simplify(Fraction(time) * _list_speeds(instance)[machine])
    old_times = instance.jobs[job].p
    if not isinstance(old_times, tuple):
        return _change_job(instance, job, p=time_at_unit_speed)
    times = list(old_times)
    times[machine] = time_at_unit_speed
    return _change_job(instance, job, p=tuple(times))


def _set_speed(instance: Instance, machine: int, speed: Number) -> Instance:
    speeds = _list_speeds(instance)
    speeds[machine] = speed
    return _rebuild(instance, instance.jobs, speeds=speeds)


def _add_job(instance: Instance) -> Instance:
    """Add a job without a clique, which takes the median of the positive finite times, or 1."""
    known_times: list[Number] = []
    for job in instance.jobs:
        times = job.p if isinstance(job.p, tuple) else (job.p,)
        known_times.extend(time for time in times if time)
    median = median_low(known_times) if known_times else 1
    name = unused_name("j", {job.id for job in instance.jobs})
    if any(isinstance(job.p, tuple) for job in instance.jobs):
        new_job = Job(name, (median,) * len(instance.machines))
    else:
        new_job = Job(name, median)
    return _rebuild(instance, [*instance.jobs, new_job])


def _add_machine(instance: Instance) -> Instance:
    """Add a machine of speed 1 with the last one's times. No list of eligible machines gains it."""
    jobs = list(instance.jobs)
    for index, job in enumerate(jobs):
        if isinstance(job.p, tuple):
            jobs[index] = job._replace(p=(*job.p, job.p[-1]))
    machines = [*instance.machines, unused_name("m", instance.machines)]
    return _rebuild(instance, jobs, machines=machines, speeds=[*_list_speeds(instance), 1])


def _delete_machine(instance: Instance, machine: int) -> Instance:
    if len(instance.machines) == 1:
        raise InstanceError("The last machine cannot be deleted.")
    deleted_name = instance.machines[machine]

    def keep_others(names: Iterable[str]) -> list[str]:
        return [name for name in names if name != deleted_name]

    jobs = []
    for job in instance.jobs:
        if isinstance(job.p, tuple):
            job = job._replace(p=job.p[:machine] + job.p[machine + 1 :])
        if job.machines is not None:
            job = job._replace(machines=tuple(keep_others(job.machines)))
        jobs.append(job)
    speeds = _list_speeds(instance)
    del speeds[machine]
    machines = keep_others(instance.machines)
    clique_machines = {
        clique: keep_others(names) for clique, names in instance.clique_machines.items()
    }
    return _rebuild(
        instance, jobs, machines=machines, speeds=speeds, clique_machines=clique_machines
    )


def _rename_machine(instance: Instance, old_name: str, new_name: str) -> Instance:
    def rename(names: Iterable[str]) -> list[str]:
        return [new_name if name == old_name else name for name in names]

    jobs = list(instance.jobs)
    for index, job in enumerate(jobs):
        if job.machines is not None:
            jobs[index] = job._replace(machines=tuple(rename(job.machines)))
    machines = rename(instance.machines)
    clique_machines = {clique: rename(names) for clique, names in instance.clique_machines.items()}
    return _rebuild(instance, jobs, machines=machines, clique_machines=clique_machines)


def without_clique(instance: Instance, clique: str) -> Instance:
    """Dissolve one clique. Its jobs may then share a machine, but keep their eligible machines."""
    independent_jobs = instance.without_cliques().jobs
    jobs = tuple(
        independent_job if job.clique == clique else job
        for job, independent_job in zip(instance.jobs, independent_jobs, strict=True)
    )
    clique_machines = dict(instance.clique_machines)
    clique_machines.pop(clique, None)
    return replace(instance, jobs=jobs, clique_machines=clique_machines)


def apply_edit(instance: Instance, edit: Edit) -> Instance:
    """Return the instance after `edit`, or raise an `InstanceError` that says why it is refused."""
    job_names = [job.id for job in instance.jobs]
    job = _find_index(edit.job, job_names)
    machine = _find_index(edit.machine, instance.machines)
    match edit.change:
        case "name":
            name = _parse_name(edit, edit.job, job_names, "job")
            return _change_job(instance, job, id=name)
        case "machine name":
            name = _parse_name(edit, edit.machine, instance.machines, "machine")
            return _rename_machine(instance, edit.machine, name)
        case "length":
            return _set_processing_time(instance, job, machine, _parse_number(edit))
        case "weight":
            return _change_job(instance, job, weight=_parse_number(edit))
        case "clique":
            return _change_job(instance, job, clique=edit.value.strip() or None)
        case "speed":
            return _set_speed(instance, machine, _parse_number(edit))
        case "add job":
            return _add_job(instance)
        case "add machine":
            return _add_machine(instance)
        case "delete job":
            return _rebuild(instance, instance.jobs[:job] + instance.jobs[job + 1 :])
        case "delete machine":
            return _delete_machine(instance, machine)
    raise InstanceError(f"There is no edit {quoted(edit.change)}.")
