"""This module measures how the work of `nfold-augmentation` grows with the number of machines.

The number of cliques is the algorithm's parameter, and stays fixed. For comparison, each point
also gives the number of multisets of configurations that Algorithm 3 would have to try.
"""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cliquesched.algorithms.augmentation.augment import Searched
from cliquesched.algorithms.paper.configurations import multiset_count
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT, execute
from cliquesched.instances.generators import generate
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind

# These are the numbers of machines that are measured by default.
MACHINES = (3, 5, 10, 20, 50, 100, 200)
_CLIQUES = 3
_JOBS_PER_MACHINE = 2
_MAX_TIME = 100


class GrowthPoint(NamedTuple):
    """The work that one instance took.

    Attributes:
        machines: The instance's number of machines.
        multisets: The number of multisets of configurations, which Algorithm 3 enumerates.
        max_states: The largest number of states that any search for a step held after one brick.
        steps: The number of searches that found an improving step.
        seconds: The running time of the augmentation.
        is_proved: Whether the final schedule was proved optimal.
    """

    machines: int
    multisets: int
    max_states: int
    steps: int
    seconds: float
    is_proved: bool


def _summarise_run(instance: Instance, result: Result) -> GrowthPoint:
    searches = steps_of_kind(result.steps, Searched)
    return GrowthPoint(
        machines=len(instance.machines),
        multisets=multiset_count(instance.arrays),
        max_states=max(max(search.states_after) for search in searches),
        steps=sum(search.improves for search in searches),
        seconds=result.seconds,
        is_proved=result.status == "optimal",
    )


def measure_growth(
    cancel: threading.Event | None = None,
    report: Callable[[GrowthPoint], None] = lambda point: None,
    machines: Sequence[int] = MACHINES,
    seed: int = 0,
) -> list[GrowthPoint]:
    """Solve one random instance for each number of `machines`, and return the work for each.

    `report` is called with each point as soon as it is measured. If `cancel` is set, the points
    that were finished before are returned.
    """
    points = []
    for machine_count in machines:
        instance = generate(
            "clique-restricted",
            jobs=_JOBS_PER_MACHINE * machine_count,
            machines=machine_count,
            cliques=_CLIQUES,
            max_time=_MAX_TIME,
            seed=seed,
        )
        run = Run(instance, "nfold-augmentation", DEFAULT_TIME_LIMIT, recording=True, cancel=cancel)
        result = execute(run)
        if cancel and cancel.is_set():
            break
        point = _summarise_run(instance, result)
        points.append(point)
        report(point)
    return points
