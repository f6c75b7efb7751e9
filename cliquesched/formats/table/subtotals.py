"""Tell totals and subtotals from jobs whose times add up by chance.

Evidence is counted in bits: b bits mean that real jobs would look like this about once in 2^b
tries. An outline earns bits for its numbers, and for whatever else sets its rows apart from the
other rows. It pays bits for the freedom that the search had in placing it. The estimates are rough,
so the thresholds were set on random tables, which `benchmarks/table_structure.py` measures.
"""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cliquesched.formats.table.outlines import (
    OutlineSearch,
    Sum,
    TimeColumn,
    last_digit_units,
    time_columns_of,
)
from cliquesched.formats.table.row_facts import BLANKS, Finding, Floats, RowFacts, name_style
from cliquesched.formats.table.vocabulary import AGGREGATES, WORDS, words_of
from cliquesched.model.wording import quoted

# With this much, fewer than 1 in 100 tables of nothing but jobs get a warning.
BITS_TO_WARN = 7.5
# Textbook examples are full of small numbers that are the sum of two others.
BITS_FOR_SINGLE_PAIR = 3.0
# A row is left out with this much if something besides its numbers sets it apart...
BITS_TO_LEAVE_OUT = 14.5
MIN_BITS_OF_APPEARANCE = 1.0
# ...and with this much by its numbers alone.
BITS_TO_LEAVE_OUT_BY_NUMBERS = 22.0
# Tables end in a grand total so often that it needs less, above all in several columns of times.
BITS_TO_LEAVE_OUT_GRAND_TOTAL = 12.5
BITS_TO_LEAVE_OUT_GRAND_TOTALS = 11.0
# A word for "total", a summing formula or a missing name is rare in a job.
BITS_FOR_DECLARED_SUM = 7.0
# A block that is exactly one clique, and an outline that leaves rows unexplained.
BITS_FOR_WHOLE_CLIQUE = 1.5
BITS_FOR_LOOSE_ROWS = 1.5
# A row that has what jobs have, such as the next name of a series or another job's clique.
BITS_FOR_LIKENESS_TO_JOBS = 1.5
# Among times of one magnitude, one that is r times the largest is taken to be r^3 times as rare.
TAIL_EXPONENT = 3.0
# Further repeats of one sum would add next to nothing.
MAX_REPEATS_COUNTED = 4
# Whole numbers are seldom rounded ones, so a near miss among them is more often chance.
BITS_FOR_ROUNDED_INTEGERS = 2.0
# Columns whose parts have nearly the same shares are related machines, and repeat one coincidence.
MIN_DIFFERENCE_OF_SHARES = 0.05
ALL_OTHER_JOBS = "the other jobs"


class _Verdict(NamedTuple):
    bits: float
    is_strong: bool
    outline: list[Sum]
    reasons: list[str]


def find_subtotals(rows: RowFacts, footers: Collection[int]) -> list[Finding]:
    """Return the rows that seem to add up others. `footers` are positions that may be no jobs."""
    if rows.count < 3 or not rows.time_columns:
        return []
    columns = time_columns_of(rows)
    judge = _Judge(rows, columns, footers)
    verdicts = []
    for sums_are_above in (False, True):
        for outline in OutlineSearch(rows, columns, sums_are_above).outlines():
            if any(one.job_count > 1 for one in outline):
                verdicts.append(judge.weigh(outline))

    findings = []
    explained: set[int] = set()

    def rank(verdict: _Verdict) -> tuple[bool, float]:
        """An outline of the whole table goes before a part of it that has more bits."""
        is_whole = verdict.is_strong and len(_covered_positions(verdict.outline)) == rows.count
        return is_whole, verdict.bits

    for verdict in sorted(verdicts, key=rank, reverse=True):
        if verdict.bits < BITS_TO_WARN:
            break
        covered = _covered_positions(verdict.outline)
        if explained.isdisjoint(covered):
            explained |= covered
            for one in verdict.outline:
                findings.append(
                    Finding(one.position, judge.describe(one, verdict), verdict.is_strong)
                )
    return findings


def _covered_positions(outline: Sequence[Sum]) -> set[int]:
    return {position for one in outline for position in (one.position, *one.block)}


def _log2_binomial(total: float, chosen: int) -> float:
    return (
        math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)
    ) / math.log(2)


class _Distribution:
    """The jobs' numbers in one column, from which the chance of a further number is estimated."""

    def __init__(self, values: Floats, unit: float) -> None:
        values = values[values > 0]
        if len(values) == 0:
            values = np.array([unit])
        multiples = np.maximum(np.rint(np.minimum(values / unit, 2.0**53)), 1).astype(np.int64)
        divisor = int(np.gcd.reduce(multiples))
        multiples //= divisor
        # Times such as 15, 30 and 45 add up as easily as 1, 2 and 3.
        self.spacing = unit * divisor
        self.has_only_powers_of_two = multiples.max() > 1 and not np.any(
            multiples & (multiples - 1)
        )
        self.largest = float(values.max())
        # The more the times differ in magnitude, the less surprising is a very long one.
        doublings = math.log2(self.largest / float(np.median(values)))
        self.tail_weight = 1 / max(doublings, 1.0)

    def bits(self, shown: float, exact: float, job_count: int) -> float:
        """Return how surprising it is that a job's number is this close to a sum of others."""
        error = abs(shown - exact)
        is_exact = error < self.spacing / 100
        choices = max(1.0, shown / (self.spacing if is_exact else 2 * (self.spacing + error)))
        if self.has_only_powers_of_two and math.log2(choices).is_integer():
            return math.log2(1 + math.log2(choices))
        bits = math.log2(choices) - 0.5
        if not is_exact and self.spacing >= 1:
            bits -= BITS_FOR_ROUNDED_INTEGERS
        if shown > self.largest:
            excess = math.log2(shown / self.largest)
            bits += self.tail_weight * (math.log2(job_count) + TAIL_EXPONENT * excess)
        return max(bits, 0.0)


class _Judge:
    def __init__(
        self, rows: RowFacts, columns: Sequence[TimeColumn], footers: Collection[int]
    ) -> None:
        self.rows = rows
        self.columns = columns
        self.footers = footers

    def weigh(self, outline: list[Sum]) -> _Verdict:
        rows = self.rows
        positions = [one.position for one in outline]
        number_bits, coincidences = self._bits_of_numbers(outline)
        bits = number_bits - self._bits_of_freedom(outline)
        if bits + 3 * _log2_binomial(
            rows.count, len(outline)
        ) < BITS_TO_WARN and not self._is_declared(positions[0]):
            return _Verdict(
                bits, False, outline, []
            )  # No appearance is likely to make up for this.

        appearance = self._bits_of_appearance(positions)
        is_declared = all(map(self._is_declared, positions))
        if is_declared:
            appearance["it is labelled or calculated as a sum, or has no name"] = (
                BITS_FOR_DECLARED_SUM
            )
        whole_cliques = {one.exact for one in outline if self._is_whole_clique(one)}
        bits += sum(appearance.values()) + BITS_FOR_WHOLE_CLIQUE * len(whole_cliques)

        is_in_series = all(map(rows.is_named_in_series, positions))
        is_in_clique = not whole_cliques and all(map(rows.shares_clique, positions))
        if is_in_series or is_in_clique:
            bits -= BITS_FOR_LIKENESS_TO_JOBS * len(outline)
        stands_out = sum(appearance.values()) >= MIN_BITS_OF_APPEARANCE and not is_in_clique
        needed = BITS_TO_LEAVE_OUT if stands_out else BITS_TO_LEAVE_OUT_BY_NUMBERS
        is_grand_total = len(outline) == 1 and self._leaves_only_footers(outline)
        if is_grand_total and outline[0].job_count > 2 and not is_in_clique:
            if coincidences > 1:
                needed = BITS_TO_LEAVE_OUT_GRAND_TOTALS
            elif stands_out and outline[0].job_count > 3:
                needed = BITS_TO_LEAVE_OUT_GRAND_TOTAL
        # One number that is the sum of two others never proves anything.
        is_single_pair = coincidences == 1 and max(one.job_count for one in outline) == 2
        if is_single_pair and not is_declared:
            bits = bits - BITS_FOR_SINGLE_PAIR if rows.count > 3 else 0.0
        is_strong = bits >= needed and (is_declared or not (is_single_pair or is_in_series))
        reasons = [
            reason for reason, its_bits in appearance.items() if its_bits >= MIN_BITS_OF_APPEARANCE
        ]
        return _Verdict(bits, is_strong, outline, reasons)

    def _bits_of_numbers(self, outline: Sequence[Sum]) -> tuple[float, int]:
        """Return the bits for the sums, and the number of independent coincidences among them."""
        is_job = np.ones(self.rows.count, dtype=bool)
        is_job[list(self.footers)] = False
        if len(outline) > 1:
            # A grand total that is still to be found would make every subtotal look short.
            values = self.columns[0].values
            is_job[[0, -1]] &= values[[0, -1]] < sum(one.exact[0] for one in outline)
        is_job[list(_covered_positions(outline))] = True
        is_job[[one.position for one in outline]] = False
        distributions = [
            _Distribution(column.values[is_job], column.unit) for column in self.columns
        ]
        bits = 0.0
        coincidences = 0
        repeats: Counter[tuple[float, ...]] = Counter()
        for one in outline:
            if one.job_count == 1 or repeats[one.exact] == MAX_REPEATS_COUNTED:
                continue
            # A sum that recurs may come from a pattern in the times, so it counts less each time.
            weight = 0.6 ** repeats[one.exact]
            repeats[one.exact] += 1
            shares_seen: list[Floats] = []
            jobs = [position for position in one.block[:20] if is_job[position]]
            for column, distribution, exact in zip(
                self.columns, distributions, one.exact, strict=True
            ):
                if (
                    exact <= 0
                    or np.count_nonzero(column.values[one.block.start : one.block.stop]) < 2
                ):
                    continue
                shares = column.values[jobs] / exact
                if all(
                    np.abs(shares - other).sum() > MIN_DIFFERENCE_OF_SHARES for other in shares_seen
                ):
                    column_bits = distribution.bits(
                        float(column.values[one.position]), exact, one.job_count
                    )
                    # A job that is long on one machine tends to be long on the others too.
                    bits += weight * column_bits * (2 / 3 if shares_seen else 1)
                    shares_seen.append(shares)
            coincidences += len(shares_seen)
            if len(one.block) == one.job_count:
                bits += weight * self._bits_of_other_columns(one)
        return bits, coincidences

    def _bits_of_other_columns(self, one: Sum) -> float:
        """Return the bits for weights, costs and the like that the row adds up as well."""
        bits = 0.0
        for column in self.rows.other_columns:
            if column is self.rows.name_column or not self.rows.rough(
                self.rows.cells(column)[one.position]
            ):
                continue
            values = self.rows.values(column)
            parts = values[one.block.start : one.block.stop]
            times = self.columns[0].values[one.block.start : one.block.stop]
            is_proportional = np.allclose(parts * times.sum(), times * parts.sum())
            if math.isclose(parts.sum(), values[one.position]) and not is_proportional:
                bits += math.log2(one.job_count) + 1
        return bits

    def _bits_of_freedom(self, outline: Sequence[Sum]) -> float:
        """Return the bits that it takes to say where the outline's blocks begin."""
        rows = self.rows
        positions = {one.position for one in outline}
        bits = 0.0
        for one in outline:
            is_above = one.position < one.block.start
            edge = one.block.stop if is_above else one.block.start
            beyond = edge if is_above else edge - 1
            if edge in (0, rows.count) or beyond in positions:
                continue
            if edge in rows.section_starts:
                bits += math.log2(len(rows.section_starts))
            elif beyond not in self.footers:
                bits += math.log2(rows.count)
        if not self._leaves_only_footers(outline):
            bits += BITS_FOR_LOOSE_ROWS
        return bits

    def _leaves_only_footers(self, outline: Sequence[Sum]) -> bool:
        return len(_covered_positions(outline).union(self.footers)) == self.rows.count

    def _bits_of_appearance(self, positions: Sequence[int]) -> dict[str, float]:
        """Return the bits for each kind of trait that all these rows have, and few others do.

        If k of the n rows have a trait, then m rows drawn at random all have it with the
        probability C(k, m) / C(n, m). Of the traits of one kind, only the rarest counts.
        """
        rows = self.rows
        sample_size = len(rows.sample())
        bits: dict[str, float] = {}
        for trait in set.intersection(*map(self._traits, positions)):
            count: float = self._trait_counts[trait]
            if sample_size < rows.count:
                count = (count + 1) * rows.count / sample_size
            count = min(max(count, len(positions)), rows.count)
            rarity = _log2_binomial(rows.count, len(positions)) - _log2_binomial(
                count, len(positions)
            )
            reason, detail = trait
            if detail is not None:
                rarity -= 1  # A name has many features, so one of them is often rare by chance.
            bits[reason] = max(bits.get(reason, 0.0), rarity)
        return dict(sorted(bits.items()))

    @cached_property
    def _trait_counts(self) -> Counter[tuple[str, Hashable]]:
        return Counter(trait for position in self.rows.sample() for trait in self._traits(position))

    @cached_property
    def _is_shown_rounded(self) -> list[bool]:
        column = self.columns[0]
        return list(last_digit_units(column.values) > column.unit)

    def _traits(self, position: int) -> set[tuple[str, Hashable]]:
        """Return the row's traits, each as a description and a distinguishing detail."""
        rows = self.rows
        traits: set[tuple[str, Hashable]] = set()
        for column in rows.blank_columns(position):
            traits.add((f"it has nothing in {rows.table.label(column)}", None))
        name = rows.label(position)
        details: list[Hashable] = [*name_style(name).items()]
        # Every name has a word of its own, so a word says something only where it recurs.
        details += [
            word for word in words_of(name) if self._word_counts[word] > 1 and word.isalpha()
        ]
        traits.update(("it is named unlike the jobs", detail) for detail in details)
        if self._is_shown_rounded[position]:
            traits.add(("it has fewer decimals", None))
        if position in rows.after_blank_row or position + 1 in rows.after_blank_row:
            traits.add(("a blank line sets it off", None))
        return traits

    @cached_property
    def _word_counts(self) -> Counter[str]:
        return Counter(
            word
            for position in self.rows.sample()
            for word in set(words_of(self.rows.label(position)))
        )

    def _is_declared(self, position: int) -> bool:
        rows = self.rows
        if rows.numbers[position] in rows.formula_rows:
            return True
        if rows.names[position] in BLANKS:
            return rows.table.only("job") is not None and 2 * self._unnamed_count < rows.count
        return any(WORDS.get(word) == AGGREGATES[0] for word in words_of(rows.names[position]))

    @cached_property
    def _unnamed_count(self) -> int:
        return self.rows.names.count("")

    def _is_whole_clique(self, one: Sum) -> bool:
        cliques = self.rows.cliques
        clique = cliques[one.block.start]
        if (
            one.job_count == 1
            or clique in BLANKS
            or any(cliques[position] != clique for position in one.block)
        ):
            return False
        return self.rows.clique_sizes[clique] == len(one.block) + (cliques[one.position] == clique)

    def describe(self, one: Sum, verdict: _Verdict) -> str:
        rows = self.rows
        label = rows.label(one.position)
        first, last = rows.numbers[one.block[0]], rows.numbers[one.block[-1]]
        if len(one.block) == rows.count - 1:
            parts = ALL_OTHER_JOBS
        elif first == last:
            parts = f"{rows.table.row_word} {first}"
        else:
            parts = f"the jobs in {rows.table.row_word}s {first} to {last}"
        shown = [column.values[one.position] for column in self.columns]
        rounding = "" if np.allclose(shown, one.exact, rtol=1e-9) else " within rounding"
        subject = quoted(label) if label else "it"
        return "; ".join([f"{subject} is the sum of {parts}{rounding}", *verdict.reasons[:2]])
