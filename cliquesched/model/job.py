"""This module defines `Job`, which holds one job as the user wrote it."""

from typing import Any, NamedTuple

from cliquesched.model.numbers import Number, exact_json


class Job(NamedTuple):
    """A job of an instance.

    Attributes:
        id: The job's name, which is unique in its instance.
        p: The processing time before it is divided by a machine's speed. It is one number for all
            machines, or a tuple with an entry for each machine, where None forbids that machine.
            `Instance.time` gives the time that results.
        clique: The name of the job's clique, or None if the job conflicts with no other.
        weight: The factor of the job's completion time in the objective.
        machines: The only machines that the job may use, or None if it has no such list.
    """

    id: str
    p: Number | tuple[Number | None, ...]
    clique: str | None = None
    weight: Number = 1
    machines: tuple[str, ...] | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the job in the JSON format, without the keys that have their default value."""
        data: dict[str, Any] = {"id": self.id}
        if self.clique is not None:
            data["clique"] = self.clique
        if isinstance(self.p, tuple):
            data["p"] = [None if time is None else exact_json(time) for time in self.p]
        else:
            data["p"] = exact_json(self.p)
        if self.weight != 1:
            data["weight"] = exact_json(self.weight)
        if self.machines is not None:
            data["machines"] = list(self.machines)
        return data
