"""Search Q|cliques|ΣCj for small instances with a property, and shrink them.

Finding none proves nothing, and a shrunk instance is only one that no single step makes smaller.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from cliquesched.algorithms.solve import solve
from cliquesched.experiments.sweeps import lp_bound
from cliquesched.instances.generators import generate
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.instances.shrinking import (
    fewer_jobs,
    fewer_machines,
    lower_speed,
    lower_time,
    shrunk,
)
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import counted, listed, quoted, suggestion

SECONDS_AN_INSTANCE, MAX_TRIES = 5, 20_000
LEAST_GAP = 1e-6  # Relative; the LP is solved in floating point.


def _cliques_raise_the_optimum(instance: Instance) -> str | None:
    kept, free = (
        solve(one, time_limit=SECONDS_AN_INSTANCE) for one in (instance, instance.without_cliques())
    )
    if kept.status == free.status == "optimal" and kept.schedule.cost > free.schedule.cost:
        return (
            f"The optimum is {shown(kept.schedule.cost)} with cliques and {shown(free.schedule.cost)} without; "
            "both are proved."
        )
    return None


def _lp_has_a_gap(instance: Instance) -> str | None:
    result, bound = (
        solve(instance, time_limit=SECONDS_AN_INSTANCE),
        lp_bound(instance, SECONDS_AN_INSTANCE),
    )
    if (
        result.status == "optimal"
        and bound is not None
        and bound < (1 - LEAST_GAP) * result.schedule.cost
    ):
        return (
            f"The proved optimum is {shown(result.schedule.cost)}, and the position LP, "
            f"in floating point, gives {bound:.6f}."
        )
    return None


GOALS = {
    "price": ("cliques raise the optimum", _cliques_raise_the_optimum),
    "lp-gap": ("the position LP has a gap", _lp_has_a_gap),
}


@dataclass(frozen=True)
class Finding:
    tried: int
    statement: str
    instance: Instance | None = None


def candidate(
    seed: int, number: int, machines: int | None, speeds: tuple[int, ...] = ()
) -> Instance:
    chance = SeededRandom(f"{seed} {number}")
    machines, cliques = len(speeds) or machines or chance.between(2, 5), chance.between(2, 7)
    jobs = chance.between(cliques + 1, cliques * machines)
    made = generate(
        jobs=jobs,
        machines=machines,
        cliques=cliques,
        max_time=chance.pick([3, 10, 100]),
        seed=chance.between(0, 10**9),
    )
    slowest, fastest = chance.pick([(1, 3), (1, 6), (3, 6), (5, 10)])
    return replace(
        made, speeds=speeds or tuple(chance.between(slowest, fastest) for _ in range(machines))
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
    """Without `machines`, each try has from 2 to 5. Given `speeds` stay as they are, also while shrinking."""
    if goal not in GOALS:
        raise InstanceError(f"There is no goal {quoted(goal)}.{suggestion(goal, GOALS)}")
    wanted, evidence_for = GOALS[goal]

    def evidence(instance: Instance) -> str | None:
        in_class = classify(instance).notation == "Q|cliques|ΣCj" and speeds in (
            (),
            instance.speeds,
        )
        return evidence_for(instance) if in_class and not cancel.is_set() else None

    tried = 0
    while tried < tries and not cancel.is_set():
        found = candidate(seed, tried, machines, speeds)
        facts, tried = evidence(found), tried + 1
        report(tried)
        if facts:
            first_size = found.size_text
            found, facts = shrunk(
                found, facts, evidence, (fewer_jobs, fewer_machines, lower_time, lower_speed)
            )
            ending = (
                "Shrinking was cancelled."
                if cancel.is_set()
                else "No single step shrinks it further; smaller ones may exist."
            )
            statement = (
                f"Try {tried} had {first_size}, and shrank to {found.size_text}. {facts} {ending}"
            )
            return Finding(
                tried,
                statement,
                replace(found, name=f"Uniform machines where {wanted}", description=facts),
            )
    where = (
        f" with the speeds {listed(speeds)}"
        if speeds
        else f" on {machines} machines"
        if machines
        else ""
    )
    return Finding(
        tried,
        f"Among {counted(tried, 'random instance')}{where}, none was found where {wanted}. "
        "That does not show that none exists.",
    )
