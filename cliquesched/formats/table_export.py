"""Instances and schedules as rows of cells."""

from collections.abc import Iterator

from cliquesched.formats.grids.grid import Numeral
from cliquesched.formats.table.machine_lists import machine_list_text
from cliquesched.formats.table.saved_form import was_written_bare
from cliquesched.formats.table.vocabulary import MACHINE_PREFIX, WORDS, meaning_of, misspelt_role, unit_in, words_of
from cliquesched.model import limits
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_text, nearest_json
from cliquesched.model.schedule import Schedule

_TOTALS = frozenset(word for word, meaning in WORDS.items() if meaning == "total")


def _numeral(value: Number) -> Numeral:
    return Numeral(exact_text(value))


def _machine_heading(name: str) -> str:
    """With `p:` before a name that could be taken for anything else, also after a spreadsheet has saved it again."""
    mistakable = name.startswith(MACHINE_PREFIX) or meaning_of(name) or misspelt_role(name) or unit_in(name)
    return MACHINE_PREFIX + name if mistakable or not was_written_bare(name) else name


def _fits_matrix(instance: Instance) -> bool:
    return len(instance.jobs) * len(instance.machines) <= limits.MATRIX_CELLS


def ends_like_a_total(instance: Instance) -> bool:
    return bool(instance.jobs) and not _TOTALS.isdisjoint(words_of(instance.jobs[-1].id))


def _time_headings(instance: Instance) -> list[str]:
    if ends_like_a_total(instance):  # The prefix tells the reader that the last row is a job.
        return [MACHINE_PREFIX + name for name in instance.machines]
    return list(map(_machine_heading, instance.machines))


def job_rows(instance: Instance, fold: bool, one_time: bool = False) -> Iterator[list[str]]:
    """A column a machine, so that the table names them, or with `one_time` a column p.

    `fold` works speeds and M(k) into the times.
    """
    known, arrays = set(instance.machines), instance.arrays
    weighted = any(job.weight != 1 for job in instance.jobs)
    restricted = any(job.machines is not None for job in instance.jobs)
    time_headings = _time_headings(instance) if _fits_matrix(instance) and not one_time else ["p"]
    optional = {"weight": weighted, "machines": restricted}
    yield ["job", "clique", *(heading for heading, needed in optional.items() if needed), *time_headings]
    for index, job in enumerate(instance.jobs):
        times = job.p if isinstance(job.p, tuple) else (job.p,) * len(time_headings)
        if fold and (instance.speeds or instance.clique_machines):
            pairs = zip(arrays.times[index], arrays.allowed[index], strict=True)
            times = tuple(arrays.real_time(time) if allowed else None for time, allowed in pairs)
        row = [job.id, job.clique or ""]
        if weighted:
            row.append(_numeral(job.weight))
        if restricted:
            row.append(machine_list_text(job.machines, known))
        yield row + ["inf" if time is None else _numeral(time) for time in times]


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
