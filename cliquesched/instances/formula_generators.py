"""This module draws random formulas for the problems that the hardness reductions start from.

The caller chooses whether the formula is satisfiable. We draw formulas of the right shape until
one has that answer, from distributions that make the answer likely. A literal is a variable's
number, counted from 1, and is negative if the variable is negated.

A seed must always give the same formula, so the order of the random draws must not change.
"""

from cliquesched.gadgets.sources import Source
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.errors import InstanceError
from cliquesched.model.formula import Clause, Formula, is_true

MAX_VARIABLES = 30
# Large random MAX 3SAT-6 formulas are almost all satisfiable. To get an unsatisfiable one, up to
# this many variables form a *core*: they share their clauses only with each other.
_MAX_CORE_VARIABLES = 3


def _list_literals(variables: range, occurrences: int) -> list[int]:
    """Return both literals of each variable, `occurrences` times over."""
    literals = [sign * variable for variable in variables for sign in (1, -1)]
    return literals * occurrences


def _draw_free_clauses(rng: SeededRandom, variable_count: int, satisfiable: bool) -> list[Clause]:
    """Draw clauses of two or three distinct variables, or fewer if there are not so many.

    Few clauses tend to be satisfiable, and many tend not to be.
    """
    clause_count = variable_count + 1 if satisfiable else 3 * variable_count + 1
    sizes = [rng.between(2, 3) for _ in range(clause_count)]
    clauses = []
    for size in sizes:
        variables = rng.shuffled(range(1, variable_count + 1))[:size]
        clauses.append(tuple(variable * rng.pick((1, -1)) for variable in sorted(variables)))
    return clauses


def _draw_planted_clauses(rng: SeededRandom, variable_count: int) -> list[Clause]:
    """Draw a satisfiable 3SAT* formula, by choosing its truth assignment first.

    In 3SAT*, every literal occurs twice. The first half of the clauses need exactly one true
    literal, and the others exactly two. Any assignment makes half of all occurrences true, which
    is just the number that the clauses need.
    """
    values = [rng.uniform() < 0.5 for _ in range(variable_count)]
    literals = rng.shuffled(_list_literals(range(1, variable_count + 1), occurrences=2))
    true_literals = [literal for literal in literals if is_true(literal, values)]
    false_literals = [literal for literal in literals if not is_true(literal, values)]
    clauses = []
    for true_count in (1, 2):
        for _ in range(2 * variable_count // 3):
            clause = [true_literals.pop() for _ in range(true_count)]
            clause += [false_literals.pop() for _ in range(3 - true_count)]
            clauses.append(tuple(rng.shuffled(clause)))
    return clauses


def _draw_regular_clauses(
    rng: SeededRandom, variable_count: int, occurrences: int, core_size: int
) -> list[Clause]:
    """Draw clauses of three literals, in which every literal occurs `occurrences` times.

    The first `core_size` variables never share a clause with the others.
    """
    core = range(1, core_size + 1)
    others = range(core_size + 1, variable_count + 1)
    clauses = []
    for variables in (core, others):
        literals = rng.shuffled(_list_literals(variables, occurrences))
        for first in range(0, len(literals), 3):
            clauses.append(tuple(literals[first : first + 3]))
    return rng.shuffled(clauses)


def _draw_clauses(
    source: Source, rng: SeededRandom, variable_count: int, satisfiable: bool
) -> list[Clause]:
    """Draw clauses of the source's shape. `satisfiable` is only the answer that is aimed at."""
    if source.occurrences is None:
        return _draw_free_clauses(rng, variable_count, satisfiable)
    if source.exact and satisfiable:
        return _draw_planted_clauses(rng, variable_count)
    if satisfiable or source.exact:
        core_size = variable_count
    else:
        core_size = min(variable_count, _MAX_CORE_VARIABLES)
    return _draw_regular_clauses(rng, variable_count, source.occurrences, core_size)


def _name_variables(count: int) -> tuple[str, ...]:
    if count <= 3:
        return ("x", "y", "z")[:count]
    return tuple(f"x{number}" for number in range(1, count + 1))


def generate_formula(source: Source, variables: int, satisfiable: bool, seed: int) -> Formula:
    """Return a random formula of the problem `source`, which is satisfiable or not as asked.

    Raises:
        InstanceError: The number of `variables` is out of range, or does not suit the problem.
    """
    if not 1 <= variables <= MAX_VARIABLES:
        raise InstanceError(f"The generator takes 1 to {MAX_VARIABLES} variables, not {variables}.")
    if source.exact and variables % 3:
        raise InstanceError(
            f"A {source.name} formula needs a multiple of 3 variables, not {variables}."
        )
    rng = SeededRandom(f"{source.name} {seed}")
    names = _name_variables(variables)
    while True:
        formula = Formula(names, tuple(_draw_clauses(source, rng, variables, satisfiable)))
        is_satisfiable = source.satisfying(formula) is not None
        if is_satisfiable == satisfiable:
            return formula
