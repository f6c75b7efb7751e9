"""Algorithm 5: cliques of copies, R|cliques, M(j), p_k^i|ΣCj, as a minimum-cost flow.

A unit runs s → job → (machine, clique) in → (machine, clique) out → (machine, position) → t. The
unit arc from in to out keeps the clique apart, and position l from the end costs l·p. Longer jobs
run later, so the r-th longest clique on a machine needs positions 1 to r only.
"""

import networkx as nx
import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, equal_weights
from cliquesched.algorithms.paper import flows
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node
from cliquesched.algorithms.run import Run
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown


def network(run: Run) -> nx.DiGraph:
    arrays, graph, one = run.arrays, flows.new_network(), flows.clock_checking_unit(run)
    graph.add_edges_from(
        ((SOURCE, Node("job", item=job)) for job in range(arrays.n)), capacity=one, weight=0
    )
    for machine in range(arrays.m):
        time_of = {}
        for job in np.flatnonzero(arrays.allowed[:, machine]).tolist():
            clique = int(arrays.clique[job])
            time_of[clique] = int(arrays.times[job, machine])
            graph.add_edge(
                Node("job", item=job), Node("entry", machine, clique), capacity=one, weight=0
            )
        for rank, (clique, time) in enumerate(
            sorted(time_of.items(), key=lambda item: -item[1]), start=1
        ):
            run.checkpoint()
            gate = Node("gate", machine, clique)
            graph.add_edge(Node("entry", machine, clique), gate, capacity=one, weight=0)
            for position in range(1, rank + 1):
                graph.add_edge(
                    gate, Node("position", machine, position), capacity=one, weight=position * time
                )
            graph.add_edge(Node("position", machine, rank), SINK, capacity=one, weight=0)
    return graph


def cliques_of_copies(instance: Instance) -> str | None:
    arrays = instance.arrays
    for machine in range(1 if arrays.identical and not arrays.restricted else arrays.m):
        jobs = np.flatnonzero(arrays.allowed[:, machine])
        model = np.zeros(arrays.b, dtype=np.int64)
        model[arrays.clique[jobs]] = jobs
        times = arrays.times[:, machine]
        for job in jobs[times[jobs] != times[model[arrays.clique[jobs]]]][:1]:
            pair = (
                f"{instance.jobs[j].id} takes {shown(arrays.real_time(times[j]))}"
                for j in (job, model[arrays.clique[job]])
            )
            return f"the jobs of a clique to be copies, but on {instance.machines[machine]} {' and '.join(pair)}"
    return None


def arc_count(instance: Instance) -> int:
    arrays = instance.arrays
    cliques = (
        arrays.clique_allowed.sum(axis=0) if arrays.restricted else np.full(arrays.m, arrays.b)
    )
    usable = int(arrays.allowed.sum()) if arrays.restricted else arrays.n * arrays.m
    return arrays.n + usable + int((cliques * (cliques + 5) // 2).sum())


ALGORITHM = Algorithm(
    name="copies-flow",
    title="Algorithm 5: flow for copies",
    problem="R|cliques, M(j), p_k^i|ΣCj",
    source="Algorithm 5",
    complexity="O(m²n⁴ log mn)",
    summary="One minimum-cost flow from jobs, through one unit arc a clique and machine, to positions on machines.",
    solve=lambda run: flows.schedule_by_flow(run, network(run)),
    conditions=(cliques_of_copies, equal_weights),
    too_large=lambda instance: flows.too_many_arcs(arc_count(instance)),
    shows_infeasibility=True,
    showing=Showing("flow_networks", "Algorithm 5: copies", "copies-on-unrelated-machines"),
)
