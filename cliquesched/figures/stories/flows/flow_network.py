"""Draw a flow network under a given flow, with an augmenting path or a cut marked in it.

The player has three switches for a network: "unused" shows the arcs without flow, "residual"
shows the residual network, and "labels" shows detailed labels on all arcs. They act in the browser,
so every variant of an arc or a label is drawn, each with the switch settings that make it visible.

Every shape is tagged with the jobs whose units pass through it, so that picking a job highlights
its whole route.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise, product
from typing import NamedTuple

import networkx as nx

from cliquesched.algorithms.paper.flows import (
    SINK,
    SOURCE,
    Arc,
    Augmented,
    Blocked,
    Flow,
    Node,
    make_picture_key,
)
from cliquesched.drawing.shapes import Details, Pick, Shapes, When, linked, styles_where
from cliquesched.drawing.storyboard import Switch
from cliquesched.drawing.styles import Style
from cliquesched.figures.stories.flows.arc_labels import ArcState, arc_label
from cliquesched.figures.stories.flows.flow_layout import (
    CROSSING_ARCS,
    GATE_TO_POSITION,
    FlowLayout,
    LabelSpot,
    arc_kinds,
    keeps_clique_apart,
    label_spot,
)
from cliquesched.figures.stories.flows.job_routes import Route, find_routes

Tags = tuple[Pick, ...]
# This is an arc, its flow, and its direction on the current path as in `ArcState.forward`. It is a
# plain tuple because every frame makes one for each label.
ArcUse = tuple[Arc, int, bool | None]

# With more arcs that may cross, the unused arcs are hidden until the user switches them on.
MAX_CROSSING_ARCS_SHOWN_BY_DEFAULT = 80
# Shapes that no job's unit passes get this tag, so that they fade when a job is picked.
IDLE_TAGS: Tags = (Pick("idle"),)
# If the residual network has an arc in both directions, the backward one runs this much lower.
BACKWARD_ARC_OFFSET = 6


class _Mark(NamedTuple):
    """A mark makes an arc stand out. It has styles, and a line for the arc's tooltip."""

    styles: tuple[Style, ...]
    tip_suffix: str


UNMARKED = _Mark((), "")
FORWARD = _Mark((Style.ACCENT,), "\non the path")
BACKWARD = _Mark((Style.ALERT, Style.DASHED), "\non the path, backwards")
IN_CUT = _Mark((Style.ALERT,), "\nin the cut")


class FlowNetwork:
    """This class draws one network under any number of flows.

    Attributes:
        capacity_overrides: Capacities to show in place of the graph's. Set them before drawing
            anything, since shapes are cached.
    """

    def __init__(
        self,
        layout: FlowLayout,
        graph: nx.DiGraph,
        cost_text: Callable[[int], str],
        focused_clique: int | None,
    ) -> None:
        """Prepare to draw `graph`. `cost_text` writes one of its costs as the user should read it.

        With a `focused_clique`, a position is drawn only while a job of that clique holds it.
        """
        self.layout = layout
        self.graph = graph
        self.cost_text = cost_text
        self.focused_clique = focused_clique
        self.capacity_overrides: dict[Arc, int] = {}
        self._arcs_at_spot: dict[LabelSpot, list[Arc]] = defaultdict(list)
        for arc in layout.arcs:
            self._arcs_at_spot[label_spot(arc)].append(arc)
        self._gate_cost_labels = self._draw_gate_cost_labels()
        # Most arcs and labels look the same in most frames. These caches are keyed by the
        # arguments of `_draw_arc` and of `_draw_labels`.
        self._arc_cache: dict[object, Shapes] = {}
        self._label_cache: dict[object, Shapes] = {}

    def switches(self) -> dict[str, Switch]:
        """Return the player's switches for this network."""
        crossing_count = sum(arc_kinds(arc) in CROSSING_ARCS for arc in self.layout.arcs)
        is_crowded = self.layout.is_large or crossing_count > MAX_CROSSING_ARCS_SHOWN_BY_DEFAULT
        return {
            "unused": Switch("Unused arcs", starts_on=not is_crowded),
            "residual": Switch("Residual", starts_on=False),
            "labels": Switch("All labels", starts_on=False),
        }

    def draw(
        self, flow: Flow, path: Augmented | None = None, blocked: Blocked | None = None
    ) -> Shapes:
        """Draw the network under `flow`, and mark the augmenting path or the cut, if given."""
        routes = find_routes(self.layout.instance, flow)
        tags = _tag_routes(routes)
        directions = dict(path.path) if path else {}
        marks = _mark_arcs(directions, blocked)
        hidden = self._hidden_positions(routes)

        shapes = self.layout.draw_nodes(lambda node: _node_details(node, tags, blocked))
        for node in hidden:
            del shapes[make_picture_key(node)]
        for spot, arcs_at_spot in self._arcs_at_spot.items():
            arcs = [arc for arc in arcs_at_spot if hidden.isdisjoint(arc)]
            for arc in arcs:
                units = flow.get(arc, 0)
                mark = marks.get(arc, UNMARKED)
                muted = bool(units and path)
                shapes |= self._cached_arc(arc, units, mark, tags.get(arc, IDLE_TAGS), muted)
            labelled_arcs = _choose_labelled_arcs(arcs, flow, directions)
            if labelled_arcs:
                uses = tuple((arc, flow.get(arc, 0), directions.get(arc)) for arc in labelled_arcs)
                shapes |= self._cached_labels(spot, uses, tags.get(labelled_arcs[0], IDLE_TAGS))
        return shapes | self._gate_cost_labels

    def _capacity(self, arc: Arc) -> int:
        return self.capacity_overrides.get(arc, int(self.graph.edges[arc]["capacity"]))

    def _hidden_positions(self, routes: dict[int, Route]) -> set[Node]:
        """Return the positions that no job of the focused clique holds, if there is a focus."""
        if self.focused_clique is None:
            return set()
        clique_of = self.layout.instance.arrays.clique
        hidden = {node for node in self.layout.areas if node.kind == "position"}
        for job, route in routes.items():
            if clique_of[job] == self.focused_clique:
                hidden.difference_update(route.nodes)
        return hidden

    def _draw_gate_cost_labels(self) -> Shapes:
        """Label all arcs from a gate to the positions at once: "5ℓ" if position ℓ costs 5ℓ."""
        shapes: Shapes = {}
        for arc in self.layout.arcs:
            if arc_kinds(arc) != GATE_TO_POSITION:
                continue
            gate, position = arc
            processing_time = self.graph.edges[arc]["weight"] // position.item
            shapes[f"{make_picture_key(gate)}:price"] = self.layout.draw_label(
                LabelSpot(gate, "out"),
                f"{self.cost_text(processing_time)}ℓ",
                styles=[Style.SOFT, Style.HALO],
                when=[When("unused")],
                tags=IDLE_TAGS,
            )
        return shapes

    def _cached_arc(self, arc: Arc, units: int, mark: _Mark, tags: Tags, muted: bool) -> Shapes:
        arguments = (arc, units, mark, tags, muted)
        if arguments not in self._arc_cache:
            self._arc_cache[arguments] = self._draw_arc(*arguments)
        return self._arc_cache[arguments]

    def _draw_arc(self, arc: Arc, units: int, mark: _Mark, tags: Tags, muted: bool) -> Shapes:
        """Draw all variants of an arc. A used arc is `muted` while a path has to stand out."""
        is_marked = mark is not UNMARKED
        is_gate_arc = keeps_clique_apart(arc)
        # The head of a gate's arc names the clique whose colour the arc takes.
        colour = self.layout.paints[arc[1].item].fill if is_gate_arc and not is_marked else None
        common: Details = {
            "tags": tags,
            "tip": self._arc_tip(arc, units) + mark.tip_suffix,
            "layer": 1 if units or is_marked else 0,
        }

        def draw_variant(
            styles: tuple[Style, ...],
            when: When | None = None,
            backward: bool = False,
            y_offset: float = 0,
        ) -> Shapes:
            key = make_picture_key(*arc)
            details = common | {"styles": styles}
            if when is not None:
                key += f":{when.switch}-{when.on}-{backward}"
                details["when"] = [when]
            return {key: self.layout.draw_arc(arc, backward, y_offset, colour, **details)}

        if not units:
            if is_marked or is_gate_arc:
                return draw_variant(mark.styles or (Style.MEDIUM,))
            return draw_variant((Style.FAINT,), When("unused"))

        styles = _used_arc_styles(mark, is_gate_arc, muted)
        shapes = draw_variant(styles, When("residual", False), backward=mark is BACKWARD)
        # The residual network has the reverse arc, and also the arc itself unless it is saturated.
        is_saturated = units >= self._capacity(arc)
        y_offset = 0 if is_saturated else BACKWARD_ARC_OFFSET
        dashed = (*styles, Style.DASHED)
        shapes |= draw_variant(dashed, When("residual"), backward=True, y_offset=y_offset)
        if not is_saturated:
            shapes |= draw_variant(mark.styles, When("residual"))
        return shapes

    def _arc_tip(self, arc: Arc, units: int) -> str:
        tail, head = map(self.layout.name, arc)
        cost = self.cost_text(self.graph.edges[arc]["weight"])
        return f"{tail} → {head}\ncapacity {self._capacity(arc)}, cost {cost}, flow {units}"

    def _cached_labels(self, spot: LabelSpot, uses: tuple[ArcUse, ...], tags: Tags) -> Shapes:
        arguments = (spot, uses, tags)
        if arguments not in self._label_cache:
            self._label_cache[arguments] = self._draw_labels(*arguments)
        return self._label_cache[arguments]

    def _draw_labels(self, spot: LabelSpot, uses: tuple[ArcUse, ...], tags: Tags) -> Shapes:
        """Draw a spot's label for each setting of the switches "residual" and "labels".

        The first arc decides the style. A brief label has room for the second arc too.
        """
        states = [self._arc_state(*use) for use in uses[:2]]
        first = states[0]
        is_idle = first.forward is None and not first.units
        styles = styles_where(
            halo=True, accent=first.forward, alert=first.forward is False, soft=is_idle
        )
        first_arc = uses[0][0]
        hides_with_unused = is_idle and first.capacity == 1 and not keeps_clique_apart(first_arc)

        shapes: Shapes = {}
        for residual, detailed in product((False, True), repeat=2):
            labelled_states = [first] if detailed else states
            texts = [arc_label(state, residual, detailed) for state in labelled_states]
            text = " ".join(dict.fromkeys(texts)).strip()
            if not text:
                continue
            when = [When("residual", residual), When("labels", detailed)]
            if hides_with_unused:
                when.append(When("unused"))
            key = f"{make_picture_key(spot.node)}:{spot.side}:{residual:d}{detailed:d}"
            shapes[key] = self.layout.draw_label(spot, text, styles=styles, when=when, tags=tags)
        return shapes

    def _arc_state(self, arc: Arc, units: int, forward: bool | None) -> ArcState:
        cost = self.graph.edges[arc]["weight"]
        return ArcState(units, self._capacity(arc), self.cost_text(cost), cost == 0, forward)


def _tag_routes(routes: dict[int, Route]) -> dict[Node | Arc, Tags]:
    """Return, for each node and arc on a route, the tags of the jobs that pass through it."""
    tags: dict[Node | Arc, Tags] = {}
    for job, route in routes.items():
        parts: list[Node | Arc] = [*route.nodes, *pairwise(route.nodes)]
        for part in parts:
            tags[part] = (*tags.get(part, ()), Pick("job", job))
    return tags


def _mark_arcs(directions: dict[Arc, bool], blocked: Blocked | None) -> dict[Arc, _Mark]:
    """Mark the arcs of a path and of a cut. `directions` is True where the path goes forward."""
    marks = {arc: FORWARD if forward else BACKWARD for arc, forward in directions.items()}
    if blocked:
        marks |= dict.fromkeys(blocked.cut, IN_CUT)
    return marks


def _node_details(node: Node, tags: dict[Node | Arc, Tags], blocked: Blocked | None) -> Details:
    """Make jobs clickable, and outline the nodes that the cut shuts off."""
    details: Details = {"tags": tags.get(node, IDLE_TAGS)}
    if node.kind == "job":
        details = linked(Pick("job", node.item))
    is_cut_off = blocked is not None and node in blocked.inside and node not in (SOURCE, SINK)
    details["styles"] = styles_where(clash=is_cut_off)
    details["unread"] = not is_cut_off
    return details


def _used_arc_styles(mark: _Mark, is_gate_arc: bool, muted: bool) -> tuple[Style, ...]:
    if mark is not UNMARKED:
        return mark.styles
    if is_gate_arc:
        return (Style.THICK,)
    return () if muted else (Style.MEDIUM,)


def _choose_labelled_arcs(arcs: list[Arc], flow: Flow, directions: dict[Arc, bool]) -> list[Arc]:
    """Choose which of the arcs that share a spot are labelled there.

    Prefer those on the current path, then those with flow, and otherwise take the first. Unused
    arcs from a gate to a position get no label here, since their costs stand at the gate.
    """
    on_path = [arc for arc in arcs if arc in directions]
    if on_path:
        return on_path
    used = [arc for arc in arcs if flow.get(arc)]
    if used:
        return used
    if not arcs or arc_kinds(arcs[0]) == GATE_TO_POSITION:
        return []
    return arcs[:1]
