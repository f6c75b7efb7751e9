"""This module defines the satisfiability problems that the reductions start from.

It also solves small formulas directly, without any scheduling, so that a gadget's optimum can be
compared with an independent answer.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula, is_true
from cliquesched.model.wording import counted

# `fewest_unsatisfied` tries all assignments only up to this many variables, and only if the number
# of assignments multiplied by the number of clauses is at most the second limit.
_MAX_ENUMERATED_VARIABLES = 20
_MAX_CLAUSE_EVALUATIONS = 10**9
# The search for a satisfying assignment gives up after it has looked at this many clauses.
_MAX_CLAUSE_VISITS = 3_000_000
_MAX_SHAPE_PROBLEMS_LISTED = 8


class WrongShapeError(InstanceError):
    """The formula is well formed, but is not an instance of the reduction's source problem."""


class UndecidedError(Exception):
    """The formula is too hard for our small satisfiability search."""


class SatisfiabilityAnswer(NamedTuple):
    """The outcome of solving a formula directly.

    Attributes:
        decided: Whether the search finished within its limit.
        values: A satisfying assignment, or None if there is none or the search gave up.
    """

    decided: bool
    values: tuple[bool, ...] | None


@dataclass(frozen=True)
class Source:
    """A variant of satisfiability.

    Attributes:
        name: Its name.
        rule: The shape that its formulas must have, as text that follows a colon.
        occurrences: How often each literal must occur, in clauses of three literals. None means
            that every formula is accepted.
        yes_example: A satisfiable formula of that shape.
        no_example: An unsatisfiable one.
        exact: Whether the first half of the clauses need exactly one true literal, and the second
            half exactly two. Otherwise each clause needs at least one.
    """

    name: str
    rule: str
    occurrences: int | None
    yes_example: str
    no_example: str
    exact: bool = False

    def get_required_true_count(self, formula: Formula, clause_index: int) -> int | None:
        """Return exactly how many true literals a clause needs, or None for "at least one"."""
        if not self.exact:
            return None
        return 1 if clause_index < len(formula.clauses) // 2 else 2

    def failed_clauses(self, formula: Formula, values: Sequence[bool]) -> list[int]:
        """Return the indices of the clauses that these truth values do not satisfy."""
        failed = []
        for index, clause in enumerate(formula.clauses):
            true_count = sum(is_true(literal, values) for literal in clause)
            wanted_count = self.get_required_true_count(formula, index)
            is_satisfied = true_count > 0 if wanted_count is None else true_count == wanted_count
            if not is_satisfied:
                failed.append(index)
        return failed

    def check_shape(self, formula: Formula) -> None:
        """Raise `WrongShapeError` unless the formula is an instance of this problem."""
        if self.occurrences is None:
            return
        problems = [
            f"Clause {number} has {counted(len(clause), 'literal')}, not 3."
            for number, clause in enumerate(formula.clauses, start=1)
            if len(clause) != 3
        ]
        counts = Counter(literal for clause in formula.clauses for literal in clause)
        for variable in range(1, len(formula.variables) + 1):
            for literal in (variable, -variable):
                if counts[literal] != self.occurrences:
                    times = counted(counts[literal], "time")
                    text = formula.literal_text(literal)
                    problems.append(f"{text} occurs {times}, not {self.occurrences}.")
        if not problems:
            return
        omitted_count = len(problems) - _MAX_SHAPE_PROBLEMS_LISTED
        if omitted_count > 0:
            problems[_MAX_SHAPE_PROBLEMS_LISTED:] = [f"And {omitted_count:,} more."]
        raise WrongShapeError(f"This is not a {self.name} formula: {self.rule}", *problems)

    def answer(self, formula: Formula) -> SatisfiabilityAnswer:
        """Solve the formula as `satisfying` does, but report giving up instead of raising."""
        try:
            return SatisfiabilityAnswer(decided=True, values=self.satisfying(formula))
        except UndecidedError:
            return SatisfiabilityAnswer(decided=False, values=None)

    def satisfying(self, formula: Formula) -> tuple[bool, ...] | None:
        """Return truth values that satisfy every clause, or None if there are none.

        Raises:
            UndecidedError: The search gave up.
        """
        clauses = [frozenset(clause) for clause in self._convert_to_ordinary_clauses(formula)]
        true_literals = _run_dpll(clauses)
        if true_literals is None:
            return None
        return tuple(variable in true_literals for variable in range(1, len(formula.variables) + 1))

    def _convert_to_ordinary_clauses(self, formula: Formula) -> list[Clause]:
        """Return equivalent clauses that each need at least one true literal."""
        clauses: list[Clause] = []
        for index, clause in enumerate(formula.clauses):
            wanted_count = self.get_required_true_count(formula, index)
            if wanted_count is None:
                clauses.append(clause)
                continue
            # Exactly t of k literals are true if any k − t + 1 of them include a true one, and any
            # t + 1 of them include a false one.
            clauses += combinations(clause, len(clause) - wanted_count + 1)
            clauses += combinations([-literal for literal in clause], wanted_count + 1)
        return clauses


def _run_dpll(clauses: list[frozenset[int]]) -> set[int] | None:
    """Return literals that satisfy all clauses, or None if the clauses are unsatisfiable.

    This is the Davis–Putnam–Logemann–Loveland search. It branches on a literal of a shortest
    clause, which includes unit propagation as the case of a clause with one literal.
    """
    stack: list[tuple[list[frozenset[int]], set[int]]] = [(clauses, set())]
    clause_visits = 0
    while stack:
        open_clauses, true_literals = stack.pop()
        if not open_clauses:
            return true_literals
        clause_visits += len(open_clauses)
        if clause_visits > _MAX_CLAUSE_VISITS:
            raise UndecidedError
        shortest_clause = min(open_clauses, key=len)
        if not shortest_clause:
            continue  # All literals of this clause are false, so the branch fails.
        literal = min(shortest_clause)
        # The branch that satisfies the clause is pushed last, and so is explored first.
        branches = [literal] if len(shortest_clause) == 1 else [-literal, literal]
        for branch in branches:
            stack.append((_assume_literal(open_clauses, branch), true_literals | {branch}))
    return None


def _assume_literal(clauses: list[frozenset[int]], literal: int) -> list[frozenset[int]]:
    """Drop the clauses that the literal satisfies, and remove its negation from the others."""
    return [
        clause - {-literal} if -literal in clause else clause
        for clause in clauses
        if literal not in clause
    ]


def fewest_unsatisfied(formula: Formula) -> int | None:
    """Return the least number of clauses without a true literal, over all assignments.

    The result is None if there are too many assignments to try.
    """
    variable_count = len(formula.variables)
    assignment_count = 2**variable_count
    if variable_count > _MAX_ENUMERATED_VARIABLES:
        return None
    if assignment_count * len(formula.clauses) > _MAX_CLAUSE_EVALUATIONS:
        return None
    # Bit v of an assignment's number is the value of the variable with index v.
    assignments = np.arange(assignment_count)
    values = [((assignments >> index) & 1).astype(bool) for index in range(variable_count)]
    failure_counts = np.zeros(assignment_count, dtype=np.int32)
    for clause in formula.clauses:
        is_literal_false = [values[abs(literal) - 1] != (literal > 0) for literal in clause]
        failure_counts += np.logical_and.reduce(is_literal_false)
    return int(failure_counts.min())


MAX_3SAT_6 = Source(
    name="MAX 3SAT-6",
    rule="it needs three literals in each clause, and each literal exactly three times.",
    occurrences=3,
    yes_example=(
        "(x | y | z) & (x | ~y | ~z) & (~x | y | ~z) & (~x | ~y | z) & (x | y | ~z) & (~x | ~y | z)"
    ),
    no_example=(
        "(x | x | y) & (x | ~y | ~y) & (~x | ~x | z) & (~x | ~z | ~z) & (y | y | z) & (~y | z | ~z)"
    ),
)
THREE_SAT_STAR = Source(
    name="3SAT*",
    rule=(
        "it needs three literals in each clause, and each literal exactly twice. "
        "The first half of the clauses are 1-in-3, the second half 2-in-3."
    ),
    occurrences=2,
    yes_example="(x | y | z) & (~x | ~y | z) & (x | y | ~z) & (~x | ~y | ~z)",
    no_example="(x | y | z) & (~x | ~y | ~z) & (x | ~y | z) & (~x | y | ~z)",
    exact=True,
)
ANY_CNF = Source(
    name="CNF",
    rule="any clauses will do.",
    occurrences=None,
    yes_example="(x | ~y | z) & (~x | y) & (x | ~z)",
    no_example="(x | y) & (~x | y) & (~y)",
)
