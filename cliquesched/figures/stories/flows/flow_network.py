"""A flow network under one flow, with the switches for unused arcs, the residual view and all labels."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise, product

import networkx as nx
import numpy as np

from cliquesched.algorithms.paper.flows import (
    SINK,
    SOURCE,
    Arc,
    Augmented,
    Blocked,
    Flow,
    Node,
    key_of,
    machines_in,
)
from cliquesched.drawing.shapes import Details, Pick, Shapes, When, linked, styles_where
from cliquesched.drawing.storyboard import Switch
from cliquesched.drawing.styles import Style
from cliquesched.figures.stories.flows.flow_layout import (
    CROSSING,
    FlowLayout,
    LabelSpot,
    keeps_clique_apart,
    kinds,
    label_spot,
)
from cliquesched.model.instance import Instance

MAX_CROSSING_AT_FIRST = 80
# The tag of what no job's unit passes, so that it fades when a job is followed.
IDLE = Pick("idle")
FORWARD, BACKWARD, IN_CUT = (Style.ACCENT,), (Style.ALERT, Style.DASHED), (Style.ALERT,)
_MARK_WORDS: dict[tuple[Style, ...], str] = {
    (): "",
    FORWARD: "\non the path",
    BACKWARD: "\non the path, backwards",
    IN_CUT: "\nin the cut",
}


def routes(instance: Instance, flow: Flow) -> dict[int, list[Node]]:
    """The flow split into one path a job."""
    arrays, found = instance.arrays, {}
    machine_of = machines_in(flow, arrays.n)
    used = [arc for arc, units in flow.items() if units]
    position_after = {
        tail: head for tail, head in used if tail.kind == "gate" and head.kind == "position"
    }
    placed: Counter[int] = Counter()
    for job in np.flatnonzero(machine_of >= 0)[::-1].tolist():
        machine, clique = int(machine_of[job]), int(arrays.clique[job])
        gate, own = Node("gate", machine, clique), Node("job", item=job)
        if gate in position_after:
            found[job] = [
                SOURCE,
                own,
                Node("entry", machine, clique),
                gate,
                position_after[gate],
                SINK,
            ]
        else:  # Equal jobs may take their machine's positions in any order.
            placed[machine] += 1
            position = Node("position", machine, placed[machine])
            found[job] = [
                SOURCE,
                Node("inlet"),
                position,
                Node("machine", machine),
                gate,
                own,
                SINK,
            ]
    return found


class FlowNetwork:
    """`cost_text` writes a cost of the network as the user should read it."""

    def __init__(
        self,
        layout: FlowLayout,
        graph: nx.DiGraph,
        cost_text: Callable[[int], str],
        clique: int | None,
    ) -> None:
        """With a `clique`, only the positions that its jobs hold are drawn."""
        self.layout, self.graph, self.cost_text, self.clique = layout, graph, cost_text, clique
        self.capacity: dict[Arc, int] = {}
        # Most arcs and labels look the same in most steps, and are made once.
        self._arc_shapes: dict[object, Shapes] = {}
        self._spot_shapes: dict[object, Shapes] = {}
        self._arcs_at: dict[LabelSpot, list[Arc]] = defaultdict(list)
        for arc in layout.arcs:
            self._arcs_at[label_spot(arc)].append(arc)
        self._position_prices = self._price_labels()

    def switches(self) -> dict[str, Switch]:
        crossing = sum(kinds(arc) in CROSSING for arc in self.layout.arcs)
        return {
            "unused": Switch(
                "Unused arcs", crossing <= MAX_CROSSING_AT_FIRST and not self.layout.is_large
            ),
            "residual": Switch("Residual", False),
            "labels": Switch("All labels", False),
        }

    def _capacity(self, arc: Arc) -> int:
        return self.capacity.get(arc, int(self.graph.edges[arc]["capacity"]))

    def _price_labels(self) -> Shapes:
        """All arcs from a gate to the positions cost ℓ times one time, which stands at the gate."""
        shapes: Shapes = {}
        for gate, position in self.layout.arcs:
            if kinds((gate, position)) == ("gate", "position"):
                price = f"{self.cost_text(self.graph.edges[gate, position]['weight'] // position.item)}ℓ"
                details: Details = {
                    "styles": [Style.SOFT, Style.HALO],
                    "when": [When("unused")],
                    "tags": [IDLE],
                }
                shapes[f"{key_of(gate)}:price"] = self.layout.spot_label(
                    LabelSpot(gate, "out"), price, **details
                )
        return shapes

    def shapes(
        self,
        flow: Flow,
        path: Augmented | None = None,
        blocked: Blocked | None = None,
        clickable: Callable[[Node], Details] = lambda node: {},
    ) -> Shapes:
        by_job = routes(self.layout.instance, flow)
        tags: dict[object, tuple[Pick, ...]] = {}
        for job, route in by_job.items():
            for part in (*route, *pairwise(route)):
                tags[part] = (*tags.get(part, ()), Pick("job", job))

        def decorate(node: Node) -> Details:
            details: Details = (
                linked(Pick("job", node.item))
                if node.kind == "job"
                else {"tags": tags.get(node, (IDLE,))}
            )
            shut_off = blocked and node in blocked.inside and node not in (SOURCE, SINK)
            return (
                details
                | {"styles": styles_where(clash=shut_off), "unread": not shut_off}
                | clickable(node)
            )

        shapes, hidden = self.layout.node_shapes(decorate), self._hidden_positions(by_job)
        for node in hidden:
            del shapes[key_of(node)]
        forward = dict(path.path if path else ())
        marks = {arc: FORWARD if ahead else BACKWARD for arc, ahead in forward.items()}
        marks |= dict.fromkeys(blocked.cut if blocked else (), IN_CUT)
        for spot, all_arcs in self._arcs_at.items():
            arcs = [arc for arc in all_arcs if hidden.isdisjoint(arc)]
            for arc in arcs:
                units = flow.get(arc, 0)
                shapes |= self._arc(
                    arc, units, marks.get(arc, ()), tags.get(arc, (IDLE,)), bool(units and path)
                )
            if arcs:
                shapes |= self._spot(spot, arcs, flow, forward, tags)
        return shapes | self._position_prices

    def _hidden_positions(self, by_job: dict[int, list[Node]]) -> set[Node]:
        if self.clique is None:
            return set()
        clique_of = self.layout.instance.arrays.clique
        own = {
            node for job, route in by_job.items() if clique_of[job] == self.clique for node in route
        }
        return {node for node in self.layout.place if node.kind == "position"} - own

    def _arc(
        self, arc: Arc, units: int, mark: tuple[Style, ...], tags: tuple[Pick, ...], muted: bool
    ) -> Shapes:
        """A used arc is `muted` while a path is shown, so that the path stands out."""
        state = arc, units, mark, tags, muted
        if state not in self._arc_shapes:
            self._arc_shapes[state] = self._arc_lines(*state)
        return self._arc_shapes[state]

    def _arc_lines(
        self, arc: Arc, units: int, mark: tuple[Style, ...], tags: tuple[Pick, ...], muted: bool
    ) -> Shapes:
        layout, key, is_gate = self.layout, key_of(*arc), keeps_clique_apart(arc)
        capacity, cost = self._capacity(arc), self.cost_text(self.graph.edges[arc]["weight"])
        tip = f"{layout.name(arc[0])} → {layout.name(arc[1])}\ncapacity {capacity}, cost {cost}, flow {units}"
        tip += _MARK_WORDS[mark]
        colour = layout.paints[arc[1].item].fill if is_gate and not mark else None

        def drawn(
            styles: tuple[Style, ...], *when: When, backward: bool = False, lower: float = 0
        ) -> Shapes:
            layer = 1 if units or mark else 0
            shape = layout.arc_line(
                arc,
                backward,
                lower,
                colour,
                styles=styles,
                when=when,
                tags=tags,
                tip=tip,
                layer=layer,
            )
            return {":".join([key, *(f"{one.switch}-{one.on}-{backward}" for one in when)]): shape}

        if not units:
            return (
                drawn(mark or (Style.MEDIUM,))
                if mark or is_gate
                else drawn((Style.FAINT,), When("unused"))
            )
        styles = mark
        if not mark and is_gate:
            styles = (Style.THICK,)
        elif not mark and not muted:
            styles = (Style.MEDIUM,)
        has_room = units < capacity
        shapes = drawn(styles, When("residual", False), backward=Style.DASHED in mark)
        shapes |= drawn(
            (*styles, Style.DASHED), When("residual"), backward=True, lower=6 if has_room else 0
        )
        return shapes | drawn(mark, When("residual")) if has_room else shapes

    def _arc_text(
        self, arc: Arc, units: int, forward: bool | None, residual: bool, in_full: bool
    ) -> str:
        """`forward` is None off the path. In brief, only what differs from capacity 1 and cost 0 is written."""
        capacity, weight = self._capacity(arc), self.graph.edges[arc]["weight"]
        cost = self.cost_text(weight)
        refund = f"−{cost}" if weight else cost
        if capacity != 1:
            return f"{units}/{capacity}"
        reverse = forward is False or (residual and units)
        if in_full and reverse:
            return f"(1, {refund})"
        if in_full:
            return f"1/(1, {cost})" if units else f"(1, {cost})"
        if reverse:
            return refund if weight or forward is not None else ""
        if forward:
            return f"+{cost}" if weight else cost
        return cost if weight else ""

    def _spot(
        self,
        spot: LabelSpot,
        arcs: list[Arc],
        flow: Flow,
        forward: dict[Arc, bool],
        tags: dict[object, tuple[Pick, ...]],
    ) -> Shapes:
        """Of the arcs that share a spot, those on the path speak, or else the used one, or else any."""
        speaking = [arc for arc in arcs if arc in forward] or [arc for arc in arcs if flow.get(arc)]
        if not speaking and kinds(arcs[0]) == ("gate", "position"):
            return {}
        speaking = speaking or arcs[:1]
        states = tuple((arc, flow.get(arc, 0), forward.get(arc)) for arc in speaking)
        state = spot, states, tags.get(speaking[0], (IDLE,))
        if state not in self._spot_shapes:
            self._spot_shapes[state] = self._spot_labels(*state)
        return self._spot_shapes[state]

    def _spot_labels(
        self,
        spot: LabelSpot,
        states: tuple[tuple[Arc, int, bool | None], ...],
        tags: tuple[Pick, ...],
    ) -> Shapes:
        _, units, forward = states[0]
        on_path, shapes = forward is not None, Shapes()
        styles = styles_where(
            halo=True, accent=forward, alert=forward is False, soft=not on_path and not units
        )
        for residual, in_full in product((False, True), repeat=2):
            texts = dict.fromkeys(
                self._arc_text(*state, residual, in_full) for state in states[: 1 if in_full else 2]
            )
            when = [When("residual", residual), When("labels", in_full)]
            if (
                not on_path
                and not units
                and not keeps_clique_apart(states[0][0])
                and self._capacity(states[0][0]) == 1
            ):
                when.append(When("unused"))
            if text := " ".join(texts).strip():
                key = f"{key_of(spot.node)}:{spot.side}:{residual:d}{in_full:d}"
                shapes[key] = self.layout.spot_label(
                    spot, text, styles=styles, when=when, tags=tags
                )
        return shapes
