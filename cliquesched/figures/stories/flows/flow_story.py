"""Show a minimum-cost flow being built path by path, with a Gantt chart beside the network.

In the paper's Algorithms 2 and 5, one unit of flow places one job. The recorded run uses successive
shortest paths. Each path gets two frames: one marks it in the network, and the next shows the flow
after a unit has been pushed along it. If a job is left over, the last frame shows a minimum cut,
which proves that no schedule exists.

`FlowStory` also serves the method for two cliques and the exercise on augmenting paths.
"""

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
    read_assignment,
)
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Details, Pick, Shapes, heading, linked, styles_where
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.typesetting import mark_formulas
from cliquesched.figures.stories.exercises.predictions import PathQuestions
from cliquesched.figures.stories.flows import flow_layout
from cliquesched.figures.stories.flows.flow_layout import TERMINAL_KINDS, FlowLayout
from cliquesched.figures.stories.flows.flow_network import FlowNetwork
from cliquesched.figures.stories.flows.job_routes import find_routes
from cliquesched.figures.stories.flows.visible_nodes import select_visible_nodes
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    MAX_LANE_HEIGHT,
    GanttScene,
)
from cliquesched.figures.stories.story import WHOLE, Choices, Focus
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number, format_number, simplify
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import counted, listed

MAX_JOBS = 200
MAX_MACHINES = 40
MAX_ARCS = 12_000
# An instance with more jobs is drawn only one machine or one clique at a time.
MAX_JOBS_WITHOUT_FOCUS = 80
# A caption spells out the cost of a path as a sum of at most this many terms.
MAX_TERMS = 9

# The Gantt chart stands to the right of the network.
GANTT_X = flow_layout.WIDTH + 14
GANTT_Y = 3
GANTT_HEADING_HEIGHT = 26
PREFERRED_LANES_HEIGHT = 190

CODE = (
    "Build the network: one unit of flow is one job.",
    mark_formulas("While the residual network has a path from $s$ to $t$:"),
    "  Find a cheapest one; a backward arc refunds its cost.",
    "  Push one unit along it.",
    "Put each job on the machine that its unit passes.",
    "If a job is left over, a cut shows that no schedule exists.",
)
# These are line numbers in CODE, counted from 1.
BUILD_LINE = 1
FIND_LINE = 3
PUSH_LINE = 4
SCHEDULE_LINE = 5
CUT_LINE = 6

LEGEND = (
    "An arc has capacity 1 and cost 0, unless it shows its cost or flow/capacity. "
    "With all labels, it reads flow/(capacity, cost). "
    "An arc for each machine and clique keeps the cliques apart."
)


def too_large_to_draw(arc_count: Callable[[Instance], int], instance: Instance) -> str | None:
    """Return why a network of `arc_count(instance)` arcs cannot be drawn, or None if it can."""
    if (
        len(instance.jobs) > MAX_JOBS
        or len(instance.machines) > MAX_MACHINES
        or arc_count(instance) > MAX_ARCS
    ):
        return (
            f"The picture holds {MAX_JOBS} jobs, {MAX_MACHINES} machines "
            f"and {MAX_ARCS:,} arcs at most."
        )
    return None


def flow_foci(instance: Instance) -> dict[str, str]:
    """Map each part of the network that can be drawn, as links write it, to its title."""
    foci = {}
    if len(instance.jobs) <= MAX_JOBS_WITHOUT_FOCUS:
        foci[WHOLE] = "Whole network"
    for kind, names in (("machine", instance.machines), ("clique", instance.clique_names)):
        for number, name in enumerate(names):
            foci[str(Focus(kind, number))] = f"Only {kind} {name}"
    return foci


def draw_flow_story(title: str, run: Result, choices: Choices) -> Storyboard:
    """Return the frames of a recorded run of Algorithm 2 or Algorithm 5."""
    instance = run.schedule.instance
    built = run.steps[0]
    assert isinstance(built, Built)
    graph = built.graph
    if not instance.arrays.weight_unit:
        # If all weights are 0, the run breaks ties by the times, but every path really costs 0.
        graph = graph.copy()
        nx.set_edge_attributes(graph, 0, "weight")
    paths = steps_of_kind(run.steps, Augmented)
    board = Storyboard(title, WIDE, 0, CODE, parts={"gantt": "^gantt", "network": ""})
    story = FlowStory(instance, board, graph, paths, choices.focus, instance.arrays.real_cost(1))

    story.show_flow(0, _describe_network(instance, graph), BUILD_LINE)
    story.show_paths(FIND_LINE, PUSH_LINE)
    last_step = run.steps[-1]
    if isinstance(last_step, Blocked):
        story.show_flow(len(paths), _describe_cut(instance, last_step), CUT_LINE, last_step)
    else:
        caption = (
            "Every job is routed, always by a cheapest path, "
            f"so this schedule's cost {story.flow_cost_text(len(paths))} is optimal."
        )
        story.show_flow(len(paths), caption, SCHEDULE_LINE)
    return board


def _describe_network(instance: Instance, graph: nx.DiGraph) -> str:
    size = f"{counted(len(graph), 'node')} and {counted(graph.number_of_edges(), 'arc')}"
    cost = "ℓ × the time"
    if instance.arrays.weight_unit != 1:
        cost += f" × the weight {format_number(instance.arrays.weight_unit)}"
    return (
        f"In this network of {size}, position ℓ from the end costs {cost}, "
        "and one arc of capacity 1 lets a clique onto a machine only once."
    )


def _describe_cut(instance: Instance, blocked: Blocked) -> str:
    job_nodes = sorted(node for node in blocked.inside if node.kind == "job")
    jobs = listed(instance.jobs[node.item].id for node in job_nodes)
    if not blocked.cut:
        return f"No path reaches {jobs}, so no schedule exists."
    arcs = counted(len(blocked.cut), "dotted red arc")
    verb = "is" if len(blocked.cut) == 1 else "are"
    return (
        f"No path is left: the {arcs} of this cut {verb} full, "
        f"so {jobs} cannot all be placed and no schedule exists."
    )


def _accumulate_flows(paths: Sequence[Augmented]) -> list[Counter[Arc]]:
    """Return the empty flow, and the flow after each path."""
    flows: list[Counter[Arc]] = [Counter()]
    for path in paths:
        flow = flows[-1].copy()
        path.apply(flow)
        flows.append(flow)
    return flows


def _max_load(instance: Instance, flow: Flow) -> int:
    """Return the largest load that the flow puts on a machine."""
    arrays = instance.arrays
    machine_of = read_assignment(flow, arrays.n)
    loads = (arrays.times[machine_of == machine, machine].sum() for machine in range(arrays.m))
    return int(max(loads))


class FlowStory:
    """This class draws a network and its Gantt chart on a storyboard.

    The `draw_` methods only change the shapes. The `show_` methods also end frames.

    Attributes:
        flows: `flows[k]` is the flow after the first k paths.
        questions: Makes the questions that ask the user for a cheapest path.
        gantt_area: The area of the Gantt chart. A caller may use the room below it.
    """

    def __init__(
        self,
        instance: Instance,
        board: Storyboard,
        graph: nx.DiGraph,
        paths: Sequence[Augmented],
        focus: Focus | None,
        cost_unit: Number,
        horizon: int | None = None,
        min_height: float = 400,
        max_gantt_height: float = 430,
    ) -> None:
        """Lay out the picture, and set the height, legend, switches and picks of `board`.

        Args:
            instance: The instance that the network models.
            board: The storyboard to draw on.
            graph: The network. The attribute "weight" of an arc is its cost.
            paths: The augmenting paths, in the order in which they are applied.
            focus: The machine or clique to draw, or None for the whole network.
            cost_unit: The factor by which the network's costs are multiplied for display.
            horizon: The end of the time axis, or None for the largest load under any flow.
            min_height: The minimum height of the network below its header.
            max_gantt_height: The maximum height of the Gantt chart.
        """
        self.instance = instance
        self.board = board
        self.graph = graph
        self.paths = paths
        self.cost_unit = cost_unit
        self.flows = _accumulate_flows(paths)
        self.questions = PathQuestions(instance, graph, cost_unit)
        self._subject: Subject | None = None

        names = InstanceNames(instance)
        focused_clique = focus.number if focus and focus.kind == "clique" else None
        self.layout = FlowLayout(
            instance,
            names,
            graph,
            visible=select_visible_nodes(instance, graph, self.flows, focus),
            final_machines=read_assignment(self.flows[-1], instance.arrays.n),
            merge_positions=focused_clique is not None,
            min_height=min_height,
        )
        self.network = FlowNetwork(self.layout, graph, self._cost_text, focused_clique)

        if horizon is None:
            horizon = max(_max_load(instance, flow) for flow in self.flows)
        self.gantt_area = _place_gantt(instance.arrays.m, max_gantt_height)
        lanes_area = self.gantt_area.inset(top=GANTT_HEADING_HEIGHT)
        self.gantt = GanttScene(instance, names, lanes_area, horizon, pinned=True)
        self._set_up_board()

    def _set_up_board(self) -> None:
        board = self.board
        board.height = max(self.layout.height, self.gantt_area.bottom)
        board.header_height = flow_layout.HEADER_HEIGHT
        board.legend = LEGEND
        if len(self.layout.areas) != len(self.graph):
            board.legend += " Nodes that this flow never uses are left out."
        board.switches = self.network.switches()
        board.clash_means = "inside the cut"
        board.picks = {Pick("job", index): job.id for index, job in enumerate(self.instance.jobs)}
        board.shared_by_questions = self.questions.network
        board.put(self.layout.draw_titles())
        board.put(self.gantt.axes())
        board.put({"gantt": heading(self.gantt_area, "Gantt chart", pinned=True)})

    def draw_network(
        self, flow: Flow, path: Augmented | None = None, blocked: Blocked | None = None
    ) -> None:
        """Draw the network under `flow`, with an augmenting path or a cut marked in it."""
        self.board.redraw("network", self.network.draw(flow, path, blocked))

    def draw_gantt(
        self,
        flow: Flow,
        highlighted: Sequence[int] = (),
        extra_placements: Sequence[tuple[int, int]] = (),
    ) -> None:
        """Draw the jobs that the flow places, and the (job, machine) pairs of `extra_placements`.

        A machine runs its shortest jobs first. Equal jobs run in the order of their positions.
        """
        routes = find_routes(self.instance, flow)
        earliest_first = sorted(routes, key=lambda job: (-routes[job].position, job))
        placements = [(job, routes[job].machine) for job in earliest_first]
        placements.extend(extra_placements)

        def decorate(job: int) -> Details:
            return linked(Pick("job", job)) | {"styles": styles_where(lit=job in highlighted)}

        bars: Shapes = {}
        for machine in range(self.instance.arrays.m):
            times = self.instance.arrays.times[:, machine]
            jobs = [job for job, job_machine in placements if job_machine == machine]
            jobs.sort(key=times.__getitem__)
            bars |= self.gantt.bars(machine, jobs, decorate)
        self.board.redraw("bars", bars)

    def flow_cost_text(self, path_count: int) -> str:
        """Return the cost of the flow after `path_count` paths, as the user should read it."""
        return self._cost_text(sum(path.cost for path in self.paths[:path_count]))

    def facts(self, path_count: int) -> dict[str, str]:
        """Return the figures that stand beside the picture after `path_count` paths."""
        return {
            "Jobs routed": f"{path_count} / {len(self.instance.jobs)}",
            "Flow cost": self.flow_cost_text(path_count),
        }

    def show_flow(
        self, path_count: int, caption: str, code_line: int, blocked: Blocked | None = None
    ) -> None:
        """Add a frame of the flow after `path_count` paths, with the cut if one is given."""
        self.draw_network(self.flows[path_count], blocked=blocked)
        self.draw_gantt(self.flows[path_count])
        subject = None
        if blocked:
            subject = self._move_subject_to(node for node in blocked.inside if node.kind == "job")
        self.board.frame(caption, code_line, self.facts(path_count), subject)

    def show_paths(self, find_line: int, push_line: int) -> None:
        """Add two frames for each path, which highlight these two lines of the pseudocode.

        The frame before each path asks the user to find it, so the board must have a frame already.
        """
        for index, path in enumerate(self.paths):
            before = self.flows[index]
            after = self.flows[index + 1]
            self.board.ask(self.questions.question(before, path))
            subject = self._move_subject_to(node for arc, _ in path.path for node in arc)

            self.draw_network(before, path)
            self.draw_gantt(before)
            caption = self._describe_path(index + 1, path)
            self.board.frame(caption, find_line, self.facts(index), subject)

            moves = self._describe_moves(before, after)
            self.draw_network(after)
            self.draw_gantt(after, highlighted=list(moves))
            caption = (
                f"Push one unit: {listed(moves.values(), 5)}, "
                f"and the flow now costs {self.flow_cost_text(index + 1)}."
            )
            self.board.frame(caption, push_line, self.facts(index + 1), subject)

    def _move_subject_to(self, nodes: Iterable[Node]) -> Subject | None:
        """Return a subject around these nodes, or the previous subject if none of them is drawn.

        The terminals do not count, since every path contains them.
        """
        areas = [
            self.layout.areas[node]
            for node in nodes
            if node in self.layout.areas and node.kind not in TERMINAL_KINDS
        ]
        if areas:
            self._subject = Subject(Area.holding(areas))
        return self._subject

    def _cost_text(self, cost: int) -> str:
        return format_number(simplify(cost * self.cost_unit))

    def _describe_moves(self, before: Flow, after: Flow) -> dict[int, str]:
        """Map each job whose machine changes to a phrase about it. The new job comes first."""
        machines = self.instance.machines
        old_machine = read_assignment(before, len(self.instance.jobs))
        new_machine = read_assignment(after, len(self.instance.jobs))
        placed = {}
        moved = {}
        for job in np.flatnonzero(old_machine != new_machine).tolist():
            name = self.instance.jobs[job].id
            target = machines[new_machine[job]]
            if old_machine[job] < 0:
                placed[job] = f"{name} goes to {target}"
            else:
                moved[job] = f"{name} moves from {machines[old_machine[job]]} to {target}"
        return placed | moved

    def _describe_path(self, number: int, path: Augmented) -> str:
        stops = []
        for (tail, head), forward in path.path:
            node = head if forward else tail
            if node.kind in ("job", "position"):
                name = self.layout.name(node)
                # Brackets keep a name with a comma together in the list.
                stops.append(f"({name})" if ", " in name else name)
        caption = (
            f"Cheapest path {number} costs {self._path_cost_text(path)}: "
            f"it runs through {listed(stops, 6)}"
        )
        backward_count = sum(not forward for _, forward in path.path)
        if backward_count:
            caption += f", undoing flow on {counted(backward_count, 'backward arc')} (dashed red)"
        return f"{caption}."

    def _path_cost_text(self, path: Augmented) -> str:
        """Return a path's cost, as a sum such as "6 − 3 + 4 = 7" if it has a few terms."""
        terms = []
        for arc, forward in path.path:
            cost = self.graph.edges[arc]["weight"]
            if cost:
                sign = "+" if forward else "−"
                terms.append(f"{sign} {self._cost_text(cost)}")
        total = self._cost_text(path.cost)
        if not 2 <= len(terms) <= MAX_TERMS:
            return total
        expression = " ".join(terms).removeprefix("+ ")
        return f"{expression} = {total}"


def _place_gantt(machine_count: int, max_height: float) -> Area:
    lanes_height = min(PREFERRED_LANES_HEIGHT, MAX_LANE_HEIGHT * machine_count)
    lanes_height = max(LANE_HEIGHT * machine_count, lanes_height)
    height = min(max_height, GANTT_HEADING_HEIGHT + lanes_height + AXIS_HEIGHT)
    return Area(GANTT_X, GANTT_Y, WIDE - GANTT_X, height)
