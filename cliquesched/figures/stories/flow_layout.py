"""Where the nodes and arcs of a flow network go: titled columns, as in the paper's Figure 2."""

from collections.abc import Callable, Collection
from typing import Any

import networkx as nx

from cliquesched.algorithms.paper.flows import Arc, Node, node_name
from cliquesched.drawing.storyboard import Area, Point, Shapes, box, label, line, spread
from cliquesched.drawing.theme import clique_paints
from cliquesched.model.instance import Instance

WIDTH, TOP = 815, 34
LEAST_PITCH = 21
STUB = 52
# kind -> (title, left edge, width)
FROM_POSITIONS = {
    "source": ("", 0, 24),
    "inlet": ("", 92, 24),
    "position": ("machine, position", 196, 54),
    "machine": ("machine", 324, 42),
    "gate": ("machine, clique", 440, 70),
    "job": ("job", 666, 54),
    "sink": ("", 791, 24),
}
FROM_JOBS = {
    "source": ("", 0, 24),
    "job": ("job", 104, 60),
    "entry": ("machine, clique: in", 290, 76),
    "gate": ("machine, clique: out", 436, 76),
    "position": ("machine, position", 656, 58),
    "sink": ("", 791, 24),
}
# These arcs have room for a label at their tail, and all others at their head.
LABEL_AT_TAIL = {("gate", "job"), ("job", "entry"), ("position", "machine"), ("job", "sink"), ("position", "sink")}
# Between these columns arcs cross, so an unused one shares its label with all that leave its tail.
CROSSING = {("gate", "job"), ("job", "entry"), ("gate", "position")}


def kinds(arc: Arc) -> tuple[str, str]:
    return arc[0].kind, arc[1].kind


def keeps_clique_apart(arc: Arc) -> bool:
    return arc[1].kind == "gate"


def key_of(*nodes: Node) -> str:
    return ">".join(f"{node.kind[:2]}{node.machine}.{node.item}" for node in nodes)


def rows_needed(nodes: Collection[Node]) -> int:
    return max(sum(node.kind == kind for node in nodes) for kind in ("position", "gate", "job"))


class FlowLayout:
    def __init__(
        self, instance: Instance, graph: nx.DiGraph, visible: Collection[Node], one_position: bool, least_height: float
    ) -> None:
        """With `one_position`, a machine's positions share one spot, and only one is drawn at a time."""
        self.instance, self.paints = instance, clique_paints(instance)
        self.columns = FROM_POSITIONS if Node("inlet") in graph else FROM_JOBS
        spot = {node: node._replace(item=0) if one_position and node.kind == "position" else node for node in visible}
        self.height = TOP + max(least_height, LEAST_PITCH * rows_needed(set(spot.values())))
        areas = {}
        for kind, (_, left, width) in self.columns.items():
            nodes = sorted({node for node in spot.values() if node.kind == kind}, key=self._order)
            tall = min(24, (self.height - TOP) / max(1, len(nodes)) - 3)
            for node, y in zip(nodes, spread(len(nodes), TOP, self.height), strict=True):
                if kind == "machine":  # Level with its own gates.
                    y = self._middle_of(node.machine, visible) or y
                areas[node] = Area(left, y - tall / 2, width, tall)
        self.place = {node: areas[spot[node]] for node in visible}
        self.arcs: list[Arc] = sorted(graph.subgraph(self.place).edges)

    def _order(self, node: Node) -> tuple[int, int]:
        return int(self.instance.arrays.clique[node.item]) if node.kind == "job" else node.machine, node.item

    def _middle_of(self, machine: int, visible: Collection[Node]) -> float | None:
        gates = sorted(node for node in visible if node.kind == "gate")
        heights = zip(gates, spread(len(gates), TOP, self.height), strict=True)
        own = [y for gate, y in heights if gate.machine == machine]
        return sum(own) / len(own) if own else None

    def name(self, node: Node) -> str:
        return node_name(self.instance, node)

    def titles(self) -> Shapes:
        return {
            f"column:{kind}": label((left + width / 2, 12), title, 14, cls="heading")
            for kind, (title, left, width) in self.columns.items()
            if title
        }

    def node_shapes(self, decorate: Callable[[Node], dict[str, Any]]) -> Shapes:
        shapes = {}
        for node, area in self.place.items():
            clique = self.instance.arrays.clique[node.item] if node.kind == "job" else node.item
            paint = self.paints[clique] if node.kind in ("job", "gate", "entry") else None
            radius, name = 3 if node.kind == "job" else 12, self.name(node)
            shapes[key_of(node)] = box(area, name, paint, 13, radius, tip=name, **decorate(node))
        return shapes

    def _points(self, arc: Arc) -> list[Point]:
        tail, head = self.place[arc[0]], self.place[arc[1]]
        start, end = (tail.right, tail.centre[1]), (head.x, head.centre[1])
        leaving, arriving = (start[0] + STUB - 8, start[1]), (end[0] - STUB, end[1])
        if kinds(arc) == ("gate", "position"):
            return [start, leaving, (end[0] - STUB + 2, end[1]), end]
        if kinds(arc) in LABEL_AT_TAIL:
            return [start, (start[0] + STUB, start[1]), (end[0] - 9, end[1]), end]
        return [start, arriving, end]

    def arc_line(self, arc: Arc, backward: bool = False, lower: float = 0, **more: Any) -> dict[str, Any]:
        points = [(x, y + lower) for x, y in self._points(arc)]
        return line(*(points[::-1] if backward else points), arrow=True, **more)

    def arc_label(self, arc: Arc, text: str, at_tail: bool = False, lower: float = 0, **more: Any) -> dict[str, Any]:
        tail, head = self.place[arc[0]], self.place[arc[1]]
        if at_tail or kinds(arc) in LABEL_AT_TAIL:
            return label((tail.right + 3, tail.centre[1] - 10 + lower), text, 11.5, "start", **more)
        return label((head.x - 8, head.centre[1] - 10 + lower), text, 11.5, "end", **more)
