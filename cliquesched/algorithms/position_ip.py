"""This module formulates R|cliques|ΣCj as an integer program over positions on machines.

The binary variable x[j, i, l] is 1 if job j is the l-th last job of machine i. That job delays l
jobs, itself included, so the variable costs l times its processing time. The constraints are:

- Each job takes exactly one position.
- Each position holds at most one job.
- Each machine holds at most one job of each clique.

Without the last kind, this is the classical assignment formulation of R||ΣCj. The program is not
in the paper.
"""

from dataclasses import dataclass

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram, equal_weights
from cliquesched.algorithms.mip.formulation import Formulation, solve_formulation
from cliquesched.algorithms.mip.program import Program, Rows
from cliquesched.algorithms.run import Checkpoint, never_stop
from cliquesched.model.arrays import Array, Arrays, number_slots
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

# Larger programs are refused.
MAX_VARIABLES = 1_000_000


@dataclass(frozen=True, eq=False)
class Places:
    """A list of variables x[j, i, l], as three arrays of equal length.

    Attributes:
        job: Each variable's job j.
        machine: Each variable's machine i.
        position: Each variable's position l, counted from 1 at the end of the machine.
    """

    job: Array
    machine: Array
    position: Array

    def assignment(self, values: Array) -> Array:
        """Return each job's machine in an integral solution that begins with these variables."""
        chosen = np.flatnonzero(values[: len(self.job)] > 0.5)
        chosen_by_job = chosen[np.argsort(self.job[chosen])]
        return self.machine[chosen_by_job]


def positions_by_machine(arrays: Arrays) -> Array:
    """Return how many positions each machine needs, which is one for each clique it allows."""
    if arrays.restricted:
        return arrays.clique_allowed.sum(axis=0)
    return np.full(arrays.m, arrays.b)


def all_places(arrays: Arrays) -> Places:
    """Return a variable for each job, each machine that it may use, and each position there."""
    jobs, machines = np.nonzero(arrays.allowed)
    pair_indices, positions = number_slots(positions_by_machine(arrays)[machines])
    return Places(jobs[pair_indices], machines[pair_indices], positions)


def build_position_program(arrays: Arrays, places: Places) -> Program:
    """Build the program with these variables as its columns."""
    columns = np.arange(len(places.job))
    rows = Rows()

    # In row j, the variables of job j have the coefficient 1 and add up to exactly 1.
    rows.add(arrays.n, places.job, columns, 1.0, 1.0, 1.0)

    position_keys = places.machine * (arrays.n + 1) + places.position
    rows.add_at_most_one(position_keys, columns)

    # A clique of a single job needs no constraint.
    cliques = arrays.clique[places.job]
    has_conflicts = arrays.clique_sizes[cliques] > 1
    clique_keys = places.machine * arrays.b + cliques
    rows.add_at_most_one(clique_keys[has_conflicts], columns[has_conflicts])

    processing_times = arrays.times[places.job, places.machine]
    return rows.program(cost=places.position * processing_times * arrays.weights[places.job])


class PositionsFormulation(Formulation):
    """The position IP of an instance. It is linear already, so a solver receives it unchanged."""

    def __init__(self, arrays: Arrays, checkpoint: Checkpoint = never_stop) -> None:
        self.arrays = arrays
        self.places = all_places(arrays)
        self.kept = np.arange(len(self.places.job))

    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        """Build the program."""
        return build_position_program(self.arrays, self.places)

    def decode(self, values: Array) -> Array:
        """Return each job's machine in an integral solution."""
        return self.places.assignment(values)

    def encode(self, schedule: Schedule) -> Array:
        """Return the values that the variables have for a valid schedule."""
        position_of = np.empty(self.arrays.n, dtype=np.int64)
        position_of[schedule.job] = schedule.waiting_weight
        has_machine = schedule.machine_of[self.places.job] == self.places.machine
        has_position = position_of[self.places.job] == self.places.position
        return (has_machine & has_position).astype(np.int64)


def _count_variables(arrays: Arrays) -> int:
    jobs_per_machine = arrays.allowed.sum(axis=0) if arrays.restricted else arrays.n
    return int((positions_by_machine(arrays) * jobs_per_machine).sum())


def _count_rows_and_columns(arrays: Arrays) -> tuple[int, int]:
    position_rows = int(positions_by_machine(arrays).sum())
    clique_rows = int(arrays.clique_allowed[arrays.clique_sizes > 1].sum())
    return arrays.n + position_rows + clique_rows, _count_variables(arrays)


def _check_size(instance: Instance) -> str | None:
    count = _count_variables(instance.arrays)
    if count > MAX_VARIABLES:
        return f"the model has {count:,} variables, and the limit is {MAX_VARIABLES:,}"
    return None


ALGORITHM = Algorithm(
    name="position-ip",
    title="Position IP",
    problem="R|cliques|ΣCj",
    complexity="exponential at worst",
    summary="An integer program with one variable for each job, machine and position from the end.",
    solve=lambda run: solve_formulation(run, PositionsFormulation),
    conditions=(equal_weights,),
    too_large=_check_size,
    showing=Showing("integer_programs", "Position IP", "cliques-cost-a-lot"),
    program=StatedProgram(PositionsFormulation, _count_rows_and_columns, statement="positions"),
)
