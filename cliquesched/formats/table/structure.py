"""Find the rows that are not jobs by the table's structure, whatever their labels say.

Strong evidence leaves a row out, and weak evidence keeps it. Either way, a warning names the row,
the evidence and the option that decides otherwise.
"""

from collections.abc import Mapping

from cliquesched.formats.table.column_facts import ColumnFacts
from cliquesched.formats.table.footers import find_footers
from cliquesched.formats.table.heading_rows import find_heading_rows
from cliquesched.formats.table.row_facts import RowFacts
from cliquesched.formats.table.subtotals import find_subtotals
from cliquesched.model.wording import listed

# Leaving rows out may reveal others, such as a total above a footer. Real tables need few rounds.
MAX_ROUNDS = 6
# Further rows share one warning, so that a long outline does not bury the other warnings.
MAX_ROWS_EXPLAINED = 10
MAX_ROWS_LISTED = 50


class Structure:
    """The rows that the table's structure speaks against.

    The constructor applies the rules, and adds the clear cases to the table's `left_out`.

    Attributes:
        left_out: The evidence against each row that was left out, by the row's number.
        doubted: The same for the rows against which the evidence is weak.
    """

    def __init__(self, facts: ColumnFacts) -> None:
        self._facts = facts
        self.left_out: dict[int, str] = {}
        self.doubted: dict[int, str] = {}
        if facts.table.columns[0].literal:
            return
        for _ in range(MAX_ROUNDS):
            if not self._run_round():
                break

    def _run_round(self) -> bool:
        """Apply the first rule that has strong findings, and return whether there was one."""
        facts = self._facts
        table = facts.table
        formula_rows = (
            facts.grid.summing_columns if table.is_transposed else facts.grid.summing_rows
        )
        rows = RowFacts(table, facts.to_float, formula_rows, facts.options.keep)
        footers = find_footers(rows)
        subtotals = find_subtotals(rows, {finding.position for finding in footers})
        headings = find_heading_rows(rows)
        # The evidence for a heading and that for a sum are independent, so together they suffice.
        heading_positions = {finding.position for finding in headings}
        subtotals = [
            finding._replace(is_strong=True) if finding.position in heading_positions else finding
            for finding in subtotals
        ]
        self.doubted = {}
        for findings in (subtotals, headings, footers):
            strong = {}
            for position, evidence, is_strong in findings:
                number = rows.numbers[position]
                if number in facts.options.keep:
                    continue
                if is_strong:
                    strong[number] = evidence
                else:
                    self.doubted.setdefault(number, evidence)
            if strong:
                self.left_out |= strong
                table.left_out |= strong
                return True
        return False

    def left_out_warnings(self) -> list[str]:
        """Return the warnings about the rows that were left out."""
        return self._format_warnings(self.left_out, "was left out:", "If it is a job, give --keep")

    def doubt_warnings(self) -> list[str]:
        """Return the warnings about the rows that were kept in spite of some evidence."""
        kept = {
            number: evidence
            for number, evidence in self.doubted.items()
            if number not in self.left_out
        }
        return self._format_warnings(
            kept, "was read as a job, though", "If it is not a job, give --skip"
        )

    def _format_warnings(self, evidence: Mapping[int, str], outcome: str, advice: str) -> list[str]:
        word = self._facts.table.row_word
        numbers = sorted(evidence)
        warnings = [
            f"{word.capitalize()} {number} {outcome} {evidence[number]}. {advice} {number}."
            for number in numbers[:MAX_ROWS_EXPLAINED]
        ]
        if further := numbers[MAX_ROWS_EXPLAINED:]:
            warnings.append(
                f"For like reasons, the same holds for {word} {listed(further, MAX_ROWS_LISTED)}."
            )
        return warnings
