"""Lower bounds that take one sort, in exact arithmetic."""

import numpy as np

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import smith_order, stable_order


def round_robin_cost(lengths: Array, m: int) -> int:
    """The optimum on m equal machines without cliques: the r-th longest job is paid ⌈r/m⌉ times."""
    return int((lengths[stable_order(lengths)[::-1]] * (np.arange(len(lengths)) // m + 1)).sum())


def simple_bound(arrays: Arrays) -> int:
    """Drop cliques and restrictions, and give each job its shortest time on identical machines.

    With equal weights that problem is solved by round robin. With weights, the bound of Eastman,
    Even and Isaacs applies: (cost on one machine) / m + (m − 1) / 2m · Σ w·p.
    """
    if not arrays.weighted:
        return round_robin_cost(arrays.shortest, arrays.m)
    order = smith_order(arrays.shortest, arrays.weights)
    lengths, weights, m = arrays.shortest[order], arrays.weights[order], arrays.m
    alone, one_machine = int((weights * lengths).sum()), int((weights * np.cumsum(lengths)).sum())
    return max(alone, -(-(2 * one_machine + (m - 1) * alone) // (2 * m)))
