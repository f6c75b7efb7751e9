"""The paper's configuration program, in the compact form that augmentation works on.

With b cliques, each machine has b slots in order of time, and the l-th slots of all machines form
layer l. A *configuration* gives each slot a different clique or leaves it empty, with the empty
slots first. Each machine is a brick of the program, and chooses one configuration. So a *point* is
stored as an array with the index of each machine's configuration.

The program's other variables follow from the point: y[k, l] is the number of slots that clique k
has in the layers up to l. The equations that say so are the *global rows* (k, l). The cost is the
sum of g_k(y[k, l]) over all k and l, where g_k(y) is the total processing time of the y shortest
jobs of clique k. Layers are numbered from 0 here, and costs are in the integer units of `Arrays`.
"""

from itertools import accumulate

import numpy as np

from cliquesched.algorithms.paper.nfold_configurations import EMPTY, slot_patterns
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule


class Bricks:
    """The configurations and the objective of one instance.

    Attributes:
        patterns: Each configuration, as a tuple with a clique or `EMPTY` for each slot.
        columns: The configurations' entries in the global rows. `columns[c, k, l]` is 1 if
            configuration c has clique k in a layer up to l, and 0 otherwise.
        eligible: A mask of shape (machines, configurations), which is true where all of the
            configuration's cliques may use the machine.
        shortest_first: The jobs of each clique, by rising processing time.
        prefix_sums: The paper's functions g_k as tables: `prefix_sums[k][y]` is g_k(y).
    """

    def __init__(self, instance: Instance) -> None:
        arrays = instance.arrays
        self.instance = instance
        self.patterns = slot_patterns(arrays.b)
        is_in_slot = np.array(self.patterns)[:, None, :] == np.arange(arrays.b)[:, None]
        self.columns = is_in_slot.cumsum(axis=2, dtype=np.int16)
        forbidden_clique_counts = self.columns[:, :, -1] @ ~arrays.clique_allowed
        self.eligible = forbidden_clique_counts.T == 0

        self.shortest_first: list[Array] = []
        self.prefix_sums: list[Array] = []
        for jobs in arrays.members:
            sorted_jobs = jobs[np.argsort(arrays.shortest[jobs], kind="stable")]
            sums = list(accumulate(arrays.shortest[sorted_jobs].tolist(), initial=0))
            self.shortest_first.append(sorted_jobs)
            self.prefix_sums.append(np.array(sums, dtype=arrays.times.dtype))

    def y(self, point: Array) -> Array:
        """Return the variables y at a point, as an array of shape (cliques, layers)."""
        return self.columns[point].sum(axis=0)

    def costs(self, ys: Array) -> Array:
        """Return the cost of each value of y in an array of shape (count, cliques, layers)."""
        clique_costs = [
            sums[ys[..., clique, :]].sum(axis=-1) for clique, sums in enumerate(self.prefix_sums)
        ]
        return np.sum(clique_costs, axis=0)

    def cost(self, point: Array) -> int:
        """Return the cost of a feasible point."""
        return int(self.costs(self.y(point)[None])[0])

    def encode(self, schedule: Schedule) -> Array:
        """Return the point at which each machine has its cliques in the schedule's order."""
        arrays = self.instance.arrays
        index_of = {pattern: index for index, pattern in enumerate(self.patterns)}
        point = []
        for machine in range(arrays.m):
            cliques = arrays.clique[schedule.job[schedule.machine == machine]].tolist()
            empty_slots = [EMPTY] * (arrays.b - len(cliques))
            point.append(index_of[tuple(empty_slots + cliques)])
        return np.array(point)

    def to_schedule(self, point: Array) -> Schedule:
        """Return a schedule that costs what the feasible point does.

        Each clique's shortest jobs take its earliest slots.
        """
        clique_in_slot = np.array(self.patterns)[point]
        job_in_slot = np.full(clique_in_slot.shape, -1)
        for clique, jobs in enumerate(self.shortest_first):
            # The transposes make the mask run through the slots layer by layer.
            job_in_slot.T[clique == clique_in_slot.T] = jobs
        is_filled = job_in_slot >= 0
        machines, _ = np.nonzero(is_filled)
        return Schedule.from_sequence(self.instance, job_in_slot[is_filled], machines)
