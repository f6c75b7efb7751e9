"""This module suggests a good next move on the workbench, and explains it.

Advice deals with one concern at a time, in this order:

1. It places a job that has no machine, or is on a machine that it may not use.
2. It separates jobs of one clique that share a machine.
3. It exchanges two neighbours on a machine whose order breaks Smith's rule.
4. It moves or swaps jobs between machines, if that lowers the cost.

Advice never creates a clash, and never takes a pinned job off its machine. Where no single move
helps, `advise_several_moves` describes the way to a better schedule that a solver has found.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cliquesched.model.arrays import Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed
from cliquesched.workbench.arrangement import Arrangement
from cliquesched.workbench.assignment_moves import Assignment, Move
from cliquesched.workbench.nearest import moved_jobs

_MAX_MOVES_LISTED = 8


class Advice(NamedTuple):
    """A suggested change.

    Attributes:
        reason: What to do and why, in sentences for the user.
        jobs: The jobs that change their places.
        outcome: The arrangement after the change.
    """

    reason: str
    jobs: tuple[int, ...]
    outcome: Arrangement


class _Exchange(NamedTuple):
    """An exchange of two neighbours, of which `first` runs earlier.

    `saving` is in the integer cost units of `Arrays`.
    """

    saving: int
    machine: int
    first: int
    second: int


def _compute_exchange_saving(arrays: Arrays, machine: int, first: int, second: int) -> int:
    """Return the saving from running `second` directly before `first`, rather than directly after.

    It is positive exactly if Smith's rule requires that order.
    """
    times = arrays.times[:, machine]
    weights = arrays.displayed_weights
    return int(times[first]) * int(weights[second]) - int(times[second]) * int(weights[first])


def _apply_move(instance: Instance, arrangement: Arrangement, move: Move) -> Arrangement:
    """Insert each moved job before the first job that Smith's rule would run after it."""
    lanes = [[job for job in lane if job not in move] for lane in arrangement.lanes]
    for job, machine in move.items():
        lane = lanes[machine]
        for position, other in enumerate(lane):
            if _compute_exchange_saving(instance.arrays, machine, other, job) > 0:
                lane.insert(position, job)
                break
        else:
            lane.append(job)
    return Arrangement.checked(instance, lanes, arrangement.pins)


def _advise_move(instance: Instance, arrangement: Arrangement, move: Move, reason: str) -> Advice:
    names = [instance.jobs[job].id for job in move]
    if len(move) == 2:
        instruction = f"Swap {names[0]} and {names[1]}"
    else:
        (machine,) = move.values()
        instruction = f"Move {names[0]} to {instance.machines[machine]}"
    outcome = _apply_move(instance, arrangement, move)
    return Advice(f"{instruction}: {reason}.", tuple(move), outcome)


def _list_exchanges(arrays: Arrays, arrangement: Arrangement) -> Iterator[_Exchange]:
    for machine, lane in enumerate(arrangement.lanes):
        # A job whose processing time and weight are both 0 ties with every other job. It is
        # skipped, because it would hide a wrong order of the jobs on either side of it.
        jobs = [job for job in lane if arrays.times[job, machine] or arrays.displayed_weights[job]]
        for first, second in pairwise(jobs):
            saving = _compute_exchange_saving(arrays, machine, first, second)
            yield _Exchange(saving, machine, first, second)


def _explain_exchange(instance: Instance, exchange: _Exchange) -> str:
    arrays = instance.arrays
    first = instance.jobs[exchange.first]
    second = instance.jobs[exchange.second]
    first_time = arrays.real_time(int(arrays.times[exchange.first, exchange.machine]))
    second_time = arrays.real_time(int(arrays.times[exchange.second, exchange.machine]))
    effect = (
        f"it ends {format_number(first_time)} earlier, {first.id} ends "
        f"{format_number(second_time)} later"
    )
    if first.weight != second.weight:
        effect += (
            f", and they weigh {format_number(second.weight)} and {format_number(first.weight)}"
        )
    saving = arrays.real_cost(exchange.saving)
    return f"Run {second.id} before {first.id}: {effect}. That saves {format_number(saving)}."


def _advise_exchange(instance: Instance, arrangement: Arrangement) -> Advice | None:
    """Suggest the exchange of neighbours that saves most, or None if all are in Smith's order."""
    exchange = max(_list_exchanges(instance.arrays, arrangement), default=None)
    if exchange is None or exchange.saving <= 0:
        return None
    partners = {exchange.first: exchange.second, exchange.second: exchange.first}
    lanes = [[partners.get(job, job) for job in lane] for lane in arrangement.lanes]
    return Advice(
        reason=_explain_exchange(instance, exchange),
        jobs=(exchange.first, exchange.second),
        outcome=Arrangement.checked(instance, lanes, arrangement.pins),
    )


def _find_best_move(
    arrays: Arrays, arrangement: Arrangement, assignment: Assignment, jobs: Sequence[int]
) -> Move | None:
    """Return the best move or swap of one of `jobs` that creates no clash, if there is any.

    The best is the one that takes its jobs out of most clashes, and among those the cheapest.
    """
    # `assignment` leaves out the jobs on ineligible machines, but they can still cause a clash.
    blocked = {
        (arrays.clique[job], machine)
        for job, machine in arrangement.machine_of.items()
        if job not in assignment.machine_of
    }
    moves = []
    for job in jobs:
        if job in arrangement.pins:
            continue
        for machine in range(arrays.m):
            if (arrays.clique[job], machine) in blocked:
                continue
            for move in assignment.list_moves(job, machine, arrangement.pins):
                if not assignment.adds_clash(move):
                    moves.append(move)

    def rank(move: Move) -> tuple[int, int]:
        return -assignment.count_current_clashes(move), assignment.cost_change(move)

    return min(moves, key=rank, default=None)


def _explain_saving(arrays: Arrays, assignment: Assignment, move: Move) -> str:
    old_cost = sum(assignment.marginal_cost(job, assignment.machine_of[job]) for job in move)
    saving = -assignment.cost_change(move)
    if len(move) == 2:
        subject = "their own time and the waiting that they bring"
    else:
        subject = "its own time and the waiting that it brings"
    return (
        f"{subject} then cost {format_number(arrays.real_cost(old_cost - saving))} "
        f"instead of {format_number(arrays.real_cost(old_cost))}, "
        f"which saves {format_number(arrays.real_cost(saving))}"
    )


def advise_single_move(instance: Instance, arrangement: Arrangement) -> Advice | None:
    """Suggest one move, swap or exchange for the first of the four concerns that applies.

    The result is None if no single change helps with that concern. The arrangement may then still
    be invalid, or not optimal.
    """
    arrays = instance.arrays
    eligible_placements = {
        job: machine
        for job, machine in arrangement.machine_of.items()
        if arrays.allowed[job, machine]
    }
    assignment = Assignment(arrays, eligible_placements)
    unplaced_jobs = [job for job in range(arrays.n) if job not in eligible_placements]
    if unplaced_jobs:
        move = _find_best_move(arrays, arrangement, assignment, unplaced_jobs)
        if move is None:
            return None
        reason = "it needs a machine that it may use, and this one has no job of its clique"
        return _advise_move(instance, arrangement, move, reason)

    if assignment.has_clash:
        move = _find_best_move(arrays, arrangement, assignment, range(arrays.n))
        if move is None or assignment.count_current_clashes(move) == 0:
            return None
        reason = "no move parts more jobs of a clique without bringing others together"
        return _advise_move(instance, arrangement, move, reason)

    if advice := _advise_exchange(instance, arrangement):
        return advice

    # Every machine is in Smith's order here, so the costs that `assignment` computes are exact.
    move = _find_best_move(arrays, arrangement, assignment, range(arrays.n))
    if move is None or assignment.cost_change(move) >= 0:
        return None
    return _advise_move(instance, arrangement, move, _explain_saving(arrays, assignment, move))


def advise_several_moves(instance: Instance, arrangement: Arrangement, goal: Schedule) -> Advice:
    """Suggest all the moves that lead to the valid schedule `goal`, when no single move helps.

    The caller must find `goal` with the pinned jobs on their machines.
    """
    jobs = moved_jobs(arrangement.machine_of, goal)
    moves = [
        f"{instance.jobs[job].id} to {instance.machines[goal.machine_of[job]]}" for job in jobs
    ]
    reason = (
        "No single move or swap helps, but these together give a valid schedule of cost "
        f"{format_number(goal.cost)}: {listed(moves, _MAX_MOVES_LISTED)}."
    )
    return Advice(reason, tuple(jobs), Arrangement.of(goal, arrangement.pins))
