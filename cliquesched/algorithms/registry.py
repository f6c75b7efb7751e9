"""This module lists every algorithm, in the order in which users are offered them.

The pages, the command line and the tests all read this list, so that a new entry appears in each.
"""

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
from cliquesched.model.wording import quoted, suggest_alternative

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

# A result may name these methods as the source of its schedule or bound, but a user cannot ask
# for them.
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


def get_algorithm(name: str) -> Algorithm:
    """Return the entry with this name, or raise `NotApplicable` with a suggestion."""
    if name not in ALGORITHMS:
        raise NotApplicable(
            f"There is no algorithm {quoted(name)}.{suggest_alternative(name, ALGORITHMS)}"
        )
    return ALGORITHMS[name]


def get_algorithm_title(name: str) -> str:
    """Return the title of an algorithm, or of any other method that a result may name."""
    if name in ALGORITHMS:
        return ALGORITHMS[name].title
    return _METHOD_TITLES[name]


def quoted_title(name: str) -> str:
    """Return the title in quotation marks, for use inside a sentence."""
    return f"“{get_algorithm_title(name)}”"


def find_objections(
    instance: Instance, display_name: Callable[[str], str] = str
) -> dict[str, str | None]:
    """Map each algorithm's name to the reason why it refuses the instance, or to None.

    `display_name` is passed to `Algorithm.objection`.
    """
    return {
        name: algorithm.objection(instance, display_name) for name, algorithm in ALGORITHMS.items()
    }


def get_algorithms_shown_on(page: str) -> dict[str, Showing]:
    """Map the name of each algorithm whose steps appear on this page to its `Showing`."""
    return {
        name: algorithm.showing
        for name, algorithm in ALGORITHMS.items()
        if algorithm.showing and algorithm.showing.page == page
    }


def get_program(name: str) -> StatedProgram:
    """Return the integer program of an algorithm that is known to have one."""
    program = ALGORITHMS[name].program
    assert program is not None
    return program
