"""This module holds an instance as the text in the editor's cells, which may be invalid.

A draft keeps more than the editor shows, so that trying out a setting loses nothing. It keeps the
machines beyond the current machine count, and the processing times in both of their shapes: one
for each job, and one for each job and machine.

Drafts are saved as JSON, so the names of the fields and of the cells must not change.
"""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from cliquesched.formats.table.machine_lists import format_machine_list, parse_machine_list
from cliquesched.formats.table.numbers import CANNOT_RUN, NumberStyle
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, exact_text
from cliquesched.model.validation import Problems, validate_fields
from cliquesched.model.wording import quoted

# This is one row of a table: the text of each cell, by the key of its column.
Cells = dict[str, str]


def time_column(machine: int) -> str:
    """Return the key of a machine's column of times. It uses the index, so it survives renaming."""
    return f"on{machine}"


def _format_time(time: Number | None) -> str:
    return "inf" if time is None else exact_text(time)


def _format_job(job: Job, machine_names: set[str], per_machine: bool) -> Cells:
    cells = {
        "job": job.id,
        "clique": job.clique or "",
        "weight": exact_text(job.weight),
        "machines": format_machine_list(job.machines, machine_names),
    }
    times = job.p if isinstance(job.p, tuple) else (job.p,) * len(machine_names)
    if per_machine:
        for machine, time in enumerate(times):
            cells[time_column(machine)] = _format_time(time)
    else:
        cells["p"] = _format_time(times[0])
    return cells


@dataclass
class Draft:
    """The contents of the editor.

    Attributes:
        jobs: The rows of the job table. A row may have the cells "job", "clique", "weight",
            "machines", "p", and a `time_column` for each machine. The hidden cell "p_when_split"
            is explained in `set_per_machine`.
        machines: The rows of the machine table, with the cells "machine" and "speed". The hidden
            cell "known_as" is explained in `set_machines`.
        machine_count: How many of those rows are in use. Raising it brings the others back.
        per_machine: Whether the job table shows a time for each machine, or the one time "p".
        clique_machines: For each clique's name, the text that lists its eligible machines.
        about: The instance's "name", "description" and "meta".
    """

    jobs: list[Cells]
    machines: list[Cells]
    machine_count: int
    per_machine: bool
    clique_machines: Cells = field(default_factory=dict)
    about: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        """Return the draft whose cells describe `instance`."""
        machine_names = set(instance.machines)
        per_machine = any(isinstance(job.p, tuple) for job in instance.jobs)
        speeds = instance.speeds or (1,) * len(instance.machines)
        return cls(
            jobs=[_format_job(job, machine_names, per_machine) for job in instance.jobs],
            machines=[
                {"machine": name, "speed": exact_text(speed)}
                for name, speed in zip(instance.machines, speeds, strict=True)
            ],
            machine_count=len(instance.machines),
            per_machine=per_machine,
            clique_machines={
                clique: format_machine_list(eligible, machine_names)
                for clique, eligible in instance.clique_machines.items()
            },
            about={
                "name": instance.name,
                "description": instance.description,
                "meta": dict(instance.meta),
            },
        )

    @classmethod
    def from_json(cls, content: bytes) -> "Draft":
        """Read the result of `to_json`, or raise an `InstanceError` if `content` is anything else.

        An address can name any file that the app has stored, so the content cannot be trusted.
        """
        try:
            draft = cls(**json.loads(content))
            if draft._is_well_formed():
                return draft
        except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
            pass
        raise InstanceError("This address does not point to cells of the editor.")

    def _is_well_formed(self) -> bool:
        """Check the fields' types and shapes. A field of a very wrong type may raise instead."""
        rows = [*self.jobs, *self.machines, self.clique_machines]
        return (
            all(isinstance(cell, str) for cells in rows for cell in cells.values())
            and all("machine" in cells and "speed" in cells for cells in self.machines)
            and type(self.machine_count) is int
            and 1 <= self.machine_count <= len(self.machines)
            and isinstance(self.about["name"], str)
        )

    def to_json(self) -> bytes:
        """Return all cells, including the hidden ones, for `from_json`."""
        return json.dumps(asdict(self)).encode()

    @property
    def machine_names(self) -> list[str]:
        """The names of the machines in use, as typed. They may be blank or repeated."""
        return [cells["machine"] for cells in self.machines[: self.machine_count]]

    @property
    def time_columns(self) -> dict[str, str]:
        """The heading of each visible column of processing times, by the column's key."""
        if not self.per_machine:
            return {"p": "p"}
        return {time_column(machine): name for machine, name in enumerate(self.machine_names)}

    @property
    def cliques(self) -> list[str]:
        """The names of the cliques, in the order of their first appearance."""
        names = [cells["clique"] for cells in self.jobs if cells.get("clique")]
        return list(dict.fromkeys(names))

    def set_machine_count(self, count: int) -> None:
        """Hide machines or bring hidden ones back. If more are needed, add some of speed 1."""
        while len(self.machines) < count:
            name = f"m{len(self.machines) + 1}"
            while any(cells["machine"] == name for cells in self.machines):
                name += "'"
            self.machines.append({"machine": name, "speed": "1"})
        self.machine_count = count
        self._fill_missing_times()

    def set_per_machine(self, per_machine: bool) -> None:
        """Switch the job table to a time for each machine, or to one time for each job.

        A job's one time starts as its first finite time, which is also noted in "p_when_split".
        If the user has not changed it by the next switch, the job gets its earlier times back.
        Otherwise the new time applies to all machines.
        """
        columns = self.time_columns
        for cells in self.jobs:
            times = [cells.get(column, "") for column in columns]
            if not per_machine:
                finite_times = (time for time in times if time.lower() not in CANNOT_RUN)
                cells["p"] = next(finite_times, "")
                cells["p_when_split"] = cells["p"]
            elif cells.get("p") != cells.get("p_when_split"):
                for machine in range(len(self.machines)):
                    cells[time_column(machine)] = times[0]
        self.per_machine = per_machine
        self._fill_missing_times()

    def _fill_missing_times(self) -> None:
        """Give a job that has no cell for a machine the time that it has on the previous one."""
        if not self.per_machine:
            return
        columns = self.time_columns
        for cells in self.jobs:
            previous_time = cells.get("p", "")
            for column in columns:
                previous_time = cells.setdefault(column, previous_time)

    def set_machines(self, rows: list[Cells]) -> None:
        """Take the edited rows of the machine table, and rename machines in all restrictions.

        While a name is blank or repeated, the restrictions keep the last usable names. Each
        machine's row holds that name in its cell "known_as".
        """
        visible_rows = self.machines[: len(rows)]
        old_names = []
        for cells, edited in zip(visible_rows, rows, strict=False):
            cells.setdefault("known_as", cells["machine"])
            old_names.append(cells["known_as"])
            cells.update(machine=edited["machine"], speed=edited["speed"])
        new_names = self.machine_names
        are_usable = "" not in new_names and len(set(new_names)) == len(new_names)
        if are_usable and new_names != old_names:
            self._rename_in_restrictions(old_names, new_names)
            for cells in visible_rows:
                cells["known_as"] = cells["machine"]

    def _rename_in_restrictions(self, old_names: Sequence[str], new_names: Sequence[str]) -> None:
        new_name_of = dict(zip(old_names, new_names, strict=True))

        def rename(cell: str) -> str:
            names = parse_machine_list(cell, new_name_of)
            if names:
                names = [new_name_of.get(name, name) for name in names]
            return format_machine_list(names, set(new_names))

        for cells in self.jobs:
            cells["machines"] = rename(cells.get("machines", ""))
        self.clique_machines = {
            clique: rename(cell) for clique, cell in self.clique_machines.items()
        }

    def instance(self) -> Instance:
        """Return the instance that the visible cells describe. Blank rows are skipped.

        Raises:
            InstanceError: Some cells are invalid. The error names each by its row and column.
        """
        return _DraftParser(self).parse()


class _DraftParser:
    """This converts one draft to an instance, and collects the problems of all its cells."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._machine_names = draft.machine_names
        self._known_machines = set(self._machine_names)
        self._time_columns = draft.time_columns
        self._number_style = NumberStyle([], separator=None, decimal=None)
        self._problems = Problems()
        visible_columns = ["job", "clique", "weight", "machines", *self._time_columns]
        # These are the indices of the rows that are not blank, one for each job of the instance.
        self._job_rows = [
            row
            for row, cells in enumerate(draft.jobs)
            if any(cells.get(column) for column in visible_columns)
        ]

    def parse(self) -> Instance:
        draft = self._draft
        jobs = [self._parse_job(row) for row in self._job_rows]
        speeds = [self._parse_speed(cells) for cells in draft.machines[: draft.machine_count]]
        clique_machines = {
            clique: parse_machine_list(draft.clique_machines.get(clique, ""), self._known_machines)
            for clique in draft.cliques
        }
        data = draft.about | {
            "machines": self._machine_names,
            "speeds": speeds,
            "jobs": jobs,
            "clique_machines": clique_machines,
        }
        return Instance(**validate_fields(data, self._locate_field, self._problems))

    def _describe_cell(self, row: int, heading: str) -> str:
        job_name = self._draft.jobs[row].get("job")
        row_text = f"row {row + 1}"
        if job_name:
            row_text += f" ({quoted(job_name)})"
        return f"{row_text}, column {quoted(heading)}"

    def _locate_field(self, job: int, key: str, machine: int | None) -> str:
        """Name the cell that a field of a job came from, for the messages of the validation."""
        if machine is not None:
            heading = self._machine_names[machine]
        elif key == "id":
            heading = "job"
        else:
            heading = key
        return self._describe_cell(self._job_rows[job], heading)

    def _parse_number(self, cell: str, location: str) -> str | None:
        """Return the number in plain notation, or None if the cell is blank.

        An unreadable cell is recorded as a problem. It counts as 1, so that validation can go on.
        """
        if not cell:
            return None
        return self._problems.attempt(location, self._number_style.plain, cell, "1")

    def _parse_speed(self, cells: Cells) -> str | int:
        location = f"speed of machine {quoted(cells['machine'])}"
        return self._parse_number(cells["speed"], location) or 1

    def _parse_job(self, row: int) -> dict[str, Any]:
        cells = self._draft.jobs[row]
        per_machine = self._draft.per_machine
        times: list[str | None] = []
        for column, heading in self._time_columns.items():
            cell = cells.get(column, "")
            if per_machine and cell.lower() in CANNOT_RUN:
                times.append(None)
            else:
                times.append(self._parse_number(cell, self._describe_cell(row, heading)))
        weight = self._parse_number(cells.get("weight", ""), self._describe_cell(row, "weight"))
        return {
            "id": cells.get("job"),
            "clique": cells.get("clique"),
            "p": times if per_machine else times[0],
            "weight": weight,
            "machines": parse_machine_list(cells.get("machines", ""), self._known_machines),
        }
