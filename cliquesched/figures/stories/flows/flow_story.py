"""A flow algorithm path by path: the network, its residual view, and the Gantt chart beside it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import networkx as nx
import numpy as np

from cliquesched.algorithms.paper.flows import (
    Arc,
    Augmented,
    Blocked,
    Built,
    Flow,
    Node,
    machines_in,
)
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Details, Pick, Shapes, heading, linked, styles_where
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.typesetting import with_math
from cliquesched.figures.stories.exercises.predictions import PathQuestions
from cliquesched.figures.stories.flows import flow_layout
from cliquesched.figures.stories.flows.flow_layout import (
    ENDS,
    MAX_ROWS_AT_A_GLANCE,
    FlowLayout,
    rows_needed,
)
from cliquesched.figures.stories.flows.flow_network import FlowNetwork, routes
from cliquesched.figures.stories.gantt_scene import LANE_HEIGHT, GanttScene
from cliquesched.figures.stories.story import WHOLE, Choices, Focus
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, shown, simplest
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import counted, listed

SIDE = Area(flow_layout.WIDTH + 14, 3, WIDE - flow_layout.WIDTH - 14, 0)
MAX_JOBS, MAX_MACHINES, MAX_ARCS = 200, 40, 12_000
MAX_JOBS_AT_ONCE = 80
CODE = tuple(
    map(
        with_math,
        (
            "Build the network: one unit of flow is one job.",
            "While the residual network has a path from $s$ to $t$:",
            "  Find a cheapest one; a backward arc refunds its cost.",
            "  Push one unit along it.",
            "Put each job on the machine that its unit passes.",
            "If a job is left over, a cut shows that no schedule exists.",
        ),
    )
)
LEGEND = (
    "An arc has capacity 1 and cost 0, unless it shows its cost or flow/capacity. "
    "With all labels, it reads flow/(capacity, cost). An arc for each machine and clique keeps the cliques apart."
)


def too_large_to_draw(arc_count: Callable[[Instance], int], instance: Instance) -> str | None:
    if (
        len(instance.jobs) > MAX_JOBS
        or len(instance.machines) > MAX_MACHINES
        or arc_count(instance) > MAX_ARCS
    ):
        return f"The picture holds {MAX_JOBS} jobs, {MAX_MACHINES} machines and {MAX_ARCS:,} arcs at most."
    return None


def flow_foci(instance: Instance) -> dict[str, str]:
    """The parts that can be drawn, with their titles."""
    foci = {WHOLE: "Whole network"} if len(instance.jobs) <= MAX_JOBS_AT_ONCE else {}
    for kind, names in (("machine", instance.machines), ("clique", instance.clique_names)):
        foci |= {
            str(Focus(kind, number)): f"Only {kind} {name}" for number, name in enumerate(names)
        }
    return foci


def _flows(paths: Sequence[Augmented]) -> list[Counter[Arc]]:
    flows: list[Counter[Arc]] = [Counter()]
    for path in paths:
        flows.append(flows[-1].copy())
        path.apply(flows[-1])
    return flows


def _visible_nodes(
    instance: Instance, graph: nx.DiGraph, flows: Sequence[Flow], focus: Focus | None
) -> set[Node]:
    """Of a large network what any flow touches; with a focus, what its flow touches and all of its own nodes."""
    if focus is None and rows_needed(graph) <= MAX_ROWS_AT_A_GLANCE:
        return set(graph)
    visible = {node for node in graph if node.kind in ENDS}
    if focus is None:
        touched = {node for flow in flows for arc, units in flow.items() if units for node in arc}
        return visible | touched | {node for node in graph if node.kind in ("job", "machine")}
    kind, number = focus

    def belongs(node: Node) -> bool:
        if kind == "machine":
            return node.machine == number
        if node.kind == "job":
            return bool(instance.arrays.clique[node.item] == number)
        return node.kind in ("gate", "entry") and node.item == number

    visible.update(filter(belongs, graph))
    if kind == "clique":
        visible |= {Node("machine", node.machine) for node in visible if node.kind == "gate"} & set(
            graph
        )
    for flow in flows:
        visible.update(
            node
            for route in routes(instance, flow).values()
            if any(map(belongs, route))
            for node in route
        )
    return visible


class FlowStory:
    """Draws onto `board`. The network's costs count `cost_unit`."""

    def __init__(
        self,
        instance: Instance,
        board: Storyboard,
        graph: nx.DiGraph,
        paths: Sequence[Augmented],
        focus: Focus | None,
        cost_unit: Number,
        horizon: int | None = None,
        least_height: float = 400,
        tallest_gantt: float = 430,
    ) -> None:
        self.instance, self.board, self.graph, self.paths, self.cost_unit = (
            instance,
            board,
            graph,
            paths,
            cost_unit,
        )
        self.flows, arrays, names = _flows(paths), instance.arrays, InstanceNames(instance)
        clique = focus.number if focus and focus.kind == "clique" else None
        visible, final = (
            _visible_nodes(instance, graph, self.flows, focus),
            machines_in(self.flows[-1], arrays.n),
        )
        self.layout = FlowLayout(
            instance, names, graph, visible, final, clique is not None, least_height
        )
        self._subject: Subject | None = None
        self.network = FlowNetwork(self.layout, graph, self.cost_text, clique)
        self.questions = PathQuestions(instance, graph, cost_unit)
        board.shared_by_questions = self.questions.network
        if horizon is None:
            horizon = max(self._longest_load(machines_in(flow, arrays.n)) for flow in self.flows)
        lanes_height = max(LANE_HEIGHT * arrays.m, min(190, 46 * arrays.m))
        self.gantt_area = SIDE._replace(height=min(tallest_gantt, 48 + lanes_height))
        self.gantt = GanttScene(
            instance, names, self.gantt_area.inset(top=26), horizon, pinned=True
        )
        board.height, board.header_height = (
            max(self.layout.height, self.gantt_area.bottom),
            flow_layout.TOP - 8,
        )
        board.legend = (
            LEGEND
            if len(visible) == len(graph)
            else f"{LEGEND} Nodes that this flow never uses are left out."
        )
        board.switches, board.clash_means = self.network.switches(), "inside the cut"
        board.picks = {Pick("job", index): job.id for index, job in enumerate(instance.jobs)}
        board.put(self.layout.titles() | self.gantt.axes())
        board.put({"gantt": heading(self.gantt_area, "Gantt chart", pinned=True)})

    def cost_text(self, cost: int) -> str:
        return shown(simplest(cost * self.cost_unit))

    def _longest_load(self, machine_of: Array) -> int:
        times = self.instance.arrays.times
        return max(
            int(times[machine_of == machine, machine].sum()) for machine in range(times.shape[1])
        )

    def draw_network(
        self, flow: Flow, path: Augmented | None = None, blocked: Blocked | None = None
    ) -> None:
        self.board.redraw("network", self.network.shapes(flow, path, blocked))

    def subject_of(self, nodes: Iterable[Node]) -> Subject | None:
        """Those of the nodes that are drawn; if none is, the view stays on the last ones that were."""
        if areas := [
            self.layout.place[node]
            for node in nodes
            if node in self.layout.place and node.kind not in ENDS
        ]:
            self._subject = Subject(Area.holding(areas))
        return self._subject

    def draw_gantt(
        self, flow: Flow, lit: Sequence[int] = (), others: Sequence[tuple[int, int]] = ()
    ) -> None:
        """`others` are (job, machine) pairs placed without the flow."""
        by_position = sorted(
            (-next(node for node in route if node.kind == "position").item, job, route[3].machine)
            for job, route in routes(self.instance, flow).items()
        )
        placed = [(job, machine) for _, job, machine in by_position] + list(others)
        times, bars = self.instance.arrays.times, Shapes()

        def decorate(job: int) -> Details:
            return linked(Pick("job", job)) | {"styles": styles_where(lit=job in lit)}

        for machine in range(self.instance.arrays.m):
            jobs = sorted(
                (job for job, where in placed if where == machine),
                key=lambda job: times[job, machine],
            )
            bars |= self.gantt.bars(machine, jobs, decorate)
        self.board.redraw("bars", bars)

    def facts(self, routed: int) -> dict[str, str]:
        cost = self.cost_text(sum(path.cost for path in self.paths[:routed]))
        return {"Jobs routed": f"{routed} / {len(self.instance.jobs)}", "Flow cost": cost}

    def show(
        self, routed: int, caption: str, code_line: int, blocked: Blocked | None = None
    ) -> None:
        self.draw_network(self.flows[routed], blocked=blocked)
        self.draw_gantt(self.flows[routed])
        subject = (
            self.subject_of(node for node in blocked.inside if node.kind == "job")
            if blocked
            else None
        )
        self.board.frame(caption, code_line, self.facts(routed), subject)

    def play_paths(self, find_line: int, push_line: int) -> None:
        for number, path in enumerate(self.paths, start=1):
            before, after = self.flows[number - 1 : number + 1]
            was, now = (machines_in(flow, len(self.instance.jobs)) for flow in (before, after))
            self.board.ask(self.questions.question(before, path))
            self.draw_network(before, path)
            self.draw_gantt(before)
            subject = self.subject_of(node for arc, _ in path.path for node in arc)
            self.board.frame(
                self._path_caption(number, path), find_line, self.facts(number - 1), subject
            )
            changed = sorted(np.flatnonzero(was != now).tolist(), key=lambda job: was[job] >= 0)
            self.draw_network(after)
            self.draw_gantt(after, changed)
            moves, facts = (
                listed((self._move(job, was[job], now[job]) for job in changed), 5),
                self.facts(number),
            )
            caption = f"Push one unit: {moves}, and the flow now costs {facts['Flow cost']}."
            self.board.frame(caption, push_line, facts, subject)

    def _move(self, job: int, source: int, target: int) -> str:
        name, machines = self.instance.jobs[job].id, self.instance.machines
        if source < 0:
            return f"{name} goes to {machines[target]}"
        return f"{name} moves from {machines[source]} to {machines[target]}"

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
            self.layout.name(arc[forward])
            for arc, forward in path.path
            if arc[forward].kind in ("job", "position")
        ]
        stops = listed((f"({name})" if ", " in name else name for name in names), 6)
        backward = sum(not forward for _, forward in path.path)
        undoing = (
            f", undoing flow on {counted(backward, 'backward arc')} (dashed red)"
            if backward
            else ""
        )
        return f"Cheapest path {number} costs {total}: it runs through {stops}{undoing}."


def flow_story(title: str, run: Result, choices: Choices) -> Storyboard:
    """For Algorithms 2 and 5."""
    instance, steps, focus = run.schedule.instance, run.steps, choices.focus
    built, arrays = steps[0], instance.arrays
    assert isinstance(built, Built)
    paths = steps_of_kind(steps, Augmented)
    board = Storyboard(title, WIDE, 0, CODE)
    board.parts = {"gantt": "^gantt", "network": ""}
    graph = built.graph
    if (
        not arrays.weight_unit
    ):  # The run breaks ties by the times, but no path is really dearer than another.
        graph = graph.copy()
        nx.set_edge_attributes(graph, 0, "weight")
    story = FlowStory(instance, board, graph, paths, focus, arrays.real_cost(1))
    size = (
        f"{counted(len(built.graph), 'node')} and {counted(built.graph.number_of_edges(), 'arc')}"
    )
    price = "ℓ × the time" + (
        "" if arrays.weight_unit == 1 else f" × the weight {shown(arrays.weight_unit)}"
    )
    idea = f"position ℓ from the end costs {price}, and one arc of capacity 1 lets a clique onto a machine only once"
    story.show(0, f"In this network of {size}, {idea}.", 1)
    story.play_paths(find_line=3, push_line=4)
    if isinstance(cut := steps[-1], Blocked):
        stuck = listed(
            instance.jobs[node.item].id for node in sorted(cut.inside) if node.kind == "job"
        )
        full = f"the {counted(len(cut.cut), 'dotted red arc')} of this cut {'is' if len(cut.cut) == 1 else 'are'} full"
        caption = (
            f"No path is left: {full}, so {stuck} cannot all be placed and no schedule exists."
        )
        story.show(
            len(paths),
            caption if cut.cut else f"No path reaches {stuck}, so no schedule exists.",
            6,
            cut,
        )
    else:
        cost = story.facts(len(paths))["Flow cost"]
        story.show(
            len(paths),
            f"Every job is routed, always by a cheapest path, so this schedule's cost {cost} is optimal.",
            5,
        )
    return board
