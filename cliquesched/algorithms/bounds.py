"""Lower bounds that take one sort, in exact arithmetic."""

import numpy as np

from cliquesched.model.arrays import Arrays
from cliquesched.model.schedule import smith_order


def simple_bound(arrays: Arrays) -> int:
    """Drop cliques and restrictions, and give each job its shortest time on identical machines.

    With equal weights that problem is solved by round robin. With weights, the bound of Eastman,
    Even and Isaacs applies: (cost on one machine) / m + (m − 1) / 2m · Σ w·p.
    """
    order = smith_order(arrays.shortest, arrays.weights)
    lengths, weights, m = arrays.shortest[order], arrays.weights[order], arrays.m
    if not arrays.weighted:
        return int((lengths[::-1] * (np.arange(arrays.n) // m + 1)).sum())
    alone, one_machine = int((weights * lengths).sum()), int((weights * np.cumsum(lengths)).sum())
    return max(alone, -(-(2 * one_machine + (m - 1) * alone) // (2 * m)))
