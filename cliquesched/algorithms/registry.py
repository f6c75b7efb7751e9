"""Every algorithm, in the order in which they are offered. Pages, command line and tests read this."""

from collections.abc import Callable

from cliquesched.algorithms import (
    auto,
    brute_force,
    convex_rounding,
    local_search,
    position_ip,
    two_speeds,
)
from cliquesched.algorithms.algorithm import Algorithm, Showing, StatedProgram
from cliquesched.algorithms.augmentation import augment
from cliquesched.algorithms.paper import (
    configurations,
    copies_flow,
    layer_matching,
    nfold_by_clique,
    nfold_by_machine,
    nfold_configurations,
    size_dp,
    two_cliques,
    unit_flow,
)
from cliquesched.model.errors import NotApplicable
from cliquesched.model.instance import Instance
from cliquesched.model.wording import quoted, suggestion

ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        auto.ALGORITHM,
        layer_matching.ALGORITHM,
        unit_flow.ALGORITHM,
        two_cliques.ALGORITHM,
        configurations.ALGORITHM,
        size_dp.ALGORITHM,
        copies_flow.ALGORITHM,
        two_speeds.ALGORITHM,
        nfold_configurations.ALGORITHM,
        nfold_by_clique.ALGORITHM,
        nfold_by_machine.ALGORITHM,
        position_ip.ALGORITHM,
        augment.ALGORITHM,
        convex_rounding.ALGORITHM,
        local_search.ALGORITHM,
        brute_force.ALGORITHM,
    )
}


# The parts of `auto` that a result may credit.
_METHOD_TITLES = {
    "assignment": "Assignment without cliques",
    "column-generation": "Column generation",
    "convex-bound": "Convex bound",
    "counts-ip": "IP of counts",
    "edge-colouring": "Edge colouring",
    "few-machines": "Search on few machines",
    "priced-position-ip": "Position IP with pricing",
    "simple-bound": "Simple bound",
}


def title_of(name: str) -> str:
    """Of an algorithm, or of a method that a result credits."""
    return ALGORITHMS[name].title if name in ALGORITHMS else _METHOD_TITLES[name]


def quoted_title(name: str) -> str:
    return f"“{title_of(name)}”"


def objections_to(instance: Instance, called: Callable[[str], str] = str) -> dict[str, str | None]:
    """For each algorithm, why it will not run on the instance; None if it will."""
    return {name: algorithm.objection(instance, called) for name, algorithm in ALGORITHMS.items()}


def algorithm_named(name: str) -> Algorithm:
    if name not in ALGORITHMS:
        raise NotApplicable(f"There is no algorithm {quoted(name)}.{suggestion(name, ALGORITHMS)}")
    return ALGORITHMS[name]


def shown_on(page: str) -> dict[str, Showing]:
    return {
        name: one.showing
        for name, one in ALGORITHMS.items()
        if one.showing and one.showing.page == page
    }


def program_of(name: str) -> StatedProgram:
    program = ALGORITHMS[name].program
    assert program is not None
    return program
