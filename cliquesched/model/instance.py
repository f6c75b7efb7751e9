"""The instance: machines, and jobs in cliques."""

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
from cliquesched.model.validation import FORMAT_VERSION, validated_fields
from cliquesched.model.wording import counted, listed, quoted, shortened

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Instance:
    """An immutable instance. Build one with `from_dict`, `from_frame`, `cliquesched.load` or `cliquesched.generate`."""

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
        # Pickling `arrays` would write out every cell of a matrix that is only a view of one column.
        return type(self), tuple(getattr(self, part.name) for part in fields(self) if part.init)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.size_text}>"

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import instance_html

        return instance_html(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Instance":
        """Validate an instance.

        Args:
            data: In the JSON format: `machines`, `jobs`, and optionally `speeds` and `clique_machines`.

        Raises:
            InstanceError: Its `problems` list the faults.

        >>> import cliquesched
        >>> jobs = [{"p": 3, "clique": "A"}, {"p": 1, "clique": "A"}]
        >>> cliquesched.Instance.from_dict({"name": "Pair", "machines": 2, "jobs": jobs})
        <Instance 'Pair': 2 jobs, 1 clique, 2 machines>
        """
        return cls(**validated_fields(data))

    @classmethod
    def from_frame(
        cls,
        frame: "pd.DataFrame",
        machines: int | None = None,
        *,
        layout: str | None = None,
        roles: Mapping[str | int, str] | None = None,
    ) -> "Instance":
        """Read a pandas DataFrame as `load` reads a table. Whatever is doubtful comes as a UserWarning.

        Args:
            frame: A row a job, with a column `p` or a column of times for each machine. An index of names is a column.
            machines: Their number, for a frame with a column `p`.
            layout: As for `load`.
            roles: As for `load`, such as `{"due": "ignore"}`.

        Raises:
            InstanceError: Its `problems` name the cells, with rows counted from 1.

        >>> import cliquesched
        >>> import pandas as pd
        >>> frame = pd.DataFrame({"clique": ["A", "A", "B"], "p": [3, 1, 2]})
        >>> cliquesched.Instance.from_frame(frame, machines=2).size_text
        '3 jobs, 2 cliques, 2 machines'
        """
        from cliquesched.formats.frames import read_frame  # pandas is slow to import.

        return read_frame(frame, machines, layout, roles or {})

    def to_frame(self) -> "pd.DataFrame":
        """A row a job. Speeds and M(k) are worked into a column of times for each machine, with inf for "not here".

        The frame's `attrs` keep the name, description, meta and machines for `from_frame`.

        >>> import cliquesched
        >>> data = {"machines": 2, "speeds": [1, 2], "jobs": [{"p": 3, "clique": "A"}]}
        >>> cliquesched.Instance.from_dict(data).to_frame()
          job clique  m1   m2
        0  j1      A   3  1.5
        """
        from cliquesched.formats.frames import instance_frame

        return instance_frame(self)

    def to_dict(self) -> dict[str, Any]:
        """Data in the JSON format, which `from_dict` reads back equal.

        >>> import cliquesched
        >>> cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}]}).to_dict()
        {'version': 1, 'machines': ['m1'], 'jobs': [{'id': 'j1', 'p': 2}]}
        """
        optional = {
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
        return {"version": FORMAT_VERSION} | {
            key: part for key, part in optional.items() if part or key == "jobs"
        }

    def time(self, job: str | Job, machine: str) -> Number | None:
        """How long a job takes on a machine, with speeds worked in; None where it cannot run.

        Args:
            job: One of `jobs`, or its name.
            machine: One of `machines`.

        >>> import cliquesched
        >>> data = {"machines": 2, "speeds": [2, 1], "jobs": [{"p": 3, "machines": ["m1"]}]}
        >>> instance = cliquesched.Instance.from_dict(data)
        >>> instance.time("j1", "m1"), instance.time("j1", "m2")
        (Fraction(3, 2), None)
        """
        place = self.index_of("job", job), self.index_of("machine", machine)
        return (
            self.arrays.real_time(self.arrays.times[place]) if self.arrays.allowed[place] else None
        )

    @cached_property
    def _indices(self) -> dict[str, dict[str, int]]:
        names = {"job": [job.id for job in self.jobs], "machine": self.machines}
        return {
            kind: {name: index for index, name in enumerate(own)} for kind, own in names.items()
        }

    def index_of(self, kind: Literal["job", "machine"], name: object) -> int:
        name, indices = name.id if isinstance(name, Job) else name, self._indices[kind]
        if not isinstance(name, str) or name not in indices:
            names = listed(map(quoted, indices), 4)
            raise InstanceError(
                f"There is no {kind} {shortened(repr(name), 40)}: the names are {names}."
            )
        return indices[name]

    def without_cliques(self) -> "Instance":
        """The same jobs, times and restrictions, with no two jobs in conflict.

        >>> import cliquesched
        >>> cliquesched.generate(jobs=8).without_cliques().size_text
        '8 jobs, each a clique of its own, 4 machines'
        """

        def freed(job: Job) -> Job:
            machines = self.clique_machines.get(job.clique or "")
            if machines is None or job.machines is None:
                return job._replace(
                    clique=None, machines=job.machines if machines is None else machines
                )
            return job._replace(
                clique=None, machines=tuple(name for name in machines if name in job.machines)
            )

        return replace(self, jobs=tuple(map(freed, self.jobs)), clique_machines={})

    @cached_property
    def clique_names(self) -> tuple[str, ...]:
        """By clique number, and all different. A job without a clique lends its own name to its clique of one."""
        names: dict[int, str] = {}
        for number, job in zip(self.arrays.clique.tolist(), self.jobs, strict=True):
            names.setdefault(number, job.clique or job.id)
        of_cliques, taken = set(self.named_cliques), set(names.values())
        for number, job in zip(self.arrays.clique.tolist(), self.jobs, strict=True):
            if job.clique is None and job.id in of_cliques:
                while names[number] in taken:
                    names[number] = f"{{{names[number]}}}"
                taken.add(names[number])
        return tuple(names.values())

    @cached_property
    def named_cliques(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(job.clique for job in self.jobs if job.clique is not None))

    @cached_property
    def clique_count_text(self) -> str:
        """The paper's b, in which a job without a clique is a clique of one."""
        total, alone = counted(self.arrays.b, "clique"), self.arrays.b - len(self.named_cliques)
        return f"{total} (counting {counted(alone, 'lone job')})" if alone else total

    @cached_property
    def size_text(self) -> str:
        cliques = (
            "each a clique of its own"
            if self.jobs and not self.named_cliques
            else self.clique_count_text
        )
        return (
            f"{counted(len(self.jobs), 'job')}, {cliques}, {counted(len(self.machines), 'machine')}"
        )

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self.to_dict()).encode()).hexdigest()
