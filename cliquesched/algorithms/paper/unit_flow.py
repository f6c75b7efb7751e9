"""Algorithm 2: R|cliques, p∈{1,∞}|ΣCj as a minimum-cost flow.

A unit runs s → s′ → (machine, position) → machine → (machine, clique) → job → t. Position l costs
l times the one processing time, and the unit arc into (machine, clique) keeps the clique apart.
Arcs of infinite cost are left out, and so are positions past the number of cliques on a machine.
"""

import networkx as nx
import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, at_most_times, equal_weights
from cliquesched.algorithms.paper import flows
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance

INLET = Node("inlet")


def network(run: Run, usable: Array, time: int, units: int) -> nx.DiGraph:
    """`usable` says which job may take which machine, and `units` is the paper's capacity c."""
    arrays, graph, one = run.arrays, flows.new_network(), flows.clock_checking_unit(run)
    graph.add_edge(SOURCE, INLET, capacity=units, weight=0)
    for machine in range(arrays.m):
        run.checkpoint()
        hub, jobs = Node("machine", machine), np.flatnonzero(usable[:, machine])
        for position, clique in enumerate(np.unique(arrays.clique[jobs]).tolist(), start=1):
            graph.add_edge(
                INLET, Node("position", machine, position), capacity=one, weight=position * time
            )
            graph.add_edge(Node("position", machine, position), hub, capacity=one, weight=0)
            graph.add_edge(hub, Node("gate", machine, clique), capacity=one, weight=0)
        for job, clique in zip(jobs.tolist(), arrays.clique[jobs].tolist(), strict=True):
            graph.add_edge(
                Node("gate", machine, clique), Node("job", item=job), capacity=one, weight=0
            )
    graph.add_edges_from(
        ((Node("job", item=job), SINK) for job in range(arrays.n)), capacity=one, weight=0
    )
    return graph


def solve(run: Run) -> None:
    arrays = run.arrays
    time = int(arrays.distinct_times.max(initial=0))
    flows.schedule_by_flow(run, network(run, arrays.allowed, time, arrays.n))


def arc_count(instance: Instance) -> int:
    arrays = instance.arrays
    if not arrays.restricted:
        return 1 + (3 * arrays.b + arrays.n) * arrays.m + arrays.n
    return 1 + 3 * int(arrays.clique_allowed.sum()) + int(arrays.allowed.sum()) + arrays.n


ALGORITHM = Algorithm(
    name="unit-flow",
    title="Algorithm 2: flow for one time",
    problem="R|cliques, p∈{1,∞}|ΣCj",
    source="Algorithm 2",
    complexity="O(m²n³ log mn)",
    summary="One minimum-cost flow from positions on machines, through one unit arc a clique and machine, to jobs.",
    solve=solve,
    conditions=(at_most_times(1), equal_weights),
    too_large=lambda instance: flows.too_many_arcs(arc_count(instance)),
    shows_infeasibility=True,
    showing=Showing("flow_networks", "Algorithm 2: one time", "re-routing"),
)
