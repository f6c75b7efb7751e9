"""What every reduction gives: a formula's instance, with the maps from truth assignments to schedules and back."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cliquesched.gadgets.sources import Source
from cliquesched.model import limits
from cliquesched.model.arrays import Array
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Assignment, Formula
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_json
from cliquesched.model.schedule import Schedule


@dataclass(frozen=True)
class Reduction(ABC):
    kind: str
    title: str
    problem: str
    theorem: str
    source: Source
    # The number of variables up to which its gadget is built within a few seconds.
    quick_up_to: int = field(default=5_000, kw_only=True)

    @abstractmethod
    def build(
        self, formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
    ) -> "Gadget":
        """A time that is None gets a default. Times that break the theorem's conditions are refused."""

    def described(
        self, formula: Formula, target: Number, times: Mapping[str, Number | None]
    ) -> dict[str, object]:
        """The instance's name, description and `meta`."""
        meta: dict[str, object] = {
            "gadget": self.kind,
            "formula": str(formula),
            "target": exact_json(target),
        }
        return {
            "name": f"{self.kind} gadget",
            "meta": meta
            | {name: exact_json(time) for name, time in times.items() if time is not None},
            "description": (
                f"The cost {meta['target']} can be reached exactly when the {self.source.name} formula is satisfiable."
            ),
        }


@dataclass(frozen=True, eq=False)
class Gadget(ABC):
    """`instance` has a schedule of cost `target` exactly when `formula` is satisfiable."""

    reduction: Reduction = field(repr=False)
    formula: Formula
    instance: Instance
    target: Number

    @abstractmethod
    def to_schedule(self, assignment: Assignment) -> Schedule:
        """The proof's schedule for a truth assignment, given as a list or as a dictionary by name."""

    @abstractmethod
    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        """Read the variables off a feasible schedule. If it meets the target, they satisfy the formula."""

    @cached_property
    def ring_sizes(self) -> Sequence[int]:
        """Each variable is a ring, of machines or of cliques."""
        return [2 * max(map(len, pair)) for pair in self.formula.occurrences()]

    @cached_property
    def clause_names(self) -> Sequence[str]:
        return self.formula.clause_names()

    def failed_clauses(self, assignment: Assignment) -> list[int]:
        return self.reduction.source.failed_clauses(self.formula, self.formula.values(assignment))

    def _machines_of(self, schedule: Schedule) -> Array:
        if not isinstance(schedule, Schedule) or schedule.instance.jobs != self.instance.jobs:
            raise InstanceError(
                "A schedule of this gadget's instance is needed, such as a result's `schedule`."
            )
        if violations := check_schedule(schedule).violations:
            raise InstanceError(
                "The schedule is not feasible.", *violations[: limits.PROBLEMS_LISTED]
            )
        return schedule.machine_of
