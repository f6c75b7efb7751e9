"""Split a flow of Algorithm 2 or 5 into one route from s to t for each job that it places."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Flow, Node, read_assignment
from cliquesched.model.instance import Instance


class Route(NamedTuple):
    """A route is the path of one job's unit of flow. `position` counts from the machine's end."""

    nodes: list[Node]
    machine: int
    position: int


def find_routes(instance: Instance, flow: Flow) -> dict[int, Route]:
    """Return the route of each job that the flow places, from the last job to the first.

    In Algorithm 5's network, the flow determines each job's position. In Algorithm 2's, all units
    of a machine pass through one node, so the flow does not say which job has which position. As
    the jobs are equally long, any order will do: they run in the order of their numbers.
    """
    arrays = instance.arrays
    machine_of = read_assignment(flow, arrays.n)
    position_after_gate = {
        tail: head
        for (tail, head), units in flow.items()
        if units and tail.kind == "gate" and head.kind == "position"
    }
    job_counts: Counter[int] = Counter()
    routes = {}
    for job in reversed(np.flatnonzero(machine_of >= 0).tolist()):
        machine = int(machine_of[job])
        clique = int(arrays.clique[job])
        job_node = Node("job", item=job)
        gate = Node("gate", machine, clique)
        if gate in position_after_gate:
            position = position_after_gate[gate]
            inner_nodes = [job_node, Node("entry", machine, clique), gate, position]
        else:
            job_counts[machine] += 1
            position = Node("position", machine, job_counts[machine])
            inner_nodes = [Node("inlet"), position, Node("machine", machine), gate, job_node]
        routes[job] = Route([SOURCE, *inner_nodes, SINK], machine, position.item)
    return routes
