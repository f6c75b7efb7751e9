"""This module searches for small instances of Q|cliques|ΣCj that have a given property.

The paper leaves the complexity of this problem, on uniform machines, open. The search draws random
instances until one has the property, and then shrinks it. Finding none proves nothing, and a
shrunk instance need not be the smallest with the property.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from cliquesched.algorithms.solve import solve
from cliquesched.experiments.sweeps import compute_lp_bound
from cliquesched.instances import shrinking
from cliquesched.instances.generators import generate
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import counted, listed, quoted, suggest_alternative

# This is the time limit of each call of a solver.
SECONDS_PER_SOLVE = 5
# The app offers at most this many tries.
MAX_TRIES = 20_000
# The LP is solved in floating point, so a smaller relative gap could be a rounding error.
_MIN_RELATIVE_GAP = 1e-6
# Each random instance takes one of these largest processing times, and one range for its speeds.
_MAX_TIME_CHOICES = (3, 10, 100)
_SPEED_RANGES = ((1, 3), (1, 6), (3, 6), (5, 10))
_SHRINK_STEPS = (
    shrinking.remove_one_job,
    shrinking.remove_one_machine,
    shrinking.lower_one_time,
    shrinking.lower_one_speed,
)


def _find_price_of_cliques(instance: Instance) -> str | None:
    """Return a sentence with both optima if the cliques provably raise the optimum, else None."""
    with_cliques = solve(instance, time_limit=SECONDS_PER_SOLVE)
    without_cliques = solve(instance.without_cliques(), time_limit=SECONDS_PER_SOLVE)
    if with_cliques.status != "optimal" or without_cliques.status != "optimal":
        return None
    optimum = with_cliques.schedule.cost
    optimum_without_cliques = without_cliques.schedule.cost
    if optimum <= optimum_without_cliques:
        return None
    return (
        f"The optimum is {format_number(optimum)} with cliques "
        f"and {format_number(optimum_without_cliques)} without; both are proved."
    )


def _find_lp_gap(instance: Instance) -> str | None:
    """Return a sentence with both values if the position LP lies below the optimum, else None."""
    result = solve(instance, time_limit=SECONDS_PER_SOLVE)
    lp_bound = compute_lp_bound(instance, SECONDS_PER_SOLVE)
    if result.status != "optimal" or lp_bound is None:
        return None
    optimum = result.schedule.cost
    if lp_bound >= (1 - _MIN_RELATIVE_GAP) * optimum:
        return None
    return (
        f"The proved optimum is {format_number(optimum)}, and the position LP, "
        f"in floating point, gives {lp_bound:.6f}."
    )


class Goal(NamedTuple):
    """A property to search for.

    Attributes:
        description: A clause that completes "an instance where …".
        find_evidence: A function that returns a sentence which shows that an instance has the
            property, or None if it cannot show that.
    """

    description: str
    find_evidence: Callable[[Instance], str | None]


GOALS = {
    "price": Goal("cliques raise the optimum", _find_price_of_cliques),
    "lp-gap": Goal("the position LP has a gap", _find_lp_gap),
}


@dataclass(frozen=True)
class Finding:
    """The outcome of a search.

    Attributes:
        tried: The number of random instances that were examined.
        statement: The outcome, in sentences for the user.
        instance: The shrunk instance that has the property, or None if none was found.
    """

    tried: int
    statement: str
    instance: Instance | None = None


def _draw_candidate(
    seed: int, index: int, machines: int | None, speeds: tuple[int, ...]
) -> Instance:
    """Return the random instance for try `index`. It has a clique with more than one job."""
    rng = SeededRandom(f"{seed} {index}")
    if speeds:
        machines = len(speeds)
    elif not machines:
        machines = rng.between(2, 5)
    cliques = rng.between(2, 7)
    jobs = rng.between(cliques + 1, cliques * machines)
    max_time = rng.pick(_MAX_TIME_CHOICES)
    instance_seed = rng.between(0, 10**9)
    instance = generate(
        jobs=jobs, machines=machines, cliques=cliques, max_time=max_time, seed=instance_seed
    )
    if not speeds:
        min_speed, max_speed = rng.pick(_SPEED_RANGES)
        speeds = tuple(rng.between(min_speed, max_speed) for _ in range(machines))
    return replace(instance, speeds=speeds)


def _describe_failure(goal: Goal, tried: int, machines: int | None, speeds: tuple[int, ...]) -> str:
    instances = counted(tried, "random instance")
    if speeds:
        instances += f" with the speeds {listed(speeds)}"
    elif machines:
        instances += f" on {machines} machines"
    return (
        f"Among {instances}, none was found where {goal.description}. "
        "That does not show that none exists."
    )


def search(
    goal: str,
    tries: int,
    seed: int,
    machines: int | None,
    cancel: threading.Event,
    report: Callable[[int], None],
    speeds: tuple[int, ...] = (),
) -> Finding:
    """Draw random instances until one meets the goal, and shrink that one.

    Args:
        goal: A key of `GOALS`.
        tries: The largest number of instances to draw.
        seed: The same seed gives the same sequence of instances.
        machines: The number of machines of each drawn instance, or None for 2 to 5 at random.
        cancel: Setting this ends the search, or the shrinking, early.
        report: A function that is called after each try, with the number of tries so far.
        speeds: If given, every instance has exactly these speeds, even after shrinking, and
            `machines` is ignored.

    Raises:
        InstanceError: The goal is unknown.
    """
    if goal not in GOALS:
        raise InstanceError(f"There is no goal {quoted(goal)}.{suggest_alternative(goal, GOALS)}")
    chosen_goal = GOALS[goal]

    def find_evidence(instance: Instance) -> str | None:
        # Drawing or shrinking can make all speeds equal, which leaves the class.
        if classify(instance).notation != "Q|cliques|ΣCj":
            return None
        if speeds and instance.speeds != speeds:
            return None
        if cancel.is_set():
            return None
        return chosen_goal.find_evidence(instance)

    tried = 0
    while tried < tries and not cancel.is_set():
        candidate = _draw_candidate(seed, tried, machines, speeds)
        evidence = find_evidence(candidate)
        tried += 1
        report(tried)
        if not evidence:
            continue
        smallest, evidence = shrinking.shrink(candidate, evidence, find_evidence, _SHRINK_STEPS)
        if cancel.is_set():
            caveat = "Shrinking was cancelled."
        else:
            caveat = "No single step shrinks it further; smaller ones may exist."
        statement = (
            f"Try {tried} had {candidate.size_text}, and shrank to {smallest.size_text}. "
            f"{evidence} {caveat}"
        )
        name = f"Uniform machines where {chosen_goal.description}"
        return Finding(tried, statement, replace(smallest, name=name, description=evidence))
    return Finding(tried, _describe_failure(chosen_goal, tried, machines, speeds))
