"""This module implements `auto`, which chooses the fastest exact method that applies.

Edge colouring settles identical machines with equal weights and no restrictions at once. Any other
instance gets a first schedule and a simple bound, and then passes through up to three stages, until
the bound meets the cost of the best schedule:

1. The methods of `tuned/`, which are fast but rely on floating point for part of their work.
2. The algorithms that use only exact integers, if one applies.
3. Heuristics, which improve the schedule and the bound but need not close the gap.

docs/algorithms.md lists which method runs on which instances.
"""

from collections.abc import Callable

from cliquesched.algorithms import brute_force, local_search, two_speeds
from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.mip.runner import make_rounding_error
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
from cliquesched.algorithms.tuned.pricing import MAX_PRICING_COST
from cliquesched.model import limits

# These modules form stage 1, in this order. Each has `NAME`, `suits` and `solve`.
METHODS = (assignment, counts, few_kinds, positions, patterns)
# These algorithms form stage 2, in this order.
_INTEGER_ALGORITHMS = (
    copies_flow.ALGORITHM,
    two_cliques.ALGORITHM,
    two_speeds.ALGORITHM,
    configurations.ALGORITHM,
    size_dp.ALGORITHM,
    brute_force.ALGORITHM,
)

# Brute force is always tried on up to this many jobs. With many machines, such an instance has
# more assignments than `brute-force` accepts, but pruning usually removes most of them.
_MAX_JOBS_ALWAYS_ENUMERATED = 14
# With more jobs per machine than these, solving even two machines exactly is too slow.
_MAX_UNWEIGHTED_JOBS_PER_MACHINE = 80
_MAX_WEIGHTED_JOBS_PER_MACHINE = 30
# A gap of at most one part in this many comes from rounding, and no heuristic will close it.
_NEGLIGIBLE_GAP_DIVISOR = 10**7
# These limit the perturbations in the final local search. Larger instances get fewer of them.
_MAX_KICKS = 2000
_MAX_KICKS_TIMES_JOBS = 200_000


def solve(run: Run) -> None:
    """Try the methods in turn, and raise `Stopped` with the reason if none proves optimality."""
    run.solver = "highs"
    if edge_colouring.suits(run.arrays):
        with run.credited_to(edge_colouring.NAME):
            edge_colouring.solve(run)
        return

    local_search.offer_first_schedule(run)
    run.raise_bound(simple_bound(run.arrays), SIMPLE_BOUND)
    reason = _try_tuned_methods(run)
    _try_integer_algorithms(run)

    cost = run.incumbent.scaled_cost
    gap = cost - run.bound
    if gap * _NEGLIGIBLE_GAP_DIVISOR > cost:
        _improve_heuristically(run)
    elif cost > MAX_PRICING_COST:
        reason = make_rounding_error(MAX_PRICING_COST)
    if not run.proved:
        raise reason


def _try_tuned_methods(run: Run) -> Stopped:
    """Run stage 1, and return the reason to report if the run ends without a proof."""
    reason = Stopped(
        "The instance is beyond the exact methods, so this is a good schedule and a bound."
    )
    for method in METHODS:
        if run.proved or not method.suits(run.arrays):
            continue
        try:
            with run.credited_to(method.NAME):
                _solve_with_finer_rounding(run, method.solve)
        except Stopped as error:
            run.checkpoint()  # If the time is up, the whole run ends here.
            reason = error
    return reason


def _solve_with_finer_rounding(run: Run, solve_method: Callable[[Run], None]) -> None:
    """Run a method, and run it again whenever its result allows much finer rounding.

    A method rounds the numbers until the best known cost is at most `MAX_PRICING_COST`. So another
    run is worthwhile if that cost has been halved, or has fallen so far that no rounding is needed.
    """
    while True:
        previous_cost = run.incumbent.scaled_cost
        solve_method(run)
        was_rounded = previous_cost > MAX_PRICING_COST
        is_much_cheaper = run.incumbent.scaled_cost <= max(MAX_PRICING_COST, previous_cost // 2)
        if run.proved or not (was_rounded and is_much_cheaper):
            return


def _try_integer_algorithms(run: Run) -> None:
    """Run stage 2, which can give a proof where floating point was not precise enough."""
    is_tiny = run.arrays.n <= _MAX_JOBS_ALWAYS_ENUMERATED
    for algorithm in _INTEGER_ALGORITHMS:
        if run.proved:
            return
        ignores_size_limit = is_tiny and algorithm is brute_force.ALGORITHM
        if ignores_size_limit or not algorithm.objection(run.instance):
            with run.credited_to(algorithm.name):
                algorithm.solve(run)


def _improve_heuristically(run: Run) -> None:
    """Run stage 3, which looks for a good schedule and for a bound that shows how good it is."""
    arrays = run.arrays
    if arrays.n * arrays.m <= limits.MAX_MATRIX_CELLS // 2:
        rounded_assignment = convex_bound.raise_bound_and_round(run, run.seconds_left / 3)
        local_search.improve(run, start=rounded_assignment)
    local_search.improve(run)

    if arrays.weighted:
        max_jobs_per_machine = _MAX_WEIGHTED_JOBS_PER_MACHINE
        solve_part = patterns.solve_part
    else:
        max_jobs_per_machine = _MAX_UNWEIGHTED_JOBS_PER_MACHINE
        solve_part = positions.solve_part
    if arrays.n <= min(max_jobs_per_machine * arrays.m, local_search.MAX_JOBS):
        few_machines.improve(run, solve_part)
    local_search.improve(run, kicks=min(_MAX_KICKS, _MAX_KICKS_TIMES_JOBS // arrays.n))


ALGORITHM = Algorithm(
    name="auto",
    title="Automatic: the fastest exact method",
    problem="R|cliques|ΣwjCj",
    complexity="that of the method chosen",
    summary="Choose the fastest exact method that applies.",
    solve=solve,
)
