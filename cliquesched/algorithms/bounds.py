"""This module computes lower bounds on the optimum that need only one sort, in exact arithmetic."""

import numpy as np

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.numbers import ceil_div
from cliquesched.model.schedule import smith_order, stable_order


def round_robin_cost(processing_times: Array, machine_count: int) -> int:
    """Return the least total completion time on identical machines, without cliques.

    On m machines, it is optimal to run the r-th longest job ⌈r/m⌉-th from the end of a machine,
    where its processing time counts ⌈r/m⌉ times.
    """
    longest_first = processing_times[stable_order(processing_times)[::-1]]
    positions_from_end = np.arange(len(processing_times)) // machine_count + 1
    return int((longest_first * positions_from_end).sum())


def simple_bound(arrays: Arrays) -> int:
    """Return a lower bound on the optimum of any instance, in scaled units.

    The instance is relaxed by dropping its cliques and restrictions, and by giving each job its
    shortest processing time on every machine. With equal weights, the relaxation is solved exactly.
    Otherwise the result is the larger of Σ w·p and the bound of Eastman, Even and Isaacs (1964):

        (optimum on one machine) / m + (m − 1) / (2m) · Σ w·p.
    """
    m = arrays.m
    if not arrays.weighted:
        return round_robin_cost(arrays.shortest, m)
    order = smith_order(arrays.shortest, arrays.weights)
    times = arrays.shortest[order]
    weights = arrays.weights[order]
    cost_without_waiting = int((weights * times).sum())
    one_machine_cost = int((weights * np.cumsum(times)).sum())
    eastman_bound = ceil_div(2 * one_machine_cost + (m - 1) * cost_without_waiting, 2 * m)
    return max(cost_without_waiting, eastman_bound)
