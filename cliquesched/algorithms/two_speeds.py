"""This module solves Q|cliques|ΣCj with two distinct speeds, by one minimum-cost circulation.

The result is our own and is not peer-reviewed. docs/open-problems.md has its proof.

Machines of equal speed are identical, and on identical machines cliques cost nothing (Algorithm 1
of the paper). So it is enough to decide which jobs run on the fast machines. Such a *split* has a
schedule exactly when no clique has more jobs in a group than the group has machines.

Call the distinct processing times *levels*, with the longest first. The cost of a split depends
only on how many fast jobs there are at or above each level, and is convex in each of these counts.
In the network, all jobs start as slow, and one unit of flow makes one job fast:

    source → clique → job → the job's level → all shorter levels → sink.

The arc that leaves a level therefore carries that level's count. Parallel arcs with increasing
costs express the convex cost, so a cheapest circulation gives an optimal split.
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
from cliquesched.algorithms.paper.flows import SINK, SOURCE, Arc, Node
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import ceil_div
from cliquesched.model.result import Step


@dataclass(frozen=True)
class MadeFaster(Step):
    """One unit of flow along a cheapest path, which increases the number of fast jobs by one.

    Attributes:
        nodes: The path from the source to the sink. Every job on it changes its group.
        cost: The change in the total cost, in scaled units.
        is_forced: Whether the path was forced, because its clique had more slow jobs than there are
            slow machines.
        is_fast: For each job, whether it is fast afterwards.
    """

    nodes: tuple[Node, ...]
    cost: int
    is_forced: bool
    is_fast: Array


class Network:
    """The flow network of an instance. Its methods take a split as the Boolean array `is_fast`.

    Attributes:
        fast: The fast machines. If all speeds are equal, there are none.
        slow: The slow machines.
        level_of: Each job's level. Level 0 has the longest jobs.
        example: One job of each level.
        drops: For each level, how much longer its jobs take than those of the next level, on a fast
            and on a slow machine. The last level is compared with 0.
        at_least: For each level, the number of jobs that are at least as long as its jobs.
        chain: The nodes of the levels, followed by the sink.
        fewest: For each clique, how many of its jobs must be fast.
        most: For each clique, how many of its jobs can be fast.
        all_slow_cost: The cost if all jobs were slow and there were no cliques. The cost of a split
            is this plus the cost of its flow.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        fastest_first = sorted(
            arrays.machine_groups, key=lambda group: arrays.times[:, group[0]].max()
        )
        self.slow = fastest_first[-1]
        self.fast = fastest_first[0] if len(fastest_first) > 1 else []
        fast_times = arrays.times[:, fastest_first[0][0]]
        slow_times = arrays.times[:, self.slow[0]]

        _, self.example, self.level_of = np.unique(
            -slow_times, return_index=True, return_inverse=True
        )
        level_times = np.column_stack([fast_times[self.example], slow_times[self.example]])
        self.drops = (-np.diff(level_times, axis=0, append=0)).tolist()
        self.at_least = np.cumsum(np.bincount(self.level_of)).tolist()
        level_nodes = [Node("length", item=level) for level in range(len(self.drops))]
        self.chain = [*level_nodes, SINK]

        self.fewest = np.maximum(0, arrays.clique_sizes - len(self.slow))
        self.most = np.minimum(arrays.clique_sizes, len(self.fast))
        self.all_slow_cost = round_robin_cost(slow_times, len(self.slow))

    def unit_cost(self, level: int, count: int) -> int:
        """Return the cost of raising the flow out of a level from `count` − 1 to `count`.

        On g identical machines, the r-th longest job counts ⌈r/g⌉ times. Among the jobs at or above
        the level, the fast group gains its `count`-th, and the slow group loses its last.
        """
        fast_drop, slow_drop = self.drops[level]
        previous_slow_count = self.at_least[level] - (count - 1)
        added_cost = fast_drop * ceil_div(count, len(self.fast))
        saved_cost = slow_drop * ceil_div(previous_slow_count, len(self.slow))
        return int(added_cost - saved_cost)

    def counts(self, is_fast: Array) -> list[int]:
        """Return the flow out of each level, which is the number of fast jobs at or above it."""
        fast_jobs_per_level = np.bincount(self.level_of[is_fast], minlength=len(self.drops))
        return np.cumsum(fast_jobs_per_level).tolist()

    def job_arcs(self, job: int) -> list[Arc]:
        """Return the arc from a job's clique to the job, and the arc from the job to its level."""
        clique_node = Node("clique", item=int(self.arrays.clique[job]))
        job_node = Node("job", item=job)
        return [(clique_node, job_node), (job_node, self.chain[self.level_of[job]])]

    def build_circulation(self, run: Run) -> nx.MultiDiGraph:
        """Build the network in the form that networkx solves, with an arc from sink to source."""
        graph = nx.MultiDiGraph()
        # networkx has no lower bounds on arcs. So the units that must reach a clique are a supply
        # at its node, and a demand at the source.
        graph.add_node(SOURCE, demand=int(self.fewest.sum()))
        graph.add_edge(SINK, SOURCE, capacity=self.arrays.n, weight=0)
        for clique in range(self.arrays.b):
            node = Node("clique", item=clique)
            required_units = int(self.fewest[clique])
            graph.add_node(node, demand=-required_units)
            graph.add_edge(SOURCE, node, capacity=int(self.most[clique]) - required_units, weight=0)
        unit_capacity = flows.make_interruptible_unit(run)
        for job in range(self.arrays.n):
            graph.add_edges_from(self.job_arcs(job), capacity=unit_capacity, weight=0)
        if self.fast:
            for level in range(len(self.drops)):
                run.checkpoint()
                self._add_level_arcs(graph, level)
        return graph

    def _add_level_arcs(self, graph: nx.MultiDiGraph, level: int) -> None:
        """Add an arc out of the level for each range of counts in which `unit_cost` is constant."""
        job_count = self.at_least[level]
        fast_breakpoints = range(0, job_count, len(self.fast))
        slow_breakpoints = range(job_count, 0, -len(self.slow))
        tail = self.chain[level]
        head = self.chain[level + 1]
        for low, high in pairwise(sorted({*fast_breakpoints, *slow_breakpoints})):
            graph.add_edge(tail, head, capacity=high - low, weight=self.unit_cost(level, high))

    def residual(self, is_fast: Array) -> nx.DiGraph:
        """Build the residual network of a split, with each arc's cost as its `weight`.

        While some cliques have too few fast jobs, the source has arcs only to those cliques.
        """
        graph = flows.new_network()
        fast_counts = np.bincount(self.arrays.clique[is_fast], minlength=self.arrays.b)
        is_open = fast_counts < self.fewest
        if not is_open.any():
            is_open = fast_counts < self.most
        for clique in np.flatnonzero(is_open).tolist():
            graph.add_edge(SOURCE, Node("clique", item=clique), weight=0)

        for job in range(self.arrays.n):
            for tail, head in self.job_arcs(job):
                if is_fast[job]:
                    graph.add_edge(head, tail, weight=0)
                else:
                    graph.add_edge(tail, head, weight=0)

        for level, count in enumerate(self.counts(is_fast)):
            tail = self.chain[level]
            head = self.chain[level + 1]
            if count < self.at_least[level]:
                graph.add_edge(tail, head, weight=self.unit_cost(level, count + 1))
            if count > 0 and head != SINK:
                graph.add_edge(head, tail, weight=-self.unit_cost(level, count))
        return graph

    def paths(self, run: Run) -> Iterator[MadeFaster]:
        """Yield successive shortest paths: first the forced ones, then those that save cost."""
        is_fast = np.zeros(self.arrays.n, dtype=bool)
        forced_count = int(self.fewest.sum())
        for fast_count in range(int(self.most.sum())):
            run.checkpoint()
            nodes, cost = _find_cheapest_path(self.residual(is_fast))
            is_forced = fast_count < forced_count
            if cost >= 0 and not is_forced:
                return
            jobs_on_path = [node.item for node in nodes if node.kind == "job"]
            is_fast = is_fast.copy()  # Each step keeps its own split.
            is_fast[jobs_on_path] = ~is_fast[jobs_on_path]
            yield MadeFaster(tuple(nodes), cost, is_forced, is_fast)


def _find_cheapest_path(graph: nx.DiGraph) -> tuple[list[Node], int]:
    """Return a cheapest path from source to sink, with the fewest arcs among ties, and its cost."""
    # A path has fewer arcs than the graph has nodes, so the added 1 only breaks ties.
    for _, _, attributes in graph.edges.data():
        attributes["rank"] = attributes["weight"] * len(graph) + 1
    nodes = nx.bellman_ford_path(graph, SOURCE, SINK, "rank")
    return nodes, nx.path_weight(graph, nodes, "weight")


def solve(run: Run) -> None:
    """Find an optimal split, and schedule both groups of machines.

    The lower bound always comes from networkx. A recorded run finds its split path by path, so it
    is reported as optimal only if the steps that it shows really reach that bound.
    """
    network = Network(run.arrays)
    flow_cost, flow = nx.network_simplex(network.build_circulation(run))
    run.raise_bound(network.all_slow_cost + flow_cost)

    is_fast = np.zeros(run.arrays.n, dtype=bool)
    if run.recording:
        for step in network.paths(run):
            run.record(step)
            is_fast = step.is_fast
    else:
        for job in range(run.arrays.n):
            clique_node, job_node = network.job_arcs(job)[0]
            is_fast[job] = flow[clique_node][job_node][0] > 0

    machine_of = np.empty(run.arrays.n, dtype=np.int64)
    _assign_group(run, np.flatnonzero(is_fast), network.fast, machine_of)
    _assign_group(run, np.flatnonzero(~is_fast), network.slow, machine_of)
    run.offer(machine_of)


def _assign_group(run: Run, jobs: Array, machines: list[int], machine_of: Array) -> None:
    """Schedule jobs on identical machines by Algorithm 1, and enter the result in `machine_of`."""
    if len(jobs) == 0:
        return
    _, renumbered_cliques = np.unique(run.arrays.clique[jobs], return_inverse=True)
    job_indices, machine_indices = layer_matching.schedule_identical_machines(
        run, run.arrays.shortest[jobs], renumbered_cliques, len(machines)
    )
    machine_of[jobs[job_indices]] = np.array(machines)[machine_indices]


def _at_most_two_speeds(instance: Instance) -> str | None:
    speed_count = len(instance.arrays.machine_groups)
    if speed_count > 2:
        return f"at most 2 distinct speeds, but there are {speed_count:,}"
    return None


def _check_size(instance: Instance) -> str | None:
    arrays = instance.arrays
    _, jobs_per_level = np.unique(-arrays.shortest, return_counts=True)
    jobs_at_or_above = np.cumsum(jobs_per_level)
    arc_count = 1 + arrays.b + 2 * arrays.n
    for group in arrays.machine_groups:
        # The unit cost out of a level changes once in every `len(group)` units.
        arc_count += int((jobs_at_or_above // len(group) + 1).sum())
    return flows.check_arc_count(arc_count) or layer_matching.ALGORITHM.too_large(instance)


ALGORITHM = Algorithm(
    name="two-speeds",
    title="Two speeds: one flow, then Algorithm 1",
    problem="Q|cliques, 2 speeds|ΣCj",
    complexity="one minimum-cost flow on O(n) nodes and O(n²) arcs, and Algorithm 1 twice",
    summary=(
        "A minimum-cost flow splits the jobs between fast and slow machines, "
        "and Algorithm 1 schedules each group."
    ),
    solve=solve,
    conditions=(uniform_machines, no_restrictions, _at_most_two_speeds, equal_weights),
    too_large=_check_size,
    is_ours=True,
    showing=Showing("flow_networks", "Two speeds (ours)", "two-speeds"),
)
