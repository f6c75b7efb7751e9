"""The count model's LP, a dive, and a search of what its prices leave open."""

import math

import numpy as np

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.program import TRUSTED_COST, Program
from cliquesched.algorithms.mip.runner import Answer, claim, solve_program, whole_bound
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import convex_bound
from cliquesched.algorithms.tuned.branch_lp import NEARLY_WHOLE, PARTS
from cliquesched.algorithms.tuned.count_lp import CountLp
from cliquesched.algorithms.tuned.count_model import CountModel
from cliquesched.algorithms.tuned.pricing import time_for_lp
from cliquesched.model.arrays import Array, Arrays, numbered_slots

NAME = "counts-ip"
MAX_PAIRS, MAX_CELLS = 200_000, 2_000_000
# With more of both, and few equal machines, the position LP has the sparser bases.
FEW_GROUPS, FEW_LEVELS = 5, 400
FEW_TIMES = 3
# A round solves an assignment problem for each clique.
CONVEX_ROUNDS, MANY_CLIQUES, ROUNDS_FOR_MANY = 15, 300, 6


def suits(arrays: Arrays) -> bool:
    if (
        arrays.weighted
        or arrays.n * arrays.m > MAX_CELLS
        or arrays.n * len(arrays.machine_groups) > MAX_PAIRS
    ):
        return False
    first = [group[0] for group in arrays.machine_groups]
    if len(first) <= max(FEW_GROUPS, arrays.m // 2) or len(arrays.distinct_times) <= FEW_TIMES:
        return True
    return (
        sum(len(np.unique(arrays.times[arrays.allowed[:, one], one])) for one in first)
        <= FEW_LEVELS
    )


def _guessed_shares(run: Run) -> Array:
    """Each job's share of each group."""
    rounds = CONVEX_ROUNDS if run.arrays.b <= MANY_CLIQUES else ROUNDS_FOR_MANY
    shares = convex_bound.shares_near_minimum(run, rounds)[0]
    return np.column_stack(
        [shares[:, machines].sum(axis=1) for machines in run.arrays.machine_groups]
    )


def _solve_to_the_last_digit(run: Run, lp: CountLp) -> None:
    while True:
        lp.solve()
        lp.take_prices()
        run.raise_bound(-(-lp.model.bound(lp.prices) // PARTS))
        if not len(lp.open_choices()):
            run.offer(lp.model.assignment(run, lp.chosen))
        if run.proved or lp.unit == PARTS:
            return
        lp.look_closer()


def _dive(run: Run, lp: CountLp) -> None:
    """Look for a schedule at the bound; it proves nothing. Like Algorithm 1, it settles one group after another.

    Fixing all that is whole in the group keeps the LP from wandering among its many optima.
    """
    model = lp.model
    turn = np.argsort(np.argsort(model.times.sum(axis=0)))[model.group]
    while len(open_choices := lp.open_choices()):
        now = open_choices[turn[open_choices] == turn[open_choices].min()]
        whole = np.setdiff1d(np.flatnonzero(turn <= turn[now[0]]), now)
        lp.fix(whole, lp.chosen[whole].round())
        choice = now[[(lp.chosen[now] % 1).argmax()]]
        before, up = lp.solution.value, np.ceil(lp.chosen[choice])
        if (value_up := lp.value_with(choice, up)) > before + NEARLY_WHOLE:
            value_down = lp.value_with(choice, up - 1)
            if min(value_up, value_down) == math.inf:
                return
            lp.fix(choice, up - (value_down < value_up))
        lp.solve()
    run.offer(model.assignment(run, lp.chosen))


def search(run: Run, model: CountModel, prices: Array) -> None:
    """A better schedule loses less than the gap on each column, so all others are fixed at their best value."""
    known = run.incumbent.whole_cost
    reach = (known - 1) * PARTS - model.bound(prices)
    if reach < 0:
        run.raise_bound(known)
        return
    filled, usable = model.layers_worth(prices, -reach - 1), model.layers_worth(prices, reach)
    level, layer = numbered_slots(usable - filled)
    layer += filled[level]
    fixed = model.steps(np.arange(model.levels), 0 * filled, filled)
    columns = model.choices.joined(model.slacks).joined(model.steps(level, layer - 1, layer))
    is_open = columns.reduced(prices) <= reach
    # Reduced by whole prices, only the small differences between large costs remain.
    whole, rows = (prices + PARTS // 2) // PARTS * PARTS, len(model.sides)
    cost, upper = columns.reduced(whole)[is_open] // PARTS, columns.upper[is_open]
    offset = (
        int(whole @ model.sides.astype(object) + fixed.reduced(whole) @ fixed.upper.astype(object))
        // PARTS
    )
    if reach > TRUSTED_COST // 2 * PARTS or -np.minimum(cost, 0) @ upper > TRUSTED_COST // 2:
        return
    sides, choices = model.sides - fixed.matrix(rows) @ fixed.upper, len(model.kind)
    matrix = columns.matrix(rows)[:, is_open].tocsr()
    program = Program(
        cost.astype(float), matrix, sides, sides, upper, np.flatnonzero(is_open) < choices
    )

    def take(answer: Answer) -> None:
        if answer.values is not None:
            values = np.zeros(len(is_open))
            values[is_open] = answer.values
            run.offer(model.assignment(run, values[:choices]))
        if answer.bound > -math.inf:
            claim(run, min(known, offset + whole_bound(min(answer.bound, 2 * TRUSTED_COST))))

    solve_program(run, program, take, quick=True, may_be_infeasible=True)


def solve(run: Run) -> None:
    if (
        len(run.arrays.distinct_times) <= FEW_TIMES
    ):  # Local search then often meets the simple bound.
        warm_start(run)
    if not run.proved:
        solve_by_lp(run)


def solve_by_lp(run: Run) -> None:
    with time_for_lp(run):
        model = CountModel(run.arrays)
        lp = CountLp(run, model, model.counts(_guessed_shares(run)))
        _solve_to_the_last_digit(run, lp)
        if not run.proved:
            _dive(run, lp)
    if not run.proved:
        search(run, model, lp.prices)
