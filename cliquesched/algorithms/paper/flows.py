"""What the flow algorithms share: the network, its solution by networkx, and its steps."""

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

MAX_ARCS = 250_000


class Node(NamedTuple):
    """`item` is a job, a clique or a position, according to `kind`."""

    kind: str
    machine: int = -1
    item: int = -1


Arc = tuple[Node, Node]
Flow = Mapping[Arc, int]
SOURCE, SINK = Node("source"), Node("sink")


@dataclass(frozen=True)
class Built(Step):
    graph: nx.DiGraph


@dataclass(frozen=True)
class Augmented(Step):
    """One more unit along a cheapest path; an arc with False is walked backwards."""

    path: tuple[tuple[Arc, bool], ...]
    cost: int

    def apply(self, flow: Counter[Arc]) -> None:
        for arc, forward in self.path:
            flow[arc] += 1 if forward else -1


@dataclass(frozen=True)
class Blocked(Step):
    """A full cut, and the nodes that it shuts off together with the jobs left over."""

    cut: tuple[Arc, ...]
    inside: frozenset[Node]


def node_name(instance: Instance, node: Node) -> str:
    if node.kind == "job":
        return instance.jobs[node.item].id
    if node.machine < 0:
        return {"source": "s", "inlet": "s′", "sink": "t"}[node.kind]
    machine = instance.machines[node.machine]
    if node.kind == "machine":
        return machine
    return (
        f"{machine}, {node.item if node.kind == 'position' else instance.clique_names[node.item]}"
    )


def distinct_name(instance: Instance, node: Node) -> str:
    """A name that no other node has."""
    side = {"entry": " in", "gate": " out"}.get(node.kind, "")
    return (
        f"({node_name(instance, node)}){side}" if node.machine >= 0 else node_name(instance, node)
    )


def key_of(*nodes: Node) -> str:
    """For a node or an arc, in pictures and in saved links."""
    return ">".join(f"{node.kind[:2]}{node.machine}.{node.item}" for node in nodes)


def new_network() -> nx.DiGraph:
    graph = nx.DiGraph()
    graph.add_nodes_from([SOURCE, SINK])
    return graph


def clock_checking_unit(run: Run) -> int:
    """A capacity of 1 that looks at the clock.

    Network simplex has no time limit, but subtracts flow from a capacity in every pivot.
    """

    class Watched(int):
        def __sub__(self, other: int) -> int:
            run.checkpoint()
            return int(self) - other

    return Watched(1)


def cheapest_flow(graph: nx.DiGraph, value: int) -> tuple[int, Counter[Arc]]:
    """The cost and arcs of a cheapest flow of this value, by networkx."""
    graph.nodes[SOURCE]["demand"], graph.nodes[SINK]["demand"] = -value, value
    cost, by_tail = nx.network_simplex(graph)
    return cost, Counter(
        {
            (tail, head): units
            for tail, out in by_tail.items()
            for head, units in out.items()
            if units
        }
    )


def residual_arcs(
    graph: nx.DiGraph, flow: Flow, node: Node
) -> Iterator[tuple[Node, Arc, bool, int]]:
    for head, arc in graph.succ[node].items():
        if flow.get((node, head), 0) < arc["capacity"]:
            yield head, (node, head), True, arc["weight"]
    for tail, arc in graph.pred[node].items():
        if flow.get((tail, node), 0):
            yield tail, (tail, node), False, -arc["weight"]


def shortest_paths(run: Run, graph: nx.DiGraph) -> Iterator[Augmented]:
    """Successive shortest paths, one unit at a time, until the flow is maximum.

    Potentials keep the costs non-negative for Dijkstra. Of equally cheap paths it takes a short one.
    """
    flow: Counter[Arc] = Counter()
    potential = dict.fromkeys(graph, 0)
    while True:
        run.checkpoint()
        best, tie_breaker = {SOURCE: (0, 0)}, count()
        came_by: dict[Node, tuple[Node, Arc, bool, int]] = {}
        heap = [((0, 0), 0, SOURCE)]
        while heap:
            (distance, hops), _, node = heapq.heappop(heap)
            if (distance, hops) > best[node]:
                continue
            for other, arc, forward, cost in residual_arcs(graph, flow, node):
                label = (distance + cost + potential[node] - potential[other], hops + 1)
                if label < best.get(other, (math.inf, 0)):
                    best[other], came_by[other] = label, (node, arc, forward, cost)
                    heapq.heappush(heap, (label, next(tie_breaker), other))
        if SINK not in best:
            return
        for node, (distance, _) in best.items():
            potential[node] += distance
        path, total, node = [], 0, SINK
        while node != SOURCE:
            node, arc, forward, cost = came_by[node]
            path.append((arc, forward))
            total += cost
        step = Augmented(tuple(reversed(path)), total)
        step.apply(flow)
        yield step


def blocking_cut(graph: nx.DiGraph, flow: Flow) -> Blocked:
    """The minimum cut nearest to the jobs, which is the one that shows a Hall set."""
    residual = nx.DiGraph(
        (node, other) for node in graph for other, *_ in residual_arcs(graph, flow, node)
    )
    residual.add_nodes_from([SOURCE, SINK])
    if any(node.kind == "job" for node in graph.succ[SOURCE]):
        inside = nx.descendants(residual, SOURCE) | {SOURCE}
        cut = [(tail, head) for tail, head in graph.edges if tail in inside and head not in inside]
    else:
        inside = nx.ancestors(residual, SINK) | {SINK}
        cut = [(tail, head) for tail, head in graph.edges if head in inside and tail not in inside]
    return Blocked(tuple(cut), frozenset(inside))


def machines_in(flow: Flow, jobs: int) -> Array:
    """Each job's machine, or -1: the flow through a job passes one node of a machine next to it."""
    machine_of = np.full(jobs, -1)
    for arc, units in flow.items():
        for job, neighbour in (arc, arc[::-1]):
            if units and job.kind == "job" and neighbour.machine >= 0:
                machine_of[job.item] = neighbour.machine
    return machine_of


def schedule_by_flow(run: Run, graph: nx.DiGraph) -> None:
    """Route one unit a job. networkx proves the cost; a recorded run must reach it path by path."""
    flow: Counter[Arc] = Counter()
    if run.recording:
        run.record(Built(graph))
        routed = 0
        for step in shortest_paths(run, graph):
            run.record(step)
            step.apply(flow)
            routed += 1
        if routed < run.arrays.n:
            run.record(blocking_cut(graph, flow))
            return
    cost, direct = cheapest_flow(graph, run.arrays.n)
    run.raise_bound(cost)
    run.offer(machines_in(flow or direct, run.arrays.n))


def too_many_arcs(arcs: int) -> str | None:
    return (
        f"the network has {arcs:,} arcs, and the limit is {MAX_ARCS:,}" if arcs > MAX_ARCS else None
    )
