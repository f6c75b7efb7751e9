"""A linear program in HiGHS that is solved again and again, from its last basis."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array

from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.model.arrays import Array

SLICE_SECONDS = 1.0
PRIMAL_SIMPLEX, DUAL_SIMPLEX = 4, 1
TRIAL_PIVOTS, ANY_PIVOTS = 60, 2**31 - 1
LP_FAILED = "HiGHS failed on a linear program before a proof."


class Solution(NamedTuple):
    value: float
    values: Array
    prices: Array


class GrowingLp:
    """min cost·x over x ≥ 0, with fixed rows and columns that keep coming."""

    def __init__(self, run: Run, row_lower: Array, row_upper: Array, typical_cost: float) -> None:
        self.run, self.scale = run, max(1.0, typical_cost / 1e6)
        nothing = np.zeros(0)
        empty = Program(
            nothing,
            csr_array((len(row_lower), 0)),
            row_lower,
            row_upper,
            nothing,
            nothing.astype(bool),
        )
        try:
            self.highs: Any = worker.highs_model(empty.parts())
        except worker.Unavailable:
            raise Stopped("HiGHS does not start on this computer, so there is no proof.") from None
        self.highs.setOptionValue("presolve", "off")
        self.is_solved = False
        # HiGHS ties its workers to the calling thread, where the caller's own use of it may have left some.
        self.thread = ThreadPoolExecutor(1)

    def add(self, cost: Array, columns: csc_array, upper: Array | None = None) -> None:
        # New columns leave a basis primal feasible. With an upper bound to go to, they leave it dual feasible.
        is_primal = self.is_solved and upper is None
        self.highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX if is_primal else DUAL_SIMPLEX)
        bounds = (
            np.zeros(len(cost)),
            np.full(len(cost), np.inf if upper is None else upper, dtype=float),
        )
        entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data.astype(float)
        self.highs.addCols(len(cost), cost / self.scale, *bounds, *entries)

    def limit(self, columns: Array, lower: Array | float, upper: Array | float) -> None:
        self.highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
        bounds = (np.full(len(columns), bound, dtype=float) for bound in (lower, upper))
        self.highs.changeColsBounds(len(columns), columns, *bounds)

    def start_from(self, basic: Array) -> None:
        """A mask of columns; HiGHS completes them to a basis."""
        import highspy

        basis = self.highs.getBasis()
        basic_status, at_zero = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kLower
        basis.col_status = [basic_status if one else at_zero for one in basic.tolist()]
        basis.row_status, basis.alien = [at_zero] * self.highs.getNumRow(), True
        self.highs.setBasis(basis)

    def set_first_costs(self, cost: Array) -> None:
        self.highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        self.highs.changeColsCost(len(cost), np.arange(len(cost)), cost / self.scale)

    def _run(self) -> str:
        """Simplex runs in slices, so that it can be cancelled."""
        status = "kTimeLimit"
        while status == "kTimeLimit":
            self.run.checkpoint()
            seconds = min(SLICE_SECONDS, max(0.01, self.run.seconds_left))
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
            self.thread.submit(self.highs.run).result()
            status = self.highs.getModelStatus().name
        self.is_solved = True
        return status

    def _solution(self) -> Solution:
        found = self.highs.getSolution()
        return Solution(
            self.highs.getObjectiveValue() * self.scale,
            np.array(found.col_value),
            np.array(found.row_dual) * self.scale,
        )

    def attempt(self) -> Solution | None:
        """None if there is no optimum."""
        return self._solution() if self._run() == "kOptimal" else None

    def solve(self) -> Solution:
        """It may be slightly off, since every bound is worked out from the prices by the caller."""
        if self._run() != "kOptimal":
            self.highs.clearSolver()  # A warm start can go astray where a fresh one does not.
            self.highs.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
            if (
                self._run() not in ("kOptimal", "kUnknown")
                or not self.highs.getSolution().dual_valid
            ):
                raise Stopped(LP_FAILED)
        return self._solution()

    def estimate_without(self, columns: Array) -> float:
        """The value after a few dual pivots; then the LP is as before."""
        basis = self.highs.getBasis()
        self.highs.setOptionValue("simplex_iteration_limit", TRIAL_PIVOTS)
        self.limit(columns, 0, 0)
        self._run()
        value = self.highs.getObjectiveValue() * self.scale
        self.limit(columns, 0, np.inf)
        self.highs.setOptionValue("simplex_iteration_limit", ANY_PIVOTS)
        self.highs.setBasis(basis)
        return value
