"""Rows of cells to an instance, whether they came from CSV, a workbook or the clipboard."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cliquesched.formats.cell_values import CANNOT_RUN, NumberStyle, machine_list
from cliquesched.formats.columns import Columns, column_cells, read_columns
from cliquesched.formats.header import INSTANCE_WORDS, Row, find_header
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.validation import Problems, default_machine_names, validated_fields
from cliquesched.model.wording import counted, listed, natural_order, quoted

PREVIEW_ROWS = 5


class MachinesUnknown(InstanceError):
    """The table is fine so far, but does not tell how many machines there are."""


@dataclass
class Reading:
    """An instance, and how its file was understood."""

    instance: Instance
    warnings: list[str] = field(default_factory=list)
    layout: list[str] = field(default_factory=list)
    # (heading, meaning, first cells) for each column of a table.
    columns: list[tuple[str, str, list[str]]] = field(default_factory=list)


def read_table(
    rows: Sequence[Row],
    extras: Mapping[str, Any],
    machines: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Reading:
    """`extras` holds the parts of the JSON format that have no column, such as the name."""
    at = find_header(rows, INSTANCE_WORDS)
    header, body = rows[at], rows[at + 1 :]
    limits.require_at_most(len(body), limits.JOBS, "jobs")
    columns = read_columns(header, body)
    limits.require_at_most(len(body) * len(columns.machines), limits.MATRIX_CELLS, "matrix cells (jobs × machines)")

    def locate(job: int, key: str, machine: int | None) -> str:
        column = columns.by_role.get("job" if key == "id" else key) if machine is None else columns.machines[machine]
        return f"row {body[job].number}" + ("" if column is None else f", {columns.label(column)}")

    problems = Problems()
    numeric = columns.machines + [columns.by_role[role] for role in ("p", "weight") if role in columns.by_role]
    style = NumberStyle((cell for column in numeric for cell in column_cells(body, column)), separator, decimal)
    known = columns.machine_names() or extras.get("machines") or []
    jobs = _job_entries(body, columns, style, set(known), problems)
    if known and machines not in (None, len(known)):
        raise InstanceError(f"{counted(machines or 0, 'machine')} asked for, but the table has {listed(known)}.")
    names = known or _machines_named(jobs, machines)
    _match_case(jobs, names)
    instance = Instance(**validated_fields({**extras, "machines": names, "jobs": jobs}, locate, problems))
    layout = [f"Header in row {header.number}" + (f"; {counted(at, 'row')} above it skipped." if at else ".")]
    if style.decimal == ",":
        layout.append("Commas in numbers are decimal commas.")
    preview = [
        (columns.headings[column], meaning, column_cells(body[:PREVIEW_ROWS], column))
        for column, meaning in columns.meanings().items()
    ]
    return Reading(instance, _warnings(rows[:at], body, columns, instance), layout, preview)


def _job_entries(
    body: Sequence[Row], columns: Columns, style: NumberStyle, known: set[str], problems: Problems
) -> list[dict[str, Any]]:
    def numbers(column: int, absent: frozenset[str]) -> list[str | None]:
        values: list[str | None] = []
        for row, cell in zip(body, column_cells(body, column), strict=True):
            try:
                values.append(None if cell.lower() in absent else style.plain(cell))
            except ValueError as fault:
                problems.add(f"row {row.number}, {columns.label(column)}", fault)
                values.append("1")
        return values

    fields: dict[str, Sequence[Any]] = {}
    for role, column in columns.by_role.items():
        if role in ("p", "weight"):
            fields[role] = numbers(column, frozenset({""}))
        elif role == "machines":
            fields[role] = [machine_list(cell, known) for cell in column_cells(body, column)]
        else:
            fields["id" if role == "job" else role] = column_cells(body, column)
    if columns.machines:
        fields["p"] = list(zip(*(numbers(column, CANNOT_RUN) for column in columns.machines), strict=True))
    return [dict(zip(fields, values, strict=True)) for values in zip(*fields.values(), strict=True)]


def _machines_named(jobs: list[dict[str, Any]], count: int | None) -> Sequence[str]:
    """The machines of a table with a `p` column, from the count given and the names that jobs mention."""
    named = list(dict.fromkeys(name for job in jobs for name in job.get("machines") or ()))
    if count is None and not named:
        raise MachinesUnknown(
            'The table has a "p" column but does not say how many machines there are. '
            'Give the number (--machines M), or name them in a "machines" column.'
        )
    if count is None or (len(named) == count and not all(re.fullmatch(r"m\d+", name) for name in named)):
        limits.require_at_most(len(named), limits.MACHINES, "machines")
        return sorted(named, key=natural_order)
    if named and all(name.isdigit() for name in named):
        return [name.removeprefix("m") for name in default_machine_names(count)]
    if 0 < len(named) < count and not any(re.fullmatch(r"m\d+", name, re.IGNORECASE) for name in named):
        return [*named, *default_machine_names(count)[len(named) :]]
    return default_machine_names(count)


def _match_case(jobs: list[dict[str, Any]], machines: Sequence[str]) -> None:
    """`m1` in a cell is the machine `M1` of the header, unless both exist."""
    spelling = {name.casefold(): name for name in machines}
    for job in jobs if len(spelling) == len(machines) else ():
        if job.get("machines"):
            job["machines"] = [spelling.get(name.casefold(), name) for name in job["machines"]]


def _has_no_time(job: Job) -> bool:
    return isinstance(job.p, tuple) and job.p.count(None) == len(job.p)


def _warnings(title: Sequence[Row], body: Sequence[Row], columns: Columns, instance: Instance) -> list[str]:
    found = [f"The {columns.label(column)} is not part of an instance and was left out." for column in columns.ignored]
    if len(columns.machines) == 1:
        found.append(f'The {columns.label(columns.machines[0])} was read as the only machine; for times, name it "p".')
    if timeless := [row.number for row, job in zip(body, instance.jobs, strict=True) if _has_no_time(job)]:
        found.append(f"Row {listed(timeless)} gives no time on any machine, which leaves no schedule.")
    short = [row.number for row in body if columns.machines and len(row.cells) <= columns.machines[-1]]
    if short:
        found.append(f'Too few cells in row {listed(short)}: the missing times were read as "cannot run there".')
    if body and instance.jobs[-1].id.casefold().rstrip(":") in ("total", "sum", "totals", "grand total"):
        found.append(
            f"Row {body[-1].number}, {quoted(instance.jobs[-1].id)}, was read as a job; remove it if it is a sum."
        )
    skipped = [row.number for row in title if len(row.cells) > 1 and sum(cell.isdigit() for cell in row.cells) > 1]
    if skipped:
        found.append(f"Row {listed(skipped)} holds numbers but stands above the header, and was left out.")
    return found
