"""This module minimises Skutella's convex relaxation, extended to cliques, by Frank–Wolfe.

Let x[j, i] be the share of job j on machine i. A job's shares add up to 1, and a clique's shares of
one machine add up to at most 1. On a given machine, job j has the *solo cost* c_j = w_j·p_j, and
under Smith's rule two jobs have the *pair cost* d_jk = min(p_j·w_k, p_k·w_j). The relaxation is

    solo_cost_factor · Σ_i Σ_j c_j·x[j, i]  +  ½ Σ_i Σ_j Σ_k d_jk·x[j, i]·x[k, i],

where the last sum includes j = k. On a schedule, this equals the cost if `solo_cost_factor` is ½,
and is at most 3/2 of the cost if `solo_cost_factor` is 1.

Number a machine's jobs by decreasing ratio ρ = w/p, and let z_t = Σ p_j·x[j, i] over the first t of
them. Then that machine's double sum is Σ_t (ρ_t − ρ_{t+1})·z_t². This shows that the relaxation is
convex, and lets us evaluate it in O(nm) time.

A round of the Frank–Wolfe method takes the tangent at the current point, minimises it by solving
one assignment problem for each clique, and moves towards that minimiser. A convex function lies
above its tangents, so every round gives a valid lower bound, whatever point it starts from.

The relaxation without cliques is from M. Skutella, *Convex quadratic and semidefinite programming
relaxations in scheduling*, Journal of the ACM 48 (2001).
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.model.arrays import Array, Arrays

# Bounds are lowered by this fraction. It exceeds the floating-point error in the sums of a round,
# because their terms all have the same sign.
_RELATIVE_ERROR = 1e-9
# Times and weights are scaled to about this many bits at most, so that their products stay within
# the range of floats, which ends at 2**1024.
_MAX_FLOAT_BITS = 400


def cheapest_assignment(arrays: Arrays, costs: Array) -> Array:
    """Return the assignment of least total cost in which no two jobs of a clique share a machine.

    `costs` has shape (n, m), and is infinite where a job may not run.
    """
    machine_of = costs.argmin(axis=1)
    # Only the cliques whose jobs compete for a machine need an assignment problem.
    jobs_per_clique_and_machine = np.bincount(arrays.clique * arrays.m + machine_of)
    clashing_cliques = np.unique(np.flatnonzero(jobs_per_clique_and_machine > 1) // arrays.m)
    for clique in clashing_cliques.tolist():
        jobs = arrays.members[clique]
        _, machines = linear_sum_assignment(costs[jobs])
        machine_of[jobs] = machines
    return machine_of


def nearest_assignment(arrays: Arrays, shares: Array) -> Array:
    """Round shares of shape (n, m) to the feasible assignment with the largest total share."""
    return cheapest_assignment(arrays, np.where(arrays.allowed, -shares, np.inf))


class Round(NamedTuple):
    """The outcome of one Frank–Wolfe round, in the units of its `Relaxation`.

    Attributes:
        bound: A lower bound on the minimum of the relaxation.
        value: The relaxation's value at the point from which the round started.
        costs: The gradient at that point, of shape (n, m). It is infinite for forbidden pairs.
        target: The assignment that minimises the tangent.
        step: The fraction of the way to `target` that the point has moved.
    """

    bound: float
    value: float
    costs: Array
    target: Array
    step: float

    def move(self, shares: Array) -> None:
        """Apply the round's step, in place, to shares of shape (n, m)."""
        shares *= 1 - self.step
        shares[np.arange(len(shares)), self.target] += self.step


class Relaxation:
    """The relaxation of one instance, with the current point of the Frank–Wolfe method.

    The point is stored only as its prefix loads z and the value of its linear term. A caller that
    needs the shares x keeps them itself, with `Round.move`.

    Attributes:
        times: The processing times as floats, of shape (n, m), with 0 for forbidden pairs.
        weights: The weights as floats.
        solo_costs: The products w·p, of shape (n, m), with infinity for forbidden pairs.
        unit: The scaled cost that a value of 1 stands for. It is 1 unless the numbers are huge.
    """

    def __init__(self, arrays: Arrays, solo_cost_factor: float) -> None:
        self.arrays = arrays
        self.solo_cost_factor = solo_cost_factor
        self.times, time_unit = _convert_to_floats(np.where(arrays.allowed, arrays.times, 0))
        self.weights, weight_unit = _convert_to_floats(arrays.weights)
        self.unit = time_unit * weight_unit
        weights = np.broadcast_to(self.weights[:, None], self.times.shape)
        self.solo_costs = np.where(arrays.allowed, self.times * weights, np.inf)

        # Pair costs are symmetric in p and w. With equal weights we exchange the two, so that z
        # counts jobs and is therefore an integer on every schedule.
        if arrays.weighted:
            self._loads = self.times
            numerators = weights
        else:
            self._loads = weights
            numerators = self.times
        ratios = np.zeros_like(self.times)
        np.divide(numerators, self._loads, out=ratios, where=self._loads > 0)

        # These arrays have shape (m, n), and list each machine's jobs by decreasing ratio.
        self._job_order = np.argsort(-ratios.T, axis=1)
        sorted_ratios = np.take_along_axis(ratios.T, self._job_order, axis=1)
        self._ratio_drops = -np.diff(sorted_ratios, axis=1, append=0)
        self._prefix_loads = np.zeros_like(self._ratio_drops)

        # Entry [j, i] is the index of job j and machine i in those arrays, once they are flattened.
        ranks = np.ascontiguousarray(np.argsort(self._job_order, axis=1).T)
        self._flat_index = ranks + np.arange(arrays.m) * arrays.n
        self._jobs = np.arange(arrays.n)
        self._linear_term = 0.0

    def start_at(self, machine_of: Array) -> None:
        """Make an assignment the current point."""
        self._prefix_loads, self._linear_term = self._convert_to_point(machine_of)

    def advance(self) -> Round:
        """Carry out one Frank–Wolfe round, with an exact line search."""
        slopes = self._ratio_drops * self._prefix_loads
        quadratic_term = np.vdot(slopes, self._prefix_loads) / 2
        value = self._linear_term + quadratic_term
        gradient = self.solo_cost_factor * self.solo_costs + self._apply_chain_rule(slopes)

        # The tangent's value at any point y is gradient · y − quadratic_term.
        target = cheapest_assignment(self.arrays, gradient)
        target_cost = gradient[self._jobs, target].sum()
        bound = target_cost - quadratic_term - _RELATIVE_ERROR * target_cost

        # On the line to the target, the relaxation is value − gap·step + ½·curvature·step².
        direction, target_linear_term = self._convert_to_point(target)
        direction -= self._prefix_loads
        gap = value + quadratic_term - target_cost
        curvature = np.vdot(self._ratio_drops * direction, direction)
        step = min(1.0, max(0.0, gap / curvature)) if curvature > 0 else 1.0
        self._prefix_loads += step * direction
        self._linear_term += step * (target_linear_term - self._linear_term)
        return Round(bound, value, gradient, target, step)

    def compute_pair_costs(self, shares: Array) -> Array:
        """Return Σ_k d_jk·shares[k, i] for each job j and machine i, with k = j included."""
        sorted_loads = np.take_along_axis((self._loads * shares).T, self._job_order, axis=1)
        return self._apply_chain_rule(self._ratio_drops * sorted_loads.cumsum(axis=1))

    def compute_integrality_gain(self) -> float:
        """Return an amount by which every schedule lies above the tangent at the current point.

        It may be added to the next round's bound, to give a bound on schedules. With equal weights,
        a schedule's prefix loads are integers, so each differs from the current one by at least its
        distance to the nearest integer. With different weights, the result is 0.
        """
        if self.arrays.weighted:
            return 0.0
        distances = self._prefix_loads - self._prefix_loads.round()
        return (1 - _RELATIVE_ERROR) * float(np.vdot(self._ratio_drops * distances, distances)) / 2

    def to_scaled_bound(self, bound: float) -> int:
        """Convert a lower bound to scaled units, and round it up because costs are integers."""
        return math.ceil(Fraction(bound) * self.unit)

    def _convert_to_point(self, machine_of: Array) -> tuple[Array, float]:
        """Return the prefix loads and the linear term of an assignment."""
        loads = np.zeros_like(self._ratio_drops)
        loads.flat[self._flat_index[self._jobs, machine_of]] = self._loads[self._jobs, machine_of]
        prefix_loads = loads.cumsum(axis=1, out=loads)
        linear_term = self.solo_cost_factor * self.solo_costs[self._jobs, machine_of].sum()
        return prefix_loads, linear_term

    def _apply_chain_rule(self, slopes: Array) -> Array:
        """Turn derivatives by the prefix loads, of shape (m, n), into derivatives by the shares."""
        # A job's load is part of the prefix that ends with it, and of all longer prefixes.
        suffix_sums = slopes[:, ::-1].cumsum(axis=1)[:, ::-1]
        return self._loads * suffix_sums.take(self._flat_index)


def _convert_to_floats(integers: Array) -> tuple[Array, int]:
    """Return the integers as floats, divided by a unit if they are huge, and return that unit."""
    unit = 1
    if integers.dtype == object:
        unit = max(1, int(integers.max(initial=0)) >> _MAX_FLOAT_BITS)
    return (integers / unit).astype(float), unit
