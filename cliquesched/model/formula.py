"""This module represents Boolean formulas in conjunctive normal form (CNF).

As in the DIMACS format, a literal is an integer: v stands for the v-th variable, counted from 1,
and −v for its negation.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed

Clause = tuple[int, ...]
# An occurrence of a literal is a clause's index and a position in that clause, both from 0.
Occurrence = tuple[int, int]
# A truth assignment gives the values in the order of the variables, or by their names.
Assignment = Sequence[bool] | Mapping[str, bool]


@dataclass(frozen=True)
class Formula:
    """A conjunction of `clauses` over the variables whose names are in `variables`."""

    variables: tuple[str, ...]
    clauses: tuple[Clause, ...]

    def __str__(self) -> str:
        """Write the formula as a user would type it, such as `(x | ~y) & (y)`."""
        clause_texts = []
        for clause in self.clauses:
            literals = [self.literal_text(literal, negation="~") for literal in clause]
            clause_texts.append(f"({' | '.join(literals)})")
        return " & ".join(clause_texts)

    def literal_text(self, literal: int, negation: str = "¬") -> str:
        """Write a literal with its variable's name, such as `¬x`."""
        name = self.variables[abs(literal) - 1]
        return negation + name if literal < 0 else name

    def clause_text(self, clause: Clause) -> str:
        """Write a clause in mathematical notation, such as `x ∨ ¬y`."""
        return " ∨ ".join(map(self.literal_text, clause))

    def clause_names(self) -> list[str]:
        """Return the names C1, C2, …, or C1', C2', … if a variable has a name of the first form."""
        could_collide = any(name[0] == "C" and name[1:].isdigit() for name in self.variables)
        suffix = "'" if could_collide else ""
        return [f"C{number}{suffix}" for number in range(1, len(self.clauses) + 1)]

    def occurrences(self) -> list[tuple[list[Occurrence], list[Occurrence]]]:
        """Return, for each variable, its positive occurrences and its negative occurrences."""
        positive: list[list[Occurrence]] = [[] for _ in self.variables]
        negative: list[list[Occurrence]] = [[] for _ in self.variables]
        for clause_index, clause in enumerate(self.clauses):
            for position, literal in enumerate(clause):
                by_variable = negative if literal < 0 else positive
                by_variable[abs(literal) - 1].append((clause_index, position))
        return list(zip(positive, negative, strict=True))

    def values(self, assignment: Assignment) -> tuple[bool, ...]:
        """Return an assignment's truth values in the order of the variables.

        Raises:
            InstanceError: A variable has no value, or a list has too many values.
        """
        if isinstance(assignment, Mapping):
            missing = [name for name in self.variables if name not in assignment]
            if missing:
                raise InstanceError(f"The assignment gives no value for {listed(missing)}.")
            return tuple(bool(assignment[name]) for name in self.variables)
        if len(assignment) != len(self.variables):
            given = counted(len(assignment), "truth value")
            raise InstanceError(f"{given} for {counted(len(self.variables), 'variable')}.")
        return tuple(map(bool, assignment))


def is_true(literal: int, values: Sequence[bool]) -> bool:
    """Return whether a literal is true when the variables have these values."""
    return values[abs(literal) - 1] == (literal > 0)
