"""Solve an n-fold program with a linear solver, exactly.

Each convex term gets a variable that must lie above secants through neighbouring whole points. A
secant is below the term at every whole point and meets it at its own two, so any set of them gives
a relaxation. Where the range is long we start with a few, and add those that a solution falls below.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.nfold import NFold
from cliquesched.algorithms.mip.program import Program, Rows, Solved
from cliquesched.algorithms.mip.runner import Answer, adopt, rounded_reason, solve_program, trusted_arrays
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays

ALL_AT_ONCE = 64
OFFSETS = sorted({0, *(sign * round(1.35**power) for power in range(60) for sign in (-1, 1))})


@dataclass(frozen=True, eq=False)
class NFoldSolved(Solved):
    nfold: NFold


class Secants:
    def __init__(self, nfold: NFold, hints: dict[int, int]) -> None:
        """`hints` holds likely values of the convex variables, around which secants start dense."""
        self.nfold = nfold
        self.points: dict[int, set[int]] = {column: set() for column in nfold.convex}
        for column, points in self.points.items():
            if nfold.upper[column] <= ALL_AT_ONCE:
                points.update(range(nfold.upper[column]))
            else:
                self._add_around(column, hints.get(column, 0))

    def _add_around(self, column: int, centre: int) -> None:
        self.points[column].update(centre + offset for offset in OFFSETS if 0 <= centre + offset < self.nfold.upper[column])

    def refine(self, values: Array) -> bool:
        """Add secants wherever the model is below the true objective at these values; False if it is nowhere."""
        missing = []
        for column, points in self.points.items():
            value = float(values[column])
            touching = {math.floor(value + 1e-6), math.ceil(value - 1e-6) - 1} & points
            if not touching:
                missing.append((column, math.floor(value + 1e-6)))
        for column, centre in missing:
            self._add_around(column, centre)
        return bool(missing)

    def program(self) -> Program:
        """The n-fold matrix as it stands, then the secants; the terms' variables come last."""
        nfold, entries, rows = self.nfold, self.nfold.matrix.tocoo(), Rows()
        rows.add(len(nfold.rhs), entries.row, entries.col, entries.data, nfold.rhs, nfold.rhs)
        width = len(nfold.variables)
        for above, (column, term) in enumerate(nfold.convex.items(), start=width):
            lines = {(slope := term(at + 1) - term(at)): term(at) - slope * at for at in sorted(self.points[column])}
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
    # Values of the convex variables in a schedule, by column.
    hints: Callable[[Array], dict[int, int]] = lambda machine_of: {}


def solve_nfold(run: Run, formulate: Callable[[Arrays], Formulation]) -> None:
    warm_start(run)
    arrays, factor = trusted_arrays(run)
    formulation = formulate(arrays)
    secants = Secants(formulation.nfold, formulation.hints(run.incumbent.machine_of))

    def take(answer: Answer) -> None:
        adopt(run, answer, formulation.decode, factor)

    while True:
        program = secants.program()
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
        answer = solve_program(run, secants.program().relaxed())
        if answer.values is None or not secants.refine(answer.values):
            return answer.bound
