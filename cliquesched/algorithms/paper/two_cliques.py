"""This module solves R|2 cliques, p∈{p1≤p2}|ΣCj, as in the paper's theorem after Algorithm 2.

Call a job *fast* if it runs on a machine where it takes p1, and *slow* otherwise. The algorithm
guesses the number n1 of fast jobs. Algorithm 2's network, restricted to the job–machine pairs of
time p1, spreads n1 fast jobs over as many machines as possible. All other jobs are counted as slow,
and are placed afterwards. The cheapest guess is optimal.

In that network, a unit of flow leads from a job to a position on a machine, and the ℓ-th position
from the end costs ℓ. A machine holds at most two jobs, one of each clique.
So an augmenting path costs 1 as long as it can reach a new machine, and 2 after that. One cheapest
maximum flow therefore gives the cost of every guess.

The paper places the other jobs "greedily", but not every greedy order is optimal. We place them so
that as few machines as possible have two slow jobs.
"""

from collections import Counter
from dataclasses import dataclass

import networkx as nx
import numpy as np

from cliquesched.algorithms.algorithm import (
    Algorithm,
    Showing,
    at_most_times,
    at_most_two_cliques,
    equal_weights,
    no_restrictions,
)
from cliquesched.algorithms.paper import flows, unit_flow
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Arc
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.result import Step

_CLIQUES = (0, 1)


@dataclass(frozen=True)
class Guessed(Step):
    """The comparison of all guesses.

    Attributes:
        costs: The cost in the integer units of `Arrays`, for n1 = 0, 1, …, with all other jobs
            counted as slow.
        best: The largest n1 with the least cost.
    """

    costs: tuple[int, ...]
    best: int


@dataclass(frozen=True)
class FilledIn(Step):
    """The completion of the flow for n1 = `guess`.

    Attributes:
        guess: The number of jobs that the flow has placed.
        placements: The pairs (job, machine) of the other jobs, in the order of placing.
    """

    guess: int
    placements: tuple[tuple[int, int], ...]


def solve(run: Run) -> None:
    """Compute the cost of every guess, and build the schedule of the best one."""
    arrays = run.arrays
    takes_p1 = arrays.times == arrays.distinct_times[0]
    graph = unit_flow.build_network(run, takes_p1, processing_time=1, max_units=arrays.n)
    costs = _compute_guess_costs(arrays, graph)
    best_guess = min(range(len(costs)), key=lambda guess: (costs[guess], -guess))
    run.raise_bound(costs[best_guess])
    run.record(Guessed(costs, best_guess))

    if run.recording:
        flow = _record_all_guesses(run, graph)[best_guess]
    else:
        _, flow = flows.cheapest_flow(graph, best_guess)
    machine_of = flows.read_assignment(flow, arrays.n)
    for job, machine in _place_remaining_jobs(arrays, machine_of):
        machine_of[job] = machine
    run.offer(machine_of)


def _compute_guess_costs(arrays: Arrays, graph: nx.DiGraph) -> tuple[int, ...]:
    """Return the cost of each guess, from 0 up to the largest possible number of fast jobs."""
    max_fast_count = int(
        nx.maximum_flow_value(graph, SOURCE, SINK, flow_func=nx.flow.shortest_augmenting_path)
    )
    flow_cost, _ = flows.cheapest_flow(graph, max_fast_count)
    # Every unit costs 2, except that the first unit on each machine costs 1.
    max_machines_used = 2 * max_fast_count - flow_cost
    costs = []
    for fast_count in range(max_fast_count + 1):
        fast_pair_count = max(0, fast_count - max_machines_used)
        costs.append(compute_guess_cost(arrays, fast_count, fast_pair_count))
    return tuple(costs)


def compute_guess_cost(arrays: Arrays, fast_count: int, fast_pair_count: int) -> int:
    """Return the cost with `fast_count` fast jobs, if `fast_pair_count` machines have two of them.

    Every job's processing time counts once. On a machine with two jobs, the shorter counts again.
    """
    p1 = int(arrays.distinct_times[0])
    p2 = int(arrays.distinct_times[-1])
    slow_count = arrays.n - fast_count
    single_fast_count = fast_count - 2 * fast_pair_count
    empty_machine_count = arrays.m - single_fast_count - fast_pair_count
    # Slow jobs take the empty machines, then follow single fast jobs, and only then form pairs.
    surplus_slow_count = max(0, slow_count - empty_machine_count)
    mixed_pair_count = min(surplus_slow_count, single_fast_count)
    slow_pair_count = surplus_slow_count - mixed_pair_count
    p1_count = fast_count + fast_pair_count + mixed_pair_count
    p2_count = slow_count + slow_pair_count
    return p1_count * p1 + p2_count * p2


def _place_remaining_jobs(arrays: Arrays, machine_of: Array) -> list[tuple[int, int]]:
    """Return (job, machine) for each job whose machine is -1, with the fewest slow pairs."""
    is_placed = machine_of >= 0
    job_counts = np.bincount(machine_of[is_placed], minlength=arrays.m)
    empty_machines = np.flatnonzero(job_counts == 0).tolist()
    unplaced_jobs = []
    # For each clique, these are the machines that have one job, which is of the other clique.
    open_machines = []
    for clique in _CLIQUES:
        is_member = arrays.clique == clique
        unplaced_jobs.append(np.flatnonzero(is_member & ~is_placed).tolist())
        machines = machine_of[~is_member & is_placed]
        open_machines.append(machines[job_counts[machines] == 1].tolist())

    # While there are more jobs than empty machines, put one behind a single fast job.
    placements = []
    while sum(map(len, unplaced_jobs)) > len(empty_machines):
        candidates = [
            clique for clique in _CLIQUES if unplaced_jobs[clique] and open_machines[clique]
        ]
        if not candidates:
            break
        # The clique with more jobs left goes first, as they may not all fit on the empty machines.
        clique = max(candidates, key=lambda candidate: len(unplaced_jobs[candidate]))
        placements.append((unplaced_jobs[clique].pop(), open_machines[clique].pop()))

    # The two cliques fill the empty machines from opposite ends, so they share as few as possible.
    placements += zip(unplaced_jobs[0], empty_machines, strict=False)
    placements += zip(unplaced_jobs[1], reversed(empty_machines), strict=False)
    return placements


def _record_all_guesses(run: Run, graph: nx.DiGraph) -> list[Counter[Arc]]:
    """Record and return the flow of each guess n1, which consists of the first n1 paths."""
    run.record(flows.Built(graph))
    flow: Counter[Arc] = Counter()
    flow_of_guess = [flow.copy()]
    for step in flows.find_augmenting_paths(run, graph):
        run.record(step)
        step.apply(flow)
        flow_of_guess.append(flow.copy())
    for guess, flow in enumerate(flow_of_guess):
        machine_of = flows.read_assignment(flow, run.arrays.n)
        run.record(FilledIn(guess, tuple(_place_remaining_jobs(run.arrays, machine_of))))
    return flow_of_guess


ALGORITHM = Algorithm(
    name="two-cliques",
    title="Two cliques, two times",
    problem="R|2 cliques, p∈{p1≤p2}|ΣCj",
    source="The theorem after Algorithm 2",
    complexity="O(m²n⁴ log mn)",
    summary=(
        "Guess the number of fast jobs, spread them by Algorithm 2's flow, and fill in the rest."
    ),
    solve=solve,
    conditions=(at_most_two_cliques, at_most_times(2), no_restrictions, equal_weights),
    too_large=lambda instance: flows.check_arc_count(unit_flow.arc_count(instance)),
    showing=Showing("flow_networks", "Two cliques, two times", "fast-is-not-always-best"),
)
