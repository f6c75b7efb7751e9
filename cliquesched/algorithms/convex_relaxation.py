"""Skutella's convex relaxation, with cliques, and its minimisation by Frank–Wolfe.

Job j has the share x[j, i] of machine i. It costs c = w·p there, and beside job k another min(p_j·w_k, p_k·w_j).
The relaxation is `own_share` · Σ c·x + ½ Σ_i Σ_jk min(…)·x[j, i]·x[k, i], over ordered pairs with j = k included.
With a machine's jobs in Smith's order, the double sum is Σ_t (ρ_t − ρ_{t+1})·z_t² for the load z_t of the first t,
and so is convex. On a schedule the relaxation is the cost if `own_share` is ½, and at most 3/2 of it if that is 1.

A convex function lies above its tangents, and under a tangent the best point is one assignment problem a clique.
So every round gives a true bound, whatever point it starts from.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.model.arrays import Array, Arrays

# More than all the rounding in the sums of one round, whose terms have one sign.
RELATIVE_ERROR = 1e-9


def cheapest_assignment(arrays: Arrays, costs: Array) -> Array:
    """The machines of least total cost that keep cliques apart; a forbidden pair costs infinity."""
    machine_of = costs.argmin(axis=1)
    crowded = np.bincount(arrays.clique * arrays.m + machine_of) > 1
    for clique in np.unique(np.flatnonzero(crowded) // arrays.m).tolist():
        jobs = arrays.members[clique]
        machine_of[jobs] = linear_sum_assignment(costs[jobs])[1]
    return machine_of


def nearest_assignment(arrays: Arrays, shares: Array) -> Array:
    """The machines that keep cliques apart, and of which the jobs hold the largest shares."""
    return cheapest_assignment(arrays, np.where(arrays.allowed, -shares, np.inf))


def _in_floats(whole: Array) -> tuple[Array, int]:
    """Whole numbers of any size, in a unit that keeps their products within the range of floats."""
    unit = max(1, int(whole.max(initial=0)) >> 400) if whole.dtype == object else 1
    return (whole / unit).astype(float), unit


class Round(NamedTuple):
    """`bound` is on the relaxation's minimum, and `value` is that of the point at which the tangent was taken."""

    bound: float
    value: float
    costs: Array
    # The point has moved this share of the way to that schedule.
    towards: Array
    step: float

    def move(self, shares: Array) -> None:
        """The same step, for a caller that keeps each job's share of each machine."""
        shares *= 1 - self.step
        shares[np.arange(len(shares)), self.towards] += self.step


class Relaxation:
    """Its values count `unit` whole units of cost."""

    def __init__(self, arrays: Arrays, own_share: float) -> None:
        self.arrays, self.own_share, self._jobs = arrays, own_share, np.arange(arrays.n)
        self.times, time_unit = _in_floats(np.where(arrays.allowed, arrays.times, 0))
        self.weights, weight_unit = _in_floats(arrays.weights)
        self.unit = time_unit * weight_unit
        weights = np.broadcast_to(self.weights[:, None], self.times.shape)
        self.own = np.where(arrays.allowed, self.times * weights, np.inf)
        # Equal weights use the mirror image, in which z counts jobs.
        self._load, urgency = (self.times, weights) if arrays.weighted else (weights, self.times)
        ratio = np.divide(urgency, self._load, out=np.zeros_like(self.times), where=self._load > 0)
        self._order = np.argsort(-ratio.T, axis=1)
        self._drop = -np.diff(np.take_along_axis(ratio.T, self._order, axis=1), axis=1, append=0)
        # Where each (job, machine) stands in the flat machines × order arrays.
        self._place = (
            np.ascontiguousarray(np.argsort(self._order, axis=1).T) + np.arange(arrays.m) * arrays.n
        )
        self._z, self._linear = np.zeros_like(self._drop), 0.0

    def _point(self, machine_of: Array) -> tuple[Array, float]:
        placed = np.zeros_like(self._drop)
        placed.flat[self._place[self._jobs, machine_of]] = self._load[self._jobs, machine_of]
        return placed.cumsum(axis=1, out=placed), self.own_share * self.own[
            self._jobs, machine_of
        ].sum()

    def _beside(self, slopes: Array) -> Array:
        return self._load * slopes[:, ::-1].cumsum(axis=1)[:, ::-1].take(self._place)

    def beside(self, shares: Array) -> Array:
        """What each job would cost on each machine beside these shares of the jobs, its own included."""
        loads = np.take_along_axis((self._load * shares).T, self._order, axis=1)
        return self._beside(self._drop * loads.cumsum(axis=1))

    def gain_of_whole_counts(self) -> float:
        """With equal weights a schedule's z are whole, so it lies at least this far above the next tangent."""
        if self.arrays.weighted:
            return 0.0
        off = self._z - self._z.round()
        return (1 - RELATIVE_ERROR) * float(np.vdot(self._drop * off, off)) / 2

    def whole_bound(self, bound: float) -> int:
        """Costs are whole, so a bound on them rounds up."""
        return math.ceil(Fraction(bound) * self.unit)

    def start_at(self, machine_of: Array) -> None:
        self._z, self._linear = self._point(machine_of)

    def advance(self) -> Round:
        """Take the tangent, and move towards its best schedule for as long as that helps."""
        slopes = self._drop * self._z
        square = np.vdot(slopes, self._z) / 2
        value, costs = self._linear + square, self.own_share * self.own + self._beside(slopes)
        machine_of = cheapest_assignment(self.arrays, costs)
        total = costs[self._jobs, machine_of].sum()
        direction, linear = self._point(machine_of)
        direction -= self._z
        curvature = np.vdot(self._drop * direction, direction)
        step = min(1.0, max(0.0, (value + square - total) / curvature)) if curvature > 0 else 1.0
        self._z += step * direction
        self._linear += step * (linear - self._linear)
        return Round(total - square - RELATIVE_ERROR * total, value, costs, machine_of, step)
