"""Tell totals and subtotals from jobs whose times add up by chance.

An *outline* is a proposed set of total rows, each with the block of consecutive rows that it sums.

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
from numpy.typing import NDArray

from cliquesched.formats.table.outlines import (
    OutlineSearch,
    Sum,
    TimeColumn,
    last_digit_units,
    read_time_columns,
)
from cliquesched.formats.table.row_facts import BLANKS, Finding, Floats, RowFacts, name_style
from cliquesched.formats.table.vocabulary import WORDS, words_of
from cliquesched.model.wording import quoted

# With this much, fewer than 1 in 100 tables of nothing but jobs get a warning.
BITS_TO_WARN = 7.5
# Textbook examples are full of small numbers that are the sum of two others.
BITS_FOR_SINGLE_PAIR = 3.0
# A row is left out with this much if something besides its numbers sets it apart.
BITS_TO_LEAVE_OUT = 14.5
MIN_BITS_OF_APPEARANCE = 1.0
# A row that only its numbers set apart needs more.
BITS_TO_LEAVE_OUT_BY_NUMBERS = 22.0
# Tables end in a grand total so often that it needs less, above all in several columns of times.
BITS_TO_LEAVE_OUT_GRAND_TOTAL = 12.5
BITS_TO_LEAVE_OUT_GRAND_TOTALS = 11.0
# A word for "total", a summing formula or a missing name is rare in a job.
BITS_FOR_DECLARED_SUM = 7.0
# A block that is exactly one clique earns bits, and an outline that leaves rows unexplained pays.
BITS_FOR_WHOLE_CLIQUE = 1.5
BITS_FOR_LOOSE_ROWS = 1.5
# A row pays if it has what jobs have, such as the next name of a series or another job's clique.
BITS_FOR_LIKENESS_TO_JOBS = 1.5
# Among times of one magnitude, one that is r times the largest is taken to be r^3 times as rare.
TAIL_EXPONENT = 3.0
# A sum that recurs may come from a pattern in the times, so each repeat counts by this factor less.
REPEAT_DISCOUNT = 0.6
# Further repeats of one sum would add next to nothing.
MAX_REPEATS_COUNTED = 4
# Whole numbers are seldom rounded ones, so a near miss among them is more often chance.
BITS_FOR_ROUNDED_INTEGERS = 2.0
# Columns whose parts have nearly the same shares are related machines, and repeat one coincidence.
MIN_DIFFERENCE_OF_SHARES = 0.05
# The shares are compared in this many rows of a block.
MAX_SHARES_COMPARED = 20
# A job that is long on one machine tends to be long on the others, so further columns count less.
FURTHER_COLUMN_DISCOUNT = 2 / 3
# The evidence against a grand total contains these words.
ALL_OTHER_JOBS = "the other jobs"


class _Verdict(NamedTuple):
    """The evidence for an outline. `reasons` say what besides its numbers sets its rows apart."""

    bits: float
    is_strong: bool
    outline: list[Sum]
    reasons: list[str]


def find_subtotals(rows: RowFacts, footers: Collection[int]) -> list[Finding]:
    """Return the rows that seem to add up others.

    `footers` has the positions of suspected footers.
    """
    if rows.count < 3 or not rows.time_columns:
        return []
    columns = read_time_columns(rows)
    judge = _Judge(rows, columns, footers)
    verdicts = []
    for sums_are_above in (False, True):
        for outline in OutlineSearch(rows, columns, sums_are_above).outlines():
            if any(total.job_count > 1 for total in outline):
                verdicts.append(judge.weigh(outline))

    findings = []
    explained: set[int] = set()

    def rank(verdict: _Verdict) -> tuple[bool, float]:
        """Rank an outline of the whole table above a part of it that has more bits."""
        is_whole = verdict.is_strong and len(_covered_positions(verdict.outline)) == rows.count
        return is_whole, verdict.bits

    for verdict in sorted(verdicts, key=rank, reverse=True):
        if verdict.bits < BITS_TO_WARN:
            break
        covered = _covered_positions(verdict.outline)
        if explained.isdisjoint(covered):
            explained |= covered
            for total in verdict.outline:
                evidence = judge.describe(total, verdict)
                findings.append(Finding(total.position, evidence, verdict.is_strong))
    return findings


def _covered_positions(outline: Sequence[Sum]) -> set[int]:
    return {position for total in outline for position in (total.position, *total.block)}


def _log2_binomial(size: float, chosen: int) -> float:
    natural_log = math.lgamma(size + 1) - math.lgamma(chosen + 1) - math.lgamma(size - chosen + 1)
    return natural_log / math.log(2)


class _Distribution:
    """The jobs' numbers in one column, from which the chance of a further number is estimated."""

    def __init__(self, values: Floats, unit: float) -> None:
        values = values[values > 0]
        if len(values) == 0:
            values = np.array([unit])
        # Floats represent integers exactly up to 2^53.
        multiples = np.clip(np.rint(values / unit), 1, 2.0**53).astype(np.int64)
        divisor = int(np.gcd.reduce(multiples))
        multiples //= divisor
        # Times such as 15, 30 and 45 add up as easily as 1, 2 and 3.
        self.spacing = unit * divisor
        is_power_of_two = (multiples & (multiples - 1)) == 0
        self.has_only_powers_of_two = multiples.max() > 1 and is_power_of_two.all()
        self.largest = float(values.max())
        # The more the times differ in magnitude, the less surprising is a very long one.
        doublings = math.log2(self.largest / float(np.median(values)))
        self.tail_weight = 1 / max(doublings, 1.0)

    def bits(self, shown: float, exact: float, job_count: int) -> float:
        """Return how surprising it is that a job's number is this close to a sum of others."""
        error = abs(shown - exact)
        is_exact = error < self.spacing / 100
        resolution = self.spacing if is_exact else 2 * (self.spacing + error)
        # A job could have had about this many distinguishable times up to the one shown.
        choices = max(1.0, shown / resolution)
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
    """The rules that weigh the outlines of one table."""

    def __init__(
        self, rows: RowFacts, columns: Sequence[TimeColumn], footers: Collection[int]
    ) -> None:
        self.rows = rows
        self.columns = columns
        self.footers = footers

    def weigh(self, outline: list[Sum]) -> _Verdict:
        """Return the evidence for the outline, and whether it suffices to leave its sums out."""
        rows = self.rows
        positions = [total.position for total in outline]
        number_bits, coincidences = self._bits_of_numbers(outline)
        bits = number_bits - self._bits_of_freedom(outline)
        # The appearance is not examined if even three unique traits could not lead to a warning.
        optimistic_bits = bits + 3 * _log2_binomial(rows.count, len(outline))
        if optimistic_bits < BITS_TO_WARN and not self._is_declared(positions[0]):
            return _Verdict(bits, is_strong=False, outline=outline, reasons=[])

        appearance = self._bits_of_appearance(positions)
        is_declared = all(map(self._is_declared, positions))
        if is_declared:
            declaration = "it is labelled or calculated as a sum, or has no name"
            appearance[declaration] = BITS_FOR_DECLARED_SUM
        whole_cliques = {total.exact for total in outline if self._is_whole_clique(total)}
        bits += sum(appearance.values()) + BITS_FOR_WHOLE_CLIQUE * len(whole_cliques)

        is_in_series = all(map(rows.is_named_in_series, positions))
        is_in_clique = not whole_cliques and all(map(rows.shares_clique, positions))
        if is_in_series or is_in_clique:
            bits -= BITS_FOR_LIKENESS_TO_JOBS * len(outline)
        stands_out = sum(appearance.values()) >= MIN_BITS_OF_APPEARANCE and not is_in_clique
        needed = self._bits_to_leave_out(outline, coincidences, stands_out, is_in_clique)
        # One number that is the sum of two others proves nothing, unless it is declared a sum.
        is_single_pair = coincidences == 1 and max(total.job_count for total in outline) == 2
        if is_single_pair and not is_declared:
            bits = bits - BITS_FOR_SINGLE_PAIR if rows.count > 3 else 0.0
        may_be_left_out = is_declared or not (is_single_pair or is_in_series)
        is_strong = may_be_left_out and bits >= needed
        reasons = [reason for reason in appearance if appearance[reason] >= MIN_BITS_OF_APPEARANCE]
        return _Verdict(bits, is_strong, outline, reasons)

    def _bits_to_leave_out(
        self, outline: Sequence[Sum], coincidences: int, stands_out: bool, is_in_clique: bool
    ) -> float:
        """Return the bits that the outline needs for its sums to be left out."""
        is_grand_total = len(outline) == 1 and self._leaves_only_footers(outline)
        if is_grand_total and outline[0].job_count > 2 and not is_in_clique:
            if coincidences > 1:
                return BITS_TO_LEAVE_OUT_GRAND_TOTALS
            if stands_out and outline[0].job_count > 3:
                return BITS_TO_LEAVE_OUT_GRAND_TOTAL
        return BITS_TO_LEAVE_OUT if stands_out else BITS_TO_LEAVE_OUT_BY_NUMBERS

    def _mark_jobs(self, outline: Sequence[Sum]) -> NDArray[np.bool_]:
        """Return, for each position, whether its row is a job if the outline is right."""
        is_job = np.ones(self.rows.count, dtype=bool)
        is_job[list(self.footers)] = False
        if len(outline) > 1:
            # A grand total that is still to be found would make every subtotal look short.
            values = self.columns[0].values
            first_and_last = [0, -1]
            grand_total = sum(total.exact[0] for total in outline)
            is_job[first_and_last] &= values[first_and_last] < grand_total
        is_job[list(_covered_positions(outline))] = True
        is_job[[total.position for total in outline]] = False
        return is_job

    def _bits_of_numbers(self, outline: Sequence[Sum]) -> tuple[float, int]:
        """Return the bits for the sums, and the number of independent coincidences among them."""
        is_job = self._mark_jobs(outline)
        distributions = [
            _Distribution(column.values[is_job], column.unit) for column in self.columns
        ]
        bits = 0.0
        coincidences = 0
        repeats: Counter[tuple[float, ...]] = Counter()
        for total in outline:
            if total.job_count == 1 or repeats[total.exact] == MAX_REPEATS_COUNTED:
                continue
            weight = REPEAT_DISCOUNT ** repeats[total.exact]
            repeats[total.exact] += 1
            for rank, index in enumerate(self._find_independent_columns(total, is_job)):
                shown = float(self.columns[index].values[total.position])
                column_bits = distributions[index].bits(shown, total.exact[index], total.job_count)
                discount = FURTHER_COLUMN_DISCOUNT if rank > 0 else 1
                bits += weight * column_bits * discount
                coincidences += 1
            if len(total.block) == total.job_count:
                bits += weight * self._bits_of_other_columns(total)
        return bits, coincidences

    def _find_independent_columns(self, total: Sum, is_job: NDArray[np.bool_]) -> list[int]:
        """Return the indices of the columns in which the sum is a coincidence of its own."""
        jobs = [position for position in total.block[:MAX_SHARES_COMPARED] if is_job[position]]
        shares_by_index: dict[int, Floats] = {}
        for index, (column, exact) in enumerate(zip(self.columns, total.exact, strict=True)):
            parts = column.values[total.block.start : total.block.stop]
            if exact <= 0 or np.count_nonzero(parts) < 2:
                continue
            shares = column.values[jobs] / exact
            differences = (np.abs(shares - other).sum() for other in shares_by_index.values())
            if all(difference > MIN_DIFFERENCE_OF_SHARES for difference in differences):
                shares_by_index[index] = shares
        return list(shares_by_index)

    def _bits_of_other_columns(self, total: Sum) -> float:
        """Return the bits for weights, costs and the like that the row adds up as well."""
        bits = 0.0
        for column in self.rows.other_columns:
            cell = self.rows.cells(column)[total.position]
            if column is self.rows.name_column or not self.rows.to_float(cell):
                continue
            values = self.rows.values(column)
            parts = values[total.block.start : total.block.stop]
            times = self.columns[0].values[total.block.start : total.block.stop]
            is_proportional = np.allclose(parts * times.sum(), times * parts.sum())
            if math.isclose(parts.sum(), values[total.position]) and not is_proportional:
                bits += math.log2(total.job_count) + 1
        return bits

    def _bits_of_freedom(self, outline: Sequence[Sum]) -> float:
        """Return the bits that it takes to say where the outline's blocks begin."""
        rows = self.rows
        positions = {total.position for total in outline}
        bits = 0.0
        for total in outline:
            is_above = total.position < total.block.start
            edge = total.block.stop if is_above else total.block.start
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
        """Return whether the outline and the footers together cover the whole table."""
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
            all_choices = _log2_binomial(rows.count, len(positions))
            rarity = all_choices - _log2_binomial(count, len(positions))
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
        """Return whether the row has a summing formula, a word for "total", or oddly no name."""
        rows = self.rows
        if rows.numbers[position] in rows.formula_rows:
            return True
        if rows.names[position] in BLANKS:
            return rows.table.only("job") is not None and 2 * self._unnamed_count < rows.count
        return any(WORDS.get(word) == "total" for word in words_of(rows.names[position]))

    @cached_property
    def _unnamed_count(self) -> int:
        return self.rows.names.count("")

    def _is_whole_clique(self, total: Sum) -> bool:
        """Return whether the sum's block is one clique, with none of its jobs elsewhere."""
        cliques = self.rows.cliques
        clique = cliques[total.block.start]
        if total.job_count == 1 or clique in BLANKS:
            return False
        if any(cliques[position] != clique for position in total.block):
            return False
        member_count = len(total.block)
        if cliques[total.position] == clique:
            member_count += 1
        return self.rows.clique_sizes[clique] == member_count

    def describe(self, total: Sum, verdict: _Verdict) -> str:
        """Return the evidence against one row of an outline, for the user."""
        rows = self.rows
        label = rows.label(total.position)
        first = rows.numbers[total.block[0]]
        last = rows.numbers[total.block[-1]]
        if len(total.block) == rows.count - 1:
            parts = ALL_OTHER_JOBS
        elif first == last:
            parts = f"{rows.table.row_word} {first}"
        else:
            parts = f"the jobs in {rows.table.row_word}s {first} to {last}"
        shown = [column.values[total.position] for column in self.columns]
        rounding = "" if np.allclose(shown, total.exact, rtol=1e-9) else " within rounding"
        subject = quoted(label) if label else "it"
        return "; ".join([f"{subject} is the sum of {parts}{rounding}", *verdict.reasons[:2]])
