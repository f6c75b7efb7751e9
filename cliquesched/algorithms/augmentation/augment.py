"""Solve the configuration program by repeatedly taking the best step of bounded norm.

The search starts at any feasible point, with steps that change one machine. Whenever no step
improves the point, steps may change one machine more. Every point on the way is feasible.

Short steps are enough in practice, as Altmanová, Knop and Koutecký found in "Evaluating and Tuning
n-fold Integer Programming". But the norm at which the theory guarantees optimality is far out of
reach. So a point is called optimal only if a lower bound meets its cost, or if steps may change
every machine and still none improves it.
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
from cliquesched.algorithms.augmentation.lagrangian_bound import compute_lagrangian_bound
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array
from cliquesched.model.feasibility import HallSet, find_feasible_assignment
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule

# Six cliques already give each machine 1,957 configurations.
MAX_CLIQUES = 6
MAX_MACHINES = 2_000
# A recorded search keeps this many of the points that it found, for the pictures.
RECORDED_POINTS = 2
# The lower bound is computed once steps that change this many machines have stopped helping.
MIN_CHANGES_BEFORE_BOUND = 2


@dataclass(frozen=True)
class Searched(Step):
    """The record of one search for a step.

    Attributes:
        point: The point from which the search started, as a configuration for each machine.
        max_changes: The number of machines that a step was allowed to change.
        states_after: The number of states of the dynamic program after each machine.
        reached: The cheapest few points that the search found, other than `point`, cheapest first.
        improves: Whether the first of those is cheaper than `point`.
    """

    point: Array
    max_changes: int
    states_after: tuple[int, ...]
    reached: tuple[Array, ...]
    improves: bool


@dataclass(frozen=True)
class Proved(Step):
    """The record of why the last point is optimal.

    `by` is "prices" if the Lagrangian bound meets its cost. It is "every step" if no step improves
    the point, however many machines it changes.
    """

    by: Literal["every step", "prices"]


def find_feasible_point(bricks: Bricks) -> Array:
    """Return some feasible point, regardless of its cost. The instance must be feasible."""
    machine_of = find_feasible_assignment(bricks.instance.arrays)
    assert not isinstance(machine_of, HallSet)
    return bricks.encode(Schedule.from_assignment(bricks.instance, machine_of))


def _find_better_point(run: Run, bricks: Bricks, point: Array, max_changes: int) -> Array | None:
    """Return the best point within `max_changes` machines, or None if it is no improvement."""
    search = StepSearch(bricks, point, max_changes, run.checkpoint)
    improves = bool(search.costs[0] < bricks.cost(point))
    if run.recording:
        # One more point is taken than is recorded, since one of them may be `point` itself.
        count = min(len(search.costs), RECORDED_POINTS + 1)
        cheapest = [search.reached(rank) for rank in range(count)]
        others = [other for other in cheapest if (other != point).any()]
        reached = tuple(others[:RECORDED_POINTS])
        run.record(Searched(point, max_changes, tuple(search.states_after), reached, improves))
    return search.reached() if improves else None


def solve(run: Run) -> None:
    """Augment until the point is proved optimal, and offer the run each point as a schedule."""
    bricks = Bricks(run.instance)
    point = find_feasible_point(bricks)
    run.offer(bricks.to_schedule(point))
    lower_bound = None
    for max_changes in range(1, run.arrays.m + 1):
        while bricks.cost(point) != lower_bound:
            better_point = _find_better_point(run, bricks, point, max_changes)
            if better_point is None:
                break
            point = better_point
            run.offer(bricks.to_schedule(point))
        if lower_bound is None and MIN_CHANGES_BEFORE_BOUND <= max_changes < run.arrays.m:
            lower_bound = compute_lagrangian_bound(bricks, run.seconds_left)
            run.raise_bound(lower_bound)
        if run.proved:
            run.record(Proved("prices"))
            return
    run.raise_bound(bricks.cost(point))
    run.record(Proved("every step"))


def _explain_too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.b <= MAX_CLIQUES and arrays.m <= MAX_MACHINES:
        return None
    limit = f"{MAX_CLIQUES} cliques on {MAX_MACHINES:,} machines"
    return f"it takes up to {limit}, not {arrays.b:,} on {arrays.m:,}"


ALGORITHM = Algorithm(
    name="nfold-augmentation",
    title="n-fold augmentation",
    problem="P|cliques, M(k)|ΣCj",
    complexity="O(m) a step, for fixed b and norm",
    summary=(
        "Improve a feasible point by the best short step, "
        "which a dynamic programme over the bricks finds."
    ),
    solve=solve,
    conditions=(identical_machines, clique_restrictions_only, equal_weights),
    too_large=_explain_too_large,
    showing=Showing("integer_programs", "Augmentation", "short-steps"),
)
