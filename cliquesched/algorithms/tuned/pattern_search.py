"""The pricing problem of the pattern model: find one machine's best patterns under given duals.

A pattern is a set of jobs that the machine may run, with at most one job of each clique. Its
*value* is its cost minus the duals of its jobs. Its reduced cost is that value minus the dual of
the machine's group, which the callers handle.

The search is a labelling algorithm. It takes the jobs in Smith's order, one per *stage*, and
extends each partial pattern both with and without the job. A table of *completion bounds* says how
much the remaining jobs can lower the value at best, and a partial pattern is dropped if it cannot
end within the limit. If more partial patterns remain than the beam holds, the worst are dropped
too. The best bound among those is returned, so the caller always knows what may have been missed.

The table comes from a dynamic program over stages and start times, which relaxes the problem in two
ways. It rounds times down to a grid, and it may take several jobs of a clique. The clique
constraints are instead relaxed in the Lagrangian manner: each job pays a penalty for its clique,
and each clique's penalty is refunded once. Any penalties of at least 0 give valid bounds, and
subgradient steps tune them.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cliquesched.algorithms.run import Checkpoint
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import smith_order

# The table's time grid has at most this many steps.
MAX_TIME_STEPS = 2_000
# Sets of jobs are bit masks in int64 words, whose sign bit is not used.
WORD_BITS = 63
# Bit masks are unpacked for this many patterns at a time, to limit memory.
UNPACK_BATCH_SIZE = 50_000
# The subgradient step shrinks by this factor whenever it fails to raise the bound.
STEP_DECAY = 0.8


class Patterns(NamedTuple):
    """The patterns that a search found, best first.

    Attributes:
        values: The value of each pattern.
        members: A 0/1 matrix of shape (patterns, jobs).
        min_omitted: A lower bound on the value of every other pattern of the jobs searched.
    """

    values: Array
    members: csr_array
    min_omitted: float


def compute_pattern_costs(arrays: Arrays, machine: int, members: csr_array) -> Array:
    """Return the exact cost on `machine` of each row of the 0/1 matrix `members`."""
    times = arrays.times[:, machine]
    order = smith_order(times, arrays.weights)
    ordered = members[:, order].sorted_indices()
    # All patterns are laid end to end, so that running sums serve them all. Those sums may wrap
    # round in 64 bits, but their differences within a pattern are still right.
    jobs = order[ordered.indices]
    total_time = np.concatenate([[0], np.cumsum(times[jobs])])
    time_before_pattern = np.repeat(total_time[ordered.indptr[:-1]], np.diff(ordered.indptr))
    completion_times = total_time[1:] - time_before_pattern
    total_cost = np.concatenate([[0], np.cumsum(arrays.weights[jobs] * completion_times)])
    return np.diff(total_cost[ordered.indptr])


class PatternSearch:
    """The pricing problem of one machine. Call `set_duals` before anything else.

    Attributes:
        penalties: The Lagrangian penalty of each clique. They carry over from one set of duals to
            the next, and a caller may give starting values before `set_duals`.
    """

    def __init__(self, arrays: Arrays, machine: int, checkpoint: Checkpoint) -> None:
        self.arrays = arrays
        self.checkpoint = checkpoint
        self.penalties = np.zeros(arrays.b)
        # A job of weight 0 runs last and delays nobody, as if it took no time.
        times = np.where(arrays.weights > 0, arrays.times[:, machine], 0)
        order = smith_order(times, arrays.weights)
        self._allowed_jobs = order[arrays.allowed[order, machine]]
        # Moving a common divisor from the times to the weights keeps all costs, and makes the time
        # grid shorter.
        divisor = math.gcd(*times[self._allowed_jobs].tolist()) or 1
        self._job_times = times // divisor
        self._job_weights = arrays.weights * float(divisor)

    def set_duals(self, job_duals: Array, threshold: float = 0) -> None:
        """Choose the stages and the time grid for these duals, and compute the completion bounds.

        A job gets no stage if it raises the value of every pattern by more than `threshold`. With
        the default, the best pattern is still found.
        """
        value_alone = self._job_weights * self._job_times - job_duals
        jobs = self._allowed_jobs[value_alone[self._allowed_jobs] <= threshold]
        # These arrays are indexed by stage.
        self._jobs = jobs
        self._times = self._job_times[jobs]
        self._weights = self._job_weights[jobs]
        self._duals = job_duals[jobs]
        self._cliques = self.arrays.clique[jobs]

        self._rounding_error = 1e-13 * float(abs(self._duals).sum())
        self._choose_time_grid()
        # Only a clique with several stages needs a penalty.
        self._has_conflict = np.bincount(self._cliques, minlength=self.arrays.b) > 1
        self._set_penalties(self.penalties * self._has_conflict)

    def _choose_time_grid(self) -> None:
        longest_in_clique = np.zeros(self.arrays.b)
        np.maximum.at(longest_in_clique, self._cliques, self._times)
        # A job that ends later than its dual divided by its weight cannot lower a value.
        last_useful_time = (self._duals / np.maximum(self._weights, 1)).max(initial=0)
        horizon = min(last_useful_time, longest_in_clique.sum())
        self._grid_step = max(1, math.ceil(horizon / MAX_TIME_STEPS))
        self._grid = np.arange(math.ceil(horizon / self._grid_step) + 1) * self._grid_step
        self._cells_spanned = self._times // self._grid_step

    def _set_penalties(self, penalties: Array) -> None:
        """Store the penalties, and compute the table of completion bounds for them.

        Entry (s, t) is a lower bound on the penalised value of any set of jobs from stage s on, if
        they start at grid point t or later.
        """
        self.penalties = penalties
        # A job that starts at time t adds this plus weight · t to the penalised value.
        self._value_at_zero = self._weights * self._times - self._duals + penalties[self._cliques]
        cell_count = len(self._grid)
        table = np.zeros((len(self._jobs) + 1, cell_count))
        np.multiply.outer(self._weights, self._grid, out=table[:-1])
        table[:-1] += self._value_at_zero[:, None]
        # From the last stage back, a row becomes the better of taking the job and skipping it.
        next_row = table[-1]
        for row, span in zip(table[-2::-1], self._cells_spanned[::-1].tolist(), strict=True):
            row[: max(0, cell_count - span)] += next_row[span:]
            next_row = np.minimum(row, next_row, out=row)
        self._completion_bounds = table

    @property
    def bound(self) -> float:
        """A lower bound on the value of every pattern."""
        return float(self._completion_bounds[0, 0] - self.penalties.sum())

    def _compute_subgradient(self) -> Array:
        """Return how many jobs beyond one the table's best solution takes from each clique."""
        subgradient = -1.0 * self._has_conflict
        get_bound = self._completion_bounds.item
        cell_count = len(self._grid)
        cell = 0
        for stage, span in enumerate(self._cells_spanned.tolist()):
            if cell < cell_count and get_bound(stage, cell) < get_bound(stage + 1, cell):
                subgradient[self._cliques[stage]] += 1
                cell += span
        return subgradient * self._has_conflict

    def tune_penalties(self, target: float, steps: int) -> None:
        """Take subgradient steps that raise `bound` towards `target`, and keep the best penalties.

        The target should estimate the best pattern's value. It sets the step length, by Polyak's
        rule, and each direction includes half of the previous one.
        """
        best_penalties = self.penalties
        best_bound = self.bound
        step_scale = 1.0
        direction = np.zeros(self.arrays.b)
        for _ in range(steps):
            self.checkpoint()
            direction = self._compute_subgradient() + direction / 2
            direction[(self.penalties == 0) & (direction < 0)] = 0
            if not direction.any() or self.bound >= target:
                break
            squared_norm = max(1.0, float(direction @ direction))
            step_length = step_scale * (target - best_bound) / squared_norm
            self._set_penalties(np.maximum(0, self.penalties + step_length * direction))
            if self.bound > best_bound:
                best_penalties = self.penalties
                best_bound = self.bound
            else:
                step_scale *= STEP_DECAY
        if best_penalties is not self.penalties:
            self._set_penalties(best_penalties)

    def _find_useful_stages(self, max_value: float) -> Array:
        """Return the stages whose job, by the table, may be in a pattern up to `max_value`."""
        table = self._completion_bounds
        cells = np.arange(len(self._grid))
        end_cells = np.minimum(cells + self._cells_spanned[:, None], len(cells) - 1)
        delay_costs = np.multiply.outer(self._weights, self._grid)
        if_taken = np.take_along_axis(table[1:], end_cells, axis=1) + delay_costs
        # Whenever the job starts, taking it is at least this much worse than the best decision.
        regret = (if_taken - table[:-1]).min(axis=1, initial=np.inf) + self._value_at_zero
        return np.flatnonzero(self.bound + regret <= max_value + self._rounding_error)

    def _encode_stages(self, stages: Array) -> tuple[Array, Array]:
        """Return what each stage's job adds to a label, and the mask of each clique's jobs.

        A label is a column of integers. The first is the end time of a partial pattern, and the
        others have a bit for each of `stages`. The results have the shapes (stages, label size, 1)
        and (cliques, label size, 1), so that their entries broadcast over an array of labels.
        """
        indices = np.arange(len(stages))
        words = 1 + indices // WORD_BITS
        bits = 1 << (indices % WORD_BITS)
        label_size = words.max(initial=1) + 1
        increments = np.zeros((len(stages), label_size, 1), dtype=np.int64)
        increments[:, 0, 0] = self._times[stages]
        increments[indices, words, 0] = bits
        clique_masks = np.zeros((self.arrays.b, label_size, 1), dtype=np.int64)
        np.add.at(clique_masks[:, :, 0], (self._cliques[stages], words), bits)
        return increments, clique_masks

    def find_patterns(self, max_value: float, beam_width: int, max_count: int) -> Patterns:
        """Return the best patterns of value at most `max_value`, up to `max_count` of them.

        At most `beam_width` partial patterns are kept from one stage to the next.
        """
        stages = self._find_useful_stages(max_value)
        increments, clique_masks = self._encode_stages(stages)
        cliques = self._cliques[stages].tolist()
        last_stage_of = dict(zip(cliques, stages.tolist(), strict=True))

        # The empty pattern starts with every refund. A pattern that takes no job of a clique gives
        # that refund back at the clique's last stage, so the final values contain no penalties.
        labels = np.zeros_like(clique_masks[0])
        values = np.array([-self.penalties[list(last_stage_of)].sum()])
        min_omitted = max_value
        for stage, clique, increment in zip(stages.tolist(), cliques, increments, strict=True):
            self.checkpoint()
            has_clique = (labels & clique_masks[clique]).any(axis=0)
            extendable = (~has_clique).nonzero()[0]
            parents = labels.take(extendable, axis=1)
            delay_costs = self._weights[stage] * parents[0]
            extended_values = values[extendable] + delay_costs + self._value_at_zero[stage]
            values = np.concatenate([values, extended_values])
            labels = np.concatenate([labels, parents + increment], axis=1)
            if last_stage_of[clique] == stage:
                values[extendable] += self.penalties[clique]

            cells = labels[0] // self._grid_step if self._grid_step > 1 else labels[0]
            bounds = values + self._completion_bounds[stage + 1].take(cells, mode="clip")
            kept = (bounds <= max_value).nonzero()[0]
            if len(kept) > beam_width:
                by_bound = bounds.argpartition(beam_width)
                kept = by_bound[:beam_width]
                min_omitted = min(min_omitted, bounds[by_bound[beam_width]])
            labels = labels.take(kept, axis=1)
            values = values[kept]

        ranking = np.argsort(values, kind="stable")[: np.count_nonzero(values <= max_value)]
        best = ranking[:max_count]
        min_omitted = min(min_omitted, values[ranking[max_count:]].min(initial=np.inf))
        members = self._unpack_members(labels[1:, best], self._jobs[stages])
        return Patterns(values[best], members, min_omitted)

    def _unpack_members(self, masks: Array, jobs: Array) -> csr_array:
        """Turn bit masks of shape (words, patterns) into a 0/1 matrix. Bit k means `jobs[k]`."""
        indices = np.arange(len(jobs))
        words = indices // WORD_BITS
        bits = 1 << (indices % WORD_BITS)
        pattern_count = masks.shape[1]
        # The leading 0 makes the running sum of the sizes the matrix's row pointers.
        sizes = [np.zeros(1, dtype=np.int64)]
        member_jobs = [jobs[:0]]
        for start in range(0, pattern_count, UNPACK_BATCH_SIZE):
            batch = masks[:, start : start + UNPACK_BATCH_SIZE].T
            has_job = (batch[:, words] & bits) != 0
            sizes.append(has_job.sum(axis=1))
            member_jobs.append(jobs[has_job.nonzero()[1]])
        starts = np.concatenate(sizes).cumsum()
        entries = (np.ones(starts[-1], dtype=np.int8), np.concatenate(member_jobs), starts)
        return csr_array(entries, shape=(pattern_count, self.arrays.n))
