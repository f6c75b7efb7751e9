"""This module turns instances and schedules into rows of cells, for CSV, XLSX and DataFrames.

A table of jobs must load back as the same instance, although the reader guesses: it may take a job
called "Total" for a sum, or a machine called "weight" for the weights. So the rows are read back
before they are saved, and each heading whose column was misunderstood gets a mark (`p:` before it,
or ` (literal)` after it) that stops the guessing. An ordinary instance needs no marks.
"""

from collections.abc import Collection, Iterator

from cliquesched.formats.grids.grid import LITERAL_SUFFIX, MACHINE_PREFIX, Grid, Numeral, Row
from cliquesched.formats.table.machine_lists import format_machine_list
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reader import TableFile
from cliquesched.formats.table.saved_form import find_departures, was_written_bare
from cliquesched.formats.table.vocabulary import meaning_of, misspelt_role, unit_in
from cliquesched.model import limits
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_text, nearest_json
from cliquesched.model.schedule import Schedule


def make_unmarked_rows(
    instance: Instance, effective_times: bool, single_time_column: bool = False
) -> Iterator[list[str]]:
    """Yield a header and a row for each job, without checking that they read back correctly.

    Args:
        instance: The instance.
        effective_times: Whether the times take account of the machines' speeds and of M(k), the
            machines that a clique may use. Otherwise they are the jobs' own times.
        single_time_column: Whether there is one column `p`. Otherwise each machine has a column,
            so that the table names the machines, unless the matrix would be too large.
    """
    has_weights = any(job.weight != 1 for job in instance.jobs)
    has_machine_lists = any(job.machines is not None for job in instance.jobs)
    if single_time_column or not _fits_matrix(instance):
        time_headings = ["p"]
    else:
        time_headings = [_make_machine_heading(name) for name in instance.machines]
    headings = ["job", "clique"]
    if has_weights:
        headings.append("weight")
    if has_machine_lists:
        headings.append("machines")
    yield headings + time_headings

    machine_names = set(instance.machines)
    times_change = effective_times and bool(instance.speeds or instance.clique_machines)
    for index, job in enumerate(instance.jobs):
        row = [job.id, job.clique or ""]
        if has_weights:
            row.append(Numeral(exact_text(job.weight)))
        if has_machine_lists:
            row.append(format_machine_list(job.machines, machine_names))
        if times_change:
            times = _compute_effective_times(instance, index)
        elif isinstance(job.p, tuple):
            times = job.p
        else:
            times = (job.p,) * len(time_headings)
        yield row + ["inf" if time is None else Numeral(exact_text(time)) for time in times]


def _fits_matrix(instance: Instance) -> bool:
    """Return whether a table with a column for each machine stays within the reader's limit."""
    return len(instance.jobs) * len(instance.machines) <= limits.MAX_MATRIX_CELLS


def _make_machine_heading(name: str) -> str:
    """Return a machine's name, with `p:` before it if it could be taken for anything else.

    The name must also be safe after a spreadsheet has saved the table again, so this marks more
    names than reading the table back would.
    """
    could_be_mistaken = (
        name.startswith(MACHINE_PREFIX)
        or meaning_of(name)
        or misspelt_role(name)
        or unit_in(name)
        or not was_written_bare(name)
    )
    return MACHINE_PREFIX + name if could_be_mistaken else name


def _compute_effective_times(instance: Instance, job_index: int) -> tuple[Number | None, ...]:
    """Return the job's time on each machine at its speed, with None where it may not run."""
    arrays = instance.arrays
    pairs = zip(arrays.times[job_index], arrays.allowed[job_index], strict=True)
    return tuple(arrays.real_time(time) if is_allowed else None for time, is_allowed in pairs)


def read_back(rows: list[list[str]], literal_headings: Collection[str]) -> TableFile:
    """Open the rows as the table reader would if the headings `literal_headings` were marked."""
    numbered_rows = [Row(number, cells) for number, cells in enumerate(rows, start=1)]
    grid = Grid(numbered_rows, source="", literal_headings=literal_headings)
    return TableFile([grid], {}, ReadOptions())


def make_job_rows(instance: Instance, effective_times: bool) -> list[list[str]]:
    """Return a header and a row for each job, with the marks that are needed to read them back.

    With `effective_times`, the speeds and M(k) are worked into the times. That suits a format
    which has no other place for them.
    """
    rows = list(make_unmarked_rows(instance, effective_times))
    headings = rows[0]
    for heading in _find_headings_to_mark(rows):
        if heading in ("job", "clique"):
            marked_heading = heading + LITERAL_SUFFIX
        else:
            marked_heading = MACHINE_PREFIX + heading
        headings[headings.index(heading)] = marked_heading
    return rows


def _find_headings_to_mark(rows: list[list[str]]) -> set[str]:
    """Read the rows back again and again, because one mark may reveal the need for another."""
    marked: set[str] = set()
    while True:
        misread = {departure.heading for departure in find_departures(read_back(rows, marked))}
        if misread <= marked:
            return marked
        marked |= misread


def list_csv_losses(instance: Instance) -> list[str]:
    """Return a phrase for each part of the instance that a CSV table cannot hold.

    The instance's name is not listed, because the file's name stands for it.
    """
    losses = []
    if instance.description:
        losses.append("the description")
    if instance.meta:
        losses.append("meta")
    if instance.speeds:
        losses.append("the speeds, other than as the times they give")
    if instance.clique_machines:
        losses.append('M(k), other than as "cannot run there" cells')
    if not _fits_matrix(instance):
        losses.append("the machines: give their number when loading")
    return losses


def make_schedule_rows(schedule: Schedule) -> Iterator[list[str]]:
    """Yield a header, and a row for each scheduled job with its machine, times and clique."""
    yield ["job", "machine", "start", "end", "clique"]
    for job_index, (job, machine, start, end) in zip(schedule.job.tolist(), schedule, strict=True):
        clique = schedule.instance.jobs[job_index].clique
        yield [job, machine, _format_as_decimal(start), _format_as_decimal(end), clique or ""]


def _format_as_decimal(time: Number) -> str:
    """Return the time as an exact decimal, or as the nearest float for a fraction such as 1/3."""
    text = exact_text(time)
    return str(nearest_json(time)) if "/" in text else text
