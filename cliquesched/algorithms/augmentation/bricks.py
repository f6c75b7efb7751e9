"""The configuration program, brick by brick. A point is the number of a configuration for each machine."""

from itertools import accumulate

import numpy as np

from cliquesched.algorithms.paper.nfold_configurations import EMPTY, slot_patterns
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule


class Bricks:
    """`columns[C, k, l]` is configuration C's entry in the global row (k, l): whether k is in a layer up to l."""

    def __init__(self, instance: Instance) -> None:
        self.instance, arrays = instance, instance.arrays
        self.patterns = slot_patterns(arrays.b)
        present = np.array(self.patterns)[:, None, :] == np.arange(arrays.b)[:, None]
        self.columns = present.cumsum(axis=2, dtype=np.int16)
        self.eligible = (self.columns[:, :, -1] @ ~arrays.clique_allowed).T == 0
        self.shortest_first = [
            jobs[np.argsort(arrays.shortest[jobs], kind="stable")] for jobs in arrays.members
        ]
        # The paper's g_k, by y.
        self.sums = [
            np.array(
                list(accumulate(arrays.shortest[jobs].tolist(), initial=0)),
                dtype=arrays.times.dtype,
            )
            for jobs in self.shortest_first
        ]

    def y(self, point: Array) -> Array:
        return self.columns[point].sum(axis=0)

    def costs(self, ys: Array) -> Array:
        """The objective, for any number of values of y."""
        return np.sum(
            [sums[ys[..., clique, :]].sum(axis=-1) for clique, sums in enumerate(self.sums)], axis=0
        )

    def cost(self, point: Array) -> int:
        return int(self.costs(self.y(point)[None])[0])

    def point_of(self, schedule: Schedule) -> Array:
        arrays, number_of = (
            self.instance.arrays,
            {pattern: number for number, pattern in enumerate(self.patterns)},
        )
        orders = (
            arrays.clique[schedule.job[schedule.machine == machine]].tolist()
            for machine in range(arrays.m)
        )
        return np.array(
            [number_of[(EMPTY,) * (arrays.b - len(order)) + tuple(order)] for order in orders]
        )

    def schedule_of(self, point: Array) -> Schedule:
        """Each clique's shortest jobs take its earliest slots, so that the schedule costs what the point does."""
        cliques = np.array(self.patterns)[point]
        jobs = np.full(cliques.shape, -1)
        for clique, shortest_first in enumerate(self.shortest_first):
            jobs.T[clique == cliques.T] = shortest_first
        return Schedule.from_sequence(self.instance, jobs[jobs >= 0], np.nonzero(jobs >= 0)[0])
