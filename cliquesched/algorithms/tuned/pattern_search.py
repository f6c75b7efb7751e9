"""Find the cheapest patterns, the sets of jobs that one machine could run, under prices for the jobs.

Jobs are decided in Smith's order. A table, which ignores cliques and rounds time down, bounds what
the remaining jobs can still gain; partial patterns that cannot end below the limit are dropped.
Past `beam` partial patterns the worst are dropped too, and the best of those bounds what was missed.
"""

import math
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import smith_order

MOST_TABLE_CELLS, MOST_TIME_STEPS = 6_000_000, 4_000


class Patterns(NamedTuple):
    """`value` is cost less prices. `missed` is, by kind, a lower bound on the value of every pattern not here."""

    kind: Array
    value: Array
    bits: Array
    missed: Array

    def take(self, rows: Array) -> "Patterns":
        return Patterns(self.kind[rows], self.value[rows], self.bits[rows], self.missed)

    def least(self) -> Array:
        """By kind, among these and the empty pattern."""
        least = np.zeros(len(self.missed))
        np.minimum.at(least, self.kind, self.value)
        return least


def ranks_within(kind: Array, score: Array) -> Array:
    order = np.lexsort((score, kind))
    ranks = np.empty(len(order), dtype=np.int64)
    ranks[order] = np.arange(len(order)) - np.searchsorted(kind[order], kind[order])
    return ranks


class PatternSearch:
    """Machines that no job can tell apart are one kind."""

    def __init__(self, run: Run, arrays: Arrays) -> None:
        self.run, self.arrays = run, arrays
        # A job of weight 0 runs last and delays nobody, as if it took no time.
        columns = np.where(arrays.allowed, arrays.times * (arrays.weights > 0)[:, None], -1).T
        self.times, self.kind_of, self.counts = np.unique(columns, axis=0, return_inverse=True, return_counts=True)
        self.job = np.array([smith_order(np.maximum(row, 0), arrays.weights) for row in self.times])
        in_order = np.take_along_axis(self.times, self.job, axis=1)
        self.time, self.usable, self.weight = (
            np.maximum(in_order, 0),
            in_order >= 0,
            arrays.weights[self.job].astype(float),
        )
        self.own_bit = self.packed(np.eye(arrays.n, dtype=bool))
        self.clique_bits = self.packed(arrays.clique[:, None] == arrays.clique)

    def packed(self, members: Array) -> Array:
        return np.packbits(np.pad(members, ((0, 0), (0, -self.arrays.n % 64))), axis=1).view(np.uint64)

    def members(self, bits: Array) -> Array:
        return np.unpackbits(np.ascontiguousarray(bits).view(np.uint8), axis=1, count=self.arrays.n).astype(bool)

    def costs(self, kind: Array, members: Array) -> Array:
        chosen = np.take_along_axis(members, self.job[kind], axis=1)
        return ((chosen * self.time[kind]).cumsum(axis=1) * chosen * self.weight[kind]).sum(axis=1)

    def set_prices(self, prices: Array) -> None:
        """`gain[s, kind, t]` is at most the value of any choice among the jobs from s on, started at t."""
        weights, (kinds, n) = self.arrays.weights, self.job.shape
        self.price = np.where(self.usable, prices[self.job], -np.inf)
        # No job that ends later than its price over its weight can gain.
        horizon = min((prices[weights > 0] / weights[weights > 0]).max(initial=0), self.time.sum(axis=1).max())
        self.grain = max(1, math.ceil(horizon / max(20, min(MOST_TIME_STEPS, MOST_TABLE_CELLS // (kinds * n)))))
        self.last = math.ceil(horizon / self.grain)
        cell, rows = np.arange(self.last + 1), np.arange(kinds)[:, None] * (self.last + 1)
        self.gain = np.zeros((n + 1, kinds, self.last + 1))
        for step in reversed(range(n)):
            time, weight = self.time[:, step, None], self.weight[:, step, None]
            after = self.gain[step + 1].take(rows + np.minimum(cell + time // self.grain, self.last))
            after += weight * (cell * self.grain + time) - self.price[:, step, None]
            np.minimum(self.gain[step + 1], after, out=self.gain[step])

    def search(self, limit: Array, beam: int) -> Patterns:
        """Patterns of value up to each kind's `limit`, at most `beam` of a kind."""
        kinds, n = self.job.shape
        kind, end, value = np.arange(kinds), np.zeros(kinds, dtype=np.int64), np.zeros(kinds)
        bits, missed = np.zeros((kinds, self.own_bit.shape[1]), dtype=np.uint64), limit.copy()
        for step in range(n):
            self.run.checkpoint()
            job, later = self.job[kind, step], end + self.time[kind, step]
            longer = value + self.weight[kind, step] * later - self.price[kind, step]
            longer[(bits & self.clique_bits[job]).any(axis=1)] = np.inf
            kind, end, value = (
                np.concatenate([kind, kind]),
                np.concatenate([end, later]),
                np.concatenate([value, longer]),
            )
            score = value + self.gain[step + 1][kind, np.minimum(end // self.grain, self.last)]
            kept = np.flatnonzero(score <= limit[kind])
            if len(kept) > beam and np.bincount(kind[kept]).max() > beam:
                worse = ranks_within(kind[kept], score[kept]) >= beam
                np.minimum.at(missed, kind[kept[worse]], score[kept[worse]])
                kept = kept[~worse]
            parent, grown = kept % max(1, len(job)), kept >= len(job)
            kind, end, value, bits = kind[kept], end[kept], value[kept], bits[parent]
            bits[grown] |= self.own_bit[job[parent[grown]]]
        return Patterns(kind, value, bits, missed)
