"""The uniform gadget, convex rounding and n-fold augmentation, at the sizes that they
should reach.
"""

import random
import statistics

from benchmarks.compare import row, table
from cliquesched import gadget, generate, solve
from cliquesched.experiments.growth import measure_growth
from cliquesched.model.formula import Formula

FORMULAS = 10


def formula_of(satisfiable, chance):
    """12 clauses of three literals on 4 variables."""
    while True:
        clauses = [
            [v * chance.choice((1, -1)) for v in chance.sample(range(1, 5), 3)] for _ in range(12)
        ]
        made = gadget("uniform", Formula(tuple("abcd"), tuple(map(tuple, clauses))))
        if (made.reduction.source.satisfying(made.formula) is not None) == satisfiable:
            return made


def gadgets():
    table(
        "auto on the uniform gadget: 4 variables, 12 clauses",
        "formulas",
        "proved",
        "median s",
        "slowest s",
    )
    for satisfiable in (True, False):
        results = [
            solve(formula_of(satisfiable, random.Random(seed)).instance) for seed in range(FORMULAS)
        ]
        proved, seconds = (
            sum(result.status == "optimal" for result in results),
            [result.seconds for result in results],
        )
        name = "satisfiable" if satisfiable else "unsatisfiable"
        row(name, f"{proved} of {FORMULAS}", statistics.median(seconds), max(seconds))


def rounding():
    table("convex-rounding: 5,000 jobs on 50 machines", "family", "seconds", "cost ÷ lower bound")
    for family in ("unrelated-weighted", "identical-weighted", "uniform", "clique-restricted"):
        result = solve(generate(family, jobs=5000, machines=50, max_time=100), "convex-rounding")
        row(family, result.seconds, f"{float(result.objective / result.lower_bound):.4f}")


def augmentation():
    table(
        "nfold-augmentation at 3 cliques",
        "machines",
        "multisets",
        "most states",
        "steps",
        "seconds",
        "proved",
    )
    for point in measure_growth(machines=(10, 50, 200)):
        row(
            point.machines,
            f"{point.multisets:.1e}",
            *point[2:5],
            "yes" if point.is_proved else "no",
        )


if __name__ == "__main__":
    gadgets()
    rounding()
    augmentation()
