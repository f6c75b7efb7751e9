"""The fixed-point arithmetic and the tolerance that the exact methods share.

Duals are fractional, but bounds must be exact. So costs and duals are multiplied by `SCALE` and
kept as integers, in what this package calls fixed-point units.
"""

import numpy as np

from cliquesched.model.arrays import Array

# The number of fixed-point units in one cost unit.
SCALE = 2**24
# A value in an LP solution counts as an integer if it is this close to one.
INTEGRALITY_TOLERANCE = 1e-6


def round_up_to_cost(bound: int) -> int:
    """Convert a lower bound from fixed-point units to cost units, in which costs are integers."""
    return -(-bound // SCALE)


def find_fractional(values: Array) -> Array:
    """Return the indices of the values that are not integers, up to the tolerance."""
    return np.flatnonzero(abs(values - values.round()) > INTEGRALITY_TOLERANCE)
