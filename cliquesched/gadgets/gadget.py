"""This module defines the base classes of all reductions and of the gadgets that they build."""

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
    """A method that turns a formula into a scheduling instance.

    Attributes:
        kind: Its name in Python, on the command line and in links.
        title: Its name on pages.
        problem: The scheduling problem that it reduces to, in three-field notation.
        theorem: What it proves about that problem, such as "strongly NP-hard".
        source: The satisfiability problem that it reduces from.
        max_quick_variables: The number of variables up to which its gadget is built within a few
            seconds.
    """

    kind: str
    title: str
    problem: str
    theorem: str
    source: Source
    max_quick_variables: int = field(default=5_000, kw_only=True)

    @abstractmethod
    def build(
        self, formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
    ) -> "Gadget":
        """Build the gadget of a formula that has the shape which `source` requires.

        `p1`, `p2` and `p3` are the processing times that the reduction's theorem names so. One that
        is None gets a default that meets the theorem's conditions.

        Raises:
            InstanceError: The times break the theorem's conditions, or the gadget is too large.
        """

    def _describe_instance(
        self, formula: Formula, target: Number, times: Mapping[str, Number | None]
    ) -> dict[str, object]:
        """Return the keys `name`, `description` and `meta` of the gadget's instance."""
        meta: dict[str, object] = {
            "gadget": self.kind,
            "formula": str(formula),
            "target": exact_json(target),
        }
        for name, time in times.items():
            if time is not None:
                meta[name] = exact_json(time)
        description = (
            f"The cost {exact_json(target)} can be reached exactly when "
            f"the {self.source.name} formula is satisfiable."
        )
        return {"name": f"{self.kind} gadget", "meta": meta, "description": description}


@dataclass(frozen=True, eq=False)
class Gadget(ABC):
    """A scheduling instance that encodes a formula. `cliquesched.gadget` builds one.

    Attributes:
        reduction: The reduction that built it.
        formula: The formula.
        instance: The scheduling instance.
        target: A cost that the instance can reach exactly when the formula is satisfiable. No
            schedule costs less.
    """

    reduction: Reduction = field(repr=False)
    formula: Formula
    instance: Instance
    target: Number

    @abstractmethod
    def to_schedule(self, assignment: Assignment) -> Schedule:
        """Build the schedule that the reduction's proof gives for a truth assignment.

        Args:
            assignment: The truth values, as a list in the order of `formula.variables`, or as a
                mapping from the variables' names.

        Returns:
            A feasible schedule, which costs `target` if the assignment satisfies the formula.

        Raises:
            InstanceError: The assignment does not give one value for each variable.
        """

    @abstractmethod
    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        """Read a truth assignment from a schedule.

        Args:
            schedule: A feasible schedule of `instance`, such as the `schedule` of a result.

        Returns:
            A value for each variable's name. These satisfy the formula if the schedule costs
            `target`.

        Raises:
            InstanceError: The schedule is not feasible, or belongs to another instance.
        """

    @cached_property
    def ring_sizes(self) -> Sequence[int]:
        """The number of places in each variable's ring."""
        return compute_ring_sizes(self.formula)

    @cached_property
    def clause_names(self) -> Sequence[str]:
        """The names by which the instance's jobs and machines refer to the clauses."""
        return self.formula.clause_names()

    def failed_clauses(self, assignment: Assignment) -> list[int]:
        """Return the indices of the clauses that an assignment fails, by the source's rules."""
        return self.reduction.source.failed_clauses(self.formula, self.formula.values(assignment))

    def _read_machines(self, schedule: Schedule) -> Array:
        """Return each job's machine, or raise an `InstanceError` if the schedule is not usable."""
        if not isinstance(schedule, Schedule) or schedule.instance.jobs != self.instance.jobs:
            raise InstanceError(
                "A schedule of this gadget's instance is needed, such as a result's `schedule`."
            )
        violations = check_schedule(schedule).violations
        if violations:
            raise InstanceError(
                "The schedule is not feasible.", *violations[: limits.MAX_PROBLEMS_LISTED]
            )
        return schedule.machine_of


def compute_ring_sizes(formula: Formula) -> list[int]:
    """Return the number of places in each variable's ring.

    Every reduction represents a variable by a ring of machines or of cliques: a cycle that has two
    cheapest arrangements, which stand for true and false. Its places alternate between positive and
    negative occurrences, so the more frequent sign decides its size.
    """
    return [2 * max(len(positive), len(negative)) for positive, negative in formula.occurrences()]
