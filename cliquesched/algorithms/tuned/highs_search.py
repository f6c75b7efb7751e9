"""Close the gap above an LP bound with HiGHS's own branch and bound, whose presolve suits the position IP.

A schedule within reach of the bound also fills every row that is priced above the reach.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.mip.runner import Answer, claim, solve_program, whole_bound
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.growing_lp import GrowingLp
from cliquesched.algorithms.tuned.pricing import PRICED_COST, Columns, Prices
from cliquesched.model.arrays import Array

FIRST_TRY_SECONDS = 1.0


def _program(run: Run, columns: Columns, prices: Prices, reach: float) -> tuple[Program, Columns]:
    may_be_empty = np.arange(len(prices.rooms)) >= run.arrays.n
    filled = may_be_empty & (-prices.values > reach)
    row_lower, ones = (
        np.where(may_be_empty & ~filled, -np.inf, prices.rooms),
        np.ones(len(columns.cost)),
    )
    matrix = csr_array(columns.rows.T, dtype=float)
    program = Program(
        columns.cost.astype(float), matrix, row_lower, prices.rooms, ones, ones.astype(bool)
    )
    least_left_out = min(columns.least_left_out, (-prices.values[filled]).min(initial=np.inf))
    return program, replace(columns, least_left_out=least_left_out)


def _shifted(program: Program, prices: Prices) -> tuple[Program, int]:
    """The same program less a constant, in which only the small differences between large costs remain."""
    whole, slack = np.round(prices.values), np.flatnonzero(program.row_lower < program.row_upper)
    # Capping a cost can only lower the optimum, so a bound stays true.
    cost = np.minimum(
        np.concatenate([program.cost - whole @ program.matrix, -whole[slack]]), TRUSTED_COST
    )
    matrix = csr_array(hstack([program.matrix, eye_array(len(whole), format="csc")[:, slack]]))
    upper = np.concatenate([program.upper, program.row_upper[slack]])
    shifted = Program(
        cost, matrix, program.row_upper, program.row_upper, upper, np.ones(len(cost), bool)
    )
    return shifted, round(float(whole @ prices.rooms))


def _solve_over(run: Run, program: Program, columns: Columns, prices: Prices) -> None:
    program, offset = _shifted(program, prices) if prices.bound > TRUSTED_COST / 2 else (program, 0)
    outside = prices.bound + columns.least_left_out

    def take(answer: Answer) -> None:
        if answer.values is not None:
            run.offer(columns.decode(np.flatnonzero(answer.values[: len(columns.cost)] > 0.5)))
        if answer.complete or math.isfinite(answer.bound):
            inside = (
                offset + whole_bound(min(answer.bound, TRUSTED_COST))
                if answer.bound < math.inf
                else math.inf
            )
            claim(run, math.ceil(min(inside, outside, 2 * PRICED_COST)))

    # Cuts gain little on these pools, and make every branch several times slower.
    solve_program(
        run, replace(program, prefers_branching=True), take, quick=True, may_be_infeasible=True
    )


def _dive(run: Run, program: Program, columns: Columns, turn: Array, target: int) -> None:
    """Look for a schedule at the target by fixing one column after another. It proves nothing."""
    lp = GrowingLp(run, program.row_lower, program.row_upper, program.cost.max(initial=0))
    lp.add(program.cost, program.matrix.tocsc())
    solution = lp.attempt()
    while solution and solution.value < target + 0.01:
        open_columns = np.flatnonzero(abs(solution.values - np.round(solution.values)) > 1e-6)
        if not len(open_columns):
            if (values := program.accepted(solution.values)) is not None:
                run.offer(columns.decode(np.flatnonzero(values)))
            return
        column = int(
            open_columns[np.lexsort((-solution.values[open_columns], turn[open_columns]))[0]]
        )
        for value in (1, 0):
            lp.limit(np.array([column]), value, value)
            solution = lp.attempt()
            if solution and solution.value < target + 0.01:
                break


def close_gap(run: Run, prices: Prices, within: Callable[[float], tuple[Columns, Array]]) -> None:
    """For prices in whole units. `within` gives the columns up to a reduced cost, and an order to settle them in.

    It ends without a proof where the gap is too wide for HiGHS to tell costs apart.
    """
    target = first_target = math.ceil(prices.bound)
    while not run.proved and target - first_target < TRUSTED_COST / 2:
        reach = target - prices.bound + prices.error
        found, turn = within(reach)
        program, columns = _program(run, found, prices, reach)
        if target == first_target:
            # The bound is usually the optimum. Presolve often finds it at once, and diving where it does not.
            with run.for_at_most(FIRST_TRY_SECONDS):
                _solve_over(run, program, columns, prices)
            if not run.proved and run.bound <= target:
                with run.for_at_most(run.seconds_left / 2):
                    _dive(run, program, columns, turn, target)
        if not run.proved and run.bound <= target:
            _solve_over(run, program, columns, prices)
        beaten = run.incumbent.whole_cost - 1
        if target >= beaten:
            return
        widened = max(
            2 * target - first_target + 1, first_target + (beaten - first_target) // 30, run.bound
        )
        target = min(beaten, widened)
