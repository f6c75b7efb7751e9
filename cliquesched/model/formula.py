"""A formula in conjunctive normal form. A literal is a variable's number from 1, negative if negated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import counted, listed

Clause = tuple[int, ...]
Occurrence = tuple[int, int]  # A clause, and a position in it.
Assignment = Sequence[bool] | Mapping[str, bool]


@dataclass(frozen=True)
class Formula:
    variables: tuple[str, ...]
    clauses: tuple[Clause, ...]

    def literal_text(self, literal: int, negation: str = "¬") -> str:
        name = self.variables[abs(literal) - 1]
        return negation + name if literal < 0 else name

    def clause_text(self, clause: Clause) -> str:
        return " ∨ ".join(map(self.literal_text, clause))

    def clause_names(self) -> list[str]:
        """C1, C2, …, with a prime if a variable has such a name."""
        names_are_taken = any(name[0] == "C" and name[1:].isdigit() for name in self.variables)
        mark = "'" if names_are_taken else ""
        return [f"C{number}{mark}" for number in range(1, len(self.clauses) + 1)]

    def occurrences(self) -> list[tuple[list[Occurrence], list[Occurrence]]]:
        """For each variable, where it stands plain and where negated."""
        found: list[tuple[list[Occurrence], list[Occurrence]]] = [([], []) for _ in self.variables]
        for index, clause in enumerate(self.clauses):
            for position, literal in enumerate(clause):
                found[abs(literal) - 1][literal < 0].append((index, position))
        return found

    def __str__(self) -> str:
        """As it would be typed."""
        return " & ".join(
            f"({' | '.join(self.literal_text(one, '~') for one in clause)})"
            for clause in self.clauses
        )

    def values(self, assignment: Assignment) -> tuple[bool, ...]:
        """One truth value a variable, from a list of them or from a dictionary by name."""
        if isinstance(assignment, Mapping):
            if missing := [name for name in self.variables if name not in assignment]:
                raise InstanceError(f"The assignment gives no value for {listed(missing)}.")
            return tuple(bool(assignment[name]) for name in self.variables)
        if len(assignment) != len(self.variables):
            raise InstanceError(
                f"{counted(len(assignment), 'truth value')} for {counted(len(self.variables), 'variable')}."
            )
        return tuple(map(bool, assignment))


def is_true(literal: int, values: Sequence[bool]) -> bool:
    return values[abs(literal) - 1] == (literal > 0)
