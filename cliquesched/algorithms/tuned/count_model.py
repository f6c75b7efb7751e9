"""R|cliques|ΣCj as a program that only says how many jobs each group of equal machines gets.

In a group of a machines cliques cost nothing, as long as none has more than a jobs there. Each distinct length in a
group is a level, whose count is the number of the group's jobs that are at least so long. The r-th longest job is paid
⌈r/a⌉ times. So the cost is the sum, over the levels, of the drop to the next length times φ(count), where
φ(y) = Σ_{r≤y} ⌈r/a⌉ is convex: it rises by l for each of the a jobs in layer l.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import edge_colouring
from cliquesched.algorithms.tuned.branch_lp import PARTS
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import stable_order

NO_ROW = -1


class Columns(NamedTuple):
    """Each has up to three entries. `cost` counts parts, in Python integers."""

    rows: Array
    signs: Array
    cost: Array
    upper: Array

    def reduced(self, prices: Array) -> Array:
        return self.cost - (np.append(prices, 0)[self.rows] * self.signs).sum(axis=1)

    def matrix(self, row_count: int) -> csc_array:
        is_entry = self.rows != NO_ROW
        starts = np.concatenate([[0], np.cumsum(is_entry.sum(axis=1))])
        return csc_array(
            (self.signs[is_entry], self.rows[is_entry], starts), (row_count, len(self.rows))
        )

    def joined(self, other: "Columns") -> "Columns":
        return Columns(*map(np.concatenate, zip(self, other, strict=True)))


def _columns(
    rows: Sequence[Array | int], signs: list[int], cost: Array | int, upper: Array
) -> Columns:
    entries = np.column_stack([np.broadcast_to(row, len(upper)) for row in rows])
    return Columns(
        entries,
        np.broadcast_to(signs, entries.shape),
        np.full(len(upper), cost, dtype=object),
        upper,
    )


class CountModel:
    """Its rows are equations: the levels, the cliques' places in groups, and the kinds of interchangeable job.

    Its columns: how many of a kind go to a group, each place's slack, and the steps that make up each level's count.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.groups = arrays, arrays.machine_groups
        self.sizes, first = (
            np.array([len(group) for group in self.groups]),
            [group[0] for group in self.groups],
        )
        self.times, allowed = arrays.times[:, first], arrays.allowed[:, first]
        self._find_levels(allowed)
        # A clique needs a row only in the groups that it could overfill.
        could_come = np.zeros((arrays.b, len(first)), dtype=np.int64)
        np.add.at(could_come, arrays.clique, allowed)
        is_tight = np.asarray(could_come > self.sizes)
        place_row = np.where(
            is_tight, self.levels + np.cumsum(is_tight).reshape(is_tight.shape) - 1, NO_ROW
        )
        rooms = self.sizes[np.nonzero(is_tight)[1]]
        clique = np.where(is_tight[arrays.clique].any(axis=1), arrays.clique, -1)
        keys = np.column_stack([clique, np.where(allowed, self.level_of, NO_ROW - 1)])
        self._by_kind = np.lexsort(keys.T[::-1])
        starts = np.flatnonzero(np.append(True, np.diff(keys[self._by_kind], axis=0).any(axis=1)))
        example, self.copies = self._by_kind[starts], np.diff(starts, append=arrays.n)
        self.first_kind_row = self.levels + len(rooms)
        self.sides = np.concatenate([np.zeros(self.levels, dtype=np.int64), rooms, self.copies])
        self.kind, self.group = np.nonzero(allowed[example])
        job = example[self.kind]
        rows = [
            self.level_of[job, self.group],
            place_row[arrays.clique[job], self.group],
            self.first_kind_row + self.kind,
        ]
        self.choices = _columns(rows, [-1, 1, 1], 0, self.copies[self.kind])
        self.slacks = _columns([place_row[is_tight], NO_ROW, NO_ROW], [1, 0, 0], 0, rooms)
        self.most_count = np.minimum(self.counts(allowed), self.size * arrays.b).astype(np.int64)
        self.most_layers = -(-self.most_count // self.size)

    def _find_levels(self, allowed: Array) -> None:
        """Group by group, from the longest length down. A length of 0 costs nothing, and has no level."""
        self.level_of, drops, self.levels = np.full(allowed.shape, NO_ROW), [], 0
        for group in range(len(self.groups)):
            jobs = np.flatnonzero(allowed[:, group] & (self.times[:, group] > 0))
            lengths, rank = np.unique(self.times[jobs, group], return_inverse=True)
            self.levels += len(lengths)
            self.level_of[jobs, group] = self.levels - 1 - rank
            drops.append(np.diff(lengths, prepend=0)[::-1].astype(object))
        self.drop, self._level_counts = np.concatenate(drops), np.array([len(one) for one in drops])
        self.size = np.repeat(self.sizes, self._level_counts)
        self._below = np.arange(1, self.levels + 1)
        self._below[np.cumsum(self._level_counts)[self._level_counts > 0] - 1] = NO_ROW

    def _running(self, values: Array, upwards: bool = False) -> Array:
        """Sums along each group's levels."""
        groups, order = np.split(values, np.cumsum(self._level_counts)[:-1]), -1 if upwards else 1
        return np.concatenate([np.cumsum(one[::order])[::order] for one in groups])

    def counts(self, shares: Array) -> Array:
        """Of the levels, if each job has these shares of the groups."""
        has_level = self.level_of != NO_ROW
        return self._running(np.bincount(self.level_of[has_level], shares[has_level], self.levels))

    def counts_of(self, chosen: Array) -> Array:
        """Of the levels, under these values of the choices."""
        level = self.choices.rows[:, 0]
        return self._running(
            np.bincount(level[level != NO_ROW], chosen[level != NO_ROW], self.levels)
        )

    def steps(self, level: Array, low: Array, high: Array) -> Columns:
        """For the layers after `low` up to `high`, at their mean cost: exact for one layer, and else too dear."""
        cost = self.drop[level] * (PARTS // 2) * (low + high + 1)
        return _columns(
            [level, self._below[level], NO_ROW], [1, -1, 0], cost, (high - low) * self.size[level]
        )

    def prices_at(self, layers: Array) -> Array:
        """Of the rows, if each level's count ends in this layer and no place is full."""
        prices = np.zeros(len(self.sides), dtype=object)
        prices[: self.levels] = self._running(self.drop * PARTS * layers, upwards=True)
        return self.completed(prices)

    def completed(self, prices: Array) -> Array:
        """With the places' prices at most 0, and the kinds' as high as leaves no choice a negative reduced cost."""
        prices = prices.copy()
        prices[self.levels : self.first_kind_row] = np.minimum(
            prices[self.levels : self.first_kind_row], 0
        )
        prices[self.first_kind_row :] += np.minimum.reduceat(
            self.choices.reduced(prices), self.first_choices
        )
        return prices

    @property
    def first_choices(self) -> Array:
        return np.flatnonzero(np.diff(self.kind, prepend=-1))

    def layers_worth(self, prices: Array, margin: int = 0) -> Array:
        """For each level, how many layers have a reduced cost of at most `margin`."""
        worth = prices[: self.levels] - np.append(prices, 0)[self._below]
        return np.clip((worth + margin) // (self.drop * PARTS), 0, self.most_layers).astype(
            np.int64
        )

    def bound(self, prices: Array) -> int:
        """In parts, for completed prices. A schedule costs this, plus its loss against each column's best value."""
        layers = self.layers_worth(prices)
        gains = self.steps(np.arange(self.levels), 0 * layers, layers)
        return int(
            prices @ self.sides.astype(object) + gains.reduced(prices) @ gains.upper.astype(object)
        )

    def assignment(self, run: Run, chosen: Array) -> Array:
        """A machine for each job, from whole values of the choices."""
        group_of, machine_of = np.empty((2, self.arrays.n), dtype=np.int64)
        group_of[self._by_kind] = np.repeat(self.group, chosen.round().astype(np.int64))
        for group, machines in enumerate(self.groups):
            jobs = np.flatnonzero(group_of == group)
            jobs = jobs[stable_order(self.times[jobs, group])[::-1]]
            jobs, lane = edge_colouring.sequences(
                run, jobs, self.arrays.clique[jobs], len(machines)
            )
            machine_of[jobs] = np.array(machines)[lane]
        return machine_of
