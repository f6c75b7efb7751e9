"""A formula's instance, with the maps from truth assignments to schedules and back."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cliquesched.gadgets.parts import Construction, Place, Reduction, Skeleton, Times
from cliquesched.model import limits
from cliquesched.model.arrays import Array
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Assignment, Formula
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, exact_json, simplest
from cliquesched.model.schedule import Schedule, assignment_cost


class Repair(NamedTuple):
    action: str
    schedule: Schedule


@dataclass(frozen=True, eq=False)
class Gadget:
    """`instance` has a schedule of cost `target` exactly when `formula` is satisfiable."""

    reduction: Reduction = field(repr=False)
    formula: Formula
    times: Times
    construction: Construction = field(repr=False)
    instance: Instance

    @classmethod
    def build(cls, reduction: Reduction, formula: Formula, times: Times) -> "Gadget":
        made = reduction.construct(formula, times)
        meta: dict[str, object] = {"gadget": reduction.kind, "formula": str(formula), "target": exact_json(made.target)}
        meta |= {name: exact_json(time) for name, time in times._asdict().items() if time is not None}
        about: dict[str, object] = {
            "name": f"{reduction.kind} gadget",
            "meta": meta,
            "machines": made.skeleton.machines,
        }
        about["description"] = (
            f"The cost {meta['target']} can be reached exactly when the {reduction.source.name} formula is satisfiable."
        )
        return cls(reduction, formula, times, made, Instance.from_dict(made.data | about))

    @property
    def target(self) -> Number:
        return simplest(self.construction.target)

    @property
    def skeleton(self) -> Skeleton:
        return self.construction.skeleton

    def failed_clauses(self, assignment: Assignment) -> list[int]:
        return self.reduction.source.failed_clauses(self.formula, self.formula.values(assignment))

    def to_schedule(self, assignment: Assignment) -> Schedule:
        """The proof's schedule for a truth assignment, given as a list or as a dictionary by name."""
        machine_of = np.array([0] * len(self.skeleton.parts) + list(self.construction.dummy_machines))
        for ring, value in zip(self.skeleton.rings, self.formula.values(assignment), strict=True):
            self._turn(machine_of, ring, value)
        self._complete_clauses(machine_of)
        return Schedule.from_assignment(self.instance, machine_of)

    def to_assignment(self, schedule: Schedule) -> dict[str, bool]:
        """Read the variables off the rings. In `apx`, no more clauses fail than the schedule pays for."""
        if self.reduction.repairs:
            schedule = self.repaired(schedule)[0]
        machine_of = self._machines_of(schedule)
        values = (bool(ring and machine_of[ring[0].ring_job] == ring[0].machine) for ring in self.skeleton.rings)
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

        if any(machine_of[job] not in part.machines for job, part in enumerate(self.skeleton.parts)):
            all_true = self.to_schedule([True] * len(self.formula.variables)).machine_of
            take("A job takes p₃, which costs more than failing half the clauses: set every variable true.", all_true)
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
                take(f"A machine of {name} has two equal jobs: exchange its pair.", turned(ring, values.pop()))
        return Schedule.from_assignment(self.instance, machine_of), done

    def _machines_of(self, schedule: Schedule) -> Array:
        if not isinstance(schedule, Schedule) or schedule.instance.jobs != self.instance.jobs:
            raise InstanceError("A schedule of this gadget's instance is needed, such as a result's `schedule`.")
        if violations := check_schedule(schedule).violations:
            raise InstanceError("The schedule is not feasible.", *violations[: limits.PROBLEMS_LISTED])
        return schedule.machine_of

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
        parts, has_true = self.skeleton.parts, {int(machine_of[place.true_job]) for place in self.skeleton.places()}
        for jobs, machines in zip(self.skeleton.clause_jobs, self.skeleton.clause_machines, strict=True):
            machine_of[sorted(jobs, key=lambda job: parts[job].long)] = sorted(machines, key=has_true.__contains__)
