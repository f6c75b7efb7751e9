"""The problems that the reductions start from: their shapes, their answers, and examples."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula, is_true
from cliquesched.model.wording import counted

MAX_TRIED_IN_FULL = 20
MAX_SEARCH_WORK = 3_000_000


class WrongShape(InstanceError):
    """A good formula, but not an instance of the reduction's source problem."""


class Undecided(Exception):
    """The formula is too hard for our small satisfiability search."""


class OwnAnswer(NamedTuple):
    """A formula's answer, found without any scheduling."""

    decided: bool
    values: tuple[bool, ...] | None


@dataclass(frozen=True)
class Source:
    name: str
    rule: str
    occurrences: int | None
    yes_example: str
    no_example: str
    exact: bool = False

    def true_literals_wanted(self, formula: Formula, index: int) -> int | None:
        """Exactly how many a clause needs; None for "at least one"."""
        if not self.exact:
            return None
        return 1 if index < len(formula.clauses) // 2 else 2

    def failed_clauses(self, formula: Formula, values: Sequence[bool]) -> list[int]:
        counts = [sum(is_true(literal, values) for literal in clause) for clause in formula.clauses]
        return [
            index
            for index, count in enumerate(counts)
            if count != (self.true_literals_wanted(formula, index) or count or 1)
        ]

    def check_shape(self, formula: Formula) -> None:
        if self.occurrences is None:
            return
        faults = [
            f"Clause {number} has {counted(len(clause), 'literal')}, not 3."
            for number, clause in enumerate(formula.clauses, start=1)
            if len(clause) != 3
        ]
        seen = Counter(literal for clause in formula.clauses for literal in clause)
        faults += [
            f"{formula.literal_text(literal)} occurs {counted(seen[literal], 'time')}, not {self.occurrences}."
            for variable in range(1, len(formula.variables) + 1)
            for literal in (variable, -variable)
            if seen[literal] != self.occurrences
        ]
        if faults:
            more = [f"And {len(faults) - 8:,} more."] if len(faults) > 8 else []
            raise WrongShape(f"This is not a {self.name} formula: {self.rule}", *faults[:8], *more)

    def answer(self, formula: Formula) -> OwnAnswer:
        try:
            return OwnAnswer(True, self.satisfying(formula))
        except Undecided:
            return OwnAnswer(False, None)

    def satisfying(self, formula: Formula) -> tuple[bool, ...] | None:
        """An assignment that satisfies every clause, found without any scheduling."""
        clauses: list[Clause] = []
        for index, clause in enumerate(formula.clauses):
            wanted = self.true_literals_wanted(formula, index)
            clauses += combinations(clause, len(clause) - (wanted or 1) + 1)
            if wanted:
                clauses += combinations([-literal for literal in clause], wanted + 1)
        found = _search([frozenset(clause) for clause in clauses])
        return (
            None
            if found is None
            else tuple(number in found for number in range(1, len(formula.variables) + 1))
        )


def _search(clauses: list[frozenset[int]]) -> set[int] | None:
    """DPLL: branch on a literal of a shortest clause."""
    stack: list[tuple[list[frozenset[int]], set[int]]] = [(clauses, set())]
    work = 0
    while stack:
        left, chosen = stack.pop()
        if not left:
            return chosen
        work += len(left)
        if work > MAX_SEARCH_WORK:
            raise Undecided
        if shortest := min(left, key=len):
            literal = min(shortest)
            for value in [literal] if len(shortest) == 1 else [-literal, literal]:
                rest = [
                    clause - {-value} if -value in clause else clause
                    for clause in left
                    if value not in clause
                ]
                stack.append((rest, chosen | {value}))
    return None


def fewest_unsatisfied(formula: Formula) -> int | None:
    """Over all assignments, with ordinary clauses; None if there are too many to try."""
    count = len(formula.variables)
    if count > MAX_TRIED_IN_FULL or len(formula.clauses) << count > 10**9:
        return None
    truth = [(np.arange(2**count) >> variable & 1).astype(bool) for variable in range(count)]
    failed = np.zeros(2**count, dtype=np.int32)
    for clause in formula.clauses:
        failed += np.logical_and.reduce(
            [truth[abs(literal) - 1] != (literal > 0) for literal in clause]
        )
    return int(failed.min())


MAX_3SAT_6 = Source(
    "MAX 3SAT-6",
    "it needs three literals in each clause, and each literal exactly three times.",
    3,
    "(x | y | z) & (x | ~y | ~z) & (~x | y | ~z) & (~x | ~y | z) & (x | y | ~z) & (~x | ~y | z)",
    "(x | x | y) & (x | ~y | ~y) & (~x | ~x | z) & (~x | ~z | ~z) & (y | y | z) & (~y | z | ~z)",
)
THREE_SAT_STAR = Source(
    "3SAT*",
    "it needs three literals in each clause, and each literal exactly twice. "
    "The first half of the clauses are 1-in-3, the second half 2-in-3.",
    2,
    "(x | y | z) & (~x | ~y | z) & (x | y | ~z) & (~x | ~y | ~z)",
    "(x | y | z) & (~x | ~y | ~z) & (x | ~y | z) & (~x | y | ~z)",
    exact=True,
)
ANY_CNF = Source(
    "CNF",
    "any clauses will do.",
    None,
    "(x | ~y | z) & (~x | y) & (x | ~z)",
    "(x | y) & (~x | y) & (~y)",
)
