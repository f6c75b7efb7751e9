"""This module defines `Result`, which `solve` returns, and the records that a result holds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from cliquesched.model.numbers import Number, exact_text, nearest_json
from cliquesched.model.schedule import Schedule

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["optimal", "feasible", "infeasible", "invalid"]


class Step:
    """Something that an algorithm did, recorded so that it can be drawn.

    Each algorithm defines its own subclasses.
    """


StepKind = TypeVar("StepKind", bound=Step)


class Progress(NamedTuple):
    """The state of a run at one moment.

    Attributes:
        seconds: The time since the run started.
        cost: The cost of the best schedule so far, or None if there is none yet.
        bound: The best lower bound on the optimum so far.
    """

    seconds: float
    cost: Number | None
    bound: Number


@dataclass(frozen=True)
class Result:
    """The outcome of running an algorithm on an instance.

    Costs and bounds are exact: each is an `int` or a `Fraction`.

    Attributes:
        status: `optimal` if the schedule is proved to be optimal, `feasible` if it is valid but
            has no such proof, and `infeasible` if the instance has no schedule. Only a user's own
            function can give `invalid`, which means that its schedule breaks a rule.
        objective: The schedule's cost, or None if the status is `infeasible` or `invalid`.
        lower_bound: A proved lower bound on the optimum. It is None if `objective` is.
        algorithm: The name of the algorithm that found the schedule. For `auto`, this is the
            method that it chose.
        problem: The instance's class in three-field notation.
        seconds: How long the run took.
        schedule: The schedule, which is empty if the instance is infeasible.
        reason: Why the status is not `optimal`, or None if it is.
        notes: Further remarks of the algorithm for the user.
        history: The run's progress at each improvement of the cost or the bound.
        steps: What the algorithm did, if the run was recorded.
        proved_by: The name of the method whose lower bound proves optimality, or None.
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
        """Return the schedule as a pandas DataFrame with one row for each job.

        Times that are not integers become floats.

        >>> import cliquesched
        >>> pair = cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}, {"p": 1}]})
        >>> cliquesched.solve(pair).to_frame()
          job machine  start  end clique
        0  j2      m1      0    1   None
        1  j1      m1      1    3   None
        """
        from cliquesched.formats.frames import result_to_frame  # pandas is slow to import.

        return result_to_frame(self)

    def to_dict(self) -> dict[str, Any]:
        """Return the data that `cliquesched solve --json` writes.

        Numbers that are not integers become floats. If the objective has no finite decimal form,
        the key `objective_exact` also gives it as a fraction.

        >>> import cliquesched
        >>> instance = cliquesched.Instance.from_dict({"machines": 1, "jobs": [{"p": 2}]})
        >>> cliquesched.solve(instance).to_dict()["schedule"]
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
    """Return the steps that are instances of the class `kind`, in their order."""
    return [step for step in steps if isinstance(step, kind)]
