"""Place the nodes and arcs of a flow network in titled columns, as in the paper's Figure 2.

Each kind of node has a column. The two networks have these columns, from left to right:

    Algorithm 2:  source, inlet, position, machine, gate, job, sink
    Algorithm 5:  source, job, entry, gate, position, sink

The inlet is the paper's s′. A *gate* belongs to a machine and a clique. The only arc into it has
capacity 1, so the machine gets at most one job of the clique. In Algorithm 5, that arc comes from
the *entry* node of the same machine and clique.
"""

from collections.abc import Callable, Collection
from itertools import pairwise
from typing import Literal, NamedTuple, Unpack

import networkx as nx

from cliquesched.algorithms.paper.flows import Arc, Node, make_picture_key, node_name
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import Details, Label, Line, Shapes, box, label, line
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import USUAL_FONT_SIZE, InstanceNames, Text, in_full, text_width
from cliquesched.drawing.theme import Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import MAX_MEASURED_CHARACTERS
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance

WIDTH = 805
# The columns' titles stay in view above HEADER_HEIGHT, and the nodes begin at TOP.
HEADER_HEIGHT = 26
TITLE_Y = 12
TOP = 34
MIN_ROW_PITCH = 22
MAX_NODE_HEIGHT = 24
NODE_PADDING = 10
JOB_RADIUS = 3
NODE_RADIUS = 12
# In a larger network, the arcs from one point to a whole column could not be told apart. Its
# terminals are therefore drawn as tall bars, which each row meets at its own height.
MAX_ROWS_OF_SMALL_NETWORK = 20
# The arc from s to s′ runs at this height if both are tall bars.
TALL_TERMINAL_Y = TOP + 30
# Every gap between two columns has room for a label. The gaps in which arcs cross also share all
# the width that is left over.
LABEL_WIDTH = 50
MIN_COLUMN_GAP = 57
LABEL_RISE = 10


class Column(NamedTuple):
    """A column holds the nodes of one kind. Its width follows their names, within the limits."""

    kind: str
    title: str
    min_width: float
    max_width: float


class _Span(NamedTuple):
    """This is the horizontal extent of a column."""

    left: float
    width: float

    @property
    def centre(self) -> float:
        return self.left + self.width / 2


UNIT_FLOW_COLUMNS = (
    Column("source", "", 22, 22),
    Column("inlet", "", 22, 22),
    Column("position", "machine, position", 54, 78),
    Column("machine", "machine", 42, 58),
    Column("gate", "machine, clique", 62, 116),
    Column("job", "job", 48, 80),
    Column("sink", "", 22, 22),
)
COPIES_FLOW_COLUMNS = (
    Column("source", "", 22, 22),
    Column("job", "job", 54, 76),
    Column("entry", "machine, clique: in", 84, 112),
    Column("gate", "machine, clique: out", 84, 112),
    Column("position", "machine, position", 58, 78),
    Column("sink", "", 22, 22),
)
TERMINAL_KINDS = ("source", "inlet", "sink")

# The following name arcs by the kinds of their tail and their head.
GATE_TO_POSITION = ("gate", "position")
# Arcs of these kinds may cross each other.
CROSSING_ARCS = {("gate", "job"), ("job", "entry"), GATE_TO_POSITION}
# These arcs have room for a label at their tail. All others have it at their head.
LABELLED_AT_TAIL = {
    ("gate", "job"),
    ("job", "entry"),
    ("position", "machine"),
    ("job", "sink"),
    ("position", "sink"),
}


class ArcStubs(NamedTuple):
    """An arc leaves its tail and reaches its head horizontally, for these lengths."""

    tail: float
    head: float


# A long stub carries a label, and a short one only the arrow's head.
GATE_TO_POSITION_STUBS = ArcStubs(26, 34)
CROSSING_STUBS = ArcStubs(30, 9)
LABELLED_TAIL_STUBS = ArcStubs(22, 9)
LABELLED_HEAD_STUBS = ArcStubs(0, 28)


class LabelSpot(NamedTuple):
    """A spot is the place for a label beside a node. Several arcs of that node may share it."""

    node: Node
    side: Literal["in", "out"]


def arc_kinds(arc: Arc) -> tuple[str, str]:
    """Return the kinds of an arc's tail and head."""
    tail, head = arc
    return tail.kind, head.kind


def label_spot(arc: Arc) -> LabelSpot:
    """Return the spot at which an arc is labelled."""
    tail, head = arc
    if arc_kinds(arc) in LABELLED_AT_TAIL:
        return LabelSpot(tail, "out")
    return LabelSpot(head, "in")


def keeps_clique_apart(arc: Arc) -> bool:
    """Return whether this is the arc that lets only one job of a clique onto a machine."""
    return arc[1].kind == "gate"


def rows_needed(nodes: Collection[Node]) -> int:
    """Return how many of these nodes stand in the fullest column."""
    return max(sum(node.kind == kind for node in nodes) for kind in ("position", "gate", "job"))


def draw_header(width: float, titles: dict[str, tuple[float, str]]) -> Shapes:
    """Draw the columns' titles on a strip that hides the network when it scrolls beneath them.

    `titles` maps a key for each column to the x of its centre and its title.
    """
    strip = Area(-2, -2, width + 6, HEADER_HEIGHT)
    shapes: Shapes = {"header": box(strip, styles=[Style.COVER], layer=0, pinned=True)}
    for key, (x, title) in titles.items():
        shapes[f"column:{key}"] = label(
            (x, TITLE_Y), title, styles=[Style.BOLD], pinned=True, unread=True
        )
    return shapes


class FlowLayout:
    """A layout places the visible nodes of a network, and draws single nodes, arcs and labels.

    Attributes:
        areas: The area of each visible node.
        arcs: The arcs between visible nodes.
        is_large: Whether there are more than `MAX_ROWS_OF_SMALL_NETWORK` rows.
        height: The height of the network, including its header.
    """

    def __init__(
        self,
        instance: Instance,
        names: InstanceNames,
        graph: nx.DiGraph,
        visible: Collection[Node],
        final_machines: Array,
        merge_positions: bool,
        min_height: float,
    ) -> None:
        """Lay out the `visible` nodes of `graph`, in rows that fill at least `min_height`.

        `final_machines` gives each job's machine at the end of the run, or -1. With
        `merge_positions`, all positions of a machine get the same area, and the caller must draw
        only one of them at a time.
        """
        self.instance = instance
        self.names = names
        self.paints = clique_paints(instance)
        self.columns = UNIT_FLOW_COLUMNS if Node("inlet") in graph else COPIES_FLOW_COLUMNS
        self._final_machines = final_machines

        representative = {
            node: node._replace(item=0) if merge_positions and node.kind == "position" else node
            for node in visible
        }
        representatives = set(representative.values())
        row_count = rows_needed(representatives)
        self.is_large = row_count > MAX_ROWS_OF_SMALL_NETWORK
        self.height = TOP + max(min_height, MIN_ROW_PITCH * row_count)
        self._spans = self._place_columns(visible)
        areas = self._place_nodes(representatives)
        self.areas = {node: areas[representative[node]] for node in visible}
        self.arcs: list[Arc] = sorted(graph.subgraph(self.areas).edges)

    def _place_columns(self, visible: Collection[Node]) -> dict[str, _Span]:
        """Return the span of each kind's column, such that the columns fill `WIDTH`."""
        widths = {column.kind: self._column_width(column, visible) for column in self.columns}
        gaps = list(pairwise(widths))
        tails_of_crossing_arcs = {tail for tail, head in gaps if (tail, head) in CROSSING_ARCS}
        spare_width = WIDTH - sum(widths.values()) - MIN_COLUMN_GAP * len(gaps)
        spare_per_gap = spare_width / len(tails_of_crossing_arcs)
        spans = {}
        left = 0.0
        for kind, width in widths.items():
            spans[kind] = _Span(left, width)
            extra_gap = spare_per_gap if kind in tails_of_crossing_arcs else 0
            left += width + MIN_COLUMN_GAP + extra_gap
        return spans

    def _column_width(self, column: Column, visible: Collection[Node]) -> float:
        texts = (in_full(self._node_text(node)) for node in visible if node.kind == column.kind)
        widths = (text_width(text[:MAX_MEASURED_CHARACTERS], USUAL_FONT_SIZE) for text in texts)
        needed_width = max(widths, default=0) + NODE_PADDING
        return max(column.min_width, min(column.max_width, needed_width))

    def _place_nodes(self, nodes: Collection[Node]) -> dict[Node, Area]:
        areas: dict[Node, Area] = {}
        # Go from right to left, since a machine's height depends on the gates to its right.
        for column in reversed(self.columns):
            column_nodes = [node for node in nodes if node.kind == column.kind]
            column_nodes.sort(key=self._sort_key)
            areas |= self._place_column_nodes(self._spans[column.kind], column_nodes, areas)
        return areas

    def _place_column_nodes(
        self, span: _Span, nodes: list[Node], placed: dict[Node, Area]
    ) -> dict[Node, Area]:
        """Spread nodes evenly over a column. A machine, though, stands level with its gates."""
        column_height = self.height - TOP
        node_height = min(MAX_NODE_HEIGHT, column_height / max(1, len(nodes)) - 3)
        areas = {}
        for node, y in zip(nodes, spread(len(nodes), TOP, self.height), strict=True):
            if self._is_tall_terminal(node):
                areas[node] = Area(span.left, TOP, span.width, column_height)
                continue
            if node.kind == "machine":
                gate_ys = [
                    area.centre[1] for gate, area in placed.items() if gate.machine == node.machine
                ]
                if gate_ys:
                    y = sum(gate_ys) / len(gate_ys)
            areas[node] = Area.around((span.centre, y), span.width, node_height)
        return areas

    def _sort_key(self, node: Node) -> tuple[int, int, int]:
        """Order the jobs by clique, and the other nodes by machine.

        A large network first orders the jobs by their final machine, so that few used arcs cross.
        """
        if node.kind != "job":
            return 0, node.machine, node.item
        machine = int(self._final_machines[node.item]) if self.is_large else 0
        return machine, int(self.instance.arrays.clique[node.item]), node.item

    def _is_tall_terminal(self, node: Node) -> bool:
        return self.is_large and node.kind in TERMINAL_KINDS

    def name(self, node: Node) -> str:
        """Return a node's name in full, for captions and tooltips."""
        return node_name(self.instance, node)

    def _node_text(self, node: Node) -> Text:
        """Return a node's label, in which the user's names can be shortened to fit."""
        if node.kind in TERMINAL_KINDS:
            return self.name(node)
        if node.kind == "job":
            return self.names.jobs[node.item]
        machine = self.names.machines[node.machine]
        if node.kind == "machine":
            return machine
        if node.kind == "position":
            return machine, ", ", str(node.item)
        return machine, ", ", self.names.cliques[node.item]

    def _node_paint(self, node: Node) -> Paint | None:
        if node.kind == "job":
            return self.paints[self.instance.arrays.clique[node.item]]
        if node.kind in ("gate", "entry"):
            return self.paints[node.item]
        return None

    def draw_titles(self) -> Shapes:
        """Draw the header. Tall terminals are named there, where the names stay in view."""
        titles = {}
        for column in self.columns:
            node = Node(column.kind)
            title = self.name(node) if self._is_tall_terminal(node) else column.title
            if title:
                titles[column.kind] = (self._spans[column.kind].centre, title)
        return draw_header(WIDTH, titles)

    def draw_nodes(self, decorate: Callable[[Node], Details]) -> Shapes:
        """Draw all visible nodes, each with the details that `decorate` returns for it."""
        shapes: Shapes = {}
        for node, area in self.areas.items():
            text = "" if self._is_tall_terminal(node) else self._node_text(node)
            radius = JOB_RADIUS if node.kind == "job" else NODE_RADIUS
            details = decorate(node) | {"tip": self.name(node)}
            shapes[make_picture_key(node)] = box(
                area, text, self._node_paint(node), radius=radius, **details
            )
        return shapes

    def _port_y(self, node: Node) -> float:
        """Return the height at which arcs and labels meet a node."""
        return TALL_TERMINAL_Y if self._is_tall_terminal(node) else self.areas[node].centre[1]

    def _arc_points(self, arc: Arc) -> list[Point]:
        tail, head = arc
        start_x = self.areas[tail].right
        start_y = self._port_y(tail)
        end_x = self.areas[head].x
        end_y = self._port_y(head)
        if self._is_tall_terminal(tail):
            return [(start_x, end_y), (end_x, end_y)]
        if self._is_tall_terminal(head):
            return [(start_x, start_y), (end_x, start_y)]
        stubs = _arc_stubs(arc)
        points = [(start_x, start_y)]
        if stubs.tail:
            points.append((start_x + stubs.tail, start_y))
        return [*points, (end_x - stubs.head, end_y), (end_x, end_y)]

    def draw_arc(
        self,
        arc: Arc,
        backward: bool = False,
        y_offset: float = 0,
        colour: str | None = None,
        **details: Unpack[Details],
    ) -> Line:
        """Draw an arc as an arrow, `y_offset` below its usual place and reversed if `backward`."""
        points = [(x, y + y_offset) for x, y in self._arc_points(arc)]
        if backward:
            points.reverse()
        return line(*points, arrow=True, colour=colour, **details)

    def draw_label(self, spot: LabelSpot, text: str, **details: Unpack[Details]) -> Label:
        """Draw a label just above the arcs at a spot."""
        area = self.areas[spot.node]
        y = self._port_y(spot.node) - LABEL_RISE
        # The text version of the picture reads the arcs' tooltips instead.
        details["unread"] = True
        if spot.side == "out":
            return label((area.right + 3, y), text, anchor="start", room=LABEL_WIDTH, **details)
        return label((area.x - 6, y), text, anchor="end", room=LABEL_WIDTH, **details)


def _arc_stubs(arc: Arc) -> ArcStubs:
    kinds = arc_kinds(arc)
    if kinds == GATE_TO_POSITION:
        return GATE_TO_POSITION_STUBS
    if kinds in CROSSING_ARCS:
        return CROSSING_STUBS
    if kinds in LABELLED_AT_TAIL:
        return LABELLED_TAIL_STUBS
    return LABELLED_HEAD_STUBS
