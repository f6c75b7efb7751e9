"""How the work of `nfold-augmentation` grows with the machines, while the cliques stay three."""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cliquesched.algorithms.augmentation.augment import Searched
from cliquesched.algorithms.paper.configurations import multiset_count
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.solve import DEFAULT_TIME_LIMIT, execute
from cliquesched.instances.generators import generate
from cliquesched.model.result import steps_of_kind

CLIQUES, MACHINES = 3, (3, 5, 10, 20, 50, 100, 200)


class GrowthPoint(NamedTuple):
    machines: int
    multisets: int
    most_states: int
    steps: int
    seconds: float
    is_proved: bool


def measure_growth(
    cancel: threading.Event | None = None,
    report: Callable[[GrowthPoint], None] = lambda point: None,
    machines: Sequence[int] = MACHINES,
    seed: int = 0,
) -> list[GrowthPoint]:
    """On generated instances with two jobs a machine."""
    points = []
    for count in machines:
        instance = generate(
            "clique-restricted",
            jobs=2 * count,
            machines=count,
            cliques=CLIQUES,
            max_time=100,
            seed=seed,
        )
        result = execute(
            Run(instance, "nfold-augmentation", DEFAULT_TIME_LIMIT, recording=True, cancel=cancel)
        )
        if cancel and cancel.is_set():
            break
        searches = steps_of_kind(result.steps, Searched)
        most_states = max(max(search.states_after) for search in searches)
        steps, multisets = (
            sum(search.improves for search in searches),
            multiset_count(instance.arrays),
        )
        points.append(
            GrowthPoint(
                count, multisets, most_states, steps, result.seconds, result.status == "optimal"
            )
        )
        report(points[-1])
    return points
