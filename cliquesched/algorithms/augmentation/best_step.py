"""The best step of bounded norm, by a dynamic programme over the bricks.

A step changes the configuration of some machines: −1 and +1 in each such brick's x, so its ℓ1 norm there is twice
their number. A state is the sum that the bricks so far add to the global rows, kept with the fewest changes that reach
it. The last brick, y, takes that sum up and alone carries the cost. Rows (3) need each clique's count to stay.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.run import Checkpoint, Stopped, never_stop
from cliquesched.model.arrays import Array

MAX_CANDIDATES, MAX_STATES_KEPT = 20_000_000, 40_000_000


class _Layer(NamedTuple):
    """For each state after a brick, the state before it and the brick's new configuration."""

    machine: int
    parent: Array
    configuration: Array


class StepSearch:
    """All the points within `most_changes` machines of a point, one for each value of y, cheapest first."""

    def __init__(
        self, bricks: Bricks, point: Array, most_changes: int, checkpoint: Checkpoint = never_stop
    ) -> None:
        self.bricks, self.point, self.most_changes = bricks, point, most_changes
        b, base = len(bricks.sums), 2 * most_changes + 1
        # A state's entries are the digits of one whole number, by which equal states are found.
        digits = np.array(
            [base**row for row in range(b * b)],
            dtype=np.int64 if base ** (b * b) < 2**62 else object,
        )
        self._column_keys = bricks.columns.reshape(-1, b * b) @ digits
        self._keys, self._sums = self._column_keys[:1] * 0, bricks.columns[:1] * 0
        self._changes = np.zeros(1, dtype=np.int16)
        self._layers: list[_Layer] = []
        self.states_after: list[int] = []
        self._pass_bricks(checkpoint)
        ends = np.flatnonzero(~self._sums[:, :, -1].any(axis=1))
        costs = bricks.costs(bricks.y(point) + self._sums[ends])
        order = np.lexsort((self._changes[ends], np.unique(costs, return_inverse=True)[1]))
        self._ends, self.costs = ends[order], costs[order]

    def _pass_bricks(self, checkpoint: Checkpoint) -> None:
        bricks = self.bricks
        has = bricks.columns[self.point, :, -1]
        could_have = bricks.instance.arrays.clique_allowed.T - has
        can_lose, can_gain = has.sum(axis=0), could_have.sum(axis=0)
        alike: Counter[tuple[int, bytes]] = Counter()
        for machine, configuration in enumerate(self.point.tolist()):
            checkpoint()
            can_lose, can_gain = can_lose - has[machine], can_gain - could_have[machine]
            kind = configuration, bricks.eligible[machine].tobytes()
            alike[kind] += 1
            # A step that changes this brick could change an earlier one just like it instead.
            if alike[kind] <= self.most_changes:
                self._pass_brick(machine, can_lose, can_gain)
            self.states_after.append(len(self._keys))

    def _pass_brick(self, machine: int, can_lose: Array, can_gain: Array) -> None:
        """Only states stay whose counts the later bricks can still bring back to 0."""
        columns, now = self.bricks.columns, self.point[machine]
        others = np.flatnonzero(self.bricks.eligible[machine] & (np.arange(len(columns)) != now))
        open_states = np.flatnonzero(self._changes < self.most_changes)
        kept_so_far = sum(self.states_after)
        if len(open_states) * len(others) > MAX_CANDIDATES or kept_so_far > MAX_STATES_KEPT:
            raise Stopped(
                f"Steps of norm {2 * self.most_changes} have too many states, so there is no proof."
            )

        def can_end(counts: Array, changes: Array) -> Array:
            within_norm = abs(counts) <= (self.most_changes - changes)[..., None]
            return np.logical_and.reduce(
                within_norm & (counts <= can_lose) & (-counts <= can_gain), axis=-1
            )

        counts, moved = self._sums[:, :, -1], columns[others, :, -1] - columns[now, :, -1]
        staying = np.flatnonzero(can_end(counts, self._changes))
        state, other = np.nonzero(
            can_end(counts[open_states, None] + moved, self._changes[open_states, None] + 1)
        )
        parent = np.concatenate([staying, open_states[state]])
        configuration = np.concatenate([np.full(len(staying), now), others[other]])
        changes = self._changes[parent] + (configuration != now)
        keys = self._keys[parent] + self._column_keys[configuration] - self._column_keys[now]
        by_changes = np.argsort(changes, kind="stable")
        kept = by_changes[np.unique(keys[by_changes], return_index=True)[1]]
        parent, configuration = parent[kept], configuration[kept]
        self._keys, self._changes = keys[kept], changes[kept]
        self._sums = self._sums[parent] + columns[configuration] - columns[now]
        self._layers.append(
            _Layer(machine, parent.astype(np.int32), configuration.astype(np.int16))
        )

    def reached(self, rank: int = 0) -> Array:
        """The point with the cost `costs[rank]`."""
        point, state = self.point.copy(), self._ends[rank]
        for layer in reversed(self._layers):
            point[layer.machine], state = layer.configuration[state], layer.parent[state]
        return point
