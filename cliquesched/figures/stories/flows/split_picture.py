"""Draw the network of our algorithm for two speeds, and the Gantt chart beside it.

A *split* says of each job whether it runs on a fast or on a slow machine. It is given as a Boolean
array `is_fast`, and corresponds to a flow in which each fast job carries one unit:

    s → its clique → the job → its processing time → all shorter processing times → t

The distinct processing times are called *levels*, and level 0 is the longest. Their nodes, of the
kind "length", form a chain that runs down to t. The arc below a level therefore counts the fast
jobs that are at least that long. See `algorithms/two_speeds.py` for the arcs' costs.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Arc, Node, make_picture_key
from cliquesched.algorithms.two_speeds import Network
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import (
    Box,
    Details,
    Line,
    Pick,
    Shapes,
    box,
    heading,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, Text
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.flows.flow_layout import LABEL_RISE, NODE_RADIUS, TOP, draw_header
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    MAX_LANE_HEIGHT,
    GanttScene,
)
from cliquesched.model.arrays import Array
from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule

NETWORK_WIDTH = 630
# This gives the left edge and the width of the nodes of each kind.
NODE_COLUMNS = {
    "source": (0, 22),
    "clique": (128, 76),
    "job": (248, 76),
    "length": (392, 62),
    "sink": (412, 22),
}
# Two columns of text stand beside the chain: each arc's flow, and the cost of its next unit.
FLOW_COLUMN_X = 498
COST_COLUMN_X = 586
COST_COLUMN_WIDTH = 85
# This gives the x of the centre of each column's title.
TITLES = {
    "fast (allowed)": 66,
    "clique": 166,
    "job": 286,
    "length": 423,
    "fast": FLOW_COLUMN_X,
    "next costs": COST_COLUMN_X,
}
MIN_ROWS_HEIGHT = 360
MIN_JOB_PITCH = 25
MIN_LEVEL_PITCH = 46
NODE_HEIGHT = 22
# An arc reaches its head horizontally. An arc from s has a long stub, which carries its label.
HEAD_STUB = 9
LABELLED_HEAD_STUB = 84

GANTT_X = NETWORK_WIDTH + 14
GANTT_Y = 3
GANTT_HEADING_HEIGHT = 26
PREFERRED_LANES_HEIGHT = 300


class _DrawnArc(NamedTuple):
    """This is the arrow of an arc, and the details that give its labels the same look."""

    arrow: Line
    label_details: Details


class SplitPicture:
    """This class lays out the network of an instance, and draws it under any split.

    Attributes:
        areas: The area of each node.
        height: The height of the network, including its header.
        gantt_area: The area of the Gantt chart, including its heading.
    """

    def __init__(self, instance: Instance, network: Network) -> None:
        self.instance = instance
        self.network = network
        self.names = InstanceNames(instance)
        self.paints = clique_paints(instance)
        jobs_height = MIN_JOB_PITCH * instance.arrays.n
        chain_height = MIN_LEVEL_PITCH * len(network.chain)
        self.height = TOP + max(MIN_ROWS_HEIGHT, jobs_height, chain_height)
        self.areas = self._place_nodes()

        machine_count = instance.arrays.m
        lane_height = max(LANE_HEIGHT, min(MAX_LANE_HEIGHT, PREFERRED_LANES_HEIGHT / machine_count))
        gantt_height = GANTT_HEADING_HEIGHT + AXIS_HEIGHT + lane_height * machine_count
        self.gantt_area = Area(GANTT_X, GANTT_Y, WIDE - GANTT_X, gantt_height)

    def _place_nodes(self) -> dict[Node, Area]:
        """Order the jobs by clique and then by level, and put each clique level with its jobs."""
        arrays = self.instance.arrays
        chain = self.network.chain
        jobs = np.lexsort((self.network.level_of, arrays.clique)).tolist()
        job_y = dict(zip(jobs, spread(arrays.n, TOP, self.height), strict=True))
        node_y = {Node("job", item=job): y for job, y in job_y.items()}
        for clique, members in enumerate(arrays.members):
            node_y[Node("clique", item=clique)] = float(np.mean([job_y[job] for job in members]))
        node_y.update(zip(chain, spread(len(chain), TOP, self.height), strict=True))
        node_y[SOURCE] = TOP + MIN_ROWS_HEIGHT / 2

        areas = {}
        for node, y in node_y.items():
            left, width = NODE_COLUMNS[node.kind]
            areas[node] = Area(left, y - NODE_HEIGHT / 2, width, NODE_HEIGHT)
        return areas

    def level_text(self, level: int) -> str:
        """Return a level's processing time at speed 1. Without speeds, use a slow machine."""
        arrays = self.instance.arrays
        slow_machine = self.network.slow[0]
        speed = self.instance.speeds[slow_machine] if self.instance.speeds else 1
        time = int(arrays.times[self.network.example[level], slow_machine])
        return format_number(arrays.real_time(Fraction(speed) * time))

    def cost_text(self, cost: int) -> str:
        """Return a cost that is not negative, in the instance's own units."""
        return format_number(self.instance.arrays.real_cost(cost))

    def signed_cost_text(self, change: int) -> str:
        """Return a change of the cost in the instance's own units, with a sign unless it is 0."""
        if change < 0:
            return f"−{self.cost_text(-change)}"
        if change > 0:
            return f"+{self.cost_text(change)}"
        return self.cost_text(0)

    def draw_titles(self) -> Shapes:
        """Draw the header with the columns' titles."""
        return draw_header(NETWORK_WIDTH, {title: (x, title) for title, x in TITLES.items()})

    def draw_network(
        self, is_fast: Array, path: Sequence[Node] = (), highlighted: Collection[Node] = ()
    ) -> Shapes:
        """Draw the network under a split. `path` lists the nodes of an augmenting path to mark."""
        path_arcs = set(pairwise(path))
        shapes: Shapes = {
            make_picture_key(node): self._draw_node(node, is_fast, node in highlighted)
            for node in self.areas
        }
        for clique in range(self.instance.arrays.b):
            shapes |= self._draw_clique_arc(clique, is_fast, path_arcs)
        for job in range(self.instance.arrays.n):
            shapes |= self._draw_job_arcs(job, int(is_fast[job]), path_arcs)
        for level, units in enumerate(self.network.counts(is_fast)):
            shapes |= self._draw_chain_arc(level, units, is_fast, path_arcs)
        return shapes

    def _draw_node(self, node: Node, is_fast: Array, is_highlighted: bool) -> Box:
        area = self.areas[node]
        details: Details = {"styles": styles_where(lit=is_highlighted)}
        if node.kind == "job":
            job = node.item
            speed = "fast" if is_fast[job] else "slow"
            details["tip"] = f"{self.instance.jobs[job].id} is {speed}"
            paint = self.paints[self.instance.arrays.clique[job]]
            return box(area, self.names.jobs[job], paint, **details | linked(Pick("job", job)))
        details["unread"] = True
        if node.kind == "clique":
            name = self.names.cliques[node.item]
            return box(area, name, self.paints[node.item], radius=NODE_RADIUS, **details)
        if node.kind == "length":
            return box(area, self.level_text(node.item), radius=NODE_RADIUS, **details)
        return box(area, "t" if node == SINK else "s", radius=NODE_RADIUS, **details)

    def _draw_clique_arc(self, clique: int, is_fast: Array, path_arcs: set[Arc]) -> Shapes:
        """Draw the arc from s to a clique, labelled with its flow and the bounds on it."""
        node = Node("clique", item=clique)
        members = self.instance.arrays.members[clique]
        fast_jobs = members[is_fast[members]].tolist()
        units = len(fast_jobs)
        lower_bound = self.network.fewest[clique]
        upper_bound = self.network.most[clique]
        tip = (
            f"s → {self.instance.clique_names[clique]}\n"
            f"flow {units}, at least {lower_bound} and at most {upper_bound}"
        )
        arrow, label_details = self._draw_arc((SOURCE, node), units, tip, fast_jobs, path_arcs)
        bounds = f"{lower_bound}–{upper_bound}" if lower_bound < upper_bound else str(upper_bound)
        area = self.areas[node]
        point = (area.x - 10, area.centre[1] - LABEL_RISE)
        flow_label = label(point, f"{units} ({bounds})", anchor="end", **label_details)
        return {make_picture_key(SOURCE, node): arrow, f"{make_picture_key(node)}:flow": flow_label}

    def _draw_job_arcs(self, job: int, units: int, path_arcs: set[Arc]) -> Shapes:
        """Draw the arc from a job's clique to the job, and the arc on to its level."""
        arc_in, arc_out = self.network.job_arcs(job)
        name = self.instance.jobs[job].id
        descriptions = {
            arc_in: f"{self.instance.clique_names[arc_in[0].item]} → {name}",
            arc_out: f"{name} → length {self.level_text(arc_out[1].item)}",
        }
        shapes: Shapes = {}
        for arc, description in descriptions.items():
            tip = f"{description}\ncapacity 1, cost 0, flow {units}"
            shapes[make_picture_key(*arc)] = self._draw_arc(arc, units, tip, [job], path_arcs).arrow
        return shapes

    def _draw_chain_arc(
        self, level: int, units: int, is_fast: Array, path_arcs: set[Arc]
    ) -> Shapes:
        """Draw the arc below a level, with its flow and the cost of its next unit beside it."""
        network = self.network
        upper = network.chain[level]
        lower = network.chain[level + 1]
        capacity = network.at_least[level]
        if (lower, upper) in path_arcs:
            next_cost = f"undo {self.signed_cost_text(-network.unit_cost(level, units))}"
        elif units < capacity:
            next_cost = self.signed_cost_text(network.unit_cost(level, units + 1))
        else:
            next_cost = "full"
        flow = f"{units} of {capacity}"
        tip = f"below length {self.level_text(level)}\nflow {flow}, next unit: {next_cost}"
        jobs = np.flatnonzero(is_fast & (network.level_of <= level)).tolist()
        arrow, details = self._draw_arc((upper, lower), units, tip, jobs, path_arcs)
        y = (self.areas[upper].bottom + self.areas[lower].y) / 2
        return {
            make_picture_key(upper, lower): arrow,
            f"{make_picture_key(upper)}:flow": label((FLOW_COLUMN_X, y), flow, **details),
            f"{make_picture_key(upper)}:price": label(
                (COST_COLUMN_X, y), next_cost, room=COST_COLUMN_WIDTH, **details
            ),
        }

    def _draw_arc(
        self, arc: Arc, units: int, tip: str, jobs: list[int], path_arcs: set[Arc]
    ) -> _DrawnArc:
        """Draw an arc that carries `units`, and that lights up when one of `jobs` is picked."""
        tail, head = arc
        points = self._arc_points(tail, head)
        label_styles = [Style.HALO]
        if arc in path_arcs:
            styles = [Style.ACCENT]
            label_styles.append(Style.ACCENT)
            tip += "\non the path"
        elif (head, tail) in path_arcs:
            styles = [Style.ALERT, Style.DASHED]
            label_styles.append(Style.ALERT)
            tip += "\non the path, backwards"
            points.reverse()
        else:
            styles = [Style.MEDIUM if units else Style.FAINT]
        # An arc without jobs needs some tag too, so that it fades when a job is picked.
        tags = [Pick("job", job) for job in jobs] or [Pick("idle")]
        arrow = line(*points, arrow=True, styles=styles, tags=tags, tip=tip)
        return _DrawnArc(arrow, {"styles": label_styles, "tags": tags, "unread": True})

    def _arc_points(self, tail: Node, head: Node) -> list[Point]:
        start = self.areas[tail]
        end = self.areas[head]
        if tail.kind == "length":
            return [(start.centre[0], start.bottom), (end.centre[0], end.y)]
        stub = LABELLED_HEAD_STUB if tail == SOURCE else HEAD_STUB
        end_y = end.centre[1]
        return [(start.right, start.centre[1]), (end.x - stub, end_y), (end.x, end_y)]

    def gantt_scene(self, horizon: int) -> GanttScene:
        """Return a Gantt chart whose axis ends at `horizon`, with the fast machines on top."""

        def lane_name(machine: int) -> Text:
            speed = " fast" if machine in self.network.fast else " slow"
            return self.names.machines[machine], speed

        machines = [*self.network.fast, *self.network.slow]
        area = self.gantt_area.inset(top=GANTT_HEADING_HEIGHT)
        return GanttScene(
            self.instance, self.names, area, horizon, machines, pinned=True, lane_name=lane_name
        )

    def draw_gantt(
        self, scene: GanttScene, schedule: Schedule, highlighted_jobs: Collection[int]
    ) -> Shapes:
        """Draw a schedule, which may have clashes, in a scene from `gantt_scene`."""
        clashing = find_clashing_jobs(schedule)

        def decorate(job: int) -> Details:
            styles = styles_where(lit=job in highlighted_jobs, clash=job in clashing)
            return linked(Pick("job", job)) | {"styles": styles}

        title = "Gantt chart, with clashes" if clashing else "Gantt chart"
        shapes = scene.axes() | scene.schedule(schedule, decorate)
        shapes["gantt"] = heading(self.gantt_area, title, pinned=True)
        return shapes
