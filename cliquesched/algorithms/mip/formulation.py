"""The interface of the algorithms that solve one integer program, and their shared driver."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.mip.runner import (
    Answer,
    accept_answer,
    make_rounding_error,
    solve_program,
)
from cliquesched.algorithms.run import Checkpoint, Run, Stopped, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule


class Formulation(ABC):
    """An instance's integer program as it is stated, and the linear form that a solver is given.

    Attributes:
        arrays: The instance on which the program is built.
        kept: The indices of the stated variables that the linear form keeps, as its first columns.
            Its remaining columns only serve to express the objective.
    """

    arrays: Arrays
    kept: Array

    @abstractmethod
    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        """Return a well-scaled linear program that has the same schedules at the same costs."""

    @abstractmethod
    def decode(self, values: Array) -> Array:
        """Return a machine for each job, from a solution of the linear form."""

    @abstractmethod
    def encode(self, schedule: Schedule) -> Array:
        """Return the values that the stated variables have for a feasible schedule."""


@dataclass(frozen=True)
class LpBound(Step):
    """The optimum of the linear form's LP relaxation, in the instance's own units.

    This is the only step that an integer program records.
    """

    value: float


def solve_formulation(run: Run, formulate: Callable[[Arrays, Checkpoint], Formulation]) -> None:
    """Build a program with `formulate` and solve it. Raise `Stopped` unless that gives a proof.

    Local search runs first, so that there is a schedule even if the solver finds none. If that
    schedule's cost is beyond the solvers' trusted range, the program is built on rounded numbers.
    """
    warm_start(run)
    known_cost = max(run.incumbent.scaled_cost, TRUSTED_COST)
    arrays, factor = run.arrays.coarsen(known_cost, TRUSTED_COST)
    formulation = formulate(arrays, run.checkpoint)
    program = formulation.linear_form(run.checkpoint)
    if run.recording and factor == 1:
        relaxation = solve_program(run, program.relaxed())
        run.record(LpBound(relaxation.bound * float(arrays.real_cost(1))))

    def on_answer(answer: Answer) -> None:
        accept_answer(run, answer, formulation.decode, factor)

    solve_program(run, program, on_answer)
    if run.proved:
        return
    if factor > 1:
        raise make_rounding_error()
    raise Stopped("The solver's bound fell short of its own solution, so there is no proof.")
