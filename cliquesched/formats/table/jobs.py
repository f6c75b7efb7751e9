"""Read all columns of a table into `JobFields`, and work out the names of the machines."""

import re
from collections.abc import Sequence
from typing import Any

from cliquesched.formats.grids.grid import MACHINE_PREFIX
from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.clique_cells import read_cliques
from cliquesched.formats.table.job_fields import FieldLocator, JobFields
from cliquesched.formats.table.long_layout import merge_rows_by_job
from cliquesched.formats.table.reading import Column
from cliquesched.formats.table.time_cells import read_times
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.validation import default_machine_names
from cliquesched.model.wording import counted, listed, natural_sort_key

# This gives the key of the JSON format for each role, in the order in which they are read.
_KEY_BY_ROLE = {
    "job": "id",
    "clique": "clique",
    "weight": "weight",
    "p": "p",
    "machines": "machines",
}
_DEFAULT_MACHINE_NAME = r"m\d+"


def read_jobs(
    reader: CellReader, known_machines: Sequence[str], machine_count: int | None
) -> JobFields:
    """Return the jobs and machines of the reader's table.

    Args:
        reader: The reader of a table whose columns all have their roles.
        known_machines: The machines' names, if the file gives them outside the table.
        machine_count: The number of machines, if the user or the file gives it.
    """
    table = reader.table
    machine_columns = table.with_role("machine")
    fields = JobFields(machines=_name_machine_columns(machine_columns) or known_machines)
    for role, key in _KEY_BY_ROLE.items():
        if column := table.only(role):
            fields.values[key] = read_column(reader, column, fields.machines)
            fields.locators[key] = _make_locator(reader, column)
    if machine_columns:
        _read_time_matrix(reader, machine_columns, fields)

    if reader.reading.layout == "long":
        fields = merge_rows_by_job(fields, reader.reading, reader.problems)
    elif not fields.machines:
        fields.machines = _infer_machines(fields.values.get("machines", ()), machine_count)
    if fields.machines and machine_count not in (None, len(fields.machines)):
        requested = counted(machine_count or 0, "machine")
        raise InstanceError(f"{requested} asked for, but the table has {listed(fields.machines)}.")
    _match_case_of_machines(fields)
    return fields


def read_column(reader: CellReader, column: Column, machines: Sequence[str]) -> Sequence[Any]:
    """Return a value for each row of a column that has one of the `MAIN_MEANINGS` as its role."""
    # In the long layout, a row names one machine and gives the time on that machine.
    is_long = reader.reading.layout == "long"
    if column.role == "clique":
        return read_cliques(reader, column)
    if column.role == "weight":
        return reader.read_weights(column)
    if column.role == "p":
        return read_times(reader, [column], by_machine=is_long)[0]
    if column.role == "machines" and not is_long:
        return reader.read_machine_lists(column, machines)
    return reader.read_texts(column)


def _make_locator(reader: CellReader, column: Column) -> FieldLocator:
    return lambda job, _machine: reader.locate(job, column)


def _name_machine_columns(columns: Sequence[Column]) -> list[str]:
    names = [column.heading.removeprefix(MACHINE_PREFIX).strip() for column in columns]
    return [name or f"m{number}" for number, name in enumerate(names, start=1)]


def _read_time_matrix(reader: CellReader, columns: Sequence[Column], fields: JobFields) -> None:
    """Add each job's times on all machines to `fields`, and warn of times that seem forgotten."""
    table = reader.table
    times_by_job = list(zip(*read_times(reader, columns, by_machine=True), strict=True))
    fields.values["p"] = times_by_job
    fields.locators["p"] = lambda job, machine: reader.locate(job, columns[machine or 0])

    rows_without_times = [
        number
        for number, times in zip(reader.row_numbers, times_by_job, strict=True)
        if times.count(None) == len(columns)
    ]
    if rows_without_times:
        label = table.rows_label(rows_without_times)
        reader.reading.warn(f"{label} gives no time on any machine, which leaves no schedule.")
    if not table.is_transposed:
        _warn_of_short_rows(reader, width=columns[-1].number)


def _warn_of_short_rows(reader: CellReader, width: int) -> None:
    job_rows = set(reader.row_numbers)
    short_rows = [
        number for number, cells in reader.grid.rows if len(cells) < width and number in job_rows
    ]
    if short_rows:
        reader.reading.warn(
            f"Too few cells in row {listed(short_rows)}: "
            'the missing times were read as "cannot run there".'
        )


def _infer_machines(machine_lists: Sequence[list[str] | None], count: int | None) -> Sequence[str]:
    """Return the machines of a table with a column `p`, from the jobs' lists and their number.

    The result is empty if neither is given. If the lists name a machine that it lacks, the
    validation reports that later.
    """
    named = list(dict.fromkeys(name for names in machine_lists for name in names or ()))
    has_only_default_names = all(re.fullmatch(_DEFAULT_MACHINE_NAME, name) for name in named)
    if count is None or (len(named) == count and not has_only_default_names):
        limits.require_at_most(len(named), limits.MAX_MACHINES, "machines")
        return sorted(named, key=natural_sort_key)
    if named and all(name.isdigit() for name in named):
        first = 0 if "0" in named else 1
        return [str(number) for number in range(first, first + count)]
    has_default_name = any(
        re.fullmatch(_DEFAULT_MACHINE_NAME, name, re.IGNORECASE) for name in named
    )
    if 0 < len(named) < count and not has_default_name:
        return [*named, *default_machine_names(count)[len(named) :]]
    return default_machine_names(count)


def _match_case_of_machines(fields: JobFields) -> None:
    """Respell `m1` in the jobs' lists as the machine `M1`, unless machines differ only in case."""
    spelling = {name.casefold(): name for name in fields.machines}
    if "machines" not in fields.values or len(spelling) != len(fields.machines):
        return

    def respell(names: list[str] | None) -> list[str] | None:
        if names is None:
            return None
        return [spelling.get(name.casefold(), name) for name in names]

    fields.values["machines"] = list(map(respell, fields.values["machines"]))
