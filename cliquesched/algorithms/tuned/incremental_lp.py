"""A linear program in HiGHS that is changed and solved again, each time from its last basis.

Every change selects the simplex variant for which the old basis stays feasible: the primal simplex
after new costs or new unbounded columns, and the dual simplex after new bounds.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csc_array, csr_array

from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.program import Program
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.model.arrays import Array

# HiGHS runs for at most this long at a time, so that a cancelled run ends promptly.
SLICE_SECONDS = 1.0
# HiGHS's tolerances are absolute, so costs are scaled down until a typical one is at most this.
MAX_TYPICAL_COST = 1e6
# The number of dual simplex pivots that one strong-branching estimate may take.
STRONG_BRANCHING_PIVOTS = 60

# These are values of HiGHS's options `simplex_strategy` and `simplex_iteration_limit`.
DUAL_SIMPLEX = 1
PRIMAL_SIMPLEX = 4
NO_PIVOT_LIMIT = 2**31 - 1

LP_FAILED = "HiGHS failed on a linear program before a proof."


class LpSolution(NamedTuple):
    """A solution in the caller's units, with a value for each column and a dual for each row."""

    objective_value: float
    column_values: Array
    duals: Array


class IncrementalLp:
    """The problem min cost·x with row_lower ≤ Ax ≤ row_upper and x ≥ 0.

    The rows are fixed. There are no columns at first, and they are numbered in the order in which
    they are added. HiGHS sees all costs divided by `cost_scale`, which depends on `typical_cost`.
    """

    def __init__(self, run: Run, row_lower: Array, row_upper: Array, typical_cost: float) -> None:
        self.run = run
        self.cost_scale = max(1.0, typical_cost / MAX_TYPICAL_COST)
        without_columns = Program(
            cost=np.zeros(0),
            matrix=csr_array((len(row_lower), 0)),
            row_lower=row_lower,
            row_upper=row_upper,
            upper=np.zeros(0),
            integer=np.zeros(0, dtype=bool),
        )
        try:
            self.highs: Any = worker.build_highs_model(without_columns.parts())
        except worker.Unavailable:
            raise Stopped("HiGHS does not start on this computer, so there is no proof.") from None
        self.highs.setOptionValue("presolve", "off")
        self._has_run = False
        # HiGHS ties its worker threads to the thread that calls it. The caller's thread may have
        # some left from the user's own use of HiGHS, so this LP runs in a thread of its own.
        self._thread = ThreadPoolExecutor(1)

    def add_columns(self, cost: Array, matrix: csc_array, upper: Array | None = None) -> None:
        """Append the columns of `matrix`. They have no upper bounds unless `upper` gives them."""
        # New columns leave a basis primal feasible. They also leave it dual feasible if those with
        # a negative reduced cost have an upper bound to move to.
        use_primal = self._has_run and upper is None
        self._select_simplex(PRIMAL_SIMPLEX if use_primal else DUAL_SIMPLEX)
        count = len(cost)
        lower_bounds = np.zeros(count)
        upper_bounds = np.full(count, np.inf if upper is None else upper, dtype=float)
        self.highs.addCols(
            count,
            cost / self.cost_scale,
            lower_bounds,
            upper_bounds,
            matrix.nnz,
            matrix.indptr[:-1],
            matrix.indices,
            matrix.data.astype(float),
        )

    def set_bounds(self, columns: Array, lower: Array | float, upper: Array | float) -> None:
        """Replace the bounds of the columns with these indices."""
        self._select_simplex(DUAL_SIMPLEX)
        count = len(columns)
        lower_bounds = np.full(count, lower, dtype=float)
        upper_bounds = np.full(count, upper, dtype=float)
        self.highs.changeColsBounds(count, columns, lower_bounds, upper_bounds)

    def set_leading_costs(self, cost: Array) -> None:
        """Replace the costs of the first `len(cost)` columns."""
        self._select_simplex(PRIMAL_SIMPLEX)
        self.highs.changeColsCost(len(cost), np.arange(len(cost)), cost / self.cost_scale)

    def set_basis(self, is_basic: Array) -> None:
        """Start the next solve from the columns in this mask, which HiGHS completes to a basis."""
        import highspy

        basic = highspy.HighsBasisStatus.kBasic
        at_lower_bound = highspy.HighsBasisStatus.kLower
        basis = self.highs.getBasis()
        basis.col_status = [basic if flag else at_lower_bound for flag in is_basic.tolist()]
        basis.row_status = [at_lower_bound] * self.highs.getNumRow()
        basis.alien = True  # This tells HiGHS that the basis may be incomplete or singular.
        self.highs.setBasis(basis)

    def try_solve(self) -> LpSolution | None:
        """Return an optimal solution, or None if HiGHS finds none, as for an infeasible LP."""
        if self._run_simplex() != "kOptimal":
            return None
        return self._read_solution()

    def solve(self) -> LpSolution:
        """Solve an LP that is known to have an optimum, or raise `Stopped` if HiGHS fails.

        The solution may be slightly inaccurate. That is safe because callers compute their bounds
        from the duals themselves.
        """
        if self._run_simplex() != "kOptimal":
            # A warm start can run into numerical trouble that a cold start avoids.
            self.highs.clearSolver()
            self._select_simplex(DUAL_SIMPLEX)
            status = self._run_simplex()
            if status not in ("kOptimal", "kUnknown") or not self.highs.getSolution().dual_valid:
                raise Stopped(LP_FAILED)
        return self._read_solution()

    def estimate_without(self, columns: Array) -> float:
        """Estimate the optimum with these columns fixed at 0, by a few dual simplex pivots.

        The columns must have the bounds 0 and ∞. Those bounds and the basis are then restored.
        """
        basis = self.highs.getBasis()
        self.highs.setOptionValue("simplex_iteration_limit", STRONG_BRANCHING_PIVOTS)
        self.set_bounds(columns, 0, 0)
        self._run_simplex()
        estimate = self.highs.getObjectiveValue() * self.cost_scale
        self.set_bounds(columns, 0, np.inf)
        self.highs.setOptionValue("simplex_iteration_limit", NO_PIVOT_LIMIT)
        self.highs.setBasis(basis)
        return estimate

    def _select_simplex(self, strategy: int) -> None:
        self.highs.setOptionValue("simplex_strategy", strategy)

    def _run_simplex(self) -> str:
        """Run HiGHS in time slices until it ends, and return the name of its model status."""
        status = "kTimeLimit"
        while status == "kTimeLimit":
            self.run.checkpoint()
            seconds = min(SLICE_SECONDS, max(0.01, self.run.seconds_left))
            # HiGHS's time limit applies to the total of all its runs.
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
            self._thread.submit(self.highs.run).result()
            status = self.highs.getModelStatus().name
        self._has_run = True
        return status

    def _read_solution(self) -> LpSolution:
        solution = self.highs.getSolution()
        return LpSolution(
            objective_value=self.highs.getObjectiveValue() * self.cost_scale,
            column_values=np.array(solution.col_value),
            duals=np.array(solution.row_dual) * self.cost_scale,
        )
