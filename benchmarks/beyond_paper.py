"""Measure the uniform gadget, convex rounding and n-fold augmentation at their intended sizes."""

import random
import statistics

from benchmarks.reporting import format_proved, print_row, print_table_header
from cliquesched import gadget, generate, solve
from cliquesched.experiments.growth import measure_growth
from cliquesched.model.formula import Formula

FORMULA_COUNT = 10
VARIABLES = ("a", "b", "c", "d")
CLAUSE_COUNT = 12


def random_clause(rng):
    """Return three literals of different variables. A negative number is a negated variable."""
    variables = rng.sample(range(1, len(VARIABLES) + 1), 3)
    return tuple(variable * rng.choice((1, -1)) for variable in variables)


def random_gadget(satisfiable, rng):
    """Return the uniform gadget of a random formula that is satisfiable or not, as asked."""
    while True:
        clauses = tuple(random_clause(rng) for _ in range(CLAUSE_COUNT))
        candidate = gadget("uniform", Formula(VARIABLES, clauses))
        assignment = candidate.reduction.source.satisfying(candidate.formula)
        if (assignment is not None) == satisfiable:
            return candidate


def measure_gadgets():
    print_table_header(
        ["formulas", "proved", "median s", "slowest s"],
        title=f"auto on the uniform gadget: {len(VARIABLES)} variables, {CLAUSE_COUNT} clauses",
    )
    for name, satisfiable in (("satisfiable", True), ("unsatisfiable", False)):
        results = []
        for seed in range(FORMULA_COUNT):
            instance = random_gadget(satisfiable, random.Random(seed)).instance
            results.append(solve(instance))
        seconds = [result.seconds for result in results]
        print_row(name, format_proved(results), statistics.median(seconds), max(seconds))


def measure_rounding():
    print_table_header(
        ["family", "seconds", "cost ÷ lower bound"],
        title="convex-rounding: 5,000 jobs on 50 machines",
    )
    for family in ("unrelated-weighted", "identical-weighted", "uniform", "clique-restricted"):
        instance = generate(family, jobs=5000, machines=50, max_time=100)
        result = solve(instance, "convex-rounding")
        ratio = float(result.objective / result.lower_bound)
        print_row(family, result.seconds, f"{ratio:.4f}")


def measure_augmentation():
    print_table_header(
        ["machines", "multisets", "most states", "steps", "seconds", "proved"],
        title="nfold-augmentation at 3 cliques",
    )
    for point in measure_growth(machines=(10, 50, 200)):
        print_row(
            point.machines,
            f"{point.multisets:.1e}",
            point.max_states,
            point.steps,
            point.seconds,
            "yes" if point.is_proved else "no",
        )


if __name__ == "__main__":
    measure_gadgets()
    measure_rounding()
    measure_augmentation()
