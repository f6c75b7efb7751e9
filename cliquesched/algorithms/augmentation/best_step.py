"""Find the best step of bounded norm by a dynamic program over the bricks.

A step changes the configurations of some machines. In the brick of each such machine, one variable
x falls by 1 and another rises by 1, so the step's ℓ1 norm in x is twice the number of machines.

The dynamic program visits the machines in order. A state is the b × b matrix that the changes so
far add to the global rows, and is stored with the fewest changes that reach it. At the end, the
variables y take up that matrix, and they alone determine the cost. The last column of a state is
the change in each clique's number of slots. It must end at 0, so that every job keeps a slot, which
is the paper's constraint (3). The terms used here are defined in `bricks`.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.run import Checkpoint, Stopped, never_stop
from cliquesched.model.arrays import Array

# These limit the memory: the transitions tried at one machine, and the states of all machines.
MAX_TRANSITIONS = 20_000_000
MAX_TOTAL_STATES = 40_000_000


class _BackPointers(NamedTuple):
    """For each state after a machine: the state before it, and the machine's configuration."""

    machine: int
    parent: Array
    configuration: Array


class StepSearch:
    """The feasible points that differ from `point` on at most `max_changes` machines.

    The constructor runs the search, and raises `Stopped` if it has too many states. It finds one
    point for each reachable value of y, including `point` itself.

    Attributes:
        costs: The costs of those points in rising order. Ties go to fewer changes.
        states_after: The number of states after each machine.
    """

    def __init__(
        self, bricks: Bricks, point: Array, max_changes: int, checkpoint: Checkpoint = never_stop
    ) -> None:
        self.bricks = bricks
        self.point = point
        self.max_changes = max_changes
        self.states_after: list[int] = []
        self._configuration_keys = self._compute_configuration_keys()
        self._back_pointers: list[_BackPointers] = []
        # These three arrays have an entry for each current state. At first there is only state 0.
        self._states = np.zeros_like(bricks.columns[:1])
        self._keys = np.zeros_like(self._configuration_keys[:1])
        self._changes = np.zeros(1, dtype=np.int16)
        self._visit_machines(checkpoint)

        final_states = np.flatnonzero(~self._states[:, :, -1].any(axis=1))
        costs = bricks.costs(bricks.y(point) + self._states[final_states])
        # The costs may be Python integers, so they are sorted by their ranks.
        _, cost_ranks = np.unique(costs, return_inverse=True)
        order = np.lexsort((self._changes[final_states], cost_ranks))
        self._final_states = final_states[order]
        self.costs = costs[order]

    def _compute_configuration_keys(self) -> Array:
        """Encode each configuration's column as one integer, so that states are quick to compare.

        A state's entries lie between ±`max_changes`, and are taken as the digits of its key. The
        encoding is linear, so keys can be added just as columns are.
        """
        row_count = self.bricks.columns[0].size
        base = 2 * self.max_changes + 1
        dtype = np.int64 if base**row_count < 2**62 else object
        place_values = np.array([base**row for row in range(row_count)], dtype=dtype)
        return self.bricks.columns.reshape(-1, row_count) @ place_values

    def _visit_machines(self, checkpoint: Checkpoint) -> None:
        bricks = self.bricks
        # These have the shape (machines, cliques).
        has_slot = bricks.columns[self.point, :, -1]
        may_gain_slot = bricks.instance.arrays.clique_allowed.T - has_slot
        # These count the slots that each clique can lose and gain on the machines still to come.
        max_loss = has_slot.sum(axis=0)
        max_gain = may_gain_slot.sum(axis=0)
        seen: Counter[tuple[int, bytes]] = Counter()
        for machine, configuration in enumerate(self.point.tolist()):
            checkpoint()
            max_loss = max_loss - has_slot[machine]
            max_gain = max_gain - may_gain_slot[machine]
            # Machines with the same configuration and restrictions are interchangeable, so a step
            # needs only the first `max_changes` of them.
            signature = (configuration, bricks.eligible[machine].tobytes())
            seen[signature] += 1
            if seen[signature] <= self.max_changes:
                self._visit_machine(machine, max_loss, max_gain)
            self.states_after.append(len(self._keys))

    def _list_transitions(
        self, machine: int, max_loss: Array, max_gain: Array
    ) -> tuple[Array, Array]:
        """Return the state and the machine's new configuration for each useful transition.

        A transition is useful if the later machines may still restore each clique's slot count.
        """
        columns = self.bricks.columns
        current = self.point[machine]
        is_other = np.arange(len(columns)) != current
        alternatives = np.flatnonzero(self.bricks.eligible[machine] & is_other)
        changeable = np.flatnonzero(self._changes < self.max_changes)
        transition_count = len(changeable) * len(alternatives)
        if transition_count > MAX_TRANSITIONS or sum(self.states_after) > MAX_TOTAL_STATES:
            raise Stopped(
                f"Steps of norm {2 * self.max_changes} have too many states, so there is no proof."
            )

        def can_restore(surplus: Array, changes: Array) -> Array:
            changes_left = (self.max_changes - changes)[..., None]
            has_enough_changes = abs(surplus) <= changes_left
            has_enough_machines = (surplus <= max_loss) & (-surplus <= max_gain)
            return np.logical_and.reduce(has_enough_changes & has_enough_machines, axis=-1)

        surplus = self._states[:, :, -1]
        unchanged = np.flatnonzero(can_restore(surplus, self._changes))
        slot_changes = columns[alternatives, :, -1] - columns[current, :, -1]
        new_surplus = surplus[changeable, None] + slot_changes
        new_changes = self._changes[changeable, None] + 1
        state_index, alternative_index = np.nonzero(can_restore(new_surplus, new_changes))

        parent = np.concatenate([unchanged, changeable[state_index]])
        kept_configuration = np.full(len(unchanged), current)
        return parent, np.concatenate([kept_configuration, alternatives[alternative_index]])

    def _visit_machine(self, machine: int, max_loss: Array, max_gain: Array) -> None:
        """Replace the states by their successors, each reached with the fewest changes."""
        current = self.point[machine]
        parent, configuration = self._list_transitions(machine, max_loss, max_gain)
        changes = self._changes[parent] + (configuration != current)
        configuration_keys = self._configuration_keys
        keys = self._keys[parent] + configuration_keys[configuration] - configuration_keys[current]

        by_changes = np.argsort(changes, kind="stable")
        _, first_with_key = np.unique(keys[by_changes], return_index=True)
        kept = by_changes[first_with_key]
        parent = parent[kept]
        configuration = configuration[kept]

        columns = self.bricks.columns
        self._states = self._states[parent] + columns[configuration] - columns[current]
        self._keys = keys[kept]
        self._changes = changes[kept]
        self._back_pointers.append(
            _BackPointers(machine, parent.astype(np.int32), configuration.astype(np.int16))
        )

    def reached(self, rank: int = 0) -> Array:
        """Return the point whose cost is `costs[rank]`, by default the cheapest."""
        point = self.point.copy()
        state = self._final_states[rank]
        for pointers in reversed(self._back_pointers):
            point[pointers.machine] = pointers.configuration[state]
            state = pointers.parent[state]
        return point
