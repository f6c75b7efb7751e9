"""The position IP for R|cliques|ΣCj.

x[j,i,l] = 1 puts job j l-th from the end on machine i, at cost l·p. Each job takes one place, each
place holds at most one job, and each machine at most one job of a clique. A machine has as many
positions as there are cliques that may use it.
"""

from dataclasses import dataclass

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram, equal_weights
from cliquesched.algorithms.mip.formulation import Formulation, solve_formulation
from cliquesched.algorithms.mip.program import Program, Rows
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays, numbered_slots
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

MAX_VARIABLES = 1_000_000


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
    rows.add_at_most_one(
        (machine * arrays.b + arrays.clique[job])[in_conflict], column[in_conflict]
    )
    return rows.program(cost=position * arrays.times[job, machine] * arrays.weights[job])


class PositionsFormulation(Formulation):
    """Linear as it is stated."""

    def __init__(self, arrays: Arrays, checkpoint: Checkpoint = never_stop) -> None:
        self.arrays, self.places = arrays, all_places(arrays)
        self.kept = np.arange(len(self.places.job))

    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        return position_program(self.arrays, self.places)

    def decode(self, values: Array) -> Array:
        return self.places.assignment(values)

    def encode(self, schedule: Schedule) -> Array:
        position_of = np.empty(self.arrays.n, dtype=np.int64)
        position_of[schedule.job] = schedule.waiting_weight
        job, machine, position = self.places.job, self.places.machine, self.places.position
        return ((schedule.machine_of[job] == machine) & (position_of[job] == position)).astype(
            np.int64
        )


def variable_count(arrays: Arrays) -> int:
    jobs_by_machine = arrays.allowed.sum(axis=0) if arrays.restricted else arrays.n
    return int((positions_by_machine(arrays) * jobs_by_machine).sum())


def _too_large(instance: Instance) -> str | None:
    count = variable_count(instance.arrays)
    if count > MAX_VARIABLES:
        return f"the model has {count:,} variables, and the limit is {MAX_VARIABLES:,}"
    return None


def _shape(arrays: Arrays) -> tuple[int, int]:
    clique_rows = int(arrays.clique_allowed[arrays.clique_sizes > 1].sum())
    return arrays.n + int(positions_by_machine(arrays).sum()) + clique_rows, variable_count(arrays)


ALGORITHM = Algorithm(
    name="position-ip",
    title="Position IP",
    problem="R|cliques|ΣCj",
    complexity="exponential at worst",
    summary="An integer program with one variable for each job, machine and position from the end.",
    solve=lambda run: solve_formulation(run, PositionsFormulation),
    conditions=(equal_weights,),
    too_large=_too_large,
    showing=Showing("integer_programs", "Position IP", "cliques-cost-a-lot"),
    program=StatedProgram(PositionsFormulation, _shape, "positions"),
)
