from typing import Any, NamedTuple

from cliquesched.model.numbers import Number, exact_json


class Job(NamedTuple):
    """A job as it was written. `p` is one time, or one a machine with None for "cannot run there"."""

    id: str
    p: Number | tuple[Number | None, ...]
    clique: str | None = None
    weight: Number = 1
    machines: tuple[str, ...] | None = None

    def to_dict(self) -> dict[str, Any]:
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
