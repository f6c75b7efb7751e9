"""Where the nodes and arcs of a flow network go: titled columns, as in the paper's Figure 2."""

from collections.abc import Callable, Collection
from typing import Literal, NamedTuple, Unpack

import networkx as nx

from cliquesched.algorithms.paper.flows import Arc, Node, key_of, node_name
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import Details, Label, Line, Shapes, box, label, line
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import USUAL, InstanceNames, Text, in_full, text_width
from cliquesched.drawing.theme import clique_paints
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance

WIDTH, TOP = 805, 34
LEAST_PITCH = 22
# Past this many rows, arcs from one point to a whole column would be a hairball.
MAX_ROWS_AT_A_GLANCE = 20
# Each gap between columns has room for a label at one end; where arcs cross, it takes all the room that is left.
STUB, PLAIN_GAP = 50, 57


class Column(NamedTuple):
    kind: str
    title: str
    narrowest: float
    widest: float


FROM_POSITIONS = (
    Column("source", "", 22, 22),
    Column("inlet", "", 22, 22),
    Column("position", "machine, position", 54, 78),
    Column("machine", "machine", 42, 58),
    Column("gate", "machine, clique", 62, 116),
    Column("job", "job", 48, 80),
    Column("sink", "", 22, 22),
)
FROM_JOBS = (
    Column("source", "", 22, 22),
    Column("job", "job", 54, 76),
    Column("entry", "machine, clique: in", 84, 112),
    Column("gate", "machine, clique: out", 84, 112),
    Column("position", "machine, position", 58, 78),
    Column("sink", "", 22, 22),
)
ENDS = ("source", "inlet", "sink")
# These arcs have room for a label at their tail, and all others at their head.
LABEL_AT_TAIL = {
    ("gate", "job"),
    ("job", "entry"),
    ("position", "machine"),
    ("job", "sink"),
    ("position", "sink"),
}
CROSSING = {("gate", "job"), ("job", "entry"), ("gate", "position")}


class LabelSpot(NamedTuple):
    """Arcs that cross share the spot at their node."""

    node: Node
    side: Literal["in", "out"]


def kinds(arc: Arc) -> tuple[str, str]:
    return arc[0].kind, arc[1].kind


def label_spot(arc: Arc) -> LabelSpot:
    return LabelSpot(arc[0], "out") if kinds(arc) in LABEL_AT_TAIL else LabelSpot(arc[1], "in")


def keeps_clique_apart(arc: Arc) -> bool:
    return arc[1].kind == "gate"


def rows_needed(nodes: Collection[Node]) -> int:
    return max(sum(node.kind == kind for node in nodes) for kind in ("position", "gate", "job"))


class FlowLayout:
    def __init__(
        self,
        instance: Instance,
        names: InstanceNames,
        graph: nx.DiGraph,
        visible: Collection[Node],
        final_machines: Array,
        one_position: bool,
        least_height: float,
    ) -> None:
        """With `one_position`, a machine's positions share one spot, and only one is drawn at a time."""
        self.instance, self.names, self.paints = instance, names, clique_paints(instance)
        self.columns = FROM_POSITIONS if Node("inlet") in graph else FROM_JOBS
        spot = {
            node: node._replace(item=0) if one_position and node.kind == "position" else node
            for node in visible
        }
        rows = rows_needed(set(spot.values()))
        self.is_large, self._final_machines = rows > MAX_ROWS_AT_A_GLANCE, final_machines
        self.height = TOP + max(least_height, LEAST_PITCH * rows)
        self.spans = self._spans(visible)
        areas: dict[Node, Area] = {}
        for column in reversed(
            self.columns
        ):  # A machine stands level with its gates, which are to its right.
            nodes = sorted(
                {node for node in spot.values() if node.kind == column.kind}, key=self._order
            )
            areas |= self._column_areas(column.kind, nodes, areas)
        self.place = {node: areas[spot[node]] for node in visible}
        self.arcs: list[Arc] = sorted(graph.subgraph(self.place).edges)

    def _spans(self, visible: Collection[Node]) -> dict[str, tuple[float, float]]:
        """Each column's left edge and width. Long names widen it, up to a point."""
        needed = dict.fromkeys((column.kind for column in self.columns), 0.0)
        for node in visible:
            needed[node.kind] = max(
                needed[node.kind], text_width(in_full(self._text(node))[:60], USUAL) + 10
            )
        widths = [
            max(column.narrowest, min(column.widest, needed[column.kind]))
            for column in self.columns
        ]
        crossing = [
            (one.kind, other.kind) in CROSSING
            for one, other in zip(self.columns, self.columns[1:], strict=False)
        ]
        spare = (WIDTH - sum(widths) - PLAIN_GAP * len(crossing)) / sum(crossing)
        spans, left = {}, 0.0
        for column, width, crosses in zip(self.columns, widths, [*crossing, False], strict=True):
            spans[column.kind] = left, width
            left += width + PLAIN_GAP + (spare if crosses else 0)
        return spans

    def _column_areas(
        self, kind: str, nodes: list[Node], placed: dict[Node, Area]
    ) -> dict[Node, Area]:
        left, width = self.spans[kind]
        if kind in ENDS and self.is_large:  # A bar, which each row meets at its own height.
            return {node: Area(left, TOP, width, self.height - TOP) for node in nodes}
        height, areas = min(24, (self.height - TOP) / max(1, len(nodes)) - 3), {}
        for node, y in zip(nodes, spread(len(nodes), TOP, self.height), strict=True):
            gates = [
                area.centre[1]
                for gate, area in placed.items()
                if kind == "machine" and gate.machine == node.machine
            ]
            areas[node] = Area.around(
                (left + width / 2, sum(gates) / len(gates) if gates else y), width, height
            )
        return areas

    def _order(self, node: Node) -> tuple[int, int, int]:
        """In a large network a job stands level with the machine that it ends on, so that few used arcs cross."""
        if node.kind != "job":
            return 0, node.machine, node.item
        machine = int(self._final_machines[node.item]) if self.is_large else 0
        return machine, int(self.instance.arrays.clique[node.item]), node.item

    def name(self, node: Node) -> str:
        return node_name(self.instance, node)

    def _text(self, node: Node) -> Text:
        if node.kind in ENDS:
            return self.name(node)
        if node.kind == "job":
            return self.names.jobs[node.item]
        machine = self.names.machines[node.machine]
        if node.kind == "machine":
            return machine
        return (
            machine,
            ", ",
            str(node.item) if node.kind == "position" else self.names.cliques[node.item],
        )

    def titles(self) -> Shapes:
        shapes: Shapes = {
            "header": box(
                Area(-2, -2, WIDTH + 6, TOP - 8), styles=[Style.COVER], layer=0, pinned=True
            )
        }
        for column in self.columns:
            left, width = self.spans[column.kind]
            title = (
                self.name(Node(column.kind))
                if column.kind in ENDS and self.is_large
                else column.title
            )
            if title:
                shapes[f"column:{column.kind}"] = label(
                    (left + width / 2, 12), title, styles=[Style.BOLD], pinned=True, unread=True
                )
        return shapes

    def node_shapes(self, decorate: Callable[[Node], Details]) -> Shapes:
        shapes: Shapes = {}
        for node, area in self.place.items():
            clique = self.instance.arrays.clique[node.item] if node.kind == "job" else node.item
            paint = self.paints[clique] if node.kind in ("job", "gate", "entry") else None
            text = "" if node.kind in ENDS and self.is_large else self._text(node)
            details = decorate(node) | {"tip": self.name(node)}
            shapes[key_of(node)] = box(
                area, text, paint, radius=3 if node.kind == "job" else 12, **details
            )
        return shapes

    def _height_of(self, node: Node) -> float:
        return TOP + 30 if node.kind in ENDS and self.is_large else self.place[node].centre[1]

    def _points(self, arc: Arc) -> list[Point]:
        tail, head = arc
        start, end = (
            (self.place[tail].right, self._height_of(tail)),
            (self.place[head].x, self._height_of(head)),
        )
        if self.is_large and (tail.kind in ENDS or head.kind in ENDS):
            y = end[1] if tail.kind in ENDS else start[1]
            return [(start[0], y), (end[0], y)]
        if kinds(arc) == ("gate", "position"):
            return [start, (start[0] + 26, start[1]), (end[0] - 34, end[1]), end]
        if kinds(arc) in CROSSING:
            return [start, (start[0] + 30, start[1]), (end[0] - 9, end[1]), end]
        if kinds(arc) in LABEL_AT_TAIL:
            return [start, (start[0] + 22, start[1]), (end[0] - 9, end[1]), end]
        return [start, (end[0] - 28, end[1]), end]

    def arc_line(
        self,
        arc: Arc,
        backward: bool = False,
        lower: float = 0,
        colour: str | None = None,
        **details: Unpack[Details],
    ) -> Line:
        points = [(x, y + lower) for x, y in self._points(arc)]
        return line(
            *(reversed(points) if backward else points), arrow=True, colour=colour, **details
        )

    def spot_label(self, spot: LabelSpot, text: str, **details: Unpack[Details]) -> Label:
        area, y = self.place[spot.node], self._height_of(spot.node) - 10
        details["unread"] = True
        if spot.side == "out":
            return label((area.right + 3, y), text, anchor="start", room=STUB, **details)
        return label((area.x - 6, y), text, anchor="end", room=STUB, **details)
