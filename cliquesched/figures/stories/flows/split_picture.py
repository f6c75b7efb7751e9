"""The network of the two-speeds method under one split, and the machines beside it."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from cliquesched.algorithms.paper.flows import SINK, SOURCE, Node, key_of
from cliquesched.algorithms.two_speeds import Network
from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import (
    Details,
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
from cliquesched.figures.stories.gantt_scene import LANE_HEIGHT, GanttScene
from cliquesched.model.arrays import Array
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

# Each column's left edge and width.
COLUMNS = {
    "source": (0, 22),
    "clique": (128, 76),
    "job": (248, 76),
    "length": (392, 62),
    "sink": (412, 22),
}
COUNTS_AT, PRICES_AT, WIDTH = 462, 545, 630
TOP, LEAST_HEIGHT, JOB_PITCH, LEVEL_PITCH = 34, 360, 25, 46


class SplitPicture:
    def __init__(self, instance: Instance, network: Network) -> None:
        self.instance, self.network, self.names = instance, network, InstanceNames(instance)
        arrays, self.paints = instance.arrays, clique_paints(instance)
        self.height = TOP + max(
            LEAST_HEIGHT, JOB_PITCH * arrays.n, LEVEL_PITCH * len(network.chain)
        )
        jobs = np.lexsort((network.level_of, arrays.clique)).tolist()
        y_of = dict(
            zip(
                (Node("job", item=job) for job in jobs),
                spread(arrays.n, TOP, self.height),
                strict=True,
            )
        )
        for clique, members in enumerate(arrays.members):
            y_of[Node("clique", item=clique)] = float(
                np.mean([y_of[Node("job", item=job)] for job in members])
            )
        y_of |= dict(zip(network.chain, spread(len(network.chain), TOP, self.height), strict=True))
        y_of[SOURCE] = TOP + LEAST_HEIGHT / 2
        self.place = {
            node: Area(COLUMNS[node.kind][0], y - 11, COLUMNS[node.kind][1], 22)
            for node, y in y_of.items()
        }
        lanes = max(LANE_HEIGHT, min(46, 300 / arrays.m)) * arrays.m
        self.gantt_area = Area(WIDTH + 14, 3, WIDE - WIDTH - 14, 48 + lanes)

    def length_text(self, level: int) -> str:
        """At speed 1; without given speeds, on a slow machine."""
        job, arrays = int(self.network.example[level]), self.instance.arrays
        speed = self.instance.speeds[self.network.slow[0]] if self.instance.speeds else 1
        return shown(
            arrays.real_time(Fraction(speed) * int(arrays.times[job, self.network.slow[0]]))
        )

    def cost_text(self, cost: int, signed: bool = True) -> str:
        sign = "−" if cost < 0 else "+" if cost and signed else ""
        return sign + shown(self.instance.arrays.real_cost(abs(cost)))

    def titles(self) -> Shapes:
        shapes: Shapes = {
            "header": box(
                Area(-2, -2, WIDTH + 6, TOP - 8), styles=[Style.COVER], layer=0, pinned=True
            )
        }
        titles = {
            "fast (allowed)": 66,
            "clique": 166,
            "job": 286,
            "length": 423,
            "fast": 498,
            "next costs": 586,
        }
        for title, x in titles.items():
            shapes[f"column:{title}"] = label(
                (x, 12), title, styles=[Style.BOLD], pinned=True, unread=True
            )
        return shapes

    def _node_shapes(self, is_fast: Array, lit: Collection[Node]) -> Shapes:
        shapes: Shapes = {}
        for node, area in self.place.items():
            details: Details = {
                "styles": styles_where(lit=node in lit),
                "unread": node.kind != "job",
            }
            if node.kind == "job":
                tip = f"{self.instance.jobs[node.item].id} is {'fast' if is_fast[node.item] else 'slow'}"
                paint, details = (
                    self.paints[self.instance.arrays.clique[node.item]],
                    details | {"tip": tip},
                )
                shape = box(
                    area,
                    self.names.jobs[node.item],
                    paint,
                    **details | linked(Pick("job", node.item)),
                )
            elif node.kind == "clique":
                shape = box(
                    area,
                    self.names.cliques[node.item],
                    self.paints[node.item],
                    radius=12,
                    **details,
                )
            else:
                text = {SOURCE: "s", SINK: "t"}.get(node) or self.length_text(node.item)
                shape = box(area, text, radius=12, **details)
            shapes[key_of(node)] = shape
        return shapes

    def _points(self, tail: Node, head: Node) -> list[Point]:
        one, other = self.place[tail], self.place[head]
        if tail.kind == "length":
            return [(one.centre[0], one.bottom), (other.centre[0], other.y)]
        start, end = (one.right, one.centre[1]), (other.x, other.centre[1])
        return [start, (end[0] - (84 if tail == SOURCE else 9), end[1]), end]

    def shapes(
        self, is_fast: Array, path: Sequence[Node] = (), lit: Collection[Node] = ()
    ) -> Shapes:
        network, shapes, walked = self.network, self._node_shapes(is_fast, lit), set(pairwise(path))

        def draw_arc(tail: Node, head: Node, units: int, tip: str, jobs: Array) -> Details:
            is_backward, points = (head, tail) in walked, self._points(tail, head)
            mark = styles_where(accent=(tail, head) in walked, alert=is_backward)
            styles = [*mark, *styles_where(dashed=is_backward)] or [
                Style.MEDIUM if units else Style.FAINT
            ]
            tags = [Pick("job", job) for job in jobs.tolist()] or [Pick("idle")]
            points = points[::-1] if is_backward else points
            tip += ("\non the path" + ", backwards" * is_backward) * bool(mark)
            shapes[key_of(tail, head)] = line(
                *points, arrow=True, styles=styles, tags=tags, tip=tip
            )
            return {"styles": [Style.HALO, *mark], "tags": tags, "unread": True}

        for clique, members in enumerate(self.instance.arrays.members):
            node, fast = Node("clique", item=clique), members[is_fast[members]]
            fewest, most, area = network.fewest[clique], network.most[clique], self.place[node]
            tip = f"s → {self.instance.clique_names[clique]}\nflow {len(fast)}, at least {fewest} and at most {most}"
            details, allowed = (
                draw_arc(SOURCE, node, len(fast), tip, fast),
                f"{fewest}–{most}" if fewest < most else most,
            )
            at = area.x - 10, area.centre[1] - 10
            shapes[f"{key_of(node)}:flow"] = label(
                at, f"{len(fast)} ({allowed})", anchor="end", **details
            )
        for job, about in enumerate(self.instance.jobs):
            (clique_node, own), (_, length) = network.job_arcs(job)
            ends = (
                f"{self.instance.clique_names[clique_node.item]} → {about.id}",
                f"{about.id} → length {self.length_text(length.item)}",
            )
            for arc, text in zip(((clique_node, own), (own, length)), ends, strict=True):
                draw_arc(
                    *arc,
                    is_fast[job],
                    f"{text}\ncapacity 1, cost 0, flow {is_fast[job]:d}",
                    np.array([job]),
                )
        for level, ((upper, lower), count) in enumerate(
            zip(pairwise(network.chain), network.counts(is_fast), strict=True)
        ):
            y, jobs = (self.place[upper].bottom + self.place[lower].y) / 2, network.at_least[level]
            price = self.cost_text(network.unit_cost(level, count + 1)) if count < jobs else "full"
            if (lower, upper) in walked:
                price = f"undo {self.cost_text(-network.unit_cost(level, count))}"
            tip = f"below length {self.length_text(level)}\nflow {count} of {jobs}, next unit: {price}"
            details = draw_arc(
                upper, lower, count, tip, np.flatnonzero(is_fast & (network.level_of <= level))
            )
            shapes[f"{key_of(upper)}:flow"] = label(
                (COUNTS_AT + 36, y), f"{count} of {jobs}", **details
            )
            shapes[f"{key_of(upper)}:price"] = label(
                (PRICES_AT + 41, y), price, room=WIDTH - PRICES_AT, **details
            )
        return shapes

    def dealt(self, is_fast: Array) -> Schedule:
        """Each group's jobs by round robin, the longest first. That has the split's cost, and may have clashes."""
        arrays = self.instance.arrays
        machine_of, longest_first = (
            np.empty(arrays.n, dtype=np.int64),
            np.argsort(-arrays.shortest, kind="stable"),
        )
        for machines, wanted in ((self.network.fast, True), (self.network.slow, False)):
            jobs = longest_first[is_fast[longest_first] == wanted]
            machine_of[jobs] = np.resize(machines, len(jobs))
        return Schedule.from_assignment(self.instance, machine_of)

    def gantt(self, horizon: int) -> Callable[[Schedule, Collection[int]], Shapes]:
        """Draws a schedule with some jobs lit."""

        def lane_name(machine: int) -> Text:
            return self.names.machines[
                machine
            ], " fast" if machine in self.network.fast else " slow"

        machines, area = [*self.network.fast, *self.network.slow], self.gantt_area.inset(top=26)
        scene = GanttScene(
            self.instance, self.names, area, horizon, machines, pinned=True, lane_name=lane_name
        )

        def draw(schedule: Schedule, lit: Collection[int]) -> Shapes:
            clashing = clashing_jobs(schedule)
            title = "Gantt chart, with clashes" if clashing else "Gantt chart"

            def decorate(job: int) -> Details:
                return linked(Pick("job", job)) | {
                    "styles": styles_where(lit=job in lit, clash=job in clashing)
                }

            return (
                {"gantt": heading(self.gantt_area, title, pinned=True)}
                | scene.axes()
                | scene.schedule(schedule, decorate)
            )

        return draw
