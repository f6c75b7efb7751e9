"""Q|cliques|ΣCj with two speeds, by one minimum-cost circulation. This is our own result, and not peer-reviewed.

Each speed's machines are identical, so only the split into fast and slow jobs matters, and Algorithm 1 does the rest.
All jobs start slow, and a unit of flow makes one fast: s → clique → job → its length → all shorter lengths → t.
So the arc below a length counts the fast jobs that are at least so long, and the cost is convex in these counts.
docs/open-problems.md has the proof.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx
import numpy as np

from cliquesched.algorithms.algorithm import (
    Algorithm,
    Showing,
    equal_weights,
    no_restrictions,
    uniform_machines,
)
from cliquesched.algorithms.bounds import round_robin_cost
from cliquesched.algorithms.paper import flows, layer_matching
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step


@dataclass(frozen=True)
class MadeFaster(Step):
    """One more unit along a cheapest path. `is_owed` if its clique had more jobs than the slow machines take."""

    nodes: tuple[Node, ...]
    cost: int
    is_owed: bool
    # The split that results.
    is_fast: Array


class Network:
    """Levels are the distinct lengths, the longest first. With one speed, all machines count as slow."""

    def __init__(self, arrays: Arrays) -> None:
        *faster, self.slow = sorted(
            arrays.machine_groups, key=lambda group: arrays.times[:, group[0]].max()
        )
        self.arrays, self.fast = arrays, faster[0] if faster else []
        times = arrays.times[:, [(self.fast or self.slow)[0], self.slow[0]]]
        _, self.example, self.level_of = np.unique(
            -times[:, 1], return_index=True, return_inverse=True
        )
        # How much longer each level is than the next, on a fast and on a slow machine.
        self.drops = (-np.diff(times[self.example], axis=0, append=0)).tolist()
        self.at_least = np.cumsum(np.bincount(self.level_of)).tolist()
        self.chain = [*(Node("length", item=level) for level in range(len(self.drops))), SINK]
        self.fewest = np.maximum(0, arrays.clique_sizes - len(self.slow))
        self.most = np.minimum(arrays.clique_sizes, len(self.fast))
        self.all_slow_cost = round_robin_cost(times[:, 1], len(self.slow))

    def unit_cost(self, level: int, count: int) -> int:
        """Of the count-th unit below a level: that job joins the fast ones, and the slow ones lose their last."""
        (fast_drop, slow_drop), slow_before = self.drops[level], self.at_least[level] - count + 1
        return int(
            fast_drop * -(-count // len(self.fast)) - slow_drop * -(-slow_before // len(self.slow))
        )

    def counts(self, is_fast: Array) -> list[int]:
        return np.cumsum(np.bincount(self.level_of[is_fast], minlength=len(self.drops))).tolist()

    def fast_in_cliques(self, is_fast: Array) -> Array:
        return np.bincount(self.arrays.clique[is_fast], minlength=self.arrays.b)

    def job_arcs(self, job: int) -> list[tuple[Node, Node]]:
        clique = Node("clique", item=int(self.arrays.clique[job]))
        return list(pairwise([clique, Node("job", item=job), self.chain[self.level_of[job]]]))

    def circulation(self, run: Run) -> nx.MultiDiGraph:
        """The units that a clique owes are a supply at its node. Neighbouring unit arcs of equal cost are joined."""
        graph, one = nx.MultiDiGraph(), flows.clock_checking_unit(run)
        graph.add_node(SOURCE, demand=int(self.fewest.sum()))
        graph.add_edge(SINK, SOURCE, capacity=self.arrays.n, weight=0)
        for clique, (fewest, most) in enumerate(
            zip(self.fewest.tolist(), self.most.tolist(), strict=True)
        ):
            graph.add_node(Node("clique", item=clique), demand=-fewest)
            graph.add_edge(SOURCE, Node("clique", item=clique), capacity=most - fewest, weight=0)
        for job in range(self.arrays.n):
            graph.add_edges_from(self.job_arcs(job), capacity=one, weight=0)
        for level, arc in enumerate(pairwise(self.chain) if self.fast else ()):
            run.checkpoint()
            jobs = self.at_least[level]
            ends = sorted({*range(0, jobs, len(self.fast)), *range(jobs, 0, -len(self.slow))})
            for low, high in pairwise(ends):
                graph.add_edge(*arc, capacity=high - low, weight=self.unit_cost(level, high))
        return graph

    def residual(self, is_fast: Array) -> nx.DiGraph:
        """While some cliques owe fast jobs, only they are reached from s."""
        graph, have = flows.new_network(), self.fast_in_cliques(is_fast)
        is_open = have < (self.fewest if (have < self.fewest).any() else self.most)
        graph.add_edges_from(
            ((SOURCE, Node("clique", item=k)) for k in np.flatnonzero(is_open).tolist()), weight=0
        )
        for job in range(self.arrays.n):
            graph.add_edges_from(
                (arc[::-1] if is_fast[job] else arc for arc in self.job_arcs(job)), weight=0
            )
        for level, ((upper, lower), count) in enumerate(
            zip(pairwise(self.chain), self.counts(is_fast), strict=True)
        ):
            if count < self.at_least[level]:
                graph.add_edge(upper, lower, weight=self.unit_cost(level, count + 1))
            if count and lower != SINK:
                graph.add_edge(lower, upper, weight=-self.unit_cost(level, count))
        return graph

    def paths(self, run: Run) -> Iterator[MadeFaster]:
        """Successive shortest paths: first those that are owed, and then those that save something."""
        is_fast, owed = np.zeros(self.arrays.n, dtype=bool), int(self.fewest.sum())
        for done in range(int(self.most.sum())):
            run.checkpoint()
            graph = self.residual(is_fast)
            # Of equally cheap paths, the one with the fewest arcs.
            for *_, arc in graph.edges.data():
                arc["rank"] = arc["weight"] * len(graph) + 1
            nodes = nx.bellman_ford_path(graph, SOURCE, SINK, "rank")
            cost = nx.path_weight(graph, nodes, "weight")
            if cost >= 0 and done >= owed:
                return
            is_fast = is_fast ^ np.isin(
                np.arange(self.arrays.n), [node.item for node in nodes if node.kind == "job"]
            )
            yield MadeFaster(tuple(nodes), cost, done < owed, is_fast)


def solve(run: Run) -> None:
    """networkx proves the cost; a recorded run must reach it path by path."""
    arrays, network = run.arrays, Network(run.arrays)
    change, flow = nx.network_simplex(network.circulation(run))
    run.raise_bound(network.all_slow_cost + change)
    is_fast = np.array(
        [flow[tail][head][0] > 0 for (tail, head), _ in map(network.job_arcs, range(arrays.n))]
    )
    if run.recording:
        is_fast = np.zeros(arrays.n, dtype=bool)
        for step in network.paths(run):
            run.record(step)
            is_fast = step.is_fast
    machine_of = np.empty(arrays.n, dtype=np.int64)
    for machines, jobs in (
        (network.fast, np.flatnonzero(is_fast)),
        (network.slow, np.flatnonzero(~is_fast)),
    ):
        if len(jobs):
            cliques = np.unique(arrays.clique[jobs], return_inverse=True)[1]
            order, lanes = layer_matching.sequences(
                run, arrays.shortest[jobs], cliques, len(machines)
            )
            machine_of[jobs[order]] = np.array(machines)[lanes]
    run.offer(machine_of)


def at_most_two_speeds(instance: Instance) -> str | None:
    speeds = len(instance.arrays.machine_groups)
    return f"at most 2 distinct speeds, but there are {speeds:,}" if speeds > 2 else None


def _too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    at_least = np.cumsum(np.unique(-arrays.shortest, return_counts=True)[1])
    steps = sum(int((at_least // len(group) + 1).sum()) for group in arrays.machine_groups)
    return flows.too_many_arcs(
        steps + 2 * arrays.n + arrays.b + 1
    ) or layer_matching.ALGORITHM.too_large(instance)


ALGORITHM = Algorithm(
    name="two-speeds",
    title="Two speeds: one flow, then Algorithm 1",
    problem="Q|cliques, 2 speeds|ΣCj",
    complexity="one minimum-cost flow on O(n) nodes and O(n²) arcs, and Algorithm 1 twice",
    summary="A minimum-cost flow splits the jobs between fast and slow machines, and Algorithm 1 schedules each group.",
    solve=solve,
    conditions=(uniform_machines, no_restrictions, at_most_two_speeds, equal_weights),
    too_large=_too_large,
    is_ours=True,
    showing=Showing("flow_networks", "Two speeds (ours)", "two-speeds"),
)
