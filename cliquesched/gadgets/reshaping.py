"""Any formula as one of the shape that a reduction needs, which is satisfiable exactly if the first is.

docs/gadgets.md has the reasons.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

from cliquesched.gadgets.sources import Source
from cliquesched.model.formula import Clause, Formula
from cliquesched.model.wording import counted, listed


class Reshaped(NamedTuple):
    formula: Formula
    # What was changed, and what that does not preserve.
    account: str


class _Builder:
    def __init__(self, formula: Formula) -> None:
        self.names, self.changes = list(formula.variables), list[str]()
        self.clauses = [tuple(dict.fromkeys(clause)) for clause in formula.clauses]

    def new_variable(self, stem: str = "h") -> int:
        self.names.append(
            next(name for number in count(1) if (name := f"{stem}_{number}") not in self.names)
        )
        return len(self.names)

    def note(self, amount: int, noun: str, change: str) -> None:
        if amount:
            self.changes.append(change.format(counted(amount, noun)))

    def occurrences(self) -> Counter[int]:
        return Counter(literal for clause in self.clauses for literal in clause)

    def split_long_clauses(self) -> None:
        self.note(sum(len(clause) > 3 for clause in self.clauses), "long clause", "split {}")
        short: list[Clause] = []
        for clause in self.clauses:
            while len(clause) > 3:
                joint = self.new_variable()
                short.append((*clause[:2], joint))
                clause = (-joint, *clause[2:])
            short.append(clause)
        self.clauses = short

    def copies_of(self, variable: int) -> list[int]:
        """Each occurrence gets a copy of its own. The first is the variable itself."""
        copies: list[int] = []

        def own(literal: int) -> int:
            if abs(literal) != variable:
                return literal
            copies.append(self.new_variable(self.names[variable - 1]) if copies else variable)
            return copies[-1] if literal > 0 else -copies[-1]

        self.clauses = [tuple(map(own, clause)) for clause in self.clauses]
        return copies


def _cycle(copies: Sequence[int]) -> list[tuple[int, int]]:
    return list(pairwise([*copies, copies[0]]))


def _each_literal_three_times(built: _Builder) -> None:
    seen = built.occurrences()
    crowded = [v for v in range(1, len(built.names) + 1) if max(seen[v], seen[-v]) > 3]
    built.note(len(crowded), "frequent variable", "replaced {} by copies that imply each other")
    for variable in crowded:
        links = _cycle(built.copies_of(variable))
        built.clauses += [(-one, other) for one, other in links]
    built.note(sum(len(clause) < 3 for clause in built.clauses), "short clause", "filled up {}")
    seen, forcing = built.occurrences(), list[Clause]()
    for index, clause in enumerate(built.clauses):
        while len(clause) < 3:
            repeated = min(clause, key=seen.__getitem__)
            if (
                seen[repeated] == 3
            ):  # No literal has an occurrence to spare, so a false one is added.
                repeated = built.new_variable()
                forcing.append((-repeated,) * 3)
                seen[-repeated] = 3
            clause, seen[repeated] = (*clause, repeated), seen[repeated] + 1
        built.clauses[index] = clause
    missing = [
        one for v in range(1, len(built.names) + 1) for one in (v, -v) for _ in range(3 - seen[one])
    ]
    built.clauses += forcing
    built.note(
        len(always_true := _always_true_clauses(built, missing)),
        "clause",
        "added {} that cannot fail",
    )
    built.clauses += always_true


def _always_true_clauses(built: _Builder, literals: list[int]) -> list[Clause]:
    """They use up these literals, whose number is a multiple of 3. Each holds a variable and its negation."""
    clauses: list[Clause] = []
    while pair := next(((one, -one) for one in literals if -one in literals), None):
        for literal in pair:
            literals.remove(literal)
        third = next(
            (one for one in literals if literals.count(one) > literals.count(-one)), literals[0]
        )
        literals.remove(third)
        clauses.append((*pair, third))
    for first in range(0, len(literals), 3):
        helper = built.new_variable()
        clauses += [(helper, -helper, literal) for literal in literals[first : first + 3]]
    return clauses


def _as_one_in_three(built: _Builder, clause: Clause) -> list[Clause]:
    if len(clause) < 3:
        return [(-clause[0], -clause[-1], built.new_variable())]
    first, second, third, fourth = (built.new_variable() for _ in range(4))
    return [(-clause[0], first, second), (clause[1], second, third), (-clause[2], third, fourth)]


def _each_literal_twice(built: _Builder) -> None:
    """A 1-in-3 clause and its mirror image, as a 2-in-3 clause, say the same. Links use the other literals."""
    built.note(
        len(built.clauses),
        "clause",
        "rewrote {} as 1-in-3 clauses, each with its 2-in-3 mirror image",
    )
    built.clauses = [new for clause in built.clauses for new in _as_one_in_three(built, clause)]
    if len(built.clauses) % 2:
        built.clauses.append((built.new_variable(), built.new_variable(), built.new_variable()))
    seen, halves = built.occurrences(), (list[tuple[int, int]](), list[tuple[int, int]]())
    uses = {v: seen[v] + seen[-v] for v in range(1, len(built.names) + 1)}
    built.note(
        sum(number > 2 for number in uses.values()),
        "frequent variable",
        "replaced {} by equal copies",
    )
    for variable in sorted(uses, key=uses.__getitem__, reverse=True):
        if uses[variable] != 2:
            min(halves, key=len).extend(_cycle(built.copies_of(variable)))
    while len(halves[0]) != len(halves[1]) or len(halves[0]) % 2:
        idle = built.new_variable()
        for _ in range(2):
            min(halves, key=len).append((idle, idle))
    built.note(
        2 * len(halves[0]), "clause", "added {} to tie copies together and use each literal twice"
    )
    false = [variable for _ in halves[0][::2] for variable in [built.new_variable()] * 2]
    first, second = (
        [
            *built.clauses,
            *((one, -other, zero) for (one, other), zero in zip(half, false, strict=True)),
        ]
        for half in halves
    )
    built.clauses = [*first, *(tuple(-literal for literal in clause) for clause in second)]


def reshaped(formula: Formula, source: Source) -> Reshaped:
    """The formula's clauses are read as ordinary ones, and each of its variables occurs in one."""
    built = _Builder(formula)
    built.split_long_clauses()
    (_each_literal_twice if source.exact else _each_literal_three_times)(built)
    new = Formula(tuple(built.names), tuple(built.clauses))
    sizes = f"{counted(len(new.variables), 'variable')} and {counted(len(new.clauses), 'clause')}"
    return Reshaped(
        new,
        f"To give it the shape of {source.name}, we {listed(built.changes, 9) or 'dropped repeated literals'}. "
        f"It now has {sizes}. It is satisfiable exactly if yours is, and then its values satisfy yours. It keeps "
        "neither the number of satisfying assignments nor the number or share of clauses that must fail.",
    )
