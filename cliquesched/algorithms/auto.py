"""`auto`: the fastest exact method that applies. docs/performance.md tells which runs when."""

from cliquesched.algorithms import brute_force, local_search
from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.mip.runner import rounded_reason
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned import assignment, convex_bound, edge_colouring, few_times, patterns, positions
from cliquesched.algorithms.tuned.pricing import PRICED_COST
from cliquesched.model import limits

METHODS = (assignment, few_times, positions, patterns)


def _large(run: Run) -> None:
    """No proof is in reach: a good schedule, and a bound that says how good."""
    if run.arrays.n * run.arrays.m <= limits.MATRIX_CELLS // 2:
        with run.for_at_most(run.seconds_left / 3):
            convex_bound.raise_bound(run)
    local_search.improve(run, kicks=min(2000, 200_000 // run.arrays.n))


def solve(run: Run) -> None:
    arrays, run.solver = run.arrays, "highs"
    if edge_colouring.suits(arrays):
        with run.credited_to(edge_colouring.NAME):
            edge_colouring.solve(run)
        return
    local_search.first_schedule(run)
    run.raise_bound(simple_bound(arrays))
    why = Stopped("The instance is beyond the exact methods, so this is a good schedule and a bound.")
    for method in METHODS:
        if not run.proved and method.suits(arrays):
            try:
                with run.credited_to(method.NAME):
                    method.solve(run)
            except Stopped as stop:
                run.checkpoint()
                why = stop
    if run.incumbent.whole_cost > PRICED_COST:
        why = rounded_reason(PRICED_COST)
    # Exact integers have the last word where floating point could not.
    if not run.proved and not brute_force.too_large(run.instance):
        with run.credited_to(brute_force.ALGORITHM.name):
            brute_force.solve(run)
    if not run.proved:
        _large(run)
        raise why


ALGORITHM = Algorithm(
    name="auto",
    problem="R|cliques|ΣwjCj",
    source="",
    complexity="that of the method chosen",
    summary="Choose the fastest exact method that applies.",
    solve=solve,
)
