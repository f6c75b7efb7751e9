"""What `solve` returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from cliquesched.model.numbers import Number, exact_text, nearest_json
from cliquesched.model.schedule import Schedule

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["optimal", "feasible", "infeasible", "invalid"]


class Step:
    """Something that an algorithm did, recorded so that it can be shown. Each algorithm has its own kinds."""


StepKind = TypeVar("StepKind", bound=Step)


class Progress(NamedTuple):
    """The best cost and the best lower bound at one moment of a run."""

    seconds: float
    cost: Number | None
    bound: Number


@dataclass(frozen=True)
class Result:
    """`optimal` is proved. `feasible` is a valid schedule and a valid bound, and `reason` says why no more.

    `algorithm` found the schedule, and `proved_by` the lower bound that meets it. Only a user's function can
    be `invalid`, and `reason` then names the faults of its `schedule`.
    """

    status: Status
    objective: Number | None
    lower_bound: Number | None
    algorithm: str
    problem: str
    seconds: float
    schedule: Schedule
    reason: str | None = None
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = field(default=(), repr=False)
    steps: tuple[Step, ...] = field(default=(), repr=False)
    proved_by: str | None = None

    def _repr_html_(self) -> str:
        from cliquesched.views.notebook_html import result_html

        return result_html(self)

    def to_frame(self) -> "pd.DataFrame":
        """The schedule as a pandas DataFrame, a row a job. Times that are not whole become floats.

        >>> import cliquesched
        >>> pair = cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}, {"p": 1}]})
        >>> cliquesched.solve(pair).to_frame()
          job machine  start  end clique
        0  j2      m1      0    1   None
        1  j1      m1      1    3   None
        """
        from cliquesched.formats.frames import result_frame  # pandas is slow to import.

        return result_frame(self)

    def to_dict(self) -> dict[str, Any]:
        """The data that `cliquesched solve --json` writes.

        >>> import cliquesched
        >>> cliquesched.solve(cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}]})).to_dict()["schedule"]
        [{'job': 'j1', 'machine': 'm1', 'start': 0, 'end': 2}]
        """
        data: dict[str, Any] = {
            "status": self.status,
            "objective": None if self.objective is None else nearest_json(self.objective),
            "lower_bound": None if self.lower_bound is None else nearest_json(self.lower_bound),
            "algorithm": self.algorithm,
            "problem": self.problem,
            "seconds": round(self.seconds, 4),
        }
        if self.objective is not None and "/" in exact_text(self.objective):
            data["objective_exact"] = exact_text(self.objective)
        if self.proved_by not in (None, self.algorithm):
            data["proved_by"] = self.proved_by
        if self.reason:
            data["reason"] = self.reason
        if self.notes:
            data["notes"] = list(self.notes)
        data["schedule"] = [
            {"job": job, "machine": machine, "start": nearest_json(start), "end": nearest_json(end)}
            for job, machine, start, end in self.schedule
        ]
        return data


def steps_of_kind(steps: Iterable[Step], kind: type[StepKind]) -> list[StepKind]:
    return [step for step in steps if isinstance(step, kind)]
