"""Find the rows whose times are the sum of a neighbouring block of rows.

An *outline* is a series of such sums that explains a stretch of the table: each block begins where
the previous sum ends, and a sum of a higher level may follow the sums that it adds up. This module
only finds outlines. Many arise by chance, and `subtotals` weighs them.

The search is written for sums below their blocks, and finds those above by reversing the table.
A binary search in the prefix sums gives each row the blocks that it could add up, and dynamic
programming joins them, so the time is O(n log n).
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cliquesched.formats.table.reading import Column
from cliquesched.formats.table.row_facts import MAX_COLUMNS_COMPARED, Floats, RowFacts

# Numbers with more decimals are treated as if they had this many.
MAX_DECIMALS = 6
# Rounded parts may miss their total by this share at most, or small integers would always fit.
MAX_ROUNDING_SHARE = 0.035
# In a longer table, a block that begins just anywhere fits some row by chance.
MAX_ROWS_FOR_FREE_START = 200
# These bound the work for each row, and the number of outlines that are weighed.
MAX_STARTS_TRIED = 32
MAX_SUMS_WEIGHED = 200
# Sums that are scattered over the table belong together if they are this share of the rows that
# leave the same cells blank.
MIN_SHARE_OF_KIND = 2 / 3

# The *kind* of a row is the set of columns that it leaves blank. The sums of one outline tend to be
# of one kind.
Kind = frozenset[Column]


class Sum(NamedTuple):
    """The row at `position` adds up the jobs among the positions in `block`."""

    position: int
    block: range
    job_count: int
    # This is the exact sum in each of the compared columns of times.
    exact: tuple[float, ...]


def last_digit_units(values: Floats) -> Floats:
    """Return the value of each number's last digit, such as 0.1 for 2.4 and 1 for 30."""
    units = np.full(len(values), 10.0**-MAX_DECIMALS)
    for decimals in range(MAX_DECIMALS - 1, -1, -1):
        scaled = values * 10**decimals
        units[np.abs(scaled - np.rint(scaled)) < 1e-7] = 10.0**-decimals
    return units


class TimeColumn:
    """A column's numbers by position, with the precision to which they are shown.

    Attributes:
        prefix_sums: Entry i is the sum of the values before position i.
        unit: The value of the last digit of the most precise number.
        total_rounding: How far each number may be off because it was itself rounded.
    """

    def __init__(self, values: Floats) -> None:
        self.values = values
        self.prefix_sums = np.concatenate(([0.0], np.cumsum(values)))
        units = last_digit_units(values)
        self.unit = float(units.min())
        # A total that is shown with fewer decimals than other numbers may have been rounded.
        self.total_rounding = np.where(units > self.unit, units / 2, 0.0) + self.unit / 100

    def tolerance(self, position: int, job_count: int) -> float:
        """Return how far the number at `position` may be from the sum of `job_count` others.

        The errors of rounded parts mostly cancel, so they grow with the root of their number.
        """
        max_rounding = MAX_ROUNDING_SHARE * self.values[position]
        parts_rounding = min(self.unit * math.sqrt(job_count - 1), max_rounding)
        return float(self.total_rounding[position] + parts_rounding)

    def tolerances(self, job_counts: Floats) -> Floats:
        """Return a slightly more generous `tolerance` for all positions at once."""
        parts_rounding = np.minimum(
            self.unit * np.sqrt(job_counts), MAX_ROUNDING_SHARE * self.values
        )
        return np.asarray(self.total_rounding + parts_rounding)


def read_time_columns(rows: RowFacts) -> list[TimeColumn]:
    """Return the columns of times that the search compares."""
    return [TimeColumn(rows.values(column)) for column in rows.time_columns[:MAX_COLUMNS_COMPARED]]


@dataclass
class _Chain:
    """An outline as a linked list, from its last sum back to its first.

    Attributes:
        start: The step at which the block of the last sum begins.
        end: The step after the last sum.
        is_higher_level: Whether the last sum adds up earlier sums of the chain.
        score: A rough measure, which decides between outlines that end at the same row.
    """

    previous: "_Chain | None"
    last: Sum
    start: int
    end: int
    is_higher_level: bool
    score: float

    def sums(self) -> list[Sum]:
        """Return the sums in the order in which they were found."""
        sums = []
        chain: _Chain | None = self
        while chain:
            sums.append(chain.last)
            chain = chain.previous
        return sums[::-1]


class OutlineSearch:
    """The search in one direction. A *step* is a position as counted in that direction."""

    def __init__(self, rows: RowFacts, columns: Sequence[TimeColumn], sums_are_above: bool) -> None:
        self.rows = rows
        self.columns = columns
        self.sums_are_above = sums_are_above
        self.section_starts = rows.section_starts
        if sums_are_above:
            self.section_starts = {0} | {rows.count - start for start in rows.section_starts}
        # This holds the best outline for each step at which it ends, and each kind of its sums.
        self.chains: dict[int, dict[Kind, _Chain]] = {}

    def outlines(self) -> Iterator[list[Sum]]:
        """Yield the most promising outlines. They may overlap."""
        rare_kinds = self._find_rare_kinds()
        sums_by_rare_kind = self._build_chains(rare_kinds)

        chains = [chain for by_kind in self.chains.values() for chain in by_kind.values()]
        sum_count = 0
        for chain in sorted(chains, key=lambda chain: -chain.score):
            outline = chain.sums()
            yield self._add_opposite_total(outline, chain.end)
            sum_count += len(outline)
            if sum_count > MAX_SUMS_WEIGHED:
                break

        # Sums of a rare kind form an outline even if other jobs stand between their blocks.
        kind_sizes = Counter(rare_kinds.values())
        for kind, sums in sums_by_rare_kind.items():
            innermost = [total for total in sums.values() if sums.keys().isdisjoint(total.block)]
            if len(innermost) > 1 and len(innermost) >= MIN_SHARE_OF_KIND * kind_sizes[kind]:
                yield innermost

    def _build_chains(self, rare_kinds: dict[int, Kind]) -> dict[Kind, dict[int, Sum]]:
        """Fill `chains`, and return the sums in rows of a rare kind, by kind and position."""
        sums_by_rare_kind: dict[Kind, dict[int, Sum]] = defaultdict(dict)
        is_short_table = self.rows.count <= MAX_ROWS_FOR_FREE_START
        for step, starts in self._find_candidates():
            position = self._position(step)
            is_rare = position in rare_kinds
            may_start_anywhere = is_rare or is_short_table
            for start in starts:
                if may_start_anywhere or start in self.chains or start in self.section_starts:
                    total = self._add_block(start, step)
                    if total and is_rare and total.job_count > 1:
                        sums_by_rare_kind[rare_kinds[position]][position] = total
        return sums_by_rare_kind

    def _position(self, step: int) -> int:
        return self.rows.count - 1 - step if self.sums_are_above else step

    def _block(self, start: int, end: int) -> range:
        """Return the positions of the steps from `start` up to but excluding `end`."""
        count = self.rows.count
        return range(count - end, count - start) if self.sums_are_above else range(start, end)

    def _find_rare_kinds(self) -> dict[int, Kind]:
        """Return the blank columns of each row that leaves blank what most rows fill."""
        positions: set[int] = set()
        for column in self.rows.other_columns:
            cells = self.rows.cells(column)
            if 0 < cells.count("") <= min(self.rows.count / 2, MAX_ROWS_FOR_FREE_START):
                positions.update(position for position, cell in enumerate(cells) if not cell)
        return {position: self.rows.blank_columns(position) for position in positions}

    def _find_candidates(self) -> Iterator[tuple[int, range]]:
        """Yield each step whose row may add up a block, and the steps where that block may start.

        All columns are added together here, so `_sum_at` still has to check each one.
        """
        order = slice(None, None, -1 if self.sums_are_above else 1)
        totals = np.sum([column.values for column in self.columns], axis=0)[order]
        prefix_sums = np.cumsum(totals) - totals
        steps = np.arange(len(totals))
        # A row adds up a block if the prefix sum at the block's start equals the row's target.
        targets = prefix_sums - totals
        lengths = np.maximum(steps - np.searchsorted(prefix_sums, targets), 1).astype(np.float64)
        column_tolerances = [column.tolerances(lengths[order]) for column in self.columns]
        tolerances = np.sum(column_tolerances, axis=0)[order]
        first = np.searchsorted(prefix_sums, targets - tolerances)
        end = np.searchsorted(prefix_sums, targets + tolerances, side="right")
        end = np.minimum(end, np.minimum(steps, first + MAX_STARTS_TRIED))
        fits = (first < end) & (totals > 0)
        start_ranges = map(range, first[fits].tolist(), end[fits].tolist())
        yield from zip(steps[fits].tolist(), start_ranges, strict=True)

    def _sum_at(
        self, position: int, block: range, job_count: int, exact: Sequence[float]
    ) -> Sum | None:
        """Return the sum if the row shows `exact` in every column, and the user allows it."""
        for column, value in zip(self.columns, exact, strict=True):
            if abs(column.values[position] - value) > column.tolerance(position, job_count):
                return None
        if self.rows.numbers[position] in self.rows.kept_by_user:
            return None
        return Sum(position, block, job_count, tuple(exact))

    def _add_block(self, start: int, step: int) -> Sum | None:
        """Extend or begin an outline, if the row at `step` adds up the rows from `start` on."""
        block = self._block(start, step)
        exact = [
            float(column.prefix_sums[block.stop] - column.prefix_sums[block.start])
            for column in self.columns
        ]
        total = self._sum_at(self._position(step), block, len(block), exact)
        if total is None:
            return None
        kind = self.rows.blank_columns(total.position)
        previous = self.chains.get(start, {}).get(kind)
        # Equal neighbours are common, so they count only next to a real sum.
        may_adjoin_sum = start == 0 or (previous is not None and previous.last.job_count > 1)
        if len(block) == 1:
            stands_out = kind != self.rows.blank_columns(block.start)
            if not stands_out and (kind or not may_adjoin_sum):
                return None
        score = previous.score if previous else 0.0
        if previous is None and start not in self.section_starts:
            score = -math.log2(self.rows.count)
        score += self._score(total, kind)
        chain: _Chain | None = _Chain(
            previous, total, start, step + 1, is_higher_level=False, score=score
        )
        while chain:
            rivals = self.chains.setdefault(chain.end, {})
            if kind not in rivals or rivals[kind].score < chain.score:
                rivals[kind] = chain
            chain = self._add_higher_level(chain, kind)
        return total

    def _score(self, total: Sum, kind: Kind) -> float:
        """Return a score that favours large, exact sums in rows with many blank cells."""
        if total.job_count == 1:
            return 0.5
        column = self.columns[0]
        error = abs(column.values[total.position] - total.exact[0])
        return math.log2(1 + sum(total.exact) / (column.unit + 4 * error)) + 2 * len(kind)

    def _add_higher_level(self, chain: _Chain, kind: Kind) -> _Chain | None:
        """Return the outline with its next row, if that row adds up its last few blocks."""
        if chain.end == self.rows.count:
            return None
        position = self._position(chain.end)
        if not kind <= self.rows.blank_columns(position):
            return None
        shown = sum(column.values[position] for column in self.columns)
        exact = [0.0] * len(self.columns)
        job_count = 0
        link: _Chain | None = chain
        while link and sum(exact) < shown:
            if not link.is_higher_level:
                exact = [left + right for left, right in zip(exact, link.last.exact, strict=True)]
                job_count += link.last.job_count
                # A level with a single part repeats its number, as a job may do by chance.
                has_several_parts = job_count > chain.last.job_count
                may_repeat = bool(kind) and not chain.is_higher_level
                total = self._sum_at(position, self._block(link.start, chain.end), job_count, exact)
                if total and (has_several_parts or may_repeat):
                    score = chain.score + self._score(total, kind)
                    end = chain.end + 1
                    return _Chain(chain, total, link.start, end, is_higher_level=True, score=score)
            link = link.previous
        return None

    def _add_opposite_total(self, outline: list[Sum], end: int) -> list[Sum]:
        """Add a grand total that stands on the other side of the blocks than their own sums."""
        first_block = outline[0].block
        spares_first_row = self._position(1) in first_block and self._position(0) not in first_block
        if len(outline) < 2 or not spares_first_row:
            return outline
        block = self._block(1, end)
        jobs = sorted(set(block) - {subtotal.position for subtotal in outline})
        exact = [float(column.values[jobs].sum()) for column in self.columns]
        total = self._sum_at(self._position(0), block, len(jobs), exact)
        return [*outline, total] if total else outline
