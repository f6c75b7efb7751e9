"""An instance as the text in the editor's cells, which may be half typed and wrong."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any

from cliquesched.formats.table.machine_lists import machine_list, machine_list_text
from cliquesched.formats.table.numbers import CANNOT_RUN, NumberStyle
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import exact_text
from cliquesched.model.validation import Problems, validated_fields
from cliquesched.model.wording import quoted

Cells = dict[str, str]


def time_column(machine: int) -> str:
    """Columns go by number, so that renaming a machine keeps its times."""
    return f"on{machine}"


@dataclass
class Draft:
    """`machines` may run past `machine_count`: lowering the count hides machines, and raising it brings them back."""

    jobs: list[Cells]
    machines: list[Cells]
    machine_count: int
    per_machine: bool
    clique_machines: Cells = field(default_factory=dict)
    about: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        names, known = instance.machines, set(instance.machines)
        per_machine = any(isinstance(job.p, tuple) for job in instance.jobs)
        jobs = []
        for job in instance.jobs:
            cells = {"job": job.id, "clique": job.clique or "", "weight": exact_text(job.weight)}
            cells["machines"] = machine_list_text(job.machines, known)
            times = (
                job.p if isinstance(job.p, tuple) else (job.p,) * (len(names) if per_machine else 1)
            )
            for machine, time in enumerate(times):
                cells[time_column(machine) if per_machine else "p"] = (
                    "inf" if time is None else exact_text(time)
                )
            jobs.append(cells)
        speeds = instance.speeds or (1,) * len(names)
        return cls(
            jobs,
            [
                {"machine": name, "speed": exact_text(speed)}
                for name, speed in zip(names, speeds, strict=True)
            ],
            len(names),
            per_machine,
            {
                clique: machine_list_text(allowed, known)
                for clique, allowed in instance.clique_machines.items()
            },
            {
                "name": instance.name,
                "description": instance.description,
                "meta": dict(instance.meta),
            },
        )

    @classmethod
    def from_json(cls, content: bytes) -> "Draft":
        """Reads `to_json`. An address can name any kept file, so nothing is assumed of the content."""
        try:
            draft = cls(**json.loads(content))
            tables = [*draft.jobs, *draft.machines, draft.clique_machines]
            if (
                all(isinstance(cell, str) for cells in tables for cell in cells.values())
                and all({"machine", "speed"} <= cells.keys() for cells in draft.machines)
                and type(draft.machine_count) is int
                and 1 <= draft.machine_count <= len(draft.machines)
                and isinstance(draft.about["name"], str)
            ):
                return draft
        except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
            pass
        raise InstanceError("This address does not point to cells of the editor.")

    def to_json(self) -> bytes:
        return json.dumps(asdict(self)).encode()

    @property
    def machine_names(self) -> list[str]:
        return [cells["machine"] for cells in self.machines[: self.machine_count]]

    @property
    def time_columns(self) -> dict[str, str]:
        """Column -> heading."""
        return (
            {time_column(i): name for i, name in enumerate(self.machine_names)}
            if self.per_machine
            else {"p": "p"}
        )

    @property
    def cliques(self) -> list[str]:
        return list(dict.fromkeys(cells["clique"] for cells in self.jobs if cells.get("clique")))

    def set_machine_count(self, count: int) -> None:
        while len(self.machines) < count:
            name = f"m{len(self.machines) + 1}"
            while any(cells["machine"] == name for cells in self.machines):
                name += "'"
            self.machines.append({"machine": name, "speed": "1"})
        self.machine_count = count
        self._fill_times()

    def set_per_machine(self, per_machine: bool) -> None:
        """The other shape's cells stay, so switching back loses nothing."""
        for cells in self.jobs:
            times = [cells.get(column, "") for column in self.time_columns]
            if per_machine and cells.get("p") != cells.get("p_when_split"):
                cells.update(
                    {time_column(machine): times[0] for machine in range(len(self.machines))}
                )
            elif not per_machine:
                cells["p"] = cells["p_when_split"] = next(
                    (time for time in times if time.lower() not in CANNOT_RUN), ""
                )
        self.per_machine = per_machine
        self._fill_times()

    def _fill_times(self) -> None:
        """A new machine starts as a copy of the one before it."""
        for cells in self.jobs if self.per_machine else ():
            time = cells.get("p", "")
            for column in self.time_columns:
                time = cells.setdefault(column, time)

    def set_machines(self, rows: list[Cells]) -> None:
        """Restrictions follow a machine to its new name, once the names are usable."""
        before = [
            cells.setdefault("known_as", cells["machine"]) for cells in self.machines[: len(rows)]
        ]
        for cells, edited in zip(self.machines, rows, strict=False):
            cells.update(machine=edited["machine"], speed=edited["speed"])
        after = self.machine_names
        if before == after or "" in after or len(set(after)) < len(after):
            return
        new_name = dict(zip(before, after, strict=True))

        def renamed(cell: str) -> str:
            names = machine_list(cell, new_name)
            return machine_list_text(
                names and [new_name.get(name, name) for name in names], set(after)
            )

        for cells in self.jobs:
            cells["machines"] = renamed(cells.get("machines", ""))
        self.clique_machines = {
            clique: renamed(cell) for clique, cell in self.clique_machines.items()
        }
        for cells in self.machines[: len(rows)]:
            cells["known_as"] = cells["machine"]

    def instance(self) -> Instance:
        """An InstanceError names the cells at fault. Blank rows are no jobs."""
        columns, known, problems = self.time_columns, set(self.machine_names), Problems()
        visible = ["job", "clique", "weight", "machines", *columns]
        rows = [
            (number, cells)
            for number, cells in enumerate(self.jobs, 1)
            if any(map(cells.get, visible))
        ]
        style = NumberStyle([], separator=None, decimal=None)

        def place(number: int, heading: str) -> str:
            job = self.jobs[number - 1].get("job")
            return f"row {number}{f' ({quoted(job)})' if job else ''}, column {quoted(heading)}"

        def locate(job: int, key: str, machine: int | None) -> str:
            if machine is not None:
                return place(rows[job][0], self.machine_names[machine])
            return place(rows[job][0], "job" if key == "id" else key)

        def number_in(cell: str, where: str) -> str | None:
            return problems.attempt(where, style.plain, cell, "1") if cell else None

        jobs = []
        for number, cells in rows:
            times = [
                None
                if self.per_machine and cells.get(column, "").lower() in CANNOT_RUN
                else number_in(cells.get(column, ""), place(number, heading))
                for column, heading in columns.items()
            ]
            jobs.append(
                {
                    "id": cells.get("job"),
                    "clique": cells.get("clique"),
                    "p": times if self.per_machine else times[0],
                    "weight": number_in(cells.get("weight", ""), place(number, "weight")),
                    "machines": machine_list(cells.get("machines", ""), known),
                }
            )
        in_use = self.machines[: self.machine_count]
        data = self.about | {
            "machines": self.machine_names,
            "speeds": [
                number_in(cells["speed"], f"speed of machine {quoted(cells['machine'])}") or 1
                for cells in in_use
            ],
            "jobs": jobs,
            "clique_machines": {
                name: machine_list(self.clique_machines.get(name, ""), known)
                for name in self.cliques
            },
        }
        return Instance(**validated_fields(data, locate, problems))
