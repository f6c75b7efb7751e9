"""What the named integer programs have in common, and the one way in which they are solved."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.mip.runner import adopt, rounded_reason, solve_program, trusted_arrays
from cliquesched.algorithms.run import Checkpoint, Run, Stopped, never_stop
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule


class Formulation(ABC):
    """An instance's integer program as it is stated, and the linear form that a solver is given."""

    arrays: Arrays
    # The stated variables that the linear form begins with. Its other variables only carry the objective.
    kept: Array

    @abstractmethod
    def linear_form(self, checkpoint: Checkpoint = never_stop) -> Program:
        """A program with the same schedules at the same costs, that is well scaled."""

    @abstractmethod
    def decode(self, values: Array) -> Array:
        """A machine for each job, from a solution of the linear form."""

    @abstractmethod
    def encode(self, schedule: Schedule) -> Array:
        """The values that the stated variables have at a valid schedule."""


@dataclass(frozen=True)
class LpBound(Step):
    """The step that an integer program records: the optimum of its linear form with fractions allowed."""

    value: float


def solve_formulation(run: Run, formulate: Callable[[Arrays, Checkpoint], Formulation]) -> None:
    warm_start(run)
    arrays, factor = trusted_arrays(run)
    formulation = formulate(arrays, run.checkpoint)
    program = formulation.linear_form(run.checkpoint)
    if run.recording and factor == 1:
        relaxed = solve_program(run, program.relaxed())
        run.record(LpBound(relaxed.bound * float(arrays.real_cost(1))))
    solve_program(run, program, lambda answer: adopt(run, answer, formulation.decode, factor))
    if run.proved:
        return
    if factor > 1:
        raise rounded_reason()
    raise Stopped("The solver's bound fell short of its own solution, so there is no proof.")
