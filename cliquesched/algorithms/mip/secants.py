"""Solve an n-fold program with a linear solver, exactly.

Each convex term gets a variable that must lie above secants through neighbouring values that its
argument can take. A secant is below the term at all such values and meets it at its own two, so any
set of them gives a relaxation. Where there are many we start with a few, and add those that a
solution falls below.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.nfold import NFold
from cliquesched.algorithms.mip.program import Program, Rows, Solved
from cliquesched.algorithms.mip.runner import Answer, adopt, rounded_reason, solve_program, trusted_arrays
from cliquesched.algorithms.run import Checkpoint, Run
from cliquesched.model.arrays import Array, Arrays

ALL_AT_ONCE = 64
OFFSETS = sorted({0, *(sign * round(1.35**power) for power in range(60) for sign in (-1, 1))})


@dataclass(frozen=True, eq=False)
class NFoldSolved(Solved):
    nfold: NFold


class Domain(NamedTuple):
    """The values that a convex variable can take, in rising order, and a likely one."""

    values: Sequence[int]
    likely: int = 0


class Secants:
    """Secant q of a variable joins the q-th value of its domain to the next."""

    def __init__(self, nfold: NFold, domains: dict[int, Domain]) -> None:
        self.nfold = nfold
        self.domains = {column: domains.get(column, Domain(range(nfold.upper[column] + 1))) for column in nfold.convex}
        self.chosen: dict[int, set[int]] = {column: set() for column in nfold.convex}
        for column, (values, likely) in self.domains.items():
            if len(values) <= ALL_AT_ONCE:
                self.chosen[column].update(range(len(values) - 1))
            else:
                self._add_around(column, bisect_left(values, likely))

    def _add_around(self, column: int, centre: int) -> None:
        count = len(self.domains[column].values) - 1
        self.chosen[column].update(centre + offset for offset in OFFSETS if 0 <= centre + offset < count)

    def refine(self, solution: Array) -> bool:
        """Add secants wherever the model is below the true objective at this solution; False if it is nowhere."""
        before = sum(map(len, self.chosen.values()))
        for column, (values, _) in self.domains.items():
            starting = bisect_right(values, solution[column] + 1e-6) - 1
            ending = bisect_left(values, solution[column] - 1e-6) - 1
            if self.chosen[column].isdisjoint({starting, ending}):
                self._add_around(column, max(0, ending))
        return sum(map(len, self.chosen.values())) > before

    def _lines(self, column: int) -> dict[Fraction, Fraction]:
        """Slope -> intercept."""
        term, values, lines = self.nfold.convex[column], self.domains[column].values, {}
        for secant in sorted(self.chosen[column]):
            low, high = values[secant], values[secant + 1]
            slope = Fraction(term(high) - term(low), high - low)
            lines[slope] = term(low) - slope * low
        return lines

    def program(self, checkpoint: Checkpoint) -> Program:
        """The n-fold matrix as it stands, then the secants; the terms' variables come last."""
        nfold, entries, rows = self.nfold, self.nfold.matrix.tocoo(), Rows()
        rows.add(len(nfold.rhs), entries.row, entries.col, entries.data, nfold.rhs, nfold.rhs)
        width = len(nfold.variables)
        for above, column in enumerate(nfold.convex, start=width):
            checkpoint()
            lines = self._lines(column)
            row, slopes = np.arange(len(lines)), np.array(list(lines), dtype=float)
            columns, values = np.repeat([above, column], len(lines)), np.concatenate([np.ones(len(lines)), -slopes])
            rows.add(len(lines), np.tile(row, 2), columns, values, np.array(list(lines.values()), dtype=float), np.inf)
        cost = np.concatenate([np.zeros(width), np.ones(len(nfold.convex))])
        cost[list(nfold.linear)] = list(map(float, nfold.linear.values()))
        upper = np.concatenate([nfold.upper, np.full(len(nfold.convex), np.inf)])
        return rows.program(cost, upper, integer=np.arange(len(cost)) < width)


@dataclass(frozen=True)
class Formulation:
    nfold: NFold
    decode: Callable[[Array], Array]
    # By column, given a good schedule's machines; a variable left out ranges over its bounds.
    domains: Callable[[Array], dict[int, Domain]] = lambda machine_of: {}


def solve_nfold(run: Run, formulate: Callable[[Arrays, Checkpoint], Formulation]) -> None:
    warm_start(run)
    arrays, factor = trusted_arrays(run)
    formulation = formulate(arrays, run.checkpoint)
    secants = Secants(formulation.nfold, formulation.domains(run.incumbent.machine_of))

    def take(answer: Answer) -> None:
        adopt(run, answer, formulation.decode, factor)

    while True:
        program = secants.program(run.checkpoint)
        values = solve_program(run, program, take).values
        assert values is not None
        # A schedule from local search may meet the bound first; the program should reach it too.
        settled = run.proved and formulation.nfold.objective(values) <= run.bound
        if settled or not secants.refine(values):
            break
    if run.recording:
        run.record(NFoldSolved(arrays, program, values, _lp_bound(run, secants), formulation.nfold))
    if not run.proved:
        raise rounded_reason()


def _lp_bound(run: Run, secants: Secants) -> float:
    while True:
        answer = solve_program(run, secants.program(run.checkpoint).relaxed())
        if answer.values is None or not secants.refine(answer.values):
            return answer.bound
