"""Instances and schedules as rows of cells."""

from collections.abc import Collection, Iterator

from cliquesched.formats.grids.grid import LITERAL_SUFFIX, MACHINE_PREFIX, Grid, Numeral, Row
from cliquesched.formats.table.machine_lists import machine_list_text
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.saved_form import departures, was_written_bare
from cliquesched.formats.table.vocabulary import meaning_of, misspelt_role, unit_in
from cliquesched.model import limits
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_text, nearest_json
from cliquesched.model.schedule import Schedule


def _numeral(value: Number) -> Numeral:
    return Numeral(exact_text(value))


def _machine_heading(name: str) -> str:
    """With `p:` before a name that could be taken for anything else, also after a spreadsheet has saved it again."""
    mistakable = (
        name.startswith(MACHINE_PREFIX) or meaning_of(name) or misspelt_role(name) or unit_in(name)
    )
    return MACHINE_PREFIX + name if mistakable or not was_written_bare(name) else name


def _fits_matrix(instance: Instance) -> bool:
    return len(instance.jobs) * len(instance.machines) <= limits.MATRIX_CELLS


def plain_rows(instance: Instance, fold: bool, one_time: bool = False) -> Iterator[list[str]]:
    """A column a machine, so that the table names them, or with `one_time` a column p.

    `fold` works speeds and M(k) into the times.
    """
    known, arrays = set(instance.machines), instance.arrays
    weighted = any(job.weight != 1 for job in instance.jobs)
    restricted = any(job.machines is not None for job in instance.jobs)
    time_headings = (
        list(map(_machine_heading, instance.machines))
        if _fits_matrix(instance) and not one_time
        else ["p"]
    )
    optional = {"weight": weighted, "machines": restricted}
    yield [
        "job",
        "clique",
        *(heading for heading, needed in optional.items() if needed),
        *time_headings,
    ]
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


def read_plainly(rows: list[list[str]], literal_headings: Collection[str]) -> TableFile:
    numbered = [Row(number, cells) for number, cells in enumerate(rows, start=1)]
    return TableFile([Grid(numbered, "", literal_headings=literal_headings)], {}, ReadOptions())


def job_rows(instance: Instance, fold: bool) -> list[list[str]]:
    """With the marks that it needs to be read back, which an ordinary instance does without."""
    rows, marked = list(plain_rows(instance, fold)), set[str]()
    while needed := {one.heading for one in departures(read_plainly(rows, marked))} - marked:
        marked |= needed  # One mark may show the need for another.
    for heading in marked:
        with_mark = (
            heading + LITERAL_SUFFIX if heading in ("job", "clique") else MACHINE_PREFIX + heading
        )
        rows[0][rows[0].index(heading)] = with_mark
    return rows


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
        texts = [
            exact_text(time) if "/" not in exact_text(time) else str(nearest_json(time))
            for time in times
        ]
        yield [job, machine, *texts, schedule.instance.jobs[index].clique or ""]
