"""Seeded formulas of each source problem, satisfiable or not as asked."""

from itertools import product

from cliquesched.gadgets.sources import Source
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula, is_true

MAX_VARIABLES = 30
LARGEST_CORE = 3


def _triples(literals: list[int]) -> list[Clause]:
    return [tuple(literals[at : at + 3]) for at in range(0, len(literals), 3)]


def _literals(first: int, last: int, occurrences: int) -> list[int]:
    return [
        sign * variable for variable, sign in product(range(first, last + 1), (1, -1))
    ] * occurrences


def _planted_exact(chance: SeededRandom, count: int) -> list[Clause]:
    """Half of all literals are true under any assignment; deal them out one and two a clause."""
    values, literals = (
        [chance.uniform() < 0.5 for _ in range(count)],
        chance.shuffled(_literals(1, count, 2)),
    )
    true, false = (
        [one for one in literals if is_true(one, values) == side] for side in (True, False)
    )
    wanted = [1] * (2 * count // 3) + [2] * (2 * count // 3)
    return [
        tuple(chance.shuffled([(true if place < k else false).pop() for place in range(3)]))
        for k in wanted
    ]


def _draw(source: Source, chance: SeededRandom, count: int, satisfiable: bool) -> list[Clause]:
    if source.occurrences is None:
        variables = range(1, count + 1)
        sizes = [chance.between(2, 3) for _ in range(count + 1 if satisfiable else 3 * count + 1)]
        return [
            tuple(v * chance.pick((1, -1)) for v in sorted(chance.shuffled(variables)[:size]))
            for size in sizes
        ]
    if source.exact and satisfiable:
        return _planted_exact(chance, count)
    # Large MAX 3SAT-6 formulas are almost all satisfiable, so a few variables keep to themselves.
    core = count if satisfiable or source.exact else min(count, LARGEST_CORE)
    groups = _literals(1, core, source.occurrences), _literals(core + 1, count, source.occurrences)
    return chance.shuffled(
        [clause for group in groups for clause in _triples(chance.shuffled(group))]
    )


def generate_formula(source: Source, variables: int, satisfiable: bool, seed: int) -> Formula:
    if not 1 <= variables <= MAX_VARIABLES:
        raise InstanceError(f"The generator takes 1 to {MAX_VARIABLES} variables, not {variables}.")
    if source.exact and variables % 3:
        raise InstanceError(
            f"A {source.name} formula needs a multiple of 3 variables, not {variables}."
        )
    chance = SeededRandom(f"{source.name} {seed}")
    names = (
        tuple("xyz"[:variables])
        if variables <= 3
        else tuple(f"x{number}" for number in range(1, variables + 1))
    )
    while True:
        formula = Formula(names, tuple(_draw(source, chance, variables, satisfiable)))
        if (source.satisfying(formula) is not None) == satisfiable:
            return formula
