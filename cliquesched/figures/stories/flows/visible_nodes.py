"""Choose the nodes of a flow network that are drawn.

The choice is made once for all flows of a run, so that the layout stays still between the steps.
"""

from collections.abc import Sequence

import networkx as nx

from cliquesched.algorithms.paper.flows import Flow, Node
from cliquesched.figures.stories.flows.flow_layout import (
    MAX_ROWS_OF_SMALL_NETWORK,
    TERMINAL_KINDS,
    rows_needed,
)
from cliquesched.figures.stories.flows.job_routes import find_routes
from cliquesched.figures.stories.story import Focus
from cliquesched.model.instance import Instance


def select_visible_nodes(
    instance: Instance, graph: nx.DiGraph, flows: Sequence[Flow], focus: Focus | None
) -> set[Node]:
    """Return the nodes to draw. The terminals s, s′ and t are always among them.

    Without a focus, a small network is drawn whole, and a large one keeps its jobs, its machines
    and the nodes that one of `flows` uses. With a focus on a machine or a clique, its own nodes
    are drawn, and every route that passes through one of them.
    """
    if focus is None and rows_needed(graph) <= MAX_ROWS_OF_SMALL_NETWORK:
        return set(graph)
    visible = {node for node in graph if node.kind in TERMINAL_KINDS}
    if focus is not None:
        return visible | _nodes_around_focus(instance, graph, flows, focus)
    visible.update(node for node in graph if node.kind in ("job", "machine"))
    for flow in flows:
        for arc, units in flow.items():
            if units:
                visible.update(arc)
    return visible


def _nodes_around_focus(
    instance: Instance, graph: nx.DiGraph, flows: Sequence[Flow], focus: Focus
) -> set[Node]:
    focused = {node for node in graph if _is_in_focus(instance, node, focus)}
    nodes = set(focused)
    if focus.kind == "clique":
        # The arcs that keep the clique apart start at machine nodes, if the network has those.
        machines = {Node("machine", node.machine) for node in focused if node.kind == "gate"}
        nodes.update(machine for machine in machines if machine in graph)
    for flow in flows:
        for route in find_routes(instance, flow).values():
            if not focused.isdisjoint(route.nodes):
                nodes.update(route.nodes)
    return nodes


def _is_in_focus(instance: Instance, node: Node, focus: Focus) -> bool:
    if focus.kind == "machine":
        return node.machine == focus.number
    if node.kind == "job":
        return bool(instance.arrays.clique[node.item] == focus.number)
    return node.kind in ("gate", "entry") and node.item == focus.number
