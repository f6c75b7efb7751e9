"""From an LP bound to a proof, for both column-generating methods.

Under prices for the rows that leave no reduced cost negative, a schedule costs exactly
`bound` + the reduced costs of its columns + the prices of the rows that it leaves unfilled. We
compute these ourselves, so they hold however well the LP was solved. A schedule within `reach` of
the bound therefore uses only columns within reach, and fills every row that is priced above it.
That integer program is small; the reach widens until it holds the optimum.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.mip.runner import Answer, claim, solve_program, whole_bound
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.model.arrays import Array

# Our own sums in doubles keep costs one apart up to here.
PRICED_COST = 10**12
FIRST_TRY_SECONDS = 1.0


@dataclass(frozen=True)
class Prices:
    """Free for the jobs' rows, and at most 0 for the others. `rooms` is the rows' right-hand side."""

    values: Array
    rooms: Array

    @property
    def error(self) -> float:
        """More than all the rounding in a sum of prices and costs."""
        return 1e-6 + 2e-14 * float(abs(self.values) @ self.rooms)

    @property
    def bound(self) -> float:
        return float(self.values @ self.rooms) - self.error


@dataclass(frozen=True)
class Columns:
    """Some columns, the least reduced cost among all others, and an order in which to settle them."""

    program: Program
    least_left_out: float
    decode: Callable[[Array], Array]
    turn: Array


def binary_program(cost: Array, matrix: csr_array, row_lower: Array, rooms: Array) -> Program:
    return Program(cost, matrix, row_lower, rooms, np.ones(len(cost)), np.ones(len(cost), dtype=bool))


def _with_rows_filled(columns: Columns, prices: Prices, reach: float) -> Columns:
    program = columns.program
    filled = (program.row_lower < program.row_upper) & (-prices.values > reach)
    return replace(
        columns,
        program=replace(program, row_lower=np.where(filled, program.row_upper, program.row_lower)),
        least_left_out=min(columns.least_left_out, (-prices.values[filled]).min(initial=np.inf)),
    )


def _shifted(program: Program, prices: Prices) -> tuple[Program, int]:
    """The same program less a constant, in which only the small differences between large costs remain."""
    whole, slack = np.round(prices.values), np.flatnonzero(program.row_lower < program.row_upper)
    # Capping a cost can only lower the optimum, so a bound stays true.
    cost = np.minimum(np.concatenate([program.cost - whole @ program.matrix, -whole[slack]]), TRUSTED_COST)
    matrix = csr_array(hstack([program.matrix, eye_array(len(whole), format="csc")[:, slack]]))
    upper = np.concatenate([program.upper, program.row_upper[slack]])
    return Program(cost, matrix, program.row_upper, program.row_upper, upper, np.ones(len(cost), bool)), round(
        float(whole @ prices.rooms)
    )


def _solve_over(run: Run, columns: Columns, prices: Prices, factor: int) -> None:
    program, offset = _shifted(columns.program, prices) if prices.bound > TRUSTED_COST / 2 else (columns.program, 0)
    outside = prices.bound + columns.least_left_out

    def take(answer: Answer) -> None:
        if answer.values is not None:
            run.offer(columns.decode(answer.values[: len(columns.turn)]))
        if answer.complete or math.isfinite(answer.bound):
            inside = offset + whole_bound(min(answer.bound, TRUSTED_COST)) if answer.bound < math.inf else math.inf
            claim(run, math.ceil(min(inside, outside, 2 * PRICED_COST)) * factor)

    solve_program(run, program, take, quick=True, may_be_infeasible=True)


def _dive(run: Run, columns: Columns, target: int) -> None:
    """Look for a schedule at the target by fixing one column after another. It proves nothing."""
    program = columns.program
    lp = GrowingLp(run, program.row_lower, program.row_upper, program.cost.max(initial=0))
    lp.add(program.cost, program.matrix.tocsc())
    solution = lp.attempt()
    while solution and solution.value < target + 0.01:
        open_columns = np.flatnonzero(abs(solution.values - np.round(solution.values)) > 1e-6)
        if not len(open_columns):
            if (values := program.accepted(solution.values)) is not None:
                run.offer(columns.decode(values))
            return
        column = int(open_columns[np.lexsort((-solution.values[open_columns], columns.turn[open_columns]))[0]])
        for value in (1, 0):
            lp.fix(column, value)
            solution = lp.attempt()
            if solution and solution.value < target + 0.01:
                break


def close_gap(run: Run, prices: Prices, factor: int, within: Callable[[float], Columns]) -> None:
    """`within` gives the columns up to a reduced cost, or as many of them as it can."""
    target = first_target = math.ceil(prices.bound)
    while not run.proved:
        reach = target - prices.bound + prices.error
        found = within(reach)
        columns = _with_rows_filled(found, prices, reach)
        if target == first_target:
            # The bound is usually the optimum. Presolve often finds it at once, and diving where it does not.
            with run.for_at_most(FIRST_TRY_SECONDS):
                _solve_over(run, columns, prices, factor)
            if not run.proved and run.bound <= target * factor:
                with run.for_at_most(run.seconds_left / 2):
                    _dive(run, columns, target)
        if not run.proved and run.bound <= target * factor:
            _solve_over(run, columns, prices, factor)
        beaten = run.incumbent.whole_cost // factor - 1
        if target >= beaten or found.least_left_out <= reach:
            return
        target = min(
            beaten,
            max(2 * target - first_target + 1, first_target + (beaten - first_target) // 30, run.bound // factor),
        )
