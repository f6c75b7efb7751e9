"""From a feasible point, take the best step of bounded norm again and again, and widen the bound when stuck.

Small bounds are enough in practice, as Altmanová, Knop and Koutecký found. The bound that the theory needs for a proof
is far out of reach. So a point is called optimal only if a step may change every machine and none improves it, or if a
lower bound meets its cost.
"""

from dataclasses import dataclass
from typing import Literal

from cliquesched.algorithms.algorithm import (
    Algorithm,
    Showing,
    clique_restrictions_only,
    equal_weights,
    identical_machines,
)
from cliquesched.algorithms.augmentation.best_step import StepSearch
from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.augmentation.price_bound import price_bound
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array
from cliquesched.model.feasibility import HallSet, any_assignment
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule

MAX_CLIQUES, MAX_MACHINES = 6, 2_000
POINTS_RECORDED = 2
FEWEST_CHANGES_BEFORE_PRICES = 2


@dataclass(frozen=True)
class Searched(Step):
    """One dynamic programme. `reached` has the cheapest few of the other points that it found, in that order."""

    point: Array
    most_changes: int
    states_after: tuple[int, ...]
    reached: tuple[Array, ...]
    improves: bool


@dataclass(frozen=True)
class Proved(Step):
    by: Literal["every step", "prices"]


def first_point(bricks: Bricks) -> Array:
    """Any feasible one, with no regard to its cost."""
    machine_of = any_assignment(bricks.instance.arrays)
    assert not isinstance(machine_of, HallSet)
    return bricks.point_of(Schedule.from_assignment(bricks.instance, machine_of))


def _best_point(run: Run, bricks: Bricks, point: Array, most_changes: int) -> Array | None:
    """None if no step improves this one."""
    search = StepSearch(bricks, point, most_changes, run.checkpoint)
    improves = bool(search.costs[0] < bricks.cost(point))
    if run.recording:
        best = map(search.reached, range(min(len(search.costs), POINTS_RECORDED + 1)))
        others = [other for other in best if (other != point).any()][:POINTS_RECORDED]
        run.record(
            Searched(point, most_changes, tuple(search.states_after), tuple(others), improves)
        )
    return search.reached() if improves else None


def solve(run: Run) -> None:
    bricks = Bricks(run.instance)
    point, bound = first_point(bricks), None
    run.offer(bricks.schedule_of(point))
    for most_changes in range(1, run.arrays.m + 1):
        while (
            bricks.cost(point) != bound
            and (better := _best_point(run, bricks, point, most_changes)) is not None
        ):
            point = better
            run.offer(bricks.schedule_of(point))
        if bound is None and FEWEST_CHANGES_BEFORE_PRICES <= most_changes < run.arrays.m:
            bound = price_bound(bricks, run.seconds_left)
            run.raise_bound(bound)
        if run.proved:
            run.record(Proved("prices"))
            return
    run.raise_bound(bricks.cost(point))
    run.record(Proved("every step"))


def _too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.b <= MAX_CLIQUES and arrays.m <= MAX_MACHINES:
        return None
    most = f"{MAX_CLIQUES} cliques on {MAX_MACHINES:,} machines"
    return f"it takes up to {most}, not {arrays.b:,} on {arrays.m:,}"


ALGORITHM = Algorithm(
    name="nfold-augmentation",
    title="n-fold augmentation",
    problem="P|cliques, M(k)|ΣCj",
    complexity="O(m) a step, for fixed b and norm",
    summary="Improve a feasible point by the best short step, which a dynamic programme over the bricks finds.",
    solve=solve,
    conditions=(identical_machines, clique_restrictions_only, equal_weights),
    too_large=_too_large,
    showing=Showing("integer_programs", "Augmentation", "short-steps"),
)
