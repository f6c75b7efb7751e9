"""This module holds what the flow algorithms share: their nodes, two solvers, and their steps.

A network is a networkx `DiGraph` whose arcs have an integer `capacity` and an integer `weight`,
which is the cost of one unit of flow. It is solved in two ways. The network simplex method of
networkx is fast, and supplies the lower bound. The method of successive shortest paths, which the
paper cites, is used only in recorded runs, because its steps can be drawn.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import networkx as nx
import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step

# Larger networks are refused.
MAX_ARCS = 250_000


class Node(NamedTuple):
    """A node of a flow network. Its `kind` says what the other two fields mean.

    - `source`, `sink` and `inlet` (the paper's s′) use neither field.
    - `job`, `clique` and `length` have a job, a clique or a level of `two_speeds` as their `item`.
    - `machine` uses only `machine`.
    - `position` has a machine, and as its `item` a position from the end, counted from 1.
    - `entry` and `gate` have a machine, and a clique as their `item`.
    """

    kind: str
    machine: int = -1
    item: int = -1


Arc = tuple[Node, Node]
# A flow gives the number of units on each arc. A missing arc has none.
Flow = Mapping[Arc, int]
# This is an arc of the residual network: the node that it leads to, the arc of the network that
# it uses, whether it follows that arc forwards, and its cost. It is a plain tuple for speed.
ResidualArc = tuple[Node, Arc, bool, int]

SOURCE = Node("source")
SINK = Node("sink")

_TERMINAL_NAMES = {"source": "s", "inlet": "s′", "sink": "t"}
_NAME_SUFFIXES = {"entry": " in", "gate": " out"}


@dataclass(frozen=True)
class Built(Step):
    """The construction of the network."""

    graph: nx.DiGraph


@dataclass(frozen=True)
class Augmented(Step):
    """One unit of flow along a cheapest path of the residual network.

    Attributes:
        path: The arcs from the source to the sink, each with True if it is followed forwards.
        cost: The amount by which the flow's cost rises.
    """

    path: tuple[tuple[Arc, bool], ...]
    cost: int

    def apply(self, flow: Counter[Arc]) -> None:
        """Add the unit to a flow, in place."""
        for arc, is_forward in self.path:
            flow[arc] += 1 if is_forward else -1


@dataclass(frozen=True)
class Blocked(Step):
    """A minimum cut, which shows that the network cannot carry a unit for every job.

    Attributes:
        cut: The arcs of the cut, which are all saturated.
        inside: The nodes on the same side of the cut as the jobs that are left without flow.
    """

    cut: tuple[Arc, ...]
    inside: frozenset[Node]


def node_name(instance: Instance, node: Node) -> str:
    """Return a node's label, such as "s", "j3" or "m1, 2", in one of the paper's networks."""
    if node.kind == "job":
        return instance.jobs[node.item].id
    if node.machine < 0:
        return _TERMINAL_NAMES[node.kind]
    machine = instance.machines[node.machine]
    if node.kind == "machine":
        return machine
    if node.kind == "position":
        return f"{machine}, {node.item}"
    return f"{machine}, {instance.clique_names[node.item]}"


def distinct_name(instance: Instance, node: Node) -> str:
    """Return a node's name for running text, which tells an entry from its gate."""
    name = node_name(instance, node)
    if node.machine < 0:
        return name
    return f"({name}){_NAME_SUFFIXES.get(node.kind, '')}"


def make_picture_key(*nodes: Node) -> str:
    """Return the key that identifies a node or an arc in pictures. Saved links contain it."""
    return ">".join(f"{node.kind[:2]}{node.machine}.{node.item}" for node in nodes)


def new_network() -> nx.DiGraph:
    """Return a network that has only the source and the sink."""
    graph = nx.DiGraph()
    graph.add_nodes_from([SOURCE, SINK])
    return graph


def make_interruptible_unit(run: Run) -> int:
    """Return a capacity of 1 that lets the run's time limit interrupt networkx.

    The network simplex method of networkx has no time limit, but it subtracts flow from a capacity
    in every pivot. The returned number calls `run.checkpoint` in that subtraction.
    """

    class InterruptibleInt(int):
        def __sub__(self, other: int) -> int:
            run.checkpoint()
            return int(self) - other

    return InterruptibleInt(1)


def cheapest_flow(graph: nx.DiGraph, value: int) -> tuple[int, Counter[Arc]]:
    """Find a cheapest flow of `value` units by the network simplex method.

    Returns:
        The flow's cost, and the flow. The demands of the source and the sink stay set in `graph`.
    """
    graph.nodes[SOURCE]["demand"] = -value
    graph.nodes[SINK]["demand"] = value
    cost, units_by_tail = nx.network_simplex(graph)
    flow: Counter[Arc] = Counter()
    for tail, units_by_head in units_by_tail.items():
        for head, units in units_by_head.items():
            if units:
                flow[tail, head] = units
    return cost, flow


def residual_arcs(graph: nx.DiGraph, flow: Flow, node: Node) -> Iterator[ResidualArc]:
    """Yield the ways to leave a node: forwards on an unsaturated arc, or against an arc's flow."""
    for head, attributes in graph.succ[node].items():
        if flow.get((node, head), 0) < attributes["capacity"]:
            yield head, (node, head), True, attributes["weight"]
    for tail, attributes in graph.pred[node].items():
        if flow.get((tail, node), 0):
            yield tail, (tail, node), False, -attributes["weight"]


def find_augmenting_paths(run: Run, graph: nx.DiGraph) -> Iterator[Augmented]:
    """Yield successive shortest paths, each for one unit, until the flow is maximum.

    The first k paths together form a cheapest flow of k units. The arcs' weights must not be
    negative.
    """
    flow: Counter[Arc] = Counter()
    potentials = dict.fromkeys(graph, 0)
    while True:
        run.checkpoint()
        distances, predecessors = _run_dijkstra(graph, flow, potentials)
        if SINK not in distances:
            return
        # This update keeps all reduced costs non-negative after the augmentation.
        for node, distance in distances.items():
            potentials[node] += distance
        step = _trace_path(predecessors)
        step.apply(flow)
        yield step


def _run_dijkstra(
    graph: nx.DiGraph, flow: Flow, potentials: Mapping[Node, int]
) -> tuple[dict[Node, int], dict[Node, ResidualArc]]:
    """Find shortest paths from the source in the residual network, under reduced costs.

    Among equally cheap paths, one with the fewest arcs is chosen.

    Returns:
        The distance of each reachable node, and the last arc of its path. That arc is given with
        the node that it comes from, instead of the one that it leads to.
    """
    labels = {SOURCE: (0, 0)}  # A label is a path's reduced cost and its number of arcs.
    predecessors: dict[Node, ResidualArc] = {}
    insertion_order = count()
    heap = [(labels[SOURCE], next(insertion_order), SOURCE)]
    while heap:
        label, _, node = heapq.heappop(heap)
        if label > labels[node]:
            continue  # A better path to this node has been found since the entry was made.
        distance, path_length = label
        for neighbour, arc, is_forward, cost in residual_arcs(graph, flow, node):
            reduced_cost = cost + potentials[node] - potentials[neighbour]
            new_label = (distance + reduced_cost, path_length + 1)
            if new_label < labels.get(neighbour, (math.inf, 0)):
                labels[neighbour] = new_label
                predecessors[neighbour] = (node, arc, is_forward, cost)
                heapq.heappush(heap, (new_label, next(insertion_order), neighbour))
    distances = {node: distance for node, (distance, _) in labels.items()}
    return distances, predecessors


def _trace_path(predecessors: Mapping[Node, ResidualArc]) -> Augmented:
    path = []
    total_cost = 0
    node = SINK
    while node != SOURCE:
        node, arc, is_forward, cost = predecessors[node]
        path.append((arc, is_forward))
        total_cost += cost
    return Augmented(tuple(reversed(path)), total_cost)


def find_blocking_cut(graph: nx.DiGraph, flow: Flow) -> Blocked:
    """Given a maximum flow, return the minimum cut nearest to the jobs, which shows a Hall set."""
    residual = new_network()
    for node in graph:
        for neighbour, _, _, _ in residual_arcs(graph, flow, node):
            residual.add_edge(node, neighbour)
    are_jobs_next_to_source = any(node.kind == "job" for node in graph.succ[SOURCE])
    if are_jobs_next_to_source:
        inside = nx.descendants(residual, SOURCE) | {SOURCE}
        cut = [(tail, head) for tail, head in graph.edges if tail in inside and head not in inside]
    else:
        inside = nx.ancestors(residual, SINK) | {SINK}
        cut = [(tail, head) for tail, head in graph.edges if head in inside and tail not in inside]
    return Blocked(tuple(cut), frozenset(inside))


def read_assignment(flow: Flow, job_count: int) -> Array:
    """Return the machine that a flow gives each job, or -1 for a job without flow."""
    # In each of the paper's networks, the unit of a job passes a node of its machine just before
    # or just after the job's node.
    machine_of = np.full(job_count, -1)
    for (tail, head), units in flow.items():
        if not units:
            continue
        if tail.kind == "job" and head.machine >= 0:
            machine_of[tail.item] = head.machine
        elif head.kind == "job" and tail.machine >= 0:
            machine_of[head.item] = tail.machine
    return machine_of


def schedule_by_flow(run: Run, graph: nx.DiGraph) -> None:
    """Route one unit for each job at the least cost, and offer the schedule that this gives.

    The lower bound always comes from networkx. A recorded run offers the flow of its own paths, so
    it is reported as optimal only if the steps that it shows really reach that bound. Only a
    recorded run may have an infeasible instance, and it then ends with a minimum cut.
    """
    job_count = run.arrays.n
    recorded_flow: Counter[Arc] = Counter()
    if run.recording:
        run.record(Built(graph))
        flow_value = 0
        for step in find_augmenting_paths(run, graph):
            run.record(step)
            step.apply(recorded_flow)
            flow_value += 1
        if flow_value < job_count:
            run.record(find_blocking_cut(graph, recorded_flow))
            return
    cost, simplex_flow = cheapest_flow(graph, job_count)
    run.raise_bound(cost)
    run.offer(read_assignment(recorded_flow or simplex_flow, job_count))


def check_arc_count(arc_count: int) -> str | None:
    """Return the reason to refuse a network with this many arcs, or None if it is small enough."""
    if arc_count > MAX_ARCS:
        return f"the network has {arc_count:,} arcs, and the limit is {MAX_ARCS:,}"
    return None
