"""Find the cheapest patterns, the sets of jobs that one machine could run, under prices for the jobs.

A pattern's value is its cost less its prices. Jobs are decided in Smith's order, and a table bounds what the remaining
ones can still gain; partial patterns that cannot end below the limit are dropped. Past `beam` partial patterns the
worst are dropped too, and the best of those bounds what was missed.

The table rounds time down and may take several jobs of a clique. So that this gains little, each job pays a penalty
for its clique, which is paid back once. Any penalties from 0 up give a true bound.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cliquesched.algorithms.run import Checkpoint
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import smith_order

MAX_TIME_STEPS = 2_000
WORD_BITS = 63
UNPACKED_AT_ONCE = 50_000


class Patterns(NamedTuple):
    """`members` has a line of jobs for each pattern, best first. No other pattern has a value below `missed`."""

    value: Array
    members: csr_array
    missed: float


def pattern_costs(arrays: Arrays, machine: int, members: csr_array) -> Array:
    """In exact whole numbers."""
    times = arrays.times[:, machine]
    order = smith_order(times, arrays.weights)
    in_order = members[:, order].sorted_indices()
    job, sizes = order[in_order.indices], np.diff(in_order.indptr)
    # Sums over all patterns may wrap round in 64 bits, but their differences are right.
    worked = np.concatenate([[0], np.cumsum(times[job])])
    ends = worked[1:] - np.repeat(worked[in_order.indptr[:-1]], sizes)
    return np.diff(np.concatenate([[0], np.cumsum(arrays.weights[job] * ends)])[in_order.indptr])


class PatternSearch:
    def __init__(self, arrays: Arrays, machine: int, checkpoint: Checkpoint) -> None:
        self.arrays, self.checkpoint = arrays, checkpoint
        # A job of weight 0 runs last and delays nobody, as if it took no time.
        times = np.where(arrays.weights > 0, arrays.times[:, machine], 0)
        order = smith_order(times, arrays.weights)
        self.order = order[arrays.allowed[order, machine]]
        unit = math.gcd(*times[self.order].tolist()) or 1
        self.times, self.weights = times // unit, arrays.weights * float(unit)
        self.penalties = np.zeros(arrays.b)

    def set_prices(self, prices: Array, spare: float = 0) -> None:
        """Leave out the jobs that make any pattern worse by more than `spare`."""
        job = self.order[(self.weights * self.times - prices)[self.order] <= spare]
        self.job, self.time, self.weight, self.price = (
            job,
            self.times[job],
            self.weights[job],
            prices[job],
        )
        self.clique = self.arrays.clique[job]
        self.contested = np.bincount(self.clique, minlength=self.arrays.b) > 1
        longest = np.zeros(self.arrays.b)
        np.maximum.at(longest, self.clique, self.time)
        # No job that ends later than its price over its weight can gain.
        horizon = min((self.price / np.maximum(self.weight, 1)).max(initial=0), longest.sum())
        self.grain = max(1, math.ceil(horizon / MAX_TIME_STEPS))
        self.rounding = 1e-13 * float(abs(self.price).sum())
        self.starts = np.arange(math.ceil(horizon / self.grain) + 1) * self.grain
        self._set_penalties(self.penalties * self.contested)

    def _set_penalties(self, penalties: Array) -> None:
        """`gain[s, t]` is at most the penalised value of any choice among the jobs from s on, started in cell t."""
        self.penalties, cells = penalties, len(self.starts)
        self.at_once = self.weight * self.time - self.price + penalties[self.clique]
        self.gain = np.zeros((len(self.job) + 1, cells))
        np.multiply.outer(self.weight, self.starts, out=self.gain[:-1])
        self.gain[:-1] += self.at_once[:, None]
        later = self.gain[-1]
        for row, shift in zip(
            self.gain[-2::-1], (self.time[::-1] // self.grain).tolist(), strict=True
        ):
            row[: max(0, cells - shift)] += later[shift:]
            later = np.minimum(row, later, out=row)

    @property
    def bound(self) -> float:
        return float(self.gain[0, 0] - self.penalties.sum())

    def _excess(self) -> Array:
        """For each clique, how many jobs beyond one the table's best choice takes."""
        excess, cell, gain = -1.0 * self.contested, 0, self.gain.item
        for step, shift in enumerate((self.time // self.grain).tolist()):
            if cell < len(self.starts) and gain(step, cell) < gain(step + 1, cell):
                excess[self.clique[step]] += 1
                cell += shift
        return excess * self.contested

    def tune_penalties(self, known_value: float, rounds: int) -> None:
        """Subgradient steps that raise the bound towards the value of a known pattern."""
        best, best_bound, boldness = self.penalties, self.bound, 1.0
        direction = np.zeros(self.arrays.b)
        for _ in range(rounds):
            self.checkpoint()
            direction = self._excess() + direction / 2
            direction[(self.penalties == 0) & (direction < 0)] = 0
            if not direction.any() or self.bound >= known_value:
                break
            length = boldness * (known_value - best_bound) / max(1.0, float(direction @ direction))
            self._set_penalties(np.maximum(0, self.penalties + length * direction))
            if self.bound > best_bound:
                best, best_bound = self.penalties, self.bound
            else:
                boldness *= 0.8
        if best is not self.penalties:
            self._set_penalties(best)

    def _steps_within(self, limit: float) -> Array:
        """Those whose job the table does not rule out, whenever it starts."""
        cells = np.minimum(
            np.arange(len(self.starts)) + (self.time // self.grain)[:, None], len(self.starts) - 1
        )
        taken = np.take_along_axis(self.gain[1:], cells, axis=1) + np.multiply.outer(
            self.weight, self.starts
        )
        loss = (taken - self.gain[:-1]).min(axis=1, initial=np.inf) + self.at_once
        return np.flatnonzero(self.bound + loss <= limit + self.rounding)

    def search(self, limit: float, beam: int, most: int) -> Patterns:
        """The best `most` patterns of value up to `limit`.

        A partial pattern is a column of `state`: its end, and then a bit for each of its jobs.
        """
        steps = self._steps_within(limit)
        count, cliques = np.arange(len(steps)), self.clique[steps]
        word, bit = 1 + count // WORD_BITS, 1 << count % WORD_BITS
        change = np.zeros((len(steps), word.max(initial=1) + 1, 1), dtype=np.int64)
        change[:, 0, 0], change[count, word, 0] = self.time[steps], bit
        mates = np.zeros((self.arrays.b, *change.shape[1:]), dtype=np.int64)
        np.add.at(mates[:, :, 0], (cliques, word), bit)
        last_step = dict(zip(cliques.tolist(), steps.tolist(), strict=True))
        state, value, missed = (
            np.zeros_like(mates[0]),
            np.array([-self.penalties[list(last_step)].sum()]),
            limit,
        )
        for step, clique, added in zip(steps.tolist(), cliques.tolist(), change, strict=True):
            self.checkpoint()
            free = (~(state & mates[clique]).any(axis=0)).nonzero()[0]
            grown = state.take(free, axis=1)
            value = np.concatenate(
                [value, value[free] + self.weight[step] * grown[0] + self.at_once[step]]
            )
            state = np.concatenate([state, grown + added], axis=1)
            if last_step[clique] == step:
                value[free] += self.penalties[clique]
            cell = state[0] // self.grain if self.grain > 1 else state[0]
            score = value + self.gain[step + 1].take(cell, mode="clip")
            kept = (score <= limit).nonzero()[0]
            if len(kept) > beam:
                by_score = score.argpartition(beam)
                kept, missed = by_score[:beam], min(missed, score[by_score[beam]])
            state, value = state.take(kept, axis=1), value[kept]
        order = np.argsort(value, kind="stable")[: np.count_nonzero(value <= limit)]
        order, missed = order[:most], min(missed, value[order[most:]].min(initial=np.inf))
        return Patterns(value[order], self._members(state[1:, order], self.job[steps]), missed)

    def _members(self, words: Array, jobs: Array) -> csr_array:
        count = np.arange(len(jobs))
        sizes, chosen = [np.zeros(1, dtype=np.int64)], [jobs[:0]]
        for first in range(0, words.shape[1], UNPACKED_AT_ONCE):
            part = words[:, first : first + UNPACKED_AT_ONCE].T
            has = (part[:, count // WORD_BITS] & 1 << count % WORD_BITS) != 0
            sizes.append(has.sum(axis=1))
            chosen.append(jobs[has.nonzero()[1]])
        starts = np.concatenate(sizes).cumsum()
        entries = np.ones(starts[-1], dtype=np.int8), np.concatenate(chosen), starts
        return csr_array(entries, shape=(words.shape[1], self.arrays.n))
