"""Instances and schedules as rows of cells."""

from collections.abc import Iterator

from cliquesched.formats.cell_values import Numeral, machine_list_text
from cliquesched.formats.columns import is_aside
from cliquesched.formats.header import INSTANCE_WORDS, MACHINE_PREFIX, misspelt_role, role_of
from cliquesched.model import limits
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_text, nearest_json
from cliquesched.model.schedule import Schedule


def _numeral(value: Number) -> Numeral:
    return Numeral(exact_text(value))


def _machine_heading(name: str) -> str:
    mistakable = name.startswith(MACHINE_PREFIX) or role_of(name, INSTANCE_WORDS) or misspelt_role(name, INSTANCE_WORDS)
    return MACHINE_PREFIX + name if mistakable or is_aside(name) else name


def _fits_matrix(instance: Instance) -> bool:
    return len(instance.jobs) * len(instance.machines) <= limits.MATRIX_CELLS


def job_rows(instance: Instance, fold: bool) -> Iterator[list[str]]:
    """A column a machine, so that the table names them. `fold` works speeds and M(k) into the times."""
    machines, matrix = instance.machines, _fits_matrix(instance)
    known = set(machines)
    weighted = any(job.weight != 1 for job in instance.jobs)
    restricted = any(job.machines is not None for job in instance.jobs)
    headings = list(map(_machine_heading, machines)) if matrix else ["p"]
    yield ["job", "clique", *["weight"] * weighted, *["machines"] * restricted, *headings]
    arrays = instance.arrays
    for index, job in enumerate(instance.jobs):
        times = job.p if isinstance(job.p, tuple) else (job.p,) * len(headings)
        if fold and (instance.speeds or instance.clique_machines):
            pairs = zip(arrays.times[index], arrays.allowed[index], strict=True)
            times = tuple(arrays.real_time(time) if allowed else None for time, allowed in pairs)
        yield [
            job.id,
            job.clique or "",
            *[_numeral(job.weight)] * weighted,
            *[machine_list_text(job.machines, known)] * restricted,
            *("inf" if time is None else _numeral(time) for time in times),
        ]


def csv_losses(instance: Instance) -> list[str]:
    """What a CSV table cannot hold of this instance. Its name is the file's name."""
    losses = {
        "the description": instance.description,
        "meta": instance.meta,
        "the speeds, other than as the times they give": instance.speeds,
        'M(k), other than as "cannot run there" cells': instance.clique_machines,
        "the machines: give their number when loading": not _fits_matrix(instance),
    }
    return [loss for loss, applies in losses.items() if applies]


def schedule_rows(schedule: Schedule) -> Iterator[list[str]]:
    yield ["job", "machine", "start", "end", "clique"]
    for index, (job, machine, *times) in zip(schedule.job.tolist(), schedule, strict=True):
        texts = [exact_text(time) if "/" not in exact_text(time) else str(nearest_json(time)) for time in times]
        yield [job, machine, *texts, schedule.instance.jobs[index].clique or ""]
