"""A linear program in HiGHS that is solved again and again, from its last basis."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array

from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.model.arrays import Array

SLICE_SECONDS = 0.25
PRIMAL_SIMPLEX, DUAL_SIMPLEX = 4, 1


class Solution(NamedTuple):
    value: float
    values: Array
    prices: Array


class GrowingLp:
    """min cost·x over x ≥ 0, with fixed rows and columns that keep coming."""

    def __init__(self, run: Run, row_lower: Array, row_upper: Array, typical_cost: float) -> None:
        self.run, self.scale = run, max(1.0, typical_cost / 1e6)
        nothing = np.zeros(0)
        empty = Program(nothing, csr_array((len(row_lower), 0)), row_lower, row_upper, nothing, nothing.astype(bool))
        try:
            self.highs: Any = worker.highs_model(empty.parts())
        except worker.Unavailable:
            raise Stopped("HiGHS does not start on this computer, so there is no proof.") from None
        self.highs.setOptionValue("presolve", "off")

    def add(self, cost: Array, columns: csc_array) -> None:
        # New columns leave a basis feasible, which suits the primal simplex.
        self.highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX if self.highs.getNumCol() else DUAL_SIMPLEX)
        bounds = np.zeros(len(cost)), np.full(len(cost), np.inf)
        entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data.astype(float)
        self.highs.addCols(len(cost), cost / self.scale, *bounds, *entries)

    def fix(self, column: int, value: int) -> None:
        self.highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
        self.highs.changeColBounds(column, value, value)

    def attempt(self) -> Solution | None:
        """None if there is no optimum. Simplex runs in slices, so that it can be cancelled."""
        status = "kTimeLimit"
        while status == "kTimeLimit":
            self.run.checkpoint()
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + SLICE_SECONDS)
            # HiGHS ties its workers to the calling thread, where the caller's own use of it may have left some.
            with ThreadPoolExecutor(1) as pool:
                pool.submit(self.highs.run).result()
            status = self.highs.getModelStatus().name
        if status != "kOptimal":
            return None
        found = self.highs.getSolution()
        return Solution(
            self.highs.getObjectiveValue() * self.scale,
            np.array(found.col_value),
            np.array(found.row_dual) * self.scale,
        )

    def solve(self) -> Solution:
        solution = self.attempt()
        if solution is None:
            self.highs.clearSolver()  # A warm start can go astray where a fresh one does not.
            solution = self.attempt()
        if solution is None:
            raise Stopped("HiGHS failed on a linear program before a proof.")
        return solution
