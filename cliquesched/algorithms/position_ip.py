"""The position IP for R|cliques|ΣCj.

x[j,i,l] = 1 puts job j l-th from the end on machine i, at cost l·p. Each job takes one place, each
place holds at most one job, and each machine at most one job of a clique. A machine has as many
positions as there are cliques that may use it.
"""

from dataclasses import dataclass

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, equal_weights
from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.program import Program, Rows, Solved
from cliquesched.algorithms.mip.runner import adopt, rounded_reason, solve_program, trusted_arrays
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays, numbered_slots
from cliquesched.model.instance import Instance

MOST_VARIABLES = 1_000_000


@dataclass(frozen=True, eq=False)
class Places:
    """The variables: job, machine, and position from the end, counted from 1."""

    job: Array
    machine: Array
    position: Array

    def assignment(self, values: Array) -> Array:
        chosen = np.flatnonzero(values[: len(self.job)] > 0.5)
        return self.machine[chosen[np.argsort(self.job[chosen])]]


def positions_by_machine(arrays: Arrays) -> Array:
    return arrays.clique_allowed.sum(axis=0) if arrays.restricted else np.full(arrays.m, arrays.b)


def all_places(arrays: Arrays) -> Places:
    job, machine = np.nonzero(arrays.allowed)
    pair, position = numbered_slots(positions_by_machine(arrays)[machine])
    return Places(job[pair], machine[pair], position)


def position_program(arrays: Arrays, places: Places) -> Program:
    job, machine, position = places.job, places.machine, places.position
    column = np.arange(len(job))
    rows = Rows()
    rows.add(arrays.n, job, column, 1.0, 1.0, 1.0)
    rows.add_at_most_one(machine * (arrays.n + 1) + position, column)
    in_conflict = arrays.clique_sizes[arrays.clique[job]] > 1
    rows.add_at_most_one((machine * arrays.b + arrays.clique[job])[in_conflict], column[in_conflict])
    return rows.program(cost=position * arrays.times[job, machine] * arrays.weights[job])


@dataclass(frozen=True, eq=False)
class PositionsSolved(Solved):
    places: Places


def solve(run: Run) -> None:
    warm_start(run)
    arrays, factor = trusted_arrays(run)
    places = all_places(arrays)
    program = position_program(arrays, places)
    answer = solve_program(run, program, lambda answer: adopt(run, answer, places.assignment, factor))
    if run.recording and answer.values is not None:
        lp_bound = solve_program(run, program.relaxed()).bound
        run.record(PositionsSolved(arrays, program, answer.values, lp_bound, places))
    if not run.proved:
        raise rounded_reason()


def _too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    jobs_by_machine = arrays.allowed.sum(axis=0) if arrays.restricted else arrays.n
    count = int((positions_by_machine(arrays) * jobs_by_machine).sum())
    if count > MOST_VARIABLES:
        return f"the model has {count:,} variables, and the limit is {MOST_VARIABLES:,}. Use auto"
    return None


ALGORITHM = Algorithm(
    name="position-ip",
    problem="R|cliques|ΣCj",
    source="",
    complexity="exponential at worst",
    summary="An integer program with one variable for each job, machine and position from the end.",
    solve=solve,
    conditions=(equal_weights,),
    too_large=_too_large,
    uses_solver=True,
)
