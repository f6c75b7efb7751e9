"""`auto`: the fastest exact method that applies. docs/algorithms.md tells which runs when."""

from collections.abc import Callable

from cliquesched.algorithms import brute_force, local_search, two_speeds
from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.mip.runner import rounded_reason
from cliquesched.algorithms.paper import configurations, copies_flow, size_dp, two_cliques
from cliquesched.algorithms.run import SIMPLE_BOUND, Run, Stopped
from cliquesched.algorithms.tuned import (
    assignment,
    convex_bound,
    counts,
    edge_colouring,
    few_kinds,
    few_machines,
    patterns,
    positions,
)
from cliquesched.algorithms.tuned.pricing import PRICED_COST
from cliquesched.model import limits

METHODS = (assignment, counts, few_kinds, positions, patterns)
IN_EXACT_INTEGERS = (
    copies_flow.ALGORITHM,
    two_cliques.ALGORITHM,
    two_speeds.ALGORITHM,
    configurations.ALGORITHM,
    size_dp.ALGORITHM,
    brute_force.ALGORITHM,
)
ALWAYS_EXHAUSTED = (
    14  # Jobs; on many machines this passes the limit of brute-force, but pruning usually wins.
)
# By whether there are weights. With more, even two machines are too slow to solve exactly.
MAX_JOBS_A_MACHINE = {False: 80, True: 30}
WORTH_SEARCHING = 10**7  # A gap under one part in this many is rounding, which no search closes.


def _without_proof(run: Run) -> None:
    """A good schedule, and a bound that says how good."""
    arrays = run.arrays
    if arrays.n * arrays.m <= limits.MATRIX_CELLS // 2:
        local_search.improve(run, start=convex_bound.bound_and_rounding(run, run.seconds_left / 3))
    local_search.improve(run)
    if (
        arrays.n <= MAX_JOBS_A_MACHINE[arrays.weighted] * arrays.m
        and arrays.n <= local_search.MAX_JOBS
    ):
        few_machines.improve(run, patterns.solve_part if arrays.weighted else positions.solve_part)
    local_search.improve(run, kicks=min(2000, 200_000 // arrays.n))


def _with_fresh_rounding(run: Run, method: Callable[[Run], None]) -> None:
    """Numbers are rounded to suit the known cost, so a much better schedule earns another, finer run."""
    while True:
        known = run.incumbent.whole_cost
        method(run)
        if (
            run.proved
            or known <= PRICED_COST
            or run.incumbent.whole_cost > max(PRICED_COST, known // 2)
        ):
            return


def solve(run: Run) -> None:
    arrays, run.solver = run.arrays, "highs"
    if edge_colouring.suits(arrays):
        with run.credited_to(edge_colouring.NAME):
            edge_colouring.solve(run)
        return
    local_search.first_schedule(run)
    run.raise_bound(simple_bound(arrays), SIMPLE_BOUND)
    why = Stopped(
        "The instance is beyond the exact methods, so this is a good schedule and a bound."
    )
    for method in METHODS:
        if not run.proved and method.suits(arrays):
            try:
                with run.credited_to(method.NAME):
                    _with_fresh_rounding(run, method.solve)
            except Stopped as stop:
                run.checkpoint()
                why = stop
    # Exact integers have the last word where floating point could not.
    for exact in IN_EXACT_INTEGERS:
        worth_a_try = exact is brute_force.ALGORITHM and arrays.n <= ALWAYS_EXHAUSTED
        if not run.proved and (worth_a_try or not exact.objection(run.instance)):
            with run.credited_to(exact.name):
                exact.solve(run)
    if (run.incumbent.whole_cost - run.bound) * WORTH_SEARCHING > run.incumbent.whole_cost:
        _without_proof(run)
    elif run.incumbent.whole_cost > PRICED_COST:
        why = rounded_reason(PRICED_COST)
    if not run.proved:
        raise why


ALGORITHM = Algorithm(
    name="auto",
    title="Automatic: the fastest exact method",
    problem="R|cliques|ΣwjCj",
    complexity="that of the method chosen",
    summary="Choose the fastest exact method that applies.",
    solve=solve,
)
