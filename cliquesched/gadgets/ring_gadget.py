"""The paper's reductions and `any-cnf`, in which a variable is a ring of machines. parts.py has the construction."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cliquesched.gadgets.gadget import Gadget, Reduction
from cliquesched.gadgets.parts import Construction, Place, Skeleton, Times
from cliquesched.model.arrays import Array
from cliquesched.model.formula import Assignment, Formula
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, simplest
from cliquesched.model.schedule import Schedule, assignment_cost


@dataclass(frozen=True)
class RingReduction(Reduction):
    # Takes p1, p2 and p3 as given or None; fills in defaults and checks the theorem's conditions.
    times: Callable[[Formula, Number | None, Number | None, Number | None], Times]
    construct: Callable[[Formula, Times], Construction]
    repairs: bool = False
    misprint: str = ""
    # What goes wrong if only some of a ring's jobs move on.
    mixed_ring: str = "crowd three jobs onto one machine and leave one on another, which costs more"

    def build(
        self, formula: Formula, p1: Number | None, p2: Number | None, p3: Number | None
    ) -> "RingGadget":
        times = self.times(formula, p1, p2, p3)
        made = self.construct(formula, times)
        data = (
            made.data
            | self.described(formula, made.target, times._asdict())
            | {"machines": made.skeleton.machines}
        )
        return RingGadget(
            self, formula, Instance.from_dict(data), simplest(made.target), times, made
        )


class Repair(NamedTuple):
    action: str
    schedule: Schedule


@dataclass(frozen=True, eq=False)
class RingGadget(Gadget):
    reduction: RingReduction = field(repr=False)
    times: Times
    construction: Construction = field(repr=False)

    @property
    def skeleton(self) -> Skeleton:
        return self.construction.skeleton

    def to_schedule(self, assignment: Assignment) -> Schedule:
        machine_of = np.array(
            [0] * len(self.skeleton.parts) + list(self.construction.dummy_machines)
        )
        for ring, value in zip(self.skeleton.rings, self.formula.values(assignment), strict=True):
            self._turn(machine_of, ring, value)
        self._complete_clauses(machine_of)
        return Schedule.from_assignment(self.instance, machine_of)

    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        """Read the variables off the rings. In `apx`, no more clauses fail than the schedule pays for."""
        if self.reduction.repairs:
            schedule = self.repaired(schedule)[0]
        machine_of = self._machines_of(schedule)
        values = (
            bool(ring and machine_of[ring[0].ring_job] == ring[0].machine)
            for ring in self.skeleton.rings
        )
        return dict(zip(self.formula.variables, values, strict=True))

    def repaired(self, schedule: Schedule) -> tuple[Schedule, list[Repair]]:
        """The proof's g: bring a feasible schedule into the form of `to_schedule`, one variable at a time."""
        machine_of, arrays, done = self._machines_of(schedule).copy(), self.instance.arrays, []

        def take(action: str, *candidates: Array) -> None:
            best = min(candidates, key=lambda one: assignment_cost(arrays, one))
            if (best != machine_of).any():
                machine_of[:] = best
                done.append(Repair(action, Schedule.from_assignment(self.instance, best)))

        def turned(ring: list[Place], value: bool) -> Array:
            changed = machine_of.copy()
            self._turn(changed, ring, value)
            self._complete_clauses(changed)
            return changed

        if any(
            machine_of[job] not in part.machines for job, part in enumerate(self.skeleton.parts)
        ):
            all_true = self.to_schedule([True] * len(self.formula.variables)).machine_of
            take(
                "A job takes p₃, which costs more than failing half the clauses: set every variable true.",
                all_true,
            )
        take("Pair each clause's short jobs with the long jobs that arrive.", turned([], True))
        for name, ring in zip(self.formula.variables, self.skeleton.rings, strict=True):
            values = {bool(machine_of[place.ring_job] == place.machine) for place in ring}
            if len(values) > 1:
                take(
                    f"A machine of {name} has three jobs: shift the ring the cheaper way.",
                    turned(ring, True),
                    turned(ring, False),
                )
            elif values:
                take(
                    f"A machine of {name} has two equal jobs: exchange its pair.",
                    turned(ring, values.pop()),
                )
        return Schedule.from_assignment(self.instance, machine_of), done

    def _turn(self, machine_of: Array, ring: list[Place], value: bool) -> None:
        for index, place in enumerate(ring):
            own, following = self.skeleton.parts[place.ring_job].machines
            machine_of[place.ring_job] = own if value else following
            literal_is_true = value == (index % 2 == 0)
            leaving, staying = place.true_job, place.false_job
            if not literal_is_true:
                leaving, staying = staying, leaving
            machine_of[leaving], machine_of[staying] = place.partner, place.machine

    def _complete_clauses(self, machine_of: Array) -> None:
        """Long clause jobs go where a short j^T has arrived, as far as they can."""
        parts, has_true = (
            self.skeleton.parts,
            {int(machine_of[place.true_job]) for place in self.skeleton.places()},
        )
        for jobs, machines in zip(
            self.skeleton.clause_jobs, self.skeleton.clause_machines, strict=True
        ):
            machine_of[sorted(jobs, key=lambda job: parts[job].long)] = sorted(
                machines, key=has_true.__contains__
            )
