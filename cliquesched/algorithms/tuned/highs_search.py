"""Close the gap above a root bound with HiGHS's MIP solver, whose presolve suits the position IP.

As `pricing` explains, a schedule within θ of the bound uses only columns of reduced cost at most θ.
It also uses up every capacity whose dual is below −θ, so those rows become equations. HiGHS solves
the program that is restricted in these two ways. The lower bound is then the lesser of HiGHS's
bound and the bound on the excluded schedules. The threshold θ grows until that proves the optimum.

The duals must be in cost units, so this module is not used on coarsened numbers.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.mip.runner import Answer, accept_bound, round_bound_up, solve_program
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned.incremental_lp import IncrementalLp, LpSolution
from cliquesched.algorithms.tuned.precision import find_fractional
from cliquesched.algorithms.tuned.pricing import MAX_PRICING_COST, ColumnSet, Duals
from cliquesched.model.arrays import Array

# HiGHS gets this much time for the first program before a dive is tried.
FIRST_TRY_SECONDS = 1.0
# A dive goes on while the LP's value exceeds the target by less than this.
DIVE_TOLERANCE = 0.01
# Every target after the first covers at least one part in this many of the gap to the incumbent.
GAP_DIVISOR = 30


class _Restriction(NamedTuple):
    """A restricted program, its decoder, and a lower bound on the schedules that it excludes."""

    program: Program
    decode: Callable[[Array], Array]
    outside_bound: float


def _restrict(run: Run, columns: ColumnSet, duals: Duals, threshold: float) -> _Restriction:
    """Build the binary program over `columns`, with equations for the capacities that must bind."""
    is_capacity = np.arange(len(duals.rhs)) >= run.arrays.n
    must_bind = is_capacity & (-duals.values > threshold)
    program = Program(
        cost=columns.cost.astype(float),
        matrix=csr_array(columns.incidence.T, dtype=float),
        row_lower=np.where(is_capacity & ~must_bind, -np.inf, duals.rhs),
        row_upper=duals.rhs,
        upper=np.ones(len(columns.cost)),
        integer=np.ones(len(columns.cost), dtype=bool),
    )
    min_slack_cost = (-duals.values[must_bind]).min(initial=np.inf)
    outside_bound = duals.bound + min(columns.min_omitted, min_slack_cost)
    return _Restriction(program, columns.decode, outside_bound)


def _subtract_duals(program: Program, duals: Duals) -> tuple[Program, int]:
    """Return a program with small costs, and the constant by which its objective is lower.

    Its costs are the reduced costs under the rounded duals. Each inequality gets a slack column,
    after the program's own columns, to carry the cost of unused capacity.
    """
    integral_duals = np.round(duals.values)
    inequalities = np.flatnonzero(program.row_lower < program.row_upper)
    slack_columns = eye_array(len(integral_duals), format="csc")[:, inequalities]
    reduced_costs = program.cost - integral_duals @ program.matrix
    cost = np.concatenate([reduced_costs, -integral_duals[inequalities]])
    shifted = Program(
        # Capping a cost can only lower the optimum, so a lower bound stays valid.
        cost=np.minimum(cost, TRUSTED_COST),
        matrix=csr_array(hstack([program.matrix, slack_columns])),
        row_lower=program.row_upper,
        row_upper=program.row_upper,
        upper=np.concatenate([program.upper, program.row_upper[inequalities]]),
        integer=np.ones(len(cost), dtype=bool),
    )
    return shifted, round(float(integral_duals @ duals.rhs))


def _solve_restriction(run: Run, restriction: _Restriction, duals: Duals) -> None:
    """Solve the program with HiGHS, and pass its schedules and bounds on to the run."""
    program = restriction.program
    column_count = len(program.cost)
    offset = 0
    if duals.bound > TRUSTED_COST / 2:
        program, offset = _subtract_duals(program, duals)

    def on_answer(answer: Answer) -> None:
        if answer.values is not None:
            run.offer(restriction.decode(np.flatnonzero(answer.values[:column_count] > 0.5)))
        if answer.complete or math.isfinite(answer.bound):
            inside_bound = math.inf
            if answer.bound < math.inf:
                inside_bound = offset + round_bound_up(min(answer.bound, TRUSTED_COST))
            # The last term keeps the bound finite.
            bound = min(inside_bound, restriction.outside_bound, 2 * MAX_PRICING_COST)
            accept_bound(run, math.ceil(bound))

    # Cuts gain little on these programs, and make every node several times slower.
    program = replace(program, prefers_branching=True)
    solve_program(run, program, on_answer, quick=True, may_be_infeasible=True)


def _dive(run: Run, restriction: _Restriction, priority: Array, target: int) -> None:
    """Look for a schedule of cost at most `target` by fixing one column after another.

    The next column is the fractional one with the least `priority`, and among those the one with
    the largest value. It is fixed at 1, or at 0 if that misses the target. This raises no bound.
    """
    program = restriction.program
    lp = IncrementalLp(run, program.row_lower, program.row_upper, program.cost.max(initial=0))
    lp.add_columns(program.cost, program.matrix.tocsc())

    def solve_within_target() -> LpSolution | None:
        solution = lp.try_solve()
        if solution and solution.objective_value < target + DIVE_TOLERANCE:
            return solution
        return None

    solution = solve_within_target()
    while solution:
        values = solution.column_values
        fractional = find_fractional(values)
        if not len(fractional):
            integral = program.round_if_feasible(values)
            if integral is not None:
                run.offer(restriction.decode(np.flatnonzero(integral)))
            return
        order = np.lexsort((-values[fractional], priority[fractional]))
        column = fractional[order[:1]]
        lp.set_bounds(column, 1, 1)
        solution = solve_within_target()
        if not solution:
            lp.set_bounds(column, 0, 0)
            solution = solve_within_target()


def close_gap(
    run: Run, duals: Duals, enumerate_columns: Callable[[float], tuple[ColumnSet, Array]]
) -> None:
    """Solve restricted programs for ever higher target costs, until the run has a proof.

    `enumerate_columns` returns the columns up to a given reduced cost, and a priority for each
    that guides the dive. The search ends without a proof if the gap is so wide that HiGHS could
    not be trusted to tell costs apart.
    """
    first_target = math.ceil(duals.bound)
    target = first_target

    def is_target_open() -> bool:
        return not run.proved and run.bound <= target

    while not run.proved and target - first_target < TRUSTED_COST / 2:
        threshold = target - duals.bound + duals.error
        columns, priority = enumerate_columns(threshold)
        restriction = _restrict(run, columns, duals, threshold)
        if target == first_target:
            # The root bound is usually the optimum. Presolve often finds a schedule of that cost at
            # once, and a dive often succeeds where presolve does not.
            with run.for_at_most(FIRST_TRY_SECONDS):
                _solve_restriction(run, restriction, duals)
            if is_target_open():
                with run.for_at_most(run.seconds_left / 2):
                    _dive(run, restriction, priority, target)
        if is_target_open():
            _solve_restriction(run, restriction, duals)

        max_target = run.incumbent.scaled_cost - 1
        if target >= max_target:
            return
        doubled = first_target + 2 * (target - first_target) + 1
        share_of_gap = first_target + (max_target - first_target) // GAP_DIVISOR
        target = min(max_target, max(doubled, share_of_gap, run.bound))
