"""This module implements the paper's Algorithm 2, which solves R|cliques, p∈{1,∞}|ΣCj.

All allowed job–machine pairs have the same processing time, so the cost depends only on how many
jobs each machine has. The algorithm is a minimum-cost flow, with one unit for each job:

    source → inlet → (machine, position) → machine → gate (machine, clique) → job → sink.

The arc into the l-th position costs l times the processing time. The arc into a gate has capacity
1, so a machine gets at most one job of a clique.

We leave out the paper's arcs of infinite cost, and give a machine only as many positions as there
are cliques that may use it.
"""

import networkx as nx
import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, at_most_times, equal_weights
from cliquesched.algorithms.paper import flows
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance

# This is the paper's s′. The arc from the source to it limits the value of the flow.
INLET = Node("inlet")


def build_network(run: Run, usable: Array, processing_time: int, max_units: int) -> nx.DiGraph:
    """Build the flow network of the run's instance.

    Args:
        run: The run, whose instance gives the cliques.
        usable: Whether job j may be routed through machine i, of shape (n, m).
        processing_time: The common processing time, in scaled units.
        max_units: The capacity of the arc out of the source, which is the paper's c.
    """
    arrays = run.arrays
    graph = flows.new_network()
    unit = flows.make_interruptible_unit(run)
    graph.add_edge(SOURCE, INLET, capacity=max_units, weight=0)

    for machine in range(arrays.m):
        run.checkpoint()
        machine_node = Node("machine", machine)
        jobs = np.flatnonzero(usable[:, machine])
        job_cliques = arrays.clique[jobs]
        # Each clique adds one position and one gate, although any position can lead to any gate.
        for position, clique in enumerate(np.unique(job_cliques).tolist(), start=1):
            position_node = Node("position", machine, position)
            graph.add_edge(INLET, position_node, capacity=unit, weight=position * processing_time)
            graph.add_edge(position_node, machine_node, capacity=unit, weight=0)
            graph.add_edge(machine_node, Node("gate", machine, clique), capacity=unit, weight=0)
        for job, clique in zip(jobs.tolist(), job_cliques.tolist(), strict=True):
            gate = Node("gate", machine, clique)
            graph.add_edge(gate, Node("job", item=job), capacity=unit, weight=0)

    for job in range(arrays.n):
        graph.add_edge(Node("job", item=job), SINK, capacity=unit, weight=0)
    return graph


def solve(run: Run) -> None:
    """Find an optimal schedule as a cheapest flow that carries one unit for each job."""
    arrays = run.arrays
    # There is exactly one distinct time, unless no job may run anywhere.
    processing_time = int(arrays.distinct_times.max(initial=0))
    flows.schedule_by_flow(run, build_network(run, arrays.allowed, processing_time, arrays.n))


def arc_count(instance: Instance) -> int:
    """Return the number of arcs if every allowed pair is usable, without building the network."""
    arrays = instance.arrays
    if arrays.restricted:
        gate_count = int(arrays.clique_allowed.sum())
        arcs_into_jobs = int(arrays.allowed.sum())
    else:
        gate_count = arrays.b * arrays.m
        arcs_into_jobs = arrays.n * arrays.m
    # Each gate comes with three arcs: into a position, out of that position, and into the gate.
    return 1 + 3 * gate_count + arcs_into_jobs + arrays.n


ALGORITHM = Algorithm(
    name="unit-flow",
    title="Algorithm 2: flow for one time",
    problem="R|cliques, p∈{1,∞}|ΣCj",
    source="Algorithm 2",
    complexity="O(m²n³ log mn)",
    summary=(
        "One minimum-cost flow from positions on machines, "
        "through one unit arc a clique and machine, to jobs."
    ),
    solve=solve,
    conditions=(at_most_times(1), equal_weights),
    too_large=lambda instance: flows.check_arc_count(arc_count(instance)),
    shows_infeasibility=True,
    showing=Showing("flow_networks", "Algorithm 2: one time", "re-routing"),
)
