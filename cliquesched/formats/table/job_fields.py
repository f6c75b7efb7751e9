"""The jobs that a reading finds, as plain values, and the instance that is built from them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cliquesched.formats.grids.grid import MACHINE_PREFIX
from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.numbers import CANNOT_RUN
from cliquesched.formats.table.reading import MachinesUnknown, Reading, Table
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.validation import Problems, default_machine_names, validated_fields
from cliquesched.model.wording import counted, listed, natural_order, quoted

# (job index, machine index for one time of many) -> the place in the user's file.
Locate = Callable[[int, int | None], str]


@dataclass
class JobFields:
    """By key of the JSON format: a value for each job, and where it stands in the file."""

    values: dict[str, Sequence[Any]] = field(default_factory=dict)
    places: dict[str, Locate] = field(default_factory=dict)
    machines: Sequence[str] = ()

    def instance(self, extras: Mapping[str, Any], problems: Problems) -> Instance:
        """`extras` holds the parts of the JSON format that have no column, such as the name."""
        if not self.machines and not problems.found:
            raise MachinesUnknown(
                'The table has a "p" column but does not say how many machines there are. '
                'Give the number (--machines M), or name them in a "machines" column.'
            )

        def locate(job: int, key: str, machine: int | None) -> str:
            return self.places.get(key, self.places["p"])(job, machine)

        jobs = [
            dict(zip(self.values, job, strict=True))
            for job in zip(*self.values.values(), strict=True)
        ]
        return Instance(
            **validated_fields(
                {**extras, "machines": self.machines or 1, "jobs": jobs}, locate, problems
            )
        )


def is_long(table: Table) -> bool:
    """Whether jobs repeat beside a column of machines and one of times."""
    names = table.only("job")
    if names is None or not table.only("machines") or not table.only("p"):
        return False
    cells = [cell for cell in table.kept(names.cells) if cell]
    return len(set(cells)) < len(cells)


def job_fields(
    cells: CellReader, known_machines: Sequence[str], machine_count: int | None
) -> JobFields:
    table, reading, fields = cells.table, cells.reading, JobFields()
    by_machine = table.with_role("machine")
    names = [column.heading.removeprefix(MACHINE_PREFIX).strip() for column in by_machine]
    fields.machines = [
        name or f"m{number}" for number, name in enumerate(names, start=1)
    ] or known_machines
    readers: dict[str, tuple[str, Callable[..., Sequence[Any]]]] = {
        "job": ("id", cells.texts),
        "clique": ("clique", cells.cliques),
        "weight": ("weight", cells.weights),
        "p": ("p", lambda column: cells.times([column], by_machine=reading.layout == "long")[0]),
        "machines": ("machines", lambda column: cells.machine_lists(column, fields.machines)),
    }
    if reading.layout == "long":
        readers["machines"] = ("machines", cells.texts)
    for role, (key, read) in readers.items():
        if column := table.only(role):
            fields.values[key] = read(column)
            fields.places[key] = lambda job, machine, column=column: cells.place(job, column)  # type: ignore[misc]
    if by_machine:
        fields.values["p"] = list(zip(*cells.times(by_machine, by_machine=True), strict=True))
        fields.places["p"] = lambda job, machine: cells.place(job, by_machine[machine or 0])
        _doubt_missing_times(fields, cells)
    if reading.layout == "long":
        fields = _gathered(fields, reading, cells.problems)
    elif not fields.machines:
        fields.machines = _machines_named(fields.values.get("machines", ()), machine_count)
    if fields.machines and machine_count not in (None, len(fields.machines)):
        asked = counted(machine_count or 0, "machine")
        raise InstanceError(f"{asked} asked for, but the table has {listed(fields.machines)}.")
    _match_case(fields)
    return fields


def _doubt_missing_times(fields: JobFields, cells: CellReader) -> None:
    table, width = cells.table, len(fields.machines)
    pairs = zip(cells.row_numbers, fields.values["p"], strict=True)
    if timeless := [number for number, times in pairs if times.count(None) == width]:
        cells.reading.warn(
            f"{table.rows_label(timeless)} gives no time on any machine, which leaves no schedule."
        )
    last = table.with_role("machine")[-1].number
    kept = set() if table.turned else set(cells.row_numbers)
    if short := [number for number, row in cells.grid.rows if len(row) < last and number in kept]:
        cells.reading.warn(
            f'Too few cells in row {listed(short)}: the missing times were read as "cannot run there".'
        )


def _gathered(rows: JobFields, reading: Reading, problems: Problems) -> JobFields:
    """From a row for each job and machine to one entry a job."""
    if not {"id", "machines", "p"} <= rows.values.keys():
        raise InstanceError(
            "The long layout needs a column of jobs, one of machines and one of times."
        )
    machines = sorted(set(rows.values["machines"]) - {""}, key=natural_order)
    limits.require_at_most(len(machines), limits.MACHINES, "machines")
    job_count = len(set(rows.values["id"]))
    limits.require_at_most(
        job_count * len(machines), limits.MATRIX_CELLS, "matrix cells (jobs × machines)"
    )
    row_of: dict[str, dict[str, int]] = {}
    for row, (job, machine) in enumerate(
        zip(rows.values["id"], rows.values["machines"], strict=True)
    ):
        if not job or machine.lower() in CANNOT_RUN - {"x"}:
            problems.add(
                rows.places["machines" if job else "id"](row, None),
                "each row needs a job and a machine",
            )
        elif row_of.setdefault(job, {}).setdefault(machine, row) != row:
            problems.add(
                rows.places["id"](row, None),
                f"{quoted(job)} has a time on {quoted(machine)} already",
            )
    jobs = list(row_of.values())
    gathered = JobFields({"id": list(row_of)}, machines=machines)
    times = rows.values["p"]
    gathered.values["p"] = [
        [times[job[name]] if name in job else None for name in machines] for job in jobs
    ]

    def place(key: str) -> Locate:
        def of(job: int, machine: int | None) -> str:
            return rows.places[key](
                jobs[job].get(machines[machine or 0], min(jobs[job].values())), None
            )

        return of

    gathered.places = {key: place(key) for key in rows.places}
    for key in [key for key in ("clique", "weight") if key in rows.values]:
        given = [list({rows.values[key][row] for row in job.values()} - {None, ""}) for job in jobs]
        gathered.values[key] = [values[0] if values else None for values in given]
        for index, values in enumerate(given):
            if len(values) > 1:
                problems.add(
                    place(key)(index, None),
                    f"the rows of this job differ, and it can have one {key} only",
                )
    if any(len(job) < len(machines) for job in jobs):
        reading.notes.append("A job cannot run on a machine for which it has no row.")
    if any(re.search(r"[;,|]", name) for name in machines):
        reading.warn(
            "In the long layout a cell names one machine, also where it holds a separator."
        )
    return gathered


def _machines_named(lists: Sequence[list[str] | None], count: int | None) -> Sequence[str]:
    """The machines of a table with a `p` column, from the count given and the names that jobs mention."""
    named = list(dict.fromkeys(name for names in lists for name in names or ()))
    if count is None or (
        len(named) == count and not all(re.fullmatch(r"m\d+", name) for name in named)
    ):
        limits.require_at_most(len(named), limits.MACHINES, "machines")
        return sorted(named, key=natural_order)
    if named and all(name.isdigit() for name in named):
        return [str(number + ("0" not in named)) for number in range(count)]
    if 0 < len(named) < count and not any(
        re.fullmatch(r"m\d+", name, re.IGNORECASE) for name in named
    ):
        return [*named, *default_machine_names(count)[len(named) :]]
    return default_machine_names(count)


def _match_case(fields: JobFields) -> None:
    """`m1` in a cell is the machine `M1` of the header, unless both exist."""
    spelling = {name.casefold(): name for name in fields.machines}
    if "machines" in fields.values and len(spelling) == len(fields.machines):
        fields.values["machines"] = [
            names and [spelling.get(name.casefold(), name) for name in names]
            for names in fields.values["machines"]
        ]
