"""A flow algorithm path by path: the network, its residual view, and the Gantt chart beside it."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Arc, Augmented, Blocked, Built, Flow, Node, machines_in
from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, heading, linked
from cliquesched.figures.stories import flow_layout
from cliquesched.figures.stories.flow_layout import CROSSING, FlowLayout, keeps_clique_apart, key_of, kinds
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Step
from cliquesched.model.wording import counted, listed

WIDTH = 1075
SIDE = Area(flow_layout.WIDTH + 18, 3, WIDTH - flow_layout.WIDTH - 18, 0)
MOST_JOBS, MOST_MACHINES, MOST_ARCS = 200, 40, 12_000
MOST_ROWS = 50
CODE = (
    "Build the network: one unit of flow is one job.",
    "While the residual network has a path from s to t:",
    "  Find a cheapest one; a backward arc refunds its cost.",
    "  Push one unit along it.",
    "Put each job on the machine that its unit passes.",
    "If a job is left over, a cut shows that no schedule exists.",
)
LEGEND = (
    "An arc reads flow/(capacity, cost); unused arcs are faint. "
    "The coloured unit arcs keep the cliques apart. Click a job to follow it."
)

# ("machine" or "clique", its number), or None for the whole network.
Focus = tuple[str, int] | None


def routes(instance: Instance, flow: Flow) -> dict[int, list[Node]]:
    """The flow split into one path a job."""
    arrays, found = instance.arrays, {}
    machine_of = machines_in(flow, arrays.n)
    used = [arc for arc, units in flow.items() if units]
    position_after = {tail: head for tail, head in used if tail.kind == "gate" and head.kind == "position"}
    placed: Counter[int] = Counter()
    for job in np.flatnonzero(machine_of >= 0)[::-1].tolist():
        machine, clique = int(machine_of[job]), int(arrays.clique[job])
        gate, own = Node("gate", machine, clique), Node("job", item=job)
        if gate in position_after:
            found[job] = [SOURCE, own, Node("entry", machine, clique), gate, position_after[gate], SINK]
        else:  # Equal jobs may take their machine's positions in any order.
            placed[machine] += 1
            position = Node("position", machine, placed[machine])
            found[job] = [SOURCE, Node("inlet"), position, Node("machine", machine), gate, own, SINK]
    return found


def _flows(paths: Sequence[Augmented]) -> list[Counter[Arc]]:
    flows: list[Counter[Arc]] = [Counter()]
    for path in paths:
        flows.append(flows[-1].copy())
        path.apply(flows[-1])
    return flows


def nodes_in_focus(instance: Instance, graph: nx.DiGraph, flows: Sequence[Flow], focus: Focus) -> set[Node]:
    """What the flow of one machine or clique touches at any time, and all of the machine's or clique's own nodes."""
    if focus is None:
        return set(graph)
    what, number = focus
    clique = instance.arrays.clique

    def belongs(node: Node) -> bool:
        if what == "machine":
            return node.machine == number
        return (
            clique[node.item] == number
            if node.kind == "job"
            else node.kind in ("gate", "entry") and node.item == number
        )

    visible = {node for node in graph if belongs(node) or node.kind in ("source", "inlet", "sink")}
    if what == "clique":
        visible |= {Node("machine", node.machine) for node in visible if node.kind == "gate"} & set(graph)
    for flow in flows:
        visible.update(node for route in routes(instance, flow).values() if any(map(belongs, route)) for node in route)
    return visible


class FlowStory:
    """Draws onto `board`. `cost_text` writes a cost of the network as the user should read it."""

    def __init__(
        self,
        instance: Instance,
        board: Storyboard,
        graph: nx.DiGraph,
        paths: Sequence[Augmented],
        focus: Focus,
        cost_text: Callable[[int], str],
        horizon: int | None = None,
        least_height: float = 420,
    ) -> None:
        self.instance, self.board, self.graph, self.paths, self.cost_text = instance, board, graph, paths, cost_text
        self.flows = _flows(paths)
        self.clique = focus[1] if focus and focus[0] == "clique" else None
        self.layout = FlowLayout(
            instance, graph, nodes_in_focus(instance, graph, self.flows, focus), self.clique is not None, least_height
        )
        arrays = instance.arrays
        if horizon is None:
            horizon = max(self._longest_load(machines_in(flow, arrays.n)) for flow in self.flows)
        self.gantt_area = SIDE._replace(height=min(430, 46 + max(13 * arrays.m, min(190, 46 * arrays.m))))
        self.gantt = GanttScene(instance, self.gantt_area.inset(top=26), horizon)
        self.capacity: dict[Arc, int] = {}
        board.height, board.legend = self.layout.height, LEGEND
        board.switches = {"unused": ("Unused arcs", len(self.layout.arcs) < 400), "residual": ("Residual", False)}
        board.picks = {f"job:{index}": job.id for index, job in enumerate(instance.jobs)}
        board.put(self.layout.titles() | self.gantt.axes() | {"gantt": heading(self.gantt_area, "Gantt chart")})

    def _longest_load(self, machine_of: Array) -> int:
        times = self.instance.arrays.times
        return max(int(times[machine_of == machine, machine].sum()) for machine in range(times.shape[1]))

    def draw_network(
        self,
        flow: Flow,
        path: Augmented | None = None,
        blocked: Blocked | None = None,
        clickable: Callable[[Node], dict[str, Any]] = lambda node: {},
    ) -> None:
        tags: dict[object, list[str]] = {}
        for job, route in routes(self.instance, flow).items():
            for part in (*route, *pairwise(route)):
                tags.setdefault(part, []).append(f"job:{job}")

        def decorate(node: Node) -> dict[str, Any]:
            parts = linked(f"job:{node.item}") if node.kind == "job" else {"tags": tags.get(node, ["idle"])}
            shut_off = blocked and node in blocked.inside and node not in (SOURCE, SINK)
            return parts | {"cls": "clash" if shut_off else ""} | clickable(node)

        shapes, direction = self.layout.node_shapes(decorate), dict(path.path if path else ())
        hidden = set() if self.clique is None else self._positions_of_other_cliques(flow)
        for node in hidden:
            del shapes[key_of(node)]
        for arc in filter(hidden.isdisjoint, self.layout.arcs):
            mark = (
                "alert"
                if blocked and arc in blocked.cut
                else {True: "accent", False: "alert dashed", None: ""}[direction.get(arc)]
            )
            shapes |= self._arc_shapes(arc, flow, mark, tags.get(arc, ["idle"]), searching=path is not None)
        self.board.redraw("network", shapes)

    def _positions_of_other_cliques(self, flow: Flow) -> set[Node]:
        clique = self.instance.arrays.clique
        own = {
            node for job, route in routes(self.instance, flow).items() if clique[job] == self.clique for node in route
        }
        return {node for node in self.layout.place if node.kind == "position"} - own

    def _arc_shapes(self, arc: Arc, flow: Flow, mark: str, tags: list[str], searching: bool) -> Shapes:
        units = flow.get(arc, 0)
        layout, key, data = self.layout, key_of(*arc), self.graph.edges[arc]
        capacity, cost = self.capacity.get(arc, int(data["capacity"])), self.cost_text(data["weight"])
        is_gate, backward = keeps_clique_apart(arc), "dashed" in mark
        look: dict[str, Any] = {
            "tags": tags,
            "tip": f"{layout.name(arc[0])} → {layout.name(arc[1])}\ncapacity {capacity}, cost {cost}, flow {units}",
            "stroke": layout.paints[arc[1].item].fill if is_gate else None,
        }
        words: dict[str, Any] = {"tags": tags, "cls": mark or ("bold" if units else "soft")}
        shapes: Shapes = {}
        tail_in_use = any(flow.get(out, 0) for out in self.graph.out_edges(arc[0])) if kinds(arc) in CROSSING else False
        if kinds(arc) == ("gate", "position") or (kinds(arc) in CROSSING and not tail_in_use):
            per_position = f"{self.cost_text(data['weight'] // arc[1].item)}ℓ" if arc[1].kind == "position" else cost
            shared = layout.arc_label(
                arc, f"(1, {per_position})", at_tail=True, cls="soft", when="unused", tags=["idle"]
            )
            shapes[f"{key_of(arc[0])}:label"] = shared
        if units == 0:
            when = None if mark or is_gate else "unused"
            shapes[key] = layout.arc_line(
                arc, cls=mark or ("gate" if is_gate else "faint"), when=when, z=1 if mark else 0, **look
            )
            # An unused crossing arc may share its end with a used one, whose label is there already.
            if kinds(arc) not in CROSSING:
                shapes[f"{key}:label"] = layout.arc_label(arc, f"({capacity}, {cost})", when=when, **words)
            return shapes
        cls = mark or ("gate full" if is_gate else "" if searching else "medium")
        refund = f"({units}, {'−' * bool(data['weight'])}{cost})"
        shapes[key] = layout.arc_line(arc, backward, cls=cls, when="!residual", **look)
        lower = 5 if units < capacity else 0
        shapes[f"{key}:back"] = layout.arc_line(arc, True, lower, cls=f"{cls} dashed", when="residual", **look)
        shapes[f"{key}:used"] = layout.arc_label(
            arc, refund if backward else f"{units}/({capacity}, {cost})", when="!residual", **words
        )
        shapes[f"{key}:refund"] = layout.arc_label(arc, refund, lower=5 * lower, when="residual", **words)
        if units < capacity:
            shapes[f"{key}:rest"] = layout.arc_line(arc, cls=mark, when="residual", **look)
            shapes[f"{key}:label"] = layout.arc_label(arc, f"({capacity - units}, {cost})", when="residual", **words)
        return shapes

    def draw_gantt(self, flow: Flow, lit: Sequence[int] = (), others: Sequence[tuple[int, int]] = ()) -> None:
        """`others` are (job, machine) pairs placed without the flow."""
        by_position = sorted(
            (-next(node for node in route if node.kind == "position").item, job, route[3].machine)
            for job, route in routes(self.instance, flow).items()
        )
        placed = [(job, machine) for _, job, machine in by_position] + list(others)
        times = self.instance.arrays.times
        bars: Shapes = {}
        for machine in range(self.instance.arrays.m):
            jobs = sorted((job for job, where in placed if where == machine), key=lambda job: times[job, machine])
            bars |= self.gantt.bars(machine, jobs, lambda job: linked(f"job:{job}") | {"cls": "lit" * (job in lit)})
        self.board.redraw("bars", bars)

    def facts(self, routed: int) -> dict[str, str]:
        cost = self.cost_text(sum(path.cost for path in self.paths[:routed]))
        return {"Jobs routed": f"{routed} / {len(self.instance.jobs)}", "Flow cost": cost}

    def show(self, routed: int, caption: str, code_line: int, blocked: Blocked | None = None) -> None:
        self.draw_network(self.flows[routed], blocked=blocked)
        self.draw_gantt(self.flows[routed])
        self.board.frame(caption, code_line, self.facts(routed))

    def play_paths(self, find_line: int, push_line: int) -> None:
        for number, path in enumerate(self.paths, start=1):
            before, after = self.flows[number - 1 : number + 1]
            was, now = (machines_in(flow, len(self.instance.jobs)) for flow in (before, after))
            self.draw_network(before, path)
            self.draw_gantt(before)
            self.board.frame(self._path_caption(number, path), find_line, self.facts(number - 1))
            changed = sorted(np.flatnonzero(was != now).tolist(), key=lambda job: was[job] >= 0)
            self.draw_network(after)
            self.draw_gantt(after, changed)
            jobs, machines = self.instance.jobs, self.instance.machines
            moves = [
                f"{jobs[job].id} {f'moves from {machines[was[job]]}' if was[job] >= 0 else 'goes'} "
                f"to {machines[now[job]]}"
                for job in changed
            ]
            facts = self.facts(number)
            self.board.frame(
                f"Push one unit: {listed(moves, 5)}, and the flow now costs {facts['Flow cost']}.", push_line, facts
            )

    def _path_caption(self, number: int, path: Augmented) -> str:
        terms = [
            f"{'+' if forward else '−'} {self.cost_text(cost)}"
            for arc, forward in path.path
            if (cost := self.graph.edges[arc]["weight"])
        ]
        total = self.cost_text(path.cost)
        if 1 < len(terms) < 10:
            total = f"{' '.join(terms).removeprefix('+ ')} = {total}"
        names = [
            self.layout.name(arc[forward]) for arc, forward in path.path if arc[forward].kind in ("job", "position")
        ]
        stops = listed((f"({name})" if ", " in name else name for name in names), 6)
        backward = sum(not forward for _, forward in path.path)
        undoing = f", undoing flow on {counted(backward, 'backward arc')} (dashed red)" if backward else ""
        return f"Cheapest path {number} costs {total}: it runs through {stops}{undoing}."


def flow_story(instance: Instance, title: str, steps: Sequence[Step], focus: Focus = None) -> Storyboard:
    """For Algorithms 2 and 5."""
    built, arrays = steps[0], instance.arrays
    assert isinstance(built, Built)
    paths = [step for step in steps if isinstance(step, Augmented)]
    board = Storyboard(title, WIDTH, 0, CODE)
    story = FlowStory(instance, board, built.graph, paths, focus, lambda cost: shown(arrays.real_cost(cost)))
    size = f"{counted(len(built.graph), 'node')} and {counted(built.graph.number_of_edges(), 'arc')}"
    idea = "position ℓ from the end costs ℓ × the time, and one coloured arc lets a clique onto a machine only once"
    story.show(0, f"In this network of {size}, {idea}.", 1)
    story.play_paths(find_line=3, push_line=4)
    if isinstance(cut := steps[-1], Blocked):
        stuck = listed(instance.jobs[node.item].id for node in sorted(cut.inside) if node.kind == "job")
        full = f"the {counted(len(cut.cut), 'red arc')} of this cut {'is' if len(cut.cut) == 1 else 'are'} full"
        caption = f"No path is left: {full}, so {stuck} cannot all be placed and no schedule exists."
        story.show(len(paths), caption if cut.cut else f"No path reaches {stuck}, so no schedule exists.", 6, cut)
    else:
        cost = story.facts(len(paths))["Flow cost"]
        story.show(
            len(paths), f"Every job is routed, always by a cheapest path, so this schedule's cost {cost} is optimal.", 5
        )
    return board
