"""This module implements the paper's Algorithm 5, which solves R|cliques, M(j), p_k^i|ΣCj.

In this problem the jobs of a clique are copies: on any one machine, all that may run there have the
same processing time. The algorithm is a minimum-cost flow, with one unit for each job:

    source → job → entry (machine, clique) → gate (machine, clique) → (machine, position) → sink.

The arc from the entry to the gate has capacity 1, so a machine gets at most one job of a clique.
The arc into the l-th position from the end costs l times the clique's processing time there.

Longer jobs run later in an optimal schedule. So we connect the clique with the r-th longest time on
a machine only to the positions 1 to r.
"""

import networkx as nx
import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, equal_weights
from cliquesched.algorithms.paper import flows
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node
from cliquesched.algorithms.run import Run
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number


def build_network(run: Run) -> nx.DiGraph:
    """Build the flow network of the run's instance. Every arc has capacity 1."""
    arrays = run.arrays
    graph = flows.new_network()
    unit = flows.make_interruptible_unit(run)
    for job in range(arrays.n):
        graph.add_edge(SOURCE, Node("job", item=job), capacity=unit, weight=0)

    for machine in range(arrays.m):
        time_of_clique = {}
        for job in np.flatnonzero(arrays.allowed[:, machine]).tolist():
            clique = int(arrays.clique[job])
            time_of_clique[clique] = int(arrays.times[job, machine])
            entry = Node("entry", machine, clique)
            graph.add_edge(Node("job", item=job), entry, capacity=unit, weight=0)

        longest_first = sorted(time_of_clique.items(), key=lambda item: -item[1])
        for rank, (clique, time) in enumerate(longest_first, start=1):
            run.checkpoint()
            gate = Node("gate", machine, clique)
            graph.add_edge(Node("entry", machine, clique), gate, capacity=unit, weight=0)
            for position in range(1, rank + 1):
                position_node = Node("position", machine, position)
                graph.add_edge(gate, position_node, capacity=unit, weight=position * time)
            graph.add_edge(Node("position", machine, rank), SINK, capacity=unit, weight=0)
    return graph


def solve(run: Run) -> None:
    """Find an optimal schedule as a cheapest flow that carries one unit for each job."""
    flows.schedule_by_flow(run, build_network(run))


def cliques_of_copies(instance: Instance) -> str | None:
    """Require, on each machine, the same processing time for all allowed jobs of a clique."""
    arrays = instance.arrays
    are_machines_alike = arrays.identical and not arrays.restricted
    machines_to_check = [0] if are_machines_alike else range(arrays.m)
    for machine in machines_to_check:
        jobs = np.flatnonzero(arrays.allowed[:, machine])
        times = arrays.times[:, machine]
        # Each job is compared with one representative of its clique.
        representative_of_clique = np.zeros(arrays.b, dtype=np.int64)
        representative_of_clique[arrays.clique[jobs]] = jobs
        representatives = representative_of_clique[arrays.clique[jobs]]
        mismatches = np.flatnonzero(times[jobs] != times[representatives])
        if len(mismatches) > 0:
            first, second = [
                f"{instance.jobs[job].id} takes {format_number(arrays.real_time(times[job]))}"
                for job in (jobs[mismatches[0]], representatives[mismatches[0]])
            ]
            return (
                "the jobs of a clique to be copies, "
                f"but on {instance.machines[machine]} {first} and {second}"
            )
    return None


def arc_count(instance: Instance) -> int:
    """Return the number of arcs in the network, without building it."""
    arrays = instance.arrays
    if arrays.restricted:
        clique_counts = arrays.clique_allowed.sum(axis=0)
        arcs_out_of_jobs = int(arrays.allowed.sum())
    else:
        clique_counts = np.full(arrays.m, arrays.b)
        arcs_out_of_jobs = arrays.n * arrays.m
    # A machine with c cliques has c arcs into gates, 1 + … + c into positions, and c into the sink.
    arcs_per_machine = 2 * clique_counts + clique_counts * (clique_counts + 1) // 2
    return arrays.n + arcs_out_of_jobs + int(arcs_per_machine.sum())


ALGORITHM = Algorithm(
    name="copies-flow",
    title="Algorithm 5: flow for copies",
    problem="R|cliques, M(j), p_k^i|ΣCj",
    source="Algorithm 5",
    complexity="O(m²n⁴ log mn)",
    summary=(
        "One minimum-cost flow from jobs, through one unit arc a clique and machine, "
        "to positions on machines."
    ),
    solve=solve,
    conditions=(cliques_of_copies, equal_weights),
    too_large=lambda instance: flows.check_arc_count(arc_count(instance)),
    shows_infeasibility=True,
    showing=Showing("flow_networks", "Algorithm 5: copies", "copies-on-unrelated-machines"),
)
