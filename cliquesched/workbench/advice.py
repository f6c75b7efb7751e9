"""A good next move, with its reason. Faults come first, then the order on a machine, then the choice of machine."""

from itertools import pairwise
from typing import NamedTuple

from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed
from cliquesched.workbench.arrangement import Arrangement
from cliquesched.workbench.assignment_moves import Assignment, Move
from cliquesched.workbench.nearest import moved_jobs


class Advice(NamedTuple):
    reason: str
    jobs: tuple[int, ...]
    outcome: Arrangement


def _after(instance: Instance, arrangement: Arrangement, move: Move) -> Arrangement:
    """A job goes in before the first one that Smith's rule would run later."""
    times, weights = instance.arrays.times.tolist(), instance.arrays.paid_weights.tolist()
    lanes = [[job for job in lane if job not in move] for lane in arrangement.lanes]
    for job, machine in move.items():
        lane = lanes[machine]
        later = (
            times[job][machine] * weights[other] < times[other][machine] * weights[job]
            for other in lane
        )
        lane.insert(
            next((place for place, is_later in enumerate(later) if is_later), len(lane)), job
        )
    return Arrangement.checked(instance, lanes, arrangement.pins)


def _in_words(instance: Instance, move: Move) -> str:
    names = [instance.jobs[job].id for job in move]
    if len(move) == 2:
        return f"Swap {names[0]} and {names[1]}"
    return f"Move {names[0]} to {instance.machines[next(iter(move.values()))]}"


def _exchange_of_neighbours(instance: Instance, arrangement: Arrangement) -> Advice | None:
    arrays = instance.arrays
    times, weights = arrays.times.tolist(), arrays.paid_weights.tolist()
    # A job with neither length nor weight ties with all others, and would hide a wrong order around it.
    savings = (
        (
            times[first][machine] * weights[second] - times[second][machine] * weights[first],
            machine,
            first,
            second,
        )
        for machine, lane in enumerate(arrangement.lanes)
        for first, second in pairwise(job for job in lane if times[job][machine] or weights[job])
    )
    saving, machine, first, second = max(savings, default=(0, 0, 0, 0))
    if saving <= 0:
        return None
    lanes = [
        [{first: second, second: first}.get(job, job) for job in lane] for lane in arrangement.lanes
    ]
    gain, loss = (shown(arrays.real_time(times[job][machine])) for job in (first, second))
    one, other = instance.jobs[first], instance.jobs[second]
    weighing = (
        f", and they weigh {shown(other.weight)} and {shown(one.weight)}"
        if one.weight != other.weight
        else ""
    )
    reason = (
        f"Run {other.id} before {one.id}: it ends {gain} earlier, {one.id} ends {loss} later{weighing}. "
        f"That saves {shown(arrays.real_cost(saving))}."
    )
    return Advice(reason, (first, second), Arrangement.checked(instance, lanes, arrangement.pins))


def single_move(instance: Instance, arrangement: Arrangement) -> Advice | None:
    """None if no one move or swap of unpinned jobs helps without adding a clash, or mends a fault that is there."""
    arrays, pins = instance.arrays, arrangement.pins
    placed = {
        job: machine
        for job, machine in arrangement.machine_of.items()
        if arrays.allowed[job, machine]
    }
    assignment, homeless = (
        Assignment(arrays, placed),
        [job for job in range(arrays.n) if job not in placed],
    )
    taken_wrongly = {
        (arrays.clique[job], at) for job, at in arrangement.machine_of.items() if job not in placed
    }
    moves = [
        move
        for job in homeless or range(arrays.n)
        if job not in pins
        for machine in range(arrays.m)
        for move in assignment.moves_to(job, machine, pins)
        if not assignment.adds_clash(move) and (arrays.clique[job], machine) not in taken_wrongly
    ]
    move = min(
        moves,
        key=lambda one: (-assignment.clashes_left_behind(one), assignment.cost_change(one)),
        default={},
    )

    def advice(why: str) -> Advice:
        return Advice(
            f"{_in_words(instance, move)}: {why}.", tuple(move), _after(instance, arrangement, move)
        )

    if homeless:
        return (
            advice("it needs a machine that it may use, and this one has no job of its clique")
            if move
            else None
        )
    if assignment.has_clash:
        why = "no move parts more jobs of a clique without bringing others together"
        return advice(why) if assignment.clashes_left_behind(move) else None
    if exchange := _exchange_of_neighbours(instance, arrangement):
        return exchange
    if (change := assignment.cost_change(move)) >= 0:
        return None
    now = sum(assignment.share(job, placed[job]) for job in move)
    before, after, saving = (shown(arrays.real_cost(cost)) for cost in (now, now + change, -change))
    whose = (
        "their own time and the waiting that they bring"
        if len(move) == 2
        else "its own time and the waiting that it brings"
    )
    return advice(f"{whose} then cost {after} instead of {before}, which saves {saving}")


def several_moves(instance: Instance, arrangement: Arrangement, goal: Schedule) -> Advice:
    """For where no single move helps."""
    jobs = moved_jobs(arrangement.machine_of, goal)
    moves = listed(
        (f"{instance.jobs[job].id} to {instance.machines[goal.machine_of[job]]}" for job in jobs), 8
    )
    reason = f"No single move or swap helps, but these together give a valid schedule of cost {shown(goal.cost)}: {moves}."
    return Advice(reason, tuple(jobs), Arrangement.of(goal, arrangement.pins))
