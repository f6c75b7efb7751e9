"""The named integer programs, stated for an instance without solving them."""

from collections.abc import Callable

from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.paper import nfold_by_clique, nfold_by_machine
from cliquesched.algorithms.paper.nfold_configurations import ConfigurationsFormulation
from cliquesched.algorithms.position_ip import PositionsFormulation
from cliquesched.model.arrays import Arrays
from cliquesched.model.instance import Instance

FORMULATE: dict[str, Callable[[Arrays], Formulation]] = {
    "nfold-configurations": ConfigurationsFormulation,
    "nfold-by-clique": nfold_by_clique.formulate,
    "nfold-by-machine": nfold_by_machine.formulate,
    "position-ip": PositionsFormulation,
}
# Whole numbers up to here are exact in a solver's file.
LARGEST_COST = 2**53


def stated_program(instance: Instance, algorithm: str) -> Formulation:
    """On the instance's own numbers, or on rounded ones if those are too long for 64 bits."""
    arrays = instance.arrays
    if arrays.times.dtype == object:
        above_any_cost = int(arrays.times.max()) * arrays.n * int(arrays.weights.sum())
        arrays = arrays.coarsened(above_any_cost, LARGEST_COST)[0]
    return FORMULATE[algorithm](arrays)
