"""This module converts between truth assignments and schedules, for gadgets with rings of machines.

These are the gadgets of the paper's reductions and of `any-cnf`. The docstring of `parts` describes
their machines and jobs, and defines the terms used here.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cliquesched.gadgets.gadget import Gadget, Reduction
from cliquesched.gadgets.parts import Construction, Place, Skeleton, Times
from cliquesched.model.arrays import Array
from cliquesched.model.formula import Assignment, Formula
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, simplify
from cliquesched.model.schedule import Schedule, assignment_cost


@dataclass(frozen=True)
class RingReduction(Reduction):
    """A reduction that is built on a `Skeleton`.

    Attributes:
        choose_times: Receives the formula and p1, p2 and p3, each of which may be None. It fills in
            the defaults, and raises an `InstanceError` if the theorem's conditions do not hold.
        construct: Builds the jobs and the target.
        repairs_schedules: Whether `to_assignment` first applies `RingGadget.repaired`.
        misprint: An explanation of where the construction departs from the paper, if it does.
        mixed_ring: A phrase for what goes wrong if only some of a ring's jobs move to their next
            machine.
    """

    choose_times: Callable[[Formula, Number | None, Number | None, Number | None], Times]
    construct: Callable[[Formula, Times], Construction]
    repairs_schedules: bool = False
    misprint: str = ""
    mixed_ring: str = "crowd three jobs onto one machine and leave one on another, which costs more"

    def build(
        self, formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
    ) -> "RingGadget":
        """Build the gadget of a formula, as described in `Reduction.build`."""
        times = self.choose_times(formula, p1, p2, p3)
        construction = self.construct(formula, times)
        data = {
            "machines": construction.skeleton.machines,
            **construction.data,
            **self._describe_instance(formula, construction.target, times._asdict()),
        }
        return RingGadget(
            reduction=self,
            formula=formula,
            instance=Instance.from_dict(data),
            target=simplify(construction.target),
            times=times,
            construction=construction,
        )


class Repair(NamedTuple):
    """One step of `RingGadget.repaired`: a sentence about its `action`, and the new `schedule`."""

    action: str
    schedule: Schedule


@dataclass(frozen=True, eq=False)
class RingGadget(Gadget):
    """A gadget in which each variable is a ring of machines."""

    reduction: RingReduction = field(repr=False)
    times: Times
    construction: Construction = field(repr=False)

    @property
    def skeleton(self) -> Skeleton:
        """The roles of the instance's machines and jobs, other than dummy jobs."""
        return self.construction.skeleton

    def to_schedule(self, assignment: Assignment) -> Schedule:
        """Build the proof's schedule for a truth assignment, as described in `Gadget`."""
        machine_of = np.zeros(len(self.instance.jobs), dtype=np.int64)
        machine_of[len(self.skeleton.parts) :] = self.construction.dummy_machines
        for ring, value in zip(self.skeleton.rings, self.formula.values(assignment), strict=True):
            self._assign_ring(machine_of, ring, value)
        self._assign_clause_jobs(machine_of)
        return Schedule.from_assignment(self.instance, machine_of)

    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        """Read each variable's value from the first job of its ring, as described in `Gadget`.

        For `apx`, the schedule costs at least the target plus p2 − p1 for each clause that the
        returned assignment fails.
        """
        if self.reduction.repairs_schedules:
            schedule, _ = self.repaired(schedule)
        machine_of = self._read_machines(schedule)
        # A variable without occurrences has an empty ring, and is taken to be false.
        return {
            name: bool(ring) and _read_value(machine_of, ring[0])
            for name, ring in zip(self.formula.variables, self.skeleton.rings, strict=True)
        }

    def repaired(self, schedule: Schedule) -> tuple[Schedule, list[Repair]]:
        """Transform a feasible schedule into one that stands for a truth assignment.

        This is the function g of the paper's L-reduction. For `apx`, no step raises the cost.

        Returns:
            The final schedule, and the steps that changed something.
        """
        machine_of = self._read_machines(schedule).copy()
        repairs = []

        def apply_repair(action: str, new_machine_of: Array) -> None:
            if (new_machine_of != machine_of).any():
                machine_of[:] = new_machine_of
                new_schedule = Schedule.from_assignment(self.instance, new_machine_of)
                repairs.append(Repair(action, new_schedule))

        if self._has_misplaced_job(machine_of):
            all_true = self.to_schedule([True] * len(self.formula.variables))
            apply_repair(
                "A job takes p₃, which costs more than failing half the clauses: "
                "set every variable true.",
                all_true.machine_of,
            )

        with_paired_clauses = machine_of.copy()
        self._assign_clause_jobs(with_paired_clauses)
        apply_repair(
            "Pair each clause's short jobs with the long jobs that arrive.", with_paired_clauses
        )

        for name, ring in zip(self.formula.variables, self.skeleton.rings, strict=True):
            values = {_read_value(machine_of, place) for place in ring}
            if len(values) == 2:
                apply_repair(
                    f"A machine of {name} has three jobs: shift the ring the cheaper way.",
                    self._copy_with_cheaper_value(machine_of, ring),
                )
            elif len(values) == 1:
                apply_repair(
                    f"A machine of {name} has two equal jobs: exchange its pair.",
                    self._copy_with_value(machine_of, ring, values.pop()),
                )
        return Schedule.from_assignment(self.instance, machine_of), repairs

    def _has_misplaced_job(self, machine_of: Array) -> bool:
        parts = self.skeleton.parts
        return any(machine_of[job] not in part.machines for job, part in enumerate(parts))

    def _copy_with_value(self, machine_of: Array, ring: list[Place], value: bool) -> Array:
        """Return a copy in which the ring's variable has this value and the clauses follow."""
        new_machine_of = machine_of.copy()
        self._assign_ring(new_machine_of, ring, value)
        self._assign_clause_jobs(new_machine_of)
        return new_machine_of

    def _copy_with_cheaper_value(self, machine_of: Array, ring: list[Place]) -> Array:
        candidates = [self._copy_with_value(machine_of, ring, value) for value in (True, False)]
        return min(candidates, key=lambda copy: assignment_cost(self.instance.arrays, copy))

    def _assign_ring(self, machine_of: Array, ring: list[Place], value: bool) -> None:
        """Place a variable's ring jobs and consistency pairs as its value requires."""
        for index, place in enumerate(ring):
            machine_if_true, machine_if_false = self.skeleton.parts[place.ring_job].machines
            machine_of[place.ring_job] = machine_if_true if value else machine_if_false
            is_positive = index % 2 == 0
            if value == is_positive:  # The literal is true, so it sends j^T to its clause.
                machine_of[place.true_job] = place.partner
                machine_of[place.false_job] = place.machine
            else:
                machine_of[place.true_job] = place.machine
                machine_of[place.false_job] = place.partner

    def _assign_clause_jobs(self, machine_of: Array) -> None:
        """Place the clause jobs, with the long ones on machines that have a j^T where possible."""
        skeleton = self.skeleton
        machines_with_true_job = {int(machine_of[place.true_job]) for place in skeleton.places()}
        for jobs, machines in zip(skeleton.clause_jobs, skeleton.clause_machines, strict=True):
            # The long jobs are sorted last, and so are the machines with a j^T.
            short_jobs_first = sorted(jobs, key=lambda job: skeleton.parts[job].long)
            machine_of[short_jobs_first] = sorted(
                machines, key=lambda machine: machine in machines_with_true_job
            )


def _read_value(machine_of: Array, place: Place) -> bool:
    """Return the truth value that the position of a place's ring job stands for."""
    return bool(machine_of[place.ring_job] == place.machine)
