"""`auto`: the fastest exact method that applies."""

from cliquesched.algorithms import brute_force, layer_matching, local_search, position_ip, unit_flow
from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.run import Run
from cliquesched.algorithms.tuned import few_times


def solve(run: Run) -> None:
    run.raise_bound(simple_bound(run.arrays))
    run.solver = "highs"
    if few_times.suits(run.arrays):
        with run.credited_to(few_times.NAME):
            few_times.solve(run)
    for exact in (layer_matching.ALGORITHM, unit_flow.ALGORITHM, position_ip.ALGORITHM, brute_force.ALGORITHM):
        if not run.proved and not exact.objection(run.instance):
            with run.credited_to(exact.name), run.for_at_most(run.seconds_left):
                exact.solve(run)
    if not run.proved:
        local_search.ALGORITHM.solve(run)


ALGORITHM = Algorithm(
    name="auto",
    problem="R|cliques|ΣwjCj",
    source="",
    complexity="that of the method chosen",
    summary="Choose the fastest exact method that applies.",
    solve=solve,
)
