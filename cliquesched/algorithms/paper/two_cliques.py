"""R|2 cliques, p∈{p1≤p2}|ΣCj: guess how many jobs are fast, route those by a flow, and fill in the rest.

Algorithm 2's network over the p1 arcs spreads n1 fast jobs over as many machines as possible. Its
augmenting paths cost 1 while a fresh machine can be reached and 2 after that, so the one largest
flow tells the flow's cost for every guess. The rest count as slow.

The paper fills the rest in "greedily", but not every greedy order is optimal: the fewest machines
must end up with two slow jobs.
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


@dataclass(frozen=True)
class Guessed(Step):
    """The cost of each guess n1 = 0, 1, ..., with all other jobs counted as slow."""

    costs: tuple[int, ...]
    best: int


@dataclass(frozen=True)
class FilledIn(Step):
    """Where the other jobs go after the flow of this guess, as (job, machine) in the order of placing."""

    guess: int
    placements: tuple[tuple[int, int], ...]


def guess_cost(arrays: Arrays, fast: int, fast_pairs: int) -> int:
    """Each job pays its own time, and on a machine with two jobs the shorter is paid once more."""
    p1, p2 = int(arrays.distinct_times[0]), int(arrays.distinct_times[-1])
    lone_fast = fast - 2 * fast_pairs
    overflow = max(0, arrays.n - fast - (arrays.m - lone_fast - fast_pairs))
    slow_pairs = max(0, overflow - lone_fast)
    return (fast + fast_pairs + overflow - slow_pairs) * p1 + (arrays.n - fast + slow_pairs) * p2


def fill_in(arrays: Arrays, machine_of: Array) -> list[tuple[int, int]]:
    """Use every empty machine, put the overflow behind lone fast jobs, and only then pair slow jobs."""
    load = np.bincount(machine_of[machine_of >= 0], minlength=arrays.m)
    empty = np.flatnonzero(load == 0).tolist()
    left = [
        np.flatnonzero((arrays.clique == clique) & (machine_of < 0)).tolist() for clique in (0, 1)
    ]
    hosts = [
        [i for i in machine_of[arrays.clique != clique].tolist() if i >= 0 and load[i] == 1]
        for clique in (0, 1)
    ]
    placements = []
    while len(left[0]) + len(left[1]) > len(empty):
        # The clique with more jobs left goes first: it may not fit on the empty machines otherwise.
        able = [clique for clique in (0, 1) if left[clique] and hosts[clique]]
        if not able:
            break
        clique = max(able, key=lambda clique: len(left[clique]))
        placements.append((left[clique].pop(), hosts[clique].pop()))
    return [
        *placements,
        *zip(left[0], empty, strict=False),
        *zip(left[1], reversed(empty), strict=False),
    ]


def solve(run: Run) -> None:
    arrays = run.arrays
    graph = unit_flow.network(run, arrays.times == arrays.distinct_times[0], time=1, units=arrays.n)
    most = int(
        nx.maximum_flow_value(graph, SOURCE, SINK, flow_func=nx.flow.shortest_augmenting_path)
    )
    machines_reached = 2 * most - flows.cheapest_flow(graph, most)[0]
    costs = tuple(
        guess_cost(arrays, fast, max(0, fast - machines_reached)) for fast in range(most + 1)
    )
    best = min(range(most + 1), key=lambda fast: (costs[fast], -fast))
    run.raise_bound(costs[best])
    run.record(Guessed(costs, best))
    flow = (
        _record_every_guess(run, graph)[best]
        if run.recording
        else flows.cheapest_flow(graph, best)[1]
    )
    machine_of = flows.machines_in(flow, arrays.n)
    for job, machine in fill_in(arrays, machine_of):
        machine_of[job] = machine
    run.offer(machine_of)


def _record_every_guess(run: Run, graph: nx.DiGraph) -> list[Counter[Arc]]:
    """The flow of guess n1 is the first n1 augmenting paths."""
    run.record(flows.Built(graph))
    by_guess: list[Counter[Arc]] = [Counter()]
    for step in flows.shortest_paths(run, graph):
        run.record(step)
        by_guess.append(by_guess[-1].copy())
        step.apply(by_guess[-1])
    for guess, flow in enumerate(by_guess):
        run.record(
            FilledIn(guess, tuple(fill_in(run.arrays, flows.machines_in(flow, run.arrays.n))))
        )
    return by_guess


ALGORITHM = Algorithm(
    name="two-cliques",
    title="Two cliques, two times",
    problem="R|2 cliques, p∈{p1≤p2}|ΣCj",
    source="The theorem after Algorithm 2",
    complexity="O(m²n⁴ log mn)",
    summary="Guess the number of fast jobs, spread them by Algorithm 2's flow, and fill in the rest.",
    solve=solve,
    conditions=(at_most_two_cliques, at_most_times(2), no_restrictions, equal_weights),
    too_large=lambda instance: flows.too_many_arcs(unit_flow.arc_count(instance)),
    showing=Showing("flow_networks", "Two cliques, two times", "fast-is-not-always-best"),
)
