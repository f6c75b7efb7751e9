"""Solve R|cliques|ΣCj with the count model, if there are few machine groups or processing times.

The model and its terms are in `count_model`. There are three phases, and the method ends as soon as
it has a proof.

1. Solve the LP relaxation, whose duals give an exact bound. Its solution is usually integral.
2. Dive: fix fractional choices one at a time, in the hope of a schedule that meets the bound.
3. Fix all columns that their reduced costs decide, and give the rest to HiGHS's MIP solver.
"""

import math

import numpy as np

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.mip.runner import Answer, accept_bound, round_bound_up, solve_program
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound
from cliquesched.algorithms.tuned.count_lp import CountLp
from cliquesched.algorithms.tuned.count_model import Columns, CountModel
from cliquesched.algorithms.tuned.precision import INTEGRALITY_TOLERANCE, SCALE, round_up_to_cost
from cliquesched.algorithms.tuned.pricing import limit_lp_time
from cliquesched.model.arrays import Array, Arrays, number_slots

NAME = "counts-ip"
MAX_JOB_GROUP_PAIRS = 200_000
MAX_JOB_MACHINE_PAIRS = 2_000_000
# The method is used if there are at most this many groups, levels or distinct times, or if the
# average group has two machines or more. Otherwise the LP of `positions` has sparser bases.
FEW_GROUPS = 5
FEW_LEVELS = 400
FEW_TIMES = 3
# This many rounds of the convex relaxation give the first guess at the counts. A round solves an
# assignment problem for each clique, so there are fewer rounds if there are many cliques.
CONVEX_ROUNDS = 15
CONVEX_ROUNDS_FOR_MANY_CLIQUES = 6
MANY_CLIQUES = 300


def suits(arrays: Arrays) -> bool:
    """Return whether the weights are equal and the count model is small for this instance."""
    if arrays.weighted or arrays.n * arrays.m > MAX_JOB_MACHINE_PAIRS:
        return False
    groups = arrays.machine_groups
    if arrays.n * len(groups) > MAX_JOB_GROUP_PAIRS:
        return False
    if len(groups) <= max(FEW_GROUPS, arrays.m // 2) or len(arrays.distinct_times) <= FEW_TIMES:
        return True
    level_count = 0
    for group in groups:
        machine = group[0]
        level_count += len(np.unique(arrays.times[arrays.allowed[:, machine], machine]))
    return level_count <= FEW_LEVELS


def solve(run: Run) -> None:
    """Run the method. It may end without a proof if the gap is beyond HiGHS's trusted range."""
    if len(run.arrays.distinct_times) <= FEW_TIMES:
        # With so few times, local search often meets the simple bound that the run already has.
        warm_start(run)
    if not run.proved:
        solve_by_lp(run)


def solve_by_lp(run: Run) -> None:
    """Run the three phases, without any local search."""
    with limit_lp_time(run):
        model = CountModel(run.arrays)
        guessed_counts = model.count_shares(_guess_group_shares(run))
        lp = CountLp(run, model, guessed_counts)
        _solve_relaxation(run, lp)
        if not run.proved:
            _dive(run, lp)
    if not run.proved:
        close_gap(run, model, lp.duals)


def _guess_group_shares(run: Run) -> Array:
    """Return a good fractional assignment of shape (jobs, groups), from the convex relaxation."""
    rounds = CONVEX_ROUNDS if run.arrays.b <= MANY_CLIQUES else CONVEX_ROUNDS_FOR_MANY_CLIQUES
    shares, _ = convex_bound.approximate_minimum(run, rounds)
    group_shares = [shares[:, machines].sum(axis=1) for machines in run.arrays.machine_groups]
    return np.column_stack(group_shares)


def _solve_relaxation(run: Run, lp: CountLp) -> None:
    """Solve the LP at ever higher precision, and report its bounds and integral solutions."""
    while True:
        lp.solve()
        lp.update_duals()
        run.raise_bound(round_up_to_cost(lp.model.compute_bound(lp.duals)))
        if not len(lp.find_fractional_choices()):
            run.offer(lp.model.decode(run, lp.choice_values))
        if run.proved or lp.has_full_precision:
            return
        lp.refine_precision()


def _dive(run: Run, lp: CountLp) -> None:
    """Fix choices until the LP is integral, and offer that schedule. This raises no bound.

    The groups are settled one after another, the fastest first, much as the paper's Algorithm 1
    settles machines.
    """
    model = lp.model
    group_rank = np.argsort(np.argsort(model.times.sum(axis=0)))
    choice_rank = group_rank[model.choice_group]
    fractional = lp.find_fractional_choices()
    while len(fractional):
        current_rank = choice_rank[fractional].min()
        candidates = fractional[choice_rank[fractional] == current_rank]
        # Fixing all that is integral so far keeps the LP from wandering among its many optima.
        integral = np.setdiff1d(np.flatnonzero(choice_rank <= current_rank), candidates)
        lp.fix(integral, lp.choice_values[integral].round())
        nearest_to_ceiling = candidates[(lp.choice_values[candidates] % 1).argmax()]
        if not _round_choice(lp, nearest_to_ceiling):
            return
        lp.solve()
        fractional = lp.find_fractional_choices()
    run.offer(model.decode(run, lp.choice_values))


def _round_choice(lp: CountLp, index: int) -> bool:
    """Fix a choice at the cheaper neighbouring integer. Return False if both are infeasible."""
    choice = np.array([index])
    rounded_up = np.ceil(lp.choice_values[choice])
    rounded_down = rounded_up - 1
    cost_up = lp.fix_and_evaluate(choice, rounded_up)
    if cost_up <= lp.solution.objective_value + INTEGRALITY_TOLERANCE:
        return True
    cost_down = lp.fix_and_evaluate(choice, rounded_down)
    if min(cost_up, cost_down) == math.inf:
        return False
    lp.fix(choice, rounded_down if cost_down < cost_up else rounded_up)
    return True


def _split_layers(model: CountModel, duals: Array, gap: int) -> tuple[Columns, Columns]:
    """Return the segments that must be full, and a segment for each layer that is undecided.

    A layer must be full if its reduced cost is below −`gap`, and empty if it is above `gap`.
    """
    full_layers = model.count_cheap_layers(duals, -gap - 1)
    usable_layers = model.count_cheap_layers(duals, gap)
    level, layer = number_slots(usable_layers - full_layers)
    layer += full_layers[level]
    return model.make_leading_segments(full_layers), model.make_segments(level, layer - 1, layer)


def close_gap(run: Run, model: CountModel, duals: Array) -> None:
    """Find a schedule that beats the incumbent, or prove that there is none.

    Such a schedule lies within the gap above the bound of the repaired `duals`. So each column
    whose reduced cost exceeds the gap in size is fixed, and HiGHS solves the remaining program.
    If that program's costs are too large for HiGHS to be trusted, nothing is done.
    """
    incumbent_cost = run.incumbent.scaled_cost
    gap = (incumbent_cost - 1) * SCALE - model.compute_bound(duals)
    if gap < 0:
        run.raise_bound(incumbent_cost)
        return
    full_segments, undecided_segments = _split_layers(model, duals, gap)
    columns = model.choices.concatenate(model.slacks).concatenate(undecided_segments)
    is_free = columns.compute_reduced_costs(duals) <= gap

    # Reduced costs under integral duals are integers, and are small even if the costs are large.
    # They differ from the true objective by the constant `offset`.
    integral_duals = (duals + SCALE // 2) // SCALE * SCALE
    cost = columns.compute_reduced_costs(integral_duals)[is_free] // SCALE
    upper = columns.upper[is_free]
    offset = model.evaluate_lagrangian(integral_duals, full_segments) // SCALE
    max_saving = -np.minimum(cost, 0) @ upper
    if gap > TRUSTED_COST // 2 * SCALE or max_saving > TRUSTED_COST // 2:
        return

    row_count = len(model.rhs)
    choice_count = len(model.choices.cost)
    rhs = model.rhs - full_segments.to_matrix(row_count) @ full_segments.upper
    program = Program(
        cost=cost.astype(float),
        matrix=columns.to_matrix(row_count)[:, is_free].tocsr(),
        row_lower=rhs,
        row_upper=rhs,
        upper=upper,
        integer=np.flatnonzero(is_free) < choice_count,
    )

    def on_answer(answer: Answer) -> None:
        if answer.values is not None:
            values = np.zeros(len(is_free))
            values[is_free] = answer.values
            run.offer(model.decode(run, values[:choice_count]))
        if answer.bound > -math.inf:
            # The bound is infinite if the program is infeasible. It holds only for schedules that
            # beat the incumbent, since the others may have been excluded.
            bound = offset + round_bound_up(min(answer.bound, 2 * TRUSTED_COST))
            accept_bound(run, min(incumbent_cost, bound))

    solve_program(run, program, on_answer, quick=True, may_be_infeasible=True)
