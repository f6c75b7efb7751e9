"""This module defines `Instance`, the input of the scheduling problem."""

import copy
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from cliquesched.model.arrays import Arrays, build_arrays
from cliquesched.model.errors import InstanceError
from cliquesched.model.job import Job
from cliquesched.model.numbers import Number, exact_json
from cliquesched.model.validation import FORMAT_VERSION, validate_fields
from cliquesched.model.wording import counted, listed, quoted, shortened

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Instance:
    """An immutable set of machines and jobs, in which jobs of one clique may not share a machine.

    Build one with `from_dict`, `from_frame`, `cliquesched.load` or `cliquesched.generate`. The
    constructor itself does not validate its arguments.

    Attributes:
        machines: The machines' names.
        jobs: The jobs, each of which has an `id`, a `clique`, a `weight` and a processing time `p`.
        speeds: Each machine's speed, by which processing times are divided. None means that all
            speeds are 1.
        clique_machines: For some cliques, the only machines that their jobs may use. These are the
            sets M(k) of the paper.
        name: A title, which may be empty.
        description: Free text, which may be empty.
        meta: Any other data that JSON can hold. It is saved with the instance.
        arrays: The same numbers in the form that the algorithms use. This attribute is internal.
    """

    machines: tuple[str, ...]
    jobs: tuple[Job, ...]
    speeds: tuple[Number, ...] | None = None
    clique_machines: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    name: str = ""
    description: str = ""
    meta: Mapping[str, Any] = field(default_factory=dict, hash=False)
    arrays: Arrays = field(init=False, compare=False)

    def __post_init__(self) -> None:
        arrays = build_arrays(self.machines, self.jobs, self.speeds, self.clique_machines)
        object.__setattr__(self, "arrays", arrays)

    def __reduce__(self) -> tuple[Any, ...]:
        # `arrays` is rebuilt rather than pickled, because pickle would write out every entry of a
        # matrix that is only a broadcast of one column.
        names = [attribute.name for attribute in fields(self) if attribute.init]
        return type(self), tuple(getattr(self, name) for name in names)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.size_text}>"

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import instance_html

        return instance_html(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Instance":
        """Validate data in the JSON format, and build an instance from it.

        Args:
            data: A mapping with `machines` (a number or a list of names) and `jobs` (a list of
                mappings with `p`, and optionally `id`, `clique`, `weight` and `machines`). It may
                also have `speeds`, `clique_machines`, `name`, `description` and `meta`.

        Returns:
            The instance, which need not be feasible. Jobs without an `id` are named j1, j2, ….

        Raises:
            InstanceError: The data is not valid. The error's `problems` say what is wrong.

        >>> import cliquesched
        >>> jobs = [{"p": 3, "clique": "A"}, {"p": 1, "clique": "A"}]
        >>> cliquesched.Instance.from_dict({"name": "Pair", "machines": 2, "jobs": jobs})
        <Instance 'Pair': 2 jobs, 1 clique, 2 machines>
        """
        return cls(**validate_fields(data))

    @classmethod
    def from_frame(
        cls,
        frame: "pd.DataFrame",
        machines: int | None = None,
        *,
        layout: str | None = None,
        roles: Mapping[str | int, str] | None = None,
    ) -> "Instance":
        """Read a pandas DataFrame in the way that `cliquesched.load` reads a table.

        Anything doubtful is reported as a `UserWarning`.

        Args:
            frame: A table with one row for each job. It has either a column `p` or a column of
                processing times for each machine. An index of names counts as a column.
            machines: The number of machines, for a frame with a column `p`.
            layout: The table's layout, as for `load`. By default it is guessed.
            roles: The meanings of some columns, as for `load`, such as `{"due": "ignore"}`.

        Returns:
            The instance.

        Raises:
            InstanceError: The table cannot be read. The error's `problems` name the cells, with
                rows counted from 1.

        >>> import cliquesched
        >>> import pandas as pd
        >>> frame = pd.DataFrame({"clique": ["A", "A", "B"], "p": [3, 1, 2]})
        >>> cliquesched.Instance.from_frame(frame, machines=2).size_text
        '3 jobs, 2 cliques, 2 machines'
        """
        from cliquesched.formats.frames import read_frame  # pandas is slow to import.

        return read_frame(frame, machines, layout, roles or {})

    def to_frame(self) -> "pd.DataFrame":
        """Return a pandas DataFrame with one row for each job.

        Speeds and the cliques' restrictions are expressed as a column of processing times for each
        machine, with `inf` where a job cannot run. The frame's `attrs` keep the name, description,
        meta data and machines for `from_frame`.

        >>> import cliquesched
        >>> data = {"machines": 2, "speeds": [1, 2], "jobs": [{"p": 3, "clique": "A"}]}
        >>> cliquesched.Instance.from_dict(data).to_frame()
          job clique  m1   m2
        0  j1      A   3  1.5
        """
        from cliquesched.formats.frames import instance_to_frame

        return instance_to_frame(self)

    def to_dict(self) -> dict[str, Any]:
        """Return data in the JSON format, from which `from_dict` builds an equal instance.

        >>> import cliquesched
        >>> cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}]}).to_dict()
        {'version': 1, 'machines': ['m1'], 'jobs': [{'id': 'j1', 'p': 2}]}
        """
        data = {
            "version": FORMAT_VERSION,
            "name": self.name,
            "description": self.description,
            "machines": list(self.machines),
            "speeds": [exact_json(speed) for speed in self.speeds or ()],
            "jobs": [job.to_dict() for job in self.jobs],
            "clique_machines": {
                clique: list(names) for clique, names in self.clique_machines.items()
            },
            "meta": copy.deepcopy(dict(self.meta)),
        }
        # Empty values are left out, except for the list of jobs, which the format requires.
        return {key: value for key, value in data.items() if value or key == "jobs"}

    def time(self, job: str | Job, machine: str) -> Number | None:
        """Return a job's processing time on a machine, with the machine's speed taken into account.

        Args:
            job: One of `jobs`, or its name.
            machine: One of `machines`.

        Returns:
            An `int` or a `Fraction`, or None if the job may not run on the machine.

        Raises:
            InstanceError: There is no such job or machine.

        >>> import cliquesched
        >>> data = {"machines": 2, "speeds": [2, 1], "jobs": [{"p": 3, "machines": ["m1"]}]}
        >>> instance = cliquesched.Instance.from_dict(data)
        >>> instance.time("j1", "m1"), instance.time("j1", "m2")
        (Fraction(3, 2), None)
        """
        job_index = self.index_of("job", job)
        machine_index = self.index_of("machine", machine)
        if not self.arrays.allowed[job_index, machine_index]:
            return None
        return self.arrays.real_time(self.arrays.times[job_index, machine_index])

    def index_of(self, kind: Literal["job", "machine"], name: object) -> int:
        """Return the index of the job or machine with this name. A `Job` stands for its name.

        Raises:
            InstanceError: There is no such job or machine.
        """
        if isinstance(name, Job):
            name = name.id
        indices = self._indices_by_name[kind]
        if not isinstance(name, str) or name not in indices:
            given = shortened(repr(name), 40)
            known_names = listed(map(quoted, indices), max_items=4)
            raise InstanceError(f"There is no {kind} {given}: the names are {known_names}.")
        return indices[name]

    @cached_property
    def _indices_by_name(self) -> dict[str, dict[str, int]]:
        return {
            "job": {job.id: index for index, job in enumerate(self.jobs)},
            "machine": {name: index for index, name in enumerate(self.machines)},
        }

    def without_cliques(self) -> "Instance":
        """Return a copy in which any two jobs may share a machine.

        Each job keeps its processing times and its restrictions, including those of its clique.

        >>> import cliquesched
        >>> cliquesched.generate(jobs=8).without_cliques().size_text
        '8 jobs, each a clique of its own, 4 machines'
        """
        jobs = tuple(
            job._replace(clique=None, machines=self._listed_machines(job)) for job in self.jobs
        )
        return replace(self, jobs=jobs, clique_machines={})

    def _listed_machines(self, job: Job) -> tuple[str, ...] | None:
        """Intersect the machine lists of a job and of its clique. None means all machines."""
        clique_machines = self.clique_machines.get(job.clique or "")
        if clique_machines is None:
            return job.machines
        if job.machines is None:
            return clique_machines
        return tuple(name for name in clique_machines if name in job.machines)

    @cached_property
    def clique_names(self) -> tuple[str, ...]:
        """A distinct name for each clique, in the numbering of `arrays.clique`.

        A job without a clique forms a clique by itself, which is named after the job. If another
        clique has that name already, the name is put in braces.
        """
        clique_of_job = self.arrays.clique.tolist()
        names: dict[int, str] = {}
        for clique, job in zip(clique_of_job, self.jobs, strict=True):
            names.setdefault(clique, job.clique or job.id)

        given_names = set(self.named_cliques)
        used_names = set(names.values())
        for clique, job in zip(clique_of_job, self.jobs, strict=True):
            if job.clique is None and job.id in given_names:
                while names[clique] in used_names:
                    names[clique] = "{" + names[clique] + "}"
                used_names.add(names[clique])
        return tuple(names.values())

    @cached_property
    def named_cliques(self) -> tuple[str, ...]:
        """The clique names that the jobs give, in order of first appearance."""
        return tuple(dict.fromkeys(job.clique for job in self.jobs if job.clique is not None))

    @cached_property
    def clique_count_text(self) -> str:
        """The number of cliques in words. Each job without a clique counts as one."""
        text = counted(self.arrays.b, "clique")
        lone_job_count = self.arrays.b - len(self.named_cliques)
        if lone_job_count:
            text += f" (counting {counted(lone_job_count, 'lone job')})"
        return text

    @cached_property
    def size_text(self) -> str:
        """The instance's size in words, such as "3 jobs, 2 cliques, 2 machines"."""
        jobs = counted(len(self.jobs), "job")
        machines = counted(len(self.machines), "machine")
        if self.jobs and not self.named_cliques:
            return f"{jobs}, each a clique of its own, {machines}"
        return f"{jobs}, {self.clique_count_text}, {machines}"

    @cached_property
    def fingerprint(self) -> str:
        """A SHA-256 hash of everything in `to_dict`, including names and the description."""
        return hashlib.sha256(json.dumps(self.to_dict()).encode()).hexdigest()
